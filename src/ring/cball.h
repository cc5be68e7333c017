/* The complex interval backend. Its elements are discs, which unlike rectangles do not grow when turned. */
#ifndef CVA_RING_CBALL_H
#define CVA_RING_CBALL_H

#include "ball.h"

typedef cva_ball_ring cva_cball_ring;

typedef struct cva_cball {
    mpfr_t re, im;
    cva_mag rad;
} cva_cball;

static inline curvealg_ctx *cva_cball_context(cva_cball_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_cball_traits(cva_cball_ring *k) {
    return cva_ball_traits(k);
}

CVA_NOINLINE static void cva_cball_init(cva_cball_ring *k, cva_cball *x) {
    mpfr_init2(x->re, k->precision);
    mpfr_init2(x->im, k->precision);
    mpfr_set_zero(x->re, 1);
    mpfr_set_zero(x->im, 1);
    x->rad = cva_mag_zero();
}

static void cva_cball_clear(curvealg_ctx *c, cva_cball *x) {
    (void)c;
    mpfr_clear(x->re);
    mpfr_clear(x->im);
}

CVA_NOINLINE static void cva_cball_finish(cva_cball *r, cva_mag propagated, int re_inexact, int im_inexact) {
    cva_mag rounding =
        cva_mag_add(cva_rounding_error(r->re, re_inexact), cva_rounding_error(r->im, im_inexact));
    r->rad = cva_mag_add(propagated, rounding);
}

/* As cva_ball_fit. */
static inline void cva_cball_fit(cva_cball_ring *k, cva_cball *r) {
    if (mpfr_get_prec(r->re) != k->precision)
        cva_cball_finish(r, r->rad, mpfr_prec_round(r->re, k->precision, MPFR_RNDN),
                         mpfr_prec_round(r->im, k->precision, MPFR_RNDN));
}

static void cva_cball_set(cva_cball_ring *k, cva_cball *r, const cva_cball *a) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, a->rad, mpfr_set(r->re, a->re, MPFR_RNDN), mpfr_set(r->im, a->im, MPFR_RNDN));
}

/* A disc that holds the rectangle re + i im. */
static void cva_cball_set_parts(cva_cball_ring *k, cva_cball *r, const cva_ball *re, const cva_ball *im) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, cva_mag_hypot_rounded(re->rad, im->rad, true), mpfr_set(r->re, re->mid, MPFR_RNDN),
                     mpfr_set(r->im, im->mid, MPFR_RNDN));
}

static void cva_cball_get_parts(cva_cball_ring *k, cva_ball *re, cva_ball *im, const cva_cball *a) {
    cva_ball_fit(k, re);
    cva_ball_fit(k, im);
    cva_ball_finish(re, a->rad, mpfr_set(re->mid, a->re, MPFR_RNDN));
    cva_ball_finish(im, a->rad, mpfr_set(im->mid, a->im, MPFR_RNDN));
}

static void cva_cball_set_si(cva_cball_ring *k, cva_cball *r, long n) {
    cva_cball_fit(k, r);
    mpfr_set_zero(r->im, 1);
    cva_cball_finish(r, cva_mag_zero(), mpfr_set_si(r->re, n, MPFR_RNDN), 0);
}

static void cva_cball_set_mpz(cva_cball_ring *k, cva_cball *r, mpz_srcptr n) {
    cva_cball_fit(k, r);
    mpfr_set_zero(r->im, 1);
    cva_cball_finish(r, cva_mag_zero(), mpfr_set_z(r->re, n, MPFR_RNDN), 0);
}

static void cva_cball_add(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, cva_mag_add(a->rad, b->rad), mpfr_add(r->re, a->re, b->re, MPFR_RNDN),
                     mpfr_add(r->im, a->im, b->im, MPFR_RNDN));
}

static void cva_cball_sub(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, cva_mag_add(a->rad, b->rad), mpfr_sub(r->re, a->re, b->re, MPFR_RNDN),
                     mpfr_sub(r->im, a->im, b->im, MPFR_RNDN));
}

static void cva_cball_neg(cva_cball_ring *k, cva_cball *r, const cva_cball *a) {
    cva_cball_set(k, r, a);
    mpfr_neg(r->re, r->re, MPFR_RNDN);
    mpfr_neg(r->im, r->im, MPFR_RNDN);
}

/* A bound on the modulus of the centre. */
CVA_NOINLINE static cva_mag cva_cball_centre_size(const cva_cball *a, bool up) {
    return cva_mag_hypot_rounded(cva_mag_of_mpfr_rounded(a->re, up), cva_mag_of_mpfr_rounded(a->im, up), up);
}

CVA_NOINLINE static cva_mag cva_cball_upper(const cva_cball *a) {
    return cva_mag_add(cva_cball_centre_size(a, true), a->rad);
}

CVA_NOINLINE static cva_mag cva_cball_lower(const cva_cball *a) {
    return cva_mag_sub_down(cva_cball_centre_size(a, false), a->rad);
}

/* The ring's work[slot] = a b + sign x y, from exact factors. Uses work[slot + 1]. */
static cva_ball *cva_cball_cross(cva_cball_ring *k, int slot, mpfr_srcptr a, mpfr_srcptr b, int sign,
                                 mpfr_srcptr x, mpfr_srcptr y) {
    cva_ball *r = k->work + slot;
    cva_ball_finish(r, cva_mag_zero(), mpfr_mul(r->mid, a, b, MPFR_RNDN));
    cva_ball_finish(r + 1, cva_mag_zero(), mpfr_mul(r[1].mid, x, y, MPFR_RNDN));
    (sign > 0 ? cva_ball_add : cva_ball_sub)(k, r, r, r + 1);
    return r;
}

static void cva_cball_mul(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    cva_mag propagated =
        cva_product_radius(cva_cball_centre_size(a, true), a->rad, cva_cball_centre_size(b, true), b->rad);
    cva_ball *re = cva_cball_cross(k, 0, a->re, b->re, -1, a->im, b->im);
    cva_ball *im = cva_cball_cross(k, 1, a->re, b->im, 1, a->im, b->re);
    mpfr_swap(r->re, re->mid);
    mpfr_swap(r->im, im->mid);
    r->rad = cva_mag_add(propagated, cva_mag_add(re->rad, im->rad));
    cva_ball_fit(k, re);
    cva_ball_fit(k, im);
}

CVA_NOINLINE static curvealg_truth cva_cball_is_zero(cva_cball_ring *k, const cva_cball *a) {
    (void)k;
    if (mpfr_zero_p(a->re) && mpfr_zero_p(a->im) && cva_mag_is_zero(a->rad))
        return CURVEALG_YES;
    return cva_mag_is_zero(cva_cball_lower(a)) ? CURVEALG_UNKNOWN : CURVEALG_NO;
}

static curvealg_truth cva_cball_div(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    curvealg_truth zero = cva_cball_is_zero(k, b);
    if (zero != CURVEALG_NO)
        return zero == CURVEALG_YES ? CURVEALG_NO : CURVEALG_UNKNOWN;
    cva_mag propagated =
        cva_quotient_radius(cva_cball_centre_size(a, true), a->rad, cva_cball_centre_size(b, false), b->rad);
    cva_ball *re = cva_cball_cross(k, 0, a->re, b->re, 1, a->im, b->im);
    cva_ball *im = cva_cball_cross(k, 1, a->im, b->re, -1, a->re, b->im);
    cva_ball *norm = cva_cball_cross(k, 2, b->re, b->re, 1, b->im, b->im);
    if (cva_ball_div(k, re, re, norm) != CURVEALG_YES || cva_ball_div(k, im, im, norm) != CURVEALG_YES)
        return CURVEALG_UNKNOWN;
    cva_cball_set_parts(k, r, re, im);
    r->rad = cva_mag_add(r->rad, propagated);
    return CURVEALG_YES;
}

static double cva_cball_magnitude(cva_cball_ring *k, const cva_cball *a) {
    (void)k;
    return cva_mag_log2(cva_cball_upper(a));
}

static inline long cva_cball_words(cva_cball_ring *k, const cva_cball *a) {
    (void)a;
    return 4 * cva_ball_words(k, k->work);
}

#define CVA_R(name) cva_cball_##name
#define CVA_T cva_cball
#include "backend.inc"
#undef CVA_R
#undef CVA_T

#endif
