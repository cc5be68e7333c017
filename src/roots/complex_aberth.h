/* The Ehrlich-Aberth iteration on the secular equation 1 + sum W_j / (x - b_j) = 0, in doubles.
 *
 * The equation has the roots of p, and the nearer the nodes are to them the better it is conditioned, however
 * ill-conditioned p is. So a round iterates as far as doubles allow and then moves the nodes, as in Bini and
 * Robol's algorithm. Nothing here is part of a proof. */
#ifndef CVA_ROOTS_COMPLEX_ABERTH_H
#define CVA_ROOTS_COMPLEX_ABERTH_H

#include "complex_nodes.h"

enum { CVA_ABERTH_SWEEPS = 60 };

/* The equation in one frame, divided by a power of two if its weights are huge. */
typedef struct cva_aberth {
    cva_secular equation;
    double one;
} cva_aberth;

/* A place so remote that a node there counts for nothing. */
static inline cva_point cva_nowhere(void) {
    return cva_point_make(ldexp(1, 2 * CVA_FRAME_HORIZON), 0);
}

static double cva_ldexp_flushed(double a, long shift) {
    long exp = cva_double_exponent(a) + shift;
    return a == 0 || exp < -CVA_FRAME_FLUSH ? 0 : ldexp(a, (int)(shift - cva_max(0, exp - CVA_FRAME_FLUSH)));
}

/* A node that was drawn in to the horizon takes its weight along, which keeps their quotient. */
static cva_aberth cva_aberth_make(curvealg_ctx *c, const cva_nodes *s, const cva_node_view *view) {
    enum { HEAVIEST = 300 };
    long len = view->len, divisor = 0;
    cva_aberth a = {
        {view->points, cva_plane_new(c, len), cva_plane_new(c, len), CVA_NEW(c, double, len), len}, 1};
    for (long j = 0; j < s->count; j++) {
        cva_mag size = cva_cball_upper(s->weights + j);
        if (!cva_mag_is_zero(size))
            divisor = cva_max(divisor, size.exp - view->scale - view->excess[j] - HEAVIEST);
    }
    a.one = cva_ldexp_flushed(1, -divisor);
    for (long j = 0; j < s->count; j++) {
        long unit = view->scale + view->excess[j], shift = cva_nodes_frame(s, s->info[j].frame).scale - unit;
        cva_mag radius = s->weights[j].rad;
        cva_point weight = cva_cfloat_get_point(s->weights + j, unit + divisor, CVA_FRAME_FLUSH);
        cva_point step = {cva_ldexp_flushed(s->info[j].step.re, shift),
                          cva_ldexp_flushed(s->info[j].step.im, shift)};
        cva_plane_set(a.equation.weights, j, weight);
        cva_plane_set(a.equation.guesses, j, cva_point_add(cva_plane_get(view->points, j), step));
        /* The share of the radius that bounds the product is far above the true error. */
        cva_mag share = cva_mag_div(s->values[j].rad, cva_cball_centre_size(s->products + j, false));
        radius = cva_mag_cmp(share, radius) < 0 ? share : radius;
        a.equation.noise[j] = 8 * DBL_EPSILON * cva_point_size(weight) +
                              cva_ldexp_flushed(radius.man, radius.exp - CVA_MAG_BITS - unit - divisor);
    }
    for (long j = s->count; j < len; j++) {
        cva_plane_set(a.equation.nodes, j, cva_nowhere());
        cva_plane_set(a.equation.guesses, j, cva_nowhere());
    }
    return a;
}

/* The sums over all j but i, at x. */
static void cva_aberth_sums(curvealg_ctx *c, cva_secular_row *row, const cva_secular *e, long i,
                            cva_point x) {
    cva_point node = cva_plane_get(e->nodes, i), weight = cva_plane_get(e->weights, i);
    double noise = e->noise[i];
    cva_plane_set(e->nodes, i, cva_nowhere());
    cva_plane_set(e->guesses, i, cva_nowhere());
    cva_plane_set(e->weights, i, cva_point_make(0, 0));
    e->noise[i] = 0;
    cva_tick(c, 2 * e->len);
    cva_plane_kernels_for(c)->secular_sums(row, x, e);
    cva_plane_set(e->nodes, i, node);
    cva_plane_set(e->guesses, i, x);
    cva_plane_set(e->weights, i, weight);
    e->noise[i] = noise;
}

/* Improves the guess b_i + t. With S the sum over the other nodes, p is their product times
 * g = W_i + t (1 + S), which has no pole at b_i. Returns whether to go on. */
static bool cva_aberth_step(curvealg_ctx *c, const cva_aberth *a, long i, cva_point *t, double room) {
    const cva_secular *e = &a->equation;
    cva_point node = cva_plane_get(e->nodes, i);
    cva_secular_row row;
    cva_aberth_sums(c, &row, e, i, cva_point_add(node, *t));
    cva_point rest = cva_point_add(cva_point_make(a->one, 0), cva_strided_sum(&row.value));
    cva_point g = cva_point_add(cva_plane_get(e->weights, i), cva_point_mul(*t, rest));
    double noise = 0;
    for (int lane = 0; lane < CVA_STRIDE; lane++)
        noise += row.noise[lane];
    if (cva_point_size(g) <= e->noise[i] + cva_point_size(*t) * noise)
        return false;
    cva_point slope = cva_point_sub(rest, cva_point_mul(*t, cva_strided_sum(&row.minus_slope)));
    cva_point step =
        cva_point_div(g, cva_point_add(slope, cva_point_mul(g, cva_strided_sum(&row.repulsion))));
    if (cva_double_exponent(cva_point_size(step)) >= CVA_FRAME_HORIZON)
        return false;
    *t = cva_point_sub(*t, step);
    cva_plane_set(e->guesses, i, cva_point_add(node, *t));
    return cva_point_size(step) > room / (1 << 26); /* otherwise its square is below a rounding */
}

/* Sets the steps of the frame's members, except those already placed. */
static void cva_aberth_iterate(curvealg_ctx *c, cva_nodes *s, long frame) {
    cva_mark scope = cva_enter(c);
    long *active = CVA_SCRATCH(c, long, s->count), count = 0;
    for (long i = 0; i < s->count; i++)
        if (s->info[i].frame == frame && !s->info[i].placed)
            active[count++] = i;
    if (count > 0) {
        cva_node_view view = cva_node_view_make(c, s, cva_nodes_frame(s, frame));
        cva_aberth a = cva_aberth_make(c, s, &view);
        for (int sweep = 0; sweep < CVA_ABERTH_SWEEPS && count > 0; sweep++) {
            long kept = 0;
            for (long turn = 0; turn < count; turn++) {
                long i = active[turn];
                double room = cva_ldexp_flushed(1, cva_node_room(s, i).exp - view.scale);
                if (cva_aberth_step(c, &a, i, &s->info[i].step, room))
                    active[kept++] = i;
            }
            count = kept;
        }
    }
    cva_leave(c, scope);
}

/* Moves node i by its step, unless that is too small to be worth a new value. Returns log2 of the step over
 * the node's room. A node that is not crowded stays a pair of doubles, and so one limb long. */
static long cva_node_take_step(curvealg_ctx *c, cva_nodes *s, long i, cva_cfloat *scratch) {
    enum { NEGLIGIBLE = -42 };
    cva_node_frame frame = cva_nodes_frame(s, s->info[i].frame);
    long room = cva_node_room(s, i).exp, unit = room + NEGLIGIBLE - 2;
    cva_cfloat_set_doubles(scratch, s->info[i].step.re, s->info[i].step.im, frame.scale);
    cva_cfloat_add(s->ring, scratch + 1, scratch, s->points + i);
    if (frame.origin < 0)
        unit = cva_max(cva_cfloat_top(scratch + 1), room - DBL_MANT_DIG) - DBL_MANT_DIG;
    if (cva_cfloat_top(scratch) <= cva_max(room + NEGLIGIBLE, unit + 1))
        return LONG_MIN;
    cva_node_move(c, s, i, scratch, unit);
    return cva_cfloat_top(scratch) - room;
}

/* One round, on weighed nodes. Returns the largest result of cva_node_take_step: LONG_MIN if no node moved.
 */
static long cva_aberth_round(curvealg_ctx *c, cva_nodes *s) {
    cva_mark scope = cva_enter(c);
    cva_cfloat *scratch = cva_cfloat_vec(s->ring, 2);
    long largest = LONG_MIN;
    for (long i = 0; i < s->count; i++)
        s->info[i].step = cva_point_make(0, 0);
    for (long frame = 0; frame < s->frames->len; frame++)
        cva_aberth_iterate(c, s, frame);
    for (long i = 0; i < s->count; i++)
        largest = cva_max(largest, cva_node_take_step(c, s, i, scratch));
    cva_leave(c, scope);
    return largest;
}

#endif
