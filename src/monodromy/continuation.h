/* Following all sheets along a path: the choice of each step's length, order and precision, and the exact
 * fibres at which a path starts and ends. */
#ifndef CVA_MONODROMY_CONTINUATION_H
#define CVA_MONODROMY_CONTINUATION_H

#include "../poly/zx_gcd.h"
#include "../poly/zx_resultant.h"
#include "../roots/complex_inexact.h"
#include "path.h"
#include "sheet_step.h"

/* Up to this degree in each variable, the bounds of sheet_kernels.h are right within their factor. */
enum { CVA_COVER_MAX_DEGREE = 1 << 16 };

/* Takes over f, and removes its repeated factors and vertical lines. In the current scope. */
static cva_cover cva_cover_make(curvealg_ctx *c, cva_zx_poly *f) {
    if (f->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER,
                 "the polynomial is zero, so it defines the whole plane and not a curve");
    if (f->len == 1)
        cva_fail(c, CURVEALG_NO_ANSWER, "the curve has no sheets, since its second variable does not occur");
    if (cva_max(f->len - 1, cva_zx_poly_degree_x(f)) > CVA_COVER_MAX_DEGREE)
        cva_fail(c, CURVEALG_TOO_LARGE, "continuation is limited to degree %d in each variable",
                 (int)CVA_COVER_MAX_DEGREE);
    cva_zx_poly_extract_content(c, cva_z_polys_new(c, 1), f);
    cva_zx_poly_squarefree_part(c, f, f);
    cva_cover cover = {f, f->len - 1, cva_zx_poly_degree_x(f) + 1, NULL};
    cva_limit_bytes(c, 16.0 * (double)f->len * (double)cover.len_x);
    if (cva_zx_poly_bits(f) >= CVA_SHEET_RANGE)
        return cover;
    cover.coeffs = CVA_NEW(c, double, f->len *cover.len_x);
    for (long j = 0; j < f->len; j++)
        for (long i = 0; i < f->coeffs[j].len; i++)
            cover.coeffs[i * f->len + j] = mpz_get_d(f->coeffs[j].coeffs + i);
    return cover;
}

/* Its roots are the critical points: where sheets meet, or leave for infinity. In the current scope. */
static cva_z_poly *cva_cover_resultant(curvealg_ctx *c, const cva_cover *cover) {
    cva_z_poly *resultant = cva_z_polys_new(c, 1);
    cva_zx_poly *slope = cva_zx_polys_new(c, 1);
    cva_zx_poly_derivative(c, slope, cover->f);
    cva_zx_poly_resultant_modular(c, resultant, cover->f, slope);
    return resultant;
}

/* The real and imaginary parts of denominator^degree a((line[0] + i line[1]) / denominator), where the line's
 * parts are polynomials. In the current scope. */
static cva_z_poly *cva_z_poly_on_line(curvealg_ctx *c, const cva_z_poly *a, long degree,
                                      const cva_z_poly *line, const cva_z *denominator) {
    cva_z_poly *r = cva_z_polys_new(c, 4), *t = r + 2, *u = r + 3;
    cva_z *power = cva_z_vec(c, 2), *term = power + 1;
    long bits = cva_max(cva_max(cva_z_poly_bits(line), cva_z_poly_bits(line + 1)), cva_mpz_bits(denominator));
    cva_limit_bits(c, (double)degree * (double)(bits + 2));
    mpz_pow_ui(power, denominator, (unsigned long)(degree + 1 - a->len));
    for (long i = a->len - 1; i >= 0; i--) {
        cva_z_poly_mul(c, t, r, line + 1);
        cva_z_poly_mul(c, u, r + 1, line + 1);
        cva_z_poly_mul(c, r, r, line);
        cva_z_poly_mul(c, r + 1, r + 1, line);
        cva_z_poly_sub(c, r, r, u);
        cva_z_poly_add(c, r + 1, r + 1, t);
        mpz_mul(term, power, a->coeffs + i);
        cva_z_poly_set_vec(c, t, term, 1);
        cva_z_poly_add(c, r, r, t);
        mpz_mul(power, power, denominator);
    }
    return r;
}

/* The parts of point[0] + point[1] s + ..., for `count` points, over a denominator. In the current scope. */
static cva_z_poly *cva_q_points_get_line(curvealg_ctx *c, cva_z *denominator, const cva_q *points,
                                         long count) {
    cva_z *numerators = cva_z_vec(c, 2 * count);
    cva_z_poly *line = cva_z_polys_new(c, 2);
    cva_q_vec_get_z(c, numerators, denominator, points, 2 * count);
    for (long i = 0; i < 2 * count; i++)
        if (mpz_sgn(numerators + i) != 0)
            cva_z_poly_set_coefficient(c, line + i % 2, i / 2, numerators + i);
    return line;
}

/* Fills the empty `fibre` with the roots of f(x, y). Returns false if x is a critical point. */
static bool cva_cover_fibre(curvealg_ctx *c, cva_complex_roots *fibre, const cva_cover *cover,
                            const cva_q *x) {
    cva_mark scope = cva_enter(c);
    cva_z *denominator = cva_z_vec(c, 1);
    cva_z_poly *line = cva_q_points_get_line(c, denominator, x, 1), *parts = cva_z_polys_new(c, 2);
    for (long j = cover->sheets; j >= 0; j--) {
        const cva_z_poly *value =
            cva_z_poly_on_line(c, cover->f->coeffs + j, cover->len_x, line, denominator);
        for (int part = 0; part < 2; part++)
            if (value[part].len > 0)
                cva_z_poly_set_coefficient(c, parts + part, j, value[part].coeffs);
    }
    cva_gaussian_poly_complex_roots(c, fibre, parts, parts + 1, DBL_MANT_DIG);
    cva_leave(c, scope);
    return cva_complex_roots_count(fibre) == cover->sheets;
}

/* All sheets over one point, each in a disc that meets no other, and the pace at which they got there. */
typedef struct cva_sheets {
    cva_q *x;
    cva_cball *discs;
    double log_step;
    cva_effort effort;
    long steps, wide_steps; /* the attempts on the way, and those of them that used MPFR */
} cva_sheets;

/* In the current scope. */
static cva_sheets cva_sheets_make(curvealg_ctx *c, long count) {
    enum { FIRST_ORDER = 8 };
    cva_cball_ring narrow = {c, DBL_MANT_DIG, NULL};
    cva_sheets s = {
        cva_q_vec(c, 2), cva_cball_vec(&narrow, count), 0, {FIRST_ORDER, DBL_MANT_DIG, DBL_MANT_DIG}, 0, 0};
    return s;
}

static void cva_sheets_set(curvealg_ctx *c, cva_sheets *r, const cva_sheets *s, long count) {
    cva_q_vec_set(c, r->x, s->x, 2);
    for (long i = 0; i < count; i++)
        cva_cball_copy(r->discs + i, s->discs + i);
    r->log_step = s->log_step;
    r->effort = s->effort;
}

/* In the current scope. */
static cva_sheets cva_sheets_of_fibre(curvealg_ctx *c, const cva_complex_roots *fibre, const cva_q *x) {
    cva_sheets s = cva_sheets_make(c, cva_complex_roots_count(fibre));
    cva_q_vec_set(c, s.x, x, 2);
    for (long i = 0; i < cva_complex_roots_count(fibre); i++)
        cva_cball_copy(s.discs + i, &cva_complex_roots_at(fibre, i)->disc);
    return s;
}

/* For two enclosures of one fibre: sheet i of `from` is sheet image[i] of `to`. Radii are at most a sixth of
 * the distance to the next root, so only the right discs meet. */
static void cva_sheets_match(curvealg_ctx *c, size_t *image, const cva_sheets *from, const cva_sheets *to,
                             long count) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *difference = cva_cball_vec(k, 1);
    for (long i = 0; i < count; i++) {
        long matches = 0;
        cva_tick(c, 100 * count);
        for (long j = 0; j < count; j++) {
            if (cva_mag_is_zero(cva_cball_gap(k, difference, from->discs + i, to->discs + j))) {
                image[i] = (size_t)j;
                matches++;
            }
        }
        cva_assert(c, matches == 1, "a sheet meets one disc of its fibre");
    }
    cva_leave(c, scope);
}

/* ---- The pace. Nothing from here to cva_sheets_advance is part of a proof. ---- */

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

/* log2 of the factor on the step's length that brings the drift to about 2/5. Beyond the radius of
 * convergence the drift grows as the last term does. */
static double cva_pace_drift_room(const cva_step_report *report, long order) {
    double drift = fmin(cva_mag_log2_or_least(report->drift), 64.0 * (double)order);
    return drift > 1 ? -1.5 - drift / (double)order : 0.85 * (-1.35 - drift);
}

/* After the radii are known. The order rises where truncation keeps steps far shorter than the drift would,
 * so that a step stays a fair part of the distance to the nearest critical point. Returns the room. */
static double cva_pace_balance(cva_effort *effort, const cva_step_report *report, bool proven) {
    enum { LEAST_ORDER = 6, TRUNCATION_GOAL = -5, SMALL_DRIFT = -4 };
    double drift = cva_mag_log2_or_least(report->drift),
           drift_room = cva_pace_drift_room(report, effort->order);
    double noise = cva_mag_log2_or_least(cva_mag_max(report->shift_rounding, report->series_rounding));
    double truncation = cva_mag_log2_or_least(report->truncation);
    double room = ((double)TRUNCATION_GOAL + fmax(noise, 0) - truncation) / (double)(effort->order + 2);
    if (effort->shift_bits == DBL_MANT_DIG && noise > -2 && drift > (double)SMALL_DRIFT)
        return fmin(room, proven ? -0.25 : -1); /* long steps inflate the bounds, and short ones are cheap */
    effort->shift_bits = cva_pace_bits(effort->shift_bits, report->shift_rounding);
    effort->series_bits = cva_pace_bits(effort->series_bits, report->series_rounding);
    if (room < 0.5 && drift + room < SMALL_DRIFT + 1)
        effort->order += 1 + effort->order / 8;
    else if (room > drift_room + 0.5 && effort->order > LEAST_ORDER)
        effort->order--;
    return fmin(room, drift_room);
}

/* Adapts the pace to the outcome of a step of length 2^log_length. `failures` counts those in a row. */
static void cva_pace_adapt(cva_sheets *s, double log_length, cva_step_result result,
                           const cva_step_report *report, long failures) {
    cva_effort *effort = &s->effort;
    bool stuck = result == CVA_STEP_LOST || (result != CVA_STEP_PROVEN && failures % 6 == 0);
    double room = 0;
    if (result == CVA_STEP_DRIFT)
        room = fmin(cva_pace_drift_room(report, effort->order), -0.5 * (double)failures);
    else if (result == CVA_STEP_PROVEN || result == CVA_STEP_RESIDUAL)
        room = fmin(cva_pace_balance(effort, report, result == CVA_STEP_PROVEN), failures ? -0.125 : 2);
    if (result == CVA_STEP_SHIFT_RANGE || stuck)
        effort->shift_bits = cva_pace_more_bits(effort->shift_bits);
    if (result == CVA_STEP_SERIES_RANGE || stuck)
        effort->series_bits = cva_pace_more_bits(effort->series_bits);
    effort->shift_bits = cva_max(effort->shift_bits, effort->series_bits);
    effort->order = cva_min(effort->order, effort->shift_bits / 2);
    s->log_step = log_length + room;
}

/* Sets a short dyadic part of what is `left`: about 2^log_part, but such that equal steps end the segment. */
static void cva_pace_choose_part(cva_q *part, const cva_q *left, double log_part) {
    enum { DIGITS = 8 };
    double log_left = cva_mag_log2(cva_mag_of_q(left));
    if (log_left <= log_part + 0.125) {
        mpq_set(part, left);
        return;
    }
    if (log_left < log_part + 3)
        log_part = log_left - log2(ceil(exp2(log_left - log_part - 0.125)));
    double whole = floor(log_part);
    mpq_set_si(part, (long)exp2(log_part - whole + (double)DIGITS), 1);
    cva_q_scale(part, (long)whole - DIGITS);
}

/* Continues the sheets in a straight line. If `cautious`, stops on the way and returns false once steps get
 * very short; otherwise the segment must hold no critical point. */
static bool cva_sheets_advance(curvealg_ctx *c, cva_sheets *s, const cva_cover *cover, const cva_q *to,
                               bool cautious) {
    enum { SHORT_STEP = -14 };
    if (cva_q_points_equal(s->x, to))
        return true;
    cva_mark scope = cva_enter(c);
    cva_q *line = cva_q_vec(c, 8), *h = line + 2, *segment = line + 4, *left = line + 6, *part = line + 7;
    cva_q_vec_sub(c, segment, to, s->x, 2);
    double log_length =
        cva_mag_log2(cva_mag_hypot_rounded(cva_mag_of_q(segment), cva_mag_of_q(segment + 1), true));
    mpq_set_si(left, 1, 1);
    for (long failures = 0;
         mpq_sgn(left) > 0 && (!cautious || s->log_step > log_length + (double)SHORT_STEP);) {
        cva_mark turn = cva_enter(c);
        cva_step_report report;
        cva_limit_bits(c, log_length - s->log_step);
        cva_pace_choose_part(part, left, s->log_step - log_length);
        cva_q_vec_set(c, line, s->x, 2);
        cva_q_vec_scale(c, h, segment, 2, part);
        s->steps++;
        s->wide_steps += s->effort.shift_bits > DBL_MANT_DIG;
        cva_step_result result = cva_cover_step(c, &report, s->discs, cover, line, s->effort);
        failures = result == CVA_STEP_PROVEN ? 0 : failures + 1;
        if (result == CVA_STEP_PROVEN) {
            cva_q_vec_add(c, s->x, s->x, h, 2);
            mpq_sub(left, left, part);
        }
        double planned = s->log_step, taken = log_length + cva_mag_log2(cva_mag_of_q(part));
        cva_pace_adapt(s, taken, result, &report, failures);
        if (mpq_sgn(left) == 0 && taken < planned - 1)
            s->log_step = fmax(s->log_step, planned - 0.5); /* the end cut this step short */
        cva_leave(c, turn);
    }
    bool arrived = mpq_sgn(left) == 0;
    cva_leave(c, scope);
    return arrived;
}

/* Along a path that is clear of the critical points. */
static void cva_sheets_follow(curvealg_ctx *c, cva_sheets *s, const cva_cover *cover,
                              const curvealg_path *path) {
    for (long i = 0; i < cva_path_count(path); i++)
        cva_sheets_advance(c, s, cover, cva_path_at(path, i), false);
}

#endif
