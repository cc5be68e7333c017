/* The data on which the kernels are timed, and a loop for each that returns the units of work that it did.
 * Define CURVEALG_STATIC first. */
#ifndef BENCH_KERNELS_WORKLOAD_H
#define BENCH_KERNELS_WORKLOAD_H

#include "../../src/all.h"

/* Rows fit the first cache, and the long transform the second. */
enum { ROW = 2048, LONG_TRANSFORM = 65536, DOT = 32, DEGREE = 30, NODES = 512, COLUMNS = 256, DIGITS = 24 };
enum { SHEETS = 16, ORDER = 12 };

typedef struct workload {
    curvealg_ctx *c;
    cva_f30_ring k;
    cva_ntt ntt;
    cva_f30 *r, *a, *b;
    cva_secular equation;
    cva_horner_row *horner;
    cva_digit_row *digits;
    uint64_t *addend;
    cva_block block;
    cva_span span;
    cva_series_job shift, expansion;
} workload;

typedef double loop(workload *w);

static cva_f30 *random_residues(cva_f30_ring *k, long len) {
    cva_f30 *a = cva_f30_aligned(k->ctx, 1, len);
    for (long i = 0; i < len; i++)
        a[i] = (cva_f30)cva_random_below(k->ctx, k->m.p);
    return a;
}

static double random_fraction(curvealg_ctx *c) {
    return 0.25 + ldexp((double)cva_random_below(c, 1 << 30), -32);
}

static cva_plane random_plane(curvealg_ctx *c, long len) {
    cva_plane plane = cva_plane_new(c, len);
    for (long i = 0; i < 2 * len; i++)
        plane.re[i] = random_fraction(c);
    return plane;
}

static void workload_add_complex(curvealg_ctx *c, workload *w) {
    cva_secular equation = {random_plane(c, NODES), random_plane(c, NODES), random_plane(c, NODES),
                            random_plane(c, NODES).re, NODES};
    w->equation = equation;
    w->horner = (cva_horner_row *)cva_alloc_lines(c, CVA_HORNER_POINTS / CVA_STRIDE, sizeof *w->horner);
    for (long i = 0; i < CVA_HORNER_POINTS; i++) {
        cva_horner_row *row = w->horner + i / CVA_STRIDE;
        row->points.re[i % CVA_STRIDE] = row->points.im[i % CVA_STRIDE] = random_fraction(c);
        row->modulus[i % CVA_STRIDE] = random_fraction(c);
    }
    w->digits =
        (cva_digit_row *)cva_alloc_lines(c, 6 + 2 * (DIGITS + CVA_DIGITS_READ_AHEAD), sizeof *w->digits);
    w->addend = CVA_NEW(c, uint64_t, DIGITS);
}

static void workload_add_block(curvealg_ctx *c, workload *w) {
    cva_fp_ring k = cva_fp_ring_make(c, w->k.m.p);
    uint32_t *columns = CVA_SCRATCH(c, uint32_t, COLUMNS);
    cva_fp *coeffs = CVA_SCRATCH(c, cva_fp, COLUMNS);
    for (long j = 0; j < COLUMNS; j++) {
        columns[j] = (uint32_t)(2 * j) + (cva_random(c) & 1);
        coeffs[j] = cva_random_below(c, k.p);
    }
    w->span.columns = columns;
    w->span.coeffs = coeffs;
    w->span.len = COLUMNS;
    w->block = cva_block_new(&k, 2L * COLUMNS);
}

/* The cells up to the results hold small random numbers. */
static void series_job_make(curvealg_ctx *c, cva_series_job *job, bool to_expand) {
    job->cells = cva_cells_make(c, DBL_MANT_DIG, SHEETS);
    job->order = ORDER;
    job->len = SHEETS + 1;
    job->width = to_expand ? 2 * SHEETS : SHEETS;
    job->point_terms = to_expand ? ORDER + 1 : 2;
    job->errors = job->tails = CVA_NEW(c, cva_mag, job->len);
    cva_series_job_allocate(c, job, to_expand);
    for (long i = 0; i < job->value; i++)
        cva_plane_set(job->cells.narrow, i, cva_point_make(random_fraction(c) / 2, random_fraction(c) / 2));
}

/* In the current scope, for the context's instruction set. */
static workload *workload_new(curvealg_ctx *c) {
    workload *w = CVA_NEW(c, workload, 1);
    w->c = c;
    w->k = cva_f30_ring_make(c, cva_nth_prime(c, 0));
    w->ntt = cva_ntt_make(&w->k, LONG_TRANSFORM);
    w->r = random_residues(&w->k, LONG_TRANSFORM);
    w->a = random_residues(&w->k, 2L * ROW);
    w->b = random_residues(&w->k, 2L * ROW);
    workload_add_complex(c, w);
    workload_add_block(c, w);
    series_job_make(c, &w->shift, false);
    series_job_make(c, &w->expansion, true);
    return w;
}

/* ---- Modulo a prime. Where sums are reduced late, a reduction counts as two multiplications ---- */

static double row_product(workload *w) {
    w->k.kernels->mul(w->k.m, w->r, w->a, w->b, ROW);
    return ROW;
}

static double row_scaling(workload *w) {
    w->k.kernels->scale(w->k.m, w->r, w->a, w->b[0], ROW);
    return ROW;
}

static double row_update(workload *w) {
    w->k.kernels->addmul(w->k.m, w->r, w->r, w->a, w->b[0], ROW);
    return ROW;
}

static double dot_products(workload *w) {
    w->k.kernels->combine(w->k.m, w->r, w->a, w->b, DOT, ROW / DOT);
    return (DOT + 2.0) * ROW / DOT;
}

static double butterflies(long size) {
    return (double)size / 2 * cva_ceil_log2(size);
}

static double transform(workload *w) {
    w->k.kernels->transform(w->k.m, w->r, ROW, 0, w->ntt.roots);
    return butterflies(ROW);
}

static double long_transform(workload *w) {
    w->k.kernels->transform(w->k.m, w->r, LONG_TRANSFORM, 0, w->ntt.roots);
    return butterflies(LONG_TRANSFORM);
}

static double inverse_transform(workload *w) {
    w->k.kernels->untransform(w->k.m, w->r, ROW, 0, w->ntt.inverse_roots);
    return butterflies(ROW);
}

static double euclid_step(workload *w) {
    w->k.kernels->eliminate(w->k.m, w->r, w->a, w->b, ROW);
    return 5.0 * ROW;
}

/* Only the terms of the remainders count, not the factors of each step. */
static double euclid_in_lanes(workload *w) {
    const long lanes = CVA_MAX_LANES;
    cva_euclid_job job = {DEGREE, DEGREE, 0, 1, w->a, lanes, w->r, w->r + lanes, lanes, w->r + 2 * lanes};
    w->k.kernels->subresultants(w->k.m, &job, 0);
    return 5.0 * DEGREE * (DEGREE + 1) / 2 * (double)w->k.kernels->width;
}

/* ---- Groebner bases ---- */

static double block_subtraction(workload *w) {
    cva_block_subtract(&w->block, w->span, (const cva_fp *)w->span.coeffs);
    return (double)sizeof(uint64_t) * COLUMNS * CVA_BLOCK_ROWS;
}

static double block_reduction(workload *w) {
    for (long j = 0; j < COLUMNS; j++)
        cva_block_settle(&w->block, j);
    return (double)COLUMNS * CVA_BLOCK_ROWS;
}

/* ---- Complex roots. Flops are sums, products, quotients and square roots ---- */

static double distance_product(workload *w) {
    cva_product_row row;
    cva_plane_kernels_for(w->c)->distance_product(&row, w->equation.nodes, NODES, 0);
    return 9.75 * NODES;
}

static double secular_sums(workload *w) {
    cva_secular_row row;
    cva_plane_kernels_for(w->c)->secular_sums(&row, cva_point_make(1, 1), &w->equation, 0);
    return 39.0 * NODES;
}

static double horner_values(workload *w) {
    cva_plane_kernels_for(w->c)->horner(w->horner, CVA_HORNER_POINTS / CVA_STRIDE, w->equation.weights,
                                        w->equation.noise, NODES);
    return 10.0 * NODES * CVA_HORNER_POINTS;
}

static double recurrence_step(workload *w) {
    cva_digit_row *older = w->digits + 6, *newer = older + DIGITS + CVA_DIGITS_READ_AHEAD;
    cva_plane_kernels_for(w->c)->recurrence_step(older, newer, DIGITS, w->digits, w->addend,
                                                 CVA_BATCH_POINTS);
    return 6.0 * (DIGITS + 1) * CVA_BATCH_POINTS;
}

/* ---- Sheets. Only the innermost loops count: 8 flops to add a product, and 6 to bound a term ---- */

static double sheet_shift(workload *w) {
    w->shift.cells.kernels->shift(w->shift, 0);
    double terms = (SHEETS + 1) * (ORDER + 1) - ORDER * (ORDER + 1) / 2.0;
    return (8 + 6 + 6) * terms * (double)w->shift.cells.lanes;
}

static double sheet_expansion(workload *w) {
    w->expansion.cells.kernels->expand(w->expansion, 0);
    double products = 8 + ORDER * (ORDER + 5) / 2.0; /* Newton's iteration, and k + 2 for term k */
    return (8 * products + 6 * (ORDER + 1)) * SHEETS * (double)w->expansion.cells.lanes;
}

static double sheet_distances(workload *w) {
    w->expansion.cells.kernels->compare(w->expansion, 0);
    return 8.0 * (ORDER + 1) * (SHEETS - 1) * (double)w->expansion.cells.lanes;
}

#endif
