/* The lines that branches of the curve approach at infinity. */
#ifndef CVA_CURVE_ASYMPTOTES_H
#define CVA_CURVE_ASYMPTOTES_H

#include "topology.h"

/* The line a x + b y = d, with coefficients close enough for a picture. */
typedef struct cva_line {
    cva_q *a, *b, *d;
} cva_line;

static cva_line cva_lines_push(curvealg_ctx *c, cva_list *lines) {
    cva_q *numbers = cva_q_vec(c, 3);
    cva_line line = {numbers, numbers + 1, numbers + 2};
    *(cva_line *)cva_list_push(c, lines) = line;
    return line;
}

/* The asymptotes across the shape's x axis, which is the picture's `axis`, to within 2^exp. */
static void cva_add_axis_asymptotes(curvealg_ctx *c, cva_list *lines, const curvealg_topology *shape,
                                    int axis, long exp) {
    for (long k = 0; k < shape->event_count; k++) {
        const size_t *counts = shape->events[k]->info.asymptotes;
        if (counts[0] + counts[1] + counts[2] + counts[3] == 0)
            continue;
        cva_line line = cva_lines_push(c, lines);
        cva_real_refine(c, cva_event_x(shape->events[k]), exp);
        mpq_set_ui(axis ? line.b : line.a, 1, 1);
        cva_dyadic_get_mpq(line.d, &cva_event_x(shape->events[k])->lo);
    }
}

/* r(u, v) = u^d f(1 / u, v / u), for f of total degree d. Over u = 0 lie the slopes of the branches. */
static void cva_curve_near_infinity(curvealg_ctx *c, cva_zx_poly *r, const cva_zx_poly *f) {
    long degree = (long)cva_zx_poly_weighted_degree(f, 1);
    cva_zx_poly_fit(c, r, f->len);
    for (long j = 0; j < f->len; j++)
        cva_z_poly_reverse(c, r->coeffs + j, f->coeffs + j, f->coeffs[j].len ? degree - j + 1 : 0);
    r->len = f->len;
}

/* Sets d = -next(m) / slope(m) to within 2^exp, and a = -m to `bits` bits or more. */
static void cva_oblique_line(curvealg_ctx *c, cva_line line, curvealg_real *m, const cva_z_poly *slope,
                             const cva_z_poly *next, long bits, long exp) {
    for (bool done = false; !done; bits *= 2) {
        cva_mark scope = cva_enter(c);
        cva_ball_ring *k = cva_ball_ring_new(c, bits);
        cva_ball *point = cva_ball_vec(k, 3), *offset = point + 1, *divisor = point + 2;
        cva_real_refine_bits(c, m, bits);
        cva_real_get_ball(k, point, m);
        cva_z_poly_evaluate_ball(k, offset, next, point);
        cva_z_poly_evaluate_ball(k, divisor, slope, point);
        done = cva_ball_div(k, offset, offset, divisor) == CURVEALG_YES &&
               cva_mag_cmp(offset->rad, cva_mag_make(1, exp)) <= 0;
        mpfr_get_q(line.d, offset->mid);
        cva_leave(c, scope);
    }
    cva_dyadic_get_mpq(line.a, &m->lo);
    mpq_neg(line.a, line.a);
    mpq_neg(line.d, line.d);
    mpq_set_ui(line.b, 1, 1);
}

/* A simple real root m != 0 of the form of top degree gives one real branch, with the asymptote y = m x + d.
 * A multiple root may give several or none, which takes Puiseux series to tell; it is left out. The lines are
 * right to 2^exp for |x| < 2^reach. */
static void cva_add_oblique_asymptotes(curvealg_ctx *c, cva_list *lines, const cva_zx_poly *f, long reach,
                                       long exp) {
    cva_zx_poly *far_away = cva_zx_polys_new(c, 2), *forms = far_away + 1;
    cva_z_poly *slope = cva_z_polys_new(c, 1);
    cva_curve_near_infinity(c, far_away, f);
    cva_zx_poly_transpose(c, forms, far_away);
    cva_zx_poly_pad(c, forms, 2);
    cva_z_poly_derivative(c, slope, forms->coeffs);
    cva_list *slopes = cva_z_poly_real_roots(c, forms->coeffs, NULL);
    for (long i = 0; i < slopes->len; i++) {
        curvealg_real *m = cva_real_at(slopes, i);
        long scale = cva_real_refine_bits(c, m, 8);
        if (m->multiplicity == 1 && cva_real_plain_sign(m) != 0)
            cva_oblique_line(c, cva_lines_push(c, lines), m, slope, forms->coeffs + 1,
                             cva_max(scale + reach - exp + 2, 64), exp);
    }
}

#endif
