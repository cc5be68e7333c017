/* The reduced basis in any order, over a prime field or the rationals: which route is taken.
 *
 * Every function takes generators without zeros, and returns a system in the current scope. */
#ifndef CVA_IDEAL_GROEBNER_H
#define CVA_IDEAL_GROEBNER_H

#include "reorder.h"

/* In the generators' own order, which refines the degree. The result has a table of its own. */
static cva_system *cva_graded_basis(const cva_system *generators, cva_run_options options) {
    const cva_monomials *table = generators->table;
    if (!generators->modulus)
        return cva_rational_basis(generators, options);
    cva_system *basis = cva_system_in(table->ctx, table->vars, table->order, generators->modulus);
    cva_mark scope = cva_enter(table->ctx);
    cva_system_import(basis, cva_run_basis(cva_run_modular(generators, options)));
    cva_leave(table->ctx, scope);
    return basis;
}

/* A basis of the homogenized generators becomes one of the ideal when the new variable is set to 1, since
 * that variable is the least. A truncated basis is left as it is then. */
static cva_system *cva_basis_by_homogenizing(const cva_system *generators, cva_order order,
                                             cva_run_options options) {
    cva_system *basis =
        cva_system_in(generators->table->ctx, generators->table->vars, order, generators->modulus);
    cva_system_import(basis, cva_graded_basis(cva_system_homogenized(generators, order), options));
    return options.max_degree ? basis : cva_interreduce(basis);
}

/* For generators in grevlex. Signatures, a bound on the degree and the proof need homogeneous ones. */
static cva_system *cva_grevlex_basis(const cva_system *generators, cva_run_options options) {
    if (options.signatures || options.max_degree || (!generators->modulus && !options.probable))
        return cva_basis_by_homogenizing(generators, cva_grevlex(), options);
    return cva_graded_basis(generators, options);
}

/* From the reduced grevlex basis to another. Its homogenization generates that of the ideal and has its
 * Hilbert series, which then drives the second run. */
static cva_system *cva_change_order(cva_system *basis, cva_order order, cva_run_options options) {
    cva_monomials *table = basis->table;
    const cva_list *leads = cva_system_leads(basis);
    if (cva_order_is_grevlex(order))
        return basis;
    cva_system *same = cva_system_in(table->ctx, table->vars, order, basis->modulus);
    bool kept = true;
    cva_system_import(same, basis);
    for (long i = 0; i < leads->len; i++)
        kept = kept &&
               cva_system_lead(same, i) == cva_monomial_import(same->table, table, cva_system_lead(basis, i));
    if (kept) /* one staircase lies in the other, and both are bases of the quotient */
        return cva_interreduce(same);
    if (!cva_staircase_is_finite(table, leads)) {
        options.bound = cva_hilbert_numerator(table, leads);
        return cva_basis_by_homogenizing(basis, order, options);
    }
    if (basis->modulus)
        return cva_modular_reorder(basis, same->table, 0, table->vars);
    return cva_rational_reorder(basis, same->table, 0, table->vars, options.probable);
}

#endif
