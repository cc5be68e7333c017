/* Boxes, which are arrays of intervals, and lists of them. */
#ifndef CVA_SURFACE_BOX_H
#define CVA_SURFACE_BOX_H

#include "../base/list.h"
#include "interval.h"

static inline void cva_box_copy(cva_iv *r, const cva_iv *a, int n) {
    memcpy(r, a, (size_t)n * sizeof *r);
}

static inline bool cva_boxes_meet(const cva_iv *a, const cva_iv *b, int n) {
    for (int j = 0; j < n; j++)
        if (!cva_iv_meets(a[j], b[j]))
            return false;
    return true;
}

static bool cva_box_inside(const cva_iv *a, const cva_iv *b, int n) {
    for (int j = 0; j < n; j++)
        if (!cva_iv_inside(a[j], b[j]))
            return false;
    return true;
}

static void cva_box_extend(cva_iv *r, const cva_iv *a, int n) {
    for (int j = 0; j < n; j++)
        r[j] = cva_iv_hull(r[j], a[j]);
}

/* The greatest width, each in its own unit. */
static double cva_box_size(const cva_iv *a, const double *unit, int n) {
    double size = 0;
    for (int j = 0; j < n; j++)
        size = cva_greater(size, cva_iv_width(a[j]) / unit[j]);
    return size;
}

static cva_list *cva_boxes_new(curvealg_ctx *c, int n) {
    return cva_list_new(c, (size_t)n * sizeof(cva_iv), NULL);
}

static inline cva_iv *cva_box_at(const cva_list *boxes, long index) {
    return (cva_iv *)cva_list_at(boxes, index);
}

/* Returns the copy. */
static cva_iv *cva_boxes_push(curvealg_ctx *c, cva_list *boxes, const cva_iv *box) {
    return (cva_iv *)memcpy(cva_list_push(c, boxes), box, boxes->item_size);
}

#endif
