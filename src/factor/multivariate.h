/* Factorization in any number of variables, over any cva_field.
 *
 * Lines are tried until one proposes parts whose product is right. No gcd in several variables is needed:
 * content and repeated factors show on a line like any other factor. Sparse polynomials are first sheared,
 * and tried on the lines that meet them least often. */
#ifndef CVA_FACTOR_MULTIVARIATE_H
#define CVA_FACTOR_MULTIVARIATE_H

#include "embedding.h"
#include "field.h"
#include "shear.h"
#include "split_rational.h"

static void cva_field_factor(const cva_field *k, cva_list *parts, cva_mpoly *f, long multiplicity);

/* Moves each variable that divides f != 0 to the list. */
static void cva_take_monomial_factors(curvealg_ctx *c, cva_list *parts, cva_mpoly *f) {
    for (long v = 0; v < f->vars - 1; v++) {
        uint32_t least = UINT32_MAX;
        cva_tick(c, cva_mpoly_len(f));
        for (long i = 0; i < cva_mpoly_len(f) && least > 0; i++)
            least = cva_mpoly_monomial(f, i)[v] < least ? cva_mpoly_monomial(f, i)[v] : least;
        if (least == 0)
            continue;
        for (long i = 0; i < cva_mpoly_len(f); i++)
            cva_mpoly_monomial(f, i)[v] -= least;
        cva_mpoly *variable = &cva_parts_push(c, parts, f->vars, (long)least)->poly;
        cva_mpoly_set_si(c, variable, 1);
        cva_mpoly_monomial(variable, 0)[v] = 1;
    }
}

/* Whether f = g x + h for some variable x, where g or h is one term. Without a monomial factor, such an f is
 * irreducible over every field. */
static bool cva_kpoly_plainly_irreducible(const cva_mpoly *f) {
    for (long v = 0; v < f->vars - 1; v++) {
        long counts[2] = {0, 0}, i = 0;
        for (; i < cva_mpoly_len(f) && cva_mpoly_monomial(f, i)[v] <= 1; i = cva_kpoly_run_end(f, i))
            counts[cva_mpoly_monomial(f, i)[v]]++;
        if (i == cva_mpoly_len(f) && cva_min(counts[0], counts[1]) == 1)
            return true;
    }
    return false;
}

static bool cva_kpoly_are_homogeneous(const cva_mpoly *f) {
    for (long i = 1; i < cva_mpoly_len(f); i++)
        if (cva_kpoly_degree_at(f, i) != cva_kpoly_degree_at(f, 0))
            return false;
    return true;
}

/* Sets a variable of a homogeneous f to 1, factors, and restores it in each factor. It is the last variable
 * that occurs, so the order of terms stays. */
static void cva_factor_homogeneous(const cva_field *k, cva_list *parts, cva_mpoly *f, long variable) {
    long first = parts->len;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        cva_mpoly_monomial(f, i)[variable] = 0;
    cva_field_factor(k, parts, f, 1);
    for (long j = first; j < parts->len; j++) {
        cva_mpoly *factor = &cva_part_at(parts, j)->poly;
        long degree = cva_kpoly_degree(factor);
        for (long i = 0; i < cva_mpoly_len(factor); i++)
            cva_mpoly_monomial(factor, i)[variable] = (uint32_t)(degree - cva_kpoly_degree_at(factor, i));
    }
}

static void cva_factor_sheared(const cva_field *k, cva_list *parts, cva_mpoly *f, cva_shear shear) {
    long first = parts->len;
    cva_kpoly_shear(k->ctx, f, shear);
    cva_field_factor(k, parts, f, 1);
    shear.multiple = -shear.multiple;
    for (long j = first; j < parts->len; j++) {
        cva_kpoly_shear(k->ctx, &cva_part_at(parts, j)->poly, shear);
        cva_field_normalize(k, &cva_part_at(parts, j)->poly);
    }
}

/* Replaces f by its p-th root, if it has one. */
static bool cva_take_pth_root(const cva_field *k, cva_mpoly *f) {
    for (long i = 0; i < cva_mpoly_len(f); i++)
        for (long v = 0; v < f->vars - 1; v++)
            if (cva_mpoly_monomial(f, i)[v] % k->p != 0)
                return false;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        for (long v = 0; v < f->vars - 1; v++)
            cva_mpoly_monomial(f, i)[v] /= (uint32_t)k->p;
    cva_kpoly_map(k->fq, f, f, cva_fq_frobenius_map(k->fq, k->degree - 1));
    return true;
}

/* With this many elements, a random line is very likely good for the given degree. */
static double cva_ample_field_bits(long degree) {
    return 2 * log2((double)degree) + 3;
}

static double cva_field_bits(const cva_field *k) {
    return (double)k->degree * log2((double)k->p);
}

/* Factors over a larger field, which has more lines. The factors over k are the products of the orbits of
 * Frobenius's map. */
static void cva_factor_in_extension(const cva_field *k, cva_list *parts, const cva_mpoly *f) {
    curvealg_ctx *c = k->ctx;
    long height = cva_max(2, (long)(cva_ample_field_bits(cva_kpoly_degree(f)) / cva_field_bits(k)) + 1);
    cva_field larger = cva_field_of_fq(cva_fq_field_new(k->fq->base, k->degree * height));
    cva_fp_mat up = cva_fq_embedding(larger.fq, k->fq), down = cva_fp_mat_left_inverse(k->fq->base, up);
    cva_fp_mat frobenius = cva_fq_frobenius_map(larger.fq, k->degree);
    cva_mpoly *product = cva_mpolys_new(c, 2, f->vars), *conjugate = product + 1;
    cva_list *finer = cva_parts_new(c);
    cva_kpoly_map(k->fq, product, f, up);
    cva_field_factor(&larger, finer, product, 1);
    for (long i = 0; i < finer->len; i++) {
        const cva_part *first = cva_part_at(finer, i);
        if (first->multiplicity == 0) /* it was in an earlier orbit */
            continue;
        cva_mpoly_set(c, product, &first->poly);
        cva_kpoly_map(larger.fq, conjugate, product, frobenius);
        while (!cva_mpoly_equal(conjugate, &first->poly)) {
            for (long j = i + 1; j < finer->len; j++)
                if (cva_mpoly_equal(conjugate, &cva_part_at(finer, j)->poly))
                    cva_part_at(finer, j)->multiplicity = 0;
            cva_field_mul(&larger, product, product, conjugate);
            cva_kpoly_map(larger.fq, conjugate, conjugate, frobenius);
        }
        cva_kpoly_map(larger.fq, product, product, down);
        cva_parts_take(c, parts, product, first->multiplicity);
    }
}

static bool cva_search_is_exhausted(const cva_field *k, const cva_search *search) {
    long degree = search->degree;
    if (search->narrow)
        return search->attempts >= 10 || search->effort >= 6;
    if (k->p == 0)
        return false;
    if (cva_field_bits(k) < cva_ample_field_bits(degree))
        return search->attempts >= 12 || search->effort >= 3;
    return search->attempts >= 8 + 2 * cva_ceil_log2(degree);
}

/* Tries the next line. Unless it is bad, the proposal is proven. */
static cva_proposal cva_try_line(const cva_field *k, cva_list *proposed, const cva_mpoly *f,
                                 cva_search *search) {
    cva_mark scope = cva_enter(k->ctx);
    cva_proposal proposal = CVA_BAD_LINE;
    cva_list_truncate(k->ctx, proposed, 0);
    if (k->p == 0)
        proposal = cva_nf_propose_parts(k->nf, proposed, f, search);
    else if (k->degree == 1)
        proposal = cva_fp_propose_parts(k->fq->base, proposed, f, search);
    else
        proposal = cva_fq_propose_parts(k->fq, proposed, f, search);
    search->attempts++;
    cva_leave(k->ctx, scope);
    bool has_parts = proposal == CVA_IRREDUCIBLE_PARTS || proposal == CVA_COPRIME_PARTS;
    return has_parts && !cva_field_confirm(k, proposed, f) ? CVA_BAD_LINE : proposal;
}

/* For a normalized f in two or more variables. Uses it up, or returns false if the search finds no line. */
static bool cva_factor_by_search(const cva_field *k, cva_list *parts, cva_mpoly *f, bool narrow) {
    cva_search search = cva_search_start(f, narrow);
    cva_list *proposed = cva_parts_new(k->ctx);
    cva_proposal proposal = CVA_BAD_LINE;
    while (proposal == CVA_BAD_LINE && !cva_search_is_exhausted(k, &search))
        proposal = cva_try_line(k, proposed, f, &search);
    if (proposal == CVA_IRREDUCIBLE)
        cva_parts_take(k->ctx, parts, f, 1);
    for (long i = 0; proposal != CVA_BAD_LINE && i < proposed->len; i++) {
        cva_part *part = cva_part_at(proposed, i);
        if (proposal == CVA_IRREDUCIBLE_PARTS)
            cva_parts_take(k->ctx, parts, &part->poly, part->multiplicity);
        else
            cva_field_factor(k, parts, &part->poly, part->multiplicity);
    }
    return proposal != CVA_BAD_LINE;
}

/* Whether some power of y has one term as its coefficient. Every factor without y divides that term. */
static bool cva_kpoly_has_lone_term(curvealg_ctx *c, const cva_mpoly *f, long y) {
    long len = cva_mpoly_degree(f, y) + 1, *counts = CVA_NEW(c, long, len), j = 0;
    for (long i = 0; i < cva_mpoly_len(f); i = cva_kpoly_run_end(f, i))
        counts[cva_mpoly_monomial(f, i)[y]]++;
    while (j < len && counts[j] != 1)
        j++;
    return j < len;
}

/* The same by a narrow search, which needs f to be primitive. It has no monomial factor. */
static bool cva_factor_narrow(const cva_field *k, cva_list *parts, cva_mpoly *f) {
    cva_search search = cva_search_start(f, true);
    cva_mpoly *content = cva_mpolys_new(k->ctx, 1, f->vars);
    if (!cva_kpoly_has_lone_term(k->ctx, f, search.main)) {
        if (!search.plane)
            return false;
        if (k->p)
            cva_fq_kpoly_content(k->fq, content, f, search.main);
        else
            cva_nf_kpoly_content(k->nf, content, f, search.main);
    }
    if (cva_kpoly_degree(content) <= 0)
        return cva_factor_by_search(k, parts, f, true);
    cva_assert(k->ctx, cva_field_divide(k, f, f, content), "the content divides");
    cva_field_factor(k, parts, content, 1);
    cva_field_factor(k, parts, f, 1);
    return true;
}

static void cva_factor_by_lines(const cva_field *k, cva_list *parts, cva_mpoly *f) {
    cva_shear shear;
    if (cva_shear_find(k->ctx, &shear, f))
        cva_factor_sheared(k, parts, f, shear);
    else if (!(cva_kpoly_is_narrow(f) && cva_factor_narrow(k, parts, f)) &&
             !cva_factor_by_search(k, parts, f, false))
        cva_factor_in_extension(k, parts, f);
}

static void cva_factor_in_one_variable(const cva_field *k, cva_list *parts, const cva_mpoly *f,
                                       long variable) {
    long first = parts->len;
    if (k->p == 0)
        cva_nf_kpoly_factor_univariate(k->nf, parts, f, variable);
    else if (k->degree == 1)
        cva_fp_kpoly_factor_univariate(k->fq->base, parts, f, variable);
    else
        cva_fq_kpoly_factor_univariate(k->fq, parts, f, variable);
    for (long i = first; i < parts->len; i++)
        cva_field_normalize(k, &cva_part_at(parts, i)->poly);
}

/* Appends the normalized irreducible factors of f^multiplicity, for f != 0 with reduced coefficients, which
 * it uses up. A recursive call drops a variable or the degree, halves the degree in one variable, or doubles
 * the field. */
static void cva_field_factor(const cva_field *k, cva_list *parts, cva_mpoly *f, long multiplicity) {
    cva_mark scope = cva_enter(k->ctx);
    long first = parts->len, last = 0;
    cva_take_monomial_factors(k->ctx, parts, f);
    cva_field_normalize(k, f);
    long variables = cva_kpoly_count_variables(f, &last);
    if (cva_kpoly_plainly_irreducible(f))
        cva_parts_take(k->ctx, parts, f, 1);
    else if (variables == 1)
        cva_factor_in_one_variable(k, parts, f, last);
    else if (variables > 1 && cva_kpoly_are_homogeneous(f))
        cva_factor_homogeneous(k, parts, f, last);
    else if (variables > 1 && k->p != 0 && cva_take_pth_root(k, f))
        cva_field_factor(k, parts, f, (long)k->p);
    else if (variables > 1)
        cva_factor_by_lines(k, parts, f);
    for (long i = first; i < parts->len; i++)
        cva_part_at(parts, i)->multiplicity *= multiplicity;
    cva_leave(k->ctx, scope);
}

#endif
