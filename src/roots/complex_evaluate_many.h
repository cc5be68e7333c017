/* The recurrence of complex_evaluate.h at many short points, one in each lane of a vector.
 *
 * The points of a batch share e, the least of their s, and the least of their u_0. So they share the digits
 * of each coefficient too. Numbers are written in the base D = 2^31, with digits in [-D/2, D/2), and a point
 * has two of them. The unit falls by a whole digit at a time, which shifts both terms exactly.
 *
 * A step cuts a_k, which loses less than a unit. It rounds the products that are worth 1/D of a unit, which
 * loses 1/2, and drops the lesser ones: four of at most 1/4 each, and three below 1/D. That is less than the
 * 3 units allowed. The multipliers are at most 1/2 and 1/8, so if a_k is below D^width / 16, then b_k has no
 * more digits than the terms before it. */
#ifndef CVA_ROOTS_COMPLEX_EVALUATE_MANY_H
#define CVA_ROOTS_COMPLEX_EVALUATE_MANY_H

#include "../base/parallel.h"
#include "complex_evaluate.h"
#include "complex_kernels.h"

enum {
    CVA_SHORT_PLACES = 2 * CVA_RADIX_BITS, /* of a short point w */
    CVA_BATCH_UNIT_RANGE = 1024,           /* in bits; every point pays for the least unit */
    CVA_BATCH_MOST_DIGITS = 4096           /* longer terms are left to GMP, in less memory */
};

/* The arguments of cva_evaluate_within, for a point other than 0. */
typedef struct cva_request {
    cva_cball *value;
    const cva_cfloat *point;
    long tolerance;
    cva_mag modulus; /* set by cva_evaluate_many */
} cva_request;

typedef struct cva_batch {
    const cva_request *requests; /* by falling modulus */
    long count, scale;           /* the second is e */
} cva_batch;

/* Both terms have zeros from digit `width` on. */
typedef struct cva_batch_terms {
    cva_digit_row *newer, *older;
    uint64_t *addend;
    long width, capacity;
} cva_batch_terms;

/* Returns false if there would be too many digits. */
static bool cva_batch_terms_widen(curvealg_ctx *c, cva_batch_terms *b, int64_t width) {
    if (width > CVA_BATCH_MOST_DIGITS)
        return false;
    if (width + CVA_DIGITS_READ_AHEAD > b->capacity) {
        b->capacity = 2 * (long)width + CVA_DIGITS_READ_AHEAD;
        cva_digit_row *rows = (cva_digit_row *)cva_alloc_lines(c, 2 * b->capacity, sizeof *rows);
        if (b->width > 0) {
            memcpy(rows, b->newer, (size_t)b->width * sizeof *rows);
            memcpy(rows + b->capacity, b->older, (size_t)b->width * sizeof *rows);
        }
        b->newer = rows;
        b->older = rows + b->capacity;
        b->addend = CVA_SCRATCH(c, uint64_t, b->capacity);
    }
    b->width = (long)width;
    return true;
}

static bool cva_batch_terms_end_in_zeros(const cva_batch_terms *b) {
    uint64_t any = 0;
    for (int lane = 0; lane < CVA_BATCH_POINTS; lane++)
        any |= b->newer[b->width - 1].at[lane] | b->older[b->width - 1].at[lane];
    return any == 0;
}

/* Multiplies both terms by D, or returns false. */
static bool cva_batch_terms_shift(curvealg_ctx *c, cva_batch_terms *b) {
    while (b->width > 1 && cva_batch_terms_end_in_zeros(b))
        b->width--;
    cva_tick(c, 1000 * b->width);
    if (!cva_batch_terms_widen(c, b, b->width + 1))
        return false;
    for (int term = 0; term < 2; term++) {
        cva_digit_row *rows = term ? b->older : b->newer;
        memmove(rows + 1, rows, (size_t)(b->width - 1) * sizeof *rows);
        memset(rows, 0, sizeof *rows);
    }
    return true;
}

/* Sets the addend to a 2^shift, rounded towards zero, or returns false. */
static bool cva_batch_terms_set_addend(curvealg_ctx *c, cva_batch_terms *b, mpfr_srcptr a, int64_t shift) {
    int64_t bits = mpfr_zero_p(a) ? 0 : mpfr_get_exp(a) + shift;
    if (bits + 4 > b->width * CVA_RADIX_BITS && !cva_batch_terms_widen(c, b, (bits + 3) / CVA_RADIX_BITS + 1))
        return false;
    const mp_limb_t *limbs = (const mp_limb_t *)mpfr_custom_get_significand(a);
    const uint64_t size = (uint64_t)(mpfr_get_prec(a) - 1) / GMP_NUMB_BITS + 1,
                   sign = mpfr_signbit(a) ? -1 : 1;
    const long width = b->width;
    uint64_t *addend = b->addend;
    int64_t at = (int64_t)(size + 1) * GMP_NUMB_BITS - bits; /* counted from a limb below the first */
    for (long i = 0; i < width; i++, at += CVA_RADIX_BITS) {
        uint64_t limb = (uint64_t)at / GMP_NUMB_BITS, offset = (uint64_t)at % GMP_NUMB_BITS;
        addend[i] = CVA_ADDEND_BIAS;
        if (limb <= size && bits > 0) {
            mp_limb_t low = limb > 0 ? limbs[limb - 1] : 0, high = limb < size ? limbs[limb] : 0;
            addend[i] +=
                sign * ((low >> offset | high << 1 << (GMP_NUMB_BITS - 1 - offset)) & CVA_RADIX_MASK);
        }
    }
    return true;
}

/* r = the number in one lane. `words` is scratch. */
static void cva_digit_rows_get(cva_z *r, const cva_digit_row *rows, long width, long lane, uint32_t *words) {
    while (width > 1 && rows[width - 1].at[lane] == 0)
        width--;
    uint64_t sign = rows[width - 1].at[lane] >> 63 ? UINT64_MAX : 1, borrow = 0;
    for (long i = 0; i < width; i++) {
        uint64_t digit = sign * rows[i].at[lane] - borrow;
        words[i] = (uint32_t)(digit & CVA_RADIX_MASK);
        borrow = digit >> 63;
    }
    mpz_import(r, (size_t)width, -1, sizeof *words, 0, 32 - CVA_RADIX_BITS, words);
    if (sign != 1)
        mpz_neg(r, r);
}

/* Writes a, of size at most D^width / 2, to one lane, and destroys it. The top digit may be D/2. */
static void cva_digit_rows_set(cva_digit_row *rows, long width, long lane, cva_z *a) {
    uint64_t sign = mpz_sgn(a) < 0 ? UINT64_MAX : 1, carry = 0;
    for (long i = 0; i < width; i++) {
        uint64_t digit = (mpz_getlimbn(a, 0) & CVA_RADIX_MASK) + carry;
        carry = i + 1 < width && digit > CVA_RADIX_MASK / 2;
        rows[i].at[lane] = sign * (digit - (carry << CVA_RADIX_BITS));
        mpz_tdiv_q_2exp(a, a, CVA_RADIX_BITS);
    }
}

/* A batch under way. */
typedef struct cva_batch_run {
    const cva_batch *batch;
    const cva_cball_poly *f;
    cva_digit_row *multipliers; /* 2 x D^2, then -|w|^2 D^4 */
    cva_z *points, *values;     /* two for each lane, as in cva_recurrence_add_value */
    long unit;
    int64_t decay;
} cva_batch_run;

/* Adds the values of the real or the imaginary parts, or returns false if the terms grow too long. */
static bool cva_batch_run_part(curvealg_ctx *c, const cva_batch_run *run, bool imaginary) {
    const cva_plane_kernels *kernels = cva_plane_kernels_for(c);
    const int64_t digit = (int64_t)CVA_RADIX_BITS << CVA_DECAY_BITS;
    int64_t level = (run->f->len - 1) * run->decay / digit; /* u_k - u_0, in digits */
    cva_batch_terms b = {NULL, NULL, NULL, 0, 0};
    cva_batch_terms_widen(c, &b, 4);
    for (long k = run->f->len - 1; k >= 0; k--) {
        if (k * run->decay < level * digit) {
            level--;
            if (!cva_batch_terms_shift(c, &b))
                return false;
        }
        int64_t shift = (int64_t)run->batch->scale * k - run->unit - level * CVA_RADIX_BITS;
        if (!cva_batch_terms_set_addend(c, &b, imaginary ? run->f->coeffs[k].im : run->f->coeffs[k].re,
                                        shift))
            return false;
        cva_digit_row *next = b.older;
        kernels->recurrence_step(next, b.newer, b.width, run->multipliers, b.addend, run->batch->count);
        b.older = b.newer;
        b.newer = next;
    }
    cva_z *last = cva_z_vec(c, 2);
    uint32_t *words = CVA_SCRATCH(c, uint32_t, b.width);
    for (long i = 0; i < run->batch->count; i++) {
        cva_digit_rows_get(last, b.newer, b.width, i, words);
        cva_digit_rows_get(last + 1, b.older, b.width, i, words);
        cva_recurrence_add_value(run->values + 2 * i, last, run->points + 2 * i, CVA_SHORT_PLACES, imaginary);
    }
    return true;
}

/* For short points. Returns false, having set no value, if the terms grow too long. */
static bool cva_batch_evaluate(curvealg_ctx *c, const cva_batch *batch, const cva_evaluator *f) {
    cva_z *t = cva_z_vec(c, 1 + 4 * batch->count);
    cva_batch_run run = {batch,
                         f->poly,
                         (cva_digit_row *)cva_alloc_lines(c, 6, sizeof(cva_digit_row)),
                         t + 1,
                         t + 1 + 2 * batch->count,
                         LONG_MAX,
                         cva_recurrence_decay(batch->requests->modulus, batch->scale)};
    cva_mag spreads[CVA_BATCH_POINTS];
    for (long i = 0; i < batch->count; i++) {
        const cva_request *request = batch->requests + i;
        cva_z *x = run.points + 2 * i, *y = x + 1;
        run.unit =
            cva_min(run.unit, cva_evaluator_unit(spreads + i, f, request->modulus, request->tolerance));
        cva_mpfr_get_scaled(c, x, request->point->re, CVA_SHORT_PLACES - batch->scale);
        cva_mpfr_get_scaled(c, y, request->point->im, CVA_SHORT_PLACES - batch->scale);
        mpz_mul_2exp(t, x, 1);
        cva_digit_rows_set(run.multipliers, 2, i, t);
        mpz_submul(t, x, x);
        mpz_submul(t, y, y);
        cva_digit_rows_set(run.multipliers + 2, 4, i, t);
    }
    for (int part = 0; part < (f->real ? 1 : 2); part++)
        if (!cva_batch_run_part(c, &run, part))
            return false;
    for (long i = 0; i < batch->count; i++)
        cva_recurrence_enclose(batch->requests[i].value, run.values + 2 * i, run.unit, CVA_SHORT_PLACES,
                               spreads[i], f->poly->len);
    return true;
}

/* As many of the first requests as can share a batch. Its scale is LONG_MIN if it is one long point. */
static cva_batch cva_batch_gather(const cva_request *requests, long count) {
    cva_batch batch = {requests, 0, LONG_MIN};
    long bottom = LONG_MAX, least = LONG_MAX, most = LONG_MIN;
    for (; batch.count < cva_min(count, CVA_BATCH_POINTS); batch.count++) {
        const cva_request *next = requests + batch.count;
        long scale = cva_max(batch.scale, cva_cfloat_top(next->point) + 2);
        bottom = cva_min(bottom, cva_cfloat_bottom(next->point));
        least = cva_min(least, next->tolerance);
        most = cva_max(most, next->tolerance);
        if (scale - bottom > CVA_SHORT_PLACES || most - least > CVA_BATCH_UNIT_RANGE)
            break;
        batch.scale = scale;
    }
    batch.count = cva_max(batch.count, 1);
    return batch;
}

typedef struct cva_batches {
    const cva_evaluator *f;
    cva_batch *at;
} cva_batches;

static void cva_batch_task(curvealg_ctx *c, void *data, long index) {
    const cva_batches *batches = (const cva_batches *)data;
    const cva_batch *batch = batches->at + index;
    if (batch->scale != LONG_MIN && cva_batch_evaluate(c, batch, batches->f))
        return;
    for (const cva_request *r = batch->requests; r < batch->requests + batch->count; r++)
        cva_evaluate_within(c, r->value, batches->f, r->point, r->tolerance);
}

static int cva_request_compare(const void *first, const void *second) {
    const cva_request *a = (const cva_request *)first, *b = (const cva_request *)second;
    int order = cva_mag_cmp(b->modulus, a->modulus);
    return order ? order : (a->value > b->value) - (a->value < b->value);
}

/* Serves and reorders the requests, whose values lie in one array. */
static void cva_evaluate_many(curvealg_ctx *c, const cva_evaluator *f, cva_request *requests, long count) {
    cva_mark scope = cva_enter(c);
    cva_batches batches = {f, CVA_SCRATCH(c, cva_batch, count)};
    long total = 0;
    for (long i = 0; i < count; i++)
        requests[i].modulus = cva_cball_centre_size(requests[i].point, true);
    qsort(requests, (size_t)count, sizeof *requests, cva_request_compare);
    for (long done = 0; done < count; done += batches.at[total++].count)
        batches.at[total] = cva_batch_gather(requests + done, count - done);
    cva_parallel(c, NULL, cva_batch_task, &batches, total, 200.0 * (double)f->poly->len);
    cva_leave(c, scope);
}

#endif
