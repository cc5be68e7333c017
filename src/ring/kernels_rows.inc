/* Kernels on rows. Part of kernels.inc. */

CVA_KERNEL void CVA_V(row_mul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b, long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width))
        CVA_V(store)(r + i, CVA_V(mul)(q, CVA_V(load)(a + i), CVA_V(load)(b + i)));
    for (; i < len; i++)
        r[i] = cva_mont_mul(m, a[i], b[i]);
}

CVA_KERNEL void CVA_V(row_scale)(cva_modulus m, uint32_t *r, const uint32_t *a, uint32_t s, long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width))
        CVA_V(store)(r + i, CVA_V(mul)(q, CVA_V(load)(a + i), CVA_V(splat)(s)));
    for (; i < len; i++)
        r[i] = cva_mont_mul(m, a[i], s);
}

CVA_KERNEL void CVA_V(row_addmul)(cva_modulus m, uint32_t *r, const uint32_t *a, const uint32_t *b,
                                  uint32_t s, long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width)) {
        CVA_LANES term = CVA_V(mul)(q, CVA_V(load)(b + i), CVA_V(splat)(s));
        CVA_V(store)(r + i, CVA_V(fold)(CVA_V(add)(CVA_V(load)(a + i), term), q.p));
    }
    for (; i < len; i++)
        r[i] = cva_mont_add(m, a[i], cva_mont_mul(m, b[i], s));
}

CVA_KERNEL void CVA_V(row_combine)(cva_modulus m, uint32_t *r, const uint32_t *rows, const uint32_t *scalars,
                                   long count, long len) {
    enum { BATCH = 12 }; /* products below 2^30 p, whose sum reduces to below 4p */
    CVA_V(modulus) q = CVA_V(spread)(m);
    for (long i = 0; i < len; i += CVA_V(width)) {
        CVA_LANES total = CVA_V(splat)(0);
        for (long first = 0; first < count; first += BATCH) {
            const uint32_t *row = rows + first * len + i;
            CVA_V(products) sum = CVA_V(widening_scale)(row, scalars[first]);
            for (long j = first + 1; j < cva_min(first + BATCH, count); j++)
                sum = CVA_V(wide_add)(sum, CVA_V(widening_scale)(row += len, scalars[j]));
            CVA_LANES part = CVA_V(canonical)(q, CVA_V(redc)(sum, q.p, q.minus_inverse));
            total = CVA_V(fold)(CVA_V(add)(total, part), q.p);
        }
        CVA_V(store)(r + i, total);
    }
}

CVA_KERNEL void CVA_V(row_eliminate)(cva_modulus m, uint32_t *a, const uint32_t *b, const uint32_t *s,
                                     long len) {
    CVA_V(modulus) q = CVA_V(spread)(m);
    CVA_LANES factors[3] = {CVA_V(splat)(s[0]), CVA_V(splat)(s[1]), CVA_V(splat)(s[2])};
    long i = 0;
    for (; i + CVA_V(width) <= len; i += CVA_V(width)) {
        CVA_LANES sum =
            CVA_V(lazy_mul3)(q, factors, CVA_V(load)(a + i), CVA_V(load)(b + i + 1), CVA_V(load)(b + i));
        CVA_V(store)(a + i, CVA_V(fold)(sum, q.p)); /* from canonical inputs the sum is below 2p */
    }
    if (CVA_V(width) > 1 && i < len)
        cva_portable_row_eliminate(m, a + i, b + i, s, len - i);
}
