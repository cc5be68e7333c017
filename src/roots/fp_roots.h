/* Roots in a prime field. */
#ifndef CVA_ROOTS_FP_ROOTS_H
#define CVA_ROOTS_FP_ROOTS_H

#include "../poly/fp_residues.h"

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "finite.inc"
#undef CVA_R
#undef CVA_T

typedef struct cva_fp_root {
    cva_fp value;
    long multiplicity;
} cva_fp_root;

static int cva_fp_root_compare(const void *a, const void *b) {
    cva_fp left = ((const cva_fp_root *)a)->value, right = ((const cva_fp_root *)b)->value;
    return (left > right) - (left < right);
}

/* Writes the distinct roots of f != 0 in rising order, and returns their number. There is room for deg f of
 * them. */
static long cva_fp_poly_roots(cva_fp_ring *k, cva_fp_root *roots, const cva_fp_poly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_list *parts = cva_fp_factors_new(k);
    cva_fp *values = CVA_SCRATCH(k->ctx, cva_fp, f->len);
    long count = 0;
    cva_fp_poly_squarefree(k, parts, f);
    for (long i = 0; i < parts->len; i++) {
        const cva_fp_factor *part = cva_fp_factor_at(parts, i);
        for (long j = cva_fp_poly_distinct_roots(k, values, &part->poly); j > 0; j--, count++) {
            roots[count].value = values[j - 1];
            roots[count].multiplicity = part->multiplicity;
        }
    }
    if (count > 1)
        qsort(roots, (size_t)count, sizeof *roots, cva_fp_root_compare);
    cva_leave(k->ctx, scope);
    return count;
}

#endif
