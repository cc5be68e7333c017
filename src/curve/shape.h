/* The topology of a curve, as data: fibres, and strips of arcs between them. */
#ifndef CVA_CURVE_SHAPE_H
#define CVA_CURVE_SHAPE_H

#include "fibre.h"

/* A fibre, with what the curve does there. */
typedef struct cva_event {
    curvealg_fibre info;
    cva_fibre fibre;
    curvealg_truth *critical; /* for each point, whether f_y vanishes */
    curvealg_point *points;
    size_t line_component; /* of a vertical line */
} cva_event;

/* The open strip between two fibres, over which each arc is the graph of a continuous function. */
typedef struct cva_strip {
    cva_dyadic *x; /* a sample inside */
    long arc_count;
    cva_list *heights;  /* strictly rising dyadics, each close to an arc at the sample */
    curvealg_arc *arcs; /* rising */
    size_t *cells;      /* the face below each arc, then the one above the last */
} cva_strip;

struct curvealg_topology {
    cva_zx_poly *f;        /* squarefree, without the vertical lines */
    cva_z_poly *verticals; /* the factor in x alone */
    long event_count;
    cva_event **events;
    cva_strip **strips; /* one more */
    long component_count, face_count;
    curvealg_component *components;
    curvealg_face *faces;
};

static inline curvealg_real *cva_event_x(const cva_event *event) {
    return event->fibre.pair.x;
}

static inline long cva_event_size(const cva_event *event) {
    return event->fibre.points->len;
}

/* The arcs that end at point i from one side: 0 for the left, 1 for the right. */
static inline long cva_event_branches(const cva_event *event, long i, int side) {
    return (long)(side ? event->points[i].right : event->points[i].left);
}

/* The arcs on one side that go to minus infinity (up = 0) or plus infinity (up = 1). */
static inline long cva_event_asymptotes(const cva_event *event, int side, int up) {
    return (long)event->info.asymptotes[2 * side + up];
}

/* The index, in the strip on one side, of the first arc that ends at point i or above it. It is also the
 * index there of the cell that touches the fibre just below point i. */
static long cva_event_first_arc(const cva_event *event, long i, int side) {
    long arc = cva_event_asymptotes(event, side, 0);
    for (long j = 0; j < i; j++)
        arc += cva_event_branches(event, j, side);
    return arc;
}

/* r = f(x) 2^(bits degree), for x = point / 2^bits and degree >= deg f. Horner's rule jumps over zeros. */
static void cva_z_poly_at_dyadic(curvealg_ctx *c, cva_z *r, const cva_z_poly *f, const cva_z *point,
                                 long bits, long degree, cva_z *work) {
    mpz_set_ui(r, 0);
    for (long i = f->len - 1, previous = i; i >= 0; i--) {
        if (i > 0 && mpz_sgn(f->coeffs + i) == 0)
            continue;
        cva_z_tick(c, r, 4);
        if (previous - i != 1)
            mpz_pow_ui(work, point, (unsigned long)(previous - i));
        mpz_mul(r, r, previous - i != 1 ? work : point);
        mpz_mul_2exp(work, f->coeffs + i, (mp_bitcnt_t)(bits * (degree - i)));
        mpz_add(r, r, work);
        previous = i;
    }
}

/* A positive multiple of f(x, y), as an integer polynomial in y, in the current scope. */
static cva_z_poly *cva_curve_at(curvealg_ctx *c, const cva_zx_poly *f, const cva_dyadic *x) {
    cva_z_poly *column = cva_z_polys_new(c, 1);
    cva_z *point = cva_z_vec(c, 2);
    long bits = cva_max(-x->exp, 0), degree = cva_zx_poly_degree_x(f);
    cva_dyadic_get_mpz(point, x, -bits, false);
    cva_limit_numbers(c, 3, (double)degree * (double)cva_max(bits, cva_mpz_bits(point) - 1));
    cva_z_poly_fit(c, column, f->len);
    for (long j = 0; j < f->len; j++)
        cva_z_poly_at_dyadic(c, column->coeffs + j, f->coeffs + j, point, bits, degree, point + 1);
    cva_z_poly_normalize(c, column, f->len);
    return column;
}

/* The points over an x that is not a root of the resultant, rising and separated, in the current scope. */
static cva_list *cva_curve_column(curvealg_ctx *c, const cva_zx_poly *f, const cva_dyadic *x) {
    cva_terms *terms = CVA_NEW(c, cva_terms, 1);
    cva_list *roots = cva_reals_new(c);
    *terms = cva_terms_compact(c, cva_curve_at(c, f, x));
    cva_add_simple_roots(c, roots, terms, 1, NULL);
    cva_reals_separate(c, roots);
    return roots;
}

/* A short dyadic in gap i of separated numbers: gap 0 is below them all. */
static void cva_reals_sample_gap(curvealg_ctx *c, cva_dyadic *r, const cva_list *reals, long i) {
    if (reals->len == 0) {
        cva_dyadic_set_si(r, 0, 0);
    } else if (i > 0 && i < reals->len) {
        cva_dyadic_between(c, r, &cva_real_at(reals, i - 1)->hi, &cva_real_at(reals, i)->lo);
    } else {
        cva_mark scope = cva_enter(c);
        cva_dyadic *step = cva_dyadics_new(c, 1);
        cva_dyadic_round(r, i ? &cva_real_at(reals, i - 1)->hi : &cva_real_at(reals, 0)->lo, -1, i > 0);
        cva_dyadic_set_si(step, i ? 1 : -1, -1);
        cva_dyadic_add(r, r, step);
        cva_leave(c, scope);
    }
}

#endif
