/* Matrices over the integers. */
#ifndef CVA_POLY_Z_MATRIX_H
#define CVA_POLY_Z_MATRIX_H

#include "../ring/z.h"
#include "echelon.h"

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#include "matrix.inc"
#undef CVA_R
#undef CVA_T

#endif
