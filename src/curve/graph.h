/* The smallest of the meshes: one column for each fibre and each strip, with short decimal coordinates. */
#ifndef CVA_CURVE_GRAPH_H
#define CVA_CURVE_GRAPH_H

#include "../roots/decimal.h"
#include "mesh.h"

enum { CVA_GRAPH_BITS = 17 }; /* of a coordinate, unless its neighbours are closer */

struct curvealg_graph {
    cva_mesh mesh;
};

/* Rounds strictly rising values to decimals, by less than a quarter of the gaps beside them. */
static void cva_round_keeping_order(curvealg_ctx *c, cva_q *r, const cva_dyadic *values, long count) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *gap = cva_dyadics_new(c, 1);
    for (long i = 0; i < count; i++) {
        long exp = cva_max(cva_dyadic_top(values + i), 0) - CVA_GRAPH_BITS;
        for (long j = cva_max(i - 1, 0); j <= i && j + 1 < count; j++) {
            cva_dyadic_sub(gap, values + j + 1, values + j);
            exp = cva_min(exp, cva_dyadic_top(gap) - 3);
        }
        cva_dyadic_set_si(gap, 1, exp - 8); /* so that a hair below a round number is rounded to it */
        cva_dyadic_add(gap, gap, values + i);
        cva_dyadic_round_to_decimal(c, r + i, gap, cva_decimal_unit(exp));
    }
    cva_leave(c, scope);
}

static void cva_column_round(curvealg_ctx *c, cva_column *column, const cva_dyadic *heights, long count) {
    column->count = count;
    column->heights = cva_q_vec(c, count);
    cva_round_keeping_order(c, column->heights, heights, count);
}

static void cva_graph_fibre_column(curvealg_ctx *c, cva_column *column, cva_dyadic *x,
                                   const cva_event *event) {
    cva_dyadic *heights = cva_dyadics_new(c, cva_event_size(event));
    for (long i = 0; i < cva_event_size(event); i++) {
        cva_real_refine_bits(c, event->points[i].y, 2L * CVA_GRAPH_BITS);
        cva_dyadic_set(heights + i, &event->points[i].y->lo);
    }
    cva_dyadic_set(x, &cva_event_x(event)->lo);
    cva_column_round(c, column, heights, cva_event_size(event));
    column->is_fibre = true;
}

/* The graph, in `pool`, which is not the current one. */
static cva_mesh cva_graph_build(curvealg_ctx *c, cva_pool *pool, const curvealg_topology *shape) {
    cva_mark scope = cva_enter(c);
    long count = cva_max(2 * shape->event_count + 1, 2);
    cva_column *columns = CVA_NEW(c, cva_column, count);
    cva_dyadic *xs = cva_dyadics_new(c, count);
    cva_q *limits = cva_q_vec(c, 2 + count), *rounded = limits + 2;
    for (long i = 0; i < count; i++) {
        const cva_strip *strip = shape->strips[i / 2];
        columns[i].x = rounded + i;
        if (i % 2 == 0) {
            cva_dyadic_set(xs + i, strip->x);
            cva_column_round(c, columns + i, (const cva_dyadic *)strip->heights->items, strip->arc_count);
        } else if (shape->event_count > 0) {
            cva_graph_fibre_column(c, columns + i, xs + i, shape->events[i / 2]);
        } else {
            cva_dyadic_set_si(xs + i, 1, 0);
            cva_dyadic_add(xs + i, xs + i, strip->x);
            cva_list *roots = cva_z_poly_real_roots(c, cva_curve_at(c, shape->f, xs + i), NULL);
            cva_dyadic *heights = cva_dyadics_new(c, roots->len);
            for (long j = 0; j < roots->len; j++)
                cva_dyadic_set(heights + j, &cva_real_at(roots, j)->lo);
            cva_column_round(c, columns + i, heights, roots->len);
        }
    }
    cva_round_keeping_order(c, rounded, xs, count);
    cva_pool *outer = cva_use_pool(c, pool);
    cva_mesh mesh = cva_mesh_build(c, shape, columns, count, limits);
    cva_use_pool(c, outer);
    cva_leave(c, scope);
    return mesh;
}

#endif
