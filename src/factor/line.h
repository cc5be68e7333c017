/* Lines with integer coordinates, and the exact restriction of a polynomial to one. See layers.inc. */
#ifndef CVA_FACTOR_LINE_H
#define CVA_FACTOR_LINE_H

#include "../poly/fp_matrix.h"
#include "kpoly.h"

typedef struct cva_z_line {
    long vars, main;
    long *slopes, *offsets;
} cva_z_line;

/* What the search for a good line has learnt. A line is good if the fibre on it has a given degree. That is
 * the total degree, so that no factor can hide. A narrow search takes lines along the axis of the least
 * degree instead, for a polynomial that has no factor without that variable. */
typedef struct cva_search {
    long main;   /* a variable of highest degree, or in a narrow search of least */
    long degree; /* of a good fibre */
    bool narrow;
    bool upright;   /* the main variable has that degree, so its axis does as a direction */
    bool plane;     /* there are two variables */
    int attempts;   /* lines so far */
    int effort;     /* of them, those with a good fibre */
    uint64_t prime; /* the last one used in characteristic 0 */
    long images;    /* how many primes the last finished lift took */
} cva_search;

static cva_search cva_search_start(const cva_mpoly *f, bool narrow) {
    long unused = 0, extreme = narrow ? LONG_MAX : 0;
    bool plane = cva_kpoly_count_variables(f, &unused) == 2;
    cva_search search = {0, 0, narrow, false, plane, 0, 0, CVA_IMAGE_PRIMES_FROM, 0};
    for (long v = 0; v < f->vars - 1; v++) {
        long degree = cva_mpoly_degree(f, v);
        if (narrow ? degree > 0 && degree <= extreme : degree >= extreme) {
            extreme = degree;
            search.main = v;
        }
    }
    search.degree = narrow ? extreme : cva_kpoly_degree(f);
    search.upright = extreme == search.degree;
    return search;
}

/* Whether a narrow search would have much shorter fibres. */
static bool cva_kpoly_is_narrow(const cva_mpoly *f) {
    enum { FROM_DEGREE = 24 };
    long degree = cva_kpoly_degree(f);
    return degree >= FROM_DEGREE && 2 * cva_search_start(f, true).degree <= degree;
}

/* Early lines have zero coordinates where they can: those keep a polynomial sparse and its numbers small. */
static inline bool cva_search_tilts(const cva_search *search) {
    return !search->upright || (search->attempts >= 2 && !search->narrow);
}

static inline bool cva_search_moves(const cva_search *search) {
    return !search->plane || search->attempts >= 1;
}

/* A nonzero integer of a size that grows with the attempts. */
static long cva_search_coordinate(curvealg_ctx *c, const cva_search *search) {
    long size = 1 + (long)cva_random_below(c, (uint64_t)1 << cva_min(search->attempts + !search->plane, 30));
    return cva_random(c) & 1 ? size : -size;
}

/* The next line, in the current scope. */
static cva_z_line cva_search_line(curvealg_ctx *c, const cva_search *search, long vars) {
    cva_z_line line = {vars, search->main, CVA_NEW(c, long, vars), CVA_NEW(c, long, vars)};
    for (long v = 0; v < vars; v++) {
        line.slopes[v] = cva_search_tilts(search) ? cva_search_coordinate(c, search) : 0;
        line.offsets[v] = cva_search_moves(search) ? cva_search_coordinate(c, search) : 0;
    }
    line.slopes[line.main] = 1;
    line.offsets[line.main] = 0;
    return line;
}

/* The precision in x. Level j gives about j - 1 new equations, so on a generic plane the first value leaves a
 * few to spare. Lecerf proves that 2 n is enough in large characteristic, and n^2 is enough in any. */
static long cva_lecerf_depth(long pieces, long n, int effort) {
    double depth = ldexp(sqrt(2.0 * (double)pieces + 8) + 2, effort < 40 ? effort : 40);
    return (long)fmin(depth, fmin((double)n * (double)n, 1e9));
}

/* Numbers the classes of the unknowns that no solution tells apart, and returns how many there are. */
static long cva_classes_of_equations(cva_fp_ring *k, long *class_of, cva_fp_mat system) {
    cva_fp_mat solutions = system;
    cva_fp_mat_kernel(k, &solutions, system);
    cva_fp_mat columns = cva_fp_mat_transpose(k, solutions);
    return cva_number_classes(k->ctx, class_of, columns.entries, columns.rows, columns.cols);
}

/* r <- r (slope y + offset)^n, where y moves a coefficient up by `stride` places. */
static void cva_fibre_multiply(curvealg_ctx *c, cva_z_poly *r, long slope, long offset, long n, long stride) {
    if (offset == 0 && slope == 1) {
        cva_z_poly_shift_up(c, r, r, n * stride);
        return;
    }
    for (; n > 0 && r->len > 0; n--) {
        long len = r->len + (slope ? stride : 0);
        cva_z_tick(c, cva_z_poly_lead(r), 2 * len);
        cva_z_poly_pad(c, r, len);
        for (long i = r->len - 1; i >= 0; i--) {
            if (slope != 0)
                (slope > 0 ? mpz_addmul_ui : mpz_submul_ui)(r->coeffs + i + stride, r->coeffs + i,
                                                            (unsigned long)labs(slope));
            mpz_mul_si(r->coeffs + i, r->coeffs + i, offset);
        }
        cva_z_poly_normalize(c, r, len);
    }
}

/* The first term from i on that is not 0 on the line. */
static long cva_line_next_term(const cva_z_line *line, const cva_mpoly *f, long i) {
    for (long v = 0; v < line->vars && i < cva_mpoly_len(f); v++) {
        if (line->slopes[v] == 0 && line->offsets[v] == 0 && cva_mpoly_monomial(f, i)[v] > 0) {
            i++;
            v = -1;
        }
    }
    return i;
}

/* r = f on the line, for f with integer numbers. The coefficient of y^i t^j, for the generator t, is at place
 * i stride + j.
 *
 * It is Horner's rule in each variable. sums[v] gathers the terms that agree with the present one in the
 * variables before v. */
static void cva_kpoly_fibre(curvealg_ctx *c, cva_z_poly *r, const cva_mpoly *f, const cva_z_line *line,
                            long stride) {
    cva_mark scope = cva_enter(c);
    long vars = line->vars, len = cva_mpoly_len(f), widest = 1;
    double degree = (double)cva_kpoly_degree(f), terms = 1;
    for (long v = 0; v < vars; v++) {
        widest = cva_max(widest, labs(line->slopes[v]) / 2 + labs(line->offsets[v]) / 2 + 1);
        terms += line->slopes[v] ? (double)cva_mpoly_degree(f, v) : 0;
    }
    cva_limit_numbers(c, fmin(terms, degree + 1) * (double)stride, degree * cva_bit_length((uint64_t)widest));
    cva_z_poly *sums = cva_z_polys_new(c, vars + 1);
    for (long i = cva_line_next_term(line, f, 0), following = 0; i < len; i = following) {
        const uint32_t *monomial = cva_mpoly_monomial(f, i);
        following = cva_line_next_term(line, f, i + 1);
        const uint32_t *next = following < len ? cva_mpoly_monomial(f, following) : NULL;
        long differs = next ? 0 : -1;
        while (next && next[differs] == monomial[differs])
            differs++;
        cva_z_poly_set_coefficient(c, sums + vars, (long)monomial[vars],
                                   mpq_numref(cva_mpoly_coefficient(f, i)));
        for (long v = vars - 1; v >= cva_max(differs, 0); v--) {
            long gap = (long)monomial[v] - (v == differs ? (long)next[v] : 0);
            cva_z_poly_add(c, sums + v, sums + v, sums + v + 1);
            sums[v + 1].len = 0;
            cva_fibre_multiply(c, sums + v, line->slopes[v], line->offsets[v], gap, stride);
        }
    }
    cva_z_poly_swap(r, sums);
    cva_leave(c, scope);
}

#endif
