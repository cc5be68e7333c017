/* Echelon forms and subspaces. Both come down to one linear system: a basis that is the identity in some
 * columns is block^-1 rest in the others. */
#ifndef CVA_PADIC_SUBSPACE_H
#define CVA_PADIC_SUBSPACE_H

#include "matrix_api.h"

/* Of a row space: `rank` rows that span it, and all the columns, those of the identity first. */
typedef struct cva_grassmann_chart {
    long rank, size;
    long *rows, *cols;
} cva_grassmann_chart;

/* The given rows and columns of a, in the current scope. NULL means the first ones. */
static cva_padic_mat cva_padic_minor(cva_padic_ring *k, cva_padic_mat a, const long *rows, long row_count,
                                     const long *cols, long col_count) {
    cva_padic_mat r = cva_padic_mat_new(k, row_count, col_count);
    for (long i = 0; i < row_count; i++)
        for (long j = 0; j < col_count; j++)
            cva_padic_set(k, cva_padic_mat_at(r, i, j),
                          cva_padic_mat_at(a, rows ? rows[i] : i, cols ? cols[j] : j));
    return r;
}

/* Pivots of least valuation, which make the basis integral. *certain says whether the rank is more than a
 * lower bound. */
static cva_grassmann_chart cva_subspace_choose(cva_padic_ring *k, bool *certain, cva_padic_mat generators) {
    cva_padic_mat a = cva_padic_mat_copy(k, generators);
    cva_grassmann_chart chart = {0, a.cols, cva_echelon_start(k->ctx, a.rows).rows,
                                 cva_echelon_start(k->ctx, a.cols).rows};
    for (long row = 0, col = 0;; chart.rank++) {
        long step = chart.rank;
        curvealg_truth zero = cva_padic_block_pivot(k, &row, &col, a, step, a.cols);
        *certain = zero == CURVEALG_YES;
        if (zero != CURVEALG_NO)
            return chart;
        cva_padic_mat_swap_rows(a, step, row);
        cva_padic_mat_swap_cols(a, step, col);
        cva_swap_longs(chart.rows + step, chart.rows + row);
        cva_swap_longs(chart.cols + step, chart.cols + col);
        cva_padic_mat_clear_column(k, a, step, step, step, step + 1, a.rows, false);
    }
}

/* Sets block and rest, in the current scope, from a matrix with just the rows of the chart. */
static void cva_subspace_cut(cva_padic_ring *k, cva_padic_mat *parts, const cva_grassmann_chart *chart,
                             cva_padic_mat a) {
    parts[0] = cva_padic_minor(k, a, NULL, a.rows, chart->cols, chart->rank);
    parts[1] = cva_padic_minor(k, a, NULL, a.rows, chart->cols + chart->rank, chart->size - chart->rank);
}

static cva_estimate cva_subspace_solve(cva_padic_ring *k, cva_padic_mat block, const cva_padic_mat *rest) {
    cva_estimate x;
    if (cva_padic_solve(k, &x, block, rest) != CURVEALG_YES)
        cva_fail(k->ctx, CURVEALG_UNDECIDED, "too few digits to tell that the generators are independent");
    return x;
}

/* The basis with coordinates x, or that of its annihilator. In the current scope. */
static cva_estimate cva_subspace_basis(cva_padic_ring *k, const cva_grassmann_chart *chart, cva_estimate x,
                                       bool dual) {
    const long *own = chart->cols + (dual ? chart->rank : 0), *other = chart->cols + (dual ? 0 : chart->rank);
    cva_estimate r = cva_estimate_new(k, dual ? x.values.cols : x.values.rows, chart->size);
    for (long i = 0; i < r.values.rows; i++) {
        cva_padic_set_si(k, cva_padic_mat_at(r.values, i, own[i]), 1);
        for (long j = 0; j < chart->size - r.values.rows; j++) {
            long from = dual ? j * x.values.cols + i : i * x.values.cols + j, to = i * chart->size + other[j];
            (dual ? cva_padic_neg : cva_padic_set)(k, r.values.entries + to, x.values.entries + from);
            r.errors.at[to] = x.errors.at[from];
        }
    }
    return r;
}

static bool cva_subspace_map(cva_padic_ring *k, cva_padic_mat r, const cva_padic_mat *factors,
                             const void *chart) {
    cva_padic_mat parts[2];
    cva_estimate x;
    cva_subspace_cut(k, parts, (const cva_grassmann_chart *)chart,
                     cva_padic_product(k, factors[0], factors[1]).values);
    if (!cva_padic_solve_residues(k, &x, parts[0], parts + 1))
        return false;
    cva_padic_mat_paste(k, r, 0, 0, x.values);
    return true;
}

/* The orders of left d right, where d is the error of `input`. */
static cva_ords cva_ords_between(curvealg_ctx *c, cva_padic_mat left, cva_padic_mat input,
                                 cva_padic_mat right) {
    cva_ords first = cva_ords_mul(c, cva_value_orders(c, left), cva_error_orders(c, input, CVA_PADIC_EXACT));
    return cva_ords_mul(c, first, cva_value_orders(c, right));
}

/* The coordinates of the row space of a b, or of a if b is NULL. The entries of a product are not separate
 * inputs: with K the annihilator's basis as columns, x' - x = block'^-1 (da b' + a db) K. */
static cva_estimate cva_subspace_coordinates(cva_padic_ring *k, const cva_grassmann_chart *chart,
                                             cva_padic_mat a, const cva_padic_mat *b) {
    cva_padic_mat parts[2], rows = cva_padic_minor(k, a, chart->rows, chart->rank, NULL, a.cols);
    cva_subspace_cut(k, parts, chart, b ? cva_padic_product(k, rows, *b).values : rows);
    cva_estimate x = cva_subspace_solve(k, parts[0], parts + 1);
    if (!b)
        return x;
    cva_padic_mat inverse = cva_subspace_solve(k, parts[0], NULL).values, factors[2] = {rows, *b};
    cva_padic_mat normals = cva_padic_mat_transpose(k, cva_subspace_basis(k, chart, x, true).values);
    x.errors =
        cva_ords_add(cva_ords_between(k->ctx, inverse, rows, cva_padic_product(k, *b, normals).values),
                     cva_ords_between(k->ctx, cva_padic_product(k, inverse, rows).values, *b, normals));
    cva_estimate_sharpen(k, x, cva_subspace_map, factors, 2, chart);
    return x;
}

/* A basis of the row space of a b or a, or with `dual` of its annihilator. */
static cva_estimate cva_padic_span(cva_padic_ring *k, cva_padic_mat a, const cva_padic_mat *b, bool dual,
                                   const size_t *dimension) {
    bool certain = false;
    cva_grassmann_chart chart = cva_subspace_choose(k, &certain, b ? cva_padic_product(k, a, *b).values : a);
    size_t found = (size_t)(dual ? chart.size - chart.rank : chart.rank);
    if (dimension && *dimension != found && (certain || (*dimension < found) != dual))
        cva_fail(k->ctx, CURVEALG_NO_ANSWER, "the dimension is not %zu, as was asserted", *dimension);
    if (dimension ? *dimension != found : !certain)
        cva_fail(k->ctx, CURVEALG_UNDECIDED, "the digits show only that a dimension is at %s %zu",
                 dual ? "most" : "least", found);
    cva_estimate basis = cva_subspace_basis(k, &chart, cva_subspace_coordinates(k, &chart, a, b), dual);
    if (!certain) /* the assertion may rule out the inputs that reach the bounds */
        basis.errors = cva_ords_new(k->ctx, basis.values.rows, basis.values.cols);
    return basis;
}

/* Its entries then count as separate inputs, so what is computed from it is not known to be optimal. */
static cva_padic_mat cva_padic_annihilator(cva_padic_ring *k, cva_padic_mat a) {
    return cva_padic_span(k, a, NULL, true, NULL).values;
}

static void cva_padic_subspace_job(curvealg_ctx *c, curvealg_padic **result,
                                   curvealg_subspace_operation operation, const curvealg_padic *first,
                                   const curvealg_padic *second, const size_t *dimension) {
    bool unary = operation == CURVEALG_SUBSPACE_SPAN || operation == CURVEALG_SUBSPACE_KERNEL;
    cva_padic_ring *k = cva_padic_job(c, result, first, unary ? first : second);
    cva_padic_mat a = first->values, b = unary ? a : second->values, generators = a;
    cva_padic_require_fit(c, b.cols == (operation == CURVEALG_SUBSPACE_PREIMAGE ? a.rows : a.cols), a, b);
    const cva_padic_mat *map = NULL;
    bool two_steps = operation == CURVEALG_SUBSPACE_PREIMAGE || operation == CURVEALG_SUBSPACE_INTERSECTION;
    if (operation == CURVEALG_SUBSPACE_SUM) {
        generators = cva_padic_mat_stack(k, a, b);
    } else if (operation == CURVEALG_SUBSPACE_IMAGE) {
        generators = b;
        a = cva_padic_mat_transpose(k, a);
        map = &a;
    } else if (operation == CURVEALG_SUBSPACE_PREIMAGE) {
        generators = cva_padic_annihilator(k, b);
        map = &a;
    } else if (operation == CURVEALG_SUBSPACE_INTERSECTION) {
        a = cva_padic_annihilator(k, a);
        generators = cva_padic_mat_stack(k, a, cva_padic_annihilator(k, b));
    } else if (!unary) {
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no such operation on subspaces");
    }
    bool dual = two_steps || operation == CURVEALG_SUBSPACE_KERNEL;
    cva_estimate basis = cva_padic_span(k, generators, map, dual, dimension);
    *result = cva_padic_publish(k, basis.values, !two_steps && cva_estimate_is_optimal(basis));
}

CURVEALG_API curvealg_status curvealg_padic_subspace(curvealg_ctx *ctx, curvealg_padic **basis,
                                                     curvealg_subspace_operation operation,
                                                     const curvealg_padic *a, const curvealg_padic *b,
                                                     const size_t *dimension) {
    CVA_ENTRY(ctx, cva_padic_subspace_job(ctx, basis, operation, a, b, dimension));
}

static void cva_padic_echelon_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a) {
    cva_padic_ring *k = cva_padic_job(c, result, a, a);
    cva_padic_mat reduced = cva_padic_mat_copy(k, a->values);
    cva_echelon form = cva_padic_mat_reduced_echelon(k, reduced, reduced.cols);
    if (form.undecided >= 0)
        cva_fail(c, CURVEALG_UNDECIDED, "too few digits to tell whether column %ld has a pivot",
                 form.undecided + 1);
    cva_grassmann_chart chart = {form.rank, reduced.cols, form.rows, CVA_SCRATCH(c, long, reduced.cols)};
    for (long col = 0, passed = 0; col < reduced.cols; col++) {
        if (passed < form.rank && form.pivots[passed] == col)
            chart.cols[passed++] = col;
        else
            chart.cols[form.rank + col - passed] = col;
    }
    cva_estimate r =
        cva_subspace_basis(k, &chart, cva_subspace_coordinates(k, &chart, a->values, NULL), false);
    cva_estimate_improve(r, cva_padic_mat_rows(reduced, 0, form.rank));
    *result = cva_estimate_publish(k, r);
}

CURVEALG_API curvealg_status curvealg_padic_echelon(curvealg_ctx *ctx, curvealg_padic **echelon,
                                                    const curvealg_padic *a) {
    CVA_ENTRY(ctx, cva_padic_echelon_job(ctx, echelon, a));
}

#endif
