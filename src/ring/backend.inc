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
    for (long start = 0; start < len; start += CVA_LONG_VECTOR) {
        if (start > 0)
            cva_poll_among_owners(CVA_R(context)(k), start);
        for (long i = start; i < cva_min(len, start + CVA_LONG_VECTOR); i++)
            CVA_R(init)(k, r + i);
    }
    return r;
}

static inline void CVA_R(swap)(CVA_T *a, CVA_T *b) {
    CVA_T t = *a;
    *a = *b;
    *b = t;
}

/* Accounts for `count` products of elements like a, which is not read if there are none. A product of long
 * numbers costs more than their length. */
static inline void CVA_R(tick)(CVA_RING *k, const CVA_T *a, long count) {
    long words = count > 0 ? cva_min(CVA_R(words)(k, a), 8192) : 0;
    words += words * words >> 7;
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
    long words = CVA_R(words)(k, s);
    for (long i = 0; i < len; i++) {
        cva_poll_if_long(CVA_R(context)(k), words);
        CVA_R(mul)(k, r + i, a + i, s);
    }
}
#endif

#ifndef CVA_TUNED_ADDMUL
/* The row update r += s a, with s outside r. Either a is outside r too, or a = r + 1, as in Horner's rule. */
static void CVA_R(vec_addmul)(CVA_RING *k, CVA_T *r, const CVA_T *a, long len, const CVA_T *s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *t = CVA_R(vec)(k, 1);
    for (long i = 0; i < len; i++) {
        cva_poll_if_long(CVA_R(context)(k), CVA_R(words)(k, s));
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
