/* Random numbers and polynomials for tests of private functions. Include internal.h first. */
#ifndef TESTS_SAMPLES_H
#define TESTS_SAMPLES_H

/* From `least` to `most`, both included. */
static inline long sample_between(curvealg_ctx *c, long least, long most) {
    return least + (long)cva_random_below(c, (uint64_t)(most - least) + 1);
}

/* Of either sign and at most `bits` bits. One in four is next to a power of two, where carries run far. */
static inline void sample_integer(curvealg_ctx *c, cva_z *r, long bits) {
    if (cva_random(c) % 4) {
        cva_random_mpz(c, r, bits);
    } else {
        mpz_set_ui(r, 0);
        mpz_setbit(r, (mp_bitcnt_t)bits);
        mpz_sub_ui(r, r, 1);
        if (bits > 1 && cva_random(c) & 1)
            mpz_cdiv_q_2exp(r, r, 1);
    }
    if (cva_random(c) & 1)
        mpz_neg(r, r);
}

static inline void sample_rational(curvealg_ctx *c, cva_q *r, long bits) {
    sample_integer(c, mpq_numref(r), sample_between(c, 0, bits));
    cva_random_mpz(c, mpq_denref(r), sample_between(c, 0, bits));
    mpz_add_ui(mpq_denref(r), mpq_denref(r), 1);
    mpq_canonicalize(r);
}

/* About `percent` of the terms of degree below `len` are present. */
static inline void sample_z_poly(curvealg_ctx *c, cva_z_poly *f, long len, long bits, long percent) {
    f->len = 0;
    cva_z_poly_pad(c, f, len);
    for (long i = 0; i < len; i++)
        if (sample_between(c, 1, 100) <= percent)
            sample_integer(c, f->coeffs + i, bits);
    cva_z_poly_normalize(c, f, len);
}

#endif
