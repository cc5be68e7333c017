/* Bounds on sizes: nonnegative floating-point numbers made of integers, so that no compiler flag or rounding
 * mode can affect them. Results are rounded up, unless a name ends in _down. */
#ifndef CVA_RING_MAG_H
#define CVA_RING_MAG_H

#include "../base/word.h"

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
CVA_NOINLINE static cva_mag cva_mag_round(uint64_t n, long shift, bool up) {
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

static inline cva_mag cva_mag_min(cva_mag a, cva_mag b) {
    return cva_mag_cmp(a, b) <= 0 ? a : b;
}

CVA_NOINLINE static cva_mag cva_mag_scale(cva_mag a, long shift) {
    return cva_mag_is_finite(a) ? cva_mag_make(a.man, a.exp - CVA_MAG_BITS + shift) : a;
}

/* b in units of 2^(exp - 62), for b < 2^exp. */
static inline uint64_t cva_mag_align(cva_mag b, long exp, bool up) {
    return exp - b.exp < 62 ? ((uint64_t)b.man << 32 >> (exp - b.exp)) + (up && exp - b.exp > 32) : up;
}

CVA_NOINLINE static cva_mag cva_mag_add_rounded(cva_mag a, cva_mag b, bool up) {
    if (a.man == 0 || b.man == 0)
        return a.man ? a : b;
    long exp = cva_max(a.exp, b.exp);
    return cva_mag_round(cva_mag_align(a, exp, up) + cva_mag_align(b, exp, up), exp - 62, up);
}

static inline cva_mag cva_mag_add(cva_mag a, cva_mag b) {
    return cva_mag_add_rounded(a, b, true);
}

/* At most max(a - b, 0). */
CVA_NOINLINE static cva_mag cva_mag_sub_down(cva_mag a, cva_mag b) {
    if (b.man == 0 || cva_mag_cmp(a, b) <= 0)
        return b.man ? cva_mag_zero() : a;
    return cva_mag_round(((uint64_t)a.man << 32) - cva_mag_align(b, a.exp, true), a.exp - 62, false);
}

/* Infinity stands for an unknown finite number, so its product with 0 is 0. */
CVA_NOINLINE static cva_mag cva_mag_mul(cva_mag a, cva_mag b) {
    if (a.man && b.man && (!cva_mag_is_finite(a) || !cva_mag_is_finite(b)))
        return cva_mag_infinity();
    return cva_mag_make((uint64_t)a.man * b.man, a.exp + b.exp - 2L * CVA_MAG_BITS);
}

static inline cva_mag cva_mag_mul_down(cva_mag a, cva_mag b) {
    return cva_mag_round((uint64_t)a.man * b.man, a.exp + b.exp - 2L * CVA_MAG_BITS, false);
}

/* For an upper bound on a quotient, b must be a lower bound. */
CVA_NOINLINE static cva_mag cva_mag_div(cva_mag a, cva_mag b) {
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

/* sqrt(n) 2^shift, for n < 2^62. The double only guesses; the loops settle the integer root. */
static cva_mag cva_mag_of_sqrt(uint64_t n, long shift, bool up) {
    uint64_t root = (uint64_t)(int64_t)sqrt((double)(int64_t)n);
    while (root * root > n)
        root--;
    while (up && root * root < n)
        root++;
    return cva_mag_round(root, shift, up);
}

static cva_mag cva_mag_sqrt_rounded(cva_mag a, bool up) {
    if (a.man == 0 || !cva_mag_is_finite(a))
        return a;
    long odd = a.exp % 2 != 0;
    return cva_mag_of_sqrt((uint64_t)a.man << (CVA_MAG_BITS + odd), (a.exp - odd) / 2 - CVA_MAG_BITS, up);
}

/* The square root of a^2 + b^2. */
CVA_NOINLINE static cva_mag cva_mag_hypot_rounded(cva_mag a, cva_mag b, bool up) {
    cva_mag larger = cva_mag_max(a, b), smaller = cva_mag_min(a, b);
    if (smaller.man == 0 || !cva_mag_is_finite(larger))
        return larger;
    uint64_t rest = (uint64_t)smaller.man * smaller.man >> 2 * cva_min(larger.exp - smaller.exp, 31);
    return cva_mag_of_sqrt((uint64_t)larger.man * larger.man + rest + up, larger.exp - CVA_MAG_BITS, up);
}

/* A bound on |n| 2^shift. */
CVA_NOINLINE static cva_mag cva_mag_of_mpz_rounded(mpz_srcptr n, long shift, bool up) {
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

CVA_NOINLINE static cva_mag cva_mag_of_mpfr_rounded(mpfr_srcptr x, bool up) {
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
CVA_NOINLINE static double cva_mag_log2(cva_mag a) {
    return log2((double)a.man) + (double)(a.exp - CVA_MAG_BITS);
}

#endif
