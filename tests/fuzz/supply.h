/* Choices and polynomials, drawn from a fuzzer's bytes. */
#ifndef TESTS_FUZZ_SUPPLY_H
#define TESTS_FUZZ_SUPPLY_H

#include "fuzz.h"

/* Leaves a check once a limit has stopped a job; any other refusal is a fault. */
#define MUST(call)                                                                                           \
    do {                                                                                                     \
        if (!succeeded(c, call))                                                                             \
            return;                                                                                          \
    } while (0)

/* Leaves a check if a job is refused. */
#define MAY(call)                                                                                            \
    do {                                                                                                     \
        if (!answered(c, call))                                                                              \
            return;                                                                                          \
    } while (0)

/* Zeros follow the last byte. */
typedef struct supply {
    const uint8_t *next;
    size_t left;
} supply;

enum { SPELLING_BYTES = 4096 };

/* A number below `count`. */
static inline unsigned draw(supply *s, size_t count) {
    if (s->left == 0)
        return 0;
    s->left--;
    return (unsigned)(*s->next++ % count);
}

static inline uint64_t draw_prime(supply *s) {
    static const uint64_t primes[] = {2, 3, 5, 7, 11, 13, 65521, 2147483647, UINT64_C(18446744073709551557)};
    return primes[draw(s, sizeof primes / sizeof primes[0])];
}

/* Mostly small; now and then a fraction, or of a size that makes clusters and wide scales. */
static inline const char *draw_coefficient(supply *s) {
    static const char *const values[] = {"1", "-1", "2",  "-2",  "3",    "-3",    "1",    "-1",
                                         "4", "-5", "12", "1/2", "-2/3", "1e-12", "2^70", "(1 + 2^-60)"};
    return values[draw(s, sizeof values / sizeof values[0])];
}

/* Writes a sum of terms of total degree up to `degree`, in brackets. Each variable is one letter. */
static inline char *spell_sum(char *end, supply *s, const char *letters, unsigned degree) {
    *end++ = '(';
    for (unsigned terms = 1 + draw(s, 6); terms > 0; terms--) {
        end += sprintf(end, "+%s", draw_coefficient(s));
        unsigned left = degree;
        for (const char *letter = letters; *letter; letter++) {
            unsigned exponent = draw(s, left + 1);
            end += sprintf(end, "*%c^%u", *letter, exponent);
            left -= exponent;
        }
    }
    return end + sprintf(end, ")");
}

/* A product of powers of sums, perhaps perturbed: degenerate input is then common. */
static inline void spell_poly(char *text, supply *s, const char *letters, unsigned degree) {
    char *end = text + sprintf(text, "1");
    for (unsigned left = degree, factors = 1 + draw(s, 4); left > 0 && factors > 0; factors--) {
        unsigned part = left - draw(s, left), power = 1 + draw(s, left / part);
        *end++ = '*';
        end = spell_sum(end, s, letters, part);
        end += sprintf(end, "^%u", power);
        left -= part * power;
    }
    if (draw(s, 4) == 1) {
        *end++ = '+';
        spell_sum(end, s, letters, degree);
    }
    if (getenv("FUZZ_SHOW"))
        fprintf(stderr, "%s\n", text);
}

/* The limits allow every text that is read here, but the input may have used up its polls. */
static inline curvealg_poly *poly_of(curvealg_ctx *c, const char *text, const char *variables) {
    curvealg_parse_options options = {variables, NULL, 0, 0, 0};
    curvealg_poly *f = NULL;
    succeeded(c, curvealg_poly_parse(c, &f, text, &options));
    return f;
}

/* Not 0. `variables` is a list of single letters, such as "x,y". Draw before any long job. */
static inline curvealg_poly *draw_poly(curvealg_ctx *c, supply *s, const char *variables, unsigned degree) {
    char text[SPELLING_BYTES], letters[8] = "";
    for (size_t i = 0; i < strlen(variables); i += 2)
        letters[i / 2] = variables[i];
    spell_poly(text, s, letters, degree);
    curvealg_poly *f = poly_of(c, text, variables);
    EXPECT(f);
    return curvealg_poly_terms(f) > 0 ? f : poly_of(c, "1", variables);
}

/* *product <- *product f^exponent. */
static inline curvealg_status multiply_by(curvealg_ctx *c, const curvealg_poly **product,
                                          const curvealg_poly *f, size_t exponent) {
    curvealg_poly *result = NULL;
    curvealg_status status = curvealg_poly_pow(c, &result, f, (uint32_t)exponent);
    status = status ? status : curvealg_poly_mul(c, &result, *product, result);
    *product = result;
    return status;
}

#endif
