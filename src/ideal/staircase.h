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
} cva_staircase;

static inline long cva_staircase_size(const cva_staircase *stairs) {
    return stairs->monomials->len;
}

/* Valid until the next call. */
CVA_NOINLINE static cva_residue_class *cva_class_of(const cva_staircase *stairs, cva_monomial u) {
    while (stairs->classes->len <= (long)u)
        cva_list_push(stairs->table->ctx, stairs->classes);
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

/* ---- The walk of FGLM through the monomials of another order ---- */

/* A variable times the accepted monomial `parent`; or 1, where both are -1. */
typedef struct cva_candidate {
    cva_monomial monomial;
    long parent, variable;
} cva_candidate;

typedef struct cva_walk {
    cva_monomials *table;
    long first, end; /* the variables that take part */
    cva_list *candidates, *accepted, *leads;
} cva_walk;

static cva_walk cva_walk_start(cva_monomials *table, long first, long end) {
    curvealg_ctx *c = table->ctx;
    cva_walk walk = {table,
                     first,
                     end,
                     cva_list_new(c, sizeof(cva_candidate), NULL),
                     cva_monomial_list_new(c),
                     cva_monomial_list_new(c)};
    cva_candidate one = {CVA_MONOMIAL_ONE, -1, -1};
    *(cva_candidate *)cva_list_push(c, walk.candidates) = one;
    return walk;
}

/* Takes the least candidate that no lead divides. Returns false if there is none. */
static bool cva_walk_next(const cva_walk *walk, cva_candidate *next) {
    cva_candidate *candidates = (cva_candidate *)walk->candidates->items;
    while (walk->candidates->len > 0) {
        long least = 0;
        cva_tick(walk->table->ctx, 16 * walk->candidates->len);
        for (long i = 1; i < walk->candidates->len; i++)
            if (cva_monomial_cmp(walk->table, candidates[i].monomial, candidates[least].monomial) < 0)
                least = i;
        *next = candidates[least];
        candidates[least] = candidates[--walk->candidates->len];
        if (cva_find_divisor(walk->table, walk->leads, next->monomial) < 0)
            return true;
    }
    return false;
}

/* Each monomial is reached once, by its last variable, whose matrix is the cheapest to know in grevlex. */
static void cva_walk_accept(const cva_walk *walk, const cva_candidate *taken) {
    cva_monomials *table = walk->table;
    for (long v = cva_max(walk->first, taken->variable); v < walk->end; v++) {
        cva_candidate next = {cva_monomial_product(table, taken->monomial, cva_monomial_variable(table, v)),
                              walk->accepted->len, v};
        *(cva_candidate *)cva_list_push(table->ctx, walk->candidates) = next;
    }
    cva_monomial_push(table->ctx, walk->accepted, taken->monomial);
}

/* ---- Pivots ---- */

/* A tropical order on the entries of a matrix: the greater has the smaller cost(data, entry) +
 * weights[column], and then the earlier column. For an entry that may be zero the cost is a lower bound. Both
 * are integers. */
typedef struct cva_term_order {
    double (*cost)(const void *data, const void *entry);
    const void *data;
    const double *weights;
} cva_term_order;

#endif
