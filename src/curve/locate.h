/* Which component or face holds a rational point. */
#ifndef CVA_CURVE_LOCATE_H
#define CVA_CURVE_LOCATE_H

#include "shape.h"

/* The number of fibres left of x. Sets *hit if the next one is at x. */
static long cva_events_left_of(curvealg_ctx *c, const curvealg_topology *shape, mpq_srcptr x, bool *hit) {
    long lo = 0, hi = shape->event_count;
    *hit = false;
    while (lo < hi) {
        long middle = lo + (hi - lo) / 2;
        int order = cva_real_cmp_mpq(c, cva_event_x(shape->events[middle]), x);
        *hit = *hit || order == 0;
        if (order < 0)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

/* The number of distinct points of f = 0 straight below (x, y). Sets *hit if (x, y) is one itself. */
static long cva_points_below(curvealg_ctx *c, const cva_zx_poly *f, mpq_srcptr x, mpq_srcptr y, bool *hit) {
    cva_z_poly *column = cva_z_polys_new(c, 1);
    cva_zx_poly_at_x(c, column, f, x);
    cva_list *roots = cva_z_poly_real_roots(c, column, NULL);
    long below = 0;
    int order = -1;
    while (below < roots->len && (order = cva_real_cmp_mpq(c, cva_real_at(roots, below), y)) < 0)
        below++;
    *hit = order == 0;
    return below;
}

static void cva_locate(curvealg_ctx *c, size_t *component, size_t *face, const curvealg_topology *shape,
                       mpq_srcptr x, mpq_srcptr y) {
    cva_mark scope = cva_enter(c);
    bool on_fibre = false, on_curve = false;
    long k = cva_events_left_of(c, shape, x, &on_fibre),
         below = cva_points_below(c, shape->f, x, y, &on_curve);
    const cva_strip *strip = shape->strips[k];
    const cva_event *event = on_fibre ? shape->events[k] : NULL;
    cva_assert(c, below + on_curve <= (event ? cva_event_size(event) : strip->arc_count), "no point is new");
    *component = *face = CURVEALG_NONE;
    if (event && event->info.vertical_line)
        *component = event->line_component;
    else if (on_curve)
        *component = event ? event->points[below].component : strip->arcs[below].component;
    else
        *face = strip->cells[event ? cva_event_first_arc(event, below, 0) : below];
    cva_leave(c, scope);
}

#endif
