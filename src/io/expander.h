/* Carries out the grammar's steps on polynomials.
 *
 * A first pass builds only what is small, and forecasts the rest. For most texts it builds everything.
 * Otherwise it has met any syntax error and most excesses of size within moments, and a second pass does the
 * work. */
#ifndef CVA_IO_EXPANDER_H
#define CVA_IO_EXPANDER_H

#include "grammar.h"
#include "values.h"

/* A first pass builds so many bytes of products and powers, and after that only those below the second size.
 */
enum { CVA_FIRST_PASS_BYTES = 1 << 22, CVA_SMALL_STEP_BYTES = 1 << 14 };

/* Whether a step on values that are built is so small that a forecast would cost as much. */
static bool cva_step_is_slight(cva_opcode kind, const cva_value *a, const cva_value *b, uint64_t exponent) {
    if (kind == CVA_OP_POWER)
        return a->is_term && (a->bytes * (double)exponent < (double)CVA_SMALL_STEP_BYTES ||
                              cva_q_bits(a->coefficient) <= 1);
    return kind == CVA_OP_ADD ||
           (double)cva_mpoly_len(a->sum) * b->bytes + (double)cva_mpoly_len(b->sum) * a->bytes <
               (double)CVA_SMALL_STEP_BYTES / 4.0;
}

static bool cva_value_vanishes(curvealg_ctx *c, cva_value *a) {
    return !a->is_unbuilt && cva_mpoly_len(cva_value_poly(c, a)) == 0;
}

static cva_forecast cva_value_forecast(curvealg_ctx *c, cva_value *a) {
    return a->is_unbuilt ? a->forecast : cva_forecast_of(c, cva_value_poly(c, a), a->bytes, a->log_choices);
}

/* Forecasts a + b, a b or a^exponent. Returns true if a is now that forecast, and false if it is to be built.
 */
static bool cva_expander_forecast(cva_expander *e, cva_opcode kind, cva_value *a, cva_value *b,
                                  uint64_t exponent) {
    curvealg_ctx *c = e->ctx;
    bool buildable = !a->is_unbuilt && !b->is_unbuilt;
    if (buildable && (e->allowance == DBL_MAX || cva_step_is_slight(kind, a, b, exponent)))
        return false;
    if (cva_value_vanishes(c, a) || cva_value_vanishes(c, b))
        return e->stuck = !buildable;
    if (!a->forecast.support.extents)
        a->forecast.support.extents = CVA_SCRATCH(c, cva_extent, e->vars);
    cva_mark scope = cva_enter(c);
    cva_forecast result = cva_value_forecast(c, a), other = cva_value_forecast(c, b);
    if (kind == CVA_OP_POWER)
        cva_forecast_pow(c, &result, (double)exponent, e->modulus, a->sum);
    else if (kind == CVA_OP_ADD)
        cva_forecast_add(c, &result, &other);
    else
        cva_forecast_mul(c, &result, &other, a->sum);
    double bytes = result.bytes + result.terms * (double)a->sum->terms.item_size;
    a->is_unbuilt = !buildable || bytes > fmax(e->allowance, CVA_SMALL_STEP_BYTES);
    e->allowance -= bytes;
    if (a->is_unbuilt) {
        cva_extent *kept = a->forecast.support.extents;
        a->forecast = result;
        a->forecast.support.extents =
            (cva_extent *)memmove(kept, result.support.extents, (size_t)e->vars * sizeof(cva_extent));
        cva_mpoly_truncate(a->sum, 0);
        e->incomplete = true;
    }
    cva_leave(c, scope);
    return a->is_unbuilt;
}

static double cva_value_log_choices(const cva_value *a) {
    return a->log_choices > 0 || cva_mpoly_len(a->sum) < 2 ? a->log_choices
                                                           : log2((double)cva_mpoly_len(a->sum));
}

/* Replaces the two topmost values by their sum, product or power. */
static void cva_expander_combine(cva_expander *e, cva_opcode kind, uint64_t exponent) {
    cva_value *b = cva_expander_top(e), *a = b - 1;
    double log_choices = kind == CVA_OP_MULTIPLY ? cva_value_log_choices(a) + cva_value_log_choices(b) : 0;
    bool forecast = cva_expander_forecast(e, kind, a, b, exponent);
    a->bytes += b->bytes;
    if (kind == CVA_OP_ADD && !forecast) {
        cva_value_move(e->ctx, a->sum, a);
        cva_value_move(e->ctx, a->sum, b);
        cva_expander_tidy(e, a);
    } else {
        if (kind == CVA_OP_POWER && !forecast)
            cva_value_power(e, a, exponent);
        else if (!forecast)
            cva_value_multiply(e, a, b);
        cva_expander_weigh(e, a);
    }
    a->has_variable |= b->has_variable;
    a->is_reduced |= b->is_reduced;
    a->log_choices = log_choices;
    e->height--;
}

/* Multiplies the factors that wait on top, until one has at most 1 / ratio the length of the one below it. */
static void cva_expander_collect(cva_expander *e, long ratio) {
    for (const cva_value *top; !e->stuck && (top = cva_expander_top(e))->is_factor;) {
        if (ratio > 0 && !top->is_unbuilt && cva_mpoly_len(top->sum) <= cva_mpoly_len(top[-1].sum) / ratio)
            return;
        cva_expander_combine(e, CVA_OP_MULTIPLY, 0);
    }
}

/* Completes the value below the topmost. */
static void cva_expander_collect_left(cva_expander *e) {
    cva_value *right = cva_expander_top(e);
    e->height--;
    cva_expander_collect(e, 0);
    e->height++;
    cva_value *place = cva_expander_top(e), free_value = *place;
    *place = *right;
    *right = free_value;
}

/* Dense factors are multiplied fastest in a balanced tree, and sparse ones one by one. */
static bool cva_value_may_wait(const cva_expander *e, const cva_value *a) {
    long len = cva_mpoly_len(a->sum);
    if (e->vars > 2 || len < 2)
        return false;
    for (long v = 0; v < e->vars; v++)
        if (cva_mpoly_degree(a->sum, v) / 4 > len)
            return false;
    return true;
}

static void cva_expander_apply(cva_expander *e, const cva_instruction *step) {
    bool sum = step->kind == CVA_OP_ADD || step->kind == CVA_OP_SUBTRACT;
    if ((sum || step->kind == CVA_OP_POWER) && cva_expander_top(e)[-1].is_factor)
        cva_expander_collect_left(e);
    cva_value *b = cva_expander_top(e);
    e->stuck |= b->is_unbuilt && !sum && step->kind != CVA_OP_MULTIPLY;
    if (e->stuck)
        return;
    if (step->kind == CVA_OP_SUBTRACT)
        cva_value_negate(e->ctx, b);
    if (step->kind == CVA_OP_DIVIDE)
        cva_value_invert(e, b, &step->token, "division by a variable");
    if (step->kind == CVA_OP_POWER) {
        cva_expander_combine(e, CVA_OP_POWER, cva_value_exponent(e, b - 1, b, &step->token));
    } else if (!sum && cva_value_may_wait(e, b)) {
        b->is_factor = true;
        cva_expander_collect(e, 2);
    } else {
        cva_expander_combine(e, sum ? CVA_OP_ADD : CVA_OP_MULTIPLY, 0);
    }
}

/* Forecasts a nonzero number such as 1e9999999 as its power of ten. Returns as cva_expander_forecast does. */
static bool cva_expander_forecast_number(cva_expander *e, cva_value *a, const cva_token *t) {
    double digits = e->allowance == DBL_MAX ? 0 : fabs(cva_token_scale(t));
    if (digits < (double)CVA_SMALL_STEP_BYTES || !cva_is_digit(t->text[strspn(t->text, "0.")]))
        return false;
    mpq_set_ui(a->coefficient, 10, 1);
    cva_expander_weigh(e, a);
    if (cva_expander_forecast(e, CVA_OP_POWER, a, a, (uint64_t)digits))
        return true;
    cva_mpoly_truncate(a->sum, 0);
    a->is_term = true;
    return false;
}

static void cva_expander_take_operand(cva_expander *e, const cva_instruction *step) {
    cva_value *a = cva_expander_push(e);
    a->is_one = a->has_variable = step->kind == CVA_OP_VARIABLE;
    cva_limit_degree(e->ctx, (double)step->exponent);
    if (a->has_variable)
        a->monomial[step->index] = (uint32_t)step->exponent;
    else if (!cva_expander_forecast_number(e, a, &step->token))
        cva_token_value(e->ctx, a->coefficient, &step->token);
    cva_expander_weigh(e, a);
}

static void cva_expander_finish(cva_expander *e) {
    cva_mpoly *result = (cva_mpoly *)cva_list_push(e->ctx, e->results);
    cva_mpoly_init(result, e->vars);
    cva_mpoly_swap(result, cva_value_poly(e->ctx, cva_expander_top(e)));
    cva_mpoly_reduce(e->ctx, result, e->modulus);
    e->height--;
}

static void cva_expander_take(void *user, const cva_instruction *step) {
    cva_expander *e = (cva_expander *)user;
    bool operand = step->kind == CVA_OP_NUMBER || step->kind == CVA_OP_VARIABLE;
    if (!operand)
        cva_expander_collect(e, 0);
    if (e->stuck)
        return;
    if (operand)
        cva_expander_take_operand(e, step);
    else if (step->kind == CVA_OP_NEGATE)
        cva_value_negate(e->ctx, cva_expander_top(e));
    else if (step->kind == CVA_OP_FINISH)
        cva_expander_finish(e);
    else
        cva_expander_apply(e, step);
}

/* The polynomials of a source without labels, as a list of cva_mpoly in the current scope. */
static cva_list *cva_expand_source(const cva_source *s, cva_names variables, uint64_t modulus, bool single) {
    curvealg_ctx *c = s->ctx;
    for (int pass = 0;; pass++) {
        cva_mark scope = cva_enter(c);
        cva_expander e;
        memset(&e, 0, sizeof e);
        e.ctx = c;
        e.source = s;
        e.vars = variables.count;
        e.modulus = modulus;
        e.stack = cva_list_new(c, sizeof(cva_value), NULL);
        e.spare = cva_mpolys_new(c, 1, variables.count);
        e.results = cva_list_new(c, sizeof(cva_mpoly), cva_mpolys_clear);
        e.tidy_len = 4096;
        e.allowance = pass == 0 ? (double)CVA_FIRST_PASS_BYTES : DBL_MAX;
        cva_language language = {variables, {NULL, 0}, single, cva_expander_take, &e};
        cva_parse_formulas(s, &language);
        if (!e.incomplete)
            return e.results;
        cva_leave(c, scope);
    }
}

#endif
