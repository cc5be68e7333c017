/* curvealg topology */
#include "curve.h"

enum { COLUMN = 17 };

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void put_summary(FILE *out, const curvealg_topology *shape) {
    size_t components = curvealg_topology_components(shape), faces = curvealg_topology_faces(shape),
           singular = 0;
    for (size_t k = 0; k < curvealg_topology_fibres(shape); k++)
        for (size_t i = 0; i < curvealg_topology_fibre(shape, k)->points; i++)
            singular += (size_t)curvealg_topology_point(shape, k, i)->singular;
    if (components == 0)
        fputs("The curve has no real point.\n", out);
    else
        fprintf(out, "%zu component%s, %zu face%s, %zu singular point%s\n\n", components, plural(components),
                faces, plural(faces), singular, plural(singular));
}

/* A bounded component with no arc is an isolated point. */
static bool has_arcs(const curvealg_topology *shape, size_t component) {
    for (size_t k = 0; k <= curvealg_topology_fibres(shape); k++)
        for (size_t i = 0; i < curvealg_topology_arcs(shape, k); i++)
            if (curvealg_topology_arc(shape, k, i)->component == component)
                return true;
    return false;
}

static void put_components(FILE *out, const curvealg_topology *shape) {
    for (size_t i = 0; i < curvealg_topology_components(shape); i++) {
        const curvealg_component *component = curvealg_topology_component(shape, i);
        const char *kind = component->oval ? "an oval" : "unbounded";
        if (component->bounded && !component->oval)
            kind = has_arcs(shape, i) ? "bounded, with singular points" : "an isolated point";
        fprintf(out, "Component %zu: %s", i, kind);
        if (component->parent != CURVEALG_NONE)
            fprintf(out, ", inside component %zu", component->parent);
        fputs("\n", out);
    }
}

static void put_asymptotes(FILE *out, const curvealg_fibre *fibre, int up) {
    size_t left = fibre->asymptotes[up], right = fibre->asymptotes[2 + up];
    if (left + right > 0)
        fprintf(out, "    y = %-*s asymptote, %zu arc%s left and %zu right\n", COLUMN,
                up ? "+infinity" : "-infinity", left, plural(left), right);
}

static void put_point_kind(FILE *out, const curvealg_point *point, bool on_line) {
    if (point->left + point->right == 0 && !on_line)
        fputs(" isolated point", out);
    else if (point->singular)
        fprintf(out, " singular point, %zu arc%s left and %zu right", point->left, plural(point->left),
                point->right);
    else
        fputs(point->left == 1   ? " an arc passes"
              : point->left == 0 ? " two arcs begin"
                                 : " two arcs end",
              out);
    fprintf(out, " (component %zu)\n", point->component);
}

static curvealg_status put_fibre(job *j, const curvealg_topology *shape, size_t k) {
    const curvealg_fibre *fibre = curvealg_topology_fibre(shape, k);
    fputs("  x = ", j->out);
    TRY(put_real(j, fibre->x, 0));
    fputs(fibre->vertical_line ? ", a vertical line of the curve\n" : "\n", j->out);
    put_asymptotes(j->out, fibre, 1);
    for (size_t i = fibre->points; i-- > 0;) {
        const curvealg_point *point = curvealg_topology_point(shape, k, i);
        fputs("    y = ", j->out);
        TRY(put_real(j, point->y, COLUMN));
        put_point_kind(j->out, point, fibre->vertical_line);
    }
    put_asymptotes(j->out, fibre, 0);
    return CURVEALG_OK;
}

curvealg_status put_topology(job *j, const curvealg_topology *shape) {
    size_t fibres = curvealg_topology_fibres(shape);
    put_summary(j->out, shape);
    if (curvealg_topology_components(shape) == 0)
        return CURVEALG_OK;
    put_components(j->out, shape);
    fputs("\nFrom left to right:\n", j->out);
    for (size_t k = 0; k <= fibres; k++) {
        size_t arcs = curvealg_topology_arcs(shape, k);
        fprintf(j->out, "  %zu arc%s\n", arcs, plural(arcs));
        if (k < fibres)
            TRY(put_fibre(j, shape, k));
    }
    return CURVEALG_OK;
}

static curvealg_status put_answer(job *j, curvealg_topology *shape) {
    mpq_srcptr point[2];
    size_t component = CURVEALG_NONE, face = CURVEALG_NONE;
    TRY(option_rationals(j, "--locate", point, 2));
    if (point[0])
        TRY(curvealg_topology_locate(j->ctx, &component, &face, shape, point[0], point[1]));
    bool on_curve = component != CURVEALG_NONE;
    if (j->json) {
        curvealg_json_options format = json_options(j);
        char *json = NULL;
        TRY(curvealg_topology_json(j->ctx, &json, shape, &format));
        if (point[0])
            fprintf(j->out, "{\"location\": {\"%s\": %zu}, ", on_curve ? "component" : "face",
                    on_curve ? component : face);
        fprintf(j->out, "%s\n", point[0] ? json + 1 : json);
        return CURVEALG_OK;
    }
    TRY(put_topology(j, shape));
    if (on_curve)
        fprintf(j->out, "\nThe point is on component %zu.\n", component);
    else if (point[0] && curvealg_topology_face(shape, face)->bounded)
        fprintf(j->out, "\nThe point is in face %zu, inside component %zu.\n", face,
                curvealg_topology_face(shape, face)->boundary);
    else if (point[0])
        fprintf(j->out, "\nThe point is in face %zu, which is unbounded.\n", face);
    return CURVEALG_OK;
}

curvealg_status check_picture_options(job *j) {
    TRY(refuse_without(j, "--window", "--svg"));
    TRY(refuse_without(j, "--tolerance", "--svg"));
    return refuse_without(j, "--width", "--svg");
}

curvealg_status write_picture_if_asked(job *j, curvealg_topology *shape, const curvealg_poly *f) {
    const char *path = option_text(j, "--svg", NULL);
    if (!path)
        return CURVEALG_OK;
    curvealg_picture *picture = NULL;
    char *svg = NULL;
    TRY(make_picture(j, &picture, shape));
    TRY(draw_picture(j, &svg, picture, f));
    TRY(write_file(j, path, svg));
    if (!j->json)
        fprintf(j->out, "\nWrote %s\n", path);
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    const curvealg_poly *f = NULL;
    curvealg_topology *shape = NULL;
    TRY(check_picture_options(j));
    TRY(read_polynomial(j, &f, 2, NULL));
    TRY(curvealg_topology_compute(j->ctx, &shape, f, NULL));
    TRY(put_answer(j, shape));
    return write_picture_if_asked(j, shape, f);
}

static const option options[] = {
    OPTION_DIGITS,
    {"--locate", "X,Y", 0, 0, "also say which component or face holds this point"},
    OPTION_SVG,
    OPTIONS_OF_A_PICTURE,
    END_OF_OPTIONS};

const command topology_command = {
    "topology",
    "[F]",
    "the exact shape of a real plane curve",
    "Finds every component, singular point and vertical asymptote of F(x, y) = 0.\n"
    "\n"
    "  curvealg topology --svg rose.svg '(x^2 + y^2)^3 = 4x^2y^2'\n",
    options,
    run};
