/* The public function on generators with real intervals as coefficients. */
#ifndef CVA_IDEAL_INTERVAL_BASIS_H
#define CVA_IDEAL_INTERVAL_BASIS_H

#include "inexact.h"

enum { CVA_INTERVAL_BASIS_BITS = 256 };

/* For each monomial of the table, its place in the list or -1, in the current scope. */
static long *cva_monomial_places(const cva_monomials *table, const cva_list *list) {
    long *places = CVA_SCRATCH(table->ctx, long, cva_monomial_count(table));
    cva_tick(table->ctx, cva_monomial_count(table));
    for (long u = 0; u < cva_monomial_count(table); u++)
        places[u] = -1;
    for (long j = 0; j < list->len; j++)
        places[cva_monomial_items(list)[j]] = j;
    return places;
}

/* Appends a generator that has the monomials of both its centre and its radius, unless there are none. */
static void cva_interval_generator(cva_ball_ring *k, cva_system *system, const cva_mpoly *centre,
                                   const cva_mpoly *radius) {
    curvealg_ctx *c = k->ctx;
    cva_list *monomials = cva_monomial_list_new(c);
    const cva_monomial *own = cva_mpoly_get_monomials(system->table, centre);
    const cva_monomial *uncertain = cva_mpoly_get_monomials(system->table, radius);
    cva_ball *coeffs = cva_ball_vec(k, cva_mpoly_len(centre) + cva_mpoly_len(radius)),
             *error = cva_ball_vec(k, 1);
    for (long j = 0; j < cva_mpoly_len(centre); j++) {
        cva_monomial_push(c, monomials, own[j]);
        cva_ball_set_mpq(k, coeffs + j, cva_mpoly_coefficient(centre, j));
    }
    const long *places = cva_monomial_places(system->table, monomials);
    for (long j = 0; j < cva_mpoly_len(radius); j++) {
        if (mpq_sgn(cva_mpoly_coefficient(radius, j)) < 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "a radius is negative");
        cva_ball *a = coeffs + (places[uncertain[j]] < 0 ? monomials->len : places[uncertain[j]]);
        if (places[uncertain[j]] < 0)
            cva_monomial_push(c, monomials, uncertain[j]);
        cva_ball_set_mpq(k, error, cva_mpoly_coefficient(radius, j));
        a->rad = cva_mag_add(a->rad, cva_ball_upper(error));
    }
    cva_sparse f = {monomials->len, cva_monomial_items(monomials), coeffs};
    if (f.len > 0)
        cva_system_share_sorted(system, f, sizeof(cva_ball));
}

static void cva_ball_export_term(void *ring, curvealg_inexact_term *term, cva_q *values, const void *coeffs,
                                 long index) {
    cva_ball_ring *k = (cva_ball_ring *)ring;
    const cva_ball *a = (const cva_ball *)coeffs + index;
    if (!cva_mag_is_finite(a->rad))
        cva_fail(k->ctx, CURVEALG_UNDECIDED, "a coefficient of the basis is unbounded");
    cva_limit_bits(k->ctx, fabs(cva_mag_is_zero(a->rad) ? 0 : cva_mag_log2(a->rad)) +
                               fabs(mpfr_zero_p(a->mid) ? 0 : (double)mpfr_get_exp(a->mid)));
    cva_mark scope = cva_enter(k->ctx);
    cva_ball *radius = cva_ball_vec(k, 1);
    cva_ball_fit(k, radius);
    cva_mag_get_mpfr(radius->mid, a->rad);
    mpfr_get_q(values, a->mid);
    mpfr_get_q(values + 1, radius->mid);
    cva_leave(k->ctx, scope);
    term->radius = values + 1;
    term->exact = cva_mag_is_zero(a->rad);
}

static void cva_interval_groebner(curvealg_ctx *c, curvealg_inexact_basis **result,
                                  const curvealg_poly *const *centres, const curvealg_poly *const *radii,
                                  size_t count, const curvealg_inexact_basis_options *given) {
    cva_require(c, result, "basis");
    curvealg_inexact_basis_options options = cva_inexact_options(given);
    if (options.weights || options.method == CURVEALG_GROEBNER_TROPICAL)
        cva_fail(c, CURVEALG_BAD_INPUT, "real numbers have no valuation, and so no tropical basis");
    cva_names names = cva_ideal_names(c, centres, count, options.variables);
    names = cva_names_union(c, names, cva_ideal_names(c, radii, radii ? count : 0, options.variables));
    cva_limit_numbers(c, 16, (double)options.bits);
    cva_ball_ring *k =
        cva_ball_ring_new(c, options.bits ? cva_max((long)options.bits, 64) : (long)CVA_INTERVAL_BASIS_BITS);
    cva_route route = cva_route_new(cva_ball_ground(k), names.count, &options);
    for (size_t i = 0; i < count; i++)
        cva_interval_generator(k, route.generators, cva_poly_in_names(c, centres[i], names),
                               radii ? cva_poly_in_names(c, radii[i], names)
                                     : cva_mpolys_new(c, 1, names.count));
    cva_route_check(&route);
    if (!cva_route_classical(&route))
        cva_route_refuse(&route);
    curvealg_inexact_basis *basis = cva_inexact_basis_new(c);
    cva_inexact_basis_fill(basis, &route, names, cva_ball_export_term, k);
    *result = basis;
}

CURVEALG_API curvealg_status curvealg_inexact_basis_of_intervals(
    curvealg_ctx *ctx, curvealg_inexact_basis **basis, size_t count, const curvealg_poly *const *centres,
    const curvealg_poly *const *radii, const curvealg_inexact_basis_options *options) {
    CVA_ENTRY(ctx, cva_interval_groebner(ctx, basis, centres, radii, count, options));
}

#endif
