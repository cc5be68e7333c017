/* Polynomials modulo any prime below 2^64. A long product is taken over the integers, by transforms modulo
 * up to six small primes. */
#ifndef CVA_POLY_FP_POLY_H
#define CVA_POLY_FP_POLY_H

#include "../base/list.h"
#include "../ring/fp.h"
#include "ntt.h"

enum { CVA_FP_MAX_PRIMES = 6 };

/* The low halves of the words, then the high halves. */
static uint32_t *cva_fp_vec_halves(curvealg_ctx *c, const cva_fp *a, long len) {
    uint32_t *halves = CVA_SCRATCH(c, uint32_t, 2 * len);
    for (long i = 0; i < len; i++) {
        halves[i] = (uint32_t)a[i];
        halves[len + i] = (uint32_t)(a[i] >> 32);
    }
    return halves;
}

static cva_f30 *cva_f30_vec_from_halves(cva_f30_ring *k, const uint32_t *halves, long len) {
    cva_f30 *r = CVA_SCRATCH(k->ctx, cva_f30, len);
    k->kernels->scale(k->m, r, halves, k->m.radix, len);
    k->kernels->addmul(k->m, r, r, halves + len, cva_mont_from_word(k->m, k->m.radix), len);
    return r;
}

/* Garner's step. Row `index` of n residues becomes digit `index` in the mixed radix of the primes. */
static void cva_mixed_radix_digit(cva_f30_ring *k, uint32_t *rows, long index, long n) {
    uint32_t *row = rows + index * n;
    cva_f30 weight = k->m.one;
    for (long j = 0; j < index; j++) {
        k->kernels->addmul(k->m, row, row, rows + j * n, k->m.p - cva_mont_from_word(k->m, weight), n);
        weight = cva_mont_mul(k->m, weight, cva_mont_from_word(k->m, cva_nth_prime(k->ctx, j).p));
    }
    k->kernels->scale(k->m, row, row, cva_mont_to_word(k->m, cva_f30_reciprocal(k, weight)), n);
}

static void cva_fp_vec_from_mixed_radix(cva_fp_ring *k, cva_fp *r, const uint32_t *rows, long count, long n) {
    cva_fp weights[CVA_FP_MAX_PRIMES] = {1}, digits[CVA_FP_MAX_PRIMES];
    for (long j = 1; j < count; j++)
        weights[j] = cva_fp_product(k, weights[j - 1], cva_nth_prime(k->ctx, j - 1).p);
    for (long i = 0; i < n; i++) {
        for (long j = 0; j < count; j++)
            digits[j] = rows[j * n + i];
        cva_fp_vec_dot(k, r + i, weights, digits, 1, count);
    }
}

static void cva_fp_vec_mullow_ntt(cva_fp_ring *k, cva_fp *r, const cva_fp *a, long a_len, const cva_fp *b,
                                  long b_len, long n, long primes) {
    curvealg_ctx *c = k->ctx;
    cva_mark scope = cva_enter(c);
    bool square = a == b && a_len == b_len;
    uint32_t *a_halves = cva_fp_vec_halves(c, a, a_len), *rows = CVA_SCRATCH(c, uint32_t, primes * n);
    uint32_t *b_halves = square ? a_halves : cva_fp_vec_halves(c, b, b_len);
    for (long j = 0; j < primes; j++) {
        cva_mark turn = cva_enter(c);
        cva_f30_ring field = cva_f30_ring_make(c, cva_nth_prime(c, j));
        cva_f30 *a_image = cva_f30_vec_from_halves(&field, a_halves, a_len);
        cva_f30 *b_image = square ? a_image : cva_f30_vec_from_halves(&field, b_halves, b_len);
        cva_ntt_mullow(&field, rows + j * n, a_image, a_len, b_image, b_len, n);
        cva_mixed_radix_digit(&field, rows, j, n);
        cva_leave(c, turn);
    }
    cva_fp_vec_from_mixed_radix(k, r, rows, primes, n);
    cva_leave(c, scope);
}

static bool cva_fp_vec_mullow_tuned(cva_fp_ring *k, cva_fp *r, const cva_fp *a, long a_len, const cva_fp *b,
                                    long b_len, long n) {
    long bits = 2L * cva_bit_length(k->p - 1) + cva_ceil_log2(b_len);
    long primes = (bits + CVA_PRIME_BITS - 1) / CVA_PRIME_BITS;
    if (b_len >= 24 + 16 * primes) {
        if (primes > CVA_FP_MAX_PRIMES || !cva_ntt_fits(cva_nth_prime(k->ctx, primes - 1), a_len + b_len - 1))
            return false;
        cva_fp_vec_mullow_ntt(k, r, a, a_len, b, b_len, n, primes);
        return true;
    }
    for (long i = 0; i < n; i++) {
        long first = cva_max(0, i - b_len + 1);
        cva_tick(k->ctx, b_len);
        cva_fp_vec_dot(k, r + i, a + first, b + (i - first), -1, cva_min(i + 1, a_len) - first);
    }
    return true;
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#define CVA_TUNED_MUL
#include "over_ring.inc"
#include "gcd.inc"
#include "squarefree.inc"
#undef CVA_R
#undef CVA_T

#endif
