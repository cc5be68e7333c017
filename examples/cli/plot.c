/* curvealg plot */
#include "curve.h"

#include <string.h>

curvealg_status make_picture(job *j, curvealg_picture **picture, curvealg_topology *shape) {
    curvealg_window window;
    memset(&window, 0, sizeof window);
    TRY(option_rationals(j, "--window", window.exact_edges, 4));
    TRY(option_rationals(j, "--tolerance", &window.exact_tolerance, 1));
    return curvealg_picture_compute(j->ctx, picture, shape, &window);
}

curvealg_status draw_picture(job *j, char **svg, const curvealg_picture *picture, const curvealg_poly *f) {
    enum { PIXELS_PER_LETTER = 9, USUAL_WIDTH = 640 };
    char title[MESSAGE_BYTES], *expanded = NULL;
    curvealg_svg_options style = {(size_t)option_integer(j, "--width", USUAL_WIDTH), title};
    curvealg_text_options room = {style.width / PIXELS_PER_LETTER * 3 / 4};
    const char *typed = j->text + strspn(j->text, " \t\r\n");
    size_t length = strcspn(typed, "\r\n#");
    /* A short formula is shown as it was typed, since its factors say more than its expansion. */
    if (length > style.width / PIXELS_PER_LETTER ||
        typed[length + strspn(typed + length, " \t\r\n")] != '\0') {
        TRY(curvealg_poly_text(j->ctx, &expanded, f, &room));
        typed = expanded;
        length = strlen(expanded);
    }
    snprintf(title, sizeof title, "%.*s%s", (int)length, typed, memchr(typed, '=', length) ? "" : " = 0");
    return curvealg_picture_svg(j->ctx, svg, picture, &style);
}

static curvealg_status run(job *j) {
    const char *path = option_text(j, "--svg", NULL);
    curvealg_poly_list *list = NULL;
    curvealg_topology *shape = NULL;
    curvealg_picture *picture = NULL;
    char *text = NULL;
    input_shape curve = {1, 2, NULL, !path};
    TRY(read_polynomials(j, &list, curve));
    const curvealg_poly *f = curvealg_poly_list_items(list)[0];
    TRY(curvealg_topology_compute(j->ctx, &shape, f, NULL));
    TRY(make_picture(j, &picture, shape));
    if (path || !j->json)
        TRY(draw_picture(j, &text, picture, f));
    if (path)
        TRY(write_file(j, path, text));
    if (j->json) {
        TRY(curvealg_picture_json(j->ctx, &text, picture, NULL));
        fprintf(j->out, "%s\n", text);
    } else if (path) {
        fprintf(j->out, "Wrote %s\n", path);
    } else {
        fputs(text, j->out);
    }
    return CURVEALG_OK;
}

static const option options[] = {{"--svg", "FILE", 0, 0, "write the SVG here, and not to standard output"},
                                 OPTIONS_OF_A_PICTURE,
                                 END_OF_OPTIONS};

const command plot_command = {"plot",
                              "[F]",
                              "a proven picture of a real plane curve",
                              "The drawing has the curve's exact shape, and is within the tolerance of it.\n"
                              "With --json it is given as polylines.\n"
                              "\n"
                              "  curvealg plot 'x^3 + y^3 = 3xy' > folium.svg\n",
                              options,
                              run};
