/* Dividing the rational roots out of a polynomial that has many, which is far cheaper than isolating them.
 *
 * The roots modulo a prime of about twice the degree are found by trying every residue, and lifted to a power
 * of it that fills a word. That only suggests fractions: each is proven by an exact division, and one that is
 * missed stays in the quotient. */
#ifndef CVA_ROOTS_RATIONAL_H
#define CVA_ROOTS_RATIONAL_H

#include "../poly/f30_poly.h"
#include "../poly/z_poly.h"
#include "../ring/q.h"

enum {
    CVA_RESIDUE_SAMPLE = 128, /* residues that are tried first */
    CVA_WORTHY_SHARE = 8      /* the rest are tried if one root in so many seems to be rational */
};

/* Keeps those of the points at which the polynomial vanishes, and returns their number. */
static long cva_keep_zeros(cva_f30_ring *k, cva_f30 *points, long count, const cva_f30_poly *f) {
    cva_f30 *values = CVA_NEW(k->ctx, cva_f30, 2 * count), *ones = values + count;
    long kept = 0;
    for (long j = 0; j < count; j++)
        ones[j] = k->m.one;
    for (long i = f->len - 1; i >= 0; i--) {
        cva_tick(k->ctx, count / 4);
        k->kernels->mul(k->m, values, values, points, count);
        k->kernels->addmul(k->m, values, values, ones, f->coeffs[i], count);
    }
    for (long j = 0; j < count; j++)
        if (values[j] == 0)
            points[kept++] = points[j];
    return kept;
}

/* Sets `roots` to the simple roots of f modulo p, and `inverses` to those of the slopes there. Returns their
 * number, or 0 if a sample shows few. Steps of the golden ratio spread the sample. */
static long cva_small_prime_roots(curvealg_ctx *c, cva_fp *roots, cva_fp *inverses, const cva_z_poly *f,
                                  uint32_t p) {
    cva_prime prime = {p, 0, 0};
    cva_f30_ring k = cva_f30_ring_make(c, prime);
    cva_f30_poly *image = cva_f30_polys_new(&k, 1);
    cva_f30 *points = CVA_NEW(c, cva_f30, (long)p), step = cva_mont_from_word(k.m, (uint32_t)(0.618034 * p));
    cva_f30_poly_fit(&k, image, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_z_tick(c, f->coeffs + i, 1);
        cva_f30_set_mpz(&k, image->coeffs + i, f->coeffs + i);
    }
    cva_f30_poly_normalize(&k, image, f->len);
    for (uint32_t j = 1; j < p; j++)
        points[j] = cva_mont_add(k.m, points[j - 1], step);
    long count = cva_keep_zeros(&k, points, CVA_RESIDUE_SAMPLE, image), simple = 0;
    if (count < 3 ||
        (double)count * p * (double)CVA_WORTHY_SHARE < (double)f->len * (double)CVA_RESIDUE_SAMPLE)
        return 0;
    memmove(points + count, points + CVA_RESIDUE_SAMPLE, (p - CVA_RESIDUE_SAMPLE) * sizeof *points);
    count += cva_keep_zeros(&k, points + count, (long)p - CVA_RESIDUE_SAMPLE, image);
    cva_f30_poly_derivative(&k, image, image);
    for (long j = 0; j < count; j++) {
        cva_f30 slope = 0;
        cva_f30_poly_evaluate(&k, &slope, image, points + j);
        if (slope != 0) {
            roots[simple] = cva_mont_to_word(k.m, points[j]);
            inverses[simple++] = cva_inverse_mod(cva_mont_to_word(k.m, slope), p);
        }
    }
    return simple;
}

/* Lifts them to the ring's power of p, a digit at a time, all together so that the products overlap. */
static void cva_lift_word_roots(cva_fp_ring *k, cva_fp *roots, const cva_fp *inverses, long count,
                                const cva_z_poly *f, uint32_t p) {
    cva_fp *coeffs = CVA_SCRATCH(k->ctx, cva_fp, f->len + count), *values = coeffs + f->len;
    for (long i = 0; i < f->len; i++)
        cva_fp_set_mpz(k, coeffs + i, f->coeffs + i);
    bool moving = true;
    for (uint64_t known = p; moving && known < k->p; known *= p) {
        memset(values, 0, (size_t)count * sizeof *values);
        for (long i = f->len - 1; i >= 0; i--) {
            cva_tick(k->ctx, 4 * count);
            for (long j = 0; j < count; j++)
                values[j] = cva_fp_sum(k, cva_fp_product(k, values[j], roots[j]), coeffs[i]);
        }
        moving = false;
        for (long j = 0; j < count; j++) {
            roots[j] = cva_fp_difference(k, roots[j], cva_fp_product(k, values[j], inverses[j]));
            moving = moving || values[j] != 0;
        }
    }
}

/* The fraction congruent to the residue that precedes the largest quotient in Euclid's algorithm. Returns
 * false if no quotient is large, as for most residues. */
static bool cva_guess_fraction(cva_q *r, uint64_t residue, uint64_t modulus) {
    enum { LARGE_QUOTIENT = 1000 };
    uint64_t largest = LARGE_QUOTIENT, remainders[2] = {modulus, residue}, cofactors[2] = {0, 1};
    mpq_set_ui(r, 0, 1);
    for (int at = 1; remainders[at] != 0; at = !at) {
        uint64_t quotient = remainders[!at] / remainders[at];
        if (quotient > largest) {
            largest = quotient;
            cva_mpz_set_u64(mpq_numref(r), remainders[at]);
            cva_mpz_set_u64(mpq_denref(r), cofactors[at]);
            if (at == 0)
                mpq_neg(r, r);
        }
        remainders[!at] -= quotient * remainders[at];
        cofactors[!at] += quotient * cofactors[at];
    }
    mpq_canonicalize(r);
    return residue == 0 || largest > LARGE_QUOTIENT;
}

/* Divides f by q x - p if p / q is a root. */
static bool cva_divide_by_root(curvealg_ctx *c, cva_z_poly *f, const cva_q *root, cva_z_poly *work) {
    const cva_z *p = mpq_numref(root), *q = mpq_denref(root);
    bool whole = mpz_cmp_ui(q, 1) == 0;
    if (!mpz_divisible_p(f->coeffs, p))
        return false;
    cva_z_poly_fit(c, work, f->len);
    cva_z *sum = work->coeffs + f->len - 1; /* a spare place, for the remainder */
    for (long i = f->len - 1; i >= 0; i--) {
        cva_z *next = i > 0 ? work->coeffs + i - 1 : sum;
        cva_z_tick(c, f->coeffs + i, 2);
        mpz_set(next, f->coeffs + i);
        if (i < f->len - 1)
            mpz_addmul(next, work->coeffs + i, p);
        if (!whole && cva_z_div(c, next, next, q) != CURVEALG_YES)
            return false;
    }
    if (mpz_sgn(sum) != 0)
        return false;
    work->len = f->len - 1;
    cva_z_poly_swap(f, work);
    return true;
}

/* Divides f by the roots that one prime finds, which go to `found`. Returns their number. */
static long cva_extract_roots_at_prime(curvealg_ctx *c, cva_q *found, cva_z_poly *f, uint32_t p) {
    cva_mark scope = cva_enter(c);
    cva_fp *roots = CVA_SCRATCH(c, cva_fp, 2 * f->len), *inverses = roots + f->len;
    cva_z_poly *work = cva_z_polys_new(c, 1);
    long count = cva_small_prime_roots(c, roots, inverses, f, p), proven = 0;
    uint64_t modulus = p;
    while (modulus <= UINT64_MAX / p)
        modulus *= p;
    cva_fp_ring k = cva_fp_ring_make(c, modulus);
    if (count > 0)
        cva_lift_word_roots(&k, roots, inverses, count, f, p);
    for (long j = 0; j < count; j++)
        if (cva_guess_fraction(found + proven, roots[j], modulus))
            proven += cva_divide_by_root(c, f, found + proven, work);
    cva_leave(c, scope);
    return proven;
}

static int cva_q_order(const void *a, const void *b) {
    return mpq_cmp((const cva_q *)a, (const cva_q *)b);
}

/* Divides a squarefree f by some of its rational roots. They go to `found`, rising, which has room for the
 * degree. Returns their number. Roots that coincide modulo one prime are left to the next. */
static long cva_extract_rational_roots(curvealg_ctx *c, cva_q *found, cva_z_poly *f) {
    enum { MOST_TERMS = 1 << 20 };
    long count = 0;
    uint32_t p = 2 * (uint32_t)cva_max(f->len, CVA_RESIDUE_SAMPLE) - 1;
    for (long more = 1; more > 0 && f->len > 8 && f->len < MOST_TERMS; count += more) {
        do
            p += 2;
        while (!cva_is_prime(c, p));
        more = cva_extract_roots_at_prime(c, found + count, f, p);
    }
    qsort(found, (size_t)count, sizeof *found, cva_q_order);
    return count;
}

#endif
