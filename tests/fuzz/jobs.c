/* Small polynomials, spelled by the input's bytes, go to each job. The answers of different jobs must agree.
 */
#include "jobs_algebra.h"
#include "jobs_curves.h"
#include "jobs_systems.h"

static void fuzz(curvealg_ctx *c, const char *text, size_t size) {
    static void (*const checks[])(curvealg_ctx *, supply *) = {
        check_elimination,   check_roots,         check_inexact_roots, check_modular_roots,
        check_factors,       check_field_factors, check_topology,      check_intersection,
        check_puiseux,       check_genus,         check_monodromy,     check_bases,
        check_inexact_bases, check_padic_matrix,  check_padic_polys,   check_locus};
    supply s = {(const uint8_t *)text, size};
    checks[draw(&s, sizeof checks / sizeof checks[0])](c, &s);
}
