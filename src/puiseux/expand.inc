/* Duval's rational Newton-Puiseux algorithm, truncated, with Poteaux's exceptional and generic polygons. It
 * runs over the backend CVA_R, CVA_T after poly/over_ring.inc, and the includer defines the four functions
 * that are only declared here. F is squarefree and primitive in y, and the characteristic is 0 or above its
 * degree. A result of false means that F was cut too short, or that enclosures were too wide. */

/* The state at a node of the tree. */
typedef struct CVA_R(stage) {
    CVA_RING *k;
    long node;
    CVA_POLY x; /* always two coefficients, x0 and s: x = x0 + s T^e */
    CVA_POLY y; /* the terms so far, over T^low */
    long low;
    cva_list rows;            /* row j is the coefficient of T^j in the node's polynomial; a leaf has none */
    long precision;           /* the rows from here on are unknown */
    long order, multiplicity; /* of a finished place */
} CVA_R(stage);

/* A root of an edge's polynomial, which stands for its conjugates too. */
typedef struct CVA_R(edge_root) {
    CVA_RING *k;
    CVA_T *value; /* NULL for simple roots that are only counted */
    const CVA_T
        *basis; /* the image in k of the basis of the smaller field; NULL if elements keep their form */
    long multiplicity, copies;
} CVA_R(edge_root);

typedef struct CVA_R(expansion) {
    cva_polygon_tree *tree;
    cva_list *places; /* of stages; NULL if only the tree is wanted */
    cva_list *pending;
    cva_pool *fields; /* owns the rings of the stages; if NULL, a run that needs a new one fails */
} CVA_R(expansion);

/* Whether a coefficient is known to count for the polygon. */
static bool CVA_R(is_in_support)(CVA_RING *k, const CVA_T *a);

/* Appends the roots of phi, with values in the current scope. */
static bool CVA_R(edge_roots)(CVA_RING *k, const CVA_R(expansion) * job, cva_list *roots,
                              const CVA_POLY *phi);

/* r = the image of a in the root's field. */
static void CVA_R(embed)(const CVA_R(edge_root) * root, CVA_T *r, const CVA_T *a);

/* Whether T -> factor T would shorten the coefficients of a stage with ramification e. */
static bool CVA_R(shortening_factor)(const CVA_R(stage) * stage, CVA_T *factor, long e);

static void CVA_R(stages_clear)(curvealg_ctx *c, void *stages, long count) {
    for (CVA_R(stage) *stage = (CVA_R(stage) *)stages; count > 0; count--, stage++) {
        CVA_R(polys_clear)(c, &stage->x, 1);
        CVA_R(polys_clear)(c, &stage->y, 1);
        cva_lists_clear(c, &stage->rows, 1);
    }
}

static cva_list *CVA_R(stages_new)(CVA_RING *k) {
    return cva_list_new(CVA_R(context)(k), sizeof(CVA_R(stage)), CVA_R(stages_clear));
}

static inline CVA_R(stage) * CVA_R(stage_at)(const cva_list *stages, long index) {
    return (CVA_R(stage) *)cva_list_at(stages, index);
}

static CVA_R(stage) * CVA_R(stage_push)(CVA_RING *k, cva_list *stages, long node) {
    CVA_R(stage) *stage = (CVA_R(stage) *)cva_list_push(CVA_R(context)(k), stages);
    stage->k = k;
    stage->node = node;
    stage->rows.item_size = sizeof(CVA_POLY);
    stage->rows.clear = CVA_R(polys_clear);
    CVA_R(poly_pad)(k, &stage->x, 2);
    stage->x.len = 2;
    return stage;
}

static inline CVA_POLY *CVA_R(stage_row)(const CVA_R(stage) * stage, long j) {
    return (CVA_POLY *)cva_list_at(&stage->rows, j);
}

/* The place of the coefficient of y^i T^j. The row is left to be normalized. */
static CVA_T *CVA_R(stage_slot)(CVA_R(stage) * stage, long i, long j) {
    cva_limit_terms(CVA_R(context)(stage->k), (double)j);
    while (stage->rows.len <= j)
        cva_list_push(CVA_R(context)(stage->k), &stage->rows);
    CVA_POLY *row = CVA_R(stage_row)(stage, j);
    CVA_R(poly_pad)(stage->k, row, i + 1);
    row->len = cva_max(row->len, i + 1);
    return row->coeffs + i;
}

static void CVA_R(edge_root_push)(CVA_RING *k, cva_list *roots, CVA_T *value, long multiplicity,
                                  long copies) {
    CVA_R(edge_root) root = {k, value, NULL, multiplicity, copies};
    *(CVA_R(edge_root) *)cva_list_push(CVA_R(context)(k), roots) = root;
}

/* f <- f(x + s) mod x^n. Under CVA_TUNED_SHIFT the includer has a faster form, which may decline. */
static void CVA_R(series_shift)(CVA_RING *k, CVA_POLY *f, const CVA_T *s, long n) {
    n = cva_min(n, f->len);
    bool done = f->len < 2 || CVA_R(is_zero)(k, s) == CURVEALG_YES;
#ifdef CVA_TUNED_SHIFT
    done = done || CVA_R(vec_shift_tuned)(k, f->coeffs, f->len, s, n);
#endif
    if (!done) {
        for (long low = f->len - 2; low >= 0; low--) {
            long count = cva_min(f->len - 1 - low, n);
            CVA_R(tick)(k, f->coeffs + low, count);
            CVA_R(vec_addmul)(k, f->coeffs + low, f->coeffs + low + 1, count, s);
        }
    }
    CVA_R(poly_normalize)(k, f, n);
}

/* r = f(x + s) mod x^n, for f over the integers. */
static void CVA_R(series_set_shifted)(CVA_RING *k, CVA_POLY *r, const cva_z_poly *f, const CVA_T *s, long n) {
    cva_z_poly needed = {f->coeffs, CVA_R(is_zero)(k, s) == CURVEALG_YES ? cva_min(f->len, n) : f->len, 0};
    CVA_R(poly_set_z)(k, r, &needed);
    CVA_R(series_shift)(k, r, s, n);
}

/* r = a^n for n of either sign, with r not a. */
static bool CVA_R(pow_signed)(CVA_RING *k, CVA_T *r, const CVA_T *a, long n) {
    CVA_T *base = CVA_R(vec)(k, 1);
    CVA_R(set)(k, base, a);
    if (n < 0 && CVA_R(inv)(k, base, a) != CURVEALG_YES)
        return false;
    CVA_R(pow)(k, r, base, (uint64_t)labs(n));
    return true;
}

/* f <- first f(a x^q). */
static void CVA_R(poly_stretch)(CVA_RING *k, CVA_POLY *f, const CVA_T *first, const CVA_T *a, long q) {
    CVA_T *power = CVA_R(vec)(k, 1);
    CVA_R(set)(k, power, first);
    for (long j = 0; j < f->len; j++) {
        CVA_R(tick)(k, power, 2);
        CVA_R(mul)(k, f->coeffs + j, f->coeffs + j, power);
        if (j + 1 < f->len)
            CVA_R(mul)(k, power, power, a);
    }
    if (f->len > 1 && q > 1) {
        cva_limit_degree(CVA_R(context)(k), (double)q * (double)(f->len - 1));
        CVA_R(poly_pad)(k, f, q * (f->len - 1) + 1);
        for (long j = f->len - 1; j > 0; j--)
            CVA_R(swap)(f->coeffs + j, f->coeffs + q * j);
        f->len = q * (f->len - 1) + 1;
    }
}

/* Puts a T^q for T in the x and y of a stage with ramification e. */
static bool CVA_R(stage_stretch)(CVA_R(stage) * stage, long e, const CVA_T *a, long q) {
    CVA_RING *k = stage->k;
    CVA_T *power = CVA_R(vec)(k, 1);
    CVA_R(pow)(k, power, a, (uint64_t)e);
    CVA_R(mul)(k, stage->x.coeffs + 1, stage->x.coeffs + 1, power);
    if (!CVA_R(pow_signed)(k, power, a, stage->low))
        return false;
    CVA_R(poly_stretch)(k, &stage->y, power, a, q);
    stage->low *= q;
    return true;
}

/* The polygon is the lower hull of the support, up to the node's multiplicity, and of one more point on the
 * axis i = 0. That is the origin at the first node. Later it hides whatever is steeper than -1, so that no
 * vertex depends on a coefficient that may vanish by accident. */
static bool CVA_R(stage_polygon)(const CVA_R(stage) * stage, cva_polygon_tree *tree) {
    curvealg_ctx *c = CVA_R(context)(stage->k);
    long width = cva_tree_at(tree, stage->node)->multiplicity, order = LONG_MAX, lowest = LONG_MAX;
    long *heights = CVA_SCRATCH(c, long, width + 1);
    for (long i = 0; i <= width; i++)
        heights[i] = -1;
    for (long j = 0; j < stage->rows.len && (stage->node == 0 || j <= order); j++) {
        const CVA_POLY *row = CVA_R(stage_row)(stage, j);
        cva_tick(c, row->len + 1);
        for (long i = 0; i < row->len && i <= width; i++) {
            if (heights[i] < 0 && CVA_R(is_in_support)(stage->k, row->coeffs + i)) {
                heights[i] = j;
                order = cva_min(order, i + j);
                lowest = cva_min(lowest, j);
            }
        }
    }
    if (stage->node == 0 ? heights[width] < 0 || lowest > 0
                         : heights[width] != 0 || order >= stage->precision)
        return false;
    heights[0] = stage->node == 0 ? 0 : order;
    for (long i = 0; i <= width; i++)
        if (heights[i] >= 0)
            cva_tree_add_point(c, tree, stage->node, i, heights[i]);
    return true;
}

/* The sum of the coefficients on the edge, from its left end on, times 1, z, z^2, ... */
static void CVA_R(edge_polynomial)(const CVA_R(stage) * stage, CVA_POLY *phi, const cva_polygon_edge *edge) {
    for (long t = 0, i = edge->left.i, j = edge->left.j; i <= edge->right.i; t++, i += edge->q, j -= edge->m)
        if (j < stage->rows.len && i < CVA_R(stage_row)(stage, j)->len)
            CVA_R(poly_set_coefficient)(stage->k, phi, t, CVA_R(stage_row)(stage, j)->coeffs + i);
}

/* Finds the new term b T^r of a stage that has its parent's x and y, and the a for which the parent's T is
 * a T^q. With u q - v m = 1, the pair (z^v, z^u) solves y^q = z x^m without a radical. */
static bool CVA_R(stage_add_term)(CVA_R(stage) * stage, CVA_T *a, CVA_T *b, const cva_polygon_tree *tree,
                                  const cva_polygon_edge *edge, const CVA_T *z) {
    CVA_RING *k = stage->k;
    const cva_tree_node *node = cva_tree_at(tree, stage->node), *parent = cva_tree_at(tree, node->parent);
    long q = edge->q, v = 0;
    while ((1 + (int64_t)v * edge->m) % q != 0)
        v = v > 0 ? -v : 1 - v;
    long u = (long)((1 + (int64_t)v * edge->m) / q);
    if (!CVA_R(pow_signed)(k, a, z, v) || !CVA_R(pow_signed)(k, b, z, u + v * parent->r) ||
        (q > 1 && !CVA_R(stage_stretch)(stage, parent->e, a, q)))
        return false;
    stage->low = cva_min(stage->low, node->r);
    CVA_R(poly_set_coefficient)(k, &stage->y, node->r - stage->low, b);

    CVA_T *factor = CVA_R(vec)(k, 2), *power = factor + 1;
    if (q == 1 || !CVA_R(shortening_factor)(stage, factor, node->e))
        return true;
    CVA_R(pow)(k, power, factor, (uint64_t)q);
    CVA_R(mul)(k, a, a, power);
    bool invertible = CVA_R(stage_stretch)(stage, node->e, factor, 1);
    CVA_R(set)(k, b, CVA_R(poly_lead)(&stage->y));
    return invertible;
}

/* The first `count` powers of a, in the current scope. */
static CVA_T *CVA_R(power_table)(CVA_RING *k, const CVA_T *a, long count) {
    CVA_T *powers = CVA_R(vec)(k, count + 1);
    CVA_R(set_si)(k, powers, 1);
    for (long i = 1; i < count; i++) {
        CVA_R(tick)(k, powers + i - 1, 1);
        CVA_R(mul)(k, powers + i, powers + i - 1, a);
    }
    return powers;
}

/* Sets the rows of `to` to those of H(a T^q, w T^m y) / T^l, where H is the polynomial of `from` and has
 * fewer than `width` columns. Coefficients under the polygon are zeros, whatever their enclosures. */
static void CVA_R(stage_regroup)(CVA_R(stage) * to, const CVA_R(stage) * from, const cva_polygon_edge *edge,
                                 const CVA_R(edge_root) * root, const CVA_T *a, const CVA_T *w, long width) {
    CVA_RING *k = to->k;
    bool scaled = edge->q > 1;
    const CVA_T *by_row = CVA_R(power_table)(k, a, scaled ? from->rows.len : 0);
    const CVA_T *by_column = CVA_R(power_table)(k, w, scaled ? width : 0);
    for (long j = 0; j < from->rows.len; j++) {
        const CVA_POLY *row = CVA_R(stage_row)(from, j);
        CVA_R(tick)(k, a, row->len + 1);
        for (long i = 0; i < row->len; i++) {
            int64_t weight = (int64_t)edge->m * i + (int64_t)edge->q * j - edge->l;
            if (weight < 0 || weight >= to->precision ||
                CVA_R(is_zero)(from->k, row->coeffs + i) == CURVEALG_YES)
                continue;
            CVA_T *slot = CVA_R(stage_slot)(to, i, (long)weight);
            CVA_R(embed)(root, slot, row->coeffs + i);
            if (scaled) {
                CVA_R(mul)(k, slot, slot, by_row + j);
                CVA_R(mul)(k, slot, slot, by_column + i);
            }
        }
    }
}

/* The child's polynomial H(a T^q, a^-r T^m (b + y)) / T^l, with the parent's r. An unknown term of H has
 * weight at least q precision + min(m, 0) degree. The child's edges have slopes of at least 1 / multiplicity,
 * so a term y^i T^j with i >= multiplicity (precision - j) is as good as unknown, and is not computed. */
static bool CVA_R(stage_substitute)(CVA_R(stage) * to, const CVA_R(stage) * from,
                                    const cva_polygon_tree *tree, const cva_polygon_edge *edge,
                                    const CVA_R(edge_root) * root, const CVA_T *a, const CVA_T *b) {
    CVA_RING *k = to->k;
    curvealg_ctx *c = CVA_R(context)(k);
    long degree = cva_tree_at(tree, 0)->multiplicity;
    long loss = cva_stretched_exponent(c, cva_max(-edge->m, 0), degree, edge->l);
    to->precision = cva_stretched_exponent(c, edge->q, from->precision, -loss);
    CVA_T *w = CVA_R(vec)(k, 1);
    if (edge->q > 1 && !CVA_R(pow_signed)(k, w, a, -cva_tree_at(tree, from->node)->r))
        return false;
    CVA_R(stage_regroup)(to, from, edge, root, a, w, degree + 1);
    for (long j = 0; j < to->rows.len; j++) {
        int64_t wanted = (int64_t)root->multiplicity * cva_min(to->precision - j, degree + 1) + 1;
        CVA_R(series_shift)(k, CVA_R(stage_row)(to, j), b, wanted > degree ? degree + 1 : (long)wanted);
    }
    return true;
}

/* For how many nodes in a row the roots of a stage that is not the first all gain a term 0. That is while the
 * support lies strictly above the edge of slope -1 from (width, 0), which is the whole polygon. */
static long CVA_R(stage_count_zero_terms)(const CVA_R(stage) * stage, long width) {
    long count = (stage->precision - 1) / width;
    for (long j = 0; j < stage->rows.len && j <= count * width; j++) {
        const CVA_POLY *row = CVA_R(stage_row)(stage, j);
        cva_tick(CVA_R(context)(stage->k), row->len + 1);
        for (long i = 0; i < cva_min(row->len, width); i++)
            if (CVA_R(is_zero)(stage->k, row->coeffs + i) != CURVEALG_YES)
                count = cva_min(count, (j - 1) / (width - i));
    }
    return count;
}

/* Descends through those nodes at once, since each would cost a pass over all the rows. Returns false if
 * there are too few for that. */
static bool CVA_R(stage_skip_zero_terms)(CVA_R(expansion) * job, CVA_R(stage) * from) {
    curvealg_ctx *c = CVA_R(context)(from->k);
    long node = from->node, width = cva_tree_at(job->tree, node)->multiplicity;
    long count = node > 0 ? CVA_R(stage_count_zero_terms)(from, width) : 0;
    if (count < 2)
        return false;
    for (long step = 0; step < count; step++) {
        cva_tick(c, 64);
        cva_tree_add_point(c, job->tree, node, 0, width);
        cva_tree_add_point(c, job->tree, node, width, 0);
        cva_polygon_edge edge = cva_tree_edge(c, job->tree, node, 0);
        node = cva_tree_add_child(c, job->tree, node, &edge, width, 1);
    }
    CVA_R(stage) *to = CVA_R(stage_push)(from->k, job->pending, node);
    CVA_R(edge_root) zero = {from->k, NULL, NULL, width, 1};
    cva_polygon_edge steep = {count, 1, count * width, {0, count * width}, {width, 0}, 0};
    CVA_R(poly_swap)(&to->x, &from->x);
    CVA_R(poly_swap)(&to->y, &from->y);
    to->low = from->low;
    to->precision = from->precision - steep.l;
    CVA_R(stage_regroup)(to, from, &steep, &zero, from->x.coeffs, from->x.coeffs, 0);
    return true;
}

static bool CVA_R(stage_descend)(CVA_R(expansion) * job, const CVA_R(stage) * from,
                                 const cva_polygon_edge *edge, const CVA_R(edge_root) * root) {
    CVA_RING *k = root->k;
    long node =
        cva_tree_add_child(CVA_R(context)(k), job->tree, from->node, edge, root->multiplicity, root->copies);
    bool leaf = root->multiplicity == 1;
    if (leaf && !job->places)
        return true;
    CVA_R(stage) *to = CVA_R(stage_push)(k, leaf ? job->places : job->pending, node);
    for (long i = 0; i < 2; i++)
        CVA_R(embed)(root, to->x.coeffs + i, from->x.coeffs + i);
    CVA_R(poly_fit)(k, &to->y, from->y.len);
    for (long i = 0; i < from->y.len; i++)
        CVA_R(embed)(root, to->y.coeffs + i, from->y.coeffs + i);
    to->y.len = from->y.len;
    to->low = from->low;
    CVA_T *a = CVA_R(vec)(k, 2), *b = a + 1;
    return CVA_R(stage_add_term)(to, a, b, job->tree, edge, root->value) &&
           (leaf || CVA_R(stage_substitute)(to, from, job->tree, edge, root, a, b));
}

/* Replaces the last pending stage by its children. */
static bool CVA_R(expansion_step)(CVA_RING *k, CVA_R(expansion) * job) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    CVA_R(stage) *stage = (CVA_R(stage) *)cva_alloc_owners(c, 1, sizeof *stage, CVA_R(stages_clear));
    *stage = *CVA_R(stage_at)(job->pending, --job->pending->len);
    bool skipped = CVA_R(stage_skip_zero_terms)(job, stage);
    bool going = skipped || CVA_R(stage_polygon)(stage, job->tree);
    for (long index = 0; !skipped && going && index + 1 < cva_tree_at(job->tree, stage->node)->vertices;
         index++) {
        cva_polygon_edge edge = cva_tree_edge(c, job->tree, stage->node, index);
        CVA_POLY *phi = CVA_R(polys_new)(stage->k, 1);
        cva_list *roots = cva_list_new(c, sizeof(CVA_R(edge_root)), NULL);
        CVA_R(edge_polynomial)(stage, phi, &edge);
        going = CVA_R(edge_roots)(stage->k, job, roots, phi);
        for (long i = 0; going && i < roots->len; i++)
            going = CVA_R(stage_descend)(job, stage, &edge, (const CVA_R(edge_root) *)cva_list_at(roots, i));
    }
    cva_leave(c, scope);
    return going;
}

/* In the current scope. */
static CVA_R(expansion) CVA_R(expansion_make)(CVA_RING *k, bool with_places) {
    CVA_R(expansion) job;
    job.fields = cva_pools_new(CVA_R(context)(k), 1);
    job.tree = cva_polygon_tree_new(CVA_R(context)(k));
    job.places = with_places ? CVA_R(stages_new)(k) : NULL;
    job.pending = CVA_R(stages_new)(k);
    return job;
}

/* The tree and the singular parts of the places of f over x0, from f modulo (x - x0)^precision. */
static bool CVA_R(expand_truncated)(CVA_RING *k, CVA_R(expansion) * job, const cva_zx_poly *f,
                                    const CVA_T *x0, long precision) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    cva_list_truncate(c, job->pending, 0);
    if (job->places)
        cva_list_truncate(c, job->places, 0);
    cva_tree_restart(c, job->tree, f->len - 1, precision);
    CVA_R(stage) *first = CVA_R(stage_push)(k, job->pending, 0);
    CVA_R(set)(k, first->x.coeffs, x0);
    CVA_R(set_si)(k, first->x.coeffs + 1, 1);
    first->precision = precision;
    CVA_POLY *column = CVA_R(polys_new)(k, 1);
    for (long i = f->len - 1; i >= 0; i--) {
        CVA_R(series_set_shifted)(k, column, f->coeffs + i, x0, precision);
        for (long j = 0; j < column->len; j++)
            if (CVA_R(is_zero)(k, column->coeffs + j) != CURVEALG_YES)
                CVA_R(swap)(CVA_R(stage_slot)(first, i, j), column->coeffs + j);
    }
    cva_leave(c, scope);
    bool going = true;
    while (going && job->pending->len > 0)
        going = CVA_R(expansion_step)(k, job);
    return going;
}

#undef CVA_TUNED_SHIFT
