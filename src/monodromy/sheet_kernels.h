/* The arithmetic of a continuation step: in vectors of doubles with one sheet to a lane, or in MPFR.
 *
 * Numbers live in the cells of one array, and an index names as many cells as there are lanes. Each real
 * operation has a relative error of at most 2^(1 - bits), in any rounding mode. Bounds on sizes are doubles
 * or cva_mags; they are right within a factor 9/8, which the caller allows for. */
#ifndef CVA_MONODROMY_SHEET_KERNELS_H
#define CVA_MONODROMY_SHEET_KERNELS_H

#include "../ring/q.h"
#include "../roots/cfloat.h"
#include "../roots/complex_kernels.h"

/* In doubles, every size and every product of sizes gets 2^-CVA_SHEET_FLOOR added, which covers underflow. No
 * overflow has happened if the bounds called `range` and `peak` are below 2^CVA_SHEET_RANGE. */
enum { CVA_SHEET_FLOOR = 450, CVA_SHEET_RANGE = 400, CVA_SHEET_NOISE_FLOOR = 380 };

/* How many Taylor terms at the end of a step guess the middle of the next. */
enum { CVA_JET_TERMS = 3, CVA_SHEET_SLOTS = CVA_JET_TERMS + 2 };

typedef struct cva_cells {
    long bits, lanes; /* DBL_MANT_DIG bits mean doubles */
    cva_plane narrow;
    cva_cfloat *wide, *slots; /* the second hold what a kernel in doubles has in registers */
    cva_cfloat_ring *ring;
    const struct cva_sheet_kernels *kernels;
} cva_cells;

static inline bool cva_cells_are_wide(const cva_cells *w) {
    return w->bits > DBL_MANT_DIG;
}

/* What the kernels prove for each lane. |.| is the sum of the moduli of a series' coefficients. */
typedef enum cva_sheet_bound {
    CVA_BOUND_POINT,     /* |p| */
    CVA_BOUND_FIRST,     /* the modulus of the value's constant term */
    CVA_BOUND_REST,      /* the sum for its other terms */
    CVA_BOUND_TAIL,      /* what truncation has left out of the value */
    CVA_BOUND_INHERITED, /* the effect of the errors in the coefficients */
    CVA_BOUND_RUNNING,   /* the sum of |c_i| |p|^i, over the partial results c_i of Horner's rule */
    CVA_BOUND_RANGE,
    CVA_BOUND_DISC,   /* given: the radius of the known disc */
    CVA_BOUND_OFFSET, /* from its centre to p at the start */
    CVA_BOUND_MOVED,  /* from the guess to p(0) */
    CVA_BOUND_DRIFT,  /* the most that a difference q = p - p_j changes, over |q(0)| */
    CVA_BOUND_MISS,   /* what was moved, over the least |q(0)| */

    /* These need a drift of at most 3/4. */
    CVA_BOUND_PEAK,
    CVA_BOUND_RADIUS, /* r of sheet_step.h, with the rounding of p(1) included */
    CVA_BOUND_SHARE,  /* 8 r over the least |q(t)|; then its parts by their cause */
    CVA_BOUND_TRUNCATION,
    CVA_BOUND_SHIFT_ROUNDING,
    CVA_BOUND_SERIES_ROUNDING,
    CVA_BOUND_LINK, /* from the known sheet to p at the start, over the least |q| there */
    CVA_BOUND_COUNT
} cva_sheet_bound;

/* The value of the sum of a_i p(t)^i, for i < len, modulo t^(order + 1). A row has `width` cells.
 *
 * To shift, p = x + h t, and each a_i is a row of constants. To expand, each a_i is a series of order + 1
 * cells that all lanes share, and p is found as a root. */
typedef struct cva_series_job {
    cva_cells cells;
    long order, len, width;
    long coeffs;
    long point, point_terms;   /* a row for each term of p */
    long value, value_step;    /* its first term, and the way to the next; `expand` keeps each c_i after it */
    unsigned char *high_terms; /* room for order + 1 bounds to a lane */
    unsigned char *bounds;     /* a row for each cva_sheet_bound, of doubles or cva_mags */

    /* Only to expand. */
    const cva_mag *errors, *tails; /* of each a_i, from rounding and from truncation */
    cva_mag lead_gain;             /* 9 d / 8 over the least modulus of the leading coefficient */
    bool centred;                  /* whether the step starts at t = -1, or else at 0 */
    bool formal;                   /* whether all is taken modulo t^(order + 1), as leap.h describes */
    long known, guess;             /* rows: about p at the start, and about p(0) */
    long ends;                     /* rows: p(1), then CVA_JET_TERMS more terms of p(1 + t) */
    long zero;
} cva_series_job;

/* Each works on the lanes from `first` on. */
typedef struct cva_sheet_kernels {
    void (*shift)(cva_series_job job, long first);
    void (*expand)(cva_series_job job, long first);
    void (*compare)(cva_series_job job, long first);
} cva_sheet_kernels;

/* With e = 2^(1 - bits) and n terms in p, a turn c' = c p + a of Horner's rule errs by at most (n + 4) e (|a|
 * + |c| |p|): 3 e for the products, n e for the sums, and e for having rounded a and p. Since |a| is about
 * |c'| + |c| |p| at most, the whole value errs by less than this factor times CVA_BOUND_RUNNING. */
static cva_mag cva_series_job_rounding(const cva_series_job *job) {
    return cva_mag_make(3 * (uint64_t)(job->point_terms + 5), 1 - job->cells.bits);
}

static inline double cva_double_power_of_two(long exp) {
    return cva_portable_of_bits((uint64_t)(exp + CVA_DOUBLE_BIAS) << CVA_DOUBLE_FRACTION);
}

/* Infinite for a NaN, and for all that is out of range. */
static inline cva_mag cva_mag_of_sheet_double(double a) {
    const uint64_t hidden = (uint64_t)1 << CVA_DOUBLE_FRACTION;
    int exp = cva_double_exponent(a);
    if (exp >= CVA_SHEET_RANGE)
        return cva_mag_infinity();
    return cva_mag_make((cva_portable_bits_of(a) & (hidden - 1)) | hidden, exp - CVA_DOUBLE_FRACTION);
}

/* At least a, or else out of range. */
static inline double cva_mag_get_sheet_double(cva_mag a) {
    if (cva_mag_is_zero(a) || a.exp < -CVA_SHEET_FLOOR)
        return cva_double_power_of_two(-CVA_SHEET_FLOOR);
    return (double)a.man * cva_double_power_of_two(cva_min(a.exp, CVA_SHEET_FLOOR) - CVA_MAG_BITS);
}

/* ---- Doubles ---- */

static inline double cva_portable_root(double a) {
    return sqrt(a);
}

static inline double cva_portable_greater(double a, double b) {
    return a > b ? a : b;
}

#define CVA_V(name) cva_portable_##name
#define CVA_KERNEL static
#include "sheet_lanes.inc"

#ifdef CVA_X86
CVA_AVX2 static inline cva_avx2_reals cva_avx2_root(cva_avx2_reals a) {
    return _mm256_sqrt_pd(a);
}

CVA_AVX2 static inline cva_avx2_reals cva_avx2_greater(cva_avx2_reals a, cva_avx2_reals b) {
    return _mm256_max_pd(a, b);
}

#define CVA_V(name) cva_avx2_##name
#define CVA_KERNEL CVA_AVX2 static
#include "sheet_lanes.inc"

CVA_AVX512 static inline cva_avx512_reals cva_avx512_root(cva_avx512_reals a) {
    return _mm512_sqrt_pd(a);
}

CVA_AVX512 static inline cva_avx512_reals cva_avx512_greater(cva_avx512_reals a, cva_avx512_reals b) {
    return _mm512_max_pd(a, b);
}

#define CVA_V(name) cva_avx512_##name
#define CVA_KERNEL CVA_AVX512 static
#include "sheet_lanes.inc"
#endif

/* ---- MPFR, with the operations that sheet_lanes.inc describes ---- */

typedef cva_mag cva_mpfr_bound;
typedef const cva_cfloat *cva_mpfr_number;

#define CVA_BOUND_BYTES sizeof(cva_mag)

static inline cva_mag cva_mpfr_bound_of(cva_mag a) {
    return a;
}

static inline cva_mag cva_mpfr_bound_add(cva_mag a, cva_mag b) {
    return cva_mag_add(a, b);
}

static inline cva_mag cva_mpfr_bound_sub(cva_mag a, cva_mag b) {
    return cva_mag_sub_down(a, b);
}

static inline cva_mag cva_mpfr_bound_mul(cva_mag a, cva_mag b) {
    return cva_mag_mul(a, b);
}

static inline cva_mag cva_mpfr_bound_invert(cva_mag a) {
    return cva_mag_div(cva_mag_make(1, 0), a);
}

static inline cva_mag cva_mpfr_greater(cva_mag a, cva_mag b) {
    return cva_mag_max(a, b);
}

static cva_mag cva_mpfr_cell_size(cva_mpfr_number a) {
    return cva_cball_centre_size(a, true);
}

static cva_mag cva_mpfr_cell_rough_size(cva_mpfr_number a) {
    return cva_mag_add(cva_mag_of_mpfr(a->re), cva_mag_of_mpfr(a->im));
}

static inline cva_mpfr_number cva_mpfr_cell(const cva_cells *w, long a) {
    return w->wide + a;
}

static inline cva_mpfr_number cva_mpfr_cell_spread(const cva_cells *w, long a) {
    return w->wide + a;
}

static void cva_mpfr_cell_store(const cva_cells *w, long r, cva_mpfr_number a) {
    mpfr_set(w->wide[r].re, a->re, MPFR_RNDN);
    mpfr_set(w->wide[r].im, a->im, MPFR_RNDN);
}

static cva_mpfr_number cva_mpfr_cell_add(const cva_cells *w, int slot, cva_mpfr_number a, cva_mpfr_number b) {
    cva_cfloat_add(w->ring, w->slots + slot, a, b);
    return w->slots + slot;
}

static cva_mpfr_number cva_mpfr_cell_sub(const cva_cells *w, int slot, cva_mpfr_number a, cva_mpfr_number b) {
    cva_cfloat_sub(w->ring, w->slots + slot, a, b);
    return w->slots + slot;
}

static cva_mpfr_number cva_mpfr_cell_mul(const cva_cells *w, int slot, cva_mpfr_number a, cva_mpfr_number b) {
    cva_cfloat_mul(w->ring, w->slots + slot, a, b);
    return w->slots + slot;
}

static cva_mpfr_number cva_mpfr_cell_addmul(const cva_cells *w, int slot, cva_mpfr_number from,
                                            cva_mpfr_number a, cva_mpfr_number b) {
    cva_cfloat *r = w->slots + slot;
    cva_cfloat_tick(w->ring, r, 4);
    cva_cfloat_mul_to_work(w->ring, a, b);
    mpfr_add(r->re, from->re, w->ring->work[0].mid, MPFR_RNDN);
    mpfr_add(r->im, from->im, w->ring->work[1].mid, MPFR_RNDN);
    return r;
}

/* -1 if a is 0. The slot does not hold a. */
static cva_mpfr_number cva_mpfr_cell_minus_inverse(const cva_cells *w, int slot, cva_mpfr_number a) {
    cva_cfloat_set_si(w->ring, w->slots + slot, -1);
    cva_cfloat_div(w->ring, w->slots + slot, w->slots + slot, a);
    return w->slots + slot;
}

#define CVA_V(name) cva_mpfr_##name
#define CVA_KERNEL static
#include "sheet_kernels.inc"

/* ---- Cells ---- */

/* Chooses the arithmetic for rows of `count` numbers; there are no cells yet. */
static cva_cells cva_cells_make(const curvealg_ctx *c, long bits, long count) {
    cva_cells w = {bits, 1, {NULL, NULL}, NULL, NULL, NULL, &cva_mpfr_sheet_kernels};
    if (bits > DBL_MANT_DIG)
        return w;
    w.kernels = &cva_portable_sheet_kernels;
#ifdef CVA_X86
    if (c->options.simd == CURVEALG_SIMD_AVX2 || c->options.simd == CURVEALG_SIMD_AVX512) {
        w.kernels = &cva_avx2_sheet_kernels;
        w.lanes = (long)(sizeof(cva_avx2_reals) / sizeof(double));
    }
    if (c->options.simd == CURVEALG_SIMD_AVX512 && count > w.lanes) {
        w.kernels = &cva_avx512_sheet_kernels;
        w.lanes = (long)(sizeof(cva_avx512_reals) / sizeof(double));
    }
#endif
    (void)c;
    (void)count;
    return w;
}

/* `count` cells in the current scope, of which the first `zeros` are 0. Vectors stay within cache lines. */
static void cva_cells_allocate(curvealg_ctx *c, cva_cells *w, long count, long zeros) {
    if (cva_cells_are_wide(w)) {
        cva_limit_numbers(c, 2.0 * (double)count, (double)w->bits);
        w->ring = cva_ball_ring_new(c, w->bits);
        w->wide = cva_cfloat_vec(w->ring, count + CVA_SHEET_SLOTS);
        w->slots = w->wide + count;
        return;
    }
    double *parts = CVA_SCRATCH(c, double, 2 * count + CVA_STRIDE);
    w->narrow.re = parts + CVA_STRIDE - (uintptr_t)parts / sizeof(double) % CVA_STRIDE;
    w->narrow.im = w->narrow.re + count;
    memset(w->narrow.re, 0, (size_t)zeros * sizeof(double));
    memset(w->narrow.im, 0, (size_t)zeros * sizeof(double));
}

static void cva_cells_set_rational(const cva_cells *w, long r, const cva_q *re, const cva_q *im) {
    if (!cva_cells_are_wide(w)) {
        cva_plane_set(w->narrow, r, cva_point_make(cva_q_get_double(re), cva_q_get_double(im)));
        return;
    }
    mpfr_set_q(w->wide[r].re, re, MPFR_RNDN);
    mpfr_set_q(w->wide[r].im, im, MPFR_RNDN);
}

/* x 2^shift, which the caller knows to be small. */
static double cva_mpfr_get_small_double(mpfr_srcptr x, long shift) {
    long exp = 0;
    double fraction = mpfr_get_d_2exp(&exp, x, MPFR_RNDN);
    return mpfr_zero_p(x) || exp + shift < DBL_MIN_EXP ? 0 : fraction * cva_double_power_of_two(exp + shift);
}

/* Sets cell r to the centre of z, times 2^shift. */
static void cva_cells_set(const cva_cells *w, long r, const cva_cball *z, long shift) {
    if (!cva_cells_are_wide(w)) {
        cva_plane_set(
            w->narrow, r,
            cva_point_make(cva_mpfr_get_small_double(z->re, shift), cva_mpfr_get_small_double(z->im, shift)));
        return;
    }
    mpfr_mul_2si(w->wide[r].re, z->re, shift, MPFR_RNDN);
    mpfr_mul_2si(w->wide[r].im, z->im, shift, MPFR_RNDN);
}

/* z = cell a times 2^shift, exactly. */
static void cva_cells_get(cva_cball *z, const cva_cells *w, long a, long shift) {
    if (!cva_cells_are_wide(w)) {
        cva_cfloat_set_doubles(z, w->narrow.re[a], w->narrow.im[a], shift);
        return;
    }
    cva_cball_copy(z, w->wide + a);
    cva_cfloat_scale(z, shift);
}

static inline void cva_cells_copy(const cva_cells *w, long r, long a) {
    if (cva_cells_are_wide(w))
        cva_mpfr_cell_store(w, r, w->wide + a);
    else
        cva_plane_set(w->narrow, r, cva_plane_get(w->narrow, a));
}

/* Sets cell r to cell a of `from`, times 2^shift. It must not gain precision. */
static inline void cva_cells_move(const cva_cells *w, long r, const cva_cells *from, long a, long shift) {
    if (cva_cells_are_wide(from)) {
        cva_cells_set(w, r, from->wide + a, shift);
    } else if (labs(shift) < CVA_DOUBLE_BIAS) {
        w->narrow.re[r] = from->narrow.re[a] * cva_double_power_of_two(shift);
        w->narrow.im[r] = from->narrow.im[a] * cva_double_power_of_two(shift);
    } else {
        int held = (int)cva_max(cva_min(shift, 4L * CVA_DOUBLE_BIAS), -4L * CVA_DOUBLE_BIAS);
        cva_plane_set(w->narrow, r,
                      cva_point_make(ldexp(from->narrow.re[a], held), ldexp(from->narrow.im[a], held)));
    }
}

#endif
