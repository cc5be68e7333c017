/* The reduced basis of a weak run, its best precision, and lifting.
 *
 * Let u be a lead, and a_j any exact polynomials. Each input f_j is its centre c_j plus a sum of errors e_t
 * times monomials t. Since the sum of the a_j f_j is in the ideal,
 *
 *     NF(u) = NF(u - sum of a_j c_j) - sum of e_t NF(a_j t)
 *
 * holds exactly, with the normal form of that input. If the a_j are nearly the cofactors of the member that u
 * leads, the first argument is nearly its own normal form. Then the enclosure of NF matters only to second
 * order, and each error enters once, through the differential. With better input the same step lifts a basis.
 */
#ifndef CVA_IDEAL_SHARPEN_H
#define CVA_IDEAL_SHARPEN_H

#include "macaulay.h"
#include "quotient.h"

/* The end of the polynomials from `first` on whose leads have one degree. */
static long cva_system_degree_end(const cva_system *system, long first) {
    long end = first;
    while (end < cva_system_len(system) &&
           cva_system_lead_degree(system, end) == cva_system_lead_degree(system, first))
        end++;
    return end;
}

/* The quotient, as far as it is finite or else up to the degree of the run, in the current scope. Smaller
 * relations come first: their order is that of the run, and the reverse within a degree. */
static cva_quotient cva_macaulay_quotient(const cva_macaulay *m) {
    const cva_system *polys = m->options.all_degrees ? m->f5->run->system : m->basis;
    bool finite = !m->options.max_degree && cva_staircase_is_finite(m->table, m->leads);
    cva_quotient q = cva_quotient_new(m->k, m->table, m->leads, finite ? LONG_MAX : m->f5->degree);
    for (long end = polys == m->basis ? 0 : m->f5->run->generators; end < cva_system_len(polys);) {
        long first = end;
        end = cva_system_degree_end(polys, first);
        for (long i = end - 1; i >= first; i--) {
            const cva_sparse *f = cva_system_at(polys, i);
            cva_quotient_relate(&q, f->monomials, f->coeffs, f->len);
        }
    }
    return q;
}

/* Replaces each member by its lead minus the normal form of that. */
static void cva_macaulay_reduce(const cva_macaulay *m) {
    const cva_ground *k = m->k;
    cva_mark scope = cva_enter(k->ctx);
    cva_quotient q = cva_macaulay_quotient(m);
    const long *order = cva_falling_order(m->table, cva_monomial_items(q.stairs->monomials), q.size);
    cva_monomial *monomials = CVA_SCRATCH(k->ctx, cva_monomial, q.size + 1);
    void *coeffs = cva_entries_new(k, q.size + 1);
    k->set_si(k->ring, coeffs, 1);
    cva_use_pool(k->ctx, m->basis->pool);
    for (long i = 0; i < cva_system_len(m->basis); i++) {
        monomials[0] = cva_system_lead(m->basis, i);
        const void *form = cva_class_of(q.stairs, monomials[0])->form;
        for (long j = 0; j < q.size; j++) {
            monomials[j + 1] = cva_monomial_items(q.stairs->monomials)[order[j]];
            k->copy(k->ring, cva_entry(k, coeffs, j + 1), cva_entry(k, form, order[j]), 1, true);
        }
        *cva_system_at(m->basis, i) = cva_sparse_of_row(k, monomials, coeffs, q.size + 1);
    }
    cva_use_pool(k->ctx, scope.pool);
    cva_leave(k->ctx, scope);
}

/* ---- The terms of the formula ---- */

/* The generators as centres plus errors, and the rows that the cofactors a_j combine. */
typedef struct cva_expansion {
    const cva_macaulay *m;
    cva_system *centres, *errors;
    const cva_matrix *rows;
} cva_expansion;

/* In the current scope, and so far without rows. */
static cva_expansion cva_expansion_new(const cva_macaulay *m) {
    const cva_ground *k = m->k;
    cva_expansion at = {m, cva_system_new(m->table, 0), cva_system_new(m->table, 0), NULL};
    for (long i = 0; i < cva_system_len(m->generators); i++) {
        const cva_sparse *f = cva_system_at(m->generators, i);
        cva_sparse centre = {f->len, f->monomials, cva_entries_new(k, f->len)};
        cva_sparse error = {f->len, f->monomials, cva_entries_new(k, f->len)};
        for (long j = 0; j < f->len; j++)
            k->split_centre(k->ring, cva_entry(k, centre.coeffs, j), cva_entry(k, error.coeffs, j),
                            cva_entry(k, f->coeffs, j));
        cva_system_share(at.centres, centre);
        cva_system_share(at.errors, error);
    }
    return at;
}

/* Takes the rows that leads of a degree need, in the current scope. */
static void cva_expansion_reach(cva_expansion *at, long degree) {
    cva_f5 *f5 = at->m->f5;
    cva_f5_find_syzygies(f5, degree);
    at->rows = cva_f5_plain_rows(f5, at->m->homogeneous ? degree : 0, degree, f5->run->generators);
}

/* Appends cofactors for some monomials of the leading ideal, as cva_sparse without monomials, in `pool`: the
 * combination of the rows, at the centres, that is 1 there and 0 elsewhere in the leading ideal. They stay 0
 * if that is ill-conditioned. */
static void cva_solve_cofactors(cva_list *cofactors, cva_pool *pool, const cva_expansion *at,
                                const cva_monomial *leads, long count) {
    const cva_ground *k = at->m->k;
    cva_mark scope = cva_enter(k->ctx);
    cva_grid a = cva_grid_of_matrix(k, at->rows, at->centres, cva_matrix_width(at->rows));
    cva_grid system = cva_grid_new(k, a.cols, a.rows), x = cva_grid_new(k, a.cols, count);
    long equations = 0;
    for (long j = 0; j < a.cols; j++) {
        cva_monomial u = cva_monomial_items(at->rows->monomials)[j];
        if (cva_find_divisor(at->m->table, at->m->leads, u) < 0)
            continue;
        for (long i = 0; i < a.rows; i++)
            cva_entries_swap(k, cva_grid_at(system, equations, i), cva_grid_at(a, i, j), 1);
        for (long i = 0; i < count; i++)
            k->set_si(k->ring, cva_grid_at(x, equations, i), leads[i] == u);
        equations++;
    }
    bool solved = cva_grid_solve(cva_grid_top(system, equations), &x);
    void *error = cva_entries_new(k, 1);
    cva_use_pool(k->ctx, pool);
    for (long i = 0; i < count; i++) {
        cva_sparse cofactor = {a.rows, NULL, cva_entries_new(k, a.rows)};
        for (long j = 0; solved && j < a.rows; j++)
            k->split_centre(k->ring, cva_entry(k, cofactor.coeffs, j), error, cva_grid_at(x, j, i));
        *(cva_sparse *)cva_list_push(k->ctx, cofactors) = cofactor;
    }
    cva_use_pool(k->ctx, scope.pool);
    cva_leave(k->ctx, scope);
}

static inline const void *cva_cofactor_at(const cva_list *cofactors, long index) {
    return ((const cva_sparse *)cofactors->items)[index].coeffs;
}

/* form += NF(the sum of a_j c_j - lead). The lead is a column, since the rows span a member that it leads. */
static void cva_add_residual(const cva_quotient *q, void *form, const cva_expansion *at, const void *cofactor,
                             cva_monomial lead) {
    const cva_ground *k = q->k;
    cva_mark scope = cva_enter(k->ctx);
    long width = cva_matrix_width(at->rows), column = cva_find_monomial(at->rows->monomials, lead);
    void *residual = cva_entries_new(k, width);
    cva_assert(k->ctx, column >= 0, "the rows of a degree reach its leads");
    k->set_si(k->ring, cva_entry(k, residual, column), -1);
    for (long i = 0; i < at->rows->rows->len; i++)
        if (!cva_entry_vanishes(k, cva_entry(k, cofactor, i)))
            cva_span_add(k, residual, width, cva_matrix_span(at->rows, cva_system_polys(at->centres), i),
                         cva_entry(k, cofactor, i));
    cva_quotient_add(q, form, cva_monomial_items(at->rows->monomials), residual, width);
    cva_leave(k->ctx, scope);
}

/* form += NF(a_j t), for the generator `poly`. */
static void cva_add_cofactor(const cva_quotient *q, void *form, const cva_expansion *at, const void *cofactor,
                             long poly, cva_monomial t) {
    for (long i = 0; i < at->rows->rows->len; i++) {
        const cva_row *row = cva_matrix_row(at->rows, i);
        if (row->poly != poly)
            continue;
        cva_monomial u = cva_monomial_product(at->m->table, row->multiplier, t);
        cva_quotient_add(q, form, &u, cva_entry(q->k, cofactor, i), 1);
    }
}

/* ---- Sharpening ---- */

/* form += the sum of e_t NF(a_j t). */
static void cva_add_errors(const cva_quotient *q, void *form, const cva_expansion *at, const void *cofactor) {
    const cva_ground *k = q->k;
    for (long poly = 0; poly < cva_system_len(at->errors); poly++) {
        const cva_sparse *errors = cva_system_at(at->errors, poly);
        for (long j = 0; j < errors->len; j++) {
            if (cva_entry_vanishes(k, cva_entry(k, errors->coeffs, j)))
                continue;
            cva_mark scope = cva_enter(k->ctx);
            void *slope = cva_entries_new(k, q->size);
            cva_add_cofactor(q, slope, at, cofactor, poly, errors->monomials[j]);
            k->addmul(k->ring, form, slope, q->size, cva_entry(k, errors->coeffs, j));
            cva_leave(k->ctx, scope);
        }
    }
}

/* Applies the formula to one member, and to its normal form in q. Returns whether that was a clear gain. */
static bool cva_sharpen_member(const cva_quotient *q, const cva_expansion *at, long index) {
    const cva_ground *k = q->k;
    cva_mark scope = cva_enter(k->ctx);
    const cva_sparse *g = cva_system_at(at->m->basis, index);
    const void *cofactor = cva_cofactor_at(at->m->cofactors, index);
    void *tail = cva_entries_new(k, q->size), *form = cva_class_of(q->stairs, g->monomials[0])->form;
    bool gain = false;
    cva_add_residual(q, tail, at, cofactor, g->monomials[0]);
    cva_add_errors(q, tail, at, cofactor);
    for (long j = 1; j < g->len; j++) {
        long place = cva_class_of(q->stairs, g->monomials[j])->place - 1;
        gain = k->tighten(k->ring, cva_entry(k, g->coeffs, j), cva_entry(k, tail, place)) || gain;
        k->copy(k->ring, cva_entry(k, form, place), cva_entry(k, g->coeffs, j), 1, true);
    }
    cva_leave(k->ctx, scope);
    return gain;
}

/* For a reduced basis. Repeats the step while it gains, up to `rounds` times. */
static void cva_macaulay_sharpen(const cva_macaulay *m, long rounds) {
    curvealg_ctx *c = m->k->ctx;
    cva_mark scope = cva_enter(c);
    cva_expansion at = cva_expansion_new(m);
    const cva_monomial *leads = cva_monomial_items(cva_system_leads(m->basis));
    for (bool gain = true; gain && rounds > 0; rounds--) {
        cva_mark turn = cva_enter(c);
        cva_quotient q = cva_macaulay_quotient(m);
        gain = false;
        for (long i = 0; i < cva_system_len(m->basis);) {
            long end = cva_system_degree_end(m->basis, i);
            cva_expansion_reach(&at, cva_system_lead_degree(m->basis, i));
            if (m->cofactors->len == i)
                cva_solve_cofactors(m->cofactors, m->basis->pool, &at, leads + i, end - i);
            for (; i < end; i++)
                gain = cva_sharpen_member(&q, &at, i) || gain;
        }
        cva_leave(c, turn);
    }
    cva_leave(c, scope);
}

#endif
