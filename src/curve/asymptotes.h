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
 * coefficient in u of the sum of u^i forms[i](m + d u) that does not vanish at m. In the current scope. */
static cva_zx_poly *cva_cone_at_infinity(curvealg_ctx *c, const cva_zx_poly *forms, curvealg_real *m) {
    cva_zx_poly *cone = cva_zx_polys_new(c, 1);
    cva_z *order = cva_z_vec(c, 1);
    for (long k = 0; cva_oracle_length(c, NULL, cone, m) == 0; k++) {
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

/* Where the cone changes sign, a real branch has the tangent y = m x + d. A root of even multiplicity may
 * have real branches or none, which takes Puiseux series to tell; it is left out. */
static void cva_add_asymptotes_of_slope(curvealg_ctx *c, cva_list *lines, const cva_zx_poly *forms,
                                        curvealg_real *m, long exp) {
    cva_zx_poly *cone = cva_cone_at_infinity(c, forms, m), *cone_d = cva_zx_polys_new(c, 2),
                *transposed = cone_d + 1;
    cva_fibre *offsets = CVA_NEW(c, cva_fibre, 1);
    cva_dyadic *level = cva_dyadics_new(c, 1);
    cva_zx_poly_derivative(c, cone_d, cone);
    cva_zx_poly_transpose(c, transposed, cone);
    cva_fibre_init(c, offsets, NULL, cone, cone_d, m, CURVEALG_UNKNOWN);
    cva_fibre_solve(c, offsets, cva_oracle_new(c));
    int below = 0;
    for (long i = 0; i <= offsets->points->len; i++) {
        cva_reals_sample_gap(c, level, offsets->points, i);
        int sign = cva_real_sign_at(c, cva_curve_at(c, transposed, level), m);
        if (sign == -below) {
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
static void cva_add_oblique_asymptotes(curvealg_ctx *c, cva_list *lines, const cva_zx_poly *f, long reach,
                                       long exp) {
    cva_zx_poly *far_away = cva_zx_polys_new(c, 2), *forms = far_away + 1;
    cva_curve_near_infinity(c, far_away, f);
    cva_zx_poly_transpose(c, forms, far_away);
    cva_list *slopes = cva_z_poly_real_roots(c, forms->coeffs, NULL);
    for (long i = 0; i < slopes->len; i++) {
        curvealg_real *m = cva_real_at(slopes, i);
        cva_real_refine_bits(c, m, 8);
        cva_real_refine(c, m, exp - 1 - reach);
        if (cva_real_plain_sign(m) != 0)
            cva_add_asymptotes_of_slope(c, lines, forms, m, exp - 1);
    }
}

#endif
