/* The raw input: from the arguments, a whole stream, or one line of it. */
#ifndef BYTES_H
#define BYTES_H

#include "cli.h"

/* Zeroed bytes are an empty buffer. The owner frees `data`. */
typedef struct bytes {
    char *data;
    size_t length, capacity;
} bytes;

curvealg_status join_operands(job *j, bytes *input);
curvealg_status read_stream(job *j, bytes *input, FILE *stream);

/* The lines of a stream. Each starts with the stream's byte-order mark, so that it can be decoded alone. */
typedef struct line_reader {
    FILE *stream;
    size_t mark_length; /* 2 for UTF-16, and otherwise 0 */
    bool started, after_return;
} line_reader;

/* Leaves the next line in `input`, without its end; a line that is too long is skipped, and fails. */
curvealg_status read_line(job *j, bytes *input, line_reader *reader, bool *found);

#endif
