/* Products, linear systems and determinants. The bounds are derived in docs/padic.md. */
#ifndef CVA_PADIC_LINEAR_H
#define CVA_PADIC_LINEAR_H

#include "residues.h"

/* a b, in the current scope. An entry is a sum of products of separate balls, so no smaller ball holds it. */
static cva_estimate cva_padic_product(cva_padic_ring *k, cva_padic_mat a, cva_padic_mat b) {
    curvealg_ctx *c = k->ctx;
    cva_estimate r = cva_estimate_new(k, a.rows, b.cols);
    cva_mark scope = cva_enter(c);
    cva_ords_add(r.errors, cva_ords_mul(c, cva_error_orders(c, a, CVA_PADIC_EXACT), cva_value_orders(c, b)));
    cva_ords_add(r.errors, cva_ords_mul(c, cva_value_orders(c, a), cva_error_orders(c, b, CVA_PADIC_EXACT)));
    const cva_padic_mat factors[2] = {a, b};
    cva_z_mat centres[2], product = cva_z_mat_new(c, a.rows, b.cols);
    long shift = 0;
    for (int i = 0; i < 2; i++) {
        long low = cva_padic_mat_valuation(factors[i]), count = factors[i].rows * factors[i].cols;
        long top = cva_padic_vec_top_valuation(factors[i].entries, count, low);
        centres[i] = cva_residues_new(k, factors[i], low, top - low + 1);
        shift += low;
    }
    cva_limit_numbers(c, (double)a.rows * (double)b.cols, 2.0 * (double)k->digits * k->digit_bits);
    cva_z_mat_mul(c, product, centres[0], centres[1]);
    for (long i = 0; i < a.rows * b.cols; i++) {
        cva_padic_tick(k, NULL, 1);
        r.errors.at[i] &= ~(cva_ord)1;
        cva_padic_set_scaled(k, r.values.entries + i, product.entries + i, shift,
                             cva_ord_exponent(r.errors.at[i]));
    }
    cva_leave(c, scope);
    return r;
}

/* The orders of slopes * (db - da x). */
static cva_ords cva_solution_errors(curvealg_ctx *c, cva_ords slopes, cva_ords da, cva_padic_mat b,
                                    cva_ords x) {
    cva_ords residual = cva_ords_add(cva_ords_mul(c, da, x), cva_error_orders(c, b, CVA_PADIC_EXACT));
    return cva_ords_mul(c, slopes, residual);
}

/* Solves a x = b on residues, for a square a; with b NULL it inverts a. For two inputs, x' - x is exactly
 * a'^-1 (db - da x). If the lift's inverse C makes C da divisible by p, every a' is invertible, and
 * a'^-1 = C - C da a'^-1 bounds its entries. Returns false otherwise. */
static bool cva_padic_solve_residues(cva_padic_ring *k, cva_estimate *r, cva_padic_mat a,
                                     const cva_padic_mat *rhs) {
    curvealg_ctx *c = k->ctx;
    cva_padic_mat identity = cva_padic_mat_identity(k, a.rows), b = rhs ? *rhs : identity;
    if (a.rows == 0) {
        *r = cva_estimate_new(k, 0, b.cols);
        return true;
    }
    cva_residue_lu lu = cva_residue_lu_new(k, a);
    if (lu.valuations[a.rows - 1] == lu.digits)
        return false;
    cva_padic_mat inverse = cva_residue_lu_solve(k, &lu, identity);
    cva_ords da = cva_error_orders(c, a, lu.shift + lu.digits), slopes = cva_value_orders(c, inverse);
    cva_ords contraction = cva_ords_mul(c, slopes, cva_ords_of_rows(c, da));
    if (cva_ord_exponent(cva_ord_vec_least(contraction.at, 1, a.rows)) <= 0)
        return false;
    cva_ords_blur(slopes, cva_ords_mul(c, contraction, cva_ords_of_cols(c, slopes)));

    r->values = rhs ? cva_residue_lu_solve(k, &lu, b) : inverse;
    cva_ords x = cva_value_orders(c, r->values), from_lift = cva_solution_errors(c, slopes, da, b, x);
    cva_padic_mat_widen(k, r->values, from_lift);
    /* The lift may be no point of the ball, so tightness needs the orders of x throughout it. */
    r->errors = cva_solution_errors(c, slopes, da, b, cva_ords_blur(x, from_lift));
    return true;
}

/* As above, and answers whether a is invertible. Elimination on balls sees what residues do not: exact zeros,
 * and rows or columns on very different scales. */
static curvealg_truth cva_padic_solve(cva_padic_ring *k, cva_estimate *r, cva_padic_mat a,
                                      const cva_padic_mat *rhs) {
    bool solved = cva_padic_solve_residues(k, r, a, rhs);
    if (cva_padic_mat_is_flat(a) || (solved && cva_estimate_is_optimal(*r)))
        return solved ? CURVEALG_YES : CURVEALG_UNKNOWN;
    cva_padic_mat b = rhs ? *rhs : cva_padic_mat_identity(k, a.rows),
                  x = cva_padic_mat_new(k, b.rows, b.cols);
    cva_padic_mat both = cva_padic_mat_beside(k, a, b);
    cva_echelon form = cva_padic_mat_reduced_echelon(k, both, a.cols);
    if (form.rank < a.rows)
        return solved ? CURVEALG_YES : form.certain ? CURVEALG_NO : CURVEALG_UNKNOWN;
    for (long i = 0; i < a.rows; i++)
        cva_padic_vec_set(k, cva_padic_mat_at(x, i, 0), cva_padic_mat_at(both, i, a.cols), b.cols);
    if (solved) {
        cva_estimate_improve(*r, x);
    } else {
        r->values = x;
        r->errors = cva_ords_new(k->ctx, x.rows, x.cols);
    }
    return CURVEALG_YES;
}

/* The order of the terms of degree 2 and more in da, in a sum of minors of the given size. */
static cva_ord cva_minor_remainder(curvealg_ctx *c, const cva_residue_lu *lu, long size, long precision) {
    if (size < 2 || precision == CVA_PADIC_EXACT)
        return CVA_ORD_OF_ZERO;
    precision = cva_min(precision, lu->shift + lu->digits);
    return cva_ord_make(2 * precision + cva_residue_lu_minor_bound(c, lu, size - 2, precision), false);
}

/* The order of the determinant's error, if all entries have the same precision. */
static cva_ord cva_flat_det_error(curvealg_ctx *c, const cva_residue_lu *lu, long precision) {
    return cva_ord_make(precision + cva_residue_lu_minor_bound(c, lu, lu->factors.rows - 1, precision), true);
}

/* The order of tr(adj(a) da) and the remainder, for any precisions. The adjugate is det a times the inverse.
 */
static cva_ord cva_det_error(cva_padic_ring *k, const cva_residue_lu *lu, cva_padic_mat a, long valuation) {
    long n = a.rows, cap = lu->shift + lu->digits;
    cva_padic_mat inverse = cva_residue_lu_solve(k, lu, cva_padic_mat_identity(k, n));
    cva_ords da = cva_error_orders(k->ctx, a, cap);
    cva_ord linear = CVA_ORD_OF_ZERO;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++)
            linear = cva_ord_least(
                linear, cva_ord_sum(cva_value_order(cva_padic_mat_at(inverse, j, i)), da.at[i * n + j]));
    return cva_ord_blur(cva_ord_sum(linear, cva_ord_make(valuation, true)),
                        cva_minor_remainder(k->ctx, lu, n, cva_min(cva_padic_mat_precision(a), cap)));
}

/* In the current scope. */
static cva_estimate cva_padic_det(cva_padic_ring *k, cva_padic_mat a) {
    cva_estimate r = cva_estimate_new(k, 1, 1);
    cva_padic *det = r.values.entries;
    long n = a.rows, precision = cva_padic_mat_precision(a);
    cva_padic_set_si(k, det, 1);
    if (n == 0)
        return r;
    cva_residue_lu lu = cva_residue_lu_new(k, a);
    long valuation = cva_residue_lu_minor_bound(k->ctx, &lu, n, CVA_PADIC_EXACT);
    bool flat = cva_padic_mat_is_flat(a);
    r.errors.at[0] = flat ? cva_flat_det_error(k->ctx, &lu, precision) : cva_det_error(k, &lu, a, valuation);
    mpz_set_si(&det->unit, lu.sign);
    for (long i = 0; i < n; i++) {
        mpz_mul(&det->unit, &det->unit, cva_z_mat_at(lu.factors, i, i));
        cva_residues_reduce(k, &det->unit, 1, lu.digits + 1);
    }
    cva_padic_finish(k, det, valuation, cva_min(valuation + lu.digits + 1, cva_ord_exponent(r.errors.at[0])));
    if (!cva_estimate_is_optimal(r)) {
        cva_padic_mat direct = cva_padic_mat_new(k, 1, 1);
        cva_padic_mat_det(k, direct.entries, a);
        cva_estimate_improve(r, direct);
    }
    return r;
}

#endif
