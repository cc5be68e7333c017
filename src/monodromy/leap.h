/* A leap of all sheets: a proven move whose length and order hardly depend on how close together they run.
 *
 * A step must know each sheet to within the distance to the next. A leap only predicts the logarithm L of
 * each difference, by a few Taylor terms. chart.h bounds the rest from the distance to the critical points,
 * and landing.h finds the sheets that have these differences.
 *
 * The terms come from a formal step: that of sheet_step.h in the ring of series modulo t^(n + 1), with the
 * sum of the moduli as the norm. Its bounds hold there without those for truncation. The roots are p_i + e_i,
 * with
 *
 *     e_i = -W_i / (1 + sum of W_j / (p_i - p_j + e_i), for j other than i).
 *
 * If |e_i| <= r_i, the sum is at most 1 / 7, so the right side is at most r_i too. By Brouwer's theorem such
 * a root exists. Its constant term is a simple root, so it is the Taylor series of the sheet in disc i. */
#ifndef CVA_MONODROMY_LEAP_H
#define CVA_MONODROMY_LEAP_H

#include "chart.h"
#include "landing.h"
#include "sheet_step.h"
#include "transcendental.h"

/* Only a leap's success depends on this. */
typedef struct cva_leap_pace {
    double log_probe; /* log2 of the formal step's length, over the distance to the nearest critical point */
    long loss;        /* the bits that rounding costs in the sheets, beside their distances */
} cva_leap_pace;

/* Bits that the prediction loses by reaching beyond the formal step. */
static long cva_leap_stretch(const cva_leap_pace *pace, const cva_leap_chart *chart) {
    return (long)((double)chart->order *
                  fmax(chart->log_reach - chart->log_clearance - pace->log_probe + 1, 0));
}

static long cva_leap_bits(const cva_leap_pace *pace, const cva_leap_chart *chart, long failures) {
    enum { GUARD_BITS = 32 };
    return cva_round_up(pace->loss + cva_leap_stretch(pace, chart) + GUARD_BITS * (1 + failures * failures),
                        64);
}

/* The work of a prediction. */
typedef struct cva_prediction {
    cva_cball_ring *ring;
    long order;
    const cva_cball *weights;
    cva_cball *series, *slopes, *work; /* q, then t q' / q from its term in t on; and two more numbers */
} cva_prediction;

/* r = about log(q / q(0)) at the end of the leap: what its first terms give. Uses up q, all but q(0). */
static void cva_prediction_logarithm(const cva_prediction *f, cva_cball *r) {
    cva_cball_ring *k = f->ring;
    cva_cball *q = f->series, *u = f->slopes, *inverse = f->work, *t = f->work + 1;
    if (cva_cball_inv(k, inverse, q) != CURVEALG_YES)
        inverse->rad = cva_mag_infinity();
    cva_cball_set_si(k, r, 0);
    for (long m = 1; m <= f->order; m++, u++) {
        cva_cball_tick(k, r, m + 2);
        cva_cball_mul(k, q + m, q + m, inverse);
        cva_cball_set_si(k, t, m);
        cva_cball_mul(k, u, q + m, t);
        for (long j = 1; j < m; j++) {
            cva_cball_mul(k, t, u - j, q + j);
            cva_cball_sub(k, u, u, t);
        }
        cva_cball_mul(k, t, u, f->weights + m - 1);
        cva_cball_add(k, r, r, t);
    }
}

/* Discs for each y_i - y_j at the end, from a proven formal step in MPFR. Returns NULL if they are too large.
 * In the current scope. */
static cva_cball *cva_leap_differences(curvealg_ctx *c, const cva_prediction *f, const cva_sheet_step *step,
                                       const cva_leap_chart *chart, const cva_cball *end_lead) {
    const cva_series_job *job = &step->job;
    const cva_cfloat *cells = job->cells.wide;
    long d = job->len - 1;
    cva_limit_numbers(c, (double)d * (double)d, DBL_MANT_DIG);
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *differences = cva_cball_vec(k, cva_pair_index(d, 0) + 1), *r = differences;
    cva_cball *common = cva_cball_vec(f->ring, 2), *logarithm = common + 1;
    cva_cball *factor = cva_cball_vec(k, 2), *work = factor + 1;
    for (long m = 0; m <= f->order; m++) {
        cva_cball_set(f->ring, f->series + m, cells + job->coeffs + d * (f->order + 1) + m);
        f->series[m].rad = cva_mag_add(f->series[m].rad, cva_mag_scale(job->errors[d], 1));
    }
    cva_prediction_logarithm(f, common);
    common->rad = cva_mag_add(common->rad, chart->tail);
    cva_assert(c, cva_cball_divexact(k, factor, chart->lead, end_lead), "a leap ends at no pole");
    cva_cfloat_scale(factor, step->scale);
    for (long i = 0; i < d; i++) {
        for (long j = 0; j < i; j++, r++) {
            cva_mag error = cva_mag_add(cva_lane_bound(job, CVA_BOUND_RADIUS, i),
                                        cva_lane_bound(job, CVA_BOUND_RADIUS, j));
            for (long m = 0, row = job->point; m <= f->order; m++, row += job->width) {
                cva_cball_sub(f->ring, f->series + m, cells + row + i, cells + row + j);
                f->series[m].rad = cva_mag_add(f->series[m].rad, error);
            }
            cva_prediction_logarithm(f, logarithm);
            cva_cball_add(f->ring, logarithm, logarithm, common);
            if (cva_mag_cmp(logarithm->rad, cva_mag_make(3, -3)) > 0)
                return NULL;
            cva_cball_exp(k, r, work, logarithm);
            cva_cball_mul(k, r, r, f->series);
            cva_cball_mul(k, r, r, factor);
        }
    }
    return differences;
}

/* Tries to carry the sheets to the end of the chart, with a formal step at bits > DBL_MANT_DIG. On failure
 * they stay where they are, perhaps in smaller discs. Works in the current scope. */
static bool cva_cover_leap(curvealg_ctx *c, cva_step_report *report, cva_cball *sheets, cva_leap_pace *pace,
                           const cva_cover *cover, const cva_course *course, const cva_leap_chart *chart,
                           long bits) {
    cva_q *line = cva_q_vec(c, 5), *unit = line + 4;
    cva_effort effort = {chart->order, bits, bits};
    cva_sheet_step step;
    cva_cball_ring *k =
        cva_ball_ring_new(c, cva_min(bits, cva_round_up(cva_leap_stretch(pace, chart) + 32, 64)));
    cva_q_set_short_power(unit, chart->log_clearance + pace->log_probe - course->log_length, 2);
    cva_q_vec_set(c, line, course->x, 2);
    cva_q_vec_scale(c, line + 2, course->segment, 2, unit);
    cva_step_result result = cva_step_prove(c, &step, report, sheets, NULL, cover, line, effort);
    double room = result == CVA_STEP_LOST ? 0 : cva_drift_room(report, chart->order) - 1;
    pace->log_probe = fmin(pace->log_probe + fmax(fmin(room, 2), -4), -2);
    if (result != CVA_STEP_PROVEN) {
        if (result != CVA_STEP_DRIFT || room < -3) /* too few bits also show as a wild drift */
            pace->loss = 2 * bits;
        return false;
    }
    cva_step_get_discs(sheets, &step, step.job.point);
    cva_cball *numbers = cva_cball_vec(k, 2 * chart->order + 3);
    cva_prediction prediction = {k,
                                 chart->order,
                                 cva_chart_weights(k, chart, unit),
                                 numbers,
                                 numbers + chart->order + 1,
                                 numbers + 2 * chart->order + 1};
    const cva_q *end = cva_course_point(c, course, chart->part);
    if (!cva_mag_is_finite(chart->tail)) /* otherwise the end is inside the chart, and so not critical */
        return false;
    const cva_cball *differences =
        cva_leap_differences(c, &prediction, &step, chart, cva_cover_lead(c, cover, end));
    return differences && cva_cover_land(c, sheets, &pace->loss, cover, end, differences);
}

#endif
