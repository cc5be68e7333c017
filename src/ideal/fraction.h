/* Rational reconstruction without bounds: a fraction that is much shorter than its modulus shows in Euclid's
 * algorithm as a large quotient (Monagan). Lehmer's method takes the small quotients a word at a time. */
#ifndef CVA_IDEAL_FRACTION_H
#define CVA_IDEAL_FRACTION_H

#include "../ring/z.h"

enum { CVA_LEHMER_BITS = 60, CVA_LEHMER_COFACTOR = 1 << 29 };

/* A fraction is believed when it is so many bits shorter than the modulus. The quotients that come before
 * that of a / b are at most b, so as the margin grows it ends up admitting the true fraction and no other. */
static long cva_fraction_margin(const cva_z *modulus) {
    return 32 + cva_mpz_bits(modulus) / 128;
}

/* (pair[0], pair[1]) <- (m[0] m[1]; m[2] m[3]) (pair[0], pair[1]), with two integers of work. */
static void cva_lehmer_apply(cva_z *pair, const int64_t *m, cva_z *work) {
    for (long i = 0; i < 2; i++) {
        long other = (long)m[2 * i + 1];
        mpz_mul_si(work + i, pair, (long)m[2 * i]);
        (other < 0 ? mpz_submul_ui : mpz_addmul_ui)(work + i, pair + 1, (unsigned long)labs(other));
    }
    mpz_swap(pair, work);
    mpz_swap(pair + 1, work + 1);
}

/* The steps that the leading words of the remainders determine. Returns false if there is none. */
static bool cva_lehmer_steps(int64_t *m, const cva_z *remainders, cva_z *work) {
    long shift = cva_max(cva_mpz_bits(remainders) - CVA_LEHMER_BITS, 0);
    cva_mpz_scale(work, remainders, -shift);
    cva_mpz_scale(work + 1, remainders + 1, -shift);
    int64_t a = (int64_t)cva_mpz_get_u64(work), b = (int64_t)cva_mpz_get_u64(work + 1);
    m[0] = m[3] = 1;
    m[1] = m[2] = 0;
    while (b + m[2] > 0 && b + m[3] > 0) {
        int64_t quotient = (a + m[0]) / (b + m[2]);
        if (quotient != (a + m[1]) / (b + m[3]) || quotient >= CVA_LEHMER_COFACTOR)
            break;
        int64_t next[3] = {m[0] - quotient * m[2], m[1] - quotient * m[3], a - quotient * b};
        if (llabs(next[1]) >= CVA_LEHMER_COFACTOR)
            break;
        m[0] = m[2];
        m[1] = m[3];
        m[2] = next[0];
        m[3] = next[1];
        a = b;
        b = next[2];
    }
    return m[1] != 0;
}

/* Guesses the denominator of a fraction from its residue. Returns false if no short fraction shows. */
static bool cva_guess_denominator(curvealg_ctx *c, cva_z *denominator, const cva_z *residue,
                                  const cva_z *modulus) {
    cva_mark scope = cva_enter(c);
    cva_z *remainders = cva_z_vec(c, 6), *cofactors = remainders + 2, *work = remainders + 4;
    bool found = mpz_sgn(residue) == 0;
    mpz_set(remainders, modulus);
    mpz_abs(remainders + 1, residue);
    mpz_set_ui(cofactors + 1, 1);
    while (!found && mpz_sgn(remainders + 1) != 0) {
        int64_t m[4];
        cva_z_tick(c, modulus, 8);
        if (cva_mpz_bits(remainders) - cva_mpz_bits(remainders + 1) > cva_fraction_margin(modulus)) {
            found = true;
        } else if (cva_lehmer_steps(m, remainders, work)) {
            cva_lehmer_apply(remainders, m, work);
            cva_lehmer_apply(cofactors, m, work);
        } else {
            mpz_tdiv_qr(work, remainders, remainders, remainders + 1);
            mpz_submul(cofactors, work, cofactors + 1);
            mpz_swap(remainders, remainders + 1);
            mpz_swap(cofactors, cofactors + 1);
        }
    }
    mpz_abs(denominator, cofactors + 1);
    cva_leave(c, scope);
    return found;
}

#endif
