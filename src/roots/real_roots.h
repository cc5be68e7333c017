/* The real roots of an integer polynomial, with their multiplicities. */
#ifndef CVA_ROOTS_REAL_ROOTS_H
#define CVA_ROOTS_REAL_ROOTS_H

#include "../poly/z_gcd.h"
#include "isolate.h"

/* Merges into `roots` those of a squarefree f that shares none with them. They refer to *terms. */
static void cva_add_simple_roots(curvealg_ctx *c, cva_list *roots, cva_terms *terms, long multiplicity,
                                 const cva_isolation_options *options) {
    long before = roots->len;
    cva_assert(c, cva_isolate(c, roots, terms, options), "a squarefree polynomial has simple roots");
    for (long i = before; i < roots->len; i++)
        cva_real_at(roots, i)->multiplicity = multiplicity;
    cva_reals_merge(c, roots, before);
}

/* The distinct real roots of f != 0, rising and separated. They and their polynomials are in the current
 * scope, and do not refer to f. */
static cva_list *cva_z_poly_real_roots(curvealg_ctx *c, const cva_z_poly *f,
                                       const cva_isolation_options *options) {
    cva_list *factors = cva_z_factors_new(c), *roots = cva_reals_new(c);
    cva_z_poly_squarefree(c, factors, f);
    cva_terms *terms = CVA_NEW(c, cva_terms, factors->len);
    for (long i = 0; i < factors->len; i++) {
        cva_z_factor *factor = cva_z_factor_at(factors, i);
        terms[i] = cva_terms_of(&factor->poly);
        cva_add_simple_roots(c, roots, terms + i, factor->multiplicity, options);
    }
    cva_reals_separate(c, roots);
    return roots;
}

#endif
