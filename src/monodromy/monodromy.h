/* The monodromy of a curve over the x line. The sheets keep their numbers from the base point all the way. */
#ifndef CVA_MONODROMY_H
#define CVA_MONODROMY_H

#include "star.h"
#include "tour.h"

struct curvealg_monodromy {
    cva_cover cover;
    cva_complex_roots *critical, *fibre;
    cva_site_tree tree;
    cva_sheets *entries; /* for each site, the cover's sheets where the tree's path enters its square */
    bool star;

    long branch_count;
    long *branch_sites; /* -1 for infinity */
    const size_t **permutations;

    long orbit_count;
    size_t *orbit_of;
    cva_z *order;
    curvealg_group_kind kind;
    cva_tracking_work work;
};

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
    m->cover.critical = m->critical;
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
    cva_cover_recentre(c, &m->cover, pool, m->fibre, m->tree.base);
    if (count > 0)
        m->work = cva_tour_run(c, m->entries, permutations, &m->cover, &m->tree, m->fibre);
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
