/* Sparse polynomials over any exact field K, in one form: a cva_mpoly whose last variable is the
 * field's generator. A coefficient is a run of terms that differ only in that exponent. Over a finite field
 * the numbers are residues in [0, p), and a prime field's generator does not occur. */
#ifndef CVA_FACTOR_KPOLY_H
#define CVA_FACTOR_KPOLY_H

#include "../poly/mpoly_mul.h"
#include "monomials.h"
#include "nf_factor.h"

/* A factor of such a polynomial. */
typedef struct cva_part {
    cva_mpoly poly;
    long multiplicity;
    cva_q_poly field; /* for an absolute factor, the minimal polynomial of its own generator; else 0 */
} cva_part;

static void cva_parts_clear(curvealg_ctx *c, void *parts, long count) {
    for (cva_part *part = (cva_part *)parts; count > 0; count--, part++) {
        cva_mpolys_clear(c, &part->poly, 1);
        cva_q_polys_clear(c, &part->field, 1);
    }
}

static cva_list *cva_parts_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(cva_part), cva_parts_clear);
}

static inline cva_part *cva_part_at(const cva_list *parts, long index) {
    return (cva_part *)cva_list_at(parts, index);
}

/* Appends 0. */
static cva_part *cva_parts_push(curvealg_ctx *c, cva_list *parts, long vars, long multiplicity) {
    cva_part *part = (cva_part *)cva_list_push(c, parts);
    cva_mpoly_init(&part->poly, vars);
    part->multiplicity = multiplicity;
    return part;
}

/* Moves f, which is outside the list, to its end. */
static void cva_parts_take(curvealg_ctx *c, cva_list *parts, cva_mpoly *f, long multiplicity) {
    cva_mpoly_swap(&cva_parts_push(c, parts, f->vars, multiplicity)->poly, f);
}

/* In the current scope. */
static cva_mpoly *cva_kpoly_copy(curvealg_ctx *c, const cva_mpoly *f) {
    cva_mpoly *copy = cva_mpolys_new(c, 1, f->vars);
    cva_mpoly_set(c, copy, f);
    return copy;
}

/* The total degree of term i, without the generator. */
static inline long cva_kpoly_degree_at(const cva_mpoly *f, long i) {
    return cva_exponents_sum(cva_mpoly_monomial(f, i), f->vars - 1);
}

/* -1 for zero. */
static long cva_kpoly_degree(const cva_mpoly *f) {
    long degree = -1;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        degree = cva_max(degree, cva_kpoly_degree_at(f, i));
    return degree;
}

/* The number of variables that occur, without the generator. *last is the last of them. */
static long cva_kpoly_count_variables(const cva_mpoly *f, long *last) {
    long count = 0;
    for (long v = 0; v < f->vars - 1; v++) {
        if (cva_mpoly_degree(f, v) > 0) {
            *last = v;
            count++;
        }
    }
    return count;
}

/* For f in two variables, the one that is not given. */
static long cva_kpoly_other_variable(const cva_mpoly *f, long variable) {
    long other = 0;
    while (other == variable || cva_mpoly_degree(f, other) == 0)
        other++;
    return other;
}

static inline long cva_kpoly_power_at(const cva_mpoly *f, long i) {
    return (long)cva_mpoly_monomial(f, i)[f->vars - 1];
}

/* The end of the coefficient that starts at term i. */
static long cva_kpoly_run_end(const cva_mpoly *f, long i) {
    long end = i + 1;
    while (end < cva_mpoly_len(f) &&
           cva_exponents_compare(cva_mpoly_monomial(f, i), cva_mpoly_monomial(f, end), f->vars - 1) == 0)
        end++;
    return end;
}

/* A finite backend reads integers only. */
static inline long cva_fp_read_terms(cva_fp_ring *k, cva_fp *r, const cva_mpoly *f, long i) {
    cva_q_tick(k->ctx, cva_mpoly_coefficient(f, i), 1);
    cva_fp_set_mpz(k, r, mpq_numref(cva_mpoly_coefficient(f, i)));
    return i + 1;
}

static void cva_fp_write_terms(cva_fp_ring *k, cva_mpoly *f, const uint32_t *monomial, const cva_fp *a) {
    if (*a != 0)
        cva_mpz_set_u64(mpq_numref(cva_mpoly_push(k->ctx, f, monomial)), *a);
}

static long cva_fq_read_terms(cva_fq_ring *k, cva_fq *r, const cva_mpoly *f, long i) {
    long end = cva_kpoly_run_end(f, i), len = cva_kpoly_power_at(f, i) + 1;
    r->len = 0;
    cva_fp_poly_pad(k->base, r, len);
    for (; i < end; i++)
        cva_fp_read_terms(k->base, r->coeffs + cva_kpoly_power_at(f, i), f, i);
    cva_fp_poly_normalize(k->base, r, len);
    cva_fp_residue_reduce(k->base, r, k->residues);
    return end;
}

static void cva_fq_write_terms(cva_fq_ring *k, cva_mpoly *f, uint32_t *monomial, const cva_fq *a) {
    for (long j = a->len - 1; j >= 0; j--) {
        monomial[f->vars - 1] = (uint32_t)j;
        cva_fp_write_terms(k->base, f, monomial, a->coeffs + j);
    }
}

static long cva_nf_read_terms(cva_nf_ring *k, cva_nf *r, const cva_mpoly *f, long i) {
    long end = cva_kpoly_run_end(f, i), len = cva_kpoly_power_at(f, i) + 1;
    r->len = 0;
    cva_q_poly_pad(k->base, r, len);
    for (; i < end; i++)
        mpq_set(r->coeffs + cva_kpoly_power_at(f, i), cva_mpoly_coefficient(f, i));
    r->len = len;
    cva_q_residue_reduce(k->base, r, k->residues);
    return end;
}

static void cva_nf_write_terms(cva_nf_ring *k, cva_mpoly *f, uint32_t *monomial, const cva_nf *a) {
    for (long j = a->len - 1; j >= 0; j--) {
        monomial[f->vars - 1] = (uint32_t)j;
        cva_q_tick(k->base, a->coeffs + j, 4);
        if (mpq_sgn(a->coeffs + j) != 0)
            mpq_set(cva_mpoly_push(k->base, f, monomial), a->coeffs + j);
    }
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "kpoly.inc"
#undef CVA_R
#undef CVA_T

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "kpoly.inc"
#undef CVA_R
#undef CVA_T

#define CVA_R(name) cva_nf_##name
#define CVA_T cva_nf
#include "kpoly.inc"
#undef CVA_R
#undef CVA_T

#endif
