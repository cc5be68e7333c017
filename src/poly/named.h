/* The public polynomial, which is a sparse one with names, and lists of them: making and reading. */
#ifndef CVA_POLY_NAMED_H
#define CVA_POLY_NAMED_H

#include "../base/entry.h"
#include "../ring/primes.h"
#include "mpoly.h"
#include "names.h"

struct curvealg_poly {
    cva_mpoly *sparse; /* in normal form, with one exponent for each name */
    cva_names names;
};

struct curvealg_poly_list {
    curvealg_poly **items;
    long count;
};

/* For a modulus among a job's options, where 0 means none. */
static void cva_check_modulus(curvealg_ctx *c, uint64_t p) {
    if (p != 0 && !cva_is_prime(c, p))
        cva_fail(c, CURVEALG_BAD_INPUT, "the modulus %llu is not prime", (unsigned long long)p);
}

static void cva_poly_init(curvealg_ctx *c, curvealg_poly *f, cva_names names) {
    f->names = cva_names_copy(c, names);
    f->sparse = cva_mpolys_new(c, 1, names.count);
}

/* Zero, owned by `pool`: the current one for a temporary, or that of the result which holds it. */
static curvealg_poly *cva_poly_new_in(curvealg_ctx *c, cva_pool *pool, cva_names names) {
    cva_pool *previous = cva_use_pool(c, pool);
    curvealg_poly *f = CVA_NEW(c, curvealg_poly, 1);
    cva_poly_init(c, f, names);
    cva_use_pool(c, previous);
    return f;
}

/* Zero, as an object for the user. */
static curvealg_poly *cva_poly_new(curvealg_ctx *c, cva_names names) {
    curvealg_poly *f = (curvealg_poly *)cva_object_new(c, sizeof(curvealg_poly));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(f));
    cva_poly_init(c, f, names);
    cva_use_pool(c, previous);
    return f;
}

/* `count` zeros, as an object for the user. */
static curvealg_poly_list *cva_poly_list_new(curvealg_ctx *c, long count, cva_names names) {
    curvealg_poly_list *list = (curvealg_poly_list *)cva_object_new(c, sizeof(curvealg_poly_list));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(list));
    curvealg_poly *polys = CVA_NEW(c, curvealg_poly, count);
    cva_mpoly *sparse = cva_mpolys_new(c, count, names.count);
    cva_names shared = cva_names_copy(c, names);
    list->items = CVA_NEW(c, curvealg_poly *, count);
    list->count = count;
    for (long i = 0; i < count; i++) {
        polys[i].sparse = sparse + i;
        polys[i].names = shared;
        list->items[i] = polys + i;
    }
    cva_use_pool(c, previous);
    return list;
}

/* The variables that occur in f, in its order. */
static cva_names cva_poly_used_names(curvealg_ctx *c, const curvealg_poly *f) {
    cva_names used = cva_names_new(c, f->names.count);
    for (long v = 0; v < f->names.count; v++)
        if (cva_mpoly_degree(f->sparse, v) > 0)
            used.at[used.count++] = f->names.at[v];
    return used;
}

/* A copy of f in the current scope, in other variables, which include all that occur in f. */
static cva_mpoly *cva_poly_in_names(curvealg_ctx *c, const curvealg_poly *f, cva_names names) {
    cva_mpoly *r = cva_mpolys_new(c, 1, names.count);
    long *source = CVA_SCRATCH(c, long, names.count);
    for (long v = 0; v < names.count; v++)
        source[v] = cva_names_find(f->names, names.at[v]);
    cva_mpoly_reserve(c, r, cva_mpoly_len(f->sparse));
    for (long i = 0; i < cva_mpoly_len(f->sparse); i++) {
        mpq_set(cva_mpoly_push(c, r, NULL), cva_mpoly_coefficient(f->sparse, i));
        for (long v = 0; v < names.count; v++)
            if (source[v] >= 0)
                cva_mpoly_monomial(r, i)[v] = cva_mpoly_monomial(f->sparse, i)[source[v]];
    }
    cva_mpoly_sort(c, r);
    return r;
}

/* Sets r, which is 0, to item i of a user's array. */
typedef void cva_coefficient_fn(curvealg_ctx *c, cva_q *r, const void *array, size_t i);

static void cva_coefficient_of_long(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    cva_q_set_si(c, r, ((const long *)array)[i]);
}

static void cva_coefficient_of_double(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    if (!cva_q_set_double(r, ((const double *)array)[i]))
        cva_fail(c, CURVEALG_BAD_INPUT, "coefficient %zu is not a finite number", i);
}

static void cva_coefficient_of_mpz(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    cva_q_set_mpz(c, r, (const cva_z *)array + i);
}

static void cva_coefficient_of_mpq(curvealg_ctx *c, cva_q *r, const void *array, size_t i) {
    const cva_q *a = (const cva_q *)array + i;
    if (mpz_sgn(mpq_denref(a)) == 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "coefficient %zu has the denominator 0", i);
    cva_q_vec_set_z(c, r, mpq_numref(a), 1, mpq_denref(a));
}

static void cva_poly_from_array(curvealg_ctx *c, curvealg_poly **result, const char *variables, size_t count,
                                const void *coefficients, const uint32_t *exponents,
                                cva_coefficient_fn *get) {
    cva_require(c, result, "f");
    if (count > 0)
        cva_require(c, coefficients, "coefficients");
    cva_names names = cva_names_parse(c, variables ? variables : "x");
    if (!exponents && count > 0 && names.count != 1)
        cva_fail(c, CURVEALG_BAD_INPUT, "without exponents there must be one variable, not %ld", names.count);
    cva_limit_terms(c, (double)count);
    curvealg_poly *f = cva_poly_new(c, names);
    cva_mpoly_reserve(c, f->sparse, (long)count);
    for (size_t i = count; i-- > 0;) {
        uint32_t degree = (uint32_t)i;
        const uint32_t *monomial = exponents ? exponents + i * (size_t)names.count : &degree;
        for (long v = 0; v < names.count; v++)
            cva_limit_degree(c, monomial[v]);
        cva_q *coefficient = cva_mpoly_push(c, f->sparse, monomial);
        get(c, coefficient, coefficients, i);
        cva_limit_bits(c, (double)cva_q_bits(coefficient));
    }
    cva_mpoly_normalize(c, f->sparse);
    *result = f;
}

CURVEALG_API curvealg_status curvealg_poly_from_long(curvealg_ctx *ctx, curvealg_poly **f,
                                                     const char *variables, size_t count,
                                                     const long *coefficients, const uint32_t *exponents) {
    CVA_ENTRY(
        ctx, cva_poly_from_array(ctx, f, variables, count, coefficients, exponents, cva_coefficient_of_long));
}

CURVEALG_API curvealg_status curvealg_poly_from_double(curvealg_ctx *ctx, curvealg_poly **f,
                                                       const char *variables, size_t count,
                                                       const double *coefficients,
                                                       const uint32_t *exponents) {
    CVA_ENTRY(ctx, cva_poly_from_array(ctx, f, variables, count, coefficients, exponents,
                                       cva_coefficient_of_double));
}

CURVEALG_API curvealg_status curvealg_poly_from_mpz(curvealg_ctx *ctx, curvealg_poly **f,
                                                    const char *variables, size_t count,
                                                    mpz_srcptr coefficients, const uint32_t *exponents) {
    CVA_ENTRY(ctx,
              cva_poly_from_array(ctx, f, variables, count, coefficients, exponents, cva_coefficient_of_mpz));
}

CURVEALG_API curvealg_status curvealg_poly_from_mpq(curvealg_ctx *ctx, curvealg_poly **f,
                                                    const char *variables, size_t count,
                                                    mpq_srcptr coefficients, const uint32_t *exponents) {
    CVA_ENTRY(ctx,
              cva_poly_from_array(ctx, f, variables, count, coefficients, exponents, cva_coefficient_of_mpq));
}

CURVEALG_API size_t curvealg_poly_variables(const curvealg_poly *f) {
    return f ? (size_t)f->names.count : 0;
}

CURVEALG_API const char *curvealg_poly_variable(const curvealg_poly *f, size_t index) {
    return index < curvealg_poly_variables(f) ? f->names.at[index] : NULL;
}

CURVEALG_API size_t curvealg_poly_terms(const curvealg_poly *f) {
    return f ? (size_t)cva_mpoly_len(f->sparse) : 0;
}

CURVEALG_API mpq_srcptr curvealg_poly_coefficient(const curvealg_poly *f, size_t term) {
    return term < curvealg_poly_terms(f) ? cva_mpoly_coefficient(f->sparse, (long)term) : NULL;
}

CURVEALG_API const uint32_t *curvealg_poly_exponents(const curvealg_poly *f, size_t term) {
    return term < curvealg_poly_terms(f) ? cva_mpoly_monomial(f->sparse, (long)term) : NULL;
}

CURVEALG_API int64_t curvealg_poly_degree(const curvealg_poly *f, const char *variable) {
    if (curvealg_poly_terms(f) == 0)
        return -1;
    if (variable) {
        long index = cva_names_find(f->names, variable);
        return index < 0 ? 0 : cva_mpoly_degree(f->sparse, index);
    }
    int64_t highest = 0;
    for (long i = 0; i < cva_mpoly_len(f->sparse); i++) {
        int64_t degree = cva_mpoly_term_degree(f->sparse, i);
        highest = degree > highest ? degree : highest;
    }
    return highest;
}

CURVEALG_API size_t curvealg_poly_list_count(const curvealg_poly_list *list) {
    return list ? (size_t)list->count : 0;
}

CURVEALG_API const curvealg_poly *const *curvealg_poly_list_items(const curvealg_poly_list *list) {
    return list ? (const curvealg_poly *const *)list->items : NULL;
}

#endif
