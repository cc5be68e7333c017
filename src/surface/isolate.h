/* All regular zeros of a square system in a box, and the parts of it that stay undecided.
 *
 * Doubles search first. Each cluster of boxes where they stall is searched again with MPFR, in offsets from
 * its centre, which tells zeros apart to about twice as many digits. */
#ifndef CVA_SURFACE_ISOLATE_H
#define CVA_SURFACE_ISOLATE_H

#include "region.h"
#include "sieve.h"

enum { CVA_ZOOM_BITS = 320, CVA_ZOOM_COST = 16, CVA_MOST_CLUSTERS = 256 };

typedef struct cva_isolation {
    cva_newton *system;
    cva_list *zeros, *origins; /* each enclosure is an offset from its origin, n doubles */
    cva_iv *zero, *other;
} cva_isolation;

/* Zero i, as an offset from another origin. */
static void cva_isolation_offsets(const cva_isolation *found, cva_iv *r, long i, const double *origin) {
    const double *own = (const double *)cva_list_at(found->origins, i);
    cva_tick(found->system->ctx, 8L * found->system->n);
    for (int j = 0; j < found->system->n; j++)
        r[j] = cva_iv_add(cva_box_at(found->zeros, i)[j],
                          cva_iv_sub(cva_iv_point(own[j]), cva_iv_point(origin[j])));
}

static bool cva_isolation_settle(cva_sieve *s) {
    cva_isolation *found = (cva_isolation *)s->owner;
    cva_newton *e = s->system;
    if (!cva_sieve_isolate(s, found->zero))
        return false;
    for (long i = 0; i < found->zeros->len; i++) {
        cva_isolation_offsets(found, found->other, i, e->origin);
        curvealg_truth same = cva_same_zero(e, found->zero, found->other);
        if (same != CURVEALG_NO)
            return same == CURVEALG_YES;
    }
    cva_boxes_push(e->ctx, found->zeros, found->zero);
    memcpy(cva_list_push(e->ctx, found->origins), e->origin, found->origins->item_size);
    return true;
}

/* Adds a box to a list of hulls, merging all that lie within their own size of each other. A full list merges
 * the nearest. Overwrites the box. */
static void cva_clusters_add(const cva_newton *e, cva_list *clusters, cva_iv *box) {
    for (;;) {
        long nearest = -1;
        double least = DBL_MAX, size = cva_box_size(box, e->unit, e->n);
        cva_tick(e->ctx, 4 * clusters->len * e->n);
        for (long i = 0; i < clusters->len; i++) {
            const cva_iv *other = cva_box_at(clusters, i);
            double gap = 0;
            for (int j = 0; j < e->n; j++)
                gap = cva_greater(gap,
                                  cva_greater(box[j].lo - other[j].hi, other[j].lo - box[j].hi) / e->unit[j]);
            if (gap < least) {
                least = gap;
                nearest = i;
            }
        }
        if (nearest < 0 || (least > cva_lesser(size, 1e-3) && clusters->len < CVA_MOST_CLUSTERS))
            break;
        cva_box_extend(box, cva_box_at(clusters, nearest), e->n);
        memmove(cva_box_at(clusters, nearest), cva_box_at(clusters, clusters->len - 1), clusters->item_size);
        clusters->len--;
    }
    cva_boxes_push(e->ctx, clusters, box);
}

/* Searches a box of offsets, and adds what it gives up to the clusters. */
static void cva_isolation_search(cva_isolation *found, const cva_iv *box, long budget, cva_list *clusters) {
    cva_newton *e = found->system;
    cva_mark scope = cva_enter(e->ctx);
    cva_sieve *s = cva_sieve_new(e, &budget, cva_isolation_settle, found);
    s->by_levels = true;
    cva_boxes_push(e->ctx, s->waiting, box);
    while (!cva_sieve_run(s)) {
        for (int j = 0; j < e->n; j++)
            s->box[j] = cva_iv_add(s->box[j], cva_iv_point(e->origin[j]));
        cva_clusters_add(e, clusters, s->box);
    }
    cva_leave(e->ctx, scope);
}

static void cva_isolation_zoom(cva_isolation *found, cva_iv *cluster, long budget, cva_list *undecided) {
    cva_newton *e = found->system, plain = *e;
    cva_mark scope = cva_enter(e->ctx);
    double *origin = CVA_NEW(e->ctx, double, e->n), *unit = CVA_NEW(e->ctx, double, e->n);
    double size = cva_greater(cva_box_size(cluster, e->unit, e->n), 1e-15);
    for (int j = 0; j < e->n; j++) {
        origin[j] = cva_iv_mid(cluster[j]);
        unit[j] = size * e->unit[j];
        cluster[j] = cva_iv_sub(cluster[j], cva_iv_point(origin[j]));
    }
    e->precise = cva_precise_new(e->tape, CVA_ZOOM_BITS);
    e->origin = origin;
    e->unit = unit;
    cva_isolation_search(found, cluster, budget, undecided);
    *e = plain;
    cva_leave(e->ctx, scope);
}

/* Every zero in the box is then listed once, or lies in a box of `undecided`. Some just outside may be
 * listed.
 */
static cva_isolation cva_isolate_zeros(cva_newton *e, const cva_iv *box, long budget, cva_list *undecided) {
    curvealg_ctx *c = e->ctx;
    cva_isolation found = {e, cva_boxes_new(c, e->n), cva_list_new(c, (size_t)e->n * sizeof(double), NULL),
                           CVA_NEW(c, cva_iv, e->n), CVA_NEW(c, cva_iv, e->n)};
    cva_list *stalled = cva_boxes_new(c, e->n);
    e->origin = CVA_NEW(c, double, e->n);
    cva_isolation_search(&found, box, budget, stalled);
    for (long i = 0; i < stalled->len; i++) {
        cva_iv *cluster = cva_box_at(stalled, i);
        if (cva_box_size(cluster, e->unit, e->n) > 1.0 / 64) /* too wide for rounding to be the cause */
            cva_clusters_add(e, undecided, cluster);
        else
            cva_isolation_zoom(&found, cluster, budget / CVA_ZOOM_COST / stalled->len, undecided);
    }
    return found;
}

#endif
