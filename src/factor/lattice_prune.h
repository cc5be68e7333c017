/* Dropping the last rows of a basis, with proof that no short vector needs them.
 *
 * A vector that uses row i, and no later one, is at least as long as the Gram-Schmidt vector b_i*. For any
 * lower triangular V, the rows of W = V B have w_i* = V_ii b_i*, and each w_i* is at least as long as the
 * least singular value of W. So |b_i*| >= sigma(W) / |V_ii|. The shadows suggest a V for which W / 2^24 is
 * nearly orthonormal; then Gershgorin's theorem bounds sigma(W), in integers. */
#ifndef CVA_FACTOR_LATTICE_PRUNE_H
#define CVA_FACTOR_LATTICE_PRUNE_H

#include "lattice.h"

enum { CVA_PRUNE_BITS = 24, CVA_PRUNE_MAX_WIDTH = 1 << 12 };

/* Sets w to row i of W, each entry within 3, and *diagonal to |V_ii|. Returns false if it cannot. `work` has
 * rank + width doubles, and `basis` is the exact basis.
 *
 * Whatever the order and direction of rounding, an entry's sum of i + 1 products is off by at most
 * (i + 1) 2^-51 times the sum of their sizes. The test keeps that below 1, with a factor of 2 to spare for
 * its own rounding; underflow adds far less than 1, and the conversion to an integer less than 1. */
static bool cva_prune_row(const cva_lattice *lattice, long i, int32_t *w, double *diagonal,
                          const double *basis, double *work) {
    const double unit = 1 << CVA_PRUNE_BITS;
    double *residual = work, *sum = work + lattice->rank, sizes = 0;
    memset(work, 0, (size_t)(lattice->rank + lattice->width) * sizeof *work);
    residual[i] = unit;
    for (long j = i; j >= 0; j--) {
        volatile double pinned = residual[j] / lattice->rows[j].shadow[j];
        double v = pinned;
        if (j == i)
            *diagonal = fabs(v);
        sizes += fabs(v) * lattice->rows[j].size;
        if (!cva_is_smaller(sizes * (double)(i + 1), 1e15))
            return false;
        cva_doubles_addmul(residual, lattice->rows[j].shadow, j, -v);
        cva_doubles_addmul(sum, basis + j * lattice->width, lattice->width, v);
    }
    for (long col = 0; col < lattice->width; col++) {
        if (!cva_is_smaller(sum[col], 2 * unit))
            return false;
        w[col] = (int32_t)sum[col];
    }
    return true;
}

/* Whether each row of w w^T has a diagonal entry that exceeds the others' sizes by (15/16 2^24)^2. */
static bool cva_prune_is_orthonormal(curvealg_ctx *c, const int32_t *w, long rank, long width) {
    const int64_t least = (int64_t)225 << (2 * CVA_PRUNE_BITS - 8);
    int64_t *margins = CVA_NEW(c, int64_t, rank);
    for (long i = rank - 1; i >= 0; i--) {
        cva_tick(c, i * width);
        for (long j = i; j >= 0; j--) {
            int64_t product = 0;
            for (long col = 0; col < width; col++)
                product += (int64_t)w[i * width + col] * w[j * width + col];
            product = product < 0 ? -product : product;
            if (product > 2 * least)
                return false;
            margins[i] += j == i ? product : -product;
            margins[j] -= j == i ? 0 : product;
        }
        if (margins[i] < least)
            return false;
    }
    return true;
}

/* Drops last rows, so that the rest still span every vector of the lattice whose length is at most `bound`.
 * One row always stays.
 *
 * The integer matrix has sigma >= 15/16 2^24, and differs from W by at most 3 width < 2^14 in norm. */
static void cva_lattice_prune(curvealg_ctx *c, cva_lattice *lattice, double bound) {
    const double sigma = 0.93 * (1 << CVA_PRUNE_BITS);
    long rank = lattice->rank, width = lattice->width;
    if (rank == 1 || fabs(lattice->rows[rank - 1].shadow[rank - 1]) < 1.08 * bound ||
        width > CVA_PRUNE_MAX_WIDTH)
        return;
    cva_mark scope = cva_enter(c);
    double *basis = CVA_SCRATCH(c, double, rank *width), *work = CVA_SCRATCH(c, double, rank + width);
    double *diagonals = CVA_SCRATCH(c, double, rank);
    int32_t *w = CVA_SCRATCH(c, int32_t, rank * width);
    bool accurate = true;
    for (long i = 0; i < rank && accurate; i++) {
        cva_tick(c, i * width);
        cva_lattice_measure(lattice, lattice->rows + i);
        for (long col = 0; col < width; col++)
            basis[i * width + col] = (double)lattice->rows[i].entries[col];
        accurate = cva_prune_row(lattice, i, w + i * width, diagonals + i, basis, work);
    }
    if (accurate && cva_prune_is_orthonormal(c, w, rank, width))
        while (lattice->rank > 1 && diagonals[lattice->rank - 1] * bound < sigma)
            lattice->rank--;
    cva_leave(c, scope);
}

#endif
