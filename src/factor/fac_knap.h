/* The numerical route of Cheze's thesis, Fac-Knap, on discs.
 *
 * On a plane through the line, each root y_i of the fibre starts a branch y_i(x). The branches of a factor
 * sum to a polynomial of degree at most 1 in x, so their second derivatives b_i sum to 0. Lattice reduction
 * looks for these zero sums. The discs hold the true b_i, so the knapsack loses no factor, and its classes
 * lie within absolute factors. On a generic plane there are no other zero sums. */
#ifndef CVA_FACTOR_FAC_KNAP_H
#define CVA_FACTOR_FAC_KNAP_H

#include "fibre_routes.h"

/* F and its partial derivatives on the line. */
enum { CVA_JET_F, CVA_JET_X, CVA_JET_XX, CVA_JET_Y, CVA_JET_XY, CVA_JET_YY, CVA_JET_SIZE };

/* For x along a random direction. In the current scope. */
static cva_z_poly *cva_fac_knap_jet(curvealg_ctx *c, const cva_absolute_job *job) {
    long vars = job->line.vars;
    cva_z_poly *jet = cva_z_polys_new(c, CVA_JET_SIZE);
    cva_mpoly *f = cva_mpolys_new(c, 3, job->f->vars), *sum = f + 1, *partial = f + 2;
    cva_q *direction = cva_q_vec(c, vars);
    for (long v = 0; v < vars; v++)
        mpq_set_si(direction + v, cva_search_coordinate(c, &job->search), 1);
    cva_mpoly_set(c, f, job->f);
    for (int order = CVA_JET_F; order <= CVA_JET_XX; order++) {
        cva_kpoly_fibre(c, jet + order, f, &job->line, 1);
        cva_mpoly_truncate(sum, 0);
        for (long v = 0; v < vars && order < CVA_JET_XX; v++) {
            if (v == job->line.main)
                continue;
            cva_mpoly_derivative(c, partial, f, v);
            cva_mpoly_scale(c, partial, direction + v);
            cva_mpoly_add_signed(c, sum, sum, partial, 1);
        }
        cva_mpoly_swap(f, sum);
    }
    cva_z_poly_derivative(c, jet + CVA_JET_Y, jet + CVA_JET_F);
    cva_z_poly_derivative(c, jet + CVA_JET_XY, jet + CVA_JET_X);
    cva_z_poly_derivative(c, jet + CVA_JET_YY, jet + CVA_JET_Y);
    return jet;
}

/* With a = F_x / F_y, minus the second derivative is (F_xx - 2 F_xy a + F_yy a^2) / F_y. Returns false if the
 * root's disc is too wide. */
static bool cva_branch_bend(cva_cball_ring *k, cva_cball *b, const cva_z_poly *jet, const cva_cball *root) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cball *at = cva_cball_vec(k, CVA_JET_SIZE), *a = at + CVA_JET_F;
    for (int i = CVA_JET_X; i < CVA_JET_SIZE; i++)
        cva_z_poly_at_cball(k, at + i, jet + i, root);
    bool known = cva_cball_div(k, a, at + CVA_JET_X, at + CVA_JET_Y) == CURVEALG_YES;
    cva_cball_mul(k, b, at + CVA_JET_YY, a);
    cva_cball_sub(k, b, b, at + CVA_JET_XY);
    cva_cball_sub(k, b, b, at + CVA_JET_XY);
    cva_cball_mul(k, b, b, a);
    cva_cball_add(k, b, b, at + CVA_JET_XX);
    known = known && cva_cball_div(k, b, b, at + CVA_JET_Y) == CURVEALG_YES;
    cva_leave(k->ctx, scope);
    return known;
}

/* The number of classes, if they are equally large and each may sum to 0. Otherwise 0. */
static long cva_fac_knap_partition(cva_cball_ring *k, long *class_of, const cva_knapsack *sack,
                                   const cva_cball *bends) {
    cva_mark scope = cva_enter(k->ctx);
    long count = cva_knapsack_classes(k->ctx, sack, class_of), *sizes = CVA_NEW(k->ctx, long, count);
    cva_cball *sums = cva_cball_vec(k, count);
    for (long i = 0; i < sack->items; i++) {
        cva_cball_add(k, sums + class_of[i], sums + class_of[i], bends + i);
        sizes[class_of[i]]++;
    }
    bool plausible = true;
    for (long j = 0; j < count; j++)
        plausible = plausible && sizes[j] == sizes[0] && cva_cball_is_zero(k, sums + j) != CURVEALG_NO;
    cva_leave(k->ctx, scope);
    return plausible ? count : 0;
}

/* Feeds the real parts, and then the imaginary parts. Answers as cva_fac_knap_partition. A zero sum of the
 * true numbers is, in the rounded ones, at most the sum of all the errors. */
static long cva_fac_knap_feed(cva_cball_ring *k, long *class_of, cva_knapsack *sack, const cva_cball *bends) {
    long n = sack->items, count = cva_fac_knap_partition(k, class_of, sack, bends);
    long unit = cva_cball_vec_upper(bends, n).exp + 1 - k->precision;
    cva_ball *parts = cva_ball_vec(k, 2);
    mpz_set_ui(sack->modulus, 0);
    mpz_setbit(sack->modulus, (mp_bitcnt_t)k->precision);
    for (int part = 0; part < 2 && count == 0; part++) {
        cva_mag error = cva_mag_make(1, 0);
        for (long i = 0; i < n; i++) {
            cva_cball_get_parts(k, parts, parts + 1, bends + i);
            error = cva_mag_add(error, cva_ball_get_fixed(sack->remainders + i, parts + part, unit));
        }
        cva_knapsack_start_column(k->ctx, sack, error.exp, false);
        while (count == 0 && cva_knapsack_step(k->ctx, sack))
            count = cva_fac_knap_partition(k, class_of, sack, bends);
    }
    return count;
}

/* Makes exact the fibres of the s classes. Answers as cva_conjugates_make_exact. */
static curvealg_truth cva_fac_knap_recover(cva_cball_ring *k, cva_absolute_job *job, const cva_cball *roots,
                                           const long *class_of, long s) {
    long m = job->numbers.count;
    cva_cball_poly *pieces = cva_cball_polys_new(k, s);
    cva_cball *values = cva_cball_vec(k, m * s + 1), *lead = values + m * s;
    cva_cball_set_mpz(k, lead, cva_z_poly_lead(job->fibre));
    for (long i = 0; i < s; i++)
        cva_cball_poly_set_vec(k, pieces + i, lead, 1);
    for (long i = 0; i < job->degree; i++)
        cva_cball_poly_add_root(k, pieces + class_of[i], roots + i);
    for (long i = 0; i < s; i++)
        for (long j = 0; j < m; j++)
            cva_cball_set(k, values + j * s + i, pieces[i].coeffs + j);
    return cva_conjugates_make_exact(k, &job->numbers, values, s);
}

/* A route, as in fibre_routes.h. The precision doubles a few times; then the plane is blamed. */
static long cva_route_of_fac_knap(curvealg_ctx *c, cva_absolute_job *job) {
    long n = job->degree, s = 0, *class_of = CVA_NEW(c, long, n),
         bits = 6 * n + 2 * cva_z_poly_bits(job->fibre) + 128;
    const cva_z_poly *jet = cva_fac_knap_jet(c, job);
    cva_knapsack sack = cva_knapsack_make(c, n);
    cva_complex_roots *found = cva_complex_roots_new(c);
    curvealg_truth exact = CURVEALG_UNKNOWN;
    cva_z_poly_complex_roots(c, found, job->fibre, 64);
    for (int round = 0; round < 3 + job->search.effort && exact == CURVEALG_UNKNOWN; round++, bits *= 2) {
        cva_limit_numbers(c, 16.0 * (double)n, (double)bits);
        cva_cball_ring *k = cva_ball_ring_new(c, bits);
        cva_cball *roots = cva_cball_vec(k, 2 * n), *bends = roots + n;
        bool known = true;
        cva_complex_roots_refine(c, found, bits);
        for (long i = 0; i < n && known; i++) {
            cva_cball_set(k, roots + i, &cva_complex_roots_at(found, i)->disc);
            known = s > 0 || cva_branch_bend(k, bends + i, jet, roots + i);
        }
        if (known && s == 0)
            s = cva_fac_knap_feed(k, class_of, &sack, bends);
        if (s == 1)
            return 1;
        if (s > 1) {
            job->numbers = cva_exact_numbers_make(c, n / s);
            exact = cva_fac_knap_recover(k, job, roots, class_of, s);
        }
    }
    return exact == CURVEALG_YES ? s : 0;
}

#endif
