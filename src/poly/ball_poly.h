/* Polynomials over real intervals. */
#ifndef CVA_POLY_BALL_POLY_H
#define CVA_POLY_BALL_POLY_H

#include "../base/list.h"
#include "../ring/ball.h"
#include "z_poly.h"

/* A vector of balls as integers, in units of 2^unit. */
typedef struct cva_fixed_vec {
    cva_z *mid, *rad;
    long unit;
} cva_fixed_vec;

/* Returns false if the sizes differ so much that integers would be wasteful. */
static bool cva_fixed_vec_make(cva_ball_ring *k, cva_fixed_vec *r, const cva_ball *a, long len) {
    long least = 0, greatest = 0;
    if (!cva_ball_vec_range(a, len, &least, &greatest) || greatest - least > 3 * k->precision + 8 * len)
        return false;
    r->unit = least - k->precision;
    cva_limit_numbers(k->ctx, 2.0 * (double)len, (double)(greatest - r->unit));
    r->mid = cva_z_vec(k->ctx, 2 * len);
    r->rad = r->mid + len;
    for (long i = 0; i < len; i++)
        cva_mag_get_mpz(r->rad + i, cva_ball_get_fixed(r->mid + i, a + i, r->unit), 0);
    return true;
}

/* Three exact products give the midpoints and the radii |a| rad(b) + rad(a) (|b| + rad(b)). */
static void cva_fixed_vec_mullow(cva_ball_ring *k, cva_ball *r, cva_fixed_vec a, long a_len, cva_fixed_vec b,
                                 long b_len, long n) {
    curvealg_ctx *c = k->ctx;
    cva_z *mid = cva_z_vec(c, 3 * n), *first = mid + n, *second = first + n;
    cva_z_vec_mullow(c, mid, a.mid, a_len, b.mid, b_len, n);
    for (long i = 0; i < a_len; i++)
        mpz_abs(a.mid + i, a.mid + i);
    for (long i = 0; i < b_len; i++)
        mpz_abs(b.mid + i, b.mid + i);
    cva_z_vec_add(c, b.mid, b.mid, b.rad, b_len);
    cva_z_vec_mullow(c, first, a.mid, a_len, b.rad, b_len, n);
    cva_z_vec_mullow(c, second, a.rad, a_len, b.mid, b_len, n);
    cva_z_vec_add(c, first, first, second, n);
    for (long i = 0; i < n; i++) {
        cva_ball_set_mpz_2exp(k, r + i, mid + i, a.unit + b.unit);
        r[i].rad = cva_mag_add(r[i].rad, cva_mag_of_mpz(first + i, a.unit + b.unit));
    }
}

static bool cva_ball_vec_mullow_tuned(cva_ball_ring *k, cva_ball *r, const cva_ball *a, long a_len,
                                      const cva_ball *b, long b_len, long n) {
    cva_mark scope = cva_enter(k->ctx);
    cva_fixed_vec a_fixed, b_fixed;
    bool suitable = b_len >= (k->precision <= 128 ? 12 : 24) && cva_fixed_vec_make(k, &a_fixed, a, a_len) &&
                    cva_fixed_vec_make(k, &b_fixed, b, b_len);
    if (suitable)
        cva_fixed_vec_mullow(k, r, a_fixed, a_len, b_fixed, b_len, n);
    cva_leave(k->ctx, scope);
    return suitable;
}

#define CVA_R(name) cva_ball_##name
#define CVA_T cva_ball
#define CVA_TUNED_MUL
#include "over_ring.inc"
#include "from_z.inc"
#undef CVA_R
#undef CVA_T

#endif
