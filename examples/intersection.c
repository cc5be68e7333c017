/* The real points where two curves meet. It prints:
 *
 *     (-1.517489914, 1.302775638)
 *     (1.517489914, 1.302775638)
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    curvealg_poly *circle = NULL, *parabola = NULL;
    curvealg_intersection *points = NULL;
    if (curvealg_poly_parse(ctx, &circle, "x^2 + y^2 = 4", NULL) ||
        curvealg_poly_parse(ctx, &parabola, "y = x^2 - 1", NULL) ||
        curvealg_intersection_compute(ctx, &points, circle, parabola, NULL))
        return 1;
    for (size_t i = 0; i < curvealg_intersection_count(points); i++) {
        double x = 0, y = 0;
        if (curvealg_real_double(ctx, &x, curvealg_intersection_x(points, i)) ||
            curvealg_real_double(ctx, &y, curvealg_intersection_y(points, i)))
            return 1;
        printf("(%.9f, %.9f)\n", x, y);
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
