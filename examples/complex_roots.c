/* All complex roots, refined to the digits that are asked for. It prints:
 *
 *     -0.629960524947436582383605 - 1.091123635971721403560073*I
 *     -0.629960524947436582383605 + 1.091123635971721403560073*I
 *     1.259921049894873164767211
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    curvealg_poly *f = NULL;
    curvealg_complex_roots *roots = NULL;
    if (curvealg_poly_parse(ctx, &f, "x^3 - 2", NULL) || curvealg_complex_roots_compute(ctx, &roots, f, NULL))
        return 1;
    for (size_t i = 0; i < curvealg_complex_roots_count(roots); i++) {
        char *text = NULL;
        if (curvealg_complex_roots_text(ctx, &text, roots, i, 25))
            return 1;
        puts(text);
    }
    return 0;
}

int main(void) {
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    int failed = run(ctx);
    if (failed)
        fprintf(stderr, "%s\n", curvealg_message(ctx));
    curvealg_ctx_free(ctx);
    return failed;
}
