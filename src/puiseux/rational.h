/* Newton-Puiseux over Q and number fields.
 *
 * Each ramified step raises a root to a power, and these powers pile up. So after each such step T is scaled
 * by the rational number that makes the coefficients shortest. No integer is factored: the contents of the
 * coefficients are products of powers of a few coprime numbers, and each of those is weighed by itself. */
#ifndef CVA_PUISEUX_RATIONAL_H
#define CVA_PUISEUX_RATIONAL_H

#include "cover.h"

/* The first n coefficients of f(x + s). With s = u / v, Horner's rule finds v^(len - 1) f((x + u) / v) on
 * integers alone. `work` has len + 2 of them. */
static void cva_q_vec_shift(curvealg_ctx *c, cva_q *f, cva_z *work, long len, const cva_q *s, long n) {
    cva_z *denominator = work + len, *power = work + len + 1;
    cva_q_vec_get_z(c, work, denominator, f, len);
    mpz_set_ui(power, 1);
    for (long low = len - 2; low >= 0; low--) {
        long count = cva_min(len - 1 - low, n);
        mpz_mul(power, power, mpq_denref(s));
        mpz_mul(work + low, work + low, power);
        cva_z_tick(c, work + low + 1, count);
        cva_z_vec_addmul(c, work + low, work + low + 1, count, mpq_numref(s));
    }
    mpz_mul(denominator, denominator, power);
    for (long i = 0; i < n; i++) {
        cva_q_vec_set_z(c, f + i, work + i, 1, denominator);
        if (i + 1 < n)
            mpz_divexact(denominator, denominator, mpq_denref(s));
    }
}

/* The first n of the len coefficients of f(x + s), one coordinate at a time, if s is rational. */
static bool cva_nf_vec_shift_tuned(cva_nf_ring *k, cva_nf *f, long len, const cva_nf *s, long n) {
    if (s->len > 1)
        return false;
    curvealg_ctx *c = k->base;
    cva_mark scope = cva_enter(c);
    long width = cva_nf_vec_width(k, f, len);
    cva_z *work = cva_z_vec(c, len + 2);
    cva_q *column = cva_q_vec(c, len);
    for (long i = 0; i < len; i++)
        cva_q_poly_pad(c, f + i, width);
    for (long j = 0; j < width; j++) {
        for (long i = 0; i < len; i++)
            cva_q_swap(column + i, f[i].coeffs + j);
        cva_q_vec_shift(c, column, work, len, s->coeffs, n);
        for (long i = 0; i < len; i++)
            cva_q_swap(column + i, f[i].coeffs + j);
    }
    for (long i = 0; i < n; i++)
        cva_q_poly_normalize(c, f + i, width);
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_SHIFT
#define CVA_R(name) cva_nf_##name
#define CVA_T cva_nf
#define CVA_B(name) cva_q_##name
#define CVA_BASE cva_q
#include "exact.inc"
#undef CVA_R
#undef CVA_T
#undef CVA_B
#undef CVA_BASE

/* The first n power sums of the roots of f, as a series: f' / f at infinity. */
static void cva_nf_poly_power_sums(cva_nf_ring *k, cva_nf_poly *r, const cva_nf_poly *f, long n) {
    cva_nf_poly *reversed = cva_nf_polys_new(k, 1);
    cva_nf_poly_reverse(k, reversed, f, f->len);
    cva_nf_poly_derivative(k, r, f);
    cva_nf_poly_reverse(k, r, r, f->len - 1);
    cva_nf_series_div(k, r, r, reversed, n);
    cva_nf_poly_pad(k, r, n);
}

/* With Trager's shift c t, the number theta = z - c t generates, and the norm q is its minimal polynomial.
 * Then t = N(theta) / q'(theta), where N / q is the sum of the traces of t theta^j over Y^(j + 1). Linear
 * algebra would pass through numbers as long as the discriminant at each step. */
static void cva_nf_tower_generator(cva_nf_ring *k, cva_nf *results, const cva_nf_poly *g) {
    curvealg_ctx *c = k->base;
    long d = k->degree, n = d * (g->len - 1);
    cva_nf_poly *shifted = cva_nf_polys_new(k, 2), *sums = shifted + 1;
    cva_nf *shift = cva_nf_vec(k, 4), *traces = shift + 1, *numerator = shift + 2, *slope = shift + 3;
    cva_z_poly *norm = cva_z_polys_new(c, 1);
    cva_trager_shift(k, shifted, shift, norm, g);
    cva_q_poly_set_z(c, results, norm, cva_z_poly_lead(norm));

    cva_q_poly_fit(c, traces, d); /* of t, ..., t^d */
    cva_nf_poly *modulus = cva_nf_polys_new(k, 1);
    cva_q_poly_get_z(c, norm, cva_z_vec(c, 1), cva_nf_modulus(k));
    cva_nf_poly_set_z(k, modulus, norm);
    cva_nf_poly_power_sums(k, sums, modulus, d + 1);
    for (long i = 0; i < d; i++)
        if (sums->coeffs[i + 1].len > 0)
            mpq_set(traces->coeffs + i, sums->coeffs[i + 1].coeffs);

    cva_nf_poly_power_sums(k, sums, shifted, n);
    cva_q_poly_fit(c, numerator, n);
    for (long j = 0; j < n; j++) {
        cva_nf_tick(k, sums->coeffs + j, 8);
        cva_q_vec_dot(c, numerator->coeffs + j, sums->coeffs[j].coeffs, traces->coeffs, 1,
                      sums->coeffs[j].len);
    }
    cva_q_poly_normalize(c, numerator, n);
    cva_q_poly_reverse(c, slope, results, n + 1);
    cva_q_series_mul(c, numerator, numerator, slope, n);
    cva_q_poly_reverse(c, numerator, numerator, n);

    cva_nf_ring *field = cva_nf_ring_new(c, results, true);
    cva_q_poly_derivative(c, slope, results);
    cva_nf_div(field, results + 1, numerator, slope);
    cva_q_poly_compose(c, results + 2, shift, results + 1);
    cva_nf_set_generator(field, slope);
    cva_nf_add(field, results + 2, results + 2, slope);
}

static void cva_z_list_push(curvealg_ctx *c, cva_z_poly *list, const cva_z *n) {
    if (mpz_cmp_ui(n, 1) > 0)
        cva_z_poly_set_coefficient(c, list, list->len, n);
}

/* Pairwise coprime numbers, none a perfect power, of whose powers each of `pending` is a product. Both lists
 * are kept as the coefficients of polynomials, and `pending` is used up. */
static void cva_coprime_base(curvealg_ctx *c, cva_z_poly *base, cva_z_poly *pending) {
    cva_z *n = cva_z_vec(c, 3), *common = n + 1, *other = n + 2;
    while (pending->len > 0) {
        mpz_swap(n, pending->coeffs + --pending->len);
        mpz_set_ui(common, 1);
        long i = 0;
        for (; i < base->len && mpz_cmp_ui(common, 1) == 0; i++) {
            cva_z_tick(c, n, 16);
            mpz_gcd(common, n, base->coeffs + i);
        }
        if (mpz_cmp_ui(common, 1) > 0) {
            mpz_swap(other, base->coeffs + i - 1);
            mpz_swap(base->coeffs + i - 1, base->coeffs + --base->len);
            mpz_remove(other, other, common);
            mpz_remove(n, n, common);
            for (int part = 0; part < 3; part++)
                cva_z_list_push(c, pending, n + part);
        } else if (mpz_perfect_power_p(n)) {
            for (unsigned long exponent = 2; !mpz_root(other, n, exponent); exponent++)
                cva_z_tick(c, n, 16);
            cva_z_list_push(c, pending, other);
        } else {
            cva_z_list_push(c, base, n);
        }
    }
}

/* The length of the numbers with these valuations after T -> g^t T, in units of the length of g. */
static double cva_scaled_length(const long *valuations, const long *exponents, long count, long t) {
    double sum = 0;
    for (long i = 0; i < count; i++)
        sum += fabs((double)valuations[i] + (double)exponents[i] * (double)t);
    return sum;
}

/* The length is convex in t, so it is least next to a point where one of its terms vanishes. */
static long cva_best_scaling(const long *valuations, const long *exponents, long count) {
    long best = 0;
    for (long i = 0; i < count; i++)
        for (long step = -1; step <= 1; step++) {
            long t = step - valuations[i] / exponents[i];
            if (cva_scaled_length(valuations, exponents, count, t) <
                cva_scaled_length(valuations, exponents, count, best))
                best = t;
        }
    return best;
}

/* The gcd of the numerators of a != 0 over the lcm of its denominators. */
static void cva_nf_content(cva_q *content, const cva_nf *a) {
    mpq_set_ui(content, 0, 1);
    for (long i = 0; i < a->len; i++) {
        mpz_gcd(mpq_numref(content), mpq_numref(content), mpq_numref(a->coeffs + i));
        mpz_lcm(mpq_denref(content), mpq_denref(content), mpq_denref(a->coeffs + i));
    }
}

/* Weighs the scale of x and the last few terms of y. */
static bool cva_nf_shortening_factor(const cva_nf_stage *stage, cva_nf *factor, long e) {
    enum { MOST = 8 };
    curvealg_ctx *c = stage->k->base;
    cva_q *contents = cva_q_vec(c, MOST + 1), *product = contents + MOST;
    long exponents[MOST] = {e}, valuations[MOST], count = 1;
    cva_nf_content(contents, stage->x.coeffs + 1);
    for (long i = stage->y.len - 1; i >= 0 && count < MOST; i--) {
        if (stage->y.coeffs[i].len > 0 && i + stage->low != 0) {
            cva_nf_content(contents + count, stage->y.coeffs + i);
            exponents[count++] = i + stage->low;
        }
    }
    cva_z_poly *base = cva_z_polys_new(c, 2), *pending = base + 1;
    for (long i = 0; i < count; i++) {
        cva_z_list_push(c, pending, mpq_numref(contents + i));
        cva_z_list_push(c, pending, mpq_denref(contents + i));
    }
    cva_coprime_base(c, base, pending);
    cva_z *work = cva_z_vec(c, 1);
    mpq_set_ui(product, 1, 1);
    for (const cva_z *g = base->coeffs; base->len > 0; base->len--, g++) {
        for (long i = 0; i < count; i++)
            valuations[i] = (long)mpz_remove(work, mpq_numref(contents + i), g) -
                            (long)mpz_remove(work, mpq_denref(contents + i), g);
        long t = cva_best_scaling(valuations, exponents, count);
        cva_z *side = t > 0 ? mpq_numref(product) : mpq_denref(product);
        mpz_pow_ui(work, g, (unsigned long)labs(t));
        mpz_mul(side, side, work);
    }
    cva_q_poly_set_vec(c, factor, product, 1);
    return mpq_cmp_ui(product, 1, 1) != 0;
}

/* The field of a root of an irreducible polynomial, in the current scope. */
static cva_nf_ring *cva_centre_field(curvealg_ctx *c, const cva_z_poly *centre) {
    cva_q_poly *modulus = cva_q_polys_new(c, 1);
    cva_q_poly_set_z(c, modulus, centre, cva_z_poly_lead(centre));
    return cva_nf_ring_new(c, modulus, true);
}

#endif
