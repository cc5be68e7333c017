/* Text that grows. */
#ifndef CVA_BASE_TEXT_H
#define CVA_BASE_TEXT_H

#include "object.h"

typedef struct cva_text {
    char *bytes; /* not terminated; see cva_text_string */
    long len, capacity;
} cva_text;

static void cva_texts_clear(curvealg_ctx *c, void *texts, long count) {
    for (cva_text *text = (cva_text *)texts; count > 0; count--, text++)
        cva_heap_free(c, text->bytes, (size_t)text->capacity);
}

static cva_text *cva_text_new(curvealg_ctx *c) {
    return (cva_text *)cva_alloc_owners(c, 1, sizeof(cva_text), cva_texts_clear);
}

/* Returns the end of the text, with room there for `count` bytes and a terminator. */
static char *cva_text_reserve(curvealg_ctx *c, cva_text *text, size_t count) {
    if (count >= (size_t)(LONG_MAX - text->len))
        cva_fail(c, CURVEALG_TOO_LARGE, "a text would be longer than %ld bytes", LONG_MAX);
    long needed = text->len + (long)count + 1;
    if (needed > text->capacity)
        text->bytes = (char *)cva_heap_grow(c, text->bytes, &text->capacity, needed, 1);
    return text->bytes + text->len;
}

CVA_NOINLINE static void cva_text_put_bytes(curvealg_ctx *c, cva_text *text, const char *bytes,
                                            size_t count) {
    memcpy(cva_text_reserve(c, text, count), bytes, count);
    text->len += (long)count;
}

CVA_NOINLINE static void cva_text_put(curvealg_ctx *c, cva_text *text, const char *string) {
    cva_text_put_bytes(c, text, string, strlen(string));
}

static void cva_text_put_mpz(curvealg_ctx *c, cva_text *text, mpz_srcptr n) {
    char *end = cva_text_reserve(c, text, mpz_sizeinbase(n, 10) + 1);
    text->len += (long)strlen(mpz_get_str(end, 10, n));
}

/* With the directives of format.h. */
CVA_PRINTF(3) static void cva_text_printf(curvealg_ctx *c, cva_text *text, const char *format, ...) {
    cva_sink sink = {NULL, 0, 64};
    while (sink.length > sink.capacity) {
        va_list arguments;
        sink.bytes = cva_text_reserve(c, text, sink.length);
        sink.capacity = (size_t)(text->capacity - text->len);
        sink.length = 0;
        va_start(arguments, format);
        cva_sink_format(&sink, format, arguments);
        va_end(arguments);
    }
    text->len += (long)sink.length;
}

/* The text as a C string, valid until it next changes. */
static const char *cva_text_string(curvealg_ctx *c, cva_text *text) {
    *cva_text_reserve(c, text, 0) = '\0';
    return text->bytes;
}

/* A copy for the user, who frees it with curvealg_free. */
static char *cva_text_publish(curvealg_ctx *c, cva_text *text) {
    const char *string = cva_text_string(c, text);
    return (char *)memcpy(cva_object_new(c, (size_t)text->len + 1), string, (size_t)text->len);
}

#endif
