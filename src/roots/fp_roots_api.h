/* The public roots in a prime field. */
#ifndef CVA_ROOTS_FP_ROOTS_API_H
#define CVA_ROOTS_FP_ROOTS_API_H

#include "../poly/named_dense.h"
#include "fp_roots.h"

struct curvealg_modular_roots {
    cva_fp_root *roots;
    long count;
};

static void cva_modular_roots(curvealg_ctx *c, curvealg_modular_roots **result, const curvealg_poly *f,
                              uint64_t p) {
    cva_require(c, result, "roots");
    if (p == 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the modulus 0 is not prime");
    cva_check_modulus(c, p);
    long variable = cva_poly_sole_variable(c, f);
    cva_fp_ring k = cva_fp_ring_make(c, p);
    cva_fp_poly *image = cva_fp_polys_new(&k, 1);
    for (long i = 0; i < cva_mpoly_len(f->sparse); i++) {
        cva_fp a = cva_fp_of_q(&k, cva_mpoly_coefficient(f->sparse, i));
        if (a != 0)
            cva_fp_poly_set_coefficient(&k, image, cva_mpoly_exponent(f->sparse, i, variable), &a);
    }
    if (image->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the polynomial is zero modulo %llu, so every residue is a root",
                 (unsigned long long)p);
    cva_fp_root *found = CVA_SCRATCH(c, cva_fp_root, image->len);
    long count = cva_fp_poly_roots(&k, found, image);
    curvealg_modular_roots *roots =
        (curvealg_modular_roots *)cva_object_new(c, sizeof(curvealg_modular_roots));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(roots));
    roots->roots =
        (cva_fp_root *)memcpy(CVA_SCRATCH(c, cva_fp_root, count), found, (size_t)count * sizeof *found);
    roots->count = count;
    cva_use_pool(c, previous);
    *result = roots;
}

CURVEALG_API curvealg_status curvealg_modular_roots_compute(curvealg_ctx *ctx, curvealg_modular_roots **roots,
                                                            const curvealg_poly *f, uint64_t p,
                                                            const curvealg_modular_roots_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_modular_roots(ctx, roots, f, p));
}

CURVEALG_API size_t curvealg_modular_roots_count(const curvealg_modular_roots *roots) {
    return roots ? (size_t)roots->count : 0;
}

CURVEALG_API uint64_t curvealg_modular_roots_at(const curvealg_modular_roots *roots, size_t index) {
    return index < curvealg_modular_roots_count(roots) ? roots->roots[index].value : 0;
}

CURVEALG_API size_t curvealg_modular_roots_multiplicity(const curvealg_modular_roots *roots, size_t index) {
    return index < curvealg_modular_roots_count(roots) ? (size_t)roots->roots[index].multiplicity : 0;
}

#endif
