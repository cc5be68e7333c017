/* The size of a polynomial that has not been built, so that a whole text can be refused before any long work.
 *
 * A step is held to the limits as it would be if it were carried out. The size that it hands on errs on the
 * low side, since a forecast that is too low only puts a refusal off until the step is reached. */
#ifndef CVA_IO_FORECAST_H
#define CVA_IO_FORECAST_H

#include "../poly/mpoly_mul.h"

/* Of a nonzero polynomial. */
typedef struct cva_forecast {
    cva_support support;
    double terms;
    double bits;  /* of the largest coefficients */
    double bytes; /* of all of them */
    bool sparse;  /* it is a product in which few terms have combined */
} cva_forecast;

/* Widens r to hold s. Returns whether that changes the range of some exponent. */
static bool cva_support_cover(cva_support *r, const cva_support *s) {
    bool widens = false;
    for (long v = 0; v < r->vars; v++) {
        cva_extent a = r->extents[v], b = s->extents[v];
        uint32_t low = a.low < b.low ? a.low : b.low;
        uint32_t high = a.low + a.span > b.low + b.span ? a.low + a.span : b.low + b.span;
        cva_extent both = {low, high - low,
                           cva_gcd_u32(cva_gcd_u32(a.step, b.step), a.low + b.low - 2 * low)};
        widens |= both.span > a.span;
        r->extents[v] = both;
    }
    r->low_degree = fmin(r->low_degree, s->low_degree);
    r->high_degree = fmax(r->high_degree, s->high_degree);
    return widens;
}

static bool cva_supports_share_variable(const cva_support *a, const cva_support *b) {
    for (long v = 0; v < a->vars; v++)
        if (a->extents[v].step && b->extents[v].step)
            return true;
    return false;
}

/* In the current scope, for f != 0. It is the product of factors that have 2^log_choices choices of terms. */
static cva_forecast cva_forecast_of(curvealg_ctx *c, const cva_mpoly *f, double bytes, double log_choices) {
    cva_mag norm = cva_mag_zero(), denominator = norm;
    cva_tick(c, 16 * cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        cva_mag numerator = cva_mag_of_mpz(mpq_numref(cva_mpoly_coefficient(f, i)), 0);
        norm = i > 0 ? cva_mag_add(norm, numerator) : numerator;
        denominator = cva_mag_max(denominator, cva_mag_of_mpz(mpq_denref(cva_mpoly_coefficient(f, i)), 0));
    }
    double terms = (double)cva_mpoly_len(f);
    cva_forecast a = {cva_mpoly_support(c, f), terms, cva_mag_log2(cva_mag_max(norm, denominator)), bytes,
                      3 * log2(terms) >= 2 * log_choices};
    return a;
}

static bool cva_forecast_is_dense(const cva_forecast *a) {
    return 2 * a->terms > cva_support_size(&a->support);
}

/* The coefficients of a product or power have, on average, over half the bits of the largest. */
static void cva_forecast_weigh(cva_forecast *a) {
    a->bytes = a->terms * (16 + a->bits / 16);
}

/* a <- a + b. What lies within the other's ranges is taken to combine with it. */
static void cva_forecast_add(curvealg_ctx *c, cva_forecast *a, const cva_forecast *b) {
    bool widens = cva_support_cover(&a->support, &b->support);
    double terms = fmin(widens ? a->terms + b->terms : 0, cva_support_size(&a->support));
    double share = terms / (a->terms + b->terms);
    a->bytes = fmax(share * (a->bytes + b->bytes), fmax(a->bytes, b->bytes));
    a->terms = fmax(terms, fmax(a->terms, b->terms));
    a->bits = fmax(a->bits, b->bits);
    cva_limit_terms(c, a->terms);
}

/* a <- a b, where `like` has the same variables. Between sparse factors that share variables, how many terms
 * combine cannot be foreseen. If few have so far, a factor of n terms is taken to give cbrt(n) times more. */
static void cva_forecast_mul(curvealg_ctx *c, cva_forecast *a, const cva_forecast *b, const cva_mpoly *like) {
    bool foreseeable = !cva_supports_share_variable(&a->support, &b->support) ||
                       (cva_forecast_is_dense(a) && cva_forecast_is_dense(b));
    double more = fmax(a->terms, b->terms), fewer = fmin(a->terms, b->terms);
    double scaled_bytes = a->terms > 1 ? a->bytes + more * b->bits / 8 : b->bytes + more * a->bits / 8;
    a->sparse = a->terms > b->terms ? a->sparse : b->sparse;
    a->support = cva_support_product(c, &a->support, 1, &b->support);
    a->bits += b->bits;
    a->terms = fmin(more * fewer, cva_support_size(&a->support));
    cva_limit_mpoly(c, like, a->terms, fewer > 1 ? a->bits : 0);
    cva_limit_bits(c, a->bits);
    if (!foreseeable)
        a->terms = fmin(a->terms, a->sparse ? more * cbrt(fewer) : more + fewer);
    cva_forecast_weigh(a);
    if (fewer == 1)
        a->bytes = scaled_bytes;
}

/* a <- a^n for n >= 1, modulo p unless that is 0. There a p-th power has no more terms than its base. */
static void cva_forecast_pow(curvealg_ctx *c, cva_forecast *a, double n, uint64_t p, const cva_mpoly *like) {
    cva_support one = {CVA_NEW(c, cva_extent, like->vars), like->vars, 0, 0, -1};
    cva_limit_degree(c, a->support.high_degree > 0 ? n : 0);
    a->support = cva_support_product(c, &a->support, a->support.high_degree > 0 ? (long)n : 0, &one);
    if (p == 0 || n < (double)p)
        a->terms = fmin(cva_count_choices(n, a->terms - 1), cva_support_size(&a->support));
    a->bits = p != 0 && a->terms > 1 ? fmin(n * a->bits, 64) : n * a->bits;
    a->sparse = false;
    cva_limit_mpoly(c, like, a->terms, a->bits);
    cva_forecast_weigh(a);
}

#endif
