/* Invariants of plane curves. */
#ifndef TESTS_FUZZ_JOBS_CURVES_H
#define TESTS_FUZZ_JOBS_CURVES_H

#include "supply.h"

/* Each arc of a strip ends at a point of the fibre beside it, or leaves along an asymptote. */
static void expect_arcs_end(const curvealg_topology *shape) {
    for (size_t k = 0; k < curvealg_topology_fibres(shape); k++) {
        const curvealg_fibre *fibre = curvealg_topology_fibre(shape, k);
        size_t left = fibre->asymptotes[0] + fibre->asymptotes[1];
        size_t right = fibre->asymptotes[2] + fibre->asymptotes[3];
        for (size_t i = 0; i < fibre->points; i++) {
            left += curvealg_topology_point(shape, k, i)->left;
            right += curvealg_topology_point(shape, k, i)->right;
        }
        EXPECT(left == curvealg_topology_arcs(shape, k) && right == curvealg_topology_arcs(shape, k + 1));
    }
}

/* A shear changes neither components nor faces. */
static void check_topology(curvealg_ctx *c, supply *s) {
    curvealg_poly *f = draw_poly(c, s, "x,y", 6), *shear = poly_of(c, "x + 2y", "x,y"), *g = NULL;
    curvealg_topology *shape = NULL, *sheared = NULL;
    curvealg_graph *graph = NULL;
    curvealg_picture *picture = NULL;
    curvealg_window window = {{-2, 2, -2, 2}, 0.25, {NULL, NULL, NULL, NULL}, NULL};
    char *text = NULL;
    MUST(curvealg_topology_compute(c, &shape, f, NULL));
    expect_arcs_end(shape);
    MUST(curvealg_poly_substitute(c, &g, f, "x", shear));
    MUST(curvealg_topology_compute(c, &sheared, g, NULL));
    EXPECT(curvealg_topology_components(shape) == curvealg_topology_components(sheared));
    EXPECT(curvealg_topology_faces(shape) == curvealg_topology_faces(sheared));
    MUST(curvealg_graph_compute(c, &graph, shape, NULL));
    EXPECT((curvealg_graph_vertices(graph) == 0) == (curvealg_topology_components(shape) == 0));
    MUST(curvealg_topology_json(c, &text, shape, NULL));
    MUST(curvealg_picture_compute(c, &picture, shape, draw(s, 4) == 1 ? NULL : &window));
    MUST(curvealg_picture_svg(c, &text, picture, NULL));
}

/* Both curves vanish where they meet, and the solver finds as many points. */
static void check_intersection(curvealg_ctx *c, supply *s) {
    const curvealg_poly *pair[2];
    curvealg_intersection *points = NULL;
    curvealg_solutions *solutions = NULL;
    for (int i = 0; i < 2; i++)
        pair[i] = draw_poly(c, s, "x,y", 4);
    MUST(curvealg_intersection_compute(c, &points, pair[0], pair[1], NULL));
    for (size_t i = 0; i < 2 * curvealg_intersection_count(points); i++) {
        int sign = 2;
        MUST(curvealg_intersection_sign(c, &sign, pair[i % 2], points, i / 2));
        EXPECT(sign == 0);
    }
    MUST(curvealg_solutions_compute(c, &solutions, 2, pair, NULL));
    EXPECT((curvealg_solutions_dimension(solutions) == 1) == (curvealg_intersection_common(points) != NULL));
    if (!curvealg_intersection_common(points))
        EXPECT(curvealg_solutions_count(solutions) == curvealg_intersection_count(points));
}

/* The series account for every root y: exactly, modulo p, numerically and p-adically. */
static void check_puiseux(curvealg_ctx *c, supply *s) {
    curvealg_puiseux_options options;
    memset(&options, 0, sizeof options);
    unsigned backend = draw(s, 4);
    options.where = draw(s, 2) ? CURVEALG_AT_INFINITY : CURVEALG_AT_CENTRE;
    options.order = draw(s, 4);
    options.modulus = backend == 1 ? draw_prime(s) : 0;
    options.digits = backend == 2 ? 8 : 0;
    options.padic = backend == 3 ? draw_prime(s) : 0;
    const curvealg_poly *f = reread(c, draw_poly(c, s, "x,y", 7), options.modulus);
    curvealg_puiseux *series = NULL;
    curvealg_trees *trees = NULL;
    char *text = NULL;
    if (!f)
        return;
    MAY(curvealg_puiseux_compute(c, &series, f, &options));
    int64_t roots = 0;
    for (size_t i = 0; i < curvealg_puiseux_count(series); i++) {
        const curvealg_place *place = curvealg_puiseux_place(series, i);
        roots += (int64_t)(place->e * place->multiplicity) *
                 (place->field ? curvealg_poly_degree(place->field, NULL) : 1);
    }
    EXPECT(curvealg_puiseux_omitted(series) ? roots < curvealg_poly_degree(f, "y")
                                            : roots == curvealg_poly_degree(f, "y"));
    MUST(curvealg_puiseux_json(c, &text, series, NULL));
    options.digits = options.padic = 0;
    MUST(curvealg_trees_compute(c, &trees, f, &options));
    MAY(curvealg_newton_polygon_svg(c, &text, f, &options, NULL));
}

/* The sum of g - 1 over the components. */
static long genus_excess(const curvealg_genera *genera) {
    long sum = 0;
    for (size_t i = 0; i < curvealg_genera_count(genera); i++)
        sum += (long)curvealg_genera_at(genera, i) - 1;
    return sum;
}

/* Milnor's formula at each singular point, and the formula of degree and genus. */
static void check_genus(curvealg_ctx *c, supply *s) {
    curvealg_poly *f = draw_poly(c, s, "x,y", 6);
    curvealg_poly_list *parts = NULL;
    curvealg_singularities *points = NULL;
    curvealg_genera *genera = NULL;
    long degree = 0, delta = 0;
    MUST(curvealg_poly_squarefree(c, &parts, f));
    for (size_t i = 1; i < curvealg_poly_list_count(parts); i++)
        degree += (long)curvealg_poly_degree(curvealg_poly_list_items(parts)[i], NULL);
    if (degree == 0)
        return;
    MUST(curvealg_genera_compute(c, &genera, f, NULL));
    MUST(curvealg_singularities_compute(c, &points, f, NULL));
    for (size_t i = 0; i < curvealg_singularities_count(points); i++) {
        const curvealg_singular_point *point = curvealg_singularities_at(points, i);
        EXPECT(point->milnor + point->branches == 2 * point->delta + 1);
        delta += (long)point->delta;
    }
    EXPECT(genus_excess(genera) == degree * (degree - 3) / 2 - delta);
}

static long count_cycles(const size_t *permutation, size_t n) {
    long cycles = 0;
    for (size_t i = 0; i < n; i++) {
        size_t k = permutation[i];
        while (k > i)
            k = permutation[k];
        cycles += k == i;
    }
    return cycles;
}

/* The permutations compose to the identity, and give the genus by Riemann and Hurwitz. A component that is
 * not an orbit is a vertical line. */
static void check_monodromy(curvealg_ctx *c, supply *s) {
    curvealg_monodromy_options options = {(int)draw(s, 2)};
    curvealg_poly *f = draw_poly(c, s, "x,y", 5);
    curvealg_monodromy *m = NULL;
    curvealg_genera *genera = NULL;
    if (curvealg_poly_degree(f, "y") == 0)
        return;
    MUST(curvealg_monodromy_compute(c, &m, f, &options));
    size_t n = curvealg_monodromy_sheets(m), count = curvealg_monodromy_count(m);
    for (size_t sheet = 0; sheet < n; sheet++) {
        size_t image = sheet;
        for (size_t i = 0; i < count; i++)
            image = curvealg_monodromy_permutation(m, i)[image];
        EXPECT(image == sheet);
    }
    long ramification = 0;
    for (size_t i = 0; i < count; i++)
        ramification += (long)n - count_cycles(curvealg_monodromy_permutation(m, i), n);
    MUST(curvealg_genera_compute(c, &genera, f, NULL));
    long lines = (long)curvealg_genera_count(genera) - (long)curvealg_monodromy_orbits(m);
    EXPECT(lines >= 0 && 2 * (genus_excess(genera) + lines) == ramification - 2 * (long)n);
}

#endif
