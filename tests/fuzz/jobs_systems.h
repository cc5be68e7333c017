/* Invariants of polynomial and analytic systems. */
#ifndef TESTS_FUZZ_JOBS_SYSTEMS_H
#define TESTS_FUZZ_JOBS_SYSTEMS_H

#include "supply.h"

enum { MOST_GENERATORS = 3 };

static size_t draw_system(curvealg_ctx *c, supply *s, const curvealg_poly **generators, unsigned degree) {
    size_t count = MOST_GENERATORS - draw(s, MOST_GENERATORS);
    for (size_t i = 0; i < count; i++)
        generators[i] = draw_poly(c, s, "x,y,z", degree);
    return count;
}

/* The basis holds the generators, does not depend on the method, and has the solver's dimension. */
static void check_bases(curvealg_ctx *c, supply *s) {
    uint64_t p = draw(s, 2) ? draw_prime(s) : 0;
    curvealg_basis_options options = {NULL, p, (curvealg_order)draw(s, 2), 0, 0, CURVEALG_GROEBNER_F4, 0};
    curvealg_solutions_options solving = {NULL, p, CURVEALG_GROEBNER_DEFAULT, 0};
    const curvealg_poly *generators[MOST_GENERATORS];
    size_t count = draw_system(c, s, generators, 3);
    curvealg_basis *basis = NULL, *again = NULL;
    curvealg_solutions *solutions = NULL;
    long dimension = -2;
    MAY(curvealg_basis_compute(c, &basis, count, generators, &options));
    for (size_t i = 0; i < count; i++) {
        int member = 0;
        MUST(curvealg_basis_contains(c, &member, basis, generators[i]));
        EXPECT(member);
    }
    MUST(curvealg_basis_hilbert(c, &dimension, NULL, NULL, basis));
    MUST(curvealg_solutions_compute(c, &solutions, count, generators, &solving));
    EXPECT(curvealg_solutions_dimension(solutions) == dimension);
    EXPECT(mpz_cmp_ui(curvealg_solutions_degree(solutions), curvealg_solutions_count(solutions)) >= 0);
    options.method = CURVEALG_GROEBNER_F5;
    MUST(curvealg_basis_compute(c, &again, count, generators, &options));
    EXPECT(curvealg_basis_count(again) == curvealg_basis_count(basis));
    for (size_t i = 0; i < curvealg_basis_count(basis); i++) {
        curvealg_poly *f = NULL, *g = NULL;
        MUST(curvealg_basis_poly(c, &f, basis, i));
        MUST(curvealg_basis_poly(c, &g, again, i));
        expect_equal(c, f, g);
    }
}

/* An inexact basis holds for the centres too, so it has the leading monomials of their exact basis. */
static void check_inexact_bases(curvealg_ctx *c, supply *s) {
    curvealg_basis_options exact = {NULL, 0, (curvealg_order)draw(s, 2), 0, 0, CURVEALG_GROEBNER_DEFAULT, 0};
    curvealg_inexact_basis_options options;
    memset(&options, 0, sizeof options);
    options.order = exact.order;
    options.method = (curvealg_groebner_method)draw(s, 5);
    options.direct = (int)draw(s, 2);
    uint64_t p = draw(s, 2) ? draw_prime(s) : 0;
    const curvealg_poly *generators[MOST_GENERATORS];
    size_t count = draw_system(c, s, generators, 2);
    curvealg_inexact_basis *inexact = NULL;
    curvealg_basis *basis = NULL;
    MAY(p ? curvealg_inexact_basis_of_padics(c, &inexact, count, generators, p, 20, &options)
          : curvealg_inexact_basis_of_intervals(c, &inexact, count, generators, NULL, &options));
    MUST(curvealg_basis_compute(c, &basis, count, generators, &exact));
    EXPECT(curvealg_inexact_basis_count(inexact) == curvealg_basis_count(basis));
    for (size_t i = 0; i < curvealg_basis_count(basis); i++) {
        curvealg_poly *lead = NULL;
        MUST(curvealg_basis_lead(c, &lead, basis, i));
        expect_equal(c, lead, curvealg_inexact_basis_lead(inexact, i));
    }
}

/* The degrees of a graph's vertices add up to twice its edges. */
static void check_locus(curvealg_ctx *c, supply *s) {
    static const double box[] = {-1.1, 0.9, -0.8, 1.3, -7, 7.5, -7, 7.5};
    static const size_t degrees[] = {1, 1, 6, 4, 2}; /* by curvealg_locus_kind */
    curvealg_locus_options coarse = {NULL, 2000, 0.25, NULL};
    char text[2 * SPELLING_BYTES], *end = text, *json = NULL;
    curvealg_formulas *formulas = NULL;
    curvealg_locus *locus = NULL;
    bool surface = draw(s, 2);
    end = spell_sum(end + sprintf(end, surface ? "x = t^2 - " : "x = z^2 - "), s, surface ? "zt" : "z", 2);
    spell_sum(end + sprintf(end, surface ? ", y = z*t + " : ", y = z^3 + "), s, surface ? "zt" : "xz", 3);
    MUST(curvealg_formulas_parse(c, &formulas, text, surface ? "x,y,z,t" : "x,y,z"));
    MAY((surface ? curvealg_locus_of_surface : curvealg_locus_of_contour)(c, &locus, formulas, box, &coarse));
    size_t ends = 0;
    for (size_t kind = 0; kind < sizeof degrees / sizeof degrees[0]; kind++)
        ends += degrees[kind] * curvealg_locus_count(locus, (curvealg_locus_kind)kind);
    EXPECT(ends == 2 * curvealg_locus_count(locus, CURVEALG_LOCUS_EDGE));
    MUST(curvealg_locus_json(c, &json, locus, NULL));
}

#endif
