/* The context's random stream (SplitMix64). It guides choices; no proof rests on it. */
#ifndef CVA_BASE_RANDOM_H
#define CVA_BASE_RANDOM_H

#include "context.h"
#include "word.h"

static inline uint64_t cva_hash(uint64_t n) {
    n = (n ^ n >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    n = (n ^ n >> 27) * UINT64_C(0x94d049bb133111eb);
    return n ^ n >> 31;
}

CVA_NOINLINE static uint64_t cva_random(curvealg_ctx *c) {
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
