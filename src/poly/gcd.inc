/* Greatest common divisors over a field, after over_ring.inc. Each function returns false if a degree along
 * the way is uncertain.
 *
 * Under CVA_TUNED_REDUCE the backend has defined poly_reduce, which replaces a by a nonzero multiple of
 * a mod b, and half_gcd_from, the length from which that is slower than the half-gcd. Under CVA_TUNED_GCD it
 * has defined poly_gcd. */

/* (a, b) <- M (a, b), for M = (m[0] m[1]; m[2] m[3]). */
static void CVA_R(gcd_apply)(CVA_RING *k, const CVA_POLY *m, CVA_POLY *a, CVA_POLY *b) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *first = CVA_R(polys_new)(k, 1);
    CVA_R(poly_mul)(k, first, m, a);
    CVA_R(poly_addmul)(k, first, m + 1, b, 1);
    CVA_R(poly_mul)(k, b, m + 3, b);
    CVA_R(poly_addmul)(k, b, m + 2, a, 1);
    CVA_R(poly_swap)(a, first);
    cva_leave(CVA_R(context)(k), scope);
}

static CVA_POLY *CVA_R(gcd_identity)(CVA_RING *k) {
    CVA_POLY *m = CVA_R(polys_new)(k, 4);
    CVA_R(poly_set_si)(k, m, 1);
    CVA_R(poly_set_si)(k, m + 3, 1);
    return m;
}

/* (a, b) <- (b, a mod b). The matrix m, unless NULL, records the step. */
static bool CVA_R(gcd_step)(CVA_RING *k, CVA_POLY *m, CVA_POLY *a, CVA_POLY *b) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *quotient = m ? CVA_R(polys_new)(k, 1) : NULL;
    bool certain = CVA_R(poly_divrem)(k, quotient, a, a, b) == CURVEALG_YES;
    CVA_R(poly_swap)(a, b);
    for (int column = 0; m && column < 2; column++) {
        CVA_R(poly_addmul)(k, m + column, quotient, m + 2 + column, -1);
        CVA_R(poly_swap)(m + column, m + 2 + column);
    }
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}

static void CVA_R(half_gcd)(CVA_RING *k, CVA_POLY *m, CVA_POLY *a, CVA_POLY *b);

/* Takes the steps that the terms from x^split upwards determine. */
static void CVA_R(half_gcd_of_tops)(CVA_RING *k, CVA_POLY *m, CVA_POLY *a, CVA_POLY *b, long split) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *steps = CVA_R(gcd_identity)(k), *tops = CVA_R(polys_new)(k, 2), *pair[2] = {a, b};
    for (int i = 0; i < 2; i++) {
        CVA_R(poly_slice)(k, tops + i, pair[i], split, LONG_MAX);
        CVA_R(poly_normalize)(k, pair[i], cva_min(split, pair[i]->len));
    }
    CVA_R(half_gcd)(k, steps, tops, tops + 1);
    CVA_R(gcd_apply)(k, steps, a, b);
    for (int i = 0; i < 2; i++) {
        CVA_R(poly_shift_up)(k, tops + i, tops + i, split);
        CVA_R(poly_add)(k, pair[i], pair[i], tops + i);
        if (m)
            CVA_R(gcd_apply)(k, steps, m + i, m + 2 + i);
    }
    cva_leave(CVA_R(context)(k), scope);
}

/* Takes steps until deg b is below half of what deg a was, rounded up. For deg a > deg b, and exact input. */
static void CVA_R(half_gcd)(CVA_RING *k, CVA_POLY *m, CVA_POLY *a, CVA_POLY *b) {
    enum { STEPWISE_UP_TO = 128 };
    long half = a->len / 2;
    if (a->len <= STEPWISE_UP_TO) {
        while (b->len > half)
            CVA_R(gcd_step)(k, m, a, b);
        return;
    }
    if (b->len > half)
        CVA_R(half_gcd_of_tops)(k, m, a, b, half);
    if (b->len > half)
        CVA_R(gcd_step)(k, m, a, b);
    if (b->len > half)
        CVA_R(half_gcd_of_tops)(k, m, a, b, 2 * half - (a->len - 1));
}

/* Takes steps until b = 0, or until b has fewer than `stop` terms. */
static bool CVA_R(gcd_descend)(CVA_RING *k, CVA_POLY *m, CVA_POLY *a, CVA_POLY *b, long stop) {
    enum { HALF_GCD_FROM = 450 };
    while (b->len > 0 && b->len >= stop) {
        if (!CVA_R(gcd_step)(k, m, a, b))
            return false;
        if (b->len >= cva_max(stop, HALF_GCD_FROM) && CVA_R(traits)(k).exact)
            CVA_R(half_gcd)(k, m, a, b);
    }
    return true;
}

#ifndef CVA_TUNED_GCD
/* The monic gcd; 0 if both are 0. */
static bool CVA_R(poly_gcd)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *a = CVA_R(polys_new)(k, 2), *b = a + 1;
    CVA_R(poly_set)(k, a, f);
    CVA_R(poly_set)(k, b, g);
#ifdef CVA_TUNED_REDUCE
    bool certain = CVA_R(gcd_descend)(k, NULL, a, b, CVA_R(half_gcd_from));
    for (; b->len > 0; CVA_R(poly_swap)(a, b))
        CVA_R(poly_reduce)(k, a, b);
#else
    bool certain = CVA_R(gcd_descend)(k, NULL, a, b, 0);
#endif
    certain = certain && CVA_R(poly_make_monic)(k, r, a);
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}
#endif

/* r = gcd(f, g) = s f + t g, with the cofactors of least degree. The outputs are distinct. */
static bool CVA_R(poly_xgcd)(CVA_RING *k, CVA_POLY *r, CVA_POLY *s, CVA_POLY *t, const CVA_POLY *f,
                             const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *m = CVA_R(gcd_identity)(k), *a = CVA_R(polys_new)(k, 2), *b = a + 1;
    CVA_T *inverse = CVA_R(vec)(k, 1);
    CVA_R(poly_set)(k, a, f);
    CVA_R(poly_set)(k, b, g);
    bool certain = CVA_R(gcd_descend)(k, m, a, b, 0) &&
                   (a->len == 0 || CVA_R(inv)(k, inverse, CVA_R(poly_lead)(a)) == CURVEALG_YES);
    if (certain) {
        CVA_R(poly_scale)(k, r, a, inverse);
        CVA_R(poly_scale)(k, s, m, inverse);
        CVA_R(poly_scale)(k, t, m + 1, inverse);
    }
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}

/* r = gcd(f, g), and f and g are divided by it. They are not both 0, and r is neither. */
static bool CVA_R(poly_extract_gcd)(CVA_RING *k, CVA_POLY *r, CVA_POLY *f, CVA_POLY *g) {
    return CVA_R(poly_gcd)(k, r, f, g) &&
           (r->len == 1 || (CVA_R(poly_divrem_hinted)(k, f, NULL, f, r, true) == CURVEALG_YES &&
                            CVA_R(poly_divrem_hinted)(k, g, NULL, g, r, true) == CURVEALG_YES));
}

#undef CVA_TUNED_REDUCE
#undef CVA_TUNED_GCD
