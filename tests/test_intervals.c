/* Intervals of doubles, elementary functions and divided differences hold the values that MPFR gives. */
#define CURVEALG_STATIC
#include "internal.h"

#include <fenv.h>

enum { BITS = 600 };

static double uniform(curvealg_ctx *c) {
    return ldexp((double)(cva_random(c) >> 11), -53);
}

/* Of any sign, often near 1 in size, and sometimes huge, tiny or a point. */
static cva_iv random_interval(curvealg_ctx *c) {
    int spread = cva_random_below(c, 4) ? 8 : 440;
    double lo = ldexp(2 * uniform(c) - 1, (int)(spread * (2 * uniform(c) - 1)));
    return cva_iv_make(lo,
                       cva_random_below(c, 3) ? lo + ldexp(fabs(lo), 3 - (int)cva_random_below(c, 20)) : lo);
}

static void sample(curvealg_ctx *c, mpfr_ptr x, cva_iv a) {
    uint64_t choice = cva_random_below(c, 3);
    mpfr_set_d(x,
               choice == 0   ? a.lo
               : choice == 1 ? a.hi
                             : cva_lesser(a.lo + uniform(c) * (a.hi - a.lo), a.hi),
               MPFR_RNDN);
}

static bool holds(cva_iv a, mpfr_srcptr x) {
    return (a.lo == -CVA_IV_ENDLESS || mpfr_cmp_d(x, a.lo) >= 0) &&
           (a.hi == CVA_IV_ENDLESS || mpfr_cmp_d(x, a.hi) <= 0);
}

static void apply(mpfr_ptr r, cva_operation f, mpfr_srcptr x) {
    (f == CVA_LOG ? mpfr_log : f == CVA_EXP ? mpfr_exp : f == CVA_SIN ? mpfr_sin : mpfr_cos)(r, x, MPFR_RNDN);
}

static void check_operations(curvealg_ctx *c) {
    MPFR_DECL_INIT(x, 53);
    MPFR_DECL_INIT(y, 53);
    MPFR_DECL_INIT(r, 128);
    cva_iv a = random_interval(c), b = random_interval(c);
    int n = 2 + (int)cva_random_below(c, 9);
    sample(c, x, a);
    sample(c, y, b);
    mpfr_add(r, x, y, MPFR_RNDN);
    CHECK(holds(cva_iv_add(a, b), r));
    mpfr_div(r, x, y, MPFR_RNDN);
    CHECK(mpfr_zero_p(y) || holds(cva_iv_div(a, b), r));
    mpfr_pow_si(r, x, n, MPFR_RNDN);
    CHECK(holds(cva_iv_power(a, n), r));
    mpfr_mul(r, r, y, MPFR_RNDN);
    CHECK(holds(cva_iv_mul(cva_iv_power(a, n), b), r)); /* with ends beyond the limit */
    mpfr_sqrt(r, x, MPFR_RNDN);
    CHECK(mpfr_sgn(x) < 0 || holds(cva_iv_sqrt(a), r));
    for (int f = mpfr_sgn(x) > 0 ? CVA_LOG : CVA_EXP; f <= CVA_COS; f++) {
        cva_iv value = cva_iv_derivative((cva_operation)f, 0, a);
        apply(r, (cva_operation)f, x);
        CHECK(holds(value, r));
        if (a.lo == a.hi && fabs(a.lo) < 8 && fabs(a.lo) > 1e-3)
            CHECK(cva_iv_width(value) < 1e-13 * (1 + cva_iv_upper(value)));
    }
}

static void operations_enclose_in_every_rounding_mode(curvealg_ctx *c) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; i++) {
        fesetround(modes[i]);
        for (int turn = 0; turn < 4000; turn++)
            check_operations(c);
    }
}

static void divided_differences_enclose(curvealg_ctx *c) {
    cva_ball *table = cva_ball_vec(cva_ball_ring_new(c, BITS), CVA_MOST_OPERANDS);
    MPFR_DECL_INIT(gap, BITS);
    for (int turn = 0; turn < 1500; turn++) {
        cva_operation f = (cva_operation)(CVA_LOG + turn % 4);
        int count = 2 + turn % 3;
        double x[CVA_MOST_OPERANDS], spread = ldexp(3, -(int)cva_random_below(c, 16)),
                                     base = 0.5 + 4 * uniform(c);
        double blur = turn % 5 ? 0 : spread / 8;
        cva_iv a[CVA_MOST_OPERANDS];
        for (int i = 0; i < count; i++) {
            x[i] = base + spread * uniform(c);
            a[i] = cva_iv_make(x[i] - blur * uniform(c), x[i] + blur * uniform(c));
            mpfr_set_d(gap, x[i], MPFR_RNDN);
            apply(table[i].mid, f, gap);
        }
        for (int k = 1; k < count; k++)
            for (int i = 0; i + k < count; i++) {
                mpfr_set_d(gap, x[i + k], MPFR_RNDN);
                mpfr_sub_d(gap, gap, x[i], MPFR_RNDN);
                mpfr_sub(table[i].mid, table[i + 1].mid, table[i].mid, MPFR_RNDN);
                mpfr_div(table[i].mid, table[i].mid, gap, MPFR_RNDN);
            }
        cva_iv value = cva_iv_divided_difference(f, a, count);
        CHECK(holds(value, table->mid));
        CHECK(blur > 0 || cva_iv_width(value) < 1e-5 * (1 + cva_iv_upper(value)));
    }
}

/* Newton's form of f(w) from u and v, and its derivatives, vanish identically. */
static void formulas_obey_newtons_interpolation(curvealg_ctx *c) {
    curvealg_formulas *f = NULL;
    cva_formulas_parse(c, &f, "u^7*sin(u^2)/(1 + exp(-u)) - sqrt(u + 1)*log(u)^3 + cos(pi*u)^2", "u,v,w");
    cva_dag *d = cva_dag_copy(c, f->dag);
    int first = 0, second = 0, at_w = 0, w = cva_dag_leaf(d, CVA_UNKNOWN, 2);
    cva_dag_difference(d, &first, f->roots, 1, 0, 1);
    cva_dag_difference(d, &second, &first, 1, 1, 2);
    cva_dag_substitute(d, &at_w, f->roots, 1, 0, w);
    int sum =
        cva_dag_add(d, first, cva_dag_mul(d, second, cva_dag_sub(d, w, cva_dag_leaf(d, CVA_UNKNOWN, 1))));
    sum =
        cva_dag_add(d, f->roots[0], cva_dag_mul(d, sum, cva_dag_sub(d, w, cva_dag_leaf(d, CVA_UNKNOWN, 0))));
    int zero = cva_dag_sub(d, sum, at_w);
    cva_tape *t = cva_tape_new(d, &zero, 1, 3);
    for (int turn = 0; turn < 200; turn++) {
        cva_iv point[3];
        for (int j = 0; j < 3; j++)
            point[j] = cva_iv_point(j > 0 && turn % (j + 2) == 0 ? point[j - 1].lo : 0.5 + uniform(c));
        CHECK(cva_tape_run(t, point, t->steps) == CVA_ANALYTIC);
        for (int j = -1; j < 3; j++) {
            cva_iv value = j < 0 ? cva_tape_value(t, 0) : cva_tape_slope(t, 0, j);
            CHECK(cva_iv_has_zero(value) && cva_iv_width(value) < 1e-5);
        }
    }
}

int main(void) {
    static const test_case tests[] = {TEST(operations_enclose_in_every_rounding_mode),
                                      TEST(divided_differences_enclose),
                                      TEST(formulas_obey_newtons_interpolation)};
    return RUN_TESTS(tests);
}
