/* Subdivision. Each box is shrunk around the zeros of a system, and then dropped as empty, settled by the
 * search's owner, cut in two, or given up. */
#ifndef CVA_SURFACE_SIEVE_H
#define CVA_SURFACE_SIEVE_H

#include "newton.h"

typedef struct cva_sieve cva_sieve;

/* Returns true if every zero in s->box is accounted for. */
typedef bool cva_settle_fn(cva_sieve *s);

struct cva_sieve {
    cva_newton *system;
    long *budget;    /* of boxes */
    int sorted_from; /* only points whose coordinates rise from this one on are sought */
    bool by_levels;  /* the oldest box is next, so that no trouble starves the rest; otherwise the newest */
    cva_settle_fn *settle;
    void *owner;

    cva_list *waiting;
    long oldest;
    cva_iv *box;     /* the current one */
    bool linear;     /* the system holds its linearization */
    bool converging; /* it has shrunk as it would around a regular zero */
    bool stalled;    /* rounding errors are as large as the box */
};

enum { CVA_DEFAULT_BOXES = 500000 };

static long cva_box_budget(size_t max_boxes) {
    return max_boxes == 0 ? (long)CVA_DEFAULT_BOXES : max_boxes > LONG_MAX ? LONG_MAX : (long)max_boxes;
}

static cva_sieve *cva_sieve_new(cva_newton *e, long *budget, cva_settle_fn *settle, void *owner) {
    cva_sieve *s = CVA_NEW(e->ctx, cva_sieve, 1);
    s->system = e;
    s->budget = budget;
    s->sorted_from = e->n;
    s->settle = settle;
    s->owner = owner;
    s->waiting = cva_boxes_new(e->ctx, e->n);
    s->box = CVA_NEW(e->ctx, cva_iv, e->n);
    return s;
}

static bool cva_sieve_pop(cva_sieve *s) {
    cva_list *waiting = s->waiting;
    if (s->oldest == waiting->len)
        return false;
    cva_box_copy(s->box, cva_box_at(waiting, s->by_levels ? s->oldest++ : --waiting->len), s->system->n);
    if (2 * s->oldest > waiting->len) {
        waiting->len -= s->oldest;
        memmove(waiting->items, cva_box_at(waiting, s->oldest), (size_t)waiting->len * waiting->item_size);
        s->oldest = 0;
    }
    return true;
}

static double cva_sieve_girth(const cva_sieve *s) {
    double sum = 0;
    for (int j = 0; j < s->system->n; j++)
        sum += cva_iv_width(s->box[j]) / s->system->unit[j];
    return sum;
}

/* Returns false if the box has no zero. */
static bool cva_sieve_shrink(cva_sieve *s) {
    cva_newton *e = s->system;
    cva_iv *box = s->box;
    double first = cva_sieve_girth(s), girth = first;
    for (int round = 0; round < 32; round++) {
        for (int j = s->sorted_from; j + 1 < e->n; j++)
            if (!cva_iv_narrow(box + j, cva_iv_make(-CVA_IV_ENDLESS, box[j + 1].hi)) ||
                !cva_iv_narrow(box + j + 1, cva_iv_make(box[j].lo, CVA_IV_ENDLESS)))
                return false;
        if (!e->precise && !cva_tape_propagate(e->tape, box))
            return false;
        s->linear = cva_linearize(e, box, NULL, e->tape->rows, CVA_NO_AXIS);
        if (s->linear && !cva_newton_contract(e, box))
            return false;
        double before = girth;
        girth = cva_sieve_girth(s);
        if (girth >= 0.75 * before || girth < 1e-30)
            break;
    }
    s->converging = girth < first / 16 || girth < 1e-7;
    return true;
}

/* Whether the rounding error of the Newton step along an axis outweighs all that the box can change. */
static bool cva_sieve_drowned(const cva_sieve *s, int axis) {
    const cva_newton *e = s->system;
    for (int i = 0; s->linear && i < e->rows; i++) {
        if (e->pivots[i] != axis || cva_iv_upper(e->residuals[i]) > CVA_IV_LIMIT)
            continue;
        double signal = 0;
        for (int j = 0; j < e->n; j++)
            signal += cva_iv_upper(cva_reduced_row(e, i)[j]) * cva_iv_width(s->box[j]);
        return cva_iv_width(e->residuals[i]) > signal;
    }
    return false;
}

/* The sum, over the equations, of an axis's share in their variation. */
static double cva_sieve_influence(const cva_sieve *s, int axis) {
    const cva_newton *e = s->system;
    double influence = 0;
    for (int i = 0; i < e->rows; i++) {
        const cva_iv *slopes = e->jacobian + (long)i * e->n;
        double variation = CVA_IV_TINY;
        for (int j = 0; j < e->n; j++)
            variation += cva_iv_upper(slopes[j]) * cva_iv_width(s->box[j]);
        influence += cva_iv_upper(slopes[axis]) * cva_iv_width(s->box[axis]) / variation;
    }
    return influence;
}

/* The axis to cut: the most influential of the wide ones. There is none if the box has stalled. */
static int cva_sieve_axis(const cva_sieve *s) {
    const cva_newton *e = s->system;
    double size = cva_box_size(s->box, e->unit, e->n), best = -1;
    int axis = CVA_NO_AXIS;
    for (int j = 0; j < e->n; j++) {
        double width = cva_iv_width(s->box[j]), share = width / e->unit[j];
        if (share < size / 64 || share < 1e-15 || width < 64 * DBL_EPSILON * cva_iv_upper(s->box[j]) ||
            (share < 1e-3 && cva_sieve_drowned(s, j)))
            continue;
        double merit = s->linear ? cva_sieve_influence(s, j) + share / size / 4 : share;
        if (merit > best) {
            best = merit;
            axis = j;
        }
    }
    return axis;
}

/* Off the middle, where the zeros of symmetric systems lie. */
static void cva_sieve_cut(cva_sieve *s, int axis) {
    double cut = cva_portable_pin(s->box[axis].lo + 0.4873 * cva_iv_width(s->box[axis]));
    cva_boxes_push(s->system->ctx, s->waiting, s->box)[axis].lo = cut;
    cva_boxes_push(s->system->ctx, s->waiting, s->box)[axis].hi = cut;
}

/* Returns true when no box is left, and false when it gives up s->box. It can then be called again. */
static bool cva_sieve_run(cva_sieve *s) {
    while (cva_sieve_pop(s)) {
        if (*s->budget <= 0)
            return false;
        --*s->budget;
        if (!cva_sieve_shrink(s))
            continue;
        int axis = cva_sieve_axis(s);
        s->stalled = axis < 0;
        if (s->settle && s->settle(s))
            continue;
        if (s->stalled)
            return false;
        cva_sieve_cut(s, axis);
    }
    return true;
}

/* Tries to replace a box by the enclosure of the one regular zero around it. */
static bool cva_sieve_isolate(cva_sieve *s, cva_iv *zero) {
    cva_box_copy(zero, s->box, s->system->n);
    return (s->converging || s->stalled) && cva_newton_verify(s->system, zero, CVA_NO_AXIS);
}

/* Whether two enclosures hold the same zero. Overwrites the second. */
static curvealg_truth cva_same_zero(cva_newton *e, const cva_iv *zero, cva_iv *other) {
    if (!cva_boxes_meet(zero, other, e->n))
        return CURVEALG_NO;
    cva_box_extend(other, zero, e->n);
    return cva_newton_verify(e, other, CVA_NO_AXIS) ? CURVEALG_YES : CURVEALG_UNKNOWN;
}

#endif
