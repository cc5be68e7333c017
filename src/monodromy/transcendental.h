/* The exponential and the logarithm of a complex disc. MPFR rounds each part correctly. */
#ifndef CVA_MONODROMY_TRANSCENDENTAL_H
#define CVA_MONODROMY_TRANSCENDENTAL_H

#include "../roots/cfloat.h"

/* r = e^a, with r not a. For |z| <= rad < 1, |e^z - 1| <= rad / (1 - rad). Uses `work`. */
static void cva_cball_exp(cva_cball_ring *k, cva_cball *r, cva_cball *work, const cva_cball *a) {
    cva_cball_set_si(k, r, 0);
    cva_cball_fit(k, work);
    cva_cball_tick(k, r, 16);
    cva_cball_finish(r, cva_mag_zero(), mpfr_exp(r->re, a->re, MPFR_RNDN), 0);
    mpfr_sin_cos(work->im, work->re, a->im, MPFR_RNDN);
    work->rad = cva_mag_add(cva_mag_div(a->rad, cva_mag_sub_down(cva_mag_make(1, 0), a->rad)),
                            cva_mag_make(1, 1 - k->precision));
    cva_cball_mul(k, r, r, work);
}

/* r = 2 pi i turns. */
static void cva_cball_set_turns(cva_cball_ring *k, cva_cball *r, long turns) {
    cva_cball_set_si(k, r, 0);
    mpfr_const_pi(r->im, MPFR_RNDN);
    mpfr_mul_si(r->im, r->im, 2 * turns, MPFR_RNDN);
    r->rad = cva_mag_scale(cva_mag_of_mpfr(r->im), 2 - k->precision);
}

/* The logarithm of a, with the argument that is nearest to `angle`. Its derivative is at most 1 / |a|. In the
 * current scope. */
static cva_cball *cva_cball_log(cva_cball_ring *k, const cva_cball *a, double angle) {
    cva_cball *r = cva_cball_vec(k, 2), *turns = r + 1;
    cva_cball_tick(k, r, 32);
    mpfr_hypot(r->re, a->re, a->im, MPFR_RNDN);
    int re_inexact = mpfr_log(r->re, r->re, MPFR_RNDN),
        im_inexact = mpfr_atan2(r->im, a->im, a->re, MPFR_RNDN);
    cva_cball_finish(r,
                     cva_mag_add(cva_mag_div(a->rad, cva_cball_lower(a)), cva_mag_make(1, 1 - k->precision)),
                     re_inexact, im_inexact);
    cva_cball_set_turns(k, turns, (long)floor((angle - mpfr_get_d(r->im, MPFR_RNDN)) / CVA_FULL_TURN + 0.5));
    cva_cball_add(k, r, r, turns);
    return r;
}

#endif
