/* The rows and columns of dense Macaulay matrices, for Matrix-F5 over any backend. See macaulay.inc. */
#ifndef CVA_IDEAL_MACAULAY_H
#define CVA_IDEAL_MACAULAY_H

#include "../poly/mpoly_mul.h"
#include "pairs.h"
#include "staircase.h"

typedef struct cva_macaulay_options {
    bool all_rows;         /* pivots may also come from the rows that the F5 criterion drops */
    bool all_degrees;      /* a tropical run keeps every row, up to a degree with no staircase */
    long max_degree;       /* 0 for none */
    cva_term_order valued; /* for a tropical run, with a weight for each variable; otherwise no cost */
} cva_macaulay_options;

typedef struct cva_multiple {
    long poly;
    cva_monomial multiplier;
} cva_multiple;

/* Why an inexact computation stopped. */
typedef struct cva_doubt {
    long degree;
    const char *reason;
} cva_doubt;

typedef struct cva_macaulay {
    cva_macaulay_options options;
    cva_monomials *table;
    const cva_system *generators; /* by rising degree, with the backend's coefficients */
    bool homogeneous;
    cva_list *rows;   /* the multiples that pass the criterion, by degree and then by generator */
    cva_list *starts; /* where each degree begins among them */
    cva_pairs *pairs;
    cva_list *basis;     /* monic members of the ideal, one for each minimal lead, as cva_sparse */
    cva_list *relations; /* with all_degrees, one for each monomial of the leading ideal */
    cva_list *cofactors; /* of the basis, once they are known; see sharpen.inc */
    cva_pool *pool;
    cva_doubt doubt;
} cva_macaulay;

static cva_macaulay *cva_macaulay_new(const cva_system *generators, cva_macaulay_options options) {
    curvealg_ctx *c = generators->table->ctx;
    cva_macaulay *m = CVA_NEW(c, cva_macaulay, 1);
    m->options = options;
    m->table = generators->table;
    m->generators = generators;
    m->homogeneous = cva_system_is_homogeneous(generators);
    m->rows = cva_list_new(c, sizeof(cva_multiple), NULL);
    m->starts = cva_index_list_new(c);
    m->pairs = cva_pairs_new(m->table, cva_regular_bound(generators));
    m->basis = cva_list_new(c, sizeof(cva_sparse), NULL);
    m->relations = cva_list_new(c, sizeof(cva_sparse), NULL);
    m->cofactors = cva_list_new(c, sizeof(cva_sparse), NULL);
    m->pool = cva_pools_new(c, 1);
    return m;
}

static inline cva_sparse *cva_sparse_at(const cva_list *polys, long index) {
    return (cva_sparse *)polys->items + index;
}

static inline long cva_member_degree(const cva_macaulay *m, const cva_list *polys, long index) {
    return cva_monomial_degree(m->table, cva_sparse_at(polys, index)->monomials[0]);
}

static inline cva_multiple *cva_multiple_at(const cva_list *rows, long index) {
    return (cva_multiple *)rows->items + index;
}

static void cva_multiple_push(curvealg_ctx *c, cva_list *rows, long poly, cva_monomial multiplier) {
    cva_multiple row = {poly, multiplier};
    *(cva_multiple *)cva_list_push(c, rows) = row;
}

/* The monomials of the degrees from `high` down to `low`, falling within each, in the current scope. */
static cva_list *cva_monomials_of_degrees(cva_monomials *table, long high, long low) {
    curvealg_ctx *c = table->ctx;
    cva_list *all = cva_monomial_list_new(c);
    cva_mark scope = cva_enter(c);
    cva_list *piece = cva_monomial_list_new(c);
    long last = table->vars - 1;
    uint32_t *exponents = CVA_NEW(c, uint32_t, table->vars + 1);
    for (long degree = last < 0 ? 0 : high; degree >= low; degree--) {
        cva_limit_terms(c, (double)all->len + cva_count_choices((double)degree, (double)cva_max(last, 0)));
        memset(exponents, 0, (size_t)table->vars * sizeof(uint32_t));
        exponents[0] = (uint32_t)degree;
        piece->len = 0;
        for (long v = 0; v >= 0;) {
            cva_monomial_push(c, piece, cva_monomial_of(table, exponents));
            for (v = last - 1; v >= 0 && exponents[v] == 0;)
                v--;
            if (v >= 0) { /* the next in lex order */
                uint32_t rest = exponents[last] + 1;
                exponents[v]--;
                exponents[last] = 0;
                exponents[v + 1] = rest;
            }
        }
        const long *order = cva_falling_order(table, cva_monomial_items(piece), piece->len);
        for (long i = 0; i < piece->len; i++)
            cva_monomial_push(c, all, cva_monomial_items(piece)[order[i]]);
    }
    cva_leave(c, scope);
    return all;
}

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

/* The rows of the degrees from `low` to `high` whose generator comes before `end`, in the current scope. */
static cva_list *cva_macaulay_rows(const cva_macaulay *m, long high, long low, long end) {
    cva_list *rows = cva_list_new(m->table->ctx, sizeof(cva_multiple), NULL);
    long stop = high + 1 < m->starts->len ? cva_index_items(m->starts)[high + 1] : m->rows->len;
    for (long i = cva_index_items(m->starts)[low]; i < stop; i++)
        if (cva_multiple_at(m->rows, i)->poly < end)
            *(cva_multiple *)cva_list_push(m->table->ctx, rows) = *cva_multiple_at(m->rows, i);
    return rows;
}

/* Every multiple of the generators in a degree, in the current scope. */
static cva_list *cva_macaulay_all_rows(const cva_macaulay *m, long degree) {
    cva_list *rows = cva_list_new(m->table->ctx, sizeof(cva_multiple), NULL);
    for (long i = 0; i < cva_system_len(m->generators); i++) {
        long rest = degree - cva_system_lead_degree(m->generators, i);
        const cva_list *multipliers = cva_monomials_of_degrees(m->table, rest, cva_max(rest, 0));
        for (long j = 0; rest >= 0 && j < multipliers->len; j++)
            cva_multiple_push(m->table->ctx, rows, i, cva_monomial_items(multipliers)[j]);
    }
    return rows;
}

/* The matrix of one degree, before it is filled. */
typedef struct cva_layout {
    const cva_list *rows, *columns;
    const long *places; /* of the monomials among the columns */
    long top;           /* columns of the full degree */
    long rank;          /* a bound on the rank of the rows, for every input */
    long known;         /* columns of the full degree that earlier leads divide */
} cva_layout;

static cva_layout cva_macaulay_layout(const cva_macaulay *m, long degree) {
    cva_layout layout = {cva_macaulay_rows(m, degree, degree, LONG_MAX), NULL, NULL, 0, 0, 0};
    layout.rank = layout.rows->len;
    if (m->options.all_rows)
        layout.rows = cva_macaulay_all_rows(m, degree);
    layout.columns = cva_monomials_of_degrees(m->table, degree, m->homogeneous ? degree : 0);
    layout.places = cva_monomial_places(m->table, layout.columns);
    for (long j = 0; j < layout.columns->len; j++) {
        cva_monomial u = cva_monomial_items(layout.columns)[j];
        if (cva_monomial_degree(m->table, u) == degree) {
            layout.top++;
            layout.known += cva_find_divisor(m->table, m->pairs->leads, u) >= 0;
        }
    }
    if (m->homogeneous)
        layout.rank = cva_min(layout.rank, layout.top);
    return layout;
}

/* The tropical order on the columns, in the current scope. */
static cva_term_order cva_layout_term_order(const cva_macaulay *m, const cva_layout *layout) {
    cva_term_order order = m->options.valued;
    double *weights = CVA_NEW(m->table->ctx, double, layout->top);
    for (long j = 0; j < layout->top; j++) {
        const uint32_t *exponents = cva_exponents(m->table, cva_monomial_items(layout->columns)[j]);
        for (long v = 0; v < m->table->vars; v++)
            weights[j] += order.weights[v] * exponents[v];
    }
    order.weights = weights;
    return order;
}

/* Whether a degree can hold a new lead. */
static bool cva_macaulay_needs(const cva_macaulay *m, long degree) {
    bool needed = m->options.all_degrees || cva_pairs_next_degree(m->pairs) == degree;
    for (long i = 0; i < cva_system_len(m->generators); i++)
        needed = needed || cva_system_lead_degree(m->generators, i) == degree;
    return needed;
}

static bool cva_macaulay_is_done(const cva_macaulay *m, long degree) {
    long count = cva_system_len(m->generators);
    bool complete = cva_pairs_complete(m->pairs, degree) &&
                    (count == 0 || cva_system_lead_degree(m->generators, count - 1) <= degree);
    if (!complete || !m->options.all_degrees || !cva_staircase_is_finite(m->table, m->pairs->leads))
        return complete || (m->options.max_degree && degree == m->options.max_degree);
    cva_mark scope = cva_enter(m->table->ctx);
    cva_layout layout = cva_macaulay_layout(m, degree);
    cva_leave(m->table->ctx, scope);
    return layout.known == layout.top;
}

#endif
