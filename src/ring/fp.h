/* The modular backend, for any prime below 2^64. An element is its residue in [0, p). */
#ifndef CVA_RING_FP_H
#define CVA_RING_FP_H

#include "traits.h"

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
    return a - b + (k->p & (0 - (uint64_t)(a < b))); /* a branch here would be a coin toss */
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
    enum { BY_GMP_FROM = 8 }; /* limbs that repay its precomputation */
    long limbs = (long)mpz_size(n);
    bool by_gmp = limbs >= BY_GMP_FROM && (mp_limb_t)k->p == k->p;
    uint64_t size = by_gmp ? mpn_mod_1(mpz_limbs_read(n), limbs, (mp_limb_t)k->p) : 0;
    for (long i = limbs - 1; i >= 0 && !by_gmp; i--) {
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

/* The sum of the products, for one that fits a word. */
static inline uint64_t cva_words_dot(const uint64_t *a, const uint64_t *b, long step, long len) {
    uint64_t even = 0, odd = 0;
    long i = 0;
    for (; i + 4 <= len; i += 4) {
        even += a[i] * b[i * step] + a[i + 2] * b[(i + 2) * step];
        odd += a[i + 1] * b[(i + 1) * step] + a[i + 3] * b[(i + 3) * step];
    }
    for (; i < len; i++)
        even += a[i] * b[i * step];
    return even + odd;
}

/* Sums in as few words as it can, and reduces once. */
static inline void cva_fp_vec_dot(cva_fp_ring *k, cva_fp *r, const cva_fp *a, const cva_fp *b, long step,
                                  long len) {
    uint64_t low = 0, middle = 0, high = 0;
    if (k->shift > 32 && (uint64_t)len >> (2 * k->shift - 64) == 0) { /* len p^2 < 2^64 */
        low = cva_words_dot(a, b, step, len);
    } else {
#ifdef __SIZEOF_INT128__
        __extension__ unsigned __int128 sum = 0, term = 0;
        for (long i = 0; i < len; i++) {
            term = a[i];
            term *= b[i * step];
            sum += term;
            high += sum < term;
        }
        low = (uint64_t)sum;
        middle = (uint64_t)(sum >> 64);
#else
        for (long i = 0; i < len; i++) {
            cva_wide term = cva_mul_wide(a[i], b[i * step]);
            low += term.low;
            term.high += low < term.low;
            middle += term.high;
            high += middle < term.high;
        }
#endif
    }
    if (k->shift < 8 || middle >= k->p || high > 0)
        middle = cva_fp_reduce(k, high, middle); /* high <= len p^2 / 2^128 < p */
    *r = cva_fp_reduce(k, middle, low);
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#define CVA_TUNED_ADDMUL
#define CVA_TUNED_DOT
#include "backend.inc"
#undef CVA_R
#undef CVA_T

#endif
