/* A curve's topology, its picture, and intersections as JSON. docs/topology.md describes the keys. */
#ifndef CVA_IO_CURVE_JSON_H
#define CVA_IO_CURVE_JSON_H

#include "../curve/graph.h"
#include "../curve/intersect.h"
#include "../curve/picture_api.h"
#include "real_json.h"

/* null for CURVEALG_NONE. */
static void cva_json_index(cva_json *json, const char *key, size_t index) {
    if (index == CURVEALG_NONE)
        cva_json_null(json, key);
    else
        cva_json_long(json, key, (long)index);
}

static void cva_json_indices(cva_json *json, const char *key, const size_t *indices, long count) {
    cva_json_open(json, key, '[');
    for (long i = 0; i < count; i++)
        cva_json_index(json, NULL, indices[i]);
    cva_json_close(json, ']');
}

static void cva_json_fibre(cva_json *json, const cva_event *event, size_t digits) {
    cva_json_open(json, NULL, '{');
    cva_json_real(json, "x", event->info.x, digits);
    cva_json_bool(json, "vertical_line", event->info.vertical_line);
    cva_json_indices(json, "asymptotes", event->info.asymptotes, 4);
    cva_json_open(json, "points", '[');
    for (const curvealg_point *point = event->points; point < event->points + event->info.points; point++) {
        cva_json_open(json, NULL, '{');
        cva_json_real(json, "y", point->y, digits);
        cva_json_index(json, "left", point->left);
        cva_json_index(json, "right", point->right);
        cva_json_bool(json, "singular", point->singular);
        cva_json_index(json, "component", point->component);
        cva_json_close(json, '}');
    }
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

static void cva_json_nesting(cva_json *json, const curvealg_topology *shape) {
    cva_json_open(json, "nesting", '[');
    for (long i = 0; i < shape->component_count; i++) {
        cva_json_open(json, NULL, '{');
        cva_json_bool(json, "bounded", shape->components[i].bounded);
        cva_json_bool(json, "oval", shape->components[i].oval);
        cva_json_index(json, "parent", shape->components[i].parent);
        cva_json_index(json, "depth", shape->components[i].depth);
        cva_json_close(json, '}');
    }
    cva_json_close(json, ']');
}

/* A string that is exactly q, whose denominator divides a power of ten. */
static void cva_json_exact_decimal(cva_json *json, const char *key, const cva_q *q) {
    cva_text_put_char(json->ctx, cva_json_value(json, key), '"');
    cva_text_put_rounded(json->ctx, json->text, q, 1 - cva_mpz_bits(mpq_denref(q)),
                         CVA_LONGEST_PLAIN_DECIMAL);
    cva_text_put_char(json->ctx, json->text, '"');
}

static void cva_json_graph(cva_json *json, cva_mesh mesh) {
    static const char kinds[][9] = {"plain", "turn", "singular", "isolated", "end"};
    cva_json_open(json, "graph", '{');
    cva_json_open(json, "vertices", '[');
    for (long i = 0; i < mesh.vertices->len; i++) {
        const curvealg_vertex *vertex = cva_mesh_vertex(mesh, (size_t)i);
        cva_json_open(json, NULL, '{');
        cva_json_exact_decimal(json, "x", vertex->exact_x);
        cva_json_exact_decimal(json, "y", vertex->exact_y);
        cva_json_string(json, "kind", kinds[vertex->kind]);
        cva_json_index(json, "component", vertex->component);
        cva_json_close(json, '}');
    }
    cva_json_close(json, ']');
    cva_json_open(json, "edges", '[');
    for (long i = 0; i < mesh.edges->len; i++)
        cva_json_indices(json, NULL, cva_mesh_edge(mesh, i), 2);
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

static void cva_topology_json(curvealg_ctx *c, char **text, const curvealg_topology *shape,
                              const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, shape, "shape");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "fibres", '[');
    for (long k = 0; k < shape->event_count; k++)
        cva_json_fibre(&json, shape->events[k], cva_json_digits(options));
    cva_json_close(&json, ']');
    cva_json_open(&json, "arcs", '[');
    for (long k = 0; k <= shape->event_count; k++)
        cva_json_long(&json, NULL, shape->strips[k]->arc_count);
    cva_json_close(&json, ']');
    cva_json_long(&json, "components", shape->component_count);
    cva_json_long(&json, "faces", shape->face_count);
    cva_json_nesting(&json, shape);
    cva_json_graph(&json, cva_graph_build(c, cva_pools_new(c, 1), shape));
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_topology_json(curvealg_ctx *ctx, char **json, curvealg_topology *shape,
                                                    const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_topology_json(ctx, json, shape, options));
}

/* A JSON number, rounded to a multiple of 10^unit. */
static void cva_json_rounded(cva_json *json, const char *key, const cva_q *q, long unit) {
    cva_text_put_rounded(json->ctx, cva_json_value(json, key), q, unit, CVA_LONGEST_PLAIN_DECIMAL);
}

static void cva_json_vertex(cva_json *json, const curvealg_vertex *vertex, long unit) {
    cva_json_open(json, NULL, '[');
    cva_json_rounded(json, NULL, vertex->exact_x, unit);
    cva_json_rounded(json, NULL, vertex->exact_y, unit);
    cva_json_close(json, ']');
}

static void cva_json_polyline(cva_json *json, const curvealg_picture *picture, size_t index, long unit) {
    const curvealg_polyline *line = curvealg_picture_polyline(picture, index);
    cva_json_open(json, NULL, '{');
    cva_json_index(json, "component", line->component);
    cva_json_bool(json, "closed", line->closed);
    cva_json_open(json, "points", '[');
    for (size_t i = 0; i < line->vertices; i++)
        cva_json_vertex(json, curvealg_picture_vertex(picture, index, i), unit);
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

/* Coordinates are rounded to a millionth of the tolerance, or of the window's width if that is less. */
static void cva_picture_json(curvealg_ctx *c, char **text, const curvealg_picture *picture) {
    cva_require(c, text, "json");
    cva_require(c, picture, "picture");
    cva_json json = cva_json_new(c);
    cva_q *width = cva_q_vec(c, 1);
    mpq_sub(width, picture->edges + 1, picture->edges);
    long exp = cva_min(cva_q_exponent(c, picture->window.exact_tolerance), cva_q_exponent(c, width));
    long unit = cva_min(cva_decimal_unit(exp - 20), 0);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "window", '[');
    for (int edge = 0; edge < 4; edge++)
        cva_json_rounded(&json, NULL, picture->edges + edge, unit);
    cva_json_close(&json, ']');
    cva_json_rounded(&json, "tolerance", picture->window.exact_tolerance, unit);
    cva_json_open(&json, "polylines", '[');
    for (size_t i = 0; i < curvealg_picture_polylines(picture); i++)
        cva_json_polyline(&json, picture, i, unit);
    cva_json_close(&json, ']');
    cva_json_open(&json, "asymptotes", '[');
    for (size_t i = 0; i < curvealg_picture_asymptotes(picture); i++) {
        cva_json_open(&json, NULL, '[');
        for (size_t end = 0; end < 2; end++)
            cva_json_vertex(&json, curvealg_picture_asymptote(picture, i, end), unit);
        cva_json_close(&json, ']');
    }
    cva_json_close(&json, ']');
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_picture_json(curvealg_ctx *ctx, char **json,
                                                   const curvealg_picture *picture,
                                                   const curvealg_json_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_picture_json(ctx, json, picture));
}

static void cva_intersection_json(curvealg_ctx *c, char **text, const curvealg_intersection *points,
                                  const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, points, "points");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "points", '[');
    for (size_t i = 0; i < curvealg_intersection_count(points); i++) {
        cva_json_open(&json, NULL, '{');
        cva_json_real(&json, "x", curvealg_intersection_x(points, i), cva_json_digits(options));
        cva_json_real(&json, "y", curvealg_intersection_y(points, i), cva_json_digits(options));
        cva_json_close(&json, '}');
    }
    cva_json_close(&json, ']');
    if (points->common)
        cva_json_poly(&json, "common", points->common);
    else
        cva_json_null(&json, "common");
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_intersection_json(curvealg_ctx *ctx, char **json,
                                                        curvealg_intersection *points,
                                                        const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_intersection_json(ctx, json, points, options));
}

#endif
