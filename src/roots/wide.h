/* Polynomials in 128-bit fixed point. A cva_wide is read here in two's complement. Everything is done on
 * integers, so no compiler flag or rounding mode can affect it. */
#ifndef CVA_ROOTS_WIDE_H
#define CVA_ROOTS_WIDE_H

#include "terms.h"

enum {
    CVA_WIDE_DEGREE = 32, /* the greatest; its binomial coefficients fit 32 bits */
    CVA_WIDE_BITS = 116   /* of a coefficient, so that a derivative's sum stays below 2^126 */
};

static inline bool cva_wide_is_negative(cva_wide a) {
    return a.high >> 63 != 0;
}

static inline cva_wide cva_wide_sum(cva_wide a, cva_wide b) {
    cva_wide sum = {a.low + b.low, a.high + b.high};
    sum.high += sum.low < a.low;
    return sum;
}

/* -a if `negate`, otherwise a. */
static inline cva_wide cva_wide_negated_if(cva_wide a, bool negate) {
    uint64_t mask = 0 - (uint64_t)negate;
    cva_wide flipped = {a.low ^ mask, a.high ^ mask}, carry = {negate, 0};
    return cva_wide_sum(flipped, carry);
}

static inline cva_wide cva_wide_abs(cva_wide a) {
    return cva_wide_negated_if(a, cva_wide_is_negative(a));
}

/* (a + b) / 2, rounded down. */
static inline cva_wide cva_wide_mean(cva_wide a, cva_wide b) {
    cva_wide sum = cva_wide_sum(a, b);
    cva_wide mean = {sum.low >> 1 | sum.high << 63, sum.high >> 1 | (sum.high & (uint64_t)1 << 63)};
    return mean;
}

/* a t / 2^64, rounded down. */
static inline cva_wide cva_wide_times_fraction(cva_wide a, uint64_t t) {
    cva_wide rest = {cva_mul_wide(a.low, t).high, cva_wide_is_negative(a) ? 0 - t : 0};
    return cva_wide_sum(cva_mul_wide(a.high, t), rest);
}

/* a / n, rounded towards zero. */
static cva_wide cva_wide_quotient(cva_wide a, uint32_t n) {
    cva_wide size = cva_wide_abs(a);
    uint64_t middle = size.high % n << 32 | size.low >> 32, last = middle % n << 32 | (uint32_t)size.low;
    cva_wide quotient = {middle / n << 32 | last / n, size.high / n};
    return cva_wide_negated_if(quotient, cva_wide_is_negative(a));
}

/* The sign of a if its size exceeds the error, otherwise 0. */
static inline int cva_wide_sign(cva_wide a, uint64_t error) {
    cva_wide size = cva_wide_abs(a);
    return size.high == 0 && size.low <= error ? 0 : cva_wide_is_negative(a) ? -1 : 1;
}

static double cva_wide_estimate(cva_wide a) {
    cva_wide size = cva_wide_abs(a);
    double estimate = (double)(int64_t)size.high * 18446744073709551616.0 + (double)size.low;
    return cva_wide_is_negative(a) ? -estimate : estimate;
}

/* Sets r to the coefficients of a positive multiple of f(sign 2^exp t), for dense terms. Each is off by less
 * than 2: by less than 1 for its radius, and as much for rounding. */
static void cva_wide_load(cva_wide *r, const cva_terms *f, int sign, long exp) {
    long unit = LONG_MIN;
    for (long i = 0; i < f->count; i++) {
        if (mpz_sgn(f->coeffs + i) != 0)
            unit = cva_max(unit, cva_mpz_bits(f->coeffs + i) + i * exp - CVA_WIDE_BITS);
        if (!cva_mag_is_zero(cva_terms_radius(f, i)))
            unit = cva_max(unit, f->radii[i].exp + i * exp);
    }
    for (long i = 0; i < f->count; i++) {
        const cva_z *n = f->coeffs + i;
        cva_wide size = {cva_mpz_word_at(n, unit - i * exp), cva_mpz_word_at(n, unit - i * exp + 64)};
        r[i] = cva_wide_negated_if(size, (mpz_sgn(n) < 0) != (sign < 0 && i % 2 != 0));
    }
}

/* The sign of loaded terms at t / 2^64, or 0 if it is open. Each step of Horner's rule errs by less than 3.
 */
static int cva_wide_sign_at(const cva_wide *g, long len, uint64_t t) {
    cva_wide value = g[len - 1];
    for (long i = len - 2; i >= 0; i--)
        value = cva_wide_sum(cva_wide_times_fraction(value, t), g[i]);
    return cva_wide_sign(value, 3 * (uint64_t)len);
}

/* Newton's step from t / 2^64. One of 2^-16 or more is not taken. */
static uint64_t cva_wide_newton(const cva_wide *g, long len, uint64_t t) {
    cva_wide value = g[len - 1], slope = {0, 0};
    for (long i = len - 2; i >= 0; i--) {
        slope = cva_wide_sum(cva_wide_times_fraction(slope, t), value);
        value = cva_wide_sum(cva_wide_times_fraction(value, t), g[i]);
    }
    double rise = cva_wide_estimate(value), run = cva_wide_estimate(slope);
    if (65536 * fabs(rise) >= fabs(run))
        return t;
    return t - (uint64_t)(int64_t)(rise / run * 18446744073709551616.0);
}

#endif
