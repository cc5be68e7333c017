/* Residues of polynomials over a prime field. */
#ifndef CVA_POLY_FP_RESIDUES_H
#define CVA_POLY_FP_RESIDUES_H

#include "../base/random.h"
#include "fp_poly.h"
#include "z_poly.h"

static void cva_fp_poly_random(cva_fp_ring *k, cva_fp_poly *r, long len) {
    cva_fp_poly_fit(k, r, len);
    for (long i = 0; i < len; i++)
        r->coeffs[i] = cva_random_below(k->ctx, k->p);
    cva_fp_poly_normalize(k, r, len);
}

static void cva_fp_poly_set_z(cva_fp_ring *k, cva_fp_poly *r, const cva_z_poly *f) {
    cva_fp_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_z_tick(k->ctx, f->coeffs + i, 1);
        cva_fp_set_mpz(k, r->coeffs + i, f->coeffs + i);
    }
    cva_fp_poly_normalize(k, r, f->len);
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "coprime.inc"
#include "modulus.inc"
#undef CVA_R
#undef CVA_T

#endif
