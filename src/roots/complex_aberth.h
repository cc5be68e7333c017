/* The Ehrlich-Aberth iteration on the secular equation 1 + sum W_j / (x - b_j) = 0, in doubles.
 *
 * The equation has the roots of p, and the nearer the nodes are to them the better it is conditioned, however
 * ill-conditioned p is. So a round iterates as far as doubles allow and then moves the nodes, as in Bini and
 * Robol's algorithm. Nothing here is part of a proof. */
#ifndef CVA_ROOTS_COMPLEX_ABERTH_H
#define CVA_ROOTS_COMPLEX_ABERTH_H

#include "complex_nodes.h"

/* A sweep takes the guesses in interleaved groups. Those of a group move together, which threads can share,
 * and see the moves of the groups before. That converges nearly as fast as moving one at a time, which a
 * small equation does. */
enum { CVA_ABERTH_SWEEPS = 60, CVA_ABERTH_GROUPS = 8, CVA_ABERTH_GROUPED_FROM = 128 };

typedef struct cva_guess {
    long node;
    double room;
    bool moving;
} cva_guess;

/* The equation in one frame, divided by a power of two if its weights are huge. */
typedef struct cva_aberth {
    cva_secular equation;
    double one;
    cva_node_info *info;
    cva_guess *group; /* the first of the group under way */
    long groups;
} cva_aberth;

static double cva_ldexp_flushed(double a, long shift) {
    long exp = cva_double_exponent(a) + shift;
    return a == 0 || exp < -CVA_FRAME_FLUSH ? 0 : ldexp(a, (int)(shift - cva_max(0, exp - CVA_FRAME_FLUSH)));
}

/* A node that was drawn in to the horizon takes its weight along, which keeps their quotient. */
static cva_aberth cva_aberth_make(curvealg_ctx *c, const cva_nodes *s, const cva_node_view *view) {
    enum { HEAVIEST = 300 };
    long len = view->len, divisor = 0;
    cva_aberth a = {{view->points, cva_plane_new(c, len), cva_plane_new(c, len),
                     (double *)cva_alloc_lines(c, len, sizeof(double)), len},
                    1,
                    s->info,
                    NULL,
                    len < CVA_ABERTH_GROUPED_FROM ? len : (long)CVA_ABERTH_GROUPS};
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
    for (long j = s->count; j < len; j++)
        a.equation.nodes.re[j] = a.equation.guesses.re[j] = CVA_NOWHERE;
    return a;
}

/* Improves the guess b_i + t. With S the sum over the other nodes, p is their product times
 * g = W_i + t (1 + S), which has no pole at b_i. Returns whether to go on. */
static bool cva_aberth_step(curvealg_ctx *c, const cva_aberth *a, long i, cva_point *t, double room) {
    const cva_secular *e = &a->equation;
    cva_point node = cva_plane_get(e->nodes, i);
    cva_secular_row row;
    cva_tick(c, 2 * e->len);
    cva_plane_kernels_for(c)->secular_sums(&row, cva_point_add(node, *t), e, i);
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
    return cva_point_size(step) > room / (1 << 26); /* otherwise its square is below a rounding */
}

static void cva_aberth_task(curvealg_ctx *c, void *data, long index) {
    const cva_aberth *a = (const cva_aberth *)data;
    cva_guess *guess = a->group + index * a->groups;
    guess->moving = cva_aberth_step(c, a, guess->node, &a->info[guess->node].step, guess->room);
}

/* Keeps the guesses that are still moving, and returns their number. */
static long cva_aberth_sweep(curvealg_ctx *c, cva_aberth *a, cva_guess *guesses, long count) {
    const cva_secular *e = &a->equation;
    for (long first = 0; first < cva_min(count, a->groups); first++) {
        a->group = guesses + first;
        cva_parallel(c, NULL, cva_aberth_task, a, (count - first - 1) / a->groups + 1,
                     3.0 * (double)e->len + 100);
        for (long turn = first; turn < count; turn += a->groups) {
            long i = guesses[turn].node;
            cva_plane_set(e->guesses, i, cva_point_add(cva_plane_get(e->nodes, i), a->info[i].step));
        }
    }
    long kept = 0;
    for (long turn = 0; turn < count; turn++)
        if (guesses[turn].moving)
            guesses[kept++] = guesses[turn];
    return kept;
}

/* Sets the steps of the frame's members, except those already placed. */
static void cva_aberth_iterate(curvealg_ctx *c, cva_nodes *s, long index) {
    cva_mark scope = cva_enter(c);
    cva_node_frame frame = cva_nodes_frame(s, index);
    cva_guess *guesses = CVA_SCRATCH(c, cva_guess, s->count);
    long count = 0;
    for (long i = 0; i < s->count; i++) {
        if (s->info[i].frame == index && !s->info[i].placed) {
            cva_guess guess = {i, cva_ldexp_flushed(1, cva_node_room(s, i).exp - frame.scale), true};
            guesses[count++] = guess;
        }
    }
    if (count > 0) {
        cva_node_view view = cva_node_view_make(c, s, frame);
        cva_aberth a = cva_aberth_make(c, s, &view);
        for (int sweep = 0; sweep < CVA_ABERTH_SWEEPS && count > 0; sweep++)
            count = cva_aberth_sweep(c, &a, guesses, count);
    }
    cva_leave(c, scope);
}

/* Moves node i by its step, unless that is too small to be worth a new value. A node that is not crowded
 * stays a pair of doubles, and so one limb long. */
static void cva_node_take_step(cva_cball_ring *k, cva_nodes *s, long i, const void *unused) {
    enum { NEGLIGIBLE = -42 };
    cva_node_info *node = s->info + i;
    cva_node_frame frame = cva_nodes_frame(s, node->frame);
    long room = cva_node_room(s, i).exp, unit = room + NEGLIGIBLE - 2;
    (void)unused;
    node->last_step = LONG_MIN;
    if (cva_point_size(node->step) == 0)
        return;
    cva_cfloat *step = cva_cfloat_vec(k, 2), *sum = step + 1;
    cva_cfloat_set_doubles(step, node->step.re, node->step.im, frame.scale);
    cva_cfloat_add(k, sum, step, s->points + i);
    if (frame.origin < 0)
        unit = cva_max(cva_cfloat_top(sum), room - DBL_MANT_DIG) - DBL_MANT_DIG;
    if (cva_cfloat_top(step) <= cva_max(room + NEGLIGIBLE, unit + 1))
        return;
    cva_node_move(k->ctx, s, i, step, unit);
    node->last_step = cva_cfloat_top(step) - room;
}

/* One round, on weighed nodes. Returns the largest `last_step`: LONG_MIN if no node moved. */
static long cva_aberth_round(curvealg_ctx *c, cva_nodes *s) {
    long largest = LONG_MIN;
    for (long i = 0; i < s->count; i++)
        s->info[i].step = cva_point_make(0, 0);
    for (long frame = 0; frame < s->frames->len; frame++)
        cva_aberth_iterate(c, s, frame);
    cva_nodes_each(c, s, cva_node_take_step, NULL, 0);
    for (long i = 0; i < s->count; i++)
        largest = cva_max(largest, s->info[i].last_step);
    return largest;
}

#endif
