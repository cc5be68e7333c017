/* A lattice on a manifold: adding points of y^2 = x^3 + 17 over Q_7.  cc padic_elliptic.c -lmpfr -lgmp -lm
 *
 * The error of a point lies along the curve, 2 y dy = 3 x^2 dx, so it has one free parameter and not two. */
#include "padic_example.h"

typedef struct point {
    size_t x, y;
} point;

/* For distinct x. */
static point add(curvealg_lattice *l, point a, point b) {
    size_t slope = track(l, track(l, b.y, '-', a.y), '/', track(l, b.x, '-', a.x));
    size_t x = track(l, track(l, track(l, slope, '*', slope), '-', a.x), '-', b.x);
    point sum = {x, track(l, track(l, slope, '*', track(l, a.x, '-', x)), '-', a.y)};
    return sum;
}

/* The points near (-2, 3), with x known to 10 digits: y = 3 + 2 dx, up to a multiple of dx^2. */
static point near_point(curvealg_lattice *l) {
    curvealg_padic *parts = parse("[O(7^10), -2, 3 + O(7^20)]", 7, CURVEALG_PADIC_EXACT);
    size_t dx = enter(l, parts, 0);
    point a = {track(l, enter(l, parts, 1), '+', dx),
               track(l, enter(l, parts, 2), '+', track(l, dx, '+', dx))};
    return a;
}

static void show_point(const char *label, curvealg_lattice *l, point a) {
    size_t both[2] = {a.x, a.y};
    curvealg_padic *r = NULL;
    long diffused = 0;
    must(curvealg_lattice_joint(ctx, &r, &diffused, l, 2, both));
    must(curvealg_lattice_balls(ctx, &r, l, 2, both));
    show(label, r);
    printf("  and %ld diffused digits\n", diffused);
}

int main(void) {
    enum { STEPS = 20 };
    curvealg_lattice *l = NULL;
    ctx = curvealg_ctx_new(NULL);
    must(curvealg_lattice_new(ctx, &l, 7, NULL));
    curvealg_padic *exact = parse("[2, 5, -5]", 7, CURVEALG_PADIC_EXACT);
    point a = near_point(l), q = {enter(l, exact, 0), enter(l, exact, 1)},
          minus_q = {q.x, enter(l, exact, 2)};
    show_point("P", l, a);
    for (int i = 0; i < STEPS; i++)
        a = add(l, a, q);
    show_point("P + 20 Q", l, a);
    for (int i = 0; i < STEPS; i++)
        a = add(l, a, minus_q);
    show_point("P + 20 Q - 20 Q", l, a);
    curvealg_ctx_free(ctx);
    return 0;
}
