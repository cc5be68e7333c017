/* Factorization in one variable over finite fields, and polynomials that define such fields. */
#ifndef CVA_FACTOR_FINITE_FACTOR_H
#define CVA_FACTOR_FINITE_FACTOR_H

#include "../roots/fp_roots.h"
#include "../roots/fq_roots.h"

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "univariate.inc"
#include "lists.inc"
#undef CVA_R
#undef CVA_T

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "univariate.inc"
#include "lists.inc"
#undef CVA_R
#undef CVA_T

/* For f != 0. */
static bool cva_fp_poly_is_irreducible(cva_fp_ring *k, const cva_fp_poly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_list *factors = cva_fp_factors_new(k);
    cva_fp_poly_factor(k, factors, f);
    bool irreducible = factors->len == 1 && cva_fp_factor_at(factors, 0)->multiplicity == 1;
    cva_leave(k->ctx, scope);
    return irreducible;
}

/* The first irreducible t^degree + tail, as the tail counts upwards with small digits. The seed has no say.
 */
static void cva_fp_poly_first_irreducible(cva_fp_ring *k, cva_fp_poly *r, long degree) {
    uint64_t radix = k->p < 8 ? k->p : 8;
    cva_fp_poly_fit(k, r, degree + 1);
    r->coeffs[degree] = 1;
    r->len = degree + 1;
    for (uint64_t count = 0;; count++) {
        uint64_t rest = count;
        for (long i = 0; i < degree; i++, rest /= radix)
            r->coeffs[i] = rest % radix;
        r->coeffs[0] = (r->coeffs[0] + radix * rest) % k->p;
        if ((degree == 1 || r->coeffs[0] != 0) && cva_fp_poly_is_irreducible(k, r))
            return;
    }
}

/* The field with p^degree elements, in the current scope. */
static cva_fq_ring *cva_fq_field_new(cva_fp_ring *base, long degree) {
    cva_fp_poly *modulus = cva_fp_polys_new(base, 1);
    cva_fp_poly_first_irreducible(base, modulus, degree);
    return cva_fq_ring_new(base, modulus, true);
}

#endif
