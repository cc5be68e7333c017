/* Products, values, interpolation, division and Bezout coefficients.
 *
 * For two inputs, the results differ by exactly (slopes) * (difference of the inputs), where each factor of a
 * slope is taken at one input or the other. Arithmetic on balls encloses the slopes, so no remainder is left.
 */
#ifndef CVA_PADIC_POLYNOMIALS_H
#define CVA_PADIC_POLYNOMIALS_H

#include "array.h"
#include "linear.h"

/* A row without exact zeros at its end, in the current scope. */
static cva_padic_mat cva_padic_coefficients(cva_padic_ring *k, const curvealg_padic *a) {
    cva_padic_poly *f = cva_padic_poly_of(k, a->values);
    return cva_padic_row_of(k, f, f->len);
}

/* Publishes a row in two pieces, of which the first has `cut` entries. */
static void cva_estimate_publish_two(cva_padic_ring *k, curvealg_padic **first, curvealg_padic **second,
                                     cva_estimate r, long cut) {
    bool optimal = cva_estimate_is_optimal(r);
    cva_padic_mat head = {r.values.entries, 1, cut},
                  tail = {r.values.entries + cut, 1, r.values.rows * r.values.cols - cut};
    curvealg_padic *kept = cva_padic_publish(k, head, optimal);
    *second = cva_padic_publish(k, tail, optimal);
    *first = kept;
}

/* A coefficient is a sum of products of separate balls. */
static void cva_padic_poly_mul_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a,
                                   const curvealg_padic *b) {
    cva_padic_ring *k = cva_padic_job(c, result, a, b);
    cva_padic_poly *f = cva_padic_poly_of(k, a->values);
    cva_padic_poly_mul(k, f, f, cva_padic_poly_of(k, b->values));
    *result = cva_padic_publish(k, cva_padic_row_of(k, f, f->len), true);
}

CURVEALG_API curvealg_status curvealg_padic_poly_mul(curvealg_ctx *ctx, curvealg_padic **product,
                                                     const curvealg_padic *f, const curvealg_padic *g) {
    CVA_ENTRY(ctx, cva_padic_poly_mul_job(ctx, product, f, g));
}

/* ---- Values and interpolation ---- */

/* r[0] = f(x), and r[1] holds (f(x) - f(y)) / (x - y) for any two points of x. */
static void cva_padic_horner(cva_padic_ring *k, cva_padic *r, cva_padic_mat f, const cva_padic *x) {
    cva_padic_vec_zero(k, r, 2);
    cva_padic_tick(k, x, 4 * f.cols);
    for (long i = f.cols - 1; i >= 0; i--) {
        cva_padic_mul(k, r + 1, r + 1, x);
        cva_padic_add(k, r + 1, r + 1, r);
        cva_padic_mul(k, r, r, x);
        cva_padic_add(k, r, r, f.entries + i);
    }
}

static bool cva_evaluation_map(cva_padic_ring *k, cva_padic_mat r, const cva_padic_mat *inputs,
                               const void *data) {
    const cva_padic_poly *f = cva_padic_poly_of(k, inputs[0]);
    (void)data;
    for (long i = 0; i < r.rows * r.cols; i++)
        cva_padic_poly_evaluate(k, r.entries + i, f, inputs[1].entries + i);
    return true;
}

static void cva_padic_evaluate_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *f,
                                   const curvealg_padic *points) {
    cva_padic_ring *k = cva_padic_job(c, result, f, points);
    cva_padic_mat inputs[2] = {cva_padic_coefficients(k, f), points->values};
    cva_estimate r = cva_estimate_new(k, inputs[1].rows, inputs[1].cols);
    cva_padic *pair = cva_padic_vec(k, 2);
    for (long i = 0; i < cva_padic_count(points); i++) {
        const cva_padic *x = inputs[1].entries + i;
        cva_padic_horner(k, pair, inputs[0], x);
        cva_padic_swap(r.values.entries + i, pair);
        cva_ord error = cva_slope_order(pair + 1, x), power = 0;
        for (long j = 0; j < inputs[0].cols; j++, power = cva_ord_sum(power, cva_value_order(x)))
            error = cva_ord_least(error, cva_ord_sum(power, cva_error_order(inputs[0].entries + j)));
        r.errors.at[i] = error;
    }
    cva_estimate_sharpen(k, r, cva_evaluation_map, inputs, 2, NULL);
    *result = cva_estimate_publish(k, r);
}

CURVEALG_API curvealg_status curvealg_padic_poly_evaluate(curvealg_ctx *ctx, curvealg_padic **values,
                                                          const curvealg_padic *f,
                                                          const curvealg_padic *points) {
    CVA_ENTRY(ctx, cva_padic_evaluate_job(ctx, values, f, points));
}

/* Row i of r becomes Lagrange's polynomial of point i. Answers whether the points are distinct. */
static curvealg_truth cva_padic_lagrange(cva_padic_ring *k, cva_padic_mat r, const cva_padic *points) {
    long n = r.rows;
    cva_padic *all = cva_padic_vec(k, n + 3), *weight = all + n + 1, *gap = weight + 1;
    cva_padic_set_si(k, all + n, 1);
    for (long i = 0; i < n; i++) { /* the product of the x - points[i], kept at the top */
        cva_padic_tick(k, gap, n);
        cva_padic_neg(k, gap, points + i);
        for (long j = n - i - 1; j < n; j++)
            cva_padic_vec_addmul(k, all + j, all + j + 1, 1, gap);
    }
    for (long i = 0; i < n; i++) {
        cva_padic *row = cva_padic_mat_at(r, i, 0);
        cva_padic_tick(k, gap, 8 * n);
        cva_padic_vec_set(k, row, all + 1, n);
        for (long j = n - 2; j >= 0; j--)
            cva_padic_vec_addmul(k, row + j, row + j + 1, 1, points + i);
        cva_padic_set_si(k, weight, 1);
        for (long j = 0; j < n; j++) {
            cva_padic_sub(k, gap, points + i, points + j);
            if (j != i)
                cva_padic_mul(k, weight, weight, gap);
        }
        curvealg_truth distinct = cva_padic_inv(k, gap, weight);
        if (distinct != CURVEALG_YES)
            return distinct;
        cva_padic_vec_scale(k, row, row, n, gap);
    }
    return CURVEALG_YES;
}

static bool cva_interpolation_map(cva_padic_ring *k, cva_padic_mat r, const cva_padic_mat *inputs,
                                  const void *data) {
    cva_padic_mat basis = cva_padic_mat_new(k, r.cols, r.cols);
    (void)data;
    if (cva_padic_lagrange(k, basis, inputs[0].entries) != CURVEALG_YES)
        return false;
    cva_padic_mat_mul(k, r, inputs[1], basis);
    return true;
}

/* f' - f interpolates, at the points x', the values dy - (slope of f) dx. */
static void cva_padic_interpolate_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *points,
                                      const curvealg_padic *values) {
    cva_padic_ring *k = cva_padic_job(c, result, points, values);
    long n = cva_padic_count(points);
    if (cva_padic_count(values) != n)
        cva_fail(c, CURVEALG_BAD_INPUT, "there are %ld points but %ld values", n, cva_padic_count(values));
    cva_padic_mat inputs[2] = {{points->values.entries, 1, n}, {values->values.entries, 1, n}};
    cva_padic_mat basis = cva_padic_mat_new(k, n, n);
    curvealg_truth distinct = cva_padic_lagrange(k, basis, inputs[0].entries);
    if (distinct != CURVEALG_YES)
        cva_fail(c, distinct == CURVEALG_NO ? CURVEALG_NO_ANSWER : CURVEALG_UNDECIDED,
                 "two of the points are equal, as far as their digits show");
    cva_estimate r = cva_estimate_new(k, 1, n);
    cva_ords moves = cva_error_orders(c, inputs[1], CVA_PADIC_EXACT);
    cva_padic *pair = cva_padic_vec(k, 2);
    cva_padic_mat_mul(k, r.values, inputs[1], basis);
    for (long i = 0; i < n; i++) {
        cva_padic_horner(k, pair, r.values, inputs[0].entries + i);
        moves.at[i] = cva_ord_least(moves.at[i], cva_slope_order(pair + 1, inputs[0].entries + i));
    }
    r.errors = cva_ords_mul(c, moves, cva_value_orders(c, basis));
    cva_estimate_sharpen(k, r, cva_interpolation_map, inputs, 2, NULL);
    *result = cva_estimate_publish(k, r);
}

CURVEALG_API curvealg_status curvealg_padic_poly_interpolate(curvealg_ctx *ctx, curvealg_padic **f,
                                                             const curvealg_padic *points,
                                                             const curvealg_padic *values) {
    CVA_ENTRY(ctx, cva_padic_interpolate_job(ctx, f, points, values));
}

/* ---- Division ---- */

/* r is the remainder and then the quotient. The divisor's leading coefficient is nonzero. */
static bool cva_division_map(cva_padic_ring *k, cva_padic_mat r, const cva_padic_mat *inputs,
                             const void *data) {
    long degree = inputs[1].cols - 1;
    (void)data;
    cva_padic_mat_paste(k, r, 0, 0, inputs[0]);
    cva_padic_vec_divrem_classical(k, r.entries, r.cols, inputs[1].entries, inputs[1].cols);
    cva_padic_vec_neg(k, r.entries + degree, r.entries + degree, r.cols - degree);
    return true;
}

/* Adds the errors of dividing factor * (the error of `input`) by g. Each power of x costs one more step. */
static void cva_division_errors(cva_padic_ring *k, cva_ords errors, cva_padic_mat factor, cva_padic_mat input,
                                cva_padic_mat g) {
    long degree = g.cols - 1, len = errors.cols;
    cva_padic_mat slopes = cva_padic_mat_new(k, 1, len), operands[2] = {factor, g};
    cva_padic *top = slopes.entries + degree, *minus = cva_padic_vec(k, 1);
    cva_division_map(k, slopes, operands, NULL);
    for (long j = 0; j < input.cols; j++) {
        cva_padic_tick(k, minus, len);
        for (long i = 0; i < len; i++)
            errors.at[i] =
                cva_ord_least(errors.at[i], cva_slope_order(slopes.entries + i, input.entries + j));
        for (long i = len - 1; i > 0; i--)
            cva_padic_swap(slopes.entries + i, slopes.entries + i - 1);
        cva_padic_set_si(k, slopes.entries, 0);
        if (degree < len) {
            cva_padic_div(k, top, top, g.entries + degree);
            cva_padic_neg(k, minus, top);
            cva_padic_vec_addmul(k, slopes.entries, g.entries, degree, minus);
        }
    }
}

/* (dq, dr) = divrem(df - q dg, g'). */
static void cva_padic_divrem_job(curvealg_ctx *c, curvealg_padic **quotient, curvealg_padic **remainder,
                                 const curvealg_padic *f, const curvealg_padic *g) {
    cva_padic_ring *k = cva_padic_job(c, quotient ? remainder : NULL, f, g);
    cva_padic_mat inputs[2] = {cva_padic_coefficients(k, f), cva_padic_coefficients(k, g)};
    long degree = inputs[1].cols - 1, len = cva_max(inputs[0].cols, degree + 1);
    if (degree < 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "division by the zero polynomial");
    if (mpz_sgn(&inputs[1].entries[degree].unit) == 0)
        cva_fail(c, CURVEALG_UNDECIDED, "the leading coefficient of the divisor may be zero");
    cva_estimate r = cva_estimate_new(k, 1, len);
    cva_padic_mat q = {r.values.entries + degree, 1, len - degree};
    cva_division_map(k, r.values, inputs, NULL);
    cva_division_errors(k, r.errors, cva_padic_mat_identity(k, 1), inputs[0], inputs[1]);
    cva_division_errors(k, r.errors, q, inputs[1], inputs[1]);
    cva_estimate_sharpen(k, r, cva_division_map, inputs, 2, NULL);
    cva_estimate_publish_two(k, remainder, quotient, r, degree);
}

CURVEALG_API curvealg_status curvealg_padic_poly_divrem(curvealg_ctx *ctx, curvealg_padic **quotient,
                                                        curvealg_padic **remainder, const curvealg_padic *f,
                                                        const curvealg_padic *g) {
    CVA_ENTRY(ctx, cva_padic_divrem_job(ctx, quotient, remainder, f, g));
}

/* ---- Sylvester's matrix ---- */

/* The matrix of (u, v) -> u f + v g on rows, for u and v of the given lengths. In the current scope. */
static cva_padic_mat cva_padic_sylvester(cva_padic_ring *k, cva_padic_mat f, long u_len, cva_padic_mat g,
                                         long v_len) {
    cva_padic_mat r = cva_padic_mat_new(k, u_len + v_len, cva_max(f.cols + u_len, g.cols + v_len) - 1);
    for (long i = 0; i < u_len + v_len; i++)
        cva_padic_mat_paste(k, r, i, i < u_len ? i : i - u_len, i < u_len ? f : g);
    return r;
}

static bool cva_bezout_map(cva_padic_ring *k, cva_padic_mat r, const cva_padic_mat *inputs,
                           const void *data) {
    cva_estimate inverse;
    (void)data;
    if (!cva_padic_solve_residues(
            k, &inverse, cva_padic_sylvester(k, inputs[0], inputs[1].cols - 1, inputs[1], inputs[0].cols - 1),
            NULL))
        return false;
    cva_padic_vec_set(k, r.entries, inverse.values.entries, r.cols);
    return true;
}

/* du f' + dv g' = -(u df + v dg). */
static void cva_padic_bezout_job(curvealg_ctx *c, curvealg_padic **first, curvealg_padic **second,
                                 const curvealg_padic *f, const curvealg_padic *g) {
    cva_padic_ring *k = cva_padic_job(c, first ? second : NULL, f, g);
    cva_padic_mat inputs[2] = {cva_padic_coefficients(k, f), cva_padic_coefficients(k, g)};
    long u_len = inputs[1].cols - 1, v_len = inputs[0].cols - 1;
    if (u_len < 0 || v_len < 0 || u_len + v_len == 0)
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "Bezout coefficients need two nonzero polynomials, not both constant");
    cva_estimate inverse, r = cva_estimate_new(k, 1, u_len + v_len);
    curvealg_truth coprime =
        cva_padic_solve(k, &inverse, cva_padic_sylvester(k, inputs[0], u_len, inputs[1], v_len), NULL);
    if (coprime != CURVEALG_YES)
        cva_fail(c, coprime == CURVEALG_NO ? CURVEALG_NO_ANSWER : CURVEALG_UNDECIDED,
                 "the resultant is zero, as far as the digits show");
    cva_padic_vec_set(k, r.values.entries, inverse.values.entries, r.values.cols);
    cva_padic_mat u = {r.values.entries, 1, u_len}, v = {r.values.entries + u_len, 1, v_len};
    cva_padic_mat slopes =
        cva_padic_product(k, cva_padic_sylvester(k, u, v_len + 1, v, u_len + 1), inverse.values).values;
    cva_ords moves = cva_error_orders(c, cva_padic_mat_beside(k, inputs[0], inputs[1]), CVA_PADIC_EXACT);
    r.errors = cva_ords_mul(c, moves, cva_value_orders(c, slopes));
    cva_estimate_sharpen(k, r, cva_bezout_map, inputs, 2, NULL);
    cva_estimate_publish_two(k, first, second, r, u_len);
}

CURVEALG_API curvealg_status curvealg_padic_poly_bezout(curvealg_ctx *ctx, curvealg_padic **u,
                                                        curvealg_padic **v, const curvealg_padic *f,
                                                        const curvealg_padic *g) {
    CVA_ENTRY(ctx, cva_padic_bezout_job(ctx, u, v, f, g));
}

#endif
