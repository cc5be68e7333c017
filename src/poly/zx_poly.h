/* Z[x] as a backend, and so dense bivariate polynomials: a cva_zx_poly is a polynomial in y whose
 * coefficients are polynomials in x. */
#ifndef CVA_POLY_ZX_POLY_H
#define CVA_POLY_ZX_POLY_H

#include "z_poly.h"

typedef curvealg_ctx cva_zx_ring;

#define CVA_R(name) cva_zx_##name
#define CVA_T cva_z_poly

static inline curvealg_ctx *cva_zx_context(cva_zx_ring *c) {
    return c;
}

static inline cva_traits cva_zx_traits(cva_zx_ring *c) {
    return cva_z_traits(c);
}

static inline void cva_zx_init(cva_zx_ring *c, cva_z_poly *f) {
    cva_z_poly_set_si(c, f, 0);
}

static inline void cva_zx_clear(curvealg_ctx *c, cva_z_poly *f) {
    cva_z_polys_clear(c, f, 1);
}

static inline void cva_zx_set(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f) {
    cva_z_poly_set(c, r, f);
}

static inline void cva_zx_set_si(cva_zx_ring *c, cva_z_poly *r, long n) {
    cva_z_poly_set_si(c, r, n);
}

static inline void cva_zx_set_mpz(cva_zx_ring *c, cva_z_poly *r, mpz_srcptr n) {
    cva_z_poly_set_vec(c, r, n, 1);
}

static inline void cva_zx_add(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_z_poly_add(c, r, f, g);
}

static inline void cva_zx_sub(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_z_poly_sub(c, r, f, g);
}

static inline void cva_zx_neg(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f) {
    cva_z_poly_neg(c, r, f);
}

static inline void cva_zx_mul(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_z_poly_mul(c, r, f, g);
}

static inline curvealg_truth cva_zx_div(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f,
                                        const cva_z_poly *g) {
    return cva_z_poly_divides(c, r, f, g);
}

static inline curvealg_truth cva_zx_is_zero(cva_zx_ring *c, const cva_z_poly *f) {
    return cva_z_poly_is_zero(c, f);
}

static inline double cva_zx_magnitude(cva_zx_ring *c, const cva_z_poly *f) {
    (void)c;
    return (double)cva_z_poly_degree(f);
}

static inline long cva_zx_words(cva_zx_ring *c, const cva_z_poly *f) {
    (void)c;
    return 8 * f->len;
}

#include "../ring/backend.inc"

static long cva_zx_vec_len(const cva_z_poly *a, long len) {
    long longest = 0;
    for (long i = 0; i < len; i++)
        longest = cva_max(longest, a[i].len);
    return longest;
}

/* r = the sum of a[i] x^(i stride). */
static void cva_zx_vec_flatten(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *a, long len, long stride) {
    cva_limit_numbers(c, (double)len * (double)stride, 0);
    cva_z_poly_pad(c, r, len * stride);
    for (long i = 0; i < len; i++)
        cva_z_vec_set(c, r->coeffs + i * stride, a[i].coeffs, a[i].len);
    cva_z_poly_normalize(c, r, len * stride);
}

static bool cva_zx_vec_mullow_tuned(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *a, long a_len,
                                    const cva_z_poly *b, long b_len, long n) {
    if (b_len < 8)
        return false;
    cva_mark scope = cva_enter(c);
    long stride = cva_zx_vec_len(a, a_len) + cva_zx_vec_len(b, b_len);
    cva_z_poly *flat = cva_z_polys_new(c, 2);
    cva_zx_vec_flatten(c, flat, a, a_len, stride);
    cva_zx_vec_flatten(c, flat + 1, b, b_len, stride);
    cva_z_series_mul(c, flat, flat, flat + 1, n * stride);
    for (long i = 0; i < n; i++)
        cva_z_poly_slice(c, r + i, flat, i * stride, (i + 1) * stride);
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_MUL
#include "over_ring.inc"
#undef CVA_R
#undef CVA_T

static long cva_zx_poly_degree_x(const cva_zx_poly *f) {
    return cva_zx_vec_len(f->coeffs, f->len) - 1;
}

static long cva_zx_poly_bits(const cva_zx_poly *f) {
    long bits = 0;
    for (long i = 0; i < f->len; i++)
        bits = cva_max(bits, cva_z_poly_bits(f->coeffs + i));
    return bits;
}

static void cva_zx_poly_derivative_x(curvealg_ctx *c, cva_zx_poly *r, const cva_zx_poly *f) {
    cva_zx_poly_fit(c, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_z_poly_derivative(c, r->coeffs + i, f->coeffs + i);
    cva_zx_poly_normalize(c, r, f->len);
}

/* r(x, y) = f(y, x), with r not f. */
static void cva_zx_poly_transpose(curvealg_ctx *c, cva_zx_poly *r, const cva_zx_poly *f) {
    long len = cva_zx_poly_degree_x(f) + 1;
    double cells = 0; /* at most: a term of f needs a row as long as its degree in y */
    for (long j = 0; j < f->len; j++)
        cells += (double)cva_z_vec_count_nonzero(f->coeffs[j].coeffs, f->coeffs[j].len) * (double)(j + 1);
    cva_limit_numbers(c, fmin(cells, (double)len * (double)f->len), 0);
    r->len = 0;
    cva_zx_poly_pad(c, r, len);
    for (long j = f->len - 1; j >= 0; j--)
        for (long i = 0; i < f->coeffs[j].len; i++)
            if (mpz_sgn(f->coeffs[j].coeffs + i) != 0)
                cva_z_poly_set_coefficient(c, r->coeffs + i, j, f->coeffs[j].coeffs + i);
    r->len = len;
}

/* r(y) = f(x, y) at the rational x, times its denominator to the degree of f in x. */
static void cva_zx_poly_at_x(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f, mpq_srcptr x) {
    long degree = cva_zx_poly_degree_x(f);
    cva_z_poly_fit(c, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_z_poly_evaluate_fraction(c, r->coeffs + i, f->coeffs + i, mpq_numref(x), mpq_denref(x), degree);
    cva_z_poly_normalize(c, r, f->len);
}

#endif
