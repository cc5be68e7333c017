/* Dense matrices over a ground field, and elimination with the greatest entry of the whole remaining block as
 * pivot.
 *
 * Over the p-adics this is the elimination of the Smith form: the multipliers are integral, and so is the
 * pivot's row after its division, so the block loses no digit. With a term order it is Vaccon's tropical
 * echelon form, in which each pivot is the leading term of its row. */
#ifndef CVA_IDEAL_GRID_H
#define CVA_IDEAL_GRID_H

#include "ground.h"
#include "system.h"

/* A handle, passed by value, on entries that lie row by row. */
typedef struct cva_grid {
    const cva_ground *k;
    void *entries;
    long rows, cols;
} cva_grid;

/* A tropical order on the entries of a matrix: the greater has the smaller cost(data, entry) +
 * weights[column], and then the earlier column. For an entry that may be zero the cost is a lower bound. Both
 * are integers. */
typedef struct cva_term_order {
    double (*cost)(const void *data, const void *entry);
    const void *data;
    const double *weights;
} cva_term_order;

/* Zeros in the current scope. */
static cva_grid cva_grid_new(const cva_ground *k, long rows, long cols) {
    double count = (double)rows * (double)cols;
    cva_limit_bytes(k->ctx, count < (double)LONG_MAX ? count * (double)k->size : HUGE_VAL);
    cva_grid a = {k, cva_entries_new(k, rows * cols), rows, cols};
    return a;
}

static inline void *cva_grid_at(cva_grid a, long row, long col) {
    return cva_entry(a.k, a.entries, row * a.cols + col);
}

/* A view of the first rows. */
static inline cva_grid cva_grid_top(cva_grid a, long rows) {
    a.rows = rows;
    return a;
}

static void cva_grid_swap_rows(cva_grid a, long first, long second) {
    cva_entries_swap(a.k, cva_grid_at(a, first, 0), cva_grid_at(a, second, 0), a.cols);
}

/* Clears the pivot's column in rows [first, end) with the pivot's row, which is zero before column `from`. A
 * cleared entry is zero for every matrix in the enclosure, so it is stored as an exact zero. */
static void cva_grid_clear_column(cva_grid a, long row, long col, long from, long first, long end) {
    const cva_ground *k = a.k;
    cva_mark scope = cva_enter(k->ctx);
    void *scale = cva_entries_new(k, 2), *factor = cva_entry(k, scale, 1);
    k->invert(k->ring, scale, cva_grid_at(a, row, col));
    k->copy(k->ring, scale, scale, 1, true);
    for (long i = first; i < end; i++) {
        void *target = cva_grid_at(a, i, col);
        if (cva_entry_vanishes(k, target))
            continue;
        k->scale(k->ring, factor, target, 1, scale);
        k->addmul(k->ring, cva_grid_at(a, i, from), cva_grid_at(a, row, from), a.cols - from, factor);
        k->set_si(k->ring, target, 0);
    }
    cva_leave(k->ctx, scope);
}

/* Divides a row by its entry in a column, which becomes an exact 1. */
static void cva_grid_normalize(cva_grid a, long row, long col) {
    const cva_ground *k = a.k;
    cva_mark scope = cva_enter(k->ctx);
    void *inverse = cva_entries_new(k, 1);
    k->invert(k->ring, inverse, cva_grid_at(a, row, col));
    k->scale(k->ring, cva_grid_at(a, row, 0), cva_grid_at(a, row, 0), a.cols, inverse);
    k->set_si(k->ring, cva_grid_at(a, row, col), 1);
    cva_leave(k->ctx, scope);
}

/* The column of the greatest entry of a row, with its cost; or -1 if none is certain to be nonzero and, in a
 * term order, to lead. */
static long cva_row_greatest(const cva_ground *k, double *least, const void *row, long len,
                             const cva_term_order *order) {
    long best = -1;
    if (!order && cva_entries_find_pivot(k, &best, row, 1, len) == CURVEALG_NO)
        *least = -k->magnitude(k->ring, cva_entry(k, row, best));
    for (long j = 0; order && (j = k->skip_zeros(k->ring, row, 1, j, len)) < len; j++) {
        double cost = order->cost(order->data, cva_entry(k, row, j)) + order->weights[j];
        cva_tick(k->ctx, 16);
        if (best < 0 || cost < *least) {
            best = j;
            *least = cost;
        }
    }
    return best >= 0 && k->is_zero(k->ring, cva_entry(k, row, best)) == CURVEALG_NO ? best : -1;
}

/* Finds up to `limit` pivots in the first `searched` columns, moves their rows to the top, and clears their
 * columns below them. Writes the columns to `pivots`, and returns their number. `order` may be NULL. */
static long cva_grid_echelon(long *pivots, cva_grid a, long searched, long limit,
                             const cva_term_order *order) {
    bool any_will_do = a.k->exact && !order;
    long rank = 0;
    for (; rank < cva_min(limit, a.rows); rank++) {
        long row = -1, col = -1;
        double least = 0, cost = 0;
        for (long i = rank; i < a.rows && !(any_will_do && row >= 0); i++) {
            long j = cva_row_greatest(a.k, &cost, cva_grid_at(a, i, 0), searched, order);
            if (j >= 0 && (row < 0 || cost < least || (cost <= least && j < col))) {
                row = i;
                col = j;
                least = cost;
            }
        }
        if (row < 0)
            break;
        pivots[rank] = col;
        cva_grid_swap_rows(a, rank, row);
        cva_grid_clear_column(a, rank, col, any_will_do ? col : 0, rank + 1, a.rows);
    }
    return rank;
}

/* After that, makes each pivot an exact 1, alone in its column. */
static void cva_grid_back_substitute(cva_grid a, const long *pivots, long rank) {
    for (long row = rank - 1; row >= 0; row--) {
        cva_grid_normalize(a, row, pivots[row]);
        cva_grid_clear_column(a, row, pivots[row], 0, 0, row);
    }
}

/* Replaces b by a solution of a x = b, in the current scope, and spoils a. Returns false unless the rows of a
 * are certainly independent. */
static bool cva_grid_solve(cva_grid a, cva_grid *b) {
    const cva_ground *k = a.k;
    cva_grid x = cva_grid_new(k, a.cols, b->cols);
    cva_mark scope = cva_enter(k->ctx);
    cva_grid both = cva_grid_new(k, a.rows, a.cols + b->cols);
    long *pivots = CVA_SCRATCH(k->ctx, long, a.rows);
    for (long i = 0; i < a.rows; i++) {
        cva_entries_swap(k, cva_grid_at(both, i, 0), cva_grid_at(a, i, 0), a.cols);
        cva_entries_swap(k, cva_grid_at(both, i, a.cols), cva_grid_at(*b, i, 0), b->cols);
    }
    bool solved = cva_grid_echelon(pivots, both, a.cols, a.rows, NULL) == a.rows;
    if (solved)
        cva_grid_back_substitute(both, pivots, a.rows);
    for (long i = 0; solved && i < a.rows; i++)
        cva_entries_swap(k, cva_grid_at(x, pivots[i], 0), cva_grid_at(both, i, a.cols), b->cols);
    cva_leave(k->ctx, scope);
    *b = x;
    return solved;
}

/* The same for a square matrix, at the best precision that the field offers. */
static bool cva_grid_solve_square(cva_grid a, cva_grid *b) {
    const cva_ground *k = a.k;
    return k->solve ? k->solve(k->ring, a.entries, b->entries, a.rows, b->cols) : cva_grid_solve(a, b);
}

/* The terms that are not exactly zero, in the current scope. */
static cva_sparse cva_sparse_of_row(const cva_ground *k, const cva_monomial *monomials, const void *coeffs,
                                    long len) {
    long count = 0;
    cva_tick(k->ctx, 16 * len);
    for (long j = 0; j < len; j++)
        count += !cva_entry_vanishes(k, cva_entry(k, coeffs, j));
    cva_sparse f = {0, CVA_SCRATCH(k->ctx, cva_monomial, count), cva_entries_new(k, count)};
    for (long j = 0; j < len; j++) {
        if (!cva_entry_vanishes(k, cva_entry(k, coeffs, j))) {
            f.monomials[f.len] = monomials[j];
            k->copy(k->ring, cva_entry(k, f.coeffs, f.len++), cva_entry(k, coeffs, j), 1, false);
        }
    }
    return f;
}

#endif
