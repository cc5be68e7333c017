/* Nodes: n distinct points b_i, meant to approach the roots of p, with proven bounds on their geometry.
 *
 * The quadratic work is done in doubles, whatever the scale of the roots or the depth of their clusters. A
 * frame is an origin and a scale at which doubles tell some nodes, its members, from all others. One frame
 * usually serves every node; a cluster or a very different scale gets another. */
#ifndef CVA_ROOTS_COMPLEX_NODES_H
#define CVA_ROOTS_COMPLEX_NODES_H

#include "complex_evaluate_many.h"

/* In the units of its frame a member u is below 2^RANGE, and no other node is nearer to it than 2^-RANGE or
 * than 2^-RESOLUTION |u|. Nodes beyond 2^HORIZON are drawn in, and parts below 2^-FLUSH become 0. */
enum { CVA_FRAME_RANGE = 60, CVA_FRAME_RESOLUTION = 20, CVA_FRAME_HORIZON = 120, CVA_FRAME_FLUSH = 400 };

typedef struct cva_node_frame {
    long origin; /* a node, or -1 for the point 0 */
    long scale;  /* the unit is 2^scale */
} cva_node_frame;

typedef struct cva_node_info {
    long frame;       /* of which it is a member; negative while it has none */
    cva_mag nearest;  /* at most the distance d_i to the nearest other node; about |b_i| if there is none */
    cva_mag accuracy; /* the tolerance to which its value is known; 0 if it is not */
    cva_point step;   /* to the current guess at a root, in the units of its frame */
    long last_step;   /* log2 of its last step over its room; LONG_MIN if it stayed */
    bool placed;      /* in this round, as part of a cluster */
    bool was_clustered;
    long cluster_radius; /* log2, of the last cluster in which it was examined */
} cva_node_info;

typedef struct cva_nodes {
    cva_evaluator p;
    long count;
    cva_node_info *info;
    cva_cfloat *points;
    cva_cball *values;   /* p(b_i) */
    cva_cball *products; /* lc(p) times the product of the b_i - b_j */
    cva_cball *weights;  /* W_i, the quotient of the two */
    cva_list *frames;
    long patience;        /* rounds left */
    cva_cball_ring *ring; /* of the precision of a double; not for workers */
} cva_nodes;

/* The rounds allowed between one cluster and the next. A round gains some 50 bits of conditioning. */
static inline long cva_nodes_patience(long count) {
    return 64 + count;
}

/* For p of positive degree, whose leading coefficient cannot be 0. The points are still to be set. */
static cva_nodes *cva_nodes_new(curvealg_ctx *c, const cva_cball_poly *p) {
    cva_nodes *s = CVA_NEW(c, cva_nodes, 1);
    s->p = cva_evaluator_make(p);
    s->count = p->len - 1;
    cva_limit_numbers(c, 16.0 * (double)s->count, DBL_MANT_DIG);
    s->patience = cva_nodes_patience(s->count);
    s->info = CVA_NEW(c, cva_node_info, s->count);
    s->ring = cva_ball_ring_new(c, DBL_MANT_DIG);
    s->points = cva_cball_vec(s->ring, 4 * s->count);
    s->values = s->points + s->count;
    s->products = s->values + s->count;
    s->weights = s->products + s->count;
    s->frames = cva_list_new(c, sizeof(cva_node_frame), NULL);
    return s;
}

static inline cva_node_frame cva_nodes_frame(const cva_nodes *s, long index) {
    return *(const cva_node_frame *)cva_list_at(s->frames, index);
}

/* Works on node i alone. The ring is like the nodes' own, but belongs to the thread. */
typedef void cva_node_fn(cva_cball_ring *k, cva_nodes *s, long i, const void *data);

enum { CVA_NODES_PER_TASK = 8 };

typedef struct cva_node_loop {
    cva_nodes *nodes;
    cva_node_fn *visit;
    const void *data;
} cva_node_loop;

static void cva_node_loop_task(curvealg_ctx *c, void *data, long index) {
    const cva_node_loop *loop = (const cva_node_loop *)data;
    cva_cball_ring *k = c == loop->nodes->ring->ctx ? loop->nodes->ring : cva_ball_ring_new(c, DBL_MANT_DIG);
    long first = index * CVA_NODES_PER_TASK, end = cva_min(first + CVA_NODES_PER_TASK, loop->nodes->count);
    for (long i = first; i < end; i++)
        loop->visit(k, loop->nodes, i, loop->data);
}

/* Visits the nodes in parallel. A visit is a few MPFR operations, and `work` word operations more. */
static void cva_nodes_each(curvealg_ctx *c, cva_nodes *s, cva_node_fn *visit, const void *data, double work) {
    cva_node_loop loop = {s, visit, data};
    cva_parallel(c, NULL, cva_node_loop_task, &loop, (s->count + CVA_NODES_PER_TASK - 1) / CVA_NODES_PER_TASK,
                 (double)CVA_NODES_PER_TASK * (300 + work));
}

/* x / 2^scale, for x of at most 53 bits and a result in range. It is exact unless it is flushed to 0. */
static double cva_mpfr_get_flushed(mpfr_srcptr x, long scale, long flush) {
    long exp = 0;
    if (mpfr_zero_p(x) || mpfr_get_exp(x) - scale < -flush)
        return 0;
    double mantissa = mpfr_get_d_2exp(&exp, x, MPFR_RNDN);
    return ldexp(mantissa, (int)(exp - scale));
}

static cva_point cva_cfloat_get_point(const cva_cfloat *z, long scale, long flush) {
    return cva_point_make(cva_mpfr_get_flushed(z->re, scale, flush),
                          cva_mpfr_get_flushed(z->im, scale, flush));
}

/* The nodes as seen in one frame: b_j = origin + points[j] 2^(scale + excess[j]), to the precision of a
 * double. */
typedef struct cva_node_view {
    cva_plane points;
    long *excess; /* 0 within the horizon */
    long len;     /* with padding */
    long scale;
} cva_node_view;

static cva_node_view cva_node_view_make(curvealg_ctx *c, const cva_nodes *s, cva_node_frame frame) {
    long len = cva_round_up(s->count, CVA_STRIDE);
    cva_node_view view = {cva_plane_new(c, len), CVA_SCRATCH(c, long, s->count), len, frame.scale};
    cva_cfloat *offset = cva_cfloat_vec(s->ring, 2);
    cva_tick(c, 100 * s->count);
    for (long j = 0; j < s->count; j++) {
        cva_cfloat_sub(s->ring, offset, s->points + j,
                       frame.origin < 0 ? offset + 1 : s->points + frame.origin);
        view.excess[j] = cva_max(0, cva_cfloat_top(offset) - frame.scale - CVA_FRAME_HORIZON);
        cva_plane_set(view.points, j,
                      cva_cfloat_get_point(offset, frame.scale + view.excess[j], CVA_FRAME_FLUSH));
    }
    return view;
}

/* At most a >= 0. */
static cva_mag cva_mag_below_double(double a) {
    int exp = 0;
    double mantissa = frexp(a, &exp);
    return cva_mag_round((uint64_t)ldexp(mantissa, DBL_MANT_DIG), (long)exp - DBL_MANT_DIG, false);
}

enum { CVA_NODE_UNSEEN = -1, CVA_NODE_CROWDED = -2 };

/* A new frame, and the nodes that it may take: those in the state `wanted`, of least <= log2 |u| < most. */
typedef struct cva_frame_offer {
    cva_node_view view;
    double excess; /* the sum of the view's */
    long wanted, least, most;
} cva_frame_offer;

/* Makes node i a member of the newest frame, and bounds its product and its distance, if the frame suits it.
 *
 * Let u be the node and D the least distance that the kernel saw. A rounding has relative error below 2^-52
 * in any mode. So a difference is off by at most 2^-52 (2 |u| + 2 |difference|) within the horizon, and by
 * 2^-58 of itself more beyond; flushing adds less than 2^-300 of it. Multiplying by it adds 3 2^-52. Each
 * factor thus has relative error at most t = 2^-49 (1 + |u| / D) < 2^-28, and n of them at most 2 n t, since
 * n t <= 1/2 is checked. */
static void cva_node_measure(cva_cball_ring *k, cva_nodes *s, long i, const void *data) {
    curvealg_ctx *c = k->ctx;
    const cva_frame_offer *offer = (const cva_frame_offer *)data;
    const cva_node_view *view = &offer->view;
    cva_point u = cva_plane_get(view->points, i), product = {1, 0};
    int size = cva_double_exponent(cva_point_size(u));
    if (s->info[i].frame != offer->wanted || size < offer->least || size >= offer->most)
        return;
    s->info[i].frame = CVA_NODE_CROWDED;
    cva_product_row row;
    cva_tick(c, view->len);
    cva_plane_kernels_for(c)->distance_product(&row, view->points, s->count, i);

    int64_t exponent = (int64_t)view->scale * (s->count - 1) + (int64_t)offer->excess;
    double nearest = s->count == 1 ? 1 : row.nearest[0];
    for (int lane = 0; lane < CVA_STRIDE; lane++) {
        product = cva_point_mul(product, cva_point_make(row.product.re[lane], row.product.im[lane]));
        nearest = fmin(nearest, row.nearest[lane]);
        exponent += row.exponents[lane];
    }
    int crowding = size - cva_double_exponent(nearest);
    if (cva_double_exponent(nearest) < -CVA_FRAME_RANGE || crowding >= CVA_FRAME_RESOLUTION - 1)
        return;

    /* |u| / D < 2^(crowding + 1.5), and the factor 11/16 is below 1 / sqrt(2) by more than t. */
    cva_mag error = cva_mag_make((uint64_t)view->len + CVA_STRIDE, cva_max(crowding + 2, 0) - 47);
    cva_limit_bits(c, fabs((double)exponent));
    cva_assert(c, error.exp <= 0, "the degree is small enough for doubles");
    cva_cball *r = s->products + i;
    cva_cfloat_set_doubles(r, product.re, product.im, (long)exponent);
    r->rad = cva_mag_mul(cva_cball_upper(r), cva_mag_scale(error, 1));
    cva_cball_mul(k, r, r, cva_cball_poly_lead(s->p.poly));
    s->info[i].nearest = cva_mag_mul_down(cva_mag_below_double(nearest), cva_mag_make(11, view->scale - 4));
    s->info[i].frame = s->frames->len - 1;
}

/* A frame at 0 takes unseen nodes of its scale. A frame at a node takes crowded nodes near it. */
static void cva_nodes_add_frame(curvealg_ctx *c, cva_nodes *s, cva_node_frame frame) {
    cva_mark scope = cva_enter(c);
    *(cva_node_frame *)cva_list_push(c, s->frames) = frame;
    cva_frame_offer offer = {cva_node_view_make(c, s, frame), 0, CVA_NODE_UNSEEN,
                             CVA_FRAME_RESOLUTION - CVA_FRAME_RANGE, CVA_FRAME_RANGE};
    if (frame.origin >= 0) {
        offer.wanted = CVA_NODE_CROWDED;
        offer.least = -CVA_DOUBLE_BIAS;
        offer.most =
            cva_max(0, cva_min(offer.most, cva_cfloat_top(s->points + frame.origin) - frame.scale - 8));
    }
    for (long j = 0; j < s->count; j++)
        offer.excess += (double)offer.view.excess[j];
    cva_nodes_each(c, s, cva_node_measure, &offer, (double)s->count);
    cva_leave(c, scope);
}

/* Moves a node by `step` and onto the multiples of 2^unit, but never to 0. */
static void cva_node_move(curvealg_ctx *c, cva_nodes *s, long i, const cva_cfloat *step, long unit) {
    cva_cfloat *z = s->points + i;
    long precision = cva_max(cva_max(cva_cfloat_top(z), cva_cfloat_top(step)) - unit, 0) + 8;
    cva_limit_bits(c, (double)precision);
    cva_cfloat_set_precision(z, precision);
    mpfr_add(z->re, z->re, step->re, MPFR_RNDN);
    mpfr_add(z->im, z->im, step->im, MPFR_RNDN);
    cva_cfloat_round(z, unit);
    if (cva_cfloat_is_zero(s->ring, z) == CURVEALG_YES)
        cva_cfloat_set_doubles(z, 1, 1, unit);
    s->info[i].accuracy = cva_mag_zero();
}

/* The scale of the distance from node i to the nearest other. If one coincides with it, that one is moved a
 * little, and the result is false. */
static bool cva_node_find_scale(curvealg_ctx *c, cva_nodes *s, long i, long *scale) {
    cva_mark scope = cva_enter(c);
    cva_cfloat *offset = cva_cfloat_vec(s->ring, 1);
    bool distinct = true;
    *scale = LONG_MAX;
    cva_tick(c, 100 * s->count);
    for (long j = 0; j < s->count; j++) {
        cva_cfloat_sub(s->ring, offset, s->points + j, s->points + i);
        if (cva_cfloat_is_zero(s->ring, offset) == CURVEALG_NO) {
            *scale = cva_min(*scale, cva_cfloat_top(offset));
        } else if (j != i) {
            long unit = cva_cfloat_top(s->points + j) - cva_max(mpfr_get_prec(s->points[j].re), DBL_MANT_DIG);
            cva_cfloat_set_polar(offset, (double)unit, (double)cva_random_below(c, 1 << 20));
            cva_node_move(c, s, j, offset, unit - CVA_FRAME_RESOLUTION);
            distinct = false;
        }
    }
    cva_leave(c, scope);
    return distinct;
}

/* Returns false if it had to move a node. */
static bool cva_nodes_try_frames(curvealg_ctx *c, cva_nodes *s) {
    cva_list_truncate(c, s->frames, 0);
    for (long i = 0; i < s->count; i++)
        s->info[i].frame = CVA_NODE_UNSEEN;
    for (long i = 0; i < s->count; i++) {
        cva_node_frame frame = {-1, cva_cfloat_top(s->points + i)};
        if (s->info[i].frame == CVA_NODE_UNSEEN)
            cva_nodes_add_frame(c, s, frame);
    }
    for (long i = 0; i < s->count; i++) {
        cva_node_frame frame = {i, 0};
        if (s->info[i].frame >= 0)
            continue;
        if (!cva_node_find_scale(c, s, i, &frame.scale))
            return false;
        cva_nodes_add_frame(c, s, frame);
        cva_assert(c, s->info[i].frame >= 0, "a node is a member of the frame made for it");
    }
    return true;
}

/* Sets the frames, the products and the distances, for points other than 0. */
static void cva_nodes_measure(curvealg_ctx *c, cva_nodes *s) {
    while (!cva_nodes_try_frames(c, s))
        continue;
}

/* The length against which a step of node i counts as small. */
CVA_NOINLINE static cva_mag cva_node_room(const cva_nodes *s, long i) {
    cva_mag size = cva_mag_make(1, cva_cfloat_top(s->points + i) - 1);
    return cva_mag_min(size, s->info[i].nearest);
}

static void cva_node_divide(cva_cball_ring *k, cva_nodes *s, long i, const void *unused) {
    (void)unused;
    cva_cball_tick(k, s->weights + i, 4);
    if (cva_cball_div(k, s->weights + i, s->values + i, s->products + i) != CURVEALG_YES)
        cva_fail(k->ctx, CURVEALG_UNDECIDED, "the leading coefficient cannot be told from 0");
}

/* An error of 2^-64 of the room in a weight is lost beside the 1 of the secular equation. So each value gets
 * the precision that it needs, and is kept for as long as its node stays. */
static void cva_nodes_evaluate(curvealg_ctx *c, cva_nodes *s) {
    cva_mark scope = cva_enter(c);
    cva_request *requests = CVA_SCRATCH(c, cva_request, s->count);
    long count = 0;
    for (long i = 0; i < s->count; i++) {
        cva_node_info *node = s->info + i;
        cva_mag enough =
            cva_mag_scale(cva_mag_mul(cva_cball_upper(s->products + i), cva_node_room(s, i)), -64);
        if (cva_mag_is_zero(node->accuracy) || cva_mag_cmp(node->accuracy, enough) > 0) {
            node->accuracy = cva_mag_scale(enough, -12);
            cva_request request = {s->values + i, s->points + i, node->accuracy.exp, {0, 0}};
            requests[count++] = request;
        }
    }
    cva_evaluate_many(c, &s->p, requests, count);
    cva_leave(c, scope);
}

/* Encloses the weights, for every polynomial in p. Then p = lc(p) prod (x - b_j) (1 + sum W_j / (x - b_j)).
 */
static void cva_nodes_weigh(curvealg_ctx *c, cva_nodes *s) {
    cva_nodes_measure(c, s);
    cva_nodes_evaluate(c, s);
    cva_nodes_each(c, s, cva_node_divide, NULL, 500);
}

#endif
