/* The real roots of an integer polynomial, with their multiplicities. */
#ifndef CVA_ROOTS_REAL_ROOTS_H
#define CVA_ROOTS_REAL_ROOTS_H

#include "../poly/deflate.h"
#include "isolate.h"
#include "rational.h"

/* Merges into `roots` those of a squarefree f that shares none with them. They refer to *terms. */
static void cva_add_simple_roots(curvealg_ctx *c, cva_list *roots, cva_terms *terms, long multiplicity,
                                 const cva_isolation_options *options) {
    long before = roots->len;
    cva_assert(c, cva_isolate(c, roots, terms, options), "a squarefree polynomial has simple roots");
    for (long i = before; i < roots->len; i++)
        cva_real_at(roots, i)->multiplicity = multiplicity;
    cva_reals_merge(c, roots, before);
}

/* Divides rational roots out of a squarefree f, and merges them into `roots`, each with its own line in the
 * current scope. */
static void cva_add_rational_roots(curvealg_ctx *c, cva_list *roots, cva_z_poly *f, long multiplicity) {
    cva_q *found = cva_q_vec(c, f->len);
    long count = cva_extract_rational_roots(c, found, f), before = roots->len;
    cva_z *coeffs = cva_z_vec(c, 2 * count);
    cva_terms *terms = CVA_NEW(c, cva_terms, count);
    for (long i = 0; i < count; i++) {
        cva_z_poly line = {coeffs + 2 * i, 2, 2};
        mpz_neg(line.coeffs, mpq_numref(found + i));
        mpz_set(line.coeffs + 1, mpq_denref(found + i));
        terms[i] = cva_terms_of(&line);
        cva_assert(c, cva_isolate(c, roots, terms + i, NULL), "a line has a root");
        cva_real_at(roots, before + i)->multiplicity = multiplicity;
    }
    cva_reals_merge(c, roots, before);
}

static void cva_add_roots_of_factors(curvealg_ctx *c, cva_list *roots, const cva_z_poly *f,
                                     const cva_isolation_options *options) {
    cva_list *factors = cva_z_factors_new(c);
    cva_z_poly_squarefree_deflating(c, factors, f);
    cva_terms *terms = CVA_NEW(c, cva_terms, factors->len);
    for (long i = 0; i < factors->len; i++) {
        cva_z_factor *factor = cva_z_factor_at(factors, i);
        if (factor->poly.len > CVA_WIDE_DEGREE + 1)
            cva_add_rational_roots(c, roots, &factor->poly, factor->multiplicity);
        terms[i] = cva_terms_compact(c, &factor->poly);
        cva_add_simple_roots(c, roots, terms + i, factor->multiplicity, options);
    }
}

/* The distinct real roots of f != 0, rising and separated. They and their polynomials are in the current
 * scope, and do not refer to f. Where words suffice they prove the roots simple, which saves the gcd. */
static cva_list *cva_z_poly_real_roots(curvealg_ctx *c, const cva_z_poly *f,
                                       const cva_isolation_options *options) {
    cva_list *roots = cva_reals_new(c);
    cva_terms *terms = CVA_NEW(c, cva_terms, 1);
    *terms = cva_terms_of(f);
    if (cva_isolate_in_words(c, roots, terms)) {
        cva_z *copy = cva_z_vec(c, f->len);
        cva_z_vec_set(c, copy, f->coeffs, f->len);
        terms->coeffs = copy;
    } else {
        cva_add_roots_of_factors(c, roots, f, options);
    }
    cva_reals_separate(c, roots);
    return roots;
}

#endif
