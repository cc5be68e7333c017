/* Analytic systems, surfaces and contours, through the public API. */
#include "check.h"
#include "sweep.h"

#include <math.h>

static curvealg_zeros *solve(curvealg_ctx *c, const char *text, double lo, double hi, size_t digits) {
    const double box[] = {lo, hi, lo, hi, lo, hi, lo, hi};
    curvealg_zeros_options options = {NULL, 20000, digits};
    curvealg_formulas *f = NULL;
    curvealg_zeros *zeros = NULL;
    CHECK_OK(c, curvealg_formulas_parse(c, &f, text, NULL));
    CHECK_OK(c, curvealg_zeros_compute(c, &zeros, f, box, &options));
    return zeros;
}

static void a_call_before_an_equals_sign_is_no_label(curvealg_ctx *c) {
    const double box[] = {0, 1};
    curvealg_formulas *f = NULL;
    curvealg_zeros *zeros = NULL;
    CHECK_OK(c, curvealg_formulas_parse(c, &f, "exp(x) = 2", "x"));
    CHECK_OK(c, curvealg_zeros_compute(c, &zeros, f, box, NULL));
    CHECK(curvealg_zeros_count(zeros) == 1);
}

static void zeros_are_counted(curvealg_ctx *c) {
    static const struct {
        const char *text;
        double lo, hi;
        size_t zeros, undecided;
    } cases[] = {{"sin(x)", 0.5, 100, 31, 0},
                 {"sin(x) = sin(y), cos(x) = 1/2 + y/100", -7, 7, 16, 0},
                 {"tan(x) = x/2", -5, 5, 3, 0},
                 {"1/x = 2", -1, 1, 1, 0},
                 {"log(x) = -1", -1, 1, 1, 0},
                 {"x*log(x) = -1/4", -1, 1, 2, 1},
                 {"0*log(x) + x^2 = 1", -2, 2, 1, 0},
                 {"x^x = 4", -3, 3, 1, 0},
                 {"x^(3/2) = 8, cosh(y) - sinh(y) = tanh(x)", -5, 5, 1, 0},
                 {"exp(x) = 2", -1000, 1000, 1, 0},
                 {"x^2 - 2x + 1 - 1e-40", -1, 3, 2, 0},
                 {"x^2 - 2x + 1 + 1e-40", -1, 3, 0, 0},
                 {"(x^2 - 2x + 1)*(x - 2)", -1, 3, 1, 1},
                 {"sqrt(x)", -1, 1, 0, 1},
                 {"x^2 + y^2 = 1, 2x^2 + 2y^2 = 2", -2, 2, 0, 1},
                 {"x = 1 + 1e-30", 0, 1, 0, 0},
                 {"a^2 = 1, b^2 = 2 + a, c^2 = 2 + b, d^2 = 2 + c", -2, 2, 16, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        curvealg_zeros *zeros = solve(c, cases[i].text, cases[i].lo, cases[i].hi, 0);
        if (!CHECK(curvealg_zeros_count(zeros) == cases[i].zeros &&
                   curvealg_zeros_undecided_count(zeros) == cases[i].undecided))
            printf("%s: %zu, %zu\n", cases[i].text, curvealg_zeros_count(zeros),
                   curvealg_zeros_undecided_count(zeros));
    }
    const double *double_root = curvealg_zeros_undecided(solve(c, "x^2 - 2x + 1", -1, 3, 0), 0);
    CHECK(double_root[0] <= 1 && double_root[1] >= 1 && double_root[1] - double_root[0] < 1e-12);
}

static void zeros_have_their_digits(curvealg_ctx *c) {
    curvealg_zeros *zeros = solve(c, "sin(x)*exp(y) = 0, log(y) = sqrt(x/pi)", 0, 4, 500);
    mpfr_t lo, hi, exact;
    mpfr_inits2(3000, lo, hi, exact, (mpfr_ptr)NULL);
    CHECK(curvealg_zeros_count(zeros) == 1 && !curvealg_zeros_on_face(zeros, 0));
    CHECK(curvealg_zeros_undecided_count(zeros) == 1); /* at x = 0, where sqrt is not smooth */
    mpfr_set_ui(lo, 1, MPFR_RNDN);
    mpfr_exp(exact, lo, MPFR_RNDN);
    CHECK_OK(c, curvealg_zeros_bounds(c, lo, hi, zeros, 0, 1));
    CHECK(mpfr_less_p(lo, exact) && mpfr_less_p(exact, hi));
    mpfr_sub(hi, hi, lo, MPFR_RNDU);
    CHECK(mpfr_get_exp(hi) < -1661);
    CHECK(curvealg_zeros_bounds(c, lo, hi, zeros, 1, 0) == CURVEALG_BAD_INPUT);
    mpfr_clears(lo, hi, exact, (mpfr_ptr)NULL);
    zeros = solve(c, "sin(x)", 0, 4, 0);
    CHECK(curvealg_zeros_on_face(zeros, 0) && !curvealg_zeros_on_face(zeros, 1));
}

/* Cusps count as caps, and nodes as triples. */
typedef struct example {
    const char *text;
    double box[8];
    size_t caps, triples, ends, edges, loops;
} example;

static const example surfaces[] = {
    {"x - z*t, y - t^2", {-1, 1, -1, 1, -1, 1, -2, 2}, 1, 0, 1, 1, 0},
    {"y - t^2, z - t^3 - (x^2 - 1)*t", {-2, 2, -2, 2, -2, 2, -2, 2}, 2, 0, 0, 1, 0},
    {"t^2 - 1, z - t*(x^2 + y^2 - 1)", {-2, 2, -2, 2, -2, 2, -2, 2}, 0, 0, 0, 0, 1},
    {"t^3 - t, x*t*(t - 1) + 2*y*(1 - t^2) + z*t*(t + 1)", {-1, 1, -1, 1, -1, 1, -2, 2}, 0, 1, 6, 6, 0},
    {"y - t^3 + t, z - x*t - t^5 + t^3", {-2, 2, -2, 2, -2, 2, -2, 2}, 2, 1, 0, 4, 0},
    {"y - t^2, z - exp(t)*sin(t)*(t^2 - sin(x))", {-1, 7, -1, 2, -1, 1, -2, 2}, 3, 0, 1, 2, 0},
    {"x^2 + y^2 + z^2 + t^2 + x*t - 4, t*(z - x*y) + t^3/5 + x^2 - y + z/3 - 1",
     {-3, 3, -3, 3, -3, 3, -3, 3},
     2,
     0,
     0,
     1,
     0},
    {"t^2 - 1, z - t*log(x)", {-2, 2, -2, 2, -2, 2, -2, 2}, 0, 0, 2, 1, 0},
    {"t^2 - 1 + 0*log(1/2 - t), z - t*x", {-2, 2, -2, 2, -2, 2, -2, 2}, 0, 0, 0, 0, 0},
    {"t - x*y, z - t - x", {-1, 1, -1, 1, -1, 1, -2, 2}, 0, 0, 0, 0, 0},
    {"t^2 - 1, z - t*((x - 0.3)^2 + (y - 0.1)^2 - 1e-18)", {-2, 2, -2, 2, -2, 2, -2, 2}, 0, 0, 0, 0, 1},
    {"t^2 - 1, z - t*((x - 0.3)^2 + y^2 - 1e-10)*(x - 0.301)", {-2, 2, -2, 2, -2, 2, -2, 2}, 0, 0, 2, 1, 1},
    {"t^3 - t, (x^2 + y^2 + z^2 - 1)*(1 - t^2) + x*t*(t - 1) + y*t*(t + 1)",
     {-2, 2, -2, 2, -2, 2, -2, 2},
     0,
     2,
     2,
     7,
     0}};

static curvealg_status compute(curvealg_ctx *c, curvealg_locus **locus, const char *text, const double *box,
                               const curvealg_locus_options *options) {
    curvealg_formulas *f = NULL;
    bool is_surface = box[6] < box[7];
    curvealg_status status = curvealg_formulas_parse(c, &f, text, is_surface ? "x,y,z,t" : "x,y,z");
    return status ? status
                  : (is_surface ? curvealg_locus_of_surface : curvealg_locus_of_contour)(c, locus, f, box,
                                                                                         options);
}

static void check_example(curvealg_ctx *c, const example *e, const char *text) {
    curvealg_locus *locus = NULL;
    size_t n[CURVEALG_LOCUS_LOOP + 1];
    CHECK_OK(c, compute(c, &locus, text, e->box, NULL));
    for (int kind = 0; kind <= CURVEALG_LOCUS_LOOP; kind++)
        n[kind] = curvealg_locus_count(locus, (curvealg_locus_kind)kind);
    size_t caps = n[CURVEALG_LOCUS_CROSS_CAP], triples = n[CURVEALG_LOCUS_TRIPLE_POINT];
    size_t cusps = n[CURVEALG_LOCUS_CUSP], nodes = n[CURVEALG_LOCUS_NODE], ends = n[CURVEALG_LOCUS_END];
    CHECK(2 * n[CURVEALG_LOCUS_EDGE] == caps + ends + 6 * triples + 2 * cusps + 4 * nodes);
    if (!CHECK(caps + cusps == e->caps && triples + nodes == e->triples && ends == e->ends &&
               n[CURVEALG_LOCUS_EDGE] == e->edges && n[CURVEALG_LOCUS_LOOP] == e->loops))
        printf("%s\n", text);
}

/* Two turns by the angle whose cosine is 9999/10001. */
static void rotate(char *rotated, const char *text) {
    for (; *text; text++) {
        bool in_exp = text[0] == 'x' && text[1] == 'p';
        const char *image = *text == 'x' && !in_exp ? "((9999x + 200(9999y + 200z)/10001)/10001)"
                            : *text == 'y'          ? "((9999(9999y + 200z)/10001 - 200x)/10001)"
                            : *text == 'z'          ? "((9999z - 200y)/10001)"
                                                    : NULL;
        rotated += image ? snprintf(rotated, 64, "%s", image) : snprintf(rotated, 2, "%c", *text);
    }
}

static void surfaces_have_their_graphs_when_turned_too(curvealg_ctx *c) {
    for (size_t i = 0; i < sizeof surfaces / sizeof *surfaces; i++) {
        char rotated[1024];
        rotate(rotated, surfaces[i].text);
        check_example(c, surfaces + i, surfaces[i].text);
        check_example(c, surfaces + i, rotated);
    }
}

/* A torus's contour lies at distance 1 from an ellipse with half axes 2 and b. Inside, it has cusps if
 * b^2/2 < 1, and with them nodes if b > 1. */
static void curves_have_their_graphs(curvealg_ctx *c) {
    static const example curves[] = {
        {"(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + (4y + 3z)^2/25)", {-4, 4, -4, 4, -4, 4, 0, 0}, 0, 0, 0, 0, 2},
        {"(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + (3y + 4z)^2/25)", {-4, 4, -4, 4, -4, 4, 0, 0}, 4, 2, 0, 8, 1},
        {"(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + (5y + 12z)^2/169)", {-4, 4, -4, 4, -4, 4, 0, 0}, 4, 0, 0, 4, 1},
        {"(sqrt(x^2 + (0.6y + 0.8z)^2) - 2)^2 + (0.8y - 0.6z)^2 = 1",
         {-4, 4, -4, 4, -4, 4, 0, 0},
         4,
         2,
         0,
         8,
         1},
        {"z^3 + x*z + y", {-2, 2, -2, 2, -3, 3, 0, 0}, 1, 0, 2, 2, 0},
        {"x = (z - 1/3)^2, y - 0.2 = sin(z - 1/3)^3", {-1, 2, -3, 3, -2, 2, 0, 0}, 1, 0, 2, 2, 0},
        {"x = z^2 - 1, y = z^3 - z", {-2, 2, -3, 3, -2, 2, 0, 0}, 0, 1, 2, 3, 0},
        {"x = z^2, y = z^3 - z/10^6", {-2, 2, -3, 3, -2, 2, 0, 0}, 0, 1, 2, 3, 0},
        {"x = z^2, y = z^3 + z/10^6", {-2, 2, -3, 3, -2, 2, 0, 0}, 0, 0, 2, 1, 0}};
    for (size_t i = 0; i < sizeof curves / sizeof *curves; i++)
        check_example(c, curves + i, curves[i].text);
}

/* The double curve is y = 1 - x^2, z = 0, from one cap to the other. */
static void polylines_keep_the_tolerance(curvealg_ctx *c) {
    curvealg_locus_options options = {NULL, 0, 1e-5, NULL};
    curvealg_locus *locus = NULL;
    CHECK_OK(c, compute(c, &locus, surfaces[1].text, surfaces[1].box, &options));
    const curvealg_locus_edge *edge = curvealg_locus_edge_at(locus, 0);
    const curvealg_locus_vertex *from = curvealg_locus_vertex_at(locus, edge->from);
    double way = from->lo[0] < 0 ? 1 : -1;
    CHECK(from->lo[0] <= -way && -way <= from->hi[0] && from->hi[0] - from->lo[0] < 1e-13);
    CHECK(fabs(edge->points[0] + way) < 1e-13 && fabs(edge->points[3 * edge->count - 3] - way) < 1e-13);
    for (const double *p = edge->points; p < edge->points + 3 * (edge->count - 1); p += 3) {
        double x = (p[0] + p[3]) / 2, y = (p[1] + p[4]) / 2;
        CHECK(way * (p[3] - p[0]) > 0 && fabs(1 - x * x - y) < 1e-5 && fabs(p[2]) < 1e-5);
    }
}

/* Each fault lies at the origin of x and y. */
static void special_input_is_refused_with_its_box(curvealg_ctx *c) {
    static const struct {
        const char *text, *cause;
        bool is_surface;
    } cases[] = {{"y - t^2, z - t^3 - x^2*t", "cross-cap may be degenerate", true},
                 {"t^2 - 1, z - t*(x^2 + y^2)", "tangent", true},
                 {"t^2 - x^2 - y^2, z", "not be smooth", true},
                 {"x - (z - 1)*t, y - t^2", "on a face", true},
                 {"t*(t^2 - 1)*(t - 1/2), z - 0.3t*x - 0.2t^2*y", "four sheets", true},
                 {"t, z - sqrt(x^2 + y^2)", "sqrt", true},
                 {"t, z - x^4/(x^2 + y^2)", "divisor", true},
                 {"x^2 + y^2 - z^2", "not be smooth", false},
                 {"x = z^2, y = z^5", "cusp may be degenerate", false},
                 {"x = z^3 - z, y = z^4 - z^2", "three branches", false},
                 {"2x = z^2 - 1, y = z*(z^2 - 1)^2", "branches may be tangent", false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        double last = cases[i].is_surface ? 2 : 0, height = cases[i].is_surface ? 1 : 2;
        double box[] = {-1, 1, -1.1, 1.1, -height, height, -last, last}, fault[8] = {1, 1};
        curvealg_locus_options options = {NULL, 0, 0, fault};
        curvealg_locus *locus = NULL;
        CHECK(compute(c, &locus, cases[i].text, box, &options) == CURVEALG_UNDECIDED && !locus);
        if (!CHECK(strstr(curvealg_message(c), cases[i].cause) != NULL))
            printf("%s: %s\n", cases[i].text, curvealg_message(c));
        for (int k = 0; k < 4; k++)
            CHECK(fabs(fault[k]) < 1e-3);
    }
}

static curvealg_status whole_job(curvealg_ctx *c, void *data) {
    const double box[] = {-2, 2, -3, 3, -2, 2, 0, 0};
    curvealg_locus_options coarse = {NULL, 0, 0.5, NULL};
    curvealg_formulas *f = NULL;
    curvealg_zeros *zeros = NULL;
    curvealg_locus *locus = NULL;
    char *text = NULL;
    (void)data;
    curvealg_status status = curvealg_formulas_parse(c, &f, "(x - 1)^2 = 1e-40", NULL);
    status = status ? status : curvealg_zeros_compute(c, &zeros, f, box, NULL);
    status = status ? status : compute(c, &locus, "x = z^2, y = z^3", box, &coarse);
    status = status ? status : compute(c, &locus, surfaces[0].text, surfaces[0].box, &coarse);
    status = status ? status : curvealg_locus_svg(c, &text, locus, CURVEALG_VIEW_DEFAULT, NULL);
    CHECK(status ? !text : curvealg_zeros_count(zeros) == 2 && strstr(text, "<circle"));
    return status;
}

static void failures_leave_nothing_behind(curvealg_ctx *c) {
    (void)c;
    sweep_failures(whole_job, NULL, 1);
}

int main(void) {
    static const test_case tests[] = {TEST(zeros_are_counted),
                                      TEST(a_call_before_an_equals_sign_is_no_label),
                                      TEST(zeros_have_their_digits),
                                      TEST(surfaces_have_their_graphs_when_turned_too),
                                      TEST(curves_have_their_graphs),
                                      TEST(polylines_keep_the_tolerance),
                                      TEST(special_input_is_refused_with_its_box),
                                      TEST(failures_leave_nothing_behind)};
    return RUN_TESTS(tests);
}
