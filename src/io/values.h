/* The values on the stack while polynomials are read, and their arithmetic. A single term is kept in place,
 * and a sum is sorted only when it is needed, so expanded input takes one new number for each term. */
#ifndef CVA_IO_VALUES_H
#define CVA_IO_VALUES_H

#include "forecast.h"
#include "lexer.h"

typedef struct cva_value {
    bool is_term;
    bool is_one;       /* a term's coefficient is 1, whatever `coefficient` holds */
    bool has_variable; /* in its text, even if that cancels */
    bool is_reduced;   /* modulo the prime, so that it is known only there */
    bool is_factor;    /* it has yet to multiply the value below it */
    bool is_unbuilt;   /* there is only its forecast */
    cva_q *coefficient;
    uint32_t *monomial;
    double bytes;       /* of its numbers */
    double log_choices; /* for a product, the sum of log2 of the lengths of its factors; otherwise 0 */
    cva_mpoly *sum;     /* in any order; empty for a term */
    cva_forecast forecast;
} cva_value;

typedef struct cva_expander {
    curvealg_ctx *ctx;
    const cva_source *source;
    long vars;
    uint64_t modulus;
    cva_list *stack; /* the values above `height` are kept for reuse */
    long height;
    cva_mpoly *spare;
    cva_list *results; /* of cva_mpoly */
    double bytes;      /* of the numbers of all values and results */
    long tidy_len;     /* a sum of this length has its like terms combined */
    double allowance;  /* the bytes that this pass may still build */
    bool incomplete;   /* a step was only forecast */
    bool stuck;        /* a step needed the value of such a step, so the rest is passed over */
} cva_expander;

static inline cva_value *cva_expander_top(const cva_expander *e) {
    return (cva_value *)e->stack->items + e->height - 1;
}

/* Pushes the term 1. */
static cva_value *cva_expander_push(cva_expander *e) {
    if (e->height == e->stack->len) {
        cva_value *fresh = (cva_value *)cva_list_push(e->ctx, e->stack);
        fresh->coefficient = cva_q_vec(e->ctx, 1);
        fresh->monomial = CVA_SCRATCH(e->ctx, uint32_t, e->vars);
        fresh->sum = cva_mpolys_new(e->ctx, 1, e->vars);
    }
    e->height++;
    cva_value *a = cva_expander_top(e);
    a->is_term = a->is_one = true;
    a->has_variable = a->is_reduced = a->is_factor = a->is_unbuilt = false;
    a->bytes = a->log_choices = 0;
    cva_tick(e->ctx, e->vars);
    memset(a->monomial, 0, (size_t)e->vars * sizeof(uint32_t));
    cva_mpoly_truncate(a->sum, 0);
    return a;
}

static cva_q *cva_value_coefficient(cva_value *a) {
    if (a->is_one)
        mpq_set_ui(a->coefficient, 1, 1);
    a->is_one = false;
    return a->coefficient;
}

/* Moves the terms of a to a sum, which may be its own. */
static void cva_value_move(curvealg_ctx *c, cva_mpoly *sum, cva_value *a) {
    if (a->is_term)
        mpq_set(cva_mpoly_push(c, sum, a->monomial), cva_value_coefficient(a));
    else if (sum != a->sum)
        cva_mpoly_append(c, sum, a->sum);
    a->is_term = false;
}

/* The value in normal form. */
static cva_mpoly *cva_value_poly(curvealg_ctx *c, cva_value *a) {
    cva_value_move(c, a->sum, a);
    cva_mpoly_normalize(c, a->sum);
    return a->sum;
}

static void cva_value_negate(curvealg_ctx *c, cva_value *a) {
    if (a->is_term)
        mpq_neg(a->coefficient, cva_value_coefficient(a));
    else
        cva_mpoly_negate(c, a->sum);
}

/* The value as a number, or NULL. Modulo a prime, what had variables may have been reduced, and is none. */
static cva_q *cva_value_number(cva_expander *e, cva_value *a) {
    if (a->is_term && !a->has_variable)
        return cva_value_coefficient(a);
    cva_mpoly *f = cva_value_poly(e->ctx, a);
    if (!cva_mpoly_is_constant(f) || (e->modulus && a->has_variable))
        return NULL;
    mpq_set_ui(a->coefficient, 0, 1);
    if (cva_mpoly_len(f) > 0)
        mpq_swap(a->coefficient, cva_mpoly_coefficient(f, 0));
    cva_mpoly_truncate(f, 0);
    memset(a->monomial, 0, (size_t)e->vars * sizeof(uint32_t));
    a->is_term = true;
    a->is_one = a->has_variable = false;
    return a->coefficient;
}

static void cva_value_multiply(cva_expander *e, cva_value *a, cva_value *b) {
    curvealg_ctx *c = e->ctx;
    if (a->is_term && b->is_term) {
        for (long v = 0; v < e->vars; v++) {
            a->monomial[v] += b->monomial[v];
            cva_limit_degree(c, a->monomial[v]);
        }
        if (!b->is_one) {
            cva_limit_bits(c,
                           (double)cva_q_bits(cva_value_coefficient(a)) + (double)cva_q_bits(b->coefficient));
            mpq_mul(a->coefficient, a->coefficient, b->coefficient);
            cva_q_tick(c, a->coefficient, 1);
        }
        return;
    }
    cva_mpoly *f = cva_value_poly(c, a), *g = cva_value_poly(c, b);
    if (a->is_reduced || b->is_reduced) { /* which refuses to divide a residue by the modulus */
        cva_mpoly_reduce(c, f, e->modulus);
        cva_mpoly_reduce(c, g, e->modulus);
    }
    if (cva_mpoly_len(f) == 1)
        cva_mpoly_swap(f, g);
    if (cva_mpoly_len(g) == 1)
        cva_mpoly_mul_term(c, f, g);
    else
        cva_mpoly_mul(c, f, f, g);
}

static void cva_value_invert(cva_expander *e, cva_value *a, const cva_token *place, const char *objection) {
    cva_q *number = cva_value_number(e, a);
    if (!number)
        cva_syntax_error(e->source, place->text, "%s does not give a polynomial", objection);
    if (mpq_sgn(number) == 0)
        cva_syntax_error(e->source, place->text, "division by zero");
    mpq_inv(number, number);
}

/* a <- a^n, where n saturates but keeps its parity. */
static void cva_term_power(cva_expander *e, cva_value *a, uint64_t n) {
    for (long v = 0; v < e->vars; v++) {
        cva_limit_degree(e->ctx, (double)a->monomial[v] * (double)n);
        a->monomial[v] *= (uint32_t)n;
    }
    if (a->is_one)
        return;
    cva_z *top = mpq_numref(a->coefficient), *bottom = mpq_denref(a->coefficient);
    if (cva_q_bits(a->coefficient) > 1)
        cva_limit_numbers(e->ctx, 2,
                          (double)n *
                              cva_mag_log2(cva_mag_max(cva_mag_of_mpz(top, 0), cva_mag_of_mpz(bottom, 0))));
    else if (n > 2) /* 0, 1 or -1 */
        n = 2 - n % 2;
    mpz_pow_ui(top, top, (unsigned long)n);
    mpz_pow_ui(bottom, bottom, (unsigned long)n);
    cva_q_tick(e->ctx, a->coefficient, 4);
}

/* The size of an exponent, which saturates but keeps its parity. If it is negative, a is inverted. */
static uint64_t cva_value_exponent(cva_expander *e, cva_value *a, cva_value *b, const cva_token *place) {
    const cva_q *exponent = cva_value_number(e, b);
    if (!exponent || !cva_q_is_integer(exponent))
        cva_syntax_error(e->source, place->text, "an exponent must be an integer, not %s",
                         exponent ? "a fraction" : "a variable");
    uint64_t n = cva_mpz_get_u64(mpq_numref(exponent));
    if (mpq_sgn(exponent) < 0 && a->is_unbuilt)
        e->stuck = true;
    else if (mpq_sgn(exponent) < 0)
        cva_value_invert(e, a, place, "a negative power of a variable");
    return cva_mpz_bits(mpq_numref(exponent)) > 62 ? (UINT64_C(1) << 62) + n % 2 : n;
}

static void cva_value_power(cva_expander *e, cva_value *a, uint64_t n) {
    if (a->is_term || (cva_mpoly_is_constant(cva_value_poly(e->ctx, a)) && cva_value_number(e, a))) {
        cva_term_power(e, a, n);
        return;
    }
    cva_limit_degree(e->ctx, (double)n);
    cva_mpoly_pow(e->ctx, e->spare, a->sum, (long)n, e->modulus);
    cva_mpoly_swap(a->sum, e->spare);
    cva_mpoly_truncate(e->spare, 0);
    a->is_reduced = e->modulus != 0;
}

static inline double cva_q_bytes(const cva_q *a) {
    return (double)((mpz_size(mpq_numref(a)) + mpz_size(mpq_denref(a))) * sizeof(mp_limb_t));
}

/* Each step predicts its own size; this keeps many large ones from adding up. */
static void cva_expander_weigh(cva_expander *e, cva_value *a) {
    e->bytes -= a->bytes;
    a->bytes = a->is_term && !a->is_one ? cva_q_bytes(a->coefficient) : 0;
    if (a->is_unbuilt)
        a->bytes = a->forecast.bytes;
    for (long i = 0; i < cva_mpoly_len(a->sum); i++)
        a->bytes += cva_q_bytes(cva_mpoly_coefficient(a->sum, i));
    e->bytes += a->bytes;
    cva_limit_bytes(e->ctx, e->bytes);
}

/* Keeps a sum with many like terms short. Each try that gains little puts off the next. */
static void cva_expander_tidy(cva_expander *e, cva_value *a) {
    if (cva_mpoly_len(a->sum) < e->tidy_len)
        return;
    long len = cva_mpoly_len(cva_value_poly(e->ctx, a));
    if (len > e->tidy_len / 2)
        e->tidy_len = len < LONG_MAX / 16 ? 16 * len : LONG_MAX;
    cva_expander_weigh(e, a);
}

#endif
