/* The gcd of f(x, y) and g(x, y) at a real algebraic x, with interval coefficients and its exact degree.
 *
 * Euclid's algorithm runs on balls. The degrees that occur in it are the j whose principal subresultant
 * coefficient s_j is not 0 at x. So a leading coefficient that excludes 0 proves s_j != 0, and one that does
 * not is either dropped on the oracle's word or needs more precision. */
#ifndef CVA_CURVE_FIBRE_GCD_H
#define CVA_CURVE_FIBRE_GCD_H

#include "oracle.h"

typedef struct cva_pair {
    const cva_zx_poly *polys[2];
    long lens[2]; /* at x; the first is at least the second */
    curvealg_real *x;
    curvealg_truth *vanishes; /* what is known of each s_j; all that is needed, once a gcd is found */
    long question;            /* the j for which the oracle was last missed */
} cva_pair;

typedef enum cva_outcome { CVA_FOUND, CVA_NEEDS_PRECISION, CVA_NEEDS_ORACLE } cva_outcome;

/* In the current scope. `meet` is what is known of Res(f, g) vanishing at x. While one leading coefficient
 * survives there, the resultant of the cut polynomials differs from it only by a power of that. */
static cva_pair cva_pair_make(curvealg_ctx *c, const cva_zx_poly *f, long f_len, const cva_zx_poly *g,
                              long g_len, curvealg_real *x, curvealg_truth meet) {
    bool swap = f_len < g_len;
    cva_pair pair = {
        {swap ? g : f, swap ? f : g}, {cva_max(f_len, g_len), cva_min(f_len, g_len)}, x, NULL, 0};
    pair.vanishes = CVA_SCRATCH(c, curvealg_truth, pair.lens[0] + 1);
    for (long j = 0; j <= pair.lens[0]; j++)
        pair.vanishes[j] = CURVEALG_UNKNOWN;
    if (pair.lens[1] > 1 && (f_len == f->len || g_len == g->len))
        pair.vanishes[0] = meet;
    return pair;
}

/* r(y) = the first `len` terms of f(x, y), with x refined to the ring's precision. */
static void cva_specialize(cva_ball_ring *k, cva_ball_poly *r, const cva_zx_poly *f, long len,
                           curvealg_real *x) {
    cva_mark scope = cva_enter(k->ctx);
    cva_ball *point = cva_ball_vec(k, 1);
    cva_real_refine_bits(k->ctx, x, k->precision);
    cva_real_get_ball(k, point, x);
    cva_ball_poly_fit(k, r, len);
    for (long i = 0; i < len; i++)
        cva_z_poly_evaluate_ball(k, r->coeffs + i, f->coeffs + i, point);
    r->len = len;
    cva_leave(k->ctx, scope);
}

/* Whether a is so accurate that a later ball around 0 is likely to be a true 0. */
static bool cva_ball_is_sharp(const cva_ball_ring *k, const cva_ball *a) {
    return cva_mag_cmp(cva_mag_scale(a->rad, k->precision / 4), cva_ball_lower(a)) < 0;
}

static void cva_pair_ask(curvealg_ctx *c, cva_pair *pair, cva_list *oracle, long j) {
    if (pair->vanishes[j] == CURVEALG_UNKNOWN)
        pair->vanishes[j] = cva_truth(cva_oracle_subresultant_vanishes(
            c, oracle, pair->polys[0], pair->lens[0], pair->polys[1], pair->lens[1], j, pair->x));
}

/* Answers the question that stopped Euclid's algorithm, and those that follow while s_j vanishes. */
static void cva_pair_consult(curvealg_ctx *c, cva_pair *pair, cva_list *oracle) {
    for (long j = pair->question; j >= 0; j--) {
        cva_pair_ask(c, pair, oracle, j);
        if (pair->vanishes[j] == CURVEALG_NO)
            break;
    }
}

/* Cuts a remainder of at most `len` terms to its true length. */
static cva_outcome cva_pair_settle(cva_ball_ring *k, cva_pair *pair, cva_list *oracle,
                                   cva_ball_poly *remainder, long len, bool sharp) {
    for (; len > 0; len--) {
        curvealg_truth *known = pair->vanishes + len - 1;
        curvealg_truth apparent = cva_ball_is_zero(k, remainder->coeffs + len - 1);
        if (apparent != CURVEALG_UNKNOWN)
            *known = apparent;
        if (*known == CURVEALG_UNKNOWN && sharp) {
            pair->question = len - 1;
            if (!oracle)
                return CVA_NEEDS_ORACLE;
            cva_pair_ask(k->ctx, pair, oracle, len - 1);
        }
        if (apparent == CURVEALG_NO)
            break;
        if (*known != CURVEALG_YES)
            return CVA_NEEDS_PRECISION;
    }
    remainder->len = len;
    return CVA_FOUND;
}

/* a and b hold the pair's polynomials at x, not both 0. Replaces a by their monic gcd, and overwrites b. The
 * oracle may be NULL. */
static cva_outcome cva_pair_gcd(cva_ball_ring *k, cva_pair *pair, cva_list *oracle, cva_ball_poly *a,
                                cva_ball_poly *b) {
    for (; b->len > 0; cva_ball_poly_swap(a, b)) {
        cva_mark scope = cva_enter(k->ctx);
        cva_outcome outcome = CVA_NEEDS_PRECISION;
        if (cva_ball_vec_divrem_classical(k, a->coeffs, a->len, b->coeffs, b->len) == CURVEALG_YES)
            outcome =
                cva_pair_settle(k, pair, oracle, a, b->len - 1, cva_ball_is_sharp(k, cva_ball_poly_lead(b)));
        cva_leave(k->ctx, scope);
        if (outcome != CVA_FOUND)
            return outcome;
    }
    return cva_ball_poly_make_monic(k, a, a) ? CVA_FOUND : CVA_NEEDS_PRECISION;
}

#endif
