/* Clusters of roots for every polynomial in a cva_cball_poly, and the isolator of Mehlhorn, Sagraloff and
 * Wang.
 *
 * The nodes stop where the radii of p hide its values, so a multiple root keeps a ring of nodes of about the
 * size to which it can spread. With w_j >= |W_j| for all polynomials in p, Rouche's theorem gives each of
 * them as many roots as nodes inside any circle on which sum w_j / |x - b_j| < 1. */
#ifndef CVA_ROOTS_COMPLEX_INEXACT_H
#define CVA_ROOTS_COMPLEX_INEXACT_H

#include "complex_gaussian.h"

/* A partition of the nodes. An exact root at 0 takes part as one more node, of weight 0. */
typedef struct cva_grouping {
    const cva_nodes *nodes;
    long count, zeros;
    const cva_cball **points;
    cva_mag *weights;
    long *leaders; /* of each node's group */
    bool *proven;  /* for a leader: its disc holds the roots of its group, and meets no other proven disc */
    cva_cball *discs; /* likewise */
    cva_mag *distances;
} cva_grouping;

static cva_grouping cva_grouping_make(curvealg_ctx *c, const cva_nodes *s, long zeros) {
    long count = s->count + (zeros > 0);
    cva_grouping g = {s,
                      count,
                      zeros,
                      CVA_SCRATCH(c, const cva_cball *, count),
                      CVA_NEW(c, cva_mag, count),
                      CVA_SCRATCH(c, long, count),
                      CVA_NEW(c, bool, count),
                      cva_cball_vec(s->ring, count),
                      CVA_SCRATCH(c, cva_mag, count)};
    for (long j = 0; j < count; j++) {
        g.leaders[j] = j;
        g.points[j] = j < s->count ? s->points + j : cva_cball_vec(s->ring, 1);
        g.weights[j] = j < s->count ? cva_cball_upper(s->weights + j) : cva_mag_zero();
    }
    return g;
}

/* Centres a group's disc at the weighted mean of its nodes, or on the real axis if p is real and the disc
 * will reach it. Sets the distances: from above for members, from below for others. Returns the sum of the
 * members' weights. */
static cva_mag cva_group_centre(curvealg_ctx *c, cva_grouping *g, long leader) {
    cva_cball *disc = g->discs + leader, *offset = cva_cball_vec(g->nodes->ring, 1);
    cva_mag weight = cva_mag_zero();
    long precision = 2;
    bool above = false, below = false;
    for (long j = 0; j < g->count; j++)
        if (g->leaders[j] == leader)
            precision = cva_max(precision, mpfr_get_prec(g->points[j]->re));
    cva_cfloat_ring *k = cva_ball_ring_new(c, precision + 32);
    cva_cfloat *share = cva_cfloat_vec(k, 2), *total = share + 1;
    cva_cfloat_set_si(k, disc, 0);
    for (long j = 0; j < g->count; j++) {
        if (g->leaders[j] == leader) {
            cva_mag_get_mpfr(share->re, g->weights[j]);
            cva_cfloat_vec_addmul(k, disc, g->points[j], 1, share);
            cva_cfloat_add(k, total, total, share);
            weight = cva_mag_add(weight, g->weights[j]);
            above |= mpfr_sgn(g->points[j]->im) >= 0;
            below |= mpfr_sgn(g->points[j]->im) <= 0;
        }
    }
    cva_cfloat_div(k, disc, disc, total); /* an exact 0, of no weight, stays as it is */
    if (g->nodes->p.real &&
        ((above && below) || cva_mag_cmp(cva_mag_of_mpfr(disc->im), cva_mag_scale(weight, 1)) < 0))
        mpfr_set_zero(disc->im, 1);
    for (long j = 0; j < g->count; j++) {
        cva_cball_sub(g->nodes->ring, offset, disc, g->points[j]);
        g->distances[j] = (g->leaders[j] == leader ? cva_cball_upper : cva_cball_lower)(offset);
    }
    return weight;
}

/* The sum of Rouche's test on the circle of the given radius, over the members or over the others. A node on
 * the wrong side counts as infinite. Sets `heaviest` to the node that counts most, if there is any. */
static cva_mag cva_group_sum(const cva_grouping *g, long leader, cva_mag radius, bool members,
                             long *heaviest) {
    cva_mag sum = cva_mag_zero(), largest = cva_mag_zero();
    for (long j = 0; j < g->count; j++) {
        if ((g->leaders[j] == leader) != members)
            continue;
        cva_mag gap =
            members ? cva_mag_sub_down(radius, g->distances[j]) : cva_mag_sub_down(g->distances[j], radius);
        cva_mag term = cva_mag_div(g->weights[j], gap);
        sum = cva_mag_add(sum, term);
        if (cva_mag_cmp(term, largest) >= 0) {
            largest = term;
            *heaviest = j;
        }
    }
    return sum;
}

/* Widens the disc from just beyond its farthest member until the test holds, and returns -1. Otherwise
 * returns the node that was most in the way when the members first left room for others. */
static long cva_group_find_radius(const cva_grouping *g, long leader, cva_mag extent, cva_mag weight) {
    cva_cball *disc = g->discs + leader;
    cva_mag one = cva_mag_make(1, 0);
    cva_mag margin = cva_mag_max(cva_mag_scale(weight, -6), cva_mag_scale(extent, -16));
    long obstacle = -1, heaviest = leader;
    for (int turn = 0; turn < 30; turn++, margin = cva_mag_mul(margin, cva_mag_make(5, -2))) {
        disc->rad = cva_mag_add(extent, margin);
        cva_mag inner = cva_group_sum(g, leader, disc->rad, true, &heaviest);
        if (cva_mag_cmp(inner, one) >= 0)
            continue;
        if (cva_mag_cmp(cva_mag_add(inner, cva_group_sum(g, leader, disc->rad, false, &heaviest)), one) < 0)
            return -1;
        obstacle = obstacle < 0 ? heaviest : obstacle;
    }
    return obstacle < 0 ? leader : obstacle;
}

/* A lower bound on the distance between two discs; `t` is scratch. */
static cva_mag cva_cball_gap(cva_cball_ring *k, cva_cball *t, const cva_cball *a, const cva_cball *b) {
    cva_cball_sub(k, t, a, b);
    return cva_cball_lower(t);
}

/* Gives a group a proven disc and returns -1, or returns a node of a group that is in its way. */
static long cva_group_prove(curvealg_ctx *c, cva_grouping *g, long leader) {
    cva_mag weight = cva_group_centre(c, g, leader), extent = cva_mag_zero();
    cva_cball *disc = g->discs + leader, *t = cva_cball_vec(g->nodes->ring, 1);
    cva_tick(c, 1000 * g->count);
    for (long j = 0; j < g->count; j++)
        if (g->leaders[j] == leader)
            extent = cva_mag_max(extent, g->distances[j]);
    bool exact_root = cva_mag_is_zero(weight) && cva_mag_is_zero(extent);
    long obstacle = exact_root ? -1 : cva_group_find_radius(g, leader, extent, weight);
    if (obstacle >= 0)
        return obstacle;
    for (long j = 0; j < g->count; j++)
        if (g->proven[j] && cva_mag_is_zero(cva_cball_gap(g->nodes->ring, t, disc, g->discs + j)))
            return j;
    return -1;
}

/* Merges groups until each has a proven disc. One group of all nodes passes the test, so this ends. */
static void cva_grouping_settle(curvealg_ctx *c, cva_grouping *g) {
    for (long leader = 0; leader < g->count; leader++) {
        while (g->leaders[leader] == leader && !g->proven[leader]) {
            cva_mark turn = cva_enter(c);
            long obstacle = cva_group_prove(c, g, leader);
            cva_leave(c, turn);
            g->proven[leader] = obstacle < 0;
            if (obstacle < 0)
                break;
            long other = g->leaders[obstacle];
            cva_assert(c, other != leader, "only another group can stand in the way of a cluster");
            g->proven[other] = false;
            for (long j = 0; j < g->count; j++)
                g->leaders[j] = g->leaders[j] == other ? leader : g->leaders[j];
        }
    }
}

/* Appends the groups. A simple root gets a source if its moat is so wide that a refined disc, which lies
 * within two radii of the root, still meets no other. */
static void cva_complex_roots_add_groups(curvealg_ctx *c, cva_complex_roots *r, const cva_grouping *g,
                                         bool real) {
    const cva_nodes *s = g->nodes;
    long source = cva_complex_roots_add_source(c, r, s->p.poly);
    cva_cball *t = cva_cball_vec(s->ring, 1);
    for (long leader = 0; leader < g->count; leader++) {
        if (!g->proven[leader])
            continue;
        cva_complex_root *root = cva_complex_roots_push(c, r, 0, -1);
        cva_cball_copy(&root->disc, g->discs + leader);
        root->moat = cva_cball_upper(&root->disc);
        cva_tick(c, 200 * g->count);
        for (long j = 0; j < g->count; j++) {
            if (g->leaders[j] == leader)
                root->multiplicity += j < s->count ? 1 : g->zeros;
            if (j != leader && g->proven[j])
                root->moat = cva_mag_min(root->moat, cva_cball_gap(s->ring, t, &root->disc, g->discs + j));
        }
        root->is_real = (real && root->multiplicity == 1 && mpfr_zero_p(root->disc.im)) ||
                        cva_cball_is_zero(s->ring, &root->disc) == CURVEALG_YES;
        cva_mag wide = cva_mag_mul(root->disc.rad, cva_mag_make((uint64_t)g->count, 6));
        if (root->multiplicity == 1 && leader < s->count && cva_mag_cmp(wide, root->moat) < 0) {
            root->source = source;
            root->slope = cva_cball_upper(s->products + leader);
        }
    }
}

/* For p whose radii are all 0. */
static void cva_exact_cball_poly_roots(curvealg_ctx *c, cva_complex_roots *r, const cva_cball_poly *p,
                                       long bits) {
    cva_z_poly *parts = cva_z_polys_new(c, 2);
    long unit = LONG_MAX, top = LONG_MIN;
    for (long i = 0; i < 2 * p->len; i++) {
        mpfr_srcptr x = i % 2 ? p->coeffs[i / 2].im : p->coeffs[i / 2].re;
        if (!mpfr_zero_p(x)) {
            unit = cva_min(unit, mpfr_get_exp(x) - mpfr_min_prec(x));
            top = cva_max(top, mpfr_get_exp(x));
        }
    }
    cva_limit_numbers(c, 2.0 * (double)p->len, (double)top - (double)unit);
    for (int part = 0; part < 2; part++) {
        cva_z_poly_fit(c, parts + part, p->len);
        for (long i = 0; i < p->len; i++)
            cva_mpfr_get_scaled(c, parts[part].coeffs + i, part ? p->coeffs[i].im : p->coeffs[i].re, -unit);
        cva_z_poly_normalize(c, parts + part, p->len);
    }
    cva_gaussian_poly_complex_roots(c, r, parts, parts + 1, bits);
}

/* For p(0) not an exact 0, times x^zeros. */
static void cva_complex_roots_add_clusters(curvealg_ctx *c, cva_complex_roots *r, const cva_cball_poly *p,
                                           long zeros, bool real) {
    cva_nodes *s = cva_nodes_new(c, p);
    cva_mag slack = cva_mag_zero();
    cva_nodes_start(c, s);
    if (cva_nodes_iterate(c, s, &slack)) {
        cva_complex_roots_add_isolated(c, r, s, slack, 1, real && s->p.real);
        if (zeros > 0)
            cva_complex_roots_push(c, r, zeros, -1)->is_real = true;
        return;
    }
    cva_grouping groups = cva_grouping_make(c, s, zeros);
    cva_grouping_settle(c, &groups);
    cva_complex_roots_add_groups(c, r, &groups, real);
}

/* Fills the empty r with disjoint discs, in each of which every polynomial in p has `multiplicity` roots. A
 * simple root is refined to `bits` bits, or as far as p allows. If `real`, only the real polynomials in p
 * matter to is_real. Returns false if the leading coefficient may be 0. */
static bool cva_cball_poly_clusters(curvealg_ctx *c, cva_complex_roots *r, const cva_cball_poly *p, bool real,
                                    long bits) {
    if (p->len == 0 || cva_mag_cmp(cva_mag_mul(cva_cball_poly_lead(p)->rad, cva_mag_make(17, -4)),
                                   cva_cball_centre_size(cva_cball_poly_lead(p), false)) >= 0)
        return false;
    cva_mark scope = cva_enter(c);
    long zeros = cva_cball_poly_valuation(cva_ball_ring_new(c, 2), p);
    cva_cball_poly rest = {p->coeffs + zeros, p->len - zeros, 0};
    r->inexact = !cva_evaluator_make(p).exact;
    if (!r->inexact) {
        cva_exact_cball_poly_roots(c, r, p, bits);
    } else {
        if (rest.len > 1)
            cva_complex_roots_add_clusters(c, r, &rest, zeros, real);
        else if (zeros > 0)
            cva_complex_roots_push(c, r, zeros, -1)->is_real = true;
        cva_polish_run(c, r, bits, NULL);
        cva_complex_roots_set_order(c, r);
    }
    cva_leave(c, scope);
    return true;
}

/* Sets p to an enclosure, at about the ring's precision, of one polynomial. Returns whether that is known to
 * be real. */
typedef bool cva_coefficient_oracle(cva_cball_ring *k, cva_cball_poly *p, void *data);

/* Whether `distinct` clusters, which then hold one distinct root each, are small enough. A real polynomial's
 * root is real if its disc is centred on the axis, since the conjugate lies in the same disc; other discs
 * must miss it. */
static bool cva_clusters_are_final(cva_complex_roots *r, bool real, long bits) {
    for (long i = 0; i < r->roots->len; i++) {
        cva_complex_root *root = cva_complex_root_stored(r, i);
        cva_mag scale = cva_mag_max(cva_mag_make(1, 0), cva_cball_lower(&root->disc));
        root->is_real |= real && mpfr_zero_p(root->disc.im);
        if (cva_mag_cmp(cva_mag_scale(root->disc.rad, bits), scale) > 0 ||
            (real && !root->is_real && cva_cball_meets_real_axis(&root->disc)))
            return false;
    }
    return true;
}

/* The isolator of Mehlhorn, Sagraloff and Wang: raises the precision until there are as many clusters as
 * distinct roots. `distinct` must be a proven upper bound. Fills r with radii of at most 2^-bits max(1,
 * |root|), or returns false if `max_precision` bits did not suffice. */
static bool cva_isolate_by_oracle(curvealg_ctx *c, cva_complex_roots *r, cva_coefficient_oracle *oracle,
                                  void *data, long distinct, long bits, long max_precision) {
    bool done = false;
    for (long precision = 0; !done && precision < max_precision;) {
        precision = cva_min(cva_max(2 * precision, bits + 32), max_precision);
        cva_mark attempt = cva_enter(c);
        cva_cball_ring *k = cva_ball_ring_new(c, precision);
        cva_cball_poly *p = cva_cball_polys_new(k, 1);
        bool real = oracle(k, p, data);
        cva_list_truncate(c, r->roots, 0);
        cva_list_truncate(c, r->sources, 0);
        r->bits = 0;
        done = cva_cball_poly_clusters(c, r, p, real, bits);
        if (r->roots->len > distinct)
            cva_fail(c, CURVEALG_BAD_INPUT, "the polynomial has at least %ld distinct roots, not %ld",
                     r->roots->len, distinct);
        done = done && r->roots->len == distinct && cva_clusters_are_final(r, real, bits);
        cva_leave(c, attempt);
    }
    return done;
}

#endif
