/* Products. Part of over_ring.inc. */

static void CVA_R(vec_mullow)(CVA_RING *k, CVA_T *r, const CVA_T *a, long a_len, const CVA_T *b, long b_len,
                              long n);

static void CVA_R(vec_mullow_classical)(CVA_RING *k, CVA_T *r, const CVA_T *a, long a_len, const CVA_T *b,
                                        long b_len, long n) {
    CVA_R(vec_zero)(k, r, n);
    for (long i = 0; i < b_len; i++) {
        if (CVA_R(is_zero)(k, b + i) == CURVEALG_YES)
            continue;
        CVA_R(tick)(k, b + i, a_len);
        CVA_R(vec_addmul)(k, r + i, a, cva_min(a_len, n - i), b + i);
    }
}

/* r = low + high, where high is no longer than low. */
static void CVA_R(vec_add_halves)(CVA_RING *k, CVA_T *r, const CVA_T *a, long len, long half) {
    CVA_R(vec_set)(k, r, a, half);
    CVA_R(vec_add)(k, r, r, a + half, len - half);
}

/* The whole product into zeros, for a_len >= b_len. A short b is not split. */
static void CVA_R(vec_mul_karatsuba)(CVA_RING *k, CVA_T *r, const CVA_T *a, long a_len, const CVA_T *b,
                                     long b_len) {
    long half = (a_len + 1) / 2, len = a_len + b_len - 1, low_len = 2 * half - 1;
    CVA_T *middle = CVA_R(vec)(k, 4 * half), *a_sum = middle + 2 * half, *b_sum = a_sum + half;
    if (b_len <= half) {
        CVA_R(vec_mullow)(k, r, a, half, b, b_len, half + b_len - 1);
        CVA_R(vec_mullow)(k, middle, a + half, a_len - half, b, b_len, len - half);
    } else {
        CVA_R(vec_mullow)(k, r, a, half, b, half, low_len);
        CVA_R(vec_mullow)(k, r + 2 * half, a + half, a_len - half, b + half, b_len - half, len - 2 * half);
        CVA_R(vec_add_halves)(k, a_sum, a, a_len, half);
        CVA_R(vec_add_halves)(k, b_sum, b, b_len, half);
        CVA_R(vec_mullow)(k, middle, a_sum, half, b_sum, half, low_len);
        CVA_R(vec_sub)(k, middle, middle, r, low_len);
        CVA_R(vec_sub)(k, middle, middle, r + 2 * half, len - 2 * half);
    }
    CVA_R(vec_add)(k, r + half, r + half, middle, cva_min(low_len, len - half));
}

/* The first n coefficients of a b, for lengths of at least 1 and 1 <= n < a_len + b_len. */
static void CVA_R(vec_mullow)(CVA_RING *k, CVA_T *r, const CVA_T *a, long a_len, const CVA_T *b, long b_len,
                              long n) {
    a_len = cva_min(a_len, n);
    b_len = cva_min(b_len, n);
    if (a_len < b_len) {
        CVA_R(vec_mullow)(k, r, b, b_len, a, a_len, n);
        return;
    }
#ifdef CVA_TUNED_MUL
    if (CVA_R(vec_mullow_tuned)(k, r, a, a_len, b, b_len, n))
        return;
#endif
    long words = CVA_R(words)(k, b + b_len - 1);
    /* Karatsuba's subtractions would widen inexact coefficients. */
    if (!CVA_R(traits)(k).exact || b_len < (words > 48 ? 6 : words > 8 ? 16 : 64)) {
        CVA_R(vec_mullow_classical)(k, r, a, a_len, b, b_len, n);
        return;
    }
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *product = CVA_R(vec)(k, a_len + b_len - 1);
    CVA_R(vec_mul_karatsuba)(k, product, a, a_len, b, b_len);
    for (long i = 0; i < n; i++)
        CVA_R(swap)(r + i, product + i);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = f g mod x^n. */
static void CVA_R(series_mul)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g, long n) {
    if (f->len == 0 || g->len == 0 || n <= 0) {
        r->len = 0;
        return;
    }
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *product = r == f || r == g ? CVA_R(polys_new)(k, 1) : r;
    n = cva_min(n, f->len + g->len - 1);
    CVA_R(poly_fit)(k, product, n);
    CVA_R(vec_mullow)(k, product->coeffs, f->coeffs, f->len, g->coeffs, g->len, n);
    CVA_R(poly_normalize)(k, product, n);
    CVA_R(poly_swap)(r, product);
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(poly_mul)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_R(series_mul)(k, r, f, g, LONG_MAX);
}

/* r += sign f g. */
static void CVA_R(poly_addmul)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g, int sign) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *product = CVA_R(polys_new)(k, 1);
    CVA_R(poly_mul)(k, product, f, g);
    CVA_R(poly_add_signed)(k, r, r, product, sign);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = f^exponent mod x^n, with r not f. */
static void CVA_R(series_pow)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long exponent, long n) {
    CVA_R(poly_set_si)(k, r, n > 0);
    for (int bit = cva_bit_length((uint64_t)exponent) - 1; bit >= 0; bit--) {
        CVA_R(series_mul)(k, r, r, r, n);
        if (exponent >> bit & 1)
            CVA_R(series_mul)(k, r, r, f, n);
    }
}

/* With r not f. */
static void CVA_R(poly_pow)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long exponent) {
    CVA_R(series_pow)(k, r, f, exponent, LONG_MAX);
}
