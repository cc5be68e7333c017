/* Interval Newton steps, for any number of equations and unknowns, and Krawczyk's test.
 *
 * For a box X with a point m, and any real matrix Y, each x in X has Y f(x) in Y f(m) + Y J(X) (x - m). Y
 * comes from Gauss-Jordan elimination on the midpoint of J(X), and no proof depends on its accuracy. */
#ifndef CVA_SURFACE_NEWTON_H
#define CVA_SURFACE_NEWTON_H

#include "box.h"
#include "precise.h"

typedef struct cva_newton {
    curvealg_ctx *ctx;
    cva_tape *tape;
    int n, core;        /* unknowns, and the equations that count: any others follow from them */
    const double *unit; /* the scale of each unknown */

    /* If `precise` is set, boxes are offsets from `origin`, and are evaluated with MPFR. */
    cva_precise *precise;
    const double *origin;

    /* The last linearization. Row i of Y J is near 1 in column pivots[i], unless that is -1. */
    int rows, rank, *pivots;
    cva_iv *centre, *jacobian, *residuals, *reduced; /* m, J(X), Y f(m), Y J(X) */
    double *matrix;                                  /* each row has n of mid(Y J), then Y */

    double *weights, *doubts;
    cva_iv *trial, *image;
} cva_newton;

enum { CVA_NO_AXIS = -1 };

static cva_newton *cva_newton_new(cva_dag *d, const int *roots, int rows, int core, int n,
                                  const double *unit) {
    curvealg_ctx *c = d->ctx;
    cva_newton *e = CVA_NEW(c, cva_newton, 1);
    e->ctx = c;
    e->tape = cva_tape_new(d, roots, rows, n);
    e->n = n;
    e->core = core;
    e->unit = unit;
    e->pivots = CVA_NEW(c, int, rows);
    e->centre = CVA_NEW(c, cva_iv, n);
    e->jacobian = CVA_NEW(c, cva_iv, (long)rows * n);
    e->residuals = CVA_NEW(c, cva_iv, rows);
    e->reduced = CVA_NEW(c, cva_iv, (long)rows * n);
    e->matrix = CVA_NEW(c, double, (long)rows *(n + rows));
    e->weights = CVA_NEW(c, double, n);
    e->doubts = CVA_NEW(c, double, rows);
    e->trial = CVA_NEW(c, cva_iv, n);
    e->image = CVA_NEW(c, cva_iv, n);
    return e;
}

/* Fills the tape's results. Returns false unless the formulas are proven analytic on the box. */
static bool cva_newton_evaluate(cva_newton *e, const cva_iv *box, int steps) {
    cva_tape *t = e->tape;
    if (!e->precise)
        return cva_tape_run(t, box, steps) == CVA_ANALYTIC;
    for (int j = 0; j < e->n; j++)
        cva_ball_set_offset(e->precise->box + j, e->origin[j], box[j]);
    if (!cva_precise_run(e->precise, steps))
        return false;
    for (int i = 0; i < t->rows * (e->n + 1); i++)
        if (t->outputs[i] < steps)
            t->results[t->outputs[i]] = cva_iv_of_ball(e->precise->results + t->outputs[i]);
    return true;
}

static inline double *cva_newton_row(const cva_newton *e, int i) {
    return e->matrix + (long)i * (e->n + e->rows);
}

static inline cva_iv *cva_reduced_row(const cva_newton *e, int i) {
    return e->reduced + (long)i * e->n;
}

static inline double cva_clamp(double x, double limit) {
    return cva_greater(cva_lesser(x, limit), -limit);
}

static void cva_newton_pivot(cva_newton *e, int row, int column) {
    double *top = cva_newton_row(e, row), inverse = 1 / top[column];
    for (int k = 0; k < e->n + e->rows; k++)
        top[k] = cva_clamp(top[k] * inverse, CVA_IV_LIMIT);
    e->doubts[row] = cva_clamp(e->doubts[row] * fabs(inverse), CVA_IV_LIMIT);
    for (int i = 0; i < e->rows; i++) {
        double *other = cva_newton_row(e, i), factor = other[column];
        if (i == row || factor == 0)
            continue;
        for (int k = 0; k < e->n + e->rows; k++)
            other[k] = cva_clamp(other[k] - factor * top[k], CVA_IV_LIMIT);
        e->doubts[i] = cva_clamp(e->doubts[i] + fabs(factor) * e->doubts[row], CVA_IV_LIMIT);
    }
    e->pivots[row] = column;
    e->weights[column] = 0;
}

/* Finds Y. Each pivot is the entry that moves its equation most, beside that equation's doubt: what it varies
 * by beyond its linear part. A column of weight 0 gets none. A pivot beyond the core's rank would be noise.
 */
static void cva_newton_eliminate(cva_newton *e) {
    for (int i = 0; i < e->rows; i++) {
        double *row = cva_newton_row(e, i);
        e->pivots[i] = CVA_NO_AXIS;
        e->doubts[i] = 0;
        for (int j = 0; j < e->n; j++) {
            cva_iv slope = e->jacobian[i * e->n + j];
            row[j] = cva_clamp(cva_iv_mid(slope), CVA_IV_LIMIT);
            e->doubts[i] += (cva_iv_width(slope) + fabs(row[j]) / 64) * e->weights[j];
        }
        for (int k = 0; k < e->rows; k++)
            row[e->n + k] = k == i;
    }
    for (e->rank = 0; e->rank < e->core; e->rank++) {
        int row = -1, column = -1;
        double best = 0;
        for (int i = 0; i < e->rows; i++)
            for (int j = 0; j < e->n && e->pivots[i] < 0; j++) {
                double size = fabs(cva_newton_row(e, i)[j]), gain = size * e->weights[j];
                if (size > 1e-120 && gain > best * (e->doubts[i] + CVA_IV_TINY)) {
                    best = gain / (e->doubts[i] + CVA_IV_TINY);
                    row = i;
                    column = j;
                }
            }
        if (row < 0)
            return;
        cva_newton_pivot(e, row, column);
    }
}

/* Linearizes the first equations on a box, at a point of it or, for NULL, at its midpoint. No pivot lies on
 * the axis `fixed`. Returns false unless they are analytic there. The tape is left with f(m). */
static bool cva_linearize(cva_newton *e, const cva_iv *box, const double *centre, int rows, int fixed) {
    int n = e->n;
    if (!cva_newton_evaluate(e, box, e->tape->steps))
        return false;
    double size = cva_box_size(box, e->unit, n);
    for (int j = 0; j < n; j++) {
        e->centre[j] = cva_iv_point(centre ? centre[j] : cva_iv_mid(box[j]));
        e->weights[j] = j == fixed ? 0 : e->unit[j] / 1024 + (size > 0 ? cva_iv_width(box[j]) / size : 0);
        for (int i = 0; i < rows; i++)
            e->jacobian[i * n + j] = cva_tape_slope(e->tape, i, j);
    }
    if (size > 0 && !cva_newton_evaluate(e, e->centre, e->tape->value_steps))
        return false;
    e->rows = rows;
    cva_tick(e->ctx, 8L * rows * rows * n);
    cva_newton_eliminate(e);
    for (int i = 0; i < rows; i++) {
        const double *y = cva_newton_row(e, i) + n;
        cva_iv *reduced = (cva_iv *)memset(cva_reduced_row(e, i), 0, (size_t)n * sizeof(cva_iv));
        e->residuals[i] = cva_iv_point(0);
        for (int k = 0; k < rows; k++) {
            if (y[k] == 0)
                continue;
            e->residuals[i] = cva_iv_add(e->residuals[i], cva_iv_scale(cva_tape_value(e->tape, k), y[k]));
            for (int j = 0; j < n; j++)
                if (cva_iv_upper(e->jacobian[k * n + j]) > 0)
                    reduced[j] = cva_iv_add(reduced[j], cva_iv_scale(e->jacobian[k * n + j], y[k]));
        }
    }
    return true;
}

/* Shrinks a box by value + slopes (x - m) = 0, solved for one unknown or for none. */
static bool cva_newton_solve_row(cva_newton *e, cva_iv *box, cva_iv value, const cva_iv *slopes, int axis) {
    for (int j = 0; j < e->n; j++)
        if (j != axis)
            value = cva_iv_add(value, cva_iv_mul(slopes[j], cva_iv_sub(box[j], e->centre[j])));
    if (axis < 0)
        return cva_iv_has_zero(value);
    cva_iv offset = cva_iv_sub(box[axis], e->centre[axis]);
    if (!cva_iv_has_zero(cva_iv_add(value, cva_iv_mul(slopes[axis], offset))))
        return false;
    return cva_narrow_factor(&offset, slopes[axis], cva_iv_neg(value)) &&
           cva_iv_narrow(box + axis, cva_iv_add(e->centre[axis], offset));
}

/* Hansen and Sengupta's step, on the box that was linearized. Returns false if it has no zero. */
static bool cva_newton_contract(cva_newton *e, cva_iv *box) {
    for (int i = 0; i < e->rows; i++)
        if (!cva_newton_solve_row(e, box, cva_tape_value(e->tape, i), e->jacobian + (long)i * e->n,
                                  CVA_NO_AXIS) ||
            !cva_newton_solve_row(e, box, e->residuals[i], cva_reduced_row(e, i), e->pivots[i]))
            return false;
    return true;
}

/* Row i of -Y f(m) + (I - Y J) offsets. */
static cva_iv cva_krawczyk_row(const cva_newton *e, int i, const cva_iv *offsets) {
    cva_iv r = cva_iv_neg(e->residuals[i]);
    for (int j = 0; j < e->n; j++) {
        cva_iv factor = cva_iv_sub(cva_iv_point(j == e->pivots[i]), cva_reduced_row(e, i)[j]);
        r = cva_iv_add(r, cva_iv_mul(factor, offsets[j]));
    }
    return r;
}

/* Sets e->image to Krawczyk's box, which holds all zeros in `box`. The core is square, but for the axis
 * `fixed`, where the box is a point. Returns false if there is no such box. */
static bool cva_krawczyk(cva_newton *e, const cva_iv *box, int fixed) {
    if (!cva_linearize(e, box, NULL, e->core, fixed) || e->rank < e->core)
        return false;
    for (int j = 0; j < e->n; j++)
        e->image[j] = j == fixed ? cva_iv_point(0) : cva_iv_sub(box[j], e->centre[j]);
    for (int i = 0; i < e->core; i++)
        e->residuals[i] = cva_krawczyk_row(e, i, e->image);
    cva_box_copy(e->image, box, e->n);
    for (int i = 0; i < e->core; i++)
        e->image[e->pivots[i]] = cva_iv_add(e->centre[e->pivots[i]], e->residuals[i]);
    return true;
}

/* Shrinks a box that holds a zero, as far as rounding lets it. */
static void cva_newton_tighten(cva_newton *e, cva_iv *box, int fixed) {
    for (int round = 0; round < 64; round++) {
        double before = cva_box_size(box, e->unit, e->n);
        if (before < 1e-60 || !cva_krawczyk(e, box, fixed))
            return;
        for (int j = 0; j < e->n; j++)
            cva_iv_narrow(box + j, e->image[j]);
        if (cva_box_size(box, e->unit, e->n) > 0.8 * before)
            return;
    }
}

/* Tries to prove that some box around the given one has exactly one zero, and that it is regular: Krawczyk's
 * box lies in its interior. Then `box` becomes a tight enclosure of that zero. */
static bool cva_newton_verify(cva_newton *e, cva_iv *box, int fixed) {
    cva_box_copy(e->trial, box, e->n);
    double first_size = cva_box_size(box, e->unit, e->n);
    for (int round = 0; round < 5; round++) {
        double size = cva_box_size(e->trial, e->unit, e->n);
        if (size > 8 * first_size + 1e-6)
            return false;
        for (int j = 0; j < e->n; j++)
            if (j != fixed)
                e->trial[j] = cva_iv_widen(e->trial[j], cva_iv_width(e->trial[j]) / 4 +
                                                            (size / 1024 + 1e-60) * e->unit[j]);
        if (!cva_krawczyk(e, e->trial, fixed))
            return false;
        bool inside = true;
        for (int j = 0; j < e->n; j++)
            inside &= j == fixed || cva_iv_inside(e->image[j], e->trial[j]);
        if (inside) {
            cva_box_copy(box, e->image, e->n);
            cva_newton_tighten(e, box, fixed);
            return true;
        }
        cva_box_copy(e->trial, e->image, e->n);
        cva_box_extend(e->trial, box, e->n);
    }
    return false;
}

#endif
