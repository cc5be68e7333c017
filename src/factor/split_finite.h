/* Lifting, recombination and splitting in several variables, over F_p and F_p[t] / (T). */
#ifndef CVA_FACTOR_SPLIT_FINITE_H
#define CVA_FACTOR_SPLIT_FINITE_H

#include "plane.h"

/* What one line says about a polynomial. Parts are only candidates: the claim holds if their product is
 * right. */
typedef enum cva_proposal {
    CVA_BAD_LINE,
    CVA_IRREDUCIBLE,
    CVA_IRREDUCIBLE_PARTS,
    CVA_COPRIME_PARTS
} cva_proposal;

static inline cva_fp cva_fp_coordinate(const cva_fp *a, long i) {
    return i == 0 ? *a : 0;
}

#define CVA_R(name) cva_fp_##name
#define CVA_T cva_fp
#include "layers.inc"
#include "lift.inc"
#include "lecerf.inc"

/* As lecerf_classes, on a line of the search. Lifting by levels needs the total degree on it. */
static long cva_fp_search_classes(cva_fp_ring *k, long *class_of, const cva_mpoly *f, const cva_fp_line *line,
                                  const cva_list *pieces, const cva_search *search) {
    if (!search->narrow)
        return cva_fp_lecerf_classes(k, class_of, f, line, pieces, search->effort);
    return search->plane
               ? cva_plane_classes(k, class_of, f, line->main, line->offsets, pieces, search->effort)
               : 0;
}

/* As lift_pieces, likewise. For factors of degree m, lifting by levels grows as m^4, and Newton's iteration
 * as m^2 log m. */
static bool cva_fp_search_lift(cva_fp_ring *k, cva_part *lifted, const cva_mpoly *f, const cva_fp_line *line,
                               const cva_fp_factor *pieces, long count, const cva_fp *lead,
                               const cva_search *search) {
    enum { NEWTON_FROM = 80 };
    bool large =
        !cva_search_tilts(search) && pieces->poly.len > NEWTON_FROM && k->p > (uint64_t)search->degree;
    if (search->plane && (search->narrow || large))
        return cva_plane_lift_pieces(k, lifted, f, line->main, line->offsets, pieces, count, lead);
    return !search->narrow && cva_fp_lift_pieces(k, lifted, f, line, pieces, count, lead);
}

#include "split_finite.inc"
#undef CVA_R
#undef CVA_T

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "layers.inc"
#include "lift.inc"
#include "lecerf.inc"

/* Over an extension, a narrow search only hopes for an irreducible fibre. */
static long cva_fq_search_classes(cva_fq_ring *k, long *class_of, const cva_mpoly *f, const cva_fq_line *line,
                                  const cva_list *pieces, const cva_search *search) {
    return search->narrow ? 0 : cva_fq_lecerf_classes(k, class_of, f, line, pieces, search->effort);
}

static bool cva_fq_search_lift(cva_fq_ring *k, cva_part *lifted, const cva_mpoly *f, const cva_fq_line *line,
                               const cva_fq_factor *pieces, long count, const cva_fq *lead,
                               const cva_search *search) {
    return !search->narrow && cva_fq_lift_pieces(k, lifted, f, line, pieces, count, lead);
}

#include "split_finite.inc"
#undef CVA_R
#undef CVA_T

#endif
