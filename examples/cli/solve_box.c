/* curvealg solve --box */
#include "analytic.h"

static size_t count_variables(const curvealg_formulas *formulas) {
    size_t count = 0;
    while (curvealg_formulas_variable(formulas, count))
        count++;
    return count;
}

curvealg_status read_formulas_and_box(job *j, curvealg_formulas **formulas, mpq_srcptr *box,
                                      const char *variables) {
    if (!option_given(j, "--box"))
        return fail(j, CURVEALG_BAD_INPUT, "'%s' needs --box, with two ends for each variable",
                    j->command->name);
    TRY(curvealg_formulas_parse(j->ctx, formulas, j->text, option_text(j, "--vars", variables)));
    size_t count = count_variables(*formulas);
    if (count == 0)
        return fail(j, CURVEALG_BAD_INPUT, "the equations have no variable");
    if (2 * count > MOST_BOX_ENDS)
        return fail(j, CURVEALG_TOO_LARGE, "there are more than %d variables", MOST_BOX_ENDS / 2);
    return option_rationals(j, "--box", box, 2 * count);
}

static void put_side(const job *j, const curvealg_formulas *formulas, size_t variable, const char *lo,
                     const char *hi) {
    if (j->json)
        fprintf(j->out, "%s[\"%s\", \"%s\"]", variable ? ", " : "", lo, hi);
    else
        fprintf(j->out, "  %s in [%s, %s]\n", curvealg_formulas_variable(formulas, variable), lo, hi);
}

static curvealg_status put_zeros(job *j, const curvealg_zeros *zeros, const curvealg_formulas *formulas) {
    for (size_t i = 0; i < curvealg_zeros_count(zeros); i++) {
        fputs(!j->json ? "\n" : i ? ", [" : "[", j->out);
        for (size_t v = 0; curvealg_formulas_variable(formulas, v); v++) {
            char *lo = NULL, *hi = NULL;
            TRY(curvealg_zeros_decimals(j->ctx, &lo, &hi, zeros, i, v));
            put_side(j, formulas, v, lo, hi);
            curvealg_free(j->ctx, lo);
            curvealg_free(j->ctx, hi);
        }
        if (j->json)
            fputs("]", j->out);
        else if (curvealg_zeros_on_face(zeros, i))
            fputs("  on a face of the box, or too near it to tell the side\n", j->out);
    }
    return CURVEALG_OK;
}

static void put_undecided(const job *j, const curvealg_zeros *zeros, const curvealg_formulas *formulas) {
    const double *box = NULL;
    mpfr_t end;
    mpfr_init2(end, 53);
    for (size_t i = 0; (box = curvealg_zeros_undecided(zeros, i)); i++) {
        fputs(!j->json ? "\n" : i ? ", [" : "[", j->out);
        for (size_t v = 0; curvealg_formulas_variable(formulas, v); v++) {
            char ends[2][32];
            for (int up = 0; up < 2; up++) {
                mpfr_set_d(end, *box++, MPFR_RNDN);
                mpfr_snprintf(ends[up], sizeof ends[up], up ? "%.17RUg" : "%.17RDg", end);
            }
            put_side(j, formulas, v, ends[0], ends[1]);
        }
        fputs(j->json ? "]" : "", j->out);
    }
    mpfr_clear(end);
}

static curvealg_status put_json(job *j, const curvealg_zeros *zeros, const curvealg_formulas *formulas) {
    fputs("{\"variables\": [", j->out);
    for (size_t v = 0; curvealg_formulas_variable(formulas, v); v++)
        fprintf(j->out, "%s\"%s\"", v ? ", " : "", curvealg_formulas_variable(formulas, v));
    fputs("], \"real\": [", j->out);
    TRY(put_zeros(j, zeros, formulas));
    fputs("], \"on_face\": [", j->out);
    for (size_t i = 0; i < curvealg_zeros_count(zeros); i++)
        fprintf(j->out, "%s%s", i ? ", " : "", curvealg_zeros_on_face(zeros, i) ? "true" : "false");
    fputs("], \"undecided\": [", j->out);
    put_undecided(j, zeros, formulas);
    fprintf(j->out, "], \"complete\": %s}\n", curvealg_zeros_undecided_count(zeros) ? "false" : "true");
    return CURVEALG_OK;
}

curvealg_status solve_in_box(job *j) {
    static const char *const algebraic[] = {"--mod", "--method", "--probable", "--parametrization"};
    for (size_t i = 0; i < sizeof algebraic / sizeof *algebraic; i++)
        TRY(refuse_together(j, "--box", algebraic[i]));
    curvealg_formulas *formulas = NULL;
    curvealg_zeros *zeros = NULL;
    mpq_srcptr box[MOST_BOX_ENDS];
    TRY(read_formulas_and_box(j, &formulas, box, NULL));
    curvealg_zeros_options settings = {box, (size_t)option_integer(j, "--max-boxes", 0),
                                       json_options(j).digits};
    TRY(curvealg_zeros_compute(j->ctx, &zeros, formulas, NULL, &settings));
    if (j->json)
        return put_json(j, zeros, formulas);
    size_t undecided = curvealg_zeros_undecided_count(zeros);
    fprintf(j->out, "%s in the box: %zu\n", undecided ? "Regular solutions proven" : "Solutions",
            curvealg_zeros_count(zeros));
    TRY(put_zeros(j, zeros, formulas));
    if (undecided)
        fprintf(j->out, "\nUndecided boxes, which hold any other solutions: %zu\n", undecided);
    put_undecided(j, zeros, formulas);
    return CURVEALG_OK;
}
