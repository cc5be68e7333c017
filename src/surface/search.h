/* What the jobs on surfaces and on space curves share: searches of the region, stations, and refusal.
 *
 * Unknown `height` is the one that the projection forgets. Those after it are further heights over the same
 * point, and only rising heights are sought. */
#ifndef CVA_SURFACE_SEARCH_H
#define CVA_SURFACE_SEARCH_H

#include "../base/entry.h"
#include "interval_text.h"
#include "locus.h"
#include "sieve.h"

enum { CVA_MOST_AXES = 6, CVA_NO_VERTEX = -1 };

/* A point of the tracked curve at which the tracker stops. */
typedef struct cva_station {
    cva_iv at[CVA_MOST_AXES];
    long vertex;
    bool is_end, visited;
} cva_station;

typedef struct cva_locus_job {
    curvealg_ctx *ctx;
    curvealg_locus *result;
    cva_dag *dag;
    int height;
    cva_iv outer[CVA_MOST_AXES], inner[CVA_MOST_AXES];
    double unit[CVA_MOST_AXES];
    long budget;
    double *fault;
    cva_list *stations;
    cva_list *harmless; /* boxes in which a search has nothing to find */
} cva_locus_job;

/* Fails with a cause, and the box at fault. */
CVA_NORETURN static void cva_locus_refuse(const cva_locus_job *job, const char *cause, const cva_iv *box,
                                          int n) {
    curvealg_ctx *c = job->ctx;
    cva_text *text = cva_text_new(c);
    for (long j = 0; j <= job->height; j++) {
        cva_iv side = box[j];
        for (long k = j; j == job->height && k < n; k++)
            side = cva_iv_hull(side, box[k]);
        cva_text_printf(c, text, "%s%s in ", j ? ", " : "", job->result->names.at[j]);
        cva_text_put_interval(c, text, side, job->unit[j], 24, "");
        if (job->fault) {
            job->fault[2 * j] = side.lo;
            job->fault[2 * j + 1] = side.hi;
        }
    }
    cva_fail(c, CURVEALG_UNDECIDED, "%s%s, at %s", job->budget <= 0 ? "the budget of boxes is spent; " : "",
             cause, cva_text_string(c, text));
}

/* Whether a box lies strictly in the region, with strictly rising heights. One face may be left out. */
static curvealg_truth cva_locus_holds(const cva_locus_job *job, const cva_iv *box, int n, int face) {
    curvealg_truth holds = CURVEALG_YES;
    for (int j = 0; j < n; j++) {
        bool follows = j > job->height;
        if (!cva_iv_meets(box[j], job->outer[j]) || (follows && box[j].hi < box[j - 1].lo))
            return CURVEALG_NO;
        if ((j != face && !cva_iv_inside(box[j], job->inner[j])) || (follows && box[j].lo <= box[j - 1].hi))
            holds = CURVEALG_UNKNOWN;
    }
    return holds;
}

static cva_newton *cva_locus_system(cva_locus_job *job, const int *roots, int rows, int core, int n) {
    return cva_newton_new(job->dag, roots, rows, core, n, job->unit);
}

/* A search with no box yet. */
static cva_sieve *cva_locus_search(cva_locus_job *job, cva_newton *e) {
    cva_sieve *s = cva_sieve_new(e, &job->budget, NULL, job);
    s->sorted_from = job->height;
    return s;
}

/* A search of the whole region. */
static cva_sieve *cva_locus_search_all(cva_locus_job *job, cva_newton *e) {
    cva_sieve *s = cva_locus_search(job, e);
    cva_boxes_push(job->ctx, s->waiting, job->outer);
    return s;
}

/* A search of the face where coordinate face / 2 is least or, if `face` is odd, greatest. */
static cva_sieve *cva_locus_search_face(cva_locus_job *job, cva_newton *e, int face) {
    cva_sieve *s = cva_locus_search_all(job, e);
    cva_box_at(s->waiting, 0)[face / 2] = cva_iv_of_rational(job->result->region.ends + face);
    return s;
}

static void cva_locus_run(const cva_locus_job *job, cva_sieve *s, const char *doubt) {
    if (!cva_sieve_run(s))
        cva_locus_refuse(job, doubt, s->box, s->system->n);
}

static bool cva_locus_is_harmless(const cva_locus_job *job, const cva_iv *box, int n) {
    for (long i = 0; i < job->harmless->len; i++)
        if (cva_box_inside(box, cva_box_at(job->harmless, i), n))
            return true;
    return false;
}

typedef struct cva_collector {
    const cva_locus_job *job;
    cva_list *zeros;
    int face;
    const char *doubt;
} cva_collector;

static bool cva_collector_settle(cva_sieve *s) {
    cva_collector *collector = (cva_collector *)s->owner;
    cva_newton *e = s->system;
    cva_iv zero[CVA_MOST_AXES], other[CVA_MOST_AXES];
    if (cva_locus_is_harmless(collector->job, s->box, e->n))
        return true;
    if (!cva_sieve_isolate(s, zero))
        return false;
    curvealg_truth wanted = cva_locus_holds(collector->job, zero, e->n, collector->face);
    if (wanted == CURVEALG_UNKNOWN)
        cva_locus_refuse(collector->job, collector->doubt, zero, e->n);
    for (long i = 0; i < collector->zeros->len; i++) {
        cva_box_copy(other, cva_box_at(collector->zeros, i), e->n);
        curvealg_truth same = cva_same_zero(e, zero, other);
        if (same != CURVEALG_NO)
            return same == CURVEALG_YES;
    }
    if (wanted == CURVEALG_YES)
        cva_boxes_push(e->ctx, collector->zeros, zero);
    return true;
}

/* Runs a search of a square system, whose zeros must be regular and off all faces but those of one axis. */
static cva_list *cva_locus_zeros(const cva_locus_job *job, cva_sieve *s, int face, const char *doubt) {
    cva_collector collector = {job, cva_boxes_new(job->ctx, s->system->n), face, doubt};
    s->settle = cva_collector_settle;
    s->owner = &collector;
    cva_locus_run(job, s, doubt);
    s->owner = NULL;
    return collector.zeros;
}

static long cva_locus_add_vertex(cva_locus_job *job, curvealg_locus_kind kind, const cva_iv *box) {
    curvealg_locus_vertex *vertex = (curvealg_locus_vertex *)cva_list_push(job->ctx, job->result->vertices);
    vertex->kind = kind;
    for (int j = 0; j < CVA_SPACE; j++) {
        vertex->lo[j] = box[j].lo;
        vertex->hi[j] = box[j].hi;
    }
    return job->result->vertices->len - 1;
}

static cva_station *cva_locus_add_station(cva_locus_job *job, long vertex, const cva_iv *box, int n) {
    cva_station *station = (cva_station *)cva_list_push(job->ctx, job->stations);
    cva_box_copy(station->at, box, n);
    station->vertex = vertex;
    return station;
}

/* Finds where a curve meets the faces. Its first n - 1 equations imply the others. */
static void cva_locus_find_ends(cva_locus_job *job, const int *curve, int rows, int n) {
    int roots[2 * CVA_MOST_AXES];
    memcpy(roots + 1, curve, (size_t)rows * sizeof *roots);
    for (int face = 0; face < 2 * CVA_SPACE; face++) {
        cva_mark scope = cva_enter(job->ctx);
        int level = cva_dag_number(job->dag, job->result->region.ends + face);
        roots[0] = cva_dag_sub(job->dag, cva_dag_leaf(job->dag, CVA_UNKNOWN, face / 2), level);
        cva_sieve *s = cva_locus_search_face(job, cva_locus_system(job, roots, rows + 1, n, n), face);
        cva_list *ends =
            cva_locus_zeros(job, s, face / 2,
                            "the curve may be singular on a face of the box, be tangent to one, or "
                            "meet two at once; another box may do");
        for (long i = 0; i < ends->len; i++) {
            long vertex = cva_locus_add_vertex(job, CURVEALG_LOCUS_END, cva_box_at(ends, i));
            cva_locus_add_station(job, vertex, cva_box_at(ends, i), n)->is_end = true;
        }
        cva_leave(job->ctx, scope);
    }
}

static const char *cva_domain_fault(cva_operation culprit) {
    return culprit == CVA_LOG       ? "the argument of log is not proven positive"
           : culprit == CVA_SQRT    ? "the argument of sqrt is not proven positive"
           : culprit == CVA_INVERSE ? "a divisor is not proven nonzero"
                                    : "the formulas are not proven analytic";
}

static bool cva_analytic_settle(cva_sieve *s) {
    return s->linear;
}

/* Proves that the formulas are analytic around each of their common zeros. No more is needed: a divided
 * difference uses its subformulas only at its own heights. */
static void cva_locus_require_domain(cva_locus_job *job, const int *roots, int count) {
    cva_mark scope = cva_enter(job->ctx);
    cva_sieve *s = cva_locus_search_all(job, cva_locus_system(job, roots, count, count, job->height + 1));
    s->settle = cva_analytic_settle;
    if (!cva_sieve_run(s))
        cva_locus_refuse(job, cva_domain_fault(s->system->tape->culprit), s->box, s->system->n);
    cva_leave(job->ctx, scope);
}

static double cva_locus_tolerance(curvealg_ctx *c, const cva_region *region, double given) {
    cva_q *exact = cva_q_vec(c, 1);
    double longest = cva_greater(cva_greater(region->unit[0], region->unit[1]), region->unit[2]);
    if (!cva_q_set_double(exact, given) || given < 0 || (given > 0 && given < 1e-10 * longest))
        cva_fail(c, CURVEALG_BAD_INPUT, "the tolerance must be at least 1e-10 of the box's longest side");
    return given > 0 ? cva_lesser(given, longest) : longest / 2000;
}

/* For formulas in height + 1 variables. */
static cva_locus_job *cva_locus_job_new(curvealg_ctx *c, const curvealg_formulas *f, int height,
                                        const double *box, const curvealg_locus_options *given) {
    curvealg_locus_options options = {NULL, 0, 0, NULL};
    if (given)
        options = *given;
    if (f->names.count != height + 1)
        cva_fail(c, CURVEALG_BAD_INPUT, "the formulas must be in %d variables, not in %ld (%s)", height + 1,
                 f->names.count, cva_names_describe(c, f->names));
    curvealg_locus *result = (curvealg_locus *)cva_object_new(c, sizeof *result);
    cva_pool *previous = cva_use_pool(c, cva_object_pool(result));
    result->vertices = cva_list_new(c, sizeof(curvealg_locus_vertex), NULL);
    result->edges = cva_list_new(c, sizeof(curvealg_locus_edge), NULL);
    result->points = cva_list_new(c, CVA_SPACE * sizeof(double), NULL);
    result->names = cva_names_copy(c, f->names);
    result->region = cva_region_new(c, f->names, box, options.exact_box);
    cva_use_pool(c, previous);
    result->height = height;
    result->tolerance = cva_locus_tolerance(c, &result->region, options.tolerance);

    cva_locus_job *job = CVA_NEW(c, cva_locus_job, 1);
    job->ctx = c;
    job->result = result;
    job->dag = cva_dag_copy(c, f->dag);
    job->height = height;
    for (int j = 0; j < CVA_MOST_AXES; j++) {
        int side = j < height ? j : height;
        job->outer[j] = result->region.outer[side];
        job->inner[j] = result->region.inner[side];
        job->unit[j] = result->region.unit[side];
    }
    job->budget = cva_box_budget(options.max_boxes);
    job->fault = options.fault;
    job->stations = cva_list_new(c, sizeof(cva_station), NULL);
    job->harmless = cva_boxes_new(c, CVA_MOST_AXES);
    cva_locus_require_domain(job, f->roots, f->count);
    return job;
}

/* Extends equations F, G on one height to F, G, F[h0, h1], G[h0, h1], ... on `heights` of them. Then come F
 * and G at each further height, which follow from these but help to exclude boxes. Returns the number of
 * rows. */
static int cva_locus_stack(cva_locus_job *job, int *roots, const int *pair, int heights) {
    int *implied = roots + 2L * heights;
    roots[0] = pair[0];
    roots[1] = pair[1];
    for (int k = 1; k < heights; k++, roots += 2, implied += 2) {
        cva_dag_difference(job->dag, roots + 2, roots, 2, job->height + k - 1, job->height + k);
        cva_dag_substitute(job->dag, implied, pair, 2, job->height,
                           cva_dag_leaf(job->dag, CVA_UNKNOWN, job->height + k));
    }
    return 4 * heights - 2;
}

#endif
