/* The matrices of a run modulo a prime, and its trace, which other primes replay. */
#ifndef CVA_IDEAL_TRACE_H
#define CVA_IDEAL_TRACE_H

#include "eliminate.h"
#include "run.h"

/* One matrix of a trace. */
typedef struct cva_step {
    const cva_matrix *matrix;
    bool tails;       /* it is the final reduction */
    bool saturated;   /* the Hilbert bound shows that the rows which are not useful vanish */
    cva_list *useful; /* the pending rows that became pivots */
    long first;       /* the results are the polynomials from this one on */
    long count;
    cva_span *results; /* their columns */
} cva_step;

static cva_run *cva_modular_run_new(const cva_system *generators, cva_run_options options) {
    cva_run *run = cva_run_new(generators, options);
    run->k = cva_fp_ring_make(generators->table->ctx, generators->modulus);
    run->steps = cva_list_new(run->k.ctx, sizeof(cva_step), NULL);
    return run;
}

static inline cva_step *cva_run_step(const cva_run *run, long index) {
    return (cva_step *)run->steps->items + index;
}

static cva_elimination *cva_run_eliminate(const cva_run *run, const cva_matrix *matrix) {
    return cva_elimination_new(&run->k, matrix, cva_system_polys(run->system));
}

/* Appends the pivots that were found to the system, and the step to the trace. */
static void cva_run_collect(cva_run *run, const cva_elimination *e, bool tails, bool saturated) {
    curvealg_ctx *c = run->k.ctx;
    cva_step step = {e->matrix, tails, saturated, NULL, cva_system_len(run->system), e->found->len, NULL};
    run->zero_rows += e->zeros->len;
    for (long i = 0; i < step.count; i++)
        cva_matrix_push_residues(e->matrix, run->system, cva_found_pivot(e, i)->span);
    if (!run->options.traced)
        return;
    cva_pool *previous = cva_use_pool(c, run->system->pool);
    step.useful = cva_index_list_new(c);
    step.results = CVA_NEW(c, cva_span, step.count);
    for (long i = 0; i < step.count; i++) {
        const cva_pivot *pivot = cva_found_pivot(e, step.count - 1 - i);
        size_t bytes = (size_t)pivot->span.len * sizeof(uint32_t);
        cva_span *result = step.results + step.count - 1 - i;
        cva_index_push(c, step.useful, pivot->row);
        result->columns = (uint32_t *)memcpy(cva_alloc(c, 1, bytes), pivot->span.columns, bytes);
        result->len = pivot->span.len;
    }
    cva_use_pool(c, previous);
    *(cva_step *)cva_list_push(c, run->steps) = step;
}

/* The last step: from a minimal basis to the reduced one. */
static void cva_run_reduce(cva_run *run) {
    cva_mark matrix_scope = cva_enter(run->k.ctx);
    const cva_matrix *matrix = cva_matrix_of_tails(cva_run_reducers(run));
    cva_mark scope = cva_enter(run->k.ctx);
    cva_elimination *e = cva_run_eliminate(run, matrix);
    cva_eliminate_pending_tails(e);
    run->basis_start = cva_system_len(run->system);
    cva_run_collect(run, e, true, false);
    cva_leave(run->k.ctx, scope);
    cva_run_release(run, matrix_scope);
}

/* A view of the reduced basis, in the current scope. */
static cva_system *cva_run_basis(const cva_run *run) {
    cva_system *basis = cva_system_new(run->system->table, run->system->modulus);
    for (long i = run->basis_start; i < cva_system_len(run->system); i++)
        cva_system_share(basis, *cva_system_at(run->system, i));
    return basis;
}

/* ---- Replay ---- */

/* Writes the coefficients of a row on the expected columns. Returns false if it has another lead, or a
 * column that is not expected. */
static bool cva_span_spread(cva_fp *r, cva_span span, cva_span expected) {
    long next = 0;
    for (long j = 0; j < expected.len; j++) {
        bool present = next < span.len && span.columns[next] == expected.columns[j];
        r[j] = present ? ((const cva_fp *)span.coeffs)[next++] : 0;
    }
    return next == span.len && r[0] != 0;
}

static bool cva_step_replay(const cva_fp_ring *k, cva_sparse *polys, const cva_step *step) {
    for (long i = 0; i < step->count; i++)
        polys[step->first + i].coeffs = CVA_SCRATCH(k->ctx, cva_fp, step->results[i].len);
    if (step->count == 0)
        return true;
    cva_mark scope = cva_enter(k->ctx);
    cva_elimination *e = cva_elimination_new(k, step->matrix, polys);
    if (step->tails)
        cva_eliminate_pending_tails(e);
    else if (step->matrix->is_signed)
        cva_eliminate_signed(e);
    else
        cva_eliminate_rows(e, step->useful, -1);
    if (!step->tails)
        cva_elimination_finish(e);
    bool same = e->found->len == step->count;
    for (long i = 0; same && i < step->count; i++)
        same = cva_span_spread(cva_residues(polys + step->first + i), cva_found_pivot(e, i)->span,
                               step->results[i]);
    cva_leave(k->ctx, scope);
    return same;
}

/* Repeats a traced run on its integer generators modulo another prime, without building a matrix and, in F4,
 * without the rows that vanished. Returns the basis in the current scope, or NULL if the shapes differ. */
static const cva_sparse *cva_run_replay(cva_fp_ring *k, const cva_run *run, const cva_system *generators) {
    long count = cva_system_len(run->system);
    const cva_sparse *images = cva_sparse_modulo(k, cva_system_polys(generators), run->generators);
    cva_sparse *polys = CVA_SCRATCH(k->ctx, cva_sparse, count);
    for (long i = 0; i < count; i++)
        polys[i] = i < run->generators ? images[i] : *cva_system_at(run->system, i);
    for (long i = 0; i < run->steps->len; i++)
        if (!cva_step_replay(k, polys, cva_run_step(run, i)))
            return NULL;
    return polys + run->basis_start;
}

#endif
