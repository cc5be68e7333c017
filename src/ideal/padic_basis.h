/* The public functions on p-adic generators: classical and tropical bases, and lifting. */
#ifndef CVA_IDEAL_PADIC_BASIS_H
#define CVA_IDEAL_PADIC_BASIS_H

#include "inexact.h"

/* With degrees and valuations up to 2^29, the cost of a term is then an integer that a double
 * holds. */
enum { CVA_MAX_WEIGHT = 1 << 22 };

/* A job and its outcome, which stay with the result for lifting. */
typedef struct cva_padic_problem {
    cva_padic_ring *k;
    long precision;
    curvealg_inexact_basis_options options;
    cva_names names;
    long count;
    cva_mpoly **centres;
    cva_route route;
} cva_padic_problem;

static double cva_padic_term_cost(const void *data, const void *entry) {
    return (double)((const cva_padic_problem *)data)->options.weight_denominator *
           (double)((const cva_padic *)entry)->valuation;
}

static long cva_q_valuation(cva_padic_ring *k, const cva_q *a) {
    return cva_padic_z_valuation(k, mpq_numref(a)) - cva_padic_z_valuation(k, mpq_denref(a));
}

static double cva_q_term_cost(const void *data, const void *entry) {
    const cva_padic_problem *problem = (const cva_padic_problem *)data;
    return (double)problem->options.weight_denominator *
           (double)cva_q_valuation(problem->k, (const cva_q *)entry);
}

static void cva_padic_export_term(void *ring, curvealg_inexact_term *term, cva_q *values, const void *coeffs,
                                  long index) {
    const cva_padic *a = (const cva_padic *)coeffs + index;
    cva_padic_get_mpq((cva_padic_ring *)ring, values, a);
    term->exact = cva_padic_is_exact(a);
    term->precision = term->exact ? LONG_MAX : a->precision;
}

static void cva_q_export_term(void *ring, curvealg_inexact_term *term, cva_q *values, const void *coeffs,
                              long index) {
    (void)ring;
    mpq_set(values, (const cva_q *)coeffs + index);
    term->exact = 1;
    term->precision = LONG_MAX;
}

/* Copies the weights into the current scope. */
static void cva_padic_problem_weigh(curvealg_ctx *c, cva_padic_problem *problem) {
    const long *given = problem->options.weights;
    long vars = problem->names.count, *copy = CVA_NEW(c, long, vars + 1);
    double *weights = CVA_NEW(c, double, vars);
    copy[vars] = given && problem->options.weight_denominator ? problem->options.weight_denominator : 1;
    for (long v = 0; given && v < vars; v++) {
        copy[v] = given[v];
        weights[v] = (double)given[v];
    }
    for (long v = 0; v <= vars; v++)
        if (copy[v] > CVA_MAX_WEIGHT || copy[v] < (v < vars ? -CVA_MAX_WEIGHT : 1))
            cva_fail(c, CURVEALG_BAD_INPUT, "weights and their positive denominator must be within 2^22");
    problem->options.weights = given ? copy : NULL;
    problem->options.weight_denominator = copy[vars];
    problem->route.valued.cost = problem->precision ? cva_padic_term_cost : cva_q_term_cost;
    problem->route.valued.data = problem;
    problem->route.valued.weights = weights;
}

/* The ring holds twice the digits of the input, so that products of exact centres lose nothing of note. */
static cva_padic_ring *cva_padic_problem_ring(curvealg_ctx *c, const cva_padic_problem *problem, uint64_t p) {
    cva_padic_ring *plain = cva_padic_ring_new(c, p, 1);
    long least = 0;
    for (long i = 0; i < problem->count; i++)
        for (long j = 0; j < cva_mpoly_len(problem->centres[i]); j++)
            least = cva_min(least, cva_q_valuation(plain, cva_mpoly_coefficient(problem->centres[i], j)));
    cva_padic_limit_exponent(c, problem->precision);
    cva_padic_limit_exponent(c, least);
    return problem->precision ? cva_padic_ring_new(c, p, 2 * (problem->precision - least) + 16) : plain;
}

static void cva_padic_problem_add(cva_padic_problem *problem, const cva_mpoly *f) {
    cva_system *system = problem->route.generators;
    cva_sparse g = {cva_mpoly_len(f), cva_mpoly_get_monomials(system->table, f), NULL};
    g.coeffs = cva_entries_new(problem->route.k, g.len);
    for (long j = 0; j < g.len; j++) {
        if (problem->precision)
            cva_padic_set_mpq(problem->k, (cva_padic *)g.coeffs + j, cva_mpoly_coefficient(f, j),
                              problem->precision);
        else
            mpq_set((cva_q *)g.coeffs + j, cva_mpoly_coefficient(f, j));
    }
    if (g.len > 0)
        cva_system_share_sorted(system, g, problem->route.k->size);
}

/* In the current scope, with no reference to the arguments. */
static cva_padic_problem *cva_padic_problem_new(curvealg_ctx *c, const curvealg_poly *const *generators,
                                                size_t count, cva_names names, uint64_t p, long precision,
                                                curvealg_inexact_basis_options options) {
    cva_padic_problem *problem = CVA_NEW(c, cva_padic_problem, 1);
    problem->precision = precision;
    problem->options = options;
    problem->options.variables = NULL;
    problem->names = cva_names_copy(c, names);
    problem->count = (long)count;
    problem->centres = CVA_NEW(c, cva_mpoly *, problem->count);
    for (size_t i = 0; i < count; i++)
        problem->centres[i] = cva_poly_in_names(c, generators[i], names);
    problem->k = cva_padic_problem_ring(c, problem, p);
    problem->route =
        cva_route_new(precision ? cva_padic_ground(problem->k) : cva_q_ground_new(c), names.count, &options);
    cva_padic_problem_weigh(c, problem);
    for (size_t i = 0; i < count; i++)
        cva_padic_problem_add(problem, problem->centres[i]);
    cva_route_check(&problem->route);
    return problem;
}

/* One round of sharpening is all: the normal forms come from the rows, and hardly improve. */
static bool cva_tropical_basis(cva_route *route) {
    cva_macaulay_options options = {route->method == CURVEALG_GROEBNER_MACAULAY, cva_route_sharpens(route),
                                    route->max_degree, route->valued};
    cva_macaulay *m = cva_macaulay_new(route->k, cva_route_reordered(route, false), options);
    route->basis = m->basis;
    if (!cva_f5_run(m->f5))
        return cva_route_fail(route, m->doubt);
    if (cva_route_sharpens(route))
        cva_macaulay_sharpen(m, 1);
    return true;
}

static void cva_padic_problem_solve(cva_padic_problem *problem) {
    if (!(problem->route.tropical ? cva_tropical_basis : cva_route_classical)(&problem->route))
        cva_route_refuse(&problem->route);
}

static curvealg_inexact_basis *cva_padic_problem_publish(curvealg_inexact_basis *basis,
                                                         cva_padic_problem *problem) {
    cva_inexact_basis_fill(basis, &problem->route, problem->names,
                           problem->precision ? cva_padic_export_term : cva_q_export_term, problem->k);
    basis->problem = problem->precision ? problem : NULL;
    return basis;
}

static void cva_padic_groebner(curvealg_ctx *c, curvealg_inexact_basis **result,
                               const curvealg_poly *const *generators, size_t count, uint64_t p,
                               long precision, const curvealg_inexact_basis_options *given) {
    curvealg_inexact_basis_options options = cva_inexact_options(given);
    cva_require(c, result, "basis");
    cva_padic_require_prime(c, p);
    if (precision < 0 || (precision == 0 && !options.weights))
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "the precision must be positive, or 0 for a tropical basis of exact input");
    cva_names names = cva_ideal_names(c, generators, count, options.variables);
    curvealg_inexact_basis *basis = cva_inexact_basis_new(c);
    cva_pool *previous = cva_use_pool(c, cva_object_pool(basis));
    cva_padic_problem *problem = cva_padic_problem_new(c, generators, count, names, p, precision, options);
    cva_padic_problem_solve(problem);
    cva_use_pool(c, previous);
    *result = cva_padic_problem_publish(basis, problem);
}

CURVEALG_API curvealg_status curvealg_inexact_basis_of_padics(curvealg_ctx *ctx,
                                                              curvealg_inexact_basis **basis, size_t count,
                                                              const curvealg_poly *const *generators,
                                                              uint64_t p, long precision,
                                                              const curvealg_inexact_basis_options *options) {
    CVA_ENTRY(ctx, cva_padic_groebner(ctx, basis, generators, count, p, precision, options));
}

/* ---- Lifting ---- */

/* Fails unless the new balls lie in the old ones. Returns whether they have the same monomials. */
static bool cva_padic_problem_refines(const cva_padic_problem *fine, const cva_padic_problem *coarse) {
    curvealg_ctx *c = fine->k->ctx;
    cva_mark scope = cva_enter(c);
    bool same = true;
    for (long i = 0; i < fine->count; i++) {
        cva_mpoly *difference = cva_mpolys_new(c, 2, fine->names.count), *both = difference + 1;
        cva_mpoly_add_signed(c, difference, fine->centres[i], coarse->centres[i], -1);
        cva_mpoly_set(c, both, fine->centres[i]);
        for (long j = 0; j < cva_mpoly_len(coarse->centres[i]); j++)
            cva_mpoly_push(c, both, cva_mpoly_monomial(coarse->centres[i], j));
        for (long j = 0; j < cva_mpoly_len(both); j++)
            mpq_set_ui(cva_mpoly_coefficient(both, j), 1, 1);
        cva_mpoly_normalize(c, both);
        bool inside = cva_mpoly_len(both) == cva_mpoly_len(coarse->centres[i]);
        for (long j = 0; j < cva_mpoly_len(difference); j++)
            inside =
                inside && cva_q_valuation(fine->k, cva_mpoly_coefficient(difference, j)) >= coarse->precision;
        if (!inside)
            cva_fail(c, CURVEALG_BAD_INPUT, "generator %ld differs from the one that the basis came from",
                     i + 1);
        same = same && cva_mpoly_len(fine->centres[i]) == cva_mpoly_len(both);
    }
    cva_leave(c, scope);
    return same;
}

static long cva_padic_system_precision(const cva_system *system) {
    long least = CVA_PADIC_EXACT;
    for (long i = 0; i < cva_system_len(system); i++) {
        const cva_sparse *f = cva_system_at(system, i);
        least = cva_min(least, cva_padic_vec_precision((const cva_padic *)f->coeffs, 1, f->len));
    }
    return least;
}

/* Appends copies of polynomials, or of cofactors, which have no monomials, to another table. */
static void cva_padic_polys_copy(cva_padic_ring *k, cva_list *r, cva_monomials *table, const cva_list *polys,
                                 const cva_monomials *source) {
    for (long i = 0; i < polys->len; i++) {
        const cva_sparse *f = (const cva_sparse *)polys->items + i;
        cva_sparse copy = {f->len, f->monomials ? cva_sparse_import_monomials(table, source, f) : NULL,
                           cva_padic_vec(k, f->len)};
        cva_padic_vec_set(k, (cva_padic *)copy.coeffs, (const cva_padic *)f->coeffs, f->len);
        *(cva_sparse *)cva_list_push(k->ctx, r) = copy;
    }
}

/* The old leads and enclosures hold for the new input too, and the old cofactors sharpen them without a
 * matrix. Returns false if that does not gain all the new digits. */
static bool cva_padic_problem_lift(cva_padic_problem *fine, const cva_padic_problem *coarse) {
    const cva_macaulay *old = coarse->route.graded;
    cva_macaulay *m = cva_macaulay_new(fine->route.k, fine->route.generators, old->options);
    m->f5->degree = old->f5->degree;
    m->f5->known_degrees = old->f5->known_degrees;
    for (long i = 0; i < old->f5->syzygies->len; i++) {
        const cva_syzygy *known = (const cva_syzygy *)old->f5->syzygies->items + i;
        cva_f5_add_syzygy(m->f5, known->first, known->last,
                          cva_monomial_import(m->table, old->table, known->monomial), known->multiples);
    }
    cva_padic_polys_copy(fine->k, m->basis->polys, m->table, old->basis->polys, old->table);
    cva_padic_polys_copy(fine->k, m->cofactors, m->table, old->cofactors, old->table);
    for (long i = 0; i < cva_system_len(m->basis); i++)
        cva_pairs_add(m->f5->run->pairs, i, cva_system_lead(m->basis, i));
    cva_macaulay_sharpen(m, CVA_SHARPEN_ROUNDS + 2 * (fine->precision / coarse->precision));
    fine->route.graded = m;
    return cva_padic_system_precision(m->basis) >= cva_exponent_sum(cva_padic_system_precision(old->basis),
                                                                    fine->precision - coarse->precision) &&
           cva_route_from_graded(&fine->route);
}

/* A run in the wanted order is repeated first. With more digits the usual choice may get as far as FGLM, and
 * lose them all there. */
static void cva_padic_problem_repeat(cva_padic_problem *fine, const cva_padic_problem *coarse) {
    fine->route.graded = NULL;
    if (!coarse->route.in_order || !cva_route_in_order(&fine->route))
        cva_padic_problem_solve(fine);
}

static void cva_padic_basis_lift(curvealg_ctx *c, curvealg_inexact_basis **result,
                                 const curvealg_inexact_basis *basis, const curvealg_poly *const *generators,
                                 size_t count, long precision) {
    cva_require(c, result, "lifted");
    cva_require(c, basis, "basis");
    const cva_padic_problem *coarse = basis->problem;
    if (!coarse)
        cva_fail(c, CURVEALG_BAD_INPUT, "only a basis of inexact p-adic generators can be lifted");
    if (count != (size_t)coarse->count || precision < coarse->precision)
        cva_fail(c, CURVEALG_BAD_INPUT, "lifting needs the same %ld generators, to %ld digits or more",
                 coarse->count, coarse->precision);
    cva_ideal_names(c, generators, count, NULL);
    for (size_t i = 0; i < count; i++)
        if (cva_names_union(c, coarse->names, cva_poly_used_names(c, generators[i])).count >
            coarse->names.count)
            cva_fail(c, CURVEALG_BAD_INPUT, "generator %zu has a variable that the basis lacks", i + 1);
    curvealg_inexact_basis *lifted = cva_inexact_basis_new(c);
    cva_pool *previous = cva_use_pool(c, cva_object_pool(lifted));
    cva_padic_problem *fine =
        cva_padic_problem_new(c, generators, count, coarse->names, coarse->k->p, precision, coarse->options);
    if (!cva_padic_problem_refines(fine, coarse) || !coarse->route.graded ||
        !cva_padic_problem_lift(fine, coarse))
        cva_padic_problem_repeat(fine, coarse);
    cva_use_pool(c, previous);
    *result = cva_padic_problem_publish(lifted, fine);
}

CURVEALG_API curvealg_status curvealg_inexact_basis_lift(curvealg_ctx *ctx, curvealg_inexact_basis **lifted,
                                                         const curvealg_inexact_basis *basis, size_t count,
                                                         const curvealg_poly *const *generators,
                                                         long precision) {
    CVA_ENTRY(ctx, cva_padic_basis_lift(ctx, lifted, basis, generators, count, precision));
}

#endif
