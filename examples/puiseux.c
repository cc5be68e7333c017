/* The branch of a curve at a cusp, as an exact Puiseux series. It prints:
 *
 *     x = T^2
 *     y = T^3 + 1/2*T^5 - 1/8*T^7 + O(T^8)
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    const curvealg_puiseux_options options = {.order = 4};
    curvealg_poly *f = NULL;
    curvealg_puiseux *series = NULL;
    if (curvealg_poly_parse(ctx, &f, "y^2 = x^3 + x^4", NULL) ||
        curvealg_puiseux_compute(ctx, &series, f, &options))
        return 1;
    for (size_t i = 0; i < curvealg_puiseux_count(series); i++) {
        char *text = NULL;
        if (curvealg_puiseux_text(ctx, &text, series, i))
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
