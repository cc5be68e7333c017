/* The geometric genus, by Hurwitz's formula. The s absolute factors of an irreducible curve of degree d in y
 * are conjugate, so they share a genus g, and s (2 g - 2) = -2 d + the sum of e - 1 over all places. */
#ifndef CVA_CURVE_GENUS_H
#define CVA_CURVE_GENUS_H

#include "../puiseux/finite.h"

struct curvealg_genera {
    cva_list *values; /* of long, rising */
    bool proved;
};

/* The sum of e - 1 over the places above the roots of a monic squarefree polynomial, or -1 as below. */
static long cva_ramification_over(cva_fp_ring *k, const cva_zx_poly *f, const cva_fp_poly *centres) {
    cva_list *factors = cva_fp_factors_new(k);
    long sum = 0;
    if (centres->len > 1)
        cva_fp_poly_factor_squarefree(k, factors, centres, 1);
    for (long i = 0; i < factors->len && sum >= 0; i++) {
        cva_mark turn = cva_enter(k->ctx);
        const cva_fp_poly *centre = &cva_fp_factor_at(factors, i)->poly;
        const cva_polygon_tree *tree = cva_modular_tree(k, f, centre);
        sum = tree ? sum + (centre->len - 1) * cva_tree_ramification(tree) : -1;
        cva_leave(k->ctx, turn);
    }
    return sum;
}

/* The sum of e - 1 over all places modulo p, or -1 if the curve does not stay squarefree and primitive. Over
 * a simple root of the discriminant there is one place with e = 2, and no other ramifies. The resultant need
 * only be right modulo p. */
static long cva_total_ramification(cva_fp_ring *k, const cva_sheeted *cover, const cva_z_poly *resultant) {
    curvealg_ctx *c = k->ctx;
    cva_fp_poly *discriminant = cva_fp_polys_new(k, 3), *lead = discriminant + 1, *origin = discriminant + 2;
    cva_list *parts = cva_fp_factors_new(k);
    cva_fp_poly_set_z(k, discriminant, resultant);
    cva_fp_poly_set_z(k, lead, cva_zx_poly_lead(cover->f));
    if (discriminant->len == 0 || lead->len == 0)
        return -1;
    cva_fp_poly_divrem(k, discriminant, NULL, discriminant, lead);
    cva_fp_poly_squarefree(k, parts, discriminant);
    cva_fp_poly_set_variable(k, origin);
    long sum = cva_ramification_over(k, cva_sheeted_at_infinity(c, cover).f, origin);
    for (long i = 0; i < parts->len && sum >= 0; i++) {
        const cva_fp_factor *part = cva_fp_factor_at(parts, i);
        long more =
            part->multiplicity == 1 ? part->poly.len - 1 : cva_ramification_over(k, cover->f, &part->poly);
        sum = more < 0 ? -1 : sum + more;
    }
    return sum;
}

/* Twice the area of the Newton polygon, less the lattice points on its boundary. By Pick's formula that is
 * 2 I - 2 for I interior points. Sets *area to twice the area. */
static int64_t cva_polygon_canonical_degree(curvealg_ctx *c, int64_t *area, const cva_zx_poly *f) {
    long *heights = CVA_SCRATCH(c, long, 2 * f->len), *corners = heights + f->len;
    int64_t boundary = 0;
    *area = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (long j = 0; j < f->len; j++)
            heights[j] =
                sign < 0 && f->coeffs[j].len ? cva_z_poly_valuation(c, f->coeffs + j) : f->coeffs[j].len - 1;
        boundary += sign * (heights[0] + heights[f->len - 1]);
        for (long v = cva_hull_corners(corners, heights, f->len, sign) - 1; v > 0; v--) {
            long left = corners[v - 1], right = corners[v];
            *area += sign * (int64_t)(right - left) * (heights[left] + heights[right]);
            boundary += cva_gcd_long(right - left, labs(heights[right] - heights[left]));
        }
    }
    return *area - boundary;
}

/* Whether f, which y does not divide, is absolutely irreducible and has the canonical degree of its
 * squarefree image modulo p, because that is the most that its Newton polygon allows.
 *
 * A component has no more genus than its polygon has interior points (Baker). The polygon of a product has
 * the boundary points of its factors' together, and more area. So an image with the polygon of f reaches the
 * bound only if it is irreducible. Then reduction cannot have raised the genus (Deuring), and f reaches it
 * too. */
static bool cva_reaches_baker_bound(curvealg_ctx *c, const cva_zx_poly *f, uint32_t p,
                                    long canonical_degree) {
    int64_t area = 0;
    for (long j = 0; j < f->len; j++) {
        cva_z_tick(c, f->coeffs[j].coeffs, f->coeffs[j].len);
        for (long i = 0; i < f->coeffs[j].len; i++)
            if (mpz_sgn(f->coeffs[j].coeffs + i) != 0 && mpz_divisible_ui_p(f->coeffs[j].coeffs + i, p))
                return false;
    }
    return cva_polygon_canonical_degree(c, &area, f) == canonical_degree && area > 0;
}

/* The sum of e - 1 over all places of a curve over Q. Most curves reach Baker's bound, and then one image of
 * the resultant is enough, and *irreducible is set. The others need the whole of it to prove a prime good. */
static long cva_rational_ramification(curvealg_ctx *c, bool *irreducible, const cva_sheeted *cover,
                                      curvealg_prime_choice choice) {
    cva_fp_ring *k = CVA_NEW(c, cva_fp_ring, 1);
    long ramification = -1, sheets = cover->f->len - 1;
    if (choice == CURVEALG_PRIME_LAS_VEGAS && sheets >> CVA_PRIME_BITS == 0) {
        cva_z_poly *image = cva_z_polys_new(c, 1);
        uint32_t p = cva_zx_poly_resultant_image(c, image, cover->f, cover->slope);
        *k = cva_fp_ring_make(c, p);
        ramification = cva_total_ramification(k, cover, image);
        *irreducible =
            ramification >= 0 && cva_reaches_baker_bound(c, cover->f, p, ramification - 2 * sheets);
        if (*irreducible)
            return ramification;
    }
    cva_prime_search search = cva_prime_search_make(c, cover, NULL, choice);
    if (ramification >= 0 && !cva_prime_is_good(k, &search))
        ramification = -1;
    while (ramification < 0) {
        *k = cva_prime_search_next(c, &search);
        ramification = cva_total_ramification(k, cover, cva_sheeted_resultant(c, cover));
    }
    return ramification;
}

/* 2 g - 2, summed over the absolute factors of an irreducible f with two sheets or more. May set
 * *irreducible, if there is only one. */
static long cva_canonical_degree(curvealg_ctx *c, bool *irreducible, const cva_zx_poly *f,
                                 const curvealg_genera_options *options) {
    cva_sheeted cover = cva_sheeted_of_squarefree(c, f, options->modulus);
    if (!options->modulus)
        return cva_rational_ramification(c, irreducible, &cover, options->prime) - 2 * (f->len - 1);
    cva_fp_ring *k = CVA_NEW(c, cva_fp_ring, 1);
    *k = cva_fp_ring_make(c, options->modulus);
    cva_require_tame(c, options->modulus, f->len - 1);
    long ramification = cva_total_ramification(k, &cover, cva_sheeted_resultant(c, &cover));
    cva_assert(c, ramification >= 0, "the roots of an irreducible curve separate");
    return ramification - 2 * (f->len - 1);
}

/* Appends the genus of each absolute factor of an irreducible part, which it uses up. The curve is projected
 * along the axis that gives the fewer sheets. */
static void cva_genera_add(cva_list *genera, const cva_field *field, cva_part *part,
                           const curvealg_genera_options *options) {
    curvealg_ctx *c = field->ctx;
    cva_mark scope = cva_enter(c);
    long y = cva_mpoly_degree(&part->poly, 0) < cva_mpoly_degree(&part->poly, 1) ? 0 : 1;
    long sheets = cva_mpoly_degree(&part->poly, y), genus = 0;
    long count = sheets == 0 ? cva_mpoly_degree(&part->poly, 1 - y) : 1;
    if (sheets > 1) {
        cva_zx_poly *f = cva_zx_polys_new(c, 1);
        cva_mpoly_get_zx(c, f, cva_z_vec(c, 1), &part->poly, 1 - y, y);
        bool irreducible = false;
        long degree = cva_canonical_degree(c, &irreducible, f, options);
        if (!irreducible && cva_gcd_long(labs(degree) / 2, sheets) > 1) {
            cva_make_absolute(field, part, CURVEALG_FACTOR_DEFAULT);
            count = part->field.len - 1;
        }
        genus = degree / (2 * count) + 1;
        cva_assert(c, genus >= 0 && degree == count * (2 * genus - 2), "Hurwitz's formula gives a genus");
    }
    for (; count > 0; count--)
        *(long *)cva_list_push(c, genera) = genus;
    cva_leave(c, scope);
}

static int cva_genus_compare(const void *a, const void *b) {
    return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

static void cva_genus(curvealg_ctx *c, curvealg_genera **result, const curvealg_poly *f,
                      const curvealg_genera_options *given) {
    curvealg_genera_options options = {0, CURVEALG_PRIME_LAS_VEGAS};
    if (given)
        options = *given;
    cva_require(c, result, "genera");
    cva_check_prime_choice(c, options.prime, options.modulus);
    cva_curve_integral(c, f);
    curvealg_genera *genera = (curvealg_genera *)cva_object_new(c, sizeof(curvealg_genera));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(genera));
    genera->values = cva_list_new(c, sizeof(long), NULL);
    cva_use_pool(c, previous);
    genera->proved = options.prime != CURVEALG_PRIME_MONTE_CARLO;
    cva_field field;
    const cva_list *parts = cva_curve_factors(c, &field, f, options.modulus);
    for (long i = 0; i < parts->len; i++)
        cva_genera_add(genera->values, &field, cva_part_at(parts, i), &options);
    if (genera->values->len > 1)
        qsort(genera->values->items, (size_t)genera->values->len, sizeof(long), cva_genus_compare);
    *result = genera;
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_genera_compute(curvealg_ctx *ctx, curvealg_genera **genera,
                                                     const curvealg_poly *f,
                                                     const curvealg_genera_options *options) {
    CVA_ENTRY(ctx, cva_genus(ctx, genera, f, options));
}

CURVEALG_API size_t curvealg_genera_count(const curvealg_genera *genera) {
    return genera ? (size_t)genera->values->len : 0;
}

CURVEALG_API size_t curvealg_genera_at(const curvealg_genera *genera, size_t index) {
    return index < curvealg_genera_count(genera) ? (size_t)((const long *)genera->values->items)[index] : 0;
}

CURVEALG_API int curvealg_genera_proved(const curvealg_genera *genera) {
    return genera && genera->proved;
}

#endif
