/* Single steps of continuation on curves whose sheets are known, at scales near the ends of a double's range.
 */
#define CURVEALG_STATIC
#include "internal.h"

#include <fenv.h>

enum { MOST_SHEETS = 6, TRUE_BITS = 1000 };

/* The product of the a y - b, whose sheets are the b / a. */
typedef struct known_curve {
    cva_z_poly *a, *b;
    cva_cover cover;
} known_curve;

static long random_between(curvealg_ctx *c, long lo, long hi) {
    return lo + (long)cva_random_below(c, (uint64_t)(hi - lo + 1));
}

/* Small, or about where doubles or their squares stop. */
static long random_exponent(curvealg_ctx *c) {
    static const long sizes[] = {0, 0, 0, 0, 0, 20, 45, 130, 200, 390, 450, 510, 1020, 1070};
    long size = sizes[cva_random_below(c, sizeof sizes / sizeof *sizes)] + random_between(c, 0, 9);
    return cva_random_below(c, 2) ? size : -size;
}

/* r += 2^shift p(x / 2^unit), for a random quadratic p without zero terms, times 2^(2 |unit|). */
static void add_quadratic(curvealg_ctx *c, cva_z_poly *r, long shift, long unit) {
    cva_z *term = cva_z_vec(c, 1);
    cva_z_poly_pad(c, r, 3);
    for (long i = 0; i < 3; i++) {
        mpz_set_si(term, random_between(c, 1, 99) * (i == 1 ? -1 : 1));
        mpz_mul_2exp(term, term, (mp_bitcnt_t)(shift + 2 * labs(unit) - i * unit));
        mpz_add(r->coeffs + i, r->coeffs + i, term);
    }
    r->len = 3;
}

/* The sheets vary over |x| = 2^unit. Their size is random, and so is the depth of a cluster among them. */
static known_curve known_curve_make(curvealg_ctx *c, long sheets, long unit) {
    known_curve curve;
    cva_zx_poly *f = cva_zx_polys_new(c, 2), *factor = f + 1;
    long size = random_exponent(c), depth = labs(random_exponent(c)) / 4;
    memset(&curve, 0, sizeof curve);
    curve.a = cva_z_polys_new(c, 2 + sheets);
    curve.b = curve.a + 2;
    cva_z_poly *shared = curve.a + 1, *negated = cva_z_polys_new(c, 1);
    add_quadratic(c, curve.a, cva_max(-size, 0) + depth, unit);
    add_quadratic(c, shared, cva_max(size, 0) + depth, unit);
    cva_zx_poly_set_si(c, f, 1);
    for (long i = 0; i < sheets; i++) {
        if (cva_random_below(c, 2))
            cva_z_poly_set(c, curve.b + i, shared);
        add_quadratic(c, curve.b + i, cva_max(size, 0), unit);
        cva_z_poly_neg(c, negated, curve.b + i);
        cva_zx_poly_set_coefficient(c, factor, 1, curve.a);
        cva_zx_poly_set_coefficient(c, factor, 0, negated);
        cva_zx_poly_mul(c, f, f, factor);
    }
    cva_cover_set_curve(c, &curve.cover, f);
    return curve;
}

/* Tiny discs around the sheets at x, which is no pole. */
static cva_cball *true_sheets(cva_cball_ring *k, const known_curve *curve, const cva_q *x) {
    cva_cball *sheets = cva_cball_vec(k, curve->cover.sheets + 1), *lead = sheets + curve->cover.sheets;
    const cva_cball *point = cva_cball_of_point(k, x);
    cva_z_poly_at_cball(k, lead, curve->a, point);
    for (long i = 0; i < curve->cover.sheets; i++) {
        cva_z_poly_at_cball(k, sheets + i, curve->b + i, point);
        CHECK(cva_cball_div(k, sheets + i, sheets + i, lead) == CURVEALG_YES);
    }
    return sheets;
}

static void set_random_point(curvealg_ctx *c, cva_q *z, long exp) {
    for (int part = 0; part < 2; part++) {
        mpq_set_si(z + part, random_between(c, 1, 200) * (cva_random_below(c, 2) ? 1 : -1), 211);
        (exp < 0 ? mpq_div_2exp : mpq_mul_2exp)(z + part, z + part, (mp_bitcnt_t)labs(exp));
    }
}

/* Sets the rounding mode from the low bits of `state`, and flushing to zero from the next. */
static void set_arithmetic(long state) {
    static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    fesetround(modes[state % 4]);
#if defined(__GNUC__) && !defined(__TINYC__) && defined(__SSE2_MATH__)
    const unsigned flush = 0x8040;
    __builtin_ia32_ldmxcsr((__builtin_ia32_stmxcsr() & ~flush) | (state / 4 % 2 ? flush : 0));
#endif
}

/* Returns whether the step was proven. Then each disc must hold its own sheet, and no other. */
static bool try_step(curvealg_ctx *c, cva_effort effort, bool centred) {
    long d = random_between(c, 1, MOST_SHEETS), unit = random_exponent(c) / random_between(c, 1, 3);
    known_curve curve = known_curve_make(c, d, unit);
    cva_q *line = cva_q_vec(c, 6), *x = line + 4;
    cva_cball_ring *k = cva_ball_ring_new(c, TRUE_BITS);
    cva_jets jets = {centred, cva_plane_new(c, CVA_JET_TERMS * d), 0, {1, 0}};
    cva_step_report report;
    set_random_point(c, line, unit - (cva_random_below(c, 4) ? 0 : labs(random_exponent(c))));
    set_random_point(c, line + 2, unit - labs(random_exponent(c)));
    cva_q_vec_set(c, x, line, 2);
    if (centred)
        cva_q_vec_sub(c, x, line, line + 2, 2);
    cva_cball *discs = true_sheets(k, &curve, x), *work = cva_cball_vec(k, 1);
    set_arithmetic(random_between(c, 0, 7));
    cva_step_result result = cva_cover_step(c, &report, discs, &jets, &curve.cover, line, effort);
    set_arithmetic(0);
    if (result != CVA_STEP_PROVEN)
        return false;
    cva_q_vec_add(c, x, line, line + 2, 2);
    const cva_cball *truth = true_sheets(k, &curve, x);
    for (long i = 0; i < d; i++)
        for (long j = 0; j < d; j++)
            CHECK(cva_mag_is_zero(cva_cball_gap(k, work, discs + i, truth + j)) == (i == j));
    return true;
}

static void proven_steps_hold_their_sheets(curvealg_ctx *c) {
    enum { TURNS = 150, KINDS = 5 };
    const curvealg_simd tuned = c->options.simd;
    long proven[KINDS] = {0};
    for (long turn = 0; turn < KINDS * TURNS; turn++) {
        cva_mark scope = cva_enter(c);
        long kind = turn % KINDS, wide = 64 * random_between(c, 1, 6);
        cva_effort effort = {random_between(c, 6, 16), kind < 2 ? DBL_MANT_DIG : wide,
                             kind < 4 ? DBL_MANT_DIG : wide};
        c->options.simd = turn % 3 ? tuned : CURVEALG_SIMD_PORTABLE;
        proven[kind] += try_step(c, effort, kind % 2 != 0);
        cva_leave(c, scope);
    }
    for (long kind = 0; kind < KINDS; kind++)
        CHECK(proven[kind] > TURNS / 15);
}

int main(void) {
    static const test_case tests[] = {TEST(proven_steps_hold_their_sheets)};
    return RUN_TESTS(tests);
}
