/* From approximate to exact: algebraic integers from enclosures of all their conjugates. It is the algorithm
 * Appexact2 of Guillaume Cheze's thesis, "Des methodes symboliques-numeriques et exactes pour la
 * factorisation absolue des polynomes en deux variables".
 *
 * Let z generate a field of degree s, with conjugates z_i and minimal polynomial q = the product of t - z_i.
 * For an integer a of the field, N = the sum of a_i q / (t - z_i) is in Z[t], and a = N(z) / q'(z). So q and
 * N can be rounded. A vector of s discs stands for one number, by its conjugates. */
#ifndef CVA_FACTOR_CONJUGATES_H
#define CVA_FACTOR_CONJUGATES_H

#include "../extension/number_field.h"
#include "../poly/cball_poly.h"
#include "integers.h"

/* `count` algebraic integers N_j(z) / q'(z). */
typedef struct cva_exact_numbers {
    cva_z_poly *minimal; /* q: monic and squarefree */
    cva_z_poly *numerators;
    long count;
} cva_exact_numbers;

/* With all polynomials 0, in the current scope. */
static cva_exact_numbers cva_exact_numbers_make(curvealg_ctx *c, long count) {
    cva_exact_numbers numbers = {cva_z_polys_new(c, 1), cva_z_polys_new(c, count), count};
    return numbers;
}

/* The field of z, in the current scope. If q is reducible it is only a ring, where divisions may fail. */
static cva_nf_ring *cva_exact_numbers_field(curvealg_ctx *c, const cva_exact_numbers *numbers) {
    cva_q_poly *modulus = cva_q_polys_new(c, 1);
    cva_q_poly_set_z(c, modulus, numbers->minimal, cva_z_poly_lead(numbers->minimal));
    return cva_nf_ring_new(c, modulus, true);
}

/* The numbers divided by `denominator`, in the current scope. */
static cva_nf *cva_exact_numbers_get(cva_nf_ring *k, const cva_exact_numbers *numbers,
                                     const cva_z *denominator) {
    cva_nf *r = cva_nf_vec(k, numbers->count + 2), *slope = r + numbers->count, *inverse = slope + 1;
    cva_q_poly_derivative(k->base, slope, cva_nf_modulus(k));
    cva_assert(k->base, cva_nf_inv(k, inverse, slope) == CURVEALG_YES,
               "the minimal polynomial is squarefree");
    for (long j = 0; j < numbers->count; j++) {
        cva_q_poly_set_z(k->base, r + j, numbers->numerators + j, denominator);
        cva_nf_mul(k, r + j, r + j, inverse);
    }
    return r;
}

/* f <- f (t - z). */
static void cva_cball_poly_add_root(cva_cball_ring *k, cva_cball_poly *f, const cva_cball *z) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cball_poly *multiple = cva_cball_polys_new(k, 1);
    cva_cball_poly_scale(k, multiple, f, z);
    cva_cball_poly_shift_up(k, f, f, 1);
    cva_cball_poly_sub(k, f, f, multiple);
    cva_leave(k->ctx, scope);
}

/* YES if r is now the only polynomial over Z in the enclosure, NO if there is none, and UNKNOWN if there may
 * be several. */
static curvealg_truth cva_cball_poly_get_integers(cva_cball_ring *k, cva_z_poly *r, const cva_cball_poly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cball *error = cva_cball_vec(k, 1);
    curvealg_truth unique = CURVEALG_YES;
    cva_z_poly_fit(k->ctx, r, f->len);
    for (long i = 0; i < f->len && unique != CURVEALG_NO; i++) {
        if (cva_mag_cmp(f->coeffs[i].rad, cva_mag_make(1, -1)) >= 0) {
            unique = CURVEALG_UNKNOWN;
            continue;
        }
        mpfr_get_z(r->coeffs + i, f->coeffs[i].re, MPFR_RNDN);
        cva_cball_set_mpz(k, error, r->coeffs + i);
        cva_cball_sub(k, error, error, f->coeffs + i);
        if (cva_cball_is_zero(k, error) == CURVEALG_NO)
            unique = CURVEALG_NO;
    }
    cva_z_poly_normalize(k->ctx, r, f->len);
    cva_leave(k->ctx, scope);
    return unique;
}

/* Answers as cva_cball_poly_get_integers, as does the next. */
static curvealg_truth cva_conjugates_polynomial(cva_cball_ring *k, cva_z_poly *q, const cva_cball *z,
                                                long s) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cball_poly *product = cva_cball_polys_new(k, 1);
    cva_cball_poly_set_si(k, product, 1);
    for (long i = 0; i < s; i++)
        cva_cball_poly_add_root(k, product, z + i);
    curvealg_truth unique = cva_cball_poly_get_integers(k, q, product);
    cva_leave(k->ctx, scope);
    return unique;
}

/* Expresses the numbers values[j s], ..., values[j s + s - 1] by a z whose discs are disjoint. */
static curvealg_truth cva_conjugates_express(cva_cball_ring *k, cva_exact_numbers *r, const cva_cball *values,
                                             const cva_cball *z, long s) {
    cva_mark scope = cva_enter(k->ctx);
    curvealg_truth unique = cva_conjugates_polynomial(k, r->minimal, z, s);
    cva_cball_poly *sum = cva_cball_polys_new(k, s + 2), *term = sum + 1, *products = sum + 2;
    cva_cball_poly_set_si(k, products, 1);
    for (long i = 1; i < s; i++) {
        cva_cball_poly_set(k, products + i, products + i - 1);
        cva_cball_poly_add_root(k, products + i, z + i - 1);
    }
    for (long j = 0; j < r->count && unique == CURVEALG_YES; j++) {
        sum->len = 0;
        for (long i = 0; i < s; i++) {
            cva_cball_poly_add_root(k, sum, z + i);
            cva_cball_poly_scale(k, term, products + i, values + j * s + i);
            cva_cball_poly_add(k, sum, sum, term);
        }
        unique = cva_cball_poly_get_integers(k, r->numerators + j, sum);
    }
    cva_leave(k->ctx, scope);
    return unique;
}

/* Whether the discs are disjoint, so that the number generates the field. */
static bool cva_conjugates_are_apart(cva_cball_ring *k, const cva_cball *z, long s) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cball *difference = cva_cball_vec(k, 1);
    bool apart = true;
    for (long i = 1; i < s && apart; i++) {
        cva_cball_tick(k, z + i, 8 * i);
        for (long j = 0; j < i && apart; j++) {
            cva_cball_sub(k, difference, z + i, z + j);
            apart = cva_cball_is_zero(k, difference) == CURVEALG_NO;
        }
    }
    cva_leave(k->ctx, scope);
    return apart;
}

/* About log2 of the product of the 1 + |z_i|, which bounds the coefficients of q. */
static double cva_conjugates_height(const cva_cball *z, long s) {
    double height = 0;
    for (long i = 0; i < s; i++)
        height += cva_mag_log2(cva_mag_add(cva_cball_upper(z + i), cva_mag_make(1, 0)));
    return height;
}

#endif
