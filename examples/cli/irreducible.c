/* curvealg irreducible */
#include "factors.h"

static curvealg_status run(job *j) {
    curvealg_factorization_options choices = {0, NULL, 1, CURVEALG_FACTOR_DEFAULT};
    const curvealg_poly *f = NULL;
    int answer = 0;
    TRY(read_over_field(j, &f, &choices));
    TRY(curvealg_poly_is_irreducible(j->ctx, &answer, f, &choices));
    if (j->json)
        fprintf(j->out, "{\"absolutely_irreducible\": %s}\n", answer ? "true" : "false");
    else
        fputs(answer ? "Absolutely irreducible.\n" : "Not absolutely irreducible.\n", j->out);
    return CURVEALG_OK;
}

static const option options[] = {OPTION_MOD, END_OF_OPTIONS};

const command irreducible_command = {"irreducible",
                                     "[F]",
                                     "whether a polynomial is absolutely irreducible",
                                     "That is, irreducible over the algebraic closure. A constant is not.\n"
                                     "\n"
                                     "  curvealg irreducible 'x^7 + y^7 = 1'\n",
                                     options,
                                     run};
