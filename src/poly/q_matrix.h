/* Matrices over the rationals. */
#ifndef CVA_POLY_Q_MATRIX_H
#define CVA_POLY_Q_MATRIX_H

#include "../ring/q.h"
#include "echelon.h"

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#include "matrix.inc"
#undef CVA_R
#undef CVA_T

#endif
