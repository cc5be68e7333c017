/* Invariants of elimination, roots, factors and p-adic arithmetic. */
#ifndef TESTS_FUZZ_JOBS_ALGEBRA_H
#define TESTS_FUZZ_JOBS_ALGEBRA_H

#include "supply.h"

/* The resultant vanishes when the gcd involves y, and the squarefree parts multiply back. */
static void check_elimination(curvealg_ctx *c, supply *s) {
    curvealg_poly *f = draw_poly(c, s, "x,y", 6), *g = draw_poly(c, s, "x,y", 6), *gcd = NULL, *r = NULL;
    curvealg_poly_list *parts = NULL;
    MUST(curvealg_poly_gcd(c, &gcd, f, g));
    MUST(curvealg_poly_resultant(c, &r, f, g, "y", NULL));
    EXPECT((curvealg_poly_terms(r) == 0) == (curvealg_poly_degree(gcd, "y") > 0));
    MUST(curvealg_poly_squarefree(c, &parts, f));
    const curvealg_poly *product = curvealg_poly_list_items(parts)[0];
    for (size_t i = 1; i < curvealg_poly_list_count(parts); i++)
        MUST(multiply_by(c, &product, curvealg_poly_list_items(parts)[i], i));
    expect_equal(c, product, f);
}

/* The real roots are the complex ones that are real, in the same order and with the same multiplicities. */
static void check_roots(curvealg_ctx *c, supply *s) {
    curvealg_poly *f = draw_poly(c, s, "x", 14);
    curvealg_linear_factors_options method = {20, (int)draw(s, 2)};
    curvealg_real_roots *reals = NULL;
    curvealg_complex_roots *all = NULL;
    curvealg_linear_factors *factors = NULL;
    char *text = NULL;
    size_t degree = 0, found = 0, count = 0;
    MUST(curvealg_real_roots_compute(c, &reals, f, NULL));
    MUST(curvealg_complex_roots_compute(c, &all, f, NULL));
    for (size_t i = 0; i < curvealg_complex_roots_count(all); i++) {
        degree += curvealg_complex_roots_multiplicity(all, i);
        if (!curvealg_complex_roots_is_real(all, i))
            continue;
        int sign = 2;
        EXPECT(curvealg_complex_roots_multiplicity(all, i) == curvealg_real_roots_multiplicity(reals, found));
        MUST(curvealg_real_sign(c, &sign, f, curvealg_real_roots_at(reals, found++)));
        EXPECT(sign == 0);
    }
    MUST(curvealg_poly_count_real_roots(c, &count, f, NULL));
    EXPECT((int64_t)degree == curvealg_poly_degree(f, NULL));
    EXPECT(found == count && count == curvealg_real_roots_count(reals));
    MUST(curvealg_real_roots_json(c, &text, reals, NULL));
    MUST(curvealg_complex_roots_json(c, &text, all, NULL));
    MUST(curvealg_complex_roots_svg(c, &text, all, NULL));
    MUST(curvealg_linear_factors_compute(c, &factors, f, &method));
    EXPECT(curvealg_linear_factors_count(factors) == degree);
}

static void check_inexact_roots(curvealg_ctx *c, supply *s) {
    static const double errors[] = {0, 1e-300, 1e-15, 1e-3, 0.5};
    enum { DEGREE = 10 };
    curvealg_poly *f = draw_poly(c, s, "x", DEGREE);
    curvealg_complex_roots *roots = NULL;
    double re[DEGREE + 1] = {0}, relative = errors[draw(s, 5)], absolute = errors[draw(s, 5)];
    size_t degree = (size_t)curvealg_poly_degree(f, NULL), total = 0;
    for (size_t i = 0; i < curvealg_poly_terms(f); i++)
        re[*curvealg_poly_exponents(f, i)] = mpq_get_d(curvealg_poly_coefficient(f, i));
    MAY(curvealg_complex_roots_of_doubles(c, &roots, degree + 1, re, NULL, relative, absolute, NULL));
    for (size_t i = 0; i < curvealg_complex_roots_count(roots); i++)
        total += curvealg_complex_roots_multiplicity(roots, i);
    EXPECT(total == degree);
}

static size_t count_linear(const curvealg_factorization *factors) {
    size_t count = 0;
    for (size_t i = 0; i < curvealg_factorization_count(factors); i++)
        count += curvealg_poly_degree(curvealg_factorization_at(factors, i), NULL) == 1;
    return count;
}

/* Roots in F_p are the linear factors there, and the roots in Q_p include the rational ones. */
static void check_modular_roots(curvealg_ctx *c, supply *s) {
    curvealg_poly *f = draw_poly(c, s, "x", 12);
    curvealg_factorization_options modular = {draw_prime(s), NULL, 0, CURVEALG_FACTOR_DEFAULT};
    curvealg_factorization *factors = NULL;
    curvealg_modular_roots *residues = NULL;
    curvealg_padic *roots = NULL;
    MUST(curvealg_factorization_compute(c, &factors, f, NULL));
    MUST(curvealg_padic_roots_of_poly(c, &roots, f, modular.modulus, 5));
    EXPECT(curvealg_padic_cols(roots) >= count_linear(factors));
    MAY(curvealg_modular_roots_compute(c, &residues, f, modular.modulus, NULL));
    MUST(curvealg_factorization_compute(c, &factors, f, &modular));
    EXPECT(curvealg_modular_roots_count(residues) == count_linear(factors));
}

/* Over Q or F_p the factors are irreducible and multiply back, and the absolute ones have the same degree. */
static void check_factors(curvealg_ctx *c, supply *s) {
    static const char *const rings[] = {"x,y", "x", "x,y,z"};
    uint64_t p = draw(s, 2) ? draw_prime(s) : 0;
    curvealg_factorization_options options = {p, NULL, 0, (curvealg_factor_method)(p ? 0 : draw(s, 3))};
    curvealg_factorization_options plain = {p, NULL, 0, CURVEALG_FACTOR_DEFAULT};
    const curvealg_poly *f = reread(c, draw_poly(c, s, rings[draw(s, 3)], 8), p);
    curvealg_factorization *factors = NULL;
    if (!f || curvealg_poly_terms(f) == 0)
        return;
    MUST(curvealg_factorization_compute(c, &factors, f, &plain));
    const curvealg_poly *product = curvealg_factorization_unit(factors);
    for (size_t i = 0; i < curvealg_factorization_count(factors); i++) {
        int irreducible = 0;
        MUST(curvealg_poly_is_irreducible(c, &irreducible, curvealg_factorization_at(factors, i), &plain));
        EXPECT(irreducible);
        MUST(multiply_by(c, &product, curvealg_factorization_at(factors, i),
                         curvealg_factorization_multiplicity(factors, i)));
    }
    if ((product = reread(c, product, p)) != NULL)
        expect_equal(c, product, f);
    options.absolute = 1;
    MAY(curvealg_factorization_compute(c, &factors, f, &options));
    int64_t degree = 0;
    for (size_t i = 0; i < curvealg_factorization_count(factors); i++)
        degree += curvealg_poly_degree(curvealg_factorization_at(factors, i), "x") *
                  curvealg_poly_degree(curvealg_factorization_field(factors, i), NULL) *
                  (int64_t)curvealg_factorization_multiplicity(factors, i);
    EXPECT(degree == curvealg_poly_degree(f, "x"));
}

/* Over Q(a) the factors multiply back, modulo the field's polynomial. */
static void check_field_factors(curvealg_ctx *c, supply *s) {
    static const char *const fields[] = {"a^2 - 2", "a^2 + a + 1", "2a^3 - 3", "a^4 + 1"};
    const curvealg_poly *field = poly_of(c, fields[draw(s, 4)], "a"), *f = draw_poly(c, s, "x,y,a", 5);
    curvealg_factorization_options options = {0, field, 0, CURVEALG_FACTOR_DEFAULT};
    curvealg_factorization *factors = NULL;
    curvealg_poly *difference = NULL, *norm = NULL;
    MAY(curvealg_factorization_compute(c, &factors, f, &options));
    const curvealg_poly *product = curvealg_factorization_unit(factors);
    for (size_t i = 0; i < curvealg_factorization_count(factors); i++)
        MUST(multiply_by(c, &product, curvealg_factorization_at(factors, i),
                         curvealg_factorization_multiplicity(factors, i)));
    MUST(curvealg_poly_sub(c, &difference, f, product));
    MUST(curvealg_poly_resultant(c, &norm, difference, field, "a", NULL));
    EXPECT(curvealg_poly_terms(norm) == 0);
}

static curvealg_padic *draw_padics(curvealg_ctx *c, supply *s, uint64_t p, size_t rows, size_t cols) {
    long values[25];
    curvealg_padic *a = NULL;
    for (size_t i = 0; i < rows * cols; i++)
        values[i] = (long)draw(s, 64) - 8;
    long precision = draw(s, 4) == 1 ? CURVEALG_PADIC_EXACT : 12 - (long)draw(s, 13);
    EXPECT(curvealg_padic_from_long(c, &a, p, rows, cols, values, precision) == CURVEALG_OK);
    return a;
}

/* Two enclosures of the same values meet. */
static void expect_overlap(curvealg_ctx *c, const curvealg_padic *a, const curvealg_padic *b) {
    curvealg_padic *difference = NULL;
    MUST(curvealg_padic_arithmetic(c, &difference, a, '-', b));
    for (size_t i = 0; i < curvealg_padic_rows(difference) * curvealg_padic_cols(difference); i++)
        EXPECT(curvealg_padic_valuation(difference, i) == curvealg_padic_precision(difference, i));
}

static void check_padic_matrix(curvealg_ctx *c, supply *s) {
    uint64_t p = draw_prime(s);
    size_t n = 2 + 2 * (size_t)draw(s, 2);
    curvealg_padic *a = draw_padics(c, s, p, n, n), *b = draw_padics(c, s, p, n, n), *x = NULL, *y = NULL;
    MUST(curvealg_padic_charpoly(c, &x, a));
    MUST(curvealg_padic_select(c, &x, x, 1, 1, NULL));
    MUST(curvealg_padic_det(c, &y, a));
    expect_overlap(c, x, y); /* since n is even */
    answered(c, curvealg_padic_smith(c, &x, NULL, NULL, a));
    answered(c, curvealg_padic_echelon(c, &x, a));
    answered(c, curvealg_padic_subspace(c, &x, (curvealg_subspace_operation)draw(s, 6), a, b, NULL));
    if (answered(c, curvealg_padic_lu(c, &x, &y, a)) && succeeded(c, curvealg_padic_product(c, &x, x, y)))
        expect_overlap(c, x, a);
    MAY(curvealg_padic_solve(c, &x, a, b));
    MAY(curvealg_padic_inverse(c, &y, a));
    MUST(curvealg_padic_product(c, &y, y, b));
    expect_overlap(c, x, y);
}

static void check_padic_polys(curvealg_ctx *c, supply *s) {
    uint64_t p = draw_prime(s);
    size_t f_length = 1 + draw(s, 6), g_length = 1 + draw(s, 4);
    curvealg_padic *f = draw_padics(c, s, p, 1, f_length), *g = draw_padics(c, s, p, 1, g_length), *x = NULL,
                   *y = NULL;
    if (answered(c, curvealg_padic_poly_roots(c, &x, f)) && curvealg_padic_cols(x) > 0) {
        MUST(curvealg_padic_poly_evaluate(c, &y, f, x));
        MUST(curvealg_padic_arithmetic(c, &x, y, '+', y));
        expect_overlap(c, x, y); /* 2 f(root) = f(root) */
    }
    if (answered(c, curvealg_padic_poly_interpolate(c, &x, g, g)) &&
        succeeded(c, curvealg_padic_poly_evaluate(c, &y, x, g)))
        expect_overlap(c, y, g);
    if (answered(c, curvealg_padic_sqrt(c, &x, g)) &&
        succeeded(c, curvealg_padic_arithmetic(c, &y, x, '*', x)))
        expect_overlap(c, y, g);
    answered(c, curvealg_padic_poly_divrem(c, &x, &y, f, g));
    answered(c, curvealg_padic_poly_bezout(c, &x, &y, f, g));
    answered(c, curvealg_padic_poly_lift(c, &x, &y, f, g));
    answered(c, curvealg_padic_poly_from_sums(c, &x, f));
    answered(c, curvealg_padic_poly_composed_product(c, &x, f, g));
    answered(c, curvealg_padic_ode(c, &x, f, g, 6, NULL));
}

#endif
