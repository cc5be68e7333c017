/* Lenstra, Lenstra and Lovasz's reduction, for bases with small entries.
 *
 * The basis is exact, and changes only by swaps and by subtracting multiples of rows. Doubles choose these
 * steps, so rounding can only make the result less reduced. Large numbers enter a few bits at a time: see
 * knapsack.h. */
#ifndef CVA_FACTOR_LATTICE_H
#define CVA_FACTOR_LATTICE_H

#include "../base/list.h"
#include "../ring/traits.h"

/* No entry of a basis reaches this, so doubles hold them exactly. */
static const double CVA_LATTICE_LIMIT = 4e15;

typedef struct cva_lattice_row {
    int64_t *entries;
    double *shadow; /* the row in an orthonormal basis in which the matrix is lower triangular */
    double size;    /* about the largest entry, or more */
} cva_lattice_row;

typedef struct cva_lattice {
    cva_lattice_row *rows;
    long rank, width;
} cva_lattice;

/* Zeros in the current scope, with room for rank <= width rows. */
static cva_lattice cva_lattice_make(curvealg_ctx *c, long rank, long width) {
    cva_limit_bytes(c, 32.0 * (double)rank * (double)width);
    cva_lattice lattice = {CVA_NEW(c, cva_lattice_row, rank), rank, width};
    for (long i = 0; i < rank; i++) {
        lattice.rows[i].entries = CVA_NEW(c, int64_t, width);
        lattice.rows[i].shadow = CVA_NEW(c, double, width);
    }
    return lattice;
}

/* These two are unrolled so that compilers use vectors without being asked. */
static double cva_doubles_dot(const double *a, const double *b, long len) {
    double sums[4] = {0, 0, 0, 0};
    long i = 0;
    for (; i + 4 <= len; i += 4) {
        sums[0] += a[i] * b[i];
        sums[1] += a[i + 1] * b[i + 1];
        sums[2] += a[i + 2] * b[i + 2];
        sums[3] += a[i + 3] * b[i + 3];
    }
    for (; i < len; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void cva_doubles_addmul(double *r, const double *a, long len, double s) {
    long i = 0;
    for (; i + 4 <= len; i += 4) {
        double first = r[i] + s * a[i], second = r[i + 1] + s * a[i + 1];
        double third = r[i + 2] + s * a[i + 2], fourth = r[i + 3] + s * a[i + 3];
        r[i] = first;
        r[i + 1] = second;
        r[i + 2] = third;
        r[i + 3] = fourth;
    }
    for (; i < len; i++)
        r[i] += s * a[i];
}

static void cva_lattice_measure(const cva_lattice *lattice, cva_lattice_row *row) {
    uint64_t bits = 0;
    for (long j = 0; j < lattice->width; j++)
        bits |= (uint64_t)(row->entries[j] < 0 ? -row->entries[j] : row->entries[j]);
    row->size = (double)bits;
}

/* Computes the shadows afresh, by Householder's reflections. */
static void cva_lattice_triangulate(curvealg_ctx *c, cva_lattice *lattice) {
    long width = lattice->width;
    for (long i = 0; i < lattice->rank; i++) {
        cva_lattice_measure(lattice, lattice->rows + i);
        for (long j = 0; j < width; j++)
            lattice->rows[i].shadow[j] = (double)lattice->rows[i].entries[j];
    }
    for (long i = 0; i < lattice->rank; i++) {
        double *mirror = lattice->rows[i].shadow + i;
        double length = fmax(sqrt(cva_doubles_dot(mirror, mirror, width - i)), 1e-30);
        double diagonal = mirror[0] > 0 ? -length : length;
        cva_tick(c, (lattice->rank - i) * (width - i));
        mirror[0] -= diagonal;
        for (long below = i + 1; below < lattice->rank; below++) {
            double *row = lattice->rows[below].shadow + i;
            cva_doubles_addmul(row, mirror, width - i,
                               cva_doubles_dot(row, mirror, width - i) / (diagonal * mirror[0]));
        }
        memset(mirror, 0, (size_t)(width - i) * sizeof *mirror);
        mirror[0] = diagonal;
    }
}

/* Subtracts from row i the nearest multiple of row j < i, unless an entry could pass the limit. */
static bool cva_lattice_subtract(cva_lattice *lattice, long i, long j) {
    cva_lattice_row *row = lattice->rows + i, *pivot = lattice->rows + j;
    double ratio = row->shadow[j] / pivot->shadow[j];
    if (!cva_is_smaller(row->size + (fabs(ratio) + 1) * pivot->size, CVA_LATTICE_LIMIT)) {
        cva_lattice_measure(lattice, row);
        cva_lattice_measure(lattice, pivot);
        if (!cva_is_smaller(row->size + (fabs(ratio) + 1) * pivot->size, CVA_LATTICE_LIMIT))
            return false;
    }
    const int64_t multiple = (int64_t)(ratio + (ratio < 0 ? -0.5 : 0.5)), *source = pivot->entries;
    int64_t *target = row->entries;
    long width = lattice->width, col = 0;
    for (; col + 2 <= width; col += 2) {
        target[col] -= multiple * source[col];
        target[col + 1] -= multiple * source[col + 1];
    }
    if (col < width)
        target[col] -= multiple * source[col];
    cva_doubles_addmul(row->shadow, pivot->shadow, j + 1, -(double)multiple);
    row->size += fabs((double)multiple) * pivot->size;
    return true;
}

/* Swaps rows i - 1 and i. Givens's rotation keeps the shadows triangular. */
static void cva_lattice_swap(cva_lattice *lattice, long i) {
    cva_lattice_row moved = lattice->rows[i];
    double x = moved.shadow[i - 1], y = moved.shadow[i], length = sqrt(x * x + y * y);
    double cosine = x / length, sine = y / length;
    lattice->rows[i] = lattice->rows[i - 1];
    lattice->rows[i - 1] = moved;
    for (long below = i - 1; below < lattice->rank; below++) {
        double *pair = lattice->rows[below].shadow + i - 1, first = pair[0];
        pair[0] = cosine * first + sine * pair[1];
        pair[1] = cosine * pair[1] - sine * first;
    }
    moved.shadow[i] = 0;
}

/* Reduces row i against the rows from `high` down to `low` wherever a coefficient passes `slack`. */
static bool cva_lattice_shorten(cva_lattice *lattice, long i, long high, long low, double slack) {
    const double *shadow = lattice->rows[i].shadow;
    for (long j = high; j >= low; j--)
        if (fabs(shadow[j]) > slack * fabs(lattice->rows[j].shadow[j]) &&
            !cva_lattice_subtract(lattice, i, j))
            return false;
    return true;
}

/* One run on the present shadows, which ends before their errors pile up. Returns the number of swaps, or -1
 * if the entries grew too large. Only a row's neighbour decides a swap, so the rest of its reduction waits
 * until the row has grown. */
static long cva_lattice_sweep(curvealg_ctx *c, cva_lattice *lattice, double delta) {
    long swaps = 0, most_swaps = 16 * lattice->rank + lattice->rank * lattice->rank / 8;
    for (long i = 1; i < lattice->rank && swaps < most_swaps;) {
        cva_tick(c, 4 * lattice->width);
        if (!cva_lattice_shorten(lattice, i, i - 1, i - 1, 0.51))
            return -1;
        const double *row = lattice->rows[i].shadow, above = lattice->rows[i - 1].shadow[i - 1];
        if (row[i - 1] * row[i - 1] + row[i] * row[i] < delta * above * above) {
            cva_lattice_swap(lattice, i);
            swaps++;
            i = cva_max(i - 1, 1);
            continue;
        }
        long j = i - 2;
        while (j >= 0 && fabs(row[j]) < 2 * fabs(lattice->rows[j].shadow[j]))
            j--;
        if (j >= 0 && !cva_lattice_shorten(lattice, i, i - 2, 0, 0.51))
            return -1;
        i++;
    }
    for (long i = 1; i < lattice->rank; i++) {
        cva_tick(c, i * lattice->width);
        if (!cva_lattice_shorten(lattice, i, i - 1, 0, 0.51))
            return -1;
    }
    return swaps;
}

/* Reduces with Lovasz's parameter delta, and leaves accurate shadows. Returns false if doubles cannot: the
 * basis then still spans the same lattice. */
static bool cva_lattice_reduce(curvealg_ctx *c, cva_lattice *lattice, double delta) {
    enum { MOST_SWEEPS = 2000 };
    cva_lattice_triangulate(c, lattice);
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        long swaps = cva_lattice_sweep(c, lattice, delta);
        if (swaps == 0)
            return true;
        cva_lattice_triangulate(c, lattice);
        if (swaps < 0)
            break;
    }
    return false;
}

#endif
