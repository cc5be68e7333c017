/* The reduction of one block of rows of a sparse Macaulay matrix modulo a prime.
 *
 * Pending rows go through a block, which is swept once from left to right. At each column the pivot is
 * subtracted from the rows that may use it, and a row that still starts there becomes a pivot itself. */
#ifndef CVA_IDEAL_SWEEP_H
#define CVA_IDEAL_SWEEP_H

#include "matrix.h"

typedef struct cva_pivot {
    cva_span span; /* monic; empty where a column has no pivot */
    long row;      /* of the matrix that it comes from; -1 for a random combination */
} cva_pivot;

typedef struct cva_elimination {
    const cva_matrix *matrix;
    const cva_sparse *polys;
    cva_block block;
    cva_pivot *pivots; /* for each column */
    cva_list *found;   /* the columns that have gained a pivot, or a new one */
    cva_list *zeros;   /* the rows that vanished */

    /* The rows in the block. */
    long count, start, rows[CVA_BLOCK_ROWS], leads[CVA_BLOCK_ROWS];
    uint32_t *survivors; /* the columns that the sweep left nonzero */
    long survivor_count;
    uint32_t *work_columns;
    cva_fp *work_coeffs;

    cva_list *lanes; /* for threads: copies of this, each with a block of its own */
} cva_elimination;

static void cva_elimination_add_block(cva_elimination *e, const cva_fp_ring *k) {
    e->block = cva_block_new(k, cva_matrix_width(e->matrix));
    e->survivors = CVA_SCRATCH(k->ctx, uint32_t, cva_matrix_width(e->matrix));
}

/* In the current scope, which also gets every row that is computed. */
static cva_elimination *cva_elimination_new(const cva_fp_ring *k, const cva_matrix *matrix,
                                            const cva_sparse *polys) {
    curvealg_ctx *c = k->ctx;
    long width = cva_matrix_width(matrix);
    cva_elimination *e = CVA_NEW(c, cva_elimination, 1);
    e->matrix = matrix;
    e->polys = polys;
    cva_elimination_add_block(e, k);
    e->lanes = cva_list_new(c, sizeof(cva_elimination), NULL);
    e->pivots = CVA_NEW(c, cva_pivot, width);
    e->found = cva_index_list_new(c);
    e->zeros = cva_index_list_new(c);
    e->start = width;
    e->work_columns = CVA_SCRATCH(c, uint32_t, width);
    e->work_coeffs = CVA_SCRATCH(c, cva_fp, width);
    for (long j = 0; j < width; j++) {
        e->pivots[j].row = cva_index_items(matrix->pivots)[j];
        if (e->pivots[j].row >= 0)
            e->pivots[j].span = cva_matrix_span(matrix, polys, e->pivots[j].row);
    }
    return e;
}

static inline cva_pivot *cva_found_pivot(const cva_elimination *e, long index) {
    return e->pivots + cva_index_items(e->found)[index];
}

static void cva_elimination_load(cva_elimination *e, cva_span span, long row) {
    e->start = cva_min(e->start, cva_block_load(&e->block, e->count, span));
    e->rows[e->count++] = row;
}

/* Subtracts the column's pivot from the block's rows that may use it. Returns the others, as bits. */
static inline unsigned cva_sweep_pivot(cva_elimination *e, long column) {
    const cva_pivot *pivot = e->pivots + column;
    cva_fp factors[CVA_BLOCK_ROWS];
    long barred = 0;
    while (e->matrix->is_signed && barred < e->count &&
           cva_matrix_row(e->matrix, e->rows[barred])->signature <
               cva_matrix_row(e->matrix, pivot->row)->signature)
        barred++;
    memcpy(factors, cva_block_column(&e->block, column), sizeof factors);
    for (long i = 0; i < barred; i++)
        factors[i] = 0;
    cva_fp any = barred == 0;
    for (long i = barred; !any && i < e->count; i++)
        any = factors[i];
    if (any)
        cva_block_subtract(&e->block, pivot->span, factors);
    return (1U << barred) - 1;
}

/* Clears the column in the rows after `lead`, by that row as it now stands. */
static void cva_sweep_new_pivot(cva_elimination *e, long column, long lead) {
    cva_fp_ring *k = &e->block.k;
    const uint64_t *entries = cva_block_column(&e->block, column);
    cva_fp factors[CVA_BLOCK_ROWS] = {0}, inverse = cva_inverse_mod(entries[lead], k->p);
    cva_span span = {e->work_columns, e->work_coeffs, 0, 0, NULL};
    for (long i = lead + 1; i < e->count; i++)
        factors[i] = cva_fp_product(k, entries[i], inverse);
    for (long j = column; j < cva_matrix_width(e->matrix); j++) {
        uint64_t entry = cva_block_column(&e->block, j)[lead];
        if (entry != 0) {
            e->work_columns[span.len] = (uint32_t)j;
            e->work_coeffs[span.len++] = cva_fp_reduce(k, 0, entry);
        }
    }
    cva_block_subtract(&e->block, span, factors);
    cva_block_settle(&e->block, column);
}

/* Reduces the block's rows, which rise in signature. With `echelon` they also get distinct leads. */
static void cva_sweep_block(cva_elimination *e, bool echelon) {
    long width = cva_matrix_width(e->matrix);
    unsigned leaderless = echelon ? (1U << e->count) - 1 : 0;
    cva_tick(e->block.k.ctx, 4 * (width - e->start));
    e->survivor_count = 0;
    for (long i = 0; i < CVA_BLOCK_ROWS; i++)
        e->leads[i] = -1;
    for (long column = e->start; column < width; column++) {
        unsigned nonzero = cva_block_settle(&e->block, column);
        if (nonzero && e->pivots[column].span.len > 0)
            nonzero &= cva_sweep_pivot(e, column);
        if (!nonzero)
            continue;
        e->survivors[e->survivor_count++] = (uint32_t)column;
        unsigned starting = nonzero & leaderless;
        if (!starting)
            continue;
        long lead = cva_bit_length(starting & (0 - starting)) - 1;
        leaderless &= ~(1U << lead);
        e->leads[lead] = column;
        if (nonzero >> lead > 1)
            cva_sweep_new_pivot(e, column, lead);
    }
}

/* Moves a swept row out of the block, times `scale`. A `head` other than -1 is put first, with a 1. */
static cva_span cva_elimination_unload(cva_elimination *e, long index, cva_fp scale, long head) {
    cva_fp_ring *k = &e->block.k;
    long len = head >= 0;
    e->work_columns[0] = (uint32_t)head;
    e->work_coeffs[0] = 1;
    for (long j = 0; j < e->survivor_count; j++) {
        uint64_t *entry = cva_block_column(&e->block, (long)e->survivors[j]) + index;
        if (*entry != 0) {
            e->work_columns[len] = e->survivors[j];
            e->work_coeffs[len++] = scale == 1 ? *entry : cva_fp_product(k, *entry, scale);
            *entry = 0;
        }
    }
    cva_span span = {CVA_SCRATCH(k->ctx, uint32_t, len), CVA_SCRATCH(k->ctx, cva_fp, len), len, 0, NULL};
    memcpy((void *)span.columns, e->work_columns, (size_t)len * sizeof(uint32_t));
    memcpy((void *)span.coeffs, e->work_coeffs, (size_t)len * sizeof(cva_fp));
    return span;
}

static void cva_elimination_reset(cva_elimination *e) {
    e->count = 0;
    e->start = cva_matrix_width(e->matrix);
}

/* Sweeps the block and makes pivots of its rows. In a signed matrix a row may start where one of greater
 * signature was the pivot; that one goes to `displaced`, at its signature. */
static void cva_elimination_flush(cva_elimination *e, cva_pivot *displaced) {
    curvealg_ctx *c = e->block.k.ctx;
    cva_sweep_block(e, true);
    for (long i = 0; i < e->count; i++) {
        long column = e->leads[i];
        if (column < 0) {
            cva_index_push(c, e->zeros, e->rows[i]);
            continue;
        }
        cva_pivot *pivot = e->pivots + column;
        cva_fp scale = cva_inverse_mod(cva_block_column(&e->block, column)[i], e->block.k.p);
        if (pivot->span.len == 0 || pivot->row == cva_index_items(e->matrix->pivots)[column])
            cva_index_push(c, e->found, column);
        if (displaced && pivot->span.len > 0)
            displaced[cva_matrix_row(e->matrix, pivot->row)->signature] = *pivot;
        pivot->span = cva_elimination_unload(e, i, scale, -1);
        pivot->row = e->rows[i];
    }
    cva_elimination_reset(e);
}

#endif
