/* Exact questions about real algebraic numbers: signs of polynomials at them, and their order. */
#ifndef CVA_ROOTS_ALGEBRAIC_H
#define CVA_ROOTS_ALGEBRAIC_H

#include "real_roots.h"

/* r = f(x), with r not x. */
static void cva_z_poly_evaluate_ball(cva_ball_ring *k, cva_ball *r, const cva_z_poly *f, const cva_ball *x) {
    cva_ball_set_si(k, r, 0);
    cva_ball_tick(k, r, 2 * f->len);
    for (long i = f->len - 1; i >= 0; i--) {
        cva_ball_mul(k, r, r, x);
        cva_ball_finish(r, r->rad, mpfr_add_z(r->mid, r->mid, f->coeffs + i, MPFR_RNDN));
    }
}

/* The sign of f at x if `bits` bits of x show it, otherwise 0. */
static int cva_real_apparent_sign(curvealg_ctx *c, const cva_z_poly *f, curvealg_real *x, long bits) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, bits + 16);
    cva_ball *point = cva_ball_vec(k, 2), *value = point + 1;
    cva_real_refine_bits(c, x, bits);
    cva_real_get_ball(k, point, x);
    cva_z_poly_evaluate_ball(k, value, f, point);
    int sign = cva_ball_sign(value);
    cva_leave(c, scope);
    return sign;
}

/* For exact terms. */
static void cva_terms_get_poly(curvealg_ctx *c, cva_z_poly *r, const cva_terms *f) {
    cva_limit_numbers(c, (double)cva_terms_degree(f), 0);
    r->len = 0;
    for (long i = f->count - 1; i >= 0; i--)
        cva_z_poly_set_coefficient(c, r, cva_terms_exponent(f, i), f->coeffs + i);
}

/* r = the gcd of f and the exact polynomial that x is a root of. */
static void cva_real_common_factor(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *f,
                                   const curvealg_real *x) {
    cva_terms_get_poly(c, r, x->terms);
    cva_z_poly_gcd(c, r, r, f);
}

/* Whether x is a root of a divisor of its polynomial, which has at most that simple root in the interval. */
static bool cva_real_is_root_of_factor(curvealg_ctx *c, const curvealg_real *x, const cva_z_poly *factor) {
    cva_terms terms = cva_terms_of(factor);
    if (cva_real_is_exact(x))
        return cva_terms_vanish_at_dyadic(c, &terms, &x->lo);
    return cva_terms_sign(c, &terms, &x->lo) != cva_terms_sign(c, &terms, &x->hi);
}

/* x itself if its polynomial is exact; otherwise the same number with one, in the current scope. */
static curvealg_real *cva_real_exact_form(curvealg_ctx *c, curvealg_real *x) {
    if (!x->terms->radii)
        return x;
    cva_z_poly *f = cva_z_polys_new(c, 1);
    x->terms->annihilate(c, f, x->terms);
    cva_list *roots = cva_z_poly_real_roots(c, f, NULL);
    for (;; cva_real_improve(c, x)) {
        long meeting = 0, last = 0;
        for (long i = 0; i < roots->len; i++) {
            if (cva_reals_overlap(cva_real_at(roots, i), x)) {
                meeting++;
                last = i;
            }
        }
        cva_assert(c, meeting > 0, "a number is a root of its annihilator");
        if (meeting == 1)
            return cva_real_at(roots, last);
    }
}

static int cva_real_sign_at(curvealg_ctx *c, const cva_z_poly *f, curvealg_real *x) {
    int sign = cva_real_apparent_sign(c, f, x, 48);
    if (sign != 0 || f->len == 0)
        return sign;
    cva_mark scope = cva_enter(c);
    cva_z_poly *common = cva_z_polys_new(c, 1);
    x = cva_real_exact_form(c, x);
    cva_real_common_factor(c, common, f, x);
    if (!cva_real_is_root_of_factor(c, x, common))
        for (long bits = 128; sign == 0; bits *= 2)
            sign = cva_real_apparent_sign(c, f, x, bits);
    cva_leave(c, scope);
    return sign;
}

/* If x is a root of y's polynomial, they are equal exactly when x lies in y's interval. */
static bool cva_real_equal(curvealg_ctx *c, curvealg_real *x, curvealg_real *y) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *f = cva_z_polys_new(c, 1);
    cva_q *ends = cva_q_vec(c, 2);
    x = cva_real_exact_form(c, x);
    y = cva_real_exact_form(c, y);
    cva_terms_get_poly(c, f, y->terms);
    cva_dyadic_get_mpq(ends, &y->lo);
    cva_dyadic_get_mpq(ends + 1, &y->hi);
    bool equal = cva_real_sign_at(c, f, x) == 0 && cva_real_cmp_mpq(c, x, ends) >= 0 &&
                 cva_real_cmp_mpq(c, x, ends + 1) <= 0;
    cva_leave(c, scope);
    return equal;
}

/* The sign of x - y. */
static int cva_real_cmp(curvealg_ctx *c, curvealg_real *x, curvealg_real *y) {
    if (x == y)
        return 0;
    cva_real_refine_bits(c, x, 100);
    cva_real_refine_bits(c, y, 100);
    return cva_reals_overlap(x, y) && cva_real_equal(c, x, y) ? 0 : cva_real_cmp_distinct(c, x, y);
}

#endif
