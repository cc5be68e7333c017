/* Normal forms and interreduction, modulo a prime or, without fractions, over the integers. */
#ifndef CVA_IDEAL_NORMAL_FORM_H
#define CVA_IDEAL_NORMAL_FORM_H

#include "../poly/z_poly.h"
#include "eliminate.h"

/* The pivots of a matrix with the coefficients of `polys`, in the current scope. */
static cva_span *cva_matrix_pivot_spans(curvealg_ctx *c, const cva_matrix *matrix, const cva_sparse *polys) {
    cva_span *pivots = CVA_NEW(c, cva_span, cva_matrix_width(matrix));
    for (long j = 0; j < cva_matrix_width(matrix); j++)
        if (cva_index_items(matrix->pivots)[j] >= 0)
            pivots[j] = cva_matrix_span(matrix, polys, cva_index_items(matrix->pivots)[j]);
    return pivots;
}

/* Reduces an integer row by pivots with positive leads, except in column `spared`. Returns `width` entries in
 * the current scope, and then the positive factor by which the row was multiplied. */
static cva_z *cva_reduce_integer_row(curvealg_ctx *c, const cva_span *pivots, long width, cva_span span,
                                     long spared) {
    cva_z *row = cva_z_vec(c, width + 3), *scale = row + width, *common = scale + 1, *factor = scale + 2;
    mpz_set_ui(scale, 1);
    for (long j = 0; j < span.len; j++)
        mpz_set(row + cva_span_column(&span, j), (const cva_z *)span.coeffs + j);
    for (long column = 0; column < width; column++) {
        const cva_z *coeffs = (const cva_z *)pivots[column].coeffs;
        if (pivots[column].len == 0 || mpz_sgn(row + column) == 0 || column == spared)
            continue;
        cva_z_tick(c, row + column, 8 * pivots[column].len);
        mpz_gcd(common, row + column, coeffs);
        mpz_divexact(factor, coeffs, common);
        mpz_divexact(common, row + column, common);
        if (mpz_cmp_ui(factor, 1) != 0) {
            cva_limit_numbers(c, (double)pivots[column].len,
                              (double)cva_mpz_bits(row + column) + (double)cva_mpz_bits(factor));
            cva_z_tick(c, scale, width);
            for (long j = 0; j <= width; j++)
                if (mpz_sgn(row + j) != 0)
                    mpz_mul(row + j, row + j, factor);
        }
        mpz_set_ui(row + column, 0);
        for (long j = 1; j < pivots[column].len; j++)
            mpz_submul(row + cva_span_column(pivots + column, j), common, coeffs + j);
    }
    return row;
}

/* Moves the nonzero entries of a dense row to a new polynomial. Returns its columns, in the current scope. */
static uint32_t *cva_push_integer_row(cva_system *system, const cva_matrix *matrix, cva_z *row) {
    long width = cva_matrix_width(matrix), len = 0;
    uint32_t *columns = CVA_SCRATCH(system->table->ctx, uint32_t, cva_z_vec_count_nonzero(row, width));
    for (long j = 0; j < width; j++)
        if (mpz_sgn(row + j) != 0)
            columns[len++] = (uint32_t)j;
    cva_sparse f = cva_matrix_push_poly(matrix, system, columns, len);
    for (long j = 0; j < len; j++)
        mpz_swap(cva_integers(&f) + j, row + columns[j]);
    return columns;
}

/* Appends to `result` the normal form of scale f by a basis on the same table; it may have no terms. The
 * terms of f come in any order. The scale is chosen here, and is 1 modulo a prime. */
static void cva_normal_form(cva_system *result, cva_z *scale, const cva_system *basis, cva_sparse f) {
    curvealg_ctx *c = basis->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_system *all = cva_system_new(basis->table, basis->modulus);
    cva_list *polys = cva_index_list_new(c);
    cva_reducers reducers = {all, cva_system_leads(basis), polys};
    for (long i = 0; i < cva_system_len(basis); i++) {
        cva_system_share(all, *cva_system_at(basis, i));
        cva_index_push(c, polys, i);
    }
    cva_system_share(all, f);
    cva_matrix *matrix = cva_matrix_new(c);
    cva_matrix_add_pending(matrix, all, polys->len, CVA_MONOMIAL_ONE);
    cva_matrix_close(matrix, all, cva_first_reducer, &reducers);
    cva_span span = cva_matrix_span(matrix, cva_system_polys(all), 0);
    mpz_set_ui(scale, 1);
    if (basis->modulus) {
        cva_fp_ring k = cva_fp_ring_make(c, basis->modulus);
        cva_elimination *e = cva_elimination_new(&k, matrix, cva_system_polys(all));
        cva_elimination_load(e, span, 0);
        cva_sweep_block(e, false);
        cva_matrix_push_residues(matrix, result, cva_elimination_unload(e, 0, 1, -1));
    } else {
        const cva_span *pivots = cva_matrix_pivot_spans(c, matrix, cva_system_polys(all));
        cva_z *row = cva_reduce_integer_row(c, pivots, cva_matrix_width(matrix), span, -1);
        mpz_set(scale, row + cva_matrix_width(matrix));
        cva_push_integer_row(result, matrix, row);
    }
    cva_leave(c, scope);
}

/* The polynomials whose leads are minimal, one for each, in the current scope. */
static cva_reducers cva_minimal_reducers(const cva_system *system) {
    curvealg_ctx *c = system->table->ctx;
    cva_list *leads = cva_monomial_list_new(c), *polys = cva_index_list_new(c);
    const long *order = cva_system_falling_order(system);
    for (long i = cva_system_len(system) - 1; i >= 0; i--) {
        if (cva_find_divisor(system->table, leads, cva_system_lead(system, order[i])) < 0) {
            cva_monomial_push(c, leads, cva_system_lead(system, order[i]));
            cva_index_push(c, polys, order[i]);
        }
    }
    cva_reducers reducers = {system, leads, polys};
    return reducers;
}

/* From a basis to the reduced one, by rising lead, in the current scope. */
static cva_system *cva_interreduce(const cva_system *basis) {
    curvealg_ctx *c = basis->table->ctx;
    cva_system *reduced = cva_system_new(basis->table, basis->modulus);
    cva_mark scope = cva_enter(c);
    const cva_matrix *matrix = cva_matrix_of_tails(cva_minimal_reducers(basis));
    if (basis->modulus) {
        cva_fp_ring k = cva_fp_ring_make(c, basis->modulus);
        cva_elimination *e = cva_elimination_new(&k, matrix, cva_system_polys(basis));
        cva_eliminate_pending_tails(e);
        for (long i = 0; i < e->found->len; i++)
            cva_matrix_push_residues(matrix, reduced, cva_found_pivot(e, i)->span);
    } else {
        const cva_span *pivots = cva_matrix_pivot_spans(c, matrix, cva_system_polys(basis));
        for (long i = 0; i < matrix->pending->len; i++) {
            cva_mark turn = cva_enter(c);
            cva_span span =
                cva_matrix_span(matrix, cva_system_polys(basis), cva_index_items(matrix->pending)[i]);
            cva_push_integer_row(
                reduced, matrix,
                cva_reduce_integer_row(c, pivots, cva_matrix_width(matrix), span, (long)span.columns[0]));
            cva_sparse_make_primitive(c, cva_system_at(reduced, i));
            cva_leave(c, turn);
        }
    }
    cva_leave(c, scope);
    return reduced;
}

#endif
