/* Factorization in one variable over a number field, by Trager's method: if the norm of f is squarefree, the
 * irreducible factors of f are its gcds with those of the norm. */
#ifndef CVA_FACTOR_NF_FACTOR_H
#define CVA_FACTOR_NF_FACTOR_H

#include "../extension/number_field.h"
#include "z_factor.h"

#define CVA_R(name) cva_nf_##name
#define CVA_T cva_nf
#include "lists.inc"
#undef CVA_R
#undef CVA_T

/* A rational multiple of f != 0 as a polynomial in t over Z[x], in the current scope. */
static cva_zx_poly *cva_nf_poly_cleared(curvealg_ctx *c, const cva_nf_poly *f) {
    cva_zx_poly *rows = cva_zx_polys_new(c, 2), *columns = rows + 1;
    const cva_z *common = cva_nf_vec_denominator(c, f->coeffs, f->len);
    cva_z *factor = cva_z_vec(c, 1);
    cva_zx_poly_fit(c, rows, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_q_poly_get_z(c, rows->coeffs + i, factor, f->coeffs + i);
        mpz_divexact(factor, common, factor);
        cva_z_poly_scale(c, rows->coeffs + i, rows->coeffs + i, factor);
    }
    rows->len = f->len;
    cva_zx_poly_transpose(c, columns, rows);
    return columns;
}

/* Sets shifted(x) = f(x + shift) for the first of 0, t, -t, 2t, ... that makes its norm squarefree. For a
 * squarefree f only finitely many fail. */
static void cva_trager_shift(cva_nf_ring *k, cva_nf_poly *shifted, cva_nf *shift, cva_z_poly *norm,
                             const cva_nf_poly *f) {
    curvealg_ctx *c = k->base;
    cva_z_poly *gcd = cva_z_polys_new(c, 1);
    cva_nf *generator = cva_nf_vec(k, 1);
    cva_nf_set_generator(k, generator);
    for (long turn = 0; gcd->len != 1; turn++) {
        cva_nf_set_si(k, shift, turn % 2 ? (turn + 1) / 2 : -turn / 2);
        cva_nf_mul(k, shift, shift, generator);
        cva_nf_poly_taylor_shift(k, shifted, f, shift);
        cva_nf_norm(k, norm, cva_nf_poly_cleared(c, shifted));
        cva_z_poly_primitive(c, norm, norm);
        cva_z_poly_derivative(c, gcd, norm);
        cva_z_poly_gcd(c, gcd, gcd, norm);
    }
}

/* For f monic and squarefree. */
static void cva_nf_poly_factor_squarefree(cva_nf_ring *k, cva_list *factors, const cva_nf_poly *f,
                                          long multiplicity) {
    curvealg_ctx *c = k->base;
    cva_mark scope = cva_enter(c);
    cva_nf_poly *rest = cva_nf_polys_new(k, 2), *factor = rest + 1;
    cva_nf *shift = cva_nf_vec(k, 1);
    cva_z_poly *norm = cva_z_polys_new(c, 1);
    cva_list *norms = cva_z_factors_new(c);
    cva_trager_shift(k, rest, shift, norm, f);
    cva_z_poly_factor(c, norms, norm);
    cva_nf_neg(k, shift, shift);
    for (long i = 0; i < norms->len; i++) {
        if (i + 1 < norms->len) {
            cva_nf_poly_set_z(k, factor, &cva_z_factor_at(norms, i)->poly);
            cva_nf_poly_gcd(k, factor, rest, factor);
            cva_nf_poly_divrem(k, rest, NULL, rest, factor);
        } else {
            cva_nf_poly_swap(factor, rest);
        }
        cva_nf_poly_taylor_shift(k, factor, factor, shift);
        cva_nf_factors_take(k, factors, factor, multiplicity);
    }
    cva_leave(c, scope);
}

/* Appends the monic irreducible factors of f != 0 to a list from cva_nf_factors_new, in no particular order.
 */
static void cva_nf_poly_factor(cva_nf_ring *k, cva_list *factors, const cva_nf_poly *f) {
    curvealg_ctx *c = k->base;
    cva_mark scope = cva_enter(c);
    cva_list *parts = cva_nf_factors_new(k), *rational_parts = cva_z_factors_new(c);
    cva_nf_poly *part = cva_nf_polys_new(k, 1);
    if (cva_nf_vec_width(k, f->coeffs, f->len) > 1)
        cva_nf_poly_squarefree(k, parts, f);
    else
        cva_z_poly_factor(c, rational_parts, cva_nf_poly_cleared(c, f)->coeffs);
    for (long i = 0; i < rational_parts->len; i++) {
        cva_nf_poly_set_z(k, part, &cva_z_factor_at(rational_parts, i)->poly);
        cva_nf_poly_make_monic(k, part, part);
        /* A polynomial that is irreducible over Q stays so over a field whose degree is prime to its own. */
        cva_nf_factors_take(k, cva_gcd_long(part->len - 1, k->degree) == 1 ? factors : parts, part,
                            cva_z_factor_at(rational_parts, i)->multiplicity);
    }
    for (long i = 0; i < parts->len; i++)
        cva_nf_poly_factor_squarefree(k, factors, &cva_nf_factor_at(parts, i)->poly,
                                      cva_nf_factor_at(parts, i)->multiplicity);
    cva_leave(c, scope);
}

#endif
