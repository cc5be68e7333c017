/* Newton polygons, and the tree of them that the Newton-Puiseux routine leaves. No field element is stored.
 * A point (i, j) stands for the monomial y^i x^j. */
#ifndef CVA_PUISEUX_TREE_H
#define CVA_PUISEUX_TREE_H

#include "../base/limits.h"
#include "../base/list.h"
#include "../base/poll.h"
#include "../base/word.h"
#include "../factor/integers.h"

/* From `left` to `right` on the line m i + q j = l, with q > 0 prime to m. Its roots are y ~ x^(m / q). */
typedef struct cva_polygon_edge {
    long m, q, l;
    curvealg_monomial left, right;
    long index;
} cva_polygon_edge;

/* A node stands for the roots y of F that share their terms up to T^r, where x - x0 is a multiple of T^e.
 * Its polynomial is F(x, those terms + T^r y) / T^l. The first node stands for all roots; a leaf, for a
 * place. */
typedef struct cva_tree_node {
    long parent, depth;
    long edge;         /* of the parent's polygon */
    long multiplicity; /* as a root of that edge's polynomial */
    long copies;       /* the conjugates of that root, for which the node stands too */
    long weight;       /* the product of the copies from the first node on */
    long e, r, l;
    long first_vertex, vertices;
} cva_tree_node;

/* A node comes after its parent. */
typedef struct cva_polygon_tree {
    cva_list *nodes, *vertices;
    long precision; /* it needed F only modulo (x - x0)^precision */
} cva_polygon_tree;

static cva_polygon_tree *cva_polygon_tree_new(curvealg_ctx *c) {
    cva_polygon_tree *tree = CVA_NEW(c, cva_polygon_tree, 1);
    tree->nodes = cva_list_new(c, sizeof(cva_tree_node), NULL);
    tree->vertices = cva_list_new(c, sizeof(curvealg_monomial), NULL);
    return tree;
}

static inline cva_tree_node *cva_tree_at(const cva_polygon_tree *tree, long node) {
    return (cva_tree_node *)cva_list_at(tree->nodes, node);
}

static inline curvealg_monomial *cva_tree_polygon(const cva_polygon_tree *tree, long node) {
    return (curvealg_monomial *)cva_list_at(tree->vertices, cva_tree_at(tree, node)->first_vertex);
}

static inline bool cva_tree_is_leaf(const cva_polygon_tree *tree, long node) {
    return node > 0 && cva_tree_at(tree, node)->multiplicity == 1;
}

static void cva_tree_restart(curvealg_ctx *c, cva_polygon_tree *tree, long degree, long precision) {
    tree->nodes->len = tree->vertices->len = 0;
    tree->precision = precision;
    cva_tree_node *root = (cva_tree_node *)cva_list_push(c, tree->nodes);
    root->parent = -1;
    root->multiplicity = degree;
    root->copies = root->weight = root->e = 1;
}

/* Adds a point, to the right of the others, to the lower hull of the node whose polygon was begun last. */
static void cva_tree_add_point(curvealg_ctx *c, cva_polygon_tree *tree, long node, long i, long j) {
    cva_tree_node *owner = cva_tree_at(tree, node);
    if (owner->vertices == 0)
        owner->first_vertex = tree->vertices->len;
    for (; owner->vertices >= 2; owner->vertices--, tree->vertices->len--) {
        const curvealg_monomial *a = cva_tree_polygon(tree, node) + owner->vertices - 2, *b = a + 1;
        if ((int64_t)(b->j - a->j) * (i - a->i) < (int64_t)(j - a->j) * (b->i - a->i))
            break;
    }
    curvealg_monomial *point = (curvealg_monomial *)cva_list_push(c, tree->vertices);
    point->i = i;
    point->j = j;
    owner->vertices++;
}

/* q a + b, as an exponent. */
static long cva_stretched_exponent(curvealg_ctx *c, long q, long a, long b) {
    if (fabs((double)q * (double)a) + fabs((double)b) > (double)(LONG_MAX / 4))
        cva_fail(c, CURVEALG_TOO_LARGE, "an exponent of a series would overflow");
    return q * a + b;
}

static cva_polygon_edge cva_tree_edge(curvealg_ctx *c, const cva_polygon_tree *tree, long node, long index) {
    const curvealg_monomial *ends = cva_tree_polygon(tree, node) + index;
    long width = ends[1].i - ends[0].i, drop = ends[0].j - ends[1].j, steps = cva_gcd_long(width, labs(drop));
    cva_polygon_edge edge = {drop / steps, width / steps, 0, ends[0], ends[1], index};
    edge.l = cva_stretched_exponent(c, edge.q, ends->j, cva_stretched_exponent(c, edge.m, ends->i, 0));
    return edge;
}

/* Returns the new node. */
static long cva_tree_add_child(curvealg_ctx *c, cva_polygon_tree *tree, long node,
                               const cva_polygon_edge *edge, long multiplicity, long copies) {
    cva_tree_node *child = (cva_tree_node *)cva_list_push(c, tree->nodes);
    const cva_tree_node *parent = cva_tree_at(tree, node);
    child->parent = node;
    child->depth = parent->depth + 1;
    child->edge = edge->index;
    child->multiplicity = multiplicity;
    child->copies = copies;
    child->weight = parent->weight * copies;
    child->e = parent->e * edge->q;
    child->r = cva_stretched_exponent(c, edge->q, parent->r, edge->m);
    child->l = cva_stretched_exponent(c, edge->q, parent->l, edge->l);
    return tree->nodes->len - 1;
}

/* The sum of e - 1 over the places. */
static long cva_tree_ramification(const cva_polygon_tree *tree) {
    long sum = 0;
    for (long node = 1; node < tree->nodes->len; node++)
        if (cva_tree_is_leaf(tree, node))
            sum += cva_tree_at(tree, node)->weight * (cva_tree_at(tree, node)->e - 1);
    return sum;
}

/* Adds `sign` times two numbers for each depth: how many nodes there are, and twice the area under their
 * polygons. */
static void cva_tree_census(int64_t *totals, const cva_polygon_tree *tree, int sign) {
    for (long n = 0; n < tree->nodes->len; n++) {
        const cva_tree_node *node = cva_tree_at(tree, n);
        int64_t weight = (int64_t)sign * node->weight;
        totals[2 * node->depth] += weight;
        for (long v = 1; v < node->vertices; v++) {
            const curvealg_monomial *b = cva_tree_polygon(tree, n) + v, *a = b - 1;
            totals[2 * node->depth + 1] += weight * (b->i - a->i) * (a->j + b->j);
        }
    }
}

/* Whether a tree that was found with enclosures is the true one, which `guide` is.
 *
 * Suppose that the nodes of one depth are true. Each polygon is the hull of coefficients that are certainly
 * not 0, so it lies on or above the true one, and equal total areas make them all true. Each child is a disc
 * that holds at least one root of an edge's polynomial, and the discs of an edge are disjoint and hold all.
 * So equal numbers of children leave one root in each disc, and the nodes of the next depth are true. */
static bool cva_tree_is_confirmed(curvealg_ctx *c, const cva_polygon_tree *tree,
                                  const cva_polygon_tree *guide) {
    cva_mark scope = cva_enter(c);
    long len = 2 * cva_max(tree->nodes->len, guide->nodes->len), agreed = 0;
    int64_t *differences = CVA_NEW(c, int64_t, len);
    cva_tree_census(differences, tree, 1);
    cva_tree_census(differences, guide, -1);
    while (agreed < len && differences[agreed] == 0)
        agreed++;
    cva_leave(c, scope);
    return agreed == len;
}

#endif
