/* Chinese remaindering of many integers from the same primes, by a product tree. */
#ifndef CVA_RING_CRT_H
#define CVA_RING_CRT_H

#include "../base/parallel.h"
#include "f30.h"
#include "z.h"

enum {
    CVA_CRT_GROUP = GMP_NUMB_BITS >= 64 ? 2 : 1, /* primes whose weighted sum fits a limb */
    CVA_CRT_LEAF = 64,                           /* primes summed directly */
    CVA_CRT_BATCH = 16                           /* integers in one task */
};

typedef struct cva_crt_node {
    long first, count; /* its primes */
    cva_z *modulus;
    struct cva_crt_node *halves; /* NULL at a leaf */
    cva_z *cofactors;            /* at a leaf, the modulus divided by each group */
} cva_crt_node;

typedef struct cva_crt {
    const cva_prime *primes;
    cva_f30 **rows;
    cva_crt_node root;
    cva_z *results;
    long len;
} cva_crt;

static void cva_crt_build(curvealg_ctx *c, cva_crt_node *node, const cva_prime *primes, long first,
                          long count) {
    node->first = first;
    node->count = count;
    node->modulus = cva_z_vec(c, 1);
    cva_tick(c, 64 * count);
    if (count > CVA_CRT_LEAF) {
        long left = cva_round_up(count / 2, CVA_CRT_GROUP);
        node->halves = CVA_NEW(c, cva_crt_node, 2);
        cva_crt_build(c, node->halves, primes, first, left);
        cva_crt_build(c, node->halves + 1, primes, first + left, count - left);
        mpz_mul(node->modulus, node->halves[0].modulus, node->halves[1].modulus);
        return;
    }
    mpz_set_ui(node->modulus, 1);
    for (long i = 0; i < count; i++)
        mpz_mul_ui(node->modulus, node->modulus, primes[first + i].p);
    node->cofactors = cva_z_vec(c, (count + CVA_CRT_GROUP - 1) / CVA_CRT_GROUP);
    for (long i = 0; i < count; i++) {
        cva_z *cofactor = node->cofactors + i / CVA_CRT_GROUP;
        mpz_divexact_ui(cofactor, i % CVA_CRT_GROUP ? cofactor : node->modulus, primes[first + i].p);
    }
}

/* The other prime in the group of the leaf's prime i, or 1. */
static uint32_t cva_crt_partner(const cva_crt *crt, const cva_crt_node *leaf, long i) {
    return CVA_CRT_GROUP == 2 && (i ^ 1) < leaf->count ? crt->primes[leaf->first + (i ^ 1)].p : 1;
}

/* Turns each residue r modulo p into the plain word r / (M / p) mod p. `outside` is congruent to the product
 * of the primes that are not under the node. */
static void cva_crt_weigh(curvealg_ctx *c, cva_crt *crt, const cva_crt_node *node, const cva_z *outside) {
    cva_mark scope = cva_enter(c);
    cva_z *t = cva_z_vec(c, 1);
    for (int side = 0; node->halves && side < 2; side++) {
        cva_z_tick(c, node->modulus, 64);
        mpz_mul(t, outside, node->halves[1 - side].modulus);
        mpz_mod(t, t, node->halves[side].modulus);
        cva_crt_weigh(c, crt, node->halves + side, t);
    }
    for (long i = 0; !node->halves && i < node->count; i++) {
        cva_f30_ring k = cva_f30_ring_make(c, crt->primes[node->first + i]);
        cva_f30 *row = crt->rows[node->first + i], others = 0, inside = 0;
        cva_f30_set_mpz(&k, &others, outside);
        cva_f30_set_mpz(&k, &inside, node->cofactors + i / CVA_CRT_GROUP);
        inside = cva_mont_mul(k.m, inside, cva_mont_from_word(k.m, cva_crt_partner(crt, node, i)));
        cva_f30 weight = cva_f30_reciprocal(&k, cva_mont_mul(k.m, others, inside));
        k.kernels->scale(k.m, row, row, cva_mont_to_word(k.m, weight), crt->len);
    }
    cva_leave(c, scope);
}

static void cva_crt_sum_leaf(const cva_crt *crt, const cva_crt_node *leaf, cva_z *r, long index) {
    long limbs = (long)mpz_size(leaf->modulus) + 1; /* the sum is below count times the modulus */
    mp_limb_t *sum = mpz_limbs_write(r, limbs);
    mpn_zero(sum, limbs);
    for (long i = 0; i < leaf->count; i += CVA_CRT_GROUP) {
        const cva_z *cofactor = leaf->cofactors + i / CVA_CRT_GROUP;
        long size = (long)mpz_size(cofactor);
        mp_limb_t word = 0;
        for (long j = i; j < cva_min(i + CVA_CRT_GROUP, leaf->count); j++)
            word += (mp_limb_t)crt->rows[leaf->first + j][index] * cva_crt_partner(crt, leaf, j);
        mpn_add_1(sum + size, sum + size, limbs - size,
                  mpn_addmul_1(sum, mpz_limbs_read(cofactor), size, word));
    }
    mpz_limbs_finish(r, limbs);
}

/* r = sum of word(p) modulus / p under the node. `work` has one integer for each level. */
static void cva_crt_sum(const cva_crt *crt, const cva_crt_node *node, cva_z *r, long index, cva_z *work) {
    if (!node->halves) {
        cva_crt_sum_leaf(crt, node, r, index);
        return;
    }
    cva_crt_sum(crt, node->halves, work, index, work + 1);
    mpz_mul(r, work, node->halves[1].modulus);
    cva_crt_sum(crt, node->halves + 1, work, index, work + 1);
    mpz_addmul(r, work, node->halves[0].modulus);
}

static void cva_crt_task(curvealg_ctx *c, void *data, long batch) {
    const cva_crt *crt = (const cva_crt *)data;
    cva_z *half = cva_z_vec(c, 3 + cva_ceil_log2(crt->root.count)), *sum = half + 1;
    mpz_tdiv_q_2exp(half, crt->root.modulus, 1);
    for (long i = batch * CVA_CRT_BATCH; i < cva_min((batch + 1) * CVA_CRT_BATCH, crt->len); i++) {
        cva_z_tick(c, half, 64);
        cva_crt_sum(crt, &crt->root, sum, i, sum + 1);
        mpz_tdiv_r(sum, sum, crt->root.modulus);
        if (mpz_cmp(sum, half) > 0)
            mpz_sub(sum, sum, crt->root.modulus);
        mpz_set(crt->results + i, sum);
    }
}

/* results[i] becomes the integer of least size that is rows[j][i] modulo primes[j] for all j < count. The
 * rows are overwritten. Returns b such that the product of the primes is at least 2^b. */
static long cva_crt_reconstruct(curvealg_ctx *c, cva_z *results, long len, const cva_prime *primes,
                                cva_f30 **rows, long count) {
    cva_mark scope = cva_enter(c);
    cva_crt *crt = CVA_NEW(c, cva_crt, 1);
    cva_z *one = cva_z_vec(c, 1);
    crt->primes = primes;
    crt->rows = rows;
    crt->results = results;
    crt->len = len;
    mpz_set_ui(one, 1);
    cva_crt_build(c, &crt->root, primes, 0, count);
    cva_crt_weigh(c, crt, &crt->root, one);
    cva_parallel(c, NULL, cva_crt_task, crt, (len + CVA_CRT_BATCH - 1) / CVA_CRT_BATCH,
                 (double)count * (double)CVA_CRT_BATCH * (double)CVA_CRT_LEAF);
    long bits = cva_mpz_bits(crt->root.modulus) - 1;
    cva_leave(c, scope);
    return bits;
}

#endif
