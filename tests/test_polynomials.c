/* The public polynomials: constructors, arithmetic, resultant, gcd and squarefree decomposition. */
#include "check.h"

#include <math.h>

static curvealg_poly *poly(curvealg_ctx *c, const char *text) {
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_parse(c, &f, text, NULL));
    return f;
}

static bool same(curvealg_ctx *c, const curvealg_poly *f, const curvealg_poly *g) {
    curvealg_poly *difference = NULL;
    CHECK_OK(c, curvealg_poly_sub(c, &difference, f, g));
    return curvealg_poly_terms(difference) == 0;
}

static bool equals(curvealg_ctx *c, const curvealg_poly *f, const char *text) {
    return same(c, f, poly(c, text));
}

static void made_from_arrays(curvealg_ctx *c) {
    const long longs[] = {3, -1, 4, 1};
    const uint32_t exponents[] = {0, 2, 1, 0, 0, 2, 1, 0};
    const double doubles[] = {0.1, 0, -2, HUGE_VAL};
    curvealg_poly *f = NULL, *refused = NULL;
    CHECK_OK(c, curvealg_poly_from_long(c, &f, "u,v", 4, longs, exponents));
    CHECK(curvealg_poly_variables(f) == 2 && strcmp(curvealg_poly_variable(f, 1), "v") == 0);
    CHECK(curvealg_poly_terms(f) == 1 && mpq_cmp_si(curvealg_poly_coefficient(f, 0), 7, 1) == 0);
    CHECK(curvealg_poly_exponents(f, 0)[1] == 2 && !curvealg_poly_exponents(f, 1));
    CHECK(curvealg_poly_degree(f, NULL) == 2 && curvealg_poly_degree(f, "u") == 0);
    CHECK_OK(c, curvealg_poly_from_double(c, &f, NULL, 3, doubles, NULL));
    CHECK(equals(c, f, "3602879701896397/2^55 - 2x^2"));
    CHECK(curvealg_poly_from_double(c, &refused, NULL, 4, doubles, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_poly_from_long(c, &refused, "u,v", 4, longs, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_poly_from_long(c, &refused, "u,u", 4, longs, exponents) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_poly_from_long(c, &refused, "u\"", 4, longs, NULL) == CURVEALG_BAD_INPUT);

    mpq_t a;
    mpq_init(a);
    mpq_set_si(a, 6, 4);
    CHECK_OK(c, curvealg_poly_from_mpz(c, &f, "t", 1, mpq_numref(a), exponents + 1));
    CHECK(equals(c, f, "6t^2"));
    CHECK_OK(c, curvealg_poly_from_mpq(c, &f, "t", 1, a, NULL));
    CHECK(equals(c, f, "3/2"));
    mpz_set_ui(mpq_denref(a), 0);
    CHECK(curvealg_poly_from_mpq(c, &refused, "t", 1, a, NULL) == CURVEALG_BAD_INPUT && !refused);
    mpq_clear(a);
}

static void arithmetic_matches_names(curvealg_ctx *c) {
    curvealg_poly *f = poly(c, "y^3/2 + z"), *g = poly(c, "x - y"), *r = NULL;
    CHECK_OK(c, curvealg_poly_add(c, &r, f, g));
    CHECK(equals(c, r, "y^3/2 + z + x - y") && strcmp(curvealg_poly_variable(r, 2), "x") == 0);
    CHECK_OK(c, curvealg_poly_mul(c, &r, f, g));
    CHECK(equals(c, r, "xy^3/2 - y^4/2 + xz - yz"));
    CHECK_OK(c, curvealg_poly_pow(c, &r, g, 3));
    CHECK(equals(c, r, "x^3 - 3x^2y + 3xy^2 - y^3"));
    CHECK_OK(c, curvealg_poly_derivative(c, &r, f, "y"));
    CHECK(equals(c, r, "3/2y^2"));
    CHECK_OK(c, curvealg_poly_substitute(c, &r, poly(c, "y^5z + y^2 - y^2z"), "y", g));
    CHECK(equals(c, r, "(x - y)^5z + (x - y)^2(1 - z)"));
}

static curvealg_poly *resultant(curvealg_ctx *c, const char *f, const char *g, uint64_t modulus) {
    curvealg_poly *r = NULL;
    curvealg_resultant_options options = {modulus};
    CHECK_OK(c, curvealg_poly_resultant(c, &r, poly(c, f), poly(c, g), "t", &options));
    return r;
}

static void known_resultants(curvealg_ctx *c) {
    CHECK(equals(c, resultant(c, "t^2 - x", "t^3 - t - y", 0), "y^2 - x(x - 1)^2"));
    CHECK(equals(c, resultant(c, "a*t^2 + b*t + c", "2a*t + b", 0), "a*(4a*c - b^2)"));
    CHECK(equals(c, resultant(c, "t/2 - 1", "t^3/3 - x^1000", 0), "(8/3 - x^1000)/8"));
    CHECK(equals(c, resultant(c, "t^3/3 - x^1000", "t/2 - 1", 0), "(x^1000 - 8/3)/8"));
    CHECK(equals(c, resultant(c, "x + 1", "t^3 - x", 0), "(x + 1)^3"));
    CHECK(equals(c, resultant(c, "2", "3", 0), "1"));
    CHECK(equals(c, resultant(c, "0", "3", 0), "0"));
    CHECK(equals(c, resultant(c, "7t^2 + t - x", "2t^2 + 1/2", 7), "2x^2 + 4")); /* the degree drops first */
}

/* Res(the product of the t - a_i, g) is the product of the g(a_i), with few variables and with many. */
static void resultants_are_products_over_roots(curvealg_ctx *c) {
    static const char *const roots[][3] = {
        {"x", "2 - x^2", "x/3"}, {"x", "y^2", "x + y"}, {"a^9", "b - c^7", "d*e^8"}};
    static const char *const others[] = {"t^3 - x*t + 1/2", "x*t^4 + y", "u*t^2 + v^5*t + w^6", "t - x"};
    for (size_t i = 0; i < 12; i++) {
        curvealg_poly *product = poly(c, "1"), *value = NULL;
        char f[100];
        sprintf(f, "(t - (%s))(t - (%s))(t - (%s))", roots[i / 4][0], roots[i / 4][1], roots[i / 4][2]);
        for (size_t k = 0; k < 3; k++) {
            CHECK_OK(c, curvealg_poly_substitute(c, &value, poly(c, others[i % 4]), "t",
                                                 poly(c, roots[i / 4][k])));
            CHECK_OK(c, curvealg_poly_mul(c, &product, product, value));
        }
        CHECK(same(c, resultant(c, f, others[i % 4], 0), product));
    }
}

static void gcds_are_primitive(curvealg_ctx *c) {
    static const char *const cases[][3] = {
        {"(2 - 4x)(x + 1)/3", "6(2x - 1)x", "2x - 1"},
        {"(y - x^2)(y + 1)^2(x + y)", "(y^2 - 1)(y - x^2)/7", "(x^2 - y)(y + 1)"},
        {"x + 1", "y + 1", "1"},
        {"0", "-2xy - 4y", "xy + 2y"},
        {"6", "4", "1"},
        {"0", "0", "0"}};
    curvealg_poly *gcd = NULL;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        CHECK_OK(c, curvealg_poly_gcd(c, &gcd, poly(c, cases[i][0]), poly(c, cases[i][1])));
        CHECK(equals(c, gcd, cases[i][2]));
    }
    CHECK(curvealg_poly_gcd(c, &gcd, poly(c, "x + y"), poly(c, "z")) == CURVEALG_BAD_INPUT);
}

static void squarefree_parts_by_multiplicity(curvealg_ctx *c) {
    static const char *const expected[] = {"-8/5", "x + y", "1", "(2x - y^2)(3y + 1)", "x"};
    curvealg_poly_list *parts = NULL;
    CHECK_OK(c, curvealg_poly_squarefree(c, &parts, poly(c, "(x + y)(y^2 - 2x)^3(6y + 2)^3x^4/5")));
    CHECK(curvealg_poly_list_count(parts) == 5);
    for (size_t i = 0; i < 5 && i < curvealg_poly_list_count(parts); i++)
        CHECK(equals(c, curvealg_poly_list_items(parts)[i], expected[i]));
    CHECK_OK(c, curvealg_poly_squarefree(c, &parts, poly(c, "-3/4")));
    CHECK(curvealg_poly_list_count(parts) == 1 && equals(c, curvealg_poly_list_items(parts)[0], "-3/4"));
    CHECK(curvealg_poly_squarefree(c, &parts, poly(c, "0")) == CURVEALG_NO_ANSWER);
}

int main(void) {
    static const test_case tests[] = {TEST(made_from_arrays),   TEST(arithmetic_matches_names),
                                      TEST(known_resultants),   TEST(resultants_are_products_over_roots),
                                      TEST(gcds_are_primitive), TEST(squarefree_parts_by_multiplicity)};
    return RUN_TESTS(tests);
}
