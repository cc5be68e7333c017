/* The chart of a leap: a map from a disc |s| < rho to the x line that meets no critical point, with s = 0 at
 * the start of the leap and s = sigma at its end.
 *
 * It is affine, onto the disc up to the nearest critical point. Or it is x0 + (x - x0) e^s, into an annulus
 * around a point x0 of the course's line. That crosses a ring without critical points, such as the one
 * between a cluster and the rest, in a number of leaps that grows with log log of the ratio of its radii.
 *
 * Let q = a (y_i - y_j), with a the leading coefficient. It has no zero on the chart, and is at most twice
 * cva_cover_height. So L = log(q / q(0)) is analytic there, with a real part below some K. By Borel and
 * Caratheodory its coefficient of s^m is at most 2 K / rho^m. With beta = |sigma| / rho, the terms beyond
 * s^n therefore add up to at most 2 K beta^(n + 1) / (1 - beta) at sigma. */
#ifndef CVA_MONODROMY_CHART_H
#define CVA_MONODROMY_CHART_H

#include "cover.h"

typedef struct cva_leap_chart {
    cva_q *part, *pivot;   /* the lambda of the end, and that of x0 or NULL */
    long order;            /* n */
    cva_mag tail, goal;    /* the bound on what is left out of L, and what it should be */
    const cva_cball *lead; /* a at the start */

    /* Estimates of log2: of the distance to the nearest critical point, of the leap's length at the scale of
     * its start, and of the change in that scale. */
    double log_clearance, log_reach, log_zoom;
} cva_leap_chart;

/* No critical point is farther than `inner` from the centre, and nearer than `outer`. */
typedef struct cva_annulus {
    cva_mag centre_size, inner, outer;
    const cva_cball *nearest; /* the disc that decides `outer`, if any does */
} cva_annulus;

/* The widest annulus, up to `limit`, that holds the circle of this radius if any does. In the current scope.
 */
static cva_annulus cva_annulus_make(curvealg_ctx *c, const cva_complex_roots *critical, const cva_q *centre,
                                    cva_mag radius, cva_mag limit) {
    long count = cva_complex_roots_count(critical), bits = 0;
    for (long i = 0; i < count; i++)
        bits = cva_max(bits, mpfr_get_prec(cva_complex_root_stored(critical, i)->disc.re));
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *difference = cva_cball_vec(k, 1);
    const cva_cball *x =
        cva_cball_of_point(cva_ball_ring_new(c, bits + cva_q_point_bits(centre) + 64), centre);
    cva_annulus ring = {cva_cball_upper(x), cva_mag_zero(), limit, NULL};
    cva_tick(c, count * (100 + bits / 16));
    for (long i = 0; i < count; i++) {
        const cva_cball *disc = &cva_complex_root_stored(critical, i)->disc;
        cva_mag gap = cva_cball_gap(k, difference, disc, x);
        if (cva_mag_cmp(gap, radius) < 0) {
            ring.inner = cva_mag_max(ring.inner, cva_cball_upper(difference));
        } else if (cva_mag_cmp(gap, ring.outer) < 0) {
            ring.outer = gap;
            ring.nearest = disc;
        }
    }
    return ring;
}

/* K, for a chart within |x| <= size, if each |q(0)| is at least `least`. */
static cva_mag cva_chart_growth(curvealg_ctx *c, const cva_cover *cover, cva_mag size, cva_mag least) {
    cva_mag ratio = cva_mag_div(cva_mag_scale(cva_cover_height(c, cover, size), 1), least);
    if (!cva_mag_is_finite(ratio))
        cva_fail(c, CURVEALG_TOO_LARGE, "the exponents of a fibre are out of range");
    return cva_mag_mul(cva_mag_make((uint64_t)cva_max(ratio.exp, 4), 0), cva_mag_make(89, -7)); /* > ln 2 */
}

/* Chooses the order, and returns log2 of a beta that meets the goal. */
static double cva_chart_aim(cva_leap_chart *chart, cva_mag growth) {
    chart->order = 4 + growth.exp / 4;
    return fmin((cva_mag_log2(chart->goal) - cva_mag_log2(growth) - 1.6) / (double)(chart->order + 1), -1);
}

static void cva_chart_bound_tail(cva_leap_chart *chart, cva_mag growth, cva_mag beta) {
    cva_mag first = cva_mag_mul(cva_mag_scale(growth, 1), cva_mag_pow(beta, chart->order + 1));
    chart->tail = cva_mag_div(first, cva_mag_sub_down(cva_mag_make(1, 0), beta));
}

/* sigma for a chart with a pivot, in the current scope. Rounding e^sigma changes it by under 2^(2 - bits). */
static cva_ball *cva_chart_sigma(cva_ball_ring *k, const cva_leap_chart *chart) {
    cva_q *ratio = cva_q_vec(k->ctx, 1);
    cva_ball *sigma = cva_ball_vec(k, 1);
    mpq_sub(ratio, chart->pivot, chart->part);
    mpq_div(ratio, ratio, chart->pivot);
    mpfr_set_q(sigma->mid, ratio, MPFR_RNDN);
    cva_ball_finish(sigma, cva_mag_make(1, 2 - k->precision), mpfr_log(sigma->mid, sigma->mid, MPFR_RNDN));
    return sigma;
}

/* The lambda of the point of the course's line that is nearest to a disc's centre. In the current scope. */
static cva_q *cva_course_foot(curvealg_ctx *c, const cva_course *course, const cva_cball *disc) {
    cva_q *foot = cva_q_vec(c, 4), *norm = foot + 1, *offset = foot + 2;
    mpfr_get_q(offset, disc->re);
    mpfr_get_q(offset + 1, disc->im);
    cva_q_vec_sub(c, offset, offset, course->x, 2);
    cva_q_vec_dot(c, foot, offset, course->segment, 1, 2);
    cva_q_vec_dot(c, norm, course->segment, course->segment, 1, 2);
    mpq_div(foot, foot, norm);
    return foot;
}

/* Fills in a chart around its pivot. Returns false if the annulus there is too thin to be of use. */
static bool cva_chart_wind(curvealg_ctx *c, cva_leap_chart *chart, const cva_cover *cover,
                           const cva_course *course, cva_mag least) {
    cva_ball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    const cva_q *centre = cva_course_point(c, course, chart->pivot);
    cva_q *offset = cva_q_vec(c, 2);
    cva_q_vec_sub(c, offset, course->x, centre, 2);
    const cva_cball *arm = cva_cball_of_point(k, offset);
    cva_mag shortest = cva_cball_lower(arm), longest = cva_cball_upper(arm);
    cva_annulus ring = cva_annulus_make(c, cover->critical, centre, shortest,
                                        cva_mag_scale(longest, 64 + cva_q_point_bits(course->x)));
    cva_mag squeeze = cva_mag_max(cva_mag_div(ring.inner, shortest), cva_mag_div(longest, ring.outer));
    if (cva_mag_cmp(squeeze, cva_mag_make(1, -2)) > 0)
        return false;
    mpfr_ptr minus_rho = cva_ball_vec(k, 1)->mid;
    cva_mag_get_mpfr(minus_rho, squeeze);
    mpfr_log(minus_rho, minus_rho, MPFR_RNDU);
    cva_mag growth =
        cva_chart_growth(c, cover, cva_mag_add(ring.centre_size, cva_mag_div(longest, squeeze)), least);
    double zoom = exp2(cva_chart_aim(chart, growth)) * cva_mag_log2(squeeze) * mpq_sgn(chart->pivot);
    chart->part = cva_q_vec(c, 1);
    cva_q_set_short_power(offset, zoom, 12);
    mpq_mul(offset, offset, chart->pivot);
    mpq_sub(chart->part, chart->pivot, offset);
    if (mpq_cmp(chart->part, course->left) > 0)
        mpq_set(chart->part, course->left);
    const cva_ball *sigma = cva_chart_sigma(k, chart);
    cva_chart_bound_tail(chart, growth,
                         cva_mag_div(cva_ball_upper(sigma), cva_mag_of_mpfr_rounded(minus_rho, false)));
    chart->log_reach = cva_mag_log2(cva_mag_mul(cva_ball_upper(sigma), longest));
    chart->log_zoom = mpfr_get_d(sigma->mid, MPFR_RNDN) / log(2.0);
    return true;
}

/* Sets the chart that leads farthest, in the current scope. It is more careful after `failures`. Returns
 * false if the disc of the nearest critical point is too large. */
static bool cva_chart_choose(curvealg_ctx *c, cva_leap_chart *chart, const cva_cover *cover,
                             const cva_course *course, const cva_cball *sheets, long failures) {
    cva_mag length =
        cva_mag_hypot_rounded(cva_mag_of_q(course->segment), cva_mag_of_q(course->segment + 1), true);
    cva_annulus disc = cva_annulus_make(c, cover->critical, course->x, cva_mag_zero(),
                                        cva_mag_scale(cva_mag_mul(length, cva_mag_of_q(course->left)), 3));
    if (disc.nearest && cva_mag_cmp(cva_mag_scale(disc.nearest->rad, 2), disc.outer) >= 0)
        return false;
    memset(chart, 0, sizeof *chart);
    chart->part = cva_q_vec(c, 1);
    chart->lead = cva_cover_lead(c, cover, course->x);
    chart->goal = cva_mag_div(cva_mag_make(3, -1 - failures * (failures + 1)),
                              cva_mag_make((uint64_t)cva_max(cover->sheets, 6), 0));
    chart->log_clearance = cva_mag_log2(disc.outer);
    cva_mag gap = cover->sheets > 1 ? cva_discs_least_gap(c, sheets, cover->sheets) : cva_mag_make(1, 0);
    cva_mag least = cva_mag_mul_down(cva_cball_lower(chart->lead), gap);
    cva_mag growth = cva_chart_growth(c, cover, cva_mag_add(disc.centre_size, disc.outer), least);
    double log_length = chart->log_clearance + cva_chart_aim(chart, growth) - 0.125;
    cva_limit_bits(c, course->log_length - log_length);
    cva_course_choose_part(chart->part, course, log_length);
    cva_mag reach = cva_mag_mul(length, cva_mag_of_q(chart->part));
    cva_chart_bound_tail(chart, growth, cva_mag_div(reach, disc.outer));
    chart->log_reach = cva_mag_log2(reach);
    if (!disc.nearest || failures > 1 || mpq_equal(chart->part, course->left))
        return true;
    cva_leap_chart wound = *chart;
    wound.pivot = cva_course_foot(c, course, disc.nearest);
    if (mpq_sgn(wound.pivot) != 0 && cva_chart_wind(c, &wound, cover, course, least) &&
        mpq_cmp(wound.part, chart->part) > 0)
        *chart = wound;
    return true;
}

/* Let L be the sum of u_m t^m / m, for t = lambda / unit. Returns w_1, ..., w_n, such that the terms of L up
 * to s^n add up to the sum of u_m w_m at sigma. In the current scope. */
static cva_cball *cva_chart_weights(cva_ball_ring *k, const cva_leap_chart *chart, const cva_q *unit) {
    long n = chart->order;
    cva_q *factor = cva_q_vec(k->ctx, 1);
    cva_ball *term = cva_ball_vec(k, 3), *divisor = term + 1, *zero = term + 2;
    cva_ball_poly *t = cva_ball_polys_new(k, 2), *power = t + 1; /* in s / sigma */
    const cva_ball *sigma = chart->pivot ? cva_chart_sigma(k, chart) : NULL;
    cva_cball *weights = cva_cball_vec(k, n);
    mpq_div(factor, sigma ? chart->pivot : chart->part, unit);
    cva_ball_set_mpq(k, term, factor);
    if (sigma)
        cva_ball_neg(k, term, term);
    else
        cva_ball_poly_set_coefficient(k, t, 1, term);
    for (long m = 1; sigma && m <= n; m++) { /* lambda = pivot (1 - e^s) */
        cva_ball_set_si(k, divisor, m);
        cva_ball_mul(k, term, term, sigma);
        cva_ball_div(k, term, term, divisor);
        cva_ball_poly_set_coefficient(k, t, m, term);
    }
    cva_ball_poly_set_si(k, power, 1);
    for (long m = 1; m <= n; m++) {
        cva_ball_series_mul(k, power, power, t, n + 1);
        cva_ball_set_si(k, divisor, 1);
        cva_ball_poly_evaluate(k, term, power, divisor);
        cva_ball_set_si(k, divisor, m);
        cva_ball_div(k, term, term, divisor);
        cva_cball_set_parts(k, weights + m - 1, term, zero);
    }
    return weights;
}

#endif
