/* FGLM in shape position over a finite field, by a Krylov sequence (Faugere and Mou), after ground.inc.
 *
 * Let t be the last variable, and w a random linear form on the quotient. The sum of the w(a t^i) / T^(i + 1)
 * is N_a / f, where f is the minimal polynomial of t. If the denominator for a = 1 has the quotient's
 * dimension as its degree, then t generates the quotient and a = N_a / N_1 modulo f. No luck enters that.
 *
 * The includer has defined dense_rows, with dense_rows_new and dense_rows_apply. */

/* Series 0 gets 2 size terms for a = 1, and series 1 + v gets `size` terms for each variable v but the last.
 * The first term is the leading one. */
static void CVA_R(shape_sequences)(const cva_quotient *q, CVA_POLY *series) {
    CVA_RING *k = (CVA_RING *)q->k->ring;
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long size = q->size, last = q->stairs->table->vars - 1, dense = 0;
    long *sources = CVA_SCRATCH(c, long, size + last);
    const CVA_T **rows = CVA_SCRATCH(c, const CVA_T *, size + last);
    for (long i = 0; i < size + last; i++) {
        cva_monomial u = i < size ? cva_staircase_step(q->stairs, i, last) : q->stairs->variables[i - size];
        cva_residue_class known = cva_quotient_class(q, u);
        sources[i] = known.place ? known.place - 1 : size + dense;
        if (!known.place)
            rows[dense++] = (const CVA_T *)known.form;
    }
    CVA_R(dense_rows) matrix = CVA_R(dense_rows_new)(k, rows, dense, size);
    CVA_T *form = CVA_R(vec)(k, size + dense + CVA_MAX_LANES), *next = CVA_R(vec)(k, size);
    for (long i = 0; i < size; i++)
        form[i] = (CVA_T)cva_random_below(c, CVA_R(traits)(k).characteristic);
    for (long v = 0; v <= last; v++)
        CVA_R(poly_fit)(k, series + v, v ? size : 2 * size);
    for (long step = 0; step < 2 * size; step++) {
        cva_tick(c, size * (dense / 4 + 1));
        CVA_R(dense_rows_apply)(k, form + size, matrix, form);
        series->coeffs[2 * size - 1 - step] = form[0];
        for (long v = 0; step < size && v < last; v++)
            series[1 + v].coeffs[size - 1 - step] = form[sources[size + v]];
        for (long i = 0; i < size; i++)
            next[i] = form[sources[i]];
        memcpy(form, next, (size_t)size * sizeof(CVA_T));
    }
    for (long v = 0; v <= last; v++)
        CVA_R(poly_normalize)(k, series + v, v ? size : 2 * size);
    cva_leave(c, scope);
}

/* r = a b mod f. */
static void CVA_R(shape_product)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *a, const CVA_POLY *b,
                                 const CVA_POLY *f) {
    CVA_R(poly_mul)(k, r, a, b);
    CVA_R(poly_divrem)(k, NULL, r, r, f);
}

/* Returns one polynomial for each variable, in the current scope. The first is a monic divisor f of the
 * minimal polynomial of t, and most likely all of it. If its degree is q->size, polynomial 1 + v is the
 * variable v as a polynomial in t, times f' if `by_derivative`, modulo f. For q->size > 0. */
static CVA_POLY *CVA_R(quotient_shape)(const cva_quotient *q, bool by_derivative) {
    CVA_RING *k = (CVA_RING *)q->k->ring;
    long size = q->size, vars = q->stairs->table->vars;
    CVA_POLY *result = CVA_R(polys_new)(k, vars), *f = result;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *a = CVA_R(polys_new)(k, 4), *b = a + 1, *unit = a + 2, *scale = a + 3,
             *steps = CVA_R(gcd_identity)(k);
    CVA_R(shape_sequences)(q, result);
    CVA_R(poly_set_si)(k, a, 1);
    CVA_R(poly_shift_up)(k, a, a, 2 * size);
    CVA_R(poly_swap)(b, result);
    CVA_R(half_gcd)(k, steps, a, b);
    CVA_R(poly_make_monic)(k, f, steps + 3);
    if (CVA_R(poly_degree)(f) == size) {
        /* steps[2] T^(2 size) + steps[3] series is small, so N_1 / f = -steps[2] / steps[3]. The determinant
         * of the steps is a constant, so modulo f the inverse of N_1 is a constant times steps[1]. */
        CVA_R(poly_divexact_scalar)(k, a, steps + 2, CVA_R(poly_lead)(steps + 3));
        CVA_R(poly_neg)(k, a, a);
        CVA_R(shape_product)(k, unit, a, steps + 1, f);
        cva_assert(CVA_R(context)(k), unit->len == 1, "Euclid's steps have a constant determinant");
        CVA_R(poly_divexact_scalar)(k, scale, steps + 1, unit->coeffs);
        CVA_R(poly_derivative)(k, a, f);
        if (by_derivative)
            CVA_R(shape_product)(k, scale, scale, a, f);
        for (long v = 1; v < vars; v++) {
            CVA_R(poly_mul)(k, a, result + v, f);
            CVA_R(poly_slice)(k, a, a, size, LONG_MAX);
            CVA_R(shape_product)(k, result + v, a, scale, f);
        }
    }
    cva_leave(CVA_R(context)(k), scope);
    return result;
}

/* Writes f, with its leading 1 first, and then deg f coefficients for each other polynomial. */
static void CVA_R(shape_flatten)(CVA_RING *k, CVA_T *row, CVA_POLY *shape, long vars) {
    long size = CVA_R(poly_degree)(shape);
    CVA_R(vec_set)(k, row, shape->coeffs, size + 1);
    CVA_R(vec_reverse)(row, size + 1);
    for (long v = 1; v < vars; v++) {
        CVA_R(poly_pad)(k, shape + v, size);
        CVA_R(vec_set)(k, row + v * size + 1, shape[v].coeffs, size);
    }
}

/* Appends to a system the reduced basis, in the order of its table, of the part of the ideal in the variables
 * [first, end). All of it stays in the current scope. */
static void CVA_R(quotient_reorder)(const cva_quotient *q, cva_system *basis, long first, long end) {
    CVA_RING *k = (CVA_RING *)q->k->ring;
    cva_monomials *table = basis->table;
    long size = q->size, last = table->vars - 1;
    bool likely = table->order.lex && size > 1 && end == table->vars;
    const CVA_POLY *shape = likely ? CVA_R(quotient_shape)(q, false) : NULL;
    if (!shape || CVA_R(poly_degree)(shape) < size) {
        cva_fglm *walk = cva_fglm_new(q, table, first, end);
        cva_assert(table->ctx, cva_fglm_run(walk, false), "FGLM ends over an exact field");
        cva_fglm_collect(basis, walk);
        return;
    }
    cva_monomial *monomials = CVA_NEW(table->ctx, cva_monomial, size + 1),
                 t = cva_monomial_variable(table, last);
    CVA_T *coeffs = CVA_R(vec)(k, size + 1);
    for (long i = size - 1; i >= 0; i--)
        monomials[i] = cva_monomial_product(table, monomials[i + 1], t);
    for (long v = last; v >= first; v--) {
        const CVA_POLY *h = v == last ? shape : shape + 1 + v;
        CVA_R(vec_zero)(k, coeffs, size + 1);
        (v == last ? CVA_R(vec_set) : CVA_R(vec_neg))(k, coeffs, h->coeffs, h->len);
        CVA_R(set_si)(k, coeffs + size, 1);
        CVA_R(vec_reverse)(coeffs, size + 1);
        monomials[0] = v == last ? monomials[0] : cva_monomial_variable(table, v);
        cva_system_share(basis, cva_sparse_of_row(q->k, monomials, coeffs, size + 1));
    }
}
