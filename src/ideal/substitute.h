/* The exact check that a rational parametrization satisfies polynomial equations. See parametrize.h. */
#ifndef CVA_IDEAL_SUBSTITUTE_H
#define CVA_IDEAL_SUBSTITUTE_H

#include "../poly/z_poly.h"
#include "system.h"

/* Whether a primitive g divides f, by one division of integers. If the digits of the quotient are small
 * enough that their product with g cannot carry, that product is f. */
static bool cva_z_poly_divides_packed(curvealg_ctx *c, const cva_z_poly *f, const cva_z_poly *g) {
    if (f->len < g->len)
        return f->len == 0;
    long product_bits = cva_z_poly_bits(g) + cva_ceil_log2(g->len), len = f->len - g->len + 1;
    long bits = cva_z_poly_bits(f) + product_bits, limbs = cva_field_limbs(bits);
    cva_limit_numbers(c, 4.0 * (double)f->len, (double)bits);
    cva_z *packed = cva_z_vec(c, 2), *digits = cva_z_vec(c, f->len + 1);
    cva_tick(c, -1);
    cva_z_pack(packed, f->coeffs, f->len, limbs);
    cva_z_pack(packed + 1, g->coeffs, g->len, limbs);
    mpz_tdiv_qr(packed, packed + 1, packed, packed + 1);
    if (mpz_sgn(packed + 1) != 0)
        return false;
    cva_z_unpack(digits, f->len + 1, packed, limbs);
    if (cva_z_vec_bits(digits, len) + product_bits <= bits &&
        cva_z_vec_count_nonzero(digits + len, g->len) == 0)
        return true;
    return cva_z_poly_divides(c, cva_z_polys_new(c, 1), f, g) == CURVEALG_YES;
}

/* A value is numerator / f'^weight, where f' is the first of the powers. */
typedef struct cva_weighted {
    cva_z_poly *numerator;
    long weight;
} cva_weighted;

typedef struct cva_substitution {
    curvealg_ctx *ctx;
    const cva_z_poly *polys; /* f and the numerators */
    cva_list *powers;        /* of f', as cva_z_poly */
} cva_substitution;

/* Brings a value to a greater weight. */
static void cva_weighted_raise(const cva_substitution *at, cva_weighted *x, long weight) {
    curvealg_ctx *c = at->ctx;
    long gap = x->numerator->len > 0 ? weight - x->weight : 0;
    while (at->powers->len < gap) {
        cva_z_poly *next = (cva_z_poly *)cva_list_push(c, at->powers);
        cva_z_poly_mul(c, next, next - 1, (cva_z_poly *)at->powers->items);
    }
    if (gap > 0)
        cva_z_poly_mul(c, x->numerator, x->numerator, (cva_z_poly *)at->powers->items + gap - 1);
    x->weight = weight;
}

/* One step of Horner's rule in a variable: x <- (x + y) variable^power, and y <- 0. */
static void cva_weighted_absorb(const cva_substitution *at, cva_weighted *x, cva_weighted *y, long variable,
                                long power) {
    long weight = cva_max(x->weight, y->weight);
    cva_weighted_raise(at, x, weight);
    cva_weighted_raise(at, y, weight);
    cva_z_poly_add(at->ctx, x->numerator, x->numerator, y->numerator);
    y->numerator->len = y->weight = 0;
    for (long i = 0; i < power; i++, x->weight++)
        cva_z_poly_mul(at->ctx, x->numerator, x->numerator, at->polys + 1 + variable);
}

/* Whether a polynomial in lex order vanishes at the roots of `primitive`, which are those of f. Sum v is the
 * running one of Horner's rule in variable v. The last variable is the parameter itself. */
static bool cva_vanishes_at(const cva_substitution *at, const cva_monomials *table, const cva_sparse *p,
                            const cva_z_poly *primitive) {
    curvealg_ctx *c = at->ctx;
    cva_mark scope = cva_enter(c);
    long last = table->vars - 1;
    cva_z_poly *numerators = cva_z_polys_new(c, last + 1);
    cva_weighted *sums = CVA_NEW(c, cva_weighted, last + 1);
    for (long v = 0; v <= last; v++)
        sums[v].numerator = numerators + v;
    for (long i = 0; i < p->len; i++) {
        const uint32_t *now = cva_exponents(table, p->monomials[i]);
        const uint32_t *next = i + 1 < p->len ? cva_exponents(table, p->monomials[i + 1]) : NULL;
        long first = 0;
        while (next && now[first] == next[first])
            first++;
        cva_z_poly_set_coefficient(c, numerators + last, (long)now[last], cva_integers(p) + i);
        for (long v = last - 1; v >= first; v--)
            cva_weighted_absorb(at, sums + v, sums + v + 1, v,
                                (long)(now[v] - (next && v == first ? next[v] : 0)));
    }
    bool vanishes = cva_z_poly_divides_packed(c, numerators, primitive);
    cva_leave(c, scope);
    return vanishes;
}

static bool cva_parametrization_holds(const cva_system *generators, const cva_z_poly *polys) {
    curvealg_ctx *c = generators->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_order lex = {true, 0, false};
    cva_system *sorted = cva_system_in(c, generators->table->vars, lex, 0);
    cva_substitution at = {c, polys, cva_list_new(c, sizeof(cva_z_poly), cva_z_polys_clear)};
    cva_z_poly *primitive = cva_z_polys_new(c, 1);
    cva_system_import(sorted, generators);
    cva_z_poly_derivative(c, (cva_z_poly *)cva_list_push(c, at.powers), polys);
    cva_z_poly_primitive(c, primitive, polys);
    bool holds = true;
    for (long i = 0; holds && i < cva_system_len(sorted); i++)
        holds = cva_vanishes_at(&at, sorted->table, cva_system_at(sorted, i), primitive);
    cva_leave(c, scope);
    return holds;
}

#endif
