/* The graph that is returned for a surface or a space curve. */
#ifndef CVA_SURFACE_LOCUS_H
#define CVA_SURFACE_LOCUS_H

#include "region.h"

enum { CVA_SPACE = 3 };

struct curvealg_locus {
    cva_list *vertices, *edges, *points; /* a point is three doubles */
    cva_names names;
    cva_region region;
    int height;
    double tolerance;
};

CURVEALG_API size_t curvealg_locus_count(const curvealg_locus *locus, curvealg_locus_kind kind) {
    size_t count = 0;
    for (long i = 0; i < locus->vertices->len; i++)
        count += ((const curvealg_locus_vertex *)locus->vertices->items)[i].kind == kind;
    for (long i = 0; i < locus->edges->len; i++)
        count += ((const curvealg_locus_edge *)locus->edges->items)[i].kind == kind;
    return count;
}

CURVEALG_API const curvealg_locus_vertex *curvealg_locus_vertex_at(const curvealg_locus *locus,
                                                                   size_t index) {
    return index < (size_t)locus->vertices->len
               ? (const curvealg_locus_vertex *)locus->vertices->items + index
               : NULL;
}

CURVEALG_API const curvealg_locus_edge *curvealg_locus_edge_at(const curvealg_locus *locus, size_t index) {
    return index < (size_t)locus->edges->len ? (const curvealg_locus_edge *)locus->edges->items + index
                                             : NULL;
}

#endif
