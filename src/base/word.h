/* Arithmetic on machine words. `long` may have 32 bits, so 64-bit values reach GMP through this file. */
#ifndef CVA_BASE_WORD_H
#define CVA_BASE_WORD_H

#include "config.h"

static inline long cva_min(long a, long b) {
    return a < b ? a : b;
}

static inline long cva_max(long a, long b) {
    return a > b ? a : b;
}

static inline long cva_round_up(long n, long multiple) {
    return (n + multiple - 1) / multiple * multiple;
}

static inline long cva_gcd_long(long a, long b) {
    while (b != 0) {
        long rest = a % b;
        a = b;
        b = rest;
    }
    return a;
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

/* Whether |a| < limit. It compares bits, so a NaN fails even where the compiler assumes that there is none.
 */
static inline bool cva_is_smaller(double a, double limit) {
    uint64_t bits = 0, limit_bits = 0;
    memcpy(&bits, &a, sizeof a);
    memcpy(&limit_bits, &limit, sizeof limit);
    return (bits & UINT64_MAX >> 1) < limit_bits;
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
