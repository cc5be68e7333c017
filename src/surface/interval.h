/* Intervals of doubles, rounded outwards.
 *
 * Each operation is pinned, and its result then moves out by a whole unit in the last place, and by TINY.
 * That covers every rounding mode, x87, fused operations and flushed subnormals. No infinity or NaN ever
 * arises: an end is at most LIMIT in size, or else it is ENDLESS, which stands for no bound on that side. */
#ifndef CVA_SURFACE_INTERVAL_H
#define CVA_SURFACE_INTERVAL_H

#include "../ring/ball.h"
#include "../ring/q.h"
#include "../roots/complex_kernels.h"

typedef struct cva_iv {
    double lo, hi;
} cva_iv;

static const double CVA_IV_TINY = 1e-140, CVA_IV_LIMIT = 1e140, CVA_IV_ENDLESS = 1e150;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double cva_lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double cva_greater(double a, double b) {
    return a > b ? a : b;
}

static inline cva_iv cva_iv_make(double lo, double hi) {
    cva_iv r = {lo, hi};
    return r;
}

static inline cva_iv cva_iv_point(double x) {
    return cva_iv_make(x, x);
}

static inline cva_iv cva_iv_whole(void) {
    return cva_iv_make(-CVA_IV_ENDLESS, CVA_IV_ENDLESS);
}

/* A lower bound on the exact result of the one operation that gave x. */
static inline double cva_iv_below(double x) {
    x = cva_portable_pin(x);
    x = cva_portable_pin(x - (fabs(x) * DBL_EPSILON + CVA_IV_TINY));
    return x < -CVA_IV_LIMIT ? -CVA_IV_ENDLESS : cva_lesser(x, CVA_IV_LIMIT);
}

static inline cva_iv cva_iv_round(double lo, double hi) {
    return cva_iv_make(cva_iv_below(lo), -cva_iv_below(-cva_portable_pin(hi)));
}

static inline double cva_iv_mid(cva_iv a) {
    return cva_portable_pin(cva_portable_pin(a.lo + a.hi) / 2);
}

/* Rounded once, in either direction. */
static inline double cva_iv_width(cva_iv a) {
    return cva_portable_pin(a.hi - a.lo);
}

/* The greatest and the least absolute value. */
static inline double cva_iv_upper(cva_iv a) {
    return cva_greater(-a.lo, a.hi);
}

static inline double cva_iv_lower(cva_iv a) {
    return cva_greater(cva_greater(a.lo, -a.hi), 0);
}

static inline bool cva_iv_has_zero(cva_iv a) {
    return a.lo <= 0 && a.hi >= 0;
}

static inline bool cva_iv_meets(cva_iv a, cva_iv b) {
    return a.lo <= b.hi && b.lo <= a.hi;
}

/* Whether a lies in the interior of b. */
static inline bool cva_iv_inside(cva_iv a, cva_iv b) {
    return a.lo > b.lo && a.hi < b.hi;
}

static inline cva_iv cva_iv_hull(cva_iv a, cva_iv b) {
    return cva_iv_make(cva_lesser(a.lo, b.lo), cva_greater(a.hi, b.hi));
}

/* Intersects *a with b. Returns false if nothing is left. */
static inline bool cva_iv_narrow(cva_iv *a, cva_iv b) {
    *a = cva_iv_make(cva_greater(a->lo, b.lo), cva_lesser(a->hi, b.hi));
    return a->lo <= a->hi;
}

static inline cva_iv cva_iv_neg(cva_iv a) {
    return cva_iv_make(-a.hi, -a.lo);
}

static inline cva_iv cva_iv_add(cva_iv a, cva_iv b) {
    return cva_iv_round(a.lo + b.lo, a.hi + b.hi);
}

static inline cva_iv cva_iv_sub(cva_iv a, cva_iv b) {
    return cva_iv_round(a.lo - b.hi, a.hi - b.lo);
}

static inline cva_iv cva_iv_widen(cva_iv a, double margin) {
    return cva_iv_add(a, cva_iv_make(-margin, margin));
}

static inline double cva_iv_end_product(double a, double b) {
    if ((fabs(a) > CVA_IV_LIMIT || fabs(b) > CVA_IV_LIMIT) && a != 0 && b != 0)
        return (a < 0) == (b < 0) ? CVA_IV_ENDLESS : -CVA_IV_ENDLESS;
    return a * b;
}

static inline cva_iv cva_iv_span(double p, double q, double r, double s) {
    return cva_iv_round(cva_lesser(cva_lesser(p, q), cva_lesser(r, s)),
                        cva_greater(cva_greater(p, q), cva_greater(r, s)));
}

static cva_iv cva_iv_mul(cva_iv a, cva_iv b) {
    if (cva_greater(cva_iv_upper(a), cva_iv_upper(b)) <= CVA_IV_LIMIT)
        return cva_iv_span(a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi);
    return cva_iv_span(cva_iv_end_product(a.lo, b.lo), cva_iv_end_product(a.lo, b.hi),
                       cva_iv_end_product(a.hi, b.lo), cva_iv_end_product(a.hi, b.hi));
}

/* For |factor| <= LIMIT. */
static inline cva_iv cva_iv_scale(cva_iv a, double factor) {
    double p = cva_iv_end_product(a.lo, factor), q = cva_iv_end_product(a.hi, factor);
    return cva_iv_round(cva_lesser(p, q), cva_greater(p, q));
}

/* Holds 1 / x for each x != 0 of a. */
static cva_iv cva_iv_inverse(cva_iv a) {
    if (a.lo < 0 && a.hi > 0)
        return cva_iv_whole();
    bool negative = a.lo < 0;
    double least = cva_iv_lower(a);
    cva_iv r = cva_iv_round(1 / cva_greater(cva_iv_upper(a), CVA_IV_TINY),
                            least < CVA_IV_TINY ? CVA_IV_ENDLESS : 1 / least);
    return negative ? cva_iv_neg(r) : r;
}

static inline cva_iv cva_iv_div(cva_iv a, cva_iv b) {
    return cva_iv_mul(a, cva_iv_inverse(b));
}

/* For a >= 0 and n >= 1. */
static cva_iv cva_iv_positive_power(cva_iv a, int n) {
    cva_iv r = a;
    for (n--; n > 0; n /= 2) {
        if (n % 2)
            r = cva_iv_mul(r, a);
        if (n > 1)
            a = cva_iv_mul(a, a);
    }
    return cva_iv_make(cva_greater(r.lo, 0), r.hi);
}

static cva_iv cva_iv_power(cva_iv a, int n) {
    if (n % 2 && a.lo < 0 && a.hi > 0)
        return cva_iv_make(-cva_iv_positive_power(cva_iv_make(0, -a.lo), n).hi,
                           cva_iv_positive_power(cva_iv_make(0, a.hi), n).hi);
    cva_iv r = cva_iv_positive_power(cva_iv_make(cva_iv_lower(a), cva_iv_upper(a)), n);
    return n % 2 && a.lo < 0 ? cva_iv_neg(r) : r;
}

/* An integer of a double's size stays exact. */
static cva_iv cva_iv_of_rational(const cva_q *q) {
    long size = cva_mpz_bits(mpq_numref(q)) - cva_mpz_bits(mpq_denref(q));
    double x = size > 500 ? mpq_sgn(q) * CVA_IV_ENDLESS : size < -500 ? 0 : mpq_get_d(q);
    return size < 52 && mpz_cmp_ui(mpq_denref(q), 1) == 0 ? cva_iv_point(x) : cva_iv_round(x, x);
}

static cva_iv cva_iv_of_ball(const cva_ball *a) {
    cva_mag size = cva_mag_of_mpfr(a->mid);
    if (a->rad.exp > 400 && !cva_mag_is_zero(a->rad))
        return cva_iv_whole();
    double mid = size.exp > 500 ? mpfr_sgn(a->mid) * CVA_IV_ENDLESS : mpfr_get_d(a->mid, MPFR_RNDN);
    MPFR_DECL_INIT(radius, 53);
    cva_mag_get_mpfr(radius, a->rad);
    return cva_iv_widen(cva_iv_round(mid, mid), mpfr_get_d(radius, MPFR_RNDU));
}

#endif
