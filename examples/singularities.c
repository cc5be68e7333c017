/* The genus of a curve, and the invariants of its singular points. It prints:
 *
 *     genus 1
 *     (0, 0): multiplicity 2, delta 1, branches 1
 *     (1, 0): multiplicity 2, delta 1, branches 2
 *     (0 : 1 : 0): multiplicity 5, delta 12, branches 1
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    curvealg_poly *f = NULL;
    curvealg_genera *genera = NULL;
    curvealg_singularities *points = NULL;
    if (curvealg_poly_parse(ctx, &f, "y^2 = x^3 (x - 1)^2 (x^2 + 1)", NULL) ||
        curvealg_genera_compute(ctx, &genera, f, NULL) ||
        curvealg_singularities_compute(ctx, &points, f, NULL))
        return 1;
    printf("genus %zu\n", curvealg_genera_at(genera, 0));
    for (size_t i = 0; i < curvealg_singularities_count(points); i++) {
        const curvealg_singular_point *point = curvealg_singularities_at(points, i);
        char *where = NULL;
        if (curvealg_singularities_text(ctx, &where, points, i))
            return 1;
        printf("%s: multiplicity %zu, delta %zu, branches %zu\n", where, point->multiplicity, point->delta,
               point->branches);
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
