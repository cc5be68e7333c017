/* Sets of words, and the words that cannot be variables. */
#ifndef CVA_IO_WORDS_H
#define CVA_IO_WORDS_H

#include "../base/random.h"
#include "lexer.h"

typedef struct cva_word {
    const char *text; /* not terminated; NULL in an empty slot */
    long length, value;
} cva_word;

/* A hash table in the scope that is current while it grows. Zeroed bytes are the empty set. */
typedef struct cva_words {
    cva_word *slots;
    long size, count, longest;
} cva_words;

static cva_word *cva_words_slot(const cva_words *set, const char *text, long length) {
    uint64_t hash = 0;
    for (long i = 0; i < length; i++)
        hash = hash * 131 + (unsigned char)text[i];
    for (hash = cva_hash(hash);; hash++) {
        cva_word *slot = set->slots + (hash & (uint64_t)(set->size - 1));
        if (!slot->text || (slot->length == length && slot->text[0] == text[0] &&
                            (length == 1 || memcmp(slot->text, text, (size_t)length) == 0)))
            return slot;
    }
}

/* NULL if it is absent. */
static const cva_word *cva_words_find(const cva_words *set, const char *text, long length) {
    const cva_word *slot = set->count ? cva_words_slot(set, text, length) : NULL;
    return slot && slot->text ? slot : NULL;
}

/* A word that is there keeps its value. */
static void cva_words_add(curvealg_ctx *c, cva_words *set, const char *text, long length, long value) {
    if (2 * set->count >= set->size) {
        cva_words old = *set;
        set->size = cva_max(32, 2 * old.size);
        set->slots = CVA_NEW(c, cva_word, set->size);
        for (long i = 0; i < old.size; i++)
            if (old.slots[i].text)
                *cva_words_slot(set, old.slots[i].text, old.slots[i].length) = old.slots[i];
    }
    cva_word *slot = cva_words_slot(set, text, length), word = {text, length, value};
    if (!slot->text) {
        *slot = word;
        set->count++;
        set->longest = cva_max(set->longest, length);
    }
}

/* The names, each with its index as value. "x_1" also finds "x1". */
static cva_words cva_words_of_names(curvealg_ctx *c, cva_names names) {
    cva_words set = {NULL, 0, 0, 0};
    for (long i = 0; i < names.count; i++)
        cva_words_add(c, &set, names.at[i], (long)strlen(names.at[i]), i);
    for (long i = 0; i < names.count; i++) {
        long stem = cva_count_letters(names.at[i]), length = (long)strlen(names.at[i]);
        if (!cva_is_digit(names.at[i][stem]))
            continue;
        char *alias = CVA_SCRATCH(c, char, length + 1);
        memcpy(alias + 1, names.at[i], (size_t)length);
        memcpy(alias, names.at[i], (size_t)stem);
        alias[stem] = '_';
        cva_words_add(c, &set, alias, length + 1, i);
    }
    return set;
}

/* The longest word of the set that starts a text, or NULL. The match does not end among digits. */
static const cva_word *cva_words_prefix(const cva_words *set, const char *text, long length) {
    for (long n = cva_min(length, set->longest); n > 0; n--) {
        bool cuts_digits = n < length && cva_is_digit(text[n - 1]) && cva_is_digit(text[n]);
        const cva_word *word = cuts_digits ? NULL : cva_words_find(set, text, n);
        if (word)
            return word;
    }
    return NULL;
}

/* Refuses the name of a function or of an irrational constant, which would pass for variables. */
static void cva_refuse_reserved(const cva_source *s, const char *text, long length) {
    char lower[12];
    if (length < 2 || length > (long)sizeof lower)
        return;
    for (long i = 0; i < length; i++)
        lower[i] = (char)(text[i] | 32);
    if (cva_word_in(lower, length, "pi oo inf infinity nan "))
        cva_syntax_error(s, text, "'%.*s' is not a rational number", (int)length, text);
    if (cva_word_in(
            lower, length,
            "sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln sqrt "
            "cbrt abs min max floor ceil sign mod pow root rootof conj diff rational poly "))
        cva_syntax_error(s, text, "the function '%.*s' is not allowed here", (int)length, text);
}

#endif
