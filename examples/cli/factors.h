/* What the commands that factor share. */
#ifndef FACTORS_H
#define FACTORS_H

#include "cli.h"

/* clang-format off */
#define OPTION_FIELD {"--field", "M", 0, 0, "adjoin a root of M, an irreducible polynomial in a"}
/* clang-format on */

/* Reads one polynomial, and sets the field of --mod and --field in zeroed options. */
curvealg_status read_over_field(job *j, const curvealg_poly **f, curvealg_factorization_options *options);

/* Writes a JSON object without a line end, or lines for people. With digits > 0, absolute factors come with
 * their conjugates. */
curvealg_status put_factorization(job *j, const curvealg_factorization *factors, int digits);

/* roots --mod */
curvealg_status run_modular_roots(job *j);

#endif
