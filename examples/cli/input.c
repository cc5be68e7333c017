/* From a job's text to its polynomials. */
#include "cli.h"

enum { ECHO_WIDTH = 300, ECHO_POLYNOMIALS = 20 };

/* Shows the input as it was read, at once, since the answer may take long. */
static curvealg_status echo(job *j, const curvealg_poly_list *list) {
    const curvealg_poly *const *polys = curvealg_poly_list_items(list);
    size_t count = curvealg_poly_list_count(list);
    curvealg_text_options brief = {ECHO_WIDTH};
    fputs("Input", stdout);
    for (size_t i = 0; count > 0 && i < curvealg_poly_variables(polys[0]); i++)
        printf("%s%s", i ? ", " : " in ", curvealg_poly_variable(polys[0], i));
    if (j->modulus)
        printf(" modulo %llu", (unsigned long long)j->modulus);
    fputs(count > 1 ? ":\n" : ":", stdout);
    for (size_t i = 0; i < count && i < ECHO_POLYNOMIALS; i++) {
        char *text = NULL;
        TRY(curvealg_poly_text(j->ctx, &text, polys[i], &brief));
        int width = printf(count > 1 ? "  %s" : " %s", text);
        if (width > ECHO_WIDTH)
            printf(" (degree %lld, %zu terms)", (long long)curvealg_poly_degree(polys[i], NULL),
                   curvealg_poly_terms(polys[i]));
        putchar('\n');
    }
    if (count > ECHO_POLYNOMIALS)
        printf("  and %zu more\n", count - ECHO_POLYNOMIALS);
    putchar('\n');
    fflush(stdout);
    return CURVEALG_OK;
}

static curvealg_status read_any_format(job *j, curvealg_poly_list **list, input_shape shape) {
    for (const file_format *format = file_formats; format->matches; format++)
        if (format->matches(j))
            return format->read(j, list);
    curvealg_parse_options options = {option_text(j, "--vars", NULL), shape.constants, shape.dimension, 0,
                                      j->modulus};
    TRY(curvealg_poly_list_parse(j->ctx, list, j->text, &options));
    if (shape.count == 1 && curvealg_poly_list_count(*list) > 1) {
        curvealg_poly *single = NULL;
        TRY(curvealg_poly_parse(j->ctx, &single, j->text, &options)); /* it says where the second starts */
    }
    return CURVEALG_OK;
}

curvealg_status read_polynomials(job *j, curvealg_poly_list **list, input_shape shape) {
    TRY(read_any_format(j, list, shape));
    size_t count = curvealg_poly_list_count(*list);
    if (shape.count > 0 && count != shape.count)
        return fail(j, CURVEALG_BAD_INPUT, "'%s' needs %zu polynomial%s, but the input has %zu",
                    j->command->name, shape.count, shape.count > 1 ? "s, separated by commas" : "", count);
    return j->json || shape.silent ? CURVEALG_OK : echo(j, *list);
}

curvealg_status read_polynomial(job *j, const curvealg_poly **f, size_t dimension, const char *constants) {
    curvealg_poly_list *list = NULL;
    input_shape shape = {1, dimension, constants, false};
    TRY(read_polynomials(j, &list, shape));
    *f = curvealg_poly_list_items(list)[0];
    return CURVEALG_OK;
}
