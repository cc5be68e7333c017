/* The public p-adic functions on known answers and on bad input. */
#include "check.h"

static curvealg_padic *parsed(curvealg_ctx *c, uint64_t p, long precision, const char *text) {
    curvealg_padic *a = NULL;
    CHECK_OK(c, curvealg_padic_parse(c, &a, text, NULL, p, precision));
    return a;
}

static bool reads(curvealg_ctx *c, const curvealg_padic *a, curvealg_padic_style style,
                  const char *expected) {
    char *text = NULL;
    CHECK_OK(c, curvealg_padic_text(c, &text, a, style));
    if (strcmp(text, expected) != 0)
        printf("got %s\n", text);
    return strcmp(text, expected) == 0;
}

static bool is(curvealg_ctx *c, const curvealg_padic *a, const char *expected) {
    return reads(c, a, CURVEALG_PADIC_COMPACT, expected);
}

static void text_goes_both_ways(curvealg_ctx *c) {
    static const char *const series[] = {"3 + 2*5 + O(5^4)", "4*5^-2 + 5 + 5^3 + O(5^7)", "O(5^-1)", "0",
                                         "-7/5^2",           "[[1, 5],\n [O(5), 2]]"};
    static const char *const wrong[] = {"",  "1 +", "O(3^2)", "[[1], [2, 3]]", "1/0", "[1, 2",
                                        "x", "1 2", "2^"};
    curvealg_padic *a = NULL;
    for (size_t i = 0; i < sizeof series / sizeof *series; i++)
        CHECK(reads(c, parsed(c, 5, CURVEALG_PADIC_EXACT, series[i]), CURVEALG_PADIC_SERIES, series[i]));
    CHECK(is(c, parsed(c, 5, 2, "[-1, 0.5; 1/5, 7 + O(5^9)]"),
             "[[24 + O(5^2), 13 + O(5^2)],\n [1/5 + O(5^2), 7 + O(5^9)]]"));
    static const char *const spellings[] = {"{{-1, 2*5^{2}}, {1/5, 3 + O(5)}}",
                                            "A := Matrix([[−1, 2·5²], [2e-1, 3+O(5)]]);",
                                            "# rows\rMat([-1,\xC2\xA0 5\\\n0; 5⁻¹, 3 + O(5^1)])"};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        CHECK(is(c, parsed(c, 5, CURVEALG_PADIC_EXACT, spellings[i]), "[[-1, 50],\n [1/5, 3 + O(5)]]"));
    const char *sparse = "3*5^-2 + 1 + 4*5^700 + 5^701 + 2*5^1499 + 5^4000 + O(5^4001)";
    CHECK(reads(c, parsed(c, 5, CURVEALG_PADIC_EXACT, sparse), CURVEALG_PADIC_SERIES, sparse));
    size_t offset = 0;
    for (size_t cols = 1; cols <= 2; cols++) {
        curvealg_padic *row = NULL;
        CHECK_OK(c, curvealg_padic_parse(c, &row, "[−1], # ²\n[−2, 3]", &offset, 5, 4));
        CHECK(curvealg_padic_cols(row) == cols && offset == (cols == 1 ? 13 : 22));
    }
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        CHECK(curvealg_padic_parse(c, &a, wrong[i], NULL, 5, 4) == CURVEALG_SYNTAX);
    CHECK(curvealg_padic_parse(c, &a, "1", NULL, 6, 4) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_padic_parse(c, &a, "9^99999999999", NULL, 5, 4) == CURVEALG_TOO_LARGE && !a);
}

static void numbers(curvealg_ctx *c) {
    curvealg_padic *r = NULL;
    mpq_t fraction;
    mpq_init(fraction);
    CHECK_OK(c, curvealg_padic_reconstruct(c, fraction, parsed(c, 7, 8, "-22/147"), 0));
    CHECK(mpq_cmp_si(fraction, -22, 147) == 0);
    CHECK(curvealg_padic_reconstruct(c, fraction, parsed(c, 7, 1, "3"), 0) == CURVEALG_NO_ANSWER);
    mpq_clear(fraction);
    CHECK(curvealg_padic_sqrt(c, &r, parsed(c, 2, 2, "1")) == CURVEALG_UNDECIDED);
    CHECK(curvealg_padic_sqrt(c, &r, parsed(c, 2, 9, "O(2^8)")) == CURVEALG_UNDECIDED);
    CHECK(curvealg_padic_sqrt(c, &r, parsed(c, 2, 3, "5")) == CURVEALG_NO_ANSWER);
    CHECK(curvealg_padic_arithmetic(c, &r, parsed(c, 2, 3, "5"), '/', parsed(c, 2, 3, "8")) ==
          CURVEALG_UNDECIDED);
    CHECK(curvealg_padic_arithmetic(c, &r, parsed(c, 2, 3, "5"), '+', parsed(c, 3, 3, "8")) ==
              CURVEALG_BAD_INPUT &&
          !r);
    CHECK_OK(c, curvealg_padic_sqrt(
                    c, &r, parsed(c, 2, CURVEALG_PADIC_EXACT, "[17 + O(2^10), 9/4, 0, 4 + O(2^5)]")));
    CHECK(is(c, r, "[233 + O(2^9), -3/2, 0, 2 + O(2^3)]"));
}

static void arrays_stack(curvealg_ctx *c) {
    curvealg_padic *top = parsed(c, 5, CURVEALG_PADIC_EXACT, "[[1, 2], [3, 4]]"), *both = NULL;
    CHECK(curvealg_padic_stack(c, &both, top, parsed(c, 5, 2, "[[1, 2, 3]]")) == CURVEALG_BAD_INPUT && !both);
    CHECK_OK(c, curvealg_padic_stack(c, &both, top, parsed(c, 5, 2, "[[6, 7]]")));
    CHECK(curvealg_padic_rows(both) == 3 && curvealg_padic_prime(both) == 5);
    CHECK(is(c, both, "[[1, 2],\n [3, 4],\n [6 + O(5^2), 7 + O(5^2)]]"));
}

static void examples_of_the_thesis(curvealg_ctx *c) {
    curvealg_padic *r = NULL;
    CHECK_OK(c, curvealg_padic_det(c, &r, parsed(c, 2, 6, "[2, 4, 4; -6, 6, 12; 10, -4, -16]")));
    CHECK(is(c, r, "112 + O(2^8)") && curvealg_padic_is_optimal(r));
    CHECK_OK(c, curvealg_padic_smith(c, &r, NULL, NULL,
                                     parsed(c, 2, 6, "[2, 4, 4, 6; -6, 6, 12, 0; 10, -4, -16, 6]")));
    CHECK(is(c, r, "[2, 2, 4]"));
    CHECK(curvealg_padic_inverse(c, &r, parsed(c, 2, 4, "[1, 1; 1, 17]")) == CURVEALG_UNDECIDED);
    CHECK(curvealg_padic_smith(c, &r, NULL, NULL, parsed(c, 2, 4, "[1, 1; 1, 17]")) == CURVEALG_UNDECIDED);
    CHECK(curvealg_padic_inverse(c, &r, parsed(c, 2, CURVEALG_PADIC_EXACT, "[1, 2; 2, 4]")) ==
          CURVEALG_NO_ANSWER);
}

static void subspaces(curvealg_ctx *c) {
    curvealg_padic *plane = parsed(c, 5, 3, "[1, 0, 1; 0, 1, 1]"), *line = parsed(c, 5, 3, "[1, 1, 2]"),
                   *r = NULL;
    size_t dimension = 2;
    CHECK_OK(c, curvealg_padic_subspace(c, &r, CURVEALG_SUBSPACE_KERNEL, plane, NULL, NULL));
    CHECK(is(c, r, "[124 + O(5^3), 124 + O(5^3), 1]"));
    CHECK(curvealg_padic_subspace(c, &r, CURVEALG_SUBSPACE_SUM, plane, line, NULL) == CURVEALG_UNDECIDED);
    CHECK_OK(c, curvealg_padic_subspace(c, &r, CURVEALG_SUBSPACE_SUM, plane, line, &dimension));
    CHECK(is(c, r, "[[1, 0, 1 + O(5^3)],\n [0, 1, 1 + O(5^3)]]"));
    CHECK(curvealg_padic_subspace(c, &r, CURVEALG_SUBSPACE_KERNEL, plane, NULL, &dimension) ==
          CURVEALG_NO_ANSWER);
    CHECK_OK(c, curvealg_padic_subspace(c, &r, CURVEALG_SUBSPACE_INTERSECTION, plane,
                                        parsed(c, 5, 3, "[1, 1, 0; 0, 0, 1]"), NULL));
    CHECK(is(c, r, "[63 + O(5^3), 63 + O(5^3), 1]"));
    CHECK_OK(c, curvealg_padic_subspace(c, &r, CURVEALG_SUBSPACE_PREIMAGE, parsed(c, 5, 3, "[1, 0; 0, 2]"),
                                        parsed(c, 5, 3, "[1, 1]"), NULL));
    CHECK(is(c, r, "[2 + O(5^3), 1]"));
}

/* t / (1 - t) solves y' = (1 + y)^2 and y'^2 = (1 + y)^4. */
static void series_lose_a_logarithm(curvealg_ctx *c) {
    static const char *const sides[] = {"[1, 2, 1]", "[1, 4, 6, 4, 1]"};
    curvealg_padic *y = NULL;
    mpq_t centre;
    mpq_init(centre);
    for (int squared = 0; squared < 2; squared++) {
        curvealg_padic_ode_options options = {squared};
        CHECK_OK(c, curvealg_padic_ode(c, &y, parsed(c, 3, 7, "1"), parsed(c, 3, 7, sides[squared]), 500,
                                       &options));
        for (size_t i = 1, power = 3, loss = 0; i < 500; i++) {
            loss += i == power;
            power *= i == power ? 3 : 1;
            CHECK_OK(c, curvealg_padic_centre(c, centre, y, i));
            CHECK(mpq_cmp_ui(centre, 1, 1) == 0 && curvealg_padic_precision(y, i) == 7 - (long)loss);
        }
    }
    mpq_clear(centre);
    CHECK(curvealg_padic_ode(c, &y, y, parsed(c, 3, 7, "[0, 1]"), 5, NULL) == CURVEALG_UNDECIDED);

    /* The products of the roots of x^2 + x + 1 and x^3 + x + 1 over F_2. */
    CHECK_OK(c, curvealg_padic_poly_composed_product(c, &y, parsed(c, 2, 1, "[1, 1, 1]"),
                                                     parsed(c, 2, 1, "[1, 1, 0, 1]")));
    CHECK(is(c, y, "[1 + O(2), 1 + O(2), 1 + O(2), O(2), 1 + O(2), O(2), 1]"));
}

static size_t combined(curvealg_ctx *c, curvealg_lattice *lattice, size_t a, char operation, size_t b) {
    size_t r = 0;
    CHECK_OK(c, curvealg_lattice_arithmetic(c, &r, lattice, a, operation, b));
    return r;
}

static void lattices(curvealg_ctx *c) {
    curvealg_padic *start = parsed(c, 3, CURVEALG_PADIC_EXACT, "[1 + O(3^10), 1 + O(3^5), 1 + O(3^2), 1, 9]"),
                   *r = NULL;
    curvealg_lattice_options options = {0, 1};
    curvealg_lattice *lattice = NULL;
    size_t x[5];
    long diffused = 0, needed[2];
    CHECK_OK(c, curvealg_lattice_new(c, &lattice, 3, &options));
    for (size_t i = 0; i < 5; i++)
        CHECK_OK(c, curvealg_lattice_input(c, x + i, lattice, start, i));
    size_t once[] = {combined(c, lattice, x[0], '+', x[1]), combined(c, lattice, x[0], '-', x[1])};
    size_t gap = combined(c, lattice, x[2], '-', x[3]);
    size_t results[] = {combined(c, lattice, once[0], '+', once[1]),
                        combined(c, lattice, once[0], '-', once[1]), combined(c, lattice, gap, '*', gap)};
    CHECK_OK(c, curvealg_lattice_balls(c, &r, lattice, 3, results));
    CHECK(is(c, r, "[2 + O(3^10), 2 + O(3^5), O(3^4)]"));
    CHECK_OK(c, curvealg_lattice_joint(c, &r, &diffused, lattice, 2, once));
    CHECK(diffused == 5);
    size_t output = combined(c, lattice, combined(c, lattice, x[0], '/', x[4]), '+',
                             combined(c, lattice, x[1], '*', x[4]));
    CHECK_OK(c, curvealg_lattice_demand(c, needed, lattice, 2, x, output, 40));
    CHECK(needed[0] == 42 && needed[1] == 38);
    CHECK(curvealg_lattice_arithmetic(c, &output, lattice, x[0], '/', gap) == CURVEALG_UNDECIDED);
    CHECK_OK(c, curvealg_lattice_drop(c, lattice, gap));
    CHECK(curvealg_lattice_drop(c, lattice, gap) == CURVEALG_BAD_INPUT);
}

int main(void) {
    static const test_case tests[] = {TEST(text_goes_both_ways),
                                      TEST(numbers),
                                      TEST(arrays_stack),
                                      TEST(examples_of_the_thesis),
                                      TEST(subspaces),
                                      TEST(series_lose_a_logarithm),
                                      TEST(lattices)};
    return RUN_TESTS(tests);
}
