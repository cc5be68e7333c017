/* Times small jobs through the API, on one context: what geometry code pays for each call. A time covers
 * building the polynomial, the job, reading every coordinate as a double, and freeing. Prints a line for each
 * family: its name, the microseconds of CPU time for one input, and how many roots, or arcs on the far left,
 * all of them have.
 *
 *     small            all families
 *     small NAME       one family
 *     small NAME list  its curves instead, one a line, as "i j c" for each term c x^i y^j */
#define CURVEALG_STATIC
#define CURVEALG_IMPLEMENTATION
#include "../curvealg.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { INPUTS = 200, MOST_TERMS = 28, ROUNDS = 3 };

typedef struct input {
    size_t terms;
    double coefficients[MOST_TERMS];
    uint32_t exponents[2 * MOST_TERMS];
} input;

typedef struct family {
    const char *name;
    void (*make)(input *f, uint32_t degree);
    uint32_t degree;
    size_t (*solve)(curvealg_ctx *ctx, const input *f);
} family;

static uint64_t random_state;

/* Uniform in [-1, 1), with all 53 bits. */
static double uniform(void) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (double)(random_state >> 11) / 4503599627370496.0 - 1;
}

static void random_coefficients(input *f, uint32_t degree) {
    for (f->terms = 0; f->terms <= degree; f->terms++)
        f->coefficients[f->terms] = uniform();
}

static void multiply_by_root(input *f, double root) {
    for (size_t i = f->terms + 1; i-- > 0;)
        f->coefficients[i] = (i > 0 ? f->coefficients[i - 1] : 0) - root * f->coefficients[i];
}

static void random_roots(input *f, uint32_t degree) {
    f->coefficients[0] = 1;
    for (f->terms = 1; f->terms <= degree; f->terms++)
        multiply_by_root(f, 10 * uniform());
}

/* The leading coefficient is what cancellation leaves of a zero. */
static void vanishing_lead(input *f, uint32_t degree) {
    random_coefficients(f, degree);
    f->coefficients[degree] *= 1e-17;
}

/* Small dyadic roots, so that the coefficients are exact, and the first is repeated. */
static void double_root(input *f, uint32_t degree) {
    double root = 0;
    f->coefficients[0] = 1;
    for (f->terms = 1; f->terms <= degree; f->terms++) {
        root = f->terms == 2 ? root : (int)(1000 * uniform()) / 128.0;
        multiply_by_root(f, root);
    }
}

static void random_curve(input *f, uint32_t degree) {
    for (uint32_t i = 0; i <= degree; i++) {
        for (uint32_t j = 0; i + j <= degree; j++, f->terms++) {
            f->coefficients[f->terms] = uniform();
            f->exponents[2 * f->terms] = i;
            f->exponents[2 * f->terms + 1] = j;
        }
    }
}

/* Small integers, and no term below degree 2: the origin is a singular point. */
static void singular_curve(input *f, uint32_t degree) {
    random_curve(f, degree);
    for (size_t i = 0; i < f->terms; i++) {
        int size = 1 + (int)(50 * (uniform() + 1)), sign = uniform() < 0 ? -1 : 1;
        f->coefficients[i] = f->exponents[2 * i] + f->exponents[2 * i + 1] < 2 ? 0 : sign * size;
    }
}

static void check(curvealg_ctx *ctx, curvealg_status status) {
    if (status != CURVEALG_OK) {
        fprintf(stderr, "%s\n", curvealg_message(ctx));
        exit(1);
    }
}

static size_t find_roots(curvealg_ctx *ctx, const input *given) {
    curvealg_poly *f = NULL;
    curvealg_real_roots *roots = NULL;
    double x = 0;
    check(ctx, curvealg_poly_from_double(ctx, &f, "x", given->terms, given->coefficients, NULL));
    check(ctx, curvealg_real_roots_compute(ctx, &roots, f, NULL));
    size_t count = curvealg_real_roots_count(roots);
    for (size_t i = 0; i < count; i++)
        check(ctx, curvealg_real_double(ctx, &x, curvealg_real_roots_at(roots, i)));
    curvealg_free(ctx, roots);
    curvealg_free(ctx, f);
    return count;
}

static size_t find_topology(curvealg_ctx *ctx, const input *given) {
    curvealg_poly *f = NULL;
    curvealg_topology *shape = NULL;
    double x = 0;
    check(ctx,
          curvealg_poly_from_double(ctx, &f, "x,y", given->terms, given->coefficients, given->exponents));
    check(ctx, curvealg_topology_compute(ctx, &shape, f, NULL));
    for (size_t k = 0; k < curvealg_topology_fibres(shape); k++) {
        check(ctx, curvealg_real_double(ctx, &x, curvealg_topology_fibre(shape, k)->x));
        for (size_t i = 0; i < curvealg_topology_fibre(shape, k)->points; i++)
            check(ctx, curvealg_real_double(ctx, &x, curvealg_topology_point(shape, k, i)->y));
    }
    size_t arcs = curvealg_topology_arcs(shape, 0);
    curvealg_free(ctx, shape);
    curvealg_free(ctx, f);
    return arcs;
}

/* The best of a few rounds, each long enough for a coarse clock. */
static void measure(curvealg_ctx *ctx, const family *kind, const input *inputs) {
    double best = 0;
    size_t found = 0;
    for (int round = 0; round < ROUNDS; round++) {
        clock_t start = clock();
        int passes = 0;
        for (; clock() - start < CLOCKS_PER_SEC / 10; passes++) {
            found = 0;
            for (int i = 0; i < INPUTS; i++)
                found += kind->solve(ctx, inputs + i);
        }
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / passes;
        best = round == 0 || seconds < best ? seconds : best;
    }
    printf("%s %.3g %zu\n", kind->name, 1e6 * best / INPUTS, found);
}

/* Each coefficient is a multiple of 2^-52, and is printed times 2^52 unless all are integers. */
static void list_curves(const family *kind, const input *inputs) {
    double scale = kind->make == singular_curve ? 1 : 4503599627370496.0;
    for (const input *f = inputs; f < inputs + INPUTS; f++) {
        for (size_t i = 0; i < f->terms; i++)
            if (f->coefficients[i] != 0)
                printf("%u %u %.0f ", (unsigned)f->exponents[2 * i], (unsigned)f->exponents[2 * i + 1],
                       scale * f->coefficients[i]);
        putchar('\n');
    }
}

int main(int argc, char **argv) {
    static const family families[] = {{"quartic", random_coefficients, 4, find_roots},
                                      {"quartic-four-roots", random_roots, 4, find_roots},
                                      {"quartic-tiny-lead", vanishing_lead, 4, find_roots},
                                      {"quartic-double-root", double_root, 4, find_roots},
                                      {"degree-10-ten-roots", random_roots, 10, find_roots},
                                      {"conic-curve", random_curve, 2, find_topology},
                                      {"cubic-curve", random_curve, 3, find_topology},
                                      {"singular-cubic-curve", singular_curve, 3, find_topology},
                                      {"quartic-curve", random_curve, 4, find_topology},
                                      {"sextic-curve", random_curve, 6, find_topology}};
    static input inputs[INPUTS];
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    for (const family *kind = families; kind < families + sizeof families / sizeof *families; kind++) {
        if (argc > 1 && strcmp(argv[1], kind->name) != 0)
            continue;
        memset(inputs, 0, sizeof inputs);
        random_state = 1;
        for (int i = 0; i < INPUTS; i++)
            kind->make(inputs + i, kind->degree);
        if (argc > 2)
            list_curves(kind, inputs);
        else
            measure(ctx, kind, inputs);
    }
    curvealg_ctx_free(ctx);
    return 0;
}
