/* First guesses: points on the circles of the Newton polygon, and values computed in doubles. */
#ifndef CVA_ROOTS_COMPLEX_START_H
#define CVA_ROOTS_COMPLEX_START_H

#include "complex_nodes.h"

/* Spreads `degree` points over the circles of a polynomial whose coefficients have the given log2 sizes, the
 * first and last not those of 0. No circle is symmetric about the real axis, where an iteration would stay.
 */
static void cva_polygon_points(curvealg_ctx *c, cva_cfloat *points, const double *sizes, long degree) {
    const double golden_angle = 2.399963229728653;
    cva_mark scope = cva_enter(c);
    long *vertices = CVA_SCRATCH(c, long, degree + 1), count = cva_upper_hull(vertices, sizes, degree + 1);
    for (long edge = 0; edge + 1 < count; edge++) {
        long first = vertices[edge], len = vertices[edge + 1] - first;
        double radius = cva_edge_log_radius(vertices + edge, sizes),
               offset = 0.7 + golden_angle * (double)edge;
        for (long j = 0; j < len; j++) {
            cva_cfloat *z = points + first + j;
            cva_cfloat_set_polar(z, radius, offset + CVA_FULL_TURN * (double)j / (double)len);
            cva_cfloat_round(z, cva_cfloat_top(z) - DBL_MANT_DIG);
        }
    }
    cva_leave(c, scope);
}

/* p(2^scale x) / 2^top in doubles; [1] is its reverse, for points outside the unit circle. */
typedef struct cva_rough_poly {
    cva_plane coeffs[2];
    double *noise[2];
    long len, scale, top;
} cva_rough_poly;

/* Returns false if doubles lack the range. */
static bool cva_rough_poly_make(curvealg_ctx *c, cva_rough_poly *r, const cva_nodes *s, const double *sizes) {
    enum { RANGE = 800, FLUSH = 900 };
    long n = s->count;
    double scale = floor((sizes[0] - sizes[n]) / (double)n + 0.5), top = sizes[0];
    for (long i = 1; i <= n; i++)
        top = fmax(top, sizes[i] + scale * (double)i);
    if (top - fmin(sizes[0], sizes[n] + scale * (double)n) > (double)RANGE)
        return false;
    r->len = n + 1;
    r->scale = (long)scale;
    r->top = (long)top;
    for (int side = 0; side < 2; side++) {
        r->coeffs[side] = cva_plane_new(c, n + 1);
        r->noise[side] = CVA_SCRATCH(c, double, n + 1);
    }
    for (long i = 0; i <= n; i++) {
        const cva_cball *a = s->p.poly->coeffs + i;
        long unit = r->top - r->scale * i;
        cva_point z = cva_cfloat_get_point(a, unit, FLUSH);
        double radius = exp2(fmax(cva_mag_log2_or_least(a->rad) - (double)unit, -FLUSH));
        cva_plane_set(r->coeffs[0], i, z);
        cva_plane_set(r->coeffs[1], n - i, z);
        r->noise[0][i] = r->noise[1][n - i] = DBL_EPSILON * cva_point_size(z) + radius;
    }
    return true;
}

/* Divides z != 0 by about its size, which it adds to the exponent. */
static cva_point cva_point_normalize(cva_point z, long *exponent) {
    int shift = cva_double_exponent(cva_point_size(z));
    double scale = cva_portable_of_bits((uint64_t)(CVA_DOUBLE_BIAS - shift) << CVA_DOUBLE_FRACTION);
    *exponent += shift;
    return cva_point_make(z.re * scale, z.im * scale);
}

/* z^n over 2^exponent, for z != 0 and n >= 1. */
static cva_point cva_point_pow(cva_point z, long n, long *exponent) {
    long scale = 0;
    cva_point base = cva_point_normalize(z, &scale), r = base;
    *exponent = scale;
    for (int bit = cva_bit_length((uint64_t)n) - 2; bit >= 0; bit--) {
        r = cva_point_mul(r, r);
        r = n >> bit & 1 ? cva_point_mul(r, base) : r;
        *exponent = 2 * *exponent + (n >> bit & 1 ? scale : 0);
        r = cva_point_normalize(r, exponent);
    }
    return r;
}

/* Sets the weight of node i and the radius of its value, from a result of Horner's rule. */
static void cva_node_weigh_roughly(cva_nodes *s, long i, const cva_rough_poly *f, int side, cva_point value,
                                   double noise) {
    long exponent = 0, top = cva_cfloat_top(s->products + i);
    cva_point power = {1, 0}, product = cva_cfloat_get_point(s->products + i, top, CVA_FRAME_FLUSH);
    if (side)
        power = cva_point_pow(cva_cfloat_get_point(s->points + i, f->scale, CVA_FRAME_FLUSH), s->count,
                              &exponent);
    cva_point weight = cva_point_mul(value, cva_point_div(power, product));
    cva_cfloat_set_doubles(s->weights + i, weight.re, weight.im, exponent + f->top - top);
    s->values[i].rad =
        cva_mag_scale(cva_mag_below_double(noise * hypot(power.re, power.im)), exponent + f->top);
    s->weights[i].rad = cva_mag_div(s->values[i].rad, cva_cball_centre_size(s->products + i, false));
}

/* The nodes, sorted into batches of up to CVA_HORNER_POINTS on one side of the unit circle. */
typedef struct cva_rough_batches {
    cva_nodes *nodes;
    const cva_rough_poly *f;
    long *indices[2], counts[2];
    long inner_batches;
} cva_rough_batches;

/* Weighs one batch. The radii are guesses too. */
static void cva_rough_batch_weigh(curvealg_ctx *c, void *data, long batch) {
    const cva_rough_batches *job = (const cva_rough_batches *)data;
    const cva_rough_poly *f = job->f;
    cva_nodes *s = job->nodes;
    int side = batch >= job->inner_batches;
    long first = (batch - side * job->inner_batches) * CVA_HORNER_POINTS,
         *indices = job->indices[side] + first;
    long count = cva_min(job->counts[side] - first, CVA_HORNER_POINTS), used = (count - 1) / CVA_STRIDE + 1;
    cva_horner_row *rows = (cva_horner_row *)cva_alloc_lines(c, used, sizeof *rows);
    for (long j = 0; j < count; j++) {
        cva_horner_row *row = rows + j / CVA_STRIDE;
        cva_point x = cva_cfloat_get_point(s->points + indices[j], f->scale, CVA_DOUBLE_BIAS - 2);
        x = side ? cva_point_div(cva_point_make(1, 0), x) : x;
        row->points.re[j % CVA_STRIDE] = x.re;
        row->points.im[j % CVA_STRIDE] = x.im;
        row->modulus[j % CVA_STRIDE] = hypot(x.re, x.im);
    }
    cva_tick(c, 4 * used * f->len);
    cva_plane_kernels_for(c)->horner(rows, used, f->coeffs[side], f->noise[side], f->len);
    for (long j = 0; j < count; j++) {
        const cva_horner_row *row = rows + j / CVA_STRIDE;
        cva_point value = {row->values.re[j % CVA_STRIDE], row->values.im[j % CVA_STRIDE]};
        cva_node_weigh_roughly(s, indices[j], f, side, value, row->noise[j % CVA_STRIDE]);
    }
}

/* Like cva_nodes_weigh, but the weights are only guesses. Returns false if a node is out of range. */
static bool cva_nodes_weigh_roughly(curvealg_ctx *c, cva_nodes *s, const cva_rough_poly *f) {
    long *indices = CVA_SCRATCH(c, long, 2 * s->count);
    cva_rough_batches job = {s, f, {indices, indices + s->count}, {0, 0}, 0};
    cva_nodes_measure(c, s);
    for (long i = 0; i < s->count; i++) {
        double size = cva_cfloat_magnitude(s->ring, s->points + i) - (double)f->scale;
        int side = size > 0;
        if (fabs(size) > 900 || fabs(size) * (double)s->count > (double)CVA_MAG_EXP_LIMIT / 4)
            return false;
        job.indices[side][job.counts[side]++] = i;
    }
    job.inner_batches = cva_round_up(job.counts[0], CVA_HORNER_POINTS) / CVA_HORNER_POINTS;
    long batches = job.inner_batches + cva_round_up(job.counts[1], CVA_HORNER_POINTS) / CVA_HORNER_POINTS;
    cva_parallel(c, NULL, cva_rough_batch_weigh, &job, batches,
                 (double)s->count * (double)(500 + s->count) / (double)batches);
    return true;
}

#endif
