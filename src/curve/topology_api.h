/* The public functions for a curve's topology and its graph. */
#ifndef CVA_CURVE_TOPOLOGY_API_H
#define CVA_CURVE_TOPOLOGY_API_H

#include "../poly/named_dense.h"
#include "graph.h"
#include "locate.h"
#include "topology.h"

static void cva_topology_publish(curvealg_ctx *c, curvealg_topology **shape, const curvealg_poly *f) {
    cva_require(c, shape, "shape");
    cva_zx_poly *curve = cva_zx_polys_new(c, 1);
    cva_poly_get_zx(c, curve, f);
    if (curve->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER,
                 "the polynomial is zero, so it defines the whole plane and not a curve");
    curvealg_topology *result = (curvealg_topology *)cva_object_new(c, sizeof *result);
    cva_topology_compute(c, result, cva_object_pool(result), curve);
    *shape = result;
}

CURVEALG_API curvealg_status curvealg_topology_compute(curvealg_ctx *ctx, curvealg_topology **shape,
                                                       const curvealg_poly *f,
                                                       const curvealg_topology_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_topology_publish(ctx, shape, f));
}

CURVEALG_API size_t curvealg_topology_fibres(const curvealg_topology *shape) {
    return shape ? (size_t)shape->event_count : 0;
}

CURVEALG_API size_t curvealg_topology_arcs(const curvealg_topology *shape, size_t strip) {
    return shape && strip <= (size_t)shape->event_count ? (size_t)shape->strips[strip]->arc_count : 0;
}

CURVEALG_API size_t curvealg_topology_components(const curvealg_topology *shape) {
    return shape ? (size_t)shape->component_count : 0;
}

CURVEALG_API size_t curvealg_topology_faces(const curvealg_topology *shape) {
    return shape ? (size_t)shape->face_count : 0;
}

CURVEALG_API const curvealg_fibre *curvealg_topology_fibre(const curvealg_topology *shape, size_t fibre) {
    return fibre < curvealg_topology_fibres(shape) ? &shape->events[fibre]->info : NULL;
}

CURVEALG_API const curvealg_point *curvealg_topology_point(const curvealg_topology *shape, size_t fibre,
                                                           size_t point) {
    const curvealg_fibre *info = curvealg_topology_fibre(shape, fibre);
    return info && point < info->points ? shape->events[fibre]->points + point : NULL;
}

CURVEALG_API const curvealg_arc *curvealg_topology_arc(const curvealg_topology *shape, size_t strip,
                                                       size_t arc) {
    return arc < curvealg_topology_arcs(shape, strip) ? shape->strips[strip]->arcs + arc : NULL;
}

CURVEALG_API const curvealg_component *curvealg_topology_component(const curvealg_topology *shape,
                                                                   size_t component) {
    return component < curvealg_topology_components(shape) ? shape->components + component : NULL;
}

CURVEALG_API const curvealg_face *curvealg_topology_face(const curvealg_topology *shape, size_t face) {
    return face < curvealg_topology_faces(shape) ? shape->faces + face : NULL;
}

static void cva_topology_locate(curvealg_ctx *c, size_t *component, size_t *face,
                                const curvealg_topology *shape, mpq_srcptr x, mpq_srcptr y) {
    cva_require(c, component, "component");
    cva_require(c, face, "face");
    cva_require(c, shape, "shape");
    cva_require_rational(c, x, "x");
    cva_require_rational(c, y, "y");
    cva_locate(c, component, face, shape, x, y);
}

CURVEALG_API curvealg_status curvealg_topology_locate(curvealg_ctx *ctx, size_t *component, size_t *face,
                                                      curvealg_topology *shape, mpq_srcptr x, mpq_srcptr y) {
    CVA_ENTRY(ctx, cva_topology_locate(ctx, component, face, shape, x, y));
}

static void cva_graph_publish(curvealg_ctx *c, curvealg_graph **graph, const curvealg_topology *shape) {
    cva_require(c, graph, "graph");
    cva_require(c, shape, "shape");
    curvealg_graph *result = (curvealg_graph *)cva_object_new(c, sizeof *result);
    result->mesh = cva_graph_build(c, cva_object_pool(result), shape);
    *graph = result;
}

CURVEALG_API curvealg_status curvealg_graph_compute(curvealg_ctx *ctx, curvealg_graph **graph,
                                                    curvealg_topology *shape,
                                                    const curvealg_graph_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_graph_publish(ctx, graph, shape));
}

CURVEALG_API size_t curvealg_graph_vertices(const curvealg_graph *graph) {
    return graph ? (size_t)graph->mesh.vertices->len : 0;
}

CURVEALG_API size_t curvealg_graph_edges(const curvealg_graph *graph) {
    return graph ? (size_t)graph->mesh.edges->len : 0;
}

CURVEALG_API const curvealg_vertex *curvealg_graph_vertex(const curvealg_graph *graph, size_t vertex) {
    return vertex < curvealg_graph_vertices(graph) ? cva_mesh_vertex(graph->mesh, vertex) : NULL;
}

CURVEALG_API const size_t *curvealg_graph_edge(const curvealg_graph *graph, size_t edge) {
    return edge < curvealg_graph_edges(graph) ? cva_mesh_edge(graph->mesh, (long)edge) : NULL;
}

#endif
