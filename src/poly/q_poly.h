/* Polynomials over the rationals. Products and gcds clear the denominators first. */
#ifndef CVA_POLY_Q_POLY_H
#define CVA_POLY_Q_POLY_H

#include "../ring/q.h"
#include "z_gcd.h"

static bool cva_q_vec_mullow_tuned(curvealg_ctx *c, cva_q *r, const cva_q *a, long a_len, const cva_q *b,
                                   long b_len, long n) {
    if (b_len < 3)
        return false;
    cva_mark scope = cva_enter(c);
    cva_z *denominators = cva_z_vec(c, 2 + a_len + b_len + n), *a_z = denominators + 2, *b_z = a_z + a_len;
    cva_z *product = b_z + b_len;
    cva_q_vec_get_z(c, a_z, denominators, a, a_len);
    cva_q_vec_get_z(c, b_z, denominators + 1, b, b_len);
    cva_z_vec_mullow(c, product, a_z, a_len, b_z, b_len, n);
    mpz_mul(denominators, denominators, denominators + 1);
    cva_q_vec_set_z(c, r, product, n, denominators);
    cva_leave(c, scope);
    return true;
}

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#define CVA_TUNED_MUL
#include "over_ring.inc"

/* f = r / denominator, with the least positive denominator. */
static void cva_q_poly_get_z(curvealg_ctx *c, cva_z_poly *r, cva_z *denominator, const cva_q_poly *f) {
    cva_z_poly_fit(c, r, f->len);
    cva_q_vec_get_z(c, r->coeffs, denominator, f->coeffs, f->len);
    r->len = f->len;
}

static void cva_q_poly_set_z(curvealg_ctx *c, cva_q_poly *r, const cva_z_poly *f, const cva_z *denominator) {
    cva_q_poly_fit(c, r, f->len);
    cva_q_vec_set_z(c, r->coeffs, f->coeffs, f->len, denominator);
    r->len = f->len;
}

static bool cva_q_poly_gcd(curvealg_ctx *c, cva_q_poly *r, const cva_q_poly *f, const cva_q_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *pair = cva_z_polys_new(c, 2);
    cva_z *denominator = cva_z_vec(c, 1);
    cva_q_poly_get_z(c, pair, denominator, f);
    cva_q_poly_get_z(c, pair + 1, denominator, g);
    cva_z_poly_gcd(c, pair, pair, pair + 1);
    cva_q_poly_set_z(c, r, pair, pair->len ? cva_z_poly_lead(pair) : denominator);
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_GCD
#include "gcd.inc"
#include "squarefree.inc"
#undef CVA_R
#undef CVA_T

#endif
