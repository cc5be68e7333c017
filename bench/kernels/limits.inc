/* What the machine can do at most, for the instruction set of CVA_V. Each loop keeps CHAINS independent
 * values in registers, and returns the units of work that it did. */

CVA_KERNEL double CVA_V(limit_of_products)(workload *w) {
    CVA_V(modulus) q = CVA_V(spread)(w->k.m);
    CVA_V(lanes) x[CHAINS], factor = CVA_V(load)(w->b);
    EACH_CHAIN x[i] = CVA_V(load)(w->a + i * CVA_V(width));
    for (int turn = 0; turn < TURNS; turn++) {
        EACH_CHAIN x[i] = CVA_V(lazy_mul)(q, x[i], factor);
    }
    EACH_CHAIN CVA_V(store)(w->r + i * CVA_V(width), x[i]);
    return (double)TURNS * CHAINS * CVA_V(width);
}

CVA_KERNEL double CVA_V(limit_of_multiplications)(workload *w) {
    CVA_V(words) x[CHAINS], factor = CVA_V(digits)(w->digits, 0);
    EACH_CHAIN x[i] = CVA_V(digits)(w->digits + i, 0);
    for (int turn = 0; turn < TURNS; turn++) {
        EACH_CHAIN x[i] = CVA_V(digit_mul)(x[i], factor) + factor;
    }
    EACH_CHAIN memcpy(w->r + i * CVA_MAX_LANES, x + i, sizeof factor);
    return (double)TURNS * CHAINS * sizeof factor / sizeof(uint64_t);
}

CVA_KERNEL double CVA_V(limit_of_flops)(workload *w) {
    CVA_V(reals) x[CHAINS], factor = CVA_V(fetch)(w->equation.noise);
    EACH_CHAIN x[i] = CVA_V(fetch)(w->equation.nodes.re + i);
    for (int turn = 0; turn < TURNS; turn++) {
        EACH_CHAIN x[i] = CVA_V(times)(x[i], factor) + factor;
    }
    EACH_CHAIN memcpy(w->r + i * CVA_MAX_LANES, x + i, sizeof factor);
    return 2.0 * TURNS * CHAINS * sizeof factor / sizeof(double);
}

/* The exception: it adds to words in the first cache, and counts the bytes that it rewrites. */
CVA_KERNEL double CVA_V(limit_of_bytes)(workload *w) {
    const CVA_V(lanes) one = CVA_V(splat)(1);
    for (uint32_t *at = w->r; at < w->r + ROW - ROW % (CHAINS * CVA_MAX_LANES); at += CHAINS * CVA_V(width)) {
        EACH_CHAIN CVA_V(store)(at + i * CVA_V(width), CVA_V(add)(CVA_V(load)(at + i * CVA_V(width)), one));
    }
    return (double)sizeof(uint32_t) * (ROW - ROW % (CHAINS * CVA_MAX_LANES));
}

static loop *const CVA_V(limits)[] = {CVA_V(limit_of_products), CVA_V(limit_of_multiplications),
                                      CVA_V(limit_of_flops), CVA_V(limit_of_bytes)};

#undef CVA_KERNEL
#undef CVA_V
