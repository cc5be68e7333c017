/* Choosing a splitting circle, from the root radii that Graeffe's iteration gives. */
#ifndef CVA_ROOTS_PAN_CIRCLE_H
#define CVA_ROOTS_PAN_CIRCLE_H

#include "cfloat.h"
#include "complex_kernels.h"

typedef struct cva_circle {
    cva_point centre;
    double radius; /* log2 */
    double width;  /* no root has a log2 distance from the centre within this of the radius */
    long inside;   /* roots; 0 if there is no circle yet */
    double merit;
} cva_circle;

/* The heights of the Newton polygon of f, in the current scope; f(0) != 0. */
static double *cva_polygon_heights(curvealg_ctx *c, const double *sizes, long len) {
    double *heights = CVA_SCRATCH(c, double, len);
    long *vertices = CVA_SCRATCH(c, long, len), count = cva_upper_hull(vertices, sizes, len);
    for (const long *edge = vertices; edge + 1 < vertices + count; edge++)
        for (long i = edge[0]; i <= edge[1]; i++)
            heights[i] = sizes[edge[0]] - (double)(i - edge[0]) * cva_edge_log_radius(edge, sizes);
    return heights;
}

/* Squares the roots: f(x^2) <- f(x) f(-x). Products far below the polygon are left out, and after a few steps
 * that is nearly all of them. For f(0) != 0. */
static void cva_graeffe_step(cva_cfloat_ring *k, cva_cfloat_poly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat *next = cva_cfloat_vec(k, f->len), *mirrored = cva_cfloat_vec(k, f->len);
    const double *sizes = cva_cball_vec_log_sizes(k->ctx, f->coeffs, f->len);
    const double *heights = cva_polygon_heights(k->ctx, sizes, f->len);
    for (long i = 0; i < f->len; i++)
        (i % 2 ? cva_cfloat_neg : cva_cfloat_set)(k, mirrored + i, f->coeffs + i);
    for (long i = 0; i < f->len; i++) {
        for (long j = cva_min(i, f->len - 1 - i); j > 0; j--) {
            if (sizes[i - j] + sizes[i + j] > 2 * heights[i] - (double)k->precision) {
                cva_cfloat_tick(k, next, 1);
                cva_cfloat_vec_addmul(k, next + i, f->coeffs + i - j, 1, mirrored + i + j);
            }
        }
        cva_cfloat_scale(next + i, 1);
        cva_cfloat_vec_addmul(k, next + i, f->coeffs + i, 1, mirrored + i);
    }
    for (long i = 0; i < f->len; i++)
        cva_cfloat_swap(f->coeffs + i, next + i);
    cva_leave(k->ctx, scope);
}

/* Reads the polygon of f, whose roots have been raised to `power`. Updates `best`, and returns log2 of about
 * the largest radius. If the slope changes by more than 4 bits at a vertex, then that term outweighs all
 * others on the circles between, and by Pellet's test they meet no root.
 *
 * A split is worth the roots on its smaller side. Its cost is a fixed part and contour sums, which grow as
 * the gap narrows. A wide gap around 0 is worth more: a few outlying roots would otherwise push the other
 * centres so far away that all the rest seem crowded. */
static double cva_polygon_find_gap(curvealg_ctx *c, cva_circle *best, const cva_cfloat_poly *f,
                                   cva_point centre, double power) {
    const double *sizes = cva_cball_vec_log_sizes(c, f->coeffs, f->len);
    long n = f->len - 1, *vertices = CVA_SCRATCH(c, long, f->len);
    long count = cva_upper_hull(vertices, sizes, f->len);
    for (const long *vertex = vertices + 1; vertex + 1 < vertices + count; vertex++) {
        double inner = (cva_edge_log_radius(vertex - 1, sizes) + 2) / power;
        double outer = (cva_edge_log_radius(vertex, sizes) - 2) / power, width = fmin((outer - inner) / 2, 2);
        double merit = (double)cva_min(*vertex, n - *vertex) * width / (fabs(width) + 16 / (double)n);
        if (centre.re == 0 && centre.im == 0 && width > 0.125 && 2 * *vertex > n)
            merit += (double)n * width / 2;
        if (merit > best->merit) {
            cva_circle circle = {centre, outer - width, width, *vertex, merit};
            *best = circle;
        }
    }
    return cva_edge_log_radius(vertices + count - 2, sizes) / power;
}

/* Looks for a circle around `centre` that is better than `best`. Returns log2 of about the distance to the
 * farthest root. */
static double cva_circle_survey(cva_cfloat_ring *k, cva_circle *best, const cva_cfloat_poly *f,
                                cva_point centre) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat_poly *g = cva_cfloat_polys_new(k, 1);
    cva_cfloat *shift = cva_cfloat_vec(k, 1);
    double power = 1, extent = 0;
    cva_cfloat_set_doubles(shift, centre.re, centre.im, 0);
    cva_cfloat_poly_set(k, g, f);
    cva_cfloat_poly_translate(k, g, shift);
    if (cva_cfloat_is_zero(k, g->coeffs) == CURVEALG_YES)
        cva_cfloat_set_polar(g->coeffs, cva_cfloat_poly_log_norm(g) - (double)k->precision, 0);
    for (long i = 0; i < g->len; i++)
        if (cva_cfloat_is_zero(k, g->coeffs + i) == CURVEALG_NO)
            extent = fmax(extent, fabs(cva_cfloat_magnitude(k, g->coeffs + i)));
    extent += (double)g->len;
    while (power < 64 * (double)f->len && 4 * power * extent < (double)mpfr_get_emax()) {
        cva_graeffe_step(k, g);
        power *= 2;
    }
    double farthest = cva_polygon_find_gap(k->ctx, best, g, centre, power);
    cva_leave(k->ctx, scope);
    return farthest;
}

/* Tries centres on the circle through the farthest root, of log2 radius `reach`. If the mean of the roots is
 * within 1/8 of that radius from 0, then one of the four is within 0.77 of a root and at least 0.87 from
 * another. So some gap has a width of the order of 1 / n. */
static void cva_circle_improve(cva_cfloat_ring *k, cva_circle *best, const cva_cfloat_poly *f, double reach) {
    cva_point centre = {exp2(reach), 0};
    for (int turn = 0; turn < 4 && best->merit < (double)(f->len - 1) / 16; turn++) {
        cva_circle_survey(k, best, f, centre);
        centre = cva_point_make(-centre.im, centre.re);
    }
}

/* A circle around 0, of radius 2^radius, between roots of very different sizes. */
typedef struct cva_scale_gap {
    long inside; /* roots; 0 if there is no such circle */
    long radius;
    double loss; /* the bits by which an error, small beside the polynomial there, can grow on |x| = 1 */
} cva_scale_gap;

enum { CVA_SCALE_GAP_WIDTH = 2 };

/* Looks for a gap in the Newton polygon of f(x / 2^scale), with a loss below `most`. Moving the origin among
 * such roots would cost n times the bits of the largest. In each gap the circle nearest to |x| = 1 loses
 * least. Of those that lose at most `affordable` it takes the most balanced, and otherwise the cheapest. */
static cva_scale_gap cva_scale_gap_find(curvealg_ctx *c, const cva_cfloat_poly *f, long scale,
                                        double affordable, double most) {
    enum { MARGIN = CVA_SCALE_GAP_WIDTH + 2 }; /* as in cva_polygon_find_gap */
    double *sizes = cva_cball_vec_log_sizes(c, f->coeffs, f->len), norm = CVA_LOG_OF_ZERO;
    for (long i = 0; i < f->len; i++) {
        sizes[i] -= (double)i * (double)scale;
        norm = fmax(norm, sizes[i]);
    }
    long n = f->len - 1, *vertices = CVA_SCRATCH(c, long, f->len);
    long count = cva_upper_hull(vertices, sizes, f->len);
    cva_scale_gap best = {0, 0, most};
    for (const long *vertex = vertices + (vertices[0] == 0); vertex + 1 < vertices + count; vertex++) {
        double inner = vertex > vertices ? ceil(cva_edge_log_radius(vertex - 1, sizes)) : CVA_LOG_OF_ZERO;
        double outer = floor(cva_edge_log_radius(vertex, sizes));
        double radius = fmin(fmax(inner + (double)MARGIN, 0), outer - (double)MARGIN);
        double loss = fmax(sizes[*vertex] + (double)*vertex * radius - norm - (double)n * fmin(radius, 0), 0);
        bool balanced = cva_min(*vertex, n - *vertex) > cva_min(best.inside, n - best.inside);
        if (outer - inner >= 2 * MARGIN && loss < most &&
            (fmax(loss, best.loss) <= affordable ? balanced : loss < best.loss)) {
            cva_scale_gap gap = {*vertex, (long)radius, loss};
            best = gap;
        }
    }
    return best;
}

#endif
