/* Polynomials modulo a prime of ring/primes.h. */
#ifndef CVA_POLY_F30_POLY_H
#define CVA_POLY_F30_POLY_H

#include "../base/list.h"
#include "ntt.h"

enum { cva_f30_half_gcd_from = 12000 };

static bool cva_f30_vec_mullow_tuned(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, long a_len,
                                     const cva_f30 *b, long b_len, long n) {
    if (b_len < 32 || !cva_ntt_fits(k->prime, a_len + b_len - 1))
        return false;
    cva_ntt_mullow(k, r, a, a_len, b, b_len, n);
    return true;
}

#define CVA_R(name) cva_f30_##name
#define CVA_T cva_f30
#define CVA_TUNED_MUL
#include "over_ring.inc"

/* Euclid's usual step, a <- l^2 a - (q1 x + q0) b, takes one pass and no inversion. */
static void cva_f30_poly_reduce(cva_f30_ring *k, cva_f30_poly *a, const cva_f30_poly *b) {
    const cva_modulus m = k->m;
    const long n = b->len - 1;
    if (a->len != n + 2 || n == 0) {
        cva_f30_poly_divrem(k, NULL, a, a, b);
        return;
    }
    cva_f30 *r = a->coeffs, lead = b->coeffs[n], top = r[n + 1], s[3];
    s[0] = cva_mont_mul(m, lead, lead);
    s[1] = cva_mont_sub(m, cva_mont_mul(m, top, b->coeffs[n - 1]), cva_mont_mul(m, lead, r[n]));
    s[2] = cva_mont_sub(m, 0, cva_mont_mul(m, lead, top));
    cva_tick(k->ctx, n);
    r[0] = cva_mont_add(m, cva_mont_mul(m, s[0], r[0]), cva_mont_mul(m, s[1], b->coeffs[0]));
    k->kernels->eliminate(m, r + 1, b->coeffs, s, n - 1);
    cva_f30_poly_normalize(k, a, n);
}

#define CVA_TUNED_REDUCE
#include "gcd.inc"
#include "squarefree.inc"
#undef CVA_R
#undef CVA_T

#endif
