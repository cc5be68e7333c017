/* Factorization in one variable over the integers. */
#ifndef CVA_FACTOR_Z_FACTOR_H
#define CVA_FACTOR_Z_FACTOR_H

#include "../poly/deflate.h"
#include "../extension/images.h"
#include "finite_factor.h"
#include "van_hoeij.h"

/* Small primes make short transforms and few squarings. */
enum { CVA_LOCAL_PRIMES_FROM = 100 };

static inline void cva_list_swap(cva_list *a, cva_list *b) {
    cva_list t = *a;
    *a = *b;
    *b = t;
}

/* Moves k to a later prime that keeps the degree of f and leaves it squarefree, and sets the monic image.
 * Runs of bad primes are crossed in growing strides. */
static void cva_next_good_prime(cva_fp_ring *k, cva_fp_poly *image, const cva_z_poly *f) {
    for (uint64_t failures = 0;; failures++) {
        *k = cva_fp_ring_make(k->ctx, cva_next_prime(k->ctx, k->p + failures * failures));
        cva_fp_poly_set_z(k, image, f);
        if (image->len == f->len && cva_fp_poly_is_squarefree(k, image))
            break;
    }
    cva_fp_poly_make_monic(k, image, image);
}

/* Returns a prime, and the factors modulo it in rising degree. The more there are, the more primes it tries.
 */
static uint64_t cva_choose_local_factors(curvealg_ctx *c, cva_list *best, const cva_z_poly *f) {
    enum { FACTORS_PER_TRY = 20, MOST_TRIES = 6 };
    cva_mark scope = cva_enter(c);
    cva_fp_ring k = cva_fp_ring_make(c, CVA_LOCAL_PRIMES_FROM);
    cva_fp_poly *image = cva_fp_polys_new(&k, 1);
    cva_list *local = cva_fp_factors_new(&k);
    uint64_t p = 0;
    for (long tries = 0; tries == 0 || (tries < MOST_TRIES && best->len > FACTORS_PER_TRY * tries); tries++) {
        do
            cva_next_good_prime(&k, image, f);
        while (image->coeffs[0] == 0);
        cva_list_truncate(c, local, 0);
        cva_fp_poly_factor_squarefree(&k, local, image, 1);
        if (p == 0 || local->len < best->len) {
            cva_list_swap(best, local);
            p = k.p;
        }
    }
    cva_fp_factors_sort(best);
    cva_leave(c, scope);
    return p;
}

/* Appends the factors of f, which is primitive and squarefree with f(0) != 0. It uses f up. */
static void cva_z_poly_factor_directly(curvealg_ctx *c, cva_list *factors, cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_list *local = cva_list_new(c, sizeof(cva_fp_factor), cva_fp_factors_clear);
    uint64_t p = f->len > 2 ? cva_choose_local_factors(c, local, f) : 0;
    if (local->len > 1)
        cva_van_hoeij(c, factors, f, p, local);
    else
        cva_z_factors_take(c, factors, f, 1);
    cva_leave(c, scope);
}

/* The same. If f(x) = g(x^m), it factors g and returns to f one prime of m at a time, which keeps the number
 * of local factors low. */
static void cva_z_poly_factor_squarefree(curvealg_ctx *c, cva_list *factors, cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_list *coarser = cva_z_factors_new(c);
    long step = cva_z_poly_stride(f, 0);
    if (step <= 1) {
        cva_z_poly_factor_directly(c, factors, f);
    } else {
        long power = cva_least_prime_factor(step);
        cva_z_poly_deflate(f, power);
        cva_z_poly_factor_squarefree(c, coarser, f);
        for (long i = 0; i < coarser->len; i++) {
            cva_z_poly_inflate(c, &cva_z_factor_at(coarser, i)->poly, power);
            cva_z_poly_factor_directly(c, factors, &cva_z_factor_at(coarser, i)->poly);
        }
    }
    cva_leave(c, scope);
}

/* Appends the irreducible factors of positive degree of f != 0 to a list from cva_z_factors_new. They are
 * primitive, with positive leading coefficients, and in no particular order. */
static void cva_z_poly_factor(curvealg_ctx *c, cva_list *factors, const cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_list *parts = cva_z_factors_new(c);
    cva_z_poly *rest = cva_z_polys_new(c, 1);
    long zeros = cva_z_poly_valuation(c, f);
    if (zeros > 0) {
        cva_z_poly_set_si(c, rest, 1);
        cva_z_poly_shift_up(c, rest, rest, 1);
        cva_z_factors_take(c, factors, rest, zeros);
    }
    cva_z_poly_slice(c, rest, f, zeros, f->len);
    cva_z_poly_squarefree(c, parts, rest);
    for (long i = 0; i < parts->len; i++) {
        long first = factors->len;
        cva_z_poly_factor_squarefree(c, factors, &cva_z_factor_at(parts, i)->poly);
        for (long j = first; j < factors->len; j++)
            cva_z_factor_at(factors, j)->multiplicity = cva_z_factor_at(parts, i)->multiplicity;
    }
    cva_leave(c, scope);
}

/* Over Q, for f != 0. */
static bool cva_z_poly_is_irreducible(curvealg_ctx *c, const cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_list *factors = cva_z_factors_new(c);
    cva_z_poly_factor(c, factors, f);
    bool irreducible = factors->len == 1 && cva_z_factor_at(factors, 0)->multiplicity == 1;
    cva_leave(c, scope);
    return irreducible;
}

#endif
