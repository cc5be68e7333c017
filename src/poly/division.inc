/* Division with remainder. Part of over_ring.inc. */

/* Leaves the remainder in a[0, b_len - 1) and minus the quotient above it. */
static curvealg_truth CVA_R(vec_divrem_classical)(CVA_RING *k, CVA_T *a, long a_len, const CVA_T *b,
                                                  long b_len) {
    const CVA_T *lead = b + b_len - 1;
    CVA_T *inverse = CVA_R(vec)(k, 1);
    curvealg_truth invertible = CVA_R(inv)(k, inverse, lead);
    if (invertible == CURVEALG_UNKNOWN)
        return invertible;
    for (long i = a_len - b_len; i >= 0; i--) {
        CVA_T *top = a + i + b_len - 1;
        curvealg_truth divisible = invertible;
        if (CVA_R(is_zero)(k, top) == CURVEALG_YES)
            continue;
        if (invertible == CURVEALG_YES)
            CVA_R(mul)(k, top, top, inverse);
        else
            divisible = CVA_R(div)(k, top, top, lead);
        if (divisible != CURVEALG_YES)
            return divisible;
        CVA_R(tick)(k, top, b_len);
        CVA_R(neg)(k, top, top);
        CVA_R(vec_addmul)(k, a + i, b, b_len - 1, top);
    }
    return CURVEALG_YES;
}

/* The reversed quotient is a quotient of series. Over an exact field, with all four distinct. */
static void CVA_R(poly_divrem_newton)(CVA_RING *k, CVA_POLY *q, CVA_POLY *r, const CVA_POLY *f,
                                      const CVA_POLY *g) {
    long q_len = f->len - g->len + 1;
    CVA_POLY *t = CVA_R(polys_new)(k, 1);
    CVA_R(poly_reverse)(k, q, f, f->len);
    CVA_R(poly_reverse)(k, t, g, g->len);
    CVA_R(series_div)(k, q, q, t, q_len);
    CVA_R(poly_reverse)(k, q, q, q_len);
    CVA_R(series_mul)(k, t, q, g, g->len - 1);
    CVA_R(poly_slice)(k, r, f, 0, g->len - 1);
    CVA_R(poly_sub)(k, r, r, t);
}

/* In characteristic 0 the inverse series has far larger coefficients than a quotient without remainder. */
static bool CVA_R(newton_division_pays)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g,
                                        bool expect_no_remainder) {
    cva_traits traits = CVA_R(traits)(k);
    long len = cva_min(f->len - g->len, g->len);
    if (!traits.field || !traits.exact)
        return false;
    if (traits.characteristic == 0)
        return !expect_no_remainder && len >= 20;
    return len >= (CVA_R(words)(k, CVA_R(poly_lead)(g)) == 0 ? 400 : 50);
}

/* poly_divrem, with a hint that only chooses the algorithm. */
static curvealg_truth CVA_R(poly_divrem_hinted)(CVA_RING *k, CVA_POLY *q, CVA_POLY *r, const CVA_POLY *f,
                                                const CVA_POLY *g, bool expect_no_remainder) {
    if (g->len == 0)
        return CURVEALG_NO;
    if (CVA_R(is_zero)(k, CVA_R(poly_lead)(g)) == CURVEALG_UNKNOWN)
        return CURVEALG_UNKNOWN;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *quotient = CVA_R(polys_new)(k, 2), *remainder = quotient + 1;
    curvealg_truth done = CURVEALG_YES;
    if (CVA_R(newton_division_pays)(k, f, g, expect_no_remainder)) {
        CVA_R(poly_divrem_newton)(k, quotient, remainder, f, g);
    } else {
        CVA_R(poly_set)(k, remainder, f);
        done = CVA_R(vec_divrem_classical)(k, remainder->coeffs, f->len, g->coeffs, g->len);
        CVA_R(poly_slice)(k, quotient, remainder, g->len - 1, q ? f->len : 0);
        CVA_R(poly_neg)(k, quotient, quotient);
        CVA_R(poly_normalize)(k, remainder, cva_min(f->len, g->len - 1));
    }
    if (done == CURVEALG_YES && q)
        CVA_R(poly_swap)(q, quotient);
    if (done == CURVEALG_YES && r)
        CVA_R(poly_swap)(r, remainder);
    cva_leave(CVA_R(context)(k), scope);
    return done;
}

/* f = q g + r with deg r < deg g. Either output may be NULL. Answers NO if g = 0 or if the ring has no such
 * q, and UNKNOWN if the leading coefficient of g may be 0; then the outputs are unchanged. */
static curvealg_truth CVA_R(poly_divrem)(CVA_RING *k, CVA_POLY *q, CVA_POLY *r, const CVA_POLY *f,
                                         const CVA_POLY *g) {
    return CVA_R(poly_divrem_hinted)(k, q, r, f, g, false);
}

/* Whether g divides f. If so, q = f / g. */
static curvealg_truth CVA_R(poly_divides)(CVA_RING *k, CVA_POLY *q, const CVA_POLY *f, const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *quotient = CVA_R(polys_new)(k, 2), *remainder = quotient + 1;
    curvealg_truth divides = CVA_R(poly_divrem_hinted)(k, quotient, remainder, f, g, true);
    if (divides == CURVEALG_YES)
        divides = CVA_R(poly_is_zero)(k, remainder);
    if (divides == CURVEALG_YES)
        CVA_R(poly_swap)(q, quotient);
    cva_leave(CVA_R(context)(k), scope);
    return divides;
}

/* r = lc(g)^(deg f - deg g + 1) f mod g, for deg f >= deg g >= 0 and r not g. It never divides. */
static void CVA_R(poly_pseudo_rem)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_R(poly_set)(k, r, f);
    for (long top = r->len - 1; top >= g->len - 1; top--) {
        CVA_R(tick)(k, r->coeffs + top, 2 * top);
        CVA_R(neg)(k, r->coeffs + top, r->coeffs + top);
        CVA_R(vec_scale)(k, r->coeffs, r->coeffs, top, CVA_R(poly_lead)(g));
        CVA_R(vec_addmul)(k, r->coeffs + top - (g->len - 1), g->coeffs, g->len - 1, r->coeffs + top);
    }
    CVA_R(poly_normalize)(k, r, g->len - 1);
}
