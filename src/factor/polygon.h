/* What the Newton polytope says about the number s of absolute factors of an irreducible polynomial.
 *
 * Conjugate factors have the same monomials, and the polytope of a product is the sum of the factors'
 * (Ostrowski). So the polytope is s times one with integer vertices, and so is each projection of it. */
#ifndef CVA_FACTOR_POLYGON_H
#define CVA_FACTOR_POLYGON_H

#include "kpoly.h"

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

#endif
