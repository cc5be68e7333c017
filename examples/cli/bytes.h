/* The raw input: from the arguments, a whole stream, or one line of it. */
#ifndef BYTES_H
#define BYTES_H

#include "cli.h"

/* Zeroed bytes are an empty buffer. The owner frees `data`. */
typedef struct bytes {
    char *data;
    size_t length, capacity;
} bytes;

/* Makes room for more, within the limit on an input's size. */
curvealg_status reserve_bytes(job *j, bytes *input, size_t more);

curvealg_status join_operands(job *j, bytes *input);
curvealg_status read_stream(job *j, bytes *input, FILE *stream);

/* The lines of a stream. In a wide encoding each gets a byte-order mark, so that it can be decoded alone.
 * All but `stream` starts as zero. */
typedef struct line_reader {
    FILE *stream;
    size_t width; /* of a code unit, in bytes */
    bool big_endian, after_return;
    int ahead[4]; /* the first bytes, which told the encoding */
    size_t ahead_count, used;
} line_reader;

/* Leaves the next line in `input`, without its end; a line that is too long is skipped, and fails. */
curvealg_status read_line(job *j, bytes *input, line_reader *reader, bool *found);

#endif
