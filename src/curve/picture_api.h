/* The public functions for a curve's picture. */
#ifndef CVA_CURVE_PICTURE_API_H
#define CVA_CURVE_PICTURE_API_H

#include "picture.h"

/* r = *exact if that is given, otherwise the double. */
static void cva_read_length(curvealg_ctx *c, cva_q *r, mpq_srcptr exact, double rough, const char *name) {
    if (exact) {
        cva_require_rational(c, exact, name);
        mpq_set(r, exact);
    } else if (!cva_q_set_double(r, rough)) {
        cva_fail(c, CURVEALG_BAD_INPUT, "%s is not a finite number", name);
    }
}

/* Sets the four edges and the tolerance. Returns false for the default window. */
static bool cva_read_window(curvealg_ctx *c, cva_q *numbers, const curvealg_window *window) {
    bool given = false;
    for (int edge = 0; edge < 4; edge++) {
        cva_read_length(c, numbers + edge, window->exact_edges[edge], window->edges[edge],
                        "an edge of the window");
        given = given || window->exact_edges[edge] || mpq_sgn(numbers + edge) != 0;
    }
    cva_read_length(c, numbers + 4, window->exact_tolerance, window->tolerance, "the tolerance");
    if (given && (mpq_cmp(numbers, numbers + 1) >= 0 || mpq_cmp(numbers + 2, numbers + 3) >= 0))
        cva_fail(c, CURVEALG_BAD_INPUT, "the window is empty: it needs left < right and bottom < top");
    if (mpq_sgn(numbers + 4) < (window->exact_tolerance ? 1 : 0))
        cva_fail(c, CURVEALG_BAD_INPUT, "the tolerance must be positive");
    return given;
}

static void cva_picture_publish(curvealg_ctx *c, curvealg_picture **picture, const curvealg_topology *shape,
                                const curvealg_window *window) {
    cva_require(c, picture, "picture");
    cva_require(c, shape, "shape");
    cva_q *numbers = cva_q_vec(c, 5);
    bool given = window && cva_read_window(c, numbers, window);
    curvealg_picture *result = (curvealg_picture *)cva_object_new(c, sizeof *result);
    cva_picture_compute(c, result, cva_object_pool(result), shape, given ? numbers : NULL, numbers + 4);
    *picture = result;
}

CURVEALG_API curvealg_status curvealg_picture_compute(curvealg_ctx *ctx, curvealg_picture **picture,
                                                      curvealg_topology *shape,
                                                      const curvealg_window *window) {
    CVA_ENTRY(ctx, cva_picture_publish(ctx, picture, shape, window));
}

CURVEALG_API const curvealg_window *curvealg_picture_window(const curvealg_picture *picture) {
    return picture ? &picture->window : NULL;
}

CURVEALG_API size_t curvealg_picture_polylines(const curvealg_picture *picture) {
    return picture ? (size_t)picture->chains->len : 0;
}

CURVEALG_API const curvealg_polyline *curvealg_picture_polyline(const curvealg_picture *picture,
                                                                size_t polyline) {
    if (polyline >= curvealg_picture_polylines(picture))
        return NULL;
    return &((const cva_chain *)cva_list_at(picture->chains, (long)polyline))->info;
}

CURVEALG_API const curvealg_vertex *curvealg_picture_vertex(const curvealg_picture *picture, size_t polyline,
                                                            size_t vertex) {
    if (polyline >= curvealg_picture_polylines(picture))
        return NULL;
    const cva_chain *chain = (const cva_chain *)cva_list_at(picture->chains, (long)polyline);
    const size_t *indices = (const size_t *)picture->indices->items + chain->first;
    return vertex < chain->info.vertices ? cva_mesh_vertex(picture->mesh, indices[vertex]) : NULL;
}

CURVEALG_API size_t curvealg_picture_asymptotes(const curvealg_picture *picture) {
    return picture ? (size_t)picture->asymptotes.edges->len : 0;
}

CURVEALG_API const curvealg_vertex *curvealg_picture_asymptote(const curvealg_picture *picture,
                                                               size_t asymptote, size_t end) {
    if (asymptote >= curvealg_picture_asymptotes(picture) || end > 1)
        return NULL;
    return cva_mesh_vertex(picture->asymptotes, cva_mesh_edge(picture->asymptotes, (long)asymptote)[end]);
}

#endif
