/* The public functions for coefficients given as intervals, as doubles with a tolerance, or by a callback. */
#ifndef CVA_ROOTS_COMPLEX_INEXACT_API_H
#define CVA_ROOTS_COMPLEX_INEXACT_API_H

#include "complex_api.h"
#include "complex_inexact.h"

static void cva_require_coefficient_count(curvealg_ctx *c, size_t count) {
    if (count == 0)
        cva_refuse_roots_of_zero(c);
    cva_limit_degree(c, (double)count - 1);
    cva_limit_numbers(c, 4.0 * (double)count, DBL_MANT_DIG);
}

/* Checks the ends of an interval, and returns the bits of the longer. */
static long cva_interval_precision(curvealg_ctx *c, mpfr_srcptr ends, size_t index) {
    for (int i = 0; i < 2; i++) {
        if (!mpfr_number_p(ends + i))
            cva_fail(c, CURVEALG_BAD_INPUT, "coefficient %zu has an end that is not a finite number", index);
        cva_limit_mpfr(c, ends + i);
    }
    if (mpfr_greater_p(ends, ends + 1))
        cva_fail(c, CURVEALG_BAD_INPUT, "coefficient %zu has its lower end above its upper end", index);
    return cva_max(mpfr_get_prec(ends), mpfr_get_prec(ends + 1));
}

/* Sets `middle` near the middle of an interval, and returns a bound on its distance from the ends. */
static cva_mag cva_interval_middle(mpfr_ptr middle, mpfr_ptr scratch, mpfr_srcptr ends) {
    mpfr_add(middle, ends, ends + 1, MPFR_RNDN);
    mpfr_div_2ui(middle, middle, 1, MPFR_RNDN);
    mpfr_sub(scratch, middle, ends, MPFR_RNDA);
    cva_mag below = cva_mag_of_mpfr(scratch);
    mpfr_sub(scratch, middle, ends + 1, MPFR_RNDA);
    return cva_mag_max(below, cva_mag_of_mpfr(scratch));
}

/* Returns whether every imaginary part is exactly 0. `im` may be NULL. */
static bool cva_cball_poly_set_intervals(curvealg_ctx *c, cva_cball_poly *p, size_t count, mpfr_srcptr re,
                                         mpfr_srcptr im) {
    cva_cball_ring *k = cva_ball_ring_new(c, CVA_MAG_BITS);
    bool real = true;
    cva_cball_poly_pad(k, p, (long)count);
    for (size_t i = 0; i < count; i++) {
        cva_cball *a = p->coeffs + i;
        long precision = cva_interval_precision(c, re + 2 * i, i);
        precision = im ? cva_max(precision, cva_interval_precision(c, im + 2 * i, i)) : precision;
        cva_tick(c, precision);
        cva_cfloat_set_precision(a, precision + 2);
        a->rad = cva_interval_middle(a->re, k->work->mid, re + 2 * i);
        if (im && !(mpfr_zero_p(im + 2 * i) && mpfr_zero_p(im + 2 * i + 1))) {
            a->rad =
                cva_mag_hypot_rounded(a->rad, cva_interval_middle(a->im, k->work->mid, im + 2 * i), true);
            real = false;
        }
    }
    cva_cball_poly_normalize(k, p, (long)count);
    return real;
}

static void cva_publish_clusters(curvealg_ctx *c, cva_complex_roots **roots, const cva_cball_poly *p,
                                 bool real, const curvealg_complex_roots_options *options) {
    cva_require(c, roots, "roots");
    if (p->len == 0)
        cva_refuse_roots_of_zero(c);
    cva_complex_roots *result = cva_complex_roots_object(c);
    if (!cva_cball_poly_clusters(c, result, p, real, cva_requested_bits(c, options ? options->bits : 0)))
        cva_fail(c, CURVEALG_UNDECIDED,
                 "the leading coefficient cannot be told from 0, so a root may be anywhere");
    *roots = result;
}

static void cva_complex_roots_of_intervals(curvealg_ctx *c, cva_complex_roots **roots, size_t count,
                                           mpfr_srcptr re, mpfr_srcptr im,
                                           const curvealg_complex_roots_options *options) {
    cva_require_coefficient_count(c, count);
    cva_require(c, re, "re");
    cva_cball_poly *p = cva_cball_polys_new(cva_ball_ring_new(c, 2), 1);
    bool real = cva_cball_poly_set_intervals(c, p, count, re, im);
    cva_publish_clusters(c, roots, p, real, options);
}

CURVEALG_API curvealg_status curvealg_complex_roots_of_intervals(
    curvealg_ctx *ctx, curvealg_complex_roots **roots, size_t count, mpfr_srcptr re, mpfr_srcptr im,
    const curvealg_complex_roots_options *options) {
    CVA_ENTRY(ctx, cva_complex_roots_of_intervals(ctx, roots, count, re, im, options));
}

static cva_mag cva_mag_of_tolerance(curvealg_ctx *c, double tolerance, const char *name) {
    cva_q *q = cva_q_vec(c, 1);
    if (!cva_q_set_double(q, tolerance) || mpq_sgn(q) < 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the %s tolerance must be finite and not negative", name);
    return cva_mag_of_mpz(mpq_numref(q), 1 - cva_mpz_bits(mpq_denref(q)));
}

static void cva_complex_roots_of_doubles(curvealg_ctx *c, cva_complex_roots **roots, size_t count,
                                         const double *re, const double *im, double relative, double absolute,
                                         const curvealg_complex_roots_options *options) {
    cva_require_coefficient_count(c, count);
    cva_require(c, re, "re");
    cva_mag share = cva_mag_of_tolerance(c, relative, "relative"),
            least = cva_mag_of_tolerance(c, absolute, "absolute");
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball_poly *p = cva_cball_polys_new(k, 1);
    cva_q *parts = cva_q_vec(c, 2);
    cva_cball_poly_fit(k, p, (long)count);
    for (size_t i = 0; i < count; i++) {
        cva_cball *a = p->coeffs + i;
        cva_tick(c, 256);
        cva_coefficient_of_double(c, parts, re, i);
        if (im)
            cva_coefficient_of_double(c, parts + 1, im, i);
        cva_cball_finish(a, cva_mag_zero(), mpfr_set_q(a->re, parts, MPFR_RNDN),
                         mpfr_set_q(a->im, parts + 1, MPFR_RNDN));
        a->rad = cva_mag_add(a->rad, cva_mag_add(cva_mag_mul(share, cva_cball_upper(a)), least));
    }
    cva_cball_poly_normalize(k, p, (long)count);
    cva_publish_clusters(c, roots, p, cva_evaluator_make(p).real, options);
}

CURVEALG_API curvealg_status curvealg_complex_roots_of_doubles(
    curvealg_ctx *ctx, curvealg_complex_roots **roots, size_t count, const double *re, const double *im,
    double relative, double absolute, const curvealg_complex_roots_options *options) {
    CVA_ENTRY(ctx, cva_complex_roots_of_doubles(ctx, roots, count, re, im, relative, absolute, options));
}

typedef struct cva_user_oracle {
    curvealg_coefficients_fn *coefficients;
    void *user;
    size_t count;
} cva_user_oracle;

static void cva_mpfr_array_clear(curvealg_ctx *c, void *numbers, long count) {
    (void)c;
    for (long i = 0; i < count; i++)
        mpfr_clear((mpfr_ptr)numbers + i);
}

static bool cva_user_oracle_ask(cva_cball_ring *k, cva_cball_poly *p, void *data) {
    const cva_user_oracle *oracle = (const cva_user_oracle *)data;
    curvealg_ctx *c = k->ctx;
    long len = 2 * (long)oracle->count;
    cva_limit_numbers(c, 4.0 * (double)len, (double)k->precision);
    mpfr_ptr ends = (mpfr_ptr)cva_alloc_owners(c, 2 * len, sizeof(mpfr_t), cva_mpfr_array_clear);
    for (long i = 0; i < 2 * len; i++) {
        mpfr_init2(ends + i, k->precision);
        mpfr_set_zero(ends + i, 1);
    }
    cva_host_call_begin(c);
    int refusal = oracle->coefficients(oracle->user, ends, ends + len, oracle->count, (size_t)k->precision);
    cva_host_call_end(c);
    if (refusal)
        cva_fail_cancelled(c);
    bool real = cva_cball_poly_set_intervals(c, p, oracle->count, ends, ends + len);
    if (p->len != (long)oracle->count)
        cva_fail(c, CURVEALG_BAD_INPUT, "the callback gave 0 as the leading coefficient");
    return real;
}

static void cva_complex_roots_of_callback(curvealg_ctx *c, cva_complex_roots **roots, cva_user_oracle oracle,
                                          size_t distinct, const curvealg_complex_roots_options *options) {
    cva_require(c, roots, "roots");
    cva_require_coefficient_count(c, oracle.count);
    if (!oracle.coefficients)
        cva_require(c, NULL, "coefficients");
    if (distinct >= oracle.count || (distinct == 0 && oracle.count > 1))
        cva_fail(c, CURVEALG_BAD_INPUT, "a polynomial of degree %zu cannot have %zu distinct roots",
                 oracle.count - 1, distinct);
    long bits = cva_requested_bits(c, options ? options->bits : 0);
    long most = options && options->max_precision ? cva_requested_bits(c, options->max_precision) : 1L << 20;
    cva_complex_roots *result = cva_complex_roots_object(c);
    if (!cva_isolate_by_oracle(c, result, cva_user_oracle_ask, &oracle, (long)distinct, bits, most))
        cva_fail(c, CURVEALG_UNDECIDED,
                 "coefficients of %ld bits do not enclose %zu distinct roots closely enough", most, distinct);
    *roots = result;
}

CURVEALG_API curvealg_status curvealg_complex_roots_of_callback(
    curvealg_ctx *ctx, curvealg_complex_roots **roots, size_t count, size_t distinct,
    curvealg_coefficients_fn *coefficients, void *user, const curvealg_complex_roots_options *options) {
    cva_user_oracle oracle = {coefficients, user, count};
    CVA_ENTRY(ctx, cva_complex_roots_of_callback(ctx, roots, oracle, distinct, options));
}

#endif
