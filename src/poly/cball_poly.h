/* Polynomials over complex discs. */
#ifndef CVA_POLY_CBALL_POLY_H
#define CVA_POLY_CBALL_POLY_H

#include "../ring/cball.h"
#include "ball_poly.h"

/* The real parts, then the imaginary parts. */
static cva_ball *cva_cball_vec_parts(cva_cball_ring *k, const cva_cball *a, long len) {
    cva_ball *parts = cva_ball_vec(k, 2 * len);
    for (long i = 0; i < len; i++)
        cva_cball_get_parts(k, parts + i, parts + len + i, a + i);
    return parts;
}

static bool cva_cball_vec_mullow_tuned(cva_cball_ring *k, cva_cball *r, const cva_cball *a, long a_len,
                                       const cva_cball *b, long b_len, long n) {
    if (b_len < 24)
        return false;
    cva_mark scope = cva_enter(k->ctx);
    cva_ball *x = cva_cball_vec_parts(k, a, a_len), *y = cva_cball_vec_parts(k, b, b_len);
    cva_ball *re = cva_ball_vec(k, 3 * n), *im = re + n, *t = im + n;
    cva_ball_vec_mullow(k, re, x, a_len, y, b_len, n);
    cva_ball_vec_mullow(k, t, x + a_len, a_len, y + b_len, b_len, n);
    cva_ball_vec_sub(k, re, re, t, n);
    cva_ball_vec_mullow(k, im, x, a_len, y + b_len, b_len, n);
    cva_ball_vec_mullow(k, t, x + a_len, a_len, y, b_len, n);
    cva_ball_vec_add(k, im, im, t, n);
    for (long i = 0; i < n; i++)
        cva_cball_set_parts(k, r + i, re + i, im + i);
    cva_leave(k->ctx, scope);
    return true;
}

#define CVA_R(name) cva_cball_##name
#define CVA_T cva_cball
#define CVA_TUNED_MUL
#include "over_ring.inc"
#include "from_z.inc"
#undef CVA_R
#undef CVA_T

/* r = f(z), with r not z. */
static void cva_z_poly_at_cball(cva_cball_ring *k, cva_cball *r, const cva_z_poly *f, const cva_cball *z) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cball *term = cva_cball_vec(k, 1);
    cva_cball_set_si(k, r, 0);
    for (long i = f->len - 1; i >= 0; i--) {
        cva_cball_tick(k, r, 8);
        cva_cball_set_mpz(k, term, f->coeffs + i);
        cva_cball_mul(k, r, r, z);
        cva_cball_add(k, r, r, term);
    }
    cva_leave(k->ctx, scope);
}

#endif
