/* curvealg puiseux --tree */
#include "places.h"

#include <inttypes.h>

static void put_polygon(job *j, const curvealg_tree_node *node) {
    for (size_t v = 0; v < node->vertices; v++)
        fprintf(j->out, j->json ? "%s[%ld, %ld]" : "%s(%ld, %ld)",
                v == 0    ? ""
                : j->json ? ", "
                          : " ",
                node->polygon[v].i, node->polygon[v].j);
}

static curvealg_status put_json_tree(job *j, const curvealg_tree *tree) {
    fputs("{\"centre\": \"", j->out);
    if (tree->centre)
        TRY(put_polynomial(j, tree->centre));
    fprintf(j->out, "%s\", \"prime\": \"%" PRIu64 "\", \"nodes\": [", tree->centre ? "" : "inf", tree->prime);
    for (size_t n = 0; n < tree->nodes; n++) {
        const curvealg_tree_node *node = tree->node + n;
        if (n == 0)
            fputs("{\"parent\": null", j->out);
        else
            fprintf(j->out, ", {\"parent\": %zu, \"edge\": %zu", node->parent, node->edge);
        fprintf(j->out, ", \"multiplicity\": %zu, \"e\": %zu, \"polygon\": [", node->multiplicity, node->e);
        put_polygon(j, node);
        fputs("]}", j->out);
    }
    fputs("]}", j->out);
    return CURVEALG_OK;
}

static curvealg_status put_plain_tree(job *j, const curvealg_tree *tree) {
    enum { DEEPEST_INDENT = 30 };
    fputs(tree->centre ? "Over each root of " : "Over infinity", j->out);
    if (tree->centre)
        TRY(put_polynomial(j, tree->centre));
    fprintf(j->out, ", found modulo %" PRIu64 ":\n", tree->prime);
    int depth = 0;
    for (size_t n = 0; n < tree->nodes; n++, depth++) {
        const curvealg_tree_node *node = tree->node + n;
        for (size_t above = n - 1; n > 0 && above != node->parent; above = tree->node[above].parent)
            depth--;
        fprintf(j->out, "%*s", 2 + 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT), "");
        if (n > 0 && node->multiplicity == 1) {
            fprintf(j->out, "edge %zu, a simple root: a place with e = %zu\n", node->edge, node->e);
            continue;
        }
        if (n > 0)
            fprintf(j->out, "edge %zu, a %zu-fold root: ", node->edge, node->multiplicity);
        fputs("polygon ", j->out);
        put_polygon(j, node);
        fputs("\n", j->out);
    }
    return CURVEALG_OK;
}

curvealg_status put_polygon_trees(job *j, const curvealg_poly *f, const curvealg_puiseux_options *options) {
    curvealg_trees *trees = NULL;
    TRY(curvealg_trees_compute(j->ctx, &trees, f, options));
    fputs(j->json ? "{\"trees\": [" : "", j->out);
    for (size_t i = 0; i < curvealg_trees_count(trees); i++) {
        fputs(i == 0 ? "" : j->json ? ", " : "\n", j->out);
        TRY((j->json ? put_json_tree : put_plain_tree)(j, curvealg_trees_at(trees, i)));
    }
    if (j->json)
        fputs(curvealg_trees_proved(trees) ? "]}" : "], \"proved\": false}", j->out);
    else if (!curvealg_trees_proved(trees))
        put_unproven_note(j);
    return CURVEALG_OK;
}
