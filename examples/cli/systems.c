/* What the commands on polynomial systems share. */
#include "systems.h"

#include <string.h>

curvealg_status read_equations(job *j, equations *system) {
    static const char *const methods[] = {"default", "f4", "f5", "macaulay", "tropical"};
    const char *name = option_text(j, "--method", methods[0]);
    size_t method = 0, known = sizeof methods / sizeof methods[0];
    while (method < known && strcmp(name, methods[method]) != 0)
        method++;
    if (method == known)
        return fail(j, CURVEALG_BAD_INPUT, "--method: there is no method '%s'", name);
    curvealg_poly_list *list = NULL;
    input_shape shape = {0, 0, NULL, false};
    TRY(read_polynomials(j, &list, shape));
    system->polys = curvealg_poly_list_items(list);
    system->count = curvealg_poly_list_count(list);
    system->variables = system->count > 0 ? curvealg_poly_variables(system->polys[0]) : 0;
    system->method = (curvealg_groebner_method)method;
    return CURVEALG_OK;
}

curvealg_status put_member(job *j, const curvealg_poly *f, size_t index) {
    if (index > 0)
        fputs(j->json ? ", " : ",\n", j->out);
    fputs(j->json ? "\"" : "  ", j->out);
    TRY(put_polynomial(j, f));
    fputs(j->json ? "\"" : "", j->out);
    return CURVEALG_OK;
}

void put_proof_status(const job *j, bool proved) {
    if (j->json)
        fprintf(j->out, ", \"proved\": %s}\n", proved ? "true" : "false");
    else if (!proved)
        fputs("This answer is very likely right, but not proven.\n", j->out);
}
