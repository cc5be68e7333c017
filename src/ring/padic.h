/* The p-adic backend, for any prime below 2^64: balls in Q_p. An operation's result holds the result for all
 * points of its inputs, and is the smallest such ball unless the ring's cap on digits cuts it.
 *
 * An element is unit p^valuation + O(p^precision), in one of four states:
 *
 *     nonzero ball     p does not divide the unit, and 0 < unit < p^(precision - valuation)
 *     O(p^precision)   the unit is 0, and valuation = precision
 *     exact            precision = CVA_PADIC_EXACT; p does not divide the unit, which has either sign
 *     exact zero       the unit is 0, and valuation = precision = CVA_PADIC_EXACT
 *
 * So `valuation` is always a lower bound on the valuation of every point, and is that valuation if the unit
 * is not 0. Rings with the same p may share elements. */
#ifndef CVA_RING_PADIC_H
#define CVA_RING_PADIC_H

#include "primes.h"
#include "q.h"

/* Exponents stay within the limit, so that a sum of three of them, or of two infinite ones, fits 32 bits. */
enum { CVA_PADIC_EXACT = (1 << 30) - 1, CVA_PADIC_EXPONENT_LIMIT = 1 << 28, CVA_PADIC_POWERS = 64 };

typedef struct cva_padic {
    cva_z unit;
    long valuation, precision;
} cva_padic;

typedef struct cva_padic_ring {
    curvealg_ctx *ctx;
    uint64_t p;
    long digits;       /* the cap on precision - valuation, and on the length of an exact unit */
    double digit_bits; /* about log2 p */
    cva_z *prime;
    cva_z *powers; /* a cache: powers[i] = p^exponents[i], and exponents[i] = i modulo its size */
    long exponents[CVA_PADIC_POWERS];
    cva_z *work;        /* one integer, for use within one operation */
    cva_padic *product; /* likewise */
} cva_padic_ring;

/* ---- Integers and powers of p ---- */

/* p^n for n >= 0, valid until the ring next computes a power. */
static const cva_z *cva_padic_power(cva_padic_ring *k, long n) {
    long slot = n % CVA_PADIC_POWERS;
    if (k->exponents[slot] != n || mpz_sgn(k->powers + slot) == 0) {
        cva_limit_numbers(k->ctx, 1, (double)n * k->digit_bits);
        mpz_pow_ui(k->powers + slot, k->prime, (unsigned long)n);
        k->exponents[slot] = n;
    }
    return k->powers + slot;
}

/* r = a mod p^n, in [0, p^n). */
static inline void cva_padic_z_reduce(cva_padic_ring *k, cva_z *r, const cva_z *a, long n) {
    if (k->p == 2)
        mpz_fdiv_r_2exp(r, a, (mp_bitcnt_t)n);
    else
        mpz_mod(r, a, cva_padic_power(k, n));
}

/* r = a p^n, which is an integer. */
static inline void cva_padic_z_shift(cva_padic_ring *k, cva_z *r, const cva_z *a, long n) {
    if (k->p == 2 || n == 0 || mpz_sgn(a) == 0)
        cva_mpz_scale(r, a, n);
    else if (n > 0)
        mpz_mul(r, a, cva_padic_power(k, n));
    else
        mpz_divexact(r, a, cva_padic_power(k, -n));
}

/* Divides a != 0 by p as often as possible, and returns how often. */
static inline long cva_padic_z_remove(cva_padic_ring *k, cva_z *a) {
    return mpz_divisible_p(a, k->prime) ? (long)mpz_remove(a, a, k->prime) : 0;
}

/* CVA_PADIC_EXACT for 0. */
static long cva_padic_z_valuation(cva_padic_ring *k, const cva_z *a) {
    if (mpz_sgn(a) == 0)
        return CVA_PADIC_EXACT;
    if (k->p == 2)
        return (long)mpz_scan1(a, 0);
    return mpz_divisible_p(a, k->prime) ? (long)mpz_remove(k->work, a, k->prime) : 0;
}

/* ---- Elements ---- */

/* The sum of two exponents, either of which may be infinite. */
static inline long cva_exponent_sum(long a, long b) {
    return a == CVA_PADIC_EXACT || b == CVA_PADIC_EXACT ? (long)CVA_PADIC_EXACT : a + b;
}

static inline bool cva_padic_is_exact(const cva_padic *a) {
    return a->precision == CVA_PADIC_EXACT;
}

/* The number of known digits from the first nonzero one. */
static inline long cva_padic_known_digits(const cva_padic *a) {
    return cva_exponent_sum(a->precision, -a->valuation);
}

static inline void cva_padic_limit_exponent(curvealg_ctx *c, long exponent) {
    if (exponent > CVA_PADIC_EXPONENT_LIMIT || exponent < -CVA_PADIC_EXPONENT_LIMIT)
        cva_fail(c, CURVEALG_TOO_LARGE, "a p-adic valuation or precision would pass 2^28");
}

/* r = O(p^precision), or the exact zero for CVA_PADIC_EXACT. */
static inline void cva_padic_set_big_o(cva_padic_ring *k, cva_padic *r, long precision) {
    if (precision != CVA_PADIC_EXACT)
        cva_padic_limit_exponent(k->ctx, precision);
    cva_z_set_si(k->ctx, &r->unit, 0);
    r->valuation = r->precision = precision;
}

/* The last step of an operation, which has written a unit that p does not divide. */
static void cva_padic_finish(cva_padic_ring *k, cva_padic *r, long valuation, long precision) {
    if (valuation >= precision) {
        cva_padic_set_big_o(k, r, precision);
        return;
    }
    cva_padic_limit_exponent(k->ctx, valuation);
    r->valuation = valuation;
    r->precision = precision;
    if (precision == CVA_PADIC_EXACT &&
        (cva_mpz_bits(&r->unit) <= k->digits || mpz_cmpabs(&r->unit, cva_padic_power(k, k->digits)) < 0))
        return;
    r->precision = cva_min(precision, valuation + k->digits);
    cva_padic_limit_exponent(k->ctx, r->precision);
    cva_padic_z_reduce(k, &r->unit, &r->unit, r->precision - valuation);
}

/* r = n p^shift + O(p^precision). n may be the unit of r. */
static void cva_padic_set_scaled(cva_padic_ring *k, cva_padic *r, const cva_z *n, long shift,
                                 long precision) {
    if (mpz_sgn(n) == 0) {
        cva_padic_set_big_o(k, r, precision);
        return;
    }
    mpz_set(&r->unit, n);
    cva_padic_finish(k, r, shift + cva_padic_z_remove(k, &r->unit), precision);
}

/* r = the centre of a divided by p^shift, for shift <= a->valuation. */
static void cva_padic_get_scaled(cva_padic_ring *k, cva_z *r, const cva_padic *a, long shift) {
    cva_padic_z_shift(k, r, &a->unit, mpz_sgn(&a->unit) ? a->valuation - shift : 0);
}

/* r = a + O(p^precision). */
static void cva_padic_truncate(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long precision) {
    mpz_set(&r->unit, &a->unit);
    cva_padic_finish(k, r, a->valuation, cva_min(precision, a->precision));
}

/* r = the centre of a, as an exact number. Not an enclosure. */
static void cva_padic_centre(cva_padic_ring *k, cva_padic *r, const cva_padic *a) {
    cva_padic_set_scaled(k, r, &a->unit, a->valuation, CVA_PADIC_EXACT);
}

/* r = a p^n. */
static void cva_padic_shift(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long n) {
    mpz_set(&r->unit, &a->unit);
    cva_padic_finish(k, r, cva_exponent_sum(a->valuation, n), cva_exponent_sum(a->precision, n));
}

/* ---- The backend's operations ---- */

static inline curvealg_ctx *cva_padic_context(cva_padic_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_padic_traits(cva_padic_ring *k) {
    cva_traits traits = {true, false, 0, 0};
    (void)k;
    return traits;
}

static inline void cva_padic_init(cva_padic_ring *k, cva_padic *x) {
    (void)k;
    mpz_init(&x->unit);
    x->valuation = x->precision = CVA_PADIC_EXACT;
}

static inline void cva_padic_clear(curvealg_ctx *c, cva_padic *x) {
    (void)c;
    mpz_clear(&x->unit);
}

static void cva_padic_set(cva_padic_ring *k, cva_padic *r, const cva_padic *a) {
    cva_padic_truncate(k, r, a, CVA_PADIC_EXACT);
}

static void cva_padic_set_mpz(cva_padic_ring *k, cva_padic *r, mpz_srcptr n) {
    cva_padic_set_scaled(k, r, n, 0, CVA_PADIC_EXACT);
}

static void cva_padic_set_si(cva_padic_ring *k, cva_padic *r, long n) {
    cva_z_set_si(k->ctx, &r->unit, n);
    cva_padic_set_mpz(k, r, &r->unit);
}

static void cva_padic_neg(cva_padic_ring *k, cva_padic *r, const cva_padic *a) {
    mpz_neg(&r->unit, &a->unit);
    cva_padic_finish(k, r, a->valuation, a->precision);
}

/* r = a + b or a - b. */
static void cva_padic_add_signed(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b,
                                 int sign) {
    bool a_leads = a->valuation <= b->valuation;
    const cva_padic *large = a_leads ? a : b, *tiny = a_leads ? b : a;
    long low = large->valuation, high = tiny->valuation, precision = cva_min(a->precision, b->precision);
    if (high != CVA_PADIC_EXACT && high - low > k->digits)
        precision = cva_min(precision, low + k->digits);
    if (high >= precision) {
        (a_leads || sign > 0 ? mpz_set : mpz_neg)(&r->unit, &large->unit);
        cva_padic_finish(k, r, low, precision);
        return;
    }
    const cva_z *aligned = &tiny->unit;
    if (high > low) {
        cva_padic_z_shift(k, k->work, aligned, high - low);
        aligned = k->work;
    }
    (sign > 0 ? mpz_add : mpz_sub)(&r->unit, a_leads ? &a->unit : aligned, a_leads ? aligned : &b->unit);
    cva_padic_set_scaled(k, r, &r->unit, low, precision);
}

static void cva_padic_add(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    cva_padic_add_signed(k, r, a, b, 1);
}

static void cva_padic_sub(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    cva_padic_add_signed(k, r, a, b, -1);
}

/* The error is a db + da b, where a and b range over their balls. */
static inline long cva_padic_product_precision(const cva_padic *a, const cva_padic *b) {
    return cva_min(cva_exponent_sum(a->precision, b->valuation),
                   cva_exponent_sum(a->valuation, b->precision));
}

static void cva_padic_mul(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    mpz_mul(&r->unit, &a->unit, &b->unit);
    cva_padic_finish(k, r, cva_exponent_sum(a->valuation, b->valuation), cva_padic_product_precision(a, b));
}

static inline curvealg_truth cva_padic_is_zero(cva_padic_ring *k, const cva_padic *a) {
    (void)k;
    return mpz_sgn(&a->unit) ? CURVEALG_NO : cva_padic_is_exact(a) ? CURVEALG_YES : CURVEALG_UNKNOWN;
}

/* A quotient has as many digits as the operand with fewer. */
static curvealg_truth cva_padic_div(cva_padic_ring *k, cva_padic *r, const cva_padic *a, const cva_padic *b) {
    if (mpz_sgn(&b->unit) == 0)
        return cva_padic_is_exact(b) ? CURVEALG_NO : CURVEALG_UNKNOWN;
    long valuation = cva_exponent_sum(a->valuation, -b->valuation);
    long digits = cva_min(cva_padic_known_digits(a), cva_padic_known_digits(b));
    if (mpz_sgn(&a->unit) == 0) {
        cva_padic_set_big_o(k, r, valuation);
    } else if (digits == CVA_PADIC_EXACT && mpz_divisible_p(&a->unit, &b->unit)) {
        mpz_divexact(&r->unit, &a->unit, &b->unit);
        cva_padic_finish(k, r, valuation, CVA_PADIC_EXACT);
    } else {
        digits = cva_min(digits, k->digits);
        mpz_invert(k->work, &b->unit, cva_padic_power(k, digits));
        mpz_mul(&r->unit, &a->unit, k->work);
        cva_padic_finish(k, r, valuation, valuation + digits);
    }
    return CURVEALG_YES;
}

static inline double cva_padic_magnitude(cva_padic_ring *k, const cva_padic *a) {
    return -(double)a->valuation * k->digit_bits;
}

static inline long cva_padic_words(cva_padic_ring *k, const cva_padic *a) {
    (void)a;
    return (long)((double)k->digits * k->digit_bits / 16) + 32;
}

static void cva_padic_vec_addmul(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long len,
                                 const cva_padic *s) {
    for (long i = 0; i < len; i++) {
        if (a[i].valuation == CVA_PADIC_EXACT)
            continue;
        cva_poll_if_long(k->ctx, 4 * (long)mpz_size(&s->unit));
        cva_padic_mul(k, k->product, a + i, s);
        cva_padic_add(k, r + i, r + i, k->product);
    }
}

#define CVA_R(name) cva_padic_##name
#define CVA_T cva_padic
#define CVA_TUNED_ADDMUL
#include "backend.inc"
#undef CVA_R
#undef CVA_T

/* A ring in the current scope, for a prime p. */
static cva_padic_ring *cva_padic_ring_new(curvealg_ctx *c, uint64_t p, long digits) {
    cva_padic_ring *k = CVA_NEW(c, cva_padic_ring, 1);
    k->ctx = c;
    k->p = p;
    k->digits = cva_max(digits, 1);
    k->digit_bits = log2((double)p);
    cva_limit_numbers(c, 16, (double)k->digits * k->digit_bits);
    cva_padic_limit_exponent(c, digits);
    k->powers = cva_z_vec(c, CVA_PADIC_POWERS + 2);
    k->prime = k->powers + CVA_PADIC_POWERS;
    k->work = k->prime + 1;
    k->product = cva_padic_vec(k, 1);
    cva_mpz_set_u64(k->prime, p);
    return k;
}

/* For the argument of a public function. */
static void cva_padic_require_prime(curvealg_ctx *c, uint64_t p) {
    if (!cva_is_prime(c, p))
        cva_fail(c, CURVEALG_BAD_INPUT, "p-adic numbers need a prime, and %llu is not one",
                 (unsigned long long)p);
}

/* r = q + O(p^precision). With CVA_PADIC_EXACT, as many digits as the ring allows. */
static void cva_padic_set_mpq(cva_padic_ring *k, cva_padic *r, mpq_srcptr q, long precision) {
    cva_padic *denominator = k->product;
    cva_padic_set_scaled(k, denominator, mpq_denref(q), 0, CVA_PADIC_EXACT);
    cva_padic_set_scaled(k, r, mpq_numref(q), 0, cva_exponent_sum(precision, denominator->valuation));
    if (mpz_cmp_ui(mpq_denref(q), 1) != 0)
        cva_padic_div(k, r, r, denominator);
}

/* The centre of a. */
static void cva_padic_get_mpq(cva_padic_ring *k, mpq_ptr r, const cva_padic *a) {
    long shift = mpz_sgn(&a->unit) ? cva_min(a->valuation, 0) : 0;
    cva_limit_bits(k->ctx, mpz_sgn(&a->unit) ? (double)a->valuation * k->digit_bits : 0);
    cva_padic_get_scaled(k, mpq_numref(r), a, shift);
    mpz_set(mpq_denref(r), cva_padic_power(k, -shift));
}

/* The least valuation, and the least precision, of `len` elements `step` apart. */
static long cva_padic_vec_valuation(const cva_padic *a, long step, long len) {
    long least = CVA_PADIC_EXACT;
    for (long i = 0; i < len; i++)
        least = cva_min(least, a[i * step].valuation);
    return least;
}

static long cva_padic_vec_precision(const cva_padic *a, long step, long len) {
    long least = CVA_PADIC_EXACT;
    for (long i = 0; i < len; i++)
        least = cva_min(least, a[i * step].precision);
    return least;
}

#endif
