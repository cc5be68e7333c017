/* Bases of p-adic and interval generators, against the exact bases of random points of their balls. */
#include "check.h"
#include "ideals.h"

static const char FORMS[] = "2x+z, x^2+y^2-2z^2, 4y^2+y*z+8z^2";

static curvealg_inexact_basis_options options_for(curvealg_order order, curvealg_groebner_method method,
                                                  const long *weights) {
    curvealg_inexact_basis_options options = {NULL, order, 0, method, 0, weights, 0, 0};
    return options;
}

/* NULL if the basis is undecided. */
static curvealg_inexact_basis *padic_basis(curvealg_ctx *c, const poly_set *set, long p, long precision,
                                           curvealg_inexact_basis_options options) {
    curvealg_inexact_basis *basis = NULL;
    curvealg_status status =
        curvealg_inexact_basis_of_padics(c, &basis, set->count, set->polys, (uint64_t)p, precision, &options);
    CHECK(status == CURVEALG_OK ||
          (status == CURVEALG_UNDECIDED && strstr(curvealg_message(c), "in degree")));
    return basis;
}

static long valuation(mpq_srcptr q, long p) {
    mpz_t prime, rest;
    mpz_init_set_si(prime, p);
    mpz_init(rest);
    long v = mpq_sgn(q)
                 ? (long)mpz_remove(rest, mpq_numref(q), prime) - (long)mpz_remove(rest, mpq_denref(q), prime)
                 : 1L << 30;
    mpz_clears(prime, rest, (mpz_ptr)NULL);
    return v;
}

/* Each coefficient moves by a random integer in [-size, size] times base^exponent. */
static poly_set perturbed(curvealg_ctx *c, const poly_set *set, long size, long base, long exponent) {
    poly_set moved = *set;
    char text[64];
    snprintf(text, sizeof text, "%ld^(%ld)", base, exponent);
    for (size_t i = 0; i < set->count; i++) {
        long steps[MAX_TERMS];
        uint32_t exponents[MAX_TERMS * VARS];
        size_t count = curvealg_poly_terms(set->polys[i]);
        for (size_t j = 0; j < count; j++) {
            steps[j] = random_below(2 * size + 1) - size;
            memcpy(exponents + j * VARS, curvealg_poly_exponents(set->polys[i], j), VARS * sizeof(uint32_t));
        }
        curvealg_poly *f = NULL;
        CHECK_OK(c, curvealg_poly_from_long(c, &f, "x,y,z", count, steps, exponents));
        CHECK_OK(c, curvealg_poly_mul(c, &f, f, parse(c, text)));
        CHECK_OK(c, curvealg_poly_add(c, &f, set->polys[i], f));
        moved.polys[i] = f;
    }
    return moved;
}

/* Whether a member's balls hold the coefficients of f; p is 0 for real ones. */
static bool member_holds(const curvealg_inexact_basis *basis, size_t index, const curvealg_poly *f, long p) {
    size_t present = 0;
    bool holds = true;
    mpq_t gap;
    mpq_init(gap);
    for (size_t j = 0; j < curvealg_inexact_basis_terms(basis, index); j++) {
        const curvealg_inexact_term *term = curvealg_inexact_basis_term(basis, index, j);
        mpq_srcptr exact = coefficient_of(f, term->exponents);
        mpq_set(gap, term->centre);
        if (exact)
            mpq_sub(gap, gap, exact);
        mpq_abs(gap, gap);
        present += exact != NULL;
        holds = holds && (mpq_sgn(gap) == 0 ||
                          (p ? valuation(gap, p) >= term->precision : mpq_cmp(gap, term->radius) <= 0));
    }
    mpq_clear(gap);
    return holds && present == curvealg_poly_terms(f);
}

static bool holds_basis_of(setting s, const curvealg_inexact_basis *basis, const poly_set *point, long p) {
    const curvealg_basis *exact = basis_of(s, point, CURVEALG_GROEBNER_DEFAULT, 0);
    bool holds = curvealg_basis_count(exact) == curvealg_inexact_basis_count(basis);
    for (size_t i = 0; holds && i < curvealg_basis_count(exact); i++) {
        curvealg_poly *lead = NULL;
        CHECK_OK(s.c, curvealg_basis_lead(s.c, &lead, exact, i));
        holds = same_poly(s.c, lead, curvealg_inexact_basis_lead(basis, i)) &&
                member_holds(basis, i, member_of(s.c, exact, i), p);
    }
    return holds;
}

static long least_precision(const curvealg_inexact_basis *basis) {
    long least = 1L << 30;
    for (size_t i = 0; i < curvealg_inexact_basis_count(basis); i++)
        for (size_t j = 0; j < curvealg_inexact_basis_terms(basis, i); j++)
            if (curvealg_inexact_basis_term(basis, i, j)->precision < least)
                least = curvealg_inexact_basis_term(basis, i, j)->precision;
    return least;
}

/* Two to four polynomials of degree 1 to 3, dense or sparse, homogeneous or not. */
static poly_set random_set(curvealg_ctx *c, bool homogeneous) {
    poly_set set = {{NULL}, (size_t)(random_below(2) ? 3 : 2 + random_below(3))};
    long percent = random_below(2) ? 100 : 50;
    for (size_t i = 0; i < set.count; i++) {
        uint32_t degree = (uint32_t)(i == 0 ? 1 + random_below(3) : 2);
        set.polys[i] = random_poly(c, homogeneous ? degree : 0, degree, percent, 40);
    }
    return set;
}

static void padic_bases_hold_for_random_lifts(curvealg_ctx *c) {
    static const curvealg_groebner_method methods[] = {CURVEALG_GROEBNER_DEFAULT, CURVEALG_GROEBNER_F5,
                                                       CURVEALG_GROEBNER_MACAULAY,
                                                       CURVEALG_GROEBNER_TROPICAL};
    long decided = 0;
    for (long trial = 0; trial < 240; trial++) {
        setting s = {c, 0, random_below(2) ? CURVEALG_ORDER_LEX : CURVEALG_ORDER_GREVLEX, 0};
        long p = trial % 3 ? 2 : 3, precision = 2 + random_below(25);
        poly_set set = random_set(c, random_below(2));
        curvealg_inexact_basis_options options = options_for(s.order, methods[trial % 4], NULL);
        options.direct = trial % 5 == 0;
        const curvealg_inexact_basis *basis = padic_basis(c, &set, p, precision, options);
        decided += basis != NULL;
        for (int lift = 0; basis && lift < 3; lift++) {
            poly_set point = perturbed(c, &set, 9, p, precision);
            CHECK(holds_basis_of(s, basis, &point, p));
        }
    }
    CHECK(decided > 100 && decided < 240);
}

static void interval_bases_hold_for_random_points(curvealg_ctx *c) {
    long decided = 0;
    for (long trial = 0; trial < 80; trial++) {
        setting s = {c, 0, trial % 2 ? CURVEALG_ORDER_LEX : CURVEALG_ORDER_GREVLEX, 0};
        long exponent = -4 - random_below(40);
        poly_set set = random_set(c, random_below(2)), radii = set;
        for (size_t i = 0; i < set.count; i++) {
            curvealg_poly *sum = NULL;
            double widths[MAX_TERMS];
            uint32_t exponents[MAX_TERMS * VARS];
            size_t count = curvealg_poly_terms(set.polys[i]);
            for (size_t j = 0; j < count; j++) {
                widths[j] = 1 / (double)(UINT64_C(1) << -exponent);
                memcpy(exponents + j * VARS, curvealg_poly_exponents(set.polys[i], j),
                       VARS * sizeof(uint32_t));
            }
            CHECK_OK(c, curvealg_poly_from_double(c, &sum, "x,y,z", count, widths, exponents));
            radii.polys[i] = sum;
        }
        curvealg_inexact_basis_options options = options_for(s.order, CURVEALG_GROEBNER_DEFAULT, NULL);
        curvealg_inexact_basis *basis = NULL;
        curvealg_status status =
            curvealg_inexact_basis_of_intervals(c, &basis, set.count, set.polys, radii.polys, &options);
        CHECK(status == CURVEALG_OK || status == CURVEALG_UNDECIDED);
        decided += basis != NULL;
        for (int lift = 0; basis && lift < 3; lift++) {
            poly_set point = perturbed(c, &set, 1, 2, exponent);
            CHECK(holds_basis_of(s, basis, &point, 0));
        }
    }
    CHECK(decided > 35 && decided < 80);
}

static long tail_precision(const curvealg_inexact_basis *basis, size_t index) {
    return basis ? curvealg_inexact_basis_term(basis, index, 1)->precision : -1;
}

/* Whether each coefficient leaves its ball for some input that is one digit coarser. */
static bool each_digit_is_needed(setting s, const curvealg_inexact_basis *basis, const poly_set *set,
                                 long digits) {
    enum { MEMBERS = 8 };
    bool left[MEMBERS][MAX_TERMS] = {{false}};
    size_t count = curvealg_inexact_basis_count(basis), waiting = 0;
    mpq_t gap;
    mpq_init(gap);
    for (size_t i = 0; i < count; i++)
        waiting += curvealg_inexact_basis_terms(basis, i) - 1;
    for (int lift = 0; count <= MEMBERS && waiting > 0 && lift < 30; lift++) {
        poly_set point = perturbed(s.c, set, 9, 2, digits);
        const curvealg_basis *exact = basis_of(s, &point, CURVEALG_GROEBNER_DEFAULT, 1);
        for (size_t i = 0; i < count; i++) {
            const curvealg_poly *f = member_of(s.c, exact, i);
            for (size_t j = 1; j < curvealg_inexact_basis_terms(basis, i); j++) {
                const curvealg_inexact_term *term = curvealg_inexact_basis_term(basis, i, j);
                mpq_sub(gap, term->centre, coefficient_of(f, term->exponents));
                waiting -= !left[i][j] && valuation(gap, 2) < term->precision;
                left[i][j] = left[i][j] || valuation(gap, 2) < term->precision;
            }
        }
    }
    mpq_clear(gap);
    return waiting == 0;
}

static void the_best_precision_is_reached(curvealg_ctx *c) {
    poly_set forms = parse_set(c, FORMS, "x,y,z"), reversed = parse_set(c, FORMS, "z,y,x");
    const curvealg_inexact_basis *basis =
        padic_basis(c, &forms, 2, 10, options_for(CURVEALG_ORDER_GREVLEX, CURVEALG_GROEBNER_F5, NULL));
    CHECK(tail_precision(basis, 0) == 8 && tail_precision(basis, 1) == 8 && tail_precision(basis, 2) == 8);
    basis =
        padic_basis(c, &reversed, 2, 10, options_for(CURVEALG_ORDER_LEX, CURVEALG_GROEBNER_TROPICAL, NULL));
    CHECK(tail_precision(basis, 1) == 9 && tail_precision(basis, 2) == 10 && tail_precision(basis, 3) == 10);

    /* No digit is left out: some lift differs in the first unknown digit of each coefficient. In lex
     * that needs the differential of FGLM. */
    for (int trial = 0; trial < 18; trial++) {
        setting s = {c, 0, trial < 6 ? CURVEALG_ORDER_GREVLEX : CURVEALG_ORDER_LEX, 0};
        curvealg_groebner_method method = trial < 12 ? CURVEALG_GROEBNER_F5 : CURVEALG_GROEBNER_TROPICAL;
        poly_set set = {{NULL}, 3};
        for (size_t i = 0; i < set.count; i++)
            set.polys[i] = random_poly(c, trial % 2 ? 0 : 2, 2, 100, 1000);
        basis = padic_basis(c, &set, 2, 150, options_for(s.order, method, NULL));
        CHECK(basis && each_digit_is_needed(s, basis, &set, 149));
    }
}

static void unstable_input_is_refused(curvealg_ctx *c) {
    curvealg_inexact_basis_options grevlex =
        options_for(CURVEALG_ORDER_GREVLEX, CURVEALG_GROEBNER_DEFAULT, NULL);
    curvealg_inexact_basis_options lex = options_for(CURVEALG_ORDER_LEX, CURVEALG_GROEBNER_DEFAULT, NULL);
    poly_set irregular = parse_set(c, "x+y, x^2+x*y", "x,y"),
             moving = parse_set(c, "x+y, x*y+y^2+z^2", "x,y,z");
    CHECK(!padic_basis(c, &irregular, 5, 10, grevlex) && strstr(curvealg_message(c), "degree 2"));
    CHECK(!padic_basis(c, &moving, 5, 10, lex));

    /* FGLM would accept 1 and x, which fill the quotient, but y = O(p^10) x comes first unless it is 0. */
    poly_set vanishing = parse_set(c, "y - 5^10*x, x^2 - 1", "x,y");
    CHECK(!padic_basis(c, &vanishing, 5, 10, lex));

    /* The change of basis is unimodular, and yet digits are lost. */
    setting s = {c, 0, CURVEALG_ORDER_LEX, 0};
    poly_set steep = parse_set(c, "y - x/125, x^2 - 1, z", "x,y,z"), point = perturbed(c, &steep, 4, 5, 10);
    const curvealg_inexact_basis *basis = padic_basis(c, &steep, 5, 10, lex);
    CHECK(basis && least_precision(basis) == 4 && holds_basis_of(s, basis, &point, 5));
}

static void lifting_gains_the_new_digits(curvealg_ctx *c) {
    for (int trial = 0; trial < 8; trial++) {
        setting s = {c, 0, trial % 4 == 3 ? CURVEALG_ORDER_LEX : CURVEALG_ORDER_GREVLEX, 0};
        curvealg_inexact_basis_options options =
            options_for(s.order, trial < 4 ? CURVEALG_GROEBNER_F5 : CURVEALG_GROEBNER_DEFAULT, NULL);
        poly_set set = {{NULL}, 3};
        for (size_t i = 0; i < set.count; i++)
            set.polys[i] = random_poly(c, trial % 2 ? 0 : 2, 2, 100, 1000);
        curvealg_inexact_basis *coarse = padic_basis(c, &set, 5, 20, options), *fine = NULL;
        poly_set better = perturbed(c, &set, 1000, 5, 20), point = perturbed(c, &better, 9, 5, 90);
        CHECK_OK(c, curvealg_inexact_basis_lift(c, &fine, coarse, 3, better.polys, 90));
        CHECK(least_precision(fine) >= least_precision(coarse) + 70);
        poly_set other = perturbed(c, &set, 4, 5, 19);
        CHECK(curvealg_inexact_basis_lift(c, &fine, coarse, 3, other.polys, 90) == CURVEALG_BAD_INPUT);
        curvealg_free(c, coarse);
        CHECK(holds_basis_of(s, fine, &point, 5));
    }
}

/* With so few digits the old cofactors are often useless, and the step must not be trusted to converge. */
static void coarse_bases_are_lifted(curvealg_ctx *c) {
    long decided = 0;
    for (long trial = 0; trial < 200; trial++) {
        setting s = {c, 0, trial % 3 ? CURVEALG_ORDER_GREVLEX : CURVEALG_ORDER_LEX, 0};
        long precision = 1 + random_below(8), more = precision + random_below(12);
        curvealg_inexact_basis_options options = options_for(s.order, CURVEALG_GROEBNER_F5, NULL);
        options.direct = trial % 4 == 0;
        poly_set set = random_set(c, random_below(2)), better = perturbed(c, &set, 2, 2, precision);
        curvealg_inexact_basis *coarse = padic_basis(c, &set, 2, precision, options), *fine = NULL;
        if (!coarse)
            continue;
        decided++;
        CHECK_OK(c, curvealg_inexact_basis_lift(c, &fine, coarse, set.count, better.polys, more));
        poly_set point = perturbed(c, &better, 9, 2, more);
        CHECK(holds_basis_of(s, fine, &point, 2));
    }
    CHECK(decided > 20);
}

/* At 6 digits the run in grevlex is undecided, and one in lex succeeds. At 13 the first succeeds, and FGLM
 * is undecided. */
static void lifting_keeps_to_a_run_in_lex(curvealg_ctx *c) {
    setting s = {c, 0, CURVEALG_ORDER_LEX, 0};
    poly_set set =
        parse_set(c, "-30x^2+2x*z+4y^2-2y, 6x^2+14x*y-33y^2-11y*z-30z^2-6, 5x^2-36x+10y^2+7y*z+22", "x,y,z");
    poly_set point = perturbed(c, &set, 9, 2, 13);
    curvealg_inexact_basis *fine = NULL,
                           *coarse =
                               padic_basis(c, &set, 2, 6, options_for(s.order, CURVEALG_GROEBNER_F5, NULL));
    CHECK_OK(c, curvealg_inexact_basis_lift(c, &fine, coarse, set.count, set.polys, 13));
    CHECK(least_precision(fine) >= least_precision(coarse) + 7 && holds_basis_of(s, fine, &point, 2));
}

/* ---- Tropical bases ---- */

static long term_cost(const curvealg_inexact_term *term, const long *weights, long p) {
    long cost = valuation(term->centre, p);
    for (int v = 0; v < VARS; v++)
        cost += weights[v] * (long)term->exponents[v];
    return cost;
}

static const curvealg_poly *hilbert_numerator(setting s, const poly_set *set) {
    curvealg_poly *numerator = NULL;
    CHECK_OK(s.c,
             curvealg_basis_hilbert(s.c, NULL, NULL, &numerator, basis_of(s, set, CURVEALG_GROEBNER_F4, 0)));
    return numerator;
}

/* Members of the ideal whose leads have its Hilbert series are a basis. */
static void check_exact_tropical(setting s, const curvealg_inexact_basis *basis, const poly_set *set,
                                 const long *weights, long p) {
    const curvealg_basis *classical = basis_of(s, set, CURVEALG_GROEBNER_F4, 0);
    poly_set leads = {{parse(s.c, "0")}, 1};
    for (size_t i = 0; i < curvealg_inexact_basis_count(basis); i++) {
        const curvealg_inexact_term *lead = curvealg_inexact_basis_term(basis, i, 0);
        int member = 0;
        CHECK_OK(s.c,
                 curvealg_basis_contains(s.c, &member, classical, curvealg_inexact_basis_centre(basis, i)));
        CHECK(member);
        leads.polys[leads.count++] = curvealg_inexact_basis_lead(basis, i);
        for (size_t j = 1; j < curvealg_inexact_basis_terms(basis, i); j++) {
            const curvealg_inexact_term *term = curvealg_inexact_basis_term(basis, i, j);
            long excess = term_cost(term, weights, p) - term_cost(lead, weights, p);
            CHECK(excess > 0 || (excess == 0 && precedes(s, term->exponents, lead->exponents)));
            for (size_t other = 0; other < curvealg_inexact_basis_count(basis); other++)
                CHECK(!divides(curvealg_inexact_basis_term(basis, other, 0)->exponents, term->exponents));
        }
    }
    CHECK(same_poly(s.c, hilbert_numerator(s, &leads), hilbert_numerator(s, set)));
}

static void tropical_bases(curvealg_ctx *c) {
    long decided = 0;
    for (int trial = 0; trial < 60; trial++) {
        /* On the first input, rows in the order of their signatures would lose rank in degree 4. */
        setting s = {c, 0, trial % 3 == 1 ? CURVEALG_ORDER_LEX : CURVEALG_ORDER_GREVLEX, 0};
        poly_set set = trial ? random_set(c, true) : parse_set(c, "y*z+2y^2, y^2+2x^2, 4x^3+z^3", "x,y,z");
        long weights[VARS] = {0, 0, 0}, precision = 3 + random_below(20);
        for (int v = 0; trial % 2 && v < VARS; v++)
            weights[v] = random_below(7) - 3;
        curvealg_inexact_basis_options options = options_for(s.order, CURVEALG_GROEBNER_DEFAULT, weights);
        const curvealg_inexact_basis *inexact = padic_basis(c, &set, 2, precision, options);
        poly_set point = trial ? perturbed(c, &set, 9, 2, precision) : set;
        const curvealg_inexact_basis *exact = padic_basis(c, &point, 2, 0, options);
        CHECK(exact &&
              (!inexact || curvealg_inexact_basis_count(inexact) == curvealg_inexact_basis_count(exact)));
        check_exact_tropical(s, exact, &point, weights, 2);
        decided += inexact != NULL;
        for (size_t i = 0; i < curvealg_inexact_basis_count(inexact); i++)
            CHECK(member_holds(inexact, i, curvealg_inexact_basis_centre(exact, i), 2));
    }
    CHECK(decided > 40);
}

/* Buchberger's algorithm meets remainders here that it cannot tell from zero. */
static void a_tropical_basis_tests_no_remainder(curvealg_ctx *c) {
    static const long weights[VARS] = {0, 0, 0};
    setting s = {c, 0, CURVEALG_ORDER_GREVLEX, 0};
    curvealg_inexact_basis_options options = options_for(s.order, CURVEALG_GROEBNER_DEFAULT, weights);
    poly_set set = parse_set(c, "x^2+x*y+y^2+z^2, x^2+2x*y+4y^2+z^2, z^4", "x,y,z");
    const curvealg_inexact_basis *inexact = padic_basis(c, &set, 2, 10, options);
    for (long size = 0; size < 4; size++) {
        poly_set point = perturbed(c, &set, size, 2, 10);
        const curvealg_inexact_basis *exact = padic_basis(c, &point, 2, 0, options);
        check_exact_tropical(s, exact, &point, weights, 2);
        CHECK(curvealg_inexact_basis_count(inexact) == curvealg_inexact_basis_count(exact));
        for (size_t i = 0; i < curvealg_inexact_basis_count(inexact); i++)
            CHECK(member_holds(inexact, i, curvealg_inexact_basis_centre(exact, i), 2));
    }
}

static void bad_input_is_refused(curvealg_ctx *c) {
    static const long weights[] = {0, 0};
    poly_set set = parse_set(c, "x + y^2, -x", "x,y");
    curvealg_inexact_basis_options tropical =
        options_for(CURVEALG_ORDER_GREVLEX, CURVEALG_GROEBNER_DEFAULT, weights);
    curvealg_inexact_basis *basis = NULL;
    CHECK(curvealg_inexact_basis_of_padics(c, &basis, 1, set.polys, 2, 10, &tropical) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_inexact_basis_of_padics(c, &basis, 1, set.polys, 4, 10, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_inexact_basis_of_padics(c, &basis, 1, set.polys, 2, 0, NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_inexact_basis_of_intervals(c, &basis, 1, set.polys, set.polys + 1, NULL) ==
          CURVEALG_BAD_INPUT);
    CHECK(basis == NULL);
}

int main(void) {
    static const test_case tests[] = {
        TEST(padic_bases_hold_for_random_lifts),   TEST(interval_bases_hold_for_random_points),
        TEST(the_best_precision_is_reached),       TEST(unstable_input_is_refused),
        TEST(lifting_gains_the_new_digits),        TEST(coarse_bases_are_lifted),
        TEST(lifting_keeps_to_a_run_in_lex),       TEST(tropical_bases),
        TEST(a_tropical_basis_tests_no_remainder), TEST(bad_input_is_refused)};
    return RUN_TESTS(tests);
}
