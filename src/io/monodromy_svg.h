/* A picture of the branch points and their loops. */
#ifndef CVA_IO_MONODROMY_SVG_H
#define CVA_IO_MONODROMY_SVG_H

#include "../monodromy/monodromy.h"
#include "svg.h"

/* With more critical points than this, dots are small and have no numbers. */
enum { CVA_SVG_FEW_SITES = 60 };

/* Left, right, bottom, top: a margin around the base point and the squares, at least half as high as wide. */
static void cva_site_tree_window(curvealg_ctx *c, cva_q *edges, const cva_site_tree *tree) {
    cva_q *t = cva_q_vec(c, 2), *span = t + 1;
    for (int side = 0; side < 4; side++) {
        mpq_set(edges + side, tree->base + side / 2);
        for (long i = 0; i < tree->count; i++) {
            (side % 2 ? mpq_add : mpq_sub)(t, tree->sites[i].centre + side / 2, tree->sites[i].half_side);
            if ((mpq_cmp(t, edges + side) > 0) == side % 2)
                mpq_set(edges + side, t);
        }
    }
    mpq_sub(span, edges + 1, edges);
    mpq_sub(t, edges + 3, edges + 2);
    if (mpq_cmp(t, span) > 0)
        mpq_set(span, t);
    if (tree->count == 0)
        mpq_set_si(span, 2, 1);
    for (cva_q *ends = edges; ends < edges + 4; ends += 2) {
        mpq_sub(t, ends + 1, ends);
        mpq_mul_2exp(t, t, 1);
        mpq_div_2exp(t, span, mpq_cmp(t, span) < 0 ? 2 : 4);
        mpq_sub(ends, ends, t);
        mpq_add(ends + 1, ends + 1, t);
    }
}

static void cva_svg_put_polygon(curvealg_ctx *c, const cva_svg *svg, const curvealg_path *path, long count) {
    for (long i = 0; i < count; i++) {
        cva_q_tick(c, cva_path_at(path, i), 64);
        cva_svg_put_position(c, svg, i ? "L" : "<path d=\"M", cva_svg_position(svg, 0, cva_path_at(path, i)));
        cva_svg_put_position(c, svg, " ", cva_svg_position(svg, 1, cva_path_at(path, i) + 1));
    }
    cva_text_put(c, svg->text, "\"/>\n");
}

/* Each edge with the square at its end. */
static void cva_svg_put_site_tree(curvealg_ctx *c, const cva_svg *svg, const cva_site_tree *tree) {
    for (const cva_site *site = tree->sites; site < tree->sites + tree->count; site++) {
        cva_mark turn = cva_enter(c);
        curvealg_path piece = cva_path_make(c);
        cva_q *angle = cva_q_vec(c, 1);
        if (site->parent < 0) {
            cva_path_go_to(c, &piece, tree->base);
        } else {
            mpq_add(angle, tree->sites[site->parent].entry, site->departure);
            cva_path_go_to_angle(c, &piece, tree->sites + site->parent, angle);
        }
        mpq_set_si(angle, CVA_SQUARE_TURN, 1);
        cva_path_go_round(c, &piece, site, site->entry, angle);
        cva_svg_put_polygon(c, svg, &piece, cva_path_count(&piece));
        cva_leave(c, turn);
    }
}

static void cva_svg_put_star(curvealg_ctx *c, const cva_svg *svg, const curvealg_monodromy *m) {
    cva_star star = cva_star_make(c, &m->tree);
    for (long i = 0; i < m->branch_count && m->branch_sites[i] >= 0; i++) {
        cva_mark turn = cva_enter(c);
        curvealg_path loop = cva_path_make(c);
        cva_star_loop(c, &loop, &star, m->branch_sites[i]);
        cva_svg_put_polygon(c, svg, &loop, cva_min(cva_path_count(&loop), cva_path_count(&loop) / 2 + 4));
        cva_leave(c, turn);
    }
}

/* Its centre and half its sizes, in subpixels. */
typedef struct cva_svg_box {
    long centre[2], reach[2];
} cva_svg_box;

/* What is covered: by the dots of the branch points, then by that of the base point, then by labels. */
typedef struct cva_svg_marks {
    cva_svg_box *boxes;
    long dots, count;
} cva_svg_marks;

static cva_svg_box cva_svg_put_dot(curvealg_ctx *c, const cva_svg *svg, const cva_q *point,
                                   const char *style) {
    const long reach = 4L * CVA_SVG_SUBPIXELS;
    cva_svg_box dot = {{cva_svg_position(svg, 0, point), cva_svg_position(svg, 1, point + 1)},
                       {reach, reach}};
    cva_svg_put_circle(c, svg, dot.centre, style);
    return dot;
}

static bool cva_svg_boxes_meet(const cva_svg_box *a, const cva_svg_box *b) {
    return labs(a->centre[0] - b->centre[0]) < a->reach[0] + b->reach[0] &&
           labs(a->centre[1] - b->centre[1]) < a->reach[1] + b->reach[1];
}

static bool cva_svg_box_is_free(const cva_svg *svg, const cva_svg_marks *marks, const cva_svg_box *box) {
    for (int axis = 0; axis < 2; axis++)
        if (box->centre[axis] < box->reach[axis] ||
            box->centre[axis] + box->reach[axis] > svg->sizes[axis] * CVA_SVG_SUBPIXELS)
            return false;
    for (long i = 0; i < marks->count; i++)
        if (cva_svg_boxes_meet(box, marks->boxes + i))
            return false;
    return true;
}

/* Writes a label in the nearest free place around a dot, with a line to it if that is far. Leaves it out if
 * there is no room. */
static void cva_svg_put_dot_label(curvealg_ctx *c, const cva_svg *svg, cva_svg_marks *marks, long dot,
                                  cva_text *label) {
    enum { RINGS = 24, PIXEL = CVA_SVG_SUBPIXELS };
    static const int ways[8][2] = {{1, -1}, {-1, -1}, {1, 1}, {-1, 1}, {1, 0}, {-1, 0}, {0, -1}, {0, 1}};
    const long *from = marks->boxes[dot].centre;
    cva_svg_box box = {{0, 0}, {4L * PIXEL * (long)label->len, 6L * PIXEL}};
    for (long turn = 0; turn < 8L * RINGS; turn++) {
        long corner[2];
        cva_tick(c, marks->count);
        for (int axis = 0; axis < 2; axis++) {
            corner[axis] = from[axis] + ways[turn % 8][axis] * (4 + 7 * (turn / 8)) * PIXEL;
            box.centre[axis] = corner[axis] + ways[turn % 8][axis] * box.reach[axis];
        }
        if (!cva_svg_box_is_free(svg, marks, &box))
            continue;
        marks->boxes[marks->count++] = box;
        if (turn >= 8) {
            for (int part = 0; part < 4; part++)
                cva_svg_put_position(c, svg, part ? " " : "<path stroke=\"#9ca3af\" d=\"M",
                                     (part < 2 ? from : corner)[part % 2]);
            cva_text_put(c, svg->text, "\"/>\n");
        }
        cva_svg_put_position(c, svg, "<text text-anchor=\"middle\" fill=\"#111827\" x=\"", box.centre[0]);
        cva_svg_put_position(c, svg, "\" y=\"", box.centre[1] + 4L * PIXEL);
        cva_text_printf(c, svg->text, "\">%s</text>\n", cva_text_string(c, label));
        return;
    }
}

/* Branch points whose dots overlap share one label, such as "2-5,8". */
static void cva_svg_put_numbers(curvealg_ctx *c, const cva_svg *svg, cva_svg_marks *marks, cva_text *label) {
    long count = marks->dots - 1, *leader = CVA_SCRATCH(c, long, count);
    for (long i = 0; i < count; i++)
        for (leader[i] = 0; leader[i] < i; leader[i]++)
            if (leader[leader[i]] == leader[i] &&
                cva_svg_boxes_meet(marks->boxes + i, marks->boxes + leader[i]))
                break;
    for (long first = 0; first < count; first++) {
        label->len = 0;
        for (long i = first; i < count; i++) {
            bool in_run = i > first && leader[i - 1] == first,
                 run_ends = i + 1 == count || leader[i + 1] != first;
            if (leader[i] == first && (!in_run || run_ends))
                cva_text_printf(c, label, "%s%ld", in_run ? "-" : i > first ? "," : "", i + 1);
        }
        if (leader[first] == first)
            cva_svg_put_dot_label(c, svg, marks, first, label);
    }
}

static void cva_svg_put_sites(curvealg_ctx *c, const cva_svg *svg, const curvealg_monodromy *m) {
    const cva_site_tree *tree = &m->tree;
    bool few = tree->count <= CVA_SVG_FEW_SITES;
    cva_svg_marks marks = {CVA_SCRATCH(c, cva_svg_box, 2 * (m->branch_count + 1)), 0, 0};
    cva_text *label = cva_text_new(c);
    for (long i = 0; i < tree->count; i++)
        cva_svg_put_dot(c, svg, tree->sites[i].centre,
                        few ? "r=\"2.5\" fill=\"#fff\" stroke=\"#6b7280\"" : "r=\"1\" fill=\"#6b7280\"");
    for (long i = 0; i < m->branch_count && m->branch_sites[i] >= 0; i++)
        marks.boxes[marks.dots++] =
            cva_svg_put_dot(c, svg, tree->sites[m->branch_sites[i]].centre,
                            few ? "r=\"3.2\" fill=\"#dc2626\"" : "r=\"1.3\" fill=\"#dc2626\"");
    marks.boxes[marks.dots++] = cva_svg_put_dot(c, svg, tree->base, "r=\"3.5\" fill=\"#111827\"");
    marks.count = marks.dots;
    cva_text_put(c, label, "base");
    cva_svg_put_dot_label(c, svg, &marks, marks.dots - 1, label);
    if (few)
        cva_svg_put_numbers(c, svg, &marks, label);
}

static void cva_monodromy_svg(curvealg_ctx *c, char **text, const curvealg_monodromy *m,
                              const curvealg_svg_options *options) {
    cva_require(c, text, "svg");
    cva_require(c, m, "monodromy");
    const cva_site_tree *tree = &m->tree;
    cva_q *edges = cva_q_vec(c, 4);
    cva_site_tree_window(c, edges, tree);
    cva_svg svg = cva_svg_begin(c, edges, options);
    cva_text_put(c, svg.text, "<g fill=\"none\" stroke=\"#2563eb\" stroke-linejoin=\"round\">\n");
    if (m->star)
        cva_svg_put_star(c, &svg, m);
    else
        cva_svg_put_site_tree(c, &svg, tree);
    cva_text_put(c, svg.text, "</g>\n");
    cva_svg_put_sites(c, &svg, m);
    *text = cva_svg_end(c, &svg);
}

CURVEALG_API curvealg_status curvealg_monodromy_svg(curvealg_ctx *ctx, char **svg,
                                                    const curvealg_monodromy *monodromy,
                                                    const curvealg_svg_options *options) {
    CVA_ENTRY(ctx, cva_monodromy_svg(ctx, svg, monodromy, options));
}

#endif
