/* One proven step of all d sheets of f(x, y) = 0, from x - h or x to x + h.
 *
 * Let p_1, ..., p_d be polynomials in t, and a the leading coefficient of f. Where a and the differences are
 * not 0, the roots y of f(x + h t, y) are the eigenvalues of diag(p) - W (1, ..., 1), with the column
 *
 *     W_i = f(x + h t, p_i) / (a prod (p_i - p_j)).
 *
 * By Gerschgorin's theorem they lie in the discs around the p_i of radius r_i >= d |W_i|. The step bounds all
 * this for |t| <= 1, and asks that r_i <= |p_i - p_j| / 8. Then the discs are disjoint for each t, and each
 * holds one root, which is analytic in t. In particular no critical point is within |h| of x.
 *
 * A sheet known at the start is that of disc i if it is within |p_i - p_j| / 2 of p_i there, for all j. */
#ifndef CVA_MONODROMY_SHEET_STEP_H
#define CVA_MONODROMY_SHEET_STEP_H

#include "cover.h"
#include "sheet_kernels.h"

/* How a step is computed. Only its success depends on this. */
typedef struct cva_effort {
    long order;
    long shift_bits, series_bits; /* for f(x + h t, y), and for the sheets; the second is not the greater */
} cva_effort;

typedef enum cva_step_result {
    CVA_STEP_PROVEN,
    CVA_STEP_SHIFT_RANGE,  /* doubles are too narrow */
    CVA_STEP_SERIES_RANGE, /* likewise */
    CVA_STEP_LOST,         /* Newton's iteration did not find the sheets at x */
    CVA_STEP_DRIFT,        /* they move too far */
    CVA_STEP_RESIDUAL      /* the discs are too large */
} cva_step_result;

/* Advice for the next step. The last three are the greatest shares of 8 r_i / |p_i - p_j|, by their cause. */
typedef struct cva_step_report {
    cva_mag miss; /* of the guesses at x, over the distance to the next sheet */
    cva_mag drift, truncation, shift_rounding, series_rounding;
} cva_step_report;

/* log2 of the factor on the step's length that brings the drift to about 2/5. Beyond the radius of
 * convergence the drift grows as the last term does. */
static double cva_drift_room(const cva_step_report *report, long order) {
    double drift = fmin(cva_mag_log2_or_least(report->drift), 64.0 * (double)order);
    return drift > 1 ? -1.5 - drift / (double)order : 0.85 * (-1.35 - drift);
}

/* How the sheets moved at the end of the last step. With that, a step can start at x - h and be twice as
 * long. It only guesses. */
typedef struct cva_jets {
    bool known;
    cva_plane terms; /* CVA_JET_TERMS for each sheet, over 2^scale */
    long scale;
    cva_point ratio; /* of this h to the last */
} cva_jets;

/* f(x + h t, 2^scale y) over a power of 2, and the work on its roots. */
typedef struct cva_sheet_step {
    cva_series_job job;
    long scale;
    cva_mag lead_drift; /* how much a changes, over a(0) */
} cva_sheet_step;

static inline cva_mag cva_lane_bound(const cva_series_job *job, cva_sheet_bound which, long lane) {
    long index = (long)which * job->width + lane;
    if (cva_cells_are_wide(&job->cells))
        return ((const cva_mag *)(const void *)job->bounds)[index];
    return cva_mag_of_sheet_double(((const double *)(const void *)job->bounds)[index]);
}

/* Over the first `count` lanes. The bits of doubles without a sign compare as they do, and a NaN is greatest.
 */
static cva_mag cva_greatest_bound(const cva_series_job *job, cva_sheet_bound which, long count) {
    cva_mag greatest = cva_mag_zero();
    uint64_t most = 0, bits = 0;
    for (long lane = 0; lane < count; lane++) {
        if (cva_cells_are_wide(&job->cells)) {
            greatest = cva_mag_max(greatest, cva_lane_bound(job, which, lane));
        } else {
            memcpy(&bits, job->bounds + (size_t)((long)which * job->width + lane) * sizeof bits, sizeof bits);
            most = bits > most ? bits : most;
        }
    }
    return most ? cva_mag_of_sheet_double(cva_portable_of_bits(most)) : greatest;
}

static void cva_lane_set_bound(const cva_series_job *job, cva_sheet_bound which, long lane, cva_mag bound) {
    long index = (long)which * job->width + lane;
    if (cva_cells_are_wide(&job->cells))
        ((cva_mag *)(void *)job->bounds)[index] = bound;
    else
        ((double *)(void *)job->bounds)[index] = cva_mag_get_sheet_double(bound);
}

static long cva_cells_take(long *used, long count) {
    long first = *used;
    *used += cva_round_up(count, CVA_STRIDE);
    return first;
}

/* Lays out the cells, given the job's sizes. */
static void cva_series_job_allocate(curvealg_ctx *c, cva_series_job *job, bool to_expand) {
    long terms = job->order + 1, lanes = job->cells.lanes, used = 0;
    cva_limit_bytes(c, 16.0 * (double)(job->len + 2 * terms) * (double)(job->width + 8 * terms));
    job->coeffs = cva_cells_take(&used, job->len * (to_expand ? terms : job->width));
    job->point = cva_cells_take(&used, job->point_terms * job->width);
    if (to_expand) {
        job->known = cva_cells_take(&used, job->width);
        job->guess = cva_cells_take(&used, job->width);
        job->ends = cva_cells_take(&used, (CVA_JET_TERMS + 1) * job->width);
        job->zero = cva_cells_take(&used, lanes);
    }
    job->value_step = to_expand ? lanes : job->width;
    job->value = cva_cells_take(&used, (to_expand ? job->len : 1) * terms * job->value_step);
    cva_cells_allocate(c, &job->cells, used, to_expand ? job->value : used);
    job->high_terms = (unsigned char *)cva_alloc(c, terms, CVA_STRIDE * sizeof(double));
    job->bounds = (unsigned char *)CVA_SCRATCH(c, cva_mag, CVA_BOUND_COUNT * job->width);
}

/* Expands the coefficient of each y^j at x + h t, in lane j. `line` holds the parts of x, then those of h. */
static void cva_cover_shift(curvealg_ctx *c, cva_series_job *job, const cva_cover *cover, const cva_q *line,
                            cva_effort effort) {
    const cva_cells *w = &job->cells;
    long rows = cover->sheets + 1;
    memset(job, 0, sizeof *job);
    job->cells = cva_cells_make(c, effort.shift_bits, rows);
    job->order = effort.order;
    job->len = cover->len_x;
    job->width = cva_round_up(rows, w->lanes);
    job->point_terms = 2;
    cva_series_job_allocate(c, job, false);
    for (long k = 0; k < 2; k++) {
        long row = job->point + k * job->width;
        cva_cells_set_rational(w, row, line + 2 * k, line + 2 * k + 1);
        for (long j = 1; j < job->width; j++)
            cva_cells_copy(w, row + j, row);
    }
    for (long i = 0; i < job->len && !cva_cells_are_wide(w); i++)
        memcpy(w->narrow.re + job->coeffs + i * job->width, cover->coeffs + i * rows,
               (size_t)rows * sizeof(double));
    for (long j = 0; j < rows; j += w->lanes) {
        if (cva_cells_are_wide(w)) {
            const cva_z_poly *a = cover->f->coeffs + j;
            job->len = a->len;
            for (long i = 0; i < a->len; i++)
                cva_cfloat_set_mpz(w->ring, w->wide + job->coeffs + i * job->width + j, a->coeffs + i);
        }
        cva_tick(c, 8 * job->len * job->order);
        w->kernels->shift(*job, j);
    }
}

/* Scales the shifted curve so that its coefficients and its roots are small, and bounds its leading
 * coefficient. */
static void cva_step_load(curvealg_ctx *c, cva_sheet_step *step, const cva_cover *cover,
                          const cva_series_job *shifted) {
    cva_series_job *job = &step->job;
    long d = cover->sheets, terms = job->order + 1, top = LONG_MIN;
    cva_mag *errors = CVA_NEW(c, cva_mag, 2 * (d + 1)), *tails = errors + d + 1;
    for (long j = 0; j <= d; j++) {
        cva_mag size = cva_mag_add(cva_lane_bound(shifted, CVA_BOUND_FIRST, j),
                                   cva_lane_bound(shifted, CVA_BOUND_REST, j));
        if (cover->f->coeffs[j].len > 0)
            top = cva_max(top, size.exp + j * step->scale);
    }
    for (long j = 0; j <= d; j++) {
        long shift = j * step->scale - top;
        if (cover->f->coeffs[j].len == 0)
            continue;
        for (long k = 0; k < terms; k++)
            cva_cells_move(&job->cells, job->coeffs + j * terms + k, &shifted->cells,
                           shifted->value + k * shifted->width + j, shift);
        errors[j] =
            cva_mag_mul(cva_lane_bound(shifted, CVA_BOUND_RUNNING, j), cva_series_job_rounding(shifted));
        errors[j] = cva_mag_scale(errors[j], shift);
        tails[j] = cva_mag_scale(cva_lane_bound(shifted, CVA_BOUND_TAIL, j), shift);
    }
    job->errors = errors;
    job->tails = tails;
    cva_mag lead = cva_mag_scale(cva_lane_bound(shifted, CVA_BOUND_FIRST, d), d * step->scale - top);
    cva_mag change = cva_mag_scale(cva_lane_bound(shifted, CVA_BOUND_REST, d), d * step->scale - top);
    change = cva_mag_add(change, cva_mag_add(errors[d], tails[d]));
    job->lead_gain = cva_mag_div(cva_mag_make(9 * (uint64_t)d, -3), cva_mag_sub_down(lead, change));
    step->lead_drift = cva_mag_div(change, lead);
}

/* Sets the known discs and the guesses, in the spare lanes too. */
static void cva_step_guess(cva_sheet_step *step, const cva_cball *sheets, const cva_jets *jets) {
    const cva_series_job *job = &step->job;
    const cva_cells *w = &job->cells;
    long d = job->len - 1;
    for (long i = 0; i < d; i++) {
        cva_cells_set(w, job->known + i, sheets + i, -step->scale);
        cva_cells_copy(w, job->guess + i, job->known + i);
        cva_lane_set_bound(job, CVA_BOUND_DISC, i, cva_mag_scale(sheets[i].rad, -step->scale));
        if (!job->centred)
            continue;
        double unit = cva_double_power_of_two(cva_max(cva_min(jets->scale - step->scale, 64), -64));
        cva_point move = cva_point_make(0, 0);
        for (long k = CVA_JET_TERMS - 1; k >= 0; k--)
            move = cva_point_mul(cva_point_add(move, cva_plane_get(jets->terms, i * CVA_JET_TERMS + k)),
                                 jets->ratio);
        w->narrow.re[job->guess + i] += unit * move.re;
        w->narrow.im[job->guess + i] += unit * move.im;
    }
    for (long i = d; i % w->lanes != 0; i++) {
        cva_cells_copy(w, job->guess + i, job->guess);
        cva_lane_set_bound(job, CVA_BOUND_DISC, i, cva_mag_zero());
    }
}

/* Predicts every sheet from its disc, and bounds the residuals and the differences. */
static void cva_step_expand(curvealg_ctx *c, cva_sheet_step *step, const cva_cover *cover,
                            const cva_series_job *shifted, const cva_cball *sheets, const cva_jets *jets) {
    cva_series_job *job = &step->job;
    const cva_cells *w = &job->cells;
    long d = cover->sheets, lanes_used = cva_round_up(d, w->lanes);
    job->order = shifted->order;
    job->len = d + 1;
    job->width = 2 * lanes_used;
    job->point_terms = job->order + 1;
    job->centred = jets && jets->known;
    cva_series_job_allocate(c, job, true);
    step->scale = -CVA_MAG_EXP_LIMIT;
    for (long i = 0; i < d; i++)
        step->scale = cva_max(step->scale, cva_cfloat_top(sheets + i));
    step->scale = step->scale == -CVA_MAG_EXP_LIMIT ? 0 : step->scale;
    if (fabs((double)step->scale) * (double)d > (double)CVA_MAG_EXP_LIMIT / 4)
        cva_fail(c, CURVEALG_TOO_LARGE, "the exponents of a fibre are out of range");
    cva_step_load(c, step, cover, shifted);
    cva_step_guess(step, sheets, jets);
    for (long i = 0; i < d; i += w->lanes) {
        cva_tick(c, 4 * d * job->order * job->order);
        w->kernels->expand(*job, i);
    }
    for (long row = job->point; row < job->point + job->point_terms * job->width; row += job->width)
        for (long i = d; i < lanes_used + d; i++)
            cva_cells_copy(w, row + i, row + i - d);
    for (long i = 0; i < d; i += w->lanes) {
        cva_tick(c, 4 * d * job->order * (1 + w->bits / 8));
        w->kernels->compare(*job, i);
    }
}

/* Checks the bounds of an expanded step, and sets the report. */
static cva_step_result cva_step_judge(const cva_sheet_step *step, cva_step_report *report) {
    const cva_series_job *job = &step->job;
    long d = job->len - 1;
    cva_mag one = cva_mag_make(1, 0);
    if (!cva_mag_is_finite(cva_greatest_bound(job, CVA_BOUND_RANGE, d)))
        return CVA_STEP_SERIES_RANGE;
    report->drift = cva_mag_max(step->lead_drift, cva_greatest_bound(job, CVA_BOUND_DRIFT, d));
    report->miss = cva_greatest_bound(job, CVA_BOUND_MISS, d);
    if (cva_mag_cmp(report->miss, one) > 0)
        return CVA_STEP_LOST;
    if (cva_mag_cmp(report->drift, cva_mag_make(3, -2)) > 0)
        return CVA_STEP_DRIFT;
    if (!cva_mag_is_finite(cva_greatest_bound(job, CVA_BOUND_PEAK, d)) ||
        (!cva_cells_are_wide(&job->cells) && job->lead_gain.exp >= CVA_SHEET_RANGE))
        return CVA_STEP_SERIES_RANGE;
    report->truncation = cva_greatest_bound(job, CVA_BOUND_TRUNCATION, d);
    report->shift_rounding = cva_greatest_bound(job, CVA_BOUND_SHIFT_ROUNDING, d);
    report->series_rounding = cva_greatest_bound(job, CVA_BOUND_SERIES_ROUNDING, d);
    if (cva_mag_cmp(cva_greatest_bound(job, CVA_BOUND_SHARE, d), one) > 0)
        return CVA_STEP_RESIDUAL;
    bool linked = cva_mag_cmp(cva_greatest_bound(job, CVA_BOUND_LINK, d), cva_mag_make(3, -3)) <= 0;
    return linked ? CVA_STEP_PROVEN : CVA_STEP_LOST;
}

/* Finds the p_i and tries to prove their discs, in the current scope. Without `jets` the step is formal. */
static cva_step_result cva_step_prove(curvealg_ctx *c, cva_sheet_step *step, cva_step_report *report,
                                      const cva_cball *sheets, const cva_jets *jets, const cva_cover *cover,
                                      const cva_q *line, cva_effort effort) {
    cva_series_job shifted;
    memset(report, 0, sizeof *report);
    cva_cover_shift(c, &shifted, cover, line, effort);
    if (!cva_mag_is_finite(cva_greatest_bound(&shifted, CVA_BOUND_RANGE, cover->sheets + 1)))
        return CVA_STEP_SHIFT_RANGE;
    memset(step, 0, sizeof *step);
    step->job.cells = cva_cells_make(c, effort.series_bits, cover->sheets);
    step->job.formal = !jets;
    cva_step_expand(c, step, cover, &shifted, sheets, jets);
    return cva_step_judge(step, report);
}

/* Sets the discs of a proven step around a row of its cells. */
static void cva_step_get_discs(cva_cball *sheets, const cva_sheet_step *step, long row) {
    for (long i = 0; i < step->job.len - 1; i++) {
        cva_mag radius = cva_mag_scale(cva_lane_bound(&step->job, CVA_BOUND_RADIUS, i), step->scale);
        cva_cells_get(sheets + i, &step->job.cells, row + i, step->scale);
        sheets[i].rad = cva_mag_add(sheets[i].rad, radius);
    }
}

/* The discs of the sheets are at x - h if the jets are known, which needs series in doubles, and otherwise at
 * x. If the step is proven, replaces both by those at x + h. Works in the current scope. */
static cva_step_result cva_cover_step(curvealg_ctx *c, cva_step_report *report, cva_cball *sheets,
                                      cva_jets *jets, const cva_cover *cover, const cva_q *line,
                                      cva_effort effort) {
    cva_sheet_step step;
    const cva_series_job *job = &step.job;
    cva_step_result result = cva_step_prove(c, &step, report, sheets, jets, cover, line, effort);
    if (result != CVA_STEP_PROVEN)
        return result;
    cva_step_get_discs(sheets, &step, job->ends);
    jets->known = !cva_cells_are_wide(&job->cells);
    jets->scale = step.scale;
    for (long i = 0; i < cover->sheets && jets->known; i++)
        for (long k = 0; k < CVA_JET_TERMS; k++)
            cva_plane_set(jets->terms, i * CVA_JET_TERMS + k,
                          cva_plane_get(job->cells.narrow, job->ends + (k + 1) * job->width + i));
    return result;
}

#endif
