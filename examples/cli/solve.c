/* curvealg solve */
#include "systems.h"

#include "analytic.h"

static curvealg_status put_coordinate(job *j, curvealg_solutions *solutions, size_t index, size_t variable) {
    if (j->modulus) {
        fprintf(j->out, j->json ? "\"%llu\"" : "%llu",
                (unsigned long long)curvealg_solutions_residues(solutions, index)[variable]);
        return CURVEALG_OK;
    }
    char *lo = NULL, *hi = NULL;
    TRY(curvealg_solutions_decimals(j->ctx, &lo, &hi, solutions, index, variable,
                                    (size_t)option_integer(j, "--digits", 15)));
    fprintf(j->out, j->json ? "[\"%s\", \"%s\"]" : "[%s, %s]", lo, hi);
    curvealg_free(j->ctx, lo);
    curvealg_free(j->ctx, hi);
    return CURVEALG_OK;
}

static curvealg_status put_points(job *j, curvealg_solutions *solutions, const equations *system) {
    size_t count = curvealg_solutions_count(solutions);
    if (j->json)
        fputs(j->modulus ? ", \"points\": [" : ", \"real\": [", j->out);
    else
        fprintf(j->out, "Distinct solutions %s: %zu\n", j->modulus ? "in the prime field" : "that are real",
                count);
    for (size_t i = 0; i < count; i++) {
        fputs(!j->json ? "\n" : i ? ", [" : "[", j->out);
        for (size_t v = 0; v < system->variables; v++) {
            if (j->json)
                fputs(v ? ", " : "", j->out);
            else
                fprintf(j->out, "  %s %s ", curvealg_poly_variable(system->polys[0], v),
                        j->modulus ? "=" : "in");
            TRY(put_coordinate(j, solutions, i, v));
            fputs(j->json ? "" : "\n", j->out);
        }
        if (!j->json && curvealg_solutions_multiplicity(solutions, i) > 1)
            fprintf(j->out, "  with multiplicity %zu\n", curvealg_solutions_multiplicity(solutions, i));
        fputs(j->json ? "]" : "", j->out);
    }
    fputs(j->json ? "], \"multiplicities\": [" : "", j->out);
    for (size_t i = 0; j->json && i < count; i++)
        fprintf(j->out, i ? ", %zu" : "%zu", curvealg_solutions_multiplicity(solutions, i));
    fputs(j->json ? "]" : "", j->out);
    return CURVEALG_OK;
}

static curvealg_status put_parametrization(job *j, const curvealg_solutions *solutions, size_t variables) {
    fputs(j->json ? ", \"parametrization\": {\"parameter\": " : "\nAt each solution the parameter\n", j->out);
    TRY(put_member(j, curvealg_solutions_parameter(solutions), 0));
    fputs(j->json ? ", \"eliminant\": " : "\nis a root of f =\n", j->out);
    TRY(put_member(j, curvealg_solutions_eliminant(solutions), 0));
    fputs(j->json ? ", \"numerators\": [" : "\nand the coordinates are these, over f':\n", j->out);
    for (size_t v = 0; v < variables; v++)
        TRY(put_member(j, curvealg_solutions_numerator(solutions, v), v));
    fputs(j->json ? "]}" : "\n", j->out);
    return CURVEALG_OK;
}

static void put_size(const job *j, const curvealg_solutions *solutions) {
    long dimension = curvealg_solutions_dimension(solutions);
    if (j->json)
        fprintf(j->out, "{\"dimension\": %ld, \"degree\": ", dimension);
    else if (dimension > 0)
        fprintf(j->out, "Infinitely many solutions: dimension %ld, degree ", dimension);
    else
        fprintf(j->out, "Solutions over %s, with multiplicity: ",
                j->modulus ? "the algebraic closure" : "the complex numbers");
    mpz_out_str(j->out, 10, curvealg_solutions_degree(solutions));
    fputs(j->json ? "" : "\n", j->out);
}

static curvealg_status run(job *j) {
    TRY(refuse_without(j, "--max-boxes", "--box"));
    if (option_given(j, "--box"))
        return solve_in_box(j);
    equations system;
    TRY(read_equations(j, &system));
    if (j->modulus && option_given(j, "--parametrization"))
        return fail(j, CURVEALG_BAD_INPUT, "--parametrization needs characteristic 0");
    curvealg_solutions *solutions = NULL;
    curvealg_solutions_options settings = {NULL, j->modulus, system.method, option_given(j, "--probable")};
    TRY(curvealg_solutions_compute(j->ctx, &solutions, system.count, system.polys, &settings));
    long dimension = curvealg_solutions_dimension(solutions);
    put_size(j, solutions);
    if (dimension == 0 || (dimension < 0 && j->json))
        TRY(put_points(j, solutions, &system));
    if (dimension == 0 && option_given(j, "--parametrization"))
        TRY(put_parametrization(j, solutions, system.variables));
    put_proof_status(j, curvealg_solutions_proved(solutions));
    return CURVEALG_OK;
}

static const option options[] = {
    OPTION_DIGITS,
    {"--parametrization", NULL, 0, 0, "also all the solutions exactly, by the roots of one polynomial"},
    {"--method", "NAME", 0, 0, "f4 or f5"},
    OPTION_MOD,
    OPTION_PROBABLE,
    {"--box", "X0,X1,...", 0, 0,
     "only within these ranges; allows exp, log, sin, cos, sqrt, pi and division"},
    OPTION_MAX_BOXES,
    END_OF_OPTIONS};

const command solve_command = {"solve",
                               "[F ...]",
                               "the solutions of a polynomial system",
                               "If they are finitely many, each real one gets a box of its own.\n"
                               "-f also reads msolve's files.\n"
                               "\n"
                               "  curvealg solve 'x^2 + y^2 + z^2 = 1' 'x + y + z = 1' 'x*y = z'\n"
                               "  curvealg solve --box -5,5,-5,5 'y = exp(x)' 'x = 3*sin(y)'\n",
                               options,
                               run};
