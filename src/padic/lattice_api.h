/* The public functions on precision lattices. */
#ifndef CVA_PADIC_LATTICE_API_H
#define CVA_PADIC_LATTICE_API_H

#include "lattice.h"

static void cva_lattice_new(curvealg_ctx *c, curvealg_lattice **result, uint64_t p,
                            const curvealg_lattice_options *options) {
    enum { DEFAULT_DIGITS = 128 };
    long digits = options && options->digits ? options->digits : (long)DEFAULT_DIGITS;
    cva_require(c, result, "lattice");
    cva_padic_require_prime(c, p);
    if (digits < 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the number of working digits is negative");
    curvealg_lattice *lattice = (curvealg_lattice *)cva_object_new(c, sizeof(curvealg_lattice));
    cva_pool *outer = cva_use_pool(c, cva_object_pool(lattice));
    lattice->k = cva_padic_ring_new(c, p, digits);
    lattice->values = cva_list_new(c, sizeof(cva_tracked), cva_tracked_clear);
    if (options && options->record)
        lattice->steps = cva_list_new(c, sizeof(cva_lattice_step), cva_lattice_steps_clear);
    cva_use_pool(c, outer);
    *result = lattice;
}

CURVEALG_API curvealg_status curvealg_lattice_new(curvealg_ctx *ctx, curvealg_lattice **lattice, uint64_t p,
                                                  const curvealg_lattice_options *options) {
    CVA_ENTRY(ctx, cva_lattice_new(ctx, lattice, p, options));
}

static cva_padic_ring *cva_lattice_job(curvealg_ctx *c, const void *output, const curvealg_lattice *lattice) {
    cva_require(c, output, "result");
    cva_require(c, lattice, "lattice");
    if (lattice->k->ctx != c)
        cva_fail(c, CURVEALG_BAD_INPUT, "the lattice belongs to another context");
    return lattice->k;
}

static void cva_lattice_input(curvealg_ctx *c, size_t *name, curvealg_lattice *lattice,
                              const curvealg_padic *a, size_t index) {
    cva_padic_ring *k = cva_lattice_job(c, name, lattice);
    const cva_padic *ball = cva_padic_entry(c, a, index);
    if (a->p != k->p)
        cva_fail(c, CURVEALG_BAD_INPUT, "the number and the lattice have different primes");
    cva_padic *centre = cva_padic_vec(k, 1);
    cva_padic_set(k, centre, ball);
    cva_lattice_compress(lattice);
    *name = cva_lattice_commit(lattice, centre, cva_padic_polys_new(k, 1), CVA_PADIC_EXACT, 0, 0, 0);
}

CURVEALG_API curvealg_status curvealg_lattice_input(curvealg_ctx *ctx, size_t *value,
                                                    curvealg_lattice *lattice, const curvealg_padic *a,
                                                    size_t index) {
    CVA_ENTRY(ctx, cva_lattice_input(ctx, value, lattice, a, index));
}

static void cva_lattice_arithmetic(curvealg_ctx *c, size_t *name, curvealg_lattice *lattice, size_t a,
                                   char operation, size_t b) {
    cva_lattice_job(c, name, lattice);
    *name = cva_lattice_operate(lattice, a, operation, b);
}

CURVEALG_API curvealg_status curvealg_lattice_arithmetic(curvealg_ctx *ctx, size_t *value,
                                                         curvealg_lattice *lattice, size_t a, char operation,
                                                         size_t b) {
    CVA_ENTRY(ctx, cva_lattice_arithmetic(ctx, value, lattice, a, operation, b));
}

static void cva_lattice_drop(curvealg_ctx *c, curvealg_lattice *lattice, size_t name) {
    cva_lattice_job(c, c, lattice);
    cva_tracked *x = cva_lattice_find(lattice, name),
                *last = cva_lattice_at(lattice, lattice->values->len - 1);
    cva_tracked_clear(c, x, 1);
    memmove(x, x + 1, (size_t)(last - x) * sizeof *x);
    lattice->values->len--;
}

CURVEALG_API curvealg_status curvealg_lattice_drop(curvealg_ctx *ctx, curvealg_lattice *lattice,
                                                   size_t value) {
    CVA_ENTRY(ctx, cva_lattice_drop(ctx, lattice, value));
}

/* In the current scope. */
static cva_tracked **cva_lattice_find_all(const curvealg_lattice *lattice, const size_t *names, long count) {
    cva_tracked **values = CVA_SCRATCH(lattice->k->ctx, cva_tracked *, count);
    for (long i = 0; i < count; i++) {
        cva_require(lattice->k->ctx, names, "values");
        values[i] = cva_lattice_find(lattice, names[i]);
    }
    return values;
}

static void cva_lattice_balls(curvealg_ctx *c, curvealg_padic **result, const curvealg_lattice *lattice,
                              const size_t *names, size_t count) {
    cva_padic_ring *k = cva_lattice_job(c, result, lattice);
    cva_padic_mat r = cva_padic_mat_sized(k, 1, count);
    cva_tracked **values = cva_lattice_find_all(lattice, names, r.cols);
    for (long i = 0; i < r.cols; i++)
        cva_padic_truncate(k, r.entries + i, &values[i]->centre, cva_form_precision(&values[i]->form));
    *result = cva_padic_publish(k, r, false);
}

CURVEALG_API curvealg_status curvealg_lattice_balls(curvealg_ctx *ctx, curvealg_padic **balls,
                                                    const curvealg_lattice *lattice, size_t count,
                                                    const size_t *values) {
    CVA_ENTRY(ctx, cva_lattice_balls(ctx, balls, lattice, values, count));
}

static void cva_lattice_joint(curvealg_ctx *c, curvealg_padic **result, long *diffused,
                              const curvealg_lattice *lattice, const size_t *names, size_t count) {
    cva_padic_ring *k = cva_lattice_job(c, result, lattice);
    cva_padic_mat centres = cva_padic_mat_sized(k, 1, count);
    cva_tracked **values = cva_lattice_find_all(lattice, names, centres.cols);
    cva_padic_mat basis = cva_lattice_basis(lattice, values, centres.cols);
    long digits = 0;
    for (long i = 0; i < centres.cols; i++) {
        cva_padic_set(k, centres.entries + i, &values[i]->centre);
        digits += cva_padic_mat_at(basis, i, i)->valuation - cva_form_precision(&values[i]->form);
        cva_padic_limit_exponent(c, digits);
    }
    *result = cva_padic_publish(k, cva_padic_mat_stack(k, centres, basis), false);
    if (diffused)
        *diffused = digits;
}

CURVEALG_API curvealg_status curvealg_lattice_joint(curvealg_ctx *ctx, curvealg_padic **joint, long *diffused,
                                                    const curvealg_lattice *lattice, size_t count,
                                                    const size_t *values) {
    CVA_ENTRY(ctx, cva_lattice_joint(ctx, joint, diffused, lattice, values, count));
}

static void cva_lattice_demand(curvealg_ctx *c, long *precisions, const curvealg_lattice *lattice,
                               const size_t *inputs, size_t count, size_t output, long precision) {
    cva_lattice_job(c, precisions, lattice);
    cva_require(c, inputs, "inputs");
    cva_padic_limit_exponent(c, precision);
    if (!lattice->steps)
        cva_fail(c, CURVEALG_BAD_INPUT, "the lattice was made without the option 'record'");
    const cva_lattice_step *steps = (const cva_lattice_step *)lattice->steps->items;
    if (output >= lattice->names)
        cva_fail(c, CURVEALG_BAD_INPUT, "the lattice has no value %zu", output);
    for (size_t i = 0; i < count; i++)
        if (inputs[i] >= lattice->names || steps[inputs[i]].operation)
            cva_fail(c, CURVEALG_BAD_INPUT, "the value %zu is no input of the lattice", inputs[i]);
    const cva_padic *slopes = cva_lattice_pull_back(lattice, output);
    for (size_t i = 0; i < count; i++)
        precisions[i] = cva_padic_export_exponent(
            cva_max(steps[inputs[i]].ball.precision, precision - slopes[inputs[i]].valuation));
}

CURVEALG_API curvealg_status curvealg_lattice_demand(curvealg_ctx *ctx, long *precisions,
                                                     const curvealg_lattice *lattice, size_t count,
                                                     const size_t *inputs, size_t output, long precision) {
    CVA_ENTRY(ctx, cva_lattice_demand(ctx, precisions, lattice, inputs, count, output, precision));
}

#endif
