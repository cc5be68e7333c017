/* The complex root finder's private parts, on polynomials built from chosen roots. */
#define CURVEALG_STATIC
#define CURVEALG_THREADS
#include "internal.h"
#include "planted_roots.h"

#include <fenv.h>

#ifndef TRIALS
#define TRIALS 60
#endif

static void integer_polynomials_give_their_planted_roots(curvealg_ctx *c) {
    for (long trial = 0; trial < TRIALS; trial++) {
        cva_mark scope = cva_enter(c);
        planted p = random_planted(c, random_between(c, 1, 12), trial % 4 ? 2 : 1400, trial % 3 + 1, true);
        cva_complex_roots *roots = cva_complex_roots_new(c);
        long bits = random_between(c, 1, 100);
        cva_z_poly_complex_roots(c, roots, p.re, bits);
        check_isolation(c, roots, &p, bits);
        bits = random_between(c, 1, 1000);
        cva_complex_roots_refine(c, roots, bits);
        check_isolation(c, roots, &p, bits);
        cva_leave(c, scope);
    }
}

static void gaussian_polynomials_give_their_planted_roots(curvealg_ctx *c) {
    for (long trial = 0; trial < TRIALS; trial++) {
        cva_mark scope = cva_enter(c);
        planted p =
            random_planted(c, random_between(c, 1, 8), trial % 4 ? 2 : 700, trial % 3 + 1, trial % 5 == 0);
        mpq_set_si(p.x + p.count, 1, 3); /* the conjugate of no root */
        mpq_set_si(p.y + p.count, 1, 11);
        plant(c, &p, 1);
        cva_complex_roots *roots = cva_complex_roots_new(c);
        cva_gaussian_poly_complex_roots(c, roots, p.re, p.im, 53);
        check_isolation(c, roots, &p, 53);
        cva_complex_roots_refine(c, roots, 400);
        check_isolation(c, roots, &p, 400);
        cva_leave(c, scope);
    }
}

static cva_cball_poly *exact_discs(curvealg_ctx *c, const planted *p) {
    cva_cball_poly *f = cva_cball_polys_new(cva_ball_ring_new(c, 2), 1);
    cva_cball_poly_set_exact(c, f, p->re, p->im);
    return f;
}

/* Simple roots, none of them 0. */
static planted random_squarefree(curvealg_ctx *c, long roots, long range) {
    for (;;) {
        planted p = random_planted(c, roots, range, 1, false);
        if (cva_cball_is_zero(NULL, exact_discs(c, &p)->coeffs) == CURVEALG_NO)
            return p;
    }
}

static void splitting_circles_take_over_from_a_stalled_iteration(curvealg_ctx *c) {
    for (long trial = 0; trial < TRIALS / 3; trial++) {
        cva_mark scope = cva_enter(c);
        planted p = random_squarefree(c, random_between(c, 1, 10), trial % 4 ? 2 : 200);
        cva_complex_roots *roots = cva_complex_roots_new(c);
        cva_nodes *nodes = cva_nodes_new(c, exact_discs(c, &p));
        for (long i = 0; i < nodes->count; i++)
            cva_cfloat_set_doubles(nodes->points + i, 1, 1, 0);
        nodes->patience = 0;
        cva_complex_roots_add_isolated(c, roots, nodes, cva_nodes_solve(c, nodes), 1, false);
        cva_complex_roots_set_order(c, roots);
        check_enclosures(c, roots, &p);
        cva_leave(c, scope);
    }
}

/* From 2^-60 (1 + i), the step to a root near 2^-400 cancels all the digits that it has. */
static void a_node_far_larger_than_its_root_is_not_accepted(curvealg_ctx *c) {
    planted p = planted_make(c);
    mpq_set_si(p.x, 1, 1);
    plant(c, &p, 1);
    mpq_set_si(p.x + 1, 1, 3);
    mpq_div_2exp(p.x + 1, p.x + 1, 400);
    plant(c, &p, 1);
    cva_complex_roots *roots = cva_complex_roots_new(c);
    cva_nodes *nodes = cva_nodes_new(c, exact_discs(c, &p));
    cva_cfloat_set_doubles(nodes->points, 1, 0, 0);
    cva_cfloat_set_doubles(nodes->points + 1, 1, 1, -60);
    cva_complex_roots_add_isolated(c, roots, nodes, cva_nodes_solve(c, nodes), 1, true);
    cva_complex_roots_refine(c, roots, 53);
    cva_complex_roots_set_order(c, roots);
    check_isolation(c, roots, &p, 53);
}

/* x + i y <- (x + i y) (u + i v). */
static void multiply_exactly(curvealg_ctx *c, cva_q *x, cva_q *y, const cva_q *u, const cva_q *v) {
    cva_q *t = cva_q_vec(c, 2);
    mpq_mul(t, y, v);
    mpq_mul(t + 1, x, v);
    mpq_mul(x, x, u);
    mpq_sub(x, x, t);
    mpq_mul(y, y, u);
    mpq_add(y, y, t + 1);
}

static cva_q *exact_centre(curvealg_ctx *c, const cva_cball *z) {
    cva_q *parts = cva_q_vec(c, 2);
    mpfr_get_q(parts, z->re);
    mpfr_get_q(parts + 1, z->im);
    return parts;
}

static void random_point(curvealg_ctx *c, cva_cfloat *z, long bits, long scale) {
    cva_z *n = cva_z_vec(c, 1);
    cva_cfloat_set_precision(z, bits + 2);
    for (int part = 0; part < 2; part++) {
        cva_random_mpz(c, n, part && random_between(c, 0, 3) == 0 ? 0 : bits);
        mpz_add_ui(n, n, !part);
        if (cva_random(c) & 1)
            mpz_neg(n, n);
        mpfr_set_z_2exp(part ? z->im : z->re, n, scale - bits, MPFR_RNDN);
    }
}

static cva_cball_poly *random_cball_poly(curvealg_ctx *c, long len, bool real, long scale) {
    cva_cball_ring *k = cva_ball_ring_new(c, 2);
    cva_cball_poly *f = cva_cball_polys_new(k, 1);
    cva_cball_poly_fit(k, f, len);
    for (f->len = 0; f->len < len; f->len++) {
        random_point(c, f->coeffs + f->len, random_between(c, 1, 200), random_between(c, -scale, scale));
        if (real)
            mpfr_set_zero(f->coeffs[f->len].im, 1);
    }
    return f;
}

static void check_value(curvealg_ctx *c, const cva_cball_poly *f, const cva_request *request) {
    cva_q *sum = cva_q_vec(c, 2), *x = exact_centre(c, request->point);
    for (long i = f->len - 1; i >= 0; i--) {
        multiply_exactly(c, sum, sum + 1, x, x + 1);
        cva_q_vec_add(c, sum, sum, exact_centre(c, f->coeffs + i), 2);
    }
    CHECK(disc_holds(c, request->value, sum, sum + 1));
    CHECK(request->value->rad.exp <= request->tolerance + 1);
}

/* Points of up to 53 bits share batches, and longer ones go alone. So do short ones, if the terms are huge.
 */
static void values_are_within_their_bound(curvealg_ctx *c) {
    curvealg_simd widest = c->options.simd;
    for (long trial = 0; trial < 2L * TRIALS; trial++) {
        cva_mark scope = cva_enter(c);
        bool huge = trial % 40 == 7;
        long count = random_between(c, 1, trial % 4 || huge ? 3 : 40),
             len = random_between(c, 1, huge ? 4 : 90);
        cva_cball_poly *f = random_cball_poly(c, len, trial % 5 < 2, trial % 7 ? 50 : 2000);
        cva_cball *points = cva_cball_vec(cva_ball_ring_new(c, 2), 2 * count);
        cva_request *requests = CVA_NEW(c, cva_request, count);
        for (long i = 0; i < count; i++) {
            long bits = trial % 3 ? random_between(c, 50, 62) : random_between(c, 1, 300);
            random_point(c, points + i, bits, random_between(c, -3, 3));
            requests[i].point = points + i;
            requests[i].value = points + count + i;
            requests[i].tolerance = huge ? -200000 : random_between(c, trial % 8 ? -300 : -2000, 100);
        }
        cva_evaluator evaluator = cva_evaluator_make(f);
        c->options.simd = (curvealg_simd)random_between(c, CURVEALG_SIMD_PORTABLE, widest);
        cva_evaluate_many(c, &evaluator, requests, count);
        for (long i = 0; i < count; i++)
            check_value(c, f, requests + i);
        cva_leave(c, scope);
    }
}

static void long_points_take_fewer_products(curvealg_ctx *c) {
    for (long trial = 0; trial < 6; trial++) {
        cva_mark scope = cva_enter(c);
        cva_cball_poly *f = random_cball_poly(c, 37 + trial, trial % 2, 300);
        cva_cball *z = cva_cball_vec(cva_ball_ring_new(c, 2), 2);
        cva_evaluator evaluator = cva_evaluator_make(f);
        cva_request request = {z + 1, z, -2500, {0, 0}};
        random_point(c, z, 3000, trial - 3);
        CHECK(cva_evaluate_in_blocks(c, z + 1, &evaluator, z, request.tolerance - 9));
        check_value(c, f, &request);
        cva_leave(c, scope);
    }
}

static void check_geometry(curvealg_ctx *c, const cva_nodes *s, long i) {
    cva_q *product = exact_centre(c, cva_cball_poly_lead(s->p.poly));
    cva_cball *clear = cva_cball_vec(s->ring, 1);
    cva_cball_copy(clear, s->points + i);
    clear->rad = s->info[i].nearest;
    for (long j = 0; j < s->count; j++) {
        cva_q *difference = exact_centre(c, s->points + i), *other = exact_centre(c, s->points + j);
        if (j == i)
            continue;
        CHECK(!disc_holds(c, clear, other, other + 1));
        cva_q_vec_sub(c, difference, difference, other, 2);
        multiply_exactly(c, product, product + 1, difference, difference + 1);
    }
    CHECK(disc_holds(c, s->products + i, product, product + 1));
    CHECK(cva_cball_relative_bits(s->products + i) > 18);
}

/* On nodes of every scale and closeness, with each instruction set and rounding mode. */
static void products_and_distances_are_within_their_bounds(curvealg_ctx *c) {
    static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    curvealg_simd widest = c->options.simd;
    for (long trial = 0; trial < TRIALS; trial++) {
        cva_mark scope = cva_enter(c);
        cva_cball_ring *k = cva_ball_ring_new(c, 400);
        cva_cball_poly *f = cva_cball_polys_new(k, 1);
        cva_cball_poly_set_si(k, f, -3);
        cva_cball_poly_shift_up(k, f, f, random_between(c, 1, 45));
        cva_nodes *s = cva_nodes_new(c, f);
        for (long i = 0; i < s->count; i++) {
            bool near_last = i > 0 && random_between(c, 0, 2) == 0;
            long scale = near_last
                             ? cva_cfloat_top(s->points + i - 1) - random_between(c, 0, trial % 2 ? 25 : 500)
                             : random_between(c, 0, trial % 3 ? 2 : 300);
            random_point(c, s->points + i, 70, scale);
            if (near_last)
                cva_cfloat_add(k, s->points + i, s->points + i, s->points + i - 1);
        }
        c->options.simd = (curvealg_simd)random_between(c, CURVEALG_SIMD_PORTABLE, widest);
        fesetround(modes[trial / 2 % 4]);
        cva_nodes_measure(c, s);
        fesetround(FE_TONEAREST);
        for (long i = 0; i < s->count; i += 1 + s->count / 8)
            check_geometry(c, s, i);
        cva_leave(c, scope);
    }
}

static cva_complex_roots *roots_from_seed(curvealg_ctx *c, const cva_z_poly *f) {
    cva_complex_roots *roots = cva_complex_roots_new(c);
    c->random_state = 1;
    cva_z_poly_complex_roots(c, roots, f, 300);
    return roots;
}

static void check_same_discs(const cva_complex_roots *first, const cva_complex_roots *second) {
    CHECK(cva_complex_roots_count(first) == cva_complex_roots_count(second));
    for (long i = 0; i < cva_complex_roots_count(first); i++) {
        const cva_cball *a = &cva_complex_roots_at(first, i)->disc,
                        *b = &cva_complex_roots_at(second, i)->disc;
        CHECK(mpfr_equal_p(a->re, b->re) && mpfr_equal_p(a->im, b->im) && cva_mag_cmp(a->rad, b->rad) == 0);
    }
}

/* The polynomial has clusters, needs several rounds, and is large enough for every loop to be shared.
 * `.ci/run threads` runs this under ThreadSanitizer. */
static void instruction_sets_and_threads_give_the_same_discs(curvealg_ctx *c) {
    cva_z_poly *f = cva_z_polys_new(c, 1);
    cva_z_poly_pad(c, f, 241);
    for (; f->len < 241; f->len++)
        mpz_set_si(f->coeffs + f->len, random_between(c, 1, 1000));
    cva_z_poly_mul(c, f, f, random_planted(c, 30, 2, 1, true).re);
    const cva_complex_roots *first = roots_from_seed(c, f);
    CHECK(!c->team && cva_complex_roots_count(first) > 240);
    c->options.threads = 3;
    for (int simd = c->options.simd; simd >= CURVEALG_SIMD_PORTABLE; simd--) {
        c->options.simd = (curvealg_simd)simd;
        check_same_discs(first, roots_from_seed(c, f));
    }
    CHECK(c->team);
}

/* Discs of relative radius about 2^-precision, with the planted coefficients near their edges. */
static bool blurred_coefficients(cva_cball_ring *k, cva_cball_poly *f, void *data) {
    const planted *p = (const planted *)data;
    cva_cball_ring *finer = cva_ball_ring_new(k->ctx, k->precision + 10);
    cva_cball *error = cva_cball_vec(finer, 1);
    cva_cball_poly_set_exact(k->ctx, f, p->re, p->im);
    for (cva_cball *a = f->coeffs; a < f->coeffs + f->len; a++) {
        if (cva_cball_is_zero(k, a) == CURVEALG_YES && cva_random(k->ctx) & 1)
            continue;
        random_point(k->ctx, error, 8, cva_max(cva_cfloat_top(a), 0) - k->precision);
        if (p->im->len == 0)
            mpfr_set_zero(error->im, 1);
        error->rad = cva_cball_centre_size(error, true);
        cva_cball_add(finer, a, a, error);
    }
    return p->im->len == 0;
}

static void clusters_hold_the_roots_of_a_polynomial_at_the_edge(curvealg_ctx *c) {
    long resolved = 0;
    for (long trial = 0; trial < 2L * TRIALS; trial++) {
        cva_mark scope = cva_enter(c);
        planted p =
            random_planted(c, random_between(c, 1, 10), trial % 4 ? 2 : 100, trial % 3 + 1, trial % 5 > 1);
        cva_cball_ring *k = cva_ball_ring_new(c, random_between(c, 4, trial % 2 ? 60 : 600));
        cva_cball_poly *f = cva_cball_polys_new(k, 1);
        cva_complex_roots *roots = cva_complex_roots_new(c);
        bool real = blurred_coefficients(k, f, &p);
        CHECK(cva_cball_poly_clusters(c, roots, f, real, 1000));
        check_enclosures(c, roots, &p);
        resolved += cva_complex_roots_count(roots) == p.count;
        cva_leave(c, scope);
    }
    CHECK(resolved > TRIALS / 2);
}

static void an_oracle_gives_distinct_roots(curvealg_ctx *c) {
    for (long trial = 0; trial < TRIALS; trial++) {
        cva_mark scope = cva_enter(c);
        planted p =
            random_planted(c, random_between(c, 1, 7), trial % 4 ? 2 : 100, trial % 4 + 1, trial % 3 > 0);
        cva_complex_roots *roots = cva_complex_roots_new(c);
        CHECK(cva_isolate_by_oracle(c, roots, blurred_coefficients, &p, p.count, 60, 1L << 16));
        check_isolation(c, roots, &p, -1);
        for (long i = 0; i < cva_complex_roots_count(roots); i++) {
            const cva_cball *disc = &cva_complex_roots_at(roots, i)->disc;
            CHECK(cva_cball_relative_bits(disc) >= 59 || disc->rad.exp <= -59);
        }
        cva_leave(c, scope);
    }
}

/* In integers, with |re| + |im| as an upper bound on a modulus and max(|re|, |im|) as a lower one. */
static bool backward_error_is_small(curvealg_ctx *c, const planted *p, const cva_q *parts, long degree,
                                    long bits) {
    planted product = planted_make(c);
    cva_z *t = cva_z_vec(c, 4), *error = t + 1, *norm = t + 2, *scale = t + 3;
    for (long j = 0; j < degree; j++, product.count = 0) {
        mpq_set(product.x, parts + 2 * j);
        mpq_set(product.y, parts + 2 * j + 1);
        plant(c, &product, 1);
    }
    mpz_set(scale, cva_z_poly_lead(product.re)); /* both leading coefficients are real */
    for (int part = 0; part < 2; part++) {
        cva_z_poly_pad(c, product.re + part, degree + 1);
        cva_z_poly_pad(c, p->re + part, degree + 1);
    }
    for (long j = 0; j <= degree; j++) {
        for (int part = 0; part < 2; part++) {
            mpz_mul(t, product.re[part].coeffs + j, cva_z_poly_lead(p->re));
            mpz_submul(t, p->re[part].coeffs + j, scale);
            mpz_abs(t, t);
            mpz_add(error, error, t);
        }
        mpz_abs(t, p->re[mpz_cmpabs(p->re->coeffs + j, p->im->coeffs + j) < 0].coeffs + j);
        mpz_addmul(norm, t, scale);
    }
    mpz_mul_2exp(error, error, (mp_bitcnt_t)bits);
    return mpz_cmp(error, norm) <= 0;
}

static void splitting_circles_reach_the_backward_error(curvealg_ctx *c) {
    for (long trial = 0; trial < TRIALS / 2; trial++) {
        cva_mark scope = cva_enter(c);
        planted p = random_planted(c, random_between(c, 1, trial % 8 ? 8 : 30), trial % 4 == 1 ? 300 : 2,
                                   trial % 4 + 1, trial % 3 > 0);
        const cva_cball_poly *f = exact_discs(c, &p);
        long degree = f->len - 1, bits = random_between(c, 1, 500);
        cva_q *parts = cva_q_vec(c, 2 * degree), *nudge = cva_q_vec(c, 1);
        cva_approximate_factors(c, parts, f, NULL, bits);
        CHECK(backward_error_is_small(c, &p, parts, degree, bits - 1));

        /* The certificate refuses a factor that is off by much more than is allowed. */
        mpq_abs(nudge, parts);
        mpz_addmul_ui(mpq_numref(nudge), mpq_denref(nudge), 1);
        mpq_div_2exp(nudge, nudge, (mp_bitcnt_t)cva_max(bits - 20, 0));
        mpq_add(parts, parts, nudge);
        CHECK(!cva_backward_error_is_within(cva_ball_ring_new(c, bits + 200), parts, f, bits + 1) ||
              backward_error_is_small(c, &p, parts, degree, bits));
        cva_leave(c, scope);
    }
}

/* Centring such roots would take the degree times the bits of the largest, which is far past the limit. */
static void splitting_circles_take_scales_apart_in_few_bits(curvealg_ctx *c) {
    static const long scales[] = {1, -1500, 3000, 900};
    for (int zeros = 0; zeros < 4; zeros += 3) {
        planted p = planted_make(c);
        if (zeros > 0)
            plant(c, &p, zeros);
        while (p.count < 30) {
            long scale = scales[cva_max(p.count - 26, 0)];
            random_fraction(c, p.x + p.count, scale);
            random_fraction(c, p.y + p.count, scale);
            plant(c, &p, 1);
        }
        const cva_cball_poly *f = exact_discs(c, &p);
        cva_q *parts = cva_q_vec(c, 2 * f->len);
        size_t usual = c->options.max_bits;
        c->options.max_bits = 12000;
        cva_approximate_factors(c, parts, f, NULL, 100);
        c->options.max_bits = usual;
        CHECK(backward_error_is_small(c, &p, parts, f->len - 1, 99));
    }
}

int main(void) {
    static const test_case tests[] = {TEST(values_are_within_their_bound),
                                      TEST(long_points_take_fewer_products),
                                      TEST(products_and_distances_are_within_their_bounds),
                                      TEST(instruction_sets_and_threads_give_the_same_discs),
                                      TEST(integer_polynomials_give_their_planted_roots),
                                      TEST(gaussian_polynomials_give_their_planted_roots),
                                      TEST(splitting_circles_take_over_from_a_stalled_iteration),
                                      TEST(a_node_far_larger_than_its_root_is_not_accepted),
                                      TEST(splitting_circles_reach_the_backward_error),
                                      TEST(splitting_circles_take_scales_apart_in_few_bits),
                                      TEST(clusters_hold_the_roots_of_a_polynomial_at_the_edge),
                                      TEST(an_oracle_gives_distinct_roots)};
    return RUN_TESTS(tests);
}
