/* Paths around the critical points: a square around each, and the edges of their minimum spanning tree.
 *
 * Let n be the distance from a site to the nearest other. Its critical point is within n / 64 of it, and its
 * square has a half side between n / 4 and 3 n / 10, so the squares are disjoint and reach less than n / 2.
 * No third site is nearer to both ends of an edge than they are to each other. So edges do not cross, and
 * pass every other site at more than 2 n / 3. The base point lies left of all squares and is joined to its
 * nearest site, the root, for which the same holds.
 *
 * A place on a square is an `angle` modulo 8. It grows counterclockwise, evenly along each side, and the
 * corners are at the even angles, with 0 at the lower right. */
#ifndef CVA_MONODROMY_SPANNING_TREE_H
#define CVA_MONODROMY_SPANNING_TREE_H

#include "../roots/complex_inexact.h"
#include "path.h"
#include "sheet_kernels.h"

enum { CVA_SQUARE_TURN = 8 };

/* Site i stands for critical point i. */
typedef struct cva_site {
    cva_q *centre, *half_side;
    cva_q *entry;                           /* the angle at which the edge from the parent arrives */
    cva_q *departure;                       /* that at which it leaves the parent, from the parent's entry */
    long parent, first_child, next_sibling; /* -1 for none; children rise by departure */
    long first, rank;                       /* in post-order: where its subtree starts, and where it is */
} cva_site;

typedef struct cva_site_tree {
    cva_q *base;
    cva_site *sites;
    long count, root;
    long *post_order;
} cva_site_tree;

/* The angle at which a ray from the centre to another point leaves the square: from `origin`, or from 0 if
 * that is NULL, and reduced to [0, 8). */
static void cva_site_angle(curvealg_ctx *c, cva_q *angle, const cva_site *site, const cva_q *point,
                           const cva_q *origin) {
    cva_mark scope = cva_enter(c);
    cva_q *ray = cva_q_vec(c, 4), *size = ray + 2;
    for (int part = 0; part < 2; part++) {
        mpq_sub(ray + part, point + part, site->centre + part);
        mpq_abs(size + part, ray + part);
    }
    int steep = mpq_cmp(size + 1, size) > 0;
    mpq_div(angle, ray + !steep, ray + steep);
    mpq_set_si(size, 1 + 2 * steep + 4 * (mpq_sgn(ray + steep) < 0), 1);
    (steep ? mpq_sub : mpq_add)(angle, size, angle);
    if (origin)
        mpq_sub(angle, angle, origin);
    if (mpq_sgn(angle) < 0)
        mpz_addmul_ui(mpq_numref(angle), mpq_denref(angle), CVA_SQUARE_TURN);
    cva_leave(c, scope);
}

/* The side, not reduced modulo 4, that starts at or before an angle above -16. */
static long cva_square_side(curvealg_ctx *c, const cva_q *angle) {
    long side = -CVA_SQUARE_TURN;
    cva_q_tick(c, angle, 16);
    while (mpq_cmp_si(angle, 2 * side + 2, 1) >= 0)
        side++;
    return side;
}

/* Appends the point of the square at an angle. */
static void cva_path_go_to_angle(curvealg_ctx *c, const curvealg_path *path, const cva_site *site,
                                 const cva_q *angle) {
    cva_mark scope = cva_enter(c);
    cva_q *point = cva_q_vec(c, 2);
    long side = cva_square_side(c, angle), turns = (side + CVA_SQUARE_TURN) % 4;
    mpq_set_si(point + 1, 2 * side + 1, 1);
    mpq_sub(point + 1, angle, point + 1);
    mpq_mul(point + 1, point + 1, site->half_side);
    mpq_set(point, site->half_side);
    for (long turn = 0; turn < turns; turn++) {
        mpq_swap(point, point + 1);
        mpq_neg(point, point);
    }
    cva_q_vec_add(c, point, point, site->centre, 2);
    cva_path_go_to(c, path, point);
    cva_leave(c, scope);
}

/* Appends the way along the square from one angle through another `sweep`, which is negative for clockwise.
 */
static void cva_path_go_round(curvealg_ctx *c, const curvealg_path *path, const cva_site *site,
                              const cva_q *from, const cva_q *sweep) {
    cva_mark scope = cva_enter(c);
    cva_q *to = cva_q_vec(c, 2), *corner = to + 1;
    mpq_add(to, from, sweep);
    cva_path_go_to_angle(c, path, site, from);
    for (long side = cva_square_side(c, from), last = cva_square_side(c, to); side != last;) {
        mpq_set_si(corner, 2 * (side < last ? ++side : side--), 1);
        cva_path_go_to_angle(c, path, site, corner);
    }
    cva_path_go_to_angle(c, path, site, to);
    cva_leave(c, scope);
}

/* ---- Building the tree ---- */

/* Puts the base point on the real axis, left of every centre by at least the returned power of 2. That is
 * about half the extent of the discs. */
static cva_mag cva_site_tree_place_base(curvealg_ctx *c, cva_site_tree *tree,
                                        const cva_complex_roots *critical) {
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *difference = cva_cball_vec(k, 1);
    const cva_cball *leftmost = &cva_complex_roots_at(critical, 0)->disc;
    cva_mag extent = cva_mag_zero(), blur = cva_mag_zero();
    for (long i = 0; i < tree->count; i++) {
        const cva_cball *disc = &cva_complex_roots_at(critical, i)->disc;
        extent =
            cva_mag_max(extent, cva_cball_gap(k, difference, disc, &cva_complex_roots_at(critical, 0)->disc));
        blur = cva_mag_max(blur, disc->rad);
        leftmost = mpfr_cmp(disc->re, leftmost->re) < 0 ? disc : leftmost;
    }
    extent = cva_mag_max(tree->count == 1 ? cva_mag_make(2, 0) : extent, cva_mag_scale(blur, 8));
    long unit = extent.exp - 2;
    mpfr_get_q(tree->base, leftmost->re);
    cva_q_scale(tree->base, -unit);
    mpz_fdiv_q(mpq_numref(tree->base), mpq_numref(tree->base), mpq_denref(tree->base));
    mpz_sub_ui(mpq_numref(tree->base), mpq_numref(tree->base), 1);
    mpz_set_ui(mpq_denref(tree->base), 1);
    cva_q_scale(tree->base, unit);
    return cva_mag_make(1, unit);
}

/* Lowers each distance to that from its disc to the nearest other. Returns whether every disc is small beside
 * it. The scan for neighbours ends early, since the discs come by rising real part. */
static bool cva_discs_are_fine(curvealg_ctx *c, cva_mag *nearest, const cva_complex_roots *critical) {
    cva_mark scope = cva_enter(c);
    long count = cva_complex_roots_count(critical);
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *difference = cva_cball_vec(k, 1);
    const cva_disc_key *keys = cva_complex_roots_sorted(c, critical);
    bool fine = true;
    for (long i = 0; i < count; i++) {
        cva_mag *least = nearest + keys[i].index;
        for (long direction = -1; direction <= 1; direction += 2) {
            for (long j = i + direction; j >= 0 && j < count; j += direction) {
                cva_tick(c, 200);
                cva_cball_sub(k, difference, keys[i].disc, keys[j].disc);
                if (cva_mag_cmp(cva_mag_of_mpfr_rounded(difference->re, false), *least) > 0)
                    break;
                *least = cva_mag_min(*least, cva_cball_centre_size(difference, false));
            }
        }
        fine &= cva_mag_cmp(cva_mag_scale(keys[i].disc->rad, 8), *least) <= 0;
    }
    cva_leave(c, scope);
    return fine;
}

/* Sets the centres and the squares, and copies of the centres for measuring. */
static void cva_site_tree_place_sites(curvealg_ctx *c, cva_site_tree *tree, cva_cfloat *centres,
                                      cva_complex_roots *critical, cva_mag reach) {
    cva_mag *nearest = CVA_SCRATCH(c, cva_mag, tree->count);
    for (long bits = critical->bits;; cva_complex_roots_refine(c, critical, bits *= 2)) {
        for (long i = 0; i < tree->count; i++)
            nearest[i] = reach;
        if (cva_discs_are_fine(c, nearest, critical))
            break;
    }
    for (long i = 0; i < tree->count; i++) {
        cva_mag n = nearest[*(const long *)cva_list_at(critical->order, i)];
        cva_mag half_side = cva_mag_mul_down(n, cva_mag_make(37, -7));
        cva_cball_copy(centres + i, &cva_complex_roots_at(critical, i)->disc);
        centres[i].rad = cva_mag_zero();
        cva_cfloat_round(centres + i, n.exp - 8);
        mpfr_get_q(tree->sites[i].centre, centres[i].re);
        mpfr_get_q(tree->sites[i].centre + 1, centres[i].im);
        mpq_set_ui(tree->sites[i].half_side, half_side.man >> (CVA_MAG_BITS - 5), 1);
        cva_q_scale(tree->sites[i].half_side, half_side.exp - 5);
    }
}

/* A possible edge, with its length to about 27 bits. */
typedef struct cva_site_link {
    const cva_q *from, *to;
    cva_mag length;
} cva_site_link;

static void cva_site_link_square(cva_q *r, cva_q *work, const cva_site_link *link) {
    mpq_sub(r, link->from, link->to);
    mpq_sub(work, link->from + 1, link->to + 1);
    mpq_mul(r, r, r);
    mpq_mul(work, work, work);
    mpq_add(r, r, work);
}

/* Exact: seen from afar the sites of a cluster are equally distant, but an edge to the wrong one might run
 * over another. `work` has three numbers. */
static bool cva_site_link_is_shorter(cva_q *work, const cva_site_link *a, const cva_site_link *b) {
    if (labs(a->length.exp - b->length.exp) > 1)
        return a->length.exp < b->length.exp;
    cva_mag lesser = cva_mag_min(a->length, b->length), greater = cva_mag_max(a->length, b->length);
    if (cva_mag_cmp(cva_mag_add(lesser, cva_mag_scale(lesser, -20)), greater) < 0)
        return cva_mag_cmp(a->length, b->length) < 0;
    cva_site_link_square(work, work + 2, a);
    cva_site_link_square(work + 1, work + 2, b);
    return mpq_cmp(work, work + 1) < 0;
}

/* The centres in doubles, over a power of 2 that brings them within 1 in each part. So each errs by less than
 * 2^-52. In the current scope. */
static cva_plane cva_centres_sketch(curvealg_ctx *c, long *scale, const cva_cfloat *centres, long count) {
    cva_plane sketch = cva_plane_new(c, count);
    *scale = -CVA_MAG_EXP_LIMIT;
    for (long i = 0; i < count; i++)
        *scale = cva_max(*scale, cva_cfloat_top(centres + i));
    for (long i = 0; i < count; i++)
        cva_plane_set(sketch, i,
                      cva_point_make(cva_mpfr_get_small_double(centres[i].re, -*scale),
                                     cva_mpfr_get_small_double(centres[i].im, -*scale)));
    return sketch;
}

/* True only if two sites are farther apart than a length, which is given at the sketch's scale. */
static inline bool cva_sketch_is_farther(cva_plane sketch, long i, long j, cva_mag length) {
    cva_point apart = cva_point_sub(cva_plane_get(sketch, i), cva_plane_get(sketch, j));
    double safe = 1.0001 * cva_mag_get_sheet_double(length) + cva_double_power_of_two(-48);
    return apart.re * apart.re + apart.im * apart.im > safe * safe;
}

/* Chooses the root, and then the parents by Prim's algorithm. */
static void cva_site_tree_connect(curvealg_ctx *c, cva_site_tree *tree, const cva_cfloat *centres) {
    cva_cfloat_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cfloat *difference = cva_cfloat_vec(k, 1);
    cva_site_link *links = CVA_SCRATCH(c, cva_site_link, tree->count);
    cva_site *sites = tree->sites;
    cva_q *work = cva_q_vec(c, 3);
    bool *joined = CVA_NEW(c, bool, tree->count);
    long scale = 0;
    cva_plane sketch = cva_centres_sketch(c, &scale, centres, tree->count);
    tree->root = 0;
    for (long i = 0; i < tree->count; i++) {
        mpfr_sub_q(difference->re, centres[i].re, tree->base, MPFR_RNDN);
        mpfr_sub_q(difference->im, centres[i].im, tree->base + 1, MPFR_RNDN);
        cva_site_link link = {tree->base, sites[i].centre, cva_cball_centre_size(difference, true)};
        links[i] = link;
        tree->root = cva_site_link_is_shorter(work, links + i, links + tree->root) ? i : tree->root;
        sites[i].parent = sites[i].first_child = sites[i].next_sibling = -1;
    }
    for (long newest = tree->root, next = -1; newest >= 0; newest = next, next = -1) {
        joined[newest] = true;
        cva_tick(c, 8 * tree->count);
        for (long i = 0; i < tree->count; i++) {
            if (joined[i])
                continue;
            if (sites[i].parent < 0 ||
                !cva_sketch_is_farther(sketch, i, newest, cva_mag_scale(links[i].length, -scale))) {
                cva_q_tick(c, sites[i].centre, 32);
                cva_cfloat_sub(k, difference, centres + i, centres + newest);
                cva_site_link link = {sites[newest].centre, sites[i].centre,
                                      cva_cball_centre_size(difference, true)};
                if (sites[i].parent < 0 || cva_site_link_is_shorter(work, &link, links + i)) {
                    links[i] = link;
                    sites[i].parent = newest;
                }
            }
            next = next < 0 || cva_site_link_is_shorter(work, links + i, links + next) ? i : next;
        }
    }
}

static void cva_site_tree_order_children(curvealg_ctx *c, cva_site_tree *tree) {
    cva_site *sites = tree->sites;
    for (long i = 0; i < tree->count; i++)
        cva_site_angle(c, sites[i].entry, sites + i,
                       i == tree->root ? tree->base : sites[sites[i].parent].centre, NULL);
    for (long i = 0; i < tree->count; i++) {
        if (i == tree->root)
            continue;
        cva_site *parent = sites + sites[i].parent;
        long *link = &parent->first_child;
        cva_site_angle(c, sites[i].departure, parent, sites[i].centre, parent->entry);
        while (*link >= 0 && mpq_cmp(sites[*link].departure, sites[i].departure) < 0)
            link = &sites[*link].next_sibling;
        sites[i].next_sibling = *link;
        *link = i;
    }
}

static void cva_site_tree_rank(cva_site_tree *tree) {
    cva_site *sites = tree->sites;
    long rank = 0;
    for (long i = tree->root; rank < tree->count; i = sites[i].next_sibling) {
        for (sites[i].first = rank; sites[i].first_child >= 0; sites[i].first = rank)
            i = sites[i].first_child;
        for (;; i = sites[i].parent) {
            sites[i].rank = rank;
            tree->post_order[rank++] = i;
            if (sites[i].next_sibling >= 0 || i == tree->root)
                break;
        }
    }
}

/* Room for `count` sites, in the current scope. */
static cva_site_tree cva_site_tree_make(curvealg_ctx *c, long count) {
    cva_site_tree tree = {cva_q_vec(c, 2), CVA_NEW(c, cva_site, count), count, -1, CVA_NEW(c, long, count)};
    cva_q *numbers = cva_q_vec(c, 5 * count);
    for (long i = 0; i < count; i++, numbers += 5) {
        tree.sites[i].centre = numbers;
        tree.sites[i].half_side = numbers + 2;
        tree.sites[i].entry = numbers + 3;
        tree.sites[i].departure = numbers + 4;
    }
    return tree;
}

static int cva_q_pointers_compare(const void *a, const void *b) {
    return mpq_cmp(*(const cva_q *const *)a, *(const cva_q *const *)b);
}

/* The slope from the base point to each site, in the current scope. Sets `rising` to point to them in order,
 * and returns NULL if two are equal. */
static cva_q *cva_site_tree_slopes(curvealg_ctx *c, const cva_q **rising, const cva_site_tree *tree) {
    cva_q *slopes = cva_q_vec(c, tree->count + 2), *ray = slopes + tree->count;
    for (long i = 0; i < tree->count; i++) {
        cva_q_tick(c, ray, 64);
        cva_q_vec_sub(c, ray, tree->sites[i].centre, tree->base, 2);
        mpq_div(slopes + i, ray + 1, ray);
        rising[i] = slopes + i;
    }
    qsort((void *)rising, (size_t)tree->count, sizeof(const cva_q *), cva_q_pointers_compare);
    for (long i = 1; i < tree->count; i++)
        if (mpq_equal(rising[i - 1], rising[i]))
            return NULL;
    return slopes;
}

/* If `in_full_view`, the base point is raised until it is in line with no two sites. */
static void cva_site_tree_build(curvealg_ctx *c, cva_site_tree *tree, cva_complex_roots *critical,
                                bool in_full_view) {
    if (tree->count == 0)
        return;
    cva_mark scope = cva_enter(c);
    cva_cfloat *centres = cva_cfloat_vec(cva_ball_ring_new(c, 2), tree->count);
    const cva_q **rising = CVA_SCRATCH(c, const cva_q *, tree->count);
    cva_mag reach = cva_site_tree_place_base(c, tree, critical);
    cva_site_tree_place_sites(c, tree, centres, critical, reach);
    for (long turn = 1; in_full_view && !cva_site_tree_slopes(c, rising, tree); turn++) {
        mpq_set_si(tree->base + 1, 2 * turn - 1, 1);
        cva_q_scale(tree->base + 1, reach.exp - 1 - cva_bit_length((uint64_t)turn));
    }
    cva_site_tree_connect(c, tree, centres);
    cva_site_tree_order_children(c, tree);
    cva_site_tree_rank(tree);
    cva_leave(c, scope);
}

#endif
