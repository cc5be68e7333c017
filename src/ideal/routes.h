/* The ways from inexact generators to a basis, as far as they are the same for every backend. */
#ifndef CVA_IDEAL_ROUTES_H
#define CVA_IDEAL_ROUTES_H

#include "macaulay.h"
#include "normal_form.h"

/* The differential is reached in two or three rounds, unless it is barely the main term. */
enum { CVA_SHARPEN_ROUNDS = 12 };

typedef struct cva_route {
    cva_system *generators; /* in grevlex, by rising degree */
    cva_order order;
    curvealg_groebner_method method;
    long max_degree;
    bool direct;
    cva_term_order valued; /* with a cost if the backend has a valuation */
    bool tropical;         /* the answer itself is tropical */

    /* The outcome. */
    cva_monomials *table;
    cva_list *basis;
    cva_macaulay *graded; /* the weak run in grevlex, if the basis comes from it */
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
static cva_system *cva_route_reordered(const cva_route *route, bool homogenize, size_t size) {
    const cva_monomials *source = route->generators->table;
    cva_order order = route->order;
    order.homogenized = homogenize;
    cva_system *system = cva_system_in(source->ctx, source->vars + homogenize, order, 0);
    for (long i = 0; i < cva_system_len(route->generators); i++) {
        cva_sparse f = *cva_system_at(route->generators, i);
        f.monomials = cva_sparse_import_monomials(system->table, source, &f);
        cva_system_share_sorted(system, f, size);
    }
    return system;
}

/* Takes the basis of a homogenized run, with the last variable set to 1, if that leaves it reduced. */
static bool cva_route_dehomogenize(cva_route *route, const cva_macaulay *m) {
    curvealg_ctx *c = m->table->ctx;
    cva_system *all = cva_system_in(c, m->table->vars - 1, route->order, 0);
    for (long i = 0; i < m->basis->len; i++) {
        cva_sparse f = *cva_sparse_at(m->basis, i);
        f.monomials = cva_sparse_import_monomials(all->table, m->table, &f);
        cva_system_share(all, f);
    }
    cva_reducers minimal = cva_minimal_reducers(all);
    route->table = all->table;
    route->basis = cva_list_new(c, sizeof(cva_sparse), NULL);
    for (long i = 0; i < minimal.polys->len; i++) {
        const cva_sparse *f = cva_system_at(all, cva_index_items(minimal.polys)[i]);
        *(cva_sparse *)cva_list_push(c, route->basis) = *f;
        for (long j = 1; j < f->len; j++) {
            cva_doubt doubt = {m->doubt.degree, "a degree falls, which inexact input does not allow here"};
            if (cva_find_divisor(all->table, minimal.leads, f->monomials[j]) >= 0)
                return cva_route_fail(route, doubt);
        }
    }
    return true;
}

#endif
