/* An SVG chart of a window of the plane: frame, grid, axes and labels. Coordinates stay exact until they
 * become pixels, so a window may be of any size and anywhere. */
#ifndef CVA_IO_SVG_H
#define CVA_IO_SVG_H

#include "../roots/decimal.h"
#include "encoding.h"

enum {
    CVA_SVG_DEFAULT_WIDTH = 640,
    CVA_SVG_SUBPIXELS = 100, /* positions are kept in hundredths of a pixel */
    CVA_SVG_LONGEST_LABEL = 8
};

typedef struct cva_svg {
    cva_text *text;
    const cva_q *edges; /* left, right, bottom, top */
    long sizes[2];      /* of the window, in pixels */
    cva_q *scales;      /* subpixels to a unit, on each axis */
    cva_q *work;
} cva_svg;

/* The user's text stays text. It is decoded as any input is, and loses the characters that XML forbids. */
static void cva_svg_put_escaped(curvealg_ctx *c, cva_text *text, const char *string) {
    uint32_t code;
    for (const char *p = cva_decode(c, string, strlen(string))->bytes; *p;) {
        p += cva_utf8_read(&code, p);
        if (code == '&' || code == '<' || code == '>' || code == '"')
            cva_text_printf(c, text, "&#%d;", (int)code);
        else
            cva_text_put_code(c, text, code < ' ' || code == 0xFFFE || code == 0xFFFF ? ' ' : code);
    }
}

/* In subpixels from the window's top left corner, held within a few window sizes. */
static long cva_svg_position(const cva_svg *svg, int axis, const cva_q *value) {
    double reach = 4.0 * (double)CVA_SVG_SUBPIXELS * (double)svg->sizes[axis];
    mpq_sub(svg->work, axis ? svg->edges + 3 : value, axis ? value : svg->edges);
    mpq_mul(svg->work, svg->work, svg->scales + axis);
    return (long)floor(fmax(fmin(cva_q_get_double(svg->work), reach), -reach) + 0.5);
}

/* Writes `before`, then a position in pixels. */
static void cva_svg_put_position(curvealg_ctx *c, const cva_svg *svg, const char *before, long position) {
    long size = labs(position), hundredths = size % CVA_SVG_SUBPIXELS;
    cva_text_printf(c, svg->text, "%s%s%ld", before, position < 0 ? "-" : "", size / CVA_SVG_SUBPIXELS);
    if (hundredths)
        cva_text_printf(c, svg->text, ".%ld%ld", hundredths / 10, hundredths % 10);
}

/* Sets step to 1, 2 or 5 times a power of ten, so that at most `most` steps cross the length. Returns the
 * power. */
static long cva_svg_tick_step(curvealg_ctx *c, cva_q *step, const cva_q *length, long most) {
    cva_q *ratio = cva_q_vec(c, 1);
    long unit = cva_decimal_unit(cva_mpz_bits(mpq_numref(length)) - cva_mpz_bits(mpq_denref(length)) - 8);
    for (int turn = 0;; turn++, unit += turn % 3 == 0) {
        mpq_set_ui(step, 1, 1);
        mpz_ui_pow_ui(unit < 0 ? mpq_denref(step) : mpq_numref(step), 10, (unsigned long)labs(unit));
        mpz_mul_ui(mpq_numref(step), mpq_numref(step), turn % 3 == 2 ? 5 : 1 + (unsigned long)(turn % 3));
        mpq_canonicalize(step);
        mpq_div(ratio, length, step);
        if (mpq_cmp_si(ratio, most, 1) <= 0)
            return unit;
    }
}

/* The ticks of an axis: first + i step for i < count. Labels that would be long are relative to `origin`. */
typedef struct cva_ticks {
    cva_q *first, *step, *origin;
    long count, unit;
} cva_ticks;

static cva_ticks cva_svg_ticks(curvealg_ctx *c, const cva_svg *svg, int axis) {
    const cva_q *ends = svg->edges + (axis ? 2 : 0);
    cva_q *numbers = cva_q_vec(c, 4), *t = numbers + 3;
    cva_ticks ticks = {numbers, numbers + 1, numbers + 2, 0, 0};
    mpq_sub(t, ends + 1, ends);
    ticks.unit = cva_svg_tick_step(c, ticks.step, t, cva_max(svg->sizes[axis] / (axis ? 44 : 56), 3));
    mpq_div(t, ends, ticks.step);
    mpz_cdiv_q(mpq_numref(ticks.first), mpq_numref(t), mpq_denref(t));
    bool distant = cva_mpz_bits(mpq_numref(ticks.first)) > 16;
    mpq_mul(ticks.first, ticks.first, ticks.step);
    for (mpq_set(t, ticks.first); mpq_cmp(t, ends + 1) <= 0; mpq_add(t, t, ticks.step))
        ticks.count++;
    if (distant) {
        mpq_set_si(t, ticks.count / 2, 1);
        mpq_mul(t, t, ticks.step);
        mpq_add(ticks.origin, ticks.first, t);
    }
    return ticks;
}

static void cva_svg_put_label(curvealg_ctx *c, const cva_svg *svg, const cva_q *value, long unit) {
    if (mpq_sgn(value) < 0)
        cva_text_put(c, svg->text, "&#8722;");
    mpq_abs(svg->work, value);
    cva_text_put_rounded(c, svg->text, svg->work, cva_min(unit, 0), CVA_SVG_LONGEST_LABEL);
}

/* A grid line and a label for each tick; the line through 0 is the axis. */
static void cva_svg_put_ticks(curvealg_ctx *c, const cva_svg *svg, cva_ticks ticks, int axis) {
    cva_q *value = ticks.first, *label = cva_q_vec(c, 1);
    for (long i = 0; i < ticks.count; i++, mpq_add(value, value, ticks.step)) {
        long at = cva_svg_position(svg, axis, value);
        cva_svg_put_position(c, svg, axis ? "<path d=\"M0 " : "<path d=\"M", at);
        cva_text_printf(c, svg->text, "%s%ld\" stroke=\"%s\"/>", axis ? "h" : " 0v", svg->sizes[!axis],
                        mpq_sgn(value) ? "#ebedf0" : "#8b929c");
        if (axis) {
            cva_svg_put_position(c, svg, "<text text-anchor=\"end\" x=\"-7\" y=\"",
                                 at + 4L * CVA_SVG_SUBPIXELS);
        } else {
            cva_text_printf(c, svg->text, "<text text-anchor=\"middle\" y=\"%ld\" ", svg->sizes[1] + 17);
            cva_svg_put_position(c, svg, "x=\"", at);
        }
        mpq_sub(label, value, ticks.origin);
        cva_text_put(c, svg->text, mpq_sgn(ticks.origin) && mpq_sgn(label) > 0 ? "\">+" : "\">");
        cva_svg_put_label(c, svg, label, ticks.unit);
        cva_text_put(c, svg->text, "</text>\n");
    }
}

/* The axes have the same scale, unless the window is very flat or very tall. */
static void cva_svg_choose_size(curvealg_ctx *c, cva_svg *svg, size_t width) {
    if (width != 0 && (width < 64 || width > 20000))
        cva_fail(c, CURVEALG_BAD_INPUT, "the width of an SVG must be from 64 to 20000 pixels, not %zu",
                 width);
    mpq_sub(svg->scales, svg->edges + 1, svg->edges);
    mpq_sub(svg->scales + 1, svg->edges + 3, svg->edges + 2);
    mpq_div(svg->work, svg->scales + 1, svg->scales);
    double aspect = cva_q_get_double(svg->work);
    svg->sizes[0] = width ? (long)width : (long)CVA_SVG_DEFAULT_WIDTH;
    svg->sizes[1] = (long)((double)svg->sizes[0] * (aspect < 0.25 || aspect > 2 ? 0.75 : aspect) + 0.5);
    for (int axis = 0; axis < 2; axis++) {
        mpq_set_si(svg->work, svg->sizes[axis] * CVA_SVG_SUBPIXELS, 1);
        mpq_div(svg->scales + axis, svg->work, svg->scales + axis);
    }
}

/* Opens the document, and a group whose origin is at (left, top). */
static void cva_svg_put_head(curvealg_ctx *c, const cva_svg *svg, long width, long height, int left, long top,
                             const char *title) {
    cva_text_printf(
        c, svg->text,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" viewBox=\"0 0 %ld %ld\">\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
        "<g transform=\"translate(%d %ld)\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#4b5563\">\n",
        width, height, width, height, left, top);
    if (title) {
        cva_text_put(c, svg->text, "<text y=\"-14\" font-size=\"14\" fill=\"#111827\">");
        cva_svg_put_escaped(c, svg->text, title);
        cva_text_put(c, svg->text, "</text>\n");
    }
}

/* Writes all that lies under the drawing, which then goes in pixels from the window's corner and is clipped
 * to it. `options` may be NULL. */
static cva_svg cva_svg_begin(curvealg_ctx *c, const cva_q *edges, const curvealg_svg_options *options) {
    enum { LEFT = 64, RIGHT = 24, LINE = 18 };
    const char *title = options ? options->title : NULL;
    cva_svg svg = {cva_text_new(c), edges, {0, 0}, cva_q_vec(c, 2), cva_q_vec(c, 1)};
    cva_svg_choose_size(c, &svg, options ? options->width : 0);
    cva_ticks ticks[2] = {cva_svg_ticks(c, &svg, 0), cva_svg_ticks(c, &svg, 1)};
    long top = title ? 40 : 16, bottom = svg.sizes[1] + 28, width = LEFT + svg.sizes[0] + RIGHT;
    long height = top + bottom + (long)LINE * (!!mpq_sgn(ticks[0].origin) + !!mpq_sgn(ticks[1].origin));
    cva_svg_put_head(c, &svg, width, height, LEFT, top, title);
    for (int axis = 0; axis < 2; axis++) {
        cva_svg_put_ticks(c, &svg, ticks[axis], axis);
        if (mpq_sgn(ticks[axis].origin) == 0)
            continue;
        bottom += LINE;
        cva_text_printf(c, svg.text, "<text y=\"%ld\">%s labels are offsets from ", bottom - 8,
                        axis ? "Vertical" : "Horizontal");
        cva_svg_put_label(c, &svg, ticks[axis].origin, ticks[axis].unit);
        cva_text_put(c, svg.text, "</text>\n");
    }
    cva_text_printf(c, svg.text,
                    "<rect width=\"%ld\" height=\"%ld\" fill=\"none\" stroke=\"#c4c9d0\"/>\n"
                    "<svg width=\"%ld\" height=\"%ld\">\n",
                    svg.sizes[0], svg.sizes[1], svg.sizes[0], svg.sizes[1]);
    return svg;
}

/* Writes a circle with the given attributes. */
static void cva_svg_put_circle(curvealg_ctx *c, const cva_svg *svg, const long *centre,
                               const char *attributes) {
    cva_svg_put_position(c, svg, "<circle cx=\"", centre[0]);
    cva_svg_put_position(c, svg, "\" cy=\"", centre[1]);
    cva_text_printf(c, svg->text, "\" %s/>\n", attributes);
}

/* Returns the document, as a string for the user. */
static char *cva_svg_end(curvealg_ctx *c, const cva_svg *svg) {
    cva_text_put(c, svg->text, "</svg>\n</g>\n</svg>\n");
    return cva_text_publish(c, svg->text);
}

#endif
