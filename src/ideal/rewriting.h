/* The rows of Matrix-F5 as multiples of earlier results, for a backend whose results have signatures.
 *
 * Of the candidates for a signature, the row is one with the least lead. Most rows then have a lead to
 * themselves, and are built only if symbolic preprocessing asks for them. The others, which are pending, are
 * found as in the critical pairs of two results. */
#ifndef CVA_IDEAL_REWRITING_H
#define CVA_IDEAL_REWRITING_H

#include "signatures.h"

/* Compares (i, a b) with (j, u w). */
static int cva_f5_cmp_products(const cva_f5 *f5, cva_signature left, cva_monomial b, cva_signature right,
                               cva_monomial w) {
    const cva_monomials *table = f5->table;
    uint32_t *first = f5->work, *second = first + table->vars;
    if (left.index != right.index)
        return left.index < right.index ? -1 : 1;
    for (long v = 0; v < table->vars; v++) {
        first[v] = cva_exponents(table, left.monomial)[v] + cva_exponents(table, b)[v];
        second[v] = cva_exponents(table, right.monomial)[v] + cva_exponents(table, w)[v];
    }
    return cva_exponents_cmp(table->order, first, second, table->vars);
}

static int cva_f5_cmp_ratios(const void *data, long i, long j) {
    const cva_f5 *f5 = (const cva_f5 *)data;
    const cva_label *a = cva_f5_label(f5, f5->run->generators + i);
    const cva_label *b = cva_f5_label(f5, f5->run->generators + j);
    return cva_f5_cmp_products(f5, a->signature, b->lead, b->signature, a->lead);
}

static void cva_f5_rank_ratios(cva_f5 *f5) {
    curvealg_ctx *c = f5->table->ctx;
    cva_mark scope = cva_enter(c);
    long first = f5->run->generators, count = f5->labels->len - first, rank = 0;
    const long *order = cva_sorted_indices(c, count, cva_f5_cmp_ratios, f5);
    f5->by_ratio->len = 0;
    for (long i = 0; i < count; i++) {
        rank += i > 0 && cva_f5_cmp_ratios(f5, order[i - 1], order[i]) != 0;
        cva_f5_label(f5, first + order[i])->ratio = rank;
        cva_index_push(c, f5->by_ratio, first + order[i]);
    }
    cva_leave(c, scope);
}

/* Whether a multiple of a result is a row: its signature is not left out, and has no smaller lead. */
static bool cva_f5_is_row(const cva_f5 *f5, long poly, cva_monomial multiplier) {
    cva_signature signature = cva_f5_signature(f5, poly, multiplier);
    long ratio = cva_f5_label(f5, poly)->ratio;
    cva_tick(f5->table->ctx, 4 * f5->labels->len);
    for (long i = f5->run->generators; i < f5->labels->len; i++) {
        const cva_label *other = cva_f5_label(f5, i);
        if (other->signature.index == signature.index && other->ratio > ratio &&
            cva_monomial_divides(f5->table, other->signature.monomial, signature.monomial))
            return false;
    }
    return !cva_f5_drops(f5, signature);
}

/* The multiple of least signature that starts at u. If that is not a row, then a pending row of still smaller
 * signature will come to start at u. */
static long cva_f5_reducer(void *data, cva_monomial u) {
    const cva_f5 *f5 = (const cva_f5 *)data;
    cva_tick(f5->table->ctx, 2 * f5->by_ratio->len);
    for (long i = 0; i < f5->by_ratio->len; i++) {
        long poly = cva_index_items(f5->by_ratio)[i];
        cva_monomial lead = cva_f5_label(f5, poly)->lead;
        if (cva_monomial_divides(f5->table, lead, u))
            return cva_f5_is_row(f5, poly, cva_monomial_colon(f5->table, u, lead)) ? poly : -1;
    }
    return -1;
}

static inline long cva_f5_multiple_degree(const cva_f5 *f5, const cva_label *label, long index) {
    return cva_monomial_degree(f5->table, label->lead) +
           cva_monomial_degree(f5->table, cva_monomial_items(label->multipliers)[index]);
}

/* The least degree above `done` in which a multiple of a result may be pending, or LONG_MAX. */
static long cva_f5_next_multiple(const cva_f5 *f5, long done) {
    long next = LONG_MAX;
    for (long poly = f5->run->generators; poly < f5->labels->len; poly++) {
        const cva_label *label = cva_f5_label(f5, poly);
        for (long j = 0; j < label->multipliers->len; j++)
            if (cva_f5_multiple_degree(f5, label, j) > done)
                next = cva_min(next, cva_f5_multiple_degree(f5, label, j));
    }
    return next;
}

static bool cva_f5_has_signature(const cva_f5 *f5, const cva_matrix *matrix, cva_signature wanted) {
    cva_tick(f5->table->ctx, 4 * matrix->rows->len);
    for (long i = 0; i < matrix->rows->len; i++) {
        const cva_row *row = cva_matrix_row(matrix, i);
        if (cva_f5_label(f5, row->poly)->signature.index == wanted.index &&
            cva_f5_signature(f5, row->poly, row->multiplier).monomial == wanted.monomial)
            return true;
    }
    return false;
}

typedef struct cva_f5_rows {
    const cva_f5 *f5;
    const cva_matrix *matrix;
} cva_f5_rows;

static int cva_f5_cmp_rows(const void *data, long i, long j) {
    const cva_f5_rows *rows = (const cva_f5_rows *)data;
    const cva_row *a = cva_matrix_row(rows->matrix, i), *b = cva_matrix_row(rows->matrix, j);
    return cva_f5_cmp_products(rows->f5, cva_f5_label(rows->f5, a->poly)->signature, a->multiplier,
                               cva_f5_label(rows->f5, b->poly)->signature, b->multiplier);
}

static cva_matrix *cva_f5_rewritten_matrix(cva_f5 *f5, long degree) {
    cva_run *run = f5->run;
    cva_matrix *matrix = cva_matrix_new(f5->table->ctx);
    cva_f5_rows rows = {f5, matrix};
    matrix->is_signed = true;
    for (long poly = 0; poly < run->generators; poly++)
        if (run->degrees[poly] == degree)
            cva_matrix_add_pending(matrix, run->system, poly, CVA_MONOMIAL_ONE);
    for (long poly = run->generators; poly < f5->labels->len; poly++) {
        const cva_label *label = cva_f5_label(f5, poly);
        for (long j = 0; j < label->multipliers->len; j++) {
            cva_monomial multiplier = cva_monomial_items(label->multipliers)[j];
            if (cva_f5_multiple_degree(f5, label, j) == degree && cva_f5_is_row(f5, poly, multiplier) &&
                !cva_f5_has_signature(f5, matrix, cva_f5_signature(f5, poly, multiplier)))
                cva_matrix_add_pending(matrix, run->system, poly, multiplier);
        }
    }
    cva_matrix_close(matrix, run->system, cva_f5_reducer, f5);
    const long *order = cva_sorted_indices(f5->table->ctx, matrix->rows->len, cva_f5_cmp_rows, &rows);
    for (long i = 0; i < matrix->rows->len; i++)
        cva_matrix_row(matrix, order[i])->signature = i;
    return matrix;
}

/* At the lcm of two leads, the multiple of greater signature can be reduced. */
static void cva_f5_add_pair(const cva_f5 *f5, const cva_label *a, const cva_label *b) {
    cva_monomials *table = f5->table;
    const cva_label *greater = a->ratio > b->ratio ? a : b, *lesser = greater == a ? b : a;
    cva_list *multipliers = greater->multipliers;
    if (a->ratio == b->ratio)
        return;
    cva_exponents_colon(table->work, cva_exponents(table, lesser->lead), cva_exponents(table, greater->lead),
                        table->vars);
    for (long j = 0; j < multipliers->len; j++)
        if (cva_exponents_divide(cva_exponents(table, cva_monomial_items(multipliers)[j]), table->work,
                                 table->vars))
            return;
    cva_monomial multiplier = cva_monomial_of(table, table->work);
    long kept = 0;
    for (long j = 0; j < multipliers->len; j++)
        if (!cva_monomial_divides(table, multiplier, cva_monomial_items(multipliers)[j]))
            cva_monomial_items(multipliers)[kept++] = cva_monomial_items(multipliers)[j];
    multipliers->len = kept;
    cva_monomial_push(table->ctx, multipliers, multiplier);
}

/* Finds the multiples of the results from `first` on, and of the earlier ones, that can be reduced. */
static void cva_f5_pair_labels(cva_f5 *f5, long first) {
    cva_f5_rank_ratios(f5);
    for (long poly = first; poly < f5->labels->len; poly++) {
        cva_tick(f5->table->ctx, 64 * poly);
        for (long other = f5->run->generators; other < poly; other++)
            cva_f5_add_pair(f5, cva_f5_label(f5, poly), cva_f5_label(f5, other));
    }
}

#endif
