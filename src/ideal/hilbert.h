/* The Hilbert series of the quotient by a monomial ideal, as the numerator N over (1 - t)^vars.
 *
 * For a power q of a variable, N(I) = N(I + q) + t^(deg q) N(I : q). Splitting ends at generators without
 * common variables, where N is the product of the 1 - t^degree. */
#ifndef CVA_IDEAL_HILBERT_H
#define CVA_IDEAL_HILBERT_H

#include "../poly/z_poly.h"
#include "monomials.h"

/* f <- f (1 - t^degree). */
static void cva_hilbert_multiply(curvealg_ctx *c, cva_z_poly *f, long degree) {
    long len = f->len + degree;
    cva_limit_numbers(c, (double)len, 0);
    cva_tick(c, 8 * len);
    cva_z_poly_pad(c, f, len);
    for (long i = f->len - 1; i >= 0; i--)
        if (mpz_sgn(f->coeffs + i) != 0)
            mpz_sub(f->coeffs + i + degree, f->coeffs + i + degree, f->coeffs + i);
    cva_z_poly_normalize(c, f, len);
}

/* A stack of ideals that are still to be counted. Their minimal generators lie end to end. */
typedef struct cva_hilbert_stack {
    curvealg_ctx *ctx;
    long vars;
    cva_list *generators;
    cva_list *ideals; /* of cva_hilbert_ideal */
} cva_hilbert_stack;

typedef struct cva_hilbert_ideal {
    long first; /* generator */
    long shift; /* it counts t^shift times */
} cva_hilbert_ideal;

static inline uint32_t *cva_hilbert_generator(const cva_hilbert_stack *stack, long index) {
    return (uint32_t *)cva_list_at(stack->generators, index);
}

static void cva_hilbert_open(cva_hilbert_stack *stack, long shift) {
    cva_hilbert_ideal *ideal = (cva_hilbert_ideal *)cva_list_push(stack->ctx, stack->ideals);
    ideal->first = stack->generators->len;
    ideal->shift = shift;
}

static void cva_hilbert_append(cva_hilbert_stack *stack, const uint32_t *exponents) {
    cva_tick(stack->ctx, 4 * stack->vars);
    memcpy(cva_list_push(stack->ctx, stack->generators), exponents, (size_t)stack->vars * sizeof(uint32_t));
}

/* Adds a monomial to the top ideal, whose generators stay minimal. */
static void cva_hilbert_insert(cva_hilbert_stack *stack, const uint32_t *exponents) {
    long first = ((cva_hilbert_ideal *)cva_list_at(stack->ideals, stack->ideals->len - 1))->first;
    size_t bytes = (size_t)stack->vars * sizeof(uint32_t);
    cva_list *generators = stack->generators;
    cva_tick(stack->ctx, 8 * (generators->len - first) + stack->vars);
    for (long i = first; i < generators->len; i++)
        if (cva_exponents_divide(cva_hilbert_generator(stack, i), exponents, stack->vars))
            return;
    for (long i = generators->len - 1; i >= first; i--)
        if (cva_exponents_divide(exponents, cva_hilbert_generator(stack, i), stack->vars))
            memmove(cva_hilbert_generator(stack, i), cva_hilbert_generator(stack, --generators->len), bytes);
    cva_hilbert_append(stack, exponents);
}

/* Sets `power` to a power of the commonest variable, midway among its exponents in mixed generators. Such a
 * power lies outside the ideal. Returns its degree, or 0 if no two generators share a variable. */
static long cva_hilbert_pivot(uint32_t *power, const uint32_t *generators, long count, long vars) {
    long best = -1, most = 1, low = CVA_MAX_TOTAL_DEGREE, high = 0;
    for (long v = 0; v < vars; v++) {
        long uses = 0;
        for (long i = 0; i < count; i++)
            uses += generators[i * vars + v] > 0;
        best = uses > most ? v : best;
        most = cva_max(most, uses);
    }
    if (best < 0)
        return 0;
    for (const uint32_t *u = generators; u < generators + count * vars; u += vars) {
        if (u[best] > 0 && (long)u[best] < cva_exponents_degree(u, vars)) {
            low = cva_min(low, (long)u[best]);
            high = cva_max(high, (long)u[best]);
        }
    }
    power[best] = (uint32_t)((low + high) / 2);
    return (long)power[best];
}

/* Pops an ideal, and either splits it or adds its share, times `sign`, to the sum. */
static void cva_hilbert_step(cva_hilbert_stack *stack, cva_z_poly *sum, int sign) {
    curvealg_ctx *c = stack->ctx;
    cva_mark scope = cva_enter(c);
    cva_hilbert_ideal ideal = *(cva_hilbert_ideal *)cva_list_at(stack->ideals, --stack->ideals->len);
    long vars = stack->vars, count = stack->generators->len - ideal.first;
    uint32_t *power = CVA_NEW(c, uint32_t, (count + 1) * vars + 1), *generators = power + vars;
    if (count > 0)
        memcpy(generators, cva_hilbert_generator(stack, ideal.first), (size_t)(count * vars) * sizeof *power);
    stack->generators->len = ideal.first;
    long degree = cva_hilbert_pivot(power, generators, count, vars);
    if (degree > 0) {
        cva_hilbert_open(stack, ideal.shift);
        for (long i = 0; i < count; i++)
            cva_hilbert_append(stack, generators + i * vars);
        cva_hilbert_insert(stack, power);
        cva_hilbert_open(stack, ideal.shift + degree);
        for (uint32_t *u = generators; u < generators + count * vars; u += vars) {
            cva_exponents_colon(u, u, power, vars);
            cva_hilbert_insert(stack, u);
        }
    } else {
        cva_z_poly *product = cva_z_polys_new(c, 1);
        cva_z_poly_set_si(c, product, sign);
        for (long i = 0; i < count; i++)
            cva_hilbert_multiply(c, product, cva_exponents_degree(generators + i * vars, vars));
        long len = cva_max(sum->len, ideal.shift + product->len);
        cva_limit_numbers(c, (double)len, 0);
        cva_z_poly_pad(c, sum, len);
        for (long i = 0; i < product->len; i++)
            mpz_add(sum->coeffs + ideal.shift + i, sum->coeffs + ideal.shift + i, product->coeffs + i);
        cva_z_poly_normalize(c, sum, len);
    }
    cva_leave(c, scope);
}

/* sum += sign t^shift N, for the ideal with these minimal generators. */
static void cva_hilbert_add(cva_z_poly *sum, int sign, long shift, const cva_monomials *table,
                            const cva_monomial *generators, long count) {
    curvealg_ctx *c = table->ctx;
    cva_mark scope = cva_enter(c);
    cva_hilbert_stack stack = {c, table->vars, cva_list_new(c, table->exponents->item_size, NULL),
                               cva_list_new(c, sizeof(cva_hilbert_ideal), NULL)};
    cva_hilbert_open(&stack, shift);
    for (long i = 0; i < count; i++)
        cva_hilbert_append(&stack, cva_exponents(table, generators[i]));
    while (stack.ideals->len > 0)
        cva_hilbert_step(&stack, sum, sign);
    cva_leave(c, scope);
}

/* N for a list of minimal generators, in the current scope. */
static cva_z_poly *cva_hilbert_numerator(const cva_monomials *table, const cva_list *generators) {
    cva_z_poly *numerator = cva_z_polys_new(table->ctx, 1);
    cva_hilbert_add(numerator, 1, 0, table, cva_monomial_items(generators), generators->len);
    return numerator;
}

/* Divides the numerator by 1 - t as often as possible. Returns the dimension, which is -1 for the unit ideal,
 * and sets the degree. */
static long cva_hilbert_reduce(curvealg_ctx *c, cva_z *degree, cva_z_poly *numerator, long vars) {
    mpz_set_ui(degree, 0);
    for (long dimension = vars; numerator->len > 0; dimension--) {
        cva_tick(c, 16 * numerator->len);
        for (long i = 0; i < numerator->len; i++)
            mpz_add(degree, degree, numerator->coeffs + i);
        if (mpz_sgn(degree) != 0)
            return dimension;
        for (long i = 1; i < numerator->len; i++)
            mpz_add(numerator->coeffs + i, numerator->coeffs + i, numerator->coeffs + i - 1);
        cva_z_poly_normalize(c, numerator, numerator->len);
    }
    return -1;
}

#endif
