/* The multi-modular resultant and gcds, against the subresultant algorithm. */
#define CURVEALG_STATIC
#include "internal.h"

/* About `percent` of the terms of degree below `len` are present. */
static void random_z_poly(curvealg_ctx *c, cva_z_poly *f, long len, long bits, uint64_t percent) {
    f->len = 0;
    cva_z_poly_pad(c, f, len);
    for (long i = 0; i < len; i++) {
        if (cva_random_below(c, 100) < percent)
            cva_random_mpz(c, f->coeffs + i, bits);
        if (cva_random(c) & 1)
            mpz_neg(f->coeffs + i, f->coeffs + i);
    }
    cva_z_poly_normalize(c, f, len);
}

static void random_zx_poly(curvealg_ctx *c, cva_zx_poly *f, long most_y, long most_x) {
    long len = 1 + (long)cva_random_below(c, (uint64_t)most_y),
         x_len = 1 + (long)cva_random_below(c, (uint64_t)most_x);
    long bits = 1 + (long)cva_random_below(c, cva_random(c) & 1 ? 3 : 90);
    uint64_t percent = 10 + cva_random_below(c, 120);
    cva_zx_poly_fit(c, f, len);
    for (long i = 0; i < len; i++)
        random_z_poly(c, f->coeffs + i, x_len, bits, percent);
    cva_zx_poly_normalize(c, f, len);
}

static void resultants_agree(curvealg_ctx *c) {
    cva_zx_poly *f = cva_zx_polys_new(c, 2), *g = f + 1;
    cva_z_poly *r = cva_z_polys_new(c, 2);
    for (int turn = 0; turn < 300; turn++) {
        random_zx_poly(c, f, turn % 10 ? 7 : 3, turn % 10 ? 5 : 90);
        random_zx_poly(c, g, turn % 10 ? 7 : 3, turn % 10 ? 5 : 90);
        cva_zx_poly_resultant_modular(c, r, f, g);
        CHECK(cva_zx_poly_resultant(c, r + 1, f, g));
        CHECK(cva_z_poly_equal(c, r, r + 1) == CURVEALG_YES);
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

int main(void) {
    static const test_case tests[] = {TEST(resultants_agree), TEST(principal_coefficients_agree),
                                      TEST(bivariate_gcd_is_greatest)};
    return RUN_TESTS(tests);
}
