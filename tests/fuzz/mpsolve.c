/* The reader of MPSolve's .pol files. */
#include "fuzz.h"

static void fuzz(curvealg_ctx *c, const char *text, size_t size) {
    curvealg_poly_list *list = NULL;
    (void)size;
    if (!answered(c, curvealg_poly_list_parse_mpsolve(c, &list, text))) {
        EXPECT(!list);
        return;
    }
    EXPECT(curvealg_poly_list_count(list) == 1);
    EXPECT(curvealg_poly_degree(curvealg_poly_list_items(list)[0], "I") <= 1);
    expect_round_trips(c, list, 0);
}
