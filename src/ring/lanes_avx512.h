/* The primitives of lanes_portable.h, for sixteen lanes of AVX-512. */
#ifndef CVA_RING_LANES_AVX512_H
#define CVA_RING_LANES_AVX512_H

#include "../base/config.h"

#ifdef CVA_X86

#define CVA_AVX512 __attribute__((target("avx512f,avx2,fma")))

enum { cva_avx512_width = 16 };

typedef __m512i cva_avx512_lanes;

typedef struct cva_avx512_products {
    __m512i even, odd;
} cva_avx512_products;

CVA_AVX512 static inline __m512i cva_avx512_load(const uint32_t *from) {
    return _mm512_loadu_si512((const __m512i *)(const void *)from);
}

CVA_AVX512 static inline void cva_avx512_store(uint32_t *to, __m512i a) {
    _mm512_storeu_si512((__m512i *)(void *)to, a);
}

CVA_AVX512 static inline __m512i cva_avx512_splat(uint32_t word) {
    return _mm512_set1_epi32((int)word);
}

CVA_AVX512 static inline __m512i cva_avx512_repeat(const uint32_t *from, int period) {
    __m512i index = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    index = _mm512_and_si512(index, _mm512_set1_epi32(period - 1));
    return _mm512_permutexvar_epi32(index, cva_avx512_load(from));
}

CVA_AVX512 static inline __m512i cva_avx512_add(__m512i a, __m512i b) {
    return _mm512_add_epi32(a, b);
}

CVA_AVX512 static inline __m512i cva_avx512_sub(__m512i a, __m512i b) {
    return _mm512_sub_epi32(a, b);
}

CVA_AVX512 static inline __m512i cva_avx512_min(__m512i a, __m512i b) {
    return _mm512_min_epu32(a, b);
}

CVA_AVX512 static inline unsigned cva_avx512_zeros(__m512i a) {
    return _mm512_testn_epi32_mask(a, a);
}

CVA_AVX512 static inline cva_avx512_products cva_avx512_widening_mul(__m512i a, __m512i b) {
    cva_avx512_products r = {_mm512_mul_epu32(a, b),
                             _mm512_mul_epu32(_mm512_srli_epi64(a, 32), _mm512_srli_epi64(b, 32))};
    return r;
}

CVA_AVX512 static inline cva_avx512_products cva_avx512_widening_scale(const uint32_t *from, uint32_t s) {
    __m512i a = cva_avx512_load(from), factor = cva_avx512_splat(s);
    cva_avx512_products r = {_mm512_mul_epu32(a, factor), _mm512_mul_epu32(_mm512_srli_epi64(a, 32), factor)};
    return r;
}

CVA_AVX512 static inline cva_avx512_products cva_avx512_wide_add(cva_avx512_products a,
                                                                 cva_avx512_products b) {
    cva_avx512_products r = {_mm512_add_epi64(a.even, b.even), _mm512_add_epi64(a.odd, b.odd)};
    return r;
}

CVA_AVX512 static inline __m512i cva_avx512_redc(cva_avx512_products t, __m512i p, __m512i minus_inverse) {
    t.even = _mm512_add_epi64(t.even, _mm512_mul_epu32(_mm512_mul_epu32(t.even, minus_inverse), p));
    t.odd = _mm512_add_epi64(t.odd, _mm512_mul_epu32(_mm512_mul_epu32(t.odd, minus_inverse), p));
    return _mm512_mask_shuffle_epi32(t.odd, 0x5555, t.even, _MM_PERM_DDBB); /* the high halves */
}

CVA_AVX512 static inline void cva_avx512_interleave(__m512i *pair) {
    __m512i index = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    __m512i first = _mm512_permutex2var_epi32(pair[0], index, pair[1]);
    pair[1] = _mm512_permutex2var_epi32(pair[0], _mm512_add_epi32(index, _mm512_set1_epi32(8)), pair[1]);
    pair[0] = first;
}

CVA_AVX512 static inline void cva_avx512_deinterleave(__m512i *pair) {
    __m512i index = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    __m512i first = _mm512_permutex2var_epi32(pair[0], index, pair[1]);
    pair[1] = _mm512_permutex2var_epi32(pair[0], _mm512_add_epi32(index, _mm512_set1_epi32(1)), pair[1]);
    pair[0] = first;
}

#endif
#endif
