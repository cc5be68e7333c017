/* Answers and failures. */
#include "cli.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

curvealg_status fail(job *j, curvealg_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(j->message, sizeof j->message, format, arguments);
    va_end(arguments);
    return status;
}

static bool continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* The length of a well-formed UTF-8 character outside ASCII, or 0. */
static size_t wide_character_length(const char *text) {
    unsigned first = (unsigned char)text[0], second = (unsigned char)text[1];
    size_t length = 2 + (size_t)(first >= 0xE0) + (size_t)(first >= 0xF0);
    unsigned pair = first << 8 | second;
    if (first < 0xC2 || pair >= 0xF490 || (pair >= 0xE000 && pair < 0xE0A0) ||
        (pair >= 0xEDA0 && pair < 0xEE00) || (pair >= 0xF000 && pair < 0xF090))
        return 0;
    for (size_t i = 1; i < length; i++)
        if (!continues_character(text[i]))
            return 0;
    return length;
}

/* Arguments and file names need not be UTF-8, but JSON must. */
void put_json_string(FILE *out, const char *text) {
    fputc('"', out);
    for (size_t length; *text; text += length ? length : 1) {
        unsigned char byte = (unsigned char)*text;
        length = wide_character_length(text);
        if (length > 0)
            fwrite(text, 1, length, out);
        else if (byte < 0x20 || byte >= 0x7F)
            fprintf(out, "\\u%04x", byte);
        else
            fprintf(out, byte == '"' || byte == '\\' ? "\\%c" : "%c", byte);
    }
    fputc('"', out);
}

curvealg_status put_polynomial(job *j, const curvealg_poly *f) {
    char *text = NULL;
    TRY(curvealg_poly_text(j->ctx, &text, f, NULL));
    fputs(text, j->out);
    curvealg_free(j->ctx, text);
    return CURVEALG_OK;
}

/* The commas let the output be read again. */
curvealg_status put_polynomials(job *j, const curvealg_poly *const *polys, size_t count) {
    const char *quote = j->json ? "\"" : "";
    fputs(j->json ? "{\"polys\": [" : "", j->out);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            fputs(j->json ? ", " : ",\n", j->out);
        fputs(quote, j->out);
        TRY(put_polynomial(j, polys[i]));
        fputs(quote, j->out);
    }
    fputs(j->json ? "]}\n" : "\n", j->out);
    return CURVEALG_OK;
}

curvealg_status write_file(job *j, const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    bool written = file && fputs(text, file) >= 0;
    if ((file && fclose(file) != 0) || !written)
        return fail(j, CURVEALG_BAD_INPUT, "cannot write '%s': %s", path, strerror(errno));
    return CURVEALG_OK;
}

static const char *skip_characters(const char *text, const char *end, unsigned long count) {
    for (; count > 0 && text < end; count--)
        for (text++; continues_character(*text);)
            text++;
    return text;
}

/* Shows the part of a line around a column, with a caret below. */
static void show_place(const char *text, unsigned long line, unsigned long column) {
    enum { BEFORE = 50, WIDTH = 76 };
    for (; line > 1 && *(text += strcspn(text, "\r\n")); line--)
        text += 1 + (text[0] == '\r' && text[1] == '\n');
    const char *end = text + strcspn(text, "\r\n");
    unsigned long hidden = column > WIDTH ? column - BEFORE : 0;
    const char *start = skip_characters(text, end, hidden), *stop = skip_characters(start, end, WIDTH);
    if (start == stop)
        return;
    char shown[4 * WIDTH];
    int length = 0;
    for (const char *p = start; p < stop; p++)
        shown[length++] = (char)((unsigned char)*p < ' ' || *p == 0x7F ? ' ' : *p);
    fprintf(stderr, "  %s%.*s%s\n  %*s\n", hidden ? "..." : "", length, shown, stop < end ? "..." : "",
            (int)(column - hidden) + (hidden ? 3 : 0), "^");
}

/* Reads the "line L, column C" that starts a syntax error. */
static bool read_place(const char *message, unsigned long *line, unsigned long *column) {
    char *rest = NULL;
    if (strncmp(message, "line ", 5) != 0)
        return false;
    *line = strtoul(message + 5, &rest, 10);
    if (strncmp(rest, ", column ", 9) != 0)
        return false;
    *column = strtoul(rest + 9, NULL, 10);
    return true;
}

static int exit_status(curvealg_status status) {
    switch (status) {
    case CURVEALG_NO_ANSWER:
    case CURVEALG_UNDECIDED:
    case CURVEALG_INTERNAL:
        return 1;
    case CURVEALG_BAD_INPUT:
    case CURVEALG_SYNTAX:
        return 2;
    default:
        return 3;
    }
}

int report_failure(const job *j, curvealg_status status, size_t line) {
    const char *message = j->message[0] ? j->message : curvealg_message(j->ctx);
    unsigned long row = 0, column = 0;
    bool placed = !j->message[0] && status == CURVEALG_SYNTAX && read_place(message, &row, &column);
    if (line > 0)
        fprintf(stderr, "curvealg: line %zu%s%s\n", line, placed ? "" : ": ",
                placed ? strchr(message, ',') : message);
    else
        fprintf(stderr, "curvealg: %s\n", message);
    if (placed && j->text)
        show_place(j->text, row, column);
    if (j->json) {
        printf("{\"error\": {\"code\": \"%s\", \"message\": ", curvealg_status_name(status));
        put_json_string(stdout, message);
        if (placed)
            printf(", \"line\": %lu, \"column\": %lu", line > 0 ? (unsigned long)line : row, column);
        puts("}}");
    }
    return exit_status(status);
}
