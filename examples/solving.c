/* The solutions of a polynomial system, with bounds on the real ones. It prints:
 *
 *     8 complex solutions, of which 4 are real
 *     -1.11775694 <= x <= -1.11775693
 *     -0.51910696 <= x <= -0.51910695
 *     0.51910695 <= x <= 0.51910696
 *     1.11775693 <= x <= 1.11775694
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    MPFR_DECL_INIT(lo, 64);
    MPFR_DECL_INIT(hi, 64);
    curvealg_poly_list *equations = NULL;
    curvealg_solutions *solutions = NULL;
    if (curvealg_poly_list_parse(ctx, &equations, "x^2 + y^2 + z^2 = 4, x*y = 1, z = x^3", NULL) ||
        curvealg_solutions_compute(ctx, &solutions, curvealg_poly_list_count(equations),
                                   curvealg_poly_list_items(equations), NULL))
        return 1;
    gmp_printf("%Zd complex solutions, of which %zu are real\n", curvealg_solutions_degree(solutions),
               curvealg_solutions_count(solutions));
    for (size_t i = 0; i < curvealg_solutions_count(solutions); i++) {
        if (curvealg_solutions_bounds(ctx, lo, hi, solutions, i, 0))
            return 1;
        mpfr_printf("%.8RDf <= x <= %.8RUf\n", lo, hi);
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
