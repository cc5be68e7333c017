/* What the commands on curves share. */
#ifndef CURVE_H
#define CURVE_H

#include "numbers.h"

/* clang-format off */
#define OPTIONS_OF_A_PICTURE \
    {"--window", "X0,X1,Y0,Y1", 0, 0, "the part of the plane to draw (default: all that happens)"}, \
    {"--tolerance", "T", 0, 0, "how far the drawing may be from the curve (default: height / 2000)"}, \
    {"--width", "PIXELS", 64, 20000, "of the drawing (default 640)"}
/* clang-format on */

/* The picture under --window and --tolerance. */
curvealg_status make_picture(job *j, curvealg_picture **picture, curvealg_topology *shape);

/* Its SVG under --width, with the curve's equation as the title. */
curvealg_status draw_picture(job *j, char **svg, const curvealg_picture *picture, const curvealg_poly *f);

/* For a command whose picture is optional, under --svg. */
curvealg_status check_picture_options(job *j);
curvealg_status write_picture_if_asked(job *j, curvealg_topology *shape, const curvealg_poly *f);

/* The report for people. */
curvealg_status put_topology(job *j, const curvealg_topology *shape);

#endif
