/* The rational parametrization of finitely many solutions over the rationals: a squarefree f, and for each
 * variable a numerator g, such that the solutions are the points g(t) / f'(t) at the roots of f.
 *
 * The proof has two halves. Substitution shows deg f distinct solutions. The dimension of the quotient, by
 * the ideal or by a larger one with the same zeros, shows that there are no more. For equations of
 * high degree, a bound on the height of the answer often replaces the substitution. */
#ifndef CVA_IDEAL_PARAMETRIZE_H
#define CVA_IDEAL_PARAMETRIZE_H

#include "../poly/z_gcd.h"
#include "groebner.h"
#include "parameter.h"

/* ---- Multiple solutions, and solutions that share their last coordinate ---- */

/* Generators of the radical, by Seidenberg's lemma: a basis with a finite staircase, and the squarefree part
 * of the minimal polynomial of each variable. */
static cva_system *cva_radical_generators(const cva_system *basis, bool probable) {
    curvealg_ctx *c = basis->table->ctx;
    cva_system *parts = cva_system_in(c, basis->table->vars, cva_grevlex(), 0);
    for (long v = 0; v < basis->table->vars; v++) {
        cva_mark scope = cva_enter(c);
        const cva_sparse *minimal =
            cva_system_at(cva_rational_reorder(basis, parts->table, v, v + 1, probable), 0);
        cva_z_poly *f = cva_z_polys_new(c, 3), *derivative = f + 1, *common = f + 2;
        for (long j = 0; j < minimal->len; j++)
            cva_z_poly_set_coefficient(c, f, cva_monomial_degree(parts->table, minimal->monomials[j]),
                                       cva_integers(minimal) + j);
        cva_z_poly_derivative(c, derivative, f);
        cva_z_poly_extract_gcd(c, common, f, derivative);
        cva_sparse part = {f->len, CVA_NEW(c, cva_monomial, f->len), f->coeffs};
        for (long j = 1; j < f->len; j++)
            part.monomials[j] = cva_monomial_product(parts->table, part.monomials[j - 1],
                                                     cva_monomial_variable(parts->table, v));
        if (common->len > 1)
            cva_system_push_sorted(parts, part);
        cva_leave(c, scope);
    }
    cva_system *generators = cva_system_remainders(parts, basis);
    for (long i = 0; i < cva_system_len(generators); i++)
        cva_sparse_make_primitive(c, cva_system_at(generators, i));
    for (long i = 0; i < cva_system_len(basis); i++)
        cva_system_share(generators, *cva_system_at(basis, i));
    return generators;
}

/* A copy with a new last variable t, and the equation t = the sum of form[v] x_v. */
static cva_system *cva_system_with_form(const cva_system *source, const cva_z *form) {
    curvealg_ctx *c = source->table->ctx;
    long vars = source->table->vars;
    cva_system *system = cva_system_in(c, vars + 1, cva_grevlex(), 0);
    cva_system_import(system, source);
    cva_sparse f = cva_system_push(system, vars + 1);
    for (long v = 0; v <= vars; v++)
        f.monomials[v] = cva_monomial_variable(system->table, v);
    cva_z_vec_set(c, cva_integers(&f), form, vars);
    mpz_set_si(cva_integers(&f) + vars, -1);
    return system;
}

/* ---- The search ---- */

typedef struct cva_solver {
    curvealg_ctx *ctx;
    cva_run_options options;
    const cva_system *equations;
    const cva_system *generators; /* the equations, or generators of their radical */
    const cva_run *run;           /* a traced run on the generators, or NULL */
    const cva_system *basis;      /* of the equations, once it has been needed */
    long size;                    /* of the quotient by the generators */
    long next_prime;

    long dimension;
    cva_z *degree;
    cva_z *form;       /* the parameter is the sum of form[v] x_v */
    cva_z_poly *polys; /* f and the numerators */
} cva_solver;

static long cva_system_dimension(cva_z *degree, const cva_system *basis) {
    return cva_hilbert_reduce(basis->table->ctx, degree,
                              cva_hilbert_numerator(basis->table, cva_system_leads(basis)),
                              basis->table->vars);
}

/* The number of solutions, as a size. */
static long cva_solution_count(curvealg_ctx *c, const cva_z *degree) {
    cva_limit_terms(c, mpz_get_d(degree));
    cva_limit_bytes(c, 8 * mpz_get_d(degree));
    return mpz_get_si(degree);
}

/* Finds the dimension and the degree of the generators' ideal. A run that reached the bound of a regular
 * sequence proves both: over the rationals the top-degree forms are then regular too. */
static long cva_solver_measure(cva_solver *solver, cva_z *degree) {
    cva_run_options graded = solver->options;
    if (solver->options.signatures) {
        solver->options.signatures = false; /* a replay needs the affine run */
        solver->basis = cva_grevlex_basis(solver->generators, graded);
        return cva_system_dimension(degree, solver->basis);
    }
    solver->run = cva_run_learn(solver->generators, solver->options);
    long vars = solver->generators->table->vars, count = cva_system_len(solver->generators);
    long dimension = cva_system_dimension(degree, cva_run_basis(solver->run));
    if (solver->options.probable || (solver->run->saturated && dimension >= 0 && dimension == vars - count))
        return dimension;
    solver->basis = cva_grevlex_basis(solver->generators, graded);
    return cva_system_dimension(degree, solver->basis);
}

static void cva_solver_take_radical(cva_solver *solver) {
    cva_z *degree = cva_z_vec(solver->ctx, 1);
    if (!solver->basis)
        solver->basis = cva_grevlex_basis(solver->equations, solver->options);
    solver->generators = cva_radical_generators(solver->basis, solver->options.probable);
    const cva_system *basis = solver->basis;
    cva_solver_measure(solver, degree);
    solver->basis = basis;
    solver->size = cva_solution_count(solver->ctx, degree);
}

/* Tries the last variable, or else the form, as the parameter. NO means a multiple solution, and UNKNOWN that
 * the parameter does not separate the solutions or that a prime was unlucky. */
static curvealg_truth cva_solver_try(cva_solver *solver, bool by_form) {
    curvealg_ctx *c = solver->ctx;
    const cva_system *generators =
        by_form ? cva_system_with_form(solver->generators, solver->form) : solver->generators;
    const cva_run *run = solver->run && !by_form ? solver->run : cva_run_learn(generators, solver->options);
    const cva_system *image = cva_run_basis(run);
    if (!cva_staircase_is_finite(image->table, cva_system_leads(image)))
        return CURVEALG_UNKNOWN;
    cva_quotient q = cva_modular_quotient(image);
    if (q.size != solver->size)
        return CURVEALG_UNKNOWN;
    cva_fp_ring k = run->k;
    cva_fp_poly *shape = cva_fp_quotient_shape(&q, true), *common = cva_fp_polys_new(&k, 1);
    cva_fp_poly_derivative(&k, common, shape);
    cva_fp_poly_gcd(&k, common, common, shape);
    if (common->len > 1)
        return CURVEALG_NO;
    if (shape->len <= q.size)
        return CURVEALG_UNKNOWN;
    /* The guess is congruent to the shape, so it is squarefree too. */
    cva_parameter_lift state = cva_parameter_lift_new(run, generators, shape, &solver->next_prime);
    const cva_sparse *row = cva_parameter_guess(&state);
    if (!row)
        return CURVEALG_UNKNOWN;
    solver->polys = cva_parameter_polys(c, row, q.size, generators->table->vars);
    curvealg_truth holds = solver->options.probable            ? CURVEALG_YES
                           : cva_system_degree(generators) > 2 ? cva_parameter_confirm(&state, row)
                                                               : CURVEALG_UNKNOWN;
    if (holds == CURVEALG_UNKNOWN)
        holds = cva_truth(cva_parametrization_holds(
            by_form ? cva_system_with_form(solver->equations, solver->form) : solver->equations,
            solver->polys));
    return holds == CURVEALG_YES ? CURVEALG_YES : CURVEALG_UNKNOWN;
}

/* The forms that fail lie on finitely many hyperplanes, and their range grows with each attempt. */
static void cva_solver_parametrize(cva_solver *solver) {
    curvealg_ctx *c = solver->ctx;
    long vars = solver->equations->table->vars;
    solver->size = cva_solution_count(c, solver->degree);
    solver->form = cva_z_vec(c, vars);
    for (long attempt = vars == 0;; attempt++) {
        cva_count_attempt(c, attempt);
        cva_mark scope = cva_enter(c);
        for (long v = 0; v < vars; v++) {
            cva_random_mpz(c, solver->form + v, attempt ? cva_ceil_log2(vars) + 2 * attempt : 0);
            mpz_add_ui(solver->form + v, solver->form + v, attempt > 0 || v == vars - 1);
        }
        curvealg_truth found = cva_solver_try(solver, attempt > 0);
        if (found == CURVEALG_YES)
            return;
        cva_leave(c, scope);
        if (found == CURVEALG_NO && solver->generators == solver->equations) {
            cva_solver_take_radical(solver);
            attempt--;
        }
    }
}

/* Everything stays in the current scope. There is a parametrization if the dimension is 0. */
static cva_solver cva_solve_rational(const cva_system *equations, cva_run_options options) {
    curvealg_ctx *c = equations->table->ctx;
    cva_solver solver = {c, options, equations, equations, NULL, NULL, 0, 0, 0, cva_z_vec(c, 1), NULL, NULL};
    solver.dimension = cva_solver_measure(&solver, solver.degree);
    if (solver.dimension == 0)
        cva_solver_parametrize(&solver);
    return solver;
}

#endif
