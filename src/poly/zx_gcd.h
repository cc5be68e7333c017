/* Contents and gcds of bivariate polynomials over the integers.
 *
 * Setting x to a large power of two leaves one multi-modular gcd in Z[y], whose digits spell a candidate. If
 * the leading coefficients survive, that gcd has at least the true degree, so a primitive candidate that
 * divides both inputs is the gcd. Otherwise the power is squared; all but finitely many powers succeed. */
#ifndef CVA_POLY_ZX_GCD_H
#define CVA_POLY_ZX_GCD_H

#include "z_gcd.h"
#include "zx_poly.h"

static bool cva_z_poly_is_one(const cva_z_poly *f) {
    return f->len == 1 && mpz_cmp_ui(f->coeffs, 1) == 0;
}

/* Divides f != 0 by the gcd in Z[x] of its coefficients, signed so that f then has a positive leading term.
 */
static void cva_zx_poly_extract_content(curvealg_ctx *c, cva_z_poly *content, cva_zx_poly *f) {
    const cva_z_poly *shortest = cva_zx_poly_lead(f); /* from which each gcd is the cheapest */
    for (long i = 0; i < f->len; i++)
        if (f->coeffs[i].len > 0 && f->coeffs[i].len < shortest->len)
            shortest = f->coeffs + i;
    content->len = 0;
    cva_z_poly_gcd(c, content, content, shortest);
    for (long i = 0; i < f->len && !cva_z_poly_is_one(content); i++)
        if (f->coeffs[i].len > 0 && f->coeffs + i != shortest)
            cva_z_poly_gcd(c, content, content, f->coeffs + i);
    if (mpz_sgn(cva_z_poly_lead(cva_zx_poly_lead(f))) < 0)
        cva_z_poly_neg(c, content, content);
    if (!cva_z_poly_is_one(content))
        cva_zx_poly_divexact_scalar(c, f, f, content);
}

static void cva_zx_poly_pack(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f, long limbs) {
    cva_limit_numbers(c, (double)f->len,
                      (double)(cva_zx_poly_degree_x(f) + 1) * (double)limbs * GMP_NUMB_BITS);
    r->len = 0;
    cva_z_poly_pad(c, r, f->len);
    for (long i = 0; i < f->len; i++)
        if (f->coeffs[i].len > 0)
            cva_z_pack(r->coeffs + i, f->coeffs[i].coeffs, f->coeffs[i].len, limbs);
    r->len = f->len; /* the fields hold the coefficients, so the leading one is not 0 */
}

static void cva_zx_poly_unpack(curvealg_ctx *c, cva_zx_poly *r, const cva_z_poly *f, long limbs) {
    cva_zx_poly_fit(c, r, f->len);
    for (long i = 0; i < f->len; i++) {
        long len = (long)mpz_size(f->coeffs + i) / limbs + 2;
        cva_z_poly_fit(c, r->coeffs + i, len);
        cva_z_unpack(r->coeffs[i].coeffs, len, f->coeffs + i, limbs);
        cva_z_poly_normalize(c, r->coeffs + i, len);
    }
    r->len = f->len;
}

static void cva_zx_poly_image(cva_f30_ring *k, cva_f30_poly *r, const cva_zx_poly *f, cva_f30 x) {
    cva_f30_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_f30 value = 0, term = 0;
        cva_tick(k->ctx, 16 * f->coeffs[i].len);
        for (long j = f->coeffs[i].len - 1; j >= 0; j--) {
            cva_f30_set_mpz(k, &term, f->coeffs[i].coeffs + j);
            value = cva_mont_add(k->m, cva_mont_mul(k->m, value, x), term);
        }
        r->coeffs[i] = value;
    }
    cva_f30_poly_normalize(k, r, f->len);
}

/* The usual case, proven at one point modulo one prime. False means only that this point cannot tell. */
static bool cva_zx_poly_plainly_coprime(curvealg_ctx *c, const cva_zx_poly *f, const cva_zx_poly *g) {
    cva_f30_ring k = cva_f30_ring_make(c, cva_nth_prime(c, 0));
    cva_f30_poly *images = cva_f30_polys_new(&k, 3);
    cva_f30 x = (cva_f30)cva_random_below(c, k.m.p);
    cva_zx_poly_image(&k, images, f, x);
    cva_zx_poly_image(&k, images + 1, g, x);
    cva_f30_poly_gcd(&k, images + 2, images, images + 1);
    return images->len == f->len && images[2].len == 1;
}

/* `scale` is a multiple of the gcd's leading coefficient. On success f and g become their cofactors. */
static bool cva_zx_poly_try_gcd(curvealg_ctx *c, cva_zx_poly *r, cva_zx_poly *f, cva_zx_poly *g,
                                const cva_z_poly *scale, long limbs) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *image = cva_z_polys_new(c, 3), *packed = image + 1;
    cva_zx_poly *cofactors = cva_zx_polys_new(c, 2);
    cva_z *factor = cva_z_vec(c, 1);
    cva_zx_poly_pack(c, packed, f, limbs);
    cva_zx_poly_pack(c, packed + 1, g, limbs);
    cva_z_poly_extract_gcd(c, image, packed, packed + 1);
    cva_z_pack(factor, scale->coeffs, scale->len, limbs);
    bool found = cva_z_div(c, factor, factor, cva_z_poly_lead(image)) == CURVEALG_YES;
    if (found) {
        cva_z_poly_scale(c, image, image, factor);
        cva_zx_poly_unpack(c, r, image, limbs);
        cva_zx_poly_extract_content(c, image, r);
        found = cva_zx_poly_divides(c, cofactors, f, r) == CURVEALG_YES &&
                cva_zx_poly_divides(c, cofactors + 1, g, r) == CURVEALG_YES;
    }
    if (found) {
        cva_zx_poly_swap(f, cofactors);
        cva_zx_poly_swap(g, cofactors + 1);
    }
    cva_leave(c, scope);
    return found;
}

/* r = gcd(f, g) without its content in Z[x], with a positive leading term, and f and g are divided by it.
 * They are not both 0, and r is neither. Always returns true. */
static bool cva_zx_poly_extract_gcd(curvealg_ctx *c, cva_zx_poly *r, cva_zx_poly *f, cva_zx_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *scale = cva_z_polys_new(c, 1);
    if (f->len == 0 || g->len == 0) {
        cva_zx_poly *other = f->len ? f : g;
        cva_zx_poly_swap(r, other);
        cva_zx_poly_extract_content(c, scale, r);
        cva_zx_poly_set_vec(c, other, scale, 1);
    } else if (cva_zx_poly_plainly_coprime(c, f, g)) {
        cva_zx_poly_set_si(c, r, 1);
    } else {
        cva_z_poly_gcd(c, scale, cva_zx_poly_lead(f), cva_zx_poly_lead(g));
        long bits = cva_max(cva_max(cva_zx_poly_bits(f), cva_zx_poly_bits(g)), cva_z_poly_bits(scale));
        for (long limbs = cva_field_limbs(bits + 16); !cva_zx_poly_try_gcd(c, r, f, g, scale, limbs);)
            limbs *= 2;
    }
    cva_leave(c, scope);
    return true;
}

#define CVA_R(name) cva_zx_##name
#define CVA_T cva_z_poly
#include "squarefree.inc"
#undef CVA_R
#undef CVA_T

#endif
