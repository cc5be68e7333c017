/* Substitution, divided differences and derivatives of formulas.
 *
 * The divided difference of f between an unknown u and a formula v is (f - f') / (u - v), where f' is f with
 * v in the place of u. The rules below never divide by u - v, so for v = u they give the derivative. */
#ifndef CVA_SURFACE_DIFFERENCE_H
#define CVA_SURFACE_DIFFERENCE_H

#include "formula.h"

/* For each needed node, that node with `value` in the place of an unknown. Only a number may widen the
 * domain. */
static int *cva_dag_moved(cva_dag *d, const bool *needed, int count, int unknown, int value) {
    int *moved = CVA_NEW(d->ctx, int, count);
    for (int i = 0; i < count; i++) {
        cva_dag_item node = cva_dag_node(d, i);
        bool changes = false;
        for (int k = 0; needed[i] && k < node.count; k++) {
            changes |= moved[node.operands[k]] != node.operands[k];
            node.operands[k] = moved[node.operands[k]];
        }
        if (!changes)
            moved[i] = node.operation == CVA_UNKNOWN && node.parameter == unknown ? value : i;
        else if (node.operation == CVA_PRODUCT && cva_dag_value(d, value))
            moved[i] = cva_dag_mul(d, node.operands[0], node.operands[1]);
        else
            moved[i] = cva_dag_make(d, node);
    }
    return moved;
}

/* `results` may be `roots`, here and below. */
static void cva_dag_substitute(cva_dag *d, int *results, const int *roots, int count, int unknown,
                               int value) {
    cva_mark scope = cva_enter(d->ctx);
    const int *moved = cva_dag_moved(d, cva_dag_needed(d, roots, count), (int)d->nodes->len, unknown, value);
    for (int i = 0; i < count; i++)
        results[i] = moved[roots[i]];
    cva_leave(d->ctx, scope);
}

/* h_n = (a^n - b^n) / (a - b), from h_2m = (a^m + b^m) h_m and h_(m+1) = a^m + b h_m. */
static int cva_power_quotient(cva_dag *d, int a, int b, int n) {
    if (a == b)
        return cva_dag_mul(d, cva_dag_integer(d, n), cva_dag_power(d, a, n - 1));
    int quotient = CVA_ONE, shift = 0;
    while (n >> shift > 1)
        shift++;
    for (; shift > 0; shift--) {
        int m = n >> shift, first = cva_dag_power(d, a, m);
        quotient = cva_dag_mul(d, cva_dag_add(d, first, cva_dag_power(d, b, m)), quotient);
        if (n >> (shift - 1) & 1) {
            quotient = cva_dag_mul(d, b, quotient);
            quotient = cva_dag_add(d, cva_dag_power(d, a, 2 * m), quotient);
        }
    }
    return quotient;
}

/* The divided difference of f[a_0, ..., a_k] in its operand i, with those before it already moved. */
static int cva_function_quotient(cva_dag *d, cva_dag_item node, int i, const int *moved) {
    int a = node.operands[0];
    if (node.count == 1 && moved[a] == a) {
        if (node.operation == CVA_COS)
            return cva_dag_sub(d, CVA_ZERO, cva_dag_unary(d, CVA_SIN, a));
        return cva_dag_unary(d,
                             node.operation == CVA_SIN   ? CVA_COS
                             : node.operation == CVA_LOG ? CVA_INVERSE
                                                         : CVA_EXP,
                             a);
    }
    cva_assert(d->ctx, node.count < CVA_MOST_OPERANDS, "divided differences have order 3 at most");
    node.operands[node.count++] = node.operands[i];
    for (int k = 0; k <= i; k++)
        node.operands[k] = moved[node.operands[k]];
    return cva_dag_make(d, node);
}

/* The divided difference of a node with operands, from theirs. */
static int cva_dag_item_difference(cva_dag *d, int index, const int *moved, const int *differences) {
    cva_dag_item node = cva_dag_node(d, index);
    int a = node.operands[0], b = node.operands[1], r = CVA_ZERO;
    switch (node.operation) {
    case CVA_SUM:
    case CVA_DIFFERENCE:
        return cva_dag_binary(d, node.operation, differences[a], differences[b]);
    case CVA_PRODUCT:
        r = cva_dag_mul(d, differences[a], b);
        return cva_dag_add(d, r, cva_dag_mul(d, moved[a], differences[b]));
    case CVA_POWER:
        return cva_dag_mul(d, cva_power_quotient(d, a, moved[a], node.parameter), differences[a]);
    case CVA_INVERSE:
        return cva_dag_sub(d, CVA_ZERO, cva_dag_mul(d, cva_dag_mul(d, index, moved[index]), differences[a]));
    case CVA_SQRT:
        return cva_dag_mul(d, cva_dag_unary(d, CVA_INVERSE, cva_dag_add(d, index, moved[index])),
                           differences[a]);
    default:
        for (int i = 0; i < node.count; i++)
            r = cva_dag_add(
                d, r,
                cva_dag_mul(d, cva_function_quotient(d, node, i, moved), differences[node.operands[i]]));
        return r;
    }
}

/* The divided differences between two unknowns. The formulas must be free of `other`, unless it is `unknown`.
 */
static void cva_dag_difference(cva_dag *d, int *results, const int *roots, int count, int unknown,
                               int other) {
    cva_mark scope = cva_enter(d->ctx);
    int value = cva_dag_leaf(d, CVA_UNKNOWN, other), total = (int)d->nodes->len;
    const bool *needed = cva_dag_needed(d, roots, count);
    int *moved = cva_dag_moved(d, needed, total, unknown, value), *differences = CVA_NEW(d->ctx, int, total);
    for (int i = 0; i < total; i++) {
        cva_dag_item node = cva_dag_node(d, i);
        bool varies = false;
        for (int k = 0; needed[i] && k < node.count; k++)
            varies |= differences[node.operands[k]] != CVA_ZERO;
        if (varies)
            differences[i] = cva_dag_item_difference(d, i, moved, differences);
        else if (node.operation == CVA_UNKNOWN && node.parameter == unknown)
            differences[i] = CVA_ONE;
    }
    for (int i = 0; i < count; i++)
        results[i] = differences[roots[i]];
    cva_leave(d->ctx, scope);
}

static void cva_dag_derivative(cva_dag *d, int *results, const int *roots, int count, int unknown) {
    cva_dag_difference(d, results, roots, count, unknown, unknown);
}

#endif
