/* A small printf that needs neither stdio nor the locale. */
#ifndef CVA_BASE_FORMAT_H
#define CVA_BASE_FORMAT_H

#include "config.h"

/* Keeps what fits in `capacity` bytes, and counts everything. */
typedef struct cva_sink {
    char *bytes;
    size_t capacity, length;
} cva_sink;

static void cva_sink_put(cva_sink *sink, const char *bytes, size_t count) {
    if (sink->length < sink->capacity) {
        size_t room = sink->capacity - sink->length;
        memcpy(sink->bytes + sink->length, bytes, count < room ? count : room);
    }
    sink->length += count;
}

static void cva_sink_put_unsigned(cva_sink *sink, unsigned long long n) {
    char digits[24];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + n % 10);
        n /= 10;
    } while (n);
    cva_sink_put(sink, digits + start, sizeof digits - start);
}

static void cva_sink_put_signed(cva_sink *sink, long long n) {
    if (n < 0)
        cva_sink_put(sink, "-", 1);
    cva_sink_put_unsigned(sink, n < 0 ? 0 - (unsigned long long)n : (unsigned long long)n);
}

static bool cva_skip_prefix(const char **text, const char *prefix) {
    size_t length = strlen(prefix);
    if (strncmp(*text, prefix, length) != 0)
        return false;
    *text += length;
    return true;
}

/* Knows %s, %.*s, %c, %d, %ld, %zu, %llu and %%. Writes no terminator. */
static void cva_sink_format(cva_sink *sink, const char *format, va_list arguments) {
    while (*format) {
        size_t plain = strcspn(format, "%");
        cva_sink_put(sink, format, plain);
        format += plain;
        if (cva_skip_prefix(&format, "%s")) {
            const char *text = va_arg(arguments, const char *);
            cva_sink_put(sink, text, strlen(text));
        } else if (cva_skip_prefix(&format, "%.*s")) {
            size_t length = (size_t)va_arg(arguments, int);
            cva_sink_put(sink, va_arg(arguments, const char *), length);
        } else if (cva_skip_prefix(&format, "%c")) {
            char letter = (char)va_arg(arguments, int);
            cva_sink_put(sink, &letter, 1);
        } else if (cva_skip_prefix(&format, "%d")) {
            int n = va_arg(arguments, int);
            cva_sink_put_signed(sink, n);
        } else if (cva_skip_prefix(&format, "%ld")) {
            cva_sink_put_signed(sink, va_arg(arguments, long));
        } else if (cva_skip_prefix(&format, "%zu")) {
            size_t n = va_arg(arguments, size_t);
            cva_sink_put_unsigned(sink, n);
        } else if (cva_skip_prefix(&format, "%llu")) {
            cva_sink_put_unsigned(sink, va_arg(arguments, unsigned long long));
        } else if (cva_skip_prefix(&format, "%%") || cva_skip_prefix(&format, "%")) {
            cva_sink_put(sink, "%", 1);
        }
    }
}

#endif
