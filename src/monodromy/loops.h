/* The loops of the spanning tree, and that around infinity, as polygons from the base point. */
#ifndef CVA_MONODROMY_LOOPS_H
#define CVA_MONODROMY_LOOPS_H

#include "spanning_tree.h"

/* Appends the loop that follows `approach`, circles a site from the angle where that ends, and returns. */
static void cva_path_lasso(curvealg_ctx *c, const curvealg_path *loop, const curvealg_path *approach,
                           const cva_site *site, const cva_q *angle) {
    cva_q *turn = cva_q_vec(c, 1);
    mpq_set_si(turn, CVA_SQUARE_TURN, 1);
    cva_path_follow(c, loop, approach, false);
    cva_path_go_round(c, loop, site, angle, turn);
    cva_path_follow(c, loop, approach, true);
}

/* The tree's loop around a site, which passes the sites on its way counterclockwise. In post-order these
 * loops multiply to one counterclockwise circuit of all sites. */
static void cva_site_tree_loop(curvealg_ctx *c, const curvealg_path *loop, const cva_site_tree *tree,
                               long index) {
    const cva_site *sites = tree->sites;
    curvealg_path approach = cva_path_make(c);
    long *line = CVA_SCRATCH(c, long, tree->count), depth = 0;
    for (long i = index; i != tree->root; i = sites[i].parent)
        line[depth++] = i;
    cva_path_go_to(c, &approach, tree->base);
    while (depth > 0) {
        const cva_site *child = sites + line[--depth], *parent = sites + child->parent;
        cva_path_go_round(c, &approach, parent, parent->entry, child->departure);
    }
    cva_path_lasso(c, loop, &approach, sites + index, sites[index].entry);
}

/* The half side of a square around the base point that holds all others, with a margin. */
static void cva_site_tree_reach(curvealg_ctx *c, cva_q *reach, const cva_site_tree *tree) {
    cva_q *offset = cva_q_vec(c, 1);
    cva_mag most = cva_mag_zero();
    for (long i = 0; i < 2 * tree->count; i++) {
        mpq_sub(offset, tree->sites[i / 2].centre + i % 2, tree->base + i % 2);
        most = cva_mag_max(most, cva_mag_of_q(offset));
    }
    mpq_set_si(reach, 1, 1);
    cva_q_scale(reach, most.exp + 1);
}

/* The loop around infinity: a clockwise rectangle, with the base point on its left side. */
static void cva_site_tree_outer_loop(curvealg_ctx *c, const curvealg_path *loop, const cva_site_tree *tree) {
    static const int corners[6][2] = {{0, 0}, {0, 1}, {1, 1}, {1, -1}, {0, -1}, {0, 0}};
    cva_q *point = cva_q_vec(c, 3), *reach = point + 2;
    cva_site_tree_reach(c, reach, tree);
    for (int i = 0; i < 6; i++) {
        for (int part = 0; part < 2; part++) {
            mpq_set_si(point + part, corners[i][part], 1);
            mpq_mul(point + part, point + part, reach);
            mpq_add(point + part, point + part, tree->base + part);
        }
        cva_path_go_to(c, loop, point);
    }
}

#endif
