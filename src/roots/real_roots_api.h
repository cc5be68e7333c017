/* The public functions for the real roots of a polynomial. */
#ifndef CVA_ROOTS_REAL_ROOTS_API_H
#define CVA_ROOTS_REAL_ROOTS_API_H

#include "../poly/named_dense.h"
#include "algebraic.h"
#include "sparse.h"

struct curvealg_real_roots {
    cva_list *list;
};

/* f / x^zeros as sparse terms in the current scope, where x^zeros is the highest power that divides f. */
static cva_terms *cva_sparse_terms(curvealg_ctx *c, long *zeros, const cva_mpoly *f, long variable) {
    long count = cva_mpoly_len(f), *exponents = CVA_SCRATCH(c, long, count);
    cva_z *coeffs = cva_mpoly_numerators(c, cva_z_vec(c, 1), f);
    cva_terms *terms = CVA_NEW(c, cva_terms, 1);
    *zeros = cva_mpoly_exponent(f, count - 1, variable);
    for (long i = 0; i < count; i++)
        exponents[i] = cva_mpoly_exponent(f, count - 1 - i, variable) - *zeros;
    cva_z_vec_reverse(coeffs, count);
    terms->count = count;
    terms->coeffs = coeffs;
    terms->exponents = exponents;
    return terms;
}

/* A dyadic just outside a bound, in the current scope; NULL for none. */
static cva_dyadic *cva_loose_bound(curvealg_ctx *c, mpq_srcptr bound, bool up) {
    if (!bound)
        return NULL;
    cva_require_rational(c, bound, "a bound of the interval");
    cva_dyadic *loose = cva_dyadics_new(c, 1);
    cva_dyadic_set_mpq(c, loose, bound, -cva_mpz_bits(mpq_denref(bound)) - 16, up);
    return loose;
}

static void cva_reals_keep_between(curvealg_ctx *c, cva_list *reals, mpq_srcptr lo, mpq_srcptr hi) {
    long kept = 0;
    for (long i = 0; i < reals->len; i++) {
        curvealg_real *x = cva_real_at(reals, i);
        if ((!lo || cva_real_cmp_mpq(c, x, lo) >= 0) && (!hi || cva_real_cmp_mpq(c, x, hi) <= 0))
            cva_real_swap(cva_real_at(reals, kept++), x);
    }
    cva_list_truncate(c, reals, kept);
}

/* In `pool`. */
static cva_list *cva_poly_real_roots(curvealg_ctx *c, cva_pool *pool, const curvealg_poly *f,
                                     const curvealg_real_roots_options *options, bool rough) {
    long variable = cva_poly_sole_variable(c, f), count = cva_mpoly_len(f->sparse);
    mpq_srcptr lo = options ? options->lo : NULL, hi = options ? options->hi : NULL;
    cva_isolation_options how = {
        cva_loose_bound(c, lo, false), cva_loose_bound(c, hi, true), rough, 0, {0, 0}};
    cva_z_poly *dense = cva_z_polys_new(c, 1);
    if (lo && hi && mpq_cmp(lo, hi) > 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the interval's lower bound is above its upper bound");
    if (count == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial is zero, so every number is a root");
    cva_pool *outer = cva_use_pool(c, pool);
    cva_list *roots = NULL;
    if (cva_mpoly_exponent(f->sparse, 0, variable) / CVA_SPARSE_RATIO >= count) {
        long zeros = 0;
        cva_terms *terms = cva_sparse_terms(c, &zeros, f->sparse, variable);
        roots = cva_sparse_real_roots(c, terms, zeros, how);
    }
    if (!roots) {
        cva_poly_get_z(c, dense, f);
        roots = cva_z_poly_real_roots(c, dense, &how);
    }
    cva_use_pool(c, outer);
    cva_reals_keep_between(c, roots, lo, hi);
    return roots;
}

static void cva_real_roots_compute(curvealg_ctx *c, curvealg_real_roots **roots, const curvealg_poly *f,
                                   const curvealg_real_roots_options *options) {
    cva_require(c, roots, "roots");
    curvealg_real_roots *result = (curvealg_real_roots *)cva_object_new(c, sizeof *result);
    result->list = cva_poly_real_roots(c, cva_object_pool(result), f, options, false);
    *roots = result;
}

CURVEALG_API curvealg_status curvealg_real_roots_compute(curvealg_ctx *ctx, curvealg_real_roots **roots,
                                                         const curvealg_poly *f,
                                                         const curvealg_real_roots_options *options) {
    CVA_ENTRY(ctx, cva_real_roots_compute(ctx, roots, f, options));
}

static void cva_count_real_roots(curvealg_ctx *c, size_t *count, const curvealg_poly *f,
                                 const curvealg_real_roots_options *options) {
    cva_require(c, count, "count");
    *count = (size_t)cva_poly_real_roots(c, c->pool, f, options, true)->len;
}

CURVEALG_API curvealg_status curvealg_poly_count_real_roots(curvealg_ctx *ctx, size_t *count,
                                                            const curvealg_poly *f,
                                                            const curvealg_real_roots_options *options) {
    CVA_ENTRY(ctx, cva_count_real_roots(ctx, count, f, options));
}

CURVEALG_API size_t curvealg_real_roots_count(const curvealg_real_roots *roots) {
    return roots ? (size_t)roots->list->len : 0;
}

CURVEALG_API curvealg_real *curvealg_real_roots_at(const curvealg_real_roots *roots, size_t index) {
    return index < curvealg_real_roots_count(roots) ? cva_real_at(roots->list, (long)index) : NULL;
}

CURVEALG_API size_t curvealg_real_roots_multiplicity(const curvealg_real_roots *roots, size_t index) {
    const curvealg_real *x = curvealg_real_roots_at(roots, index);
    return x ? (size_t)x->multiplicity : 0;
}

static void cva_real_sign(curvealg_ctx *c, int *sign, const curvealg_poly *f, curvealg_real *x) {
    cva_require(c, sign, "sign");
    cva_require(c, x, "x");
    cva_z_poly *dense = cva_z_polys_new(c, 1);
    cva_poly_get_z(c, dense, f);
    *sign = cva_real_sign_at(c, dense, x);
}

CURVEALG_API curvealg_status curvealg_real_sign(curvealg_ctx *ctx, int *sign, const curvealg_poly *f,
                                                curvealg_real *x) {
    CVA_ENTRY(ctx, cva_real_sign(ctx, sign, f, x));
}

#endif
