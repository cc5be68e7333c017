/* Newton's refinement of a split, with each way to control the precision. */
#define CURVEALG_STATIC
#include "internal.h"

static void reduce_modulo(curvealg_ctx *c, cva_z_poly *f, const void *modulus) {
    for (long i = 0; i < f->len; i++)
        mpz_mod(f->coeffs + i, f->coeffs + i, (const cva_z *)modulus);
    cva_z_poly_normalize(c, f, f->len);
}

/* A random polynomial that is congruent to x^power modulo 2, and monic if power is its degree. */
static void random_lift(curvealg_ctx *c, cva_z_poly *f, long degree, long power) {
    cva_z_poly_fit(c, f, degree + 1);
    for (long i = 0; i <= degree; i++) {
        cva_random_mpz(c, f->coeffs + i, 200);
        mpz_mul_2exp(f->coeffs + i, f->coeffs + i, 1);
    }
    mpz_set_ui(f->coeffs + power, 1);
    cva_z_poly_normalize(c, f, degree + 1);
}

static void hensel_lifting_recovers_integer_factors(curvealg_ctx *c) {
    for (long degree = 1; degree < 70; degree += 1 + degree / 2) {
        cva_z *modulus = cva_z_vec(c, 1);
        cva_z_poly *f = cva_z_polys_new(c, 3), *g = f + 1, *p = f + 2;
        cva_z_split s = cva_z_split_make(c, reduce_modulo, modulus);
        random_lift(c, f, degree, degree);
        random_lift(c, g, 70 - degree, 0);
        cva_z_poly_mul(c, p, f, g);
        cva_z_poly_set_si(c, s.inverse, 1);
        cva_z_poly_shift_up(c, s.factor, s.inverse, degree);
        for (unsigned long bits = 1; bits < 256; bits *= 2) {
            mpz_ui_pow_ui(modulus, 2, 2 * bits);
            cva_z_split_divide(c, &s, p);
            mpz_ui_pow_ui(modulus, 2, bits);
            cva_z_split_update_inverse(c, &s);
            mpz_ui_pow_ui(modulus, 2, 2 * bits);
            cva_z_split_update_factor(c, &s);
        }
        cva_z_split_divide(c, &s, p);
        CHECK(cva_z_poly_equal(c, s.factor, f) == CURVEALG_YES);
        CHECK(cva_z_poly_equal(c, s.cofactor, g) == CURVEALG_YES);
        CHECK(s.residual->len == 0);
    }
}

static void truncate_series(curvealg_ctx *c, cva_zx_poly *f, const void *order) {
    for (long i = 0; i < f->len; i++)
        cva_z_poly_slice(c, f->coeffs + i, f->coeffs + i, 0, *(const long *)order);
    cva_zx_poly_normalize(c, f, f->len);
}

/* The small root of y^2 - y + x is the generating series of the Catalan numbers. */
static void series_lifting_gives_catalan_numbers(curvealg_ctx *c) {
    long order = 1;
    cva_zx_poly *p = cva_zx_polys_new(c, 1);
    cva_zx_split s = cva_zx_split_make(c, truncate_series, &order);
    cva_zx_poly_set_si(c, s.factor, 1);
    cva_zx_poly_shift_up(c, p, s.factor, 2);
    cva_zx_poly_shift_up(c, s.factor, s.factor, 1);
    cva_zx_poly_sub(c, p, p, s.factor);
    cva_z_poly_shift_up(c, p->coeffs, p->coeffs + 2, 1);
    cva_zx_poly_set_si(c, s.inverse, -1);
    for (order = 2; order <= 16; order *= 2)
        cva_zx_split_refine(c, &s, p);
    CHECK(s.factor->coeffs->len == 16 && mpz_cmp_si(s.factor->coeffs->coeffs + 15, -2674440) == 0);
}

int main(void) {
    static const test_case tests[] = {TEST(hensel_lifting_recovers_integer_factors),
                                      TEST(series_lifting_gives_catalan_numbers)};
    return RUN_TESTS(tests);
}
