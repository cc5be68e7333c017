/* From a polynomial f to a Taylor model of f(x) / x^l on an interval of positive numbers.
 *
 * On a short interval only a window of the terms matters. Those below it are bounded at the left end, and
 * their derivative by l / x times that; those above it are bounded at the right end. The work then follows
 * the precision and not the degree. */
#ifndef CVA_ROOTS_EXPAND_H
#define CVA_ROOTS_EXPAND_H

#include "model.h"

/* The polynomial f(sign x), for x >= 0, with the sizes of its terms. */
typedef struct cva_half_line {
    const cva_terms *f;
    int sign;
    cva_mag *sizes;
    double *logs; /* of the sizes; -DBL_MAX for 0 */
} cva_half_line;

/* Which terms matter on an interval. Only speed depends on these estimates. */
typedef struct cva_window {
    long first, end; /* the terms to expand */
    long base;       /* l is this term's exponent; -1 for l = 0 */
    long leader;     /* the largest term at both ends, or -1 */
    double log_lo;   /* of the left end; 0 at the origin */
    double scale;    /* log2 of the largest term at the left end */
    double range;    /* the bits by which the largest term of f / x^l grows */
} cva_window;

static cva_half_line cva_half_line_make(curvealg_ctx *c, const cva_terms *f) {
    cva_half_line line = {f, 1, CVA_SCRATCH(c, cva_mag, f->count), CVA_SCRATCH(c, double, f->count)};
    for (long i = 0; i < f->count; i++) {
        line.sizes[i] = cva_terms_upper(f, i);
        line.logs[i] = cva_mag_is_zero(line.sizes[i]) ? -DBL_MAX : (double)line.sizes[i].exp;
    }
    return line;
}

static inline double cva_term_log(const cva_half_line *line, long i, double log_x) {
    return line->logs[i] + log_x * (double)cva_terms_exponent(line->f, i);
}

static long cva_largest_term(const cva_half_line *line, double log_x) {
    long best = line->f->count - 1;
    double largest = cva_term_log(line, best, log_x);
    for (long i = best - 1; i >= 0; i--) {
        if (cva_term_log(line, i, log_x) > largest) {
            best = i;
            largest = cva_term_log(line, i, log_x);
        }
    }
    return best;
}

static long cva_window_weight(const cva_half_line *line, const cva_window *window) {
    return window->base < 0 ? 0 : cva_terms_exponent(line->f, window->base);
}

/* At the origin the model must resolve the value or the slope. */
static double cva_scale_at_origin(const cva_half_line *line, double log_hi) {
    double scale = -DBL_MAX;
    for (long i = 0; i < line->f->count && cva_terms_exponent(line->f, i) < 2; i++)
        scale = fmax(scale, cva_term_log(line, i, log_hi - 16));
    return scale;
}

/* For a model with `precision` bits below the largest term at lo. */
static cva_window cva_window_choose(const cva_half_line *line, const cva_dyadic *lo, const cva_dyadic *hi,
                                    long precision) {
    double log_hi = cva_dyadic_log2(hi), negligible = (double)(precision + cva_ceil_log2(line->f->count));
    long top = cva_largest_term(line, log_hi);
    cva_window window = {0, line->f->count, -1, -1, 0, cva_scale_at_origin(line, log_hi), 0};
    if (cva_dyadic_sign(lo) != 0) {
        window.log_lo = cva_dyadic_log2(lo);
        long bottom = cva_largest_term(line, window.log_lo);
        window.leader = bottom == top ? top : -1;
        window.scale = cva_term_log(line, bottom, window.log_lo);
        /* The bound on the derivative needs hi <= 2 lo. */
        bool short_enough = cva_dyadic_top(hi) == cva_dyadic_top(lo) ||
                            (cva_dyadic_top(hi) == cva_dyadic_top(lo) + 1 && mpz_cmp_ui(&hi->man, 1) == 0);
        while (short_enough && cva_term_log(line, window.first, window.log_lo) < window.scale - negligible)
            window.base = ++window.first;
    }
    double lift = (double)cva_window_weight(line, &window) * (log_hi - window.log_lo);
    window.range = cva_term_log(line, top, log_hi) - lift - window.scale;
    while (window.end > window.first + 1 &&
           cva_term_log(line, window.end - 1, log_hi) - lift < window.scale - negligible)
        window.end--;
    return window;
}

/* Whether two models would be cheaper than one. At a high degree an octave is the best interval, since its
 * chart needs only additions. But a model must not grow as long as the degree, or the work is quadratic in
 * it. */
static bool cva_window_is_too_wide(const cva_half_line *line, const cva_window *window, const cva_dyadic *lo,
                                   const cva_dyadic *hi, long precision) {
    double span = (double)(cva_terms_exponent(line->f, window->end - 1) - cva_window_weight(line, window));
    double octaves = cva_dyadic_sign(lo) ? cva_dyadic_log2(hi) - window->log_lo : 1;
    return window->range > 2 * (double)precision + 32 || (span > 64 && octaves > 1.5) ||
           span * fmin(octaves, 1) > (double)((line->f->exponents ? 2 : 4) * precision + 64);
}

/* Whether one term outweighs all the others throughout 0 < lo <= x <= hi. */
static bool cva_term_dominates(const cva_half_line *line, long i, const cva_dyadic *lo,
                               const cva_dyadic *hi) {
    const cva_terms *f = line->f;
    cva_mag others =
        cva_mag_add(cva_terms_sum_below(f, line->sizes, i, lo),
                    cva_terms_sum_above(f, line->sizes, i, i + 1, f->count, cva_mag_of_dyadic(hi)));
    return cva_mag_cmp(cva_terms_lower(f, i), others) > 0;
}

/* sum += coefficient (a + w t)^n by the binomial theorem, for a > 0. Once the terms fall by half or more and
 * are below 2^unit, the rest sum to less than twice the next one, which is returned. */
static cva_mag cva_add_binomial(cva_ball_ring *k, cva_ball_poly *sum, cva_ball *coefficient,
                                const cva_ball *a, const cva_ball *ratio, long n, long unit) {
    cva_ball *term = coefficient, *t = cva_ball_vec(k, 1);
    cva_ball_pow(k, t, a, (uint64_t)n);
    cva_ball_mul(k, term, term, t);
    for (long j = 0; j <= n; j++) {
        cva_mag step = cva_mag_mul(cva_ball_upper(ratio), cva_mag_make((uint64_t)(n - j), 1));
        if (cva_ball_upper(term).exp < unit && cva_mag_cmp(step, cva_mag_make((uint64_t)j, 0)) <= 0)
            return cva_mag_scale(cva_ball_upper(term), 1);
        cva_ball_tick(k, term, 4);
        cva_ball_poly_pad(k, sum, j + 1);
        sum->len = cva_max(sum->len, j + 1);
        cva_ball_add(k, sum->coeffs + j, sum->coeffs + j, term);
        cva_ball_mul(k, term, term, ratio);
        cva_ball_set_si(k, t, n - j);
        cva_ball_mul(k, term, term, t);
        cva_ball_set_si(k, t, j + 1);
        cva_ball_div(k, term, term, t);
    }
    return cva_mag_zero();
}

/* Term by term, so that gaps cost nothing. At the origin the chart is a scaling. */
static void cva_expand_sparse(curvealg_ctx *c, cva_model *r, const cva_half_line *line,
                              const cva_window *window, const cva_chart *chart, long unit, long precision) {
    const cva_terms *f = line->f;
    long guard = 2L * cva_ceil_log2(cva_terms_degree(f) + 1) + 16;
    cva_ball_ring *k = cva_ball_ring_new(c, precision + (long)fmax(window->range, 0) + guard);
    cva_ball *a = cva_ball_vec(k, 4), *w = a + 1, *ratio = a + 2, *term = a + 3;
    cva_ball_poly *sum = cva_ball_polys_new(k, 1);
    cva_mag error = cva_mag_zero();
    cva_ball_set_mpz_2exp(k, a, chart->a, chart->exp);
    cva_ball_set_mpz_2exp(k, w, chart->w, chart->exp);
    bool at_origin = cva_ball_div(k, ratio, w, a) != CURVEALG_YES;
    for (long i = window->first; i < window->end; i++) {
        long n = f->exponents[i] - cva_window_weight(line, window);
        cva_ball_set_mpz(k, term, f->coeffs + i);
        if (line->sign < 0 && f->exponents[i] % 2)
            cva_ball_neg(k, term, term);
        if (at_origin) {
            cva_ball_pow(k, ratio, w, (uint64_t)n);
            cva_ball_mul(k, term, term, ratio);
            cva_ball_poly_set_coefficient(k, sum, n, term);
        } else {
            error = cva_mag_add(error, cva_add_binomial(k, sum, term, a, ratio, n, unit));
        }
    }
    error = cva_mag_scale(error, -unit);
    cva_z_poly_fit(c, &r->g, sum->len);
    for (long j = 0; j < sum->len; j++)
        error = cva_mag_add(error, cva_ball_get_fixed(r->g.coeffs + j, sum->coeffs + j, unit));
    cva_z_poly_normalize(c, &r->g, sum->len);
    r->error.rounding = cva_mag_add(error, cva_mag_make(1, 0));
    r->error.inherent = cva_mag_zero();
}

/* The model of f(sign x) / (x^l 2^unit) on [lo, hi]. Returns the unit. */
static long cva_expand(curvealg_ctx *c, cva_model *r, const cva_half_line *line, const cva_window *window,
                       const cva_dyadic *lo, const cva_dyadic *hi, long precision) {
    cva_mark scope = cva_enter(c);
    const cva_terms *f = line->f;
    long weight = cva_window_weight(line, window), base = cva_max(window->base, 0);
    long unit = (long)(window->scale - (double)weight * window->log_lo) - precision;
    cva_chart chart = cva_chart_make(c, lo, hi);
    if (f->exponents) {
        cva_expand_sparse(c, r, line, window, &chart, unit, precision);
    } else if (mpz_cmp_ui(chart.b, 1) == 0) {
        cva_model_stretch(c, r, f->coeffs, window->end, line->sign, chart.exp, unit);
    } else {
        cva_model_substitute(c, r, f->coeffs + base, window->end - base, line->sign, &chart, unit);
        if (line->sign < 0 && base % 2)
            cva_z_poly_neg(c, &r->g, &r->g);
    }
    cva_mag end = cva_mag_of_dyadic(hi), lift = cva_mag_pow(end, cva_terms_exponent(f, base) - weight);
    cva_mag outside =
        cva_mag_mul(cva_terms_sum_above(f, line->sizes, base, window->end, f->count, end), lift);
    if (base > 0)
        outside = cva_mag_add(outside, cva_terms_sum_below(f, line->sizes, base, lo));
    r->error.rounding = cva_mag_add(r->error.rounding, cva_mag_scale(outside, -unit));
    if (f->radii)
        r->error.inherent =
            cva_mag_scale(cva_terms_sum_above(f, f->radii, base, base, window->end, end), -unit);
    cva_leave(c, scope);
    return unit;
}

#endif
