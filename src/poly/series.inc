/* Power series modulo x^n, for n >= 1, by Newton's iteration. Part of over_ring.inc.
 * Each returns false if a division that it needs is impossible or uncertain. */

/* The next length on the way from `known` to n, chosen so that the last step is a full doubling. */
static long CVA_R(newton_length)(long known, long n) {
    while (n > 2 * known)
        n = (n + 1) / 2;
    return n;
}

/* Newton's correction: r, right modulo x^known, gains sign r e, where x^known divides e. Terms of e below
 * that are zero by construction, so an inexact backend loses nothing to them. */
static void CVA_R(series_correct)(CVA_RING *k, CVA_POLY *r, CVA_POLY *e, long known, long n, int sign) {
    CVA_R(poly_slice)(k, e, e, known, n);
    CVA_R(series_mul)(k, e, e, r, n - known);
    CVA_R(poly_shift_up)(k, e, e, known);
    CVA_R(poly_add_signed)(k, r, r, e, sign);
}

static bool CVA_R(series_inverse)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *inverse = CVA_R(polys_new)(k, 2), *error = inverse + 1;
    CVA_R(poly_set_si)(k, inverse, 1);
    bool possible = f->len > 0 && CVA_R(inv)(k, inverse->coeffs, f->coeffs) == CURVEALG_YES;
    for (long known = 1; possible && known < n;) {
        long next = CVA_R(newton_length)(known, n);
        CVA_R(series_mul)(k, error, f, inverse, next);
        CVA_R(series_correct)(k, inverse, error, known, next, -1);
        known = next;
    }
    if (possible)
        CVA_R(poly_swap)(r, inverse);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

static bool CVA_R(series_div)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *inverse = CVA_R(polys_new)(k, 1);
    bool possible = CVA_R(series_inverse)(k, inverse, g, n);
    if (possible)
        CVA_R(series_mul)(k, r, f, inverse, n);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

/* The antiderivative that vanishes at 0. */
static bool CVA_R(poly_integral)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *exponent = CVA_R(vec)(k, 1);
    bool possible = true;
    CVA_R(poly_shift_up)(k, r, f, 1);
    for (long i = 2; possible && i < r->len; i++) {
        CVA_R(tick)(k, r->coeffs + i, 16);
        CVA_R(set_si)(k, exponent, i);
        possible = CVA_R(div)(k, r->coeffs + i, r->coeffs + i, exponent) == CURVEALG_YES;
    }
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

/* r = log(f / f(0)). In characteristic p it needs n <= p. */
static bool CVA_R(series_log)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long n) {
    uint64_t p = CVA_R(traits)(k).characteristic;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *quotient = CVA_R(polys_new)(k, 1);
    CVA_R(poly_derivative)(k, quotient, f);
    bool possible = (p == 0 || (uint64_t)n <= p) && CVA_R(series_div)(k, quotient, quotient, f, n - 1) &&
                    CVA_R(poly_integral)(k, r, quotient);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}

/* r = exp(f - f(0)). In characteristic p it needs n <= p. */
static bool CVA_R(series_exp)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *power = CVA_R(polys_new)(k, 2), *error = power + 1;
    bool possible = true;
    CVA_R(poly_set_si)(k, power, 1);
    for (long known = 1; possible && known < n;) {
        long next = CVA_R(newton_length)(known, n);
        possible = CVA_R(series_log)(k, error, power, next);
        CVA_R(poly_sub)(k, error, f, error);
        CVA_R(series_correct)(k, power, error, known, next, 1);
        known = next;
    }
    if (possible)
        CVA_R(poly_swap)(r, power);
    cva_leave(CVA_R(context)(k), scope);
    return possible;
}
