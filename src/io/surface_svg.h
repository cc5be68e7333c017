/* Pictures of singularity graphs: along an axis on a chart, or obliquely in the wire frame of their box. */
#ifndef CVA_IO_SURFACE_SVG_H
#define CVA_IO_SURFACE_SVG_H

#include "surface_text.h"
#include "svg.h"

/* A parallel projection of the box, whose sides count as 1, to shares of the window. */
typedef struct cva_camera {
    cva_svg svg;
    const curvealg_locus *locus;
    double rows[2][CVA_SPACE]; /* rightwards and upwards, from the centres */
} cva_camera;

static void cva_camera_position(const cva_camera *camera, long *position, const double *point) {
    const cva_region *region = &camera->locus->region;
    for (int axis = 0; axis < 2; axis++) {
        double share = 0;
        for (int j = 0; j < CVA_SPACE; j++)
            share += camera->rows[axis][j] * (point[j] - cva_iv_mid(region->outer[j])) / region->unit[j];
        position[axis] = (long)floor((0.5 + (axis ? -share : share)) * (double)CVA_SVG_SUBPIXELS *
                                         (double)camera->svg.sizes[axis] +
                                     0.5);
    }
}

static void cva_camera_put_path(curvealg_ctx *c, const cva_camera *camera, const double *points, size_t count,
                                const char *style) {
    for (size_t k = 0; k < count; k++) {
        long position[2];
        cva_tick(c, 256);
        cva_camera_position(camera, position, points + CVA_SPACE * k);
        cva_svg_put_position(c, &camera->svg, k ? "L" : "<path d=\"M", position[0]);
        cva_svg_put_position(c, &camera->svg, " ", position[1]);
    }
    cva_text_printf(c, camera->svg.text, "\" fill=\"none\" stroke-linejoin=\"round\" %s/>\n", style);
}

/* The point at given shares of the box's sides. */
static void cva_box_point(const cva_region *region, double *point, const double *shares) {
    for (int j = 0; j < CVA_SPACE; j++)
        point[j] = region->outer[j].lo + shares[j] * region->unit[j];
}

/* The name and range of an axis, beside an outer edge of the frame. */
static void cva_camera_put_label(curvealg_ctx *c, const cva_camera *camera, int axis) {
    static const double places[CVA_SPACE][CVA_SPACE] = {
        {0.5, -0.02, -0.08}, {1.05, 0.45, -0.06}, {0, 1, 1.04}};
    const cva_region *region = &camera->locus->region;
    double point[CVA_SPACE];
    long position[2];
    cva_box_point(region, point, places[axis]);
    cva_camera_position(camera, position, point);
    cva_svg_put_position(c, &camera->svg, "<text x=\"", position[0]);
    cva_svg_put_position(c, &camera->svg, "\" y=\"", position[1]);
    cva_text_printf(c, camera->svg.text, "\" text-anchor=\"%s\">", axis == 1 ? "start" : "middle");
    for (int side = 0; side < 2; side++) {
        cva_svg_put_label(c, &camera->svg, region->ends + 2L * axis + side,
                          cva_unit_below(region->unit[axis], 10));
        if (side == 0)
            cva_text_printf(c, camera->svg.text, " &#8804; %s &#8804; ", camera->locus->names.at[axis]);
    }
    cva_text_put(c, camera->svg.text, "</text>\n");
}

static void cva_camera_put_frame(curvealg_ctx *c, const cva_camera *camera) {
    enum { HIDDEN_CORNER = 2 };
    for (int axis = 0; axis < CVA_SPACE; axis++) {
        for (int corner = 0; corner < 8; corner++) {
            if (corner >> axis & 1)
                continue;
            double shares[CVA_SPACE] = {(double)(corner & 1), (double)(corner >> 1 & 1),
                                        (double)(corner >> 2)};
            double ends[2 * CVA_SPACE];
            cva_box_point(&camera->locus->region, ends, shares);
            shares[axis] = 1;
            cva_box_point(&camera->locus->region, ends + CVA_SPACE, shares);
            bool hidden = corner == HIDDEN_CORNER || (corner | 1 << axis) == HIDDEN_CORNER;
            cva_camera_put_path(c, camera, ends, 2,
                                hidden ? "stroke=\"#c4c9d0\" stroke-dasharray=\"4 4\""
                                       : "stroke=\"#a9afb8\"");
        }
        cva_camera_put_label(c, camera, axis);
    }
}

static void cva_camera_begin_oblique(curvealg_ctx *c, cva_camera *camera,
                                     const curvealg_svg_options *options) {
    static const double rows[2][CVA_SPACE] = {{0.56, 0.27, 0}, {-0.1, 0.21, 0.56}};
    cva_q *square = cva_q_vec(c, 4);
    mpq_set_ui(square + 1, 1, 1);
    mpq_set_ui(square + 3, 1, 1);
    cva_svg svg = {cva_text_new(c), square, {0, 0}, cva_q_vec(c, 2), cva_q_vec(c, 1)};
    cva_svg_choose_size(c, &svg, options ? options->width : 0);
    cva_svg_put_head(c, &svg, svg.sizes[0] + 32, svg.sizes[1] + 40, 16, 40, options ? options->title : NULL);
    cva_text_put(c, svg.text, "<svg overflow=\"visible\">\n");
    camera->svg = svg;
    memcpy(camera->rows, rows, sizeof rows);
    cva_camera_put_frame(c, camera);
}

static void cva_camera_begin_chart(curvealg_ctx *c, cva_camera *camera, curvealg_view view,
                                   const curvealg_svg_options *options) {
    int axes[2] = {view == CURVEALG_VIEW_YZ, view == CURVEALG_VIEW_XY ? 1 : 2};
    cva_q *edges = cva_q_vec(c, 4);
    for (int i = 0; i < 4; i++)
        mpq_set(edges + i, camera->locus->region.ends + 2L * axes[i / 2] + i % 2);
    camera->svg = cva_svg_begin(c, edges, options);
    camera->rows[0][axes[0]] = camera->rows[1][axes[1]] = 1;
}

static const char *cva_locus_vertex_style(curvealg_locus_kind kind) {
    if (kind == CURVEALG_LOCUS_END)
        return "r=\"3.5\" fill=\"#fff\" stroke=\"#4b5563\" stroke-width=\"1.5\"";
    return kind == CURVEALG_LOCUS_CROSS_CAP || kind == CURVEALG_LOCUS_CUSP
               ? "r=\"4\" fill=\"#dc2626\" stroke=\"#fff\""
               : "r=\"4\" fill=\"#111827\" stroke=\"#fff\"";
}

static void cva_camera_put_edge(curvealg_ctx *c, const cva_camera *camera, const curvealg_locus_edge *edge) {
    bool loop = edge->kind == CURVEALG_LOCUS_LOOP;
    long first[2], position[2], spread = 0;
    cva_camera_put_path(c, camera, edge->points, edge->count,
                        loop ? "stroke=\"#059669\" stroke-width=\"2\""
                             : "stroke=\"#2563eb\" stroke-width=\"2\"");
    cva_camera_position(camera, first, edge->points);
    for (size_t k = 0; k < edge->count; k++) {
        cva_camera_position(camera, position, edge->points + CVA_SPACE * k);
        spread = cva_max(spread, labs(position[0] - first[0]) + labs(position[1] - first[1]));
    }
    if (loop && spread < 4L * CVA_SVG_SUBPIXELS)
        cva_svg_put_circle(c, &camera->svg, first,
                           "r=\"7\" fill=\"none\" stroke=\"#059669\" stroke-dasharray=\"2 2\"");
}

static void cva_locus_svg(curvealg_ctx *c, char **text, const curvealg_locus *locus, curvealg_view view,
                          const curvealg_svg_options *options) {
    cva_require(c, text, "svg");
    cva_require(c, locus, "locus");
    if ((unsigned)view > CURVEALG_VIEW_YZ)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no view %d", (int)view);
    if (view == CURVEALG_VIEW_DEFAULT)
        view = locus->height == CVA_SPACE ? CURVEALG_VIEW_OBLIQUE : CURVEALG_VIEW_XY;
    cva_camera *camera = CVA_NEW(c, cva_camera, 1);
    camera->locus = locus;
    if (view == CURVEALG_VIEW_OBLIQUE)
        cva_camera_begin_oblique(c, camera, options);
    else
        cva_camera_begin_chart(c, camera, view, options);
    for (long i = 0; i < locus->edges->len; i++)
        cva_camera_put_edge(c, camera, curvealg_locus_edge_at(locus, (size_t)i));
    for (long i = 0; i < locus->vertices->len; i++) {
        const curvealg_locus_vertex *vertex = curvealg_locus_vertex_at(locus, (size_t)i);
        double centre[CVA_SPACE];
        long position[2];
        if (vertex->kind == CURVEALG_LOCUS_NODE && view != CURVEALG_VIEW_XY) /* it is one only from above */
            continue;
        cva_locus_vertex_centre(centre, vertex);
        cva_camera_position(camera, position, centre);
        cva_svg_put_circle(c, &camera->svg, position, cva_locus_vertex_style(vertex->kind));
    }
    *text = cva_svg_end(c, &camera->svg);
}

CURVEALG_API curvealg_status curvealg_locus_svg(curvealg_ctx *ctx, char **svg, const curvealg_locus *locus,
                                                curvealg_view view, const curvealg_svg_options *options) {
    CVA_ENTRY(ctx, cva_locus_svg(ctx, svg, locus, view, options));
}

#endif
