/* The test of absolute irreducibility: Cheze's criteria on the Newton polygon first, then the full method. */
#ifndef CVA_FACTOR_IRREDUCIBLE_H
#define CVA_FACTOR_IRREDUCIBLE_H

#include "absolute.h"
#include "absolute_finite.h"

static bool cva_field_is_irreducible(const cva_field *k, const cva_mpoly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_list *factors = cva_parts_new(k->ctx);
    cva_field_factor(k, factors, f, 1);
    bool irreducible = factors->len == 1 && cva_part_at(factors, 0)->multiplicity == 1;
    cva_leave(k->ctx, scope);
    return irreducible;
}

/* The polytope's gcd after the origin is moved to a point of f = 0 over F_p, if a random fibre has one, and
 * otherwise 0. At a simple point it is 1, which is Ragot's test. */
static long cva_shifted_polytope_gcd(cva_fp_ring *k, const cva_mpoly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_fp_line line = cva_fp_line_make(k, f->vars - 1, cva_search_start(f).main);
    for (long v = 0; v < f->vars - 1; v++)
        line.offsets[v] = cva_random_below(k->ctx, k->p);
    cva_fp_layers layers = cva_fp_layers_read(k, f, &line, 0);
    const cva_fp_poly *fibre = cva_fp_layers_fibre(k, &layers);
    cva_fp *roots = CVA_SCRATCH(k->ctx, cva_fp, fibre->len);
    long gcd = 0;
    if (fibre->len > 1 && cva_fp_poly_distinct_roots(k, roots, fibre) > 0) {
        cva_mpoly *shifted = cva_mpolys_new(k->ctx, 1, f->vars);
        layers = cva_fp_layers_read(k, f, &line, LONG_MAX);
        for (long i = 0; i < layers.polys->len; i++)
            cva_fp_poly_taylor_shift(k, cva_fp_layer_at(&layers, i), cva_fp_layer_at(&layers, i), roots);
        cva_fp_layers_write(k, shifted, &layers, line.main);
        gcd = cva_polytope_gcd(k->ctx, shifted);
    }
    cva_leave(k->ctx, scope);
    return gcd;
}

/* Whether a small prime proves a plane curve over Z absolutely irreducible. It does if the degree stays, the
 * image is irreducible, and its polygon has gcd 1, as it is or shifted: factors would survive the reduction.
 * Only the first prime that gets that far is asked, since a reducible curve fails at all of them. */
static bool cva_modular_polygon_test(curvealg_ctx *c, const cva_mpoly *f) {
    enum { LAST_PRIME = 101 };
    bool asked = false, irreducible = false;
    for (uint64_t p = LAST_PRIME; p >= 2 && !asked; p--) {
        if (!cva_is_prime(c, p))
            continue;
        cva_mark turn = cva_enter(c);
        cva_field k = cva_prime_field(c, p);
        cva_mpoly *image = cva_mpolys_new(c, 1, f->vars);
        cva_mpoly_set(c, image, f);
        cva_mpoly_reduce(c, image, p);
        asked = cva_kpoly_degree(image) == cva_kpoly_degree(f) &&
                (cva_polytope_gcd(c, image) == 1 || cva_shifted_polytope_gcd(k.fq->base, image) == 1);
        irreducible = asked && cva_field_is_irreducible(&k, image);
        cva_leave(c, turn);
    }
    return irreducible;
}

/* For f != 0 with reduced coefficients, over a prime field. It changes f. */
static bool cva_is_absolutely_irreducible(const cva_field *k, cva_mpoly *f) {
    long degree = cva_kpoly_degree(f), last = 0, variables = cva_kpoly_count_variables(f, &last);
    if (variables < 2)
        return degree == 1;
    cva_field_normalize(k, f);
    if (cva_polytope_gcd(k->ctx, f) == 1)
        return cva_field_is_irreducible(k, f);
    if (k->p == 0 && variables == 2 && cva_modular_polygon_test(k->ctx, f))
        return true;
    if (!cva_field_is_irreducible(k, f))
        return false;
    if (k->p == 0)
        return cva_absolute_degree(k->ctx, f, degree) == degree;
    cva_part *part = cva_parts_push(k->ctx, cva_parts_new(k->ctx), f->vars, 1);
    cva_mpoly_swap(&part->poly, f);
    cva_absolute_over_fp(k->fq->base, part);
    return part->field.len == 2;
}

#endif
