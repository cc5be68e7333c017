/* A field chosen at run time, and the arithmetic of kpoly.h over it. Q and F_p count as extensions of degree
 * 1, by a generator that is 0. */
#ifndef CVA_FACTOR_FIELD_H
#define CVA_FACTOR_FIELD_H

#include "kpoly.h"

typedef struct cva_field {
    curvealg_ctx *ctx;
    uint64_t p;      /* the characteristic */
    long degree;     /* over the prime field */
    cva_fq_ring *fq; /* if p != 0 */
    cva_nf_ring *nf; /* if p = 0 */
} cva_field;

static cva_field cva_field_of_fq(cva_fq_ring *k) {
    cva_field field = {k->base->ctx, k->base->p, k->degree, k, NULL};
    return field;
}

static cva_field cva_field_of_nf(cva_nf_ring *k) {
    cva_field field = {k->base, 0, k->degree, NULL, k};
    return field;
}

/* F_p, or Q if p = 0, in the current scope. */
static cva_field cva_prime_field(curvealg_ctx *c, uint64_t p) {
    if (p != 0) {
        cva_fp_ring *base = CVA_NEW(c, cva_fp_ring, 1);
        *base = cva_fp_ring_make(c, p);
        return cva_field_of_fq(cva_fq_field_new(base, 1));
    }
    cva_q_poly *modulus = cva_q_polys_new(c, 1);
    cva_q_poly_set_variable(c, modulus);
    return cva_field_of_nf(cva_nf_ring_new(c, modulus, true));
}

/* Reduces the coefficients of f, which over a finite field are integers. */
static void cva_field_reduce(const cva_field *k, cva_mpoly *f) {
    if (cva_mpoly_degree(f, f->vars - 1) < k->degree) {
        cva_mpoly_reduce(k->ctx, f, k->p);
        return;
    }
    cva_mark scope = cva_enter(k->ctx);
    if (k->p) {
        cva_fq *one = cva_fq_vec(k->fq, 1);
        cva_fq_set_si(k->fq, one, 1);
        cva_fq_kpoly_scale(k->fq, f, one);
    } else {
        cva_nf *one = cva_nf_vec(k->nf, 1);
        cva_nf_set_si(k->nf, one, 1);
        cva_nf_kpoly_scale(k->nf, f, one);
    }
    cva_leave(k->ctx, scope);
}

static void cva_field_mul(const cva_field *k, cva_mpoly *r, const cva_mpoly *f, const cva_mpoly *g) {
    cva_mpoly_mul(k->ctx, r, f, g);
    cva_field_reduce(k, r);
}

/* r <- r f^n, with r not f. */
static void cva_field_mul_power(const cva_field *k, cva_mpoly *r, const cva_mpoly *f, long n) {
    cva_mark scope = cva_enter(k->ctx);
    cva_mpoly *square = cva_mpolys_new(k->ctx, 1, f->vars);
    for (; n > 0; n /= 2, f = square) {
        if (n % 2 && cva_mpoly_is_constant(r) && mpq_cmp_ui(cva_mpoly_coefficient(r, 0), 1, 1) == 0)
            cva_mpoly_set(k->ctx, r, f);
        else if (n % 2)
            cva_field_mul(k, r, r, f);
        if (n > 1)
            cva_field_mul(k, square, f, f);
    }
    cva_leave(k->ctx, scope);
}

static bool cva_field_divide(const cva_field *k, cva_mpoly *q, const cva_mpoly *f, const cva_mpoly *g) {
    return k->p ? cva_fq_kpoly_divide(k->fq, q, f, g) : cva_nf_kpoly_divide(k->nf, q, f, g);
}

/* Scales f != 0 to coprime integers, the first of them positive. */
static void cva_kpoly_make_primitive(curvealg_ctx *c, cva_mpoly *f) {
    cva_mark scope = cva_enter(c);
    cva_z *content = cva_z_vec(c, 3), *denominator = content + 1, *factor = content + 2;
    long len = cva_mpoly_len(f);
    mpz_set_ui(denominator, 1);
    for (long i = 0; i < len; i++) {
        const cva_q *a = cva_mpoly_coefficient(f, i);
        cva_z_vec_gcd(c, content, mpq_numref(a), 1);
        if (cva_q_is_integer(a))
            continue;
        cva_z_tick(c, denominator, 16);
        mpz_lcm(denominator, denominator, mpq_denref(a));
        cva_limit_numbers(c, (double)len, (double)cva_mpz_bits(denominator));
    }
    if (mpq_sgn(cva_mpoly_coefficient(f, 0)) < 0)
        mpz_neg(content, content);
    for (long i = 0; i < len && mpz_cmp(content, denominator) != 0; i++) { /* they are coprime */
        cva_q *a = cva_mpoly_coefficient(f, i);
        cva_q_tick(c, a, 4);
        mpz_divexact(factor, denominator, mpq_denref(a));
        mpz_divexact(mpq_numref(a), mpq_numref(a), content);
        mpz_mul(mpq_numref(a), mpq_numref(a), factor);
        mpz_set_ui(mpq_denref(a), 1);
    }
    cva_leave(c, scope);
}

/* Chooses one among the constant multiples of f != 0. Over a finite field it is monic. Otherwise its numbers
 * are coprime integers, and its leading coefficient is a positive integer. */
static void cva_field_normalize(const cva_field *k, cva_mpoly *f) {
    bool rational_lead = cva_kpoly_power_at(f, 0) == 0;
    if (k->p == 0) {
        if (!rational_lead)
            cva_nf_kpoly_make_monic(k->nf, f);
        cva_kpoly_make_primitive(k->ctx, f);
    } else if (rational_lead && mpq_cmp_ui(cva_mpoly_coefficient(f, 0), 1, 1) == 0) {
        return;
    } else if (k->degree == 1) {
        cva_fp_kpoly_make_monic(k->fq->base, f);
    } else {
        cva_fq_kpoly_make_monic(k->fq, f);
    }
}

/* Whether a normalized f is a constant times the product of the parts, which it normalizes. If the last part
 * is 0, with multiplicity 1, it becomes the quotient by the others. */
static bool cva_field_confirm(const cva_field *k, cva_list *parts, const cva_mpoly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_mpoly *product = cva_mpolys_new(k->ctx, 1, f->vars),
              *last = &cva_part_at(parts, parts->len - 1)->poly;
    bool dividing = cva_mpoly_len(last) == 0, confirmed = true;
    if (dividing)
        cva_mpoly_set(k->ctx, product, f);
    else
        cva_mpoly_set_si(k->ctx, product, 1);
    for (long i = 0; i < parts->len - dividing; i++) {
        cva_part *part = cva_part_at(parts, i);
        cva_field_normalize(k, &part->poly);
        if (!dividing)
            cva_field_mul_power(k, product, &part->poly, part->multiplicity);
        for (long j = 0; dividing && confirmed && j < part->multiplicity; j++)
            confirmed = cva_field_divide(k, product, product, &part->poly);
    }
    cva_field_normalize(k, product);
    if (dividing)
        cva_mpoly_swap(last, product);
    else
        confirmed = cva_mpoly_equal(product, f);
    cva_leave(k->ctx, scope);
    return confirmed;
}

#endif
