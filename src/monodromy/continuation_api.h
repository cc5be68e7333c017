/* Continuation along a user's path, which may run into a critical point. */
#ifndef CVA_MONODROMY_CONTINUATION_API_H
#define CVA_MONODROMY_CONTINUATION_API_H

#include "../roots/complex_api.h"
#include "../roots/decimal.h"
#include "../roots/real_roots_api.h"
#include "continuation.h"

struct curvealg_continuation {
    cva_complex_roots *start, *end;
    size_t *permutation;
};

/* Names the point to about 15 digits. */
CVA_NORETURN static void cva_refuse_critical_point(curvealg_ctx *c, const cva_q *point) {
    enum { BITS_SHOWN = 48, LONGEST = 20 };
    cva_text *text = cva_text_new(c);
    cva_q *size = cva_q_vec(c, 1);
    cva_mag modulus = cva_mag_max(cva_mag_of_q(point), cva_mag_of_q(point + 1));
    long unit = cva_min(cva_decimal_unit(modulus.exp - BITS_SHOWN), 0);
    cva_text_put_rounded(c, text, point, unit, LONGEST);
    if (mpq_sgn(point + 1) != 0) {
        mpq_abs(size, point + 1);
        cva_text_put(c, text, mpq_sgn(point + 1) < 0 ? " - " : " + ");
        cva_text_put_rounded(c, text, size, unit, LONGEST);
        cva_text_put(c, text, "*I");
    }
    cva_fail(c, CURVEALG_NO_ANSWER, "the path meets the critical point %s", cva_text_string(c, text));
}

/* Sets `point` to about line[0] + s line[1], to many more digits than are shown. */
static void cva_line_point(curvealg_ctx *c, cva_q *point, const cva_q *line, curvealg_real *s) {
    enum { BITS = 64 };
    cva_q *t = cva_q_vec(c, 1);
    cva_mag length = cva_mag_max(cva_mag_of_q(line + 2), cva_mag_of_q(line + 3));
    for (long bits = 2L * BITS;; bits *= 2) {
        cva_real_refine_bits(c, s, bits);
        cva_dyadic_get_mpq(t, &s->lo);
        cva_q_vec_scale(c, point, line + 2, 2, t);
        cva_q_vec_add(c, point, point, line, 2);
        cva_mag size = cva_mag_max(cva_mag_of_q(point), cva_mag_of_q(point + 1));
        if (cva_mag_cmp(size, cva_mag_scale(length, BITS - bits)) > 0)
            return;
        mpq_div(t, line + !mpq_sgn(line + 2), line + 2 + !mpq_sgn(line + 2));
        mpq_neg(t, t);
        if (cva_real_cmp_mpq(c, s, t) == 0) { /* one part is exactly 0, and the other may be */
            cva_q_vec_scale(c, point, line + 2, 2, t);
            cva_q_vec_add(c, point, point, line, 2);
            return;
        }
    }
}

/* Decides exactly whether the resultant has a root on a segment: whether the real and imaginary parts of its
 * restriction to the line share one there. */
static void cva_require_clear_segment(curvealg_ctx *c, const cva_z_poly *resultant, const cva_q *from,
                                      const cva_q *to) {
    cva_mark scope = cva_enter(c);
    cva_q *line = cva_q_vec(c, 8), *ends = line + 4, *point = line + 6;
    cva_z *denominator = cva_z_vec(c, 1);
    cva_q_vec_set(c, line, from, 2);
    cva_q_vec_sub(c, line + 2, to, from, 2);
    const cva_z_poly *x = cva_q_points_get_line(c, denominator, line, 2);
    cva_z_poly *parts = cva_z_poly_on_line(c, resultant, resultant->len - 1, x, denominator);
    cva_z_poly_gcd(c, parts, parts, parts + 1);
    cva_list *roots = cva_z_poly_real_roots(c, parts, NULL);
    mpq_set_si(ends + 1, 1, 1);
    cva_reals_keep_between(c, roots, ends, ends + 1);
    if (roots->len > 0) {
        cva_line_point(c, point, line, cva_real_at(roots, 0));
        cva_refuse_critical_point(c, point);
    }
    cva_leave(c, scope);
}

/* Steps and leaps prove their own segment clear, so the resultant is needed only where they get very short,
 * or where steps get dear. Works in the current scope. */
static void cva_sheets_follow_warily(curvealg_ctx *c, cva_sheets *s, cva_cover *cover,
                                     const curvealg_path *path) {
    const cva_z_poly *resultant = NULL;
    cva_complex_roots *critical = cva_complex_roots_new(c);
    for (long i = 1; i < cva_path_count(path); i++) {
        if (!cva_sheets_advance(c, s, cover, cva_path_at(path, i), true)) {
            resultant = resultant ? resultant : cva_cover_resultant(c, cover);
            cva_require_clear_segment(c, resultant, cva_path_at(path, i - 1), cva_path_at(path, i));
            if (!cover->critical)
                cva_z_poly_complex_roots(c, critical, resultant, DBL_MANT_DIG);
            cover->critical = critical;
            while (!cva_sheets_advance(c, s, cover, cva_path_at(path, i), false))
                cva_complex_roots_refine(c, critical, 2 * cva_max(critical->bits, DBL_MANT_DIG));
        }
        cva_progress(c, "continuation", i, cva_path_count(path) - 1);
    }
}

static void cva_continuation_publish(curvealg_ctx *c, curvealg_continuation **continuation,
                                     const curvealg_poly *f, const curvealg_path *path,
                                     const curvealg_continuation_options *options) {
    cva_require(c, continuation, "continuation");
    cva_require(c, path, "path");
    long bits = cva_requested_bits(c, options ? options->bits : 0);
    cva_zx_poly *curve = cva_zx_polys_new(c, 1);
    cva_poly_get_zx(c, curve, f);
    cva_cover cover = cva_cover_make(c, curve);
    curvealg_continuation *result = (curvealg_continuation *)cva_object_new(c, sizeof *result);
    cva_pool *outer = cva_use_pool(c, cva_object_pool(result));
    result->start = cva_complex_roots_new(c);
    result->end = cva_complex_roots_new(c);
    result->permutation = CVA_SCRATCH(c, size_t, cover.sheets);
    cva_use_pool(c, outer);

    if (!cva_cover_fibre(c, result->start, &cover, cva_path_at(path, 0)))
        cva_refuse_critical_point(c, cva_path_at(path, 0));
    cva_cover_recentre(c, &cover, c->pool, result->start, cva_path_at(path, 0));
    cva_sheets s = cva_sheets_of_fibre(c, &cover, result->start, cva_path_at(path, 0));
    cva_sheets_follow_warily(c, &s, &cover, path);
    cva_assert(c, cva_cover_fibre(c, result->end, &cover, s.x), "a proven step ends at no critical point");
    cva_sheets end = cva_sheets_of_fibre(c, &cover, result->end, s.x);
    cva_sheets_match(c, result->permutation, &s, &end, cover.sheets);
    cva_complex_roots_refine(c, result->start, bits);
    cva_complex_roots_refine(c, result->end, bits);
    *continuation = result;
}

CURVEALG_API curvealg_status curvealg_continuation_compute(curvealg_ctx *ctx,
                                                           curvealg_continuation **continuation,
                                                           const curvealg_poly *f, const curvealg_path *path,
                                                           const curvealg_continuation_options *options) {
    CVA_ENTRY(ctx, cva_continuation_publish(ctx, continuation, f, path, options));
}

CURVEALG_API curvealg_complex_roots *curvealg_continuation_start(const curvealg_continuation *continuation) {
    return continuation ? continuation->start : NULL;
}

CURVEALG_API curvealg_complex_roots *curvealg_continuation_end(const curvealg_continuation *continuation) {
    return continuation ? continuation->end : NULL;
}

CURVEALG_API const size_t *curvealg_continuation_permutation(const curvealg_continuation *continuation) {
    return continuation ? continuation->permutation : NULL;
}

#endif
