/* Taking a cluster apart. Aberth's iteration closes in on m nearly equal roots only linearly. Here their
 * factor is split off a short Taylor expansion of p, by the Newton step of the splitting-circle method. The
 * mean of its roots is the next centre, which converges quadratically until the roots separate; then the
 * factor is factored. Nothing here is part of a proof. */
#ifndef CVA_ROOTS_COMPLEX_CLUSTER_H
#define CVA_ROOTS_COMPLEX_CLUSTER_H

#include "complex_start.h"
#include "pan.h"

/* Near the centre p = F G, where F is monic and has the roots of the cluster. Lengths and sizes are log2. */
typedef struct cva_cluster {
    long *members, size;
    cva_cfloat *centre;
    long radius;     /* the unit of the local variable u */
    double reach;    /* G changes little within this distance */
    double cofactor; /* |G| */
    double norm;     /* the sum of the sizes of the terms of p */
    double noise;    /* the radius within which inexact coefficients hide the roots */
} cva_cluster;

/* Looks for a disc around node i that holds several nodes, and is so small beside the distance to the others
 * that Newton's iteration should converge. Returns log2 of its radius in the view, or INT_MAX. */
static int cva_cluster_extent(const cva_nodes *s, const cva_node_view *view, long i) {
    enum { LEAST = -CVA_FRAME_RANGE, BINS = CVA_FRAME_RANGE + CVA_FRAME_HORIZON + 4 };
    cva_point u = cva_plane_get(view->points, i);
    long counts[BINS] = {0}, inside = s->count;
    for (long j = 0; j < s->count; j++) {
        int exp = cva_double_exponent(cva_point_size(cva_point_sub(cva_plane_get(view->points, j), u)));
        counts[cva_max(exp - LEAST, 0)]++;
    }
    double pull = 0; /* the sum of 2^bin / distance over the nodes in higher bins */
    int extent = INT_MAX;
    for (int bin = BINS - 1; bin >= 0 && inside > 1; bin--) {
        bool narrow = bin + LEAST + view->scale < cva_cfloat_top(s->points + i) - 6;
        if (counts[bin] > 0 && narrow && 8 * (double)inside * pull < 1)
            extent = bin + LEAST + 1;
        pull = (pull + (double)counts[bin]) / 2;
        inside -= counts[bin];
    }
    return extent;
}

/* Fills in the centre and the sizes, from the members and their distance. */
static void cva_cluster_survey(curvealg_ctx *c, cva_cluster *cluster, const cva_nodes *s, long extent) {
    const cva_cball_poly *p = s->p.poly;
    cva_cfloat_ring *k = cva_ball_ring_new(c, cva_cfloat_top(s->points + cluster->members[0]) - extent + 32);
    cva_cfloat *centre = cluster->centre = cva_cfloat_vec(k, 1), *offset = cva_cfloat_vec(s->ring, 1);
    for (long j = 0; j < cluster->size; j++)
        cva_cfloat_add(k, centre, centre, s->points + cluster->members[j]);
    cva_cfloat_div_si(k, centre, centre, cluster->size);
    if (s->p.real && cva_mag_log2_or_least(cva_mag_of_mpfr(centre->im)) < (double)extent)
        mpfr_set_zero(centre->im, 1); /* the expansions are then real, and a quarter of the work */
    cva_cfloat_round(centre, extent - 16);

    cva_mag modulus = cva_cball_upper(centre), norm = cva_mag_zero(), one = cva_mag_make(1, 0);
    cva_mag cofactor = cva_cball_upper(cva_cball_poly_lead(p)), pull = cva_mag_div(one, modulus);
    for (long j = 0, next = 0; j < s->count; j++) {
        if (next < cluster->size && cluster->members[next] == j) {
            next++;
            continue;
        }
        cva_cfloat_sub(s->ring, offset, centre, s->points + j);
        cva_mag distance = cva_cball_upper(offset);
        cofactor = cva_mag_mul(cofactor, distance);
        pull = cva_mag_add(pull, cva_mag_div(one, distance));
    }
    for (long j = p->len - 1; j >= 0; j--)
        norm = cva_mag_add(cva_mag_mul(norm, modulus), cva_cball_upper(p->coeffs + j));
    cluster->radius = extent;
    cluster->reach = -cva_mag_log2(pull);
    cluster->cofactor = cva_mag_log2(cofactor);
    cluster->norm = cva_mag_log2(norm);
    cluster->noise = cva_mag_log2_or_least(cva_evaluator_spread(&s->p, modulus)) - cluster->cofactor;
    cluster->noise /= (double)cluster->size;
}

/* local = p(centre + 2^radius u), to `accuracy` bits on the unit circle. Each term past u^m is smaller than
 * the last by the radius over the reach, so few are needed. */
static void cva_cluster_expand(curvealg_ctx *c, cva_cfloat_poly *local, const cva_cluster *cluster,
                               const cva_cball_poly *p, long accuracy) {
    cva_mark scope = cva_enter(c);
    double radius = (double)cluster->radius, isolation = fmax(cluster->reach - radius, 1);
    long len = cva_min(p->len, cluster->size + 2 + (long)((double)accuracy / isolation));
    long growth = cva_max(cva_ceil_log2(p->len) + cluster->radius - cva_cfloat_top(cluster->centre), 0);
    double precision = fmax(cluster->norm - cluster->cofactor - (double)cluster->size * radius, 0) +
                       (double)(accuracy + len * growth + 32);
    cva_limit_numbers(c, 2.0 * (double)p->len, precision);
    cva_cfloat_ring *k = cva_ball_ring_new(c, (long)precision);
    cva_cfloat_poly_set_vec(k, local, p->coeffs, p->len);
    for (long low = 0; low < len; low++) {
        cva_cfloat_tick(k, local->coeffs, p->len - low);
        for (long i = p->len - 2; i >= low; i--)
            cva_cfloat_vec_addmul(k, local->coeffs + i, local->coeffs + i + 1, 1, cluster->centre);
        cva_cfloat_scale(local->coeffs + low, low * cluster->radius);
    }
    cva_cfloat_poly_normalize(k, local, len);
    cva_leave(c, scope);
}

/* Splits F off `local`, starting from u^m. Returns false if Newton's iteration does not converge. */
static bool cva_cluster_split(cva_cfloat_ring *k, cva_cfloat_split *split, const cva_cfloat_poly *local,
                              long m, long accuracy) {
    cva_cfloat_poly_set_si(k, split->factor, 1);
    cva_cfloat_poly_shift_up(k, split->factor, split->factor, m);
    cva_cfloat_poly_slice(k, split->inverse, local, m, local->len);
    if (!cva_cfloat_series_inverse(k, split->inverse, split->inverse, m))
        return false;
    double goal = cva_cfloat_magnitude(k, local->coeffs + m) - (double)accuracy / 2,
           previous = -CVA_LOG_OF_ZERO;
    for (;;) {
        cva_cfloat_split_refine(k, split, local);
        double residual = cva_cfloat_poly_log_norm(split->residual);
        if (residual < goal || residual > previous - 1)
            return residual < goal;
        previous = residual;
    }
}

/* Moves the centre to the mean of the roots of F, and F with it. */
static void cva_cluster_recentre(cva_cfloat_ring *k, cva_cluster *cluster, cva_cfloat_poly *factor,
                                 long accuracy) {
    cva_cfloat *mean = cva_cfloat_vec(k, 1);
    long unit = cluster->radius - accuracy;
    cva_cfloat_poly_centroid(k, mean, factor);
    cva_cfloat_round(mean, -accuracy);
    cva_cfloat_poly_translate(k, factor, mean);
    cva_cfloat_scale(mean, cluster->radius);
    cva_cfloat_add(cva_ball_ring_new(k->ctx, cva_cfloat_top(cluster->centre) - unit + 2), cluster->centre,
                   cluster->centre, mean);
}

/* Puts the members' targets at the roots of F + 2^blur: roots that F cannot tell apart then get a ring of
 * nodes, and never equal ones. A large factor is cheaper to leave to Aberth's iteration, from its Newton
 * polygon. */
static void cva_cluster_place(cva_cfloat_ring *k, cva_cfloat *targets, const cva_cluster *cluster,
                              cva_cfloat_poly *factor, double blur) {
    enum { FACTORED_UP_TO = 32 };
    curvealg_ctx *c = k->ctx;
    long m = cluster->size, unit = cluster->radius + (long)fmin(blur, 0) - 48;
    cva_cfloat *roots = cva_cfloat_vec(k, m);
    cva_cfloat_set_polar(roots, blur, 1);
    cva_cfloat_add(k, factor->coeffs, factor->coeffs, roots);
    cva_cball_poly view = {factor->coeffs, factor->len, 0};
    if (m <= FACTORED_UP_TO)
        cva_pan_factor(c, roots, &view, (long)(fmax(cva_cfloat_poly_log_norm(factor) - blur, 0)));
    else
        cva_polygon_points(c, roots, cva_cball_vec_log_sizes(c, factor->coeffs, m + 1), m);
    cva_cfloat_ring *wide = cva_ball_ring_new(c, cva_cfloat_top(cluster->centre) - unit);
    for (long j = 0; j < m; j++) {
        cva_cfloat_scale(roots + j, cluster->radius);
        cva_cfloat_add(wide, targets + cluster->members[j], cluster->centre, roots + j);
    }
}

/* One expansion. If the roots do not separate at this radius, bets that they are as close together as the new
 * centre is accurate; the next expansion shows if that was too bold. `known` is the last radius that was no
 * bet. Returns whether to go on. */
static bool cva_cluster_zoom(curvealg_ctx *c, cva_cfloat *targets, cva_cluster *cluster,
                             const cva_cball_poly *p, long *known) {
    long m = cluster->size, accuracy = cva_max(64 + 8 * m, (long)cluster->reach - cluster->radius);
    cva_cfloat_ring *k = cva_ball_ring_new(c, accuracy + 2 * m + 32);
    cva_cfloat_poly *local = cva_cfloat_polys_new(k, 1);
    cva_cluster_expand(c, local, cluster, p, accuracy);
    cva_cfloat_poly head = {local->coeffs, m + 1, 0};
    if (local->len <= m || cva_cfloat_is_zero(k, local->coeffs + m) == CURVEALG_YES)
        return false;
    double spread = cva_cfloat_poly_log_radius(k, &head);
    if (cluster->radius < *known && spread > 1) {
        bool smaller = (double)cluster->radius + spread < (double)*known - 1;
        *known = cluster->radius = smaller ? cluster->radius + (long)spread + 1 : *known;
        return smaller;
    }
    *known = cluster->radius;

    cva_cfloat_split split = cva_cfloat_split_make(k, NULL, NULL);
    if (!cva_cluster_split(k, &split, local, m, accuracy))
        return false;
    cva_cluster_recentre(k, cluster, split.factor, accuracy);
    double noise = cluster->noise - (double)cluster->radius;
    spread = fmax(cva_cfloat_poly_log_radius(k, split.factor), noise);
    if ((double)m * spread < (double)(48 - accuracy)) {
        cluster->radius += (long)fmax((double)(8 - accuracy), noise + 1);
        return true;
    }
    cva_cluster_place(k, targets, cluster, split.factor, fmax((double)(4 - accuracy), (double)m * noise - 1));
    cluster->radius += (long)spread;
    return false;
}

/* Sets the members' targets, unless the cluster proves not to be one. */
static void cva_cluster_resolve(curvealg_ctx *c, cva_cfloat *targets, const cva_nodes *s,
                                cva_cluster *cluster) {
    long known = cluster->radius;
    for (bool zooming = cluster->noise < (double)known - 4; zooming;) {
        cva_mark turn = cva_enter(c);
        zooming = cva_cluster_zoom(c, targets, cluster, s->p.poly, &known);
        cva_leave(c, turn);
    }
}

/* The nodes within 2^extent of node i in the view, if they seem to stand for as many roots and none of them
 * was in a cluster of about this size before. */
static bool cva_cluster_gather(cva_cluster *cluster, const cva_nodes *s, const cva_node_view *view, long i,
                               int extent) {
    cva_point u = cva_plane_get(view->points, i);
    long radius = extent + view->scale;
    bool promising = true;
    for (long j = 0; j < s->count; j++) {
        const cva_node_info *node = s->info + j;
        if (cva_double_exponent(cva_point_size(cva_point_sub(cva_plane_get(view->points, j), u))) >= extent)
            continue;
        cluster->members[cluster->size++] = j;
        promising &= !node->placed && cva_cfloat_top(s->weights + j) <= radius + 4 &&
                     (!node->was_clustered || radius < node->cluster_radius - 6);
    }
    return promising;
}

static void cva_cluster_examine(curvealg_ctx *c, cva_cfloat *targets, cva_nodes *s, const cva_node_view *view,
                                long i, int extent) {
    cva_tick(c, 4 * s->count);
    cva_mark scope = cva_enter(c);
    cva_cluster cluster = {CVA_SCRATCH(c, long, s->count), 0, NULL, 0, 0, 0, 0, 0};
    if (cva_cluster_gather(&cluster, s, view, i, extent)) {
        cva_cluster_survey(c, &cluster, s, extent + view->scale);
        cva_cluster_resolve(c, targets, s, &cluster);
        for (long j = 0; j < cluster.size; j++) {
            long member = cluster.members[j];
            s->info[member].was_clustered = true;
            s->info[member].cluster_radius = cva_min(cluster.radius, extent + view->scale);
            s->info[member].placed = cva_cfloat_is_zero(s->ring, targets + member) == CURVEALG_NO;
        }
    }
    cva_leave(c, scope);
}

/* The nodes of one frame that may be in clusters. */
typedef struct cva_cluster_search {
    const cva_nodes *nodes;
    cva_node_view view;
    long *suspects;
    int *extents;
} cva_cluster_search;

static void cva_cluster_search_task(curvealg_ctx *c, void *data, long index) {
    const cva_cluster_search *search = (const cva_cluster_search *)data;
    cva_tick(c, 4 * search->nodes->count);
    search->extents[index] = cva_cluster_extent(search->nodes, &search->view, search->suspects[index]);
}

static void cva_clusters_search_frame(curvealg_ctx *c, cva_cfloat *targets, cva_nodes *s, long frame) {
    long *suspects = CVA_SCRATCH(c, long, s->count), count = 0;
    for (long i = 0; i < s->count; i++) {
        const cva_node_info *node = s->info + i;
        bool unresolved = cva_cfloat_top(s->weights + i) > node->nearest.exp - 8;
        bool crowded = node->nearest.exp < cva_cfloat_top(s->points + i) - 6;
        if (node->frame == frame && !node->placed && unresolved && crowded)
            suspects[count++] = i;
    }
    if (count == 0)
        return;
    cva_cluster_search search = {s, cva_node_view_make(c, s, cva_nodes_frame(s, frame)), suspects,
                                 CVA_SCRATCH(c, int, count)};
    cva_parallel(c, NULL, cva_cluster_search_task, &search, count, 4.0 * (double)s->count);
    for (long j = 0; j < count; j++)
        if (search.extents[j] != INT_MAX && !s->info[suspects[j]].placed)
            cva_cluster_examine(c, targets, s, &search.view, suspects[j], search.extents[j]);
}

/* Finds the clusters among weighed nodes. Marks their members as placed, and sets their targets, which were
 * 0. */
static void cva_clusters_take_apart(curvealg_ctx *c, cva_cfloat *targets, cva_nodes *s) {
    for (long frame = 0; frame < s->frames->len; frame++) {
        cva_mark scope = cva_enter(c);
        cva_clusters_search_frame(c, targets, s, frame);
        cva_leave(c, scope);
    }
}

#endif
