/* Following all sheets along a path, by steps, or by leaps where those are cheaper. */
#ifndef CVA_MONODROMY_CONTINUATION_H
#define CVA_MONODROMY_CONTINUATION_H

#include "leap.h"
#include "pace.h"
#include "permutation.h"
#include "recentre.h"

/* What was tried on the way. */
typedef struct cva_tracking_work {
    long steps, wide_steps; /* the second counts those that used MPFR */
    long leaps, series;     /* the second counts the loops that Puiseux series closed */
    long pieces;            /* of the tree */
} cva_tracking_work;

static void cva_tracking_work_add(cva_tracking_work *r, const cva_tracking_work *a) {
    r->steps += a->steps;
    r->wide_steps += a->wide_steps;
    r->leaps += a->leaps;
    r->series += a->series;
}

/* All sheets over one point, each in a disc that meets no other, and the pace at which they got there. */
typedef struct cva_sheets {
    cva_q *x;
    cva_cball *discs;
    cva_jets jets;
    cva_pace pace;
    cva_tracking_work work;
} cva_sheets;

/* In the current scope. */
static cva_sheets cva_sheets_make(curvealg_ctx *c, long count) {
    cva_cball_ring narrow = {c, DBL_MANT_DIG, NULL};
    cva_sheets s;
    memset(&s, 0, sizeof s);
    s.x = cva_q_vec(c, 2);
    s.discs = cva_cball_vec(&narrow, count);
    s.jets.terms = cva_plane_new(c, CVA_JET_TERMS * count);
    s.pace = cva_pace_make();
    return s;
}

static void cva_sheets_set(curvealg_ctx *c, cva_sheets *r, const cva_sheets *s, long count) {
    cva_q_vec_set(c, r->x, s->x, 2);
    for (long i = 0; i < count; i++)
        cva_cball_copy(r->discs + i, s->discs + i);
    for (long i = 0; i < CVA_JET_TERMS * count; i++)
        cva_plane_set(r->jets.terms, i, cva_plane_get(s->jets.terms, i));
    r->jets.known = s->jets.known;
    r->jets.scale = s->jets.scale;
    r->pace = s->pace;
}

static void cva_sheets_set_fibre(curvealg_ctx *c, cva_sheets *s, const cva_cover *cover,
                                 const cva_complex_roots *fibre, const cva_q *x) {
    cva_q_vec_set(c, s->x, x, 2);
    cva_cover_get_discs(c, s->discs, cover, fibre, x);
}

/* In the current scope. */
static cva_sheets cva_sheets_of_fibre(curvealg_ctx *c, const cva_cover *cover, const cva_complex_roots *fibre,
                                      const cva_q *x) {
    cva_sheets s = cva_sheets_make(c, cva_complex_roots_count(fibre));
    cva_sheets_set_fibre(c, &s, cover, fibre, x);
    return s;
}

/* For two enclosures of one fibre: sheet i of `from` is sheet image[i] of `to`. Radii are at most a fifth of
 * the distance to the next root, so only the right discs meet. */
static void cva_sheets_match(curvealg_ctx *c, size_t *image, const cva_sheets *from, const cva_sheets *to,
                             long count) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *difference = cva_cball_vec(k, 1);
    bool *taken = CVA_NEW(c, bool, count);
    for (long i = 0; i < count; i++) {
        long j = i, tried = 1; /* most sheets keep their numbers */
        for (; !cva_mag_is_zero(cva_cball_gap(k, difference, from->discs + i, to->discs + j)); tried++) {
            cva_assert(c, tried < count, "a sheet meets a disc of its fibre");
            j = (j + 1) % count;
        }
        cva_tick(c, 100 * tried);
        cva_assert(c, !taken[j], "a disc of a fibre meets one sheet");
        taken[j] = true;
        image[i] = (size_t)j;
    }
    cva_leave(c, scope);
}

/* Sheet i becomes what sheet source[i] was. */
static void cva_sheets_renumber(curvealg_ctx *c, cva_sheets *s, const size_t *source, long count) {
    cva_mark scope = cva_enter(c);
    cva_cball *moved = CVA_SCRATCH(c, cva_cball, count);
    for (long i = 0; i < count; i++)
        moved[i] = s->discs[source[i]];
    memcpy(s->discs, moved, (size_t)count * sizeof *moved);
    s->jets.known = false;
    cva_leave(c, scope);
}

/* The sheets on their way along one segment. */
typedef struct cva_journey {
    cva_sheets *sheets;
    const cva_cover *cover;
    cva_course course;
    cva_point direction;               /* about segment / |segment| */
    cva_q *part, *line;                /* work space */
    long step_failures, leap_failures; /* in a row */
    double patience;                   /* what steps may cost before a leap is weighed */
} cva_journey;

/* In the current scope. */
static cva_journey cva_journey_make(curvealg_ctx *c, cva_sheets *s, const cva_cover *cover, const cva_q *to) {
    cva_q *segment = cva_q_vec(c, 8), *left = segment + 2, *part = segment + 3, *line = segment + 4;
    cva_q_vec_sub(c, segment, to, s->x, 2);
    mpq_set_si(left, 1, 1);
    cva_mag re = cva_mag_of_q(segment), im = cva_mag_of_q(segment + 1);
    cva_course course = {s->x, segment, left, cva_mag_log2(cva_mag_hypot_rounded(re, im, true))};
    cva_point direction = {mpq_sgn(segment) * exp2(cva_mag_log2_or_least(re) - course.log_length),
                           mpq_sgn(segment + 1) * exp2(cva_mag_log2_or_least(im) - course.log_length)};
    cva_journey journey = {s, cover, course, direction, part, line, 0, 0, cva_leap_cost(cover)};
    return journey;
}

/* Tries one step. Works in the current scope. */
static void cva_journey_step(curvealg_ctx *c, cva_journey *j) {
    cva_sheets *s = j->sheets;
    cva_pace *pace = &s->pace;
    cva_q *h = j->line + 2;
    cva_step_report report;
    s->jets.known &= cva_pace_trusts_jets(pace, j->step_failures);
    bool centred = s->jets.known;
    cva_limit_bits(c, j->course.log_length - pace->log_step);
    cva_course_choose_part(j->part, &j->course, pace->log_step + centred);
    double log_h = j->course.log_length + cva_mag_log2(cva_mag_of_q(j->part)) - centred;
    for (int part = 0; part < 2; part++) {
        mpq_mul(h + part, j->course.segment + part, j->part);
        if (centred) {
            mpq_div_2exp(h + part, h + part, 1);
            mpq_add(j->line + part, s->x + part, h + part);
        } else {
            mpq_set(j->line + part, s->x + part);
        }
    }
    if (centred)
        s->jets.ratio = cva_pace_ratio(pace, j->direction, log_h);
    s->work.steps++;
    s->work.wide_steps += pace->effort.shift_bits > DBL_MANT_DIG;
    j->patience -= cva_step_cost(j->cover, pace->effort);
    cva_step_result result = cva_cover_step(c, &report, s->discs, &s->jets, j->cover, j->line, pace->effort);
    j->step_failures = result == CVA_STEP_PROVEN ? 0 : j->step_failures + 1;
    if (result == CVA_STEP_PROVEN) {
        cva_q_vec_add(c, s->x, j->line, h, 2);
        mpq_sub(j->course.left, j->course.left, j->part);
        pace->direction = j->direction;
        pace->log_last = log_h;
    }
    s->jets.known &= result != CVA_STEP_SERIES_RANGE; /* the guess may be to blame */
    double planned = pace->log_step;
    cva_pace_adapt(pace, log_h, centred, result, &report, j->step_failures);
    if (mpq_sgn(j->course.left) == 0 && log_h < planned - 1)
        pace->log_step = fmax(pace->log_step, planned - 0.5); /* the end cut this step short */
}

/* Tries a leap, unless steps in doubles would be cheaper. Returns false, having done nothing, if the nearest
 * critical point is not known well enough. Works in the current scope. */
static bool cva_journey_leap(curvealg_ctx *c, cva_journey *j) {
    cva_sheets *s = j->sheets;
    cva_pace *pace = &s->pace;
    cva_leap_chart chart;
    cva_step_report report;
    if (!cva_chart_choose(c, &chart, j->cover, &j->course, s->discs, j->leap_failures))
        return false;
    double log_steps = chart.log_reach - pace->log_step - 1,
           step_cost = cva_step_cost(j->cover, pace->effort);
    j->patience = cva_leap_cost(j->cover);
    if (!cva_pace_is_wide(pace) && log_steps < log2(j->patience / step_cost))
        return true;
    s->work.leaps++;
    s->jets.known = false;
    long bits = cva_leap_bits(&pace->leap, &chart, j->leap_failures);
    bool landed = cva_cover_leap(c, &report, s->discs, &pace->leap, j->cover, &j->course, &chart, bits);
    j->leap_failures = landed ? 0 : j->leap_failures + 1;
    j->step_failures = 0;
    j->patience = 0;
    if (landed) {
        cva_q_vec_set(c, s->x, cva_course_point(c, &j->course, chart.part), 2);
        mpq_sub(j->course.left, j->course.left, chart.part);
        cva_pace_after_leap(pace, &chart, &report, bits);
        j->patience = 1.5 * cva_step_cost(j->cover, pace->effort); /* two steps show what steps can do here */
    }
    return true;
}

/* Continues the sheets in a straight line, which must hold no critical point unless `cautious`. Stops on the
 * way, and returns false, if a leap needs smaller discs around the critical points; or, if `cautious`, once
 * steps get very short, or dear for want of those points. */
static bool cva_sheets_advance(curvealg_ctx *c, cva_sheets *s, const cva_cover *cover, const cva_q *to,
                               bool cautious) {
    enum { SHORT_STEP = -14, LEAPS_MISSED = 16 };
    if (cva_q_points_equal(s->x, to))
        return true;
    cva_mark scope = cva_enter(c);
    cva_journey j = cva_journey_make(c, s, cover, to);
    for (bool going = true; going && mpq_sgn(j.course.left) > 0;) {
        cva_mark turn = cva_enter(c);
        if (cautious && (s->pace.log_step < j.course.log_length + (double)SHORT_STEP ||
                         j.patience < -(double)LEAPS_MISSED * cva_leap_cost(cover)))
            going = false;
        else if (cover->critical && (j.patience <= 0 || cva_pace_is_wide(&s->pace)))
            going = cva_journey_leap(c, &j);
        else
            cva_journey_step(c, &j);
        cva_leave(c, turn);
    }
    bool arrived = mpq_sgn(j.course.left) == 0;
    cva_leave(c, scope);
    return arrived;
}

/* Along a path that keeps well away from the discs of the critical points. */
static void cva_sheets_follow(curvealg_ctx *c, cva_sheets *s, const cva_cover *cover,
                              const curvealg_path *path) {
    for (long i = 0; i < cva_path_count(path); i++)
        cva_assert(c, cva_sheets_advance(c, s, cover, cva_path_at(path, i), false),
                   "a path is clear of the critical discs");
}

#endif
