/* Real numbers and real roots as JSON. */
#ifndef CVA_IO_REAL_JSON_H
#define CVA_IO_REAL_JSON_H

#include "../roots/decimal.h"
#include "../roots/real_roots_api.h"
#include "json.h"

enum { CVA_DEFAULT_DIGITS = 15 };

static size_t cva_json_digits(const curvealg_json_options *options) {
    return options && options->digits ? options->digits : (size_t)CVA_DEFAULT_DIGITS;
}

/* ["lo", "hi"], as curvealg_real_decimals gives them. */
static void cva_json_real(cva_json *json, const char *key, curvealg_real *x, size_t digits) {
    long unit = cva_real_decimal_unit(json->ctx, x, digits);
    cva_json_open(json, key, '[');
    for (int up = 0; up < 2; up++) {
        cva_text_put_char(json->ctx, cva_json_value(json, NULL), '"');
        cva_text_put_real_end(json->ctx, json->text, x, unit, up);
        cva_text_put_char(json->ctx, json->text, '"');
    }
    cva_json_close(json, ']');
}

static void cva_real_roots_json(curvealg_ctx *c, char **text, const curvealg_real_roots *roots,
                                const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, roots, "roots");
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "roots", '[');
    for (long i = 0; i < roots->list->len; i++) {
        cva_json_open(&json, NULL, '{');
        cva_json_real(&json, "re", cva_real_at(roots->list, i), cva_json_digits(options));
        cva_text_put(c, cva_json_value(&json, "im"), "[\"0\", \"0\"]");
        cva_json_long(&json, "multiplicity", cva_real_at(roots->list, i)->multiplicity);
        cva_json_close(&json, '}');
    }
    cva_json_close(&json, ']');
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_real_roots_json(curvealg_ctx *ctx, char **json,
                                                      curvealg_real_roots *roots,
                                                      const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_real_roots_json(ctx, json, roots, options));
}

#endif
