/* The choice of each step's length, order and precision. Nothing here is part of a proof. */
#ifndef CVA_MONODROMY_PACE_H
#define CVA_MONODROMY_PACE_H

#include "leap.h"

typedef struct cva_pace {
    double log_step; /* log2 |h|, for the next step */
    cva_effort effort;
    cva_point direction; /* the last h is this times 2^log_last */
    double log_last;
    cva_leap_pace leap;
} cva_pace;

static cva_pace cva_pace_make(void) {
    enum { FIRST_ORDER = 8, FIRST_PROBE = -3 };
    cva_pace pace = {0, {FIRST_ORDER, DBL_MANT_DIG, DBL_MANT_DIG}, {1, 0}, 0, {FIRST_PROBE, DBL_MANT_DIG}};
    return pace;
}

static inline bool cva_pace_is_wide(const cva_pace *pace) {
    return pace->effort.series_bits > DBL_MANT_DIG;
}

/* Costs are in complex products of MPFR, and ignore the instruction set, so that all take the same steps. */
static double cva_step_cost(const cva_cover *cover, cva_effort effort) {
    double products = (double)cover->sheets * (double)effort.order;
    double shift = 2 * (double)cover->size * (double)effort.order, series = products * products;
    return 24 + (effort.shift_bits > DBL_MANT_DIG ? 60 + shift : shift / 200) +
           (effort.series_bits > DBL_MANT_DIG ? series : series / 200);
}

static double cva_leap_cost(const cva_cover *cover) {
    return 800 + 120 * (double)cover->sheets * (double)cover->sheets + 16 * (double)cover->size;
}

static bool cva_pace_trusts_jets(const cva_pace *pace, long failures) {
    return !cva_pace_is_wide(pace) && failures < 3 && pace->log_step < pace->log_last + 64;
}

/* Of the next h to the last. */
static cva_point cva_pace_ratio(const cva_pace *pace, cva_point direction, double log_h) {
    double size = exp2(log_h - pace->log_last);
    return cva_point_mul(direction, cva_point_make(size * pace->direction.re, -size * pace->direction.im));
}

/* The precision at which a share of the radius that rounding causes is harmless. */
static long cva_pace_bits(long bits, cva_mag share) {
    long needed = cva_mag_is_zero(share) ? 0 : bits + cva_min(share.exp, 4 * bits);
    if (needed + (bits == DBL_MANT_DIG ? 2 : 5) <= DBL_MANT_DIG)
        return DBL_MANT_DIG;
    return cva_round_up(needed + 12, 64);
}

static long cva_pace_more_bits(long bits) {
    return bits == DBL_MANT_DIG ? 128 : 2 * bits;
}

/* After the radii are known. The order rises where truncation keeps steps far shorter than the drift would.
 * Returns log2 of the factor on the step's length. */
static double cva_pace_balance(cva_effort *effort, const cva_step_report *report, bool proven) {
    enum { LEAST_ORDER = 6, MOST_ORDER = 24, TRUNCATION_GOAL = -5, SMALL_DRIFT = -4 };
    double drift = cva_mag_log2_or_least(report->drift), drift_room = cva_drift_room(report, effort->order);
    double noise = cva_mag_log2_or_least(cva_mag_max(report->shift_rounding, report->series_rounding));
    double truncation = cva_mag_log2_or_least(report->truncation);
    double room = ((double)TRUNCATION_GOAL + fmax(noise, 0) - truncation) / (double)(effort->order + 2);
    if (effort->shift_bits == DBL_MANT_DIG && noise > -2 && drift > (double)SMALL_DRIFT)
        return fmin(room, proven ? -0.25 : -1); /* long steps inflate the bounds, and short ones are cheap */
    effort->shift_bits = cva_pace_bits(effort->shift_bits, report->shift_rounding);
    effort->series_bits = cva_pace_bits(effort->series_bits, report->series_rounding);
    if (room < 0.5 && drift + room < SMALL_DRIFT + 1)
        effort->order = cva_min(effort->order + 1 + effort->order / 8, MOST_ORDER);
    else if (room > drift_room + 0.5 && effort->order > LEAST_ORDER)
        effort->order--;
    return fmin(room, drift_room);
}

/* Adapts the pace to the outcome of a step with |h| = 2^log_h. `failures` counts those in a row. */
static void cva_pace_adapt(cva_pace *pace, double log_h, bool centred, cva_step_result result,
                           const cva_step_report *report, long failures) {
    enum { MISS_GOAL = -4 };
    cva_effort *effort = &pace->effort;
    bool stuck = (result == CVA_STEP_LOST && !centred) || (result != CVA_STEP_PROVEN && failures % 6 == 0);
    double room = 0;
    if (result == CVA_STEP_DRIFT)
        room = fmin(cva_drift_room(report, effort->order), -0.5 * (double)failures);
    else if (result == CVA_STEP_PROVEN || result == CVA_STEP_RESIDUAL)
        room = fmin(cva_pace_balance(effort, report, result == CVA_STEP_PROVEN), failures ? -0.125 : 2);
    else if (result == CVA_STEP_LOST && centred)
        room = -1;
    if (centred)
        room = fmin(
            room, fmax(((double)MISS_GOAL - cva_mag_log2_or_least(report->miss)) / (CVA_JET_TERMS + 1), -2));
    if (result == CVA_STEP_SHIFT_RANGE || stuck)
        effort->shift_bits = cva_pace_more_bits(effort->shift_bits);
    if ((result == CVA_STEP_SERIES_RANGE && !centred) || stuck)
        effort->series_bits = cva_pace_more_bits(effort->series_bits);
    effort->shift_bits = cva_max(effort->shift_bits, effort->series_bits);
    pace->log_step = log_h + room;
}

/* The leap's own expansion, at `bits` bits, shows what a step would need. */
static void cva_pace_after_leap(cva_pace *pace, const cva_leap_chart *chart, const cva_step_report *report,
                                long bits) {
    cva_effort *effort = &pace->effort;
    effort->series_bits = cva_pace_bits(bits, report->series_rounding);
    effort->shift_bits = cva_max(cva_pace_bits(bits, report->shift_rounding), effort->series_bits);
    double log_probe = chart->log_clearance + pace->leap.log_probe;
    pace->log_step =
        (cva_pace_is_wide(pace) ? log_probe : fmin(pace->log_step + 1, log_probe)) + chart->log_zoom;
}

#endif
