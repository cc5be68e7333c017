/* Where a surface in four dimensions crosses itself when it is seen along t. It prints:
 *
 *     cross-caps: 2, triple points: 1, edges: 4
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    const double box[] = {-0.4, 0.6, -0.5, 0.5, -0.3, 0.3, -2, 2};
    curvealg_formulas *surface = NULL;
    curvealg_locus *locus = NULL;
    if (curvealg_formulas_parse(ctx, &surface, "y = t^3 - t, z = x*t + t^5 - t^3", "x,y,z,t") ||
        curvealg_locus_of_surface(ctx, &locus, surface, box, NULL))
        return 1;
    printf("cross-caps: %zu, triple points: %zu, edges: %zu\n",
           curvealg_locus_count(locus, CURVEALG_LOCUS_CROSS_CAP),
           curvealg_locus_count(locus, CURVEALG_LOCUS_TRIPLE_POINT),
           curvealg_locus_count(locus, CURVEALG_LOCUS_EDGE));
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
