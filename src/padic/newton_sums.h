/* A polynomial from the sums of the powers of its roots, by a differential equation; composed products. */
#ifndef CVA_PADIC_NEWTON_SUMS_H
#define CVA_PADIC_NEWTON_SUMS_H

#include "ode.h"

/* The reversed polynomial is 1 + y, where y' = -(s_1 + s_2 t + ...) (1 + y). Overwrites the sums. */
static cva_padic_mat cva_padic_from_sums(cva_padic_ring *k, cva_padic_poly *sums, long degree) {
    cva_ode ode = {sums, cva_padic_polys_new(k, 1), false};
    cva_padic_poly_neg(k, sums, sums);
    cva_padic_poly_set_si(k, ode.h, 1);
    cva_padic_poly_shift_up(k, ode.h, ode.h, 1);
    cva_padic_set_si(k, ode.h->coeffs, 1);
    cva_padic_mat f = cva_ode_solve(k, &ode, degree + 1);
    cva_padic_set_si(k, f.entries, 1);
    cva_padic_vec_reverse(f.entries, f.cols);
    return f;
}

static void cva_padic_from_sums_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *sums) {
    cva_padic_ring *k = cva_padic_job(c, result, sums, sums);
    *result = cva_padic_publish(
        k, cva_padic_from_sums(k, cva_padic_poly_of(k, sums->values), cva_padic_count(sums)), false);
}

CURVEALG_API curvealg_status curvealg_padic_poly_from_sums(curvealg_ctx *ctx, curvealg_padic **f,
                                                           const curvealg_padic *sums) {
    CVA_ENTRY(ctx, cva_padic_from_sums_job(ctx, f, sums));
}

/* f <- the first n Newton sums of its centre, negated: R' / R for the reversed polynomial R. */
static void cva_padic_poly_to_sums(cva_padic_ring *k, cva_padic_poly *f, long n) {
    cva_padic_poly *derivative = cva_padic_polys_new(k, 1);
    cva_padic_poly_keep_centres(k, f, NULL);
    cva_padic_poly_reverse(k, f, f, f->len);
    cva_padic_poly_derivative(k, derivative, f);
    cva_padic_series_div(k, f, derivative, f, n);
    cva_padic_poly_pad(k, f, n);
}

/* The result is an integer polynomial in the coefficients, so any lifts will do, and no digit is lost. */
static void cva_padic_composed_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a,
                                   const curvealg_padic *b) {
    cva_padic_ring *k = cva_padic_job(c, result, a, b);
    cva_padic_poly *f[2] = {cva_padic_poly_of(k, a->values), cva_padic_poly_of(k, b->values)};
    long precision = k->digits;
    for (int i = 0; i < 2; i++) {
        if (f[i]->len == 0 || !cva_padic_poly_make_monic(k, f[i], f[i]) ||
            cva_padic_vec_valuation(f[i]->coeffs, 1, f[i]->len) < 0)
            cva_fail(c, CURVEALG_BAD_INPUT,
                     "a composed product needs polynomials that are integral when made monic");
        precision = cva_min(precision, cva_padic_vec_precision(f[i]->coeffs, 1, f[i]->len));
    }
    cva_limit_degree(c, (double)(f[0]->len - 1) * (double)(f[1]->len - 1));
    long degree = (f[0]->len - 1) * (f[1]->len - 1);
    k = cva_padic_ring_new(c, k->p, precision + cva_ceil_log2(degree) / (cva_bit_length(k->p) - 1) + 2);
    cva_limit_numbers(c, 16.0 * (double)degree, (double)k->digits * k->digit_bits);
    for (int i = 0; i < 2; i++)
        cva_padic_poly_to_sums(k, f[i], degree);
    for (long i = 0; i < degree; i++) {
        cva_padic_mul(k, f[0]->coeffs + i, f[0]->coeffs + i, f[1]->coeffs + i);
        cva_padic_truncate(k, f[0]->coeffs + i, f[0]->coeffs + i, k->digits);
    }
    cva_padic_poly_normalize(k, f[0], degree);
    cva_padic_mat r =
        cva_padic_from_sums(cva_padic_ring_new(c, k->p, k->digits + CVA_PADIC_SPARE_DIGITS), f[0], degree);
    for (long i = 0; i < degree; i++)
        cva_padic_truncate(k, r.entries + i, r.entries + i, precision);
    *result = cva_padic_publish(k, r, false);
}

CURVEALG_API curvealg_status curvealg_padic_poly_composed_product(curvealg_ctx *ctx, curvealg_padic **product,
                                                                  const curvealg_padic *f,
                                                                  const curvealg_padic *g) {
    CVA_ENTRY(ctx, cva_padic_composed_job(ctx, product, f, g));
}

#endif
