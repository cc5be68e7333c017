/* The kernels of block.h for a prime below 2^31, written once over its primitives. CVA_V(name) pastes the
 * instruction set's prefix, and CVA_KERNEL begins a function compiled for it. */

enum {
    CVA_V(block_vectors) = CVA_BLOCK_ROWS * sizeof(uint64_t) / sizeof(CVA_V(sums)),
    CVA_V(sums_width) = (int)CVA_BLOCK_ROWS / CVA_V(block_vectors)
};

CVA_KERNEL void CVA_V(block_subtract)(const cva_fp_ring *k, uint64_t *block, const uint32_t *columns,
                                      const cva_fp *coeffs, long len, const cva_fp *factors) {
    const CVA_V(sums) square = CVA_V(sums_splat)(k->p * k->p);
    CVA_V(sums) scales[CVA_V(block_vectors)];
    memcpy(scales, factors, sizeof scales);
    for (long j = 0; j < len; j++) {
        CVA_V(sums) *column = (CVA_V(sums) *)(void *)(block + (size_t)columns[j] * CVA_BLOCK_ROWS);
        CVA_V(sums) coefficient = CVA_V(sums_splat)(coeffs[j]);
        for (int i = 0; i < CVA_V(block_vectors); i++)
            column[i] = CVA_V(sums_sub)(column[i], CVA_V(sums_mul)(scales[i], coefficient), square);
    }
}

/* Barrett's quotient of an entry below 4^b has factors below 2^32, and is at most 2 too small. */
CVA_KERNEL unsigned CVA_V(block_settle)(const cva_fp_ring *k, uint64_t barrett, uint64_t *column) {
    const CVA_V(sums) p = CVA_V(sums_splat)(k->p), reciprocal = CVA_V(sums_splat)(barrett);
    CVA_V(sums) *entries = (CVA_V(sums) *)(void *)column;
    int bits = 64 - k->shift;
    unsigned rows = 0;
    for (int i = 0; i < CVA_V(block_vectors); i++) {
        CVA_V(sums) scaled = CVA_V(sums_mul)(CVA_V(sums_shift)(entries[i], bits - 1), reciprocal);
        CVA_V(sums)
        r = CVA_V(sums_sub)(entries[i], CVA_V(sums_mul)(CVA_V(sums_shift)(scaled, bits + 1), p), p);
        entries[i] = CVA_V(sums_sub)(CVA_V(sums_sub)(r, p, p), p, p);
        rows |= CVA_V(sums_nonzero)(entries[i]) << (i * CVA_V(sums_width));
    }
    return rows;
}

static const cva_block_kernels CVA_V(block_kernels) = {CVA_V(block_subtract), CVA_V(block_settle)};

#undef CVA_KERNEL
#undef CVA_V
