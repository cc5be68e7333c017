/* One run of each job, boiled down to a digest of all that it returns, so that runs can be compared. Nothing
 * here touches the harness's counters or does arithmetic on doubles, so it runs in any thread and settings.
 */
#ifndef TESTS_EVERY_JOB_H
#define TESTS_EVERY_JOB_H

#include "check.h"

typedef struct run {
    curvealg_ctx *c;
    uint64_t digest;
    char *text; /* the output of the last call in NOTE */
} run;

static inline void must_at(const run *r, curvealg_status status, int line) {
    if (status != CURVEALG_OK) {
        printf("%s:%d: failed: %s\n", __FILE__, line, curvealg_message(r->c));
        exit(1);
    }
}

static inline void note_bytes(run *r, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        r->digest = (r->digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
}

#define MUST(call) must_at(r, (call), __LINE__)
#define NOTE(call) (MUST(call), note_bytes(r, r->text, strlen(r->text)))
#define ZEROED(type, name)                                                                                   \
    type name;                                                                                               \
    memset(&(name), 0, sizeof(name))

static inline curvealg_poly *poly(run *r, const char *text) {
    curvealg_poly *f = NULL;
    MUST(curvealg_poly_parse(r->c, &f, text, NULL));
    return f;
}

static inline void note_poly(run *r, const curvealg_poly *f) {
    NOTE(curvealg_poly_text(r->c, &r->text, f, NULL));
}

static inline void note_padic(run *r, const curvealg_padic *a) {
    NOTE(curvealg_padic_text(r->c, &r->text, a, CURVEALG_PADIC_JSON));
}

static void run_polynomials(run *r) {
    static const double coefficients[] = {4.9406564584124654e-324, 0.1, 1e308};
    curvealg_poly *f = poly(r, "(0.25x + 1.5e3y + 1)^9 + x"), *g = poly(r, "(x - y)^2 (x*y + 7)"), *h = NULL;
    curvealg_poly_list *parts = NULL;
    MUST(curvealg_poly_from_double(r->c, &h, NULL, 3, coefficients, NULL));
    note_poly(r, h);
    MUST(curvealg_poly_resultant(r->c, &h, f, g, "y", NULL));
    note_poly(r, h);
    MUST(curvealg_poly_gcd(r->c, &h, g, poly(r, "x^3 - y^3")));
    note_poly(r, h);
    MUST(curvealg_poly_squarefree(r->c, &parts, g));
    note_poly(r, curvealg_poly_list_items(parts)[2]);
}

static void run_real_roots(run *r) {
    curvealg_poly *f = poly(r, "(x^20 - 2(10^9 x - 1)^2)(10^310 x - 1)");
    curvealg_real_roots *roots = NULL;
    curvealg_modular_roots *residues = NULL;
    double value = 0;
    MUST(curvealg_real_roots_compute(r->c, &roots, f, NULL));
    for (size_t i = 0; i < curvealg_real_roots_count(roots); i++) {
        MUST(curvealg_real_double(r->c, &value, curvealg_real_roots_at(roots, i)));
        note_bytes(r, &value, sizeof value);
    }
    NOTE(curvealg_real_roots_json(r->c, &r->text, roots, NULL));
    MUST(curvealg_modular_roots_compute(r->c, &residues, f, UINT64_MAX - 58, NULL));
    uint64_t residue = curvealg_modular_roots_at(residues, 0);
    note_bytes(r, &residue, sizeof residue);
}

static void run_complex_roots(run *r) {
    static const double blurred[] = {1e-310, -1, 3, -3, 1};
    curvealg_complex_roots *roots = NULL;
    curvealg_linear_factors *factors = NULL;
    ZEROED(curvealg_linear_factors_options, options);
    MUST(curvealg_complex_roots_compute(r->c, &roots, poly(r, "x^30 - 2(10^9 x - 1)^3"), NULL));
    NOTE(curvealg_complex_roots_json(r->c, &r->text, roots, NULL));
    NOTE(curvealg_complex_roots_svg(r->c, &r->text, roots, NULL));
    MUST(curvealg_complex_roots_of_doubles(r->c, &roots, 5, blurred, NULL, 1e-12, 0, NULL));
    NOTE(curvealg_complex_roots_json(r->c, &r->text, roots, NULL));
    options.splitting_only = 1;
    MUST(curvealg_linear_factors_compute(r->c, &factors, poly(r, "x^5 + I*x + 0.5"), &options));
    NOTE(curvealg_linear_factors_json(r->c, &r->text, factors, NULL));
}

static void run_topology(run *r) {
    curvealg_poly *f = poly(r, "(x^3 + y^3 - 3x*y)((x - 2)^2 + y^2 - 10^-40)");
    curvealg_topology *shape = NULL;
    curvealg_picture *picture = NULL;
    curvealg_intersection *points = NULL;
    ZEROED(curvealg_window, window);
    window.tolerance = 0.05;
    MUST(curvealg_topology_compute(r->c, &shape, f, NULL));
    NOTE(curvealg_topology_json(r->c, &r->text, shape, NULL));
    MUST(curvealg_picture_compute(r->c, &picture, shape, &window));
    NOTE(curvealg_picture_json(r->c, &r->text, picture, NULL));
    NOTE(curvealg_picture_svg(r->c, &r->text, picture, NULL));
    MUST(curvealg_intersection_compute(r->c, &points, f, poly(r, "y^2 = x^3"), NULL));
    NOTE(curvealg_intersection_json(r->c, &r->text, points, NULL));
}

static void run_monodromy(run *r) {
    static const double corners[] = {2, 0.1, -2, 0.3};
    curvealg_poly *f = poly(r, "y^4 - x*y + x^3 - 10^-9");
    curvealg_monodromy *group = NULL;
    curvealg_path *path = NULL;
    curvealg_continuation *continuation = NULL;
    MUST(curvealg_monodromy_compute(r->c, &group, f, NULL));
    NOTE(curvealg_monodromy_json(r->c, &r->text, group, NULL));
    NOTE(curvealg_monodromy_svg(r->c, &r->text, group, NULL));
    MUST(curvealg_path_from_double(r->c, &path, 2, corners));
    MUST(curvealg_continuation_compute(r->c, &continuation, f, path, NULL));
    NOTE(curvealg_continuation_json(r->c, &r->text, continuation, NULL));
}

/* The first polynomial has so many factors modulo any prime that it takes lattice reduction. */
static void run_factorization(run *r) {
    curvealg_poly *f = poly(r, "x");
    curvealg_factorization *factors = NULL;
    ZEROED(curvealg_factorization_options, options);
    static const char *const steps[] = {"(x - y)^2 - 2", "(x - y)^2 - 3", "(x - y)^2 - 5", "(x - y)^2 - 7",
                                        "(x - y)^2 - 11"};
    for (int i = 0; i < 5; i++) {
        MUST(curvealg_poly_substitute(r->c, &f, f, "x", poly(r, "y")));
        MUST(curvealg_poly_resultant(r->c, &f, f, poly(r, steps[i]), "y", NULL));
    }
    MUST(curvealg_factorization_compute(r->c, &factors, f, NULL));
    note_poly(r, curvealg_factorization_at(factors, 0));
    options.absolute = 1;
    for (int method = CURVEALG_FACTOR_DEFAULT; method <= CURVEALG_FACTOR_FAC_KNAP; method++) {
        options.method = (curvealg_factor_method)method;
        MUST(curvealg_factorization_compute(r->c, &factors, poly(r, "(y^2 + x)^3 - 2(x*y + 1)^3"), &options));
        note_poly(r, curvealg_factorization_at(factors, 0));
    }
}

static void run_places(run *r) {
    curvealg_poly *f = poly(r, "(y^2 - 2x^3)^2 = x^5 y + x^7");
    curvealg_puiseux *series = NULL;
    curvealg_genera *genera = NULL;
    curvealg_singularities *points = NULL;
    ZEROED(curvealg_puiseux_options, options);
    for (options.digits = 0; options.digits <= 20; options.digits += 20) {
        MUST(curvealg_puiseux_compute(r->c, &series, f, &options));
        NOTE(curvealg_puiseux_json(r->c, &r->text, series, NULL));
    }
    NOTE(curvealg_newton_polygon_svg(r->c, &r->text, f, NULL, NULL));
    MUST(curvealg_genera_compute(r->c, &genera, f, NULL));
    size_t genus = curvealg_genera_at(genera, 0);
    note_bytes(r, &genus, sizeof genus);
    MUST(curvealg_singularities_compute(r->c, &points, f, NULL));
    NOTE(curvealg_singularities_json(r->c, &r->text, points, NULL));
}

static void run_padics(run *r) {
    static const long entries[] = {2, 4, 4, -6, 6, 12, 10, -4, -16};
    curvealg_padic *a = NULL, *b = NULL;
    MUST(curvealg_padic_from_long(r->c, &a, 2, 3, 3, entries, 100));
    MUST(curvealg_padic_charpoly(r->c, &b, a));
    note_padic(r, b);
    MUST(curvealg_padic_inverse(r->c, &b, a));
    note_padic(r, b);
    MUST(curvealg_padic_roots_of_poly(r->c, &b, poly(r, "x^4 - 6"), 5, 40));
    note_padic(r, b);
    MUST(curvealg_padic_ode(r->c, &a, b, b, 4, NULL));
    note_padic(r, a);
}

static void run_ideals(run *r) {
    const curvealg_poly *system[3];
    curvealg_basis *basis = NULL;
    curvealg_solutions *solutions = NULL;
    curvealg_inexact_basis *inexact = NULL;
    curvealg_poly *member = NULL;
    char *lower = NULL;
    system[0] = poly(r, "2x + z");
    system[1] = poly(r, "x^2 + y^2 - 2z^2 - 1");
    system[2] = poly(r, "4y^2 + y*z - 8z^2 - 9");
    MUST(curvealg_basis_compute(r->c, &basis, 3, system, NULL));
    MUST(curvealg_basis_poly(r->c, &member, basis, 3));
    note_poly(r, member);
    MUST(curvealg_inexact_basis_of_padics(r->c, &inexact, 3, system, 2, 30, NULL));
    note_poly(r, curvealg_inexact_basis_centre(inexact, 3));
    MUST(curvealg_inexact_basis_of_intervals(r->c, &inexact, 3, system, NULL, NULL));
    note_poly(r, curvealg_inexact_basis_centre(inexact, 3));
    MUST(curvealg_solutions_compute(r->c, &solutions, 3, system, NULL));
    NOTE(curvealg_solutions_decimals(r->c, &lower, &r->text, solutions, 0, 0, 30));
}

static void run_surfaces(run *r) {
    static const double box[] = {-1, 1.1, -1, 1.2, -1, 1.3, -2, 2};
    curvealg_formulas *formulas = NULL;
    curvealg_zeros *zeros = NULL;
    curvealg_locus *locus = NULL;
    char *lower = NULL;
    MUST(curvealg_formulas_parse(r->c, &formulas, "exp(x) = 2cos(y), log(2 + x) = sqrt(y + 1)", "x,y"));
    MUST(curvealg_zeros_compute(r->c, &zeros, formulas, box, NULL));
    NOTE(curvealg_zeros_decimals(r->c, &lower, &r->text, zeros, 0, 0));
    MUST(curvealg_formulas_parse(r->c, &formulas, "y = x*t, z = t^2", "x,y,z,t"));
    MUST(curvealg_locus_of_surface(r->c, &locus, formulas, box, NULL));
    NOTE(curvealg_locus_obj(r->c, &r->text, locus));
    MUST(curvealg_formulas_parse(r->c, &formulas, "z^3 + x*z + y", "x,y,z"));
    MUST(curvealg_locus_of_contour(r->c, &locus, formulas, box, NULL));
    NOTE(curvealg_locus_json(r->c, &r->text, locus, NULL));
    NOTE(curvealg_locus_svg(r->c, &r->text, locus, CURVEALG_VIEW_DEFAULT, NULL));
}

enum { JOBS = 10 };

static inline void run_every_job(curvealg_ctx *c, uint64_t digests[JOBS]) {
    static void (*const jobs[JOBS])(run *) = {
        run_polynomials,   run_real_roots, run_complex_roots, run_topology, run_monodromy,
        run_factorization, run_places,     run_padics,        run_ideals,   run_surfaces};
    for (int i = 0; i < JOBS; i++) {
        run r = {c, 0, NULL};
        jobs[i](&r);
        digests[i] = r.digest;
    }
}

#endif
