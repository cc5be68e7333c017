/* The quadratic loops of the complex root finder, in vectors of doubles or of words, chosen at run time. */
#ifndef CVA_ROOTS_COMPLEX_KERNELS_H
#define CVA_ROOTS_COMPLEX_KERNELS_H

#include "../base/scope.h"
#include "../ring/kernels.h"

enum {
    CVA_STRIDE = 8,           /* lengths are multiples of this; term j goes to result j mod CVA_STRIDE */
    CVA_HORNER_POINTS = 64,   /* evaluated side by side, which hides the latency of each */
    CVA_FACTORS_IN_RANGE = 4, /* so many factors between 2^-128 and 2^128 need no rescaling */
    CVA_DOUBLE_FRACTION = 52,
    CVA_DOUBLE_BIAS = 1023
};

typedef struct cva_point {
    double re, im;
} cva_point;

/* An array of points. */
typedef struct cva_plane {
    double *re, *im;
} cva_plane;

typedef struct cva_strided {
    double re[CVA_STRIDE], im[CVA_STRIDE];
} cva_strided;

typedef struct cva_product_row {
    cva_strided product;           /* divided by 2^exponents */
    int64_t exponents[CVA_STRIDE]; /* they bring |re| + |im| into [1, 2) */
    double nearest[CVA_STRIDE];    /* the least |re| + |im| of a difference, or about CVA_NOWHERE */
} cva_product_row;

/* The equation 1 + sum of weights[j] / (x - nodes[j]) = 0, with guesses at its roots. */
typedef struct cva_secular {
    cva_plane nodes, weights, guesses;
    double *noise; /* in each weight */
    long len;
} cva_secular;

typedef struct cva_secular_row {
    cva_strided value, minus_slope; /* of the sum */
    cva_strided repulsion;          /* the sum of 1 / (x - nodes[j]) - 1 / (x - guesses[j]) */
    double noise[CVA_STRIDE];
} cva_secular_row;

typedef struct cva_horner_row {
    cva_strided points, values;
    double modulus[CVA_STRIDE], noise[CVA_STRIDE];
} cva_horner_row;

/* Integers of any length side by side, for complex_evaluate_many.h. */
enum { CVA_BATCH_POINTS = 2 * CVA_STRIDE, CVA_RADIX_BITS = 31, CVA_DIGITS_READ_AHEAD = 4 };

/* One digit of each integer, in two's complement. */
typedef struct cva_digit_row {
    uint64_t at[CVA_BATCH_POINTS];
} cva_digit_row;

static const uint64_t CVA_RADIX_MASK = (UINT64_C(1) << CVA_RADIX_BITS) - 1;

/* A column's sum is below 2^63 in size, and is raised by 2^63 + D/2: a plain shift then gives the carry to a
 * digit in [-D/2, D/2), raised by 2^32. */
static const uint64_t CVA_CARRY_BIAS = UINT64_C(1) << 32;
static const uint64_t CVA_ADDEND_BIAS = (UINT64_C(1) << 63) + (UINT64_C(1) << 30) - (UINT64_C(1) << 32);

typedef struct cva_plane_kernels {
    /* Multiplies the differences points[self] - points[j], for the other j < count. The padding must be
     * finite. The only kernel in doubles on which a proof rests. */
    void (*distance_product)(cva_product_row *r, cva_plane points, long count, long self);

    /* The sums at x, over all j but `omitted`. */
    void (*secular_sums)(cva_secular_row *r, cva_point x, const cva_secular *s, long omitted);

    /* Evaluates `coeffs` at the points of `count` rows, and `noise` at their moduli. The results start as
     * zeros. Any length will do. */
    void (*horner)(cva_horner_row *rows, long count, cva_plane coeffs, const double *noise, long len);

    /* older <- addend + l newer / D^2 + n older / D^4 in `count` lanes or more, for l the first two rows of
     * `multipliers` and n the next four. Each digit of the addend is raised by CVA_ADDEND_BIAS. The result
     * must fit in `width` digits, and CVA_DIGITS_READ_AHEAD zeros must follow both terms. */
    void (*recurrence_step)(cva_digit_row *older, const cva_digit_row *newer, long width,
                            const cva_digit_row *multipliers, const uint64_t *addend, long count);
} cva_plane_kernels;

/* A place so remote that a node there counts for nothing. */
static const double CVA_NOWHERE = 1e72;

/* Read from CVA_STRIDE - i on, the first has ones from lane i on, and the second has a one in lane i alone.
 */
static const double cva_lanes_from[2 * CVA_STRIDE] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
static const double cva_lane_alone[2 * CVA_STRIDE] = {0, 0, 0, 0, 0, 0, 0, 0, 1};

/* A pinned value has been rounded to a double, and no compiler flag can merge it with the next operation. */
static inline double cva_portable_pin(double a) {
#if defined(__GNUC__) && !defined(__TINYC__) && defined(__SSE2_MATH__)
    __asm__("" : "+x"(a));
    return a;
#else
    volatile double pinned = a;
    return pinned;
#endif
}

typedef double cva_portable_reals;
typedef uint64_t cva_portable_words;

static inline double cva_portable_lesser(double a, double b) {
    return a < b ? a : b;
}

/* For digits in two's complement, of at most 31 bits and a sign. */
static inline uint64_t cva_portable_digit_mul(uint64_t a, uint64_t b) {
    return a * b;
}

#define CVA_V(name) cva_portable_##name
#define CVA_KERNEL static
#include "complex_kernels.inc"

#ifdef CVA_X86
typedef double cva_avx2_reals __attribute__((vector_size(32)));
typedef uint64_t cva_avx2_words __attribute__((vector_size(32)));

CVA_AVX2 static inline cva_avx2_reals cva_avx2_pin(cva_avx2_reals a) {
    __asm__("" : "+x"(a));
    return a;
}

CVA_AVX2 static inline cva_avx2_reals cva_avx2_lesser(cva_avx2_reals a, cva_avx2_reals b) {
    return _mm256_min_pd(a, b);
}

CVA_AVX2 static inline cva_avx2_words cva_avx2_digit_mul(cva_avx2_words a, cva_avx2_words b) {
    return (cva_avx2_words)_mm256_mul_epi32((__m256i)a, (__m256i)b);
}

#define CVA_V(name) cva_avx2_##name
#define CVA_KERNEL CVA_AVX2 static
#include "complex_kernels.inc"

typedef double cva_avx512_reals __attribute__((vector_size(64)));
typedef uint64_t cva_avx512_words __attribute__((vector_size(64)));

CVA_AVX512 static inline cva_avx512_reals cva_avx512_pin(cva_avx512_reals a) {
    __asm__("" : "+v"(a));
    return a;
}

CVA_AVX512 static inline cva_avx512_reals cva_avx512_lesser(cva_avx512_reals a, cva_avx512_reals b) {
    return _mm512_min_pd(a, b);
}

CVA_AVX512 static inline cva_avx512_words cva_avx512_digit_mul(cva_avx512_words a, cva_avx512_words b) {
    return (cva_avx512_words)_mm512_mul_epi32((__m512i)a, (__m512i)b);
}

#define CVA_V(name) cva_avx512_##name
#define CVA_KERNEL CVA_AVX512 static
#include "complex_kernels.inc"
#endif

static const cva_plane_kernels *cva_plane_kernels_for(const curvealg_ctx *c) {
#ifdef CVA_X86
    if (c->options.simd == CURVEALG_SIMD_AVX512)
        return &cva_avx512_plane_kernels;
    if (c->options.simd == CURVEALG_SIMD_AVX2)
        return &cva_avx2_plane_kernels;
#endif
    (void)c;
    return &cva_portable_plane_kernels;
}

/* Zeros that start a cache line, in the current scope. A vector that straddles two lines is slow to load. */
CVA_NOINLINE static void *cva_alloc_lines(curvealg_ctx *c, long count, size_t size) {
    enum { LINE = 64 };
    char *bytes = (char *)cva_alloc_zeroed(c, 1, cva_array_bytes(c, count, size) + LINE);
    return bytes + (LINE - (uintptr_t)bytes % LINE) % LINE;
}

/* `len` zeros in the current scope. */
static cva_plane cva_plane_new(curvealg_ctx *c, long len) {
    double *parts = (double *)cva_alloc_lines(c, 2 * len, sizeof(double));
    cva_plane plane = {parts, parts + len};
    return plane;
}

static inline cva_point cva_point_make(double re, double im) {
    cva_point z = {re, im};
    return z;
}

static inline cva_point cva_plane_get(cva_plane plane, long i) {
    return cva_point_make(plane.re[i], plane.im[i]);
}

static inline void cva_plane_set(cva_plane plane, long i, cva_point z) {
    plane.re[i] = z.re;
    plane.im[i] = z.im;
}

static inline cva_point cva_point_add(cva_point a, cva_point b) {
    return cva_point_make(a.re + b.re, a.im + b.im);
}

static inline cva_point cva_point_sub(cva_point a, cva_point b) {
    return cva_point_make(a.re - b.re, a.im - b.im);
}

/* With the roundings of a kernel. */
static inline cva_point cva_point_mul(cva_point a, cva_point b) {
    cva_portable_pair x = {a.re, a.im}, y = {b.re, b.im}, r = cva_portable_pair_mul(x, y);
    return cva_point_make(r.re, r.im);
}

static inline double cva_point_size(cva_point a) {
    return fabs(a.re) + fabs(a.im);
}

/* Smith's formula, which squares nothing. */
static cva_point cva_point_div(cva_point a, cva_point b) {
    if (fabs(b.re) < fabs(b.im)) {
        a = cva_point_make(a.im, -a.re);
        b = cva_point_make(b.im, -b.re);
    }
    double ratio = b.im / b.re, norm = b.re + b.im * ratio;
    return cva_point_make((a.re + a.im * ratio) / norm, (a.im - a.re * ratio) / norm);
}

static cva_point cva_strided_sum(const cva_strided *a) {
    cva_point sum = {0, 0};
    for (int lane = 0; lane < CVA_STRIDE; lane++)
        sum = cva_point_add(sum, cva_point_make(a->re[lane], a->im[lane]));
    return sum;
}

/* The e with 2^e <= |a| < 2^(e + 1). It is 1024 for an infinity or a NaN, and -1023 near 0. */
static inline int cva_double_exponent(double a) {
    return (int)(cva_portable_bits_of(fabs(a)) >> CVA_DOUBLE_FRACTION) - CVA_DOUBLE_BIAS;
}

#endif
