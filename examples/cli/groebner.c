/* curvealg groebner */
#include "systems.h"

#include <string.h>

#include "padic.h"

static curvealg_status put_lead(job *j, const curvealg_basis *basis, size_t index) {
    curvealg_poly *lead = NULL;
    TRY(curvealg_basis_lead(j->ctx, &lead, basis, index));
    TRY(put_polynomial(j, lead));
    curvealg_free(j->ctx, lead);
    return CURVEALG_OK;
}

static curvealg_status put_whole_member(job *j, const curvealg_basis *basis, size_t index) {
    char *text = NULL;
    TRY(curvealg_basis_poly_text(j->ctx, &text, basis, index));
    fputs(text, j->out);
    curvealg_free(j->ctx, text);
    return CURVEALG_OK;
}

static curvealg_status put_basis(job *j, const curvealg_basis *basis) {
    bool leading = option_given(j, "--leading");
    size_t count = curvealg_basis_count(basis);
    if (j->json)
        fputs("{\"polys\": [", j->out);
    else if (count == 0)
        fputs("The ideal is zero, and its basis is empty.", j->out);
    else
        fprintf(j->out, "%s basis in %s%s, %zu in all:\n",
                leading ? "Leading monomials of the" : "Members of the", option_text(j, "--order", "grevlex"),
                option_given(j, "--eliminate") ? " by blocks" : "", count);
    for (size_t i = 0; i < count; i++) {
        fputs(j->json ? (i ? ", \"" : "\"") : (i ? ",\n  " : "  "), j->out);
        TRY((leading ? put_lead : put_whole_member)(j, basis, i));
        fputs(j->json ? "\"" : "", j->out);
    }
    fputs(j->json ? "]" : "\n", j->out);
    return CURVEALG_OK;
}

static curvealg_status put_hilbert_series(job *j, const curvealg_basis *basis) {
    long dimension = 0;
    curvealg_poly *numerator = NULL;
    mpz_t degree;
    mpz_init(degree);
    curvealg_status status = curvealg_basis_hilbert(j->ctx, &dimension, degree, &numerator, basis);
    fprintf(j->out, j->json ? ", \"dimension\": %ld, \"degree\": " : "Dimension %ld, degree ", dimension);
    mpz_out_str(j->out, 10, degree);
    mpz_clear(degree);
    TRY(status);
    fputs(j->json ? ", \"hilbert_numerator\": \"" : ", Hilbert series (", j->out);
    TRY(put_polynomial(j, numerator));
    if (j->json)
        fputs("\"", j->out);
    else
        fprintf(j->out, ") / (1 - t)^%ld\n", dimension < 0 ? 0 : dimension);
    return CURVEALG_OK;
}

static curvealg_status put_normal_form(job *j, const curvealg_basis *basis) {
    curvealg_poly *f = NULL, *remainder = NULL;
    curvealg_parse_options settings = {option_text(j, "--vars", NULL), NULL, 0, 0, j->modulus};
    curvealg_status status = curvealg_poly_parse(j->ctx, &f, option_text(j, "--reduce", ""), &settings);
    if (status != CURVEALG_OK)
        return fail(j, status, "--reduce: %s", curvealg_message(j->ctx));
    TRY(curvealg_basis_reduce(j->ctx, &remainder, basis, f));
    fputs(j->json ? ", \"normal_form\": \"" : "Normal form: ", j->out);
    TRY(put_polynomial(j, remainder));
    fputs(j->json ? "\"" : "\n", j->out);
    return CURVEALG_OK;
}

static curvealg_status check_options(job *j) {
    static const char *const exact_only[] = {"--mod", "--eliminate", "--hilbert", "--reduce"};
    TRY(refuse_without(j, "--precision", "--padic"));
    TRY(refuse_without(j, "--tropical", "--padic"));
    TRY(refuse_without(j, "--direct", "--precision"));
    for (size_t i = 0; i < sizeof exact_only / sizeof exact_only[0]; i++)
        TRY(refuse_together(j, "--padic", exact_only[i]));
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    const char *name = option_text(j, "--order", "grevlex");
    if (strcmp(name, "grevlex") != 0 && strcmp(name, "lex") != 0)
        return fail(j, CURVEALG_BAD_INPUT, "--order: expected grevlex or lex, not '%s'", name);
    curvealg_order order = strcmp(name, "lex") == 0 ? CURVEALG_ORDER_LEX : CURVEALG_ORDER_GREVLEX;
    equations system;
    TRY(check_options(j));
    TRY(read_equations(j, &system));
    if (option_given(j, "--padic"))
        return run_padic_groebner(j, &system, order);

    curvealg_basis *basis = NULL;
    curvealg_basis_options settings = {NULL,
                                       j->modulus,
                                       order,
                                       (size_t)option_integer(j, "--eliminate", 0),
                                       (size_t)option_integer(j, "--max-degree", 0),
                                       system.method,
                                       option_given(j, "--probable")};
    TRY(curvealg_basis_compute(j->ctx, &basis, system.count, system.polys, &settings));
    TRY(put_basis(j, basis));
    if (option_given(j, "--hilbert"))
        TRY(put_hilbert_series(j, basis));
    if (option_given(j, "--reduce"))
        TRY(put_normal_form(j, basis));
    put_proof_status(j, curvealg_basis_proved(basis));
    return CURVEALG_OK;
}

static const option options[] = {
    {"--order", "ORDER", 0, 0, "grevlex (default) or lex"},
    {"--eliminate", "K", 0, UINT32_MAX, "compare the first K variables before the others"},
    {"--leading", NULL, 0, 0, "only the leading monomials"},
    {"--hilbert", NULL, 0, 0, "also the dimension, degree and Hilbert series"},
    {"--reduce", "F", 0, 0, "also the normal form of F, which is 0 for a member"},
    {"--max-degree", "D", 1, UINT32_MAX, "stop after degree D"},
    {"--method", "NAME", 0, 0, "f4 or f5; with --precision f5, macaulay or tropical"},
    OPTION_MOD,
    OPTION_PROBABLE,
    OPTION_PADIC,
    {"--precision", "N", 1, 100000000, "each nonzero term is known modulo P^N"},
    {"--direct", NULL, 0, 0, "do not sharpen the precision by the differential"},
    {"--tropical", "W1,W2,...", 0, 0, "the term c x^u leads when v(c) + w.u is least"},
    END_OF_OPTIONS};

const command groebner_command = {"groebner",
                                  "[F ...]",
                                  "the reduced Groebner basis of an ideal",
                                  "A p-adic basis holds for every input with the given digits.\n"
                                  "-f also reads msolve's files.\n"
                                  "\n"
                                  "  curvealg groebner --order lex 'x^2 + y^2 = 1' 'x*y = 1/4'\n"
                                  "  curvealg groebner --padic 2 --precision 10 '2x + y' 'x^2 + 3y^2'\n",
                                  options,
                                  run};
