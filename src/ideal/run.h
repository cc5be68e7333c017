/* What F4 and Matrix-F5 share: the generators, and the results with their leads. */
#ifndef CVA_IDEAL_RUN_H
#define CVA_IDEAL_RUN_H

#include "matrix.h"
#include "pairs.h"

typedef struct cva_run_options {
    bool signatures;         /* Matrix-F5, for a homogeneous system */
    bool probable;           /* random combinations of rows may stand in for the rows */
    bool traced;             /* the matrices are kept, in the caller's scope */
    long max_degree;         /* 0 for none */
    const cva_z_poly *bound; /* a Hilbert numerator whose series is nowhere above the ideal's; or NULL */
} cva_run_options;

typedef struct cva_run {
    cva_run_options options;
    cva_system *system; /* the generators, and then all that was computed */
    long generators;
    long *degrees; /* of the generators; LONG_MAX once one is used */
    cva_pairs *pairs;

    /* Modulo a prime; see trace.h. */
    cva_fp_ring k;
    cva_list *steps;
    long basis_start; /* the reduced basis is the rest of the system, by rising lead */
    long zero_rows;   /* reductions to zero */
    bool saturated;   /* the Hilbert bound was reached in every degree */
} cva_run;

/* The generators may have coefficients that are 0. Their order must refine the degree. */
static cva_run *cva_run_new(const cva_system *generators, cva_run_options options) {
    curvealg_ctx *c = generators->table->ctx;
    cva_run *run = CVA_NEW(c, cva_run, 1);
    run->options = options;
    run->options.max_degree = options.max_degree ? options.max_degree : LONG_MAX - 1;
    run->system = cva_system_new(generators->table, generators->modulus);
    run->generators = cva_system_len(generators);
    run->degrees = CVA_NEW(c, long, run->generators);
    for (long i = 0; i < run->generators; i++) {
        cva_system_share(run->system, *cva_system_at(generators, i));
        run->degrees[i] = cva_system_lead_degree(generators, i);
    }
    run->pairs =
        cva_pairs_new(generators->table, options.bound ? options.bound : cva_regular_bound(generators));
    run->saturated = true;
    return run;
}

/* The least degree of a generator that is still to be used, or LONG_MAX. */
static long cva_run_next_generator(const cva_run *run) {
    long degree = LONG_MAX;
    for (long i = 0; i < run->generators; i++)
        degree = cva_min(degree, run->degrees[i]);
    return degree;
}

static inline cva_reducers cva_run_reducers(const cva_run *run) {
    cva_reducers reducers = {run->system, run->pairs->leads, run->pairs->polys};
    return reducers;
}

/* Ends the scope of a matrix, unless the trace needs it. */
static void cva_run_release(const cva_run *run, cva_mark scope) {
    if (!run->options.traced)
        cva_leave(run->system->table->ctx, scope);
}

#endif
