/* The monodromy of a curve over the x line. The sheets are carried once along each edge of the spanning tree
 * and once around each square, and keep their numbers from the base point all the way. */
#ifndef CVA_MONODROMY_H
#define CVA_MONODROMY_H

#include "continuation.h"
#include "star.h"

struct curvealg_monodromy {
    cva_cover cover;
    cva_complex_roots *critical, *fibre;
    cva_site_tree tree;
    cva_sheets *entries; /* for each site, the sheets where the tree's path enters its square */
    bool star;

    long branch_count;
    long *branch_sites; /* -1 for infinity */
    const size_t **permutations;

    long orbit_count;
    size_t *orbit_of;
    cva_z *order;
    curvealg_group_kind kind;
    long steps, wide_steps;
};

/* Carries the sheets around a site from its entry, and leaves a copy where each child's edge departs. */
static void cva_monodromy_circle(curvealg_ctx *c, curvealg_monodromy *m, size_t *permutation, long index) {
    cva_mark scope = cva_enter(c);
    const cva_site *sites = m->tree.sites, *site = sites + index;
    long n = m->cover.sheets;
    cva_q *swept = cva_q_vec(c, 3), *from = swept + 1, *sweep = swept + 2;
    cva_sheets s = cva_sheets_make(c, n);
    curvealg_path arc = cva_path_make(c);
    cva_path_go_to_angle(c, &arc, site, site->entry);
    cva_sheets_follow(c, m->entries + index, &m->cover, &arc);
    cva_sheets_set(c, &s, m->entries + index, n);
    for (long child = site->first_child;; child = sites[child].next_sibling) {
        mpq_set_si(sweep, CVA_SQUARE_TURN, 1);
        mpq_sub(sweep, child < 0 ? sweep : sites[child].departure, swept);
        mpq_add(from, site->entry, swept);
        mpq_add(swept, swept, sweep);
        cva_list_truncate(c, arc.parts, 0);
        cva_path_go_round(c, &arc, site, from, sweep);
        cva_sheets_follow(c, &s, &m->cover, &arc);
        if (child < 0)
            break;
        cva_sheets_set(c, m->entries + child, &s, n);
    }
    cva_sheets_match(c, permutation, &s, m->entries + index, n);
    if (cva_complex_roots_at(m->critical, index)->multiplicity == 1)
        cva_assert(c, cva_perm_moved(permutation, n) <= 2,
                   "a simple critical point swaps at most two sheets");
    m->steps += s.steps + m->entries[index].steps;
    m->wide_steps += s.wide_steps + m->entries[index].wide_steps;
    cva_leave(c, scope);
}

/* Sets the permutation of the tree's loop around each site. Parents come first in reverse post-order. */
static void cva_monodromy_track(curvealg_ctx *c, curvealg_monodromy *m, size_t *permutations) {
    const cva_site_tree *tree = &m->tree;
    cva_sheets start = cva_sheets_of_fibre(c, m->fibre, tree->base);
    start.log_step = cva_mag_log2(cva_mag_of_q(tree->sites[tree->root].half_side));
    cva_sheets_set(c, m->entries + tree->root, &start, m->cover.sheets);
    for (long done = 0; done < tree->count; done++) {
        long index = tree->post_order[tree->count - 1 - done];
        cva_monodromy_circle(c, m, permutations + index * m->cover.sheets, index);
        cva_progress(c, "monodromy", done + 1, tree->count);
    }
}

/* Lists the sites that ramify, in the given order, and then infinity, whose permutation follows theirs. */
static void cva_monodromy_list(curvealg_ctx *c, curvealg_monodromy *m, size_t *permutations,
                               const long *order) {
    long n = m->cover.sheets, count = m->tree.count;
    size_t *circuit = cva_perm_new(c, n);
    for (long k = 0; k < count; k++)
        cva_perm_mul(circuit, circuit, permutations + order[k] * n, n);
    cva_perm_invert(permutations + count * n, circuit, n);
    for (long k = 0; k <= count; k++) {
        const size_t *permutation = permutations + (k < count ? order[k] : count) * n;
        if (cva_perm_moved(permutation, n) > 0) {
            m->branch_sites[m->branch_count] = k < count ? order[k] : -1;
            m->permutations[m->branch_count++] = permutation;
        }
    }
}

/* Fills the zeroed m, with all that it keeps in `pool`. */
static void cva_monodromy_compute(curvealg_ctx *c, curvealg_monodromy *m, cva_pool *pool,
                                  const cva_zx_poly *f, bool star) {
    cva_pool *outer = cva_use_pool(c, pool);
    cva_zx_poly *curve = cva_zx_polys_new(c, 1);
    cva_zx_poly_set(c, curve, f);
    m->cover = cva_cover_make(c, curve);
    m->critical = cva_complex_roots_new(c);
    m->fibre = cva_complex_roots_new(c);
    m->star = star;
    cva_use_pool(c, outer);
    cva_z_poly_complex_roots(c, m->critical, cva_cover_resultant(c, &m->cover), DBL_MANT_DIG);

    long n = m->cover.sheets, count = cva_complex_roots_count(m->critical);
    cva_limit_numbers(c, 4.0 * (double)n * (double)(count + 1), DBL_MANT_DIG);
    cva_use_pool(c, pool);
    m->tree = cva_site_tree_make(c, count);
    m->entries = CVA_SCRATCH(c, cva_sheets, count);
    for (long i = 0; i < count; i++)
        m->entries[i] = cva_sheets_make(c, n);
    m->branch_sites = CVA_SCRATCH(c, long, count + 1);
    m->permutations = CVA_SCRATCH(c, const size_t *, count + 1);
    m->orbit_of = CVA_SCRATCH(c, size_t, n);
    m->order = cva_z_vec(c, 1);
    size_t *permutations = CVA_SCRATCH(c, size_t, (count + 1) * n);
    cva_use_pool(c, outer);

    cva_site_tree_build(c, &m->tree, m->critical, star);
    cva_assert(c, cva_cover_fibre(c, m->fibre, &m->cover, m->tree.base), "the base point is not critical");
    if (count > 0)
        cva_monodromy_track(c, m, permutations);
    long *order = star ? CVA_SCRATCH(c, long, count) : m->tree.post_order;
    if (star)
        cva_star_convert(c, permutations, order, &m->tree, n);
    cva_monodromy_list(c, m, permutations, order);
    cva_perm_group group = {m->permutations, m->branch_count, n};
    m->orbit_count = cva_perm_orbits(c, m->orbit_of, group);
    m->kind = cva_perm_order(c, m->order, group);
}

/* Appends the loop of a branch point. Works in the current scope. */
static void cva_monodromy_loop(curvealg_ctx *c, const curvealg_path *loop, const curvealg_monodromy *m,
                               long branch) {
    long site = m->branch_sites[branch];
    if (site < 0) {
        cva_site_tree_outer_loop(c, loop, &m->tree);
    } else if (m->star) {
        cva_star star = cva_star_make(c, &m->tree);
        cva_star_loop(c, loop, &star, site);
    } else {
        cva_site_tree_loop(c, loop, &m->tree, site);
    }
}

#endif
