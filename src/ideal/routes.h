/* The ways from generators over a ground field to a basis in any order. Each function leaves its work in the
 * current scope, and returns whether the basis is decided. Over an exact field the default route always is.
 */
#ifndef CVA_IDEAL_ROUTES_H
#define CVA_IDEAL_ROUTES_H

#include "jets.h"
#include "normal_form.h"

/* The differential is reached in two or three rounds, unless it is barely the main term. */
enum { CVA_SHARPEN_ROUNDS = 12 };

typedef struct cva_route {
    const cva_ground *k;
    cva_system *generators; /* in grevlex */
    cva_order order;
    curvealg_groebner_method method;
    long max_degree;
    bool direct;
    cva_term_order valued; /* with a cost if the backend has a valuation */
    bool tropical;         /* the answer itself is tropical */

    /* The outcome. */
    cva_system *basis;
    cva_macaulay *graded; /* the weak run in grevlex, if the basis comes from it */
    bool in_order;        /* whether it comes from a weak run in the wanted order */
    cva_doubt doubt;      /* the first */
} cva_route;

static bool cva_route_fail(cva_route *route, cva_doubt doubt) {
    if (!route->doubt.reason)
        route->doubt = doubt;
    return false;
}

/* Appends a view of f, whose coefficients of `size` bytes are moved into falling order. */
static void cva_system_share_sorted(cva_system *system, cva_sparse f, size_t size) {
    curvealg_ctx *c = system->table->ctx;
    const long *order = cva_falling_order(system->table, f.monomials, f.len);
    cva_sparse r = {f.len, CVA_SCRATCH(c, cva_monomial, f.len), cva_alloc(c, f.len, size)};
    for (long j = 0; j < f.len; j++) {
        r.monomials[j] = f.monomials[order[j]];
        memcpy((char *)r.coeffs + (size_t)j * size, (const char *)f.coeffs + (size_t)order[j] * size, size);
    }
    cva_system_share(system, r);
}

/* A view of the generators in the wanted order, homogenized if `homogenize`, in the current scope. */
static cva_system *cva_route_reordered(const cva_route *route, bool homogenize) {
    const cva_monomials *source = route->generators->table;
    cva_order order = route->order;
    order.homogenized = homogenize;
    cva_system *system = cva_system_in(source->ctx, source->vars + homogenize, order, 0);
    for (long i = 0; i < cva_system_len(route->generators); i++) {
        cva_sparse f = *cva_system_at(route->generators, i);
        f.monomials = cva_sparse_import_monomials(system->table, source, &f);
        cva_system_share_sorted(system, f, route->k->size);
    }
    return system;
}

/* From a monic basis to the reduced one, in the current scope. */
static cva_system *cva_ground_interreduce(const cva_ground *k, const cva_system *basis) {
    cva_system *reduced = cva_system_new(basis->table, 0);
    cva_mark scope = cva_enter(k->ctx);
    const cva_matrix *matrix = cva_matrix_of_tails(cva_minimal_reducers(basis));
    long width = cva_matrix_width(matrix);
    const cva_span *pivots = cva_matrix_pivot_spans(k->ctx, matrix, cva_system_polys(basis));
    void *factor = cva_entries_new(k, 1);
    for (long i = 0; i < matrix->pending->len; i++) {
        cva_mark turn = cva_enter(k->ctx);
        cva_span span = cva_matrix_span(matrix, cva_system_polys(basis), cva_index_items(matrix->pending)[i]);
        void *row = cva_entries_new(k, width);
        cva_span_add(k, row, width, span, NULL);
        for (long col = (long)span.columns[0] + 1; col < width && pivots[col].len > 0; col++) {
            k->copy(k->ring, factor, cva_entry(k, row, col), 1, true);
            if (!cva_entry_vanishes(k, factor))
                cva_span_add(k, row, width, pivots[col], factor);
            k->set_si(k->ring, cva_entry(k, row, col), 0);
        }
        cva_use_pool(k->ctx, reduced->pool);
        cva_system_share(reduced, cva_sparse_of_row(k, cva_monomial_items(matrix->monomials), row, width));
        cva_use_pool(k->ctx, turn.pool);
        cva_leave(k->ctx, turn);
    }
    cva_leave(k->ctx, scope);
    return reduced;
}

static inline bool cva_route_sharpens(const cva_route *route) {
    return !route->direct && !route->k->exact;
}

/* The reduced basis by weak Matrix-F5, or NULL. The criterion's rows are tried before all rows. */
static cva_macaulay *cva_route_weak_run(cva_route *route, const cva_system *generators) {
    cva_macaulay_options options = {
        route->method == CURVEALG_GROEBNER_MACAULAY, false, route->max_degree, {NULL, NULL, NULL}};
    cva_macaulay *m = cva_macaulay_new(route->k, generators, options);
    bool decided = cva_f5_run(m->f5);
    if (!decided && route->method == CURVEALG_GROEBNER_DEFAULT) {
        options.all_rows = true;
        m = cva_macaulay_new(route->k, generators, options);
        decided = cva_f5_run(m->f5);
    }
    if (!decided) {
        cva_route_fail(route, m->doubt);
        return NULL;
    }
    cva_macaulay_reduce(m);
    if (cva_route_sharpens(route))
        cva_macaulay_sharpen(m, CVA_SHARPEN_ROUNDS);
    return m;
}

/* Affine systems are mostly in shape position, and homogeneous ones hardly ever. */
static bool cva_route_fglm(cva_route *route, const cva_macaulay *m) {
    cva_quotient q = cva_macaulay_quotient(m);
    route->basis = cva_system_in(route->k->ctx, m->table->vars, route->order, 0);
    cva_fglm *walk = cva_fglm_new(&q, route->basis->table, 0, m->table->vars);
    bool decided = route->order.lex && !m->homogeneous && cva_fglm_run(walk, true);
    if (!decided) {
        walk = cva_fglm_new(&q, route->basis->table, 0, m->table->vars);
        decided = cva_fglm_run(walk, false);
    }
    cva_doubt doubt = {
        walk->doubt, "FGLM cannot tell whether a monomial depends on the smaller ones: the precision is too "
                     "low, or the leading monomials change near this input"};
    if (!decided)
        return cva_route_fail(route, doubt);
    if (cva_route_sharpens(route))
        cva_fglm_sharpen(walk, m);
    cva_fglm_collect(route->basis, walk);
    return true;
}

/* From route->graded to the wanted order. */
static bool cva_route_from_graded(cva_route *route) {
    const cva_macaulay *m = route->graded;
    route->basis = m->basis;
    return cva_order_is_grevlex(route->order) ||
           (cva_staircase_is_finite(m->table, m->leads) && cva_route_fglm(route, m));
}

/* With weight 0 each pivot has the least valuation that there is, and nothing is asked of the leads. */
static bool cva_route_tropical(cva_route *route) {
    cva_macaulay_options options = {false, true, 0, route->valued};
    cva_macaulay *m = cva_macaulay_new(route->k, route->generators, options);
    if (!cva_f5_run(m->f5))
        return cva_route_fail(route, m->doubt);
    m->doubt.reason = "the tropical route needs finitely many solutions";
    return cva_staircase_is_finite(m->table, m->leads) ? cva_route_fglm(route, m)
                                                       : cva_route_fail(route, m->doubt);
}

/* A weak run in the wanted order itself, on the homogenized generators. Then the new variable is set to 1. */
static bool cva_route_in_order(cva_route *route) {
    const cva_macaulay *m = cva_route_weak_run(route, cva_route_reordered(route, true));
    if (!m)
        return false;
    cva_system *basis = cva_system_in(route->k->ctx, m->table->vars - 1, route->order, 0);
    for (long i = 0; i < cva_system_len(m->basis); i++) {
        cva_sparse f = *cva_system_at(m->basis, i);
        f.monomials = cva_sparse_import_monomials(basis->table, m->table, &f);
        cva_system_share(basis, f);
    }
    route->basis = cva_ground_interreduce(route->k, basis);
    route->in_order = true;
    return true;
}

/* Given the choice, the routes are tried by their usual loss. Towards another order that is least without
 * FGLM, and then by the tropical route, whose multiplication matrices are integral for integral forms. */
static bool cva_route_classical(cva_route *route) {
    bool grevlex = cva_order_is_grevlex(route->order),
         free_choice = route->method == CURVEALG_GROEBNER_DEFAULT;
    bool homogeneous = cva_system_is_homogeneous(route->generators);
    bool in_order_first = homogeneous && !grevlex && free_choice && !route->direct;
    bool tropical = free_choice && route->valued.cost &&
                    cva_system_len(route->generators) >= route->generators->table->vars;
    if (route->method == CURVEALG_GROEBNER_TROPICAL)
        return cva_route_tropical(route);
    if (route->max_degree)
        return cva_route_in_order(route);
    if (in_order_first && cva_route_in_order(route))
        return true;
    if (tropical && !grevlex && cva_route_tropical(route))
        return true;
    const cva_macaulay *graded = route->graded = cva_route_weak_run(route, route->generators);
    if (graded && cva_route_from_graded(route))
        return true;
    route->graded = NULL;
    bool infinite = graded && !cva_staircase_is_finite(graded->table, graded->leads);
    if (tropical && grevlex && cva_route_tropical(route))
        return true;
    /* Not the same run again, nor one that must reach the degree of an eliminant. */
    bool hopeless = homogeneous ? grevlex || in_order_first : graded && !infinite;
    return !hopeless && cva_route_in_order(route);
}

#endif
