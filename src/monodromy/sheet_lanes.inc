/* The operations that sheet_kernels.inc needs, on a vector of doubles. Every rounding is pinned, so that all
 * instruction sets take the same steps. A number is held in registers, so its slot means nothing here. */

typedef CVA_V(reals) CVA_V(bound);
typedef CVA_V(pair) CVA_V(number);

#define CVA_BOUND_BYTES sizeof(double)

CVA_KERNEL inline CVA_V(reals) CVA_V(in_all_lanes)(double a) {
    CVA_V(reals) zero = {0};
    return a - zero;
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

CVA_KERNEL inline CVA_V(reals) CVA_V(squared_modulus)(CVA_V(number) a) {
    return CVA_V(pin)(CVA_V(times)(a.re, a.re) + CVA_V(times)(a.im, a.im));
}

CVA_KERNEL inline CVA_V(bound) CVA_V(cell_size)(CVA_V(number) a) {
    CVA_V(reals) root = CVA_V(pin)(CVA_V(root)(CVA_V(squared_modulus)(a)));
    return CVA_V(pin)(root + cva_double_power_of_two(-CVA_SHEET_FLOOR));
}

/* Only an upper bound. */
CVA_KERNEL inline CVA_V(bound) CVA_V(cell_rough_size)(CVA_V(number) a) {
    return CVA_V(pin)(CVA_V(pin)(CVA_V(taxicab)(a.re, a.im)) + cva_double_power_of_two(-CVA_SHEET_FLOOR));
}

CVA_KERNEL inline CVA_V(number) CVA_V(cell)(const cva_cells *w, long a) {
    return CVA_V(pair_fetch)(w->narrow, a);
}

/* The single cell a in every lane. */
CVA_KERNEL inline CVA_V(number) CVA_V(cell_spread)(const cva_cells *w, long a) {
    CVA_V(number) r = {CVA_V(in_all_lanes)(w->narrow.re[a]), CVA_V(in_all_lanes)(w->narrow.im[a])};
    return r;
}

CVA_KERNEL inline void CVA_V(cell_store)(const cva_cells *w, long r, CVA_V(number) a) {
    CVA_V(put)(w->narrow.re + r, a.re);
    CVA_V(put)(w->narrow.im + r, a.im);
}

CVA_KERNEL inline CVA_V(number)
    CVA_V(cell_add)(const cva_cells *w, int slot, CVA_V(number) a, CVA_V(number) b) {
    CVA_V(number) r = {CVA_V(pin)(a.re + b.re), CVA_V(pin)(a.im + b.im)};
    (void)w;
    (void)slot;
    return r;
}

CVA_KERNEL inline CVA_V(number)
    CVA_V(cell_sub)(const cva_cells *w, int slot, CVA_V(number) a, CVA_V(number) b) {
    CVA_V(number) negated = {-b.re, -b.im};
    return CVA_V(cell_add)(w, slot, a, negated);
}

CVA_KERNEL inline CVA_V(number)
    CVA_V(cell_mul)(const cva_cells *w, int slot, CVA_V(number) a, CVA_V(number) b) {
    (void)w;
    (void)slot;
    return CVA_V(pair_mul)(a, b);
}

/* from + a b. */
CVA_KERNEL inline CVA_V(number)
    CVA_V(cell_addmul)(const cva_cells *w, int slot, CVA_V(number) from, CVA_V(number) a, CVA_V(number) b) {
    return CVA_V(cell_add)(w, slot, from, CVA_V(pair_mul)(a, b));
}

/* About -1 / a. */
CVA_KERNEL inline CVA_V(number) CVA_V(cell_minus_inverse)(const cva_cells *w, int slot, CVA_V(number) a) {
    CVA_V(reals) scale = CVA_V(bound_invert)(CVA_V(squared_modulus)(a));
    CVA_V(number) r = {CVA_V(times)(-a.re, scale), CVA_V(times)(a.im, scale)};
    (void)w;
    (void)slot;
    return r;
}

#include "sheet_kernels.inc"
