/* curvealg intersect */
#include "numbers.h"

static curvealg_status put_points(job *j, const curvealg_intersection *points) {
    enum { COLUMN = 17 };
    size_t count = curvealg_intersection_count(points);
    if (curvealg_intersection_common(points)) {
        fputs("The curves share the factor ", j->out);
        TRY(put_polynomial(j, curvealg_intersection_common(points)));
        fputs("\nWithout it: ", j->out);
    }
    fprintf(j->out, "%zu real point%s%s\n", count, count == 1 ? "" : "s", count ? ":" : "");
    for (size_t i = 0; i < count; i++) {
        fputs("  x = ", j->out);
        TRY(put_real(j, curvealg_intersection_x(points, i), COLUMN));
        fputs(" y = ", j->out);
        TRY(put_real(j, curvealg_intersection_y(points, i), 0));
        fputs("\n", j->out);
    }
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    curvealg_poly_list *list = NULL;
    curvealg_intersection *points = NULL;
    input_shape curves = {2, 2, NULL, false};
    TRY(read_polynomials(j, &list, curves));
    TRY(curvealg_intersection_compute(j->ctx, &points, curvealg_poly_list_items(list)[0],
                                      curvealg_poly_list_items(list)[1], NULL));
    if (!j->json)
        return put_points(j, points);
    curvealg_json_options format = json_options(j);
    char *json = NULL;
    TRY(curvealg_intersection_json(j->ctx, &json, points, &format));
    fprintf(j->out, "%s\n", json);
    return CURVEALG_OK;
}

static const option options[] = {OPTION_DIGITS, END_OF_OPTIONS};

const command intersect_command = {"intersect",
                                   "[F G]",
                                   "the real points where two plane curves meet",
                                   "A common factor is reported, and the points are those of the rest.\n"
                                   "\n"
                                   "  curvealg intersect 'x^2 + y^2 = 1' 'y = x^3'\n",
                                   options,
                                   run};
