/* The reader of analytic formulas. What it accepts is evaluated, in a short search for zeros. */
#include "fuzz.h"

static void check_reading(curvealg_ctx *c, const char *text, const char *variables) {
    static const double box[] = {-1, 2, -1, 2};
    curvealg_zeros_options brief = {NULL, 20, 5};
    curvealg_formulas *formulas = NULL;
    curvealg_zeros *zeros = NULL;
    if (!answered(c, curvealg_formulas_parse(c, &formulas, text, variables))) {
        EXPECT(!formulas);
        return;
    }
    if (curvealg_formulas_variable(formulas, 2) ||
        !answered(c, curvealg_zeros_compute(c, &zeros, formulas, box, &brief)))
        return;
    for (size_t i = 0; i < curvealg_zeros_count(zeros); i++) {
        char *lo = NULL, *hi = NULL;
        if (succeeded(c, curvealg_zeros_decimals(c, &lo, &hi, zeros, i, 0)))
            EXPECT(-1.001 < strtod(lo, NULL) && strtod(lo, NULL) <= strtod(hi, NULL) &&
                   strtod(hi, NULL) < 2.001);
    }
}

static void fuzz(curvealg_ctx *c, const char *text, size_t size) {
    (void)size;
    check_reading(c, text, NULL);
    check_reading(c, text, "x,y");
}
