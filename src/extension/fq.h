/* Finite fields F_p[t] / (T), for any prime below 2^64. */
#ifndef CVA_EXTENSION_FQ_H
#define CVA_EXTENSION_FQ_H

#include "../poly/fp_residues.h"

typedef cva_fp_poly cva_fq;

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#define CVA_B(name) cva_fp_##name
#define CVA_BASE cva_fp
#include "quotient.inc"
#include "../poly/gcd.inc"
#include "../poly/squarefree.inc"
#include "../poly/coprime.inc"
#include "../poly/modulus.inc"
#undef CVA_R
#undef CVA_T
#undef CVA_B
#undef CVA_BASE

static bool cva_fq_invert(cva_fq_ring *k, cva_fq *r, const cva_fq *a) {
    return k->truncates ? cva_fp_series_inverse(k->base, r, a, k->degree)
                        : cva_fp_poly_invert_mod(k->base, r, a, cva_fq_modulus(k));
}

static void cva_fq_poly_random(cva_fq_ring *k, cva_fq_poly *r, long len) {
    cva_fq_poly_fit(k, r, len);
    for (long i = 0; i < len; i++)
        cva_fp_poly_random(k->base, r->coeffs + i, k->degree);
    cva_fq_poly_normalize(k, r, len);
}

/* The image of a polynomial over the prime field. */
static void cva_fq_poly_set_fp(cva_fq_ring *k, cva_fq_poly *r, const cva_fp_poly *f) {
    cva_fq_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_fq_set_vec(k, r->coeffs + i, f->coeffs + i, 1);
    r->len = f->len;
}

/* Coordinate i over the prime field. */
static inline cva_fp cva_fq_coordinate(const cva_fq *a, long i) {
    return i < a->len ? a->coeffs[i] : 0;
}

#endif
