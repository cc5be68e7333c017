/* The change of order of Faugere, Gianni, Lazard and Mora, over any ground field.
 *
 * The walk only decides which monomials are independent. One linear system then gives all the relations, and
 * over the p-adics it is solved by its Smith form, as in Vaccon's stabilized variant. A monomial counts as
 * dependent only if its residual is exactly zero, which for inexact input means that the accepted ones fill
 * the space, or its graded piece. Counting the accepted ones at the end would prove nothing. */
#ifndef CVA_IDEAL_FGLM_H
#define CVA_IDEAL_FGLM_H

#include "grid.h"
#include "quotient.h"

/* A variable times the accepted monomial `parent`; or 1, where both are -1. */
typedef struct cva_candidate {
    cva_monomial monomial;
    long parent, variable;
    long rank;    /* how many were accepted before it */
    void *vector; /* its coordinates */
} cva_candidate;

typedef struct cva_fglm {
    const cva_quotient *q;
    cva_monomials *table; /* in the new order */
    long first, end;      /* the variables that take part */
    cva_list *waiting, *accepted, *dependent;
    cva_list *leads;  /* the monomials of the dependent candidates */
    cva_grid echelon; /* of the accepted vectors: row i has a 1 at pivots[i], and 0 at the earlier pivots */
    long *pivots;
    cva_grid forms; /* row j expresses lead j by the accepted monomials */
    long doubt;     /* after a failure, the degree at which the staircase becomes uncertain */
} cva_fglm;

static inline cva_candidate *cva_candidate_at(const cva_list *list, long index) {
    return (cva_candidate *)list->items + index;
}

static void cva_candidate_push(curvealg_ctx *c, cva_list *list, cva_candidate candidate) {
    *(cva_candidate *)cva_list_push(c, list) = candidate;
}

/* For the part of the ideal in the variables [first, end), in the current scope. */
static cva_fglm *cva_fglm_new(const cva_quotient *q, cva_monomials *table, long first, long end) {
    curvealg_ctx *c = table->ctx;
    cva_fglm *walk = CVA_NEW(c, cva_fglm, 1);
    cva_candidate one = {CVA_MONOMIAL_ONE, -1, -1, 0, NULL};
    walk->q = q;
    walk->table = table;
    walk->first = first;
    walk->end = end;
    walk->waiting = cva_list_new(c, sizeof(cva_candidate), NULL);
    walk->accepted = cva_list_new(c, sizeof(cva_candidate), NULL);
    walk->dependent = cva_list_new(c, sizeof(cva_candidate), NULL);
    walk->leads = cva_monomial_list_new(c);
    walk->echelon = cva_grid_new(q->k, q->size, q->size);
    walk->pivots = CVA_SCRATCH(c, long, q->size);
    for (long i = 0; i < q->size; i++)
        walk->pivots[i] = i;
    cva_candidate_push(c, walk->waiting, one);
    return walk;
}

/* Takes the least candidate that no lead divides, and computes its vector. Returns false if there is none. */
static bool cva_fglm_next(const cva_fglm *walk, cva_candidate *next) {
    const cva_ground *k = walk->q->k;
    cva_candidate *waiting = cva_candidate_at(walk->waiting, 0);
    do {
        long least = 0;
        if (walk->waiting->len == 0)
            return false;
        cva_tick(k->ctx, 16 * walk->waiting->len);
        for (long i = 1; i < walk->waiting->len; i++)
            if (cva_monomial_cmp(walk->table, waiting[i].monomial, waiting[least].monomial) < 0)
                least = i;
        *next = waiting[least];
        waiting[least] = waiting[--walk->waiting->len];
    } while (cva_find_divisor(walk->table, walk->leads, next->monomial) >= 0);
    next->rank = walk->accepted->len;
    next->vector = cva_entries_new(k, walk->q->size + 1);
    if (next->parent < 0)
        k->set_si(k->ring, next->vector, 1);
    else
        cva_quotient_add_times(walk->q, next->vector, next->variable,
                               cva_candidate_at(walk->accepted, next->parent)->vector);
    return true;
}

/* Each monomial is reached once, by its last variable, whose matrix is the cheapest to know in grevlex. */
static void cva_fglm_accept(const cva_fglm *walk, cva_candidate taken) {
    cva_monomials *table = walk->table;
    for (long v = cva_max(walk->first, taken.variable); v < walk->end; v++) {
        cva_candidate next = {cva_monomial_product(table, taken.monomial, cva_monomial_variable(table, v)),
                              taken.rank, v, 0, NULL};
        cva_candidate_push(table->ctx, walk->waiting, next);
    }
    cva_candidate_push(table->ctx, walk->accepted, taken);
}

/* Reduces row `rank` by the rows of an echelon form above it. Returns whether its first `searched` entries
 * vanish; if they do not, it becomes a row of the form. */
static curvealg_truth cva_echelon_extend(cva_grid echelon, long *pivots, long rank, long searched) {
    for (long i = 0; i < rank; i++)
        cva_grid_clear_column(echelon, i, pivots[i], echelon.k->exact ? pivots[i] : 0, rank, rank + 1);
    curvealg_truth zero =
        cva_entries_find_pivot(echelon.k, pivots + rank, cva_grid_at(echelon, rank, 0), 1, searched);
    if (zero == CURVEALG_NO)
        cva_grid_normalize(echelon, rank, pivots[rank]);
    return zero;
}

/* Starts afresh with the pivots of the Smith form, when the running elimination has lost too much. */
static bool cva_fglm_restart(const cva_fglm *walk, const cva_candidate *next) {
    const cva_ground *k = walk->q->k;
    cva_grid rows = cva_grid_top(walk->echelon, next->rank + 1);
    for (long i = 0; i < rows.rows; i++)
        k->copy(k->ring, cva_grid_at(rows, i, 0),
                (i < next->rank ? cva_candidate_at(walk->accepted, i) : next)->vector, rows.cols, false);
    return cva_grid_echelon(walk->pivots, rows, rows.cols, rows.rows, NULL) == rows.rows;
}

/* Whether a candidate depends on the accepted ones, which do not fill the space. */
static curvealg_truth cva_fglm_depends(const cva_fglm *walk, const cva_candidate *next) {
    const cva_ground *k = walk->q->k;
    k->copy(k->ring, cva_grid_at(walk->echelon, next->rank, 0), next->vector, walk->q->size, false);
    curvealg_truth zero = cva_echelon_extend(walk->echelon, walk->pivots, next->rank, walk->q->size);
    return zero == CURVEALG_UNKNOWN && cva_fglm_restart(walk, next) ? CURVEALG_NO : zero;
}

/* The vectors of some candidates as columns, with only the coordinates at the pivots. */
static cva_grid cva_fglm_columns(const cva_fglm *walk, const cva_list *candidates) {
    const cva_ground *k = walk->q->k;
    cva_grid a = cva_grid_new(k, walk->accepted->len, candidates->len);
    for (long j = 0; j < a.cols; j++)
        for (long i = 0; i < a.rows; i++)
            k->copy(k->ring, cva_grid_at(a, i, j),
                    cva_entry(k, cva_candidate_at(candidates, j)->vector, walk->pivots[i]), 1, false);
    return a;
}

/* A lead needs only the monomials below it, so the rest of its form is exactly zero. */
static bool cva_fglm_solve(cva_fglm *walk) {
    cva_grid x = cva_fglm_columns(walk, walk->dependent);
    walk->doubt = cva_monomial_degree(walk->table, cva_monomial_items(walk->leads)[0]);
    if (!cva_grid_solve_square(cva_fglm_columns(walk, walk->accepted), &x))
        return false;
    walk->forms = cva_grid_new(x.k, x.cols, x.rows);
    for (long j = 0; j < x.cols; j++)
        for (long i = 0; i < cva_candidate_at(walk->dependent, j)->rank; i++)
            cva_entries_swap(x.k, cva_grid_at(walk->forms, j, i), cva_grid_at(x, i, j), 1);
    return true;
}

/* Finds the leads and their forms, in the current scope. Returns false if they are uncertain.
 *
 * With `presume`, the least monomials are accepted untested until they are enough, and the final system
 * proves them independent or fails. In lex that is shape position, and needs only the last variable's matrix.
 */
static bool cva_fglm_run(cva_fglm *walk, bool presume) {
    cva_candidate next;
    while (cva_fglm_next(walk, &next)) {
        curvealg_truth depends = next.rank == walk->q->size ? CURVEALG_YES
                                 : presume                  ? CURVEALG_NO
                                                            : cva_fglm_depends(walk, &next);
        walk->doubt = cva_monomial_degree(walk->table, next.monomial);
        if (depends == CURVEALG_UNKNOWN)
            return false;
        if (depends == CURVEALG_NO) {
            cva_fglm_accept(walk, next);
            continue;
        }
        cva_monomial_push(walk->table->ctx, walk->leads, next.monomial);
        cva_candidate_push(walk->table->ctx, walk->dependent, next);
    }
    return walk->leads->len == 0 || cva_fglm_solve(walk);
}

/* Appends the reduced basis to a system on the walk's table. Its terms are in the current scope. */
static void cva_fglm_collect(cva_system *basis, const cva_fglm *walk) {
    const cva_ground *k = walk->q->k;
    cva_monomial *monomials = CVA_SCRATCH(k->ctx, cva_monomial, walk->accepted->len + 1);
    void *coeffs = cva_entries_new(k, walk->accepted->len + 1);
    k->set_si(k->ring, coeffs, 1);
    for (long j = 0; j < walk->dependent->len; j++) {
        const cva_candidate *lead = cva_candidate_at(walk->dependent, j);
        monomials[0] = lead->monomial;
        for (long i = 0; i < lead->rank; i++) {
            monomials[lead->rank - i] = cva_candidate_at(walk->accepted, i)->monomial;
            k->copy(k->ring, cva_entry(k, coeffs, lead->rank - i), cva_grid_at(walk->forms, j, i), 1, true);
        }
        cva_system_share(basis, cva_sparse_of_row(k, monomials, coeffs, lead->rank + 1));
    }
}

#endif
