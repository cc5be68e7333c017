/* Lifting a factorization f = F G, for a monic F. Newton's iteration only guesses; the proof comes after.
 *
 * With S the matrix of (dF, dG) -> G dF + F dG, the true factors solve d = (f - F G - dF dG) S^-1. If the
 * first term has valuation m, and m + v(S^-1) > 0, the right side is a contraction of the ball of that
 * valuation. */
#ifndef CVA_PADIC_LIFT_H
#define CVA_PADIC_LIFT_H

#include "polynomials.h"

CVA_NORETURN static void cva_lift_refuse(curvealg_ctx *c) {
    cva_fail(c, CURVEALG_UNDECIDED,
             "the digits do not show that a factor prime to its cofactor lies near the given one");
}

/* Divides by the current factor, and returns S^-1 in the current scope. */
static cva_padic_mat cva_lift_linearize(cva_padic_ring *k, cva_padic_split *s, const cva_padic_poly *centre) {
    long degree = cva_padic_poly_degree(s->factor), rest = centre->len - degree;
    cva_estimate inverse;
    cva_padic_split_divide(k, s, centre);
    cva_padic_mat sylvester = cva_padic_sylvester(k, cva_padic_row_of(k, s->cofactor, rest), degree,
                                                  cva_padic_row_of(k, s->factor, degree + 1), rest);
    if (!cva_padic_solve_residues(k, &inverse, sylvester, NULL))
        cva_lift_refuse(k->ctx);
    return inverse.values;
}

/* The orders of (dF, dG). */
static cva_ords cva_lift_errors(cva_padic_ring *k, cva_padic_split *s, const cva_padic_poly *f,
                                cva_padic_mat inverse) {
    curvealg_ctx *c = k->ctx;
    cva_padic_poly_set(k, s->residual, f);
    cva_padic_poly_addmul(k, s->residual, s->factor, s->cofactor, -1);
    cva_ords moves = cva_value_orders(c, cva_padic_row_of(k, s->residual, f->len));
    for (long i = 0; i < f->len; i++)
        moves.at[i] = cva_ord_least(moves.at[i], cva_error_order(f->coeffs + i));
    cva_ords slopes = cva_value_orders(c, inverse), errors = cva_ords_mul(c, moves, slopes);
    cva_ords of_cols = cva_ords_of_cols(c, slopes);
    cva_ord least = cva_ord_vec_least(errors.at, 1, f->len);
    if (cva_ord_exponent(cva_ord_sum(least, cva_ord_vec_least(of_cols.at, 1, f->len))) <= 0)
        cva_lift_refuse(c);
    for (long i = 0; i < f->len; i++)
        errors.at[i] = cva_ord_blur(errors.at[i], cva_ord_sum(cva_ord_sum(least, least), of_cols.at[i]));
    return errors;
}

static void cva_padic_lift_job(curvealg_ctx *c, curvealg_padic **factor, curvealg_padic **cofactor,
                               const curvealg_padic *input, const curvealg_padic *start) {
    cva_padic_ring *k = cva_padic_job(c, factor ? cofactor : NULL, input, start);
    cva_padic_poly *f = cva_padic_poly_of(k, input->values), *guess = cva_padic_poly_of(k, start->values);
    cva_padic_poly *centre = cva_padic_poly_of(k, input->values);
    long degree = cva_padic_poly_degree(guess);
    if (degree < 1 || degree >= f->len)
        cva_fail(c, CURVEALG_BAD_INPUT, "the degree of the factor must be from 1 to that of the polynomial");
    if (mpz_sgn(&cva_padic_poly_lead(f)->unit) == 0 || !cva_padic_poly_make_monic(k, guess, guess))
        cva_fail(c, CURVEALG_UNDECIDED, "a leading coefficient may be zero");
    cva_padic_split s = cva_padic_split_make(k, cva_padic_poly_keep_centres, NULL);
    cva_padic_poly_set(k, s.factor, guess);
    cva_padic_poly_keep_centres(k, s.factor, NULL);
    cva_padic_poly_keep_centres(k, centre, NULL);
    cva_padic_poly_set_vec(k, s.inverse, cva_lift_linearize(k, &s, centre).entries, degree);
    cva_padic_poly_keep_centres(k, s.inverse, NULL);
    for (int turn = cva_ceil_log2(k->digits) + 3; turn > 0; turn--)
        cva_padic_split_refine(k, &s, centre);

    cva_padic_mat inverse = cva_lift_linearize(k, &s, centre);
    cva_ords errors = cva_lift_errors(k, &s, f, inverse);
    cva_estimate r = cva_estimate_new(k, 1, f->len + 1);
    cva_padic_vec_set(k, r.values.entries, s.factor->coeffs, degree + 1);
    cva_padic_vec_set(k, r.values.entries + degree + 1, s.cofactor->coeffs, s.cofactor->len);
    for (long i = 0; i < f->len; i++)
        r.errors.at[i + (i >= degree)] = errors.at[i];
    cva_padic_mat_widen(k, r.values, r.errors);
    for (long i = 0; i < degree; i++) {
        cva_padic *gap = guess->coeffs + i;
        bool binding = !cva_padic_is_exact(gap);
        cva_padic_sub(k, gap, gap, r.values.entries + i);
        if (binding && mpz_sgn(&gap->unit) != 0)
            cva_lift_refuse(c);
    }
    cva_estimate_publish_two(k, factor, cofactor, r, degree + 1);
}

CURVEALG_API curvealg_status curvealg_padic_poly_lift(curvealg_ctx *ctx, curvealg_padic **factor,
                                                      curvealg_padic **cofactor, const curvealg_padic *f,
                                                      const curvealg_padic *start) {
    CVA_ENTRY(ctx, cva_padic_lift_job(ctx, factor, cofactor, f, start));
}

#endif
