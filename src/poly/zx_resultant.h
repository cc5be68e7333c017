/* The multi-modular resultant, and principal subresultant coefficients, of bivariate polynomials.
 *
 * Modulo each prime, x runs through a random coset of roots of unity: transforms evaluate, Euclid's algorithm
 * runs on one point in each vector lane, and a truncated transform interpolates. The numbers of points and of
 * primes come from bounds on the result, so nothing is guessed. */
#ifndef CVA_POLY_ZX_RESULTANT_H
#define CVA_POLY_ZX_RESULTANT_H

#include "../base/list.h"
#include "../ring/remainders.h"
#include "deflate.h"
#include "ntt.h"

typedef struct cva_resultant_job {
    long m, n, first, count;  /* as in cva_euclid_job */
    long *starts;             /* where each coefficient in y, of f and then of g, lies among the digits */
    const cva_digits *digits; /* for each prime */
    long longest;             /* of those coefficients */
    long len;                 /* a bound on the terms of a result */
    long points;
    cva_prime *primes;
    cva_f30 **rows; /* for each prime, the results one after another */
} cva_resultant_job;

/* The greatest degree of a term, when x weighs 1 and y weighs `weight`. */
static double cva_zx_poly_weighted_degree(const cva_zx_poly *f, long weight) {
    double degree = (double)cva_z_poly_degree(cva_zx_poly_lead(f)) + (double)weight * (double)(f->len - 1);
    for (long i = 0; i < f->len; i++)
        if (f->coeffs[i].len > 0)
            degree = fmax(degree, (double)cva_z_poly_degree(f->coeffs + i) + (double)weight * (double)i);
    return degree;
}

/* A bound on the degree of s_j. An entry of its determinant has degree at most the weighted degree of the row
 * less that of the column, and every term takes each row and column once. Doubles hold these exactly. */
static double cva_subresultant_degree_bound(const cva_zx_poly *f, const cva_zx_poly *g, long index) {
    double m = (double)(f->len - 1), n = (double)(g->len - 1), j = (double)index, best = DBL_MAX;
    for (long weight = -1; weight <= 4; weight++) {
        double rows = (n - j) * cva_zx_poly_weighted_degree(f, weight) +
                      (m - j) * cva_zx_poly_weighted_degree(g, weight);
        if (fabs(rows) < 1e14 && m * n < 1e14)
            best = fmin(best, rows - (double)weight * (m * n - j * j));
    }
    return fmax(best, 0);
}

/* A bound on the squared length of a row of Sylvester's matrix, for |x| = 1. */
static cva_mag cva_sylvester_row_bound(const cva_zx_poly *f) {
    cva_mag sum = cva_mag_zero();
    for (long i = 0; i < f->len; i++)
        sum = cva_mag_add(sum, cva_mag_pow(cva_z_poly_norm1(f->coeffs + i), 2));
    return sum;
}

/* A bound on the coefficients of s_j and of all later ones: Hadamard's on the unit circle, then Cauchy's. */
static cva_mag cva_subresultant_size_bound(const cva_zx_poly *f, const cva_zx_poly *g, long j) {
    cva_mag square = cva_mag_mul(cva_mag_pow(cva_sylvester_row_bound(f), g->len - 1 - j),
                                 cva_mag_pow(cva_sylvester_row_bound(g), f->len - 1 - j));
    return cva_mag_sqrt_rounded(square, true);
}

static bool cva_z_poly_vanishes_mod(const cva_z_poly *f, uint32_t p) {
    for (long i = f->len - 1; i >= 0; i--)
        if (!mpz_divisible_ui_p(f->coeffs + i, p))
            return false;
    return true;
}

static bool cva_f30_vec_has_zero(const cva_f30 *a, long len) {
    bool found = false;
    for (long i = 0; i < len; i++)
        found |= a[i] == 0;
    return found;
}

/* Runs Euclid on a block of points. The rare vector whose lanes disagree is redone lane by lane. */
static void cva_resultant_block(cva_f30_ring *k, const cva_euclid_job *euclid, long points) {
    for (long point = 0; point < points; point += k->kernels->width) {
        cva_tick(k->ctx, cva_min(euclid->m, CVA_WORK_PER_POLL / euclid->n + 1) * euclid->n * 4);
        if (!k->kernels->subresultants(k->m, euclid, point))
            for (long lane = 0; lane < k->kernels->width; lane++)
                cva_portable_subresultants(k->m, euclid, point + lane);
    }
}

/* Sets a row of `block` values for each coefficient in y, at the leaves under a node. For short coefficients,
 * sums over a table of powers are quicker than transforms. */
static void cva_resultant_evaluate(const cva_resultant_job *job, const cva_ntt *ntt, cva_f30 *values,
                                   long block, long node, const cva_f30 *residues) {
    enum { SUMS_UP_TO = 64 };
    cva_f30_ring *k = ntt->k;
    cva_mark scope = cva_enter(k->ctx);
    cva_f30 *powers = NULL;
    if (block <= SUMS_UP_TO) {
        const cva_f30 x[2] = {0, k->m.one};
        powers = cva_f30_aligned(k->ctx, job->longest + 1, block);
        for (long i = 0; i < block; i++)
            powers[i] = k->m.one;
        cva_ntt_evaluate_node(ntt, powers + block, block, node, x, 2);
        for (long i = 2; i < job->longest; i++)
            k->kernels->mul(k->m, powers + i * block, powers + i / 2 * block, powers + (i + 1) / 2 * block,
                            block);
    }
    for (long i = 0; i < job->m + job->n + 2; i++, values += block) {
        long len = job->starts[i + 1] - job->starts[i];
        if (powers)
            k->kernels->combine(k->m, values, powers, residues + job->starts[i], len, block);
        else
            cva_ntt_evaluate_node(ntt, values, block, node, residues + job->starts[i], len);
    }
    cva_leave(k->ctx, scope);
}

/* Sets `count` rows of fractions to the s_j at the leaves of the transform. Returns false if a leading
 * coefficient vanishes at one of them. */
static bool cva_resultant_values(const cva_resultant_job *job, const cva_ntt *ntt, const cva_f30 *residues,
                                 cva_f30 *numerators, cva_f30 *denominators) {
    cva_f30_ring *k = ntt->k;
    long rows = job->m + job->n + 2, block = cva_ntt_size(job->longest);
    cva_f30 *values = cva_f30_aligned(k->ctx, rows, block);
    cva_euclid_job euclid = {job->m, job->n, job->first, job->count,  values,
                             block,  NULL,   NULL,       job->points, NULL};
    euclid.work = cva_f30_aligned(k->ctx, rows, CVA_MAX_LANES);
    for (long i = 0; i < job->count * job->points; i++) {
        numerators[i] = 0;
        denominators[i] = k->m.one;
    }
    for (long start = 0; start < job->points; start += block) {
        long points = cva_min(block, job->points - start);
        cva_resultant_evaluate(job, ntt, values, block, start / block, residues);
        if (cva_f30_vec_has_zero(values + job->m * block, points) ||
            cva_f30_vec_has_zero(values + (rows - 1) * block, points))
            return false;
        euclid.numerators = numerators + start;
        euclid.denominators = denominators + start;
        cva_resultant_block(k, &euclid, points);
    }
    return true;
}

/* The results modulo the prime of that index, from the points of the coset of `twist`. Fails as
 * cva_resultant_values. */
static bool cva_resultant_image(const cva_resultant_job *job, const cva_ntt *ntt, cva_f30 twist, long index) {
    cva_f30_ring *k = ntt->k;
    long total = job->count * job->points;
    cva_f30 *residues = CVA_SCRATCH(k->ctx, cva_f30, job->digits[index].width);
    cva_f30 *powers = CVA_SCRATCH(k->ctx, cva_f30, 2 * ntt->size), *result = powers + ntt->size;
    cva_f30 *numerators = CVA_SCRATCH(k->ctx, cva_f30, 3 * total), *denominators = numerators + total;
    cva_digits_reduce(k, residues, job->digits + index);
    cva_f30_vec_geometric(k, powers, k->m.one, twist, job->longest);
    for (long i = 0; i < job->m + job->n + 2; i++) {
        cva_f30 *terms = residues + job->starts[i];
        k->kernels->mul(k->m, terms, terms, powers, job->starts[i + 1] - job->starts[i]);
    }
    if (!cva_resultant_values(job, ntt, residues, numerators, denominators))
        return false;
    cva_f30_vec_invert(k, denominators, total, denominators + total);
    cva_f30_vec_geometric(k, powers, k->m.one, cva_f30_reciprocal(k, twist), job->len);
    for (long j = 0; j < job->count; j++) {
        k->kernels->mul(k->m, result, numerators + j * job->points, denominators + j * job->points,
                        job->points);
        cva_ntt_interpolate(ntt, result, job->points);
        k->kernels->mul(k->m, job->rows[index] + j * job->len, result, powers, job->len);
    }
    return true;
}

static void cva_resultant_task(curvealg_ctx *c, void *data, long index) {
    enum { COSETS_TO_TRY = 200 };
    const cva_resultant_job *job = (const cva_resultant_job *)data;
    cva_f30_ring k = cva_f30_ring_make(c, job->primes[index]);
    cva_ntt ntt = cva_ntt_make(&k, cva_max(job->points, job->longest));
    for (int attempt = 0; attempt < COSETS_TO_TRY; attempt++) {
        cva_mark scope = cva_enter(c);
        if (cva_resultant_image(job, &ntt, 1 + (cva_f30)cva_random_below(c, k.m.p - 1), index))
            return;
        cva_leave(c, scope);
    }
    cva_fail(c, CURVEALG_TOO_LARGE, "the resultant is too large for word-size primes");
}

/* Chooses primes that keep the degrees in y, and whose product exceeds twice the bound. Returns how many. */
static long cva_resultant_choose_primes(curvealg_ctx *c, cva_resultant_job *job, const cva_zx_poly *f,
                                        const cva_zx_poly *g, cva_mag bound) {
    long count = 0, most = bound.exp / CVA_PRIME_BITS + 2;
    cva_mag product = cva_mag_make(1, -1);
    job->primes = CVA_SCRATCH(c, cva_prime, most);
    job->rows = CVA_SCRATCH(c, cva_f30 *, most);
    for (long index = 0; cva_mag_cmp(product, bound) <= 0; index++) {
        cva_prime prime = cva_nth_prime(c, index);
        if (!cva_ntt_fits(prime, cva_max(job->points, job->longest)))
            cva_fail(c, CURVEALG_TOO_LARGE, "the resultant is too large for word-size primes");
        if (cva_z_poly_vanishes_mod(cva_zx_poly_lead(f), prime.p) ||
            cva_z_poly_vanishes_mod(cva_zx_poly_lead(g), prime.p))
            continue;
        job->primes[count] = prime;
        job->rows[count++] = CVA_SCRATCH(c, cva_f30, job->count * job->len);
        product = cva_mag_mul_down(product, cva_mag_make(prime.p, 0));
    }
    return count;
}

static void cva_resultant_load(curvealg_ctx *c, cva_resultant_job *job, const cva_zx_poly *f,
                               const cva_zx_poly *g, long primes) {
    long rows = f->len + g->len;
    cva_limit_bytes(c, 8.0 * (double)rows * (double)job->longest);
    job->starts = CVA_NEW(c, long, rows + 1);
    for (long i = 0; i < rows; i++)
        job->starts[i + 1] = job->starts[i] + (i < f->len ? f->coeffs[i].len : g->coeffs[i - f->len].len);
    const cva_z **values = CVA_SCRATCH(c, const cva_z *, job->starts[rows]);
    for (long i = 0; i < rows; i++) {
        const cva_z_poly *row = i < f->len ? f->coeffs + i : g->coeffs + i - f->len;
        for (long j = 0; j < row->len; j++)
            values[job->starts[i] + j] = row->coeffs + j;
    }
    job->digits = cva_digits_for_primes(c, values, job->starts[rows], job->primes, primes);
}

/* If f and g are polynomials in a power of x, puts x for it, in the current scope. Returns the exponent. */
static long cva_resultant_deflate(curvealg_ctx *c, const cva_zx_poly **f, const cva_zx_poly **g) {
    long stride = cva_max(cva_zx_poly_stride_x(*g, cva_zx_poly_stride_x(*f, 0)), 1);
    *f = cva_zx_poly_deflated(c, *f, stride, 1);
    *g = cva_zx_poly_deflated(c, *g, stride, 1);
    return stride;
}

/* Without its primes and digits, for results of `bits` bits in x^stride. In the current scope. */
static cva_resultant_job cva_resultant_job_make(curvealg_ctx *c, const cva_zx_poly *f, const cva_zx_poly *g,
                                                long first, long count, long stride, long bits) {
    cva_resultant_job job = {f->len - 1, g->len - 1, first, count, NULL, NULL, 0, 0, 0, NULL, NULL};
    double degree = 0;
    for (long j = first; j < first + count; j++)
        degree = fmax(degree, cva_subresultant_degree_bound(f, g, j));
    cva_limit_degree(c, degree * (double)stride);
    cva_limit_numbers(c, 2 * (double)count * (degree + 1), (double)bits);
    job.len = (long)degree + 1;
    job.points = cva_round_up(job.len, CVA_MIN_TRANSFORM);
    job.longest = cva_max(cva_zx_poly_degree_x(f), cva_zx_poly_degree_x(g)) + 1;
    return job;
}

/* r = the resultant modulo one prime, which it returns, as residues. Needs deg f >= deg g >= 1. */
static uint32_t cva_zx_poly_resultant_image(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f,
                                            const cva_zx_poly *g) {
    cva_mark scope = cva_enter(c);
    long stride = cva_resultant_deflate(c, &f, &g);
    cva_resultant_job job = cva_resultant_job_make(c, f, g, 0, 1, stride, 0);
    cva_resultant_load(c, &job, f, g, cva_resultant_choose_primes(c, &job, f, g, cva_mag_make(1, 0)));
    cva_resultant_task(c, &job, 0);
    cva_modulus m = cva_modulus_make(job.primes->p);
    cva_z_poly_fit(c, r, job.len);
    for (long i = 0; i < job.len; i++)
        mpz_set_ui(r->coeffs + i, cva_mont_to_word(m, job.rows[0][i]));
    cva_z_poly_normalize(c, r, job.len);
    cva_z_poly_inflate(c, r, stride);
    cva_leave(c, scope);
    return m.p;
}

/* r[i] = the coefficient of y^j in the subresultant S_j(f, g), for j = first + i and i < count. Needs
 * deg f >= deg g >= first + count. */
static void cva_zx_poly_principal_subresultants(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f,
                                                const cva_zx_poly *g, long first, long count) {
    cva_mark scope = cva_enter(c);
    long stride = cva_resultant_deflate(c, &f, &g);
    cva_mag bound = cva_subresultant_size_bound(f, g, first);
    cva_resultant_job job = cva_resultant_job_make(c, f, g, first, count, stride, bound.exp);
    long primes = cva_resultant_choose_primes(c, &job, f, g, bound);
    cva_resultant_load(c, &job, f, g, primes);
    cva_z *lifted = cva_z_vec(c, count * job.len);
    cva_parallel(c, "resultant", cva_resultant_task, &job, primes,
                 (double)job.points * ((double)f->len * (double)g->len / 4 + 16) +
                     (double)job.digits->count * (double)job.digits->width / 4);
    cva_crt_reconstruct(c, lifted, count * job.len, job.primes, job.rows, primes);
    for (long j = 0; j < count; j++) {
        cva_z_poly_fit(c, r + j, job.len);
        for (long i = 0; i < job.len; i++)
            cva_z_swap(r[j].coeffs + i, lifted + j * job.len + i);
        cva_z_poly_normalize(c, r + j, job.len);
        cva_z_poly_inflate(c, r + j, stride);
    }
    cva_leave(c, scope);
}

/* The Sylvester determinant with respect to y; 0 if f or g is 0. With r outside both. */
static void cva_zx_poly_resultant_modular(curvealg_ctx *c, cva_z_poly *r, const cva_zx_poly *f,
                                          const cva_zx_poly *g) {
    const cva_zx_poly *longer = f->len < g->len ? g : f, *shorter = f->len < g->len ? f : g;
    if (shorter->len == 0) {
        r->len = 0;
    } else if (shorter->len == 1) {
        double exponent = (double)(longer->len - 1), degree = exponent * (double)(shorter->coeffs->len - 1);
        cva_limit_degree(c, degree);
        cva_limit_numbers(c, degree + 1, exponent * cva_mag_log2(cva_z_poly_norm1(shorter->coeffs)));
        cva_z_poly_pow(c, r, shorter->coeffs, longer->len - 1);
    } else {
        cva_zx_poly_principal_subresultants(c, r, longer, shorter, 0, 1);
        if (longer != f && f->len % 2 == 0 && g->len % 2 == 0)
            cva_z_poly_neg(c, r, r);
    }
}

#endif
