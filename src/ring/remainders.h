/* Reducing integers of any length modulo many primes. Long ones first descend the primes' product tree, since
 * the time of residues.h is the length times the number of primes. */
#ifndef CVA_RING_REMAINDERS_H
#define CVA_RING_REMAINDERS_H

#include "crt.h"
#include "residues.h"

/* Primes that share one table of digits. */
enum { CVA_REMAINDER_GROUP = 512 };

typedef struct cva_remainders {
    const cva_z *const *values;
    long len;
    cva_crt_node root;
    cva_digits *tables; /* for each prime */
} cva_remainders;

static void cva_remainders_allocate(curvealg_ctx *c, const cva_remainders *job, const cva_crt_node *node) {
    if (node->count > CVA_REMAINDER_GROUP) {
        cva_remainders_allocate(c, job, node->halves);
        cva_remainders_allocate(c, job, node->halves + 1);
        return;
    }
    cva_digits table = cva_digits_new(c, job->len, cva_mpz_bits(node->modulus));
    for (long i = 0; i < node->count; i++)
        job->tables[node->first + i] = table;
}

/* `work` has one integer for each level. */
static void cva_remainders_descend(curvealg_ctx *c, const cva_remainders *job, const cva_crt_node *node,
                                   long index, const cva_z *value, cva_z *work) {
    cva_z_tick(c, value, 64);
    mpz_tdiv_r(work, value, node->modulus);
    if (node->count <= CVA_REMAINDER_GROUP)
        cva_digits_set(job->tables + node->first, index, work);
    for (int side = 0; node->count > CVA_REMAINDER_GROUP && side < 2; side++)
        cva_remainders_descend(c, job, node->halves + side, index, work, work + 1);
}

static void cva_remainders_task(curvealg_ctx *c, void *data, long index) {
    const cva_remainders *job = (const cva_remainders *)data;
    cva_z *work = cva_z_vec(c, 1 + cva_ceil_log2(job->root.count));
    cva_remainders_descend(c, job, &job->root, index, job->values[index], work);
}

/* For each of count >= 1 primes, digits that are congruent to the values. In the current scope. */
static const cva_digits *cva_digits_for_primes(curvealg_ctx *c, const cva_z *const *values, long len,
                                               const cva_prime *primes, long count) {
    cva_remainders job = {values, len, {0, 0, NULL, NULL, NULL}, CVA_SCRATCH(c, cva_digits, count)};
    long bits = 0;
    for (long i = 0; i < len; i++)
        bits = cva_max(bits, cva_mpz_bits(values[i]));
    if (bits <= 2L * CVA_REMAINDER_GROUP * CVA_DIGIT_BITS) {
        cva_digits table = cva_digits_new(c, len, bits);
        for (long i = 0; i < len; i++)
            cva_digits_set(&table, i, values[i]);
        for (long i = 0; i < count; i++)
            job.tables[i] = table;
        return job.tables;
    }
    cva_limit_bytes(c, 4.0 * (double)count * (double)cva_round_up(len, CVA_MAX_LANES));
    cva_crt_build(c, &job.root, primes, 0, count);
    cva_remainders_allocate(c, &job, &job.root);
    cva_parallel(c, NULL, cva_remainders_task, &job, len, (double)bits / 64 * (double)cva_min(count, 1000));
    return job.tables;
}

#endif
