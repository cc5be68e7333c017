/* Vector kernels modulo a prime below 2^30, chosen at run time. Residues are canonical and in Montgomery's
 * form, unless a kernel says otherwise. All instruction sets give the same words. */
#ifndef CVA_RING_KERNELS_H
#define CVA_RING_KERNELS_H

#include "../base/context.h"
#include "../base/word.h"
#include "lanes_avx2.h"
#include "lanes_avx512.h"
#include "lanes_portable.h"

enum {
    CVA_MAX_LANES = 16,
    CVA_MIN_TRANSFORM = 2 * CVA_MAX_LANES,
    CVA_TRANSFORM_IN_CACHE = 2048 /* up to this size a transform goes level by level */
};

/* Principal subresultant coefficients s_j, for first <= j < first + count, of many pairs of polynomials of
 * exact degrees m >= n >= first + count. */
typedef struct cva_euclid_job {
    long m, n, first, count;
    const uint32_t *values; /* m + 1 rows, then n + 1 rows: row i has coefficient i of every pair */
    long value_stride;
    uint32_t *numerators, *denominators; /* `count` rows, written only where s_j is not zero */
    long result_stride;
    uint32_t *work; /* (m + n + 2) CVA_MAX_LANES words */
} cva_euclid_job;

typedef struct cva_kernels {
    long width;

    /* r = a b, term by term. */
    void (*mul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b, long len);

    /* r = s a, where a may hold any words. */
    void (*scale)(cva_modulus m, uint32_t *r, const uint32_t *a, uint32_t s, long len);

    /* r = a + s b, where b may hold any words. */
    void (*addmul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b, uint32_t s, long len);

    /* r = sum of scalars[j] times row j, whose words are below 2^30. CVA_MAX_LANES divides len. */
    void (*combine)(cva_modulus m, uint32_t *r, const uint32_t *rows, const uint32_t *scalars, long count,
                    long len);

    /* a[i] = s[0] a[i] + s[1] b[i + 1] + s[2] b[i]. */
    void (*eliminate)(cva_modulus m, uint32_t *a, const uint32_t *b, const uint32_t *s, long len);

    /* Evaluates a at the leaves under `node` of the tree in poly/ntt.h. The size is a power of two, and at
     * least CVA_MIN_TRANSFORM. */
    void (*transform)(cva_modulus m, uint32_t *a, long size, long node, const uint32_t *roots);

    /* The inverse, times `size`, as values below 2p. */
    void (*untransform)(cva_modulus m, uint32_t *a, long size, long node, const uint32_t *inverse_roots);

    /* Does `width` pairs from `point` on. Returns false if their remainders differ in degree. */
    bool (*subresultants)(cva_modulus m, const cva_euclid_job *job, long point);
} cva_kernels;

#define CVA_V(name) cva_portable_##name
#define CVA_KERNEL static
#include "kernels.inc"

#ifdef CVA_X86
#define CVA_V(name) cva_avx2_##name
#define CVA_KERNEL CVA_AVX2 static
#include "kernels.inc"

#define CVA_V(name) cva_avx512_##name
#define CVA_KERNEL CVA_AVX512 static
#include "kernels.inc"
#endif

static const cva_kernels *cva_kernels_for(const curvealg_ctx *c) {
#ifdef CVA_X86
    if (c->options.simd == CURVEALG_SIMD_AVX512)
        return &cva_avx512_kernels;
    if (c->options.simd == CURVEALG_SIMD_AVX2)
        return &cva_avx2_kernels;
#endif
    (void)c;
    return &cva_portable_kernels;
}

#endif
