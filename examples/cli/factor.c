/* curvealg factor */
#include "complex_roots.h"
#include "factors.h"
#include "numbers.h"

#include <string.h>

static curvealg_status read_method(job *j, curvealg_factor_method *method) {
    static const char *const names[] = {"fastest", "cheze-lecerf", "fac-knap"};
    const char *name = option_text(j, "--method", names[0]);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        *method = (curvealg_factor_method)i;
        if (strcmp(name, names[i]) == 0)
            return CURVEALG_OK;
    }
    return fail(j, CURVEALG_BAD_INPUT, "--method is fastest, cheze-lecerf or fac-knap, not '%s'", name);
}

static curvealg_status factor_from_conjugates(job *j, curvealg_factorization **factors,
                                              const curvealg_poly *f) {
    curvealg_parse_options form = {option_text(j, "--vars", NULL), "I", 0, 0, 0};
    curvealg_poly_list *list = NULL;
    mpq_srcptr tolerance = NULL;
    TRY(option_rationals(j, "--tolerance", &tolerance, 1));
    curvealg_status status = curvealg_poly_list_parse(j->ctx, &list, option_text(j, "--from", ""), &form);
    if (status != CURVEALG_OK)
        return fail(j, status, "in --from: %s", curvealg_message(j->ctx));
    return curvealg_factorization_of_conjugates(j->ctx, factors, f, curvealg_poly_list_count(list),
                                                curvealg_poly_list_items(list), tolerance);
}

static curvealg_status check_options(job *j) {
    static const char *const needs[][2] = {
        {"--method", "--absolute"},  {"--conjugates", "--absolute"},
        {"--from", "--absolute"},    {"--from", "--tolerance"},
        {"--tolerance", "--from"},   {"--digits", "--conjugates"},
        {"--bits", "--approximate"}, {"--splitting-only", "--approximate"}};
    static const char *const clashes[][2] = {{"--field", "--absolute"},    {"--method", "--mod"},
                                             {"--conjugates", "--mod"},    {"--from", "--mod"},
                                             {"--from", "--method"},       {"--approximate", "--mod"},
                                             {"--approximate", "--field"}, {"--approximate", "--absolute"}};
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++)
        TRY(refuse_without(j, needs[i][0], needs[i][1]));
    for (size_t i = 0; i < sizeof clashes / sizeof *clashes; i++)
        TRY(refuse_together(j, clashes[i][0], clashes[i][1]));
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    curvealg_factorization_options choices = {0, NULL, option_given(j, "--absolute"),
                                              CURVEALG_FACTOR_DEFAULT};
    const curvealg_poly *f = NULL;
    curvealg_factorization *factors = NULL;
    TRY(check_options(j));
    if (option_given(j, "--approximate"))
        return run_approximate_factors(j);
    TRY(read_method(j, &choices.method));
    TRY(read_over_field(j, &f, &choices));
    if (option_given(j, "--from"))
        TRY(factor_from_conjugates(j, &factors, f));
    else
        TRY(curvealg_factorization_compute(j->ctx, &factors, f, &choices));
    TRY(put_factorization(j, factors,
                          option_given(j, "--conjugates") ? (int)option_integer(j, "--digits", 15) : 0));
    fputs(j->json ? "\n" : "", j->out);
    return CURVEALG_OK;
}

static const option options[] = {
    OPTION_MOD,
    OPTION_FIELD,
    {"--absolute", NULL, 0, 0, "over the algebraic closure of Q or F_P"},
    {"--method", "NAME", 0, 0, "with --absolute: fastest (default), cheze-lecerf or fac-knap"},
    {"--conjugates", NULL, 0, 0, "with --absolute: also every conjugate, with complex coefficients"},
    OPTION_DIGITS,
    {"--from", "G1,G2,...", 0, 0, "with --absolute: make these approximate factors exact"},
    {"--tolerance", "T", 0, 0, "with --from: how far each of their coefficients may be off"},
    OPTIONS_OF_APPROXIMATE_FACTORS,
    END_OF_OPTIONS};

const command factor_command = {
    "factor",
    "[F]",
    "the irreducible factors of a polynomial",
    "F may have any number of variables. An absolute factor stands for all its conjugates.\n"
    "\n"
    "  curvealg factor 'x^6 - y^6'\n"
    "  curvealg factor --field 'a^2 - 2' 'x^4 + 1'\n"
    "  curvealg factor --absolute 'y^4 + 2y^2 - 2x^2 + 1'\n",
    options,
    run};
