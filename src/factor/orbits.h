/* From one absolute factor's fibre modulo p to the same fibre over a number field.
 *
 * Modulo p the s conjugates of a monic g, whose product is f / lc(f), fall into orbits of Frobenius's map.
 * One g from each orbit is lifted to an unramified ring. Traces from these rings then give the sums over all
 * conjugates that conjugates.h rounds, as p-adic integers. */
#ifndef CVA_FACTOR_ORBITS_H
#define CVA_FACTOR_ORBITS_H

#include "conjugates.h"
#include "hensel.h"

typedef struct cva_orbit {
    cva_fq_ring *residue_ring; /* its degree is the size of the orbit; a product of fields holds several */
    cva_fq_poly *piece;        /* g */
    cva_zq_ring *ring;
    cva_zq *numbers;   /* the coefficients of lc(f) g */
    cva_zm_poly *sums; /* the traces of 1, t, t^2, ... */
} cva_orbit;

/* Fills the rest of the orbit, in the current scope. Returns false if g is no simple divisor of f. */
static bool cva_orbit_lift(cva_zm_ring *digits, cva_orbit *orbit, const cva_z_poly *f) {
    cva_fq_ring *residues = orbit->residue_ring;
    cva_zq_ring *k = orbit->ring = cva_zq_ring_above(digits, residues);
    cva_fq_poly *cofactor = cva_fq_polys_new(residues, 2), *inverse = cofactor + 1;
    cva_fq_poly_set_z(residues, cofactor, f);
    if (cva_fq_poly_divides(residues, cofactor, cofactor, orbit->piece) != CURVEALG_YES ||
        !cva_fq_poly_invert_mod(residues, inverse, cofactor, orbit->piece))
        return false;

    cva_zq_split split = cva_zq_split_make(k, NULL, NULL);
    cva_zq_poly *whole = cva_zq_polys_new(k, 1);
    split.newton_from /= k->degree * k->degree; /* a term costs many reductions */
    cva_zq_poly_set_z(k, whole, f);
    cva_zq_poly_set_fq(k, split.factor, orbit->piece);
    cva_zq_poly_set_fq(k, split.inverse, inverse);
    cva_zq_split_lift(k, &split, whole);
    cva_zq_poly_scale(k, split.factor, split.factor, cva_zq_poly_lead(whole));
    orbit->numbers = split.factor->coeffs;

    cva_zm_poly *reversed = cva_zm_polys_new(digits, 2);
    orbit->sums = reversed + 1;
    cva_zm_poly_reverse(digits, reversed, cva_zq_modulus(k), k->degree + 1);
    cva_zm_poly_derivative(digits, orbit->sums, cva_zq_modulus(k));
    cva_zm_poly_reverse(digits, orbit->sums, orbit->sums, k->degree);
    return cva_zm_series_div(digits, orbit->sums, orbit->sums, reversed, k->degree);
}

/* r = the sum over all conjugates of a / (1 - z x), modulo x^len. Here z is the combination of the m numbers
 * with the given weights, and a is number `index`, or 1 if that is negative. */
static void cva_orbits_trace_series(cva_zm_ring *digits, cva_zm_poly *r, const cva_orbit *orbits, long count,
                                    const long *weights, long m, long index, long len) {
    cva_mark scope = cva_enter(digits->ctx);
    cva_zm *trace = cva_zm_vec(digits, 1);
    r->len = 0;
    cva_zm_poly_pad(digits, r, len);
    for (const cva_orbit *orbit = orbits; orbit < orbits + count; orbit++) {
        cva_zq_ring *k = orbit->ring;
        cva_zq *z = cva_zq_vec(k, 2), *term = z + 1;
        for (long j = 0; j < m; j++) {
            cva_zq_set_si(k, term, weights[j]);
            cva_zq_vec_addmul(k, z, orbit->numbers + j, 1, term);
        }
        cva_zq_set_si(k, term, 1);
        if (index >= 0)
            cva_zq_set(k, term, orbit->numbers + index);
        for (long i = 0; i < len; i++) {
            cva_zq_tick(k, term, k->degree);
            cva_zm_vec_dot(digits, trace, term->coeffs, orbit->sums->coeffs, 1,
                           cva_min(term->len, orbit->sums->len));
            cva_zm_add(digits, r->coeffs + i, r->coeffs + i, trace);
            cva_zq_mul(k, term, term, z);
        }
    }
    cva_zm_poly_normalize(digits, r, len);
    cva_leave(digits->ctx, scope);
}

/* The reversed polynomial of degree s < p with the given power sums, by Newton's identities. */
static void cva_zm_poly_from_power_sums(cva_zm_ring *k, cva_zm_poly *r, cva_zm_poly *sums, long s) {
    cva_zm *divisor = cva_zm_vec(k, 1);
    cva_zm_poly_pad(k, sums, s + 1);
    cva_zm_poly_fit(k, r, s + 1);
    cva_zm_set_si(k, r->coeffs, 1);
    for (long i = 1; i <= s; i++) {
        cva_zm_tick(k, divisor, i);
        cva_zm_vec_dot(k, r->coeffs + i, r->coeffs, sums->coeffs + i, -1, i);
        cva_zm_set_si(k, divisor, -i);
        cva_zm_div(k, r->coeffs + i, r->coeffs + i, divisor);
    }
    cva_zm_poly_normalize(k, r, s + 1);
}

/* Finds weights for which z generates, and sets its reversed minimal polynomial. Single numbers come first,
 * since a combination has a much larger polynomial. No weight exceeds s^2. */
static bool cva_orbits_choose_generator(cva_zm_ring *digits, cva_zm_poly *reversed, long *weights,
                                        const cva_orbit *orbits, long count, long m, long s) {
    enum { MOST_COMBINATIONS = 8 };
    cva_zm_poly *sums = cva_zm_polys_new(digits, 1);
    cva_fp_poly *image = cva_fp_polys_new(&digits->residue_field, 1);
    for (long turn = 0; turn < m + MOST_COMBINATIONS; turn++) {
        uint64_t range = turn < m + 2 ? 3 : (uint64_t)s * (uint64_t)cva_min(s, 1000);
        for (long j = 0; j < m; j++)
            weights[j] = turn < m ? j == m - 1 - turn : (long)cva_random_below(digits->ctx, range);
        cva_orbits_trace_series(digits, sums, orbits, count, weights, m, -1, s + 1);
        cva_zm_poly_from_power_sums(digits, reversed, sums, s);
        cva_zm_poly_get_fp(digits, image, reversed);
        cva_fp_poly_reverse(&digits->residue_field, image, image, s + 1);
        if (cva_fp_poly_is_squarefree(&digits->residue_field, image))
            return true;
    }
    return false;
}

/* Sets the m = r->count lower coefficients of lc(f) g, or returns false if they, or the minimal polynomial,
 * have more than `bound` bits. Numbers that are not from a factor look random, and do. */
static bool cva_orbits_round(curvealg_ctx *c, cva_exact_numbers *r, cva_orbit *orbits, long count,
                             const cva_z_poly *f, double bound) {
    enum { MARGIN_BITS = 32 };
    long m = r->count, s = (f->len - 1) / m, *weights = CVA_NEW(c, long, m);
    cva_limit_numbers(c, 8.0 * (double)f->len * (double)s, bound);
    cva_zm_ring *digits = cva_zm_ring_new(c, orbits->residue_ring->base->p, (long)bound + MARGIN_BITS);
    cva_zm_poly *reversed = cva_zm_polys_new(digits, 2), *series = reversed + 1;
    for (long i = 0; i < count; i++)
        if (!cva_orbit_lift(digits, orbits + i, f))
            return false;
    if (!cva_orbits_choose_generator(digits, reversed, weights, orbits, count, m, s))
        return false;
    cva_zm_poly_get_z(digits, r->minimal, reversed);
    cva_z_poly_reverse(c, r->minimal, r->minimal, s + 1);
    bool plausible = (double)cva_z_poly_bits(r->minimal) <= bound;
    for (long j = 0; j < m && plausible; j++) {
        cva_orbits_trace_series(digits, series, orbits, count, weights, m, j, s);
        cva_zm_series_mul(digits, series, series, reversed, s);
        cva_zm_poly_reverse(digits, series, series, s);
        cva_zm_poly_get_z(digits, r->numerators + j, series);
        plausible = (double)cva_z_poly_bits(r->numerators + j) <= bound;
    }
    return plausible;
}

/* The same with no bound given: false means that the orbits are no image of a factor over a number field. The
 * prime exceeds deg f.
 *
 * A coefficient of lc(f) g_i is at most 2^m lc(f) M(g_i), where the Mahler measures M(g_i) multiply to at
 * most |f|_1 / lc(f). With weights that sum to w, both q and the numerators are therefore below s (2 w)^s 2^n
 * lc(f)^(s - 1) |f|_1. The factors w^s and 2^n are seldom needed, so the first try leaves them out. */
static bool cva_orbits_make_exact(curvealg_ctx *c, cva_exact_numbers *r, cva_orbit *orbits, long count,
                                  const cva_z_poly *f) {
    long m = r->count, s = (f->len - 1) / m;
    double usual = (double)s * (1 + (double)cva_mpz_bits(cva_z_poly_lead(f))) +
                   (double)(cva_z_poly_norm1(f).exp + cva_ceil_log2(s));
    double rare = (double)s * (cva_ceil_log2(m) + 2 * cva_ceil_log2(s)) + (double)f->len;
    return (4 * rare > usual && cva_orbits_round(c, r, orbits, count, f, usual)) ||
           cva_orbits_round(c, r, orbits, count, f, usual + rare);
}

#endif
