/* The table of commands, in the order of the help. */
#include "analytic.h"
#include "cli.h"
#include "systems.h"

/* clang-format off */
const command *const commands[] = {
    /* curves */
    &analyze_command,
    &topology_command,
    &plot_command,
    &singularities_command,
    &genus_command,
    &puiseux_command,
    &intersect_command,
    &monodromy_command,

    /* roots */
    &roots_command,

    /* factors */
    &factor_command,
    &irreducible_command,

    /* systems */
    &solve_command,
    &groebner_command,

    /* p-adic numbers */
    &matrix_command,
    &ode_command,

    /* surfaces */
    &surface_command,
    &contour_command,

    &resultant_command,
    &expand_command,
    NULL,
};
/* clang-format on */
