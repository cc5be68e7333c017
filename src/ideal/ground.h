/* A ground field as a table of operations on rows, which ground.inc fills in for any backend.
 *
 * Matrix-F5 and FGLM spend their time in row operations, so each is compiled once, and calls through this
 * table. Elements are `size` bytes, and may be moved with memcpy. */
#ifndef CVA_IDEAL_GROUND_H
#define CVA_IDEAL_GROUND_H

#include "../ring/traits.h"
#include "monomials.h"

typedef struct cva_ground {
    curvealg_ctx *ctx;
    void *ring;
    size_t size;
    bool exact;

    void *(*zeros)(void *ring, long len); /* in the current scope */
    void (*set_si)(void *ring, void *r, long n);
    void (*copy)(void *ring, void *r, const void *a, long len, bool negate);
    void (*scale)(void *ring, void *r, const void *a, long len, const void *s);
    void (*addmul)(void *ring, void *r, const void *a, long len, const void *s);

    /* r[columns[j]] += s a[j], where NULL stands for s = 1. CVA_NO_COLUMN leaves an entry out. */
    void (*scatter)(void *ring, void *r, const uint32_t *columns, const void *a, long len, const void *s);

    void (*invert)(void *ring, void *r, const void *a); /* for an a that is certainly not zero */
    curvealg_truth (*is_zero)(void *ring, const void *a);
    long (*skip_zeros)(void *ring, const void *a, long step, long first, long end); /* the exact ones */
    double (*magnitude)(void *ring, const void *a);

    /* Only for an inexact field. The first writes an element as an exact centre plus an error. The second
     * replaces an enclosure by another if that is smaller, and returns whether it was clearly so. */
    void (*split_centre)(void *ring, void *centre, void *error, const void *a);
    bool (*tighten)(void *ring, void *r, const void *a);

    /* Optional, and sharper than elimination. Overwrites the n rows of b, of `width` entries, with the
     * solution of a x = b. Returns false unless the square matrix a is certainly invertible. */
    bool (*solve)(void *ring, void *a, void *b, long n, long width);
} cva_ground;

static inline void *cva_entry(const cva_ground *k, const void *row, long index) {
    return (char *)row + (size_t)index * k->size;
}

static inline void *cva_entries_new(const cva_ground *k, long len) {
    return k->zeros(k->ring, len);
}

static inline bool cva_entry_vanishes(const cva_ground *k, const void *a) {
    return k->is_zero(k->ring, a) == CURVEALG_YES;
}

static void cva_entries_swap(const cva_ground *k, void *a, void *b, long len) {
    char *first = (char *)a, *second = (char *)b, held[256];
    for (size_t left = (size_t)len * k->size; a != b && left > 0;) {
        size_t bytes = left < sizeof held ? left : sizeof held;
        left -= bytes;
        memcpy(held, first + left, bytes);
        memcpy(first + left, second + left, bytes);
        memcpy(second + left, held, bytes);
    }
}

/* Whether `len` entries, `step` apart, are all zero. If not, *largest is the first of greatest magnitude
 * among those that are certainly nonzero; in an exact field any is as good as the first. */
static curvealg_truth cva_entries_find_pivot(const cva_ground *k, long *largest, const void *a, long step,
                                             long len) {
    curvealg_truth all_zero = CURVEALG_YES;
    double best = 0;
    cva_tick(k->ctx, 4 * len);
    for (long i = 0; (i = k->skip_zeros(k->ring, a, step, i, len)) < len; i++) {
        curvealg_truth zero = k->is_zero(k->ring, cva_entry(k, a, i * step));
        if (zero == CURVEALG_UNKNOWN && all_zero == CURVEALG_YES)
            all_zero = zero;
        if (zero != CURVEALG_NO)
            continue;
        double size = k->magnitude(k->ring, cva_entry(k, a, i * step));
        if (all_zero != CURVEALG_NO || size > best) {
            all_zero = zero;
            best = size;
            *largest = i;
        }
        if (k->exact)
            break;
    }
    return all_zero;
}

static bool cva_entries_vanish(const cva_ground *k, const void *a, long len) {
    cva_tick(k->ctx, len);
    return k->skip_zeros(k->ring, a, 1, 0, len) == len;
}

#endif
