/* Lifting from a vertical line to the plane over F_p, by Newton's iteration on series in x.
 *
 * It takes a few products of the size of the curve's bounding box, and its leading coefficient in y may
 * depend on x. So it serves large factors, and narrow curves, which have few sheets for their total degree.
 * A curve is a polynomial in y over the series ring, whose elements also hold whole polynomials in x. */
#ifndef CVA_FACTOR_PLANE_H
#define CVA_FACTOR_PLANE_H

#include "../poly/fp_matrix.h"
#include "line.h"

typedef struct cva_plane_curve {
    cva_fq_ring *series;
    long x, y; /* the variables */
    cva_fp offset;
    cva_fq_poly *f; /* with x + offset for x */
} cva_plane_curve;

static void cva_plane_shift(cva_fp_ring *k, cva_fq_poly *f, cva_fp offset) {
    for (long j = 0; j < f->len && offset != 0; j++)
        cva_fp_poly_taylor_shift(k, f->coeffs + j, f->coeffs + j, &offset);
}

/* With series of `precision` terms, in the current scope. */
static cva_plane_curve cva_plane_make(cva_fp_ring *k, const cva_mpoly *f, long y, const cva_fp *offsets,
                                      long precision) {
    long x = cva_kpoly_other_variable(f, y), len = cva_mpoly_degree(f, y) + 1;
    cva_limit_bytes(k->ctx, 256.0 * (double)len * (double)precision);
    cva_fq_ring *series = cva_fq_series_ring_new(k, precision);
    cva_plane_curve plane = {series, x, y, offsets[x], cva_fq_polys_new(series, 1)};
    cva_fq_poly_pad(series, plane.f, len);
    cva_fp_kpoly_read_columns(k, plane.f->coeffs, f, x, y);
    cva_fq_poly_normalize(series, plane.f, len);
    cva_plane_shift(k, plane.f, plane.offset);
    return plane;
}

/* Sets the split's factor to the monic factor of f above the piece. Returns false unless the piece is a
 * simple divisor of the fibre. */
static bool cva_plane_lift(cva_fq_ring *series, cva_fq_split *split, const cva_fq_poly *f,
                           const cva_fp_poly *piece) {
    cva_fp_ring *k = series->base;
    cva_fp_poly *cofactor = cva_fp_polys_new(k, 2), *inverse = cofactor + 1;
    cva_fp_poly_fit(k, cofactor, f->len);
    for (long j = 0; j < f->len; j++)
        cofactor->coeffs[j] = cva_fq_coordinate(f->coeffs + j, 0);
    cva_fp_poly_normalize(k, cofactor, f->len);
    if (cofactor->len < f->len || cva_fp_poly_divides(k, cofactor, cofactor, piece) != CURVEALG_YES ||
        !cva_fp_poly_invert_mod(k, inverse, cofactor, piece))
        return false;
    cva_fq_poly_set_fp(series, split->factor, piece);
    cva_fq_poly_set_fp(series, split->inverse, inverse);
    if (piece->len == f->len)
        return cva_fq_poly_make_monic(series, split->factor, f);
    cva_fq_split_lift(series, split, f);
    return true;
}

/* As lecerf_classes, for a narrow curve. For a true factor G, the sum of (F / A_j) dA_j/dy over its pieces is
 * (F / G) dG/dy, which has no higher degree in x than F. */
static long cva_plane_classes(cva_fp_ring *k, long *class_of, const cva_mpoly *f, long y,
                              const cva_fp *offsets, const cva_list *pieces, int effort) {
    cva_mark scope = cva_enter(k->ctx);
    long first = cva_mpoly_degree(f, cva_kpoly_other_variable(f, y)) + 1, sheets = cva_mpoly_degree(f, y);
    long levels = cva_lecerf_depth(pieces->len, first, effort), lifted = 0, classes = 0;
    cva_plane_curve plane = cva_plane_make(k, f, y, offsets, first + levels);
    cva_fq_split split = cva_fq_split_make(plane.series, NULL, NULL);
    cva_fp_mat system = cva_fp_mat_new(k, levels * sheets, pieces->len);
    cva_fq_poly *sum = cva_fq_polys_new(plane.series, 1);
    for (; lifted < pieces->len; lifted++) {
        if (!cva_plane_lift(plane.series, &split, plane.f, &cva_fp_factor_at(pieces, lifted)->poly))
            break;
        cva_fq_split_divide(plane.series, &split, plane.f);
        cva_fq_poly_derivative(plane.series, sum, split.factor);
        cva_fq_poly_mul(plane.series, sum, sum, split.cofactor);
        for (long row = 0; row < levels * sum->len; row++)
            *cva_fp_mat_at(system, row, lifted) =
                cva_fq_coordinate(sum->coeffs + row / levels, first + row % levels);
    }
    if (lifted == pieces->len)
        classes = cva_classes_of_equations(k, class_of, system);
    cva_leave(k->ctx, scope);
    return classes;
}

/* Divides g by its content in x. */
static void cva_plane_make_primitive(cva_fp_ring *k, cva_fq_poly *g) {
    cva_fp_poly *content = cva_fp_polys_new(k, 1);
    cva_fp_polys_gcd(k, content, g->coeffs, g->len);
    for (long j = 0; j < g->len && content->len > 1; j++)
        cva_fp_poly_divrem(k, g->coeffs + j, NULL, g->coeffs + j, content);
}

/* r = the polynomial that a monic factor suggests, with the given first coefficient, or 1 if that is NULL. It
 * uses the factor up. A true one times the curve's leading coefficient ends before the last term of the
 * series, and unless the curve is narrow it has the total degree of its fibre. */
static bool cva_plane_write(const cva_plane_curve *plane, cva_mpoly *r, cva_fq_poly *g,
                            const cva_fq *multiplier, bool narrow, const cva_fp *lead) {
    cva_fp_ring *k = plane->series->base;
    cva_fq_poly_scale(plane->series, g, g, multiplier);
    for (long j = 0; j < g->len; j++)
        if (g->coeffs[j].len > (narrow ? plane->series->degree - 1 : g->len - j))
            return false;
    cva_plane_make_primitive(k, g);
    cva_plane_shift(k, g, cva_fp_difference(k, 0, plane->offset));
    uint32_t *monomial = CVA_NEW(k->ctx, uint32_t, r->vars);
    cva_mpoly_truncate(r, 0);
    for (long j = g->len - 1; j >= 0; j--) {
        monomial[plane->y] = (uint32_t)j;
        cva_fp_poly_write_terms(k, r, monomial, g->coeffs + j, plane->x);
    }
    cva_mpoly_sort(k->ctx, r);
    cva_fp scale = 0, one = 1;
    cva_fp_read_terms(k, &scale, r, 0);
    cva_fp_div(k, &scale, lead ? lead : &one, &scale);
    if (scale != 1)
        cva_fp_kpoly_scale(k, r, &scale);
    return true;
}

/* As lift_pieces. Each simple factor is divided out, so the last one takes no lifting. A factor of
 * multiplicity e is a simple one of the derivative of order e - 1. */
static bool cva_plane_lift_pieces(cva_fp_ring *k, cva_part *lifted, const cva_mpoly *f, long y,
                                  const cva_fp *offsets, const cva_fp_factor *pieces, long count,
                                  const cva_fp *lead) {
    cva_mark scope = cva_enter(k->ctx);
    bool narrow = cva_mpoly_degree(f, y) < cva_kpoly_degree(f), found = true;
    long precision = narrow ? cva_mpoly_degree(f, cva_kpoly_other_variable(f, y)) + 2 : 0;
    for (long i = 0; i < count && !narrow; i++)
        precision = cva_max(precision, pieces[i].poly.len);
    cva_plane_curve plane = cva_plane_make(k, f, y, offsets, precision);
    for (long i = 0; i < count && found; i++) {
        cva_mark turn = cva_enter(k->ctx);
        cva_fq_split split = cva_fq_split_make(plane.series, NULL, NULL);
        cva_fq_poly *multiple = cva_fq_polys_new(plane.series, 1);
        cva_fq_poly_set(plane.series, multiple, plane.f);
        for (long order = 1; order < pieces[i].multiplicity; order++)
            cva_fq_poly_derivative(plane.series, multiple, multiple);
        found = cva_plane_lift(plane.series, &split, multiple, &pieces[i].poly);
        if (found && i + 1 < count && pieces[i].multiplicity == 1) {
            cva_fq_split_divide(plane.series, &split, multiple);
            cva_fq_poly_swap(plane.f, split.cofactor);
        }
        found = found && cva_plane_write(&plane, &lifted[i].poly, split.factor, cva_fq_poly_lead(plane.f),
                                         narrow, lead);
        cva_leave(k->ctx, turn);
    }
    cva_leave(k->ctx, scope);
    return found;
}

#endif
