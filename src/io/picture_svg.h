/* A curve's picture as SVG. */
#ifndef CVA_IO_PICTURE_SVG_H
#define CVA_IO_PICTURE_SVG_H

#include "../curve/picture_api.h"
#include "svg.h"

/* Eight colours that most colour-blind readers can tell apart, then hues a golden angle apart. */
static void cva_svg_put_colour(curvealg_ctx *c, cva_text *text, size_t component) {
    static const char palette[][8] = {"#0b6fb8", "#d9541e", "#0f9d6b", "#b8469a",
                                      "#d99a00", "#3aa9d9", "#6b4fbb", "#7a5230"};
    if (component < sizeof palette / sizeof palette[0]) {
        cva_text_put(c, text, palette[component]);
        return;
    }
    for (size_t channel = 0; channel < 3; channel++) {
        long distance = labs((long)((component % 3600 * 1375 + channel * 1200) % 3600) - 1800);
        long level = cva_min(cva_max(distance - 600, 0), 600) * 160 / 600 + 20 + (long)(component % 3) * 15;
        cva_text_printf(c, text, channel == 0 ? "rgb(%ld" : channel == 1 ? ",%ld" : ",%ld)", level);
    }
}

static void cva_svg_place(const cva_svg *svg, long *position, const curvealg_vertex *vertex) {
    position[0] = cva_svg_position(svg, 0, vertex->exact_x);
    position[1] = cva_svg_position(svg, 1, vertex->exact_y);
}

static long cva_svg_distance(const long *a, const long *b) {
    return cva_max(labs(a[0] - b[0]), labs(a[1] - b[1]));
}

static void cva_svg_put_point(curvealg_ctx *c, const cva_svg *svg, const char *before, const long *position) {
    cva_svg_put_position(c, svg, before, position[0]);
    cva_svg_put_position(c, svg, " ", position[1]);
}

/* Vertices within a quarter of a pixel of the last one drawn are skipped. */
static void cva_svg_put_polyline(curvealg_ctx *c, const cva_svg *svg, const curvealg_picture *picture,
                                 size_t index) {
    const curvealg_polyline *line = curvealg_picture_polyline(picture, index);
    long last[2] = {0, 0}, here[2];
    cva_text_put(c, svg->text, "<path stroke=\"");
    cva_svg_put_colour(c, svg->text, line->component);
    for (size_t i = 0; i < line->vertices; i++) {
        cva_tick(c, 200);
        cva_svg_place(svg, here, curvealg_picture_vertex(picture, index, i));
        if (i > 0 && i + 1 < line->vertices && cva_svg_distance(here, last) < CVA_SVG_SUBPIXELS / 4)
            continue;
        cva_svg_put_point(c, svg, i == 0 ? "\" d=\"M" : " ", here);
        memcpy(last, here, sizeof last);
    }
    cva_text_put(c, svg->text, line->closed ? "Z\"/>\n" : "\"/>\n");
}

static void cva_svg_put_asymptotes(curvealg_ctx *c, const cva_svg *svg, const curvealg_picture *picture) {
    for (size_t i = 0; i < curvealg_picture_asymptotes(picture); i++) {
        for (size_t end = 0; end < 2; end++) {
            long position[2];
            cva_svg_place(svg, position, curvealg_picture_asymptote(picture, i, end));
            cva_svg_put_point(c, svg, end ? " " : "<path class=\"asymptote\" d=\"M", position);
        }
        cva_text_put(c, svg->text, "\" stroke=\"#374151\" stroke-width=\"1.2\" stroke-dasharray=\"6 5\"/>\n");
    }
}

/* A special point where it is drawn. */
typedef struct cva_marker {
    long position[2];
    const curvealg_vertex *vertex;
    bool ringed;
} cva_marker;

/* In the order of x, as the mesh has them. */
static cva_list *cva_svg_markers(curvealg_ctx *c, const cva_svg *svg, cva_mesh mesh) {
    cva_list *markers = cva_list_new(c, sizeof(cva_marker), NULL);
    for (long i = 0; i < mesh.vertices->len; i++) {
        const curvealg_vertex *vertex = cva_mesh_vertex(mesh, (size_t)i);
        if (vertex->kind != CURVEALG_VERTEX_PLAIN && vertex->kind != CURVEALG_VERTEX_END) {
            cva_marker *marker = (cva_marker *)cva_list_push(c, markers);
            cva_svg_place(svg, marker->position, vertex);
            marker->vertex = vertex;
        }
    }
    return markers;
}

/* Two special points that fall together mean an oval, a loop or a gap too small to see. One ring shows it. */
static void cva_svg_put_rings(curvealg_ctx *c, const cva_svg *svg, const cva_list *list) {
    const long reach = 2L * CVA_SVG_SUBPIXELS;
    cva_marker *markers = (cva_marker *)list->items;
    for (long i = 0; i < list->len; i++) {
        bool crowded = false;
        for (long j = i + 1; j < list->len && markers[j].position[0] - markers[i].position[0] <= reach; j++) {
            cva_tick(c, 1);
            if (cva_svg_distance(markers[i].position, markers[j].position) <= reach)
                crowded = markers[j].ringed = true;
        }
        if (crowded && !markers[i].ringed)
            cva_svg_put_circle(
                c, svg, markers[i].position,
                "class=\"tiny\" r=\"8\" fill=\"none\" stroke=\"#dc2626\" stroke-width=\"1.5\"");
    }
}

static void cva_svg_put_markers(curvealg_ctx *c, const cva_svg *svg, const cva_list *markers) {
    cva_text *style = cva_text_new(c);
    for (long i = 0; i < markers->len; i++) {
        const cva_marker *marker = (const cva_marker *)cva_list_at(markers, i);
        bool isolated = marker->vertex->kind == CURVEALG_VERTEX_ISOLATED;
        if (marker->vertex->kind == CURVEALG_VERTEX_TURN)
            continue;
        style->len = 0;
        cva_text_put(c, style, isolated ? "class=\"isolated\" fill=\"" : "class=\"singular\" fill=\"#fff");
        if (isolated)
            cva_svg_put_colour(c, style, marker->vertex->component);
        cva_text_put(c, style, "\" r=\"3.5\" stroke=\"#111827\" stroke-width=\"1.5\"");
        cva_svg_put_circle(c, svg, marker->position, cva_text_string(c, style));
    }
}

static void cva_picture_svg(curvealg_ctx *c, char **text, const curvealg_picture *picture,
                            const curvealg_svg_options *options) {
    cva_require(c, text, "svg");
    cva_require(c, picture, "picture");
    cva_svg svg = cva_svg_begin(c, picture->edges, options);
    cva_svg_put_asymptotes(c, &svg, picture);
    cva_text_put(
        c, svg.text,
        "<g fill=\"none\" stroke-width=\"2.2\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n");
    for (size_t i = 0; i < curvealg_picture_polylines(picture); i++)
        if (curvealg_picture_polyline(picture, i)->vertices > 1)
            cva_svg_put_polyline(c, &svg, picture, i);
    cva_text_put(c, svg.text, "</g>\n");
    cva_list *markers = cva_svg_markers(c, &svg, picture->mesh);
    cva_svg_put_rings(c, &svg, markers);
    cva_svg_put_markers(c, &svg, markers);
    *text = cva_svg_end(c, &svg);
}

CURVEALG_API curvealg_status curvealg_picture_svg(curvealg_ctx *ctx, char **svg,
                                                  const curvealg_picture *picture,
                                                  const curvealg_svg_options *options) {
    CVA_ENTRY(ctx, cva_picture_svg(ctx, svg, picture, options));
}

#endif
