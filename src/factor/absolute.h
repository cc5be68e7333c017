/* The absolute factors of an irreducible polynomial over Q. They are conjugate, so one over the field of its
 * coefficients stands for all.
 *
 * The proof has two halves. A route shows that there are at most s of them. An exact check then shows that
 * the s conjugates of a candidate multiply to the polynomial. So each is absolutely irreducible, and no
 * smaller field holds one. */
#ifndef CVA_FACTOR_ABSOLUTE_H
#define CVA_FACTOR_ABSOLUTE_H

#include "fac_knap.h"
#include "multivariate.h"
#include "polygon.h"

/* Kronecker's substitution of f with integer numbers, into the box of the monomials of `box`. The result is a
 * polynomial in the generator over Z[x], in the current scope. */
static cva_zx_poly *cva_kpoly_flatten(curvealg_ctx *c, const cva_mpoly *f, const long *box) {
    cva_zx_poly *r = cva_zx_polys_new(c, 1);
    long len = cva_mpoly_degree(f, f->vars - 1) + 1;
    cva_zx_poly_pad(c, r, len);
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        long place = 0;
        for (long v = 0; v < f->vars - 1; v++)
            place = place * box[v] + (long)cva_mpoly_monomial(f, i)[v];
        cva_z_poly_set_coefficient(c, r->coeffs + cva_kpoly_power_at(f, i), place,
                                   mpq_numref(cva_mpoly_coefficient(f, i)));
    }
    r->len = len;
    return r;
}

/* Whether the norm of g, with integer numbers, is a nonzero constant times the irreducible f. If so the ring
 * is a field, since each of its components gives a factor of f over Q.
 *
 * A dense f is compared with the norm itself. For a sparse one: if g divides f over a field, then its norm
 * divides a power of f, and has the degree of f. */
static bool cva_norm_is(cva_nf_ring *k, const cva_mpoly *g, const cva_mpoly *f) {
    enum { CELLS_PER_TERM = 32 };
    curvealg_ctx *c = k->base;
    long *box = CVA_SCRATCH(c, long, f->vars);
    double cells = 1;
    if (cva_kpoly_degree(g) * k->degree != cva_kpoly_degree(f))
        return false;
    for (long v = 0; v < f->vars - 1; v++) {
        box[v] = cva_mpoly_degree(f, v) + 1;
        cells = fmin(cells * (double)box[v], CVA_COUNTLESS);
        if (cva_mpoly_degree(g, v) * k->degree != box[v] - 1)
            return false;
    }
    cva_z_poly *norm = cva_z_polys_new(c, 1);
    if (cells > (double)CELLS_PER_TERM * (double)cva_mpoly_len(f) || cva_mpoly_degree(g, g->vars - 1) == 0) {
        cva_q_poly_get_z(c, norm, cva_z_vec(c, 1), cva_nf_modulus(k));
        return cva_z_poly_is_irreducible(c, norm) &&
               cva_nf_kpoly_divide(k, cva_mpolys_new(c, 1, f->vars), f, g);
    }
    cva_nf_norm(k, norm, cva_kpoly_flatten(c, g, box));
    cva_z_poly_primitive(c, norm, norm);
    return cva_z_poly_equal(c, norm, cva_kpoly_flatten(c, f, box)->coeffs) == CURVEALG_YES;
}

/* If g, with integer numbers, passes that check, the part becomes it. A leading coefficient that is a zero
 * divisor would show that the ring is no field. */
static bool cva_absolute_accept(cva_nf_ring *k, cva_part *part, cva_mpoly *g) {
    curvealg_ctx *c = k->base;
    cva_mpoly *monic = cva_kpoly_copy(c, g);
    if (cva_mpoly_len(g) == 0 || !cva_nf_kpoly_make_monic(k, monic))
        return false;
    cva_kpoly_make_primitive(c, monic);
    if (!cva_norm_is(k, cva_mpoly_bits(monic) < cva_mpoly_bits(g) ? monic : g, &part->poly))
        return false;
    cva_mpoly_swap(&part->poly, monic);
    cva_q_poly_set(c, &part->field, cva_nf_modulus(k));
    return true;
}

/* g = the sum of the numerators times their monomials: a constant multiple of the sum with the numbers. */
static void cva_kpoly_set_numbers(curvealg_ctx *c, cva_mpoly *g, const cva_exponent_set *monomials,
                                  const cva_exact_numbers *numbers) {
    uint32_t *monomial = CVA_NEW(c, uint32_t, g->vars);
    cva_mpoly_truncate(g, 0);
    for (long j = 0; j < numbers->count; j++) {
        memcpy(monomial, cva_exponent_set_at(monomials, j), monomials->keys->item_size);
        for (long i = 0; i < numbers->numerators[j].len; i++) {
            monomial[g->vars - 1] = (uint32_t)i;
            mpq_set_z(cva_mpoly_push(c, g, monomial), numbers->numerators[j].coeffs + i);
        }
    }
    cva_mpoly_normalize(c, g);
}

/* Rewrites g, whose coefficients are numerators over q'(z) of algebraic integers, in a smaller generator.
 * Returns its field, in the current scope. */
static cva_nf_ring *cva_kpoly_shrink_field(curvealg_ctx *c, cva_mpoly *g, const cva_z_poly *q) {
    cva_exponent_set monomials = cva_exponent_set_make(c, g->vars - 1);
    cva_exact_numbers numbers = cva_exact_numbers_make(c, cva_mpoly_len(g));
    cva_z_poly_set(c, numbers.minimal, q);
    for (long i = 0; i < cva_mpoly_len(g); i++) {
        cva_z_poly *numerator =
            numbers.numerators + cva_exponent_set_find(c, &monomials, cva_mpoly_monomial(g, i));
        cva_z_poly_set_coefficient(c, numerator, cva_kpoly_power_at(g, i),
                                   mpq_numref(cva_mpoly_coefficient(g, i)));
    }
    numbers.count = monomials.keys->len;
    cva_exact_numbers_shrink(c, &numbers);
    cva_kpoly_set_numbers(c, g, &monomials, &numbers);
    return cva_exact_numbers_field(c, &numbers);
}

/* Lifts the fibre that a route proposed. */
static bool cva_absolute_lift(curvealg_ctx *c, cva_part *part, cva_absolute_job *job) {
    cva_nf_ring *k = cva_exact_numbers_field(c, &job->numbers);
    long m = job->numbers.count;
    cva_nf *coeffs = cva_exact_numbers_get(k, &job->numbers, cva_z_poly_lead(job->fibre));
    cva_nf_factor piece = {{coeffs, m + 1, m + 1}, 1};
    cva_part *lifted = cva_parts_push(c, cva_parts_new(c), job->f->vars, 1);
    cva_nf_set_si(k, coeffs + m, 1);
    if (!cva_nf_lift_pieces(k, lifted, job->f, &job->line, &piece, 1, &job->search))
        return false;
    /* A short fibre spans little of the field; the whole factor may show a smaller generator. */
    if (m < k->degree + 2 && cva_z_poly_bits(job->numbers.minimal) > 2 * k->degree)
        k = cva_kpoly_shrink_field(c, &lifted->poly, job->numbers.minimal);
    return cva_absolute_accept(k, part, &lifted->poly);
}

static cva_absolute_job cva_absolute_job_make(curvealg_ctx *c, const cva_mpoly *f) {
    cva_absolute_job job;
    memset(&job, 0, sizeof job);
    job.f = f;
    job.irreducible = true;
    job.degree = cva_kpoly_degree(f);
    job.search = cva_search_start(f, false);
    job.field = cva_fp_ring_make(c, cva_absolute_primes_from(job.degree));
    job.fibre = cva_z_polys_new(c, 1);
    return job;
}

/* Takes the next line, in the current scope. Returns whether its fibre is squarefree and of full degree. */
static bool cva_absolute_try_line(curvealg_ctx *c, cva_absolute_job *job) {
    cva_z_poly *gcd = cva_z_polys_new(c, 1);
    job->line = cva_search_line(c, &job->search, job->f->vars - 1);
    job->search.attempts++;
    cva_kpoly_fibre(c, job->fibre, job->f, &job->line, 1);
    if (job->fibre->len <= job->degree)
        return false;
    cva_z_poly_primitive(c, job->fibre, job->fibre);
    cva_z_poly_derivative(c, gcd, job->fibre);
    cva_z_poly_gcd(c, gcd, gcd, job->fibre);
    return gcd->len == 1;
}

static void cva_absolute_next_line(curvealg_ctx *c, cva_absolute_job *job) {
    while (!cva_absolute_try_line(c, job))
        cva_tick(c, job->degree);
}

/* One attempt on a normalized part that is not known to be irreducible. If it is, the same prime shows that
 * and finds its absolute factors. Returns whether the part has become one of them. */
static bool cva_absolute_at_once(curvealg_ctx *c, cva_part *part) {
    cva_mark scope = cva_enter(c);
    cva_absolute_job job = cva_absolute_job_make(c, &part->poly);
    job.irreducible = false;
    bool promising = job.search.plane && !cva_kpoly_is_narrow(job.f) && cva_polytope_gcd(c, job.f) > 1;
    long s = promising && cva_absolute_try_line(c, &job) ? cva_route_of_one_prime(c, &job) : 0;
    if (s == 1)
        cva_q_poly_set_variable(c, &part->field);
    bool done = s == 1 || (s > 1 && cva_absolute_lift(c, part, &job));
    cva_leave(c, scope);
    return done;
}

/* Replaces a part in two or more variables by one of its absolute factors, and sets its field. */
static void cva_absolute_over_q(curvealg_ctx *c, cva_part *part, curvealg_factor_method method) {
    cva_absolute_job job = cva_absolute_job_make(c, &part->poly);
    bool done = method == CURVEALG_FACTOR_DEFAULT &&
                (cva_polytope_gcd(c, job.f) == 1 ||
                 (job.search.plane && cva_kpoly_is_narrow(job.f) && cva_modular_polygon_test(c, job.f)));
    cva_q_poly_set_variable(c, &part->field);
    for (; !done; job.search.effort++) {
        cva_mark turn = cva_enter(c);
        long s = 0;
        cva_absolute_next_line(c, &job);
        if (method == CURVEALG_FACTOR_FAC_KNAP)
            s = cva_route_of_fac_knap(c, &job);
        else if (method == CURVEALG_FACTOR_CHEZE_LECERF)
            s = cva_route_of_cheze_lecerf(c, &job);
        else
            s = cva_route_of_one_prime(c, &job);
        done = s == 1 || (s > 1 && cva_absolute_lift(c, part, &job));
        cva_leave(c, turn);
    }
}

/* The degree of the absolute factors of an irreducible f in two or more variables. If the guess is right, one
 * prime usually confirms that it is not too high; it is known not to be too low. */
static long cva_absolute_degree(curvealg_ctx *c, const cva_mpoly *f, long guess) {
    cva_mark scope = cva_enter(c);
    cva_absolute_job job = cva_absolute_job_make(c, f);
    cva_local_classes local;
    cva_absolute_next_line(c, &job);
    long degree = guess;
    if (cva_local_classes_find(c, &local, &job) < guess) {
        cva_part *part = cva_parts_push(c, cva_parts_new(c), f->vars, 1);
        cva_mpoly_set(c, &part->poly, f);
        cva_absolute_over_q(c, part, CURVEALG_FACTOR_DEFAULT);
        degree = cva_kpoly_degree(&part->poly);
    }
    cva_leave(c, scope);
    return degree;
}

#endif
