/* curvealg's implementation. GENERATED from src/ by `make`: do not edit. Public domain. */
/* clang-format off */
#ifndef CVA_PART
/* ======== src/all.h ======== */
/* The whole library, in dependency order: a file may use only what stands above it. */
#if defined(CURVEALG_BACKEND_VERSION) /* included again, for a user's backend */
/* ======== src/poly/user_backend.inc ======== */
/* Polynomials over a user's own ring, which the CURVEALG_BACKEND_ macros describe; see docs/backends.md.
 * Every unit gets the declarations, and the one that holds the library gets the definitions too. */
#if CURVEALG_BACKEND_VERSION + 0 != 1
#error "this curvealg knows only CURVEALG_BACKEND_VERSION 1"
#elif !defined(CURVEALG_H) || (defined(CURVEALG_IMPLEMENTATION) && !defined(CURVEALG_IMPL_H))
#error "include curvealg.h before defining CURVEALG_BACKEND_VERSION"
#elif !defined(CURVEALG_BACKEND_PREFIX) || !defined(CURVEALG_BACKEND_RING) ||                                \
    !defined(CURVEALG_BACKEND_ELEMENT)
#error "a backend needs CURVEALG_BACKEND_PREFIX, _RING and _ELEMENT"
#elif !defined(CURVEALG_BACKEND_FIELD) || !defined(CURVEALG_BACKEND_EXACT) ||                                \
    !defined(CURVEALG_BACKEND_CHARACTERISTIC)
#error "a backend needs CURVEALG_BACKEND_FIELD, _EXACT and _CHARACTERISTIC"
#elif !defined(CURVEALG_BACKEND_SET_SI) || !defined(CURVEALG_BACKEND_ADD) ||                                 \
    !defined(CURVEALG_BACKEND_SUB) || !defined(CURVEALG_BACKEND_MUL) || !defined(CURVEALG_BACKEND_DIV) ||    \
    !defined(CURVEALG_BACKEND_IS_ZERO)
#error "a backend needs CURVEALG_BACKEND_SET_SI, _ADD, _SUB, _MUL, _DIV and _IS_ZERO"
#elif defined(CURVEALG_BACKEND_INIT) != defined(CURVEALG_BACKEND_CLEAR) ||                                   \
    defined(CURVEALG_BACKEND_INIT) != defined(CURVEALG_BACKEND_SET)
#error "a backend needs all of CURVEALG_BACKEND_INIT, _CLEAR and _SET, or none"
#else

/* `name` is pasted before anything can expand it. */
#define CVA_PASTE(a, b) a##b
#define CVA_EXPAND_AND_PASTE(a, b) CVA_PASTE(a, b)
#define CVA_PUBLIC(name) CVA_EXPAND_AND_PASTE(CURVEALG_BACKEND_PREFIX, _##name)
#define CVA_R(name) CVA_EXPAND_AND_PASTE(cva_user_##name##_for_, CURVEALG_BACKEND_PREFIX)
#define CVA_T CURVEALG_BACKEND_ELEMENT
#define CVA_USER_POLY CVA_PUBLIC(poly)
#define CVA_USER_LIST CVA_PUBLIC(poly_list)

/* ======== src/poly/user_api.inc ======== */
/* The functions that a user's backend gets, as docs/backends.md describes them. Part of user_backend.inc. */
#ifdef __cplusplus
extern "C" {
#endif

typedef struct CVA_USER_POLY CVA_USER_POLY;
typedef struct CVA_USER_LIST CVA_USER_LIST;

CURVEALG_API curvealg_status CVA_PUBLIC(poly_from_coefficients)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                                const CURVEALG_BACKEND_RING *ring,
                                                                const CVA_T *coefficients, size_t count);
CURVEALG_API size_t CVA_PUBLIC(poly_length)(const CVA_USER_POLY *f);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_coefficient)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                          size_t index);

CURVEALG_API curvealg_status CVA_PUBLIC(poly_add)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_sub)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_mul)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_divrem)(curvealg_ctx *c, CVA_USER_POLY **quotient,
                                                     CVA_USER_POLY **remainder, const CVA_USER_POLY *f,
                                                     const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_evaluate)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                       const CVA_T *x);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_derivative)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                         const CVA_USER_POLY *f);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_taylor_shift)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                           const CVA_USER_POLY *f, const CVA_T *shift);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_series_inverse)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                             const CVA_USER_POLY *f, size_t order);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_resultant)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                        const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_subresultants)(curvealg_ctx *c, CVA_USER_LIST **out,
                                                            const CVA_USER_POLY *f, const CVA_USER_POLY *g);

#if CURVEALG_BACKEND_FIELD
CURVEALG_API curvealg_status CVA_PUBLIC(poly_gcd)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_squarefree)(curvealg_ctx *c, CVA_USER_LIST **out,
                                                         const CVA_USER_POLY *f);
#endif

CURVEALG_API size_t CVA_PUBLIC(poly_list_length)(const CVA_USER_LIST *list);
CURVEALG_API const CVA_USER_POLY *CVA_PUBLIC(poly_list_at)(const CVA_USER_LIST *list, size_t index);

#ifdef __cplusplus
}
#endif

#ifdef CURVEALG_IMPL_H
#define CVA_PART 1 /* src/base/macros.inc */
#include "curvealg_impl.h"
CVA_WARNINGS_OFF
/* ======== src/ring/user_ring.inc ======== */
/* The interface of backend.inc, made of a user's CURVEALG_BACKEND_ macros. Part of poly/user_backend.inc.
 *
 * A user's operation writes to a spare element, which is then swapped into place. So it never meets an output
 * that aliases an input, and a division that fails may leave anything there. */

typedef struct CVA_RING {
    curvealg_ctx *ctx;
    const CURVEALG_BACKEND_RING *user;
    CVA_T *spare, *zero;
} CVA_RING;

static inline curvealg_ctx *CVA_R(context)(CVA_RING *k) {
    return k->ctx;
}

static inline cva_traits CVA_R(traits)(CVA_RING *k) {
    cva_traits traits = {CURVEALG_BACKEND_FIELD, CURVEALG_BACKEND_EXACT, 0, 0};
    (void)k;
    traits.characteristic = (uint64_t)(CURVEALG_BACKEND_CHARACTERISTIC(k->user));
#ifdef CURVEALG_BACKEND_DEGREE
    traits.degree = (long)(CURVEALG_BACKEND_DEGREE(k->user));
#endif
    return traits;
}

static inline void CVA_R(set_si)(CVA_RING *k, CVA_T *r, long n) {
    (void)k;
    CURVEALG_BACKEND_SET_SI(k->user, r, n);
}

static inline void CVA_R(init)(CVA_RING *k, CVA_T *x) {
#ifdef CURVEALG_BACKEND_INIT
    CURVEALG_BACKEND_INIT(k->user, x);
#endif
    CVA_R(set_si)(k, x, 0);
}

static inline void CVA_R(clear)(curvealg_ctx *c, CVA_T *x) {
    (void)c;
    (void)x;
#ifdef CURVEALG_BACKEND_CLEAR
    CURVEALG_BACKEND_CLEAR(x);
#endif
}

static inline void CVA_R(set)(CVA_RING *k, CVA_T *r, const CVA_T *a) {
    (void)k;
#ifdef CURVEALG_BACKEND_SET
    if (r != a) {
        CURVEALG_BACKEND_SET(k->user, r, a);
    }
#else
    *r = *a;
#endif
}

static inline void CVA_R(take_spare)(CVA_RING *k, CVA_T *r) {
    CVA_T old = *r;
    *r = *k->spare;
    *k->spare = old;
}

static inline void CVA_R(add)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    CURVEALG_BACKEND_ADD(k->user, k->spare, a, b);
    CVA_R(take_spare)(k, r);
}

static inline void CVA_R(sub)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    CURVEALG_BACKEND_SUB(k->user, k->spare, a, b);
    CVA_R(take_spare)(k, r);
}

static inline void CVA_R(neg)(CVA_RING *k, CVA_T *r, const CVA_T *a) {
    CVA_R(sub)(k, r, k->zero, a);
}

static inline void CVA_R(mul)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    CURVEALG_BACKEND_MUL(k->user, k->spare, a, b);
    CVA_R(take_spare)(k, r);
}

/* The algorithms rely on what a backend declares, so these two refuse one that is seen to break its word. */

static inline curvealg_truth CVA_R(is_zero)(CVA_RING *k, const CVA_T *a) {
    curvealg_truth zero = CURVEALG_BACKEND_IS_ZERO(k->user, a);
    if (CVA_R(traits)(k).exact && zero == CURVEALG_UNKNOWN)
        cva_fail(k->ctx, CURVEALG_BAD_INPUT, "the backend is declared exact, but its zero test is undecided");
    return zero;
}

static curvealg_truth CVA_R(div)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    cva_traits traits = CVA_R(traits)(k);
    curvealg_truth zero = CVA_R(is_zero)(k, b);
    if (zero != CURVEALG_NO)
        return zero == CURVEALG_YES ? CURVEALG_NO : CURVEALG_UNKNOWN;
    curvealg_truth divided = CURVEALG_BACKEND_DIV(k->user, k->spare, a, b);
    if (divided == CURVEALG_YES)
        CVA_R(take_spare)(k, r);
    else if (traits.field && (traits.exact || divided == CURVEALG_NO))
        cva_fail(k->ctx, CURVEALG_BAD_INPUT,
                 "the backend is declared a field, but a division by a nonzero element failed");
    return divided;
}

/* A guess, for polls and cutoffs: an operation costs about as much as one on small integers of GMP. */
static inline long CVA_R(words)(CVA_RING *k, const CVA_T *a) {
    (void)k;
    (void)a;
    return 16;
}

#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"

/* A ring in the current scope. */
static CVA_RING *CVA_R(ring_new)(curvealg_ctx *c, const CURVEALG_BACKEND_RING *user) {
    CVA_RING *k = CVA_NEW(c, CVA_RING, 1);
    k->ctx = c;
    k->user = user;
    k->spare = CVA_R(vec)(k, 2);
    k->zero = k->spare + 1;
    cva_tick(c, 1);
    return k;
}
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
/* ======== src/poly/user_poly.inc ======== */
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
                                                                const CVA_T *coefficients, size_t count) {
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
#if CURVEALG_BACKEND_FIELD
#define CVA_PART 4 /* src/poly/gcd.inc */
#include "curvealg_impl.h"
#define CVA_PART 5 /* src/poly/squarefree.inc */
#include "curvealg_impl.h"
/* ======== src/poly/user_gcd.inc ======== */
/* What a user's backend gains by being a field. Part of user_backend.inc. */

static void CVA_R(job_gcd)(curvealg_ctx *c, CVA_USER_POLY **out, const CVA_USER_POLY *f,
                           const CVA_USER_POLY *g) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, g);
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    CVA_R(require_degrees)(c, CVA_R(poly_gcd)(k, r->dense, f->dense, g->dense));
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_gcd)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_gcd)(c, out, f, g));
}

/* Item i is the factor of multiplicity i + 1. */
static CVA_USER_LIST *CVA_R(list_by_multiplicity)(CVA_RING *k, const cva_list *factors) {
    long count = 0;
    for (long i = 0; i < factors->len; i++)
        count = cva_max(count, CVA_R(factor_at)(factors, i)->multiplicity);
    CVA_USER_LIST *list = CVA_R(result_list_new)(k, count);
    for (long i = 0; i < count; i++)
        CVA_R(poly_set_si)(k, list->items[i].dense, 1);
    for (long i = 0; i < factors->len; i++) {
        CVA_R(factor) *factor = CVA_R(factor_at)(factors, i);
        CVA_R(poly_swap)(list->items[factor->multiplicity - 1].dense, &factor->poly);
    }
    return list;
}

static void CVA_R(job_squarefree)(curvealg_ctx *c, CVA_USER_LIST **out, const CVA_USER_POLY *f) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, f);
    cva_traits traits = CVA_R(traits)(k);
    bool needs_pth_roots = traits.characteristic > 0 && traits.characteristic < (uint64_t)f->dense->len;
    if (f->dense->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the zero polynomial has no squarefree decomposition");
    if (needs_pth_roots && !(traits.exact && traits.degree > 0))
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "a degree that reaches the characteristic needs an exact finite field, with "
                 "CURVEALG_BACKEND_DEGREE");
    cva_list *factors = CVA_R(factors_new)(k);
    CVA_R(require_degrees)(c, CVA_R(poly_squarefree)(k, factors, f->dense));
    *out = CVA_R(list_by_multiplicity)(k, factors);
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_squarefree)(curvealg_ctx *c, CVA_USER_LIST **out,
                                                         const CVA_USER_POLY *f) {
    CVA_ENTRY(c, CVA_R(job_squarefree)(c, out, f));
}
#endif
CVA_WARNINGS_ON
#endif

#undef CVA_R
#undef CVA_T
#endif

#undef CURVEALG_BACKEND_VERSION
#undef CURVEALG_BACKEND_PREFIX
#undef CURVEALG_BACKEND_RING
#undef CURVEALG_BACKEND_ELEMENT
#undef CURVEALG_BACKEND_FIELD
#undef CURVEALG_BACKEND_EXACT
#undef CURVEALG_BACKEND_CHARACTERISTIC
#undef CURVEALG_BACKEND_DEGREE
#undef CURVEALG_BACKEND_INIT
#undef CURVEALG_BACKEND_CLEAR
#undef CURVEALG_BACKEND_SET
#undef CURVEALG_BACKEND_SET_SI
#undef CURVEALG_BACKEND_ADD
#undef CURVEALG_BACKEND_SUB
#undef CURVEALG_BACKEND_MUL
#undef CURVEALG_BACKEND_DIV
#undef CURVEALG_BACKEND_IS_ZERO
#elif !defined(CURVEALG_IMPL_H)
#define CURVEALG_IMPL_H

/* base */
/* ======== src/base/config.h ======== */
/* Standard headers, and what differs between compilers. */
#ifndef CVA_BASE_CONFIG_H
#define CVA_BASE_CONFIG_H

#include "curvealg.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined(__unix__) || defined(__APPLE__)
#include <sys/time.h>
#define CVA_POSIX
#endif

#ifdef CURVEALG_THREADS
#include <pthread.h>
#endif

#if defined(__GNUC__) && defined(__x86_64__) && !defined(__TINYC__) && !defined(CURVEALG_NO_SIMD)
#include <immintrin.h>
#define CVA_X86
#endif

#if defined(__GNUC__)
#define CVA_NORETURN __attribute__((noreturn))
#define CVA_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define CVA_NORETURN
#define CVA_PRINTF(format_index)
#endif

#if defined(__SANITIZE_ADDRESS__)
#define CVA_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define CVA_ADDRESS_SANITIZER
#endif
#endif

#define CVA_PART 1 /* src/base/macros.inc */
#include "curvealg_impl.h"

CVA_WARNINGS_OFF /* until the end of all.h */

#endif
/* ======== src/base/word.h ======== */
/* Arithmetic on machine words. `long` may have 32 bits, so 64-bit values reach GMP through this file. */
#ifndef CVA_BASE_WORD_H
#define CVA_BASE_WORD_H


static inline long cva_min(long a, long b) {
    return a < b ? a : b;
}

static inline long cva_max(long a, long b) {
    return a > b ? a : b;
}

static inline long cva_round_up(long n, long multiple) {
    return (n + multiple - 1) / multiple * multiple;
}

/* The least b with n < 2^b. */
static inline int cva_bit_length(uint64_t n) {
#if defined(__GNUC__) && !defined(__TINYC__)
    return n ? 64 - __builtin_clzll(n) : 0;
#else
    int bits = 0;
    for (; n; n >>= 1)
        bits++;
    return bits;
#endif
}

/* The least b >= 0 with n <= 2^b. */
static inline int cva_ceil_log2(long n) {
    return n > 1 ? cva_bit_length((uint64_t)n - 1) : 0;
}

typedef struct cva_wide {
    uint64_t low, high;
} cva_wide;

static inline cva_wide cva_mul_wide(uint64_t a, uint64_t b) {
    cva_wide product;
#ifdef __SIZEOF_INT128__
    __extension__ unsigned __int128 full = (unsigned __int128)a * b;
    product.low = (uint64_t)full;
    product.high = (uint64_t)(full >> 64);
#else
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t first = a1 * b0 + (a0 * b0 >> 32);
    uint64_t second = a0 * b1 + (uint32_t)first;
    product.low = a * b;
    product.high = a1 * b1 + (first >> 32) + (second >> 32);
#endif
    return product;
}

static inline void cva_mpz_set_u64(mpz_ptr r, uint64_t n) {
    if (sizeof(long) >= sizeof n)
        mpz_set_ui(r, (unsigned long)n);
    else
        mpz_import(r, 1, 1, sizeof n, 0, 0, &n);
}

/* |a| modulo 2^64. */
static inline uint64_t cva_mpz_get_u64(mpz_srcptr a) {
#if GMP_NUMB_BITS >= 64
    return mpz_getlimbn(a, 0);
#else
    return mpz_getlimbn(a, 0) | (uint64_t)mpz_getlimbn(a, 1) << 32;
#endif
}

/* The least b with |a| < 2^b. */
static inline long cva_mpz_bits(mpz_srcptr a) {
    long limbs = (long)mpz_size(a);
    return limbs ? (limbs - 1) * GMP_NUMB_BITS + cva_bit_length(mpz_getlimbn(a, limbs - 1)) : 0;
}

/* r = a 2^shift, rounded towards zero. */
static inline void cva_mpz_scale(mpz_ptr r, mpz_srcptr a, long shift) {
    if (shift >= 0)
        mpz_mul_2exp(r, a, (mp_bitcnt_t)shift);
    else
        mpz_tdiv_q_2exp(r, a, (mp_bitcnt_t)-shift);
}

#endif
/* ======== src/base/format.h ======== */
/* A small printf that needs neither stdio nor the locale. */
#ifndef CVA_BASE_FORMAT_H
#define CVA_BASE_FORMAT_H


/* Keeps what fits in `capacity` bytes, and counts everything. */
typedef struct cva_sink {
    char *bytes;
    size_t capacity, length;
} cva_sink;

static void cva_sink_put(cva_sink *sink, const char *bytes, size_t count) {
    if (sink->length < sink->capacity) {
        size_t room = sink->capacity - sink->length;
        memcpy(sink->bytes + sink->length, bytes, count < room ? count : room);
    }
    sink->length += count;
}

static void cva_sink_put_unsigned(cva_sink *sink, unsigned long long n) {
    char digits[24];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + n % 10);
        n /= 10;
    } while (n);
    cva_sink_put(sink, digits + start, sizeof digits - start);
}

static void cva_sink_put_signed(cva_sink *sink, long long n) {
    if (n < 0)
        cva_sink_put(sink, "-", 1);
    cva_sink_put_unsigned(sink, n < 0 ? 0 - (unsigned long long)n : (unsigned long long)n);
}

static bool cva_skip_prefix(const char **text, const char *prefix) {
    size_t length = strlen(prefix);
    if (strncmp(*text, prefix, length) != 0)
        return false;
    *text += length;
    return true;
}

/* Knows %s, %.*s, %c, %d, %ld, %zu, %llu and %%. Writes no terminator. */
static void cva_sink_format(cva_sink *sink, const char *format, va_list arguments) {
    while (*format) {
        size_t plain = strcspn(format, "%");
        cva_sink_put(sink, format, plain);
        format += plain;
        if (cva_skip_prefix(&format, "%s")) {
            const char *text = va_arg(arguments, const char *);
            cva_sink_put(sink, text, strlen(text));
        } else if (cva_skip_prefix(&format, "%.*s")) {
            size_t length = (size_t)va_arg(arguments, int);
            cva_sink_put(sink, va_arg(arguments, const char *), length);
        } else if (cva_skip_prefix(&format, "%c")) {
            char letter = (char)va_arg(arguments, int);
            cva_sink_put(sink, &letter, 1);
        } else if (cva_skip_prefix(&format, "%d")) {
            int n = va_arg(arguments, int);
            cva_sink_put_signed(sink, n);
        } else if (cva_skip_prefix(&format, "%ld")) {
            cva_sink_put_signed(sink, va_arg(arguments, long));
        } else if (cva_skip_prefix(&format, "%zu")) {
            size_t n = va_arg(arguments, size_t);
            cva_sink_put_unsigned(sink, n);
        } else if (cva_skip_prefix(&format, "%llu")) {
            cva_sink_put_unsigned(sink, va_arg(arguments, unsigned long long));
        } else if (cva_skip_prefix(&format, "%%") || cva_skip_prefix(&format, "%")) {
            cva_sink_put(sink, "%", 1);
        }
    }
}

#endif
/* ======== src/base/context.h ======== */
/* The context's state, and failure.
 *
 * Inside the library an error is a longjmp to the innermost public entry, which releases the scopes opened
 * since. So formulas carry no checks, and anything that owns memory must live in a scope, never on the C
 * stack. Unlucky primes and too little precision are not errors: they are return values. */
#ifndef CVA_BASE_CONTEXT_H
#define CVA_BASE_CONTEXT_H


enum { CVA_MESSAGE_BYTES = 512 };

/* A stack of memory, with the clean-ups of the objects in it. See scope.h. */
typedef struct cva_pool {
    struct cva_chunk *chunk;
    size_t used; /* bytes of the newest chunk */
    struct cva_cleanup *cleanups;
} cva_pool;

/* A position in a pool. */
typedef struct cva_mark {
    cva_pool *pool;
    cva_pool state;
} cva_mark;

/* MPFR's settings, which are global to a thread. */
typedef struct cva_mpfr_state {
    mpfr_exp_t emin, emax;
    mpfr_flags_t flags;
} cva_mpfr_state;

/* What a public entry restores. */
typedef struct cva_frame {
    jmp_buf landing;
    curvealg_ctx *ctx;
    struct cva_frame *outer;
    cva_pool *outer_pool;
    cva_mark scratch;
    uint64_t objects_made;
    cva_mpfr_state host;
} cva_frame;

/* The memory account, which a context shares with its workers. */
typedef struct cva_heap {
    size_t used;
#ifdef CURVEALG_THREADS
    pthread_mutex_t lock;
#endif
} cva_heap;

/* A prime that ring/primes.h has found: 2^two_adicity divides p - 1, and `root` has that order. */
typedef struct cva_prime {
    uint32_t p, root;
    int two_adicity;
} cva_prime;

struct curvealg_ctx {
    curvealg_ctx_options options; /* with the defaults filled in */
    cva_heap *heap, own_heap;

    cva_pool scratch;
    cva_pool *pool;                /* where new things go: `scratch`, or an object's pool */
    struct cva_chunk *spare_chunk; /* saves a loop from allocating one each turn */
    struct cva_object *objects;    /* newest first */
    uint64_t objects_made;

    cva_frame *frame;
    curvealg_status status;
    char message[CVA_MESSAGE_BYTES];

    double deadline;   /* on cva_clock; 0 for none */
    void *cancel_user; /* the argument of options.cancel */
    long work_until_poll;
    uint64_t random_state;
    struct cva_team *team; /* for a worker, the parallel loop that it serves */

    cva_prime *primes; /* the start of the sequence in ring/primes.h */
    long prime_count, prime_capacity;
};

/* Ends the job with the status and message that the context holds. */
CVA_NORETURN static void cva_throw(curvealg_ctx *c) {
    longjmp(c->frame->landing, 1);
}

CVA_NORETURN CVA_PRINTF(3) static void cva_fail(curvealg_ctx *c, curvealg_status status, const char *format,
                                                ...) {
    cva_sink sink = {c->message, CVA_MESSAGE_BYTES - 1, 0};
    va_list arguments;
    va_start(arguments, format);
    cva_sink_format(&sink, format, arguments);
    va_end(arguments);
    c->message[sink.length < sink.capacity ? sink.length : sink.capacity] = '\0';
    c->status = status;
    cva_throw(c);
}

/* For what the mathematics guarantees: a bug must surface as a refusal, never as an answer. */
static inline void cva_assert(curvealg_ctx *c, bool holds, const char *claim) {
    if (!holds)
        cva_fail(c, CURVEALG_INTERNAL, "internal error: expected that %s", claim);
}

/* For the pointer arguments of a public function. */
static inline void cva_require(curvealg_ctx *c, const void *argument, const char *name) {
    if (!argument)
        cva_fail(c, CURVEALG_BAD_INPUT, "the argument '%s' is NULL", name);
}

static inline curvealg_truth cva_truth(bool holds) {
    return holds ? CURVEALG_YES : CURVEALG_NO;
}

static cva_mpfr_state cva_mpfr_save(void) {
    cva_mpfr_state state;
    state.emin = mpfr_get_emin();
    state.emax = mpfr_get_emax();
    state.flags = mpfr_flags_save();
    return state;
}

static void cva_mpfr_restore(cva_mpfr_state state) {
    mpfr_set_emin(state.emin);
    mpfr_set_emax(state.emax);
    mpfr_flags_restore(state.flags, MPFR_FLAGS_ALL);
}

/* A quarter of the widest range, so that sums of a few exponents cannot overflow. */
static void cva_mpfr_widen(void) {
    mpfr_set_emin(mpfr_get_emin_min() / 4);
    mpfr_set_emax(mpfr_get_emax_max() / 4);
}

/* These two surround a call to the host's code, which sees and may change its own MPFR settings. */
static void cva_host_call_begin(curvealg_ctx *c) {
    if (c->frame)
        cva_mpfr_restore(c->frame->host);
}

static void cva_host_call_end(curvealg_ctx *c) {
    if (c->frame) {
        c->frame->host = cva_mpfr_save();
        cva_mpfr_widen();
    }
}

#endif
/* ======== src/base/heap.h ======== */
/* Blocks from the context's allocator, counted against its budget. Algorithms use scope.h instead. */
#ifndef CVA_BASE_HEAP_H
#define CVA_BASE_HEAP_H


static void cva_heap_lock(curvealg_ctx *c) {
#ifdef CURVEALG_THREADS
    if (c->team)
        pthread_mutex_lock(&c->heap->lock);
#endif
    (void)c;
}

static void cva_heap_unlock(curvealg_ctx *c) {
#ifdef CURVEALG_THREADS
    if (c->team)
        pthread_mutex_unlock(&c->heap->lock);
#endif
    (void)c;
}

CVA_NORETURN static void cva_fail_budget(curvealg_ctx *c) {
    cva_fail(c, CURVEALG_NO_MEMORY, "the job needs more memory than the budget of %zu bytes",
             c->options.max_memory);
}

/* The size of an array, small enough that adding a header cannot overflow. */
static inline size_t cva_array_bytes(curvealg_ctx *c, long count, size_t size) {
    if (count < 0 || (double)count * (double)size > (double)(SIZE_MAX / 4))
        cva_fail(c, CURVEALG_TOO_LARGE, "the job needs an array larger than the address space");
    return (size_t)count * size;
}

static void *cva_heap_alloc(curvealg_ctx *c, size_t bytes) {
    void *block = NULL;
    cva_heap_lock(c);
    bool affordable = bytes <= c->options.max_memory - c->heap->used;
    if (affordable)
        block = c->options.allocate(c->options.user, bytes);
    if (block)
        c->heap->used += bytes;
    cva_heap_unlock(c);
    if (!affordable)
        cva_fail_budget(c);
    if (!block)
        cva_fail(c, CURVEALG_NO_MEMORY, "out of memory: %zu bytes could not be allocated", bytes);
    return block;
}

static void cva_heap_free(curvealg_ctx *c, void *block, size_t bytes) {
    if (!block)
        return;
    cva_heap_lock(c);
    c->options.release(c->options.user, block, bytes);
    c->heap->used -= bytes;
    cva_heap_unlock(c);
}

/* Moves an array of *capacity items to a block with room for `needed` or more. On failure it stays put. */
static void *cva_heap_grow(curvealg_ctx *c, void *items, long *capacity, long needed, size_t size) {
    long larger = needed / 2 > *capacity || *capacity > LONG_MAX / 2 ? needed : 2 * *capacity + 1;
    void *block = cva_heap_alloc(c, cva_array_bytes(c, larger, size));
    if (items)
        memcpy(block, items, (size_t)*capacity * size);
    cva_heap_free(c, items, (size_t)*capacity * size);
    *capacity = larger;
    return block;
}

#endif
/* ======== src/base/limits.h ======== */
/* Size limits. A size is predicted, as a double that cannot overflow, before anything is built. */
#ifndef CVA_BASE_LIMITS_H
#define CVA_BASE_LIMITS_H


/* With no budget, one predicted result may still not pass this size. */
static const double CVA_DEFAULT_RESULT_BYTES = 1024.0 * 1024 * 1024;

static void cva_limit_degree(curvealg_ctx *c, double degree) {
    if (degree > (double)c->options.max_degree)
        cva_fail(c, CURVEALG_TOO_LARGE, "a degree would pass the limit of %zu", c->options.max_degree);
}

static void cva_limit_terms(curvealg_ctx *c, double terms) {
    if (terms > (double)c->options.max_terms)
        cva_fail(c, CURVEALG_TOO_LARGE, "a polynomial would pass the limit of %zu terms",
                 c->options.max_terms);
}

static void cva_limit_bits(curvealg_ctx *c, double bits) {
    if (bits > (double)c->options.max_bits)
        cva_fail(c, CURVEALG_TOO_LARGE, "a number would pass the limit of %zu bits", c->options.max_bits);
}

/* Call before GMP or MPFR allocate about this much: they abort when memory runs out. */
static void cva_limit_bytes(curvealg_ctx *c, double bytes) {
    if (c->options.max_memory == SIZE_MAX) {
        if (bytes > CVA_DEFAULT_RESULT_BYTES)
            cva_fail(c, CURVEALG_TOO_LARGE, "a result would pass 1 GB; a memory budget raises this limit");
        return;
    }
    cva_heap_lock(c);
    size_t room = c->options.max_memory - c->heap->used;
    cva_heap_unlock(c);
    if (bytes > (double)room)
        cva_fail_budget(c);
}

/* Call before building `count` numbers of `bits` bits each. */
static void cva_limit_numbers(curvealg_ctx *c, double count, double bits) {
    cva_limit_bits(c, bits);
    cva_limit_bytes(c, count * (bits / 8 + 32));
}

#endif
/* ======== src/base/scope.h ======== */
/* Scopes: memory and objects that are released together, on leaving or on failure.
 *
 *     cva_mark scope = cva_enter(c);
 *     mpz_ptr t = cva_z_vec(c, 2);
 *     ...
 *     cva_leave(c, scope);
 *
 * A function that returns something of unknown size fills an owner (a polynomial, a list, a text) that its
 * caller made. Owners never move, and keep their contents on the heap, so they can grow from inner scopes. */
#ifndef CVA_BASE_SCOPE_H
#define CVA_BASE_SCOPE_H


enum { CVA_ALIGNMENT = 16, CVA_CHUNK_HEADER = 2 * CVA_ALIGNMENT };

/* Under AddressSanitizer each allocation is a block of its own, so that overruns show. */
#ifdef CVA_ADDRESS_SANITIZER
enum { CVA_SCRATCH_CHUNK = 0, CVA_OBJECT_CHUNK = 0 };
#else
enum { CVA_SCRATCH_CHUNK = 16384, CVA_OBJECT_CHUNK = 1024 };
#endif

typedef struct cva_chunk {
    struct cva_chunk *older;
    size_t capacity; /* bytes after the header */
} cva_chunk;

/* Releases what `count` objects own. It must not fail. */
typedef void cva_clear_fn(curvealg_ctx *c, void *objects, long count);

typedef struct cva_cleanup {
    struct cva_cleanup *older;
    cva_clear_fn *clear;
    void *objects;
    long count;
} cva_cleanup;

static inline size_t cva_aligned(size_t bytes) {
    return (bytes + CVA_ALIGNMENT - 1) / CVA_ALIGNMENT * CVA_ALIGNMENT;
}

static void cva_chunk_free(curvealg_ctx *c, cva_chunk *chunk) {
    if (chunk)
        cva_heap_free(c, chunk, CVA_CHUNK_HEADER + chunk->capacity);
}

static void cva_pool_add_chunk(curvealg_ctx *c, cva_pool *pool, size_t bytes) {
    size_t usual = pool == &c->scratch ? (size_t)CVA_SCRATCH_CHUNK : (size_t)CVA_OBJECT_CHUNK;
    size_t capacity = bytes > usual ? bytes : usual;
    cva_chunk *chunk = c->spare_chunk;
    if (chunk && chunk->capacity == capacity)
        c->spare_chunk = NULL;
    else
        chunk = (cva_chunk *)cva_heap_alloc(c, CVA_CHUNK_HEADER + capacity);
    chunk->older = pool->chunk;
    chunk->capacity = capacity;
    pool->chunk = chunk;
    pool->used = 0;
}

static inline void *cva_alloc(curvealg_ctx *c, long count, size_t size) {
    cva_pool *pool = c->pool;
    size_t bytes = cva_aligned(cva_array_bytes(c, count, size));
    if (!pool->chunk || bytes > pool->chunk->capacity - pool->used)
        cva_pool_add_chunk(c, pool, bytes);
    pool->used += bytes;
    return (char *)pool->chunk + CVA_CHUNK_HEADER + (pool->used - bytes);
}

static inline void *cva_alloc_zeroed(curvealg_ctx *c, long count, size_t size) {
    return memset(cva_alloc(c, count, size), 0, (size_t)count * size);
}

/* Zeroed objects that `clear` will release. Initialize them before anything else can fail. */
static void *cva_alloc_owners(curvealg_ctx *c, long count, size_t size, cva_clear_fn *clear) {
    cva_cleanup *cleanup = CVA_SCRATCH(c, cva_cleanup, 1);
    cleanup->objects = cva_alloc_zeroed(c, count, size);
    cleanup->clear = clear;
    cleanup->count = count;
    cleanup->older = c->pool->cleanups;
    c->pool->cleanups = cleanup;
    return cleanup->objects;
}

static inline cva_mark cva_pool_mark(cva_pool *pool) {
    cva_mark mark;
    mark.pool = pool;
    mark.state = *pool;
    return mark;
}

static inline cva_mark cva_enter(curvealg_ctx *c) {
    return cva_pool_mark(c->pool);
}

static void cva_leave(curvealg_ctx *c, cva_mark mark) {
    cva_pool *pool = mark.pool;
    for (; pool->cleanups != mark.state.cleanups; pool->cleanups = pool->cleanups->older)
        pool->cleanups->clear(c, pool->cleanups->objects, pool->cleanups->count);
    while (pool->chunk != mark.state.chunk) {
        cva_chunk *chunk = pool->chunk;
        pool->chunk = chunk->older;
        if (!c->spare_chunk && chunk->capacity == CVA_SCRATCH_CHUNK)
            c->spare_chunk = chunk;
        else
            cva_chunk_free(c, chunk);
    }
    pool->used = mark.state.used;
}

static void cva_pool_clear(curvealg_ctx *c, cva_pool *pool) {
    cva_mark empty = {pool, {NULL, 0, NULL}};
    cva_leave(c, empty);
}

/* Sends new allocations to `pool`. Returns the pool that had them, for the call that switches back. */
static inline cva_pool *cva_use_pool(curvealg_ctx *c, cva_pool *pool) {
    cva_pool *previous = c->pool;
    c->pool = pool;
    return previous;
}

static inline void cva_pool_swap(cva_pool *a, cva_pool *b) {
    cva_pool t = *a;
    *a = *b;
    *b = t;
}

static void cva_pools_clear(curvealg_ctx *c, void *pools, long count) {
    for (long i = 0; i < count; i++)
        cva_pool_clear(c, (cva_pool *)pools + i);
}

/* Empty pools owned by the current scope: for results that outlive inner scopes, or that workers build. */
static cva_pool *cva_pools_new(curvealg_ctx *c, long count) {
    return (cva_pool *)cva_alloc_owners(c, count, sizeof(cva_pool), cva_pools_clear);
}

#endif
/* ======== src/base/list.h ======== */
/* A growing array of any type. Items move when it grows. */
#ifndef CVA_BASE_LIST_H
#define CVA_BASE_LIST_H


typedef struct cva_list {
    void *items;
    long len, capacity;
    size_t item_size;
    cva_clear_fn *clear; /* NULL if the items own nothing */
} cva_list;

static inline void *cva_list_at(const cva_list *list, long index) {
    return (char *)list->items + (size_t)index * list->item_size;
}

static void cva_list_truncate(curvealg_ctx *c, cva_list *list, long len) {
    if (list->clear && len < list->len)
        list->clear(c, cva_list_at(list, len), list->len - len);
    list->len = len;
}

static void cva_lists_clear(curvealg_ctx *c, void *lists, long count) {
    for (long i = 0; i < count; i++) {
        cva_list *list = (cva_list *)lists + i;
        cva_list_truncate(c, list, 0);
        cva_heap_free(c, list->items, (size_t)list->capacity * list->item_size);
    }
}

static cva_list *cva_list_new(curvealg_ctx *c, size_t item_size, cva_clear_fn *clear) {
    cva_list *list = (cva_list *)cva_alloc_owners(c, 1, sizeof(cva_list), cva_lists_clear);
    list->item_size = item_size;
    list->clear = clear;
    return list;
}

/* Appends a zeroed item. If items own something, initialize it before anything else can fail. */
static inline void *cva_list_push(curvealg_ctx *c, cva_list *list) {
    if (list->len == list->capacity)
        list->items = cva_heap_grow(c, list->items, &list->capacity, list->len + 4, list->item_size);
    return memset(cva_list_at(list, list->len++), 0, list->item_size);
}

#endif
/* ======== src/base/object.h ======== */
/* Objects handed to the user. Each has a hidden header with a pool for everything that it refers to, so no
 * type needs a destructor. An object made by a job that then fails is freed with the job's scopes. */
#ifndef CVA_BASE_OBJECT_H
#define CVA_BASE_OBJECT_H


typedef struct cva_object {
    struct cva_object *newer, *older;
    uint64_t serial;
    size_t bytes; /* with the header */
    cva_pool pool;
} cva_object;

static cva_object *cva_object_header(void *payload) {
    return (cva_object *)(void *)((char *)payload - cva_aligned(sizeof(cva_object)));
}

static cva_pool *cva_object_pool(void *payload) {
    return &cva_object_header(payload)->pool;
}

/* Returns a zeroed payload. Not for workers. */
static void *cva_object_new(curvealg_ctx *c, size_t payload_bytes) {
    size_t header_bytes = cva_aligned(sizeof(cva_object)), bytes = header_bytes + payload_bytes;
    cva_object *object = (cva_object *)memset(cva_heap_alloc(c, bytes), 0, bytes);
    object->serial = c->objects_made++;
    object->bytes = bytes;
    object->older = c->objects;
    if (c->objects)
        c->objects->newer = object;
    c->objects = object;
    return (char *)object + header_bytes;
}

static void cva_object_free(curvealg_ctx *c, cva_object *object) {
    if (object == c->objects)
        c->objects = object->older;
    else
        object->newer->older = object->older;
    if (object->older)
        object->older->newer = object->newer;
    cva_pool_clear(c, &object->pool);
    cva_heap_free(c, object, object->bytes);
}

static void cva_objects_free_since(curvealg_ctx *c, uint64_t serial) {
    while (c->objects && c->objects->serial >= serial)
        cva_object_free(c, c->objects);
}

#endif
/* ======== src/base/text.h ======== */
/* Text that grows. */
#ifndef CVA_BASE_TEXT_H
#define CVA_BASE_TEXT_H


typedef struct cva_text {
    char *bytes; /* not terminated; see cva_text_string */
    long len, capacity;
} cva_text;

static void cva_texts_clear(curvealg_ctx *c, void *texts, long count) {
    for (cva_text *text = (cva_text *)texts; count > 0; count--, text++)
        cva_heap_free(c, text->bytes, (size_t)text->capacity);
}

static cva_text *cva_text_new(curvealg_ctx *c) {
    return (cva_text *)cva_alloc_owners(c, 1, sizeof(cva_text), cva_texts_clear);
}

/* Returns the end of the text, with room there for `count` bytes and a terminator. */
static char *cva_text_reserve(curvealg_ctx *c, cva_text *text, size_t count) {
    if (count >= (size_t)(LONG_MAX - text->len))
        cva_fail(c, CURVEALG_TOO_LARGE, "a text would be longer than %ld bytes", LONG_MAX);
    long needed = text->len + (long)count + 1;
    if (needed > text->capacity)
        text->bytes = (char *)cva_heap_grow(c, text->bytes, &text->capacity, needed, 1);
    return text->bytes + text->len;
}

static void cva_text_put_bytes(curvealg_ctx *c, cva_text *text, const char *bytes, size_t count) {
    memcpy(cva_text_reserve(c, text, count), bytes, count);
    text->len += (long)count;
}

static void cva_text_put(curvealg_ctx *c, cva_text *text, const char *string) {
    cva_text_put_bytes(c, text, string, strlen(string));
}

static void cva_text_put_mpz(curvealg_ctx *c, cva_text *text, mpz_srcptr n) {
    char *end = cva_text_reserve(c, text, mpz_sizeinbase(n, 10) + 1);
    text->len += (long)strlen(mpz_get_str(end, 10, n));
}

/* With the directives of format.h. */
CVA_PRINTF(3) static void cva_text_printf(curvealg_ctx *c, cva_text *text, const char *format, ...) {
    cva_sink sink = {NULL, 0, 64};
    while (sink.length > sink.capacity) {
        va_list arguments;
        sink.bytes = cva_text_reserve(c, text, sink.length);
        sink.capacity = (size_t)(text->capacity - text->len);
        sink.length = 0;
        va_start(arguments, format);
        cva_sink_format(&sink, format, arguments);
        va_end(arguments);
    }
    text->len += (long)sink.length;
}

/* The text as a C string, valid until it next changes. */
static const char *cva_text_string(curvealg_ctx *c, cva_text *text) {
    *cva_text_reserve(c, text, 0) = '\0';
    return text->bytes;
}

/* A copy for the user, who frees it with curvealg_free. */
static char *cva_text_publish(curvealg_ctx *c, cva_text *text) {
    const char *string = cva_text_string(c, text);
    return (char *)memcpy(cva_object_new(c, (size_t)text->len + 1), string, (size_t)text->len);
}

#endif
/* ======== src/base/random.h ======== */
/* The context's random stream (SplitMix64). It guides choices; no proof rests on it. */
#ifndef CVA_BASE_RANDOM_H
#define CVA_BASE_RANDOM_H


static inline uint64_t cva_hash(uint64_t n) {
    n = (n ^ n >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    n = (n ^ n >> 27) * UINT64_C(0x94d049bb133111eb);
    return n ^ n >> 31;
}

static inline uint64_t cva_random(curvealg_ctx *c) {
    c->random_state += UINT64_C(0x9e3779b97f4a7c15);
    return cva_hash(c->random_state);
}

/* Nearly uniform in [0, bound). */
static inline uint64_t cva_random_below(curvealg_ctx *c, uint64_t bound) {
    return cva_mul_wide(cva_random(c), bound).high;
}

/* Uniform in [0, 2^bits). */
static void cva_random_mpz(curvealg_ctx *c, mpz_ptr r, long bits) {
    long count = bits / GMP_NUMB_BITS + 1;
    mp_limb_t *limbs = mpz_limbs_write(r, count);
    uint64_t word = 0;
    for (long i = 0; i < count; i++) {
        word = i * GMP_NUMB_BITS % 64 ? word >> 32 : cva_random(c);
        limbs[i] = (mp_limb_t)word;
    }
    mpz_limbs_finish(r, count);
    mpz_tdiv_r_2exp(r, r, (mp_bitcnt_t)bits);
}

#endif
/* ======== src/base/poll.h ======== */
/* The deadline, cancellation and progress. Every long loop calls cva_tick. */
#ifndef CVA_BASE_POLL_H
#define CVA_BASE_POLL_H


/* Work is counted in word operations, so this is a fraction of a millisecond. */
enum { CVA_WORK_PER_POLL = 200000 };

/* Seconds from an arbitrary origin, by the best clock that the host's feature macros expose. */
static double cva_clock(void) {
#if defined(CLOCK_MONOTONIC)
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#elif defined(CVA_POSIX)
    struct timeval now;
    gettimeofday(&now, NULL);
    return (double)now.tv_sec + 1e-6 * (double)now.tv_usec;
#else
    return (double)clock() / CLOCKS_PER_SEC;
#endif
}

static bool cva_cancel_requested(curvealg_ctx *c) {
    if (!c->options.cancel)
        return false;
    cva_host_call_begin(c);
    bool requested = c->options.cancel(c->cancel_user) != 0;
    cva_host_call_end(c);
    return requested;
}

CVA_NORETURN static void cva_fail_cancelled(curvealg_ctx *c) {
    cva_fail(c, CURVEALG_CANCELLED, "the job was cancelled");
}

static void cva_poll(curvealg_ctx *c) {
    c->work_until_poll = CVA_WORK_PER_POLL;
    if (c->deadline != 0 && cva_clock() >= c->deadline)
        cva_fail(c, CURVEALG_TIMEOUT, "the time limit was reached");
    if (cva_cancel_requested(c))
        cva_fail_cancelled(c);
}

/* Accounts for about `work` word operations. May fail. */
static inline void cva_tick(curvealg_ctx *c, long work) {
    if (work < 0 || work >= c->work_until_poll)
        cva_poll(c);
    else
        c->work_until_poll -= work;
}

static void cva_progress(curvealg_ctx *c, const char *stage, long done, long total) {
    if (!c->options.progress)
        return;
    cva_host_call_begin(c);
    c->options.progress(c->options.user, stage, (size_t)done, (size_t)total);
    cva_host_call_end(c);
}

#endif
/* ======== src/base/entry.h ======== */
/* The boundary between statuses outside and jumps inside: the three steps of CVA_ENTRY. */
#ifndef CVA_BASE_ENTRY_H
#define CVA_BASE_ENTRY_H


static void cva_frame_open(curvealg_ctx *c, cva_frame *frame) {
    frame->ctx = c;
    frame->outer = c->frame;
    frame->outer_pool = cva_use_pool(c, &c->scratch);
    frame->scratch = cva_enter(c);
    frame->objects_made = c->objects_made;
    frame->host = cva_mpfr_save();
    cva_mpfr_widen();
    if (!frame->outer) {
        /* A job's result does not depend on earlier jobs, and its first tick polls. */
        c->random_state = cva_hash(c->options.seed);
        c->work_until_poll = 0;
    }
    c->frame = frame;
}

static curvealg_status cva_frame_close(cva_frame *frame) {
    curvealg_ctx *c = frame->ctx;
    cva_leave(c, frame->scratch);
    cva_use_pool(c, frame->outer_pool);
    cva_mpfr_restore(frame->host);
    c->frame = frame->outer;
    return CURVEALG_OK;
}

static curvealg_status cva_frame_unwind(cva_frame *frame) {
    curvealg_ctx *c = frame->ctx;
    cva_frame_close(frame);
    cva_objects_free_since(c, frame->objects_made);
    return c->status;
}

#endif
/* ======== src/base/lifetime.h ======== */
/* Making and freeing contexts, and their public functions. */
#ifndef CVA_BASE_LIFETIME_H
#define CVA_BASE_LIFETIME_H


static void *cva_default_allocate(void *user, size_t bytes) {
    (void)user;
    return malloc(bytes);
}

static void cva_default_release(void *user, void *block, size_t bytes) {
    (void)user;
    (void)bytes;
    free(block);
}

static curvealg_simd cva_widest_simd(void) {
#ifdef CVA_X86
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return CURVEALG_SIMD_PORTABLE;
    return __builtin_cpu_supports("avx512f") ? CURVEALG_SIMD_AVX512 : CURVEALG_SIMD_AVX2;
#else
    return CURVEALG_SIMD_PORTABLE;
#endif
}

static size_t cva_limit_or_default(size_t given, size_t usual, size_t most) {
    if (given == 0)
        return usual;
    return given < most ? given : most;
}

/* The ceilings keep degrees within 32 bits, and sizes within a long. */
static void cva_fill_defaults(curvealg_ctx_options *options) {
    curvealg_simd widest = cva_widest_simd();
    if (!options->allocate) {
        options->allocate = cva_default_allocate;
        options->release = cva_default_release;
    }
    options->max_memory = cva_limit_or_default(options->max_memory, SIZE_MAX, SIZE_MAX - 1);
    options->max_degree = cva_limit_or_default(options->max_degree, 10000000, (size_t)1 << 30);
    options->max_terms = cva_limit_or_default(options->max_terms, 10000000, LONG_MAX / 4);
    options->max_bits = cva_limit_or_default(options->max_bits, (size_t)1 << 28, LONG_MAX / 4);
    options->max_nesting = cva_limit_or_default(options->max_nesting, 10000, LONG_MAX / 4);
    options->threads = (unsigned)cva_limit_or_default(options->threads, 1, 1024);
    if (options->simd == CURVEALG_SIMD_BEST || options->simd > widest)
        options->simd = widest;
}

static void cva_ctx_init(curvealg_ctx *c, const curvealg_ctx_options *options) {
    memset(c, 0, sizeof *c);
    c->options = *options;
    c->cancel_user = options->user;
    c->heap = &c->own_heap;
    c->pool = &c->scratch;
}

static void cva_ctx_clear(curvealg_ctx *c) {
    cva_objects_free_since(c, 0);
    cva_pool_clear(c, &c->scratch);
    cva_chunk_free(c, c->spare_chunk);
    cva_heap_free(c, c->primes, (size_t)c->prime_capacity * sizeof(cva_prime));
}

CURVEALG_API curvealg_ctx *curvealg_ctx_new(const curvealg_ctx_options *options) {
    curvealg_ctx_options settings;
    memset(&settings, 0, sizeof settings);
    if (options)
        settings = *options;
    if (!settings.allocate != !settings.release)
        return NULL;
    cva_fill_defaults(&settings);
    curvealg_ctx *c = (curvealg_ctx *)settings.allocate(settings.user, sizeof *c);
    if (c)
        cva_ctx_init(c, &settings);
    return c;
}

CURVEALG_API void curvealg_ctx_free(curvealg_ctx *ctx) {
    if (!ctx)
        return;
    cva_ctx_clear(ctx);
    ctx->options.release(ctx->options.user, ctx, sizeof *ctx);
}

CURVEALG_API void curvealg_free(curvealg_ctx *ctx, void *object) {
    if (ctx && object)
        cva_object_free(ctx, cva_object_header(object));
}

CURVEALG_API const char *curvealg_message(const curvealg_ctx *ctx) {
    return ctx ? ctx->message : "there is no context";
}

CURVEALG_API void curvealg_set_deadline(curvealg_ctx *ctx, double seconds) {
    if (ctx)
        ctx->deadline = seconds != 0 ? cva_clock() + seconds : 0;
}

CURVEALG_API const char *curvealg_status_name(curvealg_status status) {
    static const char names[][10] = {"ok",        "no_answer", "undecided", "bad_input", "syntax",
                                     "too_large", "no_memory", "timeout",   "cancelled", "internal"};
    return (size_t)status < sizeof names / sizeof names[0] ? names[status] : "unknown";
}

#endif
/* ======== src/base/parallel.h ======== */
/* A parallel loop whose result does not depend on the number of threads.
 *
 * A task runs in a scope of its own, on a context of its own, with a random stream that depends only on its
 * index. It may read shared data, and fill owners or pools that no other task touches. If tasks fail, the
 * loop fails as the first of them did. */
#ifndef CVA_BASE_PARALLEL_H
#define CVA_BASE_PARALLEL_H


/* Below this many word operations in all, starting threads costs more than it saves. */
enum { CVA_PARALLEL_MIN_WORK = 1000000 };

typedef void cva_task_fn(curvealg_ctx *c, void *data, long index);

typedef struct cva_loop {
    const char *stage; /* for progress reports; NULL for none */
    cva_task_fn *task;
    void *data;
    long count;
    uint64_t seed;
} cva_loop;

static void cva_run_task(curvealg_ctx *c, const cva_loop *loop, long index) {
    cva_pool *previous = cva_use_pool(c, &c->scratch);
    cva_mark scope = cva_enter(c);
    c->random_state = cva_hash(loop->seed + (uint64_t)index);
    loop->task(c, loop->data, index);
    cva_leave(c, scope);
    cva_use_pool(c, previous);
}

static void cva_loop_serially(curvealg_ctx *c, const cva_loop *loop) {
    uint64_t random_state = c->random_state;
    for (long i = 0; i < loop->count; i++) {
        cva_run_task(c, loop, i);
        if (loop->stage)
            cva_progress(c, loop->stage, i + 1, loop->count);
    }
    c->random_state = random_state;
}

#ifdef CURVEALG_THREADS

/* Workers run the tasks, while the calling thread waits and serves the hooks. */
typedef struct cva_team {
    const cva_loop *loop;
    pthread_mutex_t lock; /* guards the fields below */
    pthread_cond_t worker_finished;
    long next, done, running;
    long first_failure; /* an index; loop->count if none; -1 once the caller cancels */
} cva_team;

typedef struct cva_worker {
    curvealg_ctx ctx;
    pthread_t thread;
    long index; /* of its latest task */
} cva_worker;

/* A worker's cancel hook. Tasks before a failed one go on, since one of them may fail too. */
static int cva_worker_should_stop(void *user) {
    cva_worker *worker = (cva_worker *)user;
    cva_team *team = worker->ctx.team;
    pthread_mutex_lock(&team->lock);
    bool stop = team->first_failure < worker->index;
    pthread_mutex_unlock(&team->lock);
    return stop;
}

static curvealg_status cva_worker_try(cva_worker *worker) {
    curvealg_ctx *c = &worker->ctx;
    CVA_ENTRY(c, cva_run_task(c, c->team->loop, worker->index));
}

static void *cva_worker_main(void *data) {
    cva_worker *worker = (cva_worker *)data;
    cva_team *team = worker->ctx.team;
    pthread_mutex_lock(&team->lock);
    while (team->next < team->first_failure) {
        worker->index = team->next++;
        pthread_mutex_unlock(&team->lock);
        curvealg_status status = cva_worker_try(worker);
        pthread_mutex_lock(&team->lock);
        team->done++;
        if (status != CURVEALG_OK && worker->index < team->first_failure)
            team->first_failure = worker->index;
    }
    team->running--;
    pthread_cond_signal(&team->worker_finished);
    pthread_mutex_unlock(&team->lock);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

static bool cva_worker_start(curvealg_ctx *c, cva_worker *worker, cva_team *team) {
    curvealg_ctx *child = &worker->ctx;
    cva_ctx_init(child, &c->options);
    child->options.threads = 1;
    child->options.progress = NULL;
    child->options.cancel = cva_worker_should_stop;
    child->cancel_user = worker;
    child->heap = c->heap;
    child->deadline = c->deadline;
    child->team = team;
    return pthread_create(&worker->thread, NULL, cva_worker_main, worker) == 0;
}

/* With the lock held, sleeps until a worker finishes or a hundredth of a second has passed. */
static void cva_team_nap(cva_team *team) {
    struct timeval now;
    struct timespec until;
    gettimeofday(&now, NULL);
    long microseconds = (long)now.tv_usec + 10000;
    until.tv_sec = now.tv_sec + microseconds / 1000000;
    until.tv_nsec = microseconds % 1000000 * 1000;
    pthread_cond_timedwait(&team->worker_finished, &team->lock, &until);
}

/* Called and left with the lock held. It cannot fail: the workers still use the caller's memory. */
static void cva_team_supervise(curvealg_ctx *c, cva_team *team) {
    for (bool last_turn = team->running == 0; !last_turn;) {
        if (team->running > 0)
            cva_team_nap(team);
        long done = team->done;
        last_turn = team->running == 0; /* so that the final count is reported */
        pthread_mutex_unlock(&team->lock);
        if (team->loop->stage)
            cva_progress(c, team->loop->stage, done, team->loop->count);
        bool cancelled = cva_cancel_requested(c);
        pthread_mutex_lock(&team->lock);
        if (cancelled)
            team->first_failure = -1;
    }
}

/* Returns the number of workers that could be started; all have ended. */
static long cva_team_run(curvealg_ctx *c, cva_team *team, cva_worker *workers, long wanted) {
    long started = 0;
    pthread_mutex_init(&c->heap->lock, NULL);
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->worker_finished, NULL);
    pthread_mutex_lock(&team->lock);
    while (started < wanted && cva_worker_start(c, workers + started, team))
        started++;
    team->running = started;
    cva_team_supervise(c, team);
    pthread_mutex_unlock(&team->lock);
    for (long i = 0; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
        cva_ctx_clear(&workers[i].ctx);
    }
    pthread_cond_destroy(&team->worker_finished);
    pthread_mutex_destroy(&team->lock);
    pthread_mutex_destroy(&c->heap->lock);
    return started;
}

/* Returns false, having done nothing, if no thread can be started. */
static bool cva_loop_on_threads(curvealg_ctx *c, const cva_loop *loop) {
    cva_mark scope = cva_enter(c);
    long wanted = cva_min((long)c->options.threads, loop->count);
    cva_worker *workers = CVA_NEW(c, cva_worker, wanted);
    cva_team *team = CVA_NEW(c, cva_team, 1);
    team->loop = loop;
    team->first_failure = loop->count;
    long started = cva_team_run(c, team, workers, wanted);
    if (team->first_failure < 0)
        cva_fail_cancelled(c);
    for (long i = 0; i < started; i++)
        if (workers[i].index == team->first_failure && workers[i].ctx.status != CURVEALG_OK)
            cva_fail(c, workers[i].ctx.status, "%s", workers[i].ctx.message);
    cva_leave(c, scope);
    return started > 0;
}

#endif

/* Runs task(context, data, i) for 0 <= i < count. `work` estimates the word operations of one task. */
static void cva_parallel(curvealg_ctx *c, const char *stage, cva_task_fn *task, void *data, long count,
                         double work) {
    cva_loop loop = {stage, task, data, count, cva_random(c)};
#ifdef CURVEALG_THREADS
    bool worthwhile = c->options.threads > 1 && count > 1 && work * (double)count >= CVA_PARALLEL_MIN_WORK;
    if (worthwhile && mpfr_buildopt_tls_p() && cva_loop_on_threads(c, &loop))
        return;
#endif
    (void)work;
    cva_loop_serially(c, &loop);
}

#endif

/* ring */
/* ======== src/ring/traits.h ======== */
/* What generic code may ask about a backend. */
#ifndef CVA_RING_TRAITS_H
#define CVA_RING_TRAITS_H


typedef struct cva_traits {
    bool field;
    bool exact;              /* no operation answers "unknown" */
    uint64_t characteristic; /* 0, or a prime */
    long degree;             /* of a finite field over its prime field; otherwise 0 */
} cva_traits;

#endif
/* ======== src/ring/z.h ======== */
/* The integer backend. Its ring is the context itself, and its elements are plain mpz. */
#ifndef CVA_RING_Z_H
#define CVA_RING_Z_H


typedef curvealg_ctx cva_z_ring;
typedef MP_INT cva_z;

static inline curvealg_ctx *cva_z_context(cva_z_ring *c) {
    return c;
}

static inline cva_traits cva_z_traits(cva_z_ring *c) {
    cva_traits traits = {false, true, 0, 0};
    (void)c;
    return traits;
}

static inline void cva_z_init(cva_z_ring *c, cva_z *x) {
    (void)c;
    mpz_init(x);
}

static inline void cva_z_clear(curvealg_ctx *c, cva_z *x) {
    (void)c;
    mpz_clear(x);
}

static inline void cva_z_set(cva_z_ring *c, cva_z *r, const cva_z *a) {
    (void)c;
    mpz_set(r, a);
}

static inline void cva_z_set_si(cva_z_ring *c, cva_z *r, long n) {
    (void)c;
    if (n != 0 || mpz_sgn(r) != 0) /* a fresh zero stays unallocated */
        mpz_set_si(r, n);
}

static inline void cva_z_set_mpz(cva_z_ring *c, cva_z *r, mpz_srcptr n) {
    cva_z_set(c, r, n);
}

static inline void cva_z_add(cva_z_ring *c, cva_z *r, const cva_z *a, const cva_z *b) {
    (void)c;
    mpz_add(r, a, b);
}

static inline void cva_z_sub(cva_z_ring *c, cva_z *r, const cva_z *a, const cva_z *b) {
    (void)c;
    mpz_sub(r, a, b);
}

static inline void cva_z_neg(cva_z_ring *c, cva_z *r, const cva_z *a) {
    (void)c;
    mpz_neg(r, a);
}

static inline void cva_z_mul(cva_z_ring *c, cva_z *r, const cva_z *a, const cva_z *b) {
    (void)c;
    mpz_mul(r, a, b);
}

static inline bool cva_z_divexact(cva_z_ring *c, cva_z *r, const cva_z *a, const cva_z *b) {
    (void)c;
    if (mpz_sgn(b) == 0)
        return false;
    mpz_divexact(r, a, b);
    return true;
}

static curvealg_truth cva_z_div(cva_z_ring *c, cva_z *r, const cva_z *a, const cva_z *b) {
    return cva_truth(mpz_divisible_p(a, b) && cva_z_divexact(c, r, a, b));
}

static inline curvealg_truth cva_z_is_zero(cva_z_ring *c, const cva_z *a) {
    (void)c;
    return cva_truth(mpz_sgn(a) == 0);
}

static inline double cva_z_magnitude(cva_z_ring *c, const cva_z *a) {
    (void)c;
    return (double)cva_mpz_bits(a);
}

static inline long cva_z_words(cva_z_ring *c, const cva_z *a) {
    (void)c;
    return (long)mpz_size(a) + 8;
}

static void cva_z_vec_addmul(cva_z_ring *c, cva_z *r, const cva_z *a, long len, const cva_z *s) {
    (void)c;
    for (long i = 0; i < len; i++)
        mpz_addmul(r + i, a + i, s);
}

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#define CVA_TUNED_ADDMUL
#define CVA_TUNED_DIVEXACT
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

static long cva_z_vec_bits(const cva_z *a, long len) {
    long bits = 0;
    for (long i = 0; i < len; i++)
        bits = cva_max(bits, cva_mpz_bits(a + i));
    return bits;
}

/* r = gcd(r, a[0], ..., a[len - 1]), with r outside a. */
static void cva_z_vec_gcd(curvealg_ctx *c, cva_z *r, const cva_z *a, long len) {
    for (long i = len - 1; i >= 0 && mpz_cmp_ui(r, 1) != 0; i--) {
        cva_z_tick(c, a + i, 16);
        mpz_gcd(r, r, a + i);
    }
}

/* r = a / s, with s outside r and dividing all of a. */
static void cva_z_vec_divexact(curvealg_ctx *c, cva_z *r, const cva_z *a, long len, const cva_z *s) {
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, a + i, 4);
        mpz_divexact(r + i, a + i, s);
    }
}

#endif
/* ======== src/ring/q.h ======== */
/* The rational backend. Its ring is the context itself, and its elements are canonical mpq. */
#ifndef CVA_RING_Q_H
#define CVA_RING_Q_H


typedef curvealg_ctx cva_q_ring;
typedef MP_RAT cva_q;

static inline curvealg_ctx *cva_q_context(cva_q_ring *c) {
    return c;
}

static inline cva_traits cva_q_traits(cva_q_ring *c) {
    cva_traits traits = {true, true, 0, 0};
    (void)c;
    return traits;
}

static inline void cva_q_init(cva_q_ring *c, cva_q *x) {
    (void)c;
    mpq_init(x);
}

static inline void cva_q_clear(curvealg_ctx *c, cva_q *x) {
    (void)c;
    mpq_clear(x);
}

static inline void cva_q_set(cva_q_ring *c, cva_q *r, const cva_q *a) {
    (void)c;
    mpq_set(r, a);
}

static inline void cva_q_set_si(cva_q_ring *c, cva_q *r, long n) {
    (void)c;
    mpq_set_si(r, n, 1);
}

static inline void cva_q_set_mpz(cva_q_ring *c, cva_q *r, mpz_srcptr n) {
    (void)c;
    mpq_set_z(r, n);
}

static inline void cva_q_add(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    mpq_add(r, a, b);
}

static inline void cva_q_sub(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    mpq_sub(r, a, b);
}

static inline void cva_q_neg(cva_q_ring *c, cva_q *r, const cva_q *a) {
    (void)c;
    mpq_neg(r, a);
}

static inline void cva_q_mul(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    mpq_mul(r, a, b);
}

static curvealg_truth cva_q_div(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    if (mpq_sgn(b) == 0)
        return CURVEALG_NO;
    mpq_div(r, a, b);
    return CURVEALG_YES;
}

static inline curvealg_truth cva_q_is_zero(cva_q_ring *c, const cva_q *a) {
    (void)c;
    return cva_truth(mpq_sgn(a) == 0);
}

static inline double cva_q_magnitude(cva_q_ring *c, const cva_q *a) {
    return cva_z_magnitude(c, mpq_numref(a)) - cva_z_magnitude(c, mpq_denref(a));
}

static inline long cva_q_words(cva_q_ring *c, const cva_q *a) {
    return cva_z_words(c, mpq_numref(a)) + 8 * cva_z_words(c, mpq_denref(a));
}

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

/* Exact. Returns false for an infinity or a NaN, which MPFR tells apart whatever flags the host compiles
 * with. */
static bool cva_q_set_double(cva_q *r, double x) {
    mpfr_t value;
    mpfr_init2(value, DBL_MANT_DIG);
    mpfr_set_d(value, x, MPFR_RNDN);
    bool finite = mpfr_number_p(value);
    if (finite) {
        mpfr_get_q(r, value);
        mpq_canonicalize(r);
    }
    mpfr_clear(value);
    return finite;
}

/* Rounds towards zero, and overflows to an infinity, which mpq_get_d need not do. */
static double cva_q_get_double(const cva_q *q) {
    long bits = cva_mpz_bits(mpq_numref(q)) - cva_mpz_bits(mpq_denref(q));
    return bits < DBL_MAX_EXP ? mpq_get_d(q) : mpq_sgn(q) * HUGE_VAL;
}

/* For a rational that the user gave. Exact tests, and GMP itself, rely on lowest terms. */
static void cva_require_rational(curvealg_ctx *c, mpq_srcptr q, const char *name) {
    cva_require(c, q, name);
    cva_z *common = cva_z_vec(c, 1);
    mpz_gcd(common, mpq_numref(q), mpq_denref(q));
    if (mpz_sgn(mpq_denref(q)) <= 0 || mpz_cmp_ui(common, 1) != 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "%s is not in lowest terms with a positive denominator", name);
}

/* a = numerators / denominator, with the least positive denominator. */
static void cva_q_vec_get_z(curvealg_ctx *c, cva_z *numerators, cva_z *denominator, const cva_q *a,
                            long len) {
    mpz_set_ui(denominator, 1);
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 16);
        mpz_lcm(denominator, denominator, mpq_denref(a + i));
    }
    cva_limit_numbers(c, (double)len, (double)cva_mpz_bits(denominator));
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 4);
        mpz_divexact(numerators + i, denominator, mpq_denref(a + i));
        mpz_mul(numerators + i, numerators + i, mpq_numref(a + i));
    }
}

static void cva_q_vec_set_z(curvealg_ctx *c, cva_q *r, const cva_z *numerators, long len,
                            const cva_z *denominator) {
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 16);
        mpq_set_num(r + i, numerators + i);
        mpq_set_den(r + i, denominator);
        mpq_canonicalize(r + i);
    }
}

#endif
/* ======== src/ring/fp.h ======== */
/* The modular backend, for any prime below 2^64. An element is its residue in [0, p). */
#ifndef CVA_RING_FP_H
#define CVA_RING_FP_H


typedef uint64_t cva_fp;

typedef struct cva_fp_ring {
    curvealg_ctx *ctx;
    uint64_t p;
    uint64_t reciprocal; /* floor((2^128 - 1) / (p << shift)) - 2^64 */
    int shift;           /* brings the top bit of p to bit 63 */
} cva_fp_ring;

/* Any p >= 2 gives the ring Z/p; only div needs it to be prime. */
static cva_fp_ring cva_fp_ring_make(curvealg_ctx *c, uint64_t p) {
    cva_fp_ring k = {c, p, 0, (64 - cva_bit_length(p)) % 64};
    uint64_t divisor = p << k.shift, remainder = ~divisor;
    for (int i = 0; i < 64; i++) { /* long division of (~divisor, 2^64 - 1) */
        bool carry = remainder >> 63;
        remainder = remainder << 1 | 1;
        k.reciprocal <<= 1;
        if (carry || remainder >= divisor) {
            remainder -= divisor;
            k.reciprocal |= 1;
        }
    }
    return k;
}

/* (high 2^64 + low) mod p, for high < p: Moller and Granlund's division by an invariant integer. */
static inline uint64_t cva_fp_reduce(const cva_fp_ring *k, uint64_t high, uint64_t low) {
    uint64_t divisor = k->p << k->shift;
    high = high << k->shift | low >> 1 >> (63 - k->shift);
    low <<= k->shift;
    cva_wide quotient = cva_mul_wide(k->reciprocal, high);
    quotient.low += low;
    quotient.high += high + 1 + (quotient.low < low);
    uint64_t r = low - quotient.high * divisor;
    r += r > quotient.low ? divisor : 0;
    r -= r >= divisor ? divisor : 0;
    return r >> k->shift;
}

static inline uint64_t cva_fp_sum(const cva_fp_ring *k, uint64_t a, uint64_t b) {
    uint64_t gap = k->p - b;
    return a >= gap ? a - gap : a + b;
}

static inline uint64_t cva_fp_difference(const cva_fp_ring *k, uint64_t a, uint64_t b) {
    return a - b + (a < b ? k->p : 0);
}

static inline uint64_t cva_fp_product(const cva_fp_ring *k, uint64_t a, uint64_t b) {
    cva_wide full = cva_mul_wide(a, b);
    return cva_fp_reduce(k, full.high, full.low);
}

/* 1 / a modulo m, for coprime 0 < a < m. The cofactors alternate in sign, so their sizes suffice. */
static uint64_t cva_inverse_mod(uint64_t a, uint64_t m) {
    uint64_t r = m, cofactor = 1, previous = 0;
    bool negative = false;
    while (a > 1) {
        uint64_t quotient = r / a, next_a = r - quotient * a, next_cofactor = previous + quotient * cofactor;
        r = a;
        a = next_a;
        previous = cofactor;
        cofactor = next_cofactor;
        negative = !negative;
    }
    return negative ? m - cofactor : cofactor;
}

static inline curvealg_ctx *cva_fp_context(cva_fp_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_fp_traits(cva_fp_ring *k) {
    cva_traits traits = {true, true, k->p, 1};
    return traits;
}

static inline void cva_fp_init(cva_fp_ring *k, cva_fp *x) {
    (void)k;
    *x = 0;
}

static inline void cva_fp_clear(curvealg_ctx *c, const cva_fp *x) {
    (void)c;
    (void)x;
}

static inline void cva_fp_set(cva_fp_ring *k, cva_fp *r, const cva_fp *a) {
    (void)k;
    *r = *a;
}

static inline void cva_fp_set_si(cva_fp_ring *k, cva_fp *r, long n) {
    uint64_t size = n < 0 ? 0 - (uint64_t)n : (uint64_t)n;
    size = size < k->p ? size : cva_fp_reduce(k, 0, size);
    *r = n < 0 ? cva_fp_difference(k, 0, size) : size;
}

static void cva_fp_set_mpz(cva_fp_ring *k, cva_fp *r, mpz_srcptr n) {
    uint64_t size = 0;
    for (long i = (long)mpz_size(n) - 1; i >= 0; i--) {
#if GMP_NUMB_BITS >= 64
        size = cva_fp_reduce(k, size, mpz_getlimbn(n, i));
#else
        size = cva_fp_reduce(k, size >> 32, size << 32 | mpz_getlimbn(n, i));
#endif
    }
    *r = mpz_sgn(n) < 0 ? cva_fp_difference(k, 0, size) : size;
}

static inline void cva_fp_add(cva_fp_ring *k, cva_fp *r, const cva_fp *a, const cva_fp *b) {
    *r = cva_fp_sum(k, *a, *b);
}

static inline void cva_fp_sub(cva_fp_ring *k, cva_fp *r, const cva_fp *a, const cva_fp *b) {
    *r = cva_fp_difference(k, *a, *b);
}

static inline void cva_fp_neg(cva_fp_ring *k, cva_fp *r, const cva_fp *a) {
    *r = cva_fp_difference(k, 0, *a);
}

static inline void cva_fp_mul(cva_fp_ring *k, cva_fp *r, const cva_fp *a, const cva_fp *b) {
    *r = cva_fp_product(k, *a, *b);
}

static curvealg_truth cva_fp_div(cva_fp_ring *k, cva_fp *r, const cva_fp *a, const cva_fp *b) {
    if (*b == 0)
        return CURVEALG_NO;
    *r = cva_fp_product(k, *a, cva_inverse_mod(*b, k->p));
    return CURVEALG_YES;
}

static inline curvealg_truth cva_fp_is_zero(cva_fp_ring *k, const cva_fp *a) {
    (void)k;
    return cva_truth(*a == 0);
}

static inline double cva_fp_magnitude(cva_fp_ring *k, const cva_fp *a) {
    (void)k;
    (void)a;
    return 0;
}

static inline long cva_fp_words(cva_fp_ring *k, const cva_fp *a) {
    (void)k;
    (void)a;
    return 1;
}

static void cva_fp_vec_addmul(cva_fp_ring *k, cva_fp *r, const cva_fp *a, long len, const cva_fp *s) {
    const cva_fp_ring ring = *k; /* copies, which the stores to r cannot change */
    const uint64_t factor = *s;
    for (long i = 0; i < len; i++)
        r[i] = cva_fp_sum(&ring, r[i], cva_fp_product(&ring, a[i], factor));
}

/* Sums in three words, and reduces once. */
static void cva_fp_vec_dot(cva_fp_ring *k, cva_fp *r, const cva_fp *a, const cva_fp *b, long step, long len) {
    uint64_t low = 0, middle = 0, high = 0;
    for (long i = 0; i < len; i++) {
        cva_wide term = cva_mul_wide(a[i], b[i * step]);
        low += term.low;
        term.high += low < term.low;
        middle += term.high;
        high += middle < term.high;
    }
    *r = cva_fp_reduce(k, cva_fp_reduce(k, high, middle), low); /* high <= len p^2 / 2^128 < p */
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#define CVA_TUNED_ADDMUL
#define CVA_TUNED_DOT
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/ring/montgomery.h ======== */
/* Residues modulo an odd p < 2^30 in Montgomery's form: x is stored as x 2^32 mod p.
 *
 * The two spare bits let the kernels keep values below 4p, and add several products before reducing. */
#ifndef CVA_RING_MONTGOMERY_H
#define CVA_RING_MONTGOMERY_H


typedef struct cva_modulus {
    uint32_t p;
    uint32_t minus_inverse; /* -1 / p mod 2^32 */
    uint32_t one;           /* 2^32 mod p */
    uint32_t radix;         /* 2^64 mod p */
} cva_modulus;

static cva_modulus cva_modulus_make(uint32_t p) {
    cva_modulus m = {p, p, (0 - p) % p, 0};
    for (int i = 0; i < 4; i++) /* Newton's iteration, from 3 correct bits */
        m.minus_inverse *= 2 - p * m.minus_inverse;
    m.minus_inverse = 0 - m.minus_inverse;
    m.radix = (uint32_t)((uint64_t)m.one * m.one % p);
    return m;
}

/* t / 2^32 mod p, as a value below t / 2^32 + p. Needs t <= 12 * 2^60. */
static inline uint32_t cva_redc(uint64_t t, uint32_t p, uint32_t minus_inverse) {
    return (uint32_t)((t + (uint64_t)((uint32_t)t * minus_inverse) * p) >> 32);
}

/* One factor may be any word; the other is below p. */
static inline uint32_t cva_mont_mul(cva_modulus m, uint32_t a, uint32_t b) {
    uint32_t r = cva_redc((uint64_t)a * b, m.p, m.minus_inverse);
    return r >= m.p ? r - m.p : r;
}

static inline uint32_t cva_mont_add(cva_modulus m, uint32_t a, uint32_t b) {
    return a + b >= m.p ? a + b - m.p : a + b;
}

static inline uint32_t cva_mont_sub(cva_modulus m, uint32_t a, uint32_t b) {
    return a < b ? a - b + m.p : a - b;
}

static inline uint32_t cva_mont_from_word(cva_modulus m, uint32_t n) {
    return cva_mont_mul(m, n, m.radix);
}

static inline uint32_t cva_mont_to_word(cva_modulus m, uint32_t a) {
    return cva_mont_mul(m, a, 1);
}

static uint32_t cva_mont_pow(cva_modulus m, uint32_t a, uint32_t n) {
    uint32_t r = m.one;
    for (; n; n >>= 1, a = cva_mont_mul(m, a, a))
        if (n & 1)
            r = cva_mont_mul(m, r, a);
    return r;
}

#endif
/* ======== src/ring/primes.h ======== */
/* Primality of words, and the sequence of primes that multi-modular algorithms use. */
#ifndef CVA_RING_PRIMES_H
#define CVA_RING_PRIMES_H


/* Each prime of the sequence lies between 2^29 and 2^30. */
enum { CVA_PRIME_BITS = 29, CVA_MAX_TWO_ADICITY = 24 };

/* Miller and Rabin's test of the odd modulus of k. */
static bool cva_is_strong_probable_prime(cva_fp_ring *k, cva_fp base) {
    uint64_t odd = k->p - 1;
    int twos = 0;
    for (; odd % 2 == 0; odd /= 2)
        twos++;
    cva_fp power = 0;
    cva_fp_pow(k, &power, &base, odd);
    if (power == 1)
        return true;
    for (; twos > 1 && power != k->p - 1; twos--)
        power = cva_fp_product(k, power, power);
    return power == k->p - 1;
}

/* Exact: no composite below 2^64 passes these twelve bases (Sorenson and Webster). */
static bool cva_is_prime(curvealg_ctx *c, uint64_t n) {
    static const unsigned char bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    for (size_t i = 0; i < sizeof bases; i++)
        if (n < 2 || n % bases[i] == 0)
            return n == bases[i];
    cva_fp_ring k = cva_fp_ring_make(c, n);
    for (size_t i = 0; i < sizeof bases; i++)
        if (!cva_is_strong_probable_prime(&k, bases[i]))
            return false;
    return true;
}

/* Decides whether candidate->p is prime, and if so sets its root. The same powers serve both ends: a base
 * that needs every squaring to reach -1 yields a root of full order. No composite below 3.2e9 passes the
 * bases 2, 3, 5 and 7 (Pomerance, Selfridge and Wagstaff). */
static bool cva_prime_certify(cva_prime *candidate) {
    uint32_t p = candidate->p;
    if (p % 3 == 0 || p % 5 == 0 || p % 7 == 0 || p % 11 == 0 || p % 13 == 0 || p % 17 == 0 || p % 19 == 0)
        return false;
    cva_modulus m = cva_modulus_make(p);
    candidate->root = 0;
    for (uint32_t base = 2; base <= 7 || !candidate->root; base += 1 + base % 2) {
        uint32_t start = cva_mont_pow(m, cva_mont_from_word(m, base), p >> candidate->two_adicity);
        uint32_t power = start;
        int squarings = 0;
        for (; start != m.one && power != p - m.one; power = cva_mont_mul(m, power, power))
            if (++squarings == candidate->two_adicity)
                return false;
        if (power != m.one && squarings == candidate->two_adicity - 1)
            candidate->root = start;
    }
    return true;
}

/* The sequence falls in two-adicity, so that early primes allow long transforms, and then in size. */
static cva_prime cva_prime_after(curvealg_ctx *c, cva_prime prime) {
    do {
        prime.p -= (uint32_t)2 << prime.two_adicity;
        if (prime.p >> CVA_PRIME_BITS == 0) {
            if (--prime.two_adicity == 0)
                cva_fail(c, CURVEALG_TOO_LARGE, "the job needs more word-size primes than there are");
            prime.p = ((uint32_t)1 << 30) - ((uint32_t)1 << prime.two_adicity) + 1;
        }
        cva_tick(c, 100);
    } while (!cva_prime_certify(&prime));
    return prime;
}

static cva_prime cva_nth_prime(curvealg_ctx *c, long index) {
    static const cva_prime start = {(1 << 30) + (1 << CVA_MAX_TWO_ADICITY) + 1, 0, CVA_MAX_TWO_ADICITY};
    while (c->prime_count <= index) {
        if (c->prime_count == c->prime_capacity)
            c->primes = (cva_prime *)cva_heap_grow(c, c->primes, &c->prime_capacity, index + 8, sizeof start);
        c->primes[c->prime_count] =
            cva_prime_after(c, c->prime_count ? c->primes[c->prime_count - 1] : start);
        c->prime_count++;
    }
    return c->primes[index];
}

#endif
/* ======== src/ring/lanes_portable.h ======== */
/* The primitives under kernels.inc, for one lane in plain C. This file documents them for all widths. */
#ifndef CVA_RING_LANES_PORTABLE_H
#define CVA_RING_LANES_PORTABLE_H


enum { cva_portable_width = 1 };

typedef uint32_t cva_portable_lanes;    /* `width` words of 32 bits */
typedef uint64_t cva_portable_products; /* `width` words of 64 bits */

static inline uint32_t cva_portable_load(const uint32_t *from) {
    return *from;
}

static inline void cva_portable_store(uint32_t *to, uint32_t a) {
    *to = a;
}

static inline uint32_t cva_portable_splat(uint32_t word) {
    return word;
}

/* Lane i gets from[i mod period], for a power of two. It may read `width` words. */
static inline uint32_t cva_portable_repeat(const uint32_t *from, int period) {
    (void)period;
    return *from;
}

static inline uint32_t cva_portable_add(uint32_t a, uint32_t b) {
    return a + b;
}

static inline uint32_t cva_portable_sub(uint32_t a, uint32_t b) {
    return a - b;
}

static inline uint32_t cva_portable_min(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

/* Bit i is set if lane i is zero. */
static inline unsigned cva_portable_zeros(uint32_t a) {
    return a == 0;
}

static inline uint64_t cva_portable_widening_mul(uint32_t a, uint32_t b) {
    return (uint64_t)a * b;
}

static inline uint64_t cva_portable_wide_add(uint64_t a, uint64_t b) {
    return a + b;
}

/* As cva_redc, with the same p in all lanes. */
static inline uint32_t cva_portable_redc(uint64_t t, uint32_t p, uint32_t minus_inverse) {
    return cva_redc(t, p, minus_inverse);
}

/* The sequence (pair[0], pair[1]) becomes a0 b0 a1 b1 ... */
static inline void cva_portable_interleave(const uint32_t *pair) {
    (void)pair;
}

static inline void cva_portable_deinterleave(const uint32_t *pair) {
    (void)pair;
}

#endif
/* ======== src/ring/lanes_avx2.h ======== */
/* The primitives of lanes_portable.h, for eight lanes of AVX2. */
#ifndef CVA_RING_LANES_AVX2_H
#define CVA_RING_LANES_AVX2_H


#ifdef CVA_X86

#define CVA_AVX2 __attribute__((target("avx2,fma")))

enum { cva_avx2_width = 8 };

typedef __m256i cva_avx2_lanes;

typedef struct cva_avx2_products {
    __m256i even, odd;
} cva_avx2_products;

CVA_AVX2 static inline __m256i cva_avx2_load(const uint32_t *from) {
    return _mm256_loadu_si256((const __m256i *)(const void *)from);
}

CVA_AVX2 static inline void cva_avx2_store(uint32_t *to, __m256i a) {
    _mm256_storeu_si256((__m256i *)(void *)to, a);
}

CVA_AVX2 static inline __m256i cva_avx2_splat(uint32_t word) {
    return _mm256_set1_epi32((int)word);
}

CVA_AVX2 static inline __m256i cva_avx2_repeat(const uint32_t *from, int period) {
    __m256i index = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    index = _mm256_and_si256(index, _mm256_set1_epi32(period - 1));
    return _mm256_permutevar8x32_epi32(cva_avx2_load(from), index);
}

CVA_AVX2 static inline __m256i cva_avx2_add(__m256i a, __m256i b) {
    return _mm256_add_epi32(a, b);
}

CVA_AVX2 static inline __m256i cva_avx2_sub(__m256i a, __m256i b) {
    return _mm256_sub_epi32(a, b);
}

CVA_AVX2 static inline __m256i cva_avx2_min(__m256i a, __m256i b) {
    return _mm256_min_epu32(a, b);
}

CVA_AVX2 static inline unsigned cva_avx2_zeros(__m256i a) {
    __m256i equal = _mm256_cmpeq_epi32(a, _mm256_setzero_si256());
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(equal));
}

CVA_AVX2 static inline cva_avx2_products cva_avx2_widening_mul(__m256i a, __m256i b) {
    cva_avx2_products r = {_mm256_mul_epu32(a, b),
                           _mm256_mul_epu32(_mm256_srli_epi64(a, 32), _mm256_srli_epi64(b, 32))};
    return r;
}

CVA_AVX2 static inline cva_avx2_products cva_avx2_wide_add(cva_avx2_products a, cva_avx2_products b) {
    cva_avx2_products r = {_mm256_add_epi64(a.even, b.even), _mm256_add_epi64(a.odd, b.odd)};
    return r;
}

CVA_AVX2 static inline __m256i cva_avx2_redc(cva_avx2_products t, __m256i p, __m256i minus_inverse) {
    t.even = _mm256_add_epi64(t.even, _mm256_mul_epu32(_mm256_mul_epu32(t.even, minus_inverse), p));
    t.odd = _mm256_add_epi64(t.odd, _mm256_mul_epu32(_mm256_mul_epu32(t.odd, minus_inverse), p));
    return _mm256_or_si256(_mm256_srli_epi64(t.even, 32), t.odd); /* the low halves are now zero */
}

CVA_AVX2 static inline void cva_avx2_interleave(__m256i *pair) {
    __m256i low = _mm256_unpacklo_epi32(pair[0], pair[1]), high = _mm256_unpackhi_epi32(pair[0], pair[1]);
    pair[0] = _mm256_permute2x128_si256(low, high, 0x20);
    pair[1] = _mm256_permute2x128_si256(low, high, 0x31);
}

CVA_AVX2 static inline void cva_avx2_deinterleave(__m256i *pair) {
    __m256 low = _mm256_castsi256_ps(_mm256_permute2x128_si256(pair[0], pair[1], 0x20));
    __m256 high = _mm256_castsi256_ps(_mm256_permute2x128_si256(pair[0], pair[1], 0x31));
    pair[0] = _mm256_castps_si256(_mm256_shuffle_ps(low, high, 0x88));
    pair[1] = _mm256_castps_si256(_mm256_shuffle_ps(low, high, 0xdd));
}

#endif
#endif
/* ======== src/ring/lanes_avx512.h ======== */
/* The primitives of lanes_portable.h, for sixteen lanes of AVX-512. */
#ifndef CVA_RING_LANES_AVX512_H
#define CVA_RING_LANES_AVX512_H


#ifdef CVA_X86

#define CVA_AVX512 __attribute__((target("avx512f,avx2,fma")))

enum { cva_avx512_width = 16 };

typedef __m512i cva_avx512_lanes;

typedef struct cva_avx512_products {
    __m512i even, odd;
} cva_avx512_products;

CVA_AVX512 static inline __m512i cva_avx512_load(const uint32_t *from) {
    return _mm512_loadu_si512((const __m512i *)(const void *)from);
}

CVA_AVX512 static inline void cva_avx512_store(uint32_t *to, __m512i a) {
    _mm512_storeu_si512((__m512i *)(void *)to, a);
}

CVA_AVX512 static inline __m512i cva_avx512_splat(uint32_t word) {
    return _mm512_set1_epi32((int)word);
}

CVA_AVX512 static inline __m512i cva_avx512_repeat(const uint32_t *from, int period) {
    __m512i index = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    index = _mm512_and_si512(index, _mm512_set1_epi32(period - 1));
    return _mm512_permutexvar_epi32(index, cva_avx512_load(from));
}

CVA_AVX512 static inline __m512i cva_avx512_add(__m512i a, __m512i b) {
    return _mm512_add_epi32(a, b);
}

CVA_AVX512 static inline __m512i cva_avx512_sub(__m512i a, __m512i b) {
    return _mm512_sub_epi32(a, b);
}

CVA_AVX512 static inline __m512i cva_avx512_min(__m512i a, __m512i b) {
    return _mm512_min_epu32(a, b);
}

CVA_AVX512 static inline unsigned cva_avx512_zeros(__m512i a) {
    return _mm512_testn_epi32_mask(a, a);
}

CVA_AVX512 static inline cva_avx512_products cva_avx512_widening_mul(__m512i a, __m512i b) {
    cva_avx512_products r = {_mm512_mul_epu32(a, b),
                             _mm512_mul_epu32(_mm512_srli_epi64(a, 32), _mm512_srli_epi64(b, 32))};
    return r;
}

CVA_AVX512 static inline cva_avx512_products cva_avx512_wide_add(cva_avx512_products a,
                                                                 cva_avx512_products b) {
    cva_avx512_products r = {_mm512_add_epi64(a.even, b.even), _mm512_add_epi64(a.odd, b.odd)};
    return r;
}

CVA_AVX512 static inline __m512i cva_avx512_redc(cva_avx512_products t, __m512i p, __m512i minus_inverse) {
    t.even = _mm512_add_epi64(t.even, _mm512_mul_epu32(_mm512_mul_epu32(t.even, minus_inverse), p));
    t.odd = _mm512_add_epi64(t.odd, _mm512_mul_epu32(_mm512_mul_epu32(t.odd, minus_inverse), p));
    return _mm512_or_si512(_mm512_srli_epi64(t.even, 32), t.odd); /* the low halves are now zero */
}

CVA_AVX512 static inline void cva_avx512_interleave(__m512i *pair) {
    __m512i index = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    __m512i first = _mm512_permutex2var_epi32(pair[0], index, pair[1]);
    pair[1] = _mm512_permutex2var_epi32(pair[0], _mm512_add_epi32(index, _mm512_set1_epi32(8)), pair[1]);
    pair[0] = first;
}

CVA_AVX512 static inline void cva_avx512_deinterleave(__m512i *pair) {
    __m512i index = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    __m512i first = _mm512_permutex2var_epi32(pair[0], index, pair[1]);
    pair[1] = _mm512_permutex2var_epi32(pair[0], _mm512_add_epi32(index, _mm512_set1_epi32(1)), pair[1]);
    pair[0] = first;
}

#endif
#endif
/* ======== src/ring/kernels.h ======== */
/* Vector kernels modulo a prime below 2^30, chosen at run time. Residues are canonical and in Montgomery's
 * form, unless a kernel says otherwise. All instruction sets give the same words. */
#ifndef CVA_RING_KERNELS_H
#define CVA_RING_KERNELS_H


enum {
    CVA_MAX_LANES = 16,
    CVA_MIN_TRANSFORM = 2 * CVA_MAX_LANES,
    CVA_TRANSFORM_IN_CACHE = 2048 /* up to this size a transform goes level by level */
};

/* Principal subresultant coefficients s_j, for first <= j < first + count, of many pairs of polynomials of
 * exact degrees m >= n >= first + count. */
typedef struct cva_euclid_job {
    long m, n, first, count;
    const uint32_t *values; /* m + 1 rows, then n + 1 rows: row i has coefficient i of every pair */
    long value_stride;
    uint32_t *numerators, *denominators; /* `count` rows, written only where s_j is not zero */
    long result_stride;
    uint32_t *work; /* (m + n + 2) CVA_MAX_LANES words */
} cva_euclid_job;

typedef struct cva_kernels {
    long width;

    /* r = a b, term by term. */
    void (*mul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b, long len);

    /* r = s a, where a may hold any words. */
    void (*scale)(cva_modulus m, uint32_t *r, const uint32_t *a, uint32_t s, long len);

    /* r = a + s b, where b may hold any words. */
    void (*addmul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b, uint32_t s, long len);

    /* r = sum of scalars[j] times row j, whose words are below 2^30. CVA_MAX_LANES divides len. */
    void (*combine)(cva_modulus m, uint32_t *r, const uint32_t *rows, const uint32_t *scalars, long count,
                    long len);

    /* a[i] = s[0] a[i] + s[1] b[i + 1] + s[2] b[i]. */
    void (*eliminate)(cva_modulus m, uint32_t *a, const uint32_t *b, const uint32_t *s, long len);

    /* Evaluates a at the leaves under `node` of the tree in poly/ntt.h. The size is a power of two, and at
     * least CVA_MIN_TRANSFORM. */
    void (*transform)(cva_modulus m, uint32_t *a, long size, long node, const uint32_t *roots);

    /* The inverse, times `size`, as values below 2p. */
    void (*untransform)(cva_modulus m, uint32_t *a, long size, long node, const uint32_t *inverse_roots);

    /* Does `width` pairs from `point` on. Returns false if their remainders differ in degree. */
    bool (*subresultants)(cva_modulus m, const cva_euclid_job *job, long point);
} cva_kernels;

#define CVA_V(name) cva_portable_##name
#define CVA_KERNEL static
#define CVA_PART 6 /* src/ring/kernels.inc */
#include "curvealg_impl.h"

#ifdef CVA_X86
#define CVA_V(name) cva_avx2_##name
#define CVA_KERNEL CVA_AVX2 static
#define CVA_PART 6 /* src/ring/kernels.inc */
#include "curvealg_impl.h"

#define CVA_V(name) cva_avx512_##name
#define CVA_KERNEL CVA_AVX512 static
#define CVA_PART 6 /* src/ring/kernels.inc */
#include "curvealg_impl.h"
#endif

static const cva_kernels *cva_kernels_for(const curvealg_ctx *c) {
#ifdef CVA_X86
    if (c->options.simd == CURVEALG_SIMD_AVX512)
        return &cva_avx512_kernels;
    if (c->options.simd == CURVEALG_SIMD_AVX2)
        return &cva_avx2_kernels;
#endif
    (void)c;
    return &cva_portable_kernels;
}

#endif
/* ======== src/ring/f30.h ======== */
/* The modular backend for the primes of primes.h, on the vector kernels. Elements are in Montgomery's form.
 */
#ifndef CVA_RING_F30_H
#define CVA_RING_F30_H


typedef uint32_t cva_f30;

typedef struct cva_f30_ring {
    curvealg_ctx *ctx;
    const cva_kernels *kernels;
    cva_modulus m;
    cva_prime prime;
} cva_f30_ring;

static cva_f30_ring cva_f30_ring_make(curvealg_ctx *c, cva_prime prime) {
    cva_f30_ring k = {c, cva_kernels_for(c), cva_modulus_make(prime.p), prime};
    return k;
}

static cva_f30 cva_f30_reciprocal(const cva_f30_ring *k, cva_f30 a) {
    return cva_mont_pow(k->m, a, k->m.p - 2);
}

static inline curvealg_ctx *cva_f30_context(cva_f30_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_f30_traits(cva_f30_ring *k) {
    cva_traits traits = {true, true, k->m.p, 1};
    return traits;
}

static inline void cva_f30_init(cva_f30_ring *k, cva_f30 *x) {
    (void)k;
    *x = 0;
}

static inline void cva_f30_clear(curvealg_ctx *c, const cva_f30 *x) {
    (void)c;
    (void)x;
}

static inline void cva_f30_set(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a) {
    (void)k;
    *r = *a;
}

static inline void cva_f30_set_si(cva_f30_ring *k, cva_f30 *r, long n) {
    long residue = n % (long)k->m.p;
    *r = n ? cva_mont_from_word(k->m, (uint32_t)(residue < 0 ? residue + (long)k->m.p : residue)) : 0;
}

static inline void cva_f30_set_mpz(cva_f30_ring *k, cva_f30 *r, mpz_srcptr n) {
    *r = cva_mont_from_word(k->m, (uint32_t)mpz_fdiv_ui(n, k->m.p));
}

static inline void cva_f30_add(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, const cva_f30 *b) {
    *r = cva_mont_add(k->m, *a, *b);
}

static inline void cva_f30_sub(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, const cva_f30 *b) {
    *r = cva_mont_sub(k->m, *a, *b);
}

static inline void cva_f30_neg(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a) {
    *r = cva_mont_sub(k->m, 0, *a);
}

static inline void cva_f30_mul(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, const cva_f30 *b) {
    *r = cva_mont_mul(k->m, *a, *b);
}

static curvealg_truth cva_f30_div(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, const cva_f30 *b) {
    if (*b == 0)
        return CURVEALG_NO;
    *r = *b == k->m.one ? *a : cva_mont_mul(k->m, *a, cva_f30_reciprocal(k, *b));
    return CURVEALG_YES;
}

static inline curvealg_truth cva_f30_is_zero(cva_f30_ring *k, const cva_f30 *a) {
    (void)k;
    return cva_truth(*a == 0);
}

static inline double cva_f30_magnitude(cva_f30_ring *k, const cva_f30 *a) {
    (void)k;
    (void)a;
    return 0;
}

static inline long cva_f30_words(cva_f30_ring *k, const cva_f30 *a) {
    (void)k;
    (void)a;
    return 0;
}

static void cva_f30_vec_scale(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, long len, const cva_f30 *s) {
    k->kernels->scale(k->m, r, a, *s, len);
}

static void cva_f30_vec_addmul(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, long len, const cva_f30 *s) {
    k->kernels->addmul(k->m, r, r, a, *s, len);
}

#define CVA_R(name) cva_f30_##name
#define CVA_T cva_f30
#define CVA_TUNED_SCALE
#define CVA_TUNED_ADDMUL
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

/* Uninitialized words in the current scope, aligned so that no vector straddles a cache line. */
static cva_f30 *cva_f30_aligned(curvealg_ctx *c, long rows, long len) {
    const size_t vector = CVA_MAX_LANES * sizeof(cva_f30);
    char *start =
        CVA_SCRATCH(c, char, (long)(cva_array_bytes(c, rows, (size_t)len * sizeof(cva_f30)) + vector));
    return (cva_f30 *)(void *)(start + (vector - (uintptr_t)start % vector));
}

/* r[i] = first ratio^i, for len >= 1. */
static void cva_f30_vec_geometric(cva_f30_ring *k, cva_f30 *r, cva_f30 first, cva_f30 ratio, long len) {
    r[0] = first;
    for (long done = 1; done < len; done *= 2, ratio = cva_mont_mul(k->m, ratio, ratio))
        k->kernels->scale(k->m, r + done, r, ratio, cva_min(done, len - done));
}

/* Inverts len >= 1 nonzero elements by one inversion and three products each. Needs len words of work. */
static void cva_f30_vec_invert(cva_f30_ring *k, cva_f30 *a, long len, cva_f30 *work) {
    if (len == 1) {
        a[0] = cva_f30_reciprocal(k, a[0]);
        return;
    }
    long half = len / 2;
    cva_f30 *upper = a + (len - half);
    memcpy(work, a, (size_t)half * sizeof *a);
    k->kernels->mul(k->m, a, a, upper, half);
    cva_f30_vec_invert(k, a, len - half, work + half);
    k->kernels->mul(k->m, work, work, a, half);
    k->kernels->mul(k->m, a, a, upper, half);
    memcpy(upper, work, (size_t)half * sizeof *a);
}

#endif
/* ======== src/ring/residues.h ======== */
/* Reducing a fixed vector of integers modulo many primes: a product of its matrix of digits by the powers
 * of the base, which the vector kernels do. */
#ifndef CVA_RING_RESIDUES_H
#define CVA_RING_RESIDUES_H


enum { CVA_DIGIT_BITS = 30 };

typedef struct cva_digits {
    uint32_t *rows; /* `count` rows of digits, lowest first, then a row that is 1 under a negative number */
    long count;
    long width; /* the vector's length, rounded up for the kernels */
} cva_digits;

/* Room for `len` integers of `bits` bits, all zero, in the current scope. */
static cva_digits cva_digits_new(curvealg_ctx *c, long len, long bits) {
    cva_digits digits = {NULL, bits / CVA_DIGIT_BITS + 1, cva_round_up(len, CVA_MAX_LANES)};
    cva_limit_bytes(c, 4.0 * (double)(digits.count + 1) * (double)digits.width);
    digits.rows = (uint32_t *)cva_alloc_zeroed(c, digits.count + 1, (size_t)digits.width * sizeof(uint32_t));
    return digits;
}

/* A negative n is stored in two's complement, as n + base^count. */
static void cva_digits_set(cva_digits *digits, long index, const cva_z *n) {
    const uint32_t mask = ((uint32_t)1 << CVA_DIGIT_BITS) - 1;
    const bool negative = mpz_sgn(n) < 0;
    uint32_t *column = digits->rows + index, carry = negative;
    for (long j = 0; j < digits->count; j++, column += digits->width) {
        long limb = j * CVA_DIGIT_BITS / GMP_NUMB_BITS, offset = j * CVA_DIGIT_BITS % GMP_NUMB_BITS;
        mp_limb_t above = mpz_getlimbn(n, limb + 1) << 1 << (GMP_NUMB_BITS - 1 - offset);
        uint32_t digit = (uint32_t)(mpz_getlimbn(n, limb) >> offset | above);
        digit = ((negative ? ~digit : digit) & mask) + carry;
        carry = digit >> CVA_DIGIT_BITS;
        *column = digit & mask;
    }
    *column = negative;
}

/* Writes digits->width residues. */
static void cva_digits_reduce(cva_f30_ring *k, cva_f30 *r, const cva_digits *digits) {
    cva_mark scope = cva_enter(k->ctx);
    cva_f30 *powers = CVA_SCRATCH(k->ctx, cva_f30, digits->count + 1);
    cva_f30 base = cva_mont_from_word(k->m, (uint32_t)1 << CVA_DIGIT_BITS);
    cva_tick(k->ctx, digits->count * (digits->width / 4));
    cva_f30_vec_geometric(k, powers, k->m.radix, base, digits->count + 1); /* the radix converts the form */
    powers[digits->count] = cva_mont_sub(k->m, 0, powers[digits->count]);
    k->kernels->combine(k->m, r, digits->rows, powers, digits->count + 1, digits->width);
    cva_leave(k->ctx, scope);
}

#endif
/* ======== src/ring/crt.h ======== */
/* Chinese remaindering of many integers from the same primes, by a product tree. */
#ifndef CVA_RING_CRT_H
#define CVA_RING_CRT_H


enum {
    CVA_CRT_GROUP = GMP_NUMB_BITS >= 64 ? 2 : 1, /* primes whose weighted sum fits a limb */
    CVA_CRT_LEAF = 64,                           /* primes summed directly */
    CVA_CRT_BATCH = 16                           /* integers in one task */
};

typedef struct cva_crt_node {
    long first, count; /* its primes */
    cva_z *modulus;
    struct cva_crt_node *halves; /* NULL at a leaf */
    cva_z *cofactors;            /* at a leaf, the modulus divided by each group */
} cva_crt_node;

typedef struct cva_crt {
    const cva_prime *primes;
    cva_f30 **rows;
    cva_crt_node root;
    cva_z *results;
    long len;
} cva_crt;

static void cva_crt_build(curvealg_ctx *c, cva_crt_node *node, const cva_prime *primes, long first,
                          long count) {
    node->first = first;
    node->count = count;
    node->modulus = cva_z_vec(c, 1);
    cva_tick(c, 64 * count);
    if (count > CVA_CRT_LEAF) {
        long left = cva_round_up(count / 2, CVA_CRT_GROUP);
        node->halves = CVA_NEW(c, cva_crt_node, 2);
        cva_crt_build(c, node->halves, primes, first, left);
        cva_crt_build(c, node->halves + 1, primes, first + left, count - left);
        mpz_mul(node->modulus, node->halves[0].modulus, node->halves[1].modulus);
        return;
    }
    mpz_set_ui(node->modulus, 1);
    for (long i = 0; i < count; i++)
        mpz_mul_ui(node->modulus, node->modulus, primes[first + i].p);
    node->cofactors = cva_z_vec(c, (count + CVA_CRT_GROUP - 1) / CVA_CRT_GROUP);
    for (long i = 0; i < count; i++) {
        cva_z *cofactor = node->cofactors + i / CVA_CRT_GROUP;
        mpz_divexact_ui(cofactor, i % CVA_CRT_GROUP ? cofactor : node->modulus, primes[first + i].p);
    }
}

/* The other prime in the group of the leaf's prime i, or 1. */
static uint32_t cva_crt_partner(const cva_crt *crt, const cva_crt_node *leaf, long i) {
    return CVA_CRT_GROUP == 2 && (i ^ 1) < leaf->count ? crt->primes[leaf->first + (i ^ 1)].p : 1;
}

/* Turns each residue r modulo p into the plain word r / (M / p) mod p. `outside` is congruent to the product
 * of the primes that are not under the node. */
static void cva_crt_weigh(curvealg_ctx *c, cva_crt *crt, const cva_crt_node *node, const cva_z *outside) {
    cva_mark scope = cva_enter(c);
    cva_z *t = cva_z_vec(c, 1);
    for (int side = 0; node->halves && side < 2; side++) {
        cva_z_tick(c, node->modulus, 64);
        mpz_mul(t, outside, node->halves[1 - side].modulus);
        mpz_mod(t, t, node->halves[side].modulus);
        cva_crt_weigh(c, crt, node->halves + side, t);
    }
    for (long i = 0; !node->halves && i < node->count; i++) {
        cva_f30_ring k = cva_f30_ring_make(c, crt->primes[node->first + i]);
        cva_f30 *row = crt->rows[node->first + i], others = 0, inside = 0;
        cva_f30_set_mpz(&k, &others, outside);
        cva_f30_set_mpz(&k, &inside, node->cofactors + i / CVA_CRT_GROUP);
        inside = cva_mont_mul(k.m, inside, cva_mont_from_word(k.m, cva_crt_partner(crt, node, i)));
        cva_f30 weight = cva_f30_reciprocal(&k, cva_mont_mul(k.m, others, inside));
        k.kernels->scale(k.m, row, row, cva_mont_to_word(k.m, weight), crt->len);
    }
    cva_leave(c, scope);
}

static void cva_crt_sum_leaf(const cva_crt *crt, const cva_crt_node *leaf, cva_z *r, long index) {
    long limbs = (long)mpz_size(leaf->modulus) + 1; /* the sum is below count times the modulus */
    mp_limb_t *sum = mpz_limbs_write(r, limbs);
    mpn_zero(sum, limbs);
    for (long i = 0; i < leaf->count; i += CVA_CRT_GROUP) {
        const cva_z *cofactor = leaf->cofactors + i / CVA_CRT_GROUP;
        long size = (long)mpz_size(cofactor);
        mp_limb_t word = 0;
        for (long j = i; j < cva_min(i + CVA_CRT_GROUP, leaf->count); j++)
            word += (mp_limb_t)crt->rows[leaf->first + j][index] * cva_crt_partner(crt, leaf, j);
        mpn_add_1(sum + size, sum + size, limbs - size,
                  mpn_addmul_1(sum, mpz_limbs_read(cofactor), size, word));
    }
    mpz_limbs_finish(r, limbs);
}

/* r = sum of word(p) modulus / p under the node. `work` has one integer for each level. */
static void cva_crt_sum(const cva_crt *crt, const cva_crt_node *node, cva_z *r, long index, cva_z *work) {
    if (!node->halves) {
        cva_crt_sum_leaf(crt, node, r, index);
        return;
    }
    cva_crt_sum(crt, node->halves, work, index, work + 1);
    mpz_mul(r, work, node->halves[1].modulus);
    cva_crt_sum(crt, node->halves + 1, work, index, work + 1);
    mpz_addmul(r, work, node->halves[0].modulus);
}

static void cva_crt_task(curvealg_ctx *c, void *data, long batch) {
    const cva_crt *crt = (const cva_crt *)data;
    cva_z *half = cva_z_vec(c, 3 + cva_ceil_log2(crt->root.count)), *sum = half + 1;
    mpz_tdiv_q_2exp(half, crt->root.modulus, 1);
    for (long i = batch * CVA_CRT_BATCH; i < cva_min((batch + 1) * CVA_CRT_BATCH, crt->len); i++) {
        cva_z_tick(c, half, 64);
        cva_crt_sum(crt, &crt->root, sum, i, sum + 1);
        mpz_tdiv_r(sum, sum, crt->root.modulus);
        if (mpz_cmp(sum, half) > 0)
            mpz_sub(sum, sum, crt->root.modulus);
        mpz_set(crt->results + i, sum);
    }
}

/* results[i] becomes the integer of least size that is rows[j][i] modulo primes[j] for all j < count. The
 * rows are overwritten. Returns b such that the product of the primes is at least 2^b. */
static long cva_crt_reconstruct(curvealg_ctx *c, cva_z *results, long len, const cva_prime *primes,
                                cva_f30 **rows, long count) {
    cva_mark scope = cva_enter(c);
    cva_crt *crt = CVA_NEW(c, cva_crt, 1);
    cva_z *one = cva_z_vec(c, 1);
    crt->primes = primes;
    crt->rows = rows;
    crt->results = results;
    crt->len = len;
    mpz_set_ui(one, 1);
    cva_crt_build(c, &crt->root, primes, 0, count);
    cva_crt_weigh(c, crt, &crt->root, one);
    cva_parallel(c, NULL, cva_crt_task, crt, (len + CVA_CRT_BATCH - 1) / CVA_CRT_BATCH,
                 (double)count * CVA_CRT_BATCH * CVA_CRT_LEAF);
    long bits = cva_mpz_bits(crt->root.modulus) - 1;
    cva_leave(c, scope);
    return bits;
}

#endif
/* ======== src/ring/mag.h ======== */
/* Bounds on sizes: nonnegative floating-point numbers made of integers, so that no compiler flag or rounding
 * mode can affect them. Results are rounded up, unless a name ends in _down. */
#ifndef CVA_RING_MAG_H
#define CVA_RING_MAG_H


enum { CVA_MAG_BITS = 30 };

/* An exponent above this means infinity. Three exponents add without overflow. */
static const long CVA_MAG_EXP_LIMIT = LONG_MAX / 4;

/* The value is man 2^(exp - 30), with 2^29 <= man < 2^30, so it is below 2^exp. Zeroed bytes are 0. */
typedef struct cva_mag {
    uint32_t man;
    long exp;
} cva_mag;

static inline cva_mag cva_mag_zero(void) {
    cva_mag r = {0, 0};
    return r;
}

static inline cva_mag cva_mag_infinity(void) {
    cva_mag r = {(uint32_t)1 << (CVA_MAG_BITS - 1), CVA_MAG_EXP_LIMIT + 1};
    return r;
}

static inline bool cva_mag_is_zero(cva_mag a) {
    return a.man == 0;
}

static inline bool cva_mag_is_finite(cva_mag a) {
    return a.exp <= CVA_MAG_EXP_LIMIT;
}

/* n 2^shift, rounded as asked. */
static inline cva_mag cva_mag_round(uint64_t n, long shift, bool up) {
    if (n == 0)
        return cva_mag_zero();
    int bits = cva_bit_length(n);
    uint64_t top = n << (64 - bits);
    cva_mag r = {(uint32_t)(top >> (64 - CVA_MAG_BITS)) + (up && top << CVA_MAG_BITS != 0), shift + bits};
    if (r.man >> CVA_MAG_BITS) {
        r.man /= 2;
        r.exp++;
    }
    if (r.exp > CVA_MAG_EXP_LIMIT) {
        r.exp = CVA_MAG_EXP_LIMIT;
        return up ? cva_mag_infinity() : r;
    }
    if (r.exp < -CVA_MAG_EXP_LIMIT) {
        r.exp = 1 - CVA_MAG_EXP_LIMIT;
        return up ? r : cva_mag_zero();
    }
    return r;
}

static inline cva_mag cva_mag_make(uint64_t n, long shift) {
    return cva_mag_round(n, shift, true);
}

static inline int cva_mag_cmp(cva_mag a, cva_mag b) {
    if (a.man != 0 && b.man != 0 && a.exp != b.exp)
        return a.exp < b.exp ? -1 : 1;
    return (a.man > b.man) - (a.man < b.man);
}

static inline cva_mag cva_mag_max(cva_mag a, cva_mag b) {
    return cva_mag_cmp(a, b) >= 0 ? a : b;
}

static inline cva_mag cva_mag_scale(cva_mag a, long shift) {
    return cva_mag_is_finite(a) ? cva_mag_make(a.man, a.exp - CVA_MAG_BITS + shift) : a;
}

/* b in units of 2^(exp - 62), for b < 2^exp. */
static inline uint64_t cva_mag_align(cva_mag b, long exp, bool up) {
    return exp - b.exp < 62 ? ((uint64_t)b.man << 32 >> (exp - b.exp)) + (up && exp - b.exp > 32) : up;
}

static inline cva_mag cva_mag_add_rounded(cva_mag a, cva_mag b, bool up) {
    if (a.man == 0 || b.man == 0)
        return a.man ? a : b;
    long exp = cva_max(a.exp, b.exp);
    return cva_mag_round(cva_mag_align(a, exp, up) + cva_mag_align(b, exp, up), exp - 62, up);
}

static inline cva_mag cva_mag_add(cva_mag a, cva_mag b) {
    return cva_mag_add_rounded(a, b, true);
}

/* At most max(a - b, 0). */
static inline cva_mag cva_mag_sub_down(cva_mag a, cva_mag b) {
    if (b.man == 0 || cva_mag_cmp(a, b) <= 0)
        return b.man ? cva_mag_zero() : a;
    return cva_mag_round(((uint64_t)a.man << 32) - cva_mag_align(b, a.exp, true), a.exp - 62, false);
}

/* Infinity stands for an unknown finite number, so its product with 0 is 0. */
static inline cva_mag cva_mag_mul(cva_mag a, cva_mag b) {
    if (a.man && b.man && (!cva_mag_is_finite(a) || !cva_mag_is_finite(b)))
        return cva_mag_infinity();
    return cva_mag_make((uint64_t)a.man * b.man, a.exp + b.exp - 2L * CVA_MAG_BITS);
}

static inline cva_mag cva_mag_mul_down(cva_mag a, cva_mag b) {
    return cva_mag_round((uint64_t)a.man * b.man, a.exp + b.exp - 2L * CVA_MAG_BITS, false);
}

/* For an upper bound on a quotient, b must be a lower bound. */
static inline cva_mag cva_mag_div(cva_mag a, cva_mag b) {
    if (b.man == 0 || !cva_mag_is_finite(a))
        return cva_mag_infinity();
    return cva_mag_make((((uint64_t)a.man << 32) + b.man - 1) / b.man, a.exp - b.exp - 32);
}

static cva_mag cva_mag_pow_rounded(cva_mag a, long n, bool up) {
    cva_mag r = cva_mag_make(1, 0);
    for (; n; n /= 2, a = up ? cva_mag_mul(a, a) : cva_mag_mul_down(a, a))
        if (n & 1)
            r = up ? cva_mag_mul(r, a) : cva_mag_mul_down(r, a);
    return r;
}

static cva_mag cva_mag_pow(cva_mag a, long n) {
    return cva_mag_pow_rounded(a, n, true);
}

/* The double only guesses; the loops settle the integer root. */
static cva_mag cva_mag_sqrt_rounded(cva_mag a, bool up) {
    if (a.man == 0 || !cva_mag_is_finite(a))
        return a;
    long odd = a.exp % 2 != 0;
    uint64_t n = (uint64_t)a.man << (CVA_MAG_BITS + odd), root = (uint64_t)sqrt((double)n);
    while (root * root > n)
        root--;
    while (up && root * root < n)
        root++;
    return cva_mag_round(root, (a.exp - odd) / 2 - CVA_MAG_BITS, up);
}

/* The square root of a^2 + b^2. */
static cva_mag cva_mag_hypot_rounded(cva_mag a, cva_mag b, bool up) {
    cva_mag sum = cva_mag_add_rounded(cva_mag_pow_rounded(a, 2, up), cva_mag_pow_rounded(b, 2, up), up);
    return cva_mag_sqrt_rounded(sum, up);
}

/* A bound on |n| 2^shift. */
static inline cva_mag cva_mag_of_mpz_rounded(mpz_srcptr n, long shift, bool up) {
    long below = (long)mpz_size(n) - 1;
    if (below <= 0)
        return cva_mag_round(mpz_getlimbn(n, 0), shift, up);
    mp_limb_t top = mpz_getlimbn(n, below);
    int spare = GMP_NUMB_BITS - cva_bit_length(top);
    top = top << spare | mpz_getlimbn(n, below - 1) >> 1 >> (GMP_NUMB_BITS - 1 - spare);
    return cva_mag_round((uint64_t)(top / 2) + up, shift + below * GMP_NUMB_BITS - spare + 1, up);
}

static inline cva_mag cva_mag_of_mpz(mpz_srcptr n, long shift) {
    return cva_mag_of_mpz_rounded(n, shift, true);
}

static inline cva_mag cva_mag_of_mpfr_rounded(mpfr_srcptr x, bool up) {
    if (!mpfr_regular_p(x))
        return mpfr_zero_p(x) || !up ? cva_mag_zero() : cva_mag_infinity();
    const mp_limb_t *limbs = (const mp_limb_t *)mpfr_custom_get_significand(x);
    mp_limb_t top = limbs[(mpfr_get_prec(x) - 1) / GMP_NUMB_BITS];
    return cva_mag_round((uint64_t)(top / 2) + up, mpfr_get_exp(x) - GMP_NUMB_BITS + 1, up);
}

static inline cva_mag cva_mag_of_mpfr(mpfr_srcptr x) {
    return cva_mag_of_mpfr_rounded(x, true);
}

static void cva_mag_get_mpfr(mpfr_ptr r, cva_mag a) {
    if (cva_mag_is_finite(a))
        mpfr_set_ui_2exp(r, a.man, a.exp - CVA_MAG_BITS, MPFR_RNDU);
    else
        mpfr_set_inf(r, 1);
}

/* The least integer r >= a / 2^unit, for finite a. */
static void cva_mag_get_mpz(mpz_ptr r, cva_mag a, long unit) {
    long shift = a.exp - CVA_MAG_BITS - unit;
    mpz_set_ui(r, a.man);
    if (shift >= 0)
        mpz_mul_2exp(r, r, (mp_bitcnt_t)shift);
    else
        mpz_cdiv_q_2exp(r, r, (mp_bitcnt_t)-shift);
}

/* An estimate, for a != 0. */
static double cva_mag_log2(cva_mag a) {
    return log2((double)a.man) + (double)(a.exp - CVA_MAG_BITS);
}

#endif
/* ======== src/ring/dyadic.h ======== */
/* Exact numbers man 2^exp: the ends of isolating intervals, and sample points. */
#ifndef CVA_RING_DYADIC_H
#define CVA_RING_DYADIC_H


/* Normalized: the mantissa is odd, or both fields are zero. */
typedef struct cva_dyadic {
    cva_z man;
    long exp;
} cva_dyadic;

static void cva_dyadic_init(cva_dyadic *x) {
    mpz_init(&x->man);
    x->exp = 0;
}

static void cva_dyadics_clear(curvealg_ctx *c, void *dyadics, long count) {
    for (long i = 0; i < count; i++)
        cva_z_clear(c, &((cva_dyadic *)dyadics)[i].man);
}

static cva_dyadic *cva_dyadics_new(curvealg_ctx *c, long count) {
    cva_dyadic *r = (cva_dyadic *)cva_alloc_owners(c, count, sizeof(cva_dyadic), cva_dyadics_clear);
    for (long i = 0; i < count; i++)
        cva_dyadic_init(r + i);
    return r;
}

static void cva_dyadic_set_mpz(cva_dyadic *r, const cva_z *man, long exp) {
    long twos = mpz_sgn(man) ? (long)mpz_scan1(man, 0) : 0;
    if (twos || man != &r->man)
        mpz_tdiv_q_2exp(&r->man, man, (mp_bitcnt_t)twos);
    r->exp = mpz_sgn(&r->man) ? exp + twos : 0;
}

static void cva_dyadic_set_si(cva_dyadic *r, long man, long exp) {
    mpz_set_si(&r->man, man);
    cva_dyadic_set_mpz(r, &r->man, exp);
}

static void cva_dyadic_set(cva_dyadic *r, const cva_dyadic *a) {
    mpz_set(&r->man, &a->man);
    r->exp = a->exp;
}

static void cva_dyadic_swap(cva_dyadic *a, cva_dyadic *b) {
    cva_dyadic t = *a;
    *a = *b;
    *b = t;
}

static inline int cva_dyadic_sign(const cva_dyadic *a) {
    return mpz_sgn(&a->man);
}

/* The least e with |a| < 2^e, for a != 0. */
static inline long cva_dyadic_top(const cva_dyadic *a) {
    return cva_mpz_bits(&a->man) + a->exp;
}

static void cva_dyadic_neg(cva_dyadic *r, const cva_dyadic *a) {
    mpz_neg(&r->man, &a->man);
    r->exp = a->exp;
}

static void cva_dyadic_scale(cva_dyadic *r, long shift) {
    if (cva_dyadic_sign(r))
        r->exp += shift;
}

static void cva_dyadic_mul(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    long exp = a->exp + b->exp;
    mpz_mul(&r->man, &a->man, &b->man);
    r->exp = cva_dyadic_sign(r) ? exp : 0;
}

/* r = a + sign b. */
static void cva_dyadic_add_signed(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b, int sign) {
    long a_exp = cva_dyadic_sign(a) ? a->exp : b->exp, b_exp = cva_dyadic_sign(b) ? b->exp : a_exp;
    const cva_dyadic *coarse = a_exp >= b_exp ? a : b, *fine = a_exp >= b_exp ? b : a;
    mpz_t spare;
    mpz_init(spare);
    mpz_ptr shifted = r == fine ? spare : &r->man;
    mpz_mul_2exp(shifted, &coarse->man, (mp_bitcnt_t)labs(a_exp - b_exp));
    (sign > 0 ? mpz_add : mpz_sub)(&r->man, coarse == a ? shifted : &a->man, coarse == a ? &b->man : shifted);
    mpz_clear(spare);
    cva_dyadic_set_mpz(r, &r->man, cva_min(a_exp, b_exp));
}

static void cva_dyadic_add(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_dyadic_add_signed(r, a, b, 1);
}

static void cva_dyadic_sub(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_dyadic_add_signed(r, a, b, -1);
}

static void cva_dyadic_midpoint(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_dyadic_add(r, a, b);
    cva_dyadic_scale(r, -1);
}

static int cva_dyadic_cmp(const cva_dyadic *a, const cva_dyadic *b) {
    int sign = cva_dyadic_sign(a);
    if (sign != cva_dyadic_sign(b) || sign == 0)
        return (sign > cva_dyadic_sign(b)) - (sign < cva_dyadic_sign(b));
    if (cva_dyadic_top(a) != cva_dyadic_top(b))
        return cva_dyadic_top(a) > cva_dyadic_top(b) ? sign : -sign;
    cva_dyadic difference;
    cva_dyadic_init(&difference);
    cva_dyadic_sub(&difference, a, b);
    sign = cva_dyadic_sign(&difference);
    mpz_clear(&difference.man);
    return sign;
}

/* r = a / 2^unit, rounded down or up to an integer. */
static void cva_dyadic_get_mpz(cva_z *r, const cva_dyadic *a, long unit, bool up) {
    if (a->exp >= unit)
        mpz_mul_2exp(r, &a->man, (mp_bitcnt_t)(a->exp - unit));
    else
        (up ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(r, &a->man, (mp_bitcnt_t)(unit - a->exp));
}

/* Rounds to a multiple of 2^unit. */
static void cva_dyadic_round(cva_dyadic *r, const cva_dyadic *a, long unit, bool up) {
    cva_dyadic_get_mpz(&r->man, a, unit, up);
    cva_dyadic_set_mpz(r, &r->man, unit);
}

static void cva_dyadic_get_mpq(mpq_ptr r, const cva_dyadic *a) {
    mpq_set_z(r, &a->man);
    if (a->exp >= 0)
        mpq_mul_2exp(r, r, (mp_bitcnt_t)a->exp);
    else
        mpq_div_2exp(r, r, (mp_bitcnt_t)-a->exp);
}

/* An estimate of log2 |x|, for x != 0, that keeps its accuracy near 1. */
static double cva_dyadic_log2(const cva_dyadic *x) {
    long exp = 0;
    double fraction = fabs(mpz_get_d_2exp(&exp, &x->man));
    return log2(fraction) + (double)(exp + x->exp);
}

/* r = about x 2^shift, as a multiple of 2^unit. */
static void cva_dyadic_set_double(cva_dyadic *r, double x, long shift, long unit) {
    int exp = 0;
    mpz_set_d(&r->man, ldexp(frexp(x, &exp), DBL_MANT_DIG));
    r->exp = exp - DBL_MANT_DIG + shift;
    cva_dyadic_round(r, r, cva_max(unit, r->exp), false);
}

/* Rounds to a multiple of 2^unit. */
static void cva_dyadic_set_mpq(curvealg_ctx *c, cva_dyadic *r, mpq_srcptr q, long unit, bool up) {
    cva_z *denominator = cva_z_vec(c, 1);
    mpz_mul_2exp(&r->man, mpq_numref(q), (mp_bitcnt_t)cva_max(-unit, 0));
    mpz_mul_2exp(denominator, mpq_denref(q), (mp_bitcnt_t)cva_max(unit, 0));
    (up ? mpz_cdiv_q : mpz_fdiv_q)(&r->man, &r->man, denominator);
    cva_dyadic_set_mpz(r, &r->man, unit);
}

static cva_mag cva_mag_of_dyadic(const cva_dyadic *a) {
    return cva_mag_of_mpz(&a->man, a->exp);
}

/* A number with few digits in the middle half of a < b. */
static void cva_dyadic_between(curvealg_ctx *c, cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *margin = cva_dyadics_new(c, 3), *low = margin + 1, *high = margin + 2;
    cva_dyadic_sub(margin, b, a);
    cva_dyadic_scale(margin, -2);
    cva_dyadic_add(low, a, margin);
    cva_dyadic_sub(high, b, margin);
    /* high - low = 2 margin, so a multiple of 2^top(margin) lies between; try a coarser one first. */
    cva_dyadic_round(r, low, cva_dyadic_top(margin) + 1, true);
    if (cva_dyadic_cmp(r, high) > 0)
        cva_dyadic_round(r, low, cva_dyadic_top(margin), true);
    cva_leave(c, scope);
}

#endif
/* ======== src/ring/ball.h ======== */
/* The real interval backend: an MPFR midpoint and a radius. An operation's result holds the result for all
 * points of its inputs. A radius of infinity means any real number. */
#ifndef CVA_RING_BALL_H
#define CVA_RING_BALL_H


typedef struct cva_ball {
    mpfr_t mid;
    cva_mag rad;
} cva_ball;

/* The complex backend shares this ring. */
typedef struct cva_ball_ring {
    curvealg_ctx *ctx;
    long precision; /* bits of a result's midpoint */
    cva_ball *work; /* CVA_BALL_WORK elements, for use within one operation */
} cva_ball_ring;

enum { CVA_BALL_WORK = 4 };

static inline curvealg_ctx *cva_ball_context(cva_ball_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_ball_traits(cva_ball_ring *k) {
    cva_traits traits = {true, false, 0, 0};
    (void)k;
    return traits;
}

static inline void cva_ball_init(cva_ball_ring *k, cva_ball *x) {
    mpfr_init2(x->mid, k->precision);
    mpfr_set_zero(x->mid, 1);
    x->rad = cva_mag_zero();
}

static inline void cva_ball_clear(curvealg_ctx *c, cva_ball *x) {
    (void)c;
    mpfr_clear(x->mid);
}

/* A bound on the error of the MPFR call that wrote x and returned `inexact`. A whole unit in the last place
 * covers any direction; at the bottom of the exponent range the unit is the least positive number. */
static inline cva_mag cva_rounding_error(mpfr_ptr x, int inexact) {
    if (!mpfr_number_p(x)) {
        mpfr_set_zero(x, 1);
        return cva_mag_infinity();
    }
    if (!inexact)
        return cva_mag_zero();
    if (mpfr_zero_p(x) || mpfr_get_exp(x) < -CVA_MAG_EXP_LIMIT / 4)
        return cva_mag_make(1, cva_max(mpfr_get_emin(), -CVA_MAG_EXP_LIMIT / 4));
    return cva_mag_make(1, mpfr_get_exp(x) - mpfr_get_prec(x));
}

/* Gives an output the ring's precision. It stays an enclosure, since it may be an input too. */
static inline void cva_ball_fit(cva_ball_ring *k, cva_ball *r) {
    if (mpfr_get_prec(r->mid) != k->precision)
        r->rad =
            cva_mag_add(r->rad, cva_rounding_error(r->mid, mpfr_prec_round(r->mid, k->precision, MPFR_RNDN)));
}

static inline void cva_ball_finish(cva_ball *r, cva_mag propagated, int inexact) {
    r->rad = cva_mag_add(propagated, cva_rounding_error(r->mid, inexact));
}

static void cva_ball_set(cva_ball_ring *k, cva_ball *r, const cva_ball *a) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, a->rad, mpfr_set(r->mid, a->mid, MPFR_RNDN));
}

static void cva_ball_set_si(cva_ball_ring *k, cva_ball *r, long n) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, cva_mag_zero(), mpfr_set_si(r->mid, n, MPFR_RNDN));
}

static void cva_ball_set_mpz_2exp(cva_ball_ring *k, cva_ball *r, mpz_srcptr n, long exp) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, cva_mag_zero(), mpfr_set_z_2exp(r->mid, n, exp, MPFR_RNDN));
}

static void cva_ball_set_mpz(cva_ball_ring *k, cva_ball *r, mpz_srcptr n) {
    cva_ball_set_mpz_2exp(k, r, n, 0);
}

static void cva_ball_set_mpq(cva_ball_ring *k, cva_ball *r, mpq_srcptr n) {
    cva_ball_fit(k, r);
    cva_ball_finish(r, cva_mag_zero(), mpfr_set_q(r->mid, n, MPFR_RNDN));
}

static void cva_ball_set_dyadic(cva_ball_ring *k, cva_ball *r, const cva_dyadic *a) {
    cva_ball_set_mpz_2exp(k, r, &a->man, a->exp);
}

static void cva_ball_add(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_mag_add(a->rad, b->rad);
    cva_ball_finish(r, propagated, mpfr_add(r->mid, a->mid, b->mid, MPFR_RNDN));
}

static void cva_ball_sub(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_mag_add(a->rad, b->rad);
    cva_ball_finish(r, propagated, mpfr_sub(r->mid, a->mid, b->mid, MPFR_RNDN));
}

static void cva_ball_neg(cva_ball_ring *k, cva_ball *r, const cva_ball *a) {
    cva_ball_set(k, r, a);
    mpfr_neg(r->mid, r->mid, MPFR_RNDN);
}

/* |a b - mid(a) mid(b)|, from upper bounds on the sizes of the midpoints. */
static inline cva_mag cva_product_radius(cva_mag a, cva_mag a_rad, cva_mag b, cva_mag b_rad) {
    return cva_mag_add(cva_mag_mul(a, b_rad), cva_mag_mul(a_rad, cva_mag_add(b, b_rad)));
}

static void cva_ball_mul(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_product_radius(cva_mag_of_mpfr(a->mid), a->rad, cva_mag_of_mpfr(b->mid), b->rad);
    cva_ball_finish(r, propagated, mpfr_mul(r->mid, a->mid, b->mid, MPFR_RNDN));
}

/* r = a 2^shift. */
static void cva_ball_scale(cva_ball_ring *k, cva_ball *r, const cva_ball *a, long shift) {
    cva_ball_fit(k, r);
    cva_mag propagated = cva_mag_scale(a->rad, shift);
    cva_ball_finish(r, propagated, mpfr_mul_2si(r->mid, a->mid, shift, MPFR_RNDN));
}

static inline cva_mag cva_ball_upper(const cva_ball *a) {
    return cva_mag_add(cva_mag_of_mpfr(a->mid), a->rad);
}

/* A lower bound on |a|. */
static inline cva_mag cva_ball_lower(const cva_ball *a) {
    return cva_mag_sub_down(cva_mag_of_mpfr_rounded(a->mid, false), a->rad);
}

/* 1 or -1 if all of the ball has that sign, otherwise 0. */
static inline int cva_ball_sign(const cva_ball *a) {
    return cva_mag_is_zero(cva_ball_lower(a)) ? 0 : mpfr_signbit(a->mid) ? -1 : 1;
}

static inline curvealg_truth cva_ball_is_zero(cva_ball_ring *k, const cva_ball *a) {
    (void)k;
    if (mpfr_zero_p(a->mid) && cva_mag_is_zero(a->rad))
        return CURVEALG_YES;
    return cva_ball_sign(a) ? CURVEALG_NO : CURVEALG_UNKNOWN;
}

/* |a / b - mid(a) / mid(b)| <= (rad(a) + |mid(a) / mid(b)| rad(b)) / |b|, where `b_mid` and `b` are lower
 * bounds on |mid(b)| and |b|. */
static cva_mag cva_quotient_radius(cva_mag a_mid, cva_mag a_rad, cva_mag b_mid, cva_mag b_rad) {
    cva_mag spread = cva_mag_add(a_rad, cva_mag_mul(cva_mag_div(a_mid, b_mid), b_rad));
    return cva_mag_div(spread, cva_mag_sub_down(b_mid, b_rad));
}

static curvealg_truth cva_ball_div(cva_ball_ring *k, cva_ball *r, const cva_ball *a, const cva_ball *b) {
    curvealg_truth zero = cva_ball_is_zero(k, b);
    if (zero != CURVEALG_NO)
        return zero == CURVEALG_YES ? CURVEALG_NO : CURVEALG_UNKNOWN;
    cva_ball_fit(k, r);
    cva_mag propagated =
        cva_quotient_radius(cva_mag_of_mpfr(a->mid), a->rad, cva_mag_of_mpfr_rounded(b->mid, false), b->rad);
    cva_ball_finish(r, propagated, mpfr_div(r->mid, a->mid, b->mid, MPFR_RNDN));
    return CURVEALG_YES;
}

static double cva_ball_magnitude(cva_ball_ring *k, const cva_ball *a) {
    (void)k;
    return cva_mag_log2(cva_ball_upper(a));
}

static inline long cva_ball_words(cva_ball_ring *k, const cva_ball *a) {
    (void)a;
    return k->precision / 16 + 32;
}

static void cva_ball_vec_addmul(cva_ball_ring *k, cva_ball *r, const cva_ball *a, long len,
                                const cva_ball *s) {
    for (long i = 0; i < len; i++) {
        cva_ball_mul(k, k->work, a + i, s);
        cva_ball_add(k, r + i, r + i, k->work);
    }
}

#define CVA_R(name) cva_ball_##name
#define CVA_T cva_ball
#define CVA_TUNED_ADDMUL
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

/* A ring in the current scope. */
static cva_ball_ring *cva_ball_ring_new(curvealg_ctx *c, long precision) {
    cva_limit_numbers(c, 16, (double)precision);
    cva_ball_ring *k = CVA_NEW(c, cva_ball_ring, 1);
    k->ctx = c;
    k->precision = cva_max(precision, 2);
    k->work = cva_ball_vec(k, CVA_BALL_WORK);
    return k;
}

/* A ball that holds [lo, hi]. */
static void cva_ball_set_interval(cva_ball_ring *k, cva_ball *r, const cva_dyadic *lo, const cva_dyadic *hi) {
    cva_mark scope = cva_enter(k->ctx);
    cva_dyadic *t = cva_dyadics_new(k->ctx, 1);
    cva_dyadic_midpoint(t, lo, hi);
    cva_ball_set_dyadic(k, r, t);
    cva_dyadic_sub(t, t, lo);
    r->rad = cva_mag_add(r->rad, cva_mag_of_dyadic(t));
    cva_leave(k->ctx, scope);
}

/* The exponents that bound the sizes of the elements other than exact zeros. Returns false if there is none,
 * or if one is unbounded. */
static bool cva_ball_vec_range(const cva_ball *a, long len, long *least, long *greatest) {
    *least = LONG_MAX;
    *greatest = LONG_MIN;
    for (long i = 0; i < len; i++) {
        cva_mag size = cva_ball_upper(a + i);
        if (!cva_mag_is_zero(size)) {
            *least = cva_min(*least, size.exp);
            *greatest = cva_max(*greatest, size.exp);
        }
    }
    return *least <= *greatest && *greatest <= CVA_MAG_EXP_LIMIT;
}

/* Sets r to about a / 2^unit, and returns a bound on their distance. */
static cva_mag cva_ball_get_fixed(cva_z *r, const cva_ball *a, long unit) {
    cva_mag distance = cva_mag_scale(a->rad, -unit);
    if (mpfr_zero_p(a->mid)) {
        mpz_set_ui(r, 0);
        return distance;
    }
    long shift = mpfr_get_z_2exp(r, a->mid) - unit;
    if (shift + (long)mpz_scan1(r, 0) < 0)
        distance = cva_mag_add(distance, cva_mag_make(1, 0));
    cva_mpz_scale(r, r, shift);
    return distance;
}

#endif
/* ======== src/ring/cball.h ======== */
/* The complex interval backend. Its elements are discs, which unlike rectangles do not grow when turned. */
#ifndef CVA_RING_CBALL_H
#define CVA_RING_CBALL_H


typedef cva_ball_ring cva_cball_ring;

typedef struct cva_cball {
    mpfr_t re, im;
    cva_mag rad;
} cva_cball;

static inline curvealg_ctx *cva_cball_context(cva_cball_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_cball_traits(cva_cball_ring *k) {
    return cva_ball_traits(k);
}

static void cva_cball_init(cva_cball_ring *k, cva_cball *x) {
    mpfr_init2(x->re, k->precision);
    mpfr_init2(x->im, k->precision);
    mpfr_set_zero(x->re, 1);
    mpfr_set_zero(x->im, 1);
    x->rad = cva_mag_zero();
}

static void cva_cball_clear(curvealg_ctx *c, cva_cball *x) {
    (void)c;
    mpfr_clear(x->re);
    mpfr_clear(x->im);
}

static inline void cva_cball_finish(cva_cball *r, cva_mag propagated, int re_inexact, int im_inexact) {
    cva_mag rounding =
        cva_mag_add(cva_rounding_error(r->re, re_inexact), cva_rounding_error(r->im, im_inexact));
    r->rad = cva_mag_add(propagated, rounding);
}

/* As cva_ball_fit. */
static inline void cva_cball_fit(cva_cball_ring *k, cva_cball *r) {
    if (mpfr_get_prec(r->re) != k->precision)
        cva_cball_finish(r, r->rad, mpfr_prec_round(r->re, k->precision, MPFR_RNDN),
                         mpfr_prec_round(r->im, k->precision, MPFR_RNDN));
}

static void cva_cball_set(cva_cball_ring *k, cva_cball *r, const cva_cball *a) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, a->rad, mpfr_set(r->re, a->re, MPFR_RNDN), mpfr_set(r->im, a->im, MPFR_RNDN));
}

/* A disc that holds the rectangle re + i im. */
static void cva_cball_set_parts(cva_cball_ring *k, cva_cball *r, const cva_ball *re, const cva_ball *im) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, cva_mag_hypot_rounded(re->rad, im->rad, true), mpfr_set(r->re, re->mid, MPFR_RNDN),
                     mpfr_set(r->im, im->mid, MPFR_RNDN));
}

static void cva_cball_get_parts(cva_cball_ring *k, cva_ball *re, cva_ball *im, const cva_cball *a) {
    cva_ball_fit(k, re);
    cva_ball_fit(k, im);
    cva_ball_finish(re, a->rad, mpfr_set(re->mid, a->re, MPFR_RNDN));
    cva_ball_finish(im, a->rad, mpfr_set(im->mid, a->im, MPFR_RNDN));
}

static void cva_cball_set_si(cva_cball_ring *k, cva_cball *r, long n) {
    cva_cball_fit(k, r);
    mpfr_set_zero(r->im, 1);
    cva_cball_finish(r, cva_mag_zero(), mpfr_set_si(r->re, n, MPFR_RNDN), 0);
}

static void cva_cball_set_mpz(cva_cball_ring *k, cva_cball *r, mpz_srcptr n) {
    cva_cball_fit(k, r);
    mpfr_set_zero(r->im, 1);
    cva_cball_finish(r, cva_mag_zero(), mpfr_set_z(r->re, n, MPFR_RNDN), 0);
}

static void cva_cball_add(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, cva_mag_add(a->rad, b->rad), mpfr_add(r->re, a->re, b->re, MPFR_RNDN),
                     mpfr_add(r->im, a->im, b->im, MPFR_RNDN));
}

static void cva_cball_sub(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    cva_cball_fit(k, r);
    cva_cball_finish(r, cva_mag_add(a->rad, b->rad), mpfr_sub(r->re, a->re, b->re, MPFR_RNDN),
                     mpfr_sub(r->im, a->im, b->im, MPFR_RNDN));
}

static void cva_cball_neg(cva_cball_ring *k, cva_cball *r, const cva_cball *a) {
    cva_cball_set(k, r, a);
    mpfr_neg(r->re, r->re, MPFR_RNDN);
    mpfr_neg(r->im, r->im, MPFR_RNDN);
}

/* A bound on the modulus of the centre. */
static cva_mag cva_cball_centre_size(const cva_cball *a, bool up) {
    return cva_mag_hypot_rounded(cva_mag_of_mpfr_rounded(a->re, up), cva_mag_of_mpfr_rounded(a->im, up), up);
}

static cva_mag cva_cball_upper(const cva_cball *a) {
    return cva_mag_add(cva_cball_centre_size(a, true), a->rad);
}

static cva_mag cva_cball_lower(const cva_cball *a) {
    return cva_mag_sub_down(cva_cball_centre_size(a, false), a->rad);
}

/* The ring's work[slot] = a b + sign x y, from exact factors. Uses work[slot + 1]. */
static cva_ball *cva_cball_cross(cva_cball_ring *k, int slot, mpfr_srcptr a, mpfr_srcptr b, int sign,
                                 mpfr_srcptr x, mpfr_srcptr y) {
    cva_ball *r = k->work + slot;
    cva_ball_finish(r, cva_mag_zero(), mpfr_mul(r->mid, a, b, MPFR_RNDN));
    cva_ball_finish(r + 1, cva_mag_zero(), mpfr_mul(r[1].mid, x, y, MPFR_RNDN));
    (sign > 0 ? cva_ball_add : cva_ball_sub)(k, r, r, r + 1);
    return r;
}

static void cva_cball_mul(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    cva_mag propagated =
        cva_product_radius(cva_cball_centre_size(a, true), a->rad, cva_cball_centre_size(b, true), b->rad);
    cva_ball *re = cva_cball_cross(k, 0, a->re, b->re, -1, a->im, b->im);
    cva_ball *im = cva_cball_cross(k, 1, a->re, b->im, 1, a->im, b->re);
    mpfr_swap(r->re, re->mid);
    mpfr_swap(r->im, im->mid);
    r->rad = cva_mag_add(propagated, cva_mag_add(re->rad, im->rad));
    cva_ball_fit(k, re);
    cva_ball_fit(k, im);
}

static curvealg_truth cva_cball_is_zero(cva_cball_ring *k, const cva_cball *a) {
    (void)k;
    if (mpfr_zero_p(a->re) && mpfr_zero_p(a->im) && cva_mag_is_zero(a->rad))
        return CURVEALG_YES;
    return cva_mag_is_zero(cva_cball_lower(a)) ? CURVEALG_UNKNOWN : CURVEALG_NO;
}

static curvealg_truth cva_cball_div(cva_cball_ring *k, cva_cball *r, const cva_cball *a, const cva_cball *b) {
    curvealg_truth zero = cva_cball_is_zero(k, b);
    if (zero != CURVEALG_NO)
        return zero == CURVEALG_YES ? CURVEALG_NO : CURVEALG_UNKNOWN;
    cva_mag propagated =
        cva_quotient_radius(cva_cball_centre_size(a, true), a->rad, cva_cball_centre_size(b, false), b->rad);
    cva_ball *re = cva_cball_cross(k, 0, a->re, b->re, 1, a->im, b->im);
    cva_ball *im = cva_cball_cross(k, 1, a->im, b->re, -1, a->re, b->im);
    cva_ball *norm = cva_cball_cross(k, 2, b->re, b->re, 1, b->im, b->im);
    if (cva_ball_div(k, re, re, norm) != CURVEALG_YES || cva_ball_div(k, im, im, norm) != CURVEALG_YES)
        return CURVEALG_UNKNOWN;
    cva_cball_set_parts(k, r, re, im);
    r->rad = cva_mag_add(r->rad, propagated);
    return CURVEALG_YES;
}

static double cva_cball_magnitude(cva_cball_ring *k, const cva_cball *a) {
    (void)k;
    return cva_mag_log2(cva_cball_upper(a));
}

static inline long cva_cball_words(cva_cball_ring *k, const cva_cball *a) {
    (void)a;
    return 4 * cva_ball_words(k, k->work);
}

#define CVA_R(name) cva_cball_##name
#define CVA_T cva_cball
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/ring/padic.h ======== */
/* The p-adic backend, for any prime below 2^64: balls in Q_p. An operation's result holds the result for all
 * points of its inputs, and is the smallest such ball unless the ring's cap on digits cuts it.
 *
 * An element is unit p^valuation + O(p^precision), in one of four states:
 *
 *     nonzero ball     p does not divide the unit, and 0 < unit < p^(precision - valuation)
 *     O(p^precision)   the unit is 0, and valuation = precision
 *     exact            precision = CVA_PADIC_EXACT; p does not divide the unit, which has either sign
 *     exact zero       the unit is 0, and valuation = precision = CVA_PADIC_EXACT
 *
 * So `valuation` is always a lower bound on the valuation of every point, and is that valuation if the unit
 * is not 0. Rings with the same p may share elements. */
#ifndef CVA_RING_PADIC_H
#define CVA_RING_PADIC_H


/* Exponents stay within the limit, so that a sum of three of them, or of two infinite ones, fits 32 bits. */
enum { CVA_PADIC_EXACT = (1 << 30) - 1, CVA_PADIC_EXPONENT_LIMIT = 1 << 28, CVA_PADIC_POWERS = 64 };

typedef struct cva_padic {
    cva_z unit;
    long valuation, precision;
} cva_padic;

typedef struct cva_padic_ring {
    curvealg_ctx *ctx;
    uint64_t p;
    long digits;       /* the cap on precision - valuation, and on the length of an exact unit */
    double digit_bits; /* about log2 p */
    cva_z *prime;
    cva_z *powers; /* a cache: powers[i] = p^exponents[i], and exponents[i] = i modulo its size */
    long exponents[CVA_PADIC_POWERS];
    cva_z *work;        /* one integer, for use within one operation */
    cva_padic *product; /* likewise */
} cva_padic_ring;

/* ---- Integers and powers of p ---- */

/* p^n for n >= 0, valid until the ring next computes a power. */
static const cva_z *cva_padic_power(cva_padic_ring *k, long n) {
    long slot = n % CVA_PADIC_POWERS;
    if (k->exponents[slot] != n || mpz_sgn(k->powers + slot) == 0) {
        cva_limit_numbers(k->ctx, 1, (double)n * k->digit_bits);
        mpz_pow_ui(k->powers + slot, k->prime, (unsigned long)n);
        k->exponents[slot] = n;
    }
    return k->powers + slot;
}

/* r = a mod p^n, in [0, p^n). */
static inline void cva_padic_z_reduce(cva_padic_ring *k, cva_z *r, const cva_z *a, long n) {
    if (k->p == 2)
        mpz_fdiv_r_2exp(r, a, (mp_bitcnt_t)n);
    else
        mpz_mod(r, a, cva_padic_power(k, n));
}

/* r = a p^n, which is an integer. */
static inline void cva_padic_z_shift(cva_padic_ring *k, cva_z *r, const cva_z *a, long n) {
    if (k->p == 2 || n == 0 || mpz_sgn(a) == 0)
        cva_mpz_scale(r, a, n);
    else if (n > 0)
        mpz_mul(r, a, cva_padic_power(k, n));
    else
        mpz_divexact(r, a, cva_padic_power(k, -n));
}

/* Divides a != 0 by p as often as possible, and returns how often. */
static inline long cva_padic_z_remove(cva_padic_ring *k, cva_z *a) {
    return mpz_divisible_p(a, k->prime) ? (long)mpz_remove(a, a, k->prime) : 0;
}

/* CVA_PADIC_EXACT for 0. */
static long cva_padic_z_valuation(cva_padic_ring *k, const cva_z *a) {
    if (mpz_sgn(a) == 0)
        return CVA_PADIC_EXACT;
    if (k->p == 2)
        return (long)mpz_scan1(a, 0);
    return mpz_divisible_p(a, k->prime) ? (long)mpz_remove(k->work, a, k->prime) : 0;
}

/* ---- Elements ---- */

/* The sum of two exponents, either of which may be infinite. */
static inline long cva_exponent_sum(long a, long b) {
    return a == CVA_PADIC_EXACT || b == CVA_PADIC_EXACT ? (long)CVA_PADIC_EXACT : a + b;
}

static inline bool cva_padic_is_exact(const cva_padic *a) {
    return a->precision == CVA_PADIC_EXACT;
}

/* The number of known digits from the first nonzero one. */
static inline long cva_padic_known_digits(const cva_padic *a) {
    return cva_exponent_sum(a->precision, -a->valuation);
}

static inline void cva_padic_limit_exponent(curvealg_ctx *c, long exponent) {
    if (exponent > CVA_PADIC_EXPONENT_LIMIT || exponent < -CVA_PADIC_EXPONENT_LIMIT)
        cva_fail(c, CURVEALG_TOO_LARGE, "a p-adic valuation or precision would pass 2^28");
}

/* r = O(p^precision), or the exact zero for CVA_PADIC_EXACT. */
static inline void cva_padic_set_big_o(cva_padic_ring *k, cva_padic *r, long precision) {
    if (precision != CVA_PADIC_EXACT)
        cva_padic_limit_exponent(k->ctx, precision);
    cva_z_set_si(k->ctx, &r->unit, 0);
    r->valuation = r->precision = precision;
}

/* The last step of an operation, which has written a unit that p does not divide. */
static void cva_padic_finish(cva_padic_ring *k, cva_padic *r, long valuation, long precision) {
    if (valuation >= precision) {
        cva_padic_set_big_o(k, r, precision);
        return;
    }
    cva_padic_limit_exponent(k->ctx, valuation);
    r->valuation = valuation;
    r->precision = precision;
    if (precision == CVA_PADIC_EXACT &&
        (cva_mpz_bits(&r->unit) <= k->digits || mpz_cmpabs(&r->unit, cva_padic_power(k, k->digits)) < 0))
        return;
    r->precision = cva_min(precision, valuation + k->digits);
    cva_padic_limit_exponent(k->ctx, r->precision);
    cva_padic_z_reduce(k, &r->unit, &r->unit, r->precision - valuation);
}

/* r = n p^shift + O(p^precision). n may be the unit of r. */
static void cva_padic_set_scaled(cva_padic_ring *k, cva_padic *r, const cva_z *n, long shift,
                                 long precision) {
    if (mpz_sgn(n) == 0) {
        cva_padic_set_big_o(k, r, precision);
        return;
    }
    mpz_set(&r->unit, n);
    cva_padic_finish(k, r, shift + cva_padic_z_remove(k, &r->unit), precision);
}

/* r = the centre of a divided by p^shift, for shift <= a->valuation. */
static void cva_padic_get_scaled(cva_padic_ring *k, cva_z *r, const cva_padic *a, long shift) {
    cva_padic_z_shift(k, r, &a->unit, mpz_sgn(&a->unit) ? a->valuation - shift : 0);
}

/* r = a + O(p^precision). */
static void cva_padic_truncate(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long precision) {
    mpz_set(&r->unit, &a->unit);
    cva_padic_finish(k, r, a->valuation, cva_min(precision, a->precision));
}

/* r = the centre of a, as an exact number. Not an enclosure. */
static void cva_padic_centre(cva_padic_ring *k, cva_padic *r, const cva_padic *a) {
    cva_padic_set_scaled(k, r, &a->unit, a->valuation, CVA_PADIC_EXACT);
}

/* r = a p^n. */
static void cva_padic_shift(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long n) {
    mpz_set(&r->unit, &a->unit);
    cva_padic_finish(k, r, cva_exponent_sum(a->valuation, n), cva_exponent_sum(a->precision, n));
}

/* ---- The backend's operations ---- */

static inline curvealg_ctx *cva_padic_context(cva_padic_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_padic_traits(cva_padic_ring *k) {
    cva_traits traits = {true, false, 0, 0};
    (void)k;
    return traits;
}

static inline void cva_padic_init(cva_padic_ring *k, cva_padic *x) {
    (void)k;
    mpz_init(&x->unit);
    x->valuation = x->precision = CVA_PADIC_EXACT;
}

static inline void cva_padic_clear(curvealg_ctx *c, cva_padic *x) {
    (void)c;
    mpz_clear(&x->unit);
}

static void cva_padic_set(cva_padic_ring *k, cva_padic *r, const cva_padic *a) {
    cva_padic_truncate(k, r, a, CVA_PADIC_EXACT);
}

static void cva_padic_set_mpz(cva_padic_ring *k, cva_padic *r, mpz_srcptr n) {
    cva_padic_set_scaled(k, r, n, 0, CVA_PADIC_EXACT);
}

static void cva_padic_set_si(cva_padic_ring *k, cva_padic *r, long n) {
    cva_z_set_si(k->ctx, &r->unit, n);
    cva_padic_set_mpz(k, r, &r->unit);
}

static void cva_padic_neg(cva_padic_ring *k, cva_padic *r, const cva_padic *a) {
    mpz_neg(&r->unit, &a->unit);
    cva_padic_finish(k, r, a->valuation, a->precision);
}

/* r = a + b or a - b. */
static void cva_padic_add_signed(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b,
                                 int sign) {
    bool a_leads = a->valuation <= b->valuation;
    const cva_padic *large = a_leads ? a : b, *tiny = a_leads ? b : a;
    long low = large->valuation, high = tiny->valuation, precision = cva_min(a->precision, b->precision);
    if (high != CVA_PADIC_EXACT && high - low > k->digits)
        precision = cva_min(precision, low + k->digits);
    if (high >= precision) {
        (a_leads || sign > 0 ? mpz_set : mpz_neg)(&r->unit, &large->unit);
        cva_padic_finish(k, r, low, precision);
        return;
    }
    const cva_z *aligned = &tiny->unit;
    if (high > low) {
        cva_padic_z_shift(k, k->work, aligned, high - low);
        aligned = k->work;
    }
    (sign > 0 ? mpz_add : mpz_sub)(&r->unit, a_leads ? &a->unit : aligned, a_leads ? aligned : &b->unit);
    cva_padic_set_scaled(k, r, &r->unit, low, precision);
}

static void cva_padic_add(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    cva_padic_add_signed(k, r, a, b, 1);
}

static void cva_padic_sub(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    cva_padic_add_signed(k, r, a, b, -1);
}

/* The error is a db + da b, where a and b range over their balls. */
static inline long cva_padic_product_precision(const cva_padic *a, const cva_padic *b) {
    return cva_min(cva_exponent_sum(a->precision, b->valuation),
                   cva_exponent_sum(a->valuation, b->precision));
}

static void cva_padic_mul(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    mpz_mul(&r->unit, &a->unit, &b->unit);
    cva_padic_finish(k, r, cva_exponent_sum(a->valuation, b->valuation), cva_padic_product_precision(a, b));
}

static inline curvealg_truth cva_padic_is_zero(cva_padic_ring *k, const cva_padic *a) {
    (void)k;
    return mpz_sgn(&a->unit) ? CURVEALG_NO : cva_padic_is_exact(a) ? CURVEALG_YES : CURVEALG_UNKNOWN;
}

/* A quotient has as many digits as the operand with fewer. */
static curvealg_truth cva_padic_div(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    if (mpz_sgn(&b->unit) == 0)
        return cva_padic_is_exact(b) ? CURVEALG_NO : CURVEALG_UNKNOWN;
    long valuation = cva_exponent_sum(a->valuation, -b->valuation);
    long digits = cva_min(cva_padic_known_digits(a), cva_padic_known_digits(b));
    if (mpz_sgn(&a->unit) == 0) {
        cva_padic_set_big_o(k, r, valuation);
    } else if (digits == CVA_PADIC_EXACT && mpz_divisible_p(&a->unit, &b->unit)) {
        mpz_divexact(&r->unit, &a->unit, &b->unit);
        cva_padic_finish(k, r, valuation, CVA_PADIC_EXACT);
    } else {
        digits = cva_min(digits, k->digits);
        mpz_invert(k->work, &b->unit, cva_padic_power(k, digits));
        mpz_mul(&r->unit, &a->unit, k->work);
        cva_padic_finish(k, r, valuation, valuation + digits);
    }
    return CURVEALG_YES;
}

static inline double cva_padic_magnitude(cva_padic_ring *k, const cva_padic *a) {
    return -(double)a->valuation * k->digit_bits;
}

static inline long cva_padic_words(cva_padic_ring *k, const cva_padic *a) {
    (void)a;
    return (long)((double)k->digits * k->digit_bits / 16) + 32;
}

static void cva_padic_vec_addmul(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long len,
                                 const cva_padic *s) {
    for (long i = 0; i < len; i++) {
        if (a[i].valuation == CVA_PADIC_EXACT)
            continue;
        cva_padic_mul(k, k->product, a + i, s);
        cva_padic_add(k, r + i, r + i, k->product);
    }
}

#define CVA_R(name) cva_padic_##name
#define CVA_T cva_padic
#define CVA_TUNED_ADDMUL
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

/* A ring in the current scope, for a prime p. */
static cva_padic_ring *cva_padic_ring_new(curvealg_ctx *c, uint64_t p, long digits) {
    cva_padic_ring *k = CVA_NEW(c, cva_padic_ring, 1);
    k->ctx = c;
    k->p = p;
    k->digits = cva_max(digits, 1);
    k->digit_bits = log2((double)p);
    cva_limit_numbers(c, 16, (double)k->digits * k->digit_bits);
    cva_padic_limit_exponent(c, digits);
    k->powers = cva_z_vec(c, CVA_PADIC_POWERS + 2);
    k->prime = k->powers + CVA_PADIC_POWERS;
    k->work = k->prime + 1;
    k->product = cva_padic_vec(k, 1);
    cva_mpz_set_u64(k->prime, p);
    return k;
}

/* For the argument of a public function. */
static void cva_padic_require_prime(curvealg_ctx *c, uint64_t p) {
    if (!cva_is_prime(c, p))
        cva_fail(c, CURVEALG_BAD_INPUT, "p-adic numbers need a prime, and %llu is not one",
                 (unsigned long long)p);
}

/* r = q + O(p^precision). With CVA_PADIC_EXACT, as many digits as the ring allows. */
static void cva_padic_set_mpq(cva_padic_ring *k, cva_padic *r, mpq_srcptr q, long precision) {
    cva_padic *denominator = k->product;
    cva_padic_set_scaled(k, denominator, mpq_denref(q), 0, CVA_PADIC_EXACT);
    cva_padic_set_scaled(k, r, mpq_numref(q), 0, cva_exponent_sum(precision, denominator->valuation));
    if (mpz_cmp_ui(mpq_denref(q), 1) != 0)
        cva_padic_div(k, r, r, denominator);
}

/* The centre of a. */
static void cva_padic_get_mpq(cva_padic_ring *k, mpq_ptr r, const cva_padic *a) {
    long shift = mpz_sgn(&a->unit) ? cva_min(a->valuation, 0) : 0;
    cva_limit_bits(k->ctx, mpz_sgn(&a->unit) ? (double)a->valuation * k->digit_bits : 0);
    cva_padic_get_scaled(k, mpq_numref(r), a, shift);
    mpz_set(mpq_denref(r), cva_padic_power(k, -shift));
}

/* The least valuation, and the least precision, of `len` elements `step` apart. */
static long cva_padic_vec_valuation(const cva_padic *a, long step, long len) {
    long least = CVA_PADIC_EXACT;
    for (long i = 0; i < len; i++)
        least = cva_min(least, a[i * step].valuation);
    return least;
}

static long cva_padic_vec_precision(const cva_padic *a, long step, long len) {
    long least = CVA_PADIC_EXACT;
    for (long i = 0; i < len; i++)
        least = cva_min(least, a[i * step].precision);
    return least;
}

#endif

/* poly */
/* ======== src/poly/ntt.h ======== */
/* Truncated number-theoretic transforms, and the product modulo a prime of ring/primes.h.
 *
 * The transform descends a binary tree. Node b holds a residue modulo x^(2h) - w^2, where w = roots[b], and
 * passes its residues modulo x^h - w and x^h + w to nodes 2b and 2b + 1. The root is node 0, with w = 1. The
 * table does not depend on the size, and the first n leaves serve any polynomial of n terms. */
#ifndef CVA_POLY_NTT_H
#define CVA_POLY_NTT_H


typedef struct cva_ntt {
    cva_f30_ring *k;
    long size;
    cva_f30 *roots, *inverse_roots;
} cva_ntt;

/* The least size of a transform with `len` leaves. */
static long cva_ntt_size(long len) {
    return 1L << cva_ceil_log2(cva_max(len, CVA_MIN_TRANSFORM));
}

static bool cva_ntt_fits(cva_prime prime, long len) {
    return len <= 1L << prime.two_adicity && CVA_MIN_TRANSFORM <= 1L << prime.two_adicity;
}

/* roots[2^j + i] = roots[i] w_j, where w_j has order 2^(j + 2). `root` has order `size`. */
static cva_f30 *cva_ntt_table(cva_f30_ring *k, cva_f30 root, long size) {
    cva_f30 *roots = CVA_SCRATCH(k->ctx, cva_f30, size / 2 + CVA_MAX_LANES); /* the kernels read ahead */
    memset(roots + size / 2, 0, CVA_MAX_LANES * sizeof *roots);
    roots[0] = k->m.one;
    for (long count = size / 4; count >= 1; count /= 2, root = cva_mont_mul(k->m, root, root))
        roots[count] = root;
    for (long count = 2; count <= size / 4; count *= 2)
        k->kernels->scale(k->m, roots + count, roots, roots[count], count);
    return roots;
}

/* Tables in the current scope, for a length that fits the prime. */
static cva_ntt cva_ntt_make(cva_f30_ring *k, long len) {
    cva_ntt ntt = {k, cva_ntt_size(len), NULL, NULL};
    cva_f30 root = cva_mont_pow(k->m, k->prime.root, (uint32_t)((1L << k->prime.two_adicity) / ntt.size));
    ntt.roots = cva_ntt_table(k, root, ntt.size);
    ntt.inverse_roots = cva_ntt_table(k, cva_mont_pow(k->m, root, (uint32_t)ntt.size - 1), ntt.size);
    return ntt;
}

/* Sets values[0, size) to the leaves under `node` of a polynomial with len <= size terms. */
static void cva_ntt_evaluate_node(const cva_ntt *ntt, cva_f30 *values, long size, long node, const cva_f30 *a,
                                  long len) {
    long block = cva_ntt_size(len), blocks = size / block; /* above this level a is its own residue */
    for (long i = 0; i < blocks; i++, values += block) {
        memcpy(values, a, (size_t)len * sizeof *a);
        memset(values + len, 0, (size_t)(block - len) * sizeof *a);
        ntt->k->kernels->transform(ntt->k->m, values, block, node * blocks + i, ntt->roots);
    }
}

/* Van der Hoeven's inverse truncated transform. On entry a holds the node's first `count` leaves, a multiple
 * of CVA_MIN_TRANSFORM, then its later coefficients. On exit it holds all the coefficients. */
static void cva_ntt_interpolate_node(const cva_ntt *ntt, cva_f30 *a, long size, long node, long count) {
    const cva_kernels *kernels = ntt->k->kernels;
    const cva_modulus m = ntt->k->m;
    if (count == size) {
        kernels->untransform(m, a, size, node, ntt->inverse_roots);
        kernels->scale(m, a, a, cva_mont_from_word(m, m.p - (m.p >> cva_ceil_log2(size))), size);
        return;
    }
    long half = size / 2;
    cva_f30 *high = a + half, w = ntt->roots[node], minus_w = m.p - w;
    if (count <= half) {
        kernels->addmul(m, a + count, a + count, high + count, w, half - count);
        cva_ntt_interpolate_node(ntt, a, half, 2 * node, count);
    } else {
        long known = count - half;
        cva_f30 halving = cva_mont_mul(m, ntt->inverse_roots[node], cva_mont_from_word(m, (m.p + 1) / 2));
        cva_ntt_interpolate_node(ntt, a, half, 2 * node, half);
        kernels->addmul(m, high + known, a + known, high + known, cva_mont_add(m, minus_w, minus_w),
                        half - known);
        cva_ntt_interpolate_node(ntt, high, half, 2 * node + 1, known);
        kernels->addmul(m, high, high, a, m.p - m.one, half); /* right - left = -2 w high */
        kernels->scale(m, high, high, m.p - halving, half);
    }
    kernels->addmul(m, a, a, high, minus_w, half); /* the left residue is low + w high */
}

/* Turns the first `count` leaves into the coefficients of the polynomial with that many terms. The array has
 * room for cva_ntt_size(count) words. */
static void cva_ntt_interpolate(const cva_ntt *ntt, cva_f30 *a, long count) {
    long size = cva_ntt_size(count);
    memset(a + count, 0, (size_t)(size - count) * sizeof *a);
    cva_ntt_interpolate_node(ntt, a, size, 0, count);
}

/* The first `count` leaves, in a new array of ntt->size words. */
static cva_f30 *cva_ntt_evaluate(const cva_ntt *ntt, const cva_f30 *a, long len, long count) {
    cva_f30 *values = CVA_SCRATCH(ntt->k->ctx, cva_f30, ntt->size);
    cva_tick(ntt->k->ctx, 2 * count);
    cva_ntt_evaluate_node(ntt, values, cva_round_up(count, cva_ntt_size(len)), 0, a, len);
    return values;
}

/* The first n coefficients of a b, whose whole length fits the prime. */
static void cva_ntt_mullow(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, long a_len, const cva_f30 *b,
                           long b_len, long n) {
    cva_mark scope = cva_enter(k->ctx);
    long count = cva_round_up(a_len + b_len - 1, CVA_MIN_TRANSFORM);
    cva_ntt ntt = cva_ntt_make(k, count);
    cva_f30 *values = cva_ntt_evaluate(&ntt, a, a_len, count);
    cva_f30 *others = a == b && a_len == b_len ? values : cva_ntt_evaluate(&ntt, b, b_len, count);
    k->kernels->mul(k->m, values, values, others, count);
    cva_ntt_interpolate(&ntt, values, count);
    memcpy(r, values, (size_t)n * sizeof *r);
    cva_leave(k->ctx, scope);
}

#endif
/* ======== src/poly/f30_poly.h ======== */
/* Polynomials modulo a prime of ring/primes.h. */
#ifndef CVA_POLY_F30_POLY_H
#define CVA_POLY_F30_POLY_H


enum { cva_f30_half_gcd_from = 12000 };

static bool cva_f30_vec_mullow_tuned(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, long a_len,
                                     const cva_f30 *b, long b_len, long n) {
    if (b_len < 32 || !cva_ntt_fits(k->prime, a_len + b_len - 1))
        return false;
    cva_ntt_mullow(k, r, a, a_len, b, b_len, n);
    return true;
}

#define CVA_R(name) cva_f30_##name
#define CVA_T cva_f30
#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"

/* Euclid's usual step, a <- l^2 a - (q1 x + q0) b, takes one pass and no inversion. */
static void cva_f30_poly_reduce(cva_f30_ring *k, cva_f30_poly *a, const cva_f30_poly *b) {
    const cva_modulus m = k->m;
    const long n = b->len - 1;
    if (a->len != n + 2 || n == 0) {
        cva_f30_poly_divrem(k, NULL, a, a, b);
        return;
    }
    cva_f30 *r = a->coeffs, lead = b->coeffs[n], top = r[n + 1], s[3];
    s[0] = cva_mont_mul(m, lead, lead);
    s[1] = cva_mont_sub(m, cva_mont_mul(m, top, b->coeffs[n - 1]), cva_mont_mul(m, lead, r[n]));
    s[2] = cva_mont_sub(m, 0, cva_mont_mul(m, lead, top));
    cva_tick(k->ctx, n);
    r[0] = cva_mont_add(m, cva_mont_mul(m, s[0], r[0]), cva_mont_mul(m, s[1], b->coeffs[0]));
    k->kernels->eliminate(m, r + 1, b->coeffs, s, n - 1);
    cva_f30_poly_normalize(k, a, n);
}

#define CVA_TUNED_REDUCE
#define CVA_PART 4 /* src/poly/gcd.inc */
#include "curvealg_impl.h"
#define CVA_PART 5 /* src/poly/squarefree.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/fp_poly.h ======== */
/* Polynomials modulo any prime below 2^64. A long product is taken over the integers, by transforms modulo
 * up to six small primes. */
#ifndef CVA_POLY_FP_POLY_H
#define CVA_POLY_FP_POLY_H


enum { CVA_FP_MAX_PRIMES = 6 };

/* The low halves of the words, then the high halves. */
static uint32_t *cva_fp_vec_halves(curvealg_ctx *c, const cva_fp *a, long len) {
    uint32_t *halves = CVA_SCRATCH(c, uint32_t, 2 * len);
    for (long i = 0; i < len; i++) {
        halves[i] = (uint32_t)a[i];
        halves[len + i] = (uint32_t)(a[i] >> 32);
    }
    return halves;
}

static cva_f30 *cva_f30_vec_from_halves(cva_f30_ring *k, const uint32_t *halves, long len) {
    cva_f30 *r = CVA_SCRATCH(k->ctx, cva_f30, len);
    k->kernels->scale(k->m, r, halves, k->m.radix, len);
    k->kernels->addmul(k->m, r, r, halves + len, cva_mont_from_word(k->m, k->m.radix), len);
    return r;
}

/* Garner's step. Row `index` of n residues becomes digit `index` in the mixed radix of the primes. */
static void cva_mixed_radix_digit(cva_f30_ring *k, uint32_t *rows, long index, long n) {
    uint32_t *row = rows + index * n;
    cva_f30 weight = k->m.one;
    for (long j = 0; j < index; j++) {
        k->kernels->addmul(k->m, row, row, rows + j * n, k->m.p - cva_mont_from_word(k->m, weight), n);
        weight = cva_mont_mul(k->m, weight, cva_mont_from_word(k->m, cva_nth_prime(k->ctx, j).p));
    }
    k->kernels->scale(k->m, row, row, cva_mont_to_word(k->m, cva_f30_reciprocal(k, weight)), n);
}

static void cva_fp_vec_from_mixed_radix(cva_fp_ring *k, cva_fp *r, const uint32_t *rows, long count, long n) {
    cva_fp weights[CVA_FP_MAX_PRIMES] = {1}, digits[CVA_FP_MAX_PRIMES];
    for (long j = 1; j < count; j++)
        weights[j] = cva_fp_product(k, weights[j - 1], cva_nth_prime(k->ctx, j - 1).p);
    for (long i = 0; i < n; i++) {
        for (long j = 0; j < count; j++)
            digits[j] = rows[j * n + i];
        cva_fp_vec_dot(k, r + i, weights, digits, 1, count);
    }
}

static void cva_fp_vec_mullow_ntt(cva_fp_ring *k, cva_fp *r, const cva_fp *a, long a_len, const cva_fp *b,
                                  long b_len, long n, long primes) {
    curvealg_ctx *c = k->ctx;
    cva_mark scope = cva_enter(c);
    bool square = a == b && a_len == b_len;
    uint32_t *a_halves = cva_fp_vec_halves(c, a, a_len), *rows = CVA_SCRATCH(c, uint32_t, primes * n);
    uint32_t *b_halves = square ? a_halves : cva_fp_vec_halves(c, b, b_len);
    for (long j = 0; j < primes; j++) {
        cva_mark turn = cva_enter(c);
        cva_f30_ring field = cva_f30_ring_make(c, cva_nth_prime(c, j));
        cva_f30 *a_image = cva_f30_vec_from_halves(&field, a_halves, a_len);
        cva_f30 *b_image = square ? a_image : cva_f30_vec_from_halves(&field, b_halves, b_len);
        cva_ntt_mullow(&field, rows + j * n, a_image, a_len, b_image, b_len, n);
        cva_mixed_radix_digit(&field, rows, j, n);
        cva_leave(c, turn);
    }
    cva_fp_vec_from_mixed_radix(k, r, rows, primes, n);
    cva_leave(c, scope);
}

static bool cva_fp_vec_mullow_tuned(cva_fp_ring *k, cva_fp *r, const cva_fp *a, long a_len, const cva_fp *b,
                                    long b_len, long n) {
    long bits = 2L * cva_bit_length(k->p - 1) + cva_ceil_log2(b_len);
    long primes = (bits + CVA_PRIME_BITS - 1) / CVA_PRIME_BITS;
    if (b_len >= 24 + 16 * primes) {
        if (primes > CVA_FP_MAX_PRIMES || !cva_ntt_fits(cva_nth_prime(k->ctx, primes - 1), a_len + b_len - 1))
            return false;
        cva_fp_vec_mullow_ntt(k, r, a, a_len, b, b_len, n, primes);
        return true;
    }
    for (long i = 0; i < n; i++) {
        long first = cva_max(0, i - b_len + 1);
        cva_tick(k->ctx, b_len);
        cva_fp_vec_dot(k, r + i, a + first, b + (i - first), -1, cva_min(i + 1, a_len) - first);
    }
    return true;
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
#define CVA_PART 4 /* src/poly/gcd.inc */
#include "curvealg_impl.h"
#define CVA_PART 5 /* src/poly/squarefree.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/fp_residues.h ======== */
/* Residues of polynomials over a prime field. */
#ifndef CVA_POLY_FP_RESIDUES_H
#define CVA_POLY_FP_RESIDUES_H


static inline void cva_fp_random(cva_fp_ring *k, cva_fp *r) {
    *r = cva_random_below(k->ctx, k->p);
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
/* ======== src/poly/modulus.inc ======== */
/* Arithmetic modulo a fixed monic polynomial of positive degree, over an exact backend, after over_ring.inc.
 * Operands are reduced unless the comment says otherwise, and an output may alias an input. */

typedef struct CVA_R(residues) {
    CVA_POLY *modulus;
    CVA_POLY *inverse; /* of the reversed modulus, as a series; NULL where long division is faster */
    long degree;
} CVA_R(residues);

/* The residues modulo a copy of f, in the current scope. */
static CVA_R(residues) * CVA_R(residues_new)(CVA_RING *k, const CVA_POLY *f) {
    enum { INVERSE_FROM = 12 };
    CVA_R(residues) *ring = CVA_NEW(CVA_R(context)(k), CVA_R(residues), 1);
    ring->modulus = CVA_R(polys_new)(k, 2);
    ring->degree = f->len - 1;
    CVA_R(poly_set)(k, ring->modulus, f);
    if (ring->degree >= INVERSE_FROM) {
        ring->inverse = ring->modulus + 1;
        CVA_R(poly_reverse)(k, ring->inverse, f, f->len);
        CVA_R(series_inverse)(k, ring->inverse, ring->inverse, ring->degree);
    }
    return ring;
}

/* Clears the top `count` <= degree terms of f, which lie above the degree. `work` has two polynomials. */
static void CVA_R(residue_reduce_top)(CVA_RING *k, CVA_POLY *f, long count, const CVA_R(residues) * ring,
                                      CVA_POLY *work) {
    long start = f->len - count - ring->degree;
    CVA_R(poly_slice)(k, work, f, f->len - count, f->len);
    CVA_R(poly_reverse)(k, work, work, count);
    CVA_R(series_mul)(k, work + 1, work, ring->inverse, count);
    CVA_R(poly_reverse)(k, work + 1, work + 1, count);
    CVA_R(series_mul)(k, work, work + 1, ring->modulus, ring->degree);
    CVA_R(vec_sub)(k, f->coeffs + start, f->coeffs + start, work->coeffs, work->len);
    CVA_R(poly_normalize)(k, f, f->len - count);
}

/* Reduces any f in place. */
static void CVA_R(residue_reduce)(CVA_RING *k, CVA_POLY *f, const CVA_R(residues) * ring) {
    long degree = ring->degree;
    if (ring->inverse && f->len > degree + 2) {
        cva_mark scope = cva_enter(CVA_R(context)(k));
        CVA_POLY *work = CVA_R(polys_new)(k, 2);
        while (f->len > degree + 2)
            CVA_R(residue_reduce_top)(k, f, cva_min(f->len - degree, degree), ring, work);
        cva_leave(CVA_R(context)(k), scope);
    }
    for (long top = f->len - 1; top >= degree; top--) {
        CVA_R(tick)(k, f->coeffs + top, degree);
        CVA_R(neg)(k, f->coeffs + top, f->coeffs + top);
        CVA_R(vec_addmul)(k, f->coeffs + top - degree, ring->modulus->coeffs, degree, f->coeffs + top);
    }
    CVA_R(poly_normalize)(k, f, cva_min(f->len, degree));
}

/* The operands need not be reduced. */
static void CVA_R(residue_mul)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g,
                               const CVA_R(residues) * ring) {
    CVA_R(poly_mul)(k, r, f, g);
    CVA_R(residue_reduce)(k, r, ring);
}

/* r = f^exponent, with r not f. */
static void CVA_R(residue_pow)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, mpz_srcptr exponent,
                               const CVA_R(residues) * ring) {
    CVA_R(poly_set_si)(k, r, 1);
    for (long bit = cva_mpz_bits(exponent) - 1; bit >= 0; bit--) {
        CVA_R(residue_mul)(k, r, r, r, ring);
        if (mpz_tstbit(exponent, (mp_bitcnt_t)bit))
            CVA_R(residue_mul)(k, r, r, f, ring);
    }
}

/* r = x. */
static void CVA_R(poly_set_variable)(CVA_RING *k, CVA_POLY *r) {
    CVA_R(poly_set_si)(k, r, 1);
    CVA_R(poly_shift_up)(k, r, r, 1);
}

/* The powers of a residue g, for Brent and Kung's modular composition. */
typedef struct CVA_R(powers) {
    const CVA_R(residues) * ring;
    long count;
    CVA_T *table;   /* row i has coefficient i of g^0, ..., g^(count - 1) */
    CVA_POLY *next; /* g^count */
} CVA_R(powers);

/* A table in the current scope, of the size that suits about `uses` compositions. */
static CVA_R(powers) *
    CVA_R(powers_new)(CVA_RING *k, const CVA_POLY *g, long uses, const CVA_R(residues) * ring) {
    enum { MAX_TABLE_WORDS = 1 << 23 };
    CVA_R(powers) *powers = CVA_NEW(CVA_R(context)(k), CVA_R(powers), 1);
    long n = ring->degree, room = MAX_TABLE_WORDS / n / (CVA_R(words)(k, ring->modulus->coeffs + n) + 1);
    powers->ring = ring;
    powers->count = cva_min((long)sqrt((double)n * (double)uses), cva_min(n - 1, room)) + 1;
    powers->table = CVA_R(vec)(k, n * powers->count);
    powers->next = CVA_R(polys_new)(k, 1);
    CVA_R(poly_set_si)(k, powers->next, 1);
    for (long j = 0; j < powers->count; j++) {
        for (long i = 0; i < powers->next->len; i++)
            CVA_R(set)(k, powers->table + i * powers->count + j, powers->next->coeffs + i);
        CVA_R(residue_mul)(k, powers->next, powers->next, g, ring);
    }
    return powers;
}

/* r = f(g), for any f. Each block of f is a combination of the table's powers, and Horner's rule joins them.
 */
static void CVA_R(residue_compose)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_R(powers) * g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    long n = g->ring->degree, count = (f->len + g->count - 1) / g->count;
    CVA_POLY *blocks = CVA_R(polys_new)(k, count);
    for (long j = 0; j < count; j++)
        CVA_R(poly_fit)(k, blocks + j, n);
    for (long i = 0; i < n; i++) {
        const CVA_T *row = g->table + i * g->count;
        CVA_R(tick)(k, row, f->len);
        for (long j = 0, start = 0; j < count; j++, start += g->count) {
            long len = cva_min(g->count, f->len - start);
            CVA_R(vec_dot)(k, blocks[j].coeffs + i, row, f->coeffs + start, 1, len);
        }
    }
    r->len = 0;
    for (long j = count - 1; j >= 0; j--) {
        CVA_R(poly_normalize)(k, blocks + j, n);
        CVA_R(residue_mul)(k, r, r, g->next, g->ring);
        CVA_R(poly_add)(k, r, r, blocks + j);
    }
    cva_leave(CVA_R(context)(k), scope);
}
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/kronecker.h ======== */
/* Kronecker substitution: a vector of signed integers as the digits of one, in fields of whole limbs. */
#ifndef CVA_POLY_KRONECKER_H
#define CVA_POLY_KRONECKER_H


/* The width of a field that holds either sign of a number of `bits` bits. */
static long cva_field_limbs(long bits) {
    return bits / GMP_NUMB_BITS + 1;
}

/* r = the sum of a[i] B^i, for B = 2^(limbs GMP_NUMB_BITS), len >= 1 and each
 * |a[i]| < B / 2. */
static void cva_z_pack(cva_z *r, const cva_z *a, long len, long limbs) {
    mp_limb_t *field = mpz_limbs_write(r, len * limbs), borrow = 0;
    mp_limb_t *start = field;
    for (long i = 0; i < len; i++, field += limbs) {
        long size = (long)mpz_size(a + i);
        mpn_copyi(field, mpz_limbs_read(a + i), size);
        mpn_zero(field + size, limbs - size);
        if (mpz_sgn(a + i) < 0)
            mpn_neg(field, field, limbs);
        mpn_sub_1(field, field, limbs, borrow);
        borrow = field[limbs - 1] >> (GMP_NUMB_BITS - 1);
    }
    if (borrow)
        mpn_neg(start, start, len * limbs);
    mpz_limbs_finish(r, borrow ? -len * limbs : len * limbs);
}

/* The first `len` digits of n in base B, each of size at most B / 2. The inverse of cva_z_pack. */
static void cva_z_unpack(cva_z *r, long len, const cva_z *n, long limbs) {
    const mp_limb_t *source = mpz_limbs_read(n);
    mp_limb_t carry = 0;
    for (long i = 0; i < len; i++) {
        long size = cva_max(0, cva_min(limbs, (long)mpz_size(n) - i * limbs));
        mp_limb_t *digit = mpz_limbs_write(r + i, limbs);
        for (long j = 0; j < limbs; j++) {
            digit[j] = (j < size ? source[i * limbs + j] : 0) + carry;
            carry = digit[j] < carry;
        }
        bool negative = digit[limbs - 1] >> (GMP_NUMB_BITS - 1);
        if (negative) {
            mpn_neg(digit, digit, limbs);
            carry = 1;
        }
        mpz_limbs_finish(r + i, negative != (mpz_sgn(n) < 0) ? -limbs : limbs);
    }
}

/* The first n coefficients of a b, where `bits` bounds their size. */
static void cva_z_vec_mullow_kronecker(curvealg_ctx *c, cva_z *r, const cva_z *a, long a_len, const cva_z *b,
                                       long b_len, long n, long bits) {
    cva_mark scope = cva_enter(c);
    long limbs = cva_field_limbs(bits);
    bool square = a == b && a_len == b_len;
    cva_z *packed = cva_z_vec(c, 2);
    cva_limit_numbers(c, 4.0 * (double)(a_len + b_len), (double)bits);
    cva_tick(c, 16 * limbs * cva_min(n, CVA_WORK_PER_POLL));
    cva_z_pack(packed, a, a_len, limbs);
    if (!square)
        cva_z_pack(packed + 1, b, b_len, limbs);
    mpz_mul(packed, packed, square ? packed : packed + 1);
    cva_z_unpack(r, n, packed, limbs);
    cva_leave(c, scope);
}

#endif
/* ======== src/poly/z_poly.h ======== */
/* Polynomials over the integers. Their gcd is in z_gcd.h. */
#ifndef CVA_POLY_Z_POLY_H
#define CVA_POLY_Z_POLY_H


static long cva_z_vec_count_nonzero(const cva_z *a, long len) {
    long count = 0;
    for (long i = 0; i < len; i++)
        count += mpz_sgn(a + i) != 0;
    return count;
}

static void cva_z_vec_mullow_classical(cva_z_ring *k, cva_z *r, const cva_z *a, long a_len, const cva_z *b,
                                       long b_len, long n);

/* Kronecker's substitution pays soonest when a field is one limb, or so long that GMP's fast products serve.
 * The classical product skips zeros, so it takes a sparse b of any length. */
static bool cva_z_vec_mullow_tuned(curvealg_ctx *c, cva_z *r, const cva_z *a, long a_len, const cva_z *b,
                                   long b_len, long n) {
    long terms = cva_z_vec_count_nonzero(b, b_len);
    long bits = cva_z_vec_bits(a, a_len) + cva_z_vec_bits(b, b_len) + cva_ceil_log2(b_len);
    cva_limit_bits(c, (double)bits);
    if (terms < (terms == b_len && (bits < GMP_NUMB_BITS || bits > 8000) ? 5 : 10))
        cva_z_vec_mullow_classical(c, r, a, a_len, b, b_len, n);
    else
        cva_z_vec_mullow_kronecker(c, r, a, a_len, b, b_len, n, bits);
    return true;
}

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

static long cva_z_poly_bits(const cva_z_poly *f) {
    return cva_z_vec_bits(f->coeffs, f->len);
}

/* A bound on the sum of the sizes of the coefficients. */
static cva_mag cva_z_poly_norm1(const cva_z_poly *f) {
    cva_mag norm = cva_mag_zero();
    for (long i = 0; i < f->len; i++)
        norm = cva_mag_add(norm, cva_mag_of_mpz(f->coeffs + i, 0));
    return norm;
}

/* The gcd of the coefficients, with the sign of the leading one. */
static void cva_z_poly_content(curvealg_ctx *c, cva_z *content, const cva_z_poly *f) {
    mpz_set_ui(content, 0);
    cva_z_vec_gcd(c, content, f->coeffs, f->len);
    if (f->len > 0 && mpz_sgn(cva_z_poly_lead(f)) < 0)
        mpz_neg(content, content);
}

/* r = f divided by its content. */
static void cva_z_poly_primitive(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_z *content = cva_z_vec(c, 1);
    cva_z_poly_content(c, content, f);
    if (mpz_cmp_ui(content, 1) == 0)
        cva_z_poly_set(c, r, f);
    else
        cva_z_poly_divexact_scalar(c, r, f, content);
    cva_leave(c, scope);
}

/* r = f(numerator / denominator) denominator^degree, for degree >= deg f and r apart from the rest. */
static void cva_z_poly_evaluate_fraction(curvealg_ctx *c, cva_z *r, const cva_z_poly *f,
                                         const cva_z *numerator, const cva_z *denominator, long degree) {
    cva_mark scope = cva_enter(c);
    cva_z *power = cva_z_vec(c, 1);
    long bits = cva_max(cva_mpz_bits(numerator), cva_mpz_bits(denominator));
    cva_limit_numbers(c, 3, (double)degree * (double)(bits - 1));
    mpz_set_ui(r, 0);
    mpz_pow_ui(power, denominator, (unsigned long)(degree + 1 - f->len));
    for (long i = f->len - 1; i >= 0; i--) {
        cva_z_tick(c, r, 4);
        mpz_mul(r, r, numerator);
        mpz_addmul(r, f->coeffs + i, power);
        mpz_mul(power, power, denominator);
    }
    cva_leave(c, scope);
}

#endif
/* ======== src/poly/z_gcd.h ======== */
/* The multi-modular gcd over the integers, and squarefree decomposition.
 *
 * Modulo a prime that keeps both degrees, the gcd has at least the true degree. So a common divisor of that
 * degree is the gcd. The cofactors are reconstructed with it, and then a bound on sizes turns the congruence
 * gcd * cofactor = input into an equation, with no multiplication. */
#ifndef CVA_POLY_Z_GCD_H
#define CVA_POLY_Z_GCD_H


/* With h the monic gcd modulo the prime, the row is scale h, f / h, g / h. */
typedef struct cva_gcd_image {
    cva_prime prime;
    long len; /* of h */
    cva_f30 *row;
} cva_gcd_image;

typedef struct cva_gcd_job {
    cva_z_poly *inputs[2]; /* primitive */
    cva_digits digits;     /* the inputs, then the gcd of their leading coefficients */
    cva_list *images;
    long first_new; /* image */
    long primes_used;
} cva_gcd_job;

static void cva_gcd_image_task(curvealg_ctx *c, void *data, long index) {
    const cva_gcd_job *job = (const cva_gcd_job *)data;
    cva_gcd_image *image = (cva_gcd_image *)cva_list_at(job->images, job->first_new + index);
    cva_f30_ring k = cva_f30_ring_make(c, image->prime);
    cva_f30_poly *h = cva_f30_polys_new(&k, 3), *f = h + 1, *g = h + 2;
    cva_f30 *residues = CVA_SCRATCH(c, cva_f30, job->digits.width);
    long f_len = job->inputs[0]->len, g_len = job->inputs[1]->len;
    cva_digits_reduce(&k, residues, &job->digits);
    cva_f30_poly_set_vec(&k, f, residues, f_len);
    cva_f30_poly_set_vec(&k, g, residues + f_len, g_len);
    cva_f30_poly_extract_gcd(&k, h, f, g);
    image->len = h->len;
    cva_f30_vec_scale(&k, image->row, h->coeffs, h->len, residues + f_len + g_len);
    cva_f30_vec_set(&k, image->row + h->len, f->coeffs, f->len);
    cva_f30_vec_set(&k, image->row + h->len + f->len, g->coeffs, g->len);
}

/* Returns the least length of a gcd among all the images. */
static long cva_gcd_add_images(curvealg_ctx *c, cva_gcd_job *job, long total) {
    const cva_z_poly *f = job->inputs[0], *g = job->inputs[1];
    long least = LONG_MAX;
    job->first_new = job->images->len;
    cva_limit_bytes(c, 4.0 * (double)total * (double)(f->len + g->len));
    while (job->images->len < total) {
        cva_prime prime = cva_nth_prime(c, job->primes_used++);
        if (mpz_divisible_ui_p(cva_z_poly_lead(f), prime.p) ||
            mpz_divisible_ui_p(cva_z_poly_lead(g), prime.p))
            continue;
        cva_gcd_image *image = (cva_gcd_image *)cva_list_push(c, job->images);
        image->prime = prime;
        image->row = CVA_SCRATCH(c, cva_f30, f->len + g->len + 1);
    }
    cva_parallel(c, NULL, cva_gcd_image_task, job, total - job->first_new,
                 (double)f->len * (double)g->len / 4);
    for (long i = 0; i < total; i++)
        least = cva_min(least, ((cva_gcd_image *)cva_list_at(job->images, i))->len);
    return least;
}

/* Lifts the rows of the images whose gcd has `len` terms. Returns the bits of the modulus. */
static long cva_gcd_lift(curvealg_ctx *c, const cva_gcd_job *job, cva_z *lifted, long row_len, long len) {
    cva_prime *primes = CVA_SCRATCH(c, cva_prime, job->images->len);
    cva_f30 **rows = CVA_SCRATCH(c, cva_f30 *, job->images->len);
    long count = 0;
    for (long i = 0; i < job->images->len; i++) {
        const cva_gcd_image *image = (const cva_gcd_image *)cva_list_at(job->images, i);
        if (image->len == len) {
            primes[count] = image->prime;
            rows[count] = CVA_SCRATCH(c, cva_f30, row_len);
            memcpy(rows[count++], image->row, (size_t)row_len * sizeof(cva_f30));
        }
    }
    return cva_crt_reconstruct(c, lifted, row_len, primes, rows, count);
}

/* `lifted` is congruent to lc(h) f / h. Sets cofactor = f / h if the modulus is large enough to prove it. */
static bool cva_gcd_prove_cofactor(curvealg_ctx *c, cva_z_poly *cofactor, const cva_z *lifted,
                                   const cva_z_poly *f, const cva_z_poly *h, long modulus_bits) {
    cva_z *remainder = cva_z_vec(c, 1);
    long len = f->len - h->len + 1;
    cva_z_poly_fit(c, cofactor, len);
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, lifted + i, 8);
        mpz_tdiv_qr(cofactor->coeffs + i, remainder, lifted + i, cva_z_poly_lead(h));
        if (mpz_sgn(remainder) != 0)
            return false;
    }
    cofactor->len = len;
    long product_bits = cva_z_poly_norm1(h).exp + cva_z_poly_bits(cofactor);
    return cva_max(product_bits, cva_z_poly_bits(f)) < modulus_bits;
}

/* On success the inputs become their cofactors. */
static bool cva_gcd_try_lifting(curvealg_ctx *c, cva_gcd_job *job, cva_z_poly *h, long len) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *f = job->inputs[0], *g = job->inputs[1], *cofactors = cva_z_polys_new(c, 2);
    long row_len = f->len + g->len + 2 - len;
    cva_z *lifted = cva_z_vec(c, row_len);
    long bits = cva_gcd_lift(c, job, lifted, row_len, len);
    cva_z_poly_set_vec(c, h, lifted, len);
    cva_z_poly_primitive(c, h, h);
    bool proven = cva_gcd_prove_cofactor(c, cofactors, lifted + len, f, h, bits) &&
                  cva_gcd_prove_cofactor(c, cofactors + 1, lifted + f->len + 1, g, h, bits);
    if (proven) {
        cva_z_poly_swap(f, cofactors);
        cva_z_poly_swap(g, cofactors + 1);
    }
    cva_leave(c, scope);
    return proven;
}

/* For primitive f and g of positive degree. */
static void cva_z_poly_extract_primitive_gcd(curvealg_ctx *c, cva_z_poly *h, cva_z_poly *f, cva_z_poly *g) {
    long bits = cva_max(cva_z_poly_bits(f), cva_z_poly_bits(g));
    cva_z *scale = cva_z_vec(c, 1);
    cva_gcd_job job = {{f, g}, cva_digits_new(c, f->len + g->len + 1, bits), NULL, 0, 0};
    job.images = cva_list_new(c, sizeof(cva_gcd_image), NULL);
    mpz_gcd(scale, cva_z_poly_lead(f), cva_z_poly_lead(g));
    for (long i = 0; i < f->len + g->len; i++)
        cva_digits_set(&job.digits, i, i < f->len ? f->coeffs + i : g->coeffs + i - f->len);
    cva_digits_set(&job.digits, f->len + g->len, scale);

    long len = cva_gcd_add_images(c, &job, 1);
    for (long total = bits / CVA_PRIME_BITS + 3; len > 1; total += total / 2) {
        len = cva_gcd_add_images(c, &job, total);
        if (len > 1 && cva_gcd_try_lifting(c, &job, h, len))
            return;
    }
    cva_z_poly_set_si(c, h, 1);
}

/* r = the primitive part of gcd(f, g), with a positive leading coefficient, and f and g are divided by it.
 * They are not both 0, and r is neither. Always returns true. */
static bool cva_z_poly_extract_gcd(curvealg_ctx *c, cva_z_poly *r, cva_z_poly *f, cva_z_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *pair[2] = {f, g};
    cva_z *contents = cva_z_vec(c, 2);
    for (int i = 0; i < 2; i++) {
        cva_z_poly_content(c, contents + i, pair[i]);
        if (mpz_cmp_ui(contents + i, 1) != 0)
            cva_z_poly_divexact_scalar(c, pair[i], pair[i], contents + i);
    }
    if (f->len == 0 || g->len == 0) {
        cva_z_poly_swap(r, f->len ? f : g);
        cva_z_poly_set_si(c, mpz_sgn(contents) ? f : g, 1);
    } else if (f->len == 1 || g->len == 1) {
        cva_z_poly_set_si(c, r, 1);
    } else {
        cva_z_poly_extract_primitive_gcd(c, r, f, g);
    }
    for (int i = 0; i < 2; i++)
        if (mpz_cmp_ui(contents + i, 1) != 0)
            cva_z_poly_scale(c, pair[i], pair[i], contents + i);
    cva_leave(c, scope);
    return true;
}

/* The gcd in Z[x], content included, with a positive leading coefficient; 0 if both are 0. */
static void cva_z_poly_gcd(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *cofactors = cva_z_polys_new(c, 2);
    cva_z *content = cva_z_vec(c, 1);
    cva_z_poly_set(c, cofactors, f);
    cva_z_poly_set(c, cofactors + 1, g);
    cva_z_vec_gcd(c, content, f->coeffs, f->len);
    cva_z_vec_gcd(c, content, g->coeffs, g->len);
    if (mpz_sgn(content) != 0)
        cva_z_poly_extract_gcd(c, r, cofactors, cofactors + 1);
    cva_z_poly_scale(c, r, r, content);
    cva_leave(c, scope);
}

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#define CVA_PART 5 /* src/poly/squarefree.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/q_poly.h ======== */
/* Polynomials over the rationals. Products and gcds clear the denominators first. */
#ifndef CVA_POLY_Q_POLY_H
#define CVA_POLY_Q_POLY_H


static bool cva_q_vec_mullow_tuned(curvealg_ctx *c, cva_q *r, const cva_q *a, long a_len, const cva_q *b,
                                   long b_len, long n) {
    if (b_len < 3)
        return false;
    cva_mark scope = cva_enter(c);
    cva_z *denominators = cva_z_vec(c, 2 + a_len + b_len + n), *a_z = denominators + 2, *b_z = a_z + a_len;
    cva_z *product = b_z + b_len;
    cva_q_vec_get_z(c, a_z, denominators, a, a_len);
    cva_q_vec_get_z(c, b_z, denominators + 1, b, b_len);
    cva_z_vec_mullow(c, product, a_z, a_len, b_z, b_len, n);
    mpz_mul(denominators, denominators, denominators + 1);
    cva_q_vec_set_z(c, r, product, n, denominators);
    cva_leave(c, scope);
    return true;
}

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"

/* f = r / denominator, with the least positive denominator. */
static void cva_q_poly_get_z(curvealg_ctx *c, cva_z_poly *r, cva_z *denominator, const cva_q_poly *f) {
    cva_z_poly_fit(c, r, f->len);
    cva_q_vec_get_z(c, r->coeffs, denominator, f->coeffs, f->len);
    r->len = f->len;
}

static void cva_q_poly_set_z(curvealg_ctx *c, cva_q_poly *r, const cva_z_poly *f, const cva_z *denominator) {
    cva_q_poly_fit(c, r, f->len);
    cva_q_vec_set_z(c, r->coeffs, f->coeffs, f->len, denominator);
    r->len = f->len;
}

static bool cva_q_poly_gcd(curvealg_ctx *c, cva_q_poly *r, const cva_q_poly *f, const cva_q_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *pair = cva_z_polys_new(c, 2);
    cva_z *denominator = cva_z_vec(c, 1);
    cva_q_poly_get_z(c, pair, denominator, f);
    cva_q_poly_get_z(c, pair + 1, denominator, g);
    cva_z_poly_gcd(c, pair, pair, pair + 1);
    cva_q_poly_set_z(c, r, pair, pair->len ? cva_z_poly_lead(pair) : denominator);
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_GCD
#define CVA_PART 4 /* src/poly/gcd.inc */
#include "curvealg_impl.h"
#define CVA_PART 5 /* src/poly/squarefree.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/ball_poly.h ======== */
/* Polynomials over real intervals. */
#ifndef CVA_POLY_BALL_POLY_H
#define CVA_POLY_BALL_POLY_H


/* A vector of balls as integers, in units of 2^unit. */
typedef struct cva_fixed_vec {
    cva_z *mid, *rad;
    long unit;
} cva_fixed_vec;

/* Returns false if the sizes differ so much that integers would be wasteful. */
static bool cva_fixed_vec_make(cva_ball_ring *k, cva_fixed_vec *r, const cva_ball *a, long len) {
    long least = 0, greatest = 0;
    if (!cva_ball_vec_range(a, len, &least, &greatest) || greatest - least > 3 * k->precision + 8 * len)
        return false;
    r->unit = least - k->precision;
    cva_limit_numbers(k->ctx, 2.0 * (double)len, (double)(greatest - r->unit));
    r->mid = cva_z_vec(k->ctx, 2 * len);
    r->rad = r->mid + len;
    for (long i = 0; i < len; i++)
        cva_mag_get_mpz(r->rad + i, cva_ball_get_fixed(r->mid + i, a + i, r->unit), 0);
    return true;
}

/* Three exact products give the midpoints and the radii |a| rad(b) + rad(a) (|b| + rad(b)). */
static void cva_fixed_vec_mullow(cva_ball_ring *k, cva_ball *r, cva_fixed_vec a, long a_len, cva_fixed_vec b,
                                 long b_len, long n) {
    curvealg_ctx *c = k->ctx;
    cva_z *mid = cva_z_vec(c, 3 * n), *first = mid + n, *second = first + n;
    cva_z_vec_mullow(c, mid, a.mid, a_len, b.mid, b_len, n);
    for (long i = 0; i < a_len; i++)
        mpz_abs(a.mid + i, a.mid + i);
    for (long i = 0; i < b_len; i++)
        mpz_abs(b.mid + i, b.mid + i);
    cva_z_vec_add(c, b.mid, b.mid, b.rad, b_len);
    cva_z_vec_mullow(c, first, a.mid, a_len, b.rad, b_len, n);
    cva_z_vec_mullow(c, second, a.rad, a_len, b.mid, b_len, n);
    cva_z_vec_add(c, first, first, second, n);
    for (long i = 0; i < n; i++) {
        cva_ball_set_mpz_2exp(k, r + i, mid + i, a.unit + b.unit);
        r[i].rad = cva_mag_add(r[i].rad, cva_mag_of_mpz(first + i, a.unit + b.unit));
    }
}

static bool cva_ball_vec_mullow_tuned(cva_ball_ring *k, cva_ball *r, const cva_ball *a, long a_len,
                                      const cva_ball *b, long b_len, long n) {
    cva_mark scope = cva_enter(k->ctx);
    cva_fixed_vec a_fixed, b_fixed;
    bool suitable = b_len >= (k->precision <= 128 ? 12 : 24) && cva_fixed_vec_make(k, &a_fixed, a, a_len) &&
                    cva_fixed_vec_make(k, &b_fixed, b, b_len);
    if (suitable)
        cva_fixed_vec_mullow(k, r, a_fixed, a_len, b_fixed, b_len, n);
    cva_leave(k->ctx, scope);
    return suitable;
}

#define CVA_R(name) cva_ball_##name
#define CVA_T cva_ball
#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

static void cva_ball_poly_set_z(cva_ball_ring *k, cva_ball_poly *r, const cva_z_poly *f) {
    cva_ball_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_ball_set_mpz(k, r->coeffs + i, f->coeffs + i);
    r->len = f->len;
}

#endif
/* ======== src/poly/cball_poly.h ======== */
/* Polynomials over complex discs. */
#ifndef CVA_POLY_CBALL_POLY_H
#define CVA_POLY_CBALL_POLY_H


/* The real parts, then the imaginary parts. */
static cva_ball *cva_cball_vec_parts(cva_cball_ring *k, const cva_cball *a, long len) {
    cva_ball *parts = cva_ball_vec(k, 2 * len);
    for (long i = 0; i < len; i++)
        cva_cball_get_parts(k, parts + i, parts + len + i, a + i);
    return parts;
}

static bool cva_cball_vec_mullow_tuned(cva_cball_ring *k, cva_cball *r, const cva_cball *a, long a_len,
                                       const cva_cball *b, long b_len, long n) {
    if (b_len < 24)
        return false;
    cva_mark scope = cva_enter(k->ctx);
    cva_ball *x = cva_cball_vec_parts(k, a, a_len), *y = cva_cball_vec_parts(k, b, b_len);
    cva_ball *re = cva_ball_vec(k, 3 * n), *im = re + n, *t = im + n;
    cva_ball_vec_mullow(k, re, x, a_len, y, b_len, n);
    cva_ball_vec_mullow(k, t, x + a_len, a_len, y + b_len, b_len, n);
    cva_ball_vec_sub(k, re, re, t, n);
    cva_ball_vec_mullow(k, im, x, a_len, y + b_len, b_len, n);
    cva_ball_vec_mullow(k, t, x + a_len, a_len, y, b_len, n);
    cva_ball_vec_add(k, im, im, t, n);
    for (long i = 0; i < n; i++)
        cva_cball_set_parts(k, r + i, re + i, im + i);
    cva_leave(k->ctx, scope);
    return true;
}

#define CVA_R(name) cva_cball_##name
#define CVA_T cva_cball
#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/echelon.h ======== */
/* What elimination reports, over any backend. See matrix.inc. */
#ifndef CVA_POLY_ECHELON_H
#define CVA_POLY_ECHELON_H


typedef struct cva_echelon {
    long rank;      /* the number of pivots: a lower bound on the rank, and the rank if `certain` */
    long *pivots;   /* the column of the pivot of each row, rising */
    long *rows;     /* the row of the input that each row came from */
    int sign;       /* of that permutation */
    long undecided; /* the first column that has no pivot yet may be nonzero, or -1. Before it, the pivots
                       are those of every matrix in the enclosure */
    bool certain;   /* the rows without a pivot are exactly zero, in the columns that were searched */
} cva_echelon;

/* The state before the first step, in the current scope. */
static cva_echelon cva_echelon_start(curvealg_ctx *c, long rows) {
    cva_echelon form = {0, CVA_SCRATCH(c, long, rows), CVA_SCRATCH(c, long, rows), 1, -1, true};
    for (long i = 0; i < rows; i++)
        form.rows[i] = i;
    return form;
}

static inline void cva_swap_longs(long *a, long *b) {
    long t = *a;
    *a = *b;
    *b = t;
}

#endif
/* ======== src/poly/fp_matrix.h ======== */
/* Matrices modulo any prime below 2^64. */
#ifndef CVA_POLY_FP_MATRIX_H
#define CVA_POLY_FP_MATRIX_H


#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#define CVA_PART 7 /* src/poly/matrix.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/z_matrix.h ======== */
/* Matrices over the integers. */
#ifndef CVA_POLY_Z_MATRIX_H
#define CVA_POLY_Z_MATRIX_H


#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#define CVA_PART 7 /* src/poly/matrix.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/q_matrix.h ======== */
/* Matrices over the rationals. */
#ifndef CVA_POLY_Q_MATRIX_H
#define CVA_POLY_Q_MATRIX_H


#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#define CVA_PART 7 /* src/poly/matrix.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/padic_poly.h ======== */
/* Polynomials and matrices over p-adic balls. */
#ifndef CVA_POLY_PADIC_POLY_H
#define CVA_POLY_PADIC_POLY_H


/* The greatest valuation of a nonzero centre, or `least` if that is more. */
static long cva_padic_vec_top_valuation(const cva_padic *a, long len, long least) {
    for (long i = 0; i < len; i++)
        if (mpz_sgn(&a[i].unit) != 0)
            least = cva_max(least, a[i].valuation);
    return least;
}

/* The centres divided by p^shift, in the current scope. */
static cva_z *cva_padic_vec_get_scaled(cva_padic_ring *k, const cva_padic *a, long len, long shift) {
    cva_z *r = cva_z_vec(k->ctx, len);
    cva_padic_tick(k, a, len);
    for (long i = 0; i < len; i++)
        cva_padic_get_scaled(k, r + i, a + i, shift);
    return r;
}

/* One product of integer polynomials gives the centres. Each coefficient's precision is that of the classical
 * product, and costs only operations on words. */
static bool cva_padic_vec_mullow_tuned(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long a_len,
                                       const cva_padic *b, long b_len, long n) {
    long a_low = cva_padic_vec_valuation(a, 1, a_len), b_low = cva_padic_vec_valuation(b, 1, b_len);
    if (b_len < 4 || a_low == CVA_PADIC_EXACT || b_low == CVA_PADIC_EXACT ||
        cva_padic_vec_top_valuation(a, a_len, a_low) - a_low > 2 * k->digits + 16 ||
        cva_padic_vec_top_valuation(b, b_len, b_low) - b_low > 2 * k->digits + 16)
        return false;
    cva_mark scope = cva_enter(k->ctx);
    cva_z *centres = cva_z_vec(k->ctx, n), *a_centres = cva_padic_vec_get_scaled(k, a, a_len, a_low);
    cva_z_vec_mullow(k->ctx, centres, a_centres, a_len, cva_padic_vec_get_scaled(k, b, b_len, b_low), b_len,
                     n);
    for (long i = 0; i < n; i++) {
        long precision = CVA_PADIC_EXACT;
        cva_tick(k->ctx, b_len + cva_padic_words(k, r));
        for (long j = cva_max(0, i - a_len + 1); j < cva_min(i + 1, b_len); j++)
            precision = cva_min(precision, cva_padic_product_precision(a + i - j, b + j));
        cva_padic_set_scaled(k, r + i, centres + i, a_low + b_low, precision);
    }
    cva_leave(k->ctx, scope);
    return true;
}

#define CVA_R(name) cva_padic_##name
#define CVA_T cva_padic
#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
#define CVA_PART 7 /* src/poly/matrix.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

static void cva_padic_poly_set_z(cva_padic_ring *k, cva_padic_poly *r, const cva_z_poly *f) {
    cva_padic_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_padic_tick(k, r->coeffs + i, 1);
        cva_padic_set_mpz(k, r->coeffs + i, f->coeffs + i);
    }
    r->len = f->len;
}

#endif
/* ======== src/poly/zx_poly.h ======== */
/* Z[x] as a backend, and so dense bivariate polynomials: a cva_zx_poly is a polynomial in y whose
 * coefficients are polynomials in x. */
#ifndef CVA_POLY_ZX_POLY_H
#define CVA_POLY_ZX_POLY_H


typedef curvealg_ctx cva_zx_ring;

#define CVA_R(name) cva_zx_##name
#define CVA_T cva_z_poly

static inline curvealg_ctx *cva_zx_context(cva_zx_ring *c) {
    return c;
}

static inline cva_traits cva_zx_traits(cva_zx_ring *c) {
    return cva_z_traits(c);
}

static inline void cva_zx_init(cva_zx_ring *c, cva_z_poly *f) {
    cva_z_poly_set_si(c, f, 0);
}

static inline void cva_zx_clear(curvealg_ctx *c, cva_z_poly *f) {
    cva_z_polys_clear(c, f, 1);
}

static inline void cva_zx_set(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f) {
    cva_z_poly_set(c, r, f);
}

static inline void cva_zx_set_si(cva_zx_ring *c, cva_z_poly *r, long n) {
    cva_z_poly_set_si(c, r, n);
}

static inline void cva_zx_set_mpz(cva_zx_ring *c, cva_z_poly *r, mpz_srcptr n) {
    cva_z_poly_set_vec(c, r, n, 1);
}

static inline void cva_zx_add(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_z_poly_add(c, r, f, g);
}

static inline void cva_zx_sub(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_z_poly_sub(c, r, f, g);
}

static inline void cva_zx_neg(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f) {
    cva_z_poly_neg(c, r, f);
}

static inline void cva_zx_mul(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_z_poly_mul(c, r, f, g);
}

static inline curvealg_truth cva_zx_div(cva_zx_ring *c, cva_z_poly *r, const cva_z_poly *f,
                                        const cva_z_poly *g) {
    return cva_z_poly_divides(c, r, f, g);
}

static inline curvealg_truth cva_zx_is_zero(cva_zx_ring *c, const cva_z_poly *f) {
    return cva_z_poly_is_zero(c, f);
}

static inline double cva_zx_magnitude(cva_zx_ring *c, const cva_z_poly *f) {
    (void)c;
    return (double)cva_z_poly_degree(f);
}

static inline long cva_zx_words(cva_zx_ring *c, const cva_z_poly *f) {
    (void)c;
    return 8 * f->len;
}

#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"

static long cva_zx_vec_len(const cva_z_poly *a, long len) {
    long longest = 0;
    for (long i = 0; i < len; i++)
        longest = cva_max(longest, a[i].len);
    return longest;
}

/* r = the sum of a[i] x^(i stride). */
static void cva_zx_vec_flatten(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *a, long len, long stride) {
    cva_limit_numbers(c, (double)len * (double)stride, 0);
    cva_z_poly_pad(c, r, len * stride);
    for (long i = 0; i < len; i++)
        cva_z_vec_set(c, r->coeffs + i * stride, a[i].coeffs, a[i].len);
    cva_z_poly_normalize(c, r, len * stride);
}

static bool cva_zx_vec_mullow_tuned(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *a, long a_len,
                                    const cva_z_poly *b, long b_len, long n) {
    if (b_len < 8)
        return false;
    cva_mark scope = cva_enter(c);
    long stride = cva_zx_vec_len(a, a_len) + cva_zx_vec_len(b, b_len);
    cva_z_poly *flat = cva_z_polys_new(c, 2);
    cva_zx_vec_flatten(c, flat, a, a_len, stride);
    cva_zx_vec_flatten(c, flat + 1, b, b_len, stride);
    cva_z_series_mul(c, flat, flat, flat + 1, n * stride);
    for (long i = 0; i < n; i++)
        cva_z_poly_slice(c, r + i, flat, i * stride, (i + 1) * stride);
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

static long cva_zx_poly_degree_x(const cva_zx_poly *f) {
    return cva_zx_vec_len(f->coeffs, f->len) - 1;
}

static long cva_zx_poly_bits(const cva_zx_poly *f) {
    long bits = 0;
    for (long i = 0; i < f->len; i++)
        bits = cva_max(bits, cva_z_poly_bits(f->coeffs + i));
    return bits;
}

static void cva_zx_poly_derivative_x(curvealg_ctx *c, cva_zx_poly *r, const cva_zx_poly *f) {
    cva_zx_poly_fit(c, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_z_poly_derivative(c, r->coeffs + i, f->coeffs + i);
    cva_zx_poly_normalize(c, r, f->len);
}

/* r(x, y) = f(y, x), with r not f. */
static void cva_zx_poly_transpose(curvealg_ctx *c, cva_zx_poly *r, const cva_zx_poly *f) {
    long len = cva_zx_poly_degree_x(f) + 1;
    r->len = 0;
    cva_zx_poly_pad(c, r, len);
    for (long j = f->len - 1; j >= 0; j--)
        for (long i = 0; i < f->coeffs[j].len; i++)
            if (mpz_sgn(f->coeffs[j].coeffs + i) != 0)
                cva_z_poly_set_coefficient(c, r->coeffs + i, j, f->coeffs[j].coeffs + i);
    r->len = len;
}

/* r(y) = f(x, y) at the rational x, times its denominator to the degree of f in x. */
static void cva_zx_poly_at_x(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f, mpq_srcptr x) {
    long degree = cva_zx_poly_degree_x(f);
    cva_z_poly_fit(c, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_z_poly_evaluate_fraction(c, r->coeffs + i, f->coeffs + i, mpq_numref(x), mpq_denref(x), degree);
    cva_z_poly_normalize(c, r, f->len);
}

#endif
/* ======== src/poly/zx_gcd.h ======== */
/* Contents and gcds of bivariate polynomials over the integers.
 *
 * Setting x to a large power of two leaves one multi-modular gcd in Z[y], whose digits spell a candidate. If
 * the leading coefficients survive, that gcd has at least the true degree, so a primitive candidate that
 * divides both inputs is the gcd. Otherwise the power is squared; all but finitely many powers succeed. */
#ifndef CVA_POLY_ZX_GCD_H
#define CVA_POLY_ZX_GCD_H


/* Divides f != 0 by the gcd in Z[x] of its coefficients, signed so that f then has a positive leading term.
 */
static void cva_zx_poly_extract_content(curvealg_ctx *c, cva_z_poly *content, cva_zx_poly *f) {
    content->len = 0;
    for (long i = f->len - 1; i >= 0; i--)
        if (content->len != 1 || mpz_cmp_ui(content->coeffs, 1) != 0)
            cva_z_poly_gcd(c, content, content, f->coeffs + i);
    if (mpz_sgn(cva_z_poly_lead(cva_zx_poly_lead(f))) < 0)
        cva_z_poly_neg(c, content, content);
    if (content->len != 1 || mpz_cmp_ui(content->coeffs, 1) != 0)
        cva_zx_poly_divexact_scalar(c, f, f, content);
}

static void cva_zx_poly_pack(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f, long limbs) {
    cva_limit_numbers(c, (double)f->len,
                      (double)(cva_zx_poly_degree_x(f) + 1) * (double)limbs * GMP_NUMB_BITS);
    r->len = 0;
    cva_z_poly_pad(c, r, f->len);
    for (long i = 0; i < f->len; i++)
        if (f->coeffs[i].len > 0)
            cva_z_pack(r->coeffs + i, f->coeffs[i].coeffs, f->coeffs[i].len, limbs);
    r->len = f->len; /* the fields hold the coefficients, so the leading one is not 0 */
}

static void cva_zx_poly_unpack(curvealg_ctx *c, cva_zx_poly *r, const cva_z_poly *f, long limbs) {
    cva_zx_poly_fit(c, r, f->len);
    for (long i = 0; i < f->len; i++) {
        long len = (long)mpz_size(f->coeffs + i) / limbs + 2;
        cva_z_poly_fit(c, r->coeffs + i, len);
        cva_z_unpack(r->coeffs[i].coeffs, len, f->coeffs + i, limbs);
        cva_z_poly_normalize(c, r->coeffs + i, len);
    }
    r->len = f->len;
}

static void cva_zx_poly_image(cva_f30_ring *k, cva_f30_poly *r, const cva_zx_poly *f, cva_f30 x) {
    cva_f30_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_f30 value = 0, term = 0;
        cva_tick(k->ctx, 16 * f->coeffs[i].len);
        for (long j = f->coeffs[i].len - 1; j >= 0; j--) {
            cva_f30_set_mpz(k, &term, f->coeffs[i].coeffs + j);
            value = cva_mont_add(k->m, cva_mont_mul(k->m, value, x), term);
        }
        r->coeffs[i] = value;
    }
    cva_f30_poly_normalize(k, r, f->len);
}

/* The usual case, proven at one point modulo one prime. False means only that this point cannot tell. */
static bool cva_zx_poly_plainly_coprime(curvealg_ctx *c, const cva_zx_poly *f, const cva_zx_poly *g) {
    cva_f30_ring k = cva_f30_ring_make(c, cva_nth_prime(c, 0));
    cva_f30_poly *images = cva_f30_polys_new(&k, 3);
    cva_f30 x = (cva_f30)cva_random_below(c, k.m.p);
    cva_zx_poly_image(&k, images, f, x);
    cva_zx_poly_image(&k, images + 1, g, x);
    cva_f30_poly_gcd(&k, images + 2, images, images + 1);
    return images->len == f->len && images[2].len == 1;
}

/* `scale` is a multiple of the gcd's leading coefficient. On success f and g become their cofactors. */
static bool cva_zx_poly_try_gcd(curvealg_ctx *c, cva_zx_poly *r, cva_zx_poly *f, cva_zx_poly *g,
                                const cva_z_poly *scale, long limbs) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *image = cva_z_polys_new(c, 3), *packed = image + 1;
    cva_zx_poly *cofactors = cva_zx_polys_new(c, 2);
    cva_z *factor = cva_z_vec(c, 1);
    cva_zx_poly_pack(c, packed, f, limbs);
    cva_zx_poly_pack(c, packed + 1, g, limbs);
    cva_z_poly_extract_gcd(c, image, packed, packed + 1);
    cva_z_pack(factor, scale->coeffs, scale->len, limbs);
    bool found = cva_z_div(c, factor, factor, cva_z_poly_lead(image)) == CURVEALG_YES;
    if (found) {
        cva_z_poly_scale(c, image, image, factor);
        cva_zx_poly_unpack(c, r, image, limbs);
        cva_zx_poly_extract_content(c, image, r);
        found = cva_zx_poly_divides(c, cofactors, f, r) == CURVEALG_YES &&
                cva_zx_poly_divides(c, cofactors + 1, g, r) == CURVEALG_YES;
    }
    if (found) {
        cva_zx_poly_swap(f, cofactors);
        cva_zx_poly_swap(g, cofactors + 1);
    }
    cva_leave(c, scope);
    return found;
}

/* r = gcd(f, g) without its content in Z[x], with a positive leading term, and f and g are divided by it.
 * They are not both 0, and r is neither. Always returns true. */
static bool cva_zx_poly_extract_gcd(curvealg_ctx *c, cva_zx_poly *r, cva_zx_poly *f, cva_zx_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *scale = cva_z_polys_new(c, 1);
    if (f->len == 0 || g->len == 0) {
        cva_zx_poly *other = f->len ? f : g;
        cva_zx_poly_swap(r, other);
        cva_zx_poly_extract_content(c, scale, r);
        cva_zx_poly_set_vec(c, other, scale, 1);
    } else if (cva_zx_poly_plainly_coprime(c, f, g)) {
        cva_zx_poly_set_si(c, r, 1);
    } else {
        cva_z_poly_gcd(c, scale, cva_zx_poly_lead(f), cva_zx_poly_lead(g));
        long bits = cva_max(cva_max(cva_zx_poly_bits(f), cva_zx_poly_bits(g)), cva_z_poly_bits(scale));
        for (long limbs = cva_field_limbs(bits + 16); !cva_zx_poly_try_gcd(c, r, f, g, scale, limbs);)
            limbs *= 2;
    }
    cva_leave(c, scope);
    return true;
}

#define CVA_R(name) cva_zx_##name
#define CVA_T cva_z_poly
#define CVA_PART 5 /* src/poly/squarefree.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

#endif
/* ======== src/poly/zx_resultant.h ======== */
/* The multi-modular resultant, and principal subresultant coefficients, of bivariate polynomials.
 *
 * Modulo each prime, x runs through a random coset of roots of unity: transforms evaluate, Euclid's algorithm
 * runs on one point in each vector lane, and a truncated transform interpolates. The numbers of points and of
 * primes come from bounds on the result, so nothing is guessed. */
#ifndef CVA_POLY_ZX_RESULTANT_H
#define CVA_POLY_ZX_RESULTANT_H


typedef struct cva_resultant_job {
    long m, n, first, count; /* as in cva_euclid_job */
    long *starts;            /* where each coefficient in y, of f and then of g, lies among the digits */
    cva_digits digits;
    long longest; /* of those coefficients */
    long len;     /* a bound on the terms of a result */
    long points;
    cva_prime *primes;
    cva_f30 **rows; /* for each prime, the results one after another */
} cva_resultant_job;

/* The greatest degree of a term, when x weighs 1 and y weighs `weight`. */
static double cva_zx_poly_weighted_degree(const cva_zx_poly *f, long weight) {
    double degree = (double)cva_z_poly_degree(cva_zx_poly_lead(f)) + (double)weight * (double)(f->len - 1);
    for (long i = 0; i < f->len; i++)
        if (f->coeffs[i].len > 0)
            degree = fmax(degree, (double)cva_z_poly_degree(f->coeffs + i) + (double)weight * (double)i);
    return degree;
}

/* A bound on the degree of s_j. An entry of its determinant has degree at most the weighted degree of the row
 * less that of the column, and every term takes each row and column once. Doubles hold these exactly. */
static double cva_subresultant_degree_bound(const cva_zx_poly *f, const cva_zx_poly *g, long index) {
    double m = (double)(f->len - 1), n = (double)(g->len - 1), j = (double)index, best = DBL_MAX;
    for (long weight = -1; weight <= 4; weight++) {
        double rows = (n - j) * cva_zx_poly_weighted_degree(f, weight) +
                      (m - j) * cva_zx_poly_weighted_degree(g, weight);
        if (fabs(rows) < 1e14 && m * n < 1e14)
            best = fmin(best, rows - (double)weight * (m * n - j * j));
    }
    return fmax(best, 0);
}

/* A bound on the squared length of a row of Sylvester's matrix, for |x| = 1. */
static cva_mag cva_sylvester_row_bound(const cva_zx_poly *f) {
    cva_mag sum = cva_mag_zero();
    for (long i = 0; i < f->len; i++)
        sum = cva_mag_add(sum, cva_mag_pow(cva_z_poly_norm1(f->coeffs + i), 2));
    return sum;
}

/* A bound on the coefficients of s_j and of all later ones: Hadamard's on the unit circle, then Cauchy's. */
static cva_mag cva_subresultant_size_bound(const cva_zx_poly *f, const cva_zx_poly *g, long j) {
    cva_mag square = cva_mag_mul(cva_mag_pow(cva_sylvester_row_bound(f), g->len - 1 - j),
                                 cva_mag_pow(cva_sylvester_row_bound(g), f->len - 1 - j));
    return cva_mag_sqrt_rounded(square, true);
}

static bool cva_z_poly_vanishes_mod(const cva_z_poly *f, uint32_t p) {
    for (long i = f->len - 1; i >= 0; i--)
        if (!mpz_divisible_ui_p(f->coeffs + i, p))
            return false;
    return true;
}

static bool cva_f30_vec_has_zero(const cva_f30 *a, long len) {
    bool found = false;
    for (long i = 0; i < len; i++)
        found |= a[i] == 0;
    return found;
}

/* Runs Euclid on a block of points. The rare vector whose lanes disagree is redone lane by lane. */
static void cva_resultant_block(cva_f30_ring *k, const cva_euclid_job *euclid, long points) {
    for (long point = 0; point < points; point += k->kernels->width) {
        cva_tick(k->ctx, cva_min(euclid->m, CVA_WORK_PER_POLL / euclid->n + 1) * euclid->n * 4);
        if (!k->kernels->subresultants(k->m, euclid, point))
            for (long lane = 0; lane < k->kernels->width; lane++)
                cva_portable_subresultants(k->m, euclid, point + lane);
    }
}

/* Sets a row of `block` values for each coefficient in y, at the leaves under a node. For short coefficients,
 * sums over a table of powers are quicker than transforms. */
static void cva_resultant_evaluate(const cva_resultant_job *job, const cva_ntt *ntt, cva_f30 *values,
                                   long block, long node, const cva_f30 *residues) {
    enum { SUMS_UP_TO = 64 };
    cva_f30_ring *k = ntt->k;
    cva_mark scope = cva_enter(k->ctx);
    cva_f30 *powers = NULL;
    if (block <= SUMS_UP_TO) {
        const cva_f30 x[2] = {0, k->m.one};
        powers = cva_f30_aligned(k->ctx, job->longest + 1, block);
        for (long i = 0; i < block; i++)
            powers[i] = k->m.one;
        cva_ntt_evaluate_node(ntt, powers + block, block, node, x, 2);
        for (long i = 2; i < job->longest; i++)
            k->kernels->mul(k->m, powers + i * block, powers + i / 2 * block, powers + (i + 1) / 2 * block,
                            block);
    }
    for (long i = 0; i < job->m + job->n + 2; i++, values += block) {
        long len = job->starts[i + 1] - job->starts[i];
        if (powers)
            k->kernels->combine(k->m, values, powers, residues + job->starts[i], len, block);
        else
            cva_ntt_evaluate_node(ntt, values, block, node, residues + job->starts[i], len);
    }
    cva_leave(k->ctx, scope);
}

/* Sets `count` rows of fractions to the s_j at the leaves of the transform. Returns false if a leading
 * coefficient vanishes at one of them. */
static bool cva_resultant_values(const cva_resultant_job *job, const cva_ntt *ntt, const cva_f30 *residues,
                                 cva_f30 *numerators, cva_f30 *denominators) {
    cva_f30_ring *k = ntt->k;
    long rows = job->m + job->n + 2, block = cva_ntt_size(job->longest);
    cva_f30 *values = cva_f30_aligned(k->ctx, rows, block);
    cva_euclid_job euclid = {job->m, job->n, job->first, job->count,  values,
                             block,  NULL,   NULL,       job->points, NULL};
    euclid.work = cva_f30_aligned(k->ctx, rows, CVA_MAX_LANES);
    for (long i = 0; i < job->count * job->points; i++) {
        numerators[i] = 0;
        denominators[i] = k->m.one;
    }
    for (long start = 0; start < job->points; start += block) {
        long points = cva_min(block, job->points - start);
        cva_resultant_evaluate(job, ntt, values, block, start / block, residues);
        if (cva_f30_vec_has_zero(values + job->m * block, points) ||
            cva_f30_vec_has_zero(values + (rows - 1) * block, points))
            return false;
        euclid.numerators = numerators + start;
        euclid.denominators = denominators + start;
        cva_resultant_block(k, &euclid, points);
    }
    return true;
}

/* The results modulo one prime, from the points of the coset of `twist`. Fails as cva_resultant_values. */
static bool cva_resultant_image(const cva_resultant_job *job, const cva_ntt *ntt, cva_f30 twist,
                                cva_f30 *row) {
    cva_f30_ring *k = ntt->k;
    long total = job->count * job->points;
    cva_f30 *residues = CVA_SCRATCH(k->ctx, cva_f30, job->digits.width);
    cva_f30 *powers = CVA_SCRATCH(k->ctx, cva_f30, 2 * ntt->size), *result = powers + ntt->size;
    cva_f30 *numerators = CVA_SCRATCH(k->ctx, cva_f30, 3 * total), *denominators = numerators + total;
    cva_digits_reduce(k, residues, &job->digits);
    cva_f30_vec_geometric(k, powers, k->m.one, twist, job->longest);
    for (long i = 0; i < job->m + job->n + 2; i++) {
        cva_f30 *terms = residues + job->starts[i];
        k->kernels->mul(k->m, terms, terms, powers, job->starts[i + 1] - job->starts[i]);
    }
    if (!cva_resultant_values(job, ntt, residues, numerators, denominators))
        return false;
    cva_f30_vec_invert(k, denominators, total, denominators + total);
    cva_f30_vec_geometric(k, powers, k->m.one, cva_f30_reciprocal(k, twist), job->len);
    for (long j = 0; j < job->count; j++) {
        k->kernels->mul(k->m, result, numerators + j * job->points, denominators + j * job->points,
                        job->points);
        cva_ntt_interpolate(ntt, result, job->points);
        k->kernels->mul(k->m, row + j * job->len, result, powers, job->len);
    }
    return true;
}

static void cva_resultant_task(curvealg_ctx *c, void *data, long index) {
    enum { COSETS_TO_TRY = 200 };
    const cva_resultant_job *job = (const cva_resultant_job *)data;
    cva_f30_ring k = cva_f30_ring_make(c, job->primes[index]);
    cva_ntt ntt = cva_ntt_make(&k, cva_max(job->points, job->longest));
    for (int attempt = 0; attempt < COSETS_TO_TRY; attempt++) {
        cva_mark scope = cva_enter(c);
        if (cva_resultant_image(job, &ntt, 1 + (cva_f30)cva_random_below(c, k.m.p - 1), job->rows[index]))
            return;
        cva_leave(c, scope);
    }
    cva_fail(c, CURVEALG_TOO_LARGE, "the resultant is too large for word-size primes");
}

/* Chooses primes that keep the degrees in y, and whose product exceeds twice the bound. Returns how many. */
static long cva_resultant_choose_primes(curvealg_ctx *c, cva_resultant_job *job, const cva_zx_poly *f,
                                        const cva_zx_poly *g, cva_mag bound) {
    long count = 0, most = bound.exp / CVA_PRIME_BITS + 2;
    cva_mag product = cva_mag_make(1, -1);
    job->primes = CVA_SCRATCH(c, cva_prime, most);
    job->rows = CVA_SCRATCH(c, cva_f30 *, most);
    for (long index = 0; cva_mag_cmp(product, bound) <= 0; index++) {
        cva_prime prime = cva_nth_prime(c, index);
        if (!cva_ntt_fits(prime, cva_max(job->points, job->longest)))
            cva_fail(c, CURVEALG_TOO_LARGE, "the resultant is too large for word-size primes");
        if (cva_z_poly_vanishes_mod(cva_zx_poly_lead(f), prime.p) ||
            cva_z_poly_vanishes_mod(cva_zx_poly_lead(g), prime.p))
            continue;
        job->primes[count] = prime;
        job->rows[count++] = CVA_SCRATCH(c, cva_f30, job->count * job->len);
        product = cva_mag_mul_down(product, cva_mag_make(prime.p, 0));
    }
    return count;
}

static void cva_resultant_load(curvealg_ctx *c, cva_resultant_job *job, const cva_zx_poly *f,
                               const cva_zx_poly *g) {
    long rows = f->len + g->len;
    job->longest = cva_max(cva_zx_poly_degree_x(f), cva_zx_poly_degree_x(g)) + 1;
    cva_limit_bytes(c, 8.0 * (double)rows * (double)job->longest);
    job->starts = CVA_NEW(c, long, rows + 1);
    for (long i = 0; i < rows; i++)
        job->starts[i + 1] = job->starts[i] + (i < f->len ? f->coeffs[i].len : g->coeffs[i - f->len].len);
    job->digits = cva_digits_new(c, job->starts[rows], cva_max(cva_zx_poly_bits(f), cva_zx_poly_bits(g)));
    for (long i = 0; i < rows; i++) {
        const cva_z_poly *row = i < f->len ? f->coeffs + i : g->coeffs + i - f->len;
        for (long j = 0; j < row->len; j++)
            cva_digits_set(&job->digits, job->starts[i] + j, row->coeffs + j);
    }
}

/* r[i] = the coefficient of y^j in the subresultant S_j(f, g), for j = first + i and i < count. Needs
 * deg f >= deg g >= first + count. */
static void cva_zx_poly_principal_subresultants(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f,
                                                const cva_zx_poly *g, long first, long count) {
    cva_mark scope = cva_enter(c);
    cva_resultant_job job = {f->len - 1, g->len - 1, first, count, NULL, {NULL, 0, 0}, 0, 0, 0, NULL, NULL};
    cva_mag bound = cva_subresultant_size_bound(f, g, first);
    double degree = 0;
    for (long j = first; j < first + count; j++)
        degree = fmax(degree, cva_subresultant_degree_bound(f, g, j));
    cva_limit_degree(c, degree);
    cva_limit_numbers(c, 2 * (double)count * (degree + 1), (double)bound.exp);
    job.len = (long)degree + 1;
    job.points = cva_round_up(job.len, CVA_MIN_TRANSFORM);
    cva_resultant_load(c, &job, f, g);

    long primes = cva_resultant_choose_primes(c, &job, f, g, bound);
    cva_z *lifted = cva_z_vec(c, count * job.len);
    cva_parallel(c, "resultant", cva_resultant_task, &job, primes,
                 (double)job.points * ((double)f->len * (double)g->len / 4 + 16));
    cva_crt_reconstruct(c, lifted, count * job.len, job.primes, job.rows, primes);
    for (long j = 0; j < count; j++) {
        cva_z_poly_fit(c, r + j, job.len);
        for (long i = 0; i < job.len; i++)
            cva_z_swap(r[j].coeffs + i, lifted + j * job.len + i);
        cva_z_poly_normalize(c, r + j, job.len);
    }
    cva_leave(c, scope);
}

/* The Sylvester determinant with respect to y; 0 if f or g is 0. With r outside both. */
static void cva_zx_poly_resultant_modular(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f,
                                          const cva_zx_poly *g) {
    const cva_zx_poly *longer = f->len < g->len ? g : f, *shorter = f->len < g->len ? f : g;
    if (shorter->len == 0) {
        r->len = 0;
    } else if (shorter->len == 1) {
        double exponent = (double)(longer->len - 1), degree = exponent * (double)(shorter->coeffs->len - 1);
        cva_limit_degree(c, degree);
        cva_limit_numbers(c, degree + 1, exponent * cva_mag_log2(cva_z_poly_norm1(shorter->coeffs)));
        cva_z_poly_pow(c, r, shorter->coeffs, longer->len - 1);
    } else {
        cva_zx_poly_principal_subresultants(c, r, longer, shorter, 0, 1);
        if (longer != f && f->len % 2 == 0 && g->len % 2 == 0)
            cva_z_poly_neg(c, r, r);
    }
}

#endif

/* poly: sparse polynomials */
/* ======== src/poly/mpoly.h ======== */
/* Sparse polynomials over the rationals in any number of variables: the type and its linear operations. */
#ifndef CVA_POLY_MPOLY_H
#define CVA_POLY_MPOLY_H


/* A term is a coefficient followed by `vars` exponents. In normal form no coefficient is 0 and the monomials
 * fall strictly in lexicographic order. Push and append leave that form, and cva_mpoly_normalize restores it;
 * everything else expects and keeps it. The operands of an operation have the same number of variables. */
typedef struct cva_mpoly {
    cva_list terms;
    long vars;
} cva_mpoly;

static inline long cva_mpoly_len(const cva_mpoly *f) {
    return f->terms.len;
}

static inline cva_q *cva_mpoly_coefficient(const cva_mpoly *f, long i) {
    return (cva_q *)cva_list_at(&f->terms, i);
}

static inline uint32_t *cva_mpoly_monomial(const cva_mpoly *f, long i) {
    return (uint32_t *)(void *)(cva_mpoly_coefficient(f, i) + 1);
}

static void cva_mpoly_truncate(cva_mpoly *f, long len) {
    while (f->terms.len > len)
        mpq_clear(cva_mpoly_coefficient(f, --f->terms.len));
}

static void cva_mpolys_clear(curvealg_ctx *c, void *polys, long count) {
    for (cva_mpoly *f = (cva_mpoly *)polys; count > 0; count--, f++) {
        cva_mpoly_truncate(f, 0);
        cva_lists_clear(c, &f->terms, 1);
    }
}

/* Makes the zero polynomial of zeroed bytes. */
static void cva_mpoly_init(cva_mpoly *f, long vars) {
    f->vars = vars;
    f->terms.item_size = sizeof(cva_q) + (size_t)cva_round_up(vars, 2) * sizeof(uint32_t);
}

/* `count` zero polynomials in the current scope. */
static cva_mpoly *cva_mpolys_new(curvealg_ctx *c, long count, long vars) {
    cva_mpoly *f = (cva_mpoly *)cva_alloc_owners(c, count, sizeof(cva_mpoly), cva_mpolys_clear);
    for (long i = 0; i < count; i++)
        cva_mpoly_init(f + i, vars);
    return f;
}

static inline void cva_mpoly_swap(cva_mpoly *f, cva_mpoly *g) {
    cva_mpoly t = *f;
    *f = *g;
    *g = t;
}

static void cva_mpoly_reserve(curvealg_ctx *c, cva_mpoly *f, long len) {
    cva_list *terms = &f->terms;
    if (len <= terms->capacity)
        return;
    cva_limit_terms(c, (double)len);
    cva_limit_bytes(c, (double)len * (double)(terms->item_size + 64));
    terms->items = cva_heap_grow(c, terms->items, &terms->capacity, len, terms->item_size);
}

/* Appends a term with coefficient 0, and returns that. The monomial lies outside f; NULL stands for 1. */
static inline cva_q *cva_mpoly_push(curvealg_ctx *c, cva_mpoly *f, const uint32_t *monomial) {
    cva_tick(c, 32 + f->vars);
    cva_limit_terms(c, (double)f->terms.len + 1);
    cva_mpoly_reserve(c, f, f->terms.len + 1);
    cva_q *coefficient = (cva_q *)cva_list_push(c, &f->terms);
    mpq_init(coefficient);
    if (monomial)
        memcpy(coefficient + 1, monomial, (size_t)f->vars * sizeof(uint32_t));
    return coefficient;
}

/* Moves the terms of f to the end of r, which is not f. */
static void cva_mpoly_append(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f) {
    if (cva_mpoly_len(r) < cva_mpoly_len(f))
        cva_mpoly_swap(r, f);
    if (cva_mpoly_len(f) == 0)
        return;
    cva_mpoly_reserve(c, r, r->terms.len + f->terms.len);
    memcpy(cva_list_at(&r->terms, r->terms.len), f->terms.items, (size_t)f->terms.len * f->terms.item_size);
    r->terms.len += f->terms.len;
    f->terms.len = 0;
}

/* Compares the monomials of two terms. */
static inline int cva_mpoly_cmp_terms(const cva_mpoly *f, long i, long j) {
    const uint32_t *a = cva_mpoly_monomial(f, i), *b = cva_mpoly_monomial(f, j);
    for (long v = 0; v < f->vars; v++)
        if (a[v] != b[v])
            return a[v] > b[v] ? 1 : -1;
    return 0;
}

/* The indices of the terms, greatest monomial first, by merge sort. */
static const long *cva_mpoly_sorted_order(curvealg_ctx *c, const cva_mpoly *f) {
    long len = cva_mpoly_len(f), *order = CVA_SCRATCH(c, long, 2 * len), *merged = order + len;
    for (long i = 0; i < len; i++)
        order[i] = i;
    for (long width = 1; width < len; width *= 2) {
        for (long start = 0; start < len; start += 2 * width) {
            long middle = cva_min(start + width, len), end = cva_min(middle + width, len);
            cva_tick(c, 8 * (end - start));
            for (long i = start, j = middle, k = start; k < end; k++) {
                bool left = j == end || (i < middle && cva_mpoly_cmp_terms(f, order[i], order[j]) >= 0);
                merged[k] = order[left ? i++ : j++];
            }
        }
        long *previous = order;
        order = merged;
        merged = previous;
    }
    return order;
}

static void cva_mpoly_sort(curvealg_ctx *c, cva_mpoly *f) {
    long len = cva_mpoly_len(f), sorted_len = 1;
    while (sorted_len < len && cva_mpoly_cmp_terms(f, sorted_len - 1, sorted_len) >= 0)
        sorted_len++;
    if (sorted_len >= len)
        return;
    cva_mark scope = cva_enter(c);
    const long *order = cva_mpoly_sorted_order(c, f);
    cva_mpoly *sorted = cva_mpolys_new(c, 1, f->vars);
    cva_mpoly_reserve(c, sorted, len);
    for (long i = 0; i < len; i++)
        memcpy(cva_list_at(&sorted->terms, i), cva_list_at(&f->terms, order[i]), f->terms.item_size);
    sorted->terms.len = len;
    f->terms.len = 0;
    cva_mpoly_swap(f, sorted);
    cva_leave(c, scope);
}

static void cva_mpoly_drop_zeros(cva_mpoly *f) {
    long kept = 0;
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        if (mpq_sgn(cva_mpoly_coefficient(f, i)) == 0)
            mpq_clear(cva_mpoly_coefficient(f, i));
        else if (kept++ < i)
            memcpy(cva_list_at(&f->terms, kept - 1), cva_list_at(&f->terms, i), f->terms.item_size);
    }
    f->terms.len = kept;
}

static inline bool cva_q_is_integer(const cva_q *a) {
    return mpz_cmp_ui(mpq_denref(a), 1) == 0;
}

/* The bits of the larger of numerator and denominator. */
static inline long cva_q_bits(const cva_q *a) {
    return cva_max(cva_mpz_bits(mpq_numref(a)), cva_mpz_bits(mpq_denref(a)));
}

static void cva_mpoly_normalize(curvealg_ctx *c, cva_mpoly *f) {
    cva_mpoly_sort(c, f);
    for (long i = cva_mpoly_len(f) - 1; i > 0; i--) {
        if (cva_mpoly_cmp_terms(f, i - 1, i) != 0)
            continue;
        cva_q *sum = cva_mpoly_coefficient(f, i - 1), *term = cva_mpoly_coefficient(f, i);
        cva_q_tick(c, term, 1);
        if (cva_q_is_integer(sum) && cva_q_is_integer(term))
            mpz_add(mpq_numref(sum), mpq_numref(sum), mpq_numref(term));
        else
            mpq_add(sum, sum, term);
        cva_limit_bits(c, (double)cva_q_bits(sum));
        mpq_clear(term); /* or a long run would keep all its partial sums */
        mpq_init(term);
    }
    cva_mpoly_drop_zeros(f);
}

static void cva_mpoly_set(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f) {
    if (r == f)
        return;
    cva_mpoly_truncate(r, 0);
    cva_mpoly_reserve(c, r, cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++)
        mpq_set(cva_mpoly_push(c, r, cva_mpoly_monomial(f, i)), cva_mpoly_coefficient(f, i));
}

static void cva_mpoly_set_si(curvealg_ctx *c, cva_mpoly *r, long n) {
    cva_mpoly_truncate(r, 0);
    if (n != 0)
        mpq_set_si(cva_mpoly_push(c, r, NULL), n, 1);
}

static void cva_mpoly_negate(curvealg_ctx *c, cva_mpoly *f) {
    cva_tick(c, cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++)
        mpq_neg(cva_mpoly_coefficient(f, i), cva_mpoly_coefficient(f, i));
}

/* r = f + sign g. */
static void cva_mpoly_add_signed(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, const cva_mpoly *g,
                                 int sign) {
    cva_mark scope = cva_enter(c);
    cva_mpoly *copy = cva_mpolys_new(c, 1, g->vars);
    cva_mpoly_set(c, copy, g);
    if (sign < 0)
        cva_mpoly_negate(c, copy);
    cva_mpoly_set(c, r, f);
    cva_mpoly_append(c, r, copy);
    cva_mpoly_normalize(c, r);
    cva_leave(c, scope);
}

/* -1 for zero. */
static long cva_mpoly_degree(const cva_mpoly *f, long variable) {
    long degree = -1;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        degree = cva_max(degree, (long)cva_mpoly_monomial(f, i)[variable]);
    return degree;
}

static inline int64_t cva_mpoly_term_degree(const cva_mpoly *f, long i) {
    int64_t degree = 0;
    for (long v = 0; v < f->vars; v++)
        degree += cva_mpoly_monomial(f, i)[v];
    return degree;
}

/* True for zero too. */
static bool cva_mpoly_is_constant(const cva_mpoly *f) {
    return cva_mpoly_len(f) == 0 || cva_mpoly_term_degree(f, 0) == 0;
}

static bool cva_mpoly_equal(const cva_mpoly *f, const cva_mpoly *g) {
    if (cva_mpoly_len(f) != cva_mpoly_len(g))
        return false;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        if (memcmp(cva_mpoly_monomial(f, i), cva_mpoly_monomial(g, i), (size_t)f->vars * sizeof(uint32_t)) !=
                0 ||
            !mpq_equal(cva_mpoly_coefficient(f, i), cva_mpoly_coefficient(g, i)))
            return false;
    return true;
}

static long cva_mpoly_bits(const cva_mpoly *f) {
    long bits = 0;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        bits = cva_max(bits, cva_q_bits(cva_mpoly_coefficient(f, i)));
    return bits;
}

/* f <- s f, for s != 0 outside f. */
static void cva_mpoly_scale(curvealg_ctx *c, cva_mpoly *f, const cva_q *s) {
    if (mpq_cmp_ui(s, 1, 1) == 0)
        return;
    cva_limit_bits(c, (double)cva_mpoly_bits(f) + (double)cva_q_bits(s));
    cva_limit_numbers(c, (double)cva_mpoly_len(f), (double)cva_q_bits(s));
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        cva_q *a = cva_mpoly_coefficient(f, i);
        mpq_mul(a, a, s);
        cva_q_tick(c, a, 4);
    }
}

static void cva_mpoly_derivative(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, long variable) {
    cva_mpoly_set(c, r, f);
    for (long i = 0; i < cva_mpoly_len(r); i++) {
        cva_q *a = cva_mpoly_coefficient(r, i);
        cva_q_tick(c, a, 1);
        mpz_mul_ui(mpq_numref(a), mpq_numref(a), cva_mpoly_monomial(r, i)[variable]--);
        mpq_canonicalize(a);
    }
    cva_mpoly_drop_zeros(r);
}

/* The numerators of the terms over their least common denominator, in the current scope. */
static cva_z *cva_mpoly_numerators(curvealg_ctx *c, cva_z *denominator, const cva_mpoly *f) {
    long len = cva_mpoly_len(f);
    cva_z *numerators = cva_z_vec(c, len);
    mpz_set_ui(denominator, 1);
    for (long i = 0; i < len; i++) {
        if (cva_q_is_integer(cva_mpoly_coefficient(f, i)))
            continue;
        cva_z_tick(c, denominator, 16);
        mpz_lcm(denominator, denominator, mpq_denref(cva_mpoly_coefficient(f, i)));
        cva_limit_numbers(c, (double)len, (double)cva_mpz_bits(denominator));
    }
    for (long i = 0; i < len; i++) {
        const cva_q *a = cva_mpoly_coefficient(f, i);
        if (mpz_cmp(denominator, mpq_denref(a)) == 0) {
            mpz_set(numerators + i, mpq_numref(a));
        } else {
            mpz_divexact(numerators + i, denominator, mpq_denref(a));
            mpz_mul(numerators + i, numerators + i, mpq_numref(a));
        }
        cva_z_tick(c, numerators + i, 4);
    }
    return numerators;
}

/* Appends numerator / denominator times the monomial, unless that is 0. The numerator is used up. */
static void cva_mpoly_push_fraction(curvealg_ctx *c, cva_mpoly *f, const uint32_t *monomial, cva_z *numerator,
                                    const cva_z *denominator) {
    if (mpz_sgn(numerator) == 0)
        return;
    cva_q *a = cva_mpoly_push(c, f, monomial);
    mpz_swap(mpq_numref(a), numerator);
    if (mpz_cmp_ui(denominator, 1) != 0) {
        cva_z_tick(c, denominator, 64);
        mpq_set_den(a, denominator);
        mpq_canonicalize(a);
    }
}

/* The image of a in F_p. Bad input if p divides its denominator. */
static cva_fp cva_fp_of_q(cva_fp_ring *k, const cva_q *a) {
    cva_fp numerator, denominator;
    cva_q_tick(k->ctx, a, 1);
    cva_fp_set_mpz(k, &numerator, mpq_numref(a));
    cva_fp_set_mpz(k, &denominator, mpq_denref(a));
    if (cva_fp_div(k, &numerator, &numerator, &denominator) != CURVEALG_YES)
        cva_fail(k->ctx, CURVEALG_BAD_INPUT, "a denominator is divisible by the modulus %llu",
                 (unsigned long long)k->p);
    return numerator;
}

/* Replaces each coefficient by its residue in [0, p), for a prime p. Does nothing if p = 0. */
static void cva_mpoly_reduce(curvealg_ctx *c, cva_mpoly *f, uint64_t p) {
    if (p == 0)
        return;
    cva_fp_ring k = cva_fp_ring_make(c, p);
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        cva_q *a = cva_mpoly_coefficient(f, i);
        cva_mpz_set_u64(mpq_numref(a), cva_fp_of_q(&k, a));
        mpz_set_ui(mpq_denref(a), 1);
    }
    cva_mpoly_drop_zeros(f);
}

#endif
/* ======== src/poly/mpoly_mul.h ======== */
/* Products and powers of sparse polynomials. The size of a result is bounded before it is built. One that
 * fills much of its bounding box is computed in one variable, by Kronecker's substitution. */
#ifndef CVA_POLY_MPOLY_MUL_H
#define CVA_POLY_MPOLY_MUL_H


/* The exponents of one variable are low + step i, for 0 <= i <= span / step. A step of 0 means just `low`. */
typedef struct cva_extent {
    uint32_t low, span, step;
} cva_extent;

/* What bounds the monomials of a polynomial. */
typedef struct cva_support {
    cva_extent *extents;
    long vars;
    double low_degree, high_degree; /* total */
    long implied;                   /* a variable whose exponent follows from the total degree, or -1 */
} cva_support;

static inline uint32_t cva_gcd_u32(uint32_t a, uint32_t b) {
    while (b != 0 && a != 1) {
        uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static inline long cva_extent_size(cva_extent e) {
    return e.step ? (long)(e.span / e.step) + 1 : 1;
}

/* For f != 0. */
static cva_support cva_mpoly_support(curvealg_ctx *c, const cva_mpoly *f) {
    cva_support s = {CVA_NEW(c, cva_extent, f->vars), f->vars, DBL_MAX, 0, -1};
    for (long v = 0; v < f->vars; v++) {
        uint32_t first = cva_mpoly_monomial(f, 0)[v], low = first, high = first, step = 0;
        cva_tick(c, 4 * cva_mpoly_len(f));
        for (long i = 1; i < cva_mpoly_len(f); i++) {
            uint32_t e = cva_mpoly_monomial(f, i)[v];
            low = e < low ? e : low;
            high = e > high ? e : high;
            step = cva_gcd_u32(step, e > first ? e - first : first - e);
        }
        cva_extent extent = {low, high - low, step};
        s.extents[v] = extent;
    }
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        double degree = (double)cva_mpoly_term_degree(f, i);
        s.low_degree = fmin(s.low_degree, degree);
        s.high_degree = fmax(s.high_degree, degree);
    }
    return s;
}

/* The support of f^n g, from those of f and g. */
static cva_support cva_support_product(curvealg_ctx *c, const cva_support *f, long n, const cva_support *g) {
    cva_support s = {CVA_NEW(c, cva_extent, f->vars), f->vars, (double)n * f->low_degree + g->low_degree,
                     (double)n * f->high_degree + g->high_degree, -1};
    for (long v = 0; v < s.vars; v++) {
        cva_extent a = f->extents[v], b = g->extents[v];
        cva_limit_degree(c, (double)n * ((double)a.low + a.span) + b.low + b.span);
        s.extents[v].low = (uint32_t)n * a.low + b.low;
        s.extents[v].span = (uint32_t)n * a.span + b.span;
        s.extents[v].step = cva_gcd_u32(a.step, b.step);
    }
    return s;
}

/* Counts saturate here, far above every limit. */
static const double CVA_COUNTLESS = 1e100;

/* About binomial(a + b, b). */
static double cva_count_choices(double a, double b) {
    double count = 1;
    for (long i = 1; (double)i <= fmin(a, b) && count < CVA_COUNTLESS; i++)
        count = count * (fmax(a, b) + (double)i) / (double)i;
    return count;
}

static double cva_support_box_size(const cva_support *s) {
    double size = 1;
    for (long v = 0; v < s->vars; v++)
        size = fmin(size * (double)cva_extent_size(s->extents[v]), CVA_COUNTLESS);
    return size;
}

/* A bound on the number of monomials, from the box and from the range of total degrees. */
static double cva_support_size(const cva_support *s) {
    double degree = s->high_degree, vars = 0;
    for (long v = 0; v < s->vars; v++) {
        degree -= s->extents[v].low;
        vars += s->extents[v].step != 0;
    }
    double layers = (s->high_degree - s->low_degree + 1) * cva_count_choices(degree, vars - 1);
    return fmin(cva_support_box_size(s), fmin(layers, cva_count_choices(degree, vars)));
}

/* Takes the last variable that varies out of a homogeneous box. The order of the monomials stays. */
static void cva_support_dehomogenize(cva_support *s) {
    for (long v = 0; v < s->vars && s->low_degree == s->high_degree; v++)
        if (s->extents[v].step)
            s->implied = v;
    if (s->implied >= 0)
        memset(s->extents + s->implied, 0, sizeof(cva_extent));
}

/* A nonzero factor with its denominator cleared. */
typedef struct cva_operand {
    const cva_mpoly *poly;
    long len;
    cva_z *numerators, *denominator;
    cva_support support;
    double bits; /* about log2 of the larger of the denominator and the numerators' 1-norm */
} cva_operand;

static cva_operand cva_operand_make(curvealg_ctx *c, const cva_mpoly *f) {
    cva_operand a = {f, cva_mpoly_len(f), NULL, cva_z_vec(c, 1), cva_mpoly_support(c, f), 0};
    a.numerators = cva_mpoly_numerators(c, a.denominator, f);
    cva_z_poly row = {a.numerators, a.len, a.len};
    a.bits = cva_mag_log2(cva_mag_max(cva_z_poly_norm1(&row), cva_mag_of_mpz(a.denominator, 0)));
    return a;
}

/* The place of a monomial in a box, counted from the low corner of `origin`. The box's steps must reach it.
 */
static long cva_box_place(const cva_support *box, const uint32_t *monomial, const cva_support *origin) {
    long place = 0;
    for (long v = 0; v < box->vars; v++) {
        cva_extent e = box->extents[v];
        if (e.step)
            place = place * cva_extent_size(e) + (long)((monomial[v] - origin->extents[v].low) / e.step);
    }
    return place;
}

static long cva_operand_place(const cva_operand *a, long i, const cva_support *box) {
    return cva_box_place(box, cva_mpoly_monomial(a->poly, i), &a->support);
}

/* Moves the numerators to their places in r, which is 0. */
static void cva_operand_flatten(curvealg_ctx *c, cva_z_poly *r, const cva_operand *a,
                                const cva_support *box) {
    long len = cva_operand_place(a, 0, box) + 1;
    cva_z_poly_pad(c, r, len);
    for (long i = 0; i < a->len; i++)
        mpz_swap(r->coeffs + cva_operand_place(a, i, box), a->numerators + i);
    r->len = len;
}

/* r = flat / denominator, read as places in the box. Uses up `flat`. */
static void cva_mpoly_unflatten(curvealg_ctx *c, cva_mpoly *r, cva_z_poly *flat, const cva_z *denominator,
                                const cva_support *box) {
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, box->vars);
    cva_mpoly_truncate(r, 0);
    cva_mpoly_reserve(c, r, cva_z_vec_count_nonzero(flat->coeffs, flat->len));
    for (long i = flat->len - 1; i >= 0; i--) {
        if (mpz_sgn(flat->coeffs + i) == 0)
            continue;
        double missing = box->high_degree;
        for (long v = box->vars - 1, place = i; v >= 0; v--) {
            cva_extent e = box->extents[v];
            monomial[v] = e.low + e.step * (uint32_t)(place % cva_extent_size(e));
            place /= cva_extent_size(e);
            missing -= monomial[v];
        }
        if (box->implied >= 0)
            monomial[box->implied] = (uint32_t)missing;
        cva_mpoly_push_fraction(c, r, monomial, flat->coeffs + i, denominator);
    }
}

/* Hashes that add when monomials multiply. */
static const uint64_t *cva_mpoly_hashes(curvealg_ctx *c, const cva_mpoly *f) {
    uint64_t *hashes = CVA_NEW(c, uint64_t, cva_mpoly_len(f));
    for (long v = 0; v < f->vars; v++) {
        uint64_t weight = cva_hash((uint64_t)v + 1);
        for (long i = 0; i < cva_mpoly_len(f); i++)
            hashes[i] += weight * cva_mpoly_monomial(f, i)[v];
    }
    return hashes;
}

/* Collects the products of all pairs of terms in a hash table; they have at most `terms` monomials. */
static void cva_mpoly_mul_hashed(curvealg_ctx *c, cva_mpoly *r, const cva_operand *a, const cva_operand *b,
                                 long terms) {
    long vars = r->vars, slots = 2L << cva_ceil_log2(terms + 1);
    long *table = CVA_NEW(c, long, slots); /* 1 + the index of a term, or 0 */
    const uint64_t *a_hashes = cva_mpoly_hashes(c, a->poly), *b_hashes = cva_mpoly_hashes(c, b->poly);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, vars);
    cva_mpoly *product = cva_mpolys_new(c, 1, vars);
    for (long i = 0; i < a->len; i++) {
        for (long j = 0; j < b->len; j++) {
            for (long v = 0; v < vars; v++)
                monomial[v] = cva_mpoly_monomial(a->poly, i)[v] + cva_mpoly_monomial(b->poly, j)[v];
            long slot = (long)(cva_hash(a_hashes[i] + b_hashes[j]) & (uint64_t)(slots - 1));
            while (table[slot] && memcmp(cva_mpoly_monomial(product, table[slot] - 1), monomial,
                                         (size_t)vars * sizeof(uint32_t)) != 0)
                slot = (slot + 1) & (slots - 1);
            if (!table[slot]) {
                cva_mpoly_push(c, product, monomial);
                table[slot] = cva_mpoly_len(product);
            }
            cva_z *sum = mpq_numref(cva_mpoly_coefficient(product, table[slot] - 1));
            mpz_addmul(sum, a->numerators + i, b->numerators + j);
            cva_z_tick(c, sum, 4);
        }
    }
    cva_mpoly_normalize(c, product);
    cva_mpoly_swap(r, product);
}

/* f <- f times the one term of g, which is not f. The order of the terms stays. */
static void cva_mpoly_mul_term(curvealg_ctx *c, cva_mpoly *f, const cva_mpoly *g) {
    const uint32_t *shift = cva_mpoly_monomial(g, 0);
    cva_tick(c, cva_mpoly_len(f));
    for (long v = 0; v < f->vars; v++) {
        if (shift[v] == 0)
            continue;
        cva_limit_degree(c, (double)cva_mpoly_degree(f, v) + shift[v]);
        for (long i = 0; i < cva_mpoly_len(f); i++)
            cva_mpoly_monomial(f, i)[v] += shift[v];
    }
    cva_mpoly_scale(c, f, cva_mpoly_coefficient(g, 0));
}

static void cva_mpoly_mul(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, const cva_mpoly *g) {
    if (cva_mpoly_len(f) == 0 || cva_mpoly_len(g) == 0) {
        cva_mpoly_truncate(r, 0);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_operand a = cva_operand_make(c, f), b = cva_operand_make(c, g);
    cva_support box = cva_support_product(c, &a.support, 1, &b.support);
    double pairs = (double)a.len * (double)b.len, terms = fmin(pairs, cva_support_size(&box));
    cva_support_dehomogenize(&box);
    double cells = cva_support_box_size(&box);
    cva_limit_terms(c, terms);
    cva_limit_numbers(c, terms, a.bits + b.bits);
    cva_q *scale = cva_q_vec(c, 1);
    mpz_set_ui(mpq_numref(scale), 1);
    mpz_mul(mpq_denref(scale), a.denominator, b.denominator);
    if (cells <= pairs && cells <= 32 * terms) {
        cva_z_poly *flat = cva_z_polys_new(c, 2);
        cva_operand_flatten(c, flat, &a, &box);
        cva_operand_flatten(c, flat + 1, &b, &box);
        cva_z_poly_mul(c, flat, flat, f == g ? flat : flat + 1);
        cva_mpoly_unflatten(c, r, flat, mpq_denref(scale), &box);
    } else {
        cva_mpoly_mul_hashed(c, r, &a, &b, (long)terms);
        cva_mpoly_scale(c, r, scale);
    }
    cva_leave(c, scope);
}

/* r = the n-th power of the operand's numerators at their places in the box, by J. C. P. Miller's recurrence:
 * if g = f^n and f_0 != 0, then f g' = n f' g gives k f_0 g_k = the sum of (n i - (k - i)) f_i g_(k - i). */
static void cva_operand_pow_flat(curvealg_ctx *c, cva_z_poly *r, const cva_operand *a, long n,
                                 const cva_support *box) {
    long last = a->len - 1, low = cva_operand_place(a, last, box), len = n * cva_operand_place(a, 0, box) + 1;
    long *places = CVA_SCRATCH(c, long, last);
    cva_z *weight = cva_z_vec(c, 2), *sum = weight + 1;
    for (long t = 0; t < last; t++)
        places[t] = cva_operand_place(a, t, box) - low;
    cva_z_poly_pad(c, r, len);
    cva_z *g = r->coeffs + n * low;
    mpz_pow_ui(g, a->numerators + last, (unsigned long)n);
    for (long k = 1; k < len - n * low; k++) {
        mpz_set_ui(sum, 0);
        for (long t = last - 1; t >= 0 && places[t] <= k; t--) {
            long i = places[t];
            if (mpz_sgn(g + k - i) != 0) {
                mpz_mul_si(weight, a->numerators + t, n * i - (k - i));
                mpz_addmul(sum, weight, g + k - i);
            }
        }
        cva_z_tick(c, sum, a->len);
        if (mpz_sgn(sum) != 0) {
            mpz_mul_si(weight, a->numerators + last, k);
            mpz_divexact(g + k, sum, weight);
        }
    }
    r->len = len;
}

/* r = the n-th power of an operand with two terms. */
static void cva_operand_pow_binomial(curvealg_ctx *c, cva_mpoly *r, const cva_operand *a, long n) {
    const uint32_t *first = cva_mpoly_monomial(a->poly, 0), *second = cva_mpoly_monomial(a->poly, 1);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, r->vars);
    cva_z *term = cva_z_vec(c, 2), *next = term + 1;
    mpz_pow_ui(term, a->numerators, (unsigned long)n);
    mpz_pow_ui(a->denominator, a->denominator, (unsigned long)n);
    cva_mpoly_truncate(r, 0);
    for (long k = 0; k <= n; k++) {
        for (long v = 0; v < r->vars; v++)
            monomial[v] = (uint32_t)(n - k) * first[v] + (uint32_t)k * second[v];
        cva_z_tick(c, term, 8);
        mpz_mul_si(next, term, n - k);
        mpz_mul(next, next, a->numerators + 1);
        mpz_divexact_ui(next, next, (unsigned long)k + 1);
        mpz_divexact(next, next, a->numerators);
        cva_mpoly_push_fraction(c, r, monomial, term, a->denominator);
        mpz_swap(term, next);
    }
}

/* r = f^n, modulo p unless that is 0, with r = 1 on entry. */
static void cva_mpoly_pow_binary(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, long n, uint64_t p) {
    for (int bit = cva_bit_length((uint64_t)n) - 1; bit >= 0; bit--) {
        cva_mpoly_mul(c, r, r, r);
        if (n >> bit & 1)
            cva_mpoly_mul(c, r, r, f);
        cva_mpoly_reduce(c, r, p);
    }
}

/* r = f^n for n >= 0, with r not f; modulo the prime p unless that is 0. */
static void cva_mpoly_pow(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, long n, uint64_t p) {
    cva_mpoly_set_si(c, r, n == 0 || cva_mpoly_len(f) > 0);
    if (n == 0 || cva_mpoly_len(f) == 0)
        return;
    cva_mark scope = cva_enter(c);
    cva_operand a = cva_operand_make(c, f);
    cva_support one = cva_mpoly_support(c, r), box = cva_support_product(c, &a.support, n, &one);
    double terms = fmin(cva_count_choices((double)n, (double)a.len - 1), cva_support_size(&box));
    cva_support_dehomogenize(&box);
    double cells = cva_support_box_size(&box), bits = (double)n * a.bits;
    bool wraps = p != 0 && bits > 1024; /* then reducing on the way pays */
    if (!wraps || p > (uint64_t)n)      /* Frobenius may leave far fewer terms */
        cva_limit_terms(c, terms);
    if (!wraps)
        cva_limit_numbers(c, terms, bits);
    bool dense = cells <= 32 * terms && cells < 1e9;
    if (wraps || n == 1 || (dense && a.len > 32 * n)) {
        cva_mpoly_pow_binary(c, r, f, n, p);
    } else if (a.len == 2) {
        cva_operand_pow_binomial(c, r, &a, n);
    } else if (dense) {
        cva_z_poly *flat = cva_z_polys_new(c, 1);
        cva_limit_numbers(c, cells, 0);
        cva_operand_pow_flat(c, flat, &a, n, &box);
        mpz_pow_ui(a.denominator, a.denominator, (unsigned long)n);
        cva_mpoly_unflatten(c, r, flat, a.denominator, &box);
    } else {
        for (long i = 0; i < n; i++) /* cheaper than squaring, when few terms combine */
            cva_mpoly_mul(c, r, r, f);
    }
    cva_mpoly_reduce(c, r, p);
    cva_leave(c, scope);
}

#endif
/* ======== src/poly/names.h ======== */
/* Lists of the names of variables. */
#ifndef CVA_POLY_NAMES_H
#define CVA_POLY_NAMES_H


/* Each term stores an exponent for each variable. */
enum { CVA_MAX_VARIABLES = 4096 };

/* A view: the array and the strings belong to some scope or object. */
typedef struct cva_names {
    const char **at;
    long count;
} cva_names;

static inline bool cva_is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool cva_is_letter(int byte) {
    return (byte | 32) >= 'a' && (byte | 32) <= 'z';
}

/* The bytes of the Latin or Greek letter that starts a terminated UTF-8 text, or 0. Pi is no variable. */
static inline int cva_letter_bytes(const char *text) {
    int first = (unsigned char)text[0];
    if (first != 0xCE && first != 0xCF)
        return cva_is_letter(first);
    int code = (first & 0x1F) << 6 | (text[1] & 0x3F);
    return (text[1] & 0xC0) == 0x80 && code >= 0x391 && code <= 0x3C9 && code != 0x3C0 ? 2 : 0;
}

/* The length of the name that starts a text, or 0. After its first letter it may hold digits and '_'. */
static inline long cva_name_length(const char *text) {
    long length = cva_letter_bytes(text);
    for (long more = length; more > 0; length += more)
        more = cva_is_digit(text[length]) || text[length] == '_' ? 1 : cva_letter_bytes(text + length);
    return length;
}

/* A terminated copy in the current scope. */
static const char *cva_string_copy(curvealg_ctx *c, const char *bytes, long length) {
    return (const char *)memcpy(CVA_NEW(c, char, length + 1), bytes, (size_t)length);
}

/* No names yet, and room for `capacity`. */
static cva_names cva_names_new(curvealg_ctx *c, long capacity) {
    cva_names names = {CVA_NEW(c, const char *, capacity), 0};
    return names;
}

static cva_names cva_names_copy(curvealg_ctx *c, cva_names names) {
    cva_names copy = cva_names_new(c, names.count);
    for (; copy.count < names.count; copy.count++)
        copy.at[copy.count] = cva_string_copy(c, names.at[copy.count], (long)strlen(names.at[copy.count]));
    return copy;
}

/* -1 if the name is absent. */
static long cva_names_find(cva_names names, const char *name) {
    for (long i = 0; i < names.count; i++)
        if (strcmp(names.at[i], name) == 0)
            return i;
    return -1;
}

static void cva_limit_variables(curvealg_ctx *c, long count) {
    if (count > CVA_MAX_VARIABLES)
        cva_fail(c, CURVEALG_TOO_LARGE, "there are more than %d variables", CVA_MAX_VARIABLES);
}

/* Reads a list such as "x,y" or "x y". */
static cva_names cva_names_parse(curvealg_ctx *c, const char *list) {
    cva_names names = cva_names_new(c, cva_min((long)(strlen(list) / 2 + 1), CVA_MAX_VARIABLES));
    for (list += strspn(list, ", \t\r\n"); *list; list += strspn(list, ", \t\r\n")) {
        long length = (long)strcspn(list, ", \t\r\n");
        const char *name = cva_string_copy(c, list, length);
        if (cva_name_length(name) != length)
            cva_fail(c, CURVEALG_BAD_INPUT,
                     "variable %ld of the list is no name: write a letter, then letters, digits or '_'",
                     names.count + 1);
        if (cva_names_find(names, name) >= 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "the variable '%s' is listed twice", name);
        cva_limit_variables(c, names.count + 1);
        names.at[names.count++] = name;
        list += length;
    }
    return names;
}

/* Those of a, and then the others of b. */
static cva_names cva_names_union(curvealg_ctx *c, cva_names a, cva_names b) {
    cva_names all = cva_names_new(c, a.count + b.count);
    for (; all.count < a.count; all.count++)
        all.at[all.count] = a.at[all.count];
    for (long i = 0; i < b.count; i++)
        if (cva_names_find(a, b.at[i]) < 0)
            all.at[all.count++] = b.at[i];
    cva_limit_variables(c, all.count);
    return all;
}

/* "x, y, z", shortened for a message. */
static const char *cva_names_describe(curvealg_ctx *c, cva_names names) {
    enum { MOST_SHOWN = 8 };
    cva_text *text = cva_text_new(c);
    for (long i = 0; i < names.count && i <= MOST_SHOWN; i++)
        cva_text_printf(c, text, "%s%s", i ? ", " : "", i < MOST_SHOWN ? names.at[i] : "...");
    return cva_text_string(c, text);
}

#endif
/* ======== src/poly/named.h ======== */
/* The public polynomial, which is a sparse one with names, and lists of them: making and reading. */
#ifndef CVA_POLY_NAMED_H
#define CVA_POLY_NAMED_H


struct curvealg_poly {
    cva_mpoly *sparse; /* in normal form, with one exponent for each name */
    cva_names names;
};

struct curvealg_poly_list {
    curvealg_poly **items;
    long count;
};

/* For a modulus among a job's options, where 0 means none. */
static void cva_check_modulus(curvealg_ctx *c, uint64_t p) {
    if (p != 0 && !cva_is_prime(c, p))
        cva_fail(c, CURVEALG_BAD_INPUT, "the modulus %llu is not prime", (unsigned long long)p);
}

static void cva_poly_init(curvealg_ctx *c, curvealg_poly *f, cva_names names) {
    f->names = cva_names_copy(c, names);
    f->sparse = cva_mpolys_new(c, 1, names.count);
}

/* Zero, owned by `pool`: the current one for a temporary, or that of the result which holds it. */
static curvealg_poly *cva_poly_new_in(curvealg_ctx *c, cva_pool *pool, cva_names names) {
    cva_pool *previous = cva_use_pool(c, pool);
    curvealg_poly *f = CVA_NEW(c, curvealg_poly, 1);
    cva_poly_init(c, f, names);
    cva_use_pool(c, previous);
    return f;
}

/* Zero, as an object for the user. */
static curvealg_poly *cva_poly_new(curvealg_ctx *c, cva_names names) {
    curvealg_poly *f = (curvealg_poly *)cva_object_new(c, sizeof(curvealg_poly));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(f));
    cva_poly_init(c, f, names);
    cva_use_pool(c, previous);
    return f;
}

/* `count` zeros, as an object for the user. */
static curvealg_poly_list *cva_poly_list_new(curvealg_ctx *c, long count, cva_names names) {
    curvealg_poly_list *list = (curvealg_poly_list *)cva_object_new(c, sizeof(curvealg_poly_list));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(list));
    curvealg_poly *polys = CVA_NEW(c, curvealg_poly, count);
    cva_mpoly *sparse = cva_mpolys_new(c, count, names.count);
    cva_names shared = cva_names_copy(c, names);
    list->items = CVA_NEW(c, curvealg_poly *, count);
    list->count = count;
    for (long i = 0; i < count; i++) {
        polys[i].sparse = sparse + i;
        polys[i].names = shared;
        list->items[i] = polys + i;
    }
    cva_use_pool(c, previous);
    return list;
}

/* The variables that occur in f, in its order. */
static cva_names cva_poly_used_names(curvealg_ctx *c, const curvealg_poly *f) {
    cva_names used = cva_names_new(c, f->names.count);
    for (long v = 0; v < f->names.count; v++)
        if (cva_mpoly_degree(f->sparse, v) > 0)
            used.at[used.count++] = f->names.at[v];
    return used;
}

/* A copy of f in the current scope, in other variables, which include all that occur in f. */
static cva_mpoly *cva_poly_in_names(curvealg_ctx *c, const curvealg_poly *f, cva_names names) {
    cva_mpoly *r = cva_mpolys_new(c, 1, names.count);
    long *source = CVA_SCRATCH(c, long, names.count);
    for (long v = 0; v < names.count; v++)
        source[v] = cva_names_find(f->names, names.at[v]);
    cva_mpoly_reserve(c, r, cva_mpoly_len(f->sparse));
    for (long i = 0; i < cva_mpoly_len(f->sparse); i++) {
        mpq_set(cva_mpoly_push(c, r, NULL), cva_mpoly_coefficient(f->sparse, i));
        for (long v = 0; v < names.count; v++)
            if (source[v] >= 0)
                cva_mpoly_monomial(r, i)[v] = cva_mpoly_monomial(f->sparse, i)[source[v]];
    }
    cva_mpoly_sort(c, r);
    return r;
}

/* Sets r, which is 0, to item i of a user's array. */
typedef void cva_coefficient_fn(curvealg_ctx *c, cva_q *r, const void *array, size_t i);

static void cva_coefficient_of_long(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    cva_q_set_si(c, r, ((const long *)array)[i]);
}

static void cva_coefficient_of_double(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    if (!cva_q_set_double(r, ((const double *)array)[i]))
        cva_fail(c, CURVEALG_BAD_INPUT, "coefficient %zu is not a finite number", i);
}

static void cva_coefficient_of_mpz(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    cva_q_set_mpz(c, r, (const cva_z *)array + i);
}

static void cva_coefficient_of_mpq(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    const cva_q *a = (const cva_q *)array + i;
    if (mpz_sgn(mpq_denref(a)) == 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "coefficient %zu has the denominator 0", i);
    cva_q_vec_set_z(c, r, mpq_numref(a), 1, mpq_denref(a));
}

static void cva_poly_from_array(curvealg_ctx *c, curvealg_poly **result, const char *variables, size_t count,
                                const void *coefficients, const uint32_t *exponents,
                                cva_coefficient_fn *get) {
    cva_require(c, result, "f");
    if (count > 0)
        cva_require(c, coefficients, "coefficients");
    cva_names names = cva_names_parse(c, variables ? variables : "x");
    if (!exponents && count > 0 && names.count != 1)
        cva_fail(c, CURVEALG_BAD_INPUT, "without exponents there must be one variable, not %ld", names.count);
    cva_limit_terms(c, (double)count);
    curvealg_poly *f = cva_poly_new(c, names);
    cva_mpoly_reserve(c, f->sparse, (long)count);
    for (size_t i = count; i-- > 0;) {
        uint32_t degree = (uint32_t)i;
        const uint32_t *monomial = exponents ? exponents + i * (size_t)names.count : &degree;
        for (long v = 0; v < names.count; v++)
            cva_limit_degree(c, monomial[v]);
        cva_q *coefficient = cva_mpoly_push(c, f->sparse, monomial);
        get(c, coefficient, coefficients, i);
        cva_limit_bits(c, (double)cva_q_bits(coefficient));
    }
    cva_mpoly_normalize(c, f->sparse);
    *result = f;
}

CURVEALG_API curvealg_status curvealg_poly_from_long(curvealg_ctx *ctx, curvealg_poly **f,
                                                     const char *variables, size_t count,
                                                     const long *coefficients, const uint32_t *exponents) {
    CVA_ENTRY(
        ctx, cva_poly_from_array(ctx, f, variables, count, coefficients, exponents, cva_coefficient_of_long));
}

CURVEALG_API curvealg_status curvealg_poly_from_double(curvealg_ctx *ctx, curvealg_poly **f,
                                                       const char *variables, size_t count,
                                                       const double *coefficients,
                                                       const uint32_t *exponents) {
    CVA_ENTRY(ctx, cva_poly_from_array(ctx, f, variables, count, coefficients, exponents,
                                       cva_coefficient_of_double));
}

CURVEALG_API curvealg_status curvealg_poly_from_mpz(curvealg_ctx *ctx, curvealg_poly **f,
                                                    const char *variables, size_t count,
                                                    mpz_srcptr coefficients, const uint32_t *exponents) {
    CVA_ENTRY(ctx,
              cva_poly_from_array(ctx, f, variables, count, coefficients, exponents, cva_coefficient_of_mpz));
}

CURVEALG_API curvealg_status curvealg_poly_from_mpq(curvealg_ctx *ctx, curvealg_poly **f,
                                                    const char *variables, size_t count,
                                                    mpq_srcptr coefficients, const uint32_t *exponents) {
    CVA_ENTRY(ctx,
              cva_poly_from_array(ctx, f, variables, count, coefficients, exponents, cva_coefficient_of_mpq));
}

CURVEALG_API size_t curvealg_poly_variables(const curvealg_poly *f) {
    return f ? (size_t)f->names.count : 0;
}

CURVEALG_API const char *curvealg_poly_variable(const curvealg_poly *f, size_t index) {
    return index < curvealg_poly_variables(f) ? f->names.at[index] : NULL;
}

CURVEALG_API size_t curvealg_poly_terms(const curvealg_poly *f) {
    return f ? (size_t)cva_mpoly_len(f->sparse) : 0;
}

CURVEALG_API mpq_srcptr curvealg_poly_coefficient(const curvealg_poly *f, size_t term) {
    return term < curvealg_poly_terms(f) ? cva_mpoly_coefficient(f->sparse, (long)term) : NULL;
}

CURVEALG_API const uint32_t *curvealg_poly_exponents(const curvealg_poly *f, size_t term) {
    return term < curvealg_poly_terms(f) ? cva_mpoly_monomial(f->sparse, (long)term) : NULL;
}

CURVEALG_API int64_t curvealg_poly_degree(const curvealg_poly *f, const char *variable) {
    if (curvealg_poly_terms(f) == 0)
        return -1;
    if (variable) {
        long index = cva_names_find(f->names, variable);
        return index < 0 ? 0 : cva_mpoly_degree(f->sparse, index);
    }
    int64_t highest = 0;
    for (long i = 0; i < cva_mpoly_len(f->sparse); i++) {
        int64_t degree = cva_mpoly_term_degree(f->sparse, i);
        highest = degree > highest ? degree : highest;
    }
    return highest;
}

CURVEALG_API size_t curvealg_poly_list_count(const curvealg_poly_list *list) {
    return list ? (size_t)list->count : 0;
}

CURVEALG_API const curvealg_poly *const *curvealg_poly_list_items(const curvealg_poly_list *list) {
    return list ? (const curvealg_poly *const *)list->items : NULL;
}

#endif
/* ======== src/poly/named_dense.h ======== */
/* Between sparse polynomials and the dense ones on which the algorithms work. A variable is given by its
 * index, and -1 stands for one that does not occur. */
#ifndef CVA_POLY_NAMED_DENSE_H
#define CVA_POLY_NAMED_DENSE_H


static inline long cva_mpoly_exponent(const cva_mpoly *f, long i, long variable) {
    return variable < 0 ? 0 : (long)cva_mpoly_monomial(f, i)[variable];
}

/* f = r / denominator with the least positive denominator, for f in the variables x and y alone. */
static void cva_mpoly_get_zx(curvealg_ctx *c, cva_zx_poly *r, cva_z *denominator, const cva_mpoly *f, long x,
                             long y) {
    cva_mark scope = cva_enter(c);
    long len = cva_mpoly_len(f), rows = y < 0 ? len > 0 : cva_mpoly_degree(f, y) + 1;
    cva_limit_numbers(c, (double)rows, 0);
    long *lens = CVA_NEW(c, long, rows);
    double cells = 0;
    for (long i = 0; i < len; i++) {
        long j = cva_mpoly_exponent(f, i, y);
        lens[j] = cva_max(lens[j], cva_mpoly_exponent(f, i, x) + 1);
    }
    for (long j = 0; j < rows; j++)
        cells += (double)lens[j];
    cva_limit_numbers(c, cells, 0);
    cva_z *numerators = cva_mpoly_numerators(c, denominator, f);
    r->len = 0;
    cva_zx_poly_pad(c, r, rows);
    for (long j = 0; j < rows; j++) {
        cva_tick(c, 4 * lens[j]);
        cva_z_poly_pad(c, r->coeffs + j, lens[j]);
        r->coeffs[j].len = lens[j];
    }
    for (long i = 0; i < len; i++)
        mpz_swap(r->coeffs[cva_mpoly_exponent(f, i, y)].coeffs + cva_mpoly_exponent(f, i, x), numerators + i);
    r->len = rows;
    cva_leave(c, scope);
}

/* Likewise for f in the variable x alone. */
static void cva_mpoly_get_z(curvealg_ctx *c, cva_z_poly *r, cva_z *denominator, const cva_mpoly *f, long x) {
    cva_mark scope = cva_enter(c);
    cva_zx_poly *rows = cva_zx_polys_new(c, 1);
    cva_mpoly_get_zx(c, rows, denominator, f, x, -1);
    r->len = 0;
    if (rows->len > 0)
        cva_z_poly_swap(r, rows->coeffs);
    cva_leave(c, scope);
}

/* r = f in the variables x and y. */
static void cva_mpoly_set_zx(curvealg_ctx *c, cva_mpoly *r, const cva_zx_poly *f, long x, long y) {
    cva_mpoly_truncate(r, 0);
    for (long j = f->len - 1; j >= 0; j--) {
        for (long i = f->coeffs[j].len - 1; i >= 0; i--) {
            if (mpz_sgn(f->coeffs[j].coeffs + i) == 0)
                continue;
            mpq_set_z(cva_mpoly_push(c, r, NULL), f->coeffs[j].coeffs + i);
            uint32_t *monomial = cva_mpoly_monomial(r, cva_mpoly_len(r) - 1);
            if (i > 0)
                monomial[x] = (uint32_t)i;
            if (j > 0)
                monomial[y] = (uint32_t)j;
        }
    }
    cva_mpoly_sort(c, r);
}

/* r = f in the variable x. */
static void cva_mpoly_set_z(curvealg_ctx *c, cva_mpoly *r, const cva_z_poly *f, long x) {
    cva_z_poly row = *f;
    cva_zx_poly rows = {&row, 1, 1};
    cva_mpoly_set_zx(c, r, &rows, x, -1);
}

/* The index of the one variable that occurs in f, or -1 for a constant. Bad input if there are more. */
static long cva_poly_sole_variable(curvealg_ctx *c, const curvealg_poly *f) {
    cva_require(c, f, "f");
    cva_names used = cva_poly_used_names(c, f);
    if (used.count > 1)
        cva_fail(c, CURVEALG_BAD_INPUT, "expected a polynomial in one variable, but this one has %ld: %s",
                 used.count, cva_names_describe(c, used));
    return used.count ? cva_names_find(f->names, used.at[0]) : -1;
}

/* The two coordinates of the plane in which f is a curve. They are its variables if it has two, and otherwise
 * those that occur. A lone y is the second, after x; any other lone variable is the first, before y. */
static cva_names cva_poly_plane(curvealg_ctx *c, const curvealg_poly *f) {
    cva_require(c, f, "f");
    cva_names used = f->names.count == 2 ? f->names : cva_poly_used_names(c, f), plane = cva_names_new(c, 2);
    if (used.count > 2)
        cva_fail(c, CURVEALG_BAD_INPUT, "a plane curve has two variables, but this polynomial has %ld: %s",
                 used.count, cva_names_describe(c, used));
    if (used.count == 2)
        return used;
    plane.at[0] = used.count == 1 && strcmp(used.at[0], "y") != 0 ? used.at[0] : "x";
    plane.at[1] = "y";
    plane.count = 2;
    return plane;
}

/* r = f times the least common denominator. Bad input if several variables occur. */
static void cva_poly_get_z(curvealg_ctx *c, cva_z_poly *r, const curvealg_poly *f) {
    cva_mark scope = cva_enter(c);
    long x = cva_poly_sole_variable(c, f);
    cva_mpoly_get_z(c, r, cva_z_vec(c, 1), f->sparse, x);
    cva_leave(c, scope);
}

/* Likewise for a curve, in the coordinates of cva_poly_plane. */
static void cva_poly_get_zx(curvealg_ctx *c, cva_zx_poly *r, const curvealg_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_names plane = cva_poly_plane(c, f);
    cva_mpoly_get_zx(c, r, cva_z_vec(c, 1), f->sparse, cva_names_find(f->names, plane.at[0]),
                     cva_names_find(f->names, plane.at[1]));
    cva_leave(c, scope);
}

/* An object for the user, in the one variable `name`. */
static curvealg_poly *cva_poly_from_z(curvealg_ctx *c, const cva_z_poly *f, const char *name) {
    cva_names names = {&name, 1};
    curvealg_poly *r = cva_poly_new(c, names);
    cva_mpoly_set_z(c, r->sparse, f, 0);
    return r;
}

/* An object for the user, in the two variables of `plane`. */
static curvealg_poly *cva_poly_from_zx(curvealg_ctx *c, const cva_zx_poly *f, cva_names plane) {
    curvealg_poly *r = cva_poly_new(c, plane);
    cva_mpoly_set_zx(c, r->sparse, f, 0, 1);
    return r;
}

#endif
/* ======== src/poly/named_arithmetic.h ======== */
/* The public arithmetic of polynomials. */
#ifndef CVA_POLY_NAMED_ARITHMETIC_H
#define CVA_POLY_NAMED_ARITHMETIC_H


/* Copies of two arguments in their joint variables, and a zero result in the same. */
typedef struct cva_poly_pair {
    cva_mpoly *f, *g;
    curvealg_poly *result;
} cva_poly_pair;

static cva_poly_pair cva_poly_pair_make(curvealg_ctx *c, curvealg_poly **result, const curvealg_poly *f,
                                        const curvealg_poly *g) {
    cva_require(c, result, "result");
    cva_require(c, f, "f");
    cva_require(c, g, "g");
    cva_names names = cva_names_union(c, f->names, g->names);
    cva_poly_pair pair = {cva_poly_in_names(c, f, names), cva_poly_in_names(c, g, names),
                          cva_poly_new(c, names)};
    return pair;
}

static void cva_poly_add_signed(curvealg_ctx *c, curvealg_poly **sum, const curvealg_poly *f,
                                const curvealg_poly *g, int sign) {
    cva_poly_pair pair = cva_poly_pair_make(c, sum, f, g);
    cva_mpoly_add_signed(c, pair.result->sparse, pair.f, pair.g, sign);
    *sum = pair.result;
}

static void cva_poly_mul(curvealg_ctx *c, curvealg_poly **product, const curvealg_poly *f,
                         const curvealg_poly *g) {
    cva_poly_pair pair = cva_poly_pair_make(c, product, f, g);
    cva_mpoly_mul(c, pair.result->sparse, pair.f, pair.g);
    *product = pair.result;
}

static void cva_poly_pow(curvealg_ctx *c, curvealg_poly **power, const curvealg_poly *f, uint32_t exponent) {
    cva_require(c, power, "power");
    cva_require(c, f, "f");
    if (exponent > INT32_MAX)
        cva_fail(c, CURVEALG_TOO_LARGE, "an exponent must be below 2^31");
    curvealg_poly *r = cva_poly_new(c, f->names);
    cva_mpoly_pow(c, r->sparse, f->sparse, (long)exponent, 0);
    *power = r;
}

static void cva_poly_derivative(curvealg_ctx *c, curvealg_poly **derivative, const curvealg_poly *f,
                                const char *variable) {
    cva_require(c, derivative, "derivative");
    cva_require(c, f, "f");
    cva_require(c, variable, "variable");
    curvealg_poly *r = cva_poly_new(c, f->names);
    long index = cva_names_find(f->names, variable);
    if (index >= 0)
        cva_mpoly_derivative(c, r->sparse, f->sparse, index);
    *derivative = r;
}

/* Moves the terms of f that have the given exponent to r, without that power of the variable. */
static void cva_mpoly_take_coefficient(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f, long variable,
                                       long exponent) {
    cva_tick(c, 4 * cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        uint32_t *monomial = cva_mpoly_monomial(f, i);
        if ((long)monomial[variable] == exponent) {
            monomial[variable] = 0;
            mpq_swap(cva_mpoly_push(c, r, monomial), cva_mpoly_coefficient(f, i));
        }
    }
    cva_mpoly_drop_zeros(f);
    cva_mpoly_normalize(c, r);
}

/* Horner's rule, over the exponents that occur. */
static void cva_poly_substitute(curvealg_ctx *c, curvealg_poly **result, const curvealg_poly *f,
                                const char *variable, const curvealg_poly *value) {
    cva_require(c, variable, "variable");
    cva_require(c, value, "value");
    cva_poly_pair pair = cva_poly_pair_make(c, result, f, value);
    cva_mpoly *r = pair.result->sparse, *power = cva_mpolys_new(c, 1, r->vars);
    long index = cva_names_find(f->names, variable);
    if (index < 0)
        cva_mpoly_swap(r, pair.f);
    while (cva_mpoly_len(pair.f) > 0) {
        long exponent = cva_mpoly_degree(pair.f, index);
        cva_mpoly_take_coefficient(c, r, pair.f, index, exponent);
        cva_mpoly_pow(c, power, pair.g, exponent - cva_max(cva_mpoly_degree(pair.f, index), 0), 0);
        cva_mpoly_mul(c, r, r, power);
    }
    *result = pair.result;
}

CURVEALG_API curvealg_status curvealg_poly_add(curvealg_ctx *ctx, curvealg_poly **sum, const curvealg_poly *f,
                                               const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_add_signed(ctx, sum, f, g, 1));
}

CURVEALG_API curvealg_status curvealg_poly_sub(curvealg_ctx *ctx, curvealg_poly **difference,
                                               const curvealg_poly *f, const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_add_signed(ctx, difference, f, g, -1));
}

CURVEALG_API curvealg_status curvealg_poly_mul(curvealg_ctx *ctx, curvealg_poly **product,
                                               const curvealg_poly *f, const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_mul(ctx, product, f, g));
}

CURVEALG_API curvealg_status curvealg_poly_pow(curvealg_ctx *ctx, curvealg_poly **power,
                                               const curvealg_poly *f, uint32_t exponent) {
    CVA_ENTRY(ctx, cva_poly_pow(ctx, power, f, exponent));
}

CURVEALG_API curvealg_status curvealg_poly_derivative(curvealg_ctx *ctx, curvealg_poly **derivative,
                                                      const curvealg_poly *f, const char *variable) {
    CVA_ENTRY(ctx, cva_poly_derivative(ctx, derivative, f, variable));
}

CURVEALG_API curvealg_status curvealg_poly_substitute(curvealg_ctx *ctx, curvealg_poly **result,
                                                      const curvealg_poly *f, const char *variable,
                                                      const curvealg_poly *value) {
    CVA_ENTRY(ctx, cva_poly_substitute(ctx, result, f, variable, value));
}

#endif
/* ======== src/poly/named_resultant.h ======== */
/* The resultant of sparse polynomials.
 *
 * Kronecker's substitution sends the variables that stay to powers of one x. It is one-to-one on a box that
 * holds the monomials of f, of g and of the result, so it keeps the degrees in y, commutes with the
 * determinant, and can be undone. Where that box is huge, as with many parameters, a small determinant is
 * expanded by minors instead. */
#ifndef CVA_POLY_NAMED_RESULTANT_H
#define CVA_POLY_NAMED_RESULTANT_H


/* Each term of the determinant has n entries from f and m from g, for m and n the degrees in y. */
static cva_support cva_resultant_box(curvealg_ctx *c, const cva_mpoly *f, const cva_mpoly *g, long y) {
    cva_support a = cva_mpoly_support(c, f), b = cva_mpoly_support(c, g);
    cva_support box = {CVA_NEW(c, cva_extent, f->vars), f->vars, 0, 0, -1};
    double m = (double)cva_mpoly_degree(f, y), n = (double)cva_mpoly_degree(g, y);
    for (long v = 0; v < f->vars; v++) {
        cva_extent in_f = a.extents[v], in_g = b.extents[v];
        double f_degree = (double)in_f.low + in_f.span, g_degree = (double)in_g.low + in_g.span;
        double degree = n * f_degree + m * g_degree;
        if (a.high_degree * b.high_degree < 1e15) /* Bezout's bound, exact in a double */
            degree = fmin(degree, a.high_degree * b.high_degree);
        if (v == y)
            continue;
        degree = fmax(degree, fmax(f_degree, g_degree));
        cva_limit_degree(c, degree);
        box.extents[v].span = (uint32_t)degree;
        box.extents[v].step = cva_gcd_u32(cva_gcd_u32(in_f.low, in_f.step), cva_gcd_u32(in_g.low, in_g.step));
    }
    return box;
}

/* r / denominator = f after the substitution. */
static void cva_resultant_flatten(curvealg_ctx *c, cva_zx_poly *r, cva_z *denominator, const cva_mpoly *f,
                                  long y, const cva_support *box) {
    cva_mark scope = cva_enter(c);
    cva_mpoly *plane = cva_mpolys_new(c, 1, 2);
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        const uint32_t *monomial = cva_mpoly_monomial(f, i);
        uint32_t image[] = {(uint32_t)cva_box_place(box, monomial, box), monomial[y]};
        mpq_set(cva_mpoly_push(c, plane, image), cva_mpoly_coefficient(f, i));
    }
    cva_mpoly_get_zx(c, r, denominator, plane, 0, 1);
    cva_leave(c, scope);
}

static void cva_resultant_by_substitution(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f,
                                          const cva_mpoly *g, long y, const cva_support *box) {
    cva_zx_poly *flat = cva_zx_polys_new(c, 2);
    cva_z_poly *determinant = cva_z_polys_new(c, 1);
    cva_z *a = cva_z_vec(c, 2), *b = a + 1;
    if (cva_support_box_size(box) - 1 > (double)c->options.max_degree)
        cva_fail(c, CURVEALG_TOO_LARGE, "the resultant has too many possible monomials: more than %zu",
                 c->options.max_degree);
    cva_resultant_flatten(c, flat, a, f, y, box);
    cva_resultant_flatten(c, flat + 1, b, g, y, box);
    long m = flat[0].len - 1, n = flat[1].len - 1;
    cva_limit_numbers(c, 2,
                      (double)n * (double)(cva_mpz_bits(a) - 1) + (double)m * (double)(cva_mpz_bits(b) - 1));
    cva_zx_poly_resultant_modular(c, determinant, flat, flat + 1);
    mpz_pow_ui(a, a, (unsigned long)n);
    mpz_pow_ui(b, b, (unsigned long)m);
    mpz_mul(a, a, b);
    cva_mpoly_unflatten(c, r, determinant, a, box);
}

/* The coefficients of the powers of y, constant term first. Uses up f. */
static cva_mpoly *cva_mpoly_coefficients(curvealg_ctx *c, cva_mpoly *f, long y) {
    long degree = cva_mpoly_degree(f, y);
    cva_mpoly *coefficients = cva_mpolys_new(c, degree + 1, f->vars);
    for (long i = 0; i <= degree; i++)
        cva_mpoly_take_coefficient(c, coefficients + i, f, y, i);
    return coefficients;
}

enum { CVA_MOST_MINOR_ROWS = 16 };

/* minors[s] is the determinant of the rows in the set s and as many first columns. Each is complete before
 * its turn, when it is passed on to the larger sets. Uses up f and g. */
static void cva_resultant_by_minors(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f, cva_mpoly *g, long y) {
    long m = cva_mpoly_degree(f, y), n = cva_mpoly_degree(g, y), all = (1L << (m + n)) - 1;
    const cva_mpoly *a = cva_mpoly_coefficients(c, f, y), *b = cva_mpoly_coefficients(c, g, y);
    cva_mpoly *minors = cva_mpolys_new(c, all + 2, r->vars), *product = minors + all + 1;
    cva_mpoly_set_si(c, minors, 1);
    for (long set = 0; set < all; set++) {
        long column = 0, later_rows = 0;
        for (long rest = set; rest; rest >>= 1)
            column += rest & 1;
        cva_mpoly_normalize(c, minors + set);
        for (long row = m + n - 1; row >= 0; row--) {
            long power = row < n ? m + row - column : row - column, degree = row < n ? m : n;
            if (set >> row & 1) {
                later_rows++;
            } else if (power >= 0 && power <= degree) {
                cva_mpoly_mul(c, product, minors + set, (row < n ? a : b) + power);
                if (later_rows % 2)
                    cva_mpoly_negate(c, product);
                cva_mpoly_append(c, minors + (set | 1L << row), product);
            }
        }
        cva_mpoly_truncate(minors + set, 0);
    }
    cva_mpoly_normalize(c, minors + all);
    cva_mpoly_swap(r, minors + all);
}

/* Whether the minors promise less work than the box: a rough guess, on which no answer depends. */
static bool cva_resultant_is_sparse(const cva_mpoly *f, const cva_mpoly *g, long y, const cva_support *box) {
    double m = (double)cva_mpoly_degree(f, y), n = (double)cva_mpoly_degree(g, y);
    double terms = cva_count_choices(n, (double)cva_mpoly_len(f) - 1) *
                   cva_count_choices(m, (double)cva_mpoly_len(g) - 1);
    return m + n <= CVA_MOST_MINOR_ROWS && cva_support_box_size(box) > fmax(terms, 1000);
}

/* Uses up f and g. */
static void cva_mpoly_resultant(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f, cva_mpoly *g, long y) {
    long m = cva_mpoly_degree(f, y), n = cva_mpoly_degree(g, y);
    if (m < 0 || n < 0) {
        cva_mpoly_truncate(r, 0);
    } else if (m == 0 || n == 0) {
        cva_mpoly_pow(c, r, m == 0 ? f : g, m + n, 0);
    } else {
        cva_support box = cva_resultant_box(c, f, g, y);
        if (cva_resultant_is_sparse(f, g, y, &box))
            cva_resultant_by_minors(c, r, f, g, y);
        else
            cva_resultant_by_substitution(c, r, f, g, y, &box);
    }
}

static void cva_poly_resultant(curvealg_ctx *c, curvealg_poly **result, const curvealg_poly *f,
                               const curvealg_poly *g, const char *variable,
                               const curvealg_resultant_options *options) {
    uint64_t p = options ? options->modulus : 0;
    cva_require(c, result, "resultant");
    cva_require(c, f, "f");
    cva_require(c, g, "g");
    cva_require(c, variable, "variable");
    cva_check_modulus(c, p);
    cva_names gone = {&variable, 1}, names = cva_names_union(c, gone, cva_names_union(c, f->names, g->names));
    cva_names others = {names.at + 1, names.count - 1};
    cva_mpoly *a = cva_poly_in_names(c, f, names), *b = cva_poly_in_names(c, g, names);
    curvealg_poly determinant = {cva_mpolys_new(c, 1, names.count), names}, *r = cva_poly_new(c, others);
    cva_mpoly_reduce(c, a, p);
    cva_mpoly_reduce(c, b, p);
    cva_mpoly_resultant(c, determinant.sparse, a, b, 0);
    cva_mpoly_reduce(c, determinant.sparse, p);
    cva_mpoly_swap(r->sparse, cva_poly_in_names(c, &determinant, others));
    *result = r;
}

CURVEALG_API curvealg_status curvealg_poly_resultant(curvealg_ctx *ctx, curvealg_poly **resultant,
                                                     const curvealg_poly *f, const curvealg_poly *g,
                                                     const char *variable,
                                                     const curvealg_resultant_options *options) {
    CVA_ENTRY(ctx, cva_poly_resultant(ctx, resultant, f, g, variable, options));
}

#endif
/* ======== src/poly/named_gcd.h ======== */
/* The public gcd and squarefree decomposition, in one or two variables. */
#ifndef CVA_POLY_NAMED_GCD_H
#define CVA_POLY_NAMED_GCD_H


/* The indices of the variables that occur in f or g, or -1. The first of two is y, so that a dense form leads
 * with the same term as the sparse one. A lone variable is x. */
typedef struct cva_axes {
    long x, y;
} cva_axes;

static cva_axes cva_axes_of(curvealg_ctx *c, const cva_mpoly *f, const cva_mpoly *g, const char *job) {
    cva_axes axes = {-1, -1};
    for (long v = 0; v < f->vars; v++) {
        if (cva_mpoly_degree(f, v) <= 0 && cva_mpoly_degree(g, v) <= 0)
            continue;
        if (axes.y >= 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "%s takes at most two variables", job);
        axes.y = axes.x;
        axes.x = v;
    }
    return axes;
}

/* A multiple of f is content times r, where both are primitive. Zero gives two zeros. */
static void cva_mpoly_split_content(curvealg_ctx *c, cva_z_poly *content, cva_zx_poly *r, const cva_mpoly *f,
                                    cva_axes axes) {
    cva_mpoly_get_zx(c, r, cva_z_vec(c, 1), f, axes.x, axes.y);
    if (r->len > 0) {
        cva_zx_poly_extract_content(c, content, r);
        cva_z_poly_primitive(c, content, content);
    }
}

static void cva_poly_gcd(curvealg_ctx *c, curvealg_poly **gcd, const curvealg_poly *f,
                         const curvealg_poly *g) {
    cva_poly_pair pair = cva_poly_pair_make(c, gcd, f, g);
    cva_axes axes = cva_axes_of(c, pair.f, pair.g, "the gcd");
    cva_z_poly *contents = cva_z_polys_new(c, 2);
    cva_zx_poly *parts = cva_zx_polys_new(c, 3), *common = parts + 2;
    cva_mpoly_split_content(c, contents, parts, pair.f, axes);
    cva_mpoly_split_content(c, contents + 1, parts + 1, pair.g, axes);
    if (parts[0].len > 0 || parts[1].len > 0) {
        cva_zx_poly_extract_gcd(c, common, parts, parts + 1);
        cva_z_poly_gcd(c, contents, contents, contents + 1);
        cva_zx_poly_scale(c, common, common, contents);
        cva_mpoly_set_zx(c, pair.result->sparse, common, axes.x, axes.y);
    }
    *gcd = pair.result;
}

/* Multiplies item m of the list by a factor, and divides item 0 by the m-th power of its leading coefficient.
 */
static void cva_squarefree_record(curvealg_ctx *c, curvealg_poly_list *list, const cva_zx_poly *factor,
                                  long m, cva_axes axes) {
    cva_mark scope = cva_enter(c);
    cva_mpoly *item = list->items[m]->sparse, *sparse = cva_mpolys_new(c, 1, item->vars);
    cva_q *power = cva_q_vec(c, 1), *unit = cva_mpoly_coefficient(list->items[0]->sparse, 0);
    cva_mpoly_set_zx(c, sparse, factor, axes.x, axes.y);
    cva_q_pow(c, power, cva_mpoly_coefficient(sparse, 0), (uint64_t)m);
    mpq_div(unit, unit, power);
    cva_mpoly_mul(c, item, item, sparse);
    cva_leave(c, scope);
}

static void cva_poly_squarefree(curvealg_ctx *c, curvealg_poly_list **factors, const curvealg_poly *f) {
    cva_require(c, factors, "factors");
    cva_require(c, f, "f");
    if (cva_mpoly_len(f->sparse) == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the zero polynomial has no squarefree decomposition");
    cva_axes axes = cva_axes_of(c, f->sparse, f->sparse, "the squarefree decomposition");
    cva_z_poly *content = cva_z_polys_new(c, 1);
    cva_zx_poly *rest = cva_zx_polys_new(c, 1);
    cva_list *in_x = cva_z_factors_new(c), *in_both = cva_zx_factors_new(c);
    cva_mpoly_split_content(c, content, rest, f->sparse, axes);
    cva_z_poly_squarefree(c, in_x, content);
    cva_zx_poly_squarefree(c, in_both, rest);
    for (long i = 0; i < in_x->len; i++) {
        cva_zx_factor *factor = (cva_zx_factor *)cva_list_push(c, in_both);
        factor->multiplicity = cva_z_factor_at(in_x, i)->multiplicity;
        cva_zx_poly_set_vec(c, &factor->poly, &cva_z_factor_at(in_x, i)->poly, 1);
    }

    long highest = 0;
    for (long i = 0; i < in_both->len; i++)
        highest = cva_max(highest, cva_zx_factor_at(in_both, i)->multiplicity);
    cva_limit_bytes(c, 512.0 * (double)highest);
    curvealg_poly_list *list = cva_poly_list_new(c, highest + 1, f->names);
    mpq_set(cva_mpoly_push(c, list->items[0]->sparse, NULL), cva_mpoly_coefficient(f->sparse, 0));
    for (long m = 1; m <= highest; m++)
        cva_mpoly_set_si(c, list->items[m]->sparse, 1);
    for (long i = 0; i < in_both->len; i++)
        cva_squarefree_record(c, list, &cva_zx_factor_at(in_both, i)->poly,
                              cva_zx_factor_at(in_both, i)->multiplicity, axes);
    *factors = list;
}

CURVEALG_API curvealg_status curvealg_poly_gcd(curvealg_ctx *ctx, curvealg_poly **gcd, const curvealg_poly *f,
                                               const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_gcd(ctx, gcd, f, g));
}

CURVEALG_API curvealg_status curvealg_poly_squarefree(curvealg_ctx *ctx, curvealg_poly_list **factors,
                                                      const curvealg_poly *f) {
    CVA_ENTRY(ctx, cva_poly_squarefree(ctx, factors, f));
}

#endif
/* ======== src/poly/print.h ======== */
/* Polynomials as text that any algebra system reads: "x^2 - 3/2*x*y + 1". */
#ifndef CVA_POLY_PRINT_H
#define CVA_POLY_PRINT_H


static inline void cva_text_put_char(curvealg_ctx *c, cva_text *text, char byte) {
    *cva_text_reserve(c, text, 1) = byte;
    text->len++;
}

/* Writes |n|. */
static void cva_text_put_size(curvealg_ctx *c, cva_text *text, mpz_srcptr n) {
    mpz_t size;
    cva_z_tick(c, n, 16);
    cva_text_put_mpz(c, text, mpz_roinit_n(size, mpz_limbs_read(n), (mp_size_t)mpz_size(n)));
}

/* Writes a term of a sum with its sign, which the first term shows only if it is negative. */
static void cva_print_term(curvealg_ctx *c, cva_text *text, const cva_q *coefficient,
                           const uint32_t *monomial, cva_names names, bool first) {
    if (mpq_sgn(coefficient) < 0)
        cva_text_put(c, text, first ? "-" : " - ");
    else if (!first)
        cva_text_put(c, text, " + ");
    long start = text->len;
    if (mpz_cmpabs(mpq_numref(coefficient), mpq_denref(coefficient)) != 0)
        cva_text_put_size(c, text, mpq_numref(coefficient));
    if (!cva_q_is_integer(coefficient)) {
        cva_text_put_char(c, text, '/');
        cva_text_put_size(c, text, mpq_denref(coefficient));
    }
    cva_tick(c, 32 + names.count);
    for (long v = 0; v < names.count; v++) {
        if (monomial[v] == 0)
            continue;
        if (text->len > start)
            cva_text_put_char(c, text, '*');
        cva_text_put(c, text, names.at[v]);
        if (monomial[v] > 1) {
            cva_sink digits = {cva_text_reserve(c, text, 12), 12, 0};
            cva_sink_put(&digits, "^", 1);
            cva_sink_put_unsigned(&digits, monomial[v]);
            text->len += (long)digits.length;
        }
    }
    if (text->len == start)
        cva_text_put_char(c, text, '1');
}

/* Writes the terms in the order in which they stand. Stops with " + ..." once `room` bytes are used. */
static void cva_mpoly_print(curvealg_ctx *c, cva_text *text, const cva_mpoly *f, cva_names names,
                            size_t room) {
    long start = text->len, i = 0;
    for (; i < cva_mpoly_len(f) && (size_t)(text->len - start) < room; i++)
        cva_print_term(c, text, cva_mpoly_coefficient(f, i), cva_mpoly_monomial(f, i), names, i == 0);
    if (i < cva_mpoly_len(f))
        cva_text_put(c, text, " + ...");
    else if (i == 0)
        cva_text_put(c, text, "0");
}

static void cva_poly_print(curvealg_ctx *c, cva_text *text, const curvealg_poly *f) {
    cva_mpoly_print(c, text, f->sparse, f->names, SIZE_MAX);
}

static void cva_poly_text(curvealg_ctx *c, char **result, const curvealg_poly *f,
                          const curvealg_print_options *options) {
    cva_require(c, result, "text");
    cva_require(c, f, "f");
    cva_text *text = cva_text_new(c);
    cva_mpoly_print(c, text, f->sparse, f->names, options && options->width ? options->width : SIZE_MAX);
    *result = cva_text_publish(c, text);
}

CURVEALG_API curvealg_status curvealg_poly_text(curvealg_ctx *ctx, char **text, const curvealg_poly *f,
                                                const curvealg_print_options *options) {
    CVA_ENTRY(ctx, cva_poly_text(ctx, text, f, options));
}

#endif

/* extension */

/* roots: real */
/* ======== src/roots/terms.h ======== */
/* A real polynomial as the root finder reads it: integer coefficients, dense or sparse, exact or with radii.
 * Its bounds and values hold for every polynomial within the radii. */
#ifndef CVA_ROOTS_TERMS_H
#define CVA_ROOTS_TERMS_H


typedef struct cva_terms {
    long count; /* the last coefficient is certainly not 0 */
    const cva_z *coeffs;
    const long *exponents; /* rising; NULL for 0, 1, 2, ... */
    const cva_mag *radii;  /* NULL if exact */

    /* If not NULL, replaces the fields above by a sharper enclosure of a positive multiple. */
    void (*sharpen)(curvealg_ctx *c, struct cva_terms *terms);

    /* Given with `sharpen`: sets r to a nonzero integer polynomial that has all the same roots, and more. */
    void (*annihilate)(curvealg_ctx *c, cva_z_poly *r, const struct cva_terms *terms);
} cva_terms;

/* The error of a computed value, by its cause. More precision reduces only the first. */
typedef struct cva_error {
    cva_mag rounding, inherent;
} cva_error;

static inline cva_mag cva_error_total(cva_error error) {
    return cva_mag_add(error.rounding, error.inherent);
}

static inline bool cva_error_is_inherent(cva_error error) {
    return cva_mag_cmp(error.inherent, error.rounding) > 0;
}

/* A view of f != 0, valid while f is unchanged. */
static cva_terms cva_terms_of(const cva_z_poly *f) {
    cva_terms terms = {f->len, f->coeffs, NULL, NULL, NULL, NULL};
    return terms;
}

/* A multiple of f by a power of two, in the current scope. The balls are finite, and the last excludes 0. */
static cva_terms cva_terms_of_balls(cva_ball_ring *k, const cva_ball_poly *f) {
    long least = 0, greatest = 0;
    cva_assert(k->ctx, cva_ball_vec_range(f->coeffs, f->len, &least, &greatest), "coefficients are finite");
    cva_limit_numbers(k->ctx, (double)f->len, (double)(greatest - least) + (double)k->precision);
    cva_z *coeffs = cva_z_vec(k->ctx, f->len);
    cva_mag *radii = CVA_SCRATCH(k->ctx, cva_mag, f->len);
    for (long i = 0; i < f->len; i++)
        radii[i] = cva_ball_get_fixed(coeffs + i, f->coeffs + i, least - k->precision);
    cva_terms terms = {f->len, coeffs, NULL, radii, NULL, NULL};
    return terms;
}

static inline long cva_terms_exponent(const cva_terms *f, long i) {
    return f->exponents ? f->exponents[i] : i;
}

static inline long cva_terms_degree(const cva_terms *f) {
    return cva_terms_exponent(f, f->count - 1);
}

/* The difference between the exponents of terms i + 1 and i; 0 after the last. */
static inline long cva_terms_gap(const cva_terms *f, long i) {
    return i + 1 < f->count ? cva_terms_exponent(f, i + 1) - cva_terms_exponent(f, i) : 0;
}

static inline cva_mag cva_terms_radius(const cva_terms *f, long i) {
    return f->radii ? f->radii[i] : cva_mag_zero();
}

static inline cva_mag cva_terms_upper(const cva_terms *f, long i) {
    return cva_mag_add(cva_mag_of_mpz(f->coeffs + i, 0), cva_terms_radius(f, i));
}

static inline cva_mag cva_terms_lower(const cva_terms *f, long i) {
    return cva_mag_sub_down(cva_mag_of_mpz_rounded(f->coeffs + i, 0, false), cva_terms_radius(f, i));
}

static inline cva_mag cva_mag_mul_power(cva_mag a, cva_mag x, long n) {
    return cva_mag_mul(a, n == 1 ? x : cva_mag_pow(x, n));
}

/* The sum of sizes[i] x^(e_i - e_base) over first <= i < end, for first >= base. */
static cva_mag cva_terms_sum_above(const cva_terms *f, const cva_mag *sizes, long base, long first, long end,
                                   cva_mag x) {
    cva_mag sum = cva_mag_zero();
    if (first >= end)
        return sum;
    for (long i = end - 1; i >= first; i--)
        sum = cva_mag_add(cva_mag_mul_power(sum, x, cva_terms_gap(f, i)), sizes[i]);
    return cva_mag_mul_power(sum, x, cva_terms_exponent(f, first) - cva_terms_exponent(f, base));
}

/* The sum of sizes[i] x^(e_i - e_base) over i < base, for x > 0. */
static cva_mag cva_terms_sum_below(const cva_terms *f, const cva_mag *sizes, long base, const cva_dyadic *x) {
    cva_mag inverse = cva_mag_div(cva_mag_make(1, 0), cva_mag_of_mpz_rounded(&x->man, x->exp, false));
    cva_mag sum = cva_mag_zero();
    for (long i = 0; i < base; i++)
        sum = cva_mag_mul_power(cva_mag_add(sum, sizes[i]), inverse, cva_terms_gap(f, i));
    return sum;
}

/* An estimate of log2 of the largest term at x. */
static double cva_terms_scale_at(const cva_terms *f, const cva_dyadic *x) {
    if (cva_dyadic_sign(x) == 0)
        return (double)cva_terms_upper(f, 0).exp;
    double largest = -DBL_MAX, log_x = cva_dyadic_log2(x);
    for (long i = 0; i < f->count; i++)
        if (mpz_sgn(f->coeffs + i) != 0)
            largest =
                fmax(largest, (double)cva_mpz_bits(f->coeffs + i) + log_x * (double)cva_terms_exponent(f, i));
    return largest;
}

/* Horner's rule in fixed point. With i products to go, the unit is kept below 2^unit / |x|^i, so that each
 * truncation costs about 2^unit. Returns the rounding error. */
static cva_mag cva_dense_evaluate(curvealg_ctx *c, cva_dyadic *value, const cva_z *coeffs, long len,
                                  const cva_dyadic *x, long unit) {
    cva_z *sum = &value->man, *term = cva_z_vec(c, 1);
    double log_x = cva_dyadic_log2(x);
    cva_mag error = cva_mag_zero(), size = cva_mag_of_dyadic(x);
    long scale = 0;
    mpz_set_ui(sum, 0);
    for (long i = len - 1; i >= 0; i--) {
        long wanted = unit - (long)((double)i * log_x) - 2;
        cva_z_tick(c, sum, 1 + (long)mpz_size(&x->man) / 4);
        mpz_mul(term, sum, &x->man);
        scale = i == len - 1 ? wanted : scale + x->exp;
        long dropped = cva_max(wanted - scale, 0) / GMP_NUMB_BITS * GMP_NUMB_BITS;
        if (dropped)
            mpz_tdiv_q_2exp(term, term, (mp_bitcnt_t)dropped);
        scale += dropped;
        cva_mpz_scale(sum, coeffs + i, -scale);
        mpz_add(sum, sum, term);
        error = cva_mag_add(cva_mag_mul(error, size), cva_mag_make(2, scale));
    }
    cva_dyadic_set_mpz(value, sum, scale);
    return error;
}

static cva_mag cva_sparse_evaluate(curvealg_ctx *c, cva_dyadic *value, const cva_terms *f,
                                   const cva_dyadic *x, long unit) {
    long guard = 2L * cva_ceil_log2(cva_terms_degree(f) + 1) + 8;
    cva_ball_ring *k = cva_ball_ring_new(c, cva_max((long)cva_terms_scale_at(f, x) - unit, 16) + guard);
    cva_ball *sum = cva_ball_vec(k, 3), *point = sum + 1, *t = sum + 2;
    cva_ball_set_dyadic(k, point, x);
    for (long i = f->count - 1; i >= 0; i--) {
        cva_ball_set_mpz(k, t, f->coeffs + i);
        cva_ball_add(k, sum, sum, t);
        cva_ball_pow(k, t, point, (uint64_t)(i > 0 ? cva_terms_gap(f, i - 1) : f->exponents[0]));
        cva_ball_mul(k, sum, sum, t);
    }
    long exp = mpfr_get_z_2exp(&value->man, sum->mid);
    cva_dyadic_set_mpz(value, &value->man, exp);
    return sum->rad;
}

/* value = f(x), with a rounding error of about 2^unit for each term. Sparse terms must be exact. */
static cva_error cva_terms_evaluate(curvealg_ctx *c, cva_dyadic *value, const cva_terms *f,
                                    const cva_dyadic *x, long unit) {
    cva_mark scope = cva_enter(c);
    cva_error error = {cva_mag_zero(), cva_mag_zero()};
    if (f->radii)
        error.inherent = cva_terms_sum_above(f, f->radii, 0, 0, f->count, cva_mag_of_dyadic(x));
    if (f->exponents)
        error.rounding = cva_sparse_evaluate(c, value, f, x, unit);
    else if (cva_dyadic_sign(x) != 0)
        error.rounding = cva_dense_evaluate(c, value, f->coeffs, f->count, x, unit);
    else
        cva_dyadic_set_mpz(value, f->coeffs, 0);
    cva_leave(c, scope);
    return error;
}

/* The sign of man 2^exp if its size exceeds the error, otherwise 0. */
static inline int cva_certain_sign(const cva_z *man, long exp, cva_mag error) {
    return cva_mag_cmp(cva_mag_of_mpz_rounded(man, exp, false), error) > 0 ? mpz_sgn(man) : 0;
}

/* sum <- sum (larger / smaller)^gap. Returns false if that is no integer, or plainly passes `bits` bits. */
static bool cva_scale_by_ratio(cva_z *sum, const cva_z *larger, const cva_z *smaller, long gap, long bits,
                               cva_z *work) {
    if (mpz_sgn(sum) == 0)
        return true;
    if (cva_mpz_bits(sum) > bits || (double)gap * (double)(cva_mpz_bits(larger) - 1) > (double)bits)
        return false;
    if (mpz_cmp_ui(smaller, 1) != 0) {
        mpz_pow_ui(work, smaller, (unsigned long)gap);
        if (!mpz_divisible_p(sum, work))
            return false;
        mpz_divexact(sum, sum, work);
    }
    if (gap != 1)
        mpz_pow_ui(work, larger, (unsigned long)gap);
    mpz_mul(sum, sum, gap == 1 ? larger : work);
    return true;
}

/* Whether exact terms vanish at a rational p / q. At a root, q x - p divides f in Z[x], so each partial sum
 * of Horner's rule is an integer. Going the way that they would grow, each is also minus the sum of the
 * remaining terms, so no larger than the input. A point that is not a root soon breaks one or the other. */
static bool cva_terms_vanish_at(curvealg_ctx *c, const cva_terms *f, mpq_srcptr x) {
    if (mpq_sgn(x) == 0)
        return cva_terms_exponent(f, 0) > 0 || mpz_sgn(f->coeffs) == 0;
    cva_mark scope = cva_enter(c);
    cva_z *sum = cva_z_vec(c, 2);
    long bits = cva_z_vec_bits(f->coeffs, f->count) + cva_ceil_log2(f->count);
    bool falling = mpz_cmpabs(mpq_numref(x), mpq_denref(x)) >= 0, possible = true;
    const cva_z *larger = falling ? mpq_numref(x) : mpq_denref(x),
                *smaller = falling ? mpq_denref(x) : mpq_numref(x);
    for (long step = 0; possible && step < f->count; step++) {
        long i = falling ? f->count - 1 - step : step;
        cva_z_tick(c, sum, 2);
        possible = step == 0 || cva_scale_by_ratio(sum, larger, smaller,
                                                   cva_terms_gap(f, falling ? i : i - 1), bits, sum + 1);
        mpz_add(sum, sum, f->coeffs + i);
    }
    possible = possible && mpz_sgn(sum) == 0;
    cva_leave(c, scope);
    return possible;
}

static bool cva_terms_vanish_at_dyadic(curvealg_ctx *c, const cva_terms *f, const cva_dyadic *x) {
    cva_mark scope = cva_enter(c);
    cva_q *point = cva_q_vec(c, 1);
    cva_dyadic_get_mpq(point, x);
    bool vanishes = cva_terms_vanish_at(c, f, point);
    cva_leave(c, scope);
    return vanishes;
}

/* Sets value to f(x) with about `bits` correct bits, if that can be done, and returns its sign. The sign is 0
 * if f(x) = 0, or if the radii leave it open. */
static int cva_terms_value(curvealg_ctx *c, cva_dyadic *value, const cva_terms *f, const cva_dyadic *x,
                           long bits) {
    long scale = (long)cva_terms_scale_at(f, x);
    for (long precision = 2 * bits + 64;; precision *= 2) {
        cva_limit_bits(c, (double)precision);
        cva_error error = cva_terms_evaluate(c, value, f, x, scale - precision);
        cva_mag total = cva_error_total(error);
        int sign = cva_certain_sign(&value->man, value->exp, total);
        if (cva_error_is_inherent(error) || cva_mag_is_zero(total) ||
            cva_certain_sign(&value->man, value->exp - bits, total))
            return sign;
        if (!sign && cva_mag_is_zero(error.inherent) && cva_terms_vanish_at_dyadic(c, f, x))
            return 0;
    }
}

static int cva_terms_sign(curvealg_ctx *c, const cva_terms *f, const cva_dyadic *x) {
    cva_mark scope = cva_enter(c);
    int sign = cva_terms_value(c, cva_dyadics_new(c, 1), f, x, 0);
    cva_leave(c, scope);
    return sign;
}

#endif
/* ======== src/roots/packed.h ======== */
/* A polynomial in t held as one two's complement integer, the sum of q_j B^j, where B = 2^(limbs
 * GMP_NUMB_BITS) and each |q_j| < B / 2. A step of Horner's rule is then one or two passes of GMP's fastest
 * loops over all the coefficients, with no call for each. */
#ifndef CVA_ROOTS_PACKED_H
#define CVA_ROOTS_PACKED_H


typedef struct cva_packed {
    mp_limb_t *fields, *spare;
    long len, limbs;
} cva_packed;

/* Zero, in the current scope, with room for `capacity` coefficients of `bits` bits. */
static cva_packed cva_packed_new(curvealg_ctx *c, long capacity, long bits) {
    cva_packed q = {NULL, NULL, 1, cva_field_limbs(bits)};
    cva_limit_numbers(c, 2 * (double)capacity, (double)bits);
    q.fields = (mp_limb_t *)cva_alloc(c, 2 * capacity, (size_t)q.limbs * sizeof(mp_limb_t));
    q.spare = q.fields + capacity * q.limbs;
    mpn_zero(q.fields, q.limbs);
    return q;
}

/* All ones if the field's top bit is set, otherwise zero. */
static inline mp_limb_t cva_packed_fill(const cva_packed *q, long j) {
    return 0 - (q->fields[(j + 1) * q->limbs - 1] >> (GMP_NUMB_BITS - 1));
}

/* q += sign n, where n fits a field. */
static inline void cva_packed_add(cva_packed *q, const cva_z *n, int sign) {
    if (mpz_sgn(n) == sign)
        mpn_add(q->fields, q->fields, q->len * q->limbs, mpz_limbs_read(n), (mp_size_t)mpz_size(n));
    else if (mpz_sgn(n) != 0)
        mpn_sub(q->fields, q->fields, q->len * q->limbs, mpz_limbs_read(n), (mp_size_t)mpz_size(n));
}

/* Appends a zero coefficient, and returns the old number of limbs. */
static inline long cva_packed_extend(cva_packed *q) {
    long size = q->len * q->limbs;
    mp_limb_t fill = cva_packed_fill(q, q->len++ - 1);
    for (long i = 0; i < q->limbs; i++)
        q->fields[size + i] = fill;
    return size;
}

static inline void cva_packed_flip(cva_packed *q) {
    mp_limb_t *result = q->spare;
    q->spare = q->fields;
    q->fields = result;
}

/* q <- (1 + t) q. */
static inline void cva_packed_mul_one_plus_t(cva_packed *q) {
    long size = cva_packed_extend(q);
    for (long i = 0; i < q->limbs; i++)
        q->spare[i] = q->fields[i];
    mpn_add_n(q->spare + q->limbs, q->fields + q->limbs, q->fields, size);
    cva_packed_flip(q);
}

/* q <- (a + w t) q, for a, w >= 0 that fit a field. */
static void cva_packed_mul_linear(cva_packed *q, const cva_z *a, const cva_z *w) {
    long size = cva_packed_extend(q), total = size + q->limbs;
    mpn_mul_1(q->spare, q->fields, total, mpz_getlimbn(a, 0));
    for (long i = 1; i < (long)mpz_size(a); i++)
        mpn_addmul_1(q->spare + i, q->fields, total - i, mpz_getlimbn(a, i));
    for (long i = 0; i < (long)mpz_size(w); i++) {
        mp_limb_t *to = q->spare + q->limbs + i;
        if (mpz_getlimbn(w, i) == 1)
            mpn_add_n(to, to, q->fields, size - i);
        else
            mpn_addmul_1(to, q->fields, size - i, mpz_getlimbn(w, i));
    }
    cva_packed_flip(q);
}

static bool cva_packed_top_is_tiny(const cva_packed *q) {
    const mp_limb_t *top = q->fields + (q->len - 1) * q->limbs, fill = cva_packed_fill(q, q->len - 1);
    for (long i = 0; i < q->limbs; i++)
        if (top[i] != fill)
            return false;
    return true;
}

/* Divides each coefficient by 2^(count GMP_NUMB_BITS), for count < limbs, and drops top ones of size at most
 * 1. A field is its coefficient less a borrow of 0 or 1, so each moves by at most 1, and by 1 more if it is
 * dropped. Returns a bound on the sum of those errors. */
static long cva_packed_drop_limbs(cva_packed *q, long count) {
    long error = 2 * q->len;
    for (long j = 0; j < q->len; j++) {
        mp_limb_t *field = q->fields + j * q->limbs, fill = cva_packed_fill(q, j);
        for (long i = 0; i < q->limbs; i++)
            field[i] = i + count < q->limbs ? field[i + count] : fill;
    }
    while (q->len > 1 && cva_packed_top_is_tiny(q))
        q->len--;
    return error;
}

/* If the lowest negative coefficient is q_j, nothing has borrowed from field j, so its top bit is set. */
static bool cva_packed_has_negative(const cva_packed *q) {
    for (long j = 0; j < q->len; j++)
        if (cva_packed_fill(q, j))
            return true;
    return false;
}

static void cva_packed_get(curvealg_ctx *c, cva_z_poly *r, const cva_packed *q) {
    mpz_t view;
    cva_z_poly_fit(c, r, q->len);
    cva_z_unpack(r->coeffs, q->len, mpz_roinit_n(view, q->fields, q->len * q->limbs), q->limbs);
    cva_z_poly_normalize(c, r, q->len);
}

#endif
/* ======== src/roots/model.h ======== */
/* Taylor models on 0 <= t <= 1, and Descartes' rule on them.
 *
 * A model stands for a function h with |h - g| <= error and |h' - g'| <= n error, where g has integer
 * coefficients and n is the degree of the polynomial being solved. A polynomial of degree at most n whose
 * coefficients' sizes sum to e adds at most e to the error. On a subinterval both bounds still hold, while
 * the coefficients of g shrink and the high ones vanish: deep in a subdivision, a model is small. */
#ifndef CVA_ROOTS_MODEL_H
#define CVA_ROOTS_MODEL_H


typedef struct cva_model {
    cva_z_poly g;
    cva_error error;
} cva_model;

/* The map t -> (a + w t) 2^exp from [0, 1] onto an interval of nonnegative numbers. */
typedef struct cva_chart {
    cva_z *a, *w, *b; /* b = a + w */
    long exp;
    double log_end; /* of b 2^exp */
} cva_chart;

/* In the current scope, for 0 <= lo < hi. */
static cva_chart cva_chart_make(curvealg_ctx *c, const cva_dyadic *lo, const cva_dyadic *hi) {
    cva_z *numbers = cva_z_vec(c, 3);
    cva_chart chart = {numbers, numbers + 1, numbers + 2, hi->exp, cva_dyadic_log2(hi)};
    if (cva_dyadic_sign(lo))
        chart.exp = cva_min(lo->exp, hi->exp);
    cva_dyadic_get_mpz(chart.a, lo, chart.exp, false);
    cva_dyadic_get_mpz(chart.b, hi, chart.exp, false);
    mpz_sub(chart.w, chart.b, chart.a);
    return chart;
}

static cva_error cva_error_scale(cva_error error, long shift) {
    error.rounding = cva_mag_scale(error.rounding, shift);
    error.inherent = cva_mag_scale(error.inherent, shift);
    return error;
}

/* r = the sum of coeffs[i] (sign 2^exp t)^i / 2^unit. */
static void cva_model_stretch(curvealg_ctx *c, cva_model *r, const cva_z *coeffs, long len, int sign,
                              long exp, long unit) {
    cva_z_poly_fit(c, &r->g, len);
    for (long j = 0; j < len; j++) {
        cva_mpz_scale(r->g.coeffs + j, coeffs + j, j * exp - unit);
        if (sign < 0 && j % 2)
            mpz_neg(r->g.coeffs + j, r->g.coeffs + j);
    }
    cva_z_poly_normalize(c, &r->g, len);
    r->error.rounding = cva_mag_make((uint64_t)len, 0);
    r->error.inherent = cva_mag_zero();
}

/* r(t) = m(t / 2^halvings) / 2^bits. */
static void cva_model_shrink(curvealg_ctx *c, cva_model *r, const cva_model *m, long bits, long halvings) {
    cva_error error = cva_error_scale(m->error, -bits);
    cva_model_stretch(c, r, m->g.coeffs, m->g.len, 1, -halvings, bits);
    r->error.rounding = cva_mag_add(r->error.rounding, error.rounding);
    r->error.inherent = error.inherent;
}

/* The bits that the sum of |coeffs[i]| end^i may have, estimated with room to spare. */
static long cva_substitution_bits(const cva_z *coeffs, long len, double log_end) {
    double largest = 0;
    bool any = false;
    for (long i = 0; i < len; i++) {
        if (mpz_sgn(coeffs + i) != 0) {
            double bits = (double)cva_mpz_bits(coeffs + i) + (double)i * log_end;
            largest = any ? fmax(largest, bits) : bits;
            any = true;
        }
    }
    return (long)largest + cva_ceil_log2(len) + 2;
}

/* r = the sum of coeffs[i] (sign x)^i / 2^unit, with x = chart(t), for len >= 1.
 *
 * Horner's rule, in a unit 2^scale that stays below 2^unit / end^i when i products remain. The sizes of the
 * coefficients of a + w t sum to b, so each product multiplies the norm and the error by at most b. */
static void cva_model_substitute(curvealg_ctx *c, cva_model *r, const cva_z *coeffs, long len, int sign,
                                 const cva_chart *chart, long unit) {
    cva_mark scope = cva_enter(c);
    long bits =
        cva_max(cva_substitution_bits(coeffs, len, chart->log_end) - unit, 2L * cva_ceil_log2(len) + 2);
    bits += GMP_NUMB_BITS + cva_mpz_bits(chart->b) + 4;
    cva_packed q = cva_packed_new(c, len, bits);
    cva_z *term = cva_z_vec(c, 1);
    cva_mag growth = cva_mag_of_mpz(chart->b, 0), norm = cva_mag_zero(), error = cva_mag_zero();
    bool halving = mpz_cmp_ui(chart->a, 1) == 0 && mpz_cmp_ui(chart->w, 1) == 0;
    long scale = unit - (long)((double)(len - 1) * chart->log_end) - 1;
    for (long i = len - 1;; i--) {
        cva_mpz_scale(term, coeffs + i, -scale);
        norm = cva_mag_add(norm, cva_mag_of_mpz(term, 0));
        error = cva_mag_add(error, cva_mag_make(scale > 0, 0));
        cva_mag largest = cva_mag_mul(cva_mag_add(norm, error), growth);
        cva_assert(c, largest.exp < q.limbs * GMP_NUMB_BITS, "packed coefficients fit their fields");
        cva_packed_add(&q, term, i % 2 ? sign : 1);
        if (i == 0)
            break;
        cva_tick(c, q.len * q.limbs * (long)mpz_size(chart->b));
        if (halving)
            cva_packed_mul_one_plus_t(&q);
        else
            cva_packed_mul_linear(&q, chart->a, chart->w);
        scale += chart->exp;
        long excess = (unit - (long)((double)(i - 1) * chart->log_end) - 1 - scale) / GMP_NUMB_BITS;
        long dropped = cva_max(excess, 0) * GMP_NUMB_BITS;
        norm = cva_mag_scale(cva_mag_mul(norm, growth), -dropped);
        error = cva_mag_scale(cva_mag_mul(error, growth), -dropped);
        if (dropped)
            error = cva_mag_add(error, cva_mag_make((uint64_t)cva_packed_drop_limbs(&q, excess), 0));
        scale += dropped;
    }
    cva_packed_get(c, &r->g, &q);
    r->error.rounding = error;
    r->error.inherent = cva_mag_zero();
    cva_model_shrink(c, r, r, unit - scale, 0);
    cva_leave(c, scope);
}

/* r(t) = m(lo + (hi - lo) t), for 0 <= lo < hi <= 1 and r not m. */
static void cva_model_restrict(curvealg_ctx *c, cva_model *r, const cva_model *m, const cva_dyadic *lo,
                               const cva_dyadic *hi) {
    if (m->g.len <= 1 || (cva_dyadic_sign(lo) == 0 && mpz_cmp_ui(&hi->man, 1) == 0)) {
        cva_model_shrink(c, r, m, 0, -hi->exp);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_chart chart = cva_chart_make(c, lo, hi);
    cva_model_substitute(c, r, m->g.coeffs, m->g.len, 1, &chart, 0);
    r->error.rounding = cva_mag_add(r->error.rounding, m->error.rounding);
    r->error.inherent = m->error.inherent;
    cva_leave(c, scope);
}

/* ends = g(0), g(1), g'(0), g'(1). */
static void cva_model_ends(const cva_model *m, cva_z *ends) {
    for (int i = 0; i < 4; i++)
        mpz_set_ui(ends + i, 0);
    for (long j = m->g.len - 1; j >= 0; j--) {
        mpz_add(ends + 3, ends + 3, ends + 1);
        mpz_add(ends + 1, ends + 1, m->g.coeffs + j);
        if (j < 2)
            mpz_set(ends + 2 * j, m->g.coeffs + j);
    }
}

/* Whether the constant term outweighs the margin and every term of the other sign. */
static bool cva_constant_dominates(const cva_z_poly *g, int sign, cva_mag margin) {
    for (long j = 1; j < g->len; j++)
        if (mpz_sgn(g->coeffs + j) == -sign)
            margin = cva_mag_add(margin, cva_mag_of_mpz(g->coeffs + j, 0));
    return cva_certain_sign(g->coeffs, 0, margin) == sign;
}

/* Proves sign g > margin on [0, 1], given that it holds at both ends; false if it cannot. Under
 * t = 1 / (1 + u), it is enough that (1 + u)^d (sign g - margin) has no negative coefficient. */
static bool cva_descartes_excludes(curvealg_ctx *c, const cva_z_poly *g, int sign, cva_mag margin) {
    cva_mark scope = cva_enter(c);
    cva_packed q = cva_packed_new(c, g->len, cva_z_poly_bits(g) + g->len + 1);
    cva_z *shift = cva_z_vec(c, 1);
    cva_mag_get_mpz(shift, margin, 0);
    cva_packed_add(&q, shift, -1);
    for (long j = 0; j < g->len; j++) {
        cva_tick(c, j * q.limbs);
        if (j > 0)
            cva_packed_mul_one_plus_t(&q);
        cva_packed_add(&q, g->coeffs + j, sign);
    }
    bool proven = !cva_packed_has_negative(&q);
    cva_leave(c, scope);
    return proven;
}

/* The same, as a model wants it: at a high degree, halving is cheaper than the test and lowers the degree. */
static bool cva_stays_beyond(curvealg_ctx *c, const cva_z_poly *g, int sign, cva_mag margin) {
    return cva_constant_dominates(g, sign, margin) ||
           (g->len <= 2 * cva_z_poly_bits(g) + 64 && cva_descartes_excludes(c, g, sign, margin));
}

#endif
/* ======== src/roots/expand.h ======== */
/* From a polynomial f to a Taylor model of f(x) / x^l on an interval of positive numbers.
 *
 * On a short interval only a window of the terms matters. Those below it are bounded at the left end, and
 * their derivative by l / x times that; those above it are bounded at the right end. The work then follows
 * the precision and not the degree. */
#ifndef CVA_ROOTS_EXPAND_H
#define CVA_ROOTS_EXPAND_H


/* The polynomial f(sign x), for x >= 0, with the sizes of its terms. */
typedef struct cva_half_line {
    const cva_terms *f;
    int sign;
    cva_mag *sizes;
    double *logs; /* of the sizes; -DBL_MAX for 0 */
} cva_half_line;

/* Which terms matter on an interval. Only speed depends on these estimates. */
typedef struct cva_window {
    long first, end; /* the terms to expand */
    long base;       /* l is this term's exponent; -1 for l = 0 */
    long leader;     /* the largest term at both ends, or -1 */
    double log_lo;   /* of the left end; 0 at the origin */
    double scale;    /* log2 of the largest term at the left end */
    double range;    /* the bits by which the largest term of f / x^l grows */
} cva_window;

static cva_half_line cva_half_line_make(curvealg_ctx *c, const cva_terms *f) {
    cva_half_line line = {f, 1, CVA_SCRATCH(c, cva_mag, f->count), CVA_SCRATCH(c, double, f->count)};
    for (long i = 0; i < f->count; i++) {
        line.sizes[i] = cva_terms_upper(f, i);
        line.logs[i] = cva_mag_is_zero(line.sizes[i]) ? -DBL_MAX : (double)line.sizes[i].exp;
    }
    return line;
}

static inline double cva_term_log(const cva_half_line *line, long i, double log_x) {
    return line->logs[i] + log_x * (double)cva_terms_exponent(line->f, i);
}

static long cva_largest_term(const cva_half_line *line, double log_x) {
    long best = line->f->count - 1;
    for (long i = best - 1; i >= 0; i--)
        if (cva_term_log(line, i, log_x) > cva_term_log(line, best, log_x))
            best = i;
    return best;
}

static long cva_window_weight(const cva_half_line *line, const cva_window *window) {
    return window->base < 0 ? 0 : cva_terms_exponent(line->f, window->base);
}

/* At the origin the model must resolve the value or the slope. */
static double cva_scale_at_origin(const cva_half_line *line, double log_hi) {
    double scale = -DBL_MAX;
    for (long i = 0; i < line->f->count && cva_terms_exponent(line->f, i) < 2; i++)
        scale = fmax(scale, cva_term_log(line, i, log_hi - 16));
    return scale;
}

/* For a model with `precision` bits below the largest term at lo. */
static cva_window cva_window_choose(const cva_half_line *line, const cva_dyadic *lo, const cva_dyadic *hi,
                                    long precision) {
    double log_hi = cva_dyadic_log2(hi), negligible = (double)(precision + cva_ceil_log2(line->f->count));
    long top = cva_largest_term(line, log_hi);
    cva_window window = {0, line->f->count, -1, -1, 0, cva_scale_at_origin(line, log_hi), 0};
    if (cva_dyadic_sign(lo) != 0) {
        window.log_lo = cva_dyadic_log2(lo);
        long bottom = cva_largest_term(line, window.log_lo);
        window.leader = bottom == top ? top : -1;
        window.scale = cva_term_log(line, bottom, window.log_lo);
        /* The bound on the derivative needs hi <= 2 lo. */
        bool short_enough = cva_dyadic_top(hi) == cva_dyadic_top(lo) ||
                            (cva_dyadic_top(hi) == cva_dyadic_top(lo) + 1 && mpz_cmp_ui(&hi->man, 1) == 0);
        while (short_enough && cva_term_log(line, window.first, window.log_lo) < window.scale - negligible)
            window.base = ++window.first;
    }
    double lift = (double)cva_window_weight(line, &window) * (log_hi - window.log_lo);
    window.range = cva_term_log(line, top, log_hi) - lift - window.scale;
    while (window.end > window.first + 1 &&
           cva_term_log(line, window.end - 1, log_hi) - lift < window.scale - negligible)
        window.end--;
    return window;
}

/* Whether two models would be cheaper than one. At a high degree an octave is the best interval, since its
 * chart needs only additions. A sparse polynomial must not get a model as long as its degree. */
static bool cva_window_is_too_wide(const cva_half_line *line, const cva_window *window, const cva_dyadic *lo,
                                   const cva_dyadic *hi, long precision) {
    double span = (double)(cva_terms_exponent(line->f, window->end - 1) - cva_window_weight(line, window));
    double octaves = cva_dyadic_sign(lo) ? cva_dyadic_log2(hi) - window->log_lo : 1;
    return window->range > 1.25 * (double)precision + 32 || (span > 64 && octaves > 1.5) ||
           (line->f->exponents && span * fmin(octaves, 1) > (double)(2 * precision + 64));
}

/* Whether one term outweighs all the others throughout 0 < lo <= x <= hi. */
static bool cva_term_dominates(const cva_half_line *line, long i, const cva_dyadic *lo,
                               const cva_dyadic *hi) {
    const cva_terms *f = line->f;
    cva_mag others =
        cva_mag_add(cva_terms_sum_below(f, line->sizes, i, lo),
                    cva_terms_sum_above(f, line->sizes, i, i + 1, f->count, cva_mag_of_dyadic(hi)));
    return cva_mag_cmp(cva_terms_lower(f, i), others) > 0;
}

/* sum += coefficient (a + w t)^n by the binomial theorem, for a > 0. Once the terms fall by half or more and
 * are below 2^unit, the rest sum to less than twice the next one, which is returned. */
static cva_mag cva_add_binomial(cva_ball_ring *k, cva_ball_poly *sum, cva_ball *coefficient,
                                const cva_ball *a, const cva_ball *ratio, long n, long unit) {
    cva_ball *term = coefficient, *t = cva_ball_vec(k, 1);
    cva_ball_pow(k, t, a, (uint64_t)n);
    cva_ball_mul(k, term, term, t);
    for (long j = 0; j <= n; j++) {
        cva_mag step = cva_mag_mul(cva_ball_upper(ratio), cva_mag_make((uint64_t)(n - j), 1));
        if (cva_ball_upper(term).exp < unit && cva_mag_cmp(step, cva_mag_make((uint64_t)j, 0)) <= 0)
            return cva_mag_scale(cva_ball_upper(term), 1);
        cva_ball_tick(k, term, 4);
        cva_ball_poly_pad(k, sum, j + 1);
        sum->len = cva_max(sum->len, j + 1);
        cva_ball_add(k, sum->coeffs + j, sum->coeffs + j, term);
        cva_ball_mul(k, term, term, ratio);
        cva_ball_set_si(k, t, n - j);
        cva_ball_mul(k, term, term, t);
        cva_ball_set_si(k, t, j + 1);
        cva_ball_div(k, term, term, t);
    }
    return cva_mag_zero();
}

/* Term by term, so that gaps cost nothing. At the origin the chart is a scaling. */
static void cva_expand_sparse(curvealg_ctx *c, cva_model *r, const cva_half_line *line,
                              const cva_window *window, const cva_chart *chart, long unit, long precision) {
    const cva_terms *f = line->f;
    long guard = 2L * cva_ceil_log2(cva_terms_degree(f) + 1) + 16;
    cva_ball_ring *k = cva_ball_ring_new(c, precision + (long)fmax(window->range, 0) + guard);
    cva_ball *a = cva_ball_vec(k, 4), *w = a + 1, *ratio = a + 2, *term = a + 3;
    cva_ball_poly *sum = cva_ball_polys_new(k, 1);
    cva_mag error = cva_mag_zero();
    cva_ball_set_mpz_2exp(k, a, chart->a, chart->exp);
    cva_ball_set_mpz_2exp(k, w, chart->w, chart->exp);
    bool at_origin = cva_ball_div(k, ratio, w, a) != CURVEALG_YES;
    for (long i = window->first; i < window->end; i++) {
        long n = f->exponents[i] - cva_window_weight(line, window);
        cva_ball_set_mpz(k, term, f->coeffs + i);
        if (line->sign < 0 && f->exponents[i] % 2)
            cva_ball_neg(k, term, term);
        if (at_origin) {
            cva_ball_pow(k, ratio, w, (uint64_t)n);
            cva_ball_mul(k, term, term, ratio);
            cva_ball_poly_set_coefficient(k, sum, n, term);
        } else {
            error = cva_mag_add(error, cva_add_binomial(k, sum, term, a, ratio, n, unit));
        }
    }
    error = cva_mag_scale(error, -unit);
    cva_z_poly_fit(c, &r->g, sum->len);
    for (long j = 0; j < sum->len; j++)
        error = cva_mag_add(error, cva_ball_get_fixed(r->g.coeffs + j, sum->coeffs + j, unit));
    cva_z_poly_normalize(c, &r->g, sum->len);
    r->error.rounding = cva_mag_add(error, cva_mag_make(1, 0));
    r->error.inherent = cva_mag_zero();
}

/* The model of f(sign x) / (x^l 2^unit) on [lo, hi]. Returns the unit. */
static long cva_expand(curvealg_ctx *c, cva_model *r, const cva_half_line *line, const cva_window *window,
                       const cva_dyadic *lo, const cva_dyadic *hi, long precision) {
    cva_mark scope = cva_enter(c);
    const cva_terms *f = line->f;
    long weight = cva_window_weight(line, window), base = cva_max(window->base, 0);
    long unit = (long)(window->scale - (double)weight * window->log_lo) - precision;
    cva_chart chart = cva_chart_make(c, lo, hi);
    if (f->exponents) {
        cva_expand_sparse(c, r, line, window, &chart, unit, precision);
    } else if (mpz_cmp_ui(chart.b, 1) == 0) {
        cva_model_stretch(c, r, f->coeffs, window->end, line->sign, chart.exp, unit);
    } else {
        cva_model_substitute(c, r, f->coeffs + base, window->end - base, line->sign, &chart, unit);
        if (line->sign < 0 && base % 2)
            cva_z_poly_neg(c, &r->g, &r->g);
    }
    cva_mag end = cva_mag_of_dyadic(hi), lift = cva_mag_pow(end, cva_terms_exponent(f, base) - weight);
    cva_mag outside =
        cva_mag_mul(cva_terms_sum_above(f, line->sizes, base, window->end, f->count, end), lift);
    if (base > 0)
        outside = cva_mag_add(outside, cva_terms_sum_below(f, line->sizes, base, lo));
    r->error.rounding = cva_mag_add(r->error.rounding, cva_mag_scale(outside, -unit));
    if (f->radii)
        r->error.inherent =
            cva_mag_scale(cva_terms_sum_above(f, f->radii, base, base, window->end, end), -unit);
    cva_leave(c, scope);
    return unit;
}

#endif
/* ======== src/roots/zoom.h ======== */
/* Finding where in [0, 1] a model's roots are, so that subdivision can jump there. */
#ifndef CVA_ROOTS_ZOOM_H
#define CVA_ROOTS_ZOOM_H


/* Keeps the ends of a window this many bits above a model's error. */
enum { CVA_ZOOM_GUARD_BITS = 24 };

/* [lo, hi] = the part of [0, 1] within 2^exp of the centre. */
static void cva_window_around(cva_dyadic *lo, cva_dyadic *hi, const cva_dyadic *centre, long exp) {
    cva_dyadic_set_si(lo, 1, exp);
    cva_dyadic_add(hi, centre, lo);
    cva_dyadic_sub(lo, lo, centre);
    cva_dyadic_neg(lo, lo);
    if (cva_dyadic_sign(lo) < 0)
        cva_dyadic_set_si(lo, 0, 0);
    if (cva_dyadic_top(hi) > 0)
        cva_dyadic_set_si(hi, 1, 0);
}

/* About a / b, for b != 0, held far inside the range of doubles. */
static double cva_mpz_ratio(const cva_z *a, const cva_z *b) {
    long a_exp = 0, b_exp = 0;
    double ratio = mpz_get_d_2exp(&a_exp, a) / mpz_get_d_2exp(&b_exp, b);
    return ldexp(ratio, (int)cva_max(cva_min(a_exp - b_exp, 200), -200));
}

/* Far from its other roots, g looks like a polynomial whose degree is the size of the cluster: its
 * coefficients drop sharply after that one, and the two before it show roots of little variance. Returns that
 * size and sets the bits of the drop, or returns 0. */
static long cva_cluster_size(const cva_z_poly *g, long *drop) {
    enum { SHARP_DROP_BITS = 5 };
    long largest = cva_z_poly_bits(g), above = 0, size = 0;
    for (long j = g->len - 1; j >= 0 && above < largest; j--) {
        long bits = cva_mpz_bits(g->coeffs + j);
        if (bits >= above + SHARP_DROP_BITS && bits + j + 2 >= largest) {
            size = j;
            *drop = bits - above;
        }
        above = cva_max(above, bits);
    }
    if (size < 2)
        return 0;
    double n = (double)size, mean = cva_mpz_ratio(g->coeffs + size - 1, g->coeffs + size) / n;
    double variance = (n - 1) * mean * mean - 2 * cva_mpz_ratio(g->coeffs + size - 2, g->coeffs + size) / n;
    return fabs(variance) * n < 1.0 / 2048 ? size : 0;
}

/* Guesses a short [lo, hi] around a cluster of two or more roots. Its centre is one Newton step on the
 * derivative in which the cluster is a simple root, and its radius comes from Fujiwara's bound there. Sets
 * *blurred if the model's error, and not the cluster, decided the radius. */
static bool cva_model_find_cluster(curvealg_ctx *c, cva_dyadic *lo, cva_dyadic *hi, bool *blurred,
                                   const cva_model *m, cva_model *work) {
    long drop = 0, size = cva_cluster_size(&m->g, &drop), bits = drop + 8;
    if (size == 0)
        return false;
    cva_dyadic *centre = cva_dyadics_new(c, 1);
    mpz_mul_2exp(&centre->man, m->g.coeffs + size - 1, (mp_bitcnt_t)bits);
    mpz_mul_si(&hi->man, m->g.coeffs + size, -size);
    mpz_tdiv_q(&centre->man, &centre->man, &hi->man);
    cva_dyadic_set_mpz(centre, &centre->man, -bits);
    if (cva_dyadic_sign(centre) < 0 || cva_dyadic_top(centre) > 0)
        cva_dyadic_set_si(centre, cva_dyadic_sign(centre) > 0, 0);
    cva_dyadic_set_si(lo, 1, 0);
    cva_dyadic_add(hi, centre, lo);
    cva_model_restrict(c, work, m, centre, hi); /* only its coefficients mean anything past t = 1 */
    if (work->g.len <= size)
        return false;

    long lead = cva_mpz_bits(work->g.coeffs + size);
    long noise = (cva_error_total(m->error).exp + CVA_ZOOM_GUARD_BITS - lead) / size, radius = noise;
    for (long j = 0; j < size; j++)
        radius = cva_max(radius, (cva_mpz_bits(work->g.coeffs + j) + 1 - lead) / (size - j));
    if (radius > -5)
        return false;
    *blurred = radius == noise;
    cva_dyadic_round(centre, centre, radius, false);
    cva_window_around(lo, hi, centre, radius + 2);
    return true;
}

static double cva_double_horner(const double *g, long len, double t, double *slope) {
    double value = 0;
    *slope = 0;
    for (long j = len - 1; j >= 0; j--) {
        *slope = *slope * t + value;
        value = value * t + g[j];
    }
    return value;
}

/* Newton's iteration in doubles, held in a bracket. `sign` is that of g(0). */
static double cva_double_root(const double *g, long len, int sign, double *slope) {
    double lo = 0, hi = 1, t = 0.5, last_step = 1;
    for (int turn = 0; turn < 100 && last_step > 1e-13 * t; turn++) {
        double value = cva_double_horner(g, len, t, slope);
        if (value == 0)
            break;
        *((value > 0) == (sign > 0) ? &lo : &hi) = t;
        double next = fabs(value) < fabs(*slope) * last_step ? t - value / *slope : -1;
        next = next >= lo && next <= hi ? next : (lo + hi) / 2;
        last_step = fabs(next - t);
        t = next;
    }
    return t;
}

static int cva_model_sign(curvealg_ctx *c, cva_dyadic *value, const cva_model *m, const cva_dyadic *t) {
    cva_terms g = cva_terms_of(&m->g);
    cva_mag error = cva_mag_add(cva_error_total(m->error), cva_terms_evaluate(c, value, &g, t, 0).rounding);
    return cva_certain_sign(&value->man, value->exp, error);
}

/* For a model with one sign change, from `sign` at 0, proves a very short [lo, hi] that holds it. Doubles
 * guess, one Newton step in fixed point improves the guess, and two signs decide. */
static bool cva_model_find_root(curvealg_ctx *c, cva_dyadic *lo, cva_dyadic *hi, const cva_model *m,
                                int sign) {
    enum { MOST_BITS = 64 };
    long len = m->g.len, bits = cva_z_poly_bits(&m->g), exp = 0;
    double *g = CVA_SCRATCH(c, double, len), slope = 0;
    cva_dyadic *t = cva_dyadics_new(c, 2), *value = t + 1;
    for (long j = 0; j < len; j++) {
        g[j] = mpz_get_d_2exp(&exp, m->g.coeffs + j);
        g[j] = exp - bits < DBL_MIN_EXP / 2 ? 0 : ldexp(g[j], (int)(exp - bits));
    }
    cva_dyadic_set_double(t, cva_double_root(g, len, sign, &slope), 0, 1 - MOST_BITS);
    if (fabs(slope) < 1e-200)
        return false;
    cva_model_sign(c, value, m, t);
    double step = mpz_get_d_2exp(&exp, &value->man) / slope;
    long radius = cva_error_total(m->error).exp + cva_ceil_log2(len) + 4 - bits - (long)log2(fabs(slope));
    radius = cva_max(radius, 2 - MOST_BITS);
    cva_dyadic_set_double(value, step, exp + value->exp - bits, 1 - MOST_BITS);
    if (cva_dyadic_sign(value))
        radius = cva_max(radius, cva_dyadic_top(value) - 24);
    cva_dyadic_sub(t, t, value);
    if (radius > -4 || cva_dyadic_sign(t) < 0 || cva_dyadic_top(t) > 0)
        return false;
    cva_window_around(lo, hi, t, radius);
    return cva_model_sign(c, value, m, lo) == sign && cva_model_sign(c, value, m, hi) == -sign;
}

#endif
/* ======== src/roots/real.h ======== */
/* A real number as the simple root of a polynomial in an interval, and its refinement. */
#ifndef CVA_ROOTS_REAL_H
#define CVA_ROOTS_REAL_H


/* Either lo = hi is the number, or it is the only root of `terms` in [lo, hi] and lies strictly inside. */
struct curvealg_real {
    cva_dyadic lo, hi;
    int sign_below; /* of the polynomial at lo */
    cva_terms *terms;
    long clearance;    /* its neighbours in a list are at least 2^clearance from the interval */
    long multiplicity; /* as a root of the polynomial that the user gave */
};

static void cva_reals_clear(curvealg_ctx *c, void *reals, long count) {
    for (curvealg_real *x = (curvealg_real *)reals; count > 0; count--, x++) {
        cva_dyadics_clear(c, &x->lo, 1);
        cva_dyadics_clear(c, &x->hi, 1);
    }
}

static cva_list *cva_reals_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(curvealg_real), cva_reals_clear);
}

static inline curvealg_real *cva_real_at(const cva_list *reals, long index) {
    return (curvealg_real *)cva_list_at(reals, index);
}

/* Appends the number 0. */
static curvealg_real *cva_reals_push(curvealg_ctx *c, cva_list *reals, cva_terms *terms) {
    curvealg_real *x = (curvealg_real *)cva_list_push(c, reals);
    cva_dyadic_init(&x->lo);
    cva_dyadic_init(&x->hi);
    x->terms = terms;
    x->clearance = LONG_MAX / 4;
    x->multiplicity = 1;
    return x;
}

static void cva_real_swap(curvealg_real *x, curvealg_real *y) {
    curvealg_real t = *x;
    *x = *y;
    *y = t;
}

static bool cva_real_is_exact(const curvealg_real *x) {
    return x->lo.exp == x->hi.exp && mpz_cmp(&x->lo.man, &x->hi.man) == 0;
}

static void cva_real_set_exact(curvealg_real *x, const cva_dyadic *value) {
    cva_dyadic_set(&x->lo, value);
    cva_dyadic_set(&x->hi, value);
}

/* The least e with width < 2^e, or a very negative number if x is exact. */
static long cva_real_width(curvealg_ctx *c, const curvealg_real *x) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *width = cva_dyadics_new(c, 1);
    cva_dyadic_sub(width, &x->hi, &x->lo);
    long top = cva_dyadic_sign(width) ? cva_dyadic_top(width) : LONG_MIN / 4;
    cva_leave(c, scope);
    return top;
}

/* An e with |x| < 2^e. */
static long cva_real_top(const curvealg_real *x) {
    const cva_dyadic *far_end = cva_dyadic_sign(&x->hi) > 0 ? &x->hi : &x->lo;
    return cva_dyadic_sign(&x->lo) < 0 ? cva_max(cva_dyadic_top(&x->lo), cva_dyadic_top(far_end))
                                       : cva_dyadic_top(far_end);
}

/* 1 or -1 if the whole interval has that sign, otherwise 0. */
static int cva_real_plain_sign(const curvealg_real *x) {
    return cva_dyadic_sign(&x->lo) == cva_dyadic_sign(&x->hi) ? cva_dyadic_sign(&x->lo) : 0;
}

/* Makes x exact if its interval holds 0, or a number with far fewer digits than its ends, that is a root. */
static void cva_real_try_exact(curvealg_ctx *c, curvealg_real *x) {
    if (x->terms->radii)
        return;
    cva_mark scope = cva_enter(c);
    cva_dyadic *candidate = cva_dyadics_new(c, 1);
    if (cva_real_plain_sign(x))
        cva_dyadic_round(candidate, &x->lo, cva_real_width(c, x) + 12, true);
    if (cva_dyadic_cmp(candidate, &x->hi) <= 0 && cva_terms_vanish_at_dyadic(c, x->terms, candidate))
        cva_real_set_exact(x, candidate);
    cva_leave(c, scope);
}

/* Abbott's quadratic interval refinement: the secant's root is trusted to `gain` bits, and two signs check
 * it. The gain doubles on success and halves on failure, down to a step of bisection. */
typedef struct cva_refinement {
    curvealg_real *x;
    cva_dyadic *values; /* of the polynomial at lo and hi, approximately */
    long gain;
    long guard; /* extra bits, which grow when a sign stays open */
} cva_refinement;

enum { CVA_LEAST_GAIN = 3 };

/* Finds both values to `bits` bits, with a sharper polynomial if `sharpen` or the radii require it. */
static void cva_refinement_start(curvealg_ctx *c, cva_refinement *state, long bits, bool sharpen) {
    curvealg_real *x = state->x;
    for (;; sharpen = true) {
        if (sharpen && !x->terms->sharpen)
            cva_fail(c, CURVEALG_UNDECIDED,
                     "the coefficients are too coarse to determine the root so closely");
        if (sharpen)
            x->terms->sharpen(c, x->terms);
        if (cva_terms_value(c, state->values, x->terms, &x->lo, bits) &&
            cva_terms_value(c, state->values + 1, x->terms, &x->hi, bits))
            return;
    }
}

/* Moves an end to `point` if it lies inside and its sign is certain. Returns false if the radii forbid it. */
static bool cva_refinement_probe(curvealg_ctx *c, cva_refinement *state, cva_dyadic *point, long unit) {
    curvealg_real *x = state->x;
    if (cva_dyadic_cmp(point, &x->lo) <= 0 || cva_dyadic_cmp(point, &x->hi) >= 0)
        return true;
    cva_dyadic *value = cva_dyadics_new(c, 1);
    cva_error error = cva_terms_evaluate(c, value, x->terms, point, unit);
    int sign = cva_certain_sign(&value->man, value->exp, cva_error_total(error));
    if (sign == 0 && !x->terms->radii && cva_terms_vanish_at_dyadic(c, x->terms, point)) {
        cva_real_set_exact(x, point);
        return true;
    }
    if (sign == 0) {
        state->guard += state->guard / 2;
        return !cva_error_is_inherent(error);
    }
    cva_dyadic_swap(sign == x->sign_below ? &x->lo : &x->hi, point);
    cva_dyadic_swap(state->values + (sign != x->sign_below), value);
    return true;
}

/* Tries to shorten the interval by `gain` bits. New values get `next_gain` bits, for the step after. */
static bool cva_refinement_step(curvealg_ctx *c, cva_refinement *state, long gain, long next_gain) {
    curvealg_real *x = state->x;
    cva_dyadic *guess = cva_dyadics_new(c, 4), *width = guess + 1, *fall = guess + 2, *point = guess + 3;
    cva_dyadic_sub(width, &x->hi, &x->lo);
    cva_dyadic_sub(fall, state->values, state->values + 1);
    long radius = cva_dyadic_top(width) - gain - 2;
    if (gain > CVA_LEAST_GAIN) {
        cva_dyadic_get_mpz(&guess->man, state->values, fall->exp - gain - 8, false);
        mpz_tdiv_q(&guess->man, &guess->man, &fall->man);
        cva_dyadic_set_mpz(guess, &guess->man, -gain - 8);
    } else {
        cva_dyadic_set_si(guess, 1, -1);
    }
    cva_dyadic_mul(guess, guess, width);
    cva_dyadic_add(guess, guess, &x->lo);
    cva_dyadic_round(guess, guess, radius - 2, false);
    long unit = cva_dyadic_top(fall) - gain - next_gain - state->guard;
    cva_limit_bits(c, (double)(gain + next_gain + state->guard));
    bool sharp_enough = true;
    for (int side = -1; side <= 1; side += 2) {
        cva_dyadic_set_si(point, side, radius);
        cva_dyadic_add(point, point, guess);
        sharp_enough = cva_refinement_probe(c, state, point, unit) && sharp_enough;
    }
    return sharp_enough;
}

/* Makes the width less than 2^goal. The interval only ever shrinks, and is valid even if this fails. */
static void cva_real_refine(curvealg_ctx *c, curvealg_real *x, long goal) {
    long width = cva_real_width(c, x);
    if (width <= goal)
        return;
    cva_mark scope = cva_enter(c);
    cva_refinement state = {x, cva_dyadics_new(c, 2), 0, 16 + cva_ceil_log2(x->terms->count)};
    state.gain = cva_max(cva_real_top(x) - width - 2L * cva_ceil_log2(x->terms->count) - 4, CVA_LEAST_GAIN);
    cva_refinement_start(c, &state, cva_min(state.gain, width - goal) + 4, false);
    while (width > goal) {
        cva_mark turn = cva_enter(c);
        long gain = cva_max(cva_min(state.gain, width - goal), CVA_LEAST_GAIN), before = width;
        bool sharp_enough =
            cva_refinement_step(c, &state, gain, cva_max(cva_min(2 * gain, width - goal - gain), 0));
        width = cva_real_width(c, x);
        if (!sharp_enough && width == before) /* one open sign may just be the root itself */
            cva_refinement_start(c, &state, gain + 4, true);
        state.gain = width <= before - gain || gain == CVA_LEAST_GAIN ? 2 * gain - 1 : gain / 2;
        cva_leave(c, turn);
    }
    cva_leave(c, scope);
}

/* Doubles the number of known bits, or adds a few. */
static void cva_real_improve(curvealg_ctx *c, curvealg_real *x) {
    if (cva_real_is_exact(x))
        return;
    long width = cva_real_width(c, x);
    long known = cva_real_plain_sign(x) ? cva_real_top(x) - width : labs(width);
    cva_real_refine(c, x, width - cva_max(known, 8));
}

/* Refines x to `bits` bits, and returns a scale s with 2^s <= max(1, |x|) and width < 2^(s - bits). A root of
 * an exact polynomial is exactly 0 or has 2^s <= |x|; of others we may never learn whether they are 0. */
static long cva_real_refine_bits(curvealg_ctx *c, curvealg_real *x, long bits) {
    bool relative = !x->terms->radii;
    cva_limit_bits(c, (double)bits);
    while (relative && !cva_real_plain_sign(x) && !cva_real_is_exact(x))
        cva_real_improve(c, x);
    for (;;) {
        long scale = 0;
        if (cva_real_plain_sign(x))
            scale = cva_min(cva_dyadic_top(&x->lo), cva_dyadic_top(&x->hi)) - 1;
        scale = relative ? scale : cva_max(scale, 0);
        if (cva_real_width(c, x) <= scale - bits)
            return scale;
        cva_real_refine(c, x, cva_max(scale, cva_real_top(x) - 2) - bits);
        if (cva_real_top(x) <= scale + 2)
            cva_real_refine(c, x, scale - bits);
    }
}

/* A ball that holds x, as its interval stands. */
static void cva_real_get_ball(cva_ball_ring *k, cva_ball *r, const curvealg_real *x) {
    cva_ball_set_interval(k, r, &x->lo, &x->hi);
}

/* The sign of x - y, for numbers known to differ. It leaves their intervals disjoint. */
static int cva_real_cmp_distinct(curvealg_ctx *c, curvealg_real *x, curvealg_real *y) {
    for (;;) {
        if (cva_dyadic_cmp(&x->hi, &y->lo) < 0)
            return -1;
        if (cva_dyadic_cmp(&x->lo, &y->hi) > 0)
            return 1;
        cva_assert(c, !cva_real_is_exact(x) || !cva_real_is_exact(y), "distinct roots differ");
        cva_real_improve(c, cva_real_width(c, x) >= cva_real_width(c, y) ? x : y);
    }
}

/* For rising numbers: makes the intervals disjoint, and sets the clearances. */
static void cva_reals_separate(curvealg_ctx *c, cva_list *reals) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *gap = cva_dyadics_new(c, 1);
    for (long i = 1; i < reals->len; i++) {
        curvealg_real *left = cva_real_at(reals, i - 1), *right = left + 1;
        cva_assert(c, cva_real_cmp_distinct(c, left, right) < 0, "roots are in order");
        cva_dyadic_sub(gap, &right->lo, &left->hi);
        right->clearance = cva_dyadic_top(gap) - 1;
        left->clearance = cva_min(left->clearance, right->clearance);
    }
    cva_leave(c, scope);
}

/* The list is two rising runs, the second from `split` on, with no number in both. Makes it one. */
static void cva_reals_merge(curvealg_ctx *c, cva_list *reals, long split) {
    if (split == 0 || split == reals->len)
        return;
    cva_mark scope = cva_enter(c);
    curvealg_real *items = cva_real_at(reals, 0), *merged = CVA_SCRATCH(c, curvealg_real, reals->len);
    long *order = CVA_SCRATCH(c, long, reals->len);
    for (long left = 0, right = split, i = 0; i < reals->len; i++) {
        bool from_left = right == reals->len ||
                         (left < split && cva_real_cmp_distinct(c, items + left, items + right) < 0);
        order[i] = from_left ? left++ : right++;
    }
    for (long i = 0; i < reals->len; i++) /* nothing fails while the numbers have two owners */
        merged[i] = items[order[i]];
    memcpy(items, merged, (size_t)reals->len * sizeof *items);
    cva_leave(c, scope);
}

/* The sign of x - q, for a root of an exact polynomial. */
static int cva_real_cmp_mpq(curvealg_ctx *c, curvealg_real *x, mpq_srcptr q) {
    cva_mark scope = cva_enter(c);
    cva_q *end = cva_q_vec(c, 1);
    int sign = 0;
    for (bool first = true;; first = false) {
        cva_dyadic_get_mpq(end, &x->lo);
        sign = mpq_cmp(end, q) > 0;
        cva_dyadic_get_mpq(end, &x->hi);
        sign -= mpq_cmp(end, q) < 0;
        if (sign != 0 || cva_real_is_exact(x) || (first && cva_terms_vanish_at(c, x->terms, q)))
            break;
        cva_real_improve(c, x);
    }
    cva_leave(c, scope);
    return sign;
}

#endif
/* ======== src/roots/isolate.h ======== */
/* Real root isolation: Descartes' method on Taylor models, with Newton steps onto clusters.
 *
 * Each half-line is subdivided until, on every piece, the model proves that f / x^l has no root or that it
 * is monotone. No sign is needed at a point of subdivision. Where two monotone pieces both fail to know the
 * sign at their common end, they agree on the sign of f' there, so all their roots cross the same way and
 * they hold at most one. docs/real-roots.md has the argument. */
#ifndef CVA_ROOTS_ISOLATE_H
#define CVA_ROOTS_ISOLATE_H


enum {
    CVA_LEAST_HEADROOM = 80, /* bits that a model keeps below its values at the ends */
    CVA_USABLE_BITS = 12     /* with fewer, an undecided model is computed afresh */
};

typedef struct cva_isolation_options {
    const cva_dyadic *lo, *hi; /* if not NULL, roots outside may be left out */
    bool rough;                /* skip the cheap narrowing of each interval */
    long max_precision;        /* if not 0, give up beyond this: the polynomial may have a multiple root */
} cva_isolation_options;

typedef struct cva_node {
    cva_dyadic lo, hi;
    cva_model model;
    bool has_model;
    long weight, unit; /* the model is that of f / (x^weight 2^unit) */
    long precision;    /* for its next expansion; 0 to take the isolator's */
    long headroom;
} cva_node;

/* A monotone piece that may hold a root. A sign of 0 is unknown. */
typedef struct cva_piece {
    cva_dyadic ends[2];
    int signs[2];
} cva_piece;

typedef struct cva_isolator {
    cva_half_line line;
    cva_isolation_options options;
    cva_list *nodes; /* a stack of `depth` nodes with the leftmost on top, then spare ones */
    long depth;
    cva_list *pieces;
    long precision;    /* what the last expansion needed */
    cva_node *work;    /* the current node, and one for its spare model */
    cva_z *ends;       /* of the current model; see cva_model_ends */
    cva_z_poly *slope; /* its derivative */
    cva_dyadic *cuts;  /* four values of t, from 0 to 1 */
} cva_isolator;

static void cva_nodes_clear(curvealg_ctx *c, void *nodes, long count) {
    for (cva_node *node = (cva_node *)nodes; count > 0; count--, node++) {
        cva_dyadics_clear(c, &node->lo, 1);
        cva_dyadics_clear(c, &node->hi, 1);
        cva_z_polys_clear(c, &node->model.g, 1);
    }
}

static void cva_pieces_clear(curvealg_ctx *c, void *pieces, long count) {
    for (long i = 0; i < count; i++)
        cva_dyadics_clear(c, ((cva_piece *)pieces)[i].ends, 2);
}

static void cva_node_init(cva_node *node) {
    cva_dyadic_init(&node->lo);
    cva_dyadic_init(&node->hi);
}

/* A node without a model. Its memory is reused, and pointers to other nodes of the stack become stale. */
static cva_node *cva_isolator_push(curvealg_ctx *c, cva_isolator *s) {
    if (s->depth == s->nodes->len)
        cva_node_init((cva_node *)cva_list_push(c, s->nodes));
    cva_node *node = (cva_node *)cva_list_at(s->nodes, s->depth++);
    node->has_model = false;
    node->precision = 0;
    node->headroom = CVA_LEAST_HEADROOM;
    return node;
}

static void cva_node_swap(cva_node *a, cva_node *b) {
    cva_node t = *a;
    *a = *b;
    *b = t;
}

/* x = lo + (hi - lo) t. */
static void cva_node_point(cva_dyadic *x, const cva_node *node, const cva_dyadic *t) {
    cva_dyadic_sub(x, &node->hi, &node->lo);
    cva_dyadic_mul(x, x, t);
    cva_dyadic_add(x, x, &node->lo);
}

static bool cva_node_is_wanted(cva_isolator *s, const cva_node *node) {
    const cva_dyadic *inner = s->line.sign > 0 ? s->options.lo : s->options.hi;
    const cva_dyadic *outer = s->line.sign > 0 ? s->options.hi : s->options.lo;
    for (int i = 0; i < 2; i++) {
        const cva_dyadic *bound = i ? outer : inner;
        if (bound)
            (s->line.sign > 0 ? cva_dyadic_set : cva_dyadic_neg)(s->cuts, bound);
        if (bound && (i ? cva_dyadic_cmp(&node->lo, s->cuts) > 0 : cva_dyadic_cmp(&node->hi, s->cuts) < 0))
            return false;
    }
    return true;
}

/* Splits a node whose terms vary too much for one model: at the mean exponent if it spans several. */
static void cva_node_split_range(curvealg_ctx *c, cva_isolator *s, const cva_node *node, double range) {
    long top = cva_dyadic_top(&node->hi);
    if (cva_dyadic_sign(&node->lo) == 0)
        cva_dyadic_set_si(s->cuts, 1, top - 2 - (long)(range / (double)cva_terms_degree(s->line.f)));
    else if (top >= cva_dyadic_top(&node->lo) + 2)
        cva_dyadic_set_si(s->cuts, 1, cva_dyadic_top(&node->lo) + (top - cva_dyadic_top(&node->lo)) / 2 - 1);
    else
        cva_dyadic_midpoint(s->cuts, &node->lo, &node->hi);
    for (int right = 1; right >= 0; right--) {
        cva_node *child = cva_isolator_push(c, s);
        cva_dyadic_set(&child->lo, right ? s->cuts : &node->lo);
        cva_dyadic_set(&child->hi, right ? &node->hi : s->cuts);
        child->precision = node->precision;
        child->headroom = node->headroom;
    }
}

/* Gives the node a model, or else disposes of it. */
static void cva_node_expand(curvealg_ctx *c, cva_isolator *s, cva_node *node) {
    long precision = node->precision ? node->precision : s->precision;
    cva_tick(c, 16 * s->line.f->count);
    cva_window window = cva_window_choose(&s->line, &node->lo, &node->hi, precision);
    if (window.leader >= 0 && cva_term_dominates(&s->line, window.leader, &node->lo, &node->hi))
        return;
    if (cva_window_is_too_wide(&s->line, &window, &node->lo, &node->hi, precision)) {
        cva_node_split_range(c, s, node, window.range);
        return;
    }
    node->unit = cva_expand(c, &node->model, &s->line, &window, &node->lo, &node->hi, precision);
    node->weight = cva_window_weight(&s->line, &window);
    node->has_model = true;
    node->precision = precision;
}

/* How far, in bits, the value or the slope stands above the error at the worse end. */
static long cva_node_significance(const cva_isolator *s, const cva_node *node) {
    long degree_bits = cva_ceil_log2(cva_terms_degree(s->line.f)), worst = LONG_MAX;
    for (int end = 0; end < 2; end++)
        worst = cva_min(worst,
                        cva_max(cva_mpz_bits(s->ends + end), cva_mpz_bits(s->ends + 2 + end) - degree_bits));
    return worst - cva_error_total(node->model.error).exp;
}

/* Drops the model, so that the node is expanded with more precision. Returns false if that cannot help. */
static bool cva_node_ask_for_more(curvealg_ctx *c, const cva_isolator *s, cva_node *node) {
    cva_window window = cva_window_choose(&s->line, &node->lo, &node->hi, 0);
    long had = (long)(window.scale - (double)node->weight * window.log_lo) - node->unit;
    node->has_model = false;
    node->headroom *= 2;
    node->precision = cva_max(had, 0) + cva_max(node->headroom, had / 2);
    cva_limit_bits(c, (double)node->precision);
    return !cva_error_is_inherent(node->model.error) &&
           (!s->options.max_precision || node->precision <= s->options.max_precision);
}

static void cva_node_record(curvealg_ctx *c, cva_isolator *s, const cva_node *node, const int *signs) {
    cva_piece *piece = (cva_piece *)cva_list_push(c, s->pieces);
    cva_dyadic_init(piece->ends);
    cva_dyadic_init(piece->ends + 1);
    piece->signs[0] = signs[0];
    piece->signs[1] = signs[1];
    if (!s->options.rough && signs[0] * signs[1] < 0 &&
        cva_model_find_root(c, s->cuts, s->cuts + 1, &node->model, signs[0])) {
        cva_node_point(piece->ends, node, s->cuts);
        cva_node_point(piece->ends + 1, node, s->cuts + 1);
    } else {
        cva_dyadic_set(piece->ends, &node->lo);
        cva_dyadic_set(piece->ends + 1, &node->hi);
    }
}

/* Returns true if the node has no root, or is monotone and has been recorded. */
static bool cva_node_decide(curvealg_ctx *c, cva_isolator *s, const cva_node *node) {
    cva_mag error = cva_error_total(node->model.error);
    int signs[2] = {cva_certain_sign(s->ends, 0, error), cva_certain_sign(s->ends + 1, 0, error)};
    if (signs[0] * signs[1] > 0)
        return cva_stays_beyond(c, &node->model.g, signs[0], error);
    /* n error for the model's slope, and 2 n error more to give f' the same sign where the value is open. */
    cva_mag margin = cva_mag_mul(error, cva_mag_make(3 * (uint64_t)cva_terms_degree(s->line.f), 0));
    int direction = cva_certain_sign(s->ends + 2, 0, margin);
    if (direction == 0 || cva_certain_sign(s->ends + 3, 0, margin) != direction)
        return false;
    cva_z_poly_derivative(c, s->slope, &node->model.g);
    if (!cva_stays_beyond(c, s->slope, direction, margin))
        return false;
    cva_node_record(c, s, node, signs);
    return true;
}

static cva_node *cva_node_push_part(curvealg_ctx *c, cva_isolator *s, const cva_node *node,
                                    const cva_dyadic *t) {
    cva_node *child = cva_isolator_push(c, s);
    cva_node_point(&child->lo, node, t);
    cva_node_point(&child->hi, node, t + 1);
    cva_model_restrict(c, &child->model, &node->model, t, t + 1);
    child->has_model = true;
    child->weight = node->weight;
    child->unit = node->unit;
    child->headroom = cva_max(node->headroom - node->headroom / 4, CVA_LEAST_HEADROOM);
    return child;
}

/* Splits the node in halves, or in three around a cluster. Returns false if precision has run out. */
static bool cva_node_split(curvealg_ctx *c, cva_isolator *s, cva_node *node) {
    cva_dyadic *cuts = s->cuts;
    bool blurred = false;
    bool zoom = cva_model_find_cluster(c, cuts + 1, cuts + 2, &blurred, &node->model, &s->work[1].model);
    if (!zoom) {
        cva_dyadic_set_si(cuts + 1, 1, -1);
        cva_dyadic_set_si(cuts + 2, 1, -1);
    }
    cva_dyadic_set_si(cuts, 0, 0);
    cva_dyadic_set_si(cuts + 3, 1, 0);
    for (int i = 2; i >= 0; i--) {
        if (cva_dyadic_cmp(cuts + i, cuts + i + 1) == 0)
            continue;
        cva_node *child = cva_node_push_part(c, s, node, cuts + i);
        if (i == 1 && blurred && !cva_error_is_inherent(child->model.error)) {
            child->headroom = node->headroom;
            if (!cva_node_ask_for_more(c, s, child))
                return false;
        }
    }
    return true;
}

static bool cva_node_process(curvealg_ctx *c, cva_isolator *s, cva_node *node) {
    if (!cva_node_is_wanted(s, node))
        return true;
    bool fresh = !node->has_model;
    if (fresh)
        cva_node_expand(c, s, node);
    if (!node->has_model)
        return true;
    cva_model_ends(&node->model, s->ends);
    long significance = cva_node_significance(s, node), surplus = significance - node->headroom;
    if (fresh && significance >= CVA_USABLE_BITS)
        s->precision = cva_max(node->precision - significance, 0) + CVA_LEAST_HEADROOM;
    if (surplus >= GMP_NUMB_BITS) {
        surplus += cva_error_total(node->model.error).exp - 2L * cva_ceil_log2(node->model.g.len + 1);
        cva_model_shrink(c, &node->model, &node->model, surplus, 0);
        cva_model_ends(&node->model, s->ends);
        node->unit += surplus;
    }
    if (cva_node_decide(c, s, node))
        return true;
    if (significance >= CVA_USABLE_BITS)
        return cva_node_split(c, s, node);
    cva_node *again = cva_isolator_push(c, s);
    cva_node_swap(again, node);
    return cva_node_ask_for_more(c, s, again);
}

/* An e such that every root on the half-line is below 2^e, by Kioustelidis's bound: twice the largest
 * |c_i / c_n|^(1 / (n - i)) over the terms that may oppose the leading one. False if there is no such term.
 */
static bool cva_half_line_bound(const cva_half_line *line, long *bound) {
    const cva_terms *f = line->f;
    long last = f->count - 1, lead = cva_terms_lower(f, last).exp - 1;
    *bound = LONG_MIN;
    for (long i = 0; i < last; i++) {
        long gap = cva_terms_degree(f) - cva_terms_exponent(f, i), excess = line->sizes[i].exp - lead;
        int agreement =
            cva_certain_sign(f->coeffs + i, 0, cva_terms_radius(f, i)) * mpz_sgn(f->coeffs + last);
        if (!cva_mag_is_zero(line->sizes[i]) && (gap % 2 ? line->sign : 1) * agreement <= 0)
            *bound = cva_max(*bound, 1 + (excess > 0 ? (excess + gap - 1) / gap : excess / gap));
    }
    return *bound != LONG_MIN;
}

/* Appends the pieces of one half-line, rising in |x|. */
static bool cva_isolate_half_line(curvealg_ctx *c, cva_isolator *s, int sign) {
    long bound = 0;
    s->line.sign = sign;
    bool bounded = cva_half_line_bound(&s->line, &bound);
    if (cva_mag_is_zero(cva_terms_lower(s->line.f, 0)))
        bound = cva_max(bound, 0); /* a root at the origin needs room on both sides */
    else if (!bounded)
        return true;
    cva_node *root = cva_isolator_push(c, s);
    cva_dyadic_set_si(&root->lo, 0, 0);
    cva_dyadic_set_si(&root->hi, 1, bound);
    for (bool able = true; s->depth > 0;) {
        cva_mark turn = cva_enter(c);
        cva_node_swap(s->work, (cva_node *)cva_list_at(s->nodes, --s->depth));
        able = cva_node_process(c, s, s->work);
        cva_leave(c, turn);
        if (!able)
            return false;
    }
    return true;
}

/* Turns the pieces of f(-x) into pieces of f. */
static void cva_pieces_reflect(cva_list *list) {
    cva_piece *pieces = (cva_piece *)list->items;
    for (long i = 0; i < list->len; i++) { /* end 0 of piece i trades with end 1 of its mirror image */
        cva_piece *mirror = pieces + list->len - 1 - i;
        int sign = pieces[i].signs[0];
        pieces[i].signs[0] = mirror->signs[1];
        mirror->signs[1] = sign;
        cva_dyadic_swap(pieces[i].ends, mirror->ends + 1);
        cva_dyadic_neg(pieces[i].ends, pieces[i].ends);
        cva_dyadic_neg(mirror->ends + 1, mirror->ends + 1);
    }
}

/* Joins pieces across ends of unknown sign, and keeps the runs whose outer signs differ. An outer sign that a
 * run lacks was known to its neighbour, so it is not that of a root, unless the neighbour was not wanted. */
static bool cva_pieces_to_roots(curvealg_ctx *c, cva_list *roots, cva_terms *f, const cva_list *list) {
    cva_piece *pieces = (cva_piece *)list->items;
    for (long first = 0, last = 0; first < list->len; first = ++last) {
        while (last + 1 < list->len && !pieces[last].signs[1] && !pieces[last + 1].signs[0] &&
               cva_dyadic_cmp(pieces[last].ends + 1, pieces[last + 1].ends) == 0)
            last++;
        cva_dyadic *lo = pieces[first].ends, *hi = pieces[last].ends + 1;
        int below = pieces[first].signs[0] ? pieces[first].signs[0] : cva_terms_sign(c, f, lo);
        int above = pieces[last].signs[1] ? pieces[last].signs[1] : cva_terms_sign(c, f, hi);
        if (f->radii && below * above == 0)
            return false;
        if (below * above >= 0)
            continue;
        curvealg_real *x = cva_reals_push(c, roots, f);
        cva_dyadic_swap(&x->lo, lo);
        cva_dyadic_swap(&x->hi, hi);
        x->sign_below = below;
        if (first < last && !f->radii && cva_terms_vanish_at_dyadic(c, f, pieces[last].ends))
            cva_real_set_exact(x, pieces[last].ends);
        else
            cva_real_try_exact(c, x);
    }
    return true;
}

/* Appends the real roots of f, rising, and proves that they are simple. They refer to f, and neighbouring
 * intervals may touch. Returns false, with nothing appended, if the radii or max_precision prevent it;
 * without either, f must have no multiple real root. `options` may be NULL. */
static bool cva_isolate(curvealg_ctx *c, cva_list *roots, cva_terms *f,
                        const cva_isolation_options *options) {
    if (cva_terms_degree(f) == 0)
        return true;
    cva_mark scope = cva_enter(c);
    long before = roots->len;
    cva_isolator *s = CVA_NEW(c, cva_isolator, 1);
    if (options)
        s->options = *options;
    s->line = cva_half_line_make(c, f);
    s->nodes = cva_list_new(c, sizeof(cva_node), cva_nodes_clear);
    s->pieces = cva_list_new(c, sizeof(cva_piece), cva_pieces_clear);
    s->precision = CVA_LEAST_HEADROOM + 8;
    s->work = (cva_node *)cva_alloc_owners(c, 2, sizeof(cva_node), cva_nodes_clear);
    cva_node_init(s->work);
    cva_node_init(s->work + 1);
    s->ends = cva_z_vec(c, 4);
    s->slope = cva_z_polys_new(c, 1);
    s->cuts = cva_dyadics_new(c, 4);
    bool done = cva_scale_at_origin(&s->line, 0) > -DBL_MAX / 2 && cva_isolate_half_line(c, s, -1);
    cva_pieces_reflect(s->pieces);
    done = done && cva_isolate_half_line(c, s, 1) && cva_pieces_to_roots(c, roots, f, s->pieces);
    if (!done)
        cva_list_truncate(c, roots, before);
    cva_leave(c, scope);
    return done;
}

#endif
/* ======== src/roots/real_roots.h ======== */
/* The real roots of an integer polynomial, with their multiplicities. */
#ifndef CVA_ROOTS_REAL_ROOTS_H
#define CVA_ROOTS_REAL_ROOTS_H


/* Merges into `roots` those of a squarefree f that shares none with them. They refer to *terms. */
static void cva_add_simple_roots(curvealg_ctx *c, cva_list *roots, cva_terms *terms, long multiplicity,
                                 const cva_isolation_options *options) {
    long before = roots->len;
    cva_assert(c, cva_isolate(c, roots, terms, options), "a squarefree polynomial has simple roots");
    for (long i = before; i < roots->len; i++)
        cva_real_at(roots, i)->multiplicity = multiplicity;
    cva_reals_merge(c, roots, before);
}

/* The distinct real roots of f != 0, rising and separated. They and their polynomials are in the current
 * scope, and do not refer to f. */
static cva_list *cva_z_poly_real_roots(curvealg_ctx *c, const cva_z_poly *f,
                                       const cva_isolation_options *options) {
    cva_list *factors = cva_z_factors_new(c), *roots = cva_reals_new(c);
    cva_z_poly_squarefree(c, factors, f);
    cva_terms *terms = CVA_NEW(c, cva_terms, factors->len);
    for (long i = 0; i < factors->len; i++) {
        cva_z_factor *factor = cva_z_factor_at(factors, i);
        terms[i] = cva_terms_of(&factor->poly);
        cva_add_simple_roots(c, roots, terms + i, factor->multiplicity, options);
    }
    cva_reals_separate(c, roots);
    return roots;
}

#endif
/* ======== src/roots/algebraic.h ======== */
/* Exact questions about real algebraic numbers: signs of polynomials at them, and their order. */
#ifndef CVA_ROOTS_ALGEBRAIC_H
#define CVA_ROOTS_ALGEBRAIC_H


/* r = f(x), with r not x. */
static void cva_z_poly_evaluate_ball(cva_ball_ring *k, cva_ball *r, const cva_z_poly *f, const cva_ball *x) {
    cva_ball_set_si(k, r, 0);
    cva_ball_tick(k, r, 2 * f->len);
    for (long i = f->len - 1; i >= 0; i--) {
        cva_ball_mul(k, r, r, x);
        cva_ball_finish(r, r->rad, mpfr_add_z(r->mid, r->mid, f->coeffs + i, MPFR_RNDN));
    }
}

/* The sign of f at x if `bits` bits of x show it, otherwise 0. */
static int cva_real_apparent_sign(curvealg_ctx *c, const cva_z_poly *f, curvealg_real *x, long bits) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, bits + 16);
    cva_ball *point = cva_ball_vec(k, 2), *value = point + 1;
    cva_real_refine_bits(c, x, bits);
    cva_real_get_ball(k, point, x);
    cva_z_poly_evaluate_ball(k, value, f, point);
    int sign = cva_ball_sign(value);
    cva_leave(c, scope);
    return sign;
}

/* For exact terms. */
static void cva_terms_get_poly(curvealg_ctx *c, cva_z_poly *r, const cva_terms *f) {
    cva_limit_numbers(c, (double)cva_terms_degree(f), 0);
    r->len = 0;
    for (long i = f->count - 1; i >= 0; i--)
        cva_z_poly_set_coefficient(c, r, cva_terms_exponent(f, i), f->coeffs + i);
}

/* r = the gcd of f and the exact polynomial that x is a root of. */
static void cva_real_common_factor(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *f,
                                   const curvealg_real *x) {
    cva_terms_get_poly(c, r, x->terms);
    cva_z_poly_gcd(c, r, r, f);
}

/* Whether x is a root of a divisor of its polynomial, which has at most that simple root in the interval. */
static bool cva_real_is_root_of_factor(curvealg_ctx *c, const curvealg_real *x, const cva_z_poly *factor) {
    cva_terms terms = cva_terms_of(factor);
    if (cva_real_is_exact(x))
        return cva_terms_vanish_at_dyadic(c, &terms, &x->lo);
    return cva_terms_sign(c, &terms, &x->lo) != cva_terms_sign(c, &terms, &x->hi);
}

/* x itself if its polynomial is exact; otherwise the same number with one, in the current scope. */
static curvealg_real *cva_real_exact_form(curvealg_ctx *c, curvealg_real *x) {
    if (!x->terms->radii)
        return x;
    cva_z_poly *f = cva_z_polys_new(c, 1);
    x->terms->annihilate(c, f, x->terms);
    cva_list *roots = cva_z_poly_real_roots(c, f, NULL);
    for (;; cva_real_improve(c, x)) {
        long meeting = 0, last = 0;
        for (long i = 0; i < roots->len; i++) {
            const curvealg_real *root = cva_real_at(roots, i);
            if (cva_dyadic_cmp(&root->lo, &x->hi) <= 0 && cva_dyadic_cmp(&x->lo, &root->hi) <= 0) {
                meeting++;
                last = i;
            }
        }
        cva_assert(c, meeting > 0, "a number is a root of its annihilator");
        if (meeting == 1)
            return cva_real_at(roots, last);
    }
}

static int cva_real_sign_at(curvealg_ctx *c, const cva_z_poly *f, curvealg_real *x) {
    int sign = cva_real_apparent_sign(c, f, x, 48);
    if (sign != 0 || f->len == 0)
        return sign;
    cva_mark scope = cva_enter(c);
    cva_z_poly *common = cva_z_polys_new(c, 1);
    x = cva_real_exact_form(c, x);
    cva_real_common_factor(c, common, f, x);
    if (!cva_real_is_root_of_factor(c, x, common))
        for (long bits = 128; sign == 0; bits *= 2)
            sign = cva_real_apparent_sign(c, f, x, bits);
    cva_leave(c, scope);
    return sign;
}

/* If x is a root of y's polynomial, they are equal exactly when x lies in y's interval. */
static bool cva_real_equal(curvealg_ctx *c, curvealg_real *x, curvealg_real *y) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *f = cva_z_polys_new(c, 1);
    cva_q *ends = cva_q_vec(c, 2);
    x = cva_real_exact_form(c, x);
    y = cva_real_exact_form(c, y);
    cva_terms_get_poly(c, f, y->terms);
    cva_dyadic_get_mpq(ends, &y->lo);
    cva_dyadic_get_mpq(ends + 1, &y->hi);
    bool equal = cva_real_sign_at(c, f, x) == 0 && cva_real_cmp_mpq(c, x, ends) >= 0 &&
                 cva_real_cmp_mpq(c, x, ends + 1) <= 0;
    cva_leave(c, scope);
    return equal;
}

/* The sign of x - y. */
static int cva_real_cmp(curvealg_ctx *c, curvealg_real *x, curvealg_real *y) {
    if (x == y)
        return 0;
    cva_real_refine_bits(c, x, 100);
    cva_real_refine_bits(c, y, 100);
    bool apart = cva_dyadic_cmp(&x->hi, &y->lo) < 0 || cva_dyadic_cmp(&y->hi, &x->lo) < 0;
    return apart || !cva_real_equal(c, x, y) ? cva_real_cmp_distinct(c, x, y) : 0;
}

#endif
/* ======== src/roots/decimal.h ======== */
/* Rounding to decimals, and writing them. */
#ifndef CVA_ROOTS_DECIMAL_H
#define CVA_ROOTS_DECIMAL_H


enum { CVA_LONGEST_PLAIN_DECIMAL = 21 };

/* A u with 10^u <= 2^exp, and nearly the greatest. */
static long cva_decimal_unit(long exp) {
    return exp == 0 ? 0 : (long)floor((double)exp * 0.30102999566398120 - 1e-6);
}

/* The bits that hold `digits` decimal digits. */
static long cva_bits_of_digits(curvealg_ctx *c, size_t digits) {
    double bits = (double)digits * 3.3219281 + 1;
    cva_limit_bits(c, bits);
    return (long)bits;
}

/* r = x / 10^unit, rounded down or up. */
static void cva_dyadic_get_decimal(curvealg_ctx *c, cva_z *r, const cva_dyadic *x, long unit, bool up) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *scaled = cva_dyadics_new(c, 1);
    cva_z *fives = cva_z_vec(c, 1);
    cva_limit_bits(c, 3.4 * (double)labs(unit));
    mpz_ui_pow_ui(fives, 5, (unsigned long)labs(unit));
    cva_dyadic_set(scaled, x);
    if (unit < 0)
        mpz_mul(&scaled->man, &scaled->man, fives);
    cva_dyadic_get_mpz(r, scaled, unit, up);
    if (unit > 0)
        (up ? mpz_cdiv_q : mpz_fdiv_q)(r, r, fives);
    cva_leave(c, scope);
}

/* Rounds down to a multiple of 10^unit. */
static void cva_dyadic_round_to_decimal(curvealg_ctx *c, cva_q *r, const cva_dyadic *x, long unit) {
    cva_dyadic_get_decimal(c, mpq_numref(r), x, unit, false);
    mpz_ui_pow_ui(mpq_denref(r), 10, (unsigned long)labs(unit));
    if (unit > 0) {
        mpz_mul(mpq_numref(r), mpq_numref(r), mpq_denref(r));
        mpz_set_ui(mpq_denref(r), 1);
    }
    mpq_canonicalize(r);
}

static void cva_text_put_zeros(curvealg_ctx *c, cva_text *text, long count) {
    memset(cva_text_reserve(c, text, (size_t)count), '0', (size_t)count);
    text->len += count;
}

/* Writes n 10^unit exactly, without trailing zeros. It has an exponent only if it is very small, or if zeros
 * would pad it beyond `longest` digits. */
static void cva_text_put_decimal(curvealg_ctx *c, cva_text *text, const cva_z *n, long unit, long longest) {
    if (mpz_sgn(n) == 0) {
        cva_text_put(c, text, "0");
        return;
    }
    cva_mark scope = cva_enter(c);
    char *digits = mpz_get_str(CVA_SCRATCH(c, char, (long)mpz_sizeinbase(n, 10) + 2), 10, n);
    if (*digits == '-')
        cva_text_put_bytes(c, text, digits++, 1);
    long count = (long)strlen(digits), whole = count + unit; /* digits before the point */
    while (digits[count - 1] == '0')
        count--;
    bool scientific = whole < -5 || whole > cva_max(count, longest);
    long before = scientific ? 1 : whole, written = cva_max(cva_min(before, count), 0);
    cva_text_put_bytes(c, text, digits, (size_t)written);
    cva_text_put_zeros(c, text, before > 0 ? before - written : 1);
    if (written < count) {
        cva_text_put(c, text, ".");
        cva_text_put_zeros(c, text, cva_max(-before, 0));
        cva_text_put_bytes(c, text, digits + written, (size_t)(count - written));
    }
    if (scientific)
        cva_text_printf(c, text, "e%ld", whole - 1);
    cva_leave(c, scope);
}

/* Writes q to the nearest multiple of 10^unit, for unit <= 0. */
static void cva_text_put_rounded(curvealg_ctx *c, cva_text *text, const cva_q *q, long unit, long longest) {
    cva_mark scope = cva_enter(c);
    cva_z *n = cva_z_vec(c, 1);
    mpz_ui_pow_ui(n, 10, (unsigned long)-unit);
    mpz_mul(n, n, mpq_numref(q));
    mpz_mul_2exp(n, n, 1);
    mpz_add(n, n, mpq_denref(q));
    mpz_fdiv_q(n, n, mpq_denref(q));
    mpz_fdiv_q_2exp(n, n, 1);
    cva_text_put_decimal(c, text, n, unit, longest);
    cva_leave(c, scope);
}

/* Refines x, and returns the unit to which its ends are rounded outwards. The width is then below 10^-digits
 * of the scale, and each end has moved by less than half the clearance. */
static long cva_real_decimal_unit(curvealg_ctx *c, curvealg_real *x, size_t digits) {
    long bits = cva_bits_of_digits(c, digits), scale = cva_real_refine_bits(c, x, bits + 3);
    return cva_decimal_unit(cva_min(scale - bits - 2, x->clearance - 1));
}

static void cva_text_put_real_end(curvealg_ctx *c, cva_text *text, const curvealg_real *x, long unit,
                                  bool up) {
    cva_mark scope = cva_enter(c);
    cva_z *n = cva_z_vec(c, 1);
    cva_dyadic_get_decimal(c, n, up ? &x->hi : &x->lo, unit, up);
    cva_text_put_decimal(c, text, n, unit, CVA_LONGEST_PLAIN_DECIMAL);
    cva_leave(c, scope);
}

#endif
/* ======== src/roots/real_api.h ======== */
/* The public functions on real numbers. */
#ifndef CVA_ROOTS_REAL_API_H
#define CVA_ROOTS_REAL_API_H


/* The end of the interval nearest to 0, so that a number that may be 0 is shown as 0. */
static void cva_real_double(curvealg_ctx *c, double *value, curvealg_real *x) {
    cva_require(c, value, "value");
    cva_require(c, x, "x");
    cva_ball_ring *k = cva_ball_ring_new(c, 2L * DBL_MANT_DIG);
    cva_ball *end = cva_ball_vec(k, 1);
    cva_real_refine_bits(c, x, DBL_MANT_DIG + 4);
    if (cva_real_plain_sign(x) != 0)
        cva_ball_set_dyadic(k, end, cva_real_plain_sign(x) > 0 ? &x->lo : &x->hi);
    *value = mpfr_get_d(end->mid, MPFR_RNDN);
}

CURVEALG_API curvealg_status curvealg_real_double(curvealg_ctx *ctx, double *value, curvealg_real *x) {
    CVA_ENTRY(ctx, cva_real_double(ctx, value, x));
}

/* Rounds outwards into the host's exponent range. */
static void cva_export_bound(curvealg_ctx *c, mpfr_ptr bound, const cva_dyadic *end, mpfr_rnd_t direction) {
    int inexact = mpfr_set_z_2exp(bound, &end->man, end->exp, direction);
    cva_mpfr_restore(c->frame->host);
    mpfr_check_range(bound, inexact, direction);
    cva_mpfr_widen();
}

static void cva_real_bounds(curvealg_ctx *c, mpfr_ptr lo, mpfr_ptr hi, curvealg_real *x) {
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    cva_require(c, x, "x");
    cva_real_refine_bits(c, x, cva_min(mpfr_get_prec(lo), mpfr_get_prec(hi)) + 1);
    cva_export_bound(c, lo, &x->lo, MPFR_RNDD);
    cva_export_bound(c, hi, &x->hi, MPFR_RNDU);
}

CURVEALG_API curvealg_status curvealg_real_bounds(curvealg_ctx *ctx, mpfr_ptr lo, mpfr_ptr hi,
                                                  curvealg_real *x) {
    CVA_ENTRY(ctx, cva_real_bounds(ctx, lo, hi, x));
}

static void cva_real_decimals(curvealg_ctx *c, char **lo, char **hi, curvealg_real *x, size_t digits) {
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    cva_require(c, x, "x");
    long unit = cva_real_decimal_unit(c, x, digits);
    char *ends[2];
    for (int up = 0; up < 2; up++) {
        cva_text *text = cva_text_new(c);
        cva_text_put_real_end(c, text, x, unit, up);
        ends[up] = cva_text_publish(c, text);
    }
    *lo = ends[0];
    *hi = ends[1];
}

CURVEALG_API curvealg_status curvealg_real_decimals(curvealg_ctx *ctx, char **lo, char **hi, curvealg_real *x,
                                                    size_t digits) {
    CVA_ENTRY(ctx, cva_real_decimals(ctx, lo, hi, x, digits));
}

static void cva_real_compare(curvealg_ctx *c, int *sign, curvealg_real *x, curvealg_real *y) {
    cva_require(c, sign, "sign");
    cva_require(c, x, "x");
    cva_require(c, y, "y");
    *sign = cva_real_cmp(c, x, y);
}

CURVEALG_API curvealg_status curvealg_real_compare(curvealg_ctx *ctx, int *sign, curvealg_real *x,
                                                   curvealg_real *y) {
    CVA_ENTRY(ctx, cva_real_compare(ctx, sign, x, y));
}

#endif
/* ======== src/roots/real_roots_api.h ======== */
/* The public functions for the real roots of a polynomial. */
#ifndef CVA_ROOTS_REAL_ROOTS_API_H
#define CVA_ROOTS_REAL_ROOTS_API_H


/* A polynomial is solved term by term if its degree is this many times its number of terms. */
enum { CVA_SPARSE_RATIO = 64 };

struct curvealg_real_roots {
    cva_list *list;
};

/* f / x^zeros as sparse terms in the current scope, where x^zeros is the highest power that divides f. */
static cva_terms *cva_sparse_terms(curvealg_ctx *c, long *zeros, const cva_mpoly *f, long variable) {
    long count = cva_mpoly_len(f), *exponents = CVA_SCRATCH(c, long, count);
    cva_z *coeffs = cva_mpoly_numerators(c, cva_z_vec(c, 1), f);
    cva_terms *terms = CVA_NEW(c, cva_terms, 1);
    *zeros = cva_mpoly_exponent(f, count - 1, variable);
    for (long i = 0; i < count; i++)
        exponents[i] = cva_mpoly_exponent(f, count - 1 - i, variable) - *zeros;
    cva_z_vec_reverse(coeffs, count);
    terms->count = count;
    terms->coeffs = coeffs;
    terms->exponents = exponents;
    return terms;
}

/* Isolation proves that the roots it finds are simple, so a sparse polynomial skips the dense gcd. Returns
 * NULL if a multiple root, or a very tight cluster, stops it. */
static cva_list *cva_sparse_real_roots(curvealg_ctx *c, const cva_mpoly *f, long variable,
                                       cva_isolation_options options) {
    long zeros = 0;
    cva_terms *terms = cva_sparse_terms(c, &zeros, f, variable);
    cva_list *roots = cva_reals_new(c);
    options.max_precision = 20000 + 8 * cva_z_vec_bits(terms->coeffs, terms->count);
    if (!cva_isolate(c, roots, terms, &options))
        return NULL;
    if (zeros > 0) {
        cva_z_poly *x = cva_z_polys_new(c, 1);
        cva_terms *origin = CVA_NEW(c, cva_terms, 1);
        cva_z_poly_set_si(c, x, 1);
        cva_z_poly_shift_up(c, x, x, 1);
        *origin = cva_terms_of(x);
        cva_add_simple_roots(c, roots, origin, zeros, NULL);
    }
    cva_reals_separate(c, roots);
    return roots;
}

/* A dyadic just outside a bound, in the current scope; NULL for none. */
static cva_dyadic *cva_loose_bound(curvealg_ctx *c, mpq_srcptr bound, bool up) {
    if (!bound)
        return NULL;
    cva_require_rational(c, bound, "a bound of the interval");
    cva_dyadic *loose = cva_dyadics_new(c, 1);
    cva_dyadic_set_mpq(c, loose, bound, -cva_mpz_bits(mpq_denref(bound)) - 16, up);
    return loose;
}

static void cva_reals_keep_between(curvealg_ctx *c, cva_list *reals, mpq_srcptr lo, mpq_srcptr hi) {
    long kept = 0;
    for (long i = 0; i < reals->len; i++) {
        curvealg_real *x = cva_real_at(reals, i);
        if ((!lo || cva_real_cmp_mpq(c, x, lo) >= 0) && (!hi || cva_real_cmp_mpq(c, x, hi) <= 0))
            cva_real_swap(cva_real_at(reals, kept++), x);
    }
    cva_list_truncate(c, reals, kept);
}

/* In `pool`. */
static cva_list *cva_poly_real_roots(curvealg_ctx *c, cva_pool *pool, const curvealg_poly *f,
                                     const curvealg_real_roots_options *options, bool rough) {
    long variable = cva_poly_sole_variable(c, f), count = cva_mpoly_len(f->sparse);
    mpq_srcptr lo = options ? options->lo : NULL, hi = options ? options->hi : NULL;
    cva_isolation_options how = {cva_loose_bound(c, lo, false), cva_loose_bound(c, hi, true), rough, 0};
    cva_z_poly *dense = cva_z_polys_new(c, 1);
    if (lo && hi && mpq_cmp(lo, hi) > 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the interval's lower bound is above its upper bound");
    if (count == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial is zero, so every number is a root");
    cva_pool *outer = cva_use_pool(c, pool);
    cva_list *roots = NULL;
    if (cva_mpoly_exponent(f->sparse, 0, variable) / CVA_SPARSE_RATIO >= count)
        roots = cva_sparse_real_roots(c, f->sparse, variable, how);
    if (!roots) {
        cva_poly_get_z(c, dense, f);
        roots = cva_z_poly_real_roots(c, dense, &how);
    }
    cva_use_pool(c, outer);
    cva_reals_keep_between(c, roots, lo, hi);
    return roots;
}

static void cva_real_roots_compute(curvealg_ctx *c, curvealg_real_roots **roots, const curvealg_poly *f,
                                   const curvealg_real_roots_options *options) {
    cva_require(c, roots, "roots");
    curvealg_real_roots *result = (curvealg_real_roots *)cva_object_new(c, sizeof *result);
    result->list = cva_poly_real_roots(c, cva_object_pool(result), f, options, false);
    *roots = result;
}

CURVEALG_API curvealg_status curvealg_real_roots_compute(curvealg_ctx *ctx, curvealg_real_roots **roots,
                                                         const curvealg_poly *f,
                                                         const curvealg_real_roots_options *options) {
    CVA_ENTRY(ctx, cva_real_roots_compute(ctx, roots, f, options));
}

static void cva_count_real_roots(curvealg_ctx *c, size_t *count, const curvealg_poly *f,
                                 const curvealg_real_roots_options *options) {
    cva_require(c, count, "count");
    *count = (size_t)cva_poly_real_roots(c, c->pool, f, options, true)->len;
}

CURVEALG_API curvealg_status curvealg_count_real_roots(curvealg_ctx *ctx, size_t *count,
                                                       const curvealg_poly *f,
                                                       const curvealg_real_roots_options *options) {
    CVA_ENTRY(ctx, cva_count_real_roots(ctx, count, f, options));
}

CURVEALG_API size_t curvealg_real_roots_count(const curvealg_real_roots *roots) {
    return roots ? (size_t)roots->list->len : 0;
}

CURVEALG_API curvealg_real *curvealg_real_roots_at(const curvealg_real_roots *roots, size_t index) {
    return index < curvealg_real_roots_count(roots) ? cva_real_at(roots->list, (long)index) : NULL;
}

CURVEALG_API size_t curvealg_real_roots_multiplicity(const curvealg_real_roots *roots, size_t index) {
    const curvealg_real *x = curvealg_real_roots_at(roots, index);
    return x ? (size_t)x->multiplicity : 0;
}

static void cva_real_sign(curvealg_ctx *c, int *sign, const curvealg_poly *f, curvealg_real *x) {
    cva_require(c, sign, "sign");
    cva_require(c, x, "x");
    cva_z_poly *dense = cva_z_polys_new(c, 1);
    cva_poly_get_z(c, dense, f);
    *sign = cva_real_sign_at(c, dense, x);
}

CURVEALG_API curvealg_status curvealg_real_sign(curvealg_ctx *ctx, int *sign, const curvealg_poly *f,
                                                curvealg_real *x) {
    CVA_ENTRY(ctx, cva_real_sign(ctx, sign, f, x));
}

#endif

/* roots: complex */
/* ======== src/roots/cfloat.h ======== */
/* Complex floating-point numbers and their polynomials, for guessing: nothing here bounds an error. An
 * element is a disc of radius 0, so it can be handed to the interval backend as an exact point. */
#ifndef CVA_ROOTS_CFLOAT_H
#define CVA_ROOTS_CFLOAT_H


typedef cva_cball_ring cva_cfloat_ring;
typedef cva_cball cva_cfloat;

/* Stands for log2(0), where infinities may have been compiled away. */
static const double CVA_LOG_OF_ZERO = -1e300;

static const double CVA_FULL_TURN = 6.283185307179586;

static inline double cva_mag_log2_or_least(cva_mag a) {
    return cva_mag_is_zero(a) ? CVA_LOG_OF_ZERO : cva_mag_log2(a);
}

static inline curvealg_ctx *cva_cfloat_context(cva_cfloat_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_cfloat_traits(cva_cfloat_ring *k) {
    return cva_cball_traits(k);
}

static inline void cva_cfloat_init(cva_cfloat_ring *k, cva_cfloat *x) {
    cva_cball_init(k, x);
}

static inline void cva_cfloat_clear(curvealg_ctx *c, cva_cfloat *x) {
    cva_cball_clear(c, x);
}

static void cva_cfloat_set_precision(cva_cfloat *x, long precision) {
    if (mpfr_get_prec(x->re) != precision) {
        mpfr_prec_round(x->re, precision, MPFR_RNDN);
        mpfr_prec_round(x->im, precision, MPFR_RNDN);
    }
}

/* r = a exactly, with its radius and its precision. */
static void cva_cball_copy(cva_cball *r, const cva_cball *a) {
    cva_cfloat_set_precision(r, mpfr_get_prec(a->re));
    mpfr_set(r->re, a->re, MPFR_RNDN);
    mpfr_set(r->im, a->im, MPFR_RNDN);
    r->rad = a->rad;
}

static void cva_cfloat_set(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a) {
    cva_cball_set(k, r, a);
    r->rad = cva_mag_zero();
}

static void cva_cfloat_set_si(cva_cfloat_ring *k, cva_cfloat *r, long n) {
    cva_cball_set_si(k, r, n);
    r->rad = cva_mag_zero();
}

static inline void cva_cfloat_set_mpz(cva_cfloat_ring *k, cva_cfloat *r, mpz_srcptr n) {
    cva_cball_set_mpz(k, r, n);
    r->rad = cva_mag_zero();
}

/* r <- r 2^shift, with its radius. */
static void cva_cfloat_scale(cva_cfloat *r, long shift) {
    cva_cball_finish(r, cva_mag_scale(r->rad, shift), mpfr_mul_2si(r->re, r->re, shift, MPFR_RNDN),
                     mpfr_mul_2si(r->im, r->im, shift, MPFR_RNDN));
}

/* r = (re + i im) 2^shift, exactly. */
static void cva_cfloat_set_doubles(cva_cfloat *r, double re, double im, long shift) {
    cva_cfloat_set_precision(r, DBL_MANT_DIG);
    mpfr_set_d(r->re, re, MPFR_RNDN);
    mpfr_set_d(r->im, im, MPFR_RNDN);
    r->rad = cva_mag_zero();
    cva_cfloat_scale(r, shift);
}

/* r is about 2^log_size e^(i angle). */
static void cva_cfloat_set_polar(cva_cfloat *r, double log_size, double angle) {
    double whole = floor(log_size), size = exp2(log_size - whole);
    cva_cfloat_set_doubles(r, size * cos(angle), size * sin(angle), (long)whole);
}

static void cva_cfloat_add(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, const cva_cfloat *b) {
    cva_cfloat_set_precision(r, k->precision);
    mpfr_add(r->re, a->re, b->re, MPFR_RNDN);
    mpfr_add(r->im, a->im, b->im, MPFR_RNDN);
}

static void cva_cfloat_sub(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, const cva_cfloat *b) {
    cva_cfloat_set_precision(r, k->precision);
    mpfr_sub(r->re, a->re, b->re, MPFR_RNDN);
    mpfr_sub(r->im, a->im, b->im, MPFR_RNDN);
}

static void cva_cfloat_neg(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a) {
    cva_cball_neg(k, r, a);
    r->rad = cva_mag_zero();
}

/* Leaves the parts of a b in the first two of the ring's work space. */
static void cva_cfloat_mul_to_work(cva_cfloat_ring *k, const cva_cfloat *a, const cva_cfloat *b) {
    mpfr_ptr re = k->work[0].mid, im = k->work[1].mid, t = k->work[2].mid;
    mpfr_mul(re, a->re, b->re, MPFR_RNDN);
    mpfr_mul(t, a->im, b->im, MPFR_RNDN);
    mpfr_sub(re, re, t, MPFR_RNDN);
    mpfr_mul(im, a->re, b->im, MPFR_RNDN);
    mpfr_mul(t, a->im, b->re, MPFR_RNDN);
    mpfr_add(im, im, t, MPFR_RNDN);
}

static void cva_cfloat_mul(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, const cva_cfloat *b) {
    cva_cfloat_mul_to_work(k, a, b);
    cva_cfloat_set_precision(r, k->precision);
    mpfr_swap(r->re, k->work[0].mid);
    mpfr_swap(r->im, k->work[1].mid);
}

static void cva_cfloat_vec_addmul(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, long len,
                                  const cva_cfloat *s) {
    for (long i = 0; i < len; i++) {
        cva_cfloat_mul_to_work(k, a + i, s);
        cva_cfloat_set_precision(r + i, k->precision);
        mpfr_add(r[i].re, r[i].re, k->work[0].mid, MPFR_RNDN);
        mpfr_add(r[i].im, r[i].im, k->work[1].mid, MPFR_RNDN);
    }
}

static inline curvealg_truth cva_cfloat_is_zero(cva_cfloat_ring *k, const cva_cfloat *a) {
    (void)k;
    return cva_truth(mpfr_zero_p(a->re) && mpfr_zero_p(a->im));
}

static curvealg_truth cva_cfloat_div(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a,
                                     const cva_cfloat *b) {
    curvealg_truth done = cva_cball_div(k, r, a, b);
    r->rad = cva_mag_zero();
    return done;
}

/* r = a / n, for n != 0. */
static void cva_cfloat_div_si(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, long n) {
    cva_cfloat_set_precision(r, k->precision);
    mpfr_div_si(r->re, a->re, n, MPFR_RNDN);
    mpfr_div_si(r->im, a->im, n, MPFR_RNDN);
}

static double cva_cfloat_magnitude(cva_cfloat_ring *k, const cva_cfloat *a) {
    (void)k;
    return cva_mag_log2_or_least(cva_cball_upper(a));
}

static inline long cva_cfloat_words(cva_cfloat_ring *k, const cva_cfloat *a) {
    return cva_cball_words(k, a);
}

/* The least e such that both parts of the centre are below 2^e; a huge negative number for 0. */
static inline long cva_cfloat_top(const cva_cfloat *a) {
    return cva_max(mpfr_zero_p(a->re) ? -CVA_MAG_EXP_LIMIT : mpfr_get_exp(a->re),
                   mpfr_zero_p(a->im) ? -CVA_MAG_EXP_LIMIT : mpfr_get_exp(a->im));
}

/* Rounds the centre to multiples of 2^unit, and keeps no more bits than that takes. Each part moves by at
 * most half a unit. */
static void cva_cfloat_round(cva_cfloat *z, long unit) {
    mpfr_ptr parts[2] = {z->re, z->im};
    for (int i = 0; i < 2; i++) {
        mpfr_mul_2si(parts[i], parts[i], -unit, MPFR_RNDN);
        mpfr_rint(parts[i], parts[i], MPFR_RNDN);
        mpfr_mul_2si(parts[i], parts[i], unit, MPFR_RNDN);
    }
    cva_cfloat_set_precision(z, cva_max(2, cva_min(cva_cfloat_top(z) - unit, mpfr_get_prec(z->re))));
}

#define CVA_R(name) cva_cfloat_##name
#define CVA_T cva_cfloat
#define CVA_TUNED_ADDMUL
#define CVA_PART 2 /* src/ring/backend.inc */
#include "curvealg_impl.h"

/* The real parts, the imaginary parts and their sums, as integers of the ring's precision times 2^unit. */
static cva_z *cva_cfloat_vec_get_fixed(cva_cfloat_ring *k, const cva_cfloat *a, long len, long *unit) {
    cva_z *parts = cva_z_vec(k->ctx, 3 * len);
    *unit = -CVA_MAG_EXP_LIMIT / 2;
    for (long i = 0; i < len; i++)
        *unit = cva_max(*unit, cva_cfloat_top(a + i) - k->precision);
    for (long i = 0; i < 2 * len; i++) {
        mpfr_srcptr part = i < len ? a[i].re : a[i - len].im;
        if (!mpfr_zero_p(part))
            cva_mpz_scale(parts + i, parts + i, mpfr_get_z_2exp(parts + i, part) - *unit);
    }
    cva_z_vec_add(k->ctx, parts + 2 * len, parts, parts + len, len);
    return parts;
}

/* Three products of integers. The error is small beside the largest coefficients, not beside each one. */
static bool cva_cfloat_vec_mullow_tuned(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, long a_len,
                                        const cva_cfloat *b, long b_len, long n) {
    if (b_len < 16)
        return false;
    curvealg_ctx *c = k->ctx;
    cva_mark scope = cva_enter(c);
    long a_unit = 0, b_unit = 0;
    cva_z *x = cva_cfloat_vec_get_fixed(k, a, a_len, &a_unit), *re = cva_z_vec(c, 3 * n);
    cva_z *y = cva_cfloat_vec_get_fixed(k, b, b_len, &b_unit), *cross = re + n, *im = cross + n;
    for (long part = 0; part < 3; part++)
        cva_z_vec_mullow(c, re + part * n, x + part * a_len, a_len, y + part * b_len, b_len, n);
    for (long i = 0; i < n; i++) {
        mpz_sub(im + i, im + i, re + i);
        mpz_sub(im + i, im + i, cross + i);
        mpz_sub(re + i, re + i, cross + i);
        cva_cfloat_set_precision(r + i, k->precision);
        mpfr_set_z_2exp(r[i].re, re + i, a_unit + b_unit, MPFR_RNDN);
        mpfr_set_z_2exp(r[i].im, im + i, a_unit + b_unit, MPFR_RNDN);
    }
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_MUL
#define CVA_PART 3 /* src/poly/over_ring.inc */
#include "curvealg_impl.h"
#undef CVA_R
#undef CVA_T

/* A bound on the sum of the moduli. */
static cva_mag cva_cball_vec_norm1(const cva_cball *a, long len) {
    cva_mag norm = cva_mag_zero();
    for (long i = 0; i < len; i++)
        norm = cva_mag_add(norm, cva_cball_upper(a + i));
    return norm;
}

/* About log2 of the 1-norm. */
static double cva_cfloat_poly_log_norm(const cva_cfloat_poly *f) {
    return cva_mag_log2_or_least(cva_cball_vec_norm1(f->coeffs, f->len));
}

/* About log2 of each modulus, in the current scope. */
static double *cva_cball_vec_log_sizes(curvealg_ctx *c, const cva_cball *a, long len) {
    double *sizes = CVA_SCRATCH(c, double, len);
    for (long i = 0; i < len; i++)
        sizes[i] = cva_mag_log2_or_least(cva_cball_upper(a + i));
    return sizes;
}

/* The Newton polygon: the upper hull of the points (i, sizes[i]) other than zeros. Writes the abscissas of
 * its vertices, and returns their number. An edge of slope -s stands for as many roots near 2^s as it is
 * long. */
static long cva_upper_hull(long *vertices, const double *sizes, long len) {
    long count = 0;
    for (long i = 0; i < len; i++) {
        if (sizes[i] <= CVA_LOG_OF_ZERO)
            continue;
        for (; count >= 2; count--) {
            long a = vertices[count - 2], b = vertices[count - 1];
            if ((sizes[b] - sizes[a]) * (double)(i - a) > (sizes[i] - sizes[a]) * (double)(b - a))
                break;
        }
        vertices[count++] = i;
    }
    return count;
}

/* About log2 of the roots of the edge that starts at `vertex`. */
static double cva_edge_log_radius(const long *vertex, const double *sizes) {
    return (sizes[vertex[0]] - sizes[vertex[1]]) / (double)(vertex[1] - vertex[0]);
}

/* log2 of a number that is within a factor 2 n of the largest modulus of a root, and at least half of it. */
static double cva_cfloat_poly_log_radius(cva_cfloat_ring *k, const cva_cfloat_poly *f) {
    double lead = cva_cfloat_magnitude(k, cva_cfloat_poly_lead(f)), radius = CVA_LOG_OF_ZERO;
    for (long i = 0; i < f->len - 1; i++)
        if (cva_cfloat_is_zero(k, f->coeffs + i) == CURVEALG_NO)
            radius = fmax(radius, (cva_cfloat_magnitude(k, f->coeffs + i) - lead) / (double)(f->len - 1 - i));
    return radius;
}

/* f(x) <- f(s x). */
static void cva_cfloat_poly_dilate(cva_cfloat_ring *k, cva_cfloat_poly *f, const cva_cfloat *s) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat *power = cva_cfloat_vec(k, 1);
    cva_cfloat_set_si(k, power, 1);
    for (long i = 1; i < f->len; i++) {
        cva_cfloat_tick(k, power, 2);
        cva_cfloat_mul(k, power, power, s);
        cva_cfloat_mul(k, f->coeffs + i, f->coeffs + i, power);
    }
    cva_leave(k->ctx, scope);
}

/* f(x) <- f(x + s), by Horner's rule: unlike poly_taylor_shift it keeps small coefficients accurate. */
static void cva_cfloat_poly_translate(cva_cfloat_ring *k, cva_cfloat_poly *f, const cva_cfloat *s) {
    for (long low = f->len - 2; low >= 0 && cva_cfloat_is_zero(k, s) == CURVEALG_NO; low--) {
        cva_cfloat_tick(k, s, f->len - low);
        cva_cfloat_vec_addmul(k, f->coeffs + low, f->coeffs + low + 1, f->len - 1 - low, s);
    }
}

/* The mean of the roots of a monic f. */
static void cva_cfloat_poly_centroid(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat_poly *f) {
    cva_cfloat_div_si(k, r, f->coeffs + f->len - 2, 1 - f->len);
}

#endif
/* ======== src/roots/complex_kernels.h ======== */
/* The quadratic loops of the complex root finder, in vectorized doubles, chosen at run time. */
#ifndef CVA_ROOTS_COMPLEX_KERNELS_H
#define CVA_ROOTS_COMPLEX_KERNELS_H


enum {
    CVA_STRIDE = 8,           /* lengths are multiples of this; term j goes to result j mod CVA_STRIDE */
    CVA_FACTORS_IN_RANGE = 4, /* so many factors between 2^-128 and 2^128 need no rescaling */
    CVA_DOUBLE_FRACTION = 52,
    CVA_DOUBLE_BIAS = 1023
};

typedef struct cva_point {
    double re, im;
} cva_point;

/* An array of points. */
typedef struct cva_plane {
    double *re, *im;
} cva_plane;

typedef struct cva_strided {
    double re[CVA_STRIDE], im[CVA_STRIDE];
} cva_strided;

typedef struct cva_product_row {
    cva_strided product;           /* of the differences other than 0, divided by 2^exponents */
    int64_t exponents[CVA_STRIDE]; /* they bring |re| + |im| into [1, 2) */
    int64_t zeros[CVA_STRIDE];     /* the number of the others */
    double nearest[CVA_STRIDE];    /* the least |re| + |im| other than 0, or 2^1023 */
} cva_product_row;

/* The equation 1 + sum of weights[j] / (x - nodes[j]) = 0, with guesses at its roots. */
typedef struct cva_secular {
    cva_plane nodes, weights, guesses;
    double *noise; /* in each weight */
    long len;
} cva_secular;

typedef struct cva_secular_row {
    cva_strided value, minus_slope; /* of the sum */
    cva_strided repulsion;          /* the sum of 1 / (x - nodes[j]) - 1 / (x - guesses[j]) */
    double noise[CVA_STRIDE];
} cva_secular_row;

typedef struct cva_horner_row {
    cva_strided points, values;
    double modulus[CVA_STRIDE], noise[CVA_STRIDE];
} cva_horner_row;

typedef struct cva_plane_kernels {
    /* Multiplies the differences x - points[j]. The only kernel on which a proof rests. */
    void (*distance_product)(cva_product_row *r, cva_point x, cva_plane points, long len);

    void (*secular_sums)(cva_secular_row *r, cva_point x, const cva_secular *s);

    /* Evaluates `coeffs` at the row's points, and `noise` at their moduli. Any length will do. */
    void (*horner)(cva_horner_row *r, cva_plane coeffs, const double *noise, long len);
} cva_plane_kernels;

/* A pinned value has been rounded to a double, and no compiler flag can merge it with the next operation. */
static inline double cva_portable_pin(double a) {
#if defined(__GNUC__) && !defined(__TINYC__) && defined(__SSE2_MATH__)
    __asm__("" : "+x"(a));
    return a;
#else
    volatile double pinned = a;
    return pinned;
#endif
}

typedef double cva_portable_reals;
typedef uint64_t cva_portable_words;

#define CVA_V(name) cva_portable_##name
#define CVA_KERNEL static
#define CVA_PART 8 /* src/roots/complex_kernels.inc */
#include "curvealg_impl.h"

#ifdef CVA_X86
typedef double cva_avx2_reals __attribute__((vector_size(32)));
typedef uint64_t cva_avx2_words __attribute__((vector_size(32)));

CVA_AVX2 static inline cva_avx2_reals cva_avx2_pin(cva_avx2_reals a) {
    __asm__("" : "+x"(a));
    return a;
}

#define CVA_V(name) cva_avx2_##name
#define CVA_KERNEL CVA_AVX2 static
#define CVA_PART 8 /* src/roots/complex_kernels.inc */
#include "curvealg_impl.h"

typedef double cva_avx512_reals __attribute__((vector_size(64)));
typedef uint64_t cva_avx512_words __attribute__((vector_size(64)));

CVA_AVX512 static inline cva_avx512_reals cva_avx512_pin(cva_avx512_reals a) {
    __asm__("" : "+v"(a));
    return a;
}

#define CVA_V(name) cva_avx512_##name
#define CVA_KERNEL CVA_AVX512 static
#define CVA_PART 8 /* src/roots/complex_kernels.inc */
#include "curvealg_impl.h"
#endif

static const cva_plane_kernels *cva_plane_kernels_for(const curvealg_ctx *c) {
#ifdef CVA_X86
    if (c->options.simd == CURVEALG_SIMD_AVX512)
        return &cva_avx512_plane_kernels;
    if (c->options.simd == CURVEALG_SIMD_AVX2)
        return &cva_avx2_plane_kernels;
#endif
    (void)c;
    return &cva_portable_plane_kernels;
}

/* `len` zeros in the current scope. */
static cva_plane cva_plane_new(curvealg_ctx *c, long len) {
    double *parts = CVA_NEW(c, double, 2 * len);
    cva_plane plane = {parts, parts + len};
    return plane;
}

static inline cva_point cva_point_make(double re, double im) {
    cva_point z = {re, im};
    return z;
}

static inline cva_point cva_plane_get(cva_plane plane, long i) {
    return cva_point_make(plane.re[i], plane.im[i]);
}

static inline void cva_plane_set(cva_plane plane, long i, cva_point z) {
    plane.re[i] = z.re;
    plane.im[i] = z.im;
}

static inline cva_point cva_point_add(cva_point a, cva_point b) {
    return cva_point_make(a.re + b.re, a.im + b.im);
}

static inline cva_point cva_point_sub(cva_point a, cva_point b) {
    return cva_point_make(a.re - b.re, a.im - b.im);
}

/* With the roundings of a kernel. */
static inline cva_point cva_point_mul(cva_point a, cva_point b) {
    cva_portable_pair x = {a.re, a.im}, y = {b.re, b.im}, r = cva_portable_pair_mul(x, y);
    return cva_point_make(r.re, r.im);
}

static inline double cva_point_size(cva_point a) {
    return fabs(a.re) + fabs(a.im);
}

/* Smith's formula, which squares nothing. */
static cva_point cva_point_div(cva_point a, cva_point b) {
    if (fabs(b.re) < fabs(b.im)) {
        a = cva_point_make(a.im, -a.re);
        b = cva_point_make(b.im, -b.re);
    }
    double ratio = b.im / b.re, norm = b.re + b.im * ratio;
    return cva_point_make((a.re + a.im * ratio) / norm, (a.im - a.re * ratio) / norm);
}

static cva_point cva_strided_sum(const cva_strided *a) {
    cva_point sum = {0, 0};
    for (int lane = 0; lane < CVA_STRIDE; lane++)
        sum = cva_point_add(sum, cva_point_make(a->re[lane], a->im[lane]));
    return sum;
}

/* The e with 2^e <= |a| < 2^(e + 1). It is 1024 for an infinity or a NaN, and -1023 near 0. */
static inline int cva_double_exponent(double a) {
    return (int)(cva_portable_bits_of(fabs(a)) >> CVA_DOUBLE_FRACTION) - CVA_DOUBLE_BIAS;
}

#endif
/* ======== src/roots/complex_evaluate.h ======== */
/* The value of a polynomial at a complex point, to a given absolute error, in integer arithmetic.
 *
 * Write the point as 2^e w, with w = x + i y and 1/8 <= |w| < 1/2, and let a_k be the real or the imaginary
 * part of coefficient k, times 2^(e k). Division by the real quadratic with root w is the recurrence
 *
 *     b_k = a_k + 2 x b_(k+1) - |w|^2 b_(k+2),    and then    sum of a_k w^k = b_0 - conj(w) b_1,
 *
 * with half the products of Horner's rule. Each b_k is an integer times 2^u_k, and its three terms are cut to
 * that unit. This is the exact recurrence for an a_k that is off by less than 3 units. With |w| <= 2^-s and
 * u_k <= u_0 + k s, the error in the value is therefore below 3 2^u_0 for each coefficient. */
#ifndef CVA_ROOTS_COMPLEX_EVALUATE_H
#define CVA_ROOTS_COMPLEX_EVALUATE_H


enum { CVA_DECAY_BITS = 20 };

typedef struct cva_recurrence {
    cva_z *x, *y;            /* times B^limbs, for B the base of a limb */
    cva_z *linear, *norm;    /* 2 x B^limbs and |w|^2 B^(2 limbs); if y = 0, x and 0 give Horner's rule */
    long limbs, scale, unit; /* the last two are e and u_0 */
    int64_t decay;           /* s 2^CVA_DECAY_BITS */
} cva_recurrence;

/* A read-only view of the integer whose product with 2^exp is x != 0. */
static inline mpz_srcptr cva_mpfr_view(cva_z *view, long *exp, mpfr_srcptr x) {
    long limbs = (mpfr_get_prec(x) - 1) / GMP_NUMB_BITS + 1;
    *exp = mpfr_get_exp(x) - limbs * GMP_NUMB_BITS;
    return mpz_roinit_n(view, (const mp_limb_t *)mpfr_custom_get_significand(x),
                        mpfr_signbit(x) ? -limbs : limbs);
}

/* A read-only view of a / B^limbs, rounded towards zero. */
static inline mpz_srcptr cva_mpz_view_above(cva_z *view, const cva_z *a, long limbs) {
    long size = (long)mpz_size(a), kept = cva_max(size - limbs, 0);
    return mpz_roinit_n(view, mpz_limbs_read(a) + (size - kept), mpz_sgn(a) < 0 ? -kept : kept);
}

/* r = x 2^shift, rounded towards zero. */
static inline void cva_mpfr_get_scaled(curvealg_ctx *c, cva_z *r, mpfr_srcptr x, int64_t shift) {
    cva_z view;
    long exp = 0;
    if (mpfr_zero_p(x) || mpfr_get_exp(x) + shift <= 0) {
        mpz_set_ui(r, 0);
        return;
    }
    cva_limit_bits(c, (double)(mpfr_get_exp(x) + shift));
    mpz_srcptr mantissa = cva_mpfr_view(&view, &exp, x);
    cva_mpz_scale(r, mantissa, (long)(exp + shift));
}

/* For z != 0. */
static cva_recurrence cva_recurrence_make(curvealg_ctx *c, const cva_cfloat *z, long unit) {
    cva_z *numbers = cva_z_vec(c, 4);
    cva_recurrence e = {numbers, numbers + 1, numbers + 2, numbers + 3, 1, cva_cfloat_top(z) + 2, unit, 0};
    mpfr_srcptr parts[2] = {z->re, z->im};
    for (int i = 0; i < 2; i++)
        if (!mpfr_zero_p(parts[i]))
            e.limbs =
                cva_max(e.limbs,
                        (e.scale - mpfr_get_exp(parts[i]) + mpfr_min_prec(parts[i]) - 1) / GMP_NUMB_BITS + 1);
    for (int i = 0; i < 2; i++)
        cva_mpfr_get_scaled(c, numbers + i, parts[i], e.limbs * GMP_NUMB_BITS - e.scale);
    mpz_mul_2exp(e.linear, e.x, mpz_sgn(e.y) != 0);
    if (mpz_sgn(e.y) != 0) {
        mpz_mul(e.norm, e.x, e.x);
        mpz_addmul(e.norm, e.y, e.y);
    }
    e.decay = -cva_mag_pow(cva_mag_scale(cva_cball_centre_size(z, true), -e.scale), 1L << CVA_DECAY_BITS).exp;
    return e;
}

/* (u_k - u_0) in limbs. Since s <= 3, it grows by at most 1 in two steps. */
static inline long cva_recurrence_level(const cva_recurrence *e, long k) {
    return (long)((uint64_t)(k * e->decay) / GMP_NUMB_BITS >> CVA_DECAY_BITS);
}

/* Runs the recurrence on the real or the imaginary parts. Sets value[0] + i value[1] to the result, in units
 * of 2^u_0 / B^limbs. */
static void cva_recurrence_run(curvealg_ctx *c, cva_z *value, const cva_recurrence *e,
                               const cva_cball_poly *f, bool imaginary) {
    cva_z *b = cva_z_vec(c, 4), *b1 = b + 1, *b2 = b + 2, *t = b + 3, view;
    for (long k = f->len - 1; k >= 0; k--) {
        long level = cva_recurrence_level(e, k);
        int64_t shift = (int64_t)e->scale * k - e->unit - level * GMP_NUMB_BITS;
        cva_z_swap(b1, b2);
        cva_z_swap(b, b1);
        cva_z_tick(c, b1, 2 * e->limbs);
        cva_mpfr_get_scaled(c, b, imaginary ? f->coeffs[k].im : f->coeffs[k].re, shift);
        mpz_mul(t, b1, e->linear);
        mpz_add(b, b, cva_mpz_view_above(&view, t, e->limbs + level - cva_recurrence_level(e, k + 1)));
        mpz_mul(t, b2, e->norm);
        mpz_sub(b, b, cva_mpz_view_above(&view, t, 2 * e->limbs + level - cva_recurrence_level(e, k + 2)));
    }
    mpz_mul_2exp(value, b, (mp_bitcnt_t)e->limbs * GMP_NUMB_BITS);
    if (mpz_sgn(e->y) != 0)
        mpz_submul(value, b1, e->x);
    mpz_mul(value + 1, b1, e->y);
}

/* A polynomial to be evaluated many times. */
typedef struct cva_evaluator {
    const cva_cball_poly *poly;
    bool real;  /* its centres are */
    bool exact; /* its radii are 0 */
} cva_evaluator;

static cva_evaluator cva_evaluator_make(const cva_cball_poly *f) {
    cva_evaluator evaluator = {f, true, true};
    for (long k = 0; k < f->len; k++) {
        evaluator.real &= mpfr_zero_p(f->coeffs[k].im) != 0;
        evaluator.exact &= cva_mag_is_zero(f->coeffs[k].rad);
    }
    return evaluator;
}

/* How far the radii of the coefficients can move a value at a point of the given modulus. */
static cva_mag cva_evaluator_spread(const cva_evaluator *f, cva_mag modulus) {
    cva_mag spread = cva_mag_zero();
    for (long k = f->poly->len - 1; k >= 0 && !f->exact; k--)
        spread = cva_mag_add(cva_mag_mul(spread, modulus), f->poly->coeffs[k].rad);
    return spread;
}

/* r holds f(z), for f != 0 and z the centre of `point`. Rounding adds at most about 2^tolerance to its
 * radius. */
static void cva_evaluate_within(curvealg_ctx *c, cva_cball *r, const cva_evaluator *f,
                                const cva_cfloat *point, long tolerance) {
    if (mpfr_zero_p(point->re) && mpfr_zero_p(point->im)) {
        cva_cball_copy(r, f->poly->coeffs);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_mag spread = cva_evaluator_spread(f, cva_cball_centre_size(point, true));
    if (!cva_mag_is_zero(spread))
        tolerance = cva_max(tolerance, spread.exp - 16);
    cva_recurrence e = cva_recurrence_make(c, point, tolerance - cva_ceil_log2(f->poly->len) - 3);
    cva_z *value = cva_z_vec(c, 4);
    cva_recurrence_run(c, value, &e, f->poly, false);
    if (!f->real) {
        cva_recurrence_run(c, value + 2, &e, f->poly, true);
        mpz_sub(value, value, value + 3);
        mpz_add(value + 1, value + 1, value + 2);
    }
    long unit = e.unit - e.limbs * GMP_NUMB_BITS;
    cva_cfloat_set_precision(r, cva_max(cva_z_vec_bits(value, 2) + unit - e.unit, 2));
    cva_cball_finish(r, cva_mag_add(spread, cva_mag_make(6 * (uint64_t)f->poly->len, e.unit)),
                     mpfr_set_z_2exp(r->re, value, unit, MPFR_RNDN),
                     mpfr_set_z_2exp(r->im, value + 1, unit, MPFR_RNDN));
    cva_leave(c, scope);
}

/* r = re + i im exactly, each coefficient in as few bits as it needs. `im` may be NULL. */
static void cva_cball_poly_set_exact(curvealg_ctx *c, cva_cball_poly *r, const cva_z_poly *re,
                                     const cva_z_poly *im) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, 2);
    const cva_z *zero = cva_z_vec(c, 1);
    long len = cva_max(re->len, im ? im->len : 0);
    cva_cball_poly_fit(k, r, len);
    for (long i = 0; i < len; i++) {
        const cva_z *x = i < re->len ? re->coeffs + i : zero, *y = im && i < im->len ? im->coeffs + i : zero;
        cva_cball *a = r->coeffs + i;
        cva_cfloat_set_precision(a, cva_max(2, cva_max(cva_mpz_bits(x), cva_mpz_bits(y))));
        cva_cball_finish(a, cva_mag_zero(), mpfr_set_z(a->re, x, MPFR_RNDN), mpfr_set_z(a->im, y, MPFR_RNDN));
    }
    r->len = len;
    cva_leave(c, scope);
}

/* r = f' with no rounding, for r not f and f != 0. */
static void cva_cball_poly_exact_derivative(curvealg_ctx *c, cva_cball_poly *r, const cva_cball_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_cball_poly_fit(cva_ball_ring_new(c, 2), r, f->len - 1);
    for (long i = 1; i < f->len; i++) {
        const cva_cball *a = f->coeffs + i;
        cva_cball *b = r->coeffs + i - 1;
        cva_cfloat_set_precision(b, mpfr_get_prec(a->re) + cva_ceil_log2(i));
        cva_cball_finish(b, cva_mag_mul(a->rad, cva_mag_make((uint64_t)i, 0)),
                         mpfr_mul_si(b->re, a->re, i, MPFR_RNDN), mpfr_mul_si(b->im, a->im, i, MPFR_RNDN));
    }
    r->len = f->len - 1;
    cva_leave(c, scope);
}

#endif
/* ======== src/roots/complex_nodes.h ======== */
/* Nodes: n distinct points b_i, meant to approach the roots of p, with proven bounds on their geometry.
 *
 * The quadratic work is done in doubles, whatever the scale of the roots or the depth of their clusters. A
 * frame is an origin and a scale at which doubles tell some nodes, its members, from all others. One frame
 * usually serves every node; a cluster or a very different scale gets another. */
#ifndef CVA_ROOTS_COMPLEX_NODES_H
#define CVA_ROOTS_COMPLEX_NODES_H


/* In the units of its frame a member u is below 2^RANGE, and no other node is nearer to it than 2^-RANGE or
 * than 2^-RESOLUTION |u|. Nodes beyond 2^HORIZON are drawn in, and parts below 2^-FLUSH become 0. */
enum { CVA_FRAME_RANGE = 60, CVA_FRAME_RESOLUTION = 20, CVA_FRAME_HORIZON = 120, CVA_FRAME_FLUSH = 400 };

typedef struct cva_node_frame {
    long origin; /* a node, or -1 for the point 0 */
    long scale;  /* the unit is 2^scale */
} cva_node_frame;

typedef struct cva_node_info {
    long frame;       /* of which it is a member; negative while it has none */
    cva_mag nearest;  /* at most the distance d_i to the nearest other node; |b_i| if there is none */
    cva_mag accuracy; /* the tolerance to which its value is known; 0 if it is not */
    cva_point step;   /* to the current guess at a root, in the units of its frame */
    bool placed;      /* in this round, as part of a cluster */
    bool was_clustered;
    long cluster_radius; /* log2, of the last cluster in which it was examined */
} cva_node_info;

typedef struct cva_nodes {
    cva_evaluator p;
    long count;
    cva_node_info *info;
    cva_cfloat *points;
    cva_cball *values;   /* p(b_i) */
    cva_cball *products; /* lc(p) times the product of the b_i - b_j */
    cva_cball *weights;  /* W_i, the quotient of the two */
    cva_list *frames;
    long patience;        /* rounds left */
    cva_cball_ring *ring; /* of the precision of a double; not for workers */
} cva_nodes;

/* The rounds allowed between one cluster and the next. A round gains some 50 bits of conditioning. */
static inline long cva_nodes_patience(long count) {
    return 64 + count;
}

/* For p of positive degree, whose leading coefficient cannot be 0. The points are still to be set. */
static cva_nodes *cva_nodes_new(curvealg_ctx *c, const cva_cball_poly *p) {
    cva_nodes *s = CVA_NEW(c, cva_nodes, 1);
    s->p = cva_evaluator_make(p);
    s->count = p->len - 1;
    cva_limit_numbers(c, 16.0 * (double)s->count, DBL_MANT_DIG);
    s->patience = cva_nodes_patience(s->count);
    s->info = CVA_NEW(c, cva_node_info, s->count);
    s->ring = cva_ball_ring_new(c, DBL_MANT_DIG);
    s->points = cva_cball_vec(s->ring, 4 * s->count);
    s->values = s->points + s->count;
    s->products = s->values + s->count;
    s->weights = s->products + s->count;
    s->frames = cva_list_new(c, sizeof(cva_node_frame), NULL);
    return s;
}

static inline cva_node_frame cva_nodes_frame(const cva_nodes *s, long index) {
    return *(const cva_node_frame *)cva_list_at(s->frames, index);
}

/* x / 2^scale, for x of at most 53 bits and a result in range. It is exact unless it is flushed to 0. */
static double cva_mpfr_get_flushed(mpfr_srcptr x, long scale, long flush) {
    long exp = 0;
    if (mpfr_zero_p(x) || mpfr_get_exp(x) - scale < -flush)
        return 0;
    double mantissa = mpfr_get_d_2exp(&exp, x, MPFR_RNDN);
    return ldexp(mantissa, (int)(exp - scale));
}

static cva_point cva_cfloat_get_point(const cva_cfloat *z, long scale, long flush) {
    return cva_point_make(cva_mpfr_get_flushed(z->re, scale, flush),
                          cva_mpfr_get_flushed(z->im, scale, flush));
}

/* The nodes as seen in one frame: b_j = origin + points[j] 2^(scale + excess[j]), to the precision of a
 * double. */
typedef struct cva_node_view {
    cva_plane points;
    long *excess; /* 0 within the horizon */
    long len;     /* with padding */
    long scale;
} cva_node_view;

static cva_node_view cva_node_view_make(curvealg_ctx *c, const cva_nodes *s, cva_node_frame frame) {
    long len = cva_round_up(s->count, CVA_STRIDE);
    cva_node_view view = {cva_plane_new(c, len), CVA_SCRATCH(c, long, s->count), len, frame.scale};
    cva_cfloat *offset = cva_cfloat_vec(s->ring, 2);
    cva_tick(c, 100 * s->count);
    for (long j = 0; j < s->count; j++) {
        cva_cfloat_sub(s->ring, offset, s->points + j,
                       frame.origin < 0 ? offset + 1 : s->points + frame.origin);
        view.excess[j] = cva_max(0, cva_cfloat_top(offset) - frame.scale - CVA_FRAME_HORIZON);
        cva_plane_set(view.points, j,
                      cva_cfloat_get_point(offset, frame.scale + view.excess[j], CVA_FRAME_FLUSH));
    }
    return view;
}

/* At most a >= 0. */
static cva_mag cva_mag_below_double(double a) {
    int exp = 0;
    double mantissa = frexp(a, &exp);
    return cva_mag_round((uint64_t)ldexp(mantissa, DBL_MANT_DIG), (long)exp - DBL_MANT_DIG, false);
}

/* Makes node i a member of the newest frame, and bounds its product and its distance, if the frame suits it.
 * `excess` is the sum of the view's.
 *
 * Let u be the node and D the least distance that the kernel saw. A rounding has relative error below 2^-52
 * in any mode. So a difference is off by at most 2^-52 (2 |u| + 2 |difference|) within the horizon, and by
 * 2^-58 of itself more beyond; flushing adds less than 2^-300 of it. Multiplying by it adds 3 2^-52. Each
 * factor thus has relative error at most t = 2^-49 (1 + |u| / D) < 2^-28, and n of them at most 2 n t, since
 * n t <= 1/2 is checked. */
static bool cva_node_measure(curvealg_ctx *c, cva_nodes *s, long i, const cva_node_view *view,
                             double excess) {
    cva_point u = cva_plane_get(view->points, i), product = {1, 0};
    cva_product_row row;
    for (long j = s->count; j < view->len; j++)
        cva_plane_set(view->points, j, u);
    cva_tick(c, view->len);
    cva_plane_kernels_for(c)->distance_product(&row, u, view->points, view->len);

    int64_t zeros = 0, exponent = (int64_t)view->scale * (s->count - 1) + (int64_t)excess;
    double nearest = s->count == 1 ? 1 : row.nearest[0];
    for (int lane = 0; lane < CVA_STRIDE; lane++) {
        product = cva_point_mul(product, cva_point_make(row.product.re[lane], row.product.im[lane]));
        nearest = fmin(nearest, row.nearest[lane]);
        exponent += row.exponents[lane];
        zeros += row.zeros[lane];
    }
    int crowding = cva_double_exponent(cva_point_size(u)) - cva_double_exponent(nearest);
    if (zeros != view->len - s->count + 1 || cva_double_exponent(nearest) < -CVA_FRAME_RANGE ||
        crowding >= CVA_FRAME_RESOLUTION - 1)
        return false;

    /* |u| / D < 2^(crowding + 1.5), and the factor 11/16 is below 1 / sqrt(2) by more than t. */
    cva_mag error = cva_mag_make((uint64_t)view->len + CVA_STRIDE, cva_max(crowding + 2, 0) - 47);
    cva_limit_bits(c, fabs((double)exponent));
    cva_assert(c, error.exp <= 0, "the degree is small enough for doubles");
    cva_cball *r = s->products + i;
    cva_cfloat_set_doubles(r, product.re, product.im, (long)exponent);
    r->rad = cva_mag_mul(cva_cball_upper(r), cva_mag_scale(error, 1));
    cva_cball_mul(s->ring, r, r, cva_cball_poly_lead(s->p.poly));
    s->info[i].nearest = cva_mag_mul_down(cva_mag_below_double(nearest), cva_mag_make(11, view->scale - 4));
    s->info[i].frame = s->frames->len - 1;
    return true;
}

enum { CVA_NODE_UNSEEN = -1, CVA_NODE_CROWDED = -2 };

/* A frame at 0 takes unseen nodes of its scale. A frame at a node takes crowded nodes near it. */
static void cva_nodes_add_frame(curvealg_ctx *c, cva_nodes *s, cva_node_frame frame) {
    cva_mark scope = cva_enter(c);
    *(cva_node_frame *)cva_list_push(c, s->frames) = frame;
    cva_node_view view = cva_node_view_make(c, s, frame);
    long wanted = CVA_NODE_UNSEEN, least = CVA_FRAME_RESOLUTION - CVA_FRAME_RANGE, most = CVA_FRAME_RANGE;
    double excess = 0;
    if (frame.origin >= 0) {
        wanted = CVA_NODE_CROWDED;
        least = -CVA_DOUBLE_BIAS;
        most = cva_max(0, cva_min(most, cva_cfloat_top(s->points + frame.origin) - frame.scale - 8));
    }
    for (long j = 0; j < s->count; j++)
        excess += (double)view.excess[j];
    for (long i = 0; i < s->count; i++) {
        int size = cva_double_exponent(cva_point_size(cva_plane_get(view.points, i)));
        if (s->info[i].frame == wanted && size >= least && size < most &&
            !cva_node_measure(c, s, i, &view, excess))
            s->info[i].frame = CVA_NODE_CROWDED;
    }
    cva_leave(c, scope);
}

/* Moves a node by `step` and onto the multiples of 2^unit, but never to 0. */
static void cva_node_move(curvealg_ctx *c, cva_nodes *s, long i, const cva_cfloat *step, long unit) {
    cva_cfloat *z = s->points + i;
    long precision = cva_max(cva_max(cva_cfloat_top(z), cva_cfloat_top(step)) - unit, 0) + 8;
    cva_limit_bits(c, (double)precision);
    cva_cfloat_set_precision(z, precision);
    mpfr_add(z->re, z->re, step->re, MPFR_RNDN);
    mpfr_add(z->im, z->im, step->im, MPFR_RNDN);
    cva_cfloat_round(z, unit);
    if (cva_cfloat_is_zero(s->ring, z) == CURVEALG_YES)
        cva_cfloat_set_doubles(z, 1, 1, unit);
    s->info[i].accuracy = cva_mag_zero();
}

/* The scale of the distance from node i to the nearest other. If one coincides with it, that one is moved a
 * little, and the result is false. */
static bool cva_node_find_scale(curvealg_ctx *c, cva_nodes *s, long i, long *scale) {
    cva_mark scope = cva_enter(c);
    cva_cfloat *offset = cva_cfloat_vec(s->ring, 1);
    bool distinct = true;
    *scale = LONG_MAX;
    cva_tick(c, 100 * s->count);
    for (long j = 0; j < s->count; j++) {
        cva_cfloat_sub(s->ring, offset, s->points + j, s->points + i);
        if (cva_cfloat_is_zero(s->ring, offset) == CURVEALG_NO) {
            *scale = cva_min(*scale, cva_cfloat_top(offset));
        } else if (j != i) {
            long unit = cva_cfloat_top(s->points + j) - cva_max(mpfr_get_prec(s->points[j].re), DBL_MANT_DIG);
            cva_cfloat_set_polar(offset, (double)unit, (double)cva_random_below(c, 1 << 20));
            cva_node_move(c, s, j, offset, unit - CVA_FRAME_RESOLUTION);
            distinct = false;
        }
    }
    cva_leave(c, scope);
    return distinct;
}

/* Returns false if it had to move a node. */
static bool cva_nodes_try_frames(curvealg_ctx *c, cva_nodes *s) {
    cva_list_truncate(c, s->frames, 0);
    for (long i = 0; i < s->count; i++)
        s->info[i].frame = CVA_NODE_UNSEEN;
    for (long i = 0; i < s->count; i++) {
        cva_node_frame frame = {-1, cva_cfloat_top(s->points + i)};
        if (s->info[i].frame == CVA_NODE_UNSEEN)
            cva_nodes_add_frame(c, s, frame);
    }
    for (long i = 0; i < s->count; i++) {
        cva_node_frame frame = {i, 0};
        if (s->info[i].frame >= 0)
            continue;
        if (!cva_node_find_scale(c, s, i, &frame.scale))
            return false;
        cva_nodes_add_frame(c, s, frame);
        cva_assert(c, s->info[i].frame >= 0, "a node is a member of the frame made for it");
    }
    return true;
}

/* Sets the frames, the products and the distances, for points other than 0. */
static void cva_nodes_measure(curvealg_ctx *c, cva_nodes *s) {
    while (!cva_nodes_try_frames(c, s))
        continue;
}

/* The length against which a step of node i counts as small. */
static cva_mag cva_node_room(const cva_nodes *s, long i) {
    cva_mag size = cva_mag_make(1, cva_cfloat_top(s->points + i) - 1);
    return cva_mag_cmp(size, s->info[i].nearest) < 0 ? size : s->info[i].nearest;
}

/* An error of 2^-64 of the room in a weight is lost beside the 1 of the secular equation. So each value gets
 * the precision that it needs, and is kept for as long as its node stays. */
static void cva_node_evaluate_task(curvealg_ctx *c, void *data, long i) {
    cva_nodes *s = (cva_nodes *)data;
    cva_mag enough = cva_mag_scale(cva_mag_mul(cva_cball_upper(s->products + i), cva_node_room(s, i)), -64);
    if (cva_mag_is_zero(s->info[i].accuracy) || cva_mag_cmp(s->info[i].accuracy, enough) > 0) {
        s->info[i].accuracy = cva_mag_scale(enough, -12);
        cva_evaluate_within(c, s->values + i, &s->p, s->points + i, s->info[i].accuracy.exp);
    }
}

static void cva_nodes_divide(curvealg_ctx *c, cva_nodes *s) {
    for (long i = 0; i < s->count; i++) {
        cva_cball_tick(s->ring, s->weights, 4);
        if (cva_cball_div(s->ring, s->weights + i, s->values + i, s->products + i) != CURVEALG_YES)
            cva_fail(c, CURVEALG_UNDECIDED, "the leading coefficient cannot be told from 0");
    }
}

/* Encloses the weights, for every polynomial in p. Then p = lc(p) prod (x - b_j) (1 + sum W_j / (x - b_j)).
 */
static void cva_nodes_weigh(curvealg_ctx *c, cva_nodes *s) {
    cva_nodes_measure(c, s);
    cva_parallel(c, NULL, cva_node_evaluate_task, s, s->count, 50.0 * (double)s->count);
    cva_nodes_divide(c, s);
}

#endif
/* ======== src/roots/complex_start.h ======== */
/* First guesses: points on the circles of the Newton polygon, and values computed in doubles. */
#ifndef CVA_ROOTS_COMPLEX_START_H
#define CVA_ROOTS_COMPLEX_START_H


/* Spreads `degree` points over the circles of a polynomial whose coefficients have the given log2 sizes, the
 * first and last not those of 0. No circle is symmetric about the real axis, where an iteration would stay.
 */
static void cva_polygon_points(curvealg_ctx *c, cva_cfloat *points, const double *sizes, long degree) {
    const double golden_angle = 2.399963229728653;
    cva_mark scope = cva_enter(c);
    long *vertices = CVA_SCRATCH(c, long, degree + 1), count = cva_upper_hull(vertices, sizes, degree + 1);
    for (long edge = 0; edge + 1 < count; edge++) {
        long first = vertices[edge], len = vertices[edge + 1] - first;
        double radius = cva_edge_log_radius(vertices + edge, sizes),
               offset = 0.7 + golden_angle * (double)edge;
        for (long j = 0; j < len; j++) {
            cva_cfloat *z = points + first + j;
            cva_cfloat_set_polar(z, radius, offset + CVA_FULL_TURN * (double)j / (double)len);
            cva_cfloat_round(z, cva_cfloat_top(z) - DBL_MANT_DIG);
        }
    }
    cva_leave(c, scope);
}

/* p(2^scale x) / 2^top in doubles; [1] is its reverse, for points outside the unit circle. */
typedef struct cva_rough_poly {
    cva_plane coeffs[2];
    double *noise[2];
    long len, scale, top;
} cva_rough_poly;

/* Returns false if doubles lack the range. */
static bool cva_rough_poly_make(curvealg_ctx *c, cva_rough_poly *r, const cva_nodes *s, const double *sizes) {
    enum { RANGE = 800, FLUSH = 900 };
    long n = s->count;
    double scale = floor((sizes[0] - sizes[n]) / (double)n + 0.5), top = sizes[0];
    for (long i = 1; i <= n; i++)
        top = fmax(top, sizes[i] + scale * (double)i);
    if (top - fmin(sizes[0], sizes[n] + scale * (double)n) > RANGE)
        return false;
    r->len = n + 1;
    r->scale = (long)scale;
    r->top = (long)top;
    for (int side = 0; side < 2; side++) {
        r->coeffs[side] = cva_plane_new(c, n + 1);
        r->noise[side] = CVA_SCRATCH(c, double, n + 1);
    }
    for (long i = 0; i <= n; i++) {
        const cva_cball *a = s->p.poly->coeffs + i;
        long unit = r->top - r->scale * i;
        cva_point z = cva_cfloat_get_point(a, unit, FLUSH);
        double radius = exp2(fmax(cva_mag_log2_or_least(a->rad) - (double)unit, -FLUSH));
        cva_plane_set(r->coeffs[0], i, z);
        cva_plane_set(r->coeffs[1], n - i, z);
        r->noise[0][i] = r->noise[1][n - i] = DBL_EPSILON * cva_point_size(z) + radius;
    }
    return true;
}

/* Evaluates at up to CVA_STRIDE nodes on one side of the unit circle. The radii are guesses too. */
static void cva_rough_poly_evaluate(curvealg_ctx *c, cva_nodes *s, const cva_rough_poly *f, int side,
                                    const long *indices, long count) {
    cva_mark scope = cva_enter(c);
    cva_cfloat *t = cva_cfloat_vec(s->ring, 2);
    cva_horner_row row;
    memset(&row, 0, sizeof row);
    for (long lane = 0; lane < count; lane++) {
        cva_point x = cva_cfloat_get_point(s->points + indices[lane], f->scale, CVA_DOUBLE_BIAS - 2);
        x = side ? cva_point_div(cva_point_make(1, 0), x) : x;
        row.points.re[lane] = x.re;
        row.points.im[lane] = x.im;
        row.modulus[lane] = hypot(x.re, x.im);
    }
    cva_tick(c, 4 * f->len);
    cva_plane_kernels_for(c)->horner(&row, f->coeffs[side], f->noise[side], f->len);
    for (long lane = 0; lane < count; lane++) {
        cva_cball *value = s->values + indices[lane];
        cva_cfloat_set_doubles(value, row.values.re[lane], row.values.im[lane], 0);
        value->rad = cva_mag_below_double(row.noise[lane]);
        if (side) {
            cva_cfloat_pow(s->ring, t, s->points + indices[lane], (uint64_t)s->count);
            cva_cball_mul(s->ring, value, value, t);
        }
        cva_cfloat_scale(value, f->top - side * f->scale * s->count);
    }
    cva_leave(c, scope);
}

/* Like cva_nodes_weigh, but the weights are only guesses. Returns false if a node is out of range. */
static bool cva_nodes_weigh_roughly(curvealg_ctx *c, cva_nodes *s, const cva_rough_poly *f) {
    long batches[2][CVA_STRIDE], counts[2] = {0, 0};
    cva_nodes_measure(c, s);
    for (long i = 0; i < s->count; i++) {
        double size = cva_cfloat_magnitude(s->ring, s->points + i) - (double)f->scale;
        int side = size > 0;
        if (fabs(size) > 900)
            return false;
        batches[side][counts[side]++] = i;
        if (counts[side] == CVA_STRIDE) {
            cva_rough_poly_evaluate(c, s, f, side, batches[side], CVA_STRIDE);
            counts[side] = 0;
        }
    }
    for (int side = 0; side < 2; side++)
        cva_rough_poly_evaluate(c, s, f, side, batches[side], counts[side]);
    cva_nodes_divide(c, s);
    return true;
}

#endif
/* ======== src/roots/complex_aberth.h ======== */
/* The Ehrlich-Aberth iteration on the secular equation 1 + sum W_j / (x - b_j) = 0, in doubles.
 *
 * The equation has the roots of p, and the nearer the nodes are to them the better it is conditioned, however
 * ill-conditioned p is. So a round iterates as far as doubles allow and then moves the nodes, as in Bini and
 * Robol's algorithm. Nothing here is part of a proof. */
#ifndef CVA_ROOTS_COMPLEX_ABERTH_H
#define CVA_ROOTS_COMPLEX_ABERTH_H


enum { CVA_ABERTH_SWEEPS = 60 };

/* The equation in one frame, divided by a power of two if its weights are huge. */
typedef struct cva_aberth {
    cva_secular equation;
    double one;
} cva_aberth;

/* A place so remote that a node there counts for nothing. */
static inline cva_point cva_nowhere(void) {
    return cva_point_make(ldexp(1, 2 * CVA_FRAME_HORIZON), 0);
}

static double cva_ldexp_flushed(double a, long shift) {
    long exp = cva_double_exponent(a) + shift;
    return a == 0 || exp < -CVA_FRAME_FLUSH ? 0 : ldexp(a, (int)(shift - cva_max(0, exp - CVA_FRAME_FLUSH)));
}

/* A node that was drawn in to the horizon takes its weight along, which keeps their quotient. */
static cva_aberth cva_aberth_make(curvealg_ctx *c, const cva_nodes *s, const cva_node_view *view) {
    enum { HEAVIEST = 300 };
    long len = view->len, divisor = 0;
    cva_aberth a = {
        {view->points, cva_plane_new(c, len), cva_plane_new(c, len), CVA_NEW(c, double, len), len}, 1};
    for (long j = 0; j < s->count; j++) {
        cva_mag size = cva_cball_upper(s->weights + j);
        if (!cva_mag_is_zero(size))
            divisor = cva_max(divisor, size.exp - view->scale - view->excess[j] - HEAVIEST);
    }
    a.one = cva_ldexp_flushed(1, -divisor);
    for (long j = 0; j < s->count; j++) {
        long unit = view->scale + view->excess[j], shift = cva_nodes_frame(s, s->info[j].frame).scale - unit;
        cva_mag radius = s->weights[j].rad;
        cva_point weight = cva_cfloat_get_point(s->weights + j, unit + divisor, CVA_FRAME_FLUSH);
        cva_point step = {cva_ldexp_flushed(s->info[j].step.re, shift),
                          cva_ldexp_flushed(s->info[j].step.im, shift)};
        cva_plane_set(a.equation.weights, j, weight);
        cva_plane_set(a.equation.guesses, j, cva_point_add(cva_plane_get(view->points, j), step));
        /* The share of the radius that bounds the product is far above the true error. */
        cva_mag share = cva_mag_div(s->values[j].rad, cva_cball_centre_size(s->products + j, false));
        radius = cva_mag_cmp(share, radius) < 0 ? share : radius;
        a.equation.noise[j] = 8 * DBL_EPSILON * cva_point_size(weight) +
                              cva_ldexp_flushed(radius.man, radius.exp - CVA_MAG_BITS - unit - divisor);
    }
    for (long j = s->count; j < len; j++) {
        cva_plane_set(a.equation.nodes, j, cva_nowhere());
        cva_plane_set(a.equation.guesses, j, cva_nowhere());
    }
    return a;
}

/* The sums over all j but i, at x. */
static void cva_aberth_sums(curvealg_ctx *c, cva_secular_row *row, const cva_secular *e, long i,
                            cva_point x) {
    cva_point node = cva_plane_get(e->nodes, i), weight = cva_plane_get(e->weights, i);
    double noise = e->noise[i];
    cva_plane_set(e->nodes, i, cva_nowhere());
    cva_plane_set(e->guesses, i, cva_nowhere());
    cva_plane_set(e->weights, i, cva_point_make(0, 0));
    e->noise[i] = 0;
    cva_tick(c, 2 * e->len);
    cva_plane_kernels_for(c)->secular_sums(row, x, e);
    cva_plane_set(e->nodes, i, node);
    cva_plane_set(e->guesses, i, x);
    cva_plane_set(e->weights, i, weight);
    e->noise[i] = noise;
}

/* Improves the guess b_i + t. With S the sum over the other nodes, p is their product times
 * g = W_i + t (1 + S), which has no pole at b_i. Returns whether to go on. */
static bool cva_aberth_step(curvealg_ctx *c, const cva_aberth *a, long i, cva_point *t, double room) {
    const cva_secular *e = &a->equation;
    cva_point node = cva_plane_get(e->nodes, i);
    cva_secular_row row;
    cva_aberth_sums(c, &row, e, i, cva_point_add(node, *t));
    cva_point rest = cva_point_add(cva_point_make(a->one, 0), cva_strided_sum(&row.value));
    cva_point g = cva_point_add(cva_plane_get(e->weights, i), cva_point_mul(*t, rest));
    double noise = 0;
    for (int lane = 0; lane < CVA_STRIDE; lane++)
        noise += row.noise[lane];
    if (cva_point_size(g) <= e->noise[i] + cva_point_size(*t) * noise)
        return false;
    cva_point slope = cva_point_sub(rest, cva_point_mul(*t, cva_strided_sum(&row.minus_slope)));
    cva_point step =
        cva_point_div(g, cva_point_add(slope, cva_point_mul(g, cva_strided_sum(&row.repulsion))));
    if (cva_double_exponent(cva_point_size(step)) >= CVA_FRAME_HORIZON)
        return false;
    *t = cva_point_sub(*t, step);
    cva_plane_set(e->guesses, i, cva_point_add(node, *t));
    return cva_point_size(step) > room / (1 << 26); /* otherwise its square is below a rounding */
}

/* Sets the steps of the frame's members, except those already placed. */
static void cva_aberth_iterate(curvealg_ctx *c, cva_nodes *s, long frame) {
    cva_mark scope = cva_enter(c);
    long *active = CVA_SCRATCH(c, long, s->count), count = 0;
    for (long i = 0; i < s->count; i++)
        if (s->info[i].frame == frame && !s->info[i].placed)
            active[count++] = i;
    if (count > 0) {
        cva_node_view view = cva_node_view_make(c, s, cva_nodes_frame(s, frame));
        cva_aberth a = cva_aberth_make(c, s, &view);
        for (int sweep = 0; sweep < CVA_ABERTH_SWEEPS && count > 0; sweep++) {
            long kept = 0;
            for (long turn = 0; turn < count; turn++) {
                long i = active[turn];
                double room = cva_ldexp_flushed(1, cva_node_room(s, i).exp - view.scale);
                if (cva_aberth_step(c, &a, i, &s->info[i].step, room))
                    active[kept++] = i;
            }
            count = kept;
        }
    }
    cva_leave(c, scope);
}

/* Moves node i by its step, unless that is too small to be worth a new value. Returns log2 of the step over
 * the node's room. A node that is not crowded stays a pair of doubles, and so one limb long. */
static long cva_node_take_step(curvealg_ctx *c, cva_nodes *s, long i, cva_cfloat *scratch) {
    enum { NEGLIGIBLE = -42 };
    cva_node_frame frame = cva_nodes_frame(s, s->info[i].frame);
    long room = cva_node_room(s, i).exp, unit = room + NEGLIGIBLE - 2;
    cva_cfloat_set_doubles(scratch, s->info[i].step.re, s->info[i].step.im, frame.scale);
    cva_cfloat_add(s->ring, scratch + 1, scratch, s->points + i);
    if (frame.origin < 0)
        unit = cva_max(cva_cfloat_top(scratch + 1), room - DBL_MANT_DIG) - DBL_MANT_DIG;
    if (cva_cfloat_top(scratch) <= cva_max(room + NEGLIGIBLE, unit + 1))
        return LONG_MIN;
    cva_node_move(c, s, i, scratch, unit);
    return cva_cfloat_top(scratch) - room;
}

/* One round, on weighed nodes. Returns the largest result of cva_node_take_step: LONG_MIN if no node moved.
 */
static long cva_aberth_round(curvealg_ctx *c, cva_nodes *s) {
    cva_mark scope = cva_enter(c);
    cva_cfloat *scratch = cva_cfloat_vec(s->ring, 2);
    long largest = LONG_MIN;
    for (long i = 0; i < s->count; i++)
        s->info[i].step = cva_point_make(0, 0);
    for (long frame = 0; frame < s->frames->len; frame++)
        cva_aberth_iterate(c, s, frame);
    for (long i = 0; i < s->count; i++)
        largest = cva_max(largest, cva_node_take_step(c, s, i, scratch));
    cva_leave(c, scope);
    return largest;
}

#endif
/* ======== src/roots/complex_cluster.h ======== */
/* Taking a cluster apart. Aberth's iteration closes in on m nearly equal roots only linearly. Newton's
 * refinement of a split finds their factor quadratically, and the Newton polygon of that factor, centred at
 * the mean of its roots, shows at what scale they separate. Nothing here is part of a proof. */
#ifndef CVA_ROOTS_COMPLEX_CLUSTER_H
#define CVA_ROOTS_COMPLEX_CLUSTER_H


/* The work is done on q(y) = p(centre y) = F G, so the cluster is at y = 1. Sizes are log2. */
typedef struct cva_cluster {
    long *members, size;
    cva_cfloat *centre;
    double radius;   /* of the nodes around 1 */
    double noise;    /* what the radii of p leave open in the values of F */
    long precision;  /* at which F is as accurate as its nodes are */
    double accuracy; /* F is known to 2^-accuracy of its size at the nodes */
} cva_cluster;

/* Looks for a disc around node i that holds several nodes, and is so small beside the distance to the others
 * that Newton's iteration should converge. Returns log2 of its radius in the view, or INT_MAX. */
static int cva_cluster_extent(const cva_nodes *s, const cva_node_view *view, long i) {
    enum { LEAST = -CVA_FRAME_RANGE, BINS = CVA_FRAME_RANGE + CVA_FRAME_HORIZON + 4 };
    cva_point u = cva_plane_get(view->points, i);
    long counts[BINS] = {0}, inside = s->count;
    for (long j = 0; j < s->count; j++) {
        int exp = cva_double_exponent(cva_point_size(cva_point_sub(cva_plane_get(view->points, j), u)));
        counts[cva_max(exp - LEAST, 0)]++;
    }
    double pull = 0; /* the sum of 2^bin / distance over the nodes in higher bins */
    int extent = INT_MAX;
    for (int bin = BINS - 1; bin >= 0 && inside > 1; bin--) {
        bool narrow = bin + LEAST + view->scale < cva_cfloat_top(s->points + i) - 6;
        if (counts[bin] > 0 && narrow && 8 * (double)inside * pull < 1)
            extent = bin + LEAST + 1;
        pull = (pull + (double)counts[bin]) / 2;
        inside -= counts[bin];
    }
    return extent;
}

/* Fills in the centre and the sizes, from the members and log2 of their distance. */
static void cva_cluster_survey(curvealg_ctx *c, cva_cluster *cluster, const cva_nodes *s, long extent) {
    const cva_cball_poly *p = s->p.poly;
    const cva_cfloat *first = s->points + cluster->members[0];
    cva_cfloat_ring *k = cva_ball_ring_new(c, cva_cfloat_top(first) - extent + 32);
    cva_cfloat *centre = cluster->centre = cva_cfloat_vec(k, 1), *offset = cva_cfloat_vec(s->ring, 1);
    for (long j = 0; j < cluster->size; j++)
        cva_cfloat_add(k, centre, centre, s->points + cluster->members[j]);
    cva_cfloat_div_si(k, centre, centre, cluster->size);
    if (s->p.real && cva_mag_log2_or_least(cva_mag_of_mpfr(centre->im)) < (double)extent)
        mpfr_set_zero(centre->im, 1); /* all that follows is then real, and a quarter of the work */
    cva_cfloat_round(centre, extent - 16);

    cva_mag modulus = cva_cball_upper(centre), norm = cva_mag_zero();
    double size = cva_mag_log2(modulus), cofactor = cva_cfloat_magnitude(k, cva_cball_poly_lead(p));
    double gap = 0; /* to the other nodes; the inverse of G has coefficients near its power -m */
    for (long j = 0, next = 0; j < s->count; j++) {
        bool member = next < cluster->size && cluster->members[next] == j;
        cva_cfloat_sub(s->ring, offset, centre, s->points + j);
        double distance = member ? size : cva_cfloat_magnitude(k, offset);
        cofactor += distance;
        gap = fmin(gap, distance - size);
        next += member;
    }
    for (long j = p->len - 1; j >= 0; j--)
        norm = cva_mag_add(cva_mag_mul(norm, modulus), cva_cball_upper(p->coeffs + j));
    cluster->radius = (double)extent - size;
    cluster->noise = cva_mag_log2_or_least(cva_evaluator_spread(&s->p, modulus)) - cofactor;
    cluster->precision =
        (long)(fmax(cva_mag_log2(norm) - cofactor, 0) +
               (double)cluster->size * (cva_ceil_log2(s->count) + 4 - cluster->radius - gap));
}

/* One turn of Newton's iteration. The first starts from F = (y - 1)^m, modulo which 1 - G / G(1) is
 * nilpotent. */
static void cva_cluster_refine(cva_cfloat_ring *k, cva_cfloat_split *split, const cva_cluster *cluster,
                               const cva_cball_poly *p) {
    cva_cfloat_poly *q = cva_cfloat_polys_new(k, 1);
    cva_cfloat *t = cva_cfloat_vec(k, 2);
    cva_cfloat_poly_set_vec(k, q, p->coeffs, p->len);
    cva_cfloat_poly_dilate(k, q, cluster->centre);
    if (split->factor->len > 0) {
        cva_cfloat_split_divide(k, split, q);
        cva_cfloat_split_update_inverse(cva_ball_ring_new(k->ctx, (k->precision + cluster->precision) / 2),
                                        split);
        cva_cfloat_split_update_factor(k, split);
        return;
    }
    cva_cfloat_poly_set_si(k, split->inverse, 1);
    cva_cfloat_poly_shift_up(k, split->factor, split->inverse, cluster->size);
    cva_cfloat_set_si(k, t, -1);
    cva_cfloat_poly_translate(k, split->factor, t);
    cva_cfloat_split_divide(k, split, q);
    cva_cfloat_poly_evaluate(k, t + 1, split->cofactor, split->inverse->coeffs);
    cva_cfloat_inv(k, split->inverse->coeffs, t + 1);
    for (int turn = 0; turn < cva_ceil_log2(cluster->size); turn++)
        cva_cfloat_split_update_inverse(k, split);
    cva_cfloat_split_update_factor(k, split);
}

/* Replaces `local` by F(1 + t). Returns by how many bits the two agree on the circle of the nodes. */
static double cva_cluster_localize(cva_cfloat_ring *k, cva_cfloat_poly *local, const cva_cfloat_poly *factor,
                                   const cva_cluster *cluster) {
    cva_cfloat_poly *next = cva_cfloat_polys_new(k, 1);
    cva_cfloat *one = cva_cfloat_vec(k, 1);
    double change = CVA_LOG_OF_ZERO;
    cva_cfloat_set_si(k, one, 1);
    cva_cfloat_poly_set(k, next, factor);
    cva_cfloat_poly_translate(k, next, one);
    cva_cfloat_poly_sub(k, local, local, next);
    for (long j = 0; j < cva_min(local->len, cluster->size); j++)
        change = fmax(change, cva_cfloat_magnitude(k, local->coeffs + j) -
                                  (double)(cluster->size - j) * cluster->radius);
    cva_cfloat_poly_swap(local, next);
    return fmin(-change, (double)(k->precision - cluster->precision));
}

/* Once `local` is accurate enough to show the spread of its roots, returns true; then, if that is well below
 * the spread of the nodes, `targets` are new places for them. */
static bool cva_cluster_place(cva_cfloat_ring *k, cva_cfloat *targets, const cva_cfloat_poly *local,
                              cva_cluster *cluster) {
    long m = cluster->size;
    double error = (double)m * cluster->radius - cluster->accuracy;
    cva_cfloat_poly *centred = cva_cfloat_polys_new(k, 1);
    cva_cfloat *mean = cva_cfloat_vec(k, 2), *one = mean + 1;
    cva_cfloat_poly_set(k, centred, local);
    cva_cfloat_poly_centroid(k, mean, centred);
    cva_cfloat_poly_translate(k, centred, mean);
    double spread = fmax(cva_cfloat_poly_log_radius(k, centred), cluster->noise / (double)m);
    if ((double)m * spread < error + 8)
        return false;
    if (spread > cluster->radius - 4)
        return true;
    cluster->radius = spread;
    double *sizes = cva_cball_vec_log_sizes(k->ctx, centred->coeffs, m + 1);
    sizes[0] = fmax(sizes[0], fmax(error, cluster->noise - 1));
    cva_cfloat *offsets = cva_cfloat_vec(k, m);
    cva_polygon_points(k->ctx, offsets, sizes, m);
    cva_cfloat_set_si(k, one, 1);
    cva_cfloat_add(k, mean, mean, one);
    for (long j = 0; j < m; j++) {
        cva_cfloat *z = targets + cluster->members[j];
        cva_cfloat_add(k, z, mean, offsets + j);
        cva_cfloat_mul(k, z, z, cluster->centre);
        cva_cfloat_round(z, cva_cfloat_top(offsets + j) + cva_cfloat_top(cluster->centre) - 32);
    }
    return true;
}

/* Doubles the precision until the roots separate, or gives up if the iteration does not converge. */
static void cva_cluster_resolve(curvealg_ctx *c, cva_cfloat *targets, const cva_nodes *s,
                                cva_cluster *cluster) {
    cva_cfloat_split split = cva_cfloat_split_make(s->ring, NULL, NULL);
    cva_cfloat_poly *local = cva_cfloat_polys_new(s->ring, 1);
    double previous = CVA_LOG_OF_ZERO;
    for (bool finished = false; !finished;) {
        cva_mark turn = cva_enter(c);
        double extra = 64 + fmax(2 * cluster->accuracy, (double)cluster->precision / 4);
        cva_limit_numbers(c, 8.0 * (double)s->count, (double)cluster->precision + extra);
        cva_cfloat_ring *k = cva_ball_ring_new(c, cluster->precision + (long)extra);
        cva_cluster_refine(k, &split, cluster, s->p.poly);
        bool first = local->len == 0;
        double agreement = cva_cluster_localize(k, local, split.factor, cluster);
        cluster->accuracy = first ? 0 : fmin(2 * agreement, extra);
        finished = !first && (agreement < previous + 1 || cva_cluster_place(k, targets, local, cluster));
        previous = first ? previous : agreement;
        cva_leave(c, turn);
    }
}

/* The nodes within 2^extent of node i in the view, if they seem to stand for as many roots and none of them
 * was in a cluster of about this size before. */
static bool cva_cluster_gather(cva_cluster *cluster, const cva_nodes *s, const cva_node_view *view, long i,
                               int extent) {
    cva_point u = cva_plane_get(view->points, i);
    long radius = extent + view->scale;
    bool promising = true;
    for (long j = 0; j < s->count; j++) {
        const cva_node_info *node = s->info + j;
        if (cva_double_exponent(cva_point_size(cva_point_sub(cva_plane_get(view->points, j), u))) >= extent)
            continue;
        cluster->members[cluster->size++] = j;
        promising &= !node->placed && cva_cfloat_top(s->weights + j) <= radius + 4 &&
                     (!node->was_clustered || radius < node->cluster_radius - 6);
    }
    return promising;
}

static void cva_cluster_examine(curvealg_ctx *c, cva_cfloat *targets, cva_nodes *s, const cva_node_view *view,
                                long i) {
    cva_tick(c, 4 * s->count);
    int extent = cva_cluster_extent(s, view, i);
    if (extent == INT_MAX)
        return;
    cva_mark scope = cva_enter(c);
    cva_cluster cluster = {CVA_SCRATCH(c, long, s->count), 0, NULL, 0, 0, 0, 0};
    if (cva_cluster_gather(&cluster, s, view, i, extent)) {
        cva_cluster_survey(c, &cluster, s, extent + view->scale);
        cva_cluster_resolve(c, targets, s, &cluster);
        for (long j = 0; j < cluster.size; j++) {
            long member = cluster.members[j];
            s->info[member].was_clustered = true;
            s->info[member].cluster_radius = (long)cluster.radius + cva_cfloat_top(cluster.centre);
            s->info[member].placed = cva_cfloat_is_zero(s->ring, targets + member) == CURVEALG_NO;
        }
    }
    cva_leave(c, scope);
}

/* Finds the clusters among weighed nodes. Marks their members as placed, and sets their targets, which were
 * 0. */
static void cva_clusters_take_apart(curvealg_ctx *c, cva_cfloat *targets, cva_nodes *s) {
    for (long frame = 0; frame < s->frames->len; frame++) {
        cva_mark scope = cva_enter(c);
        cva_node_view view = {{NULL, NULL}, NULL, 0, 0};
        for (long i = 0; i < s->count; i++) {
            const cva_node_info *node = s->info + i;
            bool unresolved = cva_cfloat_top(s->weights + i) > node->nearest.exp - 8;
            bool crowded = node->nearest.exp < cva_cfloat_top(s->points + i) - 6;
            if (node->frame != frame || node->placed || !unresolved || !crowded)
                continue;
            if (view.len == 0)
                view = cva_node_view_make(c, s, cva_nodes_frame(s, frame));
            cva_cluster_examine(c, targets, s, &view, i);
        }
        cva_leave(c, scope);
    }
}

#endif
/* ======== src/roots/complex_solve.h ======== */
/* The rounds of the complex root finder, and the proof that they have isolated every root. */
#ifndef CVA_ROOTS_COMPLEX_SOLVE_H
#define CVA_ROOTS_COMPLEX_SOLVE_H


/* Places the nodes as well as doubles alone can, for p(0) not an exact 0. */
static void cva_nodes_start(curvealg_ctx *c, cva_nodes *s) {
    enum { ROUGH_ROUNDS = 4 };
    cva_mark scope = cva_enter(c);
    double *sizes = cva_cball_vec_log_sizes(c, s->p.poly->coeffs, s->count + 1);
    cva_rough_poly rough;
    cva_polygon_points(c, s->points, sizes, s->count);
    bool useful = cva_rough_poly_make(c, &rough, s, sizes);
    for (int round = 0; useful && round < ROUGH_ROUNDS; round++)
        useful = cva_nodes_weigh_roughly(c, s, &rough) && cva_aberth_round(c, s) > -8 &&
                 (round > 0 || s->count > 32);
    cva_leave(c, scope);
}

/* One round, on weighed nodes. Returns false if none of them moved, or if patience has run out. */
static bool cva_nodes_improve(curvealg_ctx *c, cva_nodes *s) {
    if (s->patience-- <= 0)
        return false;
    cva_mark scope = cva_enter(c);
    cva_cfloat *targets = cva_cfloat_vec(s->ring, s->count);
    cva_clusters_take_apart(c, targets, s);
    bool moved = cva_aberth_round(c, s) != LONG_MIN;
    for (long i = 0; i < s->count; i++) {
        if (s->info[i].placed) {
            cva_cfloat_swap(s->points + i, targets + i);
            s->info[i].accuracy = cva_mag_zero();
            s->info[i].placed = false;
            s->patience = cva_max(s->patience, cva_nodes_patience(s->count));
            moved = true;
        }
    }
    cva_leave(c, scope);
    return moved;
}

/* Whether weighed nodes isolate the roots. If so, the root of node i is within `slack` |W_i| of b_i - W_i,
 * and at least d_i / 4 from all others, which is so far that Newton's iteration converges.
 *
 * Let s = sum |W_j| / d_j <= 1/8. Within d_i / 2 of b_i, every other b_j is at least d_j / 2 away. So on that
 * circle |sum W_j / (x - b_j)| <= 2 s < 1, and by Rouche's theorem p has one root x inside it, like prod (x -
 * b_j). There x - b_i = -W_i / (1 + S), where the sum S over j != i has |S| <= 2 s. Hence |x - b_i + W_i| is
 * at most |W_i| 2 s / (1 - 2 s) <= 3 s |W_i|, and |x - b_i| <= d_i / 6. */
static bool cva_nodes_isolate(const cva_nodes *s, cva_mag *slack) {
    cva_mag sum = cva_mag_zero(), margin = cva_mag_make((uint64_t)s->count, 10);
    for (long i = 0; i < s->count; i++)
        sum = cva_mag_add(sum, cva_mag_div(cva_cball_upper(s->weights + i), s->info[i].nearest));
    if (cva_mag_cmp(sum, cva_mag_make(1, -3)) > 0)
        return false;
    *slack = cva_mag_mul(sum, cva_mag_make(3, 0));
    for (long i = 0; i < s->count; i++) {
        cva_mag radius = cva_mag_add(s->weights[i].rad, cva_mag_mul(*slack, cva_cball_upper(s->weights + i)));
        if (cva_mag_cmp(cva_mag_mul(radius, margin), cva_node_room(s, i)) > 0)
            return false;
    }
    return true;
}

/* The disc of node i, after cva_nodes_isolate. */
static void cva_node_enclose(curvealg_ctx *c, cva_cball *r, const cva_nodes *s, long i, cva_mag slack) {
    cva_mark scope = cva_enter(c);
    long bits = cva_cfloat_top(s->points + i) - cva_node_room(s, i).exp + 96;
    cva_cball_sub(cva_ball_ring_new(c, bits), r, s->points + i, s->weights + i);
    r->rad = cva_mag_add(r->rad, cva_mag_mul(slack, cva_cball_upper(s->weights + i)));
    cva_leave(c, scope);
}

#endif
/* ======== src/roots/complex_newton.h ======== */
/* Refining an isolated simple root by Newton's iteration, in which each step proves its own result.
 *
 * Let x be the root, and let the n - 1 others be at least D from a point z. Then p'(z) / p(z) = 1 / (z - x) +
 * t with |t| <= T = (n - 1) / D. With N = p(z) / p'(z) this says z - x = N / (1 - N t), and so x lies within
 * |N|^2 T / (1 - |N| T) of z - N. It holds for each polynomial in an inexact p. */
#ifndef CVA_ROOTS_COMPLEX_NEWTON_H
#define CVA_ROOTS_COMPLEX_NEWTON_H


/* One distinct root or, for inexact input, a cluster. */
typedef struct cva_complex_root {
    cva_cball disc;
    long multiplicity;
    bool is_real;   /* proven so; then the centre is real */
    bool is_mirror; /* the conjugate of the root stored before it, and refined with that one */
    long source;    /* the polynomial of which it is a simple root; -1 if it cannot be refined */
    cva_mag moat;   /* at most the distance from the root to any other of its source */
    cva_mag slope;  /* about the size of the derivative of its source there */
} cva_complex_root;

/* One step, to an error of about 2^target, from a radius that is at most about the geometric mean of that and
 * of 1 / T. Leaves the root as it was, and returns false, if it does not halve the radius. */
static bool cva_newton_step(curvealg_ctx *c, cva_complex_root *root, const cva_evaluator *p, long reach,
                            long target) {
    const cva_evaluator *derivative = p + 1;
    long unit = (reach + target) / 2 - 2, top = cva_cfloat_top(&root->disc);
    long start = cva_max(unit, root->disc.rad.exp) + 1;
    cva_cball_ring *k = cva_ball_ring_new(c, cva_max(start - target, 0) + 16);
    cva_cball *z = cva_cball_vec(k, 3), *step = z + 1, *slope = z + 2;
    cva_cball_copy(z, &root->disc);
    cva_cfloat_round(z, unit);
    cva_mag distance = cva_mag_sub_down(root->moat, cva_mag_add(z->rad, cva_mag_make(1, unit)));
    z->rad = cva_mag_zero();
    cva_evaluate_within(c, step, p, z, root->slope.exp + target - 4);
    cva_evaluate_within(c, slope, derivative, z, root->slope.exp + cva_min(target - start, 0) - 6);
    if (cva_cball_div(k, step, step, slope) != CURVEALG_YES)
        return false;

    cva_mag size = cva_cball_upper(step), others = cva_mag_make((uint64_t)(p->poly->len - 2), 0);
    cva_mag ratio = cva_mag_div(cva_mag_mul(size, others), distance);
    cva_mag error = cva_mag_div(cva_mag_mul(size, ratio), cva_mag_sub_down(cva_mag_make(1, 0), ratio));
    cva_cball_sub(cva_ball_ring_new(c, cva_max(cva_max(top, start) - target, 0) + 8), z, z, step);
    z->rad = cva_mag_add(z->rad, error);
    if (cva_mag_cmp(cva_mag_scale(z->rad, 1), root->disc.rad) > 0)
        return false;
    cva_cball_swap(&root->disc, z);
    root->slope = cva_cball_upper(slope);
    return true;
}

/* Brings the radius below 2^goal. p[0] is the root's source and p[1] its derivative. Returns false if it
 * stalls, as it does at the limit of inexact input. */
static bool cva_newton_refine(curvealg_ctx *c, cva_complex_root *root, const cva_evaluator *p, long goal) {
    /* Accuracy counts in bits below 2^reach, which is less than 1 / T; a step doubles it, less LOSS. */
    enum { LOSS = 2 };
    long reach = root->moat.exp - cva_ceil_log2(p->poly->len) - 2;
    bool gaining = true;
    while (gaining && !cva_mag_is_zero(root->disc.rad) && root->disc.rad.exp > goal) {
        cva_mark turn = cva_enter(c);
        long known = cva_max(reach - root->disc.rad.exp - LOSS, 2);
        long wanted = cva_max(reach - goal + LOSS, known + 8);
        long next = cva_cball_newton_length(known, wanted) + 2L * LOSS;
        gaining = cva_newton_step(c, root, p, reach, reach - cva_max(next, known + 8));
        cva_leave(c, turn);
    }
    return gaining;
}

#endif
/* ======== src/roots/pan_circle.h ======== */
/* Choosing a splitting circle, from the root radii that Graeffe's iteration gives. */
#ifndef CVA_ROOTS_PAN_CIRCLE_H
#define CVA_ROOTS_PAN_CIRCLE_H


typedef struct cva_circle {
    cva_point centre;
    double radius; /* log2 */
    double width;  /* no root has a log2 distance from the centre within this of the radius */
    long inside;   /* roots; 0 if there is no circle yet */
    double merit;
} cva_circle;

/* The heights of the Newton polygon of f, in the current scope; f(0) != 0. */
static double *cva_polygon_heights(curvealg_ctx *c, const double *sizes, long len) {
    double *heights = CVA_SCRATCH(c, double, len);
    long *vertices = CVA_SCRATCH(c, long, len), count = cva_upper_hull(vertices, sizes, len);
    for (const long *edge = vertices; edge + 1 < vertices + count; edge++)
        for (long i = edge[0]; i <= edge[1]; i++)
            heights[i] = sizes[edge[0]] - (double)(i - edge[0]) * cva_edge_log_radius(edge, sizes);
    return heights;
}

/* Squares the roots: f(x^2) <- f(x) f(-x). Products far below the polygon are left out, and after a few steps
 * that is nearly all of them. For f(0) != 0. */
static void cva_graeffe_step(cva_cfloat_ring *k, cva_cfloat_poly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat *next = cva_cfloat_vec(k, f->len), *mirrored = cva_cfloat_vec(k, f->len);
    const double *sizes = cva_cball_vec_log_sizes(k->ctx, f->coeffs, f->len);
    const double *heights = cva_polygon_heights(k->ctx, sizes, f->len);
    for (long i = 0; i < f->len; i++)
        (i % 2 ? cva_cfloat_neg : cva_cfloat_set)(k, mirrored + i, f->coeffs + i);
    for (long i = 0; i < f->len; i++) {
        for (long j = cva_min(i, f->len - 1 - i); j > 0; j--) {
            if (sizes[i - j] + sizes[i + j] > 2 * heights[i] - (double)k->precision) {
                cva_cfloat_tick(k, next, 1);
                cva_cfloat_vec_addmul(k, next + i, f->coeffs + i - j, 1, mirrored + i + j);
            }
        }
        cva_cfloat_scale(next + i, 1);
        cva_cfloat_vec_addmul(k, next + i, f->coeffs + i, 1, mirrored + i);
    }
    for (long i = 0; i < f->len; i++)
        cva_cfloat_swap(f->coeffs + i, next + i);
    cva_leave(k->ctx, scope);
}

/* Reads the polygon of f, whose roots have been raised to `power`. Updates `best`, and returns log2 of about
 * the largest radius. If the slope changes by more than 4 bits at a vertex, then that term outweighs all
 * others on the circles between, and by Pellet's test they meet no root.
 *
 * A split is worth the roots on its smaller side. Its cost is a fixed part and contour sums, which grow as
 * the gap narrows. */
static double cva_polygon_find_gap(curvealg_ctx *c, cva_circle *best, const cva_cfloat_poly *f,
                                   cva_point centre, double power) {
    const double *sizes = cva_cball_vec_log_sizes(c, f->coeffs, f->len);
    long n = f->len - 1, *vertices = CVA_SCRATCH(c, long, f->len);
    long count = cva_upper_hull(vertices, sizes, f->len);
    for (const long *vertex = vertices + 1; vertex + 1 < vertices + count; vertex++) {
        double inner = (cva_edge_log_radius(vertex - 1, sizes) + 2) / power;
        double outer = (cva_edge_log_radius(vertex, sizes) - 2) / power, width = fmin((outer - inner) / 2, 2);
        double merit = (double)cva_min(*vertex, n - *vertex) * width / (fabs(width) + 16 / (double)n);
        if (merit > best->merit) {
            cva_circle circle = {centre, outer - width, width, *vertex, merit};
            *best = circle;
        }
    }
    return cva_edge_log_radius(vertices + count - 2, sizes) / power;
}

/* Looks for a circle around `centre` that is better than `best`. Returns log2 of about the distance to the
 * farthest root. */
static double cva_circle_survey(cva_cfloat_ring *k, cva_circle *best, const cva_cfloat_poly *f,
                                cva_point centre) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat_poly *g = cva_cfloat_polys_new(k, 1);
    cva_cfloat *shift = cva_cfloat_vec(k, 1);
    double power = 1, extent = 0;
    cva_cfloat_set_doubles(shift, centre.re, centre.im, 0);
    cva_cfloat_poly_set(k, g, f);
    cva_cfloat_poly_translate(k, g, shift);
    if (cva_cfloat_is_zero(k, g->coeffs) == CURVEALG_YES)
        cva_cfloat_set_polar(g->coeffs, cva_cfloat_poly_log_norm(g) - (double)k->precision, 0);
    for (long i = 0; i < g->len; i++)
        if (cva_cfloat_is_zero(k, g->coeffs + i) == CURVEALG_NO)
            extent = fmax(extent, fabs(cva_cfloat_magnitude(k, g->coeffs + i)));
    extent += (double)g->len;
    while (power < 64 * (double)f->len && 4 * power * extent < (double)mpfr_get_emax()) {
        cva_graeffe_step(k, g);
        power *= 2;
    }
    double farthest = cva_polygon_find_gap(k->ctx, best, g, centre, power);
    cva_leave(k->ctx, scope);
    return farthest;
}

/* Tries centres on the circle through the farthest root, of log2 radius `reach`. If the mean of the roots is
 * within 1/8 of that radius from 0, then one of the four is within 0.77 of a root and at least 0.87 from
 * another. So some gap has a width of the order of 1 / n. */
static void cva_circle_improve(cva_cfloat_ring *k, cva_circle *best, const cva_cfloat_poly *f, double reach) {
    cva_point centre = {exp2(reach), 0};
    for (int turn = 0; turn < 4 && best->merit < (double)(f->len - 1) / 16; turn++) {
        cva_circle_survey(k, best, f, centre);
        centre = cva_point_make(-centre.im, centre.re);
    }
}

#endif
/* ======== src/roots/pan_contour.h ======== */
/* The first guess at a split over the unit circle, from contour integrals summed by Fourier transforms.
 *
 * With w running over the N-th roots of unity, the mean of w^(m+1) q'(w) / q(w) is near the m-th power sum of
 * the inner roots, and gives their factor F. The means of w^m / q(w) give the inverse of the cofactor modulo
 * F. If no root is within a factor 2^width of the circle, the errors fall like 2^(-width N). The points are
 * taken in cosets about as large as the degree, so memory does not grow with N, and doubling N keeps the work
 * done. */
#ifndef CVA_ROOTS_PAN_CONTOUR_H
#define CVA_ROOTS_PAN_CONTOUR_H


/* The root with a real part of at least 0. */
static void cva_cfloat_sqrt(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a) {
    mpfr_ptr larger = k->work[0].mid, smaller = k->work[1].mid;
    if (cva_cfloat_is_zero(k, a) == CURVEALG_YES) {
        cva_cfloat_set_si(k, r, 0);
        return;
    }
    bool left = mpfr_sgn(a->re) < 0;
    mpfr_hypot(larger, a->re, a->im, MPFR_RNDN);
    (left ? mpfr_sub : mpfr_add)(larger, larger, a->re, MPFR_RNDN);
    mpfr_div_2ui(larger, larger, 1, MPFR_RNDN);
    mpfr_sqrt(larger, larger, MPFR_RNDN);
    if (left && mpfr_sgn(a->im) < 0)
        mpfr_neg(larger, larger, MPFR_RNDN);
    mpfr_div(smaller, a->im, larger, MPFR_RNDN);
    mpfr_div_2ui(smaller, smaller, 1, MPFR_RNDN);
    cva_cfloat_set_precision(r, k->precision);
    mpfr_swap(left ? r->im : r->re, larger);
    mpfr_swap(left ? r->re : r->im, smaller);
}

static void cva_cfloat_vec_powers(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *base, long len) {
    cva_cfloat_set_si(k, r, 1);
    for (long i = 1; i < len; i++)
        cva_cfloat_mul(k, r + i, r + i - 1, base);
}

/* a[j] <- the sum of a[i] unity[1]^(i j), for `unity` the first half of the roots of a power of two `size`.
 */
static void cva_cfloat_fourier(cva_cfloat_ring *k, cva_cfloat *a, long size, const cva_cfloat *unity,
                               cva_cfloat *scratch) {
    for (long i = 1, reversed = 0; i < size; i++) {
        for (long bit = size / 2; ((reversed ^= bit) & bit) == 0;)
            bit /= 2;
        if (i < reversed)
            cva_cfloat_swap(a + i, a + reversed);
    }
    for (long half = 1; half < size; half *= 2) {
        cva_cfloat_tick(k, a, size);
        for (cva_cfloat *block = a; block < a + size; block += 2 * half) {
            for (long j = 0; j < half; j++) {
                if (j == 0)
                    cva_cfloat_swap(scratch, block + half);
                else
                    cva_cfloat_mul(k, scratch, block + half + j, unity + j * (size / 2 / half));
                cva_cfloat_sub(k, block + half + j, block + j, scratch);
                cva_cfloat_add(k, block + j, block + j, scratch);
            }
        }
    }
}

typedef struct cva_contour {
    cva_cfloat_ring *ring;
    cva_cfloat_poly *q, *slope; /* x q'(x) */
    long inside, size, points;  /* roots; points in a coset; points so far */
    cva_cfloat *unity;          /* for the transforms */
    cva_cfloat *primitive;      /* a root of unity of order `points`, or `size` at first */
    cva_cfloat *sums[2];        /* of w^m times w q'(w) / q(w), and times 1 / q(w), for m <= inside */
    double condition;           /* log2 of the norm of q over its least value */
} cva_contour;

static cva_contour cva_contour_make(cva_cfloat_ring *k, const cva_cfloat_poly *q, long inside) {
    long size = 1L << cva_ceil_log2(q->len);
    cva_cfloat_poly *polys = cva_cfloat_polys_new(k, 2);
    cva_cfloat *numbers = cva_cfloat_vec(k, 1 + 2 * (inside + 1));
    cva_contour sum = {k,
                       polys,
                       polys + 1,
                       inside,
                       size,
                       0,
                       cva_cfloat_vec(k, size / 2),
                       numbers,
                       {numbers + 1, numbers + inside + 2},
                       0};
    cva_cfloat_poly_set(k, sum.q, q);
    cva_cfloat_poly_derivative(k, sum.slope, sum.q);
    cva_cfloat_poly_shift_up(k, sum.slope, sum.slope, 1);
    cva_cfloat_set_si(k, sum.primitive, -1);
    for (long order = 2; order < size; order *= 2)
        cva_cfloat_sqrt(k, sum.primitive, sum.primitive);
    cva_cfloat_vec_powers(k, sum.unity, sum.primitive, size / 2);
    return sum;
}

/* Adds the points that are `twist` times a root of unity of order `size`. */
static void cva_contour_add_coset(cva_contour *sum, const cva_cfloat *twist) {
    cva_cfloat_ring *k = sum->ring;
    cva_mark scope = cva_enter(k->ctx);
    long size = sum->size, len = sum->q->len;
    cva_cfloat *powers = cva_cfloat_vec(k, len + 1), *t = powers + len;
    cva_cfloat *rows[2] = {cva_cfloat_vec(k, size), cva_cfloat_vec(k, size)};
    const cva_cfloat *coeffs[2] = {sum->slope->coeffs, sum->q->coeffs};
    double norm = cva_cfloat_poly_log_norm(sum->q);
    cva_cfloat_vec_powers(k, powers, twist, len);
    for (int row = 0; row < 2; row++) {
        for (long i = 0; i < len; i++)
            cva_cfloat_mul(k, rows[row] + i, coeffs[row] + i, powers + i);
        cva_cfloat_fourier(k, rows[row], size, sum->unity, t);
    }
    for (long j = 0; j < size; j++) {
        sum->condition = fmax(sum->condition, norm - cva_cfloat_magnitude(k, rows[1] + j));
        cva_cfloat_inv(k, t, rows[1] + j);
        cva_cfloat_mul(k, rows[0] + j, rows[0] + j, t);
        cva_cfloat_swap(rows[1] + j, t);
    }
    for (int row = 0; row < 2; row++) {
        cva_cfloat_fourier(k, rows[row], size, sum->unity, t);
        for (long m = 0; m <= sum->inside; m++)
            cva_cfloat_vec_addmul(k, sum->sums[row] + m, rows[row] + m, 1, powers + m);
    }
    cva_leave(k->ctx, scope);
}

/* Takes the first coset, or doubles the number of points. */
static void cva_contour_extend(cva_contour *sum) {
    cva_cfloat_ring *k = sum->ring;
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat *twist = cva_cfloat_vec(k, 2), *spacing = twist + 1;
    cva_cfloat_set_si(k, twist, 1);
    if (sum->points > 0) {
        cva_cfloat_set(k, spacing, sum->primitive);
        cva_cfloat_sqrt(k, sum->primitive, spacing);
        cva_cfloat_set(k, twist, sum->primitive);
    }
    for (long cosets = cva_max(sum->points / sum->size, 1); cosets > 0; cosets--) {
        cva_contour_add_coset(sum, twist);
        cva_cfloat_mul(k, twist, twist, spacing);
        sum->points += sum->size;
    }
    cva_leave(k->ctx, scope);
}

/* Whether the sums count as many roots inside as were expected. */
static bool cva_contour_count_agrees(const cva_contour *sum) {
    return fabs(mpfr_get_d(sum->sums[0]->re, MPFR_RNDN) / (double)sum->points - (double)sum->inside) < 0.25;
}

/* F, by Newton's identities, and H(x) = the mean of w (F(w) - F(x)) / ((w - x) q(w)). */
static void cva_contour_start_split(const cva_contour *sum, cva_cfloat_split *split) {
    cva_cfloat_ring *k = sum->ring;
    long degree = sum->inside;
    cva_cfloat_poly_fit(k, split->factor, degree + 1);
    cva_cfloat_poly_fit(k, split->inverse, degree);
    cva_cfloat *f = split->factor->coeffs, *h = split->inverse->coeffs;
    cva_cfloat_set_si(k, f + degree, 1);
    for (long j = degree - 1; j >= 0; j--) {
        cva_cfloat_tick(k, f, 2 * (degree - j));
        cva_cfloat_vec_dot(k, f + j, f + j + 1, sum->sums[0] + 1, 1, degree - j);
        cva_cfloat_div_si(k, f + j, f + j, j - degree);
        cva_cfloat_div_si(k, f + j, f + j, sum->points);
        cva_cfloat_vec_dot(k, h + j, f + j + 1, sum->sums[1] + 1, 1, degree - j);
        cva_cfloat_div_si(k, h + j, h + j, sum->points);
    }
    split->factor->len = degree + 1;
    cva_cfloat_poly_normalize(k, split->inverse, degree);
}

#endif
/* ======== src/roots/pan.h ======== */
/* Approximate factorization by splitting circles, after Schoenhage and Pan: find a circle that no root comes
 * near, split the polynomial over it, and go on with both factors. It has no slow case like that of Aberth's
 * iteration, since no step depends on how close together the roots are. Its result is a guess, which the
 * caller checks. */
#ifndef CVA_ROOTS_PAN_H
#define CVA_ROOTS_PAN_H


/* A monic factor in the variable t, where x = origin + 2^scale t. */
typedef struct cva_pan_piece {
    cva_cfloat_poly poly;
    cva_cfloat origin;
    long scale;
} cva_pan_piece;

static void cva_pan_pieces_clear(curvealg_ctx *c, void *pieces, long count) {
    for (cva_pan_piece *piece = (cva_pan_piece *)pieces; count > 0; count--, piece++) {
        cva_cfloat_polys_clear(c, &piece->poly, 1);
        cva_cfloat_clear(c, &piece->origin);
    }
}

/* One attempt to split f over a circle, leaving a residual below 2^-bits. */
typedef struct cva_splitting {
    const cva_cfloat_poly *f;
    cva_circle circle;
    long bits, guard;
    cva_cfloat_ring *ring; /* of precision bits + guard */
    cva_cfloat_poly *q;    /* f(centre + radius y) */
    cva_cfloat *centre, *radius;
    cva_cfloat_split *result; /* of f */
} cva_splitting;

/* Takes the inner factor of q back to f, and divides. Returns whether the residual is small enough. */
static bool cva_splitting_finish(const cva_splitting *job, const cva_cfloat_poly *inner) {
    cva_cfloat_ring *k = job->ring;
    cva_cfloat_split *r = job->result;
    cva_cfloat *t = cva_cfloat_vec(k, 1);
    cva_cfloat_poly_reverse(k, r->factor, inner, inner->len);
    cva_cfloat_poly_dilate(k, r->factor, job->radius);
    cva_cfloat_poly_reverse(k, r->factor, r->factor, inner->len);
    cva_cfloat_neg(k, t, job->centre);
    cva_cfloat_poly_translate(k, r->factor, t);
    cva_cfloat_split_divide(k, r, job->f);
    if (r->cofactor->len != job->f->len - inner->len + 1)
        return false;
    cva_cfloat_set_si(k, cva_cfloat_poly_lead(r->cofactor), 1);
    return cva_cfloat_poly_log_norm(r->residual) < -(double)job->bits;
}

/* Newton's iteration on a split of q, at doubling precision, for as long as the residual falls. Accuracy
 * counts from the least value of q on the circle. */
static bool cva_splitting_refine(const cva_splitting *job, cva_cfloat_split *split, double condition) {
    curvealg_ctx *c = job->ring->ctx;
    double least = cva_cfloat_poly_log_norm(job->q) - condition, accuracy = CVA_LOG_OF_ZERO;
    long guard = job->guard, full = job->ring->precision;
    bool done = false;
    for (bool gaining = true; gaining && !done;) {
        cva_mark turn = cva_enter(c);
        long precision = cva_min(guard + (long)(4 * fmax(accuracy, 0)), full);
        cva_cfloat_ring *k = cva_ball_ring_new(c, precision);
        cva_cfloat_split_divide(k, split, job->q);
        double reached = fmin(least - cva_cfloat_poly_log_norm(split->residual), (double)precision);
        gaining = reached > accuracy + 1 && reached > -condition;
        accuracy = reached;
        if (gaining) {
            long half = cva_min(guard + (long)fmax(accuracy, 0), precision);
            cva_cfloat_split_update_inverse(cva_ball_ring_new(c, half), split);
            cva_cfloat_split_update_factor(k, split);
            done = precision == full && 2 * accuracy > (double)job->bits &&
                   cva_splitting_finish(job, split->factor);
        }
        cva_leave(c, turn);
    }
    return done;
}

/* Doubles the points of the contour until Newton's iteration converges. Returns false if the guard bits do
 * not suffice, or did not for the choice of the circle. */
static bool cva_splitting_run(cva_splitting *job) {
    cva_cfloat_ring *k = job->ring;
    job->q = cva_cfloat_polys_new(k, 1);
    job->centre = cva_cfloat_vec(k, 2);
    job->radius = job->centre + 1;
    cva_cfloat_set_doubles(job->centre, job->circle.centre.re, job->circle.centre.im, 0);
    cva_cfloat_set_polar(job->radius, job->circle.radius, 0);
    cva_cfloat_poly_set(k, job->q, job->f);
    cva_cfloat_poly_translate(k, job->q, job->centre);
    cva_cfloat_poly_dilate(k, job->q, job->radius);

    cva_contour sum = cva_contour_make(cva_ball_ring_new(k->ctx, job->guard), job->q, job->circle.inside);
    cva_cfloat_split split = cva_cfloat_split_make(k, NULL, NULL);
    for (double bits = 0; bits < (double)job->guard;) {
        cva_contour_extend(&sum);
        bits = job->circle.width * (double)(sum.points - sum.inside);
        if (sum.condition > (double)job->guard || (bits > 32 && !cva_contour_count_agrees(&sum)))
            return false;
        if (bits < 16 + sum.condition / 4)
            continue;
        cva_contour_start_split(&sum, &split);
        if (cva_splitting_refine(job, &split, sum.condition))
            return true;
    }
    return false;
}

static inline long cva_pan_piece_degree(const cva_pan_piece *piece) {
    return piece->poly.len - 1;
}

/* Guard bits that are usually enough: shifts and divisions each lose about a bit for each root. */
static inline long cva_pan_piece_guard(const cva_pan_piece *piece) {
    return 3 * cva_pan_piece_degree(piece) + 64;
}

/* By how many bits an error in the piece can grow, relative to its norm as a polynomial in x, because some of
 * its roots are large and others are not. Its roots have |t| about 2^reach at most. */
static long cva_pan_piece_loss(curvealg_ctx *c, const cva_pan_piece *piece, double reach) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, 64);
    cva_cball *zero = cva_cball_vec(k, 2), *value = zero + 1;
    cva_cball_poly f = {piece->poly.coeffs, piece->poly.len, 0};
    double degree = (double)cva_pan_piece_degree(piece), scale = (double)piece->scale;
    double largest = fmax(fmax(scale + reach, cva_cfloat_magnitude(k, &piece->origin)), 0);
    cva_cball_neg(k, zero, &piece->origin);
    cva_cfloat_scale(zero, -piece->scale);
    cva_cball_poly_evaluate(k, value, &f, zero);
    double norm = fmax(cva_mag_log2_or_least(cva_cball_lower(value)) + degree * scale, 0);
    double loss = fmax(degree * largest - norm, 0);
    cva_limit_numbers(c, 16 * degree, loss);
    cva_leave(c, scope);
    return (long)loss;
}

/* Whether the mean of the roots is above 1/8 of every lower bound (|f_(n-j)| / C(n, j))^(1 / j) on the
 * largest. */
static bool cva_pan_piece_is_off_centre(cva_cfloat_ring *k, const cva_pan_piece *piece) {
    long n = cva_pan_piece_degree(piece);
    const cva_cfloat *f = piece->poly.coeffs;
    double binomial = log2((double)n), mean = cva_cfloat_magnitude(k, f + n - 1) - binomial;
    bool off = cva_cfloat_is_zero(k, f + n - 1) == CURVEALG_NO;
    for (long j = 2; j <= n && off; j++) {
        binomial += log2((double)(n - j + 1) / (double)j);
        off = (cva_cfloat_magnitude(k, f + n - j) - binomial) / (double)j < mean + 3;
    }
    return off;
}

/* Moves the origin to the mean of the roots, computed in the ring `mean_ring`. */
static void cva_pan_piece_centre(cva_cfloat_ring *k, cva_pan_piece *piece, cva_cfloat_ring *mean_ring) {
    cva_cfloat *mean = cva_cfloat_vec(mean_ring, 1);
    cva_cfloat_poly_centroid(mean_ring, mean, &piece->poly);
    cva_cfloat_poly_translate(k, &piece->poly, mean);
    cva_cfloat_scale(mean, piece->scale);
    cva_cfloat_add(k, &piece->origin, &piece->origin, mean);
}

/* t <- 2^shift t. */
static void cva_pan_piece_rescale(cva_pan_piece *piece, long shift) {
    for (long j = 0; j < cva_pan_piece_degree(piece); j++)
        cva_cfloat_scale(piece->poly.coeffs + j, -shift * (cva_pan_piece_degree(piece) - j));
    piece->scale += shift;
}

/* Whether the piece is (x - origin)^n to within 2^-bits of its norm. */
static bool cva_pan_piece_is_a_power(cva_cfloat_ring *k, const cva_pan_piece *piece, long bits) {
    long n = cva_pan_piece_degree(piece);
    double unit = (double)piece->scale - fmax(cva_cfloat_magnitude(k, &piece->origin), 0);
    for (long j = 0; j < n; j++)
        if (cva_cfloat_magnitude(k, piece->poly.coeffs + j) + unit * (double)(n - j) > -(double)bits)
            return false;
    return true;
}

/* Sets `result` to a split of a centred piece, which it first rescales. Returns false if `guard` was too
 * small. */
static bool cva_pan_piece_try_split(curvealg_ctx *c, cva_cfloat_split *result, cva_pan_piece *piece,
                                    long bits, long guard) {
    cva_cfloat_ring *rough = cva_ball_ring_new(c, guard);
    cva_splitting job = {&piece->poly, {{0, 0}, 0, 0, 0, 0}, 0, guard, NULL, NULL, NULL, NULL, result};
    double reach = cva_circle_survey(rough, &job.circle, job.f, job.circle.centre), shift = ceil(reach);
    cva_pan_piece_rescale(piece, (long)shift);
    job.circle.radius -= shift;
    cva_circle_improve(rough, &job.circle, job.f, reach - shift);
    job.bits = bits + cva_pan_piece_loss(c, piece, 0);
    cva_limit_numbers(c, 32.0 * (double)job.f->len, (double)job.bits + (double)guard);
    job.ring = cva_ball_ring_new(c, job.bits + guard);
    return job.circle.inside > 0 && cva_splitting_run(&job);
}

/* Replaces the last piece by its two factors. */
static void cva_pan_pieces_split(curvealg_ctx *c, cva_list *pieces, cva_cfloat_ring *k, long bits) {
    cva_cfloat_split split = cva_cfloat_split_make(k, NULL, NULL);
    cva_pan_piece *inner = (cva_pan_piece *)cva_list_push(c, pieces), *outer = inner - 1;
    cva_cfloat_init(k, &inner->origin);
    bool done = false;
    for (long guard = cva_pan_piece_guard(outer); !done; guard *= 2) {
        cva_mark attempt = cva_enter(c);
        done = cva_pan_piece_try_split(c, &split, outer, bits, guard);
        cva_leave(c, attempt);
    }
    cva_cfloat_poly_swap(&outer->poly, split.cofactor);
    cva_cfloat_poly_swap(&inner->poly, split.factor);
    cva_cball_copy(&inner->origin, &outer->origin);
    inner->scale = outer->scale;
}

/* Centres the last piece. Then either splits it, or removes it and writes its roots. Returns how many it
 * wrote. */
static long cva_pan_pieces_advance(curvealg_ctx *c, cva_list *pieces, cva_cfloat *roots, long bits) {
    cva_pan_piece *piece = (cva_pan_piece *)cva_list_at(pieces, pieces->len - 1);
    cva_cfloat_ring *rough = cva_ball_ring_new(c, 64);
    long n = cva_pan_piece_degree(piece);
    long loss = cva_pan_piece_loss(c, piece, cva_cfloat_poly_log_radius(rough, &piece->poly));
    cva_cfloat_ring *k = cva_ball_ring_new(c, bits + loss + cva_pan_piece_guard(piece));
    if (n > 2 && cva_pan_piece_is_off_centre(k, piece))
        cva_pan_piece_centre(k, piece, rough); /* a short number makes the shift cheap */
    if (n <= 2 || cva_pan_piece_is_off_centre(k, piece))
        cva_pan_piece_centre(k, piece, k);
    bool power = n == 1 || cva_pan_piece_is_a_power(k, piece, bits);
    if (n > 2 && !power) {
        cva_pan_pieces_split(c, pieces, k, bits);
        return 0;
    }
    cva_cfloat *offset = cva_cfloat_vec(k, 1);
    if (!power) {
        cva_cfloat_neg(k, offset, piece->poly.coeffs);
        cva_cfloat_sqrt(k, offset, offset);
        cva_cfloat_scale(offset, piece->scale);
    }
    for (long j = 0; j < n; j++)
        (j % 2 ? cva_cfloat_sub : cva_cfloat_add)(k, roots + j, &piece->origin, offset);
    cva_list_truncate(c, pieces, pieces->len - 1);
    return n;
}

/* Guesses n roots for which lc(p) prod (x - root) is within about 2^-bits |p| of the centre of p, of degree n
 * > 0. The norms of two factors multiply to at most 2^n times that of their product, hence n more bits in
 * each piece. */
static void cva_pan_factor(curvealg_ctx *c, cva_cfloat *roots, const cva_cball_poly *p, long bits) {
    cva_mark scope = cva_enter(c);
    long n = p->len - 1;
    bits += n + 2L * cva_ceil_log2(n) + 16;
    cva_limit_numbers(c, 8.0 * (double)n, (double)bits);
    cva_cfloat_ring *k = cva_ball_ring_new(c, bits);
    cva_list *pieces = cva_list_new(c, sizeof(cva_pan_piece), cva_pan_pieces_clear);
    cva_pan_piece *whole = (cva_pan_piece *)cva_list_push(c, pieces);
    cva_cfloat_init(k, &whole->origin);
    cva_cfloat_poly_set_vec(k, &whole->poly, p->coeffs, p->len);
    cva_cfloat_poly_make_monic(k, &whole->poly, &whole->poly);
    for (long found = 0; found < n;) {
        cva_mark turn = cva_enter(c);
        found += cva_pan_pieces_advance(c, pieces, roots + found, bits);
        cva_leave(c, turn);
        cva_progress(c, "splitting", found, n);
    }
    cva_leave(c, scope);
}

#endif
/* ======== src/roots/complex_roots.h ======== */
/* All complex roots of an exact polynomial, in disjoint discs that can be refined.
 *
 *     cva_complex_roots *roots = cva_complex_roots_new(c);
 *     cva_z_poly_complex_roots(c, roots, f, 64);
 *     for (long i = 0; i < cva_complex_roots_count(roots); i++)
 *         use(&cva_complex_roots_at(roots, i)->disc);
 *     cva_complex_roots_refine(c, roots, 1000);
 */
#ifndef CVA_ROOTS_COMPLEX_ROOTS_H
#define CVA_ROOTS_COMPLEX_ROOTS_H


typedef struct curvealg_complex_roots {
    cva_list *roots;   /* of cva_complex_root, as found */
    cva_list *order;   /* their indices, by the real and then the imaginary parts of the first centres */
    cva_list *sources; /* of cva_cball_poly: a polynomial, then its derivative */
} cva_complex_roots;

static void cva_complex_root_clear(curvealg_ctx *c, void *roots, long count) {
    for (long i = 0; i < count; i++)
        cva_cball_clear(c, &((cva_complex_root *)roots)[i].disc);
}

static void cva_complex_roots_init(curvealg_ctx *c, cva_complex_roots *r) {
    r->roots = cva_list_new(c, sizeof(cva_complex_root), cva_complex_root_clear);
    r->order = cva_list_new(c, sizeof(long), NULL);
    r->sources = cva_list_new(c, sizeof(cva_cball_poly), cva_cball_polys_clear);
}

/* No roots yet, in the current scope. */
static cva_complex_roots *cva_complex_roots_new(curvealg_ctx *c) {
    cva_complex_roots *r = CVA_NEW(c, cva_complex_roots, 1);
    cva_complex_roots_init(c, r);
    return r;
}

static inline long cva_complex_roots_count(const cva_complex_roots *r) {
    return r->roots->len;
}

static inline cva_complex_root *cva_complex_root_stored(const cva_complex_roots *r, long index) {
    return (cva_complex_root *)cva_list_at(r->roots, index);
}

static inline cva_complex_root *cva_complex_roots_at(const cva_complex_roots *r, long index) {
    return cva_complex_root_stored(r, *(const long *)cva_list_at(r->order, index));
}

/* Appends an exact 0. */
static cva_complex_root *cva_complex_roots_push(curvealg_ctx *c, cva_complex_roots *r, long multiplicity,
                                                long source) {
    cva_complex_root *root = (cva_complex_root *)cva_list_push(c, r->roots);
    cva_cball_ring shortest = {c, 2, NULL};
    cva_cball_init(&shortest, &root->disc);
    root->multiplicity = multiplicity;
    root->source = source;
    return root;
}

/* Copies f, of positive degree. Returns the index of the copy. */
static long cva_complex_roots_add_source(curvealg_ctx *c, cva_complex_roots *r, const cva_cball_poly *f) {
    cva_cball_ring shortest = {c, 2, NULL};
    cva_cball_poly *copy = (cva_cball_poly *)cva_list_push(c, r->sources);
    cva_cball_poly_fit(&shortest, copy, f->len);
    for (copy->len = 0; copy->len < f->len; copy->len++)
        cva_cball_copy(copy->coeffs + copy->len, f->coeffs + copy->len);
    cva_cball_poly_exact_derivative(c, (cva_cball_poly *)cva_list_push(c, r->sources), f);
    return r->sources->len - 2;
}

static void cva_complex_root_reflect(cva_complex_root *mirror, const cva_complex_root *root) {
    cva_cball_copy(&mirror->disc, &root->disc);
    mpfr_neg(mirror->disc.im, mirror->disc.im, MPFR_RNDN);
}

static bool cva_cball_meets_real_axis(const cva_cball *z) {
    return cva_mag_cmp(cva_mag_of_mpfr_rounded(z->im, false), z->rad) <= 0;
}

/* Appends the roots that the nodes isolate. With real coefficients the conjugate of a root is a root. If a
 * disc meets the axis, that conjugate is inside the moat, so the root is real; the lower half plane mirrors
 * the upper. */
static void cva_complex_roots_add_isolated(curvealg_ctx *c, cva_complex_roots *r, const cva_nodes *s,
                                           cva_mag slack, long multiplicity, bool real) {
    long source = cva_complex_roots_add_source(c, r, s->p.poly), before = r->roots->len;
    for (long i = 0; i < s->count; i++) {
        cva_complex_root *root = cva_complex_roots_push(c, r, multiplicity, source);
        cva_node_enclose(c, &root->disc, s, i, slack);
        root->moat = cva_mag_scale(s->info[i].nearest, -2);
        root->slope = cva_cball_upper(s->products + i);
        root->is_real = real && cva_cball_meets_real_axis(&root->disc);
        if (root->is_real) {
            mpfr_set_zero(root->disc.im, 1);
        } else if (real && mpfr_sgn(root->disc.im) < 0) {
            cva_list_truncate(c, r->roots, r->roots->len - 1);
        } else if (real) {
            root = cva_complex_roots_push(c, r, multiplicity, source);
            root->is_mirror = true;
            cva_complex_root_reflect(root, root - 1);
        }
    }
    cva_assert(c, r->roots->len == before + s->count, "conjugate roots come in pairs");
}

/* Improves the nodes of an exact squarefree polynomial until cva_nodes_isolate holds, and returns its slack.
 * If Aberth's iteration stalls, ever better factorizations by splitting circles take over. Their roots tend
 * to the true ones, so the weights tend to 0 while the distances do not. */
static cva_mag cva_nodes_solve(curvealg_ctx *c, cva_nodes *s) {
    cva_mag slack = cva_mag_zero();
    do {
        cva_nodes_weigh(c, s);
        if (cva_nodes_isolate(s, &slack))
            return slack;
    } while (cva_nodes_improve(c, s));
    for (long bits = 64;; bits *= 2) {
        cva_pan_factor(c, s->points, s->p.poly, bits);
        for (long i = 0; i < s->count; i++) {
            if (cva_cfloat_is_zero(s->ring, s->points + i) == CURVEALG_YES)
                cva_cfloat_set_doubles(s->points + i, 1, 1, -bits);
            s->info[i].accuracy = cva_mag_zero();
        }
        cva_nodes_weigh(c, s);
        if (cva_nodes_isolate(s, &slack))
            return slack;
    }
}

/* Appends the roots of an exact squarefree p with p(0) != 0. */
static void cva_complex_roots_add_simple(curvealg_ctx *c, cva_complex_roots *r, const cva_cball_poly *p,
                                         long multiplicity) {
    cva_mark scope = cva_enter(c);
    cva_nodes *s = cva_nodes_new(c, p);
    cva_nodes_start(c, s);
    cva_complex_roots_add_isolated(c, r, s, cva_nodes_solve(c, s), multiplicity, s->p.real);
    cva_leave(c, scope);
}

typedef struct cva_polish {
    cva_complex_roots *roots;
    cva_evaluator *sources;
    long bits;
    const bool *crowded; /* if not NULL, only these stored roots, or their mirrors, double their accuracy */
} cva_polish;

/* About -log2 of the radius over the modulus, rounded down; LONG_MAX for a point. */
static long cva_cball_relative_bits(const cva_cball *z) {
    cva_mag size = cva_cball_lower(z);
    if (cva_mag_is_zero(z->rad))
        return LONG_MAX;
    return cva_mag_is_zero(size) ? -1 : size.exp - 1 - z->rad.exp;
}

static void cva_polish_task(curvealg_ctx *c, void *data, long index) {
    const cva_polish *job = (const cva_polish *)data;
    cva_complex_root *root = cva_complex_root_stored(job->roots, index);
    if (root->source < 0 || root->is_mirror)
        return;
    bool paired = index + 1 < job->roots->roots->len && root[1].is_mirror;
    long known = cva_cball_relative_bits(&root->disc), bits = job->bits;
    if (job->crowded && known != LONG_MAX && (job->crowded[index] || (paired && job->crowded[index + 1])))
        bits = 2 * cva_max(known, 32);
    if (known >= bits)
        return;
    const cva_evaluator *p = job->sources + root->source;
    bool reached = cva_newton_refine(c, root, p, cva_cfloat_top(&root->disc) - 3 - bits);
    cva_assert(c, reached || !p->exact, "Newton's iteration converges at an isolated root");
    if (paired)
        cva_complex_root_reflect(root + 1, root);
}

static void cva_polish_run(curvealg_ctx *c, cva_complex_roots *r, long bits, const bool *crowded) {
    cva_mark scope = cva_enter(c);
    cva_polish job = {r, CVA_SCRATCH(c, cva_evaluator, r->sources->len), bits, crowded};
    long count = r->roots->len;
    cva_limit_numbers(c, 2.0 * (double)count, (double)bits);
    for (long i = 0; i < r->sources->len; i++)
        job.sources[i] = cva_evaluator_make((const cva_cball_poly *)cva_list_at(r->sources, i));
    cva_parallel(c, NULL, cva_polish_task, &job, count, (double)count * (double)(bits - 64));
    cva_leave(c, scope);
}

typedef struct cva_disc_key {
    const cva_cball *disc;
    long index;
} cva_disc_key;

static int cva_disc_key_compare(const void *first, const void *second) {
    const cva_disc_key *a = (const cva_disc_key *)first, *b = (const cva_disc_key *)second;
    int order = mpfr_cmp(a->disc->re, b->disc->re);
    order = order ? order : mpfr_cmp(a->disc->im, b->disc->im);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

/* The roots by their present centres, in the current scope. */
static cva_disc_key *cva_complex_roots_sorted(curvealg_ctx *c, const cva_complex_roots *r) {
    cva_disc_key *keys = CVA_SCRATCH(c, cva_disc_key, r->roots->len + 1);
    for (long i = 0; i < r->roots->len; i++) {
        keys[i].disc = &cva_complex_root_stored(r, i)->disc;
        keys[i].index = i;
    }
    qsort(keys, (size_t)r->roots->len, sizeof *keys, cva_disc_key_compare);
    return keys;
}

/* At most |a - b|; `t` is scratch. */
static cva_mag cva_mpfr_distance_down(mpfr_ptr t, mpfr_srcptr a, mpfr_srcptr b) {
    mpfr_sub(t, a, b, MPFR_RNDZ);
    return cva_mag_of_mpfr_rounded(t, false);
}

/* A lower bound on the distance, in the maximum norm, from the centre of keys[i] to any other; at most
 * `reach`. */
static cva_mag cva_disc_clearance(cva_cball_ring *k, const cva_disc_key *keys, long count, long i,
                                  cva_mag reach) {
    for (long direction = -1; direction <= 1; direction += 2) {
        for (long j = i + direction; j >= 0 && j < count; j += direction) {
            cva_mag across = cva_mpfr_distance_down(k->work->mid, keys[i].disc->re, keys[j].disc->re);
            cva_tick(k->ctx, 100);
            if (cva_mag_cmp(across, reach) >= 0)
                break;
            across =
                cva_mag_max(across, cva_mpfr_distance_down(k->work->mid, keys[i].disc->im, keys[j].disc->im));
            reach = cva_mag_cmp(across, reach) < 0 ? across : reach;
        }
    }
    return reach;
}

/* The centres of exact roots are at least 2^CVA_CLEARANCE_BITS radii apart in the maximum norm. */
enum { CVA_CLEARANCE_BITS = 4 };

/* Refines the roots that are too close to another. Returns whether there were any. */
static bool cva_complex_roots_separate(curvealg_ctx *c, cva_complex_roots *r) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, CVA_MAG_BITS);
    const cva_disc_key *keys = cva_complex_roots_sorted(c, r);
    bool *crowded = CVA_NEW(c, bool, r->roots->len + 1), any = false;
    for (long i = 0; i < r->roots->len; i++) {
        cva_mag reach = cva_mag_scale(keys[i].disc->rad, CVA_CLEARANCE_BITS);
        crowded[keys[i].index] = cva_mag_cmp(cva_disc_clearance(k, keys, r->roots->len, i, reach), reach) < 0;
        any |= crowded[keys[i].index];
    }
    if (any)
        cva_polish_run(c, r, 0, crowded);
    cva_leave(c, scope);
    return any;
}

/* Makes each radius at most 2^-bits times the modulus of the root. The roots keep their order. For exact
 * input. */
static void cva_complex_roots_refine(curvealg_ctx *c, cva_complex_roots *r, long bits) {
    cva_polish_run(c, r, bits, NULL);
    while (cva_complex_roots_separate(c, r))
        continue;
}

static void cva_complex_roots_set_order(curvealg_ctx *c, cva_complex_roots *r) {
    cva_mark scope = cva_enter(c);
    const cva_disc_key *keys = cva_complex_roots_sorted(c, r);
    cva_list_truncate(c, r->order, 0);
    for (long i = 0; i < r->roots->len; i++)
        *(long *)cva_list_push(c, r->order) = keys[i].index;
    cva_leave(c, scope);
}

/* Appends the roots of f != 0, not yet apart from each other or in order. */
static void cva_complex_roots_add_z_poly(curvealg_ctx *c, cva_complex_roots *r, const cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_list *factors = cva_z_factors_new(c);
    cva_z_poly *rest = cva_z_polys_new(c, 1);
    cva_cball_poly *p = cva_cball_polys_new(cva_ball_ring_new(c, 2), 1);
    long zeros = cva_z_poly_valuation(c, f);
    if (zeros > 0)
        cva_complex_roots_push(c, r, zeros, -1)->is_real = true;
    cva_z_poly_slice(c, rest, f, zeros, f->len);
    if (rest->len > 1)
        cva_z_poly_squarefree(c, factors, rest);
    for (long i = 0; i < factors->len; i++) {
        const cva_z_factor *factor = cva_z_factor_at(factors, i);
        cva_cball_poly_set_exact(c, p, &factor->poly, NULL);
        cva_complex_roots_add_simple(c, r, p, factor->multiplicity);
    }
    cva_leave(c, scope);
}

/* Fills the empty r with the distinct roots of f != 0, as cva_complex_roots_refine leaves them. */
static void cva_z_poly_complex_roots(curvealg_ctx *c, cva_complex_roots *r, const cva_z_poly *f, long bits) {
    cva_complex_roots_add_z_poly(c, r, f);
    cva_complex_roots_refine(c, r, bits);
    cva_complex_roots_set_order(c, r);
}

#endif
/* ======== src/roots/approximate.h ======== */
/* Linear factors with a proven backward error. */
#ifndef CVA_ROOTS_APPROXIMATE_H
#define CVA_ROOTS_APPROXIMATE_H


/* Whether |p - lc(p) prod (x - z_j)| <= 2^-bits |p| is proven, in the 1-norm, for z_j = parts[2 j] + i
 * parts[2 j + 1]. The product is taken in discs, pairing distant factors first, which keeps the partial
 * products small. */
static bool cva_backward_error_is_within(cva_cball_ring *k, const cva_q *parts, const cva_cball_poly *p,
                                         long bits) {
    long n = p->len - 1;
    cva_cball_poly *factors = cva_cball_polys_new(k, n);
    cva_ball *t = cva_ball_vec(k, 2);
    cva_cball *line = cva_cball_vec(k, 2);
    cva_cball_set_si(k, line + 1, 1);
    for (long j = 0; j < n; j++) {
        cva_ball_set_mpq(k, t, parts + 2 * j);
        cva_ball_set_mpq(k, t + 1, parts + 2 * j + 1);
        cva_cball_set_parts(k, line, t, t + 1);
        cva_cball_neg(k, line, line);
        cva_cball_poly_set_vec(k, factors + j, line, 2);
    }
    for (long count = n; count > 1; count = (count + 1) / 2)
        for (long j = 0; j < count / 2; j++)
            cva_cball_poly_mul(k, factors + j, factors + j, factors + j + (count + 1) / 2);
    cva_cball_poly_scale(k, factors, factors, cva_cball_poly_lead(p));
    cva_cball_poly_sub(k, factors, factors, p);
    cva_mag norm = cva_mag_zero();
    for (long j = 0; j <= n; j++)
        norm = cva_mag_add_rounded(norm, cva_cball_lower(p->coeffs + j), false);
    return cva_mag_cmp(cva_mag_scale(cva_cball_vec_norm1(factors->coeffs, factors->len), bits), norm) <= 0;
}

/* r = the multiple of 1 / denominator that is nearest to x. */
static void cva_round_to_fraction(curvealg_ctx *c, cva_q *r, mpfr_srcptr x, const cva_z *denominator) {
    long places = cva_mpz_bits(denominator) + 2;
    cva_z *numerator = mpq_numref(r);
    cva_z_tick(c, denominator, 64);
    cva_mpfr_get_scaled(c, numerator, x, places);
    mpz_mul(numerator, numerator, denominator);
    mpz_fdiv_q_2exp(numerator, numerator, (mp_bitcnt_t)places - 1);
    mpz_cdiv_q_2exp(numerator, numerator, 1);
    mpq_set_den(r, denominator);
    mpq_canonicalize(r);
}

/* Sets n guesses at the roots of p, from its isolated roots if there are any and otherwise by splitting
 * circles. */
static void cva_approximate_guess(curvealg_ctx *c, cva_cfloat *guesses, const cva_cball_poly *p,
                                  cva_complex_roots *isolated, long bits) {
    if (!isolated) {
        cva_pan_factor(c, guesses, p, bits);
        return;
    }
    cva_complex_roots_refine(c, isolated, bits);
    for (long i = 0; i < cva_complex_roots_count(isolated); i++)
        for (long j = 0; j < cva_complex_roots_at(isolated, i)->multiplicity; j++)
            cva_cball_copy(guesses++, &cva_complex_roots_at(isolated, i)->disc);
}

/* Sets the 2 n decimal fractions of cva_backward_error_is_within, for an exact p of degree n > 0.
 *
 * The norm of p / (x - z) is at most n |p| / max(1, |z|). So moving every root by 2^-bits max(1, |z|) / n^2
 * costs about 2^-bits, and that sets the number of decimals. */
static void cva_approximate_factors(curvealg_ctx *c, cva_q *parts, const cva_cball_poly *p,
                                    cva_complex_roots *isolated, long bits) {
    long n = p->len - 1;
    bool proven = false;
    for (long extra = 2L * cva_ceil_log2(n) + 4; !proven; extra = 2 * extra + 32) {
        cva_mark attempt = cva_enter(c);
        cva_limit_numbers(c, 8.0 * (double)n, (double)bits + (double)n + 2 * (double)extra);
        cva_cball_ring *k = cva_ball_ring_new(c, bits + n + 2 * extra + 32);
        cva_cfloat *guesses = cva_cfloat_vec(k, n);
        cva_z *denominator = cva_z_vec(c, 1);
        mpz_ui_pow_ui(denominator, 10, (unsigned long)((double)(bits + extra) * 0.30103) + 1);
        cva_approximate_guess(c, guesses, p, isolated, bits + extra + 8);
        for (long j = 0; j < 2 * n; j++)
            cva_round_to_fraction(c, parts + j, j % 2 ? guesses[j / 2].im : guesses[j / 2].re, denominator);
        proven = cva_backward_error_is_within(k, parts, p, bits);
        cva_leave(c, attempt);
    }
}

#endif

/* roots: modular and p-adic */
/* ======== src/roots/fp_roots.h ======== */
/* Roots in a prime field. */
#ifndef CVA_ROOTS_FP_ROOTS_H
#define CVA_ROOTS_FP_ROOTS_H


#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
/* ======== src/roots/finite.inc ======== */
/* Roots in a finite field F_q, by Cantor and Zassenhaus's splitting. The backend has poly/modulus.inc,
 * poly/gcd.inc, and random(k, r). Chance decides only how soon a split is found. */

/* q, in the current scope. */
static cva_z *CVA_R(field_order)(CVA_RING *k) {
    cva_z *order = cva_z_vec(CVA_R(context)(k), 1);
    cva_mpz_set_u64(order, CVA_R(traits)(k).characteristic);
    mpz_pow_ui(order, order, (unsigned long)CVA_R(traits)(k).degree);
    return order;
}

static void CVA_R(poly_random)(CVA_RING *k, CVA_POLY *r, long len) {
    CVA_R(poly_fit)(k, r, len);
    for (long i = 0; i < len; i++)
        CVA_R(random)(k, r->coeffs + i);
    CVA_R(poly_normalize)(k, r, len);
}

/* r = x^q. */
static void CVA_R(residue_frobenius)(CVA_RING *k, CVA_POLY *r, const CVA_R(residues) * ring) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *x = CVA_R(polys_new)(k, 1);
    CVA_R(poly_set_variable)(k, x);
    CVA_R(residue_pow)(k, r, x, CVA_R(field_order)(k), ring);
    cva_leave(CVA_R(context)(k), scope);
}

/* For a residue a whose values at the roots of the modulus lie in F_q, r = the factor with the roots where
 * the value is a nonzero square, or in characteristic 2 has trace 0. That is about half of F_q. */
static void CVA_R(residue_separate)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *a,
                                    const CVA_R(residues) * ring) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *test = CVA_R(polys_new)(k, 2), *one = test + 1;
    if (CVA_R(traits)(k).characteristic == 2) {
        for (long i = 0; i < CVA_R(traits)(k).degree; i++) {
            CVA_R(residue_mul)(k, test, test, test, ring);
            CVA_R(poly_add)(k, test, test, a);
        }
    } else {
        cva_z *half = CVA_R(field_order)(k);
        mpz_tdiv_q_2exp(half, half, 1);
        CVA_R(residue_pow)(k, test, a, half, ring);
        CVA_R(poly_set_si)(k, one, 1);
        CVA_R(poly_sub)(k, test, test, one);
    }
    CVA_R(poly_gcd)(k, r, ring->modulus, test);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = the product of x - z over the distinct roots z of f != 0. */
static void CVA_R(poly_root_product)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    CVA_R(poly_make_monic)(k, r, f);
    if (r->len <= 2)
        return;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *power = CVA_R(polys_new)(k, 2), *x = power + 1;
    CVA_R(residue_frobenius)(k, power, CVA_R(residues_new)(k, r));
    CVA_R(poly_set_variable)(k, x);
    CVA_R(poly_sub)(k, power, power, x);
    CVA_R(poly_gcd)(k, r, r, power);
    cva_leave(CVA_R(context)(k), scope);
}

/* Moves a proper factor of f, a product of two or more distinct monic linear factors, to `part`. */
static void CVA_R(poly_split_roots)(CVA_RING *k, CVA_POLY *f, CVA_POLY *part) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    const CVA_R(residues) *ring = CVA_R(residues_new)(k, f);
    CVA_POLY *line = CVA_R(polys_new)(k, 1);
    do {
        CVA_R(tick)(k, f->coeffs, f->len);
        CVA_R(poly_random)(k, line, 2);
        CVA_R(residue_separate)(k, part, line, ring);
    } while (part->len == 1 || part->len == f->len);
    CVA_R(poly_divrem)(k, f, NULL, f, part);
    cva_leave(CVA_R(context)(k), scope);
}

/* Writes the distinct roots of f != 0 in no particular order, and returns their number. There is room for
 * deg f of them. */
static long CVA_R(poly_distinct_roots)(CVA_RING *k, CVA_T *roots, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *product = CVA_R(polys_new)(k, 1);
    CVA_R(poly_root_product)(k, product, f);
    long count = product->len - 1;
    CVA_POLY *parts = CVA_R(polys_new)(k, count + 1);
    CVA_R(poly_swap)(parts, product);
    for (long i = 0, made = 1; i < count; i++) {
        while (parts[i].len > 2)
            CVA_R(poly_split_roots)(k, parts + i, parts + made++);
        CVA_R(neg)(k, roots + i, parts[i].coeffs);
    }
    cva_leave(CVA_R(context)(k), scope);
    return count;
}
#undef CVA_R
#undef CVA_T

typedef struct cva_fp_root {
    cva_fp value;
    long multiplicity;
} cva_fp_root;

static int cva_fp_root_compare(const void *a, const void *b) {
    cva_fp left = ((const cva_fp_root *)a)->value, right = ((const cva_fp_root *)b)->value;
    return (left > right) - (left < right);
}

/* Writes the distinct roots of f != 0 in rising order, and returns their number. There is room for deg f of
 * them. */
static long cva_fp_poly_roots(cva_fp_ring *k, cva_fp_root *roots, const cva_fp_poly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_list *parts = cva_fp_factors_new(k);
    cva_fp *values = CVA_SCRATCH(k->ctx, cva_fp, f->len);
    long count = 0;
    cva_fp_poly_squarefree(k, parts, f);
    for (long i = 0; i < parts->len; i++) {
        const cva_fp_factor *part = cva_fp_factor_at(parts, i);
        for (long j = cva_fp_poly_distinct_roots(k, values, &part->poly); j > 0; j--, count++) {
            roots[count].value = values[j - 1];
            roots[count].multiplicity = part->multiplicity;
        }
    }
    if (count > 1)
        qsort(roots, (size_t)count, sizeof *roots, cva_fp_root_compare);
    cva_leave(k->ctx, scope);
    return count;
}

#endif

/* factor */

/* curve */
#ifndef CURVEALG_NO_CURVE
/* ======== src/curve/oracle.h ======== */
/* Exact zero tests at a real algebraic x, for the few questions that intervals cannot settle. Conjugate
 * fibres ask the same questions, so subresultants and gcds are remembered. */
#ifndef CVA_CURVE_ORACLE_H
#define CVA_CURVE_ORACLE_H


/* A polynomial, filed under the objects and numbers that determine it. */
typedef struct cva_memo {
    const void *objects[2];
    long numbers[3];
    cva_z_poly value;
} cva_memo;

static void cva_memos_clear(curvealg_ctx *c, void *memos, long count) {
    for (long i = 0; i < count; i++)
        cva_z_polys_clear(c, &((cva_memo *)memos)[i].value, 1);
}

/* In the current scope. The polynomials that it is asked about must not change while it lives. */
static cva_list *cva_oracle_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(cva_memo), cva_memos_clear);
}

static const cva_z_poly *cva_oracle_find(const cva_list *oracle, const cva_memo *key) {
    for (long i = oracle->len - 1; i >= 0; i--) {
        const cva_memo *memo = (const cva_memo *)cva_list_at(oracle, i);
        if (memo->objects[0] == key->objects[0] && memo->objects[1] == key->objects[1] &&
            memcmp(memo->numbers, key->numbers, sizeof key->numbers) == 0)
            return &memo->value;
    }
    return NULL;
}

/* Moves `value` into the oracle. */
static void cva_oracle_file(curvealg_ctx *c, cva_list *oracle, const cva_memo *key, cva_z_poly *value) {
    cva_memo *memo = (cva_memo *)cva_list_push(c, oracle);
    *memo = *key;
    cva_z_poly_swap(&memo->value, value);
}

/* Whether f(x) = 0, for x with an exact polynomial. The oracle may be NULL. */
static bool cva_oracle_vanishes(curvealg_ctx *c, cva_list *oracle, const cva_z_poly *f, curvealg_real *x) {
    if (f->len <= 1 || !oracle)
        return f->len != 1 && cva_real_sign_at(c, f, x) == 0;
    cva_memo key = {{x->terms, f->coeffs}, {-1, -1, -1}, {NULL, 0, 0}};
    if (!cva_oracle_find(oracle, &key)) {
        if (cva_real_apparent_sign(c, f, x, 48) != 0)
            return false;
        cva_mark scope = cva_enter(c);
        cva_z_poly *common = cva_z_polys_new(c, 1);
        cva_real_common_factor(c, common, f, x);
        cva_oracle_file(c, oracle, &key, common);
        cva_leave(c, scope);
    }
    const cva_z_poly *common = cva_oracle_find(oracle, &key);
    if (common->len == 1 || common->len - 1 == cva_terms_degree(x->terms))
        return common->len > 1;
    return cva_real_is_root_of_factor(c, x, common);
}

/* The length of f(x, y) as a polynomial in y. */
static long cva_oracle_length(curvealg_ctx *c, cva_list *oracle, const cva_zx_poly *f, curvealg_real *x) {
    long len = f->len;
    while (len > 0 && cva_oracle_vanishes(c, oracle, f->coeffs + len - 1, x))
        len--;
    return len;
}

/* Whether the principal subresultant coefficient s_j vanishes at x, for f and g cut to their lengths there,
 * f_len >= g_len > j + 1. The next question is usually j - 1, so a few are computed together. */
static bool cva_oracle_subresultant_vanishes(curvealg_ctx *c, cva_list *oracle, const cva_zx_poly *f,
                                             long f_len, const cva_zx_poly *g, long g_len, long j,
                                             curvealg_real *x) {
    enum { BATCH = 6 };
    cva_memo key = {{f, g}, {f_len, g_len, j}, {NULL, 0, 0}};
    if (!cva_oracle_find(oracle, &key)) {
        cva_mark scope = cva_enter(c);
        cva_zx_poly f_cut = {f->coeffs, f_len, 0}, g_cut = {g->coeffs, g_len, 0};
        long first = cva_max(j + 1 - BATCH, j > 0), count = j + 1 - first;
        cva_z_poly *values = cva_z_polys_new(c, count);
        cva_zx_poly_principal_subresultants(c, values, &f_cut, &g_cut, first, count);
        for (long i = 0; i < count; i++) {
            key.numbers[2] = first + i;
            cva_oracle_file(c, oracle, &key, values + i);
        }
        cva_leave(c, scope);
    }
    cva_z_poly value = *cva_oracle_find(oracle, &key); /* a view, since the list may move */
    return cva_oracle_vanishes(c, oracle, &value, x);
}

#endif
/* ======== src/curve/fibre_gcd.h ======== */
/* The gcd of f(x, y) and g(x, y) at a real algebraic x, with interval coefficients and its exact degree.
 *
 * Euclid's algorithm runs on balls. The degrees that occur in it are the j whose principal subresultant
 * coefficient s_j is not 0 at x. So a leading coefficient that excludes 0 proves s_j != 0, and one that does
 * not is either dropped on the oracle's word or needs more precision. */
#ifndef CVA_CURVE_FIBRE_GCD_H
#define CVA_CURVE_FIBRE_GCD_H


typedef struct cva_pair {
    const cva_zx_poly *polys[2];
    long lens[2]; /* at x; the first is at least the second */
    curvealg_real *x;
    curvealg_truth *vanishes; /* what is known of each s_j; all that is needed, once a gcd is found */
} cva_pair;

typedef enum cva_outcome { CVA_FOUND, CVA_NEEDS_PRECISION, CVA_NEEDS_ORACLE } cva_outcome;

/* In the current scope. `meet` is what is known of Res(f, g) vanishing at x. While one leading coefficient
 * survives there, the resultant of the cut polynomials differs from it only by a power of that. */
static cva_pair cva_pair_make(curvealg_ctx *c, const cva_zx_poly *f, long f_len, const cva_zx_poly *g,
                              long g_len, curvealg_real *x, curvealg_truth meet) {
    bool swap = f_len < g_len;
    cva_pair pair = {{swap ? g : f, swap ? f : g}, {cva_max(f_len, g_len), cva_min(f_len, g_len)}, x, NULL};
    pair.vanishes = CVA_SCRATCH(c, curvealg_truth, pair.lens[0] + 1);
    for (long j = 0; j <= pair.lens[0]; j++)
        pair.vanishes[j] = CURVEALG_UNKNOWN;
    if (pair.lens[1] > 1 && (f_len == f->len || g_len == g->len))
        pair.vanishes[0] = meet;
    return pair;
}

/* r(y) = the first `len` terms of f(x, y), with x refined to the ring's precision. */
static void cva_specialize(cva_ball_ring *k, cva_ball_poly *r, const cva_zx_poly *f, long len,
                           curvealg_real *x) {
    cva_mark scope = cva_enter(k->ctx);
    cva_ball *point = cva_ball_vec(k, 1);
    cva_real_refine_bits(k->ctx, x, k->precision);
    cva_real_get_ball(k, point, x);
    cva_ball_poly_fit(k, r, len);
    for (long i = 0; i < len; i++)
        cva_z_poly_evaluate_ball(k, r->coeffs + i, f->coeffs + i, point);
    r->len = len;
    cva_leave(k->ctx, scope);
}

/* Whether a is so accurate that a later ball around 0 is likely to be a true 0. */
static bool cva_ball_is_sharp(const cva_ball_ring *k, const cva_ball *a) {
    return cva_mag_cmp(cva_mag_scale(a->rad, k->precision / 4), cva_ball_lower(a)) < 0;
}

/* Cuts a remainder of at most `len` terms to its true length. */
static cva_outcome cva_pair_settle(cva_ball_ring *k, cva_pair *pair, cva_list *oracle,
                                   cva_ball_poly *remainder, long len, bool sharp) {
    for (; len > 0; len--) {
        curvealg_truth *known = pair->vanishes + len - 1;
        curvealg_truth apparent = cva_ball_is_zero(k, remainder->coeffs + len - 1);
        if (apparent != CURVEALG_UNKNOWN)
            *known = apparent;
        if (*known == CURVEALG_UNKNOWN && sharp) {
            if (!oracle)
                return CVA_NEEDS_ORACLE;
            *known =
                cva_truth(cva_oracle_subresultant_vanishes(k->ctx, oracle, pair->polys[0], pair->lens[0],
                                                           pair->polys[1], pair->lens[1], len - 1, pair->x));
        }
        if (apparent == CURVEALG_NO)
            break;
        if (*known != CURVEALG_YES)
            return CVA_NEEDS_PRECISION;
    }
    remainder->len = len;
    return CVA_FOUND;
}

/* a and b hold the pair's polynomials at x, not both 0. Replaces a by their monic gcd, and overwrites b. The
 * oracle may be NULL. */
static cva_outcome cva_pair_gcd(cva_ball_ring *k, cva_pair *pair, cva_list *oracle, cva_ball_poly *a,
                                cva_ball_poly *b) {
    for (; b->len > 0; cva_ball_poly_swap(a, b)) {
        cva_mark scope = cva_enter(k->ctx);
        cva_outcome outcome = CVA_NEEDS_PRECISION;
        if (cva_ball_vec_divrem_classical(k, a->coeffs, a->len, b->coeffs, b->len) == CURVEALG_YES)
            outcome =
                cva_pair_settle(k, pair, oracle, a, b->len - 1, cva_ball_is_sharp(k, cva_ball_poly_lead(b)));
        cva_leave(k->ctx, scope);
        if (outcome != CVA_FOUND)
            return outcome;
    }
    return cva_ball_poly_make_monic(k, a, a) ? CVA_FOUND : CVA_NEEDS_PRECISION;
}

#endif
/* ======== src/curve/fibre.h ======== */
/* The real points of a curve f = 0 on the line at a real algebraic x, and which of them lie on another curve.
 *
 * Dividing f(x, y) by its gcd with the derivative leaves a polynomial with simple roots, whose coefficients
 * can be had to any precision. The ordinary isolator then finds the points, however singular the curve. */
#ifndef CVA_CURVE_FIBRE_H
#define CVA_CURVE_FIBRE_H


typedef struct cva_fibre {
    cva_terms terms; /* of `simple`; first, so that its hooks can find the fibre */
    cva_pair pair;   /* f and its derivative in y */
    long precision;
    cva_ball_poly *repeated; /* their monic gcd */
    cva_ball_poly *simple;   /* f(x, y) divided by it */
    cva_pool *pools;         /* one for those, and one to build their successors in */
    cva_list *points;        /* rising and separated */
} cva_fibre;

/* Computes the polynomials at the given precision. Unless that succeeds, the fibre keeps its old ones. */
static cva_outcome cva_fibre_compute(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle, long precision) {
    cva_mark scope = cva_enter(c);
    cva_pair *pair = &fibre->pair;
    cva_ball_ring *k = cva_ball_ring_new(c, precision);
    cva_ball_poly *whole = cva_ball_polys_new(k, 3), *gcd = whole + 1, *slope = whole + 2;
    cva_specialize(k, whole, pair->polys[0], pair->lens[0], pair->x);
    cva_outcome outcome = CVA_FOUND;
    if (pair->vanishes[0] == CURVEALG_NO) {
        cva_ball_poly_set_si(k, gcd, 1);
    } else {
        cva_ball_poly_set(k, gcd, whole);
        cva_ball_poly_derivative(k, slope, whole);
        outcome = cva_pair_gcd(k, pair, oracle, gcd, slope);
    }
    if (outcome == CVA_FOUND && !cva_ball_is_sharp(k, cva_ball_poly_lead(whole)))
        outcome = CVA_NEEDS_PRECISION;
    if (outcome == CVA_FOUND) {
        cva_pool_clear(c, fibre->pools + 1);
        cva_pool *outer = cva_use_pool(c, fibre->pools + 1);
        cva_ball_poly *kept = cva_ball_polys_new(k, 2);
        cva_ball_poly_set(k, kept, gcd);
        cva_ball_poly_divrem(k, kept + 1, NULL, whole, gcd);
        cva_terms terms = cva_terms_of_balls(k, kept + 1);
        cva_use_pool(c, outer);

        terms.sharpen = fibre->terms.sharpen;
        terms.annihilate = fibre->terms.annihilate;
        fibre->terms = terms;
        fibre->precision = precision;
        fibre->repeated = kept;
        fibre->simple = kept + 1;
        cva_pool_swap(fibre->pools, fibre->pools + 1);
        cva_pool_clear(c, fibre->pools + 1);
    }
    cva_leave(c, scope);
    return outcome;
}

static void cva_fibre_sharpen(curvealg_ctx *c, cva_terms *terms) {
    cva_fibre *fibre = (cva_fibre *)(void *)terms;
    cva_outcome outcome = CVA_NEEDS_PRECISION;
    for (long precision = 2 * fibre->precision; outcome == CVA_NEEDS_PRECISION; precision *= 2)
        outcome = cva_fibre_compute(c, fibre, NULL, precision);
    cva_assert(c, outcome == CVA_FOUND, "a fibre's degrees are known");
}

/* Eliminates x between the curve and the polynomial of x. The curve has no factor in x alone. */
static void cva_fibre_annihilate(curvealg_ctx *c, cva_z_poly *r, const cva_terms *terms) {
    const cva_pair *pair = &((const cva_fibre *)(const void *)terms)->pair;
    cva_mark scope = cva_enter(c);
    cva_zx_poly *defining = cva_zx_polys_new(c, 3), *transposed = defining + 1;
    cva_terms_get_poly(c, r, pair->x->terms);
    cva_zx_poly_set_vec(c, defining, r, 1);
    cva_zx_poly_transpose(c, transposed, defining);
    cva_zx_poly_transpose(c, transposed + 1, pair->polys[0]);
    cva_zx_poly_resultant_modular(c, r, transposed, transposed + 1);
    cva_leave(c, scope);
}

/* Prepares a fibre in the current scope. f has no factor in x alone; it, its derivative f_y and x must
 * outlive the fibre, which must not move. `singular` is what is known of Res(f, f_y) vanishing at x. */
static void cva_fibre_init(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle, const cva_zx_poly *f,
                           const cva_zx_poly *f_y, curvealg_real *x, curvealg_truth singular) {
    long len = cva_oracle_length(c, oracle, f, x);
    fibre->terms.sharpen = cva_fibre_sharpen;
    fibre->terms.annihilate = cva_fibre_annihilate;
    fibre->pair = cva_pair_make(c, f, len, f_y, len - 1, x, singular);
    fibre->precision = cva_round_up(96 + 5 * len, 64);
    fibre->pools = cva_pools_new(c, 2);
    fibre->points = cva_reals_new(c);
}

/* Finds the points. Without an oracle it may return false, to be called again with one. */
static bool cva_fibre_solve(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle) {
    cva_outcome outcome = cva_fibre_compute(c, fibre, oracle, fibre->precision);
    while (outcome == CVA_NEEDS_PRECISION) {
        fibre->precision *= 2;
        outcome = cva_fibre_compute(c, fibre, oracle, fibre->precision);
    }
    if (outcome == CVA_NEEDS_ORACLE)
        return false;
    while (!cva_isolate(c, fibre->points, &fibre->terms, NULL))
        cva_fibre_sharpen(c, &fibre->terms);
    cva_reals_separate(c, fibre->points);
    return true;
}

/* A lower bound on the distance from a simple root y of f to its other complex roots. With f(y + t) =
 * t (a_1 + a_2 t + ...), there is no root while each |a_(j + 1) t^j| < |a_1| / 2^j. */
static cva_mag cva_root_clearance(cva_ball_ring *k, const cva_ball_poly *f, const cva_ball *y) {
    cva_ball_poly *shifted = cva_ball_polys_new(k, 1);
    cva_ball_poly_taylor_shift(k, shifted, f, y);
    cva_mag slope = cva_ball_lower(shifted->coeffs + 1);
    long exp = 0;
    for (long j = 1; j + 1 < shifted->len; j++) {
        cva_mag ratio = cva_mag_div(cva_ball_upper(shifted->coeffs + j + 1), slope);
        if (!cva_mag_is_finite(ratio))
            return cva_mag_zero();
        if (!cva_mag_is_zero(ratio))
            exp = cva_max(exp, (ratio.exp + j - 1) / j);
    }
    return cva_mag_make(1, -exp - 1);
}

/* Settles what it can of on[i], whether point i is a root of a monic divisor of f(x, y). Elsewhere than at
 * its roots, the divisor is at least the point's clearance to the power of its degree. */
static bool cva_fibre_match(cva_ball_ring *k, const cva_fibre *fibre, const cva_ball_poly *divisor,
                            curvealg_truth *on) {
    long count = fibre->points->len, possible = 0;
    cva_ball *points = cva_ball_vec(k, 2 * count), *values = points + count;
    bool settled = true;
    for (long i = 0; i < count; i++) {
        cva_real_get_ball(k, points + i, cva_real_at(fibre->points, i));
        cva_ball_poly_evaluate(k, values + i, divisor, points + i);
        if (cva_ball_sign(values + i) != 0)
            on[i] = CURVEALG_NO;
        possible += on[i] != CURVEALG_NO;
    }
    bool forced = possible == 1 && divisor->len % 2 == 0; /* an odd degree has a real root */
    for (long i = 0; i < count; i++) {
        if (on[i] != CURVEALG_UNKNOWN)
            continue;
        cva_mag clearance = forced ? cva_mag_zero() : cva_root_clearance(k, fibre->simple, points + i);
        if (forced || cva_mag_cmp(cva_ball_upper(values + i),
                                  cva_mag_pow_rounded(clearance, divisor->len - 1, false)) < 0)
            on[i] = CURVEALG_YES;
        else
            settled = false;
    }
    return settled;
}

/* The gcd of the pair, or else the fibre's own, against the points at the fibre's precision. */
static bool cva_fibre_try_meeting(curvealg_ctx *c, const cva_fibre *fibre, cva_list *oracle, cva_pair *pair,
                                  curvealg_truth *on) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, fibre->precision);
    cva_ball_poly *gcd = cva_ball_polys_new(k, 2);
    for (int i = 0; pair && i < 2; i++)
        cva_specialize(k, gcd + i, pair->polys[i], pair->lens[i], pair->x);
    bool settled = (!pair || cva_pair_gcd(k, pair, oracle, gcd, gcd + 1) == CVA_FOUND) &&
                   cva_fibre_match(k, fibre, pair ? gcd : fibre->repeated, on);
    cva_leave(c, scope);
    return settled;
}

/* Sets on[i] to whether g vanishes at point i. `meet` is what is known of Res(f, g) vanishing at x. A NULL g
 * stands for the derivative in y, and needs no oracle. */
static void cva_fibre_meet(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle, const cva_zx_poly *g,
                           curvealg_truth meet, curvealg_truth *on) {
    cva_mark scope = cva_enter(c);
    cva_pair pair = fibre->pair;
    if (g)
        pair = cva_pair_make(c, pair.polys[0], pair.lens[0], g, cva_oracle_length(c, oracle, g, pair.x),
                             pair.x, meet);
    for (long i = 0; i < fibre->points->len; i++)
        on[i] = CURVEALG_UNKNOWN;
    for (long bits = 128; fibre->points->len > 0; bits *= 2) {
        if (cva_fibre_try_meeting(c, fibre, oracle, g ? &pair : NULL, on))
            break;
        while (fibre->precision < 2 * bits)
            cva_fibre_sharpen(c, &fibre->terms);
        for (long i = 0; i < fibre->points->len; i++)
            if (on[i] == CURVEALG_UNKNOWN)
                cva_real_refine_bits(c, cva_real_at(fibre->points, i), bits);
    }
    cva_leave(c, scope);
}

#endif
/* ======== src/curve/events.h ======== */
/* The real x at which something may happen: the roots of a resultant, and vertical lines. */
#ifndef CVA_CURVE_EVENTS_H
#define CVA_CURVE_EVENTS_H


/* One of a set of coprime squarefree polynomials. The multiplicity of its roots is theirs in the resultant.
 */
typedef struct cva_event_factor {
    cva_terms terms; /* first, so that a root can find its factor */
    cva_z_poly *poly;
    bool vertical;
} cva_event_factor;

static bool cva_event_is_vertical(const curvealg_real *x) {
    return ((const cva_event_factor *)(const void *)x->terms)->vertical;
}

/* Moves f to the current scope, and merges its roots into the events. */
static void cva_events_add(curvealg_ctx *c, cva_list *events, cva_z_poly *f, long multiplicity,
                           bool vertical) {
    if (f->len <= 1)
        return;
    cva_event_factor *factor = CVA_NEW(c, cva_event_factor, 1);
    factor->poly = cva_z_polys_new(c, 1);
    cva_z_poly_swap(factor->poly, f);
    factor->terms = cva_terms_of(factor->poly);
    factor->vertical = vertical;
    cva_add_simple_roots(c, events, &factor->terms, multiplicity, NULL);
}

/* The distinct real roots of resultant * verticals != 0, rising and separated, in the current scope. */
static cva_list *cva_events_find(curvealg_ctx *c, const cva_z_poly *resultant, const cva_z_poly *verticals) {
    cva_list *events = cva_reals_new(c), *factors = cva_z_factors_new(c);
    cva_z_poly *lines = cva_z_polys_new(c, 2), *both = lines + 1;
    cva_z_poly_squarefree_part(c, lines, verticals);
    cva_progress(c, "squarefree factors", 0, 1);
    cva_z_poly_squarefree(c, factors, resultant);
    for (long i = 0; i < factors->len; i++) {
        cva_z_factor *factor = cva_z_factor_at(factors, i);
        cva_progress(c, "critical values", i, factors->len);
        if (lines->len > 1)
            cva_z_poly_extract_gcd(c, both, &factor->poly, lines);
        cva_events_add(c, events, both, factor->multiplicity, true);
        cva_events_add(c, events, &factor->poly, factor->multiplicity, false);
    }
    cva_events_add(c, events, lines, 0, true);
    cva_reals_separate(c, events);
    return events;
}

#endif
/* ======== src/curve/shape.h ======== */
/* The topology of a curve, as data: fibres, and strips of arcs between them. */
#ifndef CVA_CURVE_SHAPE_H
#define CVA_CURVE_SHAPE_H


/* A fibre, with what the curve does there. */
typedef struct cva_event {
    curvealg_fibre info;
    cva_fibre fibre;
    bool solved;
    curvealg_truth *critical; /* for each point, whether f_y vanishes */
    curvealg_point *points;
    size_t line_component; /* of a vertical line */
} cva_event;

/* The open strip between two fibres, over which each arc is the graph of a continuous function. */
typedef struct cva_strip {
    cva_dyadic *x; /* a sample inside */
    long arc_count;
    cva_list *heights;  /* strictly rising dyadics, each close to an arc at the sample */
    curvealg_arc *arcs; /* rising */
    size_t *cells;      /* the face below each arc, then the one above the last */
} cva_strip;

struct curvealg_topology {
    cva_zx_poly *f;        /* squarefree, without the vertical lines */
    cva_z_poly *verticals; /* the factor in x alone */
    long event_count;
    cva_event **events;
    cva_strip **strips; /* one more */
    long component_count, face_count;
    curvealg_component *components;
    curvealg_face *faces;
};

static inline curvealg_real *cva_event_x(const cva_event *event) {
    return event->fibre.pair.x;
}

static inline long cva_event_size(const cva_event *event) {
    return event->fibre.points->len;
}

/* The arcs that end at point i from one side: 0 for the left, 1 for the right. */
static inline long cva_event_branches(const cva_event *event, long i, int side) {
    return (long)(side ? event->points[i].right : event->points[i].left);
}

/* The arcs on one side that go to minus infinity (up = 0) or plus infinity (up = 1). */
static inline long cva_event_asymptotes(const cva_event *event, int side, int up) {
    return (long)event->info.asymptotes[2 * side + up];
}

/* The index, in the strip on one side, of the first arc that ends at point i or above it. It is also the
 * index there of the cell that touches the fibre just below point i. */
static long cva_event_first_arc(const cva_event *event, long i, int side) {
    long arc = cva_event_asymptotes(event, side, 0);
    for (long j = 0; j < i; j++)
        arc += cva_event_branches(event, j, side);
    return arc;
}

/* f(x, y) as an integer polynomial in y, in the current scope. */
static cva_z_poly *cva_curve_at(curvealg_ctx *c, const cva_zx_poly *f, const cva_dyadic *x) {
    cva_z_poly *column = cva_z_polys_new(c, 1);
    cva_q *rational = cva_q_vec(c, 1);
    cva_dyadic_get_mpq(rational, x);
    cva_zx_poly_at_x(c, column, f, rational);
    return column;
}

/* The points over an x that is not a root of the resultant, rising and separated, in the current scope. */
static cva_list *cva_curve_column(curvealg_ctx *c, const cva_zx_poly *f, const cva_dyadic *x) {
    cva_terms *terms = CVA_NEW(c, cva_terms, 1);
    cva_list *roots = cva_reals_new(c);
    *terms = cva_terms_of(cva_curve_at(c, f, x));
    cva_add_simple_roots(c, roots, terms, 1, NULL);
    cva_reals_separate(c, roots);
    return roots;
}

/* A short dyadic in gap i of separated numbers: gap 0 is below them all. */
static void cva_reals_sample_gap(curvealg_ctx *c, cva_dyadic *r, const cva_list *reals, long i) {
    if (reals->len == 0) {
        cva_dyadic_set_si(r, 0, 0);
    } else if (i > 0 && i < reals->len) {
        cva_dyadic_between(c, r, &cva_real_at(reals, i - 1)->hi, &cva_real_at(reals, i)->lo);
    } else {
        cva_mark scope = cva_enter(c);
        cva_dyadic *step = cva_dyadics_new(c, 1);
        cva_dyadic_round(r, i ? &cva_real_at(reals, i - 1)->hi : &cva_real_at(reals, 0)->lo, -1, i > 0);
        cva_dyadic_set_si(step, i ? 1 : -1, -1);
        cva_dyadic_add(r, r, step);
        cva_leave(c, scope);
    }
}

#endif
/* ======== src/curve/connect.h ======== */
/* How the arcs of two strips end on the fibre between them.
 *
 * A point where f_y is not 0 has one arc on each side. If there is at most one other point and no asymptote,
 * it takes the arcs that remain. Otherwise horizontal levels separate the points. Near enough to the fibre
 * the curve meets no level, so an arc that is then between two levels ends at the point between them, and an
 * arc beyond the outer levels goes to infinity. */
#ifndef CVA_CURVE_CONNECT_H
#define CVA_CURVE_CONNECT_H


static void cva_event_set_branches(cva_event *event, long i, int side, long count) {
    *(side ? &event->points[i].right : &event->points[i].left) = (size_t)count;
}

/* Returns false if it does not apply. */
static bool cva_connect_by_counting(curvealg_ctx *c, cva_event *event, cva_strip *const *strips) {
    long size = cva_event_size(event), critical = 0;
    for (long i = 0; i < size; i++)
        critical += event->critical[i] == CURVEALG_YES;
    if (critical > 1 || event->fibre.pair.lens[0] < event->fibre.pair.polys[0]->len)
        return false;
    for (int side = 0; side < 2; side++) {
        long remaining = strips[side]->arc_count - (size - critical);
        cva_assert(c, critical ? remaining >= 0 : remaining == 0, "each regular point has its arc");
        for (long i = 0; i < size; i++)
            cva_event_set_branches(event, i, side, event->critical[i] == CURVEALG_YES ? remaining : 1);
    }
    return true;
}

/* Sets ends[0] < x < ends[1], about 2^exp from x, and tells whether the rows have no root between them. */
static bool cva_rows_are_clear(curvealg_ctx *c, cva_dyadic *ends, curvealg_real *x, long exp,
                               cva_z_poly *const *rows, long count, long precision) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, precision);
    cva_ball *range = cva_ball_vec(k, 2), *value = range + 1;
    cva_dyadic *step = cva_dyadics_new(c, 1);
    bool clear = true;
    cva_real_refine(c, x, exp);
    for (int side = 0; side < 2; side++) {
        cva_dyadic_round(ends + side, side ? &x->hi : &x->lo, exp, side);
        cva_dyadic_set_si(step, side ? 1 : -1, exp);
        cva_dyadic_add(ends + side, ends + side, step);
    }
    cva_ball_set_interval(k, range, ends, ends + 1);
    for (long i = 0; clear && i < count; i++) {
        cva_z_poly_evaluate_ball(k, value, rows[i], range);
        clear = cva_ball_sign(value) != 0;
    }
    cva_leave(c, scope);
    return clear;
}

/* Finds ends on both sides of the fibre, within the strips, between which the curve meets no level. */
static void cva_find_clear_range(curvealg_ctx *c, cva_dyadic *ends, curvealg_real *x,
                                 const cva_zx_poly *transposed, const cva_dyadic *levels, long count) {
    cva_z_poly **rows = CVA_SCRATCH(c, cva_z_poly *, count);
    long start = cva_min(x->clearance, 0) - 2;
    for (long i = 0; i < count; i++)
        rows[i] = cva_curve_at(c, transposed, levels + i);
    for (long gain = 1;; gain += gain / 2 + 2) {
        long precision = 64 + 2 * (cva_max(cva_real_top(x), 0) - start + gain);
        if (cva_rows_are_clear(c, ends, x, start - gain, rows, count, precision))
            return;
    }
}

/* Sets bands[i] to the number of points over x between levels i - 1 and i, for i <= count. */
static void cva_count_bands(curvealg_ctx *c, long *bands, const cva_zx_poly *f, const cva_dyadic *x,
                            const cva_dyadic *levels, long count) {
    cva_list *column = cva_curve_column(c, f, x);
    cva_q *level = cva_q_vec(c, 1);
    long band = 0;
    for (long i = 0; i < column->len; i++) {
        for (; band < count; band++) {
            cva_dyadic_get_mpq(level, levels + band);
            if (cva_real_cmp_mpq(c, cva_real_at(column, i), level) < 0)
                break;
        }
        bands[band]++;
    }
}

/* `transposed` is f with x and y exchanged. */
static void cva_connect_by_levels(curvealg_ctx *c, cva_event *event, cva_strip *const *strips,
                                  const cva_zx_poly *transposed) {
    cva_mark scope = cva_enter(c);
    long size = cva_event_size(event);
    cva_dyadic *ends = cva_dyadics_new(c, size + 3), *levels = ends + 2;
    for (long i = 0; i <= size; i++)
        cva_reals_sample_gap(c, levels + i, event->fibre.points, i);
    cva_find_clear_range(c, ends, cva_event_x(event), transposed, levels, size + 1);
    for (int side = 0; side < 2; side++) {
        long *bands = CVA_NEW(c, long, size + 2);
        if (strips[side]->arc_count > 0)
            cva_count_bands(c, bands, event->fibre.pair.polys[0], ends + side, levels, size + 1);
        event->info.asymptotes[side ? 2 : 0] = (size_t)bands[0];
        event->info.asymptotes[side ? 3 : 1] = (size_t)bands[size + 1];
        for (long i = 0; i < size; i++)
            cva_event_set_branches(event, i, side, bands[i + 1]);
        cva_assert(c, cva_event_first_arc(event, size, side) + bands[size + 1] == strips[side]->arc_count,
                   "a strip has the same arcs throughout");
    }
    cva_leave(c, scope);
}

#endif
/* ======== src/curve/regions.h ======== */
/* Components, faces and their nesting, from the way that arcs end on fibres. */
#ifndef CVA_CURVE_REGIONS_H
#define CVA_CURVE_REGIONS_H


/* Disjoint sets of 0, 1, ..., each led by its least member. */
static long *cva_sets_new(curvealg_ctx *c, long count) {
    long *sets = CVA_SCRATCH(c, long, count);
    for (long i = 0; i < count; i++)
        sets[i] = i;
    return sets;
}

static long cva_sets_leader(long *sets, long i) {
    for (; sets[i] != i; i = sets[i])
        sets[i] = sets[sets[i]];
    return i;
}

static void cva_sets_join(long *sets, long i, long j) {
    i = cva_sets_leader(sets, i);
    j = cva_sets_leader(sets, j);
    sets[cva_max(i, j)] = cva_min(i, j);
}

/* Replaces each entry by the number of its set, in the order of the leaders. Returns how many there are. */
static long cva_sets_number(long *sets, long count) {
    long found = 0;
    for (long i = 0; i < count; i++) /* a parent comes before its child, so it has its number already */
        sets[i] = sets[i] == i ? found++ : sets[sets[i]];
    return found;
}

/* Numbers the things of the sweep from the left. Strip k has its arcs or cells from starts[k] on, and with
 * `with_points` they are followed by the points of fibre k and one entry for a vertical line. */
static long *cva_sweep_starts(curvealg_ctx *c, const curvealg_topology *shape, bool with_points) {
    long *starts = CVA_NEW(c, long, shape->event_count + 2);
    for (long k = 0; k <= shape->event_count; k++) {
        starts[k + 1] = starts[k] + shape->strips[k]->arc_count + !with_points;
        if (with_points && k < shape->event_count)
            starts[k + 1] += cva_event_size(shape->events[k]) + shape->events[k]->info.vertical_line;
    }
    return starts;
}

/* Fills in the ends of the arcs. */
static void cva_link_arcs(curvealg_topology *shape) {
    for (long k = 0; k <= shape->event_count; k++)
        for (long j = 0; j < shape->strips[k]->arc_count; j++)
            shape->strips[k]->arcs[j].left = shape->strips[k]->arcs[j].right = CURVEALG_NONE;
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (int side = 0; side < 2; side++) {
            curvealg_arc *arc = shape->strips[k + side]->arcs + cva_event_asymptotes(event, side, 0);
            for (long i = 0; i < cva_event_size(event); i++)
                for (long branch = 0; branch < cva_event_branches(event, i, side); branch++, arc++)
                    *(side ? &arc->left : &arc->right) = (size_t)i;
        }
    }
}

static void cva_label_components(curvealg_ctx *c, curvealg_topology *shape) {
    long *starts = cva_sweep_starts(c, shape, true), total = starts[shape->event_count + 1];
    long *sets = cva_sets_new(c, total);
    for (long k = 0; k <= shape->event_count; k++) {
        const cva_strip *strip = shape->strips[k];
        for (long j = 0; j < strip->arc_count; j++) {
            if (strip->arcs[j].left != CURVEALG_NONE)
                cva_sets_join(sets, starts[k] + j,
                              starts[k - 1] + shape->strips[k - 1]->arc_count + (long)strip->arcs[j].left);
            if (strip->arcs[j].right != CURVEALG_NONE)
                cva_sets_join(sets, starts[k] + j, starts[k] + strip->arc_count + (long)strip->arcs[j].right);
        }
        if (k < shape->event_count && shape->events[k]->info.vertical_line)
            for (long i = starts[k] + strip->arc_count; i < starts[k + 1]; i++)
                cva_sets_join(sets, i, starts[k + 1] - 1);
    }
    shape->component_count = cva_sets_number(sets, total);
    for (long k = 0; k <= shape->event_count; k++) {
        const long *label = sets + starts[k];
        for (long j = 0; j < shape->strips[k]->arc_count; j++)
            shape->strips[k]->arcs[j].component = (size_t)*label++;
        for (long i = 0; k < shape->event_count && i < cva_event_size(shape->events[k]); i++)
            shape->events[k]->points[i].component = (size_t)*label++;
        if (k < shape->event_count && shape->events[k]->info.vertical_line)
            shape->events[k]->line_component = (size_t)*label;
    }
}

/* Each open segment of a fibre joins the cells on its two sides, unless it is part of a vertical line. */
static void cva_label_faces(curvealg_ctx *c, curvealg_topology *shape) {
    long *starts = cva_sweep_starts(c, shape, false), total = starts[shape->event_count + 1];
    long *sets = cva_sets_new(c, total);
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (long i = 0; !event->info.vertical_line && i <= cva_event_size(event); i++)
            cva_sets_join(sets, starts[k] + cva_event_first_arc(event, i, 0),
                          starts[k + 1] + cva_event_first_arc(event, i, 1));
    }
    shape->face_count = cva_sets_number(sets, total);
    for (long k = 0; k <= shape->event_count; k++) {
        cva_strip *strip = shape->strips[k];
        for (long j = 0; j <= strip->arc_count; j++)
            strip->cells[j] = (size_t)sets[starts[k] + j];
        for (long j = 0; j < strip->arc_count; j++) {
            strip->arcs[j].face_below = strip->cells[j];
            strip->arcs[j].face_above = strip->cells[j + 1];
        }
    }
}

/* A face is bounded unless one of its cells is outermost or borders an unbounded arc. The lower arc of its
 * first cell then belongs to its outer boundary, since its holes begin further to the right. */
static void cva_describe_faces(curvealg_topology *shape) {
    for (long i = 0; i < shape->face_count; i++) {
        shape->faces[i].bounded = 1;
        shape->faces[i].boundary = CURVEALG_NONE;
    }
    for (long k = 0; k <= shape->event_count; k++) {
        const cva_strip *strip = shape->strips[k];
        shape->faces[strip->cells[0]].bounded = shape->faces[strip->cells[strip->arc_count]].bounded = 0;
        for (const curvealg_arc *arc = strip->arcs; arc < strip->arcs + strip->arc_count; arc++) {
            if (arc->left == CURVEALG_NONE || arc->right == CURVEALG_NONE)
                shape->faces[arc->face_below].bounded = shape->faces[arc->face_above].bounded = 0;
            if (shape->faces[arc->face_above].boundary == CURVEALG_NONE)
                shape->faces[arc->face_above].boundary = arc->component;
        }
    }
    for (long i = 0; i < shape->face_count; i++)
        if (!shape->faces[i].bounded)
            shape->faces[i].boundary = CURVEALG_NONE;
}

static void cva_find_unbounded_components(curvealg_topology *shape) {
    for (long i = 0; i < shape->component_count; i++) {
        curvealg_component *component = shape->components + i;
        component->bounded = component->oval = 1;
        component->face = component->parent = CURVEALG_NONE;
    }
    for (long k = 0; k <= shape->event_count; k++) {
        const cva_strip *strip = shape->strips[k];
        for (const curvealg_arc *arc = strip->arcs; arc < strip->arcs + strip->arc_count; arc++)
            if (arc->left == CURVEALG_NONE || arc->right == CURVEALG_NONE)
                shape->components[arc->component].bounded = shape->components[arc->component].oval = 0;
        if (k < shape->event_count && shape->events[k]->info.vertical_line) {
            curvealg_component *line = shape->components + shape->events[k]->line_component;
            line->bounded = line->oval = 0;
        }
    }
}

/* Just below the first point of a bounded component in the sweep lies the face that surrounds it. */
static void cva_nest_components(curvealg_topology *shape) {
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (long i = 0; i < cva_event_size(event); i++) {
            curvealg_component *component = shape->components + event->points[i].component;
            component->oval = component->oval && !event->points[i].singular;
            if (!component->bounded || component->face != CURVEALG_NONE)
                continue;
            component->face = shape->strips[k]->cells[cva_event_first_arc(event, i, 0)];
            component->parent = shape->faces[component->face].boundary;
            if (component->parent != CURVEALG_NONE) /* the parent began further left, so its depth is set */
                component->depth = shape->components[component->parent].depth + 1;
        }
    }
}

/* Completes a shape whose fibres and arc counts are known. What it adds goes to the current scope. */
static void cva_find_regions(curvealg_ctx *c, curvealg_topology *shape) {
    for (long k = 0; k <= shape->event_count; k++) {
        cva_strip *strip = shape->strips[k];
        strip->arcs = CVA_NEW(c, curvealg_arc, strip->arc_count);
        strip->cells = CVA_NEW(c, size_t, strip->arc_count + 1);
    }
    cva_mark scope = cva_enter(c);
    cva_link_arcs(shape);
    cva_label_components(c, shape);
    cva_label_faces(c, shape);
    cva_leave(c, scope);
    shape->components = CVA_NEW(c, curvealg_component, shape->component_count);
    shape->faces = CVA_NEW(c, curvealg_face, shape->face_count);
    cva_describe_faces(shape);
    cva_find_unbounded_components(shape);
    cva_nest_components(shape);
}

#endif
/* ======== src/curve/topology.h ======== */
/* The topology of a real plane curve, in its own coordinates. After Diatta; docs/topology.md has the proofs.
 *
 * Between the real roots of Res(f, f_y) the curve is a stack of arcs. Each root's fibre is solved, each strip
 * is sampled once, and the arcs are connected to the points. */
#ifndef CVA_CURVE_TOPOLOGY_H
#define CVA_CURVE_TOPOLOGY_H


/* What the sweep needs and the result does not. */
typedef struct cva_sweep {
    curvealg_topology *shape;
    cva_zx_poly *f_x, *transposed;
    cva_list *oracle;
} cva_sweep;

static void cva_strip_sample(curvealg_ctx *c, cva_strip *strip, const cva_zx_poly *f) {
    cva_list *column = cva_curve_column(c, f, strip->x);
    strip->arc_count = column->len;
    for (long j = 0; j < column->len; j++) {
        cva_dyadic *height = (cva_dyadic *)cva_list_push(c, strip->heights);
        cva_dyadic_init(height);
        cva_real_refine_bits(c, cva_real_at(column, j), 32);
        cva_dyadic_set(height, &cva_real_at(column, j)->lo);
    }
}

/* Strips and fibres in turn. A fibre that needs the shared oracle waits until afterwards. */
static void cva_sweep_task(curvealg_ctx *c, void *data, long index) {
    curvealg_topology *shape = (curvealg_topology *)data;
    if (index % 2 == 0)
        cva_strip_sample(c, shape->strips[index / 2], shape->f);
    else
        shape->events[index / 2]->solved = cva_fibre_solve(c, &shape->events[index / 2]->fibre, NULL);
}

/* Where the leading coefficient survives, the resultant's multiplicity is the sum over the fibre of the
 * Milnor numbers, plus the degree of gcd(f, f_y), by Teissier's lemma. That usually settles which points are
 * singular. */
static void cva_event_find_singular(curvealg_ctx *c, cva_sweep *sweep, cva_event *event) {
    cva_mark scope = cva_enter(c);
    long size = cva_event_size(event), repeated = event->fibre.repeated->len - 1, candidates = 0;
    long milnor = cva_event_x(event)->multiplicity - repeated;
    bool counted = event->fibre.pair.lens[0] == sweep->shape->f->len && (milnor == 0 || repeated == 1);
    curvealg_truth *level = CVA_SCRATCH(c, curvealg_truth, size); /* whether f_x vanishes */
    for (long i = 0; i < size; i++) {
        candidates += event->critical[i] == CURVEALG_YES;
        level[i] = cva_truth(milnor > 0);
    }
    if (candidates > 0 && !counted && !event->info.vertical_line)
        cva_fibre_meet(c, &event->fibre, sweep->oracle, sweep->f_x, CURVEALG_UNKNOWN, level);
    for (long i = 0; i < size; i++)
        event->points[i].singular =
            event->info.vertical_line || (event->critical[i] == CURVEALG_YES && level[i] == CURVEALG_YES);
    cva_leave(c, scope);
}

/* `strips` are the two beside the fibre. */
static void cva_event_finish(curvealg_ctx *c, cva_sweep *sweep, cva_event *event, cva_strip *const *strips) {
    if (!event->solved)
        cva_fibre_solve(c, &event->fibre, sweep->oracle);
    long size = cva_event_size(event);
    event->info.x = cva_event_x(event);
    event->info.vertical_line = cva_event_is_vertical(event->info.x);
    event->info.points = (size_t)size;
    event->points = CVA_NEW(c, curvealg_point, size);
    event->critical = CVA_NEW(c, curvealg_truth, size);
    for (long i = 0; i < size; i++)
        event->points[i].y = cva_real_at(event->fibre.points, i);
    if (event->fibre.repeated->len > 1)
        cva_fibre_meet(c, &event->fibre, NULL, NULL, CURVEALG_UNKNOWN, event->critical);
    cva_event_find_singular(c, sweep, event);
    if (cva_connect_by_counting(c, event, strips))
        return;
    if (sweep->transposed->len == 0)
        cva_zx_poly_transpose(c, sweep->transposed, sweep->shape->f);
    cva_connect_by_levels(c, event, strips, sweep->transposed);
}

static bool cva_event_matters(const cva_event *event) {
    bool matters = event->info.vertical_line;
    for (int i = 0; i < 4; i++)
        matters = matters || event->info.asymptotes[i] > 0;
    for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++)
        matters = matters || point->singular || point->left != 1 || point->right != 1;
    return matters;
}

/* Leaves out the fibres that every arc simply passes through, so that the result depends only on the curve.
 */
static void cva_drop_idle_events(curvealg_topology *shape) {
    long kept = 0;
    for (long k = 0; k < shape->event_count; k++) {
        if (cva_event_matters(shape->events[k])) {
            shape->events[kept++] = shape->events[k];
            shape->strips[kept] = shape->strips[k + 1];
        }
    }
    shape->event_count = kept;
}

/* Makes the strips and the unsolved fibres. */
static void cva_sweep_lay_out(curvealg_ctx *c, cva_sweep *sweep, const cva_zx_poly *f_y, const cva_list *xs) {
    curvealg_topology *shape = sweep->shape;
    shape->event_count = xs->len;
    shape->events = CVA_NEW(c, cva_event *, xs->len);
    shape->strips = CVA_NEW(c, cva_strip *, xs->len + 1);
    for (long k = 0; k <= xs->len; k++) {
        cva_strip *strip = shape->strips[k] = CVA_NEW(c, cva_strip, 1);
        strip->x = cva_dyadics_new(c, 1);
        strip->heights = cva_list_new(c, sizeof(cva_dyadic), cva_dyadics_clear);
        cva_reals_sample_gap(c, strip->x, xs, k);
    }
    for (long k = 0; k < xs->len; k++) {
        curvealg_real *x = cva_real_at(xs, k);
        shape->events[k] = CVA_NEW(c, cva_event, 1);
        cva_fibre_init(c, &shape->events[k]->fibre, sweep->oracle, shape->f, f_y, x,
                       cva_truth(x->multiplicity > 0));
    }
}

/* Splits the curve into its vertical lines and a squarefree rest, and finds the events. */
static cva_list *cva_sweep_prepare(curvealg_ctx *c, cva_sweep *sweep, cva_zx_poly *f_y,
                                   const cva_zx_poly *curve) {
    cva_zx_poly *f = sweep->shape->f;
    cva_z_poly *resultant = cva_z_polys_new(c, 1);
    cva_zx_poly_set(c, f, curve);
    cva_zx_poly_extract_content(c, sweep->shape->verticals, f);
    cva_zx_poly_squarefree_part(c, f, f);
    cva_zx_poly_derivative(c, f_y, f);
    cva_zx_poly_derivative_x(c, sweep->f_x, f);
    if (f->len > 1)
        cva_zx_poly_resultant_modular(c, resultant, f, f_y);
    else
        cva_z_poly_set_si(c, resultant, 1);
    return cva_events_find(c, resultant, sweep->shape->verticals);
}

/* The topology of curve = 0, for a nonzero polynomial, into a zeroed shape. It lives in `pool`, which is
 * not the current one. */
static void cva_topology_compute(curvealg_ctx *c, curvealg_topology *shape, cva_pool *pool,
                                 const cva_zx_poly *curve) {
    cva_mark scope = cva_enter(c);
    cva_sweep sweep = {shape, cva_zx_polys_new(c, 1), cva_zx_polys_new(c, 1), cva_oracle_new(c)};
    cva_pool *outer = cva_use_pool(c, pool);
    shape->f = cva_zx_polys_new(c, 2);
    shape->verticals = cva_z_polys_new(c, 1);
    cva_zx_poly *f_y = shape->f + 1;
    cva_sweep_lay_out(c, &sweep, f_y, cva_sweep_prepare(c, &sweep, f_y, curve));
    double size = (double)shape->f->len;
    cva_parallel(c, "fibres", cva_sweep_task, shape, 2 * shape->event_count + 1, 1000 * size * size);
    for (long k = 0; k < shape->event_count; k++) {
        cva_progress(c, "connecting", k, shape->event_count);
        cva_event_finish(c, &sweep, shape->events[k], shape->strips + k);
    }
    cva_drop_idle_events(shape);
    cva_find_regions(c, shape);
    cva_use_pool(c, outer);
    cva_leave(c, scope);
}

#endif
/* ======== src/curve/locate.h ======== */
/* Which component or face holds a rational point. */
#ifndef CVA_CURVE_LOCATE_H
#define CVA_CURVE_LOCATE_H


/* The number of fibres left of x. Sets *hit if the next one is at x. */
static long cva_events_left_of(curvealg_ctx *c, const curvealg_topology *shape, mpq_srcptr x, bool *hit) {
    long lo = 0, hi = shape->event_count;
    *hit = false;
    while (lo < hi) {
        long middle = lo + (hi - lo) / 2;
        int order = cva_real_cmp_mpq(c, cva_event_x(shape->events[middle]), x);
        *hit = *hit || order == 0;
        if (order < 0)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

/* The number of distinct points of f = 0 straight below (x, y). Sets *hit if (x, y) is one itself. */
static long cva_points_below(curvealg_ctx *c, const cva_zx_poly *f, mpq_srcptr x, mpq_srcptr y, bool *hit) {
    cva_z_poly *column = cva_z_polys_new(c, 1);
    cva_zx_poly_at_x(c, column, f, x);
    cva_list *roots = cva_z_poly_real_roots(c, column, NULL);
    long below = 0;
    int order = -1;
    while (below < roots->len && (order = cva_real_cmp_mpq(c, cva_real_at(roots, below), y)) < 0)
        below++;
    *hit = order == 0;
    return below;
}

static void cva_locate(curvealg_ctx *c, size_t *component, size_t *face, const curvealg_topology *shape,
                       mpq_srcptr x, mpq_srcptr y) {
    cva_mark scope = cva_enter(c);
    bool on_fibre = false, on_curve = false;
    long k = cva_events_left_of(c, shape, x, &on_fibre),
         below = cva_points_below(c, shape->f, x, y, &on_curve);
    const cva_strip *strip = shape->strips[k];
    const cva_event *event = on_fibre ? shape->events[k] : NULL;
    cva_assert(c, below + on_curve <= (event ? cva_event_size(event) : strip->arc_count), "no point is new");
    *component = *face = CURVEALG_NONE;
    if (event && event->info.vertical_line)
        *component = event->line_component;
    else if (on_curve)
        *component = event ? event->points[below].component : strip->arcs[below].component;
    else
        *face = strip->cells[event ? cva_event_first_arc(event, below, 0) : below];
    cva_leave(c, scope);
}

#endif
/* ======== src/curve/mesh.h ======== */
/* A straight-line graph isotopic to the curve, through given columns of vertices.
 *
 * Columns rise in x and their vertices in y. Segments between two columns keep the order of their arcs at
 * both ends, so they cannot cross, whatever the coordinates are. Each unbounded end of the curve becomes a
 * vertex on the graph's bounding box. */
#ifndef CVA_CURVE_MESH_H
#define CVA_CURVE_MESH_H


/* A column stands for a fibre and its points, or for an x inside a strip and the arcs there. Every strip has
 * a column, and a curve without fibres has two. */
typedef struct cva_column {
    cva_q *x, *heights;
    long count;
    bool is_fibre;
} cva_column;

/* The coordinates lie in the mesh's pool, so vertices can be copied. */
typedef struct cva_mesh {
    cva_list *vertices; /* of curvealg_vertex */
    cva_list *edges;    /* of two size_t */
} cva_mesh;

/* In the current scope, as is everything added to it. */
static cva_mesh cva_mesh_new(curvealg_ctx *c) {
    cva_mesh mesh = {cva_list_new(c, sizeof(curvealg_vertex), NULL),
                     cva_list_new(c, 2 * sizeof(size_t), NULL)};
    return mesh;
}

static inline curvealg_vertex *cva_mesh_vertex(cva_mesh mesh, size_t index) {
    return (curvealg_vertex *)cva_list_at(mesh.vertices, (long)index);
}

static inline size_t *cva_mesh_edge(cva_mesh mesh, long index) {
    return (size_t *)cva_list_at(mesh.edges, index);
}

/* Copies the coordinates. */
static size_t cva_mesh_add_vertex(curvealg_ctx *c, cva_mesh mesh, const cva_q *x, const cva_q *y,
                                  curvealg_vertex_kind kind, size_t component) {
    cva_q *exact = cva_q_vec(c, 2);
    curvealg_vertex *vertex = (curvealg_vertex *)cva_list_push(c, mesh.vertices);
    cva_q_tick(c, y, 4);
    mpq_set(exact, x);
    mpq_set(exact + 1, y);
    vertex->exact_x = exact;
    vertex->exact_y = exact + 1;
    vertex->x = cva_q_get_double(x);
    vertex->y = cva_q_get_double(y);
    vertex->kind = kind;
    vertex->component = component;
    return (size_t)mesh.vertices->len - 1;
}

static void cva_mesh_add_edge(curvealg_ctx *c, cva_mesh mesh, size_t from, size_t to) {
    size_t *edge = (size_t *)cva_list_push(c, mesh.edges);
    edge[0] = from;
    edge[1] = to;
}

static curvealg_vertex_kind cva_point_kind(const curvealg_point *point, bool vertical_line) {
    if (point->left + point->right == 0 && !vertical_line)
        return CURVEALG_VERTEX_ISOLATED;
    if (point->singular)
        return CURVEALG_VERTEX_SINGULAR;
    return point->left == point->right ? CURVEALG_VERTEX_PLAIN : CURVEALG_VERTEX_TURN;
}

typedef struct cva_mesher {
    cva_mesh mesh;
    const curvealg_topology *shape;
    cva_q *limits; /* the bottom and the top */
    cva_q *work;
} cva_mesher;

/* Joins a fibre to the neighbouring column on one side, whose vertices begin at `arcs`. Asymptotic arcs reach
 * the bottom or the top on the way, the outermost first. */
static void cva_mesh_join_fibre(curvealg_ctx *c, cva_mesher *m, long k, int side, size_t points, size_t arcs,
                                const cva_q *fibre_x, const cva_q *column_x) {
    const cva_event *event = m->shape->events[k];
    const cva_strip *strip = m->shape->strips[k + side];
    for (long j = 0; j < strip->arc_count; j++) {
        size_t point = side ? strip->arcs[j].left : strip->arcs[j].right, end = points + point;
        if (point == CURVEALG_NONE) {
            int up = j >= cva_event_asymptotes(event, side, 0);
            long rank = up ? strip->arc_count - j : j + 1;
            mpq_sub(m->work, fibre_x, column_x);
            mpz_mul_si(mpq_numref(m->work), mpq_numref(m->work), rank);
            mpq_canonicalize(m->work);
            mpq_div_2exp(m->work, m->work,
                         (mp_bitcnt_t)cva_ceil_log2(cva_event_asymptotes(event, side, up) + 1));
            mpq_add(m->work, m->work, column_x);
            end = cva_mesh_add_vertex(c, m->mesh, m->work, m->limits + up, CURVEALG_VERTEX_END,
                                      strip->arcs[j].component);
        }
        cva_mesh_add_edge(c, m->mesh, side ? end : arcs + (size_t)j, side ? arcs + (size_t)j : end);
    }
}

/* Returns the index of the first point. */
static size_t cva_mesh_add_fibre(curvealg_ctx *c, cva_mesher *m, const cva_event *event,
                                 const cva_column *column) {
    bool line = event->info.vertical_line;
    if (line)
        cva_mesh_add_vertex(c, m->mesh, column->x, m->limits, CURVEALG_VERTEX_END, event->line_component);
    size_t first = (size_t)m->mesh.vertices->len;
    for (long i = 0; i < column->count; i++)
        cva_mesh_add_vertex(c, m->mesh, column->x, column->heights + i,
                            cva_point_kind(event->points + i, line), event->points[i].component);
    if (line)
        cva_mesh_add_vertex(c, m->mesh, column->x, m->limits + 1, CURVEALG_VERTEX_END, event->line_component);
    for (size_t i = first; line && i <= first + (size_t)column->count; i++)
        cva_mesh_add_edge(c, m->mesh, i - 1, i);
    return first;
}

static size_t cva_mesh_add_arcs(curvealg_ctx *c, cva_mesher *m, const cva_strip *strip,
                                const cva_column *column, bool outermost) {
    size_t first = (size_t)m->mesh.vertices->len;
    for (long j = 0; j < column->count; j++)
        cva_mesh_add_vertex(c, m->mesh, column->x, column->heights + j,
                            outermost ? CURVEALG_VERTEX_END : CURVEALG_VERTEX_PLAIN,
                            strip->arcs[j].component);
    return first;
}

/* Moves limits[0] and limits[1] to integers strictly beyond themselves and all the heights. */
static void cva_columns_bound(cva_q *limits, const cva_column *columns, long count) {
    for (const cva_column *column = columns; column < columns + count; column++) {
        if (column->count > 0 && mpq_cmp(column->heights, limits) < 0)
            mpq_set(limits, column->heights);
        if (column->count > 0 && mpq_cmp(column->heights + column->count - 1, limits + 1) > 0)
            mpq_set(limits + 1, column->heights + column->count - 1);
    }
    for (int up = 0; up < 2; up++) {
        cva_z *whole = mpq_numref(limits + up);
        (up ? mpz_cdiv_q : mpz_fdiv_q)(whole, whole, mpq_denref(limits + up));
        (up ? mpz_add_ui : mpz_sub_ui)(whole, whole, 1);
        mpz_set_ui(mpq_denref(limits + up), 1);
    }
}

/* The graph through the columns, whose bottom and top lie beyond `limits`; those are overwritten. */
static cva_mesh cva_mesh_build(curvealg_ctx *c, const curvealg_topology *shape, const cva_column *columns,
                               long count, cva_q *limits) {
    cva_mesher m = {cva_mesh_new(c), shape, limits, cva_q_vec(c, 1)};
    size_t previous = 0;
    cva_columns_bound(limits, columns, count);
    for (long i = 0, k = 0; i < count; i++) {
        const cva_column *column = columns + i;
        size_t first = column->is_fibre
                           ? cva_mesh_add_fibre(c, &m, shape->events[k], column)
                           : cva_mesh_add_arcs(c, &m, shape->strips[k], column, i == 0 || i == count - 1);
        if (column->is_fibre)
            cva_mesh_join_fibre(c, &m, k++, 0, first, previous, column->x, column[-1].x);
        else if (i > 0 && column[-1].is_fibre)
            cva_mesh_join_fibre(c, &m, k - 1, 1, previous, first, column[-1].x, column->x);
        else
            for (size_t j = 0; i > 0 && j < (size_t)column->count; j++)
                cva_mesh_add_edge(c, m.mesh, previous + j, first + j);
        previous = first;
    }
    return m.mesh;
}

#endif
/* ======== src/curve/graph.h ======== */
/* The smallest of the meshes: one column for each fibre and each strip, with short decimal coordinates. */
#ifndef CVA_CURVE_GRAPH_H
#define CVA_CURVE_GRAPH_H


enum { CVA_GRAPH_BITS = 17 }; /* of a coordinate, unless its neighbours are closer */

struct curvealg_graph {
    cva_mesh mesh;
};

/* Rounds strictly rising values to decimals, by less than a quarter of the gaps beside them. */
static void cva_round_keeping_order(curvealg_ctx *c, cva_q *r, const cva_dyadic *values, long count) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *gap = cva_dyadics_new(c, 1);
    for (long i = 0; i < count; i++) {
        long exp = cva_max(cva_dyadic_top(values + i), 0) - CVA_GRAPH_BITS;
        for (long j = cva_max(i - 1, 0); j <= i && j + 1 < count; j++) {
            cva_dyadic_sub(gap, values + j + 1, values + j);
            exp = cva_min(exp, cva_dyadic_top(gap) - 3);
        }
        cva_dyadic_set_si(gap, 1, exp - 8); /* so that a hair below a round number is rounded to it */
        cva_dyadic_add(gap, gap, values + i);
        cva_dyadic_round_to_decimal(c, r + i, gap, cva_decimal_unit(exp));
    }
    cva_leave(c, scope);
}

static void cva_column_round(curvealg_ctx *c, cva_column *column, const cva_dyadic *heights, long count) {
    column->count = count;
    column->heights = cva_q_vec(c, count);
    cva_round_keeping_order(c, column->heights, heights, count);
}

static void cva_graph_fibre_column(curvealg_ctx *c, cva_column *column, cva_dyadic *x,
                                   const cva_event *event) {
    cva_dyadic *heights = cva_dyadics_new(c, cva_event_size(event));
    for (long i = 0; i < cva_event_size(event); i++) {
        cva_real_refine_bits(c, event->points[i].y, 2L * CVA_GRAPH_BITS);
        cva_dyadic_set(heights + i, &event->points[i].y->lo);
    }
    cva_dyadic_set(x, &cva_event_x(event)->lo);
    cva_column_round(c, column, heights, cva_event_size(event));
    column->is_fibre = true;
}

/* The graph, in `pool`, which is not the current one. */
static cva_mesh cva_graph_build(curvealg_ctx *c, cva_pool *pool, const curvealg_topology *shape) {
    cva_mark scope = cva_enter(c);
    long count = cva_max(2 * shape->event_count + 1, 2);
    cva_column *columns = CVA_NEW(c, cva_column, count);
    cva_dyadic *xs = cva_dyadics_new(c, count);
    cva_q *limits = cva_q_vec(c, 2 + count), *rounded = limits + 2;
    for (long i = 0; i < count; i++) {
        const cva_strip *strip = shape->strips[i / 2];
        columns[i].x = rounded + i;
        if (i % 2 == 0) {
            cva_dyadic_set(xs + i, strip->x);
            cva_column_round(c, columns + i, (const cva_dyadic *)strip->heights->items, strip->arc_count);
        } else if (shape->event_count > 0) {
            cva_graph_fibre_column(c, columns + i, xs + i, shape->events[i / 2]);
        } else {
            cva_dyadic_set_si(xs + i, 1, 0);
            cva_dyadic_add(xs + i, xs + i, strip->x);
            cva_list *roots = cva_z_poly_real_roots(c, cva_curve_at(c, shape->f, xs + i), NULL);
            cva_dyadic *heights = cva_dyadics_new(c, roots->len);
            for (long j = 0; j < roots->len; j++)
                cva_dyadic_set(heights + j, &cva_real_at(roots, j)->lo);
            cva_column_round(c, columns + i, heights, roots->len);
        }
    }
    cva_round_keeping_order(c, rounded, xs, count);
    cva_pool *outer = cva_use_pool(c, pool);
    cva_mesh mesh = cva_mesh_build(c, shape, columns, count, limits);
    cva_use_pool(c, outer);
    cva_leave(c, scope);
    return mesh;
}

#endif
/* ======== src/curve/topology_api.h ======== */
/* The public functions for a curve's topology and its graph. */
#ifndef CVA_CURVE_TOPOLOGY_API_H
#define CVA_CURVE_TOPOLOGY_API_H


static void cva_topology_publish(curvealg_ctx *c, curvealg_topology **shape, const curvealg_poly *f,
                                 const curvealg_topology_options *options) {
    cva_require(c, shape, "shape");
    cva_zx_poly *curve = cva_zx_polys_new(c, 1);
    cva_poly_get_zx(c, curve, f);
    if (options && options->reserved != 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the option 'reserved' must be 0");
    if (curve->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER,
                 "the polynomial is zero, so it defines the whole plane and not a curve");
    curvealg_topology *result = (curvealg_topology *)cva_object_new(c, sizeof *result);
    cva_topology_compute(c, result, cva_object_pool(result), curve);
    *shape = result;
}

CURVEALG_API curvealg_status curvealg_topology_compute(curvealg_ctx *ctx, curvealg_topology **shape,
                                                       const curvealg_poly *f,
                                                       const curvealg_topology_options *options) {
    CVA_ENTRY(ctx, cva_topology_publish(ctx, shape, f, options));
}

CURVEALG_API size_t curvealg_topology_fibres(const curvealg_topology *shape) {
    return shape ? (size_t)shape->event_count : 0;
}

CURVEALG_API size_t curvealg_topology_arcs(const curvealg_topology *shape, size_t strip) {
    return shape && strip <= (size_t)shape->event_count ? (size_t)shape->strips[strip]->arc_count : 0;
}

CURVEALG_API size_t curvealg_topology_components(const curvealg_topology *shape) {
    return shape ? (size_t)shape->component_count : 0;
}

CURVEALG_API size_t curvealg_topology_faces(const curvealg_topology *shape) {
    return shape ? (size_t)shape->face_count : 0;
}

CURVEALG_API const curvealg_fibre *curvealg_topology_fibre(const curvealg_topology *shape, size_t fibre) {
    return fibre < curvealg_topology_fibres(shape) ? &shape->events[fibre]->info : NULL;
}

CURVEALG_API const curvealg_point *curvealg_topology_point(const curvealg_topology *shape, size_t fibre,
                                                           size_t point) {
    const curvealg_fibre *info = curvealg_topology_fibre(shape, fibre);
    return info && point < info->points ? shape->events[fibre]->points + point : NULL;
}

CURVEALG_API const curvealg_arc *curvealg_topology_arc(const curvealg_topology *shape, size_t strip,
                                                       size_t arc) {
    return arc < curvealg_topology_arcs(shape, strip) ? shape->strips[strip]->arcs + arc : NULL;
}

CURVEALG_API const curvealg_component *curvealg_topology_component(const curvealg_topology *shape,
                                                                   size_t component) {
    return component < curvealg_topology_components(shape) ? shape->components + component : NULL;
}

CURVEALG_API const curvealg_face *curvealg_topology_face(const curvealg_topology *shape, size_t face) {
    return face < curvealg_topology_faces(shape) ? shape->faces + face : NULL;
}

static void cva_topology_locate(curvealg_ctx *c, size_t *component, size_t *face,
                                const curvealg_topology *shape, mpq_srcptr x, mpq_srcptr y) {
    cva_require(c, component, "component");
    cva_require(c, face, "face");
    cva_require(c, shape, "shape");
    cva_require_rational(c, x, "x");
    cva_require_rational(c, y, "y");
    cva_locate(c, component, face, shape, x, y);
}

CURVEALG_API curvealg_status curvealg_topology_locate(curvealg_ctx *ctx, size_t *component, size_t *face,
                                                      curvealg_topology *shape, mpq_srcptr x, mpq_srcptr y) {
    CVA_ENTRY(ctx, cva_topology_locate(ctx, component, face, shape, x, y));
}

static void cva_graph_publish(curvealg_ctx *c, curvealg_graph **graph, const curvealg_topology *shape) {
    cva_require(c, graph, "graph");
    cva_require(c, shape, "shape");
    curvealg_graph *result = (curvealg_graph *)cva_object_new(c, sizeof *result);
    result->mesh = cva_graph_build(c, cva_object_pool(result), shape);
    *graph = result;
}

CURVEALG_API curvealg_status curvealg_graph_compute(curvealg_ctx *ctx, curvealg_graph **graph,
                                                    curvealg_topology *shape) {
    CVA_ENTRY(ctx, cva_graph_publish(ctx, graph, shape));
}

CURVEALG_API size_t curvealg_graph_vertices(const curvealg_graph *graph) {
    return graph ? (size_t)graph->mesh.vertices->len : 0;
}

CURVEALG_API size_t curvealg_graph_edges(const curvealg_graph *graph) {
    return graph ? (size_t)graph->mesh.edges->len : 0;
}

CURVEALG_API const curvealg_vertex *curvealg_graph_vertex(const curvealg_graph *graph, size_t vertex) {
    return vertex < curvealg_graph_vertices(graph) ? cva_mesh_vertex(graph->mesh, vertex) : NULL;
}

CURVEALG_API const size_t *curvealg_graph_edge(const curvealg_graph *graph, size_t edge) {
    return edge < curvealg_graph_edges(graph) ? cva_mesh_edge(graph->mesh, (long)edge) : NULL;
}

#endif
/* ======== src/curve/slab.h ======== */
/* The proof that segments stay close to their arcs between two columns.
 *
 * If the curve does not meet two lines just above and below a segment, and the arc is between them at one
 * end, then it stays between them. If the curve does not meet a level just beyond the box, an arc that starts
 * outside stays outside. In a slab thinner than the tolerance, levels above and below a run of segments do.
 * Doubles place the lines clear of the other arcs; Descartes' rule, on the exact
 * restriction of f to each line, is the proof. */
#ifndef CVA_CURVE_SLAB_H
#define CVA_CURVE_SLAB_H


/* All in terms of a step 2^exp: lines lie between one and two steps from what they guard. */
typedef struct cva_target {
    cva_dyadic *box; /* left, right, bottom, top */
    long exp;
    long x_exp;      /* below exp; a fibre's column is right to 2^x_exp, and a slab four times that is thin */
    long height_exp; /* heights at the columns are right to 2^height_exp, a small part of a step */
} cva_target;

/* One side of a slab. At a fibre, x is the end of its interval that is further from the other side. */
typedef struct cva_slab_side {
    const cva_dyadic *x;
    const cva_dyadic **heights; /* of each arc; NULL for an asymptote */
    int *escapes;               /* -1 or 1 for an asymptote */
    const cva_dyadic *points;   /* everything at this x, isolated points too */
    long point_count;
} cva_slab_side;

typedef struct cva_slab {
    const cva_zx_poly *f;
    const cva_target *target;
    long arc_count;
    cva_slab_side sides[2];
} cva_slab;

/* The same linear function as ends[0] + (ends[1] - ends[0]) t, times 2^-exp for the returned exp <= 0. */
static long cva_line_through(curvealg_ctx *c, cva_z_poly *line, const cva_dyadic *from,
                             const cva_dyadic *to) {
    long exp = cva_min(cva_min(from->exp, to->exp), 0);
    cva_z_poly_fit(c, line, 2);
    cva_dyadic_get_mpz(line->coeffs, from, exp, false);
    cva_dyadic_get_mpz(line->coeffs + 1, to, exp, false);
    mpz_sub(line->coeffs + 1, line->coeffs + 1, line->coeffs);
    cva_z_poly_normalize(c, line, 2);
    return exp;
}

/* r = r line + term 2^shift: a step of Horner's rule with the denominators cleared. */
static void cva_horner_step(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *line, const cva_z *term,
                            long len, long shift, cva_z_poly *work) {
    cva_z_poly_mul(c, work, r, line);
    cva_z_poly_fit(c, r, len);
    for (long i = 0; i < len; i++)
        mpz_mul_2exp(r->coeffs + i, term + i, (mp_bitcnt_t)shift);
    cva_z_poly_normalize(c, r, len);
    cva_z_poly_add(c, r, r, work);
}

/* A positive multiple of f(from + (to - from) t, y), in the current scope. */
static cva_zx_poly *cva_curve_over_range(curvealg_ctx *c, const cva_zx_poly *f, const cva_dyadic *from,
                                         const cva_dyadic *to) {
    cva_zx_poly *r = cva_zx_polys_new(c, 1);
    cva_z_poly *line = cva_z_polys_new(c, 2);
    long bits = -cva_line_through(c, line, from, to), degree = cva_zx_poly_degree_x(f);
    cva_zx_poly_pad(c, r, f->len);
    for (long j = 0; j < f->len; j++)
        for (long i = f->coeffs[j].len - 1; i >= 0; i--)
            cva_horner_step(c, r->coeffs + j, line, f->coeffs[j].coeffs + i, 1, (degree - i) * bits,
                            line + 1);
    r->len = f->len;
    return r;
}

/* Proves that g(t, y) has no zero on the segment from (0, heights[0]) to (1, heights[1]), or returns false.
 */
static bool cva_segment_is_clear(curvealg_ctx *c, const cva_zx_poly *g, const cva_dyadic *heights) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *along = cva_z_polys_new(c, 3), *line = along + 1;
    cva_z *last = cva_z_vec(c, 1);
    long bits = -cva_line_through(c, line, heights, heights + 1);
    for (long j = g->len - 1; j >= 0; j--)
        cva_horner_step(c, along, line, g->coeffs[j].coeffs, g->coeffs[j].len, (g->len - 1 - j) * bits,
                        line + 1);
    for (long i = 0; i < along->len; i++)
        mpz_add(last, last, along->coeffs + i);
    int sign = mpz_sgn(last);
    bool clear =
        sign != 0 && mpz_sgn(along->coeffs) == sign && cva_descartes_excludes(c, along, sign, cva_mag_zero());
    cva_leave(c, scope);
    return clear;
}

/* (height - base) in steps, held within [-16, 16]. */
static double cva_steps_above(cva_dyadic *work, const cva_dyadic *height, const cva_dyadic *base, long exp) {
    cva_dyadic_sub(work, height, base);
    long top = 0;
    double fraction = mpz_get_d_2exp(&top, &work->man);
    return ldexp(fraction, (int)cva_max(cva_min(top + work->exp - exp, 4), -64));
}

/* An offset in steps, between 1 and 2 on the given side of the base line, in the widest gap that the other
 * segments leave; 0 if there is none. */
static double cva_choose_offset(curvealg_ctx *c, const cva_slab *slab, const cva_dyadic *const *base,
                                int side) {
    long count = slab->arc_count + slab->sides[0].point_count + slab->sides[1].point_count, n = 0;
    double *lows = CVA_SCRATCH(c, double, 2 * count + 1), *highs = lows + count, best = 0, widest = 0;
    cva_dyadic *work = cva_dyadics_new(c, 1);
    for (long j = 0; j < slab->arc_count; j++, n++) {
        double at[2];
        for (int end = 0; end < 2; end++) {
            const cva_dyadic *height = slab->sides[end].heights[j];
            at[end] = side * (height ? cva_steps_above(work, height, base[end], slab->target->exp)
                                     : 8.0 * slab->sides[end].escapes[j]);
        }
        lows[n] = fmin(at[0], at[1]);
        highs[n] = fmax(at[0], at[1]);
    }
    for (int end = 0; end < 2; end++)
        for (long i = 0; i < slab->sides[end].point_count; i++, n++)
            lows[n] = highs[n] =
                side * cva_steps_above(work, slab->sides[end].points + i, base[end], slab->target->exp);
    highs[count] = 1;
    for (long i = 0; i <= count; i++) { /* a gap starts where an obstacle ends */
        double start = highs[i], end = 2;
        for (long j = 0; j < count && start >= 1; j++)
            if (highs[j] > start)
                end = fmin(end, lows[j]);
        if (start >= 1 && end - start > widest) {
            widest = end - start;
            best = (start + end) / 2;
        }
    }
    return widest * (double)(8 * (count + 1)) >= 1 ? best : 0;
}

/* Proves that the curve misses a line between one and two steps above (side = 1) or below the base line. */
static bool cva_slab_guard(curvealg_ctx *c, const cva_slab *slab, const cva_zx_poly *g,
                           const cva_dyadic *const *base, int side) {
    cva_mark scope = cva_enter(c);
    double offset = cva_choose_offset(c, slab, base, side);
    cva_dyadic *heights = cva_dyadics_new(c, 2);
    for (int end = 0; end < 2; end++) {
        cva_dyadic_set_double(heights + end, side * offset, slab->target->exp, slab->target->height_exp);
        cva_dyadic_add(heights + end, heights + end, base[end]);
        cva_dyadic_round(heights + end, heights + end, slab->target->height_exp, false);
    }
    bool clear = offset != 0 && cva_segment_is_clear(c, g, heights);
    cva_leave(c, scope);
    return clear;
}

/* Whether both ends of an arc are at least three steps above (side = 1) or below the box. */
static bool cva_arc_seems_outside(curvealg_ctx *c, const cva_slab *slab, long arc, int side) {
    cva_dyadic *work = cva_dyadics_new(c, 1);
    for (int end = 0; end < 2; end++) {
        const cva_dyadic *height = slab->sides[end].heights[arc], *edge = slab->target->box + 2 + (side > 0);
        if (height ? side * cva_steps_above(work, height, edge, slab->target->exp) < 3
                   : slab->sides[end].escapes[arc] != side)
            return false;
    }
    return true;
}

/* The higher (side = 1) or lower end of an arc's segment; NULL if an asymptote goes that way. */
static const cva_dyadic *cva_arc_extreme(const cva_slab *slab, long arc, int side) {
    const cva_dyadic *left = slab->sides[0].heights[arc], *right = slab->sides[1].heights[arc];
    if (slab->sides[0].escapes[arc] == side || slab->sides[1].escapes[arc] == side)
        return NULL;
    return !right || (left && cva_dyadic_cmp(left, right) == side) ? left : right;
}

/* Segments whose heights overlap, or nearly, form a run. If the curve misses a level just above and just
 * below each run, all of it is within the slab's width and two steps of a segment. Each segment in turn is
 * within the slab's width of its arc, which takes all the same heights. Steep arcs would need far thinner
 * slabs to fit between lines. */
static bool cva_thin_slab_is_guarded(curvealg_ctx *c, const cva_slab *slab, const cva_zx_poly *g) {
    cva_dyadic *work = cva_dyadics_new(c, 1);
    cva_dyadic_sub(work, slab->sides[1].x, slab->sides[0].x);
    if (cva_dyadic_top(work) > slab->target->x_exp + 2)
        return false;
    for (long j = 0; j < slab->arc_count; j++) {
        for (int side = -1; side <= 1; side += 2) {
            const cva_dyadic *level[2] = {cva_arc_extreme(slab, j, side), cva_arc_extreme(slab, j, side)};
            bool inner = j + side >= 0 && j + side < slab->arc_count;
            const cva_dyadic *next = inner ? cva_arc_extreme(slab, j + side, -side) : NULL;
            bool in_run = inner && (!next || !level[0] ||
                                    side * cva_steps_above(work, next, level[0], slab->target->exp) < 4);
            if (level[0] && !in_run && !cva_slab_guard(c, slab, g, level, side))
                return false;
        }
    }
    return true;
}

/* Marks the arcs that it proves to be within about two steps of their segments, or outside the box. Returns
 * whether the whole slab is proven. A mark holds for any part of the slab too, with the distance doubled. */
static bool cva_slab_certify(curvealg_ctx *c, const cva_slab *slab, bool *proven) {
    cva_mark scope = cva_enter(c);
    const cva_zx_poly *g = cva_curve_over_range(c, slab->f, slab->sides[0].x, slab->sides[1].x);
    curvealg_truth edge_is_clear[2] = {CURVEALG_UNKNOWN, CURVEALG_UNKNOWN};
    bool all = true, thin = cva_thin_slab_is_guarded(c, slab, g);
    for (long j = 0; !thin && j < slab->arc_count; j++) {
        const cva_dyadic *segment[2] = {slab->sides[0].heights[j], slab->sides[1].heights[j]};
        for (int up = 0; up < 2 && !proven[j]; up++) {
            const cva_dyadic *edge[2] = {slab->target->box + 2 + up, slab->target->box + 2 + up};
            if (!cva_arc_seems_outside(c, slab, j, up ? 1 : -1))
                continue;
            if (edge_is_clear[up] == CURVEALG_UNKNOWN)
                edge_is_clear[up] = cva_truth(cva_slab_guard(c, slab, g, edge, up ? 1 : -1));
            proven[j] = edge_is_clear[up] == CURVEALG_YES;
        }
        if (!proven[j] && segment[0] && segment[1])
            proven[j] = cva_slab_guard(c, slab, g, segment, 1) && cva_slab_guard(c, slab, g, segment, -1);
        all = all && proven[j];
    }
    cva_leave(c, scope);
    return all;
}

#endif
/* ======== src/curve/trace.h ======== */
/* Choosing columns so that the mesh through them is close to the curve inside a box.
 *
 * Each strip is halved until slab.h proves every arc. All arcs share the columns, which keeps the isotopy.
 * With s the step, a proven arc is within 2.25 s of its segment, and so within 4.75 s of the shorter segments
 * that other arcs' columns cut it into; placing a fibre's column adds less than s. */
#ifndef CVA_CURVE_TRACE_H
#define CVA_CURVE_TRACE_H


/* A column, with its heights still dyadic. */
typedef struct cva_sample {
    cva_dyadic *x; /* the ends of its interval; they differ only at a fibre */
    cva_dyadic *heights;
    long count;
    const cva_event *event;
    struct cva_sample *next;
    bool *proven; /* for each arc between this and the next */
} cva_sample;

typedef struct cva_tracer {
    const curvealg_topology *shape;
    const cva_target *target;
    cva_sample **firsts; /* of each strip's chain, which includes copies of its fibres */
    cva_pool *pools;     /* for each chain */
} cva_tracer;

/* Heights within 2^height_exp of separated numbers, strictly rising and as short as that allows. */
static void cva_sample_set_heights(curvealg_ctx *c, cva_sample *sample, const cva_list *reals,
                                   long height_exp) {
    for (long i = 0; i < reals->len; i++) {
        curvealg_real *y = cva_real_at(reals, i);
        cva_real_refine(c, y, height_exp - 1);
        cva_dyadic_round(sample->heights + i, &y->lo, cva_min(height_exp, y->clearance) - 1, true);
    }
}

static cva_sample *cva_sample_new(curvealg_ctx *c, long count, long arc_count) {
    cva_sample *sample = CVA_NEW(c, cva_sample, 1);
    sample->x = cva_dyadics_new(c, count + 2);
    sample->heights = sample->x + 2;
    sample->count = count;
    sample->proven = CVA_NEW(c, bool, arc_count);
    return sample;
}

/* The x may be a critical value that is no fibre, so roots can be multiple. */
static cva_sample *cva_sample_strip(curvealg_ctx *c, const cva_tracer *tracer, long k, const cva_dyadic *x) {
    long count = tracer->shape->strips[k]->arc_count;
    cva_sample *sample = cva_sample_new(c, count, count);
    cva_dyadic_set(sample->x, x);
    cva_dyadic_set(sample->x + 1, x);
    if (count == 0)
        return sample;
    cva_mark scope = cva_enter(c);
    cva_list *roots = cva_z_poly_real_roots(c, cva_curve_at(c, tracer->shape->f, x), NULL);
    cva_assert(c, roots->len == count, "a strip has the same arcs throughout");
    cva_sample_set_heights(c, sample, roots, tracer->target->height_exp);
    cva_leave(c, scope);
    return sample;
}

static void cva_sample_read_x(cva_sample *sample, const curvealg_real *x) {
    cva_dyadic_set(sample->x, &x->lo);
    cva_dyadic_set(sample->x + 1, &x->hi);
}

static cva_sample *cva_sample_fibre(curvealg_ctx *c, const cva_tracer *tracer, const cva_event *event,
                                    long arcs) {
    cva_sample *sample = cva_sample_new(c, cva_event_size(event), arcs);
    sample->event = event;
    cva_sample_set_heights(c, sample, event->fibre.points, tracer->target->height_exp);
    cva_sample_read_x(sample, cva_event_x(event));
    return sample;
}

/* `end` is 0 if the sample is the slab's left side. */
static cva_slab_side cva_sample_side(curvealg_ctx *c, const cva_sample *sample, const cva_strip *strip,
                                     int end) {
    cva_slab_side side = {sample->x + end, CVA_NEW(c, const cva_dyadic *, strip->arc_count),
                          CVA_NEW(c, int, strip->arc_count), sample->heights,
                          sample->event ? sample->count : 0};
    for (long j = 0; j < strip->arc_count; j++) {
        size_t point = !sample->event ? (size_t)j : end ? strip->arcs[j].right : strip->arcs[j].left;
        if (point != CURVEALG_NONE)
            side.heights[j] = sample->heights + point;
        else
            side.escapes[j] = j < cva_event_asymptotes(sample->event, !end, 0) ? -1 : 1;
    }
    return side;
}

/* Narrows a fibre's interval until no segment of the slab rises across it by more than 2^height_exp. The
 * tasks of both strips may do so, so each works on a copy of the number, which only reads its polynomial. */
static void cva_sample_narrow(curvealg_ctx *c, cva_sample *fibre, const cva_sample *other,
                              const cva_slab *slab) {
    cva_dyadic *t = cva_dyadics_new(c, 1);
    curvealg_real *x = cva_reals_push(c, cva_reals_new(c), cva_event_x(fibre->event)->terms);
    long rise = slab->target->exp;
    for (long j = 0; j < slab->arc_count; j++) {
        if (slab->sides[0].heights[j] && slab->sides[1].heights[j]) {
            cva_dyadic_sub(t, slab->sides[1].heights[j], slab->sides[0].heights[j]);
            rise = cva_dyadic_sign(t) ? cva_max(rise, cva_dyadic_top(t)) : rise;
        }
    }
    cva_dyadic_sub(t, other->x, fibre->x + (cva_dyadic_cmp(other->x, fibre->x) > 0));
    cva_dyadic_set(&x->lo, fibre->x);
    cva_dyadic_set(&x->hi, fibre->x + 1);
    x->sign_below = cva_event_x(fibre->event)->sign_below;
    cva_real_refine(c, x, cva_dyadic_top(t) - 1 + slab->target->height_exp - rise);
    cva_sample_read_x(fibre, x);
}

static bool cva_trace_certify(curvealg_ctx *c, const cva_tracer *tracer, long k, cva_sample *left) {
    const cva_strip *strip = tracer->shape->strips[k];
    const cva_dyadic *box = tracer->target->box;
    cva_sample *right = left->next;
    bool pending = false;
    for (long j = 0; j < strip->arc_count; j++)
        pending = pending || !left->proven[j];
    if (!pending || cva_dyadic_cmp(right->x + 1, box) < 0 || cva_dyadic_cmp(left->x, box + 1) > 0)
        return true;
    cva_mark scope = cva_enter(c);
    cva_slab slab = {tracer->shape->f,
                     tracer->target,
                     strip->arc_count,
                     {cva_sample_side(c, left, strip, 0), cva_sample_side(c, right, strip, 1)}};
    if (left->event || right->event)
        cva_sample_narrow(c, left->event ? left : right, left->event ? right : left, &slab);
    bool proven = cva_slab_certify(c, &slab, left->proven);
    cva_leave(c, scope);
    return proven;
}

static void cva_trace_strip(curvealg_ctx *c, void *data, long k) {
    const cva_tracer *tracer = (const cva_tracer *)data;
    cva_dyadic *x = cva_dyadics_new(c, 1);
    long arcs = tracer->shape->strips[k]->arc_count;
    cva_use_pool(c, tracer->pools + k);
    for (cva_sample *left = tracer->firsts[k]; left->next;) {
        if (cva_trace_certify(c, tracer, k, left)) {
            left = left->next;
            continue;
        }
        cva_dyadic_between(c, x, left->x + 1, left->next->x);
        cva_sample *middle = cva_sample_strip(c, tracer, k, x);
        memcpy(middle->proven, left->proven, (size_t)arcs * sizeof(bool));
        middle->next = left->next;
        left->next = middle;
    }
}

/* A sample of an outer strip beyond both the box and the strip's own sample. */
static cva_sample *cva_sample_outside(curvealg_ctx *c, const cva_tracer *tracer, long k, int end) {
    const cva_dyadic *box = tracer->target->box, *own = tracer->shape->strips[k]->x;
    cva_dyadic *x = cva_dyadics_new(c, 2), *margin = x + 1;
    int direction = end ? 1 : -1;
    cva_dyadic_sub(margin, box + 1, box);
    long exp = cva_dyadic_top(margin) - 4;
    cva_dyadic_round(x, cva_dyadic_cmp(own, box + end) == direction ? own : box + end, exp, end);
    cva_dyadic_set_si(margin, direction, exp);
    cva_dyadic_add(x, x, margin);
    return cva_sample_strip(c, tracer, k, x);
}

static cva_sample *cva_trace_start(curvealg_ctx *c, const cva_tracer *tracer, long k) {
    const curvealg_topology *shape = tracer->shape;
    long arcs = shape->strips[k]->arc_count;
    cva_sample *first =
        k > 0 ? cva_sample_fibre(c, tracer, shape->events[k - 1], arcs) : cva_sample_outside(c, tracer, k, 0);
    first->next = cva_sample_strip(c, tracer, k, shape->strips[k]->x);
    first->next->next = k < shape->event_count ? cva_sample_fibre(c, tracer, shape->events[k], arcs)
                                               : cva_sample_outside(c, tracer, k, 1);
    return first;
}

/* Both strips have narrowed their copies of a fibre; its column goes in the part that they share. */
static void cva_trace_add_column(curvealg_ctx *c, cva_list *columns, const cva_sample *sample,
                                 const cva_sample *twin) {
    cva_q *numbers = cva_q_vec(c, sample->count + 1);
    cva_column *column = (cva_column *)cva_list_push(c, columns);
    column->x = numbers;
    column->heights = numbers + 1;
    column->count = sample->count;
    column->is_fibre = sample->event != NULL;
    cva_dyadic_get_mpq(column->x, twin && cva_dyadic_cmp(twin->x, sample->x) > 0 ? twin->x : sample->x);
    for (long i = 0; i < sample->count; i++)
        cva_dyadic_get_mpq(column->heights + i, sample->heights + i);
}

/* A list of cva_column in the current scope. */
static cva_list *cva_trace(curvealg_ctx *c, const curvealg_topology *shape, const cva_target *target) {
    long strips = shape->event_count + 1;
    cva_tracer tracer = {shape, target, CVA_NEW(c, cva_sample *, strips), cva_pools_new(c, strips)};
    cva_list *columns = cva_list_new(c, sizeof(cva_column), NULL);
    for (long k = 0; k < shape->event_count; k++)
        cva_real_refine(c, cva_event_x(shape->events[k]), target->x_exp);
    for (long k = 0; k < strips; k++)
        tracer.firsts[k] = cva_trace_start(c, &tracer, k);
    cva_parallel(c, "tracing", cva_trace_strip, &tracer, strips, 1e5 * (double)shape->f->len);
    for (long k = 0; k < strips; k++)
        for (const cva_sample *sample = k ? tracer.firsts[k]->next : tracer.firsts[k]; sample;
             sample = sample->next)
            cva_trace_add_column(c, columns, sample, sample->event ? tracer.firsts[k + 1] : NULL);
    return columns;
}

#endif
/* ======== src/curve/clip.h ======== */
/* Cutting a mesh to a box, exactly, and stringing its edges into polylines. */
#ifndef CVA_CURVE_CLIP_H
#define CVA_CURVE_CLIP_H


static inline const cva_q *cva_vertex_coordinate(const curvealg_vertex *vertex, int axis) {
    return axis ? vertex->exact_y : vertex->exact_x;
}

/* Bit e is set if the vertex is strictly beyond edge e of the box: left, right, bottom, top. */
static int cva_box_outcode(const cva_q *box, const curvealg_vertex *vertex) {
    int code = 0;
    for (int edge = 0; edge < 4; edge++) {
        int order = mpq_cmp(cva_vertex_coordinate(vertex, edge / 2), box + edge);
        code |= (edge % 2 ? order > 0 : order < 0) << edge;
    }
    return code;
}

/* The least t at which the segment from an outer vertex has crossed all the edges in its outcode, none of
 * which the other vertex is beyond. */
static void cva_segment_entry(cva_q *t, const cva_q *box, const curvealg_vertex *from, int code,
                              const curvealg_vertex *to, cva_q *work) {
    mpq_set_ui(t, 0, 1);
    for (int edge = 0; edge < 4; edge++) {
        if (!(code >> edge & 1))
            continue;
        mpq_sub(work, box + edge, cva_vertex_coordinate(from, edge / 2));
        mpq_sub(work + 1, cva_vertex_coordinate(to, edge / 2), cva_vertex_coordinate(from, edge / 2));
        mpq_div(work, work, work + 1);
        if (mpq_cmp(work, t) > 0)
            mpq_set(t, work);
    }
}

static size_t cva_mesh_add_cut(curvealg_ctx *c, cva_mesh mesh, const curvealg_vertex *from,
                               const curvealg_vertex *to, const cva_q *t, cva_q *work) {
    for (int axis = 0; axis < 2; axis++) {
        mpq_sub(work + axis, cva_vertex_coordinate(to, axis), cva_vertex_coordinate(from, axis));
        mpq_mul(work + axis, work + axis, t);
        mpq_add(work + axis, work + axis, cva_vertex_coordinate(from, axis));
    }
    return cva_mesh_add_vertex(c, mesh, work, work + 1, CURVEALG_VERTEX_END, from->component);
}

/* The part of a mesh in the box, in `pool`. An edge that only touches the box is left out. */
static cva_mesh cva_mesh_clip(curvealg_ctx *c, cva_pool *pool, cva_mesh whole, const cva_q *box) {
    int *codes = CVA_SCRATCH(c, int, whole.vertices->len);
    size_t *kept = CVA_SCRATCH(c, size_t, whole.vertices->len);
    cva_q *entries = cva_q_vec(c, 4), *work = entries + 2;
    cva_pool *outer = cva_use_pool(c, pool);
    cva_mesh part = cva_mesh_new(c);
    for (long i = 0; i < whole.vertices->len; i++) {
        const curvealg_vertex *v = cva_mesh_vertex(whole, (size_t)i);
        codes[i] = cva_box_outcode(box, v);
        kept[i] = codes[i] ? 0 : cva_mesh_add_vertex(c, part, v->exact_x, v->exact_y, v->kind, v->component);
    }
    for (long i = 0; i < whole.edges->len; i++) {
        const size_t *edge = cva_mesh_edge(whole, i);
        const curvealg_vertex *ends[2] = {cva_mesh_vertex(whole, edge[0]), cva_mesh_vertex(whole, edge[1])};
        size_t cut[2] = {kept[edge[0]], kept[edge[1]]};
        if (codes[edge[0]] & codes[edge[1]])
            continue;
        for (int end = 0; end < 2; end++)
            cva_segment_entry(entries + end, box, ends[end], codes[edge[end]], ends[!end], work);
        mpq_add(work, entries, entries + 1);
        if (mpq_cmp_ui(work, 1, 1) >= 0)
            continue;
        for (int end = 0; end < 2; end++)
            if (codes[edge[end]])
                cut[end] = cva_mesh_add_cut(c, part, ends[end], ends[!end], entries + end, work);
        cva_mesh_add_edge(c, part, cut[0], cut[1]);
    }
    cva_use_pool(c, outer);
    return part;
}

typedef struct cva_chain {
    curvealg_polyline info;
    size_t first; /* in the list of vertex indices */
} cva_chain;

typedef struct cva_chainer {
    cva_mesh mesh;
    long *degrees;
    long *incident; /* the first two edges at each vertex */
    bool *used;
    cva_list *chains, *indices;
} cva_chainer;

static bool cva_chain_passes(const cva_chainer *s, size_t vertex) {
    return s->degrees[vertex] == 2 && cva_mesh_vertex(s->mesh, vertex)->kind != CURVEALG_VERTEX_SINGULAR;
}

/* Follows edges from a vertex until the curve branches, ends or closes. An edge of -1 makes a lone point. */
static void cva_chain_follow(curvealg_ctx *c, cva_chainer *s, size_t start, long edge) {
    size_t first = (size_t)s->indices->len, vertex = start;
    *(size_t *)cva_list_push(c, s->indices) = start;
    while (edge >= 0 && !s->used[edge]) {
        const size_t *ends = cva_mesh_edge(s->mesh, edge);
        s->used[edge] = true;
        vertex = ends[ends[0] == vertex];
        *(size_t *)cva_list_push(c, s->indices) = vertex;
        edge = cva_chain_passes(s, vertex) ? s->incident[2 * vertex + (s->incident[2 * vertex] == edge)] : -1;
    }
    cva_chain *chain = (cva_chain *)cva_list_push(c, s->chains);
    chain->first = first;
    chain->info.vertices = (size_t)s->indices->len - first;
    chain->info.component = cva_mesh_vertex(s->mesh, start)->component;
    chain->info.closed = chain->info.vertices > 1 && vertex == start;
}

/* Fills a list of cva_chain, and one of the vertex indices that they refer to. */
static void cva_mesh_chain(curvealg_ctx *c, cva_list *chains, cva_list *indices, cva_mesh mesh) {
    long vertices = mesh.vertices->len, edges = mesh.edges->len;
    cva_chainer s = {
        mesh,   CVA_NEW(c, long, vertices), CVA_NEW(c, long, 2 * vertices), CVA_NEW(c, bool, edges), chains,
        indices};
    for (long i = 0; i < 2 * edges; i++) {
        size_t vertex = cva_mesh_edge(mesh, i / 2)[i % 2];
        if (s.degrees[vertex]++ < 2)
            s.incident[2 * vertex + (size_t)s.degrees[vertex] - 1] = i / 2;
    }
    for (int loops = 0; loops < 2; loops++) { /* what the first pass leaves are closed loops */
        for (long i = 0; i < 2 * edges; i++) {
            size_t vertex = cva_mesh_edge(mesh, i / 2)[i % 2];
            if (!s.used[i / 2] && (loops || !cva_chain_passes(&s, vertex)))
                cva_chain_follow(c, &s, vertex, i / 2);
        }
    }
    for (long i = 0; i < vertices; i++)
        if (s.degrees[i] == 0)
            cva_chain_follow(c, &s, (size_t)i, -1);
}

#endif
/* ======== src/curve/window.h ======== */
/* The default window: one that shows everything that happens.
 *
 * It holds the fibres' points and lines, both of the curve and of its mirror image in y = x, and a point of
 * every component. Outside such a window each arc is monotone in x and in y, so it only runs off to infinity.
 */
#ifndef CVA_CURVE_WINDOW_H
#define CVA_CURVE_WINDOW_H


/* A range on each axis, which may still be empty. */
typedef struct cva_hull {
    cva_dyadic *ends; /* left, right, bottom, top */
    bool known[2];
    long resolution; /* intervals narrower than 2^resolution do not inflate it */
} cva_hull;

static void cva_hull_add(cva_hull *hull, int axis, const cva_dyadic *lo, const cva_dyadic *hi) {
    cva_dyadic *ends = hull->ends + (axis ? 2 : 0);
    if (!hull->known[axis] || cva_dyadic_cmp(lo, ends) < 0)
        cva_dyadic_set(ends, lo);
    if (!hull->known[axis] || cva_dyadic_cmp(hi, ends + 1) > 0)
        cva_dyadic_set(ends + 1, hi);
    hull->known[axis] = true;
}

static void cva_hull_add_real(curvealg_ctx *c, cva_hull *hull, int axis, curvealg_real *value) {
    cva_real_refine(c, value, hull->resolution);
    cva_hull_add(hull, axis, &value->lo, &value->hi);
}

/* An e <= 0 such that the outer fibres are about 2^e apart or more, if there are two. */
static long cva_fibres_spread(curvealg_ctx *c, const curvealg_topology *shape) {
    if (shape->event_count < 2)
        return 0;
    cva_dyadic *spread = cva_dyadics_new(c, 1);
    cva_dyadic_sub(spread, &cva_event_x(shape->events[shape->event_count - 1])->lo,
                   &cva_event_x(shape->events[0])->hi);
    return cva_min(cva_dyadic_top(spread), 0);
}

/* The shape's x is along `axis`. Points that a fibre merely crosses do not count. */
static void cva_hull_add_fibres(curvealg_ctx *c, cva_hull *hull, int axis, const curvealg_topology *shape) {
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        cva_hull_add_real(c, hull, axis, cva_event_x(event));
        for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++)
            if (point->singular || point->left != point->right)
                cva_hull_add_real(c, hull, !axis, point->y);
    }
}

static void cva_mark_eventful_components(bool *shown, const curvealg_topology *shape) {
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++)
            shown[point->component] =
                shown[point->component] || point->singular || point->left != point->right;
    }
}

/* Adds, for each component with no special point, its sample that is nearest to the x axis. */
static void cva_hull_add_plain_components(curvealg_ctx *c, cva_hull *hull, const curvealg_topology *shape) {
    bool *shown = CVA_NEW(c, bool, shape->component_count);
    const cva_dyadic **best = CVA_NEW(c, const cva_dyadic *, 2 * shape->component_count);
    cva_mark_eventful_components(shown, shape);
    for (long k = 0; k <= shape->event_count; k++) {
        const cva_strip *strip = shape->strips[k];
        for (long j = 0; j < strip->arc_count; j++) {
            const cva_dyadic *height = (const cva_dyadic *)cva_list_at(strip->heights, j);
            const cva_dyadic **point = best + 2 * strip->arcs[j].component;
            if (!shown[strip->arcs[j].component] &&
                (!point[0] || cva_dyadic_top(height) < cva_dyadic_top(point[1]))) {
                point[0] = strip->x;
                point[1] = height;
            }
        }
    }
    for (long i = 0; i < 2 * shape->component_count; i++)
        if (best[i])
            cva_hull_add(hull, (int)(i % 2), best[i], best[i]);
}

/* The half sizes of the window, from those of the hull. The axes get the same scale unless that would flatten
 * the picture. */
static void cva_window_proportion(cva_dyadic *halves, bool unbounded, bool may_stretch, cva_dyadic *t) {
    enum { MOST_ASPECT_BITS = 3 };
    for (int axis = 0; axis < 2; axis++) {
        cva_dyadic_set_si(t, unbounded ? 20 : 10, -3);
        cva_dyadic_mul(halves + axis, halves + axis, t);
    }
    int longer = cva_dyadic_cmp(halves + 1, halves) > 0;
    cva_dyadic *shorter = halves + !longer;
    if (cva_dyadic_sign(halves + longer) == 0)
        cva_dyadic_set_si(halves + longer, 2, 0);
    cva_dyadic_set_si(t, 3, -2);
    cva_dyadic_mul(t, t, halves + longer);
    bool flat =
        cva_dyadic_sign(shorter) != 0 && cva_dyadic_top(shorter) + MOST_ASPECT_BITS < cva_dyadic_top(t);
    if (!(flat && may_stretch) && cva_dyadic_cmp(shorter, t) < 0)
        cva_dyadic_set(shorter, t);
}

/* window = left, right, bottom, top. `mirror` is the topology of the curve with x and y exchanged. */
static void cva_default_window(curvealg_ctx *c, cva_q *window, const curvealg_topology *shape,
                               const curvealg_topology *mirror) {
    cva_mark scope = cva_enter(c);
    cva_hull hull = {cva_dyadics_new(c, 4),
                     {false, false},
                     cva_min(cva_fibres_spread(c, shape), cva_fibres_spread(c, mirror)) - 40};
    cva_dyadic *halves = cva_dyadics_new(c, 4), *centre = halves + 2, *t = halves + 3;
    bool unbounded = false;
    cva_hull_add_fibres(c, &hull, 0, shape);
    cva_hull_add_fibres(c, &hull, 1, mirror);
    cva_hull_add_plain_components(c, &hull, shape);
    for (long i = 0; i < shape->component_count; i++)
        unbounded = unbounded || !shape->components[i].bounded;
    for (long axis = 0; axis < 2; axis++) {
        cva_dyadic_sub(halves + axis, hull.ends + 2 * axis + 1, hull.ends + 2 * axis);
        cva_dyadic_scale(halves + axis, -1);
        if (cva_dyadic_top(halves + axis) < hull.resolution + 4)
            cva_dyadic_set_si(halves + axis, 0, 0);
    }
    cva_window_proportion(halves, unbounded, !unbounded || shape->component_count == 1, t);
    for (int edge = 0; edge < 4; edge++) {
        const cva_dyadic *ends = hull.ends + (edge < 2 ? 0 : 2), *half = halves + edge / 2;
        cva_dyadic_midpoint(centre, ends, ends + 1);
        cva_dyadic_add_signed(t, centre, half, edge % 2 ? 1 : -1);
        cva_dyadic_round(t, t, cva_dyadic_top(half) - 8, edge % 2);
        cva_dyadic_get_mpq(window + edge, t);
    }
    cva_leave(c, scope);
}

#endif
/* ======== src/curve/asymptotes.h ======== */
/* The lines that branches of the curve approach at infinity. */
#ifndef CVA_CURVE_ASYMPTOTES_H
#define CVA_CURVE_ASYMPTOTES_H


/* The line a x + b y = d, with coefficients close enough for a picture. */
typedef struct cva_line {
    cva_q *a, *b, *d;
} cva_line;

static cva_line cva_lines_push(curvealg_ctx *c, cva_list *lines) {
    cva_q *numbers = cva_q_vec(c, 3);
    cva_line line = {numbers, numbers + 1, numbers + 2};
    *(cva_line *)cva_list_push(c, lines) = line;
    return line;
}

/* The asymptotes across the shape's x axis, which is the picture's `axis`, to within 2^exp. */
static void cva_add_axis_asymptotes(curvealg_ctx *c, cva_list *lines, const curvealg_topology *shape,
                                    int axis, long exp) {
    for (long k = 0; k < shape->event_count; k++) {
        const size_t *counts = shape->events[k]->info.asymptotes;
        if (counts[0] + counts[1] + counts[2] + counts[3] == 0)
            continue;
        cva_line line = cva_lines_push(c, lines);
        cva_real_refine(c, cva_event_x(shape->events[k]), exp);
        mpq_set_ui(axis ? line.b : line.a, 1, 1);
        cva_dyadic_get_mpq(line.d, &cva_event_x(shape->events[k])->lo);
    }
}

/* r(u, v) = u^d f(1 / u, v / u), for f of total degree d. Over u = 0 lie the slopes of the branches. */
static void cva_curve_near_infinity(curvealg_ctx *c, cva_zx_poly *r, const cva_zx_poly *f) {
    long degree = (long)cva_zx_poly_weighted_degree(f, 1);
    cva_zx_poly_fit(c, r, f->len);
    for (long j = 0; j < f->len; j++)
        cva_z_poly_reverse(c, r->coeffs + j, f->coeffs + j, f->coeffs[j].len ? degree - j + 1 : 0);
    r->len = f->len;
}

/* The tangent cone of the curve at its point (0, m) at infinity, as a polynomial in (m, d): the lowest
 * coefficient in u of the sum of u^i forms[i](m + d u) that does not vanish at m. In the current scope. */
static cva_zx_poly *cva_cone_at_infinity(curvealg_ctx *c, const cva_zx_poly *forms, curvealg_real *m) {
    cva_zx_poly *cone = cva_zx_polys_new(c, 1);
    cva_z *order = cva_z_vec(c, 1);
    for (long k = 0; cva_oracle_length(c, NULL, cone, m) == 0; k++) {
        cva_zx_poly_shift_up(c, cone, cone, 1); /* term j is the Taylor coefficient j of forms[k - j] */
        for (long j = 1; j < cone->len; j++) {
            mpz_set_si(order, j);
            cva_z_poly_derivative(c, cone->coeffs + j, cone->coeffs + j);
            cva_z_poly_divexact_scalar(c, cone->coeffs + j, cone->coeffs + j, order);
        }
        cva_zx_poly_normalize(c, cone, cone->len);
        if (k < forms->len)
            cva_zx_poly_set_coefficient(c, cone, 0, forms->coeffs + k);
    }
    return cone;
}

/* Where the cone changes sign, a real branch has the tangent y = m x + d. A root of even multiplicity may
 * have real branches or none, which takes Puiseux series to tell; it is left out. */
static void cva_add_asymptotes_of_slope(curvealg_ctx *c, cva_list *lines, const cva_zx_poly *forms,
                                        curvealg_real *m, long exp) {
    cva_zx_poly *cone = cva_cone_at_infinity(c, forms, m), *cone_d = cva_zx_polys_new(c, 2),
                *transposed = cone_d + 1;
    cva_fibre *offsets = CVA_NEW(c, cva_fibre, 1);
    cva_dyadic *level = cva_dyadics_new(c, 1);
    cva_zx_poly_derivative(c, cone_d, cone);
    cva_zx_poly_transpose(c, transposed, cone);
    cva_fibre_init(c, offsets, NULL, cone, cone_d, m, CURVEALG_UNKNOWN);
    cva_fibre_solve(c, offsets, cva_oracle_new(c));
    int below = 0;
    for (long i = 0; i <= offsets->points->len; i++) {
        cva_reals_sample_gap(c, level, offsets->points, i);
        int sign = cva_real_sign_at(c, cva_curve_at(c, transposed, level), m);
        if (sign == -below) {
            cva_line line = cva_lines_push(c, lines);
            cva_real_refine(c, cva_real_at(offsets->points, i - 1), exp);
            cva_dyadic_get_mpq(line.d, &cva_real_at(offsets->points, i - 1)->lo);
            cva_dyadic_get_mpq(line.a, &m->lo);
            mpq_neg(line.a, line.a);
            mpq_set_ui(line.b, 1, 1);
        }
        below = sign;
    }
}

/* The slopes are the real roots of the form of top degree. The lines are right to 2^exp for |x| < 2^reach. */
static void cva_add_oblique_asymptotes(curvealg_ctx *c, cva_list *lines, const cva_zx_poly *f, long reach,
                                       long exp) {
    cva_zx_poly *far_away = cva_zx_polys_new(c, 2), *forms = far_away + 1;
    cva_curve_near_infinity(c, far_away, f);
    cva_zx_poly_transpose(c, forms, far_away);
    cva_list *slopes = cva_z_poly_real_roots(c, forms->coeffs, NULL);
    for (long i = 0; i < slopes->len; i++) {
        curvealg_real *m = cva_real_at(slopes, i);
        cva_real_refine_bits(c, m, 8);
        cva_real_refine(c, m, exp - 1 - reach);
        if (cva_real_plain_sign(m) != 0)
            cva_add_asymptotes_of_slope(c, lines, forms, m, exp - 1);
    }
}

#endif
/* ======== src/curve/picture.h ======== */
/* The picture of a curve: polylines in a window, and its asymptotes there. */
#ifndef CVA_CURVE_PICTURE_H
#define CVA_CURVE_PICTURE_H


enum { CVA_DEFAULT_RESOLUTION = 2000 }; /* tolerances to the window's height */

struct curvealg_picture {
    curvealg_window window;
    cva_q *edges; /* of the window: left, right, bottom, top */
    cva_mesh mesh;
    cva_list *chains, *indices;
    cva_mesh asymptotes; /* a segment for each */
};

/* The greatest e with 2^e <= q, for q > 0. */
static long cva_q_exponent(curvealg_ctx *c, const cva_q *q) {
    long exp = cva_mpz_bits(mpq_numref(q)) - cva_mpz_bits(mpq_denref(q));
    cva_dyadic *power = cva_dyadics_new(c, 1);
    cva_q *value = cva_q_vec(c, 1);
    cva_dyadic_set_si(power, 1, exp);
    cva_dyadic_get_mpq(value, power);
    return mpq_cmp(value, q) <= 0 ? exp : exp - 1;
}

/* The topology of the whole curve with x and y exchanged, in the current scope. */
static curvealg_topology *cva_mirror_topology(curvealg_ctx *c, const curvealg_topology *shape) {
    curvealg_topology *mirror = CVA_NEW(c, curvealg_topology, 1);
    cva_zx_poly *curve = cva_zx_polys_new(c, 2);
    cva_zx_poly_scale(c, curve, shape->f, shape->verticals);
    cva_zx_poly_transpose(c, curve + 1, curve);
    cva_topology_compute(c, mirror, cva_pools_new(c, 1), curve + 1);
    return mirror;
}

/* The step is at most a sixth of the tolerance (see trace.h). The box is the window with a margin of six
 * steps above and below, and of more than a thin slab at the sides, so that clipping loses no segment that
 * stands for a point of the window. */
static cva_target cva_target_make(curvealg_ctx *c, const curvealg_topology *shape, const cva_q *edges,
                                  const cva_q *tolerance) {
    cva_target target = {cva_dyadics_new(c, 5), 0, 0, 0};
    cva_dyadic *margin = target.box + 4;
    cva_q *t = cva_q_vec(c, 1);
    mpq_set_ui(t, 1, 6);
    mpq_mul(t, t, tolerance);
    target.exp = cva_q_exponent(c, t);
    target.height_exp = target.exp - 9 - cva_ceil_log2(shape->f->len);
    mpq_sub(t, edges + 1, edges);
    target.x_exp = cva_min(target.exp - 1, cva_q_exponent(c, t) - 14);
    for (int edge = 0; edge < 4; edge++) {
        long exp = edge < 2 ? target.x_exp : target.exp;
        cva_dyadic_set_mpq(c, target.box + edge, edges + edge, exp, edge % 2);
        cva_dyadic_set_si(margin, 6, exp);
        cva_dyadic_add_signed(target.box + edge, target.box + edge, margin, edge % 2 ? 1 : -1);
    }
    return target;
}

/* Each line as a segment across the window, before clipping. */
static cva_mesh cva_lines_mesh(curvealg_ctx *c, const cva_list *lines, const cva_q *edges) {
    cva_mesh mesh = cva_mesh_new(c);
    cva_q *other = cva_q_vec(c, 1);
    for (long i = 0; i < lines->len; i++) {
        const cva_line *line = (const cva_line *)cva_list_at(lines, i);
        bool vertical = mpq_sgn(line->b) == 0;
        for (int end = 0; end < 2; end++) {
            mpq_mul(other, line->a, edges + end);
            mpq_sub(other, line->d, other);
            cva_mesh_add_vertex(c, mesh, vertical ? line->d : edges + end, vertical ? edges + 2 + end : other,
                                CURVEALG_VERTEX_END, CURVEALG_NONE);
        }
        cva_mesh_add_edge(c, mesh, 2 * (size_t)i, 2 * (size_t)i + 1);
    }
    return mesh;
}

static cva_mesh cva_picture_asymptotes(curvealg_ctx *c, cva_pool *pool, const curvealg_topology *shape,
                                       const curvealg_topology *mirror, const cva_q *edges,
                                       const cva_target *target) {
    cva_list *lines = cva_list_new(c, sizeof(cva_line), NULL);
    long reach = cva_max(cva_dyadic_top(target->box), cva_dyadic_top(target->box + 1));
    cva_add_axis_asymptotes(c, lines, shape, 0, target->x_exp);
    cva_add_axis_asymptotes(c, lines, mirror, 1, target->exp);
    cva_add_oblique_asymptotes(c, lines, shape->f, reach, target->exp);
    return cva_mesh_clip(c, pool, cva_lines_mesh(c, lines, edges), edges);
}

/* Fills a zeroed picture, in `pool`. `edges` is NULL for the default window, and a tolerance of 0 is the
 * default. */
static void cva_picture_compute(curvealg_ctx *c, curvealg_picture *picture, cva_pool *pool,
                                const curvealg_topology *shape, const cva_q *edges, const cva_q *tolerance) {
    cva_mark scope = cva_enter(c);
    curvealg_topology *mirror = cva_mirror_topology(c, shape);
    cva_pool *outer = cva_use_pool(c, pool);
    picture->edges = cva_q_vec(c, 5);
    picture->chains = cva_list_new(c, sizeof(cva_chain), NULL);
    picture->indices = cva_list_new(c, sizeof(size_t), NULL);
    cva_use_pool(c, outer);

    cva_q *allowed = picture->edges + 4, *box = cva_q_vec(c, 6), *limits = box + 4;
    if (edges)
        cva_q_vec_set(c, picture->edges, edges, 4);
    else
        cva_default_window(c, picture->edges, shape, mirror);
    mpq_set_ui(limits, CVA_DEFAULT_RESOLUTION, 1);
    mpq_sub(allowed, picture->edges + 3, picture->edges + 2);
    mpq_div(allowed, allowed, limits);
    if (mpq_sgn(tolerance) > 0)
        mpq_set(allowed, tolerance);

    cva_target target = cva_target_make(c, shape, picture->edges, allowed);
    cva_list *columns = cva_trace(c, shape, &target);
    for (int edge = 0; edge < 4; edge++)
        cva_dyadic_get_mpq(box + edge, target.box + edge);
    cva_q_vec_set(c, limits, box + 2, 2);
    cva_mesh whole = cva_mesh_build(c, shape, (const cva_column *)columns->items, columns->len, limits);
    picture->mesh = cva_mesh_clip(c, pool, whole, box);
    cva_mesh_chain(c, picture->chains, picture->indices, picture->mesh);
    picture->asymptotes = cva_picture_asymptotes(c, pool, shape, mirror, picture->edges, &target);

    for (int edge = 0; edge < 4; edge++) {
        picture->window.exact_edges[edge] = picture->edges + edge;
        picture->window.edges[edge] = cva_q_get_double(picture->edges + edge);
    }
    picture->window.exact_tolerance = allowed;
    picture->window.tolerance = cva_q_get_double(allowed);
    cva_leave(c, scope);
}

#endif
/* ======== src/curve/picture_api.h ======== */
/* The public functions for a curve's picture. */
#ifndef CVA_CURVE_PICTURE_API_H
#define CVA_CURVE_PICTURE_API_H


/* r = *exact if that is given, otherwise the double. */
static void cva_read_length(curvealg_ctx *c, cva_q *r, mpq_srcptr exact, double rough, const char *name) {
    if (exact) {
        cva_require_rational(c, exact, name);
        mpq_set(r, exact);
    } else if (!cva_q_set_double(r, rough)) {
        cva_fail(c, CURVEALG_BAD_INPUT, "%s is not a finite number", name);
    }
}

/* Sets the four edges and the tolerance. Returns false for the default window. */
static bool cva_read_window(curvealg_ctx *c, cva_q *numbers, const curvealg_window *window) {
    bool given = false;
    for (int edge = 0; edge < 4; edge++) {
        cva_read_length(c, numbers + edge, window->exact_edges[edge], window->edges[edge],
                        "an edge of the window");
        given = given || window->exact_edges[edge] || mpq_sgn(numbers + edge) != 0;
    }
    cva_read_length(c, numbers + 4, window->exact_tolerance, window->tolerance, "the tolerance");
    if (given && (mpq_cmp(numbers, numbers + 1) >= 0 || mpq_cmp(numbers + 2, numbers + 3) >= 0))
        cva_fail(c, CURVEALG_BAD_INPUT, "the window is empty: it needs left < right and bottom < top");
    if (mpq_sgn(numbers + 4) < (window->exact_tolerance ? 1 : 0))
        cva_fail(c, CURVEALG_BAD_INPUT, "the tolerance must be positive");
    return given;
}

static void cva_picture_publish(curvealg_ctx *c, curvealg_picture **picture, const curvealg_topology *shape,
                                const curvealg_window *window) {
    cva_require(c, picture, "picture");
    cva_require(c, shape, "shape");
    cva_q *numbers = cva_q_vec(c, 5);
    bool given = window && cva_read_window(c, numbers, window);
    curvealg_picture *result = (curvealg_picture *)cva_object_new(c, sizeof *result);
    cva_picture_compute(c, result, cva_object_pool(result), shape, given ? numbers : NULL, numbers + 4);
    *picture = result;
}

CURVEALG_API curvealg_status curvealg_picture_compute(curvealg_ctx *ctx, curvealg_picture **picture,
                                                      curvealg_topology *shape,
                                                      const curvealg_window *window) {
    CVA_ENTRY(ctx, cva_picture_publish(ctx, picture, shape, window));
}

CURVEALG_API const curvealg_window *curvealg_picture_window(const curvealg_picture *picture) {
    return picture ? &picture->window : NULL;
}

CURVEALG_API size_t curvealg_picture_polylines(const curvealg_picture *picture) {
    return picture ? (size_t)picture->chains->len : 0;
}

CURVEALG_API const curvealg_polyline *curvealg_picture_polyline(const curvealg_picture *picture,
                                                                size_t polyline) {
    if (polyline >= curvealg_picture_polylines(picture))
        return NULL;
    return &((const cva_chain *)cva_list_at(picture->chains, (long)polyline))->info;
}

CURVEALG_API const curvealg_vertex *curvealg_picture_vertex(const curvealg_picture *picture, size_t polyline,
                                                            size_t vertex) {
    if (polyline >= curvealg_picture_polylines(picture))
        return NULL;
    const cva_chain *chain = (const cva_chain *)cva_list_at(picture->chains, (long)polyline);
    const size_t *indices = (const size_t *)picture->indices->items + chain->first;
    return vertex < chain->info.vertices ? cva_mesh_vertex(picture->mesh, indices[vertex]) : NULL;
}

CURVEALG_API size_t curvealg_picture_asymptotes(const curvealg_picture *picture) {
    return picture ? (size_t)picture->asymptotes.edges->len : 0;
}

CURVEALG_API const curvealg_vertex *curvealg_picture_asymptote(const curvealg_picture *picture,
                                                               size_t asymptote, size_t end) {
    if (asymptote >= curvealg_picture_asymptotes(picture) || end > 1)
        return NULL;
    return cva_mesh_vertex(picture->asymptotes, cva_mesh_edge(picture->asymptotes, (long)asymptote)[end]);
}

#endif
/* ======== src/curve/intersect.h ======== */
/* The real intersections of two curves, and the sign of a third polynomial at them.
 *
 * Over each real root of the resultant, the points of one curve are found, and those on the other are kept.
 */
#ifndef CVA_CURVE_INTERSECT_H
#define CVA_CURVE_INTERSECT_H


typedef struct cva_meeting {
    cva_fibre *fibre;
    long point;
} cva_meeting;

struct curvealg_intersection {
    cva_list *meetings;
    curvealg_poly *common; /* NULL if there is none */
    cva_names plane;
};

/* A curve without its vertical lines, and those. */
typedef struct cva_split_curve {
    cva_zx_poly *rest, *rest_y;
    cva_z_poly *verticals;
} cva_split_curve;

static cva_split_curve cva_split_curve_make(curvealg_ctx *c, const cva_zx_poly *f) {
    cva_split_curve split = {cva_zx_polys_new(c, 1), cva_zx_polys_new(c, 1), cva_z_polys_new(c, 1)};
    cva_zx_poly_set(c, split.rest, f);
    cva_zx_poly_extract_content(c, split.verticals, split.rest);
    return split;
}

/* Divides out the whole of their gcd, which goes to `common`, and prepares the rests for fibres. */
static void cva_split_curves_separate(curvealg_ctx *c, cva_zx_poly *common, cva_split_curve *curves) {
    cva_z_poly *lines = cva_z_polys_new(c, 1);
    cva_zx_poly_extract_gcd(c, common, curves[0].rest, curves[1].rest);
    cva_z_poly_extract_gcd(c, lines, curves[0].verticals, curves[1].verticals);
    cva_zx_poly_scale(c, common, common, lines);
    for (int i = 0; i < 2; i++) {
        cva_zx_poly_squarefree_part(c, curves[i].rest, curves[i].rest);
        cva_zx_poly_derivative(c, curves[i].rest_y, curves[i].rest);
    }
}

/* On a vertical line of one curve, every point of the other counts. The two share no such line. */
static void cva_meet_on_fibre(curvealg_ctx *c, cva_list *meetings, cva_list *oracle,
                              const cva_split_curve *curves, curvealg_real *x) {
    bool on_line = cva_event_is_vertical(x);
    const cva_split_curve *solved =
        curves + (on_line && cva_oracle_vanishes(c, oracle, curves[0].verticals, x));
    cva_fibre *fibre = CVA_NEW(c, cva_fibre, 1);
    cva_fibre_init(c, fibre, oracle, solved->rest, solved->rest_y, x, CURVEALG_UNKNOWN);
    cva_fibre_solve(c, fibre, oracle);
    curvealg_truth *on = CVA_NEW(c, curvealg_truth, fibre->points->len);
    if (!on_line)
        cva_fibre_meet(c, fibre, oracle, curves[1].rest, CURVEALG_YES, on);
    for (long i = 0; i < fibre->points->len; i++) {
        if (on_line || on[i] == CURVEALG_YES) {
            cva_meeting meeting = {fibre, i};
            *(cva_meeting *)cva_list_push(c, meetings) = meeting;
        }
    }
}

/* For nonzero f and g. Everything goes to the current scope. */
static cva_list *cva_intersect(curvealg_ctx *c, cva_zx_poly *common, cva_list *oracle, const cva_zx_poly *f,
                               const cva_zx_poly *g) {
    cva_split_curve curves[2] = {cva_split_curve_make(c, f), cva_split_curve_make(c, g)};
    cva_z_poly *resultant = cva_z_polys_new(c, 2), *lines = resultant + 1;
    cva_list *meetings = cva_list_new(c, sizeof(cva_meeting), NULL);
    cva_split_curves_separate(c, common, curves);
    cva_zx_poly_resultant_modular(c, resultant, curves[0].rest, curves[1].rest);
    cva_z_poly_mul(c, lines, curves[0].verticals, curves[1].verticals);
    cva_list *xs = cva_events_find(c, resultant, lines);
    for (long k = 0; k < xs->len; k++) {
        cva_progress(c, "fibres", k, xs->len);
        cva_meet_on_fibre(c, meetings, oracle, curves, cva_real_at(xs, k));
    }
    return meetings;
}

/* r = a positive multiple of f, whose variables must be among those of the plane. */
static void cva_poly_get_zx_in(curvealg_ctx *c, cva_zx_poly *r, const curvealg_poly *f, cva_names plane) {
    cva_require(c, f, "f");
    cva_names used = cva_poly_used_names(c, f);
    for (long i = 0; i < used.count; i++)
        if (cva_names_find(plane, used.at[i]) < 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "the variable %s is not a coordinate of the plane (%s)",
                     used.at[i], cva_names_describe(c, plane));
    cva_mpoly_get_zx(c, r, cva_z_vec(c, 1), f->sparse, cva_names_find(f->names, plane.at[0]),
                     cva_names_find(f->names, plane.at[1]));
}

static void cva_intersection_publish(curvealg_ctx *c, curvealg_intersection **points, const curvealg_poly *f,
                                     const curvealg_poly *g) {
    cva_require(c, points, "points");
    cva_require(c, g, "g");
    cva_names plane = cva_poly_plane(c, f);
    cva_zx_poly *curves = cva_zx_polys_new(c, 3), *common = curves + 2;
    cva_list *oracle = cva_oracle_new(c);
    cva_poly_get_zx_in(c, curves, f, plane);
    cva_poly_get_zx_in(c, curves + 1, g, plane);
    if (curves[0].len == 0 || curves[1].len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER,
                 "a polynomial is zero, so it defines the whole plane and not a curve");
    curvealg_intersection *result = (curvealg_intersection *)cva_object_new(c, sizeof *result);
    cva_use_pool(c, cva_object_pool(result));
    result->plane = cva_names_copy(c, plane);
    result->meetings = cva_intersect(c, common, oracle, curves, curves + 1);
    if (common->len > 1 || common->coeffs->len > 1) {
        result->common = cva_poly_new_in(c, c->pool, plane);
        cva_mpoly_set_zx(c, result->common->sparse, common, 0, 1);
    }
    *points = result;
}

CURVEALG_API curvealg_status curvealg_intersection_compute(curvealg_ctx *ctx, curvealg_intersection **points,
                                                           const curvealg_poly *f, const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_intersection_publish(ctx, points, f, g));
}

CURVEALG_API size_t curvealg_intersection_count(const curvealg_intersection *points) {
    return points ? (size_t)points->meetings->len : 0;
}

CURVEALG_API const curvealg_poly *curvealg_intersection_common(const curvealg_intersection *points) {
    return points ? points->common : NULL;
}

static const cva_meeting *cva_meeting_at(const curvealg_intersection *points, size_t index) {
    return index < curvealg_intersection_count(points)
               ? (const cva_meeting *)cva_list_at(points->meetings, (long)index)
               : NULL;
}

CURVEALG_API curvealg_real *curvealg_intersection_x(const curvealg_intersection *points, size_t index) {
    const cva_meeting *meeting = cva_meeting_at(points, index);
    return meeting ? meeting->fibre->pair.x : NULL;
}

CURVEALG_API curvealg_real *curvealg_intersection_y(const curvealg_intersection *points, size_t index) {
    const cva_meeting *meeting = cva_meeting_at(points, index);
    return meeting ? cva_real_at(meeting->fibre->points, meeting->point) : NULL;
}

/* The sign of h at the point if `bits` bits show it, otherwise 0. */
static int cva_meeting_apparent_sign(curvealg_ctx *c, const cva_meeting *meeting, const cva_zx_poly *h,
                                     long bits) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, bits);
    cva_ball_poly *column = cva_ball_polys_new(k, 1);
    cva_ball *y = cva_ball_vec(k, 2), *value = y + 1;
    curvealg_real *ordinate = cva_real_at(meeting->fibre->points, meeting->point);
    cva_real_refine_bits(c, ordinate, bits);
    cva_real_get_ball(k, y, ordinate);
    cva_specialize(k, column, h, h->len, meeting->fibre->pair.x);
    cva_ball_poly_evaluate(k, value, column, y);
    int sign = cva_ball_sign(value);
    cva_leave(c, scope);
    return sign;
}

static void cva_intersection_sign(curvealg_ctx *c, int *sign, const curvealg_poly *h,
                                  const curvealg_intersection *points, size_t index) {
    cva_require(c, sign, "sign");
    cva_require(c, points, "points");
    const cva_meeting *meeting = cva_meeting_at(points, index);
    if (!meeting)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no point %zu among %zu", index,
                 curvealg_intersection_count(points));
    cva_zx_poly *dense = cva_zx_polys_new(c, 1);
    curvealg_truth *on = CVA_NEW(c, curvealg_truth, meeting->fibre->points->len);
    cva_poly_get_zx_in(c, dense, h, points->plane);
    int found = cva_meeting_apparent_sign(c, meeting, dense, 128);
    if (found == 0)
        cva_fibre_meet(c, meeting->fibre, cva_oracle_new(c), dense, CURVEALG_UNKNOWN, on);
    for (long bits = 256; found == 0 && on[meeting->point] == CURVEALG_NO; bits *= 2)
        found = cva_meeting_apparent_sign(c, meeting, dense, bits);
    *sign = found;
}

CURVEALG_API curvealg_status curvealg_intersection_sign(curvealg_ctx *ctx, int *sign, const curvealg_poly *h,
                                                        curvealg_intersection *points, size_t index) {
    CVA_ENTRY(ctx, cva_intersection_sign(ctx, sign, h, points, index));
}

#endif
#endif

/* padic */

/* ideal */

/* surface */

/* io: drawing */
/* ======== src/io/svg.h ======== */
/* An SVG chart of a window of the plane: frame, grid, axes and labels. Coordinates stay exact until they
 * become pixels, so a window may be of any size and anywhere. */
#ifndef CVA_IO_SVG_H
#define CVA_IO_SVG_H


enum {
    CVA_SVG_DEFAULT_WIDTH = 640,
    CVA_SVG_SUBPIXELS = 100, /* positions are kept in hundredths of a pixel */
    CVA_SVG_LONGEST_LABEL = 8
};

typedef struct cva_svg {
    cva_text *text;
    const cva_q *edges; /* left, right, bottom, top */
    long sizes[2];      /* of the window, in pixels */
    cva_q *scales;      /* subpixels to a unit, on each axis */
    cva_q *work;
} cva_svg;

/* The user's text stays text. */
static void cva_svg_put_escaped(curvealg_ctx *c, cva_text *text, const char *string) {
    for (; *string; string++) {
        if (strchr("&<>\"", *string))
            cva_text_printf(c, text, "&#%d;", *string);
        else
            cva_text_put_bytes(c, text, (unsigned char)*string < ' ' ? " " : string, 1);
    }
}

/* In subpixels from the window's top left corner, held within a few window sizes. */
static long cva_svg_position(const cva_svg *svg, int axis, const cva_q *value) {
    double reach = 4.0 * CVA_SVG_SUBPIXELS * (double)svg->sizes[axis];
    mpq_sub(svg->work, axis ? svg->edges + 3 : value, axis ? value : svg->edges);
    mpq_mul(svg->work, svg->work, svg->scales + axis);
    return (long)floor(fmax(fmin(cva_q_get_double(svg->work), reach), -reach) + 0.5);
}

/* Writes `before`, then a position in pixels. */
static void cva_svg_put_position(curvealg_ctx *c, const cva_svg *svg, const char *before, long position) {
    long size = labs(position), hundredths = size % CVA_SVG_SUBPIXELS;
    cva_text_printf(c, svg->text, "%s%s%ld", before, position < 0 ? "-" : "", size / CVA_SVG_SUBPIXELS);
    if (hundredths)
        cva_text_printf(c, svg->text, ".%ld%ld", hundredths / 10, hundredths % 10);
}

/* Sets step to 1, 2 or 5 times a power of ten, so that at most `most` steps cross the length. Returns the
 * power. */
static long cva_svg_tick_step(curvealg_ctx *c, cva_q *step, const cva_q *length, long most) {
    cva_q *ratio = cva_q_vec(c, 1);
    long unit = cva_decimal_unit(cva_mpz_bits(mpq_numref(length)) - cva_mpz_bits(mpq_denref(length)) - 8);
    for (int turn = 0;; turn++, unit += turn % 3 == 0) {
        mpq_set_ui(step, 1, 1);
        mpz_ui_pow_ui(unit < 0 ? mpq_denref(step) : mpq_numref(step), 10, (unsigned long)labs(unit));
        mpz_mul_ui(mpq_numref(step), mpq_numref(step), turn % 3 == 2 ? 5 : 1 + (unsigned long)(turn % 3));
        mpq_canonicalize(step);
        mpq_div(ratio, length, step);
        if (mpq_cmp_si(ratio, most, 1) <= 0)
            return unit;
    }
}

/* The ticks of an axis: first + i step for i < count. Labels that would be long are relative to `origin`. */
typedef struct cva_ticks {
    cva_q *first, *step, *origin;
    long count, unit;
} cva_ticks;

static cva_ticks cva_svg_ticks(curvealg_ctx *c, const cva_svg *svg, int axis) {
    const cva_q *ends = svg->edges + (axis ? 2 : 0);
    cva_q *numbers = cva_q_vec(c, 4), *t = numbers + 3;
    cva_ticks ticks = {numbers, numbers + 1, numbers + 2, 0, 0};
    mpq_sub(t, ends + 1, ends);
    ticks.unit = cva_svg_tick_step(c, ticks.step, t, cva_max(svg->sizes[axis] / (axis ? 44 : 56), 3));
    mpq_div(t, ends, ticks.step);
    mpz_cdiv_q(mpq_numref(ticks.first), mpq_numref(t), mpq_denref(t));
    bool distant = cva_mpz_bits(mpq_numref(ticks.first)) > 16;
    mpq_mul(ticks.first, ticks.first, ticks.step);
    for (mpq_set(t, ticks.first); mpq_cmp(t, ends + 1) <= 0; mpq_add(t, t, ticks.step))
        ticks.count++;
    if (distant) {
        mpq_set_si(t, ticks.count / 2, 1);
        mpq_mul(t, t, ticks.step);
        mpq_add(ticks.origin, ticks.first, t);
    }
    return ticks;
}

static void cva_svg_put_label(curvealg_ctx *c, const cva_svg *svg, const cva_q *value, long unit) {
    if (mpq_sgn(value) < 0)
        cva_text_put(c, svg->text, "&#8722;");
    mpq_abs(svg->work, value);
    cva_text_put_rounded(c, svg->text, svg->work, cva_min(unit, 0), CVA_SVG_LONGEST_LABEL);
}

/* A grid line and a label for each tick; the line through 0 is the axis. */
static void cva_svg_put_ticks(curvealg_ctx *c, const cva_svg *svg, cva_ticks ticks, int axis) {
    cva_q *value = ticks.first, *label = cva_q_vec(c, 1);
    for (long i = 0; i < ticks.count; i++, mpq_add(value, value, ticks.step)) {
        long at = cva_svg_position(svg, axis, value);
        cva_svg_put_position(c, svg, axis ? "<path d=\"M0 " : "<path d=\"M", at);
        cva_text_printf(c, svg->text, "%s%ld\" stroke=\"%s\"/>", axis ? "h" : " 0v", svg->sizes[!axis],
                        mpq_sgn(value) ? "#ebedf0" : "#8b929c");
        if (axis) {
            cva_svg_put_position(c, svg, "<text text-anchor=\"end\" x=\"-7\" y=\"",
                                 at + 4L * CVA_SVG_SUBPIXELS);
        } else {
            cva_text_printf(c, svg->text, "<text text-anchor=\"middle\" y=\"%ld\" ", svg->sizes[1] + 17);
            cva_svg_put_position(c, svg, "x=\"", at);
        }
        mpq_sub(label, value, ticks.origin);
        cva_text_put(c, svg->text, mpq_sgn(ticks.origin) && mpq_sgn(label) > 0 ? "\">+" : "\">");
        cva_svg_put_label(c, svg, label, ticks.unit);
        cva_text_put(c, svg->text, "</text>\n");
    }
}

/* The axes have the same scale, unless the window is very flat or very tall. */
static void cva_svg_choose_size(curvealg_ctx *c, cva_svg *svg, size_t width) {
    if (width != 0 && (width < 64 || width > 20000))
        cva_fail(c, CURVEALG_BAD_INPUT, "the width of an SVG must be from 64 to 20000 pixels, not %zu",
                 width);
    mpq_sub(svg->scales, svg->edges + 1, svg->edges);
    mpq_sub(svg->scales + 1, svg->edges + 3, svg->edges + 2);
    mpq_div(svg->work, svg->scales + 1, svg->scales);
    double aspect = cva_q_get_double(svg->work);
    svg->sizes[0] = width ? (long)width : (long)CVA_SVG_DEFAULT_WIDTH;
    svg->sizes[1] = (long)((double)svg->sizes[0] * (aspect < 0.25 || aspect > 2 ? 0.75 : aspect) + 0.5);
    for (int axis = 0; axis < 2; axis++) {
        mpq_set_si(svg->work, svg->sizes[axis] * CVA_SVG_SUBPIXELS, 1);
        mpq_div(svg->scales + axis, svg->work, svg->scales + axis);
    }
}

/* Writes all that lies under the drawing, which then goes in pixels from the window's corner and is clipped
 * to it. `options` may be NULL. */
static cva_svg cva_svg_begin(curvealg_ctx *c, const cva_q *edges, const curvealg_svg_options *options) {
    enum { LEFT = 64, RIGHT = 24, LINE = 18 };
    const char *title = options ? options->title : NULL;
    cva_svg svg = {cva_text_new(c), edges, {0, 0}, cva_q_vec(c, 2), cva_q_vec(c, 1)};
    cva_svg_choose_size(c, &svg, options ? options->width : 0);
    cva_ticks ticks[2] = {cva_svg_ticks(c, &svg, 0), cva_svg_ticks(c, &svg, 1)};
    long top = title ? 40 : 16, bottom = svg.sizes[1] + 28, width = LEFT + svg.sizes[0] + RIGHT;
    long height = top + bottom + (long)LINE * (!!mpq_sgn(ticks[0].origin) + !!mpq_sgn(ticks[1].origin));
    cva_text_printf(
        c, svg.text,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" viewBox=\"0 0 %ld %ld\">\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
        "<g transform=\"translate(%d %ld)\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#4b5563\">\n",
        width, height, width, height, LEFT, top);
    if (title) {
        cva_text_put(c, svg.text, "<text y=\"-14\" font-size=\"14\" fill=\"#111827\">");
        cva_svg_put_escaped(c, svg.text, title);
        cva_text_put(c, svg.text, "</text>\n");
    }
    for (int axis = 0; axis < 2; axis++) {
        cva_svg_put_ticks(c, &svg, ticks[axis], axis);
        if (mpq_sgn(ticks[axis].origin) == 0)
            continue;
        bottom += LINE;
        cva_text_printf(c, svg.text, "<text y=\"%ld\">%s labels are offsets from ", bottom - 8,
                        axis ? "Vertical" : "Horizontal");
        cva_svg_put_label(c, &svg, ticks[axis].origin, ticks[axis].unit);
        cva_text_put(c, svg.text, "</text>\n");
    }
    cva_text_printf(c, svg.text,
                    "<rect width=\"%ld\" height=\"%ld\" fill=\"none\" stroke=\"#c4c9d0\"/>\n"
                    "<svg width=\"%ld\" height=\"%ld\">\n",
                    svg.sizes[0], svg.sizes[1], svg.sizes[0], svg.sizes[1]);
    return svg;
}

/* Writes a circle with the given attributes. */
static void cva_svg_put_circle(curvealg_ctx *c, const cva_svg *svg, const long *centre,
                               const char *attributes) {
    cva_svg_put_position(c, svg, "<circle cx=\"", centre[0]);
    cva_svg_put_position(c, svg, "\" cy=\"", centre[1]);
    cva_text_printf(c, svg->text, "\" %s/>\n", attributes);
}

/* Returns the document, as a string for the user. */
static char *cva_svg_end(curvealg_ctx *c, const cva_svg *svg) {
    cva_text_put(c, svg->text, "</svg>\n</g>\n</svg>\n");
    return cva_text_publish(c, svg->text);
}

#endif
#ifndef CURVEALG_NO_CURVE
/* ======== src/io/picture_svg.h ======== */
/* A curve's picture as SVG. */
#ifndef CVA_IO_PICTURE_SVG_H
#define CVA_IO_PICTURE_SVG_H


/* Eight colours that most colour-blind readers can tell apart, then hues a golden angle apart. */
static void cva_svg_put_colour(curvealg_ctx *c, cva_text *text, size_t component) {
    static const char palette[][8] = {"#0b6fb8", "#d9541e", "#0f9d6b", "#b8469a",
                                      "#d99a00", "#3aa9d9", "#6b4fbb", "#7a5230"};
    if (component < sizeof palette / sizeof palette[0]) {
        cva_text_put(c, text, palette[component]);
        return;
    }
    for (size_t channel = 0; channel < 3; channel++) {
        long distance = labs((long)((component % 3600 * 1375 + channel * 1200) % 3600) - 1800);
        long level = cva_min(cva_max(distance - 600, 0), 600) * 160 / 600 + 20 + (long)(component % 3) * 15;
        cva_text_printf(c, text, channel == 0 ? "rgb(%ld" : channel == 1 ? ",%ld" : ",%ld)", level);
    }
}

static void cva_svg_place(const cva_svg *svg, long *position, const curvealg_vertex *vertex) {
    position[0] = cva_svg_position(svg, 0, vertex->exact_x);
    position[1] = cva_svg_position(svg, 1, vertex->exact_y);
}

static long cva_svg_distance(const long *a, const long *b) {
    return cva_max(labs(a[0] - b[0]), labs(a[1] - b[1]));
}

static void cva_svg_put_point(curvealg_ctx *c, const cva_svg *svg, const char *before, const long *position) {
    cva_svg_put_position(c, svg, before, position[0]);
    cva_svg_put_position(c, svg, " ", position[1]);
}

/* Vertices within a quarter of a pixel of the last one drawn are skipped. */
static void cva_svg_put_polyline(curvealg_ctx *c, const cva_svg *svg, const curvealg_picture *picture,
                                 size_t index) {
    const curvealg_polyline *line = curvealg_picture_polyline(picture, index);
    long last[2] = {0, 0}, here[2];
    cva_text_put(c, svg->text, "<path stroke=\"");
    cva_svg_put_colour(c, svg->text, line->component);
    for (size_t i = 0; i < line->vertices; i++) {
        cva_tick(c, 200);
        cva_svg_place(svg, here, curvealg_picture_vertex(picture, index, i));
        if (i > 0 && i + 1 < line->vertices && cva_svg_distance(here, last) < CVA_SVG_SUBPIXELS / 4)
            continue;
        cva_svg_put_point(c, svg, i == 0 ? "\" d=\"M" : " ", here);
        memcpy(last, here, sizeof last);
    }
    cva_text_put(c, svg->text, line->closed ? "Z\"/>\n" : "\"/>\n");
}

static void cva_svg_put_asymptotes(curvealg_ctx *c, const cva_svg *svg, const curvealg_picture *picture) {
    for (size_t i = 0; i < curvealg_picture_asymptotes(picture); i++) {
        for (size_t end = 0; end < 2; end++) {
            long position[2];
            cva_svg_place(svg, position, curvealg_picture_asymptote(picture, i, end));
            cva_svg_put_point(c, svg, end ? " " : "<path class=\"asymptote\" d=\"M", position);
        }
        cva_text_put(c, svg->text, "\" stroke=\"#374151\" stroke-width=\"1.2\" stroke-dasharray=\"6 5\"/>\n");
    }
}

/* A special point where it is drawn. */
typedef struct cva_marker {
    long position[2];
    const curvealg_vertex *vertex;
    bool ringed;
} cva_marker;

/* In the order of x, as the mesh has them. */
static cva_list *cva_svg_markers(curvealg_ctx *c, const cva_svg *svg, cva_mesh mesh) {
    cva_list *markers = cva_list_new(c, sizeof(cva_marker), NULL);
    for (long i = 0; i < mesh.vertices->len; i++) {
        const curvealg_vertex *vertex = cva_mesh_vertex(mesh, (size_t)i);
        if (vertex->kind != CURVEALG_VERTEX_PLAIN && vertex->kind != CURVEALG_VERTEX_END) {
            cva_marker *marker = (cva_marker *)cva_list_push(c, markers);
            cva_svg_place(svg, marker->position, vertex);
            marker->vertex = vertex;
        }
    }
    return markers;
}

/* Two special points that fall together mean an oval, a loop or a gap too small to see. One ring shows it. */
static void cva_svg_put_rings(curvealg_ctx *c, const cva_svg *svg, const cva_list *list) {
    const long reach = 2L * CVA_SVG_SUBPIXELS;
    cva_marker *markers = (cva_marker *)list->items;
    for (long i = 0; i < list->len; i++) {
        bool crowded = false;
        for (long j = i + 1; j < list->len && markers[j].position[0] - markers[i].position[0] <= reach; j++) {
            cva_tick(c, 1);
            if (cva_svg_distance(markers[i].position, markers[j].position) <= reach)
                crowded = markers[j].ringed = true;
        }
        if (crowded && !markers[i].ringed)
            cva_svg_put_circle(
                c, svg, markers[i].position,
                "class=\"tiny\" r=\"8\" fill=\"none\" stroke=\"#dc2626\" stroke-width=\"1.5\"");
    }
}

static void cva_svg_put_markers(curvealg_ctx *c, const cva_svg *svg, const cva_list *markers) {
    cva_text *style = cva_text_new(c);
    for (long i = 0; i < markers->len; i++) {
        const cva_marker *marker = (const cva_marker *)cva_list_at(markers, i);
        bool isolated = marker->vertex->kind == CURVEALG_VERTEX_ISOLATED;
        if (marker->vertex->kind == CURVEALG_VERTEX_TURN)
            continue;
        style->len = 0;
        cva_text_put(c, style, isolated ? "class=\"isolated\" fill=\"" : "class=\"singular\" fill=\"#fff");
        if (isolated)
            cva_svg_put_colour(c, style, marker->vertex->component);
        cva_text_put(c, style, "\" r=\"3.5\" stroke=\"#111827\" stroke-width=\"1.5\"");
        cva_svg_put_circle(c, svg, marker->position, cva_text_string(c, style));
    }
}

static void cva_picture_svg(curvealg_ctx *c, char **text, const curvealg_picture *picture,
                            const curvealg_svg_options *options) {
    cva_require(c, text, "svg");
    cva_require(c, picture, "picture");
    cva_svg svg = cva_svg_begin(c, picture->edges, options);
    cva_svg_put_asymptotes(c, &svg, picture);
    cva_text_put(
        c, svg.text,
        "<g fill=\"none\" stroke-width=\"2.2\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n");
    for (size_t i = 0; i < curvealg_picture_polylines(picture); i++)
        if (curvealg_picture_polyline(picture, i)->vertices > 1)
            cva_svg_put_polyline(c, &svg, picture, i);
    cva_text_put(c, svg.text, "</g>\n");
    cva_list *markers = cva_svg_markers(c, &svg, picture->mesh);
    cva_svg_put_rings(c, &svg, markers);
    cva_svg_put_markers(c, &svg, markers);
    *text = cva_svg_end(c, &svg);
}

CURVEALG_API curvealg_status curvealg_picture_svg(curvealg_ctx *ctx, char **svg,
                                                  const curvealg_picture *picture,
                                                  const curvealg_svg_options *options) {
    CVA_ENTRY(ctx, cva_picture_svg(ctx, svg, picture, options));
}

#endif
#endif

/* io */
/* ======== src/io/json.h ======== */
/* Writing JSON, on one line. Each function writes one value, after a comma if one is due. Inside an object
 * `key` names the value; elsewhere it is NULL.
 *
 *     cva_json json = cva_json_new(c);
 *     cva_json_open(&json, NULL, '{');
 *     cva_json_long(&json, "faces", 3);
 *     cva_json_close(&json, '}');
 *     *result = cva_text_publish(c, json.text); */
#ifndef CVA_IO_JSON_H
#define CVA_IO_JSON_H


typedef struct cva_json {
    curvealg_ctx *ctx;
    cva_text *text;
    bool after_value;
} cva_json;

static cva_json cva_json_new(curvealg_ctx *c) {
    cva_json json = {c, cva_text_new(c), false};
    return json;
}

/* Starts a value, which the caller then writes to the returned text. A key needs no escapes. */
static cva_text *cva_json_value(cva_json *json, const char *key) {
    cva_tick(json->ctx, 32);
    if (json->after_value)
        cva_text_put(json->ctx, json->text, ", ");
    if (key)
        cva_text_printf(json->ctx, json->text, "\"%s\": ", key);
    json->after_value = true;
    return json->text;
}

/* With '{' or '['. */
static void cva_json_open(cva_json *json, const char *key, char bracket) {
    cva_text_put_char(json->ctx, cva_json_value(json, key), bracket);
    json->after_value = false;
}

static void cva_json_close(cva_json *json, char bracket) {
    cva_text_put_char(json->ctx, json->text, bracket);
    json->after_value = true;
}

static void cva_json_long(cva_json *json, const char *key, long n) {
    cva_text_printf(json->ctx, cva_json_value(json, key), "%ld", n);
}

static void cva_json_bool(cva_json *json, const char *key, bool flag) {
    cva_text_put(json->ctx, cva_json_value(json, key), flag ? "true" : "false");
}

static void cva_json_null(cva_json *json, const char *key) {
    cva_text_put(json->ctx, cva_json_value(json, key), "null");
}

/* For UTF-8. */
static void cva_json_string(cva_json *json, const char *key, const char *string) {
    curvealg_ctx *c = json->ctx;
    cva_text *text = cva_json_value(json, key);
    cva_text_put_char(c, text, '"');
    for (; *string; string++) {
        int byte = (unsigned char)*string;
        if (byte < 0x20)
            cva_text_printf(c, text, "\\u00%d%c", byte >> 4, "0123456789abcdef"[byte & 15]);
        else if (byte == '"' || byte == '\\')
            cva_text_printf(c, text, "\\%c", byte);
        else
            cva_text_put_char(c, text, *string);
    }
    cva_text_put_char(c, text, '"');
}

/* A string, such as "-3/2". */
static void cva_json_rational(cva_json *json, const char *key, const cva_q *a) {
    cva_names none = {NULL, 0};
    cva_text_put_char(json->ctx, cva_json_value(json, key), '"');
    cva_print_term(json->ctx, json->text, a, NULL, none, true);
    cva_text_put_char(json->ctx, json->text, '"');
}

/* A string. Names hold nothing that needs an escape. */
static void cva_json_poly(cva_json *json, const char *key, const curvealg_poly *f) {
    cva_text_put_char(json->ctx, cva_json_value(json, key), '"');
    cva_poly_print(json->ctx, json->text, f);
    cva_text_put_char(json->ctx, json->text, '"');
}

#endif
/* ======== src/io/encoding.h ======== */
/* From the encodings in which editors save text to UTF-8. */
#ifndef CVA_IO_ENCODING_H
#define CVA_IO_ENCODING_H


/* Reads one character from a terminated text. Returns its length, or 0 if it is not well-formed UTF-8. */
static int cva_utf8_read(uint32_t *code, const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t first = (unsigned char)text[0];
    *code = first;
    if (first < 0x80)
        return 1;
    int length = 8 - cva_bit_length(~first & 0xFF); /* the leading ones */
    if (length < 2 || length > 4)
        return 0;
    *code = first & 0xFFU >> length;
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (uint32_t)(text[i] & 0x3F);
    }
    return *code >= least[length] && *code <= 0x10FFFF && *code >> 11 != 0xD800 >> 11 ? length : 0;
}

static void cva_text_put_code(curvealg_ctx *c, cva_text *text, uint32_t code) {
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    if (code == 0 || code > 0x10FFFF || code >> 11 == 0xD800 >> 11)
        cva_fail(c, CURVEALG_BAD_INPUT, "the input is not text in UTF-8, UTF-16, UTF-32 or Windows-1252");
    cva_tick(c, 8);
    cva_text_put_char(c, text, (char)(more ? (0xFF80U >> more & 0xFF) | code >> 6 * more : code));
    while (more-- > 0)
        cva_text_put_char(c, text, (char)(0x80 | (code >> 6 * more & 0x3F)));
}

/* Whether a terminated text is UTF-8 that ends no sooner than `length`. */
static bool cva_is_utf8(const char *text, size_t length) {
    size_t i = 0;
    for (uint32_t code, step = 1; step > 0 && text[i]; i += step)
        step = (unsigned char)text[i] < 0x80 ? 1 : (uint32_t)cva_utf8_read(&code, text + i);
    return i == length;
}

static void cva_decode_windows_1252(curvealg_ctx *c, cva_text *text, const unsigned char *bytes,
                                    size_t length) {
    /* Elsewhere it agrees with Unicode. */
    static const uint16_t from_0x80[] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                         0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                         0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                         0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    for (size_t i = 0; i < length; i++)
        cva_text_put_code(c, text, bytes[i] >> 5 == 0x80 >> 5 ? from_0x80[bytes[i] - 0x80] : bytes[i]);
}

/* UTF-16 or UTF-32, in units of `width` bytes. */
static void cva_decode_wide(curvealg_ctx *c, cva_text *text, const unsigned char *bytes, size_t length,
                            size_t width, bool big_endian) {
    uint32_t pending = 0; /* the first half of a surrogate pair */
    for (size_t i = 0; i + width <= length; i += width) {
        uint32_t unit = 0;
        for (size_t j = 0; j < width; j++)
            unit = unit << 8 | bytes[i + (big_endian ? j : width - 1 - j)];
        if (pending)
            cva_text_put_code(c, text,
                              unit >> 10 == 0x37 ? 0x10000 + (pending << 10 & 0xFFC00) + (unit & 0x3FF) : 0);
        else if (unit >> 10 != 0x36)
            cva_text_put_code(c, text, unit);
        pending = !pending && unit >> 10 == 0x36 ? unit : 0;
    }
    if (pending || length % width != 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the input ends inside a UTF-%zu character", 8 * width);
}

/* A terminated copy in UTF-8 without a byte-order mark, in the current scope. Wide encodings show by their
 * mark, or by the zero bytes of a first character in ASCII; what is not valid UTF-8 is Windows-1252. */
static cva_text *cva_decode(curvealg_ctx *c, const char *input, size_t length) {
    const unsigned char *bytes = (const unsigned char *)input;
    cva_text *text = cva_text_new(c);
    if (length >= 4 && !(bytes[0] | bytes[1]))
        cva_decode_wide(c, text, bytes, length, 4, true);
    else if (length >= 4 && !(bytes[2] | bytes[3]))
        cva_decode_wide(c, text, bytes, length, 4, false);
    else if (length >= 2 && (bytes[0] == 0 || (bytes[0] == 0xFE && bytes[1] == 0xFF)))
        cva_decode_wide(c, text, bytes, length, 2, true);
    else if (length >= 2 && (bytes[1] == 0 || (bytes[0] == 0xFF && bytes[1] == 0xFE)))
        cva_decode_wide(c, text, bytes, length, 2, false);
    else
        cva_text_put_bytes(c, text, input, length);
    if (!cva_is_utf8(cva_text_string(c, text), (size_t)text->len)) {
        text->len = 0;
        cva_decode_windows_1252(c, text, bytes, length);
    }
    if (strncmp(cva_text_string(c, text), "\xEF\xBB\xBF", 3) == 0) {
        text->len -= 3;
        memmove(text->bytes, text->bytes + 3, (size_t)text->len + 1);
    }
    return text;
}

static void cva_decode_for_user(curvealg_ctx *c, char **text, const char *bytes, size_t length) {
    cva_require(c, text, "text");
    cva_require(c, bytes, "bytes");
    *text = cva_text_publish(c, cva_decode(c, bytes, length));
}

CURVEALG_API curvealg_status curvealg_decode(curvealg_ctx *ctx, char **text, const char *bytes,
                                             size_t length) {
    CVA_ENTRY(ctx, cva_decode_for_user(ctx, text, bytes, length));
}

#endif
/* ======== src/io/source.h ======== */
/* Text made plain for the lexer, with the way back to each place in the original.
 *
 * Comments and joined lines go. Typography and LaTeX become ASCII, with "\ " for "\frac". Every kind of
 * subscript becomes "_1". What is left outside ASCII is a Greek letter or an error. */
#ifndef CVA_IO_SOURCE_H
#define CVA_IO_SOURCE_H


/* From here on the two texts run in step. */
typedef struct cva_anchor {
    long plain, original;
} cva_anchor;

typedef struct cva_source {
    curvealg_ctx *ctx;
    const char *original; /* in UTF-8 */
    cva_text *plain;      /* terminated */
    cva_list *anchors;
} cva_source;

static const char *cva_source_original_at(const cva_source *s, const char *plain) {
    long offset = (long)(plain - s->plain->bytes), i = s->anchors->len - 1;
    const cva_anchor *anchors = (const cva_anchor *)s->anchors->items;
    while (anchors[i].plain > offset)
        i--;
    long original = anchors[i].original + offset - anchors[i].plain;
    return s->original +
           (i + 1 < s->anchors->len && original >= anchors[i + 1].original ? anchors[i].original : original);
}

/* Puts a place in the original before the context's message, and fails. Columns count characters. */
CVA_NORETURN static void cva_source_throw(const cva_source *s, const char *place, curvealg_status status) {
    char cause[CVA_MESSAGE_BYTES];
    long line = 1, column = 1;
    for (const char *p = s->original; p < place; p++) {
        bool line_ends = *p == '\n' || (*p == '\r' && p[1] != '\n');
        line += line_ends;
        column = line_ends ? 1 : column + ((*p & 0xC0) != 0x80);
    }
    memcpy(cause, s->ctx->message, sizeof cause);
    cva_fail(s->ctx, status, "line %ld, column %ld: %s", line, column, cause);
}

/* A syntax error at a place in the plain text. */
CVA_NORETURN CVA_PRINTF(3) static void cva_syntax_error(const cva_source *s, const char *at,
                                                        const char *format, ...) {
    cva_sink sink = {s->ctx->message, CVA_MESSAGE_BYTES - 1, 0};
    va_list arguments;
    va_start(arguments, format);
    cva_sink_format(&sink, format, arguments);
    va_end(arguments);
    sink.bytes[sink.length < sink.capacity ? sink.length : sink.capacity] = '\0';
    cva_source_throw(s, cva_source_original_at(s, at), CURVEALG_SYNTAX);
}

/* Whether a word is among those of a list that has a space after each. */
static bool cva_word_in(const char *word, long length, const char *list) {
    for (; *list; list += strcspn(list, " ") + 1)
        if ((long)strcspn(list, " ") == length && memcmp(list, word, (size_t)length) == 0)
            return true;
    return false;
}

static bool cva_is_greek_name(const char *word, long length) {
    return cva_word_in(
        word, length,
        "alpha beta gamma delta epsilon varepsilon eps zeta eta theta vartheta iota kappa lambda "
        "lamda mu nu xi rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda "
        "Xi Sigma Phi Psi Omega ");
}

static inline long cva_count_digits(const char *text) {
    long count = 0;
    while (cva_is_digit(text[count]))
        count++;
    return count;
}

static inline long cva_count_letters(const char *text) {
    long count = 0;
    while (cva_is_letter(text[count]))
        count++;
    return count;
}

/* The ASCII character that a typographic one stands for, or 0. */
static char cva_ascii_twin(uint32_t code) {
    static const struct {
        uint16_t first, last;
        char twin;
    } ranges[] = {
        {0x00A0, 0x00A0, ' '},  {0x2000, 0x200A, ' '}, {0x202F, 0x202F, ' '},  {0x205F, 0x205F, ' '},
        {0x3000, 0x3000, ' '},  {0x2062, 0x2062, ' '}, {0x0085, 0x0085, '\n'}, {0x2028, 0x2029, '\n'},
        {0x201C, 0x201D, '\n'}, {0x2010, 0x2014, '-'}, {0x2212, 0x2212, '-'},  {0x00B7, 0x00B7, '*'},
        {0x00D7, 0x00D7, '*'},  {0x2022, 0x2022, '*'}, {0x2217, 0x2217, '*'},  {0x2219, 0x2219, '*'},
        {0x22C5, 0x22C5, '*'},  {0x00F7, 0x00F7, '/'}, {0x2044, 0x2044, '/'},  {0x2215, 0x2215, '/'},
        {0x02C6, 0x02C6, '^'},  {0x27E8, 0x27E8, '['}, {0x27E9, 0x27E9, ']'},  {0x210E, 0x210E, 'h'}};
    if (code >= 0xFF01 && code <= 0xFF5E && code != 0xFF3C) /* full width */
        return (char)(code - 0xFF01 + '!');
    if (code >= 0x1D400 && code < 0x1D400 + 3 * 52) /* bold and italic letters */
        return (char)((code - 0x1D400) % 26 + ((code - 0x1D400) % 52 < 26 ? 'A' : 'a'));
    for (size_t i = 0; i < sizeof ranges / sizeof ranges[0]; i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return ranges[i].twin;
    return 0;
}

/* The digit or sign that a character shows raised, if `mark` is '^', or lowered, if it is '_'; or 0. */
static char cva_script_twin(uint32_t code, char mark) {
    static const uint16_t raised[] = {0x2070, 0xB9,   0xB2,   0xB3,   0x2074, 0x2075,
                                      0x2076, 0x2077, 0x2078, 0x2079, 0x207A, 0x207B};
    if (mark == '_')
        return (char)(code >= 0x2080 && code <= 0x2089 ? code - 0x2080 + '0' : 0);
    for (size_t i = 0; i < sizeof raised / sizeof raised[0]; i++)
        if (code == raised[i])
            return "0123456789+-"[i];
    return 0;
}

/* Each of the next functions rewrites what starts at p, and returns its end. */

static const char *cva_source_copy(cva_source *s, const char *p, long length) {
    cva_text_put_bytes(s->ctx, s->plain, p, (size_t)length);
    return p + length;
}

static const char *cva_source_replace(cva_source *s, const char *end, const char *replacement) {
    cva_text_put(s->ctx, s->plain, replacement);
    return end;
}

static const char *cva_fold_unicode(cva_source *s, const char *p) {
    static const char fractions[][6] = {"(1/4)", "(1/2)", "(3/4)"};
    uint32_t code;
    int length = cva_utf8_read(&code, p);
    char twin[] = {cva_ascii_twin(code), 0}, mark = cva_script_twin(code, '^') ? '^' : '_';
    if (cva_script_twin(code, mark)) {
        cva_text_put_char(s->ctx, s->plain, mark);
        for (; cva_script_twin(code, mark); p += length, length = cva_utf8_read(&code, p))
            cva_text_put_char(s->ctx, s->plain, cva_script_twin(code, mark));
        return cva_source_replace(s, p, " ");
    }
    if (code >= 0xBC && code <= 0xBE && (p == s->original || !cva_is_digit(p[-1])))
        return cva_source_replace(s, p + length, fractions[code - 0xBC]);
    bool invisible = code == 0xAD || code == 0xFEFF || code == 0x2060 || code == 0x2061 ||
                     (code >= 0x200B && code <= 0x200F);
    return twin[0] || invisible ? cva_source_replace(s, p + length, twin) : cva_source_copy(s, p, length);
}

/* Whether nothing but blanks lies between p and the start of its line or statement. */
static bool cva_starts_statement(const cva_source *s, const char *p) {
    while (p > s->original && (p[-1] == ' ' || p[-1] == '\t'))
        p--;
    return p == s->original || strchr("\r\n;,", p[-1]);
}

static const char *cva_fold_latex_word(cva_source *s, const char *p) {
    const char *word = p + 1;
    long length = cva_count_letters(word);
    const char *end = word + length;
    if (cva_word_in(word, length, "frac dfrac tfrac "))
        return cva_source_replace(s, end, "\\ ");
    if (cva_word_in(word, length, "cdot times ast "))
        return cva_source_replace(s, end, "*");
    if (cva_word_in(word, length, "langle rangle "))
        return cva_source_replace(s, end, *word == 'l' ? "[" : "]");
    if (cva_word_in(word, length, "begin end ") && *end == '{' &&
        end[1 + strspn(end + 1, "abcdefghijklmnopqrstuvwxyz*")] == '}')
        return cva_source_replace(s, strchr(end, '}') + 1, " ");
    if (cva_word_in(word, length,
                    "left right big Big bigl bigr Bigl Bigr bigg Bigg quad qquad displaystyle mathit mathrm "
                    "nonumber "))
        return cva_source_replace(s, end, " ");
    if (!cva_is_greek_name(word, length) && !cva_word_in(word, length, "pi exp log ln sin cos tan sqrt "))
        return cva_source_copy(s, p, 1 + length); /* for the lexer to refuse */
    cva_text_put_char(s->ctx, s->plain, ' ');
    return cva_source_copy(s, word, length);
}

static const char *cva_fold_backslash(cva_source *s, const char *p) {
    const char *after = p + 1 + strspn(p + 1, " \t");
    if (p[1] == '\\') /* a comment of PARI, or a line break of LaTeX */
        return cva_starts_statement(s, p) && p[2] == ' ' && cva_count_letters(p + 3) > 1
                   ? p + strcspn(p, "\r\n")
                   : cva_source_replace(s, p + 2, "\n");
    if (*after == '\r' || *after == '\n')
        return after + 1 + (after[0] == '\r' && after[1] == '\n');
    if (p[1] == '\0' || strchr(" ,;:!()[]", p[1]))
        return cva_source_replace(s, p + 1 + (p[1] != '\0'), " ");
    if (p[1] == '{' || p[1] == '}')
        return cva_source_copy(s, p + 1, 1);
    return cva_is_letter(p[1]) ? cva_fold_latex_word(s, p) : cva_source_copy(s, p, 1);
}

/* x_{12} and x_{i,j}. */
static const char *cva_fold_braced_subscript(cva_source *s, const char *p) {
    const char *end = p + 2;
    while (cva_is_digit(*end) || cva_is_letter(*end) || *end == ',')
        end++;
    if (*end != '}')
        return cva_source_copy(s, p, 1);
    for (p++; p < end; p++)
        cva_text_put_char(s->ctx, s->plain, (char)(*p == '{' || *p == ',' ? '_' : *p));
    return cva_source_replace(s, end + 1, " ");
}

/* After a single letter, [12] and (12) are subscripts. */
static const char *cva_fold_bracket(cva_source *s, const char *p) {
    long digits = cva_count_digits(p + 1), before = (long)(p - s->original);
    if (digits == 0 || p[1 + digits] != (*p == '(' ? ')' : ']') || before == 0 || !cva_is_letter(p[-1]) ||
        (before > 1 && cva_is_letter(p[-2])))
        return cva_source_copy(s, p, 1);
    cva_text_put_char(s->ctx, s->plain, '_');
    return cva_source_replace(s, cva_source_copy(s, p + 1, digits) + 1, " ");
}

static const char *cva_fold_block_comment(cva_source *s, const char *p) {
    const char *end = strstr(p + 2, *p == '(' ? "*)" : "*/");
    if (!end) {
        strcpy(s->ctx->message, "this comment is never closed");
        cva_source_throw(s, p, CURVEALG_SYNTAX);
    }
    return cva_source_replace(s, end + 2, " ");
}

static const char *cva_fold(cva_source *s, const char *p) {
    if ((unsigned char)*p >= 0x80)
        return cva_fold_unicode(s, p);
    if (*p == '#' ||
        (((*p == '/' && p[1] == '/') || (*p == '%' && !cva_is_digit(p[1]))) && cva_starts_statement(s, p)))
        return p + strcspn(p, "\r\n");
    if ((*p == '(' || *p == '/') && p[1] == '*')
        return cva_fold_block_comment(s, p);
    if (*p == '\\')
        return cva_fold_backslash(s, p);
    if (*p == '_' && p[1] == '{')
        return cva_fold_braced_subscript(s, p);
    if (*p == '(' || *p == '[')
        return cva_fold_bracket(s, p);
    if (*p == '"')
        return cva_source_replace(s, p + 1, "\n");
    if (*p == '&' && p[1] == '&')
        return cva_source_replace(s, p + 2, ", ");
    if (*p == '$' || *p == '&' || *p == '~' || *p == '\x1A')
        return cva_source_replace(s, p + 1, " ");
    return cva_source_copy(s, p, 1);
}

/* The start of the text that cva_fold would leave as it is. */
static long cva_count_plain(const char *text) {
    const char *p = text;
    while ((*p >= ')' && *p <= '9' && *p != '/') || *p == ' ' || *p == '^' || cva_is_letter(*p))
        p++;
    return (long)(p - text);
}

/* A length of 0 means that the input is terminated. The source lives in the current scope. */
static cva_source *cva_source_new(curvealg_ctx *c, const char *input, size_t length) {
    cva_require(c, input, "text");
    cva_source *s = CVA_NEW(c, cva_source, 1);
    cva_text *decoded = cva_decode(c, input, length ? length : strlen(input));
    s->ctx = c;
    s->original = decoded->bytes;
    s->plain = cva_text_new(c);
    s->anchors = cva_list_new(c, sizeof(cva_anchor), NULL);
    cva_list_push(c, s->anchors);
    cva_text_reserve(c, s->plain, (size_t)decoded->len);
    for (const char *p = s->original; *(p = cva_source_copy(s, p, cva_count_plain(p)));) {
        cva_anchor before = {s->plain->len, (long)(p - s->original)};
        cva_tick(c, 32);
        p = cva_fold(s, p);
        cva_anchor after = {s->plain->len, (long)(p - s->original)};
        if (after.plain - before.plain != after.original - before.original) {
            *(cva_anchor *)cva_list_push(c, s->anchors) = before;
            *(cva_anchor *)cva_list_push(c, s->anchors) = after;
        }
    }
    cva_text_string(c, s->plain);
    return s;
}

#endif
/* ======== src/io/lexer.h ======== */
/* The tokens of a source, and the exact values of numbers. A lexer is a value: a copy of it looks ahead. */
#ifndef CVA_IO_LEXER_H
#define CVA_IO_LEXER_H


/* Any other token is one of + - * / ^ = , ; : ( ) [ ] { }, and that character is its kind. The spellings
 * "**", "//" and "==" have the kinds '^', '/' and '='. */
enum {
    CVA_TOKEN_END = 0,
    CVA_TOKEN_NUMBER,
    CVA_TOKEN_WORD,
    CVA_TOKEN_DEFINE /* := */,
    CVA_TOKEN_FRACTION /* \frac */
};

typedef struct cva_token {
    int kind;
    bool spaced, starts_line; /* what precedes it */
    const char *text;         /* in the plain text; the end stands just after the last token */
    long length;
} cva_token;

typedef struct cva_lexer {
    const cva_source *source;
    cva_token token; /* the current one */
} cva_lexer;

/* The precision for "%.*s" that quotes the start of a token, without cutting a character. */
static int cva_quoted_length(const cva_token *t) {
    long length = cva_min(t->length, 40);
    while ((t->text[length] & 0xC0) == 0x80)
        length--;
    return (int)length;
}

/* The length of a number's "e-5", of Mathematica's "*^-5" or, after a point, of PARI's " E-5"; or 0. */
static long cva_scale_length(const char *p, bool after_point) {
    long mark = (*p | 32) == 'e';
    if ((p[0] == '*' && p[1] == '^') || (after_point && p[0] == ' ' && p[1] == 'E'))
        mark = 2;
    if (mark == 0)
        return 0;
    mark += p[mark] == '-' || p[mark] == '+';
    return cva_is_digit(p[mark]) ? mark + cva_count_digits(p + mark) : 0;
}

static long cva_number_length(const char *p) {
    long length = cva_count_digits(p);
    bool point = p[length] == '.';
    if (point)
        length += 1 + cva_count_digits(p + length + 1);
    return length + cva_scale_length(p + length, point);
}

CVA_NORETURN static void cva_refuse_character(const cva_source *s, const char *p) {
    uint32_t code;
    int length = cva_utf8_read(&code, p);
    const char *why = "has no meaning in a formula";
    char hex[] = "000000";
    if (code == '\\' && cva_is_letter(p[1]))
        cva_syntax_error(s, p, "the LaTeX command '%.*s' is not supported",
                         (int)cva_min(1 + cva_count_letters(p + 1), 40), p);
    if (code == '<' || code == '>' || code == 0x2260 || code == 0x2264 || code == 0x2265)
        why = "makes an inequality, but only equations can be read";
    else if (code == 0x3C0 || code == 0x221A)
        why = "does not give a rational number";
    else if (code == 0xB1)
        why = "stands for two formulas; choose one sign";
    if (code > ' ' && code < 0x7F)
        cva_syntax_error(s, p, "'%c' %s", *p, why);
    for (int i = 0; i < 6; i++)
        hex[5 - i] = "0123456789ABCDEF"[code >> 4 * i & 15];
    if (code < 0xA0)
        cva_syntax_error(s, p, "the control character U+%s %s", hex + 2, why);
    cva_syntax_error(s, p, "'%.*s' (U+%s) %s", length, p, hex + (code >> 16 ? 0 : 2), why);
}

/* MATLAB's point before an operator, and a full stop that ends the text. */
static bool cva_is_idle_point(const char *p) {
    return *p == '.' && (p[1] == '^' || p[1] == '*' || p[1] == '/' || !p[1 + strspn(p + 1, " \t\r\n")]);
}

/* Sets the kind and length of a token that is no number or word. */
static void cva_lex_symbol(const cva_source *s, cva_token *t) {
    const char *p = t->text;
    t->kind = (unsigned char)*p;
    t->length = 1;
    switch (*p) {
    case '*':
    case '/':
    case '=':
        t->length += p[1] == *p;
        t->kind = *p == '*' && t->length == 2 ? '^' : *p;
        return;
    case ':':
        t->length += p[1] == '=';
        t->kind = p[1] == '=' ? (int)CVA_TOKEN_DEFINE : ':';
        return;
    case '+':
    case '-':
    case '^':
        return;
    default:
        if (*p == '\\' && p[1] == ' ')
            t->kind = CVA_TOKEN_FRACTION;
        else if (!strchr(",;()[]{}", *p))
            cva_refuse_character(s, p);
    }
}

/* Moves to the next token. */
static void cva_lex(cva_lexer *lexer) {
    cva_token *t = &lexer->token;
    const char *end = t->text + t->length, *p = end;
    t->starts_line = false;
    for (; *p == ' ' || (*p >= '\t' && *p <= '\r') || cva_is_idle_point(p); p++)
        t->starts_line |= *p == '\n' || *p == '\r';
    t->spaced = p != end;
    t->text = *p ? p : end;
    t->length = cva_name_length(p);
    if (t->length > 0) {
        t->kind = CVA_TOKEN_WORD;
    } else if (cva_is_digit(*p) || (*p == '.' && cva_is_digit(p[1]))) {
        t->kind = CVA_TOKEN_NUMBER;
        t->length = cva_number_length(p);
    } else if (*p) {
        cva_lex_symbol(lexer->source, t);
    } else {
        t->kind = CVA_TOKEN_END;
    }
    cva_tick(lexer->source->ctx, 32 + t->length);
}

/* At the first token from a place in the plain text. */
static cva_lexer cva_lexer_at(const cva_source *s, const char *place) {
    cva_lexer lexer = {s, {CVA_TOKEN_END, false, false, place, 0}};
    cva_lex(&lexer);
    return lexer;
}

static cva_lexer cva_lexer_new(const cva_source *s) {
    return cva_lexer_at(s, s->plain->bytes);
}

/* The token after the current one. */
static cva_token cva_peek(cva_lexer lexer) {
    cva_lex(&lexer);
    return lexer.token;
}

static inline bool cva_is_opening(int kind) {
    return kind == '(' || kind == '[' || kind == '{';
}

static inline bool cva_is_closing(int kind) {
    return kind == ')' || kind == ']' || kind == '}';
}

/* The value of the digits that start a text. It saturates above 2^53, far over any limit. */
static inline uint64_t cva_digits_value(const char *p) {
    uint64_t value = 0;
    for (; cva_is_digit(*p) && value >> 53 == 0; p++)
        value = 10 * value + (uint64_t)(*p - '0');
    return value;
}

/* r = the integer that the digits among `length` bytes spell. */
static void cva_mpz_of_digits(curvealg_ctx *c, cva_z *r, const char *p, long length) {
    cva_mark scope = cva_enter(c);
    unsigned char *digits = CVA_SCRATCH(c, unsigned char, length);
    size_t count = 0;
    cva_limit_numbers(c, 2, 3.32 * (double)length);
    for (long i = 0; i < length; i++)
        if (cva_is_digit(p[i]) && (count > 0 || p[i] != '0'))
            digits[count++] = (unsigned char)(p[i] - '0');
    mp_limb_t *limbs = mpz_limbs_write(r, (mp_size_t)(count / (3 * GMP_NUMB_BITS / 10)) + 2);
    mpz_limbs_finish(r, count ? (mp_size_t)mpn_set_str(limbs, digits, count, 10) : 0);
    cva_leave(c, scope);
}

/* The exact value of a number token. */
static void cva_token_value(curvealg_ctx *c, cva_q *r, const cva_token *t) {
    const char *p = t->text, *end = p + t->length;
    long whole = cva_count_digits(p), decimals = p[whole] == '.' ? cva_count_digits(p + whole + 1) : 0;
    long mantissa = whole + (p[whole] == '.') + decimals;
    mpz_set_ui(mpq_denref(r), 1);
    if (whole == t->length && whole <= 15) {
        cva_mpz_set_u64(mpq_numref(r), cva_digits_value(p));
        return;
    }
    cva_mpz_of_digits(c, mpq_numref(r), p, mantissa);
    double scale = (double)-decimals;
    if (mantissa < t->length) {
        while (cva_is_digit(end[-1]))
            end--;
        scale += (end[-1] == '-' ? -1 : 1) * (double)cva_digits_value(end);
    }
    if (scale == 0 || mpq_sgn(r) == 0)
        return;
    cva_limit_numbers(c, 2, 3.32 * fabs(scale) + (scale > 0 ? (double)cva_q_bits(r) : 0));
    mpz_ui_pow_ui(mpq_denref(r), 10, (unsigned long)fabs(scale));
    if (scale > 0) {
        mpz_mul(mpq_numref(r), mpq_numref(r), mpq_denref(r));
        mpz_set_ui(mpq_denref(r), 1);
    }
    mpq_canonicalize(r);
    cva_q_tick(c, r, 16);
}

#endif
/* ======== src/io/words.h ======== */
/* Sets of words, and the words that cannot be variables. */
#ifndef CVA_IO_WORDS_H
#define CVA_IO_WORDS_H


typedef struct cva_word {
    const char *text; /* not terminated; NULL in an empty slot */
    long length, value;
} cva_word;

/* A hash table in the scope that is current while it grows. Zeroed bytes are the empty set. */
typedef struct cva_words {
    cva_word *slots;
    long size, count, longest;
} cva_words;

static cva_word *cva_words_slot(const cva_words *set, const char *text, long length) {
    uint64_t hash = 0;
    for (long i = 0; i < length; i++)
        hash = hash * 131 + (unsigned char)text[i];
    for (hash = cva_hash(hash);; hash++) {
        cva_word *slot = set->slots + (hash & (uint64_t)(set->size - 1));
        if (!slot->text || (slot->length == length && slot->text[0] == text[0] &&
                            (length == 1 || memcmp(slot->text, text, (size_t)length) == 0)))
            return slot;
    }
}

/* NULL if it is absent. */
static const cva_word *cva_words_find(const cva_words *set, const char *text, long length) {
    const cva_word *slot = set->count ? cva_words_slot(set, text, length) : NULL;
    return slot && slot->text ? slot : NULL;
}

/* A word that is there keeps its value. */
static void cva_words_add(curvealg_ctx *c, cva_words *set, const char *text, long length, long value) {
    if (2 * set->count >= set->size) {
        cva_words old = *set;
        set->size = cva_max(32, 2 * old.size);
        set->slots = CVA_NEW(c, cva_word, set->size);
        for (long i = 0; i < old.size; i++)
            if (old.slots[i].text)
                *cva_words_slot(set, old.slots[i].text, old.slots[i].length) = old.slots[i];
    }
    cva_word *slot = cva_words_slot(set, text, length), word = {text, length, value};
    if (!slot->text) {
        *slot = word;
        set->count++;
        set->longest = cva_max(set->longest, length);
    }
}

/* The names, each with its index as value. "x_1" also finds "x1". */
static cva_words cva_words_of_names(curvealg_ctx *c, cva_names names) {
    cva_words set = {NULL, 0, 0, 0};
    for (long i = 0; i < names.count; i++)
        cva_words_add(c, &set, names.at[i], (long)strlen(names.at[i]), i);
    for (long i = 0; i < names.count; i++) {
        long stem = cva_count_letters(names.at[i]), length = (long)strlen(names.at[i]);
        if (!cva_is_digit(names.at[i][stem]))
            continue;
        char *alias = CVA_SCRATCH(c, char, length + 1);
        memcpy(alias + 1, names.at[i], (size_t)length);
        memcpy(alias, names.at[i], (size_t)stem);
        alias[stem] = '_';
        cva_words_add(c, &set, alias, length + 1, i);
    }
    return set;
}

/* The longest word of the set that starts a text, or NULL. The match does not end among digits. */
static const cva_word *cva_words_prefix(const cva_words *set, const char *text, long length) {
    for (long n = cva_min(length, set->longest); n > 0; n--) {
        bool cuts_digits = n < length && cva_is_digit(text[n - 1]) && cva_is_digit(text[n]);
        const cva_word *word = cuts_digits ? NULL : cva_words_find(set, text, n);
        if (word)
            return word;
    }
    return NULL;
}

/* Refuses the name of a function or of an irrational constant, which would pass for variables. */
static void cva_refuse_reserved(const cva_source *s, const char *text, long length) {
    char lower[12];
    if (length < 2 || length > (long)sizeof lower)
        return;
    for (long i = 0; i < length; i++)
        lower[i] = (char)(text[i] | 32);
    if (cva_word_in(lower, length, "pi oo inf infinity nan "))
        cva_syntax_error(s, text, "'%.*s' is not a rational number", (int)length, text);
    if (cva_word_in(
            lower, length,
            "sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln sqrt "
            "cbrt abs min max floor ceil sign mod pow root rootof conj diff rational poly "))
        cva_syntax_error(s, text, "the function '%.*s' is not allowed here", (int)length, text);
}

#endif
/* ======== src/io/labels.h ======== */
/* What other systems write around a formula: "f :=", "f(x, y) =", "poly f =", "%1 =", "ideal(", "Eq(". It is
 * blanked out of the plain text, so that no later step sees it. */
#ifndef CVA_IO_LABELS_H
#define CVA_IO_LABELS_H


typedef struct cva_labels {
    cva_source *source;
    const cva_words *declared; /* NULL if the variables are to be inferred */
    cva_words defined;
    cva_words arguments;      /* the x and y of "f(x, y) =" */
    const char *first_equals; /* the first label that only its name tells from an equation, or NULL */
    const char *first_letter; /* likewise, with a name that is also usual for a variable */
} cva_labels;

static char *cva_source_edit(cva_source *s, const char *place) {
    return s->plain->bytes + (place - s->plain->bytes);
}

/* Tabs, since spaces say something about the writer's style. */
static void cva_blank(cva_source *s, const char *start, const char *end) {
    memset(cva_source_edit(s, start), '\t', (size_t)(end - start));
}

/* The numbered outputs of PARI and Singular, "%1 =" and "_[1]=", start a statement. */
static void cva_blank_output_numbers(cva_source *s) {
    for (char *p = s->plain->bytes; *(p += strcspn(p, "%_")); p++) {
        const char *end = p + 1 + (p[0] == '_' && p[1] == '[');
        if ((p > s->plain->bytes && !strchr(" \t\r\n", p[-1])) || !cva_is_digit(*end))
            continue;
        end += strspn(end, "0123456789] ");
        if (*end == '=') {
            cva_blank(s, p, end + 1);
            *p = ';';
        }
    }
}

static bool cva_token_in(const cva_token *t, const char *list) {
    return t->kind == CVA_TOKEN_WORD && cva_word_in(t->text, t->length, list);
}

/* Whether people give this name to a polynomial rather than to a variable. */
static bool cva_is_usual_label(const cva_token *t) {
    long stem = cva_count_letters(t->text);
    if (stem + (long)strspn(t->text + stem, "_0123456789") < t->length)
        return false;
    return cva_word_in(t->text, stem,
                       "f g h p q F G H P Q C I J eq eqn eqs eqns pol poly polys curve expr sys system gens "
                       "ans res Out ") ||
           (stem < t->length && cva_word_in(t->text, stem, "i j "));
}

/* Passes "(x, y)" or "[x_, y_]" if the lexer stands at such a list. */
static bool cva_skip_arguments(cva_lexer *lexer) {
    cva_lexer ahead = *lexer;
    if (!cva_is_opening(ahead.token.kind))
        return false;
    do {
        cva_lex(&ahead);
        if (ahead.token.kind != CVA_TOKEN_WORD && ahead.token.kind != CVA_TOKEN_NUMBER)
            return false;
        cva_lex(&ahead);
    } while (ahead.token.kind == ',');
    if (!cva_is_closing(ahead.token.kind))
        return false;
    cva_lex(&ahead);
    *lexer = ahead;
    return true;
}

/* Whether "name =", or "name(arguments) =", defines the name rather than starts an equation. */
static bool cva_equals_defines(const cva_labels *labels, const cva_token *name, bool has_arguments) {
    if (labels->declared)
        return !cva_words_find(labels->declared, name->text, name->length) &&
               (cva_is_usual_label(name) || ((has_arguments || cva_count_letters(name->text) > 2) &&
                                             !cva_words_prefix(labels->declared, name->text, name->length)));
    if (has_arguments && cva_token_in(name, "x y z "))
        cva_syntax_error(
            labels->source, name->text,
            "'%c(...) =' is ambiguous: write '%c =' for an equation, or '%c*(...) =' for a product",
            *name->text, *name->text, *name->text);
    return cva_is_usual_label(name);
}

static void cva_labels_note(cva_labels *labels, cva_words *set, const cva_token *t) {
    curvealg_ctx *c = labels->source->ctx;
    long length = t->length - (t->text[t->length - 1] == '_');
    cva_words_add(c, set, cva_string_copy(c, t->text, length), length, 0);
}

/* Blanks the label that starts at the lexer's word, if there is one. */
static bool cva_blank_label(cva_labels *labels, cva_lexer lexer) {
    const char *start = lexer.token.text;
    bool typed = cva_token_in(&lexer.token, "poly ideal ") && cva_peek(lexer).kind == CVA_TOKEN_WORD;
    if (typed)
        cva_lex(&lexer);
    cva_lexer name = lexer;
    cva_lex(&lexer);
    bool has_arguments = cva_skip_arguments(&lexer),
         equals = lexer.token.kind == '=' && lexer.token.length == 1;
    bool colon =
        lexer.token.kind == ':' && cva_peek(lexer).kind != CVA_TOKEN_END && !cva_peek(lexer).starts_line;
    if (lexer.token.kind != CVA_TOKEN_DEFINE && !colon &&
        !(equals && (typed || cva_equals_defines(labels, &name.token, has_arguments))))
        return false;
    cva_labels_note(labels, &labels->defined, &name.token);
    if (equals && !typed && !labels->first_equals)
        labels->first_equals = start;
    if (equals && !typed && !has_arguments && !labels->first_letter &&
        cva_token_in(&name.token, "h p q C H P Q "))
        labels->first_letter = start;
    for (cva_lex(&name); name.token.text < lexer.token.text; cva_lex(&name))
        if (name.token.kind == CVA_TOKEN_WORD)
            cva_labels_note(labels, &labels->arguments, &name.token);
    cva_blank(labels->source, start, lexer.token.text + lexer.token.length);
    return true;
}

/* Turns SymPy's "Eq(a, b)" into "a = b". The lexer stands at its first word. */
static void cva_rewrite_equation(cva_source *s, cva_lexer lexer) {
    const char *start = lexer.token.text;
    cva_lex(&lexer);
    cva_blank(s, start, lexer.token.text + 1);
    for (long depth = 1; depth > 0;) {
        cva_lex(&lexer);
        if (lexer.token.kind == CVA_TOKEN_END)
            cva_syntax_error(s, start, "this 'Eq(' is never closed");
        depth += cva_is_opening(lexer.token.kind) - cva_is_closing(lexer.token.kind);
        if (depth == 1 && lexer.token.kind == ',')
            *cva_source_edit(s, lexer.token.text) = '=';
    }
    cva_blank(s, lexer.token.text, lexer.token.text + 1);
}

/* Rewrites what starts at the lexer's word, which may start a formula. Returns false if nothing changes. */
static bool cva_strip_label(cva_labels *labels, cva_lexer lexer, bool needs_separator) {
    const cva_token *t = &lexer.token;
    bool call = t->text[t->length] == '(';
    if (call && cva_token_in(t, "ideal Ideal "))
        cva_blank(labels->source, t->text, t->text + t->length);
    else if (call && cva_token_in(t, "Eq "))
        cva_rewrite_equation(labels->source, lexer);
    else if (!cva_blank_label(labels, lexer))
        return false;
    if (needs_separator)
        *cva_source_edit(labels->source, t->text) = ';';
    return true;
}

static cva_labels cva_strip_labels(cva_source *s, const cva_words *declared) {
    cva_labels labels = {s, declared, {NULL, 0, 0, 0}, {NULL, 0, 0, 0}, NULL, NULL};
    if (!strpbrk(s->plain->bytes, "=:qd")) /* the last two for "Eq" and "ideal" */
        return labels;
    cva_blank_output_numbers(s);
    int previous = ';';
    for (cva_lexer lexer = cva_lexer_new(s); lexer.token.kind != CVA_TOKEN_END;) {
        bool after_operand =
            previous == CVA_TOKEN_WORD || previous == CVA_TOKEN_NUMBER || cva_is_closing(previous);
        bool at_start = after_operand ? lexer.token.starts_line : strchr(";:,[{", previous) != NULL;
        if (at_start && lexer.token.kind == CVA_TOKEN_WORD &&
            cva_strip_label(&labels, lexer, after_operand)) {
            lexer = cva_lexer_at(s, lexer.token.text);
            previous = ';';
        } else {
            previous = lexer.token.kind;
            cva_lex(&lexer);
        }
    }
    return labels;
}

#endif
/* ======== src/io/variables.h ======== */
/* The variables of a text that does not declare them. There are two questions: whether "x2" is a name or a
 * square, and whether "ab" is a name or a product. Each gets one answer for the whole text, from its own
 * evidence and from the number of variables that the job expects; if both answers are sensible, the text is
 * refused. docs/polynomials.md has the rules. */
#ifndef CVA_IO_VARIABLES_H
#define CVA_IO_VARIABLES_H


/* A word is a row of syllables: letters, and then perhaps digits or a subscript. */
typedef struct cva_syllable {
    const char *text;
    long stem, length;
} cva_syllable;

typedef struct cva_survey {
    const cva_source *source;
    const cva_labels *labels;
    cva_words constants; /* always variables, but not counted */
    long dimension;      /* 0 if any number of variables will do */
    cva_words syllables; /* each with its stem as value, at its first occurrence */
    cva_words calls;     /* words that touch a '(' */
    bool has_power, has_times;
    bool has_juxtaposition; /* as in "3x" */
    bool has_index;         /* digits that are surely no exponent: "x0", "x1", "x2^3" */
    bool has_short_form;    /* digits that surely are: "x2y" */
} cva_survey;

static cva_syllable cva_syllable_at(const char *text) {
    cva_syllable syllable = {text, 0, 0};
    while (cva_letter_bytes(text + syllable.stem))
        syllable.stem += cva_letter_bytes(text + syllable.stem);
    for (syllable.length = syllable.stem;
         text[syllable.length] == '_' || cva_is_digit(text[syllable.length]);) {
        bool subscript = text[syllable.length++] == '_';
        while (subscript && cva_letter_bytes(text + syllable.length))
            syllable.length += cva_letter_bytes(text + syllable.length);
    }
    return syllable;
}

static cva_syllable cva_syllable_of(const cva_word *word) {
    cva_syllable syllable = {word->text, word->value, word->length};
    return syllable;
}

static bool cva_syllable_has_digits(cva_syllable syllable) {
    return syllable.length > syllable.stem &&
           cva_count_digits(syllable.text + syllable.stem) == syllable.length - syllable.stem;
}

static void cva_survey_word(cva_survey *survey, const cva_token *word, int next_kind) {
    if (survey->labels->defined.count && cva_words_find(&survey->labels->defined, word->text, word->length))
        cva_syntax_error(survey->source, word->text,
                         "'%.*s' names a formula and cannot be used in one; if it is a variable, declare the "
                         "variables (--vars)",
                         cva_quoted_length(word), word->text);
    if (word->text[word->length] == '(')
        cva_words_add(survey->source->ctx, &survey->calls, word->text, word->length, 0);
    for (const char *p = word->text, *end = p + word->length; p < end;) {
        cva_syllable syllable = cva_syllable_at(p);
        long known = survey->syllables.count;
        cva_words_add(survey->source->ctx, &survey->syllables, p, syllable.length, syllable.stem);
        if (survey->syllables.count > known)
            cva_refuse_reserved(survey->source, p, syllable.stem);
        if (cva_syllable_has_digits(syllable)) {
            const char *digits = p + syllable.stem;
            survey->has_index |= *digits == '0' || cva_digits_value(digits) == 1 ||
                                 (p + syllable.length == end && next_kind == '^');
        } else if (p != word->text && cva_is_digit(p[-1]) && syllable.length == syllable.stem) {
            survey->has_short_form = true;
        }
        p += syllable.length;
    }
}

static void cva_survey_text(cva_survey *survey) {
    for (cva_lexer lexer = cva_lexer_new(survey->source); lexer.token.kind != CVA_TOKEN_END;) {
        cva_token t = lexer.token;
        cva_lex(&lexer);
        survey->has_power |= t.kind == '^';
        survey->has_times |= t.kind == '*';
        survey->has_juxtaposition |=
            t.kind == CVA_TOKEN_NUMBER && lexer.token.kind == CVA_TOKEN_WORD && !lexer.token.spaced;
        if (t.kind == CVA_TOKEN_WORD)
            cva_survey_word(survey, &t, lexer.token.kind);
    }
}

/* An answer to both questions, and the variables that follow from it. */
typedef struct cva_reading {
    bool indexed, whole;
    cva_words letters; /* those known to be variables */
    cva_words variables;
    cva_syllable doubtful; /* the first syllable that `whole` decided; its text is NULL if there is none */
} cva_reading;

/* Whether every Latin letter of the stem is a known variable, and none is doubled. */
static bool cva_is_plain_product(const cva_reading *reading, cva_syllable syllable) {
    for (long i = 0, bytes; i < syllable.stem; i += bytes) {
        bytes = cva_letter_bytes(syllable.text + i);
        long name = i + bytes == syllable.stem ? syllable.length - i : bytes;
        if (bytes == 1 && (!cva_words_find(&reading->letters, syllable.text + i, name) ||
                           syllable.text[i] == syllable.text[i + 1]))
            return false;
    }
    return true;
}

/* The part of a syllable that holds names. */
static cva_syllable cva_syllable_names(const cva_word *word, bool indexed) {
    cva_syllable syllable = cva_syllable_of(word);
    if (!indexed && cva_syllable_has_digits(syllable))
        syllable.length = syllable.stem;
    return syllable;
}

static void cva_reading_add(curvealg_ctx *c, cva_reading *reading, cva_syllable syllable) {
    bool whole =
        syllable.stem == cva_letter_bytes(syllable.text) || cva_is_greek_name(syllable.text, syllable.stem);
    if (!whole && !cva_is_plain_product(reading, syllable)) {
        whole = reading->whole;
        if (!reading->doubtful.text || syllable.text < reading->doubtful.text)
            reading->doubtful = syllable;
    }
    long last = 0;
    for (long bytes; !whole && last + (bytes = cva_letter_bytes(syllable.text + last)) < syllable.stem;
         last += bytes)
        cva_words_add(c, &reading->variables, syllable.text + last, bytes, 0);
    cva_words_add(c, &reading->variables, syllable.text + last, syllable.length - last, 0);
}

static void cva_words_add_all(curvealg_ctx *c, cva_words *set, const cva_words *more) {
    for (long i = 0; i < more->size; i++)
        if (more->slots[i].text)
            cva_words_add(c, set, more->slots[i].text, more->slots[i].length, 0);
}

static cva_reading cva_reading_make(const cva_survey *survey, bool indexed, bool whole) {
    curvealg_ctx *c = survey->source->ctx;
    cva_reading reading = {indexed, whole, {NULL, 0, 0, 0}, {NULL, 0, 0, 0}, {NULL, 0, 0}};
    const cva_word *syllables = survey->syllables.slots;
    for (const char *usual = "xyz"; *usual; usual++)
        cva_words_add(c, &reading.letters, usual, 1, 0);
    cva_words_add_all(c, &reading.letters, &survey->labels->arguments);
    cva_words_add_all(c, &reading.letters, &survey->constants);
    cva_words_add_all(c, &reading.variables, &survey->constants);
    for (long i = 0; i < survey->syllables.size; i++)
        if (syllables[i].text && syllables[i].value == cva_letter_bytes(syllables[i].text))
            cva_words_add(c, &reading.letters, syllables[i].text,
                          cva_syllable_names(syllables + i, indexed).length, 0);
    for (long i = 0; i < survey->syllables.size; i++) {
        cva_tick(c, 64);
        if (syllables[i].text)
            cva_reading_add(c, &reading, cva_syllable_names(syllables + i, indexed));
    }
    return reading;
}

static long cva_reading_count(const cva_survey *survey, const cva_reading *reading) {
    return reading->variables.count - survey->constants.count;
}

/* Answers the second question. */
static cva_reading cva_choose_reading(const cva_survey *survey, bool indexed) {
    cva_reading split = cva_reading_make(survey, indexed, false);
    if (!split.doubtful.text)
        return split;
    cva_reading whole = cva_reading_make(survey, indexed, true);
    long products = cva_reading_count(survey, &split), names = cva_reading_count(survey, &whole);
    long wanted = survey->dimension;
    if (wanted > 0 && (products == wanted) != (names == wanted))
        return products == wanted ? split : whole;
    if (wanted > 0 && products > wanted) /* if the other has too many as well, the job will say so */
        return whole;
    if (!survey->has_juxtaposition && (survey->has_times || split.doubtful.stem > 4))
        return whole;
    if (!indexed && survey->has_short_form)
        return split;
    cva_token word = {CVA_TOKEN_WORD, false, false, split.doubtful.text, split.doubtful.length};
    cva_syntax_error(survey->source, word.text,
                     "'%.*s' is ambiguous: one variable, or a product? Declare the variables (--vars)",
                     cva_quoted_length(&word), word.text);
}

/* Answers the first question. */
static bool cva_digits_are_indices(const cva_survey *survey) {
    curvealg_ctx *c = survey->source->ctx;
    cva_words stems = {NULL, 0, 0, 0};
    cva_token first = {CVA_TOKEN_WORD, false, false, NULL, 0};
    bool repeats_stem = false, has_bare_stem = false;
    for (long i = 0; i < survey->syllables.size; i++) {
        cva_syllable syllable = cva_syllable_of(survey->syllables.slots + i);
        if (!cva_syllable_has_digits(syllable))
            continue;
        repeats_stem |= cva_words_find(&stems, syllable.text, syllable.stem) != NULL;
        has_bare_stem |= cva_words_find(&survey->syllables, syllable.text, syllable.stem) != NULL;
        cva_words_add(c, &stems, syllable.text, syllable.stem, 0);
        if (!first.text || syllable.text < first.text) {
            first.text = syllable.text;
            first.length = syllable.length;
        }
    }
    if (!first.text || survey->has_index)
        return true;
    if (!survey->has_power &&
        (survey->has_short_form || (!survey->has_times && (has_bare_stem || !repeats_stem))))
        return false;
    cva_reading indexed = cva_reading_make(survey, true, true);
    if (survey->dimension > 0 && cva_reading_count(survey, &indexed) > survey->dimension)
        return false;
    cva_syntax_error(survey->source, first.text,
                     "'%.*s' is ambiguous: a variable, or a power? Declare the variables (--vars)",
                     cva_quoted_length(&first), first.text);
}

/* Alphabetical, except that numbers compare by value: x2 comes before x10. */
static int cva_natural_order(const void *left, const void *right) {
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    for (; *a && *b; a++, b++) {
        long a_digits = cva_count_digits(a), b_digits = cva_count_digits(b);
        if (a_digits > 0 && b_digits > 0 && a_digits != b_digits)
            return a_digits < b_digits ? -1 : 1;
        if (*a != *b)
            break;
    }
    return (unsigned char)*a - (unsigned char)*b;
}

/* "h = 5t - t^2" may be an equation, and "f(x) = x^2" a graph, if that gives the job its variables. */
static void cva_refuse_doubtful_definition(const cva_survey *survey, long variables) {
    const cva_labels *labels = survey->labels;
    const char *place = labels->first_letter;
    if (survey->dimension > 0)
        place = cva_max(variables, labels->arguments.count) < survey->dimension ? labels->first_equals : NULL;
    if (place)
        cva_syntax_error(
            survey->source, place,
            "this is ambiguous: write ':=' for a definition, or an equation with '==' such as 'y == x^2'");
}

/* "f(x)" and "erf(x)" are no products, though "a(x + 1)" and "mu(x + 1)" are. */
static void cva_refuse_calls(const cva_survey *survey, cva_names names) {
    for (long v = 0; v < names.count; v++) {
        const char *name = names.at[v];
        const cva_word *call = cva_words_find(&survey->calls, name, (long)strlen(name));
        long letters = cva_count_letters(name);
        if (call && (cva_word_in(name, letters, "f g O gamma Gamma ") ||
                     (letters > 1 && !cva_is_greek_name(name, letters))))
            cva_syntax_error(survey->source, call->text,
                             "'%s(' looks like a function; for a product write '%s*('", name, name);
    }
}

/* The variables of the text, without the constants, in natural order. */
static cva_names cva_infer_variables(const cva_labels *labels, cva_names constants, long dimension) {
    curvealg_ctx *c = labels->source->ctx;
    cva_survey survey;
    memset(&survey, 0, sizeof survey);
    survey.source = labels->source;
    survey.labels = labels;
    survey.constants = cva_words_of_names(c, constants);
    survey.dimension = dimension;
    cva_survey_text(&survey);
    cva_words found = cva_choose_reading(&survey, cva_digits_are_indices(&survey)).variables;
    cva_limit_variables(c, found.count - survey.constants.count);
    cva_names names = cva_names_new(c, found.count);
    for (long i = 0; i < found.size; i++)
        if (found.slots[i].text &&
            !cva_words_find(&survey.constants, found.slots[i].text, found.slots[i].length))
            names.at[names.count++] = cva_string_copy(c, found.slots[i].text, found.slots[i].length);
    qsort((void *)names.at, (size_t)names.count, sizeof *names.at, cva_natural_order);
    cva_refuse_doubtful_definition(&survey, names.count);
    cva_refuse_calls(&survey, names);
    return names;
}

#endif
/* ======== src/io/grammar.h ======== */
/* The grammar of lists of formulas, by Dijkstra's shunting yard. It gives them no meaning: it hands each
 * formula to its user as steps in postfix order. Pending operators wait in a list, not on the C stack. */
#ifndef CVA_IO_GRAMMAR_H
#define CVA_IO_GRAMMAR_H


typedef enum cva_opcode {
    CVA_OP_NUMBER,   /* push cva_token_value of the token */
    CVA_OP_VARIABLE, /* push variable `index` to the power `exponent` */
    CVA_OP_NEGATE,
    CVA_OP_CALL, /* apply function `index` to the top */
    CVA_OP_ADD,  /* these five replace the two topmost values */
    CVA_OP_SUBTRACT,
    CVA_OP_MULTIPLY,
    CVA_OP_DIVIDE,
    CVA_OP_POWER,
    CVA_OP_FINISH /* pop the only value, which is a whole formula */
} cva_opcode;

typedef struct cva_instruction {
    cva_opcode kind;
    cva_token token; /* its place, for errors */
    long index;
    uint64_t exponent;
} cva_instruction;

/* What the grammar's user supplies. An equation arrives as the difference of its sides. */
typedef struct cva_language {
    cva_names variables, functions;
    bool single; /* only one formula is allowed */
    void (*take)(void *user, const cva_instruction *step);
    void *user;
} cva_language;

/* How tightly a pending operator binds. Brackets, calls and fractions bind nothing until they close. */
enum {
    CVA_BINDS_NOTHING,
    CVA_BINDS_EQUATION,
    CVA_BINDS_SUM,
    CVA_BINDS_PRODUCT,
    CVA_BINDS_SIGN,
    CVA_BINDS_POWER
};

typedef struct cva_pending {
    cva_instruction step;
    int binds;
    bool after_number; /* for '/': the dividend is a bare number. For a fraction: its numerator is read */
} cva_pending;

typedef struct cva_parser {
    curvealg_ctx *ctx;
    const cva_source *source;
    const cva_language *language;
    cva_words variables, functions;
    cva_lexer lexer;
    cva_token previous;
    cva_list *pending;
    size_t depth;             /* of brackets */
    bool in_list;             /* the outermost bracket encloses a list */
    const char *start;        /* of the current formula */
    long formulas;            /* finished so far */
    bool spaced_style;        /* the writer puts spaces around signs or after commas */
    const char *first_comma;  /* these three are the first such place, or NULL */
    const char *first_break;  /* a line break that separated formulas */
    const char *first_signed; /* a sign in the first column that continued a formula */
} cva_parser;

static inline void cva_parser_advance(cva_parser *p) {
    p->previous = p->lexer.token;
    cva_lex(&p->lexer);
}

/* The pending operator that lies `below` others, or NULL. */
static inline cva_pending *cva_parser_top(const cva_parser *p, long below) {
    return p->pending->len > below ? (cva_pending *)p->pending->items + p->pending->len - 1 - below : NULL;
}

static inline void cva_parser_emit(cva_parser *p, cva_opcode kind, long index, uint64_t exponent) {
    cva_instruction step = {kind, p->lexer.token, index, exponent};
    p->language->take(p->language->user, &step);
}

/* Sets an operator aside, at the current token. */
static inline cva_pending *cva_parser_defer(cva_parser *p, cva_opcode kind, int binds) {
    size_t most = p->ctx->options.max_nesting;
    if (p->depth > most || (size_t)p->pending->len / 8 > most)
        cva_fail(p->ctx, CURVEALG_TOO_LARGE, "the input is nested more than %zu deep", most);
    cva_pending *pending = (cva_pending *)cva_list_push(p->ctx, p->pending);
    pending->step.kind = kind;
    pending->step.token = p->lexer.token;
    pending->binds = binds;
    return pending;
}

/* Carries out the pending operators that bind at least so tightly. */
static inline void cva_parser_reduce(cva_parser *p, int binds) {
    for (const cva_pending *top; (top = cva_parser_top(p, 0)) && top->binds >= binds; p->pending->len--)
        p->language->take(p->language->user, &top->step);
}

CVA_NORETURN static void cva_parser_expected(const cva_parser *p, const char *what) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == CVA_TOKEN_END)
        cva_syntax_error(p->source, t->text, "expected %s, but the input ends", what);
    cva_syntax_error(p->source, t->text, "expected %s, but found '%.*s'", what, cva_quoted_length(t),
                     t->text);
}

/* Passes an opening bracket. */
static void cva_parser_open(cva_parser *p) {
    p->depth++;
    cva_parser_defer(p, CVA_OP_FINISH, CVA_BINDS_NOTHING);
    cva_parser_advance(p);
}

static void cva_parser_open_fraction_part(cva_parser *p) {
    if (p->lexer.token.kind != '{')
        cva_parser_expected(p, "'{', as in \\frac{1}{2}");
    cva_parser_open(p);
}

static void cva_parse_number(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    long digits = cva_count_digits(t->text);
    const char *rest = t->text + digits;
    if (digits < t->length && cva_is_letter(*rest) &&
        cva_words_prefix(&p->variables, rest, t->length - digits))
        cva_syntax_error(p->source, t->text,
                         "'%.*s' is ambiguous, since '%c' starts a variable: write the '*', or a power of 10",
                         cva_quoted_length(t), t->text, *rest);
    cva_parser_emit(p, CVA_OP_NUMBER, 0, 0);
    cva_parser_advance(p);
}

CVA_NORETURN static void cva_refuse_word(const cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    cva_refuse_reserved(p->source, t->text, cva_count_letters(t->text));
    cva_syntax_error(p->source, t->text, "'%.*s' is not among the variables (%s)", cva_quoted_length(t),
                     t->text, cva_names_describe(p->ctx, p->language->variables));
}

/* Reads the first variable of a word, with the digits after it as an exponent. What is left of the word
 * becomes the current token. */
static void cva_parse_variable(cva_parser *p) {
    cva_token *t = &p->lexer.token;
    const cva_word *name = cva_words_prefix(&p->variables, t->text, t->length);
    if (!name)
        cva_refuse_word(p);
    const char *rest = t->text + name->length;
    long digits = cva_count_digits(rest), used = name->length + digits;
    if (*rest == '0' ||
        (used < t->length && !cva_words_prefix(&p->variables, t->text + used, t->length - used)))
        cva_refuse_word(p);
    if (name->length < t->length && t->text[t->length] == '(')
        cva_refuse_reserved(p->source, t->text, t->length);
    if (digits > 0 && used == t->length && cva_peek(p->lexer).kind == '^')
        cva_syntax_error(p->source, t->text, "'%.*s' is read as a power, so another exponent is ambiguous",
                         cva_quoted_length(t), t->text);
    cva_parser_emit(p, CVA_OP_VARIABLE, name->value, digits ? cva_digits_value(rest) : 1);
    if (used == t->length) {
        cva_parser_advance(p);
    } else {
        p->previous = *t;
        t->text += used;
        t->length -= used;
        t->spaced = t->starts_line = false;
    }
}

/* Passes a function's name and opening bracket, if the current word is one. */
static bool cva_parse_call(cva_parser *p) {
    const cva_word *function = cva_words_find(&p->functions, p->lexer.token.text, p->lexer.token.length);
    if (!function)
        return false;
    cva_parser_defer(p, CVA_OP_CALL, CVA_BINDS_NOTHING)->step.index = function->value;
    cva_parser_advance(p);
    if (!cva_is_opening(p->lexer.token.kind))
        cva_parser_expected(p, "the function's argument in brackets");
    cva_parser_open(p);
    return true;
}

/* Passes signs and opening brackets, and then a number or a variable. */
static void cva_parse_operand(cva_parser *p) {
    for (;;) {
        int kind = p->lexer.token.kind;
        if (kind == CVA_TOKEN_NUMBER) {
            cva_parse_number(p);
            return;
        }
        if (kind == CVA_TOKEN_WORD) {
            if (cva_parse_call(p))
                continue;
            cva_parse_variable(p);
            return;
        }
        if (cva_is_opening(kind)) {
            cva_parser_open(p);
        } else if (kind == CVA_TOKEN_FRACTION) {
            cva_parser_defer(p, CVA_OP_DIVIDE, CVA_BINDS_NOTHING);
            cva_parser_advance(p);
            cva_parser_open_fraction_part(p);
        } else if (kind == '-' || kind == '+') {
            if (kind == '-')
                cva_parser_defer(p, CVA_OP_NEGATE, CVA_BINDS_SIGN);
            cva_parser_advance(p);
        } else {
            cva_parser_expected(p, "a number, a variable or '('");
        }
    }
}

/* Passes the bracket that closes the topmost pending one. */
static void cva_parser_close(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (p->depth == 0)
        cva_syntax_error(p->source, t->text, "this '%c' closes no bracket", t->kind);
    int opening = cva_parser_top(p, 0)->step.token.kind;
    if (t->kind != opening + (opening == '(' ? 1 : 2))
        cva_syntax_error(p->source, t->text, "this '%c' does not match the '%c' before it", t->kind, opening);
    p->pending->len--;
    p->depth--;
    cva_parser_advance(p);
}

/* Passes the closing brackets after an operand, other than a list's. Returns false if a denominator follows.
 */
static bool cva_parse_closings(cva_parser *p) {
    while (cva_is_closing(p->lexer.token.kind) && !(p->in_list && p->depth == 1)) {
        cva_parser_reduce(p, CVA_BINDS_EQUATION);
        cva_parser_close(p);
        cva_pending *owner = cva_parser_top(p, 0);
        if (!owner || owner->binds != CVA_BINDS_NOTHING || cva_is_opening(owner->step.token.kind))
            continue;
        if (owner->step.kind == CVA_OP_DIVIDE && !owner->after_number) {
            owner->after_number = true;
            cva_parser_open_fraction_part(p);
            return false;
        }
        p->language->take(p->language->user, &owner->step);
        p->pending->len--;
    }
    return true;
}

/* Whether no bracket is open but one that came first, and so may enclose a list. */
static bool cva_parser_at_top_level(const cva_parser *p) {
    return p->depth == 0 ||
           (p->depth == 1 && cva_is_opening(((const cva_pending *)p->pending->items)->step.token.kind));
}

/* Two operands stand side by side. */
static void cva_parse_juxtaposition(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == CVA_TOKEN_NUMBER)
        cva_syntax_error(p->source, t->text, "an operator is missing before the number '%.*s'",
                         cva_quoted_length(t), t->text);
    cva_parser_reduce(p, CVA_BINDS_SIGN);
    const cva_pending *top = cva_parser_top(p, 0);
    if (top && top->step.token.kind == '/' && !top->after_number && !t->spaced)
        cva_syntax_error(p->source, t->text,
                         "this factor may belong to the denominator or not: write '*' or brackets");
    cva_parser_reduce(p, CVA_BINDS_PRODUCT);
    cva_parser_defer(p, CVA_OP_MULTIPLY, CVA_BINDS_PRODUCT)->step.token.kind = '*';
}

/* Whether the last operand is a number, and neither an exponent nor a divisor. */
static bool cva_parser_after_bare_number(const cva_parser *p) {
    const cva_pending *top = cva_parser_top(p, 0);
    return p->previous.kind == CVA_TOKEN_NUMBER &&
           !(top && (top->binds == CVA_BINDS_POWER || top->step.token.kind == '/'));
}

static void cva_parse_equals(cva_parser *p) {
    if (!cva_parser_at_top_level(p))
        cva_parser_expected(p, "an operator or a closing bracket");
    cva_parser_reduce(p, CVA_BINDS_SUM);
    if (p->pending->len > (long)p->depth)
        cva_syntax_error(p->source, p->lexer.token.text,
                         "a second '=' is ambiguous: separate equations by commas");
    p->in_list = p->depth > 0;
    cva_parser_defer(p, CVA_OP_SUBTRACT, CVA_BINDS_EQUATION);
}

/* Passes the operator after an operand. Returns false if the formula ends instead. */
static bool cva_parse_operator(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == '+' || t->kind == '-') {
        p->spaced_style |= t->text[1] == ' ';
        if (t->starts_line && !p->first_signed && p->depth == 0 && t->text[-1] != ' ' && t->text[-1] != '\t')
            p->first_signed = t->text;
        cva_parser_reduce(p, CVA_BINDS_SUM);
        cva_parser_defer(p, t->kind == '+' ? CVA_OP_ADD : CVA_OP_SUBTRACT, CVA_BINDS_SUM);
    } else if (t->kind == '*' || t->kind == '/') {
        bool after_number = t->kind == '/' && cva_parser_after_bare_number(p);
        cva_parser_reduce(p, CVA_BINDS_PRODUCT);
        cva_parser_defer(p, t->kind == '*' ? CVA_OP_MULTIPLY : CVA_OP_DIVIDE, CVA_BINDS_PRODUCT)
            ->after_number = after_number;
    } else if (t->kind == '^') {
        cva_parser_defer(p, CVA_OP_POWER, CVA_BINDS_POWER);
    } else if (t->kind == '=') {
        cva_parse_equals(p);
    } else if (t->kind == CVA_TOKEN_FRACTION && !t->starts_line && cva_parser_after_bare_number(p)) {
        cva_syntax_error(p->source, t->text,
                         "a number before \\frac may be a sum or a product: write the operator");
    } else {
        bool operand = t->kind == CVA_TOKEN_NUMBER || t->kind == CVA_TOKEN_WORD ||
                       t->kind == CVA_TOKEN_FRACTION || cva_is_opening(t->kind);
        if (!operand || (t->starts_line && cva_parser_at_top_level(p)))
            return false;
        cva_parse_juxtaposition(p);
        return true;
    }
    cva_parser_advance(p);
    return true;
}

/* A comma between digits separates formulas only in a text that is written tightly, like "x-1,2*y". */
static void cva_refuse_decimal_comma(const cva_parser *p) {
    const cva_token *t = &p->lexer.token, *number = &p->previous;
    if (t->spaced || !cva_is_digit(t->text[1]) || !cva_parser_after_bare_number(p))
        return;
    bool alone = p->start + strspn(p->start, "+-([{ ") == number->text;
    if (alone || p->language->single || p->spaced_style || *number->text == '0' ||
        (t->text[1] == '0' && t->text[2] != '.'))
        cva_syntax_error(
            p->source, t->text,
            "a comma between digits is ambiguous: write a decimal point, or a space after the comma");
}

/* Finishes a formula, and passes what separates it from the next. */
static void cva_parse_separator(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == ',')
        cva_refuse_decimal_comma(p);
    cva_parser_reduce(p, CVA_BINDS_EQUATION);
    if (p->depth > 0 && t->kind == CVA_TOKEN_END)
        cva_syntax_error(p->source, cva_parser_top(p, 0)->step.token.text, "this bracket is never closed");
    if (!cva_parser_at_top_level(p) || t->kind == CVA_TOKEN_DEFINE)
        cva_parser_expected(p, p->depth ? "an operator or a closing bracket" : "an operator");
    if (p->depth > 0 && t->kind != ',' && t->kind != ';' && !cva_is_closing(t->kind))
        cva_parser_expected(p, "an operator or a comma");
    cva_parser_emit(p, CVA_OP_FINISH, 0, 0);
    p->formulas++;
    p->in_list = p->depth > 0;
    if (t->kind == ',') {
        p->first_comma = p->first_comma ? p->first_comma : t->text;
        p->spaced_style |= t->text[1] == ' ';
        cva_parser_advance(p);
    } else if (t->kind != ';' && t->kind != ':' && t->kind != CVA_TOKEN_END && !cva_is_closing(t->kind)) {
        p->first_break = p->first_break ? p->first_break : t->text;
    }
}

/* Passes semicolons, Maple's final colon, and the end of a list. Returns false at the end of the text. */
static bool cva_parse_to_next_formula(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    for (;;) {
        if (t->kind == ';' || (t->kind == ':' && (cva_peek(p->lexer).starts_line ||
                                                  cva_peek(p->lexer).kind == CVA_TOKEN_END))) {
            cva_parser_advance(p);
        } else if (p->in_list && cva_is_closing(t->kind)) {
            cva_parser_close(p);
            p->in_list = false;
            if (t->kind == ',')
                cva_parser_advance(p);
            else if (t->kind != CVA_TOKEN_END && t->kind != ';' && t->kind != ':' &&
                     !(t->starts_line && cva_is_opening(t->kind)))
                cva_parser_expected(p, "nothing after a list");
        } else {
            return t->kind != CVA_TOKEN_END || p->in_list;
        }
    }
}

/* Where line breaks separate formulas, nothing may suggest that they also wrap them. */
static void cva_refuse_mixed_breaks(const cva_parser *p) {
    if (p->first_break && p->first_comma)
        cva_syntax_error(p->source, p->first_break, "an operator or a comma is missing before this line");
    if (p->first_break && p->first_signed)
        cva_syntax_error(
            p->source, p->first_signed,
            "this line may continue the last one or start a new formula: separate formulas by commas");
}

/* Reads the whole source, which holds at least one formula. */
static void cva_parse_formulas(const cva_source *s, const cva_language *language) {
    cva_parser p;
    memset(&p, 0, sizeof p);
    p.ctx = s->ctx;
    p.source = s;
    p.language = language;
    p.variables = cva_words_of_names(s->ctx, language->variables);
    p.functions = cva_words_of_names(s->ctx, language->functions);
    p.lexer = cva_lexer_new(s);
    p.pending = cva_list_new(s->ctx, sizeof(cva_pending), NULL);
    while (cva_parse_to_next_formula(&p)) {
        p.start = p.lexer.token.text;
        if (language->single && p.formulas > 0 && p.lexer.token.kind != CVA_TOKEN_END)
            cva_syntax_error(s, p.start, "expected one polynomial, but a second one starts here");
        do
            cva_parse_operand(&p);
        while (!cva_parse_closings(&p) || cva_parse_operator(&p));
        cva_parse_separator(&p);
    }
    if (p.formulas == 0)
        cva_fail(s->ctx, CURVEALG_SYNTAX, "line 1, column 1: the input is empty");
    cva_refuse_mixed_breaks(&p);
}

#endif
/* ======== src/io/parse.h ======== */
/* Reading polynomials: the grammar's steps, carried out on a stack. A single term is kept in place, and a sum
 * is sorted only when it is needed, so expanded input takes one new number for each term. */
#ifndef CVA_IO_PARSE_H
#define CVA_IO_PARSE_H


typedef struct cva_value {
    bool is_term;
    bool is_one;       /* a term's coefficient is 1, whatever `coefficient` holds */
    bool has_variable; /* in its text, even if that cancels */
    cva_q *coefficient;
    uint32_t *monomial;
    double bytes;   /* of its numbers */
    cva_mpoly *sum; /* in any order; empty for a term */
} cva_value;

typedef struct cva_expander {
    curvealg_ctx *ctx;
    const cva_source *source;
    long vars;
    uint64_t modulus;
    cva_list *stack; /* the values above `height` are kept for reuse */
    long height;
    cva_mpoly *spare;
    cva_list *results; /* of cva_mpoly */
    double bytes;      /* of the numbers of all values and results */
} cva_expander;

/* Pushes the term 1. */
static cva_value *cva_expander_push(cva_expander *e) {
    if (e->height == e->stack->len) {
        cva_value fresh = {true,
                           true,
                           false,
                           cva_q_vec(e->ctx, 1),
                           CVA_SCRATCH(e->ctx, uint32_t, e->vars),
                           0,
                           cva_mpolys_new(e->ctx, 1, e->vars)};
        *(cva_value *)cva_list_push(e->ctx, e->stack) = fresh;
    }
    cva_value *a = (cva_value *)e->stack->items + e->height++;
    a->is_term = a->is_one = true;
    a->has_variable = false;
    a->bytes = 0;
    cva_tick(e->ctx, e->vars);
    memset(a->monomial, 0, (size_t)e->vars * sizeof(uint32_t));
    cva_mpoly_truncate(a->sum, 0);
    return a;
}

static cva_q *cva_value_coefficient(cva_value *a) {
    if (a->is_one)
        mpq_set_ui(a->coefficient, 1, 1);
    a->is_one = false;
    return a->coefficient;
}

/* Moves the terms of a to a sum, which may be its own. */
static void cva_value_move(curvealg_ctx *c, cva_mpoly *sum, cva_value *a) {
    if (a->is_term)
        mpq_set(cva_mpoly_push(c, sum, a->monomial), cva_value_coefficient(a));
    else if (sum != a->sum)
        cva_mpoly_append(c, sum, a->sum);
    a->is_term = false;
}

/* The value in normal form. */
static cva_mpoly *cva_value_poly(curvealg_ctx *c, cva_value *a) {
    cva_value_move(c, a->sum, a);
    cva_mpoly_normalize(c, a->sum);
    return a->sum;
}

static void cva_value_negate(curvealg_ctx *c, cva_value *a) {
    if (a->is_term)
        mpq_neg(a->coefficient, cva_value_coefficient(a));
    else
        cva_mpoly_negate(c, a->sum);
}

/* The value as a number, or NULL. Modulo a prime, what had variables may have been reduced, and is none. */
static cva_q *cva_value_number(cva_expander *e, cva_value *a) {
    if (a->is_term && !a->has_variable)
        return cva_value_coefficient(a);
    cva_mpoly *f = cva_value_poly(e->ctx, a);
    if (!cva_mpoly_is_constant(f) || (e->modulus && a->has_variable))
        return NULL;
    mpq_set_ui(a->coefficient, 0, 1);
    if (cva_mpoly_len(f) > 0)
        mpq_swap(a->coefficient, cva_mpoly_coefficient(f, 0));
    cva_mpoly_truncate(f, 0);
    memset(a->monomial, 0, (size_t)e->vars * sizeof(uint32_t));
    a->is_term = true;
    a->is_one = a->has_variable = false;
    return a->coefficient;
}

static void cva_value_multiply(cva_expander *e, cva_value *a, cva_value *b) {
    curvealg_ctx *c = e->ctx;
    if (a->is_term && b->is_term) {
        for (long v = 0; v < e->vars; v++) {
            a->monomial[v] += b->monomial[v];
            cva_limit_degree(c, a->monomial[v]);
        }
        if (!b->is_one) {
            cva_limit_bits(c,
                           (double)cva_q_bits(cva_value_coefficient(a)) + (double)cva_q_bits(b->coefficient));
            mpq_mul(a->coefficient, a->coefficient, b->coefficient);
            cva_q_tick(c, a->coefficient, 1);
        }
        return;
    }
    cva_mpoly *f = cva_value_poly(c, a), *g = cva_value_poly(c, b);
    if (cva_mpoly_len(f) == 1)
        cva_mpoly_swap(f, g);
    if (cva_mpoly_len(g) == 1)
        cva_mpoly_mul_term(c, f, g);
    else
        cva_mpoly_mul(c, f, f, g);
}

static void cva_value_invert(cva_expander *e, cva_value *a, const cva_token *place, const char *objection) {
    cva_q *number = cva_value_number(e, a);
    if (!number)
        cva_syntax_error(e->source, place->text, "%s does not give a polynomial", objection);
    if (mpq_sgn(number) == 0)
        cva_syntax_error(e->source, place->text, "division by zero");
    mpq_inv(number, number);
}

/* a <- a^n, where n saturates but keeps its parity. */
static void cva_term_power(cva_expander *e, cva_value *a, uint64_t n) {
    for (long v = 0; v < e->vars; v++) {
        cva_limit_degree(e->ctx, (double)a->monomial[v] * (double)n);
        a->monomial[v] *= (uint32_t)n;
    }
    if (a->is_one)
        return;
    cva_z *top = mpq_numref(a->coefficient), *bottom = mpq_denref(a->coefficient);
    if (cva_q_bits(a->coefficient) > 1)
        cva_limit_numbers(e->ctx, 2,
                          (double)n *
                              cva_mag_log2(cva_mag_max(cva_mag_of_mpz(top, 0), cva_mag_of_mpz(bottom, 0))));
    else if (n > 2) /* 0, 1 or -1 */
        n = 2 - n % 2;
    mpz_pow_ui(top, top, (unsigned long)n);
    mpz_pow_ui(bottom, bottom, (unsigned long)n);
    cva_q_tick(e->ctx, a->coefficient, 4);
}

static void cva_value_power(cva_expander *e, cva_value *a, cva_value *b, const cva_token *place) {
    const cva_q *exponent = cva_value_number(e, b);
    if (!exponent || !cva_q_is_integer(exponent))
        cva_syntax_error(e->source, place->text, "an exponent must be an integer, not %s",
                         exponent ? "a fraction" : "a variable");
    uint64_t n = cva_mpz_get_u64(mpq_numref(exponent));
    if (cva_mpz_bits(mpq_numref(exponent)) > 62)
        n = (UINT64_C(1) << 62) + n % 2;
    if (mpq_sgn(exponent) < 0)
        cva_value_invert(e, a, place, "a negative power of a variable");
    if (a->is_term || (cva_mpoly_is_constant(cva_value_poly(e->ctx, a)) && cva_value_number(e, a))) {
        cva_term_power(e, a, n);
        return;
    }
    cva_limit_degree(e->ctx, (double)n);
    cva_mpoly_pow(e->ctx, e->spare, a->sum, (long)n, e->modulus);
    cva_mpoly_swap(a->sum, e->spare);
    cva_mpoly_truncate(e->spare, 0);
}

static inline double cva_q_bytes(const cva_q *a) {
    return (double)((mpz_size(mpq_numref(a)) + mpz_size(mpq_denref(a))) * sizeof(mp_limb_t));
}

/* Each step predicts its own size; this keeps many large ones from adding up. */
static void cva_expander_weigh(cva_expander *e, cva_value *a) {
    e->bytes -= a->bytes;
    a->bytes = a->is_term && !a->is_one ? cva_q_bytes(a->coefficient) : 0;
    for (long i = 0; i < cva_mpoly_len(a->sum); i++)
        a->bytes += cva_q_bytes(cva_mpoly_coefficient(a->sum, i));
    e->bytes += a->bytes;
    cva_limit_bytes(e->ctx, e->bytes);
}

static void cva_expander_combine(cva_expander *e, cva_value *a, cva_value *b, const cva_instruction *step) {
    if (step->kind == CVA_OP_SUBTRACT)
        cva_value_negate(e->ctx, b);
    if (step->kind == CVA_OP_DIVIDE)
        cva_value_invert(e, b, &step->token, "division by a variable");
    a->bytes += b->bytes;
    if (step->kind == CVA_OP_ADD || step->kind == CVA_OP_SUBTRACT) {
        cva_value_move(e->ctx, a->sum, a);
        cva_value_move(e->ctx, a->sum, b);
    } else {
        if (step->kind == CVA_OP_POWER)
            cva_value_power(e, a, b, &step->token);
        else
            cva_value_multiply(e, a, b);
        cva_expander_weigh(e, a);
    }
    a->has_variable |= b->has_variable;
}

static void cva_expander_take(void *user, const cva_instruction *step) {
    cva_expander *e = (cva_expander *)user;
    if (step->kind == CVA_OP_NUMBER || step->kind == CVA_OP_VARIABLE) {
        cva_value *a = cva_expander_push(e);
        a->is_one = a->has_variable = step->kind == CVA_OP_VARIABLE;
        cva_limit_degree(e->ctx, (double)step->exponent);
        if (a->has_variable)
            a->monomial[step->index] = (uint32_t)step->exponent;
        else
            cva_token_value(e->ctx, a->coefficient, &step->token);
        cva_expander_weigh(e, a);
        return;
    }
    cva_value *top = (cva_value *)e->stack->items + e->height - 1;
    if (step->kind == CVA_OP_NEGATE) {
        cva_value_negate(e->ctx, top);
        return;
    }
    if (step->kind == CVA_OP_FINISH) {
        cva_mpoly *result = (cva_mpoly *)cva_list_push(e->ctx, e->results);
        cva_mpoly_init(result, e->vars);
        cva_mpoly_swap(result, cva_value_poly(e->ctx, top));
        cva_mpoly_reduce(e->ctx, result, e->modulus);
    } else {
        cva_expander_combine(e, top - 1, top, step);
    }
    e->height--;
}

/* The polynomials of a source without labels, as a list of cva_mpoly in the current scope. */
static cva_list *cva_expand_source(const cva_source *s, cva_names variables, uint64_t modulus, bool single) {
    curvealg_ctx *c = s->ctx;
    cva_expander e = {c,
                      s,
                      variables.count,
                      modulus,
                      cva_list_new(c, sizeof(cva_value), NULL),
                      0,
                      cva_mpolys_new(c, 1, variables.count),
                      cva_list_new(c, sizeof(cva_mpoly), cva_mpolys_clear),
                      0};
    cva_language language = {variables, {NULL, 0}, single, cva_expander_take, &e};
    cva_parse_formulas(s, &language);
    return e.results;
}

/* Drops the names from `first` on that occur in no polynomial. */
static cva_names cva_drop_unused_names(curvealg_ctx *c, cva_list *polys, cva_names names, long first) {
    cva_mpoly *items = (cva_mpoly *)polys->items;
    cva_names kept = cva_names_new(c, names.count);
    for (long v = 0; v < names.count; v++) {
        bool used = v < first;
        for (long i = 0; i < polys->len && !used; i++)
            used = cva_mpoly_degree(items + i, v) > 0;
        if (used)
            kept.at[kept.count++] = names.at[v];
    }
    for (long i = 0; i < polys->len && kept.count < names.count; i++) {
        cva_mark scope = cva_enter(c);
        curvealg_poly named = {items + i, names};
        cva_mpoly_swap(items + i, cva_poly_in_names(c, &named, kept));
        cva_leave(c, scope);
    }
    return kept;
}

/* Returns a list of cva_mpoly, and their variables, in the current scope. */
static cva_list *cva_read_polys(curvealg_ctx *c, cva_names *names, const char *text,
                                const curvealg_parse_options *given, bool single) {
    curvealg_parse_options options = {NULL, NULL, 0, 0, 0};
    if (given)
        options = *given;
    cva_check_modulus(c, options.modulus);
    cva_source *s = cva_source_new(c, text, options.length);
    cva_names constants = cva_names_parse(c, options.constants ? options.constants : ""), variables;
    if (options.variables) {
        variables = cva_names_parse(c, options.variables);
        cva_words declared = cva_words_of_names(c, cva_names_union(c, variables, constants));
        cva_strip_labels(s, &declared);
    } else {
        cva_labels labels = cva_strip_labels(s, NULL);
        variables =
            cva_infer_variables(&labels, constants, (long)(options.dimension % (CVA_MAX_VARIABLES + 1)));
    }
    cva_names all = cva_names_union(c, variables, constants);
    cva_list *polys = cva_expand_source(s, all, options.modulus, single);
    *names = cva_drop_unused_names(c, polys, all, variables.count);
    return polys;
}

static void cva_poly_parse(curvealg_ctx *c, curvealg_poly **result, const char *text,
                           const curvealg_parse_options *options) {
    cva_names names;
    cva_require(c, result, "f");
    cva_list *polys = cva_read_polys(c, &names, text, options, true);
    *result = cva_poly_new(c, names);
    cva_mpoly_swap((*result)->sparse, (cva_mpoly *)polys->items);
}

static void cva_poly_list_parse(curvealg_ctx *c, curvealg_poly_list **result, const char *text,
                                const curvealg_parse_options *options) {
    cva_names names;
    cva_require(c, result, "list");
    cva_list *polys = cva_read_polys(c, &names, text, options, false);
    *result = cva_poly_list_new(c, polys->len, names);
    for (long i = 0; i < polys->len; i++)
        cva_mpoly_swap((*result)->items[i]->sparse, (cva_mpoly *)polys->items + i);
}

CURVEALG_API curvealg_status curvealg_poly_parse(curvealg_ctx *ctx, curvealg_poly **f, const char *text,
                                                 const curvealg_parse_options *options) {
    CVA_ENTRY(ctx, cva_poly_parse(ctx, f, text, options));
}

CURVEALG_API curvealg_status curvealg_poly_list_parse(curvealg_ctx *ctx, curvealg_poly_list **list,
                                                      const char *text,
                                                      const curvealg_parse_options *options) {
    CVA_ENTRY(ctx, cva_poly_list_parse(ctx, list, text, options));
}

#endif
/* ======== src/io/real_json.h ======== */
/* Real numbers and real roots as JSON. */
#ifndef CVA_IO_REAL_JSON_H
#define CVA_IO_REAL_JSON_H


enum { CVA_DEFAULT_DIGITS = 15 };

static size_t cva_json_digits(const curvealg_json_options *options) {
    return options && options->digits ? options->digits : (size_t)CVA_DEFAULT_DIGITS;
}

/* ["lo", "hi"], as curvealg_real_decimals gives them. */
static void cva_json_real(cva_json *json, const char *key, curvealg_real *x, size_t digits) {
    long unit = cva_real_decimal_unit(json->ctx, x, digits);
    cva_json_open(json, key, '[');
    for (int up = 0; up < 2; up++) {
        cva_text_put_char(json->ctx, cva_json_value(json, NULL), '"');
        cva_text_put_real_end(json->ctx, json->text, x, unit, up);
        cva_text_put_char(json->ctx, json->text, '"');
    }
    cva_json_close(json, ']');
}

static void cva_real_roots_json(curvealg_ctx *c, char **text, const curvealg_real_roots *roots,
                                const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, roots, "roots");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "roots", '[');
    for (long i = 0; i < roots->list->len; i++) {
        cva_json_open(&json, NULL, '{');
        cva_json_real(&json, "re", cva_real_at(roots->list, i), cva_json_digits(options));
        cva_text_put(c, cva_json_value(&json, "im"), "[\"0\", \"0\"]");
        cva_json_long(&json, "multiplicity", cva_real_at(roots->list, i)->multiplicity);
        cva_json_close(&json, '}');
    }
    cva_json_close(&json, ']');
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_real_roots_json(curvealg_ctx *ctx, char **json,
                                                      curvealg_real_roots *roots,
                                                      const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_real_roots_json(ctx, json, roots, options));
}

#endif
#ifndef CURVEALG_NO_CURVE
/* ======== src/io/curve_json.h ======== */
/* A curve's topology, its picture, and intersections as JSON. docs/topology.md describes the keys. */
#ifndef CVA_IO_CURVE_JSON_H
#define CVA_IO_CURVE_JSON_H


/* null for CURVEALG_NONE. */
static void cva_json_index(cva_json *json, const char *key, size_t index) {
    if (index == CURVEALG_NONE)
        cva_json_null(json, key);
    else
        cva_json_long(json, key, (long)index);
}

static void cva_json_indices(cva_json *json, const char *key, const size_t *indices, long count) {
    cva_json_open(json, key, '[');
    for (long i = 0; i < count; i++)
        cva_json_index(json, NULL, indices[i]);
    cva_json_close(json, ']');
}

static void cva_json_fibre(cva_json *json, const cva_event *event, size_t digits) {
    cva_json_open(json, NULL, '{');
    cva_json_real(json, "x", event->info.x, digits);
    cva_json_bool(json, "vertical_line", event->info.vertical_line);
    cva_json_indices(json, "asymptotes", event->info.asymptotes, 4);
    cva_json_open(json, "points", '[');
    for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++) {
        cva_json_open(json, NULL, '{');
        cva_json_real(json, "y", point->y, digits);
        cva_json_index(json, "left", point->left);
        cva_json_index(json, "right", point->right);
        cva_json_bool(json, "singular", point->singular);
        cva_json_index(json, "component", point->component);
        cva_json_close(json, '}');
    }
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

static void cva_json_nesting(cva_json *json, const curvealg_topology *shape) {
    cva_json_open(json, "nesting", '[');
    for (long i = 0; i < shape->component_count; i++) {
        cva_json_open(json, NULL, '{');
        cva_json_bool(json, "bounded", shape->components[i].bounded);
        cva_json_bool(json, "oval", shape->components[i].oval);
        cva_json_index(json, "parent", shape->components[i].parent);
        cva_json_index(json, "depth", shape->components[i].depth);
        cva_json_close(json, '}');
    }
    cva_json_close(json, ']');
}

/* A string that is exactly q, whose denominator divides a power of ten. */
static void cva_json_exact_decimal(cva_json *json, const char *key, const cva_q *q) {
    cva_text_put_char(json->ctx, cva_json_value(json, key), '"');
    cva_text_put_rounded(json->ctx, json->text, q, 1 - cva_mpz_bits(mpq_denref(q)),
                         CVA_LONGEST_PLAIN_DECIMAL);
    cva_text_put_char(json->ctx, json->text, '"');
}

static void cva_json_graph(cva_json *json, cva_mesh mesh) {
    static const char kinds[][9] = {"plain", "turn", "singular", "isolated", "end"};
    cva_json_open(json, "graph", '{');
    cva_json_open(json, "vertices", '[');
    for (long i = 0; i < mesh.vertices->len; i++) {
        const curvealg_vertex *vertex = cva_mesh_vertex(mesh, (size_t)i);
        cva_json_open(json, NULL, '{');
        cva_json_exact_decimal(json, "x", vertex->exact_x);
        cva_json_exact_decimal(json, "y", vertex->exact_y);
        cva_json_string(json, "kind", kinds[vertex->kind]);
        cva_json_index(json, "component", vertex->component);
        cva_json_close(json, '}');
    }
    cva_json_close(json, ']');
    cva_json_open(json, "edges", '[');
    for (long i = 0; i < mesh.edges->len; i++)
        cva_json_indices(json, NULL, cva_mesh_edge(mesh, i), 2);
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

static void cva_topology_json(curvealg_ctx *c, char **text, const curvealg_topology *shape,
                              const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, shape, "shape");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "fibres", '[');
    for (long k = 0; k < shape->event_count; k++)
        cva_json_fibre(&json, shape->events[k], cva_json_digits(options));
    cva_json_close(&json, ']');
    cva_json_open(&json, "arcs", '[');
    for (long k = 0; k <= shape->event_count; k++)
        cva_json_long(&json, NULL, shape->strips[k]->arc_count);
    cva_json_close(&json, ']');
    cva_json_long(&json, "components", shape->component_count);
    cva_json_long(&json, "faces", shape->face_count);
    cva_json_nesting(&json, shape);
    cva_json_graph(&json, cva_graph_build(c, cva_pools_new(c, 1), shape));
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_topology_json(curvealg_ctx *ctx, char **json, curvealg_topology *shape,
                                                    const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_topology_json(ctx, json, shape, options));
}

/* A JSON number, rounded to a multiple of 10^unit. */
static void cva_json_rounded(cva_json *json, const char *key, const cva_q *q, long unit) {
    cva_text_put_rounded(json->ctx, cva_json_value(json, key), q, unit, CVA_LONGEST_PLAIN_DECIMAL);
}

static void cva_json_vertex(cva_json *json, const curvealg_vertex *vertex, long unit) {
    cva_json_open(json, NULL, '[');
    cva_json_rounded(json, NULL, vertex->exact_x, unit);
    cva_json_rounded(json, NULL, vertex->exact_y, unit);
    cva_json_close(json, ']');
}

static void cva_json_polyline(cva_json *json, const curvealg_picture *picture, size_t index, long unit) {
    const curvealg_polyline *line = curvealg_picture_polyline(picture, index);
    cva_json_open(json, NULL, '{');
    cva_json_index(json, "component", line->component);
    cva_json_bool(json, "closed", line->closed);
    cva_json_open(json, "points", '[');
    for (size_t i = 0; i < line->vertices; i++)
        cva_json_vertex(json, curvealg_picture_vertex(picture, index, i), unit);
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

/* Coordinates are rounded to a millionth of the tolerance, or of the window's width if that is less. */
static void cva_picture_json(curvealg_ctx *c, char **text, const curvealg_picture *picture) {
    cva_require(c, text, "json");
    cva_require(c, picture, "picture");
    cva_json json = cva_json_new(c);
    cva_q *width = cva_q_vec(c, 1);
    mpq_sub(width, picture->edges + 1, picture->edges);
    long exp = cva_min(cva_q_exponent(c, picture->window.exact_tolerance), cva_q_exponent(c, width));
    long unit = cva_min(cva_decimal_unit(exp - 20), 0);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "window", '[');
    for (int edge = 0; edge < 4; edge++)
        cva_json_rounded(&json, NULL, picture->edges + edge, unit);
    cva_json_close(&json, ']');
    cva_json_rounded(&json, "tolerance", picture->window.exact_tolerance, unit);
    cva_json_open(&json, "polylines", '[');
    for (size_t i = 0; i < curvealg_picture_polylines(picture); i++)
        cva_json_polyline(&json, picture, i, unit);
    cva_json_close(&json, ']');
    cva_json_open(&json, "asymptotes", '[');
    for (size_t i = 0; i < curvealg_picture_asymptotes(picture); i++) {
        cva_json_open(&json, NULL, '[');
        for (size_t end = 0; end < 2; end++)
            cva_json_vertex(&json, curvealg_picture_asymptote(picture, i, end), unit);
        cva_json_close(&json, ']');
    }
    cva_json_close(&json, ']');
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_picture_json(curvealg_ctx *ctx, char **json,
                                                   const curvealg_picture *picture) {
    CVA_ENTRY(ctx, cva_picture_json(ctx, json, picture));
}

static void cva_intersection_json(curvealg_ctx *c, char **text, const curvealg_intersection *points,
                                  const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, points, "points");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "points", '[');
    for (size_t i = 0; i < curvealg_intersection_count(points); i++) {
        cva_json_open(&json, NULL, '{');
        cva_json_real(&json, "x", curvealg_intersection_x(points, i), cva_json_digits(options));
        cva_json_real(&json, "y", curvealg_intersection_y(points, i), cva_json_digits(options));
        cva_json_close(&json, '}');
    }
    cva_json_close(&json, ']');
    if (points->common)
        cva_json_poly(&json, "common", points->common);
    else
        cva_json_null(&json, "common");
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_intersection_json(curvealg_ctx *ctx, char **json,
                                                        curvealg_intersection *points,
                                                        const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_intersection_json(ctx, json, points, options));
}

#endif
#endif

CVA_WARNINGS_ON

#endif
#undef CVA_PASTE
#undef CVA_EXPAND_AND_PASTE
#undef CVA_PUBLIC
#undef CVA_R
#undef CVA_T
#undef CVA_USER_POLY
#undef CVA_USER_LIST
#undef CVA_MACROS_INC
#undef CVA_RING
#undef CVA_POLY
#undef CVA_NEW
#undef CVA_SCRATCH
#undef CVA_ENTRY
#undef CVA_WARNINGS_OFF
#undef CVA_WARNINGS_ON
#undef CVA_BASE_CONFIG_H
#undef CVA_POSIX
#undef CVA_X86
#undef CVA_NORETURN
#undef CVA_PRINTF
#undef CVA_ADDRESS_SANITIZER
#undef CVA_BASE_WORD_H
#undef CVA_BASE_FORMAT_H
#undef CVA_BASE_CONTEXT_H
#undef CVA_BASE_HEAP_H
#undef CVA_BASE_LIMITS_H
#undef CVA_BASE_SCOPE_H
#undef CVA_BASE_LIST_H
#undef CVA_BASE_OBJECT_H
#undef CVA_BASE_TEXT_H
#undef CVA_BASE_RANDOM_H
#undef CVA_BASE_POLL_H
#undef CVA_BASE_ENTRY_H
#undef CVA_BASE_LIFETIME_H
#undef CVA_BASE_PARALLEL_H
#undef CVA_RING_TRAITS_H
#undef CVA_RING_Z_H
#undef CVA_TUNED_ADDMUL
#undef CVA_TUNED_DIVEXACT
#undef CVA_RING_Q_H
#undef CVA_RING_FP_H
#undef CVA_TUNED_DOT
#undef CVA_RING_MONTGOMERY_H
#undef CVA_RING_PRIMES_H
#undef CVA_RING_LANES_PORTABLE_H
#undef CVA_RING_LANES_AVX2_H
#undef CVA_AVX2
#undef CVA_RING_LANES_AVX512_H
#undef CVA_AVX512
#undef CVA_RING_KERNELS_H
#undef CVA_V
#undef CVA_KERNEL
#undef CVA_LANES
#undef CVA_RING_F30_H
#undef CVA_TUNED_SCALE
#undef CVA_RING_RESIDUES_H
#undef CVA_RING_CRT_H
#undef CVA_RING_MAG_H
#undef CVA_RING_DYADIC_H
#undef CVA_RING_BALL_H
#undef CVA_RING_CBALL_H
#undef CVA_RING_PADIC_H
#undef CVA_POLY_NTT_H
#undef CVA_POLY_F30_POLY_H
#undef CVA_TUNED_MUL
#undef CVA_TUNED_REDUCE
#undef CVA_POLY_FP_POLY_H
#undef CVA_POLY_FP_RESIDUES_H
#undef CVA_POLY_KRONECKER_H
#undef CVA_POLY_Z_POLY_H
#undef CVA_POLY_Z_GCD_H
#undef CVA_POLY_Q_POLY_H
#undef CVA_TUNED_GCD
#undef CVA_POLY_BALL_POLY_H
#undef CVA_POLY_CBALL_POLY_H
#undef CVA_POLY_ECHELON_H
#undef CVA_POLY_FP_MATRIX_H
#undef CVA_POLY_Z_MATRIX_H
#undef CVA_POLY_Q_MATRIX_H
#undef CVA_POLY_PADIC_POLY_H
#undef CVA_POLY_ZX_POLY_H
#undef CVA_POLY_ZX_GCD_H
#undef CVA_POLY_ZX_RESULTANT_H
#undef CVA_POLY_MPOLY_H
#undef CVA_POLY_MPOLY_MUL_H
#undef CVA_POLY_NAMES_H
#undef CVA_POLY_NAMED_H
#undef CVA_POLY_NAMED_DENSE_H
#undef CVA_POLY_NAMED_ARITHMETIC_H
#undef CVA_POLY_NAMED_RESULTANT_H
#undef CVA_POLY_NAMED_GCD_H
#undef CVA_POLY_PRINT_H
#undef CVA_ROOTS_TERMS_H
#undef CVA_ROOTS_PACKED_H
#undef CVA_ROOTS_MODEL_H
#undef CVA_ROOTS_EXPAND_H
#undef CVA_ROOTS_ZOOM_H
#undef CVA_ROOTS_REAL_H
#undef CVA_ROOTS_ISOLATE_H
#undef CVA_ROOTS_REAL_ROOTS_H
#undef CVA_ROOTS_ALGEBRAIC_H
#undef CVA_ROOTS_DECIMAL_H
#undef CVA_ROOTS_REAL_API_H
#undef CVA_ROOTS_REAL_ROOTS_API_H
#undef CVA_ROOTS_CFLOAT_H
#undef CVA_ROOTS_COMPLEX_KERNELS_H
#undef CVA_REALS
#undef CVA_WIDTH
#undef CVA_ROOTS_COMPLEX_EVALUATE_H
#undef CVA_ROOTS_COMPLEX_NODES_H
#undef CVA_ROOTS_COMPLEX_START_H
#undef CVA_ROOTS_COMPLEX_ABERTH_H
#undef CVA_ROOTS_COMPLEX_CLUSTER_H
#undef CVA_ROOTS_COMPLEX_SOLVE_H
#undef CVA_ROOTS_COMPLEX_NEWTON_H
#undef CVA_ROOTS_PAN_CIRCLE_H
#undef CVA_ROOTS_PAN_CONTOUR_H
#undef CVA_ROOTS_PAN_H
#undef CVA_ROOTS_COMPLEX_ROOTS_H
#undef CVA_ROOTS_APPROXIMATE_H
#undef CVA_ROOTS_FP_ROOTS_H
#undef CVA_CURVE_ORACLE_H
#undef CVA_CURVE_FIBRE_GCD_H
#undef CVA_CURVE_FIBRE_H
#undef CVA_CURVE_EVENTS_H
#undef CVA_CURVE_SHAPE_H
#undef CVA_CURVE_CONNECT_H
#undef CVA_CURVE_REGIONS_H
#undef CVA_CURVE_TOPOLOGY_H
#undef CVA_CURVE_LOCATE_H
#undef CVA_CURVE_MESH_H
#undef CVA_CURVE_GRAPH_H
#undef CVA_CURVE_TOPOLOGY_API_H
#undef CVA_CURVE_SLAB_H
#undef CVA_CURVE_TRACE_H
#undef CVA_CURVE_CLIP_H
#undef CVA_CURVE_WINDOW_H
#undef CVA_CURVE_ASYMPTOTES_H
#undef CVA_CURVE_PICTURE_H
#undef CVA_CURVE_PICTURE_API_H
#undef CVA_CURVE_INTERSECT_H
#undef CVA_IO_SVG_H
#undef CVA_IO_PICTURE_SVG_H
#undef CVA_IO_JSON_H
#undef CVA_IO_ENCODING_H
#undef CVA_IO_SOURCE_H
#undef CVA_IO_LEXER_H
#undef CVA_IO_WORDS_H
#undef CVA_IO_LABELS_H
#undef CVA_IO_VARIABLES_H
#undef CVA_IO_GRAMMAR_H
#undef CVA_IO_PARSE_H
#undef CVA_IO_REAL_JSON_H
#undef CVA_IO_CURVE_JSON_H
#elif CVA_PART == 1
#undef CVA_PART
/* ======== src/base/macros.inc ======== */
/* The private macros that templates use. The joined file undefines them at its end, so a user's backend
 * includes this part again. */
#ifndef CVA_MACROS_INC
#define CVA_MACROS_INC

/* In a template, CVA_R(name) is the backend's `name` and CVA_T its element type. See ring/backend.inc. */
#define CVA_RING CVA_R(ring)
#define CVA_POLY CVA_R(poly)

/* `count` zeroed objects in the current scope. */
#define CVA_NEW(c, type, count) ((type *)cva_alloc_zeroed(c, count, sizeof(type)))

/* `count` uninitialized objects in the current scope. */
#define CVA_SCRATCH(c, type, count) ((type *)cva_alloc(c, count, sizeof(type)))

/* The whole body of a public function: runs `call` and returns its status. See entry.h. */
#define CVA_ENTRY(c, call)                                                                                   \
    cva_frame frame;                                                                                         \
    if (!(c))                                                                                                \
        return CURVEALG_BAD_INPUT;                                                                           \
    cva_frame_open(c, &frame);                                                                               \
    if (setjmp(frame.landing))                                                                               \
        return cva_frame_unwind(&frame);                                                                     \
    call;                                                                                                    \
    return cva_frame_close(&frame)

/* A template instantiates more than any one backend uses. No local variable is read after a longjmp. */
#if defined(__clang__)
#define CVA_WARNINGS_OFF                                                                                     \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wunused-function\"")
#define CVA_WARNINGS_ON _Pragma("GCC diagnostic pop")
#elif defined(__GNUC__)
#define CVA_WARNINGS_OFF                                                                                     \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wunused-function\"")                   \
        _Pragma("GCC diagnostic ignored \"-Wclobbered\"")
#define CVA_WARNINGS_ON _Pragma("GCC diagnostic pop")
#else
#define CVA_WARNINGS_OFF
#define CVA_WARNINGS_ON
#endif

#endif
#elif CVA_PART == 2
#undef CVA_PART
/* ======== src/ring/backend.inc ======== */
/* The backend interface, and the operations that every backend gets from it.
 *
 * A backend is a commutative ring without zero divisors, or enclosures of the elements of one. It defines
 * CVA_R(name), which pastes its prefix, and CVA_T, its element type. An element may be moved with memcpy.
 * `k` is a CVA_R(ring) *, with the ring's parameters (modulus, precision, base field) and the context. It
 * may hold scratch space, so each worker makes its own. Outputs may alias inputs.
 *
 *     context(k)             the context
 *     traits(k)              see traits.h
 *     init(k, x)             makes an exact zero of zeroed bytes; cannot fail
 *     clear(c, x)            cannot fail, and gets no ring, since the ring may be gone
 *     set(k, r, a)   set_si(k, r, long)   set_mpz(k, r, mpz)
 *     add(k, r, a, b)   sub(k, r, a, b)   neg(k, r, a)   mul(k, r, a, b)
 *     div(k, r, a, b)        YES if r is now a / b; otherwise r is unchanged, and the answer is NO if the
 *                            ring has no such quotient or b = 0, and UNKNOWN if b may be 0
 *     is_zero(k, a)          YES only for an exact zero; UNKNOWN for an enclosure of 0 and more
 *     magnitude(k, a)        about log2 |a| in the ring's own absolute value, to choose pivots; a != 0
 *     words(k, a)            about the size of a, to account for work; 0 if rows run on vector kernels
 *
 * A backend that has a faster form of an operation below defines it first, with the flag around it. */

static void CVA_R(vec_clear)(curvealg_ctx *c, void *elements, long len) {
    for (long i = 0; i < len; i++)
        CVA_R(clear)(c, (CVA_T *)elements + i);
}

static void CVA_R(vec_init)(CVA_RING *k, CVA_T *r, long len) {
    memset((void *)r, 0, (size_t)len * sizeof(CVA_T));
    for (long i = 0; i < len; i++)
        CVA_R(init)(k, r + i);
}

/* `len` zeros in the current scope. */
static CVA_T *CVA_R(vec)(CVA_RING *k, long len) {
    CVA_T *r = (CVA_T *)cva_alloc_owners(CVA_R(context)(k), len, sizeof(CVA_T), CVA_R(vec_clear));
    for (long i = 0; i < len; i++)
        CVA_R(init)(k, r + i);
    return r;
}

static inline void CVA_R(swap)(CVA_T *a, CVA_T *b) {
    CVA_T t = *a;
    *a = *b;
    *b = t;
}

/* Accounts for `count` products of elements like a. */
static inline void CVA_R(tick)(CVA_RING *k, const CVA_T *a, long count) {
    long words = cva_min(CVA_R(words)(k, a), CVA_WORK_PER_POLL);
    cva_tick(CVA_R(context)(k), count > CVA_WORK_PER_POLL / (words + 1) ? -1 : count * (words + 1));
}

static void CVA_R(vec_zero)(CVA_RING *k, CVA_T *r, long len) {
    for (long i = 0; i < len; i++)
        CVA_R(set_si)(k, r + i, 0);
}

static void CVA_R(vec_set)(CVA_RING *k, CVA_T *r, const CVA_T *a, long len) {
    for (long i = 0; i < len; i++)
        CVA_R(set)(k, r + i, a + i);
}

static void CVA_R(vec_neg)(CVA_RING *k, CVA_T *r, const CVA_T *a, long len) {
    for (long i = 0; i < len; i++)
        CVA_R(neg)(k, r + i, a + i);
}

static void CVA_R(vec_add)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b, long len) {
    for (long i = 0; i < len; i++)
        CVA_R(add)(k, r + i, a + i, b + i);
}

static void CVA_R(vec_sub)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b, long len) {
    for (long i = 0; i < len; i++)
        CVA_R(sub)(k, r + i, a + i, b + i);
}

static void CVA_R(vec_reverse)(CVA_T *r, long len) {
    for (long i = 0; i < len / 2; i++)
        CVA_R(swap)(r + i, r + len - 1 - i);
}

#ifndef CVA_TUNED_SCALE
/* r = s a, with s outside r. */
static void CVA_R(vec_scale)(CVA_RING *k, CVA_T *r, const CVA_T *a, long len, const CVA_T *s) {
    for (long i = 0; i < len; i++)
        CVA_R(mul)(k, r + i, a + i, s);
}
#endif

#ifndef CVA_TUNED_ADDMUL
/* The row update r += s a, with s outside r. Either a is outside r too, or a = r + 1, as in Horner's rule. */
static void CVA_R(vec_addmul)(CVA_RING *k, CVA_T *r, const CVA_T *a, long len, const CVA_T *s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *t = CVA_R(vec)(k, 1);
    for (long i = 0; i < len; i++) {
        CVA_R(mul)(k, t, a + i, s);
        CVA_R(add)(k, r + i, r + i, t);
    }
    cva_leave(CVA_R(context)(k), scope);
}
#endif

#ifndef CVA_TUNED_DOT
/* r = sum of a[i] b[i step], with r outside both. A step of -1 gives a coefficient of a product. */
static void CVA_R(vec_dot)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b, long step, long len) {
    CVA_R(set_si)(k, r, 0);
    for (long i = 0; i < len; i++)
        CVA_R(vec_addmul)(k, r, a + i, 1, b + i * step);
}
#endif

#ifndef CVA_TUNED_DIVEXACT
/* For a quotient known to exist. Returns false if b may be 0. */
static bool CVA_R(divexact)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    return CVA_R(div)(k, r, a, b) == CURVEALG_YES;
}
#endif

/* r = 1 / a, with r not a. Answers as div does. */
static curvealg_truth CVA_R(inv)(CVA_RING *k, CVA_T *r, const CVA_T *a) {
    CVA_R(set_si)(k, r, 1);
    return CVA_R(div)(k, r, r, a);
}

/* r = a^n, with r not a. */
static void CVA_R(pow)(CVA_RING *k, CVA_T *r, const CVA_T *a, uint64_t n) {
    CVA_R(set_si)(k, r, 1);
    for (int bit = cva_bit_length(n) - 1; bit >= 0; bit--) {
        CVA_R(tick)(k, r, 2);
        CVA_R(mul)(k, r, r, r);
        if (n >> bit & 1)
            CVA_R(mul)(k, r, r, a);
    }
}

#undef CVA_TUNED_SCALE
#undef CVA_TUNED_ADDMUL
#undef CVA_TUNED_DOT
#undef CVA_TUNED_DIVEXACT
#elif CVA_PART == 3
#undef CVA_PART
/* ======== src/poly/over_ring.inc ======== */
/* Dense polynomials and series over the backend CVA_R, CVA_T of ring/backend.inc.
 *
 * In poly_ and series_ functions an output may alias an input, unless the comment says otherwise; in vec_
 * functions it may not. Over an inexact backend, a function that must divide by something that may be zero
 * says so by its result, and leaves its outputs unspecified.
 *
 * Under CVA_TUNED_MUL the backend has defined vec_mullow_tuned, which is vec_mullow or returns false. */
/* ======== src/poly/dense.inc ======== */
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

/* Makes room for `len` coefficients. Those past f->len hold anything. */
static void CVA_R(poly_fit)(CVA_RING *k, CVA_POLY *f, long len) {
    long had = f->capacity;
    if (len <= had)
        return;
    f->coeffs = (CVA_T *)cva_heap_grow(CVA_R(context)(k), f->coeffs, &f->capacity, len, sizeof(CVA_T));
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
/* ======== src/poly/mul.inc ======== */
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
/* ======== src/poly/compose.inc ======== */
/* Evaluation, composition and the Taylor shift. Part of over_ring.inc. */

/* r = f(x), with r outside f and not x. */
static void CVA_R(poly_evaluate)(CVA_RING *k, CVA_T *r, const CVA_POLY *f, const CVA_T *x) {
    CVA_R(set_si)(k, r, 0);
    for (long i = f->len - 1; i >= 0; i--) {
        CVA_R(tick)(k, r, 1);
        CVA_R(mul)(k, r, r, x);
        CVA_R(add)(k, r, r, f->coeffs + i);
    }
}

/* r = f(g) mod x^n. Neighbouring blocks of f merge by g, then by g^2, g^4 and so on. */
static void CVA_R(series_compose)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *power = CVA_R(polys_new)(k, f->len + 2), *blocks = power + 1;
    for (long i = 0; i < f->len && n > 0; i++)
        CVA_R(poly_set_vec)(k, blocks + i, f->coeffs + i, 1);
    CVA_R(poly_slice)(k, power, g, 0, n);
    for (long count = f->len; count > 1; count = (count + 1) / 2) {
        for (long i = 0; i < count; i += 2) {
            if (i + 1 < count) {
                CVA_R(series_mul)(k, blocks + i + 1, blocks + i + 1, power, n);
                CVA_R(poly_add)(k, blocks + i, blocks + i, blocks + i + 1);
            }
            CVA_R(poly_swap)(blocks + i / 2, blocks + i);
        }
        if (count > 2)
            CVA_R(series_mul)(k, power, power, power, n);
    }
    CVA_R(poly_swap)(r, blocks);
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(poly_compose)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_R(series_compose)(k, r, f, g, LONG_MAX);
}

/* The length up to which Horner's rule shifts faster than composition. It gains from vector kernels, and in
 * exact characteristic 0 from multiplying by s alone while the coefficients grow. */
static long CVA_R(horner_shift_limit)(CVA_RING *k, const CVA_T *s) {
    cva_traits traits = CVA_R(traits)(k);
    if (traits.exact && traits.characteristic == 0)
        return 1500;
    return CVA_R(words)(k, s) == 0 ? 3000 : 180;
}

/* r = f(x + s), with s outside r. */
static void CVA_R(poly_taylor_shift)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_T *s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    if (f->len <= CVA_R(horner_shift_limit)(k, s)) {
        CVA_R(poly_set)(k, r, f);
        for (long low = r->len - 2; low >= 0; low--) {
            CVA_R(tick)(k, r->coeffs + low, r->len - low);
            CVA_R(vec_addmul)(k, r->coeffs + low, r->coeffs + low + 1, r->len - 1 - low, s);
        }
    } else {
        CVA_POLY *line = CVA_R(polys_new)(k, 1);
        CVA_R(poly_set_si)(k, line, 1);
        CVA_R(poly_shift_up)(k, line, line, 1);
        CVA_R(set)(k, line->coeffs, s);
        CVA_R(poly_compose)(k, r, f, line);
    }
    cva_leave(CVA_R(context)(k), scope);
}
/* ======== src/poly/series.inc ======== */
/* Power series modulo x^n, for n >= 1, by Newton's iteration. Part of over_ring.inc.
 * Each returns false if a division that it needs is impossible or uncertain. */

/* The next length on the way from `known` to n, chosen so that the last step is a full doubling. */
static long CVA_R(newton_length)(long known, long n) {
    while (n > 2 * known)
        n = (n + 1) / 2;
    return n;
}

/* Newton's correction: r, right modulo x^known, gains sign r e, where x^known divides e. Terms of e below
 * that are zero by construction, so an inexact backend loses nothing to them. */
static void CVA_R(series_correct)(CVA_RING *k, CVA_POLY *r, CVA_POLY *e, long known, long n, int sign) {
    CVA_R(poly_slice)(k, e, e, known, n);
    CVA_R(series_mul)(k, e, e, r, n - known);
    CVA_R(poly_shift_up)(k, e, e, known);
    CVA_R(poly_add_signed)(k, r, r, e, sign);
}

static bool CVA_R(series_inverse)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *inverse = CVA_R(polys_new)(k, 2), *error = inverse + 1;
    CVA_R(poly_set_si)(k, inverse, 1);
    bool possible = f->len > 0 && CVA_R(inv)(k, inverse->coeffs, f->coeffs) == CURVEALG_YES;
    for (long known = 1; possible && known < n;) {
        long next = CVA_R(newton_length)(known, n);
        CVA_R(series_mul)(k, error, f, inverse, next);
        CVA_R(series_correct)(k, inverse, error, known, next, -1);
        known = next;
    }
    if (possible)
        CVA_R(poly_swap)(r, inverse);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

static bool CVA_R(series_div)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *inverse = CVA_R(polys_new)(k, 1);
    bool possible = CVA_R(series_inverse)(k, inverse, g, n);
    if (possible)
        CVA_R(series_mul)(k, r, f, inverse, n);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

/* The antiderivative that vanishes at 0. */
static bool CVA_R(poly_integral)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *exponent = CVA_R(vec)(k, 1);
    bool possible = true;
    CVA_R(poly_shift_up)(k, r, f, 1);
    for (long i = 2; possible && i < r->len; i++) {
        CVA_R(tick)(k, r->coeffs + i, 16);
        CVA_R(set_si)(k, exponent, i);
        possible = CVA_R(div)(k, r->coeffs + i, r->coeffs + i, exponent) == CURVEALG_YES;
    }
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

/* r = log(f / f(0)). In characteristic p it needs n <= p. */
static bool CVA_R(series_log)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long n) {
    uint64_t p = CVA_R(traits)(k).characteristic;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *quotient = CVA_R(polys_new)(k, 1);
    CVA_R(poly_derivative)(k, quotient, f);
    bool possible = (p == 0 || (uint64_t)n <= p) && CVA_R(series_div)(k, quotient, quotient, f, n - 1) &&
                    CVA_R(poly_integral)(k, r, quotient);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

/* r = exp(f - f(0)). In characteristic p it needs n <= p. */
static bool CVA_R(series_exp)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *power = CVA_R(polys_new)(k, 2), *error = power + 1;
    bool possible = true;
    CVA_R(poly_set_si)(k, power, 1);
    for (long known = 1; possible && known < n;) {
        long next = CVA_R(newton_length)(known, n);
        possible = CVA_R(series_log)(k, error, power, next);
        CVA_R(poly_sub)(k, error, f, error);
        CVA_R(series_correct)(k, power, error, known, next, 1);
        known = next;
    }
    if (possible)
        CVA_R(poly_swap)(r, power);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}
/* ======== src/poly/division.inc ======== */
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
/* ======== src/poly/subresultant.inc ======== */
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
/* ======== src/poly/split.inc ======== */
/* Newton's refinement of a split p = F G, for F monic and prime to G: Hensel lifting over p-adic numbers or
 * series, and Schoenhage's iteration over complex numbers. Part of over_ring.inc.
 *
 * A turn has three steps, and the caller may change the precision before each, through the ring or `trim`.
 * If F has error e and H has error sqrt(e), or better, then
 *
 *     split_divide          (G, R) = divrem(p, F)     at precision e^2; |R| is about e
 *     split_update_inverse  H += H (1 - H G) mod F    at precision e; H now has error e
 *     split_update_factor   F += H R mod F            at precision e^2; F now has error e^2
 *
 * A last split_divide gives the cofactor. No step divides by a coefficient, so Z / p^k will do as the ring.
 */

/* Rounds f to the working precision. It leaves f normalized, and 1 as 1. */
typedef void CVA_R(trim_fn)(CVA_RING *k, CVA_POLY *f, const void *precision);

typedef struct CVA_R(split) {
    CVA_POLY *factor;      /* F, of positive degree; the caller sets its first value */
    CVA_POLY *inverse;     /* H, near 1 / G mod F and of lower degree than F; likewise */
    CVA_POLY *cofactor;    /* G */
    CVA_POLY *residual;    /* R */
    CVA_POLY *reciprocal;  /* the series 1 / (F reversed), or 0 if division goes term by term */
    CVA_R(trim_fn) * trim; /* applied to each product; NULL if the ring rounds by itself */
    const void *precision; /* the argument of trim */
} CVA_R(split);

/* In the current scope, with every polynomial 0. */
static CVA_R(split) CVA_R(split_make)(CVA_RING *k, CVA_R(trim_fn) * trim, const void *precision) {
    CVA_POLY *polys = CVA_R(polys_new)(k, 5);
    CVA_R(split) s = {polys, polys + 1, polys + 2, polys + 3, polys + 4, trim, precision};
    return s;
}

static void CVA_R(split_trim)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *f) {
    if (s->trim)
        s->trim(k, f, s->precision);
}

/* r = f g mod x^n, rounded. */
static void CVA_R(split_mul)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *r, const CVA_POLY *f,
                             const CVA_POLY *g, long n) {
    CVA_R(series_mul)(k, r, f, g, n);
    CVA_R(split_trim)(k, s, r);
}

/* As series_inverse, to n terms, but rounding as it goes. */
static void CVA_R(split_set_reciprocal)(CVA_RING *k, CVA_R(split) * s, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *reversed = CVA_R(polys_new)(k, 2), *error = reversed + 1;
    CVA_R(poly_reverse)(k, reversed, s->factor, s->factor->len);
    CVA_R(poly_set_si)(k, s->reciprocal, 1);
    for (long known = 1; known < n;) {
        long next = CVA_R(newton_length)(known, n);
        CVA_R(split_mul)(k, s, error, reversed, s->reciprocal, next);
        CVA_R(series_correct)(k, s->reciprocal, error, known, next, -1);
        CVA_R(split_trim)(k, s, s->reciprocal);
        known = next;
    }
    cva_leave(CVA_R(context)(k), scope);
}

/* (q, r) = divrem(f, F), for f no longer than p or than F^2. Here r may be f, and q is neither. */
static void CVA_R(split_divrem)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *q, CVA_POLY *r,
                                const CVA_POLY *f) {
    long degree = CVA_R(poly_degree)(s->factor), q_len = f->len - degree;
    if (s->reciprocal->len == 0 || q_len <= 0) {
        cva_assert(CVA_R(context)(k), CVA_R(poly_divrem)(k, q, r, f, s->factor) == CURVEALG_YES,
                   "the factor of a split is monic");
        return;
    }
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *product = CVA_R(polys_new)(k, 1);
    CVA_R(poly_slice)(k, q, f, degree, f->len);
    CVA_R(poly_reverse)(k, q, q, q_len);
    CVA_R(split_mul)(k, s, q, q, s->reciprocal, q_len);
    CVA_R(poly_reverse)(k, q, q, q_len);
    CVA_R(series_mul)(k, product, q, s->factor, degree);
    CVA_R(poly_slice)(k, r, f, 0, degree);
    CVA_R(poly_sub)(k, r, r, product);
    CVA_R(split_trim)(k, s, r);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = f g mod F, for f and g of lower degree than F. Valid between split_divide and split_update_factor. */
static void CVA_R(split_mulmod)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *r, const CVA_POLY *f,
                                const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(split_mul)(k, s, r, f, g, LONG_MAX);
    CVA_R(split_divrem)(k, s, CVA_R(polys_new)(k, 1), r, r);
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(split_divide)(CVA_RING *k, CVA_R(split) * s, const CVA_POLY *p) {
    enum { TERM_BY_TERM_BELOW = 24 };
    long degree = CVA_R(poly_degree)(s->factor);
    s->reciprocal->len = 0;
    if (s->trim || degree >= TERM_BY_TERM_BELOW)
        CVA_R(split_set_reciprocal)(k, s, cva_max(p->len - degree, degree));
    CVA_R(split_divrem)(k, s, s->cofactor, s->residual, p);
}

static void CVA_R(split_update_inverse)(CVA_RING *k, CVA_R(split) * s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *error = CVA_R(polys_new)(k, 2), *t = error + 1;
    CVA_R(poly_set)(k, error, s->cofactor);
    CVA_R(split_trim)(k, s, error);
    CVA_R(split_divrem)(k, s, t, error, error);
    CVA_R(split_mulmod)(k, s, error, error, s->inverse);
    CVA_R(poly_set_si)(k, t, 1);
    CVA_R(poly_sub)(k, error, t, error);
    CVA_R(split_mulmod)(k, s, error, error, s->inverse);
    CVA_R(poly_add)(k, s->inverse, s->inverse, error);
    CVA_R(split_trim)(k, s, s->inverse);
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(split_update_factor)(CVA_RING *k, CVA_R(split) * s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *correction = CVA_R(polys_new)(k, 1);
    CVA_R(split_mulmod)(k, s, correction, s->inverse, s->residual);
    CVA_R(poly_add)(k, s->factor, s->factor, correction);
    CVA_R(split_trim)(k, s, s->factor);
    cva_leave(CVA_R(context)(k), scope);
}

/* A whole turn at one precision. */
static void CVA_R(split_refine)(CVA_RING *k, CVA_R(split) * s, const CVA_POLY *p) {
    CVA_R(split_divide)(k, s, p);
    CVA_R(split_update_inverse)(k, s);
    CVA_R(split_update_factor)(k, s);
}

#undef CVA_TUNED_MUL
#elif CVA_PART == 4
#undef CVA_PART
/* ======== src/poly/gcd.inc ======== */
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
#elif CVA_PART == 5
#undef CVA_PART
/* ======== src/poly/squarefree.inc ======== */
/* Squarefree decomposition, over a backend that has poly_extract_gcd and is finite or of characteristic 0. */

typedef struct CVA_R(factor) {
    CVA_POLY poly;
    long multiplicity;
} CVA_R(factor);

static void CVA_R(factors_clear)(curvealg_ctx *c, void *factors, long count) {
    for (long i = 0; i < count; i++)
        CVA_R(polys_clear)(c, &((CVA_R(factor) *)factors)[i].poly, 1);
}

/* An empty list of factors in the current scope. */
static cva_list *CVA_R(factors_new)(CVA_RING *k) {
    return cva_list_new(CVA_R(context)(k), sizeof(CVA_R(factor)), CVA_R(factors_clear));
}

static inline CVA_R(factor) * CVA_R(factor_at)(const cva_list *factors, long index) {
    return (CVA_R(factor) *)cva_list_at(factors, index);
}

/* Moves f to the list, unless it is constant. */
static void CVA_R(factors_take)(CVA_RING *k, cva_list *factors, CVA_POLY *f, long multiplicity) {
    if (f->len > 1) {
        CVA_R(factor) *factor = (CVA_R(factor) *)cva_list_push(CVA_R(context)(k), factors);
        CVA_R(poly_swap)(&factor->poly, f);
        factor->multiplicity = multiplicity;
    }
}

/* Yun's algorithm. With f the product of the a_i^i, turn m has rest = the product of the a_i for i >= m, and
 * slope / rest = the sum of (i - m) a_i' / a_i. It needs every multiplicity to be below the characteristic.
 */
static bool CVA_R(squarefree_yun)(CVA_RING *k, cva_list *factors, CVA_POLY *rest) {
    CVA_POLY *slope = CVA_R(polys_new)(k, 2), *t = slope + 1;
    CVA_R(poly_derivative)(k, slope, rest);
    if (!CVA_R(poly_extract_gcd)(k, t, rest, slope))
        return false;
    for (long multiplicity = 1; rest->len > 1; multiplicity++) {
        CVA_R(tick)(k, rest->coeffs, rest->len);
        if (multiplicity == 1 && t->len == 1) {
            slope->len = 0; /* the difference below, which an inexact backend could not prove to be 0 */
        } else {
            CVA_R(poly_derivative)(k, t, rest);
            CVA_R(poly_sub)(k, slope, slope, t);
        }
        if (!CVA_R(poly_extract_gcd)(k, t, rest, slope))
            return false;
        CVA_R(factors_take)(k, factors, t, multiplicity);
    }
    return true;
}

/* f <- f^(1 / p) over a finite field, for f a polynomial in x^p. */
static void CVA_R(poly_pth_root)(CVA_RING *k, CVA_POLY *f) {
    cva_traits traits = CVA_R(traits)(k);
    cva_assert(CVA_R(context)(k), traits.characteristic > 0 && traits.degree > 0, "the field is finite");
    long p = (long)traits.characteristic, len = (f->len - 1) / p + 1;
    CVA_T *t = CVA_R(vec)(k, 1);
    for (long i = 0; i < len; i++) {
        CVA_R(swap)(f->coeffs + i, f->coeffs + i * p);
        for (long j = 1; j < traits.degree; j++) { /* Frobenius has order `degree` */
            CVA_R(pow)(k, t, f->coeffs + i, traits.characteristic);
            CVA_R(swap)(f->coeffs + i, t);
        }
    }
    f->len = len;
}

/* Musser's algorithm. A pass takes out the multiplicities prime to p, and leaves a p-th power. */
static void CVA_R(squarefree_musser)(CVA_RING *k, cva_list *factors, CVA_POLY *f) {
    CVA_POLY *rest = CVA_R(polys_new)(k, 3), *higher = rest + 1, *slope = rest + 2;
    for (long weight = 1;; weight *= (long)CVA_R(traits)(k).characteristic) {
        CVA_R(poly_make_monic)(k, rest, f);
        CVA_R(poly_derivative)(k, slope, rest);
        CVA_R(poly_extract_gcd)(k, f, rest, slope);
        for (long multiplicity = weight; rest->len > 1; multiplicity += weight) {
            CVA_R(poly_extract_gcd)(k, higher, rest, f);
            CVA_R(factors_take)(k, factors, rest, multiplicity);
            CVA_R(poly_swap)(rest, higher);
        }
        if (f->len <= 1)
            return;
        CVA_R(poly_pth_root)(k, f);
    }
}

/* Appends coprime squarefree factors of distinct multiplicities, normalized as a gcd is, whose product is
 * f != 0 up to a constant. Returns false if that is uncertain. */
static bool CVA_R(poly_squarefree)(CVA_RING *k, cva_list *factors, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    uint64_t p = CVA_R(traits)(k).characteristic;
    CVA_POLY *copy = CVA_R(polys_new)(k, 1);
    bool certain = true;
    CVA_R(poly_set)(k, copy, f);
    if (p == 0 || p >= (uint64_t)f->len)
        certain = CVA_R(squarefree_yun)(k, factors, copy);
    else
        CVA_R(squarefree_musser)(k, factors, copy);
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}

/* r = f / gcd(f, f'), for f != 0. In characteristic 0 or above the degree, it has each factor of f once. */
static bool CVA_R(poly_squarefree_part)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *slope = CVA_R(polys_new)(k, 2);
    CVA_R(poly_derivative)(k, slope, f);
    CVA_R(poly_set)(k, r, f);
    bool certain = r->len == 1 || CVA_R(poly_extract_gcd)(k, slope + 1, r, slope);
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}
#elif CVA_PART == 6
#undef CVA_PART
/* ======== src/ring/kernels.inc ======== */
/* The vector kernels of kernels.h, written once over the primitives of lanes_portable.h.
 *
 * CVA_V(name) pastes the instruction set's prefix, and CVA_KERNEL begins a function compiled for it. A row's
 * last few words go to the portable twin. */

#define CVA_LANES CVA_V(lanes)

typedef struct CVA_V(modulus) {
    CVA_LANES p, twice_p, minus_inverse;
} CVA_V(modulus);

CVA_KERNEL inline CVA_V(modulus) CVA_V(spread)(cva_modulus m) {
    CVA_V(modulus) q = {CVA_V(splat)(m.p), CVA_V(splat)(2 * m.p), CVA_V(splat)(m.minus_inverse)};
    return q;
}

/* From below 2 bound to below bound. */
CVA_KERNEL inline CVA_LANES CVA_V(fold)(CVA_LANES a, CVA_LANES bound) {
    return CVA_V(min)(a, CVA_V(sub)(a, bound));
}

/* From below 4p to below p. */
CVA_KERNEL inline CVA_LANES CVA_V(canonical)(CVA_V(modulus) q, CVA_LANES a) {
    return CVA_V(fold)(CVA_V(fold)(a, q.twice_p), q.p);
}

/* For a < 4p and b < p, the product as a value below 2p. */
CVA_KERNEL inline CVA_LANES CVA_V(lazy_mul)(CVA_V(modulus) q, CVA_LANES a, CVA_LANES b) {
    return CVA_V(redc)(CVA_V(widening_mul)(a, b), q.p, q.minus_inverse);
}

CVA_KERNEL inline CVA_LANES CVA_V(mul)(CVA_V(modulus) q, CVA_LANES a, CVA_LANES b) {
    return CVA_V(fold)(CVA_V(lazy_mul)(q, a, b), q.p);
}

/* s[0] a + s[1] b + s[2] d. With each s <= p and the others below 4p, the sum is below 12 p^2, so the result
 * is again below 4p. */
CVA_KERNEL inline CVA_LANES CVA_V(lazy_mul3)(CVA_V(modulus) q, const CVA_LANES *s, CVA_LANES a, CVA_LANES b,
                                             CVA_LANES d) {
    CVA_V(products) sum = CVA_V(wide_add)(CVA_V(widening_mul)(s[0], a), CVA_V(widening_mul)(s[1], b));
    return CVA_V(redc)(CVA_V(wide_add)(sum, CVA_V(widening_mul)(s[2], d)), q.p, q.minus_inverse);
}

/* ======== src/ring/kernels_rows.inc ======== */
/* Kernels on rows. Part of kernels.inc. */

CVA_KERNEL void CVA_V(row_mul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b, long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width))
        CVA_V(store)(r + i, CVA_V(mul)(q, CVA_V(load)(a + i), CVA_V(load)(b + i)));
    for (; i < len; i++)
        r[i] = cva_mont_mul(m, a[i], b[i]);
}

CVA_KERNEL void CVA_V(row_scale)(cva_modulus m, uint32_t *r, const uint32_t *a, uint32_t s, long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width))
        CVA_V(store)(r + i, CVA_V(mul)(q, CVA_V(load)(a + i), CVA_V(splat)(s)));
    for (; i < len; i++)
        r[i] = cva_mont_mul(m, a[i], s);
}

CVA_KERNEL void CVA_V(row_addmul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b,
                                  uint32_t s, long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width)) {
        CVA_LANES term = CVA_V(mul)(q, CVA_V(load)(b + i), CVA_V(splat)(s));
        CVA_V(store)(r + i, CVA_V(fold)(CVA_V(add)(CVA_V(load)(a + i), term), q.p));
    }
    for (; i < len; i++)
        r[i] = cva_mont_add(m, a[i], cva_mont_mul(m, b[i], s));
}

CVA_KERNEL void CVA_V(row_combine)(cva_modulus m, uint32_t *r, const uint32_t *rows, const uint32_t *scalars,
                                   long count, long len) {
    enum { BATCH = 12 }; /* products below 2^30 p, whose sum reduces to below 4p */
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (long i = 0; i < len; i += CVA_V(width)) {
        CVA_LANES total = CVA_V(splat)(0);
        for (long first = 0; first < count; first += BATCH) {
            CVA_V(products) sum = CVA_V(widening_mul)(CVA_V(splat)(0), CVA_V(splat)(0));
            for (long j = first; j < cva_min(first + BATCH, count); j++)
                sum = CVA_V(wide_add)(
                    sum, CVA_V(widening_mul)(CVA_V(load)(rows + j * len + i), CVA_V(splat)(scalars[j])));
            CVA_LANES part = CVA_V(canonical)(q, CVA_V(redc)(sum, q.p, q.minus_inverse));
            total = CVA_V(fold)(CVA_V(add)(total, part), q.p);
        }
        CVA_V(store)(r + i, total);
    }
}

CVA_KERNEL void CVA_V(row_eliminate)(cva_modulus m, uint32_t *a, const uint32_t *b, const uint32_t *s,
                                     long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    CVA_LANES factors[3] = {CVA_V(splat)(s[0]), CVA_V(splat)(s[1]), CVA_V(splat)(s[2])};
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width)) {
        CVA_LANES sum =
            CVA_V(lazy_mul3)(q, factors, CVA_V(load)(a + i), CVA_V(load)(b + i + 1), CVA_V(load)(b + i));
        CVA_V(store)(a + i, CVA_V(fold)(sum, q.p)); /* from canonical inputs the sum is below 2p */
    }
    if (CVA_V(width) > 1 && i < len)
        cva_portable_row_eliminate(m, a + i, b + i, s, len - i);
}
/* ======== src/ring/kernels_transform.inc ======== */
/* The number-theoretic transform, with Harvey's lazy butterflies. Part of kernels.inc. */

/* (u, v) -> (u + w v, u - w v), on values below 4p. */
CVA_KERNEL inline void CVA_V(butterfly)(CVA_V(modulus) q, CVA_LANES *pair, CVA_LANES w) {
    CVA_LANES u = CVA_V(fold)(pair[0], q.twice_p), v = CVA_V(lazy_mul)(q, pair[1], w);
    pair[0] = CVA_V(add)(u, v);
    pair[1] = CVA_V(sub)(CVA_V(add)(u, q.twice_p), v);
}

/* (u, v) -> (u + v, w (u - v)), on values below 2p. */
CVA_KERNEL inline void CVA_V(unbutterfly)(CVA_V(modulus) q, CVA_LANES *pair, CVA_LANES w) {
    CVA_LANES difference = CVA_V(sub)(CVA_V(add)(pair[0], q.twice_p), pair[1]);
    pair[0] = CVA_V(fold)(CVA_V(add)(pair[0], pair[1]), q.twice_p);
    pair[1] = CVA_V(lazy_mul)(q, difference, w);
}

/* One level on `blocks` consecutive nodes, each of 2 half words. */
CVA_KERNEL void CVA_V(level)(cva_modulus m, uint32_t *a, long half, long blocks, const uint32_t *roots,
                             bool forward) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (long block = 0; block < blocks; block++, a += 2 * half) {
        CVA_LANES w = CVA_V(splat)(roots[block]);
        for (long i = 0; i < half; i += CVA_V(width)) {
            CVA_LANES pair[2] = {CVA_V(load)(a + i), CVA_V(load)(a + half + i)};
            if (forward)
                CVA_V(butterfly)(q, pair, w);
            else
                CVA_V(unbutterfly)(q, pair, w);
            CVA_V(store)(a + i, pair[0]);
            CVA_V(store)(a + half + i, pair[1]);
        }
    }
}

/* All the levels of `count` nodes that each fill two registers. Interleaving rotates the bits of an index,
 * so partners always face each other, and after the last level the order is natural again. */
CVA_KERNEL void CVA_V(last_levels)(cva_modulus m, uint32_t *a, long node, long count, const uint32_t *roots) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (long end = node + count; node < end; node++, a += 2L * CVA_V(width)) {
        CVA_LANES pair[2] = {CVA_V(load)(a), CVA_V(load)(a + CVA_V(width))};
        for (int blocks = 1; blocks <= CVA_V(width); blocks *= 2) {
            CVA_V(butterfly)(q, pair, CVA_V(repeat)(roots + node * blocks, blocks));
            CVA_V(interleave)(pair);
        }
        CVA_V(store)(a, CVA_V(canonical)(q, pair[0]));
        CVA_V(store)(a + CVA_V(width), CVA_V(canonical)(q, pair[1]));
    }
}

CVA_KERNEL void CVA_V(undo_last_levels)(cva_modulus m, uint32_t *a, long node, long count,
                                        const uint32_t *inverse_roots) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (long end = node + count; node < end; node++, a += 2L * CVA_V(width)) {
        CVA_LANES pair[2] = {CVA_V(load)(a), CVA_V(load)(a + CVA_V(width))};
        for (int blocks = CVA_V(width); blocks >= 1; blocks /= 2) {
            CVA_V(deinterleave)(pair);
            CVA_V(unbutterfly)(q, pair, CVA_V(repeat)(inverse_roots + node * blocks, blocks));
        }
        CVA_V(store)(a, pair[0]);
        CVA_V(store)(a + CVA_V(width), pair[1]);
    }
}

CVA_KERNEL void CVA_V(transform)(cva_modulus m, uint32_t *a, long size, long node, const uint32_t *roots) {
    if (size > CVA_TRANSFORM_IN_CACHE) {
        CVA_V(level)(m, a, size / 2, 1, roots + node, true);
        CVA_V(transform)(m, a, size / 2, 2 * node, roots);
        CVA_V(transform)(m, a + size / 2, size / 2, 2 * node + 1, roots);
        return;
    }
    long blocks = 1;
    for (long half = size / 2; half > CVA_V(width); half /= 2, blocks *= 2)
        CVA_V(level)(m, a, half, blocks, roots + node * blocks, true);
    CVA_V(last_levels)(m, a, node * blocks, blocks, roots);
}

CVA_KERNEL void CVA_V(untransform)(cva_modulus m, uint32_t *a, long size, long node,
                                   const uint32_t *inverse_roots) {
    if (size > CVA_TRANSFORM_IN_CACHE) {
        CVA_V(untransform)(m, a, size / 2, 2 * node, inverse_roots);
        CVA_V(untransform)(m, a + size / 2, size / 2, 2 * node + 1, inverse_roots);
        CVA_V(level)(m, a, size / 2, 1, inverse_roots + node, false);
        return;
    }
    long blocks = size / (2L * CVA_V(width));
    CVA_V(undo_last_levels)(m, a, node * blocks, blocks, inverse_roots);
    for (blocks /= 2; blocks >= 1; blocks /= 2)
        CVA_V(level)(m, a, size / (2 * blocks), blocks, inverse_roots + node * blocks, false);
}
/* ======== src/ring/kernels_euclid.inc ======== */
/* Euclid's algorithm without division, on one pair of polynomials in each lane. Part of kernels.inc.
 * Coefficient i of a polynomial is the `width` words from i width on, each below 4p. */

/* r a^n, for canonical values. */
CVA_KERNEL inline CVA_LANES CVA_V(mul_power)(CVA_V(modulus) q, CVA_LANES r, CVA_LANES a, long n) {
    for (; n > 1; n /= 2, a = CVA_V(mul)(q, a, a))
        if (n & 1)
            r = CVA_V(mul)(q, r, a);
    return n ? CVA_V(mul)(q, r, a) : r;
}

CVA_KERNEL inline CVA_LANES CVA_V(term)(CVA_V(modulus) q, const uint32_t *a, long i) {
    return CVA_V(canonical)(q, CVA_V(load)(a + i * CVA_V(width)));
}

/* Replaces a, of degree m, by a multiple of its remainder by b, of degree 1 <= n <= m. Returns the factor. */
CVA_KERNEL inline CVA_LANES CVA_V(remainder)(CVA_V(modulus) q, CVA_LANES one, uint32_t *a, long m,
                                             const uint32_t *b, long n) {
    CVA_LANES lead = CVA_V(term)(q, b, n), factor = one, zero = CVA_V(splat)(0);
    while (m >= n) {
        /* a <- s[0] a + (s[1] + s[2] x) x^shift b clears two terms, or the last one. */
        CVA_LANES top = CVA_V(term)(q, a, m), s[3] = {lead, CVA_V(sub)(q.p, top), zero};
        long shift = cva_max(m - n - 1, 0);
        if (m > n) {
            CVA_LANES next = CVA_V(sub)(q.p, CVA_V(mul)(q, CVA_V(term)(q, a, m - 1), lead));
            s[0] = CVA_V(mul)(q, lead, lead);
            s[2] = CVA_V(mul)(q, s[1], lead);
            s[1] = CVA_V(fold)(CVA_V(add)(next, CVA_V(mul)(q, CVA_V(term)(q, b, n - 1), top)), q.p);
        }
        /* From the top, so that the next step's factors are under way while the rest is done. */
        CVA_LANES facing = CVA_V(load)(b + (n - 1) * CVA_V(width));
        for (long i = n - 1; i >= 0; i--) {
            uint32_t *row = a + (shift + i) * CVA_V(width);
            CVA_LANES below = i > 0 ? CVA_V(load)(b + (i - 1) * CVA_V(width)) : zero;
            CVA_V(store)(row, CVA_V(lazy_mul3)(q, s, CVA_V(load)(row), facing, below));
            facing = below;
        }
        for (uint32_t *row = a; row < a + shift * CVA_V(width); row += CVA_V(width))
            CVA_V(store)(row, CVA_V(lazy_mul)(q, CVA_V(load)(row), s[0]));
        factor = CVA_V(mul)(q, factor, s[0]);
        m = shift + n - 1;
    }
    return factor;
}

/* The degree of a, which is at most `bound`; -1 for zero, and -2 if the lanes disagree. */
CVA_KERNEL inline long CVA_V(common_degree)(CVA_V(modulus) q, const uint32_t *a, long bound) {
    for (; bound >= 0; bound--) {
        unsigned zeros = CVA_V(zeros)(CVA_V(term)(q, a, bound));
        if (zeros != (1U << CVA_V(width)) - 1)
            return zeros ? -2 : bound;
    }
    return -1;
}

/* If a mod b = r / f, of degree d, and l leads b, then s_j(a, b) = 0 for d < j < n, while for j <= d
 *     s_j(a, b) = (-1)^((m - j)(n - j)) l^(m - d) s_j(b, r) / f^(n - j),   s_d(b, r) = lc(r)^(n - d). */
CVA_KERNEL bool CVA_V(subresultants)(cva_modulus modulus, const cva_euclid_job *job, long point) {
    CVA_V(modulus) q = CVA_V(spread)(modulus);
    CVA_LANES one = CVA_V(splat)(modulus.one), numerator = one, denominator = one, factors = one;
    long m = job->m, n = job->n, negative[2] = {0, 0}; /* for even and odd j */
    uint32_t *a = job->work, *b = a + (m + 1) * CVA_V(width);
    for (long i = 0; i < m + n + 2; i++)
        CVA_V(store)(a + i * CVA_V(width), CVA_V(load)(job->values + i * job->value_stride + point));
    while (n > job->first) {
        factors = CVA_V(mul)(q, factors, CVA_V(remainder)(q, one, a, m, b, n));
        long d = CVA_V(common_degree)(q, a, n - 1);
        if (d < job->first)
            return d != -2;
        numerator = CVA_V(mul_power)(q, numerator, CVA_V(term)(q, b, n), m - d);
        denominator = CVA_V(mul_power)(q, denominator, factors, n - d);
        negative[0] ^= m & n & 1;
        negative[1] ^= ~m & ~n & 1;
        if (d < job->first + job->count) {
            CVA_LANES value = CVA_V(mul_power)(q, numerator, CVA_V(term)(q, a, d), n - d);
            long at = (d - job->first) * job->result_stride + point;
            CVA_V(store)(job->numerators + at, negative[d & 1] ? CVA_V(sub)(q.p, value) : value);
            CVA_V(store)(job->denominators + at, denominator);
        }
        uint32_t *remainder = a;
        a = b;
        b = remainder;
        m = n;
        n = d;
    }
    return true;
}

static const cva_kernels CVA_V(kernels) = {CVA_V(width),      CVA_V(row_mul),     CVA_V(row_scale),
                                           CVA_V(row_addmul), CVA_V(row_combine), CVA_V(row_eliminate),
                                           CVA_V(transform),  CVA_V(untransform), CVA_V(subresultants)};

#undef CVA_LANES
#undef CVA_KERNEL
#undef CVA_V
#elif CVA_PART == 7
#undef CVA_PART
/* ======== src/poly/matrix.inc ======== */
/* Dense matrices over the backend CVA_R, CVA_T of ring/backend.inc. The includer has included echelon.h.
 *
 * A matrix is a small handle, passed by value, on entries that a scope owns. Outputs do not alias inputs.
 * Elimination needs a field. Over an inexact backend every result holds for each matrix in the enclosure. */

typedef struct CVA_R(mat) {
    CVA_T *entries; /* row by row */
    long rows, cols;
} CVA_R(mat);

/* Zeros in the current scope. */
static CVA_R(mat) CVA_R(mat_new)(CVA_RING *k, long rows, long cols) {
    double count = (double)rows * (double)cols;
    cva_limit_bytes(CVA_R(context)(k), count < (double)LONG_MAX ? count * (double)sizeof(CVA_T) : HUGE_VAL);
    CVA_R(mat) a = {CVA_R(vec)(k, rows * cols), rows, cols};
    return a;
}

static inline CVA_T *CVA_R(mat_at)(CVA_R(mat) a, long row, long col) {
    return a.entries + row * a.cols + col;
}

/* A view of `count` rows. */
static inline CVA_R(mat) CVA_R(mat_rows)(CVA_R(mat) a, long first, long count) {
    CVA_R(mat) view = {CVA_R(mat_at)(a, first, 0), count, a.cols};
    return view;
}

static CVA_R(mat) CVA_R(mat_identity)(CVA_RING *k, long n) {
    CVA_R(mat) a = CVA_R(mat_new)(k, n, n);
    for (long i = 0; i < n; i++)
        CVA_R(set_si)(k, CVA_R(mat_at)(a, i, i), 1);
    return a;
}

/* Writes a into r, with its corner at the given place. */
static void CVA_R(mat_paste)(CVA_RING *k, CVA_R(mat) r, long row, long col, CVA_R(mat) a) {
    for (long i = 0; i < a.rows; i++)
        CVA_R(vec_set)(k, CVA_R(mat_at)(r, row + i, col), CVA_R(mat_at)(a, i, 0), a.cols);
}

/* A copy, in the current scope. So are the next two. */
static CVA_R(mat) CVA_R(mat_copy)(CVA_RING *k, CVA_R(mat) a) {
    CVA_R(mat) r = CVA_R(mat_new)(k, a.rows, a.cols);
    CVA_R(mat_paste)(k, r, 0, 0, a);
    return r;
}

/* (a | b). */
static CVA_R(mat) CVA_R(mat_beside)(CVA_RING *k, CVA_R(mat) a, CVA_R(mat) b) {
    CVA_R(mat) r = CVA_R(mat_new)(k, a.rows, a.cols + b.cols);
    CVA_R(mat_paste)(k, r, 0, 0, a);
    CVA_R(mat_paste)(k, r, 0, a.cols, b);
    return r;
}

static CVA_R(mat) CVA_R(mat_transpose)(CVA_RING *k, CVA_R(mat) a) {
    CVA_R(mat) r = CVA_R(mat_new)(k, a.cols, a.rows);
    for (long i = 0; i < a.rows; i++)
        for (long j = 0; j < a.cols; j++)
            CVA_R(set)(k, CVA_R(mat_at)(r, j, i), CVA_R(mat_at)(a, i, j));
    return r;
}

static void CVA_R(mat_swap_rows)(CVA_R(mat) a, long first, long second) {
    for (long j = 0; first != second && j < a.cols; j++)
        CVA_R(swap)(CVA_R(mat_at)(a, first, j), CVA_R(mat_at)(a, second, j));
}

static void CVA_R(mat_swap_cols)(CVA_R(mat) a, long first, long second) {
    for (long i = 0; first != second && i < a.rows; i++)
        CVA_R(swap)(CVA_R(mat_at)(a, i, first), CVA_R(mat_at)(a, i, second));
}

/* r = a b. */
static void CVA_R(mat_mul)(CVA_RING *k, CVA_R(mat) r, CVA_R(mat) a, CVA_R(mat) b) {
    CVA_R(vec_zero)(k, r.entries, r.rows * r.cols);
    for (long i = 0; i < a.rows; i++) {
        for (long j = 0; j < a.cols; j++) {
            const CVA_T *factor = CVA_R(mat_at)(a, i, j);
            if (CVA_R(is_zero)(k, factor) == CURVEALG_YES)
                continue;
            CVA_R(tick)(k, factor, b.cols);
            CVA_R(vec_addmul)(k, CVA_R(mat_at)(r, i, 0), CVA_R(mat_at)(b, j, 0), b.cols, factor);
        }
    }
}

/* r = a x. */
static void CVA_R(mat_apply)(CVA_RING *k, CVA_T *r, CVA_R(mat) a, const CVA_T *x) {
    for (long i = 0; i < a.rows; i++) {
        CVA_R(vec_dot)(k, r + i, CVA_R(mat_at)(a, i, 0), x, 1, a.cols);
        CVA_R(tick)(k, r + i, a.cols);
    }
}

/* Whether `len` elements, `step` apart, are all zero. If not, *largest is the index of the first one of
 * greatest magnitude among those that are certainly nonzero. */
static curvealg_truth CVA_R(vec_find_pivot)(CVA_RING *k, long *largest, const CVA_T *a, long step, long len) {
    curvealg_truth all_zero = CURVEALG_YES;
    double best = 0;
    for (long i = 0; i < len; i++) {
        curvealg_truth zero = CVA_R(is_zero)(k, a + i * step);
        if (zero == CURVEALG_UNKNOWN && all_zero == CURVEALG_YES)
            all_zero = zero;
        if (zero != CURVEALG_NO)
            continue;
        double size = CVA_R(magnitude)(k, a + i * step);
        if (all_zero != CURVEALG_NO || size > best) {
            all_zero = zero;
            best = size;
            *largest = i;
        }
    }
    return all_zero;
}

/* Clears the pivot's column in rows [first, end) with the pivot's row, which is zero before column `from`.
 * A cleared entry is zero for every matrix in the enclosure, so it is stored as an exact zero. With `unit`
 * the pivot's row is also divided by the pivot. */
static void CVA_R(mat_clear_column)(CVA_RING *k, CVA_R(mat) a, long row, long col, long from, long first,
                                    long end, bool unit) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *inverse = CVA_R(vec)(k, 2), *factor = inverse + 1, *source = CVA_R(mat_at)(a, row, from);
    curvealg_truth invertible = CVA_R(inv)(k, inverse, CVA_R(mat_at)(a, row, col));
    cva_assert(CVA_R(context)(k), invertible == CURVEALG_YES, "a pivot has an inverse");
    for (long i = first; i < end; i++) {
        CVA_T *target = CVA_R(mat_at)(a, i, col);
        if (CVA_R(is_zero)(k, target) == CURVEALG_YES)
            continue;
        CVA_R(mul)(k, factor, target, inverse);
        CVA_R(neg)(k, factor, factor);
        CVA_R(tick)(k, factor, a.cols - from);
        CVA_R(vec_addmul)(k, CVA_R(mat_at)(a, i, from), source, a.cols - from, factor);
        CVA_R(set_si)(k, target, 0);
    }
    if (unit) {
        CVA_R(vec_scale)(k, source, source, a.cols - from, inverse);
        CVA_R(set_si)(k, CVA_R(mat_at)(a, row, col), 1);
    }
    cva_leave(CVA_R(context)(k), scope);
}

/* The first column in which the row of a pivot may be nonzero. */
static inline long CVA_R(echelon_row_start)(const cva_echelon *form, long col) {
    return form->undecided >= 0 ? cva_min(form->undecided, col) : col;
}

/* Brings a to row echelon form by swaps and by adding multiples of rows, with pivots in the first `searched`
 * columns. An undecided column is carried along without a pivot. The result lives in the current scope. */
static cva_echelon CVA_R(mat_echelon)(CVA_RING *k, CVA_R(mat) a, long searched) {
    cva_echelon form = cva_echelon_start(CVA_R(context)(k), a.rows);
    for (long col = 0; col < searched && form.rank < a.rows; col++) {
        long row = form.rank, offset = 0;
        curvealg_truth zero =
            CVA_R(vec_find_pivot)(k, &offset, CVA_R(mat_at)(a, row, col), a.cols, a.rows - row);
        if (zero == CURVEALG_UNKNOWN && form.undecided < 0)
            form.undecided = col;
        if (zero != CURVEALG_NO)
            continue;
        CVA_R(mat_swap_rows)(a, row, row + offset);
        cva_swap_longs(form.rows + row, form.rows + row + offset);
        form.sign = offset ? -form.sign : form.sign;
        form.pivots[form.rank++] = col;
        CVA_R(mat_clear_column)(k, a, row, col, CVA_R(echelon_row_start)(&form, col), row + 1, a.rows, false);
    }
    for (long i = form.rank, unused = 0; form.undecided >= 0 && i < a.rows; i++)
        if (CVA_R(vec_find_pivot)(k, &unused, CVA_R(mat_at)(a, i, 0), 1, searched) != CURVEALG_YES)
            form.certain = false;
    return form;
}

/* The same, and then each pivot becomes an exact 1, alone in its column. */
static cva_echelon CVA_R(mat_reduced_echelon)(CVA_RING *k, CVA_R(mat) a, long searched) {
    cva_echelon form = CVA_R(mat_echelon)(k, a, searched);
    for (long row = form.rank - 1; row >= 0; row--) {
        long col = form.pivots[row];
        CVA_R(mat_clear_column)(k, a, row, col, CVA_R(echelon_row_start)(&form, col), 0, row, true);
    }
    return form;
}

/* Returns false if *rank is only a lower bound. */
static bool CVA_R(mat_rank)(CVA_RING *k, long *rank, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    cva_echelon form = CVA_R(mat_echelon)(k, CVA_R(mat_copy)(k, a), a.cols);
    cva_leave(CVA_R(context)(k), scope);
    *rank = form.rank;
    return form.certain;
}

/* The rows of the result, in the current scope, are a basis of the solutions of a x = 0, where a has the
 * given reduced form. Each has a 1 in its own column without a pivot, and 0 in the others. */
static CVA_R(mat) CVA_R(mat_kernel_of_reduced)(CVA_RING *k, CVA_R(mat) a, const cva_echelon *form) {
    CVA_R(mat) basis = CVA_R(mat_new)(k, a.cols - form->rank, a.cols);
    for (long col = 0, passed = 0; col < a.cols; col++) {
        if (passed < form->rank && form->pivots[passed] == col) {
            passed++;
            continue;
        }
        CVA_T *vector = CVA_R(mat_at)(basis, col - passed, 0);
        CVA_R(set_si)(k, vector + col, 1);
        for (long i = 0; i < form->rank; i++)
            CVA_R(neg)(k, vector + form->pivots[i], CVA_R(mat_at)(a, i, col));
    }
    return basis;
}

/* The same for any a, which is overwritten. Returns false if the rank is uncertain. */
static bool CVA_R(mat_kernel)(CVA_RING *k, CVA_R(mat) * basis, CVA_R(mat) a) {
    cva_echelon form = CVA_R(mat_reduced_echelon)(k, a, a.cols);
    if (form.certain)
        *basis = CVA_R(mat_kernel_of_reduced)(k, a, &form);
    return form.certain;
}

/* Whether a x = b has a solution. If so, x is the one that is 0 in the rows whose column has no pivot. */
static curvealg_truth CVA_R(mat_solve)(CVA_RING *k, CVA_R(mat) x, CVA_R(mat) a, CVA_R(mat) b) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(mat) both = CVA_R(mat_beside)(k, a, b);
    cva_echelon form = CVA_R(mat_reduced_echelon)(k, both, a.cols);
    CVA_R(mat) rest = CVA_R(mat_rows)(both, form.rank, a.rows - form.rank);
    long unused = 0;
    curvealg_truth solvable = CURVEALG_UNKNOWN;
    if (form.certain)
        solvable = CVA_R(vec_find_pivot)(k, &unused, rest.entries, 1, rest.rows * rest.cols);
    if (solvable == CURVEALG_YES) {
        CVA_R(vec_zero)(k, x.entries, x.rows * x.cols);
        for (long i = 0; i < form.rank; i++)
            CVA_R(vec_set)(k, CVA_R(mat_at)(x, form.pivots[i], 0), CVA_R(mat_at)(both, i, a.cols), b.cols);
    }
    cva_leave(CVA_R(context)(k), scope);
    return solvable;
}

/* Whether the square matrix a has an inverse. If so, r is it. */
static curvealg_truth CVA_R(mat_inverse)(CVA_RING *k, CVA_R(mat) r, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    curvealg_truth invertible = CVA_R(mat_solve)(k, r, a, CVA_R(mat_identity)(k, a.rows));
    cva_leave(CVA_R(context)(k), scope);
    return invertible;
}

/* The n + 1 coefficients of det(x - a), constant first, by Berkowitz's method: about n^4 / 4 products and no
 * division, so any ring will do. With a leading block B, bordered by a row u, a column v and a corner d, the
 * reversed polynomial of B gains the factor 1 - d t - the sum of u B^j v t^(j + 2). */
static void CVA_R(mat_charpoly_berkowitz)(CVA_RING *k, CVA_T *r, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    long n = a.rows;
    CVA_T *series = CVA_R(vec)(k, 3 * n + 1), *column = series + n, *next = column + n;
    CVA_R(set_si)(k, r, 1);
    for (long size = 0; size < n; size++) {
        CVA_R(set)(k, series, CVA_R(mat_at)(a, size, size));
        for (long i = 0; i < size; i++)
            CVA_R(set)(k, column + i, CVA_R(mat_at)(a, i, size));
        for (long j = 1; j <= size; j++) {
            for (long i = 0; i <= size; i++) {
                CVA_R(vec_dot)(k, next + i, CVA_R(mat_at)(a, i, 0), column, 1, size);
                CVA_R(tick)(k, next + i, size);
            }
            CVA_R(vec_set)(k, column, next, size);
            CVA_R(set)(k, series + j, next + size);
        }
        CVA_R(set_si)(k, r + size + 1, 0);
        for (long j = size + 1; j > 0; j--) {
            CVA_R(vec_dot)(k, next, series, r + j - 1, -1, j);
            CVA_R(sub)(k, r + j, r + j, next);
        }
    }
    CVA_R(vec_reverse)(r, n + 1);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = det a. Where elimination cannot go on, or the ring is not a field, Berkowitz's method takes over. */
static void CVA_R(mat_det)(CVA_RING *k, CVA_T *r, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(mat) reduced = CVA_R(mat_copy)(k, a);
    bool field = CVA_R(traits)(k).field;
    cva_echelon form = CVA_R(mat_echelon)(k, reduced, field ? a.cols : 0);
    long done = !field ? 0 : form.undecided >= 0 ? form.undecided : a.rows, left = a.rows - done;
    CVA_R(mat) block = CVA_R(mat_new)(k, left, left);
    CVA_T *charpoly = CVA_R(vec)(k, left + 1);
    for (long i = 0; i < left; i++)
        CVA_R(vec_neg)(k, CVA_R(mat_at)(block, i, 0), CVA_R(mat_at)(reduced, done + i, done), left);
    CVA_R(mat_charpoly_berkowitz)(k, charpoly, block);
    (form.sign > 0 ? CVA_R(set) : CVA_R(neg))(k, r, charpoly);
    for (long i = 0; i < done; i++)
        CVA_R(mul)(k, r, r, CVA_R(mat_at)(reduced, i, i));
    cva_leave(CVA_R(context)(k), scope);
}
#elif CVA_PART == 8
#undef CVA_PART
/* ======== src/roots/complex_kernels.inc ======== */
/* The kernels of complex_kernels.h, written once with the arithmetic operators.
 *
 * CVA_V(reals) is one double or a vector of them, and CVA_V(words) holds the same bits as integers. Whatever
 * its width, a kernel keeps CVA_STRIDE separate results and pins each product, so that no instruction set
 * changes a rounding. */

#define CVA_REALS CVA_V(reals)
/* NOLINTNEXTLINE(bugprone-sizeof-expression): the portable vector is one double */
#define CVA_WIDTH ((long)(sizeof(CVA_REALS) / sizeof(double)))

CVA_KERNEL inline CVA_REALS CVA_V(fetch)(const double *from) {
    CVA_REALS a;
    memcpy(&a, from, sizeof a);
    return a;
}

CVA_KERNEL inline void CVA_V(put)(double *to, CVA_REALS a) {
    memcpy(to, &a, sizeof a);
}

CVA_KERNEL inline CVA_V(words) CVA_V(bits_of)(CVA_REALS a) {
    CVA_V(words) bits;
    memcpy(&bits, &a, sizeof bits);
    return bits;
}

CVA_KERNEL inline CVA_REALS CVA_V(of_bits)(CVA_V(words) bits) {
    CVA_REALS a;
    memcpy(&a, &bits, sizeof a);
    return a;
}

CVA_KERNEL inline CVA_REALS CVA_V(times)(CVA_REALS a, CVA_REALS b) {
    return CVA_V(pin)(a * b);
}

/* |re| + |im|. */
CVA_KERNEL inline CVA_REALS CVA_V(taxicab)(CVA_REALS re, CVA_REALS im) {
    const uint64_t unsigned_part = UINT64_MAX >> 1;
    return CVA_V(of_bits)(CVA_V(bits_of)(re) & unsigned_part) +
           CVA_V(of_bits)(CVA_V(bits_of)(im) & unsigned_part);
}

typedef struct CVA_V(pair) {
    CVA_REALS re, im;
} CVA_V(pair);

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_mul)(CVA_V(pair) a, CVA_V(pair) b) {
    CVA_V(pair)
    r = {CVA_V(pin)(CVA_V(times)(a.re, b.re) - CVA_V(times)(a.im, b.im)),
         CVA_V(pin)(CVA_V(times)(a.re, b.im) + CVA_V(times)(a.im, b.re))};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_add)(CVA_V(pair) a, CVA_V(pair) b) {
    CVA_V(pair) r = {a.re + b.re, a.im + b.im};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_fetch)(cva_plane points, long j) {
    CVA_V(pair) r = {CVA_V(fetch)(points.re + j), CVA_V(fetch)(points.im + j)};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_from)(cva_point x, cva_plane points, long j) {
    CVA_V(pair)
    r = {CVA_V(pin)(x.re - CVA_V(fetch)(points.re + j)), CVA_V(pin)(x.im - CVA_V(fetch)(points.im + j))};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_inverse)(CVA_V(pair) a) {
    CVA_REALS scale = 1.0 / (CVA_V(times)(a.re, a.re) + CVA_V(times)(a.im, a.im));
    CVA_V(pair) r = {CVA_V(times)(a.re, scale), -CVA_V(times)(a.im, scale)};
    return r;
}

CVA_KERNEL inline void CVA_V(pair_put)(cva_strided *to, long lane, CVA_V(pair) a) {
    CVA_V(put)(to->re + lane, a.re);
    CVA_V(put)(to->im + lane, a.im);
}

CVA_KERNEL void CVA_V(distance_product)(cva_product_row *r, cva_point x, cva_plane points, long len) {
    const uint64_t one = (uint64_t)CVA_DOUBLE_BIAS << CVA_DOUBLE_FRACTION;
    for (long lane = 0; lane < CVA_STRIDE; lane += CVA_WIDTH) {
        CVA_V(words) zeros = {0}, exponents = zeros, nearest = zeros + 2 * one;
        CVA_V(pair) product = {CVA_V(of_bits)(zeros + one), CVA_V(of_bits)(zeros)};
        for (long j = lane; j < len; j += CVA_STRIDE) {
            CVA_V(pair) difference = CVA_V(pair_from)(x, points, j);
            CVA_V(words) distance = CVA_V(bits_of)(CVA_V(taxicab)(difference.re, difference.im));
            CVA_V(words) is_zero = -((distance - 1) >> 63), is_nearer = -((distance - nearest) >> 63);
            zeros -= is_zero;
            nearest ^= (nearest ^ distance) & is_nearer & ~is_zero;
            difference.re = CVA_V(of_bits)(CVA_V(bits_of)(difference.re) | (is_zero & one));
            product = CVA_V(pair_mul)(product, difference);
            if (j / CVA_STRIDE % CVA_FACTORS_IN_RANGE == 0 || j + CVA_STRIDE >= len) {
                CVA_V(words) biased = CVA_V(bits_of)(CVA_V(taxicab)(product.re, product.im));
                biased >>= (int)CVA_DOUBLE_FRACTION;
                CVA_REALS scale = CVA_V(of_bits)(2 * one - (biased << (int)CVA_DOUBLE_FRACTION));
                product.re = CVA_V(times)(product.re, scale);
                product.im = CVA_V(times)(product.im, scale);
                exponents += biased - (uint64_t)CVA_DOUBLE_BIAS;
            }
        }
        CVA_V(pair_put)(&r->product, lane, product);
        CVA_V(put)(r->nearest + lane, CVA_V(of_bits)(nearest));
        memcpy(r->exponents + lane, &exponents, sizeof exponents);
        memcpy(r->zeros + lane, &zeros, sizeof zeros);
    }
}

CVA_KERNEL void CVA_V(secular_sums)(cva_secular_row *r, cva_point x, const cva_secular *s) {
    for (long lane = 0; lane < CVA_STRIDE; lane += CVA_WIDTH) {
        CVA_REALS noise = {0};
        CVA_V(pair) value = {noise, noise}, slope = value, repulsion = value;
        for (long j = lane; j < s->len; j += CVA_STRIDE) {
            CVA_V(pair) pole = CVA_V(pair_inverse)(CVA_V(pair_from)(x, s->nodes, j));
            CVA_V(pair) rival = CVA_V(pair_inverse)(CVA_V(pair_from)(x, s->guesses, j));
            CVA_V(pair) term = CVA_V(pair_mul)(CVA_V(pair_fetch)(s->weights, j), pole);
            value = CVA_V(pair_add)(value, term);
            slope = CVA_V(pair_add)(slope, CVA_V(pair_mul)(term, pole));
            repulsion.re += pole.re - rival.re;
            repulsion.im += pole.im - rival.im;
            noise += CVA_V(times)(CVA_V(fetch)(s->noise + j), CVA_V(taxicab)(pole.re, pole.im));
        }
        CVA_V(pair_put)(&r->value, lane, value);
        CVA_V(pair_put)(&r->minus_slope, lane, slope);
        CVA_V(pair_put)(&r->repulsion, lane, repulsion);
        CVA_V(put)(r->noise + lane, noise);
    }
}

CVA_KERNEL void CVA_V(horner)(cva_horner_row *r, cva_plane coeffs, const double *noise, long len) {
    for (long lane = 0; lane < CVA_STRIDE; lane += CVA_WIDTH) {
        CVA_REALS error = {0}, modulus = CVA_V(fetch)(r->modulus + lane);
        CVA_V(pair) value = {error, error};
        CVA_V(pair) x = {CVA_V(fetch)(r->points.re + lane), CVA_V(fetch)(r->points.im + lane)};
        for (long j = len - 1; j >= 0; j--) {
            value = CVA_V(pair_mul)(value, x);
            value.re += coeffs.re[j];
            value.im += coeffs.im[j];
            error = CVA_V(times)(error, modulus) + noise[j];
        }
        CVA_V(pair_put)(&r->values, lane, value);
        CVA_V(put)(r->noise + lane, error);
    }
}

static const cva_plane_kernels CVA_V(plane_kernels) = {CVA_V(distance_product), CVA_V(secular_sums),
                                                       CVA_V(horner)};

#undef CVA_REALS
#undef CVA_WIDTH
#undef CVA_KERNEL
#undef CVA_V
#endif
