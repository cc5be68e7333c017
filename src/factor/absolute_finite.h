/* The absolute factors of an irreducible polynomial over F_p.
 *
 * There are s of them, defined over the field of degree s, and over the field of degree e the polynomial has
 * gcd(e, s) factors. So a multiple of s leaves only its prime factors to try. */
#ifndef CVA_FACTOR_ABSOLUTE_FINITE_H
#define CVA_FACTOR_ABSOLUTE_FINITE_H

#include "multivariate.h"
#include "polygon.h"

/* A multiple of s. A fibre is a norm from the field of degree s, so s divides the degree of each power of an
 * irreducible factor that exactly divides it. */
static long cva_conjugates_multiple(cva_fp_ring *k, const cva_mpoly *f) {
    enum { MOST_FIBRES = 6 };
    long multiple = cva_polytope_gcd(k->ctx, f);
    cva_search search = cva_search_start(f, false);
    for (; search.attempts < MOST_FIBRES && multiple > 1; search.attempts++) {
        cva_mark turn = cva_enter(k->ctx);
        cva_fp_line line = cva_fp_search_line(k, &search, f->vars - 1);
        cva_fp_layers bottom = cva_fp_layers_read(k, f, &line, 0);
        const cva_fp_poly *fibre = cva_fp_layers_fibre(k, &bottom);
        cva_list *pieces = cva_fp_factors_new(k);
        if (fibre->len > 1)
            cva_fp_poly_factor(k, pieces, fibre);
        for (long i = 0; i < pieces->len; i++) {
            const cva_fp_factor *piece = cva_fp_factor_at(pieces, i);
            multiple = cva_gcd_long(multiple, (piece->poly.len - 1) * piece->multiplicity);
        }
        cva_leave(k->ctx, turn);
    }
    return multiple;
}

/* If f has e factors over the field of degree e, the part becomes one of them. */
static bool cva_absolute_try_degree(cva_fp_ring *base, cva_part *part, const cva_mpoly *f, long e) {
    curvealg_ctx *c = base->ctx;
    cva_mark scope = cva_enter(c);
    cva_field field = cva_field_of_fq(cva_fq_field_new(base, e));
    cva_list *factors = cva_parts_new(c);
    cva_field_factor(&field, factors, cva_kpoly_copy(c, f), 1);
    bool splits = factors->len == e;
    if (splits) {
        cva_mpoly_swap(&part->poly, &cva_part_at(factors, 0)->poly);
        cva_q_poly_pad(c, &part->field, e + 1);
        for (long i = 0; i <= e; i++)
            cva_mpz_set_u64(mpq_numref(part->field.coeffs + i), cva_fq_modulus(field.fq)->coeffs[i]);
        part->field.len = e + 1;
    }
    cva_leave(c, scope);
    return splits;
}

/* Replaces a part in two or more variables by one of its absolute factors, and sets its field. */
static void cva_absolute_over_fp(cva_fp_ring *base, cva_part *part) {
    const cva_mpoly *f = cva_kpoly_copy(base->ctx, &part->poly);
    cva_q_poly_set_variable(base->ctx, &part->field);
    for (long s = 1, rest = cva_conjugates_multiple(base, f); rest > 1;) {
        long prime = cva_least_prime_factor(rest);
        rest /= prime;
        if (cva_absolute_try_degree(base, part, f, s * prime))
            s *= prime;
        else
            while (rest % prime == 0)
                rest /= prime;
    }
}

#endif
