/* Precision lattices, as affine arithmetic over Z_p.
 *
 * A value is an exact centre plus a linear form in symbols, and the invariant is that for each true input
 * some choice of the symbols in Z_p gives all live values at once. An operation adds one symbol, for its
 * rounding and its second-order remainder. When symbols pile up, a triangular basis of the lattice replaces
 * them. */
#ifndef CVA_PADIC_LATTICE_H
#define CVA_PADIC_LATTICE_H

#include "residues.h"
#include "scalar_api.h"

typedef struct cva_tracked {
    size_t name;
    cva_padic centre;
    cva_padic_poly form; /* exact coefficients, by symbol */
} cva_tracked;

/* How a value was made, for the backward pass. */
typedef struct cva_lattice_step {
    char operation; /* 0 for an input */
    size_t a, b;
    cva_padic ball;
} cva_lattice_step;

struct curvealg_lattice {
    cva_padic_ring *k;
    cva_list *values; /* the live ones, by rising name */
    cva_list *steps;  /* by name; NULL if nothing is recorded */
    size_t names;
    long symbols;
};

static void cva_tracked_clear(curvealg_ctx *c, void *values, long count) {
    for (cva_tracked *x = (cva_tracked *)values; count > 0; count--, x++) {
        cva_padic_clear(c, &x->centre);
        cva_padic_polys_clear(c, &x->form, 1);
    }
}

static void cva_lattice_steps_clear(curvealg_ctx *c, void *steps, long count) {
    for (long i = 0; i < count; i++)
        cva_padic_clear(c, &((cva_lattice_step *)steps)[i].ball);
}

static inline cva_tracked *cva_lattice_at(const curvealg_lattice *lattice, long index) {
    return (cva_tracked *)cva_list_at(lattice->values, index);
}

static cva_tracked *cva_lattice_find(const curvealg_lattice *lattice, size_t name) {
    long low = 0, high = lattice->values->len;
    while (low < high) {
        long middle = low + (high - low) / 2;
        if (cva_lattice_at(lattice, middle)->name < name)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == lattice->values->len || cva_lattice_at(lattice, low)->name != name)
        cva_fail(lattice->k->ctx, CURVEALG_BAD_INPUT, "the lattice has no value %zu, or it was dropped",
                 name);
    return cva_lattice_at(lattice, low);
}

/* The precision of the value on its own. */
static long cva_form_precision(const cva_padic_poly *form) {
    return cva_padic_vec_valuation(form->coeffs, 1, form->len);
}

/* Hermite's elimination of one column, for the rows of a together with p^digits times each unit vector. */
static void cva_lattice_eliminate(cva_padic_ring *k, cva_z *basis_row, cva_z_mat a, long col) {
    long row = 0, least = cva_residues_column_pivot(k, &row, a, col, k->digits), len = a.cols - col;
    if (least == k->digits) {
        mpz_set(basis_row, cva_padic_power(k, least));
        return;
    }
    cva_z *pivot = cva_z_mat_at(a, row, col), *factor = cva_z_vec(k->ctx, 1);
    cva_residue_invert(k, factor, pivot, least, k->digits);
    for (long j = 0; j < len; j++) {
        cva_residue_divide(k, basis_row + j, pivot + j, factor, 0, k->digits);
        cva_padic_z_shift(k, pivot + j, basis_row + j, k->digits - least); /* what the unit vector leaves */
    }
    for (long i = 0; i < a.rows; i++) {
        cva_padic_z_reduce(k, factor, cva_z_mat_at(a, i, col), k->digits);
        cva_padic_z_shift(k, factor, factor, -least);
        cva_residues_submul(k, cva_z_mat_at(a, i, col), basis_row, len, factor);
    }
}

/* Upper triangular rows, in the current scope, that span the joint errors of some values, and for each
 * inexact one p^digits times its own error. An exact value has a zero row and column. */
static cva_padic_mat cva_lattice_basis(const curvealg_lattice *lattice, cva_tracked *const *values,
                                       long count) {
    cva_padic_ring *k = lattice->k;
    cva_limit_numbers(k->ctx, (double)count * (double)(count + lattice->symbols),
                      2.0 * (double)k->digits * k->digit_bits);
    cva_padic_mat basis = cva_padic_mat_new(k, count, count);
    cva_z_mat a = cva_z_mat_new(k->ctx, lattice->symbols, count);
    long *shifts = CVA_SCRATCH(k->ctx, long, count);
    for (long j = 0; j < count; j++) {
        shifts[j] = cva_form_precision(&values[j]->form);
        for (long i = 0; i < values[j]->form.len; i++)
            cva_residue_set(k, cva_z_mat_at(a, i, j), values[j]->form.coeffs + i, shifts[j], k->digits);
    }
    cva_z *row = cva_z_vec(k->ctx, count);
    for (long i = 0; i < count; i++) {
        if (shifts[i] == CVA_PADIC_EXACT)
            continue;
        cva_z_vec_zero(k->ctx, row, count);
        cva_lattice_eliminate(k, row + i, a, i);
        for (long j = i; j < count; j++)
            cva_padic_set_scaled(k, cva_padic_mat_at(basis, i, j), row + j, shifts[j], CVA_PADIC_EXACT);
    }
    return basis;
}

/* It waits until the symbols outnumber the values twice, so an operation bears a square cost, not a cubic
 * one. */
static void cva_lattice_compress(curvealg_lattice *lattice) {
    cva_padic_ring *k = lattice->k;
    long count = lattice->values->len;
    if (lattice->symbols <= 2 * count + 16)
        return;
    cva_tracked **values = CVA_SCRATCH(k->ctx, cva_tracked *, count);
    for (long j = 0; j < count; j++)
        values[j] = cva_lattice_at(lattice, j);
    cva_padic_mat columns = cva_padic_mat_transpose(k, cva_lattice_basis(lattice, values, count));
    cva_padic_poly *forms = cva_padic_polys_new(k, count);
    for (long j = 0; j < count; j++)
        cva_padic_poly_set_vec(k, forms + j, cva_padic_mat_at(columns, j, 0), j + 1);
    for (long j = 0; j < count; j++)
        cva_padic_poly_swap(&values[j]->form, forms + j);
    lattice->symbols = count;
}

/* Makes a value of a centre and a form that are balls, and a further error. All the errors go to a new
 * symbol. The lattice changes only when nothing more can fail. */
static size_t cva_lattice_commit(curvealg_lattice *lattice, cva_padic *centre, cva_padic_poly *form,
                                 long error, char operation, size_t a, size_t b) {
    cva_padic_ring *k = lattice->k;
    error = cva_min(cva_min(error, centre->precision), cva_padic_vec_precision(form->coeffs, 1, form->len));
    cva_padic_tick(k, centre, 4 * form->len + 4);
    if (error != CVA_PADIC_EXACT) {
        cva_padic_poly_pad(k, form, lattice->symbols + 1);
        for (long i = 0; i < form->len; i++) {
            cva_padic_truncate(k, form->coeffs + i, form->coeffs + i, error);
            cva_padic_centre(k, form->coeffs + i, form->coeffs + i);
        }
        cva_padic *fresh = form->coeffs + lattice->symbols;
        cva_padic_set_si(k, fresh, 1);
        cva_padic_shift(k, fresh, fresh, error);
        form->len = lattice->symbols + 1;
    }
    cva_padic_centre(k, centre, centre);
    if (lattice->steps) {
        cva_list_truncate(k->ctx, lattice->steps, (long)lattice->names);
        cva_lattice_step *step = (cva_lattice_step *)cva_list_push(k->ctx, lattice->steps);
        cva_padic_init(k, &step->ball);
        cva_padic_truncate(k, &step->ball, centre, cva_form_precision(form));
        step->operation = operation;
        step->a = a;
        step->b = b;
    }
    cva_tracked *r = (cva_tracked *)cva_list_push(k->ctx, lattice->values);
    cva_padic_init(k, &r->centre);
    cva_padic_swap(&r->centre, centre);
    cva_padic_poly_swap(&r->form, form);
    lattice->symbols += error != CVA_PADIC_EXACT;
    r->name = lattice->names++;
    return r->name;
}

/* slopes[0] and slopes[1] of r = a op b, by a and by b. For balls they hold all slopes between two points. */
static void cva_operation_slopes(cva_padic_ring *k, cva_padic *slopes, const cva_padic *r, const cva_padic *a,
                                 char operation, const cva_padic *b) {
    cva_padic_set_si(k, slopes, 1);
    cva_padic_set_si(k, slopes + 1, operation == '+' ? 1 : -1);
    if (operation == '*') {
        cva_padic_set(k, slopes, b);
        cva_padic_set(k, slopes + 1, a);
    } else if (operation == '/') {
        cva_padic_divide_or_fail(k, slopes, slopes, b);
        cva_padic_mul(k, slopes + 1, r, slopes);
        cva_padic_neg(k, slopes + 1, slopes + 1);
    }
}

/* The remainder of a product is da db. That of a quotient is its linear part times -db / (b + db). */
static size_t cva_lattice_operate(curvealg_lattice *lattice, size_t first, char operation, size_t second) {
    cva_padic_ring *k = lattice->k;
    cva_lattice_compress(lattice);
    const cva_tracked *a = cva_lattice_find(lattice, first), *b = cva_lattice_find(lattice, second);
    cva_padic *centre = cva_padic_vec(k, 4), *slopes = centre + 1, *divisor = centre + 3;
    cva_padic_poly *form = cva_padic_polys_new(k, 1);
    long b_precision = cva_form_precision(&b->form), remainder = CVA_PADIC_EXACT;
    if (operation == '/') {
        cva_padic_truncate(k, divisor, &b->centre, b_precision);
        cva_padic_divide_or_fail(k, centre, centre, divisor);
    }
    cva_padic_operate(k, centre, &a->centre, operation, &b->centre);
    cva_operation_slopes(k, slopes, centre, &a->centre, operation, &b->centre);
    cva_padic_poly_fit(k, form, lattice->symbols + 1);
    cva_padic_vec_addmul(k, form->coeffs, a->form.coeffs, a->form.len, slopes);
    cva_padic_vec_addmul(k, form->coeffs, b->form.coeffs, b->form.len, slopes + 1);
    cva_padic_poly_normalize(k, form, lattice->symbols);
    if (operation == '*')
        remainder = cva_exponent_sum(cva_form_precision(&a->form), b_precision);
    if (operation == '/')
        remainder =
            cva_exponent_sum(cva_form_precision(form), cva_exponent_sum(b_precision, -divisor->valuation));
    return cva_lattice_commit(lattice, centre, form, remainder, operation, first, second);
}

/* Enclosures of the slopes of a value by each earlier one, by name, in the current scope. */
static const cva_padic *cva_lattice_pull_back(const curvealg_lattice *lattice, size_t output) {
    cva_padic_ring *k = lattice->k;
    const cva_lattice_step *steps = (const cva_lattice_step *)lattice->steps->items;
    cva_padic *adjoints = cva_padic_vec(k, (long)lattice->names), *slopes = cva_padic_vec(k, 2);
    cva_padic_set_si(k, adjoints + output, 1);
    for (size_t name = output; name > 0; name--) {
        const cva_lattice_step *step = steps + name;
        if (!step->operation || adjoints[name].valuation == CVA_PADIC_EXACT)
            continue;
        cva_padic_tick(k, slopes, 8);
        cva_operation_slopes(k, slopes, &step->ball, &steps[step->a].ball, step->operation,
                             &steps[step->b].ball);
        cva_padic_vec_addmul(k, adjoints + step->a, slopes, 1, adjoints + name);
        cva_padic_vec_addmul(k, adjoints + step->b, slopes + 1, 1, adjoints + name);
    }
    return adjoints;
}

#endif
