/* The reader of p-adic numbers and matrices. */
#include "fuzz.h"

static void check_round_trip(curvealg_ctx *c, const curvealg_padic *a, curvealg_padic_style style) {
    curvealg_padic *copy = NULL;
    char *once = NULL, *twice = NULL;
    if (succeeded(c, curvealg_padic_text(c, &once, a, style)) &&
        succeeded(c, curvealg_padic_parse(c, &copy, once, NULL, 5, CURVEALG_PADIC_EXACT)) &&
        succeeded(c, curvealg_padic_text(c, &twice, copy, style)))
        EXPECT(strcmp(once, twice) == 0);
}

static void fuzz(curvealg_ctx *c, const char *text, size_t size) {
    curvealg_padic *a = NULL;
    long precision = size % 2 ? 6 : CURVEALG_PADIC_EXACT;
    if (answered(c, curvealg_padic_parse(c, &a, text, NULL, 5, precision))) {
        check_round_trip(c, a, CURVEALG_PADIC_SERIES);
        check_round_trip(c, a, CURVEALG_PADIC_COMPACT);
    }
    size_t offset = 0, before = 0;
    for (; answered(c, curvealg_padic_parse(c, &a, text, &offset, 2, precision)); before = offset)
        EXPECT(before < offset && offset <= size);
    EXPECT(offset == before);
}
