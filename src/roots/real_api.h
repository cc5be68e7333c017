/* The public functions on real numbers. */
#ifndef CVA_ROOTS_REAL_API_H
#define CVA_ROOTS_REAL_API_H

#include "../base/entry.h"
#include "algebraic.h"
#include "decimal.h"

/* The end of the interval nearest to 0, so that a number that may be 0 is shown as 0. */
static void cva_real_double(curvealg_ctx *c, double *value, curvealg_real *x) {
    cva_require(c, value, "value");
    cva_require(c, x, "x");
    cva_real_refine_bits(c, x, DBL_MANT_DIG + 4);
    const cva_dyadic *end = cva_real_plain_sign(x) > 0 ? &x->lo : &x->hi;
    MPFR_DECL_INIT(rounded, 2L * DBL_MANT_DIG);
    mpfr_set_z_2exp(rounded, &end->man, end->exp, MPFR_RNDN);
    *value = cva_real_plain_sign(x) ? mpfr_get_d(rounded, MPFR_RNDN) : 0;
}

CURVEALG_API curvealg_status curvealg_real_double(curvealg_ctx *ctx, double *value, curvealg_real *x) {
    CVA_ENTRY(ctx, cva_real_double(ctx, value, x));
}

/* Rounds outwards into the host's exponent range. */
static void cva_export_bound(curvealg_ctx *c, mpfr_ptr bound, const cva_dyadic *end, mpfr_rnd_t direction) {
    int inexact = mpfr_set_z_2exp(bound, &end->man, end->exp, direction);
    cva_settings_fit(&c->frame->host, bound, inexact, direction);
}

static void cva_real_bounds(curvealg_ctx *c, mpfr_ptr lo, mpfr_ptr hi, curvealg_real *x) {
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    cva_require(c, x, "x");
    cva_real_refine_bits(c, x, cva_min(mpfr_get_prec(lo), mpfr_get_prec(hi)) + 1);
    cva_export_bound(c, lo, &x->lo, MPFR_RNDD);
    cva_export_bound(c, hi, &x->hi, MPFR_RNDU);
}

CURVEALG_API curvealg_status curvealg_real_bounds(curvealg_ctx *ctx, mpfr_ptr lo, mpfr_ptr hi,
                                                  curvealg_real *x) {
    CVA_ENTRY(ctx, cva_real_bounds(ctx, lo, hi, x));
}

static void cva_real_decimals(curvealg_ctx *c, char **lo, char **hi, curvealg_real *x, size_t digits) {
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    cva_require(c, x, "x");
    long unit = cva_real_decimal_unit(c, x, digits);
    char *ends[2];
    for (int up = 0; up < 2; up++) {
        cva_text *text = cva_text_new(c);
        cva_text_put_real_end(c, text, x, unit, up);
        ends[up] = cva_text_publish(c, text);
    }
    *lo = ends[0];
    *hi = ends[1];
}

CURVEALG_API curvealg_status curvealg_real_decimals(curvealg_ctx *ctx, char **lo, char **hi, curvealg_real *x,
                                                    size_t digits) {
    CVA_ENTRY(ctx, cva_real_decimals(ctx, lo, hi, x, digits));
}

static void cva_real_compare(curvealg_ctx *c, int *sign, curvealg_real *x, curvealg_real *y) {
    cva_require(c, sign, "sign");
    cva_require(c, x, "x");
    cva_require(c, y, "y");
    *sign = cva_real_cmp(c, x, y);
}

CURVEALG_API curvealg_status curvealg_real_compare(curvealg_ctx *ctx, int *sign, curvealg_real *x,
                                                   curvealg_real *y) {
    CVA_ENTRY(ctx, cva_real_compare(ctx, sign, x, y));
}

#endif
