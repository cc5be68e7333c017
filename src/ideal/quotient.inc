/* The quotient by an ideal as a vector space, over the field CVA_R, CVA_T. The includer has included
 * staircase.h.
 *
 * Normal forms of monomials are the columns of the multiplication matrices. Each is computed when it is first
 * needed, by NF(x u) = x NF(u), so a matrix that can be read off the basis costs nothing. */

typedef struct CVA_R(quotient) {
    CVA_RING *k;
    cva_staircase *stairs;
    long size;
    cva_pool *pool; /* of the normal forms */
} CVA_R(quotient);

/* Up to the degree `top`, in the current scope, and so far without relations. */
static CVA_R(quotient) CVA_R(quotient_new)(CVA_RING *k, cva_monomials *table, cva_list *leads, long top) {
    CVA_R(quotient) q = {k, cva_staircase_new(table, leads, top), 0, cva_pools_new(table->ctx, 1)};
    q.size = cva_staircase_size(q.stairs);
    return q;
}

static CVA_T *CVA_R(quotient_new_form)(const CVA_R(quotient) * q) {
    cva_pool *previous = cva_use_pool(CVA_R(context)(q->k), q->pool);
    CVA_T *form = CVA_R(vec)(q->k, q->size);
    cva_use_pool(CVA_R(context)(q->k), previous);
    return form;
}

/* r += s NF(u), for a monomial whose class is known. */
static void CVA_R(quotient_add_known)(const CVA_R(quotient) * q, CVA_T *r, cva_monomial u, const CVA_T *s) {
    cva_residue_class known = *cva_class_of(q->stairs, u);
    CVA_R(tick)(q->k, s, known.place ? 1 : q->size);
    if (known.place)
        CVA_R(add)(q->k, r + known.place - 1, r + known.place - 1, s);
    else
        CVA_R(vec_addmul)(q->k, r, (const CVA_T *)known.form, q->size, s);
}

/* Computes the class of u if those that it needs are known. Otherwise it pushes them: they are smaller. */
static void CVA_R(quotient_try)(const CVA_R(quotient) * q, cva_list *wanted, cva_monomial u) {
    curvealg_ctx *c = CVA_R(context)(q->k);
    long variable = cva_staircase_descent(q->stairs, u), waiting = wanted->len;
    cva_monomial below = cva_monomial_colon(q->stairs->table, u, q->stairs->variables[variable]);
    const CVA_T *source = (const CVA_T *)cva_class_of(q->stairs, below)->form;
    if (!source)
        cva_monomial_push(c, wanted, below);
    cva_tick(c, 8 * q->size);
    for (long i = 0; source && i < q->size; i++)
        if (CVA_R(is_zero)(q->k, source + i) != CURVEALG_YES &&
            !cva_class_is_known(q->stairs, cva_staircase_step(q->stairs, i, variable)))
            cva_monomial_push(c, wanted, cva_staircase_step(q->stairs, i, variable));
    if (!source || wanted->len > waiting)
        return;
    CVA_T *form = CVA_R(quotient_new_form)(q);
    for (long i = 0; i < q->size; i++)
        if (CVA_R(is_zero)(q->k, source + i) != CURVEALG_YES)
            CVA_R(quotient_add_known)(q, form, cva_staircase_step(q->stairs, i, variable), source + i);
    cva_class_of(q->stairs, u)->form = form;
}

static cva_residue_class CVA_R(quotient_class)(const CVA_R(quotient) * q, cva_monomial u) {
    if (!cva_class_is_known(q->stairs, u)) {
        curvealg_ctx *c = CVA_R(context)(q->k);
        cva_mark scope = cva_enter(c);
        cva_list *wanted = cva_monomial_list_new(c);
        cva_monomial_push(c, wanted, u);
        while (wanted->len > 0) {
            cva_monomial top = cva_monomial_items(wanted)[wanted->len - 1];
            if (cva_class_is_known(q->stairs, top))
                wanted->len--;
            else
                CVA_R(quotient_try)(q, wanted, top);
        }
        cva_leave(c, scope);
    }
    return *cva_class_of(q->stairs, u);
}

/* r += s NF(u). */
static void CVA_R(quotient_add)(const CVA_R(quotient) * q, CVA_T *r, cva_monomial u, const CVA_T *s) {
    if (CVA_R(is_zero)(q->k, s) == CURVEALG_YES)
        return;
    CVA_R(quotient_class)(q, u);
    CVA_R(quotient_add_known)(q, r, u, s);
}

/* Enters a monic member of the ideal, whose tail has normal forms by the earlier ones. */
static void CVA_R(quotient_relate)(const CVA_R(quotient) * q, const cva_monomial *monomials,
                                   const CVA_T *coeffs, long len) {
    CVA_T *form = CVA_R(quotient_new_form)(q);
    for (long j = 1; j < len; j++)
        CVA_R(quotient_add)(q, form, monomials[j], coeffs + j);
    CVA_R(vec_neg)(q->k, form, form, q->size);
    cva_class_of(q->stairs, monomials[0])->form = form;
}

/* The coordinates of a variable times v, in the current scope. */
static CVA_T *CVA_R(quotient_times)(const CVA_R(quotient) * q, long variable, const CVA_T *v) {
    CVA_T *r = CVA_R(vec)(q->k, q->size);
    for (long i = 0; i < q->size; i++)
        CVA_R(quotient_add)(q, r, cva_staircase_step(q->stairs, i, variable), v + i);
    return r;
}
