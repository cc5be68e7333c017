/* The public functions for monodromy and its loops. */
#ifndef CVA_MONODROMY_API_H
#define CVA_MONODROMY_API_H

#include "../poly/named_dense.h"
#include "monodromy.h"

static void cva_monodromy_publish(curvealg_ctx *c, curvealg_monodromy **monodromy, const curvealg_poly *f,
                                  const curvealg_monodromy_options *options) {
    cva_require(c, monodromy, "monodromy");
    cva_zx_poly *curve = cva_zx_polys_new(c, 1);
    cva_poly_get_zx(c, curve, f);
    curvealg_monodromy *result = (curvealg_monodromy *)cva_object_new(c, sizeof *result);
    cva_monodromy_compute(c, result, cva_object_pool(result), curve, options && options->star);
    *monodromy = result;
}

CURVEALG_API curvealg_status curvealg_monodromy_compute(curvealg_ctx *ctx, curvealg_monodromy **monodromy,
                                                        const curvealg_poly *f,
                                                        const curvealg_monodromy_options *options) {
    CVA_ENTRY(ctx, cva_monodromy_publish(ctx, monodromy, f, options));
}

CURVEALG_API size_t curvealg_monodromy_sheets(const curvealg_monodromy *monodromy) {
    return monodromy ? (size_t)monodromy->cover.sheets : 0;
}

CURVEALG_API mpq_srcptr curvealg_monodromy_base(const curvealg_monodromy *monodromy) {
    return monodromy ? monodromy->tree.base : NULL;
}

CURVEALG_API curvealg_complex_roots *curvealg_monodromy_fibre(const curvealg_monodromy *monodromy) {
    return monodromy ? monodromy->fibre : NULL;
}

CURVEALG_API curvealg_complex_roots *curvealg_monodromy_critical(const curvealg_monodromy *monodromy) {
    return monodromy ? monodromy->critical : NULL;
}

CURVEALG_API size_t curvealg_monodromy_count(const curvealg_monodromy *monodromy) {
    return monodromy ? (size_t)monodromy->branch_count : 0;
}

CURVEALG_API size_t curvealg_monodromy_point(const curvealg_monodromy *monodromy, size_t index) {
    bool finite = index < curvealg_monodromy_count(monodromy) && monodromy->branch_sites[index] >= 0;
    return finite ? (size_t)monodromy->branch_sites[index] : CURVEALG_NONE;
}

CURVEALG_API const size_t *curvealg_monodromy_permutation(const curvealg_monodromy *monodromy, size_t index) {
    return index < curvealg_monodromy_count(monodromy) ? monodromy->permutations[index] : NULL;
}

CURVEALG_API size_t curvealg_monodromy_orbits(const curvealg_monodromy *monodromy) {
    return monodromy ? (size_t)monodromy->orbit_count : 0;
}

CURVEALG_API size_t curvealg_monodromy_orbit_of(const curvealg_monodromy *monodromy, size_t sheet) {
    return sheet < curvealg_monodromy_sheets(monodromy) ? monodromy->orbit_of[sheet] : CURVEALG_NONE;
}

CURVEALG_API mpz_srcptr curvealg_monodromy_order(const curvealg_monodromy *monodromy) {
    return monodromy ? monodromy->order : NULL;
}

CURVEALG_API curvealg_group_kind curvealg_monodromy_kind(const curvealg_monodromy *monodromy) {
    return monodromy ? monodromy->kind : CURVEALG_GROUP_OTHER;
}

/* No vertices yet, as an object for the user. */
static curvealg_path *cva_path_object(curvealg_ctx *c) {
    curvealg_path *path = (curvealg_path *)cva_object_new(c, sizeof *path);
    cva_pool *outer = cva_use_pool(c, cva_object_pool(path));
    *path = cva_path_make(c);
    cva_use_pool(c, outer);
    return path;
}

static void cva_monodromy_loop_publish(curvealg_ctx *c, curvealg_path **loop, const curvealg_monodromy *m,
                                       size_t index) {
    cva_require(c, loop, "loop");
    cva_require(c, m, "monodromy");
    if (index >= (size_t)m->branch_count)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no branch point %zu, since there are only %ld", index,
                 m->branch_count);
    curvealg_path *result = cva_path_object(c);
    cva_monodromy_loop(c, result, m, (long)index);
    *loop = result;
}

CURVEALG_API curvealg_status curvealg_monodromy_loop(curvealg_ctx *ctx, curvealg_path **loop,
                                                     const curvealg_monodromy *monodromy, size_t index) {
    CVA_ENTRY(ctx, cva_monodromy_loop_publish(ctx, loop, monodromy, index));
}

/* From one of the two arrays. */
static void cva_path_publish(curvealg_ctx *c, curvealg_path **path, size_t count, mpq_srcptr rationals,
                             const double *doubles) {
    cva_require(c, path, "path");
    cva_require(c, rationals ? (const void *)rationals : (const void *)doubles, "parts");
    if (count == 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "a path needs at least one vertex");
    cva_limit_numbers(c, 4.0 * (double)count, DBL_MANT_DIG);
    curvealg_path *result = cva_path_object(c);
    cva_q *point = cva_q_vec(c, 2);
    for (size_t i = 0; i < 2 * count; i++) {
        if (rationals) {
            cva_require_rational(c, rationals + i, "a part of a vertex");
            mpq_set(point + i % 2, rationals + i);
        } else if (!cva_q_set_double(point + i % 2, doubles[i])) {
            cva_fail(c, CURVEALG_BAD_INPUT, "vertex %zu of the path is not finite", i / 2);
        }
        if (i % 2)
            cva_path_go_to(c, result, point);
    }
    *path = result;
}

CURVEALG_API curvealg_status curvealg_path_from_mpq(curvealg_ctx *ctx, curvealg_path **path, size_t count,
                                                    mpq_srcptr parts) {
    CVA_ENTRY(ctx, cva_path_publish(ctx, path, count, parts, NULL));
}

CURVEALG_API curvealg_status curvealg_path_from_double(curvealg_ctx *ctx, curvealg_path **path, size_t count,
                                                       const double *parts) {
    CVA_ENTRY(ctx, cva_path_publish(ctx, path, count, NULL, parts));
}

CURVEALG_API size_t curvealg_path_count(const curvealg_path *path) {
    return path ? (size_t)cva_path_count(path) : 0;
}

CURVEALG_API mpq_srcptr curvealg_path_vertex(const curvealg_path *path, size_t index) {
    return index < curvealg_path_count(path) ? cva_path_at(path, (long)index) : NULL;
}

#endif
