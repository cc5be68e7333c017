/* The operations that sheet_kernels.inc needs, on a vector of doubles. Every rounding is pinned, so that all
 * instruction sets take the same steps. */

typedef CVA_V(reals) CVA_V(bound);

CVA_KERNEL inline CVA_V(reals) CVA_V(in_all_lanes)(double a) {
    CVA_V(reals) zero = {0};
    return zero + a;
}

CVA_KERNEL inline CVA_V(bound) CVA_V(bound_of)(cva_mag a) {
    return CVA_V(in_all_lanes)(cva_mag_get_sheet_double(a));
}

CVA_KERNEL inline CVA_V(bound) CVA_V(bound_add)(CVA_V(bound) a, CVA_V(bound) b) {
    return CVA_V(pin)(a + b);
}

/* For b <= 3 a / 4. */
CVA_KERNEL inline CVA_V(bound) CVA_V(bound_sub)(CVA_V(bound) a, CVA_V(bound) b) {
    return CVA_V(pin)(a - b);
}

CVA_KERNEL inline CVA_V(bound) CVA_V(bound_mul)(CVA_V(bound) a, CVA_V(bound) b) {
    return CVA_V(pin)(CVA_V(times)(a, b) + cva_double_power_of_two(-CVA_SHEET_FLOOR));
}

CVA_KERNEL inline CVA_V(bound) CVA_V(bound_invert)(CVA_V(bound) a) {
    return CVA_V(pin)(1.0 / a);
}

/* Writes one cva_mag for each lane. */
CVA_KERNEL void CVA_V(bound_put)(cva_mag *to, CVA_V(bound) a) {
    double lanes[CVA_STRIDE];
    CVA_V(put)(lanes, a);
    for (size_t lane = 0; lane * sizeof(double) < sizeof a; lane++)
        to[lane] = cva_mag_of_sheet_double(lanes[lane]);
}

CVA_KERNEL inline CVA_V(reals) CVA_V(squared_modulus)(CVA_V(pair) a) {
    return CVA_V(pin)(CVA_V(times)(a.re, a.re) + CVA_V(times)(a.im, a.im));
}

CVA_KERNEL inline CVA_V(bound) CVA_V(pair_size)(CVA_V(pair) a) {
    CVA_V(reals) root = CVA_V(pin)(CVA_V(root)(CVA_V(squared_modulus)(a)));
    return CVA_V(pin)(root + cva_double_power_of_two(-CVA_SHEET_FLOOR));
}

CVA_KERNEL inline CVA_V(bound) CVA_V(cell_size)(const cva_cells *w, long a) {
    return CVA_V(pair_size)(CVA_V(pair_fetch)(w->narrow, a));
}

CVA_KERNEL inline CVA_V(bound) CVA_V(cell_distance)(const cva_cells *w, long a, long b) {
    CVA_V(pair) x = CVA_V(pair_fetch)(w->narrow, a), y = CVA_V(pair_fetch)(w->narrow, b);
    x.re = CVA_V(pin)(x.re - y.re);
    x.im = CVA_V(pin)(x.im - y.im);
    return CVA_V(pair_size)(x);
}

/* Copies the single cell a to every lane of r. */
CVA_KERNEL inline void CVA_V(cell_spread)(const cva_cells *w, long r, long a) {
    CVA_V(put)(w->narrow.re + r, CVA_V(in_all_lanes)(w->narrow.re[a]));
    CVA_V(put)(w->narrow.im + r, CVA_V(in_all_lanes)(w->narrow.im[a]));
}

/* r = from + the products. Any of them may be r. */
CVA_KERNEL inline void CVA_V(cell_dot)(const cva_cells *w, long r, long from, cva_cell_products p) {
    cva_plane cells = w->narrow;
    CVA_V(pair) sum = CVA_V(pair_fetch)(cells, from);
    for (long m = 0; m < p.count; m++, p.a += p.a_step, p.b += p.b_step) {
        CVA_V(pair) term = CVA_V(pair_mul)(CVA_V(pair_fetch)(cells, p.a), CVA_V(pair_fetch)(cells, p.b));
        sum.re = CVA_V(pin)(sum.re + term.re);
        sum.im = CVA_V(pin)(sum.im + term.im);
    }
    CVA_V(put)(cells.re + r, sum.re);
    CVA_V(put)(cells.im + r, sum.im);
}

/* Subtracts about value / slope from r. */
CVA_KERNEL inline void CVA_V(cell_correct)(const cva_cells *w, long r, long value, long slope) {
    CVA_V(pair) inverse = CVA_V(pair_fetch)(w->narrow, slope), old = CVA_V(pair_fetch)(w->narrow, r);
    CVA_V(reals) scale = CVA_V(bound_invert)(CVA_V(squared_modulus)(inverse));
    inverse.re = CVA_V(times)(inverse.re, scale);
    inverse.im = CVA_V(times)(-inverse.im, scale);
    CVA_V(pair) quotient = CVA_V(pair_mul)(CVA_V(pair_fetch)(w->narrow, value), inverse);
    CVA_V(put)(w->narrow.re + r, old.re - quotient.re);
    CVA_V(put)(w->narrow.im + r, old.im - quotient.im);
}

#include "sheet_kernels.inc"
