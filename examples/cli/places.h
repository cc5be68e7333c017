/* What the commands on series, singular points and genus share. */
#ifndef PLACES_H
#define PLACES_H

#include "numbers.h"

/* clang-format off */
#define OPTION_PRIME {"--prime", "CHOICE", 0, 0, "las-vegas (default), deterministic, or monte-carlo, which proves nothing"}
/* clang-format on */

curvealg_status read_prime_choice(job *j, curvealg_prime_choice *choice);

/* These write lines for people, or JSON without a line end: members of an object, or else a whole one. */
curvealg_status put_genus_members(job *j, const curvealg_poly *f);
curvealg_status put_singularities(job *j, const curvealg_poly *f);
curvealg_status put_polygon_trees(job *j, const curvealg_poly *f, const curvealg_puiseux_options *options);

/* For people, if the Monte Carlo choice was made. */
void put_unproven_note(job *j);

#endif
