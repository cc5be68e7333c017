/* Descartes' method on Taylor models, with Newton steps onto clusters.
 *
 * Each half-line is subdivided until, on every piece, the model proves that f / x^l has no root or that it
 * is monotone. No sign is needed at a point of subdivision. Where two monotone pieces both fail to know the
 * sign at their common end, they agree on the sign of f' there, so all their roots cross the same way and
 * they hold at most one. docs/real-roots.md has the argument. */
#ifndef CVA_ROOTS_SUBDIVIDE_H
#define CVA_ROOTS_SUBDIVIDE_H

#include "expand.h"
#include "real.h"
#include "zoom.h"

enum {
    CVA_LEAST_HEADROOM = 80, /* bits that a model keeps below its values at the ends */
    CVA_USABLE_BITS = 12     /* with fewer, an undecided model is computed afresh */
};

typedef struct cva_isolation_options {
    const cva_dyadic *lo, *hi; /* if not NULL, roots outside may be left out */
    bool rough;                /* skip the cheap narrowing of each interval */
    long max_precision;        /* if not 0, give up beyond this: the polynomial may have a multiple root */
    long holes[2]; /* if b > 0, within 2^-b of -1, or of 1, is only a multiple root, which is left out */
} cva_isolation_options;

typedef struct cva_node {
    cva_dyadic lo, hi;
    cva_model model;
    bool has_model;
    long weight, unit; /* the model is that of f / (x^weight 2^unit) */
    long precision;    /* for its next expansion; 0 to take the isolator's */
    long headroom;
} cva_node;

/* A monotone piece that may hold a root. A sign of 0 is unknown. */
typedef struct cva_piece {
    cva_dyadic ends[2];
    int signs[2];
} cva_piece;

typedef struct cva_isolator {
    cva_half_line line;
    cva_isolation_options options;
    cva_list *nodes; /* a stack of `depth` nodes with the leftmost on top, then spare ones */
    long depth;
    cva_list *pieces;
    long precision;    /* what the last expansion needed */
    cva_node *work;    /* the current node, and one for its spare model */
    cva_z *ends;       /* of the current model; see cva_model_ends */
    cva_z_poly *slope; /* its derivative */
    cva_dyadic *cuts;  /* four values of t, from 0 to 1 */
} cva_isolator;

static void cva_nodes_clear(curvealg_ctx *c, void *nodes, long count) {
    for (cva_node *node = (cva_node *)nodes; count > 0; count--, node++) {
        cva_dyadics_clear(c, &node->lo, 1);
        cva_dyadics_clear(c, &node->hi, 1);
        cva_z_polys_clear(c, &node->model.g, 1);
    }
}

static void cva_pieces_clear(curvealg_ctx *c, void *pieces, long count) {
    for (long i = 0; i < count; i++)
        cva_dyadics_clear(c, ((cva_piece *)pieces)[i].ends, 2);
}

static void cva_node_init(cva_node *node) {
    cva_dyadic_init(&node->lo);
    cva_dyadic_init(&node->hi);
}

/* A node without a model. Its memory is reused, and pointers to other nodes of the stack become stale. */
static cva_node *cva_isolator_push(curvealg_ctx *c, cva_isolator *s) {
    if (s->depth == s->nodes->len)
        cva_node_init((cva_node *)cva_list_push(c, s->nodes));
    cva_node *node = (cva_node *)cva_list_at(s->nodes, s->depth++);
    node->has_model = false;
    node->precision = 0;
    node->headroom = CVA_LEAST_HEADROOM;
    return node;
}

static void cva_node_swap(cva_node *a, cva_node *b) {
    cva_node t = *a;
    *a = *b;
    *b = t;
}

/* x = lo + (hi - lo) t. */
static void cva_node_point(cva_dyadic *x, const cva_node *node, const cva_dyadic *t) {
    cva_dyadic_sub(x, &node->hi, &node->lo);
    cva_dyadic_mul(x, x, t);
    cva_dyadic_add(x, x, &node->lo);
}

static bool cva_node_is_wanted(cva_isolator *s, const cva_node *node) {
    const cva_dyadic *inner = s->line.sign > 0 ? s->options.lo : s->options.hi;
    const cva_dyadic *outer = s->line.sign > 0 ? s->options.hi : s->options.lo;
    for (int i = 0; i < 2; i++) {
        const cva_dyadic *bound = i ? outer : inner;
        if (bound)
            (s->line.sign > 0 ? cva_dyadic_set : cva_dyadic_neg)(s->cuts, bound);
        if (bound && (i ? cva_dyadic_cmp(&node->lo, s->cuts) > 0 : cva_dyadic_cmp(&node->hi, s->cuts) < 0))
            return false;
    }
    return true;
}

/* Splits a node whose terms vary too much for one model: at the mean exponent if it spans several. */
static void cva_node_split_range(curvealg_ctx *c, cva_isolator *s, const cva_node *node, double range) {
    long top = cva_dyadic_top(&node->hi);
    if (cva_dyadic_sign(&node->lo) == 0)
        cva_dyadic_set_si(s->cuts, 1, top - 2 - (long)(range / (double)cva_terms_degree(s->line.f)));
    else if (top >= cva_dyadic_top(&node->lo) + 2)
        cva_dyadic_set_si(s->cuts, 1, cva_dyadic_top(&node->lo) + (top - cva_dyadic_top(&node->lo)) / 2 - 1);
    else
        cva_dyadic_midpoint(s->cuts, &node->lo, &node->hi);
    for (int right = 1; right >= 0; right--) {
        cva_node *child = cva_isolator_push(c, s);
        cva_dyadic_set(&child->lo, right ? s->cuts : &node->lo);
        cva_dyadic_set(&child->hi, right ? &node->hi : s->cuts);
        child->precision = node->precision;
        child->headroom = node->headroom;
    }
}

/* Gives the node a model, or else disposes of it. */
static void cva_node_expand(curvealg_ctx *c, cva_isolator *s, cva_node *node) {
    long precision = node->precision ? node->precision : s->precision;
    cva_tick(c, 16 * s->line.f->count);
    cva_window window = cva_window_choose(&s->line, &node->lo, &node->hi, precision);
    if (window.leader >= 0 && cva_term_dominates(&s->line, window.leader, &node->lo, &node->hi))
        return;
    if (cva_window_is_too_wide(&s->line, &window, &node->lo, &node->hi, precision)) {
        cva_node_split_range(c, s, node, window.range);
        return;
    }
    node->unit = cva_expand(c, &node->model, &s->line, &window, &node->lo, &node->hi, precision);
    node->weight = cva_window_weight(&s->line, &window);
    node->has_model = true;
    node->precision = precision;
}

/* How far, in bits, the value or the slope stands above the error at the worse end. */
static long cva_node_significance(const cva_isolator *s, const cva_node *node) {
    long degree_bits = cva_ceil_log2(cva_terms_degree(s->line.f)), worst = LONG_MAX;
    for (int end = 0; end < 2; end++)
        worst = cva_min(worst,
                        cva_max(cva_mpz_bits(s->ends + end), cva_mpz_bits(s->ends + 2 + end) - degree_bits));
    return worst - cva_error_total(node->model.error).exp;
}

/* Drops the model, so that the node is expanded with more precision. Returns false if that cannot help. */
static bool cva_node_ask_for_more(curvealg_ctx *c, const cva_isolator *s, cva_node *node) {
    cva_window window = cva_window_choose(&s->line, &node->lo, &node->hi, 0);
    long had = (long)(window.scale - (double)node->weight * window.log_lo) - node->unit;
    node->has_model = false;
    node->headroom *= 2;
    node->precision = cva_max(had, 0) + cva_max(node->headroom, had / 2);
    cva_limit_bits(c, (double)node->precision);
    return !cva_error_is_inherent(node->model.error) &&
           (!s->options.max_precision || node->precision <= s->options.max_precision);
}

static cva_piece *cva_pieces_push(curvealg_ctx *c, cva_list *pieces, const int *signs) {
    cva_piece *piece = (cva_piece *)cva_list_push(c, pieces);
    for (int end = 0; end < 2; end++) {
        cva_dyadic_init(piece->ends + end);
        piece->signs[end] = signs[end];
    }
    return piece;
}

static void cva_node_record(curvealg_ctx *c, cva_isolator *s, const cva_node *node, const int *signs) {
    cva_piece *piece = cva_pieces_push(c, s->pieces, signs);
    if (!s->options.rough && signs[0] * signs[1] < 0 &&
        cva_model_find_root(c, s->cuts, s->cuts + 1, &node->model, signs[0])) {
        cva_node_point(piece->ends, node, s->cuts);
        cva_node_point(piece->ends + 1, node, s->cuts + 1);
    } else {
        cva_dyadic_set(piece->ends, &node->lo);
        cva_dyadic_set(piece->ends + 1, &node->hi);
    }
}

/* Returns true if the node has no root, or is monotone and has been recorded. */
static bool cva_node_decide(curvealg_ctx *c, cva_isolator *s, const cva_node *node) {
    cva_mag error = cva_error_total(node->model.error);
    int signs[2] = {cva_certain_sign(s->ends, 0, error), cva_certain_sign(s->ends + 1, 0, error)};
    if (signs[0] * signs[1] > 0)
        return cva_stays_beyond(c, &node->model.g, signs[0], error);
    /* n error for the model's slope, and 2 n error more to give f' the same sign where the value is open. */
    cva_mag margin = cva_mag_mul(error, cva_mag_make(3 * (uint64_t)cva_terms_degree(s->line.f), 0));
    int direction = cva_certain_sign(s->ends + 2, 0, margin);
    if (direction == 0 || cva_certain_sign(s->ends + 3, 0, margin) != direction)
        return false;
    cva_z_poly_derivative(c, s->slope, &node->model.g);
    if (!cva_stays_beyond(c, s->slope, direction, margin))
        return false;
    cva_node_record(c, s, node, signs);
    return true;
}

static cva_node *cva_node_push_part(curvealg_ctx *c, cva_isolator *s, const cva_node *node,
                                    const cva_dyadic *t) {
    cva_node *child = cva_isolator_push(c, s);
    cva_node_point(&child->lo, node, t);
    cva_node_point(&child->hi, node, t + 1);
    cva_model_restrict(c, &child->model, &node->model, t, t + 1);
    child->has_model = true;
    child->weight = node->weight;
    child->unit = node->unit;
    child->headroom = cva_max(node->headroom - node->headroom / 4, CVA_LEAST_HEADROOM);
    return child;
}

/* Splits the node in halves, or in three around a cluster. Returns false if precision has run out. */
static bool cva_node_split(curvealg_ctx *c, cva_isolator *s, cva_node *node) {
    cva_dyadic *cuts = s->cuts;
    bool blurred = false;
    bool zoom = cva_model_find_cluster(c, cuts + 1, cuts + 2, &blurred, &node->model, &s->work[1].model);
    if (!zoom) {
        cva_dyadic_set_si(cuts + 1, 1, -1);
        cva_dyadic_set_si(cuts + 2, 1, -1);
    }
    cva_dyadic_set_si(cuts, 0, 0);
    cva_dyadic_set_si(cuts + 3, 1, 0);
    for (int i = 2; i >= 0; i--) {
        if (cva_dyadic_cmp(cuts + i, cuts + i + 1) == 0)
            continue;
        cva_node *child = cva_node_push_part(c, s, node, cuts + i);
        if (i == 1 && blurred && !cva_error_is_inherent(child->model.error)) {
            child->headroom = node->headroom;
            if (!cva_node_ask_for_more(c, s, child))
                return false;
        }
    }
    return true;
}

static bool cva_node_process(curvealg_ctx *c, cva_isolator *s, cva_node *node) {
    if (!cva_node_is_wanted(s, node))
        return true;
    bool fresh = !node->has_model;
    if (fresh)
        cva_node_expand(c, s, node);
    if (!node->has_model)
        return true;
    cva_model_ends(&node->model, s->ends);
    long significance = cva_node_significance(s, node), surplus = significance - node->headroom;
    if (fresh && significance >= CVA_USABLE_BITS)
        s->precision = cva_max(node->precision - significance, 0) + CVA_LEAST_HEADROOM;
    if (surplus >= GMP_NUMB_BITS) {
        surplus += cva_error_total(node->model.error).exp - 2L * cva_ceil_log2(node->model.g.len + 1);
        cva_model_shrink(c, &node->model, &node->model, surplus, 0);
        cva_model_ends(&node->model, s->ends);
        node->unit += surplus;
    }
    if (cva_node_decide(c, s, node))
        return true;
    if (significance >= CVA_USABLE_BITS)
        return cva_node_split(c, s, node);
    cva_node *again = cva_isolator_push(c, s);
    cva_node_swap(again, node);
    return cva_node_ask_for_more(c, s, again);
}

/* Appends to `pieces` those of lo <= x <= hi, rising. Returns false if precision runs out. */
static bool cva_subdivide(curvealg_ctx *c, cva_list *pieces, cva_half_line line, const cva_dyadic *lo,
                          const cva_dyadic *hi, const cva_isolation_options *options) {
    cva_isolator *s = CVA_NEW(c, cva_isolator, 1);
    if (options)
        s->options = *options;
    s->line = line;
    s->nodes = cva_list_new(c, sizeof(cva_node), cva_nodes_clear);
    s->pieces = pieces;
    s->precision = CVA_LEAST_HEADROOM + 8;
    s->work = (cva_node *)cva_alloc_owners(c, 2, sizeof(cva_node), cva_nodes_clear);
    cva_node_init(s->work);
    cva_node_init(s->work + 1);
    s->ends = cva_z_vec(c, 4);
    s->slope = cva_z_polys_new(c, 1);
    s->cuts = cva_dyadics_new(c, 4);
    cva_node *root = cva_isolator_push(c, s);
    cva_dyadic_set(&root->lo, lo);
    cva_dyadic_set(&root->hi, hi);
    bool able = true;
    while (able && s->depth > 0) {
        cva_mark turn = cva_enter(c);
        cva_node_swap(s->work, (cva_node *)cva_list_at(s->nodes, --s->depth));
        able = cva_node_process(c, s, s->work);
        cva_leave(c, turn);
    }
    return able;
}

#endif
