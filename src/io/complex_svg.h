/* A picture of complex roots. */
#ifndef CVA_IO_COMPLEX_SVG_H
#define CVA_IO_COMPLEX_SVG_H

#include "../roots/complex_api.h"
#include "svg.h"

/* With more roots than this, dots are small, and no numbers stand beside them. */
enum { CVA_SVG_FEW_ROOTS = 300 };

/* Left, right, bottom, top: a margin around all discs, from half as high as wide to square. */
static void cva_complex_roots_window(curvealg_ctx *c, cva_q *edges, const cva_complex_roots *roots) {
    cva_q *t = cva_q_vec(c, 4), *radius = t + 1, *spans = t + 2;
    mpfr_ptr bound = cva_ball_ring_new(c, CVA_MAG_BITS)->work->mid;
    for (long i = 0; i < cva_complex_roots_count(roots); i++) {
        const cva_cball *disc = &cva_complex_roots_at(roots, i)->disc;
        cva_mag_get_mpfr(bound, roots->inexact ? disc->rad : cva_mag_zero());
        mpfr_get_q(radius, bound);
        for (int side = 0; side < 4; side++) {
            mpfr_get_q(t, side < 2 ? disc->re : disc->im);
            (side % 2 ? mpq_add : mpq_sub)(t, t, radius);
            cva_q_tick(c, t, 4);
            if (i == 0 || (mpq_cmp(t, edges + side) > 0) == side % 2)
                mpq_set(edges + side, t);
        }
    }
    mpq_sub(spans, edges + 1, edges);
    mpq_sub(spans + 1, edges + 3, edges + 2);
    if (mpq_cmp(spans, spans + 1) < 0)
        mpq_set(spans, spans + 1);
    if (mpq_sgn(spans) == 0) {
        mpq_abs(spans, mpq_sgn(edges) ? edges : edges + 2);
        if (mpq_sgn(spans) == 0)
            mpq_set_si(spans, 2, 1);
    }
    mpq_div_2exp(t, spans, 1);
    if (mpq_cmp(spans + 1, t) < 0)
        mpq_set(spans + 1, t);
    for (int axis = 0; axis < 2; axis++) {
        cva_q *ends = edges + 2 * axis;
        mpq_set_si(t, 4, 7);
        mpq_mul(radius, t, spans + axis);
        mpq_add(t, ends, ends + 1);
        mpq_div_2exp(t, t, 1);
        mpq_sub(ends, t, radius);
        mpq_add(ends + 1, t, radius);
    }
}

/* Shades the disc of a cluster, if it is larger than a dot. */
static void cva_svg_put_cluster(curvealg_ctx *c, const cva_svg *svg, const long *centre, cva_mag radius) {
    cva_q *t = cva_q_vec(c, 1);
    mpfr_ptr bound = cva_ball_ring_new(c, CVA_MAG_BITS)->work->mid;
    cva_mag_get_mpfr(bound, radius);
    mpfr_get_q(t, bound);
    mpq_add(t, t, svg->edges);
    long size = cva_svg_position(svg, 0, t);
    if (size > 4L * CVA_SVG_SUBPIXELS) {
        cva_text *attributes = cva_text_new(c);
        cva_text_printf(c, attributes, "r=\"%ld\" fill=\"#2563eb\" fill-opacity=\".12\"",
                        size / CVA_SVG_SUBPIXELS);
        cva_svg_put_circle(c, svg, centre, cva_text_string(c, attributes));
    }
}

/* Writes beside a dot how many roots it covers, with multiplicity, if that is more than one. */
static void cva_svg_put_root_counts(curvealg_ctx *c, const cva_svg *svg, const cva_complex_roots *roots,
                                    const long *centres) {
    long count = cva_complex_roots_count(roots);
    bool *counted = CVA_NEW(c, bool, count);
    for (long i = 0; i < count; i++) {
        long covered = 0;
        for (long j = i; j < count && (j > i || !counted[i]); j++) {
            long distance =
                labs(centres[2 * j] - centres[2 * i]) + labs(centres[2 * j + 1] - centres[2 * i + 1]);
            if (!counted[j] && distance < CVA_SVG_SUBPIXELS / 4) {
                covered += cva_complex_roots_at(roots, j)->multiplicity;
                counted[j] = true;
            }
        }
        if (covered > 1) {
            cva_svg_put_position(c, svg, "<text fill=\"#111827\" x=\"",
                                 centres[2 * i] + 5L * CVA_SVG_SUBPIXELS);
            cva_svg_put_position(c, svg, "\" y=\"", centres[2 * i + 1] - 5L * CVA_SVG_SUBPIXELS);
            cva_text_printf(c, svg->text, "\">%ld</text>\n", covered);
        }
    }
}

static void cva_complex_roots_svg(curvealg_ctx *c, char **text, cva_complex_roots *roots,
                                  const curvealg_svg_options *options) {
    static const char *const dots[2][2] = {{"r=\"1.3\" fill=\"#2563eb\"", "r=\"1.3\" fill=\"#dc2626\""},
                                           {"r=\"3\" fill=\"#2563eb\"", "r=\"3\" fill=\"#dc2626\""}};
    cva_require(c, text, "svg");
    cva_require(c, roots, "roots");
    long count = cva_complex_roots_count(roots), *centres = CVA_SCRATCH(c, long, 2 * count + 1), bits = 0;
    cva_q *edges = cva_q_vec(c, 5), *t = edges + 4;
    for (long i = 0; i < count && !roots->inexact; i++) { /* the window is wider than any clearance */
        const cva_complex_root *root = cva_complex_roots_at(roots, i);
        long depth = cva_cfloat_top(&root->disc) - root->clearance.exp;
        bits = i == 0 || depth < bits ? depth : bits;
    }
    if (!roots->inexact)
        cva_complex_roots_refine(c, roots, cva_max(bits, 0) + 16);
    cva_complex_roots_window(c, edges, roots);
    cva_svg svg = cva_svg_begin(c, edges, options);
    for (long i = 0; i < count; i++) {
        cva_mark turn = cva_enter(c);
        const cva_complex_root *root = cva_complex_roots_at(roots, i);
        for (int axis = 0; axis < 2; axis++) {
            mpfr_get_q(t, axis ? root->disc.im : root->disc.re);
            cva_q_tick(c, t, 16);
            centres[2 * i + axis] = cva_svg_position(&svg, axis, t);
        }
        if (roots->inexact)
            cva_svg_put_cluster(c, &svg, centres + 2 * i, root->disc.rad);
        cva_svg_put_circle(c, &svg, centres + 2 * i, dots[count <= CVA_SVG_FEW_ROOTS][root->is_real]);
        cva_leave(c, turn);
    }
    if (count <= CVA_SVG_FEW_ROOTS)
        cva_svg_put_root_counts(c, &svg, roots, centres);
    *text = cva_svg_end(c, &svg);
}

CURVEALG_API curvealg_status curvealg_complex_roots_svg(curvealg_ctx *ctx, char **svg,
                                                        curvealg_complex_roots *roots,
                                                        const curvealg_svg_options *options) {
    CVA_ENTRY(ctx, cva_complex_roots_svg(ctx, svg, roots, options));
}

#endif
