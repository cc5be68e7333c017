/* Kronecker substitution: a vector of signed integers as the digits of one, in fields of whole limbs. */
#ifndef CVA_POLY_KRONECKER_H
#define CVA_POLY_KRONECKER_H

#include "../ring/z.h"

/* The width of a field that holds either sign of a number of `bits` bits. */
static long cva_field_limbs(long bits) {
    return bits / GMP_NUMB_BITS + 1;
}

/* r = the sum of a[i] B^i, for B = 2^(limbs GMP_NUMB_BITS), len >= 1 and each
 * |a[i]| < B / 2. */
static void cva_z_pack(cva_z *r, const cva_z *a, long len, long limbs) {
    mp_limb_t *field = mpz_limbs_write(r, len * limbs), borrow = 0;
    mp_limb_t *start = field;
    for (long i = 0; i < len; i++, field += limbs) {
        long size = (long)mpz_size(a + i);
        mpn_copyi(field, mpz_limbs_read(a + i), size);
        mpn_zero(field + size, limbs - size);
        if (mpz_sgn(a + i) < 0)
            mpn_neg(field, field, limbs);
        mpn_sub_1(field, field, limbs, borrow);
        borrow = field[limbs - 1] >> (GMP_NUMB_BITS - 1);
    }
    if (borrow)
        mpn_neg(start, start, len * limbs);
    mpz_limbs_finish(r, borrow ? -len * limbs : len * limbs);
}

/* The first `len` digits of n in base B, each of size at most B / 2. The inverse of cva_z_pack. */
static void cva_z_unpack(cva_z *r, long len, const cva_z *n, long limbs) {
    const mp_limb_t *source = mpz_limbs_read(n);
    mp_limb_t carry = 0;
    for (long i = 0; i < len; i++) {
        long size = cva_max(0, cva_min(limbs, (long)mpz_size(n) - i * limbs));
        mp_limb_t *digit = mpz_limbs_write(r + i, limbs);
        for (long j = 0; j < limbs; j++) {
            digit[j] = (j < size ? source[i * limbs + j] : 0) + carry;
            carry = digit[j] < carry;
        }
        bool negative = digit[limbs - 1] >> (GMP_NUMB_BITS - 1);
        if (negative) {
            mpn_neg(digit, digit, limbs);
            carry = 1;
        }
        mpz_limbs_finish(r + i, negative != (mpz_sgn(n) < 0) ? -limbs : limbs);
    }
}

/* The first n coefficients of a b, where `bits` bounds their size. */
static void cva_z_vec_mullow_kronecker(curvealg_ctx *c, cva_z *r, const cva_z *a, long a_len, const cva_z *b,
                                       long b_len, long n, long bits) {
    cva_mark scope = cva_enter(c);
    long limbs = cva_field_limbs(bits);
    bool square = a == b && a_len == b_len;
    cva_z *packed = cva_z_vec(c, 2);
    cva_limit_numbers(c, 4.0 * (double)(a_len + b_len), (double)bits);
    cva_tick(c, 16 * limbs * cva_min(n, CVA_WORK_PER_POLL));
    cva_z_pack(packed, a, a_len, limbs);
    if (!square)
        cva_z_pack(packed + 1, b, b_len, limbs);
    cva_z_tick(c, packed, 1);
    mpz_mul(packed, packed, square ? packed : packed + 1);
    cva_z_tick(c, packed, 1);
    cva_z_unpack(r, n, packed, limbs);
    cva_leave(c, scope);
}

#endif
