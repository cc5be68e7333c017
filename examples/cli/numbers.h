/* Real numbers for people, and rational numbers in options. */
#ifndef NUMBERS_H
#define NUMBERS_H

#include "cli.h"

/* For --json: the digits of --digits. */
curvealg_json_options json_options(const job *j);

/* Writes a number to --digits digits, or as many more as tell it from its neighbours, padded to `width`. */
curvealg_status put_real(job *j, curvealg_real *x, int width);

/* Reads `count` constants separated by commas, such as "-1/2,1e3". They live as long as the job. They are all
 * NULL if the option is absent. */
curvealg_status option_rationals(job *j, const char *name, mpq_srcptr *values, size_t count);

#endif
