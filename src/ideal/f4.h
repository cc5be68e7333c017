/* Row selection by critical pairs: Faugere's F4, with all pairs of the least degree in one matrix.
 *
 * Until a degree falls, the run is also one on the homogenized generators, so a Hilbert bound limits the rank
 * of each matrix. Once that rank is reached, by whatever rows, the others are proven to vanish. */
#ifndef CVA_IDEAL_F4_H
#define CVA_IDEAL_F4_H

#include "trace.h"

/* Each pair gives two multiples that start at its lcm. */
static int cva_half_pair_cmp(const void *data, long i, long j) {
    const cva_critical_pair *a = (const cva_critical_pair *)data + i / 2,
                            *b = (const cva_critical_pair *)data + j / 2;
    if (a->lcm != b->lcm)
        return a->lcm < b->lcm ? -1 : 1;
    return (a->polys[i % 2] > b->polys[j % 2]) - (a->polys[i % 2] < b->polys[j % 2]);
}

/* Of the multiples that start at one lcm, the first is the pivot and the others are pending. */
static void cva_f4_add_pairs(cva_matrix *matrix, const cva_system *system, const cva_list *taken) {
    const cva_critical_pair *pairs = (const cva_critical_pair *)taken->items;
    const long *order = cva_sorted_indices(system->table->ctx, 2 * taken->len, cva_half_pair_cmp, pairs);
    for (long i = 0; i < 2 * taken->len; i++) {
        const cva_critical_pair *pair = pairs + order[i] / 2;
        long side = order[i] % 2;
        if (i == 0 || pairs[order[i - 1] / 2].lcm != pair->lcm)
            cva_matrix_add_pivot(matrix, system, pair->polys[side], pair->lcm);
        else if (cva_half_pair_cmp(pairs, order[i - 1], order[i]) != 0)
            cva_matrix_add_pending(matrix, system, pair->polys[side],
                                   cva_monomial_colon(system->table, pair->lcm, pair->leads[side]));
    }
}

static int cva_reducer_length_cmp(const void *data, long i, long j) {
    const cva_reducers *reducers = (const cva_reducers *)data;
    const long *polys = cva_index_items(reducers->polys);
    long excess =
        cva_system_at(reducers->system, polys[i])->len - cva_system_at(reducers->system, polys[j])->len;
    return (excess > 0) - (excess < 0);
}

/* The shortest first, which keeps a matrix sparse. In the current scope. */
static cva_reducers cva_f4_reducers(const cva_run *run) {
    curvealg_ctx *c = run->k.ctx;
    cva_reducers all = cva_run_reducers(run);
    cva_list *leads = cva_monomial_list_new(c), *polys = cva_index_list_new(c);
    const long *order = cva_sorted_indices(c, all.leads->len, cva_reducer_length_cmp, &all);
    for (long i = 0; i < all.leads->len; i++) {
        cva_monomial_push(c, leads, cva_monomial_items(all.leads)[order[i]]);
        cva_index_push(c, polys, cva_index_items(all.polys)[order[i]]);
    }
    cva_reducers sorted = {run->system, leads, polys};
    return sorted;
}

/* Takes the pairs and generators of a degree. Returns their matrix, or NULL unless it is `wanted`. */
static cva_matrix *cva_f4_select(cva_run *run, long degree, bool wanted) {
    cva_matrix *matrix = wanted ? cva_matrix_new(run->k.ctx) : NULL;
    cva_list *taken = cva_list_new(run->k.ctx, sizeof(cva_critical_pair), NULL);
    cva_reducers reducers = cva_f4_reducers(run);
    cva_pairs_take(run->pairs, taken, degree);
    if (matrix)
        cva_f4_add_pairs(matrix, run->system, taken);
    for (long i = 0; i < run->generators; i++) {
        if (run->degrees[i] != degree)
            continue;
        run->degrees[i] = LONG_MAX;
        if (matrix)
            cva_matrix_add_pending(matrix, run->system, i, CVA_MONOMIAL_ONE);
    }
    if (matrix)
        cva_matrix_close(matrix, run->system, cva_first_reducer, &reducers);
    return matrix;
}

/* `missing` bounds the rank, or is -1. Random combinations reach the rank without the rows that vanish. */
static void cva_f4_eliminate(cva_run *run, const cva_matrix *matrix, long missing) {
    cva_mark scope = cva_enter(run->k.ctx);
    cva_elimination *e = cva_run_eliminate(run, matrix);
    long pending = matrix->pending->len;
    bool likely_enough = missing >= 0 && missing < pending / 2;
    bool combine =
        !run->options.traced && pending > 2 * CVA_BLOCK_ROWS && (run->options.probable || likely_enough);
    if (combine)
        cva_eliminate_combinations(e, missing);
    if (!combine || !run->options.probable)
        cva_eliminate_rows(e, matrix->pending, missing);
    cva_elimination_finish(e);
    run->saturated = run->saturated && e->found->len == missing;
    cva_run_collect(run, e, false, e->found->len == missing);
    cva_leave(run->k.ctx, scope);
}

/* Greater leads go first, so that none is divisible by an earlier one. */
static void cva_f4_update(cva_run *run, long first, long degree) {
    for (long i = cva_system_len(run->system) - 1; i >= first; i--) {
        if (cva_system_lead_degree(run->system, i) < degree) {
            run->pairs->excess = NULL;
            run->saturated = false;
        }
        cva_pairs_add(run->pairs, i, cva_system_lead(run->system, i));
    }
}

static bool cva_run_has_unit(const cva_run *run) {
    return run->pairs->leads->len == 1 && cva_monomial_items(run->pairs->leads)[0] == CVA_MONOMIAL_ONE;
}

/* Ends, since each new polynomial enlarges the ideal of the leads. */
static void cva_f4(cva_run *run) {
    while (!cva_run_has_unit(run)) {
        long degree = cva_min(cva_pairs_next_degree(run->pairs), cva_run_next_generator(run));
        if (degree > run->options.max_degree)
            break;
        cva_mark scope = cva_enter(run->k.ctx);
        long missing = cva_pairs_missing(run->pairs, degree), first = cva_system_len(run->system);
        const cva_matrix *matrix = cva_f4_select(run, degree, missing != 0);
        if (matrix)
            cva_f4_eliminate(run, matrix, missing);
        cva_run_release(run, scope);
        cva_f4_update(run, first, degree);
    }
}

#endif
