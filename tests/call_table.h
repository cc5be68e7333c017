/* The rows of calls.inc as `call_rows`, and the options that they pass. */
#ifndef TESTS_CALL_TABLE_H
#define TESTS_CALL_TABLE_H

#include "calls.h"

/* A zeroed struct of options that lasts as long as the call. */
#define OPTIONS(type, slot) ((curvealg_##type *)memset(t->options + (slot), 0, sizeof t->options[0]))

static inline const curvealg_json_options *json(call *t) {
    curvealg_json_options *o = OPTIONS(json_options, 0);
    o->digits = DIGITS;
    o->loops = 1;
    return o;
}

static inline const curvealg_svg_options *svg(call *t) {
    curvealg_svg_options *o = OPTIONS(svg_options, 1);
    o->width = SIZE(300);
    o->title = "a < b";
    return o;
}

static inline const curvealg_parse_options *parsing(call *t, const char *variables, uint64_t modulus) {
    curvealg_parse_options *o = OPTIONS(parse_options, 0);
    o->variables = spoiled(t) ? "x,x" : variables;
    o->modulus = PRIME(modulus);
    return o;
}

static inline const curvealg_resultant_options *eliminating(call *t, uint64_t modulus) {
    curvealg_resultant_options *o = OPTIONS(resultant_options, 0);
    o->modulus = PRIME(modulus);
    return o;
}

static inline const curvealg_complex_roots_options *isolating(call *t) {
    curvealg_complex_roots_options *o = OPTIONS(complex_roots_options, 0);
    o->bits = SIZE(BY_SCALE(100, 53, 1000000));
    return o;
}

static inline const curvealg_linear_factors_options *splitting(call *t, int only) {
    curvealg_linear_factors_options *o = OPTIONS(linear_factors_options, 0);
    o->bits = SIZE(BY_SCALE(30, 53, 1000000));
    o->splitting_only = only;
    return o;
}

static inline const curvealg_window *window(call *t) {
    curvealg_window *o = OPTIONS(window, 0);
    o->edges[0] = o->edges[2] = -2;
    o->edges[1] = spoiled(t) ? -3 : 2;
    o->edges[3] = REAL(2);
    o->tolerance = spoiled(t) ? -1 : REAL(BY_SCALE(0.5, 1e-4, 1e-9));
    return o;
}

static inline const curvealg_continuation_options *continuing(call *t) {
    curvealg_continuation_options *o = OPTIONS(continuation_options, 0);
    o->bits = SIZE(BY_SCALE(60, 53, 100000));
    return o;
}

static inline const curvealg_monodromy_options *star(call *t) {
    curvealg_monodromy_options *o = OPTIONS(monodromy_options, 0);
    o->star = 1;
    return o;
}

/* `field` is a polynomial, "closure", or NULL. */
static inline const curvealg_factorization_options *over(call *t, uint64_t modulus, const char *field,
                                                         curvealg_factor_method method) {
    curvealg_factorization_options *o = OPTIONS(factorization_options, 0);
    o->modulus = PRIME(modulus);
    o->absolute = field && strcmp(field, "closure") == 0;
    o->field = field && !o->absolute ? MADE(poly, poly, field) : NULL;
    o->method = CHOICE(curvealg_factor_method, method);
    return o;
}

static inline const curvealg_puiseux_options *centred(call *t, curvealg_where where, uint64_t modulus) {
    curvealg_puiseux_options *o = OPTIONS(puiseux_options, 0);
    o->where = CHOICE(curvealg_where, where);
    o->modulus = PRIME(modulus);
    return o;
}

static inline const curvealg_puiseux_options *series(call *t, uint64_t modulus, bool numeric,
                                                     uint64_t padic) {
    curvealg_puiseux_options *o = (curvealg_puiseux_options *)centred(t, CURVEALG_AT_CENTRE, modulus);
    o->order = SIZE(BY_SCALE(2, 20000, 200));
    o->digits = numeric ? DIGITS : 0;
    o->padic = PRIME(padic);
    o->precision = padic ? SIZE((size_t)THE_PRECISION) : 0;
    return o;
}

static inline const curvealg_genera_options *genus_modulo(call *t, uint64_t modulus) {
    curvealg_genera_options *o = OPTIONS(genera_options, 0);
    o->modulus = PRIME(modulus);
    o->prime = CHOICE(curvealg_prime_choice, CURVEALG_PRIME_LAS_VEGAS);
    return o;
}

static inline const curvealg_singularities_options *locating(call *t) {
    curvealg_singularities_options *o = OPTIONS(singularities_options, 0);
    o->digits = DIGITS;
    return o;
}

static inline const curvealg_lattice_options *tracking(call *t) {
    curvealg_lattice_options *o = OPTIONS(lattice_options, 0);
    o->digits = PRECISION;
    return o;
}

static inline const curvealg_basis_options *ordered(call *t, uint64_t modulus, curvealg_order order,
                                                    curvealg_groebner_method method) {
    curvealg_basis_options *o = OPTIONS(basis_options, 0);
    o->variables = spoiled(t) ? "w" : NULL;
    o->modulus = PRIME(modulus);
    o->order = CHOICE(curvealg_order, order);
    o->method = CHOICE(curvealg_groebner_method, method);
    return o;
}

static inline const curvealg_solutions_options *solving(call *t, uint64_t modulus) {
    curvealg_solutions_options *o = OPTIONS(solutions_options, 0);
    o->modulus = PRIME(modulus);
    o->method = CHOICE(curvealg_groebner_method, CURVEALG_GROEBNER_DEFAULT);
    return o;
}

static inline const curvealg_inexact_basis_options *inexact(call *t, curvealg_order order,
                                                            curvealg_groebner_method method, bool real) {
    curvealg_inexact_basis_options *o = OPTIONS(inexact_basis_options, 0);
    o->order = CHOICE(curvealg_order, order);
    o->method = CHOICE(curvealg_groebner_method, method);
    o->bits = real ? SIZE(BY_SCALE(0, 128, 1000000)) : 0;
    return o;
}

static inline const curvealg_zeros_options *searching(call *t) {
    curvealg_zeros_options *o = OPTIONS(zeros_options, 0);
    o->digits = SIZE(BY_SCALE(30, 15, 10000));
    return o;
}

static inline const curvealg_locus_options *tracing(call *t) {
    curvealg_locus_options *o = OPTIONS(locus_options, 0);
    o->tolerance = spoiled(t) ? -1 : REAL(BY_SCALE(0.5, 1e-3, 1e-9));
    return o;
}

/* The coefficients sqrt(2), sqrt(3), ..., whose roots are distinct. */
static inline int square_roots(void *user, mpfr_ptr re, mpfr_ptr im, size_t count, size_t bits) {
    (void)user;
    (void)im;
    (void)bits;
    for (size_t i = 0; i < 2 * count; i++)
        mpfr_sqrt_ui(re + i, i / 2 + 2, i % 2 ? MPFR_RNDU : MPFR_RNDD);
    return 0;
}

#define VARIANT(job, variant, ...)                                                                           \
    static curvealg_status call_##job##_##variant(call *t) {                                                 \
        return curvealg_##job(t->ctx, __VA_ARGS__);                                                          \
    }
#define JOB(job, ...) VARIANT(job, plain, __VA_ARGS__)
#include "calls.inc"
#undef VARIANT

#define VARIANT(job, variant, ...) {#job, #variant, call_##job##_##variant},
static const call_row call_rows[] = {
#include "calls.inc"
};

enum { CALL_ROWS = sizeof call_rows / sizeof call_rows[0] };

#endif
