/* The default window: one that shows everything that happens.
 *
 * It holds the fibres' points and lines, both of the curve and of its mirror image in y = x, and a point of
 * every component. Outside such a window each arc is monotone in x and in y, so it only runs off to infinity.
 */
#ifndef CVA_CURVE_WINDOW_H
#define CVA_CURVE_WINDOW_H

#include "topology.h"

/* A range on each axis, which may still be empty. */
typedef struct cva_hull {
    cva_dyadic *ends; /* left, right, bottom, top */
    bool known[2];
    long resolution; /* intervals narrower than 2^resolution do not inflate it */
} cva_hull;

static void cva_hull_add(cva_hull *hull, int axis, const cva_dyadic *lo, const cva_dyadic *hi) {
    cva_dyadic *ends = hull->ends + (axis ? 2 : 0);
    if (!hull->known[axis] || cva_dyadic_cmp(lo, ends) < 0)
        cva_dyadic_set(ends, lo);
    if (!hull->known[axis] || cva_dyadic_cmp(hi, ends + 1) > 0)
        cva_dyadic_set(ends + 1, hi);
    hull->known[axis] = true;
}

static void cva_hull_add_real(curvealg_ctx *c, cva_hull *hull, int axis, curvealg_real *value) {
    cva_real_refine(c, value, hull->resolution);
    cva_hull_add(hull, axis, &value->lo, &value->hi);
}

/* An e <= 0 such that the outer fibres are about 2^e apart or more, if there are two. */
static long cva_fibres_spread(curvealg_ctx *c, const curvealg_topology *shape) {
    if (shape->event_count < 2)
        return 0;
    cva_dyadic *spread = cva_dyadics_new(c, 1);
    cva_dyadic_sub(spread, &cva_event_x(shape->events[shape->event_count - 1])->lo,
                   &cva_event_x(shape->events[0])->hi);
    return cva_min(cva_dyadic_top(spread), 0);
}

/* The shape's x is along `axis`. Points that a fibre merely crosses do not count. */
static void cva_hull_add_fibres(curvealg_ctx *c, cva_hull *hull, int axis, const curvealg_topology *shape) {
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        cva_hull_add_real(c, hull, axis, cva_event_x(event));
        for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++)
            if (point->singular || point->left != point->right)
                cva_hull_add_real(c, hull, !axis, point->y);
    }
}

static void cva_mark_eventful_components(bool *shown, const curvealg_topology *shape) {
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++)
            shown[point->component] =
                shown[point->component] || point->singular || point->left != point->right;
    }
}

/* An arc at its strip's sample. */
typedef struct cva_arc_sample {
    const cva_strip *strip;
    long arc;
} cva_arc_sample;

static long cva_arc_sample_top(cva_arc_sample sample) {
    return cva_dyadic_top((const cva_dyadic *)cva_list_at(sample.strip->heights, sample.arc));
}

/* Adds, for each component with no special point, its sample that is nearest to the x axis. The strip knows
 * only the leading bits of that height, and the rest may be far larger than the window. */
static void cva_hull_add_plain_components(curvealg_ctx *c, cva_hull *hull, const curvealg_topology *shape) {
    bool *shown = CVA_NEW(c, bool, shape->component_count);
    cva_arc_sample *best = CVA_NEW(c, cva_arc_sample, shape->component_count);
    cva_mark_eventful_components(shown, shape);
    for (long k = 0; k <= shape->event_count; k++) {
        for (cva_arc_sample sample = {shape->strips[k], 0}; sample.arc < sample.strip->arc_count;
             sample.arc++) {
            size_t i = sample.strip->arcs[sample.arc].component;
            if (!shown[i] && (!best[i].strip || cva_arc_sample_top(sample) < cva_arc_sample_top(best[i])))
                best[i] = sample;
        }
    }
    for (long i = 0; i < shape->component_count; i++) {
        if (!best[i].strip)
            continue;
        const cva_dyadic *x = best[i].strip->x;
        cva_hull_add(hull, 0, x, x);
        cva_hull_add_real(c, hull, 1, cva_real_at(cva_curve_column(c, shape->f, x), best[i].arc));
    }
}

/* The half sizes of the window, from those of the hull. The axes get the same scale unless that would flatten
 * the picture. */
static void cva_window_proportion(cva_dyadic *halves, bool unbounded, bool may_stretch, cva_dyadic *t) {
    enum { MOST_ASPECT_BITS = 3 };
    for (int axis = 0; axis < 2; axis++) {
        cva_dyadic_set_si(t, unbounded ? 20 : 10, -3);
        cva_dyadic_mul(halves + axis, halves + axis, t);
    }
    int longer = cva_dyadic_cmp(halves + 1, halves) > 0;
    cva_dyadic *shorter = halves + !longer;
    if (cva_dyadic_sign(halves + longer) == 0)
        cva_dyadic_set_si(halves + longer, 2, 0);
    cva_dyadic_set_si(t, 3, -2);
    cva_dyadic_mul(t, t, halves + longer);
    bool flat =
        cva_dyadic_sign(shorter) != 0 && cva_dyadic_top(shorter) + MOST_ASPECT_BITS < cva_dyadic_top(t);
    if (!(flat && may_stretch) && cva_dyadic_cmp(shorter, t) < 0)
        cva_dyadic_set(shorter, t);
}

/* window = left, right, bottom, top. `mirror` is the topology of the curve with x and y exchanged. */
static void cva_default_window(curvealg_ctx *c, cva_q *window, const curvealg_topology *shape,
                               const curvealg_topology *mirror) {
    cva_mark scope = cva_enter(c);
    cva_hull hull = {cva_dyadics_new(c, 4),
                     {false, false},
                     cva_min(cva_fibres_spread(c, shape), cva_fibres_spread(c, mirror)) - 40};
    cva_dyadic *halves = cva_dyadics_new(c, 4), *centre = halves + 2, *t = halves + 3;
    bool unbounded = false;
    cva_hull_add_fibres(c, &hull, 0, shape);
    cva_hull_add_fibres(c, &hull, 1, mirror);
    cva_hull_add_plain_components(c, &hull, shape);
    for (long i = 0; i < shape->component_count; i++)
        unbounded = unbounded || !shape->components[i].bounded;
    for (long axis = 0; axis < 2; axis++) {
        cva_dyadic_sub(halves + axis, hull.ends + 2 * axis + 1, hull.ends + 2 * axis);
        cva_dyadic_scale(halves + axis, -1);
        if (cva_dyadic_top(halves + axis) < hull.resolution + 4)
            cva_dyadic_set_si(halves + axis, 0, 0);
    }
    cva_window_proportion(halves, unbounded, !unbounded || shape->component_count == 1, t);
    for (int edge = 0; edge < 4; edge++) {
        const cva_dyadic *ends = hull.ends + (edge < 2 ? 0 : 2), *half = halves + edge / 2;
        cva_dyadic_midpoint(centre, ends, ends + 1);
        cva_dyadic_add_signed(t, centre, half, edge % 2 ? 1 : -1);
        cva_dyadic_round(t, t, cva_dyadic_top(half) - 8, edge % 2);
        cva_dyadic_get_mpq(window + edge, t);
    }
    cva_leave(c, scope);
}

#endif
