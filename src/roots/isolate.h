/* Real root isolation: in words if they suffice, and otherwise by subdividing a few ranges that cover the
 * roots. The ranges are independent tasks, and do not depend on the number of threads. */
#ifndef CVA_ROOTS_ISOLATE_H
#define CVA_ROOTS_ISOLATE_H

#include "../base/parallel.h"
#include "bernstein.h"
#include "subdivide.h"

/* A part of a half-line. */
typedef struct cva_root_range {
    cva_half_line line;
    const cva_isolation_options *options;
    cva_dyadic *ends;
    cva_list *pieces;
    bool done;
} cva_root_range;

/* An e such that every root on the half-line is below 2^e, by Kioustelidis's bound: twice the largest
 * |c_i / c_n|^(1 / (n - i)) over the terms that may oppose the leading one. False if there is no such term.
 */
static bool cva_half_line_bound(const cva_half_line *line, long *bound) {
    const cva_terms *f = line->f;
    long last = f->count - 1, lead = cva_terms_lower(f, last).exp - 1;
    *bound = LONG_MIN;
    for (long i = 0; i < last; i++) {
        long gap = cva_terms_degree(f) - cva_terms_exponent(f, i), excess = line->sizes[i].exp - lead;
        int agreement =
            cva_certain_sign(f->coeffs + i, 0, cva_terms_radius(f, i)) * mpz_sgn(f->coeffs + last);
        if (!cva_mag_is_zero(line->sizes[i]) && (gap % 2 ? line->sign : 1) * agreement <= 0)
            *bound = cva_max(*bound, 1 + (excess > 0 ? (excess + gap - 1) / gap : excess / gap));
    }
    return *bound != LONG_MIN;
}

/* An e <= bound such that about half of the complex roots are below 2^e: there a middle term is the largest.
 */
static long cva_half_line_median(const cva_half_line *line, long bound) {
    long exp = bound;
    for (long step = 32; step > 0; step /= 2) {
        long leader = cva_largest_term(line, (double)(exp - step) + 0.5);
        if (cva_terms_exponent(line->f, leader) >= cva_terms_degree(line->f) / 2)
            exp -= step;
    }
    return exp;
}

/* Sets up to two ranges, rising, that cover the roots on the half-line. Returns their number. */
static long cva_half_line_cover(curvealg_ctx *c, cva_root_range *ranges, cva_half_line line,
                                const cva_isolation_options *options) {
    enum { TWO_FROM_TERMS = 256 };
    long bound = 0;
    bool bounded = cva_half_line_bound(&line, &bound);
    if (cva_mag_is_zero(cva_terms_lower(line.f, 0)))
        bound = cva_max(bound, 0); /* a root at the origin needs room on both sides */
    else if (!bounded)
        return 0;
    long median = line.f->count >= TWO_FROM_TERMS ? cva_half_line_median(&line, bound) : bound;
    long hole = options ? options->holes[line.sign > 0] : 0, count = median < bound || hole ? 2 : 1;
    cva_dyadic *ends = cva_dyadics_new(c, 5), *radius = ends + 4;
    cva_dyadic_set_si(radius, hole > 0, -hole);
    cva_dyadic_set_si(ends + 2, 1, hole ? 0 : median);
    cva_dyadic_sub(ends + 1, ends + 2, radius);
    cva_dyadic_add(ends + 2, ends + 2, radius);
    cva_dyadic_set_si(ends + 3, 1, bound);
    for (long i = 0; i < count; i++) {
        cva_root_range range = {line, options, ends + 2 * i,
                                cva_list_new(c, sizeof(cva_piece), cva_pieces_clear), false};
        ranges[i] = range;
    }
    return count;
}

static void cva_root_range_task(curvealg_ctx *c, void *data, long index) {
    cva_root_range *range = (cva_root_range *)data + index;
    range->done = cva_subdivide(c, range->pieces, range->line, range->ends, range->ends + 1, range->options);
}

/* Copies the ranges' pieces to the end of the list. Returns whether all are done. */
static bool cva_root_ranges_gather(curvealg_ctx *c, cva_list *pieces, const cva_root_range *ranges,
                                   long count) {
    bool done = true;
    for (const cva_root_range *range = ranges; range < ranges + count; range++) {
        done = done && range->done;
        for (long i = 0; i < range->pieces->len; i++) {
            const cva_piece *from = (const cva_piece *)cva_list_at(range->pieces, i);
            cva_piece *to = cva_pieces_push(c, pieces, from->signs);
            cva_dyadic_set(to->ends, from->ends);
            cva_dyadic_set(to->ends + 1, from->ends + 1);
        }
    }
    return done;
}

/* Turns the pieces of f(-x) into pieces of f. */
static void cva_pieces_reflect(cva_list *list) {
    cva_piece *pieces = (cva_piece *)list->items;
    for (long i = 0; i < list->len; i++) { /* end 0 of piece i trades with end 1 of its mirror image */
        cva_piece *mirror = pieces + list->len - 1 - i;
        int sign = pieces[i].signs[0];
        pieces[i].signs[0] = mirror->signs[1];
        mirror->signs[1] = sign;
        cva_dyadic_swap(pieces[i].ends, mirror->ends + 1);
        cva_dyadic_neg(pieces[i].ends, pieces[i].ends);
        cva_dyadic_neg(mirror->ends + 1, mirror->ends + 1);
    }
}

/* Joins pieces across ends of unknown sign, and keeps the runs whose outer signs differ. An outer sign that a
 * run lacks was known to its neighbour, so it is not that of a root, unless the neighbour was not wanted. */
static bool cva_pieces_to_roots(curvealg_ctx *c, cva_list *roots, cva_terms *f, const cva_list *list) {
    cva_piece *pieces = (cva_piece *)list->items;
    for (long first = 0, last = 0; first < list->len; first = ++last) {
        while (last + 1 < list->len && !pieces[last].signs[1] && !pieces[last + 1].signs[0] &&
               cva_dyadic_cmp(pieces[last].ends + 1, pieces[last + 1].ends) == 0)
            last++;
        cva_dyadic *lo = pieces[first].ends, *hi = pieces[last].ends + 1;
        int below = pieces[first].signs[0] ? pieces[first].signs[0] : cva_terms_sign(c, f, lo);
        int above = pieces[last].signs[1] ? pieces[last].signs[1] : cva_terms_sign(c, f, hi);
        if (f->radii && below * above == 0)
            return false;
        if (below * above >= 0)
            continue;
        curvealg_real *x = cva_reals_push(c, roots, f);
        cva_dyadic_swap(&x->lo, lo);
        cva_dyadic_swap(&x->hi, hi);
        x->sign_below = below;
        if (first < last && !f->radii && cva_terms_vanish_at_dyadic(c, f, pieces[last].ends))
            cva_real_set_exact(x, pieces[last].ends);
        else
            cva_real_try_exact(c, x);
    }
    return true;
}

static bool cva_terms_are_even(const cva_terms *f) {
    for (long i = 0; i < f->count; i++)
        if (cva_terms_exponent(f, i) % 2 != 0 && !cva_mag_is_zero(cva_terms_upper(f, i)))
            return false;
    return true;
}

/* As cva_isolate, for a positive degree. */
static bool cva_isolate_by_models(curvealg_ctx *c, cva_list *roots, cva_terms *f,
                                  const cva_isolation_options *options) {
    cva_mark scope = cva_enter(c);
    long before = roots->len;
    cva_root_range *ranges = CVA_NEW(c, cva_root_range, 4);
    cva_list *pieces = cva_list_new(c, sizeof(cva_piece), cva_pieces_clear);
    cva_half_line line = cva_half_line_make(c, f), mirror = line;
    mirror.sign = -1;
    long negative = cva_half_line_cover(c, ranges, mirror, options);
    bool even = cva_terms_are_even(f) && !(options && (options->lo || options->hi));
    long first_positive = even ? 0 : negative; /* if f(-x) = f(x), the same ranges serve */
    long count = negative + (even ? 0 : cva_half_line_cover(c, ranges + negative, line, options));
    bool done = cva_scale_at_origin(&line, 0) > -DBL_MAX / 2;
    if (done)
        cva_parallel(c, NULL, cva_root_range_task, ranges, count, 2000 * (double)f->count);
    done = done && cva_root_ranges_gather(c, pieces, ranges, negative);
    cva_pieces_reflect(pieces);
    done = done && cva_root_ranges_gather(c, pieces, ranges + first_positive, count - first_positive) &&
           cva_pieces_to_roots(c, roots, f, pieces);
    if (!done)
        cva_list_truncate(c, roots, before);
    cva_leave(c, scope);
    return done;
}

/* Appends the real roots of f, rising, and proves that they are simple. They refer to f, and neighbouring
 * intervals may touch. Returns false, with nothing appended, if the radii or max_precision prevent it;
 * without either, f must have no multiple real root. `options` may be NULL. */
static bool cva_isolate(curvealg_ctx *c, cva_list *roots, cva_terms *f,
                        const cva_isolation_options *options) {
    return cva_terms_degree(f) == 0 || cva_isolate_in_words(c, roots, f) ||
           cva_isolate_by_models(c, roots, f, options);
}

#endif
