/* The test of absolute irreducibility: Cheze's criteria on the Newton polygon first, then the full method. */
#ifndef CVA_FACTOR_IRREDUCIBLE_H
#define CVA_FACTOR_IRREDUCIBLE_H

#include "absolute.h"
#include "absolute_finite.h"

/* For f != 0 with reduced coefficients, over a prime field. It changes f. */
static bool cva_is_absolutely_irreducible(const cva_field *k, cva_mpoly *f) {
    long degree = cva_kpoly_degree(f), last = 0, variables = cva_kpoly_count_variables(f, &last);
    if (variables < 2)
        return degree == 1;
    cva_field_normalize(k, f);
    if (cva_polytope_gcd(k->ctx, f) == 1)
        return cva_field_is_irreducible(k, f);
    if (k->p == 0 && variables == 2 && cva_modular_polygon_test(k->ctx, f))
        return true;
    if (!cva_field_is_irreducible(k, f))
        return false;
    cva_shear shear;
    if (cva_kpoly_is_narrow(f) && cva_shear_find(k->ctx, &shear, f)) {
        cva_kpoly_shear(k->ctx, f, shear);
        return cva_is_absolutely_irreducible(k, f);
    }
    if (k->p == 0)
        return cva_absolute_degree(k->ctx, f, degree) == degree;
    cva_part *part = cva_parts_push(k->ctx, cva_parts_new(k->ctx), f->vars, 1);
    cva_mpoly_swap(&part->poly, f);
    cva_absolute_over_fp(k->fq->base, part);
    return part->field.len == 2;
}

#endif
