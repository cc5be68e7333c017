/* How the arcs of two strips end on the fibre between them.
 *
 * A point where f_y is not 0 has one arc on each side. If there is at most one other point and no asymptote,
 * it takes the arcs that remain. Otherwise horizontal levels separate the points. Near enough to the fibre
 * the curve meets no level, so an arc that is then between two levels ends at the point between them, and an
 * arc beyond the outer levels goes to infinity. */
#ifndef CVA_CURVE_CONNECT_H
#define CVA_CURVE_CONNECT_H

#include "shape.h"

static void cva_event_set_branches(cva_event *event, long i, int side, long count) {
    *(side ? &event->points[i].right : &event->points[i].left) = (size_t)count;
}

/* Returns false if it does not apply. */
static bool cva_connect_by_counting(curvealg_ctx *c, cva_event *event, cva_strip *const *strips) {
    long size = cva_event_size(event), critical = 0;
    for (long i = 0; i < size; i++)
        critical += event->critical[i] == CURVEALG_YES;
    if (critical > 1 || event->fibre.pair.lens[0] < event->fibre.pair.polys[0]->len)
        return false;
    for (int side = 0; side < 2; side++) {
        long remaining = strips[side]->arc_count - (size - critical);
        cva_assert(c, critical ? remaining >= 0 : remaining == 0, "each regular point has its arc");
        for (long i = 0; i < size; i++)
            cva_event_set_branches(event, i, side, event->critical[i] == CURVEALG_YES ? remaining : 1);
    }
    return true;
}

/* Sets ends[0] < x < ends[1], about 2^exp from x, and tells whether the rows have no root between them. */
static bool cva_rows_are_clear(curvealg_ctx *c, cva_dyadic *ends, curvealg_real *x, long exp,
                               cva_z_poly *const *rows, long count, long precision) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, precision);
    cva_ball *range = cva_ball_vec(k, 2), *value = range + 1;
    cva_dyadic *step = cva_dyadics_new(c, 1);
    bool clear = true;
    cva_real_refine(c, x, exp);
    for (int side = 0; side < 2; side++) {
        cva_dyadic_round(ends + side, side ? &x->hi : &x->lo, exp, side);
        cva_dyadic_set_si(step, side ? 1 : -1, exp);
        cva_dyadic_add(ends + side, ends + side, step);
    }
    cva_ball_set_interval(k, range, ends, ends + 1);
    for (long i = 0; clear && i < count; i++) {
        cva_z_poly_evaluate_ball(k, value, rows[i], range);
        clear = cva_ball_sign(value) != 0;
    }
    cva_leave(c, scope);
    return clear;
}

/* Finds ends on both sides of the fibre, within the strips, between which the curve meets no level. */
static void cva_find_clear_range(curvealg_ctx *c, cva_dyadic *ends, curvealg_real *x,
                                 const cva_zx_poly *transposed, const cva_dyadic *levels, long count) {
    cva_z_poly **rows = CVA_SCRATCH(c, cva_z_poly *, count);
    long start = cva_min(x->clearance, 0) - 2;
    for (long i = 0; i < count; i++)
        rows[i] = cva_curve_at(c, transposed, levels + i);
    for (long gain = 1;; gain += gain / 2 + 2) {
        long precision = 64 + 2 * (cva_max(cva_real_top(x), 0) - start + gain);
        if (cva_rows_are_clear(c, ends, x, start - gain, rows, count, precision))
            return;
    }
}

/* Sets bands[i] to the number of points over x between levels i - 1 and i, for i <= count. */
static void cva_count_bands(curvealg_ctx *c, long *bands, const cva_zx_poly *f, const cva_dyadic *x,
                            const cva_dyadic *levels, long count) {
    cva_list *column = cva_curve_column(c, f, x);
    cva_q *level = cva_q_vec(c, 1);
    long band = 0;
    for (long i = 0; i < column->len; i++) {
        for (; band < count; band++) {
            cva_dyadic_get_mpq(level, levels + band);
            if (cva_real_cmp_mpq(c, cva_real_at(column, i), level) < 0)
                break;
        }
        bands[band]++;
    }
}

/* `transposed` is f with x and y exchanged. */
static void cva_connect_by_levels(curvealg_ctx *c, cva_event *event, cva_strip *const *strips,
                                  const cva_zx_poly *transposed) {
    cva_mark scope = cva_enter(c);
    long size = cva_event_size(event);
    cva_dyadic *ends = cva_dyadics_new(c, size + 3), *levels = ends + 2;
    for (long i = 0; i <= size; i++)
        cva_reals_sample_gap(c, levels + i, event->fibre.points, i);
    cva_find_clear_range(c, ends, cva_event_x(event), transposed, levels, size + 1);
    for (int side = 0; side < 2; side++) {
        long *bands = CVA_NEW(c, long, size + 2);
        if (strips[side]->arc_count > 0)
            cva_count_bands(c, bands, event->fibre.pair.polys[0], ends + side, levels, size + 1);
        event->info.asymptotes[side ? 2 : 0] = (size_t)bands[0];
        event->info.asymptotes[side ? 3 : 1] = (size_t)bands[size + 1];
        for (long i = 0; i < size; i++)
            cva_event_set_branches(event, i, side, bands[i + 1]);
        cva_assert(c, cva_event_first_arc(event, size, side) + bands[size + 1] == strips[side]->arc_count,
                   "a strip has the same arcs throughout");
    }
    cva_leave(c, scope);
}

#endif
