/* Roots in Q_p, by Panayi's descent through residue classes and then Newton's iteration.
 *
 * On a disc x = a + p^d y, write f = p^m g(y) with g integral and not 0 modulo p. Roots of f in the disc lie
 * over roots of g in F_p, and exactly one lies over a simple root. All polynomials in a ball take the same
 * path as long as each g is known modulo p. */
#ifndef CVA_ROOTS_PADIC_ROOTS_H
#define CVA_ROOTS_PADIC_ROOTS_H

#include "../poly/padic_poly.h"
#include "../poly/z_gcd.h"
#include "fp_roots.h"

/* centre + p^depth Z_p. */
typedef struct cva_padic_disc {
    cva_padic centre;
    long depth;
    long slope;           /* once it holds one root: the valuation of (f(x) - f(y)) / (x - y) on it */
    cva_padic_poly local; /* until then: f(centre + p^depth y) */
} cva_padic_disc;

static void cva_padic_discs_clear(curvealg_ctx *c, void *discs, long count) {
    for (cva_padic_disc *disc = (cva_padic_disc *)discs; count > 0; count--, disc++) {
        cva_padic_clear(c, &disc->centre);
        cva_padic_polys_clear(c, &disc->local, 1);
    }
}

static cva_list *cva_padic_discs_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(cva_padic_disc), cva_padic_discs_clear);
}

static cva_padic_disc *cva_padic_discs_push(cva_padic_ring *k, cva_list *discs) {
    cva_padic_disc *disc = (cva_padic_disc *)cva_list_push(k->ctx, discs);
    cva_padic_init(k, &disc->centre);
    return disc;
}

/* f(y) <- f(p^n y). */
static void cva_padic_poly_dilate(cva_padic_ring *k, cva_padic_poly *f, long n) {
    cva_padic_limit_exponent(k->ctx,
                             fabs((double)n * (double)f->len) < (double)CVA_PADIC_EXACT ? 0 : LONG_MAX);
    cva_padic_tick(k, f->coeffs, f->len);
    for (long i = 1; i < f->len; i++)
        cva_padic_shift(k, f->coeffs + i, f->coeffs + i, i * n);
}

/* A lower bound on the valuations of the roots, from the last edge of the Newton polygon. */
static long cva_padic_root_bound(const cva_padic_poly *f) {
    long degree = cva_padic_poly_degree(f), bound = CVA_PADIC_EXACT;
    for (long i = 0; i < degree; i++)
        if (f->coeffs[i].valuation != CVA_PADIC_EXACT)
            bound = cva_min(bound, (f->coeffs[i].valuation - f->coeffs[degree].valuation) / (degree - i) - 1);
    return bound;
}

/* Moves the classes of `disc` that hold one root to `found`, and those that may hold more to `pending`. */
static bool cva_padic_disc_split(cva_padic_ring *k, cva_list *found, cva_list *pending,
                                 const cva_padic_disc *disc) {
    const cva_padic_poly *g = &disc->local;
    long level = cva_padic_vec_valuation(g->coeffs, 1, g->len);
    if (cva_padic_vec_precision(g->coeffs, 1, g->len) <= level)
        return false;
    cva_fp_ring field = cva_fp_ring_make(k->ctx, k->p);
    cva_fp_poly *residue = cva_fp_polys_new(&field, 1);
    cva_fp_poly_pad(&field, residue, g->len);
    for (long i = 0; i < g->len; i++)
        if (g->coeffs[i].valuation == level)
            cva_fp_set_mpz(&field, residue->coeffs + i, &g->coeffs[i].unit);
    cva_fp_poly_normalize(&field, residue, g->len);
    cva_fp_root *roots = CVA_SCRATCH(k->ctx, cva_fp_root, residue->len);
    cva_padic *digit = cva_padic_vec(k, 1);
    for (long i = cva_fp_poly_roots(&field, roots, residue) - 1; i >= 0; i--) {
        cva_padic_disc *child = cva_padic_discs_push(k, roots[i].multiplicity == 1 ? found : pending);
        cva_mpz_set_u64(&digit->unit, roots[i].value);
        cva_padic_set_mpz(k, digit, &digit->unit);
        cva_padic_shift(k, &child->centre, digit, disc->depth);
        cva_padic_add(k, &child->centre, &child->centre, &disc->centre);
        if (!cva_padic_is_exact(&child->centre))
            return false;
        child->depth = disc->depth + 1;
        child->slope = level - disc->depth;
        if (roots[i].multiplicity == 1)
            continue;
        if (roots[i].value == 0)
            cva_padic_poly_set(k, &child->local, g);
        else
            cva_padic_poly_taylor_shift(k, &child->local, g, digit);
        cva_padic_poly_dilate(k, &child->local, 1);
    }
    return true;
}

/* Disjoint discs with one root each, for f of positive degree with f(0) not an exact zero and a nonzero
 * leading coefficient. Returns false if the digits of f, or those of the ring, run out. */
static bool cva_padic_isolate(cva_padic_ring *k, cva_list *found, const cva_padic_poly *f) {
    cva_list *pending = cva_padic_discs_new(k->ctx), *current = cva_padic_discs_new(k->ctx);
    cva_padic_disc *first = cva_padic_discs_push(k, pending), *disc = cva_padic_discs_push(k, current);
    first->depth = cva_padic_root_bound(f);
    cva_padic_poly_set(k, &first->local, f);
    cva_padic_poly_dilate(k, &first->local, first->depth);
    bool decided = true;
    while (decided && pending->len > 0) {
        cva_mark scope = cva_enter(k->ctx);
        cva_padic_disc *last = (cva_padic_disc *)cva_list_at(pending, pending->len - 1), spent = *disc;
        *disc = *last;
        *last = spent;
        cva_list_truncate(k->ctx, pending, pending->len - 1);
        decided = cva_padic_disc_split(k, found, pending, disc);
        cva_leave(k->ctx, scope);
    }
    return decided;
}

/* The least of e(i) + i v over the coefficients, where e is the precision or else the valuation. */
static long cva_padic_poly_level(const cva_padic_poly *f, long v, bool of_precision) {
    int64_t least = CVA_PADIC_EXACT;
    for (long i = 0; i < f->len; i++) {
        long exponent = of_precision ? f->coeffs[i].precision : f->coeffs[i].valuation;
        if (exponent != CVA_PADIC_EXACT && exponent + (int64_t)i * v < least)
            least = exponent + (int64_t)i * v;
    }
    return (long)least;
}

/* Shrinks a disc with one root of the exact f to the given depth. In the coordinate of the disc that was last
 * split, of depth `origin`, each of Newton's steps doubles the digits. */
static void cva_padic_disc_refine(cva_padic_ring *k, cva_padic_disc *disc, const cva_padic_poly *f,
                                  const cva_padic_poly *derivative, long origin, long depth) {
    cva_mark scope = cva_enter(k->ctx);
    cva_padic *value = cva_padic_vec(k, 2), *slope = value + 1, *x = &disc->centre;
    long lowest_term = cva_padic_poly_level(f, cva_min(x->valuation, disc->depth), false);
    while (disc->depth < depth) {
        disc->depth = cva_min(depth, 2 * disc->depth - origin);
        k->digits = disc->depth + disc->slope - lowest_term + 1;
        cva_padic_poly_evaluate(k, value, f, x);
        cva_padic_poly_evaluate(k, slope, derivative, x);
        cva_padic_div(k, value, value, slope);
        cva_padic_sub(k, x, x, value);
        cva_assert(k->ctx, slope->valuation == disc->slope && x->precision >= disc->depth,
                   "Newton's step keeps its digits");
        cva_padic_truncate(k, x, x, disc->depth);
        cva_padic_centre(k, x, x);
    }
    cva_leave(k->ctx, scope);
}

/* With r the root of the centre of f, the root of f + df is r - df(r) / slope. So its precision depends on
 * the valuation of r, which may show only as r is refined. An exact f gets `wanted`, and at least one digit.
 */
static void cva_padic_disc_finish(cva_padic_ring *k, cva_padic *root, cva_padic_disc *disc,
                                  const cva_padic_poly *f, const cva_padic_poly *centres, long wanted) {
    const long origin = disc->depth - 1;
    long precision = 0;
    for (;;) {
        long valuation = cva_min(disc->centre.valuation, disc->depth);
        long error = cva_padic_poly_level(f, valuation, true);
        precision = error == CVA_PADIC_EXACT ? cva_max(wanted, valuation + 1) : error - disc->slope;
        if (precision <= disc->depth)
            break;
        cva_padic_disc_refine(k, disc, centres, centres + 1, origin, precision);
    }
    k->digits = CVA_PADIC_EXPONENT_LIMIT;
    cva_padic_truncate(k, root, &disc->centre, cva_max(precision, origin + 1));
}

/* Orders disjoint balls by valuation, and then by their units. */
static int cva_padic_compare(const void *left, const void *right) {
    const cva_padic *a = (const cva_padic *)left, *b = (const cva_padic *)right;
    if (a->valuation != b->valuation)
        return a->valuation < b->valuation ? -1 : 1;
    return mpz_cmp(&a->unit, &b->unit);
}

/* Writes disjoint balls, each of which holds one distinct root of every polynomial in f, and which hold all
 * their roots in Q_p. There is room for deg f of them. Returns their number, or -1 if f is too coarse to
 * tell. An exact f has no repeated root other than 0. */
static long cva_padic_poly_roots(curvealg_ctx *c, uint64_t p, cva_padic *roots, const cva_padic_poly *f,
                                 long wanted) {
    if (mpz_sgn(&cva_padic_poly_lead(f)->unit) == 0)
        return -1;
    cva_mark scope = cva_enter(c);
    cva_padic_ring *k = cva_padic_ring_new(c, p, 1);
    cva_padic_poly *g = cva_padic_polys_new(k, 3), *centres = g + 1;
    cva_list *found = cva_padic_discs_new(c);
    long zeros = cva_padic_poly_valuation(k, f), enough = 0;
    k->digits = CVA_PADIC_EXPONENT_LIMIT;
    cva_padic_poly_slice(k, g, f, zeros, f->len);
    cva_padic_poly_set(k, centres, g);
    long level = cva_padic_vec_valuation(g->coeffs, 1, g->len);
    for (long i = 0; i < g->len; i++) {
        cva_padic_centre(k, centres->coeffs + i, g->coeffs + i);
        if (!cva_padic_is_exact(g->coeffs + i))
            enough = cva_max(enough, 64 + g->coeffs[i].precision - level);
    }
    cva_padic_poly_derivative(k, centres + 1, centres);

    bool decided = g->len == 1;
    for (k->digits = 16; !decided && (enough == 0 || k->digits / 4 < enough); k->digits *= 2) {
        cva_limit_numbers(c, 4.0 * (double)g->len, (double)k->digits * k->digit_bits);
        cva_list_truncate(c, found, 0);
        decided = cva_padic_isolate(k, found, g);
    }
    long count = 0;
    for (; decided && count < found->len; count++) {
        cva_limit_numbers(c, (double)found->len, (double)wanted * k->digit_bits);
        cva_padic_disc_finish(k, roots + count, (cva_padic_disc *)cva_list_at(found, count), g, centres,
                              wanted);
        decided = zeros == 0 || mpz_sgn(&roots[count].unit) != 0;
    }
    if (decided && zeros > 0)
        cva_padic_set_si(k, roots + count++, 0);
    if (decided)
        qsort(roots, (size_t)count, sizeof *roots, cva_padic_compare);
    cva_leave(c, scope);
    return decided ? count : -1;
}

/* The distinct roots of f != 0, each with at least the given precision. */
static long cva_z_poly_padic_roots(curvealg_ctx *c, uint64_t p, cva_padic *roots, const cva_z_poly *f,
                                   long precision) {
    cva_mark scope = cva_enter(c);
    cva_z_poly *simple = cva_z_polys_new(c, 3), *derivative = simple + 1;
    cva_z_poly_set(c, simple, f);
    cva_z_poly_derivative(c, derivative, f);
    cva_z_poly_extract_gcd(c, simple + 2, simple, derivative);
    cva_padic_ring *k = cva_padic_ring_new(c, p, 1);
    cva_padic_poly *image = cva_padic_polys_new(k, 1);
    k->digits = cva_z_poly_bits(simple);
    cva_padic_poly_set_z(k, image, simple);
    long count = cva_padic_poly_roots(c, p, roots, image, precision);
    cva_leave(c, scope);
    return count;
}

#endif
