/* The graph of a space curve seen from above, and so of a surface's apparent contour F = F_z = 0. */
#ifndef CVA_SURFACE_CONTOUR_H
#define CVA_SURFACE_CONTOUR_H

#include "cusps.h"

static void cva_contour_find_nodes(const cva_tracker *t, const int *pair) {
    cva_list *nodes =
        cva_cover_crossings(t, pair, "two branches may be tangent, or cross on a face of the box");
    for (long i = 0; i < nodes->len; i++) {
        const cva_iv *node = cva_box_at(nodes, i), *heights = node + CVA_CURVE_HEIGHT;
        cva_iv both[CVA_SPACE] = {node[0], node[1], cva_iv_hull(heights[0], heights[1])};
        long vertex = cva_locus_add_vertex(t->job, CURVEALG_LOCUS_NODE, both);
        for (int k = 0; k < 2; k++)
            cva_locus_add_station(t->job, vertex, node, CVA_SPACE)->at[CVA_CURVE_HEIGHT] = heights[k];
    }
}

static void cva_contour_compute(curvealg_ctx *c, curvealg_locus **locus, const curvealg_formulas *f,
                                const double *box, const curvealg_locus_options *options) {
    cva_require(c, locus, "locus");
    cva_require(c, f, "equations");
    if (f->count > 2)
        cva_fail(c, CURVEALG_BAD_INPUT, "a contour needs 1 equation and a space curve 2, but there are %d",
                 f->count);
    cva_locus_job *job = cva_locus_job_new(c, f, CVA_CURVE_HEIGHT, box, options);
    int pair[2] = {f->roots[0], f->roots[f->count - 1]};
    if (f->count == 1)
        cva_dag_derivative(job->dag, pair + 1, pair, 1, CVA_CURVE_HEIGHT);
    cva_tracker *t = cva_cover_curve(job, pair, 2, CVA_SPACE, "the curve in space may not be smooth");
    cva_find_cusps(job, pair);
    cva_contour_find_nodes(t, pair);
    *locus = cva_cover_draw(t, "three branches may meet in a point");
}

CURVEALG_API curvealg_status curvealg_locus_of_contour(curvealg_ctx *ctx, curvealg_locus **locus,
                                                       const curvealg_formulas *equations, const double *box,
                                                       const curvealg_locus_options *options) {
    CVA_ENTRY(ctx, cva_contour_compute(ctx, locus, equations, box, options));
}

#endif
