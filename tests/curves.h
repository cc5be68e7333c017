/* Curves for the tests of topology and pictures, through the public API. */
#ifndef TESTS_CURVES_H
#define TESTS_CURVES_H

#include "check.h"

enum { TEXT_BYTES = 4096 };

typedef struct known_curve {
    const char *equation;
    size_t components, faces, singular;
} known_curve;

/* Counts that follow from the classical shape of each curve. */
static const known_curve known_curves[] = {
    {"x^2+y^2-1", 1, 2, 0},
    {"x^2+y^2+1", 0, 1, 0},
    {"7", 0, 1, 0},
    {"x^2+y^2", 1, 1, 1},
    {"x+y-100", 1, 2, 0},
    {"x^2-2", 2, 3, 0},
    {"y^2", 1, 2, 0},
    {"x*y", 1, 4, 1},
    {"x*y-1", 2, 3, 0},
    {"x^2*y^2-1", 4, 5, 0},
    {"x*(x*y-1)", 3, 4, 0},
    {"y^3-x", 1, 2, 0},
    {"y^2-x^3", 1, 2, 1},
    {"y^2-x^3-x^2", 1, 3, 1},
    {"y^2-x^3+x^2", 2, 2, 1},
    {"x^3+y^3-3*x*y", 1, 3, 1},
    {"y*(x^2+y^2-1)", 1, 4, 2},
    {"(x^2+y^2)^2-2*(x^2-y^2)", 1, 3, 1},
    {"(x^2+y^2)^3-4*x^2*y^2", 1, 5, 1},
    {"(x^2+y^2-1)^3+27*x^2*y^2", 1, 2, 4},
    {"144*(x^4+y^4)-225*(x^2+y^2)+350*x^2*y^2+81", 4, 5, 0},
    {"(y-x^2)*(y+x^2)*(y-x^2-x^5)", 1, 7, 2},
    {"(y^2+1)^2+x^2*(x^2-2)^2", 0, 1, 0},
    {"(x^2-2)^2+(y^2-3)^2", 4, 1, 4},
    {"(x^2+y^2-1)^2*(x^2+y^2-4)^3*(x^2+y^2)", 3, 3, 1},
    {"(x^2+y^2-1)*((x-1/3)^2+(y-1/7)^2-1/10^30)", 2, 3, 0},
    {"(x^2+y^2-1)*((x-2)^2+y^2-1)", 1, 3, 1},
    {"(x^2+y^2-1)*((x-2-1/10^20)^2+y^2-1)", 2, 3, 0},
    {"(x-10^20)^2+(y+10^15)^2-2", 1, 2, 0},
};

enum { KNOWN_CURVES = sizeof known_curves / sizeof known_curves[0] };

static inline long draw(uint64_t *state, long least, long most) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return least + (long)((*state >> 33) % (uint64_t)(most - least + 1));
}

/* Appends to a string of TEXT_BYTES. */
#define APPEND(text, ...) snprintf((text) + strlen(text), TEXT_BYTES - strlen(text), __VA_ARGS__)

static inline curvealg_poly *plane_poly(curvealg_ctx *c, const char *text) {
    curvealg_parse_options options;
    curvealg_poly *f = NULL;
    memset(&options, 0, sizeof options);
    options.variables = "x,y";
    CHECK_OK(c, curvealg_poly_parse(c, &f, text, &options));
    return f;
}

static inline curvealg_topology *shape_of(curvealg_ctx *c, const char *text) {
    curvealg_poly *f = plane_poly(c, text);
    curvealg_topology *shape = NULL;
    CHECK_OK(c, curvealg_topology_compute(c, &shape, f, NULL));
    curvealg_free(c, f);
    return shape;
}

static inline size_t singular_points(const curvealg_topology *shape) {
    size_t count = 0;
    for (size_t k = 0; k < curvealg_topology_fibres(shape); k++)
        for (size_t i = 0; i < curvealg_topology_fibre(shape, k)->points; i++)
            count += (size_t)curvealg_topology_point(shape, k, i)->singular;
    return count;
}

/* Writes the equation after a random invertible affine map. Small entries often put it in special position.
 */
static inline void change_coordinates(char *text, const char *equation, uint64_t *state) {
    long m[6] = {0}, size = draw(state, 1, 4);
    while (m[0] * m[4] == m[1] * m[3])
        for (int i = 0; i < 6; i++)
            m[i] = draw(state, -size, size);
    *text = '\0';
    for (; *equation; equation++) {
        const long *row = *equation == 'x' ? m : m + 3;
        if (*equation == 'x' || *equation == 'y')
            APPEND(text, "((%ld)*x+(%ld)*y+(%ld))", row[0], row[1], row[2]);
        else
            APPEND(text, "%c", *equation);
    }
}

/* A product of sparse factors with small coefficients: such curves are often degenerate. */
static inline void random_curve(char *text, uint64_t *state) {
    *text = '\0';
    for (long factors = draw(state, 1, 3); factors > 0; factors--) {
        APPEND(text, "(x^%ld*y^%ld", draw(state, 0, 3), draw(state, 1, 3));
        for (long terms = draw(state, 1, 3); terms > 0; terms--)
            APPEND(text, "+(%ld)*x^%ld*y^%ld", 2 * draw(state, -2, 2), draw(state, 0, 3), draw(state, 0, 2));
        APPEND(text, factors > 1 ? ")*" : ")");
    }
}

static inline size_t find_leader(size_t *parents, size_t i) {
    while (parents[i] != i)
        i = parents[i] = parents[parents[i]];
    return i;
}

#endif
