/* Writing p-adic arrays, as text that padic_read.h reads back, or as JSON. */
#ifndef CVA_IO_PADIC_WRITE_H
#define CVA_IO_PADIC_WRITE_H

#include "../padic/array.h"
#include "json.h"

static void cva_padic_put_power(cva_padic_ring *k, cva_text *text, long exponent) {
    cva_text_put_mpz(k->ctx, text, k->prime);
    if (exponent != 1)
        cva_text_printf(k->ctx, text, "^%ld", exponent);
}

/* The terms of n p^place, in a series that starts at p^first. A long n is halved, so the depth is below 32.
 */
static void cva_padic_put_digits(cva_padic_ring *k, cva_text *text, const cva_z *n, long place, long first) {
    cva_mark scope = cva_enter(k->ctx);
    cva_z *rest = cva_z_vec(k->ctx, 2), *digit = rest + 1;
    mpz_set(rest, n);
    while (mpz_size(rest) > 16) {
        long half = cva_mpz_bits(rest) / (2 * (long)mpz_sizeinbase(k->prime, 2));
        cva_z_tick(k->ctx, rest, 64);
        mpz_tdiv_qr(rest, digit, rest, cva_padic_power(k, half));
        cva_padic_put_digits(k, text, digit, place, first);
        place += half;
    }
    for (; mpz_sgn(rest) != 0; place++) {
        cva_tick(k->ctx, 64);
        mpz_tdiv_qr(rest, digit, rest, k->prime);
        if (mpz_sgn(digit) == 0)
            continue;
        cva_text_put(k->ctx, text, place > first ? " + " : "");
        if (place == 0 || mpz_cmp_ui(digit, 1) != 0) {
            cva_text_put_mpz(k->ctx, text, digit);
            cva_text_put(k->ctx, text, place == 0 ? "" : "*");
        }
        if (place != 0)
            cva_padic_put_power(k, text, place);
    }
    cva_leave(k->ctx, scope);
}

static void cva_padic_put(cva_padic_ring *k, cva_text *text, const cva_padic *a, bool series) {
    cva_mark scope = cva_enter(k->ctx);
    bool exact = cva_padic_is_exact(a), zero = mpz_sgn(&a->unit) == 0;
    cva_z_tick(k->ctx, &a->unit, 16);
    if (series && mpz_sgn(&a->unit) > 0) {
        cva_padic_put_digits(k, text, &a->unit, a->valuation, a->valuation);
    } else if (exact || !zero) {
        cva_q *centre = cva_q_vec(k->ctx, 1);
        cva_padic_get_mpq(k, centre, a);
        cva_text_put_mpz(k->ctx, text, mpq_numref(centre));
        if (a->valuation < 0) {
            cva_text_put(k->ctx, text, "/");
            cva_padic_put_power(k, text, -a->valuation);
        }
    }
    if (!exact) {
        cva_text_put(k->ctx, text, zero ? "O(" : " + O(");
        cva_padic_put_power(k, text, a->precision);
        cva_text_put(k->ctx, text, ")");
    }
    cva_leave(k->ctx, scope);
}

static void cva_padic_put_array(cva_padic_ring *k, cva_text *text, cva_padic_mat a, bool series) {
    bool scalar = a.rows == 1 && a.cols == 1;
    cva_text_put(k->ctx, text, a.rows != 1 ? "[" : "");
    for (long i = 0; i < a.rows; i++) {
        cva_text_put(k->ctx, text, scalar ? "" : i > 0 ? ",\n [" : "[");
        for (long j = 0; j < a.cols; j++) {
            cva_text_put(k->ctx, text, j > 0 ? ", " : "");
            cva_padic_put(k, text, cva_padic_mat_at(a, i, j), series);
        }
        cva_text_put(k->ctx, text, scalar ? "" : "]");
    }
    cva_text_put(k->ctx, text, a.rows != 1 ? "]" : "");
}

static cva_text *cva_padic_json(cva_padic_ring *k, const curvealg_padic *a) {
    cva_json json = cva_json_new(k->ctx);
    cva_q *centre = cva_q_vec(k->ctx, 1);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "values", '[');
    for (const cva_padic *x = a->values.entries; x < a->values.entries + cva_padic_count(a); x++) {
        cva_z_tick(k->ctx, &x->unit, 16);
        cva_padic_get_mpq(k, centre, x);
        cva_json_open(&json, NULL, '{');
        cva_json_rational(&json, "value", centre);
        if (cva_padic_is_exact(x))
            cva_json_null(&json, "precision");
        else
            cva_json_long(&json, "precision", x->precision);
        cva_json_close(&json, '}');
    }
    cva_json_close(&json, ']');
    cva_json_long(&json, "rows", a->values.rows);
    cva_json_long(&json, "cols", a->values.cols);
    cva_json_bool(&json, "optimal", a->optimal);
    cva_json_close(&json, '}');
    return json.text;
}

static void cva_padic_write(curvealg_ctx *c, char **result, const curvealg_padic *a,
                            curvealg_padic_style style) {
    cva_padic_ring *k = cva_padic_job(c, result, a, a);
    if (style != CURVEALG_PADIC_SERIES && style != CURVEALG_PADIC_COMPACT && style != CURVEALG_PADIC_JSON)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no such style");
    cva_text *text = style == CURVEALG_PADIC_JSON ? cva_padic_json(k, a) : cva_text_new(c);
    if (style != CURVEALG_PADIC_JSON)
        cva_padic_put_array(k, text, a->values, style == CURVEALG_PADIC_SERIES);
    *result = cva_text_publish(c, text);
}

CURVEALG_API curvealg_status curvealg_padic_text(curvealg_ctx *ctx, char **text, const curvealg_padic *a,
                                                 curvealg_padic_style style) {
    CVA_ENTRY(ctx, cva_padic_write(ctx, text, a, style));
}

#endif
