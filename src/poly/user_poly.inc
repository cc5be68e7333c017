/* The public polynomials of a user's backend. Part of user_backend.inc. */

struct CVA_USER_POLY {
    const CURVEALG_BACKEND_RING *ring;
    CVA_POLY *dense; /* in the pool of the object, or of its list */
};

struct CVA_USER_LIST {
    CVA_USER_POLY *items;
    size_t length;
};

/* `count` zero polynomials that belong to `object`. */
static CVA_POLY *CVA_R(polys_of_object)(CVA_RING *k, void *object, long count) {
    cva_pool *previous = cva_use_pool(k->ctx, cva_object_pool(object));
    CVA_POLY *polys = CVA_R(polys_new)(k, count);
    cva_use_pool(k->ctx, previous);
    return polys;
}

static CVA_USER_POLY *CVA_R(result_new)(CVA_RING *k) {
    CVA_USER_POLY *r = (CVA_USER_POLY *)cva_object_new(k->ctx, sizeof *r);
    r->ring = k->user;
    r->dense = CVA_R(polys_of_object)(k, r, 1);
    return r;
}

/* The items' dense polynomials are consecutive. */
static CVA_USER_LIST *CVA_R(result_list_new)(CVA_RING *k, long count) {
    size_t bytes = sizeof(CVA_USER_LIST) + cva_array_bytes(k->ctx, count, sizeof(CVA_USER_POLY));
    CVA_USER_LIST *list = (CVA_USER_LIST *)cva_object_new(k->ctx, bytes);
    CVA_POLY *polys = CVA_R(polys_of_object)(k, list, count);
    list->items = (CVA_USER_POLY *)(void *)(list + 1);
    list->length = (size_t)count;
    for (long i = 0; i < count; i++) {
        list->items[i].ring = k->user;
        list->items[i].dense = polys + i;
    }
    return list;
}

/* Checks the usual arguments, and returns their ring. */
static CVA_RING *CVA_R(job_ring)(curvealg_ctx *c, const void *out, const CVA_USER_POLY *f,
                                 const CVA_USER_POLY *g) {
    cva_require(c, out, "out");
    cva_require(c, f, "f");
    cva_require(c, g, "g");
    if (f->ring != g->ring)
        cva_fail(c, CURVEALG_BAD_INPUT, "the polynomials are over different rings");
    return CVA_R(ring_new)(c, f->ring);
}

static void CVA_R(require_degrees)(curvealg_ctx *c, bool certain) {
    if (!certain)
        cva_fail(c, CURVEALG_UNDECIDED, "the coefficients do not determine the degrees of the remainders");
}

static void CVA_R(job_from_coefficients)(curvealg_ctx *c, CVA_USER_POLY **out,
                                         const CURVEALG_BACKEND_RING *ring, const CVA_T *coefficients,
                                         size_t count) {
    cva_require(c, out, "out");
    if (count > 0)
        cva_require(c, coefficients, "coefficients");
    cva_limit_degree(c, (double)count - 1);
    CVA_RING *k = CVA_R(ring_new)(c, ring);
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    CVA_R(poly_set_vec)(k, r->dense, coefficients, (long)count);
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_from_coefficients)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                                const CURVEALG_BACKEND_RING *ring,
                                                                size_t count, const CVA_T *coefficients) {
    CVA_ENTRY(c, CVA_R(job_from_coefficients)(c, out, ring, coefficients, count));
}

CURVEALG_API size_t CVA_PUBLIC(poly_length)(const CVA_USER_POLY *f) {
    return f ? (size_t)f->dense->len : 0;
}

static void CVA_R(job_coefficient)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f, size_t index) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, f);
    CVA_R(set)(k, out, index < (size_t)f->dense->len ? f->dense->coeffs + index : k->zero);
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_coefficient)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                          size_t index) {
    CVA_ENTRY(c, CVA_R(job_coefficient)(c, out, f, index));
}

static void CVA_R(job_sum)(curvealg_ctx *c, CVA_USER_POLY **out, const CVA_USER_POLY *f,
                           const CVA_USER_POLY *g, int sign) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, g);
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    CVA_R(poly_add_signed)(k, r->dense, f->dense, g->dense, sign);
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_add)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_sum)(c, out, f, g, 1));
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_sub)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_sum)(c, out, f, g, -1));
}

static void CVA_R(job_mul)(curvealg_ctx *c, CVA_USER_POLY **out, const CVA_USER_POLY *f,
                           const CVA_USER_POLY *g) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, g);
    cva_limit_degree(c, (double)f->dense->len + (double)g->dense->len - 2);
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    CVA_R(poly_mul)(k, r->dense, f->dense, g->dense);
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_mul)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_mul)(c, out, f, g));
}

static void CVA_R(job_divrem)(curvealg_ctx *c, CVA_USER_POLY **quotient, CVA_USER_POLY **remainder,
                              const CVA_USER_POLY *f, const CVA_USER_POLY *g) {
    CVA_RING *k = CVA_R(job_ring)(c, quotient ? quotient : remainder, f, g);
    CVA_USER_POLY *q = quotient ? CVA_R(result_new)(k) : NULL, *r = remainder ? CVA_R(result_new)(k) : NULL;
    curvealg_truth divided =
        CVA_R(poly_divrem)(k, q ? q->dense : NULL, r ? r->dense : NULL, f->dense, g->dense);
    if (divided == CURVEALG_UNKNOWN)
        cva_fail(c, CURVEALG_UNDECIDED, "a division by the divisor's leading coefficient is undecided");
    if (divided == CURVEALG_NO)
        cva_fail(c, CURVEALG_NO_ANSWER, "%s",
                 g->dense->len ? "the ring has no such quotient" : "division by zero");
    if (quotient)
        *quotient = q;
    if (remainder)
        *remainder = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_divrem)(curvealg_ctx *c, CVA_USER_POLY **quotient,
                                                     CVA_USER_POLY **remainder, const CVA_USER_POLY *f,
                                                     const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_divrem)(c, quotient, remainder, f, g));
}

static void CVA_R(job_evaluate)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f, const CVA_T *x) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, f);
    CVA_T *value = CVA_R(vec)(k, 1);
    cva_require(c, x, "x");
    CVA_R(poly_evaluate)(k, value, f->dense, x);
    CVA_R(set)(k, out, value);
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_evaluate)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                       const CVA_T *x) {
    CVA_ENTRY(c, CVA_R(job_evaluate)(c, out, f, x));
}

static void CVA_R(job_derivative)(curvealg_ctx *c, CVA_USER_POLY **out, const CVA_USER_POLY *f) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, f);
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    CVA_R(poly_derivative)(k, r->dense, f->dense);
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_derivative)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                         const CVA_USER_POLY *f) {
    CVA_ENTRY(c, CVA_R(job_derivative)(c, out, f));
}

static void CVA_R(job_taylor_shift)(curvealg_ctx *c, CVA_USER_POLY **out, const CVA_USER_POLY *f,
                                    const CVA_T *shift) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, f);
    cva_require(c, shift, "shift");
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    CVA_R(poly_taylor_shift)(k, r->dense, f->dense, shift);
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_taylor_shift)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                           const CVA_USER_POLY *f, const CVA_T *shift) {
    CVA_ENTRY(c, CVA_R(job_taylor_shift)(c, out, f, shift));
}

static void CVA_R(job_series_inverse)(curvealg_ctx *c, CVA_USER_POLY **out, const CVA_USER_POLY *f,
                                      size_t order) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, f);
    cva_limit_degree(c, (double)order - 1);
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    if (order > 0 && !CVA_R(series_inverse)(k, r->dense, f->dense, (long)order)) {
        if (f->dense->len > 0 && CVA_R(inv)(k, CVA_R(vec)(k, 1), f->dense->coeffs) == CURVEALG_UNKNOWN)
            cva_fail(c, CURVEALG_UNDECIDED, "the constant term may have no inverse");
        cva_fail(c, CURVEALG_NO_ANSWER, "the constant term has no inverse");
    }
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_series_inverse)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                             const CVA_USER_POLY *f, size_t order) {
    CVA_ENTRY(c, CVA_R(job_series_inverse)(c, out, f, order));
}

static void CVA_R(job_resultant)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                 const CVA_USER_POLY *g) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, g);
    CVA_T *value = CVA_R(vec)(k, 1);
    CVA_R(require_degrees)(c, CVA_R(poly_resultant)(k, value, f->dense, g->dense));
    CVA_R(set)(k, out, value);
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_resultant)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                        const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_resultant)(c, out, f, g));
}

static void CVA_R(job_subresultants)(curvealg_ctx *c, CVA_USER_LIST **out, const CVA_USER_POLY *f,
                                     const CVA_USER_POLY *g) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, g);
    long count = CVA_R(poly_degree)(g->dense);
    if (count < 1 || CVA_R(poly_degree)(f->dense) < count)
        cva_fail(c, CURVEALG_BAD_INPUT, "subresultants need deg f >= deg g >= 1");
    CVA_USER_LIST *list = CVA_R(result_list_new)(k, count);
    CVA_R(require_degrees)(c, CVA_R(poly_subresultants)(k, list->items->dense, count, f->dense, g->dense));
    *out = list;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_subresultants)(curvealg_ctx *c, CVA_USER_LIST **out,
                                                            const CVA_USER_POLY *f, const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_subresultants)(c, out, f, g));
}

CURVEALG_API size_t CVA_PUBLIC(poly_list_length)(const CVA_USER_LIST *list) {
    return list ? list->length : 0;
}

CURVEALG_API const CVA_USER_POLY *CVA_PUBLIC(poly_list_at)(const CVA_USER_LIST *list, size_t index) {
    return list && index < list->length ? list->items + index : NULL;
}
