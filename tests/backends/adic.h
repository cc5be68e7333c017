/* An inexact backend added from outside, whose elements own memory: balls centre + O(5^precision) in Q_5. */
#ifndef TESTS_BACKENDS_ADIC_H
#define TESTS_BACKENDS_ADIC_H

#include "curvealg.h"

/* The precision of an exact number, and the valuation of 0. */
enum { ADIC_INFINITY = 1 << 20 };

typedef struct adic {
    mpq_t centre;
    long precision;
} adic;

static long adic_alive; /* elements initialized and not cleared */

static inline void adic_init(adic *x) {
    mpq_init(x->centre);
    x->precision = ADIC_INFINITY;
    adic_alive++;
}

static inline void adic_clear(adic *x) {
    mpq_clear(x->centre);
    adic_alive--;
}

static inline long adic_least(long a, long b) {
    return a < b ? a : b;
}

static inline long adic_valuation(mpq_srcptr x) {
    if (mpq_sgn(x) == 0)
        return ADIC_INFINITY;
    mpz_t five, unit;
    mpz_init_set_ui(five, 5);
    mpz_init(unit);
    long valuation = (long)mpz_remove(unit, mpq_numref(x), five);
    valuation -= (long)mpz_remove(unit, mpq_denref(x), five);
    mpz_clears(five, unit, NULL);
    return valuation;
}

/* The precision of an error O(5^precision) times any point of x. */
static inline long adic_error_times(long precision, const adic *x) {
    long valuation = adic_least(adic_valuation(x->centre), x->precision);
    return precision == ADIC_INFINITY || valuation == ADIC_INFINITY ? (long)ADIC_INFINITY
                                                                    : precision + valuation;
}

static inline void adic_sum(adic *r, const adic *x, const adic *y, int sign) {
    (sign > 0 ? mpq_add : mpq_sub)(r->centre, x->centre, y->centre);
    r->precision = adic_least(x->precision, y->precision);
}

static inline void adic_mul(adic *r, const adic *x, const adic *y) {
    mpq_mul(r->centre, x->centre, y->centre);
    r->precision = adic_least(adic_error_times(x->precision, y), adic_error_times(y->precision, x));
}

/* x / y = x y / y^2, and y has one valuation throughout. */
static inline curvealg_truth adic_div(adic *r, const adic *x, const adic *y) {
    adic_mul(r, x, y);
    mpq_div(r->centre, x->centre, y->centre);
    if (r->precision != ADIC_INFINITY)
        r->precision -= 2 * adic_valuation(y->centre);
    return CURVEALG_YES;
}

static inline curvealg_truth adic_is_zero(const adic *x) {
    if (adic_valuation(x->centre) < x->precision)
        return CURVEALG_NO;
    return x->precision == ADIC_INFINITY ? CURVEALG_YES : CURVEALG_UNKNOWN;
}

#define CURVEALG_BACKEND_VERSION 1
#define CURVEALG_BACKEND_PREFIX adic
#define CURVEALG_BACKEND_RING void
#define CURVEALG_BACKEND_ELEMENT adic
#define CURVEALG_BACKEND_FIELD 1
#define CURVEALG_BACKEND_EXACT 0
#define CURVEALG_BACKEND_CHARACTERISTIC(k) 0
#define CURVEALG_BACKEND_INIT(k, x) adic_init(x)
#define CURVEALG_BACKEND_CLEAR adic_clear
#define CURVEALG_BACKEND_SET(k, r, x) (mpq_set((r)->centre, (x)->centre), (r)->precision = (x)->precision)
#define CURVEALG_BACKEND_SET_SI(k, r, n) (mpq_set_si((r)->centre, n, 1), (r)->precision = ADIC_INFINITY)
#define CURVEALG_BACKEND_ADD(k, r, x, y) adic_sum(r, x, y, 1)
#define CURVEALG_BACKEND_SUB(k, r, x, y) adic_sum(r, x, y, -1)
#define CURVEALG_BACKEND_MUL(k, r, x, y) adic_mul(r, x, y)
#define CURVEALG_BACKEND_DIV(k, r, x, y) adic_div(r, x, y)
#define CURVEALG_BACKEND_IS_ZERO(k, x) adic_is_zero(x)
#include "curvealg_impl.h"

#endif
