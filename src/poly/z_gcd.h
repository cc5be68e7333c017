/* The multi-modular gcd over the integers, and squarefree decomposition.
 *
 * Modulo a prime that keeps both degrees, the gcd has at least the true degree. So a common divisor of that
 * degree is the gcd. The cofactors are reconstructed with it, and then a bound on sizes turns the congruence
 * gcd * cofactor = input into an equation, with no multiplication. */
#ifndef CVA_POLY_Z_GCD_H
#define CVA_POLY_Z_GCD_H

#include "../ring/remainders.h"
#include "f30_poly.h"
#include "z_poly.h"

/* With h the monic gcd modulo the prime, the row is scale h, f / h, g / h. */
typedef struct cva_gcd_image {
    cva_prime prime;
    long len; /* of h */
    cva_f30 *row;
} cva_gcd_image;

typedef struct cva_gcd_job {
    cva_z_poly *inputs[2];    /* primitive */
    const cva_z **values;     /* the inputs, then the gcd of their leading coefficients */
    const cva_digits *digits; /* of the values, for each new image */
    cva_list *images;
    long first_new; /* image */
    long primes_used;
} cva_gcd_job;

static void cva_gcd_image_task(curvealg_ctx *c, void *data, long index) {
    const cva_gcd_job *job = (const cva_gcd_job *)data;
    cva_gcd_image *image = (cva_gcd_image *)cva_list_at(job->images, job->first_new + index);
    cva_f30_ring k = cva_f30_ring_make(c, image->prime);
    cva_f30_poly *h = cva_f30_polys_new(&k, 3), *f = h + 1, *g = h + 2;
    cva_f30 *residues = CVA_SCRATCH(c, cva_f30, job->digits->width);
    long f_len = job->inputs[0]->len, g_len = job->inputs[1]->len;
    cva_digits_reduce(&k, residues, job->digits + index);
    cva_f30_poly_set_vec(&k, f, residues, f_len);
    cva_f30_poly_set_vec(&k, g, residues + f_len, g_len);
    cva_f30_poly_extract_gcd(&k, h, f, g);
    image->len = h->len;
    cva_f30_vec_scale(&k, image->row, h->coeffs, h->len, residues + f_len + g_len);
    cva_f30_vec_set(&k, image->row + h->len, f->coeffs, f->len);
    cva_f30_vec_set(&k, image->row + h->len + f->len, g->coeffs, g->len);
}

/* Returns the least length of a gcd among all the images. */
static long cva_gcd_add_images(curvealg_ctx *c, cva_gcd_job *job, long total) {
    const cva_z_poly *f = job->inputs[0], *g = job->inputs[1];
    long least = LONG_MAX;
    job->first_new = job->images->len;
    cva_limit_bytes(c, 4.0 * (double)total * (double)(f->len + g->len));
    while (job->images->len < total) {
        cva_prime prime = cva_nth_prime(c, job->primes_used++);
        if (mpz_divisible_ui_p(cva_z_poly_lead(f), prime.p) ||
            mpz_divisible_ui_p(cva_z_poly_lead(g), prime.p))
            continue;
        cva_gcd_image *image = (cva_gcd_image *)cva_list_push(c, job->images);
        image->prime = prime;
        image->row = CVA_SCRATCH(c, cva_f30, f->len + g->len + 1);
    }
    cva_mark scope = cva_enter(c);
    long count = total - job->first_new;
    cva_prime *primes = CVA_SCRATCH(c, cva_prime, count);
    for (long i = 0; i < count; i++)
        primes[i] = ((cva_gcd_image *)cva_list_at(job->images, job->first_new + i))->prime;
    job->digits = cva_digits_for_primes(c, job->values, f->len + g->len + 1, primes, count);
    cva_parallel(c, NULL, cva_gcd_image_task, job, count,
                 ((double)f->len + (double)job->digits->count) * (double)g->len / 4);
    cva_leave(c, scope);
    for (long i = 0; i < total; i++)
        least = cva_min(least, ((cva_gcd_image *)cva_list_at(job->images, i))->len);
    return least;
}

/* Lifts the rows of the images whose gcd has `len` terms. Returns the bits of the modulus. */
static long cva_gcd_lift(curvealg_ctx *c, const cva_gcd_job *job, cva_z *lifted, long row_len, long len) {
    cva_prime *primes = CVA_SCRATCH(c, cva_prime, job->images->len);
    cva_f30 **rows = CVA_SCRATCH(c, cva_f30 *, job->images->len);
    long count = 0;
    for (long i = 0; i < job->images->len; i++) {
        const cva_gcd_image *image = (const cva_gcd_image *)cva_list_at(job->images, i);
        if (image->len == len) {
            primes[count] = image->prime;
            rows[count] = CVA_SCRATCH(c, cva_f30, row_len);
            memcpy(rows[count++], image->row, (size_t)row_len * sizeof(cva_f30));
        }
    }
    return cva_crt_reconstruct(c, lifted, row_len, primes, rows, count);
}

/* `lifted` is congruent to lc(h) f / h. Sets cofactor = f / h if the modulus is large enough to prove it. */
static bool cva_gcd_prove_cofactor(curvealg_ctx *c, cva_z_poly *cofactor, const cva_z *lifted,
                                   const cva_z_poly *f, const cva_z_poly *h, long modulus_bits) {
    cva_z *remainder = cva_z_vec(c, 1);
    long len = f->len - h->len + 1;
    cva_z_poly_fit(c, cofactor, len);
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, lifted + i, 8);
        mpz_tdiv_qr(cofactor->coeffs + i, remainder, lifted + i, cva_z_poly_lead(h));
        if (mpz_sgn(remainder) != 0)
            return false;
    }
    cofactor->len = len;
    long product_bits = cva_z_poly_norm1(h).exp + cva_z_poly_bits(cofactor);
    return cva_max(product_bits, cva_z_poly_bits(f)) < modulus_bits;
}

/* On success the inputs become their cofactors. */
static bool cva_gcd_try_lifting(curvealg_ctx *c, cva_gcd_job *job, cva_z_poly *h, long len) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *f = job->inputs[0], *g = job->inputs[1], *cofactors = cva_z_polys_new(c, 2);
    long row_len = f->len + g->len + 2 - len;
    cva_z *lifted = cva_z_vec(c, row_len);
    long bits = cva_gcd_lift(c, job, lifted, row_len, len);
    cva_z_poly_set_vec(c, h, lifted, len);
    cva_z_poly_primitive(c, h, h);
    bool proven = cva_gcd_prove_cofactor(c, cofactors, lifted + len, f, h, bits) &&
                  cva_gcd_prove_cofactor(c, cofactors + 1, lifted + f->len + 1, g, h, bits);
    if (proven) {
        cva_z_poly_swap(f, cofactors);
        cva_z_poly_swap(g, cofactors + 1);
    }
    cva_leave(c, scope);
    return proven;
}

/* Euclid's algorithm on primitive parts, which beats setting up primes if there are few terms and few bits.
 */
static void cva_z_poly_extract_small_gcd(curvealg_ctx *c, cva_z_poly *h, cva_z_poly *f, cva_z_poly *g) {
    cva_z_poly *rest = cva_z_polys_new(c, 1);
    cva_z_poly_set(c, h, f->len < g->len ? g : f);
    cva_z_poly_set(c, rest, f->len < g->len ? f : g);
    for (; rest->len > 0; cva_z_poly_swap(h, rest)) {
        cva_z_poly_pseudo_rem(c, h, h, rest);
        if (h->len > 0)
            cva_z_poly_primitive(c, h, h);
    }
    for (int i = 0; h->len > 1 && i < 2; i++) {
        cva_assert(c, cva_z_poly_divides(c, rest, i ? g : f, h) == CURVEALG_YES, "a gcd divides");
        cva_z_poly_swap(i ? g : f, rest);
    }
}

/* For primitive f and g of positive degree. */
static void cva_z_poly_extract_primitive_gcd(curvealg_ctx *c, cva_z_poly *h, cva_z_poly *f, cva_z_poly *g) {
    long bits = cva_max(cva_z_poly_bits(f), cva_z_poly_bits(g));
    if (f->len + g->len <= 9 && bits <= 64) {
        cva_z_poly_extract_small_gcd(c, h, f, g);
        return;
    }
    cva_z *scale = cva_z_vec(c, 1);
    cva_gcd_job job = {{f, g}, CVA_SCRATCH(c, const cva_z *, f->len + g->len + 1), NULL, NULL, 0, 0};
    job.images = cva_list_new(c, sizeof(cva_gcd_image), NULL);
    mpz_gcd(scale, cva_z_poly_lead(f), cva_z_poly_lead(g));
    for (long i = 0; i < f->len + g->len; i++)
        job.values[i] = i < f->len ? f->coeffs + i : g->coeffs + i - f->len;
    job.values[f->len + g->len] = scale;

    long len = cva_gcd_add_images(c, &job, 1);
    for (long total = bits / CVA_PRIME_BITS + 3; len > 1; total += total / 2) {
        len = cva_gcd_add_images(c, &job, total);
        if (len > 1 && cva_gcd_try_lifting(c, &job, h, len))
            return;
    }
    cva_z_poly_set_si(c, h, 1);
}

/* r = the primitive part of gcd(f, g), with a positive leading coefficient, and f and g are divided by it.
 * They are not both 0, and r is neither. Always returns true. */
static bool cva_z_poly_extract_gcd(curvealg_ctx *c, cva_z_poly *r, cva_z_poly *f, cva_z_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *pair[2] = {f, g};
    cva_z *contents = cva_z_vec(c, 2);
    for (int i = 0; i < 2; i++) {
        cva_z_poly_content(c, contents + i, pair[i]);
        if (mpz_cmp_ui(contents + i, 1) != 0)
            cva_z_poly_divexact_scalar(c, pair[i], pair[i], contents + i);
    }
    if (f->len == 0 || g->len == 0) {
        cva_z_poly_swap(r, f->len ? f : g);
        cva_z_poly_set_si(c, mpz_sgn(contents) ? f : g, 1);
    } else if (f->len == 1 || g->len == 1) {
        cva_z_poly_set_si(c, r, 1);
    } else {
        cva_z_poly_extract_primitive_gcd(c, r, f, g);
    }
    for (int i = 0; i < 2; i++)
        if (mpz_cmp_ui(contents + i, 1) != 0)
            cva_z_poly_scale(c, pair[i], pair[i], contents + i);
    cva_leave(c, scope);
    return true;
}

/* The gcd in Z[x], content included, with a positive leading coefficient; 0 if both are 0. */
static void cva_z_poly_gcd(curvealg_ctx *c, cva_z_poly *r, const cva_z_poly *f, const cva_z_poly *g) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *cofactors = cva_z_polys_new(c, 2);
    cva_z *content = cva_z_vec(c, 1);
    cva_z_poly_set(c, cofactors, f);
    cva_z_poly_set(c, cofactors + 1, g);
    cva_z_vec_gcd(c, content, f->coeffs, f->len);
    cva_z_vec_gcd(c, content, g->coeffs, g->len);
    if (mpz_sgn(content) != 0)
        cva_z_poly_extract_gcd(c, r, cofactors, cofactors + 1);
    cva_z_poly_scale(c, r, r, content);
    cva_leave(c, scope);
}

#define CVA_R(name) cva_z_##name
#define CVA_T cva_z
#include "squarefree.inc"
#undef CVA_R
#undef CVA_T

#endif
