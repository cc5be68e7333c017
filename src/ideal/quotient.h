/* The quotient by an ideal as a vector space, over any ground field.
 *
 * Normal forms of monomials are the columns of the multiplication matrices. Each is computed when it is first
 * needed, by NF(x u) = x NF(u), so a matrix that can be read off the basis costs nothing. */
#ifndef CVA_IDEAL_QUOTIENT_H
#define CVA_IDEAL_QUOTIENT_H

#include "ground.h"
#include "staircase.h"

typedef struct cva_quotient {
    const cva_ground *k;
    cva_staircase *stairs;
    long size;
    cva_pool *pool; /* of the normal forms */
} cva_quotient;

/* Up to the degree `top`, in the current scope, and so far without relations. */
static cva_quotient cva_quotient_new(const cva_ground *k, cva_monomials *table, const cva_list *leads,
                                     long top) {
    cva_quotient q = {k, cva_staircase_new(table, leads, top), 0, cva_pools_new(table->ctx, 1)};
    q.size = cva_staircase_size(q.stairs);
    return q;
}

static void *cva_quotient_new_form(const cva_quotient *q) {
    cva_pool *previous = cva_use_pool(q->k->ctx, q->pool);
    void *form = cva_entries_new(q->k, q->size);
    cva_use_pool(q->k->ctx, previous);
    return form;
}

/* r += the sum of coeffs[j] NF(monomials[j]), if the classes of the terms that do not vanish are known. */
static void cva_quotient_add_known(const cva_quotient *q, void *r, const cva_monomial *monomials,
                                   const void *coeffs, long len) {
    const cva_ground *k = q->k;
    cva_mark scope = cva_enter(k->ctx);
    uint32_t *places = CVA_SCRATCH(k->ctx, uint32_t, len);
    for (long j = 0; j < len; j++) {
        cva_residue_class known = *cva_class_of(q->stairs, monomials[j]);
        places[j] = known.place ? (uint32_t)known.place - 1 : CVA_NO_COLUMN;
        if (!known.place && !cva_entry_vanishes(k, cva_entry(k, coeffs, j)))
            k->addmul(k->ring, r, known.form, q->size, cva_entry(k, coeffs, j));
    }
    k->scatter(k->ring, r, places, coeffs, len, NULL);
    cva_leave(k->ctx, scope);
}

/* Pushes the monomials of those terms whose classes are still needed. */
static void cva_quotient_want(const cva_quotient *q, cva_list *wanted, const cva_monomial *monomials,
                              const void *coeffs, long len) {
    cva_tick(q->k->ctx, 4 * len);
    for (long j = 0; j < len; j++)
        if (!cva_class_is_known(q->stairs, monomials[j]) &&
            !cva_entry_vanishes(q->k, cva_entry(q->k, coeffs, j)))
            cva_monomial_push(q->k->ctx, wanted, monomials[j]);
}

/* Computes the class of u if those that it needs are known. Otherwise it pushes them: they are smaller. */
static void cva_quotient_try(const cva_quotient *q, cva_list *wanted, cva_monomial u) {
    long variable = cva_staircase_descent(q->stairs, u), waiting = wanted->len;
    cva_monomial below = cva_monomial_colon(q->stairs->table, u, q->stairs->variables[variable]);
    const cva_monomial *steps = cva_staircase_steps(q->stairs, variable);
    const void *source = cva_class_of(q->stairs, below)->form;
    if (source)
        cva_quotient_want(q, wanted, steps, source, q->size);
    else
        cva_monomial_push(q->k->ctx, wanted, below);
    if (wanted->len > waiting)
        return;
    void *form = cva_quotient_new_form(q);
    cva_quotient_add_known(q, form, steps, source, q->size);
    cva_class_of(q->stairs, u)->form = form;
}

/* Computes the classes of the monomials in a list, which it empties. */
static void cva_quotient_learn(const cva_quotient *q, cva_list *wanted) {
    while (wanted->len > 0) {
        cva_monomial top = cva_monomial_items(wanted)[wanted->len - 1];
        if (cva_class_is_known(q->stairs, top))
            wanted->len--;
        else
            cva_quotient_try(q, wanted, top);
    }
}

static cva_residue_class cva_quotient_class(const cva_quotient *q, cva_monomial u) {
    if (!cva_class_is_known(q->stairs, u)) {
        cva_mark scope = cva_enter(q->k->ctx);
        cva_list *wanted = cva_monomial_list_new(q->k->ctx);
        cva_monomial_push(q->k->ctx, wanted, u);
        cva_quotient_learn(q, wanted);
        cva_leave(q->k->ctx, scope);
    }
    return *cva_class_of(q->stairs, u);
}

/* r += the sum of coeffs[j] NF(monomials[j]). */
static void cva_quotient_add(const cva_quotient *q, void *r, const cva_monomial *monomials,
                             const void *coeffs, long len) {
    cva_mark scope = cva_enter(q->k->ctx);
    cva_list *wanted = cva_monomial_list_new(q->k->ctx);
    cva_quotient_want(q, wanted, monomials, coeffs, len);
    cva_quotient_learn(q, wanted);
    cva_quotient_add_known(q, r, monomials, coeffs, len);
    cva_leave(q->k->ctx, scope);
}

/* Enters a monic member of the ideal, whose tail has normal forms by the earlier ones. */
static void cva_quotient_relate(const cva_quotient *q, const cva_monomial *monomials, const void *coeffs,
                                long len) {
    void *form = cva_quotient_new_form(q);
    cva_quotient_add(q, form, monomials + 1, cva_entry(q->k, coeffs, 1), len - 1);
    q->k->copy(q->k->ring, form, form, q->size, true);
    cva_class_of(q->stairs, monomials[0])->form = form;
}

/* r += a variable times v. */
static void cva_quotient_add_times(const cva_quotient *q, void *r, long variable, const void *v) {
    cva_quotient_add(q, r, cva_staircase_steps(q->stairs, variable), v, q->size);
}

/* The quotient by a reduced monic basis with a finite staircase, whose coefficients are given end to end. It
 * works on a copy of the table, so that workers may share the shape. */
static cva_quotient cva_quotient_of_basis(const cva_ground *k, const cva_system *shape, const void *coeffs) {
    cva_system view = *shape;
    view.table = cva_monomials_copy(k->ctx, shape->table);
    cva_quotient q = cva_quotient_new(k, view.table, cva_system_leads(&view), LONG_MAX);
    for (long i = 0; i < cva_system_len(shape); i++) {
        const cva_sparse *f = cva_system_at(shape, i);
        cva_quotient_relate(&q, f->monomials, coeffs, f->len);
        coeffs = cva_entry(k, coeffs, f->len);
    }
    return q;
}

#endif
