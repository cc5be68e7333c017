/* Reducing a fixed vector of integers modulo many primes: a product of its matrix of digits by the powers
 * of the base, which the vector kernels do. */
#ifndef CVA_RING_RESIDUES_H
#define CVA_RING_RESIDUES_H

#include "f30.h"
#include "z.h"

enum { CVA_DIGIT_BITS = 30 };

typedef struct cva_digits {
    uint32_t *rows; /* `count` rows of digits, lowest first, then a row that is 1 under a negative number */
    long count;
    long width; /* the vector's length, rounded up for the kernels */
} cva_digits;

/* Room for `len` integers of `bits` bits, all zero, in the current scope. */
static cva_digits cva_digits_new(curvealg_ctx *c, long len, long bits) {
    cva_digits digits = {NULL, bits / CVA_DIGIT_BITS + 1, cva_round_up(len, CVA_MAX_LANES)};
    cva_limit_bytes(c, 4.0 * (double)(digits.count + 1) * (double)digits.width);
    digits.rows = (uint32_t *)cva_alloc_zeroed(c, digits.count + 1, (size_t)digits.width * sizeof(uint32_t));
    return digits;
}

/* A negative n is stored in two's complement, as n + base^count. */
static void cva_digits_set(cva_digits *digits, long index, const cva_z *n) {
    const uint32_t mask = ((uint32_t)1 << CVA_DIGIT_BITS) - 1;
    const bool negative = mpz_sgn(n) < 0;
    uint32_t *column = digits->rows + index, carry = negative;
    for (long j = 0; j < digits->count; j++, column += digits->width) {
        long limb = j * CVA_DIGIT_BITS / GMP_NUMB_BITS, offset = j * CVA_DIGIT_BITS % GMP_NUMB_BITS;
        mp_limb_t above = mpz_getlimbn(n, limb + 1) << 1 << (GMP_NUMB_BITS - 1 - offset);
        uint32_t digit = (uint32_t)(mpz_getlimbn(n, limb) >> offset | above);
        digit = ((negative ? ~digit : digit) & mask) + carry;
        carry = digit >> CVA_DIGIT_BITS;
        *column = digit & mask;
    }
    *column = negative;
}

/* Writes digits->width residues. */
static void cva_digits_reduce(cva_f30_ring *k, cva_f30 *r, const cva_digits *digits) {
    cva_mark scope = cva_enter(k->ctx);
    cva_f30 *powers = CVA_SCRATCH(k->ctx, cva_f30, digits->count + 1);
    cva_f30 base = cva_mont_from_word(k->m, (uint32_t)1 << CVA_DIGIT_BITS);
    cva_tick(k->ctx, digits->count * (digits->width / 4));
    cva_f30_vec_geometric(k, powers, k->m.radix, base, digits->count + 1); /* the radix converts the form */
    powers[digits->count] = cva_mont_sub(k->m, 0, powers[digits->count]);
    k->kernels->combine(k->m, r, digits->rows, powers, digits->count + 1, digits->width);
    cva_leave(k->ctx, scope);
}

#endif
