/* The equation of a parametrized curve, as a resultant. It prints:
 *
 *     x^3 - 2*x^2 + x - y^2 = 0
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    const long coefficients[] = {1, -1};
    const uint32_t exponents[] = {1, 0, 0, 2}; /* x - t^2 */
    curvealg_poly *f = NULL, *g = NULL, *resultant = NULL;
    char *text = NULL;
    if (curvealg_poly_from_long(ctx, &f, "x,t", 2, coefficients, exponents) ||
        curvealg_poly_parse(ctx, &g, "y = t^3 - t", NULL) ||
        curvealg_poly_resultant(ctx, &resultant, f, g, "t", NULL) ||
        curvealg_poly_text(ctx, &text, resultant, NULL))
        return 1;
    printf("%s = 0\n", text);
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
