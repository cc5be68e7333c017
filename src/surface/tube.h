/* Parallelotopes that each hold exactly one arc of a curve of n - 1 equations.
 *
 * A tube is the set of centre + v slope + u, where v runs along one axis, with slope 1 there, and u is 0 on
 * that axis. |v| <= h and |u_j| <= r_j, where r_j is half of h, each in its own unit. If Krawczyk's test in u
 * succeeds for all v at once, the curve in the tube is the graph of one analytic function u(v). The test also
 * gives |Y J slope| h + |I - Y J_u| r < r, and u' = -Y J slope + (I - Y J_u) u', so |u'_j| < r_j / h. Hence a
 * coordinate whose slope is at least 1, in units, moves along the arc as its slope says. */
#ifndef CVA_SURFACE_TUBE_H
#define CVA_SURFACE_TUBE_H

#include "search.h"

typedef struct cva_tube {
    cva_iv hull[CVA_MOST_AXES];   /* a box around it */
    cva_iv extent[CVA_MOST_AXES]; /* u, with v on the axis */
    cva_iv arc[CVA_MOST_AXES];    /* likewise, only as far as the arc reaches */
    double centre[CVA_MOST_AXES], slope[CVA_MOST_AXES];
    int axis;
} cva_tube;

/* The u and v of a box. */
static void cva_tube_offsets(const cva_tube *p, cva_iv *r, const cva_iv *box, int n) {
    cva_iv v = cva_iv_sub(box[p->axis], cva_iv_point(p->centre[p->axis]));
    for (int j = 0; j < n; j++)
        r[j] = cva_iv_sub(cva_iv_sub(box[j], cva_iv_point(p->centre[j])), cva_iv_scale(v, p->slope[j]));
    r[p->axis] = v;
}

/* A box around the points with such u and v. */
static void cva_tube_box(const cva_tube *p, cva_iv *r, const cva_iv *offsets, int n) {
    for (int j = 0; j < n; j++) {
        r[j] = cva_iv_add(cva_iv_point(p->centre[j]), offsets[j]);
        if (j != p->axis)
            r[j] = cva_iv_add(r[j], cva_iv_scale(offsets[p->axis], p->slope[j]));
    }
}

/* Yes if the box lies in the tube, so that the arc has all of its points of the curve. Otherwise no if it
 * misses the arc. */
static curvealg_truth cva_tube_holds(const cva_tube *p, const cva_iv *box, int n) {
    cva_iv offsets[CVA_MOST_AXES];
    if (!cva_boxes_meet(box, p->hull, n))
        return CURVEALG_NO;
    cva_tube_offsets(p, offsets, box, n);
    if (cva_box_inside(offsets, p->extent, n))
        return CURVEALG_YES;
    return cva_boxes_meet(offsets, p->arc, n) ? CURVEALG_UNKNOWN : CURVEALG_NO;
}

/* The axis that the last linearization left without a pivot. */
static int cva_free_axis(const cva_newton *e) {
    int axis = e->n * (e->n - 1) / 2;
    for (int i = 0; i < e->rows; i++)
        axis -= e->pivots[i] < 0 ? 0 : e->pivots[i];
    return axis;
}

/* One step of Newton's method, as a guess: moves x towards the curve but not along `axis`, and finds the
 * tangent. With CVA_NO_AXIS it picks one. */
static bool cva_guess_point(cva_newton *e, double *x, double *slope, int axis) {
    cva_iv point[CVA_MOST_AXES];
    for (int j = 0; j < CVA_MOST_AXES; j++)
        point[j] = cva_iv_point(j < e->n ? x[j] : 0);
    if (!cva_linearize(e, point, NULL, e->core, axis) || e->rank < e->core)
        return false;
    axis = cva_free_axis(e);
    slope[axis] = 1;
    for (int i = 0; i < e->core; i++) {
        x[e->pivots[i]] = cva_clamp(x[e->pivots[i]] - cva_iv_mid(e->residuals[i]), 1e60);
        slope[e->pivots[i]] = cva_clamp(-cva_iv_mid(cva_reduced_row(e, i)[axis]), 1e110);
    }
    return true;
}

/* Proves a point of the curve near x, with the same coordinate on the axis. */
static bool cva_prove_point(cva_newton *e, cva_iv *point, double *x, int axis) {
    double slope[CVA_MOST_AXES], before[CVA_MOST_AXES], move = 1;
    for (int round = 0; round < 8 && move > 1e-9; round++) {
        memcpy(before, x, (size_t)e->n * sizeof *x);
        if (!cva_guess_point(e, x, slope, axis))
            return false;
        move = 0;
        for (int j = 0; j < e->n; j++)
            move += fabs(x[j] - before[j]) / e->unit[j];
    }
    for (int j = 0; j < e->n; j++)
        point[j] = j == axis ? cva_iv_point(x[j]) : cva_iv_widen(cva_iv_point(x[j]), 1e-17 * e->unit[j]);
    return cva_newton_verify(e, point, axis);
}

/* Completes a tube that has its centre, slope and axis, with h = `reach` units. Returns how much of the room
 * for u the arc may take: the tube is proven if that is below 1. */
static double cva_tube_prove(cva_newton *e, cva_tube *p, double reach) {
    int n = e->n;
    cva_iv u[CVA_MOST_AXES];
    double taken = 0;
    for (int j = 0; j < n; j++) {
        double radius = cva_portable_pin(reach * e->unit[j]) / (j == p->axis ? 1 : 2);
        p->arc[j] = p->extent[j] = u[j] = cva_iv_make(-radius, radius);
    }
    u[p->axis] = cva_iv_point(0);
    cva_tube_box(p, p->hull, p->extent, n);
    if (!cva_linearize(e, p->hull, p->centre, e->core, p->axis) || e->rank < e->core)
        return 2;
    for (int i = 0; i < e->core; i++) {
        int j = e->pivots[i];
        cva_iv drift = cva_iv_point(0);
        for (int k = 0; k < n; k++)
            drift = cva_iv_add(drift, cva_iv_scale(cva_reduced_row(e, i)[k], p->slope[k]));
        p->arc[j] = cva_iv_sub(cva_krawczyk_row(e, i, u), cva_iv_mul(drift, p->extent[p->axis]));
        if (!cva_iv_inside(p->arc[j], p->extent[j]))
            return 2;
        taken = cva_greater(taken, cva_iv_upper(p->arc[j]) / p->extent[j].hi);
    }
    return taken;
}

#endif
