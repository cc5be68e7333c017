/* The change of order of Faugere, Gianni, Lazard and Mora, after quotient.inc and pivoting.inc.
 *
 * The walk only decides which monomials are independent. One linear system then gives all the relations, so
 * over the p-adics they lose no more than its Smith form says, as in Vaccon's stabilized variant. A monomial
 * counts as dependent only if its residual is exactly zero, which for inexact input means that the accepted
 * ones fill the space, or its graded piece. Counting the accepted ones at the end would prove nothing. */

typedef struct CVA_R(fglm) {
    CVA_RING *k;
    long rank;
    CVA_R(mat) vectors; /* the coordinates of the accepted monomials, and of the candidate */
    CVA_R(mat) echelon; /* row i has a 1 at pivots[i], and 0 at the earlier pivots */
    long *pivots;
} CVA_R(fglm);

/* Starts afresh with the best pivots, when the running elimination has lost too much. */
static bool CVA_R(fglm_restart)(CVA_R(fglm) * state) {
    CVA_R(mat) rows = CVA_R(mat_rows)(state->echelon, 0, state->rank + 1);
    CVA_R(vec_set)(state->k, rows.entries, state->vectors.entries, rows.rows * rows.cols);
    if (CVA_R(mat_echelon_greatest)(state->k, state->pivots, rows, rows.cols, rows.rows, NULL) < rows.rows)
        return false;
    for (long i = 0; i < rows.rows; i++)
        CVA_R(mat_clear_column)(state->k, rows, i, state->pivots[i], 0, 0, 0, true);
    return true;
}

/* Whether the candidate depends on the accepted vectors. If not, it gets a row of the echelon form. */
static curvealg_truth CVA_R(fglm_depends)(CVA_R(fglm) * state) {
    CVA_RING *k = state->k;
    long rank = state->rank, size = state->vectors.cols;
    if (rank == size)
        return CURVEALG_YES;
    CVA_T *residual = CVA_R(mat_at)(state->echelon, rank, 0);
    CVA_R(vec_set)(k, residual, CVA_R(mat_at)(state->vectors, rank, 0), size);
    for (long i = 0; i < rank; i++)
        CVA_R(mat_clear_column)(k, state->echelon, i, state->pivots[i], 0, rank, rank + 1, false);
    curvealg_truth zero = CVA_R(vec_find_pivot)(k, state->pivots + rank, residual, 1, size);
    if (zero == CURVEALG_NO)
        CVA_R(mat_clear_column)(k, state->echelon, rank, state->pivots[rank], 0, 0, 0, true);
    return zero == CURVEALG_UNKNOWN && CVA_R(fglm_restart)(state) ? CURVEALG_NO : zero;
}

/* Expresses the leads by the accepted monomials, from the coordinates at the pivots. In truth a lead needs
 * only those below it. */
static bool CVA_R(fglm_relations)(const CVA_R(fglm) * state, cva_list *basis, const cva_walk *walk,
                                  const cva_list *lead_vectors, const cva_list *lead_ranks) {
    CVA_RING *k = state->k;
    long rank = state->rank, count = walk->leads->len;
    CVA_R(mat) system = CVA_R(mat_new)(k, rank, rank + count);
    for (long j = 0; j < rank + count; j++) {
        const CVA_T *vector =
            j < rank ? CVA_R(mat_at)(state->vectors, j, 0) : ((CVA_T **)lead_vectors->items)[j - rank];
        for (long i = 0; i < rank; i++)
            CVA_R(set)(k, CVA_R(mat_at)(system, i, j), vector + state->pivots[i]);
    }
    const long *unknowns = CVA_R(mat_solve_greatest)(k, system, rank);
    cva_monomial *monomials = CVA_SCRATCH(CVA_R(context)(k), cva_monomial, rank + 1);
    CVA_T *coeffs = CVA_R(vec)(k, rank + 1);
    for (long j = 0; unknowns && j < count; j++) {
        long below = cva_index_items(lead_ranks)[j];
        monomials[0] = cva_monomial_items(walk->leads)[j];
        CVA_R(set_si)(k, coeffs, 1);
        for (long i = 0; i < rank; i++) {
            if (unknowns[i] >= below)
                continue;
            monomials[below - unknowns[i]] = cva_monomial_items(walk->accepted)[unknowns[i]];
            CVA_R(neg)(k, coeffs + below - unknowns[i], CVA_R(mat_at)(system, i, rank + j));
        }
        CVA_R(sparse_push)(k, basis, monomials, coeffs, below + 1);
    }
    return unknowns != NULL;
}

/* Appends to a list of cva_sparse the reduced basis, in the order of `table`, of the part of the ideal in the
 * variables [first, end). All of it stays in the current scope. Returns -1, or the degree of the monomial at
 * which the staircase becomes uncertain. */
static long CVA_R(quotient_fglm)(const CVA_R(quotient) * q, cva_list *basis, cva_monomials *table, long first,
                                 long end) {
    CVA_RING *k = q->k;
    curvealg_ctx *c = CVA_R(context)(k);
    CVA_R(mat) vectors = CVA_R(mat_new)(k, q->size + 1, q->size);
    CVA_R(fglm) state = {k, 0, vectors, CVA_R(mat_new)(k, q->size, q->size), CVA_SCRATCH(c, long, q->size)};
    cva_walk walk = cva_walk_start(table, first, end);
    cva_list *lead_vectors = cva_list_new(c, sizeof(CVA_T *), NULL), *lead_ranks = cva_index_list_new(c);
    cva_candidate next;
    while (cva_walk_next(&walk, &next)) {
        cva_mark turn = cva_enter(c);
        CVA_T *vector = next.parent < 0 ? CVA_R(vec)(k, q->size + 1)
                                        : CVA_R(quotient_times)(q, next.variable,
                                                                CVA_R(mat_at)(state.vectors, next.parent, 0));
        if (next.parent < 0)
            CVA_R(set_si)(k, vector, 1);
        CVA_R(vec_set)(k, CVA_R(mat_at)(state.vectors, state.rank, 0), vector, q->size);
        curvealg_truth depends = CVA_R(fglm_depends)(&state);
        if (depends == CURVEALG_UNKNOWN)
            return cva_monomial_degree(table, next.monomial);
        if (depends == CURVEALG_YES) {
            cva_monomial_push(c, walk.leads, next.monomial);
            cva_index_push(c, lead_ranks, state.rank);
            *(CVA_T **)cva_list_push(c, lead_vectors) = vector;
            continue;
        }
        cva_walk_accept(&walk, &next);
        state.rank++;
        cva_leave(c, turn);
    }
    bool solved = CVA_R(fglm_relations)(&state, basis, &walk, lead_vectors, lead_ranks);
    return solved ? -1 : cva_monomial_degree(table, cva_monomial_items(walk.leads)[0]);
}
