/* Guessing monic polynomials over the rationals from their images modulo many primes.
 *
 * A reference, modulo a random prime of its own, gives the monomials. A polynomial is taken once its
 * coefficients are short fractions that agree with the reference too. This proves nothing: see proof.h.
 *
 * Finitely many wrong images only delay it. If B is the product of their primes, the residue of a / b is also
 * that of (B a) / (B b), for every prime. */
#ifndef CVA_IDEAL_LIFT_H
#define CVA_IDEAL_LIFT_H

#include "../ring/crt.h"
#include "fraction.h"
#include "system.h"

enum { CVA_MAX_ATTEMPTS = 100 };

/* Writes all the coefficients end to end. Returns false if the image has other monomials. */
typedef bool cva_image_fn(cva_f30_ring *k, cva_f30 *row, const void *data);

typedef struct cva_lift {
    const cva_system *reference;
    cva_system *result; /* the polynomials that are done, as primitive integer ones */
    long offset;        /* of the next one in a row */
    cva_list *primes, *rows;
    cva_pool *pool;   /* of the rows */
    long *next_prime; /* of the context's sequence; it is shared, so that a new start gets new primes */
    long patience;    /* how many more primes may fail than succeed */
} cva_lift;

/* A prime of 31 bits, and so outside the context's sequence. */
static uint64_t cva_random_prime(curvealg_ctx *c) {
    for (;;) {
        uint64_t candidate = cva_random(c) >> 34 | (uint64_t)1 << 30 | 1;
        if (cva_is_prime(c, candidate))
            return candidate;
    }
}

/* Counts a start with a new random prime. So many are never all unlucky. */
static void cva_count_attempt(curvealg_ctx *c, long attempt) {
    cva_assert(c, attempt < CVA_MAX_ATTEMPTS, "most primes are lucky");
}

static cva_lift *cva_lift_new(const cva_system *reference, long *next_prime) {
    curvealg_ctx *c = reference->table->ctx;
    cva_lift *lift = CVA_NEW(c, cva_lift, 1);
    lift->reference = reference;
    lift->result = cva_system_new(reference->table, 0);
    lift->primes = cva_list_new(c, sizeof(cva_prime), NULL);
    lift->rows = cva_list_new(c, sizeof(cva_f30 *), NULL);
    lift->pool = cva_pools_new(c, 1);
    lift->next_prime = next_prime;
    lift->patience = *next_prime + 2;
    return lift;
}

static inline bool cva_lift_is_done(const cva_lift *lift) {
    return cva_system_len(lift->result) == cva_system_len(lift->reference);
}

/* Whether most primes contradict the reference, which must then be replaced. */
static inline bool cva_lift_is_lost(const cva_lift *lift) {
    return lift->patience + lift->primes->len < 0;
}

static inline cva_f30 *cva_lift_row(const cva_lift *lift, long index) {
    return ((cva_f30 **)lift->rows->items)[index];
}

static inline cva_prime cva_lift_prime(const cva_lift *lift, long index) {
    return ((const cva_prime *)lift->primes->items)[index];
}

/* The row must outlive the lift. */
static void cva_lift_add(cva_lift *lift, cva_prime prime, cva_f30 *row) {
    curvealg_ctx *c = lift->reference->table->ctx;
    *(cva_prime *)cva_list_push(c, lift->primes) = prime;
    *(cva_f30 **)cva_list_push(c, lift->rows) = row;
}

/* ---- Images ---- */

typedef struct cva_image_batch {
    cva_image_fn *image;
    const void *data;
    cva_prime *primes;
    cva_f30 **rows; /* a failure leaves NULL */
} cva_image_batch;

static void cva_image_task(curvealg_ctx *c, void *data, long index) {
    const cva_image_batch *batch = (const cva_image_batch *)data;
    cva_f30_ring k = cva_f30_ring_make(c, batch->primes[index]);
    if (!batch->image(&k, batch->rows[index], batch->data))
        batch->rows[index] = NULL;
}

/* Tries an eighth more primes, with rows of `len` words. */
static void cva_lift_extend(cva_lift *lift, long len, cva_image_fn *image, const void *data) {
    curvealg_ctx *c = lift->reference->table->ctx;
    cva_mark scope = cva_enter(c);
    long count = cva_max(2, lift->primes->len / 16 * 2);
    cva_image_batch batch = {image, data, CVA_SCRATCH(c, cva_prime, count), CVA_SCRATCH(c, cva_f30 *, count)};
    cva_limit_bits(c, (double)(lift->primes->len + count) * (double)CVA_PRIME_BITS);
    cva_limit_bytes(c, 4.0 * (double)len * (double)count);
    for (long i = 0; i < count; i++) {
        batch.primes[i] = cva_nth_prime(c, (*lift->next_prime)++);
        cva_use_pool(c, lift->pool);
        batch.rows[i] = CVA_SCRATCH(c, cva_f30, len + CVA_MAX_LANES);
        cva_use_pool(c, scope.pool);
    }
    cva_parallel(c, NULL, cva_image_task, &batch, count, 200.0 * (double)len);
    for (long i = 0; i < count; i++) {
        if (batch.rows[i])
            cva_lift_add(lift, batch.primes[i], batch.rows[i]);
        else
            lift->patience--;
    }
    cva_leave(c, scope);
}

/* ---- Reconstruction ---- */

static inline const cva_prime *cva_lift_primes(const cva_lift *lift) {
    return (const cva_prime *)lift->primes->items;
}

/* The integers of least size that are `scale` times the next `len` coefficients, in the current scope. */
static cva_z *cva_lift_combine(const cva_lift *lift, long len, const cva_z *scale) {
    curvealg_ctx *c = lift->reference->table->ctx;
    long count = lift->primes->len;
    cva_limit_numbers(c, (double)len, (double)count * (double)CVA_PRIME_BITS);
    cva_z *values = cva_z_vec(c, len);
    cva_mark scope = cva_enter(c);
    cva_f30 **rows = CVA_SCRATCH(c, cva_f30 *, count);
    for (long i = 0; i < count; i++) {
        cva_f30_ring k = cva_f30_ring_make(c, cva_lift_prime(lift, i));
        cva_f30 factor = 0;
        cva_tick(c, len + count);
        rows[i] = CVA_SCRATCH(c, cva_f30, len);
        cva_f30_set_mpz(&k, &factor, scale);
        cva_f30_vec_scale(&k, rows[i], cva_lift_row(lift, i) + lift->offset, len, &factor);
    }
    cva_crt_reconstruct(c, values, len, cva_lift_primes(lift), rows, count);
    cva_leave(c, scope);
    return values;
}

/* Combinations of the first 2, 4, 8, ... of the next `len` coefficients, in the current scope. Each is likely
 * to have the denominator of its terms. */
static cva_z *cva_lift_probes(const cva_lift *lift, long len, long probes) {
    curvealg_ctx *c = lift->reference->table->ctx;
    long count = lift->primes->len;
    cva_z *values = cva_z_vec(c, probes);
    cva_f30 **rows = CVA_SCRATCH(c, cva_f30 *, count);
    for (long i = 0; i < count; i++) {
        const cva_f30 *source = cva_lift_row(lift, i) + lift->offset;
        uint64_t sum = 0;
        cva_tick(c, len + count);
        rows[i] = CVA_SCRATCH(c, cva_f30, probes);
        for (long probe = 0, j = 0; probe < probes; probe++) {
            for (long end = probe + 1 < probes ? 2L << probe : len; j < end; j++)
                sum += (uint64_t)source[j] * (uint64_t)(j % 8 + 1);
            rows[i][probe] = (cva_f30)(sum % cva_lift_prime(lift, i).p);
        }
    }
    cva_crt_reconstruct(c, values, probes, cva_lift_primes(lift), rows, count);
    return values;
}

/* Multiplies a denominator by what a residue still needs. Returns false if no short fraction shows. */
static bool cva_extend_denominator(curvealg_ctx *c, cva_z *denominator, const cva_z *residue,
                                   const cva_z *modulus) {
    cva_z *scaled = cva_z_vec(c, 2), *factor = scaled + 1;
    mpz_mul(scaled, residue, denominator);
    mpz_mod(scaled, scaled, modulus);
    bool found = cva_guess_denominator(c, factor, scaled, modulus);
    if (found)
        mpz_mul(denominator, denominator, factor);
    return found;
}

/* A fraction needs a modulus as long as its numerator and its denominator together, unless most of the latter
 * is known. So that of the previous polynomial is tried, and then one that grows along the terms. */
static bool cva_lift_denominator(const cva_lift *lift, cva_z *denominator, long len, const cva_z *modulus) {
    curvealg_ctx *c = lift->reference->table->ctx;
    long last = cva_max(cva_ceil_log2(len), 1) - 1, done = cva_system_len(lift->result);
    const cva_z *probes = cva_lift_probes(lift, len, last + 1);
    if (done > 0) {
        mpz_set(denominator, cva_integers(cva_system_at(lift->result, done - 1)));
        if (cva_extend_denominator(c, denominator, probes + last, modulus))
            return true;
    }
    mpz_set_ui(denominator, 1);
    for (long i = 0; i < last && cva_extend_denominator(c, denominator, probes + i, modulus);)
        i++;
    return cva_extend_denominator(c, denominator, probes + last, modulus);
}

/* Multiplies the residues by the small denominators that are left in some of them. */
static bool cva_lift_clear_denominators(curvealg_ctx *c, cva_z *values, long len, const cva_z *modulus) {
    long longest = cva_mpz_bits(modulus) - cva_fraction_margin(modulus);
    cva_z *missing = cva_z_vec(c, 3), *factor = missing + 1, *t = missing + 2;
    mpz_set_ui(missing, 1);
    for (int pass = 0; pass < 2; pass++) {
        for (long j = 0; j < len; j++) {
            cva_z_tick(c, modulus, 8);
            mpz_mul(t, values + j, missing);
            if (cva_mpz_bits(t) > longest)
                mpz_mod(t, t, modulus);
            if (cva_mpz_bits(t) > longest)
                mpz_sub(t, t, modulus);
            if (cva_mpz_bits(t) > longest) {
                if (pass == 1 || !cva_guess_denominator(c, factor, t, modulus))
                    return false;
                mpz_mul(missing, missing, factor);
            }
            if (pass == 1)
                mpz_swap(values + j, t);
        }
        if (mpz_cmp_ui(missing, 1) == 0)
            break;
    }
    return true;
}

static bool cva_lift_agrees(cva_fp_ring *k, const cva_z *values, const cva_sparse *reference) {
    cva_fp lead = 0, residue = 0;
    cva_fp_set_mpz(k, &lead, values);
    for (long j = 0; j < reference->len; j++) {
        cva_fp_set_mpz(k, &residue, values + j);
        if (lead == 0 || residue != cva_fp_product(k, lead, cva_residues(reference)[j]))
            return false;
    }
    return true;
}

/* Tries the next polynomial. */
static bool cva_lift_next(cva_lift *lift, const cva_z *modulus) {
    curvealg_ctx *c = lift->reference->table->ctx;
    cva_mark scope = cva_enter(c);
    const cva_sparse *reference = cva_system_at(lift->reference, cva_system_len(lift->result));
    cva_fp_ring k = cva_fp_ring_make(c, lift->reference->modulus);
    cva_z *denominator = cva_z_vec(c, 1), *values = NULL;
    bool found = cva_lift_denominator(lift, denominator, reference->len, modulus);
    if (found) {
        values = cva_lift_combine(lift, reference->len, denominator);
        found = cva_lift_clear_denominators(c, values, reference->len, modulus) &&
                cva_lift_agrees(&k, values, reference);
    }
    if (found) {
        cva_sparse f = cva_system_push(lift->result, reference->len);
        memcpy(f.monomials, reference->monomials, (size_t)f.len * sizeof(cva_monomial));
        for (long j = 0; j < f.len; j++)
            mpz_set(cva_integers(&f) + j, values + j);
        cva_sparse_make_primitive(c, &f);
        lift->offset += f.len;
    }
    cva_leave(c, scope);
    return found;
}

/* Takes as many polynomials as the primes allow. Returns whether that is all. */
static bool cva_lift_try(cva_lift *lift) {
    curvealg_ctx *c = lift->reference->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_z *modulus = cva_z_vec(c, 1);
    mpz_set_ui(modulus, 1);
    for (long i = 0; i < lift->primes->len; i++) {
        cva_z_tick(c, modulus, 1);
        mpz_mul_ui(modulus, modulus, cva_lift_prime(lift, i).p);
    }
    for (bool more = lift->primes->len > 1; more && !cva_lift_is_done(lift);)
        more = cva_lift_next(lift, modulus);
    cva_leave(c, scope);
    return cva_lift_is_done(lift);
}

/* The whole loop. The result is in the current scope; NULL means that the reference is unlucky. */
static cva_system *cva_lift_all(const cva_system *reference, long *next_prime, cva_image_fn *image,
                                const void *data) {
    curvealg_ctx *c = reference->table->ctx;
    cva_lift *lift = cva_lift_new(reference, next_prime);
    while (!cva_lift_try(lift) && !cva_lift_is_lost(lift)) {
        cva_progress(c, "lifting", cva_system_len(lift->result), cva_system_len(reference));
        cva_lift_extend(lift, cva_system_terms(reference), image, data);
    }
    cva_pool_clear(c, lift->pool);
    return cva_lift_is_done(lift) ? lift->result : NULL;
}

#endif
