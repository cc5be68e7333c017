/* Elimination in a sparse Macaulay matrix modulo a prime, for F4, Matrix-F5 and normal forms alike. */
#ifndef CVA_IDEAL_ELIMINATE_H
#define CVA_IDEAL_ELIMINATE_H

#include "sweep.h"

/* Random combinations end after so many bits of evidence that the rank is reached. */
enum { CVA_RANK_EVIDENCE_BITS = 56 };

/* ---- Many blocks ---- */

/* A sequence of blocks. On several threads a round of them is loaded and reduced at once by the pivots so
 * far, which is nearly all the work. They are then finished in order, so the outcome is that of one thread.
 */
typedef struct cva_block_job {
    void (*load)(cva_elimination *e, const struct cva_block_job *job, long block);
    bool (*finish)(cva_elimination *e, struct cva_block_job *job); /* false if that was enough */
    const long *items;                                             /* rows or columns */
    long count;                                                    /* of those */
    long enough;                                                   /* pivots in all, or -1 */
    long evidence;
    uint64_t seed;
    cva_elimination *lanes;
    long first; /* block of the round */
} cva_block_job;

static void cva_block_task(curvealg_ctx *c, void *data, long index) {
    const cva_block_job *job = (const cva_block_job *)data;
    cva_elimination *lane = job->lanes + index;
    lane->block.k.ctx = c;
    job->load(lane, job, job->first + index);
    cva_sweep_block(lane, false);
    lane->start = lane->survivor_count ? (long)lane->survivors[0] : cva_matrix_width(lane->matrix);
}

static bool cva_eliminate_round(cva_elimination *e, cva_block_job *job, long blocks) {
    curvealg_ctx *c = e->block.k.ctx;
    while (e->lanes->len < blocks) {
        cva_elimination *lane = (cva_elimination *)cva_list_push(c, e->lanes);
        *lane = *e;
        if (e->lanes->len > 1)
            cva_elimination_add_block(lane, &e->block.k);
    }
    job->lanes = (cva_elimination *)e->lanes->items;
    cva_parallel(c, NULL, cva_block_task, job, blocks, e->matrix->entries);
    bool more = true;
    for (cva_elimination *lane = job->lanes; lane < job->lanes + blocks; lane++) {
        lane->block.k.ctx = c;
        if (more) {
            more = job->finish(lane, job);
            continue;
        }
        for (long j = 0; j < lane->survivor_count; j++)
            memset(cva_block_column(&lane->block, (long)lane->survivors[j]), 0,
                   CVA_BLOCK_ROWS * sizeof(uint64_t));
        cva_elimination_reset(lane);
    }
    return more;
}

/* Each thread needs blocks of its own, so a small matrix gets one, and none gets very many. */
static long cva_elimination_threads(const cva_elimination *e) {
#ifdef CURVEALG_THREADS
    enum { MOST = 16 };
    if (e->matrix->entries >= (double)CVA_PARALLEL_MIN_LOOP && e->block.k.ctx->options.threads > 1)
        return e->block.k.ctx->options.threads < MOST ? (long)e->block.k.ctx->options.threads : (long)MOST;
#endif
    (void)e;
    return 1;
}

/* The random stream is left as if one number had been drawn, however many rounds there are. */
static void cva_eliminate_blocks(cva_elimination *e, cva_block_job job, long blocks) {
    curvealg_ctx *c = e->block.k.ctx;
    job.seed = cva_random(c);
    uint64_t random_state = c->random_state;
    long threads = cva_elimination_threads(e);
    for (bool more = e->found->len != job.enough; more && job.first < blocks;) {
        long wanted = job.enough < 0 ? blocks : (job.enough - e->found->len - 1) / CVA_BLOCK_ROWS + 1;
        long round = job.count > 0 ? 2 * threads : threads; /* rows differ in cost; combinations do not */
        round = cva_min(cva_min(round, cva_max(wanted, threads)), blocks - job.first);
        round = threads > 1 ? round : 1;
        if (round > 1) {
            more = cva_eliminate_round(e, &job, round);
        } else {
            job.load(e, &job, job.first);
            more = job.finish(e, &job);
        }
        job.first += round;
    }
    c->random_state = random_state;
}

static inline long cva_blocks_for(long rows) {
    return (rows + CVA_BLOCK_ROWS - 1) / CVA_BLOCK_ROWS;
}

/* ---- Whole matrices ---- */

static void cva_load_tails(cva_elimination *e, const cva_block_job *job, long block) {
    for (long i = block * CVA_BLOCK_ROWS; i < job->count && e->count < CVA_BLOCK_ROWS; i++) {
        cva_span span = e->pivots[job->items[i]].span;
        cva_span tail = {span.columns + 1, (const cva_fp *)span.coeffs + 1, span.len - 1, span.shared,
                         span.tail};
        cva_elimination_load(e, tail, job->items[i]);
    }
}

static bool cva_finish_tails(cva_elimination *e, cva_block_job *job) {
    (void)job;
    cva_sweep_block(e, false);
    for (long i = 0; i < e->count; i++)
        e->pivots[e->rows[i]].span = cva_elimination_unload(e, i, 1, e->rows[i]);
    cva_elimination_reset(e);
    return true;
}

/* Reduces the tails of the pivots in some columns. It is fastest if the last columns come first. */
static void cva_eliminate_tails(cva_elimination *e, const long *columns, long count) {
    cva_block_job job = {cva_load_tails, cva_finish_tails, columns, count, -1, 0, 0, NULL, 0};
    cva_eliminate_blocks(e, job, cva_blocks_for(count));
}

/* For a matrix of tails. The results are the pivots that were found. */
static void cva_eliminate_pending_tails(cva_elimination *e) {
    const cva_list *pending = e->matrix->pending;
    for (long i = 0; i < pending->len; i++)
        cva_index_push(e->block.k.ctx, e->found,
                       (long)cva_matrix_row(e->matrix, cva_index_items(pending)[i])->columns[0]);
    cva_eliminate_tails(e, cva_index_items(e->found), e->found->len);
}

static void cva_load_rows(cva_elimination *e, const cva_block_job *job, long block) {
    for (long i = block * CVA_BLOCK_ROWS; i < job->count && e->count < CVA_BLOCK_ROWS; i++)
        cva_elimination_load(e, cva_matrix_span(e->matrix, e->polys, job->items[i]), job->items[i]);
}

static bool cva_finish_rows(cva_elimination *e, cva_block_job *job) {
    cva_elimination_flush(e, NULL);
    return e->found->len != job->enough;
}

/* Makes pivots of the given rows, until `enough` have been found in all. */
static void cva_eliminate_rows(cva_elimination *e, const cva_list *rows, long enough) {
    cva_block_job job = {
        cva_load_rows, cva_finish_rows, cva_index_items(rows), rows->len, enough, 0, 0, NULL, 0};
    cva_eliminate_blocks(e, job, cva_blocks_for(rows->len));
}

static void cva_load_combinations(cva_elimination *e, const cva_block_job *job, long block) {
    const cva_list *pending = e->matrix->pending;
    cva_fp_ring *k = &e->block.k;
    k->ctx->random_state = cva_hash(job->seed + (uint64_t)block);
    for (long i = 0; i < pending->len; i++) {
        cva_fp factors[CVA_BLOCK_ROWS];
        for (long j = 0; j < CVA_BLOCK_ROWS; j++)
            factors[j] = cva_random_below(k->ctx, k->p);
        cva_block_subtract(&e->block, cva_matrix_span(e->matrix, e->polys, cva_index_items(pending)[i]),
                           factors);
    }
    for (e->start = 0; e->count < CVA_BLOCK_ROWS; e->count++)
        e->rows[e->count] = -1;
}

static bool cva_finish_combinations(cva_elimination *e, cva_block_job *job) {
    bool more = cva_finish_rows(e, job);
    job->evidence += e->zeros->len * (cva_bit_length(e->block.k.p) - 1);
    e->zeros->len = 0;
    return more && job->evidence < CVA_RANK_EVIDENCE_BITS;
}

/* Makes pivots of random combinations of the pending rows, until `enough` have been found or very likely
 * all. While some are missing, a combination vanishes with probability about 1 / p. */
static void cva_eliminate_combinations(cva_elimination *e, long enough) {
    cva_block_job job = {cva_load_combinations, cva_finish_combinations, NULL, 0, enough, 0, 0, NULL, 0};
    cva_eliminate_blocks(e, job, LONG_MAX);
}

static int cva_index_falling_cmp(const void *data, long i, long j) {
    const long *items = (const long *)data;
    return (items[i] < items[j]) - (items[i] > items[j]);
}

/* Sorts the pivots that were found by rising monomial. Unless the matrix is signed, it reduces them fully. */
static void cva_elimination_finish(cva_elimination *e) {
    curvealg_ctx *c = e->block.k.ctx;
    long count = e->found->len, *found = cva_index_items(e->found);
    long *order = cva_sorted_indices(c, count, cva_index_falling_cmp, found);
    for (long i = 0; i < count; i++)
        order[i] = found[order[i]];
    for (long i = 0; i < count; i++)
        found[i] = order[i];
    if (!e->matrix->is_signed)
        cva_eliminate_tails(e, found, count);
}

/* Echelon form of a signed matrix, in which each row is reduced only by rows of smaller signature. */
static void cva_eliminate_signed(cva_elimination *e) {
    const cva_matrix *matrix = e->matrix;
    long count = matrix->rows->len;
    cva_pivot *waiting = CVA_NEW(e->block.k.ctx, cva_pivot, count);
    for (long i = 0; i < matrix->pending->len; i++) {
        long row = cva_index_items(matrix->pending)[i];
        cva_pivot entry = {cva_matrix_span(matrix, e->polys, row), row};
        waiting[cva_matrix_row(matrix, row)->signature] = entry;
    }
    for (long least = 0; least < count; least++) {
        if (waiting[least].span.len == 0)
            continue;
        for (long next = least; next < count && e->count < CVA_BLOCK_ROWS; next++) {
            if (waiting[next].span.len > 0)
                cva_elimination_load(e, waiting[next].span, waiting[next].row);
            waiting[next].span.len = 0;
        }
        cva_elimination_flush(e, waiting);
    }
}

#endif
