/* The user's list of places, and how it is filled over F_p, Q and the complex numbers. */
#ifndef CVA_PUISEUX_PLACES_H
#define CVA_PUISEUX_PLACES_H

#include "rational.h"
#include "values.h"

typedef struct cva_place {
    curvealg_place shown;
    cva_shown_value *x;     /* x0 and the scale */
    cva_shown_value *terms; /* from shown.first on */
    long centre, root;      /* x0 is a root of the centre; a complex one has an index */
    long lead_valuation;    /* of the leading coefficient of the cover, at x0 */
    cva_mag reach; /* at most the distance from x0 to any other critical point; 0 until it is needed */
} cva_place;

struct curvealg_puiseux {
    curvealg_puiseux_options options; /* without the centre, and with the defaults filled in */
    cva_names plane, generator, parameter;
    cva_sheeted cover;
    cva_list *centres, *places;
    long omitted;
};

static inline cva_place *cva_place_at(const curvealg_puiseux *series, long index) {
    return (cva_place *)cva_list_at(series->places, index);
}

/* With room for its numbers in the current pool. */
static cva_place *cva_place_push(curvealg_ctx *c, curvealg_puiseux *series, long centre, long terms) {
    cva_place *place = (cva_place *)cva_list_push(c, series->places);
    place->x = CVA_NEW(c, cva_shown_value, terms + 2);
    place->terms = place->x + 2;
    place->centre = centre;
    place->shown.x0 = cva_centre_at(series->centres, centre)->infinite ? NULL : &place->x[0].shown;
    place->shown.scale = &place->x[1].shown;
    return place;
}

static void cva_fq_show_value(cva_fq_ring *k, const curvealg_puiseux *series, cva_shown_value *r,
                              const cva_fq *a) {
    cva_value_set_fq(k, r, a, series->generator);
}

static const curvealg_poly *cva_fq_show_field(cva_fq_ring *k, const curvealg_puiseux *series) {
    cva_fp generator[] = {0, 1};
    cva_fp_poly prime_field = {generator, 2, 2};
    cva_shown_value field;
    cva_value_set_fq(k, &field, k->degree > 1 ? cva_fq_modulus(k) : &prime_field, series->generator);
    return field.shown.exact;
}

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "publish.inc"
#undef CVA_R
#undef CVA_T

static void cva_nf_show_value(cva_nf_ring *k, const curvealg_puiseux *series, cva_shown_value *r,
                              const cva_nf *a) {
    cva_value_set_nf(k, r, a, series->generator);
}

/* With coprime integer coefficients. */
static const curvealg_poly *cva_nf_show_field(cva_nf_ring *k, const curvealg_puiseux *series) {
    cva_q_poly *modulus = cva_q_polys_new(k->base, 1);
    cva_shown_value field;
    cva_q_poly_set_variable(k->base, modulus);
    cva_value_set_nf(k, &field, k->degree > 1 ? cva_nf_modulus(k) : modulus, series->generator);
    cva_kpoly_make_primitive(k->base, field.shown.exact->sparse);
    return field.shown.exact;
}

#define CVA_R(name) cva_nf_##name
#define CVA_T cva_nf
#include "publish.inc"
#undef CVA_R
#undef CVA_T

static void cva_cball_show_value(cva_cball_ring *k, const curvealg_puiseux *series, cva_shown_value *r,
                                 const cva_cball *a) {
    (void)series;
    cva_value_set_disc(k, r, a);
}

static const curvealg_poly *cva_cball_show_field(cva_cball_ring *k, const curvealg_puiseux *series) {
    (void)k;
    (void)series;
    return NULL;
}

#define CVA_R(name) cva_cball_##name
#define CVA_T cva_cball
#include "publish.inc"
#undef CVA_R
#undef CVA_T

static void cva_add_modular_places(curvealg_ctx *c, curvealg_puiseux *series, const cva_sheeted *cover,
                                   long centre) {
    cva_fq_ring *k = cva_centre_finite_field(c, &cva_centre_at(series->centres, centre)->poly, cover->p);
    cva_fq_expansion job = cva_fq_expansion_make(k, true);
    cva_assert(
        c, cva_fq_expand(k, &job, cover->f) && cva_fq_places_finish(&job, cover, (long)series->options.order),
        "the roots of a squarefree curve separate");
    cva_fq_places_publish(series, &job, centre);
}

/* The finished places over Q, in the current scope. */
static cva_nf_expansion cva_exact_places(curvealg_ctx *c, const cva_sheeted *cover, const cva_z_poly *centre,
                                         long order) {
    cva_nf_ring *k = cva_centre_field(c, centre);
    cva_nf_expansion job = cva_nf_expansion_make(k, true);
    cva_assert(c, cva_nf_expand(k, &job, cover->f) && cva_nf_places_finish(&job, cover, order),
               "the roots of a squarefree curve separate");
    return job;
}

/* Brings finished places to the form x0 + T^e. Returns whether their coefficients then have `bits` bits. */
static bool cva_complex_places_normalize(const cva_cball_expansion *job, long bits) {
    for (long i = 0; i < job->places->len; i++) {
        cva_cball_stage *place = cva_cball_stage_at(job->places, i);
        if (!cva_cball_place_normalize(place, cva_tree_at(job->tree, place->node)->e))
            return false;
        for (long j = 0; j < place->y.len; j++)
            if (!cva_cball_is_sharp(place->y.coeffs + j, bits))
                return false;
    }
    return true;
}

static void cva_add_complex_places(curvealg_ctx *c, curvealg_puiseux *series, const cva_sheeted *cover,
                                   long centre, long bits) {
    cva_guided_run run = cva_guided_run_make(c, cover, &cva_centre_at(series->centres, centre)->poly,
                                             series->options.prime, bits);
    for (long root = 0; root < cva_complex_roots_count(run.centres);) {
        cva_mark turn = cva_enter(c);
        cva_cball_expansion job;
        if (cva_guided_expand(c, &job, &run, root) &&
            cva_cball_places_finish(&job, cover, (long)series->options.order) &&
            cva_complex_places_normalize(&job, bits)) {
            cva_cball_places_publish(series, &job, centre);
            for (long i = series->places->len - job.places->len; i < series->places->len; i++) {
                cva_place_at(series, i)->x->is_real = cva_complex_roots_at(run.centres, root)->is_real;
                cva_place_at(series, i)->root = root;
            }
            root++;
        } else {
            cva_guided_run_raise(c, &run);
        }
        cva_leave(c, turn);
    }
}

/* The places over one point follow each other. */
static bool cva_place_shares_point(const curvealg_puiseux *series, long index) {
    const cva_place *place = cva_place_at(series, index);
    return index > 0 && place[-1].centre == place->centre && place[-1].root == place->root;
}

/* Whether the boxes of distinct finite centres can be kept disjoint. */
static bool cva_centres_keep_apart(curvealg_ctx *c, const curvealg_puiseux *series) {
    cva_cball_ring *k = cva_ball_ring_new(c, CVA_MAG_BITS);
    cva_cball *work = cva_cball_vec(k, 1);
    cva_shown_value **points = CVA_SCRATCH(c, cva_shown_value *, series->places->len);
    long count = 0;
    for (long i = 0; i < series->places->len; i++)
        if (cva_place_at(series, i)->shown.x0 && !cva_place_shares_point(series, i))
            points[count++] = cva_place_at(series, i)->x;
    for (long i = 0; i < count; i++)
        for (long j = 0; j < i; j++)
            if (!cva_values_keep_apart(k, work, points[i], points[j]))
                return false;
    for (long i = 1; i < series->places->len; i++)
        if (cva_place_shares_point(series, i))
            cva_place_at(series, i)->x->finest = cva_place_at(series, i - 1)->x->finest;
    return true;
}

#endif
