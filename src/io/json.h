/* Writing JSON, on one line. Each function writes one value, after a comma if one is due. Inside an object
 * `key` names the value; elsewhere it is NULL.
 *
 *     cva_json json = cva_json_new(c);
 *     cva_json_open(&json, NULL, '{');
 *     cva_json_long(&json, "faces", 3);
 *     cva_json_close(&json, '}');
 *     *result = cva_text_publish(c, json.text); */
#ifndef CVA_IO_JSON_H
#define CVA_IO_JSON_H

#include "../poly/print.h"

typedef struct cva_json {
    curvealg_ctx *ctx;
    cva_text *text;
    bool after_value;
} cva_json;

static cva_json cva_json_new(curvealg_ctx *c) {
    cva_json json = {c, cva_text_new(c), false};
    return json;
}

/* Starts a value, which the caller then writes to the returned text. A key needs no escapes. */
CVA_NOINLINE static cva_text *cva_json_value(cva_json *json, const char *key) {
    cva_tick(json->ctx, 32);
    if (json->after_value)
        cva_text_put(json->ctx, json->text, ", ");
    if (key)
        cva_text_printf(json->ctx, json->text, "\"%s\": ", key);
    json->after_value = true;
    return json->text;
}

/* With '{' or '['. */
CVA_NOINLINE static void cva_json_open(cva_json *json, const char *key, char bracket) {
    cva_text_put_char(json->ctx, cva_json_value(json, key), bracket);
    json->after_value = false;
}

CVA_NOINLINE static void cva_json_close(cva_json *json, char bracket) {
    cva_text_put_char(json->ctx, json->text, bracket);
    json->after_value = true;
}

static void cva_json_long(cva_json *json, const char *key, long n) {
    cva_text_printf(json->ctx, cva_json_value(json, key), "%ld", n);
}

static void cva_json_bool(cva_json *json, const char *key, bool flag) {
    cva_text_put(json->ctx, cva_json_value(json, key), flag ? "true" : "false");
}

static void cva_json_null(cva_json *json, const char *key) {
    cva_text_put(json->ctx, cva_json_value(json, key), "null");
}

/* For UTF-8. */
static void cva_json_string(cva_json *json, const char *key, const char *string) {
    curvealg_ctx *c = json->ctx;
    cva_text *text = cva_json_value(json, key);
    cva_text_put_char(c, text, '"');
    for (; *string; string++) {
        int byte = (unsigned char)*string;
        if (byte < 0x20)
            cva_text_printf(c, text, "\\u00%d%c", byte >> 4, "0123456789abcdef"[byte & 15]);
        else if (byte == '"' || byte == '\\')
            cva_text_printf(c, text, "\\%c", byte);
        else
            cva_text_put_char(c, text, *string);
    }
    cva_text_put_char(c, text, '"');
}

/* A string, such as "-3/2". */
static void cva_json_rational(cva_json *json, const char *key, const cva_q *a) {
    cva_names none = {NULL, 0};
    cva_text_put_char(json->ctx, cva_json_value(json, key), '"');
    cva_print_term(json->ctx, json->text, a, NULL, none, true);
    cva_text_put_char(json->ctx, json->text, '"');
}

/* A string. Names hold nothing that needs an escape. */
static void cva_json_poly(cva_json *json, const char *key, const curvealg_poly *f) {
    cva_text_put_char(json->ctx, cva_json_value(json, key), '"');
    cva_poly_print(json->ctx, json->text, f);
    cva_text_put_char(json->ctx, json->text, '"');
}

#endif
