/* Residues modulo an odd p < 2^30 in Montgomery's form: x is stored as x 2^32 mod p.
 *
 * The two spare bits let the kernels keep values below 4p, and add several products before reducing. */
#ifndef CVA_RING_MONTGOMERY_H
#define CVA_RING_MONTGOMERY_H

#include "../base/config.h"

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
