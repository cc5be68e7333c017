/* A matrix known modulo 2^6 has a determinant known modulo 2^8. It prints:
 *
 *     2^4 + 2^5 + 2^6 + O(2^8), and no further digit is determined
 */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static int run(curvealg_ctx *ctx) {
    const long entries[] = {2, 4, 4, -6, 6, 12, 10, -4, -16};
    curvealg_padic *a = NULL, *det = NULL;
    char *text = NULL;
    if (curvealg_padic_from_long(ctx, &a, 2, 3, 3, entries, 6) || curvealg_padic_det(ctx, &det, a) ||
        curvealg_padic_text(ctx, &text, det, CURVEALG_PADIC_SERIES))
        return 1;
    printf("%s%s\n", text, curvealg_padic_is_optimal(det) ? ", and no further digit is determined" : "");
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
