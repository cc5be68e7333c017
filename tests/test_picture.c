/* The graph and the polylines, checked in exact arithmetic against the topology and the curve itself. */
#include "curves.h"

#include <math.h>

typedef struct segment {
    const curvealg_vertex *ends[2]; /* the same twice for an isolated point */
} segment;

typedef struct drawing {
    segment *segments;
    size_t count;
} drawing;

static void add_segment(drawing *d, const curvealg_vertex *from, const curvealg_vertex *to) {
    if ((d->count & (d->count - 1)) == 0) {
        segment *larger = (segment *)realloc(d->segments, (2 * d->count + 1) * sizeof(segment));
        if (!larger)
            exit(1);
        d->segments = larger;
    }
    d->segments[d->count].ends[0] = from;
    d->segments[d->count++].ends[1] = to;
}

static drawing drawing_of_graph(const curvealg_graph *graph) {
    drawing d = {NULL, 0};
    for (size_t i = 0; i < curvealg_graph_edges(graph); i++) {
        const size_t *edge = curvealg_graph_edge(graph, i);
        add_segment(&d, curvealg_graph_vertex(graph, edge[0]), curvealg_graph_vertex(graph, edge[1]));
    }
    for (size_t i = 0; i < curvealg_graph_vertices(graph); i++)
        if (curvealg_graph_vertex(graph, i)->kind == CURVEALG_VERTEX_ISOLATED)
            add_segment(&d, curvealg_graph_vertex(graph, i), curvealg_graph_vertex(graph, i));
    return d;
}

static drawing drawing_of_picture(const curvealg_picture *picture) {
    drawing d = {NULL, 0};
    for (size_t i = 0; i < curvealg_picture_polylines(picture); i++) {
        const curvealg_polyline *line = curvealg_picture_polyline(picture, i);
        for (size_t j = line->vertices > 1; j < line->vertices; j++) {
            add_segment(&d, curvealg_picture_vertex(picture, i, j ? j - 1 : 0),
                        curvealg_picture_vertex(picture, i, j));
            CHECK(curvealg_picture_vertex(picture, i, j)->component == line->component);
        }
    }
    return d;
}

/* The sign of the cross product, or of the dot product, of b - a and p - a. */
static int product_sign(const curvealg_vertex *a, const curvealg_vertex *b, const curvealg_vertex *p,
                        bool cross) {
    mpq_t u[2], v[2];
    mpq_inits(u[0], u[1], v[0], v[1], NULL);
    mpq_sub(u[0], b->exact_x, a->exact_x);
    mpq_sub(u[1], b->exact_y, a->exact_y);
    mpq_sub(v[0], p->exact_x, a->exact_x);
    mpq_sub(v[1], p->exact_y, a->exact_y);
    mpq_mul(u[0], u[0], v[cross]);
    mpq_mul(u[1], u[1], v[!cross]);
    (cross ? mpq_sub : mpq_add)(u[0], u[0], u[1]);
    int sign = mpq_sgn(u[0]);
    mpq_clears(u[0], u[1], v[0], v[1], NULL);
    return sign;
}

/* Other than by being one of its ends. */
static bool touches(const curvealg_vertex *p, segment s) {
    return p != s.ends[0] && p != s.ends[1] && product_sign(p, s.ends[0], s.ends[1], true) == 0 &&
           product_sign(p, s.ends[0], s.ends[1], false) <= 0;
}

static bool straddles(segment s, segment t) {
    return product_sign(s.ends[0], s.ends[1], t.ends[0], true) *
               product_sign(s.ends[0], s.ends[1], t.ends[1], true) <
           0;
}

/* Rounding to doubles keeps order, so boxes that are apart in doubles are apart. */
static bool plainly_apart(segment s, segment t) {
    return fmax(s.ends[0]->x, s.ends[1]->x) < fmin(t.ends[0]->x, t.ends[1]->x) ||
           fmax(s.ends[0]->y, s.ends[1]->y) < fmin(t.ends[0]->y, t.ends[1]->y);
}

static bool segments_meet(segment s, segment t) {
    if (plainly_apart(s, t) || plainly_apart(t, s))
        return false;
    return (straddles(s, t) && straddles(t, s)) || touches(s.ends[0], t) || touches(s.ends[1], t) ||
           touches(t.ends[0], s) || touches(t.ends[1], s);
}

static bool nothing_crosses(drawing d) {
    for (size_t i = 0; i < d.count; i++)
        for (size_t j = 0; j < i; j++)
            if (segments_meet(d.segments[i], d.segments[j]))
                return false;
    return true;
}

/* Ends are numbered 2 i and 2 i + 1, and infinity follows. Faces come from Euler's formula on the sphere. */
static bool has_topology(drawing d, const curvealg_topology *shape) {
    size_t ends = 2 * d.count, *parents = (size_t *)calloc(ends + 1, sizeof(size_t));
    size_t vertices = 1, edges = 0, groups[2] = {0, 0};
    for (size_t i = 0; i <= ends; i++)
        parents[i] = i < ends ? i - i % 2 : i;
    for (size_t i = 0; i < ends; i++) {
        const curvealg_vertex *vertex = d.segments[i / 2].ends[i % 2];
        size_t first = 0;
        while (d.segments[first / 2].ends[first % 2] != vertex)
            first++;
        parents[find_leader(parents, i)] = find_leader(parents, first);
        vertices += first == i && vertex->kind != CURVEALG_VERTEX_END;
        edges += i % 2 && vertex != d.segments[i / 2].ends[0];
    }
    for (int on_sphere = 0; on_sphere < 2; on_sphere++) {
        for (size_t i = 0; on_sphere && i < ends; i++)
            if (d.segments[i / 2].ends[i % 2]->kind == CURVEALG_VERTEX_END)
                parents[find_leader(parents, i)] = find_leader(parents, ends);
        for (size_t i = 0; i <= ends; i++)
            groups[on_sphere] += find_leader(parents, i) == i;
    }
    free(parents);
    return groups[0] - 1 == curvealg_topology_components(shape) &&
           edges + groups[1] + 1 - vertices == curvealg_topology_faces(shape);
}

/* Known curves, then those in other coordinates, then random ones. */
static void nth_curve(char *text, size_t n, uint64_t *state) {
    if (n < KNOWN_CURVES)
        snprintf(text, TEXT_BYTES, "%s", known_curves[n].equation);
    else if (n < 2 * (size_t)KNOWN_CURVES)
        change_coordinates(text, known_curves[n - KNOWN_CURVES].equation, state);
    else
        random_curve(text, state);
}

static void graphs_are_isotopic(curvealg_ctx *c) {
    uint64_t state = 4;
    char text[TEXT_BYTES];
    for (size_t n = 0; n < 250; n++) {
        nth_curve(text, n, &state);
        curvealg_topology *shape = shape_of(c, text);
        curvealg_graph *graph = NULL;
        CHECK_OK(c, curvealg_graph_compute(c, &graph, shape, NULL));
        drawing d = drawing_of_graph(graph);
        if (!CHECK(nothing_crosses(d)) || !CHECK(has_topology(d, shape)))
            printf("%s\n", text);
        free(d.segments);
        curvealg_free(c, graph);
        curvealg_free(c, shape);
    }
}

/* The squared distance from (x, y) to the segment is at most `limit`. */
static bool is_near(mpq_srcptr x, mpq_srcptr y, segment s, mpq_srcptr limit) {
    mpq_t u[2], v[2], t, w;
    mpq_inits(u[0], u[1], v[0], v[1], t, w, NULL);
    for (int axis = 0; axis < 2; axis++) {
        mpq_srcptr start = axis ? s.ends[0]->exact_y : s.ends[0]->exact_x;
        mpq_sub(u[axis], axis ? s.ends[1]->exact_y : s.ends[1]->exact_x, start);
        mpq_sub(v[axis], axis ? y : x, start);
    }
    mpq_t along, length;
    mpq_inits(along, length, NULL);
    for (int axis = 0; axis < 2; axis++) {
        mpq_mul(w, u[axis], v[axis]);
        mpq_add(along, along, w);
        mpq_mul(w, u[axis], u[axis]);
        mpq_add(length, length, w);
    }
    if (mpq_sgn(along) > 0)
        mpq_div(t, mpq_cmp(along, length) < 0 ? along : length, length);
    mpq_set_ui(length, 0, 1);
    for (int axis = 0; axis < 2; axis++) {
        mpq_mul(w, u[axis], t);
        mpq_sub(w, w, v[axis]);
        mpq_mul(w, w, w);
        mpq_add(length, length, w);
    }
    bool close = mpq_cmp(length, limit) <= 0;
    mpq_clears(u[0], u[1], v[0], v[1], t, w, along, length, NULL);
    return close;
}

/* r = a + (b - a) n / 97. */
static void interpolate(mpq_ptr r, mpq_srcptr a, mpq_srcptr b, long n) {
    mpq_sub(r, b, a);
    mpz_mul_si(mpq_numref(r), mpq_numref(r), n);
    mpz_mul_ui(mpq_denref(r), mpq_denref(r), 97);
    mpq_canonicalize(r);
    mpq_add(r, r, a);
}

/* The points of the curve on the line where one coordinate has a value, with the other in a range. NULL if
 * the line is part of the curve. */
static curvealg_real_roots *points_on_line(curvealg_ctx *c, const curvealg_poly *f, int axis,
                                           mpq_srcptr value, mpq_srcptr lo, mpq_srcptr hi) {
    curvealg_poly *constant = NULL, *restricted = NULL;
    curvealg_real_roots *roots = NULL;
    curvealg_real_roots_options range = {lo, hi};
    CHECK_OK(c, curvealg_poly_from_mpq(c, &constant, NULL, 1, value, NULL));
    CHECK_OK(c, curvealg_poly_substitute(c, &restricted, f, axis ? "y" : "x", constant));
    if (curvealg_poly_terms(restricted) > 0)
        CHECK_OK(c, curvealg_real_roots_compute(c, &roots, restricted, &range));
    curvealg_free(c, constant);
    curvealg_free(c, restricted);
    return roots;
}

static bool curve_is_near_drawing(curvealg_ctx *c, const curvealg_poly *f, drawing d,
                                  const curvealg_window *window, uint64_t *state) {
    mpq_t point[2], limit;
    mpfr_t lo, hi;
    bool close = true;
    mpq_inits(point[0], point[1], limit, NULL);
    mpfr_inits2(200, lo, hi, NULL);
    mpq_mul(limit, window->exact_tolerance, window->exact_tolerance);
    for (int turn = 0; turn < 6 && close; turn++) {
        int axis = turn % 2;
        mpq_srcptr const *along = window->exact_edges + (axis ? 2 : 0),
                         *across = window->exact_edges + (axis ? 0 : 2);
        interpolate(point[axis], along[0], along[1], draw(state, 0, 97));
        curvealg_real_roots *roots = points_on_line(c, f, axis, point[axis], across[0], across[1]);
        for (size_t i = 0; close && i < curvealg_real_roots_count(roots); i++) {
            CHECK_OK(c, curvealg_real_bounds(c, lo, hi, curvealg_real_roots_at(roots, i)));
            mpfr_get_q(point[!axis], lo);
            close = false;
            for (size_t j = 0; !close && j < d.count; j++)
                close = is_near(point[0], point[1], d.segments[j], limit);
        }
        curvealg_free(c, roots);
    }
    mpq_clears(point[0], point[1], limit, NULL);
    mpfr_clears(lo, hi, NULL);
    return close;
}

/* A point of the curve lies within the tolerance straight above, below or beside a point inside a segment. */
static bool segment_is_near_curve(curvealg_ctx *c, const curvealg_poly *f, segment s, mpq_srcptr tolerance,
                                  long n) {
    mpq_t point[2], lo, hi;
    bool close = false;
    mpq_inits(point[0], point[1], lo, hi, NULL);
    interpolate(point[0], s.ends[0]->exact_x, s.ends[1]->exact_x, n);
    interpolate(point[1], s.ends[0]->exact_y, s.ends[1]->exact_y, n);
    for (int axis = 0; axis < 2 && !close; axis++) {
        mpq_sub(lo, point[!axis], tolerance);
        mpq_add(hi, point[!axis], tolerance);
        curvealg_real_roots *roots = points_on_line(c, f, axis, point[axis], lo, hi);
        close = !roots || curvealg_real_roots_count(roots) > 0;
        curvealg_free(c, roots);
    }
    mpq_clears(point[0], point[1], lo, hi, NULL);
    return close;
}

static bool meets_tolerance(curvealg_ctx *c, const char *text, drawing d, const curvealg_window *window,
                            uint64_t *state) {
    curvealg_poly *f = plane_poly(c, text);
    bool close = curve_is_near_drawing(c, f, d, window, state);
    for (int turn = 0; turn < 20 && close && d.count > 0; turn++) {
        segment s = d.segments[draw(state, 0, (long)d.count - 1)];
        close = s.ends[0] == s.ends[1] ||
                segment_is_near_curve(c, f, s, window->exact_tolerance, draw(state, 20, 77));
    }
    curvealg_free(c, f);
    return close;
}

static void default_pictures_show_everything(curvealg_ctx *c) {
    uint64_t state = 5;
    char text[TEXT_BYTES];
    for (size_t n = 0; n < 80; n++) {
        nth_curve(text, n, &state);
        curvealg_topology *shape = shape_of(c, text);
        curvealg_picture *picture = NULL;
        CHECK_OK(c, curvealg_picture_compute(c, &picture, shape, NULL));
        drawing d = drawing_of_picture(picture);
        if (!CHECK(nothing_crosses(d)) || !CHECK(has_topology(d, shape)) ||
            !CHECK(meets_tolerance(c, text, d, curvealg_picture_window(picture), &state)))
            printf("%s\n", text);
        free(d.segments);
        curvealg_free(c, picture);
        curvealg_free(c, shape);
    }
}

/* Each curve is one line, so far from the origin that the leading bits of a height do not find it. */
static void the_default_window_finds_a_distant_curve(curvealg_ctx *c) {
    static const char *const lines[] = {"y = x + 10^100", "3y = x - 10^30"};
    for (size_t n = 0; n < 2; n++) {
        curvealg_topology *shape = shape_of(c, lines[n]);
        curvealg_picture *picture = NULL;
        CHECK_OK(c, curvealg_picture_compute(c, &picture, shape, NULL));
        CHECK(curvealg_picture_polylines(picture) == 1 && curvealg_picture_window(picture)->tolerance < 0.01);
        curvealg_free(c, picture);
        curvealg_free(c, shape);
    }
}

/* Edges on a grid of halves pass through singular points, along lines and asymptotes, and touch ovals. */
static void chosen_windows_meet_the_tolerance(curvealg_ctx *c) {
    uint64_t state = 6;
    char text[TEXT_BYTES];
    for (size_t n = 0; n < 90; n++) {
        curvealg_window window;
        curvealg_picture *picture = NULL;
        memset(&window, 0, sizeof window);
        for (int edge = 0; edge < 4; edge++)
            window.edges[edge] = edge % 2 ? window.edges[edge - 1] + (double)draw(&state, 1, 6) / 2
                                          : (double)draw(&state, -4, 0) / 2;
        window.tolerance = ldexp(1.5, -(int)draw(&state, 0, 11));
        nth_curve(text, n, &state);
        curvealg_topology *shape = shape_of(c, text);
        CHECK_OK(c, curvealg_picture_compute(c, &picture, shape, &window));
        drawing d = drawing_of_picture(picture);
        if (!CHECK(nothing_crosses(d)) ||
            !CHECK(meets_tolerance(c, text, d, curvealg_picture_window(picture), &state)))
            printf("%s\n", text);
        free(d.segments);
        curvealg_free(c, picture);
        curvealg_free(c, shape);
    }
}

/* High degrees, and a curve so far from the origin that its terms cancel to hundreds of bits. */
static void hard_restrictions_meet_the_tolerance(curvealg_ctx *c) {
    static const char *const curves[] = {"y-x^400", "x^200+y^200-1", "y^70-x^71+x^30*y^35",
                                         "(x-10^40/3)^4+(y+10^30)^4-(x-10^40/3)*(y+10^30)"};
    uint64_t state = 7;
    for (size_t n = 0; n < sizeof curves / sizeof curves[0]; n++) {
        curvealg_topology *shape = shape_of(c, curves[n]);
        curvealg_picture *picture = NULL;
        CHECK_OK(c, curvealg_picture_compute(c, &picture, shape, NULL));
        drawing d = drawing_of_picture(picture);
        CHECK(has_topology(d, shape) &&
              meets_tolerance(c, curves[n], d, curvealg_picture_window(picture), &state));
        free(d.segments);
    }
}

static size_t occurrences(const char *text, const char *word) {
    size_t count = 0;
    for (; (text = strstr(text, word)) != NULL; text++)
        count++;
    return count;
}

static void svg_marks_what_happens(curvealg_ctx *c) {
    static const struct {
        const char *equation;
        size_t singular, isolated, tiny, asymptotes;
    } cases[] = {{"x^3+y^3-3*x*y", 1, 0, 0, 1},
                 {"(x*y-1)*(x^2+y^2)", 0, 1, 0, 2},
                 {"(x^2+y^2-1)*((x-1/3)^2+y^2-1/10^30)", 0, 0, 1, 0},
                 {"y-x^2", 0, 0, 0, 0},
                 {"(y^2-x^2)*(y-x-1)-x", 0, 0, 0, 3},
                 {"x^2*(y-x)^2-1", 0, 0, 0, 2}, /* tangents of even multiplicity at infinity */
                 {"x*(y-x-1)^2+1", 0, 0, 0, 2},
                 {"(y^2-2*x^2)^2-1", 0, 0, 0, 2},
                 {"(x^2*(y-x)^2+1)*(x^2+y^2-9)", 0, 0, 0, 0},
                 {"(x^2*(y-x)^2+1)*((y-x)^2-x)", 0, 0, 0, 0},
                 {"(x^2*(y-x)^2+1)*(x*(y-x-1)^2-1)", 0, 0, 0, 2}};
    curvealg_svg_options options = {300, "a < b & \"c\"\x01\xB2"};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        curvealg_picture *picture = NULL;
        char *svg = NULL;
        CHECK_OK(c, curvealg_picture_compute(c, &picture, shape_of(c, cases[i].equation), NULL));
        CHECK_OK(c, curvealg_picture_svg(c, &svg, picture, &options));
        CHECK(occurrences(svg, "\"singular\"") == cases[i].singular &&
              occurrences(svg, "\"isolated\"") == cases[i].isolated);
        CHECK(occurrences(svg, "\"tiny\"") == cases[i].tiny &&
              occurrences(svg, "\"asymptote\"") == cases[i].asymptotes);
        CHECK(strstr(svg, "a &#60; b &#38; &#34;c&#34; \xC2\xB2<") != NULL);
    }
}

static void the_folium_approaches_its_line(curvealg_ctx *c) {
    curvealg_picture *picture = NULL;
    CHECK_OK(c, curvealg_picture_compute(c, &picture, shape_of(c, "x^3+y^3-3*x*y"), NULL));
    for (size_t end = 0; end < 2; end++) {
        const curvealg_vertex *vertex = curvealg_picture_asymptote(picture, 0, end);
        CHECK(fabs(vertex->x + vertex->y + 1) < 1e-3);
    }
}

static void bad_windows_are_refused(curvealg_ctx *c) {
    const double cases[][5] = {{1, 0, 0, 1, 0}, {0, 1, 2, 2, 0}, {0, 1, 0, HUGE_VAL, 0}, {0, 1, 0, 1, -1}};
    curvealg_topology *shape = shape_of(c, "x^2+y^2-1");
    curvealg_picture *picture = NULL;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        curvealg_window window;
        memset(&window, 0, sizeof window);
        memcpy(window.edges, cases[i], sizeof window.edges);
        window.tolerance = cases[i][4];
        CHECK(curvealg_picture_compute(c, &picture, shape, &window) == CURVEALG_BAD_INPUT && !picture);
    }
}

int main(void) {
    static const test_case tests[] = {TEST(graphs_are_isotopic),
                                      TEST(default_pictures_show_everything),
                                      TEST(the_default_window_finds_a_distant_curve),
                                      TEST(chosen_windows_meet_the_tolerance),
                                      TEST(hard_restrictions_meet_the_tolerance),
                                      TEST(svg_marks_what_happens),
                                      TEST(the_folium_approaches_its_line),
                                      TEST(bad_windows_are_refused)};
    return RUN_TESTS(tests);
}
