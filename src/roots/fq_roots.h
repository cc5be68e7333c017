/* Roots in a finite field of any degree. */
#ifndef CVA_ROOTS_FQ_ROOTS_H
#define CVA_ROOTS_FQ_ROOTS_H

#include "../extension/fq.h"

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "finite.inc"
#undef CVA_R
#undef CVA_T

#endif
