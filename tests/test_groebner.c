/* Exact bases, what is done with them, and solving. */
#include "check.h"
#include "ideals.h"

static const char CYCLIC_5[] = "a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b,"
                               "a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1";

static void check_basis(setting s, const char *variables, const char *generators, const char *expected) {
    poly_set set = parse_set(s.c, generators, variables), answer = parse_set(s.c, expected, variables);
    CHECK(basis_is(s.c, basis_of(s, &set, CURVEALG_GROEBNER_F4, 0), &answer));
    CHECK(basis_is(s.c, basis_of(s, &set, CURVEALG_GROEBNER_F5, 0), &answer));
    CHECK(basis_is(s.c, basis_of(s, &set, CURVEALG_GROEBNER_DEFAULT, 1), &answer));
}

static void known_bases(curvealg_ctx *c) {
    setting grevlex = {c, 0, CURVEALG_ORDER_GREVLEX, 0}, lex = {c, 0, CURVEALG_ORDER_LEX, 0};
    const char *forms = "2x+z, x^2+y^2-2z^2, 4y^2+y*z+8z^2";
    check_basis(grevlex, "x,y,z", forms, "x+z/2, y^2-7/4*z^2, y*z+15z^2, z^3");
    check_basis(lex, "z,y,x", forms, "z+2x, y^2-7x^2, x*y-30x^2, x^3");
    check_basis(lex, "z,y,x", "2x+z+1, x^2+y^2-2z^2+x+z, 4y^2+y*z+8z^2+y-z+2",
                "z+2x+1, y+(1786x^3+4182x^2+3134x)/23+35, x^4+(2091x^3+1912x^2+805x)/893+529/3572");
    check_basis(lex, "x,y,z", "x^2+y+z-1, x+y^2+z-1, x+y+z^2-1",
                "x+y+z^2-1, y^2-y-z^2+z, y*z^2+z^4/2-z^2/2, z^6-4z^4+4z^3-z^2");
    check_basis(grevlex, "x,y", "x*y-1, x^2", "1"); /* the top forms alone would not tell */
    check_basis(lex, "x,y", "0, 3, x", "1");
    check_basis(lex, "x,y", "x^70000-y, y^2-1, x^70000-y", "x^70000-y, y^2-1");
    poly_set zero = parse_set(c, "0", "x,y");
    CHECK(curvealg_basis_count(basis_of(lex, &zero, CURVEALG_GROEBNER_F5, 0)) == 0);
}

/* Sparse systems of one to four polynomials: often not regular, of any dimension, with falls of degree. */
static void random_systems_match_buchberger(curvealg_ctx *c) {
    static const uint64_t fields[] = {0, 2, 3, 101, 2147483647, UINT64_C(18446744073709551557)};
    (void)c;
    for (long trial = 0; trial < 240; trial++) {
        setting s = {curvealg_ctx_new(NULL), fields[trial % 6],
                     trial % 18 < 6 ? CURVEALG_ORDER_LEX : CURVEALG_ORDER_GREVLEX,
                     (size_t)(trial % 18 >= 12)};
        poly_set set = {{NULL}, (size_t)(1 + random_below(4))};
        bool homogeneous = random_below(3) == 0;
        for (size_t i = 0; i < set.count; i++) {
            uint32_t degree = homogeneous ? 2 + (uint32_t)random_below(2) : 2;
            set.polys[i] = random_poly(s.c, homogeneous ? degree : 0, degree, 35, 5);
        }
        poly_set expected = naive_basis(s, &set);
        const curvealg_basis *basis = basis_of(s, &set, CURVEALG_GROEBNER_DEFAULT, 0);
        CHECK(basis_is(s.c, basis, &expected) && curvealg_basis_proved(basis));
        CHECK(basis_is(s.c, basis_of(s, &set, CURVEALG_GROEBNER_F5, 0), &expected));
        CHECK(basis_is(s.c, basis_of(s, &set, CURVEALG_GROEBNER_F4, 1), &expected));
        const curvealg_poly *f = random_poly(s.c, 0, 4, 30, 9);
        curvealg_poly *remainder = NULL;
        CHECK_OK(s.c, curvealg_basis_reduce(s.c, &remainder, basis, f));
        CHECK(same_poly(s.c, remainder, naive_remainder(s, f, &expected, MAX_POLYS)));
        curvealg_ctx_free(s.c);
    }
}

static void check_hilbert(setting s, const char *generators, long dimension, long degree,
                          const char *numerator) {
    poly_set set = parse_set(s.c, generators, NULL);
    curvealg_poly *series = NULL;
    long found = 0;
    mpz_t value;
    mpz_init(value);
    CHECK_OK(s.c,
             curvealg_basis_hilbert(s.c, &found, value, &series, basis_of(s, &set, CURVEALG_GROEBNER_F4, 0)));
    CHECK(found == dimension && mpz_cmp_si(value, degree) == 0);
    CHECK(!numerator || same_poly(s.c, series, parse_set(s.c, numerator, "t").polys[0]));
    mpz_clear(value);
}

static void dimension_degree_and_series(curvealg_ctx *c) {
    setting lex = {c, 0, CURVEALG_ORDER_LEX, 0}, modular = {c, 65521, CURVEALG_ORDER_GREVLEX, 0};
    check_hilbert(lex, "y-x^2, z-x^3", 1, 3, "1+2t");
    check_hilbert(lex, "x*z, y*z", 2, 1, "1+t-t^2");
    check_hilbert(lex, "x^3*y^2, x*y^4", 1, 3, "1+t+t^2+t^3+t^4-t^5-t^6");
    check_hilbert(lex, "x, x-1", -1, 0, "0");
    check_hilbert(modular, CYCLIC_5, 0, 70, NULL);
}

static void membership_and_intersection(curvealg_ctx *c) {
    setting s = {c, 0, CURVEALG_ORDER_GREVLEX, 0};
    poly_set first = parse_set(c, "x^2*y, t", "x,y,t"), second = parse_set(c, "x*y^2, t-1", "x,y,t");
    poly_set expected = parse_set(c, "t^2-t, x^2*y*t-x^2*y, x*y^2*t, x^2*y^2", "x,y,t");
    curvealg_basis *both = NULL;
    CHECK_OK(c, curvealg_basis_of_intersection(c, &both, 2, first.polys, 2, second.polys, NULL));
    CHECK(basis_is(c, both, &expected));
    const curvealg_basis *basis = basis_of(s, &first, CURVEALG_GROEBNER_DEFAULT, 0);
    int member = 0;
    CHECK_OK(c, curvealg_basis_contains(c, &member, basis, parse_set(c, "w*t + x^3*y", NULL).polys[0]));
    CHECK(member == 1);
    CHECK_OK(c, curvealg_basis_contains(c, &member, basis, parse_set(c, "x*y", NULL).polys[0]));
    CHECK(member == 0);
}

/* Coefficients 1 and -1, fractions, constants, and members of several hundred terms. */
static void members_are_written_as_their_polynomials(curvealg_ctx *c) {
    static const char *const systems[] = {CYCLIC_5, "x - y + 1, z^2 - 1", "x, x + 1",
                                          "(2x - 3y + z - 1)^14 / 7"};
    for (size_t trial = 0; trial < 8; trial++) {
        setting s = {c, trial < 4 ? 0 : UINT64_MAX - 58, CURVEALG_ORDER_GREVLEX, 0};
        poly_set set = parse_set(c, systems[trial % 4], NULL);
        const curvealg_basis *basis = basis_of(s, &set, CURVEALG_GROEBNER_DEFAULT, 0);
        char *direct = NULL, *expected = NULL;
        for (size_t i = 0; i < curvealg_basis_count(basis); i++) {
            CHECK_OK(c, curvealg_basis_poly_text(c, &direct, basis, i));
            CHECK_OK(c, curvealg_poly_text(c, &expected, member_of(c, basis, i), NULL));
            CHECK(strcmp(direct, expected) == 0);
        }
        CHECK(curvealg_basis_poly_text(c, &direct, basis, curvealg_basis_count(basis)) == CURVEALG_BAD_INPUT);
    }
}

static void truncated_bases(curvealg_ctx *c) {
    poly_set set = parse_set(c, "2x+z, x^2+y^2-2z^2, 4y^2+y*z+8z^2", "x,y,z");
    poly_set expected = parse_set(c, "x+z/2, y^2-7/4*z^2, y*z+15z^2", "x,y,z");
    for (int method = CURVEALG_GROEBNER_F4; method <= CURVEALG_GROEBNER_F5; method++) {
        curvealg_basis_options options = {
            NULL, 0, CURVEALG_ORDER_GREVLEX, 0, 2, (curvealg_groebner_method)method, 0};
        curvealg_basis *basis = NULL;
        CHECK_OK(c, curvealg_basis_compute(c, &basis, set.count, set.polys, &options));
        CHECK(basis_is(c, basis, &expected));
        CHECK(curvealg_basis_hilbert(c, NULL, NULL, NULL, basis) == CURVEALG_BAD_INPUT);
    }
}

static void bad_input_is_refused(curvealg_ctx *c) {
    static const curvealg_basis_options bad[] = {
        {"x", 0, CURVEALG_ORDER_GREVLEX, 0, 0, CURVEALG_GROEBNER_DEFAULT, 0},
        {NULL, 15, CURVEALG_ORDER_GREVLEX, 0, 0, CURVEALG_GROEBNER_DEFAULT, 0},
        {NULL, 3, CURVEALG_ORDER_GREVLEX, 0, 0, CURVEALG_GROEBNER_DEFAULT, 0},
        {NULL, 0, CURVEALG_ORDER_GREVLEX, 3, 0, CURVEALG_GROEBNER_DEFAULT, 0},
        {NULL, 0, CURVEALG_ORDER_GREVLEX, 0, 0, CURVEALG_GROEBNER_TROPICAL, 0}};
    poly_set set = parse_set(c, "x/3 - y", NULL),
             steep = parse_set(c, "x^9000000*y - 1, x*y^9000000 - x^9000000", NULL);
    curvealg_basis *basis = NULL;
    for (size_t i = 0; i < sizeof bad / sizeof bad[0]; i++)
        CHECK(curvealg_basis_compute(c, &basis, 1, set.polys, bad + i) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_basis_compute(c, &basis, 1, NULL, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_basis_compute(c, &basis, 2, steep.polys, NULL) == CURVEALG_TOO_LARGE);
    CHECK(basis == NULL);
}

/* ---- Solving ---- */

static curvealg_solutions *solve(curvealg_ctx *c, const poly_set *set, uint64_t modulus) {
    curvealg_solutions_options options = {NULL, modulus, CURVEALG_GROEBNER_DEFAULT, 0};
    curvealg_solutions *solutions = NULL;
    CHECK_OK(c, curvealg_solutions_compute(c, &solutions, set->count, set->polys, &options));
    return solutions;
}

static bool has_size(const curvealg_solutions *solutions, long dimension, long degree, size_t count) {
    return curvealg_solutions_dimension(solutions) == dimension &&
           curvealg_solutions_count(solutions) == count &&
           mpz_cmp_si(curvealg_solutions_degree(solutions), degree) == 0;
}

static void numbers_of_solutions(curvealg_ctx *c) {
    static const struct {
        const char *equations;
        long dimension, degree;
        size_t real;
    } cases[] = {{CYCLIC_5, 0, 70, 10},
                 {"x^2+y+z-1, x+y^2+z-1, x+y+z^2-1", 0, 8, 5},
                 {"x^2, x*y, y^2", 0, 3, 1},
                 {"(x^2+1)^2, y^3-y", 0, 12, 0},
                 {"x^2-x, y^2-y, z^2-z, w^2-w", 0, 16, 16},
                 {"x*y-1, x*y+x-2", 0, 1, 1},
                 {"x*y-1, x", -1, 0, 0},
                 {"x*(y-1), x*(x-2)", 1, 1, 0},
                 {"0", 0, 1, 1}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        poly_set set = parse_set(c, cases[i].equations, NULL);
        CHECK(has_size(solve(c, &set, 0), cases[i].dimension, cases[i].degree, cases[i].real));
    }
}

/* The sum of the multiplicities of the boxes that hold a point with integer coordinates. */
static size_t boxes_holding(curvealg_ctx *c, curvealg_solutions *solutions, const long *point) {
    size_t count = 0;
    mpfr_t lo, hi;
    mpfr_inits2(300, lo, hi, (mpfr_ptr)NULL);
    for (size_t i = 0; i < curvealg_solutions_count(solutions); i++) {
        bool inside = true;
        for (size_t v = 0; v < VARS; v++) {
            CHECK_OK(c, curvealg_solutions_bounds(c, lo, hi, solutions, i, v));
            inside = inside && mpfr_cmp_si(lo, point[v]) <= 0 && mpfr_cmp_si(hi, point[v]) >= 0;
            mpfr_sub(hi, hi, lo, MPFR_RNDU);
            CHECK(mpfr_cmp_ui_2exp(hi, 1, -290) < 0);
        }
        count += inside ? curvealg_solutions_multiplicity(solutions, i) : 0;
    }
    mpfr_clears(lo, hi, (mpfr_ptr)NULL);
    return count;
}

/* A triangular system with known roots, some of them double, and its equations mixed. */
static void planted_solutions_are_found(curvealg_ctx *c) {
    for (int trial = 0; trial < 12; trial++) {
        long a = random_below(5), b = a + 1 + random_below(3), slope = random_below(3), power = 1 + trial % 2;
        char text[200];
        snprintf(text, sizeof text, "(x-%ld)^%ld*(x-%ld) + x*(z-%ld*x-y), y^2-x^2-2x-1, z-%ld*x-y", a, power,
                 b, slope, slope);
        poly_set set = parse_set(c, text, "x,y,z");
        curvealg_solutions *solutions = solve(c, &set, 0);
        CHECK(has_size(solutions, 0, 2 * (power + 1), 4));
        for (int i = 0; i < 4; i++) {
            long x = i % 2 ? a : b, y = i / 2 ? x + 1 : -x - 1, point[VARS] = {x, y, slope * x + y};
            CHECK(boxes_holding(c, solutions, point) == (size_t)(i % 2 ? power : 1));
        }
    }
}

/* Two points whose local rings have no single generator, with complex double points beside them. */
static void multiplicities_of_fat_points(curvealg_ctx *c) {
    static const uint64_t moduli[] = {0, 2, 3, UINT64_MAX - 58};
    static const long points[][VARS] = {{0, 0, 0}, {1, 1, 0}};
    poly_set first = parse_set(c, "x^2, x*y, x*z, y^2, y*z, z^2", "x,y,z"), product = {{NULL}, 0};
    poly_set second = parse_set(c, "(x-1)^3*(x^6+x^5+x^4+x^3+x^2+x+1), (y-x)^2, z-(x-1)*(y-x)", "x,y,z");
    for (size_t i = 0; i < first.count * second.count; i++) {
        curvealg_poly *f = NULL;
        CHECK_OK(c, curvealg_poly_mul(c, &f, first.polys[i / second.count], second.polys[i % second.count]));
        product.polys[product.count++] = f;
    }
    for (size_t i = 0; i < sizeof moduli / sizeof moduli[0]; i++) {
        curvealg_solutions *solutions = solve(c, &product, moduli[i]);
        CHECK(has_size(solutions, 0, 22, 2) && curvealg_solutions_multiplicity(solutions, 2) == 0);
        for (size_t j = 0; j < 2; j++) {
            const uint64_t *residues = curvealg_solutions_residues(solutions, j);
            if (moduli[i])
                CHECK(curvealg_solutions_multiplicity(solutions, j) == (residues[0] ? 6 : 4));
            else
                CHECK(boxes_holding(c, solutions, points[j]) == (j ? 6 : 4));
        }
    }
}

static void close_solutions_get_disjoint_boxes(curvealg_ctx *c) {
    poly_set set = parse_set(c, "(x-1)*(x-1-10^-60), y-2", "x,y");
    curvealg_solutions *solutions = solve(c, &set, 0);
    mpfr_t ends[4];
    for (size_t i = 0; i < 2; i++) {
        char *text[2] = {NULL, NULL};
        CHECK_OK(c, curvealg_solutions_decimals(c, text, text + 1, solutions, i, 0, 5));
        for (size_t side = 0; side < 2; side++) {
            mpfr_init2(ends[2 * i + side], 1000);
            CHECK(mpfr_set_str(ends[2 * i + side], text[side], 10, MPFR_RNDN) == 0);
        }
    }
    CHECK(mpfr_less_p(ends[1], ends[2]) || mpfr_less_p(ends[3], ends[0]));
    CHECK(curvealg_solutions_bounds(c, ends[0], ends[1], solutions, 2, 0) == CURVEALG_BAD_INPUT);
    mpfr_clears(ends[0], ends[1], ends[2], ends[3], (mpfr_ptr)NULL);
}

/* The relations f(t) and f'(t) x - g(t), with t the parameter, generate the radical. */
static void parametrization_generates_the_radical(curvealg_ctx *c) {
    setting s = {c, 0, CURVEALG_ORDER_GREVLEX, 0};
    poly_set set = parse_set(c, "(x^2-2)^2, y^2-3, z-y", "x,y,z"), relations = {{NULL}, VARS + 1};
    const curvealg_solutions *solutions = solve(c, &set, 0);
    const curvealg_poly *f = curvealg_solutions_eliminant(solutions);
    curvealg_poly *derivative = NULL, *relation = NULL;
    CHECK_OK(c, curvealg_poly_derivative(c, &derivative, f, "t"));
    for (size_t v = 0; v <= VARS; v++) {
        if (v < VARS)
            CHECK_OK(c, curvealg_poly_mul(c, &relation, parse(c, curvealg_poly_variable(set.polys[0], v)),
                                          derivative));
        const curvealg_poly *in_t =
            v < VARS ? minus(s, relation, curvealg_solutions_numerator(solutions, v)) : f;
        CHECK_OK(c,
                 curvealg_poly_substitute(c, &relation, in_t, "t", curvealg_solutions_parameter(solutions)));
        relations.polys[v] = relation;
    }
    poly_set expected = parse_set(c, "x^2-2, z^2-3, y-z", "x,y,z");
    CHECK(basis_is(c, basis_of(s, &relations, CURVEALG_GROEBNER_DEFAULT, 0), &expected));
}

static long value_modulo(const curvealg_poly *f, const uint64_t *point, long p) {
    long sum = 0;
    for (size_t i = 0; i < curvealg_poly_terms(f); i++) {
        long term = mpz_get_si(mpq_numref(curvealg_poly_coefficient(f, i)));
        for (int v = 0; v < VARS; v++)
            for (uint32_t e = curvealg_poly_exponents(f, i)[v]; e > 0; e--)
                term *= (long)point[v];
        sum += term;
    }
    return sum % p;
}

static bool is_zero_of(const poly_set *set, const uint64_t *point, long p) {
    return !value_modulo(set->polys[0], point, p) && !value_modulo(set->polys[1], point, p) &&
           !value_modulo(set->polys[2], point, p);
}

static void solutions_in_small_fields_match_a_search(curvealg_ctx *c) {
    size_t total = 0;
    for (int trial = 0; trial < 90; trial++) {
        uint64_t p = trial % 3 == 0 ? 2 : trial % 3 == 1 ? 3 : 7;
        poly_set set = {
            {random_poly(c, 0, 2, 60, 9), random_poly(c, 0, 3, 40, 9), random_poly(c, 0, 2, 60, 9)}, 3};
        const curvealg_solutions *solutions = solve(c, &set, p);
        size_t count = 0;
        for (uint64_t code = 0; code < p * p * p; code++) {
            uint64_t point[VARS] = {code % p, code / p % p, code / p / p};
            count += is_zero_of(&set, point, (long)p);
        }
        CHECK(curvealg_solutions_dimension(solutions) > 0 || curvealg_solutions_count(solutions) == count);
        for (size_t i = 0; i < curvealg_solutions_count(solutions); i++, total++)
            CHECK(is_zero_of(&set, curvealg_solutions_residues(solutions, i), (long)p));
    }
    CHECK(total > 40);
}

int main(void) {
    static const test_case tests[] = {TEST(known_bases),
                                      TEST(random_systems_match_buchberger),
                                      TEST(dimension_degree_and_series),
                                      TEST(membership_and_intersection),
                                      TEST(members_are_written_as_their_polynomials),
                                      TEST(truncated_bases),
                                      TEST(bad_input_is_refused),
                                      TEST(numbers_of_solutions),
                                      TEST(planted_solutions_are_found),
                                      TEST(multiplicities_of_fat_points),
                                      TEST(close_solutions_get_disjoint_boxes),
                                      TEST(parametrization_generates_the_radical),
                                      TEST(solutions_in_small_fields_match_a_search)};
    return RUN_TESTS(tests);
}
