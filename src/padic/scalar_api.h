/* The public arithmetic, square roots and rational reconstruction. */
#ifndef CVA_PADIC_SCALAR_API_H
#define CVA_PADIC_SCALAR_API_H

#include "../roots/padic_roots.h"
#include "array.h"

static void cva_padic_divide_or_fail(cva_padic_ring *k, cva_padic *r, const cva_padic *a,
                                     const cva_padic *b) {
    curvealg_truth done = cva_padic_div(k, r, a, b);
    if (done == CURVEALG_NO)
        cva_fail(k->ctx, CURVEALG_NO_ANSWER, "division by zero");
    if (done == CURVEALG_UNKNOWN)
        cva_fail(k->ctx, CURVEALG_UNDECIDED, "division by O(%llu^%ld), which may be zero",
                 (unsigned long long)k->p, b->precision);
}

static void cva_padic_operate(cva_padic_ring *k, cva_padic *r, const cva_padic *a, char operation,
                              const cva_padic *b) {
    if (operation == '+' || operation == '-')
        cva_padic_add_signed(k, r, a, b, operation == '+' ? 1 : -1);
    else if (operation == '*')
        cva_padic_mul(k, r, a, b);
    else if (operation == '/')
        cva_padic_divide_or_fail(k, r, a, b);
    else
        cva_fail(k->ctx, CURVEALG_BAD_INPUT, "the operation must be '+', '-', '*' or '/'");
}

static void cva_padic_arithmetic(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a,
                                 char operation, const curvealg_padic *b) {
    cva_padic_ring *k = cva_padic_job(c, result, a, b);
    long a_step = cva_padic_count(a) != 1, b_step = cva_padic_count(b) != 1;
    if (a_step && b_step && (a->values.rows != b->values.rows || a->values.cols != b->values.cols))
        cva_fail(c, CURVEALG_BAD_INPUT, "the operands have different shapes, and neither is one number");
    cva_padic_mat shape = a_step ? a->values : b->values, r = cva_padic_mat_new(k, shape.rows, shape.cols);
    bool optimal = true;
    for (long i = 0; i < r.rows * r.cols; i++) {
        const cva_padic *x = a->values.entries + i * a_step, *y = b->values.entries + i * b_step;
        cva_padic_tick(k, x, 4);
        cva_padic_operate(k, r.entries + i, x, operation, y);
        if (cva_padic_is_exact(x) && cva_padic_is_exact(y) && !cva_padic_is_exact(r.entries + i))
            optimal = false;
    }
    *result = cva_padic_publish(k, r, optimal);
}

CURVEALG_API curvealg_status curvealg_padic_arithmetic(curvealg_ctx *ctx, curvealg_padic **result,
                                                       const curvealg_padic *a, char operation,
                                                       const curvealg_padic *b) {
    CVA_ENTRY(ctx, cva_padic_arithmetic(ctx, result, a, operation, b));
}

/* Of the two roots, the one with the smaller first digit; for p = 2, the one whose unit is 1 modulo 4. */
static void cva_padic_sqrt(cva_padic_ring *k, cva_padic *r, const cva_padic *a) {
    cva_mark scope = cva_enter(k->ctx);
    cva_padic_poly *f = cva_padic_polys_new(k, 1);
    cva_padic *roots = cva_padic_vec(k, 2);
    cva_z *digits = cva_z_vec(k->ctx, 2);
    long count = mpz_sgn(&a->unit) != 0 && a->valuation % 2 != 0 ? 0 : 2;
    if (count > 0 && cva_padic_is_exact(a) && mpz_perfect_square_p(&a->unit)) {
        mpz_sqrt(digits, &a->unit);
        cva_padic_set_scaled(k, roots, digits, a->valuation / 2, CVA_PADIC_EXACT);
        cva_padic_neg(k, roots + 1, roots);
    } else if (count > 0) {
        cva_padic_poly_set_si(k, f, -1);
        cva_padic_poly_shift_up(k, f, f, 2);
        cva_padic_shift(k, f->coeffs, a, -a->valuation);
        count = cva_padic_poly_roots(k->ctx, k->p, roots, f, k->digits);
        for (long i = 0; i < count; i++)
            cva_padic_shift(k, roots + i, roots + i, a->valuation / 2);
    }
    if (count <= 0)
        cva_fail(k->ctx, count < 0 ? CURVEALG_UNDECIDED : CURVEALG_NO_ANSWER,
                 count < 0 ? "too few digits to tell whether a number is a square in Q_%llu"
                           : "a number is not a square in Q_%llu",
                 (unsigned long long)k->p);
    for (int i = 0; i < 2; i++)
        cva_padic_z_reduce(k, digits + i, &roots[i].unit, k->p == 2 ? 2 : 1);
    cva_padic_swap(r, roots + (mpz_cmp(digits, digits + 1) > 0));
    cva_leave(k->ctx, scope);
}

static void cva_padic_square_roots(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a) {
    cva_padic_ring *k = cva_padic_job(c, result, a, a);
    cva_padic_mat r = cva_padic_mat_new(k, a->values.rows, a->values.cols);
    bool optimal = true;
    for (long i = 0; i < cva_padic_count(a); i++) {
        cva_padic_sqrt(k, r.entries + i, a->values.entries + i);
        optimal = optimal && cva_padic_is_exact(r.entries + i) == cva_padic_is_exact(a->values.entries + i);
    }
    *result = cva_padic_publish(k, r, optimal);
}

CURVEALG_API curvealg_status curvealg_padic_sqrt(curvealg_ctx *ctx, curvealg_padic **root,
                                                 const curvealg_padic *a) {
    CVA_ENTRY(ctx, cva_padic_square_roots(ctx, root, a));
}

/* Euclid's algorithm, stopped half way. Two fractions within the bound that agree modulo p^digits are equal,
 * as their cross difference is below p^digits. */
static void cva_padic_reconstruct(curvealg_ctx *c, mpq_ptr result, const curvealg_padic *a, size_t index) {
    const cva_padic *x = cva_padic_entry(c, a, index);
    cva_require(c, result, "fraction");
    if (cva_padic_is_exact(x) || mpz_sgn(&x->unit) == 0) {
        cva_padic_export_centre(c, result, a, index);
        return;
    }
    cva_padic_ring *k = cva_padic_ring_new(c, a->p, 1);
    cva_z *remainders = cva_z_vec(c, 6), *cofactors = remainders + 2, *bound = cofactors + 2,
          *quotient = bound + 1;
    mpz_set(remainders, cva_padic_power(k, cva_padic_known_digits(x)));
    mpz_set(remainders + 1, &x->unit);
    mpz_set_ui(cofactors + 1, 1);
    mpz_sub_ui(bound, remainders, 1);
    mpz_tdiv_q_2exp(bound, bound, 1);
    mpz_sqrt(bound, bound);
    while (mpz_cmp(remainders + 1, bound) > 0) {
        cva_z_tick(c, remainders, 4);
        mpz_tdiv_qr(quotient, remainders, remainders, remainders + 1);
        mpz_submul(cofactors, quotient, cofactors + 1);
        mpz_swap(remainders, remainders + 1);
        mpz_swap(cofactors, cofactors + 1);
    }
    if (mpz_cmpabs(cofactors + 1, bound) > 0 || mpz_divisible_p(cofactors + 1, k->prime))
        cva_fail(c, CURVEALG_NO_ANSWER, "no fraction is small enough to be determined by these %ld digits",
                 cva_padic_known_digits(x));
    cva_padic_z_shift(k, remainders + 1, remainders + 1, cva_max(x->valuation, 0));
    cva_padic_z_shift(k, cofactors + 1, cofactors + 1, cva_max(-x->valuation, 0));
    mpq_set_num(result, remainders + 1);
    mpq_set_den(result, cofactors + 1);
    mpq_canonicalize(result);
}

CURVEALG_API curvealg_status curvealg_padic_reconstruct(curvealg_ctx *ctx, mpq_ptr fraction,
                                                        const curvealg_padic *a, size_t index) {
    CVA_ENTRY(ctx, cva_padic_reconstruct(ctx, fraction, a, index));
}

#endif
