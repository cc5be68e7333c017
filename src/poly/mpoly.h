/* Sparse polynomials over the rationals in any number of variables: the type and its linear operations. */
#ifndef CVA_POLY_MPOLY_H
#define CVA_POLY_MPOLY_H

#include "../base/list.h"
#include "../ring/fp.h"
#include "../ring/q.h"

/* A term is a coefficient followed by `vars` exponents. In normal form no coefficient is 0 and the monomials
 * fall strictly in lexicographic order. Push and append leave that form, and cva_mpoly_normalize restores it;
 * everything else expects and keeps it. The operands of an operation have the same number of variables. */
typedef struct cva_mpoly {
    cva_list terms;
    long vars;
} cva_mpoly;

static inline long cva_mpoly_len(const cva_mpoly *f) {
    return f->terms.len;
}

static inline cva_q *cva_mpoly_coefficient(const cva_mpoly *f, long i) {
    return (cva_q *)cva_list_at(&f->terms, i);
}

static inline uint32_t *cva_mpoly_monomial(const cva_mpoly *f, long i) {
    return (uint32_t *)(void *)(cva_mpoly_coefficient(f, i) + 1);
}

static void cva_mpoly_truncate(cva_mpoly *f, long len) {
    while (f->terms.len > len)
        mpq_clear(cva_mpoly_coefficient(f, --f->terms.len));
}

static void cva_mpolys_clear(curvealg_ctx *c, void *polys, long count) {
    for (cva_mpoly *f = (cva_mpoly *)polys; count > 0; count--, f++) {
        cva_mpoly_truncate(f, 0);
        cva_lists_clear(c, &f->terms, 1);
    }
}

/* Makes the zero polynomial of zeroed bytes. */
static void cva_mpoly_init(cva_mpoly *f, long vars) {
    f->vars = vars;
    f->terms.item_size = sizeof(cva_q) + (size_t)cva_round_up(vars, 2) * sizeof(uint32_t);
}

/* `count` zero polynomials in the current scope. */
static cva_mpoly *cva_mpolys_new(curvealg_ctx *c, long count, long vars) {
    cva_mpoly *f = (cva_mpoly *)cva_alloc_owners(c, count, sizeof(cva_mpoly), cva_mpolys_clear);
    for (long i = 0; i < count; i++)
        cva_mpoly_init(f + i, vars);
    return f;
}

static inline void cva_mpoly_swap(cva_mpoly *f, cva_mpoly *g) {
    cva_mpoly t = *f;
    *f = *g;
    *g = t;
}

/* Call before giving f about so many terms, with coefficients of so many bits. */
static void cva_limit_mpoly(curvealg_ctx *c, const cva_mpoly *f, double terms, double bits) {
    cva_limit_terms(c, terms);
    cva_limit_bits(c, bits);
    cva_limit_bytes(c, terms * ((double)f->terms.item_size + 64 + bits / 8));
}

static void cva_mpoly_reserve(curvealg_ctx *c, cva_mpoly *f, long len) {
    cva_list *terms = &f->terms;
    if (len <= terms->capacity)
        return;
    cva_limit_mpoly(c, f, (double)len, 0);
    terms->items = cva_heap_grow(c, terms->items, &terms->capacity, len, terms->item_size);
}

/* Appends a term with coefficient 0, and returns that. The monomial lies outside f; NULL stands for 1. */
CVA_NOINLINE static cva_q *cva_mpoly_push(curvealg_ctx *c, cva_mpoly *f, const uint32_t *monomial) {
    cva_tick(c, 32 + f->vars);
    cva_limit_terms(c, (double)f->terms.len + 1);
    cva_mpoly_reserve(c, f, f->terms.len + 1);
    cva_q *coefficient = (cva_q *)cva_list_push(c, &f->terms);
    mpq_init(coefficient);
    if (monomial)
        memcpy(coefficient + 1, monomial, (size_t)f->vars * sizeof(uint32_t));
    return coefficient;
}

/* Moves the terms of f to the end of r, which is not f. */
static void cva_mpoly_append(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f) {
    if (cva_mpoly_len(r) < cva_mpoly_len(f))
        cva_mpoly_swap(r, f);
    if (cva_mpoly_len(f) == 0)
        return;
    cva_mpoly_reserve(c, r, r->terms.len + f->terms.len);
    memcpy(cva_list_at(&r->terms, r->terms.len), f->terms.items, (size_t)f->terms.len * f->terms.item_size);
    r->terms.len += f->terms.len;
    f->terms.len = 0;
}

/* Compares the monomials of two terms. */
static inline int cva_mpoly_cmp_terms(const cva_mpoly *f, long i, long j) {
    const uint32_t *a = cva_mpoly_monomial(f, i), *b = cva_mpoly_monomial(f, j);
    for (long v = 0; v < f->vars; v++)
        if (a[v] != b[v])
            return a[v] > b[v] ? 1 : -1;
    return 0;
}

/* The indices of the terms, greatest monomial first, by merge sort. */
static const long *cva_mpoly_sorted_order(curvealg_ctx *c, const cva_mpoly *f) {
    long len = cva_mpoly_len(f), *order = CVA_SCRATCH(c, long, 2 * len), *merged = order + len;
    for (long i = 0; i < len; i++)
        order[i] = i;
    for (long width = 1; width < len; width *= 2) {
        for (long start = 0; start < len; start += 2 * width) {
            long middle = cva_min(start + width, len), end = cva_min(middle + width, len);
            cva_tick(c, 8 * (end - start));
            for (long i = start, j = middle, k = start; k < end; k++) {
                bool left = j == end || (i < middle && cva_mpoly_cmp_terms(f, order[i], order[j]) >= 0);
                merged[k] = order[left ? i++ : j++];
            }
        }
        long *previous = order;
        order = merged;
        merged = previous;
    }
    return order;
}

static void cva_mpoly_sort(curvealg_ctx *c, cva_mpoly *f) {
    long len = cva_mpoly_len(f), sorted_len = 1;
    while (sorted_len < len && cva_mpoly_cmp_terms(f, sorted_len - 1, sorted_len) >= 0)
        sorted_len++;
    if (sorted_len >= len)
        return;
    cva_mark scope = cva_enter(c);
    const long *order = cva_mpoly_sorted_order(c, f);
    cva_mpoly *sorted = cva_mpolys_new(c, 1, f->vars);
    cva_mpoly_reserve(c, sorted, len);
    for (long i = 0; i < len; i++)
        memcpy(cva_list_at(&sorted->terms, i), cva_list_at(&f->terms, order[i]), f->terms.item_size);
    sorted->terms.len = len;
    f->terms.len = 0;
    cva_mpoly_swap(f, sorted);
    cva_leave(c, scope);
}

static void cva_mpoly_drop_zeros(cva_mpoly *f) {
    long kept = 0;
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        if (mpq_sgn(cva_mpoly_coefficient(f, i)) == 0)
            mpq_clear(cva_mpoly_coefficient(f, i));
        else if (kept++ < i)
            memcpy(cva_list_at(&f->terms, kept - 1), cva_list_at(&f->terms, i), f->terms.item_size);
    }
    f->terms.len = kept;
}

/* The bits of the larger of numerator and denominator. */
static inline long cva_q_bits(const cva_q *a) {
    return cva_max(cva_mpz_bits(mpq_numref(a)), cva_mpz_bits(mpq_denref(a)));
}

static void cva_mpoly_normalize(curvealg_ctx *c, cva_mpoly *f) {
    cva_mpoly_sort(c, f);
    for (long i = cva_mpoly_len(f) - 1; i > 0; i--) {
        if (cva_mpoly_cmp_terms(f, i - 1, i) != 0)
            continue;
        cva_q *sum = cva_mpoly_coefficient(f, i - 1), *term = cva_mpoly_coefficient(f, i);
        cva_q_tick(c, term, 1);
        cva_q_add(c, sum, sum, term);
        cva_limit_bits(c, (double)cva_q_bits(sum));
        mpq_clear(term); /* or a long run would keep all its partial sums */
        mpq_init(term);
    }
    cva_mpoly_drop_zeros(f);
}

static void cva_mpoly_set(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f) {
    if (r == f)
        return;
    cva_mpoly_truncate(r, 0);
    cva_mpoly_reserve(c, r, cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++)
        mpq_set(cva_mpoly_push(c, r, cva_mpoly_monomial(f, i)), cva_mpoly_coefficient(f, i));
}

static void cva_mpoly_set_si(curvealg_ctx *c, cva_mpoly *r, long n) {
    cva_mpoly_truncate(r, 0);
    if (n != 0)
        mpq_set_si(cva_mpoly_push(c, r, NULL), n, 1);
}

static void cva_mpoly_negate(curvealg_ctx *c, cva_mpoly *f) {
    cva_tick(c, cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++)
        mpq_neg(cva_mpoly_coefficient(f, i), cva_mpoly_coefficient(f, i));
}

/* r = f + sign g. */
static void cva_mpoly_add_signed(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, const cva_mpoly *g,
                                 int sign) {
    cva_mark scope = cva_enter(c);
    cva_mpoly *copy = cva_mpolys_new(c, 1, g->vars);
    cva_mpoly_set(c, copy, g);
    if (sign < 0)
        cva_mpoly_negate(c, copy);
    cva_mpoly_set(c, r, f);
    cva_mpoly_append(c, r, copy);
    cva_mpoly_normalize(c, r);
    cva_leave(c, scope);
}

/* -1 for zero. */
CVA_NOINLINE static long cva_mpoly_degree(const cva_mpoly *f, long variable) {
    long degree = -1;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        degree = cva_max(degree, (long)cva_mpoly_monomial(f, i)[variable]);
    return degree;
}

static inline int64_t cva_mpoly_term_degree(const cva_mpoly *f, long i) {
    int64_t degree = 0;
    for (long v = 0; v < f->vars; v++)
        degree += cva_mpoly_monomial(f, i)[v];
    return degree;
}

/* True for zero too. */
static bool cva_mpoly_is_constant(const cva_mpoly *f) {
    return cva_mpoly_len(f) == 0 || cva_mpoly_term_degree(f, 0) == 0;
}

static bool cva_mpoly_equal(const cva_mpoly *f, const cva_mpoly *g) {
    if (cva_mpoly_len(f) != cva_mpoly_len(g))
        return false;
    size_t bytes = (size_t)f->vars * sizeof(uint32_t);
    for (long i = 0; i < cva_mpoly_len(f); i++)
        if (memcmp(cva_mpoly_monomial(f, i), cva_mpoly_monomial(g, i), bytes) != 0 ||
            !mpq_equal(cva_mpoly_coefficient(f, i), cva_mpoly_coefficient(g, i)))
            return false;
    return true;
}

static long cva_mpoly_bits(const cva_mpoly *f) {
    long bits = 0;
    for (long i = 0; i < cva_mpoly_len(f); i++)
        bits = cva_max(bits, cva_q_bits(cva_mpoly_coefficient(f, i)));
    return bits;
}

/* f <- s f, for s != 0 outside f. */
static void cva_mpoly_scale(curvealg_ctx *c, cva_mpoly *f, const cva_q *s) {
    if (mpq_cmp_ui(s, 1, 1) == 0)
        return;
    cva_limit_bits(c, (double)cva_mpoly_bits(f) + (double)cva_q_bits(s));
    cva_limit_numbers(c, (double)cva_mpoly_len(f), (double)cva_q_bits(s));
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        cva_q *a = cva_mpoly_coefficient(f, i);
        mpq_mul(a, a, s);
        cva_q_tick(c, a, 4);
    }
}

static void cva_mpoly_derivative(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, long variable) {
    cva_mpoly_set(c, r, f);
    for (long i = 0; i < cva_mpoly_len(r); i++) {
        cva_q *a = cva_mpoly_coefficient(r, i);
        cva_q_tick(c, a, 1);
        mpz_mul_ui(mpq_numref(a), mpq_numref(a), cva_mpoly_monomial(r, i)[variable]--);
        mpq_canonicalize(a);
    }
    cva_mpoly_drop_zeros(r);
}

/* The numerators of the terms over their least common denominator, in the current scope. */
static cva_z *cva_mpoly_numerators(curvealg_ctx *c, cva_z *denominator, const cva_mpoly *f) {
    long len = cva_mpoly_len(f);
    cva_z *numerators = cva_z_vec(c, len);
    mpz_set_ui(denominator, 1);
    for (long i = 0; i < len; i++) {
        if (cva_q_is_integer(cva_mpoly_coefficient(f, i)))
            continue;
        cva_z_tick(c, denominator, 16);
        mpz_lcm(denominator, denominator, mpq_denref(cva_mpoly_coefficient(f, i)));
        cva_limit_numbers(c, (double)len, (double)cva_mpz_bits(denominator));
    }
    for (long i = 0; i < len; i++) {
        const cva_q *a = cva_mpoly_coefficient(f, i);
        if (mpz_cmp(denominator, mpq_denref(a)) == 0) {
            mpz_set(numerators + i, mpq_numref(a));
        } else {
            mpz_divexact(numerators + i, denominator, mpq_denref(a));
            mpz_mul(numerators + i, numerators + i, mpq_numref(a));
        }
        cva_z_tick(c, numerators + i, 4);
    }
    return numerators;
}

/* Appends numerator / denominator times the monomial, unless that is 0. The numerator is used up. */
static void cva_mpoly_push_fraction(curvealg_ctx *c, cva_mpoly *f, const uint32_t *monomial, cva_z *numerator,
                                    const cva_z *denominator) {
    if (mpz_sgn(numerator) == 0)
        return;
    cva_q *a = cva_mpoly_push(c, f, monomial);
    mpz_swap(mpq_numref(a), numerator);
    if (mpz_cmp_ui(denominator, 1) != 0) {
        cva_z_tick(c, denominator, 64);
        mpq_set_den(a, denominator);
        mpq_canonicalize(a);
    }
}

/* The image of a in F_p. Bad input if p divides its denominator. */
static cva_fp cva_fp_of_q(cva_fp_ring *k, const cva_q *a) {
    cva_fp numerator, denominator;
    cva_q_tick(k->ctx, a, 1);
    cva_fp_set_mpz(k, &numerator, mpq_numref(a));
    cva_fp_set_mpz(k, &denominator, mpq_denref(a));
    if (cva_fp_div(k, &numerator, &numerator, &denominator) != CURVEALG_YES)
        cva_fail(k->ctx, CURVEALG_BAD_INPUT, "a denominator is divisible by the modulus %llu",
                 (unsigned long long)k->p);
    return numerator;
}

/* Replaces each coefficient by its residue in [0, p), for a prime p. Does nothing if p = 0. */
static void cva_mpoly_reduce(curvealg_ctx *c, cva_mpoly *f, uint64_t p) {
    if (p == 0)
        return;
    cva_fp_ring k = cva_fp_ring_make(c, p);
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        cva_q *a = cva_mpoly_coefficient(f, i);
        cva_mpz_set_u64(mpq_numref(a), cva_fp_of_q(&k, a));
        mpz_set_ui(mpq_denref(a), 1);
    }
    cva_mpoly_drop_zeros(f);
}

#endif
