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

/* The tangent cone of the curve at its point (0, m) at infinity, as a polynomial in (m, d): the lowest
 * coefficient in u of the sum of u^i forms[i](m + d u) that does not vanish at m. It leads f(x, m x + d) as a
 * polynomial in x, whose degree falls short of the curve's by *fall. In the current scope. */
static cva_zx_poly *cva_cone_at_infinity(curvealg_ctx *c, long *fall, const cva_zx_poly *forms,
                                         curvealg_real *m) {
    cva_zx_poly *cone = cva_zx_polys_new(c, 1);
    cva_z *order = cva_z_vec(c, 1);
    for (long k = 0; cva_oracle_length(c, NULL, cone, m) == 0; k++) {
        *fall = k;
        cva_zx_poly_shift_up(c, cone, cone, 1); /* term j is the Taylor coefficient j of forms[k - j] */
        for (long j = 1; j < cone->len; j++) {
            mpz_set_si(order, j);
            cva_z_poly_derivative(c, cone->coeffs + j, cone->coeffs + j);
            cva_z_poly_divexact_scalar(c, cone->coeffs + j, cone->coeffs + j, order);
        }
        cva_zx_poly_normalize(c, cone, cone->len);
        if (k < forms->len)
            cva_zx_poly_set_coefficient(c, cone, 0, forms->coeffs + k);
    }
    return cone;
}

/* An e such that the curve meets the line y = m x + d only where |x| < 2^e, by Cauchy's bound. The
 * restriction of f to that line has the given degree. */
static long cva_line_crossings_bound(curvealg_ctx *c, const cva_zx_poly *f, curvealg_real *m,
                                     const cva_dyadic *d, long degree) {
    cva_mag ratio = cva_mag_infinity();
    for (long precision = 64; !cva_mag_is_finite(ratio); precision *= 2) {
        cva_mark scope = cva_enter(c);
        cva_ball_ring *k = cva_ball_ring_new(c, precision);
        cva_ball_poly *along = cva_ball_polys_new(k, 3), *line = along + 1, *row = along + 2;
        cva_real_refine_bits(c, m, precision);
        cva_ball_poly_pad(k, line, 2);
        cva_ball_set_dyadic(k, line->coeffs, d);
        cva_real_get_ball(k, line->coeffs + 1, m);
        line->len = 2;
        for (long j = f->len - 1; j >= 0; j--) {
            cva_ball_poly_mul(k, along, along, line);
            cva_ball_poly_set_z(k, row, f->coeffs + j);
            cva_ball_poly_add(k, along, along, row);
        }
        cva_assert(c, degree < along->len, "a line that is no asymptote keeps the degree");
        ratio = cva_mag_zero();
        for (long i = 0; i <= degree; i++)
            ratio = cva_mag_max(ratio, cva_mag_div(cva_ball_upper(along->coeffs + i),
                                                   cva_ball_lower(along->coeffs + degree)));
        cva_leave(c, scope);
    }
    return ratio.exp + 1;
}

/* Whether y < m x + d, where they are known to differ. */
static bool cva_is_below_line(curvealg_ctx *c, const cva_dyadic *x, curvealg_real *y, curvealg_real *m,
                              const cva_dyadic *d) {
    int sign = 0;
    for (long precision = 64; sign == 0; precision *= 2) {
        cva_mark scope = cva_enter(c);
        cva_ball_ring *k = cva_ball_ring_new(c, precision);
        cva_ball *gap = cva_ball_vec(k, 2), *t = gap + 1;
        cva_real_refine_bits(c, m, precision);
        cva_real_refine_bits(c, y, precision);
        cva_real_get_ball(k, gap, m);
        cva_ball_set_dyadic(k, t, x);
        cva_ball_mul(k, gap, gap, t);
        cva_ball_set_dyadic(k, t, d);
        cva_ball_add(k, gap, gap, t);
        cva_real_get_ball(k, t, y);
        cva_ball_sub(k, gap, gap, t);
        sign = cva_ball_sign(gap);
        cva_leave(c, scope);
    }
    return sign > 0;
}

/* Whether an arc stays between the lines y = m x + levels[0] and y = m x + levels[1] all the way to infinity.
 * It does if it is between them beyond the fibres and beyond all crossings with them. */
static bool cva_arc_ends_between(curvealg_ctx *c, const curvealg_topology *shape, curvealg_real *m,
                                 const cva_dyadic *levels, long degree) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *x = cva_dyadics_new(c, 1);
    long exp =
        cva_max(cva_dyadic_top(shape->strips[0]->x), cva_dyadic_top(shape->strips[shape->event_count]->x));
    bool found = false;
    for (int i = 0; i < 2; i++)
        exp = cva_max(exp, cva_line_crossings_bound(c, shape->f, m, levels + i, degree));
    for (int side = -1; side <= 1 && !found; side += 2) {
        cva_dyadic_set_si(x, side, exp);
        cva_list *column = cva_z_poly_real_roots(c, cva_curve_at(c, shape->f, x), NULL);
        for (long j = 0; j < column->len && !found; j++)
            found = !cva_is_below_line(c, x, cva_real_at(column, j), m, levels) &&
                    cva_is_below_line(c, x, cva_real_at(column, j), m, levels + 1);
    }
    cva_leave(c, scope);
    return found;
}

/* Along a branch, y - m x can only tend to a root d of the cone, or to infinity. Where the cone changes sign
 * a real branch has that limit; at a root of even multiplicity there may be none, and the arcs must be looked
 * at. */
static void cva_add_asymptotes_of_slope(curvealg_ctx *c, cva_list *lines, const curvealg_topology *shape,
                                        const cva_zx_poly *forms, curvealg_real *m, long exp) {
    long fall = 0, degree = (long)cva_zx_poly_weighted_degree(shape->f, 1);
    cva_zx_poly *cone = cva_cone_at_infinity(c, &fall, forms, m), *cone_d = cva_zx_polys_new(c, 2),
                *transposed = cone_d + 1;
    cva_fibre *offsets = CVA_NEW(c, cva_fibre, 1);
    cva_zx_poly_derivative(c, cone_d, cone);
    cva_zx_poly_transpose(c, transposed, cone);
    cva_fibre_init(c, offsets, NULL, cone, cone_d, m, CURVEALG_UNKNOWN);
    cva_fibre_solve(c, offsets, cva_oracle_new(c));
    cva_dyadic *levels = cva_dyadics_new(c, offsets->points->len + 1);
    int below = 0;
    for (long i = 0; i <= offsets->points->len; i++) {
        cva_reals_sample_gap(c, levels + i, offsets->points, i);
        int sign = cva_real_sign_at(c, cva_curve_at(c, transposed, levels + i), m);
        if (i > 0 && (sign != below || cva_arc_ends_between(c, shape, m, levels + i - 1, degree - fall))) {
            cva_line line = cva_lines_push(c, lines);
            cva_real_refine(c, cva_real_at(offsets->points, i - 1), exp);
            cva_dyadic_get_mpq(line.d, &cva_real_at(offsets->points, i - 1)->lo);
            cva_dyadic_get_mpq(line.a, &m->lo);
            mpq_neg(line.a, line.a);
            mpq_set_ui(line.b, 1, 1);
        }
        below = sign;
    }
}

/* The slopes are the real roots of the form of top degree. The lines are right to 2^exp for |x| < 2^reach. */
static void cva_add_oblique_asymptotes(curvealg_ctx *c, cva_list *lines, const curvealg_topology *shape,
                                       long reach, long exp) {
    cva_zx_poly *far_away = cva_zx_polys_new(c, 2), *forms = far_away + 1;
    cva_curve_near_infinity(c, far_away, shape->f);
    cva_zx_poly_transpose(c, forms, far_away);
    cva_list *slopes = cva_z_poly_real_roots(c, forms->coeffs, NULL);
    for (long i = 0; i < slopes->len; i++) {
        curvealg_real *m = cva_real_at(slopes, i);
        cva_real_refine_bits(c, m, 8);
        cva_real_refine(c, m, exp - 1 - reach);
        if (cva_real_plain_sign(m) != 0)
            cva_add_asymptotes_of_slope(c, lines, shape, forms, m, exp - 1);
    }
}

#endif
