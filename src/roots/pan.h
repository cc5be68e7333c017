/* Approximate factorization by splitting circles, after Schoenhage and Pan: find a circle that no root comes
 * near, split the polynomial over it, and go on with both factors. It has no slow case like that of Aberth's
 * iteration, since no step depends on how close together the roots are. Its result is a guess, which the
 * caller checks. */
#ifndef CVA_ROOTS_PAN_H
#define CVA_ROOTS_PAN_H

#include "pan_circle.h"
#include "pan_contour.h"

/* A monic factor in the variable t, where x = origin + 2^scale t. */
typedef struct cva_pan_piece {
    cva_cfloat_poly poly;
    cva_cfloat origin;
    long scale;
} cva_pan_piece;

static void cva_pan_pieces_clear(curvealg_ctx *c, void *pieces, long count) {
    for (cva_pan_piece *piece = (cva_pan_piece *)pieces; count > 0; count--, piece++) {
        cva_cfloat_polys_clear(c, &piece->poly, 1);
        cva_cfloat_clear(c, &piece->origin);
    }
}

/* One attempt to split f over a circle, leaving a residual below 2^-bits, or that share of |f| if it is
 * `graded`: then the roots outside the circle are far larger than 1, and f's top coefficients relatively
 * tiny. */
typedef struct cva_splitting {
    const cva_cfloat_poly *f;
    cva_circle circle;
    long bits, guard;
    bool graded;
    cva_cfloat_ring *ring; /* of precision bits + guard */
    cva_cfloat_poly *q;    /* f(centre + radius y) */
    cva_cfloat *centre, *radius;
    cva_cfloat_split *result; /* of f */
} cva_splitting;

/* Takes the inner factor of q back to f, and divides. Returns whether the residual is small enough. */
static bool cva_splitting_finish(const cva_splitting *job, const cva_cfloat_poly *inner) {
    cva_cfloat_ring *k = job->ring;
    cva_cfloat_split *r = job->result;
    cva_cfloat *t = cva_cfloat_vec(k, 1);
    cva_cfloat_poly_reverse(k, r->factor, inner, inner->len);
    cva_cfloat_poly_dilate(k, r->factor, job->radius);
    cva_cfloat_poly_reverse(k, r->factor, r->factor, inner->len);
    cva_cfloat_neg(k, t, job->centre);
    cva_cfloat_poly_translate(k, r->factor, t);
    r->reciprocal->len = 0;
    if (job->graded) /* term by term, which keeps the tiny coefficients */
        cva_cfloat_split_divrem(k, r, r->cofactor, r->residual, job->f);
    else
        cva_cfloat_split_divide(k, r, job->f);
    if (r->cofactor->len != job->f->len - inner->len + 1)
        return false;
    cva_cfloat_set_si(k, cva_cfloat_poly_lead(r->cofactor), 1);
    double unit = job->graded ? cva_cfloat_poly_log_norm(job->f) : 0;
    return cva_cfloat_poly_log_norm(r->residual) < unit - (double)job->bits;
}

/* Newton's iteration on a split of q, for as long as the residual falls. Accuracy counts from the least value
 * of q on the circle. A turn measures it and then doubles it, so the next turn can reach four times what was
 * measured. Only the division needs that precision: the two corrections are small. */
static bool cva_splitting_refine(const cva_splitting *job, cva_cfloat_split *split, double condition) {
    curvealg_ctx *c = job->ring->ctx;
    double least = cva_cfloat_poly_log_norm(job->q) - condition, accuracy = CVA_LOG_OF_ZERO;
    bool done = false;
    for (bool gaining = true; gaining && !done;) {
        cva_mark turn = cva_enter(c);
        long aim = cva_cfloat_newton_length((long)fmax(2 * accuracy, 32), job->bits);
        cva_cfloat_ring *k = cva_ball_ring_new(c, job->guard + aim);
        cva_cfloat_split_divide(k, split, job->q);
        double reached = fmin(least - cva_cfloat_poly_log_norm(split->residual), (double)k->precision);
        gaining = reached > accuracy + 1 && reached > -condition;
        accuracy = reached;
        if (gaining) {
            cva_cfloat_ring *half =
                cva_ball_ring_new(c, job->guard + cva_min((long)fmax(accuracy, 0), aim / 2));
            cva_cfloat_split_update_inverse(half, split);
            cva_cfloat_split_mulmod(half, split, split->residual, split->inverse, split->residual);
            cva_cfloat_poly_add(k, split->factor, split->factor, split->residual);
            done = aim == job->bits && 2 * accuracy > (double)aim && cva_splitting_finish(job, split->factor);
        }
        cva_leave(c, turn);
    }
    return done;
}

/* Doubles the points of the contour until Newton's iteration converges. Returns false if the guard bits do
 * not suffice, or did not for the choice of the circle. */
static bool cva_splitting_run(cva_splitting *job) {
    cva_cfloat_ring *k = job->ring;
    job->q = cva_cfloat_polys_new(k, 1);
    job->centre = cva_cfloat_vec(k, 2);
    job->radius = job->centre + 1;
    cva_cfloat_set_doubles(job->centre, job->circle.centre.re, job->circle.centre.im, 0);
    cva_cfloat_set_polar(job->radius, job->circle.radius, 0);
    cva_cfloat_poly_set(k, job->q, job->f);
    cva_cfloat_poly_translate(k, job->q, job->centre);
    cva_cfloat_poly_dilate(k, job->q, job->radius);

    cva_contour sum = cva_contour_make(cva_ball_ring_new(k->ctx, job->guard), job->q, job->circle.inside);
    cva_cfloat_split split = cva_cfloat_split_make(k, NULL, NULL);
    for (double bits = 0; bits < (double)job->guard;) {
        cva_contour_extend(&sum);
        bits = job->circle.width * (double)(sum.points - sum.inside);
        if (sum.condition > (double)job->guard || (bits > 32 && !cva_contour_count_agrees(&sum)))
            return false;
        if (bits < 16 + sum.condition / 4)
            continue;
        cva_contour_start_split(&sum, &split);
        if (cva_splitting_refine(job, &split, sum.condition))
            return true;
    }
    return false;
}

static inline long cva_pan_piece_degree(const cva_pan_piece *piece) {
    return piece->poly.len - 1;
}

/* Guard bits that are usually enough: shifts and divisions each lose about a bit for each root. */
static inline long cva_pan_piece_guard(const cva_pan_piece *piece) {
    return 3 * cva_pan_piece_degree(piece) + 64;
}

/* By how many bits an error in the piece can grow, relative to its norm as a polynomial in x, because some of
 * its roots are large and others are not. Its roots have |t| about 2^reach at most. */
static double cva_pan_piece_loss(curvealg_ctx *c, const cva_pan_piece *piece, double reach) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = cva_ball_ring_new(c, 64);
    cva_cball *zero = cva_cball_vec(k, 2), *value = zero + 1;
    cva_cball_poly f = {piece->poly.coeffs, piece->poly.len, 0};
    double degree = (double)cva_pan_piece_degree(piece), scale = (double)piece->scale;
    double largest = fmax(fmax(scale + reach, cva_cfloat_magnitude(k, &piece->origin)), 0);
    cva_cball_neg(k, zero, &piece->origin);
    cva_cfloat_scale(zero, -piece->scale);
    cva_cball_poly_evaluate(k, value, &f, zero);
    double norm = fmax(cva_mag_log2_or_least(cva_cball_lower(value)) + degree * scale, 0);
    cva_leave(c, scope);
    return fmax(degree * largest - norm, 0);
}

/* Whether the mean of the roots is above 1/8 of every lower bound (|f_(n-j)| / C(n, j))^(1 / j) on the
 * largest. */
static bool cva_pan_piece_is_off_centre(cva_cfloat_ring *k, const cva_pan_piece *piece) {
    long n = cva_pan_piece_degree(piece);
    const cva_cfloat *f = piece->poly.coeffs;
    double binomial = log2((double)n), mean = cva_cfloat_magnitude(k, f + n - 1) - binomial;
    bool off = cva_cfloat_is_zero(k, f + n - 1) == CURVEALG_NO;
    for (long j = 2; j <= n && off; j++) {
        binomial += log2((double)(n - j + 1) / (double)j);
        off = (cva_cfloat_magnitude(k, f + n - j) - binomial) / (double)j < mean + 3;
    }
    return off;
}

/* Moves the origin to the mean of the roots, computed in the ring `mean_ring`. */
static void cva_pan_piece_centre(cva_cfloat_ring *k, cva_pan_piece *piece, cva_cfloat_ring *mean_ring) {
    cva_cfloat *mean = cva_cfloat_vec(mean_ring, 1);
    cva_cfloat_poly_centroid(mean_ring, mean, &piece->poly);
    cva_cfloat_poly_translate(k, &piece->poly, mean);
    cva_cfloat_scale(mean, piece->scale);
    cva_cfloat_add(k, &piece->origin, &piece->origin, mean);
}

/* t <- 2^shift t. */
static void cva_pan_piece_rescale(cva_pan_piece *piece, long shift) {
    for (long j = 0; j < cva_pan_piece_degree(piece); j++)
        cva_cfloat_scale(piece->poly.coeffs + j, -shift * (cva_pan_piece_degree(piece) - j));
    piece->scale += shift;
}

/* Whether the piece is (x - origin)^n to within 2^-bits of its norm. */
static bool cva_pan_piece_is_a_power(cva_cfloat_ring *k, const cva_pan_piece *piece, long bits) {
    long n = cva_pan_piece_degree(piece);
    double unit = (double)piece->scale - fmax(cva_cfloat_magnitude(k, &piece->origin), 0);
    for (long j = 0; j < n; j++)
        if (cva_cfloat_magnitude(k, piece->poly.coeffs + j) + unit * (double)(n - j) > -(double)bits)
            return false;
    return true;
}

/* Sets `result` to a split of a piece, which it first rescales: over the gap if there is one, and otherwise
 * the piece is centred. Returns false if `guard` was too small. */
static bool cva_pan_piece_try_split(curvealg_ctx *c, cva_cfloat_split *result, cva_pan_piece *piece,
                                    const cva_scale_gap *gap, long bits, long guard) {
    cva_cfloat_ring *rough = cva_ball_ring_new(c, guard);
    cva_splitting job = {
        &piece->poly, {{0, 0}, 0, 0, 0, 0}, 0, guard, gap->inside > 0, NULL, NULL, NULL, NULL, result};
    double loss = gap->loss;
    if (job.graded) {
        cva_pan_piece_rescale(piece, gap->radius - piece->scale);
        job.circle.width = CVA_SCALE_GAP_WIDTH;
        job.circle.inside = gap->inside;
    } else {
        double reach = cva_circle_survey(rough, &job.circle, job.f, job.circle.centre), shift = ceil(reach);
        cva_pan_piece_rescale(piece, (long)shift);
        job.circle.radius -= shift;
        cva_circle_improve(rough, &job.circle, job.f, reach - shift);
        loss = cva_pan_piece_loss(c, piece, 0);
    }
    cva_limit_numbers(c, 32.0 * (double)job.f->len, (double)bits + loss + (double)guard);
    job.bits = bits + (long)loss;
    job.ring = cva_ball_ring_new(c, job.bits + guard);
    return job.circle.inside > 0 && cva_splitting_run(&job);
}

/* Replaces the last piece by its two factors. */
static void cva_pan_pieces_split(curvealg_ctx *c, cva_list *pieces, cva_cfloat_ring *k,
                                 const cva_scale_gap *gap, long bits) {
    cva_cfloat_split split = cva_cfloat_split_make(k, NULL, NULL);
    cva_pan_piece *inner = (cva_pan_piece *)cva_list_push(c, pieces), *outer = inner - 1;
    cva_cfloat_init(k, &inner->origin);
    bool done = false;
    for (long guard = cva_pan_piece_guard(outer); !done; guard *= 2) {
        cva_mark attempt = cva_enter(c);
        done = cva_pan_piece_try_split(c, &split, outer, gap, bits, guard);
        cva_leave(c, attempt);
    }
    cva_cfloat_poly_swap(&outer->poly, split.cofactor);
    cva_cfloat_poly_swap(&inner->poly, split.factor);
    cva_cball_copy(&inner->origin, &outer->origin);
    inner->scale = outer->scale;
}

/* Splits the last piece over a gap between scales, or else centres it. Then either splits it, or removes it
 * and writes its roots. Returns how many it wrote. */
static long cva_pan_pieces_advance(curvealg_ctx *c, cva_list *pieces, cva_cfloat *roots, long bits) {
    cva_pan_piece *piece = (cva_pan_piece *)cva_list_at(pieces, pieces->len - 1);
    cva_cfloat_ring *rough = cva_ball_ring_new(c, 64);
    long n = cva_pan_piece_degree(piece);
    double loss = cva_pan_piece_loss(c, piece, cva_cfloat_poly_log_radius(rough, &piece->poly));
    cva_scale_gap gap = {0, 0, 0};
    if (n > 2 && cva_cfloat_is_zero(rough, &piece->origin) == CURVEALG_YES)
        gap = cva_scale_gap_find(c, &piece->poly, piece->scale, (double)bits, loss / 2);
    if (gap.inside > 0) {
        cva_pan_pieces_split(c, pieces, rough, &gap, bits);
        return 0;
    }
    cva_limit_numbers(c, 16.0 * (double)n, loss);
    cva_cfloat_ring *k = cva_ball_ring_new(c, bits + (long)loss + cva_pan_piece_guard(piece));
    if (n > 2 && cva_pan_piece_is_off_centre(k, piece))
        cva_pan_piece_centre(k, piece, rough); /* a short number makes the shift cheap */
    if (n <= 2 || cva_pan_piece_is_off_centre(k, piece))
        cva_pan_piece_centre(k, piece, k);
    bool power = n == 1 || cva_pan_piece_is_a_power(k, piece, bits);
    if (n > 2 && !power) {
        cva_pan_pieces_split(c, pieces, k, &gap, bits);
        return 0;
    }
    cva_cfloat *offset = cva_cfloat_vec(k, 1);
    if (!power) {
        cva_cfloat_neg(k, offset, piece->poly.coeffs);
        cva_cfloat_sqrt(k, offset, offset);
        cva_cfloat_scale(offset, piece->scale);
    }
    for (long j = 0; j < n; j++)
        (j % 2 ? cva_cfloat_sub : cva_cfloat_add)(k, roots + j, &piece->origin, offset);
    cva_list_truncate(c, pieces, pieces->len - 1);
    return n;
}

/* Guesses n roots for which lc(p) prod (x - root) is within about 2^-bits |p| of the centre of p, of degree n
 * > 0. The norms of two factors multiply to at most 2^n times that of their product, hence n more bits in
 * each piece. */
static void cva_pan_factor(curvealg_ctx *c, cva_cfloat *roots, const cva_cball_poly *p, long bits) {
    cva_mark scope = cva_enter(c);
    long n = p->len - 1;
    bits += n + 2L * cva_ceil_log2(n) + 16;
    cva_limit_numbers(c, 8.0 * (double)n, (double)bits);
    cva_cfloat_ring *k = cva_ball_ring_new(c, bits);
    cva_list *pieces = cva_list_new(c, sizeof(cva_pan_piece), cva_pan_pieces_clear);
    cva_pan_piece *whole = (cva_pan_piece *)cva_list_push(c, pieces);
    cva_cfloat_init(k, &whole->origin);
    cva_cfloat_poly_set_vec(k, &whole->poly, p->coeffs, p->len);
    cva_cfloat_poly_make_monic(k, &whole->poly, &whole->poly);
    for (long found = 0; found < n;) {
        cva_mark turn = cva_enter(c);
        found += cva_pan_pieces_advance(c, pieces, roots + found, bits);
        cva_leave(c, turn);
        cva_progress(c, "splitting", found, n);
    }
    cva_leave(c, scope);
}

#endif
