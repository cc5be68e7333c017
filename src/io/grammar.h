/* The grammar of lists of formulas, by Dijkstra's shunting yard. It gives them no meaning: it hands each
 * formula to its user as steps in postfix order. Pending operators wait in a list, not on the C stack. */
#ifndef CVA_IO_GRAMMAR_H
#define CVA_IO_GRAMMAR_H

#include "words.h"

typedef enum cva_opcode {
    CVA_OP_NUMBER,   /* push cva_token_value of the token */
    CVA_OP_VARIABLE, /* push variable `index` to the power `exponent` */
    CVA_OP_NEGATE,
    CVA_OP_CALL, /* apply function `index` to the top */
    CVA_OP_ADD,  /* these five replace the two topmost values */
    CVA_OP_SUBTRACT,
    CVA_OP_MULTIPLY,
    CVA_OP_DIVIDE,
    CVA_OP_POWER,
    CVA_OP_FINISH /* pop the only value, which is a whole formula */
} cva_opcode;

typedef struct cva_instruction {
    cva_opcode kind;
    cva_token token; /* its place, for errors */
    long index;
    uint64_t exponent;
} cva_instruction;

/* What the grammar's user supplies. An equation arrives as the difference of its sides. */
typedef struct cva_language {
    cva_names variables, functions;
    bool single; /* only one formula is allowed */
    void (*take)(void *user, const cva_instruction *step);
    void *user;
} cva_language;

/* How tightly a pending operator binds. Brackets, calls and fractions bind nothing until they close. */
enum {
    CVA_BINDS_NOTHING,
    CVA_BINDS_EQUATION,
    CVA_BINDS_SUM,
    CVA_BINDS_PRODUCT,
    CVA_BINDS_SIGN,
    CVA_BINDS_POWER
};

typedef struct cva_pending {
    cva_instruction step;
    int binds;
    bool after_number; /* for '/': the dividend is a bare number. For a fraction: its numerator is read */
} cva_pending;

typedef struct cva_parser {
    curvealg_ctx *ctx;
    const cva_source *source;
    const cva_language *language;
    cva_words variables, functions;
    cva_lexer lexer;
    cva_token previous;
    cva_list *pending;
    size_t depth;             /* of brackets */
    bool in_list;             /* the outermost bracket encloses a list */
    const char *start;        /* of the current formula */
    long formulas;            /* finished so far */
    bool spaced_style;        /* the writer puts spaces around signs or after commas */
    const char *first_comma;  /* these three are the first such place, or NULL */
    const char *first_break;  /* a line break that separated formulas */
    const char *first_signed; /* a sign in the first column that continued a formula */
} cva_parser;

static inline void cva_parser_advance(cva_parser *p) {
    p->previous = p->lexer.token;
    cva_lex(&p->lexer);
}

/* The pending operator that lies `below` others, or NULL. */
static inline cva_pending *cva_parser_top(const cva_parser *p, long below) {
    return p->pending->len > below ? (cva_pending *)p->pending->items + p->pending->len - 1 - below : NULL;
}

static inline void cva_parser_emit(cva_parser *p, cva_opcode kind, long index, uint64_t exponent) {
    cva_instruction step = {kind, p->lexer.token, index, exponent};
    p->language->take(p->language->user, &step);
}

/* Sets an operator aside, at the current token. */
static inline cva_pending *cva_parser_defer(cva_parser *p, cva_opcode kind, int binds) {
    size_t most = p->ctx->options.max_nesting;
    if (p->depth > most || (size_t)p->pending->len / 8 > most)
        cva_fail(p->ctx, CURVEALG_TOO_LARGE, "the input is nested more than %zu deep", most);
    cva_pending *pending = (cva_pending *)cva_list_push(p->ctx, p->pending);
    pending->step.kind = kind;
    pending->step.token = p->lexer.token;
    pending->binds = binds;
    return pending;
}

/* Carries out the pending operators that bind at least so tightly. */
static inline void cva_parser_reduce(cva_parser *p, int binds) {
    for (const cva_pending *top; (top = cva_parser_top(p, 0)) && top->binds >= binds; p->pending->len--)
        p->language->take(p->language->user, &top->step);
}

CVA_NORETURN static void cva_parser_expected(const cva_parser *p, const char *what) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == CVA_TOKEN_END)
        cva_syntax_error(p->source, t->text, "expected %s, but the input ends", what);
    cva_syntax_error(p->source, t->text, "expected %s, but found '%.*s'", what, cva_quoted_length(t),
                     t->text);
}

/* Passes an opening bracket. */
static void cva_parser_open(cva_parser *p) {
    p->depth++;
    cva_parser_defer(p, CVA_OP_FINISH, CVA_BINDS_NOTHING);
    cva_parser_advance(p);
}

static void cva_parser_open_fraction_part(cva_parser *p) {
    if (p->lexer.token.kind != '{')
        cva_parser_expected(p, "'{', as in \\frac{1}{2}");
    cva_parser_open(p);
}

static void cva_parse_number(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    long digits = cva_count_digits(t->text);
    const char *rest = t->text + digits;
    if (digits < t->length && cva_is_letter(*rest) &&
        cva_words_prefix(&p->variables, rest, t->length - digits))
        cva_syntax_error(p->source, t->text,
                         "'%.*s' is ambiguous, since '%c' starts a variable: write the '*', or a power of 10",
                         cva_quoted_length(t), t->text, *rest);
    const char *after = t->text + t->length;
    if (*rest == '.' && *after == '(' && cva_is_digit(after[1]) &&
        after[1 + cva_count_digits(after + 1)] == ')')
        cva_syntax_error(p->source, after,
                         "these digits may repeat, or be a factor: write a fraction, or the '*'");
    cva_parser_emit(p, CVA_OP_NUMBER, 0, 0);
    cva_parser_advance(p);
}

CVA_NORETURN static void cva_refuse_word(const cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    cva_refuse_reserved(p->source, t->text, cva_count_letters(t->text));
    cva_syntax_error(p->source, t->text, "'%.*s' is not among the variables (%s)", cva_quoted_length(t),
                     t->text, cva_names_describe(p->ctx, p->language->variables));
}

/* Reads the first variable of a word, with the digits after it as an exponent. What is left of the word
 * becomes the current token. */
static void cva_parse_variable(cva_parser *p) {
    cva_token *t = &p->lexer.token;
    const cva_word *name = cva_words_prefix(&p->variables, t->text, t->length);
    if (!name)
        cva_refuse_word(p);
    const char *rest = t->text + name->length;
    long digits = cva_count_digits(rest), used = name->length + digits;
    if (*rest == '0' ||
        (used < t->length && !cva_words_prefix(&p->variables, t->text + used, t->length - used)))
        cva_refuse_word(p);
    if (name->length < t->length && t->text[t->length] == '(')
        cva_refuse_reserved(p->source, t->text, t->length);
    if (digits > 0 && used == t->length && cva_peek(p->lexer).kind == '^')
        cva_syntax_error(p->source, t->text, "'%.*s' is read as a power, so another exponent is ambiguous",
                         cva_quoted_length(t), t->text);
    cva_parser_emit(p, CVA_OP_VARIABLE, name->value, digits ? cva_digits_value(rest) : 1);
    if (used == t->length) {
        cva_parser_advance(p);
    } else {
        p->previous = *t;
        t->text += used;
        t->length -= used;
        t->spaced = t->starts_line = false;
    }
}

/* Passes a function's name and opening bracket, if the current word is one. */
static bool cva_parse_call(cva_parser *p) {
    const cva_word *function = cva_words_find(&p->functions, p->lexer.token.text, p->lexer.token.length);
    if (!function)
        return false;
    cva_parser_defer(p, CVA_OP_CALL, CVA_BINDS_NOTHING)->step.index = function->value;
    cva_parser_advance(p);
    if (!cva_is_opening(p->lexer.token.kind))
        cva_parser_expected(p, "the function's argument in brackets");
    cva_parser_open(p);
    return true;
}

/* Passes signs and opening brackets, and then a number or a variable. */
static void cva_parse_operand(cva_parser *p) {
    for (;;) {
        int kind = p->lexer.token.kind;
        if (kind == CVA_TOKEN_NUMBER) {
            cva_parse_number(p);
            return;
        }
        if (kind == CVA_TOKEN_WORD) {
            if (cva_parse_call(p))
                continue;
            cva_parse_variable(p);
            return;
        }
        if (cva_is_opening(kind)) {
            cva_parser_open(p);
        } else if (kind == CVA_TOKEN_FRACTION) {
            cva_parser_defer(p, CVA_OP_DIVIDE, CVA_BINDS_NOTHING);
            cva_parser_advance(p);
            cva_parser_open_fraction_part(p);
        } else if (kind == '-' || kind == '+') {
            if (kind == '-')
                cva_parser_defer(p, CVA_OP_NEGATE, CVA_BINDS_SIGN);
            cva_parser_advance(p);
        } else {
            cva_parser_expected(p, "a number, a variable or '('");
        }
    }
}

/* Passes the bracket that closes the topmost pending one. */
static void cva_parser_close(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (p->depth == 0)
        cva_syntax_error(p->source, t->text, "this '%c' closes no bracket", t->kind);
    int opening = cva_parser_top(p, 0)->step.token.kind;
    if (t->kind != opening + (opening == '(' ? 1 : 2))
        cva_syntax_error(p->source, t->text, "this '%c' does not match the '%c' before it", t->kind, opening);
    p->pending->len--;
    p->depth--;
    cva_parser_advance(p);
}

/* Passes the closing brackets after an operand, other than a list's. Returns false if a denominator follows.
 */
static bool cva_parse_closings(cva_parser *p) {
    while (cva_is_closing(p->lexer.token.kind) && !(p->in_list && p->depth == 1)) {
        cva_parser_reduce(p, CVA_BINDS_EQUATION);
        cva_parser_close(p);
        cva_pending *owner = cva_parser_top(p, 0);
        if (!owner || owner->binds != CVA_BINDS_NOTHING || cva_is_opening(owner->step.token.kind))
            continue;
        if (owner->step.kind == CVA_OP_DIVIDE && !owner->after_number) {
            owner->after_number = true;
            cva_parser_open_fraction_part(p);
            return false;
        }
        p->language->take(p->language->user, &owner->step);
        p->pending->len--;
    }
    return true;
}

/* Whether no bracket is open but one that came first, and so may enclose a list. */
static bool cva_parser_at_top_level(const cva_parser *p) {
    return p->depth == 0 ||
           (p->depth == 1 && cva_is_opening(((const cva_pending *)p->pending->items)->step.token.kind));
}

/* Two operands stand side by side. */
static void cva_parse_juxtaposition(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == CVA_TOKEN_NUMBER)
        cva_syntax_error(p->source, t->text, "an operator is missing before the number '%.*s'",
                         cva_quoted_length(t), t->text);
    cva_parser_reduce(p, CVA_BINDS_SIGN);
    const cva_pending *top = cva_parser_top(p, 0);
    if (top && top->step.token.kind == '/' && !top->after_number && !t->spaced)
        cva_syntax_error(p->source, t->text,
                         "this factor may belong to the denominator or not: write '*' or brackets");
    cva_parser_reduce(p, CVA_BINDS_PRODUCT);
    cva_parser_defer(p, CVA_OP_MULTIPLY, CVA_BINDS_PRODUCT)->step.token.kind = '*';
}

/* Whether the last operand is a number, and neither an exponent nor a divisor. */
static bool cva_parser_after_bare_number(const cva_parser *p) {
    const cva_pending *top = cva_parser_top(p, 0);
    return p->previous.kind == CVA_TOKEN_NUMBER &&
           !(top && (top->binds == CVA_BINDS_POWER || top->step.token.kind == '/'));
}

static void cva_parse_equals(cva_parser *p) {
    if (!cva_parser_at_top_level(p))
        cva_parser_expected(p, "an operator or a closing bracket");
    cva_parser_reduce(p, CVA_BINDS_SUM);
    if (p->pending->len > (long)p->depth)
        cva_syntax_error(p->source, p->lexer.token.text,
                         "a second '=' is ambiguous: separate equations by commas");
    p->in_list = p->depth > 0;
    cva_parser_defer(p, CVA_OP_SUBTRACT, CVA_BINDS_EQUATION);
}

/* Passes the operator after an operand. Returns false if the formula ends instead. */
static bool cva_parse_operator(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == '+' || t->kind == '-') {
        p->spaced_style |= t->text[1] == ' ';
        if (t->starts_line && !p->first_signed && p->depth == 0 && t->text[-1] != ' ' && t->text[-1] != '\t')
            p->first_signed = t->text;
        cva_parser_reduce(p, CVA_BINDS_SUM);
        cva_parser_defer(p, t->kind == '+' ? CVA_OP_ADD : CVA_OP_SUBTRACT, CVA_BINDS_SUM);
    } else if (t->kind == '*' || t->kind == '/') {
        bool after_number = t->kind == '/' && cva_parser_after_bare_number(p);
        cva_parser_reduce(p, CVA_BINDS_PRODUCT);
        cva_parser_defer(p, t->kind == '*' ? CVA_OP_MULTIPLY : CVA_OP_DIVIDE, CVA_BINDS_PRODUCT)
            ->after_number = after_number;
    } else if (t->kind == '^') {
        cva_parser_defer(p, CVA_OP_POWER, CVA_BINDS_POWER);
    } else if (t->kind == '=') {
        cva_parse_equals(p);
    } else if (t->kind == CVA_TOKEN_FRACTION && !t->starts_line && cva_parser_after_bare_number(p)) {
        cva_syntax_error(p->source, t->text,
                         "a number before \\frac may be a sum or a product: write the operator");
    } else {
        bool operand = t->kind == CVA_TOKEN_NUMBER || t->kind == CVA_TOKEN_WORD ||
                       t->kind == CVA_TOKEN_FRACTION || cva_is_opening(t->kind);
        if (!operand || (t->starts_line && cva_parser_at_top_level(p)))
            return false;
        cva_parse_juxtaposition(p);
        return true;
    }
    cva_parser_advance(p);
    return true;
}

/* A comma between digits separates formulas only in a text that is written tightly, like "x-1,2*y". */
static void cva_refuse_decimal_comma(const cva_parser *p) {
    const cva_token *t = &p->lexer.token, *number = &p->previous;
    if (t->spaced || !cva_is_digit(t->text[1]) || !cva_parser_after_bare_number(p))
        return;
    bool alone = p->start + strspn(p->start, "+-([{ ") == number->text;
    if (alone || p->language->single || p->spaced_style || *number->text == '0' ||
        (t->text[1] == '0' && t->text[2] != '.'))
        cva_syntax_error(
            p->source, t->text,
            "a comma between digits is ambiguous: write a decimal point, or a space after the comma");
}

/* Finishes a formula, and passes what separates it from the next. */
static void cva_parse_separator(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    if (t->kind == ',')
        cva_refuse_decimal_comma(p);
    cva_parser_reduce(p, CVA_BINDS_EQUATION);
    if (p->depth > 0 && t->kind == CVA_TOKEN_END)
        cva_syntax_error(p->source, cva_parser_top(p, 0)->step.token.text, "this bracket is never closed");
    if (!cva_parser_at_top_level(p) || t->kind == CVA_TOKEN_DEFINE)
        cva_parser_expected(p, p->depth ? "an operator or a closing bracket" : "an operator");
    if (p->depth > 0 && t->kind != ',' && t->kind != ';' && !cva_is_closing(t->kind))
        cva_parser_expected(p, "an operator or a comma");
    cva_parser_emit(p, CVA_OP_FINISH, 0, 0);
    p->formulas++;
    p->in_list = p->depth > 0;
    if (t->kind == ',') {
        p->first_comma = p->first_comma ? p->first_comma : t->text;
        p->spaced_style |= t->text[1] == ' ';
        cva_parser_advance(p);
    } else if (t->kind != ';' && t->kind != ':' && t->kind != CVA_TOKEN_END && !cva_is_closing(t->kind)) {
        p->first_break = p->first_break ? p->first_break : t->text;
    }
}

/* Passes semicolons, Maple's final colon, and the end of a list. Returns false at the end of the text. */
static bool cva_parse_to_next_formula(cva_parser *p) {
    const cva_token *t = &p->lexer.token;
    for (;;) {
        if (t->kind == ';' || (t->kind == ':' && (cva_peek(p->lexer).starts_line ||
                                                  cva_peek(p->lexer).kind == CVA_TOKEN_END))) {
            cva_parser_advance(p);
        } else if (p->in_list && cva_is_closing(t->kind)) {
            cva_parser_close(p);
            p->in_list = false;
            if (t->kind == ',')
                cva_parser_advance(p);
            else if (t->kind != CVA_TOKEN_END && t->kind != ';' && t->kind != ':' &&
                     !(t->starts_line && cva_is_opening(t->kind)))
                cva_parser_expected(p, "nothing after a list");
        } else {
            return t->kind != CVA_TOKEN_END || p->in_list;
        }
    }
}

/* Where line breaks separate formulas, nothing may suggest that they also wrap them. */
static void cva_refuse_mixed_breaks(const cva_parser *p) {
    if (p->first_break && p->first_comma)
        cva_syntax_error(p->source, p->first_break, "an operator or a comma is missing before this line");
    if (p->first_break && p->first_signed)
        cva_syntax_error(
            p->source, p->first_signed,
            "this line may continue the last one or start a new formula: separate formulas by commas");
}

/* Reads the whole source, which holds at least one formula. */
static void cva_parse_formulas(const cva_source *s, const cva_language *language) {
    cva_parser p;
    memset(&p, 0, sizeof p);
    p.ctx = s->ctx;
    p.source = s;
    p.language = language;
    p.variables = cva_words_of_names(s->ctx, language->variables);
    p.functions = cva_words_of_names(s->ctx, language->functions);
    p.lexer = cva_lexer_new(s);
    p.pending = cva_list_new(s->ctx, sizeof(cva_pending), NULL);
    while (cva_parse_to_next_formula(&p)) {
        p.start = p.lexer.token.text;
        if (language->single && p.formulas > 0 && p.lexer.token.kind != CVA_TOKEN_END)
            cva_syntax_error(s, p.start, "expected one polynomial, but a second one starts here");
        do
            cva_parse_operand(&p);
        while (!cva_parse_closings(&p) || cva_parse_operator(&p));
        cva_parse_separator(&p);
    }
    if (p.formulas == 0)
        cva_fail(s->ctx, CURVEALG_SYNTAX, "line 1, column 1: the input is empty");
    cva_refuse_mixed_breaks(&p);
}

#endif
