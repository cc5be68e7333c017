/* The tokens of a source, and the exact values of numbers. A lexer is a value: a copy of it looks ahead. */
#ifndef CVA_IO_LEXER_H
#define CVA_IO_LEXER_H

#include "source.h"

/* Any other token is one of + - * / ^ = , ; : ( ) [ ] { }, and that character is its kind. The spellings
 * "**", "//" and "==" have the kinds '^', '/' and '='. */
enum {
    CVA_TOKEN_END = 0,
    CVA_TOKEN_NUMBER,
    CVA_TOKEN_WORD,
    CVA_TOKEN_DEFINE /* := */,
    CVA_TOKEN_FRACTION /* \frac */
};

typedef struct cva_token {
    int kind;
    bool spaced, starts_line; /* what precedes it */
    const char *text;         /* in the plain text; the end stands just after the last token */
    long length;
} cva_token;

typedef struct cva_lexer {
    const cva_source *source;
    cva_token token; /* the current one */
} cva_lexer;

/* The precision for "%.*s" that quotes the start of a token, without cutting a character. */
static int cva_quoted_length(const cva_token *t) {
    long length = cva_min(t->length, 40);
    while ((t->text[length] & 0xC0) == 0x80)
        length--;
    return (int)length;
}

/* The length of a number's "e-5", of Mathematica's "*^-5" or, after a point, of PARI's " E-5"; or 0. */
static long cva_scale_length(const char *p, bool after_point) {
    long mark = (*p | 32) == 'e';
    if ((p[0] == '*' && p[1] == '^') || (after_point && p[0] == ' ' && p[1] == 'E'))
        mark = 2;
    if (mark == 0)
        return 0;
    mark += p[mark] == '-' || p[mark] == '+';
    return cva_is_digit(p[mark]) ? mark + cva_count_digits(p + mark) : 0;
}

static long cva_number_length(const char *p) {
    long length = cva_count_digits(p);
    bool point = p[length] == '.';
    if (point)
        length += 1 + cva_count_digits(p + length + 1);
    return length + cva_scale_length(p + length, point);
}

CVA_NORETURN static void cva_refuse_character(const cva_source *s, const char *p) {
    uint32_t code;
    int length = cva_utf8_read(&code, p);
    const char *why = "has no meaning in a formula";
    char hex[] = "000000";
    if (code == '\\' && cva_is_letter(p[1]))
        cva_syntax_error(s, p, "the LaTeX command '%.*s' is not supported",
                         (int)cva_min(1 + cva_count_letters(p + 1), 40), p);
    if (code == '<' || code == '>' || code == 0x2260 || code == 0x2264 || code == 0x2265)
        why = "makes an inequality, but only equations can be read";
    else if (code == 0x3C0 || code == 0x221A)
        why = "does not give a rational number";
    else if (code == 0xB1)
        why = "stands for two formulas; choose one sign";
    if (code > ' ' && code < 0x7F)
        cva_syntax_error(s, p, "'%c' %s", *p, why);
    for (int i = 0; i < 6; i++)
        hex[5 - i] = "0123456789ABCDEF"[code >> 4 * i & 15];
    if (code < 0xA0)
        cva_syntax_error(s, p, "the control character U+%s %s", hex + 2, why);
    cva_syntax_error(s, p, "'%.*s' (U+%s) %s", length, p, hex + (code >> 16 ? 0 : 2), why);
}

/* MATLAB's point before an operator, and a full stop that ends the text. */
static bool cva_is_idle_point(const char *p) {
    return *p == '.' && (p[1] == '^' || p[1] == '*' || p[1] == '/' || !p[1 + strspn(p + 1, " \t\r\n")]);
}

/* Sets the kind and length of a token that is no number or word. */
static void cva_lex_symbol(const cva_source *s, cva_token *t) {
    const char *p = t->text;
    t->kind = (unsigned char)*p;
    t->length = 1;
    switch (*p) {
    case '*':
    case '/':
    case '=':
        t->length += p[1] == *p;
        t->kind = *p == '*' && t->length == 2 ? '^' : *p;
        return;
    case ':':
        t->length += p[1] == '=';
        t->kind = p[1] == '=' ? (int)CVA_TOKEN_DEFINE : ':';
        return;
    case '+':
    case '-':
    case '^':
        return;
    default:
        if (*p == '\\' && p[1] == ' ')
            t->kind = CVA_TOKEN_FRACTION;
        else if (!strchr(",;()[]{}", *p))
            cva_refuse_character(s, p);
    }
}

/* Moves to the next token. */
static void cva_lex(cva_lexer *lexer) {
    cva_token *t = &lexer->token;
    const char *end = t->text + t->length, *p = end;
    t->starts_line = false;
    for (; *p == ' ' || (*p >= '\t' && *p <= '\r') || cva_is_idle_point(p); p++)
        t->starts_line |= *p == '\n' || *p == '\r';
    t->spaced = p != end;
    t->text = *p ? p : end;
    t->length = cva_name_length(p);
    if (t->length > 0) {
        t->kind = CVA_TOKEN_WORD;
    } else if (cva_is_digit(*p) || (*p == '.' && cva_is_digit(p[1]))) {
        t->kind = CVA_TOKEN_NUMBER;
        t->length = cva_number_length(p);
    } else if (*p) {
        cva_lex_symbol(lexer->source, t);
    } else {
        t->kind = CVA_TOKEN_END;
    }
    cva_tick(lexer->source->ctx, 32 + t->length);
}

/* At the first token from a place in the plain text. */
static cva_lexer cva_lexer_at(const cva_source *s, const char *place) {
    cva_lexer lexer = {s, {CVA_TOKEN_END, false, false, place, 0}};
    cva_lex(&lexer);
    return lexer;
}

static cva_lexer cva_lexer_new(const cva_source *s) {
    return cva_lexer_at(s, s->plain->bytes);
}

/* The token after the current one. */
static cva_token cva_peek(cva_lexer lexer) {
    cva_lex(&lexer);
    return lexer.token;
}

static inline bool cva_is_opening(int kind) {
    return kind == '(' || kind == '[' || kind == '{';
}

static inline bool cva_is_closing(int kind) {
    return kind == ')' || kind == ']' || kind == '}';
}

/* The value of the digits that start a text. It saturates above 2^53, far over any limit. */
static inline uint64_t cva_digits_value(const char *p) {
    uint64_t value = 0;
    for (; cva_is_digit(*p) && value >> 53 == 0; p++)
        value = 10 * value + (uint64_t)(*p - '0');
    return value;
}

/* r = the integer that the digits among `length` bytes spell. */
static void cva_mpz_of_digits(curvealg_ctx *c, cva_z *r, const char *p, long length) {
    cva_mark scope = cva_enter(c);
    unsigned char *digits = CVA_SCRATCH(c, unsigned char, length);
    size_t count = 0;
    cva_limit_numbers(c, 2, 3.32 * (double)length);
    for (long i = 0; i < length; i++)
        if (cva_is_digit(p[i]) && (count > 0 || p[i] != '0'))
            digits[count++] = (unsigned char)(p[i] - '0');
    mp_limb_t *limbs = mpz_limbs_write(r, (mp_size_t)(count / (3 * GMP_NUMB_BITS / 10)) + 2);
    mpz_limbs_finish(r, count ? (mp_size_t)mpn_set_str(limbs, digits, count, 10) : 0);
    cva_leave(c, scope);
}

/* The power of ten that a number token ends with, such as the -5 of "1.5e-5"; or 0. */
static inline double cva_token_scale(const cva_token *t) {
    const char *digits = t->text + t->length;
    while (digits > t->text && cva_is_digit(digits[-1]))
        digits--;
    if (digits == t->text || digits[-1] == '.')
        return 0;
    return (digits[-1] == '-' ? -1 : 1) * (double)cva_digits_value(digits);
}

/* The exact value of a number token. */
static void cva_token_value(curvealg_ctx *c, cva_q *r, const cva_token *t) {
    const char *p = t->text;
    long whole = cva_count_digits(p), decimals = p[whole] == '.' ? cva_count_digits(p + whole + 1) : 0;
    long mantissa = whole + (p[whole] == '.') + decimals;
    mpz_set_ui(mpq_denref(r), 1);
    if (whole == t->length && whole <= 15) {
        cva_mpz_set_u64(mpq_numref(r), cva_digits_value(p));
        return;
    }
    cva_mpz_of_digits(c, mpq_numref(r), p, mantissa);
    double scale = cva_token_scale(t) - (double)decimals;
    if (scale == 0 || mpq_sgn(r) == 0)
        return;
    cva_limit_numbers(c, 2, 3.32 * fabs(scale) + (scale > 0 ? (double)cva_q_bits(r) : 0));
    mpz_ui_pow_ui(mpq_denref(r), 10, (unsigned long)fabs(scale));
    if (scale > 0) {
        mpz_mul(mpq_numref(r), mpq_numref(r), mpq_denref(r));
        mpz_set_ui(mpq_denref(r), 1);
    }
    mpq_canonicalize(r);
    cva_q_tick(c, r, 16);
}

#endif
