/* The classical loops, which run straight from the base point to each site, from the tree's by permutation
 * algebra alone.
 *
 * Cut the plane along the tree and along the ray left of the base point. What remains is simply connected, so
 * its sheets can be numbered as those just right of the root's edge. Let P_k be the product of the first k
 * loops in post-order. A walk around the tree reaches the right side of the edge to a site after P_first, and
 * its left side after P_(rank + 1). So crossing from right to left applies P_first / P_(rank + 1). */
#ifndef CVA_MONODROMY_STAR_H
#define CVA_MONODROMY_STAR_H

#include "loops.h"
#include "permutation.h"

/* Something that the ray to a site meets. */
typedef struct cva_ray_event {
    cva_q *x; /* first, for cva_q_pointers_compare; measured from the base point */
    long site;
} cva_ray_event;

typedef struct cva_star {
    const cva_site_tree *tree;
    const cva_q *slopes, **rising;
    long sheets;
    size_t *products, *inverses; /* of each P_k */
} cva_star;

/* For a tree in full view. In the current scope. */
static cva_star cva_star_make(curvealg_ctx *c, const cva_site_tree *tree) {
    cva_star star = {tree, NULL, CVA_SCRATCH(c, const cva_q *, tree->count), 0, NULL, NULL};
    star.slopes = cva_site_tree_slopes(c, star.rising, tree);
    cva_assert(c, star.slopes != NULL, "no site hides another");
    return star;
}

static bool cva_star_is_below(const cva_star *star, long site, long other) {
    return mpq_cmp(star->slopes + site, star->slopes + other) < 0;
}

/* Sets x to that of a site, and `height` to how far it is above the ray to `target`. */
static void cva_star_locate(curvealg_ctx *c, cva_q *x, cva_q *height, const cva_star *star, long site,
                            long target) {
    cva_q_tick(c, x, 32);
    mpq_sub(x, star->tree->sites[site].centre, star->tree->base);
    mpq_sub(height, star->slopes + site, star->slopes + target);
    mpq_mul(height, height, x);
}

/* The edges, by their far sites, that the ray crosses before it reaches `target`. Returns their number. */
static long cva_star_crossings(curvealg_ctx *c, cva_ray_event *events, const cva_star *star, long target) {
    const cva_site_tree *tree = star->tree;
    cva_q *t = cva_q_vec(c, 4), *height = t + 1, *other_height = t + 2, *end = t + 3;
    long count = 0;
    cva_star_locate(c, end, height, star, target, target);
    cva_tick(c, 100 * tree->count);
    for (long i = 0; i < tree->count; i++) {
        long parent = tree->sites[i].parent;
        if (parent < 0 || i == target || parent == target ||
            cva_star_is_below(star, i, target) == cva_star_is_below(star, parent, target))
            continue;
        cva_q *x = cva_q_vec(c, 1);
        cva_star_locate(c, x, height, star, i, target);
        cva_star_locate(c, t, other_height, star, parent, target);
        mpq_mul(x, x, other_height);
        mpq_mul(t, t, height);
        mpq_sub(x, x, t);
        mpq_sub(t, other_height, height);
        mpq_div(x, x, t);
        events[count].x = x;
        events[count].site = i;
        count += mpq_cmp(x, end) < 0;
    }
    qsort(events, (size_t)count, sizeof *events, cva_q_pointers_compare);
    return count;
}

/* How many loops the walk around the tree has finished where the ray arrives at a site. */
static long cva_star_arrival(curvealg_ctx *c, const cva_site_tree *tree, const cva_site *site) {
    cva_q *angle = cva_q_vec(c, 1);
    long finished = site->first;
    cva_site_angle(c, angle, site, tree->base, site->entry);
    for (long i = site->first_child; i >= 0; i = tree->sites[i].next_sibling)
        if (mpq_cmp(tree->sites[i].departure, angle) < 0)
            finished = tree->sites[i].rank + 1;
    return finished;
}

/* Replaces the permutation of the tree's loop around `target` by that of the straight one. */
static void cva_star_conjugate(curvealg_ctx *c, size_t *permutation, const cva_star *star, long target) {
    cva_mark scope = cva_enter(c);
    const cva_site_tree *tree = star->tree;
    long n = star->sheets;
    cva_ray_event *events = CVA_SCRATCH(c, cva_ray_event, tree->count);
    size_t *way = cva_perm_new(c, n), *back = cva_perm_new(c, n);
    if (cva_star_is_below(star, tree->root, target)) /* it sets out left of the root's edge */
        cva_perm_mul(way, way, star->inverses + tree->count * n, n);
    for (long i = 0, count = cva_star_crossings(c, events, star, target); i < count; i++) {
        const cva_site *site = tree->sites + events[i].site;
        bool leftwards = cva_star_is_below(star, events[i].site, target);
        cva_perm_mul(way, way, star->products + (leftwards ? site->first : site->rank + 1) * n, n);
        cva_perm_mul(way, way, star->inverses + (leftwards ? site->rank + 1 : site->first) * n, n);
    }
    cva_perm_mul(way, way, star->products + cva_star_arrival(c, tree, tree->sites + target) * n, n);
    cva_perm_invert(back, way, n);
    cva_perm_mul(way, way, permutation, n);
    cva_perm_mul(permutation, way, back, n);
    cva_leave(c, scope);
}

/* Converts the permutations of all sites, and lists the sites in the order in which the new loops multiply to
 * the same circuit: by rising slope. */
static void cva_star_convert(curvealg_ctx *c, size_t *permutations, long *order, const cva_site_tree *tree,
                             long n) {
    cva_mark scope = cva_enter(c);
    cva_star star = cva_star_make(c, tree);
    star.sheets = n;
    star.products = cva_perm_new(c, (tree->count + 1) * n);
    star.inverses = cva_perm_new(c, (tree->count + 1) * n);
    for (long k = 0; k < tree->count; k++) {
        size_t *product = star.products + (k + 1) * n;
        cva_perm_mul(product, product - n, permutations + tree->post_order[k] * n, n);
        cva_perm_invert(star.inverses + (k + 1) * n, product, n);
    }
    size_t *circuit = cva_perm_new(c, n);
    for (long k = 0; k < tree->count; k++) {
        order[k] = (long)(star.rising[k] - star.slopes);
        cva_star_conjugate(c, permutations + order[k] * n, &star, order[k]);
        cva_perm_mul(circuit, circuit, permutations + order[k] * n, n);
    }
    cva_perm_mul(circuit, circuit, star.inverses + tree->count * n, n);
    cva_assert(c, cva_perm_moved(circuit, n) == 0, "both kinds of loops multiply to the same circuit");
    cva_leave(c, scope);
}

/* Sets the x at which the line to `target` enters and leaves the square of a site. Returns false if it misses
 * the inside. */
static bool cva_star_clip(curvealg_ctx *c, cva_q *ends, const cva_star *star, long index, long target) {
    const cva_q *half_side = star->tree->sites[index].half_side, *slope = star->slopes + target;
    cva_q *x = cva_q_vec(c, 4), *level = x + 1, *spread = x + 2, *t = x + 3;
    cva_star_locate(c, x, level, star, index, target);
    mpq_sub(ends, x, half_side);
    mpq_add(ends + 1, x, half_side);
    if (mpq_sgn(slope) == 0) {
        mpq_abs(level, level);
        return mpq_cmp(level, half_side) < 0;
    }
    mpq_div(level, level, slope);
    mpq_add(level, level, x); /* where the line is as high as the centre */
    mpq_div(spread, half_side, slope);
    mpq_abs(spread, spread);
    for (int end = 0; end < 2; end++) {
        (end ? mpq_add : mpq_sub)(t, level, spread);
        if ((mpq_cmp(t, ends + end) < 0) == end)
            mpq_set(ends + end, t);
    }
    return mpq_cmp(ends, ends + 1) < 0;
}

/* Appends the way around a square between two points of the ray, on the ray's side of the centre. */
static void cva_star_detour(curvealg_ctx *c, const curvealg_path *path, const cva_star *star,
                            cva_ray_event event, long target) {
    const cva_site *site = star->tree->sites + event.site;
    cva_q *point = cva_q_vec(c, 4), *from = point + 2, *sweep = point + 3;
    for (int end = 0; end < 2; end++) {
        mpq_set(point, event.x + end);
        mpq_mul(point + 1, point, star->slopes + target);
        cva_q_vec_add(c, point, point, star->tree->base, 2);
        cva_site_angle(c, end ? sweep : from, site, point, end ? from : NULL);
    }
    if (cva_star_is_below(star, event.site, target))
        mpz_submul_ui(mpq_numref(sweep), mpq_denref(sweep), CVA_SQUARE_TURN);
    cva_path_go_round(c, path, site, from, sweep);
}

/* The straight loop around a site. It skirts the squares in its way, so it is as clear as the tree's. */
static void cva_star_loop(curvealg_ctx *c, const curvealg_path *loop, const cva_star *star, long target) {
    const cva_site_tree *tree = star->tree;
    cva_ray_event *events = CVA_SCRATCH(c, cva_ray_event, tree->count);
    cva_q *angle = cva_q_vec(c, 1);
    curvealg_path approach = cva_path_make(c);
    long count = 0;
    for (long i = 0; i < tree->count; i++) {
        events[count].x = cva_q_vec(c, 2);
        events[count].site = i;
        count += cva_star_clip(c, events[count].x, star, i, target);
    }
    qsort(events, (size_t)count, sizeof *events, cva_q_pointers_compare);
    cva_path_go_to(c, &approach, tree->base);
    for (long i = 0; events[i].site != target; i++)
        cva_star_detour(c, &approach, star, events[i], target);
    cva_site_angle(c, angle, tree->sites + target, tree->base, NULL);
    cva_path_lasso(c, loop, &approach, tree->sites + target, angle);
}

#endif
