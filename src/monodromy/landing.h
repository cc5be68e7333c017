/* The fibre at the end of a leap, from the differences between its sheets.
 *
 * The differences give each cluster of sheets its shape, but not its place, which may be off by far more than
 * its size. So Weierstrass's iteration moves such a cluster as a whole, by the mean of its corrections W_i.
 * That converges quadratically. In the end the discs of radius d |W_i| are disjoint, so each holds one root.
 *
 * Let z_i be the root in disc i, and y_i the true sheet. Suppose that each (z_i - z_j) / (y_i - y_j) has an
 * argument below 2 pi / d in modulus. If z and y differed by a permutation with a cycle of l > 1 sheets,
 * these arguments would be the turns of the closed polygon through that cycle. Such turns add up to at least
 * 2 pi in modulus, and l <= d. So z_i = y_i. */
#ifndef CVA_MONODROMY_LANDING_H
#define CVA_MONODROMY_LANDING_H

#include "cover.h"

/* Where y_i - y_j is kept, for j < i. */
static inline long cva_pair_index(long i, long j) {
    return i * (i - 1) / 2 + j;
}

/* An edge of the minimum spanning tree of the sheets. */
typedef struct cva_sheet_link {
    cva_mag length;
    long sheet, parent;
} cva_sheet_link;

typedef struct cva_landing {
    const cva_cover *cover;
    const cva_q *x;
    cva_sheet_link *links; /* d - 1 of them */
    cva_cball_ring *ring;
    cva_cball_poly *fibre;      /* f(x, y), to the ring's precision */
    cva_cball *z, *corrections; /* exact points, and their W_i */
    cva_mag *nearest;           /* at most the distance from each point to the next */
} cva_landing;

/* Prim's algorithm, from sheet 0. Each parent comes before its children. In the current scope. */
static cva_sheet_link *cva_sheet_links(curvealg_ctx *c, const cva_cball *differences, long d) {
    cva_sheet_link *links = CVA_SCRATCH(c, cva_sheet_link, d);
    for (long i = 0; i < d - 1; i++) {
        cva_sheet_link none = {cva_mag_infinity(), i + 1, 0};
        links[i] = none;
    }
    for (long done = 0, newest = 0; done < d - 1; newest = links[done++].sheet) {
        cva_tick(c, 100 * d);
        for (long n = done; n < d - 1; n++) {
            cva_sheet_link link = links[n];
            long pair = cva_pair_index(cva_max(link.sheet, newest), cva_min(link.sheet, newest));
            cva_mag length = cva_cball_centre_size(differences + pair, true);
            if (cva_mag_cmp(length, link.length) < 0) {
                link.length = length;
                link.parent = newest;
            }
            long place = cva_mag_cmp(link.length, links[done].length) < 0 ? done : n;
            links[n] = links[place];
            links[place] = link;
        }
    }
    return links;
}

static int cva_sheet_links_compare(const void *first, const void *second) {
    const cva_sheet_link *a = (const cva_sheet_link *)first, *b = (const cva_sheet_link *)second;
    int order = cva_mag_cmp(a->length, b->length);
    return order ? order : (a->sheet > b->sheet) - (a->sheet < b->sheet);
}

/* In the current scope. */
static void cva_landing_set_precision(curvealg_ctx *c, cva_landing *l, long bits) {
    const cva_zx_poly *f = l->cover->f;
    cva_limit_numbers(c, 8.0 * (double)f->len, (double)bits);
    l->ring = cva_ball_ring_new(c, cva_round_up(bits, 64));
    l->fibre = cva_cball_polys_new(l->ring, 1);
    const cva_cball *x = cva_cball_of_point(l->ring, l->x);
    cva_cball_poly_pad(l->ring, l->fibre, f->len);
    for (long j = 0; j < f->len; j++)
        cva_z_poly_at_cball(l->ring, l->fibre->coeffs + j, f->coeffs + j, x);
    l->fibre->len = f->len;
}

/* Lays out the points along the tree, with the first at `origin`, and sorts the links by length. */
static void cva_landing_place(curvealg_ctx *c, cva_landing *l, const cva_cball *differences,
                              const cva_cball *origin, long bits) {
    long d = l->cover->sheets;
    cva_mag shortest = cva_mag_infinity(), extent = cva_cball_upper(origin);
    l->links = cva_sheet_links(c, differences, d);
    for (const cva_sheet_link *link = l->links; link < l->links + d - 1; link++) {
        shortest = cva_mag_min(shortest, link->length);
        extent = cva_mag_add(extent, link->length);
    }
    cva_landing_set_precision(c, l, cva_max(bits, cva_mag_div(extent, shortest).exp + 32));
    l->z = cva_cball_vec(l->ring, 2 * d);
    l->corrections = l->z + d;
    cva_cfloat_set(l->ring, l->z, origin);
    for (const cva_sheet_link *link = l->links; link < l->links + d - 1; link++) {
        long i = link->sheet, j = link->parent;
        (j < i ? cva_cfloat_add : cva_cfloat_sub)(l->ring, l->z + i, l->z + j,
                                                  differences + cva_pair_index(cva_max(i, j), cva_min(i, j)));
    }
    qsort(l->links, (size_t)d - 1, sizeof *l->links, cva_sheet_links_compare);
}

/* Sets the corrections and the distances. Returns the greatest radius of a correction over its distance,
 * which is infinite if a divisor may be 0. */
static cva_mag cva_landing_measure(curvealg_ctx *c, const cva_landing *l) {
    cva_mark scope = cva_enter(c);
    cva_cball_ring *k = l->ring;
    long d = l->cover->sheets;
    cva_cball *divisor = cva_cball_vec(k, 2), *difference = divisor + 1;
    cva_mag noise = cva_mag_zero();
    for (long i = 0; i < d; i++) {
        cva_cball *w = l->corrections + i;
        cva_cball_set(k, divisor, l->fibre->coeffs + d);
        l->nearest[i] = cva_mag_infinity();
        for (long j = 0; j < d; j++) {
            if (j == i)
                continue;
            l->nearest[i] = cva_mag_min(l->nearest[i], cva_cball_gap(k, difference, l->z + i, l->z + j));
            cva_cball_mul(k, divisor, divisor, difference);
        }
        cva_cball_poly_evaluate(k, w, l->fibre, l->z + i);
        bool divided = cva_cball_div(k, w, w, divisor) == CURVEALG_YES;
        noise = cva_mag_max(noise, divided ? cva_mag_div(w->rad, l->nearest[i]) : cva_mag_infinity());
    }
    cva_leave(c, scope);
    return noise;
}

/* Joins the points into ever larger clusters along the links. Each point moves by the mean correction of the
 * largest cluster for which that is not small beside its longest link, or else by its own. That uses up the
 * corrections. */
static void cva_landing_move(curvealg_ctx *c, const cva_landing *l) {
    cva_mark scope = cva_enter(c);
    long d = l->cover->sheets, *cluster = CVA_SCRATCH(c, long, 3 * d), *members = cluster + d,
         *move = members + d;
    cva_cfloat *sums = l->corrections, *means = cva_cfloat_vec(l->ring, 2 * d);
    for (long i = 0; i < d; i++) {
        cluster[i] = move[i] = i;
        members[i] = 1;
        cva_cfloat_set(l->ring, means + i, sums + i);
    }
    for (long n = 0; n < d - 1; n++) {
        long a = cluster[l->links[n].sheet], b = cluster[l->links[n].parent];
        members[a] += members[b];
        cva_cfloat_add(l->ring, sums + a, sums + a, sums + b);
        cva_cfloat_div_si(l->ring, means + d + n, sums + a, members[a]);
        bool rigid = cva_mag_cmp(cva_mag_scale(cva_cball_upper(means + d + n), 5), l->links[n].length) > 0;
        for (long i = 0; i < d; i++) {
            cluster[i] = cluster[i] == b ? a : cluster[i];
            move[i] = rigid && cluster[i] == a ? d + n : move[i];
        }
    }
    for (long i = 0; i < d; i++)
        cva_cfloat_sub(l->ring, l->z + i, l->z + i, means + move[i]);
    cva_leave(c, scope);
}

/* If Gerschgorin's discs are small beside the distances, gives the points their radii and returns true. */
static bool cva_landing_enclose(const cva_landing *l) {
    enum { MARGIN = 12 };
    long d = l->cover->sheets;
    cva_mag factor = cva_mag_make((uint64_t)d, 0);
    for (long i = 0; i < d; i++)
        if (cva_mag_cmp(cva_mag_scale(cva_mag_mul(cva_cball_upper(l->corrections + i), factor), MARGIN),
                        l->nearest[i]) >= 0)
            return false;
    for (long i = 0; i < d; i++)
        l->z[i].rad = cva_mag_mul(cva_cball_upper(l->corrections + i), factor);
    return true;
}

/* Whether each z_i - z_j is within s |y_i - y_j| of y_i - y_j, with s = min(5 / d, 3 / 4). The argument of
 * their ratio is then at most arcsin s < 1.14 s. */
static bool cva_landing_agrees(curvealg_ctx *c, const cva_landing *l, const cva_cball *differences) {
    long d = l->cover->sheets;
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    cva_cball *error = cva_cball_vec(k, 1);
    cva_mag inverse =
        d > 6 ? cva_mag_div(cva_mag_make((uint64_t)d, 0), cva_mag_make(5, 0)) : cva_mag_make(43, -5);
    for (long i = 0; i < d; i++) {
        cva_tick(c, 200 * i);
        for (long j = 0; j < i; j++) {
            const cva_cball *expected = differences + cva_pair_index(i, j);
            cva_cball_sub(k, error, l->z + i, l->z + j);
            cva_cball_sub(k, error, error, expected);
            if (cva_mag_cmp(cva_mag_mul(cva_cball_upper(error), inverse), cva_cball_lower(expected)) >= 0)
                return false;
        }
    }
    return true;
}

/* Replaces the sheets by those at x, if that succeeds, given discs without 0 that hold their differences
 * there. `loss` estimates how many bits rounding costs there, and is corrected. Works in the current scope.
 */
static bool cva_cover_land(curvealg_ctx *c, cva_cball *sheets, long *loss, const cva_cover *cover,
                           const cva_q *x, const cva_cball *differences) {
    enum { GUARD_BITS = 48, CLEAN_BITS = 32 };
    cva_assert(c, cover->sheets > 0, "a cover has a sheet");
    cva_landing l = {cover, x, NULL, NULL, NULL, NULL, NULL, CVA_SCRATCH(c, cva_mag, cover->sheets)};
    cva_landing_place(c, &l, differences, sheets, *loss + GUARD_BITS);
    long turns =
        8 + (2 + cva_bit_length((uint64_t)cover->sheets)) * cva_bit_length((uint64_t)l.ring->precision);
    long most_bits = cva_min(l.ring->precision, CVA_MAG_EXP_LIMIT / 4 / cover->sheets) * 2 * cover->sheets;
    for (long turn = 0; turn < turns; turn++) {
        cva_mag noise = cva_landing_measure(c, &l);
        long bits = l.ring->precision, lost = cva_mag_is_zero(noise) ? 0 : bits + noise.exp;
        if (lost > most_bits) { /* the iteration diverges, or it started with far too few bits */
            *loss = 2 * *loss + GUARD_BITS;
            return false;
        }
        if (lost + CLEAN_BITS > bits) {
            cva_landing_set_precision(c, &l, lost + GUARD_BITS);
        } else if (cva_landing_enclose(&l)) {
            if (!cva_landing_agrees(c, &l, differences))
                return false;
            for (long i = 0; i < cover->sheets; i++)
                cva_cball_copy(sheets + i, l.z + i);
            *loss = cva_max(lost, 0);
            return true;
        } else {
            cva_landing_move(c, &l);
        }
    }
    return false;
}

#endif
