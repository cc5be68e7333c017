/* The real x at which something may happen: the roots of a resultant, and vertical lines. */
#ifndef CVA_CURVE_EVENTS_H
#define CVA_CURVE_EVENTS_H

#include "../poly/zx_resultant.h"
#include "../roots/real_roots.h"

/* One of a list of coprime squarefree polynomials. */
typedef struct cva_event_factor {
    cva_terms terms; /* first, so that a root can find its factor */
    cva_z_poly poly;
    long multiplicity; /* in the resultant */
    bool vertical;
} cva_event_factor;

static bool cva_event_is_vertical(const curvealg_real *x) {
    return ((const cva_event_factor *)(const void *)x->terms)->vertical;
}

static void cva_event_factors_clear(curvealg_ctx *c, void *factors, long count) {
    for (long i = 0; i < count; i++)
        cva_z_polys_clear(c, &((cva_event_factor *)factors)[i].poly, 1);
}

static cva_list *cva_event_factors_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(cva_event_factor), cva_event_factors_clear);
}

/* Moves f to the list, unless it is constant. */
static void cva_event_factors_take(curvealg_ctx *c, cva_list *factors, cva_z_poly *f, long multiplicity,
                                   bool vertical) {
    if (f->len <= 1)
        return;
    cva_event_factor *factor = (cva_event_factor *)cva_list_push(c, factors);
    cva_z_poly_swap(&factor->poly, f);
    factor->multiplicity = multiplicity;
    factor->vertical = vertical;
}

/* Multiplies the resultant by f^power, for f != 0. With a power of 0, f's roots are vertical lines. */
static void cva_event_factors_add(curvealg_ctx *c, cva_list *factors, const cva_z_poly *f, long power) {
    if (f->len <= 1)
        return;
    cva_mark scope = cva_enter(c);
    cva_list *parts = cva_z_factors_new(c);
    cva_z_poly *common = cva_z_polys_new(c, 1);
    long earlier = factors->len;
    cva_progress(c, "squarefree factors", 0, 1);
    cva_z_poly_squarefree_deflating(c, parts, f);
    for (long i = 0; i < parts->len; i++) {
        cva_z_factor *part = cva_z_factor_at(parts, i);
        for (long j = 0; j < earlier; j++) {
            cva_event_factor *old = (cva_event_factor *)cva_list_at(factors, j);
            cva_z_poly_extract_gcd(c, common, &old->poly, &part->poly);
            cva_event_factors_take(c, factors, common, old->multiplicity + power * part->multiplicity,
                                   old->vertical || power == 0);
        }
        cva_event_factors_take(c, factors, &part->poly, power * part->multiplicity, power == 0);
    }
    cva_leave(c, scope);
}

/* Adds Res_y(f, f_y), for a squarefree f. If f(x, y) = g(x, y^k), then f_y = k y^(k - 1) g_y(x, y^k), so it
 * is a constant times g(x, 0)^(k - 1) Res_y(g, g_y)^k, and need not be expanded. */
static void cva_event_factors_add_discriminant(curvealg_ctx *c, cva_list *factors, const cva_zx_poly *f) {
    if (f->len <= 1)
        return;
    cva_mark scope = cva_enter(c);
    long stride = cva_zx_poly_stride_y(f);
    const cva_zx_poly *g = cva_zx_poly_deflated(c, f, 1, stride);
    cva_zx_poly *g_y = cva_zx_polys_new(c, 1);
    cva_z_poly *resultant = cva_z_polys_new(c, 1);
    cva_zx_poly_derivative(c, g_y, g);
    cva_zx_poly_resultant_modular(c, resultant, g, g_y);
    cva_event_factors_add(c, factors, resultant, stride);
    if (stride > 1)
        cva_event_factors_add(c, factors, g->coeffs, stride - 1);
    cva_leave(c, scope);
}

/* The real roots of the factors, rising and separated, in the current scope. The list must not change. */
static cva_list *cva_events_find(curvealg_ctx *c, cva_list *factors) {
    cva_list *events = cva_reals_new(c);
    for (long i = 0; i < factors->len; i++) {
        cva_event_factor *factor = (cva_event_factor *)cva_list_at(factors, i);
        cva_progress(c, "critical values", i, factors->len);
        factor->terms = cva_terms_compact(c, &factor->poly);
        cva_add_simple_roots(c, events, &factor->terms, factor->multiplicity, NULL);
    }
    cva_reals_separate(c, events);
    return events;
}

#endif
