/* What the commands on polynomial systems share. */
#ifndef SYSTEMS_H
#define SYSTEMS_H

#include <stdio.h> /* before gmp.h, which then declares its output functions */

#include "cli.h"

/* clang-format off */
#define OPTION_PROBABLE {"--probable", NULL, 0, 0, "allow Monte Carlo steps, and skip the final proof"}
/* clang-format on */

typedef struct equations {
    const curvealg_poly *const *polys;
    size_t count, variables;
    curvealg_groebner_method method;
} equations;

extern const command groebner_command, solve_command;

/* Reads the input and --method. */
curvealg_status read_equations(job *j, equations *system);

/* Writes the members of a list: in JSON the value of a key, and for people one to a line. */
curvealg_status put_member(job *j, const curvealg_poly *f, size_t index);

/* Ends a JSON object with the key "proved", or warns people of an answer that is not. */
void put_proof_status(const job *j, bool proved);

/* groebner --padic, for an order that has been read. */
curvealg_status run_padic_groebner(job *j, const equations *system, curvealg_order order);

#endif
