/* The zeros of analytic systems as decimals and JSON, and singularity graphs as JSON and OBJ. */
#ifndef CVA_IO_SURFACE_TEXT_H
#define CVA_IO_SURFACE_TEXT_H

#include "../surface/interval_text.h"
#include "../surface/locus.h"
#include "../surface/zeros_api.h"
#include "json.h"

static void cva_zeros_decimals(curvealg_ctx *c, char **lo, char **hi, const curvealg_zeros *zeros,
                               size_t index, size_t variable) {
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    const cva_zero *zero = cva_zeros_at(c, zeros, index, variable);
    char *ends[2];
    for (int up = 0; up < 2; up++) {
        cva_text *text = cva_text_new(c);
        cva_text_put_dyadic(c, text, zero->ends + 2 * variable + up, zero->unit, up);
        ends[up] = cva_text_publish(c, text);
    }
    *lo = ends[0];
    *hi = ends[1];
}

CURVEALG_API curvealg_status curvealg_zeros_decimals(curvealg_ctx *ctx, char **lo, char **hi,
                                                     const curvealg_zeros *zeros, size_t index,
                                                     size_t variable) {
    CVA_ENTRY(ctx, cva_zeros_decimals(ctx, lo, hi, zeros, index, variable));
}

static const char *cva_locus_kind_name(curvealg_locus_kind kind) {
    static const char names[][16] = {"boundary_end", "cross_cap", "triple_point", "node",
                                     "cusp",         "edge",      "loop"};
    return names[kind];
}

static bool cva_locus_may_have(const curvealg_locus *locus, int kind) {
    if (locus->height == CVA_SPACE)
        return kind != CURVEALG_LOCUS_NODE && kind != CURVEALG_LOCUS_CUSP;
    return kind != CURVEALG_LOCUS_CROSS_CAP && kind != CURVEALG_LOCUS_TRIPLE_POINT;
}

/* Writes three coordinates, each within a sixteenth of the tolerance. */
static void cva_locus_put_point(curvealg_ctx *c, cva_text *text, const curvealg_locus *locus,
                                const double *point, const char *separator) {
    for (int j = 0; j < CVA_SPACE; j++) {
        long unit = cva_unit_below(cva_lesser(locus->tolerance, locus->region.unit[j] / 1000), 6);
        cva_text_put(c, text, j ? separator : "");
        cva_text_put_double(c, text, point[j] + pow(10, (double)unit) / 2, unit, false);
    }
    cva_tick(c, 1000);
}

static void cva_json_locus_vertex(cva_json *json, const curvealg_locus *locus,
                                  const curvealg_locus_vertex *vertex) {
    cva_json_open(json, NULL, '{');
    cva_json_string(json, "kind", cva_locus_kind_name(vertex->kind));
    cva_json_open(json, "box", '[');
    for (int j = 0; j < CVA_SPACE; j++)
        cva_text_put_interval(json->ctx, cva_json_value(json, NULL),
                              cva_iv_make(vertex->lo[j], vertex->hi[j]), locus->region.unit[j], 50, "\"");
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

static void cva_json_locus_edge(cva_json *json, const curvealg_locus *locus,
                                const curvealg_locus_edge *edge) {
    cva_json_open(json, NULL, '{');
    cva_json_string(json, "kind", cva_locus_kind_name(edge->kind));
    if (edge->kind == CURVEALG_LOCUS_EDGE) {
        cva_json_long(json, "from", (long)edge->from);
        cva_json_long(json, "to", (long)edge->to);
    }
    cva_json_open(json, "points", '[');
    for (size_t k = 0; k < edge->count; k++) {
        cva_json_open(json, NULL, '[');
        cva_locus_put_point(json->ctx, json->text, locus, edge->points + CVA_SPACE * k, ", ");
        cva_json_close(json, ']');
    }
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

static void cva_locus_json(curvealg_ctx *c, char **text, const curvealg_locus *locus) {
    cva_require(c, text, "json");
    cva_require(c, locus, "locus");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    for (int i = 0; i <= CURVEALG_LOCUS_LOOP; i++)
        if (cva_locus_may_have(locus, i))
            cva_text_printf(c, cva_json_value(&json, NULL), "\"%ss\": %zu",
                            cva_locus_kind_name((curvealg_locus_kind)i),
                            curvealg_locus_count(locus, (curvealg_locus_kind)i));
    cva_json_open(&json, "graph", '{');
    cva_text_put_double(c, cva_json_value(&json, "tolerance"), locus->tolerance * (1 - 1e-12),
                        cva_unit_below(locus->tolerance, 10), true);
    cva_json_open(&json, "vertices", '[');
    for (long i = 0; i < locus->vertices->len; i++)
        cva_json_locus_vertex(&json, locus, curvealg_locus_vertex_at(locus, (size_t)i));
    cva_json_close(&json, ']');
    cva_json_open(&json, "edges", '[');
    for (long i = 0; i < locus->edges->len; i++)
        cva_json_locus_edge(&json, locus, curvealg_locus_edge_at(locus, (size_t)i));
    cva_json_close(&json, ']');
    cva_json_close(&json, '}');
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_locus_json(curvealg_ctx *ctx, char **json, const curvealg_locus *locus,
                                                 const curvealg_json_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_locus_json(ctx, json, locus));
}

static void cva_locus_vertex_centre(double *point, const curvealg_locus_vertex *vertex) {
    for (int j = 0; j < CVA_SPACE; j++)
        point[j] = (vertex->lo[j] + vertex->hi[j]) / 2;
}

/* Each vertex is an object with one point, and each edge one with a polyline. */
static void cva_locus_obj(curvealg_ctx *c, char **obj, const curvealg_locus *locus) {
    cva_require(c, obj, "obj");
    cva_require(c, locus, "locus");
    cva_text *text = cva_text_new(c);
    const curvealg_locus_vertex *vertex = NULL;
    const curvealg_locus_edge *edge = NULL;
    size_t written = 0;
    cva_text_put(c, text, "# A singularity graph from curvealg\n");
    while ((vertex = curvealg_locus_vertex_at(locus, written))) {
        double centre[CVA_SPACE];
        cva_locus_vertex_centre(centre, vertex);
        cva_text_printf(c, text, "o %s_%zu\nv ", cva_locus_kind_name(vertex->kind), written);
        cva_locus_put_point(c, text, locus, centre, " ");
        cva_text_printf(c, text, "\np %zu\n", ++written);
    }
    for (size_t i = 0; (edge = curvealg_locus_edge_at(locus, i)); i++) {
        cva_text_printf(c, text, "o %s_%zu", cva_locus_kind_name(edge->kind), i);
        for (size_t k = 0; k < edge->count; k++) {
            cva_text_put(c, text, "\nv ");
            cva_locus_put_point(c, text, locus, edge->points + CVA_SPACE * k, " ");
        }
        cva_text_put(c, text, "\nl");
        for (size_t k = 0; k < edge->count; k++)
            cva_text_printf(c, text, " %zu", ++written);
        cva_text_put(c, text, "\n");
    }
    *obj = cva_text_publish(c, text);
}

CURVEALG_API curvealg_status curvealg_locus_obj(curvealg_ctx *ctx, char **obj, const curvealg_locus *locus) {
    CVA_ENTRY(ctx, cva_locus_obj(ctx, obj, locus));
}

#endif
