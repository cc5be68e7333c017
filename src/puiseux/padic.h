/* Newton-Puiseux over Q_p, for exact input: the places whose coefficients lie in Q_p.
 *
 * If p is good, every polynomial along the way is integral and has the same polygon and the same pattern of
 * roots as its image modulo p. So that image guides the run: a coefficient counts if it is a unit, and a root
 * is lifted from F_p. If p is bad, the exact places are mapped into Q_p in every way that their fields allow.
 */
#ifndef CVA_PUISEUX_PADIC_H
#define CVA_PUISEUX_PADIC_H

#include "../poly/padic_poly.h"
#include "../roots/padic_roots.h"
#include "places.h"

static void cva_padic_show_value(cva_padic_ring *k, const curvealg_puiseux *series, cva_shown_value *r,
                                 const cva_padic *a) {
    cva_padic *shown = cva_padic_vec(k, 1);
    cva_padic_truncate(k, shown, a,
                       cva_padic_is_exact(a) ? (long)CVA_PADIC_EXACT : (long)series->options.precision);
    cva_value_set_padic(k, r, shown);
}

static const curvealg_poly *cva_padic_show_field(cva_padic_ring *k, const curvealg_puiseux *series) {
    (void)k;
    (void)series;
    return NULL;
}

#define CVA_R(name) cva_padic_##name
#define CVA_T cva_padic
#include "expand.inc"
#include "series.inc"
#include "publish.inc"
#undef CVA_R
#undef CVA_T

static bool cva_padic_is_in_support(cva_padic_ring *k, const cva_padic *a) {
    return a->valuation == 0 && cva_padic_is_zero(k, a) == CURVEALG_NO;
}

static void cva_padic_embed(const cva_padic_edge_root *root, cva_padic *r, const cva_padic *a) {
    cva_padic_set(root->k, r, a);
}

static bool cva_padic_shortening_factor(const cva_padic_stage *stage, cva_padic *factor, long e) {
    (void)stage;
    (void)factor;
    (void)e;
    return false;
}

/* Lifts a root of phi modulo p. It is a simple root of a derivative g, since p is above the degree. By
 * Hensel's lemma the root of g is as near to z as g(z) is to 0. */
static void cva_padic_lift_root(cva_padic_ring *k, cva_padic *z, const cva_padic_poly *phi,
                                long multiplicity) {
    cva_padic_poly *g = cva_padic_polys_new(k, 2), *slope = g + 1;
    cva_padic *value = cva_padic_vec(k, 2), *divisor = value + 1;
    cva_padic_poly_set(k, slope, phi);
    for (long i = 0; i < multiplicity; i++) {
        cva_padic_poly_swap(g, slope);
        cva_padic_poly_derivative(k, slope, g);
    }
    for (;;) {
        cva_padic_centre(k, z, z);
        cva_padic_poly_evaluate(k, value, g, z);
        if (cva_padic_is_zero(k, value) != CURVEALG_NO || value->valuation >= k->digits)
            break;
        cva_padic_poly_evaluate(k, divisor, slope, z);
        cva_assert(k->ctx, cva_padic_is_in_support(k, divisor), "a root is simple in a derivative");
        cva_padic_div(k, value, value, divisor);
        cva_padic_sub(k, z, z, value);
    }
    cva_padic_truncate(k, z, z, value->valuation);
}

/* Only the roots in Q_p. */
static bool cva_padic_edge_roots(cva_padic_ring *k, const cva_padic_expansion *job, cva_list *roots,
                                 const cva_padic_poly *phi) {
    (void)job;
    cva_fp_ring *field = cva_prime_field(k->ctx, k->p).fq->base;
    cva_fp_poly *image = cva_fp_polys_new(field, 1);
    cva_list *factors = cva_fp_factors_new(field);
    cva_fp_poly_pad(field, image, phi->len);
    for (long i = 0; i < phi->len; i++) {
        cva_assert(k->ctx, phi->coeffs[i].valuation >= 0 && phi->coeffs[i].precision > 0,
                   "a good prime keeps the series integral");
        if (phi->coeffs[i].valuation == 0)
            cva_fp_set_mpz(field, image->coeffs + i, &phi->coeffs[i].unit);
    }
    cva_fp_poly_normalize(field, image, phi->len);
    cva_fp_poly_factor(field, factors, image);
    cva_z *residue = cva_z_vec(k->ctx, 1);
    for (long i = 0; i < factors->len; i++) {
        const cva_fp_factor *factor = cva_fp_factor_at(factors, i);
        if (factor->poly.len > 2)
            continue;
        cva_padic *root = cva_padic_vec(k, 1);
        cva_mpz_set_u64(residue, cva_fp_difference(field, 0, factor->poly.coeffs[0]));
        cva_padic_set_mpz(k, root, residue);
        cva_padic_lift_root(k, root, phi, factor->multiplicity);
        cva_padic_edge_root_push(k, roots, root, factor->multiplicity, 1);
    }
    return true;
}

/* Publishes the places if they are precise enough. */
static bool cva_padic_places_offer(curvealg_puiseux *series, const cva_padic_expansion *job, long centre) {
    long wanted = (long)series->options.precision;
    for (long i = 0; i < job->places->len; i++) {
        const cva_padic_stage *place = cva_padic_stage_at(job->places, i);
        const cva_padic *scale = place->x.coeffs + 1;
        if (cva_padic_vec_precision(place->x.coeffs, 1, 2) < wanted ||
            cva_padic_vec_precision(place->y.coeffs, 1, place->y.len) < wanted ||
            cva_padic_is_zero(place->k, scale) != CURVEALG_NO ||
            scale->precision - 2 * scale->valuation < wanted)
            return false;
    }
    cva_padic_places_publish(series, job, centre);
    return true;
}

/* For a good prime, at which the tree needs the cover to the given precision in x. */
static bool cva_try_lifted_places(cva_padic_ring *k, curvealg_puiseux *series, const cva_sheeted *cover,
                                  long centre, long precision) {
    cva_padic_expansion job = cva_padic_expansion_make(k, true);
    cva_padic_poly *equation = cva_padic_polys_new(k, 1);
    cva_list *roots = cva_list_new(k->ctx, sizeof(cva_padic_edge_root), NULL);
    cva_padic_poly_set_z(k, equation, &cva_centre_at(series->centres, centre)->poly);
    cva_padic_edge_roots(k, &job, roots, equation);
    for (long i = 0; i < roots->len; i++) {
        const cva_padic *x0 = ((const cva_padic_edge_root *)cva_list_at(roots, i))->value;
        cva_assert(k->ctx, cva_padic_expand_truncated(k, &job, cover->f, x0, precision),
                   "a good prime keeps the tree");
        if (!cva_padic_places_finish(&job, cover, (long)series->options.order) ||
            !cva_padic_places_offer(series, &job, centre))
            return false;
    }
    return true;
}

/* r = f with `root` for the generator of its field. */
static void cva_padic_poly_set_nf(cva_padic_ring *k, cva_padic_poly *r, const cva_nf_poly *f,
                                  const cva_padic *root) {
    cva_padic *term = cva_padic_vec(k, 1);
    r->len = 0;
    cva_padic_poly_pad(k, r, f->len);
    for (r->len = 0; r->len < f->len; r->len++) {
        const cva_nf *a = f->coeffs + r->len;
        cva_padic *sum = r->coeffs + r->len;
        for (long i = a->len - 1; i >= 0; i--) {
            cva_padic_tick(k, root, 4);
            cva_padic_set_mpq(k, term, a->coeffs + i, CVA_PADIC_EXACT);
            cva_padic_mul(k, sum, sum, root);
            cva_padic_add(k, sum, sum, term);
        }
    }
}

static bool cva_try_embedded_places(cva_padic_ring *k, curvealg_puiseux *series,
                                    const cva_nf_expansion *exact, long centre) {
    curvealg_ctx *c = k->ctx;
    cva_padic_expansion job = {exact->tree, cva_padic_stages_new(k), NULL, NULL};
    cva_z_poly *field = cva_z_polys_new(c, 1);
    for (long i = 0; i < exact->places->len; i++) {
        const cva_nf_stage *source = cva_nf_stage_at(exact->places, i);
        cva_padic *roots = cva_padic_vec(k, source->k->degree);
        cva_q_poly_get_z(c, field, cva_z_vec(c, 1), cva_nf_modulus(source->k));
        long count = cva_z_poly_padic_roots(c, k->p, roots, field, k->digits);
        for (long j = 0; j < count; j++) {
            cva_padic_stage *place = cva_padic_stage_push(k, job.places, source->node);
            cva_padic_poly_set_nf(k, &place->x, &source->x, roots + j);
            cva_padic_poly_set_nf(k, &place->y, &source->y, roots + j);
            place->low = source->low;
            place->order = source->order;
            place->multiplicity = source->multiplicity;
        }
    }
    return cva_padic_places_offer(series, &job, centre);
}

/* The precision in x that the trees modulo p need over all the roots of the centre, or 0 if p is bad. */
static long cva_guiding_precision(curvealg_ctx *c, const cva_sheeted *cover, const cva_z_poly *centre,
                                  uint64_t p) {
    cva_fp_ring *field = cva_prime_field(c, p).fq->base;
    cva_prime_search search = cva_prime_search_make(c, cover, centre, CURVEALG_PRIME_LAS_VEGAS);
    if (!cva_prime_is_good(field, &search))
        return 0;
    cva_fp_poly *image = cva_fp_polys_new(field, 1);
    cva_list *factors = cva_fp_factors_new(field);
    cva_fp_poly_set_z(field, image, centre);
    cva_fp_poly_factor(field, factors, image);
    long precision = 1;
    for (long i = 0; i < factors->len && precision > 0; i++) {
        const cva_fp_poly *factor = &cva_fp_factor_at(factors, i)->poly;
        if (factor->len == 2) {
            const cva_polygon_tree *tree = cva_modular_tree(field, cover->f, factor);
            precision = tree ? cva_max(precision, tree->precision) : 0;
        }
    }
    return precision;
}

static void cva_add_padic_places(curvealg_ctx *c, curvealg_puiseux *series, const cva_sheeted *cover,
                                 long centre) {
    const cva_z_poly *equation = &cva_centre_at(series->centres, centre)->poly;
    uint64_t p = series->options.padic;
    long precision = cva_guiding_precision(c, cover, equation, p), before = series->places->len;
    cva_nf_expansion exact = {NULL, NULL, NULL, NULL};
    if (precision == 0)
        exact = cva_exact_places(c, cover, equation, (long)series->options.order);
    bool done = false;
    for (long digits = (long)series->options.precision; !done; digits *= 2) {
        cva_mark turn = cva_enter(c);
        cva_padic_ring *k = cva_padic_ring_new(c, p, digits);
        cva_list_truncate(c, series->places, before);
        done = precision > 0 ? cva_try_lifted_places(k, series, cover, centre, precision)
                             : cva_try_embedded_places(k, series, &exact, centre);
        cva_leave(c, turn);
    }
    series->omitted += (cover->f->len - 1) * (equation->len - 1);
    for (long i = before; i < series->places->len; i++)
        series->omitted -= (long)cva_place_at(series, i)->shown.e;
}

#endif
