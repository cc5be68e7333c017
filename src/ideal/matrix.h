/* Sparse Macaulay matrices, built by symbolic preprocessing.
 *
 * A row is a monomial times a polynomial. The matrix holds only its columns: the coefficients are those of
 * the polynomial, in whatever ring, so one matrix serves every prime and the integers. */
#ifndef CVA_IDEAL_MATRIX_H
#define CVA_IDEAL_MATRIX_H

#include "block.h"
#include "system.h"

typedef struct cva_row {
    long poly;
    cva_monomial multiplier;
    uint32_t *columns;
    long len;
    long signature; /* its rank among the rows; 0 unless the matrix is signed */
} cva_row;

typedef struct cva_matrix {
    cva_list *rows;
    cva_list *pending;   /* the rows that are to be reduced */
    cva_list *monomials; /* for each column */
    cva_list *pivots;    /* for each column, the row that starts there and reduces others, or -1 */
    bool is_signed;      /* its rows are those of Matrix-F5, and its columns stay in falling order */
} cva_matrix;

/* The polynomial whose multiple shall reduce the monomial, or -1. */
typedef long cva_reducer_fn(void *data, cva_monomial u);

static cva_matrix *cva_matrix_new(curvealg_ctx *c) {
    cva_matrix *matrix = CVA_NEW(c, cva_matrix, 1);
    matrix->rows = cva_list_new(c, sizeof(cva_row), NULL);
    matrix->pending = cva_index_list_new(c);
    matrix->monomials = cva_monomial_list_new(c);
    matrix->pivots = cva_index_list_new(c);
    return matrix;
}

static inline long cva_matrix_width(const cva_matrix *matrix) {
    return matrix->monomials->len;
}

static inline cva_row *cva_matrix_row(const cva_matrix *matrix, long index) {
    return (cva_row *)matrix->rows->items + index;
}

static inline cva_span cva_matrix_span(const cva_matrix *matrix, const cva_sparse *polys, long index) {
    const cva_row *row = cva_matrix_row(matrix, index);
    cva_span span = {row->columns, polys[row->poly].coeffs, row->len};
    return span;
}

/* Adds a row in the current scope, and returns its index. Until the matrix is closed, columns are numbered as
 * they turn up, and a monomial's mark is its column plus 1. */
static long cva_matrix_add(cva_matrix *matrix, const cva_system *system, long poly, cva_monomial multiplier) {
    cva_monomials *table = system->table;
    curvealg_ctx *c = table->ctx;
    const cva_sparse f = *cva_system_at(system, poly);
    cva_row row = {poly, multiplier, CVA_SCRATCH(c, uint32_t, f.len), f.len, 0};
    cva_tick(c, 8 * f.len);
    for (long j = 0; j < f.len; j++) {
        cva_monomial u = cva_monomial_product(table, multiplier, f.monomials[j]);
        cva_monomial_info *info = cva_monomial_about(table, u);
        if (!info->mark) {
            cva_monomial_push(c, matrix->monomials, u);
            cva_index_push(c, matrix->pivots, -1);
            info->mark = (uint32_t)cva_matrix_width(matrix);
        }
        row.columns[j] = info->mark - 1;
    }
    *(cva_row *)cva_list_push(c, matrix->rows) = row;
    return matrix->rows->len - 1;
}

static void cva_matrix_add_pending(cva_matrix *matrix, const cva_system *system, long poly,
                                   cva_monomial multiplier) {
    cva_index_push(system->table->ctx, matrix->pending, cva_matrix_add(matrix, system, poly, multiplier));
}

/* Adds the multiple of a polynomial that starts at u, as the pivot there. */
static long cva_matrix_add_pivot(cva_matrix *matrix, const cva_system *system, long poly, cva_monomial u) {
    cva_monomial multiplier = cva_monomial_colon(system->table, u, cva_system_lead(system, poly));
    long row = cva_matrix_add(matrix, system, poly, multiplier);
    cva_index_items(matrix->pivots)[cva_matrix_row(matrix, row)->columns[0]] = row;
    return row;
}

/* Sorts the columns by falling monomial. Unless the matrix is signed, those with a pivot come first. */
static void cva_matrix_sort_columns(cva_matrix *matrix, const cva_monomials *table) {
    curvealg_ctx *c = table->ctx;
    cva_mark scope = cva_enter(c);
    long width = cva_matrix_width(matrix), next = 0, *pivots = cva_index_items(matrix->pivots);
    cva_monomial *monomials = cva_monomial_items(matrix->monomials);
    cva_monomial *old_monomials = CVA_SCRATCH(c, cva_monomial, width);
    long *old_pivots = CVA_SCRATCH(c, long, width), *order = cva_falling_order(table, monomials, width);
    uint32_t *places = CVA_SCRATCH(c, uint32_t, width);
    for (long j = 0; j < width; j++) {
        old_monomials[j] = monomials[j];
        old_pivots[j] = pivots[j];
    }
    for (int late = 0; late < 2; late++) {
        for (long j = 0; j < width; j++) {
            if ((!matrix->is_signed && old_pivots[order[j]] < 0) != (late == 1))
                continue;
            monomials[next] = old_monomials[order[j]];
            pivots[next] = old_pivots[order[j]];
            places[order[j]] = (uint32_t)next++;
        }
    }
    for (long i = 0; i < matrix->rows->len; i++) {
        const cva_row row = *cva_matrix_row(matrix, i);
        cva_tick(c, row.len);
        for (long j = 0; j < row.len; j++)
            row.columns[j] = places[row.columns[j]];
    }
    cva_leave(c, scope);
}

/* Gives a pivot to every column that has a reducer, including the columns that this brings in. `reducer`
 * may be NULL. */
static void cva_matrix_close(cva_matrix *matrix, const cva_system *system, cva_reducer_fn *reducer,
                             void *data) {
    for (long j = 0; reducer && j < cva_matrix_width(matrix); j++) {
        cva_monomial u = cva_monomial_items(matrix->monomials)[j];
        long poly = cva_index_items(matrix->pivots)[j] < 0 ? reducer(data, u) : -1;
        if (poly >= 0)
            cva_matrix_add_pivot(matrix, system, poly, u);
    }
    for (long j = 0; j < cva_matrix_width(matrix); j++)
        cva_monomial_about(system->table, cva_monomial_items(matrix->monomials)[j])->mark = 0;
    cva_matrix_sort_columns(matrix, system->table);
}

/* The usual source of reducers: some polynomials of a system, by their leading monomials. */
typedef struct cva_reducers {
    const cva_system *system;
    const cva_list *leads, *polys;
} cva_reducers;

static long cva_first_reducer(void *data, cva_monomial u) {
    const cva_reducers *reducers = (const cva_reducers *)data;
    long place = cva_find_divisor(reducers->system->table, reducers->leads, u);
    return place < 0 ? -1 : cva_index_items(reducers->polys)[place];
}

/* The matrix that reduces the tails of polynomials by each other. They are pending, by rising lead. */
static cva_matrix *cva_matrix_of_tails(cva_reducers reducers) {
    const cva_system *system = reducers.system;
    cva_matrix *matrix = cva_matrix_new(system->table->ctx);
    const cva_monomial *leads = cva_monomial_items(reducers.leads);
    const long *order = cva_falling_order(system->table, leads, reducers.leads->len);
    for (long i = reducers.leads->len - 1; i >= 0; i--) {
        long poly = cva_index_items(reducers.polys)[order[i]];
        cva_index_push(system->table->ctx, matrix->pending,
                       cva_matrix_add_pivot(matrix, system, poly, leads[order[i]]));
    }
    cva_matrix_close(matrix, system, cva_first_reducer, &reducers);
    return matrix;
}

/* Appends to the system a polynomial with the monomials of these columns, to be given coefficients. */
static cva_sparse cva_matrix_push_poly(const cva_matrix *matrix, cva_system *system, const uint32_t *columns,
                                       long len) {
    cva_sparse f = cva_system_push(system, len);
    for (long j = 0; j < len; j++)
        f.monomials[j] = cva_monomial_items(matrix->monomials)[columns[j]];
    return f;
}

static void cva_matrix_push_residues(const cva_matrix *matrix, cva_system *system, cva_span span) {
    cva_sparse f = cva_matrix_push_poly(matrix, system, span.columns, span.len);
    memcpy(f.coeffs, span.coeffs, (size_t)span.len * sizeof(cva_fp));
}

#endif
