/* The reduced basis of a weak run, its best precision, and lifting; after macaulay.inc and quotient.inc.
 *
 * Let u be a lead, and a_j any exact polynomials. Each input f_j is its centre c_j plus a sum of errors e_t
 * times monomials t. Since the sum of the a_j f_j is in the ideal,
 *
 *     NF(u) = NF(u - sum of a_j c_j) - sum of e_t NF(a_j t)
 *
 * holds exactly, with the normal form of that input. If the a_j are nearly the cofactors of the member that u
 * leads, the first argument is nearly its own normal form. Then the enclosure of NF matters only to second
 * order, and each error enters once, through the differential. With better input the same step lifts a basis.
 *
 * The includer has defined split_centre, which writes an element as an exact centre plus an error, and
 * tighten, which replaces an enclosure by another if that is smaller, and returns whether it was clearly so.
 */

/* The quotient, as far as it is finite or else up to the degree of the run, in the current scope. Smaller
 * relations come first: their order is that of the run, and the reverse within a degree. */
static CVA_R(quotient) CVA_R(macaulay_quotient)(CVA_RING *k, const cva_macaulay *m) {
    const cva_list *polys = m->options.all_degrees ? m->relations : m->basis;
    bool finite = !m->options.max_degree && cva_staircase_is_finite(m->table, m->pairs->leads);
    long top = finite ? LONG_MAX : m->doubt.degree;
    CVA_R(quotient) q = CVA_R(quotient_new)(k, m->table, m->pairs->leads, top);
    for (long first = 0, end = 0; first < polys->len; first = end) {
        while (end < polys->len && cva_member_degree(m, polys, end) == cva_member_degree(m, polys, first))
            end++;
        for (long i = end - 1; i >= first; i--) {
            const cva_sparse *f = cva_sparse_at(polys, i);
            CVA_R(quotient_relate)(&q, f->monomials, (const CVA_T *)f->coeffs, f->len);
        }
    }
    return q;
}

/* Replaces each member by its lead minus the normal form of that. */
static void CVA_R(macaulay_reduce)(CVA_RING *k, cva_macaulay *m) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    CVA_R(quotient) q = CVA_R(macaulay_quotient)(k, m);
    const long *order = cva_falling_order(m->table, cva_monomial_items(q.stairs->monomials), q.size);
    cva_monomial *monomials = CVA_SCRATCH(c, cva_monomial, q.size + 1);
    CVA_T *coeffs = CVA_R(vec)(k, q.size + 1);
    long count = m->basis->len;
    CVA_R(set_si)(k, coeffs, 1);
    cva_use_pool(c, m->pool);
    for (m->basis->len = 0; m->basis->len < count;) {
        monomials[0] = cva_sparse_at(m->basis, m->basis->len)->monomials[0];
        const CVA_T *form = (const CVA_T *)cva_class_of(q.stairs, monomials[0])->form;
        for (long j = 0; j < q.size; j++) {
            monomials[j + 1] = cva_monomial_items(q.stairs->monomials)[order[j]];
            CVA_R(neg)(k, coeffs + j + 1, form + order[j]);
        }
        CVA_R(sparse_push)(k, m->basis, monomials, coeffs, q.size + 1);
    }
    cva_use_pool(c, scope.pool);
    cva_leave(c, scope);
}

/* The centres of the generators, and then their errors, in the current scope. */
static cva_system *CVA_R(system_split)(CVA_RING *k, const cva_system *generators) {
    cva_system *parts = cva_system_new(generators->table, 0);
    long count = cva_system_len(generators);
    for (long i = 0; i < 2 * count; i++) {
        cva_sparse f = *cva_system_at(generators, i % count);
        f.coeffs = CVA_R(vec)(k, f.len);
        cva_system_share(parts, f);
    }
    for (long i = 0; i < count; i++) {
        const cva_sparse *f = cva_system_at(generators, i);
        CVA_T *centres = (CVA_T *)cva_system_at(parts, i)->coeffs;
        CVA_T *errors = (CVA_T *)cva_system_at(parts, count + i)->coeffs;
        for (long j = 0; j < f->len; j++)
            CVA_R(split_centre)(k, centres + j, errors + j, (const CVA_T *)f->coeffs + j);
    }
    return parts;
}

/* The cofactors of the members [first, end), which have one degree: the combination of the rows, at the
 * centres, that is 1 at the member's lead and 0 elsewhere in the leading ideal. They stay 0 if that is
 * ill-conditioned. */
static void CVA_R(macaulay_solve_cofactors)(CVA_RING *k, cva_macaulay *m, const cva_system *centres,
                                            long first, long end) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long degree = cva_member_degree(m, m->basis, first), low = m->homogeneous ? degree : 0, count = 0;
    const cva_list *rows = cva_macaulay_rows(m, degree, low, LONG_MAX);
    const cva_list *columns = cva_monomials_of_degrees(m->table, degree, low);
    CVA_R(mat) a = CVA_R(macaulay_matrix)(k, centres, rows, columns, 0);
    CVA_R(mat) system = CVA_R(mat_new)(k, a.cols, a.rows + end - first);
    for (long j = 0; j < a.cols; j++) {
        cva_monomial u = cva_monomial_items(columns)[j];
        if (cva_find_divisor(m->table, m->pairs->leads, u) < 0)
            continue;
        for (long i = 0; i < a.rows; i++)
            CVA_R(swap)(CVA_R(mat_at)(system, count, i), CVA_R(mat_at)(a, i, j));
        CVA_T *targets = CVA_R(mat_at)(system, count, a.rows);
        for (long i = first; i < end; i++)
            CVA_R(set_si)(k, targets + i - first, cva_sparse_at(m->basis, i)->monomials[0] == u);
        count++;
    }
    const long *unknowns = CVA_R(mat_solve_greatest)(k, CVA_R(mat_rows)(system, 0, count), a.rows);
    CVA_T *error = CVA_R(vec)(k, 1);
    cva_use_pool(c, m->pool);
    for (long i = first; i < end; i++) {
        CVA_T *values = CVA_R(vec)(k, a.rows);
        cva_sparse cofactor = {a.rows, NULL, values};
        for (long j = 0; unknowns && j < count; j++)
            CVA_R(split_centre)(k, values + unknowns[j], error, CVA_R(mat_at)(system, j, a.rows + i - first));
        *(cva_sparse *)cva_list_push(c, m->cofactors) = cofactor;
    }
    cva_use_pool(c, scope.pool);
    cva_leave(c, scope);
}

/* form = the first term of the formula, negated. */
static void CVA_R(sharpen_residual)(const CVA_R(quotient) * q, CVA_T *form, const cva_system *centres,
                                    const cva_list *rows, const CVA_T *cofactor, cva_monomial lead,
                                    bool homogeneous) {
    cva_monomials *table = centres->table;
    long degree = cva_monomial_degree(table, lead);
    const cva_list *columns = cva_monomials_of_degrees(table, degree, homogeneous ? degree : 0);
    const long *places = cva_monomial_places(table, columns);
    CVA_T *residual = CVA_R(vec)(q->k, columns->len);
    CVA_R(set_si)(q->k, residual + places[lead], -1);
    for (long i = 0; i < rows->len; i++) {
        const cva_multiple *row = cva_multiple_at(rows, i);
        const cva_sparse *f = cva_system_at(centres, row->poly);
        CVA_R(tick)(q->k, cofactor + i, f->len);
        for (long j = 0; j < f->len; j++) {
            long column = places[cva_monomial_product(table, row->multiplier, f->monomials[j])];
            CVA_R(vec_addmul)(q->k, residual + column, (const CVA_T *)f->coeffs + j, 1, cofactor + i);
        }
    }
    for (long j = 0; j < columns->len; j++)
        CVA_R(quotient_add)(q, form, cva_monomial_items(columns)[j], residual + j);
}

/* form += the sum of e_t NF(a_j t), over the terms of generator j. */
static void CVA_R(sharpen_errors)(const CVA_R(quotient) * q, CVA_T *form, const cva_sparse *errors, long poly,
                                  const cva_list *rows, const CVA_T *cofactor) {
    CVA_T *slope = CVA_R(vec)(q->k, q->size);
    for (long j = 0; j < errors->len; j++) {
        if (CVA_R(is_zero)(q->k, (const CVA_T *)errors->coeffs + j) == CURVEALG_YES)
            continue;
        CVA_R(vec_zero)(q->k, slope, q->size);
        for (long i = 0; i < rows->len; i++) {
            const cva_multiple *row = cva_multiple_at(rows, i);
            if (row->poly != poly)
                continue;
            cva_monomial u = cva_monomial_product(q->stairs->table, row->multiplier, errors->monomials[j]);
            CVA_R(quotient_add)(q, slope, u, cofactor + i);
        }
        CVA_R(vec_addmul)(q->k, form, slope, q->size, (const CVA_T *)errors->coeffs + j);
    }
}

/* Applies the formula to one member, and to its normal form in q. Returns whether that was a clear gain. */
static bool CVA_R(sharpen_member)(const CVA_R(quotient) * q, const cva_macaulay *m, const cva_system *parts,
                                  long index) {
    cva_mark scope = cva_enter(m->table->ctx);
    const cva_sparse *g = cva_sparse_at(m->basis, index);
    const CVA_T *cofactor = (const CVA_T *)cva_sparse_at(m->cofactors, index)->coeffs;
    long degree = cva_member_degree(m, m->basis, index), count = cva_system_len(m->generators);
    const cva_list *rows = cva_macaulay_rows(m, degree, m->homogeneous ? degree : 0, LONG_MAX);
    CVA_T *tail = CVA_R(vec)(q->k, q->size), *form = (CVA_T *)cva_class_of(q->stairs, g->monomials[0])->form;
    bool gain = false;
    CVA_R(sharpen_residual)(q, tail, parts, rows, cofactor, g->monomials[0], m->homogeneous);
    for (long i = 0; i < count; i++)
        CVA_R(sharpen_errors)(q, tail, cva_system_at(parts, count + i), i, rows, cofactor);
    for (long j = 1; j < g->len; j++) {
        long place = cva_class_of(q->stairs, g->monomials[j])->place - 1;
        gain = CVA_R(tighten)(q->k, (CVA_T *)g->coeffs + j, tail + place) || gain;
        CVA_R(neg)(q->k, form + place, (const CVA_T *)g->coeffs + j);
    }
    cva_leave(m->table->ctx, scope);
    return gain;
}

/* For a reduced basis. Repeats the step while it gains, up to `rounds` times. */
static void CVA_R(macaulay_sharpen)(CVA_RING *k, cva_macaulay *m, long rounds) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    const cva_system *parts = CVA_R(system_split)(k, m->generators);
    for (long first = m->cofactors->len, end = first; first < m->basis->len; first = end) {
        while (end < m->basis->len &&
               cva_member_degree(m, m->basis, end) == cva_member_degree(m, m->basis, first))
            end++;
        CVA_R(macaulay_solve_cofactors)(k, m, parts, first, end);
    }
    for (bool gain = true; gain && rounds > 0; rounds--) {
        cva_mark turn = cva_enter(c);
        CVA_R(quotient) q = CVA_R(macaulay_quotient)(k, m);
        gain = false;
        for (long i = 0; i < m->basis->len; i++)
            gain = CVA_R(sharpen_member)(&q, m, parts, i) || gain;
        cva_leave(c, turn);
    }
    cva_leave(c, scope);
}
