/* The differential of FGLM, which gives the basis in the new order its best precision.
 *
 * Let e_j be the whole error of generator j, as an element of the quotient. A jet of an element is a list of
 * vectors (v_0, v_1, ...) such that it equals v_0 + the sum of v_j e_j, where v_0 is known to second order.
 * The formula of sharpen.h gives a jet for each monomial on the border of the staircase, and those give one
 * for a variable times anything with a jet. So jets follow the walk, and no cofactor of high degree is
 * expanded.
 *
 * If a lead is the sum of w_i s_i, over the accepted monomials, and the c_i are the centres of the enclosures
 * of the w_i, then w - c is the list of coordinates of lead - the sum of c_i s_i. Its jet has a small v_0, so
 * the enclosure of the change of coordinates counts only to second order, and each error enters once. */
#ifndef CVA_IDEAL_JETS_H
#define CVA_IDEAL_JETS_H

#include "fglm.h"
#include "sharpen.h"

typedef struct cva_walk_jets {
    const cva_quotient *q;
    cva_expansion at;
    long len;         /* of a jet, in entries */
    void **border;    /* for each monomial of the table that the walk meets outside the staircase */
    cva_grid inverse; /* row i has the new coordinates of monomial i of the staircase */
} cva_walk_jets;

/* The monomials outside the staircase that the walk multiplies into, by rising degree, in the current scope.
 */
static cva_list *cva_walk_border(const cva_fglm *walk) {
    const cva_staircase *stairs = walk->q->stairs;
    curvealg_ctx *c = stairs->table->ctx;
    long *reach = CVA_NEW(c, long, stairs->table->vars); /* of each variable, into the staircase */
    for (long i = 1; i < walk->accepted->len + walk->dependent->len; i++) {
        const cva_candidate *step = i < walk->accepted->len
                                        ? cva_candidate_at(walk->accepted, i)
                                        : cva_candidate_at(walk->dependent, i - walk->accepted->len);
        reach[step->variable] = cva_max(reach[step->variable], step->parent == 0 ? 1 : walk->q->size);
    }
    cva_list *border = cva_monomial_list_new(c);
    for (long place = 0; place < walk->q->size; place++) {
        for (long v = 0; v < stairs->table->vars; v++) {
            cva_monomial u = cva_staircase_step(stairs, place, v);
            if (place < reach[v] && !cva_class_of(stairs, u)->place && cva_find_monomial(border, u) < 0)
                cva_monomial_push(c, border, u);
        }
    }
    return border;
}

/* Gives jets, in `pool`, to monomials that the rows of the last one's degree reach. */
static void cva_jets_learn(cva_walk_jets *jets, cva_pool *pool, const cva_monomial *monomials, long count) {
    const cva_quotient *q = jets->q;
    const cva_ground *k = q->k;
    cva_mark scope = cva_enter(k->ctx);
    cva_list *cofactors = cva_list_new(k->ctx, sizeof(cva_sparse), NULL);
    cva_expansion_reach(&jets->at, cva_monomial_degree(q->stairs->table, monomials[count - 1]));
    cva_solve_cofactors(cofactors, cva_pools_new(k->ctx, 1), &jets->at, monomials, count);
    for (long i = 0; i < count; i++) {
        cva_use_pool(k->ctx, pool);
        void *jet = jets->border[monomials[i]] = cva_entries_new(k, jets->len);
        cva_use_pool(k->ctx, scope.pool);
        cva_add_residual(q, jet, &jets->at, cva_cofactor_at(cofactors, i), monomials[i]);
        for (long poly = 0; poly < cva_system_len(jets->at.errors); poly++)
            cva_add_cofactor(q, cva_entry(k, jet, (poly + 1) * q->size), &jets->at,
                             cva_cofactor_at(cofactors, i), poly, CVA_MONOMIAL_ONE);
        k->copy(k->ring, jet, jet, jets->len, true);
    }
    cva_leave(k->ctx, scope);
}

/* Affine rows of the highest degree serve the whole border, and homogeneous ones their own degree. */
static void cva_jets_learn_border(cva_walk_jets *jets, const cva_list *border) {
    const cva_monomials *table = jets->q->stairs->table;
    const cva_monomial *monomials = cva_monomial_items(border);
    cva_pool *pool = cva_pools_new(table->ctx, 1);
    jets->border = CVA_NEW(table->ctx, void *, cva_monomial_count(table));
    for (long first = 0, end = 0; first < border->len; first = end) {
        while (end < border->len &&
               (!jets->at.m->homogeneous ||
                cva_monomial_degree(table, monomials[end]) == cva_monomial_degree(table, monomials[first])))
            end++;
        cva_jets_learn(jets, pool, monomials + first, end - first);
    }
}

/* Writes the jet of a candidate, from those of the accepted ones, over zeros. */
static void cva_jet_of_candidate(const cva_walk_jets *jets, void *r, cva_grid accepted,
                                 const cva_candidate *step) {
    const cva_quotient *q = jets->q;
    const cva_ground *k = q->k;
    const void *parent = cva_grid_at(accepted, step->parent, 0);
    const cva_monomial *steps = cva_staircase_steps(q->stairs, step->variable);
    for (long start = q->size; start < jets->len; start += q->size)
        cva_quotient_add_times(q, cva_entry(k, r, start), step->variable, cva_entry(k, parent, start));
    for (long i = 0; i < q->size; i++) {
        if (cva_class_of(q->stairs, steps[i])->place)
            cva_quotient_add_known(q, r, steps + i, cva_entry(k, parent, i), 1);
        else if (!cva_entry_vanishes(k, cva_entry(k, parent, i)))
            k->addmul(k->ring, r, jets->border[steps[i]], jets->len, cva_entry(k, parent, i));
    }
}

/* The new coordinates of the monomial t times v, in the current scope. */
static void *cva_jets_coordinates(const cva_walk_jets *jets, const void *v, cva_monomial t) {
    const cva_quotient *q = jets->q;
    const cva_ground *k = q->k;
    void *r = cva_entries_new(k, q->size);
    for (long variable = 0; variable < q->stairs->table->vars; variable++) {
        for (uint32_t power = cva_exponents(q->stairs->table, t)[variable]; power > 0; power--) {
            void *product = cva_entries_new(k, q->size);
            cva_quotient_add_times(q, product, variable, v);
            v = product;
        }
    }
    for (long i = 0; i < q->size; i++)
        if (!cva_entry_vanishes(k, cva_entry(k, v, i)))
            k->addmul(k->ring, r, cva_grid_at(jets->inverse, i, 0), q->size, cva_entry(k, v, i));
    return r;
}

/* r += the new coordinates of the element that has this jet. */
static void cva_jet_evaluate(const cva_walk_jets *jets, void *r, const void *jet) {
    const cva_ground *k = jets->q->k;
    long size = jets->q->size;
    void *one = cva_entries_new(k, 1);
    k->set_si(k->ring, one, 1);
    k->addmul(k->ring, r, cva_jets_coordinates(jets, jet, CVA_MONOMIAL_ONE), size, one);
    for (long poly = 0; poly < cva_system_len(jets->at.errors); poly++) {
        const cva_sparse *errors = cva_system_at(jets->at.errors, poly);
        for (long j = 0; j < errors->len; j++) {
            if (cva_entry_vanishes(k, cva_entry(k, errors->coeffs, j)))
                continue;
            cva_mark scope = cva_enter(k->ctx);
            const void *slope =
                cva_jets_coordinates(jets, cva_entry(k, jet, (poly + 1) * size), errors->monomials[j]);
            k->addmul(k->ring, r, slope, size, cva_entry(k, errors->coeffs, j));
            cva_leave(k->ctx, scope);
        }
    }
}

static void cva_jets_sharpen_form(const cva_walk_jets *jets, void *form, cva_grid accepted,
                                  const cva_candidate *lead) {
    const cva_ground *k = jets->q->k;
    cva_mark scope = cva_enter(k->ctx);
    void *jet = cva_entries_new(k, jets->len), *better = cva_entries_new(k, jets->q->size);
    void *factor = cva_entries_new(k, 1);
    cva_jet_of_candidate(jets, jet, accepted, lead);
    for (long i = 0; i < lead->rank; i++) {
        k->split_centre(k->ring, cva_entry(k, better, i), factor, cva_entry(k, form, i));
        k->copy(k->ring, factor, cva_entry(k, better, i), 1, true);
        if (!cva_entry_vanishes(k, factor))
            k->addmul(k->ring, jet, cva_grid_at(accepted, i, 0), jets->len, factor);
    }
    cva_jet_evaluate(jets, better, jet);
    for (long i = 0; i < lead->rank; i++)
        k->tighten(k->ring, cva_entry(k, form, i), cva_entry(k, better, i));
    cva_leave(k->ctx, scope);
}

/* Tightens the forms of a finished walk through all the variables of the quotient of a run. */
static void cva_fglm_sharpen(const cva_fglm *walk, const cva_macaulay *m) {
    const cva_ground *k = m->k;
    cva_mark scope = cva_enter(k->ctx);
    long size = walk->q->size;
    cva_walk_jets jets = {walk->q, cva_expansion_new(m), (cva_system_len(m->generators) + 1) * size, NULL,
                          cva_grid_new(k, size, size)};
    cva_grid vectors = cva_grid_new(k, size, size), accepted = cva_grid_new(k, size, jets.len);
    for (long i = 0; i < size; i++) {
        k->copy(k->ring, cva_grid_at(vectors, i, 0), cva_candidate_at(walk->accepted, i)->vector, size,
                false);
        k->set_si(k->ring, cva_grid_at(jets.inverse, i, i), 1);
    }
    if (size > 0 && cva_grid_solve(vectors, &jets.inverse)) {
        cva_jets_learn_border(&jets, cva_walk_border(walk));
        k->set_si(k->ring, accepted.entries, 1);
        for (long i = 1; i < size; i++)
            cva_jet_of_candidate(&jets, cva_grid_at(accepted, i, 0), accepted,
                                 cva_candidate_at(walk->accepted, i));
        for (long j = 0; j < walk->dependent->len; j++)
            cva_jets_sharpen_form(&jets, cva_grid_at(walk->forms, j, 0), accepted,
                                  cva_candidate_at(walk->dependent, j));
    }
    cva_leave(k->ctx, scope);
}

#endif
