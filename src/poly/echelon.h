/* What elimination reports, over any backend. See matrix.inc. */
#ifndef CVA_POLY_ECHELON_H
#define CVA_POLY_ECHELON_H

#include "../ring/traits.h"

typedef struct cva_echelon {
    long rank;      /* the number of pivots: a lower bound on the rank, and the rank if `certain` */
    long *pivots;   /* the column of the pivot of each row, rising */
    long *rows;     /* the row of the input that each row came from */
    int sign;       /* of that permutation */
    long undecided; /* the first column that has no pivot yet may be nonzero, or -1. Before it, the pivots
                       are those of every matrix in the enclosure */
    bool certain;   /* the rows without a pivot are exactly zero, in the columns that were searched */
} cva_echelon;

/* The state before the first step, in the current scope. */
static cva_echelon cva_echelon_start(curvealg_ctx *c, long rows) {
    cva_echelon form = {0, CVA_SCRATCH(c, long, rows), CVA_SCRATCH(c, long, rows), 1, -1, true};
    for (long i = 0; i < rows; i++)
        form.rows[i] = i;
    return form;
}

static inline void cva_swap_longs(long *a, long *b) {
    long t = *a;
    *a = *b;
    *b = t;
}

#endif
