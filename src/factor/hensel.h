/* Lifting a factorization from F_p to the p-adic integers, or to series over F_p. */
#ifndef CVA_FACTOR_HENSEL_H
#define CVA_FACTOR_HENSEL_H

#include "../extension/unramified.h"

static inline long cva_zm_precision(const cva_zm_ring *k) {
    return k->precision;
}

#define CVA_R(name) cva_zm_##name
#define CVA_T cva_zm
#include "hensel.inc"
#undef CVA_R
#undef CVA_T

static inline long cva_zq_precision(const cva_zq_ring *k) {
    return k->base->precision;
}

static inline void cva_zq_set_precision(cva_zq_ring *k, long precision) {
    cva_zm_set_precision(k->base, precision);
}

#define CVA_R(name) cva_zq_##name
#define CVA_T cva_zq
#include "hensel.inc"
#undef CVA_R
#undef CVA_T

/* F_p[t] / (t^precision), in the current scope. The next two functions are for such a ring. */
static cva_fq_ring *cva_fq_series_ring_new(cva_fp_ring *base, long precision) {
    cva_fp_poly *power = cva_fp_polys_new(base, 1);
    cva_fp_poly_set_si(base, power, 1);
    cva_fp_poly_shift_up(base, power, power, precision);
    return cva_fq_ring_new(base, power, false);
}

static inline long cva_fq_precision(const cva_fq_ring *k) {
    return k->degree;
}

static inline void cva_fq_set_precision(cva_fq_ring *k, long precision) {
    k->degree = precision;
}

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "hensel.inc"
#undef CVA_R
#undef CVA_T

/* Modulo p the monic f is the product of `count` coprime monic factors, in rising degree. Sets lifted[i] to
 * the factor of f above local[i]. In the recursion, a part with two or more factors has at most two
 * thirds of the degree, which bounds the depth. */
static void cva_hensel_lift(cva_zm_ring *k, cva_zm_poly *lifted, const cva_zm_poly *f,
                            const cva_fp_factor *local, long count) {
    if (count == 1) {
        cva_zm_poly_set(k, lifted, f);
        return;
    }
    cva_mark scope = cva_enter(k->ctx);
    cva_fp_ring *field = &k->residue_field;
    cva_fp_poly *left = cva_fp_polys_new(field, 3), *right = left + 1, *inverse = left + 2;
    cva_zm_split s = cva_zm_split_make(k, NULL, NULL);
    long taken = 1;
    cva_fp_poly_set(field, left, &local->poly);
    for (; taken < count - 1 && 2 * left->len + local[taken].poly.len <= f->len + 2; taken++)
        cva_fp_poly_mul(field, left, left, &local[taken].poly);
    cva_zm_poly_get_fp(k, right, f);
    cva_fp_poly_divrem(field, right, NULL, right, left);
    cva_assert(k->ctx, cva_fp_poly_invert_mod(field, inverse, right, left), "the local factors are coprime");
    cva_zm_poly_set_fp(k, s.factor, left);
    cva_zm_poly_set_fp(k, s.inverse, inverse);
    cva_zm_split_lift(k, &s, f);
    cva_zm_split_divide(k, &s, f);
    cva_hensel_lift(k, lifted, s.factor, local, taken);
    cva_hensel_lift(k, lifted + taken, s.cofactor, local + taken, count - taken);
    cva_leave(k->ctx, scope);
}

#endif
