/* From the encodings in which editors save text to UTF-8. */
#ifndef CVA_IO_ENCODING_H
#define CVA_IO_ENCODING_H

#include "../poly/print.h"

/* Reads one character from a terminated text. Returns its length, or 0 if it is not well-formed UTF-8. */
static int cva_utf8_read(uint32_t *code, const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t first = (unsigned char)text[0];
    *code = first;
    if (first < 0x80)
        return 1;
    int length = 8 - cva_bit_length(~first & 0xFF); /* the leading ones */
    if (length < 2 || length > 4)
        return 0;
    *code = first & 0xFFU >> length;
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (uint32_t)(text[i] & 0x3F);
    }
    return *code >= least[length] && *code <= 0x10FFFF && *code >> 11 != 0xD800 >> 11 ? length : 0;
}

static void cva_text_put_code(curvealg_ctx *c, cva_text *text, uint32_t code) {
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    if (code == 0 || code > 0x10FFFF || code >> 11 == 0xD800 >> 11)
        cva_fail(c, CURVEALG_BAD_INPUT, "the input is not text in UTF-8, UTF-16, UTF-32 or Windows-1252");
    cva_tick(c, 8);
    cva_text_put_char(c, text, (char)(more ? (0xFF80U >> more & 0xFF) | code >> 6 * more : code));
    while (more-- > 0)
        cva_text_put_char(c, text, (char)(0x80 | (code >> 6 * more & 0x3F)));
}

/* Whether a terminated text is UTF-8 that ends no sooner than `length`. */
static bool cva_is_utf8(const char *text, size_t length) {
    size_t i = 0;
    for (uint32_t code, step = 1; step > 0 && text[i]; i += step)
        step = (unsigned char)text[i] < 0x80 ? 1 : (uint32_t)cva_utf8_read(&code, text + i);
    return i == length;
}

static void cva_decode_windows_1252(curvealg_ctx *c, cva_text *text, const unsigned char *bytes,
                                    size_t length) {
    /* Elsewhere it agrees with Unicode. */
    static const uint16_t from_0x80[] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                         0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                         0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                         0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    for (size_t i = 0; i < length; i++)
        cva_text_put_code(c, text, bytes[i] >> 5 == 0x80 >> 5 ? from_0x80[bytes[i] - 0x80] : bytes[i]);
}

/* UTF-16 or UTF-32, in units of `width` bytes. */
static void cva_decode_wide(curvealg_ctx *c, cva_text *text, const unsigned char *bytes, size_t length,
                            size_t width, bool big_endian) {
    uint32_t pending = 0; /* the first half of a surrogate pair */
    for (size_t i = 0; i + width <= length; i += width) {
        uint32_t unit = 0;
        for (size_t j = 0; j < width; j++)
            unit = unit << 8 | bytes[i + (big_endian ? j : width - 1 - j)];
        if (pending)
            cva_text_put_code(c, text,
                              unit >> 10 == 0x37 ? 0x10000 + (pending << 10 & 0xFFC00) + (unit & 0x3FF) : 0);
        else if (unit >> 10 != 0x36)
            cva_text_put_code(c, text, unit);
        pending = !pending && unit >> 10 == 0x36 ? unit : 0;
    }
    if (pending || length % width != 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the input ends inside a UTF-%zu character", 8 * width);
}

/* A terminated copy in UTF-8 without a byte-order mark, in the current scope. Wide encodings show by their
 * mark, or by the zero bytes of a first character in ASCII; what is not valid UTF-8 is Windows-1252. */
static cva_text *cva_decode(curvealg_ctx *c, const char *input, size_t length) {
    const unsigned char *bytes = (const unsigned char *)input;
    cva_text *text = cva_text_new(c);
    if (length >= 4 && !(bytes[0] | bytes[1]))
        cva_decode_wide(c, text, bytes, length, 4, true);
    else if (length >= 4 && !(bytes[2] | bytes[3]))
        cva_decode_wide(c, text, bytes, length, 4, false);
    else if (length >= 2 && (bytes[0] == 0 || (bytes[0] == 0xFE && bytes[1] == 0xFF)))
        cva_decode_wide(c, text, bytes, length, 2, true);
    else if (length >= 2 && (bytes[1] == 0 || (bytes[0] == 0xFF && bytes[1] == 0xFE)))
        cva_decode_wide(c, text, bytes, length, 2, false);
    else
        cva_text_put_bytes(c, text, input, length);
    if (!cva_is_utf8(cva_text_string(c, text), (size_t)text->len)) {
        text->len = 0;
        cva_decode_windows_1252(c, text, bytes, length);
    }
    if (strncmp(cva_text_string(c, text), "\xEF\xBB\xBF", 3) == 0) {
        text->len -= 3;
        memmove(text->bytes, text->bytes + 3, (size_t)text->len + 1);
    }
    return text;
}

static void cva_decode_for_user(curvealg_ctx *c, char **text, const char *bytes, size_t length) {
    cva_require(c, text, "text");
    cva_require(c, bytes, "bytes");
    *text = cva_text_publish(c, cva_decode(c, bytes, length));
}

CURVEALG_API curvealg_status curvealg_decode(curvealg_ctx *ctx, char **text, const char *bytes,
                                             size_t length) {
    CVA_ENTRY(ctx, cva_decode_for_user(ctx, text, bytes, length));
}

#endif
