/* Text made plain for the lexer, with the way back to each place in the original.
 *
 * Comments and joined lines go. Typography and LaTeX become ASCII, with "\ " for "\frac". Every kind of
 * subscript becomes "_1". What is left outside ASCII is a Greek letter or an error. */
#ifndef CVA_IO_SOURCE_H
#define CVA_IO_SOURCE_H

#include "encoding.h"

/* From here on the two texts run in step. */
typedef struct cva_anchor {
    long plain, original;
} cva_anchor;

typedef struct cva_source {
    curvealg_ctx *ctx;
    const char *original; /* in UTF-8 */
    cva_text *plain;      /* terminated */
    cva_list *anchors;
} cva_source;

static const char *cva_source_original_at(const cva_source *s, const char *plain) {
    long offset = (long)(plain - s->plain->bytes), i = s->anchors->len - 1;
    const cva_anchor *anchors = (const cva_anchor *)s->anchors->items;
    while (anchors[i].plain > offset)
        i--;
    long original = anchors[i].original + offset - anchors[i].plain;
    return s->original +
           (i + 1 < s->anchors->len && original >= anchors[i + 1].original ? anchors[i].original : original);
}

/* The way forward, from an offset in the original. */
static const char *cva_source_plain_at(const cva_source *s, long original) {
    long i = s->anchors->len - 1;
    const cva_anchor *anchors = (const cva_anchor *)s->anchors->items;
    while (anchors[i].original > original)
        i--;
    long plain = anchors[i].plain + original - anchors[i].original;
    return s->plain->bytes + (i + 1 < s->anchors->len ? cva_min(plain, anchors[i + 1].plain) : plain);
}

/* Puts a place in the original before the context's message, and fails. Columns count characters. */
CVA_NORETURN static void cva_source_throw(const cva_source *s, const char *place, curvealg_status status) {
    char cause[CVA_MESSAGE_BYTES];
    long line = 1, column = 1;
    for (const char *p = s->original; p < place; p++) {
        bool line_ends = *p == '\n' || (*p == '\r' && p[1] != '\n');
        line += line_ends;
        column = line_ends ? 1 : column + ((*p & 0xC0) != 0x80);
    }
    memcpy(cause, s->ctx->message, sizeof cause);
    cva_fail(s->ctx, status, "line %ld, column %ld: %s", line, column, cause);
}

/* A syntax error at a place in the plain text. */
CVA_NORETURN CVA_PRINTF(3) static void cva_syntax_error(const cva_source *s, const char *at,
                                                        const char *format, ...) {
    cva_sink sink = {s->ctx->message, CVA_MESSAGE_BYTES - 1, 0};
    va_list arguments;
    va_start(arguments, format);
    cva_sink_format(&sink, format, arguments);
    va_end(arguments);
    sink.bytes[sink.length < sink.capacity ? sink.length : sink.capacity] = '\0';
    cva_source_throw(s, cva_source_original_at(s, at), CURVEALG_SYNTAX);
}

/* Whether a word is among those of a list that has a space after each. */
static bool cva_word_in(const char *word, long length, const char *list) {
    for (; *list; list += strcspn(list, " ") + 1)
        if ((long)strcspn(list, " ") == length && memcmp(list, word, (size_t)length) == 0)
            return true;
    return false;
}

static bool cva_is_greek_name(const char *word, long length) {
    return cva_word_in(
        word, length,
        "alpha beta gamma delta epsilon varepsilon eps zeta eta theta vartheta iota kappa lambda "
        "lamda mu nu xi rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda "
        "Xi Sigma Phi Psi Omega ");
}

static inline long cva_count_digits(const char *text) {
    long count = 0;
    while (cva_is_digit(text[count]))
        count++;
    return count;
}

static inline long cva_count_letters(const char *text) {
    long count = 0;
    while (cva_is_letter(text[count]))
        count++;
    return count;
}

/* The ASCII character that a typographic one stands for, or 0. */
static char cva_ascii_twin(uint32_t code) {
    static const struct {
        uint16_t first, last;
        char twin;
    } ranges[] = {
        {0x00A0, 0x00A0, ' '},  {0x2000, 0x200A, ' '}, {0x202F, 0x202F, ' '},  {0x205F, 0x205F, ' '},
        {0x3000, 0x3000, ' '},  {0x2062, 0x2062, ' '}, {0x0085, 0x0085, '\n'}, {0x2028, 0x2029, '\n'},
        {0x201C, 0x201D, '\n'}, {0x2010, 0x2014, '-'}, {0x2212, 0x2212, '-'},  {0x00B7, 0x00B7, '*'},
        {0x00D7, 0x00D7, '*'},  {0x2022, 0x2022, '*'}, {0x2217, 0x2217, '*'},  {0x2219, 0x2219, '*'},
        {0x22C5, 0x22C5, '*'},  {0x00F7, 0x00F7, '/'}, {0x2044, 0x2044, '/'},  {0x2215, 0x2215, '/'},
        {0x02C6, 0x02C6, '^'},  {0x27E8, 0x27E8, '['}, {0x27E9, 0x27E9, ']'},  {0x210E, 0x210E, 'h'}};
    if (code >= 0xFF01 && code <= 0xFF5E && code != 0xFF3C) /* full width */
        return (char)(code - 0xFF01 + '!');
    if (code >= 0x1D400 && code < 0x1D400 + 3 * 52) /* bold and italic letters */
        return (char)((code - 0x1D400) % 26 + ((code - 0x1D400) % 52 < 26 ? 'A' : 'a'));
    for (size_t i = 0; i < sizeof ranges / sizeof ranges[0]; i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return ranges[i].twin;
    return 0;
}

/* The digit or sign that a character shows raised, if `mark` is '^', or lowered, if it is '_'; or 0. */
static char cva_script_twin(uint32_t code, char mark) {
    static const uint16_t raised[] = {0x2070, 0xB9,   0xB2,   0xB3,   0x2074, 0x2075,
                                      0x2076, 0x2077, 0x2078, 0x2079, 0x207A, 0x207B};
    if (mark == '_')
        return (char)(code >= 0x2080 && code <= 0x2089 ? code - 0x2080 + '0' : 0);
    for (size_t i = 0; i < sizeof raised / sizeof raised[0]; i++)
        if (code == raised[i])
            return "0123456789+-"[i];
    return 0;
}

/* Each of the next functions rewrites what starts at p, and returns its end. */

static const char *cva_source_copy(cva_source *s, const char *p, long length) {
    cva_text_put_bytes(s->ctx, s->plain, p, (size_t)length);
    return p + length;
}

static const char *cva_source_replace(cva_source *s, const char *end, const char *replacement) {
    cva_text_put(s->ctx, s->plain, replacement);
    return end;
}

static const char *cva_fold_unicode(cva_source *s, const char *p) {
    static const char fractions[][6] = {"(1/4)", "(1/2)", "(3/4)"};
    uint32_t code;
    int length = cva_utf8_read(&code, p);
    char twin[] = {cva_ascii_twin(code), 0}, mark = cva_script_twin(code, '^') ? '^' : '_';
    if (cva_script_twin(code, mark)) {
        cva_text_put_char(s->ctx, s->plain, mark);
        for (; cva_script_twin(code, mark); p += length, length = cva_utf8_read(&code, p))
            cva_text_put_char(s->ctx, s->plain, cva_script_twin(code, mark));
        return cva_source_replace(s, p, " ");
    }
    if (code >= 0xBC && code <= 0xBE && (p == s->original || !cva_is_digit(p[-1])))
        return cva_source_replace(s, p + length, fractions[code - 0xBC]);
    bool invisible = code == 0xAD || code == 0xFEFF || code == 0x2060 || code == 0x2061 ||
                     (code >= 0x200B && code <= 0x200F);
    return twin[0] || invisible ? cva_source_replace(s, p + length, twin) : cva_source_copy(s, p, length);
}

/* Whether nothing but blanks lies between p and the start of its line or statement. */
static bool cva_starts_statement(const cva_source *s, const char *p) {
    while (p > s->original && (p[-1] == ' ' || p[-1] == '\t'))
        p--;
    return p == s->original || strchr("\r\n;,", p[-1]);
}

/* After "\frac", one digit or letter needs no braces: "\frac12". */
static const char *cva_fold_fraction(cva_source *s, const char *p) {
    cva_text_put(s->ctx, s->plain, "\\ ");
    for (int part = 0; part < 2; part++) {
        const char *next = p + strspn(p, " ");
        if (!cva_is_digit(*next) && !cva_is_letter(*next))
            break;
        cva_text_printf(s->ctx, s->plain, "{%c}", *next);
        p = next + 1;
    }
    return p;
}

/* The end of "{cases}", or of "{array}" and its columns. */
static const char *cva_environment_end(const char *p) {
    const char *columns = p;
    if (cva_skip_prefix(&columns, "{array}{") && columns[strspn(columns, "lcr| ")] == '}')
        p = columns;
    return strchr(p, '}') + 1;
}

static const char *cva_fold_latex_word(cva_source *s, const char *p) {
    const char *word = p + 1;
    long length = cva_count_letters(word);
    const char *end = word + length;
    if (cva_word_in(word, length, "frac dfrac tfrac "))
        return cva_fold_fraction(s, end);
    if (cva_word_in(word, length, "cdot times ast "))
        return cva_source_replace(s, end, "*");
    if (cva_word_in(word, length, "langle rangle "))
        return cva_source_replace(s, end, *word == 'l' ? "[" : "]");
    if (cva_word_in(word, length, "begin end ") && *end == '{' &&
        end[1 + strspn(end + 1, "abcdefghijklmnopqrstuvwxyz*")] == '}')
        return cva_source_replace(s, cva_environment_end(end), " ");
    if (cva_word_in(word, length,
                    "left right big Big bigl bigr Bigl Bigr bigg Bigg quad qquad displaystyle mathit mathrm "
                    "nonumber "))
        return cva_source_replace(s, end, " ");
    if (!cva_is_greek_name(word, length) && !cva_word_in(word, length, "pi exp log ln sin cos tan sqrt "))
        return cva_source_copy(s, p, 1 + length); /* for the lexer to refuse */
    cva_text_put_char(s->ctx, s->plain, ' ');
    return cva_source_copy(s, word, length);
}

static const char *cva_fold_backslash(cva_source *s, const char *p) {
    const char *after = p + 1 + strspn(p + 1, " \t");
    if (p[1] == '\\') /* a comment of PARI, or a line break of LaTeX */
        return cva_starts_statement(s, p) && p[2] == ' ' && cva_count_letters(p + 3) > 1
                   ? p + strcspn(p, "\r\n")
                   : cva_source_replace(s, p + 2, "\n");
    if (*after == '\r' || *after == '\n')
        return after + 1 + (after[0] == '\r' && after[1] == '\n');
    if (p[1] == '\0' || strchr(" ,;:!()[]", p[1]))
        return cva_source_replace(s, p + 1 + (p[1] != '\0'), " ");
    if (p[1] == '{' || p[1] == '}')
        return cva_source_copy(s, p + 1, 1);
    return cva_is_letter(p[1]) ? cva_fold_latex_word(s, p) : cva_source_copy(s, p, 1);
}

/* x_{12} and x_{i,j}. */
static const char *cva_fold_braced_subscript(cva_source *s, const char *p) {
    const char *end = p + 2;
    while (cva_is_digit(*end) || cva_is_letter(*end) || *end == ',')
        end++;
    if (*end != '}')
        return cva_source_copy(s, p, 1);
    for (p++; p < end; p++)
        cva_text_put_char(s->ctx, s->plain, (char)(*p == '{' || *p == ',' ? '_' : *p));
    return cva_source_replace(s, end + 1, " ");
}

/* After a single letter, [12] and (12) are subscripts. */
static const char *cva_fold_bracket(cva_source *s, const char *p) {
    long digits = cva_count_digits(p + 1), before = (long)(p - s->original);
    if (digits == 0 || p[1 + digits] != (*p == '(' ? ')' : ']') || before == 0 || !cva_is_letter(p[-1]) ||
        (before > 1 && cva_is_letter(p[-2])))
        return cva_source_copy(s, p, 1);
    cva_text_put_char(s->ctx, s->plain, '_');
    return cva_source_replace(s, cva_source_copy(s, p + 1, digits) + 1, " ");
}

CVA_NORETURN static void cva_source_refuse(const cva_source *s, const char *place, const char *cause) {
    strcpy(s->ctx->message, cause);
    cva_source_throw(s, place, CURVEALG_SYNTAX);
}

/* LaTeX's alignment, or Mathematica's "&&". The rest of an HTML entity would pass for a comment or a name. */
static const char *cva_fold_ampersand(cva_source *s, const char *p) {
    long letters = cva_count_letters(p + 1);
    if ((p[1] == '#' && (cva_is_digit(p[2]) || p[2] == 'x')) ||
        (letters > 2 && p[1 + letters + cva_count_digits(p + 1 + letters)] == ';'))
        cva_source_refuse(s, p, "this is an HTML entity: copy the text as a browser shows it");
    return p[1] == '&' ? cva_source_replace(s, p + 2, ", ") : cva_source_replace(s, p + 1, " ");
}

/* Maple's "f := (x, y) ->" is "f :=". */
static const char *cva_fold_definition(cva_source *s, const char *p) {
    const char *end = p + 2;
    while (cva_is_letter(*end) || cva_is_digit(*end) || (*end && strchr("(), _", *end)))
        end++;
    return cva_source_replace(s, cva_skip_prefix(&end, "->") ? end : p + 2, ":=");
}

static const char *cva_fold_block_comment(cva_source *s, const char *p) {
    const char *end = strstr(p + 2, *p == '(' ? "*)" : "*/");
    if (!end)
        cva_source_refuse(s, p, "this comment is never closed");
    return cva_source_replace(s, end + 2, " ");
}

static const char *cva_fold(cva_source *s, const char *p) {
    if ((unsigned char)*p >= 0x80)
        return cva_fold_unicode(s, p);
    if (*p == '#' ||
        (((*p == '/' && p[1] == '/') || (*p == '%' && !cva_is_digit(p[1]))) && cva_starts_statement(s, p)))
        return p + strcspn(p, "\r\n");
    if ((*p == '(' || *p == '/') && p[1] == '*')
        return cva_fold_block_comment(s, p);
    if (*p == '\\')
        return cva_fold_backslash(s, p);
    if (*p == '_' && p[1] == '{')
        return cva_fold_braced_subscript(s, p);
    if (*p == '(' || *p == '[')
        return cva_fold_bracket(s, p);
    if (*p == '"')
        return cva_source_replace(s, p + 1, "\n");
    if (*p == '&')
        return cva_fold_ampersand(s, p);
    if (*p == ':' && p[1] == '=')
        return cva_fold_definition(s, p);
    if (p == s->original && p[strspn(p, "?>")] == ' ') /* a prompt */
        return p + strspn(p, "?>");
    if (*p == '$' || *p == '~' || *p == '\x1A')
        return cva_source_replace(s, p + 1, " ");
    return cva_source_copy(s, p, 1);
}

/* The start of the text that cva_fold would leave as it is. */
static long cva_count_plain(const char *text) {
    const char *p = text;
    while ((*p >= ')' && *p <= '9' && *p != '/') || *p == ' ' || *p == '^' || cva_is_letter(*p))
        p++;
    return (long)(p - text);
}

/* A length of 0 means that the input is terminated. The source lives in the current scope. */
static cva_source *cva_source_new(curvealg_ctx *c, const char *input, size_t length) {
    cva_require(c, input, "text");
    cva_source *s = CVA_NEW(c, cva_source, 1);
    cva_text *decoded = cva_decode(c, input, length ? length : strlen(input));
    s->ctx = c;
    s->original = decoded->bytes;
    s->plain = cva_text_new(c);
    s->anchors = cva_list_new(c, sizeof(cva_anchor), NULL);
    cva_list_push(c, s->anchors);
    cva_text_reserve(c, s->plain, (size_t)decoded->len);
    for (const char *p = s->original; *(p = cva_source_copy(s, p, cva_count_plain(p)));) {
        cva_anchor before = {s->plain->len, (long)(p - s->original)};
        cva_tick(c, 32);
        p = cva_fold(s, p);
        cva_anchor after = {s->plain->len, (long)(p - s->original)};
        if (after.plain - before.plain != after.original - before.original) {
            *(cva_anchor *)cva_list_push(c, s->anchors) = before;
            *(cva_anchor *)cva_list_push(c, s->anchors) = after;
        }
    }
    cva_text_string(c, s->plain);
    return s;
}

#endif
