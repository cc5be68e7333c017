/* The singularity graph of the surface F = G = 0 in (x, y, z, t), seen along t.
 *
 * Its double points are the curve F(t1) = G(t1) = F[t1, t2] = G[t1, t2] = 0. This is the ball system of
 * Diatta's thesis, with c = (t1 + t2) / 2 and r = (t2 - t1)^2 / 4 written out: conjugate heights (r < 0) do
 * not arise, and at a regular cross-cap the curve crosses t1 = t2 transversally. */
#ifndef CVA_SURFACE_SURFACE_H
#define CVA_SURFACE_SURFACE_H

#include "cover.h"

enum { CVA_SURFACE_HEIGHT = 3, CVA_SURFACE_AXES = 4 };

/* Otherwise sheets would end inside the box. */
static void cva_surface_require_range(cva_locus_job *job, const int *pair) {
    cva_newton *e = cva_locus_system(job, pair, 2, 2, CVA_SURFACE_AXES);
    for (int side = 0; side < 2; side++)
        cva_locus_run(job, cva_locus_search_face(job, e, 2 * CVA_SURFACE_HEIGHT + side),
                      "the surface may reach an end of the last variable's range, which must be wider");
}

/* Excludes F = G = 0 with all six minors of their Jacobian. */
static void cva_surface_require_smooth(cva_locus_job *job, const int *pair) {
    cva_dag *d = job->dag;
    int roots[8] = {pair[0], pair[1]}, slopes[CVA_SURFACE_AXES][2], rows = 2;
    for (int j = 0; j < CVA_SURFACE_AXES; j++) {
        cva_dag_derivative(d, slopes[j], pair, 2, j);
        for (int i = 0; i < j; i++) {
            int product = cva_dag_mul(d, slopes[i][0], slopes[j][1]);
            roots[rows++] = cva_dag_sub(d, product, cva_dag_mul(d, slopes[j][0], slopes[i][1]));
        }
    }
    cva_locus_run(job, cva_locus_search_all(job, cva_locus_system(job, roots, rows, rows, CVA_SURFACE_AXES)),
                  "the surface may not be smooth");
}

static void cva_surface_find_caps(cva_locus_job *job, const int *pair) {
    int roots[4] = {pair[0], pair[1]};
    cva_dag_derivative(job->dag, roots + 2, pair, 2, CVA_SURFACE_HEIGHT);
    cva_sieve *s = cva_locus_search_all(job, cva_locus_system(job, roots, 4, 4, CVA_SURFACE_AXES));
    cva_list *caps =
        cva_locus_zeros(job, s, CVA_NO_AXIS, "a cross-cap may be degenerate, or on a face of the box");
    for (long i = 0; i < caps->len; i++) {
        const cva_iv *cap = cva_box_at(caps, i);
        long vertex = cva_locus_add_vertex(job, CURVEALG_LOCUS_CROSS_CAP, cap);
        cva_station *station = cva_locus_add_station(job, vertex, cap, CVA_SURFACE_AXES);
        station->at[CVA_SURFACE_HEIGHT + 1] = cap[CVA_SURFACE_HEIGHT];
        station->is_end = true;
    }
}

/* The curve passes a triple point once for each pair of its heights. */
static void cva_surface_find_triples(const cva_tracker *t, const int *pair) {
    cva_list *triples = cva_cover_crossings(
        t, pair, "a triple point may be degenerate, on a face of the box, or at a cross-cap");
    for (long i = 0; i < triples->len; i++) {
        const cva_iv *triple = cva_box_at(triples, i), *heights = triple + CVA_SURFACE_HEIGHT;
        long vertex = cva_locus_add_vertex(t->job, CURVEALG_LOCUS_TRIPLE_POINT, triple);
        for (int skipped = 0; skipped < 3; skipped++) {
            cva_station *station = cva_locus_add_station(t->job, vertex, triple, CVA_SPACE);
            station->at[CVA_SURFACE_HEIGHT] = heights[skipped == 0];
            station->at[CVA_SURFACE_HEIGHT + 1] = heights[skipped == 2 ? 1 : 2];
        }
    }
}

static void cva_surface_compute(curvealg_ctx *c, curvealg_locus **locus, const curvealg_formulas *f,
                                const double *box, const curvealg_locus_options *options) {
    cva_require(c, locus, "locus");
    cva_require(c, f, "equations");
    if (f->count != 2)
        cva_fail(c, CURVEALG_BAD_INPUT, "a surface needs 2 equations, but there are %d", f->count);
    cva_locus_job *job = cva_locus_job_new(c, f, CVA_SURFACE_HEIGHT, box, options);
    cva_surface_require_range(job, f->roots);
    cva_surface_require_smooth(job, f->roots);
    cva_surface_find_caps(job, f->roots);
    int roots[6], rows = cva_locus_stack(job, roots, f->roots, 2);
    cva_tracker *t = cva_cover_curve(job, roots, rows, CVA_SURFACE_AXES + 1, "two sheets may be tangent");
    cva_surface_find_triples(t, f->roots);
    *locus = cva_cover_draw(t, "four sheets may meet in a point");
}

CURVEALG_API curvealg_status curvealg_locus_of_surface(curvealg_ctx *ctx, curvealg_locus **locus,
                                                       const curvealg_formulas *equations, const double *box,
                                                       const curvealg_locus_options *options) {
    CVA_ENTRY(ctx, cva_surface_compute(ctx, locus, equations, box, options));
}

#endif
