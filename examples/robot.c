/* A robot arm with three revolute joints at right angles: its singular set, and its postures at one point.
 *
 * The links have lengths 1, 2 and 1.5, and the second is offset by 1. With the third joint at angle a, the
 * tip can be at distance rho from the first axis and at height z exactly when the equation below holds.
 * Postures merge on its contour along a. A cusp there means that the arm can change posture without meeting a
 * singularity. */
#define CURVEALG_IMPLEMENTATION
#include <stdio.h>

#include "curvealg.h"

#define REACH "((rho^2 + z^2 - 1 - (2 + 1.5cos(a))^2 - (1 + 1.5sin(a))^2)/2)^2 + z^2 = (2 + 1.5cos(a))^2"

static curvealg_status print_cusps(curvealg_ctx *ctx) {
    const double box[] = {0.05, 6, -5, 5, -3.14, 3.14};
    curvealg_formulas *reach = NULL;
    curvealg_locus *locus = NULL;
    const curvealg_locus_vertex *vertex = NULL;
    curvealg_status status = curvealg_formulas_parse(ctx, &reach, REACH, "rho,z,a");
    if (status || (status = curvealg_locus_of_contour(ctx, &locus, reach, box, NULL)))
        return status;
    printf("%zu cusps\n", curvealg_locus_count(locus, CURVEALG_LOCUS_CUSP));
    for (size_t i = 0; (vertex = curvealg_locus_vertex_at(locus, i)); i++)
        if (vertex->kind == CURVEALG_LOCUS_CUSP)
            printf("  rho = %.6f, z = %.6f\n", vertex->lo[0], vertex->lo[1]);
    return CURVEALG_OK;
}

static curvealg_status print_postures(curvealg_ctx *ctx) {
    const double box[] = {0, 6, -5, 5, -3.14, 3.14};
    curvealg_formulas *task = NULL;
    curvealg_zeros *zeros = NULL;
    curvealg_status status = curvealg_formulas_parse(ctx, &task, REACH ", rho = 2, z = 0.2", "rho,z,a");
    if (status || (status = curvealg_zeros_compute(ctx, &zeros, task, box, NULL)))
        return status;
    printf("%s%zu postures reach rho = 2, z = 0.2\n",
           curvealg_zeros_undecided_count(zeros) ? "At least " : "", curvealg_zeros_count(zeros));
    for (size_t i = 0; !status && i < curvealg_zeros_count(zeros); i++) {
        char *lo = NULL, *hi = NULL;
        if (!(status = curvealg_zeros_decimals(ctx, &lo, &hi, zeros, i, 2)))
            printf("  a in [%s, %s]\n", lo, hi);
    }
    return status;
}

int main(void) {
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    if (!ctx)
        return 1;
    int failed = print_cusps(ctx) || print_postures(ctx);
    if (failed)
        fprintf(stderr, "%s\n", curvealg_message(ctx));
    curvealg_ctx_free(ctx);
    return failed;
}
