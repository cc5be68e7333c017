/* Singular points as text and as JSON. */
#ifndef CVA_IO_SINGULAR_TEXT_H
#define CVA_IO_SINGULAR_TEXT_H

#include "../curve/singular.h"
#include "value_text.h"

static void cva_singularities_text(curvealg_ctx *c, char **result, const curvealg_singularities *points,
                                   size_t index) {
    cva_require(c, result, "text");
    cva_require(c, points, "points");
    if (index >= curvealg_singularities_count(points))
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no singular point number %zu", index);
    const cva_singular_point *point = cva_singular_at(points, (long)index);
    cva_text *text = cva_text_new(c);
    cva_text_put(c, text, "(");
    cva_text_put_disc(c, text, point->coordinates, points->digits);
    cva_text_put(c, text, point->shown.at_infinity ? " : " : ", ");
    cva_text_put_disc(c, text, point->coordinates + 1, points->digits);
    cva_text_put(c, text, point->shown.at_infinity ? " : 0)" : ")");
    *result = cva_text_publish(c, text);
}

static void cva_json_counts(cva_json *json, const size_t *counts, size_t len) {
    cva_json_open(json, NULL, '[');
    for (size_t i = 0; i < len; i++)
        cva_json_long(json, NULL, (long)counts[i]);
    cva_json_close(json, ']');
}

static void cva_json_singular_point(cva_json *json, const cva_singular_point *point, size_t digits) {
    const curvealg_singular_point *shown = &point->shown;
    cva_json_open(json, NULL, '{');
    cva_json_inexact_value(json, "x", point->coordinates, digits);
    cva_json_inexact_value(json, "y", point->coordinates + 1, digits);
    cva_json_bool(json, "real", shown->is_real);
    cva_json_long(json, "multiplicity", (long)shown->multiplicity);
    cva_json_long(json, "delta", (long)shown->delta);
    cva_json_long(json, "milnor", (long)shown->milnor);
    cva_json_long(json, "branches", (long)shown->branches);
    cva_json_open(json, "characteristics", '[');
    for (size_t i = 0; i < shown->branches; i++)
        cva_json_counts(json, shown->branch[i].characteristic, shown->branch[i].length);
    cva_json_close(json, ']');
    cva_json_open(json, "intersections", '[');
    for (size_t i = 0; i < shown->branches; i++)
        cva_json_counts(json, shown->intersections + i * shown->branches, shown->branches);
    cva_json_close(json, ']');
    cva_json_close(json, '}');
}

static void cva_singularities_json(curvealg_ctx *c, char **result, const curvealg_singularities *points) {
    cva_require(c, result, "json");
    cva_require(c, points, "points");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    for (int at_infinity = 0; at_infinity < 2; at_infinity++) {
        cva_json_open(&json, at_infinity ? "at_infinity" : "points", '[');
        for (long i = 0; i < points->points->len; i++)
            if (cva_singular_at(points, i)->shown.at_infinity == at_infinity)
                cva_json_singular_point(&json, cva_singular_at(points, i), points->digits);
        cva_json_close(&json, ']');
    }
    cva_json_close(&json, '}');
    *result = cva_text_publish(c, json.text);
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_singularities_text(curvealg_ctx *ctx, char **text,
                                                         const curvealg_singularities *points, size_t index) {
    CVA_ENTRY(ctx, cva_singularities_text(ctx, text, points, index));
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_singularities_json(curvealg_ctx *ctx, char **json,
                                                         const curvealg_singularities *points,
                                                         const curvealg_json_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_singularities_json(ctx, json, points));
}

#endif
