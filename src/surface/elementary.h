/* Elementary functions on intervals, and their divided differences. The C library only guesses here. */
#ifndef CVA_SURFACE_ELEMENTARY_H
#define CVA_SURFACE_ELEMENTARY_H

#include "interval.h"

typedef enum cva_operation {
    CVA_NUMBER,
    CVA_PI,
    CVA_UNKNOWN,
    CVA_SUM,
    CVA_DIFFERENCE,
    CVA_PRODUCT,
    CVA_POWER,
    CVA_INVERSE,
    CVA_SQRT,
    CVA_LOG, /* these four have divided differences */
    CVA_EXP,
    CVA_SIN,
    CVA_COS
} cva_operation;

enum { CVA_MOST_OPERANDS = 4, CVA_TAYLOR_TERMS = 20 };

static cva_iv cva_iv_pi(void) {
    return cva_iv_round(3.141592653589793, 3.141592653589793);
}

/* The sum of y^i / (first + stride i)!, where y = x with stride 1, or y = -x^2 with stride 2, for |x| <= 0.8.
 * Term i meets at most 3i + 2 roundings of size epsilon, and 2i + 2 with stride 1, so the error is below
 * (2 + 2|x|) e^|x| epsilon < 8.1 epsilon. The omitted terms are below 10^-19. */
static cva_iv cva_taylor_sum(double y, int first, int stride) {
    /* clang-format off */
    static const double inverse_factorials[CVA_TAYLOR_TERMS] = {
        1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0,
        1 / 3628800.0, 1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0, 1 / 87178291200.0,
        1 / 1307674368000.0, 1 / 20922789888000.0, 1 / 355687428096000.0, 1 / 6402373705728000.0,
        1 / 121645100408832000.0};
    /* clang-format on */
    double sum = 0;
    for (int i = CVA_TAYLOR_TERMS - stride + first; i >= 0; i -= stride)
        sum = cva_portable_pin(cva_portable_pin(sum * y) + inverse_factorials[i]);
    return cva_iv_widen(cva_iv_point(sum), 9 * DBL_EPSILON);
}

static cva_iv cva_exp_at(double x) {
    if (fabs(x) > 320) /* e^320 > 10^138 */
        return x > 0 ? cva_iv_make(1e138, CVA_IV_ENDLESS) : cva_iv_make(0, 1e-138);
    cva_iv log2 = cva_iv_round(0.6931471805599453, 0.6931471805599453);
    double k = floor(x * 1.4426950408889634 + 0.5);
    cva_iv rest = cva_iv_sub(cva_iv_point(x), cva_iv_scale(log2, k));
    cva_iv r = cva_taylor_sum(rest.lo, 0, 1); /* the slope is below 2 on the rest */
    return cva_iv_scale(cva_iv_add(r, cva_iv_make(0, 2 * cva_iv_width(rest))), ldexp(1, (int)k));
}

static cva_iv cva_iv_exp(cva_iv a) {
    cva_iv low = cva_exp_at(a.lo);
    return cva_iv_make(cva_greater(low.lo, 0), a.lo == a.hi ? low.hi : cva_exp_at(a.hi).hi);
}

/* log x = y + log q for q = x e^-y, and 1 - 1/q <= log q <= q - 1. */
static cva_iv cva_log_at(double x) {
    if (x < 1e-120 || x > 1e120) /* e^276 < 10^120 */
        return x < 1 ? cva_iv_make(-CVA_IV_ENDLESS, -276) : cva_iv_make(276, CVA_IV_ENDLESS);
    double y = cva_portable_pin(log(x));
    cva_iv one = cva_iv_point(1), q = cva_iv_scale(cva_exp_at(-y), x);
    return cva_iv_add(cva_iv_point(y), cva_iv_hull(cva_iv_sub(one, cva_iv_inverse(q)), cva_iv_sub(q, one)));
}

/* Over the positive part of a. */
static cva_iv cva_iv_log(cva_iv a) {
    return cva_iv_make(cva_log_at(a.lo).lo, cva_log_at(a.hi).hi);
}

/* The root lies between any y > 0 and x / y. */
static cva_iv cva_sqrt_at(double x) {
    if (x < 1e-120 || x > 1e120)
        return x < 1 ? cva_iv_make(0, 2e-60) : cva_iv_make(5e59, CVA_IV_ENDLESS);
    cva_iv y = cva_iv_point(cva_portable_pin(sqrt(x)));
    return cva_iv_hull(y, cva_iv_div(cva_iv_point(x), y));
}

/* Over the part of a that is not negative. */
static cva_iv cva_iv_sqrt(cva_iv a) {
    return cva_iv_make(cva_sqrt_at(a.lo).lo, cva_sqrt_at(a.hi).hi);
}

/* sin(x + quarters pi/2), for |x| <= 10^9. */
static cva_iv cva_sine_at(double x, int quarters) {
    double k = floor(x * 0.6366197723675814 + 0.5);
    cva_iv rest = cva_iv_sub(cva_iv_point(x), cva_iv_scale(cva_iv_pi(), k / 2));
    int phase = (int)(((long)k % 4 + 4 + quarters) % 4);
    cva_iv r = cva_taylor_sum(-cva_portable_pin(rest.lo * rest.lo), 1 - phase % 2, 2);
    r = cva_iv_widen(phase % 2 ? r : cva_iv_scale(r, rest.lo), 1.01 * cva_iv_width(rest));
    return phase < 2 ? r : cva_iv_neg(r);
}

/* sin(a + quarters pi/2), for quarters >= 0. Its extremes lie at the ends and at multiples of pi/2. */
static cva_iv cva_iv_sine(cva_iv a, int quarters) {
    if (cva_iv_upper(a) > 1e9 || cva_iv_width(a) > 7)
        return cva_iv_make(-1, 1);
    cva_iv r = cva_sine_at(a.lo, quarters), turns = cva_iv_div(cva_iv_scale(a, 2), cva_iv_pi());
    if (a.lo != a.hi)
        r = cva_iv_hull(r, cva_sine_at(a.hi, quarters));
    for (long k = (long)ceil(turns.lo); (double)k <= turns.hi; k++)
        if ((k + quarters) % 2)
            r = cva_iv_hull(r, cva_iv_point((k % 4 + 4 + quarters) % 4 == 1 ? 1 : -1));
    cva_iv_narrow(&r, cva_iv_make(-1, 1));
    return r;
}

/* A derivative of log, exp, sin or cos. For log, a > 0. */
static cva_iv cva_iv_derivative(cva_operation f, int order, cva_iv a) {
    if (f == CVA_EXP)
        return cva_iv_exp(a);
    if (f != CVA_LOG)
        return cva_iv_sine(a, order + (f == CVA_COS));
    if (order == 0)
        return cva_iv_log(a);
    double factor = 1;
    for (int i = 1; i < order; i++)
        factor *= -i;
    return cva_iv_scale(cva_iv_power(cva_iv_inverse(a), order), factor);
}

/* f[a_0, ..., a_k] without a division. By Hermite and Genocchi it is the mean of f^(k) / k! over the convex
 * combinations of the a_i, whose variance is the sum of (a_i - mean)^2 over (k + 1)(k + 2). */
static cva_iv cva_iv_close_difference(cva_operation f, const cva_iv *a, int k) {
    cva_iv hull = a[0], mean = a[0], squares = cva_iv_point(0);
    double factorial = 1;
    for (int i = 1; i <= k; i++) {
        hull = cva_iv_hull(hull, a[i]);
        mean = cva_iv_add(mean, a[i]);
        factorial *= i;
    }
    mean = cva_iv_div(mean, cva_iv_point(k + 1));
    cva_iv_narrow(&mean, hull);
    for (int i = 0; i <= k; i++)
        squares = cva_iv_add(squares, cva_iv_power(cva_iv_sub(a[i], mean), 2));
    cva_iv half_variance = cva_iv_div(squares, cva_iv_point(2 * (k + 1) * (k + 2)));
    cva_iv r = cva_iv_add(cva_iv_derivative(f, k, mean),
                          cva_iv_mul(cva_iv_derivative(f, k + 2, hull), half_variance));
    cva_iv_narrow(&r, cva_iv_derivative(f, k, hull));
    return cva_iv_div(r, cva_iv_point(factorial));
}

/* f[a_0, ..., a_(count - 1)], by Newton's table on the sorted operands. Overwrites them. */
static cva_iv cva_iv_divided_difference(cva_operation f, cva_iv *a, int count) {
    cva_iv table[CVA_MOST_OPERANDS];
    for (int i = 1; i < count; i++)
        for (int j = i; j > 0 && cva_iv_mid(a[j]) < cva_iv_mid(a[j - 1]); j--) {
            cva_iv lower = a[j];
            a[j] = a[j - 1];
            a[j - 1] = lower;
        }
    table[0] = cva_iv_derivative(f, 0, a[0]);
    for (int i = 1; i < count; i++)
        table[i] = cva_iv_derivative(f, 0, a[i]);
    for (int k = 1; k < count; k++)
        for (int i = 0; i + k < count; i++) {
            cva_iv r = cva_iv_close_difference(f, a + i, k), gap = cva_iv_sub(a[i + k], a[i]);
            if (gap.lo > 0)
                cva_iv_narrow(&r, cva_iv_div(cva_iv_sub(table[i + 1], table[i]), gap));
            table[i] = r;
        }
    return table[0];
}

#endif
