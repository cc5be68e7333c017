/* The monomials outside a leading ideal, which are a basis of the quotient, over any backend. */
#ifndef CVA_IDEAL_STAIRCASE_H
#define CVA_IDEAL_STAIRCASE_H

#include "system.h"

/* What a monomial is in the quotient. */
typedef struct cva_residue_class {
    long place; /* in the staircase, plus 1; or 0 */
    void *form; /* otherwise its coordinates, once they are known */
} cva_residue_class;

typedef struct cva_staircase {
    cva_monomials *table;
    cva_list *monomials;
    cva_list *classes; /* for each monomial of the table */
    cva_monomial *variables;
    cva_monomial **steps; /* for each variable, its products with the monomials, or NULL so far */
    cva_pool *pool;       /* of those */
} cva_staircase;

static inline long cva_staircase_size(const cva_staircase *stairs) {
    return stairs->monomials->len;
}

CVA_NOINLINE static void cva_staircase_cover_table(const cva_staircase *stairs) {
    while (stairs->classes->len < cva_monomial_count(stairs->table))
        cva_list_push(stairs->table->ctx, stairs->classes);
}

/* Valid until the next call. */
static inline cva_residue_class *cva_class_of(const cva_staircase *stairs, cva_monomial u) {
    if (stairs->classes->len <= (long)u)
        cva_staircase_cover_table(stairs);
    return (cva_residue_class *)stairs->classes->items + u;
}

static inline bool cva_class_is_known(const cva_staircase *stairs, cva_monomial u) {
    const cva_residue_class *known = cva_class_of(stairs, u);
    return known->place || known->form;
}

/* A variable times a monomial of the staircase. */
static inline cva_monomial cva_staircase_step(const cva_staircase *stairs, long place, long variable) {
    return cva_monomial_product(stairs->table, cva_monomial_items(stairs->monomials)[place],
                                stairs->variables[variable]);
}

static const cva_monomial *cva_staircase_steps(const cva_staircase *stairs, long variable) {
    if (!stairs->steps[variable]) {
        curvealg_ctx *c = stairs->table->ctx;
        cva_pool *previous = cva_use_pool(c, stairs->pool);
        cva_monomial *steps = CVA_SCRATCH(c, cva_monomial, cva_staircase_size(stairs));
        cva_use_pool(c, previous);
        for (long i = 0; i < cva_staircase_size(stairs); i++)
            steps[i] = cva_staircase_step(stairs, i, variable);
        stairs->steps[variable] = steps;
    }
    return stairs->steps[variable];
}

/* The greatest degree of a monomial, or -1. */
static long cva_staircase_degree(const cva_staircase *stairs) {
    long size = cva_staircase_size(stairs);
    return size ? cva_monomial_degree(stairs->table, cva_monomial_items(stairs->monomials)[size - 1]) : -1;
}

static void cva_staircase_offer(cva_staircase *stairs, const cva_list *leads, cva_monomial u) {
    if (cva_find_divisor(stairs->table, leads, u) >= 0)
        return;
    cva_limit_terms(stairs->table->ctx, (double)cva_staircase_size(stairs) + 1);
    cva_monomial_push(stairs->table->ctx, stairs->monomials, u);
    cva_class_of(stairs, u)->place = cva_staircase_size(stairs);
}

/* Up to a degree, by rising degree, in the current scope. A monomial is reached by its last variable. */
static cva_staircase *cva_staircase_new(cva_monomials *table, const cva_list *leads, long max_degree) {
    curvealg_ctx *c = table->ctx;
    cva_staircase *stairs = CVA_NEW(c, cva_staircase, 1);
    stairs->table = table;
    stairs->monomials = cva_monomial_list_new(c);
    stairs->classes = cva_list_new(c, sizeof(cva_residue_class), NULL);
    stairs->variables = CVA_SCRATCH(c, cva_monomial, table->vars);
    stairs->steps = CVA_NEW(c, cva_monomial *, table->vars);
    stairs->pool = cva_pools_new(c, 1);
    for (long v = 0; v < table->vars; v++)
        stairs->variables[v] = cva_monomial_variable(table, v);
    cva_staircase_offer(stairs, leads, CVA_MONOMIAL_ONE);
    for (long i = 0; i < cva_staircase_size(stairs); i++) {
        cva_monomial u = cva_monomial_items(stairs->monomials)[i];
        for (long v = table->vars - 1; v >= 0 && cva_monomial_degree(table, u) < max_degree; v--) {
            cva_staircase_offer(stairs, leads, cva_staircase_step(stairs, i, v));
            if (cva_exponents(table, u)[v] > 0)
                break;
        }
    }
    return stairs;
}

/* Whether the staircase is finite: each variable has a power among the leads. */
static bool cva_staircase_is_finite(const cva_monomials *table, const cva_list *leads) {
    for (long v = 0; v < table->vars; v++) {
        bool bounded = false;
        cva_tick(table->ctx, leads->len);
        for (long i = 0; !bounded && i < leads->len; i++) {
            cva_monomial u = cva_monomial_items(leads)[i];
            bounded = (long)cva_exponents(table, u)[v] == cva_monomial_degree(table, u);
        }
        if (!bounded)
            return false;
    }
    return true;
}

/* For u in the leading ideal and not a minimal generator, a variable x such that u / x is in it too. One
 * whose class is known is preferred. */
static long cva_staircase_descent(const cva_staircase *stairs, cva_monomial u) {
    long choice = -1;
    for (long v = stairs->table->vars - 1; v >= 0; v--) {
        if (cva_exponents(stairs->table, u)[v] == 0)
            continue;
        const cva_residue_class *below =
            cva_class_of(stairs, cva_monomial_colon(stairs->table, u, stairs->variables[v]));
        if (below->form)
            return v;
        choice = choice < 0 && !below->place ? v : choice;
    }
    cva_assert(stairs->table->ctx, choice >= 0, "each minimal lead has a normal form");
    return choice;
}

#endif
