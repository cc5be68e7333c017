/* Euclid's algorithm without division, on one pair of polynomials in each lane. Part of kernels.inc.
 * Coefficient i of a polynomial is the `width` words from i width on, each below 4p. */

/* r a^n, for canonical values. */
CVA_KERNEL inline CVA_LANES CVA_V(mul_power)(CVA_V(modulus) q, CVA_LANES r, CVA_LANES a, long n) {
    for (; n > 1; n /= 2, a = CVA_V(mul)(q, a, a))
        if (n & 1)
            r = CVA_V(mul)(q, r, a);
    return n ? CVA_V(mul)(q, r, a) : r;
}

CVA_KERNEL inline CVA_LANES CVA_V(term)(CVA_V(modulus) q, const uint32_t *a, long i) {
    return CVA_V(canonical)(q, CVA_V(load)(a + i * CVA_V(width)));
}

/* Replaces a, of degree m, by a multiple of its remainder by b, of degree 1 <= n <= m. Returns the factor. */
CVA_KERNEL inline CVA_LANES CVA_V(remainder)(CVA_V(modulus) q, CVA_LANES one, uint32_t *a, long m,
                                             const uint32_t *b, long n) {
    CVA_LANES lead = CVA_V(term)(q, b, n), factor = one, zero = CVA_V(splat)(0);
    while (m >= n) {
        /* a <- s[0] a + (s[1] + s[2] x) x^shift b clears two terms, or the last one. */
        CVA_LANES top = CVA_V(term)(q, a, m), s[3] = {lead, CVA_V(sub)(q.p, top), zero};
        long shift = cva_max(m - n - 1, 0);
        if (m > n) {
            CVA_LANES next = CVA_V(sub)(q.p, CVA_V(mul)(q, CVA_V(term)(q, a, m - 1), lead));
            s[0] = CVA_V(mul)(q, lead, lead);
            s[2] = CVA_V(mul)(q, s[1], lead);
            s[1] = CVA_V(fold)(CVA_V(add)(next, CVA_V(mul)(q, CVA_V(term)(q, b, n - 1), top)), q.p);
        }
        /* From the top, so that the next step's factors are under way while the rest is done. */
        CVA_LANES facing = CVA_V(load)(b + (n - 1) * CVA_V(width));
        for (long i = n - 1; i >= 0; i--) {
            uint32_t *row = a + (shift + i) * CVA_V(width);
            CVA_LANES below = i > 0 ? CVA_V(load)(b + (i - 1) * CVA_V(width)) : zero;
            CVA_V(store)(row, CVA_V(lazy_mul3)(q, s, CVA_V(load)(row), facing, below));
            facing = below;
        }
        for (uint32_t *row = a; row < a + shift * CVA_V(width); row += CVA_V(width))
            CVA_V(store)(row, CVA_V(lazy_mul)(q, CVA_V(load)(row), s[0]));
        factor = CVA_V(mul)(q, factor, s[0]);
        m = shift + n - 1;
    }
    return factor;
}

/* The degree of a, which is at most `bound`; -1 for zero, and -2 if the lanes disagree. */
CVA_KERNEL inline long CVA_V(common_degree)(CVA_V(modulus) q, const uint32_t *a, long bound) {
    for (; bound >= 0; bound--) {
        unsigned zeros = CVA_V(zeros)(CVA_V(term)(q, a, bound));
        if (zeros != (1U << CVA_V(width)) - 1)
            return zeros ? -2 : bound;
    }
    return -1;
}

/* If a mod b = r / f, of degree d, and l leads b, then s_j(a, b) = 0 for d < j < n, while for j <= d
 *     s_j(a, b) = (-1)^((m - j)(n - j)) l^(m - d) s_j(b, r) / f^(n - j),   s_d(b, r) = lc(r)^(n - d). */
CVA_KERNEL bool CVA_V(subresultants)(cva_modulus modulus, const cva_euclid_job *job, long point) {
    CVA_V(modulus) q = CVA_V(spread)(modulus);
    CVA_LANES one = CVA_V(splat)(modulus.one), numerator = one, denominator = one, factors = one;
    long m = job->m, n = job->n, negative[2] = {0, 0}; /* for even and odd j */
    uint32_t *a = job->work, *b = a + (m + 1) * CVA_V(width);
    for (long i = 0; i < m + n + 2; i++)
        CVA_V(store)(a + i * CVA_V(width), CVA_V(load)(job->values + i * job->value_stride + point));
    while (n > job->first) {
        factors = CVA_V(mul)(q, factors, CVA_V(remainder)(q, one, a, m, b, n));
        long d = CVA_V(common_degree)(q, a, n - 1);
        if (d < job->first)
            return d != -2;
        numerator = CVA_V(mul_power)(q, numerator, CVA_V(term)(q, b, n), m - d);
        denominator = CVA_V(mul_power)(q, denominator, factors, n - d);
        negative[0] ^= m & n & 1;
        negative[1] ^= ~m & ~n & 1;
        if (d < job->first + job->count) {
            CVA_LANES value = CVA_V(mul_power)(q, numerator, CVA_V(term)(q, a, d), n - d);
            long at = (d - job->first) * job->result_stride + point;
            CVA_V(store)(job->numerators + at, negative[d & 1] ? CVA_V(sub)(q.p, value) : value);
            CVA_V(store)(job->denominators + at, denominator);
        }
        uint32_t *remainder = a;
        a = b;
        b = remainder;
        m = n;
        n = d;
    }
    return true;
}
