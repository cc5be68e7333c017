/* Reading a polynomial over a field, and writing its factors. */
#include <stdio.h> /* before gmp.h, for gmp_fprintf */

#include "factors.h"

#include <string.h>

curvealg_status read_over_field(job *j, const curvealg_poly **f, curvealg_factorization_options *options) {
    const char *generator = NULL;
    if (option_given(j, "--field")) {
        curvealg_parse_options form = {NULL, NULL, 1, 0, 0};
        curvealg_poly *field = NULL;
        curvealg_status status = curvealg_poly_parse(j->ctx, &field, option_text(j, "--field", ""), &form);
        if (status != CURVEALG_OK)
            return fail(j, status, "in --field: %s", curvealg_message(j->ctx));
        if (curvealg_poly_variables(field) != 1)
            return fail(j, CURVEALG_BAD_INPUT, "--field needs a polynomial in one variable, such as a^2-2");
        options->field = field;
        generator = curvealg_poly_variable(field, 0);
    }
    TRY(read_polynomial(j, f, 0, generator));
    options->modulus = j->modulus;
    return CURVEALG_OK;
}

/* Writes units / 10^digits. */
static void put_decimal(FILE *out, mpz_srcptr units, mpz_srcptr scale, int digits) {
    mpz_t whole, fraction;
    mpz_inits(whole, fraction, NULL);
    mpz_abs(whole, units);
    mpz_tdiv_qr(whole, fraction, whole, scale);
    gmp_fprintf(out, "%s%Zd.%0*Zd", mpz_sgn(units) < 0 ? "-" : "", whole, digits, fraction);
    mpz_clears(whole, fraction, NULL);
}

/* For people, the centre to `digits` places. In JSON, bounds one place finer, for a centre that is off by at
 * most 10^-(digits + 1). NULL stands for 0. */
static void put_part(job *j, mpq_srcptr centre, int digits) {
    mpz_t units, scale;
    mpz_inits(units, scale, NULL);
    digits += j->json;
    mpz_ui_pow_ui(scale, 10, (unsigned long)digits);
    if (centre) {
        mpz_mul(units, mpq_numref(centre), scale);
        mpz_mul_2exp(units, units, 1);
        mpz_add(units, units, mpq_denref(centre));
        mpz_fdiv_q(units, units, mpq_denref(centre));
        mpz_fdiv_q_2exp(units, units, 1);
    }
    if (j->json) {
        mpz_sub_ui(units, units, 2);
        fputs("[\"", j->out);
        put_decimal(j->out, units, scale, digits);
        mpz_add_ui(units, units, 4);
        fputs("\", \"", j->out);
    }
    if (!j->json && centre && mpq_sgn(centre) < 0 && mpz_sgn(units) == 0)
        fputs("-", j->out);
    put_decimal(j->out, units, scale, digits);
    fputs(j->json ? "\"]" : "", j->out);
    mpz_clears(units, scale, NULL);
}

/* Without the last variable, and with `start` before the first one. Returns false for 1. */
static bool put_monomial(FILE *out, const curvealg_poly *f, size_t term, const char *start) {
    const uint32_t *exponents = curvealg_poly_exponents(f, term);
    bool any = false;
    for (size_t v = 0; v + 1 < curvealg_poly_variables(f); v++) {
        if (exponents[v] > 0)
            fprintf(out, "%s%s", any ? "*" : start, curvealg_poly_variable(f, v));
        if (exponents[v] > 1)
            fprintf(out, "^%lu", (unsigned long)exponents[v]);
        any = any || exponents[v] > 0;
    }
    return any;
}

static bool same_monomial(const curvealg_poly *f, size_t i, const curvealg_poly *g, size_t k) {
    size_t bytes = (curvealg_poly_variables(f) - 1) * sizeof(uint32_t);
    return i < curvealg_poly_terms(f) &&
           memcmp(curvealg_poly_exponents(f, i), curvealg_poly_exponents(g, k), bytes) == 0;
}

/* Writes a coefficient for each monomial of the exact factor, since a tiny one may have been rounded away. */
static void put_conjugate(job *j, const curvealg_poly *conjugate, const curvealg_poly *exact, int digits) {
    size_t last = curvealg_poly_variables(conjugate) - 1, next = 0;
    for (size_t term = 0; term < curvealg_poly_terms(exact); term++) {
        mpq_srcptr parts[2] = {NULL, NULL};
        if (term > 0 && same_monomial(exact, term - 1, exact, term))
            continue;
        for (; same_monomial(conjugate, next, exact, term); next++)
            parts[curvealg_poly_exponents(conjugate, next)[last]] =
                curvealg_poly_coefficient(conjugate, next);
        if (j->json) {
            fprintf(j->out, "%s{\"monomial\": \"", term ? ", " : "");
            fputs(put_monomial(j->out, exact, term, "") ? "" : "1", j->out);
            fputs("\", \"c\": {\"re\": ", j->out);
        } else {
            fputs(term ? " + (" : "(", j->out);
        }
        put_part(j, parts[0], digits);
        if (j->json || parts[1]) {
            fputs(j->json ? ", \"im\": " : mpq_sgn(parts[1]) > 0 ? "+" : "", j->out);
            put_part(j, parts[1], digits);
            fputs(j->json ? "}}" : "*I", j->out);
        }
        if (!j->json) {
            fputs(")", j->out);
            put_monomial(j->out, exact, term, "*");
        }
    }
}

static curvealg_status put_conjugates(job *j, const curvealg_factorization *factors, size_t index,
                                      int digits) {
    curvealg_poly_list *list = NULL;
    TRY(curvealg_factorization_conjugates(j->ctx, &list, factors, index, ((size_t)digits + 1) * 10 / 3 + 1));
    fputs(j->json ? ", \"conjugates\": [" : "", j->out);
    for (size_t i = 0; i < curvealg_poly_list_count(list); i++) {
        fputs(!j->json ? "      ~ " : i ? ", [" : "[", j->out);
        put_conjugate(j, curvealg_poly_list_items(list)[i], curvealg_factorization_at(factors, index),
                      digits);
        fputs(j->json ? "]" : "\n", j->out);
    }
    fputs(j->json ? "]" : "", j->out);
    return CURVEALG_OK;
}

static curvealg_status put_json_factor(job *j, const curvealg_factorization *factors, size_t index,
                                       int digits) {
    fputs("{\"poly\": \"", j->out);
    TRY(put_polynomial(j, curvealg_factorization_at(factors, index)));
    fprintf(j->out, "\", \"multiplicity\": %zu", curvealg_factorization_multiplicity(factors, index));
    if (curvealg_factorization_field(factors, index)) {
        fputs(", \"field\": \"", j->out);
        TRY(put_polynomial(j, curvealg_factorization_field(factors, index)));
        fputs("\"", j->out);
    }
    if (digits > 0)
        TRY(put_conjugates(j, factors, index, digits));
    fputs("}", j->out);
    return CURVEALG_OK;
}

static curvealg_status put_plain_factor(job *j, const curvealg_factorization *factors, size_t index,
                                        int digits) {
    const curvealg_poly *field = curvealg_factorization_field(factors, index);
    size_t multiplicity = curvealg_factorization_multiplicity(factors, index);
    fputs(multiplicity > 1 ? "  (" : "  ", j->out);
    TRY(put_polynomial(j, curvealg_factorization_at(factors, index)));
    if (multiplicity > 1)
        fprintf(j->out, ")^%zu", multiplicity);
    fputs("\n", j->out);
    if (curvealg_poly_degree(field, NULL) < 2)
        return CURVEALG_OK;
    fprintf(j->out, "    for each of the %lld roots of ", (long long)curvealg_poly_degree(field, NULL));
    TRY(put_polynomial(j, field));
    fputs("\n", j->out);
    return digits > 0 ? put_conjugates(j, factors, index, digits) : CURVEALG_OK;
}

curvealg_status put_factorization(job *j, const curvealg_factorization *factors, int digits) {
    size_t count = curvealg_factorization_count(factors);
    fputs(j->json ? "{\"unit\": \"" : "Unit: ", j->out);
    TRY(put_polynomial(j, curvealg_factorization_unit(factors)));
    if (j->json)
        fputs("\", \"factors\": [", j->out);
    else if (count == 0)
        fputs("\nNo factors: it is a constant.\n", j->out);
    else
        fputs(curvealg_factorization_field(factors, 0) ? "\nAbsolutely irreducible factors:\n"
                                                       : "\nIrreducible factors:\n",
              j->out);
    for (size_t i = 0; i < count; i++) {
        fputs(j->json && i ? ", " : "", j->out);
        TRY((j->json ? put_json_factor : put_plain_factor)(j, factors, i, digits));
    }
    fputs(j->json ? "]}" : "", j->out);
    return CURVEALG_OK;
}
