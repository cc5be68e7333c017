/* Lists of the names of variables. */
#ifndef CVA_POLY_NAMES_H
#define CVA_POLY_NAMES_H

#include "../base/text.h"
#include "../base/word.h"

/* Each term stores an exponent for each variable. */
enum { CVA_MAX_VARIABLES = 4096 };

/* A view: the array and the strings belong to some scope or object. */
typedef struct cva_names {
    const char **at;
    long count;
} cva_names;

static inline bool cva_is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool cva_is_letter(int byte) {
    return (byte | 32) >= 'a' && (byte | 32) <= 'z';
}

/* The bytes of the Latin or Greek letter that starts a terminated UTF-8 text, or 0. Pi is no variable. */
static inline int cva_letter_bytes(const char *text) {
    int first = (unsigned char)text[0];
    if (first != 0xCE && first != 0xCF)
        return cva_is_letter(first);
    int code = (first & 0x1F) << 6 | (text[1] & 0x3F);
    return (text[1] & 0xC0) == 0x80 && code >= 0x391 && code <= 0x3C9 && code != 0x3C0 ? 2 : 0;
}

/* The length of the name that starts a text, or 0. After its first letter it may hold digits and '_'. */
static inline long cva_name_length(const char *text) {
    long length = cva_letter_bytes(text);
    for (long more = length; more > 0; length += more)
        more = cva_is_digit(text[length]) || text[length] == '_' ? 1 : cva_letter_bytes(text + length);
    return length;
}

/* A terminated copy in the current scope. */
static const char *cva_string_copy(curvealg_ctx *c, const char *bytes, long length) {
    return (const char *)memcpy(CVA_NEW(c, char, length + 1), bytes, (size_t)length);
}

/* No names yet, and room for `capacity`. */
static cva_names cva_names_new(curvealg_ctx *c, long capacity) {
    cva_names names = {CVA_NEW(c, const char *, capacity), 0};
    return names;
}

static cva_names cva_names_copy(curvealg_ctx *c, cva_names names) {
    cva_names copy = cva_names_new(c, names.count);
    for (; copy.count < names.count; copy.count++)
        copy.at[copy.count] = cva_string_copy(c, names.at[copy.count], (long)strlen(names.at[copy.count]));
    return copy;
}

/* -1 if the name is absent. */
static long cva_names_find(cva_names names, const char *name) {
    for (long i = 0; i < names.count; i++)
        if (strcmp(names.at[i], name) == 0)
            return i;
    return -1;
}

static void cva_limit_variables(curvealg_ctx *c, long count) {
    if (count > CVA_MAX_VARIABLES)
        cva_fail(c, CURVEALG_TOO_LARGE, "there are more than %d variables", CVA_MAX_VARIABLES);
}

/* Reads a list such as "x,y" or "x y". */
static cva_names cva_names_parse(curvealg_ctx *c, const char *list) {
    cva_names names = cva_names_new(c, cva_min((long)(strlen(list) / 2 + 1), CVA_MAX_VARIABLES));
    for (list += strspn(list, ", \t\r\n"); *list; list += strspn(list, ", \t\r\n")) {
        long length = (long)strcspn(list, ", \t\r\n");
        const char *name = cva_string_copy(c, list, length);
        if (cva_name_length(name) != length)
            cva_fail(c, CURVEALG_BAD_INPUT,
                     "variable %ld of the list is no name: write a letter, then letters, digits or '_'",
                     names.count + 1);
        if (cva_names_find(names, name) >= 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "the variable '%s' is listed twice", name);
        cva_limit_variables(c, names.count + 1);
        names.at[names.count++] = name;
        list += length;
    }
    return names;
}

/* Those of a, and then the others of b. */
static cva_names cva_names_union(curvealg_ctx *c, cva_names a, cva_names b) {
    cva_names all = cva_names_new(c, a.count + b.count);
    for (; all.count < a.count; all.count++)
        all.at[all.count] = a.at[all.count];
    for (long i = 0; i < b.count; i++)
        if (cva_names_find(a, b.at[i]) < 0)
            all.at[all.count++] = b.at[i];
    cva_limit_variables(c, all.count);
    return all;
}

/* "x, y, z", shortened for a message. */
static const char *cva_names_describe(curvealg_ctx *c, cva_names names) {
    enum { MOST_SHOWN = 8 };
    cva_text *text = cva_text_new(c);
    for (long i = 0; i < names.count && i <= MOST_SHOWN; i++)
        cva_text_printf(c, text, "%s%s", i ? ", " : "", i < MOST_SHOWN ? names.at[i] : "...");
    return cva_text_string(c, text);
}

#endif
