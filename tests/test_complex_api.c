/* The public functions for complex roots, linear factors and MPSolve's files. */
#include "check.h"

#include <math.h>

static curvealg_poly *parsed(curvealg_ctx *c, const char *text) {
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_parse(c, &f, text, NULL));
    return f;
}

static curvealg_complex_roots *roots_of(curvealg_ctx *c, const char *text) {
    curvealg_complex_roots *roots = NULL;
    CHECK_OK(c, curvealg_complex_roots_compute(c, &roots, parsed(c, text), NULL));
    return roots;
}

static bool reads(curvealg_ctx *c, curvealg_complex_roots *roots, size_t index, size_t digits,
                  const char *expected) {
    char *text = NULL;
    CHECK_OK(c, curvealg_complex_roots_text(c, &text, roots, index, digits));
    return strcmp(text, expected) == 0;
}

/* Whether a disc holds re + i im, and has a radius of at most `most`. */
static bool holds(curvealg_ctx *c, const curvealg_complex_roots *roots, size_t index, double re, double im,
                  double most) {
    double x = 0, y = 0, radius = 0;
    CHECK_OK(c, curvealg_complex_roots_double(c, &x, &y, &radius, roots, index));
    return hypot(x - re, y - im) <= radius && radius <= most;
}

static bool refused(curvealg_ctx *c, curvealg_status status, curvealg_status expected, const char *cause) {
    return status == expected && strstr(curvealg_message(c), cause) != NULL;
}

static void exact_roots_come_in_order_with_multiplicities(curvealg_ctx *c) {
    curvealg_complex_roots *roots = roots_of(c, "x^2 (x^2 + x + 1)^3 (x - 1/3)");
    CHECK(curvealg_complex_roots_count(roots) == 4);
    CHECK(reads(c, roots_of(c, "x^2 + x + 2"), 0, 6, "-0.5 - 1.32288*I"));
    CHECK(reads(c, roots, 2, 0, "0") && holds(c, roots, 2, 0, 0, 0));
    CHECK(reads(c, roots, 3, 30, "0.333333333333333333333333333333"));
    for (size_t i = 0; i < 5; i++) {
        static const size_t multiplicities[] = {3, 3, 2, 1, 0};
        CHECK(curvealg_complex_roots_multiplicity(roots, i) == multiplicities[i]);
        CHECK(curvealg_complex_roots_is_real(roots, i) == (i == 2 || i == 3));
    }
    roots = roots_of(c, "((3x - 1)^2 + 2)((3x - 1)^2 + 5)((3x - 1)^2 + 11)(3x - 1)");
    CHECK(reads(c, roots, 0, 3, "0.33 - 1.11*I") && reads(c, roots, 3, 3, "0.333"));
    CHECK(reads(c, roots, 4, 3, "0.333 + 0.471*I"));
    CHECK(curvealg_complex_roots_count(roots_of(c, "7 + I")) == 0);
    CHECK(reads(c, roots_of(c, "I^3 z + 2 I^2 - I"), 0, 5, "-1 + 2*I"));
    CHECK(reads(c, roots_of(c, "(x - 1)(x - 1 - 10^-25)"), 1, 5, "1.0000000000000000000000001"));
}

static void discs_leave_at_any_precision_and_range(curvealg_ctx *c) {
    curvealg_complex_roots *roots = roots_of(c, "(x^2 - 2)(x - 10^400)(10^400 x - 1)");
    mpfr_t re, im, radius, root;
    mpfr_inits2(2000, re, im, radius, root, (mpfr_ptr)NULL);
    CHECK_OK(c, curvealg_complex_roots_refine(c, roots, 1000));
    CHECK_OK(c, curvealg_complex_roots_disc(c, re, im, radius, roots, 2));
    mpfr_sqrt_ui(root, 2, MPFR_RNDN);
    mpfr_sub(root, root, re, MPFR_RNDN);
    CHECK(mpfr_cmpabs(root, radius) <= 0 && mpfr_get_exp(radius) <= -999 && mpfr_zero_p(im));

    double x = 0, y = 0, r = 0;
    CHECK_OK(c, curvealg_complex_roots_double(c, &x, &y, &r, roots, 1));
    CHECK(x == 0 && r > 0 && r < 1e-300);
    CHECK_OK(c, curvealg_complex_roots_double(c, &x, &y, &r, roots, 3));
    CHECK(r > 1e308);
    mpfr_exp_t emax = mpfr_get_emax();
    mpfr_set_emax(100);
    CHECK_OK(c, curvealg_complex_roots_disc(c, re, im, radius, roots, 3));
    CHECK(mpfr_inf_p(radius) && mpfr_get_emax() == 100);
    mpfr_set_emax(emax);
    mpfr_clears(re, im, radius, root, (mpfr_ptr)NULL);
}

static void a_tolerance_gives_clusters(curvealg_ctx *c) {
    static const double cubed[] = {0, -2, 5, -3, -1, 1}; /* x (x - 1)^3 (x + 2) */
    static const double re[] = {0, 1}, im[] = {-2, 0}, unknown[] = {1, NAN};
    curvealg_complex_roots *roots = NULL;
    CHECK_OK(c, curvealg_complex_roots_of_doubles(c, &roots, 6, cubed, NULL, 1e-12, 0, NULL));
    CHECK(curvealg_complex_roots_count(roots) == 3 && curvealg_complex_roots_multiplicity(roots, 2) == 3);
    CHECK(holds(c, roots, 0, -2, 0, 1e-10) && curvealg_complex_roots_is_real(roots, 0));
    CHECK(holds(c, roots, 1, 0, 0, 0));
    CHECK(holds(c, roots, 2, 1.00015, 0, 2e-3) && !curvealg_complex_roots_is_real(roots, 2));
    CHECK(refused(c, curvealg_complex_roots_refine(c, roots, 99), CURVEALG_UNDECIDED, "inexact"));
    char *svg = NULL;
    CHECK_OK(c, curvealg_complex_roots_of_doubles(c, &roots, 6, cubed, NULL, 0, 1e-4, NULL));
    CHECK_OK(c, curvealg_complex_roots_svg(c, &svg, roots, NULL));
    CHECK(strstr(svg, "fill-opacity") && strstr(svg, ">3</text>"));

    CHECK_OK(c, curvealg_complex_roots_of_doubles(c, &roots, 6, cubed, NULL, 0, 0, NULL));
    CHECK(holds(c, roots, 2, 1, 0, 1e-15) && curvealg_complex_roots_is_real(roots, 2));
    CHECK_OK(c, curvealg_complex_roots_of_doubles(c, &roots, 2, re, im, 0, 0.01, NULL));
    CHECK(holds(c, roots, 0, 0, 2.01 / 0.99, 0.1) && holds(c, roots, 0, 0, 1.99 / 1.01, 0.1));

    roots = NULL;
    CHECK(refused(c, curvealg_complex_roots_of_doubles(c, &roots, 2, re, im, 0, 1, NULL), CURVEALG_UNDECIDED,
                  "leading"));
    CHECK(refused(c, curvealg_complex_roots_of_doubles(c, &roots, 2, re, im, -1, 0, NULL), CURVEALG_BAD_INPUT,
                  "relative"));
    CHECK(refused(c, curvealg_complex_roots_of_doubles(c, &roots, 2, unknown, NULL, 0, 0, NULL),
                  CURVEALG_BAD_INPUT, "finite"));
    CHECK(refused(c, curvealg_complex_roots_of_doubles(c, &roots, 1, re, NULL, 0.1, 0, NULL),
                  CURVEALG_NO_ANSWER, "zero"));
    CHECK(roots == NULL);
}

/* The first 20 integers as roots: the middle ones blur into each other, but the small ones must not join
 * them. */
static void well_determined_roots_stay_apart(curvealg_ctx *c) {
    double product[21] = {1};
    curvealg_complex_roots *roots = NULL;
    for (int root = 1; root <= 20; root++)
        for (int i = root; i >= 0; i--)
            product[i] = (i ? product[i - 1] : 0) - root * product[i];
    CHECK_OK(c, curvealg_complex_roots_of_doubles(c, &roots, 21, product, NULL, 1e-15, 0, NULL));
    CHECK(curvealg_complex_roots_count(roots) < 20);
    for (size_t i = 0; i < 4; i++) /* the fifth is on the edge, where fused products tip it over */
        CHECK(holds(c, roots, i, (double)i + 1, 0, 1e-4) &&
              curvealg_complex_roots_multiplicity(roots, i) == 1);
}

static void intervals_give_clusters(curvealg_ctx *c) {
    static const double bounds[] = {-4.41, -3.61, 0, 0, 1, 1};
    curvealg_complex_roots *roots = NULL;
    mpfr_t ends[6];
    for (int i = 0; i < 6; i++)
        mpfr_init_set_d(ends[i], bounds[i], MPFR_RNDN);
    CHECK_OK(c, curvealg_complex_roots_of_intervals(c, &roots, 3, ends[0], NULL, NULL));
    CHECK(holds(c, roots, 1, 1.9, 0, 0.5) && holds(c, roots, 1, 2.1, 0, 0.5) &&
          curvealg_complex_roots_is_real(roots, 1));
    mpfr_swap(ends[0], ends[1]);
    CHECK(refused(c, curvealg_complex_roots_of_intervals(c, &roots, 3, ends[0], NULL, NULL),
                  CURVEALG_BAD_INPUT, "lower end"));
    for (int i = 0; i < 6; i++)
        mpfr_clear(ends[i]);
}

/* (x - sqrt 2)^2 (x^2 + 1) = x^4 - sqrt(8) x^3 + 3 x^2 - sqrt(8) x + 2. It refuses if `user` is not NULL. */
static int algebraic_coefficients(void *user, mpfr_ptr re, mpfr_ptr im, size_t count, size_t bits) {
    static const unsigned long squares[] = {4, 8, 9, 8, 1};
    CHECK(mpfr_zero_p(im) && (size_t)mpfr_get_prec(re) == bits);
    for (size_t i = 0; i < 2 * count; i++) {
        size_t negative = i / 2 % 2;
        mpfr_sqrt_ui(re + i, squares[i / 2], i % 2 != negative ? MPFR_RNDU : MPFR_RNDD);
        mpfr_setsign(re + i, re + i, (int)negative, MPFR_RNDN);
    }
    return user != NULL;
}

static void a_callback_gives_distinct_roots(curvealg_ctx *c) {
    curvealg_complex_roots_options options = {120, 2000};
    curvealg_complex_roots *roots = NULL;
    CHECK_OK(c, curvealg_complex_roots_of_callback(c, &roots, 5, 3, algebraic_coefficients, NULL, &options));
    CHECK(curvealg_complex_roots_multiplicity(roots, 2) == 2 && curvealg_complex_roots_is_real(roots, 2));
    CHECK(reads(c, roots, 2, 31, "1.41421356237309504880168872421") &&
          !curvealg_complex_roots_is_real(roots, 0));
    CHECK(refused(c,
                  curvealg_complex_roots_of_callback(c, &roots, 5, 4, algebraic_coefficients, NULL, &options),
                  CURVEALG_UNDECIDED, "2000 bits"));
    CHECK(refused(c, curvealg_complex_roots_of_callback(c, &roots, 5, 2, algebraic_coefficients, NULL, NULL),
                  CURVEALG_BAD_INPUT, "at least 3"));
    CHECK(refused(c, curvealg_complex_roots_of_callback(c, &roots, 5, 5, algebraic_coefficients, NULL, NULL),
                  CURVEALG_BAD_INPUT, "degree 4"));
    CHECK(curvealg_complex_roots_of_callback(c, &roots, 5, 3, algebraic_coefficients, c, NULL) ==
          CURVEALG_CANCELLED);
}

static void linear_factors_are_exact_decimals(curvealg_ctx *c) {
    for (int splitting = 0; splitting < 2; splitting++) {
        curvealg_linear_factors_options options = {100, splitting};
        curvealg_linear_factors *factors = NULL;
        char *json = NULL;
        CHECK_OK(c, curvealg_linear_factors_compute(c, &factors, parsed(c, "(2x - 3 + I)^3"), &options));
        CHECK_OK(c, curvealg_linear_factors_json(c, &json, factors, NULL));
        CHECK(strcmp(json, "{\"roots\": [[\"1.5\", \"-0.5\"], [\"1.5\", \"-0.5\"], [\"1.5\", \"-0.5\"]]}") ==
              0);
        CHECK(mpq_cmp_si(curvealg_linear_factors_im(factors, 2), -1, 2) == 0 &&
              !curvealg_linear_factors_re(factors, 3));
        CHECK_OK(c, curvealg_linear_factors_compute(c, &factors, parsed(c, "5"), &options));
        CHECK(curvealg_linear_factors_count(factors) == 0);
    }
}

static void bad_input_is_refused(curvealg_ctx *c) {
    curvealg_complex_roots_options endless = {(size_t)1 << 30, 0};
    curvealg_complex_roots *roots = NULL;
    curvealg_linear_factors *factors = NULL;
    char *text = NULL;
    CHECK(refused(c, curvealg_complex_roots_compute(c, &roots, parsed(c, "I^2 + 1"), NULL),
                  CURVEALG_NO_ANSWER, "zero"));
    CHECK(refused(c, curvealg_complex_roots_compute(c, &roots, parsed(c, "x y"), NULL), CURVEALG_BAD_INPUT,
                  "x, y"));
    CHECK(refused(c, curvealg_complex_roots_compute(c, &roots, NULL, NULL), CURVEALG_BAD_INPUT, "NULL"));
    CHECK(curvealg_complex_roots_compute(c, &roots, parsed(c, "x^2 + 1"), &endless) == CURVEALG_TOO_LARGE);
    CHECK(refused(c, curvealg_linear_factors_compute(c, &factors, parsed(c, "0"), NULL), CURVEALG_NO_ANSWER,
                  "zero"));
    CHECK(refused(c, curvealg_complex_roots_text(c, &text, roots_of(c, "x"), 1, 0), CURVEALG_BAD_INPUT,
                  "no root 1"));
    CHECK(!roots && !factors && !text);
}

static void mpsolve_files_are_read_in_both_dialects(curvealg_ctx *c) {
    static const char *const files[][2] = {
        {"! comment; here\ndrq 0 2  -1 3  0 1  1 1 surplus", "x^2 - 1/3"},
        {"srq\r\n0\r\n2\r\n2\r\n2 1 1 ! top\r\n0 -1 3", "x^2 - 1/3"},
        {"dcf 10 1 -1.5e-1 .5 2. 0", "2*x + 1/2*I - 3/20"},
        {"scq 0 3 1 3 1 2 -3 4", "-3/4*x^3*I + 1/2*x^3"},
        {"Degree=2;\nMonomial;\nREAL; ! note\nRational; text\nSparse;\n\n0 -1/3  2 1", "x^2 - 1/3"},
        {"degree = 1; Integer;\n1 2\n3 0\n", "3*x + 2*I + 1"}};
    static const char *const faults[][2] = {
        {"", "line 1, column 1: expected a type"},
        {"uri 0 5", "compiled into"},
        {"dri 0 2 1 2", "column 12: expected a coefficient"},
        {"dri 0 1 1 2x", "found '2x'"},
        {"drq 0 0 1 0", "denominator"},
        {"sri 0 2 1 3 1", "up to the degree"},
        {"sri 0 2 2\n1 1\n1 1", "line 3, column 1: expected an exponent that"},
        {"dri 0 99999999999999999999 1", "expected the degree"},
        {"Degree=2;\nSecular;\n", "'Secular;'"},
        {"Chebyshev;\n", "monomial basis"},
        {"Degree=2;\nFast;\n", "an option"},
        {"Real;\n1 2", "Degree=n"}};
    curvealg_poly_list *list = NULL;
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        CHECK(refused(c, curvealg_poly_list_parse_mpsolve(c, &list, faults[i][0]), CURVEALG_SYNTAX,
                      faults[i][1]) &&
              !list);
    CHECK(curvealg_poly_list_parse_mpsolve(c, &list, "sri 0 2000000000 0") == CURVEALG_TOO_LARGE);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        char *text = NULL;
        CHECK_OK(c, curvealg_poly_list_parse_mpsolve(c, &list, files[i][0]));
        CHECK_OK(c, curvealg_poly_text(c, &text, curvealg_poly_list_items(list)[0], NULL));
        CHECK(strcmp(text, files[i][1]) == 0);
    }
}

int main(void) {
    static const test_case tests[] = {TEST(exact_roots_come_in_order_with_multiplicities),
                                      TEST(discs_leave_at_any_precision_and_range),
                                      TEST(a_tolerance_gives_clusters),
                                      TEST(well_determined_roots_stay_apart),
                                      TEST(intervals_give_clusters),
                                      TEST(a_callback_gives_distinct_roots),
                                      TEST(linear_factors_are_exact_decimals),
                                      TEST(bad_input_is_refused),
                                      TEST(mpsolve_files_are_read_in_both_dialects)};
    return RUN_TESTS(tests);
}
