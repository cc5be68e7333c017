/* The tables of commands, in the order of the help, and of file formats. */
#include "analytic.h"
#include "cli.h"
#include "complex_roots.h"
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

const file_format file_formats[] = {
    /* MPSolve */
    {is_mpsolve_file, read_mpsolve_file},

    /* msolve */
    {is_msolve_file, read_msolve_file},

    {NULL, NULL},
};
/* clang-format on */
