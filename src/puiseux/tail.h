/* The value of a complex series, with a bound on its tail.
 *
 * If no other critical point is within D of x0, then y is holomorphic for 0 < |T|^e < D. Let |y| <= M on a
 * circle |T| = tau there. Cauchy's estimate is |c_k| <= M / tau^k, so at |T| = beta tau the terms from T^N on
 * add up to at most M beta^N / (1 - beta). */
#ifndef CVA_PUISEUX_TAIL_H
#define CVA_PUISEUX_TAIL_H

#include "../roots/complex_api.h"
#include "series_api.h"

/* A bound on the n-th root of a. */
static cva_mag cva_mag_nth_root(cva_cball_ring *k, cva_mag a, long n, bool up) {
    if (!cva_mag_is_finite(a))
        return a;
    cva_mark scope = cva_enter(k->ctx);
    mpfr_ptr x = cva_ball_vec(k, 1)->mid;
    mpfr_set_prec(x, CVA_MAG_BITS);
    cva_mag_get_mpfr(x, a);
    mpfr_rootn_ui(x, x, (unsigned long)n, up ? MPFR_RNDU : MPFR_RNDD);
    a = cva_mag_of_mpfr_rounded(x, up);
    cva_leave(k->ctx, scope);
    return a;
}

/* A lower bound on D. One of the roots of centre times resultant is x0, and its disc meets that of x0. */
static cva_mag cva_place_reach(cva_cball_ring *k, const curvealg_puiseux *series, cva_place *place) {
    curvealg_ctx *c = k->ctx;
    if (!cva_mag_is_zero(place->reach))
        return place->reach;
    const cva_centre *centre = cva_centre_at(series->centres, place->centre);
    cva_z_poly *points = cva_z_polys_new(c, 1);
    cva_complex_roots *roots = cva_complex_roots_new(c);
    cva_cball *work = cva_cball_vec(k, 1);
    cva_sheeted_resultant(c, &series->cover);
    cva_z_poly_mul(c, points, cva_sheeted_around(c, &series->cover, centre).resultant, &centre->poly);
    cva_z_poly_complex_roots(c, roots, points, k->precision);
    cva_mag nearest = cva_mag_infinity(), second = nearest;
    for (long i = 0; i < cva_complex_roots_count(roots); i++) {
        cva_mag gap = cva_cball_gap(k, work, place->x->disc, &cva_complex_roots_at(roots, i)->disc);
        second = cva_mag_min(second, cva_mag_max(nearest, gap));
        nearest = cva_mag_min(nearest, gap);
    }
    if (cva_mag_is_zero(second))
        cva_fail(c, CURVEALG_UNDECIDED,
                 "the series has too few digits to tell its centre from a critical point");
    place->reach = second;
    return second;
}

/* An upper bound on f over the disc of this radius around 0. */
static cva_mag cva_cball_poly_majorant(const cva_cball_poly *f, cva_mag radius) {
    cva_mag sum = cva_mag_zero();
    for (long j = f->len - 1; j >= 0; j--)
        sum = cva_mag_add(cva_mag_mul(sum, radius), cva_cball_upper(f->coeffs + j));
    return sum;
}

/* M for the circle |T| = tau, from the coefficients a_i(x0 + x) of the curve. Fujiwara's bound on a root is
 * 2 max |a_(d - i) / a_d|^(1 / i). Here a_d = x^v b(x), where b has n roots, none of them within D. So on the
 * circle |x| = rho, |b| is at least |b(0)| (1 - rho / D)^n. */
static cva_mag cva_circle_bound(cva_cball_ring *k, const cva_place *place, const cva_cball_poly *a,
                                long degree, cva_mag tau) {
    long v = place->lead_valuation, e = (long)place->shown.e;
    cva_mag one = cva_mag_make(1, 0), rho = cva_mag_pow(tau, e), largest = cva_mag_zero(), room = one;
    if (cva_mag_is_finite(place->reach))
        room = cva_mag_sub_down(one, cva_mag_div(rho, place->reach));
    if (cva_mag_is_zero(room))
        return cva_mag_infinity();
    cva_mag lead = cva_mag_mul_down(cva_cball_lower(a[degree].coeffs + v),
                                    cva_mag_pow_rounded(cva_mag_pow_rounded(tau, e, false), v, false));
    lead = cva_mag_mul_down(lead, cva_mag_pow_rounded(room, a[degree].len - 1 - v, false));
    for (long i = 1; i <= degree; i++) {
        cva_tick(k->ctx, 64 * (a[degree - i].len + 16));
        cva_mag ratio = cva_mag_div(cva_cball_poly_majorant(a + degree - i, rho), lead);
        largest = cva_mag_max(largest, cva_mag_nth_root(k, ratio, i, true));
    }
    return cva_mag_scale(largest, 1);
}

/* A bound on the tail for |T| <= size, from the best of some circles. It is infinite if none fits. */
static cva_mag cva_tail_bound(cva_cball_ring *k, const curvealg_puiseux *series, cva_place *place,
                              cva_mag size) {
    enum { HALVINGS = 24 };
    cva_mag edge = cva_mag_nth_root(k, cva_place_reach(k, series, place), (long)place->shown.e, false);
    const cva_zx_poly *f =
        cva_sheeted_around(k->ctx, &series->cover, cva_centre_at(series->centres, place->centre)).f;
    cva_cball_poly *a = cva_cball_polys_new(k, f->len);
    for (long i = 0; i < f->len; i++)
        cva_cball_series_set_shifted(k, a + i, f->coeffs + i, place->x->disc, LONG_MAX);
    cva_mag best = cva_mag_infinity(), one = cva_mag_make(1, 0);
    for (long i = 0; i < 2L * HALVINGS; i++) {
        cva_mag tau = cva_mag_scale(cva_mag_is_zero(size) ? cva_mag_scale(one, -HALVINGS) : size, i / 2 + 1);
        if (i % 2 && cva_mag_is_finite(edge))
            tau = cva_mag_sub_down(edge, cva_mag_scale(edge, -1 - i / 2));
        if (cva_mag_cmp(size, tau) >= 0 || cva_mag_cmp(tau, edge) >= 0)
            continue;
        cva_mag beta = cva_mag_div(size, tau), bound = cva_circle_bound(k, place, a, f->len - 1, tau);
        cva_mag margin = cva_mag_sub_down(one, beta);
        if (cva_mag_is_finite(bound) && !cva_mag_is_zero(margin))
            best = cva_mag_min(
                best, cva_mag_div(cva_mag_mul(bound, cva_mag_pow(beta, place->shown.order)), margin));
    }
    return best;
}

/* Also makes a ring for it. */
static cva_place *cva_complex_place_for_user(curvealg_ctx *c, cva_cball_ring **k,
                                             const curvealg_puiseux *series, size_t index) {
    cva_place *place = cva_place_for_user(c, series, index);
    if (!series->options.digits)
        cva_fail(c, CURVEALG_BAD_INPUT, "only a complex series has a disc of convergence");
    *k = cva_ball_ring_new(c, 2 * cva_bits_of_digits(c, series->options.digits) + 2L * CVA_MAG_BITS);
    return place;
}

static void cva_puiseux_radius(curvealg_ctx *c, mpfr_ptr radius, const curvealg_puiseux *series,
                               size_t index) {
    cva_cball_ring *k = NULL;
    cva_place *place = cva_complex_place_for_user(c, &k, series, index);
    cva_require(c, radius, "radius");
    cva_mag edge = cva_mag_nth_root(k, cva_place_reach(k, series, place), (long)place->shown.e, false);
    mpfr_ptr exact = cva_ball_vec(k, 1)->mid;
    mpfr_set_prec(exact, CVA_MAG_BITS);
    cva_mag_get_mpfr(exact, edge);
    cva_export_mpfr(c, radius, exact, MPFR_RNDD);
}

/* sum = the known terms at t. Returns false at a pole. */
static bool cva_place_partial_sum(cva_cball_ring *k, cva_cball *sum, const cva_place *place,
                                  const cva_cball *t) {
    cva_cball *power = cva_cball_vec(k, 1);
    for (long j = place->shown.order - place->shown.first - 1; j >= 0; j--) {
        cva_cball_tick(k, t, 1);
        cva_cball_mul(k, sum, sum, t);
        cva_cball_add(k, sum, sum, place->terms[j].disc);
    }
    if (!cva_cball_pow_signed(k, power, t, place->shown.first))
        return false;
    cva_cball_mul(k, sum, sum, power);
    return true;
}

static void cva_puiseux_evaluate(curvealg_ctx *c, mpfr_ptr re, mpfr_ptr im, mpfr_ptr radius,
                                 const curvealg_puiseux *series, size_t index, mpfr_srcptr t_re,
                                 mpfr_srcptr t_im) {
    cva_cball_ring *k = NULL;
    cva_place *place = cva_complex_place_for_user(c, &k, series, index);
    cva_require(c, re, "re");
    cva_require(c, im, "im");
    cva_require(c, radius, "radius");
    cva_require(c, t_re, "t_re");
    cva_require(c, t_im, "t_im");
    if (!mpfr_number_p(t_re) || !mpfr_number_p(t_im))
        cva_fail(c, CURVEALG_BAD_INPUT, "T is not a finite number");
    cva_limit_mpfr(c, t_re);
    cva_limit_mpfr(c, t_im);
    cva_cball *t = cva_cball_vec(k, 2), *sum = t + 1;
    cva_cball_fit(k, t);
    int re_inexact = mpfr_set(t->re, t_re, MPFR_RNDN), im_inexact = mpfr_set(t->im, t_im, MPFR_RNDN);
    cva_cball_finish(t, cva_mag_zero(), re_inexact, im_inexact);
    if (!cva_place_partial_sum(k, sum, place, t))
        cva_fail(c, CURVEALG_NO_ANSWER, "the series has a pole at T = 0");
    cva_mag tail = cva_tail_bound(k, series, place, cva_cball_upper(t));
    if (!cva_mag_is_finite(tail))
        cva_fail(c, CURVEALG_UNDECIDED, "T is not inside the disc in which the series is proven to converge");
    sum->rad = cva_mag_add(sum->rad, tail);
    cva_export_mpfr(c, re, sum->re, MPFR_RNDN);
    cva_export_mpfr(c, im, sum->im, MPFR_RNDN);
    cva_export_mpfr(c, radius, cva_radius_around(k, re, im, sum), MPFR_RNDU);
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_puiseux_radius(curvealg_ctx *ctx, mpfr_ptr radius,
                                                     curvealg_puiseux *series, size_t place) {
    CVA_ENTRY(ctx, cva_puiseux_radius(ctx, radius, series, place));
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_puiseux_evaluate(curvealg_ctx *ctx, mpfr_ptr re, mpfr_ptr im,
                                                       mpfr_ptr radius, curvealg_puiseux *series,
                                                       size_t place, mpfr_srcptr t_re, mpfr_srcptr t_im) {
    CVA_ENTRY(ctx, cva_puiseux_evaluate(ctx, re, im, radius, series, place, t_re, t_im));
}

#endif
