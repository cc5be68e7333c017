/* Reading polynomials: from bytes, through their variables, to objects. */
#ifndef CVA_IO_PARSE_H
#define CVA_IO_PARSE_H

#include "expander.h"
#include "variables.h"

/* Drops the names from `first` on that occur in no polynomial. */
static cva_names cva_drop_unused_names(curvealg_ctx *c, cva_list *polys, cva_names names, long first) {
    cva_mpoly *items = (cva_mpoly *)polys->items;
    cva_names kept = cva_names_new(c, names.count);
    for (long v = 0; v < names.count; v++) {
        bool used = v < first;
        for (long i = 0; i < polys->len && !used; i++)
            used = cva_mpoly_degree(items + i, v) > 0;
        if (used)
            kept.at[kept.count++] = names.at[v];
    }
    for (long i = 0; i < polys->len && kept.count < names.count; i++) {
        cva_mark scope = cva_enter(c);
        curvealg_poly named = {items + i, names};
        cva_mpoly_swap(items + i, cva_poly_in_names(c, &named, kept));
        cva_leave(c, scope);
    }
    return kept;
}

/* Returns a list of cva_mpoly, and their variables, in the current scope. */
static cva_list *cva_read_polys(curvealg_ctx *c, cva_names *names, const char *text,
                                const curvealg_parse_options *given, bool single) {
    curvealg_parse_options options = {NULL, NULL, 0, 0, 0};
    if (given)
        options = *given;
    cva_check_modulus(c, options.modulus);
    cva_source *s = cva_source_new(c, text, options.length);
    cva_names constants = cva_names_parse(c, options.constants ? options.constants : ""), variables;
    if (options.variables) {
        variables = cva_names_parse(c, options.variables);
        cva_words declared = cva_words_of_names(c, cva_names_union(c, variables, constants));
        cva_strip_labels(s, &declared);
    } else {
        cva_labels labels = cva_strip_labels(s, NULL);
        variables =
            cva_infer_variables(&labels, constants, (long)(options.dimension % (CVA_MAX_VARIABLES + 1)));
    }
    cva_names all = cva_names_union(c, variables, constants);
    cva_list *polys = cva_expand_source(s, all, options.modulus, single);
    *names = cva_drop_unused_names(c, polys, all, variables.count);
    return polys;
}

static void cva_poly_parse(curvealg_ctx *c, curvealg_poly **result, const char *text,
                           const curvealg_parse_options *options) {
    cva_names names;
    cva_require(c, result, "f");
    cva_list *polys = cva_read_polys(c, &names, text, options, true);
    *result = cva_poly_new(c, names);
    cva_mpoly_swap((*result)->sparse, (cva_mpoly *)polys->items);
}

static void cva_poly_list_parse(curvealg_ctx *c, curvealg_poly_list **result, const char *text,
                                const curvealg_parse_options *options) {
    cva_names names;
    cva_require(c, result, "list");
    cva_list *polys = cva_read_polys(c, &names, text, options, false);
    *result = cva_poly_list_new(c, polys->len, names);
    for (long i = 0; i < polys->len; i++)
        cva_mpoly_swap((*result)->items[i]->sparse, (cva_mpoly *)polys->items + i);
}

CURVEALG_API curvealg_status curvealg_poly_parse(curvealg_ctx *ctx, curvealg_poly **f, const char *text,
                                                 const curvealg_parse_options *options) {
    CVA_ENTRY(ctx, cva_poly_parse(ctx, f, text, options));
}

CURVEALG_API curvealg_status curvealg_poly_list_parse(curvealg_ctx *ctx, curvealg_poly_list **list,
                                                      const char *text,
                                                      const curvealg_parse_options *options) {
    CVA_ENTRY(ctx, cva_poly_list_parse(ctx, list, text, options));
}

#endif
