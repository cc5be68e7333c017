/* Unramified extensions of the p-adic integers at a fixed precision: (Z / p^n)[t] / (T), for T squarefree
 * modulo p. The base ring's precision may be lowered, and raised again to what it was when the ring was made.
 */
#ifndef CVA_EXTENSION_UNRAMIFIED_H
#define CVA_EXTENSION_UNRAMIFIED_H

#include "fq.h"
#include "zm.h"

typedef cva_zm_poly cva_zq;

#define CVA_R(name) cva_zq_##name
#define CVA_T cva_zq
#define CVA_B(name) cva_zm_##name
#define CVA_BASE cva_zm
#include "quotient.inc"
#undef CVA_R
#undef CVA_T
#undef CVA_B
#undef CVA_BASE

/* The ring over `base` whose residue ring is given, in the current scope. */
static cva_zq_ring *cva_zq_ring_above(cva_zm_ring *base, const cva_fq_ring *residue_ring) {
    cva_zm_poly *modulus = cva_zm_polys_new(base, 1);
    cva_zm_poly_set_fp(base, modulus, cva_fq_modulus(residue_ring));
    return cva_zq_ring_new(base, modulus, residue_ring->irreducible);
}

/* Newton's iteration, from the inverse modulo p. */
static bool cva_zq_invert(cva_zq_ring *k, cva_zq *r, const cva_zq *a) {
    cva_fp_ring *field = &k->base->residue_field;
    cva_fp_poly *residue = cva_fp_polys_new(field, 3), *modulus = residue + 1, *inverse = residue + 2;
    cva_zq *error = cva_zq_vec(k, 2), *two = error + 1;
    cva_zm_poly_get_fp(k->base, residue, a);
    cva_zm_poly_get_fp(k->base, modulus, cva_zq_modulus(k));
    if (!cva_fp_poly_invert_mod(field, inverse, residue, modulus))
        return false;
    cva_zm_poly_set_fp(k->base, r, inverse);
    cva_zq_set_si(k, two, 2);
    for (long known = 1; known < k->base->precision; known *= 2) {
        cva_zq_mul(k, error, a, r);
        cva_zq_sub(k, error, two, error);
        cva_zq_mul(k, r, r, error);
    }
    return true;
}

static void cva_zq_poly_set_fq(cva_zq_ring *k, cva_zq_poly *r, const cva_fq_poly *f) {
    cva_zq_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_zm_poly_set_fp(k->base, r->coeffs + i, f->coeffs + i);
    r->len = f->len;
}

#endif
