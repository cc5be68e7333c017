/* curvealg groebner --padic */
#include "systems.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_WEIGHT = 1000000000 };

/* Reads an integer, a decimal or a fraction, and moves past it. */
static bool read_weight(const char **text, long *numerator, long *denominator) {
    char *end = NULL;
    bool negative = (*text)[strspn(*text, " ")] == '-';
    *numerator = strtol(*text, &end, 10);
    *denominator = 1;
    if (end == *text || *numerator < -MAX_WEIGHT || *numerator > MAX_WEIGHT)
        return false;
    if (*end == '/') {
        *denominator = strtol(end + 1, &end, 10);
    } else if (*end == '.') {
        for (end++; *end >= '0' && *end <= '9' && labs(*numerator) + *denominator < MAX_WEIGHT / 10; end++) {
            *numerator = 10 * *numerator + (negative ? '0' - *end : *end - '0');
            *denominator *= 10;
        }
    }
    *text = end + strspn(end, " ");
    return *denominator > 0 && *denominator <= MAX_WEIGHT;
}

static bool scale_weight(long *weight, long factor) {
    if (labs(*weight) > MAX_WEIGHT / factor)
        return false;
    *weight *= factor;
    return true;
}

/* Writes `count` numerators, and then their common denominator. */
static bool read_weights(const char *text, long *weights, size_t count) {
    weights[count] = 1;
    for (size_t i = 0; i < count; i++) {
        long numerator = 0, denominator = 1;
        if ((i > 0 && *text++ != ',') || !read_weight(&text, &numerator, &denominator))
            return false;
        for (size_t j = 0, more = weights[count] % denominator != 0; more && j <= count; j++)
            if (!scale_weight(weights + j, denominator))
                return false;
        weights[i] = numerator;
        if (!scale_weight(weights + i, weights[count] / denominator))
            return false;
    }
    return *text == '\0';
}

static void put_monomial(FILE *out, const curvealg_poly *names, const uint32_t *exponents) {
    const char *separator = "";
    for (size_t v = 0; v < curvealg_poly_variables(names); v++) {
        if (exponents[v] == 0)
            continue;
        fprintf(out, "%s%s", separator, curvealg_poly_variable(names, v));
        if (exponents[v] > 1)
            fprintf(out, "^%lu", (unsigned long)exponents[v]);
        separator = "*";
    }
    fputs(*separator ? "" : "1", out);
}

static void put_json_term(FILE *out, const curvealg_poly *names, const curvealg_inexact_term *term) {
    fputs("{\"monomial\": \"", out);
    put_monomial(out, names, term->exponents);
    fputs("\", \"value\": \"", out);
    mpq_out_str(out, 10, term->centre);
    if (term->exact)
        fputs("\", \"precision\": null}", out);
    else
        fprintf(out, "\", \"precision\": %ld}", term->precision);
}

static bool is_constant(const curvealg_poly *names, const uint32_t *exponents) {
    for (size_t i = 0; i < curvealg_poly_variables(names); i++)
        if (exponents[i] > 0)
            return false;
    return true;
}

static void put_plain_term(const job *j, const curvealg_poly *names, const curvealg_inexact_term *term) {
    if (!term->exact || mpq_cmp_ui(term->centre, 1, 1) != 0) {
        fputs("(", j->out);
        mpq_out_str(j->out, 10, term->centre);
        if (!term->exact)
            fprintf(j->out, " + O(%s^%ld)", option_text(j, "--padic", ""), term->precision);
        fputs(")", j->out);
        if (is_constant(names, term->exponents))
            return;
        fputs("*", j->out);
    }
    put_monomial(j->out, names, term->exponents);
}

static void put_terms(const job *j, const curvealg_inexact_basis *basis, size_t index) {
    const curvealg_poly *names = curvealg_inexact_basis_lead(basis, index);
    if (index > 0)
        fputs(j->json ? ", " : ",\n", j->out);
    fputs(j->json ? "[" : "  ", j->out);
    for (size_t i = 0; i < curvealg_inexact_basis_terms(basis, index); i++) {
        const curvealg_inexact_term *term = curvealg_inexact_basis_term(basis, index, i);
        if (i > 0)
            fputs(j->json ? ", " : " + ", j->out);
        if (j->json)
            put_json_term(j->out, names, term);
        else
            put_plain_term(j, names, term);
    }
    fputs(j->json ? "]" : "", j->out);
}

static curvealg_status put_basis(job *j, const curvealg_inexact_basis *basis) {
    bool leading = option_given(j, "--leading"), by_terms = !leading && option_given(j, "--precision");
    if (j->json)
        fputs(by_terms ? "{\"basis\": [" : "{\"polys\": [", j->out);
    else
        fprintf(j->out, "%s basis, %zu in all:\n", leading ? "Leading monomials of the" : "Members of the",
                curvealg_inexact_basis_count(basis));
    for (size_t i = 0; i < curvealg_inexact_basis_count(basis); i++) {
        if (by_terms)
            put_terms(j, basis, i);
        else
            TRY(put_member(
                j, (leading ? curvealg_inexact_basis_lead : curvealg_inexact_basis_centre)(basis, i), i));
    }
    fputs(j->json ? "]" : "\n", j->out);
    put_proof_status(j, true);
    return CURVEALG_OK;
}

static curvealg_status compute(job *j, const equations *system, curvealg_order order, long *weights) {
    const char *text = option_text(j, "--tropical", NULL);
    if (text && !read_weights(text, weights, system->variables))
        return fail(j, CURVEALG_BAD_INPUT, "--tropical: expected %zu small numbers, one for each variable",
                    system->variables);
    curvealg_inexact_basis *basis = NULL;
    curvealg_inexact_basis_options settings = {NULL,
                                               order,
                                               (size_t)option_integer(j, "--max-degree", 0),
                                               system->method,
                                               option_given(j, "--direct"),
                                               text ? weights : NULL,
                                               weights[system->variables],
                                               0};
    TRY(curvealg_inexact_basis_of_padics(j->ctx, &basis, system->count, system->polys,
                                         option_integer(j, "--padic", 0),
                                         (long)option_integer(j, "--precision", 0), &settings));
    return put_basis(j, basis);
}

curvealg_status run_padic_groebner(job *j, const equations *system, curvealg_order order) {
    if (j->modulus)
        return fail(j, CURVEALG_BAD_INPUT, "--padic needs characteristic 0");
    if (!option_given(j, "--precision") && !option_given(j, "--tropical"))
        return fail(
            j, CURVEALG_BAD_INPUT,
            "--padic needs --precision or --tropical: the basis of exact input is that over the rationals");
    long *weights = (long *)calloc(system->variables + 1, sizeof(long));
    if (!weights)
        return fail(j, CURVEALG_NO_MEMORY, "out of memory");
    curvealg_status status = compute(j, system, order, weights);
    free(weights);
    return status;
}
