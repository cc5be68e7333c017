/* The laws in laws/, on each backend. */
#define CURVEALG_STATIC
#include "internal.h"
#include "samples.h"

static void cva_z_sample(curvealg_ctx *c, cva_z *r) {
    sample_integer(c, r, sample_between(c, 0, 130));
}

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#include "laws/ring.inc"
#include "laws/poly.inc"
#undef CVA_R
#undef CVA_T

static void integers(curvealg_ctx *c) {
    cva_z_check_ring(c);
    cva_z_check_poly(c, 700);
}

static void cva_q_sample(curvealg_ctx *c, cva_q *r) {
    sample_rational(c, r, 6);
}

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#include "laws/ring.inc"
#include "laws/poly.inc"
#include "laws/gcd.inc"
#undef CVA_R
#undef CVA_T

static void rationals(curvealg_ctx *c) {
    cva_q_check_ring(c);
    cva_q_check_poly(c, 140);
    cva_q_check_gcd(c, 20);
}

static void cva_fp_sample(cva_fp_ring *k, cva_fp *r) {
    *r = cva_random(k->ctx) % 4 ? cva_random_below(k->ctx, k->p) : k->p - 1 - cva_random(k->ctx) % 2;
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "laws/ring.inc"
#include "laws/poly.inc"
#include "laws/gcd.inc"
#undef CVA_R
#undef CVA_T

static void prime_fields(curvealg_ctx *c) {
    static const uint64_t two_32 = UINT64_C(1) << 32, two_63 = UINT64_C(1) << 63;
    const uint64_t primes[] = {2,           3,           65537,       two_32 - 5,
                               two_32 + 15, two_63 - 25, two_63 + 29, UINT64_MAX - 58};
    for (size_t i = 0; i < sizeof primes / sizeof *primes; i++) {
        cva_fp_ring k = cva_fp_ring_make(c, primes[i]);
        CHECK(cva_is_prime(c, k.p));
        cva_fp_check_ring(&k);
        cva_fp_check_poly(&k, 1200);
        cva_fp_check_gcd(&k, 1200);
    }
}

static void cva_f30_sample(cva_f30_ring *k, cva_f30 *r) {
    *r = cva_random(k->ctx) % 4 ? (cva_f30)cva_random_below(k->ctx, k->m.p) : k->m.p - 1;
}

#define CVA_R(name) cva_f30_##name
#define CVA_T cva_f30
#include "laws/ring.inc"
#include "laws/poly.inc"
#include "laws/gcd.inc"
#undef CVA_R
#undef CVA_T

/* The last prime allows only short transforms, so that Karatsuba's product takes over. */
static void transform_primes(curvealg_ctx *c) {
    cva_prime poor = {(1 << 30) + (1 << 6) + 1, 0, 6};
    cva_prime primes[] = {cva_nth_prime(c, 0), cva_nth_prime(c, 500), cva_prime_after(c, poor)};
    for (int i = 0; i < 3; i++) {
        cva_f30_ring k = cva_f30_ring_make(c, primes[i]);
        cva_f30_check_ring(&k);
        cva_f30_check_poly(&k, 3500);
        cva_f30_check_gcd(&k, i == 0 ? cva_f30_half_gcd_from : 1000);
    }
}

static void cva_zx_sample(curvealg_ctx *c, cva_z_poly *r) {
    sample_z_poly(c, r, sample_between(c, 1, 4), sample_between(c, 1, 70), 80);
}

#define CVA_R(name) cva_zx_##name
#define CVA_T cva_z_poly
#include "laws/ring.inc"
#include "laws/poly.inc"
#undef CVA_R
#undef CVA_T

static void integer_polynomials(curvealg_ctx *c) {
    cva_zx_check_ring(c);
    cva_zx_check_poly(c, 20);
}

static void cva_ball_sample(cva_ball_ring *k, cva_ball *r) {
    cva_q *x = cva_q_vec(k->ctx, 1);
    sample_rational(k->ctx, x, 6);
    cva_ball_set_mpq(k, r, x);
}

#define CVA_R(name) cva_ball_##name
#define CVA_T cva_ball
#include "laws/ring.inc"
#include "laws/poly.inc"
#undef CVA_R
#undef CVA_T

static void real_intervals(curvealg_ctx *c) {
    cva_ball_check_ring(cva_ball_ring_new(c, 5));
    cva_ball_check_ring(cva_ball_ring_new(c, 64));
    cva_ball_check_poly(cva_ball_ring_new(c, 200), 300);
}

static void cva_cball_sample(cva_cball_ring *k, cva_cball *r) {
    cva_ball *parts = cva_ball_vec(k, 2);
    cva_ball_vec_sample(k, parts, 2, 90);
    cva_cball_set_parts(k, r, parts, parts + 1);
}

#define CVA_R(name) cva_cball_##name
#define CVA_T cva_cball
#include "laws/ring.inc"
#include "laws/poly.inc"
#undef CVA_R
#undef CVA_T

static void complex_intervals(curvealg_ctx *c) {
    cva_cball_check_ring(cva_ball_ring_new(c, 5));
    cva_cball_check_ring(cva_ball_ring_new(c, 64));
    cva_cball_check_poly(cva_ball_ring_new(c, 200), 80);
}

static void cva_padic_sample(cva_padic_ring *k, cva_padic *r) {
    cva_q *x = cva_q_vec(k->ctx, 1);
    sample_rational(k->ctx, x, 6);
    cva_padic_set_mpq(k, r, x, cva_random(k->ctx) % 2 ? (long)CVA_PADIC_EXACT : k->digits - 3);
}

#define CVA_R(name) cva_padic_##name
#define CVA_T cva_padic
#include "laws/ring.inc"
#include "laws/poly.inc"
#undef CVA_R
#undef CVA_T

static void padic_balls(curvealg_ctx *c) {
    cva_padic_check_ring(cva_padic_ring_new(c, 2, 64));
    cva_padic_check_ring(cva_padic_ring_new(c, 3, 12));
    cva_padic_check_ring(cva_padic_ring_new(c, UINT64_MAX - 58, 6));
    cva_padic_check_poly(cva_padic_ring_new(c, 101, 60), 80);
}

int main(void) {
    static const test_case tests[] = {
        TEST(integers),          TEST(rationals),           TEST(prime_fields),
        TEST(transform_primes),  TEST(integer_polynomials), TEST(real_intervals),
        TEST(complex_intervals), TEST(padic_balls)};
    return RUN_TESTS(tests);
}
