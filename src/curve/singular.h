/* The singular points of a complex projective curve. They lie over the multiple roots of the resultant, and
 * on vertical lines. The tree modulo a good prime says which of those have one; the guided run then finds it.
 */
#ifndef CVA_CURVE_SINGULAR_H
#define CVA_CURVE_SINGULAR_H

#include "../puiseux/values.h"
#include "../roots/decimal.h"
#include "branches.h"

typedef struct cva_singular_point {
    curvealg_singular_point shown;
    cva_shown_value *coordinates;
} cva_singular_point;

struct curvealg_singularities {
    cva_list *points;
    size_t digits;
};

/* With z the coordinate that vanishes at infinity, a chart's variables are (x, y), (z, y) where x = 1, or
 * (z, x) where y = 1. The last adds only its origin. */
typedef enum cva_plane_chart { CVA_CHART_AFFINE, CVA_CHART_SLOPES, CVA_CHART_VERTICAL } cva_plane_chart;

/* The search over the roots of one centre. */
typedef struct cva_singular_search {
    curvealg_singularities *result;
    cva_plane_chart chart;
    bool vertical; /* the lines over the centre are part of the curve */
    long bits;
} cva_singular_search;

static inline cva_singular_point *cva_singular_at(const curvealg_singularities *points, long index) {
    return (cva_singular_point *)cva_list_at(points->points, index);
}

static bool cva_tree_is_singular(const cva_polygon_tree *tree, long node, bool vertical) {
    return cva_tree_is_point(tree, node) && cva_point_multiplicity(tree, node) + vertical > 1;
}

/* For each node that is a point, its y; in the current scope. */
static cva_cball *cva_point_heights(cva_cball_ring *k, const cva_cball_expansion *job) {
    cva_cball *heights = cva_cball_vec(k, job->tree->nodes->len);
    for (long i = 0; i < job->places->len; i++) {
        const cva_cball_stage *place = cva_cball_stage_at(job->places, i);
        if (place->y.len > 0)
            cva_cball_set(k, heights + cva_tree_top_ancestor(job->tree, place->node), place->y.coeffs);
    }
    return heights;
}

/* Whether three times the disc of a point meets that of no other. Then its y is real if the disc meets the
 * axis and x is real, since the conjugate lies in that larger disc. */
static bool cva_point_stands_clear(cva_cball_ring *k, const cva_polygon_tree *tree, const cva_cball *heights,
                                   long point) {
    cva_cball *work = cva_cball_vec(k, 1);
    cva_mag margin = cva_mag_scale(heights[point].rad, 1);
    for (long other = 1; other < tree->nodes->len; other++)
        if (other != point && cva_tree_is_point(tree, other) &&
            cva_mag_cmp(cva_cball_gap(k, work, heights + point, heights + other), margin) <= 0)
            return false;
    return true;
}

static void cva_singular_add(cva_cball_ring *k, const cva_singular_search *search, const cva_list *paths,
                             const cva_complex_root *x, const cva_cball *y) {
    curvealg_ctx *c = k->ctx;
    cva_cball *zero = cva_cball_vec(k, 2), *one = zero + 1;
    cva_cball_set_si(k, one, 1);
    const cva_cball *discs[][2] = {{&x->disc, y}, {one, y}, {zero, one}};
    cva_pool *previous = cva_use_pool(c, cva_object_pool(search->result));
    cva_singular_point *point = (cva_singular_point *)cva_list_push(c, search->result->points);
    point->coordinates = CVA_NEW(c, cva_shown_value, 2);
    for (int i = 0; i < 2; i++)
        cva_value_set_disc(k, point->coordinates + i, discs[search->chart][i]);
    cva_point_describe(c, &point->shown, paths, search->vertical);
    cva_use_pool(c, previous);
    point->shown.x = &point->coordinates[0].shown;
    point->shown.y = &point->coordinates[1].shown;
    point->shown.at_infinity = search->chart != CVA_CHART_AFFINE;
    point->coordinates[0].is_real = x->is_real;
    point->shown.is_real = point->coordinates[1].is_real = x->is_real && cva_cball_meets_real_axis(y);
}

/* Adds the singular points over one root. Returns false if the precision is too low. */
static bool cva_singular_try_root(curvealg_ctx *c, const cva_singular_search *search,
                                  const cva_guided_run *run, long root) {
    cva_cball_expansion job;
    if (!cva_guided_expand(c, &job, run, root))
        return false;
    cva_cball_ring *k = cva_cball_stage_at(job.places, 0)->k;
    const cva_cball *heights = cva_point_heights(k, &job);
    for (long node = 1; node < job.tree->nodes->len; node++) {
        if (!cva_tree_is_singular(job.tree, node, search->vertical) ||
            (search->chart == CVA_CHART_VERTICAL && cva_cball_is_zero(k, heights + node) == CURVEALG_NO))
            continue;
        if (!cva_cball_is_sharp(heights + node, search->bits) ||
            !cva_point_stands_clear(k, job.tree, heights, node))
            return false;
        cva_singular_add(k, search, cva_point_paths(c, job.tree, node),
                         cva_complex_roots_at(run->centres, root), heights + node);
    }
    return true;
}

static void cva_singular_add_centre(curvealg_ctx *c, cva_singular_search search, const cva_sheeted *cover,
                                    const cva_z_poly *centre) {
    cva_mark scope = cva_enter(c);
    search.vertical = cva_z_poly_divides(c, cva_z_polys_new(c, 1), cover->verticals, centre) == CURVEALG_YES;
    cva_guided_run run = cva_guided_run_make(c, cover, centre, CURVEALG_PRIME_LAS_VEGAS, search.bits);
    bool any = false;
    for (long node = 1; node < run.guide->nodes->len; node++)
        any = any || cva_tree_is_singular(run.guide, node, search.vertical);
    for (long root = 0; any && root < cva_complex_roots_count(run.centres);) {
        cva_mark turn = cva_enter(c);
        long before = search.result->points->len;
        if (cva_singular_try_root(c, &search, &run, root)) {
            root++;
        } else {
            cva_list_truncate(c, search.result->points, before);
            cva_guided_run_raise(c, &run);
        }
        cva_leave(c, turn);
    }
    cva_leave(c, scope);
}

static void cva_singular_add_affine(curvealg_ctx *c, cva_singular_search search, const cva_sheeted *cover) {
    if (cover->f->len < 2)
        return;
    const cva_z_poly *resultant = cva_sheeted_resultant(c, cover);
    cva_z_poly *suspects = cva_z_polys_new(c, 1);
    cva_list *centres = cva_centres_new(c);
    cva_z_poly_derivative(c, suspects, resultant);
    cva_z_poly_gcd(c, suspects, suspects, resultant);
    cva_z_poly_mul(c, suspects, suspects, cover->verticals);
    cva_centres_set_roots(c, centres, suspects, 0);
    for (long i = 0; i < centres->len; i++)
        cva_singular_add_centre(c, search, cover, &cva_centre_at(centres, i)->poly);
}

/* A curve in a chart at infinity, in the current scope. */
static cva_zx_poly *cva_curve_in_chart(curvealg_ctx *c, const cva_zx_poly *f, cva_plane_chart chart) {
    cva_zx_poly *moved = cva_zx_polys_new(c, 1);
    long degree = (long)cva_zx_poly_weighted_degree(f, 1);
    if (chart == CVA_CHART_VERTICAL)
        cva_zx_poly_transpose(c, moved, f);
    else
        cva_zx_poly_set(c, moved, f);
    cva_limit_numbers(c, (double)moved->len * (double)degree, 0);
    for (long i = 0; i < moved->len; i++)
        if (moved->coeffs[i].len > 0)
            cva_z_poly_reverse(c, moved->coeffs + i, moved->coeffs + i, degree - i + 1);
    return moved;
}

/* For a squarefree f. On the line z = 0 the singular points are the roots of a gcd, which usually has none.
 */
static void cva_singular_add_infinite(curvealg_ctx *c, cva_singular_search search, const cva_zx_poly *f) {
    const cva_zx_poly *moved = cva_curve_in_chart(c, f, search.chart);
    cva_zx_poly *rows = cva_zx_polys_new(c, 1);
    cva_z_poly *common = cva_z_polys_new(c, 1);
    cva_zx_poly_transpose(c, rows, moved);
    cva_zx_poly_pad(c, rows, 2);
    cva_z_poly_derivative(c, common, rows->coeffs);
    for (int i = 0; i < 2; i++)
        cva_z_poly_gcd(c, common, common, rows->coeffs + i);
    if (common->len < 2 || (search.chart == CVA_CHART_VERTICAL && mpz_sgn(common->coeffs) != 0))
        return;
    cva_sheeted cover = cva_sheeted_over_q(c, moved);
    cva_list *origin = cva_centres_new(c);
    cva_centres_add_origin(c, origin, false);
    cva_singular_add_centre(c, search, &cover, &cva_centre_at(origin, 0)->poly);
}

/* Whether the boxes of the affine points, and of those at infinity, can be kept disjoint. */
static bool cva_singular_keep_apart(curvealg_ctx *c, const curvealg_singularities *points) {
    cva_cball_ring *k = cva_ball_ring_new(c, CVA_MAG_BITS);
    cva_cball *work = cva_cball_vec(k, 1);
    for (long i = 0; i < points->points->len; i++) {
        for (long j = 0; j < i; j++) {
            const cva_singular_point *a = cva_singular_at(points, i), *b = cva_singular_at(points, j);
            if (a->shown.at_infinity == b->shown.at_infinity &&
                !cva_values_keep_apart(k, work, a->coordinates, b->coordinates) &&
                !cva_values_keep_apart(k, work, a->coordinates + 1, b->coordinates + 1))
                return false;
        }
    }
    return true;
}

static void cva_singularities(curvealg_ctx *c, curvealg_singularities **result, const curvealg_poly *f,
                              const curvealg_singularities_options *options) {
    enum { DEFAULT_DIGITS = 15 };
    cva_require(c, result, "points");
    cva_sheeted cover = cva_sheeted_over_q(c, cva_curve_integral(c, f));
    cva_zx_poly *reduced = cva_zx_polys_new(c, 1);
    cva_z_poly_squarefree_part(c, cover.verticals, cover.verticals);
    cva_zx_poly_scale(c, reduced, cover.f, cover.verticals);
    curvealg_singularities *points =
        (curvealg_singularities *)cva_object_new(c, sizeof(curvealg_singularities));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(points));
    points->points = cva_list_new(c, sizeof(cva_singular_point), NULL);
    cva_use_pool(c, previous);
    points->digits = options && options->digits ? options->digits : (size_t)DEFAULT_DIGITS;
    long bits = cva_bits_of_digits(c, points->digits) + CVA_BOX_GUARD_BITS;
    for (bool done = false; !done; bits *= 2) {
        cva_singular_search search = {points, CVA_CHART_AFFINE, false, bits};
        cva_list_truncate(c, points->points, 0);
        cva_singular_add_affine(c, search, &cover);
        search.chart = CVA_CHART_SLOPES;
        cva_singular_add_infinite(c, search, reduced);
        search.chart = CVA_CHART_VERTICAL;
        cva_singular_add_infinite(c, search, reduced);
        done = cva_singular_keep_apart(c, points);
    }
    *result = points;
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_singularities_compute(curvealg_ctx *ctx,
                                                            curvealg_singularities **points,
                                                            const curvealg_poly *f,
                                                            const curvealg_singularities_options *options) {
    CVA_ENTRY(ctx, cva_singularities(ctx, points, f, options));
}

CURVEALG_API size_t curvealg_singularities_count(const curvealg_singularities *points) {
    return points ? (size_t)points->points->len : 0;
}

CURVEALG_API const curvealg_singular_point *curvealg_singularities_at(const curvealg_singularities *points,
                                                                      size_t index) {
    return index < curvealg_singularities_count(points) ? &cva_singular_at(points, (long)index)->shown : NULL;
}

#endif
