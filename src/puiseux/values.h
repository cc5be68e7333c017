/* The numbers that series and singular points show to the user. Each is made in the current pool, which is
 * that of its result. */
#ifndef CVA_PUISEUX_VALUES_H
#define CVA_PUISEUX_VALUES_H

#include "../ring/padic.h"
#include "complex.h"

/* Boxes are rounded outwards, so a disc is this much finer than the digits that it is to give. */
enum { CVA_BOX_GUARD_BITS = 4 };

typedef struct cva_shown_value {
    curvealg_value shown;
    cva_cball *disc; /* of a complex one */
    bool is_real;    /* proven so */
    long finest;     /* it is written to 2^finest or better, to keep it apart from others */
} cva_shown_value;

/* An element of a number field, as a polynomial in the generator. */
static void cva_value_set_nf(cva_nf_ring *k, cva_shown_value *r, const cva_nf *a, cva_names generator) {
    curvealg_poly *f = cva_poly_new_in(k->base, k->base->pool, generator);
    for (uint32_t i = (uint32_t)a->len; i-- > 0;)
        if (mpq_sgn(a->coeffs + i) != 0)
            mpq_set(cva_mpoly_push(k->base, f->sparse, &i), a->coeffs + i);
    r->shown.exact = f;
}

static void cva_value_set_fq(cva_fq_ring *k, cva_shown_value *r, const cva_fq *a, cva_names generator) {
    curvealg_ctx *c = k->base->ctx;
    curvealg_poly *f = cva_poly_new_in(c, c->pool, generator);
    for (uint32_t i = (uint32_t)a->len; i-- > 0;)
        if (a->coeffs[i] != 0)
            cva_mpz_set_u64(mpq_numref(cva_mpoly_push(c, f->sparse, &i)), a->coeffs[i]);
    r->shown.exact = f;
}

static void cva_value_set_padic(cva_padic_ring *k, cva_shown_value *r, const cva_padic *a) {
    cva_q *centre = cva_q_vec(k->ctx, 1);
    cva_padic_get_mpq(k, centre, a);
    r->shown.re = centre;
    r->shown.precision = cva_padic_is_exact(a) ? LONG_MAX : a->precision;
}

static void cva_value_set_disc(cva_cball_ring *k, cva_shown_value *r, const cva_cball *a) {
    cva_q *parts = cva_q_vec(k->ctx, 3);
    r->disc = cva_cball_vec(k, 1);
    r->finest = LONG_MAX;
    cva_cball_copy(r->disc, a);
    mpfr_get_q(parts, a->re);
    mpfr_get_q(parts + 1, a->im);
    if (!cva_mag_is_zero(a->rad)) {
        long unit = a->rad.exp - CVA_MAG_BITS;
        cva_mag_get_mpz(mpq_numref(parts + 2), a->rad, unit);
        (unit < 0 ? mpq_div_2exp : mpq_mul_2exp)(parts + 2, parts + 2, (mp_bitcnt_t)labs(unit));
    }
    r->shown.re = parts;
    r->shown.im = parts + 1;
    r->shown.radius = parts + 2;
}

/* Whether two complex values are so far apart that their boxes can be kept disjoint, as they then are. */
static bool cva_values_keep_apart(cva_cball_ring *k, cva_cball *work, cva_shown_value *a,
                                  cva_shown_value *b) {
    cva_tick(k->ctx, 64);
    cva_mag gap = cva_cball_gap(k, work, a->disc, b->disc);
    if (cva_mag_cmp(cva_mag_scale(cva_mag_add(a->disc->rad, b->disc->rad), CVA_BOX_GUARD_BITS), gap) >= 0)
        return false;
    a->finest = cva_min(a->finest, gap.exp - CVA_BOX_GUARD_BITS);
    b->finest = cva_min(b->finest, gap.exp - CVA_BOX_GUARD_BITS);
    return true;
}

#endif
