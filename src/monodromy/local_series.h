/* The way around a critical point x0 by its Puiseux series, as in Poteaux's thesis.
 *
 * A place x = x0 + s T^e gives e sheets, one for each T, and a turn around x0 multiplies T by e^(2 pi i / e).
 * So the values of the series, matched with the known sheets at one point, give the permutation, and the
 * sheets at all other points of the square. The series are cut where the thesis's bound, which puiseux/tail.h
 * derives, leaves a tail well below the distance between sheets. That bound is on the scale of the largest
 * sheet, so series pay only where no two sheets are very close. */
#ifndef CVA_MONODROMY_LOCAL_SERIES_H
#define CVA_MONODROMY_LOCAL_SERIES_H

#include "../puiseux/tail.h"
#include "continuation.h"
#include "spanning_tree.h"

/* The irreducible factors of the resultant, and the work above their roots. Each is made when first needed.
 */
typedef struct cva_series_store {
    cva_pool *pool;
    cva_sheeted curve;
    cva_list *centres;
    cva_guided_run *runs;
} cva_series_store;

/* The series at one site. */
typedef struct cva_local_series {
    const cva_site *site;
    cva_annulus clear; /* around the site's centre; x0 is the only critical point inside */
    cva_cball_ring *ring;
    cva_cball_expansion job;
    cva_mag radius, height; /* all sheets are at most this high on the circle of this radius around x0 */
} cva_local_series;

/* Which root of the run is x0, or -1 if none is. */
static long cva_run_find_site(curvealg_ctx *c, cva_guided_run *run, const cva_local_series *local) {
    for (;; cva_guided_run_raise(c, run)) {
        cva_cball_ring *k = cva_ball_ring_new(c, run->precision);
        const cva_cball *centre = cva_cball_of_point(k, local->site->centre);
        cva_cball *difference = cva_cball_vec(k, 1);
        bool undecided = false;
        for (long i = 0; i < cva_complex_roots_count(run->centres); i++) {
            cva_mag gap = cva_cball_gap(k, difference, &cva_complex_roots_at(run->centres, i)->disc, centre);
            if (cva_mag_cmp(cva_cball_upper(difference), local->clear.outer) < 0)
                return i;
            undecided |= cva_mag_cmp(gap, local->clear.inner) <= 0;
        }
        if (!undecided)
            return -1;
    }
}

/* The run that has x0 among its roots. Sets its index there. */
static cva_guided_run *cva_series_store_find(curvealg_ctx *c, long *root, cva_series_store *store,
                                             const cva_cover *cover, const cva_local_series *local) {
    enum { FIRST_BITS = 96 };
    cva_pool *outer = cva_use_pool(c, store->pool);
    if (!store->centres) {
        store->curve = cva_sheeted_of_squarefree(c, cover->f, 0);
        store->centres = cva_centres_new(c);
        cva_centres_set_roots(c, store->centres, cva_sheeted_resultant(c, &store->curve), 0);
        store->runs = CVA_NEW(c, cva_guided_run, store->centres->len);
    }
    for (long i = 0;; i++) {
        cva_assert(c, i < store->centres->len, "a critical point is a root of the resultant");
        if (!store->runs[i].guide) {
            cva_use_pool(c, store->pool);
            store->runs[i] = cva_guided_run_make(c, &store->curve, &cva_centre_at(store->centres, i)->poly,
                                                 CURVEALG_PRIME_LAS_VEGAS, FIRST_BITS);
        }
        cva_use_pool(c, outer);
        *root = cva_run_find_site(c, store->runs + i, local);
        if (*root >= 0)
            return store->runs + i;
    }
}

static inline long cva_local_series_index(const cva_local_series *local, long place) {
    return cva_tree_at(local->job.tree, cva_cball_stage_at(local->job.places, place)->node)->e;
}

static long cva_local_series_greatest_index(const cva_local_series *local) {
    long greatest = 1;
    for (long i = 0; i < local->job.places->len; i++)
        greatest = cva_max(greatest, cva_local_series_index(local, i));
    return greatest;
}

/* Sets the circle and its height, for expanded places. */
static void cva_local_series_bound(cva_local_series *local, const cva_zx_poly *f) {
    cva_cball_ring *k = local->ring;
    const cva_polygon_tree *tree = local->job.tree;
    cva_cball_poly *a = cva_cball_polys_new(k, f->len);
    cva_place circle;
    memset(&circle, 0, sizeof circle);
    circle.shown.e = 1;
    circle.lead_valuation = cva_tree_polygon(tree, 0)[cva_tree_at(tree, 0)->vertices - 1].j;
    circle.reach = cva_mag_sub_down(local->clear.outer, local->clear.inner);
    for (long i = 0; i < f->len; i++)
        cva_cball_series_set_shifted(k, a + i, f->coeffs + i,
                                     cva_cball_stage_at(local->job.places, 0)->x.coeffs, LONG_MAX);
    local->radius = cva_mag_mul_down(circle.reach, cva_mag_make(7, -3));
    local->height = cva_circle_bound(k, &circle, a, f->len - 1, local->radius);
}

/* The thesis's order, in powers of x - x0, that leaves a tail of gap / 64 on the square: with the ratio
 * beta^e of the distance to the radius, 1 / (1 - beta) is below 2 e. */
static double cva_local_series_order(const cva_local_series *local, cva_mag gap, long sheets) {
    double log_ratio = cva_mag_log2(local->radius) - cva_mag_log2(cva_mag_of_q(local->site->half_side)) - 0.5;
    return (cva_mag_log2(local->height) - cva_mag_log2(gap) + 7 + log2((double)sheets)) / log_ratio;
}

/* The sheets of a place at the point where log(x - x0) is given, by rising argument of T. */
static void cva_local_place_values(const cva_local_series *local, cva_cball *values, long index,
                                   const cva_cball *offset, const cva_cball *logarithm) {
    cva_cball_ring *k = local->ring;
    const cva_cball_stage *place = cva_cball_stage_at(local->job.places, index);
    long e = cva_local_series_index(local, index);
    cva_cball *exponent = cva_cball_vec(k, 3), *t = exponent + 1, *work = exponent + 2;
    const cva_cball *log_scale = cva_cball_log(k, place->x.coeffs + 1, 0);
    cva_mag beta = cva_mag_nth_root(k, cva_mag_div(cva_cball_upper(offset), local->radius), e, true);
    cva_mag tail = cva_mag_div(cva_mag_mul(local->height, cva_mag_pow(beta, place->order)),
                               cva_mag_sub_down(cva_mag_make(1, 0), beta));
    for (long j = 0; j < e; j++) {
        cva_cball_set_turns(k, exponent, j);
        cva_cball_add(k, exponent, exponent, logarithm);
        cva_cball_sub(k, exponent, exponent, log_scale);
        cva_cball_set_si(k, work, e);
        cva_cball_div(k, exponent, exponent, work);
        cva_cball_exp(k, t, work, exponent);
        cva_cball_poly_evaluate(k, values + j, &place->y, t);
        bool finite = cva_cball_pow_signed(k, work, t, place->low);
        cva_cball_mul(k, values + j, values + j, work);
        values[j].rad = finite ? cva_mag_add(values[j].rad, tail) : cva_mag_infinity();
    }
}

/* Sets the point of the square at an angle from the entry, and the values of all places there. The argument
 * of x - x0 is within 1 of pi (angle - 1) / 4, so it follows the square. Returns whether the discs are small.
 */
static bool cva_local_series_sheets(curvealg_ctx *c, cva_sheets *s, const cva_local_series *local,
                                    const cva_q *sweep) {
    cva_mark scope = cva_enter(c);
    cva_q *angle = cva_q_vec(c, 1);
    curvealg_path point = cva_path_make(c);
    mpq_add(angle, local->site->entry, sweep ? sweep : angle);
    cva_path_go_to_angle(c, &point, local->site, angle);
    cva_q_vec_set(c, s->x, cva_path_at(&point, 0), 2);
    cva_cball *offset = cva_cball_of_point(local->ring, s->x);
    cva_cball_sub(local->ring, offset, offset, cva_cball_stage_at(local->job.places, 0)->x.coeffs);
    const cva_cball *logarithm = cva_cball_log(
        local->ring, offset, CVA_FULL_TURN * (cva_q_get_double(angle) - 1) / (double)CVA_SQUARE_TURN);
    long count = 0;
    for (long i = 0; i < local->job.places->len; i++) {
        cva_local_place_values(local, s->discs + count, i, offset, logarithm);
        count += cva_local_series_index(local, i);
    }
    cva_mag gap = cva_discs_least_gap(c, s->discs, count);
    bool fine = cva_mag_cmp(logarithm->rad, cva_mag_make(1, -2)) < 0;
    for (long i = 0; i < count; i++)
        fine &= cva_mag_cmp(cva_mag_scale(s->discs[i].rad, 4), gap) < 0;
    cva_leave(c, scope);
    return fine;
}

/* With the series, sets the permutation of a site, and the sheets where the edges to its children depart.
 * Returns false if their values are not sharp enough. Works in the current scope. */
static bool cva_local_series_connect(curvealg_ctx *c, size_t *permutation, cva_sheets *const *departures,
                                     const cva_sheets *entry, const cva_local_series *local,
                                     const cva_site_tree *tree, long d) {
    cva_sheets values = cva_sheets_make(c, d);
    size_t *value_of = CVA_SCRATCH(c, size_t, 2 * d), *sheet_of = value_of + d;
    if (!cva_local_series_sheets(c, &values, local, NULL))
        return false;
    cva_sheets_match(c, value_of, entry, &values, d);
    cva_perm_invert(sheet_of, value_of, d);
    for (long i = 0, first = 0; i < local->job.places->len; i++) {
        long e = cva_local_series_index(local, i);
        for (long j = 0; j < e; j++)
            permutation[sheet_of[first + j]] = sheet_of[first + (j + 1) % e];
        first += e;
    }
    values.pace = entry->pace;
    for (long child = local->site->first_child; child >= 0; child = tree->sites[child].next_sibling) {
        if (!cva_local_series_sheets(c, &values, local, tree->sites[child].departure))
            return false;
        cva_sheets_renumber(c, &values, value_of, d);
        cva_sheets_set(c, departures[child], &values, d);
    }
    return true;
}

/* As cva_local_series_connect, unless leaps would be cheaper: then returns false. Works in the current scope.
 */
static bool cva_site_close_by_series(curvealg_ctx *c, size_t *permutation, cva_sheets *const *departures,
                                     const cva_sheets *entry, cva_series_store *store, const cva_cover *cover,
                                     const cva_site_tree *tree, const cva_site *site) {
    enum { MOST_ORDER = 24, ATTEMPTS = 3 }; /* about where series cost as much as the leaps around a square */
    long d = cover->sheets, root = 0;
    cva_mag gap = cva_discs_least_gap(c, entry->discs, d), half_side = cva_mag_of_q(site->half_side);
    cva_local_series local;
    local.site = site;
    local.clear = cva_annulus_make(c, cover->critical, site->centre, half_side, cva_mag_scale(half_side, 3));
    local.radius = local.clear.outer;
    local.height = cva_mag_zero(); /* first only a guess */
    for (long i = 0; i < d; i++)
        local.height = cva_mag_max(local.height, cva_mag_scale(cva_cball_upper(entry->discs + i), 2));
    if (d == 1 || cva_local_series_order(&local, gap, d) > MOST_ORDER - 2)
        return false;
    cva_guided_run *run = cva_series_store_find(c, &root, store, cover, &local);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        if (attempt > 0)
            cva_guided_run_raise(c, run);
        if (!cva_guided_expand(c, &local.job, run, root))
            continue;
        local.ring = cva_cball_stage_at(local.job.places, 0)->k;
        cva_local_series_bound(&local, cover->f);
        double order = cva_local_series_order(&local, gap, d);
        if (order * (double)cva_max(cva_local_series_greatest_index(&local), 2) > 2 * MOST_ORDER)
            return false;
        if (cva_cball_places_finish(&local.job, &store->curve, (long)order + 1) &&
            cva_local_series_connect(c, permutation, departures, entry, &local, tree, d))
            return true;
    }
    return false;
}

#endif
