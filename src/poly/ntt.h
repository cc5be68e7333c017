/* Truncated number-theoretic transforms, and the product modulo a prime of ring/primes.h.
 *
 * The transform descends a binary tree. Node b holds a residue modulo x^(2h) - w^2, where w = roots[b], and
 * passes its residues modulo x^h - w and x^h + w to nodes 2b and 2b + 1. The root is node 0, with w = 1. The
 * table does not depend on the size, and the first n leaves serve any polynomial of n terms. */
#ifndef CVA_POLY_NTT_H
#define CVA_POLY_NTT_H

#include "../ring/f30.h"

typedef struct cva_ntt {
    cva_f30_ring *k;
    long size;
    cva_f30 *roots, *inverse_roots;
} cva_ntt;

/* The least size of a transform with `len` leaves. */
static long cva_ntt_size(long len) {
    return 1L << cva_ceil_log2(cva_max(len, CVA_MIN_TRANSFORM));
}

static bool cva_ntt_fits(cva_prime prime, long len) {
    return len <= 1L << prime.two_adicity && CVA_MIN_TRANSFORM <= 1L << prime.two_adicity;
}

/* roots[2^j + i] = roots[i] w_j, where w_j has order 2^(j + 2). `root` has order `size`. */
static cva_f30 *cva_ntt_table(cva_f30_ring *k, cva_f30 root, long size) {
    cva_f30 *roots = CVA_SCRATCH(k->ctx, cva_f30, size / 2 + CVA_MAX_LANES); /* the kernels read ahead */
    memset(roots + size / 2, 0, CVA_MAX_LANES * sizeof *roots);
    roots[0] = k->m.one;
    for (long count = size / 4; count >= 1; count /= 2, root = cva_mont_mul(k->m, root, root))
        roots[count] = root;
    for (long count = 2; count <= size / 4; count *= 2)
        k->kernels->scale(k->m, roots + count, roots, roots[count], count);
    return roots;
}

/* Tables in the current scope, for a length that fits the prime. */
static cva_ntt cva_ntt_make(cva_f30_ring *k, long len) {
    cva_ntt ntt = {k, cva_ntt_size(len), NULL, NULL};
    cva_f30 root = cva_mont_pow(k->m, k->prime.root, (uint32_t)((1L << k->prime.two_adicity) / ntt.size));
    ntt.roots = cva_ntt_table(k, root, ntt.size);
    ntt.inverse_roots = cva_ntt_table(k, cva_mont_pow(k->m, root, (uint32_t)ntt.size - 1), ntt.size);
    return ntt;
}

/* Sets values[0, size) to the leaves under `node` of a polynomial with len <= size terms. */
static void cva_ntt_evaluate_node(const cva_ntt *ntt, cva_f30 *values, long size, long node, const cva_f30 *a,
                                  long len) {
    long block = cva_ntt_size(len), blocks = size / block; /* above this level a is its own residue */
    for (long i = 0; i < blocks; i++, values += block) {
        memcpy(values, a, (size_t)len * sizeof *a);
        memset(values + len, 0, (size_t)(block - len) * sizeof *a);
        ntt->k->kernels->transform(ntt->k->m, values, block, node * blocks + i, ntt->roots);
    }
}

/* Van der Hoeven's inverse truncated transform. On entry a holds the node's first `count` leaves, a multiple
 * of CVA_MIN_TRANSFORM, then its later coefficients. On exit it holds all the coefficients. */
static void cva_ntt_interpolate_node(const cva_ntt *ntt, cva_f30 *a, long size, long node, long count) {
    const cva_kernels *kernels = ntt->k->kernels;
    const cva_modulus m = ntt->k->m;
    if (count == size) {
        kernels->untransform(m, a, size, node, ntt->inverse_roots);
        kernels->scale(m, a, a, cva_mont_from_word(m, m.p - (m.p >> cva_ceil_log2(size))), size);
        return;
    }
    long half = size / 2;
    cva_f30 *high = a + half, w = ntt->roots[node], minus_w = m.p - w;
    if (count <= half) {
        kernels->addmul(m, a + count, a + count, high + count, w, half - count);
        cva_ntt_interpolate_node(ntt, a, half, 2 * node, count);
    } else {
        long known = count - half;
        cva_f30 halving = cva_mont_mul(m, ntt->inverse_roots[node], cva_mont_from_word(m, (m.p + 1) / 2));
        cva_ntt_interpolate_node(ntt, a, half, 2 * node, half);
        kernels->addmul(m, high + known, a + known, high + known, cva_mont_add(m, minus_w, minus_w),
                        half - known);
        cva_ntt_interpolate_node(ntt, high, half, 2 * node + 1, known);
        kernels->addmul(m, high, high, a, m.p - m.one, half); /* right - left = -2 w high */
        kernels->scale(m, high, high, m.p - halving, half);
    }
    kernels->addmul(m, a, a, high, minus_w, half); /* the left residue is low + w high */
}

/* Turns the first `count` leaves into the coefficients of the polynomial with that many terms. The array has
 * room for cva_ntt_size(count) words. */
static void cva_ntt_interpolate(const cva_ntt *ntt, cva_f30 *a, long count) {
    long size = cva_ntt_size(count);
    memset(a + count, 0, (size_t)(size - count) * sizeof *a);
    cva_ntt_interpolate_node(ntt, a, size, 0, count);
}

/* The first `count` leaves, in a new array of ntt->size words. */
static cva_f30 *cva_ntt_evaluate(const cva_ntt *ntt, const cva_f30 *a, long len, long count) {
    cva_f30 *values = CVA_SCRATCH(ntt->k->ctx, cva_f30, ntt->size);
    cva_tick(ntt->k->ctx, 2 * count);
    cva_ntt_evaluate_node(ntt, values, cva_round_up(count, cva_ntt_size(len)), 0, a, len);
    return values;
}

/* The first n coefficients of a b, whose whole length fits the prime. */
static void cva_ntt_mullow(cva_f30_ring *k, cva_f30 *r, const cva_f30 *a, long a_len, const cva_f30 *b,
                           long b_len, long n) {
    cva_mark scope = cva_enter(k->ctx);
    long count = cva_round_up(a_len + b_len - 1, CVA_MIN_TRANSFORM);
    cva_ntt ntt = cva_ntt_make(k, count);
    cva_f30 *values = cva_ntt_evaluate(&ntt, a, a_len, count);
    cva_f30 *others = a == b && a_len == b_len ? values : cva_ntt_evaluate(&ntt, b, b_len, count);
    k->kernels->mul(k->m, values, values, others, count);
    cva_ntt_interpolate(&ntt, values, count);
    memcpy(r, values, (size_t)n * sizeof *r);
    cva_leave(k->ctx, scope);
}

#endif
