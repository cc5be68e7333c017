/* Sparse polynomials: arithmetic against values at random points, and the dense forms. */
#define CURVEALG_STATIC
#include "internal.h"

static cva_mpoly *random_sparse(curvealg_ctx *c, long vars, long terms, long degree, uint32_t step) {
    cva_mpoly *f = cva_mpolys_new(c, 1, vars);
    for (long i = 0; i < terms; i++) {
        cva_q *a = cva_mpoly_push(c, f, NULL);
        mpq_set_si(a, (long)cva_random_below(c, 41) - 20, 1 + (unsigned long)cva_random_below(c, 3));
        mpq_canonicalize(a);
        for (long v = 0; v < vars; v++)
            cva_mpoly_monomial(f, i)[v] =
                step - 1 + step * (uint32_t)cva_random_below(c, (uint64_t)degree + 1);
    }
    cva_mpoly_normalize(c, f);
    return f;
}

/* The value at a fixed point modulo a prime. It also checks the normal form. */
static cva_fp fingerprint(cva_fp_ring *k, const cva_mpoly *f) {
    cva_fp sum = 0;
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        cva_fp term = cva_fp_of_q(k, cva_mpoly_coefficient(f, i));
        CHECK(term != 0 && (i == 0 || cva_mpoly_cmp_terms(f, i - 1, i) > 0));
        for (long v = 0; v < f->vars; v++) {
            cva_fp x = cva_hash((uint64_t)v + 99) % k->p, power;
            cva_fp_pow(k, &power, &x, cva_mpoly_monomial(f, i)[v]);
            term = cva_fp_product(k, term, power);
        }
        sum = cva_fp_sum(k, sum, term);
    }
    return sum;
}

/* Gives all terms the same degree, by the exponent of one variable. */
static void homogenize(curvealg_ctx *c, cva_mpoly *f, long variable) {
    for (long i = 0; i < cva_mpoly_len(f); i++)
        cva_mpoly_monomial(f, i)[variable] += (uint32_t)(200 - cva_mpoly_term_degree(f, i));
    cva_mpoly_normalize(c, f);
}

static void arithmetic_commutes_with_evaluation(curvealg_ctx *c) {
    cva_fp_ring k = cva_fp_ring_make(c, (UINT64_C(1) << 61) - 1);
    for (long turn = 0; turn < 400; turn++) {
        cva_mark scope = cva_enter(c);
        long vars = turn % 5, n = (long)cva_random_below(c, vars < 3 ? 9 : 4), degree = 1 + turn % 7;
        uint32_t step = turn % 3 ? 1 : 5;
        cva_mpoly *f = random_sparse(c, vars, (long)cva_random_below(c, turn % 2 ? 5 : 30), degree, step);
        cva_mpoly *g = random_sparse(c, vars, (long)cva_random_below(c, 60), degree, step);
        cva_mpoly *r = cva_mpolys_new(c, 1, vars);
        if (vars > 0 && turn > 280) {
            homogenize(c, f, turn / 5 % vars);
            homogenize(c, g, turn / 5 % vars);
        }
        cva_fp a = fingerprint(&k, f), b = fingerprint(&k, g), power;
        cva_mpoly_add_signed(c, r, f, g, -1);
        CHECK(fingerprint(&k, r) == cva_fp_difference(&k, a, b));
        cva_mpoly_mul(c, r, f, g);
        CHECK(fingerprint(&k, r) == cva_fp_product(&k, a, b));
        cva_mpoly_pow(c, r, f, n, turn % 4 ? 0 : k.p);
        cva_fp_pow(&k, &power, &a, (uint64_t)n);
        CHECK(fingerprint(&k, r) == power);
        cva_leave(c, scope);
    }
}

static void dense_forms_come_back(curvealg_ctx *c) {
    for (long turn = 0; turn < 50; turn++) {
        cva_mpoly *f = random_sparse(c, 2, turn, 6, 1), *back = cva_mpolys_new(c, 1, 2);
        cva_zx_poly *dense = cva_zx_polys_new(c, 1);
        cva_q *scale = cva_q_vec(c, 1);
        cva_mpoly_get_zx(c, dense, mpq_numref(scale), f, turn % 2, 1 - turn % 2);
        cva_mpoly_set_zx(c, back, dense, turn % 2, 1 - turn % 2);
        cva_mpoly_scale(c, f, scale);
        CHECK(cva_mpoly_equal(f, back));
    }
}

static void a_lone_y_is_the_second_coordinate(curvealg_ctx *c) {
    const double coefficients[] = {-0.5, 0, 1};
    curvealg_poly *in_x = NULL, *in_y = NULL;
    cva_zx_poly *dense = cva_zx_polys_new(c, 1);
    CHECK_OK(c, curvealg_poly_from_double(c, &in_x, NULL, 3, coefficients, NULL));
    CHECK_OK(c, curvealg_poly_from_double(c, &in_y, "y", 3, coefficients, NULL));
    cva_poly_get_zx(c, dense, in_x);
    CHECK(dense->len == 1 && dense->coeffs->len == 3 && mpz_cmp_si(dense->coeffs->coeffs, -1) == 0);
    cva_poly_get_zx(c, dense, in_y);
    CHECK(dense->len == 3 && dense->coeffs[1].len == 0 && mpz_cmp_si(dense->coeffs[2].coeffs, 2) == 0);
}

int main(void) {
    static const test_case tests[] = {TEST(arithmetic_commutes_with_evaluation), TEST(dense_forms_come_back),
                                      TEST(a_lone_y_is_the_second_coordinate)};
    return RUN_TESTS(tests);
}
