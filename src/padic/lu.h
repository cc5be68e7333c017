/* a = L U without pivoting, for L with 1 on its diagonal. Both are kept in one matrix.
 *
 * Let the row operations R and the column operations Y turn a into its Schur complement after i steps. The
 * differential of that is R da Y. It gives row i of U, and with the R of the next step, column i of L. */
#ifndef CVA_PADIC_LU_H
#define CVA_PADIC_LU_H

#include "matrix_api.h"

/* Eliminates below a pivot, and leaves the multipliers there. `rows`, unless it has no columns, follows. */
static curvealg_truth cva_lu_step(cva_padic_ring *k, cva_padic_mat a, cva_padic_mat rows, long step) {
    cva_padic *pivot = cva_padic_mat_at(a, step, step), *factor = cva_padic_vec(k, 1);
    for (long i = step + 1; i < a.rows; i++) {
        cva_padic *target = cva_padic_mat_at(a, i, step);
        curvealg_truth divided = cva_padic_div(k, target, target, pivot);
        if (divided != CURVEALG_YES)
            return divided;
        cva_padic_tick(k, target, a.cols);
        cva_padic_neg(k, factor, target);
        cva_padic_vec_addmul(k, target + 1, pivot + 1, a.cols - step - 1, factor);
        cva_padic_vec_addmul(k, cva_padic_mat_at(rows, i, 0), cva_padic_mat_at(rows, step, 0), rows.cols,
                             factor);
    }
    return CURVEALG_YES;
}

/* The first-order errors of row `step` of U, or of that column of L. `columns` is the transpose of Y. */
static void cva_lu_errors(cva_padic_ring *k, cva_estimate r, cva_padic_mat rows, cva_ords da,
                          cva_padic_mat columns, long step, bool of_lower) {
    curvealg_ctx *c = k->ctx;
    cva_mark scope = cva_enter(c);
    long n = rows.rows;
    cva_ords left = cva_value_orders(c, of_lower ? rows : cva_padic_mat_rows(rows, step, 1));
    cva_ords right = cva_value_orders(
        c, cva_padic_mat_transpose(k, of_lower ? cva_padic_mat_rows(columns, step, 1) : columns));
    cva_ords line = of_lower ? cva_ords_mul(c, left, cva_ords_mul(c, da, right))
                             : cva_ords_mul(c, cva_ords_mul(c, left, da), right);
    cva_ord divisor = of_lower ? cva_ord_make(-cva_padic_mat_at(r.values, step, step)->valuation, true) : 0;
    for (long i = step + of_lower; i < n; i++)
        r.errors.at[of_lower ? i * n + step : step * n + i] = cva_ord_sum(line.at[i], divisor);
    cva_leave(c, scope);
}

/* With the last pivot of U taken as 1, let Z = L^-1 da U^-1 have valuation z > 0. The factors of a + da are L
 * and U times those of a matrix near the identity, so the remainders are multiples of p^(2 z) L and p^(2 z)
 * U. */
static bool cva_lu_add_remainder(cva_padic_ring *k, cva_estimate r, cva_padic_mat rows, cva_ords da,
                                 cva_padic_mat columns) {
    curvealg_ctx *c = k->ctx;
    long n = rows.rows;
    cva_ords factors = cva_value_orders(c, r.values),
             inverse = cva_value_orders(c, cva_padic_mat_transpose(k, columns));
    cva_ords scales = cva_ords_new(c, n, 1);
    factors.at[n * n - 1] = 0;
    for (long i = 0; i < n; i++)
        scales.at[i] = -factors.at[i * n + i];
    cva_ords left = cva_ords_mul(c, cva_ords_of_cols(c, cva_value_orders(c, rows)), da);
    cva_ord z = cva_ords_mul(c, left, cva_ords_mul(c, inverse, scales)).at[0];
    for (long i = 0; i < n; i++) {
        cva_ord of_row = cva_ord_least(0, cva_ord_vec_least(factors.at + i * n, 1, i));
        cva_ord of_col = cva_ord_vec_least(factors.at + i, n, i + 1), square = cva_ord_sum(z, z);
        for (long j = 0; j < i; j++)
            r.errors.at[i * n + j] = cva_ord_blur(r.errors.at[i * n + j], cva_ord_sum(square, of_row));
        for (long j = 1; j <= i; j++) /* the first row of U is that of a */
            r.errors.at[j * n + i] = cva_ord_blur(r.errors.at[j * n + i], cva_ord_sum(square, of_col));
    }
    return cva_ord_exponent(z) > 0;
}

/* Factors the centre of a, and widens the result. Returns false if a is too coarse for that. */
static bool cva_lu_by_differential(cva_padic_ring *k, cva_estimate r, cva_padic_mat a) {
    long n = a.rows;
    cva_padic_mat rows = cva_padic_mat_identity(k, n), columns = cva_padic_mat_identity(k, n);
    cva_ords da = cva_error_orders(k->ctx, a, CVA_PADIC_EXACT);
    cva_padic *factor = cva_padic_vec(k, 1);
    cva_padic_mat_paste(k, r.values, 0, 0, cva_padic_mat_centres(k, a));
    for (long step = 0; step < n; step++) {
        const cva_padic *pivot = cva_padic_mat_at(r.values, step, step);
        cva_lu_errors(k, r, rows, da, columns, step, false);
        if (cva_lu_step(k, r.values, rows, step) != CURVEALG_YES)
            return false;
        if (step + 1 < n)
            cva_lu_errors(k, r, rows, da, columns, step, true);
        for (long j = step + 1; j < n; j++) {
            cva_padic_div(k, factor, pivot + (j - step), pivot);
            cva_padic_neg(k, factor, factor);
            cva_padic_vec_addmul(k, cva_padic_mat_at(columns, j, 0), cva_padic_mat_at(columns, step, 0), n,
                                 factor);
        }
    }
    bool within_radius = n == 0 || cva_lu_add_remainder(k, r, rows, da, columns);
    cva_padic_mat_widen(k, r.values, r.errors);
    return within_radius;
}

static void cva_padic_lu_job(curvealg_ctx *c, curvealg_padic **lower, curvealg_padic **upper,
                             const curvealg_padic *input) {
    cva_padic_ring *k = cva_padic_job(c, lower ? upper : NULL, input, input);
    cva_padic_mat a = cva_padic_square(c, input), direct = cva_padic_mat_copy(k, a),
                  none = {a.entries, a.rows, 0};
    curvealg_truth exists = CURVEALG_YES;
    for (long step = 0; exists == CURVEALG_YES && step < a.rows; step++)
        exists = cva_lu_step(k, direct, none, step);
    if (exists == CURVEALG_NO)
        cva_fail(c, CURVEALG_NO_ANSWER, "a leading minor is zero, so there is no unique LU factorization");
    cva_estimate r = cva_estimate_new(k, a.rows, a.cols);
    bool proven = cva_lu_by_differential(k, r, a);
    for (int turn = 0; proven && turn < CVA_PADIC_DOUBLINGS && cva_estimate_lags(r); turn++) {
        k = cva_padic_ring_new(c, k->p, 2 * k->digits);
        cva_limit_numbers(c, 4.0 * (double)a.rows * (double)a.cols, (double)k->digits * k->digit_bits);
        proven = cva_lu_by_differential(k, r, a);
    }
    if (!proven && exists != CURVEALG_YES)
        cva_fail(c, CURVEALG_UNDECIDED, "too few digits to tell the leading minors from zero");
    if (!proven) {
        r.values = direct;
        r.errors = cva_ords_new(c, a.rows, a.cols);
    } else if (exists == CURVEALG_YES) {
        cva_estimate_improve(r, direct);
    }
    bool optimal = cva_estimate_is_optimal(r);
    cva_padic_mat below = cva_padic_mat_identity(k, a.rows);
    for (long i = 0; i < a.rows; i++)
        for (long j = 0; j < i; j++)
            cva_padic_swap(cva_padic_mat_at(below, i, j), cva_padic_mat_at(r.values, i, j));
    curvealg_padic *first = cva_padic_publish(k, below, optimal);
    *upper = cva_padic_publish(k, r.values, optimal);
    *lower = first;
}

CURVEALG_API curvealg_status curvealg_padic_lu(curvealg_ctx *ctx, curvealg_padic **lower,
                                               curvealg_padic **upper, const curvealg_padic *a) {
    CVA_ENTRY(ctx, cva_padic_lu_job(ctx, lower, upper, a));
}

#endif
