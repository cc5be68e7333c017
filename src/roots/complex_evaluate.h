/* The value of a polynomial at a complex point, to a given absolute error, in integer arithmetic.
 *
 * Write the point as 2^e w, with w = x + i y and 1/8 <= |w| < 1/2, and let a_k be the real or the imaginary
 * part of coefficient k, times 2^(e k). Division by the real quadratic with root w is the recurrence
 *
 *     b_k = a_k + 2 x b_(k+1) - |w|^2 b_(k+2),    and then    sum of a_k w^k = b_0 - conj(w) b_1,
 *
 * with half the products of Horner's rule. Each b_k is an integer times 2^u_k, and its three terms are cut to
 * that unit. This is the exact recurrence for an a_k that is off by less than 3 units. With |w| <= 2^-s and
 * u_k <= u_0 + k s, the error in the value is therefore below 3 2^u_0 for each coefficient. */
#ifndef CVA_ROOTS_COMPLEX_EVALUATE_H
#define CVA_ROOTS_COMPLEX_EVALUATE_H

#include "cfloat.h"

enum { CVA_DECAY_BITS = 20 };

typedef struct cva_recurrence {
    cva_z *x, *y;            /* times B^limbs, for B the base of a limb */
    cva_z *linear, *norm;    /* 2 x B^limbs and |w|^2 B^(2 limbs); if y = 0, x and 0 give Horner's rule */
    long limbs, scale, unit; /* the last two are e and u_0 */
    int64_t decay;           /* s 2^CVA_DECAY_BITS */
} cva_recurrence;

/* A read-only view of the integer whose product with 2^exp is x != 0. */
static inline mpz_srcptr cva_mpfr_view(cva_z *view, long *exp, mpfr_srcptr x) {
    long limbs = (mpfr_get_prec(x) - 1) / GMP_NUMB_BITS + 1;
    *exp = mpfr_get_exp(x) - limbs * GMP_NUMB_BITS;
    return mpz_roinit_n(view, (const mp_limb_t *)mpfr_custom_get_significand(x),
                        mpfr_signbit(x) ? -limbs : limbs);
}

/* A read-only view of a / B^limbs, rounded towards zero. */
static inline mpz_srcptr cva_mpz_view_above(cva_z *view, const cva_z *a, long limbs) {
    long size = (long)mpz_size(a), kept = cva_max(size - limbs, 0);
    return mpz_roinit_n(view, mpz_limbs_read(a) + (size - kept), mpz_sgn(a) < 0 ? -kept : kept);
}

/* r = x 2^shift, rounded towards zero. */
CVA_NOINLINE static void cva_mpfr_get_scaled(curvealg_ctx *c, cva_z *r, mpfr_srcptr x, int64_t shift) {
    cva_z view;
    long exp = 0;
    if (mpfr_zero_p(x) || mpfr_get_exp(x) + shift <= 0) {
        mpz_set_ui(r, 0);
        return;
    }
    cva_limit_bits(c, (double)(mpfr_get_exp(x) + shift));
    mpz_srcptr mantissa = cva_mpfr_view(&view, &exp, x);
    cva_mpz_scale(r, mantissa, (long)(exp + shift));
}

/* The largest u such that both parts of z != 0 are multiples of 2^u. */
static long cva_cfloat_bottom(const cva_cfloat *z) {
    return cva_min(mpfr_zero_p(z->re) ? LONG_MAX : mpfr_get_exp(z->re) - mpfr_min_prec(z->re),
                   mpfr_zero_p(z->im) ? LONG_MAX : mpfr_get_exp(z->im) - mpfr_min_prec(z->im));
}

/* s 2^CVA_DECAY_BITS, for points up to the given modulus. */
static int64_t cva_recurrence_decay(cva_mag modulus, long scale) {
    return -cva_mag_pow(cva_mag_scale(modulus, -scale), 1L << CVA_DECAY_BITS).exp;
}

/* For z != 0. */
static cva_recurrence cva_recurrence_make(curvealg_ctx *c, const cva_cfloat *z, long unit) {
    cva_z *numbers = cva_z_vec(c, 4);
    cva_recurrence e = {numbers, numbers + 1, numbers + 2, numbers + 3, 1, cva_cfloat_top(z) + 2, unit, 0};
    mpfr_srcptr parts[2] = {z->re, z->im};
    e.limbs = (e.scale - cva_cfloat_bottom(z) - 1) / GMP_NUMB_BITS + 1;
    for (int i = 0; i < 2; i++)
        cva_mpfr_get_scaled(c, numbers + i, parts[i], e.limbs * GMP_NUMB_BITS - e.scale);
    mpz_mul_2exp(e.linear, e.x, mpz_sgn(e.y) != 0);
    if (mpz_sgn(e.y) != 0) {
        mpz_mul(e.norm, e.x, e.x);
        mpz_addmul(e.norm, e.y, e.y);
    }
    e.decay = cva_recurrence_decay(cva_cball_centre_size(z, true), e.scale);
    return e;
}

/* (u_k - u_0) in limbs. Since s <= 3, it grows by at most 1 in two steps. */
static inline long cva_recurrence_level(const cva_recurrence *e, long k) {
    return (long)((uint64_t)(k * e->decay) / GMP_NUMB_BITS >> CVA_DECAY_BITS);
}

/* The power of 2 that takes a part of coefficient k to its unit. */
static inline int64_t cva_recurrence_shift(const cva_recurrence *e, long k) {
    return (int64_t)e->scale * k - e->unit - (int64_t)cva_recurrence_level(e, k) * GMP_NUMB_BITS;
}

/* Runs the recurrence on the real or the imaginary parts, and leaves b_0 and b_1, in units of 2^u_0, in the
 * first two of four zeros. */
static void cva_recurrence_run(curvealg_ctx *c, cva_z *b, const cva_recurrence *e, const cva_cball_poly *f,
                               bool imaginary) {
    cva_z *b1 = b + 1, *b2 = b + 2, *t = b + 3, view;
    for (long k = f->len - 1; k >= 0; k--) {
        long level = cva_recurrence_level(e, k);
        cva_z_swap(b1, b2);
        cva_z_swap(b, b1);
        cva_z_tick(c, b1, 2 * e->limbs);
        cva_mpfr_get_scaled(c, b, imaginary ? f->coeffs[k].im : f->coeffs[k].re, cva_recurrence_shift(e, k));
        mpz_mul(t, b1, e->linear);
        mpz_add(b, b, cva_mpz_view_above(&view, t, e->limbs + level - cva_recurrence_level(e, k + 1)));
        mpz_mul(t, b2, e->norm);
        mpz_sub(b, b, cva_mpz_view_above(&view, t, 2 * e->limbs + level - cva_recurrence_level(e, k + 2)));
    }
}

/* A polynomial to be evaluated many times. */
typedef struct cva_evaluator {
    const cva_cball_poly *poly;
    bool real;  /* its centres are */
    bool exact; /* its radii are 0 */
} cva_evaluator;

static cva_evaluator cva_evaluator_make(const cva_cball_poly *f) {
    cva_evaluator evaluator = {f, true, true};
    for (long k = 0; k < f->len; k++) {
        evaluator.real &= mpfr_zero_p(f->coeffs[k].im) != 0;
        evaluator.exact &= cva_mag_is_zero(f->coeffs[k].rad);
    }
    return evaluator;
}

/* How far the radii of the coefficients can move a value at a point of the given modulus. */
static cva_mag cva_evaluator_spread(const cva_evaluator *f, cva_mag modulus) {
    cva_mag spread = cva_mag_zero();
    for (long k = f->poly->len - 1; k >= 0 && !f->exact; k--)
        spread = cva_mag_add(cva_mag_mul(spread, modulus), f->poly->coeffs[k].rad);
    return spread;
}

/* The radius that the coefficients give a value at the point, and the u_0 that adds about 2^tolerance. */
static long cva_evaluator_unit(cva_mag *spread, const cva_evaluator *f, cva_mag modulus, long tolerance) {
    *spread = cva_evaluator_spread(f, modulus);
    if (!cva_mag_is_zero(*spread))
        tolerance = cva_max(tolerance, spread->exp - 16);
    return tolerance - cva_ceil_log2(f->poly->len) - 3;
}

/* Adds b_0 - conj(w) b_1, times i if `imaginary`, to value[0] + i value[1]. That is in units of
 * 2^(u_0 - places), and w is w[0] + i w[1] over 2^places. Overwrites b_0. */
static void cva_recurrence_add_value(cva_z *value, cva_z *b, const cva_z *w, long places, bool imaginary) {
    mpz_mul_2exp(b, b, (mp_bitcnt_t)places);
    mpz_submul(b, b + 1, w);
    mpz_add(value + imaginary, value + imaginary, b);
    (imaginary ? mpz_submul : mpz_addmul)(value + !imaginary, b + 1, w + 1);
}

static void cva_recurrence_enclose(cva_cball *r, const cva_z *value, long unit, long places, cva_mag spread,
                                   long len) {
    cva_cfloat_set_precision(r, cva_max(cva_z_vec_bits(value, 2) - places, 2));
    cva_cball_finish(r, cva_mag_add(spread, cva_mag_make(6 * (uint64_t)len, unit)),
                     mpfr_set_z_2exp(r->re, value, unit - places, MPFR_RNDN),
                     mpfr_set_z_2exp(r->im, value + 1, unit - places, MPFR_RNDN));
}

/* Paterson and Stockmeyer's method, in disc arithmetic: Horner's rule in z^m on blocks of m terms. It takes
 * about 2 sqrt(n) long products, so it wins if the coefficients are short beside the point. Otherwise it
 * returns false. Rounding adds a few times 2^unit for each coefficient. */
static bool cva_evaluate_in_blocks(curvealg_ctx *c, cva_cball *r, const cva_evaluator *f, const cva_cfloat *z,
                                   long unit) {
    enum { SHORTEST_POINT = 1000 };
    const cva_cball_poly *p = f->poly;
    long m = (long)sqrt((double)p->len), point_bits = cva_cfloat_top(z) - cva_cfloat_bottom(z);
    if (point_bits < SHORTEST_POINT || m < 4)
        return false;
    cva_mag modulus = cva_cball_centre_size(z, true), norm = cva_mag_zero();
    double term_bits = 0;
    for (long i = p->len - 1; i >= 0; i--) {
        norm = cva_mag_add(cva_mag_mul(norm, modulus), cva_cball_upper(p->coeffs + i));
        term_bits += (double)mpfr_get_prec(p->coeffs[i].re) / (double)p->len;
    }
    double precision = fmax((double)norm.exp - (double)unit, 0) + 4;
    if (2 * precision / (double)m + term_bits > (double)point_bits)
        return false;
    cva_limit_numbers(c, 2.0 * (double)m + 8, precision);
    cva_cball_ring *k = cva_ball_ring_new(c, (long)precision);
    cva_cball *powers = cva_cball_vec(k, m + 3), *sum = powers + m + 1, *term = sum + 1;
    cva_cball_set_si(k, powers, 1);
    cva_cfloat_set(cva_ball_ring_new(c, mpfr_get_prec(z->re)), term, z);
    for (long i = 1; i <= m; i++) {
        cva_cball_tick(k, sum, 1);
        cva_cball_mul(k, powers + i, powers + i - 1, term);
    }
    for (long i = p->len - 1; i >= 0; i--) {
        if (cva_cball_is_zero(k, p->coeffs + i) != CURVEALG_YES) {
            cva_cball_mul(k, term, powers + i % m, p->coeffs + i);
            cva_cball_add(k, sum, sum, term);
        }
        if (i % m == 0 && i > 0) {
            cva_cball_tick(k, sum, 2);
            cva_cball_mul(k, sum, sum, powers + m);
        }
    }
    cva_cball_copy(r, sum);
    return true;
}

static void cva_evaluate_by_recurrence(curvealg_ctx *c, cva_cball *r, const cva_evaluator *f,
                                       const cva_cfloat *z, long unit, cva_mag spread) {
    cva_recurrence e = cva_recurrence_make(c, z, unit);
    cva_z *value = cva_z_vec(c, 2);
    for (int part = 0; part < (f->real ? 1 : 2); part++) {
        cva_z *b = cva_z_vec(c, 4);
        cva_recurrence_run(c, b, &e, f->poly, part);
        if (mpz_sgn(e.y) == 0)
            mpz_set_ui(b + 1, 0); /* Horner's rule left the value in b_0 */
        cva_recurrence_add_value(value, b, e.x, e.limbs * GMP_NUMB_BITS, part);
    }
    cva_recurrence_enclose(r, value, unit, e.limbs * GMP_NUMB_BITS, spread, f->poly->len);
}

/* r holds f(z), for f != 0 and z the centre of `point`. Rounding adds at most about 2^tolerance to its
 * radius. */
static void cva_evaluate_within(curvealg_ctx *c, cva_cball *r, const cva_evaluator *f,
                                const cva_cfloat *point, long tolerance) {
    if (mpfr_zero_p(point->re) && mpfr_zero_p(point->im)) {
        cva_cball_copy(r, f->poly->coeffs);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_mag spread;
    long unit = cva_evaluator_unit(&spread, f, cva_cball_centre_size(point, true), tolerance);
    if (!cva_evaluate_in_blocks(c, r, f, point, unit))
        cva_evaluate_by_recurrence(c, r, f, point, unit, spread);
    cva_leave(c, scope);
}

/* r = re + i im exactly, each coefficient in as few bits as it needs. `im` may be NULL. */
static void cva_cball_poly_set_exact(curvealg_ctx *c, cva_cball_poly *r, const cva_z_poly *re,
                                     const cva_z_poly *im) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, 2);
    const cva_z *zero = cva_z_vec(c, 1);
    long len = cva_max(re->len, im ? im->len : 0);
    cva_cball_poly_fit(k, r, len);
    for (long i = 0; i < len; i++) {
        const cva_z *x = i < re->len ? re->coeffs + i : zero, *y = im && i < im->len ? im->coeffs + i : zero;
        cva_cball *a = r->coeffs + i;
        cva_cfloat_set_precision(a, cva_max(2, cva_max(cva_mpz_bits(x), cva_mpz_bits(y))));
        cva_cball_finish(a, cva_mag_zero(), mpfr_set_z(a->re, x, MPFR_RNDN), mpfr_set_z(a->im, y, MPFR_RNDN));
    }
    r->len = len;
    cva_leave(c, scope);
}

/* r = f' with no rounding, for r not f and f != 0. */
static void cva_cball_poly_exact_derivative(curvealg_ctx *c, cva_cball_poly *r, const cva_cball_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_cball_poly_fit(cva_ball_ring_new(c, 2), r, f->len - 1);
    for (long i = 1; i < f->len; i++) {
        const cva_cball *a = f->coeffs + i;
        cva_cball *b = r->coeffs + i - 1;
        cva_cfloat_set_precision(b, mpfr_get_prec(a->re) + cva_ceil_log2(i));
        cva_cball_finish(b, cva_mag_mul(a->rad, cva_mag_make((uint64_t)i, 0)),
                         mpfr_mul_si(b->re, a->re, i, MPFR_RNDN), mpfr_mul_si(b->im, a->im, i, MPFR_RNDN));
    }
    r->len = f->len - 1;
    cva_leave(c, scope);
}

#endif
