/* The real interval backend: an MPFR midpoint and a radius. An operation's result holds the result for all
 * points of its inputs. A radius of infinity means any real number. */
#ifndef CVA_RING_BALL_H
#define CVA_RING_BALL_H

#include "dyadic.h"

typedef struct cva_ball {
    mpfr_t mid;
    cva_mag rad;
} cva_ball;

/* The complex backend shares this ring. */
typedef struct cva_ball_ring {
    curvealg_ctx *ctx;
    long precision; /* bits of a result's midpoint */
    cva_ball *work; /* CVA_BALL_WORK elements, for use within one operation */
} cva_ball_ring;

enum { CVA_BALL_WORK = 4 };

static inline curvealg_ctx *cva_ball_context(cva_ball_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_ball_traits(cva_ball_ring *k) {
    cva_traits traits = {true, false, 0, 0};
    (void)k;
    return traits;
}

static inline void cva_ball_init(cva_ball_ring *k, cva_ball *x) {
    mpfr_init2(x->mid, k->precision);
    mpfr_set_zero(x->mid, 1);
    x->rad = cva_mag_zero();
}

static inline void cva_ball_clear(curvealg_ctx *c, cva_ball *x) {
    (void)c;
    mpfr_clear(x->mid);
}

/* A bound on the error of the MPFR call that wrote x and returned `inexact`. A whole unit in the last place
 * covers any direction; at the bottom of the exponent range the unit is the least positive number. */
CVA_NOINLINE static cva_mag cva_rounding_error(mpfr_ptr x, int inexact) {
    if (!mpfr_number_p(x)) {
        mpfr_set_zero(x, 1);
        return cva_mag_infinity();
    }
    if (!inexact)
        return cva_mag_zero();
    if (mpfr_zero_p(x) || mpfr_get_exp(x) < -CVA_MAG_EXP_LIMIT / 4)
        return cva_mag_make(1, cva_max(mpfr_get_emin(), -CVA_MAG_EXP_LIMIT / 4));
    return cva_mag_make(1, mpfr_get_exp(x) - mpfr_get_prec(x));
}

/* Gives an output the ring's precision. It stays an enclosure, since it may be an input too. */
static inline void cva_ball_fit(cva_ball_ring *k, cva_ball *r) {
    if (mpfr_get_prec(r->mid) != k->precision)
        r->rad =
            cva_mag_add(r->rad, cva_rounding_error(r->mid, mpfr_prec_round(r->mid, k->precision, MPFR_RNDN)));
}

CVA_NOINLINE static void cva_ball_finish(cva_ball *r, cva_mag propagated, int inexact) {
    r->rad = cva_mag_add(propagated, cva_rounding_error(r->mid, inexact));
}

CVA_NOINLINE static void cva_ball_set(cva_ball_ring *k, cva_ball *r, const cva_ball *a) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, a->rad, mpfr_set(r->mid, a->mid, MPFR_RNDN));
}

CVA_NOINLINE static void cva_ball_set_si(cva_ball_ring *k, cva_ball *r, long n) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, cva_mag_zero(), mpfr_set_si(r->mid, n, MPFR_RNDN));
}

static void cva_ball_set_mpz_2exp(cva_ball_ring *k, cva_ball *r, mpz_srcptr n, long exp) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, cva_mag_zero(), mpfr_set_z_2exp(r->mid, n, exp, MPFR_RNDN));
}

static void cva_ball_set_mpz(cva_ball_ring *k, cva_ball *r, mpz_srcptr n) {
    cva_ball_set_mpz_2exp(k, r, n, 0);
}

static void cva_ball_set_mpq(cva_ball_ring *k, cva_ball *r, mpq_srcptr n) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, cva_mag_zero(), mpfr_set_q(r->mid, n, MPFR_RNDN));
}

static void cva_ball_set_dyadic(cva_ball_ring *k, cva_ball *r, const cva_dyadic *a) {
    cva_ball_set_mpz_2exp(k, r, &a->man, a->exp);
}

static void cva_ball_add(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_mag_add(a->rad, b->rad);
    cva_ball_finish(r, propagated, mpfr_add(r->mid, a->mid, b->mid, MPFR_RNDN));
}

static void cva_ball_sub(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_mag_add(a->rad, b->rad);
    cva_ball_finish(r, propagated, mpfr_sub(r->mid, a->mid, b->mid, MPFR_RNDN));
}

static void cva_ball_neg(cva_ball_ring *k, cva_ball *r, const cva_ball *a) {
    cva_ball_set(k, r, a);
    mpfr_neg(r->mid, r->mid, MPFR_RNDN);
}

/* |a b - mid(a) mid(b)|, from upper bounds on the sizes of the midpoints. */
static inline cva_mag cva_product_radius(cva_mag a, cva_mag a_rad, cva_mag b, cva_mag b_rad) {
    return cva_mag_add(cva_mag_mul(a, b_rad), cva_mag_mul(a_rad, cva_mag_add(b, b_rad)));
}

static void cva_ball_mul(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_product_radius(cva_mag_of_mpfr(a->mid), a->rad, cva_mag_of_mpfr(b->mid), b->rad);
    cva_ball_finish(r, propagated, mpfr_mul(r->mid, a->mid, b->mid, MPFR_RNDN));
}

/* r = a 2^shift. */
static void cva_ball_scale(cva_ball_ring *k, cva_ball *r, const cva_ball *a, long shift) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_mag_scale(a->rad, shift);
    cva_ball_finish(r, propagated, mpfr_mul_2si(r->mid, a->mid, shift, MPFR_RNDN));
}

CVA_NOINLINE static cva_mag cva_ball_upper(const cva_ball *a) {
    return cva_mag_add(cva_mag_of_mpfr(a->mid), a->rad);
}

/* A lower bound on |a|. */
CVA_NOINLINE static cva_mag cva_ball_lower(const cva_ball *a) {
    return cva_mag_sub_down(cva_mag_of_mpfr_rounded(a->mid, false), a->rad);
}

/* 1 or -1 if all of the ball has that sign, otherwise 0. */
static inline int cva_ball_sign(const cva_ball *a) {
    return cva_mag_is_zero(cva_ball_lower(a)) ? 0 : mpfr_signbit(a->mid) ? -1 : 1;
}

static inline curvealg_truth cva_ball_is_zero(cva_ball_ring *k, const cva_ball *a) {
    (void)k;
    if (mpfr_zero_p(a->mid) && cva_mag_is_zero(a->rad))
        return CURVEALG_YES;
    return cva_ball_sign(a) ? CURVEALG_NO : CURVEALG_UNKNOWN;
}

/* |a / b - mid(a) / mid(b)| <= (rad(a) + |mid(a) / mid(b)| rad(b)) / |b|, where `b_mid` and `b` are lower
 * bounds on |mid(b)| and |b|. */
static cva_mag cva_quotient_radius(cva_mag a_mid, cva_mag a_rad, cva_mag b_mid, cva_mag b_rad) {
    cva_mag spread = cva_mag_add(a_rad, cva_mag_mul(cva_mag_div(a_mid, b_mid), b_rad));
    return cva_mag_div(spread, cva_mag_sub_down(b_mid, b_rad));
}

static curvealg_truth cva_ball_div(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    curvealg_truth zero = cva_ball_is_zero(k, b);
    if (zero != CURVEALG_NO)
        return zero == CURVEALG_YES ? CURVEALG_NO : CURVEALG_UNKNOWN;
    cva_ball_fit(k, r);
    cva_mag propagated =
        cva_quotient_radius(cva_mag_of_mpfr(a->mid), a->rad, cva_mag_of_mpfr_rounded(b->mid, false), b->rad);
    cva_ball_finish(r, propagated, mpfr_div(r->mid, a->mid, b->mid, MPFR_RNDN));
    return CURVEALG_YES;
}

static double cva_ball_magnitude(cva_ball_ring *k, const cva_ball *a) {
    (void)k;
    return cva_mag_log2(cva_ball_upper(a));
}

static inline long cva_ball_words(cva_ball_ring *k, const cva_ball *a) {
    (void)a;
    return k->precision / 16 + 32;
}

static void cva_ball_vec_addmul(cva_ball_ring *k, cva_ball *r, const cva_ball *a, long len,
                                const cva_ball *s) {
    for (long i = 0; i < len; i++) {
        cva_poll_if_long(k->ctx, cva_ball_words(k, s));
        cva_ball_mul(k, k->work, a + i, s);
        cva_ball_add(k, r + i, r + i, k->work);
    }
}

#define CVA_R(name) cva_ball_##name
#define CVA_T cva_ball
#define CVA_TUNED_ADDMUL
#include "backend.inc"
#undef CVA_R
#undef CVA_T

/* A ring in the current scope. */
static cva_ball_ring *cva_ball_ring_new(curvealg_ctx *c, long precision) {
    cva_limit_numbers(c, 16, (double)precision);
    cva_ball_ring *k = CVA_NEW(c, cva_ball_ring, 1);
    k->ctx = c;
    k->precision = cva_max(precision, 2);
    k->work = cva_ball_vec(k, CVA_BALL_WORK);
    return k;
}

/* A ball that holds [lo, hi]. */
static void cva_ball_set_interval(cva_ball_ring *k, cva_ball *r, const cva_dyadic *lo, const cva_dyadic *hi) {
    cva_mark scope = cva_enter(k->ctx);
    cva_dyadic *t = cva_dyadics_new(k->ctx, 1);
    cva_dyadic_midpoint(t, lo, hi);
    cva_ball_set_dyadic(k, r, t);
    cva_dyadic_sub(t, t, lo);
    r->rad = cva_mag_add(r->rad, cva_mag_of_dyadic(t));
    cva_leave(k->ctx, scope);
}

/* The exponents that bound the sizes of the elements other than exact zeros. Returns false if there is none,
 * or if one is unbounded. */
static bool cva_ball_vec_range(const cva_ball *a, long len, long *least, long *greatest) {
    *least = LONG_MAX;
    *greatest = LONG_MIN;
    for (long i = 0; i < len; i++) {
        cva_mag size = cva_ball_upper(a + i);
        if (!cva_mag_is_zero(size)) {
            *least = cva_min(*least, size.exp);
            *greatest = cva_max(*greatest, size.exp);
        }
    }
    return *least <= *greatest && *greatest <= CVA_MAG_EXP_LIMIT;
}

/* Sets r to about a / 2^unit, and returns a bound on their distance. */
static cva_mag cva_ball_get_fixed(cva_z *r, const cva_ball *a, long unit) {
    cva_mag distance = cva_mag_scale(a->rad, -unit);
    if (mpfr_zero_p(a->mid)) {
        mpz_set_ui(r, 0);
        return distance;
    }
    long shift = mpfr_get_z_2exp(r, a->mid) - unit;
    if (shift + (long)mpz_scan1(r, 0) < 0)
        distance = cva_mag_add(distance, cva_mag_make(1, 0));
    cva_mpz_scale(r, r, shift);
    return distance;
}

#endif
