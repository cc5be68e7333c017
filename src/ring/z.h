/* The integer backend. Its ring is the context itself, and its elements are plain mpz. */
#ifndef CVA_RING_Z_H
#define CVA_RING_Z_H

#include "traits.h"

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
    for (long i = 0; i < len; i++) {
        cva_poll_if_long(c, (long)mpz_size(s));
        mpz_addmul(r + i, a + i, s);
    }
}

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#define CVA_TUNED_ADDMUL
#define CVA_TUNED_DIVEXACT
#include "backend.inc"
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
