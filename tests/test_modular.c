/* Word-size arithmetic: primes, the vector kernels, transforms, and the way to residues and back. */
#define CURVEALG_STATIC
#include "internal.h"
#include "samples.h"

static void primality_is_exact(curvealg_ctx *c) {
    /* The least strong pseudoprimes to the first 1, 2, 3, 4, 5, 6, 8 and 11 prime bases. */
    static const uint64_t impostors[] = {2047,          1373653,       25326001,        3215031751,
                                         2152302898747, 3474749660383, 341550071728321, 3825123056546413051};
    cva_z *n = cva_z_vec(c, 1);
    for (size_t i = 0; i < sizeof impostors / sizeof *impostors; i++)
        CHECK(!cva_is_prime(c, impostors[i]));
    for (uint64_t i = 0; i < 9000; i++) {
        uint64_t word = i < 3000 ? i : i < 6000 ? UINT64_MAX - (i - 3000) : cva_random(c) >> i % 40;
        cva_mpz_set_u64(n, word);
        CHECK(cva_is_prime(c, word) == (mpz_probab_prime_p(n, 30) != 0));
    }
}

static void the_sequence_has_distinct_primes_and_their_roots(curvealg_ctx *c) {
    for (long i = 0; i < 3000; i++) {
        cva_prime prime = cva_nth_prime(c, i), before = cva_nth_prime(c, cva_max(i - 1, 0));
        cva_modulus m = cva_modulus_make(prime.p);
        CHECK(cva_is_prime(c, prime.p) && prime.p >> CVA_PRIME_BITS == 1);
        CHECK((prime.p - 1) % ((uint32_t)2 << prime.two_adicity) == (uint32_t)1 << prime.two_adicity);
        CHECK(cva_mont_pow(m, prime.root, (uint32_t)1 << (prime.two_adicity - 1)) == prime.p - m.one);
        CHECK(i == 0 || prime.two_adicity < before.two_adicity || prime.p < before.p);
    }
}

static void two_words_reduce_by_any_modulus(curvealg_ctx *c) {
    cva_z *n = cva_z_vec(c, 2), *modulus = n + 1;
    for (int turn = 0; turn < 20000; turn++) {
        sample_integer(c, modulus, sample_between(c, 2, 64));
        mpz_abs(modulus, modulus);
        if (mpz_cmp_ui(modulus, 2) < 0)
            continue;
        cva_fp_ring k = cva_fp_ring_make(c, cva_mpz_get_u64(modulus));
        cva_fp residue = 0;
        sample_integer(c, n, sample_between(c, 0, 200));
        cva_fp_set_mpz(&k, &residue, n);
        mpz_mod(n, n, modulus);
        CHECK(residue == cva_mpz_get_u64(n));
    }
}

/* Words below `bound`. Half of the rows lean to the extremes, which test the lazy reductions. */
static uint32_t *sample_row(curvealg_ctx *c, long len, uint64_t bound) {
    uint32_t *row = CVA_SCRATCH(c, uint32_t, len);
    bool extreme = cva_random(c) & 1;
    for (long i = 0; i < len; i++)
        row[i] = (uint32_t)(!extreme ? cva_random_below(c, bound) : cva_random(c) % 8 ? bound - 1 : 0);
    return row;
}

static bool rows_equal(const uint32_t *a, const uint32_t *b, long len) {
    return memcmp(a, b, (size_t)len * sizeof *a) == 0;
}

/* Runs a check, for each size from 0 on, at each instruction set that the machine has. The primes are the
 * greatest below 2^30, where the kernels' bounds are tightest, and the start of the sequence. */
static void at_each_level(curvealg_ctx *c, void (*check)(cva_f30_ring *, long), long sizes) {
    const cva_prime top = {(1 << 30) + (1 << 14) + 1, 0, 14};
    const curvealg_simd widest = c->options.simd;
    for (int level = CURVEALG_SIMD_PORTABLE; level <= (int)widest; level++) {
        c->options.simd = (curvealg_simd)level;
        for (long size = 0; size < 2 * sizes; size++) {
            cva_mark scope = cva_enter(c);
            cva_f30_ring k = cva_f30_ring_make(c, size % 2 ? cva_prime_after(c, top) : cva_nth_prime(c, 0));
            CHECK((k.kernels->width == 1) == (level == CURVEALG_SIMD_PORTABLE));
            check(&k, size / 2);
            cva_leave(c, scope);
        }
    }
}

static void check_rows(cva_f30_ring *k, long len) {
    const cva_modulus m = k->m;
    uint32_t *a = sample_row(k->ctx, len, m.p), *b = sample_row(k->ctx, len + 1, m.p);
    uint32_t *words = sample_row(k->ctx, len, UINT64_C(1) << 32), *s = sample_row(k->ctx, 3, m.p);
    uint32_t *product = CVA_SCRATCH(k->ctx, uint32_t, 3 * len), *scaled = product + len, *sum = scaled + len;
    k->kernels->mul(m, product, a, b, len);
    k->kernels->scale(m, scaled, words, s[0], len);
    k->kernels->addmul(m, sum, a, words, s[0], len);
    for (long i = 0; i < len; i++) {
        CHECK((uint64_t)product[i] * m.one % m.p == (uint64_t)a[i] * b[i] % m.p && product[i] < m.p);
        CHECK((uint64_t)scaled[i] * m.one % m.p == (uint64_t)words[i] * s[0] % m.p && scaled[i] < m.p);
        CHECK(sum[i] == (a[i] + scaled[i]) % m.p);
        sum[i] =
            (cva_mont_mul(m, s[0], a[i]) + cva_mont_mul(m, s[1], b[i + 1]) + cva_mont_mul(m, s[2], b[i])) %
            m.p;
    }
    k->kernels->eliminate(m, a, b, s, len);
    CHECK(rows_equal(a, sum, len));
}

static void check_combination(cva_f30_ring *k, long count) {
    const long len = 2L * CVA_MAX_LANES;
    uint32_t *rows = sample_row(k->ctx, count * len, 1 << 30), *scalars = sample_row(k->ctx, count, k->m.p);
    uint32_t *r = CVA_NEW(k->ctx, uint32_t, 2 * len), *expected = r + len;
    k->kernels->combine(k->m, r, rows, scalars, count, len);
    for (long j = 0; j < count; j++)
        cva_portable_row_addmul(k->m, expected, expected, rows + j * len, scalars[j], len);
    CHECK(rows_equal(r, expected, len));
}

static void row_kernels_follow_their_definitions(curvealg_ctx *c) {
    at_each_level(c, check_rows, 70);
    at_each_level(c, check_combination, 40);
}

/* Leaves 2b and 2b + 1 are the values at roots[b] and its negative. */
static void check_transform(cva_f30_ring *k, long step) {
    long count = CVA_MIN_TRANSFORM * (step < 20 ? step + 1 : 11 * step - 200);
    long len = step % 3 ? count : sample_between(k->ctx, 1, count);
    cva_ntt ntt = cva_ntt_make(k, count);
    cva_f30_poly f = {sample_row(k->ctx, len, k->m.p), len, len};
    cva_f30 *values = cva_ntt_evaluate(&ntt, f.coeffs, len, count), value = 0;
    for (long leaf = 0; leaf < count; leaf += 1 + count / 100) {
        cva_f30 x = leaf % 2 ? k->m.p - ntt.roots[leaf / 2] : ntt.roots[leaf / 2];
        cva_f30_poly_evaluate(k, &value, &f, &x);
        CHECK(values[leaf] == value);
    }
    cva_f30_ring portable = *k;
    portable.kernels = &cva_portable_kernels;
    cva_ntt twin = cva_ntt_make(&portable, count);
    CHECK(rows_equal(values, cva_ntt_evaluate(&twin, f.coeffs, len, count), count));
    cva_ntt_interpolate(&ntt, values, count);
    CHECK(rows_equal(values, f.coeffs, len));
    for (long i = len; i < count; i++)
        CHECK(values[i] == 0);
}

static void transforms_evaluate_and_interpolate(curvealg_ctx *c) {
    at_each_level(c, check_transform, 44);
}

/* Where a vector kernel answers, it gives its twin's words. Extreme rows make the lanes disagree. */
static void check_euclid(cva_f30_ring *k, long size) {
    const long width = k->kernels->width, n = 1 + size % 9, m = n + size % 4, rows = m + n + 2;
    uint32_t *values = sample_row(k->ctx, rows * width, k->m.p);
    uint32_t *fast = CVA_NEW(k->ctx, uint32_t, 4 * n * width), *slow = fast + 2 * n * width;
    for (long lane = 0; lane < width; lane++)
        values[m * width + lane] = values[(rows - 1) * width + lane] = k->m.p - 1 - (uint32_t)lane;
    cva_euclid_job job = {m, n, 0, n, values, width, fast, fast + n * width, width, NULL};
    job.work = CVA_SCRATCH(k->ctx, uint32_t, rows * CVA_MAX_LANES);
    bool answered = k->kernels->subresultants(k->m, &job, 0), same_degrees = true;
    job.numerators = slow;
    job.denominators = slow + n * width;
    for (long lane = 0; lane < width; lane++)
        CHECK(cva_portable_subresultants(k->m, &job, lane));
    for (long i = 0; i < n * width; i++)
        same_degrees &= (slow[i] == 0) == (slow[i - i % width] == 0);
    CHECK(answered == same_degrees);
    CHECK(!answered || rows_equal(fast, slow, 2 * n * width));
}

static void euclid_runs_alike_in_all_lanes(curvealg_ctx *c) {
    at_each_level(c, check_euclid, 150);
}

static void check_round_trip(cva_f30_ring *first, long step) {
    curvealg_ctx *c = first->ctx;
    long count = 1 + step * step, len = sample_between(c, 1, 40), bits = count * CVA_PRIME_BITS - 1;
    cva_z *numbers = cva_z_vec(c, 2 * len), *lifted = numbers + len;
    cva_prime *primes = CVA_SCRATCH(c, cva_prime, count);
    cva_f30 **rows = CVA_SCRATCH(c, cva_f30 *, count), residue = 0;
    cva_digits digits = cva_digits_new(c, len, bits);
    for (long i = 0; i < len; i++) {
        sample_integer(c, numbers + i, i % 2 ? sample_between(c, 0, bits) : bits);
        cva_digits_set(&digits, i, numbers + i);
    }
    for (long j = 0; j < count; j++) {
        cva_f30_ring k = cva_f30_ring_make(c, primes[j] = cva_nth_prime(c, j));
        rows[j] = CVA_SCRATCH(c, cva_f30, digits.width);
        cva_digits_reduce(&k, rows[j], &digits);
        cva_f30_set_mpz(&k, &residue, numbers + j % len);
        CHECK(rows[j][j % len] == residue);
    }
    CHECK(cva_crt_reconstruct(c, lifted, len, primes, rows, count) > bits);
    for (long i = 0; i < len; i++)
        CHECK(mpz_cmp(lifted + i, numbers + i) == 0);
}

static void integers_return_from_their_residues(curvealg_ctx *c) {
    at_each_level(c, check_round_trip, 18);
}

/* The integers are shorter and longer than the product of the primes, and of either sign. */
static void long_integers_descend_the_product_tree(curvealg_ctx *c) {
    enum { LEN = 19 };
    static const long counts[] = {1, CVA_REMAINDER_GROUP, 3 * CVA_REMAINDER_GROUP + 7};
    cva_z *numbers = cva_z_vec(c, LEN);
    const cva_z *values[LEN];
    for (long i = 0; i < LEN; i++) {
        cva_random_mpz(c, numbers + i, 200 * i * i);
        mpz_mul_si(numbers + i, numbers + i, i % 2 ? -1 : 1);
        values[i] = numbers + i;
    }
    cva_nth_prime(c, counts[2]);
    for (int trial = 0; trial < 3; trial++) {
        const cva_digits *tables = cva_digits_for_primes(c, values, LEN, c->primes, counts[trial]);
        cva_f30 *row = CVA_SCRATCH(c, cva_f30, tables->width), expected = 0;
        for (long j = 0; j < counts[trial]; j++) {
            cva_f30_ring k = cva_f30_ring_make(c, c->primes[j]);
            CHECK(tables[j].count <= CVA_REMAINDER_GROUP + 1);
            cva_digits_reduce(&k, row, tables + j);
            cva_f30_set_mpz(&k, &expected, numbers + j % LEN);
            CHECK(row[j % LEN] == expected);
        }
    }
}

/* Coefficients of the greatest size fill the fields of Kronecker's substitution to the brim. */
static void extreme_products_fit(curvealg_ctx *c) {
    enum { LEN = 64 };
    cva_z *a = cva_z_vec(c, 6L * LEN), *b = a + LEN, *fast = b + LEN, *slow = fast + 2L * LEN;
    for (long bits = 1; bits < 140; bits++) {
        for (long i = 0; i < 2L * LEN; i++) {
            mpz_set_ui(a + i, 0);
            mpz_setbit(a + i, (mp_bitcnt_t)(bits + (i >= LEN)) / 2);
            mpz_sub_ui(a + i, a + i, 1);
            mpz_mul_si(a + i, a + i, (bits % 3 == 0 && i % 2) || (bits % 3 == 1 && i < LEN) ? -1 : 1);
        }
        cva_z_vec_mullow(c, fast, a, LEN, b, LEN, 2 * LEN - 1);
        cva_z_vec_mullow_classical(c, slow, a, LEN, b, LEN, 2 * LEN - 1);
        for (long i = 0; i < 2 * LEN - 1; i++)
            CHECK(mpz_cmp(fast + i, slow + i) == 0);
    }
}

int main(void) {
    static const test_case tests[] = {TEST(primality_is_exact),
                                      TEST(the_sequence_has_distinct_primes_and_their_roots),
                                      TEST(two_words_reduce_by_any_modulus),
                                      TEST(row_kernels_follow_their_definitions),
                                      TEST(transforms_evaluate_and_interpolate),
                                      TEST(euclid_runs_alike_in_all_lanes),
                                      TEST(long_integers_descend_the_product_tree),
                                      TEST(integers_return_from_their_residues),
                                      TEST(extreme_products_fit)};
    return RUN_TESTS(tests);
}
