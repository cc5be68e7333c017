/* See bytes.h. */
#include "bytes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 65536, DEFAULT_LIMIT_MB = 1024 };

curvealg_status reserve_bytes(job *j, bytes *input, size_t more) {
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
    TRY(reserve_bytes(j, input, length + 1));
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
        TRY(reserve_bytes(j, input, BLOCK_BYTES));
        input->length += fread(input->data + input->length, 1, BLOCK_BYTES, stream);
    }
    return check_stream(j, stream);
}

static int next_byte(line_reader *reader) {
    return reader->used < reader->ahead_count ? reader->ahead[reader->used++] : getc(reader->stream);
}

/* Byte `index` of the stream, or EOF. They are asked for in order. */
static int look_ahead(line_reader *reader, size_t index) {
    if (index == reader->ahead_count)
        reader->ahead[reader->ahead_count++] = getc(reader->stream);
    return reader->ahead[index];
}

/* A wide encoding shows by its byte-order mark, or by the zero bytes of its first character. This waits for
 * no byte beyond the first line. */
static void detect_encoding(line_reader *reader) {
    int first = look_ahead(reader, 0), second = first == '\n' || first == '\r' ? EOF : look_ahead(reader, 1);
    bool little_mark = first == 0xFF && second == 0xFE, big_mark = first == 0xFE && second == 0xFF;
    reader->big_endian = first == 0 || big_mark;
    reader->width = reader->big_endian || second == 0 || little_mark ? 2 : 1;
    if (reader->big_endian ? second == 0
                           : reader->width == 2 && !look_ahead(reader, 2) && !look_ahead(reader, 3))
        reader->width = 4;
}

/* Reads the bytes of a code unit. Returns false at the end of the stream. */
static bool read_unit(line_reader *reader, char *unit, uint32_t *value) {
    *value = 0;
    for (size_t i = 0; i < reader->width; i++) {
        int byte = next_byte(reader);
        if (byte == EOF)
            return false;
        unit[i] = (char)byte;
        *value |= (uint32_t)byte << 8 * (reader->big_endian ? reader->width - 1 - i : i);
    }
    return true;
}

static curvealg_status start_line(job *j, bytes *input, const line_reader *reader) {
    const char *mark = reader->big_endian ? &"\0\0\xFE\xFF"[4 - reader->width] : "\xFF\xFE\0\0";
    input->length = 0;
    return append(j, input, mark, reader->width > 1 ? reader->width : 0);
}

curvealg_status read_line(job *j, bytes *input, line_reader *reader, bool *found) {
    if (reader->width == 0)
        detect_encoding(reader);
    curvealg_status status = start_line(j, input, reader);
    char unit[4];
    *found = false;
    for (uint32_t value; read_unit(reader, unit, &value);) {
        bool second_half = value == '\n' && reader->after_return;
        reader->after_return = value == '\r';
        if (second_half || value == 0xFEFF)
            continue;
        *found = true;
        if (value == '\n' || value == '\r')
            break;
        if (status == CURVEALG_OK)
            status = append(j, input, unit, reader->width);
    }
    return status == CURVEALG_OK ? check_stream(j, reader->stream) : status;
}
