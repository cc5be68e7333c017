/* curvealg singularities */
#include "places.h"

enum { DIGITS_FOR_PEOPLE = 10 };

/* Every double point is of Arnold's type A, with the Milnor number for index. */
static void put_kind(FILE *out, const curvealg_singular_point *point) {
    static const char *const doubles[] = {"node", "cusp", "tacnode"};
    size_t m = point->multiplicity;
    if (m == 2 && point->milnor <= 3)
        fputs(doubles[point->milnor - 1], out);
    else if (m == 2)
        fprintf(out, "double point A%zu", point->milnor);
    else if (point->milnor == (m - 1) * (m - 1))
        fprintf(out, "ordinary %zu-fold point", m);
    else
        fprintf(out, "%zu-fold point", m);
}

static void put_branch(FILE *out, const curvealg_singular_point *point, size_t index) {
    const curvealg_branch *branch = point->branch + index;
    fprintf(out, "    branch %zu: ", index);
    if (branch->length == 1)
        fputs("smooth", out);
    else
        fprintf(out, "characteristic (%zu", branch->characteristic[0]);
    for (size_t i = 1; i < branch->length; i++)
        fprintf(out, "%s %zu%s", i == 1 ? ";" : ",", branch->characteristic[i],
                i + 1 == branch->length ? ")" : "");
    if (index > 0)
        fputs(index == 1 ? "; intersection number with branch 0:" : "; with the branches above:", out);
    for (size_t i = 0; i < index; i++)
        fprintf(out, "%s %zu", i ? "," : "", point->intersections[index * point->branches + i]);
    fputs("\n", out);
}

static curvealg_status put_point(job *j, const curvealg_singularities *points, size_t index) {
    const curvealg_singular_point *point = curvealg_singularities_at(points, index);
    size_t m = point->multiplicity;
    char *where = NULL;
    TRY(curvealg_singularities_text(j->ctx, &where, points, index));
    fprintf(j->out, "  %s%s: ", where, point->at_infinity ? " at infinity" : "");
    put_kind(j->out, point);
    fprintf(j->out, ", delta %zu, Milnor number %zu, %zu branch%s\n", point->delta, point->milnor,
            point->branches, point->branches == 1 ? "" : "es");
    if (m > 2 && point->milnor > (m - 1) * (m - 1)) /* otherwise the name says it all */
        for (size_t i = 0; i < point->branches; i++)
            put_branch(j->out, point, i);
    return CURVEALG_OK;
}

curvealg_status put_singularities(job *j, const curvealg_poly *f) {
    curvealg_singularities_options choices = {
        (size_t)option_integer(j, "--digits", j->json ? 0 : DIGITS_FOR_PEOPLE)};
    curvealg_singularities *points = NULL;
    TRY(curvealg_singularities_compute(j->ctx, &points, f, &choices));
    if (j->json) {
        char *json = NULL;
        TRY(curvealg_singularities_json(j->ctx, &json, points, NULL));
        fputs(json, j->out);
        return CURVEALG_OK;
    }
    size_t count = curvealg_singularities_count(points);
    if (count == 0)
        fputs("No singular point in the complex projective plane.\n", j->out);
    else
        fprintf(j->out, "%zu singular point%s in the complex projective plane:\n", count,
                count == 1 ? "" : "s");
    for (size_t i = 0; i < count; i++)
        TRY(put_point(j, points, i));
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    const curvealg_poly *f = NULL;
    TRY(read_polynomial(j, &f, 2, NULL));
    TRY(put_singularities(j, f));
    fputs(j->json ? "\n" : "", j->out);
    return CURVEALG_OK;
}

static const option options[] = {OPTION_DIGITS, END_OF_OPTIONS};

const command singularities_command = {"singularities",
                                       "[F]",
                                       "the complex singular points of a curve, and their invariants",
                                       "Points at infinity are included. Repeated factors count once.\n"
                                       "\n"
                                       "  curvealg singularities '(x^2 + y^2)^3 = 4x^2y^2'\n",
                                       options,
                                       run};
