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

typedef struct cva_cells {
    long bits, lanes; /* DBL_MANT_DIG bits mean doubles */
    cva_plane narrow;
    cva_cfloat *wide, *spare;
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
    CVA_BOUND_MOVED,          /* from the guess to p(0) */
    CVA_BOUND_DRIFT,          /* the most that a difference q = p - p_j changes, over |q(0)| */
    CVA_BOUND_START_CROWDING, /* the greatest 1 / |q(0)| */
    CVA_BOUND_CROWDING,       /* the greatest 1 / |q(t)|; this and the next need a drift of at most 3/4 */
    CVA_BOUND_GAIN,           /* the product of all 1 / |q(t)| */
    CVA_BOUND_PEAK,
    CVA_BOUND_COUNT
} cva_sheet_bound;

/* The value of the sum of a_i(t) p(t)^i, for i < len, modulo t^(order + 1). The first term of a series is in
 * the row of cells that its field names, and the next ones follow at intervals of `width`. */
typedef struct cva_series_job {
    cva_cells cells;
    long order, len, width;
    long
        coeffs; /* with `errors`, order + 1 cells for each a_i, for all lanes; else a row for each constant */
    const cva_mag *errors, *tails; /* of each a_i, from rounding and from truncation; or NULL */
    long point, point_terms, value;
    long zero, one, scratch;    /* one cell to a lane */
    long guess, end;            /* rows, only where p is a root: about p(0), and p(1) */
    long partials, slopes;      /* likewise: len (order + 1) and len cells to a lane */
    unsigned char *point_sizes; /* room for order + 1 bounds */
    cva_mag *bounds;            /* a row for each cva_sheet_bound */
} cva_series_job;

/* Each works on the lanes from `first` on. */
typedef struct cva_sheet_kernels {
    void (*predict)(const cva_series_job *job, long first);
    void (*evaluate)(const cva_series_job *job, long first);
    void (*compare)(const cva_series_job *job, long first);
} cva_sheet_kernels;

/* A sum of products of cells: those at a + m a_step and b + m b_step, for m < count. */
typedef struct cva_cell_products {
    long a, a_step, b, b_step, count;
} cva_cell_products;

static inline cva_cell_products cva_products(long a, long a_step, long b, long b_step, long count) {
    cva_cell_products products = {a, a_step, b, b_step, count};
    return products;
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
#endif

/* ---- MPFR, with the operations that sheet_lanes.inc describes ---- */

typedef cva_mag cva_mpfr_bound;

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

static inline void cva_mpfr_bound_put(cva_mag *to, cva_mag a) {
    *to = a;
}

static cva_mag cva_mpfr_cell_size(const cva_cells *w, long a) {
    return cva_cball_centre_size(w->wide + a, true);
}

static cva_mag cva_mpfr_cell_distance(const cva_cells *w, long a, long b) {
    cva_cfloat_sub(w->ring, w->spare, w->wide + a, w->wide + b);
    return cva_cball_centre_size(w->spare, true);
}

static void cva_mpfr_cell_spread(const cva_cells *w, long r, long a) {
    cva_cfloat_set(w->ring, w->wide + r, w->wide + a);
}

static void cva_mpfr_cell_dot(const cva_cells *w, long r, long from, cva_cell_products p) {
    cva_cfloat_tick(w->ring, w->spare, 4 * p.count);
    cva_cfloat_set(w->ring, w->spare, w->wide + from);
    for (long m = 0; m < p.count; m++)
        cva_cfloat_vec_addmul(w->ring, w->spare, w->wide + p.a + m * p.a_step, 1,
                              w->wide + p.b + m * p.b_step);
    cva_cfloat_swap(w->wide + r, w->spare);
}

static void cva_mpfr_cell_correct(const cva_cells *w, long r, long value, long slope) {
    if (cva_cfloat_div(w->ring, w->spare, w->wide + value, w->wide + slope) == CURVEALG_YES)
        cva_cfloat_sub(w->ring, w->wide + r, w->wide + r, w->spare);
}

#define CVA_V(name) cva_mpfr_##name
#define CVA_KERNEL static
#include "sheet_kernels.inc"

/* ---- Cells ---- */

/* Chooses the arithmetic; there are no cells yet. */
static cva_cells cva_cells_make(const curvealg_ctx *c, long bits) {
    cva_cells w = {bits, 1, {NULL, NULL}, NULL, NULL, NULL, &cva_mpfr_sheet_kernels};
    if (bits > DBL_MANT_DIG)
        return w;
    w.kernels = &cva_portable_sheet_kernels;
#ifdef CVA_X86
    if (c->options.simd == CURVEALG_SIMD_AVX2 || c->options.simd == CURVEALG_SIMD_AVX512) {
        w.kernels = &cva_avx2_sheet_kernels;
        w.lanes = (long)(sizeof(cva_avx2_reals) / sizeof(double));
    }
#endif
    (void)c;
    return w;
}

/* `count` zeros, in the current scope. */
static void cva_cells_allocate(curvealg_ctx *c, cva_cells *w, long count) {
    if (!cva_cells_are_wide(w)) {
        w->narrow = cva_plane_new(c, count);
        return;
    }
    cva_limit_numbers(c, 2.0 * (double)count, (double)w->bits);
    w->ring = cva_ball_ring_new(c, w->bits);
    w->wide = cva_cfloat_vec(w->ring, count + 1);
    w->spare = w->wide + count;
}

static void cva_cells_set_rational(const cva_cells *w, long r, const cva_q *re, const cva_q *im) {
    if (!cva_cells_are_wide(w)) {
        cva_plane_set(w->narrow, r, cva_point_make(cva_q_get_double(re), cva_q_get_double(im)));
        return;
    }
    mpfr_set_q(w->wide[r].re, re, MPFR_RNDN);
    mpfr_set_q(w->wide[r].im, im, MPFR_RNDN);
}

static inline void cva_cells_set_one(const cva_cells *w, long r) {
    if (cva_cells_are_wide(w))
        cva_cfloat_set_si(w->ring, w->wide + r, 1);
    else
        w->narrow.re[r] = 1;
}

/* x 2^shift, which the caller knows to be small. */
static double cva_mpfr_get_small_double(mpfr_srcptr x, long shift) {
    long exp = 0;
    double fraction = mpfr_get_d_2exp(&exp, x, MPFR_RNDN);
    return mpfr_zero_p(x) || exp + shift < DBL_MIN_EXP ? 0 : ldexp(fraction, (int)(exp + shift));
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

/* z = cell a, exactly. */
static void cva_cells_get(cva_cball *z, const cva_cells *w, long a) {
    if (cva_cells_are_wide(w))
        cva_cball_copy(z, w->wide + a);
    else
        cva_cfloat_set_doubles(z, w->narrow.re[a], w->narrow.im[a], 0);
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
