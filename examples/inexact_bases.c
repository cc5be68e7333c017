/* A Groebner basis that holds for all generators that agree with these modulo 2^10. It prints:
 *
 *     x + 1/2*z, term 1 modulo 2^8
 *     y*z + 15*z^2, term 1 modulo 2^8
 *     y^2 + 1017/4*z^2, term 1 modulo 2^8
 *     z^3
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    curvealg_poly_list *generators = NULL;
    curvealg_inexact_basis *basis = NULL;
    if (curvealg_poly_list_parse(ctx, &generators, "2x + z, x^2 + y^2 - 2z^2, 4y^2 + y*z + 8z^2", NULL) ||
        curvealg_inexact_basis_of_padics(ctx, &basis, curvealg_poly_list_count(generators),
                                         curvealg_poly_list_items(generators), 2, 10, NULL))
        return 1;
    for (size_t i = 0; i < curvealg_inexact_basis_count(basis); i++) {
        char *text = NULL;
        if (curvealg_poly_text(ctx, &text, curvealg_inexact_basis_centre(basis, i), NULL))
            return 1;
        printf("%s", text);
        for (size_t term = 1; term < curvealg_inexact_basis_terms(basis, i); term++)
            printf(", term %zu modulo 2^%ld", term, curvealg_inexact_basis_term(basis, i, term)->precision);
        putchar('\n');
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
