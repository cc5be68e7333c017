/* Taking out the motion that all sheets share. Where they keep together far from y = 0, their offsets from
 * the polynomial part of their mean can be followed in doubles. That changes no critical point and no
 * permutation. */
#ifndef CVA_MONODROMY_RECENTRE_H
#define CVA_MONODROMY_RECENTRE_H

#include "cover.h"

/* Sets discs for the sheets Y of the cover, from its fibre at x. Rounding adds at most 1 / 256 of the least
 * gap to a radius. */
static void cva_cover_get_discs(curvealg_ctx *c, cva_cball *discs, const cva_cover *cover,
                                const cva_complex_roots *fibre, const cva_q *x) {
    long d = cover->sheets;
    for (long i = 0; i < d; i++)
        cva_cball_copy(discs + i, &cva_complex_roots_at(fibre, i)->disc);
    if (!cover->stretch)
        return;
    cva_mark scope = cva_enter(c);
    cva_mag stretch = cva_mag_of_mpz(cover->stretch, 0), size = cva_mag_zero();
    cva_mag allowed = cva_mag_mul(cva_discs_least_gap(c, discs, d), cva_mag_scale(stretch, -12));
    for (long i = 0; i < d; i++)
        size = cva_mag_max(size, cva_mag_mul(cva_cball_upper(discs + i), stretch));
    for (long bits = cva_max(cva_mag_div(size, allowed).exp, 64);; bits *= 2) {
        cva_limit_numbers(c, 2.0 * (double)d, (double)bits);
        cva_cball_ring *k = cva_ball_ring_new(c, bits);
        cva_cball *offset = cva_cball_vec(k, 2), *factor = offset + 1;
        cva_z_poly_at_cball(k, offset, cover->offset, cva_cball_of_point(k, x));
        cva_cball_set_mpz(k, factor, cover->stretch);
        if (cva_mag_cmp(cva_mag_add(offset->rad, cva_mag_scale(cva_cball_upper(offset), -bits)), allowed) > 0)
            continue;
        for (long i = 0; i < d; i++) {
            cva_cball_mul(k, discs + i, &cva_complex_roots_at(fibre, i)->disc, factor);
            cva_cball_sub(k, discs + i, discs + i, offset);
        }
        break;
    }
    cva_leave(c, scope);
}

/* About log2 of the terms that cancel in the monic polynomial with these roots, at the largest. */
static double cva_discs_log_terms(const cva_cball *discs, long count) {
    cva_mag largest = cva_mag_zero();
    double sum = 0;
    for (long i = 0; i < count; i++)
        largest = cva_mag_max(largest, cva_cball_upper(discs + i));
    for (long i = 0; i < count; i++)
        sum += cva_mag_log2(cva_mag_add(largest, cva_cball_upper(discs + i)));
    return sum;
}

/* Sets offset / stretch to the polynomial part of the mean of the sheets. */
static void cva_zx_poly_mean_root(curvealg_ctx *c, cva_z_poly *offset, cva_z *stretch, const cva_zx_poly *f) {
    const cva_z_poly *lead = cva_zx_poly_lead(f), *next = lead - 1;
    cva_z_poly *scaled = cva_z_polys_new(c, 2), *remainder = scaled + 1;
    cva_z *common = cva_z_vec(c, 1);
    long terms = next->len - lead->len + 1;
    cva_limit_numbers(c, (double)next->len, (double)terms * (double)cva_z_poly_bits(lead));
    mpz_pow_ui(stretch, cva_z_poly_lead(lead), (unsigned long)terms);
    cva_z_poly_scale(c, scaled, next, stretch);
    cva_z_poly_divrem(c, offset, remainder, scaled, lead);
    mpz_mul_si(stretch, stretch, 1 - f->len);
    mpz_set(common, stretch);
    for (long i = 0; i < offset->len; i++)
        mpz_gcd(common, common, offset->coeffs + i);
    mpz_divexact(stretch, stretch, common);
    cva_z_poly_divexact_scalar(c, offset, offset, common);
}

/* g = stretch^d f(x, (Y + offset) / stretch), made primitive. */
static void cva_zx_poly_recentre(curvealg_ctx *c, cva_zx_poly *g, const cva_cover *cover) {
    long d = cover->sheets;
    cva_z *power = cva_z_vec(c, 1);
    double growth = (double)(cva_z_poly_bits(cover->offset) + cva_mpz_bits(cover->stretch) + 18);
    cva_limit_numbers(c, 2.0 * (double)(d + 1) * (double)cover->len_x,
                      (double)cva_zx_poly_bits(cover->given) + (double)d * growth);
    cva_zx_poly_set(c, g, cover->given);
    mpz_set_ui(power, 1);
    for (long j = d - 1; j >= 0; j--) {
        mpz_mul(power, power, cover->stretch);
        cva_z_poly_scale(c, g->coeffs + j, g->coeffs + j, power);
    }
    for (long done = 0; done < d; done++)
        for (long j = d - 1; j >= done; j--)
            cva_z_poly_addmul(c, g->coeffs + j, g->coeffs + j + 1, cover->offset, 1);
    cva_zx_poly_extract_content(c, cva_z_polys_new(c, 1), g);
}

/* Recentres a new cover if its fibre at x shows a gain. What the cover keeps goes into `pool`. Works in the
 * current scope. */
static void cva_cover_recentre(curvealg_ctx *c, cva_cover *cover, cva_pool *pool,
                               const cva_complex_roots *fibre, const cva_q *x) {
    enum { LEAST_GAIN = 4 };
    long d = cover->sheets, degree = cover->f->coeffs[d - 1].len - cover->f->coeffs[d].len;
    if (d == 1 || degree < 0 || degree > (cover->len_x - 1) / d || cover->len_x > CVA_COVER_MAX_DEGREE / 2)
        return; /* the degree in x at most doubles */
    cva_cball *discs = cva_cball_vec(cva_ball_ring_new(c, DBL_MANT_DIG), d);
    cva_pool *outer = cva_use_pool(c, pool);
    cva_zx_poly *g = cva_zx_polys_new(c, 1);
    cva_z_poly *offset = cva_z_polys_new(c, 1);
    cva_z *stretch = cva_z_vec(c, 1);
    cva_use_pool(c, outer);
    cva_cover moved = *cover;
    moved.stretch = stretch;
    moved.offset = offset;
    cva_zx_poly_mean_root(c, offset, stretch, cover->given);
    cva_cover_get_discs(c, discs, cover, fibre, x);
    double before = cva_discs_log_terms(discs, d) + (double)d * cva_mag_log2(cva_mag_of_mpz(stretch, 0));
    cva_cover_get_discs(c, discs, &moved, fibre, x);
    if (before - cva_discs_log_terms(discs, d) < (double)LEAST_GAIN)
        return;
    cva_zx_poly_recentre(c, g, &moved);
    cva_use_pool(c, pool);
    cva_cover_set_curve(c, &moved, g);
    cva_use_pool(c, outer);
    *cover = moved;
}

#endif
