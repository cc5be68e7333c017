/* Polynomials over the integers. Their gcd is in z_gcd.h. */
#ifndef CVA_POLY_Z_POLY_H
#define CVA_POLY_Z_POLY_H

#include "../ring/mag.h"
#include "kronecker.h"

static long cva_z_vec_count_nonzero(const cva_z *a, long len) {
    long count = 0;
    for (long i = 0; i < len; i++)
        count += mpz_sgn(a + i) != 0;
    return count;
}

static void cva_z_vec_mullow_classical(cva_z_ring *k, cva_z *r, const cva_z *a, long a_len, const cva_z *b,
                                       long b_len, long n);

/* Kronecker's substitution pays soonest when a field is one limb, or so long that GMP's fast products serve.
 * The classical product skips zeros, so it takes a sparse b of any length. */
static bool cva_z_vec_mullow_tuned(curvealg_ctx *c, cva_z *r, const cva_z *a, long a_len, const cva_z *b,
                                   long b_len, long n) {
    long terms = cva_z_vec_count_nonzero(b, b_len);
    long bits = cva_z_vec_bits(a, a_len) + cva_z_vec_bits(b, b_len) + cva_ceil_log2(b_len);
    cva_limit_bits(c, (double)bits);
    if (terms < (terms == b_len && (bits < GMP_NUMB_BITS || bits > 8000) ? 5 : 10))
        cva_z_vec_mullow_classical(c, r, a, a_len, b, b_len, n);
    else
        cva_z_vec_mullow_kronecker(c, r, a, a_len, b, b_len, n, bits);
    return true;
}

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#define CVA_TUNED_MUL
#include "over_ring.inc"
#undef CVA_R
#undef CVA_T

static long cva_z_poly_bits(const cva_z_poly *f) {
    return cva_z_vec_bits(f->coeffs, f->len);
}

/* A bound on the sum of the sizes of the coefficients. */
static cva_mag cva_z_poly_norm1(const cva_z_poly *f) {
    cva_mag norm = cva_mag_zero();
    for (long i = 0; i < f->len; i++)
        norm = cva_mag_add(norm, cva_mag_of_mpz(f->coeffs + i, 0));
    return norm;
}

/* The gcd of the coefficients, with the sign of the leading one. */
static void cva_z_poly_content(curvealg_ctx *c, cva_z *content, const cva_z_poly *f) {
    mpz_set_ui(content, 0);
    cva_z_vec_gcd(c, content, f->coeffs, f->len);
    if (f->len > 0 && mpz_sgn(cva_z_poly_lead(f)) < 0)
        mpz_neg(content, content);
}

/* r = f divided by its content. */
static void cva_z_poly_primitive(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_z *content = cva_z_vec(c, 1);
    cva_z_poly_content(c, content, f);
    if (mpz_cmp_ui(content, 1) == 0)
        cva_z_poly_set(c, r, f);
    else
        cva_z_poly_divexact_scalar(c, r, f, content);
    cva_leave(c, scope);
}

/* r = f(numerator / denominator) denominator^degree, for degree >= deg f and r apart from the rest. */
static void cva_z_poly_evaluate_fraction(curvealg_ctx *c, cva_z *r, const cva_z_poly *f,
                                         const cva_z *numerator, const cva_z *denominator, long degree) {
    cva_mark scope = cva_enter(c);
    cva_z *power = cva_z_vec(c, 1);
    long bits = cva_max(cva_mpz_bits(numerator), cva_mpz_bits(denominator));
    cva_limit_numbers(c, 3, (double)degree * (double)(bits - 1));
    mpz_set_ui(r, 0);
    mpz_pow_ui(power, denominator, (unsigned long)(degree + 1 - f->len));
    for (long i = f->len - 1; i >= 0; i--) {
        cva_z_tick(c, r, 4);
        mpz_mul(r, r, numerator);
        mpz_addmul(r, f->coeffs + i, power);
        mpz_mul(power, power, denominator);
    }
    cva_leave(c, scope);
}

#endif
