/* Finding where in [0, 1] a model's roots are, so that subdivision can jump there. */
#ifndef CVA_ROOTS_ZOOM_H
#define CVA_ROOTS_ZOOM_H

#include "model.h"

/* Keeps the ends of a window this many bits above a model's error. */
enum { CVA_ZOOM_GUARD_BITS = 24 };

/* [lo, hi] = the part of [0, 1] within 2^exp of the centre. */
static void cva_window_around(cva_dyadic *lo, cva_dyadic *hi, const cva_dyadic *centre, long exp) {
    cva_dyadic_set_si(lo, 1, exp);
    cva_dyadic_add(hi, centre, lo);
    cva_dyadic_sub(lo, lo, centre);
    cva_dyadic_neg(lo, lo);
    if (cva_dyadic_sign(lo) < 0)
        cva_dyadic_set_si(lo, 0, 0);
    if (cva_dyadic_top(hi) > 0)
        cva_dyadic_set_si(hi, 1, 0);
}

/* About a / b, for b != 0, held far inside the range of doubles. */
static double cva_mpz_ratio(const cva_z *a, const cva_z *b) {
    long a_exp = 0, b_exp = 0;
    double ratio = mpz_get_d_2exp(&a_exp, a) / mpz_get_d_2exp(&b_exp, b);
    return ldexp(ratio, (int)cva_max(cva_min(a_exp - b_exp, 200), -200));
}

/* Far from its other roots, g looks like a polynomial whose degree is the size of the cluster: its
 * coefficients drop sharply after that one, and the two before it show roots of little variance. Returns that
 * size and sets the bits of the drop, or returns 0. */
static long cva_cluster_size(const cva_z_poly *g, long *drop) {
    enum { SHARP_DROP_BITS = 5 };
    long largest = cva_z_poly_bits(g), above = 0, size = 0;
    for (long j = g->len - 1; j >= 0 && above < largest; j--) {
        long bits = cva_mpz_bits(g->coeffs + j);
        if (bits >= above + SHARP_DROP_BITS && bits + j + 2 >= largest) {
            size = j;
            *drop = bits - above;
        }
        above = cva_max(above, bits);
    }
    if (size < 2)
        return 0;
    double n = (double)size, mean = cva_mpz_ratio(g->coeffs + size - 1, g->coeffs + size) / n;
    double variance = (n - 1) * mean * mean - 2 * cva_mpz_ratio(g->coeffs + size - 2, g->coeffs + size) / n;
    return fabs(variance) * n < 1.0 / 2048 ? size : 0;
}

/* Guesses a short [lo, hi] around a cluster of two or more roots. Its centre is one Newton step on the
 * derivative in which the cluster is a simple root, and its radius comes from Fujiwara's bound there. Sets
 * *blurred if the model's error, and not the cluster, decided the radius. */
static bool cva_model_find_cluster(curvealg_ctx *c, cva_dyadic *lo, cva_dyadic *hi, bool *blurred,
                                   const cva_model *m, cva_model *work) {
    long drop = 0, size = cva_cluster_size(&m->g, &drop), bits = drop + 8;
    if (size == 0)
        return false;
    cva_dyadic *centre = cva_dyadics_new(c, 1);
    mpz_mul_2exp(&centre->man, m->g.coeffs + size - 1, (mp_bitcnt_t)bits);
    mpz_mul_si(&hi->man, m->g.coeffs + size, -size);
    mpz_tdiv_q(&centre->man, &centre->man, &hi->man);
    cva_dyadic_set_mpz(centre, &centre->man, -bits);
    if (cva_dyadic_sign(centre) < 0 || cva_dyadic_top(centre) > 0)
        cva_dyadic_set_si(centre, cva_dyadic_sign(centre) > 0, 0);
    cva_dyadic_set_si(lo, 1, 0);
    cva_dyadic_add(hi, centre, lo);
    cva_model_restrict(c, work, m, centre, hi); /* only its coefficients mean anything past t = 1 */
    if (work->g.len <= size)
        return false;

    long lead = cva_mpz_bits(work->g.coeffs + size);
    long noise = (cva_error_total(m->error).exp + CVA_ZOOM_GUARD_BITS - lead) / size, radius = noise;
    for (long j = 0; j < size; j++)
        radius = cva_max(radius, (cva_mpz_bits(work->g.coeffs + j) + 1 - lead) / (size - j));
    if (radius > -5)
        return false;
    *blurred = radius == noise;
    cva_dyadic_round(centre, centre, radius, false);
    cva_window_around(lo, hi, centre, radius + 2);
    return true;
}

static double cva_double_horner(const double *g, long len, double t, double *slope) {
    double value = 0;
    *slope = 0;
    for (long j = len - 1; j >= 0; j--) {
        *slope = *slope * t + value;
        value = value * t + g[j];
    }
    return value;
}

/* Newton's iteration in doubles, held in a bracket. `sign` is that of g(0). */
static double cva_double_root(const double *g, long len, int sign, double *slope) {
    double lo = 0, hi = 1, t = 0.5, last_step = 1;
    for (int turn = 0; turn < 100 && last_step > 1e-13 * t; turn++) {
        double value = cva_double_horner(g, len, t, slope);
        if (value == 0)
            break;
        *((value > 0) == (sign > 0) ? &lo : &hi) = t;
        double next = fabs(value) < fabs(*slope) * last_step ? t - value / *slope : -1;
        next = next >= lo && next <= hi ? next : (lo + hi) / 2;
        last_step = fabs(next - t);
        t = next;
    }
    return t;
}

static int cva_model_sign(curvealg_ctx *c, cva_dyadic *value, const cva_model *m, const cva_dyadic *t) {
    cva_terms g = cva_terms_of(&m->g);
    cva_mag error = cva_mag_add(cva_error_total(m->error), cva_terms_evaluate(c, value, &g, t, 0).rounding);
    return cva_certain_sign(&value->man, value->exp, error);
}

/* For a model with one sign change, from `sign` at 0, proves a very short [lo, hi] that holds it. Doubles
 * guess, one Newton step in fixed point improves the guess, and two signs decide. */
static bool cva_model_find_root(curvealg_ctx *c, cva_dyadic *lo, cva_dyadic *hi, const cva_model *m,
                                int sign) {
    enum { MOST_BITS = 64 };
    long len = m->g.len, bits = cva_z_poly_bits(&m->g), exp = 0;
    double *g = CVA_SCRATCH(c, double, len), slope = 0;
    cva_dyadic *t = cva_dyadics_new(c, 2), *value = t + 1;
    for (long j = 0; j < len; j++) {
        g[j] = mpz_get_d_2exp(&exp, m->g.coeffs + j);
        g[j] = exp - bits < DBL_MIN_EXP / 2 ? 0 : ldexp(g[j], (int)(exp - bits));
    }
    cva_dyadic_set_double(t, cva_double_root(g, len, sign, &slope), 0, 1 - MOST_BITS);
    if (fabs(slope) < 1e-200)
        return false;
    cva_model_sign(c, value, m, t);
    double step = mpz_get_d_2exp(&exp, &value->man) / slope;
    long radius = cva_error_total(m->error).exp + cva_ceil_log2(len) + 4 - bits - (long)log2(fabs(slope));
    radius = cva_max(radius, 2 - MOST_BITS);
    cva_dyadic_set_double(value, step, exp + value->exp - bits, 1 - MOST_BITS);
    if (cva_dyadic_sign(value))
        radius = cva_max(radius, cva_dyadic_top(value) - 24);
    cva_dyadic_sub(t, t, value);
    if (radius > -4 || cva_dyadic_sign(t) < 0 || cva_dyadic_top(t) > 0)
        return false;
    cva_window_around(lo, hi, t, radius);
    return cva_model_sign(c, value, m, lo) == sign && cva_model_sign(c, value, m, hi) == -sign;
}

#endif
