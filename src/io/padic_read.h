/* Reading p-adic numbers, rows and matrices.
 *
 *     input   = [name "="] (array | name "(" array ")")
 *     array   = entry | "[" entries {";" entries} "]" | "[" row {"," row} "]"
 *     row     = "[" entries "]"
 *     entry   = [sign] term {sign term}
 *     term    = "O(" p ["^" exponent] ")" | "O(1)" | power {("*" | "/") power}
 *     power   = decimal ["^" exponent]
 *
 * Braces may stand for square brackets. Typography and comments are as for polynomials.
 */
#ifndef CVA_IO_PADIC_READ_H
#define CVA_IO_PADIC_READ_H

#include "../padic/array.h"
#include "lexer.h"

typedef struct cva_padic_reader {
    cva_padic_ring *k;
    const cva_source *source;
    const char *at; /* in the plain text */
    long precision; /* of an entry without O() */
    cva_list *entries;
    long rows, cols;
    cva_q *sum, *term, *factor;
} cva_padic_reader;

CVA_NORETURN static void cva_padic_reader_fail(const cva_padic_reader *in, const char *problem) {
    cva_syntax_error(in->source, in->at, "%s", problem);
}

/* The next character after spaces. */
static char cva_padic_reader_peek(cva_padic_reader *in) {
    in->at += strspn(in->at, " \t\n\v\f\r");
    return *in->at;
}

static bool cva_padic_reader_take(cva_padic_reader *in, const char *token) {
    return cva_padic_reader_peek(in) != '\0' && cva_skip_prefix(&in->at, token);
}

static void cva_padic_reader_expect(cva_padic_reader *in, const char *token, const char *problem) {
    if (!cva_padic_reader_take(in, token))
        cva_padic_reader_fail(in, problem);
}

/* -1, 1, or 0 if there is no sign. */
static int cva_padic_read_sign(cva_padic_reader *in) {
    if (cva_padic_reader_take(in, "-"))
        return -1;
    return cva_padic_reader_take(in, "+");
}

static void cva_padic_read_decimal(cva_padic_reader *in, cva_q *r) {
    bool point = cva_padic_reader_peek(in) == '.';
    if (!cva_is_digit(in->at[point]))
        cva_padic_reader_fail(in, "expected a number");
    cva_token number = {CVA_TOKEN_NUMBER, false, false, in->at, cva_number_length(in->at)};
    cva_token_value(in->k->ctx, r, &number);
    in->at += number.length;
}

/* 1 if there is none. */
static long cva_padic_read_exponent(cva_padic_reader *in) {
    if (!cva_padic_reader_take(in, "^") && !cva_padic_reader_take(in, "**"))
        return 1;
    bool brace = cva_padic_reader_take(in, "{"), bracket = !brace && cva_padic_reader_take(in, "(");
    bool negative = cva_padic_read_sign(in) < 0;
    if (cva_padic_reader_peek(in) < '0' || *in->at > '9')
        cva_padic_reader_fail(in, "expected an integer exponent");
    long exponent = 0;
    for (; *in->at >= '0' && *in->at <= '9'; in->at++) {
        exponent = 10 * cva_min(exponent, CVA_PADIC_EXPONENT_LIMIT / 2) + (*in->at - '0');
        cva_padic_limit_exponent(in->k->ctx, exponent);
    }
    if (brace || bracket)
        cva_padic_reader_expect(in, brace ? "}" : ")", "expected a closing bracket after the exponent");
    return negative ? -exponent : exponent;
}

static double cva_padic_reader_bits(const cva_q *a) {
    return (double)(cva_mpz_bits(mpq_numref(a)) + cva_mpz_bits(mpq_denref(a)) - 1);
}

/* r = a power, or its inverse. */
static void cva_padic_read_power(cva_padic_reader *in, cva_q *r, bool inverted) {
    cva_padic_read_decimal(in, r);
    long exponent = cva_padic_read_exponent(in);
    if (exponent != 1) {
        cva_limit_bits(in->k->ctx, cva_padic_reader_bits(r) * (double)labs(exponent));
        mpz_pow_ui(mpq_numref(r), mpq_numref(r), (unsigned long)labs(exponent));
        mpz_pow_ui(mpq_denref(r), mpq_denref(r), (unsigned long)labs(exponent));
    }
    if ((inverted || exponent < 0) && mpq_sgn(r) == 0)
        cva_padic_reader_fail(in, "division by zero");
    if (inverted != (exponent < 0))
        mpq_inv(r, r);
    cva_q_tick(in->k->ctx, r, 16);
}

static void cva_padic_read_product(cva_padic_reader *in, cva_q *r) {
    cva_padic_read_power(in, r, false);
    while (cva_padic_reader_peek(in) == '*' || *in->at == '/') {
        bool inverted = cva_skip_prefix(&in->at, "//") || *in->at++ == '/';
        cva_padic_read_power(in, in->factor, inverted);
        cva_limit_bits(in->k->ctx, cva_padic_reader_bits(r) + cva_padic_reader_bits(in->factor));
        mpq_mul(r, r, in->factor);
    }
}

/* The rest of O(p^n). Returns n. The plain text has "O_5" for "O(5)". */
static long cva_padic_read_big_o(cva_padic_reader *in) {
    bool subscript = cva_padic_reader_take(in, "_");
    if (!subscript)
        cva_padic_reader_expect(in, "(", "expected '(' after O");
    const char *base = in->at;
    cva_padic_read_decimal(in, in->factor);
    bool one = mpq_cmp_ui(in->factor, 1, 1) == 0;
    if (!one && mpq_cmp_z(in->factor, in->k->prime) != 0) {
        in->at = base;
        cva_padic_reader_fail(in, "expected a power of the prime p in O(), written p^n");
    }
    long exponent = subscript ? 1 : cva_padic_read_exponent(in);
    if (!subscript)
        cva_padic_reader_expect(in, ")", "expected ')' to close O(");
    return one ? 0 : exponent;
}

static void cva_padic_read_entry(cva_padic_reader *in) {
    long precision = CVA_PADIC_EXACT;
    int sign = cva_padic_read_sign(in);
    mpq_set_ui(in->sum, 0, 1);
    do {
        if (cva_padic_reader_take(in, "O")) {
            precision = cva_min(precision, cva_padic_read_big_o(in));
            continue;
        }
        cva_padic_read_product(in, in->term);
        if (sign < 0)
            mpq_neg(in->term, in->term);
        cva_limit_bits(in->k->ctx, cva_padic_reader_bits(in->sum));
        if (mpq_sgn(in->sum) == 0)
            mpq_swap(in->sum, in->term);
        else
            mpq_add(in->sum, in->sum, in->term);
    } while ((sign = cva_padic_read_sign(in)) != 0);
    cva_padic *entry = (cva_padic *)cva_list_push(in->k->ctx, in->entries);
    cva_padic_init(in->k, entry);
    cva_padic_import(in->k, entry, in->sum, precision == CVA_PADIC_EXACT ? in->precision : precision,
                     in->entries->len);
}

static void cva_padic_read_row(cva_padic_reader *in, char closing) {
    long before = in->entries->len;
    if (cva_padic_reader_peek(in) != closing) {
        do
            cva_padic_read_entry(in);
        while (cva_padic_reader_take(in, ","));
    }
    if (cva_padic_reader_peek(in) != closing && *in->at != ';')
        cva_padic_reader_fail(in, closing == ']' ? "expected ',' or ']'" : "expected ',' or '}'");
    if (in->rows++ > 0 && in->entries->len - before != in->cols)
        cva_padic_reader_fail(in, "this row is not as long as the first");
    in->cols = in->entries->len - before;
}

static void cva_padic_read_array(cva_padic_reader *in) {
    bool braces = cva_padic_reader_peek(in) == '{';
    const char *opening = braces ? "{" : "[", *closing = braces ? "}" : "]";
    const char *unclosed = braces ? "expected ',' or '}'" : "expected ',' or ']'";
    if (!cva_padic_reader_take(in, opening)) {
        cva_padic_read_entry(in);
        in->rows = in->cols = 1;
        return;
    }
    bool nested = cva_padic_reader_peek(in) == *opening;
    do {
        if (nested)
            cva_padic_reader_expect(in, opening,
                                    braces ? "expected '{' to start a row" : "expected '[' to start a row");
        cva_padic_read_row(in, *closing);
        if (nested)
            cva_padic_reader_expect(in, closing, unclosed);
    } while (cva_padic_reader_take(in, nested ? "," : ";"));
    cva_padic_reader_expect(in, closing, unclosed);
}

/* An array, with what other systems write around it: "A := Matrix(...)". */
static void cva_padic_read_labelled(cva_padic_reader *in) {
    cva_padic_reader_peek(in);
    const char *rest = in->at + cva_name_length(in->at);
    rest += strspn(rest, " ");
    if (rest > in->at && (cva_skip_prefix(&rest, "=") || cva_skip_prefix(&rest, ":=")))
        in->at = rest;
    bool wrapped = cva_padic_reader_take(in, "Matrix(") || cva_padic_reader_take(in, "matrix(") ||
                   cva_padic_reader_take(in, "Mat(");
    cva_padic_read_array(in);
    if (wrapped)
        cva_padic_reader_expect(in, ")", "expected ')' after the matrix");
}

static void cva_padic_parse(curvealg_ctx *c, curvealg_padic **result, const char *text, size_t *offset,
                            uint64_t p, long precision) {
    cva_padic_ring *k = cva_padic_import_ring(c, result, p);
    const cva_source *source = cva_source_new(c, text, 0);
    if (offset && *offset > strlen(text))
        cva_fail(c, CURVEALG_BAD_INPUT, "the offset is past the end of the text");
    if (offset && strcmp(text, source->original) != 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "an offset needs plain UTF-8, such as curvealg_decode gives");
    cva_q *work = cva_q_vec(c, 3);
    cva_padic_reader in = {k,
                           source,
                           cva_source_plain_at(source, offset ? (long)*offset : 0),
                           cva_padic_import_precision(c, precision),
                           cva_list_new(c, sizeof(cva_padic), cva_padic_vec_clear),
                           0,
                           0,
                           work,
                           work + 1,
                           work + 2};
    cva_padic_read_labelled(&in);
    if (cva_padic_reader_take(&in, ";") || (offset && cva_padic_reader_take(&in, ",")))
        cva_padic_reader_peek(&in);
    if (!offset && *in.at != '\0')
        cva_padic_reader_fail(&in, "expected the end of the input");
    cva_padic_mat a = {(cva_padic *)in.entries->items, in.rows, in.cols};
    *result = cva_padic_publish(k, a, true);
    if (offset)
        *offset = (size_t)(cva_source_original_at(source, in.at) - source->original);
}

CURVEALG_API curvealg_status curvealg_padic_parse(curvealg_ctx *ctx, curvealg_padic **a, const char *text,
                                                  size_t *offset, uint64_t p, long precision) {
    CVA_ENTRY(ctx, cva_padic_parse(ctx, a, text, offset, p, precision));
}

#endif
