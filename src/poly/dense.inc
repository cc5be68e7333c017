/* The polynomial type and its linear operations. Part of over_ring.inc. */

/* The last of `len` coefficients is not an exact zero. All `capacity` of them are initialized. Zeroed bytes
 * are the zero polynomial. */
typedef struct CVA_POLY {
    CVA_T *coeffs;
    long len, capacity;
} CVA_POLY;

static void CVA_R(polys_clear)(curvealg_ctx *c, void *polys, long count) {
    for (CVA_POLY *f = (CVA_POLY *)polys; count > 0; count--, f++) {
        CVA_R(vec_clear)(c, f->coeffs, f->capacity);
        cva_heap_free(c, f->coeffs, (size_t)f->capacity * sizeof(CVA_T));
    }
}

/* `count` zero polynomials in the current scope. */
static CVA_POLY *CVA_R(polys_new)(CVA_RING *k, long count) {
    return (CVA_POLY *)cva_alloc_owners(CVA_R(context)(k), count, sizeof(CVA_POLY), CVA_R(polys_clear));
}

static void CVA_R(init_stretch)(void *k, void *elements, long len) {
    CVA_R(vec_init)((CVA_RING *)k, (CVA_T *)elements, len);
}

/* Makes room for `len` coefficients. Those past f->len hold anything. */
static void CVA_R(poly_fit)(CVA_RING *k, CVA_POLY *f, long len) {
    long had = f->capacity;
    if (len <= had)
        return;
    curvealg_ctx *c = CVA_R(context)(k);
    if (len > CVA_LONG_GROWTH) {
        cva_element_type type = {sizeof(CVA_T), (void *)k, CVA_R(init_stretch), CVA_R(vec_clear)};
        f->coeffs = (CVA_T *)cva_grow_with_polls(c, f->coeffs, &f->capacity, len, &type);
        return;
    }
    cva_tick(c, 16 * len);
    f->coeffs = (CVA_T *)cva_heap_grow(c, f->coeffs, &f->capacity, len, sizeof(CVA_T));
    CVA_R(vec_init)(k, f->coeffs + had, f->capacity - had);
}

/* Takes the first `len` coefficients as the polynomial. */
static void CVA_R(poly_normalize)(CVA_RING *k, CVA_POLY *f, long len) {
    while (len > 0 && CVA_R(is_zero)(k, f->coeffs + len - 1) == CURVEALG_YES)
        len--;
    f->len = len;
}

/* Writes zeros from f->len up to `len`, without changing f. */
static void CVA_R(poly_pad)(CVA_RING *k, CVA_POLY *f, long len) {
    if (len > f->len) {
        CVA_R(poly_fit)(k, f, len);
        CVA_R(vec_zero)(k, f->coeffs + f->len, len - f->len);
    }
}

/* -1 for zero. Over an inexact backend, an upper bound. */
static inline long CVA_R(poly_degree)(const CVA_POLY *f) {
    return f->len - 1;
}

static inline CVA_T *CVA_R(poly_lead)(const CVA_POLY *f) {
    return f->coeffs + f->len - 1;
}

static inline void CVA_R(poly_swap)(CVA_POLY *f, CVA_POLY *g) {
    CVA_POLY t = *f;
    *f = *g;
    *g = t;
}

static void CVA_R(poly_set_vec)(CVA_RING *k, CVA_POLY *r, const CVA_T *coeffs, long len) {
    if (len > CVA_LONG_VECTOR)
        cva_poll(CVA_R(context)(k));
    CVA_R(poly_fit)(k, r, len);
    CVA_R(vec_set)(k, r->coeffs, coeffs, len);
    CVA_R(poly_normalize)(k, r, len);
}

static void CVA_R(poly_set)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    if (r != f)
        CVA_R(poly_set_vec)(k, r, f->coeffs, f->len);
}

static void CVA_R(poly_set_si)(CVA_RING *k, CVA_POLY *r, long n) {
    r->len = 0;
    if (n != 0) {
        CVA_R(poly_fit)(k, r, 1);
        CVA_R(set_si)(k, r->coeffs, n);
        CVA_R(poly_normalize)(k, r, 1);
    }
}

/* With `value` outside f. */
static void CVA_R(poly_set_coefficient)(CVA_RING *k, CVA_POLY *f, long i, const CVA_T *value) {
    if (i >= f->len && CVA_R(is_zero)(k, value) == CURVEALG_YES)
        return; /* or a run of zeros would take quadratic time */
    CVA_R(poly_pad)(k, f, i + 1);
    CVA_R(set)(k, f->coeffs + i, value);
    CVA_R(poly_normalize)(k, f, cva_max(f->len, i + 1));
}

/* r = (f mod x^end) / x^start, without the terms of negative degree. */
static void CVA_R(poly_slice)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long start, long end) {
    end = cva_min(end, f->len);
    if (start < end)
        CVA_R(poly_set_vec)(k, r, f->coeffs + start, end - start);
    else
        r->len = 0;
}

/* r = f x^n. */
static void CVA_R(poly_shift_up)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long n) {
    CVA_R(poly_set)(k, r, f);
    if (r->len == 0)
        return;
    CVA_R(poly_pad)(k, r, r->len + n);
    for (long i = r->len - 1; i >= 0; i--)
        CVA_R(swap)(r->coeffs + i, r->coeffs + i + n);
    r->len += n;
}

/* r = x^(len - 1) f(1 / x), for len >= f->len. */
static void CVA_R(poly_reverse)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long len) {
    CVA_R(poly_set)(k, r, f);
    CVA_R(poly_pad)(k, r, len);
    CVA_R(vec_reverse)(r->coeffs, len);
    CVA_R(poly_normalize)(k, r, len);
}

/* The number of exact zeros at the low end. */
static long CVA_R(poly_valuation)(CVA_RING *k, const CVA_POLY *f) {
    long i = 0;
    while (i < f->len && CVA_R(is_zero)(k, f->coeffs + i) == CURVEALG_YES)
        i++;
    return i;
}

static curvealg_truth CVA_R(poly_is_zero)(CVA_RING *k, const CVA_POLY *f) {
    for (long i = f->len - 1; i >= 0; i--)
        if (CVA_R(is_zero)(k, f->coeffs + i) == CURVEALG_NO)
            return CURVEALG_NO;
    return f->len == 0 ? CURVEALG_YES : CURVEALG_UNKNOWN;
}

static void CVA_R(poly_neg)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    CVA_R(poly_fit)(k, r, f->len);
    CVA_R(vec_neg)(k, r->coeffs, f->coeffs, f->len);
    r->len = f->len;
}

static void CVA_R(poly_add_signed)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g, int sign) {
    long common = cva_min(f->len, g->len), len = cva_max(f->len, g->len);
    CVA_R(poly_fit)(k, r, len);
    (sign > 0 ? CVA_R(vec_add) : CVA_R(vec_sub))(k, r->coeffs, f->coeffs, g->coeffs, common);
    if (f->len > common && r != f)
        CVA_R(vec_set)(k, r->coeffs + common, f->coeffs + common, len - common);
    if (g->len > common)
        (sign > 0 ? CVA_R(vec_set) : CVA_R(vec_neg))(k, r->coeffs + common, g->coeffs + common, len - common);
    CVA_R(poly_normalize)(k, r, len);
}

static void CVA_R(poly_add)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_R(poly_add_signed)(k, r, f, g, 1);
}

static void CVA_R(poly_sub)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_R(poly_add_signed)(k, r, f, g, -1);
}

static curvealg_truth CVA_R(poly_equal)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *difference = CVA_R(polys_new)(k, 1);
    CVA_R(poly_sub)(k, difference, f, g);
    curvealg_truth equal = CVA_R(poly_is_zero)(k, difference);
    cva_leave(CVA_R(context)(k), scope);
    return equal;
}

/* r = s f, with s outside r. */
static void CVA_R(poly_scale)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_T *s) {
    CVA_R(tick)(k, s, f->len);
    CVA_R(poly_fit)(k, r, f->len);
    CVA_R(vec_scale)(k, r->coeffs, f->coeffs, f->len, s);
    CVA_R(poly_normalize)(k, r, f->len);
}

/* r = f / s, for a quotient known to exist, with s outside r. */
static bool CVA_R(poly_divexact_scalar)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_T *s) {
    CVA_R(poly_fit)(k, r, f->len);
    for (long i = 0; i < f->len; i++) {
        CVA_R(tick)(k, f->coeffs + i, 4);
        if (!CVA_R(divexact)(k, r->coeffs + i, f->coeffs + i, s))
            return false;
    }
    r->len = f->len;
    return true;
}

/* Zero stays zero. Returns false if the leading coefficient has no certain inverse. */
static bool CVA_R(poly_make_monic)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *inverse = CVA_R(vec)(k, 1);
    bool possible = f->len == 0 || CVA_R(inv)(k, inverse, CVA_R(poly_lead)(f)) == CURVEALG_YES;
    if (possible)
        CVA_R(poly_scale)(k, r, f, inverse);
    if (possible && r->len > 0)
        CVA_R(set_si)(k, CVA_R(poly_lead)(r), 1);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

static void CVA_R(poly_derivative)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *exponent = CVA_R(vec)(k, 1);
    long len = cva_max(f->len - 1, 0);
    CVA_R(poly_fit)(k, r, len);
    for (long i = 0; i < len; i++) {
        CVA_R(set_si)(k, exponent, i + 1);
        CVA_R(mul)(k, r->coeffs + i, f->coeffs + i + 1, exponent);
    }
    CVA_R(poly_normalize)(k, r, len);
    cva_leave(CVA_R(context)(k), scope);
}
