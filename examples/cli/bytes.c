/* See bytes.h. */
#include "bytes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 65536, DEFAULT_LIMIT_MB = 1024 };

static curvealg_status reserve(job *j, bytes *input, size_t more) {
    if (more <= input->capacity - input->length)
        return CURVEALG_OK;
    uint64_t limit = option_integer(j, "--memory", DEFAULT_LIMIT_MB);
    if (input->length >> 20 >= limit)
        return fail(j, CURVEALG_TOO_LARGE, "the input is larger than %llu MB", (unsigned long long)limit);
    size_t capacity = input->length + input->length / 2 + more + BLOCK_BYTES;
    char *data = (char *)realloc(input->data, capacity);
    if (!data)
        return fail(j, CURVEALG_NO_MEMORY, "out of memory while reading the input");
    input->data = data;
    input->capacity = capacity;
    return CURVEALG_OK;
}

static curvealg_status append(job *j, bytes *input, const char *text, size_t length) {
    TRY(reserve(j, input, length + 1));
    memcpy(input->data + input->length, text, length);
    input->length += length;
    return CURVEALG_OK;
}

static curvealg_status check_stream(job *j, FILE *stream) {
    if (ferror(stream))
        return fail(j, CURVEALG_BAD_INPUT, "cannot read '%s': %s", j->path ? j->path : "-", strerror(errno));
    return CURVEALG_OK;
}

/* Each operand is a line. A comment would hide a separator at its end. */
curvealg_status join_operands(job *j, bytes *input) {
    for (size_t i = 0; i < j->operand_count; i++) {
        const char *separator = strchr(j->operands[i], '#') ? "\n;" : ";\n";
        TRY(append(j, input, j->operands[i], strlen(j->operands[i])));
        if (i + 1 < j->operand_count)
            TRY(append(j, input, separator, strlen(separator)));
    }
    return CURVEALG_OK;
}

curvealg_status read_stream(job *j, bytes *input, FILE *stream) {
    while (!feof(stream) && !ferror(stream)) {
        TRY(reserve(j, input, BLOCK_BYTES));
        input->length += fread(input->data + input->length, 1, BLOCK_BYTES, stream);
    }
    return check_stream(j, stream);
}

/* No text in the other encodings starts with these bytes. */
static curvealg_status read_mark(job *j, bytes *input, line_reader *reader) {
    int first = ungetc(getc(reader->stream), reader->stream);
    TRY(reserve(j, input, 2));
    if (first == 0xFF || first == 0xFE)
        reader->mark_length = fread(input->data, 1, 2, reader->stream);
    reader->started = true;
    return CURVEALG_OK;
}

/* Reads the one or two bytes of a code unit, and returns its value or EOF. */
static int read_unit(char *unit, const line_reader *reader, bool big_endian) {
    int first = getc(reader->stream), second = reader->mark_length ? getc(reader->stream) : 0;
    unit[0] = (char)first;
    unit[1] = (char)second;
    if (first == EOF || second == EOF)
        return EOF;
    return big_endian ? first << 8 | second : second << 8 | first;
}

curvealg_status read_line(job *j, bytes *input, line_reader *reader, bool *found) {
    *found = false;
    if (!reader->started)
        TRY(read_mark(j, input, reader));
    bool big_endian = reader->mark_length && input->data[0] == '\xFE';
    curvealg_status status = CURVEALG_OK;
    char unit[2];
    input->length = reader->mark_length;
    for (int value; (value = read_unit(unit, reader, big_endian)) != EOF;) {
        bool second_half = value == '\n' && reader->after_return;
        reader->after_return = value == '\r';
        if (second_half)
            continue;
        *found = true;
        if (value == '\n' || value == '\r')
            break;
        if (status == CURVEALG_OK)
            status = append(j, input, unit, reader->mark_length ? 2 : 1);
    }
    return status == CURVEALG_OK ? check_stream(j, reader->stream) : status;
}
