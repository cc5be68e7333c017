/* The topology of a real plane curve, in its own coordinates. After Diatta; docs/topology.md has the proofs.
 *
 * Between the real roots of Res(f, f_y) the curve is a stack of arcs. Each root's fibre is solved, each strip
 * is sampled once, and the arcs are connected to the points. */
#ifndef CVA_CURVE_TOPOLOGY_H
#define CVA_CURVE_TOPOLOGY_H

#include "../poly/zx_gcd.h"
#include "connect.h"
#include "events.h"
#include "regions.h"

/* What the sweep needs and the result does not. */
typedef struct cva_sweep {
    curvealg_topology *shape;
    cva_zx_poly *f_x, *transposed;
    cva_list *oracle;
} cva_sweep;

static void cva_strip_task(curvealg_ctx *c, void *data, long k) {
    const curvealg_topology *shape = (const curvealg_topology *)data;
    cva_strip *strip = shape->strips[k];
    cva_list *column = cva_curve_column(c, shape->f, strip->x);
    strip->arc_count = column->len;
    for (long j = 0; j < column->len; j++) {
        cva_dyadic *height = (cva_dyadic *)cva_list_push(c, strip->heights);
        cva_dyadic_init(height);
        cva_real_refine_bits(c, cva_real_at(column, j), 32);
        cva_dyadic_set(height, &cva_real_at(column, j)->lo);
    }
}

/* Where the leading coefficient survives, the resultant's multiplicity is the sum over the fibre of the
 * Milnor numbers, plus the degree of gcd(f, f_y), by Teissier's lemma. That usually settles which points are
 * singular. */
static void cva_event_find_singular(curvealg_ctx *c, cva_sweep *sweep, cva_event *event) {
    cva_mark scope = cva_enter(c);
    long size = cva_event_size(event), repeated = event->fibre.repeated->len - 1, candidates = 0;
    long milnor = cva_event_x(event)->multiplicity - repeated;
    bool counted = event->fibre.pair.lens[0] == sweep->shape->f->len && (milnor == 0 || repeated == 1);
    curvealg_truth *level = CVA_SCRATCH(c, curvealg_truth, size); /* whether f_x vanishes */
    for (long i = 0; i < size; i++) {
        candidates += event->critical[i] == CURVEALG_YES;
        level[i] = cva_truth(milnor > 0);
    }
    if (candidates > 0 && !counted && !event->info.vertical_line)
        cva_fibre_meet(c, &event->fibre, sweep->oracle, sweep->f_x, CURVEALG_UNKNOWN, level);
    for (long i = 0; i < size; i++)
        event->points[i].singular =
            event->info.vertical_line || (event->critical[i] == CURVEALG_YES && level[i] == CURVEALG_YES);
    cva_leave(c, scope);
}

/* Makes room for the points of a solved fibre. */
static void cva_event_describe(curvealg_ctx *c, cva_event *event) {
    long size = cva_event_size(event);
    event->info.x = cva_event_x(event);
    event->info.vertical_line = cva_event_is_vertical(event->info.x);
    event->info.points = (size_t)size;
    event->points = CVA_NEW(c, curvealg_point, size);
    event->critical = CVA_NEW(c, curvealg_truth, size);
    for (long i = 0; i < size; i++)
        event->points[i].y = cva_real_at(event->fibre.points, i);
}

static void cva_connect_task(curvealg_ctx *c, void *data, long k) {
    const cva_sweep *sweep = (const cva_sweep *)data;
    cva_event *event = sweep->shape->events[k];
    if (event->fibre.repeated->len > 1)
        cva_fibre_meet(c, &event->fibre, NULL, NULL, CURVEALG_UNKNOWN, event->critical);
    if (!cva_connect_by_counting(c, event, sweep->shape->strips + k))
        cva_connect_by_levels(c, event, sweep->shape->strips + k, sweep->transposed);
}

static void cva_sweep_run(curvealg_ctx *c, cva_sweep *sweep) {
    curvealg_topology *shape = sweep->shape;
    long count = shape->event_count;
    cva_fibre **fibres = CVA_SCRATCH(c, cva_fibre *, count);
    for (long k = 0; k < count; k++)
        fibres[k] = &shape->events[k]->fibre;
    cva_parallel(c, "strips", cva_strip_task, shape, count + 1, cva_fibre_work(shape->f) / 4);
    cva_fibres_solve(c, fibres, count, sweep->oracle);
    for (long k = 0; k < count; k++)
        cva_event_describe(c, shape->events[k]);
    cva_parallel(c, "connecting", cva_connect_task, sweep, count, cva_fibre_work(shape->f) / 4);
    for (long k = 0; k < count; k++)
        cva_event_find_singular(c, sweep, shape->events[k]);
}

static bool cva_event_matters(const cva_event *event) {
    bool matters = event->info.vertical_line;
    for (int i = 0; i < 4; i++)
        matters = matters || event->info.asymptotes[i] > 0;
    for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++)
        matters = matters || point->singular || point->left != 1 || point->right != 1;
    return matters;
}

/* Leaves out the fibres that every arc simply passes through, so that the result depends only on the curve.
 */
static void cva_drop_idle_events(curvealg_topology *shape) {
    long kept = 0;
    for (long k = 0; k < shape->event_count; k++) {
        if (cva_event_matters(shape->events[k])) {
            shape->events[kept++] = shape->events[k];
            shape->strips[kept] = shape->strips[k + 1];
        }
    }
    shape->event_count = kept;
}

/* Makes the strips and the unsolved fibres. */
static void cva_sweep_lay_out(curvealg_ctx *c, cva_sweep *sweep, const cva_zx_poly *f_y, const cva_list *xs) {
    curvealg_topology *shape = sweep->shape;
    shape->event_count = xs->len;
    shape->events = CVA_NEW(c, cva_event *, xs->len);
    shape->strips = CVA_NEW(c, cva_strip *, xs->len + 1);
    for (long k = 0; k <= xs->len; k++) {
        cva_strip *strip = shape->strips[k] = CVA_NEW(c, cva_strip, 1);
        strip->x = cva_dyadics_new(c, 1);
        strip->heights = cva_list_new(c, sizeof(cva_dyadic), cva_dyadics_clear);
        cva_reals_sample_gap(c, strip->x, xs, k);
    }
    for (long k = 0; k < xs->len; k++) {
        curvealg_real *x = cva_real_at(xs, k);
        shape->events[k] = CVA_NEW(c, cva_event, 1);
        cva_fibre_init(c, &shape->events[k]->fibre, sweep->oracle, shape->f, f_y, x,
                       cva_truth(x->multiplicity > 0));
    }
}

/* Splits the curve into its vertical lines and a squarefree rest, and finds the events. */
static cva_list *cva_sweep_prepare(curvealg_ctx *c, cva_sweep *sweep, cva_zx_poly *f_y,
                                   const cva_zx_poly *curve) {
    cva_zx_poly *f = sweep->shape->f;
    cva_list *factors = cva_event_factors_new(c);
    cva_limit_fibre(c, curve->len, 0);
    cva_zx_poly_set(c, f, curve);
    cva_zx_poly_extract_content(c, sweep->shape->verticals, f);
    cva_zx_poly_squarefree_part(c, f, f);
    cva_zx_poly_derivative(c, f_y, f);
    cva_zx_poly_derivative_x(c, sweep->f_x, f);
    cva_zx_poly_transpose(c, sweep->transposed, f);
    cva_event_factors_add_discriminant(c, factors, f);
    cva_event_factors_add(c, factors, sweep->shape->verticals, 0);
    return cva_events_find(c, factors);
}

/* The topology of curve = 0, for a nonzero polynomial, into a zeroed shape. It lives in `pool`, which is
 * not the current one. */
static void cva_topology_compute(curvealg_ctx *c, curvealg_topology *shape, cva_pool *pool,
                                 const cva_zx_poly *curve) {
    cva_mark scope = cva_enter(c);
    cva_sweep sweep = {shape, cva_zx_polys_new(c, 1), cva_zx_polys_new(c, 1), cva_oracle_new(c)};
    cva_pool *outer = cva_use_pool(c, pool);
    shape->f = cva_zx_polys_new(c, 2);
    shape->verticals = cva_z_polys_new(c, 1);
    cva_zx_poly *f_y = shape->f + 1;
    cva_sweep_lay_out(c, &sweep, f_y, cva_sweep_prepare(c, &sweep, f_y, curve));
    cva_sweep_run(c, &sweep);
    cva_drop_idle_events(shape);
    cva_find_regions(c, shape);
    cva_use_pool(c, outer);
    cva_leave(c, scope);
}

#endif
