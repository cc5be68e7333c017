/* Size limits. A size is predicted, as a double that cannot overflow, before anything is built. */
#ifndef CVA_BASE_LIMITS_H
#define CVA_BASE_LIMITS_H

#include "heap.h"

/* With no budget, one predicted result may still not pass this size. */
static const double CVA_DEFAULT_RESULT_BYTES = 1024.0 * 1024 * 1024;

static void cva_limit_degree(curvealg_ctx *c, double degree) {
    if (degree > (double)c->options.max_degree)
        cva_fail(c, CURVEALG_TOO_LARGE, "a degree would pass the limit of %zu", c->options.max_degree);
}

CVA_NOINLINE static void cva_limit_terms(curvealg_ctx *c, double terms) {
    if (terms > (double)c->options.max_terms)
        cva_fail(c, CURVEALG_TOO_LARGE, "a polynomial would pass the limit of %zu terms",
                 c->options.max_terms);
}

CVA_NOINLINE static void cva_limit_bits(curvealg_ctx *c, double bits) {
    if (bits > (double)c->options.max_bits)
        cva_fail(c, CURVEALG_TOO_LARGE, "a number would pass the limit of %zu bits", c->options.max_bits);
}

/* For a finite number from the host, whose exponent range may be wider than the library's. */
static void cva_limit_mpfr(curvealg_ctx *c, mpfr_srcptr x) {
    long exp = mpfr_zero_p(x) ? 0 : labs(mpfr_get_exp(x));
    cva_limit_bits(c, (double)exp);
    if (exp >= mpfr_get_emax())
        cva_fail(c, CURVEALG_TOO_LARGE, "a number's exponent is out of range");
}

/* Call before GMP or MPFR allocate about this much: they abort when memory runs out. */
CVA_NOINLINE static void cva_limit_bytes(curvealg_ctx *c, double bytes) {
    if (c->options.max_memory == SIZE_MAX) {
        if (bytes > CVA_DEFAULT_RESULT_BYTES)
            cva_fail(c, CURVEALG_TOO_LARGE, "a result would pass 1 GB; a memory budget raises this limit");
        return;
    }
    cva_heap_lock(c);
    size_t room = c->options.max_memory - c->heap->used;
    cva_heap_unlock(c);
    if (bytes > (double)room)
        cva_fail_budget(c);
}

/* Call before building `count` numbers of `bits` bits each. */
CVA_NOINLINE static void cva_limit_numbers(curvealg_ctx *c, double count, double bits) {
    cva_limit_bits(c, bits);
    cva_limit_bytes(c, count * (bits / 8 + 32));
}

#endif
