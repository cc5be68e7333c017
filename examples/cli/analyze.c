/* curvealg analyze */
#include <stdio.h> /* first, so that gmp.h declares gmp_fprintf */

#include "curve.h"
#include "factors.h"
#include "monodromy.h"
#include "places.h"

/* Starts a part of the report: a member of the JSON object, or a heading. */
static void put_heading(job *j, const char *key, const char *title) {
    if (j->json)
        fprintf(j->out, ", \"%s\": ", key);
    else
        fprintf(j->out, "\n== %s ==\n", title);
}

static bool splits_further(const curvealg_factorization *absolute) {
    for (size_t i = 0; i < curvealg_factorization_count(absolute); i++)
        if (curvealg_poly_degree(curvealg_factorization_field(absolute, i), NULL) > 1)
            return true;
    return false;
}

static curvealg_status put_factors(job *j, const curvealg_poly *f) {
    curvealg_factorization_options closure = {0, NULL, 1, CURVEALG_FACTOR_DEFAULT};
    curvealg_factorization *rational = NULL, *absolute = NULL;
    TRY(curvealg_factorization_compute(j->ctx, &rational, f, NULL));
    TRY(curvealg_factorization_compute(j->ctx, &absolute, f, &closure));
    fputs(j->json ? "{\"factors\": " : "== Factors ==\n", j->out);
    if (!j->json && curvealg_factorization_count(rational) == 1 &&
        curvealg_factorization_multiplicity(rational, 0) == 1)
        fputs("Irreducible over Q.\n", j->out);
    else
        TRY(put_factorization(j, rational, 0));
    if (j->json)
        put_heading(j, "absolute_factors", NULL);
    if (j->json || splits_further(absolute))
        return put_factorization(j, absolute, 0);
    fputs("Nothing splits further over C.\n", j->out);
    return CURVEALG_OK;
}

/* A curve without y has no sheets, and the part is left out. */
static curvealg_status put_group(job *j, const curvealg_poly *f) {
    curvealg_monodromy *m = NULL;
    curvealg_status status = curvealg_monodromy_compute(j->ctx, &m, f, NULL);
    if (status != CURVEALG_OK)
        return status == CURVEALG_NO_ANSWER ? CURVEALG_OK : status;
    put_heading(j, "monodromy_order", "Monodromy");
    if (j->json)
        gmp_fprintf(j->out, "\"%Zd\"", curvealg_monodromy_order(m));
    else
        put_monodromy_group(j, m);
    return CURVEALG_OK;
}

static curvealg_status put_shape(job *j, curvealg_topology *shape) {
    if (!j->json)
        return put_topology(j, shape);
    curvealg_json_options format = json_options(j);
    char *json = NULL;
    TRY(curvealg_topology_json(j->ctx, &json, shape, &format));
    fputs(json, j->out);
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    const curvealg_poly *f = NULL;
    curvealg_topology *shape = NULL;
    TRY(check_picture_options(j));
    TRY(read_polynomial(j, &f, 2, NULL));
    TRY(curvealg_topology_compute(j->ctx, &shape, f, NULL));
    TRY(put_factors(j, f));
    fputs(j->json ? ", " : "\n== Genus ==\n", j->out);
    TRY(put_genus_members(j, f));
    put_heading(j, "singularities", "Singular points");
    TRY(put_singularities(j, f));
    TRY(put_group(j, f));
    put_heading(j, "topology", "The real curve");
    TRY(put_shape(j, shape));
    fputs(j->json ? "}\n" : "", j->out);
    return write_picture_if_asked(j, shape, f);
}

static const option options[] = {OPTION_DIGITS, OPTION_SVG, OPTIONS_OF_A_PICTURE, END_OF_OPTIONS};

const command analyze_command = {
    "analyze",
    "[F]",
    "a report on a plane curve",
    "Gives the factors, the genus, the singular points, the monodromy group and the real topology.\n"
    "\n"
    "  curvealg analyze --svg rose.svg '(x^2 + y^2)^3 = 4x^2y^2'\n",
    options,
    run};
