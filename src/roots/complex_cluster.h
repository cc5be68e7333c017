/* Taking a cluster apart. Aberth's iteration closes in on m nearly equal roots only linearly. Newton's
 * refinement of a split finds their factor quadratically, and the Newton polygon of that factor, centred at
 * the mean of its roots, shows at what scale they separate. Nothing here is part of a proof. */
#ifndef CVA_ROOTS_COMPLEX_CLUSTER_H
#define CVA_ROOTS_COMPLEX_CLUSTER_H

#include "complex_start.h"

/* The work is done on q(y) = p(centre y) = F G, so the cluster is at y = 1. Sizes are log2. */
typedef struct cva_cluster {
    long *members, size;
    cva_cfloat *centre;
    double radius;   /* of the nodes around 1 */
    double noise;    /* what the radii of p leave open in the values of F */
    long precision;  /* at which F is as accurate as its nodes are */
    double accuracy; /* F is known to 2^-accuracy of its size at the nodes */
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

/* Fills in the centre and the sizes, from the members and log2 of their distance. */
static void cva_cluster_survey(curvealg_ctx *c, cva_cluster *cluster, const cva_nodes *s, long extent) {
    const cva_cball_poly *p = s->p.poly;
    const cva_cfloat *first = s->points + cluster->members[0];
    cva_cfloat_ring *k = cva_ball_ring_new(c, cva_cfloat_top(first) - extent + 32);
    cva_cfloat *centre = cluster->centre = cva_cfloat_vec(k, 1), *offset = cva_cfloat_vec(s->ring, 1);
    for (long j = 0; j < cluster->size; j++)
        cva_cfloat_add(k, centre, centre, s->points + cluster->members[j]);
    cva_cfloat_div_si(k, centre, centre, cluster->size);
    if (s->p.real && cva_mag_log2_or_least(cva_mag_of_mpfr(centre->im)) < (double)extent)
        mpfr_set_zero(centre->im, 1); /* all that follows is then real, and a quarter of the work */
    cva_cfloat_round(centre, extent - 16);

    cva_mag modulus = cva_cball_upper(centre), norm = cva_mag_zero();
    double size = cva_mag_log2(modulus), cofactor = cva_cfloat_magnitude(k, cva_cball_poly_lead(p));
    double gap = 0; /* to the other nodes; the inverse of G has coefficients near its power -m */
    for (long j = 0, next = 0; j < s->count; j++) {
        bool member = next < cluster->size && cluster->members[next] == j;
        cva_cfloat_sub(s->ring, offset, centre, s->points + j);
        double distance = member ? size : cva_cfloat_magnitude(k, offset);
        cofactor += distance;
        gap = fmin(gap, distance - size);
        next += member;
    }
    for (long j = p->len - 1; j >= 0; j--)
        norm = cva_mag_add(cva_mag_mul(norm, modulus), cva_cball_upper(p->coeffs + j));
    cluster->radius = (double)extent - size;
    cluster->noise = cva_mag_log2_or_least(cva_evaluator_spread(&s->p, modulus)) - cofactor;
    cluster->precision =
        (long)(fmax(cva_mag_log2(norm) - cofactor, 0) +
               (double)cluster->size * (cva_ceil_log2(s->count) + 4 - cluster->radius - gap));
}

/* One turn of Newton's iteration. The first starts from F = (y - 1)^m, modulo which 1 - G / G(1) is
 * nilpotent. */
static void cva_cluster_refine(cva_cfloat_ring *k, cva_cfloat_split *split, const cva_cluster *cluster,
                               const cva_cball_poly *p) {
    cva_cfloat_poly *q = cva_cfloat_polys_new(k, 1);
    cva_cfloat *t = cva_cfloat_vec(k, 2);
    cva_cfloat_poly_set_vec(k, q, p->coeffs, p->len);
    cva_cfloat_poly_dilate(k, q, cluster->centre);
    if (split->factor->len > 0) {
        cva_cfloat_split_divide(k, split, q);
        cva_cfloat_split_update_inverse(cva_ball_ring_new(k->ctx, (k->precision + cluster->precision) / 2),
                                        split);
        cva_cfloat_split_update_factor(k, split);
        return;
    }
    cva_cfloat_poly_set_si(k, split->inverse, 1);
    cva_cfloat_poly_shift_up(k, split->factor, split->inverse, cluster->size);
    cva_cfloat_set_si(k, t, -1);
    cva_cfloat_poly_translate(k, split->factor, t);
    cva_cfloat_split_divide(k, split, q);
    cva_cfloat_poly_evaluate(k, t + 1, split->cofactor, split->inverse->coeffs);
    cva_cfloat_inv(k, split->inverse->coeffs, t + 1);
    for (int turn = 0; turn < cva_ceil_log2(cluster->size); turn++)
        cva_cfloat_split_update_inverse(k, split);
    cva_cfloat_split_update_factor(k, split);
}

/* Replaces `local` by F(1 + t). Returns by how many bits the two agree on the circle of the nodes. */
static double cva_cluster_localize(cva_cfloat_ring *k, cva_cfloat_poly *local, const cva_cfloat_poly *factor,
                                   const cva_cluster *cluster) {
    cva_cfloat_poly *next = cva_cfloat_polys_new(k, 1);
    cva_cfloat *one = cva_cfloat_vec(k, 1);
    double change = CVA_LOG_OF_ZERO;
    cva_cfloat_set_si(k, one, 1);
    cva_cfloat_poly_set(k, next, factor);
    cva_cfloat_poly_translate(k, next, one);
    cva_cfloat_poly_sub(k, local, local, next);
    for (long j = 0; j < cva_min(local->len, cluster->size); j++)
        change = fmax(change, cva_cfloat_magnitude(k, local->coeffs + j) -
                                  (double)(cluster->size - j) * cluster->radius);
    cva_cfloat_poly_swap(local, next);
    return fmin(-change, (double)(k->precision - cluster->precision));
}

/* Once `local` is accurate enough to show the spread of its roots, returns true; then, if that is well below
 * the spread of the nodes, `targets` are new places for them. */
static bool cva_cluster_place(cva_cfloat_ring *k, cva_cfloat *targets, const cva_cfloat_poly *local,
                              cva_cluster *cluster) {
    long m = cluster->size;
    double error = (double)m * cluster->radius - cluster->accuracy;
    cva_cfloat_poly *centred = cva_cfloat_polys_new(k, 1);
    cva_cfloat *mean = cva_cfloat_vec(k, 2), *one = mean + 1;
    cva_cfloat_poly_set(k, centred, local);
    cva_cfloat_poly_centroid(k, mean, centred);
    cva_cfloat_poly_translate(k, centred, mean);
    double spread = fmax(cva_cfloat_poly_log_radius(k, centred), cluster->noise / (double)m);
    if ((double)m * spread < error + 8)
        return false;
    if (spread > cluster->radius - 4)
        return true;
    cluster->radius = spread;
    double *sizes = cva_cball_vec_log_sizes(k->ctx, centred->coeffs, m + 1);
    sizes[0] = fmax(sizes[0], fmax(error, cluster->noise - 1));
    cva_cfloat *offsets = cva_cfloat_vec(k, m);
    cva_polygon_points(k->ctx, offsets, sizes, m);
    cva_cfloat_set_si(k, one, 1);
    cva_cfloat_add(k, mean, mean, one);
    for (long j = 0; j < m; j++) {
        cva_cfloat *z = targets + cluster->members[j];
        cva_cfloat_add(k, z, mean, offsets + j);
        cva_cfloat_mul(k, z, z, cluster->centre);
        cva_cfloat_round(z, cva_cfloat_top(offsets + j) + cva_cfloat_top(cluster->centre) - 32);
    }
    return true;
}

/* Doubles the precision until the roots separate, or gives up if the iteration does not converge. */
static void cva_cluster_resolve(curvealg_ctx *c, cva_cfloat *targets, const cva_nodes *s,
                                cva_cluster *cluster) {
    cva_cfloat_split split = cva_cfloat_split_make(s->ring, NULL, NULL);
    cva_cfloat_poly *local = cva_cfloat_polys_new(s->ring, 1);
    double previous = CVA_LOG_OF_ZERO;
    for (bool finished = false; !finished;) {
        cva_mark turn = cva_enter(c);
        double extra = 64 + fmax(2 * cluster->accuracy, (double)cluster->precision / 4);
        cva_limit_numbers(c, 8.0 * (double)s->count, (double)cluster->precision + extra);
        cva_cfloat_ring *k = cva_ball_ring_new(c, cluster->precision + (long)extra);
        cva_cluster_refine(k, &split, cluster, s->p.poly);
        bool first = local->len == 0;
        double agreement = cva_cluster_localize(k, local, split.factor, cluster);
        cluster->accuracy = first ? 0 : fmin(2 * agreement, extra);
        finished = !first && (agreement < previous + 1 || cva_cluster_place(k, targets, local, cluster));
        previous = first ? previous : agreement;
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
                                long i) {
    cva_tick(c, 4 * s->count);
    int extent = cva_cluster_extent(s, view, i);
    if (extent == INT_MAX)
        return;
    cva_mark scope = cva_enter(c);
    cva_cluster cluster = {CVA_SCRATCH(c, long, s->count), 0, NULL, 0, 0, 0, 0};
    if (cva_cluster_gather(&cluster, s, view, i, extent)) {
        cva_cluster_survey(c, &cluster, s, extent + view->scale);
        cva_cluster_resolve(c, targets, s, &cluster);
        for (long j = 0; j < cluster.size; j++) {
            long member = cluster.members[j];
            s->info[member].was_clustered = true;
            s->info[member].cluster_radius = (long)cluster.radius + cva_cfloat_top(cluster.centre);
            s->info[member].placed = cva_cfloat_is_zero(s->ring, targets + member) == CURVEALG_NO;
        }
    }
    cva_leave(c, scope);
}

/* Finds the clusters among weighed nodes. Marks their members as placed, and sets their targets, which were
 * 0. */
static void cva_clusters_take_apart(curvealg_ctx *c, cva_cfloat *targets, cva_nodes *s) {
    for (long frame = 0; frame < s->frames->len; frame++) {
        cva_mark scope = cva_enter(c);
        cva_node_view view = {{NULL, NULL}, NULL, 0, 0};
        for (long i = 0; i < s->count; i++) {
            const cva_node_info *node = s->info + i;
            bool unresolved = cva_cfloat_top(s->weights + i) > node->nearest.exp - 8;
            bool crowded = node->nearest.exp < cva_cfloat_top(s->points + i) - 6;
            if (node->frame != frame || node->placed || !unresolved || !crowded)
                continue;
            if (view.len == 0)
                view = cva_node_view_make(c, s, cva_nodes_frame(s, frame));
            cva_cluster_examine(c, targets, s, &view, i);
        }
        cva_leave(c, scope);
    }
}

#endif
