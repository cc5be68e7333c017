/* Products and powers of sparse polynomials. The size of a result is bounded before it is built. One that
 * fills much of its bounding box is computed in one variable, by Kronecker's substitution. */
#ifndef CVA_POLY_MPOLY_MUL_H
#define CVA_POLY_MPOLY_MUL_H

#include "../base/random.h"
#include "mpoly.h"
#include "z_poly.h"

/* The exponents of one variable are low + step i, for 0 <= i <= span / step. A step of 0 means just `low`. */
typedef struct cva_extent {
    uint32_t low, span, step;
} cva_extent;

/* What bounds the monomials of a polynomial. */
typedef struct cva_support {
    cva_extent *extents;
    long vars;
    double low_degree, high_degree; /* total */
    long implied;                   /* a variable whose exponent follows from the total degree, or -1 */
} cva_support;

static inline uint32_t cva_gcd_u32(uint32_t a, uint32_t b) {
    while (b != 0 && a != 1) {
        uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static inline long cva_extent_size(cva_extent e) {
    return e.step ? (long)(e.span / e.step) + 1 : 1;
}

/* For f != 0. */
static cva_support cva_mpoly_support(curvealg_ctx *c, const cva_mpoly *f) {
    cva_support s = {CVA_NEW(c, cva_extent, f->vars), f->vars, DBL_MAX, 0, -1};
    for (long v = 0; v < f->vars; v++) {
        uint32_t first = cva_mpoly_monomial(f, 0)[v], low = first, high = first, step = 0;
        cva_tick(c, 4 * cva_mpoly_len(f));
        for (long i = 1; i < cva_mpoly_len(f); i++) {
            uint32_t e = cva_mpoly_monomial(f, i)[v];
            low = e < low ? e : low;
            high = e > high ? e : high;
            step = cva_gcd_u32(step, e > first ? e - first : first - e);
        }
        cva_extent extent = {low, high - low, step};
        s.extents[v] = extent;
    }
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        double degree = (double)cva_mpoly_term_degree(f, i);
        s.low_degree = fmin(s.low_degree, degree);
        s.high_degree = fmax(s.high_degree, degree);
    }
    return s;
}

/* The support of f^n g, from those of f and g. */
static cva_support cva_support_product(curvealg_ctx *c, const cva_support *f, long n, const cva_support *g) {
    cva_support s = {CVA_NEW(c, cva_extent, f->vars), f->vars, (double)n * f->low_degree + g->low_degree,
                     (double)n * f->high_degree + g->high_degree, -1};
    for (long v = 0; v < s.vars; v++) {
        cva_extent a = f->extents[v], b = g->extents[v];
        cva_limit_degree(c, (double)n * ((double)a.low + a.span) + b.low + b.span);
        s.extents[v].low = (uint32_t)n * a.low + b.low;
        s.extents[v].span = (uint32_t)n * a.span + b.span;
        s.extents[v].step = cva_gcd_u32(a.step, b.step);
    }
    return s;
}

/* Counts saturate here, far above every limit. */
static const double CVA_COUNTLESS = 1e100;

/* About binomial(a + b, b). */
static double cva_count_choices(double a, double b) {
    double count = 1;
    for (long i = 1; (double)i <= fmin(a, b) && count < CVA_COUNTLESS; i++)
        count = count * (fmax(a, b) + (double)i) / (double)i;
    return count;
}

static double cva_support_box_size(const cva_support *s) {
    double size = 1;
    for (long v = 0; v < s->vars; v++)
        size = fmin(size * (double)cva_extent_size(s->extents[v]), CVA_COUNTLESS);
    return size;
}

/* A bound on the number of monomials, from the box and from the range of total degrees. */
static double cva_support_size(const cva_support *s) {
    double degree = s->high_degree, vars = 0;
    for (long v = 0; v < s->vars; v++) {
        degree -= s->extents[v].low;
        vars += s->extents[v].step != 0;
    }
    double layers = (s->high_degree - s->low_degree + 1) * cva_count_choices(degree, vars - 1);
    return fmin(cva_support_box_size(s), fmin(layers, cva_count_choices(degree, vars)));
}

/* Takes the last variable that varies out of a homogeneous box. The order of the monomials stays. */
static void cva_support_dehomogenize(cva_support *s) {
    for (long v = 0; v < s->vars && s->low_degree == s->high_degree; v++)
        if (s->extents[v].step)
            s->implied = v;
    if (s->implied >= 0)
        memset(s->extents + s->implied, 0, sizeof(cva_extent));
}

/* A nonzero factor with its denominator cleared. */
typedef struct cva_operand {
    const cva_mpoly *poly;
    long len;
    cva_z *numerators, *denominator;
    cva_support support;
    double bits; /* about log2 of the larger of the denominator and the numerators' 1-norm */
} cva_operand;

static cva_operand cva_operand_make(curvealg_ctx *c, const cva_mpoly *f) {
    cva_operand a = {f, cva_mpoly_len(f), NULL, cva_z_vec(c, 1), cva_mpoly_support(c, f), 0};
    a.numerators = cva_mpoly_numerators(c, a.denominator, f);
    cva_z_poly row = {a.numerators, a.len, a.len};
    a.bits = cva_mag_log2(cva_mag_max(cva_z_poly_norm1(&row), cva_mag_of_mpz(a.denominator, 0)));
    return a;
}

/* The place of a monomial in a box, counted from the low corner of `origin`. The box's steps must reach it.
 */
static long cva_box_place(const cva_support *box, const uint32_t *monomial, const cva_support *origin) {
    long place = 0;
    for (long v = 0; v < box->vars; v++) {
        cva_extent e = box->extents[v];
        if (e.step)
            place = place * cva_extent_size(e) + (long)((monomial[v] - origin->extents[v].low) / e.step);
    }
    return place;
}

static long cva_operand_place(const cva_operand *a, long i, const cva_support *box) {
    return cva_box_place(box, cva_mpoly_monomial(a->poly, i), &a->support);
}

/* Moves the numerators to their places in r, which is 0. */
static void cva_operand_flatten(curvealg_ctx *c, cva_z_poly *r, const cva_operand *a,
                                const cva_support *box) {
    long len = cva_operand_place(a, 0, box) + 1;
    cva_z_poly_pad(c, r, len);
    for (long i = 0; i < a->len; i++)
        mpz_swap(r->coeffs + cva_operand_place(a, i, box), a->numerators + i);
    r->len = len;
}

/* r = flat / denominator, read as places in the box. Uses up `flat`. */
static void cva_mpoly_unflatten(curvealg_ctx *c, cva_mpoly *r, cva_z_poly *flat, const cva_z *denominator,
                                const cva_support *box) {
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, box->vars);
    cva_mpoly_truncate(r, 0);
    cva_mpoly_reserve(c, r, cva_z_vec_count_nonzero(flat->coeffs, flat->len));
    for (long i = flat->len - 1; i >= 0; i--) {
        if (mpz_sgn(flat->coeffs + i) == 0)
            continue;
        double missing = box->high_degree;
        for (long v = box->vars - 1, place = i; v >= 0; v--) {
            cva_extent e = box->extents[v];
            monomial[v] = e.low + e.step * (uint32_t)(place % cva_extent_size(e));
            place /= cva_extent_size(e);
            missing -= monomial[v];
        }
        if (box->implied >= 0)
            monomial[box->implied] = (uint32_t)missing;
        cva_mpoly_push_fraction(c, r, monomial, flat->coeffs + i, denominator);
    }
}

/* Hashes that add when monomials multiply. */
static const uint64_t *cva_mpoly_hashes(curvealg_ctx *c, const cva_mpoly *f) {
    uint64_t *hashes = CVA_NEW(c, uint64_t, cva_mpoly_len(f));
    for (long v = 0; v < f->vars; v++) {
        uint64_t weight = cva_hash((uint64_t)v + 1);
        for (long i = 0; i < cva_mpoly_len(f); i++)
            hashes[i] += weight * cva_mpoly_monomial(f, i)[v];
    }
    return hashes;
}

/* Collects the products of all pairs of terms in a hash table; they have at most `terms` monomials. */
static void cva_mpoly_mul_hashed(curvealg_ctx *c, cva_mpoly *r, const cva_operand *a, const cva_operand *b,
                                 long terms) {
    long vars = r->vars, slots = 2L << cva_ceil_log2(terms + 1);
    long *table = CVA_NEW(c, long, slots); /* 1 + the index of a term, or 0 */
    const uint64_t *a_hashes = cva_mpoly_hashes(c, a->poly), *b_hashes = cva_mpoly_hashes(c, b->poly);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, vars);
    cva_mpoly *product = cva_mpolys_new(c, 1, vars);
    for (long i = 0; i < a->len; i++) {
        for (long j = 0; j < b->len; j++) {
            for (long v = 0; v < vars; v++)
                monomial[v] = cva_mpoly_monomial(a->poly, i)[v] + cva_mpoly_monomial(b->poly, j)[v];
            long slot = (long)(cva_hash(a_hashes[i] + b_hashes[j]) & (uint64_t)(slots - 1));
            while (table[slot] && memcmp(cva_mpoly_monomial(product, table[slot] - 1), monomial,
                                         (size_t)vars * sizeof(uint32_t)) != 0)
                slot = (slot + 1) & (slots - 1);
            if (!table[slot]) {
                cva_mpoly_push(c, product, monomial);
                table[slot] = cva_mpoly_len(product);
            }
            cva_z *sum = mpq_numref(cva_mpoly_coefficient(product, table[slot] - 1));
            mpz_addmul(sum, a->numerators + i, b->numerators + j);
            cva_z_tick(c, sum, 4);
        }
    }
    cva_mpoly_normalize(c, product);
    cva_mpoly_swap(r, product);
}

/* f <- f times the one term of g, which is not f. The order of the terms stays. */
static void cva_mpoly_mul_term(curvealg_ctx *c, cva_mpoly *f, const cva_mpoly *g) {
    const uint32_t *shift = cva_mpoly_monomial(g, 0);
    cva_tick(c, cva_mpoly_len(f));
    for (long v = 0; v < f->vars; v++) {
        if (shift[v] == 0)
            continue;
        cva_limit_degree(c, (double)cva_mpoly_degree(f, v) + shift[v]);
        for (long i = 0; i < cva_mpoly_len(f); i++)
            cva_mpoly_monomial(f, i)[v] += shift[v];
    }
    cva_mpoly_scale(c, f, cva_mpoly_coefficient(g, 0));
}

static void cva_mpoly_mul(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, const cva_mpoly *g) {
    if (cva_mpoly_len(f) == 0 || cva_mpoly_len(g) == 0) {
        cva_mpoly_truncate(r, 0);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_operand a = cva_operand_make(c, f), b = cva_operand_make(c, g);
    cva_support box = cva_support_product(c, &a.support, 1, &b.support);
    double pairs = (double)a.len * (double)b.len, terms = fmin(pairs, cva_support_size(&box));
    cva_support_dehomogenize(&box);
    double cells = cva_support_box_size(&box);
    cva_limit_mpoly(c, r, terms, a.bits + b.bits);
    cva_q *scale = cva_q_vec(c, 1);
    mpz_set_ui(mpq_numref(scale), 1);
    mpz_mul(mpq_denref(scale), a.denominator, b.denominator);
    if (cells <= pairs && cells <= 32 * terms) {
        cva_z_poly *flat = cva_z_polys_new(c, 2);
        cva_operand_flatten(c, flat, &a, &box);
        cva_operand_flatten(c, flat + 1, &b, &box);
        cva_z_poly_mul(c, flat, flat, f == g ? flat : flat + 1);
        cva_mpoly_unflatten(c, r, flat, mpq_denref(scale), &box);
    } else {
        cva_mpoly_mul_hashed(c, r, &a, &b, (long)terms);
        cva_mpoly_scale(c, r, scale);
    }
    cva_leave(c, scope);
}

/* r = the n-th power of the operand's numerators at their places in the box, by J. C. P. Miller's recurrence:
 * if g = f^n and f_0 != 0, then f g' = n f' g gives k f_0 g_k = the sum of (n i - (k - i)) f_i g_(k - i). */
static void cva_operand_pow_flat(curvealg_ctx *c, cva_z_poly *r, const cva_operand *a, long n,
                                 const cva_support *box) {
    long last = a->len - 1, low = cva_operand_place(a, last, box), len = n * cva_operand_place(a, 0, box) + 1;
    long *places = CVA_SCRATCH(c, long, last);
    cva_z *weight = cva_z_vec(c, 2), *sum = weight + 1;
    for (long t = 0; t < last; t++)
        places[t] = cva_operand_place(a, t, box) - low;
    cva_z_poly_pad(c, r, len);
    cva_z *g = r->coeffs + n * low;
    mpz_pow_ui(g, a->numerators + last, (unsigned long)n);
    for (long k = 1; k < len - n * low; k++) {
        mpz_set_ui(sum, 0);
        for (long t = last - 1; t >= 0 && places[t] <= k; t--) {
            long i = places[t];
            if (mpz_sgn(g + k - i) != 0) {
                mpz_mul_si(weight, a->numerators + t, n * i - (k - i));
                mpz_addmul(sum, weight, g + k - i);
            }
        }
        cva_z_tick(c, sum, a->len);
        if (mpz_sgn(sum) != 0) {
            mpz_mul_si(weight, a->numerators + last, k);
            mpz_divexact(g + k, sum, weight);
        }
    }
    r->len = len;
}

/* r = the n-th power of an operand with two terms. */
static void cva_operand_pow_binomial(curvealg_ctx *c, cva_mpoly *r, const cva_operand *a, long n) {
    const uint32_t *first = cva_mpoly_monomial(a->poly, 0), *second = cva_mpoly_monomial(a->poly, 1);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, r->vars);
    cva_z *term = cva_z_vec(c, 2), *next = term + 1;
    mpz_pow_ui(term, a->numerators, (unsigned long)n);
    mpz_pow_ui(a->denominator, a->denominator, (unsigned long)n);
    cva_mpoly_truncate(r, 0);
    for (long k = 0; k <= n; k++) {
        for (long v = 0; v < r->vars; v++)
            monomial[v] = (uint32_t)(n - k) * first[v] + (uint32_t)k * second[v];
        cva_z_tick(c, term, 8);
        mpz_mul_si(next, term, n - k);
        mpz_mul(next, next, a->numerators + 1);
        mpz_divexact_ui(next, next, (unsigned long)k + 1);
        mpz_divexact(next, next, a->numerators);
        cva_mpoly_push_fraction(c, r, monomial, term, a->denominator);
        mpz_swap(term, next);
    }
}

/* r = f^n, modulo p unless that is 0, with r = 1 on entry. */
static void cva_mpoly_pow_binary(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, long n, uint64_t p) {
    for (int bit = cva_bit_length((uint64_t)n) - 1; bit >= 0; bit--) {
        cva_mpoly_mul(c, r, r, r);
        if (n >> bit & 1)
            cva_mpoly_mul(c, r, r, f);
        cva_mpoly_reduce(c, r, p);
    }
}

/* As cva_mpoly_pow, which also has a short cut for n >= p. */
static void cva_mpoly_pow_directly(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, long n, uint64_t p) {
    cva_mpoly_set_si(c, r, n == 0 || cva_mpoly_len(f) > 0);
    if (n == 0 || cva_mpoly_len(f) == 0)
        return;
    cva_mark scope = cva_enter(c);
    cva_operand a = cva_operand_make(c, f);
    cva_support one = cva_mpoly_support(c, r), box = cva_support_product(c, &a.support, n, &one);
    double terms = fmin(cva_count_choices((double)n, (double)a.len - 1), cva_support_size(&box));
    cva_support_dehomogenize(&box);
    double cells = cva_support_box_size(&box), bits = (double)n * a.bits;
    bool wraps = p != 0 && bits > 1024; /* then reducing on the way pays */
    cva_limit_mpoly(c, r, terms, wraps ? 128 : bits);
    bool dense = cells <= 32 * terms && cells < 1e9;
    if (wraps || n == 1 || (dense && a.len > 32 * n)) {
        cva_mpoly_pow_binary(c, r, f, n, p);
    } else if (a.len == 2) {
        cva_operand_pow_binomial(c, r, &a, n);
    } else if (dense) {
        cva_z_poly *flat = cva_z_polys_new(c, 1);
        cva_limit_numbers(c, cells, 0);
        cva_operand_pow_flat(c, flat, &a, n, &box);
        mpz_pow_ui(a.denominator, a.denominator, (unsigned long)n);
        cva_mpoly_unflatten(c, r, flat, a.denominator, &box);
    } else {
        for (long i = 0; i < n; i++) /* cheaper than squaring, when few terms combine */
            cva_mpoly_mul(c, r, r, f);
    }
    cva_mpoly_reduce(c, r, p);
    cva_leave(c, scope);
}

/* r = f^n for n >= 0, with r not f; modulo the prime p unless that is 0. There a p-th power only multiplies
 * the exponents, so n is taken one digit in base p at a time, and the depth is at most 31. */
static void cva_mpoly_pow(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f, long n, uint64_t p) {
    if (p == 0 || (uint64_t)n < p) {
        cva_mpoly_pow_directly(c, r, f, n, p);
        return;
    }
    cva_mark scope = cva_enter(c);
    cva_mpoly *low = cva_mpolys_new(c, 1, f->vars);
    for (long v = 0; v < f->vars; v++)
        cva_limit_degree(c, (double)n * (double)cva_mpoly_degree(f, v));
    cva_mpoly_pow_directly(c, low, f, n % (long)p, p);
    cva_mpoly_pow(c, r, f, n / (long)p, p);
    for (long i = 0; i < cva_mpoly_len(r); i++)
        for (long v = 0; v < f->vars; v++)
            cva_mpoly_monomial(r, i)[v] *= (uint32_t)p;
    cva_mpoly_mul(c, r, r, low);
    cva_mpoly_reduce(c, r, p);
    cva_leave(c, scope);
}

#endif
