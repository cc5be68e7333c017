/* Row operations modulo a prime, on a block of rows at once.
 *
 * The block is dense, and stored by columns: the entries of its CVA_BLOCK_ROWS rows in one column are
 * neighbours. So one pass over a sparse pivot row serves them all, in vector operations without a gather.
 * For a prime below 2^31 an entry stays anywhere in [0, p^2) until its column is reached. */
#ifndef CVA_IDEAL_BLOCK_H
#define CVA_IDEAL_BLOCK_H

#include "../ring/fp.h"
#include "../ring/lanes_avx2.h"
#include "../ring/lanes_avx512.h"

enum { CVA_BLOCK_ROWS = 8, CVA_CACHE_LINE = 64 };

/* A sparse row, or a part of one. The columns of its last `shared` entries lie apart, in `tail`. */
typedef struct cva_span {
    const uint32_t *columns;
    const void *coeffs;
    long len, shared;
    const uint32_t *tail;
} cva_span;

static inline long cva_span_column(const cva_span *span, long j) {
    long own = span->len - span->shared;
    return (long)(j < own ? span->columns[j] : span->tail[j - own]);
}

typedef struct cva_block_kernels {
    /* Subtracts factors[i] times a sparse row from row i. */
    void (*subtract)(const cva_fp_ring *k, uint64_t *block, const uint32_t *columns, const cva_fp *coeffs,
                     long len, const cva_fp *factors);

    /* Brings a column into [0, p), and returns a bit for each row where it is not 0. */
    unsigned (*settle)(const cva_fp_ring *k, uint64_t barrett, uint64_t *column);
} cva_block_kernels;

typedef struct cva_block {
    cva_fp_ring k;
    uint64_t barrett; /* floor(4^b / p), for a prime of b <= 31 bits */
    const cva_block_kernels *kernels;
    uint64_t *entries;
} cva_block;

/* ---- Any prime ---- */

static void cva_block_subtract_wide(const cva_fp_ring *k, uint64_t *block, const uint32_t *columns,
                                    const cva_fp *coeffs, long len, const cva_fp *factors) {
    const cva_fp_ring ring = *k;
    for (long i = 0; i < CVA_BLOCK_ROWS; i++) {
        for (long j = 0; factors[i] != 0 && j < len; j++) {
            uint64_t *entry = block + (size_t)columns[j] * CVA_BLOCK_ROWS + i;
            cva_fp product = cva_fp_product(&ring, factors[i], coeffs[j]);
            *entry = cva_fp_difference(&ring, *entry, product);
        }
    }
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the other kernels write the column */
static unsigned cva_block_settle_wide(const cva_fp_ring *k, uint64_t barrett, uint64_t *column) {
    unsigned rows = 0;
    (void)k;
    (void)barrett;
    for (int i = 0; i < CVA_BLOCK_ROWS; i++)
        rows |= (unsigned)(column[i] != 0) << i;
    return rows;
}

static const cva_block_kernels cva_wide_block_kernels = {cva_block_subtract_wide, cva_block_settle_wide};

/* ---- Primes below 2^31: the primitives of block_kernels.inc, on vectors of 64-bit words ---- */

typedef uint64_t cva_portable_sums;

static inline uint64_t cva_portable_sums_splat(uint64_t word) {
    return word;
}

static inline uint64_t cva_portable_sums_shift(uint64_t a, int bits) {
    return a >> bits;
}

/* For factors below 2^32. */
static inline uint64_t cva_portable_sums_mul(uint64_t a, uint64_t b) {
    return a * b;
}

/* a - b, plus `wrap` where that is negative. All are below 2^63. */
static inline uint64_t cva_portable_sums_sub(uint64_t a, uint64_t b, uint64_t wrap) {
    return a - b + (wrap & (0 - ((a - b) >> 63)));
}

static inline unsigned cva_portable_sums_nonzero(uint64_t a) {
    return a != 0;
}

#define CVA_V(name) cva_portable_##name
#define CVA_KERNEL static
#include "block_kernels.inc"

#ifdef CVA_X86
typedef __m256i cva_avx2_sums;

CVA_AVX2 static inline __m256i cva_avx2_sums_splat(uint64_t word) {
    return _mm256_set1_epi64x((long long)word);
}

CVA_AVX2 static inline __m256i cva_avx2_sums_shift(__m256i a, int bits) {
    return _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits));
}

CVA_AVX2 static inline __m256i cva_avx2_sums_mul(__m256i a, __m256i b) {
    return _mm256_mul_epu32(a, b);
}

CVA_AVX2 static inline __m256i cva_avx2_sums_sub(__m256i a, __m256i b, __m256i wrap) {
    return _mm256_add_epi64(_mm256_sub_epi64(a, b), _mm256_and_si256(wrap, _mm256_cmpgt_epi64(b, a)));
}

CVA_AVX2 static inline unsigned cva_avx2_sums_nonzero(__m256i a) {
    return (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(a, _mm256_setzero_si256())));
}

#define CVA_V(name) cva_avx2_##name
#define CVA_KERNEL CVA_AVX2 static
#include "block_kernels.inc"

typedef __m512i cva_avx512_sums;

CVA_AVX512 static inline __m512i cva_avx512_sums_splat(uint64_t word) {
    return _mm512_set1_epi64((long long)word);
}

CVA_AVX512 static inline __m512i cva_avx512_sums_shift(__m512i a, int bits) {
    return _mm512_maskz_srl_epi64(0xff, a, _mm_cvtsi32_si128(bits));
}

CVA_AVX512 static inline __m512i cva_avx512_sums_mul(__m512i a, __m512i b) {
    return _mm512_maskz_mul_epu32(0xff, a, b);
}

CVA_AVX512 static inline __m512i cva_avx512_sums_sub(__m512i a, __m512i b, __m512i wrap) {
    __m512i difference = _mm512_sub_epi64(a, b);
    return _mm512_maskz_min_epu64(0xff, difference, _mm512_add_epi64(difference, wrap));
}

CVA_AVX512 static inline unsigned cva_avx512_sums_nonzero(__m512i a) {
    return _mm512_test_epi64_mask(a, a);
}

#define CVA_V(name) cva_avx512_##name
#define CVA_KERNEL CVA_AVX512 static
#include "block_kernels.inc"
#endif

/* ---- Blocks ---- */

static const cva_block_kernels *cva_block_kernels_for(const curvealg_ctx *c, uint64_t p) {
    if (p >> 31)
        return &cva_wide_block_kernels;
#ifdef CVA_X86
    if (c->options.simd == CURVEALG_SIMD_AVX512)
        return &cva_avx512_block_kernels;
    if (c->options.simd == CURVEALG_SIMD_AVX2)
        return &cva_avx2_block_kernels;
#endif
    (void)c;
    return &cva_portable_block_kernels;
}

/* Zeros in the current scope. */
static cva_block cva_block_new(const cva_fp_ring *k, long width) {
    cva_block block = {*k, 0, cva_block_kernels_for(k->ctx, k->p), NULL};
    char *bytes = (char *)cva_alloc_zeroed(k->ctx, width + 1, CVA_BLOCK_ROWS * sizeof(uint64_t));
    block.entries = (uint64_t *)(void *)(bytes + (0 - (uintptr_t)bytes) % CVA_CACHE_LINE);
    if (k->p >> 31 == 0)
        block.barrett = ((uint64_t)1 << 2 * cva_bit_length(k->p)) / k->p;
    return block;
}

static inline uint64_t *cva_block_column(const cva_block *block, long column) {
    return block->entries + (size_t)column * CVA_BLOCK_ROWS;
}

static inline void cva_block_subtract(const cva_block *block, cva_span span, const cva_fp *factors) {
    const cva_fp *coeffs = (const cva_fp *)span.coeffs;
    long own = span.len - span.shared;
    cva_tick(block->k.ctx, 4 * span.len + 16);
    block->kernels->subtract(&block->k, block->entries, span.columns, coeffs, own, factors);
    if (span.shared > 0)
        block->kernels->subtract(&block->k, block->entries, span.tail, coeffs + own, span.shared, factors);
}

static inline unsigned cva_block_settle(const cva_block *block, long column) {
    return block->kernels->settle(&block->k, block->barrett, cva_block_column(block, column));
}

/* Writes the span into a row of zeros. Returns its least column, or LONG_MAX. */
static long cva_block_load(const cva_block *block, long row, cva_span span) {
    uint64_t *entries = block->entries + row;
    long least = LONG_MAX;
    for (long j = 0; j < span.len; j++) {
        long column = cva_span_column(&span, j);
        entries[(size_t)column * CVA_BLOCK_ROWS] = ((const cva_fp *)span.coeffs)[j];
        least = cva_min(least, column);
    }
    return least;
}

#endif
