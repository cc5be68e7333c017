/* Monodromy and continuation as JSON. */
#ifndef CVA_IO_MONODROMY_JSON_H
#define CVA_IO_MONODROMY_JSON_H

#include "../monodromy/continuation_api.h"
#include "../monodromy/monodromy.h"
#include "complex_text.h"

/* For roots refined to bits + 3. */
static void cva_json_root_box(cva_json *json, const char *key, const cva_complex_root *root, long bits) {
    cva_json_open(json, key, '{');
    cva_json_disc(json, &root->disc, root->is_real, cva_complex_box_unit(root, bits));
    cva_json_close(json, '}');
}

static void cva_json_sheets(cva_json *json, const char *key, cva_complex_roots *fibre, long bits) {
    cva_complex_roots_refine(json->ctx, fibre, bits + 3);
    cva_json_open(json, key, '[');
    for (long i = 0; i < cva_complex_roots_count(fibre); i++)
        cva_json_root_box(json, NULL, cva_complex_roots_at(fibre, i), bits);
    cva_json_close(json, ']');
}

static void cva_json_permutation(cva_json *json, const size_t *permutation, long n) {
    cva_json_open(json, "permutation", '[');
    for (long i = 0; i < n; i++)
        cva_json_long(json, NULL, (long)permutation[i]);
    cva_json_close(json, ']');
}

/* The base point is dyadic, so its decimals are exact. */
static void cva_json_base_point(cva_json *json, const cva_q *base) {
    cva_z *n = cva_z_vec(json->ctx, 1);
    cva_json_open(json, "base", '{');
    for (int part = 0; part < 2; part++) {
        long unit = 1 - cva_mpz_bits(mpq_denref(base + part));
        cva_q_get_decimal(json->ctx, n, base + part, unit);
        cva_json_open(json, part ? "im" : "re", '[');
        cva_json_decimal(json, n, unit);
        cva_json_decimal(json, n, unit);
        cva_json_close(json, ']');
    }
    cva_json_close(json, '}');
}

static void cva_json_monodromy_loop(cva_json *json, const curvealg_monodromy *m, long branch) {
    cva_mark scope = cva_enter(json->ctx);
    curvealg_path loop = cva_path_make(json->ctx);
    cva_monodromy_loop(json->ctx, &loop, m, branch);
    cva_json_open(json, "loop", '[');
    for (long i = 0; i < cva_path_count(&loop); i++) {
        cva_json_open(json, NULL, '[');
        cva_json_rational(json, NULL, cva_path_at(&loop, i));
        cva_json_rational(json, NULL, cva_path_at(&loop, i) + 1);
        cva_json_close(json, ']');
    }
    cva_json_close(json, ']');
    cva_leave(json->ctx, scope);
}

static void cva_json_monodromy_group(cva_json *json, const curvealg_monodromy *m) {
    cva_json_open(json, "orbits", '[');
    for (long orbit = 0; orbit < m->orbit_count; orbit++) {
        cva_json_open(json, NULL, '[');
        for (long i = 0; i < m->cover.sheets; i++)
            if (m->orbit_of[i] == (size_t)orbit)
                cva_json_long(json, NULL, i);
        cva_json_close(json, ']');
    }
    cva_json_close(json, ']');
    cva_q *order = cva_q_vec(json->ctx, 1);
    mpq_set_z(order, m->order);
    cva_json_rational(json, "group_order", order);
    if (m->kind == CURVEALG_GROUP_OTHER)
        cva_json_null(json, "group");
    else
        cva_text_printf(json->ctx, cva_json_value(json, "group"), "\"%c%ld\"",
                        m->kind == CURVEALG_GROUP_SYMMETRIC ? 'S' : 'A', m->cover.sheets);
}

static void cva_monodromy_json(curvealg_ctx *c, char **text, curvealg_monodromy *m,
                               const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, m, "monodromy");
    long bits = cva_bits_of_digits(c, cva_json_digits(options));
    cva_complex_roots_refine(c, m->critical, bits + 3);
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_base_point(&json, m->tree.base);
    cva_json_sheets(&json, "fibre", m->fibre, bits);
    cva_json_open(&json, "branch_points", '[');
    for (long i = 0; i < m->branch_count; i++) {
        cva_json_open(&json, NULL, '{');
        if (m->branch_sites[i] < 0)
            cva_json_string(&json, "x", "inf");
        else
            cva_json_root_box(&json, "x", cva_complex_roots_at(m->critical, m->branch_sites[i]), bits);
        cva_json_permutation(&json, m->permutations[i], m->cover.sheets);
        if (options && options->loops)
            cva_json_monodromy_loop(&json, m, i);
        cva_json_close(&json, '}');
    }
    cva_json_close(&json, ']');
    cva_json_monodromy_group(&json, m);
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_monodromy_json(curvealg_ctx *ctx, char **json,
                                                     curvealg_monodromy *monodromy,
                                                     const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_monodromy_json(ctx, json, monodromy, options));
}

static void cva_continuation_json(curvealg_ctx *c, char **text, curvealg_continuation *continuation,
                                  const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, continuation, "continuation");
    long bits = cva_bits_of_digits(c, cva_json_digits(options));
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_sheets(&json, "start", continuation->start, bits);
    cva_json_sheets(&json, "end", continuation->end, bits);
    cva_json_permutation(&json, continuation->permutation, cva_complex_roots_count(continuation->start));
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_continuation_json(curvealg_ctx *ctx, char **json,
                                                        curvealg_continuation *continuation,
                                                        const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_continuation_json(ctx, json, continuation, options));
}

#endif
