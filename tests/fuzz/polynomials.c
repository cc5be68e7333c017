/* The reader of polynomials, in every encoding, with inferred and with declared variables. */
#include "fuzz.h"

/* Decoding gives UTF-8, which decodes to itself, unless it seems to start with a byte-order mark. */
static void check_decoding(curvealg_ctx *c, const char *bytes, size_t size) {
    char *once = NULL, *twice = NULL;
    if (answered(c, curvealg_decode(c, &once, bytes, size)) && strncmp(once, "\xEF\xBB\xBF", 3) != 0 &&
        succeeded(c, curvealg_decode(c, &twice, once, strlen(once))))
        EXPECT(strcmp(once, twice) == 0);
}

/* Reading modulo p is reading and then reducing. */
static void check_reduction(curvealg_ctx *c, const curvealg_poly_list *exact, const char *text,
                            curvealg_parse_options options) {
    curvealg_poly_list *residues = NULL;
    options.modulus = 3;
    if (!answered(c, curvealg_poly_list_parse(c, &residues, text, &options)))
        return;
    EXPECT(curvealg_poly_list_count(residues) == curvealg_poly_list_count(exact));
    const curvealg_poly *reduced = reread(c, curvealg_poly_list_items(exact)[0], options.modulus);
    if (reduced)
        expect_equal(c, reduced, curvealg_poly_list_items(residues)[0]);
}

static void fuzz(curvealg_ctx *c, const char *text, size_t size) {
    const curvealg_parse_options readings[] = {
        {NULL, NULL, 0, size, 0}, {NULL, "I", 1 + size % 2, size, 0}, {"x,y,x1,ab", "a", 0, size, 0}};
    check_decoding(c, text, size);
    for (size_t i = 0; i < sizeof readings / sizeof readings[0]; i++) {
        curvealg_poly_list *list = NULL;
        if (!answered(c, curvealg_poly_list_parse(c, &list, text, readings + i))) {
            EXPECT(!list);
            continue;
        }
        expect_round_trips(c, list, 0);
        check_reduction(c, list, text, readings[i]);
    }
}
