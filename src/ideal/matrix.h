/* Sparse Macaulay matrices, built by symbolic preprocessing.
 *
 * A row is a monomial times a polynomial. The matrix holds only its columns: the coefficients are those of
 * the polynomial, in whatever ring, so one matrix serves every prime and the integers. */
#ifndef CVA_IDEAL_MATRIX_H
#define CVA_IDEAL_MATRIX_H

#include "../base/parallel.h"
#include "block.h"
#include "system.h"

typedef struct cva_row {
    long poly;
    cva_monomial multiplier;
    bool complete; /* no column is CVA_NO_COLUMN */
    uint32_t *columns;
    long len, shared; /* as in cva_span */
    long known;       /* so many last columns are those of an earlier row, at `tail` */
    const uint32_t *tail;
    long signature; /* its rank among the rows; 0 unless the matrix is signed */
} cva_row;

typedef struct cva_matrix {
    cva_list *rows;
    cva_list *pending;   /* the rows that are to be reduced */
    cva_list *monomials; /* for each column */
    cva_list *pivots;    /* for each column, the row that starts there and reduces others, or -1 */
    double entries;
    bool is_signed; /* its rows are those of Matrix-F5, and its columns stay in falling order */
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
    cva_span span = {row->columns, polys[row->poly].coeffs, row->len, row->shared, row->tail};
    return span;
}

/* The number of monomials, short of the first of f, with which f and g both end. */
static long cva_common_tail(const cva_sparse *f, const cva_sparse *g) {
    enum { STRIDE = 64 };
    const cva_monomial *a = f->monomials + f->len, *b = g->monomials + g->len;
    long most = cva_min(f->len - 1, g->len), len = 0;
    while (len + STRIDE <= most && memcmp(a - len - STRIDE, b - len - STRIDE, STRIDE * sizeof *a) == 0)
        len += STRIDE;
    while (len < most && a[-len - 1] == b[-len - 1])
        len++;
    return len;
}

/* Until the matrix is closed, columns are numbered as they turn up. A monomial is marked with its column, and
 * with a row that it multiplies, each plus 1. */
static uint32_t cva_matrix_column(const cva_matrix *matrix, cva_monomials *table, cva_monomial u) {
    cva_monomial_info *info = cva_monomial_about(table, u);
    if (!info->column) {
        cva_monomial_push(table->ctx, matrix->monomials, u);
        cva_index_push(table->ctx, matrix->pivots, -1);
        info->column = (uint32_t)cva_matrix_width(matrix);
    }
    return info->column - 1;
}

/* Adds a row in the current scope, so far with only its first column, and returns its index.
 *
 * The members of a basis mostly end in the same monomials. So the marked row serves as a model, whose last
 * columns a new row shares, or copies if it makes a better model itself. */
static long cva_matrix_add(cva_matrix *matrix, const cva_system *system, long poly, cva_monomial multiplier) {
    cva_monomials *table = system->table;
    curvealg_ctx *c = table->ctx;
    const cva_sparse *f = cva_system_at(system, poly);
    long marked = (long)cva_monomial_about(table, multiplier)->row;
    const cva_row *model = marked ? cva_matrix_row(matrix, marked - 1) : NULL;
    long known = model ? cva_common_tail(f, cva_system_at(system, model->poly)) : 0;
    cva_row row = {poly,   multiplier, true,  NULL,
                   f->len, 0,          known, model ? model->columns + model->len - known : NULL,
                   0};
    if (model && 2 * known > f->len && (f->len <= model->len || 8 * known > 7 * f->len))
        row.shared = known;
    else
        cva_monomial_about(table, multiplier)->row = (uint32_t)matrix->rows->len + 1;
    cva_tick(c, 64 + f->len);
    row.columns = CVA_SCRATCH(c, uint32_t, f->len - row.shared);
    if (f->len > 0)
        row.columns[0] =
            cva_matrix_column(matrix, table, cva_monomial_product(table, multiplier, f->monomials[0]));
    *(cva_row *)cva_list_push(c, matrix->rows) = row;
    matrix->entries += (double)f->len;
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

typedef struct cva_row_batch {
    const cva_system *system;
    cva_row *rows;
} cva_row_batch;

/* Finds the columns that the matrix has already, which are nearly all. */
static void cva_find_columns_task(curvealg_ctx *c, void *data, long index) {
    const cva_row_batch *batch = (const cva_row_batch *)data;
    const cva_monomials table = *batch->system->table;
    const cva_row row = batch->rows[index];
    const cva_monomial *monomials = cva_system_at(batch->system, row.poly)->monomials;
    bool complete = true;
    cva_tick(c, 8 * (row.len - row.known));
    for (long j = 1; j < row.len - row.known; j++) {
        uint32_t product = cva_monomial_find_product(&table, row.multiplier, monomials[j]);
        uint32_t column = product ? cva_monomial_about(&table, product - 1)->column : 0;
        row.columns[j] = column - 1;
        complete = complete && column != 0;
    }
    batch->rows[index].complete = complete;
}

/* Fills in the columns of a batch of rows from `first` on, and returns where it ends. */
static long cva_matrix_fill_rows(const cva_matrix *matrix, const cva_system *system, long first) {
    enum { BATCH_ENTRIES = 16384 };
    cva_monomials *table = system->table;
    cva_row_batch batch = {system, cva_matrix_row(matrix, first)};
    long count = 0, entries = 0;
    for (; first + count < matrix->rows->len && entries < cva_min(BATCH_ENTRIES, cva_matrix_width(matrix));
         count++)
        entries += batch.rows[count].len - batch.rows[count].known;
    cva_parallel(table->ctx, NULL, cva_find_columns_task, &batch, count,
                 8.0 * (double)entries / (double)count);
    for (const cva_row *row = batch.rows; row < batch.rows + count; row++) {
        const cva_monomial *monomials = cva_system_at(system, row->poly)->monomials;
        for (long j = 1; !row->complete && j < row->len - row->known; j++)
            if (row->columns[j] == CVA_NO_COLUMN)
                row->columns[j] = cva_matrix_column(
                    matrix, table, cva_monomial_product(table, row->multiplier, monomials[j]));
        if (row->known > row->shared)
            memcpy(row->columns + row->len - row->known, row->tail, (size_t)row->known * sizeof(uint32_t));
    }
    return first + count;
}

typedef struct cva_renumbering {
    const cva_matrix *matrix;
    const uint32_t *places;
} cva_renumbering;

static void cva_renumber_task(curvealg_ctx *c, void *data, long index) {
    const cva_renumbering *job = (const cva_renumbering *)data;
    const cva_row row = *cva_matrix_row(job->matrix, index);
    cva_tick(c, row.len);
    for (long j = 0; j < row.len - row.shared; j++)
        row.columns[j] = job->places[row.columns[j]];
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
    cva_renumbering job = {matrix, places};
    double work = matrix->entries / ((double)matrix->rows->len + 1);
    cva_parallel(c, NULL, cva_renumber_task, &job, matrix->rows->len, work);
    cva_leave(c, scope);
}

/* Gives a pivot to every column that has a reducer, including the columns that this brings in. `reducer`
 * may be NULL. */
static void cva_matrix_close(cva_matrix *matrix, const cva_system *system, cva_reducer_fn *reducer,
                             void *data) {
    for (long filled = 0, j = 0; filled < matrix->rows->len;) {
        while (filled < matrix->rows->len)
            filled = cva_matrix_fill_rows(matrix, system, filled);
        for (; reducer && j < cva_matrix_width(matrix); j++) {
            cva_monomial u = cva_monomial_items(matrix->monomials)[j];
            long poly = cva_index_items(matrix->pivots)[j] < 0 ? reducer(data, u) : -1;
            if (poly >= 0)
                cva_matrix_add_pivot(matrix, system, poly, u);
        }
    }
    for (long j = 0; j < cva_matrix_width(matrix); j++)
        cva_monomial_about(system->table, cva_monomial_items(matrix->monomials)[j])->column = 0;
    for (long i = 0; i < matrix->rows->len; i++)
        cva_monomial_about(system->table, cva_matrix_row(matrix, i)->multiplier)->row = 0;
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
