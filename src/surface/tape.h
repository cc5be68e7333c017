/* Formulas and their Jacobian as a straight-line program, run forwards and backwards on intervals. */
#ifndef CVA_SURFACE_TAPE_H
#define CVA_SURFACE_TAPE_H

#include "difference.h"

typedef struct cva_tape {
    const cva_dag *dag;
    int unknowns, rows;
    int value_steps, steps; /* the values need only the first steps */
    cva_dag_item *program;  /* operands are steps */
    int *outputs;           /* the step of each value, then of each derivative, unknown by unknown */
    cva_iv *constants, *results;
    cva_operation culprit; /* the first operation of the last run that was not found smooth */
} cva_tape;

/* What is proven of formulas on a box. Where only a part may lie in their domain, the results hold there. */
typedef enum cva_domain { CVA_ANALYTIC, CVA_PARTLY_DEFINED, CVA_NOWHERE_DEFINED } cva_domain;

/* Appends the nodes that the first outputs need. `places` has one more than the step of each node. */
static void cva_tape_append(cva_tape *t, int *places, int outputs) {
    const bool *needed = cva_dag_needed(t->dag, t->outputs, outputs);
    for (int i = 0; i < t->dag->nodes->len; i++) {
        if (!needed[i] || places[i])
            continue;
        cva_dag_item node = cva_dag_node(t->dag, i);
        for (int k = 0; k < node.count; k++)
            node.operands[k] = places[node.operands[k]] - 1;
        t->constants[t->steps] =
            node.operation == CVA_NUMBER ? cva_iv_of_rational(cva_dag_value(t->dag, i)) : cva_iv_pi();
        t->program[t->steps] = node;
        places[i] = ++t->steps;
    }
}

static cva_tape *cva_tape_new(cva_dag *d, const int *roots, int rows, int unknowns) {
    curvealg_ctx *c = d->ctx;
    cva_tape *t = CVA_NEW(c, cva_tape, 1);
    int outputs = rows * (unknowns + 1);
    t->dag = d;
    t->unknowns = unknowns;
    t->rows = rows;
    t->outputs = (int *)memcpy(CVA_NEW(c, int, outputs), roots, (size_t)rows * sizeof(int));
    for (int j = 0; j < unknowns; j++)
        cva_dag_derivative(d, t->outputs + (long)rows * (j + 1), roots, rows, j);
    t->program = CVA_SCRATCH(c, cva_dag_item, d->nodes->len);
    t->constants = CVA_SCRATCH(c, cva_iv, d->nodes->len);
    int *places = CVA_NEW(c, int, d->nodes->len);
    cva_tape_append(t, places, rows);
    t->value_steps = t->steps;
    cva_tape_append(t, places, outputs);
    for (int i = 0; i < outputs; i++)
        t->outputs[i] = places[t->outputs[i]] - 1;
    t->results = CVA_NEW(c, cva_iv, t->steps);
    return t;
}

static inline int cva_tape_slope_step(const cva_tape *t, int row, int unknown) {
    return t->outputs[t->rows * (unknown + 1) + row];
}

static inline cva_iv cva_tape_value(const cva_tape *t, int row) {
    return t->results[t->outputs[row]];
}

static inline cva_iv cva_tape_slope(const cva_tape *t, int row, int unknown) {
    return t->results[cva_tape_slope_step(t, row, unknown)];
}

static cva_domain cva_operation_domain(cva_operation operation, cva_iv a) {
    if (operation == CVA_INVERSE)
        return !cva_iv_has_zero(a) ? CVA_ANALYTIC : a.lo == a.hi ? CVA_NOWHERE_DEFINED : CVA_PARTLY_DEFINED;
    if (a.lo > 0 || (operation != CVA_SQRT && operation != CVA_LOG))
        return CVA_ANALYTIC;
    return a.hi < 0 || (a.hi == 0 && operation == CVA_LOG) ? CVA_NOWHERE_DEFINED : CVA_PARTLY_DEFINED;
}

/* Runs a step from CVA_INVERSE on. */
static cva_domain cva_tape_call(const cva_tape *t, const cva_dag_item *step, cva_iv *result) {
    cva_iv a[CVA_MOST_OPERANDS];
    a[0] = t->results[step->operands[0]];
    cva_iv hull = a[0];
    for (int k = 1; k < step->count; k++) {
        a[k] = t->results[step->operands[k]];
        hull = cva_iv_hull(hull, a[k]);
    }
    cva_domain domain = cva_operation_domain(step->operation, hull);
    if (step->operation == CVA_INVERSE)
        *result = cva_iv_inverse(hull);
    else if (step->operation == CVA_SQRT)
        *result = cva_iv_sqrt(hull);
    else if (domain != CVA_ANALYTIC && step->count > 1)
        *result = cva_iv_whole();
    else
        *result = cva_iv_divided_difference(step->operation, a, step->count);
    return domain;
}

/* Runs the first steps. */
static cva_domain cva_tape_run(cva_tape *t, const cva_iv *box, int steps) {
    cva_iv *r = t->results;
    cva_domain worst = CVA_ANALYTIC;
    cva_tick(t->dag->ctx, 16L * steps);
    for (int i = 0; i < steps && worst != CVA_NOWHERE_DEFINED; i++) {
        const cva_dag_item *step = t->program + i;
        int a = step->operands[0], b = step->operands[1];
        cva_domain domain = CVA_ANALYTIC;
        switch (step->operation) {
        case CVA_NUMBER:
        case CVA_PI:
            r[i] = t->constants[i];
            break;
        case CVA_UNKNOWN:
            r[i] = box[step->parameter];
            break;
        case CVA_SUM:
            r[i] = cva_iv_add(r[a], r[b]);
            break;
        case CVA_DIFFERENCE:
            r[i] = cva_iv_sub(r[a], r[b]);
            break;
        case CVA_PRODUCT:
            r[i] = cva_iv_mul(r[a], r[b]);
            break;
        case CVA_POWER:
            r[i] = cva_iv_power(r[a], step->parameter);
            break;
        default:
            domain = cva_tape_call(t, step, r + i);
        }
        if (worst == CVA_ANALYTIC && domain != CVA_ANALYTIC)
            t->culprit = step->operation;
        worst = domain > worst ? domain : worst;
    }
    return worst;
}

/* Keeps the points of *a that give a product in r with some point of b. */
static bool cva_narrow_factor(cva_iv *a, cva_iv b, cva_iv r) {
    return (cva_iv_has_zero(b) && cva_iv_has_zero(r)) || cva_iv_narrow(a, cva_iv_div(r, b));
}

static bool cva_narrow_square(cva_iv *a, cva_iv square) {
    cva_iv root = cva_iv_sqrt(square), negative = cva_iv_neg(root);
    if (!cva_iv_meets(*a, root))
        return cva_iv_narrow(a, negative);
    return cva_iv_narrow(a, cva_iv_meets(*a, negative) ? cva_iv_hull(root, negative) : root);
}

/* Keeps the operands that can give a step's result. Returns false if there are none. */
static bool cva_tape_invert(cva_tape *t, const cva_dag_item *step, cva_iv r, cva_iv *box) {
    cva_iv *a = t->results + step->operands[0], *b = t->results + step->operands[1];
    switch (step->operation) {
    case CVA_UNKNOWN:
        return cva_iv_narrow(box + step->parameter, r);
    case CVA_SUM:
        return cva_iv_narrow(a, cva_iv_sub(r, *b)) && cva_iv_narrow(b, cva_iv_sub(r, *a));
    case CVA_DIFFERENCE:
        return cva_iv_narrow(a, cva_iv_add(r, *b)) && cva_iv_narrow(b, cva_iv_sub(*a, r));
    case CVA_PRODUCT:
        return cva_narrow_factor(a, *b, r) && cva_narrow_factor(b, *a, r);
    case CVA_POWER:
        return step->parameter > 2 || cva_narrow_square(a, r);
    case CVA_INVERSE:
        return cva_iv_narrow(a, cva_iv_inverse(r));
    case CVA_SQRT:
        return cva_iv_narrow(a, cva_iv_power(r, 2));
    case CVA_LOG:
        return step->count > 1 || cva_iv_narrow(a, cva_iv_exp(r));
    case CVA_EXP:
        return step->count > 1 || cva_iv_narrow(a, cva_iv_log(r));
    default:
        return true;
    }
}

/* Shrinks a box around the common zeros, by carrying the value 0 back to the unknowns. Returns false if the
 * box has none. */
static bool cva_tape_propagate(cva_tape *t, cva_iv *box) {
    if (cva_tape_run(t, box, t->value_steps) == CVA_NOWHERE_DEFINED)
        return false;
    for (int row = 0; row < t->rows; row++)
        if (!cva_iv_narrow(t->results + t->outputs[row], cva_iv_point(0)))
            return false;
    for (int i = t->value_steps - 1; i >= 0; i--)
        if (!cva_tape_invert(t, t->program + i, t->results[i], box))
            return false;
    return true;
}

#endif
