/* The number-theoretic transform, with Harvey's lazy butterflies. Part of kernels.inc. */

/* (u, v) -> (u + w v, u - w v), on values below 4p. */
CVA_KERNEL inline void CVA_V(butterfly)(CVA_V(modulus) q, CVA_LANES *pair, CVA_LANES w) {
    CVA_LANES u = CVA_V(fold)(pair[0], q.twice_p), v = CVA_V(lazy_mul)(q, pair[1], w);
    pair[0] = CVA_V(add)(u, v);
    pair[1] = CVA_V(sub)(CVA_V(add)(u, q.twice_p), v);
}

/* (u, v) -> (u + v, w (u - v)), on values below 2p. */
CVA_KERNEL inline void CVA_V(unbutterfly)(CVA_V(modulus) q, CVA_LANES *pair, CVA_LANES w) {
    CVA_LANES difference = CVA_V(sub)(CVA_V(add)(pair[0], q.twice_p), pair[1]);
    pair[0] = CVA_V(fold)(CVA_V(add)(pair[0], pair[1]), q.twice_p);
    pair[1] = CVA_V(lazy_mul)(q, difference, w);
}

/* One level on `blocks` consecutive nodes, each of 2 half words. */
CVA_KERNEL void CVA_V(level)(cva_modulus m, uint32_t *a, long half, long blocks, const uint32_t *roots,
                             bool forward) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (long block = 0; block < blocks; block++, a += 2 * half) {
        CVA_LANES w = CVA_V(splat)(roots[block]);
        for (long i = 0; i < half; i += CVA_V(width)) {
            CVA_LANES pair[2] = {CVA_V(load)(a + i), CVA_V(load)(a + half + i)};
            if (forward)
                CVA_V(butterfly)(q, pair, w);
            else
                CVA_V(unbutterfly)(q, pair, w);
            CVA_V(store)(a + i, pair[0]);
            CVA_V(store)(a + half + i, pair[1]);
        }
    }
}

/* All the levels of `count` nodes that each fill two registers. Interleaving rotates the bits of an index,
 * so partners always face each other, and after the last level the order is natural again. One level goes
 * over all the nodes, since the levels of one node would wait for each other. */
CVA_KERNEL void CVA_V(last_levels)(cva_modulus m, uint32_t *a, long node, long count, const uint32_t *roots) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (int blocks = 1; blocks <= CVA_V(width); blocks *= 2) {
        const uint32_t *root = roots + node * blocks;
        for (uint32_t *at = a; at < a + count * 2 * CVA_V(width); at += 2L * CVA_V(width), root += blocks) {
            CVA_LANES pair[2] = {CVA_V(load)(at), CVA_V(load)(at + CVA_V(width))};
            CVA_V(butterfly)(q, pair, CVA_V(repeat)(root, blocks));
            CVA_V(interleave)(pair);
            CVA_V(store)(at, blocks < CVA_V(width) ? pair[0] : CVA_V(canonical)(q, pair[0]));
            CVA_V(store)(at + CVA_V(width), blocks < CVA_V(width) ? pair[1] : CVA_V(canonical)(q, pair[1]));
        }
    }
}

CVA_KERNEL void CVA_V(undo_last_levels)(cva_modulus m, uint32_t *a, long node, long count,
                                        const uint32_t *inverse_roots) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (int blocks = CVA_V(width); blocks >= 1; blocks /= 2) {
        const uint32_t *root = inverse_roots + node * blocks;
        for (uint32_t *at = a; at < a + count * 2 * CVA_V(width); at += 2L * CVA_V(width), root += blocks) {
            CVA_LANES pair[2] = {CVA_V(load)(at), CVA_V(load)(at + CVA_V(width))};
            CVA_V(deinterleave)(pair);
            CVA_V(unbutterfly)(q, pair, CVA_V(repeat)(root, blocks));
            CVA_V(store)(at, pair[0]);
            CVA_V(store)(at + CVA_V(width), pair[1]);
        }
    }
}

CVA_KERNEL void CVA_V(transform)(cva_modulus m, uint32_t *a, long size, long node, const uint32_t *roots) {
    if (size > CVA_TRANSFORM_IN_CACHE) {
        CVA_V(level)(m, a, size / 2, 1, roots + node, true);
        CVA_V(transform)(m, a, size / 2, 2 * node, roots);
        CVA_V(transform)(m, a + size / 2, size / 2, 2 * node + 1, roots);
        return;
    }
    long blocks = 1;
    for (long half = size / 2; half > CVA_V(width); half /= 2, blocks *= 2)
        CVA_V(level)(m, a, half, blocks, roots + node * blocks, true);
    CVA_V(last_levels)(m, a, node * blocks, blocks, roots);
}

CVA_KERNEL void CVA_V(untransform)(cva_modulus m, uint32_t *a, long size, long node,
                                   const uint32_t *inverse_roots) {
    if (size > CVA_TRANSFORM_IN_CACHE) {
        CVA_V(untransform)(m, a, size / 2, 2 * node, inverse_roots);
        CVA_V(untransform)(m, a + size / 2, size / 2, 2 * node + 1, inverse_roots);
        CVA_V(level)(m, a, size / 2, 1, inverse_roots + node, false);
        return;
    }
    long blocks = size / (2L * CVA_V(width));
    CVA_V(undo_last_levels)(m, a, node * blocks, blocks, inverse_roots);
    for (blocks /= 2; blocks >= 1; blocks /= 2)
        CVA_V(level)(m, a, size / (2 * blocks), blocks, inverse_roots + node * blocks, false);
}
