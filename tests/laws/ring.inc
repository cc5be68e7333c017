/* The laws of ring/backend.inc, for any backend. To test one, define CVA_R and CVA_T and
 *
 *     static void CVA_R(sample)(CVA_RING *k, CVA_T *r);     a random element
 *
 * then include this file, and poly.inc and gcd.inc if the backend has polynomials and their gcd. Call
 * CVA_R(check_ring)(k), CVA_R(check_poly)(k, longest) and CVA_R(check_gcd)(k, longest). Over an inexact
 * backend two sides of a law agree if their difference may be zero. */

static bool CVA_R(agree)(CVA_RING *k, const CVA_T *a, const CVA_T *b) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *difference = CVA_R(vec)(k, 1);
    CVA_R(sub)(k, difference, a, b);
    curvealg_truth zero = CVA_R(is_zero)(k, difference);
    cva_leave(CVA_R(context)(k), scope);
    return CVA_R(traits)(k).exact ? zero == CURVEALG_YES : zero != CURVEALG_NO;
}

/* Random elements, about `percent` of them taken from the backend and the others 0, 1 or -1. */
static void CVA_R(vec_sample)(CVA_RING *k, CVA_T *r, long len, uint64_t percent) {
    static const signed char plain[] = {0, 0, 0, 0, 1, -1};
    for (long i = 0; i < len; i++) {
        if (cva_random_below(CVA_R(context)(k), 100) < percent)
            CVA_R(sample)(k, r + i);
        else
            CVA_R(set_si)(k, r + i, plain[cva_random_below(CVA_R(context)(k), sizeof plain)]);
    }
}

static void CVA_R(law_of_constants)(CVA_RING *k) {
    CVA_T *x = CVA_R(vec)(k, 2), *zero = x + 1;
    uint64_t p = CVA_R(traits)(k).characteristic;
    cva_z *n = cva_z_vec(CVA_R(context)(k), 1);
    CHECK(CVA_R(is_zero)(k, zero) == CURVEALG_YES);
    CVA_R(set_si)(k, x, 1);
    CHECK(CVA_R(is_zero)(k, x) == CURVEALG_NO);
    CHECK(!CVA_R(agree)(k, x, zero));
    CHECK(CVA_R(div)(k, x, x, zero) == CURVEALG_NO);
    CHECK(!CVA_R(divexact)(k, x, x, zero));
    CVA_R(set_si)(k, x, 0);
    CHECK(CVA_R(is_zero)(k, x) == CURVEALG_YES);
    cva_mpz_set_u64(n, p);
    CVA_R(set_mpz)(k, x, n);
    CHECK(CVA_R(is_zero)(k, x) == CURVEALG_YES);
}

/* The map from the integers respects sums and products. */
static void CVA_R(law_of_integers)(CVA_RING *k) {
    static const long extremes[] = {LONG_MIN, LONG_MAX, -1, 0};
    curvealg_ctx *c = CVA_R(context)(k);
    CVA_T *a = CVA_R(vec)(k, 4), *b = a + 1, *left = a + 2, *right = a + 3;
    cva_z *n = cva_z_vec(c, 2), *result = n + 1;
    long word = cva_random(c) % 4 ? (long)cva_random(c) : extremes[cva_random(c) % 4];
    cva_random_mpz(c, n, (long)cva_random_below(c, 200));
    if (cva_random(c) & 1)
        mpz_neg(n, n);
    CVA_R(set_mpz)(k, a, n);
    CVA_R(set_si)(k, b, word);
    mpz_set_si(result, word);
    mpz_add(result, result, n);
    CVA_R(add)(k, left, a, b);
    CVA_R(set_mpz)(k, right, result);
    CHECK(CVA_R(agree)(k, left, right));
    mpz_mul_si(result, n, word);
    CVA_R(mul)(k, left, a, b);
    CVA_R(set_mpz)(k, right, result);
    CHECK(CVA_R(agree)(k, left, right));
}

/* The operation commutes or not, as said, and its output may be either input or both. */
static void CVA_R(law_of_operation)(CVA_RING *k,
                                    void (*apply)(CVA_RING *, CVA_T *, const CVA_T *, const CVA_T *),
                                    bool commutes, const CVA_T *a, const CVA_T *b) {
    CVA_T *expected = CVA_R(vec)(k, 2), *r = expected + 1;
    apply(k, expected, a, b);
    CVA_R(set)(k, r, a);
    apply(k, r, r, b);
    CHECK(CVA_R(agree)(k, r, expected));
    CVA_R(set)(k, r, b);
    apply(k, r, a, r);
    CHECK(CVA_R(agree)(k, r, expected));
    apply(k, r, b, a);
    if (!commutes)
        CVA_R(neg)(k, r, r);
    CHECK(CVA_R(agree)(k, r, expected));
    apply(k, expected, a, a);
    CVA_R(set)(k, r, a);
    apply(k, r, r, r);
    CHECK(CVA_R(agree)(k, r, expected));
}

static void CVA_R(law_of_arithmetic)(CVA_RING *k, const CVA_T *a, const CVA_T *b, const CVA_T *d) {
    CVA_T *left = CVA_R(vec)(k, 3), *right = left + 1, *t = left + 2;
    CVA_R(law_of_operation)(k, CVA_R(add), true, a, b);
    CVA_R(law_of_operation)(k, CVA_R(sub), false, a, b);
    CVA_R(law_of_operation)(k, CVA_R(mul), true, a, b);

    CVA_R(add)(k, left, a, b); /* (a + b) - b = a */
    CVA_R(sub)(k, right, left, b);
    CHECK(CVA_R(agree)(k, right, a));

    CVA_R(mul)(k, left, left, d); /* (a + b) d = a d + b d */
    CVA_R(mul)(k, right, a, d);
    CVA_R(mul)(k, t, b, d);
    CVA_R(add)(k, right, right, t);
    CHECK(CVA_R(agree)(k, left, right));

    CVA_R(mul)(k, left, a, b); /* (a b) d = a (b d) */
    CVA_R(mul)(k, left, left, d);
    CVA_R(mul)(k, right, a, t);
    CHECK(CVA_R(agree)(k, left, right));

    CVA_R(pow)(k, left, a, 5);
    CVA_R(set_si)(k, right, 1);
    for (int i = 0; i < 5; i++)
        CVA_R(mul)(k, right, right, a);
    CHECK(CVA_R(agree)(k, left, right));
}

static void CVA_R(law_of_division)(CVA_RING *k, const CVA_T *a, const CVA_T *b) {
    cva_traits traits = CVA_R(traits)(k);
    CVA_T *r = CVA_R(vec)(k, 2), *product = r + 1;
    curvealg_truth zero = CVA_R(is_zero)(k, b);
    CVA_R(set)(k, r, a);
    curvealg_truth divided = CVA_R(div)(k, r, r, b);
    if (divided == CURVEALG_YES)
        CVA_R(mul)(k, r, r, b);
    CHECK(CVA_R(agree)(k, r, a));
    CHECK(zero == CURVEALG_NO || divided == (zero == CURVEALG_YES ? CURVEALG_NO : CURVEALG_UNKNOWN));
    CHECK(!traits.exact || (zero != CURVEALG_UNKNOWN && divided != CURVEALG_UNKNOWN));
    if (zero != CURVEALG_NO)
        return;
    CHECK(!traits.field || divided != CURVEALG_NO);
    CVA_R(mul)(k, product, a, b);
    CVA_R(set)(k, r, b);
    divided = CVA_R(div)(k, r, product, r);
    CHECK(divided == CURVEALG_YES ? CVA_R(agree)(k, r, a) : !traits.exact && divided == CURVEALG_UNKNOWN);
    CHECK(CVA_R(divexact)(k, r, product, b) ? CVA_R(agree)(k, r, a) : !traits.exact);
    CHECK(isfinite(CVA_R(magnitude)(k, b)) && CVA_R(words)(k, b) >= 0);
}

/* The vector operations, which may be tuned, against the scalar ones. */
static void CVA_R(law_of_vectors)(CVA_RING *k, long len) {
    CVA_T *s = CVA_R(vec)(k, 4 * len + 5), *t = s + 1, *sum = s + 2, *a = s + 3, *b = a + len + 1;
    CVA_T *scaled = b + len, *updated = scaled + len;
    CVA_R(vec_sample)(k, s, 2 * len + 4, 80);
    CVA_R(vec_scale)(k, scaled, a, len, s);
    CVA_R(vec_set)(k, updated, b, len);
    CVA_R(vec_addmul)(k, updated, a, len, s);
    for (long i = 0; i < len; i++) {
        CVA_R(mul)(k, t, a + i, s);
        CHECK(CVA_R(agree)(k, t, scaled + i));
        CVA_R(add)(k, t, t, b + i);
        CHECK(CVA_R(agree)(k, t, updated + i));
    }
    CVA_R(vec_set)(k, updated, a, len + 1);
    CVA_R(vec_addmul)(k, updated, updated + 1, len, s);
    for (long i = 0; i < len; i++) {
        CVA_R(mul)(k, t, a + i + 1, s);
        CVA_R(add)(k, t, t, a + i);
        CHECK(CVA_R(agree)(k, t, updated + i));
    }
    for (long step = -1; step <= 1 && len > 0; step += 2) {
        const CVA_T *start = step > 0 ? b : b + len - 1;
        CVA_R(set_si)(k, sum, 0);
        for (long i = 0; i < len; i++) {
            CVA_R(mul)(k, t, a + i, start + i * step);
            CVA_R(add)(k, sum, sum, t);
        }
        CVA_R(vec_dot)(k, t, a, start, step, len);
        CHECK(CVA_R(agree)(k, t, sum));
    }
}

static void CVA_R(check_ring)(CVA_RING *k) {
    for (long turn = 0; turn < 300; turn++) {
        cva_mark scope = cva_enter(CVA_R(context)(k));
        CVA_T *a = CVA_R(vec)(k, 3);
        CVA_R(vec_sample)(k, a, 3, 85);
        CVA_R(law_of_constants)(k);
        CVA_R(law_of_integers)(k);
        CVA_R(law_of_arithmetic)(k, a, a + 1, a + 2);
        CVA_R(law_of_division)(k, a, a + 1);
        if (turn < 40)
            CVA_R(law_of_vectors)(k, turn);
        cva_leave(CVA_R(context)(k), scope);
    }
}
