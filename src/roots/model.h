/* Taylor models on 0 <= t <= 1, and Descartes' rule on them.
 *
 * A model stands for a function h with |h - g| <= error and |h' - g'| <= n error, where g has integer
 * coefficients and n is the degree of the polynomial being solved. A polynomial of degree at most n whose
 * coefficients' sizes sum to e adds at most e to the error. On a subinterval both bounds still hold, while
 * the coefficients of g shrink and the high ones vanish: deep in a subdivision, a model is small. */
#ifndef CVA_ROOTS_MODEL_H
#define CVA_ROOTS_MODEL_H

#include "packed.h"
#include "terms.h"

typedef struct cva_model {
    cva_z_poly g;
    cva_error error;
} cva_model;

/* The map t -> (a + w t) 2^exp from [0, 1] onto an interval of nonnegative numbers. */
typedef struct cva_chart {
    cva_z *a, *w, *b; /* b = a + w */
    long exp;
    double log_end; /* of b 2^exp */
} cva_chart;

/* In the current scope, for 0 <= lo < hi. */
static cva_chart cva_chart_make(curvealg_ctx *c, const cva_dyadic *lo, const cva_dyadic *hi) {
    cva_z *numbers = cva_z_vec(c, 3);
    cva_chart chart = {numbers, numbers + 1, numbers + 2, hi->exp, cva_dyadic_log2(hi)};
    if (cva_dyadic_sign(lo))
        chart.exp = cva_min(lo->exp, hi->exp);
    cva_dyadic_get_mpz(chart.a, lo, chart.exp, false);
    cva_dyadic_get_mpz(chart.b, hi, chart.exp, false);
    mpz_sub(chart.w, chart.b, chart.a);
    return chart;
}

static cva_error cva_error_scale(cva_error error, long shift) {
    error.rounding = cva_mag_scale(error.rounding, shift);
    error.inherent = cva_mag_scale(error.inherent, shift);
    return error;
}

/* r = the sum of coeffs[i] (sign 2^exp t)^i / 2^unit. */
static void cva_model_stretch(curvealg_ctx *c, cva_model *r, const cva_z *coeffs, long len, int sign,
                              long exp, long unit) {
    cva_z_poly_fit(c, &r->g, len);
    for (long j = 0; j < len; j++) {
        cva_mpz_scale(r->g.coeffs + j, coeffs + j, j * exp - unit);
        if (sign < 0 && j % 2)
            mpz_neg(r->g.coeffs + j, r->g.coeffs + j);
    }
    cva_z_poly_normalize(c, &r->g, len);
    r->error.rounding = cva_mag_make((uint64_t)len, 0);
    r->error.inherent = cva_mag_zero();
}

/* r(t) = m(t / 2^halvings) / 2^bits. */
static void cva_model_shrink(curvealg_ctx *c, cva_model *r, const cva_model *m, long bits, long halvings) {
    cva_error error = cva_error_scale(m->error, -bits);
    cva_model_stretch(c, r, m->g.coeffs, m->g.len, 1, -halvings, bits);
    r->error.rounding = cva_mag_add(r->error.rounding, error.rounding);
    r->error.inherent = error.inherent;
}

/* The bits that the sum of |coeffs[i]| end^i may have, estimated with room to spare. */
static long cva_substitution_bits(const cva_z *coeffs, long len, double log_end) {
    double largest = 0;
    bool any = false;
    for (long i = 0; i < len; i++) {
        if (mpz_sgn(coeffs + i) != 0) {
            double bits = (double)cva_mpz_bits(coeffs + i) + (double)i * log_end;
            largest = any ? fmax(largest, bits) : bits;
            any = true;
        }
    }
    return (long)largest + cva_ceil_log2(len) + 2;
}

/* r = the sum of coeffs[i] (sign x)^i / 2^unit, with x = chart(t), for len >= 1.
 *
 * Horner's rule, in a unit 2^scale that stays below 2^unit / end^i when i products remain. The sizes of the
 * coefficients of a + w t sum to b, so each product multiplies the norm and the error by at most b. */
static void cva_model_substitute(curvealg_ctx *c, cva_model *r, const cva_z *coeffs, long len, int sign,
                                 const cva_chart *chart, long unit) {
    cva_mark scope = cva_enter(c);
    long bits =
        cva_max(cva_substitution_bits(coeffs, len, chart->log_end) - unit, 2L * cva_ceil_log2(len) + 2);
    bits += GMP_NUMB_BITS + cva_mpz_bits(chart->b) + 4;
    cva_packed q = cva_packed_new(c, len, bits);
    cva_z *term = cva_z_vec(c, 1);
    cva_mag growth = cva_mag_of_mpz(chart->b, 0), norm = cva_mag_zero(), error = cva_mag_zero();
    bool halving = mpz_cmp_ui(chart->a, 1) == 0 && mpz_cmp_ui(chart->w, 1) == 0;
    long scale = unit - (long)((double)(len - 1) * chart->log_end) - 1;
    for (long i = len - 1;; i--) {
        cva_mpz_scale(term, coeffs + i, -scale);
        norm = cva_mag_add(norm, cva_mag_of_mpz(term, 0));
        error = cva_mag_add(error, cva_mag_make(scale > 0, 0));
        cva_mag largest = cva_mag_mul(cva_mag_add(norm, error), growth);
        cva_assert(c, largest.exp < q.limbs * GMP_NUMB_BITS, "packed coefficients fit their fields");
        cva_packed_add(&q, term, i % 2 ? sign : 1);
        if (i == 0)
            break;
        cva_tick(c, q.len * q.limbs * (long)mpz_size(chart->b));
        if (halving)
            cva_packed_mul_one_plus_t(&q);
        else
            cva_packed_mul_linear(&q, chart->a, chart->w);
        scale += chart->exp;
        long excess = (unit - (long)((double)(i - 1) * chart->log_end) - 1 - scale) / GMP_NUMB_BITS;
        long dropped = cva_max(excess, 0) * GMP_NUMB_BITS;
        norm = cva_mag_scale(cva_mag_mul(norm, growth), -dropped);
        error = cva_mag_scale(cva_mag_mul(error, growth), -dropped);
        if (dropped)
            error = cva_mag_add(error, cva_mag_make((uint64_t)cva_packed_drop_limbs(&q, excess), 0));
        scale += dropped;
    }
    cva_packed_get(c, &r->g, &q);
    r->error.rounding = error;
    r->error.inherent = cva_mag_zero();
    cva_model_shrink(c, r, r, unit - scale, 0);
    cva_leave(c, scope);
}

/* r(t) = m(lo + (hi - lo) t), for 0 <= lo < hi <= 1 and r not m. */
static void cva_model_restrict(curvealg_ctx *c, cva_model *r, const cva_model *m, const cva_dyadic *lo,
                               const cva_dyadic *hi) {
    if (m->g.len <= 1 || (cva_dyadic_sign(lo) == 0 && mpz_cmp_ui(&hi->man, 1) == 0)) {
        cva_model_shrink(c, r, m, 0, -hi->exp);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_chart chart = cva_chart_make(c, lo, hi);
    cva_model_substitute(c, r, m->g.coeffs, m->g.len, 1, &chart, 0);
    r->error.rounding = cva_mag_add(r->error.rounding, m->error.rounding);
    r->error.inherent = m->error.inherent;
    cva_leave(c, scope);
}

/* ends = g(0), g(1), g'(0), g'(1). */
static void cva_model_ends(const cva_model *m, cva_z *ends) {
    for (int i = 0; i < 4; i++)
        mpz_set_ui(ends + i, 0);
    for (long j = m->g.len - 1; j >= 0; j--) {
        mpz_add(ends + 3, ends + 3, ends + 1);
        mpz_add(ends + 1, ends + 1, m->g.coeffs + j);
        if (j < 2)
            mpz_set(ends + 2 * j, m->g.coeffs + j);
    }
}

/* Whether the constant term outweighs the margin and every term of the other sign. */
static bool cva_constant_dominates(const cva_z_poly *g, int sign, cva_mag margin) {
    for (long j = 1; j < g->len; j++)
        if (mpz_sgn(g->coeffs + j) == -sign)
            margin = cva_mag_add(margin, cva_mag_of_mpz(g->coeffs + j, 0));
    return cva_certain_sign(g->coeffs, 0, margin) == sign;
}

/* Proves sign g > margin on [0, 1], given that it holds at both ends; false if it cannot. Under
 * t = 1 / (1 + u), it is enough that (1 + u)^d (sign g - margin) has no negative coefficient. */
static bool cva_descartes_excludes(curvealg_ctx *c, const cva_z_poly *g, int sign, cva_mag margin) {
    cva_mark scope = cva_enter(c);
    cva_packed q = cva_packed_new(c, g->len, cva_z_poly_bits(g) + g->len + 1);
    cva_z *shift = cva_z_vec(c, 1);
    cva_mag_get_mpz(shift, margin, 0);
    cva_packed_add(&q, shift, -1);
    for (long j = 0; j < g->len; j++) {
        cva_tick(c, j * q.limbs);
        if (j > 0)
            cva_packed_mul_one_plus_t(&q);
        cva_packed_add(&q, g->coeffs + j, sign);
    }
    bool proven = !cva_packed_has_negative(&q);
    cva_leave(c, scope);
    return proven;
}

/* The same, as a model wants it: at a high degree, halving is cheaper than the test and lowers the degree. */
static bool cva_stays_beyond(curvealg_ctx *c, const cva_z_poly *g, int sign, cva_mag margin) {
    return cva_constant_dominates(g, sign, margin) ||
           (g->len <= 2 * cva_z_poly_bits(g) + 64 && cva_descartes_excludes(c, g, sign, margin));
}

#endif
