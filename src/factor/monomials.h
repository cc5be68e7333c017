/* A set of exponent vectors, numbered in order of arrival. */
#ifndef CVA_FACTOR_MONOMIALS_H
#define CVA_FACTOR_MONOMIALS_H

#include "../base/list.h"
#include "../base/random.h"
#include "../ring/traits.h"

typedef struct cva_exponent_set {
    cva_list *keys;
    cva_list *slots; /* an open hash table, at most half full: 1 + the number of a key, or 0 */
    long vars;
} cva_exponent_set;

/* Empty, in the current scope. */
static cva_exponent_set cva_exponent_set_make(curvealg_ctx *c, long vars) {
    cva_exponent_set set = {cva_list_new(c, (size_t)vars * sizeof(uint32_t), NULL), NULL, vars};
    set.slots = cva_list_new(c, sizeof(long), NULL);
    return set;
}

/* Valid until the set grows. */
static inline const uint32_t *cva_exponent_set_at(const cva_exponent_set *set, long index) {
    return (const uint32_t *)cva_list_at(set->keys, index);
}

static inline long cva_exponents_sum(const uint32_t *exponents, long vars) {
    long sum = 0;
    for (long v = 0; v < vars; v++)
        sum += (long)exponents[v];
    return sum;
}

/* Lexicographically. */
static inline int cva_exponents_compare(const uint32_t *a, const uint32_t *b, long vars) {
    for (long v = 0; v < vars; v++)
        if (a[v] != b[v])
            return a[v] > b[v] ? 1 : -1;
    return 0;
}

/* The slot that holds the key, or that would. */
static long *cva_exponent_set_slot(const cva_exponent_set *set, const uint32_t *key) {
    long *slots = (long *)set->slots->items, mask = set->slots->len - 1;
    uint64_t hash = 0;
    for (long v = 0; v < set->vars; v++)
        hash = (hash + key[v]) * UINT64_C(0x9e3779b97f4a7c15);
    long i = (long)(cva_hash(hash) & (uint64_t)mask);
    while (slots[i] && cva_exponents_compare(cva_exponent_set_at(set, slots[i] - 1), key, set->vars) != 0)
        i = (i + 1) & mask;
    return slots + i;
}

static void cva_exponent_set_grow(curvealg_ctx *c, cva_exponent_set *set) {
    long len = cva_max(2 * set->slots->len, 4);
    cva_limit_terms(c, (double)set->keys->len);
    cva_limit_bytes(c, (double)len * (double)(set->keys->item_size + 64));
    cva_tick(c, len * set->vars);
    set->slots->len = 0;
    while (set->slots->len < len)
        cva_list_push(c, set->slots);
    for (long i = 0; i < set->keys->len; i++)
        *cva_exponent_set_slot(set, cva_exponent_set_at(set, i)) = i + 1;
}

/* The number of a key, which is added if it is new. It lies outside the set's own memory. */
static long cva_exponent_set_find(curvealg_ctx *c, cva_exponent_set *set, const uint32_t *key) {
    cva_tick(c, 4 * set->vars);
    if (2 * set->keys->len >= set->slots->len)
        cva_exponent_set_grow(c, set);
    long *slot = cva_exponent_set_slot(set, key);
    if (*slot == 0) {
        memcpy(cva_list_push(c, set->keys), key, set->keys->item_size);
        *slot = set->keys->len;
    }
    return *slot - 1;
}

static inline bool cva_exponent_set_precedes(const cva_exponent_set *set, long i, long j) {
    return cva_exponents_compare(cva_exponent_set_at(set, i), cva_exponent_set_at(set, j), set->vars) > 0;
}

/* A list of longs serves as a binary heap of keys' numbers, with the greatest key first. */
static void cva_exponent_queue_push(curvealg_ctx *c, cva_list *queue, const cva_exponent_set *set,
                                    long index) {
    cva_list_push(c, queue);
    long *heap = (long *)queue->items, i = queue->len - 1;
    for (; i > 0 && cva_exponent_set_precedes(set, index, heap[(i - 1) / 2]); i = (i - 1) / 2)
        heap[i] = heap[(i - 1) / 2];
    heap[i] = index;
}

static long cva_exponent_queue_pop(cva_list *queue, const cva_exponent_set *set) {
    long *heap = (long *)queue->items, greatest = heap[0], last = heap[--queue->len], i = 0;
    for (long child = 1; child < queue->len; i = child, child = 2 * i + 1) {
        child += child + 1 < queue->len && cva_exponent_set_precedes(set, heap[child + 1], heap[child]);
        if (!cva_exponent_set_precedes(set, heap[child], last))
            break;
        heap[i] = heap[child];
    }
    heap[i] = last;
    return greatest;
}

#endif
