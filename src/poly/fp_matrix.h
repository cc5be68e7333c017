/* Matrices modulo any prime below 2^64. */
#ifndef CVA_POLY_FP_MATRIX_H
#define CVA_POLY_FP_MATRIX_H

#include "../ring/fp.h"
#include "echelon.h"

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "matrix.inc"
#undef CVA_R
#undef CVA_T

#endif
