/* The proof that a curve misses a segment: Descartes' rule on the restriction of its polynomial.
 *
 * The restriction is built by Horner's rule with a fixed number of bits. On a short segment its high terms
 * then vanish, so the work follows the number of terms of f and hardly its degree. With enough bits it is
 * exact. */
#ifndef CVA_CURVE_SEGMENT_H
#define CVA_CURVE_SEGMENT_H

#include "shape.h"

/* A function within `error` of g(t) 2^exp for 0 <= t <= 1. Zeroed bytes are 0. */
typedef struct cva_sketch {
    cva_z_poly g;
    long exp;
    cva_mag error;
} cva_sketch;

/* The curve over a range of x: each coefficient in y as a function of t. One serves many ranges in turn, so
 * that its integers are allocated once. */
typedef struct cva_band {
    const cva_zx_poly *f;
    const cva_dyadic *ends[2];
    long precision;
    cva_sketch *rows, *line, *along, *spare;
} cva_band;

static void cva_sketches_clear(curvealg_ctx *c, void *sketches, long count) {
    for (long i = 0; i < count; i++)
        cva_z_polys_clear(c, &((cva_sketch *)sketches)[i].g, 1);
}

static cva_sketch *cva_sketches_new(curvealg_ctx *c, long count) {
    return (cva_sketch *)cva_alloc_owners(c, count, sizeof(cva_sketch), cva_sketches_clear);
}

static void cva_sketch_set_zero(cva_sketch *r) {
    r->g.len = r->exp = 0;
    r->error = cva_mag_zero();
}

/* r = a in the unit 2^exp. Each coefficient moves by less than that. */
static void cva_sketch_rescale(curvealg_ctx *c, cva_sketch *r, const cva_sketch *a, long exp) {
    long len = a->g.len, shift = a->exp - exp;
    r->error = shift < 0 ? cva_mag_add(a->error, cva_mag_make((uint64_t)len, exp)) : a->error;
    r->exp = exp;
    if (r == a && shift == 0)
        return;
    cva_z_poly_fit(c, &r->g, len);
    for (long i = 0; i < len; i++)
        cva_mpz_scale(r->g.coeffs + i, a->g.coeffs + i, shift);
    cva_z_poly_normalize(c, &r->g, len);
}

/* The bits of the longest coefficient, in whole limbs. */
static long cva_sketch_bits(const cva_sketch *a) {
    size_t limbs = 0;
    for (long i = 0; i < a->g.len; i++)
        limbs = mpz_size(a->g.coeffs + i) > limbs ? mpz_size(a->g.coeffs + i) : limbs;
    return (long)limbs * GMP_NUMB_BITS;
}

/* Keeps at least `precision` bits. */
static void cva_sketch_round(curvealg_ctx *c, cva_sketch *r, long precision) {
    long excess = cva_sketch_bits(r) - precision - GMP_NUMB_BITS;
    if (excess > 0)
        cva_sketch_rescale(c, r, r, r->exp + excess);
}

static void cva_sketch_set_line(curvealg_ctx *c, cva_sketch *r, const cva_dyadic *from, const cva_dyadic *to,
                                long precision) {
    cva_sketch_set_zero(r);
    r->exp = cva_min(from->exp, to->exp);
    cva_z_poly_fit(c, &r->g, 2);
    cva_dyadic_get_mpz(r->g.coeffs, from, r->exp, false);
    cva_dyadic_get_mpz(r->g.coeffs + 1, to, r->exp, false);
    mpz_sub(r->g.coeffs + 1, r->g.coeffs + 1, r->g.coeffs);
    cva_z_poly_normalize(c, &r->g, 2);
    cva_sketch_round(c, r, precision);
}

/* g <- (line[0] + line[1] t) g, in place. */
static void cva_z_poly_mul_line(curvealg_ctx *c, cva_z_poly *g, const cva_z *line) {
    long len = g->len;
    cva_z_poly_pad(c, g, len + 1);
    cva_z_tick(c, g->coeffs, 2 * len);
    for (long i = len - 1; i >= 0; i--) {
        mpz_addmul(g->coeffs + i + 1, g->coeffs + i, line + 1);
        mpz_mul(g->coeffs + i, g->coeffs + i, line);
    }
    cva_z_poly_normalize(c, g, len + 1);
}

/* r <- r a, where a may be r. The sum of the sizes of its coefficients bounds a polynomial. */
static void cva_sketch_mul(curvealg_ctx *c, const cva_band *band, cva_sketch *r, const cva_sketch *a) {
    cva_mag size = cva_mag_is_zero(a->error) ? a->error : cva_mag_scale(cva_z_poly_norm1(&r->g), r->exp);
    r->error = cva_product_radius(size, r->error, cva_mag_scale(cva_z_poly_norm1(&a->g), a->exp), a->error);
    r->exp += a->exp;
    cva_limit_bits(c, (double)labs(r->exp));
    if (a != r && a->g.len == 2)
        cva_z_poly_mul_line(c, &r->g, a->g.coeffs);
    else
        cva_z_poly_mul(c, &r->g, &r->g, &a->g);
    cva_sketch_round(c, r, band->precision);
}

/* r <- r line^n. */
static void cva_sketch_mul_power(curvealg_ctx *c, const cva_band *band, cva_sketch *r, long n) {
    enum { SHORT_GAP = 4 };
    cva_sketch *line = band->line, *power = band->spare;
    for (long i = 0; n <= SHORT_GAP && i < n; i++)
        cva_sketch_mul(c, band, r, line);
    if (n <= SHORT_GAP)
        return;
    cva_sketch_rescale(c, power, line, line->exp);
    for (int bit = cva_bit_length((uint64_t)n) - 2; bit >= 0; bit--) {
        cva_sketch_mul(c, band, power, power);
        if (n >> bit & 1)
            cva_sketch_mul(c, band, power, line);
    }
    cva_sketch_mul(c, band, r, power);
}

/* r <- r + a, in the finer of their units unless that takes too many bits. */
static void cva_sketch_add(curvealg_ctx *c, const cva_band *band, cva_sketch *r, const cva_sketch *a) {
    cva_sketch *spare = band->spare;
    long top = a->exp + cva_sketch_bits(a), exp = a->exp;
    if (r->g.len > 0) {
        top = cva_max(top, r->exp + cva_sketch_bits(r));
        exp = cva_min(exp, r->exp);
    }
    exp = cva_max(exp, top - band->precision - GMP_NUMB_BITS);
    cva_sketch_rescale(c, r, r, exp);
    cva_sketch_rescale(c, spare, a, exp);
    long len = cva_max(r->g.len, spare->g.len);
    cva_z_poly_pad(c, &r->g, len);
    cva_z_vec_add(c, r->g.coeffs, r->g.coeffs, spare->g.coeffs, spare->g.len);
    cva_z_poly_normalize(c, &r->g, len);
    r->error = cva_mag_add(r->error, spare->error);
}

/* r = the sum of a_i line^i for i < len, where the a_i are `integers`, or else the band's rows. */
static void cva_sketch_horner(curvealg_ctx *c, const cva_band *band, cva_sketch *r, cva_z *integers,
                              long len) {
    cva_sketch constant = {{NULL, 1, 1}, 0, {0, 0}};
    long previous = len - 1;
    cva_sketch_set_zero(r);
    for (long i = len - 1; i >= 0; i--) {
        constant.g.coeffs = integers ? integers + i : NULL;
        if (integers ? mpz_sgn(integers + i) == 0 : band->f->coeffs[i].len == 0)
            continue;
        cva_sketch_mul_power(c, band, r, previous - i);
        cva_sketch_add(c, band, r, integers ? &constant : band->rows + i);
        previous = i;
    }
    cva_sketch_mul_power(c, band, r, previous);
}

static void cva_band_expand(curvealg_ctx *c, cva_band *band, long precision) {
    const cva_zx_poly *f = band->f;
    cva_limit_numbers(c, (double)(f->len + cva_zx_poly_degree_x(f)), (double)precision);
    band->precision = precision;
    cva_sketch_set_line(c, band->line, band->ends[0], band->ends[1], precision);
    for (long j = 0; j < f->len; j++)
        cva_sketch_horner(c, band, band->rows + j, f->coeffs[j].coeffs, f->coeffs[j].len);
}

/* In the current scope, without a range yet. */
static cva_band *cva_band_new(curvealg_ctx *c, const cva_zx_poly *f) {
    cva_band *band = CVA_NEW(c, cva_band, 1);
    band->f = f;
    band->rows = cva_sketches_new(c, f->len + 3);
    band->line = band->rows + f->len;
    band->along = band->line + 1;
    band->spare = band->line + 2;
    return band;
}

/* Makes it f(from + (to - from) t, y), for as long as the ends last. Neighbouring ranges need about the same
 * bits. */
static void cva_band_move(curvealg_ctx *c, cva_band *band, const cva_dyadic *from, const cva_dyadic *to) {
    band->ends[0] = from;
    band->ends[1] = to;
    cva_band_expand(c, band, cva_max(band->precision - band->precision / 16, 64));
}

/* Whether the function is proven not to vanish; unknown if its error hides the value at an end. Bits far
 * below those values are dropped first, which shortens g. */
static curvealg_truth cva_sketch_keeps_sign(curvealg_ctx *c, cva_sketch *along) {
    enum { SPARE_BITS = 8, KEPT_BITS = 40 };
    cva_z *ends = cva_z_vec(c, 2);
    for (long i = 0; i < along->g.len; i++)
        mpz_add(ends + 1, ends + 1, along->g.coeffs + i);
    cva_z_vec_set(c, ends, along->g.coeffs, cva_min(along->g.len, 1));
    int sign = cva_certain_sign(ends, along->exp - SPARE_BITS, along->error);
    int last_sign = cva_certain_sign(ends + 1, along->exp - SPARE_BITS, along->error);
    if (sign * last_sign <= 0)
        return sign * last_sign < 0 || cva_mag_is_zero(along->error) ? CURVEALG_NO : CURVEALG_UNKNOWN;
    long excess = cva_min(cva_mpz_bits(ends), cva_mpz_bits(ends + 1)) - KEPT_BITS;
    cva_sketch_rescale(c, along, along, along->exp + cva_max(excess, 0));
    cva_mag margin = cva_mag_scale(along->error, -along->exp);
    return cva_truth(cva_stays_beyond(c, &along->g, sign, margin));
}

/* Proves that f has no zero on the segment from heights[0] to heights[1] across the band, or returns false. A
 * short enough segment that misses the curve passes. One whose restriction is long is better halved than
 * given more bits. */
static bool cva_segment_is_clear(curvealg_ctx *c, cva_band *band, const cva_dyadic *heights) {
    enum { LONG_RESTRICTION = 64 };
    for (;; cva_band_expand(c, band, 2 * band->precision)) {
        cva_mark scope = cva_enter(c);
        cva_sketch_set_line(c, band->line, heights, heights + 1, band->precision);
        cva_sketch_horner(c, band, band->along, NULL, band->f->len);
        bool too_long = band->along->g.len > LONG_RESTRICTION + band->precision / 4;
        curvealg_truth clear = cva_sketch_keeps_sign(c, band->along);
        cva_leave(c, scope);
        if (clear != CURVEALG_UNKNOWN || too_long)
            return clear == CURVEALG_YES;
    }
}

#endif
