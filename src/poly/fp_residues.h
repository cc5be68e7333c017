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

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "from_z.inc"
#include "coprime.inc"
#include "modulus.inc"
#undef CVA_R
#undef CVA_T

#endif
