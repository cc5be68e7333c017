/* Newton-Puiseux over complex discs. The routine guesses that every cluster is one root and that whatever may
 * be 0 under the polygon is 0; counting against the tree modulo a good prime then proves it. */
#ifndef CVA_PUISEUX_COMPLEX_H
#define CVA_PUISEUX_COMPLEX_H

#include "../roots/complex_inexact.h"
#include "finite.h"
#include "rational.h"

#define CVA_R(name) cva_cball_##name
#define CVA_T cva_cball
#include "expand.inc"
#include "series.inc"
#undef CVA_R
#undef CVA_T

static bool cva_cball_is_in_support(cva_cball_ring *k, const cva_cball *a) {
    return cva_cball_is_zero(k, a) == CURVEALG_NO;
}

static void cva_cball_embed(const cva_cball_edge_root *root, cva_cball *r, const cva_cball *a) {
    cva_cball_set(root->k, r, a);
}

static bool cva_cball_shortening_factor(const cva_cball_stage *stage, cva_cball *factor, long e) {
    (void)stage;
    (void)factor;
    (void)e;
    return false;
}

/* Shrinks a disc, keeping any root of phi in it that has the given multiplicity. That is a simple root of a
 * derivative g. By the mean value, a root of g in the disc D around z lies in z - g(z) / g'(D). */
static void cva_cball_sharpen_root(cva_cball_ring *k, cva_cball *disc, const cva_cball_poly *phi,
                                   long multiplicity) {
    cva_mark scope = cva_enter(k->ctx);
    cva_cball_poly *g = cva_cball_polys_new(k, 2), *slope = g + 1;
    cva_cball *z = cva_cball_vec(k, 3), *step = z + 1, *divisor = z + 2;
    cva_cball_poly_set(k, slope, phi);
    for (long i = 0; i < multiplicity; i++) {
        cva_cball_poly_swap(g, slope);
        cva_cball_poly_derivative(k, slope, g);
    }
    for (bool halved = true; halved && !cva_mag_is_zero(disc->rad);) {
        cva_cball_set(k, disc, disc);
        cva_cball_set(k, z, disc);
        z->rad = cva_mag_zero();
        cva_cball_poly_evaluate(k, step, g, z);
        cva_cball_poly_evaluate(k, divisor, slope, disc);
        if (cva_cball_div(k, step, step, divisor) != CURVEALG_YES)
            break;
        cva_cball_sub(k, z, z, step);
        /* Towards an exact root such as 0 the radius could fall for ever. */
        cva_mag floor =
            cva_mag_scale(cva_mag_max(cva_cball_upper(z), cva_mag_make(1, -k->precision)), -k->precision);
        halved = cva_mag_cmp(cva_mag_scale(z->rad, 1), disc->rad) < 0 && cva_mag_cmp(z->rad, floor) > 0;
        if (cva_mag_cmp(z->rad, disc->rad) < 0)
            cva_cball_swap(disc, z);
    }
    cva_leave(k->ctx, scope);
}

static bool cva_cball_edge_roots(cva_cball_ring *k, const cva_cball_expansion *job, cva_list *roots,
                                 const cva_cball_poly *phi) {
    (void)job;
    cva_cball *values = cva_cball_vec(k, phi->len);
    if (phi->len == 2) {
        cva_cball_neg(k, values, phi->coeffs);
        cva_cball_edge_root_push(k, roots, values, 1, 1);
        return cva_cball_div(k, values, values, phi->coeffs + 1) == CURVEALG_YES;
    }
    cva_complex_roots *clusters = cva_complex_roots_new(k->ctx);
    if (!cva_cball_poly_clusters(k->ctx, clusters, phi, false, k->precision))
        return false;
    for (long i = 0; i < cva_complex_roots_count(clusters); i++) {
        const cva_complex_root *cluster = cva_complex_roots_at(clusters, i);
        cva_cball_set(k, values + i, &cluster->disc);
        if (cluster->multiplicity > 1)
            cva_cball_sharpen_root(k, values + i, phi, cluster->multiplicity);
        cva_cball_edge_root_push(k, roots, values + i, cluster->multiplicity, 1);
    }
    return true;
}

/* Turns x = x0 + s T^e into x0 + T^e, by the e-th root of 1 / s that is nearest to the real axis. */
static bool cva_cball_place_normalize(cva_cball_stage *place, long e) {
    cva_cball_ring *k = place->k;
    if (e == 1)
        return true;
    cva_cball_poly *binomial = cva_cball_polys_new(k, 1);
    cva_complex_roots *roots = cva_complex_roots_new(k->ctx);
    cva_cball_poly_set_si(k, binomial, -1);
    cva_cball_poly_set_coefficient(k, binomial, e, place->x.coeffs + 1);
    if (!cva_cball_poly_clusters(k->ctx, roots, binomial, false, k->precision) ||
        cva_complex_roots_count(roots) < e)
        return false;
    const cva_cball *best = &cva_complex_roots_at(roots, e - 1)->disc;
    for (long i = e - 2; i >= 0; i--) {
        const cva_cball *root = &cva_complex_roots_at(roots, i)->disc;
        cva_mag margin = cva_mag_scale(cva_cball_upper(root), -16);
        if (cva_mag_cmp(cva_mag_add(cva_mag_of_mpfr(root->im), margin), cva_mag_of_mpfr(best->im)) < 0)
            best = root;
    }
    bool invertible = cva_cball_stage_stretch(place, e, best, 1);
    cva_cball_set_si(k, place->x.coeffs + 1, 1);
    return invertible;
}

/* Whether a disc that leaves out 0 is right to `bits` bits. One that holds 0 must be below 2^(-2 bits). */
static bool cva_cball_is_sharp(const cva_cball *a, long bits) {
    cva_mag size = cva_cball_lower(a);
    return cva_mag_cmp(a->rad, cva_mag_scale(cva_mag_is_zero(size) ? cva_mag_make(1, -bits) : size, -bits)) <=
           0;
}

/* The tree that guides, in the current scope. To prove a prime good takes the resultant. Where that would be
 * large and the centre is rational, the routine first tries to find the tree over Q alone, from as much of
 * the curve as a random prime needed. It gives up at a multiple root that is irrational. */
static const cva_polygon_tree *cva_guiding_tree(curvealg_ctx *c, const cva_sheeted *cover,
                                                const cva_z_poly *centre, curvealg_prime_choice choice) {
    const double large_bits = 1 << 24;
    const cva_zx_poly *f = cover->f;
    double rows = 2 * (double)f->len;
    double bits = rows * (double)cva_zx_poly_degree_x(f) * rows * (double)cva_zx_poly_bits(f);
    uint64_t prime = 0;
    if (choice == CURVEALG_PRIME_LAS_VEGAS && centre->len == 2 && cover->resultant->len == 0 &&
        bits > large_bits) {
        long precision = cva_centre_tree(c, &prime, cover, centre, CURVEALG_PRIME_MONTE_CARLO)->precision;
        cva_nf_ring *k = cva_centre_field(c, centre);
        cva_nf_expansion job = cva_nf_expansion_make(k, false);
        cva_nf *x0 = cva_nf_vec(k, 1);
        cva_nf_set_generator(k, x0);
        job.fields = NULL;
        if (cva_nf_expand_truncated(k, &job, f, x0, precision))
            return job.tree;
    }
    return cva_centre_tree(c, &prime, cover, centre, choice);
}

/* The work over the roots of one irreducible centre. */
typedef struct cva_guided_run {
    const cva_sheeted *cover;
    const cva_polygon_tree *guide;
    cva_complex_roots *centres;
    long precision; /* it only rises, since conjugate points need about the same */
} cva_guided_run;

/* In the current scope. */
static cva_guided_run cva_guided_run_make(curvealg_ctx *c, const cva_sheeted *cover, const cva_z_poly *centre,
                                          curvealg_prime_choice choice, long bits) {
    enum { GUARD_BITS = 64 };
    cva_guided_run run = {cover, cva_guiding_tree(c, cover, centre, choice), cva_complex_roots_new(c),
                          cva_round_up(2 * bits + GUARD_BITS, GUARD_BITS)};
    cva_z_poly_complex_roots(c, run.centres, centre, run.precision);
    return run;
}

static void cva_guided_run_raise(curvealg_ctx *c, cva_guided_run *run) {
    const cva_zx_poly *f = run->cover->f;
    cva_limit_numbers(c, 4 * (double)f->len * (double)run->guide->precision, 2 * (double)run->precision);
    run->precision *= 2;
    cva_complex_roots_refine(c, run->centres, run->precision);
}

/* The places over one of the roots, in the current scope. Returns false if the precision is too low to prove
 * them. */
static bool cva_guided_expand(curvealg_ctx *c, cva_cball_expansion *job, const cva_guided_run *run,
                              long root) {
    cva_cball_ring *k = cva_ball_ring_new(c, run->precision);
    *job = cva_cball_expansion_make(k, true);
    return cva_cball_expand_truncated(k, job, run->cover->f, &cva_complex_roots_at(run->centres, root)->disc,
                                      run->guide->precision) &&
           cva_tree_is_confirmed(c, job->tree, run->guide);
}

#endif
