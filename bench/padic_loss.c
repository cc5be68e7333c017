/* The tables of docs/padic-lattices.md: mean digits lost on random input over Z_2, in the experiments of
 * Vaccon's thesis. `make padic-loss` prints them. */
#include "../examples/padic_example.h"

#include <stdbool.h>
#include <string.h>

enum { DIGITS = 250, MANY_DIGITS = 400, MAX_SIZE = 4, ENTRIES = MAX_SIZE * MAX_SIZE };

static gmp_randstate_t source;

/* Only its first digits decide a loss, so 64 random ones stand for all. */
static curvealg_padic *random_matrix(size_t size, long precision) {
    mpq_t values[ENTRIES];
    curvealg_padic *exact = NULL;
    for (int i = 0; i < ENTRIES; i++)
        mpq_init(values[i]);
    for (size_t i = 0; i < size * size; i++)
        mpz_urandomb(mpq_numref(values[i]), source, 64);
    must(curvealg_padic_from_mpq(ctx, &exact, 2, size, size, values[0], NULL));
    for (int i = 0; i < ENTRIES; i++)
        mpq_clear(values[i]);
    return with_precision(exact, precision);
}

static curvealg_lattice *new_lattice(void) {
    curvealg_lattice_options options = {2 * DIGITS, 0};
    curvealg_lattice *l = NULL;
    must(curvealg_lattice_new(ctx, &l, 2, &options));
    return l;
}

static curvealg_padic *balls_of(const curvealg_lattice *l, const size_t *values, size_t count) {
    curvealg_padic *r = NULL;
    must(curvealg_lattice_balls(ctx, &r, l, count, values));
    return r;
}

/* As track, and drops both operands. */
static size_t consume(curvealg_lattice *l, size_t a, char operation, size_t b) {
    size_t r = track(l, a, operation, b);
    must(curvealg_lattice_drop(ctx, l, a));
    must(curvealg_lattice_drop(ctx, l, b));
    return r;
}

static void drop_all(curvealg_lattice *l, const size_t *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        must(curvealg_lattice_drop(ctx, l, values[i]));
}

/* r = x m for a row x, or with `transposed` r = m x. */
static void multiply(curvealg_lattice *l, size_t *r, const size_t *x, const curvealg_padic *m,
                     bool transposed) {
    size_t size = curvealg_padic_rows(m);
    for (size_t j = 0; j < size; j++) {
        for (size_t i = 0; i < size; i++) {
            size_t factor = enter(l, m, transposed ? j * size + i : i * size + j),
                   term = track(l, x[i], '*', factor);
            drop_all(l, &factor, 1);
            r[j] = i ? consume(l, r[j], '+', term) : term;
        }
    }
}

static long known_digits(const curvealg_padic *a) {
    return curvealg_padic_precision(a, 0) - curvealg_padic_valuation(a, 0);
}

/* The relative loss on entry (1, 1) of a product of n matrices, which needs only the first row. */
static void product_trial(long *loss, size_t size, int n) {
    curvealg_lattice *l = new_lattice();
    curvealg_padic *row = parse(size == 2 ? "[1, 0]" : "[1, 0, 0]", 2, CURVEALG_PADIC_EXACT);
    size_t x[MAX_SIZE] = {0}, next[MAX_SIZE] = {0};
    for (size_t i = 0; i < size; i++)
        x[i] = enter(l, row, i);
    for (int step = 0; step < n; step++) {
        curvealg_padic *m = random_matrix(size, MANY_DIGITS);
        must(curvealg_padic_product(ctx, &row, row, m));
        multiply(l, next, x, with_precision(m, DIGITS), false);
        drop_all(l, x, size);
        memcpy(x, next, size * sizeof *x);
    }
    loss[0] += MANY_DIGITS - known_digits(row);
    loss[1] += DIGITS - known_digits(balls_of(l, x, 1));
}

/* The loss summed over the entries of L and U, and that of their joint lattice. */
static void lu_trial(long *loss, size_t size, int unused) {
    curvealg_lattice *l = new_lattice();
    curvealg_padic *m = random_matrix(size, DIGITS), *lower = NULL, *upper = NULL, *joint = NULL;
    size_t x[ENTRIES] = {0}, count = size * size;
    (void)unused;
    must(curvealg_padic_lu(ctx, &lower, &upper, m));
    for (size_t i = 0; i < count; i++) {
        loss[0] += DIGITS - curvealg_padic_precision(i / size > i % size ? lower : upper, i);
        x[i] = enter(l, m, i);
    }
    for (size_t step = 0; step < size; step++) {
        for (size_t i = step + 1; i < size; i++) {
            size_t *row = x + i * size, *pivots = x + step * size;
            row[step] = track(l, row[step], '/', pivots[step]);
            for (size_t j = step + 1; j < size; j++)
                row[j] = consume(l, row[j], '-', track(l, row[step], '*', pivots[j]));
        }
    }
    must(curvealg_lattice_joint(ctx, &joint, NULL, l, count, x));
    for (size_t i = 0; i < count; i++)
        loss[1] += DIGITS - curvealg_padic_valuation(joint, (i + 1) * count + i);
}

/* a <- a x b, which joins two lines of Q_2^3 or meets two planes. Drops the operands. */
static void cross(curvealg_lattice *l, size_t *a, const size_t *b) {
    size_t r[3];
    for (int i = 0; i < 3; i++)
        r[i] = consume(l, track(l, a[(i + 1) % 3], '*', b[(i + 2) % 3]), '-',
                       track(l, a[(i + 2) % 3], '*', b[(i + 1) % 3]));
    drop_all(l, a, 3);
    drop_all(l, b, 3);
    memcpy(a, r, sizeof r);
}

/* x = a divided by its largest coordinate, which comes last in `order`. Drops a. */
static void normalize(curvealg_lattice *l, size_t *x, size_t *order, const size_t *a) {
    curvealg_padic *balls = balls_of(l, a, 3);
    size_t largest = 0;
    for (size_t i = 1; i < 3; i++)
        largest = curvealg_padic_valuation(balls, i) < curvealg_padic_valuation(balls, largest) ? i : largest;
    for (size_t i = 0; i < 3; i++) {
        x[i] =
            i == largest ? enter(l, number(1, 2, CURVEALG_PADIC_EXACT), 0) : track(l, a[i], '/', a[largest]);
        order[(i + 2 - largest) % 3] = x[i];
    }
    drop_all(l, a, 3);
}

static curvealg_padic *subspace(curvealg_subspace_operation operation, const curvealg_padic *a,
                                const curvealg_padic *b) {
    curvealg_padic *r = NULL;
    must(curvealg_padic_subspace(ctx, &r, operation, a, b, NULL));
    return r;
}

static long least_precision(const curvealg_padic *a) {
    long least = LONG_MAX;
    for (size_t i = 0; i < curvealg_padic_cols(a); i++)
        least = curvealg_padic_precision(a, i) < least ? curvealg_padic_precision(a, i) : least;
    return least;
}

/* n times, L <- the meet of a L + b L and c L + d L, for maps of far greater precision. */
static void subspace_trial(long *loss, size_t size, int n) {
    curvealg_lattice *l = new_lattice();
    curvealg_padic *line = parse("[1, 0, 0]", 2, MANY_DIGITS), *images[4], *joint = NULL;
    size_t x[3], order[3], moved[4][3];
    for (size_t i = 0; i < size; i++)
        x[i] = order[i] = enter(l, with_precision(line, DIGITS), i);
    for (int step = 0; step < n; step++) {
        for (int i = 0; i < 4; i++) {
            curvealg_padic *map = random_matrix(size, CURVEALG_PADIC_EXACT);
            images[i] = subspace(CURVEALG_SUBSPACE_IMAGE, map, line);
            multiply(l, moved[i], x, map, true);
        }
        line = subspace(CURVEALG_SUBSPACE_INTERSECTION, subspace(CURVEALG_SUBSPACE_SUM, images[0], images[1]),
                        subspace(CURVEALG_SUBSPACE_SUM, images[2], images[3]));
        drop_all(l, x, size);
        cross(l, moved[0], moved[1]);
        cross(l, moved[2], moved[3]);
        cross(l, moved[0], moved[2]);
        normalize(l, x, order, moved[0]);
    }
    must(curvealg_lattice_joint(ctx, &joint, NULL, l, 2, order));
    loss[0] += MANY_DIGITS - least_precision(line);
    loss[1] += DIGITS - curvealg_padic_precision(balls_of(l, order, 1), 0);
    loss[2] += 2 * DIGITS - curvealg_padic_valuation(joint, 2) - curvealg_padic_valuation(joint, 5);
}

/* One row of a table: `columns` means. */
static void measure(void (*trial)(long *, size_t, int), size_t size, int n, int samples, int columns) {
    long loss[3] = {0, 0, 0};
    for (int i = 0; i < samples; i++) {
        ctx = curvealg_ctx_new(NULL);
        trial(loss, size, n);
        curvealg_ctx_free(ctx);
    }
    printf("| %zu | %d | %d |", size, n, samples);
    for (int i = 0; i < columns; i++)
        printf(" %.1f |", (double)loss[i] / samples);
    putchar('\n');
    fflush(stdout);
}

int main(void) {
    static const int turns[] = {10, 20, 50, 100};
    gmp_randinit_default(source);
    puts("Products\n\n| size | factors | samples | balls | lattice |\n|---|---|---|---|---|");
    for (size_t size = 2; size <= 3; size++)
        for (int n = 10; n <= 1000; n *= 10)
            measure(product_trial, size, n, n == 10 ? 1000 : 50000 / n, 2);
    puts("\nLU\n\n| size | steps | samples | entries | lattice |\n|---|---|---|---|---|");
    for (size_t size = 2; size <= MAX_SIZE; size++)
        measure(lu_trial, size, (int)size - 1, 2000, 2);
    puts("\nSubspaces\n\n| size | steps | samples | balls | projected | joint |\n|---|---|---|---|---|---|");
    for (size_t i = 0; i < sizeof turns / sizeof *turns; i++)
        measure(subspace_trial, 3, turns[i], 4000 / turns[i], 3);
    gmp_randclear(source);
    return 0;
}
