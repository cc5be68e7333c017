/* The real intersections of two curves, and the sign of a third polynomial at them.
 *
 * Over each real root of the resultant, the points of one curve are found, and those on the other are kept.
 */
#ifndef CVA_CURVE_INTERSECT_H
#define CVA_CURVE_INTERSECT_H

#include "../poly/named_dense.h"
#include "../poly/zx_gcd.h"
#include "events.h"
#include "fibre.h"

typedef struct cva_meeting {
    cva_fibre *fibre;
    long point;
} cva_meeting;

struct curvealg_intersection {
    cva_list *meetings;
    curvealg_poly *common; /* NULL if there is none */
    cva_names plane;
};

/* A curve without its vertical lines, and those. */
typedef struct cva_split_curve {
    cva_zx_poly *rest, *rest_y;
    cva_z_poly *verticals;
} cva_split_curve;

static cva_split_curve cva_split_curve_make(curvealg_ctx *c, const cva_zx_poly *f) {
    cva_split_curve split = {cva_zx_polys_new(c, 1), cva_zx_polys_new(c, 1), cva_z_polys_new(c, 1)};
    cva_zx_poly_set(c, split.rest, f);
    cva_zx_poly_extract_content(c, split.verticals, split.rest);
    return split;
}

/* Divides out the whole of their gcd, which goes to `common`, and prepares the rests for fibres. */
static void cva_split_curves_separate(curvealg_ctx *c, cva_zx_poly *common, cva_split_curve *curves) {
    cva_z_poly *lines = cva_z_polys_new(c, 1);
    cva_zx_poly_extract_gcd(c, common, curves[0].rest, curves[1].rest);
    cva_z_poly_extract_gcd(c, lines, curves[0].verticals, curves[1].verticals);
    cva_zx_poly_scale(c, common, common, lines);
    for (int i = 0; i < 2; i++) {
        cva_zx_poly_squarefree_part(c, curves[i].rest, curves[i].rest);
        cva_zx_poly_derivative(c, curves[i].rest_y, curves[i].rest);
    }
}

/* The unsolved fibre of the first curve, or of the second on a vertical line of the first. They share none.
 */
static cva_fibre *cva_meeting_fibre(curvealg_ctx *c, cva_list *oracle, const cva_split_curve *curves,
                                    curvealg_real *x) {
    const cva_split_curve *solved =
        curves + (cva_event_is_vertical(x) && cva_oracle_vanishes(c, oracle, curves[0].verticals, x));
    cva_fibre *fibre = CVA_NEW(c, cva_fibre, 1);
    cva_fibre_init(c, fibre, oracle, solved->rest, solved->rest_y, x, CURVEALG_UNKNOWN);
    return fibre;
}

/* On a vertical line of one curve, every point of the other counts. */
static void cva_meet_on_fibre(curvealg_ctx *c, cva_list *meetings, cva_list *oracle,
                              const cva_split_curve *curves, cva_fibre *fibre) {
    bool on_line = cva_event_is_vertical(fibre->pair.x);
    curvealg_truth *on = CVA_NEW(c, curvealg_truth, fibre->points->len);
    if (!on_line)
        cva_fibre_meet(c, fibre, oracle, curves[1].rest, CURVEALG_YES, on);
    for (long i = 0; i < fibre->points->len; i++) {
        if (on_line || on[i] == CURVEALG_YES) {
            cva_meeting meeting = {fibre, i};
            *(cva_meeting *)cva_list_push(c, meetings) = meeting;
        }
    }
}

/* For nonzero f and g. Everything goes to the current scope. */
static cva_list *cva_intersect(curvealg_ctx *c, cva_zx_poly *common, cva_list *oracle, const cva_zx_poly *f,
                               const cva_zx_poly *g) {
    cva_split_curve curves[2] = {cva_split_curve_make(c, f), cva_split_curve_make(c, g)};
    cva_z_poly *resultant = cva_z_polys_new(c, 1);
    cva_list *factors = cva_event_factors_new(c);
    cva_list *meetings = cva_list_new(c, sizeof(cva_meeting), NULL);
    cva_split_curves_separate(c, common, curves);
    cva_zx_poly_resultant_modular(c, resultant, curves[0].rest, curves[1].rest);
    cva_event_factors_add(c, factors, resultant, 1);
    for (int i = 0; i < 2; i++)
        cva_event_factors_add(c, factors, curves[i].verticals, 0);
    cva_list *xs = cva_events_find(c, factors);
    cva_fibre **fibres = CVA_SCRATCH(c, cva_fibre *, xs->len);
    for (long k = 0; k < xs->len; k++)
        fibres[k] = cva_meeting_fibre(c, oracle, curves, cva_real_at(xs, k));
    cva_fibres_solve(c, fibres, xs->len, oracle);
    for (long k = 0; k < xs->len; k++) {
        cva_progress(c, "meeting", k, xs->len);
        cva_meet_on_fibre(c, meetings, oracle, curves, fibres[k]);
    }
    return meetings;
}

/* r = a positive multiple of f, whose variables must be among those of the plane. */
static void cva_poly_get_zx_in(curvealg_ctx *c, cva_zx_poly *r, const curvealg_poly *f, cva_names plane) {
    cva_require(c, f, "f");
    cva_names used = cva_poly_used_names(c, f);
    for (long i = 0; i < used.count; i++)
        if (cva_names_find(plane, used.at[i]) < 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "the variable %s is not a coordinate of the plane (%s)",
                     used.at[i], cva_names_describe(c, plane));
    cva_mpoly_get_zx(c, r, cva_z_vec(c, 1), f->sparse, cva_names_find(f->names, plane.at[0]),
                     cva_names_find(f->names, plane.at[1]));
}

static void cva_intersection_publish(curvealg_ctx *c, curvealg_intersection **points, const curvealg_poly *f,
                                     const curvealg_poly *g) {
    cva_require(c, points, "points");
    cva_require(c, g, "g");
    cva_names plane = cva_poly_plane(c, f);
    cva_zx_poly *curves = cva_zx_polys_new(c, 3), *common = curves + 2;
    cva_list *oracle = cva_oracle_new(c);
    cva_poly_get_zx_in(c, curves, f, plane);
    cva_poly_get_zx_in(c, curves + 1, g, plane);
    if (curves[0].len == 0 || curves[1].len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER,
                 "a polynomial is zero, so it defines the whole plane and not a curve");
    curvealg_intersection *result = (curvealg_intersection *)cva_object_new(c, sizeof *result);
    cva_use_pool(c, cva_object_pool(result));
    result->plane = cva_names_copy(c, plane);
    result->meetings = cva_intersect(c, common, oracle, curves, curves + 1);
    if (common->len > 1 || common->coeffs->len > 1) {
        result->common = cva_poly_new_in(c, c->pool, plane);
        cva_mpoly_set_zx(c, result->common->sparse, common, 0, 1);
    }
    *points = result;
}

CURVEALG_API curvealg_status curvealg_intersection_compute(curvealg_ctx *ctx, curvealg_intersection **points,
                                                           const curvealg_poly *f, const curvealg_poly *g,
                                                           const curvealg_intersection_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_intersection_publish(ctx, points, f, g));
}

CURVEALG_API size_t curvealg_intersection_count(const curvealg_intersection *points) {
    return points ? (size_t)points->meetings->len : 0;
}

CURVEALG_API const curvealg_poly *curvealg_intersection_common(const curvealg_intersection *points) {
    return points ? points->common : NULL;
}

static const cva_meeting *cva_meeting_at(const curvealg_intersection *points, size_t index) {
    return index < curvealg_intersection_count(points)
               ? (const cva_meeting *)cva_list_at(points->meetings, (long)index)
               : NULL;
}

CURVEALG_API curvealg_real *curvealg_intersection_x(const curvealg_intersection *points, size_t index) {
    const cva_meeting *meeting = cva_meeting_at(points, index);
    return meeting ? meeting->fibre->pair.x : NULL;
}

CURVEALG_API curvealg_real *curvealg_intersection_y(const curvealg_intersection *points, size_t index) {
    const cva_meeting *meeting = cva_meeting_at(points, index);
    return meeting ? cva_real_at(meeting->fibre->points, meeting->point) : NULL;
}

/* The sign of h at the point if `bits` bits show it, otherwise 0. */
static int cva_meeting_apparent_sign(curvealg_ctx *c, const cva_meeting *meeting, const cva_zx_poly *h,
                                     long bits) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, bits);
    cva_ball_poly *column = cva_ball_polys_new(k, 1);
    cva_ball *y = cva_ball_vec(k, 2), *value = y + 1;
    curvealg_real *ordinate = cva_real_at(meeting->fibre->points, meeting->point);
    cva_real_refine_bits(c, ordinate, bits);
    cva_real_get_ball(k, y, ordinate);
    cva_specialize(k, column, h, h->len, meeting->fibre->pair.x);
    cva_ball_poly_evaluate(k, value, column, y);
    int sign = cva_ball_sign(value);
    cva_leave(c, scope);
    return sign;
}

static void cva_intersection_sign(curvealg_ctx *c, int *sign, const curvealg_poly *h,
                                  const curvealg_intersection *points, size_t index) {
    cva_require(c, sign, "sign");
    cva_require(c, points, "points");
    const cva_meeting *meeting = cva_meeting_at(points, index);
    if (!meeting)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no point %zu among %zu", index,
                 curvealg_intersection_count(points));
    cva_zx_poly *dense = cva_zx_polys_new(c, 1);
    curvealg_truth *on = CVA_NEW(c, curvealg_truth, meeting->fibre->points->len);
    cva_poly_get_zx_in(c, dense, h, points->plane);
    int found = cva_meeting_apparent_sign(c, meeting, dense, 128);
    if (found == 0)
        cva_fibre_meet(c, meeting->fibre, cva_oracle_new(c), dense, CURVEALG_UNKNOWN, on);
    for (long bits = 256; found == 0 && on[meeting->point] == CURVEALG_NO; bits *= 2)
        found = cva_meeting_apparent_sign(c, meeting, dense, bits);
    *sign = found;
}

CURVEALG_API curvealg_status curvealg_intersection_sign(curvealg_ctx *ctx, int *sign, const curvealg_poly *h,
                                                        curvealg_intersection *points, size_t index) {
    CVA_ENTRY(ctx, cva_intersection_sign(ctx, sign, h, points, index));
}

#endif
