/* The public polygon trees. A node that stands for several conjugates is written out that many times, so the
 * result is the tree over the algebraic closure, whatever the prime. */
#ifndef CVA_PUISEUX_TREES_API_H
#define CVA_PUISEUX_TREES_API_H

#include "series_api.h"

struct curvealg_trees {
    curvealg_tree *items;
    long count;
    bool proved;
};

/* What orders a node among its siblings. */
typedef struct cva_sibling {
    long parent, edge, multiplicity, node;
    uint64_t shape; /* a hash of its subtree over the closure */
} cva_sibling;

static int cva_sibling_compare(const void *first, const void *second) {
    const cva_sibling *a = (const cva_sibling *)first, *b = (const cva_sibling *)second;
    long difference = a->parent != b->parent ? a->parent - b->parent : a->edge - b->edge;
    difference = difference ? difference : b->multiplicity - a->multiplicity;
    return difference ? (difference > 0) - (difference < 0) : (a->shape > b->shape) - (a->shape < b->shape);
}

/* The nodes, with the children of each together and in order. In the current scope. */
static cva_sibling *cva_tree_siblings(curvealg_ctx *c, const cva_polygon_tree *tree) {
    cva_sibling *siblings = CVA_NEW(c, cva_sibling, tree->nodes->len);
    for (long n = tree->nodes->len - 1; n >= 0; n--) {
        const cva_tree_node *node = cva_tree_at(tree, n);
        cva_sibling self = {node->parent, node->edge, node->multiplicity, n, siblings[n].shape};
        for (long v = 0; v < node->vertices; v++) {
            const curvealg_monomial *vertex = cva_tree_polygon(tree, n) + v;
            self.shape = cva_hash(cva_hash(self.shape + (uint64_t)vertex->i) + (uint64_t)vertex->j);
        }
        siblings[n] = self;
        if (n > 0)
            siblings[node->parent].shape +=
                (uint64_t)node->copies * cva_hash(self.shape + (uint64_t)node->edge + 1);
    }
    qsort(siblings, (size_t)tree->nodes->len, sizeof *siblings, cva_sibling_compare);
    return siblings;
}

/* `nodes` has room for every copy of every node. `vertices` is the user's copy of the tree's, and then the
 * polygon of a leaf. */
static void cva_tree_write_out(curvealg_ctx *c, curvealg_tree_node *nodes, long count,
                               const curvealg_monomial *vertices, const cva_polygon_tree *tree) {
    const cva_sibling *siblings = cva_tree_siblings(c, tree);
    long *last_child = CVA_NEW(c, long, tree->nodes->len), *stack = CVA_NEW(c, long, count), height = 1;
    size_t *parents = CVA_SCRATCH(c, size_t, count);
    for (long i = 1; i < tree->nodes->len; i++)
        last_child[siblings[i].parent] = i;
    parents[0] = CURVEALG_NONE;
    for (long written = 0; height > 0; written++) {
        long n = stack[--height];
        const cva_tree_node *node = cva_tree_at(tree, n);
        bool leaf = cva_tree_is_leaf(tree, n);
        curvealg_tree_node shown = {parents[height],
                                    (size_t)node->edge,
                                    (size_t)node->multiplicity,
                                    (size_t)node->e,
                                    leaf ? 2 : (size_t)node->vertices,
                                    vertices + (leaf ? tree->vertices->len : node->first_vertex)};
        nodes[written] = shown;
        for (long i = last_child[n]; siblings[i].parent == n; i--) {
            for (long copy = 0; copy < cva_tree_at(tree, siblings[i].node)->copies; copy++) {
                parents[height] = (size_t)written;
                stack[height++] = siblings[i].node;
            }
        }
    }
}

static void cva_tree_publish(curvealg_ctx *c, cva_pool *pool, curvealg_tree *shown,
                             const cva_polygon_tree *tree) {
    long count = 0, corners = tree->vertices->len;
    for (long n = 0; n < tree->nodes->len; n++)
        count += cva_tree_at(tree, n)->weight;
    cva_pool *previous = cva_use_pool(c, pool);
    curvealg_tree_node *nodes = CVA_NEW(c, curvealg_tree_node, count);
    curvealg_monomial *vertices = CVA_NEW(c, curvealg_monomial, corners + 2);
    cva_use_pool(c, previous);
    memcpy(vertices, tree->vertices->items, (size_t)corners * sizeof *vertices);
    vertices[corners].j = vertices[corners + 1].i = 1;
    cva_tree_write_out(c, nodes, count, vertices, tree);
    shown->nodes = (size_t)count;
    shown->node = nodes;
}

static void cva_trees(curvealg_ctx *c, curvealg_trees **result, const curvealg_poly *f,
                      const curvealg_puiseux_options *given) {
    cva_require(c, result, "trees");
    curvealg_puiseux_options options = cva_puiseux_options(c, given);
    cva_sheeted cover = cva_sheeted_of_poly(c, f, options.modulus);
    const cva_list *centres = cva_centres_of_options(c, &cover, &options);
    cva_names x = {cva_poly_plane(c, f).at, 1};
    curvealg_trees *trees = (curvealg_trees *)cva_object_new(c, sizeof(curvealg_trees));
    cva_pool *pool = cva_object_pool(trees), *previous = cva_use_pool(c, pool);
    trees->items = CVA_NEW(c, curvealg_tree, centres->len);
    cva_use_pool(c, previous);
    trees->proved = options.prime != CURVEALG_PRIME_MONTE_CARLO;
    for (; trees->count < centres->len; trees->count++) {
        cva_mark turn = cva_enter(c);
        const cva_centre *centre = cva_centre_at(centres, trees->count);
        curvealg_tree *shown = trees->items + trees->count;
        cva_sheeted around = cva_sheeted_around(c, &cover, centre);
        cva_tree_publish(c, pool, shown,
                         cva_centre_tree(c, &shown->prime, &around, &centre->poly, options.prime));
        if (!centre->infinite) {
            curvealg_poly *equation = cva_poly_new_in(c, pool, x);
            cva_mpoly_set_z(c, equation->sparse, &centre->poly, 0);
            shown->centre = equation;
        }
        cva_leave(c, turn);
    }
    *result = trees;
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_trees_compute(curvealg_ctx *ctx, curvealg_trees **trees,
                                                    const curvealg_poly *f,
                                                    const curvealg_puiseux_options *options) {
    CVA_ENTRY(ctx, cva_trees(ctx, trees, f, options));
}

CURVEALG_API size_t curvealg_trees_count(const curvealg_trees *trees) {
    return trees ? (size_t)trees->count : 0;
}

CURVEALG_API const curvealg_tree *curvealg_trees_at(const curvealg_trees *trees, size_t index) {
    return index < curvealg_trees_count(trees) ? trees->items + index : NULL;
}

CURVEALG_API int curvealg_trees_proved(const curvealg_trees *trees) {
    return trees && trees->proved;
}

#endif
