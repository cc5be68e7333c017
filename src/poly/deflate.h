/* Polynomials in a power of a variable, f(x) = g(x^k), on which it is enough to work with g. */
#ifndef CVA_POLY_DEFLATE_H
#define CVA_POLY_DEFLATE_H

#include "z_gcd.h"
#include "zx_poly.h"

/* The gcd of `stride` and the exponents in f. */
static long cva_z_poly_stride(const cva_z_poly *f, long stride) {
    for (long i = 1; i < f->len && stride != 1; i++)
        if (mpz_sgn(f->coeffs + i) != 0)
            stride = cva_gcd_long(i, stride);
    return stride;
}

/* f(x) <- f(x^(1 / stride)), for a stride that divides every exponent. */
static void cva_z_poly_deflate(cva_z_poly *f, long stride) {
    f->len = (f->len + stride - 1) / stride;
    for (long i = 1; i < f->len; i++)
        mpz_swap(f->coeffs + i, f->coeffs + i * stride);
}

/* f(x) <- f(x^stride). */
static void cva_z_poly_inflate(curvealg_ctx *c, cva_z_poly *f, long stride) {
    long degree = f->len - 1;
    if (degree <= 0)
        return;
    cva_limit_degree(c, (double)degree * (double)stride);
    cva_limit_numbers(c, (double)degree * (double)stride, 0);
    cva_z_poly_pad(c, f, degree * stride + 1);
    for (long i = degree; i > 0; i--)
        mpz_swap(f->coeffs + i, f->coeffs + i * stride);
    f->len = degree * stride + 1;
}

/* The gcd of `stride` and the exponents of x in f. */
static long cva_zx_poly_stride_x(const cva_zx_poly *f, long stride) {
    for (long j = 0; j < f->len; j++)
        stride = cva_z_poly_stride(f->coeffs + j, stride);
    return stride;
}

/* The gcd of the exponents of y in f. */
static long cva_zx_poly_stride_y(const cva_zx_poly *f) {
    long stride = 0;
    for (long j = 1; j < f->len; j++)
        if (f->coeffs[j].len > 0)
            stride = cva_gcd_long(j, stride);
    return stride;
}

/* f(x^(1 / x_stride), y^(1 / y_stride)), in the current scope, for f != 0. */
static const cva_zx_poly *cva_zx_poly_deflated(curvealg_ctx *c, const cva_zx_poly *f, long x_stride,
                                               long y_stride) {
    cva_assert(c, x_stride > 0 && y_stride > 0, "a stride is positive");
    if (x_stride == 1 && y_stride == 1)
        return f;
    cva_zx_poly *r = cva_zx_polys_new(c, 1);
    cva_zx_poly_fit(c, r, (f->len - 1) / y_stride + 1);
    r->len = (f->len - 1) / y_stride + 1;
    for (long j = 0; j < r->len; j++) {
        cva_z_poly_set(c, r->coeffs + j, f->coeffs + j * y_stride);
        cva_z_poly_deflate(r->coeffs + j, x_stride);
    }
    return r;
}

/* As cva_z_poly_squarefree, but x is a factor of its own, and may share its multiplicity with another. What
 * is left is not 0 at 0, so inflating keeps its factors squarefree. */
static void cva_z_poly_squarefree_deflating(curvealg_ctx *c, cva_list *factors, const cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *rest = cva_z_polys_new(c, 1);
    long zeros = cva_z_poly_valuation(c, f), before = factors->len;
    cva_z_poly_slice(c, rest, f, zeros, f->len);
    long stride = cva_max(cva_z_poly_stride(rest, 0), 1);
    cva_z_poly_deflate(rest, stride);
    if (rest->len > 1)
        cva_z_poly_squarefree(c, factors, rest);
    for (long i = before; i < factors->len; i++)
        cva_z_poly_inflate(c, &cva_z_factor_at(factors, i)->poly, stride);
    if (zeros > 0) {
        cva_z_poly_set_si(c, rest, 1);
        cva_z_poly_shift_up(c, rest, rest, 1);
        cva_z_factors_take(c, factors, rest, zeros);
    }
    cva_leave(c, scope);
}

#endif
