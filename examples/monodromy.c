/* The monodromy group of a curve, and how many sheets the loop around each branch point moves. It prints:
 *
 *     4 sheets, a group of order 8
 *     loops that move two sheets: 1, all four: 2
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    curvealg_poly *f = NULL;
    curvealg_monodromy *group = NULL;
    size_t loops_moving[5] = {0};
    if (curvealg_poly_parse(ctx, &f, "(y^2 - 1)^2 = x", NULL) ||
        curvealg_monodromy_compute(ctx, &group, f, NULL))
        return 1;
    gmp_printf("%zu sheets, a group of order %Zd\n", curvealg_monodromy_sheets(group),
               curvealg_monodromy_order(group));
    for (size_t i = 0; i < curvealg_monodromy_count(group); i++) {
        const size_t *permutation = curvealg_monodromy_permutation(group, i);
        size_t moved = 0;
        for (size_t sheet = 0; sheet < curvealg_monodromy_sheets(group); sheet++)
            moved += permutation[sheet] != sheet;
        loops_moving[moved]++;
    }
    printf("loops that move two sheets: %zu, all four: %zu\n", loops_moving[2], loops_moving[4]);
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
