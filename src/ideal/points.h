/* The solutions themselves: boxes round the real ones, and those with coordinates in a prime field. */
#ifndef CVA_IDEAL_POINTS_H
#define CVA_IDEAL_POINTS_H

#include "../roots/algebraic.h"
#include "../roots/fp_roots.h"
#include "multiplicity.h"

/* ---- Real solutions ---- */

typedef struct cva_real_points {
    long vars;
    cva_z_poly *polys;     /* f', and then the numerators */
    cva_list *parameters;  /* the real roots of f */
    cva_list *coordinates; /* `vars` for each; only their ends and clearance are in use */
    long precision;        /* the working precision that was last enough, less the bits that were asked for */
} cva_real_points;

static inline curvealg_real *cva_point_coordinate(const cva_real_points *points, long point, long variable) {
    return cva_real_at(points->coordinates, point * points->vars + variable);
}

/* A u such that a width below 2^u is at most 2^-bits max(1, |x|), and within the clearance. */
static long cva_coordinate_unit(const curvealg_real *x, long bits) {
    int sign = cva_real_plain_sign(x);
    long scale = sign ? cva_max(cva_dyadic_top(sign > 0 ? &x->lo : &x->hi) - 1, 0) : 0;
    return cva_min(scale - bits, x->clearance - 2);
}

/* The ends of a finite ball, rounded outwards well below its radius. */
static void cva_coordinate_set(curvealg_ctx *c, curvealg_real *x, const cva_ball *a) {
    cva_dyadic *mid = cva_dyadics_new(c, 2), *radius = mid + 1;
    if (!mpfr_zero_p(a->mid))
        cva_dyadic_set_mpz(mid, &mid->man, (long)mpfr_get_z_2exp(&mid->man, a->mid));
    if (!cva_mag_is_zero(a->rad)) {
        long unit = (long)cva_mag_log2(a->rad) - 8;
        cva_mag_get_mpz(&radius->man, a->rad, unit);
        mpz_add_ui(&radius->man, &radius->man, 1);
        cva_dyadic_set_mpz(radius, &radius->man, unit);
        cva_dyadic_round(mid, mid, unit, false);
    }
    cva_dyadic_sub(&x->lo, mid, radius);
    cva_dyadic_add(&x->hi, mid, radius);
}

static bool cva_box_is_narrow(curvealg_ctx *c, const cva_real_points *points, long point, long bits) {
    for (long v = 0; v < points->vars; v++) {
        const curvealg_real *x = cva_point_coordinate(points, point, v);
        if (cva_real_width(c, x) > cva_coordinate_unit(x, bits))
            return false;
    }
    return true;
}

/* In the current scope. */
static cva_ball *cva_point_parameter(cva_ball_ring *k, const cva_real_points *points, long point,
                                     long precision) {
    cva_limit_numbers(k->ctx, (double)points->vars + 8, (double)precision);
    cva_ball *t = cva_ball_vec(k, 1);
    cva_real_refine_bits(k->ctx, cva_real_at(points->parameters, point), precision);
    cva_real_get_ball(k, t, cva_real_at(points->parameters, point));
    return t;
}

/* Evaluates the parametrization. Returns false, with the box unchanged, if the precision is too low. */
static bool cva_box_evaluate(curvealg_ctx *c, const cva_real_points *points, long point, long precision) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, precision);
    cva_ball *t = cva_point_parameter(k, points, point, precision),
             *values = cva_ball_vec(k, points->vars + 1);
    bool finite = true;
    for (long v = 0; finite && v <= points->vars; v++) {
        cva_z_poly_evaluate_ball(k, values + v, points->polys + v, t);
        finite =
            v ? cva_ball_div(k, values + v, values + v, values) == CURVEALG_YES : cva_ball_sign(values) != 0;
        finite = finite && cva_mag_is_finite(values[v].rad);
    }
    for (long v = 0; finite && v < points->vars; v++)
        cva_coordinate_set(c, cva_point_coordinate(points, point, v), values + 1 + v);
    cva_leave(c, scope);
    return finite;
}

static void cva_box_compute(curvealg_ctx *c, cva_real_points *points, long point, long bits) {
    while (!cva_box_evaluate(c, points, point, bits + points->precision) ||
           !cva_box_is_narrow(c, points, point, bits))
        points->precision += points->precision / 2 + 64;
}

/* The greatest e such that two boxes are at least 2^e apart in some coordinate, or LONG_MIN. */
static long cva_box_gap(const cva_real_points *points, long first, long second, cva_dyadic *work) {
    long gap = LONG_MIN;
    for (long v = 0; v < 2 * points->vars; v++) {
        const curvealg_real *low = cva_point_coordinate(points, v % 2 ? first : second, v / 2);
        const curvealg_real *high = cva_point_coordinate(points, v % 2 ? second : first, v / 2);
        cva_dyadic_sub(work, &high->lo, &low->hi);
        gap = cva_dyadic_sign(work) > 0 ? cva_max(gap, cva_dyadic_top(work) - 1) : gap;
    }
    return gap;
}

/* Gives each box a clearance e: in some coordinate, every other solution is at least 2^e from its own. */
static void cva_boxes_separate(curvealg_ctx *c, cva_real_points *points) {
    enum { FIRST_BITS = 56 };
    cva_mark scope = cva_enter(c);
    cva_dyadic *work = cva_dyadics_new(c, 1);
    long count = points->parameters->len, *clearances = CVA_SCRATCH(c, long, count);
    for (long i = 0; i < count; i++) {
        clearances[i] = LONG_MAX / 4;
        cva_box_compute(c, points, i, FIRST_BITS);
        for (long j = 0; j < i; j++) {
            long gap = cva_box_gap(points, i, j, work);
            cva_tick(c, 64 * points->vars);
            for (long bits = 2L * FIRST_BITS; gap == LONG_MIN; bits *= 2) {
                cva_box_compute(c, points, i, bits);
                cva_box_compute(c, points, j, bits);
                gap = cva_box_gap(points, i, j, work);
            }
            clearances[i] = cva_min(clearances[i], gap);
            clearances[j] = cva_min(clearances[j], gap);
        }
    }
    for (long i = 0; i < count * points->vars; i++)
        cva_real_at(points->coordinates, i)->clearance = clearances[i / points->vars];
    cva_leave(c, scope);
}

/* From f and the numerators, in the current scope. */
static cva_real_points cva_real_points_new(curvealg_ctx *c, const cva_z_poly *polys, long vars) {
    cva_real_points points = {vars, cva_z_polys_new(c, vars + 1), cva_z_poly_real_roots(c, polys, NULL),
                              cva_reals_new(c), 64};
    cva_z_poly_derivative(c, points.polys, polys);
    for (long v = 1; v <= vars; v++)
        cva_z_poly_set(c, points.polys + v, polys + v);
    for (long i = 0; i < points.parameters->len * vars; i++)
        cva_reals_push(c, points.coordinates, NULL);
    cva_boxes_separate(c, &points);
    return points;
}

/* A coordinate with a width below 2^*unit, which is as for cva_coordinate_unit. */
static const curvealg_real *cva_point_refine(curvealg_ctx *c, cva_real_points *points, long *unit, long point,
                                             long variable, long bits) {
    const curvealg_real *x = cva_point_coordinate(points, point, variable);
    if (!cva_box_is_narrow(c, points, point, bits))
        cva_box_compute(c, points, point, bits);
    *unit = cva_coordinate_unit(x, bits);
    return x;
}

/* The value of m / f' at a point, which is a positive integer. */
static long cva_box_multiplicity(curvealg_ctx *c, const cva_real_points *points, long point,
                                 const cva_z_poly *m) {
    long multiplicity = 0;
    for (long precision = points->precision; multiplicity == 0; precision *= 2) {
        cva_mark scope = cva_enter(c);
        cva_ball_ring *k = cva_ball_ring_new(c, precision);
        cva_ball *t = cva_point_parameter(k, points, point, precision), *value = cva_ball_vec(k, 2),
                 *slope = value + 1;
        cva_z_poly_evaluate_ball(k, value, m, t);
        cva_z_poly_evaluate_ball(k, slope, points->polys, t);
        if (cva_ball_div(k, value, value, slope) == CURVEALG_YES &&
            cva_mag_cmp(value->rad, cva_mag_make(1, -2)) < 0)
            multiplicity = mpfr_get_si(value->mid, MPFR_RNDN);
        cva_leave(c, scope);
    }
    return multiplicity;
}

/* ---- Solutions in a prime field ---- */

/* r = f at the coordinates after `variable`, for f without the variables before it. */
static void cva_sparse_specialize(cva_fp_ring *k, cva_fp_poly *r, const cva_monomials *table,
                                  const cva_sparse *f, long variable, const cva_fp *point) {
    long len = (long)cva_exponents(table, f->monomials[0])[variable] + 1;
    r->len = 0;
    cva_fp_poly_pad(k, r, len);
    for (long j = 0; j < f->len; j++) {
        const uint32_t *exponents = cva_exponents(table, f->monomials[j]);
        cva_fp value = cva_fp_product(k, cva_residues(f)[j],
                                      cva_monomial_value(k, exponents, point, variable + 1, table->vars, -1));
        r->coeffs[exponents[variable]] = cva_fp_sum(k, r->coeffs[exponents[variable]], value);
    }
    cva_fp_poly_normalize(k, r, len);
}

/* Appends the ways to give a point one more coordinate. The members that start with this variable include a
 * monic one. */
static void cva_modular_point_extend(cva_fp_ring *k, cva_list *points, const cva_system *lex, long variable,
                                     const cva_fp *point) {
    cva_mark scope = cva_enter(k->ctx);
    cva_fp_poly *common = cva_fp_polys_new(k, 2), *next = common + 1;
    for (long i = 0; i < cva_system_len(lex); i++) {
        const uint32_t *lead = cva_exponents(lex->table, cva_system_lead(lex, i));
        if (lead[variable] == 0 || cva_exponents_degree(lead, variable) > 0)
            continue;
        cva_sparse_specialize(k, next, lex->table, cva_system_at(lex, i), variable, point);
        cva_fp_poly_gcd(k, common, common, next);
    }
    cva_fp_root *roots = CVA_SCRATCH(k->ctx, cva_fp_root, common->len);
    for (long i = 0, count = cva_fp_poly_roots(k, roots, common); i < count; i++)
        ((cva_fp *)memcpy(cva_list_push(k->ctx, points), point, points->item_size))[variable] =
            roots[i].value;
    cva_leave(k->ctx, scope);
}

/* The zeros of a lex basis with a finite staircase that is not empty, as a list in the current scope. */
static cva_list *cva_modular_points(const cva_system *lex) {
    curvealg_ctx *c = lex->table->ctx;
    cva_fp_ring k = cva_fp_ring_make(c, lex->modulus);
    size_t bytes = (size_t)cva_max(lex->table->vars, 1) * sizeof(cva_fp);
    cva_list *points = cva_list_new(c, bytes, NULL), *partial = cva_list_new(c, bytes, NULL);
    cva_list_push(c, points);
    for (long v = lex->table->vars - 1; v >= 0; v--) {
        cva_list *done = points;
        points = partial;
        partial = done;
        points->len = 0;
        for (long i = 0; i < partial->len; i++)
            cva_modular_point_extend(&k, points, lex, v, (const cva_fp *)cva_list_at(partial, i));
    }
    return points;
}

#endif
