/* All complex roots of an exact polynomial, in disjoint discs that can be refined.
 *
 *     cva_complex_roots *roots = cva_complex_roots_new(c);
 *     cva_z_poly_complex_roots(c, roots, f, 64);
 *     for (long i = 0; i < cva_complex_roots_count(roots); i++)
 *         use(&cva_complex_roots_at(roots, i)->disc);
 *     cva_complex_roots_refine(c, roots, 1000);
 */
#ifndef CVA_ROOTS_COMPLEX_ROOTS_H
#define CVA_ROOTS_COMPLEX_ROOTS_H

#include "../poly/z_gcd.h"
#include "complex_newton.h"
#include "complex_solve.h"
#include "pan.h"

typedef struct curvealg_complex_roots {
    cva_list *roots;   /* of cva_complex_root, as found */
    cva_list *order;   /* their indices, in the order of cva_complex_roots_set_order */
    cva_list *sources; /* of cva_cball_poly: a polynomial, then its derivative */
    long bits;         /* to which exact roots have been refined */
    bool inexact;      /* then they cannot be */
} cva_complex_roots;

static void cva_complex_root_clear(curvealg_ctx *c, void *roots, long count) {
    for (long i = 0; i < count; i++)
        cva_cball_clear(c, &((cva_complex_root *)roots)[i].disc);
}

static void cva_complex_roots_init(curvealg_ctx *c, cva_complex_roots *r) {
    r->roots = cva_list_new(c, sizeof(cva_complex_root), cva_complex_root_clear);
    r->order = cva_list_new(c, sizeof(long), NULL);
    r->sources = cva_list_new(c, sizeof(cva_cball_poly), cva_cball_polys_clear);
}

/* No roots yet, in the current scope. */
static cva_complex_roots *cva_complex_roots_new(curvealg_ctx *c) {
    cva_complex_roots *r = CVA_NEW(c, cva_complex_roots, 1);
    cva_complex_roots_init(c, r);
    return r;
}

static inline long cva_complex_roots_count(const cva_complex_roots *r) {
    return r->roots->len;
}

static inline cva_complex_root *cva_complex_root_stored(const cva_complex_roots *r, long index) {
    return (cva_complex_root *)cva_list_at(r->roots, index);
}

static inline cva_complex_root *cva_complex_roots_at(const cva_complex_roots *r, long index) {
    return cva_complex_root_stored(r, *(const long *)cva_list_at(r->order, index));
}

/* Appends an exact 0. */
static cva_complex_root *cva_complex_roots_push(curvealg_ctx *c, cva_complex_roots *r, long multiplicity,
                                                long source) {
    cva_complex_root *root = (cva_complex_root *)cva_list_push(c, r->roots);
    cva_cball_ring shortest = {c, 2, NULL};
    cva_cball_init(&shortest, &root->disc);
    root->multiplicity = multiplicity;
    root->source = source;
    return root;
}

/* Copies f, of positive degree. Returns the index of the copy. */
static long cva_complex_roots_add_source(curvealg_ctx *c, cva_complex_roots *r, const cva_cball_poly *f) {
    cva_cball_ring shortest = {c, 2, NULL};
    cva_cball_poly *copy = (cva_cball_poly *)cva_list_push(c, r->sources);
    cva_cball_poly_fit(&shortest, copy, f->len);
    for (copy->len = 0; copy->len < f->len; copy->len++)
        cva_cball_copy(copy->coeffs + copy->len, f->coeffs + copy->len);
    cva_cball_poly_exact_derivative(c, (cva_cball_poly *)cva_list_push(c, r->sources), f);
    return r->sources->len - 2;
}

static void cva_complex_root_reflect(cva_complex_root *mirror, const cva_complex_root *root) {
    cva_cball_copy(&mirror->disc, &root->disc);
    mpfr_neg(mirror->disc.im, mirror->disc.im, MPFR_RNDN);
    mirror->moat = root->moat;
    mirror->slope = root->slope;
}

static bool cva_cball_meets_real_axis(const cva_cball *z) {
    return cva_mag_cmp(cva_mag_of_mpfr_rounded(z->im, false), z->rad) <= 0;
}

/* Appends the roots that the nodes isolate. With real coefficients the conjugate of a root is a root. If a
 * disc meets the axis, that conjugate is inside the moat, so the root is real; the lower half plane mirrors
 * the upper. */
static void cva_complex_roots_add_isolated(curvealg_ctx *c, cva_complex_roots *r, const cva_nodes *s,
                                           cva_mag slack, long multiplicity, bool real) {
    long source = cva_complex_roots_add_source(c, r, s->p.poly), before = r->roots->len;
    for (long i = 0; i < s->count; i++) {
        cva_complex_root *root = cva_complex_roots_push(c, r, multiplicity, source);
        cva_node_enclose(c, &root->disc, s, i, slack);
        root->moat = cva_mag_scale(s->info[i].nearest, -2);
        root->slope = cva_cball_upper(s->products + i);
        root->is_real = real && cva_cball_meets_real_axis(&root->disc);
        if (root->is_real) {
            mpfr_set_zero(root->disc.im, 1);
        } else if (real && mpfr_sgn(root->disc.im) < 0) {
            cva_list_truncate(c, r->roots, r->roots->len - 1);
        } else if (real) {
            root = cva_complex_roots_push(c, r, multiplicity, source);
            root->is_mirror = true;
            cva_complex_root_reflect(root, root - 1);
        }
    }
    cva_assert(c, r->roots->len == before + s->count, "conjugate roots come in pairs");
}

/* Improves the nodes of an exact squarefree polynomial until cva_nodes_isolate holds, and returns its slack.
 * If Aberth's iteration stalls, ever better factorizations by splitting circles take over. Their roots tend
 * to the true ones, so the weights tend to 0 while the distances do not. */
static cva_mag cva_nodes_solve(curvealg_ctx *c, cva_nodes *s) {
    cva_mag slack = cva_mag_zero();
    if (cva_nodes_iterate(c, s, &slack))
        return slack;
    for (long bits = 64;; bits *= 2) {
        cva_pan_factor(c, s->points, s->p.poly, bits);
        for (long i = 0; i < s->count; i++) {
            if (cva_cfloat_is_zero(s->ring, s->points + i) == CURVEALG_YES)
                cva_cfloat_set_doubles(s->points + i, 1, 1, -bits);
            s->info[i].accuracy = cva_mag_zero();
        }
        cva_nodes_weigh(c, s);
        if (cva_nodes_isolate(s, &slack))
            return slack;
    }
}

/* Appends the roots of an exact squarefree p with p(0) != 0. */
static void cva_complex_roots_add_simple(curvealg_ctx *c, cva_complex_roots *r, const cva_cball_poly *p,
                                         long multiplicity) {
    cva_mark scope = cva_enter(c);
    cva_nodes *s = cva_nodes_new(c, p);
    cva_nodes_start(c, s);
    cva_complex_roots_add_isolated(c, r, s, cva_nodes_solve(c, s), multiplicity, s->p.real);
    cva_leave(c, scope);
}

typedef struct cva_polish {
    cva_complex_roots *roots;
    cva_evaluator *sources;
    long bits;
    const bool *crowded; /* if not NULL, only these stored roots, or their mirrors, double their accuracy */
} cva_polish;

/* About -log2 of the radius over the modulus, rounded down; LONG_MAX for a point. */
static long cva_cball_relative_bits(const cva_cball *z) {
    cva_mag size = cva_cball_lower(z);
    if (cva_mag_is_zero(z->rad))
        return LONG_MAX;
    return cva_mag_is_zero(size) ? -1 : size.exp - 1 - z->rad.exp;
}

static void cva_polish_task(curvealg_ctx *c, void *data, long index) {
    const cva_polish *job = (const cva_polish *)data;
    cva_complex_root *root = cva_complex_root_stored(job->roots, index);
    if (root->source < 0 || root->is_mirror)
        return;
    bool paired = index + 1 < job->roots->roots->len && root[1].is_mirror;
    long known = cva_cball_relative_bits(&root->disc), bits = job->bits;
    if (job->crowded && known != LONG_MAX && (job->crowded[index] || (paired && job->crowded[index + 1])))
        bits = 2 * cva_max(known, 32);
    if (known >= bits)
        return;
    const cva_evaluator *p = job->sources + root->source;
    bool reached = cva_newton_refine(c, root, p, cva_cfloat_top(&root->disc) - 3 - bits);
    cva_assert(c, reached || !p->exact, "Newton's iteration converges at an isolated root");
    if (paired)
        cva_complex_root_reflect(root + 1, root);
}

static void cva_polish_run(curvealg_ctx *c, cva_complex_roots *r, long bits, const bool *crowded) {
    cva_mark scope = cva_enter(c);
    cva_polish job = {r, CVA_SCRATCH(c, cva_evaluator, r->sources->len), bits, crowded};
    long count = r->roots->len;
    cva_limit_numbers(c, 2.0 * (double)count, (double)bits);
    for (long i = 0; i < r->sources->len; i++)
        job.sources[i] = cva_evaluator_make((const cva_cball_poly *)cva_list_at(r->sources, i));
    cva_parallel(c, NULL, cva_polish_task, &job, count, (double)count * (double)cva_max(bits - 48, 0));
    cva_leave(c, scope);
}

typedef struct cva_disc_key {
    const cva_cball *disc;
    long index;
} cva_disc_key;

static int cva_disc_key_compare(const void *first, const void *second) {
    const cva_disc_key *a = (const cva_disc_key *)first, *b = (const cva_disc_key *)second;
    int order = mpfr_cmp(a->disc->re, b->disc->re);
    order = order ? order : mpfr_cmp(a->disc->im, b->disc->im);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

/* The roots by their present centres, in the current scope. */
static cva_disc_key *cva_complex_roots_sorted(curvealg_ctx *c, const cva_complex_roots *r) {
    cva_disc_key *keys = CVA_SCRATCH(c, cva_disc_key, r->roots->len + 1);
    for (long i = 0; i < r->roots->len; i++) {
        keys[i].disc = &cva_complex_root_stored(r, i)->disc;
        keys[i].index = i;
    }
    qsort(keys, (size_t)r->roots->len, sizeof *keys, cva_disc_key_compare);
    return keys;
}

/* At most |a - b|; `t` is scratch. */
static cva_mag cva_mpfr_distance_down(mpfr_ptr t, mpfr_srcptr a, mpfr_srcptr b) {
    mpfr_sub(t, a, b, MPFR_RNDZ);
    return cva_mag_of_mpfr_rounded(t, false);
}

/* A lower bound on the distance, in the maximum norm, from the centre of keys[i] to any other; at most
 * `reach`. */
static cva_mag cva_disc_clearance(cva_cball_ring *k, const cva_disc_key *keys, long count, long i,
                                  cva_mag reach) {
    for (long direction = -1; direction <= 1; direction += 2) {
        for (long j = i + direction; j >= 0 && j < count; j += direction) {
            cva_mag across = cva_mpfr_distance_down(k->work->mid, keys[i].disc->re, keys[j].disc->re);
            cva_tick(k->ctx, 100);
            if (cva_mag_cmp(across, reach) >= 0)
                break;
            across =
                cva_mag_max(across, cva_mpfr_distance_down(k->work->mid, keys[i].disc->im, keys[j].disc->im));
            reach = cva_mag_min(reach, across);
        }
    }
    return reach;
}

/* The centres of exact roots are at least 2^CVA_CLEARANCE_BITS radii apart in the maximum norm. */
enum { CVA_CLEARANCE_BITS = 7 };

/* Refines the roots that are too close to another. Returns whether there were any. */
static bool cva_complex_roots_separate(curvealg_ctx *c, cva_complex_roots *r) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, CVA_MAG_BITS);
    const cva_disc_key *keys = cva_complex_roots_sorted(c, r);
    bool *crowded = CVA_NEW(c, bool, r->roots->len + 1), any = false;
    for (long i = 0; i < r->roots->len; i++) {
        cva_mag needed = cva_mag_scale(keys[i].disc->rad, CVA_CLEARANCE_BITS);
        cva_mag reach = cva_mag_max(needed, cva_cball_upper(keys[i].disc));
        cva_mag clearance = cva_disc_clearance(k, keys, r->roots->len, i, reach);
        cva_complex_root_stored(r, keys[i].index)->clearance = clearance;
        crowded[keys[i].index] = cva_mag_cmp(clearance, needed) < 0;
        any |= crowded[keys[i].index];
    }
    if (any)
        cva_polish_run(c, r, 0, crowded);
    cva_leave(c, scope);
    return any;
}

/* Makes each radius at most 2^-bits times the modulus of the root. The roots keep their order. For exact
 * input. */
static void cva_complex_roots_refine(curvealg_ctx *c, cva_complex_roots *r, long bits) {
    if (bits <= r->bits && r->bits > 0)
        return;
    r->bits = 0; /* if the job fails, the clearances are stale */
    cva_polish_run(c, r, bits, NULL);
    while (cva_complex_roots_separate(c, r))
        continue;
    r->bits = bits;
}

static int cva_disc_key_compare_heights(const void *first, const void *second) {
    int order = mpfr_cmp(((const cva_disc_key *)first)->disc->im, ((const cva_disc_key *)second)->disc->im);
    return order ? order : cva_disc_key_compare(first, second);
}

/* Orders by real part. A run of roots whose real parts the discs do not tell apart goes by imaginary part. */
static void cva_complex_roots_set_order(curvealg_ctx *c, cva_complex_roots *r) {
    cva_mark scope = cva_enter(c);
    cva_disc_key *keys = cva_complex_roots_sorted(c, r);
    mpfr_ptr t = cva_ball_ring_new(c, CVA_MAG_BITS)->work->mid;
    for (long start = 0, end = 1; start < r->roots->len; start = end++) {
        const cva_cball *first = keys[start].disc;
        while (end < r->roots->len && cva_mag_cmp(cva_mpfr_distance_down(t, first->re, keys[end].disc->re),
                                                  cva_mag_add(first->rad, keys[end].disc->rad)) <= 0)
            end++;
        qsort(keys + start, (size_t)(end - start), sizeof *keys, cva_disc_key_compare_heights);
    }
    cva_list_truncate(c, r->order, 0);
    for (long i = 0; i < r->roots->len; i++)
        *(long *)cva_list_push(c, r->order) = keys[i].index;
    cva_leave(c, scope);
}

/* Appends the roots of f != 0, not yet apart from each other or in order. */
static void cva_complex_roots_add_z_poly(curvealg_ctx *c, cva_complex_roots *r, const cva_z_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_list *factors = cva_z_factors_new(c);
    cva_z_poly *rest = cva_z_polys_new(c, 1);
    cva_cball_poly *p = cva_cball_polys_new(cva_ball_ring_new(c, 2), 1);
    long zeros = cva_z_poly_valuation(c, f);
    if (zeros > 0)
        cva_complex_roots_push(c, r, zeros, -1)->is_real = true;
    cva_z_poly_slice(c, rest, f, zeros, f->len);
    if (rest->len > 1)
        cva_z_poly_squarefree(c, factors, rest);
    for (long i = 0; i < factors->len; i++) {
        const cva_z_factor *factor = cva_z_factor_at(factors, i);
        cva_cball_poly_set_exact(c, p, &factor->poly, NULL);
        cva_complex_roots_add_simple(c, r, p, factor->multiplicity);
    }
    cva_leave(c, scope);
}

/* Fills the empty r with the distinct roots of f != 0, as cva_complex_roots_refine leaves them. */
static void cva_z_poly_complex_roots(curvealg_ctx *c, cva_complex_roots *r, const cva_z_poly *f, long bits) {
    cva_complex_roots_add_z_poly(c, r, f);
    cva_complex_roots_refine(c, r, bits);
    cva_complex_roots_set_order(c, r);
}

#endif
