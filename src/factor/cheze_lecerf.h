/* Cheze and Lecerf's absolute recombination, modulo a prime. It factors no polynomial.
 *
 * Let f be the squarefree fibre, of degree n, and A = F_p[w] / (f). The root w lifts to a series phi over A,
 * which stands for all n branches at once. The equations of lecerf.inc for the pieces y - phi then have their
 * coefficients in A, and their solutions are linear forms on A. Each absolute factor gives one, so the
 * dimension of the solutions bounds the number of factors. At precision 2 n and for p > n (n - 1) it equals
 * that number. */
#ifndef CVA_FACTOR_CHEZE_LECERF_H
#define CVA_FACTOR_CHEZE_LECERF_H

#include "embedding.h"
#include "orbits.h"
#include "split_finite.h"

/* The n + 1 coefficients in y of a plane section, as series over A, in the current scope. */
static cva_fq_poly *cva_section_columns(cva_fq_ring *k, const cva_fp_layers *section) {
    cva_fq_poly *columns = cva_fq_polys_new(k, k->degree + 1);
    cva_fq *a = cva_fq_vec(k, 1);
    for (long i = 0; i < section->polys->len; i++) {
        const cva_fp_poly *layer = cva_fp_layer_at(section, i);
        cva_tick(k->base->ctx, 16 * layer->len);
        for (long j = 0; j < layer->len; j++) {
            cva_fq_set_vec(k, a, layer->coeffs + j, 1);
            cva_fq_poly_set_coefficient(k, columns + j, cva_fp_layer_level(section, i), a);
        }
    }
    return columns;
}

/* Row i has coordinate i of the first `block` powers, term after term below x^len. In the current scope. */
static cva_fp_mat cva_powers_by_coordinate(cva_fq_ring *k, const cva_fq_poly *powers, long block, long len) {
    cva_fp_mat table = cva_fp_mat_new(k->base, k->degree, len * block);
    for (long j = 0; j < block; j++)
        for (long t = 0; t < cva_min(powers[j].len, len); t++)
            for (long i = 0; i < powers[j].coeffs[t].len; i++)
                *cva_fp_mat_at(table, i, t * block + j) = powers[j].coeffs[t].coeffs[i];
    return table;
}

/* r = the sum of the first `count` columns times the powers in the table, by one dot product for each
 * coordinate of each term. */
static void cva_columns_combine(cva_fq_ring *k, cva_fq_poly *r, const cva_fq_poly *columns, long count,
                                cva_fp_mat table, long len) {
    long block = table.cols / len;
    cva_fp *reversed = cva_fp_vec(k->base, table.cols), *sum = cva_fp_vec(k->base, k->degree);
    for (long j = 0; j < count; j++)
        for (long t = 0; t < cva_min(columns[j].len, len); t++)
            reversed[(len - 1 - t) * block + j] = cva_fq_coordinate(columns[j].coeffs + t, 0);
    cva_fq_poly_fit(k, r, len);
    for (long t = 0; t < len; t++) {
        cva_tick(k->base->ctx, k->degree * table.cols);
        for (long i = 0; i < k->degree; i++)
            cva_fp_vec_dot(k->base, sum + i, cva_fp_mat_at(table, i, 0), reversed + (len - 1 - t) * block, 1,
                           (t + 1) * block);
        cva_fq_set_vec(k, r->coeffs + t, sum, k->degree);
    }
    cva_fq_poly_normalize(k, r, len);
}

/* r = the polynomial with `count` series as coefficients, at phi and modulo x^len, by Paterson and
 * Stockmeyer's method. The coefficients lie in F_p, so their products with the powers of phi are cheap. */
static void cva_columns_evaluate(cva_fq_ring *k, cva_fq_poly *r, const cva_fq_poly *columns, long count,
                                 const cva_fq_poly *powers, long block, long len) {
    enum { DOT_PRODUCTS_UP_TO = 100 };
    cva_mark scope = cva_enter(k->base->ctx);
    cva_fq_poly *term = cva_fq_polys_new(k, 1);
    cva_fp_mat table = cva_powers_by_coordinate(k, powers, block, len <= DOT_PRODUCTS_UP_TO ? len : 0);
    r->len = 0;
    for (long first = (count - 1) / block * block; first >= 0; first -= block) {
        long size = cva_min(block, count - first);
        cva_fq_series_mul(k, r, r, powers + block, len);
        if (table.cols > 0) {
            cva_columns_combine(k, term, columns + first, size, table, len);
            cva_fq_poly_add(k, r, r, term);
        }
        for (long j = 0; j < size && table.cols == 0; j++) {
            cva_fq_series_mul(k, term, columns + first + j, powers + j, len);
            cva_fq_poly_add(k, r, r, term);
        }
    }
    cva_leave(k->base->ctx, scope);
}

/* Newton's iteration for the root phi modulo x^len. */
static bool cva_lift_branches(cva_fq_ring *k, cva_fq_poly *phi, const cva_fq_poly *columns, long len) {
    long n = k->degree, block = (long)sqrt((double)n) + 1;
    cva_fq_poly *value = cva_fq_polys_new(k, n + block + 3), *slope = value + 1, *slopes = value + 2;
    cva_fq_poly *powers = slopes + n;
    cva_fq *scalar = cva_fq_vec(k, 1);
    for (long j = 0; j < n; j++) {
        cva_fq_set_si(k, scalar, j + 1);
        cva_fq_poly_scale(k, slopes + j, columns + j + 1, scalar);
    }
    cva_fq_set_generator(k, scalar);
    cva_fq_poly_set_vec(k, phi, scalar, 1);
    cva_fq_poly_set_si(k, powers, 1);
    for (long known = 1; known < len;) {
        long next = cva_fq_newton_length(known, len);
        for (long j = 1; j <= block; j++)
            cva_fq_series_mul(k, powers + j, powers + j - 1, phi, next);
        cva_columns_evaluate(k, value, columns, n + 1, powers, block, next);
        cva_columns_evaluate(k, slope, slopes, n, powers, block, next - known);
        cva_fq_poly_slice(k, value, value, known, next);
        if (!cva_fq_series_div(k, value, value, slope, next - known))
            return false;
        cva_fq_poly_shift_up(k, value, value, known);
        cva_fq_poly_sub(k, phi, phi, value);
        known = next;
    }
    return true;
}

/* Adds the coefficients of a series from x^first to x^(end - 1) to the system, whose first *rank rows are in
 * use, and keeps it in echelon form. It has room for them. */
static void cva_add_equations(cva_fq_ring *k, cva_fp_mat system, long *rank, const cva_fq_poly *series,
                              long first, long end) {
    cva_mark scope = cva_enter(k->base->ctx);
    long rows = *rank;
    for (long i = first; i < cva_min(end, series->len); i++, rows++)
        for (long j = 0; j < system.cols; j++)
            *cva_fp_mat_at(system, rows, j) = cva_fq_coordinate(series->coeffs + i, j);
    *rank = cva_fp_mat_echelon(k->base, cva_fp_mat_rows(system, 0, rows), system.cols).rank;
    cva_leave(k->base->ctx, scope);
}

/* The linear forms that kill the terms of degree n or more in H = F / (y - phi) and in phi' H, up to x^depth.
 * They are the rows of the result, which is in the current scope. Horner's rule gives H from the top,
 * and stops once only `fewest` forms are left. */
static cva_fp_mat cva_cheze_lecerf_forms(cva_fq_ring *k, const cva_fq_poly *columns, const cva_fq_poly *phi,
                                         long depth, long fewest) {
    long n = k->degree, rank = 0;
    cva_fp_mat system = cva_fp_mat_new(k->base, n + depth, n), forms = system;
    cva_fq_poly *h = cva_fq_polys_new(k, 3), *speed = h + 1, *product = h + 2;
    cva_fq_poly_derivative(k, speed, phi);
    for (long b = n - 1; b >= cva_max(0, n - depth) && rank < n - fewest; b--) {
        cva_fq_series_mul(k, h, h, phi, depth + 1);
        cva_fq_poly_add(k, h, h, columns + b + 1);
        cva_fq_series_mul(k, product, h, speed, depth);
        cva_add_equations(k, system, &rank, h, n - b, depth + 1);
        cva_add_equations(k, system, &rank, product, n - b, depth);
    }
    cva_fp_mat_kernel(k->base, &forms, cva_fp_mat_rows(system, 0, rank));
    return forms;
}

/* q = the minimal polynomial of a, if its degree is s, and otherwise false. */
static bool cva_fq_minimal_polynomial(cva_fq_ring *k, cva_fp_poly *q, const cva_fq *a, long s) {
    cva_fp_mat relations;
    if (!cva_fp_mat_kernel(k->base, &relations, cva_fq_substitution(k, a, s + 1)) || relations.rows != 1)
        return false;
    cva_fp_poly_set_vec(k->base, q, relations.entries, s + 1);
    return q->len == s + 1;
}

/* Recovers one factor's fibre from the forms. A random form l is a combination of the values at the roots,
 * whose weights are constant on each factor. They are the values of h / f', for h = l(f / (y - w)). With q
 * their minimal polynomial, the fibre is gcd(f, h / f' - z) over F_p[z] / (q). */
static bool cva_cheze_lecerf_recover(cva_fq_ring *k, cva_orbit *orbit, cva_fp_mat forms) {
    cva_fp_ring *base = k->base;
    const cva_fp_poly *f = cva_fq_modulus(k);
    long n = k->degree;
    cva_fp *form = cva_fp_vec(base, n);
    cva_fq *weight = cva_fq_vec(k, 3), *slope = weight + 1, *q = weight + 2;
    for (long i = 0; i < forms.rows; i++) {
        cva_fp scalar = cva_random_below(base->ctx, base->p);
        cva_fp_vec_addmul(base, form, cva_fp_mat_at(forms, i, 0), n, &scalar);
    }
    cva_fp_poly_fit(base, weight, n);
    for (long i = 0; i < n; i++)
        cva_fp_vec_dot(base, weight->coeffs + i, f->coeffs + i + 1, form, 1, n - i);
    cva_fp_poly_normalize(base, weight, n);
    cva_fp_poly_derivative(base, slope, f);
    if (cva_fq_div(k, weight, weight, slope) != CURVEALG_YES ||
        !cva_fq_minimal_polynomial(k, q, weight, forms.rows))
        return false;

    cva_fq_ring *ring = orbit->residue_ring = cva_fq_ring_new(base, q, false);
    cva_fq_poly *fibre = orbit->piece = cva_fq_polys_new(ring, 2), *difference = fibre + 1;
    cva_fq_poly_set_fp(ring, fibre, f);
    cva_fq_poly_set_fp(ring, difference, weight);
    cva_fq_set_generator(ring, slope);
    cva_fq_sub(ring, difference->coeffs, difference->coeffs, slope);
    return cva_fq_poly_gcd(ring, fibre, fibre, difference) && (fibre->len - 1) * forms.rows == n;
}

/* Returns a bound s on the number of absolute factors of f modulo p, or 0 on bad luck. If s > 1, the orbit
 * gets a candidate for all s fibres, in the current scope. `fibre` is monic, squarefree and of the degree of
 * f. It does not try for a bound below `fewest`. */
static long cva_cheze_lecerf(cva_fp_ring *base, cva_orbit *orbit, const cva_mpoly *f, const cva_fp_line *line,
                             const cva_fp_poly *fibre, long depth, long fewest) {
    cva_limit_bytes(base->ctx, 64.0 * (double)fibre->len * (double)depth * sqrt((double)fibre->len));
    cva_fq_ring *k = cva_fq_ring_new(base, fibre, false);
    cva_fp_layers whole = cva_fp_layers_read(base, f, line, depth),
                  section = cva_fp_layers_section(base, &whole);
    const cva_fq_poly *columns = cva_section_columns(k, &section);
    cva_fq_poly *phi = cva_fq_polys_new(k, 1);
    if (!cva_lift_branches(k, phi, columns, depth + 1))
        return 0;
    cva_fp_mat forms = cva_cheze_lecerf_forms(k, columns, phi, depth, fewest);
    if (forms.rows == 1)
        return 1;
    return k->degree % forms.rows == 0 && cva_cheze_lecerf_recover(k, orbit, forms) ? forms.rows : 0;
}

#endif
