/* From the user's polynomials to systems. */
#ifndef CVA_IDEAL_CONVERT_H
#define CVA_IDEAL_CONVERT_H

#include "../poly/named.h"
#include "../ring/primes.h"
#include "system.h"

/* The variables of a job: the declared ones, or else those of the generators as they turn up. */
static cva_names cva_ideal_names(curvealg_ctx *c, const curvealg_poly *const *generators, size_t count,
                                 const char *declared) {
    cva_names names = declared ? cva_names_parse(c, declared) : cva_names_new(c, 0);
    if (count > 0)
        cva_require(c, generators, "generators");
    for (size_t i = 0; i < count; i++) {
        cva_require(c, generators[i], "generators[i]");
        cva_tick(c, 16 * names.count * names.count);
        cva_names all = cva_names_union(
            c, names, declared ? cva_poly_used_names(c, generators[i]) : generators[i]->names);
        if (declared && all.count > names.count)
            cva_fail(c, CURVEALG_BAD_INPUT, "the variable %s is not among those declared",
                     all.at[names.count]);
        names = all;
    }
    return names;
}

static void cva_require_characteristic(curvealg_ctx *c, uint64_t modulus) {
    if (modulus != 0 && !cva_is_prime(c, modulus))
        cva_fail(c, CURVEALG_BAD_INPUT, "the modulus %llu is not a prime", (unsigned long long)modulus);
}

static cva_order cva_order_of(curvealg_ctx *c, curvealg_order order, size_t eliminated, long vars) {
    if (order != CURVEALG_ORDER_GREVLEX && order != CURVEALG_ORDER_LEX)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no monomial order %d", (int)order);
    if (eliminated > (size_t)vars)
        cva_fail(c, CURVEALG_BAD_INPUT, "%zu variables cannot be eliminated from %ld", eliminated, vars);
    cva_order result = {order == CURVEALG_ORDER_LEX, eliminated < (size_t)vars ? (long)eliminated : 0, false};
    return result;
}

/* An option that cuts a basis at a degree. No monomial passes the largest value. */
static long cva_degree_cut(size_t max_degree) {
    return max_degree < CVA_MAX_TOTAL_DEGREE ? (long)max_degree : (long)CVA_MAX_TOTAL_DEGREE;
}

/* The monomials of f, in its order, in the current scope. */
static cva_monomial *cva_mpoly_get_monomials(cva_monomials *table, const cva_mpoly *f) {
    cva_monomial *monomials = CVA_SCRATCH(table->ctx, cva_monomial, cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++)
        monomials[i] = cva_monomial_of(table, cva_mpoly_monomial(f, i));
    return monomials;
}

/* Appends denominator times f, unless that is 0. Modulo a prime the denominator is 1, and f is reduced. */
static void cva_system_push_mpoly(cva_system *system, cva_z *denominator, cva_mpoly *f) {
    curvealg_ctx *c = system->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_mpoly_reduce(c, f, system->modulus);
    cva_sparse g = {cva_mpoly_len(f), cva_mpoly_get_monomials(system->table, f),
                    cva_mpoly_numerators(c, denominator, f)};
    if (system->modulus) {
        cva_fp_ring k = cva_fp_ring_make(c, system->modulus);
        g = *cva_sparse_modulo(&k, &g, 1);
    }
    if (g.len > 0)
        cva_system_push_sorted(system, g);
    cva_leave(c, scope);
}

/* The polynomials that are not 0, each up to a factor, in the current scope. */
static cva_system *cva_system_of_polys(curvealg_ctx *c, const curvealg_poly *const *polys, size_t count,
                                       cva_names names, cva_order order, uint64_t modulus) {
    cva_system *system = cva_system_in(c, names.count, order, modulus);
    for (size_t i = 0; i < count; i++) {
        cva_mark scope = cva_enter(c);
        cva_system_push_mpoly(system, cva_z_vec(c, 1), cva_poly_in_names(c, polys[i], names));
        cva_leave(c, scope);
    }
    return system;
}

/* `count` zero polynomials in the current scope, which owns the names too. */
static curvealg_poly *cva_polys_sharing_names(curvealg_ctx *c, long count, cva_names names) {
    curvealg_poly *polys = CVA_NEW(c, curvealg_poly, count);
    cva_mpoly *sparse = cva_mpolys_new(c, count, names.count);
    for (long i = 0; i < count; i++) {
        polys[i].sparse = sparse + i;
        polys[i].names = names;
    }
    return polys;
}

/* The names with one more at `place`, which is 0 or their number. It is t, or else t1, t2 and so on. */
static cva_names cva_names_with_new(curvealg_ctx *c, cva_names names, long place) {
    cva_text *name = cva_text_new(c);
    cva_text_put(c, name, "t");
    for (long i = 1; cva_names_find(names, cva_text_string(c, name)) >= 0; i++) {
        name->len = 0;
        cva_text_printf(c, name, "t%ld", i);
    }
    const char *string = cva_text_string(c, name);
    cva_names extra = {&string, 1};
    return place == 0 ? cva_names_union(c, extra, names) : cva_names_union(c, names, extra);
}

#endif
