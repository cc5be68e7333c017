/* Carrying the sheets once along each edge of the spanning tree and once around each square.
 *
 * For threads the tree is cut into connected pieces. Each numbers the sheets afresh at its head, the site
 * nearest to the root, and the numbers are reconciled in the end. The permutations do not depend on the cuts.
 */
#ifndef CVA_MONODROMY_TOUR_H
#define CVA_MONODROMY_TOUR_H

#include "../base/parallel.h"
#include "continuation.h"
#include "spanning_tree.h"

#if !defined(CURVEALG_NO_PUISEUX) && !defined(CURVEALG_NO_FACTOR)
#include "local_series.h"
#else
typedef struct cva_series_store {
    cva_pool *pool;
} cva_series_store;
#endif

typedef struct cva_tour_piece {
    long head;
    cva_sheets arrival; /* at the head's entry, as the piece above numbers them */
    cva_tracking_work work;
} cva_tour_piece;

typedef struct cva_tour {
    const cva_cover *cover;
    const cva_site_tree *tree;
    cva_sheets *entries;  /* for each site, the sheets where the tree's path enters its square */
    size_t *permutations; /* of the tree's loop around each site */

    cva_tour_piece *pieces; /* each after the one above it */
    long piece_count, *piece_of;
    cva_sheets *
        *departures; /* for each site, the sheets that travel on the edge to it: its entry, or an arrival */
} cva_tour;

/* Continues the sheets in a straight line to the entry of a site. */
static void cva_tour_enter(curvealg_ctx *c, const cva_tour *tour, cva_sheets *s, const cva_site *site) {
    cva_mark scope = cva_enter(c);
    curvealg_path edge = cva_path_make(c);
    cva_path_go_to_angle(c, &edge, site, site->entry);
    cva_sheets_follow(c, s, tour->cover, &edge);
    cva_leave(c, scope);
}

/* Carries the sheets around a site from its entry, and leaves a copy where each child's edge departs. Works
 * in the current scope. */
static void cva_tour_circle(curvealg_ctx *c, const cva_tour *tour, cva_tracking_work *work, long index) {
    const cva_site *sites = tour->tree->sites, *site = sites + index;
    long n = tour->cover->sheets;
    cva_q *swept = cva_q_vec(c, 3), *from = swept + 1, *sweep = swept + 2;
    cva_sheets s = cva_sheets_make(c, n);
    curvealg_path arc = cva_path_make(c);
    cva_sheets_set(c, &s, tour->entries + index, n);
    for (long child = site->first_child;; child = sites[child].next_sibling) {
        mpq_set_si(sweep, CVA_SQUARE_TURN, 1);
        mpq_sub(sweep, child < 0 ? sweep : sites[child].departure, swept);
        mpq_add(from, site->entry, swept);
        mpq_add(swept, swept, sweep);
        cva_list_truncate(c, arc.parts, 0);
        cva_path_go_round(c, &arc, site, from, sweep);
        cva_sheets_follow(c, &s, tour->cover, &arc);
        if (child < 0)
            break;
        cva_sheets_set(c, tour->departures[child], &s, n);
    }
    cva_sheets_match(c, tour->permutations + index * n, &s, tour->entries + index, n);
    cva_tracking_work_add(work, &s.work);
}

/* From the entry of a site, finds its permutation and the sheets at the entries of its children. */
static void cva_tour_visit(curvealg_ctx *c, const cva_tour *tour, cva_tracking_work *work,
                           cva_series_store *store, long index) {
    cva_mark scope = cva_enter(c);
    const cva_site *sites = tour->tree->sites;
    size_t *permutation = tour->permutations + index * tour->cover->sheets;
    bool closed = false;
#if !defined(CURVEALG_NO_PUISEUX) && !defined(CURVEALG_NO_FACTOR)
    closed = cva_pace_is_wide(&tour->entries[index].pace) &&
             cva_site_close_by_series(c, permutation, tour->departures, tour->entries + index, store,
                                      tour->cover, tour->tree, sites + index);
#endif
    (void)store;
    work->series += closed;
    if (!closed)
        cva_tour_circle(c, tour, work, index);
    if (cva_complex_roots_at(tour->cover->critical, index)->multiplicity == 1)
        cva_assert(c, cva_perm_moved(permutation, tour->cover->sheets) <= 2,
                   "a simple critical point swaps at most two sheets");
    for (long child = sites[index].first_child; child >= 0; child = sites[child].next_sibling) {
        cva_tour_enter(c, tour, tour->departures[child], sites + child);
        cva_tracking_work_add(work, &tour->departures[child]->work);
    }
    cva_leave(c, scope);
}

/* Sets the sheets at the entry of a head: those that come from the base point, or else a new fibre. */
static void cva_tour_start(curvealg_ctx *c, const cva_tour *tour, long head) {
    const cva_site *site = tour->tree->sites + head;
    cva_sheets *s = tour->entries + head;
    s->pace.log_step = cva_mag_log2(cva_mag_of_q(site->half_side)) - 1;
    if (head != tour->tree->root) {
        curvealg_path entry = cva_path_make(c);
        cva_complex_roots *fibre = cva_complex_roots_new(c);
        cva_path_go_to_angle(c, &entry, site, site->entry);
        cva_assert(c, cva_cover_fibre(c, fibre, tour->cover, cva_path_at(&entry, 0)),
                   "a square is not critical");
        cva_sheets_set_fibre(c, s, tour->cover, fibre, cva_path_at(&entry, 0));
    }
    cva_tour_enter(c, tour, s, site);
}

/* Parents come first in reverse post-order. */
static void cva_tour_task(curvealg_ctx *c, void *data, long index) {
    const cva_tour *tour = (const cva_tour *)data;
    cva_tour_piece *piece = tour->pieces + index;
    const cva_site *head = tour->tree->sites + piece->head;
    cva_series_store store;
    memset(&store, 0, sizeof store);
    store.pool = cva_pools_new(c, 1);
    cva_tour_start(c, tour, piece->head);
    piece->work = tour->entries[piece->head].work;
    for (long rank = head->rank; rank >= head->first; rank--) {
        long site = tour->tree->post_order[rank];
        if (tour->piece_of[site] == index)
            cva_tour_visit(c, tour, &piece->work, &store, site);
        if (tour->piece_count == 1)
            cva_progress(c, "monodromy", tour->tree->count - rank, tour->tree->count);
    }
}

/* Estimates the word operations that each site takes, and returns their sum. Leaps are likely at all sites if
 * sheets are close at the base point, and otherwise in tight clusters. */
static double cva_tour_weigh(curvealg_ctx *c, double *weights, const cva_tour *tour) {
    enum { TIGHT = 24, MOVES = 12, PRODUCT = 300 };
    const cva_site_tree *tree = tour->tree;
    const cva_cball *discs = tour->entries[tree->root].discs;
    long gap = cva_discs_least_gap(c, discs, tour->cover->sheets).exp;
    bool close = false;
    double total = 0;
    for (long i = 0; i < tour->cover->sheets; i++)
        close |= cva_cfloat_top(discs + i) > gap + TIGHT;
    for (long i = 0; i < tree->count; i++) {
        const cva_site *site = tree->sites + i;
        cva_mag size = cva_mag_add(cva_mag_of_q(site->centre), cva_mag_of_q(site->centre + 1));
        bool dear = close || cva_mag_cmp(size, cva_mag_scale(cva_mag_of_q(site->half_side), TIGHT)) > 0;
        double cost = dear ? cva_leap_cost(tour->cover) : cva_step_cost(tour->cover, cva_pace_make().effort);
        total += weights[i] = cost * (MOVES * PRODUCT);
    }
    return total;
}

/* Cuts off each subtree of which a weight of at least `least` is left. Uses up the weights. In the current
 * scope. */
static void cva_tour_cut(curvealg_ctx *c, cva_tour *tour, double *below, double least) {
    const cva_site_tree *tree = tour->tree;
    long heads = 1;
    for (long rank = 0; rank < tree->count - 1; rank++) {
        long i = tree->post_order[rank];
        if (below[i] < least)
            below[tree->sites[i].parent] += below[i];
        else
            heads++;
    }
    tour->pieces = CVA_NEW(c, cva_tour_piece, heads);
    tour->piece_of = CVA_SCRATCH(c, long, tree->count);
    tour->departures = CVA_SCRATCH(c, cva_sheets *, tree->count);
    for (long rank = tree->count - 1; rank >= 0; rank--) {
        long i = tree->post_order[rank];
        if (below[i] < least && i != tree->root) {
            tour->piece_of[i] = tour->piece_of[tree->sites[i].parent];
            tour->departures[i] = tour->entries + i;
            continue;
        }
        cva_tour_piece *piece = tour->pieces + tour->piece_count;
        piece->head = i;
        piece->arrival = cva_sheets_make(c, tour->cover->sheets);
        tour->piece_of[i] = tour->piece_count++;
        tour->departures[i] = &piece->arrival;
    }
}

/* Gives every piece the numbers of the base point. */
static void cva_tour_reconcile(curvealg_ctx *c, const cva_tour *tour) {
    const cva_site_tree *tree = tour->tree;
    long n = tour->cover->sheets;
    size_t *numbers = cva_perm_new(c, tour->piece_count * n); /* of each sheet of the base, in each piece */
    size_t *work = CVA_SCRATCH(c, size_t, 2 * n), *inverse = work + n;
    for (long k = 1; k < tour->piece_count; k++) {
        long head = tour->pieces[k].head;
        cva_sheets_match(c, work, &tour->pieces[k].arrival, tour->entries + head, n);
        cva_perm_mul(numbers + k * n, numbers + tour->piece_of[tree->sites[head].parent] * n, work, n);
    }
    for (long i = 0; i < tree->count; i++) {
        const size_t *number = numbers + tour->piece_of[i] * n;
        cva_perm_invert(inverse, number, n);
        cva_perm_mul(work, number, tour->permutations + i * n, n);
        cva_perm_mul(tour->permutations + i * n, work, inverse, n);
        cva_sheets_renumber(c, tour->entries + i, number, n);
    }
}

/* Sets the entries and the permutations of a tree that has a site, from the fibre at its base point. */
static cva_tracking_work cva_tour_run(curvealg_ctx *c, cva_sheets *entries, size_t *permutations,
                                      const cva_cover *cover, const cva_site_tree *tree,
                                      const cva_complex_roots *fibre) {
    enum { PIECES_PER_THREAD = 8, LEAST_PIECE = 4 * CVA_PARALLEL_MIN_WORK };
    cva_mark scope = cva_enter(c);
    cva_tour tour = {cover, tree, entries, NULL, NULL, 0, NULL, NULL};
    double *weights = CVA_NEW(c, double, tree->count), threads = c->options.threads;
    tour.permutations = permutations;
    cva_sheets_set_fibre(c, entries + tree->root, cover, fibre, tree->base);
    double work = threads > 1 ? cva_tour_weigh(c, weights, &tour) : 0;
    cva_tour_cut(c, &tour, weights, fmax(work / threads / (double)PIECES_PER_THREAD, (double)LEAST_PIECE));
    cva_parallel(c, tour.piece_count > 1 ? "monodromy" : NULL, cva_tour_task, &tour, tour.piece_count,
                 work / (double)tour.piece_count);
    if (tour.piece_count > 1)
        cva_tour_reconcile(c, &tour);
    cva_tracking_work total = tour.pieces->work;
    for (long k = 1; k < tour.piece_count; k++)
        cva_tracking_work_add(&total, &tour.pieces[k].work);
    total.pieces = tour.piece_count;
    cva_leave(c, scope);
    return total;
}

#endif
