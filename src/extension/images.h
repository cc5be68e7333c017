/* Integers that are learnt from their images, one word-size prime after another. */
#ifndef CVA_EXTENSION_IMAGES_H
#define CVA_EXTENSION_IMAGES_H

#include "../poly/z_poly.h"
#include "../ring/primes.h"

/* The sequence of primes starts above this. */
static const uint64_t CVA_IMAGE_PRIMES_FROM = UINT64_C(1) << 62;

/* The least prime above n, for n < 2^63. */
static uint64_t cva_next_prime(curvealg_ctx *c, uint64_t n) {
    while (!cva_is_prime(c, ++n))
        cva_tick(c, 16);
    return n;
}

typedef struct cva_images {
    cva_z_poly *values; /* of least size, with the images so far */
    cva_z *modulus;
} cva_images;

/* With no image yet, in the current scope. */
static cva_images cva_images_make(curvealg_ctx *c) {
    cva_images images = {cva_z_polys_new(c, 1), cva_z_vec(c, 1)};
    mpz_set_ui(images.modulus, 1);
    return images;
}

/* Adds the image modulo a new prime; values past `len` are 0 there. Returns whether the values are now so
 * much smaller than the modulus that they are worth checking. That proves nothing. */
static bool cva_images_add(cva_fp_ring *k, cva_images *images, const cva_fp *residues, long len) {
    enum { MARGIN_BITS = 16 };
    curvealg_ctx *c = k->ctx;
    cva_mark scope = cva_enter(c);
    cva_z *word = cva_z_vec(c, 1);
    cva_z_poly *values = images->values;
    cva_fp inverse = 0, had = 0;
    long count = cva_max(len, values->len);
    cva_limit_numbers(c, (double)count, (double)cva_mpz_bits(images->modulus));
    cva_fp_set_mpz(k, &inverse, images->modulus);
    inverse = cva_inverse_mod(inverse, k->p);
    cva_z_poly_pad(c, values, count);
    for (long i = 0; i < count; i++) {
        cva_z_tick(c, images->modulus, 2);
        cva_fp_set_mpz(k, &had, values->coeffs + i);
        cva_fp digit = cva_fp_product(k, cva_fp_difference(k, i < len ? residues[i] : 0, had), inverse);
        cva_mpz_set_u64(word, digit > k->p / 2 ? k->p - digit : digit);
        (digit > k->p / 2 ? mpz_submul : mpz_addmul)(values->coeffs + i, images->modulus, word);
    }
    cva_z_poly_normalize(c, values, count);
    cva_mpz_set_u64(word, k->p);
    mpz_mul(images->modulus, images->modulus, word);
    cva_leave(c, scope);
    return cva_z_poly_bits(values) + MARGIN_BITS < cva_mpz_bits(images->modulus);
}

#endif
