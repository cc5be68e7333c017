/* The primitives of lanes_portable.h, for eight lanes of AVX2. */
#ifndef CVA_RING_LANES_AVX2_H
#define CVA_RING_LANES_AVX2_H

#include "../base/config.h"

#ifdef CVA_X86

#define CVA_AVX2 __attribute__((target("avx2,fma")))

enum { cva_avx2_width = 8 };

typedef __m256i cva_avx2_lanes;

typedef struct cva_avx2_products {
    __m256i even, odd;
} cva_avx2_products;

CVA_AVX2 static inline __m256i cva_avx2_load(const uint32_t *from) {
    return _mm256_loadu_si256((const __m256i *)(const void *)from);
}

CVA_AVX2 static inline void cva_avx2_store(uint32_t *to, __m256i a) {
    _mm256_storeu_si256((__m256i *)(void *)to, a);
}

CVA_AVX2 static inline __m256i cva_avx2_splat(uint32_t word) {
    return _mm256_set1_epi32((int)word);
}

CVA_AVX2 static inline __m256i cva_avx2_repeat(const uint32_t *from, int period) {
    __m256i index = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    index = _mm256_and_si256(index, _mm256_set1_epi32(period - 1));
    return _mm256_permutevar8x32_epi32(cva_avx2_load(from), index);
}

CVA_AVX2 static inline __m256i cva_avx2_add(__m256i a, __m256i b) {
    return _mm256_add_epi32(a, b);
}

CVA_AVX2 static inline __m256i cva_avx2_sub(__m256i a, __m256i b) {
    return _mm256_sub_epi32(a, b);
}

CVA_AVX2 static inline __m256i cva_avx2_min(__m256i a, __m256i b) {
    return _mm256_min_epu32(a, b);
}

CVA_AVX2 static inline unsigned cva_avx2_zeros(__m256i a) {
    __m256i equal = _mm256_cmpeq_epi32(a, _mm256_setzero_si256());
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(equal));
}

CVA_AVX2 static inline cva_avx2_products cva_avx2_widening_mul(__m256i a, __m256i b) {
    cva_avx2_products r = {_mm256_mul_epu32(a, b),
                           _mm256_mul_epu32(_mm256_srli_epi64(a, 32), _mm256_srli_epi64(b, 32))};
    return r;
}

CVA_AVX2 static inline cva_avx2_products cva_avx2_widening_scale(const uint32_t *from, uint32_t s) {
    __m256i a = cva_avx2_load(from), factor = cva_avx2_splat(s);
    cva_avx2_products r = {_mm256_mul_epu32(a, factor), _mm256_mul_epu32(_mm256_srli_epi64(a, 32), factor)};
    return r;
}

CVA_AVX2 static inline cva_avx2_products cva_avx2_wide_add(cva_avx2_products a, cva_avx2_products b) {
    cva_avx2_products r = {_mm256_add_epi64(a.even, b.even), _mm256_add_epi64(a.odd, b.odd)};
    return r;
}

CVA_AVX2 static inline __m256i cva_avx2_redc(cva_avx2_products t, __m256i p, __m256i minus_inverse) {
    t.even = _mm256_add_epi64(t.even, _mm256_mul_epu32(_mm256_mul_epu32(t.even, minus_inverse), p));
    t.odd = _mm256_add_epi64(t.odd, _mm256_mul_epu32(_mm256_mul_epu32(t.odd, minus_inverse), p));
    return _mm256_or_si256(_mm256_srli_epi64(t.even, 32), t.odd); /* the low halves are now zero */
}

CVA_AVX2 static inline void cva_avx2_interleave(__m256i *pair) {
    __m256i low = _mm256_unpacklo_epi32(pair[0], pair[1]), high = _mm256_unpackhi_epi32(pair[0], pair[1]);
    pair[0] = _mm256_permute2x128_si256(low, high, 0x20);
    pair[1] = _mm256_permute2x128_si256(low, high, 0x31);
}

CVA_AVX2 static inline void cva_avx2_deinterleave(__m256i *pair) {
    __m256 low = _mm256_castsi256_ps(_mm256_permute2x128_si256(pair[0], pair[1], 0x20));
    __m256 high = _mm256_castsi256_ps(_mm256_permute2x128_si256(pair[0], pair[1], 0x31));
    pair[0] = _mm256_castps_si256(_mm256_shuffle_ps(low, high, 0x88));
    pair[1] = _mm256_castps_si256(_mm256_shuffle_ps(low, high, 0xdd));
}

#endif
#endif
