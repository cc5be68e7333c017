/* The public roots in Q_p, of exact polynomials and of polynomials with balls as coefficients. */
#ifndef CVA_PADIC_ROOTS_API_H
#define CVA_PADIC_ROOTS_API_H

#include "../roots/padic_roots.h"
#include "array.h"

/* Room for the roots of a polynomial with `len` coefficients. */
static cva_padic_mat cva_padic_root_row(cva_padic_ring *k, long len) {
    if (len == 0)
        cva_fail(k->ctx, CURVEALG_NO_ANSWER, "every number is a root of the zero polynomial");
    return cva_padic_mat_new(k, 1, len);
}

static void cva_padic_roots_of_exact(curvealg_ctx *c, curvealg_padic **result, const curvealg_poly *f,
                                     uint64_t p, long precision) {
    cva_padic_ring *k = cva_padic_import_ring(c, result, p);
    cva_z_poly *dense = cva_z_polys_new(c, 1);
    cva_require(c, f, "f");
    cva_padic_limit_exponent(c, precision);
    cva_poly_get_z(c, dense, f);
    cva_padic_mat roots = cva_padic_root_row(k, dense->len);
    roots.cols = cva_z_poly_padic_roots(c, p, roots.entries, dense, precision);
    *result = cva_padic_publish(k, roots, false);
}

CURVEALG_API curvealg_status curvealg_padic_roots_of_poly(curvealg_ctx *ctx, curvealg_padic **roots,
                                                          const curvealg_poly *f, uint64_t p,
                                                          long precision) {
    CVA_ENTRY(ctx, cva_padic_roots_of_exact(ctx, roots, f, p, precision));
}

static void cva_padic_roots_of_balls(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a) {
    cva_padic_ring *k = cva_padic_job(c, result, a, a);
    cva_padic_poly *f = cva_padic_poly_of(k, a->values);
    cva_padic_mat roots = cva_padic_root_row(k, f->len);
    bool exact = cva_padic_vec_precision(f->coeffs, 1, f->len) == CVA_PADIC_EXACT, optimal = !exact;
    if (exact) {
        cva_z_poly *dense = cva_z_polys_new(c, 1);
        long low = cva_padic_vec_valuation(f->coeffs, 1, f->len);
        cva_z_poly_set_vec(c, dense, cva_padic_vec_get_scaled(k, f->coeffs, f->len, low), f->len);
        roots.cols = cva_z_poly_padic_roots(c, k->p, roots.entries, dense, k->digits);
    } else {
        roots.cols = cva_padic_poly_roots(c, k->p, roots.entries, f, k->digits);
    }
    if (roots.cols < 0)
        cva_fail(c, CURVEALG_UNDECIDED,
                 mpz_sgn(&cva_padic_poly_lead(f)->unit) == 0
                     ? "the leading coefficient may be zero, so the roots are unbounded"
                     : "the coefficients have too few digits to separate the roots");
    /* The error is reached by moving one coefficient, if the root's valuation is known or does not matter. */
    for (long i = 0; i < roots.cols; i++)
        if (cva_padic_is_zero(k, roots.entries + i) == CURVEALG_UNKNOWN &&
            cva_padic_poly_level(f, roots.entries[i].valuation, true) != f->coeffs[0].precision)
            optimal = false;
    *result = cva_padic_publish(k, roots, optimal);
}

CURVEALG_API curvealg_status curvealg_padic_poly_roots(curvealg_ctx *ctx, curvealg_padic **roots,
                                                       const curvealg_padic *f) {
    CVA_ENTRY(ctx, cva_padic_roots_of_balls(ctx, roots, f));
}

#endif
