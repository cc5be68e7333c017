/* Further terms of a place, by Newton's iteration, and its multiplicity. After expand.inc.
 *
 * With s = -low, the series Y = T^s y is a root of G(T, Y) = T^(s d) F(x, Y / T^s), which has no pole. Other
 * roots differ from it at T^(r + s) or before, so a step takes r + s + n right terms to r + s + 2 n. The
 * valuation of G_Y is l - r + s (d - 1). The tree gives it, so no coefficient is ever tested. */

/* The coefficients of G modulo T^len, in the current scope, for f in the place of F. */
static CVA_POLY *CVA_R(place_equation)(const CVA_R(stage) * place, long e, const cva_zx_poly *f, long len) {
    CVA_RING *k = place->k;
    CVA_POLY *g = CVA_R(polys_new)(k, f->len);
    CVA_T *one = CVA_R(vec)(k, 1);
    CVA_R(set_si)(k, one, 1);
    for (long i = 0; i < f->len; i++) {
        long shift = cva_stretched_exponent(CVA_R(context)(k), -place->low, f->len - 1 - i, 0);
        if (shift >= len)
            continue;
        CVA_R(series_set_shifted)(k, g + i, f->coeffs + i, place->x.coeffs, (len - shift - 1) / e + 1);
        CVA_R(poly_stretch)(k, g + i, one, place->x.coeffs + 1, e);
        CVA_R(poly_shift_up)(k, g + i, g + i, shift);
    }
    return g;
}

/* r = the terms from T^start to before T^end of the sum of g[i] y^i, over T^start. A run of zeros in g costs
 * one power, and the powers of T in y are only counted. */
static void CVA_R(series_horner)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *g, long count, const CVA_POLY *y,
                                 long start, long end) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    long zeros = y->len ? CVA_R(poly_valuation)(k, y) : end;
    CVA_POLY *unit = CVA_R(polys_new)(k, 2), *power = unit + 1;
    CVA_R(poly_slice)(k, unit, y, zeros, end);
    r->len = 0;
    for (long i = cva_min(count - 1, zeros ? (end - 1) / zeros : LONG_MAX), gap = 1; i >= 0; i--, gap++) {
        long len = end - i * zeros;
        CVA_POLY low = {g[i].coeffs, cva_min(g[i].len, len), 0};
        if (low.len == 0 && i > 0)
            continue;
        if (gap > 1 && r->len > 0)
            CVA_R(series_pow)(k, power, unit, gap, len - gap * zeros);
        CVA_R(series_mul)(k, r, r, gap > 1 ? power : unit, len - gap * zeros);
        CVA_R(poly_shift_up)(k, r, r, gap * zeros);
        CVA_R(poly_add)(k, r, r, &low);
        gap = 0;
    }
    CVA_R(poly_slice)(k, r, r, start, end);
    cva_leave(CVA_R(context)(k), scope);
}

/* Of G_Y at the place. */
static long CVA_R(place_slope_valuation)(const CVA_R(stage) * place, const cva_tree_node *leaf,
                                         const cva_sheeted *cover) {
    return cva_stretched_exponent(CVA_R(context)(place->k), -place->low, cover->f->len - 2,
                                  leaf->l - leaf->r);
}

/* Makes y, which is right up to T^r, right below T^order. */
static bool CVA_R(place_extend)(CVA_R(stage) * place, const cva_tree_node *leaf, const cva_sheeted *cover,
                                long order) {
    CVA_RING *k = place->k;
    curvealg_ctx *c = CVA_R(context)(k);
    long shared = leaf->r - place->low, known = shared + 1, len = order - place->low;
    if (known >= len)
        return true;
    cva_mark scope = cva_enter(c);
    long v = CVA_R(place_slope_valuation)(place, leaf, cover), count = cover->f->len;
    cva_limit_degree(c, (double)v + (double)len);
    const CVA_POLY *g = CVA_R(place_equation)(place, leaf->e, cover->f, v + len);
    const CVA_POLY *g_y = CVA_R(place_equation)(place, leaf->e, cover->slope, v + len);
    CVA_POLY *step = CVA_R(polys_new)(k, 2), *slope = step + 1;
    bool going = true;
    while (going && known < len) {
        long next = shared + CVA_R(newton_length)(known - shared, len - shared);
        CVA_R(series_horner)(k, step, g, count, &place->y, v + known, v + next);
        if (step->len > 0) {
            CVA_R(series_horner)(k, slope, g_y, count - 1, &place->y, v, v + next - known);
            going = CVA_R(series_div)(k, step, step, slope, next - known);
            CVA_R(poly_shift_up)(k, step, step, known);
            CVA_R(poly_sub)(k, &place->y, &place->y, step);
        }
        known = next;
    }
    cva_leave(c, scope);
    return going;
}

/* The multiplicity of the place's factor in the input, which is the value of weighted / slope there. It is 0
 * if enclosures leave several candidates. */
static long CVA_R(place_multiplicity)(const CVA_R(stage) * place, const cva_tree_node *leaf,
                                      const cva_sheeted *cover) {
    if (cover->most_repeated == 1)
        return 1;
    CVA_RING *k = place->k;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    long v = CVA_R(place_slope_valuation)(place, leaf, cover), found = 0, candidates = 0;
    CVA_POLY *rest = CVA_R(polys_new)(k, 2), *slope = rest + 1;
    for (int i = 0; i < 2; i++) {
        const cva_zx_poly *f = i ? cover->slope : cover->weighted;
        const CVA_POLY *g = CVA_R(place_equation)(place, leaf->e, f, v + 1);
        CVA_R(series_horner)(k, rest + i, g, f->len, &place->y, v, v + 1);
    }
    for (long m = 1; m <= cover->most_repeated; m++) {
        CVA_R(poly_sub)(k, rest, rest, slope);
        if (CVA_R(poly_is_zero)(k, rest) != CURVEALG_NO) {
            found = m;
            candidates++;
        }
    }
    cva_leave(CVA_R(context)(k), scope);
    return candidates == 1 ? found : 0;
}

/* Gives each place its multiplicity, and its terms modulo (x - x0)^order. */
static bool CVA_R(places_finish)(const CVA_R(expansion) * job, const cva_sheeted *cover, long order) {
    for (long i = 0; i < job->places->len; i++) {
        CVA_R(stage) *place = CVA_R(stage_at)(job->places, i);
        const cva_tree_node *leaf = cva_tree_at(job->tree, place->node);
        place->multiplicity = CVA_R(place_multiplicity)(place, leaf, cover);
        place->order = cva_stretched_exponent(CVA_R(context)(place->k), leaf->e, order, 0);
        place->order = cva_max(place->order, cva_max(leaf->r, 0) + 1);
        cva_limit_degree(CVA_R(context)(place->k), (double)place->order);
        if (place->multiplicity == 0 || !CVA_R(place_extend)(place, leaf, cover, place->order))
            return false;
    }
    return true;
}
