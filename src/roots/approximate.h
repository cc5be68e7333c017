/* Linear factors with a proven backward error. */
#ifndef CVA_ROOTS_APPROXIMATE_H
#define CVA_ROOTS_APPROXIMATE_H

#include "../ring/q.h"
#include "complex_api.h"
#include "decimal.h"

/* Whether |p - lc(p) prod (x - z_j)| <= 2^-bits |p| is proven, in the 1-norm, for z_j = parts[2 j] + i
 * parts[2 j + 1]. The product is taken in discs, pairing distant factors first, which keeps the partial
 * products small. */
static bool cva_backward_error_is_within(cva_cball_ring *k, const cva_q *parts, const cva_cball_poly *p,
                                         long bits) {
    long n = p->len - 1;
    cva_cball_poly *factors = cva_cball_polys_new(k, n);
    cva_ball *t = cva_ball_vec(k, 2);
    cva_cball *line = cva_cball_vec(k, 2);
    cva_cball_set_si(k, line + 1, 1);
    for (long j = 0; j < n; j++) {
        cva_ball_set_mpq(k, t, parts + 2 * j);
        cva_ball_set_mpq(k, t + 1, parts + 2 * j + 1);
        cva_cball_set_parts(k, line, t, t + 1);
        cva_cball_neg(k, line, line);
        cva_cball_poly_set_vec(k, factors + j, line, 2);
    }
    for (long count = n; count > 1; count = (count + 1) / 2)
        for (long j = 0; j < count / 2; j++)
            cva_cball_poly_mul(k, factors + j, factors + j, factors + j + (count + 1) / 2);
    cva_cball_poly_scale(k, factors, factors, cva_cball_poly_lead(p));
    cva_cball_poly_sub(k, factors, factors, p);
    cva_mag norm = cva_mag_zero();
    for (long j = 0; j <= n; j++)
        norm = cva_mag_add_rounded(norm, cva_cball_lower(p->coeffs + j), false);
    return cva_mag_cmp(cva_mag_scale(cva_cball_vec_norm1(factors->coeffs, factors->len), bits), norm) <= 0;
}

/* r = the multiple of 1 / denominator that is nearest to x. */
static void cva_round_to_fraction(curvealg_ctx *c, cva_q *r, mpfr_srcptr x, const cva_z *denominator) {
    long places = cva_mpz_bits(denominator) + 2;
    cva_z *numerator = mpq_numref(r);
    cva_z_tick(c, denominator, 64);
    cva_mpfr_get_scaled(c, numerator, x, places);
    mpz_mul(numerator, numerator, denominator);
    mpz_fdiv_q_2exp(numerator, numerator, (mp_bitcnt_t)places - 1);
    mpz_cdiv_q_2exp(numerator, numerator, 1);
    mpq_set_den(r, denominator);
    mpq_canonicalize(r);
}

/* Sets n guesses at the roots of p, from its isolated roots if there are any and otherwise by splitting
 * circles. */
static void cva_approximate_guess(curvealg_ctx *c, cva_cfloat *guesses, const cva_cball_poly *p,
                                  cva_complex_roots *isolated, long bits) {
    if (!isolated) {
        cva_pan_factor(c, guesses, p, bits);
        return;
    }
    cva_complex_roots_refine(c, isolated, bits);
    for (long i = 0; i < cva_complex_roots_count(isolated); i++)
        for (long j = 0; j < cva_complex_roots_at(isolated, i)->multiplicity; j++)
            cva_cball_copy(guesses++, &cva_complex_roots_at(isolated, i)->disc);
}

/* Sets the 2 n decimal fractions of cva_backward_error_is_within, for an exact p of degree n > 0. Returns
 * their number of places.
 *
 * The norm of p / (x - z) is at most n |p| / max(1, |z|). So moving every root by 2^-bits max(1, |z|) / n^2
 * costs about 2^-bits, and that sets the number of decimals. */
static long cva_approximate_factors(curvealg_ctx *c, cva_q *parts, const cva_cball_poly *p,
                                    cva_complex_roots *isolated, long bits) {
    long n = p->len - 1;
    long places = 0;
    bool proven = false;
    for (long extra = 2L * cva_ceil_log2(n) + 4; !proven; extra = 2 * extra + 32) {
        cva_mark attempt = cva_enter(c);
        cva_limit_numbers(c, 8.0 * (double)n, (double)bits + (double)n + 2 * (double)extra);
        cva_cball_ring *k = cva_ball_ring_new(c, bits + n + 2 * extra + 32);
        cva_cfloat *guesses = cva_cfloat_vec(k, n);
        cva_z *denominator = cva_z_vec(c, 1);
        places = -cva_decimal_unit(-bits - extra);
        mpz_ui_pow_ui(denominator, 10, (unsigned long)places);
        cva_approximate_guess(c, guesses, p, isolated, bits + extra + 8);
        for (long j = 0; j < 2 * n; j++)
            cva_round_to_fraction(c, parts + j, j % 2 ? guesses[j / 2].im : guesses[j / 2].re, denominator);
        proven = cva_backward_error_is_within(k, parts, p, bits);
        cva_leave(c, attempt);
    }
    return places;
}

struct curvealg_linear_factors {
    cva_q *parts;
    long count, places;
};

static void cva_linear_factors_compute(curvealg_ctx *c, curvealg_linear_factors **factors,
                                       const curvealg_poly *f,
                                       const curvealg_linear_factors_options *options) {
    cva_require(c, factors, "factors");
    long bits = cva_requested_bits(c, options ? options->bits : 0);
    const cva_z_poly *parts = cva_poly_gaussian_parts(c, f);
    cva_cball_poly *p = cva_cball_polys_new(cva_ball_ring_new(c, 2), 1);
    cva_cball_poly_set_exact(c, p, parts, parts + 1);
    if (p->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial is zero, so it has no factorization");
    cva_limit_numbers(c, 4.0 * (double)p->len, (double)bits);

    curvealg_linear_factors *result = (curvealg_linear_factors *)cva_object_new(c, sizeof *result);
    cva_pool *outer = cva_use_pool(c, cva_object_pool(result));
    result->count = p->len - 1;
    result->parts = cva_q_vec(c, 2 * result->count);
    cva_use_pool(c, outer);
    cva_complex_roots *isolated = options && options->splitting_only ? NULL : cva_complex_roots_new(c);
    if (isolated)
        cva_gaussian_poly_complex_roots(c, isolated, parts, parts + 1, bits);
    if (result->count > 0)
        result->places = cva_approximate_factors(c, result->parts, p, isolated, bits);
    *factors = result;
}

CURVEALG_API curvealg_status curvealg_linear_factors_compute(curvealg_ctx *ctx,
                                                             curvealg_linear_factors **factors,
                                                             const curvealg_poly *f,
                                                             const curvealg_linear_factors_options *options) {
    CVA_ENTRY(ctx, cva_linear_factors_compute(ctx, factors, f, options));
}

CURVEALG_API size_t curvealg_linear_factors_count(const curvealg_linear_factors *factors) {
    return factors ? (size_t)factors->count : 0;
}

CURVEALG_API mpq_srcptr curvealg_linear_factors_re(const curvealg_linear_factors *factors, size_t index) {
    return index < curvealg_linear_factors_count(factors) ? factors->parts + 2 * index : NULL;
}

CURVEALG_API mpq_srcptr curvealg_linear_factors_im(const curvealg_linear_factors *factors, size_t index) {
    return index < curvealg_linear_factors_count(factors) ? factors->parts + 2 * index + 1 : NULL;
}

#endif
