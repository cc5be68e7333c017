/* The public solver for analytic systems. */
#ifndef CVA_SURFACE_ZEROS_API_H
#define CVA_SURFACE_ZEROS_API_H

#include "../roots/real_api.h"
#include "isolate.h"
#include "refine.h"

enum { CVA_MOST_UNKNOWNS = 100, CVA_FACE_BITS = 200 };

typedef struct cva_zero {
    cva_dyadic *ends; /* two for each unknown */
    int n;
    long unit; /* decimals that end here are narrow enough, and apart from those of the other zeros */
    bool on_face;
} cva_zero;

struct curvealg_zeros {
    int n;
    cva_list *zeros, *undecided;
};

/* The distance from zero i to the others, in the greatest coordinate, or 1. */
static double cva_zero_clearance(const cva_isolation *found, long i) {
    double clearance = 1;
    for (long k = 0; k < found->zeros->len; k++) {
        double gap = k == i;
        cva_isolation_offsets(found, found->other, k, (const double *)cva_list_at(found->origins, i));
        for (int j = 0; j < found->system->n; j++)
            gap = cva_greater(gap, cva_iv_lower(cva_iv_sub(found->other[j], cva_box_at(found->zeros, i)[j])));
        clearance = cva_lesser(clearance, gap);
    }
    return cva_greater(clearance, CVA_IV_TINY);
}

/* Sets the ends of a zero from balls of radius below 2^-bits. Returns whether it lies in the region. */
static curvealg_truth cva_zero_set(curvealg_ctx *c, cva_zero *zero, const cva_ball *x, long bits,
                                   const cva_region *region) {
    cva_q *end = cva_q_vec(c, 1);
    cva_z *man = cva_z_vec(c, 1);
    curvealg_truth inside = CURVEALG_YES;
    for (long i = 0; i < 2L * zero->n; i++) {
        int side = i % 2 ? 1 : -1;
        if (!cva_mag_is_zero(cva_ball_get_fixed(man, x + i / 2, -bits)))
            (side > 0 ? mpz_add_ui : mpz_sub_ui)(man, man, 2);
        cva_dyadic_set_mpz(zero->ends + i, man, -bits);
        cva_dyadic_get_mpq(end, zero->ends + i);
        int own = mpq_cmp(end, region->ends + i), opposite = mpq_cmp(end, region->ends + (i ^ 1));
        if (side > 0 ? opposite < 0 : opposite > 0)
            return CURVEALG_NO;
        if (side > 0 ? own > 0 : own < 0)
            inside = CURVEALG_UNKNOWN;
    }
    return inside;
}

static void cva_zeros_add(curvealg_zeros *result, const cva_isolation *found, long i,
                          const cva_region *region, long digit_bits) {
    cva_newton *e = found->system;
    curvealg_ctx *c = e->ctx;
    cva_pool *previous = cva_use_pool(c, cva_object_pool(result));
    cva_zero zero = {cva_dyadics_new(c, 2L * e->n), e->n, 0, false};
    cva_use_pool(c, previous);
    cva_mark scope = cva_enter(c);
    long bits = cva_max(digit_bits, -(long)floor(log2(cva_zero_clearance(found, i)))) + 4;
    zero.unit = cva_decimal_unit(-bits);
    bits += CVA_FACE_BITS;
    const cva_ball *x =
        cva_refine_zero(e, (const double *)cva_list_at(found->origins, i), cva_box_at(found->zeros, i), bits);
    curvealg_truth inside = x ? cva_zero_set(c, &zero, x, bits, region) : CURVEALG_NO;
    zero.on_face = inside == CURVEALG_UNKNOWN;
    if (inside != CURVEALG_NO)
        *(cva_zero *)cva_list_push(c, result->zeros) = zero;
    if (!x) {
        cva_isolation_offsets(found, found->other, i, e->origin);
        cva_clusters_add(e, result->undecided, found->other);
    }
    cva_leave(c, scope);
}

/* Lexicographic, by the nearest multiples of 2^-40, so that equal coordinates nearly always tie. */
static int cva_zero_order(const void *left, const void *right) {
    const cva_zero *a = (const cva_zero *)left, *b = (const cva_zero *)right;
    for (long j = 0; j < a->n; j++) {
        long a_exp = 0, b_exp = 0;
        double x = mpz_get_d_2exp(&a_exp, &a->ends[2 * j].man),
               y = mpz_get_d_2exp(&b_exp, &b->ends[2 * j].man);
        x = floor(ldexp(x, (int)(a_exp + a->ends[2 * j].exp + 40)) + 0.5);
        y = floor(ldexp(y, (int)(b_exp + b->ends[2 * j].exp + 40)) + 0.5);
        if (x != y)
            return x < y ? -1 : 1;
    }
    return cva_dyadic_cmp(a->ends, b->ends);
}

static void cva_zeros_compute(curvealg_ctx *c, curvealg_zeros **zeros, const curvealg_formulas *f,
                              const double *box, const curvealg_zeros_options *given) {
    curvealg_zeros_options options = {NULL, 0, 0};
    if (given)
        options = *given;
    cva_require(c, zeros, "zeros");
    cva_require(c, f, "equations");
    if (f->count != f->names.count)
        cva_fail(c, CURVEALG_BAD_INPUT, "there must be one equation for each variable (%s), but there are %d",
                 cva_names_describe(c, f->names), f->count);
    if (f->count > CVA_MOST_UNKNOWNS)
        cva_fail(c, CURVEALG_TOO_LARGE, "there are more than %d variables", CVA_MOST_UNKNOWNS);
    long bits = cva_bits_of_digits(c, options.digits ? options.digits : 15);
    cva_region region = cva_region_new(c, f->names, box, options.exact_box);
    cva_newton *e =
        cva_newton_new(cva_dag_copy(c, f->dag), f->roots, f->count, f->count, f->count, region.unit);
    curvealg_zeros *result = (curvealg_zeros *)cva_object_new(c, sizeof *result);
    cva_pool *previous = cva_use_pool(c, cva_object_pool(result));
    result->n = e->n;
    result->zeros = cva_list_new(c, sizeof(cva_zero), NULL);
    result->undecided = cva_boxes_new(c, e->n);
    cva_use_pool(c, previous);
    cva_isolation found =
        cva_isolate_zeros(e, region.outer, cva_box_budget(options.max_boxes), result->undecided);
    for (long i = 0; i < found.zeros->len; i++)
        cva_zeros_add(result, &found, i, &region, bits);
    if (result->zeros->len > 1)
        qsort(result->zeros->items, (size_t)result->zeros->len, sizeof(cva_zero), cva_zero_order);
    *zeros = result;
}

CURVEALG_API curvealg_status curvealg_zeros_compute(curvealg_ctx *ctx, curvealg_zeros **zeros,
                                                    const curvealg_formulas *equations, const double *box,
                                                    const curvealg_zeros_options *options) {
    CVA_ENTRY(ctx, cva_zeros_compute(ctx, zeros, equations, box, options));
}

CURVEALG_API size_t curvealg_zeros_count(const curvealg_zeros *zeros) {
    return (size_t)zeros->zeros->len;
}

CURVEALG_API int curvealg_zeros_on_face(const curvealg_zeros *zeros, size_t index) {
    return index < curvealg_zeros_count(zeros) && ((const cva_zero *)zeros->zeros->items)[index].on_face;
}

CURVEALG_API size_t curvealg_zeros_undecided_count(const curvealg_zeros *zeros) {
    return (size_t)zeros->undecided->len;
}

CURVEALG_API const double *curvealg_zeros_undecided(const curvealg_zeros *zeros, size_t index) {
    return index < curvealg_zeros_undecided_count(zeros)
               ? (const double *)cva_list_at(zeros->undecided, (long)index)
               : NULL;
}

static const cva_zero *cva_zeros_at(curvealg_ctx *c, const curvealg_zeros *zeros, size_t index,
                                    size_t variable) {
    cva_require(c, zeros, "zeros");
    if (index >= curvealg_zeros_count(zeros) || variable >= (size_t)zeros->n)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no coordinate %zu of a zero %zu", variable, index);
    return (const cva_zero *)zeros->zeros->items + index;
}

static void cva_zeros_bounds(curvealg_ctx *c, mpfr_ptr lo, mpfr_ptr hi, const curvealg_zeros *zeros,
                             size_t index, size_t variable) {
    cva_require(c, lo, "lo");
    cva_require(c, hi, "hi");
    const cva_dyadic *ends = cva_zeros_at(c, zeros, index, variable)->ends + 2 * variable;
    cva_export_bound(c, lo, ends, MPFR_RNDD);
    cva_export_bound(c, hi, ends + 1, MPFR_RNDU);
}

CURVEALG_API curvealg_status curvealg_zeros_bounds(curvealg_ctx *ctx, mpfr_ptr lo, mpfr_ptr hi,
                                                   const curvealg_zeros *zeros, size_t index,
                                                   size_t variable) {
    CVA_ENTRY(ctx, cva_zeros_bounds(ctx, lo, hi, zeros, index, variable));
}

#endif
