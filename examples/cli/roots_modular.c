/* curvealg roots --mod */
#include "factors.h"

curvealg_status run_modular_roots(job *j) {
    const curvealg_poly *f = NULL;
    curvealg_modular_roots *roots = NULL;
    TRY(read_polynomial(j, &f, 1, NULL));
    TRY(curvealg_modular_roots_compute(j->ctx, &roots, f, j->modulus, NULL));
    size_t count = curvealg_modular_roots_count(roots);
    if (j->json)
        fputs("{\"roots\": [", j->out);
    else
        fprintf(j->out, "%zu distinct root%s%s\n", count, count == 1 ? "" : "s", count ? ":" : "");
    for (size_t i = 0; i < count; i++) {
        unsigned long long value = curvealg_modular_roots_at(roots, i);
        size_t multiplicity = curvealg_modular_roots_multiplicity(roots, i);
        if (j->json)
            fprintf(j->out, "%s{\"value\": \"%llu\", \"multiplicity\": %zu}", i ? ", " : "", value,
                    multiplicity);
        else if (multiplicity > 1)
            fprintf(j->out, "  %llu  (multiplicity %zu)\n", value, multiplicity);
        else
            fprintf(j->out, "  %llu\n", value);
    }
    fputs(j->json ? "]}\n" : "", j->out);
    return CURVEALG_OK;
}
