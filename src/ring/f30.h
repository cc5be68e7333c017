/* The modular backend for the primes of primes.h, on the vector kernels. Elements are in Montgomery's form.
 */
#ifndef CVA_RING_F30_H
#define CVA_RING_F30_H

#include "kernels.h"
#include "primes.h"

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
#include "backend.inc"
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
