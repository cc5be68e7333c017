/* The rounds of the complex root finder, and the proof that they have isolated every root. */
#ifndef CVA_ROOTS_COMPLEX_SOLVE_H
#define CVA_ROOTS_COMPLEX_SOLVE_H

#include "complex_aberth.h"
#include "complex_cluster.h"

/* Places the nodes as well as doubles alone can, for p(0) not an exact 0. */
static void cva_nodes_start(curvealg_ctx *c, cva_nodes *s) {
    enum { ROUGH_ROUNDS = 4 };
    cva_mark scope = cva_enter(c);
    double *sizes = cva_cball_vec_log_sizes(c, s->p.poly->coeffs, s->count + 1);
    cva_rough_poly rough;
    cva_polygon_points(c, s->points, sizes, s->count);
    bool useful = cva_rough_poly_make(c, &rough, s, sizes);
    for (int round = 0; useful && round < ROUGH_ROUNDS; round++)
        useful = cva_nodes_weigh_roughly(c, s, &rough) && cva_aberth_round(c, s) > -8 &&
                 (round > 0 || s->count > 32);
    cva_leave(c, scope);
}

/* One round, on weighed nodes. Returns false if none of them moved, or if patience has run out. */
static bool cva_nodes_improve(curvealg_ctx *c, cva_nodes *s) {
    if (s->patience-- <= 0)
        return false;
    cva_mark scope = cva_enter(c);
    cva_cfloat *targets = cva_cfloat_vec(s->ring, s->count);
    cva_clusters_take_apart(c, targets, s);
    bool moved = cva_aberth_round(c, s) != LONG_MIN;
    for (long i = 0; i < s->count; i++) {
        if (s->info[i].placed) {
            cva_cfloat_swap(s->points + i, targets + i);
            s->info[i].accuracy = cva_mag_zero();
            s->info[i].placed = false;
            s->patience = cva_max(s->patience, cva_nodes_patience(s->count));
            moved = true;
        }
    }
    cva_leave(c, scope);
    return moved;
}

/* Whether weighed nodes isolate the roots. If so, the root of node i is within `slack` |W_i| of b_i - W_i,
 * and at least d_i / 4 from all others, which is so far that Newton's iteration converges.
 *
 * Let s = sum |W_j| / d_j <= 1/8. Within d_i / 2 of b_i, every other b_j is at least d_j / 2 away. So on that
 * circle |sum W_j / (x - b_j)| <= 2 s < 1, and by Rouche's theorem p has one root x inside it, like prod (x -
 * b_j). There x - b_i = -W_i / (1 + S), where the sum S over j != i has |S| <= 2 s. Hence |x - b_i + W_i| is
 * at most |W_i| 2 s / (1 - 2 s) <= 3 s |W_i|, and |x - b_i| <= d_i / 6.
 *
 * Each |W_i| must also be at most |b_i| / 2, so that a disc small beside its node is far from 0. */
static bool cva_nodes_isolate(const cva_nodes *s, cva_mag *slack) {
    cva_mag sum = cva_mag_zero(), margin = cva_mag_make((uint64_t)s->count, 10);
    for (long i = 0; i < s->count; i++)
        sum = cva_mag_add(sum, cva_mag_div(cva_cball_upper(s->weights + i), s->info[i].nearest));
    if (cva_mag_cmp(sum, cva_mag_make(1, -3)) > 0)
        return false;
    *slack = cva_mag_mul(sum, cva_mag_make(3, 0));
    for (long i = 0; i < s->count; i++) {
        cva_mag radius = cva_mag_add(s->weights[i].rad, cva_mag_mul(*slack, cva_cball_upper(s->weights + i)));
        cva_mag needed =
            cva_mag_max(cva_mag_mul(radius, margin), cva_mag_scale(cva_cball_upper(s->weights + i), 1));
        if (cva_mag_cmp(needed, cva_node_room(s, i)) > 0)
            return false;
    }
    return true;
}

/* Runs rounds until cva_nodes_isolate holds, or returns false if they stall. Either way the nodes end
 * weighed. */
static bool cva_nodes_iterate(curvealg_ctx *c, cva_nodes *s, cva_mag *slack) {
    do {
        cva_nodes_weigh(c, s);
        if (cva_nodes_isolate(s, slack))
            return true;
    } while (cva_nodes_improve(c, s));
    return false;
}

/* The disc of node i, after cva_nodes_isolate. */
static void cva_node_enclose(curvealg_ctx *c, cva_cball *r, const cva_nodes *s, long i, cva_mag slack) {
    cva_mark scope = cva_enter(c);
    long bits = cva_cfloat_top(s->points + i) - cva_node_room(s, i).exp + 96;
    cva_cball_sub(cva_ball_ring_new(c, bits), r, s->points + i, s->weights + i);
    r->rad = cva_mag_add(r->rad, cva_mag_mul(slack, cva_cball_upper(s->weights + i)));
    cva_leave(c, scope);
}

#endif
