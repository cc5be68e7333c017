/* Precision, settled apart from the values, by min-plus arithmetic on words.
 *
 * An order is a lower bound e on a valuation. It is tight if the bound is known to be reached, and is stored
 * as 2 e if so and as 2 e + 1 if not. The least of several orders is then tight if any of the least is. That
 * is sound for a sum of terms that depend on separate inputs: moving one input moves one term. */
#ifndef CVA_PADIC_ORDERS_H
#define CVA_PADIC_ORDERS_H

#include "../poly/padic_poly.h"

typedef int64_t cva_ord;

/* The order of 0. A sum with it stays above half of it. */
static const cva_ord CVA_ORD_OF_ZERO = (cva_ord)1 << 60;

static inline cva_ord cva_ord_make(long exponent, bool tight) {
    return exponent == CVA_PADIC_EXACT ? CVA_ORD_OF_ZERO : 2 * (cva_ord)exponent + !tight;
}

/* CVA_PADIC_EXACT for the order of 0. Other exponents are rounded down into the backend's range. */
static inline long cva_ord_exponent(cva_ord a) {
    cva_ord exponent = (a - (a & 1)) / 2;
    if (a > CVA_ORD_OF_ZERO / 2)
        return CVA_PADIC_EXACT;
    return (long)(exponent < CVA_PADIC_EXPONENT_LIMIT ? exponent : (cva_ord)CVA_PADIC_EXPONENT_LIMIT);
}

static inline cva_ord cva_ord_least(cva_ord a, cva_ord b) {
    return a < b ? a : b;
}

/* The order of a product. */
static inline cva_ord cva_ord_sum(cva_ord a, cva_ord b) {
    cva_ord sum = a + b - (a & b & 1);
    return sum > CVA_ORD_OF_ZERO / 2 ? CVA_ORD_OF_ZERO : sum;
}

/* The order of a term of order a, plus anything of order `remainder`. */
static inline cva_ord cva_ord_blur(cva_ord a, cva_ord remainder) {
    return (a | 1) < (remainder | 1) ? a : cva_ord_least(remainder | 1, CVA_ORD_OF_ZERO);
}

static inline cva_ord cva_value_order(const cva_padic *a) {
    return cva_ord_make(a->valuation, mpz_sgn(&a->unit) != 0);
}

/* Of the distance between two points of a. */
static inline cva_ord cva_error_order(const cva_padic *a) {
    return cva_ord_make(a->precision, true);
}

/* Of slope * (the distance between two points of `input`). */
static inline cva_ord cva_slope_order(const cva_padic *slope, const cva_padic *input) {
    return cva_ord_sum(cva_value_order(slope), cva_error_order(input));
}

/* A handle, as a matrix is. Each function that returns one allocates in the current scope. */
typedef struct cva_ords {
    cva_ord *at;
    long rows, cols;
} cva_ords;

/* The orders of zeros. */
static cva_ords cva_ords_new(curvealg_ctx *c, long rows, long cols) {
    cva_limit_bytes(c, 8.0 * (double)rows * (double)cols);
    cva_ords r = {CVA_SCRATCH(c, cva_ord, rows * cols), rows, cols};
    for (long i = 0; i < rows * cols; i++)
        r.at[i] = CVA_ORD_OF_ZERO;
    return r;
}

static cva_ords cva_value_orders(curvealg_ctx *c, cva_padic_mat a) {
    cva_ords r = cva_ords_new(c, a.rows, a.cols);
    for (long i = 0; i < a.rows * a.cols; i++)
        r.at[i] = cva_value_order(a.entries + i);
    return r;
}

/* Entries that are more precise than `cap` are counted, loosely, at that precision. */
static cva_ords cva_error_orders(curvealg_ctx *c, cva_padic_mat a, long cap) {
    cva_ords r = cva_ords_new(c, a.rows, a.cols);
    for (long i = 0; i < a.rows * a.cols; i++)
        r.at[i] = cva_ord_least(cva_error_order(a.entries + i), cva_ord_make(cap, false));
    return r;
}

static cva_ord cva_ord_vec_least(const cva_ord *a, long step, long len) {
    cva_ord least = CVA_ORD_OF_ZERO;
    for (long i = 0; i < len; i++)
        least = cva_ord_least(least, a[i * step]);
    return least;
}

/* A column with the least of each row. */
static cva_ords cva_ords_of_rows(curvealg_ctx *c, cva_ords a) {
    cva_ords r = cva_ords_new(c, a.rows, 1);
    for (long i = 0; i < a.rows; i++)
        r.at[i] = cva_ord_vec_least(a.at + i * a.cols, 1, a.cols);
    return r;
}

/* A row with the least of each column. */
static cva_ords cva_ords_of_cols(curvealg_ctx *c, cva_ords a) {
    cva_ords r = cva_ords_new(c, 1, a.cols);
    for (long j = 0; j < a.cols; j++)
        r.at[j] = cva_ord_vec_least(a.at + j, a.cols, a.rows);
    return r;
}

/* The orders of a product of matrices. A search ends when it reaches the least of the row plus the least of
 * the column, which with one precision for all entries it soon does. */
static cva_ords cva_ords_mul(curvealg_ctx *c, cva_ords a, cva_ords b) {
    cva_ords r = cva_ords_new(c, a.rows, b.cols);
    cva_ords of_rows = cva_ords_of_rows(c, a), of_cols = cva_ords_of_cols(c, b);
    for (long i = 0; i < a.rows; i++) {
        cva_tick(c, b.rows * b.cols);
        for (long j = 0; j < b.cols; j++) {
            cva_ord least = CVA_ORD_OF_ZERO, bound = cva_ord_sum(of_rows.at[i], of_cols.at[j]);
            for (long l = 0; l < a.cols && least > bound; l++)
                least = cva_ord_least(least, cva_ord_sum(a.at[i * a.cols + l], b.at[l * b.cols + j]));
            r.at[i * b.cols + j] = least;
        }
    }
    return r;
}

/* The orders of a + b, written over those of a. */
static cva_ords cva_ords_add(cva_ords a, cva_ords b) {
    for (long i = 0; i < a.rows * a.cols; i++)
        a.at[i] = cva_ord_least(a.at[i], b.at[i]);
    return a;
}

/* Likewise, where b may cancel a. */
static cva_ords cva_ords_blur(cva_ords a, cva_ords b) {
    for (long i = 0; i < a.rows * a.cols; i++)
        a.at[i] = cva_ord_blur(a.at[i], b.at[i]);
    return a;
}

/* ---- Results with the orders of their errors ---- */

typedef struct cva_estimate {
    cva_padic_mat values; /* enclosures */
    cva_ords errors;      /* of the distance between the results for two inputs */
} cva_estimate;

static cva_estimate cva_estimate_new(cva_padic_ring *k, long rows, long cols) {
    cva_estimate r = {cva_padic_mat_new(k, rows, cols), cva_ords_new(k->ctx, rows, cols)};
    return r;
}

/* Turns the results for one input into enclosures of those for all. */
static void cva_padic_mat_widen(cva_padic_ring *k, cva_padic_mat a, cva_ords errors) {
    cva_padic_tick(k, a.entries, a.rows * a.cols);
    for (long i = 0; i < a.rows * a.cols; i++)
        cva_padic_truncate(k, a.entries + i, a.entries + i, cva_ord_exponent(errors.at[i]));
}

/* Keeps the smaller of each two enclosures. The others are left in `other`. */
static void cva_estimate_improve(cva_estimate r, cva_padic_mat other) {
    for (long i = 0; i < other.rows * other.cols; i++)
        if (other.entries[i].precision > r.values.entries[i].precision)
            cva_padic_swap(r.values.entries + i, other.entries + i);
}

/* Whether each value is exact, or differs for two inputs in its first unknown digit. */
static bool cva_estimate_is_optimal(cva_estimate r) {
    for (long i = 0; i < r.values.rows * r.values.cols; i++)
        if (!cva_padic_is_exact(r.values.entries + i) &&
            r.errors.at[i] != cva_error_order(r.values.entries + i))
            return false;
    return true;
}

/* Whether more working digits could improve a value that depends on inexact input. */
static bool cva_estimate_lags(cva_estimate r) {
    for (long i = 0; i < r.values.rows * r.values.cols; i++) {
        long reachable = cva_ord_exponent(r.errors.at[i]);
        if (reachable != CVA_PADIC_EXACT && r.values.entries[i].precision < reachable)
            return true;
    }
    return false;
}

static cva_padic_mat cva_padic_mat_centres(cva_padic_ring *k, cva_padic_mat a) {
    cva_padic_mat r = cva_padic_mat_new(k, a.rows, a.cols);
    for (long i = 0; i < a.rows * a.cols; i++)
        cva_padic_centre(k, r.entries + i, a.entries + i);
    return r;
}

/* It has the type of a trim_fn, for poly/split.inc. */
static void cva_padic_poly_keep_centres(cva_padic_ring *k, cva_padic_poly *f, const void *unused) {
    (void)unused;
    for (long i = 0; i < f->len; i++)
        cva_padic_centre(k, f->coeffs + i, f->coeffs + i);
    cva_padic_poly_normalize(k, f, f->len);
}

/* Encloses a function of some matrices in r, or returns false. */
typedef bool cva_padic_map(cva_padic_ring *k, cva_padic_mat r, const cva_padic_mat *inputs, const void *data);

enum { CVA_PADIC_MAX_INPUTS = 2, CVA_PADIC_DOUBLINGS = 6 };

/* The adaptive method: evaluates at the centres, with ever more digits, until the tracked error is within the
 * proven one. */
static void cva_estimate_sharpen(cva_padic_ring *k, cva_estimate r, cva_padic_map *map,
                                 const cva_padic_mat *inputs, int count, const void *data) {
    for (long turn = 0, digits = k->digits; turn < CVA_PADIC_DOUBLINGS && cva_estimate_lags(r); turn++) {
        cva_mark scope = cva_enter(k->ctx);
        cva_padic_ring *wide = cva_padic_ring_new(k->ctx, k->p, digits);
        cva_padic_mat centres[CVA_PADIC_MAX_INPUTS],
            values = cva_padic_mat_new(k, r.values.rows, r.values.cols);
        cva_limit_numbers(k->ctx, (double)values.rows * (double)values.cols, (double)digits * k->digit_bits);
        for (int i = 0; i < count; i++)
            centres[i] = cva_padic_mat_centres(wide, inputs[i]);
        if (map(wide, values, centres, data)) {
            cva_padic_mat_widen(k, values, r.errors);
            cva_estimate_improve(r, values);
        }
        cva_leave(k->ctx, scope);
        digits *= 2;
    }
}

#endif
