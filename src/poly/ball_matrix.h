/* Matrices of real intervals. */
#ifndef CVA_POLY_BALL_MATRIX_H
#define CVA_POLY_BALL_MATRIX_H

#include "../ring/ball.h"
#include "echelon.h"

#define CVA_R(name) cva_ball_##name
#define CVA_T cva_ball
#include "matrix.inc"
#undef CVA_R
#undef CVA_T

#endif
