/* Components, faces and their nesting, from the way that arcs end on fibres. */
#ifndef CVA_CURVE_REGIONS_H
#define CVA_CURVE_REGIONS_H

#include "shape.h"

/* Disjoint sets of 0, 1, ..., each led by its least member. */
static long *cva_sets_new(curvealg_ctx *c, long count) {
    long *sets = CVA_SCRATCH(c, long, count);
    for (long i = 0; i < count; i++)
        sets[i] = i;
    return sets;
}

static long cva_sets_leader(long *sets, long i) {
    for (; sets[i] != i; i = sets[i])
        sets[i] = sets[sets[i]];
    return i;
}

static void cva_sets_join(long *sets, long i, long j) {
    i = cva_sets_leader(sets, i);
    j = cva_sets_leader(sets, j);
    sets[cva_max(i, j)] = cva_min(i, j);
}

/* Replaces each entry by the number of its set, in the order of the leaders. Returns how many there are. */
static long cva_sets_number(long *sets, long count) {
    long found = 0;
    for (long i = 0; i < count; i++) /* a parent comes before its child, so it has its number already */
        sets[i] = sets[i] == i ? found++ : sets[sets[i]];
    return found;
}

/* Numbers the things of the sweep from the left. Strip k has its arcs or cells from starts[k] on, and with
 * `with_points` they are followed by the points of fibre k and one entry for a vertical line. */
static long *cva_sweep_starts(curvealg_ctx *c, const curvealg_topology *shape, bool with_points) {
    long *starts = CVA_NEW(c, long, shape->event_count + 2);
    for (long k = 0; k <= shape->event_count; k++) {
        starts[k + 1] = starts[k] + shape->strips[k]->arc_count + !with_points;
        if (with_points && k < shape->event_count)
            starts[k + 1] += cva_event_size(shape->events[k]) + shape->events[k]->info.vertical_line;
    }
    return starts;
}

/* Fills in the ends of the arcs. */
static void cva_link_arcs(curvealg_topology *shape) {
    for (long k = 0; k <= shape->event_count; k++)
        for (long j = 0; j < shape->strips[k]->arc_count; j++)
            shape->strips[k]->arcs[j].left = shape->strips[k]->arcs[j].right = CURVEALG_NONE;
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (int side = 0; side < 2; side++) {
            curvealg_arc *arc = shape->strips[k + side]->arcs + cva_event_asymptotes(event, side, 0);
            for (long i = 0; i < cva_event_size(event); i++)
                for (long branch = 0; branch < cva_event_branches(event, i, side); branch++, arc++)
                    *(side ? &arc->left : &arc->right) = (size_t)i;
        }
    }
}

static void cva_label_components(curvealg_ctx *c, curvealg_topology *shape) {
    long *starts = cva_sweep_starts(c, shape, true), total = starts[shape->event_count + 1];
    long *sets = cva_sets_new(c, total);
    for (long k = 0; k <= shape->event_count; k++) {
        const cva_strip *strip = shape->strips[k];
        for (long j = 0; j < strip->arc_count; j++) {
            if (strip->arcs[j].left != CURVEALG_NONE)
                cva_sets_join(sets, starts[k] + j,
                              starts[k - 1] + shape->strips[k - 1]->arc_count + (long)strip->arcs[j].left);
            if (strip->arcs[j].right != CURVEALG_NONE)
                cva_sets_join(sets, starts[k] + j, starts[k] + strip->arc_count + (long)strip->arcs[j].right);
        }
        if (k < shape->event_count && shape->events[k]->info.vertical_line)
            for (long i = starts[k] + strip->arc_count; i < starts[k + 1]; i++)
                cva_sets_join(sets, i, starts[k + 1] - 1);
    }
    shape->component_count = cva_sets_number(sets, total);
    for (long k = 0; k <= shape->event_count; k++) {
        const long *label = sets + starts[k];
        for (long j = 0; j < shape->strips[k]->arc_count; j++)
            shape->strips[k]->arcs[j].component = (size_t)*label++;
        for (long i = 0; k < shape->event_count && i < cva_event_size(shape->events[k]); i++)
            shape->events[k]->points[i].component = (size_t)*label++;
        if (k < shape->event_count && shape->events[k]->info.vertical_line)
            shape->events[k]->line_component = (size_t)*label;
    }
}

/* Each open segment of a fibre joins the cells on its two sides, unless it is part of a vertical line. */
static void cva_label_faces(curvealg_ctx *c, curvealg_topology *shape) {
    long *starts = cva_sweep_starts(c, shape, false), total = starts[shape->event_count + 1];
    long *sets = cva_sets_new(c, total);
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (long i = 0; !event->info.vertical_line && i <= cva_event_size(event); i++)
            cva_sets_join(sets, starts[k] + cva_event_first_arc(event, i, 0),
                          starts[k + 1] + cva_event_first_arc(event, i, 1));
    }
    shape->face_count = cva_sets_number(sets, total);
    for (long k = 0; k <= shape->event_count; k++) {
        cva_strip *strip = shape->strips[k];
        for (long j = 0; j <= strip->arc_count; j++)
            strip->cells[j] = (size_t)sets[starts[k] + j];
        for (long j = 0; j < strip->arc_count; j++) {
            strip->arcs[j].face_below = strip->cells[j];
            strip->arcs[j].face_above = strip->cells[j + 1];
        }
    }
}

/* A face is bounded unless one of its cells is outermost or borders an unbounded arc. The lower arc of its
 * first cell then belongs to its outer boundary, since its holes begin further to the right. */
static void cva_describe_faces(curvealg_topology *shape) {
    for (long i = 0; i < shape->face_count; i++) {
        shape->faces[i].bounded = 1;
        shape->faces[i].boundary = CURVEALG_NONE;
    }
    for (long k = 0; k <= shape->event_count; k++) {
        const cva_strip *strip = shape->strips[k];
        shape->faces[strip->cells[0]].bounded = shape->faces[strip->cells[strip->arc_count]].bounded = 0;
        for (const curvealg_arc *arc = strip->arcs; arc < strip->arcs + strip->arc_count; arc++) {
            if (arc->left == CURVEALG_NONE || arc->right == CURVEALG_NONE)
                shape->faces[arc->face_below].bounded = shape->faces[arc->face_above].bounded = 0;
            if (shape->faces[arc->face_above].boundary == CURVEALG_NONE)
                shape->faces[arc->face_above].boundary = arc->component;
        }
    }
    for (long i = 0; i < shape->face_count; i++)
        if (!shape->faces[i].bounded)
            shape->faces[i].boundary = CURVEALG_NONE;
}

static void cva_find_unbounded_components(curvealg_topology *shape) {
    for (long i = 0; i < shape->component_count; i++) {
        curvealg_component *component = shape->components + i;
        component->bounded = component->oval = 1;
        component->face = component->parent = CURVEALG_NONE;
    }
    for (long k = 0; k <= shape->event_count; k++) {
        const cva_strip *strip = shape->strips[k];
        for (const curvealg_arc *arc = strip->arcs; arc < strip->arcs + strip->arc_count; arc++)
            if (arc->left == CURVEALG_NONE || arc->right == CURVEALG_NONE)
                shape->components[arc->component].bounded = shape->components[arc->component].oval = 0;
        if (k < shape->event_count && shape->events[k]->info.vertical_line) {
            curvealg_component *line = shape->components + shape->events[k]->line_component;
            line->bounded = line->oval = 0;
        }
    }
}

/* Just below the first point of a bounded component in the sweep lies the face that surrounds it. */
static void cva_nest_components(curvealg_topology *shape) {
    for (long k = 0; k < shape->event_count; k++) {
        const cva_event *event = shape->events[k];
        for (long i = 0; i < cva_event_size(event); i++) {
            curvealg_component *component = shape->components + event->points[i].component;
            component->oval = component->oval && !event->points[i].singular;
            if (!component->bounded || component->face != CURVEALG_NONE)
                continue;
            component->face = shape->strips[k]->cells[cva_event_first_arc(event, i, 0)];
            component->parent = shape->faces[component->face].boundary;
            if (component->parent != CURVEALG_NONE) /* the parent began further left, so its depth is set */
                component->depth = shape->components[component->parent].depth + 1;
        }
    }
}

/* Completes a shape whose fibres and arc counts are known. What it adds goes to the current scope. */
static void cva_find_regions(curvealg_ctx *c, curvealg_topology *shape) {
    for (long k = 0; k <= shape->event_count; k++) {
        cva_strip *strip = shape->strips[k];
        strip->arcs = CVA_NEW(c, curvealg_arc, strip->arc_count);
        strip->cells = CVA_NEW(c, size_t, strip->arc_count + 1);
    }
    cva_mark scope = cva_enter(c);
    cva_link_arcs(shape);
    cva_label_components(c, shape);
    cva_label_faces(c, shape);
    cva_leave(c, scope);
    shape->components = CVA_NEW(c, curvealg_component, shape->component_count);
    shape->faces = CVA_NEW(c, curvealg_face, shape->face_count);
    cva_describe_faces(shape);
    cva_find_unbounded_components(shape);
    cva_nest_components(shape);
}

#endif
