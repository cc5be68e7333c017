/* Residues of polynomials over a prime field. */
#ifndef CVA_POLY_FP_RESIDUES_H
#define CVA_POLY_FP_RESIDUES_H

#include "../base/random.h"
#include "../ring/z.h"
#include "fp_poly.h"

static inline void cva_fp_random(cva_fp_ring *k, cva_fp *r) {
    *r = cva_random_below(k->ctx, k->p);
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "modulus.inc"
#undef CVA_R
#undef CVA_T

#endif
