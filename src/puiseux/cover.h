/* A curve as a cover of the x line, and the points of that line over which it is expanded. Over F_p the
 * polynomials here hold integers that stand for their residues, and no leading one is a multiple of p. */
#ifndef CVA_PUISEUX_COVER_H
#define CVA_PUISEUX_COVER_H

#include "../factor/factor_api.h"
#include "../poly/zx_gcd.h"
#include "../poly/zx_resultant.h"
#include "tree.h"

typedef struct cva_sheeted {
    uint64_t p;            /* the characteristic */
    cva_zx_poly *f;        /* the factors of the input that involve y, once each */
    cva_zx_poly *slope;    /* its derivative in y */
    cva_zx_poly *weighted; /* weighted / f is the logarithmic derivative of the input in y */
    long most_repeated;    /* a bound on the multiplicities of those factors */
    cva_z_poly *verticals; /* over Q, the other factors */
    cva_z_poly *resultant; /* of f and its slope; 0 until it is needed */
} cva_sheeted;

/* A class of conjugate points: the roots of an irreducible polynomial. At infinity that is x, and stands for
 * 1 / x. */
typedef struct cva_centre {
    cva_z_poly poly;
    bool infinite;
} cva_centre;

static cva_sheeted cva_sheeted_make(curvealg_ctx *c, uint64_t p) {
    cva_zx_poly *curves = cva_zx_polys_new(c, 3);
    cva_z_poly *lines = cva_z_polys_new(c, 2);
    cva_sheeted cover = {p, curves, curves + 1, curves + 2, 1, lines, lines + 1};
    return cover;
}

/* Does nothing if p = 0. */
static void cva_z_poly_residues(curvealg_ctx *c, cva_z_poly *f, uint64_t p) {
    if (p == 0)
        return;
    cva_fp_ring k = cva_fp_ring_make(c, p);
    cva_tick(c, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_fp residue = 0;
        cva_fp_set_mpz(&k, &residue, f->coeffs + i);
        cva_mpz_set_u64(f->coeffs + i, residue);
    }
    cva_z_poly_normalize(c, f, f->len);
}

static void cva_zx_poly_residues(curvealg_ctx *c, cva_zx_poly *f, uint64_t p) {
    for (long i = 0; i < f->len; i++)
        cva_z_poly_residues(c, f->coeffs + i, p);
    cva_zx_poly_normalize(c, f, f->len);
}

/* For f squarefree and primitive in y. In the current scope, as are all covers. */
static cva_sheeted cva_sheeted_of_squarefree(curvealg_ctx *c, const cva_zx_poly *f, uint64_t p) {
    cva_sheeted cover = cva_sheeted_make(c, p);
    cva_zx_poly_set(c, cover.f, f);
    cva_zx_poly_derivative(c, cover.slope, f);
    return cover;
}

/* For any f != 0 over Q. */
static cva_sheeted cva_sheeted_over_q(curvealg_ctx *c, const cva_zx_poly *f) {
    cva_sheeted cover = cva_sheeted_make(c, 0);
    cva_zx_poly *repeated = cva_zx_polys_new(c, 1);
    cva_zx_poly_set(c, cover.f, f);
    cva_zx_poly_extract_content(c, cover.verticals, cover.f);
    cva_zx_poly_derivative(c, cover.weighted, cover.f);
    if (cover.f->len > 1) {
        cva_zx_poly_extract_gcd(c, repeated, cover.f, cover.weighted);
        cover.most_repeated = repeated->len;
    }
    cva_zx_poly_derivative(c, cover.slope, cover.f);
    return cover;
}

/* The irreducible factors of a curve over the prime field. Their variables are the plane's, and one more. */
static cva_list *cva_curve_factors(curvealg_ctx *c, cva_field *field, const curvealg_poly *f, uint64_t p) {
    cva_names plane = cva_poly_plane(c, f);
    curvealg_poly curve = {cva_poly_in_names(c, f, plane), plane};
    curvealg_factorization_options options = cva_factor_options(c, NULL);
    options.modulus = p;
    cva_factor_input input = cva_factor_input_make(c, &curve, &options);
    cva_list *parts = cva_parts_new(c);
    cva_field_factor(&input.field, parts, input.f, 1);
    *field = input.field;
    return parts;
}

static void cva_require_tame(curvealg_ctx *c, uint64_t p, long degree) {
    if (p != 0 && p <= (uint64_t)degree)
        cva_fail(c, CURVEALG_NO_ANSWER,
                 "the characteristic %llu is too small: Puiseux series need one above the degree %ld",
                 (unsigned long long)p, degree);
}

static cva_sheeted cva_sheeted_over_fp(curvealg_ctx *c, const curvealg_poly *f, uint64_t p) {
    cva_field field;
    const cva_list *parts = cva_curve_factors(c, &field, f, p);
    cva_sheeted cover = cva_sheeted_make(c, p);
    cva_zx_poly *factor = cva_zx_polys_new(c, 2), *slope = factor + 1;
    cva_z_poly *multiplicity = cva_z_polys_new(c, 1);
    long degree = 0;
    cva_zx_poly_set_si(c, cover.f, 1);
    for (long i = 0; i < parts->len; i++) {
        const cva_part *part = cva_part_at(parts, i);
        cva_mpoly_get_zx(c, factor, cva_z_vec(c, 1), &part->poly, 0, 1);
        if (factor->len == 1)
            continue;
        degree += part->multiplicity * (factor->len - 1);
        cover.most_repeated = cva_max(cover.most_repeated, part->multiplicity);
        cva_z_poly_set_si(c, multiplicity, part->multiplicity);
        cva_zx_poly_derivative(c, slope, factor);
        cva_zx_poly_scale(c, slope, slope, multiplicity);
        cva_zx_poly_mul(c, cover.weighted, cover.weighted, factor);
        cva_zx_poly_addmul(c, cover.weighted, cover.f, slope, 1);
        cva_zx_poly_mul(c, cover.f, cover.f, factor);
        cva_zx_poly_residues(c, cover.weighted, p);
        cva_zx_poly_residues(c, cover.f, p);
    }
    cva_require_tame(c, p, degree);
    cva_zx_poly_derivative(c, cover.slope, cover.f);
    return cover;
}

/* A user's curve over the integers, in the current scope. */
static cva_zx_poly *cva_curve_integral(curvealg_ctx *c, const curvealg_poly *f) {
    cva_require(c, f, "f");
    cva_zx_poly *integral = cva_zx_polys_new(c, 1);
    cva_poly_get_zx(c, integral, f);
    if (integral->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial is zero, so it defines no curve");
    return integral;
}

static cva_sheeted cva_sheeted_of_poly(curvealg_ctx *c, const curvealg_poly *f, uint64_t p) {
    const cva_zx_poly *integral = cva_curve_integral(c, f);
    cva_sheeted cover = p ? cva_sheeted_over_fp(c, f, p) : cva_sheeted_over_q(c, integral);
    if (cover.f->len < 2)
        cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial does not involve %s, so it has no Puiseux series",
                 cva_poly_plane(c, f).at[1]);
    return cover;
}

/* Its roots are the critical points. */
static const cva_z_poly *cva_sheeted_resultant(curvealg_ctx *c, const cva_sheeted *cover) {
    if (cover->resultant->len == 0) {
        cva_mark scope = cva_enter(c);
        cva_z_poly *resultant = cva_z_polys_new(c, 1);
        cva_zx_poly_resultant_modular(c, resultant, cover->f, cover->slope);
        cva_z_poly_residues(c, resultant, cover->p);
        cva_z_poly_swap(cover->resultant, resultant);
        cva_leave(c, scope);
    }
    return cover->resultant;
}

/* The same curve in the coordinates 1 / x and y. */
static cva_sheeted cva_sheeted_at_infinity(curvealg_ctx *c, const cva_sheeted *cover) {
    cva_sheeted far_side = cva_sheeted_of_squarefree(c, cover->f, cover->p);
    long len = cva_zx_poly_degree_x(cover->f) + 1, degree = cover->f->len - 1;
    far_side.most_repeated = cover->most_repeated;
    cva_zx_poly_set(c, far_side.weighted, cover->weighted);
    cva_zx_poly *curves[] = {far_side.f, far_side.slope, far_side.weighted};
    for (int n = 0; n < 3; n++)
        for (long i = 0; i < curves[n]->len; i++)
            cva_z_poly_reverse(c, curves[n]->coeffs + i, curves[n]->coeffs + i, len);
    if (cover->resultant->len > 0)
        cva_z_poly_reverse(c, far_side.resultant, cover->resultant,
                           cva_stretched_exponent(c, 2 * degree - 1, len - 1, 1));
    return far_side;
}

/* The cover in which the centre's polynomial is meant. */
static cva_sheeted cva_sheeted_around(curvealg_ctx *c, const cva_sheeted *cover, const cva_centre *centre) {
    return centre->infinite ? cva_sheeted_at_infinity(c, cover) : *cover;
}

static void cva_centres_clear(curvealg_ctx *c, void *centres, long count) {
    for (long i = 0; i < count; i++)
        cva_z_polys_clear(c, &((cva_centre *)centres)[i].poly, 1);
}

static cva_list *cva_centres_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(cva_centre), cva_centres_clear);
}

static inline cva_centre *cva_centre_at(const cva_list *centres, long index) {
    return (cva_centre *)cva_list_at(centres, index);
}

static void cva_centres_add_origin(curvealg_ctx *c, cva_list *centres, bool infinite) {
    cva_centre *centre = (cva_centre *)cva_list_push(c, centres);
    centre->infinite = infinite;
    cva_z_poly_set_si(c, &centre->poly, 1);
    cva_z_poly_shift_up(c, &centre->poly, &centre->poly, 1);
}

/* By degree, then by the coefficients, so that the order does not depend on chance. */
static int cva_centre_compare(const void *first, const void *second) {
    const cva_z_poly *f = &((const cva_centre *)first)->poly, *g = &((const cva_centre *)second)->poly;
    long difference = f->len - g->len;
    for (long i = f->len - 1; difference == 0 && i >= 0; i--)
        difference = mpz_cmp(g->coeffs + i, f->coeffs + i);
    return (difference > 0) - (difference < 0);
}

/* Fills an empty list with the roots of f, which is not 0 in characteristic p. */
static void cva_centres_set_roots(curvealg_ctx *c, cva_list *centres, const cva_z_poly *f, uint64_t p) {
    cva_mark scope = cva_enter(c);
    cva_fp_ring k = cva_fp_ring_make(c, p ? p : 2);
    cva_list *factors = p ? cva_fp_factors_new(&k) : cva_z_factors_new(c);
    if (p) {
        cva_fp_poly *image = cva_fp_polys_new(&k, 1);
        cva_fp_poly_set_z(&k, image, f);
        cva_fp_poly_factor(&k, factors, image);
    } else {
        cva_z_poly_factor(c, factors, f);
    }
    for (long i = 0; i < factors->len; i++) {
        cva_z_poly *poly = &((cva_centre *)cva_list_push(c, centres))->poly;
        if (p) {
            const cva_fp_poly *factor = &cva_fp_factor_at(factors, i)->poly;
            cva_z_poly_fit(c, poly, factor->len);
            for (poly->len = 0; poly->len < factor->len; poly->len++)
                cva_mpz_set_u64(poly->coeffs + poly->len, factor->coeffs[poly->len]);
        } else {
            cva_z_poly_swap(poly, &cva_z_factor_at(factors, i)->poly);
        }
    }
    if (centres->len > 1)
        qsort(centres->items, (size_t)centres->len, centres->item_size, cva_centre_compare);
    cva_leave(c, scope);
}

/* The polynomial whose roots a user's centre names. */
static cva_z_poly *cva_centre_equation(curvealg_ctx *c, const curvealg_poly *centre, uint64_t p) {
    long variable = cva_poly_sole_variable(c, centre);
    cva_mpoly *reduced = cva_poly_in_names(c, centre, centre->names);
    cva_z_poly *equation = cva_z_polys_new(c, 1);
    cva_z *denominator = cva_z_vec(c, 1);
    cva_mpoly_reduce(c, reduced, p);
    cva_mpoly_get_z(c, equation, denominator, reduced, variable);
    if (variable < 0) {
        cva_z_poly_neg(c, equation, equation);
        cva_z_poly_set_coefficient(c, equation, 1, denominator);
    }
    if (equation->len < 2)
        cva_fail(c, CURVEALG_BAD_INPUT, "the centre's polynomial is constant modulo %llu",
                 (unsigned long long)p);
    return equation;
}

/* The centres that the options name, in the current scope. */
static cva_list *cva_centres_of_options(curvealg_ctx *c, const cva_sheeted *cover,
                                        const curvealg_puiseux_options *options) {
    cva_list *centres = cva_centres_new(c);
    if (options->centre)
        cva_centres_set_roots(c, centres, cva_centre_equation(c, options->centre, cover->p), cover->p);
    if (options->where == CURVEALG_AT_CRITICAL_POINTS)
        cva_centres_set_roots(c, centres, cva_sheeted_resultant(c, cover), cover->p);
    if (!options->centre)
        cva_centres_add_origin(c, centres, options->where != CURVEALG_AT_CENTRE);
    return centres;
}

#endif
