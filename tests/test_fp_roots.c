/* Roots in prime fields, of polynomials built from chosen roots. */
#define CURVEALG_STATIC
#include "internal.h"

/* A quadratic without roots: x^2 + x + 1, or x^2 minus a non-square. */
static void rootless_quadratic(cva_fp_ring *k, cva_fp_poly *f) {
    cva_fp coeffs[3] = {1, k->p == 2, 1};
    for (cva_fp candidate = 2, symbol = 1; k->p > 2 && symbol == 1; candidate++) {
        cva_fp_pow(k, &symbol, &candidate, k->p / 2);
        coeffs[0] = k->p - candidate;
    }
    cva_fp_poly_set_vec(k, f, coeffs, 3);
}

static void chosen_roots_come_back(curvealg_ctx *c) {
    enum { MOST = 40 };
    static const uint64_t primes[] = {2, 3, 5, 101, 65521, UINT64_C(18446744073709551557)};
    for (int turn = 0; turn < 120; turn++) {
        cva_fp_ring k = cva_fp_ring_make(c, primes[turn % 6]);
        cva_fp_poly *f = cva_fp_polys_new(&k, 2), *line = f + 1;
        cva_fp_root chosen[MOST];
        long count = 0;
        rootless_quadratic(&k, f);
        cva_fp step = k.p / MOST + 2;
        for (cva_fp z = cva_random_below(c, step); z < k.p && count < turn % MOST; count++) {
            cva_fp coeffs[2] = {cva_fp_difference(&k, 0, z), 1};
            chosen[count].value = z;
            chosen[count].multiplicity = turn % 5 ? 1 : 1 + (long)cva_random_below(c, 6);
            cva_fp_poly_set_vec(&k, line, coeffs, 2);
            for (long i = 0; i < chosen[count].multiplicity; i++)
                cva_fp_poly_mul(&k, f, f, line);
            z += 1 + cva_random_below(c, step - 1);
        }
        cva_fp_root *found = CVA_NEW(c, cva_fp_root, f->len);
        if (!CHECK(cva_fp_poly_roots(&k, found, f) == count))
            continue;
        for (long i = 0; i < count; i++)
            CHECK(found[i].value == chosen[i].value && found[i].multiplicity == chosen[i].multiplicity);
    }
}

int main(void) {
    static const test_case tests[] = {TEST(chosen_roots_come_back)};
    return RUN_TESTS(tests);
}
