/* The resultant of sparse polynomials.
 *
 * Kronecker's substitution sends the variables that stay to powers of one x. It is one-to-one on a box that
 * holds the monomials of f, of g and of the result, so it keeps the degrees in y, commutes with the
 * determinant, and can be undone. Where that box is huge, as with many parameters, a small determinant is
 * expanded by minors instead. */
#ifndef CVA_POLY_NAMED_RESULTANT_H
#define CVA_POLY_NAMED_RESULTANT_H

#include "mpoly_mul.h"
#include "named_arithmetic.h"
#include "named_dense.h"
#include "zx_resultant.h"

/* Each term of the determinant has n entries from f and m from g, for m and n the degrees in y. */
static cva_support cva_resultant_box(curvealg_ctx *c, const cva_mpoly *f, const cva_mpoly *g, long y) {
    cva_support a = cva_mpoly_support(c, f), b = cva_mpoly_support(c, g);
    cva_support box = {CVA_NEW(c, cva_extent, f->vars), f->vars, 0, 0, -1};
    double m = (double)cva_mpoly_degree(f, y), n = (double)cva_mpoly_degree(g, y);
    for (long v = 0; v < f->vars; v++) {
        cva_extent in_f = a.extents[v], in_g = b.extents[v];
        double f_degree = (double)in_f.low + in_f.span, g_degree = (double)in_g.low + in_g.span;
        double degree = n * f_degree + m * g_degree;
        if (a.high_degree * b.high_degree < 1e15) /* Bezout's bound, exact in a double */
            degree = fmin(degree, a.high_degree * b.high_degree);
        if (v == y)
            continue;
        degree = fmax(degree, fmax(f_degree, g_degree));
        cva_limit_degree(c, degree);
        box.extents[v].span = (uint32_t)degree;
        box.extents[v].step = cva_gcd_u32(cva_gcd_u32(in_f.low, in_f.step), cva_gcd_u32(in_g.low, in_g.step));
    }
    return box;
}

/* r / denominator = f after the substitution. */
static void cva_resultant_flatten(curvealg_ctx *c, cva_zx_poly *r, cva_z *denominator, const cva_mpoly *f,
                                  long y, const cva_support *box) {
    cva_mark scope = cva_enter(c);
    cva_mpoly *plane = cva_mpolys_new(c, 1, 2);
    for (long i = 0; i < cva_mpoly_len(f); i++) {
        const uint32_t *monomial = cva_mpoly_monomial(f, i);
        uint32_t image[] = {(uint32_t)cva_box_place(box, monomial, box), monomial[y]};
        mpq_set(cva_mpoly_push(c, plane, image), cva_mpoly_coefficient(f, i));
    }
    cva_mpoly_get_zx(c, r, denominator, plane, 0, 1);
    cva_leave(c, scope);
}

static void cva_resultant_by_substitution(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly *f,
                                          const cva_mpoly *g, long y, const cva_support *box) {
    cva_zx_poly *flat = cva_zx_polys_new(c, 2);
    cva_z_poly *determinant = cva_z_polys_new(c, 1);
    cva_z *a = cva_z_vec(c, 2), *b = a + 1;
    if (cva_support_box_size(box) - 1 > (double)c->options.max_degree)
        cva_fail(c, CURVEALG_TOO_LARGE, "the resultant has too many possible monomials: more than %zu",
                 c->options.max_degree);
    cva_resultant_flatten(c, flat, a, f, y, box);
    cva_resultant_flatten(c, flat + 1, b, g, y, box);
    long m = flat[0].len - 1, n = flat[1].len - 1;
    cva_limit_numbers(c, 2,
                      (double)n * (double)(cva_mpz_bits(a) - 1) + (double)m * (double)(cva_mpz_bits(b) - 1));
    cva_zx_poly_resultant_modular(c, determinant, flat, flat + 1);
    mpz_pow_ui(a, a, (unsigned long)n);
    mpz_pow_ui(b, b, (unsigned long)m);
    mpz_mul(a, a, b);
    cva_mpoly_unflatten(c, r, determinant, a, box);
}

/* The coefficients of the powers of y, constant term first. Uses up f. */
static cva_mpoly *cva_mpoly_coefficients(curvealg_ctx *c, cva_mpoly *f, long y) {
    long degree = cva_mpoly_degree(f, y);
    cva_mpoly *coefficients = cva_mpolys_new(c, degree + 1, f->vars);
    for (long i = 0; i <= degree; i++)
        cva_mpoly_take_coefficient(c, coefficients + i, f, y, i);
    return coefficients;
}

enum { CVA_MOST_MINOR_ROWS = 16 };

/* minors[s] is the determinant of the rows in the set s and as many first columns. Each is complete before
 * its turn, when it is passed on to the larger sets. Uses up f and g. */
static void cva_resultant_by_minors(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f, cva_mpoly *g, long y) {
    long m = cva_mpoly_degree(f, y), n = cva_mpoly_degree(g, y), all = (1L << (m + n)) - 1;
    const cva_mpoly *a = cva_mpoly_coefficients(c, f, y), *b = cva_mpoly_coefficients(c, g, y);
    cva_mpoly *minors = cva_mpolys_new(c, all + 2, r->vars), *product = minors + all + 1;
    cva_mpoly_set_si(c, minors, 1);
    for (long set = 0; set < all; set++) {
        long column = 0, later_rows = 0;
        for (long rest = set; rest; rest >>= 1)
            column += rest & 1;
        cva_mpoly_normalize(c, minors + set);
        for (long row = m + n - 1; row >= 0; row--) {
            long power = row < n ? m + row - column : row - column, degree = row < n ? m : n;
            if (set >> row & 1) {
                later_rows++;
            } else if (power >= 0 && power <= degree) {
                cva_mpoly_mul(c, product, minors + set, (row < n ? a : b) + power);
                if (later_rows % 2)
                    cva_mpoly_negate(c, product);
                cva_mpoly_append(c, minors + (set | 1L << row), product);
            }
        }
        cva_mpoly_truncate(minors + set, 0);
    }
    cva_mpoly_normalize(c, minors + all);
    cva_mpoly_swap(r, minors + all);
}

/* Whether the minors promise less work than the box: a rough guess, on which no answer depends. */
static bool cva_resultant_is_sparse(const cva_mpoly *f, const cva_mpoly *g, long y, const cva_support *box) {
    double m = (double)cva_mpoly_degree(f, y), n = (double)cva_mpoly_degree(g, y);
    double terms = cva_count_choices(n, (double)cva_mpoly_len(f) - 1) *
                   cva_count_choices(m, (double)cva_mpoly_len(g) - 1);
    return m + n <= (double)CVA_MOST_MINOR_ROWS && cva_support_box_size(box) > fmax(terms, 1000);
}

/* Uses up f and g. */
static void cva_mpoly_resultant(curvealg_ctx *c, cva_mpoly *r, cva_mpoly *f, cva_mpoly *g, long y) {
    long m = cva_mpoly_degree(f, y), n = cva_mpoly_degree(g, y);
    if (m < 0 || n < 0) {
        cva_mpoly_truncate(r, 0);
    } else if (m == 0 || n == 0) {
        cva_mpoly_pow(c, r, m == 0 ? f : g, m + n, 0);
    } else {
        cva_support box = cva_resultant_box(c, f, g, y);
        if (cva_resultant_is_sparse(f, g, y, &box))
            cva_resultant_by_minors(c, r, f, g, y);
        else
            cva_resultant_by_substitution(c, r, f, g, y, &box);
    }
}

static void cva_poly_resultant(curvealg_ctx *c, curvealg_poly **result, const curvealg_poly *f,
                               const curvealg_poly *g, const char *variable,
                               const curvealg_resultant_options *options) {
    uint64_t p = options ? options->modulus : 0;
    cva_require(c, result, "resultant");
    cva_require(c, f, "f");
    cva_require(c, g, "g");
    cva_require(c, variable, "variable");
    cva_check_modulus(c, p);
    cva_names gone = {&variable, 1}, names = cva_names_union(c, gone, cva_names_union(c, f->names, g->names));
    cva_names others = {names.at + 1, names.count - 1};
    cva_mpoly *a = cva_poly_in_names(c, f, names), *b = cva_poly_in_names(c, g, names);
    curvealg_poly determinant = {cva_mpolys_new(c, 1, names.count), names}, *r = cva_poly_new(c, others);
    cva_mpoly_reduce(c, a, p);
    cva_mpoly_reduce(c, b, p);
    cva_mpoly_resultant(c, determinant.sparse, a, b, 0);
    cva_mpoly_reduce(c, determinant.sparse, p);
    cva_mpoly_swap(r->sparse, cva_poly_in_names(c, &determinant, others));
    *result = r;
}

CURVEALG_API curvealg_status curvealg_poly_resultant(curvealg_ctx *ctx, curvealg_poly **resultant,
                                                     const curvealg_poly *f, const curvealg_poly *g,
                                                     const char *variable,
                                                     const curvealg_resultant_options *options) {
    CVA_ENTRY(ctx, cva_poly_resultant(ctx, resultant, f, g, variable, options));
}

#endif
