/* Analytic formulas, as a graph in which equal subformulas are one node. A formula is the index of its node,
 * and operands come before their users, so every pass is a loop. */
#ifndef CVA_SURFACE_FORMULA_H
#define CVA_SURFACE_FORMULA_H

#include "../base/list.h"
#include "../base/random.h"
#include "../poly/mpoly.h"
#include "../poly/names.h"
#include "elementary.h"

/* With several operands, log, exp, sin and cos stand for their divided differences. */
typedef struct cva_dag_item {
    cva_operation operation;
    int parameter; /* the index of a number or an unknown, or an exponent of at least 2 */
    int count, operands[CVA_MOST_OPERANDS];
} cva_dag_item;

typedef struct cva_dag {
    curvealg_ctx *ctx;
    cva_list *nodes, *numbers;
    cva_list *table; /* a hash table, of 2^k places, of one more than each node's index */
    cva_q *work;
} cva_dag;

struct curvealg_formulas {
    cva_dag *dag;
    cva_names names;
    int count, *roots;
};

/* The first two nodes, and the most bits to which a power of a number is worked out. */
enum { CVA_ZERO, CVA_ONE, CVA_LONGEST_FOLDED = 1 << 16 };

static inline cva_dag_item cva_dag_node(const cva_dag *d, int index) {
    return ((const cva_dag_item *)d->nodes->items)[index];
}

/* The value of a formula that is a number, until the next one is made; or NULL. */
static const cva_q *cva_dag_value(const cva_dag *d, int index) {
    cva_dag_item node = cva_dag_node(d, index);
    return node.operation == CVA_NUMBER ? (const cva_q *)cva_list_at(d->numbers, node.parameter) : NULL;
}

/* The place in the table of a node, or of `number` if that is not NULL. */
static int *cva_dag_slot(const cva_dag *d, const cva_dag_item *node, const cva_q *number) {
    uint64_t hash = number ? cva_hash(mpz_fdiv_ui(mpq_numref(number), 2147483629)) +
                                 mpz_fdiv_ui(mpq_denref(number), 2147483629)
                           : (uint64_t)node->parameter * 16 + (uint64_t)node->operation;
    for (int i = 0; i < node->count; i++)
        hash = cva_hash(hash) + (uint64_t)node->operands[i];
    for (hash = cva_hash(hash);; hash++) {
        int *slot = (int *)d->table->items + (hash & (uint64_t)(d->table->len - 1));
        if (*slot == 0)
            return slot;
        const cva_q *other = cva_dag_value(d, *slot - 1);
        if (number ? other && mpq_equal(other, number)
                   : memcmp(node, cva_list_at(d->nodes, *slot - 1), sizeof *node) == 0)
            return slot;
    }
}

static void cva_dag_rehash(cva_dag *d) {
    long size = cva_max(64, 2 * d->table->len);
    d->table->len = 0;
    while (d->table->len < size)
        cva_list_push(d->ctx, d->table);
    for (int i = 0; i < d->nodes->len; i++)
        *cva_dag_slot(d, (const cva_dag_item *)cva_list_at(d->nodes, i), cva_dag_value(d, i)) = i + 1;
}

static int cva_dag_intern(cva_dag *d, cva_dag_item node, const cva_q *number) {
    curvealg_ctx *c = d->ctx;
    cva_tick(c, 64);
    if (2 * d->nodes->len >= d->table->len)
        cva_dag_rehash(d);
    int *slot = cva_dag_slot(d, &node, number);
    if (*slot)
        return *slot - 1;
    if ((size_t)d->nodes->len >= c->options.max_terms || d->nodes->len >= INT_MAX / 8)
        cva_fail(c, CURVEALG_TOO_LARGE, "the formulas and their derivatives would pass %ld operations",
                 d->nodes->len);
    if (number) {
        cva_q *copy = (cva_q *)cva_list_push(c, d->numbers);
        mpq_init(copy);
        mpq_set(copy, number);
        node.parameter = (int)d->numbers->len - 1;
    }
    *(cva_dag_item *)cva_list_push(c, d->nodes) = node;
    *slot = (int)d->nodes->len;
    return *slot - 1;
}

static int cva_dag_number(cva_dag *d, const cva_q *value) {
    cva_dag_item node = {CVA_NUMBER, 0, 0, {0, 0, 0, 0}};
    cva_limit_bits(d->ctx, 2.0 * (double)cva_q_bits(value));
    cva_q_tick(d->ctx, value, 4);
    return cva_dag_intern(d, node, value);
}

static int cva_dag_integer(cva_dag *d, long n) {
    mpq_set_si(d->work, n, 1);
    return cva_dag_number(d, d->work);
}

/* An unknown, or pi. */
static int cva_dag_leaf(cva_dag *d, cva_operation operation, int parameter) {
    cva_dag_item node = {operation, parameter, 0, {0, 0, 0, 0}};
    return cva_dag_intern(d, node, NULL);
}

static void cva_dag_numbers_clear(curvealg_ctx *c, void *numbers, long count) {
    for (long i = 0; i < count; i++)
        cva_q_clear(c, (cva_q *)numbers + i);
}

static cva_dag *cva_dag_new(curvealg_ctx *c) {
    cva_dag *d = CVA_NEW(c, cva_dag, 1);
    d->ctx = c;
    d->nodes = cva_list_new(c, sizeof(cva_dag_item), NULL);
    d->numbers = cva_list_new(c, sizeof(cva_q), cva_dag_numbers_clear);
    d->table = cva_list_new(c, sizeof(int), NULL);
    d->work = cva_q_vec(c, 1);
    cva_dag_integer(d, 0);
    cva_dag_integer(d, 1);
    return d;
}

/* With the same indices, in the current scope. */
static cva_dag *cva_dag_copy(curvealg_ctx *c, const cva_dag *original) {
    cva_dag *d = cva_dag_new(c);
    for (int i = 0; i < original->nodes->len; i++)
        cva_dag_intern(d, cva_dag_node(original, i), cva_dag_value(original, i));
    return d;
}

/* Sets r to an operation's value at a, or at a and b. Returns false unless that is plainly rational. */
static bool cva_fold_numbers(cva_q *r, cva_dag_item node, const cva_q *a, const cva_q *b) {
    switch (node.operation) {
    case CVA_SUM:
    case CVA_DIFFERENCE:
    case CVA_PRODUCT:
        (node.operation == CVA_SUM ? mpq_add : node.operation == CVA_PRODUCT ? mpq_mul : mpq_sub)(r, a, b);
        return true;
    case CVA_POWER:
        if ((double)cva_q_bits(a) * node.parameter > (double)CVA_LONGEST_FOLDED)
            return false;
        mpz_pow_ui(mpq_numref(r), mpq_numref(a), (unsigned long)node.parameter);
        mpz_pow_ui(mpq_denref(r), mpq_denref(a), (unsigned long)node.parameter);
        return true;
    case CVA_INVERSE:
        if (mpq_sgn(a) != 0)
            mpq_inv(r, a);
        return mpq_sgn(a) != 0;
    case CVA_SQRT:
        return mpq_sgn(a) >= 0 && mpz_root(mpq_numref(r), mpq_numref(a), 2) &&
               mpz_root(mpq_denref(r), mpq_denref(a), 2);
    default:
        mpq_set_ui(r, node.operation == CVA_EXP || node.operation == CVA_COS, 1);
        return node.count == 1 && mpq_cmp_ui(a, node.operation == CVA_LOG, 1) == 0;
    }
}

/* The formula of a node with operands. No simplification here changes its domain. */
static int cva_dag_make(cva_dag *d, cva_dag_item node) {
    int a = node.operands[0], b = node.operands[node.count - 1];
    const cva_q *first = cva_dag_value(d, a), *last = cva_dag_value(d, b);
    if (first && last && cva_fold_numbers(d->work, node, first, last))
        return cva_dag_number(d, d->work);
    bool commutes = node.operation == CVA_SUM || node.operation == CVA_PRODUCT;
    int neutral = node.operation == CVA_PRODUCT ? CVA_ONE : CVA_ZERO;
    if ((commutes || node.operation == CVA_DIFFERENCE) && b == neutral)
        return a;
    if (commutes && a == neutral)
        return b;
    if (commutes && a > b) {
        node.operands[0] = b;
        node.operands[1] = a;
    }
    cva_dag_item square = {CVA_POWER, 2, 1, {a, 0, 0, 0}};
    return cva_dag_intern(d, node.operation == CVA_PRODUCT && a == b ? square : node, NULL);
}

static int cva_dag_unary(cva_dag *d, cva_operation operation, int a) {
    cva_dag_item node = {operation, 0, 1, {a, 0, 0, 0}};
    return cva_dag_make(d, node);
}

CVA_NOINLINE static int cva_dag_binary(cva_dag *d, cva_operation operation, int a, int b) {
    cva_dag_item node = {operation, 0, 2, {a, b, 0, 0}};
    return cva_dag_make(d, node);
}

static int cva_dag_add(cva_dag *d, int a, int b) {
    return cva_dag_binary(d, CVA_SUM, a, b);
}

static int cva_dag_sub(cva_dag *d, int a, int b) {
    return cva_dag_binary(d, CVA_DIFFERENCE, a, b);
}

/* A factor 0 makes this one forget the other factor's domain, and the next forget it for n = 0. */
static int cva_dag_mul(cva_dag *d, int a, int b) {
    return a == CVA_ZERO || b == CVA_ZERO ? (int)CVA_ZERO : cva_dag_binary(d, CVA_PRODUCT, a, b);
}

static int cva_dag_power(cva_dag *d, int a, int n) {
    cva_dag_item node = {CVA_POWER, n, 1, {a, 0, 0, 0}};
    return n == 0 ? (int)CVA_ONE : n == 1 ? a : cva_dag_make(d, node);
}

/* Flags the nodes that some formulas need, in the current scope. */
static bool *cva_dag_needed(const cva_dag *d, const int *roots, long count) {
    bool *needed = CVA_NEW(d->ctx, bool, d->nodes->len);
    cva_tick(d->ctx, d->nodes->len);
    for (long i = 0; i < count; i++)
        needed[roots[i]] = true;
    for (int i = (int)d->nodes->len - 1; i >= 0; i--)
        for (int k = 0; needed[i] && k < cva_dag_node(d, i).count; k++)
            needed[cva_dag_node(d, i).operands[k]] = true;
    return needed;
}

#endif
