/* Subresultants and the resultant, by the structure theorem. Part of over_ring.inc. */

/* From a subresultant b with a gap of `gap` degrees above it, and the principal coefficient s above the gap,
 * r = (lc(b) / s)^gap b is the subresultant at the gap's foot. Each division is exact (Lazard). */
static bool CVA_R(subresultant_cross_gap)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *b, const CVA_T *s,
                                          long gap) {
    CVA_R(poly_set)(k, r, b);
    if (gap == 0)
        return true;
    CVA_T *factor = CVA_R(vec)(k, 1);
    CVA_R(set)(k, factor, CVA_R(poly_lead)(b));
    for (long i = 1; i < gap; i++) {
        CVA_R(tick)(k, factor, 8);
        CVA_R(mul)(k, factor, factor, CVA_R(poly_lead)(b));
        if (!CVA_R(divexact)(k, factor, factor, s))
            return false;
    }
    CVA_R(poly_scale)(k, r, r, factor);
    return CVA_R(poly_divexact_scalar)(k, r, r, s);
}

/* r = prem(a, -b), with r not b. */
static void CVA_R(subresultant_remainder)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *a, const CVA_POLY *b) {
    bool odd_power = (a->len - b->len) % 2 == 0;
    CVA_R(poly_pseudo_rem)(k, r, a, b);
    if (odd_power)
        CVA_R(poly_neg)(k, r, r);
}

/* One step down the chain. On entry a is a multiple of S_d of degree d, s leads S_d, and b = S_(d - 1) has
 * degree e. On exit the same holds with e for d. */
static bool CVA_R(subresultant_step)(CVA_RING *k, CVA_POLY *a, CVA_POLY *b, CVA_T *s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *foot = CVA_R(polys_new)(k, 1);
    CVA_T *divisor = CVA_R(vec)(k, 1);
    bool certain = CVA_R(is_zero)(k, CVA_R(poly_lead)(b)) == CURVEALG_NO &&
                   CVA_R(subresultant_cross_gap)(k, foot, b, s, a->len - b->len - 1);
    if (certain) {
        CVA_R(pow)(k, divisor, s, (uint64_t)(a->len - b->len));
        CVA_R(mul)(k, divisor, divisor, CVA_R(poly_lead)(a));
        CVA_R(subresultant_remainder)(k, a, a, b);
        certain = CVA_R(poly_divexact_scalar)(k, b, a, divisor);
        CVA_R(poly_swap)(a, foot);
        CVA_R(set)(k, s, CVA_R(poly_lead)(a));
    }
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}

/* chain[j] = S_j(f, g) for j < count, where deg f >= deg g >= count >= 1. S_j is the determinant polynomial
 * of the rows x^(deg g - j - 1) f, ..., f, x^(deg f - j - 1) g, ..., g. The chain is apart from f and g.
 * Returns false if a degree along the way is uncertain. */
static bool CVA_R(poly_subresultants)(CVA_RING *k, CVA_POLY *chain, long count, const CVA_POLY *f,
                                      const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *a = CVA_R(polys_new)(k, 2), *b = a + 1;
    CVA_T *s = CVA_R(vec)(k, 1);
    bool certain = CVA_R(is_zero)(k, CVA_R(poly_lead)(f)) == CURVEALG_NO &&
                   CVA_R(is_zero)(k, CVA_R(poly_lead)(g)) == CURVEALG_NO;
    for (long j = 0; j < count; j++)
        chain[j].len = 0;
    CVA_R(pow)(k, s, CVA_R(poly_lead)(g), (uint64_t)(f->len - g->len));
    CVA_R(poly_set)(k, a, g);
    CVA_R(subresultant_remainder)(k, b, f, g);
    while (certain && b->len > 0) {
        if (a->len - 2 < count)
            CVA_R(poly_set)(k, chain + a->len - 2, b);
        if (a->len == 2)
            break;
        certain = CVA_R(subresultant_step)(k, a, b, s);
        if (certain && a->len - 1 < count)
            CVA_R(poly_set)(k, chain + a->len - 1, a);
    }
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}

/* The Sylvester determinant; 0 if f or g is 0. With r outside both. Returns false if it is uncertain. */
static bool CVA_R(poly_resultant)(CVA_RING *k, CVA_T *r, const CVA_POLY *f, const CVA_POLY *g) {
    if (f->len < g->len) {
        bool certain = CVA_R(poly_resultant)(k, r, g, f);
        if (certain && f->len % 2 == 0 && g->len % 2 == 0)
            CVA_R(neg)(k, r, r);
        return certain;
    }
    CVA_R(set_si)(k, r, 0);
    if (g->len <= 1) {
        if (g->len == 1)
            CVA_R(pow)(k, r, g->coeffs, (uint64_t)(f->len - 1));
        return g->len == 0 || (CVA_R(is_zero)(k, CVA_R(poly_lead)(f)) == CURVEALG_NO &&
                               CVA_R(is_zero)(k, g->coeffs) == CURVEALG_NO);
    }
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *last = CVA_R(polys_new)(k, 1);
    bool certain = CVA_R(poly_subresultants)(k, last, 1, f, g);
    if (certain && last->len > 0)
        CVA_R(swap)(r, last->coeffs);
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}
