/* Reading analytic formulas. */
#ifndef CVA_IO_FORMULA_PARSE_H
#define CVA_IO_FORMULA_PARSE_H

#include "../base/entry.h"
#include "../surface/formula.h"
#include "grammar.h"
#include "variables.h"

/* In the order of cva_formula_call, in small letters and then as Mathematica writes them. */
static const char CVA_FUNCTION_NAMES[] =
    "sqrt log exp sin cos ln tan sinh cosh tanh Sqrt Log Exp Sin Cos Ln Tan Sinh Cosh Tanh ";
static const char CVA_PI_NAMES[] = "pi Pi PI ";

typedef struct cva_formula_reader {
    const cva_source *source;
    cva_dag *dag;
    long variables;
    cva_list *stack; /* of formulas; the finished ones stay at its bottom */
} cva_formula_reader;

static int cva_formula_quotient(cva_dag *d, int a, int b) {
    return cva_dag_binary(d, CVA_PRODUCT, a, cva_dag_unary(d, CVA_INVERSE, b));
}

static int cva_formula_call(cva_dag *d, long function, int a) {
    enum { LN = 5, TAN, SINH, COSH, TANH, COUNT };
    function %= COUNT;
    if (function <= LN)
        return cva_dag_unary(d, function == LN ? CVA_LOG : (cva_operation)(CVA_SQRT + function), a);
    if (function == TAN) {
        int sine = cva_dag_unary(d, CVA_SIN, a);
        return cva_formula_quotient(d, sine, cva_dag_unary(d, CVA_COS, a));
    }
    int two = cva_dag_integer(d, 2), rising = cva_dag_unary(d, CVA_EXP, a);
    if (function == TANH)
        return cva_dag_sub(
            d, CVA_ONE, cva_formula_quotient(d, two, cva_dag_add(d, cva_dag_power(d, rising, 2), CVA_ONE)));
    int falling = cva_dag_unary(d, CVA_EXP, cva_dag_sub(d, CVA_ZERO, a));
    return cva_formula_quotient(
        d, cva_dag_binary(d, function == SINH ? CVA_DIFFERENCE : CVA_SUM, rising, falling), two);
}

static int cva_formula_integer_power(cva_dag *d, int a, double n) {
    cva_limit_degree(d->ctx, fabs(n));
    if (fabs(n) > 1e9)
        cva_fail(d->ctx, CURVEALG_TOO_LARGE, "an exponent is above 10^9");
    if (n == 0) /* 1, where a is defined */
        return cva_dag_add(d, CVA_ONE, cva_dag_binary(d, CVA_PRODUCT, CVA_ZERO, a));
    return cva_dag_power(d, n < 0 ? cva_dag_unary(d, CVA_INVERSE, a) : a, (int)fabs(n));
}

/* Integers and halves are powers of a or of sqrt(a). Any other exponent means exp(b log a). */
static int cva_formula_power(cva_dag *d, int a, int b) {
    const cva_q *exponent = cva_dag_value(d, b);
    if (!exponent || mpz_cmp_ui(mpq_denref(exponent), 2) > 0)
        return cva_dag_unary(d, CVA_EXP, cva_dag_binary(d, CVA_PRODUCT, b, cva_dag_unary(d, CVA_LOG, a)));
    double n = cva_mpz_bits(mpq_numref(exponent)) > 60 ? 1e18 : mpz_get_d(mpq_numref(exponent));
    bool half = mpz_cmp_ui(mpq_denref(exponent), 2) == 0;
    return cva_formula_integer_power(d, half ? cva_dag_unary(d, CVA_SQRT, a) : a, n);
}

static int cva_formula_pop(cva_formula_reader *reader) {
    return *(const int *)cva_list_at(reader->stack, --reader->stack->len);
}

static int cva_formula_of_step(cva_formula_reader *reader, const cva_instruction *step) {
    cva_dag *d = reader->dag;
    if (step->kind == CVA_OP_NUMBER) {
        cva_token_value(d->ctx, d->work, &step->token);
        return cva_dag_number(d, d->work);
    }
    if (step->kind == CVA_OP_VARIABLE) {
        bool is_pi = step->index >= reader->variables;
        int leaf = cva_dag_leaf(d, is_pi ? CVA_PI : CVA_UNKNOWN, is_pi ? 0 : (int)step->index);
        return cva_formula_integer_power(d, leaf, (double)step->exponent);
    }
    int b = cva_formula_pop(reader);
    switch (step->kind) {
    case CVA_OP_NEGATE:
        return cva_dag_sub(d, CVA_ZERO, b);
    case CVA_OP_CALL:
        return cva_formula_call(d, step->index, b);
    case CVA_OP_ADD:
        return cva_dag_add(d, cva_formula_pop(reader), b);
    case CVA_OP_SUBTRACT:
        return cva_dag_sub(d, cva_formula_pop(reader), b);
    case CVA_OP_MULTIPLY:
        return cva_dag_binary(d, CVA_PRODUCT, cva_formula_pop(reader), b);
    case CVA_OP_DIVIDE:
        if (b == CVA_ZERO)
            cva_syntax_error(reader->source, step->token.text, "division by zero");
        return cva_formula_quotient(d, cva_formula_pop(reader), b);
    case CVA_OP_POWER:
        return cva_formula_power(d, cva_formula_pop(reader), b);
    default:
        return b;
    }
}

static void cva_formula_take(void *user, const cva_instruction *step) {
    cva_formula_reader *reader = (cva_formula_reader *)user;
    int formula = cva_formula_of_step(reader, step);
    *(int *)cva_list_push(reader->dag->ctx, reader->stack) = formula;
}

static bool cva_is_formula_keyword(const char *word, long length) {
    return cva_word_in(word, length, CVA_FUNCTION_NAMES) || cva_word_in(word, length, CVA_PI_NAMES);
}

/* Every other word is one variable. */
static cva_names cva_formula_variables(const cva_source *s) {
    curvealg_ctx *c = s->ctx;
    cva_words seen = {NULL, 0, 0, 0};
    cva_names names = cva_names_new(c, CVA_MAX_VARIABLES);
    for (cva_lexer lexer = cva_lexer_new(s); lexer.token.kind != CVA_TOKEN_END; cva_lex(&lexer)) {
        const cva_token *t = &lexer.token;
        if (t->kind != CVA_TOKEN_WORD || cva_is_formula_keyword(t->text, t->length))
            continue;
        cva_refuse_reserved(s, t->text, t->length);
        if (cva_words_find(&seen, t->text, t->length))
            continue;
        cva_limit_variables(c, names.count + 1);
        cva_words_add(c, &seen, t->text, t->length, 0);
        names.at[names.count++] = cva_string_copy(c, t->text, t->length);
    }
    qsort((void *)names.at, (size_t)names.count, sizeof *names.at, cva_natural_order);
    return names;
}

static void cva_formulas_parse(curvealg_ctx *c, curvealg_formulas **formulas, const char *text,
                               const char *variables) {
    cva_require(c, formulas, "formulas");
    cva_source *s = cva_source_new(c, text, 0);
    cva_names names = cva_names_parse(c, variables ? variables : "");
    for (long j = 0; j < names.count; j++)
        if (cva_is_formula_keyword(names.at[j], (long)strlen(names.at[j])))
            cva_fail(c, CURVEALG_BAD_INPUT, "'%s' cannot be a variable", names.at[j]);
    cva_words declared = cva_words_of_names(c, names);
    cva_strip_labels(s, variables ? &declared : NULL);
    if (!variables)
        names = cva_formula_variables(s);
    cva_formula_reader reader = {s, cva_dag_new(c), names.count, cva_list_new(c, sizeof(int), NULL)};
    cva_language language = {cva_names_union(c, names, cva_names_parse(c, CVA_PI_NAMES)),
                             cva_names_parse(c, CVA_FUNCTION_NAMES), false, cva_formula_take, &reader};
    cva_parse_formulas(s, &language);
    cva_limit_variables(c, reader.stack->len);

    curvealg_formulas *f = (curvealg_formulas *)cva_object_new(c, sizeof *f);
    cva_pool *previous = cva_use_pool(c, cva_object_pool(f));
    f->dag = cva_dag_copy(c, reader.dag);
    f->names = cva_names_copy(c, names);
    f->count = (int)reader.stack->len;
    f->roots = (int *)memcpy(CVA_NEW(c, int, f->count), reader.stack->items, (size_t)f->count * sizeof(int));
    cva_use_pool(c, previous);
    *formulas = f;
}

CURVEALG_API curvealg_status curvealg_formulas_parse(curvealg_ctx *ctx, curvealg_formulas **formulas,
                                                     const char *text, const char *variables) {
    CVA_ENTRY(ctx, cva_formulas_parse(ctx, formulas, text, variables));
}

CURVEALG_API const char *curvealg_formulas_variable(const curvealg_formulas *formulas, size_t index) {
    return index < (size_t)formulas->names.count ? formulas->names.at[index] : NULL;
}

#endif
