/* What the commands on analytic formulas share. */
#ifndef ANALYTIC_H
#define ANALYTIC_H

#include "numbers.h"

/* clang-format off */
#define OPTION_MAX_BOXES {"--max-boxes", "N", 1, 2000000000, "boxes to examine before giving up (default 500000)"}
/* clang-format on */

enum { MOST_BOX_ENDS = 200 };

/* Reads the formulas under --vars or else `variables`, and two ends for each variable from --box. */
curvealg_status read_formulas_and_box(job *j, curvealg_formulas **formulas, mpq_srcptr *box,
                                      const char *variables);

curvealg_status solve_in_box(job *j);

extern const command surface_command;
extern const command contour_command;

#endif
