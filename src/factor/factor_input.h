/* From a user's polynomial and options to a field and a polynomial in the form of kpoly.h. */
#ifndef CVA_FACTOR_FACTOR_INPUT_H
#define CVA_FACTOR_FACTOR_INPUT_H

#include "../poly/named_dense.h"
#include "field.h"

typedef struct cva_factor_input {
    cva_field field;
    cva_names names; /* the last is the generator's */
    cva_mpoly *f;
    cva_mpoly *lead; /* its first coefficient */
} cva_factor_input;

static curvealg_factorization_options cva_factor_options(curvealg_ctx *c,
                                                         const curvealg_factorization_options *given) {
    curvealg_factorization_options options;
    memset(&options, 0, sizeof options);
    if (given)
        options = *given;
    cva_check_modulus(c, options.modulus);
    if ((unsigned)options.method > CURVEALG_FACTOR_FAC_KNAP)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no factorization method number %d", (int)options.method);
    if (options.absolute && options.field)
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "absolute factors are found over Q or F_p, not over a given extension field");
    if (options.method != CURVEALG_FACTOR_DEFAULT && (!options.absolute || options.modulus))
        cva_fail(c, CURVEALG_BAD_INPUT, "a method can be chosen only for absolute factorization over Q");
    return options;
}

/* "a", or if f has that the first of "b", "c", ..., "a1", "a2", ... that it lacks. */
static const char *cva_fresh_name(curvealg_ctx *c, cva_names taken) {
    enum { LETTERS = 4 };
    cva_text *name = cva_text_new(c);
    for (long i = 0; i == 0 || cva_names_find(taken, cva_text_string(c, name)) >= 0; i++) {
        name->len = 0;
        if (i < LETTERS)
            cva_text_put_bytes(c, name, &"abcd"[i], 1);
        else
            cva_text_printf(c, name, "a%ld", i - LETTERS + 1);
    }
    return cva_text_string(c, name);
}

/* The field that a polynomial in one variable defines over F_p, or over Q if p = 0. */
static cva_field cva_field_defined_by(curvealg_ctx *c, const curvealg_poly *polynomial, uint64_t p) {
    cva_z_poly *integral = cva_z_polys_new(c, 1);
    cva_z *denominator = cva_z_vec(c, 1);
    cva_mpoly *reduced = cva_poly_in_names(c, polynomial, polynomial->names);
    cva_mpoly_reduce(c, reduced, p);
    cva_mpoly_get_z(c, integral, denominator, reduced, cva_poly_sole_variable(c, polynomial));
    if (integral->len < 2)
        cva_fail(c, CURVEALG_BAD_INPUT, "the field's polynomial is constant");
    if (p == 0) {
        cva_q_poly *modulus = cva_q_polys_new(c, 1);
        if (!cva_z_poly_is_irreducible(c, integral))
            cva_fail(c, CURVEALG_BAD_INPUT, "the field's polynomial is reducible over Q");
        cva_q_poly_set_z(c, modulus, integral, cva_z_poly_lead(integral));
        return cva_field_of_nf(cva_nf_ring_new(c, modulus, true));
    }
    cva_fp_ring *base = cva_prime_field(c, p).fq->base;
    cva_fp_poly *modulus = cva_fp_polys_new(base, 1);
    cva_fp_poly_set_z(base, modulus, integral);
    cva_fp_poly_make_monic(base, modulus, modulus);
    if (!cva_fp_poly_is_irreducible(base, modulus))
        cva_fail(c, CURVEALG_BAD_INPUT, "the field's polynomial is reducible modulo %llu",
                 (unsigned long long)p);
    return cva_field_of_fq(cva_fq_ring_new(base, modulus, true));
}

/* The names without `last`, and then it. */
static cva_names cva_names_ending_in(curvealg_ctx *c, cva_names names, const char *last) {
    cva_names all = cva_names_new(c, names.count + 1);
    for (long v = 0; v < names.count; v++)
        if (strcmp(names.at[v], last) != 0)
            all.at[all.count++] = names.at[v];
    all.at[all.count++] = last;
    return all;
}

/* Refuses a polynomial that is 0 in the field. The result is in the current scope. */
static cva_factor_input cva_factor_input_make(curvealg_ctx *c, const curvealg_poly *f,
                                              const curvealg_factorization_options *options) {
    cva_factor_input input;
    cva_require(c, f, "f");
    if (options->field) {
        input.field = cva_field_defined_by(c, options->field, options->modulus);
        input.names = cva_names_ending_in(c, f->names, cva_poly_used_names(c, options->field).at[0]);
    } else {
        input.field = cva_prime_field(c, options->modulus);
        input.names = cva_names_ending_in(c, f->names, cva_fresh_name(c, f->names));
    }
    input.f = cva_poly_in_names(c, f, input.names);
    for (long i = 0; i < cva_mpoly_len(input.f); i++) {
        double degree = (double)cva_mpoly_term_degree(input.f, i);
        cva_limit_degree(c, degree);
    }
    if (input.field.nf) {
        /* Reducing a power t^e passes through e numbers, each a step longer than the last. */
        double power = (double)cva_mpoly_degree(input.f, input.names.count - 1), step = 1;
        for (long i = 0; i < input.field.degree; i++)
            step += (double)cva_q_bits(cva_nf_modulus(input.field.nf)->coeffs + i);
        if (power > 2 * (double)input.field.degree)
            cva_limit_numbers(c, power, power * step);
    }
    cva_mpoly_reduce(c, input.f, options->modulus);
    cva_field_reduce(&input.field, input.f);
    if (cva_mpoly_len(input.f) == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial is zero%s, so it has no factorization",
                 cva_mpoly_len(f->sparse) > 0 ? " in this field" : "");
    input.lead = cva_mpolys_new(c, 1, input.names.count);
    for (long i = 0, end = cva_kpoly_run_end(input.f, 0); i < end; i++) {
        mpq_set(cva_mpoly_push(c, input.lead, NULL), cva_mpoly_coefficient(input.f, i));
        cva_mpoly_monomial(input.lead, i)[input.names.count - 1] = (uint32_t)cva_kpoly_power_at(input.f, i);
    }
    return input;
}

#endif
