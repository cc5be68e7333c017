/* Weak and tropical Matrix-F5 over the field CVA_R, CVA_T, after pivoting.inc. The includer has included
 * macaulay.h.
 *
 * Each matrix is built from the generators themselves, so no loss is carried from one degree to the next. Its
 * rows span that degree of the ideal for every input in the enclosure, so their number bounds the number of
 * leading monomials. When as many certain leads are found, they are all the leads of every input. With lower
 * terms, which are carried as further columns, this also shows that no degree falls. */

/* Writes a multiple into a row of zeros. Terms without a column are left out. */
static void CVA_R(macaulay_fill_row)(CVA_RING *k, CVA_T *row, cva_monomials *table, const long *places,
                                     const cva_sparse *f, cva_monomial multiplier, long low) {
    CVA_R(tick)(k, row, f->len);
    for (long j = 0; j < f->len; j++) {
        if (cva_monomial_degree(table, f->monomials[j]) + cva_monomial_degree(table, multiplier) < low)
            continue;
        long column = places[cva_monomial_product(table, f->monomials[j], multiplier)];
        CVA_R(set)(k, row + column, (const CVA_T *)f->coeffs + j);
    }
}

/* The terms of degree `low` or more, and a spare row of zeros, in the current scope. */
static CVA_R(mat) CVA_R(macaulay_matrix)(CVA_RING *k, const cva_system *generators, const cva_list *rows,
                                         const cva_list *columns, long low) {
    CVA_R(mat) a = CVA_R(mat_new)(k, rows->len + 1, columns->len);
    const long *places = cva_monomial_places(generators->table, columns);
    for (long i = 0; i < rows->len; i++) {
        const cva_multiple *row = cva_multiple_at(rows, i);
        const cva_sparse *f = cva_system_at(generators, row->poly);
        CVA_T *entries = CVA_R(mat_at)(a, i, 0);
        CVA_R(macaulay_fill_row)(k, entries, generators->table, places, f, row->multiplier, low);
    }
    return CVA_R(mat_rows)(a, 0, rows->len);
}

/* The F5 criterion. If u is a pivot column of the earlier generators, then u is a member of their ideal plus
 * monomials that are not pivots, and u f is in the span of other rows. Any pivots will do, so the greatest
 * are taken, and nothing is asked of the leading monomials of the earlier ideals. */
static void CVA_R(macaulay_choose_rows)(CVA_RING *k, cva_macaulay *m, long degree) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_index_push(c, m->starts, m->rows->len);
    for (long i = 0; i < cva_system_len(m->generators) && cva_system_lead_degree(m->generators, i) <= degree;
         i++) {
        cva_mark scope = cva_enter(c);
        long rest = degree - cva_system_lead_degree(m->generators, i);
        const cva_list *columns = cva_monomials_of_degrees(m->table, rest, rest);
        const cva_list *earlier = cva_macaulay_rows(m, rest, rest, i);
        CVA_R(mat) a = CVA_R(macaulay_matrix)(k, m->generators, earlier, columns, rest);
        long *pivots = CVA_SCRATCH(c, long, a.rows);
        bool *dropped = CVA_NEW(c, bool, a.cols);
        for (long j = CVA_R(mat_echelon_greatest)(k, pivots, a, a.cols, a.rows, NULL); j > 0; j--)
            dropped[pivots[j - 1]] = true;
        for (long j = 0; j < a.cols; j++)
            if (!dropped[j])
                cva_multiple_push(c, m->rows, i, cva_monomial_items(columns)[j]);
        cva_leave(c, scope);
    }
}

/* Keeps a row whose entry at `lead` is 1, with that term first. */
static void CVA_R(macaulay_keep)(CVA_RING *k, cva_macaulay *m, cva_list *polys, const cva_layout *layout,
                                 const CVA_T *row, long lead) {
    cva_pool *previous = cva_use_pool(m->table->ctx, m->pool);
    CVA_R(sparse_push)(k, polys, cva_monomial_items(layout->columns), row, layout->columns->len);
    cva_use_pool(m->table->ctx, previous);
    cva_sparse *f = cva_sparse_at(polys, polys->len - 1);
    cva_monomial u = cva_monomial_items(layout->columns)[lead];
    for (long j = f->len - 1; j > 0; j--) {
        if (f->monomials[j] == u) {
            CVA_R(swap)((CVA_T *)f->coeffs + j, (CVA_T *)f->coeffs + j - 1);
            f->monomials[j] = f->monomials[j - 1];
            f->monomials[j - 1] = u;
        }
    }
}

static void CVA_R(macaulay_add_lead)(CVA_RING *k, cva_macaulay *m, const cva_layout *layout, const CVA_T *row,
                                     long lead) {
    CVA_R(macaulay_keep)(k, m, m->basis, layout, row, lead);
    cva_pairs_add(m->pairs, m->basis->len - 1, cva_monomial_items(layout->columns)[lead]);
}

/* The count has failed. The leads are still all there if the other rows are exactly zero. */
static bool CVA_R(macaulay_rest_vanishes)(CVA_RING *k, cva_macaulay *m, CVA_R(mat) a, long rank, long top) {
    bool top_vanishes = true;
    for (long i = rank, unused = 0; i < a.rows; i++)
        top_vanishes =
            top_vanishes && CVA_R(vec_find_pivot)(k, &unused, CVA_R(mat_at)(a, i, 0), 1, top) == CURVEALG_YES;
    m->doubt.reason = top_vanishes
                          ? "the forms of highest degree are not a regular sequence"
                          : "a coefficient that would lead may be zero: the precision is too low, or the "
                            "leading monomials change near this input";
    long unused = 0;
    return CVA_R(vec_find_pivot)(k, &unused, CVA_R(mat_at)(a, rank, 0), 1, (a.rows - rank) * a.cols) ==
           CURVEALG_YES;
}

/* Clears a column by a multiple of the basis, in the spare row. */
static void CVA_R(macaulay_clear_known)(CVA_RING *k, const cva_macaulay *m, const cva_layout *layout,
                                        CVA_R(mat) a, long rank, long col, long divisor) {
    const cva_sparse *g = cva_sparse_at(m->basis, cva_index_items(m->pairs->polys)[divisor]);
    cva_monomial multiplier =
        cva_monomial_colon(m->table, cva_monomial_items(layout->columns)[col], g->monomials[0]);
    CVA_R(vec_zero)(k, CVA_R(mat_at)(a, a.rows, 0), a.cols);
    CVA_R(macaulay_fill_row)(k, CVA_R(mat_at)(a, a.rows, 0), m->table, layout->places, g, multiplier, 0);
    CVA_R(mat_clear_column)(k, a, a.rows, col, col, rank, a.rows, false);
}

/* Column by column, with the greatest pivot, until enough leads are known or a column is undecided. */
static bool CVA_R(macaulay_weak_step)(CVA_RING *k, cva_macaulay *m, const cva_layout *layout) {
    long missing = layout->rank - layout->known, rank = 0;
    if (missing == 0)
        return true;
    CVA_R(mat) a = CVA_R(macaulay_matrix)(k, m->generators, layout->rows, layout->columns, 0);
    for (long col = 0; missing > 0 && col < layout->top && rank < a.rows; col++) {
        long offset = 0,
             divisor = cva_find_divisor(m->table, m->pairs->leads, cva_monomial_items(layout->columns)[col]);
        curvealg_truth zero =
            CVA_R(vec_find_pivot)(k, &offset, CVA_R(mat_at)(a, rank, col), a.cols, a.rows - rank);
        if (zero == CURVEALG_UNKNOWN && divisor < 0)
            break;
        if (zero == CURVEALG_UNKNOWN)
            CVA_R(macaulay_clear_known)(k, m, layout, a, rank, col, divisor);
        if (zero != CURVEALG_NO)
            continue;
        CVA_R(mat_swap_rows)(a, rank, rank + offset);
        CVA_R(mat_clear_column)(k, a, rank, col, col, rank + 1, a.rows, divisor < 0);
        if (divisor < 0) {
            CVA_R(macaulay_add_lead)(k, m, layout, CVA_R(mat_at)(a, rank, 0), col);
            missing--;
        }
        rank++;
    }
    return missing == 0 || CVA_R(macaulay_rest_vanishes)(k, m, a, rank, layout->top);
}

/* The rows end with distinct leading terms, and reduced. */
static bool CVA_R(macaulay_tropical_step)(CVA_RING *k, cva_macaulay *m, const cva_layout *layout) {
    if (layout->rank == layout->known && !m->options.all_degrees)
        return true;
    CVA_R(mat) a = CVA_R(macaulay_matrix)(k, m->generators, layout->rows, layout->columns, 0);
    cva_term_order order = cva_layout_term_order(m, layout);
    long *pivots = CVA_SCRATCH(m->table->ctx, long, a.rows);
    long rank = CVA_R(mat_echelon_greatest)(k, pivots, a, layout->top, layout->rank, &order);
    if (rank < layout->rank && !CVA_R(macaulay_rest_vanishes)(k, m, a, rank, layout->top))
        return false;
    CVA_R(mat_back_substitute)(k, a, pivots, rank);
    for (long i = 0; i < rank; i++) {
        if (m->options.all_degrees)
            CVA_R(macaulay_keep)(k, m, m->relations, layout, CVA_R(mat_at)(a, i, 0), pivots[i]);
        if (cva_find_divisor(m->table, m->pairs->leads, cva_monomial_items(layout->columns)[pivots[i]]) < 0)
            CVA_R(macaulay_add_lead)(k, m, layout, CVA_R(mat_at)(a, i, 0), pivots[i]);
    }
    return true;
}

/* Returns false, with the doubt filled in, if the leads are not the same for every input. */
static bool CVA_R(macaulay_run)(CVA_RING *k, cva_macaulay *m) {
    for (long degree = 0;; degree++) {
        cva_mark scope = cva_enter(m->table->ctx);
        bool decided = true;
        cva_tick(m->table->ctx, 256);
        CVA_R(macaulay_choose_rows)(k, m, degree);
        if (cva_macaulay_needs(m, degree)) {
            cva_layout layout = cva_macaulay_layout(m, degree);
            decided = m->options.valued.cost ? CVA_R(macaulay_tropical_step)(k, m, &layout)
                                             : CVA_R(macaulay_weak_step)(k, m, &layout);
        }
        cva_leave(m->table->ctx, scope);
        m->doubt.degree = degree;
        if (!decided || cva_macaulay_is_done(m, degree))
            return decided;
    }
}
