/* The invariants of a point of a curve, from its polygon tree alone. The point is a node of depth 1 on the
 * horizontal edge, and each leaf under it is a branch. The tree has no conjugate copies. */
#ifndef CVA_CURVE_BRANCHES_H
#define CVA_CURVE_BRANCHES_H

#include "../puiseux/tree.h"

/* The nodes from a point, at index 0, down to a leaf. */
typedef struct cva_branch_path {
    const cva_tree_node **nodes;
    long len, e;
} cva_branch_path;

static inline bool cva_tree_is_point(const cva_polygon_tree *tree, long node) {
    return cva_tree_at(tree, node)->depth == 1 && cva_tree_at(tree, node)->r == 0;
}

/* A generic polygon starts at the height of the lowest total degree. */
static long cva_point_multiplicity(const cva_polygon_tree *tree, long point) {
    return cva_tree_is_leaf(tree, point) ? 1 : cva_tree_polygon(tree, point)->j;
}

static long cva_tree_top_ancestor(const cva_polygon_tree *tree, long node) {
    while (cva_tree_at(tree, node)->depth > 1)
        node = cva_tree_at(tree, node)->parent;
    return node;
}

/* The branches through a point, in the current scope. */
static cva_list *cva_point_paths(curvealg_ctx *c, const cva_polygon_tree *tree, long point) {
    cva_list *paths = cva_list_new(c, sizeof(cva_branch_path), NULL);
    for (long leaf = point; leaf < tree->nodes->len; leaf++) {
        if (!cva_tree_is_leaf(tree, leaf) || cva_tree_top_ancestor(tree, leaf) != point)
            continue;
        cva_branch_path path = {NULL, cva_tree_at(tree, leaf)->depth, cva_tree_at(tree, leaf)->e};
        path.nodes = CVA_SCRATCH(c, const cva_tree_node *, path.len);
        for (long i = path.len - 1, node = leaf; i >= 0; node = path.nodes[i--]->parent)
            path.nodes[i] = cva_tree_at(tree, node);
        *(cva_branch_path *)cva_list_push(c, paths) = path;
    }
    return paths;
}

/* The exponent of the term of step i, when x = T^e. */
static long cva_path_exponent(const cva_branch_path *path, long i) {
    return path->nodes[i]->r * (path->e / path->nodes[i]->e);
}

/* Writes the multiplicity and the characteristic exponents, at most `len` + 1 numbers, and returns how many.
 * They are e and the exponents of the ramified steps, unless the tangent is vertical. Then the first of
 * those, b, is below e, and Abhyankar's inversion gives b, then e unless b divides it, then the others plus e
 * - b. */
static size_t cva_path_characteristic(size_t *numbers, const cva_branch_path *path) {
    size_t count = 1;
    long shift = 0;
    numbers[0] = (size_t)path->e;
    for (long i = 1; i < path->len; i++) {
        long exponent = cva_path_exponent(path, i);
        if (exponent < path->e && i == 1) {
            numbers[0] = (size_t)exponent;
            shift = path->e - exponent;
            if (path->e % exponent != 0)
                numbers[count++] = (size_t)path->e;
        } else if (path->nodes[i]->e > path->nodes[i - 1]->e) {
            numbers[count++] = (size_t)(exponent + shift);
        }
    }
    return count;
}

/* Twice the delta of a branch is the sum of (b - 1) (g - h) over its characteristic exponents b, where g and
 * h are the gcds of the numbers up to b, without and with it. */
static long cva_branch_delta(const curvealg_branch *branch) {
    long twice = 0, g = (long)branch->characteristic[0];
    for (size_t i = 1; i < branch->length; i++) {
        long b = (long)branch->characteristic[i], h = cva_gcd_long(g, b);
        twice += (b - 1) * (g - h);
        g = h;
    }
    return twice / 2;
}

/* The sum of the orders in x of the differences between the roots y on a and those on b. Of the roots on b,
 * e / e_i agree with a given root on a up to step i. Where the paths part, all differ at the lesser exponent:
 * only on the steepest edge may a term be 0. */
static long cva_paths_intersection(const cva_branch_path *a, const cva_branch_path *b) {
    long sum = 0, i = 1;
    for (; a->nodes[i] == b->nodes[i]; i++)
        sum += (b->e / b->nodes[i - 1]->e - b->e / b->nodes[i]->e) * cva_path_exponent(a, i);
    long shared = a->nodes[i - 1]->e;
    return sum + cva_min(b->e / shared * cva_path_exponent(a, i), a->e / shared * cva_path_exponent(b, i));
}

/* Teissier's lemma: the curve meets df/dy = 0 in milnor + (its meeting with the vertical line) - 1 points.
 * The tree has that number from the polygons, independently of the formulas above. */
static void cva_check_milnor(curvealg_ctx *c, const cva_list *paths, long delta) {
    long polar = 0, sheets = 0;
    for (long i = 0; i < paths->len; i++) {
        const cva_branch_path *path = (const cva_branch_path *)cva_list_at(paths, i);
        polar += path->nodes[path->len - 1]->l - path->nodes[path->len - 1]->r;
        sheets += path->e;
    }
    cva_assert(c, polar == 2 * delta - paths->len + sheets, "Teissier's lemma holds");
}

/* Sets the invariants of a point, with arrays in the current pool. The vertical line through it, if that is
 * part of the curve, is the last branch. */
static void cva_point_describe(curvealg_ctx *c, curvealg_singular_point *point, const cva_list *paths,
                               bool vertical) {
    const cva_branch_path *path = (const cva_branch_path *)paths->items;
    long count = paths->len + vertical, delta = 0, on_line = 0;
    cva_limit_numbers(c, (double)count * (double)count, 0);
    curvealg_branch *branches = CVA_NEW(c, curvealg_branch, count);
    size_t *meetings = CVA_NEW(c, size_t, count * count);
    for (long a = 0; a < count; a++) {
        bool line = a == paths->len;
        size_t *numbers = CVA_NEW(c, size_t, line ? 1 : path[a].len + 1);
        numbers[0] = 1;
        branches[a].characteristic = numbers;
        branches[a].length = line ? 1 : cva_path_characteristic(numbers, path + a);
        point->multiplicity += numbers[0];
        delta += cva_branch_delta(branches + a);
        for (long b = 0; b < a; b++) {
            cva_tick(c, path[b].len);
            long meeting = line ? path[b].e : cva_paths_intersection(path + a, path + b);
            meetings[a * count + b] = meetings[b * count + a] = (size_t)meeting;
            *(line ? &on_line : &delta) += meeting;
        }
    }
    cva_check_milnor(c, paths, delta);
    point->delta = (size_t)(delta + on_line);
    point->milnor = 2 * point->delta + 1 - (size_t)count;
    point->branches = (size_t)count;
    point->branch = branches;
    point->intersections = meetings;
}

#endif
