/* Puiseux series as text and as JSON. */
#ifndef CVA_IO_PUISEUX_TEXT_H
#define CVA_IO_PUISEUX_TEXT_H

#include "../puiseux/series_api.h"
#include "value_text.h"

static void cva_text_put_parameter(curvealg_ctx *c, cva_text *text, const curvealg_puiseux *series, long k) {
    cva_text_put(c, text, series->parameter.at[0]);
    if (k != 1)
        cva_text_printf(c, text, "^%ld", k);
}

/* Adds value T^k to a sum that began at `start`. */
static void cva_text_put_series_term(curvealg_ctx *c, cva_text *text, long start,
                                     const curvealg_puiseux *series, const cva_shown_value *value, long k) {
    if (cva_value_is_negligible(value))
        return;
    cva_mark scope = cva_enter(c);
    cva_text *written = cva_text_new(c);
    cva_text_put_value(c, written, value, series->options.digits);
    const char *number = cva_text_string(c, written);
    bool bracketed = k != 0 && strchr(number, ' '), negative = !bracketed && *number == '-';
    if (text->len > start)
        cva_text_put(c, text, negative ? " - " : " + ");
    else if (negative)
        cva_text_put(c, text, "-");
    number += negative;
    if (k == 0)
        cva_text_put(c, text, number);
    else if (strcmp(number, "1") != 0)
        cva_text_printf(c, text, bracketed ? "(%s)*" : "%s*", number);
    if (k != 0)
        cva_text_put_parameter(c, text, series, k);
    cva_leave(c, scope);
}

static void cva_text_put_place_x(curvealg_ctx *c, cva_text *text, const curvealg_puiseux *series,
                                 const cva_place *place) {
    long start = text->len, e = (long)place->shown.e;
    cva_text_put_series_term(c, text, start, series, place->x, 0);
    cva_text_put_series_term(c, text, start, series, place->x + 1, place->shown.x0 ? e : -e);
    if (text->len == start)
        cva_text_put(c, text, "0");
}

/* Returns whether it wrote a term. */
static bool cva_text_put_place_y(curvealg_ctx *c, cva_text *text, const curvealg_puiseux *series,
                                 const cva_place *place) {
    long start = text->len;
    for (long k = place->shown.first; k < place->shown.order; k++) {
        cva_tick(c, 256);
        cva_text_put_series_term(c, text, start, series, place->terms + k - place->shown.first, k);
    }
    return text->len > start;
}

static void cva_puiseux_text(curvealg_ctx *c, char **result, const curvealg_puiseux *series, size_t index) {
    cva_require(c, result, "text");
    const cva_place *place = cva_place_for_user(c, series, index);
    cva_text *text = cva_text_new(c);
    cva_text_printf(c, text, "%s = ", series->plane.at[0]);
    cva_text_put_place_x(c, text, series, place);
    cva_text_printf(c, text, "\n%s = ", series->plane.at[1]);
    cva_text_put(c, text, cva_text_put_place_y(c, text, series, place) ? " + O(" : "O(");
    cva_text_put_parameter(c, text, series, place->shown.order);
    cva_text_put(c, text, ")");
    if (place->shown.field && cva_mpoly_degree(place->shown.field->sparse, 0) > 1) {
        cva_text_put(c, text, "\nwhere ");
        cva_poly_print(c, text, place->shown.field);
        cva_text_put(c, text, " = 0");
    }
    *result = cva_text_publish(c, text);
}

static void cva_json_exact_place(cva_json *json, const curvealg_puiseux *series, const cva_place *place) {
    curvealg_ctx *c = json->ctx;
    cva_json_poly(json, "field", place->shown.field);
    cva_text_put(c, cva_json_value(json, "x"), "\"");
    cva_text_put_place_x(c, json->text, series, place);
    cva_text_put(c, json->text, "\"");
    cva_text_put(c, cva_json_value(json, "y"), "\"");
    cva_text_put(c, json->text, cva_text_put_place_y(c, json->text, series, place) ? "\"" : "0\"");
}

static void cva_json_inexact_place(cva_json *json, const curvealg_puiseux *series, const cva_place *place) {
    size_t digits = series->options.digits;
    if (place->shown.x0)
        cva_json_inexact_value(json, "x0", place->x, digits);
    else
        cva_json_string(json, "x0", "inf");
    if (series->options.padic)
        cva_json_inexact_value(json, "scale", place->x + 1, digits);
    cva_json_open(json, "terms", '[');
    for (long k = place->shown.first; k < place->shown.order; k++) {
        const cva_shown_value *term = place->terms + k - place->shown.first;
        if (cva_value_is_zero(term))
            continue;
        cva_json_open(json, NULL, '{');
        cva_json_long(json, "k", k);
        cva_json_inexact_value(json, "c", term, digits);
        cva_json_close(json, '}');
    }
    cva_json_close(json, ']');
}

static void cva_puiseux_json(curvealg_ctx *c, char **result, const curvealg_puiseux *series) {
    cva_require(c, result, "json");
    cva_require(c, series, "series");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "places", '[');
    for (long i = 0; i < series->places->len; i++) {
        const cva_place *place = cva_place_at(series, i);
        cva_json_open(&json, NULL, '{');
        cva_json_long(&json, "e", (long)place->shown.e);
        (place->shown.field ? cva_json_exact_place : cva_json_inexact_place)(&json, series, place);
        cva_json_long(&json, "order", place->shown.order);
        cva_json_long(&json, "multiplicity", (long)place->shown.multiplicity);
        cva_json_close(&json, '}');
    }
    cva_json_close(&json, ']');
    if (series->options.padic)
        cva_json_long(&json, "omitted", series->omitted);
    if (!curvealg_puiseux_proved(series))
        cva_json_bool(&json, "proved", false);
    cva_json_close(&json, '}');
    *result = cva_text_publish(c, json.text);
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_puiseux_text(curvealg_ctx *ctx, char **text,
                                                   const curvealg_puiseux *series, size_t place) {
    CVA_ENTRY(ctx, cva_puiseux_text(ctx, text, series, place));
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_puiseux_json(curvealg_ctx *ctx, char **json,
                                                   const curvealg_puiseux *series,
                                                   const curvealg_json_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_puiseux_json(ctx, json, series));
}

#endif
