/* What the libFuzzer targets share. A target defines `fuzz`, which gets a context with small limits. A job
 * may be refused, with a message, but never fail a self-check; and whatever it answers must pass each EXPECT.
 */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "curvealg.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An input is cancelled after so many polls. Unlike a deadline, that repeats exactly. */
enum { MOST_POLLS = 400 };

/* `text` is the input with a terminator after its `size` bytes. */
static void fuzz(curvealg_ctx *c, const char *text, size_t size);

#define EXPECT(condition)                                                                                    \
    do {                                                                                                     \
        if (!(condition)) {                                                                                  \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                          \
            abort();                                                                                         \
        }                                                                                                    \
    } while (0)

static inline bool is_limit(curvealg_status status) {
    return status == CURVEALG_TOO_LARGE || status == CURVEALG_NO_MEMORY || status == CURVEALG_CANCELLED;
}

/* Whether a job answered. If it did not, it has said why. */
static inline bool answered(curvealg_ctx *c, curvealg_status status) {
    if (status == CURVEALG_OK)
        return true;
    const char *message = curvealg_message(c);
    if (status == CURVEALG_INTERNAL)
        fprintf(stderr, "%s\n", message);
    EXPECT(status < CURVEALG_INTERNAL && *message != '\0');
    EXPECT(status != CURVEALG_SYNTAX || strncmp(message, "line ", 5) == 0);
    return false;
}

/* Likewise, for a job that only a limit may stop. */
static inline bool succeeded(curvealg_ctx *c, curvealg_status status) {
    if (status != CURVEALG_OK && !is_limit(status))
        fprintf(stderr, "%s: %s\n", curvealg_status_name(status), curvealg_message(c));
    EXPECT(status == CURVEALG_OK || is_limit(status));
    return answered(c, status);
}

static inline void expect_equal(curvealg_ctx *c, const curvealg_poly *f, const curvealg_poly *g) {
    curvealg_poly *difference = NULL;
    if (succeeded(c, curvealg_poly_sub(c, &difference, f, g)))
        EXPECT(curvealg_poly_terms(difference) == 0);
}

/* f as it is printed and read again in its own variables, modulo p unless that is 0. NULL if it is refused.
 */
static inline const curvealg_poly *reread(curvealg_ctx *c, const curvealg_poly *f, uint64_t p) {
    size_t bytes = 1, count = curvealg_poly_variables(f);
    for (size_t v = 0; v < count; v++)
        bytes += strlen(curvealg_poly_variable(f, v)) + 1;
    char *names = (char *)calloc(bytes, 1), *end = names, *text = NULL;
    for (size_t v = 0; v < count; v++)
        end += sprintf(end, "%s,", curvealg_poly_variable(f, v));
    curvealg_parse_options options = {names, NULL, 0, 0, p};
    curvealg_poly *copy = NULL;
    if (succeeded(c, curvealg_poly_text(c, &text, f, NULL)))
        (p ? answered : succeeded)(c, curvealg_poly_parse(c, &copy, text, &options));
    free(names);
    return copy;
}

/* Each item is in normal form, and survives printing and reading. */
static inline void expect_round_trips(curvealg_ctx *c, const curvealg_poly_list *list, uint64_t p) {
    EXPECT(curvealg_poly_list_count(list) > 0);
    for (size_t i = 0; i < curvealg_poly_list_count(list); i++) {
        const curvealg_poly *f = curvealg_poly_list_items(list)[i], *copy = reread(c, f, p);
        for (size_t term = 0; term < curvealg_poly_terms(f); term++)
            EXPECT(mpq_sgn(curvealg_poly_coefficient(f, term)) != 0);
        if (copy) {
            EXPECT(curvealg_poly_terms(copy) == curvealg_poly_terms(f));
            expect_equal(c, f, copy);
        }
    }
}

static inline int count_poll(void *polls) {
    return ++*(long *)polls > MOST_POLLS;
}

#ifdef __cplusplus
extern "C"
#endif
    int
    LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    long polls = 0;
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.user = &polls;
    options.cancel = count_poll;
    options.max_memory = 32 << 20;
    options.max_degree = options.max_terms = 2000;
    options.max_bits = 1 << 15;
    options.max_nesting = 100;
    curvealg_ctx *c = curvealg_ctx_new(&options);
    char *text = (char *)memcpy(calloc(size + 1, 1), data, size);
    fuzz(c, text, size);
    free(text);
    curvealg_ctx_free(c);
    return 0;
}

#endif
