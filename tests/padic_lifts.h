/* Random p-adic balls, and rational points in them. Define CURVEALG_STATIC first. */
#ifndef TESTS_PADIC_LIFTS_H
#define TESTS_PADIC_LIFTS_H

#include "internal.h"

static inline long below(curvealg_ctx *c, long bound) {
    return (long)cva_random_below(c, (uint64_t)bound);
}

static inline uint64_t some_prime(long turn) {
    static const uint64_t primes[] = {2, 3, 2, 5, 3, 65521, 2, UINT64_C(18446744073709551557)};
    return primes[turn % 8];
}

/* Balls of every kind, with valuations from `low` and precisions up to `high`. */
static inline cva_padic *random_balls(cva_padic_ring *k, long count, long low, long high) {
    cva_padic *a = cva_padic_vec(k, count);
    for (long i = 0; i < count; i++) {
        bool exact = below(k->ctx, 5) == 0;
        mpz_set_si(&a[i].unit, exact ? below(k->ctx, 19) - 9 : below(k->ctx, 1000000000));
        cva_padic_set_scaled(k, a + i, &a[i].unit, low + below(k->ctx, 3),
                             exact ? (long)CVA_PADIC_EXACT : high - below(k->ctx, 4));
    }
    return a;
}

/* x += n p^exponent. */
static inline void add_digit(cva_padic_ring *k, cva_q *x, long n, long exponent) {
    cva_mark scope = cva_enter(k->ctx);
    cva_q *step = cva_q_vec(k->ctx, 1);
    mpz_mul_si(mpq_numref(step), cva_padic_power(k, cva_max(exponent, 0)), n);
    mpz_set(mpq_denref(step), cva_padic_power(k, cva_max(-exponent, 0)));
    mpq_canonicalize(step);
    mpq_add(x, x, step);
    cva_leave(k->ctx, scope);
}

static inline void lift_all(cva_padic_ring *k, cva_q *x, const cva_padic *a, long count) {
    for (long i = 0; i < count; i++) {
        cva_padic_get_mpq(k, x + i, a + i);
        if (!cva_padic_is_exact(a + i))
            add_digit(k, x + i, below(k->ctx, 2001) - 1000, a[i].precision);
    }
}

static inline cva_q_mat lift_matrix(cva_padic_ring *k, cva_padic_mat a) {
    cva_q_mat lift = cva_q_mat_new(k->ctx, a.rows, a.cols);
    lift_all(k, lift.entries, a.entries, a.rows * a.cols);
    return lift;
}

/* The valuation of x minus the centre of a. */
static inline long distance(cva_padic_ring *k, const cva_padic *a, const cva_q *x) {
    cva_mark scope = cva_enter(k->ctx);
    cva_q *gap = cva_q_vec(k->ctx, 1);
    cva_padic_get_mpq(k, gap, a);
    mpq_sub(gap, gap, x);
    long valuation = cva_padic_z_valuation(k, mpq_numref(gap)) - cva_padic_z_valuation(k, mpq_denref(gap));
    cva_leave(k->ctx, scope);
    return valuation;
}

static inline bool holds(cva_padic_ring *k, const cva_padic *a, const cva_q *x) {
    return distance(k, a, x) >= a->precision;
}

static inline bool all_hold(cva_padic_ring *k, const cva_padic *a, const cva_q *x, long count) {
    for (long i = 0; i < count; i++)
        if (!holds(k, a + i, x + i))
            return false;
    return true;
}

#endif
