/* Singular points and genus. */
#include "check.h"

#include "branches.h"

static curvealg_singularities *singularities(curvealg_ctx *c, const curvealg_poly *f) {
    curvealg_singularities *points = NULL;
    CHECK_OK(c, curvealg_singularities_compute(c, &points, f, NULL));
    return points;
}

static curvealg_genera *genera_of(curvealg_ctx *c, const curvealg_poly *f, uint64_t p,
                                  curvealg_prime_choice choice) {
    curvealg_genera_options options = {p, choice};
    curvealg_genera *genera = NULL;
    CHECK_OK(c, curvealg_genera_compute(c, &genera, f, &options));
    CHECK(curvealg_genera_proved(genera) == (choice != CURVEALG_PRIME_MONTE_CARLO));
    return genera;
}

static bool genera_are(const curvealg_genera *genera, const char *expected) {
    char text[TEXT_BYTES] = "";
    for (size_t i = 0; i < curvealg_genera_count(genera); i++)
        APPEND(text, "%s%zu", i ? " " : "", curvealg_genera_at(genera, i));
    return same_text(text, expected);
}

static void known_curves_have_their_genus(curvealg_ctx *c) {
    static const char *const examples[][2] = {
        {"y^4 - 200y^2 + 40y - 2 - x", "0"},
        {"(x - 1)y^3 - 2x^3y^2 + x y + 1", "3"},
        {"y^3 - x^5 + 2(10x - 1)^2", "4"},
        {"y^3 - x^10 + 2(10x - 1)^2", "9"},
        {"(y^3 - x)((y - 1)^2 - x)(y - 2 - x^2) + x^2y^5", "9"},
        {"(y^3 - x^6 + 2(10x - 1)^2)(y^3 - x^3 + 2(10x - 1)^2) + x^5y^2", "16"},
        {"x^7 + y^7 = 1", "15"},
        {"y^2 = 3x^3 + x^2 + 1", "1"},    /* the degree drops modulo 3 */
        {"y^2 = x (x - 3)(x - 35)", "1"}, /* roots meet modulo 3, 5 and 7 */
        {"(y^2 - x^3)^2 = 2", "1 1"},     /* conjugate components */
        {"(x^2 + 1) y^3 (x^4 + y^4)", "0 0 0 0 0 0 0"},
        {"5", ""},
        {"y^2 = x^2001 + 1", "1000"},
        {"x^2 y^5 + x^7 y + y^2 + x^3", "16"}, /* the polygon misses the origin */
        /* The first prime, 754974721, removes a vertex, makes a node, and splits the curve. */
        {"y^2 = 754974721 x^5 + x^4 + 1", "2"},
        {"y^2 = x (x - 1)(x - 754974722)(x + 1)(x + 2)", "2"},
        {"(y - x^2 - 1)(y - x^3 - 2) = 754974721", "2"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        curvealg_poly *f = curve(c, examples[i][0]);
        for (int choice = 0; choice < 3; choice++)
            CHECK(genera_are(genera_of(c, f, 0, (curvealg_prime_choice)choice), examples[i][1]));
        CHECK(genera_are(genera_of(c, f, UINT64_C(18446744073709551557), CURVEALG_PRIME_LAS_VEGAS),
                         examples[i][1]));
    }
}

static void the_characteristic_matters(curvealg_ctx *c) {
    curvealg_genera_options options = {3, CURVEALG_PRIME_LAS_VEGAS};
    curvealg_genera *genera = NULL;
    CHECK(genera_are(genera_of(c, curve(c, "y^2 = x (x - 3)(x - 35)"), 5, options.prime), "0"));
    CHECK(genera_are(genera_of(c, curve(c, "x^2 = y^9 - y"), 3, options.prime), "4"));
    CHECK(curvealg_genera_compute(c, &genera, curve(c, "y^3 - y = x^4"), &options) == CURVEALG_NO_ANSWER &&
          !genera);
    CHECK(strstr(curvealg_message(c), "characteristic 3"));
    CHECK(curvealg_genera_compute(c, &genera, curve(c, "3x"), &options) == CURVEALG_NO_ANSWER);
}

static int by_text(const void *a, const void *b) {
    return strcmp((const char *)a, (const char *)b);
}

/* The invariants of a point, with each branch's characteristic and total intersection, in a fixed order. */
static void describe(char *text, const curvealg_singular_point *point) {
    char(*rows)[TEXT_BYTES] = (char(*)[TEXT_BYTES])calloc(point->branches, TEXT_BYTES);
    for (size_t a = 0; a < point->branches; a++) {
        size_t meetings = 0;
        for (size_t b = 0; b < point->branches; b++)
            meetings += point->intersections[a * point->branches + b];
        for (size_t i = 0; i < point->branch[a].length; i++)
            APPEND(rows[a], "%s%zu", i ? "," : " (", point->branch[a].characteristic[i]);
        APPEND(rows[a], ")%zu", meetings);
    }
    qsort(rows, point->branches, TEXT_BYTES, by_text);
    APPEND(text, "m%zu d%zu mu%zu", point->multiplicity, point->delta, point->milnor);
    for (size_t a = 0; a < point->branches; a++)
        APPEND(text, "%s", rows[a]);
    free(rows);
}

/* Appends nothing if the point is not singular. */
static void describe_at(curvealg_ctx *c, char *text, const curvealg_poly *f, const char *where) {
    curvealg_singularities *points = singularities(c, f);
    for (size_t i = 0; i < curvealg_singularities_count(points); i++) {
        char *found = NULL;
        CHECK_OK(c, curvealg_singularities_text(c, &found, points, i));
        if (strcmp(found, where) == 0)
            describe(text, curvealg_singularities_at(points, i));
    }
}

static void known_points_have_their_invariants(curvealg_ctx *c) {
    static const char *const examples[][3] = {
        {"y^2 = x^2 + x^3", "(0, 0)", "m2 d1 mu1 (1)1 (1)1"},
        {"y^3 = x^5", "(0, 0)", "m3 d4 mu8 (3,5)0"},
        {"y^5 = x^3", "(0, 0)", "m3 d4 mu8 (3,5)0"},
        {"y^3 = x^5", "(0 : 1 : 0)", "m2 d2 mu4 (2,5)0"},
        {"y^5 = x^3", "(1 : 0 : 0)", "m2 d2 mu4 (2,5)0"},
        {"x^2 (y^2 - x)^3", "(0, 0)", "m2 d2 mu3 (1)2 (1)2"},
        {"(y^2 - x^3)(y^3 - x^2)", "(0, 0)", "m4 d6 mu11 (2,3)4 (2,3)4"},
        {"(y^2 - x^3)^2 - 4x^5y - x^7", "(0, 0)", "m4 d8 mu16 (4,6,7)0"},
        {"(y - 1)^2 = (x^2 + 1)^3", "(-I, 1)", "m2 d1 mu2 (2,3)0"},
        {"x^3 - x", "(0 : 1 : 0)", "m3 d3 mu4 (1)2 (1)2 (1)2"},
        {"y^3 = x", "(0, 0)", ""},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        char text[TEXT_BYTES] = "";
        describe_at(c, text, curve(c, examples[i][0]), examples[i][1]);
        CHECK(same_text(text, examples[i][2]));
    }
    /* Poteaux's Example 20, whose discriminant has valuation 113 = 102 + 12 - 1. */
    char text[TEXT_BYTES] = "";
    describe_at(c, text, branch_curve(c, 12, "y = 1 + 3t^6 + 2t^12 + t^14 + 5t^18 + 7t^20 + 2t^21"),
                "(0, 1)");
    CHECK(same_text(text, "m6 d51 mu102 (6,20,27)0"));
}

static void close_points_stay_apart(curvealg_ctx *c) {
    curvealg_singularities *points =
        singularities(c, curve(c, "y^2 = (x - 1)^2 (x - 1 - 10^-150)^2 (x^2 + 1)^2"));
    char *first = NULL, *second = NULL;
    size_t real = 0;
    CHECK(curvealg_singularities_count(points) == 5 && curvealg_singularities_at(points, 4)->at_infinity);
    CHECK_OK(c, curvealg_singularities_text(c, &first, points, 0));
    CHECK_OK(c, curvealg_singularities_text(c, &second, points, 1));
    CHECK(strcmp(first, second) != 0);
    for (size_t i = 0; i < 4; i++)
        real += (size_t)curvealg_singularities_at(points, i)->is_real;
    CHECK(real == 2);
}

/* Few terms make bad singularities, at the origin and at infinity. */
static void choose_sparse(char *text, uint64_t *state) {
    APPEND(text, "(0");
    for (int term = 0, terms = 2 + draw(state, 3); term < terms; term++) {
        int coefficient = 1 + draw(state, 3), i = draw(state, 5), j = draw(state, 5);
        APPEND(text, " + %d x^%d y^%d", coefficient, i, j);
    }
    APPEND(text, ")");
}

/* For a reduced curve of degree n with s components, the deltas and the genera add up to
 * (n - 1) (n - 2) / 2 + s - 1. Swapping x and y changes every polygon, and no invariant. */
static void deltas_and_genera_add_up(curvealg_ctx *c) {
    uint64_t state = 2;
    for (int round = 0; round < 80; round++) {
        char text[TEXT_BYTES] = "", upright[TEXT_BYTES] = "", swapped[TEXT_BYTES] = "";
        for (int factor = 0; factor <= round % 2; factor++)
            choose_sparse(text, &state);
        curvealg_poly *f = curve(c, text);
        curvealg_poly_list *parts = NULL;
        CHECK_OK(c, curvealg_poly_squarefree(c, &parts, f));
        int64_t n = 0, sum = 1;
        for (size_t i = 1; i < curvealg_poly_list_count(parts); i++)
            n += curvealg_poly_degree(curvealg_poly_list_items(parts)[i], NULL);
        curvealg_singularities *points = singularities(c, f);
        curvealg_genera *genera =
            genera_of(c, f, 0, round % 3 ? CURVEALG_PRIME_DETERMINISTIC : CURVEALG_PRIME_LAS_VEGAS);
        for (size_t i = 0; i < curvealg_singularities_count(points); i++)
            sum += (int64_t)curvealg_singularities_at(points, i)->delta;
        for (size_t i = 0; i < curvealg_genera_count(genera); i++)
            sum += (int64_t)curvealg_genera_at(genera, i) - 1;
        CHECK(sum == (n - 1) * (n - 2) / 2);
        describe_at(c, upright, f, "(0, 0)");
        describe_at(c, swapped, parsed(c, text, "y,x"), "(0, 0)");
        CHECK(same_text(upright, swapped));
    }
}

int main(void) {
    static const test_case tests[] = {
        TEST(known_curves_have_their_genus),      TEST(the_characteristic_matters),
        TEST(known_points_have_their_invariants), TEST(close_points_stay_apart),
        TEST(deltas_and_genera_add_up),
    };
    return RUN_TESTS(tests);
}
