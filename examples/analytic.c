/* Every zero of two analytic equations in a box. It prints:
 *
 *     2 zeros, 0 undecided boxes
 *     -1.92390130 <= x <= -1.92390129
 *     0.74575962 <= x <= 0.74575963
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    const double box[] = {-3, 3, -3, 3};
    MPFR_DECL_INIT(lo, 64);
    MPFR_DECL_INIT(hi, 64);
    curvealg_formulas *equations = NULL;
    curvealg_zeros *zeros = NULL;
    if (curvealg_formulas_parse(ctx, &equations, "y = exp(x), x^2 + y^2 = 4 + sin(x*y)", "x,y") ||
        curvealg_zeros_compute(ctx, &zeros, equations, box, NULL))
        return 1;
    printf("%zu zeros, %zu undecided boxes\n", curvealg_zeros_count(zeros),
           curvealg_zeros_undecided_count(zeros));
    for (size_t i = 0; i < curvealg_zeros_count(zeros); i++) {
        if (curvealg_zeros_bounds(ctx, lo, hi, zeros, i, 0))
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
