/* The public functions for the complex roots of an exact polynomial, and for reading any result. */
#ifndef CVA_ROOTS_COMPLEX_API_H
#define CVA_ROOTS_COMPLEX_API_H

#include "../poly/named_dense.h"
#include "complex_gaussian.h"

CVA_NOINLINE static long cva_requested_bits(curvealg_ctx *c, size_t bits) {
    cva_limit_bits(c, (double)bits);
    return bits ? (long)bits : DBL_MANT_DIG;
}

/* The real and imaginary parts of an integer multiple of f, in the current scope. */
static cva_z_poly *cva_poly_gaussian_parts(curvealg_ctx *c, const curvealg_poly *f) {
    cva_require(c, f, "f");
    cva_names used = cva_poly_used_names(c, f);
    long unit = cva_names_find(f->names, "I"), variable = -1;
    for (long i = 0; i < used.count; i++) {
        long index = cva_names_find(f->names, used.at[i]);
        if (index != unit && variable >= 0)
            cva_fail(c, CURVEALG_BAD_INPUT,
                     "expected a polynomial in one variable, apart from I, but this one has %s",
                     cva_names_describe(c, used));
        variable = index == unit ? variable : index;
    }
    long len = variable < 0 ? 1 : cva_mpoly_degree(f->sparse, variable) + 1;
    cva_limit_numbers(c, 2.0 * (double)len, 0);
    cva_z_poly *parts = cva_z_polys_new(c, 2);
    const cva_z *numerators = cva_mpoly_numerators(c, cva_z_vec(c, 1), f->sparse);
    cva_z_poly_pad(c, parts, len);
    cva_z_poly_pad(c, parts + 1, len);
    for (long i = 0; i < cva_mpoly_len(f->sparse); i++) {
        long turns = cva_mpoly_exponent(f->sparse, i, unit) % 4;
        cva_z *sum = parts[turns % 2].coeffs + cva_mpoly_exponent(f->sparse, i, variable);
        (turns < 2 ? mpz_add : mpz_sub)(sum, sum, numerators + i);
    }
    cva_z_poly_normalize(c, parts, len);
    cva_z_poly_normalize(c, parts + 1, len);
    return parts;
}

/* No roots yet, as an object for the user. */
static cva_complex_roots *cva_complex_roots_object(curvealg_ctx *c) {
    cva_complex_roots *r = (cva_complex_roots *)cva_object_new(c, sizeof *r);
    cva_pool *outer = cva_use_pool(c, cva_object_pool(r));
    cva_complex_roots_init(c, r);
    cva_use_pool(c, outer);
    return r;
}

CVA_NORETURN static void cva_refuse_roots_of_zero(curvealg_ctx *c) {
    cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial is zero, so every number is a root");
}

static void cva_complex_roots_compute(curvealg_ctx *c, cva_complex_roots **roots, const curvealg_poly *f,
                                      const curvealg_complex_roots_options *options) {
    cva_require(c, roots, "roots");
    long bits = cva_requested_bits(c, options ? options->bits : 0);
    const cva_z_poly *parts = cva_poly_gaussian_parts(c, f);
    if (parts[0].len == 0 && parts[1].len == 0)
        cva_refuse_roots_of_zero(c);
    cva_complex_roots *result = cva_complex_roots_object(c);
    cva_gaussian_poly_complex_roots(c, result, parts, parts + 1, bits);
    *roots = result;
}

CURVEALG_API curvealg_status curvealg_complex_roots_compute(curvealg_ctx *ctx, curvealg_complex_roots **roots,
                                                            const curvealg_poly *f,
                                                            const curvealg_complex_roots_options *options) {
    CVA_ENTRY(ctx, cva_complex_roots_compute(ctx, roots, f, options));
}

CURVEALG_API size_t curvealg_complex_roots_count(const curvealg_complex_roots *roots) {
    return roots ? (size_t)cva_complex_roots_count(roots) : 0;
}

CURVEALG_API size_t curvealg_complex_roots_multiplicity(const curvealg_complex_roots *roots, size_t index) {
    bool exists = index < curvealg_complex_roots_count(roots);
    return exists ? (size_t)cva_complex_roots_at(roots, (long)index)->multiplicity : 0;
}

CURVEALG_API int curvealg_complex_roots_is_real(const curvealg_complex_roots *roots, size_t index) {
    return index < curvealg_complex_roots_count(roots) && cva_complex_roots_at(roots, (long)index)->is_real;
}

static void cva_complex_roots_refine_for_user(curvealg_ctx *c, cva_complex_roots *roots, size_t bits) {
    cva_require(c, roots, "roots");
    if (roots->inexact)
        cva_fail(c, CURVEALG_UNDECIDED, "the roots of inexact coefficients cannot be refined");
    cva_complex_roots_refine(c, roots, cva_requested_bits(c, bits));
}

CURVEALG_API curvealg_status curvealg_complex_roots_refine(curvealg_ctx *ctx, curvealg_complex_roots *roots,
                                                           size_t bits) {
    CVA_ENTRY(ctx, cva_complex_roots_refine_for_user(ctx, roots, bits));
}

static void cva_require_root_index(curvealg_ctx *c, size_t index, size_t count) {
    if (index >= count)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no root %zu, since there are only %zu", index, count);
}

static const cva_complex_root *cva_complex_root_for_user(curvealg_ctx *c, const cva_complex_roots *roots,
                                                         size_t index) {
    cva_require(c, roots, "roots");
    cva_require_root_index(c, index, curvealg_complex_roots_count(roots));
    return cva_complex_roots_at(roots, (long)index);
}

/* r = x in the host's exponent range. */
static void cva_export_mpfr(curvealg_ctx *c, mpfr_ptr r, mpfr_srcptr x, mpfr_rnd_t direction) {
    cva_settings_fit(&c->frame->host, r, mpfr_set(r, x, direction), direction);
}

/* Sets the ring's first work number to the radius of a disc around re + i im that holds `disc`. */
static mpfr_srcptr cva_radius_around(cva_cball_ring *k, mpfr_srcptr re, mpfr_srcptr im,
                                     const cva_cball *disc) {
    mpfr_ptr t = k->work->mid;
    mpfr_sub(t, re, disc->re, MPFR_RNDA);
    cva_mag across = cva_mag_of_mpfr(t);
    mpfr_sub(t, im, disc->im, MPFR_RNDA);
    cva_mag_get_mpfr(t, cva_mag_add(disc->rad, cva_mag_hypot_rounded(across, cva_mag_of_mpfr(t), true)));
    return t;
}

static void cva_complex_roots_disc(curvealg_ctx *c, mpfr_ptr re, mpfr_ptr im, mpfr_ptr radius,
                                   const cva_complex_roots *roots, size_t index) {
    cva_require(c, re, "re");
    cva_require(c, im, "im");
    cva_require(c, radius, "radius");
    const cva_cball *disc = &cva_complex_root_for_user(c, roots, index)->disc;
    cva_cball_ring *k = cva_ball_ring_new(c, CVA_MAG_BITS);
    cva_export_mpfr(c, re, disc->re, MPFR_RNDN);
    cva_export_mpfr(c, im, disc->im, MPFR_RNDN);
    cva_export_mpfr(c, radius, cva_radius_around(k, re, im, disc), MPFR_RNDU);
}

CURVEALG_API curvealg_status curvealg_complex_roots_disc(curvealg_ctx *ctx, mpfr_ptr re, mpfr_ptr im,
                                                         mpfr_ptr radius, const curvealg_complex_roots *roots,
                                                         size_t index) {
    CVA_ENTRY(ctx, cva_complex_roots_disc(ctx, re, im, radius, roots, index));
}

/* Subnormal numbers are avoided, since the host may flush them. */
static void cva_complex_roots_double(curvealg_ctx *c, double *re, double *im, double *radius,
                                     const cva_complex_roots *roots, size_t index) {
    cva_require(c, re, "re");
    cva_require(c, im, "im");
    cva_require(c, radius, "radius");
    const cva_cball *disc = &cva_complex_root_for_user(c, roots, index)->disc;
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cfloat *centre = cva_cfloat_vec(k, 1);
    *re = mpfr_zero_p(disc->re) || mpfr_get_exp(disc->re) < DBL_MIN_EXP ? 0 : mpfr_get_d(disc->re, MPFR_RNDN);
    *im = mpfr_zero_p(disc->im) || mpfr_get_exp(disc->im) < DBL_MIN_EXP ? 0 : mpfr_get_d(disc->im, MPFR_RNDN);
    mpfr_set_d(centre->re, *re, MPFR_RNDN);
    mpfr_set_d(centre->im, *im, MPFR_RNDN);
    mpfr_srcptr bound = cva_radius_around(k, centre->re, centre->im, disc);
    *radius =
        mpfr_regular_p(bound) && mpfr_get_exp(bound) < DBL_MIN_EXP ? DBL_MIN : mpfr_get_d(bound, MPFR_RNDU);
}

CURVEALG_API curvealg_status curvealg_complex_roots_double(curvealg_ctx *ctx, double *re, double *im,
                                                           double *radius,
                                                           const curvealg_complex_roots *roots,
                                                           size_t index) {
    CVA_ENTRY(ctx, cva_complex_roots_double(ctx, re, im, radius, roots, index));
}

#endif
