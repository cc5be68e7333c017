/* The public functions on the solutions of a polynomial system. */
#ifndef CVA_IDEAL_SOLVE_H
#define CVA_IDEAL_SOLVE_H

#include "../roots/real_api.h"
#include "basis.h"
#include "parametrize.h"
#include "points.h"

struct curvealg_solutions {
    cva_names names;
    uint64_t modulus;
    bool proved;
    long dimension, count;
    cva_z *degree;
    curvealg_poly *parametrization; /* f, the numerators and the form; or NULL */
    cva_real_points real;
    cva_list *residues;
    long *multiplicities;
};

/* In the current scope, and all 1. */
static void cva_solutions_set_count(curvealg_ctx *c, curvealg_solutions *solutions, long count) {
    solutions->count = count;
    solutions->multiplicities = CVA_SCRATCH(c, long, count);
    for (long i = 0; i < count; i++)
        solutions->multiplicities[i] = 1;
}

static void cva_solutions_fill_modular(curvealg_solutions *solutions, const cva_system *equations,
                                       cva_run_options options) {
    curvealg_ctx *c = equations->table->ctx;
    cva_order lex = {true, 0, false};
    cva_system *basis = cva_grevlex_basis(equations, options);
    solutions->dimension = cva_system_dimension(solutions->degree, basis);
    if (solutions->dimension != 0)
        return;
    const cva_system *triangular = cva_change_order(basis, lex, options);
    cva_pool *previous = cva_use_pool(c, cva_object_pool(solutions));
    solutions->residues = cva_modular_points(triangular);
    cva_solutions_set_count(c, solutions, solutions->residues->len);
    cva_use_pool(c, previous);
    cva_quotient q = {NULL, NULL, 0, NULL};
    for (long i = 0; i < solutions->count; i++) {
        const cva_fp *point = (const cva_fp *)cva_list_at(solutions->residues, i);
        if (cva_modular_point_is_simple(equations, point))
            continue;
        q = q.k ? q : cva_modular_quotient(basis);
        solutions->multiplicities[i] = cva_modular_multiplicity(&q, basis, point);
    }
}

static void cva_solutions_fill_rational(curvealg_solutions *solutions, const cva_system *equations,
                                        cva_run_options options) {
    curvealg_ctx *c = equations->table->ctx;
    long vars = solutions->names.count;
    cva_solver solver = cva_solve_rational(equations, options);
    solutions->dimension = solver.dimension;
    mpz_set(solutions->degree, solver.degree);
    if (solver.dimension != 0)
        return;
    cva_names parameter = {cva_names_with_new(c, solutions->names, 0).at, 1};
    cva_pool *previous = cva_use_pool(c, cva_object_pool(solutions));
    curvealg_poly *polys = cva_polys_sharing_names(c, vars + 2, cva_names_copy(c, parameter)),
                  *form = polys + vars + 1;
    for (long v = 0; v <= vars; v++)
        cva_mpoly_set_z(c, polys[v].sparse, solver.polys + v, 0);
    cva_poly_init(c, form, solutions->names);
    for (long v = 0; v < vars; v++) {
        mpq_set_z(cva_mpoly_push(c, form->sparse, NULL), solver.form + v);
        cva_mpoly_monomial(form->sparse, v)[v] = 1;
    }
    cva_mpoly_drop_zeros(form->sparse);
    solutions->parametrization = polys;
    solutions->real = cva_real_points_new(c, solver.polys, vars);
    cva_solutions_set_count(c, solutions, solutions->real.parameters->len);
    cva_use_pool(c, previous);
    long degree = mpz_get_si(solver.degree);
    if (solver.size == degree || solutions->count == 0)
        return;
    const cva_z_poly *m = cva_multiplicity_numerator(solver.basis, degree, solver.form, solver.polys);
    for (long i = 0; i < solutions->count; i++)
        solutions->multiplicities[i] = cva_box_multiplicity(c, &solutions->real, i, m);
}

static void cva_solve(curvealg_ctx *c, curvealg_solutions **result, const curvealg_poly *const *equations,
                      size_t count, const curvealg_solutions_options *given) {
    curvealg_solutions_options options = {NULL, 0, CURVEALG_GROEBNER_DEFAULT, 0};
    cva_require(c, result, "solutions");
    if (given)
        options = *given;
    cva_require_characteristic(c, options.modulus);
    cva_run_options run = cva_run_options_of(c, options.method, options.probable, 0);
    cva_names names = cva_ideal_names(c, equations, count, options.variables);
    const cva_system *system =
        cva_system_of_polys(c, equations, count, names, cva_grevlex(), options.modulus);
    curvealg_solutions *solutions = (curvealg_solutions *)cva_object_new(c, sizeof(curvealg_solutions));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(solutions));
    solutions->names = cva_names_copy(c, names);
    solutions->degree = cva_z_vec(c, 1);
    solutions->modulus = options.modulus;
    solutions->proved = !run.probable;
    cva_use_pool(c, previous);
    (options.modulus ? cva_solutions_fill_modular : cva_solutions_fill_rational)(solutions, system, run);
    *result = solutions;
}

CURVEALG_API curvealg_status curvealg_solutions_compute(curvealg_ctx *ctx, curvealg_solutions **solutions,
                                                        size_t count, const curvealg_poly *const *equations,
                                                        const curvealg_solutions_options *options) {
    CVA_ENTRY(ctx, cva_solve(ctx, solutions, equations, count, options));
}

CURVEALG_API long curvealg_solutions_dimension(const curvealg_solutions *solutions) {
    return solutions ? solutions->dimension : -1;
}

CURVEALG_API mpz_srcptr curvealg_solutions_degree(const curvealg_solutions *solutions) {
    return solutions ? solutions->degree : NULL;
}

CURVEALG_API int curvealg_solutions_proved(const curvealg_solutions *solutions) {
    return solutions && solutions->proved;
}

CURVEALG_API size_t curvealg_solutions_count(const curvealg_solutions *solutions) {
    return solutions ? (size_t)solutions->count : 0;
}

CURVEALG_API size_t curvealg_solutions_multiplicity(const curvealg_solutions *solutions, size_t index) {
    return index < curvealg_solutions_count(solutions) ? (size_t)solutions->multiplicities[index] : 0;
}

CURVEALG_API const uint64_t *curvealg_solutions_residues(const curvealg_solutions *solutions, size_t index) {
    if (index >= curvealg_solutions_count(solutions) || !solutions->residues)
        return NULL;
    return (const uint64_t *)cva_list_at(solutions->residues, (long)index);
}

CURVEALG_API const curvealg_poly *curvealg_solutions_eliminant(const curvealg_solutions *solutions) {
    return solutions ? solutions->parametrization : NULL;
}

CURVEALG_API const curvealg_poly *curvealg_solutions_numerator(const curvealg_solutions *solutions,
                                                               size_t variable) {
    if (!curvealg_solutions_eliminant(solutions) || variable >= (size_t)solutions->names.count)
        return NULL;
    return solutions->parametrization + 1 + variable;
}

CURVEALG_API const curvealg_poly *curvealg_solutions_parameter(const curvealg_solutions *solutions) {
    return curvealg_solutions_eliminant(solutions) ? solutions->parametrization + 1 + solutions->names.count
                                                   : NULL;
}

static const curvealg_real *cva_solution_coordinate(curvealg_ctx *c, long *unit,
                                                    curvealg_solutions *solutions, size_t index,
                                                    size_t variable, long bits) {
    cva_require(c, solutions, "solutions");
    if (solutions->modulus)
        cva_fail(c, CURVEALG_BAD_INPUT, "solutions modulo a prime are not real numbers");
    if (index >= (size_t)solutions->count || variable >= (size_t)solutions->names.count)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no coordinate %zu of a real solution %zu", variable, index);
    return cva_point_refine(c, &solutions->real, unit, (long)index, (long)variable, bits);
}

static void cva_solutions_bounds(curvealg_ctx *c, mpfr_ptr lo, mpfr_ptr hi, curvealg_solutions *solutions,
                                 size_t index, size_t variable) {
    long unit = 0;
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    const curvealg_real *x = cva_solution_coordinate(c, &unit, solutions, index, variable,
                                                     cva_min(mpfr_get_prec(lo), mpfr_get_prec(hi)) + 1);
    cva_export_bound(c, lo, &x->lo, MPFR_RNDD);
    cva_export_bound(c, hi, &x->hi, MPFR_RNDU);
}

CURVEALG_API curvealg_status curvealg_solutions_bounds(curvealg_ctx *ctx, mpfr_ptr lo, mpfr_ptr hi,
                                                       curvealg_solutions *solutions, size_t index,
                                                       size_t variable) {
    CVA_ENTRY(ctx, cva_solutions_bounds(ctx, lo, hi, solutions, index, variable));
}

/* Each end is less than 2^(unit + 1) from the coordinate, which is half the clearance at most. */
static void cva_solutions_decimals(curvealg_ctx *c, char **lo, char **hi, curvealg_solutions *solutions,
                                   size_t index, size_t variable, size_t digits) {
    long unit = 0;
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    const curvealg_real *x =
        cva_solution_coordinate(c, &unit, solutions, index, variable, cva_bits_of_digits(c, digits) + 2);
    cva_text *low = cva_text_new(c), *high = cva_text_new(c);
    cva_text_put_real_end(c, low, x, cva_decimal_unit(unit), false);
    cva_text_put_real_end(c, high, x, cva_decimal_unit(unit), true);
    char *first = cva_text_publish(c, low);
    *hi = cva_text_publish(c, high);
    *lo = first;
}

CURVEALG_API curvealg_status curvealg_solutions_decimals(curvealg_ctx *ctx, char **lo, char **hi,
                                                         curvealg_solutions *solutions, size_t index,
                                                         size_t variable, size_t digits) {
    CVA_ENTRY(ctx, cva_solutions_decimals(ctx, lo, hi, solutions, index, variable, digits));
}

#endif
