/* curvealg puiseux */
#include "places.h"

#include <inttypes.h>
#include <string.h>

enum { DEFAULT_ORDER = 3, DEFAULT_DIGITS = 15, DEFAULT_PRECISION = 20 };

static curvealg_status check_options(job *j) {
    static const char *const kinds[] = {"--numeric", "--padic", "--mod", "--tree"};
    for (size_t i = 0; i < 2; i++)
        for (size_t other = i + 1; other < sizeof kinds / sizeof *kinds; other++)
            TRY(refuse_together(j, kinds[i], kinds[other]));
    TRY(refuse_together(j, "--order", "--tree"));
    TRY(refuse_without(j, "--digits", "--numeric"));
    TRY(refuse_without(j, "--precision", "--padic"));
    if (option_given(j, "--prime") && !option_given(j, "--numeric") && !option_given(j, "--tree"))
        return fail(j, CURVEALG_BAD_INPUT, "--prime needs --numeric or --tree");
    return CURVEALG_OK;
}

static bool is_among(const char *word, const char *const *words) {
    while (*words && strcmp(word, *words) != 0)
        words++;
    return *words != NULL;
}

/* A name in the centre must be that of the first coordinate: a lone y is the second, after x. */
static curvealg_status read_centre(job *j, curvealg_puiseux_options *choices, const curvealg_poly *f) {
    static const char *const infinite[] = {"inf", "infinity", "Infinity", "oo", "\xe2\x88\x9e", NULL};
    static const char *const everywhere[] = {"all", "critical", NULL};
    const char *text = option_text(j, "--at", "0"), *x = curvealg_poly_variable(f, 0);
    if (is_among(text, infinite) || is_among(text, everywhere)) {
        choices->where = is_among(text, infinite) ? CURVEALG_AT_INFINITY : CURVEALG_AT_CRITICAL_POINTS;
        return CURVEALG_OK;
    }
    size_t variables = curvealg_poly_variables(f);
    for (size_t i = 1; variables > 2 && i < variables && curvealg_poly_degree(f, x) <= 0; i++)
        x = curvealg_poly_variable(f, i);
    curvealg_parse_options form = {x && (variables == 2 || strcmp(x, "y") != 0) ? x : "x", NULL, 0, 0, 0};
    curvealg_poly *centre = NULL;
    curvealg_status status = curvealg_poly_parse(j->ctx, &centre, text, &form);
    if (status != CURVEALG_OK)
        return fail(j, status, "--at is a number, inf, all, or a polynomial in %s: %s", form.variables,
                    curvealg_message(j->ctx));
    choices->centre = centre;
    return CURVEALG_OK;
}

static curvealg_status put_place(job *j, const curvealg_puiseux *series, size_t index) {
    const curvealg_place *place = curvealg_puiseux_place(series, index);
    char *text = NULL;
    TRY(curvealg_puiseux_text(j->ctx, &text, series, index));
    fprintf(j->out, "%sPlace %zu: e = %zu", index ? "\n" : "", index + 1, place->e);
    if (place->field && curvealg_poly_degree(place->field, NULL) > 1)
        fprintf(j->out, ", %" PRId64 " conjugates", curvealg_poly_degree(place->field, NULL));
    if (place->multiplicity > 1)
        fprintf(j->out, ", on a factor of multiplicity %zu", place->multiplicity);
    fputs("\n  ", j->out);
    for (const char *next = text; *next; next++) {
        fputc(*next, j->out);
        fputs(*next == '\n' ? "  " : "", j->out);
    }
    fputs("\n", j->out);
    return CURVEALG_OK;
}

static curvealg_status put_series(job *j, const curvealg_poly *f, const curvealg_puiseux_options *choices) {
    curvealg_puiseux *series = NULL;
    TRY(curvealg_puiseux_compute(j->ctx, &series, f, choices));
    if (j->json) {
        char *json = NULL;
        TRY(curvealg_puiseux_json(j->ctx, &json, series, NULL));
        fputs(json, j->out);
        return CURVEALG_OK;
    }
    for (size_t i = 0; i < curvealg_puiseux_count(series); i++)
        TRY(put_place(j, series, i));
    if (choices->digits)
        fprintf(j->out, "\nA term that is not shown is 0 to within 1e-%zu.\n", 2 * choices->digits);
    if (choices->padic && curvealg_puiseux_count(series) > 0)
        fprintf(j->out, "\nEach coefficient is right modulo %" PRIu64 "^%zu.\n", choices->padic,
                choices->precision);
    if (curvealg_puiseux_omitted(series) > 0)
        fprintf(j->out, "Places of total degree %zu need an extension of Q_%" PRIu64 ".\n",
                curvealg_puiseux_omitted(series), choices->padic);
    if (!curvealg_puiseux_proved(series))
        put_unproven_note(j);
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    const char *path = option_text(j, "--svg", NULL);
    const curvealg_poly *f = NULL;
    curvealg_puiseux_options choices;
    memset(&choices, 0, sizeof choices);
    TRY(check_options(j));
    TRY(read_prime_choice(j, &choices.prime));
    TRY(read_polynomial(j, &f, 2, NULL));
    TRY(read_centre(j, &choices, f));
    choices.order = (size_t)option_integer(j, "--order", DEFAULT_ORDER);
    choices.modulus = j->modulus;
    choices.padic = option_integer(j, "--padic", 0);
    if (choices.padic)
        choices.precision = (size_t)option_integer(j, "--precision", DEFAULT_PRECISION);
    if (option_given(j, "--numeric"))
        choices.digits = (size_t)option_integer(j, "--digits", DEFAULT_DIGITS);
    TRY((option_given(j, "--tree") ? put_polygon_trees : put_series)(j, f, &choices));
    fputs(j->json ? "\n" : "", j->out);
    if (!path)
        return CURVEALG_OK;
    curvealg_svg_options style = {0, "Newton polygon: powers of y to the right, and of x - x0 upwards"};
    char *svg = NULL;
    TRY(curvealg_newton_polygon_svg(j->ctx, &svg, f, &choices, &style));
    TRY(write_file(j, path, svg));
    if (!j->json)
        fprintf(j->out, "\nWrote %s\n", path);
    return CURVEALG_OK;
}

static const option options[] = {
    {"--at", "A", 0, 0, "a number (default 0), inf, a polynomial for its roots, or all critical points: all"},
    {"--order", "N", 0, UINT32_MAX, "y is right modulo (x - x0)^N (default 3; 0 for the singular parts)"},
    OPTION_MOD,
    {"--numeric", NULL, 0, 0, "complex series, with proven digits"},
    OPTION_DIGITS,
    {"--padic", "P", 2, UINT64_MAX, "the series with coefficients in Q_P"},
    {"--precision", "N", 1, 10000000, "with --padic: coefficients modulo P^N (default 20)"},
    {"--tree", NULL, 0, 0, "the polygon trees instead of the series"},
    OPTION_PRIME,
    {"--svg", "FILE", 0, 0, "also draw the Newton polygon"},
    END_OF_OPTIONS};

const command puiseux_command = {
    "puiseux",
    "[F]",
    "the roots y of F(x, y) as series in x",
    "Each place is written with a parameter T. An exact place stands for all its conjugates.\n"
    "\n"
    "  curvealg puiseux 'y^2 = x^3 + x^4'\n"
    "  curvealg puiseux --at 'x^2 - 2' --numeric 'y^3 + y^2 = x^2 - 2'\n",
    options,
    run};
