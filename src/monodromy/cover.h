/* A curve as a covering of the x line: its critical points and its exact fibres. */
#ifndef CVA_MONODROMY_COVER_H
#define CVA_MONODROMY_COVER_H

#include "../poly/zx_gcd.h"
#include "../poly/zx_resultant.h"
#include "../roots/complex_inexact.h"
#include "path.h"
#include "sheet_kernels.h"

/* Up to this degree in each variable, the bounds of sheet_kernels.h are right within their factor. */
enum { CVA_COVER_MAX_DEGREE = 1 << 16 };

/* Steps follow the sheets Y = stretch y - offset(x) of f, where y is a sheet of the given curve. */
typedef struct cva_cover {
    const cva_zx_poly *given, *f; /* squarefree, primitive in y */
    const cva_z *stretch;         /* NULL where f is the given curve */
    const cva_z_poly *offset;
    long sheets, len_x, size;          /* the last counts the coefficients of f */
    double *coeffs;                    /* that of x^i Y^j at i (sheets + 1) + j, all over one power of 2 */
    const cva_complex_roots *critical; /* NULL until they are known */
} cva_cover;

/* In the current scope. */
static void cva_cover_set_curve(curvealg_ctx *c, cva_cover *cover, const cva_zx_poly *f) {
    enum { LARGEST = 128 };
    long excess = cva_max(cva_zx_poly_bits(f) - LARGEST, 0);
    cover->f = f;
    cover->sheets = f->len - 1;
    cover->len_x = cva_zx_poly_degree_x(f) + 1;
    cover->size = 0;
    cva_limit_bytes(c, 16.0 * (double)f->len * (double)cover->len_x);
    cover->coeffs = CVA_NEW(c, double, f->len * cover->len_x);
    for (long j = 0; j < f->len; j++) {
        cover->size += f->coeffs[j].len;
        for (long i = 0; i < f->coeffs[j].len; i++) {
            long exp = 0;
            double fraction = mpz_get_d_2exp(&exp, f->coeffs[j].coeffs + i);
            if (exp - excess > -2L * CVA_SHEET_FLOOR)
                cover->coeffs[i * f->len + j] = fraction * cva_double_power_of_two(exp - excess);
        }
    }
}

/* Takes over f, and removes its repeated factors and vertical lines. In the current scope. */
static cva_cover cva_cover_make(curvealg_ctx *c, cva_zx_poly *f) {
    if (f->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER,
                 "the polynomial is zero, so it defines the whole plane and not a curve");
    if (f->len == 1)
        cva_fail(c, CURVEALG_NO_ANSWER, "the curve has no sheets, since its second variable does not occur");
    if (cva_max(f->len - 1, cva_zx_poly_degree_x(f)) > CVA_COVER_MAX_DEGREE)
        cva_fail(c, CURVEALG_TOO_LARGE, "continuation is limited to degree %d in each variable",
                 (int)CVA_COVER_MAX_DEGREE);
    cva_zx_poly_extract_content(c, cva_z_polys_new(c, 1), f);
    cva_zx_poly_squarefree_part(c, f, f);
    cva_cover cover = {f, f, NULL, NULL, 0, 0, 0, NULL, NULL};
    cva_cover_set_curve(c, &cover, f);
    return cover;
}

/* Its roots are the critical points: where sheets meet, or leave for infinity. In the current scope. */
static cva_z_poly *cva_cover_resultant(curvealg_ctx *c, const cva_cover *cover) {
    cva_z_poly *resultant = cva_z_polys_new(c, 1);
    cva_zx_poly *slope = cva_zx_polys_new(c, 1);
    cva_zx_poly_derivative(c, slope, cover->given);
    cva_zx_poly_resultant_modular(c, resultant, cover->given, slope);
    return resultant;
}

/* The real and imaginary parts of denominator^degree a((line[0] + i line[1]) / denominator), where the line's
 * parts are polynomials. In the current scope. */
static cva_z_poly *cva_z_poly_on_line(curvealg_ctx *c, const cva_z_poly *a, long degree,
                                      const cva_z_poly *line, const cva_z *denominator) {
    cva_z_poly *r = cva_z_polys_new(c, 4), *t = r + 2, *u = r + 3;
    cva_z *power = cva_z_vec(c, 2), *term = power + 1;
    long bits = cva_max(cva_max(cva_z_poly_bits(line), cva_z_poly_bits(line + 1)), cva_mpz_bits(denominator));
    cva_limit_bits(c, (double)degree * (double)(bits + 2));
    mpz_pow_ui(power, denominator, (unsigned long)(degree + 1 - a->len));
    for (long i = a->len - 1; i >= 0; i--) {
        cva_z_poly_mul(c, t, r, line + 1);
        cva_z_poly_mul(c, u, r + 1, line + 1);
        cva_z_poly_mul(c, r, r, line);
        cva_z_poly_mul(c, r + 1, r + 1, line);
        cva_z_poly_sub(c, r, r, u);
        cva_z_poly_add(c, r + 1, r + 1, t);
        mpz_mul(term, power, a->coeffs + i);
        cva_z_poly_set_vec(c, t, term, 1);
        cva_z_poly_add(c, r, r, t);
        mpz_mul(power, power, denominator);
    }
    return r;
}

/* The parts of point[0] + point[1] s + ..., for `count` points, over a denominator. In the current scope. */
static cva_z_poly *cva_q_points_get_line(curvealg_ctx *c, cva_z *denominator, const cva_q *points,
                                         long count) {
    cva_z *numerators = cva_z_vec(c, 2 * count);
    cva_z_poly *line = cva_z_polys_new(c, 2);
    cva_q_vec_get_z(c, numerators, denominator, points, 2 * count);
    for (long i = 0; i < 2 * count; i++)
        cva_z_poly_set_coefficient(c, line + i % 2, i / 2, numerators + i);
    return line;
}

/* Fills the empty `fibre` with the sheets y of the given curve. Returns false if x is a critical point. */
static bool cva_cover_fibre(curvealg_ctx *c, cva_complex_roots *fibre, const cva_cover *cover,
                            const cva_q *x) {
    cva_mark scope = cva_enter(c);
    cva_z *denominator = cva_z_vec(c, 1);
    cva_z_poly *line = cva_q_points_get_line(c, denominator, x, 1), *parts = cva_z_polys_new(c, 2);
    for (long j = cover->sheets, degree = cva_zx_poly_degree_x(cover->given); j >= 0; j--) {
        const cva_z_poly *value = cva_z_poly_on_line(c, cover->given->coeffs + j, degree, line, denominator);
        for (int part = 0; part < 2; part++)
            if (value[part].len > 0)
                cva_z_poly_set_coefficient(c, parts + part, j, value[part].coeffs);
    }
    cva_gaussian_poly_complex_roots(c, fibre, parts, parts + 1, DBL_MANT_DIG);
    cva_leave(c, scope);
    return cva_complex_roots_count(fibre) == cover->sheets;
}

/* The leading coefficient at a point that is not critical, right to 32 bits. In the current scope. */
static cva_cball *cva_cover_lead(curvealg_ctx *c, const cva_cover *cover, const cva_q *x) {
    for (long bits = 64;; bits *= 2) {
        cva_limit_bits(c, (double)bits);
        cva_cball_ring *k = cva_ball_ring_new(c, bits);
        cva_cball *lead = cva_cball_vec(k, 1);
        cva_z_poly_at_cball(k, lead, cva_zx_poly_lead(cover->f), cva_cball_of_point(k, x));
        if (cva_mag_cmp(cva_mag_scale(lead->rad, 32), cva_cball_lower(lead)) < 0)
            return lead;
    }
}

/* A bound on |a y| for every sheet y and all |x| <= size, with a the leading coefficient. By Cauchy's bound
 * on roots, the sum of the moduli of all coefficients will do. */
static cva_mag cva_cover_height(curvealg_ctx *c, const cva_cover *cover, cva_mag size) {
    cva_mag height = cva_mag_zero();
    cva_tick(c, 20 * cover->size);
    for (const cva_z_poly *a = cover->f->coeffs; a <= cva_zx_poly_lead(cover->f); a++) {
        cva_mag sum = cva_mag_zero();
        for (long i = a->len - 1; i >= 0; i--)
            sum = cva_mag_add(cva_mag_mul(sum, size), cva_mag_of_mpz(a->coeffs + i, 0));
        height = cva_mag_add(height, sum);
    }
    return height;
}

/* At most the least distance between points of different discs; infinite for a single one. */
static cva_mag cva_discs_least_gap(curvealg_ctx *c, const cva_cball *discs, long count) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *difference = cva_cball_vec(k, 1);
    cva_mag least = cva_mag_infinity();
    for (long i = 0; i < count; i++) {
        cva_tick(c, 100 * i);
        for (long j = 0; j < i; j++)
            least = cva_mag_min(least, cva_cball_gap(k, difference, discs + i, discs + j));
    }
    cva_leave(c, scope);
    return least;
}

#endif
