/* The public arithmetic of polynomials. */
#ifndef CVA_POLY_NAMED_ARITHMETIC_H
#define CVA_POLY_NAMED_ARITHMETIC_H

#include "mpoly_mul.h"
#include "named.h"

/* Copies of two arguments in their joint variables, and a zero result in the same. */
typedef struct cva_poly_pair {
    cva_mpoly *f, *g;
    curvealg_poly *result;
} cva_poly_pair;

static cva_poly_pair cva_poly_pair_make(curvealg_ctx *c, curvealg_poly **result, const curvealg_poly *f,
                                        const curvealg_poly *g) {
    cva_require(c, result, "result");
    cva_require(c, f, "f");
    cva_require(c, g, "g");
    cva_names names = cva_names_union(c, f->names, g->names);
    cva_poly_pair pair = {cva_poly_in_names(c, f, names), cva_poly_in_names(c, g, names),
                          cva_poly_new(c, names)};
    return pair;
}

static void cva_poly_add_signed(curvealg_ctx *c, curvealg_poly **sum, const curvealg_poly *f,
                                const curvealg_poly *g, int sign) {
    cva_poly_pair pair = cva_poly_pair_make(c, sum, f, g);
    cva_mpoly_add_signed(c, pair.result->sparse, pair.f, pair.g, sign);
    *sum = pair.result;
}

static void cva_poly_mul(curvealg_ctx *c, curvealg_poly **product, const curvealg_poly *f,
                         const curvealg_poly *g) {
    cva_poly_pair pair = cva_poly_pair_make(c, product, f, g);
    cva_mpoly_mul(c, pair.result->sparse, pair.f, pair.g);
    *product = pair.result;
}

static void cva_poly_pow(curvealg_ctx *c, curvealg_poly **power, const curvealg_poly *f, uint32_t exponent) {
    cva_require(c, power, "power");
    cva_require(c, f, "f");
    if (exponent > INT32_MAX)
        cva_fail(c, CURVEALG_TOO_LARGE, "an exponent must be below 2^31");
    curvealg_poly *r = cva_poly_new(c, f->names);
    cva_mpoly_pow(c, r->sparse, f->sparse, (long)exponent, 0);
    *power = r;
}

static void cva_poly_derivative(curvealg_ctx *c, curvealg_poly **derivative, const curvealg_poly *f,
                                const char *variable) {
    cva_require(c, derivative, "derivative");
    cva_require(c, f, "f");
    cva_require(c, variable, "variable");
    curvealg_poly *r = cva_poly_new(c, f->names);
    long index = cva_names_find(f->names, variable);
    if (index >= 0)
        cva_mpoly_derivative(c, r->sparse, f->sparse, index);
    *derivative = r;
}

/* Moves the terms of f that have the given exponent to r, without that power of the variable. */
static void cva_mpoly_take_coefficient(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f, long variable,
                                       long exponent) {
    cva_tick(c, 4 * cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        uint32_t *monomial = cva_mpoly_monomial(f, i);
        if ((long)monomial[variable] == exponent) {
            monomial[variable] = 0;
            mpq_swap(cva_mpoly_push(c, r, monomial), cva_mpoly_coefficient(f, i));
        }
    }
    cva_mpoly_drop_zeros(f);
    cva_mpoly_normalize(c, r);
}

/* Horner's rule, over the exponents that occur. */
static void cva_poly_substitute(curvealg_ctx *c, curvealg_poly **result, const curvealg_poly *f,
                                const char *variable, const curvealg_poly *value) {
    cva_require(c, variable, "variable");
    cva_require(c, value, "value");
    cva_poly_pair pair = cva_poly_pair_make(c, result, f, value);
    cva_mpoly *r = pair.result->sparse, *power = cva_mpolys_new(c, 1, r->vars);
    long index = cva_names_find(f->names, variable);
    if (index < 0)
        cva_mpoly_swap(r, pair.f);
    while (cva_mpoly_len(pair.f) > 0) {
        long exponent = cva_mpoly_degree(pair.f, index);
        cva_mpoly_take_coefficient(c, r, pair.f, index, exponent);
        cva_mpoly_pow(c, power, pair.g, exponent - cva_max(cva_mpoly_degree(pair.f, index), 0), 0);
        cva_mpoly_mul(c, r, r, power);
    }
    *result = pair.result;
}

CURVEALG_API curvealg_status curvealg_poly_add(curvealg_ctx *ctx, curvealg_poly **sum, const curvealg_poly *f,
                                               const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_add_signed(ctx, sum, f, g, 1));
}

CURVEALG_API curvealg_status curvealg_poly_sub(curvealg_ctx *ctx, curvealg_poly **difference,
                                               const curvealg_poly *f, const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_add_signed(ctx, difference, f, g, -1));
}

CURVEALG_API curvealg_status curvealg_poly_mul(curvealg_ctx *ctx, curvealg_poly **product,
                                               const curvealg_poly *f, const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_mul(ctx, product, f, g));
}

CURVEALG_API curvealg_status curvealg_poly_pow(curvealg_ctx *ctx, curvealg_poly **power,
                                               const curvealg_poly *f, uint32_t exponent) {
    CVA_ENTRY(ctx, cva_poly_pow(ctx, power, f, exponent));
}

CURVEALG_API curvealg_status curvealg_poly_derivative(curvealg_ctx *ctx, curvealg_poly **derivative,
                                                      const curvealg_poly *f, const char *variable) {
    CVA_ENTRY(ctx, cva_poly_derivative(ctx, derivative, f, variable));
}

CURVEALG_API curvealg_status curvealg_poly_substitute(curvealg_ctx *ctx, curvealg_poly **result,
                                                      const curvealg_poly *f, const char *variable,
                                                      const curvealg_poly *value) {
    CVA_ENTRY(ctx, cva_poly_substitute(ctx, result, f, variable, value));
}

#endif
