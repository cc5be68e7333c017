/* Matrix-F5, for generators f_0, f_1, ... of rising degree, over any backend.
 *
 * The matrix of degree d has one row for each signature (i, u) of that degree. The F5 criterion leaves a
 * signature out if u is a pivot column of f_0, ..., f_(i-1): then u is a member of their ideal plus monomials
 * that are not pivots, so u f_i is in the span of other rows. For a regular sequence the rows that remain are
 * independent.
 *
 * A backend supplies the coefficients and eliminates. If it keeps to the order of the signatures, its results
 * serve as rows in higher degrees, and their leads as the criterion's pivots. If it must choose its pivots,
 * as inexact and tropical ones do, each row is u f_i itself, so that no loss is carried from one degree to
 * the next, and it is asked for pivots of the partial ideals. Any will do. */
#ifndef CVA_IDEAL_F5_H
#define CVA_IDEAL_F5_H

#include "../poly/mpoly_mul.h"
#include "rewriting.h"
#include "staircase.h"

/* ---- Rows from the generators ---- */

/* The monomials of a degree, falling, in the current scope. */
static cva_list *cva_monomials_of_degree(cva_monomials *table, long degree) {
    curvealg_ctx *c = table->ctx;
    cva_list *falling = cva_monomial_list_new(c);
    long last = table->vars - 1;
    if (degree < 0 || (last < 0 && degree > 0))
        return falling;
    cva_mark scope = cva_enter(c);
    cva_list *all = cva_monomial_list_new(c);
    uint32_t *exponents = CVA_NEW(c, uint32_t, table->vars + 1);
    cva_limit_terms(c, cva_count_choices((double)degree, (double)cva_max(last, 0)));
    exponents[0] = (uint32_t)degree;
    for (long v = 0; v >= 0;) {
        cva_monomial_push(c, all, cva_monomial_of(table, exponents));
        for (v = last - 1; v >= 0 && exponents[v] == 0;)
            v--;
        if (v >= 0) { /* the next in lex order */
            uint32_t rest = exponents[last] + 1;
            exponents[v]--;
            exponents[last] = 0;
            exponents[v + 1] = rest;
        }
    }
    const long *order = cva_falling_order(table, cva_monomial_items(all), all->len);
    for (long i = 0; i < all->len; i++)
        cva_monomial_push(c, falling, cva_monomial_items(all)[order[i]]);
    cva_leave(c, scope);
    return falling;
}

/* Adds the rows u f_i of a degree with i < end that pass the criterion, or else `all`. Returns how many pass.
 */
static long cva_f5_add_plain_rows(const cva_f5 *f5, cva_matrix *matrix, long degree, long end, bool all) {
    const cva_system *system = f5->run->system;
    long passed = 0;
    for (long i = 0; i < end; i++) {
        long rest = degree - cva_system_lead_degree(system, f5->generators[i]);
        const cva_list *multipliers = cva_monomials_of_degree(f5->table, rest);
        for (long j = 0; j < multipliers->len; j++) {
            cva_signature signature = {i, cva_monomial_items(multipliers)[j]};
            bool passes = !cva_f5_drops(f5, signature);
            passed += passes;
            if (passes || all)
                cva_matrix_add_pending(matrix, system, f5->generators[i], signature.monomial);
        }
    }
    return passed;
}

/* The rows of the degrees from `low` to `high` with i < end that pass the criterion, in the current scope. */
static cva_matrix *cva_f5_plain_rows(const cva_f5 *f5, long low, long high, long end) {
    cva_matrix *matrix = cva_matrix_new(f5->table->ctx);
    matrix->is_signed = true;
    for (long degree = low; degree <= high; degree++)
        cva_f5_add_plain_rows(f5, matrix, degree, end, false);
    cva_matrix_close(matrix, f5->run->system, NULL, NULL);
    return matrix;
}

/* Asks the backend for the pivots that the criterion needs up to a degree. */
static void cva_f5_find_syzygies(cva_f5 *f5, long degree) {
    curvealg_ctx *c = f5->table->ctx;
    for (; f5->known_degrees <= degree; f5->known_degrees++) {
        cva_tick(c, 16 * f5->run->generators);
        for (long i = 1; i < f5->run->generators; i++) {
            long rest = f5->known_degrees - cva_system_lead_degree(f5->run->system, f5->generators[i]);
            if (rest < 0)
                break;
            cva_mark scope = cva_enter(c);
            cva_list *pivots = cva_monomial_list_new(c);
            f5->backend.find_pivots(f5, pivots, cva_f5_plain_rows(f5, rest, rest, i));
            for (long j = 0; j < pivots->len; j++)
                cva_f5_add_syzygy(f5, i, i, cva_monomial_items(pivots)[j], false);
            cva_leave(c, scope);
        }
    }
}

static long cva_f5_top_reducer(void *data, cva_monomial u) {
    const cva_f5 *f5 = (const cva_f5 *)data;
    cva_reducers reducers = cva_run_reducers(f5->run);
    return cva_monomial_degree(f5->table, u) == f5->degree ? cva_first_reducer(&reducers, u) : -1;
}

/* The columns of the full degree that earlier leads divide get a pivot, which the backend may use. */
static cva_matrix *cva_f5_plain_matrix(cva_f5 *f5, long degree) {
    cva_f5_find_syzygies(f5, degree);
    cva_matrix *matrix = cva_matrix_new(f5->table->ctx);
    matrix->is_signed = true;
    f5->rank_bound = cva_f5_add_plain_rows(f5, matrix, degree, f5->run->generators, f5->backend.all_rows);
    cva_matrix_close(matrix, f5->run->system, cva_f5_top_reducer, f5);
    return matrix;
}

/* ---- The loop over degrees ---- */

/* The least degree above `done` that can hold a new lead, or LONG_MAX. */
static long cva_f5_next_degree(const cva_f5 *f5, long done) {
    long next =
        f5->backend.find_pivots ? cva_pairs_next_degree(f5->run->pairs) : cva_f5_next_multiple(f5, done);
    return f5->backend.all_degrees && done >= 0 ? done + 1 : cva_min(next, cva_run_next_generator(f5->run));
}

/* Takes in the results from `first` on. */
static void cva_f5_update(cva_f5 *f5, long first) {
    cva_run *run = f5->run;
    for (long i = 0; i < run->generators; i++)
        if (run->degrees[i] == f5->degree)
            run->degrees[i] = LONG_MAX;
    if (!f5->backend.find_pivots)
        cva_f5_pair_labels(f5, first);
    for (long poly = first; poly < cva_system_len(run->system); poly++)
        if (cva_find_divisor(f5->table, run->pairs->leads, cva_system_lead(run->system, poly)) < 0)
            cva_pairs_add(run->pairs, poly, cva_system_lead(run->system, poly));
}

static bool cva_f5_is_done(const cva_f5 *f5) {
    const cva_list *leads = f5->run->pairs->leads;
    if (!cva_pairs_complete(f5->run->pairs, f5->degree) || cva_run_next_generator(f5->run) != LONG_MAX)
        return false;
    if (!f5->backend.all_degrees || !cva_staircase_is_finite(f5->table, leads))
        return true;
    cva_mark scope = cva_enter(f5->table->ctx);
    long top = cva_staircase_degree(cva_staircase_new(f5->table, leads, f5->degree));
    cva_leave(f5->table->ctx, scope);
    return top < f5->degree;
}

/* Each degree is finite work, and gives all leads of that degree. They generate the leading ideal after
 * finitely many degrees, and then their pairs run out. Returns false if the backend cannot decide a degree.
 */
static bool cva_f5_run(cva_f5 *f5) {
    cva_run *run = f5->run;
    for (long degree = cva_f5_next_degree(f5, -1); degree <= run->options.max_degree;
         degree = cva_f5_next_degree(f5, degree)) {
        cva_mark scope = cva_enter(f5->table->ctx);
        long first = cva_system_len(run->system);
        f5->degree = degree;
        bool decided = f5->backend.eliminate(
            f5, (f5->backend.find_pivots ? cva_f5_plain_matrix : cva_f5_rewritten_matrix)(f5, degree));
        cva_run_release(run, scope);
        if (!decided)
            return false;
        cva_f5_update(f5, first);
        if (cva_f5_is_done(f5))
            break;
    }
    return true;
}

#endif
