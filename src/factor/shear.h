/* Changes of monomials that narrow the Newton polytope, as in Berthomieu and Lecerf's reduction to the
 * convex-dense case. Each is an automorphism of the Laurent polynomials, so it maps the irreducible factors
 * that are no monomials one to one. */
#ifndef CVA_FACTOR_SHEAR_H
#define CVA_FACTOR_SHEAR_H

#include "kpoly.h"

/* The exponent of one variable gains a multiple of that of another. */
typedef struct cva_shear {
    long changed, other, multiple;
} cva_shear;

static inline int64_t cva_sheared_exponent(const cva_mpoly *f, long i, cva_shear shear) {
    const uint32_t *monomial = cva_mpoly_monomial(f, i);
    return monomial[shear.changed] + (int64_t)shear.multiple * monomial[shear.other];
}

/* The range of the new exponents, which starts at *least. */
static int64_t cva_sheared_width(curvealg_ctx *c, int64_t *least, const cva_mpoly *f, cva_shear shear) {
    int64_t greatest = *least = cva_sheared_exponent(f, 0, shear);
    cva_tick(c, 4 * cva_mpoly_len(f));
    for (long i = 1; i < cva_mpoly_len(f); i++) {
        int64_t exponent = cva_sheared_exponent(f, i, shear);
        *least = exponent < *least ? exponent : *least;
        greatest = exponent > greatest ? exponent : greatest;
    }
    return greatest - *least;
}

/* The result has no monomial factor if f has none, and is left to be normalized. */
static void cva_kpoly_shear(curvealg_ctx *c, cva_mpoly *f, cva_shear shear) {
    int64_t least = 0;
    cva_sheared_width(c, &least, f, shear);
    for (long i = 0; i < cva_mpoly_len(f); i++)
        cva_mpoly_monomial(f, i)[shear.changed] = (uint32_t)(cva_sheared_exponent(f, i, shear) - least);
    cva_mpoly_sort(c, f);
}

/* Sets the multiple, and returns whether it halves the degree. The width is convex in the multiple, and is no
 * less than before once that passes twice the ratio of the degrees. */
static bool cva_shear_fit(curvealg_ctx *c, cva_shear *shear, const cva_mpoly *f, const long *degrees) {
    int64_t least = 0;
    long high = degrees[shear->changed] / degrees[shear->other] * 2 + 1, low = -high;
    while (low < high) {
        cva_shear next = *shear;
        shear->multiple = low + (high - low) / 2;
        next.multiple = shear->multiple + 1;
        if (cva_sheared_width(c, &least, f, next) < cva_sheared_width(c, &least, f, *shear))
            low = next.multiple;
        else
            high = shear->multiple;
    }
    shear->multiple = low;
    return 2 * cva_sheared_width(c, &least, f, *shear) <= degrees[shear->changed];
}

/* Looks for a shear that halves the degree of f in one variable, if f is worth it. It has no monomial factor.
 */
static bool cva_shear_find(curvealg_ctx *c, cva_shear *shear, const cva_mpoly *f) {
    enum { MOST_VARIABLES = 8, FROM_DEGREE = 8, HIGHEST_DEGREE = 1 << 28 };
    long vars = f->vars - 1, degrees[MOST_VARIABLES];
    if (vars > MOST_VARIABLES)
        return false;
    for (long v = 0; v < vars; v++)
        degrees[v] = cva_mpoly_degree(f, v);
    for (shear->changed = 0; shear->changed < vars; shear->changed++) {
        long degree = degrees[shear->changed];
        for (shear->other = 0; shear->other < vars && degree >= FROM_DEGREE && degree < HIGHEST_DEGREE;
             shear->other++)
            if (shear->other != shear->changed && degrees[shear->other] > 0 &&
                cva_shear_fit(c, shear, f, degrees))
                return true;
    }
    return false;
}

#endif
