/* Permutations, their orbits, and the exact order of the group that they generate. A permutation sends i to
 * p[i], and products read from left to right. */
#ifndef CVA_MONODROMY_PERMUTATION_H
#define CVA_MONODROMY_PERMUTATION_H

#include "../base/list.h"
#include "../base/random.h"
#include "../ring/z.h"

/* The identity, in the current scope. */
static size_t *cva_perm_new(curvealg_ctx *c, long n) {
    size_t *p = CVA_SCRATCH(c, size_t, n);
    for (long i = 0; i < n; i++)
        p[i] = (size_t)i;
    return p;
}

/* r = a b, with r not b. */
static void cva_perm_mul(size_t *r, const size_t *a, const size_t *b, long n) {
    for (long i = 0; i < n; i++)
        r[i] = b[a[i]];
}

/* r = 1 / a, with r not a. */
static void cva_perm_invert(size_t *r, const size_t *a, long n) {
    for (long i = 0; i < n; i++)
        r[a[i]] = (size_t)i;
}

/* The number of points that p moves. */
static long cva_perm_moved(const size_t *p, long n) {
    long moved = 0;
    for (long i = 0; i < n; i++)
        moved += p[i] != (size_t)i;
    return moved;
}

typedef struct cva_perm_group {
    const size_t *const *generators;
    long count, n;
} cva_perm_group;

/* Numbers the orbits by their least points, and returns how many there are. */
static long cva_perm_orbits(curvealg_ctx *c, size_t *orbit_of, cva_perm_group group) {
    cva_mark scope = cva_enter(c);
    size_t *pending = CVA_SCRATCH(c, size_t, group.n), orbits = 0;
    bool *seen = CVA_NEW(c, bool, group.n);
    for (long least = 0; least < group.n; least++) {
        if (seen[least])
            continue;
        seen[least] = true;
        pending[0] = (size_t)least;
        for (long waiting = 1; waiting > 0;) {
            size_t point = pending[--waiting];
            orbit_of[point] = orbits;
            cva_tick(c, group.count);
            for (long g = 0; g < group.count; g++) {
                size_t image = group.generators[g][point];
                if (!seen[image])
                    pending[waiting++] = image;
                seen[image] = true;
            }
        }
        orbits++;
    }
    cva_leave(c, scope);
    return (long)orbits;
}

static long cva_perm_cycle_length(const size_t *p, size_t point) {
    long length = 1;
    for (size_t i = p[point]; i != point; i = p[i])
        length++;
    return length;
}

static bool cva_perm_is_odd(const size_t *p, long n) {
    bool odd = false;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < i; j++)
            odd ^= p[j] > p[i];
    return odd;
}

/* Looks in a transitive group for a cycle of prime length p with n / 2 < p < n - 2. A power of its element is
 * a p-cycle, so the group is primitive, and by Jordan's theorem it holds the alternating group. False proves
 * nothing. */
static bool cva_perm_plainly_giant(curvealg_ctx *c, cva_perm_group group) {
    enum { TRIES = 400 };
    long n = group.n;
    size_t *element = cva_perm_new(c, n);
    for (int turn = 0; turn < TRIES && n >= 8; turn++) {
        cva_tick(c, n * group.count);
        for (long g = 0; g < group.count; g++)
            if (cva_random(c) & 1)
                cva_perm_mul(element, element, group.generators[g], n);
        long length = cva_perm_cycle_length(element, (size_t)cva_random_below(c, (uint64_t)n)), divisor = 2;
        while (divisor < length && length % divisor != 0)
            divisor++;
        if (divisor == length && 2 * length > n && length < n - 2)
            return true;
    }
    return false;
}

/* Level k of a stabilizer chain: the subgroup that fixes every point below k. */
typedef struct cva_perm_level {
    cva_list *generators; /* of size_t * */
    size_t **returns; /* for each point in the orbit of k, an element that sends it to k; otherwise NULL */
    long *applied;    /* how many generators have been tried on each point */
    long orbit_size;
} cva_perm_level;

/* Whether g, which fixes the points below `first`, is in that level, if it is complete. Uses up g. */
static bool cva_perm_sifts(curvealg_ctx *c, const cva_perm_level *levels, size_t *g, long first, long n) {
    for (long k = first; k < n; k++) {
        if (g[k] == (size_t)k)
            continue;
        if (!levels[k].returns[g[k]])
            return false;
        cva_tick(c, n);
        cva_perm_mul(g, g, levels[k].returns[g[k]], n);
    }
    return true;
}

/* Makes g a generator of level k, unless it is a member. Returns whether it is new. */
static bool cva_perm_offer(curvealg_ctx *c, cva_perm_level *levels, const size_t *g, size_t *work, long k,
                           long n) {
    memcpy(work, g, (size_t)n * sizeof *g);
    if (cva_perm_sifts(c, levels, work, k, n))
        return false;
    size_t *copy = (size_t *)memcpy(CVA_SCRATCH(c, size_t, n), g, (size_t)n * sizeof *g);
    *(size_t **)cva_list_push(c, levels[k].generators) = copy;
    return true;
}

/* Tries one more generator of level k on one point of its orbit. That gives a new point, or one of Schreier's
 * generators of the next level. Returns the level to work on next; all beyond it are complete. */
static long cva_perm_extend(curvealg_ctx *c, cva_perm_level *levels, size_t *work, long k, long n) {
    cva_perm_level *level = levels + k;
    long point = k;
    while (point < n && (!level->returns[point] || level->applied[point] == level->generators->len))
        point++;
    if (point == n)
        return k - 1;
    const size_t *g = *(size_t **)cva_list_at(level->generators, level->applied[point]++);
    const size_t *before = level->returns[point];
    size_t *after = level->returns[g[point]];
    cva_tick(c, 2 * n);
    if (!after) {
        after = level->returns[g[point]] = CVA_SCRATCH(c, size_t, n);
        for (long i = 0; i < n; i++)
            after[g[i]] = before[i];
        level->orbit_size++;
        return k;
    }
    for (long i = 0; i < n; i++)
        work[before[i]] = after[g[i]];
    return k + cva_perm_offer(c, levels, work, work + n, k + 1, n);
}

/* The deterministic Schreier-Sims algorithm, in Knuth's form. */
static void cva_perm_order_by_chain(curvealg_ctx *c, cva_z *order, cva_perm_group group) {
    long n = group.n;
    cva_perm_level *levels = CVA_NEW(c, cva_perm_level, n);
    size_t *identity = cva_perm_new(c, n), *work = CVA_SCRATCH(c, size_t, 2 * n);
    for (long k = 0; k < n; k++) {
        levels[k].generators = cva_list_new(c, sizeof(size_t *), NULL);
        levels[k].returns = CVA_NEW(c, size_t *, n);
        levels[k].applied = CVA_NEW(c, long, n);
        levels[k].returns[k] = identity;
        levels[k].orbit_size = 1;
    }
    for (long g = 0; g < group.count; g++)
        if (cva_perm_offer(c, levels, group.generators[g], work, 0, n))
            for (long k = 0; k >= 0;)
                k = cva_perm_extend(c, levels, work, k, n);
    mpz_set_ui(order, 1);
    for (long k = 0; k < n; k++)
        mpz_mul_ui(order, order, (unsigned long)levels[k].orbit_size);
}

/* Sets the order, and says what the group is. */
static curvealg_group_kind cva_perm_order(curvealg_ctx *c, cva_z *order, cva_perm_group group) {
    cva_mark scope = cva_enter(c);
    cva_z *all = cva_z_vec(c, 1);
    mpz_fac_ui(all, (unsigned long)group.n);
    if (cva_perm_orbits(c, CVA_SCRATCH(c, size_t, group.n), group) == 1 && cva_perm_plainly_giant(c, group)) {
        bool odd = false;
        for (long g = 0; g < group.count && !odd; g++) {
            cva_tick(c, group.n * group.n / 2);
            odd = cva_perm_is_odd(group.generators[g], group.n);
        }
        mpz_tdiv_q_2exp(order, all, !odd);
    } else {
        cva_perm_order_by_chain(c, order, group);
    }
    mpz_divexact(all, all, order);
    curvealg_group_kind kind = CURVEALG_GROUP_OTHER;
    if (mpz_cmp_ui(all, 1) == 0)
        kind = CURVEALG_GROUP_SYMMETRIC;
    else if (mpz_cmp_ui(all, 2) == 0 && group.n > 2)
        kind = CURVEALG_GROUP_ALTERNATING;
    cva_leave(c, scope);
    return kind;
}

#endif
