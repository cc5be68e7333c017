/* Sparse polynomials, in the form of kpoly.h, with coefficients in a backend that has
 *
 *     read_terms(k, r, f, i)          r = the coefficient at term i; returns where the next one starts
 *     write_terms(k, f, monomial, a)  appends the terms of a coefficient; changes the last exponent */

/* f <- s f. This also reduces the coefficients. */
static void CVA_R(kpoly_scale)(CVA_RING *k, cva_mpoly *f, const CVA_T *s) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    cva_mpoly *r = cva_mpolys_new(c, 1, f->vars);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, f->vars);
    CVA_T *a = CVA_R(vec)(k, 1);
    cva_mpoly_reserve(c, r, cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f);) {
        memcpy(monomial, cva_mpoly_monomial(f, i), (size_t)f->vars * sizeof *monomial);
        i = CVA_R(read_terms)(k, a, f, i);
        CVA_R(mul)(k, a, a, s);
        CVA_R(write_terms)(k, r, monomial, a);
    }
    cva_mpoly_swap(f, r);
    cva_leave(c, scope);
}

/* For f != 0. Fails on a zero divisor. */
static bool CVA_R(kpoly_make_monic)(CVA_RING *k, cva_mpoly *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *factor = CVA_R(vec)(k, 2), *lead = factor + 1;
    CVA_R(read_terms)(k, lead, f, 0);
    bool possible = CVA_R(inv)(k, factor, lead) == CURVEALG_YES;
    if (possible)
        CVA_R(kpoly_scale)(k, f, factor);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

/* For f in x and y, sets columns[j], which is 0, to the coefficient of y^j. If y < 0, f is in x alone. */
static void CVA_R(kpoly_read_columns)(CVA_RING *k, CVA_POLY *columns, const cva_mpoly *f, long x, long y) {
    long count = y < 0 ? 1 : cva_mpoly_degree(f, y) + 1;
    cva_limit_numbers(CVA_R(context)(k), (double)count * (double)(cva_mpoly_degree(f, x) + 1), 0);
    for (long i = 0; i < cva_mpoly_len(f);) {
        const uint32_t *monomial = cva_mpoly_monomial(f, i);
        CVA_POLY *column = columns + (y < 0 ? 0 : monomial[y]);
        CVA_R(poly_pad)(k, column, (long)monomial[x] + 1);
        column->len = cva_max(column->len, (long)monomial[x] + 1);
        i = CVA_R(read_terms)(k, column->coeffs + monomial[x], f, i);
    }
    for (long j = 0; j < count; j++)
        CVA_R(poly_normalize)(k, columns + j, columns[j].len);
}

/* r = the monic gcd, with r = 0 on entry. */
static void CVA_R(polys_gcd)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *polys, long count) {
    for (long j = count - 1; j >= 0 && r->len != 1; j--)
        if (polys[j].len > 0)
            CVA_R(poly_gcd)(k, r, r, polys + j);
}

/* Appends f(variable) times a monomial in the other variables. It changes the monomial. */
static void CVA_R(poly_write_terms)(CVA_RING *k, cva_mpoly *r, uint32_t *monomial, const CVA_POLY *f,
                                    long variable) {
    for (long i = f->len - 1; i >= 0; i--) {
        monomial[variable] = (uint32_t)i;
        CVA_R(write_terms)(k, r, monomial, f->coeffs + i);
    }
}

/* r = the greatest factor without y of f, which is in two variables. It is 0 on entry. */
static void CVA_R(kpoly_content)(CVA_RING *k, cva_mpoly *r, const cva_mpoly *f, long y) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long x = cva_kpoly_other_variable(f, y), count = cva_mpoly_degree(f, y) + 1;
    CVA_POLY *content = CVA_R(polys_new)(k, count + 1), *columns = content + 1;
    CVA_R(kpoly_read_columns)(k, columns, f, x, y);
    CVA_R(polys_gcd)(k, content, columns, count);
    CVA_R(poly_write_terms)(k, r, CVA_NEW(c, uint32_t, f->vars), content, x);
    cva_leave(c, scope);
}

/* Appends the irreducible factors of f, which is in the one variable given. */
static void CVA_R(kpoly_factor_univariate)(CVA_RING *k, cva_list *parts, const cva_mpoly *f, long variable) {
    curvealg_ctx *c = CVA_R(context)(k);
    CVA_POLY *dense = CVA_R(polys_new)(k, 1);
    cva_list *factors = CVA_R(factors_new)(k);
    uint32_t *monomial = CVA_NEW(c, uint32_t, f->vars);
    CVA_R(kpoly_read_columns)(k, dense, f, variable, -1);
    CVA_R(poly_factor)(k, factors, dense);
    for (long i = 0; i < factors->len; i++) {
        const CVA_R(factor) *factor = CVA_R(factor_at)(factors, i);
        cva_part *part = cva_parts_push(c, parts, f->vars, factor->multiplicity);
        CVA_R(poly_write_terms)(k, &part->poly, monomial, &factor->poly, variable);
    }
}

/* The remainder of a division in progress. The queue has the monomials that are still to be cleared. */
typedef struct CVA_R(remainder) {
    cva_exponent_set monomials;
    cva_list *coefficients, *queue;
} CVA_R(remainder);

static CVA_T *CVA_R(remainder_at)(CVA_RING *k, CVA_R(remainder) * r, const uint32_t *monomial) {
    curvealg_ctx *c = CVA_R(context)(k);
    long index = cva_exponent_set_find(c, &r->monomials, monomial);
    if (index == r->coefficients->len) {
        CVA_R(init)(k, (CVA_T *)cva_list_push(c, r->coefficients));
        cva_exponent_queue_push(c, r->queue, &r->monomials, index);
    }
    return (CVA_T *)cva_list_at(r->coefficients, index);
}

/* Whether g divides f, over a field and for both nonzero. If so, q = f / g, and otherwise q is unchanged. */
static bool CVA_R(kpoly_divide)(CVA_RING *k, cva_mpoly *q, const cva_mpoly *f, const cva_mpoly *g) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long vars = f->vars - 1, len = 0, *starts = CVA_SCRATCH(c, long, cva_mpoly_len(g));
    long *room = CVA_SCRATCH(c, long, vars);
    CVA_R(remainder) rest = {cva_exponent_set_make(c, vars), NULL, NULL};
    rest.coefficients = cva_list_new(c, sizeof(CVA_T), CVA_R(vec_clear));
    rest.queue = cva_list_new(c, sizeof(long), NULL);
    CVA_T *inverse = CVA_R(vec)(k, cva_mpoly_len(g) + 2), *term = inverse + 1, *divisor = inverse + 2;
    uint32_t *shift = CVA_SCRATCH(c, uint32_t, 2 * f->vars), *monomial = shift + f->vars;
    cva_mpoly *quotient = cva_mpolys_new(c, 1, f->vars);
    for (long i = 0; i < cva_mpoly_len(g); len++) {
        starts[len] = i;
        i = CVA_R(read_terms)(k, divisor + len, g, i);
    }
    for (long i = 0; i < cva_mpoly_len(f);)
        i = CVA_R(read_terms)(k, CVA_R(remainder_at)(k, &rest, cva_mpoly_monomial(f, i)), f, i);
    for (long v = 0; v < vars; v++)
        room[v] = cva_mpoly_degree(f, v) - cva_mpoly_degree(g, v);
    bool divides = CVA_R(inv)(k, inverse, divisor) == CURVEALG_YES;
    while (divides && rest.queue->len > 0) {
        long top = cva_exponent_queue_pop(rest.queue, &rest.monomials);
        CVA_R(mul)(k, term, (CVA_T *)cva_list_at(rest.coefficients, top), inverse);
        if (CVA_R(is_zero)(k, term) == CURVEALG_YES)
            continue;
        for (long v = 0; v < vars; v++) {
            long exponent =
                (long)cva_exponent_set_at(&rest.monomials, top)[v] - (long)cva_mpoly_monomial(g, 0)[v];
            divides = divides && exponent >= 0 && exponent <= room[v];
            shift[v] = (uint32_t)exponent;
        }
        CVA_R(write_terms)(k, quotient, shift, term);
        CVA_R(neg)(k, term, term);
        for (long j = 1; j < len && divides; j++) {
            for (long v = 0; v < vars; v++)
                monomial[v] = shift[v] + cva_mpoly_monomial(g, starts[j])[v];
            CVA_R(tick)(k, term, 4);
            CVA_R(vec_addmul)(k, CVA_R(remainder_at)(k, &rest, monomial), divisor + j, 1, term);
        }
    }
    if (divides)
        cva_mpoly_swap(q, quotient);
    cva_leave(c, scope);
    return divides;
}

/* How many of the pieces of a fibre of f, which are in rising degree, to lift. With many variables, or a last
 * piece that is most of the fibre, the last factor comes cheaper as a quotient. Appends a zero part for every
 * piece. */
static long CVA_R(lift_plan)(CVA_RING *k, cva_list *parts, const cva_list *pieces, const cva_mpoly *f) {
    const CVA_R(factor) *last = CVA_R(factor_at)(pieces, pieces->len - 1);
    long unused = 0;
    for (long i = 0; i < pieces->len; i++)
        cva_parts_push(CVA_R(context)(k), parts, f->vars, CVA_R(factor_at)(pieces, i)->multiplicity);
    bool dividing =
        cva_kpoly_count_variables(f, &unused) >= 4 || 8 * (last->poly.len - 1) >= 7 * cva_kpoly_degree(f);
    return pieces->len - (dividing && last->multiplicity == 1);
}
