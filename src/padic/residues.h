/* Elimination on plain integers modulo a power of p. No precision is tracked here: every step is exact for
 * some matrix that is congruent to the input. A sum of products is reduced only when it is needed. */
#ifndef CVA_PADIC_RESIDUES_H
#define CVA_PADIC_RESIDUES_H

#include "../poly/z_matrix.h"
#include "orders.h"

static void cva_residues_reduce(cva_padic_ring *k, cva_z *a, long len, long digits) {
    cva_padic_tick(k, NULL, len);
    for (long i = 0; i < len; i++)
        cva_padic_z_reduce(k, a + i, a + i, digits);
}

/* Reduces a, and returns its valuation, or `digits` if it is 0. */
static long cva_residue_valuation(cva_padic_ring *k, cva_z *a, long digits) {
    cva_padic_z_reduce(k, a, a, digits);
    return cva_min(cva_padic_z_valuation(k, a), digits);
}

/* The least valuation in a column, from row *row down, or `digits`. Moves *row to the first that has it. */
static long cva_residues_column_pivot(cva_padic_ring *k, long *row, cva_z_mat a, long col, long digits) {
    long least = digits;
    for (long i = *row; i < a.rows && least > 0; i++) {
        long valuation = cva_residue_valuation(k, cva_z_mat_at(a, i, col), digits);
        if (valuation < least) {
            least = valuation;
            *row = i;
        }
    }
    return least;
}

/* r = the centre of a divided by p^shift, up to a multiple of p^digits. */
static void cva_residue_set(cva_padic_ring *k, cva_z *r, const cva_padic *a, long shift, long digits) {
    if (mpz_sgn(&a->unit) != 0 && a->valuation - shift < digits)
        cva_padic_get_scaled(k, r, a, shift);
    else
        cva_z_set_si(k->ctx, r, 0);
}

/* The least valuation of an entry, or 0 if all are exact zeros. */
static long cva_padic_mat_valuation(cva_padic_mat a) {
    long least = cva_padic_vec_valuation(a.entries, 1, a.rows * a.cols);
    return least == CVA_PADIC_EXACT ? 0 : least;
}

static long cva_padic_mat_precision(cva_padic_mat a) {
    return cva_padic_vec_precision(a.entries, 1, a.rows * a.cols);
}

/* Whether all entries have the same finite precision. */
static bool cva_padic_mat_is_flat(cva_padic_mat a) {
    long precision = cva_padic_mat_precision(a);
    for (long i = 0; i < a.rows * a.cols; i++)
        if (a.entries[i].precision != precision)
            return false;
    return precision != CVA_PADIC_EXACT;
}

/* Of a / p^shift, in the current scope. */
static cva_z_mat cva_residues_new(cva_padic_ring *k, cva_padic_mat a, long shift, long digits) {
    cva_limit_numbers(k->ctx, (double)a.rows * (double)a.cols, 2.0 * (double)digits * k->digit_bits);
    cva_z_mat r = cva_z_mat_new(k->ctx, a.rows, a.cols);
    for (long i = 0; i < a.rows * a.cols; i++) {
        cva_padic_tick(k, NULL, 1);
        cva_residue_set(k, r.entries + i, a.entries + i, shift, digits);
    }
    return r;
}

/* r = a / pivot, for a reduced pivot of the given valuation that divides a. `inverse` is that of its unit. */
static void cva_residue_divide(cva_padic_ring *k, cva_z *r, const cva_z *a, const cva_z *inverse,
                               long valuation, long digits) {
    cva_padic_z_reduce(k, r, a, digits);
    cva_padic_z_shift(k, r, r, -valuation);
    mpz_mul(r, r, inverse);
    cva_padic_z_reduce(k, r, r, digits);
}

/* The inverse of pivot / p^valuation. */
static void cva_residue_invert(cva_padic_ring *k, cva_z *r, const cva_z *pivot, long valuation, long digits) {
    cva_padic_z_shift(k, r, pivot, -valuation);
    mpz_invert(r, r, cva_padic_power(k, digits));
}

/* r -= s a. */
static void cva_residues_submul(cva_padic_ring *k, cva_z *r, const cva_z *a, long len, const cva_z *s) {
    if (mpz_sgn(s) == 0)
        return;
    cva_z_tick(k->ctx, s, len * (long)mpz_size(s));
    for (long i = 0; i < len; i++)
        mpz_submul(r + i, a + i, s);
}

/* With its rows and columns permuted, a / p^shift is congruent to the integer matrix L diag(p^valuations) U,
 * called the lift. L is lower triangular with 1 on its diagonal, and U upper triangular with units. So the
 * valuations are those of the lift's Smith form. A pivot that is 0 modulo p^digits is taken as p^digits. */
typedef struct cva_residue_lu {
    cva_z_mat factors; /* L below the diagonal, and U */
    long *rows, *cols; /* the origin of each */
    long *valuations;  /* rising */
    long shift, digits;
    int sign; /* of the two permutations */
} cva_residue_lu;

/* Brings an entry of least valuation in the remaining block to its corner. None is below the last pivot. */
static long cva_residue_lu_pivot(cva_padic_ring *k, cva_residue_lu *lu, long step) {
    cva_z_mat a = lu->factors;
    long least = lu->digits, bound = step > 0 ? lu->valuations[step - 1] : 0, row = step, col = step;
    for (long i = step; i < a.rows && least > bound; i++) {
        cva_padic_tick(k, NULL, a.cols);
        for (long j = step; j < a.cols && least > bound; j++) {
            long valuation = cva_residue_valuation(k, cva_z_mat_at(a, i, j), lu->digits);
            if (valuation < least) {
                least = valuation;
                row = i;
                col = j;
            }
        }
    }
    cva_z_mat_swap_rows(a, step, row);
    cva_z_mat_swap_cols(a, step, col);
    cva_swap_longs(lu->rows + step, lu->rows + row);
    cva_swap_longs(lu->cols + step, lu->cols + col);
    lu->sign = (row == step) == (col == step) ? lu->sign : -lu->sign;
    return least;
}

/* The lift is then inside a if that is flat; otherwise it agrees with the centre of a to all the digits of
 * the ring. */
static long cva_residue_lu_digits(const cva_padic_ring *k, cva_padic_mat a) {
    return cva_padic_mat_is_flat(a) ? cva_padic_mat_precision(a) - cva_padic_mat_valuation(a) : k->digits;
}

/* In the current scope. */
static cva_residue_lu cva_residue_lu_make(cva_padic_ring *k, cva_padic_mat input, long digits) {
    curvealg_ctx *c = k->ctx;
    long shift = cva_padic_mat_valuation(input), steps = cva_min(input.rows, input.cols);
    cva_z_mat a = cva_residues_new(k, input, shift, digits);
    cva_residue_lu lu = {a,
                         cva_echelon_start(c, a.rows).rows,
                         cva_echelon_start(c, a.cols).rows,
                         CVA_SCRATCH(c, long, steps),
                         shift,
                         digits,
                         1};
    cva_z *inverse = cva_z_vec(c, 1);
    for (long step = 0; step < steps; step++) {
        long valuation = lu.valuations[step] = cva_residue_lu_pivot(k, &lu, step), len = a.cols - step;
        cva_z *pivot = cva_z_mat_at(a, step, step);
        if (valuation == digits) {
            mpz_set_ui(pivot, 1);
            continue;
        }
        cva_residues_reduce(k, pivot, len, digits);
        cva_residue_invert(k, inverse, pivot, valuation, digits);
        for (long i = step + 1; i < a.rows; i++) {
            cva_z *multiplier = cva_z_mat_at(a, i, step);
            cva_residue_divide(k, multiplier, multiplier, inverse, valuation, digits);
            cva_residues_submul(k, multiplier + 1, pivot + 1, len - 1, multiplier);
        }
        for (long j = 0; j < len; j++)
            cva_padic_z_shift(k, pivot + j, pivot + j, -valuation);
    }
    return lu;
}

static cva_residue_lu cva_residue_lu_new(cva_padic_ring *k, cva_padic_mat input) {
    return cva_residue_lu_make(k, input, cva_residue_lu_digits(k, input));
}

/* The same but for the factors, which are not to be used, of a matrix that is not empty. A Smith valuation
 * shows modulo any higher power of p, so one word is tried first. */
static cva_residue_lu cva_residue_lu_valuations(cva_padic_ring *k, cva_padic_mat input) {
    long digits = cva_residue_lu_digits(k, input), few = cva_max((long)(28 / k->digit_bits), 1);
    if (3 * few <= digits) {
        cva_residue_lu lu = cva_residue_lu_make(k, input, few);
        lu.digits = digits;
        if (lu.valuations[cva_min(input.rows, input.cols) - 1] < few)
            return lu;
    }
    return cva_residue_lu_make(k, input, digits);
}

/* The sum of the first `count` Smith valuations of the input, each cut at `cap`. If no entry has less
 * precision than that, it bounds the valuation of all minors of that size, throughout the ball. */
static long cva_residue_lu_minor_bound(curvealg_ctx *c, const cva_residue_lu *lu, long count, long cap) {
    long sum = 0;
    for (long i = 0; i < count; i++) {
        sum += cva_min(lu->valuations[i] + lu->shift, cap);
        cva_padic_limit_exponent(c, sum);
    }
    return sum;
}

/* y <- p^top U^-1 diag(p^-valuations) L^-1 y, where top is the last valuation. */
static void cva_residue_lu_substitute(cva_padic_ring *k, const cva_residue_lu *lu, cva_z_mat y, long digits) {
    long n = y.rows, top = lu->valuations[n - 1];
    cva_z *inverse = cva_z_vec(k->ctx, 1);
    for (long i = 0; i < n; i++) {
        cva_z *row = cva_z_mat_at(y, i, 0);
        for (long j = 0; j < i; j++)
            cva_residues_submul(k, row, cva_z_mat_at(y, j, 0), y.cols, cva_z_mat_at(lu->factors, i, j));
        cva_residues_reduce(k, row, y.cols, digits);
    }
    for (long i = n - 1; i >= 0; i--) {
        cva_z *row = cva_z_mat_at(y, i, 0);
        for (long j = 0; j < y.cols; j++)
            cva_padic_z_shift(k, row + j, row + j, top - lu->valuations[i]);
        for (long j = i + 1; j < n; j++)
            cva_residues_submul(k, row, cva_z_mat_at(y, j, 0), y.cols, cva_z_mat_at(lu->factors, i, j));
        cva_residue_invert(k, inverse, cva_z_mat_at(lu->factors, i, i), 0, digits);
        for (long j = 0; j < y.cols; j++)
            cva_residue_divide(k, row + j, row + j, inverse, 0, digits);
    }
}

/* Encloses the solution for the square lift, of size at least 1, and the centre of b. In the current scope.
 */
static cva_padic_mat cva_residue_lu_solve(cva_padic_ring *k, const cva_residue_lu *lu, cva_padic_mat b) {
    cva_padic_mat x = cva_padic_mat_new(k, b.rows, b.cols);
    cva_mark scope = cva_enter(k->ctx);
    long top = lu->valuations[b.rows - 1], digits = lu->digits + top + 1;
    cva_limit_numbers(k->ctx, 3.0 * (double)b.rows * (double)b.cols, (double)digits * k->digit_bits);
    cva_z_mat y = cva_z_mat_new(k->ctx, b.rows, b.cols);
    long *shifts = CVA_SCRATCH(k->ctx, long, b.cols);
    for (long j = 0; j < b.cols; j++) {
        shifts[j] = cva_padic_vec_valuation(b.entries + j, b.cols, b.rows);
        for (long i = 0; i < b.rows; i++)
            cva_residue_set(k, cva_z_mat_at(y, i, j), cva_padic_mat_at(b, lu->rows[i], j), shifts[j], digits);
    }
    cva_residue_lu_substitute(k, lu, y, digits);
    for (long j = 0; j < b.cols; j++) {
        long shift = cva_exponent_sum(shifts[j], -lu->shift - top);
        cva_padic_tick(k, NULL, b.rows);
        for (long i = 0; i < b.rows; i++)
            cva_padic_set_scaled(k, cva_padic_mat_at(x, lu->cols[i], j), cva_z_mat_at(y, i, j), shift,
                                 cva_exponent_sum(shift, digits));
    }
    cva_leave(k->ctx, scope);
    return x;
}

#endif
