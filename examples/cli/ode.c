/* curvealg ode */
#include "padic.h"

static curvealg_status run(job *j) {
    curvealg_poly_list *list = NULL;
    curvealg_padic *g = NULL, *h = NULL, *y = NULL;
    input_shape shape = {2, 0, NULL, false};
    curvealg_padic_ode_options form = {option_given(j, "--squared")};
    uint64_t p = 0;
    long precision = 0;
    TRY(read_padic_options(j, &p, &precision));
    TRY(read_polynomials(j, &list, shape));
    if (j->modulus)
        return fail(j, CURVEALG_BAD_INPUT, "--padic needs characteristic 0");
    TRY(curvealg_padic_from_poly(j->ctx, &g, curvealg_poly_list_items(list)[0], p, precision));
    TRY(curvealg_padic_from_poly(j->ctx, &h, curvealg_poly_list_items(list)[1], p, precision));
    TRY(curvealg_padic_ode(j->ctx, &y, g, h, (size_t)option_integer(j, "--order", 10), &form));
    if (j->json)
        return put_padic(j, y, CURVEALG_PADIC_JSON);
    fputs("The coefficients of y:\n", j->out);
    for (size_t i = 0; i < curvealg_padic_cols(y); i++) {
        fprintf(j->out, "  t^%zu: ", i);
        TRY(put_padic_entry(j, y, i));
    }
    return CURVEALG_OK;
}

static const option options[] = {OPTION_PADIC,
                                 OPTION_PRECISION("the coefficients of G and H are known modulo P^N"),
                                 {"--order", "K", 1, 100000000, "solve modulo t^K (default 10)"},
                                 {"--squared", NULL, 0, 0, "solve y'^2 = G(t) H(y)"},
                                 END_OF_OPTIONS};

const command ode_command = {
    "ode",
    "[G H]",
    "the p-adic series with y' = G(t) H(y) and y(0) = 0",
    "G and H each have one variable, and H(0) is not 0. If H and y are integral, the\n"
    "coefficient of t^k loses only log_P k digits.\n"
    "\n"
    "  curvealg ode --padic 3 --precision 6 --order 12 '1' '(1 + y)^2'\n",
    options,
    run};
