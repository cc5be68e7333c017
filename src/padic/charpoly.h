/* The characteristic polynomial x^n + c_1 x^(n - 1) + ... + c_n.
 *
 * With B_0 = 1 and B_i = a B_(i - 1) + c_i, the differential of c_(i + 1) is -tr(B_i da). The values come
 * from a Hessenberg form on residues, and the orders of the B_i from as few of their columns as will do. */
#ifndef CVA_PADIC_CHARPOLY_H
#define CVA_PADIC_CHARPOLY_H

#include "linear.h"

/* Conjugates a by GL(Z_p) until it is zero below the subdiagonal, and leaves it reduced. */
static void cva_residues_hessenberg(cva_padic_ring *k, cva_z_mat a, long digits) {
    long n = a.rows;
    cva_z *multipliers = cva_z_vec(k->ctx, n + 1), *inverse = multipliers + n;
    for (long col = 0, next = 1; next + 1 < n; col++, next++) {
        long row = next, least = cva_residues_column_pivot(k, &row, a, col, digits);
        if (least == digits)
            continue;
        cva_z_mat_swap_rows(a, next, row);
        cva_z_mat_swap_cols(a, next, row);
        cva_z *pivot = cva_z_mat_at(a, next, col);
        cva_residues_reduce(k, pivot, n - col, digits);
        cva_residue_invert(k, inverse, pivot, least, digits);
        for (long i = next + 1; i < n; i++) {
            cva_residue_divide(k, multipliers + i, cva_z_mat_at(a, i, col), inverse, least, digits);
            cva_residues_submul(k, cva_z_mat_at(a, i, col), pivot, n - col, multipliers + i);
        }
        for (long i = 0; i < n; i++) {
            cva_z *target = cva_z_mat_at(a, i, next);
            cva_padic_tick(k, NULL, n);
            for (long j = next + 1; j < n; j++)
                mpz_addmul(target, cva_z_mat_at(a, i, j), multipliers + j);
            cva_padic_z_reduce(k, target, target, digits);
        }
    }
    cva_residues_reduce(k, a.entries, n * n, digits);
}

/* Constant first, in the current scope. Row m of the table has the polynomial of the leading block of size m,
 * from the expansion of that block along its last column. */
static const cva_z *cva_hessenberg_charpoly(cva_padic_ring *k, cva_z_mat h, long digits) {
    long n = h.rows;
    cva_z_mat table = cva_z_mat_new(k->ctx, n + 1, n + 1);
    cva_z *chain = cva_z_vec(k->ctx, 2), *factor = chain + 1;
    mpz_set_ui(table.entries, 1);
    for (long m = 0; m < n; m++) {
        cva_z *next = cva_z_mat_at(table, m + 1, 0);
        cva_z_vec_set(k->ctx, next + 1, cva_z_mat_at(table, m, 0), m + 1);
        mpz_set_ui(chain, 1);
        for (long i = m; i >= 0; i--) {
            mpz_mul(factor, chain, cva_z_mat_at(h, i, m));
            if (i > 0)
                mpz_mul(chain, chain, cva_z_mat_at(h, i, i - 1));
            cva_residues_reduce(k, chain, 2, digits);
            cva_residues_submul(k, next, cva_z_mat_at(table, i, 0), i + 1, factor);
        }
        cva_residues_reduce(k, next, m + 1, digits);
    }
    return cva_z_mat_at(table, n, 0);
}

/* All for the integral matrix a / p^shift. */
typedef struct cva_charpoly_job {
    cva_z_mat columns; /* the transpose of the matrix whose B_i are searched */
    const cva_z *coefficients;
    long digits;
    long *minor_bounds; /* no entry of B_i has less valuation than this */
    cva_ord *linear;    /* the least order yet found in tr(B_i da) */
} cva_charpoly_job;

/* Lowers job->linear by column j of each B_i, whose entries meet errors of the orders `da`. */
static void cva_charpoly_search(cva_padic_ring *k, const cva_charpoly_job *job, long j, const cva_ord *da) {
    long n = job->columns.rows, last = n - 1;
    cva_ord best = cva_ord_vec_least(da, 1, n);
    while (last >= 0 && job->linear[last] <= cva_ord_sum(best, cva_ord_make(job->minor_bounds[last], true)))
        last--;
    cva_mark scope = cva_enter(k->ctx);
    cva_z *column = cva_z_vec(k->ctx, n), *next = cva_z_vec(k->ctx, n);
    mpz_set_ui(column + j, 1);
    for (long i = 0; i <= last; i++) {
        cva_z_vec_zero(k->ctx, next, n);
        for (long l = 0; l < n; l++) {
            long valuation = cva_residue_valuation(k, column + l, job->digits);
            cva_ord term = cva_ord_sum(cva_ord_make(valuation, valuation < job->digits), da[l]);
            job->linear[i] = cva_ord_least(job->linear[i], term);
            cva_residues_submul(k, next, cva_z_mat_at(job->columns, l, 0), n, column + l);
        }
        cva_z_vec_neg(k->ctx, column, next, n);
        mpz_add(column + j, column + j, job->coefficients + n - 1 - i);
    }
    cva_leave(k->ctx, scope);
}

/* For a Hessenberg form, entry i in the first column of B_i is the product of i entries below the diagonal.
 * These are often as low as the bounds, and then nothing is left to search. */
static void cva_charpoly_search_subdiagonal(cva_padic_ring *k, const cva_charpoly_job *job,
                                            const cva_ord *da) {
    for (long i = 0, valuation = 0; i < job->columns.rows; i++) {
        if (i > 0)
            valuation += cva_residue_valuation(k, cva_z_mat_at(job->columns, i - 1, i), job->digits);
        if (valuation >= job->digits)
            return;
        job->linear[i] = cva_ord_sum(cva_ord_make(valuation, true), da[i]);
    }
}

/* With one precision for all entries only the least valuation of B_i counts, which conjugation keeps. B_i
 * commutes with the Hessenberg form, so it is reached on the basis vectors that start its blocks modulo p. */
static void cva_charpoly_attempt(cva_padic_ring *k, cva_estimate r, cva_padic_mat a, const cva_residue_lu *lu,
                                 long digits) {
    curvealg_ctx *c = k->ctx;
    long n = a.rows, precision = cva_padic_mat_precision(a);
    bool flat = cva_padic_mat_is_flat(a);
    cva_z_mat h = cva_residues_new(k, a, lu->shift, digits);
    cva_charpoly_job job = {h, NULL, digits, CVA_NEW(c, long, n), cva_ords_new(c, 1, n).at};
    if (!flat)
        job.columns = cva_z_mat_transpose(c, h);
    cva_residues_hessenberg(k, h, digits);
    if (flat)
        job.columns = cva_z_mat_transpose(c, h);
    job.coefficients = cva_hessenberg_charpoly(k, h, digits);
    for (long i = 1; i < n; i++)
        job.minor_bounds[i] = cva_min(job.minor_bounds[i - 1] + lu->valuations[i - 1], digits);
    cva_ords da = cva_error_orders(c, a, CVA_PADIC_EXACT);
    if (flat)
        cva_charpoly_search_subdiagonal(k, &job, da.at);
    for (long j = 0; j < n; j++)
        if (!flat || j == 0 || mpz_divisible_p(cva_z_mat_at(h, j, j - 1), k->prime))
            cva_charpoly_search(k, &job, j, da.at + j * n);

    for (long i = 1; i <= n; i++) {
        cva_ord linear = cva_ord_sum(job.linear[i - 1], cva_ord_make((i - 1) * lu->shift, true));
        cva_ord *error = r.errors.at + n - i;
        *error = cva_ord_blur(linear, cva_minor_remainder(c, lu, i, precision));
        if (flat && i == n)
            *error = cva_flat_det_error(c, lu, precision);
        cva_padic_set_scaled(k, r.values.entries + n - i, job.coefficients + n - i, i * lu->shift,
                             cva_min(i * lu->shift + digits, cva_ord_exponent(*error)));
    }
}

/* A row, constant first, in the current scope. */
static cva_estimate cva_padic_charpoly(cva_padic_ring *k, cva_padic_mat a) {
    enum { SPARE_DIGITS = 4, BERKOWITZ_UP_TO = 32 };
    long n = a.rows;
    cva_estimate r = cva_estimate_new(k, 1, n + 1);
    cva_padic_set_si(k, r.values.entries + n, 1);
    if (n == 0)
        return r;
    cva_residue_lu lu = cva_residue_lu_valuations(k, a);
    long gain = cva_residue_lu_minor_bound(k->ctx, &lu, n, CVA_PADIC_EXACT);
    if (fabs((double)n * (double)lu.shift) >=
        (double)CVA_PADIC_EXPONENT_LIMIT) /* the product may not fit a long */
        cva_padic_limit_exponent(k->ctx, LONG_MAX);
    gain -= n * lu.shift + lu.valuations[n - 1];

    /* The remainder caps the precision at twice that of the input, plus the gain. */
    long digits = lu.digits + gain + SPARE_DIGITS;
    for (int turn = 0; turn == 0 || (turn == 1 && cva_estimate_lags(r)); turn++, digits += lu.digits) {
        cva_mark scope = cva_enter(k->ctx);
        cva_charpoly_attempt(cva_padic_ring_new(k->ctx, k->p, digits), r, a, &lu, digits);
        cva_leave(k->ctx, scope);
    }
    if (n <= BERKOWITZ_UP_TO && !cva_estimate_is_optimal(r)) {
        cva_padic_mat direct = cva_padic_mat_new(k, 1, n + 1);
        cva_padic_mat_charpoly_berkowitz(k, direct.entries, a);
        cva_estimate_improve(r, direct);
    }
    return r;
}

#endif
