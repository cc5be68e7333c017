/* The real roots of a sparse polynomial of high degree, without a dense gcd.
 *
 * Isolation proves that the roots it finds are simple, so it is tried on the whole. Multiple roots of two
 * kinds are dealt with apart: 1 and -1, and those of the repeated factors of a small F with f = F(x, x^n). */
#ifndef CVA_ROOTS_SPARSE_H
#define CVA_ROOTS_SPARSE_H

#include "../poly/zx_gcd.h"
#include "real_roots.h"

/* The multiplicity of the root `sign`, which is 1 or -1: the first k for which phi(s) = f(sign e^s) has a
 * derivative of order k, the sum of c_i sign^e_i e_i^k, that is not 0 at s = 0. */
static long cva_multiplicity_at_unit(curvealg_ctx *c, const cva_terms *f, int sign) {
    cva_mark scope = cva_enter(c);
    cva_z *terms = cva_z_vec(c, f->count + 1), *sum = terms + f->count;
    long order = -1;
    cva_z_vec_set(c, terms, f->coeffs, f->count);
    for (; mpz_sgn(sum) == 0; order++) {
        for (long i = 0; i < f->count; i++) {
            cva_z_tick(c, terms + i, 2);
            (sign < 0 && f->exponents[i] % 2 ? mpz_sub : mpz_add)(sum, sum, terms + i);
            mpz_mul_si(terms + i, terms + i, f->exponents[i]);
        }
    }
    cva_leave(c, scope);
    return order;
}

/* A b such that f has no other root within 2^-b of such a root of multiplicity m. There |s| <= 2^(1 - b), so
 * phi's derivative of order m, a nonzero integer at 0, moves by at most |s| e n^(m + 1) sum |c_i| < 1. */
static long cva_unit_root_clearance(const cva_terms *f, long multiplicity) {
    return cva_z_vec_bits(f->coeffs, f->count) + cva_ceil_log2(f->count) +
           (multiplicity + 1) * cva_ceil_log2(cva_terms_degree(f)) + 3;
}

/* Merges a rising list into another. The same exact number may be in both, and its multiplicities add up.
 * Returns false if two others cannot be told apart, since they may be equal. */
static bool cva_reals_unite(curvealg_ctx *c, cva_list *roots, const cva_list *more) {
    enum { MOST_BITS = 1000 };
    long before = roots->len;
    for (long j = 0; j < more->len; j++) {
        curvealg_real *y = cva_real_at(more, j), *same = NULL;
        for (long i = 0; i < before; i++) {
            curvealg_real *x = cva_real_at(roots, i);
            cva_tick(c, 32);
            if (cva_reals_overlap(x, y)) {
                cva_real_refine_bits(c, x, MOST_BITS);
                cva_real_refine_bits(c, y, MOST_BITS);
            }
            if (!cva_reals_overlap(x, y))
                continue;
            if (!cva_real_is_exact(x) || !cva_real_is_exact(y))
                return false;
            same = x;
        }
        if (same)
            same->multiplicity += y->multiplicity;
        else
            cva_real_swap(cva_reals_push(c, roots, NULL), y);
    }
    cva_reals_merge(c, roots, before);
    return true;
}

/* Merges the root n, as that of a line in the current scope. It differs from all in the list. */
static void cva_add_integer_root(curvealg_ctx *c, cva_list *roots, long n, long multiplicity) {
    cva_z_poly line = {cva_z_vec(c, 2), 2, 2};
    cva_terms *terms = CVA_NEW(c, cva_terms, 1);
    mpz_set_si(line.coeffs, -n);
    mpz_set_si(line.coeffs + 1, 1);
    *terms = cva_terms_of(&line);
    cva_add_simple_roots(c, roots, terms, multiplicity, NULL);
}

/* Unites the roots of f^power with the list. Returns false if f seems to have another multiple root than 1
 * and -1, or to share one with the list. */
static bool cva_add_sparse_roots(curvealg_ctx *c, cva_list *roots, cva_terms *f, long power,
                                 cva_isolation_options options) {
    cva_list *own = cva_reals_new(c);
    long orders[2];
    for (int positive = 0; positive < 2; positive++) {
        orders[positive] = cva_multiplicity_at_unit(c, f, positive ? 1 : -1);
        options.holes[positive] = orders[positive] > 1 ? cva_unit_root_clearance(f, orders[positive]) : 0;
    }
    options.max_precision = 20000 + 8 * cva_z_vec_bits(f->coeffs, f->count);
    if (!cva_isolate(c, own, f, &options))
        return false;
    for (int positive = 0; positive < 2; positive++)
        if (orders[positive] > 1)
            cva_add_integer_root(c, own, positive ? 1 : -1, orders[positive]);
    for (long i = 0; i < own->len; i++)
        cva_real_at(own, i)->multiplicity *= power;
    return cva_reals_unite(c, roots, own);
}

/* The number of coefficients of the dense F with f = F(x, x^n). */
static double cva_folded_size(const cva_terms *f, long n) {
    long widest = 0, rows = cva_terms_degree(f) / n + 1;
    for (long i = 0; i < f->count; i++)
        widest = cva_max(widest, f->exponents[i] % n);
    return (double)rows * (double)(widest + 1);
}

/* An n that makes F small, or 0. Its multiples should be where the terms resume after long gaps. */
static long cva_folding_period(curvealg_ctx *c, const cva_terms *f) {
    enum { MOST_ROWS = 64 };
    long degree = cva_terms_degree(f), best = degree;
    if (degree == 0)
        return 0;
    for (long i = 1; i < f->count; i++)
        best = cva_gcd_long(f->exponents[i], best);
    double least = cva_folded_size(f, best);
    for (long i = 1; i < f->count; i++) {
        bool resumes = cva_terms_gap(f, i - 1) > degree / MOST_ROWS / 2;
        for (long row = 1; resumes && row <= cva_min(MOST_ROWS, f->exponents[i]); row++) {
            cva_tick(c, 8 * f->count);
            double size = cva_folded_size(f, f->exponents[i] / row);
            best = size < least ? f->exponents[i] / row : best;
            least = fmin(least, size);
        }
    }
    return 16 * least < (double)degree ? best : 0;
}

/* F(x, x^n) in the current scope, valid while F is unchanged, for F of degree below n in x. */
static cva_terms *cva_unfolded_terms(curvealg_ctx *c, const cva_zx_poly *folded, long n) {
    cva_terms *terms = CVA_NEW(c, cva_terms, 1);
    long most = folded->len * (cva_zx_poly_degree_x(folded) + 1), *exponents = CVA_SCRATCH(c, long, most);
    cva_z *coeffs = CVA_SCRATCH(c, cva_z, most);
    for (long j = 0; j < folded->len; j++) {
        for (long i = 0; i < folded->coeffs[j].len; i++) {
            coeffs[terms->count] = folded->coeffs[j].coeffs[i];
            exponents[terms->count] = j * n + i;
            terms->count += mpz_sgn(coeffs + terms->count) != 0;
        }
    }
    terms->coeffs = coeffs;
    terms->exponents = exponents;
    return terms;
}

/* The roots, from the squarefree factors of F; NULL if those do not settle them. */
static cva_list *cva_folded_real_roots(curvealg_ctx *c, const cva_terms *f, long n,
                                       cva_isolation_options options) {
    cva_zx_poly *folded = cva_zx_polys_new(c, 1);
    cva_z_poly *content = cva_z_polys_new(c, 1);
    cva_list *factors = cva_zx_factors_new(c);
    cva_zx_poly_pad(c, folded, cva_terms_degree(f) / n + 1);
    folded->len = cva_terms_degree(f) / n + 1;
    for (long i = f->count - 1; i >= 0; i--)
        cva_z_poly_set_coefficient(c, folded->coeffs + f->exponents[i] / n, f->exponents[i] % n,
                                   f->coeffs + i);
    cva_zx_poly_extract_content(c, content, folded);
    cva_zx_poly_squarefree(c, factors, folded);
    cva_list *roots = cva_z_poly_real_roots(c, content, &options);
    for (long i = 0; i < factors->len; i++) {
        const cva_zx_factor *factor = cva_zx_factor_at(factors, i);
        if (!cva_add_sparse_roots(c, roots, cva_unfolded_terms(c, &factor->poly, n), factor->multiplicity,
                                  options))
            return NULL;
    }
    return roots;
}

/* The distinct real roots of x^zeros f, for sparse terms with f(0) != 0: rising, separated, and in the
 * current scope. NULL if a multiple root of another kind, or a very tight cluster, stops it. */
static cva_list *cva_sparse_real_roots(curvealg_ctx *c, cva_terms *f, long zeros,
                                       cva_isolation_options options) {
    long n = cva_folding_period(c, f);
    bool fold_at_once = n > 0 && cva_folded_size(f, n) < 64 * (double)f->count; /* cheaper than to fail */
    cva_list *roots = cva_reals_new(c);
    if (fold_at_once || !cva_add_sparse_roots(c, roots, f, 1, options))
        roots = n > 0 ? cva_folded_real_roots(c, f, n, options) : NULL;
    if (roots && zeros > 0)
        cva_add_integer_root(c, roots, 0, zeros);
    if (roots)
        cva_reals_separate(c, roots);
    return roots;
}

#endif
