/* Elimination with the greatest entry of the whole remaining block as pivot, after poly/matrix.inc.
 *
 * Over the p-adics this is the elimination of the Smith form: the multipliers are integral, and so is the
 * pivot's row after its division, so the block loses no digit. With a term order it is Vaccon's tropical
 * echelon form, in which each pivot is the leading term of its row. */

/* The column of the greatest entry of a row, with its cost; or -1 if none is certain to be nonzero and, in a
 * term order, to lead. */
static long CVA_R(row_greatest)(CVA_RING *k, double *least, const CVA_T *row, long len,
                                const cva_term_order *order) {
    long best = -1;
    for (long j = 0; j < len; j++) {
        curvealg_truth zero = CVA_R(is_zero)(k, row + j);
        if (zero == CURVEALG_YES || (zero == CURVEALG_UNKNOWN && !order))
            continue;
        double cost =
            order ? order->cost(order->data, row + j) + order->weights[j] : -CVA_R(magnitude)(k, row + j);
        if (best < 0 || cost < *least) {
            best = j;
            *least = cost;
        }
    }
    return best >= 0 && CVA_R(is_zero)(k, row + best) == CURVEALG_NO ? best : -1;
}

/* Finds up to `limit` pivots in the first `searched` columns, moves their rows to the top, and clears their
 * columns below them. Writes the columns to `pivots`, and returns their number. `order` may be NULL. */
static long CVA_R(mat_echelon_greatest)(CVA_RING *k, long *pivots, CVA_R(mat) a, long searched, long limit,
                                        const cva_term_order *order) {
    long rank = 0;
    for (; rank < cva_min(limit, a.rows); rank++) {
        long row = -1, col = -1;
        double least = 0, cost = 0;
        for (long i = rank; i < a.rows; i++) {
            long j = CVA_R(row_greatest)(k, &cost, CVA_R(mat_at)(a, i, 0), searched, order);
            cva_tick(CVA_R(context)(k), 4 * searched);
            if (j >= 0 && (row < 0 || cost < least || (cost <= least && j < col))) {
                row = i;
                col = j;
                least = cost;
            }
        }
        if (row < 0)
            break;
        pivots[rank] = col;
        CVA_R(mat_swap_rows)(a, rank, row);
        CVA_R(mat_clear_column)(k, a, rank, col, 0, rank + 1, a.rows, false);
    }
    return rank;
}

/* After that, makes each pivot an exact 1, alone in its column. */
static void CVA_R(mat_back_substitute)(CVA_RING *k, CVA_R(mat) a, const long *pivots, long rank) {
    for (long row = rank - 1; row >= 0; row--) {
        CVA_R(mat_clear_column)(k, a, row, pivots[row], 0, 0, 0, true);
        CVA_R(mat_clear_column)(k, a, row, pivots[row], 0, 0, row, false);
    }
}

/* For a = (A | B), where A has `searched` columns: brings a solution of A X = B to the place of B. Its row
 * pivots[i] is row i, and its other rows are 0. Returns the pivots, in the current scope, or NULL unless the
 * rows of A are certainly independent. */
static long *CVA_R(mat_solve_greatest)(CVA_RING *k, CVA_R(mat) a, long searched) {
    if (CVA_R(traits)(k).exact) {
        cva_echelon form = CVA_R(mat_reduced_echelon)(k, a, searched);
        return form.rank == a.rows ? form.pivots : NULL;
    }
    long *pivots = CVA_SCRATCH(CVA_R(context)(k), long, a.rows);
    if (CVA_R(mat_echelon_greatest)(k, pivots, a, searched, a.rows, NULL) < a.rows)
        return NULL;
    CVA_R(mat_back_substitute)(k, a, pivots, a.rows);
    return pivots;
}

/* Appends to a list of cva_sparse the terms that are not exactly zero, in the current scope. */
static void CVA_R(sparse_push)(CVA_RING *k, cva_list *polys, const cva_monomial *monomials,
                               const CVA_T *coeffs, long len) {
    long count = 0;
    for (long j = 0; j < len; j++)
        count += CVA_R(is_zero)(k, coeffs + j) != CURVEALG_YES;
    cva_sparse f = {0, CVA_SCRATCH(CVA_R(context)(k), cva_monomial, count), CVA_R(vec)(k, count)};
    for (long j = 0; j < len; j++) {
        if (CVA_R(is_zero)(k, coeffs + j) != CURVEALG_YES) {
            f.monomials[f.len] = monomials[j];
            CVA_R(set)(k, (CVA_T *)f.coeffs + f.len++, coeffs + j);
        }
    }
    *(cva_sparse *)cva_list_push(CVA_R(context)(k), polys) = f;
}
