/* Polynomials as text that any algebra system reads: "x^2 - 3/2*x*y + 1". */
#ifndef CVA_POLY_PRINT_H
#define CVA_POLY_PRINT_H

#include "named.h"

CVA_NOINLINE static void cva_text_put_char(curvealg_ctx *c, cva_text *text, char byte) {
    *cva_text_reserve(c, text, 1) = byte;
    text->len++;
}

/* Writes |n|. */
static void cva_text_put_size(curvealg_ctx *c, cva_text *text, mpz_srcptr n) {
    mpz_t size;
    cva_z_tick(c, n, 16);
    cva_text_put_mpz(c, text, mpz_roinit_n(size, mpz_limbs_read(n), (mp_size_t)mpz_size(n)));
}

/* Writes a term of a sum with its sign, which the first term shows only if it is negative. */
static void cva_print_term(curvealg_ctx *c, cva_text *text, const cva_q *coefficient,
                           const uint32_t *monomial, cva_names names, bool first) {
    if (mpq_sgn(coefficient) < 0)
        cva_text_put(c, text, first ? "-" : " - ");
    else if (!first)
        cva_text_put(c, text, " + ");
    long start = text->len;
    if (mpz_cmpabs(mpq_numref(coefficient), mpq_denref(coefficient)) != 0)
        cva_text_put_size(c, text, mpq_numref(coefficient));
    if (!cva_q_is_integer(coefficient)) {
        cva_text_put_char(c, text, '/');
        cva_text_put_size(c, text, mpq_denref(coefficient));
    }
    cva_tick(c, 32 + names.count);
    for (long v = 0; v < names.count; v++) {
        if (monomial[v] == 0)
            continue;
        if (text->len > start)
            cva_text_put_char(c, text, '*');
        cva_text_put(c, text, names.at[v]);
        if (monomial[v] > 1) {
            cva_sink digits = {cva_text_reserve(c, text, 12), 12, 0};
            cva_sink_put(&digits, "^", 1);
            cva_sink_put_unsigned(&digits, monomial[v]);
            text->len += (long)digits.length;
        }
    }
    if (text->len == start)
        cva_text_put_char(c, text, '1');
}

/* Writes the terms in the order in which they stand. Stops with " + ..." once `room` bytes are used. */
static void cva_mpoly_print(curvealg_ctx *c, cva_text *text, const cva_mpoly *f, cva_names names,
                            size_t room) {
    long start = text->len, i = 0;
    for (; i < cva_mpoly_len(f) && (size_t)(text->len - start) < room; i++)
        cva_print_term(c, text, cva_mpoly_coefficient(f, i), cva_mpoly_monomial(f, i), names, i == 0);
    if (i < cva_mpoly_len(f))
        cva_text_put(c, text, " + ...");
    else if (i == 0)
        cva_text_put(c, text, "0");
}

static void cva_poly_print(curvealg_ctx *c, cva_text *text, const curvealg_poly *f) {
    cva_mpoly_print(c, text, f->sparse, f->names, SIZE_MAX);
}

static void cva_poly_text(curvealg_ctx *c, char **result, const curvealg_poly *f,
                          const curvealg_text_options *options) {
    cva_require(c, result, "text");
    cva_require(c, f, "f");
    cva_text *text = cva_text_new(c);
    cva_mpoly_print(c, text, f->sparse, f->names, options && options->width ? options->width : SIZE_MAX);
    *result = cva_text_publish(c, text);
}

CURVEALG_API curvealg_status curvealg_poly_text(curvealg_ctx *ctx, char **text, const curvealg_poly *f,
                                                const curvealg_text_options *options) {
    CVA_ENTRY(ctx, cva_poly_text(ctx, text, f, options));
}

#endif
