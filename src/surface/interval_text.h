/* Doubles and intervals as decimals, rounded in a given direction. */
#ifndef CVA_SURFACE_INTERVAL_TEXT_H
#define CVA_SURFACE_INTERVAL_TEXT_H

#include "../roots/decimal.h"
#include "interval.h"

/* Writes x, rounded down or up to a multiple of 10^unit. */
static void cva_text_put_dyadic(curvealg_ctx *c, cva_text *text, cva_dyadic *x, long unit, bool up) {
    cva_mark scope = cva_enter(c);
    cva_z *n = cva_z_vec(c, 1);
    cva_dyadic_get_decimal(c, n, x, unit, up);
    cva_text_put_decimal(c, text, n, unit, CVA_LONGEST_PLAIN_DECIMAL);
    cva_leave(c, scope);
}

static void cva_text_put_double(curvealg_ctx *c, cva_text *text, double x, long unit, bool up) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *exact = cva_dyadics_new(c, 1);
    cva_dyadic_set_double(exact, x, 0, LONG_MIN);
    cva_text_put_dyadic(c, text, exact, unit, up);
    cva_leave(c, scope);
}

/* A decimal unit of about 2^-bits times a positive length. */
static long cva_unit_below(double length, int bits) {
    int exp = 0;
    frexp(length, &exp);
    return cva_decimal_unit(exp - 1 - bits);
}

/* Writes the ends, rounded outwards by less than 2^-bits of `length`, with `quote` around each. */
static void cva_text_put_interval(curvealg_ctx *c, cva_text *text, cva_iv a, double length, int bits,
                                  const char *quote) {
    cva_text_printf(c, text, "[%s", quote);
    cva_text_put_double(c, text, a.lo, cva_unit_below(length, bits), false);
    cva_text_printf(c, text, "%s, %s", quote, quote);
    cva_text_put_double(c, text, a.hi, cva_unit_below(length, bits), true);
    cva_text_printf(c, text, "%s]", quote);
}

#endif
