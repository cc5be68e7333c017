/* curvealg surface, and curvealg contour */
#include "analytic.h"

#include <string.h>

/* In the order of curvealg_locus_kind. */
static const char *const kind_names[] = {"boundary end", "cross-cap", "triple point", "node",
                                         "cusp",         "edge",      "loop"};

static curvealg_status read_view(job *j, curvealg_view *view) {
    static const char *const names[] = {"oblique", "xy", "xz", "yz"};
    const char *name = option_text(j, "--view", NULL);
    TRY(refuse_without(j, "--view", "--svg"));
    *view = CURVEALG_VIEW_DEFAULT;
    for (int i = 0; name && i < 4; i++)
        if (strcmp(name, names[i]) == 0)
            *view = (curvealg_view)(CURVEALG_VIEW_OBLIQUE + i);
    if (name && *view == CURVEALG_VIEW_DEFAULT)
        return fail(j, CURVEALG_BAD_INPUT, "--view must be oblique, xy, xz or yz");
    return CURVEALG_OK;
}

static curvealg_status write_files(job *j, const curvealg_locus *locus, curvealg_view view) {
    enum { LONGEST_TITLE = 80 };
    char *text = NULL;
    if (option_given(j, "--svg")) {
        curvealg_svg_options style = {0, strlen(j->text) <= LONGEST_TITLE ? j->text : NULL};
        TRY(curvealg_locus_svg(j->ctx, &text, locus, view, &style));
        TRY(write_file(j, option_text(j, "--svg", NULL), text));
    }
    if (option_given(j, "--obj")) {
        TRY(curvealg_locus_obj(j->ctx, &text, locus));
        TRY(write_file(j, option_text(j, "--obj", NULL), text));
    }
    return CURVEALG_OK;
}

/* Nine digits, and 0 for what may be 0. */
static void put_coordinate(FILE *out, const char *before, double lo, double hi) {
    fprintf(out, "%s%.9g", before, lo <= 0 && hi >= 0 ? 0 : (lo + hi) / 2);
}

static void put_graph(FILE *out, const curvealg_locus *locus, bool is_surface) {
    const curvealg_locus_kind kinds[] = {is_surface ? CURVEALG_LOCUS_CROSS_CAP : CURVEALG_LOCUS_CUSP,
                                         is_surface ? CURVEALG_LOCUS_TRIPLE_POINT : CURVEALG_LOCUS_NODE,
                                         CURVEALG_LOCUS_END, CURVEALG_LOCUS_EDGE, CURVEALG_LOCUS_LOOP};
    const curvealg_locus_vertex *vertex = NULL;
    const curvealg_locus_edge *edge = NULL;
    for (int i = 0; i < 5; i++) {
        size_t count = curvealg_locus_count(locus, kinds[i]);
        fprintf(out, "%zu %s%s%s", count, kind_names[kinds[i]], count == 1 ? "" : "s", i < 4 ? ", " : "\n");
    }
    for (size_t i = 0; (vertex = curvealg_locus_vertex_at(locus, i)); i++) {
        fprintf(out, "%s  vertex %zu: %s near", i ? "" : "\n", i, kind_names[vertex->kind]);
        for (int k = 0; k < (is_surface ? 3 : 2); k++)
            put_coordinate(out, k ? ", " : " (", vertex->lo[k], vertex->hi[k]);
        fputs(")\n", out);
    }
    for (size_t i = 0; (edge = curvealg_locus_edge_at(locus, i)); i++) {
        fputs(i ? "" : "\n", out);
        if (edge->kind == CURVEALG_LOCUS_EDGE) {
            fprintf(out, "  edge from %zu to %zu\n", edge->from, edge->to);
            continue;
        }
        for (int k = 0; k < (is_surface ? 3 : 2); k++)
            put_coordinate(out, k ? ", " : "  loop near (", edge->points[k], edge->points[k]);
        fputs(")\n", out);
    }
}

static curvealg_status run(job *j) {
    bool is_surface = j->command == &surface_command;
    curvealg_formulas *formulas = NULL;
    curvealg_locus *locus = NULL;
    curvealg_view view = CURVEALG_VIEW_DEFAULT;
    mpq_srcptr box[MOST_BOX_ENDS], tolerance = NULL;
    TRY(read_view(j, &view));
    TRY(read_formulas_and_box(j, &formulas, box, is_surface ? "x,y,z,t" : "x,y,z"));
    TRY(option_rationals(j, "--tolerance", &tolerance, 1));
    curvealg_locus_options settings = {box, (size_t)option_integer(j, "--max-boxes", 0),
                                       tolerance ? mpq_get_d(tolerance) : 0, NULL};
    if (tolerance && settings.tolerance <= 0)
        return fail(j, CURVEALG_BAD_INPUT, "--tolerance must be positive");
    TRY((is_surface ? curvealg_locus_of_surface : curvealg_locus_of_contour)(j->ctx, &locus, formulas, NULL,
                                                                             &settings));
    TRY(write_files(j, locus, view));
    if (j->json) {
        char *text = NULL;
        TRY(curvealg_locus_json(j->ctx, &text, locus, NULL));
        fprintf(j->out, "%s\n", text);
    } else {
        put_graph(j->out, locus, is_surface);
    }
    return CURVEALG_OK;
}

static const option options[] = {
    {"--box", "X0,X1,...", 0, 0, "the range of each variable; required"},
    {"--tolerance", "D", 0, 0, "of the polylines (default: the box's longest side / 2000)"},
    OPTION_MAX_BOXES,
    OPTION_SVG,
    {"--view", "NAME", 0, 0, "of the picture: oblique, xy, xz or yz"},
    {"--obj", "FILE", 0, 0, "also write the graph for a 3D viewer"},
    END_OF_OPTIONS};

const command surface_command = {"surface",
                                 "[F G]",
                                 "where a surface in x, y, z, t crosses itself, seen along t",
                                 "F and G may use exp, log, sin, cos, tan, sinh, cosh, tanh, sqrt and pi.\n"
                                 "The range of t must hold all of the surface over the box.\n"
                                 "\n"
                                 "  curvealg surface --box -1,1,-1,1,-1,1,-2,2 'x = z*t' 'y = t^2'\n",
                                 options,
                                 run};

const command contour_command = {
    "contour",
    "[F [G]]",
    "the outline of a surface, or a space curve, seen along z",
    "One equation in x, y, z is a surface, and two are a curve. They may use exp, log, sin,\n"
    "cos, tan, sinh, cosh, tanh, sqrt and pi.\n"
    "\n"
    "  curvealg contour --box -4,4,-4,4,-4,4 '(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + (3y + 4z)^2/25)'\n",
    options,
    run};
