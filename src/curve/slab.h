/* The proof that segments stay close to their arcs between two columns.
 *
 * If the curve does not meet two lines just above and below a segment, and the arc is between them at one
 * end, then it stays between them. If the curve does not meet a level just beyond the box, an arc that starts
 * outside stays outside. In a slab thinner than the tolerance, levels above and below a run of segments do.
 * Doubles place the lines clear of the other arcs; segment.h gives the proof. */
#ifndef CVA_CURVE_SLAB_H
#define CVA_CURVE_SLAB_H

#include "segment.h"

/* All in terms of a step 2^exp: lines lie between one and two steps from what they guard. */
typedef struct cva_target {
    cva_dyadic *box; /* left, right, bottom, top */
    long exp;
    long x_exp;      /* below exp; a fibre's column is right to 2^x_exp, and a slab four times that is thin */
    long height_exp; /* heights at the columns are right to 2^height_exp, a small part of a step */
} cva_target;

/* One side of a slab. At a fibre, x is the end of its interval that is further from the other side. */
typedef struct cva_slab_side {
    const cva_dyadic *x;
    const cva_dyadic **heights; /* of each arc; NULL for an asymptote */
    int *escapes;               /* -1 or 1 for an asymptote */
    const cva_dyadic *points;   /* everything at this x, isolated points too */
    long point_count;
} cva_slab_side;

typedef struct cva_slab {
    cva_band *band;
    const cva_target *target;
    long arc_count;
    cva_slab_side sides[2];
} cva_slab;

/* (height - base) in steps, held within [-16, 16]. */
static double cva_steps_above(cva_dyadic *work, const cva_dyadic *height, const cva_dyadic *base, long exp) {
    cva_dyadic_sub(work, height, base);
    long top = 0;
    double fraction = mpz_get_d_2exp(&top, &work->man);
    return ldexp(fraction, (int)cva_max(cva_min(top + work->exp - exp, 4), -64));
}

/* An offset in steps, between 1 and 2 on the given side of the base line, in the widest gap that the other
 * segments leave; 0 if there is none. */
static double cva_choose_offset(curvealg_ctx *c, const cva_slab *slab, const cva_dyadic *const *base,
                                int side) {
    long count = slab->arc_count + slab->sides[0].point_count + slab->sides[1].point_count, n = 0;
    double *lows = CVA_SCRATCH(c, double, 2 * count + 1), *highs = lows + count, best = 0, widest = 0;
    cva_dyadic *work = cva_dyadics_new(c, 1);
    for (long j = 0; j < slab->arc_count; j++, n++) {
        double at[2];
        for (int end = 0; end < 2; end++) {
            const cva_dyadic *height = slab->sides[end].heights[j];
            at[end] = side * (height ? cva_steps_above(work, height, base[end], slab->target->exp)
                                     : 8.0 * slab->sides[end].escapes[j]);
        }
        lows[n] = fmin(at[0], at[1]);
        highs[n] = fmax(at[0], at[1]);
    }
    for (int end = 0; end < 2; end++)
        for (long i = 0; i < slab->sides[end].point_count; i++, n++)
            lows[n] = highs[n] =
                side * cva_steps_above(work, slab->sides[end].points + i, base[end], slab->target->exp);
    highs[count] = 1;
    for (long i = 0; i <= count; i++) { /* a gap starts where an obstacle ends */
        double start = highs[i], end = 2;
        for (long j = 0; j < count && start >= 1; j++)
            if (highs[j] > start)
                end = fmin(end, lows[j]);
        if (start >= 1 && end - start > widest) {
            widest = end - start;
            best = (start + end) / 2;
        }
    }
    return widest * (double)(8 * (count + 1)) >= 1 ? best : 0;
}

/* Proves that the curve misses a line between one and two steps above (side = 1) or below the base line. */
static bool cva_slab_guard(curvealg_ctx *c, const cva_slab *slab, const cva_dyadic *const *base, int side) {
    cva_mark scope = cva_enter(c);
    double offset = cva_choose_offset(c, slab, base, side);
    cva_dyadic *heights = cva_dyadics_new(c, 2);
    for (int end = 0; end < 2; end++) {
        cva_dyadic_set_double(heights + end, side * offset, slab->target->exp, slab->target->height_exp);
        cva_dyadic_add(heights + end, heights + end, base[end]);
        cva_dyadic_round(heights + end, heights + end, slab->target->height_exp, false);
    }
    bool clear = offset != 0 && cva_segment_is_clear(c, slab->band, heights);
    cva_leave(c, scope);
    return clear;
}

/* Whether both ends of an arc are at least three steps above (side = 1) or below the box. */
static bool cva_arc_seems_outside(curvealg_ctx *c, const cva_slab *slab, long arc, int side) {
    cva_dyadic *work = cva_dyadics_new(c, 1);
    for (int end = 0; end < 2; end++) {
        const cva_dyadic *height = slab->sides[end].heights[arc], *edge = slab->target->box + 2 + (side > 0);
        if (height ? side * cva_steps_above(work, height, edge, slab->target->exp) < 3
                   : slab->sides[end].escapes[arc] != side)
            return false;
    }
    return true;
}

/* The higher (side = 1) or lower end of an arc's segment; NULL if an asymptote goes that way. */
static const cva_dyadic *cva_arc_extreme(const cva_slab *slab, long arc, int side) {
    const cva_dyadic *left = slab->sides[0].heights[arc], *right = slab->sides[1].heights[arc];
    if (slab->sides[0].escapes[arc] == side || slab->sides[1].escapes[arc] == side)
        return NULL;
    return !right || (left && cva_dyadic_cmp(left, right) == side) ? left : right;
}

/* Segments whose heights overlap, or nearly, form a run. If the curve misses a level just above and just
 * below each run, all of it is within the slab's width and two steps of a segment. Each segment in turn is
 * within the slab's width of its arc, which takes all the same heights. Steep arcs would need far thinner
 * slabs to fit between lines. */
static bool cva_thin_slab_is_guarded(curvealg_ctx *c, const cva_slab *slab) {
    cva_dyadic *work = cva_dyadics_new(c, 1);
    cva_dyadic_sub(work, slab->sides[1].x, slab->sides[0].x);
    if (cva_dyadic_top(work) > slab->target->x_exp + 2)
        return false;
    for (long j = 0; j < slab->arc_count; j++) {
        for (int side = -1; side <= 1; side += 2) {
            const cva_dyadic *level[2] = {cva_arc_extreme(slab, j, side), cva_arc_extreme(slab, j, side)};
            bool inner = j + side >= 0 && j + side < slab->arc_count;
            const cva_dyadic *next = inner ? cva_arc_extreme(slab, j + side, -side) : NULL;
            bool in_run = inner && (!next || !level[0] ||
                                    side * cva_steps_above(work, next, level[0], slab->target->exp) < 4);
            if (level[0] && !in_run && !cva_slab_guard(c, slab, level, side))
                return false;
        }
    }
    return true;
}

/* Marks the arcs that it proves to be within about two steps of their segments, or outside the box. Returns
 * whether the whole slab is proven. A mark holds for any part of the slab too, with the distance doubled. */
static bool cva_slab_certify(curvealg_ctx *c, const cva_slab *slab, bool *proven) {
    cva_mark scope = cva_enter(c);
    cva_band_move(c, slab->band, slab->sides[0].x, slab->sides[1].x);
    curvealg_truth edge_is_clear[2] = {CURVEALG_UNKNOWN, CURVEALG_UNKNOWN};
    bool all = true, thin = cva_thin_slab_is_guarded(c, slab);
    for (long j = 0; !thin && j < slab->arc_count; j++) {
        const cva_dyadic *segment[2] = {slab->sides[0].heights[j], slab->sides[1].heights[j]};
        for (int up = 0; up < 2 && !proven[j]; up++) {
            const cva_dyadic *edge[2] = {slab->target->box + 2 + up, slab->target->box + 2 + up};
            if (!cva_arc_seems_outside(c, slab, j, up ? 1 : -1))
                continue;
            if (edge_is_clear[up] == CURVEALG_UNKNOWN)
                edge_is_clear[up] = cva_truth(cva_slab_guard(c, slab, edge, up ? 1 : -1));
            proven[j] = edge_is_clear[up] == CURVEALG_YES;
        }
        if (!proven[j] && segment[0] && segment[1])
            proven[j] = cva_slab_guard(c, slab, segment, 1) && cva_slab_guard(c, slab, segment, -1);
        all = all && proven[j];
    }
    cva_leave(c, scope);
    return all;
}

#endif
