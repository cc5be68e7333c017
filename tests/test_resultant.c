/* The multi-modular resultant and gcds, against the subresultant algorithm. */
#define CURVEALG_STATIC
#include "internal.h"
#include "samples.h"
#include "sweep.h"

static void random_zx_poly(curvealg_ctx *c, cva_zx_poly *f, long most_y, long most_x) {
    long len = sample_between(c, 1, most_y), x_len = sample_between(c, 1, most_x);
    long bits = sample_between(c, 1, cva_random(c) & 1 ? 3 : 90), percent = sample_between(c, 10, 130);
    cva_zx_poly_fit(c, f, len);
    for (long i = 0; i < len; i++)
        sample_z_poly(c, f->coeffs + i, x_len, bits, percent);
    cva_zx_poly_normalize(c, f, len);
}

/* The product of about half of the first primes that the algorithms use, and in one case of four of all. */
static cva_z *product_of_first_primes(curvealg_ctx *c) {
    cva_z *product = cva_z_vec(c, 1);
    bool all = cva_random(c) % 4 == 0;
    mpz_set_ui(product, 1);
    for (long i = 0; i < 12; i++)
        if (all || cva_random(c) & 1)
            mpz_mul_ui(product, product, cva_nth_prime(c, i).p);
    return product;
}

static void check_resultant(curvealg_ctx *c, const cva_zx_poly *f, const cva_zx_poly *g) {
    cva_z_poly *r = cva_z_polys_new(c, 2);
    cva_zx_poly_resultant_modular(c, r, f, g);
    CHECK(cva_zx_poly_resultant(c, r + 1, f, g));
    CHECK(cva_z_poly_equal(c, r, r + 1) == CURVEALG_YES);
}

static void resultants_agree(curvealg_ctx *c) {
    cva_zx_poly *f = cva_zx_polys_new(c, 2), *g = f + 1;
    for (int turn = 0; turn < 300; turn++) {
        random_zx_poly(c, f, turn % 10 ? 7 : 3, turn % 10 ? 5 : 90);
        random_zx_poly(c, g, turn % 10 ? 7 : 3, turn % 10 ? 5 : 90);
        check_resultant(c, f, g);
    }
}

/* The primes divide a leading coefficient, or make the pair equal. The factor x^64 - 1 of a leading
 * coefficient vanishes at the roots of unity. */
static void resultants_survive_unlucky_primes_and_points(curvealg_ctx *c) {
    cva_zx_poly *f = cva_zx_polys_new(c, 2), *g = f + 1;
    cva_z_poly *factor = cva_z_polys_new(c, 2), *one = factor + 1;
    cva_z_poly_set_si(c, one, 1);
    for (int turn = 0; turn < 150; turn++) {
        random_zx_poly(c, f, 5, 3);
        random_zx_poly(c, g, 5, 3);
        cva_z_poly_set_vec(c, factor, product_of_first_primes(c), 1);
        if (turn % 3 == 0) {
            cva_z_poly_shift_up(c, factor, one, 64);
            cva_z_poly_sub(c, factor, factor, one);
        }
        if (turn % 3 == 2) {
            cva_zx_poly_scale(c, g, g, factor);
            cva_zx_poly_add(c, g, g, f);
        } else if (g->len > 0) {
            cva_z_poly_mul(c, cva_zx_poly_lead(g), cva_zx_poly_lead(g), factor);
        }
        check_resultant(c, f, g);
    }
}

static void principal_coefficients_agree(curvealg_ctx *c) {
    cva_zx_poly *f = cva_zx_polys_new(c, 10), *g = f + 1, *chain = f + 2;
    cva_z_poly *r = cva_z_polys_new(c, 8);
    for (int turn = 0; turn < 300; turn++) {
        random_zx_poly(c, f, 8, 3);
        random_zx_poly(c, g, 8, 3);
        if (f->len < g->len)
            cva_zx_poly_swap(f, g);
        if (g->len < 2)
            continue;
        long n = g->len - 1, first = (long)cva_random_below(c, (uint64_t)n);
        cva_zx_poly_principal_subresultants(c, r, f, g, first, n - first);
        CHECK(cva_zx_poly_subresultants(c, chain, n, f, g));
        for (long j = first; j < n; j++) {
            cva_zx_poly_pad(c, chain + j, j + 1);
            CHECK(cva_z_poly_equal(c, r + j - first, chain[j].coeffs + j) == CURVEALG_YES);
        }
    }
}

static void bivariate_gcd_is_greatest(curvealg_ctx *c) {
    cva_zx_poly *f = cva_zx_polys_new(c, 6), *g = f + 1, *common = f + 2, *gcd = f + 3, *cofactors = f + 4;
    cva_z_poly *r = cva_z_polys_new(c, 1);
    for (int turn = 0; turn < 200; turn++) {
        random_zx_poly(c, f, 5, 5);
        random_zx_poly(c, g, 5, 5);
        random_zx_poly(c, common, 9, 5);
        cva_zx_poly_mul(c, f, f, common);
        cva_zx_poly_mul(c, g, g, common);
        if (f->len == 0 || g->len == 0)
            continue;
        cva_zx_poly_set(c, cofactors, f);
        cva_zx_poly_set(c, cofactors + 1, g);
        cva_zx_poly_extract_gcd(c, gcd, cofactors, cofactors + 1);
        cva_zx_poly_resultant_modular(c, r, cofactors, cofactors + 1);
        CHECK(r->len > 0);
        cva_zx_poly_addmul(c, f, gcd, cofactors, -1);
        cva_zx_poly_addmul(c, g, gcd, cofactors + 1, -1);
        CHECK(f->len == 0 && g->len == 0);
    }
}

/* A common divisor is the greatest if the cofactors have no common root and no common content. */
static void check_integer_gcd(curvealg_ctx *c, const cva_z_poly *f, const cva_z_poly *g) {
    cva_z_poly *gcd = cva_z_polys_new(c, 3), *cofactors = gcd + 1;
    cva_z *n = cva_z_vec(c, 1);
    cva_z_poly_gcd(c, gcd, f, g);
    if (!CHECK((gcd->len == 0) == (f->len == 0 && g->len == 0)) || gcd->len == 0)
        return;
    CHECK(mpz_sgn(cva_z_poly_lead(gcd)) > 0);
    for (int i = 0; i < 2; i++) {
        CHECK(cva_z_poly_divides(c, cofactors + i, i ? g : f, gcd) == CURVEALG_YES);
        cva_z_vec_gcd(c, n, cofactors[i].coeffs, cofactors[i].len);
    }
    CHECK(mpz_cmp_ui(n, 1) == 0);
    cva_z_poly_resultant(c, n, cofactors, cofactors + 1);
    CHECK(mpz_sgn(n) != 0 || cofactors[0].len + cofactors[1].len == 1);
}

/* Modulo the chosen primes the cofactors are equal, or the gcd loses its degree, or it looks small. */
static void integer_gcds_survive_unlucky_primes(curvealg_ctx *c) {
    for (int turn = 0; turn < 600; turn++) {
        cva_mark scope = cva_enter(c);
        cva_z_poly *f = cva_z_polys_new(c, 3), *g = f + 1, *common = f + 2;
        const cva_z *unlucky = product_of_first_primes(c);
        for (int i = 0; i < 3; i++)
            sample_z_poly(c, f + i, sample_between(c, 1, 7), sample_between(c, 1, turn % 5 ? 4 : 300), 80);
        if (turn % 4 == 0) {
            cva_z_poly_scale(c, g, g, unlucky);
            cva_z_poly_add(c, g, g, f);
        } else if (turn % 4 == 1 && common->len > 0) {
            mpz_mul(cva_z_poly_lead(common), cva_z_poly_lead(common), unlucky);
        } else if (turn % 4 == 2 && common->len > 1) {
            mpz_add(common->coeffs, common->coeffs, unlucky);
        }
        cva_z_poly_mul(c, f, f, common);
        cva_z_poly_mul(c, g, g, common);
        check_integer_gcd(c, f, g);
        cva_leave(c, scope);
    }
}

/* (x^40 - 1)^30 / (x - 1)^30 has far larger coefficients than either, so the first modulus is too small. */
static void factors_may_be_larger_than_their_product(curvealg_ctx *c) {
    cva_z_poly *one = cva_z_polys_new(c, 5), *f = one + 1, *g = one + 2, *t = one + 3, *gcd = one + 4;
    cva_z_poly_set_si(c, one, 1);
    cva_z_poly_shift_up(c, t, one, 40);
    cva_z_poly_sub(c, t, t, one);
    cva_z_poly_pow(c, f, t, 30);
    cva_z_poly_shift_up(c, t, one, 1);
    cva_z_poly_sub(c, t, t, one);
    cva_z_poly_pow(c, g, t, 30);
    cva_z_poly_set(c, t, f);
    cva_z_poly_extract_gcd(c, gcd, t, g);
    cva_z_poly_addmul(c, f, gcd, t, -1);
    CHECK(f->len == 0 && cva_z_poly_equal(c, g, one) == CURVEALG_YES);
}

/* The product of (y - x - 2^(40 m))^m for m = 1, 2, 4, times a content in x. */
static void check_squarefree_parts(curvealg_ctx *c) {
    cva_zx_poly *f = cva_zx_polys_new(c, 5), *power = f + 1, *lines = f + 2;
    cva_list *factors = cva_zx_factors_new(c);
    cva_zx_poly_set_si(c, f, -6);
    cva_z_poly_shift_up(c, f->coeffs, f->coeffs, 2);
    for (int i = 0; i < 3; i++) {
        cva_zx_poly_set_si(c, lines + i, 1);
        cva_zx_poly_shift_up(c, lines + i, lines + i, 1);
        cva_z_poly *constant = lines[i].coeffs;
        cva_z_poly_set_si(c, constant, -1);
        cva_z_poly_shift_up(c, constant, constant, 1);
        mpz_mul_2exp(constant->coeffs, constant->coeffs + 1, 40UL << i);
        cva_zx_poly_pow(c, power, lines + i, 1L << i);
        cva_zx_poly_mul(c, f, f, power);
    }
    CHECK(cva_zx_poly_squarefree(c, factors, f) && factors->len == 3);
    for (long i = 0; i < factors->len; i++) {
        const cva_zx_factor *factor = cva_zx_factor_at(factors, i);
        CHECK(factor->multiplicity == 1L << i &&
              cva_zx_poly_equal(c, &factor->poly, lines + i) == CURVEALG_YES);
    }
}

static curvealg_status squarefree_job(curvealg_ctx *c, void *data) {
    (void)data;
    return run_in_entry(c, check_squarefree_parts);
}

static void squarefree_parts_survive_failures(curvealg_ctx *c) {
    (void)c;
    sweep_failures(squarefree_job, NULL, 1);
}

int main(void) {
    static const test_case tests[] = {TEST(resultants_agree),
                                      TEST(resultants_survive_unlucky_primes_and_points),
                                      TEST(principal_coefficients_agree),
                                      TEST(bivariate_gcd_is_greatest),
                                      TEST(integer_gcds_survive_unlucky_primes),
                                      TEST(factors_may_be_larger_than_their_product),
                                      TEST(squarefree_parts_survive_failures)};
    return RUN_TESTS(tests);
}
