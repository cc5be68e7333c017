/* An isogeny from its two curves and its degree l, by a differential equation over Z_5.
 * cc padic_isogeny.c -lmpfr -lgmp -lm
 *
 * Let a normalized isogeny from y^2 = x^3 + a x + b to y^2 = x^3 + A x + B send x to N(x) / D(x). The series
 * S with S(t)^2 = (D / N)(1 / t^2) solves (1 + a t^4 + b t^6) S'^2 = 1 + A S^4 + B S^6. Over F_5 that cannot
 * be integrated past t^4, but over Z_5 it can. Here a = -432 and b = 8208, and l = 5. */
#include "padic_example.h"

enum { P = 5, DIGITS = 30, DEGREE = 5, TERMS = 4 * DEGREE + 2 };

/* The series 1 / (1 + a t^4 + b t^6): the quotient of a power of t by the reversed polynomial, reversed. */
static curvealg_padic *reciprocal_of_the_source(void) {
    long power[TERMS + 6] = {0};
    size_t backwards[TERMS];
    curvealg_padic *dividend = NULL, *quotient = NULL, *remainder = NULL;
    power[TERMS + 5] = 1;
    must(curvealg_padic_from_long(ctx, &dividend, P, 1, TERMS + 6, power, DIGITS));
    must(curvealg_padic_poly_divrem(ctx, &quotient, &remainder, dividend,
                                    parse("[8208, 0, -432, 0, 0, 0, 1]", P, DIGITS)));
    for (size_t i = 0; i < TERMS; i++)
        backwards[i] = TERMS - 1 - i;
    must(curvealg_padic_select(ctx, &quotient, quotient, 1, TERMS, backwards));
    return quotient;
}

/* N, reversed and in t^2, clears the terms of S^2 from t^(2 l + 2) to t^(4 l). Returns the negatives of its
 * coefficients after the leading 1. */
static curvealg_padic *numerator_of(const curvealg_padic *s) {
    size_t toeplitz[DEGREE * DEGREE], column[DEGREE];
    curvealg_padic *square = NULL, *matrix = NULL, *side = NULL, *solution = NULL;
    must(curvealg_padic_poly_mul(ctx, &square, s, s));
    for (size_t i = 0; i < DEGREE; i++) {
        column[i] = 2 * (DEGREE + 1 + i);
        for (size_t j = 0; j < DEGREE; j++)
            toeplitz[i * DEGREE + j] = 2 * (DEGREE + i - j);
    }
    must(curvealg_padic_select(ctx, &matrix, square, DEGREE, DEGREE, toeplitz));
    must(curvealg_padic_select(ctx, &side, square, DEGREE, 1, column));
    must(curvealg_padic_solve(ctx, &solution, matrix, side));
    return solution;
}

int main(void) {
    curvealg_padic_ode_options squared = {1};
    curvealg_padic *s = NULL;
    mpq_t coefficient;
    ctx = curvealg_ctx_new(NULL);
    curvealg_padic *target = parse("[1, 0, 0, 0, -13392, 0, -1080432]", P, DIGITS);
    must(curvealg_padic_ode(ctx, &s, reciprocal_of_the_source(), target, TERMS, &squared));
    printf("S is known to %ld of %d digits\n", curvealg_padic_precision(s, TERMS - 1), DIGITS);
    curvealg_padic *numerator = apply(number(0, P, CURVEALG_PADIC_EXACT), '-', numerator_of(s));
    mpq_init(coefficient);
    printf("N, from x^%d down: 1", DEGREE);
    for (size_t i = 0; i < DEGREE; i++) {
        must(curvealg_padic_reconstruct(ctx, coefficient, numerator, i));
        gmp_printf(", %Qd", coefficient);
    }
    putchar('\n');
    mpq_clear(coefficient);
    curvealg_ctx_free(ctx);
    return 0;
}
