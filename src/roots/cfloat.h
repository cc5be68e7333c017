/* Complex floating-point numbers and their polynomials, for guessing: nothing here bounds an error. An
 * element is a disc of radius 0, so it can be handed to the interval backend as an exact point. */
#ifndef CVA_ROOTS_CFLOAT_H
#define CVA_ROOTS_CFLOAT_H

#include "../poly/cball_poly.h"

typedef cva_cball_ring cva_cfloat_ring;
typedef cva_cball cva_cfloat;

/* Stands for log2(0), where infinities may have been compiled away. */
static const double CVA_LOG_OF_ZERO = -1e300;

static const double CVA_FULL_TURN = 6.283185307179586;

CVA_NOINLINE static double cva_mag_log2_or_least(cva_mag a) {
    return cva_mag_is_zero(a) ? CVA_LOG_OF_ZERO : cva_mag_log2(a);
}

static inline curvealg_ctx *cva_cfloat_context(cva_cfloat_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_cfloat_traits(cva_cfloat_ring *k) {
    return cva_cball_traits(k);
}

static inline void cva_cfloat_init(cva_cfloat_ring *k, cva_cfloat *x) {
    cva_cball_init(k, x);
}

static inline void cva_cfloat_clear(curvealg_ctx *c, cva_cfloat *x) {
    cva_cball_clear(c, x);
}

CVA_NOINLINE static void cva_cfloat_set_precision(cva_cfloat *x, long precision) {
    if (mpfr_get_prec(x->re) != precision) {
        mpfr_prec_round(x->re, precision, MPFR_RNDN);
        mpfr_prec_round(x->im, precision, MPFR_RNDN);
    }
}

/* r = a exactly, with its radius and its precision. */
CVA_NOINLINE static void cva_cball_copy(cva_cball *r, const cva_cball *a) {
    cva_cfloat_set_precision(r, mpfr_get_prec(a->re));
    mpfr_set(r->re, a->re, MPFR_RNDN);
    mpfr_set(r->im, a->im, MPFR_RNDN);
    r->rad = a->rad;
}

CVA_NOINLINE static void cva_cfloat_set(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a) {
    cva_cball_set(k, r, a);
    r->rad = cva_mag_zero();
}

CVA_NOINLINE static void cva_cfloat_set_si(cva_cfloat_ring *k, cva_cfloat *r, long n) {
    cva_cball_set_si(k, r, n);
    r->rad = cva_mag_zero();
}

static inline void cva_cfloat_set_mpz(cva_cfloat_ring *k, cva_cfloat *r, mpz_srcptr n) {
    cva_cball_set_mpz(k, r, n);
    r->rad = cva_mag_zero();
}

/* r <- r 2^shift, with its radius. */
CVA_NOINLINE static void cva_cfloat_scale(cva_cfloat *r, long shift) {
    cva_cball_finish(r, cva_mag_scale(r->rad, shift), mpfr_mul_2si(r->re, r->re, shift, MPFR_RNDN),
                     mpfr_mul_2si(r->im, r->im, shift, MPFR_RNDN));
}

/* r = (re + i im) 2^shift, exactly. */
CVA_NOINLINE static void cva_cfloat_set_doubles(cva_cfloat *r, double re, double im, long shift) {
    cva_cfloat_set_precision(r, DBL_MANT_DIG);
    mpfr_set_d(r->re, re, MPFR_RNDN);
    mpfr_set_d(r->im, im, MPFR_RNDN);
    r->rad = cva_mag_zero();
    cva_cfloat_scale(r, shift);
}

/* r is about 2^log_size e^(i angle). */
CVA_NOINLINE static void cva_cfloat_set_polar(cva_cfloat *r, double log_size, double angle) {
    double whole = floor(log_size), size = exp2(log_size - whole);
    cva_cfloat_set_doubles(r, size * cos(angle), size * sin(angle), (long)whole);
}

CVA_NOINLINE static void cva_cfloat_add(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a,
                                        const cva_cfloat *b) {
    cva_cfloat_set_precision(r, k->precision);
    mpfr_add(r->re, a->re, b->re, MPFR_RNDN);
    mpfr_add(r->im, a->im, b->im, MPFR_RNDN);
}

CVA_NOINLINE static void cva_cfloat_sub(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a,
                                        const cva_cfloat *b) {
    cva_cfloat_set_precision(r, k->precision);
    mpfr_sub(r->re, a->re, b->re, MPFR_RNDN);
    mpfr_sub(r->im, a->im, b->im, MPFR_RNDN);
}

CVA_NOINLINE static void cva_cfloat_neg(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a) {
    cva_cball_neg(k, r, a);
    r->rad = cva_mag_zero();
}

/* Leaves the parts of a b in the first two of the ring's work space. */
static void cva_cfloat_mul_to_work(cva_cfloat_ring *k, const cva_cfloat *a, const cva_cfloat *b) {
    mpfr_ptr re = k->work[0].mid, im = k->work[1].mid, t = k->work[2].mid;
    mpfr_mul(re, a->re, b->re, MPFR_RNDN);
    mpfr_mul(t, a->im, b->im, MPFR_RNDN);
    mpfr_sub(re, re, t, MPFR_RNDN);
    mpfr_mul(im, a->re, b->im, MPFR_RNDN);
    mpfr_mul(t, a->im, b->re, MPFR_RNDN);
    mpfr_add(im, im, t, MPFR_RNDN);
}

CVA_NOINLINE static void cva_cfloat_mul(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a,
                                        const cva_cfloat *b) {
    cva_cfloat_mul_to_work(k, a, b);
    cva_cfloat_set_precision(r, k->precision);
    mpfr_swap(r->re, k->work[0].mid);
    mpfr_swap(r->im, k->work[1].mid);
}

CVA_NOINLINE static void cva_cfloat_vec_addmul(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a,
                                               long len, const cva_cfloat *s) {
    for (long i = 0; i < len; i++) {
        cva_poll_if_long(k->ctx, cva_cball_words(k, s));
        cva_cfloat_mul_to_work(k, a + i, s);
        cva_cfloat_set_precision(r + i, k->precision);
        mpfr_add(r[i].re, r[i].re, k->work[0].mid, MPFR_RNDN);
        mpfr_add(r[i].im, r[i].im, k->work[1].mid, MPFR_RNDN);
    }
}

static inline curvealg_truth cva_cfloat_is_zero(cva_cfloat_ring *k, const cva_cfloat *a) {
    (void)k;
    return cva_truth(mpfr_zero_p(a->re) && mpfr_zero_p(a->im));
}

static curvealg_truth cva_cfloat_div(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a,
                                     const cva_cfloat *b) {
    curvealg_truth done = cva_cball_div(k, r, a, b);
    r->rad = cva_mag_zero();
    return done;
}

/* r = a / n, for n != 0. */
CVA_NOINLINE static void cva_cfloat_div_si(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, long n) {
    cva_cfloat_set_precision(r, k->precision);
    mpfr_div_si(r->re, a->re, n, MPFR_RNDN);
    mpfr_div_si(r->im, a->im, n, MPFR_RNDN);
}

CVA_NOINLINE static double cva_cfloat_magnitude(cva_cfloat_ring *k, const cva_cfloat *a) {
    (void)k;
    return cva_mag_log2_or_least(cva_cball_upper(a));
}

static inline long cva_cfloat_words(cva_cfloat_ring *k, const cva_cfloat *a) {
    return cva_cball_words(k, a);
}

/* The least e such that both parts of the centre are below 2^e; a huge negative number for 0. */
CVA_NOINLINE static long cva_cfloat_top(const cva_cfloat *a) {
    return cva_max(mpfr_zero_p(a->re) ? -CVA_MAG_EXP_LIMIT : mpfr_get_exp(a->re),
                   mpfr_zero_p(a->im) ? -CVA_MAG_EXP_LIMIT : mpfr_get_exp(a->im));
}

/* Rounds the centre to multiples of 2^unit, and keeps no more bits than that takes. Each part moves by at
 * most half a unit. */
static void cva_cfloat_round(cva_cfloat *z, long unit) {
    mpfr_ptr parts[2] = {z->re, z->im};
    for (int i = 0; i < 2; i++) {
        mpfr_mul_2si(parts[i], parts[i], -unit, MPFR_RNDN);
        mpfr_rint(parts[i], parts[i], MPFR_RNDN);
        mpfr_mul_2si(parts[i], parts[i], unit, MPFR_RNDN);
    }
    cva_cfloat_set_precision(z, cva_max(2, cva_min(cva_cfloat_top(z) - unit, mpfr_get_prec(z->re))));
}

#define CVA_R(name) cva_cfloat_##name
#define CVA_T cva_cfloat
#define CVA_TUNED_ADDMUL
#include "../ring/backend.inc"

/* The real parts, the imaginary parts and their sums, as integers of the ring's precision times 2^unit. */
static cva_z *cva_cfloat_vec_get_fixed(cva_cfloat_ring *k, const cva_cfloat *a, long len, long *unit) {
    cva_z *parts = cva_z_vec(k->ctx, 3 * len);
    *unit = -CVA_MAG_EXP_LIMIT / 2;
    for (long i = 0; i < len; i++)
        *unit = cva_max(*unit, cva_cfloat_top(a + i) - k->precision);
    for (long i = 0; i < 2 * len; i++) {
        mpfr_srcptr part = i < len ? a[i].re : a[i - len].im;
        if (!mpfr_zero_p(part))
            cva_mpz_scale(parts + i, parts + i, mpfr_get_z_2exp(parts + i, part) - *unit);
    }
    cva_z_vec_add(k->ctx, parts + 2 * len, parts, parts + len, len);
    return parts;
}

/* Three products of integers. The error is small beside the largest coefficients, not beside each one. */
static bool cva_cfloat_vec_mullow_tuned(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a, long a_len,
                                        const cva_cfloat *b, long b_len, long n) {
    if (b_len < 16)
        return false;
    curvealg_ctx *c = k->ctx;
    cva_mark scope = cva_enter(c);
    long a_unit = 0, b_unit = 0;
    cva_z *x = cva_cfloat_vec_get_fixed(k, a, a_len, &a_unit), *re = cva_z_vec(c, 3 * n);
    cva_z *y = cva_cfloat_vec_get_fixed(k, b, b_len, &b_unit), *cross = re + n, *im = cross + n;
    for (long part = 0; part < 3; part++)
        cva_z_vec_mullow(c, re + part * n, x + part * a_len, a_len, y + part * b_len, b_len, n);
    for (long i = 0; i < n; i++) {
        mpz_sub(im + i, im + i, re + i);
        mpz_sub(im + i, im + i, cross + i);
        mpz_sub(re + i, re + i, cross + i);
        cva_cfloat_set_precision(r + i, k->precision);
        mpfr_set_z_2exp(r[i].re, re + i, a_unit + b_unit, MPFR_RNDN);
        mpfr_set_z_2exp(r[i].im, im + i, a_unit + b_unit, MPFR_RNDN);
    }
    cva_leave(c, scope);
    return true;
}

#define CVA_TUNED_MUL
#include "../poly/over_ring.inc"
#undef CVA_R
#undef CVA_T

/* A bound on the sum of the moduli. */
static cva_mag cva_cball_vec_norm1(const cva_cball *a, long len) {
    cva_mag norm = cva_mag_zero();
    for (long i = 0; i < len; i++)
        norm = cva_mag_add(norm, cva_cball_upper(a + i));
    return norm;
}

/* About log2 of the 1-norm. */
CVA_NOINLINE static double cva_cfloat_poly_log_norm(const cva_cfloat_poly *f) {
    return cva_mag_log2_or_least(cva_cball_vec_norm1(f->coeffs, f->len));
}

/* About log2 of each modulus, in the current scope. */
static double *cva_cball_vec_log_sizes(curvealg_ctx *c, const cva_cball *a, long len) {
    double *sizes = CVA_SCRATCH(c, double, len);
    for (long i = 0; i < len; i++)
        sizes[i] = cva_mag_log2_or_least(cva_cball_upper(a + i));
    return sizes;
}

/* The Newton polygon: the upper hull of the points (i, sizes[i]) other than zeros. Writes the abscissas of
 * its vertices, and returns their number. An edge of slope -s stands for as many roots near 2^s as it is
 * long. */
static long cva_upper_hull(long *vertices, const double *sizes, long len) {
    long count = 0;
    for (long i = 0; i < len; i++) {
        if (sizes[i] <= CVA_LOG_OF_ZERO)
            continue;
        for (; count >= 2; count--) {
            long a = vertices[count - 2], b = vertices[count - 1];
            if ((sizes[b] - sizes[a]) * (double)(i - a) > (sizes[i] - sizes[a]) * (double)(b - a))
                break;
        }
        vertices[count++] = i;
    }
    return count;
}

/* About log2 of the roots of the edge that starts at `vertex`. */
static double cva_edge_log_radius(const long *vertex, const double *sizes) {
    return (sizes[vertex[0]] - sizes[vertex[1]]) / (double)(vertex[1] - vertex[0]);
}

/* log2 of a number that is within a factor 2 n of the largest modulus of a root, and at least half of it. */
static double cva_cfloat_poly_log_radius(cva_cfloat_ring *k, const cva_cfloat_poly *f) {
    double lead = cva_cfloat_magnitude(k, cva_cfloat_poly_lead(f)), radius = CVA_LOG_OF_ZERO;
    for (long i = 0; i < f->len - 1; i++)
        if (cva_cfloat_is_zero(k, f->coeffs + i) == CURVEALG_NO)
            radius = fmax(radius, (cva_cfloat_magnitude(k, f->coeffs + i) - lead) / (double)(f->len - 1 - i));
    return radius;
}

/* f(x) <- f(s x). */
static void cva_cfloat_poly_dilate(cva_cfloat_ring *k, cva_cfloat_poly *f, const cva_cfloat *s) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat *power = cva_cfloat_vec(k, 1);
    cva_cfloat_set_si(k, power, 1);
    for (long i = 1; i < f->len; i++) {
        cva_cfloat_tick(k, power, 2);
        cva_cfloat_mul(k, power, power, s);
        cva_cfloat_mul(k, f->coeffs + i, f->coeffs + i, power);
    }
    cva_leave(k->ctx, scope);
}

/* f(x) <- f(x + s), by Horner's rule: unlike poly_taylor_shift it keeps small coefficients accurate. */
static void cva_cfloat_poly_translate(cva_cfloat_ring *k, cva_cfloat_poly *f, const cva_cfloat *s) {
    for (long low = f->len - 2; low >= 0 && cva_cfloat_is_zero(k, s) == CURVEALG_NO; low--) {
        cva_cfloat_tick(k, s, f->len - low);
        cva_cfloat_vec_addmul(k, f->coeffs + low, f->coeffs + low + 1, f->len - 1 - low, s);
    }
}

/* The mean of the roots of a monic f. */
static void cva_cfloat_poly_centroid(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat_poly *f) {
    cva_cfloat_div_si(k, r, f->coeffs + f->len - 2, 1 - f->len);
}

#endif
