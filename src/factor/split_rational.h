/* One attempt to split a polynomial over Q or a number field. Its fibre is factored exactly; the
 * recombination and the lifting are done modulo word-size primes. */
#ifndef CVA_FACTOR_SPLIT_RATIONAL_H
#define CVA_FACTOR_SPLIT_RATIONAL_H

#include "split_finite.h"

/* The images of pieces, in the current scope; NULL if p divides a denominator. */
static cva_list *cva_fq_pieces_of(cva_fq_ring *k, const cva_nf_factor *pieces, long count) {
    cva_list *images = cva_fq_factors_new(k);
    cva_fq_poly *image = cva_fq_polys_new(k, 1);
    for (long i = 0; i < count; i++) {
        if (!cva_fq_poly_set_nf(k, image, &pieces[i].poly))
            return NULL;
        cva_fq_factors_take(k, images, image, pieces[i].multiplicity);
    }
    return images;
}

/* The same pieces on the faster backend, for a ring of degree 1. */
static cva_list *cva_fp_pieces_of(cva_fq_ring *k, const cva_list *pieces) {
    cva_list *images = cva_fp_factors_new(k->base);
    cva_fp_poly *image = cva_fp_polys_new(k->base, 1);
    for (long i = 0; i < pieces->len; i++) {
        const cva_fq_factor *piece = cva_fq_factor_at(pieces, i);
        cva_fp_poly_set_vec(k->base, image, cva_fq_vec_flatten(k, piece->poly.coeffs, piece->poly.len, 1),
                            piece->poly.len);
        cva_fp_factors_take(k->base, images, image, piece->multiplicity);
    }
    return images;
}

/* Lecerf's classes, modulo the next prime. A true factor has an image there, so they keep their meaning. */
static long cva_nf_lecerf_classes(cva_nf_ring *k, long *class_of, const cva_mpoly *f, const cva_z_line *line,
                                  const cva_list *pieces, cva_search *search) {
    cva_fq_ring *ring = cva_nf_next_image(k, &search->prime);
    const cva_list *images = cva_fq_pieces_of(ring, cva_nf_factor_at(pieces, 0), pieces->len);
    if (!images)
        return 0;
    if (k->degree == 1) {
        cva_fp_line image = cva_fp_line_image(ring->base, line);
        return cva_fp_search_classes(ring->base, class_of, f, &image, cva_fp_pieces_of(ring, images), search);
    }
    cva_fq_line image = cva_fq_line_image(ring, line);
    return cva_fq_search_classes(ring, class_of, f, &image, images, search);
}

/* lift_pieces modulo the next prime. */
static bool cva_nf_lift_image(cva_fq_ring *ring, cva_part *lifted, const cva_mpoly *f, const cva_z_line *line,
                              const cva_nf_factor *pieces, long count, const cva_nf *lead,
                              const cva_search *search) {
    const cva_list *images = cva_fq_pieces_of(ring, pieces, count);
    cva_fq *lead_image = cva_fq_vec(ring, 1);
    if (!images || !cva_fp_poly_set_q(ring->base, lead_image, lead) || lead_image->len == 0)
        return false;
    if (ring->degree == 1) {
        cva_fp_line image = cva_fp_line_image(ring->base, line);
        return cva_fp_search_lift(ring->base, lifted, f, &image,
                                  cva_fp_factor_at(cva_fp_pieces_of(ring, images), 0), count,
                                  lead_image->coeffs, search);
    }
    cva_fq_line image = cva_fq_line_image(ring, line);
    return cva_fq_search_lift(ring, lifted, f, &image, cva_fq_factor_at(images, 0), count, lead_image,
                              search);
}

/* A sparse polynomial over Z, learnt from its images. */
typedef struct cva_mpoly_images {
    cva_exponent_set monomials;
    cva_images numbers;
} cva_mpoly_images;

/* Answers as cva_images_add. */
static bool cva_mpoly_images_add(cva_fp_ring *k, cva_mpoly_images *images, const cva_mpoly *image) {
    cva_fp *residues = CVA_NEW(k->ctx, cva_fp, images->monomials.keys->len + cva_mpoly_len(image));
    for (long i = 0; i < cva_mpoly_len(image); i++)
        cva_fp_read_terms(
            k, residues + cva_exponent_set_find(k->ctx, &images->monomials, cva_mpoly_monomial(image, i)),
            image, i);
    return cva_images_add(k, &images->numbers, residues, images->monomials.keys->len);
}

static void cva_mpoly_images_get(curvealg_ctx *c, cva_mpoly *r, const cva_mpoly_images *images) {
    const cva_z_poly *values = images->numbers.values;
    cva_mpoly_truncate(r, 0);
    for (long i = 0; i < values->len; i++)
        mpq_set_z(cva_mpoly_push(c, r, cva_exponent_set_at(&images->monomials, i)), values->coeffs + i);
    cva_mpoly_normalize(c, r);
}

/* Sets lifted[i] to a candidate with integer numbers for the factor of a normalized f above pieces[i], or
 * returns false. A piece that is no factor's fibre may give numbers that never settle. So it gives up at a
 * size that factors rarely pass, and that doubles with each effort.
 *
 * Numbers may also settle too soon at every start: 2^64 is small modulo each prime just above 2^62. So a lift
 * takes more primes than the last one, whose candidates were wrong. */
static bool cva_nf_lift_pieces(cva_nf_ring *k, cva_part *lifted, const cva_mpoly *f, const cva_z_line *line,
                               const cva_nf_factor *pieces, long count, cva_search *search) {
    curvealg_ctx *c = k->base;
    const cva_nf *lead = cva_nf_integral_scale(k, mpq_numref(cva_mpoly_coefficient(f, 0)));
    cva_mpoly_images *images = CVA_NEW(c, cva_mpoly_images, count);
    for (long i = 0; i < count; i++) {
        images[i].monomials = cva_exponent_set_make(c, f->vars);
        images[i].numbers = cva_images_make(c);
    }
    double bits = (double)cva_mpoly_bits(f) + (double)cva_kpoly_degree(f) + 128;
    for (long j = 0; j < lead->len; j++)
        bits += (double)cva_q_bits(lead->coeffs + j);
    double most_bits = ldexp(bits, search->effort < 40 ? search->effort : 40);
    long taken = 0;
    for (bool settled = false; !settled || taken <= search->images; taken++) {
        cva_mark turn = cva_enter(c);
        cva_fq_ring *ring = cva_nf_next_image(k, &search->prime);
        bool possible = (double)cva_mpz_bits(images->numbers.modulus) < most_bits &&
                        cva_nf_lift_image(ring, lifted, f, line, pieces, count, lead, search);
        settled = true;
        for (long i = 0; i < count && possible; i++)
            settled = cva_mpoly_images_add(ring->base, images + i, &lifted[i].poly) && settled;
        cva_leave(c, turn);
        if (!possible)
            return false;
    }
    search->images = taken;
    for (long i = 0; i < count; i++)
        cva_mpoly_images_get(c, &lifted[i].poly, images + i);
    return true;
}

/* The irreducible factors of the fibre propose those of f. By Hilbert's theorem most lines split no factor;
 * where one does, and the fibre is squarefree, the recombination mends it. On a narrow curve that costs as
 * much as the lifting, so two lines are tried without it. */
static cva_proposal cva_nf_propose_parts(cva_nf_ring *k, cva_list *parts, const cva_mpoly *f,
                                         cva_search *search) {
    curvealg_ctx *c = k->base;
    cva_z_line line = cva_search_line(c, search, f->vars - 1);
    cva_z_poly *flat = cva_z_polys_new(c, 1);
    cva_nf_poly *fibre = cva_nf_polys_new(k, 1);
    cva_list *pieces = cva_nf_factors_new(k);
    cva_kpoly_fibre(c, flat, f, &line, k->degree);
    cva_nf_poly_set_flat(k, fibre, flat);
    if (fibre->len - 1 < search->degree)
        return CVA_BAD_LINE;
    cva_nf_poly_factor(k, pieces, fibre);
    if (cva_nf_factors_are_simple(pieces) && (pieces->len == 1 || !search->narrow || search->effort >= 2)) {
        long *class_of = CVA_SCRATCH(c, long, pieces->len);
        long classes = pieces->len == 1 ? 1 : cva_nf_lecerf_classes(k, class_of, f, &line, pieces, search);
        if (classes <= 1)
            return classes == 1 ? CVA_IRREDUCIBLE : CVA_BAD_LINE;
        cva_nf_factors_merge(k, pieces, class_of);
    }
    cva_nf_factors_sort(pieces);
    long count = cva_nf_lift_plan(k, parts, pieces, f);
    bool lifted =
        cva_nf_lift_pieces(k, cva_part_at(parts, 0), f, &line, cva_nf_factor_at(pieces, 0), count, search);
    search->effort++;
    return lifted ? CVA_IRREDUCIBLE_PARTS : CVA_BAD_LINE;
}

#endif
