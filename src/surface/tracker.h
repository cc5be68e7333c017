/* Following a component of a curve from tube to tube, and stopping at every station on it.
 *
 * A step starts at a proven point of the curve, and proves a tube around that point and the next. Every
 * station is either off the arc between them, or in the tube and so on the arc; a step that leaves this in
 * doubt is tried again at a smaller size. The curve leaves the region only at stations that are ends. */
#ifndef CVA_SURFACE_TRACKER_H
#define CVA_SURFACE_TRACKER_H

#include "tube.h"

enum { CVA_NO_STATION = -1, CVA_DOUBTFUL_STATION = -2, CVA_TUBES_PER_GROUP = 32 };

typedef struct cva_tracker {
    cva_locus_job *job;
    cva_newton *curve;
    const char *doubt; /* what it means if the curve cannot be followed */
    bool drawing;      /* steps keep to the tolerance and become edges; otherwise their tubes are kept */
    cva_list *tubes, *groups; /* the latter has a box around each run of tubes */
} cva_tracker;

typedef struct cva_walker {
    cva_iv at[CVA_MOST_AXES];
    long station; /* which it stands on */
    int axis;
    double direction;            /* 1 or -1: how the axis's coordinate goes on */
    double slope[CVA_MOST_AXES]; /* about the tangent */
    double reach;
    bool probing; /* the next step may not end at a station */
} cva_walker;

/* A step runs from -PACE h to PACE h, so that tubes overlap. */
static const double CVA_PACE = 0.7;

static inline cva_station *cva_station_at(const cva_tracker *t, long index) {
    return (cva_station *)t->job->stations->items + index;
}

static inline const cva_tube *cva_tube_at(const cva_tracker *t, long index) {
    return (const cva_tube *)t->tubes->items + index;
}

CVA_NORETURN static void cva_tracker_refuse(const cva_tracker *t, const cva_iv *box) {
    cva_locus_refuse(t->job, t->doubt, box, t->curve->n);
}

/* Takes the steepest coordinate of a slope as the axis. */
static void cva_walker_turn(const cva_newton *e, cva_walker *w, const double *slope) {
    for (int j = 0; j < e->n; j++)
        if (fabs(slope[j]) / e->unit[j] > fabs(slope[w->axis]) / e->unit[w->axis])
            w->axis = j;
    double steepest = slope[w->axis];
    w->direction = steepest < 0 ? -w->direction : w->direction;
    for (int j = 0; j < e->n; j++)
        w->slope[j] = j == w->axis ? 1 : slope[j] / steepest;
}

/* How far a box lies along the walker's way. */
static inline cva_iv cva_walker_progress(const cva_walker *w, const cva_iv *box) {
    return w->direction > 0 ? box[w->axis] : cva_iv_neg(box[w->axis]);
}

/* The first station on the arc after the walker, unless it lies beyond the progress `goal`. */
static long cva_next_station(const cva_tracker *t, const cva_walker *w, const cva_tube *p, double goal) {
    cva_iv start = cva_walker_progress(w, w->at), first = cva_iv_point(CVA_IV_ENDLESS);
    double second = CVA_IV_ENDLESS;
    long next = CVA_NO_STATION;
    cva_tick(t->job->ctx, 4 * t->job->stations->len);
    for (long i = 0; i < t->job->stations->len; i++) {
        const cva_iv *at = cva_station_at(t, i)->at;
        cva_iv progress = cva_walker_progress(w, at);
        if (i == w->station || progress.hi < start.lo || cva_tube_holds(p, at, t->curve->n) == CURVEALG_NO)
            continue;
        second = cva_lesser(second, cva_greater(first.lo, progress.lo));
        if (progress.lo < first.lo) {
            first = progress;
            next = i;
        }
    }
    if (next == CVA_NO_STATION || first.lo > goal)
        return CVA_NO_STATION;
    bool sure = first.lo > start.hi && first.hi < second && !w->probing &&
                cva_tube_holds(p, cva_station_at(t, next)->at, t->curve->n) == CURVEALG_YES;
    return sure ? next : (long)CVA_DOUBTFUL_STATION;
}

/* The share of the tolerance that a tube takes. At equal v, the arc and its chord both lie in p->arc. */
static double cva_tube_coarseness(const cva_tracker *t, const cva_tube *p) {
    double widest = 0;
    for (int j = 0; t->drawing && j < CVA_SPACE; j++)
        widest = cva_greater(widest, j == p->axis ? 0 : cva_iv_width(p->arc[j]));
    return widest / (0.75 * t->job->result->tolerance);
}

static void cva_tracker_keep(cva_tracker *t, const cva_tube *p) {
    if (t->tubes->len % CVA_TUBES_PER_GROUP == 0)
        cva_boxes_push(t->job->ctx, t->groups, p->hull);
    cva_box_extend(cva_box_at(t->groups, t->groups->len - 1), p->hull, t->curve->n);
    *(cva_tube *)cva_list_push(t->job->ctx, t->tubes) = *p;
}

/* Finds the point where a step in a tube ends. */
static bool cva_step_end(const cva_tracker *t, const cva_walker *w, const cva_tube *p, cva_walker *next) {
    int n = t->curve->n;
    double x[CVA_MOST_AXES] = {0}, stride = w->direction * CVA_PACE * p->extent[p->axis].hi;
    for (int j = 0; j < n; j++)
        x[j] = cva_portable_pin(p->centre[j] + stride * p->slope[j]);
    double goal = w->direction * x[p->axis];
    next->station = cva_next_station(t, w, p, goal);
    if (next->station >= 0)
        cva_box_copy(next->at, cva_station_at(t, next->station)->at, n);
    return next->station >= 0 ||
           (next->station == CVA_NO_STATION && goal > cva_walker_progress(w, w->at).hi &&
            cva_prove_point(t->curve, next->at, x, p->axis) &&
            cva_tube_holds(p, next->at, n) == CURVEALG_YES);
}

static bool cva_try_step(cva_tracker *t, cva_walker *w) {
    cva_newton *e = t->curve;
    cva_walker next = *w;
    cva_tube p;
    memset(&p, 0, sizeof p);
    p.axis = w->axis;
    double stride = w->direction * CVA_PACE * w->reach * e->unit[w->axis];
    for (int j = 0; j < e->n; j++)
        p.centre[j] = cva_portable_pin(cva_iv_mid(w->at[j]) + stride * w->slope[j]);
    for (int round = 0; round < 2; round++)
        if (!cva_guess_point(e, p.centre, p.slope, p.axis))
            return false;
    double taken = cva_tube_prove(e, &p, w->reach), coarseness = cva_tube_coarseness(t, &p);
    if (taken >= 1 || coarseness >= 1 || cva_tube_holds(&p, w->at, e->n) != CURVEALG_YES ||
        !cva_step_end(t, w, &p, &next))
        return false;
    if (!t->drawing)
        cva_tracker_keep(t, &p);
    *w = next;
    cva_walker_turn(e, w, p.slope);
    w->reach =
        cva_lesser(w->reach * cva_lesser(0.85 / (cva_greater(taken, sqrt(coarseness)) + 0.01), 2), 0.25);
    return true;
}

static void cva_walker_step(cva_tracker *t, cva_walker *w) {
    while (--t->job->budget > 0 && w->reach > 1e-16) {
        if (cva_try_step(t, w))
            return;
        w->reach /= 2;
    }
    cva_tracker_refuse(t, w->at);
}

static cva_walker cva_walker_new(const cva_tracker *t, long station) {
    cva_walker w;
    double x[CVA_MOST_AXES] = {0}, slope[CVA_MOST_AXES] = {0};
    memset(&w, 0, sizeof w);
    cva_box_copy(w.at, cva_station_at(t, station)->at, t->curve->n);
    w.station = station;
    w.direction = 1;
    w.reach = 1.0 / 16;
    for (int j = 0; j < t->curve->n; j++)
        x[j] = cva_iv_mid(w.at[j]);
    if (!cva_guess_point(t->curve, x, slope, CVA_NO_AXIS))
        cva_tracker_refuse(t, w.at);
    cva_walker_turn(t->curve, &w, slope);
    return w;
}

/* The first step. The curve crosses the region's boundary at an end, so just one way leads in. */
static cva_walker cva_first_step(cva_tracker *t, long station) {
    cva_walker start = cva_walker_new(t, station);
    start.probing = cva_station_at(t, station)->is_end;
    for (int attempt = 0; attempt < 2; attempt++, start.direction = -start.direction) {
        cva_walker w = start;
        cva_walker_step(t, &w);
        w.probing = false;
        if (!start.probing || cva_locus_holds(t->job, w.at, t->curve->n, CVA_NO_AXIS) == CURVEALG_YES)
            return w;
    }
    cva_tracker_refuse(t, start.at);
}

/* Adds a point to the newest edge. */
static void cva_draw_point(const cva_tracker *t, const cva_iv *at) {
    curvealg_locus *result = t->job->result;
    double *point = (double *)cva_list_push(t->job->ctx, result->points);
    for (int j = 0; j < CVA_SPACE; j++) {
        if (cva_iv_width(at[j]) > result->tolerance / 8)
            cva_locus_refuse(t->job, "doubles cannot reach the tolerance", at, t->curve->n);
        point[j] = cva_iv_mid(at[j]);
    }
    ((curvealg_locus_edge *)result->edges->items)[result->edges->len - 1].count++;
}

static void cva_draw_edge_from(const cva_tracker *t, const cva_station *station) {
    curvealg_locus_edge *edge = (curvealg_locus_edge *)cva_list_push(t->job->ctx, t->job->result->edges);
    edge->kind = station->vertex == CVA_NO_VERTEX ? CURVEALG_LOCUS_LOOP : CURVEALG_LOCUS_EDGE;
    edge->from = edge->to = (size_t)station->vertex;
    cva_draw_point(t, station->at);
}

/* Follows the component of a station to its other end, or all the way round. */
static void cva_track(cva_tracker *t, long start) {
    cva_list *edges = t->job->result->edges;
    cva_station_at(t, start)->visited = true;
    if (t->drawing)
        cva_draw_edge_from(t, cva_station_at(t, start));
    for (cva_walker w = cva_first_step(t, start);; cva_walker_step(t, &w)) {
        if (t->drawing)
            cva_draw_point(t, w.at);
        if (w.station == CVA_NO_STATION)
            continue;
        cva_station *station = cva_station_at(t, w.station);
        cva_assert(t->job->ctx, station->visited == (w.station == start), "a station is passed only once");
        station->visited = true;
        bool cuts = t->drawing && station->vertex != CVA_NO_VERTEX;
        if (cuts)
            ((curvealg_locus_edge *)edges->items)[edges->len - 1].to = (size_t)station->vertex;
        if (station->is_end || w.station == start)
            return;
        if (cuts)
            cva_draw_edge_from(t, station);
    }
}

/* Tracks from ends, then from other vertices, then from what is left, which lies on loops without a vertex.
 */
static void cva_track_stations(cva_tracker *t) {
    for (long i = 0; i < t->job->stations->len; i++)
        cva_station_at(t, i)->visited = false;
    for (int rank = 0; rank < 3; rank++)
        for (long i = 0; i < t->job->stations->len; i++) {
            const cva_station *station = cva_station_at(t, i);
            if (!station->visited && rank == (station->is_end ? 0 : station->vertex != CVA_NO_VERTEX ? 1 : 2))
                cva_track(t, i);
        }
}

#endif
