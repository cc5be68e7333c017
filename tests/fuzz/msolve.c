/* The command's reader of msolve's .ms files, and how it tells a file's format. */
#include "../../examples/cli/cli.h"
#include "fuzz.h"

static const option options[] = {OPTION_MOD, END_OF_OPTIONS};
static const command reader = {"read", "", "", "", options, NULL};
const command *const commands[] = {&reader, NULL};

static void check_reading(curvealg_ctx *c, const char *text, const char *path) {
    static job j;
    curvealg_poly_list *list = NULL;
    input_shape any = {0, 0, NULL, true};
    memset(&j, 0, sizeof j);
    j.ctx = c;
    j.command = &reader;
    j.text = text;
    j.path = path;
    curvealg_status status = read_polynomials(&j, &list, any);
    if (j.message[0] != '\0')
        EXPECT(status == CURVEALG_BAD_INPUT);
    else if (answered(c, status))
        expect_round_trips(c, list, j.modulus);
}

static void fuzz(curvealg_ctx *c, const char *text, size_t size) {
    char *decoded = NULL;
    if (answered(c, curvealg_decode(c, &decoded, text, size))) {
        check_reading(c, decoded, "system.ms");
        check_reading(c, decoded, NULL);
    }
}
