/* Puiseux series on every backend, polygon trees and good primes. Numbered examples are those of Poteaux's
 * thesis. */
#include "check.h"

#include "branches.h"

#include <limits.h>
#include <math.h>

static const char example_4[] = "(y^3 - x)((y - 1)^2 - x)(y - 2 - x^2) + x^2 y^5";

static curvealg_puiseux_options to_order(size_t order) {
    curvealg_puiseux_options options;
    memset(&options, 0, sizeof options);
    options.order = order;
    return options;
}

static curvealg_puiseux *expand(curvealg_ctx *c, const curvealg_poly *f, curvealg_puiseux_options options) {
    curvealg_puiseux *series = NULL;
    CHECK_OK(c, curvealg_puiseux_compute(c, &series, f, &options));
    return series;
}

static bool has_place(curvealg_ctx *c, const curvealg_puiseux *series, const char *expected) {
    char all[TEXT_BYTES] = "", *text = NULL;
    for (size_t i = 0; i < curvealg_puiseux_count(series); i++) {
        CHECK_OK(c, curvealg_puiseux_text(c, &text, series, i));
        if (strcmp(text, expected) == 0)
            return true;
        APPEND(all, "%s\n", text);
    }
    return same_text(all, expected);
}

static void the_examples_have_their_series(curvealg_ctx *c) {
    static const struct {
        const char *curve;
        size_t order, places;
        const char *place;
    } examples[] = {
        {"y^2 - 2x^2", 0, 1, "x = T\ny = a*T + O(T^2)\nwhere a^2 - 2 = 0"},
        {"y^3 - x", 0, 1, "x = T^3\ny = T + O(T^2)"},
        {example_4, 4, 3, "x = T^3\ny = T + 1/6*T^9 + 5/12*T^10 + 17/24*T^11 + O(T^12)"},
        {example_4, 3, 3, "x = T^2\ny = 1 + T + 1/2*T^3 + 3/2*T^4 + 19/8*T^5 + O(T^6)"},
        {example_4, 4, 3, "x = T\ny = 2 - 3*T^2 - 9/2*T^3 + O(T^4)"},
        {"(y - 1 - 2x - x^2)(y - 1 - 2x - x^7)", 0, 2, "x = T\ny = 1 + 2*T + T^2 + O(T^3)"},
        {"(y - 1 - 2x - x^2)(y - 1 - 2x - x^7)", 0, 2, "x = T\ny = 1 + 2*T + O(T^3)"},
        {"y^2 - 2x", 0, 1, "x = 1/2*T^2\ny = T + O(T^2)"},
        {"y^3 - x^5", 0, 1, "x = T^3\ny = T^5 + O(T^6)"},
        {"(y^2 - 2x^3)(y^2 - 2x^2)(y^3 - 2x)", 0, 3, "x = 1/2*T^3\ny = T + O(T^2)"},
        {"y^7 - 9x^5", 0, 1, "x = 3*T^7\ny = 3*T^5 + O(T^6)"},
        {"x(5 + x)y^2 + y + x", 5, 2, "x = T\ny = -T - 5*T^3 - T^4 + O(T^5)"},
        {"x(5 + x)y^2 + y + x", 1, 2, "x = T\ny = -1/5*T^-1 + 1/25 + O(T)"},
        {"(y - x)(y - x - x^20000)", 0, 2, "x = T\ny = T + T^20000 + O(T^20001)"},
        {"(y^2 - x^21)^2 - x^95", 0, 2, "x = T^2\ny = T^21 + 1/2*T^74 + O(T^75)"},
        {"y^1000 - x^3 - x^4", 2, 1, "x = T^1000\ny = T^3 + 1/1000*T^1003 + O(T^2000)"},
        {"x^3 (y - x)^2", 1, 1, "x = T\ny = O(T)"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        curvealg_puiseux *series = expand(c, curve(c, examples[i].curve), to_order(examples[i].order));
        CHECK(curvealg_puiseux_count(series) == examples[i].places &&
              has_place(c, series, examples[i].place));
    }
}

/* Without rescaling, x would be 2^896 T^16 in Example 18. */
static void coefficients_stay_small(curvealg_ctx *c) {
    curvealg_poly *f = branch_curve(c, 16, "y = 2(t^24 + t^36 + t^42 + t^45)");
    CHECK(
        has_place(c, expand(c, f, to_order(0)), "x = T^16\ny = 2*T^24 + 2*T^36 + 2*T^42 + 2*T^45 + O(T^46)"));
}

static void regularity_indices_are_exact(curvealg_ctx *c) {
    curvealg_poly *f = branch_curve(c, 6, "y = t^5 + t^6");
    CHECK(curvealg_puiseux_place(expand(c, f, to_order(0)), 0)->order == 5 + 1);
    curvealg_puiseux *series = expand(c, times(c, f, branch_curve(c, 12, "y = t^10 + t^11")), to_order(0));
    for (size_t i = 0; i < 2; i++)
        CHECK(curvealg_puiseux_place(series, i)->order ==
              (curvealg_puiseux_place(series, i)->e == 6 ? 7 : 12));
    /* The truncation of the thesis's Lemma 16 is too short for these. */
    f = times(c, branch_curve(c, 2, "y = t + t^10"), branch_curve(c, 2, "y = t + 2t^10"));
    CHECK(has_place(c, expand(c, f, to_order(0)), "x = T^2\ny = T + 2*T^10 + O(T^11)"));
}

/* ---- Trees and primes ---- */

static const curvealg_tree *tree_of(curvealg_ctx *c, const curvealg_poly *f, curvealg_prime_choice choice) {
    curvealg_puiseux_options options = to_order(0);
    curvealg_trees *trees = NULL;
    options.prime = choice;
    CHECK_OK(c, curvealg_trees_compute(c, &trees, f, &options));
    CHECK(curvealg_trees_count(trees) == 1 && !curvealg_trees_at(trees, 1));
    CHECK(curvealg_trees_proved(trees) == (choice != CURVEALG_PRIME_MONTE_CARLO));
    return curvealg_trees_at(trees, 0);
}

static void append_polygon(char *text, const curvealg_tree_node *node) {
    for (size_t v = 0; v < node->vertices; v++)
        APPEND(text, "(%ld,%ld)", node->polygon[v].i, node->polygon[v].j);
}

static bool same_tree(const curvealg_tree *a, const curvealg_tree *b) {
    bool same = a->nodes == b->nodes;
    for (size_t n = 0; same && n < a->nodes; n++) {
        const curvealg_tree_node *u = a->node + n, *v = b->node + n;
        same = u->parent == v->parent && u->edge == v->edge && u->multiplicity == v->multiplicity &&
               u->vertices == v->vertices &&
               memcmp(u->polygon, v->polygon, u->vertices * sizeof *u->polygon) == 0;
    }
    return same;
}

static void the_examples_have_their_polygons(curvealg_ctx *c) {
    static const struct {
        const char *curve;
        size_t node;
        const char *polygon;
    } examples[] = {
        {"y^7 + x^2y^2 + x y^4 + x^8 + x^6 + x^2y^3 + x y^5 + x^4y^3", 1, "(0,4)(2,2)(4,1)(7,0)"},
        {"y^8 + 3x^2y^3 + x y^5 + x^8y + 2x^6 + 4x^3y^2 + x^2y^5 + x^3y^5 + x^4y^3", 1,
         "(0,5)(3,2)(5,1)(8,0)"},
        {"y", 1, "(0,1)(1,0)"},
        {"y^3 - x^20", 6, "(0,3)(3,0)"},
        {"y^3 - x^20", 7, "(0,2)(3,0)"},
        {"x^4y^8 + 3x^2y^3 + x y^5 + 2x^7 + 4x^3y + x^2y^5 - x^3y^5 + 5y^3", 0, "(0,0)(3,0)(5,1)(8,4)"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        char text[TEXT_BYTES] = "";
        append_polygon(text, tree_of(c, curve(c, examples[i].curve), CURVEALG_PRIME_LAS_VEGAS)->node +
                                 examples[i].node);
        CHECK(same_text(text, examples[i].polygon));
    }
}

static void bad_primes_are_passed_over(curvealg_ctx *c) {
    static const struct {
        const char *curve;
        uint64_t least_good;
    } examples[] = {
        {"y^2 - x^3 (3 + x)", 5},
        {"x(3 + x)y^2 + y + x", 5}, /* the discriminant alone would accept 3 */
        {"(y^2 - 2x + 4x^2 + x^3)(y^2 - 2x - x^2)", 7},
        {"(y - 3x)^2 - x^3", 3}, /* good, though a coefficient vanishes */
        {"(y + 3 + x)(y + 1 + x)", 3},
        {"(x y + 3)(x y + x + 3)", 5}, /* the resultant accepts 3, but x divides the image */
        {"((y^2 - 2x^2)^2 - 3x^6)^2 - 5x^13", 11},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        curvealg_poly *f = curve(c, examples[i].curve);
        const curvealg_tree *tree = tree_of(c, f, CURVEALG_PRIME_DETERMINISTIC);
        CHECK(tree->prime == examples[i].least_good);
        CHECK(same_tree(tree, tree_of(c, f, CURVEALG_PRIME_LAS_VEGAS)));
        CHECK(same_tree(tree, tree_of(c, f, CURVEALG_PRIME_MONTE_CARLO)));
    }
}

/* ---- Chosen branches come back ---- */

enum { MOST_TERMS = 12, DIGITS = 12, PRECISION = 8 };

/* x = t^e, and y is the sum of terms[i] t^(i - pole). */
typedef struct chosen_branch {
    int e, pole, multiplicity;
    long terms[MOST_TERMS];
} chosen_branch;

/* Few distinct coefficients make long contacts. The last term keeps the branches primitive and distinct. */
static curvealg_poly *choose_branch(curvealg_ctx *c, chosen_branch *branch, int index, uint64_t *state) {
    memset(branch, 0, sizeof *branch);
    branch->e = 1 + draw(state, 4);
    branch->pole = draw(state, 4) == 0 ? 1 + draw(state, 2) : 0;
    branch->multiplicity = draw(state, 6) == 0 ? 2 : 1;
    int last = 2 * branch->e + 1 + branch->pole;
    char equation[TEXT_BYTES] = "";
    APPEND(equation, "y t^%d = 0", branch->pole);
    for (int i = 0; i <= last; i++) {
        branch->terms[i] = i == last ? index + 1 : draw(state, 3) == 0 ? 1 + draw(state, 2) : 0;
        APPEND(equation, " + %ld t^%d", branch->terms[i], i);
    }
    curvealg_poly *f = branch_curve(c, branch->e, equation);
    return branch->multiplicity == 2 ? times(c, f, f) : f;
}

/* r = value^n for a rational or p-adic value, or |value|^(2 n) for a complex one. NULL is 0. */
static void value_power(mpq_ptr r, const curvealg_value *value, long n) {
    mpq_set_ui(r, 0, 1);
    if (value && value->im) {
        mpq_t square;
        mpq_init(square);
        mpq_mul(square, value->im, value->im);
        mpq_mul(r, value->re, value->re);
        mpq_add(r, r, square);
        mpq_clear(square);
    } else if (value && (value->re || curvealg_poly_terms(value->exact) > 0)) {
        mpq_set(r, value->re ? value->re : curvealg_poly_coefficient(value->exact, 0));
    }
    if (n < 0)
        mpq_inv(r, r);
    mpz_pow_ui(mpq_numref(r), mpq_numref(r), (unsigned long)labs(n));
    mpz_pow_ui(mpq_denref(r), mpq_denref(r), (unsigned long)labs(n));
}

/* c_k^e / scale^k does not depend on the choice of T. */
static bool term_agrees(const curvealg_puiseux *series, size_t index, long k, long chosen,
                        const curvealg_puiseux_options *options) {
    const curvealg_place *place = curvealg_puiseux_place(series, index);
    double expected = pow((double)chosen, (double)place->e * (options->digits ? 2 : 1));
    mpq_t error, other;
    mpq_inits(error, other, NULL);
    value_power(error, curvealg_puiseux_term(series, index, k), (long)place->e);
    value_power(other, place->scale, -k);
    mpq_mul(error, error, other);
    mpq_set_d(other, expected);
    mpq_sub(error, error, other);
    bool agrees = mpq_sgn(error) == 0;
    if (options->digits)
        agrees = fabs(mpq_get_d(error)) <= 1e-10 * (1 + expected);
    if (options->modulus || options->padic) {
        mpz_ui_pow_ui(mpq_numref(other), (unsigned long)(options->modulus + options->padic),
                      options->padic ? PRECISION : 1);
        agrees = mpz_divisible_p(mpq_numref(error), mpq_numref(other));
    }
    mpq_clears(error, other, NULL);
    return agrees;
}

static bool has_branch(const curvealg_puiseux *series, const chosen_branch *branch,
                       const curvealg_puiseux_options *options) {
    for (size_t i = 0; i < curvealg_puiseux_count(series); i++) {
        const curvealg_place *place = curvealg_puiseux_place(series, i);
        bool same = place->e == (size_t)branch->e && place->multiplicity == (size_t)branch->multiplicity &&
                    place->first >= -branch->pole && place->order >= (long)(place->e * options->order);
        for (long k = -branch->pole; same && k < place->order; k++)
            same = term_agrees(series, i, k,
                               k + branch->pole < MOST_TERMS ? branch->terms[k + branch->pole] : 0, options);
        if (same)
            return true;
    }
    return false;
}

/* 2 is always a bad prime here, and 10007 nearly always a good one. */
static void chosen_branches_come_back_on_every_backend(curvealg_ctx *c) {
    uint64_t state = 1;
    for (int round = 0; round < 40; round++) {
        chosen_branch branches[3];
        int count = 1 + draw(&state, 3);
        curvealg_poly *f = curve(c, round % 2 ? "x (x - 1)" : "3");
        for (int i = 0; i < count; i++)
            f = times(c, f, choose_branch(c, branches + i, i, &state));
        for (int backend = 0; backend < 5; backend++) {
            curvealg_puiseux_options options = to_order(4);
            options.modulus = backend == 1 ? 1000003 : 0;
            options.digits = backend == 2 ? DIGITS : 0;
            options.padic = backend == 3 ? 10007 : backend == 4 ? 2 : 0;
            options.precision = options.padic == 2 ? 40 * PRECISION : options.padic ? PRECISION : 0;
            curvealg_puiseux *series = expand(c, f, options);
            CHECK(curvealg_puiseux_count(series) == (size_t)count && curvealg_puiseux_omitted(series) == 0);
            for (int i = 0; i < count; i++)
                CHECK(has_branch(series, branches + i, &options));
            curvealg_free(c, series);
        }
    }
}

/* ---- Extensions and other centres ---- */

/* The sum of e^power over the places, conjugates included. */
static size_t total(const curvealg_puiseux *series, int power) {
    size_t sum = 0;
    for (size_t i = 0; i < curvealg_puiseux_count(series); i++) {
        const curvealg_place *place = curvealg_puiseux_place(series, i);
        size_t conjugates = place->field ? (size_t)curvealg_poly_degree(place->field, NULL) : 1;
        sum += conjugates * (size_t)pow((double)place->e, power);
    }
    return sum;
}

static curvealg_poly *substituted(curvealg_ctx *c, const curvealg_poly *f, const char *name,
                                  const curvealg_poly *value) {
    curvealg_poly *result = NULL;
    CHECK_OK(c, curvealg_poly_substitute(c, &result, f, name, value));
    return result;
}

/* Whether T^order divides f(x(T), y(T)), as the resultant with the field's polynomial shows. No poles. */
static bool solves(curvealg_ctx *c, const curvealg_poly *f, const curvealg_puiseux *series, size_t index,
                   uint64_t p) {
    const curvealg_place *place = curvealg_puiseux_place(series, index);
    curvealg_resultant_options over = {p};
    curvealg_poly *norm = NULL;
    char *x = NULL;
    CHECK_OK(c, curvealg_puiseux_text(c, &x, series, index));
    char *y = strchr(x, '\n');
    *y = '\0';
    *strstr(y + 1, " + O(") = '\0';
    f = substituted(c, substituted(c, f, "x", parsed(c, x + 4, "T,a")), "y", parsed(c, y + 5, "T,a"));
    CHECK_OK(c, curvealg_poly_resultant(c, &norm, place->field, f, "a", &over));
    size_t terms = curvealg_poly_terms(norm), parameter = 0;
    while (strcmp(curvealg_poly_variable(norm, parameter), "T") != 0)
        parameter++;
    return terms == 0 || curvealg_poly_exponents(norm, terms - 1)[parameter] >=
                             place->order * curvealg_poly_degree(place->field, NULL);
}

static void towers_of_fields_are_flattened(curvealg_ctx *c) {
    curvealg_poly *f = curve(c, "((y - x)^2 - 3(x^2 - 2)^2)^2 - (x + 1)(x^2 - 2)^6");
    static const uint64_t moduli[] = {0, 5, 29, 53, 79};
    for (size_t n = 0; n < sizeof moduli / sizeof *moduli; n++) {
        curvealg_puiseux_options options = to_order(3);
        options.centre = parsed(c, "x^2 - 2", "x");
        options.modulus = moduli[n];
        curvealg_puiseux *series = expand(c, f, options);
        CHECK(total(series, 1) == 8 && total(series, 0) == 8 &&
              (n > 0 || curvealg_puiseux_count(series) == 1));
        for (size_t i = 0; i < curvealg_puiseux_count(series); i++)
            CHECK(solves(c, f, series, i, options.modulus));
    }
}

/* From Poteaux's slides. One edge has three fourfold roots, whose subtrees differ, so the numerical run must
 * match them by counting. */
static void siblings_find_their_subtrees(curvealg_ctx *c) {
    static const struct {
        int e;
        const char *y;
    } branches[] = {{8, "y = 4t^4 + t^7"},       {2, "y = 2t + 2t^2"}, {6, "y = 2t^3 + t^6 + t^7"},
                    {4, "y = t^2 + 2t^4 + t^5"}, {2, "y = t + t^2"},   {2, "y = t + 4t^2"}};
    curvealg_poly *f = curve(c, "y - x");
    for (size_t i = 0; i < sizeof branches / sizeof *branches; i++)
        f = times(c, f, branch_curve(c, branches[i].e, branches[i].y));
    for (size_t digits = 0; digits <= 10; digits += 10) {
        curvealg_puiseux_options options = to_order(0);
        options.digits = digits;
        curvealg_puiseux *series = expand(c, f, options);
        CHECK(total(series, 0) == 7 && total(series, 1) == 25 && total(series, 2) == 129);
        CHECK(has_place(c, series, "x = T^4\ny = T^2 + 2*T^4 + T^5 + O(T^6)"));
    }
}

/* Example 30 has genus 3 and three sheets, and 10 finite critical points. */
static void all_critical_points_give_hurwitz_formula(curvealg_ctx *c) {
    for (int backend = 0; backend < 3; backend++) {
        curvealg_puiseux_options options = to_order(1);
        options.where = CURVEALG_AT_CRITICAL_POINTS;
        options.modulus = backend == 1 ? 101 : 0;
        options.digits = backend == 2 ? DIGITS : 0;
        curvealg_puiseux *series = expand(c, curve(c, "(x - 1)y^3 - 2x^3y^2 + x y + 1"), options);
        CHECK(total(series, 1) == 33 && total(series, 1) - total(series, 0) == 2 * 3 - 2 + 2 * 3);
    }
}

static void padic_places_leave_out_extensions(curvealg_ctx *c) {
    curvealg_puiseux_options options = to_order(2);
    options.padic = 7;
    options.precision = 3;
    curvealg_puiseux *series = expand(c, curve(c, "(y^2 - 2x^2)(y^2 - 3)"), options);
    CHECK(curvealg_puiseux_omitted(series) == 2 && has_place(c, series, "x = T\ny = 108*T + O(T^2)"));
    CHECK(curvealg_puiseux_term(series, 0, 1)->precision == 3);
    CHECK(curvealg_puiseux_place(series, 0)->scale->precision == LONG_MAX);
    /* Bad primes: one divides the resultant, and one is too small. */
    series = expand(c, curve(c, "(y^2 - 98x^2)(y^2 - 7)"), options);
    CHECK(curvealg_puiseux_omitted(series) == 2 && has_place(c, series, "x = T\ny = 70*T + O(T^2)"));
    options.padic = 2;
    options.centre = parsed(c, "(x^2 - 17)(x^2 - 3)", "x");
    series = expand(c, curve(c, "y^3 = x^2 - 17"), options);
    CHECK(total(series, 1) == 6 && curvealg_puiseux_omitted(series) == 6);
}

/* ---- Complex series ---- */

static double modulus_of(const curvealg_value *value) {
    return hypot(mpq_get_d(value->re), mpq_get_d(value->im));
}

/* Each ramified place over a finite x0 != 0 has its term x^(numerator / e) to 10 digits, and agrees with a
 * run at 40. */
static void check_ten_digits(curvealg_ctx *c, const char *text, long numerator, size_t e, size_t places) {
    curvealg_puiseux_options options = to_order((size_t)numerator / e + 1);
    options.where = CURVEALG_AT_CRITICAL_POINTS;
    options.digits = 10;
    curvealg_puiseux *coarse = expand(c, curve(c, text), options);
    options.digits = 40;
    curvealg_puiseux *fine = expand(c, curve(c, text), options);
    size_t seen = 0;
    for (size_t i = 0; i < curvealg_puiseux_count(coarse); i++) {
        const curvealg_place *place = curvealg_puiseux_place(coarse, i);
        if (place->e != e || !place->x0 || modulus_of(place->x0) == 0)
            continue;
        const curvealg_value *term = curvealg_puiseux_term(coarse, i, numerator);
        double size = modulus_of(term), nearest = HUGE_VAL;
        for (size_t j = 0; j < curvealg_puiseux_count(fine); j++)
            if (curvealg_puiseux_term(fine, j, numerator))
                nearest = fmin(nearest, fabs(modulus_of(curvealg_puiseux_term(fine, j, numerator)) - size));
        CHECK(size > 0 && mpq_get_d(term->radius) <= 1e-10 * size && nearest <= 1e-10 * size);
        seen++;
    }
    CHECK(seen == places);
}

/* The thesis's floating-point run keeps 7 and 4 digits of these. */
static void ten_digits_are_ten_digits(curvealg_ctx *c) {
    check_ten_digits(c, "y^3 - x^5 + 2(10x - 1)^2", 16, 3, 5);
    check_ten_digits(c, "(y^3 - x^6 + 2(10x - 1)^2)(y^3 - x^3 + 2(10x - 1)^2) + x^5y^2", 1, 2, 3 + 6 + 30);
}

/* These numbers are long enough for the tree to be proven without the resultant, if it needs no extension. */
static void long_coefficients_give_the_same_places(curvealg_ctx *c) {
    static const char *const curves[] = {"((y - x)^2 - 3^2500 x^7)(y^6 - x^9)",
                                         "((y^2 - 2x^2)^2 - 3^2500 x^7)(y^4 - x^9)"};
    for (int i = 0; i < 2; i++) {
        curvealg_puiseux_options options = to_order(0);
        options.digits = 10;
        curvealg_puiseux *series = expand(c, curve(c, curves[i]), options);
        CHECK(total(series, 1) == 8 && total(series, 2) == (i == 0 ? 4 * 4 : 2 * 4 + 16));
    }
}

/* At x = T^2, the roots of x (1 - x)^2 y^2 = 1 are 1 / (T - T^3) and its negative. */
static void the_tail_bound_holds_and_is_useful(curvealg_ctx *c) {
    mpfr_t re, im, radius, t, zero;
    mpfr_inits2(80, re, im, radius, t, zero, (mpfr_ptr)NULL);
    mpfr_set_zero(zero, 1);
    for (size_t order = 1; order <= 32; order *= 2) {
        curvealg_puiseux_options options = to_order(order);
        options.digits = 20;
        curvealg_puiseux *series = expand(c, curve(c, "x (1 - x)^2 y^2 = 1"), options);
        CHECK_OK(c, curvealg_puiseux_radius(c, radius, series, 0));
        CHECK(mpfr_cmp_d(radius, 0.999) > 0 && mpfr_cmp_ui(radius, 1) <= 0);
        for (int sixteenths = 1; sixteenths < 16; sixteenths++) {
            double at = sixteenths / 16.0, y = 1 / (at - at * at * at);
            mpfr_set_d(t, at, MPFR_RNDN);
            CHECK_OK(c, curvealg_puiseux_evaluate(c, re, im, radius, series, 0, t, zero));
            CHECK(fabs(fabs(mpfr_get_d(re, MPFR_RNDN)) - y) <= mpfr_get_d(radius, MPFR_RNDU) + 1e-15 * y);
            CHECK(order < 32 || sixteenths > 8 || mpfr_cmp_d(radius, 1e-14) < 0);
        }
        mpfr_set_ui(t, 1, MPFR_RNDN);
        CHECK(curvealg_puiseux_evaluate(c, re, im, radius, series, 0, zero, t) == CURVEALG_UNDECIDED);
        CHECK(curvealg_puiseux_evaluate(c, re, im, radius, series, 0, zero, zero) == CURVEALG_NO_ANSWER);
        options.where = CURVEALG_AT_INFINITY;
        series = expand(c, curve(c, "(x - 4) y = x^2"), options);
        mpfr_set_d(t, 0.125, MPFR_RNDN);
        CHECK_OK(c, curvealg_puiseux_evaluate(c, re, im, radius, series, 0, t, zero));
        CHECK(fabs(mpfr_get_d(re, MPFR_RNDN) - 16) <= mpfr_get_d(radius, MPFR_RNDU));
    }
    mpfr_clears(re, im, radius, t, zero, (mpfr_ptr)NULL);
}

/* ---- Refusals ---- */

static bool refused(curvealg_ctx *c, const char *text, curvealg_puiseux_options options,
                    curvealg_status status, const char *cause) {
    curvealg_puiseux *series = NULL;
    return curvealg_puiseux_compute(c, &series, curve(c, text), &options) == status && !series &&
           strstr(curvealg_message(c), cause);
}

static void bad_questions_are_refused(curvealg_ctx *c) {
    curvealg_puiseux_options options = to_order(1);
    CHECK(refused(c, "0", options, CURVEALG_NO_ANSWER, "zero"));
    CHECK(refused(c, "x^2 - 1", options, CURVEALG_NO_ANSWER, "does not involve y"));
    CHECK(refused(c, "y - x", to_order(SIZE_MAX), CURVEALG_TOO_LARGE, "degree"));
    options.modulus = 2;
    CHECK(refused(c, "y^2 + x y + x", options, CURVEALG_NO_ANSWER, "characteristic 2"));
    options.centre = parsed(c, "2x - 1", "x");
    CHECK(refused(c, "y - x", options, CURVEALG_BAD_INPUT, "constant modulo 2"));
    options.digits = 5;
    CHECK(refused(c, "y - x", options, CURVEALG_BAD_INPUT, "not two"));
    options.modulus = 15;
    CHECK(refused(c, "y - x", options, CURVEALG_BAD_INPUT, "not prime"));
    curvealg_puiseux *series = expand(c, curve(c, "y - x"), to_order(2));
    char *text = NULL;
    CHECK(!curvealg_puiseux_place(series, 1) && !curvealg_puiseux_term(series, 0, 2));
    CHECK(curvealg_puiseux_text(c, &text, series, 1) == CURVEALG_BAD_INPUT && !text);
    CHECK(curvealg_puiseux_radius(c, NULL, series, 0) == CURVEALG_BAD_INPUT);
}

int main(void) {
    static const test_case tests[] = {
        TEST(the_examples_have_their_series),
        TEST(coefficients_stay_small),
        TEST(regularity_indices_are_exact),
        TEST(the_examples_have_their_polygons),
        TEST(bad_primes_are_passed_over),
        TEST(chosen_branches_come_back_on_every_backend),
        TEST(towers_of_fields_are_flattened),
        TEST(siblings_find_their_subtrees),
        TEST(all_critical_points_give_hurwitz_formula),
        TEST(padic_places_leave_out_extensions),
        TEST(ten_digits_are_ten_digits),
        TEST(long_coefficients_give_the_same_places),
        TEST(the_tail_bound_holds_and_is_useful),
        TEST(bad_questions_are_refused),
    };
    return RUN_TESTS(tests);
}
