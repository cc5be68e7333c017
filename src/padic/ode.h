/* The series y with y' = g h(y), or y'^2 = g h(y), and y(0) = 0.
 *
 * Newton's iteration runs on padded centres, which proves nothing. Then one evaluation on balls bounds the
 * defect g - u' / h(u) of its result u, and y - u is no larger than the integral of that. See docs/padic.md.
 */
#ifndef CVA_PADIC_ODE_H
#define CVA_PADIC_ODE_H

#include "scalar_api.h"

/* y' = g h(y), or with `root` y' = g sqrt(h(y)), where h(0) is then exactly 1. */
typedef struct cva_ode {
    cva_padic_poly *g, *h;
    bool root;
} cva_ode;

/* f <- sqrt(f) mod t^n, for f(0) = 1. */
static void cva_padic_series_sqrt(cva_padic_ring *k, cva_padic_poly *f, long n) {
    cva_mark scope = cva_enter(k->ctx);
    cva_padic_poly *r = cva_padic_polys_new(k, 3), *error = r + 1, *twice = r + 2;
    cva_padic_poly_set_si(k, r, 1);
    for (long known = 1; known < n;) {
        long next = cva_padic_newton_length(known, n);
        cva_padic_series_mul(k, error, r, r, next);
        cva_padic_poly_sub(k, error, f, error);
        cva_padic_poly_slice(k, error, error, known, next);
        cva_padic_poly_add(k, twice, r, r);
        cva_padic_series_div(k, error, error, twice, next - known);
        cva_padic_poly_shift_up(k, error, error, known);
        cva_padic_poly_add(k, r, r, error);
        known = next;
    }
    cva_padic_poly_swap(f, r);
    cva_leave(k->ctx, scope);
}

/* r[0] = the defect of u and r[1] = the factor of g in the equation, modulo t^n. */
static void cva_ode_defect(cva_padic_ring *k, cva_padic_poly *r, const cva_ode *ode, const cva_padic_poly *u,
                           long n) {
    cva_padic_poly_slice(k, r + 1, ode->h, 0, n);
    cva_padic_series_compose(k, r + 1, r + 1, u, n);
    if (ode->root)
        cva_padic_series_sqrt(k, r + 1, n);
    cva_padic_poly_derivative(k, r, u);
    cva_assert(k->ctx, cva_padic_series_div(k, r, r, r + 1, n), "h(0) is not zero");
    cva_padic_poly_sub(k, r, ode->g, r);
    cva_padic_poly_slice(k, r, r, 0, n);
}

/* u <- u + h(u) * integral of the defect, until u has n terms. On balls that encloses y. With `padded` each
 * step keeps only centres, and the run is given up if one is not integral. */
static bool cva_ode_newton(cva_padic_ring *k, cva_padic_poly *u, const cva_ode *ode, long n, bool padded) {
    cva_padic_poly *step = cva_padic_polys_new(k, 2);
    u->len = 0;
    for (long known = 1; known < n;) {
        long next = cva_padic_newton_length(known, n);
        cva_ode_defect(k, step, ode, u, next - 1);
        cva_padic_vec_zero(k, step->coeffs, cva_min(known - 1, step->len));
        cva_padic_poly_normalize(k, step, step->len);
        cva_padic_poly_integral(k, step, step);
        cva_padic_series_mul(k, step, step, step + 1, next);
        cva_padic_poly_add(k, u, u, step);
        known = next;
        if (padded && cva_padic_vec_valuation(u->coeffs, 1, u->len) < 0)
            return false;
        if (padded)
            cva_padic_poly_keep_centres(k, u, NULL);
    }
    return true;
}

static long cva_long_valuation(long n, uint64_t p) {
    long valuation = 0;
    for (; (uint64_t)n % p == 0; valuation++)
        n = (long)((uint64_t)n / p);
    return valuation;
}

/* Widens the integral u to an enclosure of y. The bound needs a distance of at most |p|, or |4| for p = 2. */
static bool cva_ode_certify(cva_padic_ring *k, cva_padic_poly *u, const cva_ode *ode, long n) {
    cva_padic_poly *defect = cva_padic_polys_new(k, 2);
    long precision = CVA_PADIC_EXACT;
    cva_ode_defect(k, defect, ode, u, n - 1);
    cva_padic_poly_pad(k, defect, n);
    cva_padic_poly_pad(k, u, n);
    for (long i = 1; i < n; i++) {
        precision = cva_min(precision,
                            cva_exponent_sum(defect->coeffs[i - 1].valuation, -cva_long_valuation(i, k->p)));
        cva_padic_truncate(k, u->coeffs + i, u->coeffs + i, precision);
    }
    cva_padic_poly_normalize(k, u, n);
    return precision >= (k->p == 2 ? 2 : 1);
}

/* n terms of y, as a row in the current scope. The ring has at least 64 digits to spare. */
static cva_padic_mat cva_ode_solve(cva_padic_ring *k, const cva_ode *ode, long n) {
    cva_limit_numbers(k->ctx, 16.0 * (double)n, (double)k->digits * k->digit_bits);
    cva_padic_poly *y = cva_padic_polys_new(k, 3);
    cva_ode centres = {y + 1, y + 2, ode->root};
    long known = -1;
    for (int i = 0; i < 2; i++) {
        const cva_padic_poly *f = i ? ode->h : ode->g;
        for (long j = 0; j < f->len; j++)
            known = cva_padic_is_exact(f->coeffs + j) ? known : cva_max(known, f->coeffs[j].precision);
        cva_padic_poly_set(k, y + 1 + i, f);
        cva_padic_poly_keep_centres(k, y + 1 + i, NULL);
    }
    /* An integral loses at most log_p n digits, and no later step adds to that. */
    long digits = known < 0 ? k->digits : known + cva_ceil_log2(n) / (cva_bit_length(k->p) - 1) + 2;
    cva_padic_ring *narrow = cva_padic_ring_new(k->ctx, k->p, cva_min(digits, k->digits));
    bool integral = ode->h->coeffs->valuation == 0 && !(ode->root && k->p == 2) &&
                    cva_padic_vec_valuation(ode->h->coeffs, 1, ode->h->len) == 0;
    if (n > 1 &&
        !(integral && cva_ode_newton(narrow, y, &centres, n, true) && cva_ode_certify(narrow, y, ode, n)))
        cva_ode_newton(k, y, ode, n, false);
    return cva_padic_row_of(k, y, n);
}

/* f <- f / f(0), and *constant gains the factor f(0). */
static void cva_ode_normalize(cva_padic_ring *k, cva_padic *constant, cva_padic_poly *f, const char *name) {
    cva_padic *inverse = cva_padic_vec(k, 1);
    if (f->len == 0 || mpz_sgn(&f->coeffs->unit) == 0)
        cva_fail(k->ctx,
                 f->len == 0 || cva_padic_is_exact(f->coeffs) ? CURVEALG_BAD_INPUT : CURVEALG_UNDECIDED,
                 "%s(0) must be nonzero, and is zero as far as its digits show", name);
    cva_padic_mul(k, constant, constant, f->coeffs);
    cva_padic_inv(k, inverse, f->coeffs);
    cva_padic_poly_scale(k, f, f, inverse);
    cva_padic_set_si(k, f->coeffs, 1);
}

static void cva_padic_ode_job(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *g,
                              const curvealg_padic *h, size_t terms,
                              const curvealg_padic_ode_options *options) {
    cva_padic_ring *k = cva_padic_job(c, result, g, h);
    cva_ode ode = {cva_padic_poly_of(k, g->values), cva_padic_poly_of(k, h->values),
                   options && options->squared};
    cva_padic *constant = cva_padic_vec(k, 2);
    cva_limit_degree(c, (double)terms);
    cva_padic_set_si(k, constant, 1);
    cva_ode_normalize(k, constant, ode.h, "h");
    if (ode.root) {
        cva_ode_normalize(k, constant, ode.g, "g");
        cva_limit_numbers(c, 16.0 * (double)terms, (double)k->digits * k->digit_bits);
        cva_padic_sqrt(k, constant + 1, constant);
        cva_padic_swap(constant, constant + 1);
        cva_padic_series_sqrt(k, ode.g, (long)terms);
    }
    cva_padic_poly_scale(k, ode.g, ode.g, constant);
    *result = cva_padic_publish(k, cva_ode_solve(k, &ode, (long)terms), false);
}

CURVEALG_API curvealg_status curvealg_padic_ode(curvealg_ctx *ctx, curvealg_padic **y,
                                                const curvealg_padic *g, const curvealg_padic *h,
                                                size_t terms, const curvealg_padic_ode_options *options) {
    CVA_ENTRY(ctx, cva_padic_ode_job(ctx, y, g, h, terms, options));
}

#endif
