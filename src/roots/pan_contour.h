/* The first guess at a split over the unit circle, from contour integrals summed by Fourier transforms.
 *
 * With w running over the N-th roots of unity, the mean of w^(m+1) q'(w) / q(w) is near the m-th power sum of
 * the inner roots, and gives their factor F. The means of w^m / q(w) give the inverse of the cofactor modulo
 * F. If no root is within a factor 2^width of the circle, the errors fall like 2^(-width N). The points are
 * taken in cosets about as large as the degree, so memory does not grow with N, and doubling N keeps the work
 * done. */
#ifndef CVA_ROOTS_PAN_CONTOUR_H
#define CVA_ROOTS_PAN_CONTOUR_H

#include "cfloat.h"

/* The root with a real part of at least 0. */
static void cva_cfloat_sqrt(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *a) {
    mpfr_ptr larger = k->work[0].mid, smaller = k->work[1].mid;
    if (cva_cfloat_is_zero(k, a) == CURVEALG_YES) {
        cva_cfloat_set_si(k, r, 0);
        return;
    }
    bool left = mpfr_sgn(a->re) < 0;
    mpfr_hypot(larger, a->re, a->im, MPFR_RNDN);
    (left ? mpfr_sub : mpfr_add)(larger, larger, a->re, MPFR_RNDN);
    mpfr_div_2ui(larger, larger, 1, MPFR_RNDN);
    mpfr_sqrt(larger, larger, MPFR_RNDN);
    if (left && mpfr_sgn(a->im) < 0)
        mpfr_neg(larger, larger, MPFR_RNDN);
    mpfr_div(smaller, a->im, larger, MPFR_RNDN);
    mpfr_div_2ui(smaller, smaller, 1, MPFR_RNDN);
    cva_cfloat_set_precision(r, k->precision);
    mpfr_swap(left ? r->im : r->re, larger);
    mpfr_swap(left ? r->re : r->im, smaller);
}

static void cva_cfloat_vec_powers(cva_cfloat_ring *k, cva_cfloat *r, const cva_cfloat *base, long len) {
    cva_cfloat_set_si(k, r, 1);
    for (long i = 1; i < len; i++)
        cva_cfloat_mul(k, r + i, r + i - 1, base);
}

/* a[j] <- the sum of a[i] unity[1]^(i j), for `unity` the first half of the roots of a power of two `size`.
 */
static void cva_cfloat_fourier(cva_cfloat_ring *k, cva_cfloat *a, long size, const cva_cfloat *unity,
                               cva_cfloat *scratch) {
    for (long i = 1, reversed = 0; i < size; i++) {
        for (long bit = size / 2; ((reversed ^= bit) & bit) == 0;)
            bit /= 2;
        if (i < reversed)
            cva_cfloat_swap(a + i, a + reversed);
    }
    for (long half = 1; half < size; half *= 2) {
        cva_cfloat_tick(k, a, size);
        for (cva_cfloat *block = a; block < a + size; block += 2 * half) {
            for (long j = 0; j < half; j++) {
                if (j == 0)
                    cva_cfloat_swap(scratch, block + half);
                else
                    cva_cfloat_mul(k, scratch, block + half + j, unity + j * (size / 2 / half));
                cva_cfloat_sub(k, block + half + j, block + j, scratch);
                cva_cfloat_add(k, block + j, block + j, scratch);
            }
        }
    }
}

typedef struct cva_contour {
    cva_cfloat_ring *ring;
    cva_cfloat_poly *q, *slope; /* x q'(x) */
    long inside, size, points;  /* roots; points in a coset; points so far */
    cva_cfloat *unity;          /* for the transforms */
    cva_cfloat *primitive;      /* a root of unity of order `points`, or `size` at first */
    cva_cfloat *sums[2];        /* of w^m times w q'(w) / q(w), and times 1 / q(w), for m <= inside */
    double condition;           /* log2 of the norm of q over its least value */
} cva_contour;

static cva_contour cva_contour_make(cva_cfloat_ring *k, const cva_cfloat_poly *q, long inside) {
    long size = 1L << cva_ceil_log2(q->len);
    cva_cfloat_poly *polys = cva_cfloat_polys_new(k, 2);
    cva_cfloat *numbers = cva_cfloat_vec(k, 1 + 2 * (inside + 1));
    cva_contour sum = {k,
                       polys,
                       polys + 1,
                       inside,
                       size,
                       0,
                       cva_cfloat_vec(k, size / 2),
                       numbers,
                       {numbers + 1, numbers + inside + 2},
                       0};
    cva_cfloat_poly_set(k, sum.q, q);
    cva_cfloat_poly_derivative(k, sum.slope, sum.q);
    cva_cfloat_poly_shift_up(k, sum.slope, sum.slope, 1);
    cva_cfloat_set_si(k, sum.primitive, -1);
    for (long order = 2; order < size; order *= 2)
        cva_cfloat_sqrt(k, sum.primitive, sum.primitive);
    cva_cfloat_vec_powers(k, sum.unity, sum.primitive, size / 2);
    return sum;
}

/* Adds the points that are `twist` times a root of unity of order `size`. */
static void cva_contour_add_coset(cva_contour *sum, const cva_cfloat *twist) {
    cva_cfloat_ring *k = sum->ring;
    cva_mark scope = cva_enter(k->ctx);
    long size = sum->size, len = sum->q->len;
    cva_cfloat *powers = cva_cfloat_vec(k, len + 1), *t = powers + len;
    cva_cfloat *rows[2] = {cva_cfloat_vec(k, size), cva_cfloat_vec(k, size)};
    const cva_cfloat *coeffs[2] = {sum->slope->coeffs, sum->q->coeffs};
    double norm = cva_cfloat_poly_log_norm(sum->q);
    cva_cfloat_vec_powers(k, powers, twist, len);
    for (int row = 0; row < 2; row++) {
        for (long i = 0; i < len; i++)
            cva_cfloat_mul(k, rows[row] + i, coeffs[row] + i, powers + i);
        cva_cfloat_fourier(k, rows[row], size, sum->unity, t);
    }
    for (long j = 0; j < size; j++) {
        sum->condition = fmax(sum->condition, norm - cva_cfloat_magnitude(k, rows[1] + j));
        cva_cfloat_inv(k, t, rows[1] + j);
        cva_cfloat_mul(k, rows[0] + j, rows[0] + j, t);
        cva_cfloat_swap(rows[1] + j, t);
    }
    for (int row = 0; row < 2; row++) {
        cva_cfloat_fourier(k, rows[row], size, sum->unity, t);
        for (long m = 0; m <= sum->inside; m++)
            cva_cfloat_vec_addmul(k, sum->sums[row] + m, rows[row] + m, 1, powers + m);
    }
    cva_leave(k->ctx, scope);
}

/* Takes the first coset, or doubles the number of points. */
static void cva_contour_extend(cva_contour *sum) {
    cva_cfloat_ring *k = sum->ring;
    cva_mark scope = cva_enter(k->ctx);
    cva_cfloat *twist = cva_cfloat_vec(k, 2), *spacing = twist + 1;
    cva_cfloat_set_si(k, twist, 1);
    if (sum->points > 0) {
        cva_cfloat_set(k, spacing, sum->primitive);
        cva_cfloat_sqrt(k, sum->primitive, spacing);
        cva_cfloat_set(k, twist, sum->primitive);
    }
    for (long cosets = cva_max(sum->points / sum->size, 1); cosets > 0; cosets--) {
        cva_contour_add_coset(sum, twist);
        cva_cfloat_mul(k, twist, twist, spacing);
        sum->points += sum->size;
    }
    cva_leave(k->ctx, scope);
}

/* Whether the sums count as many roots inside as were expected. */
static bool cva_contour_count_agrees(const cva_contour *sum) {
    return fabs(mpfr_get_d(sum->sums[0]->re, MPFR_RNDN) / (double)sum->points - (double)sum->inside) < 0.25;
}

/* F, by Newton's identities, and H(x) = the mean of w (F(w) - F(x)) / ((w - x) q(w)). */
static void cva_contour_start_split(const cva_contour *sum, cva_cfloat_split *split) {
    cva_cfloat_ring *k = sum->ring;
    long degree = sum->inside;
    cva_cfloat_poly_fit(k, split->factor, degree + 1);
    cva_cfloat_poly_fit(k, split->inverse, degree);
    cva_cfloat *f = split->factor->coeffs, *h = split->inverse->coeffs;
    cva_cfloat_set_si(k, f + degree, 1);
    for (long j = degree - 1; j >= 0; j--) {
        cva_cfloat_tick(k, f, 2 * (degree - j));
        cva_cfloat_vec_dot(k, f + j, f + j + 1, sum->sums[0] + 1, 1, degree - j);
        cva_cfloat_div_si(k, f + j, f + j, j - degree);
        cva_cfloat_div_si(k, f + j, f + j, sum->points);
        cva_cfloat_vec_dot(k, h + j, f + j + 1, sum->sums[1] + 1, 1, degree - j);
        cva_cfloat_div_si(k, h + j, h + j, sum->points);
    }
    split->factor->len = degree + 1;
    cva_cfloat_poly_normalize(k, split->inverse, degree);
}

#endif
