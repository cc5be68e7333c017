/* The box that a user gives. */
#ifndef CVA_SURFACE_REGION_H
#define CVA_SURFACE_REGION_H

#include "formula.h"

typedef struct cva_region {
    cva_q *ends;           /* two for each unknown */
    cva_iv *outer, *inner; /* boxes around it and within it */
    double *unit;          /* about the length of each side */
} cva_region;

/* `exact` takes the place of `box` if it is not NULL. */
static cva_region cva_region_new(curvealg_ctx *c, cva_names names, const double *box,
                                 const mpq_srcptr *exact) {
    cva_region r = {cva_q_vec(c, 2 * names.count), CVA_NEW(c, cva_iv, names.count),
                    CVA_NEW(c, cva_iv, names.count), CVA_NEW(c, double, names.count)};
    if (!exact)
        cva_require(c, box, "box");
    for (long i = 0; i < 2 * names.count; i++) {
        if (exact) {
            cva_require(c, exact[i], "exact_box");
            cva_require_rational(c, exact[i], "exact_box");
            mpq_set(r.ends + i, exact[i]);
        } else if (!cva_q_set_double(r.ends + i, box[i])) {
            cva_fail(c, CURVEALG_BAD_INPUT, "the range of %s is not finite", names.at[i / 2]);
        }
    }
    for (long j = 0; j < names.count; j++) {
        cva_iv lo = cva_iv_of_rational(r.ends + 2 * j), hi = cva_iv_of_rational(r.ends + 2 * j + 1);
        if (mpq_cmp(r.ends + 2 * j, r.ends + 2 * j + 1) >= 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "the range of %s must go from a lesser to a greater number",
                     names.at[j]);
        r.outer[j] = cva_iv_hull(lo, hi);
        r.inner[j] = cva_iv_make(lo.hi, hi.lo);
        r.unit[j] = cva_iv_width(r.outer[j]);
        if (cva_iv_upper(r.outer[j]) > 1e50 || r.unit[j] < 1e-50)
            cva_fail(c, CURVEALG_TOO_LARGE, "the range of %s must lie within 1e50 and be wider than 1e-50",
                     names.at[j]);
    }
    return r;
}

#endif
