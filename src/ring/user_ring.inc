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

#include "backend.inc"

/* A ring in the current scope. The rest of the job is the user's arithmetic, so it runs in their settings. */
static CVA_RING *CVA_R(ring_new)(curvealg_ctx *c, const CURVEALG_BACKEND_RING *user) {
    CVA_RING *k = CVA_NEW(c, CVA_RING, 1);
    cva_host_call_begin(c);
    k->ctx = c;
    k->user = user;
    k->spare = CVA_R(vec)(k, 2);
    k->zero = k->spare + 1;
    cva_tick(c, 1);
    return k;
}
