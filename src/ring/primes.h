/* Primality of words, and the sequence of primes that multi-modular algorithms use. */
#ifndef CVA_RING_PRIMES_H
#define CVA_RING_PRIMES_H

#include "fp.h"
#include "montgomery.h"

/* Each prime of the sequence lies between 2^29 and 2^30. */
enum { CVA_PRIME_BITS = 29, CVA_MAX_TWO_ADICITY = 24 };

/* Miller and Rabin's test of the odd modulus of k. */
static bool cva_is_strong_probable_prime(cva_fp_ring *k, cva_fp base) {
    uint64_t odd = k->p - 1;
    int twos = 0;
    for (; odd % 2 == 0; odd /= 2)
        twos++;
    cva_fp power = 0;
    cva_fp_pow(k, &power, &base, odd);
    if (power == 1)
        return true;
    for (; twos > 1 && power != k->p - 1; twos--)
        power = cva_fp_product(k, power, power);
    return power == k->p - 1;
}

/* Exact: no composite below 2^64 passes these twelve bases (Sorenson and Webster). */
static bool cva_is_prime(curvealg_ctx *c, uint64_t n) {
    static const unsigned char bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    for (size_t i = 0; i < sizeof bases; i++)
        if (n < 2 || n % bases[i] == 0)
            return n == bases[i];
    cva_fp_ring k = cva_fp_ring_make(c, n);
    for (size_t i = 0; i < sizeof bases; i++)
        if (!cva_is_strong_probable_prime(&k, bases[i]))
            return false;
    return true;
}

/* Decides whether candidate->p is prime, and if so sets its root. The same powers serve both ends: a base
 * that needs every squaring to reach -1 yields a root of full order. No composite below 3.2e9 passes the
 * bases 2, 3, 5 and 7 (Pomerance, Selfridge and Wagstaff). */
static bool cva_prime_certify(cva_prime *candidate) {
    uint32_t p = candidate->p;
    if (p % 3 == 0 || p % 5 == 0 || p % 7 == 0 || p % 11 == 0 || p % 13 == 0 || p % 17 == 0 || p % 19 == 0)
        return false;
    cva_modulus m = cva_modulus_make(p);
    candidate->root = 0;
    for (uint32_t base = 2; base <= 7 || !candidate->root; base += 1 + base % 2) {
        uint32_t start = cva_mont_pow(m, cva_mont_from_word(m, base), p >> candidate->two_adicity);
        uint32_t power = start;
        int squarings = 0;
        for (; start != m.one && power != p - m.one; power = cva_mont_mul(m, power, power))
            if (++squarings == candidate->two_adicity)
                return false;
        if (power != m.one && squarings == candidate->two_adicity - 1)
            candidate->root = start;
    }
    return true;
}

/* The sequence falls in two-adicity, so that early primes allow long transforms, and then in size. */
static cva_prime cva_prime_after(curvealg_ctx *c, cva_prime prime) {
    do {
        prime.p -= (uint32_t)2 << prime.two_adicity;
        if (prime.p >> CVA_PRIME_BITS == 0) {
            if (--prime.two_adicity == 0)
                cva_fail(c, CURVEALG_TOO_LARGE, "the job needs more word-size primes than there are");
            prime.p = ((uint32_t)1 << 30) - ((uint32_t)1 << prime.two_adicity) + 1;
        }
        cva_tick(c, 100);
    } while (!cva_prime_certify(&prime));
    return prime;
}

static cva_prime cva_nth_prime(curvealg_ctx *c, long index) {
    static const cva_prime start = {(1 << 30) + (1 << CVA_MAX_TWO_ADICITY) + 1, 0, CVA_MAX_TWO_ADICITY};
    while (c->prime_count <= index) {
        if (c->prime_count == c->prime_capacity)
            c->primes = (cva_prime *)cva_heap_grow(c, c->primes, &c->prime_capacity, index + 8, sizeof start);
        c->primes[c->prime_count] =
            cva_prime_after(c, c->prime_count ? c->primes[c->prime_count - 1] : start);
        c->prime_count++;
    }
    return c->primes[index];
}

#endif
