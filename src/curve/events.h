/* The real x at which something may happen: the roots of a resultant, and vertical lines. */
#ifndef CVA_CURVE_EVENTS_H
#define CVA_CURVE_EVENTS_H

#include "../roots/real_roots.h"

/* One of a set of coprime squarefree polynomials. The multiplicity of its roots is theirs in the resultant.
 */
typedef struct cva_event_factor {
    cva_terms terms; /* first, so that a root can find its factor */
    cva_z_poly *poly;
    bool vertical;
} cva_event_factor;

static bool cva_event_is_vertical(const curvealg_real *x) {
    return ((const cva_event_factor *)(const void *)x->terms)->vertical;
}

/* Moves f to the current scope, and merges its roots into the events. */
static void cva_events_add(curvealg_ctx *c, cva_list *events, cva_z_poly *f, long multiplicity,
                           bool vertical) {
    if (f->len <= 1)
        return;
    cva_event_factor *factor = CVA_NEW(c, cva_event_factor, 1);
    factor->poly = cva_z_polys_new(c, 1);
    cva_z_poly_swap(factor->poly, f);
    factor->terms = cva_terms_of(factor->poly);
    factor->vertical = vertical;
    cva_add_simple_roots(c, events, &factor->terms, multiplicity, NULL);
}

/* The distinct real roots of resultant * verticals != 0, rising and separated, in the current scope. */
static cva_list *cva_events_find(curvealg_ctx *c, const cva_z_poly *resultant, const cva_z_poly *verticals) {
    cva_list *events = cva_reals_new(c), *factors = cva_z_factors_new(c);
    cva_z_poly *lines = cva_z_polys_new(c, 2), *both = lines + 1;
    cva_z_poly_squarefree_part(c, lines, verticals);
    cva_progress(c, "squarefree factors", 0, 1);
    cva_z_poly_squarefree(c, factors, resultant);
    for (long i = 0; i < factors->len; i++) {
        cva_z_factor *factor = cva_z_factor_at(factors, i);
        cva_progress(c, "critical values", i, factors->len);
        if (lines->len > 1)
            cva_z_poly_extract_gcd(c, both, &factor->poly, lines);
        cva_events_add(c, events, both, factor->multiplicity, true);
        cva_events_add(c, events, &factor->poly, factor->multiplicity, false);
    }
    cva_events_add(c, events, lines, 0, true);
    cva_reals_separate(c, events);
    return events;
}

#endif
