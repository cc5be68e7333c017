/* Matrices modulo the primes of the vector kernels. */
#ifndef CVA_POLY_F30_MATRIX_H
#define CVA_POLY_F30_MATRIX_H

#include "../ring/f30.h"
#include "echelon.h"

#define CVA_R(name) cva_f30_##name
#define CVA_T cva_f30
#include "matrix.inc"
#undef CVA_R
#undef CVA_T

#endif
