/* The picture of a curve: polylines in a window, and its asymptotes there. */
#ifndef CVA_CURVE_PICTURE_H
#define CVA_CURVE_PICTURE_H

#include "asymptotes.h"
#include "clip.h"
#include "trace.h"
#include "window.h"

enum { CVA_DEFAULT_RESOLUTION = 2000 }; /* tolerances to the window's height */

struct curvealg_picture {
    curvealg_window window;
    cva_q *edges; /* of the window: left, right, bottom, top */
    cva_mesh mesh;
    cva_list *chains, *indices;
    cva_mesh asymptotes; /* a segment for each */
};

/* The greatest e with 2^e <= q, for q > 0. */
static long cva_q_exponent(curvealg_ctx *c, const cva_q *q) {
    long exp = cva_mpz_bits(mpq_numref(q)) - cva_mpz_bits(mpq_denref(q));
    cva_dyadic *power = cva_dyadics_new(c, 1);
    cva_q *value = cva_q_vec(c, 1);
    cva_dyadic_set_si(power, 1, exp);
    cva_dyadic_get_mpq(value, power);
    return mpq_cmp(value, q) <= 0 ? exp : exp - 1;
}

/* The topology of the whole curve with x and y exchanged, in the current scope. */
static curvealg_topology *cva_mirror_topology(curvealg_ctx *c, const curvealg_topology *shape) {
    curvealg_topology *mirror = CVA_NEW(c, curvealg_topology, 1);
    cva_zx_poly *curve = cva_zx_polys_new(c, 2);
    cva_zx_poly_scale(c, curve, shape->f, shape->verticals);
    cva_zx_poly_transpose(c, curve + 1, curve);
    cva_topology_compute(c, mirror, cva_pools_new(c, 1), curve + 1);
    return mirror;
}

/* The step is at most a sixth of the tolerance (see trace.h). The box is the window with a margin of six
 * steps above and below, and of more than a thin slab at the sides, so that clipping loses no segment that
 * stands for a point of the window. */
static cva_target cva_target_make(curvealg_ctx *c, const curvealg_topology *shape, const cva_q *edges,
                                  const cva_q *tolerance) {
    cva_target target = {cva_dyadics_new(c, 5), 0, 0, 0};
    cva_dyadic *margin = target.box + 4;
    cva_q *t = cva_q_vec(c, 1);
    mpq_set_ui(t, 1, 6);
    mpq_mul(t, t, tolerance);
    target.exp = cva_q_exponent(c, t);
    target.height_exp = target.exp - 9 - cva_ceil_log2(shape->f->len);
    mpq_sub(t, edges + 1, edges);
    target.x_exp = cva_min(target.exp - 1, cva_q_exponent(c, t) - 14);
    for (int edge = 0; edge < 4; edge++) {
        long exp = edge < 2 ? target.x_exp : target.exp;
        cva_dyadic_set_mpq(c, target.box + edge, edges + edge, exp, edge % 2);
        cva_dyadic_set_si(margin, 6, exp);
        cva_dyadic_add_signed(target.box + edge, target.box + edge, margin, edge % 2 ? 1 : -1);
    }
    return target;
}

/* Each line as a segment across the window, before clipping. */
static cva_mesh cva_lines_mesh(curvealg_ctx *c, const cva_list *lines, const cva_q *edges) {
    cva_mesh mesh = cva_mesh_new(c);
    cva_q *other = cva_q_vec(c, 1);
    for (long i = 0; i < lines->len; i++) {
        const cva_line *line = (const cva_line *)cva_list_at(lines, i);
        bool vertical = mpq_sgn(line->b) == 0;
        for (int end = 0; end < 2; end++) {
            mpq_mul(other, line->a, edges + end);
            mpq_sub(other, line->d, other);
            cva_mesh_add_vertex(c, mesh, vertical ? line->d : edges + end, vertical ? edges + 2 + end : other,
                                CURVEALG_VERTEX_END, CURVEALG_NONE);
        }
        cva_mesh_add_edge(c, mesh, 2 * (size_t)i, 2 * (size_t)i + 1);
    }
    return mesh;
}

static cva_mesh cva_picture_asymptotes(curvealg_ctx *c, cva_pool *pool, const curvealg_topology *shape,
                                       const curvealg_topology *mirror, const cva_q *edges,
                                       const cva_target *target) {
    cva_list *lines = cva_list_new(c, sizeof(cva_line), NULL);
    long reach = cva_max(cva_dyadic_top(target->box), cva_dyadic_top(target->box + 1));
    cva_add_axis_asymptotes(c, lines, shape, 0, target->x_exp);
    cva_add_axis_asymptotes(c, lines, mirror, 1, target->exp);
    cva_add_oblique_asymptotes(c, lines, shape, reach, target->exp);
    return cva_mesh_clip(c, pool, cva_lines_mesh(c, lines, edges), edges);
}

static long cva_mesh_count_ends(cva_mesh mesh) {
    long count = 0;
    for (long i = 0; i < mesh.vertices->len; i++)
        count += cva_mesh_vertex(mesh, (size_t)i)->kind == CURVEALG_VERTEX_END;
    return count;
}

/* Sets the picture's mesh, in `pool`. Returns whether it is cut exactly once for each unbounded end. */
static bool cva_picture_trace(curvealg_ctx *c, curvealg_picture *picture, cva_pool *pool,
                              const curvealg_topology *shape, const cva_target *target) {
    cva_mark scope = cva_enter(c);
    cva_list *columns = cva_trace(c, shape, target);
    cva_q *box = cva_q_vec(c, 6), *limits = box + 4;
    for (int edge = 0; edge < 4; edge++)
        cva_dyadic_get_mpq(box + edge, target->box + edge);
    cva_q_vec_set(c, limits, box + 2, 2);
    cva_mesh whole = cva_mesh_build(c, shape, (const cva_column *)columns->items, columns->len, limits);
    picture->mesh = cva_mesh_clip(c, pool, whole, box);
    bool cut_once = cva_mesh_count_ends(picture->mesh) == cva_mesh_count_ends(whole);
    cva_leave(c, scope);
    return cut_once;
}

/* Sets the edges and the tolerance, in both of their forms. */
static void cva_picture_set_window(curvealg_ctx *c, curvealg_picture *picture, const cva_q *edges,
                                   const cva_q *tolerance) {
    cva_q *allowed = picture->edges + 4, *resolution = cva_q_vec(c, 1);
    cva_q_vec_set(c, picture->edges, edges, 4);
    mpq_set_ui(resolution, CVA_DEFAULT_RESOLUTION, 1);
    mpq_sub(allowed, edges + 3, edges + 2);
    mpq_div(allowed, allowed, resolution);
    if (mpq_sgn(tolerance) > 0)
        mpq_set(allowed, tolerance);
    for (int edge = 0; edge < 4; edge++) {
        picture->window.exact_edges[edge] = picture->edges + edge;
        picture->window.edges[edge] = cva_q_get_double(edges + edge);
    }
    picture->window.exact_tolerance = allowed;
    picture->window.tolerance = cva_q_get_double(allowed);
}

/* Fills a zeroed picture, in `pool`. `edges` is NULL for the default window, and a tolerance of 0 is the
 * default. */
static void cva_picture_compute(curvealg_ctx *c, curvealg_picture *picture, cva_pool *pool,
                                const curvealg_topology *shape, const cva_q *edges, const cva_q *tolerance) {
    cva_mark scope = cva_enter(c);
    curvealg_topology *mirror = cva_mirror_topology(c, shape);
    cva_q *usual = cva_q_vec(c, 4);
    cva_pool *outer = cva_use_pool(c, pool);
    picture->edges = cva_q_vec(c, 5);
    picture->chains = cva_list_new(c, sizeof(cva_chain), NULL);
    picture->indices = cva_list_new(c, sizeof(size_t), NULL);
    cva_use_pool(c, outer);
    if (!edges)
        cva_default_window(c, usual, shape, mirror);
    cva_picture_set_window(c, picture, edges ? edges : usual, tolerance);
    cva_target target = cva_target_make(c, shape, picture->edges, picture->window.exact_tolerance);
    /* Rounding could make a flat branch weave across the default box's edge; then the edge moves. */
    while (!cva_picture_trace(c, picture, pool, shape, &target) && !edges) {
        mpq_sub(usual + 2, usual + 2, picture->window.exact_tolerance);
        mpq_add(usual + 3, usual + 3, picture->window.exact_tolerance);
        cva_picture_set_window(c, picture, usual, tolerance);
        target = cva_target_make(c, shape, usual, picture->window.exact_tolerance);
    }
    cva_mesh_chain(c, picture->chains, picture->indices, picture->mesh);
    picture->asymptotes = cva_picture_asymptotes(c, pool, shape, mirror, picture->edges, &target);
    cva_leave(c, scope);
}

#endif
