/* Choosing columns so that the mesh through them is close to the curve inside a box.
 *
 * Each strip is halved until slab.h proves every arc. All arcs share the columns, which keeps the isotopy.
 * With s the step, a proven arc is within 2.25 s of its segment, and so within 4.75 s of the shorter segments
 * that other arcs' columns cut it into; placing a fibre's column adds less than s. */
#ifndef CVA_CURVE_TRACE_H
#define CVA_CURVE_TRACE_H

#include "../base/parallel.h"
#include "mesh.h"
#include "slab.h"

/* A column, with its heights still dyadic. */
typedef struct cva_sample {
    cva_dyadic *x; /* the ends of its interval; they differ only at a fibre */
    cva_dyadic *heights;
    long count;
    const cva_event *event;
    struct cva_sample *next;
    bool *proven; /* for each arc between this and the next */
} cva_sample;

typedef struct cva_tracer {
    const curvealg_topology *shape;
    const cva_target *target;
    cva_sample **firsts; /* of each strip's chain, which includes copies of its fibres */
    cva_pool *pools;     /* for each chain */
} cva_tracer;

/* Heights within 2^height_exp of separated numbers, strictly rising and as short as that allows. */
static void cva_sample_set_heights(curvealg_ctx *c, cva_sample *sample, const cva_list *reals,
                                   long height_exp) {
    for (long i = 0; i < reals->len; i++) {
        curvealg_real *y = cva_real_at(reals, i);
        cva_real_refine(c, y, height_exp - 1);
        cva_dyadic_round(sample->heights + i, &y->lo, cva_min(height_exp, y->clearance) - 1, true);
    }
}

static cva_sample *cva_sample_new(curvealg_ctx *c, long count, long arc_count) {
    cva_sample *sample = CVA_NEW(c, cva_sample, 1);
    sample->x = cva_dyadics_new(c, count + 2);
    sample->heights = sample->x + 2;
    sample->count = count;
    sample->proven = CVA_NEW(c, bool, arc_count);
    return sample;
}

/* The x may be a critical value that is no fibre, so roots can be multiple. */
static cva_sample *cva_sample_strip(curvealg_ctx *c, const cva_tracer *tracer, long k, const cva_dyadic *x) {
    long count = tracer->shape->strips[k]->arc_count;
    cva_sample *sample = cva_sample_new(c, count, count);
    cva_dyadic_set(sample->x, x);
    cva_dyadic_set(sample->x + 1, x);
    if (count == 0)
        return sample;
    cva_mark scope = cva_enter(c);
    cva_list *roots = cva_z_poly_real_roots(c, cva_curve_at(c, tracer->shape->f, x), NULL);
    cva_assert(c, roots->len == count, "a strip has the same arcs throughout");
    cva_sample_set_heights(c, sample, roots, tracer->target->height_exp);
    cva_leave(c, scope);
    return sample;
}

static void cva_sample_read_x(cva_sample *sample, const curvealg_real *x) {
    cva_dyadic_set(sample->x, &x->lo);
    cva_dyadic_set(sample->x + 1, &x->hi);
}

static cva_sample *cva_sample_fibre(curvealg_ctx *c, const cva_tracer *tracer, const cva_event *event,
                                    long arcs) {
    cva_sample *sample = cva_sample_new(c, cva_event_size(event), arcs);
    sample->event = event;
    cva_sample_set_heights(c, sample, event->fibre.points, tracer->target->height_exp);
    cva_sample_read_x(sample, cva_event_x(event));
    return sample;
}

/* `end` is 0 if the sample is the slab's left side. */
static cva_slab_side cva_sample_side(curvealg_ctx *c, const cva_sample *sample, const cva_strip *strip,
                                     int end) {
    cva_slab_side side = {sample->x + end, CVA_NEW(c, const cva_dyadic *, strip->arc_count),
                          CVA_NEW(c, int, strip->arc_count), sample->heights,
                          sample->event ? sample->count : 0};
    for (long j = 0; j < strip->arc_count; j++) {
        size_t point = !sample->event ? (size_t)j : end ? strip->arcs[j].right : strip->arcs[j].left;
        if (point != CURVEALG_NONE)
            side.heights[j] = sample->heights + point;
        else
            side.escapes[j] = j < cva_event_asymptotes(sample->event, !end, 0) ? -1 : 1;
    }
    return side;
}

/* Narrows a fibre's interval until no segment of the slab rises across it by more than 2^height_exp. The
 * tasks of both strips may do so, so each works on a copy of the number, which only reads its polynomial. */
static void cva_sample_narrow(curvealg_ctx *c, cva_sample *fibre, const cva_sample *other,
                              const cva_slab *slab) {
    cva_dyadic *t = cva_dyadics_new(c, 1);
    curvealg_real *x = cva_reals_push(c, cva_reals_new(c), cva_event_x(fibre->event)->terms);
    long rise = slab->target->exp;
    for (long j = 0; j < slab->arc_count; j++) {
        if (slab->sides[0].heights[j] && slab->sides[1].heights[j]) {
            cva_dyadic_sub(t, slab->sides[1].heights[j], slab->sides[0].heights[j]);
            rise = cva_dyadic_sign(t) ? cva_max(rise, cva_dyadic_top(t)) : rise;
        }
    }
    cva_dyadic_sub(t, other->x, fibre->x + (cva_dyadic_cmp(other->x, fibre->x) > 0));
    cva_dyadic_set(&x->lo, fibre->x);
    cva_dyadic_set(&x->hi, fibre->x + 1);
    x->sign_below = cva_event_x(fibre->event)->sign_below;
    cva_real_refine(c, x, cva_dyadic_top(t) - 1 + slab->target->height_exp - rise);
    cva_sample_read_x(fibre, x);
}

static bool cva_trace_certify(curvealg_ctx *c, const cva_tracer *tracer, cva_band *band, long k,
                              cva_sample *left) {
    const cva_strip *strip = tracer->shape->strips[k];
    const cva_dyadic *box = tracer->target->box;
    cva_sample *right = left->next;
    bool pending = false;
    for (long j = 0; j < strip->arc_count; j++)
        pending = pending || !left->proven[j];
    if (!pending || cva_dyadic_cmp(right->x + 1, box) < 0 || cva_dyadic_cmp(left->x, box + 1) > 0)
        return true;
    cva_mark scope = cva_enter(c);
    cva_slab slab = {band,
                     tracer->target,
                     strip->arc_count,
                     {cva_sample_side(c, left, strip, 0), cva_sample_side(c, right, strip, 1)}};
    if (left->event || right->event)
        cva_sample_narrow(c, left->event ? left : right, left->event ? right : left, &slab);
    bool proven = cva_slab_certify(c, &slab, left->proven);
    cva_leave(c, scope);
    return proven;
}

static void cva_trace_strip(curvealg_ctx *c, void *data, long k) {
    const cva_tracer *tracer = (const cva_tracer *)data;
    cva_dyadic *x = cva_dyadics_new(c, 1);
    cva_band *band = cva_band_new(c, tracer->shape->f);
    long arcs = tracer->shape->strips[k]->arc_count;
    cva_use_pool(c, tracer->pools + k);
    for (cva_sample *left = tracer->firsts[k]; left->next;) {
        if (cva_trace_certify(c, tracer, band, k, left)) {
            left = left->next;
            continue;
        }
        cva_dyadic_between(c, x, left->x + 1, left->next->x);
        cva_sample *middle = cva_sample_strip(c, tracer, k, x);
        memcpy(middle->proven, left->proven, (size_t)arcs * sizeof(bool));
        middle->next = left->next;
        left->next = middle;
    }
}

/* A sample of an outer strip beyond both the box and the strip's own sample. */
static cva_sample *cva_sample_outside(curvealg_ctx *c, const cva_tracer *tracer, long k, int end) {
    const cva_dyadic *box = tracer->target->box, *own = tracer->shape->strips[k]->x;
    cva_dyadic *x = cva_dyadics_new(c, 2), *margin = x + 1;
    int direction = end ? 1 : -1;
    cva_dyadic_sub(margin, box + 1, box);
    long exp = cva_dyadic_top(margin) - 4;
    cva_dyadic_round(x, cva_dyadic_cmp(own, box + end) == direction ? own : box + end, exp, end);
    cva_dyadic_set_si(margin, direction, exp);
    cva_dyadic_add(x, x, margin);
    return cva_sample_strip(c, tracer, k, x);
}

static cva_sample *cva_trace_start(curvealg_ctx *c, const cva_tracer *tracer, long k) {
    const curvealg_topology *shape = tracer->shape;
    long arcs = shape->strips[k]->arc_count;
    cva_sample *first =
        k > 0 ? cva_sample_fibre(c, tracer, shape->events[k - 1], arcs) : cva_sample_outside(c, tracer, k, 0);
    first->next = cva_sample_strip(c, tracer, k, shape->strips[k]->x);
    first->next->next = k < shape->event_count ? cva_sample_fibre(c, tracer, shape->events[k], arcs)
                                               : cva_sample_outside(c, tracer, k, 1);
    return first;
}

/* Both strips have narrowed their copies of a fibre; its column goes in the part that they share. */
static void cva_trace_add_column(curvealg_ctx *c, cva_list *columns, const cva_sample *sample,
                                 const cva_sample *twin) {
    cva_q *numbers = cva_q_vec(c, sample->count + 1);
    cva_column *column = (cva_column *)cva_list_push(c, columns);
    column->x = numbers;
    column->heights = numbers + 1;
    column->count = sample->count;
    column->is_fibre = sample->event != NULL;
    cva_dyadic_get_mpq(column->x, twin && cva_dyadic_cmp(twin->x, sample->x) > 0 ? twin->x : sample->x);
    for (long i = 0; i < sample->count; i++)
        cva_dyadic_get_mpq(column->heights + i, sample->heights + i);
}

/* A list of cva_column in the current scope. */
static cva_list *cva_trace(curvealg_ctx *c, const curvealg_topology *shape, const cva_target *target) {
    long strips = shape->event_count + 1;
    cva_tracer tracer = {shape, target, CVA_NEW(c, cva_sample *, strips), cva_pools_new(c, strips)};
    cva_list *columns = cva_list_new(c, sizeof(cva_column), NULL);
    for (long k = 0; k < shape->event_count; k++)
        cva_real_refine(c, cva_event_x(shape->events[k]), target->x_exp);
    for (long k = 0; k < strips; k++)
        tracer.firsts[k] = cva_trace_start(c, &tracer, k);
    cva_parallel(c, "tracing", cva_trace_strip, &tracer, strips, 1e5 * (double)shape->f->len);
    for (long k = 0; k < strips; k++)
        for (const cva_sample *sample = k ? tracer.firsts[k]->next : tracer.firsts[k]; sample;
             sample = sample->next)
            cva_trace_add_column(c, columns, sample, sample->event ? tracer.firsts[k + 1] : NULL);
    return columns;
}

#endif
