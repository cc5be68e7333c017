/* A cheap search for a small generator of a field that is given by the conjugates of some of its integers. It
 * stays within the lattice that they span, and never computes a maximal order. All of it only guesses. */
#ifndef CVA_FACTOR_GENERATOR_H
#define CVA_FACTOR_GENERATOR_H

#include "../roots/complex_roots.h"
#include "conjugates.h"
#include "lattice.h"

/* Beyond this degree the search costs more than it gains. */
enum { CVA_SMALL_FIELD_DEGREE = 32 };

/* With this many more numbers than the degree, they are likely to span all that the others do. */
enum { CVA_SPARE_NUMBERS = 6 };

typedef struct cva_generator {
    cva_cball *conjugates;
    long degree;
    double height; /* negative while there is none */
} cva_generator;

/* Keeps z if it is a smaller generator. */
static void cva_generator_offer(cva_cball_ring *k, cva_generator *best, const cva_cball *z) {
    double height = cva_conjugates_height(z, best->degree);
    if ((best->height < 0 || height < best->height - 1e-6) && cva_conjugates_are_apart(k, z, best->degree)) {
        cva_cball_vec_set(k, best->conjugates, z, best->degree);
        best->height = height;
    }
}

static cva_mag cva_cball_vec_upper(const cva_cball *a, long len) {
    cva_mag largest = cva_mag_zero();
    for (long i = 0; i < len; i++)
        largest = cva_mag_max(largest, cva_cball_upper(a + i));
    return largest;
}

static bool cva_conjugates_are_nonzero(cva_cball_ring *k, const cva_cball *a, long s) {
    for (long i = 0; i < s; i++)
        if (cva_cball_is_zero(k, a + i) != CURVEALG_NO)
            return false;
    return true;
}

/* Replaces `count` numbers by shorter ones that span the same lattice, as far as their leading bits tell, and
 * returns how many are not 0. The sums of real and imaginary parts have the length of the conjugates. */
static long cva_conjugates_shorten(cva_cball_ring *k, cva_cball *numbers, long count, long s) {
    enum { LEADING_BITS = 44 };
    cva_mark scope = cva_enter(k->ctx);
    cva_lattice lattice = cva_lattice_make(k->ctx, count, count + s);
    cva_cball *old = cva_cball_vec(k, count * s + 1), *multiple = old + count * s;
    cva_z *entry = cva_z_vec(k->ctx, 1);
    long top = cva_cball_vec_upper(numbers, count * s).exp, kept = 0;
    cva_cball_vec_set(k, old, numbers, count * s);
    for (long j = 0; j < count; j++) {
        lattice.rows[j].entries[j] = 1;
        for (long i = 0; i < s; i++) {
            mpfr_add(multiple->re, old[j * s + i].re, old[j * s + i].im, MPFR_RNDN);
            mpfr_mul_2si(multiple->re, multiple->re, LEADING_BITS - top, MPFR_RNDN);
            lattice.rows[j].entries[count + i] = (int64_t)mpfr_get_d(multiple->re, MPFR_RNDN);
        }
    }
    cva_lattice_reduce(k->ctx, &lattice, 0.99);
    for (long row = 0; row < count; row++) {
        cva_cball *sum = numbers + kept * s;
        cva_cball_vec_zero(k, sum, s);
        for (long j = 0; j < count; j++) {
            cva_cball_tick(k, old, 8 * s);
            mpz_set_d(entry, (double)lattice.rows[row].entries[j]);
            cva_cball_set_mpz(k, multiple, entry);
            if (mpz_sgn(entry) != 0)
                cva_cball_vec_addmul(k, sum, old + j * s, s, multiple);
        }
        kept += cva_conjugates_are_nonzero(k, sum, s);
    }
    cva_leave(k->ctx, scope);
    return kept;
}

/* Appends to the `len` numbers of `basis` the last nonzero values, up to `room` in all. Returns how many
 * there are then. */
static long cva_conjugates_gather(cva_cball_ring *k, cva_cball *basis, long len, long room,
                                  const cva_cball *values, long count, long s) {
    for (long j = count - 1; j >= 0 && len < room; j--)
        if (cva_conjugates_are_nonzero(k, values + j * s, s))
            cva_cball_vec_set(k, basis + s * len++, values + j * s, s);
    return len;
}

/* Shortens for as long as that gains. */
static long cva_conjugates_reduce(cva_cball_ring *k, cva_cball *basis, long len, long s) {
    enum { MOST_ROUNDS = 12 };
    long top = LONG_MAX;
    for (int round = 0; round < MOST_ROUNDS && len > 0; round++) {
        cva_mag largest = cva_cball_vec_upper(basis, len * s);
        if (largest.exp >= top || !cva_mag_is_finite(largest))
            break;
        top = largest.exp;
        len = cva_conjugates_shorten(k, basis, len, s);
    }
    return len;
}

/* Offers a reduced basis of the lattice of 1 and a few of the numbers, and the sums of its neighbours. */
static void cva_generator_from_sums(cva_cball_ring *k, cva_generator *best, const cva_cball *values,
                                    long count) {
    long s = best->degree, room = s + CVA_SPARE_NUMBERS;
    cva_cball *basis = cva_cball_vec(k, (room + 1) * s), *sum = basis + room * s;
    for (long i = 0; i < s; i++)
        cva_cball_set_si(k, basis + i, 1);
    long len = cva_conjugates_reduce(k, basis, cva_conjugates_gather(k, basis, 1, room, values, count, s), s);
    for (long j = 0; j < len; j++)
        cva_generator_offer(k, best, basis + j * s);
    for (long j = 1; j < len; j++) {
        cva_cball_vec_add(k, sum, basis + (j - 1) * s, basis + j * s, s);
        cva_generator_offer(k, best, sum);
    }
}

/* Offers the least integral multiple of a / b that its minimal polynomial shows. The norm of b, times
 * 2^shift, is an integer that clears that polynomial's denominators. */
static void cva_generator_offer_ratio(cva_cball_ring *k, cva_generator *best, const cva_cball *a,
                                      const cva_cball *b, long shift) {
    long s = best->degree;
    cva_cball *ratio = cva_cball_vec(k, s + 1), *lead = ratio + s;
    cva_cball_poly *product = cva_cball_polys_new(k, 1);
    cva_z_poly *integral = cva_z_polys_new(k->ctx, 1);
    cva_cball_poly_set_si(k, product, 1);
    cva_cfloat_scale(product->coeffs, shift);
    for (long i = 0; i < s; i++) {
        if (cva_cball_div(k, ratio + i, a + i, b + i) != CURVEALG_YES)
            return;
        cva_cball_poly_add_root(k, product, ratio + i);
        cva_cball_poly_scale(k, product, product, b + i);
    }
    if (cva_cball_poly_get_integers(k, integral, product) != CURVEALG_YES || integral->len != s + 1)
        return;
    cva_z_poly_primitive(k->ctx, integral, integral);
    cva_cball_set_mpz(k, lead, cva_z_poly_lead(integral));
    cva_cball_vec_scale(k, ratio, ratio, s, lead);
    cva_generator_offer(k, best, ratio);
}

/* The nonzero value of least norm, or NULL. */
static const cva_cball *cva_conjugates_least_norm(cva_cball_ring *k, const cva_cball *values, long count,
                                                  long s) {
    const cva_cball *least = NULL;
    double least_bits = 0;
    for (const cva_cball *a = values; a < values + count * s; a += s) {
        if (!cva_conjugates_are_nonzero(k, a, s))
            continue;
        double bits = 0;
        for (long i = 0; i < s; i++)
            bits += cva_mag_log2(cva_cball_upper(a + i));
        if (!least || bits < least_bits) {
            least = a;
            least_bits = bits;
        }
    }
    return least;
}

/* A factor that is not monic has coefficients with a large common divisor. Weighing each conjugate by the
 * size of a guess at that divisor hides it from the reduction, and it cancels in ratios of the short vectors.
 */
static void cva_generator_from_ratios(cva_cball_ring *k, cva_generator *best, const cva_cball *values,
                                      long count, const cva_cball *divisor) {
    enum { MOST_RATIOS = 3 };
    long s = best->degree, room = s + CVA_SPARE_NUMBERS, shift = 0;
    cva_cball *basis = cva_cball_vec(k, room * s);
    cva_cball_vec_set(k, basis, divisor, s);
    long len = cva_conjugates_gather(k, basis, 1, room, values, count, s);
    for (long i = 0; i < s; i++) {
        long size = cva_cball_upper(divisor + i).exp;
        for (long j = 0; j < len; j++)
            cva_cfloat_scale(basis + j * s + i, -size);
        shift += size;
    }
    len = cva_conjugates_reduce(k, basis, len, s);
    for (long j = 1; j < len && j <= MOST_RATIOS; j++)
        cva_generator_offer_ratio(k, best, basis + j * s, basis, shift);
}

/* Divides the roots of the monic q by d, and multiplies `total` by it, for as long as they stay integers. */
static void cva_divide_roots(curvealg_ctx *c, cva_z_poly *q, cva_z *total, const cva_z *d) {
    cva_mark scope = cva_enter(c);
    cva_z *power = cva_z_vec(c, 1);
    cva_z_poly *divided = cva_z_polys_new(c, 1);
    for (bool divisible = mpz_cmp_ui(d, 1) > 0; divisible;) {
        cva_z_poly_set(c, divided, q);
        mpz_set_ui(power, 1);
        for (long i = q->len - 2; i >= 0 && divisible; i--) {
            cva_z_tick(c, power, 8);
            mpz_mul(power, power, d);
            divisible = cva_z_div(c, divided->coeffs + i, q->coeffs + i, power) == CURVEALG_YES;
        }
        if (divisible) {
            cva_z_poly_swap(q, divided);
            mpz_mul(total, total, d);
        }
    }
    cva_leave(c, scope);
}

/* r = a large integer that divides the roots of a squarefree monic q of degree 2 or more, found by trial
 * division and a square root. */
static void cva_root_content(curvealg_ctx *c, cva_z *r, cva_z_poly *q) {
    enum { TRIAL_BELOW = 2000 };
    cva_z *common = cva_z_vec(c, 2), *divisor = common + 1;
    cva_z_vec_gcd(c, common, q->coeffs, q->len - 1);
    mpz_set_ui(r, 1);
    for (unsigned long d = 2; d < TRIAL_BELOW && mpz_cmp_ui(common, 1) > 0; d++) {
        mpz_set_ui(divisor, d);
        if (mpz_remove(common, common, divisor) > 0)
            cva_divide_roots(c, q, r, divisor);
    }
    cva_divide_roots(c, q, r, common);
    mpz_sqrt(divisor, common);
    cva_divide_roots(c, q, r, divisor);
}

/* Offers (factor z - shift) / content, for the shift that brings the trace near 0. */
static void cva_generator_centre(cva_cball_ring *k, cva_generator *best, long factor) {
    long s = best->degree;
    cva_cball *z = cva_cball_vec(k, s + 1), *scalar = z + s;
    cva_z_poly *q = cva_z_polys_new(k->ctx, 1);
    cva_z *number = cva_z_vec(k->ctx, 1);
    cva_cball_set_si(k, scalar, factor);
    cva_cball_vec_scale(k, z, best->conjugates, s, scalar);
    if (cva_conjugates_polynomial(k, q, z, s) != CURVEALG_YES)
        return;
    mpz_tdiv_q_ui(number, q->coeffs + s - 1, (unsigned long)s);
    cva_cball_set_mpz(k, scalar, number);
    for (long i = 0; i < s; i++)
        cva_cball_add(k, z + i, z + i, scalar);
    mpz_neg(number, number);
    cva_z_poly_taylor_shift(k->ctx, q, q, number);
    cva_root_content(k->ctx, number, q);
    cva_cball_set_mpz(k, scalar, number);
    for (long i = 0; i < s; i++)
        cva_cball_div(k, z + i, z + i, scalar);
    if (s == 2 && factor == 2)
        best->height = -1; /* a square root is easiest to read */
    cva_generator_offer(k, best, z);
}

/* Makes exact the r->count algebraic integers whose s >= 2 conjugates each are given, in terms of a small
 * generator. Answers NO if the discs hold no such integers, and UNKNOWN if they are too wide to tell, or to
 * show that the numbers generate a field of degree s. */
static curvealg_truth cva_conjugates_make_exact(cva_cball_ring *k, cva_exact_numbers *r,
                                                const cva_cball *values, long s) {
    enum { MOST_COMBINATIONS = 40, SMALL_BITS = 2 };
    cva_mark scope = cva_enter(k->ctx);
    cva_generator best = {cva_cball_vec(k, s), s, -1};
    cva_cball *plain = cva_cball_vec(k, s + 1), *weight = plain + s;
    for (long j = r->count - 1; j >= 0; j--)
        cva_generator_offer(k, &best, values + j * s);
    for (long turn = 0; turn < MOST_COMBINATIONS && best.height < 0; turn++) {
        for (long j = 0; j < r->count; j++) {
            cva_cball_set_si(k, weight, (long)cva_random_below(k->ctx, (uint64_t)(3 + turn * s)) - 1);
            cva_cball_vec_addmul(k, plain, values + j * s, s, weight);
        }
        cva_generator_offer(k, &best, plain);
    }
    curvealg_truth exact = CURVEALG_UNKNOWN;
    if (best.height >= 0) {
        cva_cball_vec_set(k, plain, best.conjugates, s);
        if (s <= CVA_SMALL_FIELD_DEGREE) {
            cva_generator_from_sums(k, &best, values, r->count);
            const cva_cball *divisor = cva_conjugates_least_norm(k, values, r->count, s);
            if (divisor && best.height > (double)SMALL_BITS * (double)s)
                cva_generator_from_ratios(k, &best, values, r->count, divisor);
            cva_generator_centre(k, &best, 1);
            cva_generator_centre(k, &best, s);
        }
        exact = best.height >= 0 ? cva_conjugates_express(k, r, values, best.conjugates, s) : exact;
        if (exact != CURVEALG_YES)
            exact = cva_conjugates_express(k, r, values, plain, s);
    }
    cva_leave(k->ctx, scope);
    return exact;
}

/* The roots of a squarefree f, to the ring's precision, in the current scope. */
static cva_cball *cva_z_poly_root_discs(cva_cball_ring *k, const cva_z_poly *f) {
    cva_complex_roots *roots = cva_complex_roots_new(k->ctx);
    cva_cball *discs = cva_cball_vec(k, f->len - 1);
    cva_z_poly_complex_roots(k->ctx, roots, f, k->precision);
    for (long i = 0; i < f->len - 1; i++)
        cva_cball_set(k, discs + i, &cva_complex_roots_at(roots, i)->disc);
    return discs;
}

/* Expresses the numbers by a smaller generator, if it finds one. */
static void cva_exact_numbers_shrink(curvealg_ctx *c, cva_exact_numbers *numbers) {
    long s = numbers->minimal->len - 1, bits = cva_z_poly_bits(numbers->minimal);
    if (s > CVA_SMALL_FIELD_DEGREE)
        return;
    cva_mark scope = cva_enter(c);
    for (long j = 0; j < numbers->count; j++)
        bits = cva_max(bits, cva_z_poly_bits(numbers->numerators + j));
    cva_cball_ring *k = cva_ball_ring_new(c, 3 * bits + 16 * s + 256);
    cva_cball *values = cva_cball_vec(k, numbers->count * s + 1), *slope = values + numbers->count * s;
    const cva_cball *roots = cva_z_poly_root_discs(k, numbers->minimal);
    cva_z_poly *derivative = cva_z_polys_new(c, 1);
    cva_exact_numbers smaller = cva_exact_numbers_make(c, numbers->count);
    bool known = true;
    cva_z_poly_derivative(c, derivative, numbers->minimal);
    for (long i = 0; i < s; i++) {
        cva_z_poly_at_cball(k, slope, derivative, roots + i);
        for (long j = 0; j < numbers->count && known; j++) {
            cva_z_poly_at_cball(k, values + j * s + i, numbers->numerators + j, roots + i);
            known = cva_cball_div(k, values + j * s + i, values + j * s + i, slope) == CURVEALG_YES;
        }
    }
    if (known && cva_conjugates_make_exact(k, &smaller, values, s) == CURVEALG_YES) {
        cva_z_poly_swap(numbers->minimal, smaller.minimal);
        for (long j = 0; j < numbers->count; j++)
            cva_z_poly_swap(numbers->numerators + j, smaller.numerators + j);
    }
    cva_leave(c, scope);
}

#endif
