/* The variables of a text that does not declare them. There are two questions: whether "x2" is a name or a
 * square, and whether "ab" is a name or a product. Each gets one answer for the whole text, from its own
 * evidence and from the number of variables that the job expects; if both answers are sensible, the text is
 * refused. docs/polynomials.md has the rules. */
#ifndef CVA_IO_VARIABLES_H
#define CVA_IO_VARIABLES_H

#include "labels.h"

/* A word is a row of syllables: letters, and then perhaps digits or a subscript. */
typedef struct cva_syllable {
    const char *text;
    long stem, length;
} cva_syllable;

typedef struct cva_survey {
    const cva_source *source;
    const cva_labels *labels;
    cva_words constants; /* always variables, but not counted */
    long dimension;      /* 0 if any number of variables will do */
    cva_words syllables; /* each with its stem as value, at its first occurrence */
    cva_words calls;     /* words that touch a '(' */
    bool has_power, has_times;
    bool has_juxtaposition; /* as in "3x" */
    bool has_index;         /* digits that are surely no exponent: "x0", "x1", "x2^3" */
    bool has_short_form;    /* digits that surely are: "x2y" */
} cva_survey;

static cva_syllable cva_syllable_at(const char *text) {
    cva_syllable syllable = {text, 0, 0};
    while (cva_letter_bytes(text + syllable.stem))
        syllable.stem += cva_letter_bytes(text + syllable.stem);
    for (syllable.length = syllable.stem;
         text[syllable.length] == '_' || cva_is_digit(text[syllable.length]);) {
        bool subscript = text[syllable.length++] == '_';
        while (subscript && cva_letter_bytes(text + syllable.length))
            syllable.length += cva_letter_bytes(text + syllable.length);
    }
    return syllable;
}

static cva_syllable cva_syllable_of(const cva_word *word) {
    cva_syllable syllable = {word->text, word->value, word->length};
    return syllable;
}

static bool cva_syllable_has_digits(cva_syllable syllable) {
    return syllable.length > syllable.stem &&
           cva_count_digits(syllable.text + syllable.stem) == syllable.length - syllable.stem;
}

static void cva_survey_word(cva_survey *survey, const cva_token *word, int next_kind) {
    if (survey->labels->defined.count && cva_words_find(&survey->labels->defined, word->text, word->length))
        cva_syntax_error(survey->source, word->text,
                         "'%.*s' names a formula and cannot be used in one; if it is a variable, declare the "
                         "variables (--vars)",
                         cva_quoted_length(word), word->text);
    if (word->text[word->length] == '(')
        cva_words_add(survey->source->ctx, &survey->calls, word->text, word->length, 0);
    for (const char *p = word->text, *end = p + word->length; p < end;) {
        cva_syllable syllable = cva_syllable_at(p);
        long known = survey->syllables.count;
        cva_words_add(survey->source->ctx, &survey->syllables, p, syllable.length, syllable.stem);
        if (survey->syllables.count > known)
            cva_refuse_reserved(survey->source, p, syllable.stem);
        if (cva_syllable_has_digits(syllable)) {
            const char *digits = p + syllable.stem;
            survey->has_index |= *digits == '0' || cva_digits_value(digits) == 1 ||
                                 (p + syllable.length == end && next_kind == '^');
        } else if (p != word->text && cva_is_digit(p[-1]) && syllable.length == syllable.stem) {
            survey->has_short_form = true;
        }
        p += syllable.length;
    }
}

static void cva_survey_text(cva_survey *survey) {
    for (cva_lexer lexer = cva_lexer_new(survey->source); lexer.token.kind != CVA_TOKEN_END;) {
        cva_token t = lexer.token;
        cva_lex(&lexer);
        survey->has_power |= t.kind == '^';
        survey->has_times |= t.kind == '*';
        survey->has_juxtaposition |=
            t.kind == CVA_TOKEN_NUMBER && lexer.token.kind == CVA_TOKEN_WORD && !lexer.token.spaced;
        if (t.kind == CVA_TOKEN_WORD)
            cva_survey_word(survey, &t, lexer.token.kind);
    }
}

/* An answer to both questions, and the variables that follow from it. */
typedef struct cva_reading {
    bool indexed, whole;
    cva_words letters; /* those known to be variables */
    cva_words variables;
    cva_syllable doubtful; /* the first syllable that `whole` decided; its text is NULL if there is none */
} cva_reading;

/* Whether every Latin letter of the stem is a known variable, and none is doubled. */
static bool cva_is_plain_product(const cva_reading *reading, cva_syllable syllable) {
    for (long i = 0, bytes; i < syllable.stem; i += bytes) {
        bytes = cva_letter_bytes(syllable.text + i);
        long name = i + bytes == syllable.stem ? syllable.length - i : bytes;
        if (bytes == 1 && (!cva_words_find(&reading->letters, syllable.text + i, name) ||
                           syllable.text[i] == syllable.text[i + 1]))
            return false;
    }
    return true;
}

/* The part of a syllable that holds names. */
static cva_syllable cva_syllable_names(const cva_word *word, bool indexed) {
    cva_syllable syllable = cva_syllable_of(word);
    if (!indexed && cva_syllable_has_digits(syllable))
        syllable.length = syllable.stem;
    return syllable;
}

static void cva_reading_add(curvealg_ctx *c, cva_reading *reading, cva_syllable syllable) {
    bool whole =
        syllable.stem == cva_letter_bytes(syllable.text) || cva_is_greek_name(syllable.text, syllable.stem);
    if (!whole && !cva_is_plain_product(reading, syllable)) {
        whole = reading->whole;
        if (!reading->doubtful.text || syllable.text < reading->doubtful.text)
            reading->doubtful = syllable;
    }
    long last = 0;
    for (long bytes; !whole && last + (bytes = cva_letter_bytes(syllable.text + last)) < syllable.stem;
         last += bytes)
        cva_words_add(c, &reading->variables, syllable.text + last, bytes, 0);
    cva_words_add(c, &reading->variables, syllable.text + last, syllable.length - last, 0);
}

static void cva_words_add_all(curvealg_ctx *c, cva_words *set, const cva_words *more) {
    for (long i = 0; i < more->size; i++)
        if (more->slots[i].text)
            cva_words_add(c, set, more->slots[i].text, more->slots[i].length, 0);
}

static cva_reading cva_reading_make(const cva_survey *survey, bool indexed, bool whole) {
    curvealg_ctx *c = survey->source->ctx;
    cva_reading reading = {indexed, whole, {NULL, 0, 0, 0}, {NULL, 0, 0, 0}, {NULL, 0, 0}};
    const cva_word *syllables = survey->syllables.slots;
    for (const char *usual = "xyz"; *usual; usual++)
        cva_words_add(c, &reading.letters, usual, 1, 0);
    cva_words_add_all(c, &reading.letters, &survey->labels->arguments);
    cva_words_add_all(c, &reading.letters, &survey->constants);
    cva_words_add_all(c, &reading.variables, &survey->constants);
    for (long i = 0; i < survey->syllables.size; i++)
        if (syllables[i].text && syllables[i].value == cva_letter_bytes(syllables[i].text))
            cva_words_add(c, &reading.letters, syllables[i].text,
                          cva_syllable_names(syllables + i, indexed).length, 0);
    for (long i = 0; i < survey->syllables.size; i++) {
        cva_tick(c, 64);
        if (syllables[i].text)
            cva_reading_add(c, &reading, cva_syllable_names(syllables + i, indexed));
    }
    return reading;
}

static long cva_reading_count(const cva_survey *survey, const cva_reading *reading) {
    return reading->variables.count - survey->constants.count;
}

/* Answers the second question. */
static cva_reading cva_choose_reading(const cva_survey *survey, bool indexed) {
    cva_reading split = cva_reading_make(survey, indexed, false);
    if (!split.doubtful.text)
        return split;
    cva_reading whole = cva_reading_make(survey, indexed, true);
    long products = cva_reading_count(survey, &split), names = cva_reading_count(survey, &whole);
    long wanted = survey->dimension;
    if (wanted > 0 && (products == wanted) != (names == wanted))
        return products == wanted ? split : whole;
    if (wanted > 0 && products > wanted) /* if the other has too many as well, the job will say so */
        return whole;
    if (!survey->has_juxtaposition && (survey->has_times || split.doubtful.stem > 4))
        return whole;
    if (!indexed && survey->has_short_form)
        return split;
    cva_token word = {CVA_TOKEN_WORD, false, false, split.doubtful.text, split.doubtful.length};
    cva_syntax_error(survey->source, word.text,
                     "'%.*s' is ambiguous: one variable, or a product? Declare the variables (--vars)",
                     cva_quoted_length(&word), word.text);
}

/* Answers the first question. */
static bool cva_digits_are_indices(const cva_survey *survey) {
    curvealg_ctx *c = survey->source->ctx;
    cva_words stems = {NULL, 0, 0, 0};
    cva_token first = {CVA_TOKEN_WORD, false, false, NULL, 0};
    bool repeats_stem = false, has_bare_stem = false;
    for (long i = 0; i < survey->syllables.size; i++) {
        cva_syllable syllable = cva_syllable_of(survey->syllables.slots + i);
        if (!cva_syllable_has_digits(syllable))
            continue;
        repeats_stem |= cva_words_find(&stems, syllable.text, syllable.stem) != NULL;
        has_bare_stem |= cva_words_find(&survey->syllables, syllable.text, syllable.stem) != NULL;
        cva_words_add(c, &stems, syllable.text, syllable.stem, 0);
        if (!first.text || syllable.text < first.text) {
            first.text = syllable.text;
            first.length = syllable.length;
        }
    }
    if (!first.text || survey->has_index)
        return true;
    if (!survey->has_power &&
        (survey->has_short_form || (!survey->has_times && (has_bare_stem || !repeats_stem))))
        return false;
    cva_reading indexed = cva_reading_make(survey, true, true);
    if (survey->dimension > 0 && cva_reading_count(survey, &indexed) > survey->dimension)
        return false;
    cva_syntax_error(survey->source, first.text,
                     "'%.*s' is ambiguous: a variable, or a power? Declare the variables (--vars)",
                     cva_quoted_length(&first), first.text);
}

/* Alphabetical, except that numbers compare by value: x2 comes before x10. */
static int cva_natural_order(const void *left, const void *right) {
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    for (; *a && *b; a++, b++) {
        long a_digits = cva_count_digits(a), b_digits = cva_count_digits(b);
        if (a_digits > 0 && b_digits > 0 && a_digits != b_digits)
            return a_digits < b_digits ? -1 : 1;
        if (*a != *b)
            break;
    }
    return (unsigned char)*a - (unsigned char)*b;
}

/* "h = 5t - t^2" may be an equation, and "f(x) = x^2" a graph, if that gives the job its variables. */
static void cva_refuse_doubtful_definition(const cva_survey *survey, long variables) {
    const cva_labels *labels = survey->labels;
    const char *place = labels->first_letter;
    if (survey->dimension > 0)
        place = cva_max(variables, labels->arguments.count) < survey->dimension ? labels->first_equals : NULL;
    if (place)
        cva_syntax_error(
            survey->source, place,
            "this is ambiguous: write ':=' for a definition, or an equation with '==' such as 'y == x^2'");
}

/* "f(x)" and "erf(x)" are no products, though "a(x + 1)" and "mu(x + 1)" are. */
static void cva_refuse_calls(const cva_survey *survey, cva_names names) {
    for (long v = 0; v < names.count; v++) {
        const char *name = names.at[v];
        const cva_word *call = cva_words_find(&survey->calls, name, (long)strlen(name));
        long letters = cva_count_letters(name);
        if (call && (cva_word_in(name, letters, "f g O gamma Gamma ") ||
                     (letters > 1 && !cva_is_greek_name(name, letters))))
            cva_syntax_error(survey->source, call->text,
                             "'%s(' looks like a function; for a product write '%s*('", name, name);
    }
}

/* A curve that uses only x, only y or neither is in x and y. */
static cva_names cva_complete_plane(curvealg_ctx *c, cva_names names) {
    cva_names plane = cva_names_parse(c, "x,y");
    return names.count == 0 || (names.count == 1 && cva_names_find(plane, names.at[0]) >= 0) ? plane : names;
}

/* The variables of the text, without the constants, in natural order. */
static cva_names cva_infer_variables(const cva_labels *labels, cva_names constants, long dimension) {
    curvealg_ctx *c = labels->source->ctx;
    cva_survey survey;
    memset(&survey, 0, sizeof survey);
    survey.source = labels->source;
    survey.labels = labels;
    survey.constants = cva_words_of_names(c, constants);
    survey.dimension = dimension;
    cva_survey_text(&survey);
    cva_words found = cva_choose_reading(&survey, cva_digits_are_indices(&survey)).variables;
    cva_limit_variables(c, found.count - survey.constants.count);
    cva_names names = cva_names_new(c, found.count);
    for (long i = 0; i < found.size; i++)
        if (found.slots[i].text &&
            !cva_words_find(&survey.constants, found.slots[i].text, found.slots[i].length))
            names.at[names.count++] = cva_string_copy(c, found.slots[i].text, found.slots[i].length);
    qsort((void *)names.at, (size_t)names.count, sizeof *names.at, cva_natural_order);
    cva_refuse_doubtful_definition(&survey, names.count);
    cva_refuse_calls(&survey, names);
    return dimension == 2 ? cva_complete_plane(c, names) : names;
}

#endif
