/* The public gcd and squarefree decomposition, in one or two variables. */
#ifndef CVA_POLY_NAMED_GCD_H
#define CVA_POLY_NAMED_GCD_H

#include "named_arithmetic.h"
#include "named_dense.h"
#include "zx_gcd.h"

/* The indices of the variables that occur in f or g, or -1. The first of two is y, so that a dense form leads
 * with the same term as the sparse one. A lone variable is x. */
typedef struct cva_axes {
    long x, y;
} cva_axes;

static cva_axes cva_axes_of(curvealg_ctx *c, const cva_mpoly *f, const cva_mpoly *g, const char *job) {
    cva_axes axes = {-1, -1};
    for (long v = 0; v < f->vars; v++) {
        if (cva_mpoly_degree(f, v) <= 0 && cva_mpoly_degree(g, v) <= 0)
            continue;
        if (axes.y >= 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "%s takes at most two variables", job);
        axes.y = axes.x;
        axes.x = v;
    }
    return axes;
}

/* A multiple of f is content times r, where both are primitive. Zero gives two zeros. */
static void cva_mpoly_split_content(curvealg_ctx *c, cva_z_poly *content, cva_zx_poly *r, const cva_mpoly *f,
                                    cva_axes axes) {
    cva_mpoly_get_zx(c, r, cva_z_vec(c, 1), f, axes.x, axes.y);
    if (r->len > 0) {
        cva_zx_poly_extract_content(c, content, r);
        cva_z_poly_primitive(c, content, content);
    }
}

static void cva_poly_gcd(curvealg_ctx *c, curvealg_poly **gcd, const curvealg_poly *f,
                         const curvealg_poly *g) {
    cva_poly_pair pair = cva_poly_pair_make(c, gcd, f, g);
    cva_axes axes = cva_axes_of(c, pair.f, pair.g, "the gcd");
    cva_z_poly *contents = cva_z_polys_new(c, 2);
    cva_zx_poly *parts = cva_zx_polys_new(c, 3), *common = parts + 2;
    cva_mpoly_split_content(c, contents, parts, pair.f, axes);
    cva_mpoly_split_content(c, contents + 1, parts + 1, pair.g, axes);
    if (parts[0].len > 0 || parts[1].len > 0) {
        cva_zx_poly_extract_gcd(c, common, parts, parts + 1);
        cva_z_poly_gcd(c, contents, contents, contents + 1);
        cva_zx_poly_scale(c, common, common, contents);
        cva_mpoly_set_zx(c, pair.result->sparse, common, axes.x, axes.y);
    }
    *gcd = pair.result;
}

/* Multiplies item m of the list by a factor, and divides item 0 by the m-th power of its leading coefficient.
 */
static void cva_squarefree_record(curvealg_ctx *c, curvealg_poly_list *list, const cva_zx_poly *factor,
                                  long m, cva_axes axes) {
    cva_mark scope = cva_enter(c);
    cva_mpoly *item = list->items[m]->sparse, *sparse = cva_mpolys_new(c, 1, item->vars);
    cva_q *power = cva_q_vec(c, 1), *unit = cva_mpoly_coefficient(list->items[0]->sparse, 0);
    cva_mpoly_set_zx(c, sparse, factor, axes.x, axes.y);
    cva_q_pow(c, power, cva_mpoly_coefficient(sparse, 0), (uint64_t)m);
    mpq_div(unit, unit, power);
    cva_mpoly_mul(c, item, item, sparse);
    cva_leave(c, scope);
}

static void cva_poly_squarefree(curvealg_ctx *c, curvealg_poly_list **factors, const curvealg_poly *f) {
    cva_require(c, factors, "factors");
    cva_require(c, f, "f");
    if (cva_mpoly_len(f->sparse) == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the zero polynomial has no squarefree decomposition");
    cva_axes axes = cva_axes_of(c, f->sparse, f->sparse, "the squarefree decomposition");
    cva_z_poly *content = cva_z_polys_new(c, 1);
    cva_zx_poly *rest = cva_zx_polys_new(c, 1);
    cva_list *in_x = cva_z_factors_new(c), *in_both = cva_zx_factors_new(c);
    cva_mpoly_split_content(c, content, rest, f->sparse, axes);
    cva_z_poly_squarefree(c, in_x, content);
    cva_zx_poly_squarefree(c, in_both, rest);
    for (long i = 0; i < in_x->len; i++) {
        cva_zx_factor *factor = (cva_zx_factor *)cva_list_push(c, in_both);
        factor->multiplicity = cva_z_factor_at(in_x, i)->multiplicity;
        cva_zx_poly_set_vec(c, &factor->poly, &cva_z_factor_at(in_x, i)->poly, 1);
    }

    long highest = 0;
    for (long i = 0; i < in_both->len; i++)
        highest = cva_max(highest, cva_zx_factor_at(in_both, i)->multiplicity);
    cva_limit_bytes(c, 512.0 * (double)highest);
    curvealg_poly_list *list = cva_poly_list_new(c, highest + 1, f->names);
    mpq_set(cva_mpoly_push(c, list->items[0]->sparse, NULL), cva_mpoly_coefficient(f->sparse, 0));
    for (long m = 1; m <= highest; m++)
        cva_mpoly_set_si(c, list->items[m]->sparse, 1);
    for (long i = 0; i < in_both->len; i++)
        cva_squarefree_record(c, list, &cva_zx_factor_at(in_both, i)->poly,
                              cva_zx_factor_at(in_both, i)->multiplicity, axes);
    *factors = list;
}

CURVEALG_API curvealg_status curvealg_poly_gcd(curvealg_ctx *ctx, curvealg_poly **gcd, const curvealg_poly *f,
                                               const curvealg_poly *g) {
    CVA_ENTRY(ctx, cva_poly_gcd(ctx, gcd, f, g));
}

CURVEALG_API curvealg_status curvealg_poly_squarefree(curvealg_ctx *ctx, curvealg_poly_list **factors,
                                                      const curvealg_poly *f) {
    CVA_ENTRY(ctx, cva_poly_squarefree(ctx, factors, f));
}

#endif
