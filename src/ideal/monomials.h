/* A table of monomials under one order. Each is stored once, and is then known by its index. */
#ifndef CVA_IDEAL_MONOMIALS_H
#define CVA_IDEAL_MONOMIALS_H

#include "../base/limits.h"
#include "../base/list.h"
#include "../base/poll.h"
#include "../base/random.h"

typedef uint32_t cva_monomial;

enum { CVA_MONOMIAL_ONE = 0, CVA_MAX_TOTAL_DEGREE = 1 << 29, CVA_MAX_MONOMIALS = 1 << 29 };

static const uint32_t CVA_NO_COLUMN = UINT32_MAX;

/* Zeroed, this is grevlex. The first variable is the greatest. */
typedef struct cva_order {
    bool lex;
    long eliminated;  /* so many variables are compared first, by grevlex */
    bool homogenized; /* the total degree comes before all else, and the last variable counts only there */
} cva_order;

typedef struct cva_monomial_info {
    uint64_t key;  /* a hash that adds when monomials multiply */
    uint64_t mask; /* a divisor's bits are among those of its multiple */
    uint32_t degree;
    uint32_t column, row; /* marks for matrix.h, which leaves them 0 */
} cva_monomial_info;

typedef struct cva_monomial_slot {
    uint64_t key;
    uint32_t occupant; /* a monomial plus 1, or 0 */
} cva_monomial_slot;

/* The key reads the exponents as digits. So while every degree is below the radix, equal keys prove equal
 * monomials, and a product is found without touching an exponent. */
typedef struct cva_monomials {
    curvealg_ctx *ctx;
    long vars;
    cva_order order;
    cva_list *exponents, *info, *slots;
    int slot_bits;
    uint64_t *weights;
    uint32_t radix, top_degree;
    uint32_t *work; /* one exponent vector, for use within one operation */
} cva_monomials;

static inline long cva_monomial_count(const cva_monomials *table) {
    return table->info->len;
}

/* These two are valid until the table next grows. */
static inline const uint32_t *cva_exponents(const cva_monomials *table, cva_monomial u) {
    return (const uint32_t *)cva_list_at(table->exponents, (long)u);
}

static inline cva_monomial_info *cva_monomial_about(const cva_monomials *table, cva_monomial u) {
    return (cva_monomial_info *)table->info->items + u;
}

static inline long cva_monomial_degree(const cva_monomials *table, cva_monomial u) {
    return (long)cva_monomial_about(table, u)->degree;
}

/* ---- Exponent vectors ---- */

static inline bool cva_exponents_divide(const uint32_t *a, const uint32_t *b, long vars) {
    for (long v = 0; v < vars; v++)
        if (a[v] > b[v])
            return false;
    return true;
}

static inline long cva_exponents_degree(const uint32_t *a, long vars) {
    long degree = 0;
    for (long v = 0; v < vars; v++)
        degree += (long)a[v];
    return degree;
}

/* r = a / gcd(a, b). */
static inline void cva_exponents_colon(uint32_t *r, const uint32_t *a, const uint32_t *b, long vars) {
    for (long v = 0; v < vars; v++)
        r[v] = a[v] > b[v] ? a[v] - b[v] : 0;
}

static uint64_t cva_exponents_mask(const uint32_t *a, long vars) {
    long share = vars > 64 ? 1 : 64 / cva_max(vars, 2);
    uint64_t mask = 0;
    for (long v = 0; v < vars; v++)
        mask |= (((uint64_t)1 << cva_min((long)a[v], share)) - 1) << (v * share % 64);
    return mask;
}

/* Grevlex between monomials of one degree. */
static inline int cva_revlex_cmp(const uint32_t *a, const uint32_t *b, long vars) {
    while (vars-- > 0)
        if (a[vars] != b[vars])
            return a[vars] < b[vars] ? 1 : -1;
    return 0;
}

static inline int cva_grevlex_cmp(const uint32_t *a, const uint32_t *b, long vars) {
    long excess = cva_exponents_degree(a, vars) - cva_exponents_degree(b, vars);
    return excess ? (excess > 0) - (excess < 0) : cva_revlex_cmp(a, b, vars);
}

static int cva_exponents_cmp(cva_order order, const uint32_t *a, const uint32_t *b, long vars) {
    if (order.homogenized) {
        long excess = cva_exponents_degree(a, vars) - cva_exponents_degree(b, vars);
        if (excess != 0)
            return excess > 0 ? 1 : -1;
        vars--;
    }
    for (long v = 0; order.lex && v < vars; v++)
        if (a[v] != b[v])
            return a[v] > b[v] ? 1 : -1;
    long split = order.eliminated;
    int sign = cva_grevlex_cmp(a, b, split);
    return sign ? sign : cva_grevlex_cmp(a + split, b + split, vars - split);
}

static inline bool cva_order_is_grevlex(cva_order order) {
    return !order.lex && order.eliminated == 0;
}

static inline cva_order cva_grevlex(void) {
    cva_order order = {false, 0, false};
    return order;
}

/* ---- The table ---- */

static inline cva_monomial_slot *cva_first_slot(const cva_monomials *table, uint64_t key) {
    uint64_t index = key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - table->slot_bits);
    return (cva_monomial_slot *)table->slots->items + index;
}

static inline cva_monomial_slot *cva_next_slot(const cva_monomials *table, cva_monomial_slot *slot) {
    cva_monomial_slot *first = (cva_monomial_slot *)table->slots->items;
    return first + ((slot - first + 1) & (table->slots->len - 1));
}

static void cva_monomials_rehash(cva_monomials *table, int slot_bits) {
    table->slots->len = 0;
    while (table->slots->len < 1L << slot_bits)
        cva_list_push(table->ctx, table->slots);
    table->slot_bits = slot_bits;
    for (cva_monomial u = 0; u < (cva_monomial)cva_monomial_count(table); u++) {
        cva_monomial_slot *slot = cva_first_slot(table, cva_monomial_about(table, u)->key);
        while (slot->occupant)
            slot = cva_next_slot(table, slot);
        slot->key = cva_monomial_about(table, u)->key;
        slot->occupant = u + 1;
    }
}

static cva_monomial cva_monomial_append(cva_monomials *table, const uint32_t *exponents, uint64_t key) {
    curvealg_ctx *c = table->ctx;
    double degree = 0;
    for (long v = 0; v < table->vars; v++) {
        cva_limit_degree(c, exponents[v]);
        degree += exponents[v];
    }
    if (degree > (double)CVA_MAX_TOTAL_DEGREE)
        cva_fail(c, CURVEALG_TOO_LARGE, "the total degree of a monomial would pass 2^29");
    if (cva_monomial_count(table) == CVA_MAX_MONOMIALS)
        cva_fail(c, CURVEALG_TOO_LARGE, "the job needs more than 2^29 monomials");
    cva_tick(c, 32 + 8 * table->vars);
    memcpy(cva_list_push(c, table->exponents), exponents, (size_t)table->vars * sizeof(uint32_t));
    cva_monomial_info *info = (cva_monomial_info *)cva_list_push(c, table->info);
    info->key = key;
    info->mask = cva_exponents_mask(exponents, table->vars);
    info->degree = (uint32_t)degree;
    table->top_degree = info->degree > table->top_degree ? info->degree : table->top_degree;
    return (cva_monomial)(cva_monomial_count(table) - 1);
}

/* The monomial with these exponents, which may be table->work or lie outside the table. */
static cva_monomial cva_monomial_of(cva_monomials *table, const uint32_t *exponents) {
    size_t bytes = (size_t)table->vars * sizeof(uint32_t);
    uint64_t key = 0;
    for (long v = 0; v < table->vars; v++)
        key += table->weights[v] * exponents[v];
    cva_monomial_slot *slot = cva_first_slot(table, key);
    for (; slot->occupant; slot = cva_next_slot(table, slot))
        if (slot->key == key && memcmp(cva_exponents(table, slot->occupant - 1), exponents, bytes) == 0)
            return slot->occupant - 1;
    cva_monomial u = cva_monomial_append(table, exponents, key);
    slot->key = key;
    slot->occupant = u + 1;
    if (2 * cva_monomial_count(table) > table->slots->len)
        cva_monomials_rehash(table, table->slot_bits + 1);
    return u;
}

/* Sets the weights to the powers of a radix whose `vars` digits fit a word, or else to random words. */
static void cva_monomials_choose_weights(cva_monomials *table) {
    double largest = 0.999 * pow(2, 64.0 / (double)cva_max(table->vars, 3));
    uint32_t radix = ((uint32_t)largest - 1) | 1;
    table->radix = largest < 3 ? 0 : radix;
    for (long v = 0; v < table->vars; v++)
        table->weights[v] = !table->radix ? cva_hash((uint64_t)v + 1) : v ? table->weights[v - 1] * radix : 1;
}

/* A table that holds only 1, in the current scope. */
static cva_monomials *cva_monomials_new(curvealg_ctx *c, long vars, cva_order order) {
    cva_monomials *table = CVA_NEW(c, cva_monomials, 1);
    table->ctx = c;
    table->vars = vars;
    table->order = order;
    table->exponents = cva_list_new(c, (size_t)cva_max(vars, 1) * sizeof(uint32_t), NULL);
    table->info = cva_list_new(c, sizeof(cva_monomial_info), NULL);
    table->slots = cva_list_new(c, sizeof(cva_monomial_slot), NULL);
    table->weights = CVA_NEW(c, uint64_t, vars + 1);
    table->work = CVA_NEW(c, uint32_t, vars + 1);
    cva_monomials_choose_weights(table);
    cva_monomials_rehash(table, 6);
    cva_monomial_of(table, table->work);
    return table;
}

/* A table with the same indices, for a worker. */
static cva_monomials *cva_monomials_copy(curvealg_ctx *c, const cva_monomials *source) {
    cva_monomials *table = cva_monomials_new(c, source->vars, source->order);
    for (cva_monomial u = 1; u < (cva_monomial)cva_monomial_count(source); u++)
        cva_monomial_of(table, cva_exponents(source, u));
    return table;
}

/* ---- Arithmetic ---- */

static bool cva_monomial_is_product(const cva_monomials *table, cva_monomial r, cva_monomial u,
                                    cva_monomial w) {
    const uint32_t *sum = cva_exponents(table, r), *a = cva_exponents(table, u), *b = cva_exponents(table, w);
    uint32_t difference = 0;
    for (long v = 0; v < table->vars; v++)
        difference |= sum[v] ^ (a[v] + b[v]);
    return difference == 0;
}

/* The product plus 1, or 0 if the table lacks it. This only reads the table. */
static inline uint32_t cva_monomial_find_product(const cva_monomials *table, cva_monomial u, cva_monomial w) {
    const cva_monomial_info *a = cva_monomial_about(table, u), *b = cva_monomial_about(table, w);
    bool keys_decide = table->top_degree < table->radix && a->degree + b->degree < table->radix;
    uint64_t key = a->key + b->key;
    cva_monomial_slot *slot = cva_first_slot(table, key);
    while (slot->occupant &&
           (slot->key != key || !(keys_decide || cva_monomial_is_product(table, slot->occupant - 1, u, w))))
        slot = cva_next_slot(table, slot);
    return slot->occupant;
}

static cva_monomial cva_monomial_product(cva_monomials *table, cva_monomial u, cva_monomial w) {
    uint32_t known = cva_monomial_find_product(table, u, w);
    if (known)
        return known - 1;
    const uint32_t *a = cva_exponents(table, u), *b = cva_exponents(table, w);
    for (long v = 0; v < table->vars; v++)
        table->work[v] = a[v] + b[v];
    return cva_monomial_of(table, table->work);
}

/* u / gcd(u, w): the quotient, if w divides u. */
static cva_monomial cva_monomial_colon(cva_monomials *table, cva_monomial u, cva_monomial w) {
    cva_exponents_colon(table->work, cva_exponents(table, u), cva_exponents(table, w), table->vars);
    return cva_monomial_of(table, table->work);
}

static cva_monomial cva_monomial_variable(cva_monomials *table, long variable) {
    memset(table->work, 0, (size_t)table->vars * sizeof(uint32_t));
    table->work[variable] = 1;
    return cva_monomial_of(table, table->work);
}

/* A monomial of another table. Further variables get the exponent 0, and surplus ones are set to 1. */
static cva_monomial cva_monomial_import(cva_monomials *table, const cva_monomials *source, cva_monomial u) {
    for (long v = 0; v < table->vars; v++)
        table->work[v] = v < source->vars ? cva_exponents(source, u)[v] : 0;
    return cva_monomial_of(table, table->work);
}

static inline bool cva_monomial_divides(const cva_monomials *table, cva_monomial u, cva_monomial w) {
    return (cva_monomial_about(table, u)->mask & ~cva_monomial_about(table, w)->mask) == 0 &&
           cva_exponents_divide(cva_exponents(table, u), cva_exponents(table, w), table->vars);
}

static inline int cva_monomial_cmp(const cva_monomials *table, cva_monomial u, cva_monomial w) {
    long excess = cva_monomial_degree(table, u) - cva_monomial_degree(table, w);
    if (cva_order_is_grevlex(table->order))
        return excess ? (excess > 0) - (excess < 0)
                      : cva_revlex_cmp(cva_exponents(table, u), cva_exponents(table, w), table->vars);
    return cva_exponents_cmp(table->order, cva_exponents(table, u), cva_exponents(table, w), table->vars);
}

/* ---- Sorting ---- */

typedef int cva_index_cmp_fn(const void *data, long i, long j);

/* The indices below `len` in rising order, by a stable merge sort, in the current scope. */
static long *cva_sorted_indices(curvealg_ctx *c, long len, cva_index_cmp_fn *cmp, const void *data) {
    long *order = CVA_SCRATCH(c, long, 2 * len), *merged = order + len;
    for (long i = 0; i < len; i++)
        order[i] = i;
    for (long run = 1; run < len; run *= 2) {
        for (long start = 0; start < len; start += 2 * run) {
            long middle = cva_min(start + run, len), end = cva_min(middle + run, len), i = start, j = middle;
            cva_tick(c, 32 * (end - start));
            bool in_order = middle == end || cmp(data, order[middle - 1], order[middle]) <= 0;
            for (long out = start; out < end; out++) {
                bool left = i < middle && (in_order || j == end || cmp(data, order[i], order[j]) <= 0);
                merged[out] = left ? order[i++] : order[j++];
            }
        }
        long *sorted = merged;
        merged = order;
        order = sorted;
    }
    return order;
}

typedef struct cva_monomial_array {
    const cva_monomials *table;
    const cva_monomial *items;
} cva_monomial_array;

static int cva_monomial_array_cmp(const void *data, long i, long j) {
    const cva_monomial_array *array = (const cva_monomial_array *)data;
    return cva_monomial_cmp(array->table, array->items[j], array->items[i]);
}

/* The places of the monomials from the greatest to the least, in the current scope. */
static long *cva_falling_order(const cva_monomials *table, const cva_monomial *items, long len) {
    cva_monomial_array array = {table, items};
    return cva_sorted_indices(table->ctx, len, cva_monomial_array_cmp, &array);
}

/* ---- Lists ---- */

static inline cva_list *cva_monomial_list_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(cva_monomial), NULL);
}

static inline cva_monomial *cva_monomial_items(const cva_list *list) {
    return (cva_monomial *)list->items;
}

static inline void cva_monomial_push(curvealg_ctx *c, cva_list *list, cva_monomial u) {
    *(cva_monomial *)cva_list_push(c, list) = u;
}

/* The place of u in the list, or -1. */
static long cva_find_monomial(const cva_list *list, cva_monomial u) {
    long place = list->len - 1;
    while (place >= 0 && cva_monomial_items(list)[place] != u)
        place--;
    return place;
}

/* The place of the first monomial in the list that divides u, or -1. */
static long cva_find_divisor(const cva_monomials *table, const cva_list *list, cva_monomial u) {
    cva_tick(table->ctx, 2 * list->len);
    for (long i = 0; i < list->len; i++)
        if (cva_monomial_divides(table, cva_monomial_items(list)[i], u))
            return i;
    return -1;
}

static inline cva_list *cva_index_list_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(long), NULL);
}

static inline long *cva_index_items(const cva_list *list) {
    return (long *)list->items;
}

static inline void cva_index_push(curvealg_ctx *c, cva_list *list, long index) {
    *(long *)cva_list_push(c, list) = index;
}

#endif
