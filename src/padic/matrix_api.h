/* The public functions on p-adic matrices. */
#ifndef CVA_PADIC_MATRIX_API_H
#define CVA_PADIC_MATRIX_API_H

#include "array.h"
#include "charpoly.h"
#include "smith.h"

static cva_padic_mat cva_padic_square(curvealg_ctx *c, const curvealg_padic *a) {
    if (a->values.rows != a->values.cols)
        cva_fail(c, CURVEALG_BAD_INPUT, "the matrix must be square, but is %ld x %ld", a->values.rows,
                 a->values.cols);
    return a->values;
}

static void cva_padic_require_fit(curvealg_ctx *c, bool fit, cva_padic_mat a, cva_padic_mat b) {
    if (!fit)
        cva_fail(c, CURVEALG_BAD_INPUT, "the shapes %ld x %ld and %ld x %ld do not fit", a.rows, a.cols,
                 b.rows, b.cols);
}

static void cva_padic_product_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a,
                                  const curvealg_padic *b) {
    cva_padic_ring *k = cva_padic_job(c, result, a, b);
    cva_padic_require_fit(c, a->values.cols == b->values.rows, a->values, b->values);
    *result = cva_estimate_publish(k, cva_padic_product(k, a->values, b->values));
}

CURVEALG_API curvealg_status curvealg_padic_product(curvealg_ctx *ctx, curvealg_padic **product,
                                                    const curvealg_padic *a, const curvealg_padic *b) {
    CVA_ENTRY(ctx, cva_padic_product_job(ctx, product, a, b));
}

/* The determinant or the characteristic polynomial. */
static void cva_padic_invariant_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a,
                                    cva_estimate (*invariant)(cva_padic_ring *k, cva_padic_mat a)) {
    cva_padic_ring *k = cva_padic_job(c, result, a, a);
    *result = cva_estimate_publish(k, invariant(k, cva_padic_square(c, a)));
}

CURVEALG_API curvealg_status curvealg_padic_det(curvealg_ctx *ctx, curvealg_padic **det,
                                                const curvealg_padic *a) {
    CVA_ENTRY(ctx, cva_padic_invariant_job(ctx, det, a, cva_padic_det));
}

CURVEALG_API curvealg_status curvealg_padic_charpoly(curvealg_ctx *ctx, curvealg_padic **charpoly,
                                                     const curvealg_padic *a) {
    CVA_ENTRY(ctx, cva_padic_invariant_job(ctx, charpoly, a, cva_padic_charpoly));
}

static void cva_padic_solve_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a,
                                const curvealg_padic *b, bool invert) {
    cva_padic_ring *k = cva_padic_job(c, result, a, b);
    cva_estimate x;
    cva_padic_require_fit(c, cva_padic_square(c, a).rows == b->values.rows, a->values, b->values);
    curvealg_truth invertible = cva_padic_solve(k, &x, a->values, invert ? NULL : &b->values);
    if (invertible == CURVEALG_NO)
        cva_fail(c, CURVEALG_NO_ANSWER, "the matrix is singular");
    if (invertible == CURVEALG_UNKNOWN)
        cva_fail(c, CURVEALG_UNDECIDED, "too few digits: at this precision the matrix may be singular");
    *result = cva_estimate_publish(k, x);
}

CURVEALG_API curvealg_status curvealg_padic_inverse(curvealg_ctx *ctx, curvealg_padic **inverse,
                                                    const curvealg_padic *a) {
    CVA_ENTRY(ctx, cva_padic_solve_job(ctx, inverse, a, a, true));
}

CURVEALG_API curvealg_status curvealg_padic_solve(curvealg_ctx *ctx, curvealg_padic **x,
                                                  const curvealg_padic *a, const curvealg_padic *b) {
    CVA_ENTRY(ctx, cva_padic_solve_job(ctx, x, a, b, false));
}

static void cva_padic_smith_job(curvealg_ctx *c, curvealg_padic **diagonal, curvealg_padic **left,
                                curvealg_padic **right, const curvealg_padic *a) {
    cva_padic_ring *k = cva_padic_job(c, diagonal, a, a);
    cva_smith form =
        left || right ? cva_padic_smith_with_transforms(k, a->values) : cva_padic_smith(k, a->values);
    if (form.decided < form.diagonal.cols)
        cva_fail(c, CURVEALG_UNDECIDED,
                 "too few digits: only the first %ld of the %ld invariant factors can be told from zero",
                 form.decided, form.diagonal.cols);
    curvealg_padic *powers = cva_padic_publish(k, form.diagonal, true);
    curvealg_padic *rows = left ? cva_padic_publish(k, form.left, false) : NULL;
    if (right)
        *right = cva_padic_publish(k, form.right, false);
    if (left)
        *left = rows;
    *diagonal = powers;
}

CURVEALG_API curvealg_status curvealg_padic_smith(curvealg_ctx *ctx, curvealg_padic **diagonal,
                                                  curvealg_padic **left, curvealg_padic **right,
                                                  const curvealg_padic *a) {
    CVA_ENTRY(ctx, cva_padic_smith_job(ctx, diagonal, left, right, a));
}

#endif
