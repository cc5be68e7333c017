/* The public API of real roots, real algebraic numbers, and the intersection of two curves. */
#include "curves.h"
#include "sweep.h"

#include <math.h>

static curvealg_real_roots *roots_of(curvealg_ctx *c, const char *text,
                                     const curvealg_real_roots_options *options) {
    curvealg_real_roots *roots = NULL;
    size_t count = 0;
    CHECK_OK(c, curvealg_real_roots_compute(c, &roots, plane_poly(c, text), options));
    CHECK_OK(c, curvealg_poly_count_real_roots(c, &count, plane_poly(c, text), options));
    CHECK(count == curvealg_real_roots_count(roots));
    return roots;
}

static curvealg_real *root_of(curvealg_ctx *c, const char *text, size_t index) {
    return curvealg_real_roots_at(roots_of(c, text, NULL), index);
}

static double value_of(curvealg_ctx *c, curvealg_real *x) {
    double value = 0;
    CHECK_OK(c, curvealg_real_double(c, &value, x));
    return value;
}

static int sign_at(curvealg_ctx *c, const char *text, curvealg_real *x) {
    int sign = 2;
    CHECK_OK(c, curvealg_real_sign(c, &sign, plane_poly(c, text), x));
    return sign;
}

static int order_of(curvealg_ctx *c, curvealg_real *x, curvealg_real *y) {
    int sign = 2;
    CHECK_OK(c, curvealg_real_compare(c, &sign, x, y));
    return sign;
}

static void values_and_multiplicities(curvealg_ctx *c) {
    curvealg_real_roots *roots = roots_of(c, "x^3*(x^2-2)^2*(3*x-1)*(x^2+1)^4", NULL);
    const double values[] = {-sqrt(2.0), 0, 1.0 / 3, sqrt(2.0)};
    const size_t multiplicities[] = {2, 3, 1, 2};
    CHECK(curvealg_real_roots_count(roots) == 4 && !curvealg_real_roots_at(roots, 4));
    for (size_t i = 0; i < 4; i++)
        CHECK(value_of(c, curvealg_real_roots_at(roots, i)) == values[i] &&
              curvealg_real_roots_multiplicity(roots, i) == multiplicities[i]);
    CHECK(curvealg_real_roots_count(roots_of(c, "5", NULL)) == 0);
    MPFR_DECL_INIT(huge, 2); /* MPFR sees an infinity under -ffast-math too */
    mpfr_set_d(huge, value_of(c, root_of(c, "x-10^400", 0)), MPFR_RNDN);
    CHECK(mpfr_inf_p(huge) && mpfr_sgn(huge) > 0 && value_of(c, root_of(c, "10^400*x-1", 0)) == 0);
}

/* The roots are the thirds from -2 to 2, so every bound below is a root or lies midway between two. */
static void roots_in_a_closed_interval(curvealg_ctx *c) {
    char text[TEXT_BYTES] = "1";
    mpq_t lo, hi;
    mpq_inits(lo, hi, NULL);
    for (int k = -6; k <= 6; k++)
        APPEND(text, "*(3*x-(%d))", k);
    for (long from = -14; from <= 14; from++) {
        for (long to = from; to <= 14; to += 3) {
            curvealg_real_roots_options range = {from == -14 ? NULL : lo, to == 14 ? NULL : hi};
            size_t expected = 0;
            mpq_set_si(lo, from, 6);
            mpq_set_si(hi, to, 6);
            mpq_canonicalize(lo);
            mpq_canonicalize(hi);
            for (long k = -12; k <= 12; k += 2)
                expected += from <= k && k <= to;
            CHECK(curvealg_real_roots_count(roots_of(c, text, &range)) == expected);
        }
    }
    mpq_clears(lo, hi, NULL);
}

static void sparse_polynomials_of_high_degree(curvealg_ctx *c) {
    curvealg_real_roots *roots = roots_of(c, "x^7*(x^2000000-2)*(x^999-1)", NULL);
    CHECK(curvealg_real_roots_count(roots) == 4 && curvealg_real_roots_multiplicity(roots, 1) == 7);
    CHECK(value_of(c, curvealg_real_roots_at(roots, 2)) == 1);
    CHECK(fabs(value_of(c, curvealg_real_roots_at(roots, 3)) - exp(log(2.0) / 2e6)) < 1e-15);
    roots = roots_of(c, "(x^1001-3)^2", NULL);
    CHECK(curvealg_real_roots_count(roots) == 1 && curvealg_real_roots_multiplicity(roots, 0) == 2);
}

/* The budget forbids a dense polynomial of such a degree, except in the last cases, which need one. */
static void sparse_polynomials_with_multiple_roots(curvealg_ctx *c) {
    static const char *const cases[][2] = {{"(x^1000000-2)^2", "22"},
                                           {"x^3*(x^999999-x-1)^2*(x^999999+5)", "132"},
                                           {"(3*x-1)^2*(x^2-2)^3*(x^1000000-5)", "31213"},
                                           {"x^1000000-1000000*x+999999", "2"},
                                           {"(x^777777-1)*(x^123456-1)", "12"},
                                           {"(x+1)^3*(x^500000-1)*(x^500000-2)^2", "2412"},
                                           {"(x-1)^9*(x^1000000-2)*(x^377777-3)", "1911"},
                                           {"x*(x^1777-2)^2*(x^1031-3)", "121"},
                                           {"(x^2-2)*(x^1000-2^500)", "22"}};
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.max_memory = 4 << 20;
    c = curvealg_ctx_new(&options);
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        curvealg_real_roots *roots = roots_of(c, cases[i][0], NULL);
        CHECK(curvealg_real_roots_count(roots) == strlen(cases[i][1]));
        for (size_t j = 0; cases[i][1][j]; j++)
            CHECK(curvealg_real_roots_multiplicity(roots, j) == (size_t)(cases[i][1][j] - '0'));
        curvealg_free(c, roots);
    }
    curvealg_ctx_free(c);
}

static void decimals_keep_neighbours_apart(curvealg_ctx *c) {
    static const char *const exact[][2] = {
        {"4*x+1", "-0.25"}, {"x", "0"}, {"x-1200", "1200"}, {"x-10^30", "1e30"}};
    char *lo = NULL, *hi = NULL, *next_lo = NULL, *next_hi = NULL;
    for (size_t i = 0; i < 4; i++) {
        CHECK_OK(c, curvealg_real_decimals(c, &lo, &hi, root_of(c, exact[i][0], 0), 40));
        CHECK(strcmp(lo, exact[i][1]) == 0 && strcmp(hi, lo) == 0);
    }
    CHECK_OK(c, curvealg_real_decimals(c, &lo, &hi, root_of(c, "x^2-2", 1), 25));
    CHECK(strncmp(lo, "1.414213562373095048801688", 26) == 0 && strncmp(lo, hi, 26) == 0 &&
          strcmp(lo, hi) < 0);
    curvealg_real_roots *close = roots_of(c, "(3*x-1)*(3*x-1-1/10^50)", NULL);
    CHECK_OK(c, curvealg_real_decimals(c, &lo, &hi, curvealg_real_roots_at(close, 0), 3));
    CHECK_OK(c, curvealg_real_decimals(c, &next_lo, &next_hi, curvealg_real_roots_at(close, 1), 3));
    CHECK(strcmp(hi, next_lo) < 0);
}

static void exact_signs_and_order(curvealg_ctx *c) {
    curvealg_real *sum = root_of(c, "x^4-10*x^2+1", 3), *root2 = root_of(c, "(x^2-2)*(x^2-3)", 2);
    CHECK(sign_at(c, "((x^3-9*x)/2)^2-2", sum) == 0);
    CHECK(sign_at(c, "((x^3-9*x)/2)^2-2+1/10^300", sum) == 1 &&
          sign_at(c, "-(x^4-10*x^2+1)-1/10^300", sum) == -1);
    CHECK(sign_at(c, "x^2-2", root2) == 0 && sign_at(c, "x^2-3", root2) == -1 && sign_at(c, "0", root2) == 0);
    CHECK(order_of(c, root2, root_of(c, "x^6-8", 1)) == 0 && order_of(c, root2, root_of(c, "x^6-8", 0)) == 1);
    CHECK(order_of(c, root2, root_of(c, "x^2-2-1/10^200", 1)) == -1 && order_of(c, sum, sum) == 0);
    CHECK(order_of(c, root_of(c, "2*x-1", 0), root_of(c, "(2*x-1)*(x^2-5)", 1)) == 0);
}

static curvealg_intersection *meet(curvealg_ctx *c, const char *f, const char *g) {
    curvealg_intersection *points = NULL;
    CHECK_OK(c, curvealg_intersection_compute(c, &points, plane_poly(c, f), plane_poly(c, g), NULL));
    return points;
}

static int sign_at_point(curvealg_ctx *c, const char *text, curvealg_intersection *points, size_t index) {
    int sign = 2;
    CHECK_OK(c, curvealg_intersection_sign(c, &sign, plane_poly(c, text), points, index));
    return sign;
}

static void curves_meet_in_known_points(curvealg_ctx *c) {
    static const struct {
        const char *f, *g;
        size_t count;
        bool common;
    } cases[] = {{"x^2+y^2-1", "y-x^3", 2, false},
                 {"x^2+y^2-1", "x-1", 1, false},
                 {"x^2-2", "y^2-3", 4, false},
                 {"x^2+y^2", "x-y", 1, false},
                 {"x*y-1", "x*y-2", 0, false},
                 {"x*y-1", "x", 0, false},
                 {"x^2+y^2-1", "x^2+y^2-4", 0, false},
                 {"(y-x^2)^2", "y^3", 1, false},
                 {"x*(y-1)", "x*(x-y)", 1, true},
                 {"(x^2+y^2-1)*(x-5)", "(x^2+y^2-1)*(y^2-2)", 2, true},
                 {"3", "x-y", 0, false},
                 {"(x^2-2)*y", "(y^2-1)*(x-3)", 5, false}};
    uint64_t state = 7;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        char f[TEXT_BYTES], g[TEXT_BYTES];
        snprintf(f, sizeof f, "%s", cases[i].f);
        snprintf(g, sizeof g, "%s", cases[i].g);
        for (int turn = 0; turn < 8; turn++) {
            curvealg_intersection *points = turn % 2 ? meet(c, f, g) : meet(c, g, f);
            CHECK(curvealg_intersection_count(points) == cases[i].count);
            CHECK((curvealg_intersection_common(points) != NULL) == cases[i].common);
            for (size_t k = 0; k < curvealg_intersection_count(points); k++)
                CHECK(sign_at_point(c, f, points, k) == 0 && sign_at_point(c, g, points, k) == 0);
            uint64_t same = state;
            change_coordinates(f, cases[i].f, &same);
            change_coordinates(g, cases[i].g, &state);
        }
    }
}

static void signs_at_intersections(curvealg_ctx *c) {
    curvealg_intersection *points = meet(c, "x^2+y^2-5", "x^2-y^2+1");
    for (size_t i = 0; i < 4; i++) {
        int x = i < 2 ? -1 : 1, y = i % 2 ? 1 : -1;
        CHECK(value_of(c, curvealg_intersection_x(points, i)) == x * sqrt(2.0));
        CHECK(fabs(value_of(c, curvealg_intersection_y(points, i)) - y * sqrt(3.0)) < 3e-16);
        CHECK(sign_at_point(c, "x*y", points, i) == x * y && sign_at_point(c, "(x*y)^2-6", points, i) == 0);
        CHECK(sign_at_point(c, "(x*y)^2-6+y/10^200", points, i) == y);
        CHECK(sign_at(c, "y^2-3", curvealg_intersection_y(points, i)) == 0);
    }
}

static void bad_requests_are_refused(curvealg_ctx *c) {
    curvealg_real_roots *roots = NULL;
    curvealg_intersection *points = NULL;
    curvealg_poly *other = NULL;
    int sign = 2;
    mpq_t lo, hi;
    mpq_inits(lo, hi, NULL);
    curvealg_real_roots_options range = {lo, hi};
    mpq_set_si(lo, 1, 1);
    CHECK(curvealg_real_roots_compute(c, &roots, plane_poly(c, "x"), &range) == CURVEALG_BAD_INPUT);
    mpq_set_si(hi, 4, 2);
    CHECK(curvealg_real_roots_compute(c, &roots, plane_poly(c, "x"), &range) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_real_roots_compute(c, &roots, plane_poly(c, "0"), NULL) == CURVEALG_NO_ANSWER);
    CHECK(curvealg_real_roots_compute(c, &roots, plane_poly(c, "x*y"), NULL) == CURVEALG_BAD_INPUT && !roots);
    CHECK_OK(c, curvealg_poly_parse(c, &other, "z-1", NULL));
    CHECK(curvealg_intersection_compute(c, &points, plane_poly(c, "x-y"), other, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_intersection_compute(c, &points, plane_poly(c, "x"), plane_poly(c, "0"), NULL) ==
          CURVEALG_NO_ANSWER);
    CHECK(curvealg_intersection_sign(c, &sign, other, meet(c, "x", "y"), 1) == CURVEALG_BAD_INPUT);
    CHECK(!points && sign == 2);
    mpq_clears(lo, hi, NULL);
}

/* A failure while refining must leave the number valid, so the job goes on with the same one. */
static curvealg_status refine_an_intersection(curvealg_ctx *c, void *data) {
    curvealg_poly *f = NULL, *g = NULL;
    curvealg_intersection *points = NULL;
    char *lo = NULL, *hi = NULL;
    curvealg_status status = curvealg_poly_parse(c, &f, (const char *)data, NULL);
    status = status ? status : curvealg_poly_derivative(c, &g, f, "y");
    status = status ? status : curvealg_intersection_compute(c, &points, f, g, NULL);
    if (status)
        return status;
    status = curvealg_real_decimals(c, &lo, &hi, curvealg_intersection_y(points, 1), 200);
    CHECK((lo == NULL) == (status != CURVEALG_OK));
    if (status)
        CHECK_OK(c, curvealg_real_decimals(c, &lo, &hi, curvealg_intersection_y(points, 1), 200));
    CHECK(lo && strncmp(lo, "1.7320508075688772935274463415", 30) == 0);
    return status;
}

static void failures_leave_numbers_valid(curvealg_ctx *c) {
    char equation[] = "(x^2-2)^2+(y^2-3)^2";
    (void)c;
    sweep_failures(refine_an_intersection, equation, 1);
}

int main(void) {
    static const test_case tests[] = {
        TEST(values_and_multiplicities),         TEST(roots_in_a_closed_interval),
        TEST(sparse_polynomials_of_high_degree), TEST(sparse_polynomials_with_multiple_roots),
        TEST(decimals_keep_neighbours_apart),    TEST(exact_signs_and_order),
        TEST(curves_meet_in_known_points),       TEST(signs_at_intersections),
        TEST(bad_requests_are_refused),          TEST(failures_leave_numbers_valid)};
    return RUN_TESTS(tests);
}
