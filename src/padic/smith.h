/* Smith's form: its diagonal from residues, and its transforms by complete pivoting on balls. */
#ifndef CVA_PADIC_SMITH_H
#define CVA_PADIC_SMITH_H

#include "residues.h"

/* Whether the block from (step, step) to column `end` is zero. If not, finds a nonzero entry of least
 * valuation. */
static curvealg_truth cva_padic_block_pivot(cva_padic_ring *k, long *row, long *col, cva_padic_mat a,
                                            long step, long end) {
    curvealg_truth all_zero = CURVEALG_YES;
    for (long i = step; i < a.rows; i++) {
        long j = 0;
        curvealg_truth zero = cva_padic_vec_find_pivot(k, &j, cva_padic_mat_at(a, i, step), 1, end - step);
        if (zero == CURVEALG_NO &&
            (all_zero != CURVEALG_NO ||
             cva_padic_mat_at(a, i, step + j)->valuation < cva_padic_mat_at(a, *row, *col)->valuation)) {
            *row = i;
            *col = step + j;
        }
        if (zero != CURVEALG_YES && all_zero != CURVEALG_NO)
            all_zero = zero;
    }
    return all_zero;
}

/* left a right = diagonal, for each point of a and some points of left and right, which are in GL(Z_p). */
typedef struct cva_smith {
    cva_padic_mat diagonal; /* a row of exact powers of p, then of exact zeros */
    cva_padic_mat left, right;
    long decided; /* how many of the diagonal are known; all must be, for the transforms to hold */
} cva_smith;

/* A pivot of least valuation has integral multipliers, so the block loses nothing, and the transforms lose
 * that valuation. In the current scope. */
static cva_smith cva_padic_smith_with_transforms(cva_padic_ring *k, cva_padic_mat a) {
    long steps = cva_min(a.rows, a.cols);
    cva_smith r = {cva_padic_mat_new(k, 1, steps), cva_padic_mat_new(k, a.rows, a.rows), {NULL, 0, 0}, steps};
    cva_padic_mat both = cva_padic_mat_beside(k, a, cva_padic_mat_identity(k, a.rows));
    cva_padic_mat columns = cva_padic_mat_identity(k, a.cols);
    cva_padic *factor = cva_padic_vec(k, 1);
    for (long step = 0, row = 0, col = 0; step < steps; step++) {
        curvealg_truth zero = cva_padic_block_pivot(k, &row, &col, both, step, a.cols);
        if (zero == CURVEALG_YES)
            break;
        long least = CVA_PADIC_EXACT;
        for (long i = step; i < a.rows; i++)
            least =
                cva_min(least, cva_padic_vec_valuation(cva_padic_mat_at(both, i, step), 1, a.cols - step));
        if (zero == CURVEALG_UNKNOWN || cva_padic_mat_at(both, row, col)->valuation > least) {
            r.decided = step;
            break;
        }
        cva_padic_mat_swap_rows(both, step, row);
        cva_padic_mat_swap_cols(both, step, col);
        cva_padic_mat_swap_rows(columns, step, col);
        cva_padic_mat_clear_column(k, both, step, step, step, step + 1, a.rows, true);
        for (long j = step + 1; j < a.cols; j++) {
            cva_padic_tick(k, factor, a.cols);
            cva_padic_neg(k, factor, cva_padic_mat_at(both, step, j));
            cva_padic_vec_addmul(k, cva_padic_mat_at(columns, j, 0), cva_padic_mat_at(columns, step, 0),
                                 a.cols, factor);
        }
        cva_padic *power = r.diagonal.entries + step, *transform = cva_padic_mat_at(both, step, a.cols);
        cva_padic_shift(k, power, cva_padic_mat_at(both, step, step), least);
        cva_padic_vec_scale(k, transform, transform, a.rows, power);
    }
    for (long i = 0; i < a.rows; i++)
        cva_padic_vec_set(k, cva_padic_mat_at(r.left, i, 0), cva_padic_mat_at(both, i, a.cols), a.rows);
    r.right = cva_padic_mat_transpose(k, columns);
    return r;
}

/* Only the diagonal. The Smith valuations below the least precision are those of any lift. */
static cva_smith cva_padic_smith(cva_padic_ring *k, cva_padic_mat a) {
    long steps = cva_min(a.rows, a.cols);
    cva_smith r = {cva_padic_mat_new(k, 1, steps), {NULL, 0, 0}, {NULL, 0, 0}, 0};
    cva_residue_lu lu = cva_residue_lu_new(k, a);
    long known = cva_min(cva_padic_mat_precision(a), lu.shift + lu.digits);
    for (; r.decided < steps && lu.shift + lu.valuations[r.decided] < known; r.decided++) {
        cva_padic *power = r.diagonal.entries + r.decided;
        cva_padic_set_si(k, power, 1);
        cva_padic_shift(k, power, power, lu.shift + lu.valuations[r.decided]);
    }
    return r.decided == steps || cva_padic_mat_is_flat(a) ? r : cva_padic_smith_with_transforms(k, a);
}

#endif
