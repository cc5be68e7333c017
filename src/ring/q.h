/* The rational backend. Its ring is the context itself, and its elements are canonical mpq. */
#ifndef CVA_RING_Q_H
#define CVA_RING_Q_H

#include "z.h"

typedef curvealg_ctx cva_q_ring;
typedef MP_RAT cva_q;

static inline curvealg_ctx *cva_q_context(cva_q_ring *c) {
    return c;
}

static inline cva_traits cva_q_traits(cva_q_ring *c) {
    cva_traits traits = {true, true, 0, 0};
    (void)c;
    return traits;
}

static inline void cva_q_init(cva_q_ring *c, cva_q *x) {
    (void)c;
    mpq_init(x);
}

static inline void cva_q_clear(curvealg_ctx *c, cva_q *x) {
    (void)c;
    mpq_clear(x);
}

static inline void cva_q_set(cva_q_ring *c, cva_q *r, const cva_q *a) {
    (void)c;
    mpq_set(r, a);
}

static inline void cva_q_set_si(cva_q_ring *c, cva_q *r, long n) {
    (void)c;
    mpq_set_si(r, n, 1);
}

static inline void cva_q_set_mpz(cva_q_ring *c, cva_q *r, mpz_srcptr n) {
    (void)c;
    mpq_set_z(r, n);
}

static inline bool cva_q_is_integer(const cva_q *a) {
    return mpz_size(mpq_denref(a)) == 1 && mpz_getlimbn(mpq_denref(a), 0) == 1;
}

/* Whether an operation needs only the numerators. GMP would take its gcds all the same. */
static inline bool cva_q_are_integers(const cva_q *r, const cva_q *a, const cva_q *b) {
    return cva_q_is_integer(a) && cva_q_is_integer(b) && cva_q_is_integer(r);
}

CVA_NOINLINE static void cva_q_add(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    if (cva_q_are_integers(r, a, b))
        mpz_add(mpq_numref(r), mpq_numref(a), mpq_numref(b));
    else
        mpq_add(r, a, b);
}

CVA_NOINLINE static void cva_q_sub(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    if (cva_q_are_integers(r, a, b))
        mpz_sub(mpq_numref(r), mpq_numref(a), mpq_numref(b));
    else
        mpq_sub(r, a, b);
}

static inline void cva_q_neg(cva_q_ring *c, cva_q *r, const cva_q *a) {
    (void)c;
    mpq_neg(r, a);
}

CVA_NOINLINE static void cva_q_mul(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    if (cva_q_are_integers(r, a, b))
        mpz_mul(mpq_numref(r), mpq_numref(a), mpq_numref(b));
    else
        mpq_mul(r, a, b);
}

static curvealg_truth cva_q_div(cva_q_ring *c, cva_q *r, const cva_q *a, const cva_q *b) {
    (void)c;
    if (mpq_sgn(b) == 0)
        return CURVEALG_NO;
    mpq_div(r, a, b);
    return CURVEALG_YES;
}

static inline curvealg_truth cva_q_is_zero(cva_q_ring *c, const cva_q *a) {
    (void)c;
    return cva_truth(mpq_sgn(a) == 0);
}

static inline double cva_q_magnitude(cva_q_ring *c, const cva_q *a) {
    return cva_z_magnitude(c, mpq_numref(a)) - cva_z_magnitude(c, mpq_denref(a));
}

static inline long cva_q_words(cva_q_ring *c, const cva_q *a) {
    return cva_z_words(c, mpq_numref(a)) + 8 * cva_z_words(c, mpq_denref(a));
}

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#include "backend.inc"
#undef CVA_R
#undef CVA_T

/* Exact. Returns false for an infinity or a NaN, which MPFR tells apart whatever flags the host compiles
 * with. */
static bool cva_q_set_double(cva_q *r, double x) {
    mpfr_t value;
    mpfr_init2(value, DBL_MANT_DIG);
    mpfr_set_d(value, x, MPFR_RNDN);
    bool finite = mpfr_number_p(value);
    if (finite) {
        mpfr_get_q(r, value);
        mpq_canonicalize(r);
    }
    mpfr_clear(value);
    return finite;
}

/* Rounds towards zero, and overflows to an infinity, which mpq_get_d need not do. The C library makes that,
 * since -ffinite-math-only lets a compiler drop any path that names one. */
static double cva_q_get_double(const cva_q *q) {
    long bits = cva_mpz_bits(mpq_numref(q)) - cva_mpz_bits(mpq_denref(q));
    return bits < DBL_MAX_EXP ? mpq_get_d(q) : ldexp(mpq_sgn(q), (int)cva_min(bits, DBL_MAX_EXP));
}

/* For a rational that the user gave. Exact tests, and GMP itself, rely on lowest terms. */
static void cva_require_rational(curvealg_ctx *c, mpq_srcptr q, const char *name) {
    cva_require(c, q, name);
    cva_z *common = cva_z_vec(c, 1);
    mpz_gcd(common, mpq_numref(q), mpq_denref(q));
    if (mpz_sgn(mpq_denref(q)) <= 0 || mpz_cmp_ui(common, 1) != 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "%s is not in lowest terms with a positive denominator", name);
}

/* a = numerators / denominator, with the least positive denominator. */
static void cva_q_vec_get_z(curvealg_ctx *c, cva_z *numerators, cva_z *denominator, const cva_q *a,
                            long len) {
    mpz_set_ui(denominator, 1);
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 16);
        mpz_lcm(denominator, denominator, mpq_denref(a + i));
    }
    cva_limit_numbers(c, (double)len, (double)cva_mpz_bits(denominator));
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 4);
        mpz_divexact(numerators + i, denominator, mpq_denref(a + i));
        mpz_mul(numerators + i, numerators + i, mpq_numref(a + i));
    }
}

static void cva_q_vec_set_z(curvealg_ctx *c, cva_q *r, const cva_z *numerators, long len,
                            const cva_z *denominator) {
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 16);
        mpq_set_num(r + i, numerators + i);
        mpq_set_den(r + i, denominator);
        mpq_canonicalize(r + i);
    }
}

#endif
