/* Lifting, recombination and splitting in several variables, over F_p and F_p[t] / (T). */
#ifndef CVA_FACTOR_SPLIT_FINITE_H
#define CVA_FACTOR_SPLIT_FINITE_H

#include "../poly/fp_matrix.h"
#include "line.h"

/* What one line says about a polynomial. Parts are only candidates: the claim holds if their product is
 * right. */
typedef enum cva_proposal {
    CVA_BAD_LINE,
    CVA_IRREDUCIBLE,
    CVA_IRREDUCIBLE_PARTS,
    CVA_COPRIME_PARTS
} cva_proposal;

/* The precision in x. Level j gives about j - 1 new equations, so on a generic plane the first value leaves a
 * few to spare. Lecerf proves that 2 n is enough in large characteristic, and n^2 is enough in any. */
static long cva_lecerf_depth(long pieces, long n, int effort) {
    double depth = ldexp(sqrt(2.0 * (double)pieces + 8) + 2, effort < 40 ? effort : 40);
    return (long)fmin(depth, fmin((double)n * (double)n, 1e9));
}

static inline cva_fp cva_fp_coordinate(const cva_fp *a, long i) {
    return i == 0 ? *a : 0;
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "layers.inc"
#include "lift.inc"
#include "lecerf.inc"
#include "split_finite.inc"
#undef CVA_R
#undef CVA_T

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "layers.inc"
#include "lift.inc"
#include "lecerf.inc"
#include "split_finite.inc"
#undef CVA_R
#undef CVA_T

#endif
