/* Van Hoeij's recombination of the p-adic factors of a squarefree polynomial f over Z, on the coefficients
 * of logarithmic derivatives.
 *
 * For a true factor g, the sum of f h' / h over its p-adic factors h is f g' / g, which has small integer
 * coefficients. So the knapsack's classes lie within irreducible factors, and once the classes give
 * polynomials whose product is f, those are irreducible. */
#ifndef CVA_FACTOR_VAN_HOEIJ_H
#define CVA_FACTOR_VAN_HOEIJ_H

#include "../poly/z_gcd.h"
#include "hensel.h"
#include "integers.h"
#include "knapsack.h"

typedef struct cva_recombination {
    const cva_z_poly *f; /* primitive; p divides neither its first nor its last coefficient */
    long count;          /* of local factors */
    cva_zm_ring *ring;
    cva_zm_poly *lifted;
    cva_knapsack sack;
    long classes_tried; /* how many there were at the last trial at this precision */
    long *bounds;
} cva_recombination;

/* Coefficient i of f g' / g is below 2^bounds[i], for each factor g. The result is in the current scope.
 *
 * It is a sum, over at most n roots z, of the sum of f_k z^(k - i - 1) for k > i, which is also minus that
 * sum for k <= i. Take an edge above i + 1 of the upper hull of the points (k, log2 |f_k|), with slope
 * -log2 r. Use the first form if |z| <= r, else the second: no term exceeds 2 to the hull's height at i + 1.
 */
static long *cva_log_derivative_bounds(curvealg_ctx *c, const cva_z_poly *f) {
    long *bounds = CVA_NEW(c, long, 3 * f->len), *heights = bounds + f->len, *hull = heights + f->len;
    for (long k = 0; k < f->len; k++)
        heights[k] = mpz_sgn(f->coeffs + k) ? cva_mpz_bits(f->coeffs + k) : -1;
    long corners = cva_hull_corners(hull, heights, f->len, 1);
    for (long edge = 1; edge < corners; edge++) {
        long left = hull[edge - 1], right = hull[edge];
        int64_t low = heights[left], high = heights[right];
        for (long k = left + 1; k <= right; k++)
            bounds[k - 1] = (long)((low * (right - k) + high * (k - left)) / (right - left)) + 1 +
                            2L * cva_ceil_log2(f->len);
    }
    return bounds;
}

/* r = the primitive polynomial that class `index` suggests. Returns false if it is plainly no factor. */
static bool cva_recombination_candidate(const cva_recombination *job, cva_z_poly *r, const long *class_of,
                                        long index) {
    cva_zm_ring *k = job->ring;
    cva_mark scope = cva_enter(k->ctx);
    cva_zm_poly *product = cva_zm_polys_new(k, 1);
    cva_zm_poly_set_vec(k, product, cva_z_poly_lead(job->f), 1);
    for (long j = 0; j < job->count; j++)
        if (class_of[j] == index)
            cva_zm_poly_mul(k, product, product, job->lifted + j);
    cva_zm_poly_get_z(k, r, product);
    cva_z_poly_primitive(k->ctx, r, r);
    cva_leave(k->ctx, scope);
    return mpz_divisible_p(job->f->coeffs, r->coeffs) &&
           mpz_divisible_p(cva_z_poly_lead(job->f), cva_z_poly_lead(r));
}

/* Whether the product of count >= 1 polynomials is f. It uses them up. */
static bool cva_z_polys_multiply_to(curvealg_ctx *c, cva_z_poly *polys, long count, const cva_z_poly *f) {
    for (long step = 1; step < count; step *= 2)
        for (long i = 0; i + step < count; i += 2 * step)
            cva_z_poly_mul(c, polys + i, polys + i, polys + i + step);
    return cva_z_poly_equal(c, polys, f) == CURVEALG_YES;
}

/* Appends the factors if the classes give them. */
static bool cva_recombination_try(curvealg_ctx *c, cva_recombination *job, cva_list *factors) {
    cva_mark scope = cva_enter(c);
    long *class_of = CVA_SCRATCH(c, long, job->count), count = cva_knapsack_classes(c, &job->sack, class_of);
    bool found = count <= job->sack.lattice.rank && count != job->classes_tried;
    cva_z_poly *candidates = cva_z_polys_new(c, 2 * count), *copies = candidates + count;
    if (found)
        job->classes_tried = count;
    if (count == 1)
        cva_z_poly_set(c, candidates, job->f);
    for (long i = 0; i < count && found; i++) {
        found = count == 1 || cva_recombination_candidate(job, candidates + i, class_of, i);
        cva_z_poly_set(c, copies + i, candidates + i);
    }
    found = found && cva_z_polys_multiply_to(c, copies, count, job->f);
    for (long i = 0; i < count && found; i++)
        cva_z_factors_take(c, factors, candidates + i, 1);
    cva_leave(c, scope);
    return found;
}

/* For each local factor h, the first `window` coefficients of f h' / h, or with `reversed` its last ones,
 * last first. In the current scope. */
static cva_zm_poly *cva_recombination_window(const cva_recombination *job, long window, bool reversed) {
    cva_zm_ring *k = job->ring;
    cva_zm_poly *series = cva_zm_polys_new(k, job->count), *f = cva_zm_polys_new(k, 2), *h = f + 1;
    long len = job->f->len;
    cva_zm_poly_set_vec(k, f, job->f->coeffs + (reversed ? len - window : 0), window);
    if (reversed)
        cva_zm_poly_reverse(k, f, f, window);
    for (long j = 0; j < job->count; j++) {
        cva_zm_poly_set(k, h, job->lifted + j);
        cva_zm_poly_derivative(k, series + j, h);
        if (reversed) {
            cva_zm_poly_reverse(k, series + j, series + j, h->len - 1);
            cva_zm_poly_reverse(k, h, h, h->len);
        }
        cva_assert(k->ctx, cva_zm_series_div(k, series + j, series + j, h, window),
                   "local factors end in units");
        cva_zm_series_mul(k, series + j, series + j, f, window);
        cva_zm_poly_pad(k, series + j, window);
    }
    return series;
}

/* Feeds coefficients from both ends, those with the smaller bound first, until the factors appear. */
static bool cva_recombination_feed(curvealg_ctx *c, cva_recombination *job, cva_list *factors, long window) {
    const cva_zm_poly *ends[2] = {cva_recombination_window(job, window, false),
                                  cva_recombination_window(job, window, true)};
    cva_knapsack *sack = &job->sack;
    long last = job->f->len - 2, used[2] = {0, 1}; /* the last coefficient only counts degrees */
    mpz_set(sack->modulus, job->ring->modulus);
    while (used[0] + used[1] <= last && cva_min(used[0], used[1]) < window) {
        int end =
            used[0] == window || (used[1] < window && job->bounds[last - used[1]] <= job->bounds[used[0]]);
        long place = used[end]++;
        for (long j = 0; j < job->count; j++)
            mpz_set(sack->remainders + j, ends[end][j].coeffs + place);
        cva_knapsack_start_column(c, sack, job->bounds[end ? last - place : place], true);
        while (cva_knapsack_step(c, sack))
            if (cva_recombination_try(c, job, factors))
                return true;
    }
    return false;
}

/* Appends the irreducible factors of f, from its two or more factors modulo p in rising degree. */
static void cva_van_hoeij(curvealg_ctx *c, cva_list *factors, const cva_z_poly *f, uint64_t p,
                          const cva_list *local) {
    cva_mark scope = cva_enter(c);
    cva_recombination job = {f, local->len, NULL, NULL, cva_knapsack_make(c, local->len), 0, NULL};
    job.bounds = cva_log_derivative_bounds(c, f);
    /* A column that runs out of digits leaves long rows behind, and the next one adds to them. Doubles lose
     * track of a few hundred such rows, so then each column gets enough digits to drop its own. */
    long bits = cva_min(job.bounds[0], job.bounds[f->len - 3]) + (job.count < 200 ? 2 : 4) * job.count + 40;
    bool found = false;
    for (long window = 8 + job.count / 8; !found; window *= 2, bits *= 2) {
        cva_mark turn = cva_enter(c);
        cva_limit_numbers(c, 8.0 * (double)f->len, (double)bits);
        window = cva_min(window, f->len / 2);
        job.ring = cva_zm_ring_new(c, p, bits);
        job.lifted = cva_zm_polys_new(job.ring, job.count + 1);
        job.classes_tried = 0;
        cva_zm_poly *monic = job.lifted + job.count;
        cva_zm_poly_set_vec(job.ring, monic, f->coeffs, f->len);
        cva_zm_poly_make_monic(job.ring, monic, monic);
        cva_hensel_lift(job.ring, job.lifted, monic, cva_fp_factor_at(local, 0), job.count);
        found = cva_recombination_try(c, &job, factors) || cva_recombination_feed(c, &job, factors, window);
        cva_leave(c, turn);
    }
    cva_leave(c, scope);
}

#endif
