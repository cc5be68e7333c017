/* Real roots with their multiplicities, and the exact sign of another polynomial at each. It prints:
 *
 *     -1.414213562373, multiplicity 2, sign of x^4 - 4: 0
 *     1.167303978261, multiplicity 1, sign of x^4 - 4: -1
 *     1.414213562373, multiplicity 2, sign of x^4 - 4: 0
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    curvealg_poly *f = NULL, *g = NULL;
    curvealg_real_roots *roots = NULL;
    if (curvealg_poly_parse(ctx, &f, "(x^2 - 2)^2 (x^5 - x - 1)", NULL) ||
        curvealg_poly_parse(ctx, &g, "x^4 - 4", NULL) || curvealg_real_roots_compute(ctx, &roots, f, NULL))
        return 1;
    for (size_t i = 0; i < curvealg_real_roots_count(roots); i++) {
        curvealg_real *root = curvealg_real_roots_at(roots, i);
        double value = 0;
        int sign = 0;
        if (curvealg_real_double(ctx, &value, root) || curvealg_real_sign(ctx, &sign, g, root))
            return 1;
        printf("%.12f, multiplicity %zu, sign of x^4 - 4: %d\n", value,
               curvealg_real_roots_multiplicity(roots, i), sign);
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
