/* A picture of a Newton polygon. The exponent of y runs to the right, and that of x - x0 upwards. */
#ifndef CVA_IO_POLYGON_SVG_H
#define CVA_IO_POLYGON_SVG_H

#include "../puiseux/series_api.h"
#include "svg.h"

/* The monomials of the curve around the first centre, in the current scope. */
static cva_list *cva_support_at_centre(curvealg_ctx *c, const curvealg_poly *f,
                                       const curvealg_puiseux_options *options) {
    cva_sheeted cover = cva_sheeted_of_poly(c, f, options->modulus);
    const cva_centre *centre = cva_centre_at(cva_centres_of_options(c, &cover, options), 0);
    const cva_zx_poly *curve = cva_sheeted_around(c, &cover, centre).f;
    cva_list *support = cva_list_new(c, sizeof(curvealg_monomial), NULL);
    if (cover.p)
        cva_fq_shifted_support(cva_centre_finite_field(c, &centre->poly, cover.p), support, curve);
    else
        cva_nf_shifted_support(cva_centre_field(c, &centre->poly), support, curve);
    return support;
}

static void cva_svg_monomial(const cva_svg *svg, long *position, cva_q *work, curvealg_monomial point) {
    for (int axis = 0; axis < 2; axis++) {
        mpq_set_si(work, axis ? point.j : point.i, 1);
        position[axis] = cva_svg_position(svg, axis, work);
    }
}

static void cva_newton_polygon_svg(curvealg_ctx *c, char **result, const curvealg_poly *f,
                                   const curvealg_puiseux_options *given, const curvealg_svg_options *style) {
    cva_require(c, result, "svg");
    curvealg_puiseux_options options = cva_puiseux_options(c, given);
    const cva_list *support = cva_support_at_centre(c, f, &options);
    const curvealg_monomial *points = (const curvealg_monomial *)support->items;
    cva_polygon_tree *hull = cva_polygon_tree_new(c);
    long top = 1, right = points[support->len - 1].i, position[2];
    cva_tree_restart(c, hull, right, 0);
    for (long n = 0; n < support->len; n++) {
        top = cva_max(top, points[n].j);
        if (n == 0 || points[n].i > points[n - 1].i)
            cva_tree_add_point(c, hull, 0, points[n].i, points[n].j);
    }
    cva_q *edges = cva_q_vec(c, 5), *work = edges + 4;
    for (int side = 0; side < 4; side++)
        mpq_set_si(edges + side, side % 2 == 0 ? -1 : 1 + (side == 1 ? right : top), 1);
    cva_svg svg = cva_svg_begin(c, edges, style);
    cva_text_put(c, svg.text, "<polyline fill=\"none\" stroke=\"#2563eb\" stroke-width=\"2\" points=\"");
    for (long v = 0; v < hull->vertices->len; v++) {
        cva_svg_monomial(&svg, position, work, cva_tree_polygon(hull, 0)[v]);
        cva_svg_put_position(c, &svg, v ? " " : "", position[0]);
        cva_svg_put_position(c, &svg, ",", position[1]);
    }
    cva_text_put(c, svg.text, "\"/>\n");
    for (long n = 0; n < support->len; n++) {
        cva_tick(c, 256);
        cva_svg_monomial(&svg, position, work, points[n]);
        cva_svg_put_circle(c, &svg, position, "r=\"3.5\" fill=\"#111827\"");
    }
    *result = cva_svg_end(c, &svg);
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_newton_polygon_svg(curvealg_ctx *ctx, char **svg,
                                                         const curvealg_poly *f,
                                                         const curvealg_puiseux_options *options,
                                                         const curvealg_svg_options *style) {
    CVA_ENTRY(ctx, cva_newton_polygon_svg(ctx, svg, f, options, style));
}

#endif
