/* The whole of a curve. The region is cut up until each box has no point of the curve or lies in a tracked
 * tube. A point that lies on no tracked arc starts a new loop, so none is missed, however small. */
#ifndef CVA_SURFACE_COVER_H
#define CVA_SURFACE_COVER_H

#include "tracker.h"

/* As cva_tube_holds, for the best of all tubes. */
static curvealg_truth cva_tracked_holds(const cva_tracker *t, const cva_iv *box) {
    curvealg_truth best = CURVEALG_NO;
    int n = t->curve->n;
    cva_tick(t->job->ctx, 8 * t->groups->len);
    for (long group = 0; group < t->groups->len; group++) {
        long first = group * CVA_TUBES_PER_GROUP, end = cva_min(first + CVA_TUBES_PER_GROUP, t->tubes->len);
        if (!cva_boxes_meet(box, cva_box_at(t->groups, group), n))
            continue;
        for (long i = first; i < end; i++) {
            curvealg_truth holds = cva_tube_holds(cva_tube_at(t, i), box, n);
            if (holds == CURVEALG_YES)
                return holds;
            best = holds == CURVEALG_NO ? best : holds;
        }
    }
    return best;
}

/* Looks for a new loop near a box on which the system is linearized. */
static void cva_seek_loop(cva_tracker *t, const cva_iv *box) {
    cva_newton *e = t->curve;
    double x[CVA_MOST_AXES] = {0};
    cva_iv seed[CVA_MOST_AXES];
    int steady = 0;
    for (int i = 0; i < e->rows; i++)
        steady += e->pivots[i] >= 0 && cva_reduced_row(e, i)[e->pivots[i]].lo > 0.5;
    if (steady < e->core)
        return;
    for (int j = 0; j < e->n; j++) /* off the middle, where symmetry puts vertices */
        x[j] = box[j].lo + 0.4629 * cva_iv_width(box[j]);
    double slope[CVA_MOST_AXES];
    if (!cva_guess_point(e, x, slope, CVA_NO_AXIS) || !cva_prove_point(e, seed, x, cva_free_axis(e)) ||
        cva_locus_holds(t->job, seed, e->n, CVA_NO_AXIS) != CURVEALG_YES ||
        cva_tracked_holds(t, seed) != CURVEALG_NO)
        return;
    cva_locus_add_station(t->job, CVA_NO_VERTEX, seed, e->n);
    cva_track(t, t->job->stations->len - 1);
}

/* A tube may reach out of the region and in again, but only through ends, which were tracked first. */
static bool cva_cover_settle(cva_sieve *s) {
    cva_tracker *t = (cva_tracker *)s->owner;
    curvealg_truth holds = cva_tracked_holds(t, s->box);
    if (holds == CURVEALG_NO && s->linear)
        cva_seek_loop(t, s->box);
    return holds == CURVEALG_YES;
}

/* Covers a curve with tubes, given all of its ends but those on faces. */
static cva_tracker *cva_cover_curve(cva_locus_job *job, const int *roots, int rows, int n,
                                    const char *doubt) {
    curvealg_ctx *c = job->ctx;
    cva_tracker *t = CVA_NEW(c, cva_tracker, 1);
    cva_locus_find_ends(job, roots, rows, n);
    t->job = job;
    t->curve = cva_locus_system(job, roots, rows, n - 1, n);
    t->doubt = doubt;
    t->tubes = cva_list_new(c, sizeof(cva_tube), NULL);
    t->groups = cva_boxes_new(c, n);
    cva_track_stations(t);
    cva_sieve *s = cva_locus_search_all(job, t->curve);
    s->settle = cva_cover_settle;
    s->owner = t;
    cva_locus_run(job, s, doubt);
    return t;
}

/* The points of the curve with one more height of F = G = 0 above them. */
static cva_list *cva_cover_crossings(const cva_tracker *t, const int *pair, const char *doubt) {
    cva_locus_job *job = t->job;
    int roots[2 * CVA_MOST_AXES], n = t->curve->n + 1,
                                  rows = cva_locus_stack(job, roots, pair, n - job->height);
    cva_sieve *s = cva_locus_search(job, cva_locus_system(job, roots, rows, n, n));
    for (long i = 0; i < t->tubes->len; i++) {
        const cva_tube *p = cva_tube_at(t, i);
        bool meets = true;
        cva_tube_box(p, s->box, p->arc, n - 1);
        s->box[n - 1] = job->outer[n - 1];
        for (int j = 0; j < n; j++)
            meets &= cva_iv_narrow(s->box + j, job->outer[j]);
        if (meets)
            cva_boxes_push(job->ctx, s->waiting, s->box);
    }
    return cva_locus_zeros(job, s, CVA_NO_AXIS, doubt);
}

static void cva_locus_check_degrees(curvealg_ctx *c, const curvealg_locus *locus) {
    long *degrees = CVA_NEW(c, long, locus->vertices->len);
    const curvealg_locus_edge *edge = NULL;
    for (size_t i = 0; (edge = curvealg_locus_edge_at(locus, i)); i++)
        if (edge->kind == CURVEALG_LOCUS_EDGE) {
            degrees[edge->from]++;
            degrees[edge->to]++;
        }
    for (long i = 0; i < locus->vertices->len; i++) {
        curvealg_locus_kind kind = curvealg_locus_vertex_at(locus, (size_t)i)->kind;
        long degree = kind == CURVEALG_LOCUS_TRIPLE_POINT ? 6
                      : kind == CURVEALG_LOCUS_NODE       ? 4
                      : kind == CURVEALG_LOCUS_CUSP       ? 2
                                                          : 1;
        cva_assert(c, degrees[i] == degree, "each vertex has the degree of its kind");
    }
}

/* Tracks the curve again, now with all its vertices, and returns the graph. */
static curvealg_locus *cva_cover_draw(cva_tracker *t, const char *doubt) {
    curvealg_locus *result = t->job->result;
    t->drawing = true;
    t->doubt = doubt;
    cva_track_stations(t);
    const double *points = (const double *)result->points->items;
    for (long i = 0; i < result->edges->len; i++) {
        curvealg_locus_edge *edge = (curvealg_locus_edge *)result->edges->items + i;
        edge->points = points;
        points += CVA_SPACE * edge->count;
    }
    cva_locus_check_degrees(t->job->ctx, result);
    return result;
}

#endif
