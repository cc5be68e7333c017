/* Exact numbers man 2^exp: the ends of isolating intervals, and sample points. */
#ifndef CVA_RING_DYADIC_H
#define CVA_RING_DYADIC_H

#include "mag.h"
#include "z.h"

/* |n| / 2^shift, rounded down, modulo 2^64. */
static inline uint64_t cva_mpz_word_at(const cva_z *n, long shift) {
    if (shift < 0)
        return shift > -64 ? cva_mpz_get_u64(n) << -shift : 0;
    long limb = shift / GMP_NUMB_BITS, offset = shift % GMP_NUMB_BITS;
    uint64_t word = mpz_getlimbn(n, limb) >> offset;
    for (long filled = GMP_NUMB_BITS - offset; filled < 64; filled += GMP_NUMB_BITS)
        word |= (uint64_t)mpz_getlimbn(n, ++limb) << filled;
    return word;
}

/* Normalized: the mantissa is odd, or both fields are zero. */
typedef struct cva_dyadic {
    cva_z man;
    long exp;
} cva_dyadic;

static void cva_dyadic_init(cva_dyadic *x) {
    mpz_init(&x->man);
    x->exp = 0;
}

static void cva_dyadics_clear(curvealg_ctx *c, void *dyadics, long count) {
    for (long i = 0; i < count; i++)
        cva_z_clear(c, &((cva_dyadic *)dyadics)[i].man);
}

static cva_dyadic *cva_dyadics_new(curvealg_ctx *c, long count) {
    cva_dyadic *r = (cva_dyadic *)cva_alloc_owners(c, count, sizeof(cva_dyadic), cva_dyadics_clear);
    for (long i = 0; i < count; i++)
        cva_dyadic_init(r + i);
    return r;
}

static void cva_dyadic_set_mpz(cva_dyadic *r, const cva_z *man, long exp) {
    long twos = mpz_sgn(man) ? (long)mpz_scan1(man, 0) : 0;
    if (twos || man != &r->man)
        mpz_tdiv_q_2exp(&r->man, man, (mp_bitcnt_t)twos);
    r->exp = mpz_sgn(&r->man) ? exp + twos : 0;
}

static void cva_dyadic_set_si(cva_dyadic *r, long man, long exp) {
    mpz_set_si(&r->man, man);
    cva_dyadic_set_mpz(r, &r->man, exp);
}

static void cva_dyadic_set(cva_dyadic *r, const cva_dyadic *a) {
    mpz_set(&r->man, &a->man);
    r->exp = a->exp;
}

static void cva_dyadic_swap(cva_dyadic *a, cva_dyadic *b) {
    cva_dyadic t = *a;
    *a = *b;
    *b = t;
}

static inline int cva_dyadic_sign(const cva_dyadic *a) {
    return mpz_sgn(&a->man);
}

/* The least e with |a| < 2^e, for a != 0. */
static inline long cva_dyadic_top(const cva_dyadic *a) {
    return cva_mpz_bits(&a->man) + a->exp;
}

static void cva_dyadic_neg(cva_dyadic *r, const cva_dyadic *a) {
    mpz_neg(&r->man, &a->man);
    r->exp = a->exp;
}

static void cva_dyadic_scale(cva_dyadic *r, long shift) {
    if (cva_dyadic_sign(r))
        r->exp += shift;
}

static void cva_dyadic_mul(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    long exp = a->exp + b->exp;
    mpz_mul(&r->man, &a->man, &b->man);
    r->exp = cva_dyadic_sign(r) ? exp : 0;
}

/* r = a + sign b. */
static void cva_dyadic_add_signed(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b, int sign) {
    long a_exp = cva_dyadic_sign(a) ? a->exp : b->exp, b_exp = cva_dyadic_sign(b) ? b->exp : a_exp;
    const cva_dyadic *coarse = a_exp >= b_exp ? a : b, *fine = a_exp >= b_exp ? b : a;
    mpz_t spare;
    mpz_init(spare);
    mpz_ptr shifted = r == fine ? spare : &r->man;
    mpz_mul_2exp(shifted, &coarse->man, (mp_bitcnt_t)labs(a_exp - b_exp));
    (sign > 0 ? mpz_add : mpz_sub)(&r->man, coarse == a ? shifted : &a->man, coarse == a ? &b->man : shifted);
    mpz_clear(spare);
    cva_dyadic_set_mpz(r, &r->man, cva_min(a_exp, b_exp));
}

static void cva_dyadic_add(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_dyadic_add_signed(r, a, b, 1);
}

static void cva_dyadic_sub(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_dyadic_add_signed(r, a, b, -1);
}

static void cva_dyadic_midpoint(cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_dyadic_add(r, a, b);
    cva_dyadic_scale(r, -1);
}

/* |a| / 2^unit, rounded down, modulo 2^64. */
static uint64_t cva_dyadic_word_at(const cva_dyadic *a, long unit) {
    return cva_mpz_word_at(&a->man, unit - a->exp);
}

static int cva_dyadic_cmp(const cva_dyadic *a, const cva_dyadic *b) {
    int sign = cva_dyadic_sign(a);
    if (sign != cva_dyadic_sign(b) || sign == 0)
        return (sign > cva_dyadic_sign(b)) - (sign < cva_dyadic_sign(b));
    if (cva_dyadic_top(a) != cva_dyadic_top(b))
        return cva_dyadic_top(a) > cva_dyadic_top(b) ? sign : -sign;
    for (long top = cva_dyadic_top(a); top > cva_min(a->exp, b->exp); top -= 64) {
        uint64_t a_word = cva_dyadic_word_at(a, top - 64), b_word = cva_dyadic_word_at(b, top - 64);
        if (a_word != b_word)
            return a_word > b_word ? sign : -sign;
    }
    return 0;
}

/* r = a / 2^unit, rounded down or up to an integer. */
static void cva_dyadic_get_mpz(cva_z *r, const cva_dyadic *a, long unit, bool up) {
    if (a->exp >= unit)
        mpz_mul_2exp(r, &a->man, (mp_bitcnt_t)(a->exp - unit));
    else
        (up ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(r, &a->man, (mp_bitcnt_t)(unit - a->exp));
}

/* Rounds to a multiple of 2^unit. */
static void cva_dyadic_round(cva_dyadic *r, const cva_dyadic *a, long unit, bool up) {
    cva_dyadic_get_mpz(&r->man, a, unit, up);
    cva_dyadic_set_mpz(r, &r->man, unit);
}

static void cva_dyadic_get_mpq(mpq_ptr r, const cva_dyadic *a) {
    mpq_set_z(r, &a->man);
    if (a->exp >= 0)
        mpq_mul_2exp(r, r, (mp_bitcnt_t)a->exp);
    else
        mpq_div_2exp(r, r, (mp_bitcnt_t)-a->exp);
}

/* An estimate of log2 |x|, for x != 0, that keeps its accuracy near 1. */
static double cva_dyadic_log2(const cva_dyadic *x) {
    long exp = 0;
    double fraction = fabs(mpz_get_d_2exp(&exp, &x->man));
    return log2(fraction) + (double)(exp + x->exp);
}

/* r = about x 2^shift, as a multiple of 2^unit. */
static void cva_dyadic_set_double(cva_dyadic *r, double x, long shift, long unit) {
    int exp = 0;
    mpz_set_d(&r->man, ldexp(frexp(x, &exp), DBL_MANT_DIG));
    r->exp = exp - DBL_MANT_DIG + shift;
    cva_dyadic_round(r, r, cva_max(unit, r->exp), false);
}

/* Rounds to a multiple of 2^unit. */
static void cva_dyadic_set_mpq(curvealg_ctx *c, cva_dyadic *r, mpq_srcptr q, long unit, bool up) {
    cva_z *denominator = cva_z_vec(c, 1);
    mpz_mul_2exp(&r->man, mpq_numref(q), (mp_bitcnt_t)cva_max(-unit, 0));
    mpz_mul_2exp(denominator, mpq_denref(q), (mp_bitcnt_t)cva_max(unit, 0));
    (up ? mpz_cdiv_q : mpz_fdiv_q)(&r->man, &r->man, denominator);
    cva_dyadic_set_mpz(r, &r->man, unit);
}

static cva_mag cva_mag_of_dyadic(const cva_dyadic *a) {
    return cva_mag_of_mpz(&a->man, a->exp);
}

/* A number with few digits in the middle half of a < b. */
static void cva_dyadic_between(curvealg_ctx *c, cva_dyadic *r, const cva_dyadic *a, const cva_dyadic *b) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *margin = cva_dyadics_new(c, 3), *low = margin + 1, *high = margin + 2;
    cva_dyadic_sub(margin, b, a);
    cva_dyadic_scale(margin, -2);
    cva_dyadic_add(low, a, margin);
    cva_dyadic_sub(high, b, margin);
    /* high - low = 2 margin, so a multiple of 2^top(margin) lies between; try a coarser one first. */
    cva_dyadic_round(r, low, cva_dyadic_top(margin) + 1, true);
    if (cva_dyadic_cmp(r, high) > 0)
        cva_dyadic_round(r, low, cva_dyadic_top(margin), true);
    cva_leave(c, scope);
}

#endif
