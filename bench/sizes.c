/* How the readers and printers grow: processor time and peak memory at a usual size, and at ten times that.
 *
 *     sizes [NAME ...] */
#include "curvealg.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Does its preparation, and then start_clock and the work to measure. */
typedef curvealg_status work(curvealg_ctx *c, const char *text, size_t length);

/* The text is `head`, `count` pieces and `tail`. Piece i is formatted with i mod 300, i / 300 and i. */
typedef struct sample {
    const char *name;
    work *run;
    const char *head, *piece, *tail;
    int count;
} sample;

static size_t live_bytes, start_bytes, peak_bytes;
static clock_t start_time;

static void *reallocate(void *block, size_t old_bytes, size_t bytes) {
    live_bytes += bytes - old_bytes;
    peak_bytes = live_bytes > peak_bytes ? live_bytes : peak_bytes;
    return realloc(block, bytes);
}

static void *gmp_allocate(size_t bytes) {
    return reallocate(NULL, 0, bytes);
}

static void gmp_release(void *block, size_t bytes) {
    live_bytes -= bytes;
    free(block);
}

static void *allocate(void *user, size_t bytes) {
    (void)user;
    return gmp_allocate(bytes);
}

static void release(void *user, void *block, size_t bytes) {
    (void)user;
    gmp_release(block, bytes);
}

static void start_clock(void) {
    start_bytes = peak_bytes = live_bytes;
    start_time = clock();
}

static curvealg_status read_polys(curvealg_ctx *c, const char *text, size_t length) {
    curvealg_parse_options options = {NULL, NULL, 0, length, 0};
    curvealg_poly_list *list = NULL;
    start_clock();
    return curvealg_poly_list_parse(c, &list, text, &options);
}

static curvealg_status read_utf16(curvealg_ctx *c, const char *text, size_t length) {
    char *wide = (char *)calloc(length, 2);
    for (size_t i = 0; i < length; i++)
        wide[2 * i] = text[i];
    curvealg_status status = read_polys(c, wide, 2 * length);
    free(wide);
    return status;
}

static curvealg_status read_mpsolve(curvealg_ctx *c, const char *text, size_t length) {
    curvealg_poly_list *list = NULL;
    (void)length;
    start_clock();
    return curvealg_poly_list_parse_mpsolve(c, &list, text);
}

static curvealg_status read_formulas(curvealg_ctx *c, const char *text, size_t length) {
    curvealg_formulas *formulas = NULL;
    (void)length;
    start_clock();
    return curvealg_formulas_parse(c, &formulas, text, NULL);
}

static curvealg_status read_padics(curvealg_ctx *c, const char *text, size_t length) {
    curvealg_padic *a = NULL;
    (void)length;
    start_clock();
    return curvealg_padic_parse(c, &a, text, NULL, 5, 20);
}

/* Defines a work that makes an object from the text, and then times its printing. */
#define PRINTER(name, type, making, printing)                                                                \
    static curvealg_status name(curvealg_ctx *c, const char *text, size_t length) {                          \
        curvealg_##type *made = NULL;                                                                        \
        char *out = NULL;                                                                                    \
        (void)length;                                                                                        \
        curvealg_status status = making;                                                                     \
        start_clock();                                                                                       \
        return status ? status : (printing);                                                                 \
    }

static curvealg_poly *parsed(curvealg_ctx *c, const char *text) {
    curvealg_poly *f = NULL;
    curvealg_poly_parse(c, &f, text, NULL);
    return f;
}

/* A circle, with as many vertices as the text has bytes, roughly. */
static curvealg_status draw_circle(curvealg_ctx *c, curvealg_picture **picture, const char *text) {
    double vertices = (double)strlen(text);
    curvealg_window window = {{-2, 2, -2, 2}, 16 / (vertices * vertices), {NULL, NULL, NULL, NULL}, NULL};
    curvealg_topology *shape = NULL;
    curvealg_status status = curvealg_topology_compute(c, &shape, parsed(c, "x^2 + y^2 = 1"), NULL);
    return status ? status : curvealg_picture_compute(c, picture, shape, &window);
}

PRINTER(print_poly, poly, curvealg_poly_parse(c, &made, text, NULL), curvealg_poly_text(c, &out, made, NULL))
PRINTER(print_padics, padic, curvealg_padic_parse(c, &made, text, NULL, 5, 20),
        curvealg_padic_text(c, &out, made, CURVEALG_PADIC_SERIES))
PRINTER(print_padic_digits, padic, curvealg_padic_parse(c, &made, "1/3", NULL, 5, (long)length),
        ((void)text, curvealg_padic_text(c, &out, made, CURVEALG_PADIC_SERIES)))
PRINTER(print_roots, complex_roots, curvealg_complex_roots_compute(c, &made, parsed(c, text), NULL),
        curvealg_complex_roots_json(c, &out, made, NULL))
PRINTER(draw_roots, complex_roots, curvealg_complex_roots_compute(c, &made, parsed(c, text), NULL),
        curvealg_complex_roots_svg(c, &out, made, NULL))
PRINTER(print_picture, picture, draw_circle(c, &made, text), curvealg_picture_json(c, &out, made, NULL))
PRINTER(draw_picture, picture, draw_circle(c, &made, text), curvealg_picture_svg(c, &out, made, NULL))

static const sample samples[] = {
    {"read terms", read_polys, "", "+x^%d*y^%d*%d", "", 50000},
    {"read like terms", read_polys, "", "+%d*x*y-%d/3", "", 50000},
    {"read UTF-16", read_utf16, "", "+x^%d*y^%d*%d", "", 50000},
    {"read LaTeX", read_polys, "", " − \\frac{x^{%d}·y^{%d}}{%d + 1} # note\n", "", 20000},
    {"read a list", read_polys, "[", "x*%d + y*%d, ", "1]", 20000},
    {"read labels", read_polys, "", "f%d_%d := x + %d;\n", "", 20000},
    {"read equations", read_polys, "", "Eq(x + %d, y),\n", "1", 20000},
    {"read a long number", read_polys, "1", "%03d", "", 100000},
    {"read a long word", read_polys, "", "xy", "", 50000},
    {"read blanks", read_polys, "x", " \t.* 1 \n\n", "", 50000},
    {"read many variables", read_polys, "", "+x%d_%d", "", 400},
    {"read .pol", read_mpsolve, "srq 0 9999999 0", " %3$d -%1$d 1%2$d", "", 50000},
    {"read p-adics", read_padics, "[", "%d + %d*5^2 + O(5^9), ", "1]", 50000},
    {"read formulas", read_formulas, "", "+sin(%d*x + %d*y)", "", 2000},
    {"print terms", print_poly, "", "+x^%d*y^%d*%d", "", 50000},
    {"print a long number", print_poly, "1", "%03d", "", 100000},
    {"print p-adics", print_padics, "[", "%d/7 + %d, ", "1]", 5000},
    {"print p-adic digits", print_padic_digits, "", " ", "", 20000},
    {"print roots", print_roots, "1", " + x^%3$d*(%1$d - %2$d)", "", 300},
    {"draw roots", draw_roots, "1", " + x^%3$d*(%1$d - %2$d)", "", 300},
    {"print a picture", print_picture, "", " ", "", 1000},
    {"draw a picture", draw_picture, "", " ", "", 1000},
};

/* Sets the seconds and the megabytes. */
static void measure(double *cost, const sample *s, int count) {
    char *text = (char *)malloc((size_t)count * (strlen(s->piece) + 30) + 100), *end = text;
    end += sprintf(end, "%s", s->head);
    for (int i = 0; i < count; i++)
        end += sprintf(end, s->piece, i % 300, i / 300, i);
    end += sprintf(end, "%s", s->tail);
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.allocate = allocate;
    options.release = release;
    curvealg_ctx *c = curvealg_ctx_new(&options);
    if (s->run(c, text, (size_t)(end - text)) != CURVEALG_OK) {
        printf("%s: %s\n", s->name, curvealg_message(c));
        exit(1);
    }
    cost[0] = (double)(clock() - start_time) / CLOCKS_PER_SEC;
    cost[1] = (double)(peak_bytes - start_bytes) / 1e6;
    curvealg_ctx_free(c);
    free(text);
}

int main(int argc, char **argv) {
    mp_set_memory_functions(gmp_allocate, reallocate, gmp_release);
    printf("%-22s %7s %9s %9s %6s %9s %9s %6s\n", "", "pieces", "seconds", "at 10x", "ratio", "MB", "at 10x",
           "ratio");
    for (const sample *s = samples; s < samples + sizeof samples / sizeof samples[0]; s++) {
        bool selected = argc == 1;
        for (int i = 1; i < argc; i++)
            selected = selected || strstr(s->name, argv[i]);
        if (!selected)
            continue;
        double usual[2], large[2];
        measure(usual, s, s->count);
        measure(large, s, 10 * s->count);
        printf("%-22s %7d %9.4f %9.4f %6.1f %9.2f %9.2f %6.1f\n", s->name, s->count, usual[0], large[0],
               large[0] / usual[0], usual[1], large[1], large[1] / usual[1]);
        fflush(stdout);
    }
    return 0;
}
