/* Row selection by signatures: Matrix-F5, for homogeneous generators f_0, f_1, ... of rising degree.
 *
 * The matrix of degree d has one row for each signature (i, u) of that degree: a multiple of an earlier
 * result that equals u f_i plus rows of smaller signature. A signature is left out if u is a leading monomial
 * of (f_0, ..., f_(i-1)), which is the F5 criterion, or if it is a multiple of one whose row vanished. For a
 * regular sequence the rows that remain are independent.
 *
 * Of the candidates for a signature, the row is one with the least lead. Most rows then have a lead to
 * themselves, and are built only if symbolic preprocessing asks for them. The others, which are pending, are
 * found as in the critical pairs of two results. */
#ifndef CVA_IDEAL_F5_H
#define CVA_IDEAL_F5_H

#include "run.h"

typedef struct cva_signature {
    long index;
    cva_monomial monomial;
} cva_signature;

/* What is known of a polynomial of the run. */
typedef struct cva_label {
    cva_signature signature;
    cva_monomial lead;
    long ratio;            /* the rank of signature / lead: multiples with one lead compare as this does */
    cva_list *multipliers; /* the least u for which a multiple of smaller signature has the lead of u f */
} cva_label;

typedef struct cva_f5_state {
    cva_run *run;
    cva_monomials *table;
    cva_list *labels;   /* for each polynomial; a generator has only a signature */
    cva_list *by_ratio; /* the results */
    cva_list *vanished; /* signatures */
    uint32_t *work;     /* two exponent vectors */
} cva_f5_state;

static inline cva_label *cva_f5_label(const cva_f5_state *state, long poly) {
    return (cva_label *)state->labels->items + poly;
}

/* Compares (i, a b) with (j, u w). */
static int cva_f5_cmp_products(const cva_f5_state *state, cva_signature left, cva_monomial b,
                               cva_signature right, cva_monomial w) {
    const cva_monomials *table = state->table;
    uint32_t *first = state->work, *second = first + table->vars;
    if (left.index != right.index)
        return left.index < right.index ? -1 : 1;
    for (long v = 0; v < table->vars; v++) {
        first[v] = cva_exponents(table, left.monomial)[v] + cva_exponents(table, b)[v];
        second[v] = cva_exponents(table, right.monomial)[v] + cva_exponents(table, w)[v];
    }
    return cva_exponents_cmp(table->order, first, second, table->vars);
}

static int cva_f5_cmp_ratios(const void *data, long i, long j) {
    const cva_f5_state *state = (const cva_f5_state *)data;
    const cva_label *a = cva_f5_label(state, state->run->generators + i);
    const cva_label *b = cva_f5_label(state, state->run->generators + j);
    return cva_f5_cmp_products(state, a->signature, b->lead, b->signature, a->lead);
}

static void cva_f5_rank_ratios(cva_f5_state *state) {
    curvealg_ctx *c = state->table->ctx;
    cva_mark scope = cva_enter(c);
    long first = state->run->generators, count = state->labels->len - first, rank = 0;
    const long *order = cva_sorted_indices(c, count, cva_f5_cmp_ratios, state);
    state->by_ratio->len = 0;
    for (long i = 0; i < count; i++) {
        rank += i > 0 && cva_f5_cmp_ratios(state, order[i - 1], order[i]) != 0;
        cva_f5_label(state, first + order[i])->ratio = rank;
        cva_index_push(c, state->by_ratio, first + order[i]);
    }
    cva_leave(c, scope);
}

static cva_signature cva_f5_signature(const cva_f5_state *state, long poly, cva_monomial multiplier) {
    cva_signature signature = cva_f5_label(state, poly)->signature;
    signature.monomial = cva_monomial_product(state->table, signature.monomial, multiplier);
    return signature;
}

/* Whether a multiple of a result is a row: its signature is not left out, and has no smaller lead. */
static bool cva_f5_is_row(const cva_f5_state *state, long poly, cva_monomial multiplier) {
    cva_signature signature = cva_f5_signature(state, poly, multiplier);
    long ratio = cva_f5_label(state, poly)->ratio;
    cva_tick(state->table->ctx, 4 * (state->labels->len + state->vanished->len));
    for (long i = state->run->generators; i < state->labels->len; i++) {
        const cva_label *other = cva_f5_label(state, i);
        if (other->signature.index < signature.index
                ? cva_monomial_divides(state->table, other->lead, signature.monomial)
                : other->signature.index == signature.index && other->ratio > ratio &&
                      cva_monomial_divides(state->table, other->signature.monomial, signature.monomial))
            return false;
    }
    for (long i = 0; i < state->vanished->len; i++) {
        const cva_signature *zero = (const cva_signature *)state->vanished->items + i;
        if (zero->index == signature.index &&
            cva_monomial_divides(state->table, zero->monomial, signature.monomial))
            return false;
    }
    return true;
}

/* The multiple of least signature that starts at u. If that is not a row, then a pending row of still smaller
 * signature will come to start at u. */
static long cva_f5_reducer(void *data, cva_monomial u) {
    const cva_f5_state *state = (const cva_f5_state *)data;
    cva_tick(state->table->ctx, 2 * state->by_ratio->len);
    for (long i = 0; i < state->by_ratio->len; i++) {
        long poly = cva_index_items(state->by_ratio)[i];
        cva_monomial lead = cva_f5_label(state, poly)->lead;
        if (cva_monomial_divides(state->table, lead, u))
            return cva_f5_is_row(state, poly, cva_monomial_colon(state->table, u, lead)) ? poly : -1;
    }
    return -1;
}

static inline long cva_f5_multiple_degree(const cva_f5_state *state, const cva_label *label, long index) {
    return cva_monomial_degree(state->table, label->lead) +
           cva_monomial_degree(state->table, cva_monomial_items(label->multipliers)[index]);
}

/* The least degree above `done` that may have a pending row, or LONG_MAX. */
static long cva_f5_next_degree(const cva_f5_state *state, long done) {
    long next = cva_run_next_generator(state->run);
    for (long poly = state->run->generators; poly < state->labels->len; poly++) {
        const cva_label *label = cva_f5_label(state, poly);
        for (long j = 0; j < label->multipliers->len; j++)
            if (cva_f5_multiple_degree(state, label, j) > done)
                next = cva_min(next, cva_f5_multiple_degree(state, label, j));
    }
    return next;
}

static bool cva_f5_has_signature(const cva_f5_state *state, const cva_matrix *matrix, cva_signature wanted) {
    cva_tick(state->table->ctx, 4 * matrix->rows->len);
    for (long i = 0; i < matrix->rows->len; i++) {
        const cva_row *row = cva_matrix_row(matrix, i);
        if (cva_f5_label(state, row->poly)->signature.index == wanted.index &&
            cva_f5_signature(state, row->poly, row->multiplier).monomial == wanted.monomial)
            return true;
    }
    return false;
}

typedef struct cva_f5_rows {
    const cva_f5_state *state;
    const cva_matrix *matrix;
} cva_f5_rows;

static int cva_f5_cmp_rows(const void *data, long i, long j) {
    const cva_f5_rows *rows = (const cva_f5_rows *)data;
    const cva_row *a = cva_matrix_row(rows->matrix, i), *b = cva_matrix_row(rows->matrix, j);
    return cva_f5_cmp_products(rows->state, cva_f5_label(rows->state, a->poly)->signature, a->multiplier,
                               cva_f5_label(rows->state, b->poly)->signature, b->multiplier);
}

static cva_matrix *cva_f5_select(cva_f5_state *state, long degree) {
    cva_run *run = state->run;
    cva_matrix *matrix = cva_matrix_new(run->k.ctx);
    cva_f5_rows rows = {state, matrix};
    matrix->is_signed = true;
    for (long poly = 0; poly < run->generators; poly++) {
        if (run->degrees[poly] == degree) {
            run->degrees[poly] = LONG_MAX;
            cva_matrix_add_pending(matrix, run->system, poly, CVA_MONOMIAL_ONE);
        }
    }
    for (long poly = run->generators; poly < state->labels->len; poly++) {
        const cva_label *label = cva_f5_label(state, poly);
        for (long j = 0; j < label->multipliers->len; j++) {
            cva_monomial multiplier = cva_monomial_items(label->multipliers)[j];
            if (cva_f5_multiple_degree(state, label, j) == degree && cva_f5_is_row(state, poly, multiplier) &&
                !cva_f5_has_signature(state, matrix, cva_f5_signature(state, poly, multiplier)))
                cva_matrix_add_pending(matrix, run->system, poly, multiplier);
        }
    }
    cva_matrix_close(matrix, run->system, cva_f5_reducer, state);
    const long *order = cva_sorted_indices(run->k.ctx, matrix->rows->len, cva_f5_cmp_rows, &rows);
    for (long i = 0; i < matrix->rows->len; i++)
        cva_matrix_row(matrix, order[i])->signature = i;
    return matrix;
}

static void cva_f5_eliminate(cva_f5_state *state, const cva_matrix *matrix) {
    cva_run *run = state->run;
    curvealg_ctx *c = run->k.ctx;
    cva_mark scope = cva_enter(c);
    cva_elimination *e = cva_run_eliminate(run, matrix);
    cva_eliminate_signed(e);
    cva_elimination_finish(e);
    cva_run_collect(run, e, false, false);
    for (long i = 0; i < e->zeros->len; i++) {
        const cva_row *row = cva_matrix_row(matrix, cva_index_items(e->zeros)[i]);
        cva_signature signature = cva_f5_signature(state, row->poly, row->multiplier);
        *(cva_signature *)cva_list_push(c, state->vanished) = signature;
    }
    cva_use_pool(c, run->system->pool);
    for (long i = 0; i < e->found->len; i++) {
        const cva_row *row = cva_matrix_row(matrix, cva_found_pivot(e, i)->row);
        cva_label label = {cva_f5_signature(state, row->poly, row->multiplier),
                           cva_system_lead(run->system, state->labels->len), 0, cva_monomial_list_new(c)};
        *(cva_label *)cva_list_push(c, state->labels) = label;
    }
    cva_use_pool(c, scope.pool);
    cva_leave(c, scope);
}

/* At the lcm of two leads, the multiple of greater signature can be reduced. */
static void cva_f5_add_pair(const cva_f5_state *state, const cva_label *a, const cva_label *b) {
    cva_monomials *table = state->table;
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

static void cva_f5_update(cva_f5_state *state, long first) {
    cva_run *run = state->run;
    cva_f5_rank_ratios(state);
    for (long poly = first; poly < state->labels->len; poly++) {
        const cva_label *label = cva_f5_label(state, poly);
        cva_tick(run->k.ctx, 64 * poly);
        for (long other = run->generators; other < poly; other++)
            cva_f5_add_pair(state, label, cva_f5_label(state, other));
        if (cva_find_divisor(state->table, run->pairs->leads, label->lead) < 0)
            cva_pairs_add(run->pairs, poly, label->lead);
    }
}

/* Each degree is finite work, and gives all leads of that degree. They generate the leading ideal after
 * finitely many degrees, and then their pairs run out. */
static void cva_f5(cva_run *run) {
    curvealg_ctx *c = run->k.ctx;
    cva_f5_state state = {run,
                          run->system->table,
                          cva_list_new(c, sizeof(cva_label), NULL),
                          cva_index_list_new(c),
                          cva_list_new(c, sizeof(cva_signature), NULL),
                          CVA_SCRATCH(c, uint32_t, 2 * run->system->table->vars)};
    const long *order = cva_system_generator_order(run->system);
    for (long i = 0; i < run->generators; i++)
        cva_list_push(c, state.labels);
    for (long i = 0; i < run->generators; i++)
        cva_f5_label(&state, order[i])->signature.index = i;
    run->saturated = false;
    for (long degree = cva_f5_next_degree(&state, -1); degree <= run->options.max_degree;) {
        cva_mark scope = cva_enter(c);
        long first = state.labels->len;
        cva_f5_eliminate(&state, cva_f5_select(&state, degree));
        cva_run_release(run, scope);
        cva_f5_update(&state, first);
        if (cva_run_next_generator(run) == LONG_MAX && cva_pairs_complete(run->pairs, degree))
            break;
        degree = cva_f5_next_degree(&state, degree);
    }
}

#endif
