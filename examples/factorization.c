/* The factors of a polynomial over the algebraic closure of Q. It prints:
 *
 *     x^2 + y^2 + a, for each root of a^2 - 2
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    const curvealg_factorization_options options = {.absolute = 1};
    curvealg_poly *f = NULL;
    curvealg_factorization *factors = NULL;
    if (curvealg_poly_parse(ctx, &f, "y^4 + 2x^2y^2 + x^4 - 2", NULL) ||
        curvealg_factorization_compute(ctx, &factors, f, &options))
        return 1;
    for (size_t i = 0; i < curvealg_factorization_count(factors); i++) {
        char *factor = NULL, *field = NULL;
        if (curvealg_poly_text(ctx, &factor, curvealg_factorization_at(factors, i), NULL) ||
            curvealg_poly_text(ctx, &field, curvealg_factorization_field(factors, i), NULL))
            return 1;
        printf("%s, for each root of %s\n", factor, field);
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
