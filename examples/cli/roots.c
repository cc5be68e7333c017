/* curvealg roots */
#include "complex_roots.h"
#include "factors.h"
#include "numbers.h"
#include "padic.h"

static curvealg_status put_real_roots(job *j, curvealg_real_roots *roots) {
    size_t count = curvealg_real_roots_count(roots);
    fprintf(j->out, "%zu distinct real root%s%s\n", count, count == 1 ? "" : "s", count ? ":" : "");
    for (size_t i = 0; i < count; i++) {
        fputs("  ", j->out);
        TRY(put_real(j, curvealg_real_roots_at(roots, i), 0));
        if (curvealg_real_roots_multiplicity(roots, i) > 1)
            fprintf(j->out, "  (multiplicity %zu)", curvealg_real_roots_multiplicity(roots, i));
        fputs("\n", j->out);
    }
    return CURVEALG_OK;
}

static curvealg_status run_real(job *j) {
    const curvealg_poly *f = NULL;
    mpq_srcptr bounds[2];
    TRY(option_rationals(j, "--between", bounds, 2));
    TRY(read_polynomial(j, &f, 1, NULL));
    curvealg_real_roots_options range = {bounds[0], bounds[1]};
    if (option_given(j, "--count")) {
        size_t count = 0;
        TRY(curvealg_poly_count_real_roots(j->ctx, &count, f, &range));
        fprintf(j->out, j->json ? "{\"count\": %zu}\n" : "Distinct real roots: %zu\n", count);
        return CURVEALG_OK;
    }
    curvealg_real_roots *roots = NULL;
    TRY(curvealg_real_roots_compute(j->ctx, &roots, f, &range));
    if (!j->json)
        return put_real_roots(j, roots);
    curvealg_json_options format = json_options(j);
    char *json = NULL;
    TRY(curvealg_real_roots_json(j->ctx, &json, roots, &format));
    fprintf(j->out, "%s\n", json);
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    TRY(refuse_without(j, "--between", "--real"));
    TRY(refuse_without(j, "--count", "--real"));
    TRY(refuse_together(j, "--real", "--svg"));
    TRY(refuse_together(j, "--mod", "--real"));
    TRY(refuse_together(j, "--mod", "--svg"));
    TRY(refuse_without(j, "--precision", "--padic"));
    if (option_given(j, "--padic"))
        return run_padic_roots(j);
    if (option_given(j, "--mod"))
        return run_modular_roots(j);
    if (option_given(j, "--real"))
        return run_real(j);
    return run_complex_roots(j);
}

static const option options[] = {{"--real", NULL, 0, 0, "only the real roots"},
                                 {"--between", "LO,HI", 0, 0, "with --real: only those with LO <= x <= HI"},
                                 {"--count", NULL, 0, 0, "with --real: only how many there are"},
                                 OPTION_MOD,
                                 OPTION_PADIC,
                                 OPTION_PRECISION("with --padic: give each root modulo P^N"),
                                 OPTION_DIGITS,
                                 OPTION_SVG,
                                 END_OF_OPTIONS};

const command roots_command = {"roots",
                               "[F]",
                               "the roots of a polynomial in one variable",
                               "Each distinct root is enclosed, and has its multiplicity.\n"
                               "\n"
                               "  curvealg roots --svg roots.svg 'x^5 + (2+3I)x^2 - I'\n"
                               "  curvealg roots --real --digits 30 'x^5 - 4x + 2'\n",
                               options,
                               run};
