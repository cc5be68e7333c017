/* The modes of `roots` and `factor` over the complex numbers. */
#ifndef COMPLEX_ROOTS_H
#define COMPLEX_ROOTS_H

#include "cli.h"

/* clang-format off */
#define OPTIONS_OF_APPROXIMATE_FACTORS \
    {"--approximate", NULL, 0, 0, "linear factors over the complex numbers, with a proven backward error"}, \
    {"--bits", "B", 1, 100000000, "with --approximate: the relative error is at most 2^-B (default 53)"}, \
    {"--splitting-only", NULL, 0, 0, "with --approximate: use the splitting-circle method alone"}
/* clang-format on */

curvealg_status run_complex_roots(job *j);
curvealg_status run_approximate_factors(job *j);

#endif
