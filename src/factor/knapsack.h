/* Finding the subsets of n items whose sums are small, by van Hoeij's knapsack lattice, fed gradually.
 *
 * A subset is a vector u of zeros and ones. A row of the lattice is (weight u, data), with one entry of data
 * for each column of numbers so far. The invariant: every wanted subset is a vector of the lattice whose data
 * are at most n / 2 + 1 in size. Reducing and pruning keep it. So items that no row tells apart lie in the
 * same wanted subsets. */
#ifndef CVA_FACTOR_KNAPSACK_H
#define CVA_FACTOR_KNAPSACK_H

#include "../ring/z.h"
#include "lattice_prune.h"

typedef struct cva_knapsack {
    cva_lattice lattice;
    cva_pool *pools; /* the lattice lives in one of two, by the parity of its width */
    long items;
    int64_t weight;
    cva_z *remainders; /* of the last column: the digits not yet fed */
    cva_z *modulus;
    long bits_left;
} cva_knapsack;

/* With no column yet, in the current scope. */
static cva_knapsack cva_knapsack_make(curvealg_ctx *c, long items) {
    cva_knapsack sack = {cva_lattice_make(c, items, items),
                         cva_pools_new(c, 2),
                         items,
                         items / 4 + 1,
                         cva_z_vec(c, items),
                         cva_z_vec(c, 1),
                         0};
    for (long i = 0; i < items; i++)
        sack.lattice.rows[i].entries[i] = sack.weight;
    return sack;
}

/* Adds a column of zeros and, if `wraps`, a row that stands for its modulus. */
static void cva_knapsack_widen(curvealg_ctx *c, cva_knapsack *sack, bool wraps) {
    cva_lattice old = sack->lattice;
    if (old.width >= CVA_PRUNE_MAX_WIDTH)
        cva_fail(c, CURVEALG_TOO_LARGE, "recombining %ld factors needs too large a lattice", sack->items);
    cva_pool *pool = sack->pools + old.width % 2;
    cva_pool_clear(c, pool);
    cva_pool *previous = cva_use_pool(c, pool);
    sack->lattice = cva_lattice_make(c, old.rank + wraps, old.width + 1);
    cva_use_pool(c, previous);
    for (long i = 0; i < old.rank; i++)
        memcpy(sack->lattice.rows[i + wraps].entries, old.rows[i].entries,
               (size_t)old.width * sizeof(int64_t));
    if (wraps)
        sack->lattice.rows[0].entries[old.width] = 1;
}

/* Whether some row's sum of the remainders is far larger than those of wanted subsets could explain. */
static bool cva_knapsack_column_tells(curvealg_ctx *c, const cva_knapsack *sack, long sum_bits, bool wraps) {
    cva_mark scope = cva_enter(c);
    cva_z *sum = cva_z_vec(c, 2), *count = sum + 1;
    bool tells = false;
    for (long i = sack->lattice.rank - 1; i >= 0 && !tells; i--) {
        cva_z_tick(c, sack->modulus, sack->items);
        mpz_set_ui(sum, 0);
        for (long j = 0; j < sack->items; j++) {
            mpz_set_d(count, (double)sack->lattice.rows[i].entries[j]);
            mpz_addmul(sum, sack->remainders + j, count);
        }
        mpz_divexact_ui(sum, sum, (unsigned long)sack->weight);
        if (wraps)
            mpz_mod(sum, sum, sack->modulus);
        mpz_sub(count, sack->modulus, sum);
        tells = cva_min(cva_mpz_bits(sum), cva_mpz_bits(count)) > sum_bits + 12;
    }
    cva_leave(c, scope);
    return tells;
}

/* Starts on the numbers that the caller has put in sack->remainders, below sack->modulus in size. The sum
 * over a wanted subset is below 2^sum_bits in size: modulo the modulus if `wraps`, and otherwise as it
 * stands. */
static void cva_knapsack_start_column(curvealg_ctx *c, cva_knapsack *sack, long sum_bits, bool wraps) {
    enum { WORTH_FROM = 24 };
    sack->bits_left = cva_mpz_bits(sack->modulus) - 1 - sum_bits;
    if (sack->bits_left < WORTH_FROM || !cva_knapsack_column_tells(c, sack, sum_bits, wraps))
        sack->bits_left = 0;
    else
        cva_knapsack_widen(c, sack, wraps);
}

/* Shifts `bits` more bits into the last column, and returns its largest entry. That leaves the remainders at
 * most half the modulus. After b bits in all, a subset with the sum S has the entry (2^b S - the sum of its
 * remainders) / modulus, which is at most 1 + n / 2. */
static double cva_knapsack_shift(curvealg_ctx *c, cva_knapsack *sack, int bits) {
    cva_mark scope = cva_enter(c);
    cva_z *digit = cva_z_vec(c, 2), *half = digit + 1;
    int64_t *digits = CVA_SCRATCH(c, int64_t, sack->items);
    double largest = 0;
    mpz_tdiv_q_2exp(half, sack->modulus, 1);
    cva_z_tick(c, half, 4 * sack->items);
    for (long j = 0; j < sack->items; j++) {
        cva_z *rest = sack->remainders + j;
        mpz_mul_2exp(rest, rest, (mp_bitcnt_t)bits);
        mpz_add(rest, rest, half);
        mpz_fdiv_qr(digit, rest, rest, sack->modulus);
        mpz_sub(rest, rest, half);
        digits[j] = mpz_get_si(digit);
    }
    for (long i = 0; i < sack->lattice.rank; i++) {
        int64_t *row = sack->lattice.rows[i].entries, *last = row + sack->lattice.width - 1, sum = 0;
        cva_tick(c, sack->items);
        for (long j = 0; j < sack->items; j++)
            sum += row[j] * digits[j];
        *last = *last * ((int64_t)1 << bits) + sum / sack->weight;
        largest = fmax(largest, fabs((double)*last));
    }
    sack->bits_left -= bits;
    cva_leave(c, scope);
    return largest;
}

static double cva_knapsack_largest_entry(cva_knapsack *sack) {
    double largest = 0;
    for (long i = 0; i < sack->lattice.rank; i++) {
        cva_lattice_measure(&sack->lattice, sack->lattice.rows + i);
        largest = fmax(largest, sack->lattice.rows[i].size);
    }
    return largest;
}

/* Feeds the column until it outweighs the rest, then reduces and prunes. Returns false if it is used up.
 *
 * Entries start below 2^42 and the loop stops once one passes 2^46, so with 4 bits a step and fewer than 2^12
 * items nothing overflows, and the lattice's limit holds. Doubles reduce a basis whose entries are already
 * long only if it changes little, so the goal is 2^20 times the start, but beyond 2^30 only 2^4 times. */
static bool cva_knapsack_step(curvealg_ctx *c, cva_knapsack *sack) {
    enum { BITS_PER_SHIFT = 4 };
    if (sack->bits_left == 0)
        return false;
    double n = (double)sack->items, weight = (double)sack->weight, start = cva_knapsack_largest_entry(sack);
    double columns = (double)(sack->lattice.width - sack->items);
    double goal = fmax(16 * start, fmin(start * (1 << 20), 1 << 30));
    if (start > 4e12)
        cva_fail(c, CURVEALG_TOO_LARGE, "recombining %ld factors needs too large a lattice", sack->items);
    for (double largest = 0; sack->bits_left > 0 && largest < goal;)
        largest = cva_knapsack_shift(c, sack, (int)cva_min(BITS_PER_SHIFT, sack->bits_left));
    cva_lattice_reduce(c, &sack->lattice, 0.99);
    double bound = 1.001 * sqrt(weight * weight * n + columns * (n / 2 + 1) * (n / 2 + 1));
    cva_lattice_prune(c, &sack->lattice, bound);
    return true;
}

/* Numbers the distinct rows of a table in order of first appearance, and returns how many there are. */
static long cva_number_classes(curvealg_ctx *c, long *class_of, const uint64_t *table, long rows, long cols) {
    long count = 0;
    for (long i = 0; i < rows; i++) {
        long twin = 0;
        cva_tick(c, 8 * i);
        while (memcmp(table + twin * cols, table + i * cols, (size_t)cols * sizeof *table) != 0)
            twin++;
        class_of[i] = twin < i ? class_of[twin] : count++;
    }
    return count;
}

/* The same for the classes of items that no row tells apart. Each wanted subset is a union of them. */
static long cva_knapsack_classes(curvealg_ctx *c, const cva_knapsack *sack, long *class_of) {
    cva_mark scope = cva_enter(c);
    long rank = sack->lattice.rank;
    uint64_t *table = CVA_SCRATCH(c, uint64_t, sack->items * rank);
    for (long i = 0; i < rank; i++)
        for (long j = 0; j < sack->items; j++)
            table[j * rank + i] = (uint64_t)sack->lattice.rows[i].entries[j];
    long count = cva_number_classes(c, class_of, table, sack->items, rank);
    cva_leave(c, scope);
    return count;
}

#endif
