/* The modular routes from a squarefree fibre of an irreducible F over Z to the fibre of an absolute factor.
 *
 * Every route returns a number s, or 0 on bad luck, and proves that F has at most s absolute factors. If
 * s > 1 it also proposes the lower coefficients of lc(f) g, for g the monic fibre of one factor. */
#ifndef CVA_FACTOR_FIBRE_ROUTES_H
#define CVA_FACTOR_FIBRE_ROUTES_H

#include "cheze_lecerf.h"
#include "generator.h"

typedef struct cva_absolute_job {
    const cva_mpoly *f; /* normalized */
    bool irreducible;   /* over Q; only the default route can do without knowing that */
    long degree;
    cva_search search;
    cva_fp_ring field; /* of the latest prime */
    cva_z_line line;
    cva_z_poly *fibre; /* primitive */
    cva_exact_numbers numbers;
} cva_absolute_job;

/* The primes start above this. They are small, for short transforms, yet accidents in n^2 chances are rare.
 */
static uint64_t cva_absolute_primes_from(long n) {
    return 4096 + 16 * (uint64_t)n * (uint64_t)n;
}

/* The factors of the fibre modulo a prime, and their classes. */
typedef struct cva_local_classes {
    cva_fp_poly *fibre; /* monic */
    cva_fp_line line;
    cva_list *pieces; /* in rising degree, so the first is linear */
    long *class_of, *degrees, count;
} cva_local_classes;

/* Goes on to a prime at which the fibre has a root, and returns a lower bound on the degree of the absolute
 * factors: that of the root's class. The result is in the current scope.
 *
 * The class lies within one factor that is irreducible over F_p. That factor has a simple point over F_p,
 * which conjugate components would all share, so it is absolutely irreducible. It divides the image of an
 * absolute factor of F. */
static long cva_local_classes_find(curvealg_ctx *c, cva_local_classes *local, cva_absolute_job *job) {
    cva_fp_ring *k = &job->field;
    cva_fp_poly *roots = cva_fp_polys_new(k, 2);
    local->fibre = roots + 1;
    while (roots->len < 2) {
        cva_next_good_prime(k, local->fibre, job->fibre);
        cva_fp_poly_root_product(k, roots, local->fibre);
    }
    local->line = cva_fp_line_image(k, &job->line);
    local->pieces = cva_fp_factors_new(k);
    cva_fp_poly_factor_squarefree(k, local->pieces, local->fibre, 1);
    cva_fp_factors_sort(local->pieces);
    local->class_of = CVA_NEW(c, long, local->pieces->len);
    local->degrees = CVA_NEW(c, long, local->pieces->len);
    local->count =
        cva_fp_lecerf_classes(k, local->class_of, job->f, &local->line, local->pieces, job->search.effort);
    for (long i = 0; i < local->pieces->len && local->count > 0; i++)
        local->degrees[local->class_of[i]] += cva_fp_factor_at(local->pieces, i)->poly.len - 1;
    return local->degrees[0];
}

/* Whether the classes, or the fibre over Q, show that F is irreducible. */
static bool cva_local_classes_join(curvealg_ctx *c, const cva_local_classes *local,
                                   const cva_absolute_job *job) {
    cva_list *factors = cva_z_factors_new(c);
    if (local->count > 1 && local->fibre->coeffs[0] != 0)
        cva_van_hoeij(c, factors, job->fibre, job->field.p, local->pieces);
    return local->count == 1 || factors->len == 1;
}

/* For linear factors, z = lc(f) y at a root y of f, and the one number is -z. */
static void cva_route_of_lines(curvealg_ctx *c, cva_absolute_job *job) {
    cva_z_poly *q = job->numbers.minimal, *numerator = job->numbers.numerators;
    cva_z *power = cva_z_vec(c, 1);
    long n = job->degree;
    cva_limit_numbers(c, 2.0 * (double)n, (double)n * (double)cva_mpz_bits(cva_z_poly_lead(job->fibre)));
    cva_z_poly_set(c, q, job->fibre);
    cva_z_poly_fit(c, numerator, n);
    mpz_set_ui(power, 1);
    mpz_set_ui(q->coeffs + n, 1);
    for (long i = n - 1; i >= 0; i--) {
        cva_z_tick(c, power, 8);
        mpz_mul(q->coeffs + i, q->coeffs + i, power);
        mpz_mul_si(numerator->coeffs + i, q->coeffs + i, n - i); /* n q - z q' */
        mpz_mul(power, power, cva_z_poly_lead(job->fibre));
    }
    cva_z_poly_normalize(c, numerator, n);
}

/* Where each class has degree m, it is one factor's fibre, and an orbit by itself. Otherwise some are
 * products of conjugates, which Cheze and Lecerf's recombination separates at the same low precision. */
static bool cva_route_of_orbits(curvealg_ctx *c, cva_absolute_job *job, const cva_local_classes *local,
                                long m) {
    cva_orbit *orbits = CVA_NEW(c, cva_orbit, local->count);
    long n = job->degree;
    for (long i = 0; i < local->count; i++)
        if (local->degrees[i] % m != 0)
            return false;
    if (local->count < n / m) {
        long depth = cva_min(cva_lecerf_depth(n, n, job->search.effort), 2 * n - 1);
        long s = cva_cheze_lecerf(&job->field, orbits, job->f, &local->line, local->fibre, depth, n / m);
        return s == n / m && cva_orbits_make_exact(c, &job->numbers, orbits, 1, job->fibre);
    }
    cva_fq_ring *k = cva_fq_field_new(&job->field, 1);
    cva_fp_factors_merge(&job->field, local->pieces, local->class_of);
    for (long i = 0; i < local->count; i++) {
        orbits[i].residue_ring = k;
        orbits[i].piece = cva_fq_polys_new(k, 1);
        cva_fq_poly_set_fp(k, orbits[i].piece, &cva_fp_factor_at(local->pieces, i)->poly);
    }
    return cva_orbits_make_exact(c, &job->numbers, orbits, local->count, job->fibre);
}

/* The default route: one prime with a simple point, then p-adic lifting of the fibre alone. */
static long cva_route_of_one_prime(curvealg_ctx *c, cva_absolute_job *job) {
    cva_local_classes local;
    long m = cva_local_classes_find(c, &local, job), n = job->degree;
    job->irreducible = job->irreducible || cva_local_classes_join(c, &local, job);
    if (!job->irreducible)
        return 0;
    if (2 * m > n)
        return 1;
    if (m == 0 || n % m != 0)
        return 0;
    job->numbers = cva_exact_numbers_make(c, m);
    if (m == 1)
        cva_route_of_lines(c, job);
    else if (!cva_route_of_orbits(c, job, &local, m))
        return 0;
    cva_exact_numbers_shrink(c, &job->numbers);
    return n / m;
}

/* Cheze and Lecerf's algorithm at its full precision, modulo one prime. */
static long cva_route_of_cheze_lecerf(curvealg_ctx *c, cva_absolute_job *job) {
    cva_fp_poly *fibre = cva_fp_polys_new(&job->field, 1);
    cva_orbit orbit;
    cva_next_good_prime(&job->field, fibre, job->fibre);
    cva_fp_line line = cva_fp_line_image(&job->field, &job->line);
    long s = cva_cheze_lecerf(&job->field, &orbit, job->f, &line, fibre, 2 * job->degree - 1, 1);
    if (s <= 1)
        return s;
    job->numbers = cva_exact_numbers_make(c, job->degree / s);
    if (!cva_orbits_make_exact(c, &job->numbers, &orbit, 1, job->fibre))
        return 0;
    cva_exact_numbers_shrink(c, &job->numbers);
    return s;
}

#endif
