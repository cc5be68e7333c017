/* curvealg resultant */
#include "cli.h"

#include <string.h>

/* Two curves are in x and y even if one of these is absent. Any other absent name is a slip. */
static bool can_eliminate(const curvealg_poly *f, const char *name) {
    bool in_plane = strcmp(name, "x") == 0 || strcmp(name, "y") == 0;
    for (size_t i = 0; i < curvealg_poly_variables(f); i++) {
        const char *variable = curvealg_poly_variable(f, i);
        if (strcmp(variable, name) == 0)
            return true;
        in_plane = in_plane && (strcmp(variable, "x") == 0 || strcmp(variable, "y") == 0);
    }
    return in_plane;
}

static curvealg_status run(job *j) {
    curvealg_poly_list *list = NULL;
    input_shape shape = {2, 0, NULL, false};
    TRY(read_polynomials(j, &list, shape));
    const curvealg_poly *const *pair = curvealg_poly_list_items(list);
    size_t variables = curvealg_poly_variables(pair[0]);
    const char *name =
        option_text(j, "--eliminate", variables ? curvealg_poly_variable(pair[0], variables - 1) : "x");
    if (!can_eliminate(pair[0], name))
        return fail(j, CURVEALG_BAD_INPUT, "--eliminate: '%s' is not a variable of the input", name);

    curvealg_poly *resultant = NULL;
    curvealg_resultant_options settings = {j->modulus};
    TRY(curvealg_poly_resultant(j->ctx, &resultant, pair[0], pair[1], name, &settings));
    if (!j->json)
        fprintf(j->out, "Resultant with respect to %s:\n", name);
    const curvealg_poly *answer = resultant;
    return put_polynomials(j, &answer, 1);
}

static const option options[] = {
    {"--eliminate", "VARIABLE", 0, 0, "the variable to eliminate (default: the last)"},
    OPTION_MOD,
    END_OF_OPTIONS};

const command resultant_command = {"resultant",
                                   "[F G]",
                                   "eliminate a variable from two polynomials",
                                   "The answer is the exact determinant of Sylvester's matrix.\n"
                                   "\n"
                                   "  curvealg resultant --eliminate t 'x = t^2' 'y = t^3 - t'\n",
                                   options,
                                   run};
