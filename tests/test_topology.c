/* Curve topology: known curves, changes of coordinates, arrangements, nesting and location. */
#include "curves.h"

#include <math.h>

/* The list of Diatta's thesis: arcs, then for each fibre [asymptotes down] (points) [asymptotes up]. */
static void describe(char *text, const curvealg_topology *shape) {
    *text = '\0';
    for (size_t k = 0; k < curvealg_topology_fibres(shape); k++) {
        const curvealg_fibre *fibre = curvealg_topology_fibre(shape, k);
        APPEND(text, "%zu %s[%zu%zu]", curvealg_topology_arcs(shape, k), fibre->vertical_line ? "|" : "",
               fibre->asymptotes[0], fibre->asymptotes[2]);
        for (size_t i = 0; i < fibre->points; i++) {
            const curvealg_point *point = curvealg_topology_point(shape, k, i);
            APPEND(text, "(%zu%zu%s)", point->left, point->right, point->singular ? "*" : "");
        }
        APPEND(text, "[%zu%zu] ", fibre->asymptotes[1], fibre->asymptotes[3]);
    }
    APPEND(text, "%zu", curvealg_topology_arcs(shape, curvealg_topology_fibres(shape)));
}

static void worked_examples(curvealg_ctx *c) {
    static const char *const cases[][2] = {
        {"(x*y-1)*(4*y^2-4*x-1)*(4*y^2+4*x-1)",
         "3 [00](22*)(11)[00] 3 [00](11)(11)(02)(11)[00] 5 [10](22*)(22*)[01] 5 [00](11)(20)(11)(11)[00] "
         "3 [00](11)(22*)[00] 3"},
        {"y^3-y^2+x^2", "1 [00](11)(02)[00] 3 [00](22*)(11)[00] 3 [00](11)(20)[00] 1"},
        {"x^2*y^2-1", "2 [11][11] 2"},
        {"y*(x^2+y^2-1)", "1 [00](13*)[00] 3 [00](31*)[00] 1"},
        {"(x^2+y^2)^3-4*x^2*y^2", "0 [00](02)(02)[00] 4 [00](44*)[00] 4 [00](20)(20)[00] 0"},
        {"y^3-x^2", "1 [00](11*)[00] 1"},
        {"x*(y^3-x)*(x*y-1)", "2 [00](22*)[00] 2 |[10](11*)[01] 2 [00](22*)[00] 2"},
        {"((y-1)^2-x)*((y+1)^2-x^3)*(y^2+1)",
         "0 [00](02*)(02)[00] 4 [00](11)(22*)(11)[00] 4 [00](11)(11)(22*)[00] 4"},
    };
    char text[TEXT_BYTES];
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        describe(text, shape_of(c, cases[i][0]));
        if (!CHECK(strcmp(text, cases[i][1]) == 0))
            printf("%s: %s\n", cases[i][0], text);
    }
}

static void check_counts(curvealg_ctx *c, const char *text, known_curve expected) {
    curvealg_topology *shape = shape_of(c, text);
    if (!CHECK(curvealg_topology_components(shape) == expected.components &&
               curvealg_topology_faces(shape) == expected.faces &&
               singular_points(shape) == expected.singular))
        printf("%s: %zu %zu %zu\n", text, curvealg_topology_components(shape), curvealg_topology_faces(shape),
               singular_points(shape));
    curvealg_free(c, shape);
}

static void known_counts_in_any_coordinates(curvealg_ctx *c) {
    uint64_t state = 1;
    char text[TEXT_BYTES];
    for (size_t i = 0; i < KNOWN_CURVES; i++) {
        check_counts(c, known_curves[i].equation, known_curves[i]);
        for (int turn = 0; turn < 12; turn++) {
            change_coordinates(text, known_curves[i].equation, &state);
            check_counts(c, text, known_curves[i]);
        }
    }
}

static void random_curves_survive_changes_of_coordinates(curvealg_ctx *c) {
    uint64_t state = 2;
    char equation[TEXT_BYTES], text[TEXT_BYTES];
    for (int turn = 0; turn < 150; turn++) {
        random_curve(equation, &state);
        curvealg_topology *shape = shape_of(c, equation);
        known_curve expected = {equation, curvealg_topology_components(shape), curvealg_topology_faces(shape),
                                singular_points(shape)};
        change_coordinates(text, equation, &state);
        check_counts(c, text, expected);
        curvealg_free(c, shape);
    }
}

/* q (x^2 + y^2) + a x + b y + d = 0: a line if q = 0, a circle if q = 1. */
typedef struct figure {
    long q, a, b, d;
} figure;

enum { MOST_FIGURES = 6, MOST_CROSSINGS = MOST_FIGURES * MOST_FIGURES };

typedef struct arrangement {
    figure figures[MOST_FIGURES];
    size_t count, crossings;
    double points[MOST_CROSSINGS][2];
    unsigned through[MOST_CROSSINGS]; /* a bit for each figure */
} arrangement;

/* Distinct crossings of such small figures are far more than 10^-9 apart. */
static void add_crossing(arrangement *all, double x, double y, unsigned figures) {
    size_t i = 0;
    while (i < all->crossings && fabs(all->points[i][0] - x) + fabs(all->points[i][1] - y) > 1e-9)
        i++;
    all->crossings += i == all->crossings;
    all->points[i][0] = x;
    all->points[i][1] = y;
    all->through[i] |= figures;
}

/* With f.q >= g.q. Whether they touch or cross is decided in integers. */
static void cross_figures(arrangement *all, figure f, figure g, unsigned both) {
    if (f.q == 0) {
        double det = (double)(f.a * g.b - f.b * g.a);
        if (det != 0)
            add_crossing(all, (double)(f.b * g.d - f.d * g.b) / det, (double)(f.d * g.a - f.a * g.d) / det,
                         both);
        return;
    }
    long a = g.a - g.q * f.a, b = g.b - g.q * f.b, d = g.d - g.q * f.d, norm = a * a + b * b;
    long offset = 2 * d - a * f.a - b * f.b,
         excess = (f.a * f.a + f.b * f.b - 4 * f.d) * norm - offset * offset;
    for (int side = -1; side <= 1 && norm != 0 && excess >= 0; side += 2) {
        double along = side * sqrt((double)excess);
        add_crossing(all, ((double)(-f.a * norm - a * offset) + (double)b * along) / (double)(2 * norm),
                     ((double)(-f.b * norm - b * offset) - (double)a * along) / (double)(2 * norm), both);
    }
}

static bool same_figure(figure f, figure g) {
    return f.q == g.q && (f.q ? f.a == g.a && f.b == g.b && f.d == g.d
                              : f.a * g.b == f.b * g.a && f.a * g.d == f.d * g.a && f.b * g.d == f.d * g.b);
}

static void add_random_figure(arrangement *all, char *text, uint64_t *state) {
    long x = draw(state, -2, 2), y = draw(state, -2, 2), size = draw(state, 1, 5);
    figure line = {0, x, y, size - 3}, circle = {1, -2 * x, -2 * y, x * x + y * y - size};
    figure f = (x != 0 || y != 0) && draw(state, 0, 1) ? line : circle;
    APPEND(text, "*(%ld*(x^2+y^2)+(%ld)*x+(%ld)*y+(%ld))", f.q, f.a, f.b, f.d);
    for (size_t i = 0; i < all->count; i++)
        if (same_figure(f, all->figures[i]))
            return;
    for (size_t i = 0; i < all->count; i++)
        cross_figures(all, f.q ? f : all->figures[i], f.q ? all->figures[i] : f, 1U << i | 1U << all->count);
    all->figures[all->count++] = f;
}

static size_t count_groups(size_t *parents, size_t count) {
    size_t groups = 0;
    for (size_t i = 0; i < count; i++)
        groups += find_leader(parents, i) == i;
    return groups;
}

/* Euler's formula on the sphere. A line has one edge more than crossings, and all lines meet at infinity. */
static known_curve count_arrangement(const arrangement *all) {
    size_t parents[MOST_FIGURES + 1], edges = 0, vertices = all->crossings + 1;
    for (size_t i = 0; i <= all->count; i++)
        parents[i] = i;
    for (size_t i = 0; i < all->count; i++) {
        edges += all->figures[i].q == 0;
        bool crossed = false;
        for (size_t k = 0; k < all->crossings; k++) {
            if (!(all->through[k] >> i & 1))
                continue;
            edges++;
            crossed = true;
            for (size_t j = 0; j < i; j++)
                if (all->through[k] >> j & 1)
                    parents[find_leader(parents, j)] = find_leader(parents, i);
        }
        edges += all->figures[i].q && !crossed;
        vertices += all->figures[i].q && !crossed;
    }
    known_curve expected = {NULL, count_groups(parents, all->count), 0, all->crossings};
    for (size_t i = 0; i < all->count; i++)
        if (all->figures[i].q == 0)
            parents[find_leader(parents, i)] = find_leader(parents, all->count);
    expected.faces = edges + count_groups(parents, all->count + 1) + 1 - vertices;
    return expected;
}

static void lines_and_circles(curvealg_ctx *c) {
    uint64_t state = 3;
    for (int turn = 0; turn < 250; turn++) {
        arrangement all;
        char text[TEXT_BYTES] = "1";
        memset(&all, 0, sizeof all);
        for (long figures = draw(&state, 1, MOST_FIGURES); figures > 0; figures--)
            add_random_figure(&all, text, &state);
        check_counts(c, text, count_arrangement(&all));
    }
}

typedef struct location {
    size_t component, face;
} location;

static location locate(curvealg_ctx *c, curvealg_topology *shape, const char *x, const char *y) {
    location found = {0, 0};
    mpq_t point[2];
    mpq_inits(point[0], point[1], NULL);
    mpq_set_str(point[0], x, 10);
    mpq_set_str(point[1], y, 10);
    CHECK_OK(c, curvealg_topology_locate(c, &found.component, &found.face, shape, point[0], point[1]));
    CHECK((found.component == CURVEALG_NONE) != (found.face == CURVEALG_NONE));
    mpq_clears(point[0], point[1], NULL);
    return found;
}

/* A big circle holds two small ones, one of which holds a point; a figure eight and a line lie outside. */
static void nesting_and_location(curvealg_ctx *c) {
    curvealg_topology *shape = shape_of(c, "(x^2+y^2-25)*((x-2)^2+y^2-1)*((x+2)^2+y^2-1)*((x-2)^2+y^2)"
                                           "*((x^2+(y-9)^2)^2-x^2+(y-9)^2)*(3*x-22)");
    size_t big = locate(c, shape, "3", "4").component, right = locate(c, shape, "13/5", "4/5").component;
    size_t left = locate(c, shape, "-3", "0").component, dot = locate(c, shape, "2", "0").component;
    size_t eight = locate(c, shape, "0", "9").component, line = locate(c, shape, "22/3", "-1000").component;
    size_t outside = locate(c, shape, "-5", "1").face, ring = locate(c, shape, "1", "1/1000").face;
    size_t disc = locate(c, shape, "2", "-1/1000000").face;
    const struct {
        size_t index, parent, depth, face;
        int bounded, oval;
    } expected[] = {{big, CURVEALG_NONE, 0, outside, 1, 1},
                    {left, big, 1, ring, 1, 1},
                    {right, big, 1, ring, 1, 1},
                    {dot, right, 2, disc, 1, 0},
                    {eight, CURVEALG_NONE, 0, outside, 1, 0},
                    {line, CURVEALG_NONE, 0, CURVEALG_NONE, 0, 0}};
    CHECK(curvealg_topology_components(shape) == 6 && curvealg_topology_faces(shape) == 7);
    for (size_t i = 0; i < 6; i++) {
        const curvealg_component *got = curvealg_topology_component(shape, expected[i].index);
        CHECK(got->parent == expected[i].parent && got->depth == expected[i].depth &&
              got->face == expected[i].face && got->bounded == expected[i].bounded &&
              got->oval == expected[i].oval);
    }
    CHECK(!curvealg_topology_face(shape, outside)->bounded &&
          curvealg_topology_face(shape, ring)->boundary == big);
    CHECK(locate(c, shape, "0", "0").face == ring && locate(c, shape, "7", "100").face == outside);
    CHECK(locate(c, shape, "8", "0").face != outside);
    size_t lobe = locate(c, shape, "1/2", "9").face;
    CHECK(curvealg_topology_face(shape, lobe)->boundary == eight &&
          lobe != locate(c, shape, "-1/2", "9").face);
    CHECK(!curvealg_topology_face(shape, 7) && !curvealg_topology_arc(shape, 0, 0) &&
          !curvealg_topology_point(shape, 0, 1));
}

/* Inside which of some disjoint or nested circles a point is determines its face. */
static void faces_of_circles(curvealg_ctx *c) {
    static const long circles[][3] = {{0, 0, 100}, {0, 0, 81}, {-4, 0, 16},
                                      {4, 3, 4},   {4, -3, 4}, {-4, 1, 1}};
    char text[TEXT_BYTES] = "1", x[24], y[24];
    size_t face_of[64], inside_of[8] = {0};
    for (int i = 0; i < 6; i++)
        APPEND(text, "*((x-(%ld))^2+(y-(%ld))^2-%ld)", circles[i][0], circles[i][1], circles[i][2]);
    curvealg_topology *shape = shape_of(c, text);
    memset(face_of, 0xff, sizeof face_of);
    for (long k = 0; k < 23L * 23; k++) {
        long px = k / 23 - 11, py = k % 23 - 11;
        size_t inside = 0;
        bool on = false;
        for (int i = 0; i < 6; i++) {
            long dx = px - circles[i][0], dy = py - circles[i][1], power = dx * dx + dy * dy - circles[i][2];
            inside |= (size_t)(power < 0) << i;
            on = on || power == 0;
        }
        snprintf(x, sizeof x, "%ld", px);
        snprintf(y, sizeof y, "%ld", py);
        size_t face = locate(c, shape, x, y).face;
        if (!CHECK(on == (face == CURVEALG_NONE)) || on)
            continue;
        CHECK(face_of[inside] == CURVEALG_NONE ? inside_of[face] == 0 : face_of[inside] == face);
        face_of[inside] = face;
        inside_of[face] = inside + 1;
    }
}

static void coordinates_refine_without_limit(curvealg_ctx *c) {
    curvealg_topology *shape = shape_of(c, "((x^2-2)^2+(y^2-3)^2)*(y-x^3-5)");
    mpfr_t lo, hi, root;
    mpfr_inits2(3000, lo, hi, NULL);
    mpfr_init2(root, 3100);
    for (unsigned long square = 2; square <= 3; square++) {
        curvealg_real *value =
            square == 2 ? curvealg_topology_fibre(shape, 1)->x : curvealg_topology_point(shape, 1, 1)->y;
        CHECK_OK(c, curvealg_real_bounds(c, lo, hi, value));
        mpfr_sqrt_ui(root, square, MPFR_RNDN);
        CHECK(mpfr_less_p(lo, root) && mpfr_less_p(root, hi));
        mpfr_sub(root, hi, lo, MPFR_RNDU);
        CHECK(mpfr_get_exp(root) <= -2996);
    }
    int order = 1;
    CHECK_OK(c, curvealg_real_compare(c, &order, curvealg_topology_point(shape, 0, 1)->y,
                                      curvealg_topology_point(shape, 1, 1)->y));
    CHECK(order == 0);
    mpfr_clears(lo, hi, root, NULL);
}

/* A curve in x^a and y^b has its resultant in factors; its translate has not. */
static void powers_of_the_variables_change_nothing(curvealg_ctx *c) {
    uint64_t state = 9;
    for (int turn = 0; turn < 60; turn++) {
        char texts[2][TEXT_BYTES] = {"", ""}, lists[2][TEXT_BYTES];
        long a = draw(&state, 1, 3), b = draw(&state, 2, 3);
        for (long i = 0; i <= 2; i++) {
            for (long j = 0; i + j <= 2; j++) {
                long coefficient = j == 2 ? 1 : draw(&state, -2, 2);
                APPEND(texts[0], "%+ld*x^%ld*y^%ld", coefficient, a * i, b * j);
                APPEND(texts[1], "%+ld*(x-1/3)^%ld*(y+2)^%ld", coefficient, a * i, b * j);
            }
        }
        for (int moved = 0; moved < 2; moved++)
            describe(lists[moved], shape_of(c, texts[moved]));
        if (!CHECK(strcmp(lists[0], lists[1]) == 0))
            printf("%s\n", texts[0]);
    }
    const known_curve fermat = {"x^3000+y^3000-1", 1, 2, 0}, cusp = {"y^1000-x^1001", 1, 2, 1};
    check_counts(c, fermat.equation, fermat);
    check_counts(c, cusp.equation, cusp);
}

/* The resultant is long enough for four ranges, and the translate makes the fibres ask the oracle. */
static void threads_change_nothing(curvealg_ctx *c) {
    static const char curve[] = "(x^9+y^9-7*x^4*y^3+5*x*y^2-x+1)*(x^9+(y+1)^9-7*x^4*(y+1)^3+5*x*(y+1)^2-x+1)"
                                "*(x^8*y+y^9-9*x^2*y^2+3*x^3-y+2)";
    curvealg_ctx_options options;
    char *alone = NULL, *shared = NULL;
    memset(&options, 0, sizeof options);
    options.threads = 3;
    curvealg_ctx *team = curvealg_ctx_new(&options);
    CHECK_OK(c, curvealg_topology_json(c, &alone, shape_of(c, curve), NULL));
    CHECK_OK(team, curvealg_topology_json(team, &shared, shape_of(team, curve), NULL));
    CHECK(alone && shared && strcmp(alone, shared) == 0);
    curvealg_ctx_free(team);
}

static void refusals(curvealg_ctx *c) {
    curvealg_topology *shape = NULL;
    curvealg_poly *f = NULL;
    CHECK(curvealg_topology_compute(c, &shape, plane_poly(c, "x-x"), NULL) == CURVEALG_NO_ANSWER);
    CHECK_OK(c, curvealg_poly_parse(c, &f, "x+y+z", NULL));
    CHECK(curvealg_topology_compute(c, &shape, f, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_topology_compute(c, &shape, NULL, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_topology_compute(c, &shape, plane_poly(c, "x^100000+y^100000+x*y-1"), NULL) ==
          CURVEALG_TOO_LARGE);
    CHECK(curvealg_topology_compute(c, &shape, plane_poly(c, "y^100000*(x+1)^1000-1"), NULL) ==
          CURVEALG_TOO_LARGE);
    CHECK(shape == NULL);
}

int main(void) {
    static const test_case tests[] = {TEST(worked_examples),
                                      TEST(known_counts_in_any_coordinates),
                                      TEST(random_curves_survive_changes_of_coordinates),
                                      TEST(lines_and_circles),
                                      TEST(nesting_and_location),
                                      TEST(faces_of_circles),
                                      TEST(coordinates_refine_without_limit),
                                      TEST(powers_of_the_variables_change_nothing),
                                      TEST(threads_change_nothing),
                                      TEST(refusals)};
    return RUN_TESTS(tests);
}
