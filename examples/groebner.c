/* A Groebner basis in lexicographic order. It prints:
 *
 *     z^3 - 1
 *     y^2 + y*z + z^2
 *     x + y + z
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    const curvealg_basis_options options = {.order = CURVEALG_ORDER_LEX};
    curvealg_poly_list *generators = NULL;
    curvealg_basis *basis = NULL;
    if (curvealg_poly_list_parse(ctx, &generators, "x + y + z, x*y + y*z + z*x, x*y*z - 1", NULL) ||
        curvealg_basis_compute(ctx, &basis, curvealg_poly_list_count(generators),
                               curvealg_poly_list_items(generators), &options))
        return 1;
    for (size_t i = 0; i < curvealg_basis_count(basis); i++) {
        curvealg_poly *member = NULL;
        char *text = NULL;
        if (curvealg_basis_poly(ctx, &member, basis, i) || curvealg_poly_text(ctx, &text, member, NULL))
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
