/* A real number as the simple root of a polynomial in an interval, and its refinement. */
#ifndef CVA_ROOTS_REAL_H
#define CVA_ROOTS_REAL_H

#include "terms.h"

/* Either lo = hi is the number, or it is the only root of `terms` in [lo, hi] and lies strictly inside. */
struct curvealg_real {
    cva_dyadic lo, hi;
    int sign_below; /* of the polynomial at lo */
    cva_terms *terms;
    long clearance;    /* its neighbours in a list are at least 2^clearance from the interval */
    long multiplicity; /* as a root of the polynomial that the user gave */
};

static void cva_reals_clear(curvealg_ctx *c, void *reals, long count) {
    for (curvealg_real *x = (curvealg_real *)reals; count > 0; count--, x++) {
        cva_dyadics_clear(c, &x->lo, 1);
        cva_dyadics_clear(c, &x->hi, 1);
    }
}

static cva_list *cva_reals_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(curvealg_real), cva_reals_clear);
}

static inline curvealg_real *cva_real_at(const cva_list *reals, long index) {
    return (curvealg_real *)cva_list_at(reals, index);
}

/* Appends the number 0. */
static curvealg_real *cva_reals_push(curvealg_ctx *c, cva_list *reals, cva_terms *terms) {
    curvealg_real *x = (curvealg_real *)cva_list_push(c, reals);
    cva_dyadic_init(&x->lo);
    cva_dyadic_init(&x->hi);
    x->terms = terms;
    x->clearance = LONG_MAX / 4;
    x->multiplicity = 1;
    return x;
}

static void cva_real_swap(curvealg_real *x, curvealg_real *y) {
    curvealg_real t = *x;
    *x = *y;
    *y = t;
}

static bool cva_real_is_exact(const curvealg_real *x) {
    return x->lo.exp == x->hi.exp && mpz_cmp(&x->lo.man, &x->hi.man) == 0;
}

static void cva_real_set_exact(curvealg_real *x, const cva_dyadic *value) {
    cva_dyadic_set(&x->lo, value);
    cva_dyadic_set(&x->hi, value);
}

/* An e with |x| < 2^e. */
static long cva_real_top(const curvealg_real *x) {
    const cva_dyadic *far_end = cva_dyadic_sign(&x->hi) > 0 ? &x->hi : &x->lo;
    return cva_dyadic_sign(&x->lo) < 0 ? cva_max(cva_dyadic_top(&x->lo), cva_dyadic_top(far_end))
                                       : cva_dyadic_top(far_end);
}

/* 1 or -1 if the whole interval has that sign, otherwise 0. */
static int cva_real_plain_sign(const curvealg_real *x) {
    return cva_dyadic_sign(&x->lo) == cva_dyadic_sign(&x->hi) ? cva_dyadic_sign(&x->lo) : 0;
}

/* The least e with width < 2^e, or a very negative number if x is exact. */
static long cva_real_width(curvealg_ctx *c, const curvealg_real *x) {
    long unit = cva_min(x->lo.exp, x->hi.exp);
    if (cva_real_is_exact(x))
        return LONG_MIN / 4;
    if (cva_real_plain_sign(x) && cva_real_top(x) - unit <= 64) {
        uint64_t lo = cva_dyadic_word_at(&x->lo, unit), hi = cva_dyadic_word_at(&x->hi, unit);
        return unit + cva_bit_length(lo < hi ? hi - lo : lo - hi);
    }
    cva_mark scope = cva_enter(c);
    cva_dyadic *width = cva_dyadics_new(c, 1);
    cva_dyadic_sub(width, &x->hi, &x->lo);
    long top = cva_dyadic_top(width);
    cva_leave(c, scope);
    return top;
}

/* Makes x exact if its interval holds 0, or a number with far fewer digits than its ends, that is a root. */
static void cva_real_try_exact(curvealg_ctx *c, curvealg_real *x) {
    if (x->terms->radii || cva_real_is_exact(x))
        return;
    cva_mark scope = cva_enter(c);
    cva_dyadic *candidate = cva_dyadics_new(c, 1);
    if (cva_real_plain_sign(x))
        cva_dyadic_round(candidate, &x->lo, cva_real_width(c, x) + 12, true);
    if (cva_dyadic_cmp(candidate, &x->hi) <= 0 && cva_terms_vanish_at_dyadic(c, x->terms, candidate))
        cva_real_set_exact(x, candidate);
    cva_leave(c, scope);
}

/* Abbott's quadratic interval refinement: the secant's root is trusted to `gain` bits, and two signs check
 * it. The gain doubles on success and halves on failure, down to a step of bisection. */
typedef struct cva_refinement {
    curvealg_real *x;
    cva_dyadic *values; /* of the polynomial at lo and hi, approximately */
    long gain;
    long guard; /* extra bits, which grow when a sign stays open */
} cva_refinement;

enum { CVA_LEAST_GAIN = 3 };

/* Finds both values to `bits` bits, with a sharper polynomial if `sharpen` or the radii require it. */
static void cva_refinement_start(curvealg_ctx *c, cva_refinement *state, long bits, bool sharpen) {
    curvealg_real *x = state->x;
    for (;; sharpen = true) {
        if (sharpen && !x->terms->sharpen)
            cva_fail(c, CURVEALG_UNDECIDED,
                     "the coefficients are too coarse to determine the root so closely");
        if (sharpen)
            x->terms->sharpen(c, x->terms);
        if (cva_terms_value(c, state->values, x->terms, &x->lo, bits) &&
            cva_terms_value(c, state->values + 1, x->terms, &x->hi, bits))
            return;
    }
}

/* Moves an end to `point` if it lies inside and its sign is certain. Returns false if the radii forbid it. */
static bool cva_refinement_probe(curvealg_ctx *c, cva_refinement *state, cva_dyadic *point, long unit) {
    curvealg_real *x = state->x;
    if (cva_dyadic_cmp(point, &x->lo) <= 0 || cva_dyadic_cmp(point, &x->hi) >= 0)
        return true;
    cva_dyadic *value = cva_dyadics_new(c, 1);
    cva_error error = cva_terms_evaluate(c, value, x->terms, point, unit);
    int sign = cva_certain_sign(&value->man, value->exp, cva_error_total(error));
    if (sign == 0 && !x->terms->radii && cva_terms_vanish_at_dyadic(c, x->terms, point)) {
        cva_real_set_exact(x, point);
        return true;
    }
    if (sign == 0) {
        state->guard += state->guard / 2;
        return !cva_error_is_inherent(error);
    }
    cva_dyadic_swap(sign == x->sign_below ? &x->lo : &x->hi, point);
    cva_dyadic_swap(state->values + (sign != x->sign_below), value);
    return true;
}

/* Tries to shorten the interval by `gain` bits. New values get `next_gain` bits, for the step after. */
static bool cva_refinement_step(curvealg_ctx *c, cva_refinement *state, long gain, long next_gain) {
    curvealg_real *x = state->x;
    cva_dyadic *guess = cva_dyadics_new(c, 4), *width = guess + 1, *fall = guess + 2, *point = guess + 3;
    cva_dyadic_sub(width, &x->hi, &x->lo);
    cva_dyadic_sub(fall, state->values, state->values + 1);
    long radius = cva_dyadic_top(width) - gain - 2;
    if (gain > CVA_LEAST_GAIN) {
        cva_dyadic_get_mpz(&guess->man, state->values, fall->exp - gain - 8, false);
        mpz_tdiv_q(&guess->man, &guess->man, &fall->man);
        cva_dyadic_set_mpz(guess, &guess->man, -gain - 8);
    } else {
        cva_dyadic_set_si(guess, 1, -1);
    }
    cva_dyadic_mul(guess, guess, width);
    cva_dyadic_add(guess, guess, &x->lo);
    cva_dyadic_round(guess, guess, radius - 2, false);
    long unit = cva_dyadic_top(fall) - gain - next_gain - state->guard;
    cva_limit_bits(c, (double)(gain + next_gain + state->guard));
    bool sharp_enough = true;
    for (int side = -1; side <= 1; side += 2) {
        cva_dyadic_set_si(point, side, radius);
        cva_dyadic_add(point, point, guess);
        sharp_enough = cva_refinement_probe(c, state, point, unit) && sharp_enough;
    }
    return sharp_enough;
}

/* Makes the width less than 2^goal. The interval only ever shrinks, and is valid even if this fails. */
static void cva_real_refine(curvealg_ctx *c, curvealg_real *x, long goal) {
    long width = cva_real_width(c, x);
    if (width <= goal)
        return;
    cva_mark scope = cva_enter(c);
    cva_refinement state = {x, cva_dyadics_new(c, 2), 0, 16 + cva_ceil_log2(x->terms->count)};
    state.gain = cva_max(cva_real_top(x) - width - 2L * cva_ceil_log2(x->terms->count) - 4, CVA_LEAST_GAIN);
    cva_refinement_start(c, &state, cva_min(state.gain, width - goal) + 4, false);
    while (width > goal) {
        cva_mark turn = cva_enter(c);
        long gain = cva_max(cva_min(state.gain, width - goal), CVA_LEAST_GAIN), before = width;
        bool sharp_enough =
            cva_refinement_step(c, &state, gain, cva_max(cva_min(2 * gain, width - goal - gain), 0));
        width = cva_real_width(c, x);
        if (!sharp_enough && width == before) /* one open sign may just be the root itself */
            cva_refinement_start(c, &state, gain + 4, true);
        state.gain = width <= before - gain || gain == CVA_LEAST_GAIN ? 2 * gain - 1 : gain / 2;
        cva_leave(c, turn);
    }
    cva_real_try_exact(c, x);
    cva_leave(c, scope);
}

/* Doubles the number of known bits, or adds a few. */
static void cva_real_improve(curvealg_ctx *c, curvealg_real *x) {
    if (cva_real_is_exact(x))
        return;
    long width = cva_real_width(c, x);
    long known = cva_real_plain_sign(x) ? cva_real_top(x) - width : labs(width);
    cva_real_refine(c, x, width - cva_max(known, 8));
}

/* Refines x to `bits` bits, and returns a scale s with 2^s <= max(1, |x|) and width < 2^(s - bits). A root of
 * an exact polynomial is exactly 0 or has 2^s <= |x|; of others we may never learn whether they are 0. */
static long cva_real_refine_bits(curvealg_ctx *c, curvealg_real *x, long bits) {
    bool relative = !x->terms->radii;
    cva_limit_bits(c, (double)bits);
    while (relative && !cva_real_plain_sign(x) && !cva_real_is_exact(x))
        cva_real_improve(c, x);
    for (;;) {
        long scale = 0;
        if (cva_real_plain_sign(x))
            scale = cva_min(cva_dyadic_top(&x->lo), cva_dyadic_top(&x->hi)) - 1;
        scale = relative ? scale : cva_max(scale, 0);
        if (cva_real_width(c, x) <= scale - bits)
            return scale;
        cva_real_refine(c, x, cva_max(scale, cva_real_top(x) - 2) - bits);
        if (cva_real_top(x) <= scale + 2)
            cva_real_refine(c, x, scale - bits);
    }
}

/* A ball that holds x, as its interval stands. */
static void cva_real_get_ball(cva_ball_ring *k, cva_ball *r, const curvealg_real *x) {
    cva_ball_set_interval(k, r, &x->lo, &x->hi);
}

static bool cva_reals_overlap(const curvealg_real *x, const curvealg_real *y) {
    return cva_dyadic_cmp(&x->lo, &y->hi) <= 0 && cva_dyadic_cmp(&y->lo, &x->hi) <= 0;
}

/* The sign of x - y, for numbers known to differ. It leaves their intervals disjoint. */
static int cva_real_cmp_distinct(curvealg_ctx *c, curvealg_real *x, curvealg_real *y) {
    for (;;) {
        if (cva_dyadic_cmp(&x->hi, &y->lo) < 0)
            return -1;
        if (cva_dyadic_cmp(&x->lo, &y->hi) > 0)
            return 1;
        cva_assert(c, !cva_real_is_exact(x) || !cva_real_is_exact(y), "distinct roots differ");
        cva_real_improve(c, cva_real_width(c, x) >= cva_real_width(c, y) ? x : y);
    }
}

/* For rising numbers: makes the intervals disjoint, and sets the clearances. */
static void cva_reals_separate(curvealg_ctx *c, cva_list *reals) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *gap = cva_dyadics_new(c, 1);
    for (long i = 1; i < reals->len; i++) {
        curvealg_real *left = cva_real_at(reals, i - 1), *right = left + 1;
        cva_assert(c, cva_real_cmp_distinct(c, left, right) < 0, "roots are in order");
        cva_dyadic_sub(gap, &right->lo, &left->hi);
        right->clearance = cva_dyadic_top(gap) - 1;
        left->clearance = cva_min(left->clearance, right->clearance);
    }
    cva_leave(c, scope);
}

/* The list is two rising runs, the second from `split` on, with no number in both. Makes it one. */
static void cva_reals_merge(curvealg_ctx *c, cva_list *reals, long split) {
    if (split == 0 || split == reals->len)
        return;
    cva_mark scope = cva_enter(c);
    curvealg_real *items = cva_real_at(reals, 0), *merged = CVA_SCRATCH(c, curvealg_real, reals->len);
    long *order = CVA_SCRATCH(c, long, reals->len);
    for (long left = 0, right = split, i = 0; i < reals->len; i++) {
        bool from_left = right == reals->len ||
                         (left < split && cva_real_cmp_distinct(c, items + left, items + right) < 0);
        order[i] = from_left ? left++ : right++;
    }
    for (long i = 0; i < reals->len; i++) /* nothing fails while the numbers have two owners */
        merged[i] = items[order[i]];
    memcpy(items, merged, (size_t)reals->len * sizeof *items);
    cva_leave(c, scope);
}

/* The sign of x - q, for a root of an exact polynomial. */
static int cva_real_cmp_mpq(curvealg_ctx *c, curvealg_real *x, mpq_srcptr q) {
    cva_mark scope = cva_enter(c);
    cva_q *end = cva_q_vec(c, 1);
    int sign = 0;
    for (bool first = true;; first = false) {
        cva_dyadic_get_mpq(end, &x->lo);
        sign = mpq_cmp(end, q) > 0;
        cva_dyadic_get_mpq(end, &x->hi);
        sign -= mpq_cmp(end, q) < 0;
        if (sign != 0 || cva_real_is_exact(x) || (first && cva_terms_vanish_at(c, x->terms, q)))
            break;
        cva_real_improve(c, x);
    }
    cva_leave(c, scope);
    return sign;
}

#endif
