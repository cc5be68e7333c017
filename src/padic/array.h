/* The user's arrays of p-adic balls: making them, reading them and rearranging them. */
#ifndef CVA_PADIC_ARRAY_H
#define CVA_PADIC_ARRAY_H

#include "../base/entry.h"
#include "../poly/named_dense.h"
#include "orders.h"

struct curvealg_padic {
    uint64_t p;
    cva_padic_mat values;
    bool optimal;
};

/* An exact quotient that does not end gets at least this many digits. */
enum { CVA_PADIC_SPARE_DIGITS = 64 };

/* An object for the user, which takes the entries of a. */
static curvealg_padic *cva_padic_publish(cva_padic_ring *k, cva_padic_mat a, bool optimal) {
    curvealg_padic *r = (curvealg_padic *)cva_object_new(k->ctx, sizeof(curvealg_padic));
    cva_pool *outer = cva_use_pool(k->ctx, cva_object_pool(r));
    r->values = cva_padic_mat_new(k, a.rows, a.cols);
    cva_use_pool(k->ctx, outer);
    r->p = k->p;
    r->optimal = optimal;
    for (long i = 0; i < a.rows * a.cols; i++)
        cva_padic_swap(r->values.entries + i, a.entries + i);
    return r;
}

static curvealg_padic *cva_estimate_publish(cva_padic_ring *k, cva_estimate r) {
    return cva_padic_publish(k, r.values, cva_estimate_is_optimal(r));
}

static inline long cva_padic_count(const curvealg_padic *a) {
    return a->values.rows * a->values.cols;
}

/* Widens [*low, *high] to hold the places of all known digits of a. */
static void cva_padic_digit_range(const curvealg_padic *a, long *low, long *high) {
    for (const cva_padic *x = a->values.entries; x < a->values.entries + cva_padic_count(a); x++) {
        if (x->valuation == CVA_PADIC_EXACT)
            continue;
        long length = cva_mpz_bits(&x->unit) / (cva_bit_length(a->p) - 1) + 1;
        *low = cva_min(*low, x->valuation);
        *high = cva_max(*high, cva_padic_is_exact(x) ? x->valuation + length : x->precision);
    }
}

/* Checks the arguments of a job, and returns a ring whose cap cuts no sum or product of their entries. */
static cva_padic_ring *cva_padic_job(curvealg_ctx *c, const void *output, const curvealg_padic *a,
                                     const curvealg_padic *b) {
    if (!output || !a || !b)
        cva_fail(c, CURVEALG_BAD_INPUT, "%s of a p-adic function is NULL", output ? "an input" : "an output");
    if (a->p != b->p)
        cva_fail(c, CURVEALG_BAD_INPUT, "the inputs have different primes, %llu and %llu",
                 (unsigned long long)a->p, (unsigned long long)b->p);
    long low = CVA_PADIC_EXACT, high = -CVA_PADIC_EXACT;
    cva_padic_digit_range(a, &low, &high);
    cva_padic_digit_range(b, &low, &high);
    cva_padic_ring *k = cva_padic_ring_new(c, a->p, 2 * cva_max(high - low, 0) + CVA_PADIC_SPARE_DIGITS);
    cva_limit_numbers(c, (double)cva_padic_count(a) + (double)cva_padic_count(b),
                      (double)k->digits * k->digit_bits);
    cva_tick(c, 1);
    return k;
}

/* The entries of a row or a column as the coefficients of a polynomial, in the current scope. */
static cva_padic_poly *cva_padic_poly_of(cva_padic_ring *k, cva_padic_mat a) {
    if (a.rows > 1 && a.cols > 1)
        cva_fail(k->ctx, CURVEALG_BAD_INPUT,
                 "a polynomial is one row of coefficients, not a %ld x %ld matrix", a.rows, a.cols);
    cva_padic_poly *f = cva_padic_polys_new(k, 1);
    cva_padic_poly_set_vec(k, f, a.entries, a.rows * a.cols);
    return f;
}

/* The coefficients of f, padded to `len`, as a row that shares them. */
static cva_padic_mat cva_padic_row_of(cva_padic_ring *k, cva_padic_poly *f, long len) {
    cva_padic_poly_pad(k, f, cva_max(len, 1));
    cva_padic_mat row = {f->coeffs, 1, len};
    return row;
}

/* The backend's form of a precision that the user gave. */
static long cva_padic_import_precision(curvealg_ctx *c, long precision) {
    if (precision == CURVEALG_PADIC_EXACT)
        return CVA_PADIC_EXACT;
    cva_padic_limit_exponent(c, precision);
    return precision;
}

static long cva_padic_export_exponent(long exponent) {
    return exponent == CVA_PADIC_EXACT ? CURVEALG_PADIC_EXACT : exponent;
}

/* A ring for cva_padic_import. */
static cva_padic_ring *cva_padic_import_ring(curvealg_ctx *c, const void *output, uint64_t p) {
    cva_require(c, output, "result");
    cva_padic_require_prime(c, p);
    return cva_padic_ring_new(c, p, 1);
}

/* r = q + O(p^precision), as one of `count` such numbers. Sets the cap of the ring so that nothing is cut. */
static void cva_padic_import(cva_padic_ring *k, cva_padic *r, const cva_q *q, long precision, long count) {
    long bits = cva_mpz_bits(mpq_numref(q)) + cva_mpz_bits(mpq_denref(q));
    long places = precision == CVA_PADIC_EXACT ? (long)CVA_PADIC_SPARE_DIGITS : cva_max(precision, 0);
    cva_limit_numbers(k->ctx, (double)count, (double)bits + (double)places * k->digit_bits);
    k->digits = places + bits / (cva_bit_length(k->p) - 1) + 2;
    cva_padic_tick(k, r, 1);
    cva_padic_set_mpq(k, r, q, precision);
}

static cva_padic_mat cva_padic_mat_sized(cva_padic_ring *k, size_t rows, size_t cols) {
    if (rows > CVA_PADIC_EXPONENT_LIMIT || cols > CVA_PADIC_EXPONENT_LIMIT)
        cva_fail(k->ctx, CURVEALG_TOO_LARGE, "an array would have more than 2^28 rows or columns");
    return cva_padic_mat_new(k, (long)rows, (long)cols);
}

static void cva_padic_from_mpq(curvealg_ctx *c, curvealg_padic **result, uint64_t p, size_t rows, size_t cols,
                               mpq_srcptr values, const long *precisions) {
    cva_padic_ring *k = cva_padic_import_ring(c, result, p);
    cva_padic_mat a = cva_padic_mat_sized(k, rows, cols);
    for (long i = 0, count = a.rows * a.cols; i < count; i++) {
        cva_require(c, values, "values");
        if (mpz_sgn(mpq_denref(values + i)) == 0)
            cva_fail(c, CURVEALG_BAD_INPUT, "value %ld has the denominator 0", i);
        long precision = cva_padic_import_precision(c, precisions ? precisions[i] : CURVEALG_PADIC_EXACT);
        cva_padic_import(k, a.entries + i, values + i, precision, count);
    }
    *result = cva_padic_publish(k, a, true);
}

CURVEALG_API curvealg_status curvealg_padic_from_mpq(curvealg_ctx *ctx, curvealg_padic **a, uint64_t p,
                                                     size_t rows, size_t cols, mpq_srcptr values,
                                                     const long *precisions) {
    CVA_ENTRY(ctx, cva_padic_from_mpq(ctx, a, p, rows, cols, values, precisions));
}

static void cva_padic_from_long(curvealg_ctx *c, curvealg_padic **result, uint64_t p, size_t rows,
                                size_t cols, const long *values, long precision) {
    cva_padic_ring *k = cva_padic_import_ring(c, result, p);
    cva_padic_mat a = cva_padic_mat_sized(k, rows, cols);
    cva_q *value = cva_q_vec(c, 1);
    for (long i = 0, count = a.rows * a.cols; i < count; i++) {
        cva_require(c, values, "values");
        mpq_set_si(value, values[i], 1);
        cva_padic_import(k, a.entries + i, value, cva_padic_import_precision(c, precision), count);
    }
    *result = cva_padic_publish(k, a, true);
}

CURVEALG_API curvealg_status curvealg_padic_from_long(curvealg_ctx *ctx, curvealg_padic **a, uint64_t p,
                                                      size_t rows, size_t cols, const long *values,
                                                      long precision) {
    CVA_ENTRY(ctx, cva_padic_from_long(ctx, a, p, rows, cols, values, precision));
}

static void cva_padic_from_poly(curvealg_ctx *c, curvealg_padic **result, const curvealg_poly *f, uint64_t p,
                                long precision) {
    cva_padic_ring *k = cva_padic_import_ring(c, result, p);
    cva_require(c, f, "f");
    long variable = cva_poly_sole_variable(c, f);
    cva_limit_degree(c, (double)curvealg_poly_degree(f, NULL));
    cva_padic_mat a = cva_padic_mat_new(k, 1, (long)curvealg_poly_degree(f, NULL) + 1);
    precision = cva_padic_import_precision(c, precision);
    for (long i = 0; i < a.cols; i++)
        cva_padic_set_big_o(k, a.entries + i, precision);
    for (size_t i = 0; i < curvealg_poly_terms(f); i++) {
        long degree = variable < 0 ? 0 : (long)curvealg_poly_exponents(f, i)[variable];
        cva_padic_import(k, a.entries + degree, curvealg_poly_coefficient(f, i), precision, a.cols);
    }
    *result = cva_padic_publish(k, a, true);
}

CURVEALG_API curvealg_status curvealg_padic_from_poly(curvealg_ctx *ctx, curvealg_padic **a,
                                                      const curvealg_poly *f, uint64_t p, long precision) {
    CVA_ENTRY(ctx, cva_padic_from_poly(ctx, a, f, p, precision));
}

CURVEALG_API uint64_t curvealg_padic_prime(const curvealg_padic *a) {
    return a ? a->p : 0;
}

CURVEALG_API size_t curvealg_padic_rows(const curvealg_padic *a) {
    return a ? (size_t)a->values.rows : 0;
}

CURVEALG_API size_t curvealg_padic_cols(const curvealg_padic *a) {
    return a ? (size_t)a->values.cols : 0;
}

CURVEALG_API int curvealg_padic_is_optimal(const curvealg_padic *a) {
    return a && a->optimal;
}

CURVEALG_API long curvealg_padic_precision(const curvealg_padic *a, size_t index) {
    bool valid = a && index < (size_t)cva_padic_count(a);
    return valid ? cva_padic_export_exponent(a->values.entries[index].precision) : LONG_MIN;
}

CURVEALG_API long curvealg_padic_valuation(const curvealg_padic *a, size_t index) {
    bool valid = a && index < (size_t)cva_padic_count(a);
    return valid ? cva_padic_export_exponent(a->values.entries[index].valuation) : LONG_MIN;
}

static const cva_padic *cva_padic_entry(curvealg_ctx *c, const curvealg_padic *a, size_t index) {
    cva_require(c, a, "a");
    if (index >= (size_t)cva_padic_count(a))
        cva_fail(c, CURVEALG_BAD_INPUT, "the index %zu is past the %ld entries of the array", index,
                 cva_padic_count(a));
    return a->values.entries + index;
}

static void cva_padic_export_centre(curvealg_ctx *c, mpq_ptr result, const curvealg_padic *a, size_t index) {
    const cva_padic *x = cva_padic_entry(c, a, index);
    cva_q *centre = cva_q_vec(c, 1);
    cva_require(c, result, "centre");
    cva_padic_get_mpq(cva_padic_ring_new(c, a->p, 1), centre, x);
    mpq_set(result, centre);
}

CURVEALG_API curvealg_status curvealg_padic_centre(curvealg_ctx *ctx, mpq_ptr centre, const curvealg_padic *a,
                                                   size_t index) {
    CVA_ENTRY(ctx, cva_padic_export_centre(ctx, centre, a, index));
}

static void cva_padic_select(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a, size_t rows,
                             size_t cols, const size_t *indices) {
    cva_require(c, result, "result");
    cva_require(c, a, "a");
    cva_padic_ring *k = cva_padic_ring_new(c, a->p, 1);
    cva_padic_mat r = cva_padic_mat_sized(k, rows, cols);
    k->digits = CVA_PADIC_EXPONENT_LIMIT;
    for (long i = 0; i < r.rows * r.cols; i++) {
        const cva_padic *x = cva_padic_entry(c, a, indices ? indices[i] : (size_t)i);
        cva_limit_numbers(c, (double)r.rows * (double)r.cols, (double)cva_mpz_bits(&x->unit));
        cva_padic_set(k, r.entries + i, x);
    }
    *result = cva_padic_publish(k, r, a->optimal);
}

CURVEALG_API curvealg_status curvealg_padic_select(curvealg_ctx *ctx, curvealg_padic **result,
                                                   const curvealg_padic *a, size_t rows, size_t cols,
                                                   const size_t *indices) {
    CVA_ENTRY(ctx, cva_padic_select(ctx, result, a, rows, cols, indices));
}

/* a above b, in the current scope. */
static cva_padic_mat cva_padic_mat_stack(cva_padic_ring *k, cva_padic_mat a, cva_padic_mat b) {
    if (a.cols != b.cols)
        cva_fail(k->ctx, CURVEALG_BAD_INPUT, "rows of %ld and of %ld entries do not fit together", a.cols,
                 b.cols);
    cva_padic_mat r = cva_padic_mat_new(k, a.rows + b.rows, a.cols);
    cva_padic_mat_paste(k, r, 0, 0, a);
    cva_padic_mat_paste(k, r, a.rows, 0, b);
    return r;
}

static void cva_padic_stack(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a,
                            const curvealg_padic *b) {
    cva_padic_ring *k = cva_padic_job(c, result, a, b);
    *result = cva_padic_publish(k, cva_padic_mat_stack(k, a->values, b->values), a->optimal && b->optimal);
}

CURVEALG_API curvealg_status curvealg_padic_stack(curvealg_ctx *ctx, curvealg_padic **result,
                                                  const curvealg_padic *a, const curvealg_padic *b) {
    CVA_ENTRY(ctx, cva_padic_stack(ctx, result, a, b));
}

static void cva_padic_pad(curvealg_ctx *c, curvealg_padic **result, const curvealg_padic *a, long precision) {
    cva_padic_ring *k = cva_padic_job(c, result, a, a);
    cva_padic_mat r = cva_padic_mat_new(k, a->values.rows, a->values.cols);
    cva_q *centre = cva_q_vec(c, 1);
    for (long i = 0; i < cva_padic_count(a); i++) {
        cva_padic_get_mpq(k, centre, a->values.entries + i);
        cva_padic_import(k, r.entries + i, centre, cva_padic_import_precision(c, precision),
                         cva_padic_count(a));
    }
    *result = cva_padic_publish(k, r, true);
}

CURVEALG_API curvealg_status curvealg_padic_with_precision(curvealg_ctx *ctx, curvealg_padic **result,
                                                           const curvealg_padic *a, long precision) {
    CVA_ENTRY(ctx, cva_padic_pad(ctx, result, a, precision));
}

#endif
