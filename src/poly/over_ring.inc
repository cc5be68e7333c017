/* Dense polynomials and series over the backend CVA_R, CVA_T of ring/backend.inc.
 *
 * In poly_ and series_ functions an output may alias an input, unless the comment says otherwise; in vec_
 * functions it may not. Over an inexact backend, a function that must divide by something that may be zero
 * says so by its result, and leaves its outputs unspecified.
 *
 * Under CVA_TUNED_MUL the backend has defined vec_mullow_tuned, which is vec_mullow or returns false. */
#include "dense.inc"
#include "mul.inc"
#include "compose.inc"
#include "series.inc"
#include "division.inc"
#include "subresultant.inc"
#include "split.inc"

#undef CVA_TUNED_MUL
