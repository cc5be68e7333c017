/* The primitives under kernels.inc, for one lane in plain C. This file documents them for all widths. */
#ifndef CVA_RING_LANES_PORTABLE_H
#define CVA_RING_LANES_PORTABLE_H

#include "montgomery.h"

enum { cva_portable_width = 1 };

typedef uint32_t cva_portable_lanes;    /* `width` words of 32 bits */
typedef uint64_t cva_portable_products; /* `width` words of 64 bits */

static inline uint32_t cva_portable_load(const uint32_t *from) {
    return *from;
}

static inline void cva_portable_store(uint32_t *to, uint32_t a) {
    *to = a;
}

static inline uint32_t cva_portable_splat(uint32_t word) {
    return word;
}

/* Lane i gets from[i mod period], for a power of two. It may read `width` words. */
static inline uint32_t cva_portable_repeat(const uint32_t *from, int period) {
    (void)period;
    return *from;
}

static inline uint32_t cva_portable_add(uint32_t a, uint32_t b) {
    return a + b;
}

static inline uint32_t cva_portable_sub(uint32_t a, uint32_t b) {
    return a - b;
}

static inline uint32_t cva_portable_min(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

/* Bit i is set if lane i is zero. */
static inline unsigned cva_portable_zeros(uint32_t a) {
    return a == 0;
}

static inline uint64_t cva_portable_widening_mul(uint32_t a, uint32_t b) {
    return (uint64_t)a * b;
}

/* The `width` words at `from`, each times s. It needs fewer shuffles than a general product. */
static inline uint64_t cva_portable_widening_scale(const uint32_t *from, uint32_t s) {
    return (uint64_t)*from * s;
}

static inline uint64_t cva_portable_wide_add(uint64_t a, uint64_t b) {
    return a + b;
}

/* As cva_redc, with the same p in all lanes. */
static inline uint32_t cva_portable_redc(uint64_t t, uint32_t p, uint32_t minus_inverse) {
    return cva_redc(t, p, minus_inverse);
}

/* The sequence (pair[0], pair[1]) becomes a0 b0 a1 b1 ... */
static inline void cva_portable_interleave(const uint32_t *pair) {
    (void)pair;
}

static inline void cva_portable_deinterleave(const uint32_t *pair) {
    (void)pair;
}

#endif
