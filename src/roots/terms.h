/* A real polynomial as the root finder reads it: integer coefficients, dense or sparse, exact or with radii.
 * Its bounds and values hold for every polynomial within the radii. */
#ifndef CVA_ROOTS_TERMS_H
#define CVA_ROOTS_TERMS_H

#include "../poly/ball_poly.h"
#include "../ring/q.h"

/* A polynomial is solved term by term if its degree is this many times its number of terms. */
enum { CVA_SPARSE_RATIO = 64 };

typedef struct cva_terms {
    long count; /* the last coefficient is certainly not 0 */
    const cva_z *coeffs;
    const long *exponents; /* rising from 0; NULL for 0, 1, 2, ... */
    const cva_mag *radii;  /* NULL if exact */

    /* If not NULL, replaces the fields above by a sharper enclosure of a positive multiple. */
    void (*sharpen)(curvealg_ctx *c, struct cva_terms *terms);

    /* Given with `sharpen`: sets r to a nonzero integer polynomial that has all the same roots, and more. */
    void (*annihilate)(curvealg_ctx *c, cva_z_poly *r, const struct cva_terms *terms);
} cva_terms;

/* The error of a computed value, by its cause. More precision reduces only the first. */
typedef struct cva_error {
    cva_mag rounding, inherent;
} cva_error;

static inline cva_mag cva_error_total(cva_error error) {
    return cva_mag_add(error.rounding, error.inherent);
}

static inline bool cva_error_is_inherent(cva_error error) {
    return cva_mag_cmp(error.inherent, error.rounding) > 0;
}

/* A view of f != 0, valid while f is unchanged. */
static cva_terms cva_terms_of(const cva_z_poly *f) {
    cva_terms terms = {f->len, f->coeffs, NULL, NULL, NULL, NULL};
    return terms;
}

/* A view likewise, in the current scope, that leaves out the zeros if they are most of f. */
static cva_terms cva_terms_compact(curvealg_ctx *c, const cva_z_poly *f) {
    cva_terms terms = cva_terms_of(f);
    long most = cva_z_vec_count_nonzero(f->coeffs, f->len) + 1, count = 0;
    if (f->len / CVA_SPARSE_RATIO < most)
        return terms;
    cva_z *coeffs = CVA_SCRATCH(c, cva_z, most);
    long *exponents = CVA_SCRATCH(c, long, most);
    for (long i = 0; i < f->len; i++) {
        if (i == 0 || mpz_sgn(f->coeffs + i) != 0) {
            coeffs[count] = f->coeffs[i];
            exponents[count++] = i;
        }
    }
    terms.count = count;
    terms.coeffs = coeffs;
    terms.exponents = exponents;
    return terms;
}

/* A multiple of f by a power of two, in the current scope. The balls are finite, and the last excludes 0. */
static cva_terms cva_terms_of_balls(cva_ball_ring *k, const cva_ball_poly *f) {
    long least = 0, greatest = 0;
    cva_assert(k->ctx, cva_ball_vec_range(f->coeffs, f->len, &least, &greatest), "coefficients are finite");
    cva_limit_numbers(k->ctx, (double)f->len, (double)(greatest - least) + (double)k->precision);
    cva_z *coeffs = cva_z_vec(k->ctx, f->len);
    cva_mag *radii = CVA_SCRATCH(k->ctx, cva_mag, f->len);
    for (long i = 0; i < f->len; i++)
        radii[i] = cva_ball_get_fixed(coeffs + i, f->coeffs + i, least - k->precision);
    cva_terms terms = {f->len, coeffs, NULL, radii, NULL, NULL};
    return terms;
}

static inline long cva_terms_exponent(const cva_terms *f, long i) {
    return f->exponents ? f->exponents[i] : i;
}

static inline long cva_terms_degree(const cva_terms *f) {
    return cva_terms_exponent(f, f->count - 1);
}

/* The difference between the exponents of terms i + 1 and i; 0 after the last. */
static inline long cva_terms_gap(const cva_terms *f, long i) {
    return i + 1 < f->count ? cva_terms_exponent(f, i + 1) - cva_terms_exponent(f, i) : 0;
}

static inline cva_mag cva_terms_radius(const cva_terms *f, long i) {
    return f->radii ? f->radii[i] : cva_mag_zero();
}

static inline cva_mag cva_terms_upper(const cva_terms *f, long i) {
    return cva_mag_add(cva_mag_of_mpz(f->coeffs + i, 0), cva_terms_radius(f, i));
}

static inline cva_mag cva_terms_lower(const cva_terms *f, long i) {
    return cva_mag_sub_down(cva_mag_of_mpz_rounded(f->coeffs + i, 0, false), cva_terms_radius(f, i));
}

static inline cva_mag cva_mag_mul_power(cva_mag a, cva_mag x, long n) {
    return cva_mag_mul(a, n == 1 ? x : cva_mag_pow(x, n));
}

/* The sum of sizes[i] x^(e_i - e_base) over first <= i < end, for first >= base. */
static cva_mag cva_terms_sum_above(const cva_terms *f, const cva_mag *sizes, long base, long first, long end,
                                   cva_mag x) {
    cva_mag sum = cva_mag_zero();
    if (first >= end)
        return sum;
    for (long i = end - 1; i >= first; i--)
        sum = cva_mag_add(cva_mag_mul_power(sum, x, cva_terms_gap(f, i)), sizes[i]);
    return cva_mag_mul_power(sum, x, cva_terms_exponent(f, first) - cva_terms_exponent(f, base));
}

/* The sum of sizes[i] x^(e_i - e_base) over i < base, for x > 0. */
static cva_mag cva_terms_sum_below(const cva_terms *f, const cva_mag *sizes, long base, const cva_dyadic *x) {
    cva_mag inverse = cva_mag_div(cva_mag_make(1, 0), cva_mag_of_mpz_rounded(&x->man, x->exp, false));
    cva_mag sum = cva_mag_zero();
    for (long i = 0; i < base; i++)
        sum = cva_mag_mul_power(cva_mag_add(sum, sizes[i]), inverse, cva_terms_gap(f, i));
    return sum;
}

/* An estimate of log2 of the largest term at x. */
static double cva_terms_scale_at(const cva_terms *f, const cva_dyadic *x) {
    if (cva_dyadic_sign(x) == 0)
        return (double)cva_terms_upper(f, 0).exp;
    double largest = -DBL_MAX, log_x = cva_dyadic_log2(x);
    for (long i = 0; i < f->count; i++)
        if (mpz_sgn(f->coeffs + i) != 0)
            largest =
                fmax(largest, (double)cva_mpz_bits(f->coeffs + i) + log_x * (double)cva_terms_exponent(f, i));
    return largest;
}

/* Horner's rule in fixed point. With i products to go, the unit is kept below 2^unit / |x|^i, so that each
 * truncation costs about 2^unit. Returns the rounding error. */
static cva_mag cva_dense_evaluate(curvealg_ctx *c, cva_dyadic *value, const cva_z *coeffs, long len,
                                  const cva_dyadic *x, long unit) {
    cva_z *sum = &value->man, *term = cva_z_vec(c, 1);
    double log_x = cva_dyadic_log2(x);
    cva_mag error = cva_mag_zero(), size = cva_mag_of_dyadic(x);
    long scale = 0;
    mpz_set_ui(sum, 0);
    for (long i = len - 1; i >= 0; i--) {
        long wanted = unit - (long)((double)i * log_x) - 2;
        cva_z_tick(c, sum, 1 + (long)mpz_size(&x->man) / 4);
        mpz_mul(term, sum, &x->man);
        scale = i == len - 1 ? wanted : scale + x->exp;
        long dropped = cva_max(wanted - scale, 0) / GMP_NUMB_BITS * GMP_NUMB_BITS;
        if (dropped)
            mpz_tdiv_q_2exp(term, term, (mp_bitcnt_t)dropped);
        scale += dropped;
        cva_mpz_scale(sum, coeffs + i, -scale);
        mpz_add(sum, sum, term);
        error = cva_mag_add(cva_mag_mul(error, size), cva_mag_make(2, scale));
    }
    cva_dyadic_set_mpz(value, sum, scale);
    return error;
}

static cva_mag cva_sparse_evaluate(curvealg_ctx *c, cva_dyadic *value, const cva_terms *f,
                                   const cva_dyadic *x, long unit) {
    long guard = 2L * cva_ceil_log2(cva_terms_degree(f) + 1) + 8;
    cva_ball_ring *k = cva_ball_ring_new(c, cva_max((long)cva_terms_scale_at(f, x) - unit, 16) + guard);
    cva_ball *sum = cva_ball_vec(k, 3), *point = sum + 1, *t = sum + 2;
    cva_ball_set_dyadic(k, point, x);
    for (long i = f->count - 1; i >= 0; i--) {
        cva_ball_set_mpz(k, t, f->coeffs + i);
        cva_ball_add(k, sum, sum, t);
        cva_ball_pow(k, t, point, (uint64_t)(i > 0 ? cva_terms_gap(f, i - 1) : f->exponents[0]));
        cva_ball_mul(k, sum, sum, t);
    }
    long exp = mpfr_get_z_2exp(&value->man, sum->mid);
    cva_dyadic_set_mpz(value, &value->man, exp);
    return sum->rad;
}

/* value = f(x), with a rounding error of about 2^unit for each term. Sparse terms must be exact. */
static cva_error cva_terms_evaluate(curvealg_ctx *c, cva_dyadic *value, const cva_terms *f,
                                    const cva_dyadic *x, long unit) {
    cva_mark scope = cva_enter(c);
    cva_error error = {cva_mag_zero(), cva_mag_zero()};
    if (f->radii)
        error.inherent = cva_terms_sum_above(f, f->radii, 0, 0, f->count, cva_mag_of_dyadic(x));
    if (f->exponents)
        error.rounding = cva_sparse_evaluate(c, value, f, x, unit);
    else if (cva_dyadic_sign(x) != 0)
        error.rounding = cva_dense_evaluate(c, value, f->coeffs, f->count, x, unit);
    else
        cva_dyadic_set_mpz(value, f->coeffs, 0);
    cva_leave(c, scope);
    return error;
}

/* The sign of man 2^exp if its size exceeds the error, otherwise 0. */
CVA_NOINLINE static int cva_certain_sign(const cva_z *man, long exp, cva_mag error) {
    return cva_mag_cmp(cva_mag_of_mpz_rounded(man, exp, false), error) > 0 ? mpz_sgn(man) : 0;
}

/* sum <- sum (larger / smaller)^gap. Returns false if that is no integer, or plainly passes `bits` bits. */
static bool cva_scale_by_ratio(cva_z *sum, const cva_z *larger, const cva_z *smaller, long gap, long bits,
                               cva_z *work) {
    if (mpz_sgn(sum) == 0)
        return true;
    if (cva_mpz_bits(sum) > bits || (double)gap * (double)(cva_mpz_bits(larger) - 1) > (double)bits)
        return false;
    if (mpz_cmp_ui(smaller, 1) != 0) {
        mpz_pow_ui(work, smaller, (unsigned long)gap);
        if (!mpz_divisible_p(sum, work))
            return false;
        mpz_divexact(sum, sum, work);
    }
    if (gap != 1)
        mpz_pow_ui(work, larger, (unsigned long)gap);
    mpz_mul(sum, sum, gap == 1 ? larger : work);
    return true;
}

/* Whether exact terms vanish at a rational p / q. At a root, q x - p divides f in Z[x], so each partial sum
 * of Horner's rule is an integer. Going the way that they would grow, each is also minus the sum of the
 * remaining terms, so no larger than the input. A point that is not a root soon breaks one or the other. */
static bool cva_terms_vanish_at(curvealg_ctx *c, const cva_terms *f, mpq_srcptr x) {
    if (mpq_sgn(x) == 0)
        return cva_terms_exponent(f, 0) > 0 || mpz_sgn(f->coeffs) == 0;
    cva_mark scope = cva_enter(c);
    cva_z *sum = cva_z_vec(c, 2);
    long bits = cva_z_vec_bits(f->coeffs, f->count) + cva_ceil_log2(f->count);
    bool falling = mpz_cmpabs(mpq_numref(x), mpq_denref(x)) >= 0, possible = true;
    const cva_z *larger = falling ? mpq_numref(x) : mpq_denref(x),
                *smaller = falling ? mpq_denref(x) : mpq_numref(x);
    for (long step = 0; possible && step < f->count; step++) {
        long i = falling ? f->count - 1 - step : step;
        cva_z_tick(c, sum, 2);
        possible = step == 0 || cva_scale_by_ratio(sum, larger, smaller,
                                                   cva_terms_gap(f, falling ? i : i - 1), bits, sum + 1);
        mpz_add(sum, sum, f->coeffs + i);
    }
    possible = possible && mpz_sgn(sum) == 0;
    cva_leave(c, scope);
    return possible;
}

static bool cva_terms_vanish_at_dyadic(curvealg_ctx *c, const cva_terms *f, const cva_dyadic *x) {
    cva_mark scope = cva_enter(c);
    cva_q *point = cva_q_vec(c, 1);
    cva_dyadic_get_mpq(point, x);
    bool vanishes = cva_terms_vanish_at(c, f, point);
    cva_leave(c, scope);
    return vanishes;
}

/* Sets value to f(x) with about `bits` correct bits, if that can be done, and returns its sign. The sign is 0
 * if f(x) = 0, or if the radii leave it open. */
static int cva_terms_value(curvealg_ctx *c, cva_dyadic *value, const cva_terms *f, const cva_dyadic *x,
                           long bits) {
    long scale = (long)cva_terms_scale_at(f, x);
    for (long precision = 2 * bits + 64;; precision *= 2) {
        cva_limit_bits(c, (double)precision);
        cva_error error = cva_terms_evaluate(c, value, f, x, scale - precision);
        cva_mag total = cva_error_total(error);
        int sign = cva_certain_sign(&value->man, value->exp, total);
        if (cva_error_is_inherent(error) || cva_mag_is_zero(total) ||
            cva_certain_sign(&value->man, value->exp - bits, total))
            return sign;
        if (!sign && cva_mag_is_zero(error.inherent) && cva_terms_vanish_at_dyadic(c, f, x))
            return 0;
    }
}

static int cva_terms_sign(curvealg_ctx *c, const cva_terms *f, const cva_dyadic *x) {
    cva_mark scope = cva_enter(c);
    int sign = cva_terms_value(c, cva_dyadics_new(c, 1), f, x, 0);
    cva_leave(c, scope);
    return sign;
}

#endif
