/* A tape without divided differences, run on MPFR balls. */
#ifndef CVA_SURFACE_PRECISE_H
#define CVA_SURFACE_PRECISE_H

#include "tape.h"

typedef struct cva_precise {
    const cva_tape *tape;
    cva_ball_ring *ring;
    cva_ball *box, *results;
} cva_precise;

static cva_precise *cva_precise_new(const cva_tape *t, long precision) {
    curvealg_ctx *c = t->dag->ctx;
    cva_limit_numbers(c, t->steps + 4.0 * t->unknowns * t->unknowns, (double)precision);
    cva_precise *p = CVA_NEW(c, cva_precise, 1);
    p->tape = t;
    p->ring = cva_ball_ring_new(c, precision);
    p->box = cva_ball_vec(p->ring, t->unknowns);
    p->results = cva_ball_vec(p->ring, t->steps);
    return p;
}

/* A ball around origin + a. */
static void cva_ball_set_offset(cva_ball *r, double origin, cva_iv a) {
    MPFR_DECL_INIT(radius, 53);
    double mid = cva_iv_mid(a);
    mpfr_set_d(radius, a.lo == a.hi ? 0 : cva_iv_upper(cva_iv_sub(a, cva_iv_point(mid))), MPFR_RNDU);
    mpfr_set_d(r->mid, origin, MPFR_RNDN);
    cva_ball_finish(r, cva_mag_of_mpfr(radius), mpfr_add_d(r->mid, r->mid, mid, MPFR_RNDN));
}

static void cva_precise_power(cva_ball_ring *k, cva_ball *r, const cva_ball *a, int n) {
    cva_mag slope = cva_mag_mul(cva_mag_make((uint64_t)n, 0), cva_mag_pow(cva_ball_upper(a), n - 1));
    cva_ball_fit(k, r);
    cva_ball_finish(r, cva_mag_mul(slope, a->rad), mpfr_pow_ui(r->mid, a->mid, (unsigned long)n, MPFR_RNDN));
}

/* r = f(a), by the value at the midpoint and a bound on the slope. Returns false unless f is analytic on a.
 */
static bool cva_precise_call(cva_ball *r, cva_operation f, const cva_ball *a) {
    cva_mag one = cva_mag_make(1, 0), least = cva_ball_lower(a);
    if (f == CVA_SQRT || f == CVA_LOG) {
        if (cva_ball_sign(a) <= 0)
            return false;
        cva_ball_finish(r, cva_mag_div(a->rad, f == CVA_LOG ? least : cva_mag_sqrt_rounded(least, false)),
                        (f == CVA_LOG ? mpfr_log : mpfr_sqrt)(r->mid, a->mid, MPFR_RNDN));
        return true;
    }
    /* MPFR would reduce a huge angle at any cost. */
    if (cva_mag_cmp(a->rad, one) > 0 || cva_ball_upper(a).exp > (f == CVA_EXP ? 24 : 4096))
        return false;
    cva_ball_finish(r, cva_mag_zero(),
                    (f == CVA_EXP   ? mpfr_exp
                     : f == CVA_SIN ? mpfr_sin
                                    : mpfr_cos)(r->mid, a->mid, MPFR_RNDN));
    cva_mag slope = f == CVA_EXP ? cva_mag_mul(cva_ball_upper(r), cva_mag_make(3, 0)) : one;
    r->rad = cva_mag_add(r->rad, cva_mag_mul(slope, a->rad));
    return true;
}

static bool cva_precise_step(cva_precise *p, const cva_dag_item *step, cva_ball *r) {
    cva_ball_ring *k = p->ring;
    const cva_ball *a = p->results + step->operands[0], *b = p->results + step->operands[1];
    switch (step->operation) {
    case CVA_NUMBER:
        cva_ball_set_mpq(k, r, (const cva_q *)cva_list_at(p->tape->dag->numbers, step->parameter));
        return true;
    case CVA_PI:
        cva_ball_finish(r, cva_mag_zero(), mpfr_const_pi(r->mid, MPFR_RNDN));
        return true;
    case CVA_UNKNOWN:
        cva_ball_set(k, r, p->box + step->parameter);
        return true;
    case CVA_SUM:
    case CVA_DIFFERENCE:
        (step->operation == CVA_SUM ? cva_ball_add : cva_ball_sub)(k, r, a, b);
        return true;
    case CVA_PRODUCT:
        cva_ball_mul(k, r, a, b);
        return true;
    case CVA_POWER:
        cva_precise_power(k, r, a, step->parameter);
        return true;
    case CVA_INVERSE:
        cva_ball_set_si(k, r, 1);
        return cva_ball_div(k, r, r, a) == CURVEALG_YES;
    default:
        cva_assert(k->ctx, step->count == 1, "no divided difference is evaluated on balls");
        return cva_precise_call(r, step->operation, a);
    }
}

/* Runs the first steps on p->box. Returns false unless they are proven analytic there. */
static bool cva_precise_run(cva_precise *p, int steps) {
    for (int i = 0; i < steps; i++) {
        cva_tick(p->ring->ctx, 64 + p->ring->precision);
        if (!cva_precise_step(p, p->tape->program + i, p->results + i))
            return false;
    }
    return true;
}

#endif
