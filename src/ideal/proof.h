/* Proofs that guessed polynomials over the rationals are right. docs/groebner.md has the arguments in full.
 */
#ifndef CVA_IDEAL_PROOF_H
#define CVA_IDEAL_PROOF_H

#include "../base/parallel.h"
#include "normal_form.h"
#include "trace.h"

/* ---- The basis of a homogeneous ideal ---- */

typedef struct cva_step_check {
    const cva_matrix *matrix;
    const cva_sparse *polys;
    const cva_span *pivots;
    const long *rows;
    bool *vanished;
} cva_step_check;

static void cva_step_check_task(curvealg_ctx *c, void *data, long index) {
    const cva_step_check *check = (const cva_step_check *)data;
    long width = cva_matrix_width(check->matrix);
    cva_span span = cva_matrix_span(check->matrix, check->polys, check->rows[index]);
    const cva_z *row = cva_reduce_integer_row(c, check->pivots, width, span, -1);
    check->vanished[index] = cva_z_vec_count_nonzero(row, width) == 0;
}

/* Reduces the rows of a step over the integers, by its pivots and its claimed results.
 *
 * Let the earlier results lie in the ideal. The useful rows are independent of the pivots modulo the prime,
 * and so over the rationals. They are as many as the results, so if they vanish the results lie in the ideal
 * too. The other rows must vanish as well, unless the Hilbert bound leaves no room for them. */
static bool cva_step_holds(curvealg_ctx *c, const cva_step *step, const cva_sparse *polys) {
    cva_mark scope = cva_enter(c);
    const cva_list *rows = step->saturated ? step->useful : step->matrix->pending;
    cva_span *pivots = cva_matrix_pivot_spans(c, step->matrix, polys);
    for (long i = 0; i < step->count; i++) {
        cva_span *pivot = pivots + step->results[i].columns[0];
        *pivot = step->results[i];
        pivot->coeffs = polys[step->first + i].coeffs;
    }
    cva_step_check check = {step->matrix, polys, pivots, cva_index_items(rows), CVA_NEW(c, bool, rows->len)};
    cva_parallel(c, "proving", cva_step_check_task, &check, rows->len, 1e3 * (double)step->matrix->rows->len);
    bool holds = true;
    for (long i = 0; i < rows->len; i++)
        holds = holds && check.vanished[i];
    cva_leave(c, scope);
    return holds;
}

/* Whether `basis` is the reduced basis of homogeneous generators, given a traced F4 run on their images whose
 * basis is its image, term for term. For homogeneous input the results of F4 are already that basis. */
static bool cva_basis_holds(const cva_system *basis, const cva_system *generators, const cva_run *run) {
    curvealg_ctx *c = basis->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_sparse *polys = CVA_SCRATCH(c, cva_sparse, run->basis_start);
    cva_assert(c, run->generators + cva_system_len(basis) == run->basis_start, "each result is in the basis");
    for (long i = 0; i < run->basis_start; i++) {
        const cva_sparse *image = cva_system_at(run->system, i);
        polys[i] =
            i < run->generators ? *cva_system_at(generators, i) : *cva_system_at(basis, i - run->generators);
        cva_assert(c,
                   polys[i].len == image->len && memcmp(polys[i].monomials, image->monomials,
                                                        (size_t)image->len * sizeof(cva_monomial)) == 0,
                   "a basis has the terms of its image");
    }
    bool holds = true;
    for (long i = 0; holds && i < run->steps->len; i++)
        holds = cva_run_step(run, i)->tails || cva_step_holds(c, cva_run_step(run, i), polys);
    cva_leave(c, scope);
    return holds;
}

/* ---- Membership of polynomials of high degree ---- */

/* Normal forms of the monomials of another table, each from that of a divisor. So no step passes the degree
 * of the basis by more than 1. */
typedef struct cva_power_forms {
    const cva_system *basis;
    cva_monomials *table;
    cva_system *forms; /* polynomial 2 i is form i, and the coefficient of 2 i + 1 is its denominator */
    cva_list *known;   /* for each monomial of the table, its form plus 1, or 0 */
} cva_power_forms;

static long *cva_power_form_slot(const cva_power_forms *memo, cva_monomial u) {
    while (memo->known->len <= (long)u)
        cva_index_push(memo->table->ctx, memo->known, 0);
    return cva_index_items(memo->known) + u;
}

static inline cva_z *cva_power_denominator(const cva_power_forms *memo, long form) {
    return cva_integers(cva_system_at(memo->forms, 2 * form + 1));
}

/* Records the normal form of f / denominator as that of u. */
static void cva_power_form_record(const cva_power_forms *memo, cva_monomial u, cva_sparse f,
                                  const cva_z *denominator) {
    curvealg_ctx *c = memo->table->ctx;
    cva_z *scale = cva_z_vec(c, 2), *common = scale + 1;
    long form = cva_system_len(memo->forms) / 2;
    cva_normal_form(memo->forms, scale, memo->basis, f);
    const cva_sparse r = *cva_system_at(memo->forms, 2 * form);
    mpz_mul(scale, scale, denominator);
    mpz_set(common, scale);
    cva_z_vec_gcd(c, common, cva_integers(&r), r.len);
    cva_z_vec_divexact(c, cva_integers(&r), cva_integers(&r), r.len, common);
    cva_system_push(memo->forms, 1);
    mpz_divexact(cva_power_denominator(memo, form), scale, common);
    *cva_power_form_slot(memo, u) = form + 1;
}

static cva_power_forms cva_power_forms_new(const cva_system *basis, cva_monomials *table) {
    curvealg_ctx *c = table->ctx;
    cva_power_forms memo = {basis, table, cva_system_new(basis->table, 0), cva_index_list_new(c)};
    cva_sparse one = {1, CVA_NEW(c, cva_monomial, 1), cva_z_vec(c, 1)};
    mpz_set_ui(cva_integers(&one), 1);
    cva_power_form_record(&memo, CVA_MONOMIAL_ONE, one, cva_integers(&one));
    return memo;
}

static long cva_power_form(const cva_power_forms *memo, cva_monomial u) {
    cva_monomials *table = memo->table, *source = memo->basis->table;
    cva_mark scope = cva_enter(table->ctx);
    cva_list *variables = cva_index_list_new(table->ctx);
    while (*cva_power_form_slot(memo, u) == 0) {
        long v = table->vars - 1;
        while (cva_exponents(table, u)[v] == 0)
            v--;
        cva_index_push(table->ctx, variables, v);
        u = cva_monomial_colon(table, u, cva_monomial_variable(table, v));
    }
    while (variables->len > 0) {
        long v = cva_index_items(variables)[--variables->len], form = *cva_power_form_slot(memo, u) - 1;
        cva_sparse f = *cva_system_at(memo->forms, 2 * form);
        cva_monomial *shifted = CVA_SCRATCH(table->ctx, cva_monomial, f.len),
                     x = cva_monomial_variable(source, v);
        for (long j = 0; j < f.len; j++)
            shifted[j] = cva_monomial_product(source, f.monomials[j], x);
        f.monomials = shifted;
        u = cva_monomial_product(table, u, cva_monomial_variable(table, v));
        cva_power_form_record(memo, u, f, cva_power_denominator(memo, form));
    }
    cva_leave(table->ctx, scope);
    return *cva_power_form_slot(memo, u) - 1;
}

/* Appends a positive multiple of the normal form of f to `result`, unless it is 0. */
static void cva_power_forms_reduce(cva_system *result, const cva_power_forms *memo, const cva_sparse *f) {
    curvealg_ctx *c = memo->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_z *common = cva_z_vec(c, 2), *factor = common + 1;
    mpz_set_ui(common, 1);
    for (long j = 0; j < f->len; j++)
        mpz_lcm(common, common, cva_power_denominator(memo, cva_power_form(memo, f->monomials[j])));
    long count = cva_monomial_count(memo->basis->table);
    cva_sparse sum = {0, CVA_SCRATCH(c, cva_monomial, count), cva_z_vec(c, count)};
    for (long j = 0; j < f->len; j++) {
        long form = cva_power_form(memo, f->monomials[j]);
        const cva_sparse *g = cva_system_at(memo->forms, 2 * form);
        mpz_divexact(factor, common, cva_power_denominator(memo, form));
        mpz_mul(factor, factor, cva_integers(f) + j);
        cva_z_tick(c, factor, 16 * g->len);
        for (long i = 0; i < g->len; i++)
            mpz_addmul(cva_integers(&sum) + g->monomials[i], factor, cva_integers(g) + i);
    }
    for (long u = 0; u < count; u++) {
        if (mpz_sgn(cva_integers(&sum) + u) != 0) {
            sum.monomials[sum.len] = (cva_monomial)u;
            mpz_swap(cva_integers(&sum) + sum.len++, cva_integers(&sum) + u);
        }
    }
    if (sum.len > 0)
        cva_system_push_sorted(result, sum);
    cva_leave(c, scope);
}

/* The normal forms that are not 0, up to factors, of integer polynomials in the same variables as the basis.
 * They are on its table, in the current scope. */
static cva_system *cva_system_remainders(const cva_system *polys, const cva_system *basis) {
    cva_system *remainders = cva_system_new(basis->table, 0);
    cva_mark scope = cva_enter(basis->table->ctx);
    cva_power_forms memo = cva_power_forms_new(basis, polys->table);
    for (long i = 0; i < cva_system_len(polys); i++)
        cva_power_forms_reduce(remainders, &memo, cva_system_at(polys, i));
    cva_leave(basis->table->ctx, scope);
    return remainders;
}

#endif
