/* Refining an isolated simple root by Newton's iteration, in which each step proves its own result.
 *
 * Let x be the root, and let the n - 1 others be at least D from a point z. Then p'(z) / p(z) = 1 / (z - x) +
 * t with |t| <= T = (n - 1) / D. With N = p(z) / p'(z) this says z - x = N / (1 - N t), and so x lies within
 * |N|^2 T / (1 - |N| T) of z - N. It holds for each polynomial in an inexact p. */
#ifndef CVA_ROOTS_COMPLEX_NEWTON_H
#define CVA_ROOTS_COMPLEX_NEWTON_H

#include "complex_evaluate.h"

/* One distinct root or, for inexact input, a cluster. */
typedef struct cva_complex_root {
    cva_cball disc;
    long multiplicity;
    bool is_real;      /* proven so; then the centre is real */
    bool is_mirror;    /* the conjugate of the root stored before it, and refined with that one */
    long source;       /* the polynomial of which it is a simple root; -1 if it cannot be refined */
    cva_mag moat;      /* at most the distance from the root to any other of its source */
    cva_mag slope;     /* about the size of the derivative of its source there */
    cva_mag clearance; /* at most the distance to any other centre, in the maximum norm; 0 if not known */
} cva_complex_root;

/* One step, to an error of about 2^target, from a radius that is at most about the geometric mean of that and
 * of 1 / T. Leaves the root as it was, and returns false, if it does not halve the radius. */
static bool cva_newton_step(curvealg_ctx *c, cva_complex_root *root, const cva_evaluator *p, long reach,
                            long target) {
    const cva_evaluator *derivative = p + 1;
    long unit = (reach + target) / 2 - 2, top = cva_cfloat_top(&root->disc);
    long start = cva_max(unit, root->disc.rad.exp) + 1;
    cva_cball_ring *k = cva_ball_ring_new(c, cva_max(start - target, 0) + 16);
    cva_cball *z = cva_cball_vec(k, 3), *step = z + 1, *slope = z + 2;
    cva_cball_copy(z, &root->disc);
    cva_cfloat_round(z, unit);
    cva_mag distance = cva_mag_sub_down(root->moat, cva_mag_add(z->rad, cva_mag_make(1, unit)));
    z->rad = cva_mag_zero();
    cva_evaluate_within(c, step, p, z, root->slope.exp + target - 4);
    cva_evaluate_within(c, slope, derivative, z, root->slope.exp + cva_min(target - start, 0) - 6);
    if (cva_cball_div(k, step, step, slope) != CURVEALG_YES)
        return false;

    cva_mag size = cva_cball_upper(step), others = cva_mag_make((uint64_t)(p->poly->len - 2), 0);
    cva_mag ratio = cva_mag_div(cva_mag_mul(size, others), distance);
    cva_mag error = cva_mag_div(cva_mag_mul(size, ratio), cva_mag_sub_down(cva_mag_make(1, 0), ratio));
    cva_cball_sub(cva_ball_ring_new(c, cva_max(cva_max(top, start) - target, 0) + 8), z, z, step);
    z->rad = cva_mag_add(z->rad, error);
    if (cva_mag_cmp(cva_mag_scale(z->rad, 1), root->disc.rad) > 0)
        return false;
    cva_cball_swap(&root->disc, z);
    root->slope = cva_cball_upper(slope);
    return true;
}

/* Brings the radius below 2^goal. p[0] is the root's source and p[1] its derivative. Returns false if it
 * stalls, as it does at the limit of inexact input. */
static bool cva_newton_refine(curvealg_ctx *c, cva_complex_root *root, const cva_evaluator *p, long goal) {
    /* Accuracy counts in bits below 2^reach, which is less than 1 / T; a step doubles it, less LOSS. */
    enum { LOSS = 2 };
    long reach = root->moat.exp - cva_ceil_log2(p->poly->len) - 2;
    bool gaining = true;
    while (gaining && !cva_mag_is_zero(root->disc.rad) && root->disc.rad.exp > goal) {
        cva_mark turn = cva_enter(c);
        long known = cva_max(reach - root->disc.rad.exp - LOSS, 2);
        long wanted = cva_max(reach - goal + LOSS, known + 8);
        long next = cva_cball_newton_length(known, wanted) + 2L * LOSS;
        gaining = cva_newton_step(c, root, p, reach, reach - cva_max(next, known + 8));
        cva_leave(c, turn);
    }
    return gaining;
}

#endif
