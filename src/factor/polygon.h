/* What the Newton polytope says about the number s of absolute factors of an irreducible polynomial.
 *
 * Conjugate factors have the same monomials, and the polytope of a product is the sum of the factors'
 * (Ostrowski). So the polytope is s times one with integer vertices, and so is each projection of it. */
#ifndef CVA_FACTOR_POLYGON_H
#define CVA_FACTOR_POLYGON_H

#include "multivariate.h"

/* The gcd of the coordinates of the corners of a hull. */
static long cva_hull_gcd(curvealg_ctx *c, const long *heights, long len, int sign) {
    long *corners = CVA_SCRATCH(c, long, len), gcd = 0;
    for (long j = cva_hull_corners(corners, heights, len, sign) - 1; j >= 0; j--)
        gcd = cva_gcd_long(cva_gcd_long(gcd, corners[j]), heights[corners[j]]);
    return gcd;
}

/* A multiple of s, from the projections on neighbouring variables. In two variables it is the gcd of the
 * coordinates of all vertices. */
static long cva_polytope_gcd(curvealg_ctx *c, const cva_mpoly *f) {
    long gcd = cva_kpoly_degree(f);
    for (long v = 0; v + 2 < f->vars && gcd > 1; v++) {
        cva_mark scope = cva_enter(c);
        long len = cva_mpoly_degree(f, v) + 1, *tops = CVA_SCRATCH(c, long, 2 * len), *bottoms = tops + len;
        cva_tick(c, 8 * (len + cva_mpoly_len(f)));
        for (long i = 0; i < 2 * len; i++)
            tops[i] = -1;
        for (long i = 0; i < cva_mpoly_len(f); i++) {
            long x = (long)cva_mpoly_monomial(f, i)[v], y = (long)cva_mpoly_monomial(f, i)[v + 1];
            bottoms[x] = bottoms[x] < 0 ? y : cva_min(bottoms[x], y);
            tops[x] = cva_max(tops[x], y);
        }
        gcd =
            cva_gcd_long(gcd, cva_gcd_long(cva_hull_gcd(c, tops, len, 1), cva_hull_gcd(c, bottoms, len, -1)));
        cva_leave(c, scope);
    }
    return gcd;
}

static bool cva_field_is_irreducible(const cva_field *k, const cva_mpoly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_list *factors = cva_parts_new(k->ctx);
    cva_field_factor(k, factors, cva_kpoly_copy(k->ctx, f), 1);
    bool irreducible = factors->len == 1 && cva_part_at(factors, 0)->multiplicity == 1;
    cva_leave(k->ctx, scope);
    return irreducible;
}

/* The polytope's gcd after the origin is moved to a point of f = 0 over F_p, if a random fibre has one, and
 * otherwise 0. At a simple point it is 1, which is Ragot's test. */
static long cva_shifted_polytope_gcd(cva_fp_ring *k, const cva_mpoly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_fp_line line = cva_fp_line_make(k, f->vars - 1, cva_search_start(f, false).main);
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
        cva_mpoly *image = cva_kpoly_copy(c, f);
        cva_mpoly_reduce(c, image, p);
        asked = cva_kpoly_degree(image) == cva_kpoly_degree(f) &&
                (cva_polytope_gcd(c, image) == 1 || cva_shifted_polytope_gcd(k.fq->base, image) == 1);
        irreducible = asked && cva_field_is_irreducible(&k, image);
        cva_leave(c, turn);
    }
    return irreducible;
}

#endif
