/* Bases of inexact generators, and tropical ones: the backends, and what the public functions share. */
#ifndef CVA_IDEAL_INEXACT_H
#define CVA_IDEAL_INEXACT_H

#include "../padic/linear.h"
#include "../ring/ball.h"
#include "convert.h"
#include "routes.h"

/* ---- p-adic balls ---- */

#define CVA_R(name) cva_padic_##name
#define CVA_T cva_padic
#include "ground.inc"
#undef CVA_R
#undef CVA_T

static void cva_padic_split_centre(void *ring, void *centre, void *error, const void *a) {
    cva_padic_centre((cva_padic_ring *)ring, (cva_padic *)centre, (const cva_padic *)a);
    cva_padic_set_big_o((cva_padic_ring *)ring, (cva_padic *)error, ((const cva_padic *)a)->precision);
}

static bool cva_padic_tighten(void *ring, void *r, const void *a) {
    bool smaller = ((const cva_padic *)a)->precision > ((const cva_padic *)r)->precision;
    if (smaller)
        cva_padic_set((cva_padic_ring *)ring, (cva_padic *)r, (const cva_padic *)a);
    return smaller;
}

/* By the Smith form of the centres, with the bounds of padic/linear.h. */
static bool cva_padic_solve_by_smith(void *ring, void *a, void *b, long n, long width) {
    cva_padic_ring *k = (cva_padic_ring *)ring;
    cva_mark scope = cva_enter(k->ctx);
    cva_padic_mat matrix = {(cva_padic *)a, n, n}, sides = {(cva_padic *)b, n, width};
    cva_estimate x;
    bool solved = cva_padic_solve(k, &x, matrix, &sides) == CURVEALG_YES;
    if (solved)
        cva_padic_vec_set(k, sides.entries, x.values.entries, n * width);
    cva_leave(k->ctx, scope);
    return solved;
}

static const cva_ground *cva_padic_ground(cva_padic_ring *k) {
    cva_ground *ground = cva_padic_ground_new(k);
    ground->split_centre = cva_padic_split_centre;
    ground->tighten = cva_padic_tighten;
    ground->solve = cva_padic_solve_by_smith;
    return ground;
}

/* ---- Real intervals ---- */

#define CVA_R(name) cva_ball_##name
#define CVA_T cva_ball
#include "ground.inc"
#undef CVA_R
#undef CVA_T

static void cva_ball_split_centre(void *ring, void *centre, void *error, const void *a) {
    cva_ball_set((cva_ball_ring *)ring, (cva_ball *)centre, (const cva_ball *)a);
    cva_ball_set_si((cva_ball_ring *)ring, (cva_ball *)error, 0);
    ((cva_ball *)error)->rad = ((cva_ball *)centre)->rad;
    ((cva_ball *)centre)->rad = cva_mag_zero();
}

static bool cva_ball_tighten(void *ring, void *r, const void *a) {
    cva_mag known = ((const cva_ball *)r)->rad, offered = ((const cva_ball *)a)->rad;
    if (cva_mag_cmp(offered, known) < 0)
        cva_ball_set((cva_ball_ring *)ring, (cva_ball *)r, (const cva_ball *)a);
    return cva_mag_cmp(cva_mag_scale(offered, 1), known) < 0;
}

static const cva_ground *cva_ball_ground(cva_ball_ring *k) {
    cva_ground *ground = cva_ball_ground_new(k);
    ground->split_centre = cva_ball_split_centre;
    ground->tighten = cva_ball_tighten;
    return ground;
}

/* ---- Rationals, for tropical bases of exact input ---- */

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#include "ground.inc"
#undef CVA_R
#undef CVA_T

/* ---- Arguments ---- */

static curvealg_inexact_basis_options cva_inexact_options(const curvealg_inexact_basis_options *given) {
    curvealg_inexact_basis_options options;
    memset(&options, 0, sizeof options);
    return given ? *given : options;
}

/* A route whose generators are still to be added. */
static cva_route cva_route_new(const cva_ground *k, long vars,
                               const curvealg_inexact_basis_options *options) {
    curvealg_ctx *c = k->ctx;
    cva_route route;
    memset(&route, 0, sizeof route);
    route.k = k;
    if (options->method == CURVEALG_GROEBNER_F4 || (unsigned)options->method > CURVEALG_GROEBNER_TROPICAL)
        cva_fail(
            c, CURVEALG_BAD_INPUT,
            "the methods for inexact input are weak Matrix-F5, its Macaulay variant and the tropical route");
    if (options->method == CURVEALG_GROEBNER_TROPICAL && options->max_degree && !options->weights)
        cva_fail(c, CURVEALG_BAD_INPUT, "the tropical route cannot be cut at a degree");
    route.generators = cva_system_in(c, vars, cva_grevlex(), 0);
    route.order = cva_order_of(c, options->order, 0, vars);
    route.method = options->method;
    route.max_degree = cva_degree_cut(options->max_degree);
    route.direct = options->direct != 0;
    route.tropical = options->weights != NULL;
    return route;
}

/* Call when all generators are added. */
static void cva_route_check(const cva_route *route) {
    if ((route->tropical || route->max_degree) && !cva_system_is_homogeneous(route->generators))
        cva_fail(route->k->ctx, CURVEALG_BAD_INPUT, "%s needs homogeneous generators",
                 route->tropical ? "a tropical basis" : "cutting an inexact basis at a degree");
}

CVA_NORETURN static void cva_route_refuse(const cva_route *route) {
    cva_fail(route->generators->table->ctx, CURVEALG_UNDECIDED, "the basis is undecided in degree %ld: %s",
             route->doubt.degree, route->doubt.reason);
}

/* ---- Results ---- */

typedef struct cva_inexact_member {
    curvealg_inexact_term *terms;
    long len;
} cva_inexact_member;

struct curvealg_inexact_basis {
    long count;
    cva_inexact_member *members;
    curvealg_poly *centres, *leads;
    struct cva_padic_problem *problem; /* what lifting needs; NULL unless the input was p-adic and inexact */
};

/* Fills in a term from a coefficient. `values` is its centre and its radius. */
typedef void cva_export_fn(void *ring, curvealg_inexact_term *term, cva_q *values, const void *coeffs,
                           long index);

static void cva_inexact_member_fill(curvealg_inexact_basis *basis, long index, const cva_monomials *table,
                                    const cva_sparse *f, cva_export_fn *export_term, void *ring) {
    curvealg_ctx *c = table->ctx;
    cva_inexact_member *member = basis->members + index;
    cva_q *values = cva_q_vec(c, 2 * f->len);
    uint32_t *exponents = CVA_SCRATCH(c, uint32_t, f->len * table->vars);
    member->len = f->len;
    member->terms = CVA_NEW(c, curvealg_inexact_term, f->len);
    for (long j = 0; j < f->len; j++, values += 2, exponents += table->vars) {
        curvealg_inexact_term *term = member->terms + j;
        memcpy(exponents, cva_exponents(table, f->monomials[j]), (size_t)table->vars * sizeof(uint32_t));
        term->exponents = exponents;
        term->centre = values;
        export_term(ring, term, values, f->coeffs, j);
        mpq_set(cva_mpoly_push(c, basis->centres[index].sparse, exponents), values);
    }
    cva_mpoly_normalize(c, basis->centres[index].sparse);
    mpq_set_ui(cva_mpoly_push(c, basis->leads[index].sparse, member->terms->exponents), 1, 1);
}

/* Fills an object from a route that has succeeded. */
static void cva_inexact_basis_fill(curvealg_inexact_basis *basis, const cva_route *route, cva_names names,
                                   cva_export_fn *export_term, void *ring) {
    curvealg_ctx *c = route->k->ctx;
    const long *order = cva_system_falling_order(route->basis);
    cva_pool *previous = cva_use_pool(c, cva_object_pool(basis));
    basis->count = cva_system_len(route->basis);
    basis->members = CVA_NEW(c, cva_inexact_member, basis->count);
    basis->centres = cva_polys_sharing_names(c, 2 * basis->count, cva_names_copy(c, names));
    basis->leads = basis->centres + basis->count;
    for (long i = 0; i < basis->count; i++)
        cva_inexact_member_fill(basis, i, route->basis->table,
                                cva_system_at(route->basis, order[basis->count - 1 - i]), export_term, ring);
    cva_use_pool(c, previous);
}

static curvealg_inexact_basis *cva_inexact_basis_new(curvealg_ctx *c) {
    return (curvealg_inexact_basis *)cva_object_new(c, sizeof(curvealg_inexact_basis));
}

CURVEALG_API size_t curvealg_inexact_basis_count(const curvealg_inexact_basis *basis) {
    return basis ? (size_t)basis->count : 0;
}

CURVEALG_API size_t curvealg_inexact_basis_terms(const curvealg_inexact_basis *basis, size_t index) {
    return index < curvealg_inexact_basis_count(basis) ? (size_t)basis->members[index].len : 0;
}

CURVEALG_API const curvealg_inexact_term *curvealg_inexact_basis_term(const curvealg_inexact_basis *basis,
                                                                      size_t index, size_t term) {
    return term < curvealg_inexact_basis_terms(basis, index) ? basis->members[index].terms + term : NULL;
}

CURVEALG_API const curvealg_poly *curvealg_inexact_basis_centre(const curvealg_inexact_basis *basis,
                                                                size_t index) {
    return index < curvealg_inexact_basis_count(basis) ? basis->centres + index : NULL;
}

CURVEALG_API const curvealg_poly *curvealg_inexact_basis_lead(const curvealg_inexact_basis *basis,
                                                              size_t index) {
    return index < curvealg_inexact_basis_count(basis) ? basis->leads + index : NULL;
}

#endif
