/* Maps between finite fields. Each is linear over F_p: column j of its matrix is the image of t^j. */
#ifndef CVA_FACTOR_EMBEDDING_H
#define CVA_FACTOR_EMBEDDING_H

#include "../poly/fp_matrix.h"
#include "kpoly.h"

/* The map into k, from a field of the given degree, that sends t to `image`. In the current scope, as are the
 * next three. */
static cva_fp_mat cva_fq_substitution(cva_fq_ring *k, const cva_fq *image, long degree) {
    cva_fp_mat map = cva_fp_mat_new(k->base, k->degree, degree);
    cva_fq *power = cva_fq_vec(k, 1);
    cva_fq_set_si(k, power, 1);
    for (long j = 0; j < degree; j++) {
        cva_fq_tick(k, power, k->degree);
        for (long i = 0; i < power->len; i++)
            *cva_fp_mat_at(map, i, j) = power->coeffs[i];
        cva_fq_mul(k, power, power, image);
    }
    return map;
}

/* z -> z^(p^n). */
static cva_fp_mat cva_fq_frobenius_map(cva_fq_ring *k, long n) {
    cva_fq *image = cva_fq_vec(k, 2), *power = image + 1;
    cva_fq_set_generator(k, image);
    for (; n > 0; n--) {
        cva_fq_pow(k, power, image, k->base->p);
        cva_fq_swap(image, power);
    }
    return cva_fq_substitution(k, image, k->degree);
}

/* One way into k, from a field whose degree divides that of k. */
static cva_fp_mat cva_fq_embedding(cva_fq_ring *k, const cva_fq_ring *subfield) {
    cva_fq_poly *modulus = cva_fq_polys_new(k, 1);
    cva_fq *roots = cva_fq_vec(k, subfield->degree);
    cva_fq_poly_set_fp(k, modulus, cva_fq_modulus(subfield));
    cva_assert(k->base->ctx, cva_fq_poly_distinct_roots(k, roots, modulus) > 0, "the subfield embeds");
    return cva_fq_substitution(k, roots, subfield->degree);
}

/* The way back, for elements of an embedding's image. */
static cva_fp_mat cva_fp_mat_left_inverse(cva_fp_ring *k, cva_fp_mat map) {
    cva_fp_mat transposed = cva_fp_mat_new(k, map.rows, map.cols);
    curvealg_truth solved =
        cva_fp_mat_solve(k, transposed, cva_fp_mat_transpose(k, map), cva_fp_mat_identity(k, map.cols));
    cva_assert(k->ctx, solved == CURVEALG_YES, "an embedding is injective");
    return cva_fp_mat_transpose(k, transposed);
}

/* Applies a map out of k to the coefficients of f. */
static void cva_kpoly_map(cva_fq_ring *k, cva_mpoly *r, const cva_mpoly *f, cva_fp_mat map) {
    curvealg_ctx *c = k->base->ctx;
    cva_mark scope = cva_enter(c);
    cva_mpoly *mapped = cva_mpolys_new(c, 1, f->vars);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, f->vars);
    cva_fq *a = cva_fq_vec(k, 2), *image = a + 1;
    cva_fp_poly_fit(k->base, image, map.rows);
    for (long i = 0; i < cva_mpoly_len(f);) {
        memcpy(monomial, cva_mpoly_monomial(f, i), (size_t)f->vars * sizeof *monomial);
        i = cva_fq_read_terms(k, a, f, i);
        cva_fp_poly_pad(k->base, a, map.cols);
        cva_fp_mat_apply(k->base, image->coeffs, map, a->coeffs);
        cva_fp_poly_normalize(k->base, image, map.rows);
        cva_fq_write_terms(k, mapped, monomial, image);
    }
    cva_mpoly_swap(r, mapped);
    cva_leave(c, scope);
}

#endif
