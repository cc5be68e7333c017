/* The extension backends, and the lattices that recombination rests on. */
#define CURVEALG_STATIC
#include "internal.h"
#include "samples.h"

static void cva_fq_sample(cva_fq_ring *k, cva_fq *r) {
    cva_fp_poly_random(k->base, r, k->degree);
}

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "laws/ring.inc"
#include "laws/poly.inc"
#include "laws/gcd.inc"
#undef CVA_R
#undef CVA_T

static void finite_fields(curvealg_ctx *c) {
    static const uint64_t primes[] = {2, 3, UINT64_MAX - 58};
    static const long degrees[] = {13, 2, 3};
    for (int i = 0; i < 3; i++) {
        cva_fp_ring base = cva_fp_ring_make(c, primes[i]);
        cva_fq_ring *k = cva_fq_field_new(&base, degrees[i]);
        cva_fq_check_ring(k);
        cva_fq_check_poly(k, 70);
        cva_fq_check_gcd(k, 40);
    }
}

static void cva_nf_sample(cva_nf_ring *k, cva_nf *r) {
    cva_q_poly_fit(k->base, r, k->degree);
    for (long i = 0; i < k->degree; i++)
        sample_rational(k->base, r->coeffs + i, 2);
    cva_q_poly_normalize(k->base, r, k->degree);
}

#define CVA_R(name) cva_nf_##name
#define CVA_T cva_nf
#include "laws/ring.inc"
#include "laws/poly.inc"
#include "laws/gcd.inc"
#undef CVA_R
#undef CVA_T

/* t^3 = 2/3, whose root is no algebraic integer. */
static void number_fields(curvealg_ctx *c) {
    cva_q_poly *modulus = cva_q_polys_new(c, 1);
    cva_q_poly_set_si(c, modulus, 1);
    cva_q_poly_shift_up(c, modulus, modulus, 3);
    mpq_set_si(modulus->coeffs, -2, 3);
    cva_nf_ring *k = cva_nf_ring_new(c, modulus, true);
    cva_nf_check_ring(k);
    cva_nf_check_poly(k, 10);
    cva_nf_check_gcd(k, 6);
}

/* Units have inverses, nothing else does, and products distribute. */
static void unramified_rings(curvealg_ctx *c) {
    for (uint64_t p = 2; p < 8; p = cva_next_prime(c, p)) {
        cva_zm_ring *digits = cva_zm_ring_new(c, p, 200);
        cva_zq_ring *k = cva_zq_ring_above(digits, cva_fq_field_new(&digits->residue_field, 3));
        cva_zq *a = cva_zq_vec(k, 4), *b = a + 1, *r = a + 2, *t = a + 3;
        cva_z_poly *integers = cva_z_polys_new(c, 1);
        cva_fp_poly *residue = cva_fp_polys_new(&digits->residue_field, 1);
        for (int turn = 0; turn < 100; turn++) {
            for (int i = 0; i < 2; i++) {
                sample_z_poly(c, integers, 5, 210, 80);
                cva_zq_set_vec(k, a + i, integers->coeffs, integers->len);
            }
            cva_zm_poly_get_fp(digits, residue, b);
            if (!CHECK((cva_zq_div(k, r, a, b) == CURVEALG_YES) == (residue->len > 0)) || residue->len == 0)
                continue;
            cva_zq_add(k, r, r, a);
            cva_zq_mul(k, r, r, b);
            cva_zq_mul(k, t, a, b);
            cva_zq_sub(k, r, r, t);
            CHECK(cva_zm_poly_equal(digits, r, a) == CURVEALG_YES);
        }
    }
}

/* Rows of a triangular basis have their diagonal entries as Gram-Schmidt lengths. Rows at the bound must
 * stay, even if the shadows lie. */
static void pruning_is_sound(curvealg_ctx *c) {
    enum { RANK = 12, BOUND = 1000 };
    for (int turn = 0; turn < 200; turn++) {
        cva_lattice lattice = cva_lattice_make(c, RANK, RANK);
        long needed = sample_between(c, 1, RANK - 1);
        for (long i = 0; i < RANK; i++) {
            for (long j = 0; j < i; j++)
                lattice.rows[i].entries[j] = sample_between(c, -400, 400);
            lattice.rows[i].entries[i] = i < needed ? (long)BOUND : sample_between(c, 1100, 5000);
        }
        cva_lattice_triangulate(c, &lattice);
        if (turn % 2)
            lattice.rows[needed - 1].shadow[needed - 1] *= 1 + 0.01 * turn;
        cva_lattice_prune(c, &lattice, BOUND);
        CHECK(turn % 2 ? lattice.rank >= needed : lattice.rank == needed);
    }
}

/* Items i, i + 4, i + 8, ... sum to 0, and nothing else does. */
static void knapsacks_find_zero_sums(curvealg_ctx *c) {
    enum { ITEMS = 60, SUBSETS = 4, BITS = 900 };
    cva_knapsack sack = cva_knapsack_make(c, ITEMS);
    long class_of[ITEMS];
    for (long i = SUBSETS; i < ITEMS; i++) {
        cva_random_mpz(c, sack.remainders + i, BITS - 8);
        mpz_sub(sack.remainders + i % SUBSETS, sack.remainders + i % SUBSETS, sack.remainders + i);
    }
    mpz_setbit(sack.modulus, BITS);
    cva_knapsack_start_column(c, &sack, 0, false);
    while (cva_knapsack_step(c, &sack))
        CHECK(sack.lattice.rank >= SUBSETS);
    CHECK(cva_knapsack_classes(c, &sack, class_of) == SUBSETS);
    for (long i = 0; i < ITEMS; i++)
        CHECK(class_of[i] == i % SUBSETS);
}

int main(void) {
    static const test_case tests[] = {TEST(finite_fields), TEST(number_fields), TEST(unramified_rings),
                                      TEST(pruning_is_sound), TEST(knapsacks_find_zero_sums)};
    return RUN_TESTS(tests);
}
