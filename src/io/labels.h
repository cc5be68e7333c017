/* What other systems write around a formula: "f :=", "f(x, y) =", "poly f =", "%1 =", "ideal(", "Eq(". It is
 * blanked out of the plain text, so that no later step sees it. */
#ifndef CVA_IO_LABELS_H
#define CVA_IO_LABELS_H

#include "words.h"

typedef struct cva_labels {
    cva_source *source;
    const cva_words *declared; /* NULL if the variables are to be inferred */
    cva_words defined;
    cva_words arguments;      /* the x and y of "f(x, y) =" */
    const char *first_equals; /* the first label that only its name tells from an equation, or NULL */
    const char *first_letter; /* likewise, with a name that is also usual for a variable */
} cva_labels;

static char *cva_source_edit(cva_source *s, const char *place) {
    return s->plain->bytes + (place - s->plain->bytes);
}

/* Tabs, since spaces say something about the writer's style. */
static void cva_blank(cva_source *s, const char *start, const char *end) {
    memset(cva_source_edit(s, start), '\t', (size_t)(end - start));
}

/* The numbered outputs of PARI and Singular, "%1 =" and "_[1]=", start a statement. */
static void cva_blank_output_numbers(cva_source *s) {
    for (char *p = s->plain->bytes; *(p += strcspn(p, "%_")); p++) {
        const char *end = p + 1 + (p[0] == '_' && p[1] == '[');
        if ((p > s->plain->bytes && !strchr(" \t\r\n", p[-1])) || !cva_is_digit(*end))
            continue;
        end += strspn(end, "0123456789] ");
        if (*end == '=') {
            cva_blank(s, p, end + 1);
            *p = ';';
        }
    }
}

static bool cva_token_in(const cva_token *t, const char *list) {
    return t->kind == CVA_TOKEN_WORD && cva_word_in(t->text, t->length, list);
}

/* Whether people give this name to a polynomial rather than to a variable. */
static bool cva_is_usual_label(const cva_token *t) {
    long stem = cva_count_letters(t->text);
    if (stem + (long)strspn(t->text + stem, "_0123456789") < t->length)
        return false;
    return cva_word_in(t->text, stem,
                       "f g h p q F G H P Q C I J eq eqn eqs eqns pol poly polys curve expr sys system gens "
                       "ans res Out ") ||
           (stem < t->length && cva_word_in(t->text, stem, "i j "));
}

/* Passes "(x, y)" or "[x_, y_]" if the lexer stands at such a list. */
static bool cva_skip_arguments(cva_lexer *lexer) {
    cva_lexer ahead = *lexer;
    if (!cva_is_opening(ahead.token.kind))
        return false;
    do {
        cva_lex(&ahead);
        if (ahead.token.kind != CVA_TOKEN_WORD && ahead.token.kind != CVA_TOKEN_NUMBER)
            return false;
        cva_lex(&ahead);
    } while (ahead.token.kind == ',');
    if (!cva_is_closing(ahead.token.kind))
        return false;
    cva_lex(&ahead);
    *lexer = ahead;
    return true;
}

/* Whether "name =", or "name(arguments) =", defines the name rather than starts an equation. A longer name
 * with arguments may be a function, as in "exp(x) = y". */
static bool cva_equals_defines(const cva_labels *labels, const cva_token *name, bool has_arguments) {
    long letters = cva_count_letters(name->text);
    if (labels->declared)
        return !cva_words_find(labels->declared, name->text, name->length) &&
               (cva_is_usual_label(name) || ((has_arguments ? letters == 1 : letters > 2) &&
                                             !cva_words_prefix(labels->declared, name->text, name->length)));
    if (has_arguments && cva_token_in(name, "x y z "))
        cva_syntax_error(
            labels->source, name->text,
            "'%c(...) =' is ambiguous: write '%c =' for an equation, or '%c*(...) =' for a product",
            *name->text, *name->text, *name->text);
    return cva_is_usual_label(name);
}

static void cva_labels_note(cva_labels *labels, cva_words *set, const cva_token *t) {
    curvealg_ctx *c = labels->source->ctx;
    long length = t->length - (t->text[t->length - 1] == '_');
    cva_words_add(c, set, cva_string_copy(c, t->text, length), length, 0);
}

/* Blanks the label that starts at the lexer's word, if there is one. */
static bool cva_blank_label(cva_labels *labels, cva_lexer lexer) {
    const char *start = lexer.token.text;
    bool typed = cva_token_in(&lexer.token, "poly ideal ") && cva_peek(lexer).kind == CVA_TOKEN_WORD;
    if (typed)
        cva_lex(&lexer);
    cva_lexer name = lexer;
    cva_lex(&lexer);
    bool has_arguments = cva_skip_arguments(&lexer),
         equals = lexer.token.kind == '=' && lexer.token.length == 1;
    bool colon =
        lexer.token.kind == ':' && cva_peek(lexer).kind != CVA_TOKEN_END && !cva_peek(lexer).starts_line;
    if (lexer.token.kind != CVA_TOKEN_DEFINE && !colon &&
        !(equals && (typed || cva_equals_defines(labels, &name.token, has_arguments))))
        return false;
    cva_labels_note(labels, &labels->defined, &name.token);
    if (equals && !typed && !labels->first_equals)
        labels->first_equals = start;
    if (equals && !typed && !has_arguments && !labels->first_letter &&
        cva_token_in(&name.token, "h p q C H P Q "))
        labels->first_letter = start;
    for (cva_lex(&name); name.token.text < lexer.token.text; cva_lex(&name))
        if (name.token.kind == CVA_TOKEN_WORD)
            cva_labels_note(labels, &labels->arguments, &name.token);
    cva_blank(labels->source, start, lexer.token.text + lexer.token.length);
    return true;
}

/* Turns SymPy's "Eq(a, b)" into "a = b". The lexer stands at its first word. */
static void cva_rewrite_equation(cva_source *s, cva_lexer lexer) {
    const char *start = lexer.token.text;
    cva_lex(&lexer);
    cva_blank(s, start, lexer.token.text + 1);
    for (long depth = 1; depth > 0;) {
        cva_lex(&lexer);
        if (lexer.token.kind == CVA_TOKEN_END)
            cva_syntax_error(s, start, "this 'Eq(' is never closed");
        depth += cva_is_opening(lexer.token.kind) - cva_is_closing(lexer.token.kind);
        if (depth == 1 && lexer.token.kind == ',')
            *cva_source_edit(s, lexer.token.text) = '=';
    }
    cva_blank(s, lexer.token.text, lexer.token.text + 1);
}

/* Turns SymPy's "Poly(a, x, domain='QQ')" into "(a)". Any other domain stays, to be refused. */
static bool cva_unwrap_poly(cva_source *s, const cva_token *word) {
    const char *comma = word->text + strcspn(word->text, ",;"), *end = comma;
    cva_tick(s->ctx, (long)(comma - word->text));
    while (*end == ',' && end[1] == ' ' && cva_name_length(end + 2) > 0)
        end += 2 + cva_name_length(end + 2);
    if (end == comma || (!cva_skip_prefix(&end, "='ZZ')") && !cva_skip_prefix(&end, "='QQ')")))
        return false;
    cva_blank(s, word->text, word->text + word->length);
    cva_blank(s, comma, end - 1);
    return true;
}

/* Rewrites what starts at the lexer's word, which may start a formula. Returns false if nothing changes. */
static bool cva_strip_label(cva_labels *labels, cva_lexer lexer, bool needs_separator) {
    const cva_token *t = &lexer.token;
    bool call = t->text[t->length] == '(';
    if (call && cva_token_in(t, "ideal Ideal "))
        cva_blank(labels->source, t->text, t->text + t->length);
    else if (call && cva_token_in(t, "Eq "))
        cva_rewrite_equation(labels->source, lexer);
    else if (call && cva_token_in(t, "Poly ") ? !cva_unwrap_poly(labels->source, t)
                                              : !cva_blank_label(labels, lexer))
        return false;
    if (needs_separator)
        *cva_source_edit(labels->source, t->text) = ';';
    return true;
}

static cva_labels cva_strip_labels(cva_source *s, const cva_words *declared) {
    cva_labels labels = {s, declared, {NULL, 0, 0, 0}, {NULL, 0, 0, 0}, NULL, NULL};
    if (!strpbrk(s->plain->bytes, "=:qd")) /* the last two for "Eq" and "ideal" */
        return labels;
    cva_blank_output_numbers(s);
    int previous = ';';
    for (cva_lexer lexer = cva_lexer_new(s); lexer.token.kind != CVA_TOKEN_END;) {
        bool after_operand =
            previous == CVA_TOKEN_WORD || previous == CVA_TOKEN_NUMBER || cva_is_closing(previous);
        bool at_start = after_operand ? lexer.token.starts_line : strchr(";:,[{", previous) != NULL;
        if (at_start && lexer.token.kind == CVA_TOKEN_WORD &&
            cva_strip_label(&labels, lexer, after_operand)) {
            lexer = cva_lexer_at(s, lexer.token.text);
            previous = ';';
        } else {
            previous = lexer.token.kind;
            cva_lex(&lexer);
        }
    }
    return labels;
}

#endif
