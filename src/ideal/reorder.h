/* The change of order for a finite staircase, modulo a prime and over the rationals. */
#ifndef CVA_IDEAL_REORDER_H
#define CVA_IDEAL_REORDER_H

#include "../poly/f30_poly.h"
#include "../poly/fp_poly.h"
#include "fglm.h"
#include "rational.h"

/* ---- Any prime: a matrix acts by dot products ---- */

typedef struct cva_fp_dense_rows {
    const cva_fp **rows;
    long count, len;
} cva_fp_dense_rows;

static cva_fp_dense_rows cva_fp_dense_rows_new(cva_fp_ring *k, const cva_fp **rows, long count, long len) {
    cva_fp_dense_rows matrix = {rows, count, len};
    (void)k;
    return matrix;
}

static void cva_fp_dense_rows_apply(cva_fp_ring *k, cva_fp *r, cva_fp_dense_rows matrix, const cva_fp *x) {
    for (long i = 0; i < matrix.count; i++)
        cva_fp_vec_dot(k, r + i, matrix.rows[i], x, 1, matrix.len);
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "ground.inc"
#include "shape.inc"
#undef CVA_R
#undef CVA_T

/* ---- The primes of the vector kernels: a matrix acts by combining its columns ---- */

/* The rows are cut into panels of CVA_MAX_LANES, each stored by columns, so that a product reads memory in
 * order.
 */
typedef struct cva_f30_dense_rows {
    cva_f30 *panels;
    long height, len;
} cva_f30_dense_rows;

static cva_f30_dense_rows cva_f30_dense_rows_new(cva_f30_ring *k, const cva_f30 **rows, long count,
                                                 long len) {
    cva_f30_dense_rows matrix = {NULL, cva_round_up(count, CVA_MAX_LANES), len};
    matrix.panels = cva_f30_aligned(k->ctx, matrix.height, len);
    for (long i = 0; i < matrix.height; i++) {
        cva_f30 *lane = matrix.panels + (i - i % CVA_MAX_LANES) * len + i % CVA_MAX_LANES;
        for (long j = 0; j < len; j++)
            lane[j * CVA_MAX_LANES] = i < count ? rows[i][j] : 0;
    }
    return matrix;
}

/* It may write CVA_MAX_LANES words past the result. */
static void cva_f30_dense_rows_apply(cva_f30_ring *k, cva_f30 *r, cva_f30_dense_rows matrix,
                                     const cva_f30 *x) {
    for (long i = 0; i < matrix.height; i += CVA_MAX_LANES)
        k->kernels->combine(k->m, r + i, matrix.panels + i * matrix.len, x, matrix.len, CVA_MAX_LANES);
}

#define CVA_R(name) cva_f30_##name
#define CVA_T cva_f30
#include "ground.inc"
#include "shape.inc"
#undef CVA_R
#undef CVA_T

/* The quotient by a reduced basis modulo a prime, which need not be monic, in the current scope. */
static cva_quotient cva_modular_quotient(const cva_system *basis) {
    curvealg_ctx *c = basis->table->ctx;
    cva_fp_ring *k = CVA_NEW(c, cva_fp_ring, 1);
    cva_fp *coeffs = CVA_SCRATCH(c, cva_fp, cva_system_terms(basis)), *next = coeffs;
    *k = cva_fp_ring_make(c, basis->modulus);
    for (long i = 0; i < cva_system_len(basis); i++) {
        const cva_sparse *f = cva_system_at(basis, i);
        cva_fp inverse = cva_inverse_mod(cva_residues(f)[0], k->p);
        cva_fp_vec_scale(k, next, cva_residues(f), f->len, &inverse);
        next += f->len;
    }
    return cva_quotient_of_basis(cva_fp_ground_new(k), basis, coeffs);
}

/* The reduced basis, in the order of `table`, of the part of the ideal in the variables [first, end). */
static cva_system *cva_modular_reorder(const cva_system *basis, cva_monomials *table, long first, long end) {
    cva_system *result = cva_system_new(table, basis->modulus);
    cva_quotient q = cva_modular_quotient(basis);
    cva_fp_quotient_reorder(&q, result, first, end);
    return result;
}

typedef struct cva_reorder_job {
    cva_basis_source source;
    const cva_system *reference;
    long first, end;
} cva_reorder_job;

static bool cva_reorder_image(cva_f30_ring *k, cva_f30 *row, const void *data) {
    const cva_reorder_job *job = (const cva_reorder_job *)data;
    cva_f30 *coeffs = CVA_SCRATCH(k->ctx, cva_f30, job->source.digits.width);
    if (!cva_basis_image(k, coeffs, &job->source))
        return false;
    cva_system *polys = cva_system_new(cva_monomials_copy(k->ctx, job->reference->table), k->m.p);
    cva_quotient q = cva_quotient_of_basis(cva_f30_ground_new(k), job->source.shape, coeffs);
    cva_f30_quotient_reorder(&q, polys, job->first, job->end);
    bool same = cva_system_len(polys) == cva_system_len(job->reference);
    for (long i = 0; same && i < cva_system_len(polys); i++) {
        const cva_sparse *f = cva_system_at(polys, i), *expected = cva_system_at(job->reference, i);
        long next = 0;
        for (long j = 0; j < expected->len; j++) {
            bool present = next < f->len && f->monomials[next] == expected->monomials[j];
            *row++ = present ? ((const cva_f30 *)f->coeffs)[next++] : 0;
        }
        same = next == f->len && f->monomials[0] == expected->monomials[0];
    }
    return same;
}

/* The image of an integer basis modulo a random prime that divides no leading coefficient. */
static cva_system *cva_basis_modulo_random_prime(const cva_system *basis) {
    for (;;) {
        cva_system *image = cva_system_modulo(basis, cva_random_prime(basis->table->ctx));
        long good = 0;
        while (good < cva_system_len(image) && cva_residues(cva_system_at(image, good))[0] != 0)
            good++;
        if (good == cva_system_len(image))
            return image;
    }
}

/* The same over the rationals. The monomials that the reference accepts are independent modulo its prime, and
 * so over the rationals. It is left to prove that the relations lie in the ideal. */
static cva_system *cva_rational_reorder(const cva_system *basis, cva_monomials *table, long first, long end,
                                        bool probable) {
    cva_reorder_job job = {cva_source_of_basis(basis), NULL, first, end};
    for (long attempt = 0, next_prime = 0;; attempt++) {
        cva_count_attempt(table->ctx, attempt);
        cva_mark scope = cva_enter(table->ctx);
        job.reference = cva_modular_reorder(cva_basis_modulo_random_prime(basis), table, first, end);
        cva_system *result = cva_lift_all(job.reference, &next_prime, cva_reorder_image, &job);
        if (result && (probable || cva_system_len(cva_system_remainders(result, basis)) == 0))
            return result;
        cva_leave(table->ctx, scope);
    }
}

#endif
