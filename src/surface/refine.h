/* Refining a regular zero to any precision: Krawczyk's iteration on balls, which never loses the zero, while
 * Schulz's iteration improves the inverse Y. Both converge quadratically. */
#ifndef CVA_SURFACE_REFINE_H
#define CVA_SURFACE_REFINE_H

#include "newton.h"

typedef struct cva_refiner {
    cva_precise *precise;
    int n;
    cva_ball *x, *offsets, *inverse, *defect, *next, *term; /* X, X - m, Y, I - Y J(X) */
} cva_refiner;

/* *r += sign a b. */
static void cva_refiner_accumulate(cva_refiner *f, cva_ball *r, int sign, const cva_ball *a,
                                   const cva_ball *b) {
    cva_ball_mul(f->precise->ring, f->term, a, b);
    (sign > 0 ? cva_ball_add : cva_ball_sub)(f->precise->ring, r, r, f->term);
}

static bool cva_refiner_find_defect(cva_refiner *f) {
    cva_precise *p = f->precise;
    int n = f->n;
    for (int j = 0; j < n; j++)
        cva_ball_set(p->ring, p->box + j, f->x + j);
    if (!cva_precise_run(p, p->tape->steps))
        return false;
    for (int i = 0; i < n * n; i++) {
        cva_tick(p->ring->ctx, n * p->ring->precision);
        cva_ball_set_si(p->ring, f->defect + i, i / n == i % n);
        for (int k = 0; k < n; k++)
            cva_refiner_accumulate(f, f->defect + i, -1, f->inverse + (i - i % n + k),
                                   p->results + cva_tape_slope_step(p->tape, k, i % n));
    }
    return true;
}

/* Y += (I - Y J) Y, at the midpoints. */
static void cva_refiner_improve_inverse(cva_refiner *f) {
    cva_ball *next = f->next;
    int n = f->n;
    for (int i = 0; i < n * n; i++) {
        cva_ball_set(f->precise->ring, next + i, f->inverse + i);
        for (int k = 0; k < n; k++)
            cva_refiner_accumulate(f, next + i, 1, f->defect + (i - i % n + k), f->inverse + (k * n + i % n));
        next[i].rad = cva_mag_zero();
    }
    f->next = f->inverse;
    f->inverse = next;
}

static bool cva_refiner_step(cva_refiner *f) {
    cva_precise *p = f->precise;
    if (!cva_refiner_find_defect(f))
        return false;
    for (int j = 0; j < f->n; j++) {
        f->offsets[j].rad = f->x[j].rad;
        p->box[j].rad = f->x[j].rad = cva_mag_zero();
    }
    if (!cva_precise_run(p, p->tape->value_steps))
        return false;
    for (int i = 0; i < f->n; i++)
        for (int k = 0; k < f->n; k++) {
            cva_refiner_accumulate(f, f->x + i, -1, f->inverse + (i * f->n + k),
                                   p->results + p->tape->outputs[k]);
            cva_refiner_accumulate(f, f->x + i, 1, f->defect + (i * f->n + k), f->offsets + k);
        }
    cva_refiner_improve_inverse(f);
    return true;
}

/* Returns balls of radius below 2^-bits around the zero in origin + box, in the current scope; or NULL if the
 * precision is too low. */
static cva_ball *cva_refine_zero_at(const cva_newton *plain, const double *origin, const cva_iv *box,
                                    long bits, long precision) {
    cva_newton e = *plain;
    int n = e.n;
    e.origin = origin;
    e.precise = cva_precise_new(e.tape, precision);
    if (!cva_linearize(&e, box, NULL, n, CVA_NO_AXIS) || e.rank < n)
        return NULL;
    cva_ball_ring *k = e.precise->ring;
    cva_ball *x = cva_ball_vec(k, 2L * n + 1), *matrices = cva_ball_vec(k, 3L * n * n);
    long square = (long)n * n;
    cva_refiner f = {e.precise, n, x, x + n, matrices, matrices + square, matrices + 2 * square, x + 2L * n};
    for (int i = 0; i < n; i++) {
        cva_ball_set_offset(x + i, origin[i], box[i]);
        for (int j = 0; j < n; j++)
            mpfr_set_d(f.inverse[e.pivots[i] * n + j].mid, cva_newton_row(&e, i)[n + j], MPFR_RNDN);
    }
    cva_mag before = cva_mag_infinity();
    for (int round = 0; round < 100 && cva_refiner_step(&f); round++) {
        cva_mag radius = cva_mag_zero();
        for (int j = 0; j < n; j++)
            radius = cva_mag_max(radius, x[j].rad);
        if (cva_mag_cmp(radius, cva_mag_make(1, -bits)) < 0)
            return x;
        if (round > 2 && cva_mag_cmp(radius, before) >= 0)
            break;
        before = radius;
    }
    return NULL;
}

/* Likewise with rising precision. NULL means that the iteration does not converge. */
static cva_ball *cva_refine_zero(const cva_newton *e, const double *origin, const cva_iv *box, long bits) {
    cva_ball *x = NULL;
    for (long guard = 64; !x && guard <= 4096; guard *= 4)
        x = cva_refine_zero_at(e, origin, box, bits, bits + guard);
    return x;
}

#endif
