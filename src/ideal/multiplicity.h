/* The multiplicities of solutions, from a proven basis with a finite staircase. */
#ifndef CVA_IDEAL_MULTIPLICITY_H
#define CVA_IDEAL_MULTIPLICITY_H

#include "reorder.h"

/* ---- Over the rationals ---- */

/* r = the characteristic polynomial of a linear form on the quotient. Each chain of vectors v, t v, ... runs
 * until it depends on all before it, and the columns to the right record how on the chain's own: that is the
 * polynomial of a diagonal block. */
static void cva_quotient_charpoly(cva_f30_poly *r, const cva_quotient *q, const cva_f30 *form) {
    cva_f30_ring *k = (cva_f30_ring *)q->k->ring;
    long size = q->size, rank = 0, *pivots = CVA_SCRATCH(k->ctx, long, size + 1);
    cva_grid echelon = cva_grid_new(q->k, size + 1, 2 * size + 1);
    cva_f30 *v = cva_f30_vec(k, 3 * size), *next = v + size, *term = next + size;
    cva_f30_poly *factor = cva_f30_polys_new(k, 1);
    cva_f30_poly_set_si(k, r, 1);
    for (long start = 0; rank < size; start++) {
        long first = rank;
        cva_f30_vec_zero(k, v, size);
        for (v[start] = k->m.one;; rank++) {
            cva_f30 *row = (cva_f30 *)cva_grid_at(echelon, rank, 0);
            cva_f30_vec_set(k, row, v, size);
            row[size + rank - first] = k->m.one;
            if (cva_echelon_extend(echelon, pivots, rank, size) == CURVEALG_YES)
                break;
            cva_f30_vec_zero(k, next, size);
            for (long variable = 0; variable < q->stairs->table->vars; variable++) {
                cva_f30_vec_scale(k, term, v, size, form + variable);
                cva_quotient_add_times(q, next, variable, term);
            }
            cva_f30_vec_set(k, v, next, size);
        }
        cva_f30_poly_set_vec(k, factor, (cva_f30 *)cva_grid_at(echelon, rank, size), rank - first + 1);
        cva_f30_poly_mul(k, r, r, factor);
        for (long i = first; i <= rank; i++)
            cva_f30_vec_zero(k, (cva_f30 *)cva_grid_at(echelon, i, size), rank - first + 1);
    }
}

typedef struct cva_multiplicity_job {
    cva_basis_source source;
    const cva_z *form;
    const cva_z_poly *f;
} cva_multiplicity_job;

static bool cva_multiplicity_image(cva_f30_ring *k, cva_f30 *row, const void *data) {
    const cva_multiplicity_job *job = (const cva_multiplicity_job *)data;
    long vars = job->source.shape->table->vars, len = job->f->len;
    cva_f30 *coeffs = CVA_SCRATCH(k->ctx, cva_f30, job->source.digits.width), *form = cva_f30_vec(k, vars);
    if (!cva_basis_image(k, coeffs, &job->source))
        return false;
    cva_quotient q = cva_quotient_of_basis(cva_f30_ground_new(k), job->source.shape, coeffs);
    cva_f30_poly *charpoly = cva_f30_polys_new(k, 3), *f = charpoly + 1, *m = charpoly + 2;
    for (long v = 0; v < vars; v++)
        cva_f30_set_mpz(k, form + v, job->form + v);
    cva_f30_poly_fit(k, f, len);
    for (long i = 0; i < len; i++)
        cva_f30_set_mpz(k, f->coeffs + i, job->f->coeffs + i);
    cva_f30_poly_normalize(k, f, len);
    cva_quotient_charpoly(charpoly, &q, form);
    cva_f30_poly_derivative(k, m, charpoly);
    cva_f30_poly_mul(k, f, f, m);
    cva_f30_poly_divrem(k, m, f, f, charpoly);
    cva_f30_poly_pad(k, m, len - 1);
    cva_f30_vec_set(k, row, m->coeffs, len - 1);
    return true;
}

/* For a form that separates the solutions, and the polynomial f of its values: the m, in the current scope,
 * such that m / f' is the multiplicity at each root. `degree` is their sum.
 *
 * The characteristic polynomial X of the form has the roots of f with those multiplicities. So m = f X' / X
 * is the sum of the multiplicity times f / (T - t), and has integer coefficients. Those of f / (T - t) are at
 * most the sum of the sizes of those of f, by synthetic division from one end or the other. */
static cva_z_poly *cva_multiplicity_numerator(const cva_system *basis, long degree, const cva_z *form,
                                              const cva_z_poly *f) {
    curvealg_ctx *c = basis->table->ctx;
    cva_z_poly *m = cva_z_polys_new(c, 1);
    cva_mark scope = cva_enter(c);
    cva_multiplicity_job job = {cva_source_of_basis(basis), form, f};
    long next_prime = 0, len = f->len - 1, bits = cva_z_poly_norm1(f).exp + cva_ceil_log2(degree) + 1;
    cva_lift *lift = cva_lift_new(basis, &next_prime);
    while (lift->primes->len * CVA_PRIME_BITS <= bits)
        cva_lift_extend(lift, len, cva_multiplicity_image, &job);
    cva_z_poly_fit(c, m, len);
    cva_crt_reconstruct(c, m->coeffs, len, cva_lift_primes(lift), (cva_f30 **)lift->rows->items,
                        lift->primes->len);
    cva_z_poly_normalize(c, m, len);
    cva_leave(c, scope);
    return m;
}

/* ---- In a prime field ---- */

/* The value at a point of the part of a monomial from the variable `first` on, or of its derivative by a
 * variable other than -1. */
static cva_fp cva_monomial_value(cva_fp_ring *k, const uint32_t *exponents, const cva_fp *point, long first,
                                 long vars, long derivative) {
    cva_fp value = 0, power = 0;
    cva_fp_set_si(k, &value, derivative < 0 ? 1 : (long)exponents[derivative]);
    for (long v = first; v < vars && value != 0; v++) {
        cva_fp_pow(k, &power, point + v, exponents[v] - (v == derivative));
        value = cva_fp_product(k, value, power);
    }
    return value;
}

/* Whether the Jacobian matrix has full rank at a solution. */
static bool cva_modular_point_is_simple(const cva_system *equations, const cva_fp *point) {
    const cva_monomials *table = equations->table;
    cva_fp_ring k = cva_fp_ring_make(table->ctx, equations->modulus);
    cva_mark scope = cva_enter(k.ctx);
    cva_grid jacobian = cva_grid_new(cva_fp_ground_new(&k), cva_system_len(equations), table->vars);
    for (long i = 0; i < jacobian.rows; i++) {
        const cva_sparse *f = cva_system_at(equations, i);
        cva_tick(k.ctx, 16 * f->len * table->vars);
        for (long j = 0; j < f->len * table->vars; j++) {
            long term = j / table->vars, v = j % table->vars;
            cva_fp slope =
                cva_monomial_value(&k, cva_exponents(table, f->monomials[term]), point, 0, table->vars, v);
            cva_fp_vec_addmul(&k, (cva_fp *)cva_grid_at(jacobian, i, v), cva_residues(f) + term, 1, &slope);
        }
    }
    long *pivots = CVA_SCRATCH(k.ctx, long, table->vars);
    bool simple = cva_grid_echelon(pivots, jacobian, table->vars, table->vars, NULL) == table->vars;
    cva_leave(k.ctx, scope);
    return simple;
}

/* The dimension of the quotient by a basis and by the elements whose coordinates are the rows of a grid. */
static long cva_quotient_size_without(const cva_quotient *q, const cva_system *basis, cva_grid elements) {
    curvealg_ctx *c = q->k->ctx;
    cva_mark scope = cva_enter(c);
    cva_system *system = cva_system_new(q->stairs->table, basis->modulus);
    cva_run_options options = {false, false, false, 0, NULL};
    for (long i = 0; i < cva_system_len(basis); i++)
        cva_system_share(system, *cva_system_at(basis, i));
    for (long i = 0; i < elements.rows; i++) {
        cva_sparse f = cva_sparse_of_row(q->k, cva_monomial_items(q->stairs->monomials),
                                         cva_grid_at(elements, i, 0), q->size);
        if (f.len > 0)
            cva_system_push_sorted(system, f);
    }
    const cva_list *leads = cva_run_modular(system, options)->pairs->leads;
    long size = cva_staircase_size(cva_staircase_new(system->table, leads, LONG_MAX));
    cva_leave(c, scope);
    return size;
}

/* For a basis in grevlex, and its quotient. Let J(e) be generated by the (x - a)^e, for the coordinates a of
 * the point. If the ideal plus J(2 e) is the ideal plus J(e), then J(e) is 0 in the local ring, by Nakayama's
 * lemma.
 */
static long cva_modular_multiplicity(const cva_quotient *q, const cva_system *basis, const cva_fp *point) {
    cva_fp_ring *k = (cva_fp_ring *)q->k->ring;
    cva_mark scope = cva_enter(k->ctx);
    cva_grid powers = cva_grid_new(q->k, basis->table->vars, q->size);
    cva_fp *product = cva_fp_vec(k, q->size);
    long size = 1, previous = 0;
    for (long v = 0; v < powers.rows; v++)
        *(cva_fp *)cva_grid_at(powers, v, 0) = 1;
    for (long done = 0, goal = 2; size != previous; done = goal, goal *= 2) {
        for (long v = 0; v < powers.rows; v++) {
            cva_fp *power = (cva_fp *)cva_grid_at(powers, v, 0), shift = cva_fp_difference(k, 0, point[v]);
            for (long e = done; e < goal; e++) {
                cva_fp_vec_scale(k, product, power, q->size, &shift);
                cva_quotient_add_times(q, product, v, power);
                cva_fp_vec_set(k, power, product, q->size);
            }
        }
        previous = size;
        size = cva_quotient_size_without(q, basis, powers);
    }
    cva_leave(k->ctx, scope);
    return size;
}

#endif
