/* Curves with chosen branches, for the tests of series and singular points. Include check.h first. */
#ifndef TESTS_BRANCHES_H
#define TESTS_BRANCHES_H

enum { TEXT_BYTES = 2048 };

/* snprintf at the end of a string of TEXT_BYTES. */
#define APPEND(text, ...) snprintf((text) + strlen(text), TEXT_BYTES - strlen(text), __VA_ARGS__)

static inline curvealg_poly *parsed(curvealg_ctx *c, const char *text, const char *variables) {
    curvealg_parse_options options = {variables, NULL, 0, 0, 0};
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_parse(c, &f, text, &options));
    return f;
}

static inline curvealg_poly *curve(curvealg_ctx *c, const char *text) {
    return parsed(c, text, "x,y");
}

/* The curve of x = t^e and an equation in t and y. */
static inline curvealg_poly *branch_curve(curvealg_ctx *c, int e, const char *equation) {
    char x[32];
    curvealg_poly *f = NULL;
    snprintf(x, sizeof x, "t^%d - x", e);
    CHECK_OK(c,
             curvealg_poly_resultant(c, &f, parsed(c, x, "x,y,t"), parsed(c, equation, "x,y,t"), "t", NULL));
    return f;
}

static inline curvealg_poly *times(curvealg_ctx *c, const curvealg_poly *f, const curvealg_poly *g) {
    curvealg_poly *product = NULL;
    CHECK_OK(c, curvealg_poly_mul(c, &product, f, g));
    return product;
}

static inline int draw(uint64_t *state, int bound) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((*state >> 33) % (uint64_t)bound);
}

static inline bool same_text(const char *found, const char *expected) {
    if (strcmp(found, expected) != 0)
        printf("found    %s\nexpected %s\n", found, expected);
    return strcmp(found, expected) == 0;
}

#endif
