/* The real points of a curve f = 0 on the line at a real algebraic x, and which of them lie on another curve.
 *
 * Dividing f(x, y) by its gcd with the derivative leaves a polynomial with simple roots, whose coefficients
 * can be had to any precision. The ordinary isolator then finds the points, however singular the curve. */
#ifndef CVA_CURVE_FIBRE_H
#define CVA_CURVE_FIBRE_H

#include "fibre_gcd.h"

typedef struct cva_fibre {
    cva_terms terms; /* of `simple`; first, so that its hooks can find the fibre */
    cva_pair pair;   /* f and its derivative in y */
    long precision;
    cva_ball_poly *repeated; /* their monic gcd */
    cva_ball_poly *simple;   /* f(x, y) divided by it */
    cva_pool *pools;         /* one for those, and one to build their successors in */
    cva_list *points;        /* rising and separated */
    bool solved;
} cva_fibre;

/* A fibre is dense, even where the resultant is small. */
static void cva_limit_fibre(curvealg_ctx *c, long len, long precision) {
    cva_limit_numbers(c, 6 * (double)len, 8 * (double)sizeof(cva_ball) + (double)precision);
}

/* Computes the polynomials at the given precision. Unless that succeeds, the fibre keeps its old ones. */
static cva_outcome cva_fibre_compute(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle, long precision) {
    cva_mark scope = cva_enter(c);
    cva_pair *pair = &fibre->pair;
    cva_limit_fibre(c, pair->lens[0], precision);
    cva_ball_ring *k = cva_ball_ring_new(c, precision);
    cva_ball_poly *whole = cva_ball_polys_new(k, 3), *gcd = whole + 1, *slope = whole + 2;
    cva_specialize(k, whole, pair->polys[0], pair->lens[0], pair->x);
    cva_outcome outcome = CVA_FOUND;
    if (pair->vanishes[0] == CURVEALG_NO) {
        cva_ball_poly_set_si(k, gcd, 1);
    } else {
        cva_ball_poly_set(k, gcd, whole);
        cva_ball_poly_derivative(k, slope, whole);
        outcome = cva_pair_gcd(k, pair, oracle, gcd, slope);
    }
    if (outcome == CVA_FOUND && !cva_ball_is_sharp(k, cva_ball_poly_lead(whole)))
        outcome = CVA_NEEDS_PRECISION;
    if (outcome == CVA_FOUND) {
        cva_pool_clear(c, fibre->pools + 1);
        cva_pool *outer = cva_use_pool(c, fibre->pools + 1);
        cva_ball_poly *kept = cva_ball_polys_new(k, 2);
        cva_ball_poly_set(k, kept, gcd);
        cva_ball_poly_divrem(k, kept + 1, NULL, whole, gcd);
        cva_terms terms = cva_terms_of_balls(k, kept + 1);
        cva_use_pool(c, outer);

        terms.sharpen = fibre->terms.sharpen;
        terms.annihilate = fibre->terms.annihilate;
        fibre->terms = terms;
        fibre->precision = precision;
        fibre->repeated = kept;
        fibre->simple = kept + 1;
        cva_pool_swap(fibre->pools, fibre->pools + 1);
        cva_pool_clear(c, fibre->pools + 1);
    }
    cva_leave(c, scope);
    return outcome;
}

static void cva_fibre_sharpen(curvealg_ctx *c, cva_terms *terms) {
    cva_fibre *fibre = (cva_fibre *)(void *)terms;
    cva_outcome outcome = CVA_NEEDS_PRECISION;
    for (long precision = 2 * fibre->precision; outcome == CVA_NEEDS_PRECISION; precision *= 2)
        outcome = cva_fibre_compute(c, fibre, NULL, precision);
    cva_assert(c, outcome == CVA_FOUND, "a fibre's degrees are known");
}

/* Eliminates x between the curve and the polynomial of x. The curve has no factor in x alone. */
static void cva_fibre_annihilate(curvealg_ctx *c, cva_z_poly *r, const cva_terms *terms) {
    const cva_pair *pair = &((const cva_fibre *)(const void *)terms)->pair;
    cva_mark scope = cva_enter(c);
    cva_zx_poly *defining = cva_zx_polys_new(c, 3), *transposed = defining + 1;
    cva_terms_get_poly(c, r, pair->x->terms);
    cva_zx_poly_set_vec(c, defining, r, 1);
    cva_zx_poly_transpose(c, transposed, defining);
    cva_zx_poly_transpose(c, transposed + 1, pair->polys[0]);
    cva_zx_poly_resultant_modular(c, r, transposed, transposed + 1);
    cva_leave(c, scope);
}

/* Prepares a fibre in the current scope. f has no factor in x alone; it, its derivative f_y and x must
 * outlive the fibre, which must not move. `singular` is what is known of Res(f, f_y) vanishing at x. */
static void cva_fibre_init(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle, const cva_zx_poly *f,
                           const cva_zx_poly *f_y, curvealg_real *x, curvealg_truth singular) {
    long len = cva_oracle_length(c, oracle, f, x), terms = 0;
    for (long j = 0; j < len; j++)
        terms += f->coeffs[j].len > 0;
    fibre->terms.sharpen = cva_fibre_sharpen;
    fibre->terms.annihilate = cva_fibre_annihilate;
    fibre->pair = cva_pair_make(c, f, len, f_y, len - 1, x, singular);
    fibre->precision = cva_round_up(96 + 5 * terms, 64);
    fibre->pools = cva_pools_new(c, 2);
    fibre->points = cva_reals_new(c);
}

/* Finds the points, unless that is done. Without an oracle it may leave the fibre unsolved. */
static void cva_fibre_solve(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle) {
    if (fibre->solved)
        return;
    cva_outcome outcome = cva_fibre_compute(c, fibre, oracle, fibre->precision);
    while (outcome == CVA_NEEDS_PRECISION) {
        fibre->precision *= 2;
        outcome = cva_fibre_compute(c, fibre, oracle, fibre->precision);
    }
    if (outcome == CVA_NEEDS_ORACLE)
        return;
    while (!cva_isolate(c, fibre->points, &fibre->terms, NULL))
        cva_fibre_sharpen(c, &fibre->terms);
    cva_reals_separate(c, fibre->points);
    fibre->solved = true;
}

static void cva_fibre_task(curvealg_ctx *c, void *fibres, long index) {
    cva_fibre_solve(c, ((cva_fibre **)fibres)[index], NULL);
}

/* About the word operations of one fibre or column. */
static double cva_fibre_work(const cva_zx_poly *f) {
    return 1000 * (double)f->len * (double)f->len;
}

/* Solves fibres at distinct x in parallel. The oracle is shared, so it answers between two rounds, and what
 * then still needs it is done alone. */
static void cva_fibres_solve(curvealg_ctx *c, cva_fibre **fibres, long count, cva_list *oracle) {
    for (int round = 0; round < 2 && count > 0; round++) {
        cva_parallel(c, "fibres", cva_fibre_task, fibres, count, cva_fibre_work(fibres[0]->pair.polys[0]));
        bool all = true;
        for (long i = 0; i < count; i++) {
            all = all && fibres[i]->solved;
            if (round > 0)
                cva_fibre_solve(c, fibres[i], oracle);
            else if (!fibres[i]->solved)
                cva_pair_consult(c, &fibres[i]->pair, oracle);
        }
        if (all)
            break;
    }
}

/* A lower bound on the distance from a simple root y of f to its other complex roots. With f(y + t) =
 * t (a_1 + a_2 t + ...), there is no root while each |a_(j + 1) t^j| < |a_1| / 2^j. */
static cva_mag cva_root_clearance(cva_ball_ring *k, const cva_ball_poly *f, const cva_ball *y) {
    cva_ball_poly *shifted = cva_ball_polys_new(k, 1);
    cva_ball_poly_taylor_shift(k, shifted, f, y);
    cva_mag slope = cva_ball_lower(shifted->coeffs + 1);
    long exp = 0;
    for (long j = 1; j + 1 < shifted->len; j++) {
        cva_mag ratio = cva_mag_div(cva_ball_upper(shifted->coeffs + j + 1), slope);
        if (!cva_mag_is_finite(ratio))
            return cva_mag_zero();
        if (!cva_mag_is_zero(ratio))
            exp = cva_max(exp, (ratio.exp + j - 1) / j);
    }
    return cva_mag_make(1, -exp - 1);
}

/* Settles what it can of on[i], whether point i is a root of a monic divisor of f(x, y). Elsewhere than at
 * its roots, the divisor is at least the point's clearance to the power of its degree. */
static bool cva_fibre_match(cva_ball_ring *k, const cva_fibre *fibre, const cva_ball_poly *divisor,
                            curvealg_truth *on) {
    long count = fibre->points->len, possible = 0;
    cva_ball *points = cva_ball_vec(k, 2 * count), *values = points + count;
    bool settled = true;
    for (long i = 0; i < count; i++) {
        cva_real_get_ball(k, points + i, cva_real_at(fibre->points, i));
        cva_ball_poly_evaluate(k, values + i, divisor, points + i);
        if (cva_ball_sign(values + i) != 0)
            on[i] = CURVEALG_NO;
        possible += on[i] != CURVEALG_NO;
    }
    bool forced = possible == 1 && divisor->len % 2 == 0; /* an odd degree has a real root */
    for (long i = 0; i < count; i++) {
        if (on[i] != CURVEALG_UNKNOWN)
            continue;
        cva_mag clearance = forced ? cva_mag_zero() : cva_root_clearance(k, fibre->simple, points + i);
        if (forced || cva_mag_cmp(cva_ball_upper(values + i),
                                  cva_mag_pow_rounded(clearance, divisor->len - 1, false)) < 0)
            on[i] = CURVEALG_YES;
        else
            settled = false;
    }
    return settled;
}

/* The gcd of the pair, or else the fibre's own, against the points at the fibre's precision. */
static bool cva_fibre_try_meeting(curvealg_ctx *c, const cva_fibre *fibre, cva_list *oracle, cva_pair *pair,
                                  curvealg_truth *on) {
    cva_mark scope = cva_enter(c);
    cva_ball_ring *k = cva_ball_ring_new(c, fibre->precision);
    cva_ball_poly *gcd = cva_ball_polys_new(k, 2);
    for (int i = 0; pair && i < 2; i++)
        cva_specialize(k, gcd + i, pair->polys[i], pair->lens[i], pair->x);
    bool settled = (!pair || cva_pair_gcd(k, pair, oracle, gcd, gcd + 1) == CVA_FOUND) &&
                   cva_fibre_match(k, fibre, pair ? gcd : fibre->repeated, on);
    cva_leave(c, scope);
    return settled;
}

/* Sets on[i] to whether g vanishes at point i. `meet` is what is known of Res(f, g) vanishing at x. A NULL g
 * stands for the derivative in y, and needs no oracle. */
static void cva_fibre_meet(curvealg_ctx *c, cva_fibre *fibre, cva_list *oracle, const cva_zx_poly *g,
                           curvealg_truth meet, curvealg_truth *on) {
    cva_mark scope = cva_enter(c);
    cva_pair pair = fibre->pair;
    if (g)
        pair = cva_pair_make(c, pair.polys[0], pair.lens[0], g, cva_oracle_length(c, oracle, g, pair.x),
                             pair.x, meet);
    for (long i = 0; i < fibre->points->len; i++)
        on[i] = CURVEALG_UNKNOWN;
    for (long bits = 128; fibre->points->len > 0; bits *= 2) {
        if (cva_fibre_try_meeting(c, fibre, oracle, g ? &pair : NULL, on))
            break;
        while (fibre->precision < 2 * bits)
            cva_fibre_sharpen(c, &fibre->terms);
        for (long i = 0; i < fibre->points->len; i++)
            if (on[i] == CURVEALG_UNKNOWN)
                cva_real_refine_bits(c, cva_real_at(fibre->points, i), bits);
    }
    cva_leave(c, scope);
}

#endif
