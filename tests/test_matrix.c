/* Dense matrices over a prime field, the rationals and p-adic balls, and the p-adic balls themselves. */
#define CURVEALG_STATIC
#include "padic_lifts.h"

/* A product of random matrices with `inner` columns and rows. */
static cva_fp_mat random_product(cva_fp_ring *k, long rows, long inner, long cols) {
    cva_fp_mat factors[2] = {cva_fp_mat_new(k, rows, inner), cva_fp_mat_new(k, inner, cols)};
    cva_fp_mat product = cva_fp_mat_new(k, rows, cols);
    for (int side = 0; side < 2; side++)
        for (long i = 0; i < factors[side].rows * factors[side].cols; i++)
            factors[side].entries[i] = cva_random_below(k->ctx, k->p);
    cva_fp_mat_mul(k, product, factors[0], factors[1]);
    return product;
}

static void kernels_and_solutions_check_out(curvealg_ctx *c) {
    for (long turn = 0; turn < 400; turn++) {
        cva_fp_ring k = cva_fp_ring_make(c, some_prime(turn));
        long rows = below(c, 7), cols = below(c, 7), inner = below(c, 7), rank = 0, unused = 0;
        cva_fp_mat a = random_product(&k, rows, inner, cols), basis = {NULL, 0, 0};
        CHECK(cva_fp_mat_rank(&k, &rank, a) && cva_fp_mat_kernel(&k, &basis, cva_fp_mat_copy(&k, a)));
        CHECK(k.p < 1000000 || rank == cva_min(inner, cva_min(rows, cols)));
        CHECK(basis.rows == cols - rank && cva_fp_mat_rank(&k, &unused, basis) && unused == basis.rows);
        cva_fp *image = cva_fp_vec(&k, rows);
        for (long i = 0; i < basis.rows; i++) {
            cva_fp_mat_apply(&k, image, a, cva_fp_mat_at(basis, i, 0));
            CHECK(cva_fp_vec_find_pivot(&k, &unused, image, 1, rows) == CURVEALG_YES);
        }
        cva_fp_mat b = random_product(&k, rows, 2, 2), x = cva_fp_mat_new(&k, cols, 2);
        cva_fp_mat back = cva_fp_mat_new(&k, rows, 2);
        cva_fp_mat_rank(&k, &unused, cva_fp_mat_beside(&k, a, b));
        CHECK(cva_fp_mat_solve(&k, x, a, b) == cva_truth(unused == rank));
        cva_fp_mat_mul(&k, back, a, x);
        CHECK(unused != rank || memcmp(back.entries, b.entries, (size_t)rows * 2 * sizeof(cva_fp)) == 0);
    }
}

static void determinants_agree_without_division(curvealg_ctx *c) {
    for (long turn = 0; turn < 200; turn++) {
        cva_fp_ring k = cva_fp_ring_make(c, some_prime(turn));
        long n = below(c, 7);
        cva_z_mat a = cva_z_mat_new(c, n, n);
        cva_fp_mat image = cva_fp_mat_new(&k, n, n), inverse = cva_fp_mat_new(&k, n, n);
        cva_z *exact = cva_z_vec(c, 1);
        cva_fp det = 0, expected = 0;
        for (long i = 0; i < n * n; i++) {
            mpz_set_si(a.entries + i, below(c, 5) - 2);
            cva_fp_set_mpz(&k, image.entries + i, a.entries + i);
        }
        cva_z_mat_det(c, exact, a);
        cva_fp_set_mpz(&k, &expected, exact);
        cva_fp_mat_det(&k, &det, image);
        CHECK(det == expected && cva_fp_mat_inverse(&k, inverse, image) == cva_truth(det != 0));
    }
}

static void ball_arithmetic_holds_every_lift(curvealg_ctx *c) {
    cva_q *x = cva_q_vec(c, 3);
    for (long turn = 0; turn < 4000; turn++) {
        cva_mark scope = cva_enter(c);
        cva_padic_ring *k = cva_padic_ring_new(c, some_prime(turn), 1 + below(c, 12));
        cva_padic *a = random_balls(k, 3, -3, 8);
        lift_all(k, x, a, 2);
        cva_padic_add(k, a + 2, a, a + 1);
        mpq_add(x + 2, x, x + 1);
        CHECK(holds(k, a + 2, x + 2));
        cva_padic_mul(k, a + 2, a + 2, a);
        mpq_mul(x + 2, x + 2, x);
        cva_padic_sub(k, a + 2, a + 1, a + 2);
        mpq_sub(x + 2, x + 1, x + 2);
        CHECK(holds(k, a + 2, x + 2));
        if (cva_padic_div(k, a, a + 2, a) == CURVEALG_YES)
            CHECK(cva_q_div(c, x, x + 2, x) == CURVEALG_YES && holds(k, a, x));
        cva_padic_set_mpq(k, a, x + 2, below(c, 9) - 3);
        CHECK(holds(k, a, x + 2));
        cva_leave(c, scope);
    }
}

static void balls_keep_their_digits(curvealg_ctx *c) {
    cva_padic_ring *k = cva_padic_ring_new(c, 3, 40);
    cva_padic *x = cva_padic_vec(k, 2), *one = x + 1;
    cva_padic_set_si(k, one, 1);
    cva_padic_sub(k, x, one, one);
    CHECK(cva_padic_is_zero(k, x) == CURVEALG_YES);
    cva_padic_truncate(k, x, one, 2);
    cva_padic_sub(k, x, x, one);
    cva_padic_mul(k, x, x, x);
    CHECK(x->precision == 4 && cva_padic_is_zero(k, x) == CURVEALG_UNKNOWN);
    CHECK(cva_padic_div(k, one, one, x) == CURVEALG_UNKNOWN);
    cva_padic_set_si(k, x, 18);
    cva_padic_truncate(k, x, x, 7);
    CHECK(cva_padic_div(k, x, one, x) == CURVEALG_YES && x->valuation == -2 && x->precision == 3);
}

static void long_products_match_classical_ones(curvealg_ctx *c) {
    for (long turn = 0; turn < 100; turn++) {
        cva_padic_ring *k = cva_padic_ring_new(c, some_prime(turn), 60);
        long len = 4 + below(c, 12), n = 2 * len - 1;
        cva_padic *a = random_balls(k, len, -2, 9), *b = random_balls(k, len, 0, 9);
        cva_padic *fast = cva_padic_vec(k, n), *slow = cva_padic_vec(k, n);
        cva_padic_vec_mullow(k, fast, a, len, b, len, n);
        cva_padic_vec_mullow_classical(k, slow, a, len, b, len, n);
        for (long i = 0; i < n; i++)
            CHECK(fast[i].precision == slow[i].precision && fast[i].valuation == slow[i].valuation &&
                  mpz_cmp(&fast[i].unit, &slow[i].unit) == 0);
    }
}

static void inexact_elimination_holds_every_lift(curvealg_ctx *c) {
    long undecided = 0;
    for (long turn = 0; turn < 1000; turn++) {
        cva_mark scope = cva_enter(c);
        cva_padic_ring *k = cva_padic_ring_new(c, 2 + (uint64_t)turn % 2, 30);
        long n = 1 + below(c, 4), rank = 0, bound = 0;
        cva_padic_mat a = {random_balls(k, n * n, 0, 4), n, n}, inverse = cva_padic_mat_new(k, n, n);
        cva_q_mat lift = lift_matrix(k, a), exact = cva_q_mat_new(c, n, n);
        cva_padic_mat_det(k, inverse.entries, a);
        cva_q_mat_det(c, exact.entries, lift);
        CHECK(holds(k, inverse.entries, exact.entries));
        cva_q_mat_rank(c, &rank, lift);
        CHECK(cva_padic_mat_rank(k, &bound, a) ? bound == rank : bound <= rank);
        curvealg_truth invertible = cva_padic_mat_inverse(k, inverse, a);
        undecided += invertible == CURVEALG_UNKNOWN;
        CHECK(invertible == CURVEALG_UNKNOWN || invertible == cva_q_mat_inverse(c, exact, lift));
        CHECK(invertible != CURVEALG_YES || all_hold(k, inverse.entries, exact.entries, n * n));
        cva_leave(c, scope);
    }
    CHECK(undecided > 50 && undecided < 900);
}

int main(void) {
    static const test_case tests[] = {
        TEST(kernels_and_solutions_check_out),    TEST(determinants_agree_without_division),
        TEST(ball_arithmetic_holds_every_lift),   TEST(balls_keep_their_digits),
        TEST(long_products_match_classical_ones), TEST(inexact_elimination_holds_every_lift)};
    return RUN_TESTS(tests);
}
