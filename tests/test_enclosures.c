/* Bounds, dyadic numbers, intervals and discs, against exact rationals. */
#define CURVEALG_STATIC
#include "internal.h"
#include "samples.h"

static cva_q *exact_of_mag(curvealg_ctx *c, cva_mag a) {
    cva_dyadic *d = cva_dyadics_new(c, 1);
    cva_q *r = cva_q_vec(c, 1);
    cva_dyadic_set_si(d, (long)a.man, a.exp - CVA_MAG_BITS);
    cva_dyadic_get_mpq(r, d);
    return r;
}

static cva_q *exact_of_dyadic(curvealg_ctx *c, const cva_dyadic *a) {
    cva_q *r = cva_q_vec(c, 1);
    cva_dyadic_get_mpq(r, a);
    return r;
}

static cva_q *exact(curvealg_ctx *c, void (*apply)(mpq_ptr, mpq_srcptr, mpq_srcptr), const cva_q *a,
                    const cva_q *b) {
    cva_q *r = cva_q_vec(c, 1);
    apply(r, a, b);
    return r;
}

static cva_mag sample_mag(curvealg_ctx *c, long least_exp, long greatest_exp) {
    cva_z *n = cva_z_vec(c, 1);
    sample_integer(c, n, cva_random(c) % 8 ? 30 : 0);
    return cva_mag_of_mpz(n, sample_between(c, least_exp, greatest_exp) - 30);
}

/* The bound lies on the right side of the value, and within 2^-24 of it relatively. */
static bool bounds(curvealg_ctx *c, const cva_q *bound, const cva_q *value, bool up) {
    cva_q *gap = up ? exact(c, mpq_sub, bound, value) : exact(c, mpq_sub, value, bound);
    mpq_mul_2exp(gap, gap, 24);
    return mpq_sgn(gap) >= 0 && mpq_cmp(gap, value) <= 0;
}

static bool mag_bounds(curvealg_ctx *c, cva_mag bound, const cva_q *value, bool up) {
    bool normal = bound.man == 0 ? bound.exp == 0 : bound.man >> (CVA_MAG_BITS - 1) == 1;
    return normal && bounds(c, exact_of_mag(c, bound), value, up);
}

static void check_mag_rounding(curvealg_ctx *c, cva_mag a, cva_mag b, bool up) {
    cva_q *x = exact_of_mag(c, a), *y = exact_of_mag(c, b), *x2 = exact(c, mpq_mul, x, x);
    cva_q *root = exact_of_mag(c, cva_mag_sqrt_rounded(a, up));
    cva_q *hypot = exact_of_mag(c, cva_mag_hypot_rounded(a, b, up));
    CHECK(mag_bounds(c, cva_mag_add_rounded(a, b, up), exact(c, mpq_add, x, y), up));
    CHECK(mag_bounds(c, up ? cva_mag_mul(a, b) : cva_mag_mul_down(a, b), exact(c, mpq_mul, x, y), up));
    CHECK(mag_bounds(c, cva_mag_pow_rounded(a, 3, up), exact(c, mpq_mul, x2, x), up));
    CHECK(bounds(c, exact(c, mpq_mul, root, root), x, up));
    CHECK(bounds(c, exact(c, mpq_mul, hypot, hypot), exact(c, mpq_add, x2, exact(c, mpq_mul, y, y)), up));

    cva_ball_ring *k = cva_ball_ring_new(c, 200);
    sample_integer(c, mpq_numref(x), sample_between(c, 0, 200));
    mpz_set_ui(mpq_denref(x), 1);
    mpq_abs(y, x);
    cva_ball_set_mpq(k, k->work, x);
    CHECK(mag_bounds(c, cva_mag_of_mpz_rounded(mpq_numref(x), 0, up), y, up));
    CHECK(mag_bounds(c, cva_mag_of_mpfr_rounded(k->work->mid, up), y, up));
}

static void bounds_round_as_named(curvealg_ctx *c) {
    for (int turn = 0; turn < 5000; turn++) {
        cva_mark scope = cva_enter(c);
        cva_mag a = sample_mag(c, -40, 40), b = sample_mag(c, -40, 40);
        cva_q *x = exact_of_mag(c, a), *y = exact_of_mag(c, b), *difference = exact(c, mpq_sub, x, y);
        check_mag_rounding(c, a, b, turn % 2);
        CHECK(cva_mag_cmp(a, b) == mpq_sgn(difference));
        if (mpq_sgn(difference) < 0)
            mpq_set_ui(difference, 0, 1);
        CHECK(mag_bounds(c, cva_mag_sub_down(a, b), difference, false));
        CHECK(b.man ? mag_bounds(c, cva_mag_div(a, b), exact(c, mpq_div, x, y), true)
                    : !cva_mag_is_finite(cva_mag_div(a, b)));
        cva_leave(c, scope);
    }
}

static void extreme_exponents_stay_bounds(curvealg_ctx *c) {
    cva_mag huge = cva_mag_make(1, CVA_MAG_EXP_LIMIT - 1), tiny = cva_mag_make(1, -CVA_MAG_EXP_LIMIT);
    CHECK(cva_mag_is_finite(huge) && !cva_mag_is_finite(cva_mag_add(huge, huge)));
    CHECK(!cva_mag_is_finite(cva_mag_mul(cva_mag_infinity(), tiny)));
    CHECK(cva_mag_is_finite(cva_mag_mul_down(huge, huge)));
    CHECK(!cva_mag_is_zero(cva_mag_mul(tiny, tiny)) && cva_mag_is_zero(cva_mag_mul_down(tiny, tiny)));

    /* Squaring overflows or underflows the midpoint in the end. */
    cva_ball_ring *k = cva_ball_ring_new(c, 53);
    cva_ball *x = cva_ball_vec(k, 2);
    cva_ball_set_si(k, x, 2);
    cva_ball_scale(k, x + 1, x, -2);
    for (int i = 0; i < 2 * 70; i++)
        cva_ball_mul(k, x + i % 2, x + i % 2, x + i % 2);
    CHECK(!cva_mag_is_finite(x->rad) && mpfr_number_p(x->mid));
    CHECK(cva_ball_is_zero(k, x + 1) == CURVEALG_UNKNOWN && cva_ball_upper(x + 1).exp < -1000);
}

static bool dyadic_is(curvealg_ctx *c, const cva_dyadic *a, const cva_q *value) {
    return (cva_dyadic_sign(a) ? mpz_odd_p(&a->man) : a->exp == 0) && mpq_equal(exact_of_dyadic(c, a), value);
}

static void check_dyadic_operation(curvealg_ctx *c, const cva_dyadic *pair,
                                   void (*apply)(cva_dyadic *, const cva_dyadic *, const cva_dyadic *),
                                   void (*model)(mpq_ptr, mpq_srcptr, mpq_srcptr)) {
    cva_dyadic *copy = cva_dyadics_new(c, 3);
    for (int output = 0; output < 3; output++) {
        cva_dyadic_set(copy, pair);
        cva_dyadic_set(copy + 1, pair + 1);
        apply(copy + output, copy, copy + 1);
        CHECK(dyadic_is(c, copy + output,
                        exact(c, model, exact_of_dyadic(c, pair), exact_of_dyadic(c, pair + 1))));
    }
}

/* For a < b. */
static void check_dyadic_interval(curvealg_ctx *c, const cva_dyadic *a, const cva_dyadic *b) {
    cva_dyadic *r = cva_dyadics_new(c, 3), *low = r + 1, *high = r + 2;
    cva_dyadic_midpoint(r, a, b);
    cva_dyadic_midpoint(low, a, r);
    cva_dyadic_midpoint(high, r, b);
    cva_dyadic_between(c, r, a, b);
    CHECK(cva_dyadic_cmp(low, r) <= 0 && cva_dyadic_cmp(r, high) <= 0);

    cva_dyadic_round(low, a, -3, false);
    cva_dyadic_round(high, a, -3, true);
    cva_dyadic_sub(r, high, low);
    CHECK(cva_dyadic_cmp(low, a) <= 0 && cva_dyadic_cmp(a, high) <= 0 && low->exp >= -3);
    CHECK(a->exp >= -3 ? cva_dyadic_sign(r) == 0 : cva_dyadic_top(r) == -2 && r->exp == -3);
}

static void dyadics_are_exact(curvealg_ctx *c) {
    for (int turn = 0; turn < 3000; turn++) {
        cva_mark scope = cva_enter(c);
        cva_dyadic *a = cva_dyadics_new(c, 2), *b = a + 1;
        long bits = turn % 2 ? 4 : 100;
        for (int i = 0; i < 2; i++) {
            sample_integer(c, &a[i].man, sample_between(c, 0, bits));
            cva_dyadic_set_mpz(a + i, &a[i].man, sample_between(c, -bits, bits));
        }
        check_dyadic_operation(c, a, cva_dyadic_add, mpq_add);
        check_dyadic_operation(c, a, cva_dyadic_sub, mpq_sub);
        check_dyadic_operation(c, a, cva_dyadic_mul, mpq_mul);
        int order = cva_dyadic_cmp(a, b);
        CHECK(order == mpq_sgn(exact(c, mpq_sub, exact_of_dyadic(c, a), exact_of_dyadic(c, b))));
        if (order != 0)
            check_dyadic_interval(c, order < 0 ? a : b, order < 0 ? b : a);
        cva_leave(c, scope);
    }
}

/* A point of the plane is two rationals. A real interval is tested as the disc on it. */

static bool disc_holds(curvealg_ctx *c, mpfr_srcptr re, mpfr_srcptr im, cva_mag radius, const cva_q *point) {
    if (!cva_mag_is_finite(radius))
        return true;
    cva_q *offset = cva_q_vec(c, 2), *room = exact_of_mag(c, radius);
    mpfr_get_q(offset, re);
    if (im)
        mpfr_get_q(offset + 1, im);
    mpq_mul(room, room, room);
    cva_q_vec_sub(c, offset, offset, point, 2);
    for (int i = 0; i < 2; i++)
        mpq_sub(room, room, exact(c, mpq_mul, offset + i, offset + i));
    return mpq_sgn(room) >= 0;
}

static bool ball_holds(curvealg_ctx *c, const cva_ball *a, const cva_q *point) {
    return disc_holds(c, a->mid, NULL, a->rad, point);
}

static bool cball_holds(curvealg_ctx *c, const cva_cball *a, const cva_q *point) {
    return disc_holds(c, a->re, a->im, a->rad, point);
}

/* A random disc, and a point on its rim. Without `im` both are real. */
static void sample_disc(curvealg_ctx *c, mpfr_ptr re, mpfr_ptr im, cva_mag *radius, cva_q *point) {
    long precision = mpfr_get_prec(re), scale = sample_between(c, -8, 8);
    cva_q *step = cva_q_vec(c, 1);
    *radius = cva_random(c) % 4 ? sample_mag(c, scale - precision - 8, scale + 1) : cva_mag_zero();
    for (int i = 0; i < (im ? 2 : 1); i++) {
        sample_integer(c, mpq_numref(step), cva_random(c) % 8 ? precision : 0);
        mpfr_set_z_2exp(i ? im : re, mpq_numref(step), scale - precision, MPFR_RNDN);
        mpfr_get_q(point + i, i ? im : re);
        mpq_set_si(step, (cva_random(c) & 1 ? 1 : -1) * (im ? 3 + i : 1), im ? 5 : 1);
        mpq_add(point + i, point + i, exact(c, mpq_mul, step, exact_of_mag(c, *radius)));
    }
}

enum { ADD, SUB, MUL, DIV, OPERATIONS };

/* Returns NULL for a division by zero. */
static cva_q *exact_complex(curvealg_ctx *c, int operation, const cva_q *a, const cva_q *b) {
    cva_q *r = cva_q_vec(c, 4), *factor = r + 2;
    if (operation == ADD || operation == SUB) {
        (operation == ADD ? cva_q_vec_add : cva_q_vec_sub)(c, r, a, b, 2);
        return r;
    }
    cva_q_vec_set(c, factor, b, 2);
    if (operation == DIV) {
        cva_q_vec_dot(c, r, b, b, 1, 2);
        if (mpq_sgn(r) == 0)
            return NULL;
        mpq_div(factor, b, r);
        mpq_div(factor + 1, b + 1, r);
        mpq_neg(factor + 1, factor + 1);
    }
    mpq_sub(r, exact(c, mpq_mul, a, factor), exact(c, mpq_mul, a + 1, factor + 1));
    cva_q_vec_dot(c, r + 1, a, factor + 1, -1, 2);
    return r;
}

static cva_ball_ring *sample_ring(curvealg_ctx *c) {
    return cva_ball_ring_new(c, sample_between(c, 2, cva_random(c) & 1 ? 10 : 200));
}

/* Each operand and the ring have a precision of their own, and the three operands may coincide. */
static void intervals_hold_exact_results(curvealg_ctx *c) {
    static void (*const apply[])(cva_ball_ring *, cva_ball *, const cva_ball *,
                                 const cva_ball *) = {cva_ball_add, cva_ball_sub, cva_ball_mul};
    for (int turn = 0; turn < 20000; turn++) {
        cva_mark scope = cva_enter(c);
        cva_ball_ring *k = sample_ring(c);
        cva_ball *x[3];
        cva_q *points = cva_q_vec(c, 6);
        long operation = turn % OPERATIONS, b = sample_between(c, 0, 2), r = sample_between(c, 0, 2);
        for (int i = 0; i < 3; i++) {
            x[i] = cva_ball_vec(sample_ring(c), 1);
            sample_disc(c, x[i]->mid, NULL, &x[i]->rad, points + 2 * i);
        }
        CHECK(cva_ball_sign(x[0]) == 0 || cva_ball_sign(x[0]) == mpq_sgn(points));
        const cva_q *result = exact_complex(c, (int)operation, points, points + 2 * b);
        if (operation != DIV)
            apply[operation](k, x[r], x[0], x[b]);
        else if (cva_ball_div(k, x[r], x[0], x[b]) != CURVEALG_YES)
            result = points + 2 * r;
        CHECK(result && ball_holds(c, x[r], result));
        cva_leave(c, scope);
    }
}

static void discs_hold_exact_results(curvealg_ctx *c) {
    static void (*const apply[])(cva_ball_ring *, cva_cball *, const cva_cball *,
                                 const cva_cball *) = {cva_cball_add, cva_cball_sub, cva_cball_mul};
    for (int turn = 0; turn < 12000; turn++) {
        cva_mark scope = cva_enter(c);
        cva_ball_ring *k = sample_ring(c);
        cva_cball *x[3];
        cva_q *points = cva_q_vec(c, 6);
        long operation = turn % OPERATIONS, b = sample_between(c, 0, 2), r = sample_between(c, 0, 2);
        for (int i = 0; i < 3; i++) {
            x[i] = cva_cball_vec(sample_ring(c), 1);
            sample_disc(c, x[i]->re, x[i]->im, &x[i]->rad, points + 2 * i);
        }
        const cva_q *result = exact_complex(c, (int)operation, points, points + 2 * b);
        if (operation != DIV)
            apply[operation](k, x[r], x[0], x[b]);
        else if (cva_cball_div(k, x[r], x[0], x[b]) != CURVEALG_YES)
            result = points + 2 * r;
        CHECK(result && cball_holds(c, x[r], result));
        cva_leave(c, scope);
    }
}

/* The points of the product of two polynomials of `len` terms, whose points follow each other. */
static cva_q *exact_product(curvealg_ctx *c, const cva_q *points, long len) {
    cva_q *r = cva_q_vec(c, 4 * len);
    for (long i = 0; i < len; i++) {
        cva_mark scope = cva_enter(c);
        for (long j = 0; j < len; j++)
            cva_q_vec_add(c, r + 2 * (i + j), r + 2 * (i + j),
                          exact_complex(c, MUL, points + 2 * i, points + 2 * (len + j)), 2);
        cva_leave(c, scope);
    }
    return r;
}

/* Long products go through integers. */
static void products_hold_exact_results(curvealg_ctx *c) {
    for (long len = 10; len < 50; len += 2) {
        cva_mark scope = cva_enter(c);
        cva_ball_ring *k = sample_ring(c);
        cva_ball *real = cva_ball_vec(sample_ring(c), 4 * len);
        cva_cball *disc = cva_cball_vec(sample_ring(c), 4 * len);
        cva_q *real_points = cva_q_vec(c, 8 * len), *disc_points = real_points + 4 * len;
        for (long i = 0; i < 2 * len; i++) {
            sample_disc(c, real[i].mid, NULL, &real[i].rad, real_points + 2 * i);
            sample_disc(c, disc[i].re, disc[i].im, &disc[i].rad, disc_points + 2 * i);
        }
        cva_ball_vec_mullow(k, real + 2 * len, real, len, real + len, len, 2 * len - 1);
        cva_cball_vec_mullow(k, disc + 2 * len, disc, len, disc + len, len, 2 * len - 1);
        real_points = exact_product(c, real_points, len);
        disc_points = exact_product(c, disc_points, len);
        for (long i = 0; i < 2 * len - 1; i++) {
            CHECK(cva_mag_is_finite(real[2 * len + i].rad) && cva_mag_is_finite(disc[2 * len + i].rad));
            CHECK(ball_holds(c, real + 2 * len + i, real_points + 2 * i));
            CHECK(cball_holds(c, disc + 2 * len + i, disc_points + 2 * i));
        }
        cva_leave(c, scope);
    }
}

/* Containment alone would allow any radius. */
static void radii_stay_small(curvealg_ctx *c) {
    cva_ball_ring *k = cva_ball_ring_new(c, 100);
    cva_ball *parts = cva_ball_vec(k, 3);
    cva_cball *turn = cva_cball_vec(k, 2), *power = turn + 1;
    for (int i = 2; i >= 0; i--) {
        cva_ball_set_si(k, parts + i, 3 + i);
        CHECK(i == 2 || cva_ball_div(k, parts + i, parts + i, parts + 2) == CURVEALG_YES);
    }
    cva_cball_set_parts(k, turn, parts, parts + 1);
    cva_cball_set_si(k, power, 1);
    for (int i = 0; i < 1000; i++)
        cva_cball_mul(k, power, power, turn);
    CHECK(parts->rad.exp <= -98 && power->rad.exp <= -85);
}

int main(void) {
    static const test_case tests[] = {TEST(bounds_round_as_named),    TEST(extreme_exponents_stay_bounds),
                                      TEST(dyadics_are_exact),        TEST(intervals_hold_exact_results),
                                      TEST(discs_hold_exact_results), TEST(products_hold_exact_results),
                                      TEST(radii_stay_small)};
    return RUN_TESTS(tests);
}
