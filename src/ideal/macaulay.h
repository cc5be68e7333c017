/* The backend of Matrix-F5 for any ground field: dense elimination with a choice of pivots, in a monomial
 * order (Vaccon's weak Matrix-F5) or in a tropical one.
 *
 * The rows span their degree of the ideal for every input in the enclosure, so their number bounds the number
 * of leading monomials. When as many certain leads are found, they are all the leads of every input. With
 * lower terms, which are carried as further columns, this also shows that no degree falls. */
#ifndef CVA_IDEAL_MACAULAY_H
#define CVA_IDEAL_MACAULAY_H

#include "f5.h"
#include "grid.h"

typedef struct cva_macaulay_options {
    bool all_rows, all_degrees; /* as in cva_f5_backend; the second is for a tropical run */
    long max_degree;            /* 0 for none */
    cva_term_order valued;      /* for a tropical run, with a weight for each variable; otherwise no cost */
} cva_macaulay_options;

/* Why an inexact computation stopped. */
typedef struct cva_doubt {
    long degree;
    const char *reason;
} cva_doubt;

/* With all_degrees the run has a result for each monomial of the leading ideal, and else for each minimal
 * one. */
typedef struct cva_macaulay {
    const cva_ground *k;
    cva_macaulay_options options;
    cva_monomials *table;
    const cva_system *generators;
    bool homogeneous;
    cva_f5 *f5;
    const cva_list *leads; /* the minimal ones */
    cva_system *basis;     /* a monic member of the ideal for each of them, by rising degree */
    cva_list *cofactors;   /* of the basis, once they are known; see sharpen.h */
    cva_doubt doubt;
} cva_macaulay;

/* The number of columns of the highest degree, which come first. */
static long cva_matrix_top(const cva_matrix *matrix, const cva_monomials *table) {
    const cva_monomial *monomials = cva_monomial_items(matrix->monomials);
    long top = 0;
    while (top < cva_matrix_width(matrix) &&
           cva_monomial_degree(table, monomials[top]) == cva_monomial_degree(table, monomials[0]))
        top++;
    return top;
}

/* r += s times the part of a row in the first `width` columns. NULL stands for s = 1. */
static void cva_span_add(const cva_ground *k, void *r, long width, cva_span span, const void *s) {
    long own = span.len - span.shared, len = span.len;
    while (len > 0 && cva_span_column(&span, len - 1) >= width)
        len--;
    k->scatter(k->ring, r, span.columns, span.coeffs, cva_min(own, len), s);
    if (len > own)
        k->scatter(k->ring, r, span.tail, cva_entry(k, span.coeffs, own), len - own, s);
}

/* The first `width` columns of the pending rows, and a spare row of zeros, in the current scope. */
static cva_grid cva_grid_of_matrix(const cva_ground *k, const cva_matrix *matrix, const cva_system *system,
                                   long width) {
    cva_grid a = cva_grid_top(cva_grid_new(k, matrix->pending->len + 1, width), matrix->pending->len);
    for (long i = 0; i < a.rows; i++)
        cva_span_add(k, cva_grid_at(a, i, 0), width,
                     cva_matrix_span(matrix, cva_system_polys(system), cva_index_items(matrix->pending)[i]),
                     NULL);
    return a;
}

/* The greatest pivots are taken, so nothing is asked of the leading monomials of the partial ideals. */
static void cva_macaulay_find_pivots(cva_f5 *f5, cva_list *pivots, const cva_matrix *matrix) {
    const cva_ground *k = ((const cva_macaulay *)f5->backend.data)->k;
    cva_grid a = cva_grid_of_matrix(k, matrix, f5->run->system, cva_matrix_top(matrix, f5->table));
    long *columns = CVA_SCRATCH(k->ctx, long, a.rows);
    for (long i = cva_grid_echelon(columns, a, a.cols, a.rows, NULL); i > 0; i--)
        cva_monomial_push(k->ctx, pivots, cva_monomial_items(matrix->monomials)[columns[i - 1]]);
}

/* One degree. */
typedef struct cva_layer {
    const cva_matrix *matrix;
    long top;     /* columns of the full degree */
    long rank;    /* a bound on the rank of the rows, for every input */
    long missing; /* the same, less the columns that earlier leads divide */
    cva_grid a;
} cva_layer;

static inline long cva_layer_reducer(const cva_layer *layer, long col) {
    return cva_index_items(layer->matrix->pivots)[col];
}

/* Makes a result of a row whose entry at `lead` is 1, with that term first. */
static void cva_macaulay_keep(const cva_macaulay *m, const cva_layer *layer, long row, long lead) {
    const cva_monomial *monomials = cva_monomial_items(layer->matrix->monomials);
    cva_system *system = m->f5->run->system;
    cva_pool *previous = cva_use_pool(m->k->ctx, system->pool);
    cva_sparse f = cva_sparse_of_row(m->k, monomials, cva_grid_at(layer->a, row, 0), layer->a.cols);
    cva_use_pool(m->k->ctx, previous);
    for (long j = f.len - 1; j > 0; j--) {
        if (f.monomials[j] == monomials[lead]) {
            cva_entries_swap(m->k, cva_entry(m->k, f.coeffs, j), cva_entry(m->k, f.coeffs, j - 1), 1);
            f.monomials[j] = f.monomials[j - 1];
            f.monomials[j - 1] = monomials[lead];
        }
    }
    cva_system_share(system, f);
    if (cva_layer_reducer(layer, lead) < 0)
        cva_system_share(m->basis, f);
}

/* The count has failed. The leads are still all there if the rows from `rank` on are exactly zero. */
static bool cva_macaulay_rest_vanishes(cva_macaulay *m, const cva_layer *layer, long rank) {
    bool top_vanishes = true;
    for (long i = rank; i < layer->a.rows; i++)
        top_vanishes = top_vanishes && cva_entries_vanish(m->k, cva_grid_at(layer->a, i, 0), layer->top);
    m->doubt.reason = top_vanishes
                          ? "the forms of highest degree are not a regular sequence"
                          : "a coefficient that would lead may be zero: the precision is too low, or the "
                            "leading monomials change near this input";
    return cva_entries_vanish(m->k, cva_grid_at(layer->a, rank, 0), (layer->a.rows - rank) * layer->a.cols);
}

/* Clears a column by a multiple of the basis, in the spare row. */
static void cva_macaulay_clear_known(const cva_macaulay *m, const cva_layer *layer, long rank, long col) {
    cva_grid a = layer->a;
    const cva_sparse *polys = cva_system_polys(m->f5->run->system);
    for (long j = 0; j < a.cols; j++)
        m->k->set_si(m->k->ring, cva_grid_at(a, a.rows, j), 0);
    cva_span_add(m->k, cva_grid_at(a, a.rows, 0), a.cols,
                 cva_matrix_span(layer->matrix, polys, cva_layer_reducer(layer, col)), NULL);
    cva_grid_clear_column(a, a.rows, col, col, rank, a.rows);
}

/* Column by column, with the greatest pivot, until enough leads are known or a column is undecided. */
static bool cva_macaulay_weak_step(cva_macaulay *m, const cva_layer *layer) {
    cva_grid a = layer->a;
    long missing = layer->missing, rank = 0;
    for (long col = 0, offset = 0; missing > 0 && col < layer->top && rank < a.rows; col++) {
        bool known = cva_layer_reducer(layer, col) >= 0;
        curvealg_truth zero =
            cva_entries_find_pivot(m->k, &offset, cva_grid_at(a, rank, col), a.cols, a.rows - rank);
        if (zero == CURVEALG_UNKNOWN && !known)
            break;
        if (zero == CURVEALG_UNKNOWN)
            cva_macaulay_clear_known(m, layer, rank, col);
        if (zero != CURVEALG_NO)
            continue;
        cva_grid_swap_rows(a, rank, rank + offset);
        cva_grid_clear_column(a, rank, col, col, rank + 1, a.rows);
        if (!known) {
            cva_grid_normalize(a, rank, col);
            cva_macaulay_keep(m, layer, rank, col);
            missing--;
        }
        rank++;
    }
    return missing == 0 || cva_macaulay_rest_vanishes(m, layer, rank);
}

/* The tropical order on the columns, in the current scope. */
static cva_term_order cva_layer_term_order(const cva_macaulay *m, const cva_layer *layer) {
    cva_term_order order = m->options.valued;
    double *weights = CVA_NEW(m->table->ctx, double, layer->top);
    for (long j = 0; j < layer->top; j++) {
        const uint32_t *exponents = cva_exponents(m->table, cva_monomial_items(layer->matrix->monomials)[j]);
        for (long v = 0; v < m->table->vars; v++)
            weights[j] += order.weights[v] * exponents[v];
    }
    order.weights = weights;
    return order;
}

/* The rows end with distinct leading terms, and reduced. */
static bool cva_macaulay_tropical_step(cva_macaulay *m, const cva_layer *layer) {
    cva_term_order order = cva_layer_term_order(m, layer);
    long *pivots = CVA_SCRATCH(m->table->ctx, long, layer->a.rows);
    long rank = cva_grid_echelon(pivots, layer->a, layer->top, layer->rank, &order);
    if (rank < layer->rank && !cva_macaulay_rest_vanishes(m, layer, rank))
        return false;
    cva_grid_back_substitute(layer->a, pivots, rank);
    for (long i = 0; i < rank; i++)
        if (m->options.all_degrees || cva_layer_reducer(layer, pivots[i]) < 0)
            cva_macaulay_keep(m, layer, i, pivots[i]);
    return true;
}

static bool cva_macaulay_eliminate(cva_f5 *f5, const cva_matrix *matrix) {
    cva_macaulay *m = (cva_macaulay *)f5->backend.data;
    cva_layer layer = {matrix, cva_matrix_top(matrix, m->table), f5->rank_bound, 0, {NULL, NULL, 0, 0}};
    if (m->homogeneous)
        layer.rank = cva_min(layer.rank, layer.top);
    layer.missing = layer.rank - (matrix->rows->len - matrix->pending->len);
    m->doubt.degree = f5->degree;
    if (layer.missing == 0 && !m->options.all_degrees)
        return true;
    layer.a = cva_grid_of_matrix(m->k, matrix, f5->run->system, cva_matrix_width(matrix));
    return (m->options.valued.cost ? cva_macaulay_tropical_step : cva_macaulay_weak_step)(m, &layer);
}

/* In the current scope, and ready for cva_f5_run. If that fails, the doubt says why. */
static cva_macaulay *cva_macaulay_new(const cva_ground *k, const cva_system *generators,
                                      cva_macaulay_options options) {
    cva_macaulay *m = CVA_NEW(k->ctx, cva_macaulay, 1);
    cva_run_options run = {true, false, false, options.max_degree, NULL};
    cva_f5_backend backend = {cva_macaulay_eliminate, cva_macaulay_find_pivots, m, options.all_rows,
                              options.all_degrees};
    m->k = k;
    m->options = options;
    m->table = generators->table;
    m->generators = generators;
    m->homogeneous = cva_system_is_homogeneous(generators);
    m->f5 = cva_f5_new(cva_run_new(generators, run), backend);
    m->leads = m->f5->run->pairs->leads;
    m->basis = cva_system_new(m->table, 0);
    m->cofactors = cva_list_new(k->ctx, sizeof(cva_sparse), NULL);
    return m;
}

#endif
