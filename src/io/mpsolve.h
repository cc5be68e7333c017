/* Reading MPSolve's .pol files: the old header of three letters, and the header of keywords. */
#ifndef CVA_IO_MPSOLVE_H
#define CVA_IO_MPSOLVE_H

#include "parse.h"

typedef struct cva_pol_reader {
    cva_source source; /* only for the places of errors */
    const char *next;
    bool sparse, real;
    bool split_fractions; /* a rational is two words */
    long degree;
} cva_pol_reader;

CVA_NORETURN static void cva_pol_expected(const cva_pol_reader *r, const char *what) {
    long length = cva_min((long)strcspn(r->next, " \t\r\n"), 40);
    cva_sink sink = {r->source.ctx->message, CVA_MESSAGE_BYTES - 1, 0};
    while ((r->next[length] & 0xC0) == 0x80)
        length--;
    cva_sink_put(&sink, what, strlen(what));
    if (length > 0) {
        cva_sink_put(&sink, ", but found '", 13);
        cva_sink_put(&sink, r->next, (size_t)length);
        cva_sink_put(&sink, "'", 1);
    }
    sink.bytes[sink.length] = '\0';
    cva_source_throw(&r->source, r->next, CURVEALG_SYNTAX);
}

/* Passes blanks and comments. Returns whether anything is left. */
static bool cva_pol_skip(cva_pol_reader *r) {
    for (;;) {
        cva_tick(r->source.ctx, 32);
        r->next += strspn(r->next, " \t\r\n");
        if (*r->next != '!')
            return *r->next != '\0';
        r->next += strcspn(r->next, "\r\n");
    }
}

static inline bool cva_pol_word_ends(const char *p) {
    return strchr(" \t\r\n!;", *p) != NULL;
}

/* Reads an integer in [0, most]. */
static long cva_pol_count(cva_pol_reader *r, long most, const char *expectation) {
    cva_pol_skip(r);
    long digits = cva_count_digits(r->next);
    double value = 0;
    for (long i = 0; i < digits && value <= (double)most; i++)
        value = 10 * value + (r->next[i] - '0');
    if (digits == 0 || value > (double)most || !cva_pol_word_ends(r->next + digits))
        cva_pol_expected(r, expectation);
    r->next += digits;
    return (long)value;
}

/* Reads a signed decimal that starts at `start`, and returns its end. */
static const char *cva_pol_decimal(cva_pol_reader *r, cva_q *value, const char *start) {
    cva_token token;
    memset(&token, 0, sizeof token);
    token.text = start + (*start == '-' || *start == '+');
    if (!cva_is_digit(token.text[*token.text == '.']))
        cva_pol_expected(r, "expected a coefficient");
    token.length = cva_min(cva_number_length(token.text), (long)strcspn(token.text, " \t\r\n"));
    cva_token_value(r->source.ctx, value, &token);
    if (*start == '-')
        mpq_neg(value, value);
    return token.text + token.length;
}

/* Reads a decimal or a fraction. `value` has room for two. */
static void cva_pol_number(cva_pol_reader *r, cva_q *value) {
    cva_pol_skip(r);
    const char *end = cva_pol_decimal(r, value, r->next);
    mpq_set_si(value + 1, 1, 1);
    if (*end == '/') {
        end = cva_pol_decimal(r, value + 1, end + 1);
    } else if (r->split_fractions && cva_pol_word_ends(end)) {
        r->next = end;
        cva_pol_skip(r);
        end = cva_pol_decimal(r, value + 1, r->next);
    }
    if (!cva_pol_word_ends(end))
        cva_pol_expected(r, "expected a coefficient");
    if (mpq_sgn(value + 1) == 0)
        cva_pol_expected(r, "expected a denominator other than 0");
    cva_q_tick(r->source.ctx, value, 16);
    mpq_div(value, value, value + 1);
    r->next = end;
}

static void cva_pol_old_header(cva_pol_reader *r) {
    const char *code = r->next;
    if (strcspn(code, " \t\r\n!") != 3 || !strchr("ds", code[0]) || !strchr("rc", code[1]) ||
        !strchr("iqf", code[2]))
        cva_pol_expected(r, *code == 'u'
                                ? "expected a file with coefficients, not a polynomial compiled into MPSolve"
                                : "expected a type such as 'dri', or an option such as 'Degree=5;'");
    r->sparse = code[0] == 's';
    r->real = code[1] == 'r';
    r->split_fractions = code[2] == 'q';
    r->next += 3;
    cva_pol_count(r, INT32_MAX, "expected the precision");
    r->degree = cva_pol_count(r, INT32_MAX, "expected the degree");
    if (r->sparse)
        cva_pol_count(r, INT32_MAX, "expected the number of terms");
}

/* Whether the next letters are `keyword`, in either case. If so, passes them. */
static bool cva_pol_keyword(cva_pol_reader *r, const char *keyword) {
    long length = cva_count_letters(r->next);
    if (length != (long)strlen(keyword))
        return false;
    for (long i = 0; i < length; i++)
        if ((r->next[i] | 32) != keyword[i])
            return false;
    r->next += length;
    return true;
}

static void cva_pol_symbol(cva_pol_reader *r, char symbol) {
    r->next += strspn(r->next, " \t");
    if (*r->next != symbol)
        cva_pol_expected(r, symbol == ';' ? "expected ';'" : "expected '='");
    r->next++;
}

/* The kind of number needs no record, since each is read by its form. */
static void cva_pol_option(cva_pol_reader *r) {
    const char *start = r->next;
    if (cva_pol_keyword(r, "degree")) {
        cva_pol_symbol(r, '=');
        r->degree = cva_pol_count(r, INT32_MAX, "expected the degree");
    } else if (cva_pol_keyword(r, "precision")) {
        cva_pol_symbol(r, '=');
        cva_pol_count(r, INT32_MAX, "expected the precision");
    } else if (cva_pol_keyword(r, "sparse") || cva_pol_keyword(r, "dense")) {
        r->sparse = (*start | 32) == 's';
    } else if (cva_pol_keyword(r, "real") || cva_pol_keyword(r, "complex")) {
        r->real = (*start | 32) == 'r';
    } else if (cva_pol_keyword(r, "secular") || cva_pol_keyword(r, "chebyshev")) {
        r->next = start;
        cva_pol_expected(r, "only the monomial basis is supported");
    } else if (!cva_pol_keyword(r, "monomial") && !cva_pol_keyword(r, "integer") &&
               !cva_pol_keyword(r, "rational") && !cva_pol_keyword(r, "floatingpoint")) {
        cva_pol_expected(r, "expected an option of MPSolve");
    }
    cva_pol_symbol(r, ';');
}

/* Several options on a line are all read, as their writer meant; other text after one is not. */
static void cva_pol_keyword_header(cva_pol_reader *r) {
    while (cva_pol_skip(r) && cva_is_letter(*r->next)) {
        do {
            cva_pol_option(r);
            r->next += strspn(r->next, " \t");
        } while (cva_is_letter(*r->next) && r->next[strcspn(r->next, ";!\r\n")] == ';');
        r->next += strcspn(r->next, "\r\n");
    }
    if (r->degree < 0)
        cva_pol_expected(r, "expected 'Degree=n;' before the coefficients");
}

/* Words after a dense body are ignored, as MPSolve's own samples require. */
static void cva_pol_body(cva_pol_reader *r, cva_mpoly *f) {
    curvealg_ctx *c = r->source.ctx;
    cva_limit_degree(c, (double)r->degree);
    cva_q *value = cva_q_vec(c, 2);
    double bytes = 0;
    bool *seen = CVA_NEW(c, bool, r->degree + 1);
    for (long term = 0; r->sparse ? cva_pol_skip(r) : term <= r->degree; term++) {
        const char *start = r->next;
        long exponent =
            r->sparse ? cva_pol_count(r, r->degree, "expected an exponent up to the degree") : term;
        if (seen[exponent]) {
            r->next = start;
            cva_pol_expected(r, "expected an exponent that has not occurred");
        }
        seen[exponent] = true;
        for (uint32_t part = 0; part < (r->real ? 1U : 2U); part++) {
            uint32_t monomial[2] = {(uint32_t)exponent, part};
            cva_pol_number(r, value);
            cva_limit_bytes(c, bytes += cva_q_bytes(value));
            if (mpq_sgn(value) != 0)
                mpq_swap(cva_mpoly_push(c, f, monomial), value);
        }
    }
    cva_mpoly_normalize(c, f);
}

static void cva_poly_list_read_mpsolve(curvealg_ctx *c, curvealg_poly_list **list, const char *text) {
    cva_require(c, list, "list");
    cva_require(c, text, "text");
    text = cva_decode(c, text, strlen(text))->bytes;
    cva_pol_reader r = {{c, text, NULL, NULL}, text, false, false, false, -1};
    cva_pol_skip(&r);
    if (r.next[strcspn(r.next, ";!\r\n")] == ';')
        cva_pol_keyword_header(&r);
    else
        cva_pol_old_header(&r);
    curvealg_poly_list *result = cva_poly_list_new(c, 1, cva_names_parse(c, r.real ? "x" : "x,I"));
    cva_pol_body(&r, result->items[0]->sparse);
    *list = result;
}

CURVEALG_API curvealg_status curvealg_poly_list_parse_mpsolve(curvealg_ctx *ctx, curvealg_poly_list **list,
                                                              const char *text) {
    CVA_ENTRY(ctx, cva_poly_list_read_mpsolve(ctx, list, text));
}

#endif
