/* Reading polynomials: the grammar's steps, carried out on a stack. A single term is kept in place, and a sum
 * is sorted only when it is needed, so expanded input takes one new number for each term. */
#ifndef CVA_IO_PARSE_H
#define CVA_IO_PARSE_H

#include "../poly/mpoly_mul.h"
#include "grammar.h"
#include "variables.h"

typedef struct cva_value {
    bool is_term;
    bool is_one;       /* a term's coefficient is 1, whatever `coefficient` holds */
    bool has_variable; /* in its text, even if that cancels */
    cva_q *coefficient;
    uint32_t *monomial;
    double bytes;   /* of its numbers */
    cva_mpoly *sum; /* in any order; empty for a term */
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
} cva_expander;

/* Pushes the term 1. */
static cva_value *cva_expander_push(cva_expander *e) {
    if (e->height == e->stack->len) {
        cva_value fresh = {true,
                           true,
                           false,
                           cva_q_vec(e->ctx, 1),
                           CVA_SCRATCH(e->ctx, uint32_t, e->vars),
                           0,
                           cva_mpolys_new(e->ctx, 1, e->vars)};
        *(cva_value *)cva_list_push(e->ctx, e->stack) = fresh;
    }
    cva_value *a = (cva_value *)e->stack->items + e->height++;
    a->is_term = a->is_one = true;
    a->has_variable = false;
    a->bytes = 0;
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

static void cva_value_power(cva_expander *e, cva_value *a, cva_value *b, const cva_token *place) {
    const cva_q *exponent = cva_value_number(e, b);
    if (!exponent || !cva_q_is_integer(exponent))
        cva_syntax_error(e->source, place->text, "an exponent must be an integer, not %s",
                         exponent ? "a fraction" : "a variable");
    uint64_t n = cva_mpz_get_u64(mpq_numref(exponent));
    if (cva_mpz_bits(mpq_numref(exponent)) > 62)
        n = (UINT64_C(1) << 62) + n % 2;
    if (mpq_sgn(exponent) < 0)
        cva_value_invert(e, a, place, "a negative power of a variable");
    if (a->is_term || (cva_mpoly_is_constant(cva_value_poly(e->ctx, a)) && cva_value_number(e, a))) {
        cva_term_power(e, a, n);
        return;
    }
    cva_limit_degree(e->ctx, (double)n);
    cva_mpoly_pow(e->ctx, e->spare, a->sum, (long)n, e->modulus);
    cva_mpoly_swap(a->sum, e->spare);
    cva_mpoly_truncate(e->spare, 0);
}

static inline double cva_q_bytes(const cva_q *a) {
    return (double)((mpz_size(mpq_numref(a)) + mpz_size(mpq_denref(a))) * sizeof(mp_limb_t));
}

/* Each step predicts its own size; this keeps many large ones from adding up. */
static void cva_expander_weigh(cva_expander *e, cva_value *a) {
    e->bytes -= a->bytes;
    a->bytes = a->is_term && !a->is_one ? cva_q_bytes(a->coefficient) : 0;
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

static void cva_expander_combine(cva_expander *e, cva_value *a, cva_value *b, const cva_instruction *step) {
    if (step->kind == CVA_OP_SUBTRACT)
        cva_value_negate(e->ctx, b);
    if (step->kind == CVA_OP_DIVIDE)
        cva_value_invert(e, b, &step->token, "division by a variable");
    a->bytes += b->bytes;
    if (step->kind == CVA_OP_ADD || step->kind == CVA_OP_SUBTRACT) {
        cva_value_move(e->ctx, a->sum, a);
        cva_value_move(e->ctx, a->sum, b);
        cva_expander_tidy(e, a);
    } else {
        if (step->kind == CVA_OP_POWER)
            cva_value_power(e, a, b, &step->token);
        else
            cva_value_multiply(e, a, b);
        cva_expander_weigh(e, a);
    }
    a->has_variable |= b->has_variable;
}

static void cva_expander_take(void *user, const cva_instruction *step) {
    cva_expander *e = (cva_expander *)user;
    if (step->kind == CVA_OP_NUMBER || step->kind == CVA_OP_VARIABLE) {
        cva_value *a = cva_expander_push(e);
        a->is_one = a->has_variable = step->kind == CVA_OP_VARIABLE;
        cva_limit_degree(e->ctx, (double)step->exponent);
        if (a->has_variable)
            a->monomial[step->index] = (uint32_t)step->exponent;
        else
            cva_token_value(e->ctx, a->coefficient, &step->token);
        cva_expander_weigh(e, a);
        return;
    }
    cva_value *top = (cva_value *)e->stack->items + e->height - 1;
    if (step->kind == CVA_OP_NEGATE) {
        cva_value_negate(e->ctx, top);
        return;
    }
    if (step->kind == CVA_OP_FINISH) {
        cva_mpoly *result = (cva_mpoly *)cva_list_push(e->ctx, e->results);
        cva_mpoly_init(result, e->vars);
        cva_mpoly_swap(result, cva_value_poly(e->ctx, top));
        cva_mpoly_reduce(e->ctx, result, e->modulus);
    } else {
        cva_expander_combine(e, top - 1, top, step);
    }
    e->height--;
}

/* The polynomials of a source without labels, as a list of cva_mpoly in the current scope. */
static cva_list *cva_expand_source(const cva_source *s, cva_names variables, uint64_t modulus, bool single) {
    curvealg_ctx *c = s->ctx;
    cva_expander e = {c,
                      s,
                      variables.count,
                      modulus,
                      cva_list_new(c, sizeof(cva_value), NULL),
                      0,
                      cva_mpolys_new(c, 1, variables.count),
                      cva_list_new(c, sizeof(cva_mpoly), cva_mpolys_clear),
                      0,
                      4096};
    cva_language language = {variables, {NULL, 0}, single, cva_expander_take, &e};
    cva_parse_formulas(s, &language);
    return e.results;
}

/* Drops the names from `first` on that occur in no polynomial. */
static cva_names cva_drop_unused_names(curvealg_ctx *c, cva_list *polys, cva_names names, long first) {
    cva_mpoly *items = (cva_mpoly *)polys->items;
    cva_names kept = cva_names_new(c, names.count);
    for (long v = 0; v < names.count; v++) {
        bool used = v < first;
        for (long i = 0; i < polys->len && !used; i++)
            used = cva_mpoly_degree(items + i, v) > 0;
        if (used)
            kept.at[kept.count++] = names.at[v];
    }
    for (long i = 0; i < polys->len && kept.count < names.count; i++) {
        cva_mark scope = cva_enter(c);
        curvealg_poly named = {items + i, names};
        cva_mpoly_swap(items + i, cva_poly_in_names(c, &named, kept));
        cva_leave(c, scope);
    }
    return kept;
}

/* Returns a list of cva_mpoly, and their variables, in the current scope. */
static cva_list *cva_read_polys(curvealg_ctx *c, cva_names *names, const char *text,
                                const curvealg_parse_options *given, bool single) {
    curvealg_parse_options options = {NULL, NULL, 0, 0, 0};
    if (given)
        options = *given;
    cva_check_modulus(c, options.modulus);
    cva_source *s = cva_source_new(c, text, options.length);
    cva_names constants = cva_names_parse(c, options.constants ? options.constants : ""), variables;
    if (options.variables) {
        variables = cva_names_parse(c, options.variables);
        cva_words declared = cva_words_of_names(c, cva_names_union(c, variables, constants));
        cva_strip_labels(s, &declared);
    } else {
        cva_labels labels = cva_strip_labels(s, NULL);
        variables =
            cva_infer_variables(&labels, constants, (long)(options.dimension % (CVA_MAX_VARIABLES + 1)));
    }
    cva_names all = cva_names_union(c, variables, constants);
    cva_list *polys = cva_expand_source(s, all, options.modulus, single);
    *names = cva_drop_unused_names(c, polys, all, variables.count);
    return polys;
}

static void cva_poly_parse(curvealg_ctx *c, curvealg_poly **result, const char *text,
                           const curvealg_parse_options *options) {
    cva_names names;
    cva_require(c, result, "f");
    cva_list *polys = cva_read_polys(c, &names, text, options, true);
    *result = cva_poly_new(c, names);
    cva_mpoly_swap((*result)->sparse, (cva_mpoly *)polys->items);
}

static void cva_poly_list_parse(curvealg_ctx *c, curvealg_poly_list **result, const char *text,
                                const curvealg_parse_options *options) {
    cva_names names;
    cva_require(c, result, "list");
    cva_list *polys = cva_read_polys(c, &names, text, options, false);
    *result = cva_poly_list_new(c, polys->len, names);
    for (long i = 0; i < polys->len; i++)
        cva_mpoly_swap((*result)->items[i]->sparse, (cva_mpoly *)polys->items + i);
}

CURVEALG_API curvealg_status curvealg_poly_parse(curvealg_ctx *ctx, curvealg_poly **f, const char *text,
                                                 const curvealg_parse_options *options) {
    CVA_ENTRY(ctx, cva_poly_parse(ctx, f, text, options));
}

CURVEALG_API curvealg_status curvealg_poly_list_parse(curvealg_ctx *ctx, curvealg_poly_list **list,
                                                      const char *text,
                                                      const curvealg_parse_options *options) {
    CVA_ENTRY(ctx, cva_poly_list_parse(ctx, list, text, options));
}

#endif
