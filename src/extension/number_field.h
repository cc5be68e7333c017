/* Number fields Q[t] / (T), for T monic and irreducible. Products are taken over the integers, so that
 * only their results are brought to lowest terms. Inverses and gcds are multi-modular. */
#ifndef CVA_EXTENSION_NUMBER_FIELD_H
#define CVA_EXTENSION_NUMBER_FIELD_H

#include "../poly/q_poly.h"
#include "../poly/zx_resultant.h"
#include "fq.h"
#include "images.h"

#define CVA_R(name) cva_q_##name
#define CVA_T cva_q
#include "../poly/modulus.inc"
#undef CVA_R
#undef CVA_T

typedef cva_q_poly cva_nf;

#define CVA_R(name) cva_nf_##name
#define CVA_T cva_nf
#define CVA_B(name) cva_q_##name
#define CVA_BASE cva_q
#define CVA_TUNED_PRODUCTS
#include "quotient.inc"
#undef CVA_B
#undef CVA_BASE

/* The least common denominator of the coordinates of `len` elements, in the current scope. */
static cva_z *cva_nf_vec_denominator(curvealg_ctx *c, const cva_nf *a, long len) {
    cva_z *denominator = cva_z_vec(c, 1);
    mpz_set_ui(denominator, 1);
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 16 * a[i].len);
        for (long j = 0; j < a[i].len; j++)
            if (!mpz_divisible_p(denominator, mpq_denref(a[i].coeffs + j)))
                mpz_lcm(denominator, denominator, mpq_denref(a[i].coeffs + j));
    }
    return denominator;
}

/* As vec_flatten, times a common denominator. */
static cva_z *cva_nf_vec_numerators(curvealg_ctx *c, const cva_nf *a, long len, long stride,
                                    const cva_z *denominator) {
    cva_limit_numbers(c, 4.0 * (double)len * (double)stride, (double)cva_mpz_bits(denominator));
    cva_z *flat = cva_z_vec(c, len * stride);
    for (long i = 0; i < len; i++) {
        for (long j = 0; j < a[i].len; j++) {
            cva_z *numerator = flat + i * stride + j;
            cva_z_tick(c, denominator, 4);
            mpz_divexact(numerator, denominator, mpq_denref(a[i].coeffs + j));
            mpz_mul(numerator, numerator, mpq_numref(a[i].coeffs + j));
        }
    }
    return flat;
}

/* r = f / denominator, for a positive denominator. It uses both up. After the content has gone, what cancels
 * in a coefficient is short as a rule, and one long gcd finds a multiple of it for all of them. */
static void cva_nf_set_fraction(curvealg_ctx *c, cva_nf *r, cva_z_poly *f, cva_z *denominator) {
    enum { SHARED_FROM_LIMBS = 4 };
    if (f->len < 3 || mpz_size(denominator) < SHARED_FROM_LIMBS) {
        cva_q_poly_set_z(c, r, f, denominator);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_z *shared = cva_z_vec(c, 2), *common = shared + 1;
    mpz_set(common, denominator);
    cva_z_vec_gcd(c, common, f->coeffs, f->len);
    cva_z_vec_divexact(c, f->coeffs, f->coeffs, f->len, common);
    mpz_divexact(denominator, denominator, common);
    mpz_set_ui(shared, 1);
    for (long i = 0; i < f->len; i++) {
        cva_z_tick(c, denominator, 16);
        if (mpz_sgn(f->coeffs + i) != 0)
            mpz_mul(shared, shared, f->coeffs + i);
        mpz_mod(shared, shared, denominator);
    }
    mpz_gcd(shared, shared, denominator);
    cva_q_poly_fit(c, r, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_z_tick(c, denominator, 16);
        mpz_gcd(common, f->coeffs + i, mpz_sgn(f->coeffs + i) ? shared : denominator);
        mpz_divexact(mpq_numref(r->coeffs + i), f->coeffs + i, common);
        mpz_divexact(mpq_denref(r->coeffs + i), denominator, common);
    }
    r->len = f->len;
    cva_leave(c, scope);
}

/* The first n coefficients of a b, by Kronecker's substitution and pseudo-remainders. Here r may overlap the
 * operands. */
static void cva_nf_vec_product(cva_nf_ring *k, cva_nf *r, const cva_nf *a, long a_len, const cva_nf *b,
                               long b_len, long n) {
    curvealg_ctx *c = k->base;
    cva_mark scope = cva_enter(c);
    long a_width = cva_nf_vec_width(k, a, a_len), b_width = cva_nf_vec_width(k, b, b_len);
    long stride = a_width + b_width - 1;
    cva_z *common = cva_nf_vec_denominator(c, a, a_len), *denominator = cva_nf_vec_denominator(c, b, b_len);
    const cva_z *a_flat = cva_nf_vec_numerators(c, a, a_len, stride, common);
    const cva_z *b_flat = cva_nf_vec_numerators(c, b, b_len, stride, denominator);
    cva_z *product = cva_z_vec(c, n * stride + 1), *lead = product + n * stride;
    cva_z_poly *modulus = cva_z_polys_new(c, 1);
    cva_z_vec_mullow(c, product, a_flat, (a_len - 1) * stride + a_width, b_flat,
                     (b_len - 1) * stride + b_width, n * stride);
    mpz_mul(common, common, denominator);
    if (stride > k->degree)
        cva_q_poly_get_z(c, modulus, lead, cva_nf_modulus(k));
    for (long i = 0; i < n; i++) {
        cva_z_poly numerator = {product + i * stride, stride, stride};
        cva_z_poly_normalize(c, &numerator, stride);
        mpz_pow_ui(denominator, lead, (unsigned long)cva_max(numerator.len - k->degree, 0));
        mpz_mul(denominator, denominator, common);
        if (numerator.len > k->degree)
            cva_z_poly_pseudo_rem(c, &numerator, &numerator, modulus);
        cva_nf_set_fraction(c, r + i, &numerator, denominator);
    }
    cva_leave(c, scope);
}

static void cva_nf_mul(cva_nf_ring *k, cva_nf *r, const cva_nf *a, const cva_nf *b) {
    if (a->len > 1 && b->len > 1) {
        cva_nf_vec_product(k, r, a, 1, b, 1, 1);
    } else if (a->len == 0 || b->len == 0) {
        r->len = 0;
    } else {
        cva_q_poly_scale(k->base, k->work, a->len > 1 ? a : b, a->len > 1 ? b->coeffs : a->coeffs);
        cva_q_poly_swap(r, k->work);
    }
}

static bool cva_nf_vec_mullow_tuned(cva_nf_ring *k, cva_nf *r, const cva_nf *a, long a_len, const cva_nf *b,
                                    long b_len, long n) {
    if (b_len > 1)
        cva_nf_vec_product(k, r, a, a_len, b, b_len, n);
    return b_len > 1;
}

/* Returns false if p divides a denominator. */
static bool cva_fp_poly_set_q(cva_fp_ring *k, cva_fp_poly *r, const cva_q_poly *f) {
    cva_fp_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_fp *value = r->coeffs + i, denominator = 0;
        cva_q_tick(k->ctx, f->coeffs + i, 1);
        cva_fp_set_mpz(k, value, mpq_numref(f->coeffs + i));
        cva_fp_set_mpz(k, &denominator, mpq_denref(f->coeffs + i));
        if (cva_fp_div(k, value, value, &denominator) != CURVEALG_YES)
            return false;
    }
    cva_fp_poly_normalize(k, r, f->len);
    return true;
}

/* Likewise. */
static bool cva_fq_poly_set_nf(cva_fq_ring *k, cva_fq_poly *r, const cva_nf_poly *f) {
    cva_fq_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++)
        if (!cva_fp_poly_set_q(k->base, r->coeffs + i, f->coeffs + i))
            return false;
    cva_fq_poly_normalize(k, r, f->len);
    return true;
}

/* F_p[t] / (T) in the current scope, for the next prime after *p modulo which T is defined and squarefree.
 * Every algebraic integer of the field has an image there. */
static cva_fq_ring *cva_nf_next_image(cva_nf_ring *k, uint64_t *p) {
    cva_fp_ring *base = CVA_NEW(k->base, cva_fp_ring, 1);
    base->ctx = k->base;
    cva_fp_poly *modulus = cva_fp_polys_new(base, 1);
    do {
        *p = cva_next_prime(k->base, *p);
        *base = cva_fp_ring_make(k->base, *p);
    } while (!cva_fp_poly_set_q(base, modulus, cva_nf_modulus(k)) ||
             !cva_fp_poly_is_squarefree(base, modulus));
    return cva_fq_ring_new(base, modulus, k->degree == 1);
}

/* r = Res_t(e T, f) for e the denominator of T, and f a polynomial in t over Z[x]: a multiple of the norm of
 * f. */
static void cva_nf_norm(cva_nf_ring *k, cva_z_poly *r, const cva_zx_poly *f) {
    curvealg_ctx *c = k->base;
    cva_mark scope = cva_enter(c);
    cva_z_poly *integral = cva_z_polys_new(c, 1);
    cva_zx_poly row = {integral, 1, 1}, *modulus = cva_zx_polys_new(c, 1);
    cva_q_poly_get_z(c, integral, cva_z_vec(c, 1), cva_nf_modulus(k));
    cva_zx_poly_transpose(c, modulus, &row);
    cva_zx_poly_resultant_modular(c, r, modulus, f);
    cva_leave(c, scope);
}

/* With a = A / denominator, the resultant of T and A is a combination of them over Z[t], so it clears the
 * denominators of 1 / A. */
static bool cva_nf_invert_by_images(cva_nf_ring *k, cva_nf *r, const cva_nf *a) {
    curvealg_ctx *c = k->base;
    cva_z_poly *numerator = cva_z_polys_new(c, 2), *norm = numerator + 1;
    cva_zx_poly row = {numerator, 1, 1}, *column = cva_zx_polys_new(c, 1);
    cva_nf *product = cva_nf_vec(k, 2), *one = product + 1;
    cva_z *denominator = cva_z_vec(c, 1);
    cva_images images = cva_images_make(c);
    cva_q_poly_get_z(c, numerator, denominator, a);
    cva_zx_poly_transpose(c, column, &row);
    cva_nf_norm(k, norm, column);
    cva_nf_set_si(k, one, 1);
    for (uint64_t p = CVA_IMAGE_PRIMES_FROM; norm->len > 0;) {
        cva_mark turn = cva_enter(c);
        cva_fq_ring *ring = cva_nf_next_image(k, &p);
        cva_fq *image = cva_fq_vec(ring, 2), *divisor = image + 1;
        cva_fq_set_mpz(ring, image, norm->coeffs);
        cva_fp_poly_set_z(ring->base, divisor, numerator);
        bool settled = cva_fq_div(ring, image, image, divisor) == CURVEALG_YES &&
                       cva_images_add(ring->base, &images, image->coeffs, image->len);
        cva_leave(c, turn);
        if (!settled)
            continue;
        cva_z_poly_scale(c, column->coeffs, images.values, denominator);
        cva_q_poly_set_z(c, r, column->coeffs, norm->coeffs);
        cva_nf_mul(k, product, r, a);
        if (cva_q_poly_equal(c, product, one) == CURVEALG_YES)
            return true;
    }
    return false;
}

/* The length of the longest number in a. */
static long cva_nf_bits(const cva_nf *a) {
    long bits = 0;
    for (long i = 0; i < a->len; i++)
        bits =
            cva_max(bits, cva_mpz_bits(mpq_numref(a->coeffs + i)) + cva_mpz_bits(mpq_denref(a->coeffs + i)));
    return bits;
}

/* The cost follows the length of the norm, which is the degree times that of a. The coordinates of a number
 * of small height may be as long as the discriminant, but those of its product by T'(t) are short. */
static bool cva_nf_invert(cva_nf_ring *k, cva_nf *r, const cva_nf *a) {
    cva_nf *slope = cva_nf_vec(k, 2), *product = slope + 1;
    cva_q_poly_derivative(k->base, slope, cva_nf_modulus(k));
    if (cva_nf_bits(a) > 4 * cva_nf_bits(slope))
        cva_nf_mul(k, product, a, slope);
    if (product->len == 0 || 2 * cva_nf_bits(product) > cva_nf_bits(a))
        return cva_nf_invert_by_images(k, r, a);
    bool invertible = cva_nf_invert_by_images(k, r, product);
    cva_nf_mul(k, r, r, slope);
    return invertible;
}

/* An element, in the current scope, that takes the coefficients of every monic factor of a monic polynomial
 * into Z[t], in any number of variables. `denominator` clears the polynomial's coordinates.
 *
 * Let e be the denominator of T, so that u = e t is an algebraic integer. Then e^(d - 1) denominator makes
 * the polynomial integral, and by Gauss's lemma its monic factors too. The derivative e^(d - 1) T'(t) of the
 * minimal polynomial of u takes all algebraic integers into Z[u]. */
static cva_nf *cva_nf_integral_scale(cva_nf_ring *k, const cva_z *denominator) {
    curvealg_ctx *c = k->base;
    cva_nf *scale = cva_nf_vec(k, 1);
    cva_q *factor = cva_q_vec(c, 1);
    const cva_z *e = cva_nf_vec_denominator(c, cva_nf_modulus(k), 1);
    cva_limit_bits(c, 2.0 * (double)k->degree * (double)cva_mpz_bits(e));
    mpz_pow_ui(mpq_numref(factor), e, 2 * (unsigned long)(k->degree - 1));
    mpz_mul(mpq_numref(factor), mpq_numref(factor), denominator);
    cva_q_poly_derivative(c, scale, cva_nf_modulus(k));
    cva_q_poly_scale(c, scale, scale, factor);
    return scale;
}

/* The polynomial whose coefficient i has the coordinates flat[i d], ..., flat[i d + d - 1]. */
static void cva_nf_poly_set_flat(cva_nf_ring *k, cva_nf_poly *r, const cva_z_poly *flat) {
    long len = (flat->len + k->degree - 1) / k->degree;
    cva_nf_poly_fit(k, r, len);
    for (long i = 0; i < len; i++) {
        long width = cva_min(k->degree, flat->len - i * k->degree);
        cva_q_poly_fit(k->base, r->coeffs + i, width);
        for (long j = 0; j < width; j++)
            mpq_set_z(r->coeffs[i].coeffs + j, flat->coeffs + i * k->degree + j);
        cva_q_poly_normalize(k->base, r->coeffs + i, width);
    }
    r->len = len;
}

/* Adds the image of scale gcd(f, g) modulo the next prime. *len is the least length of a gcd so far, and a
 * shorter one discards the earlier images. Answers as cva_images_add. */
static bool cva_nf_gcd_add_image(cva_nf_ring *k, cva_images *images, long *len, uint64_t *p,
                                 const cva_nf_poly *f, const cva_nf_poly *g, const cva_nf *scale) {
    cva_fq_ring *ring = cva_nf_next_image(k, p);
    cva_fq_poly *gcd = cva_fq_polys_new(ring, 2), *other = gcd + 1;
    cva_fq *factor = cva_fq_vec(ring, 1);
    if (!cva_fq_poly_set_nf(ring, gcd, f) || !cva_fq_poly_set_nf(ring, other, g) ||
        !cva_fp_poly_set_q(ring->base, factor, scale) || !cva_fq_poly_gcd(ring, gcd, other, gcd) ||
        gcd->len > *len)
        return false;
    if (gcd->len < *len) {
        *len = gcd->len;
        images->values->len = 0;
        mpz_set_ui(images->modulus, 1);
    }
    cva_fq_vec_scale(ring, gcd->coeffs, gcd->coeffs, *len, factor);
    const cva_fp *flat = cva_fq_vec_flatten(ring, gcd->coeffs, *len, k->degree);
    return cva_images_add(ring->base, images, flat, *len * k->degree);
}

/* The monic gcd; 0 if both are 0. An image of the gcd of a monic f and g has at least the true degree, so a
 * common divisor of that degree is the gcd. Always returns true. */
static bool cva_nf_poly_gcd(cva_nf_ring *k, cva_nf_poly *r, const cva_nf_poly *f, const cva_nf_poly *g) {
    curvealg_ctx *c = k->base;
    cva_mark scope = cva_enter(c);
    const cva_nf_poly *shorter = f->len > 0 && (f->len <= g->len || g->len == 0) ? f : g;
    const cva_nf_poly *other = shorter == f ? g : f;
    cva_nf_poly *monic = cva_nf_polys_new(k, 3), *gcd = monic + 1, *quotient = monic + 2;
    cva_nf_poly_make_monic(k, monic, shorter);
    cva_nf_poly_set(k, gcd, monic);
    const cva_nf *scale = cva_nf_integral_scale(k, cva_nf_vec_denominator(c, monic->coeffs, monic->len));
    cva_images images = cva_images_make(c);
    long len = monic->len;
    bool found = other->len == 0;
    for (uint64_t p = CVA_IMAGE_PRIMES_FROM; !found && len > 1;) {
        cva_mark turn = cva_enter(c);
        if (cva_nf_gcd_add_image(k, &images, &len, &p, monic, other, scale) && len > 1) {
            cva_nf_poly_set_flat(k, gcd, images.values);
            cva_nf_poly_make_monic(k, gcd, gcd);
            found = gcd->len == len && cva_nf_poly_divides(k, quotient, monic, gcd) == CURVEALG_YES &&
                    cva_nf_poly_divides(k, quotient, other, gcd) == CURVEALG_YES;
        }
        cva_leave(c, turn);
    }
    if (!found)
        cva_nf_poly_set_si(k, gcd, 1);
    cva_nf_poly_swap(r, gcd);
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_GCD
#include "../poly/gcd.inc"
#include "../poly/squarefree.inc"
#undef CVA_R
#undef CVA_T

#endif
