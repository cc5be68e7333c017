/* Polynomials and matrices over p-adic balls. */
#ifndef CVA_POLY_PADIC_POLY_H
#define CVA_POLY_PADIC_POLY_H

#include "../base/list.h"
#include "../ring/padic.h"
#include "echelon.h"
#include "z_poly.h"

/* The greatest valuation of a nonzero centre, or `least` if that is more. */
static long cva_padic_vec_top_valuation(const cva_padic *a, long len, long least) {
    for (long i = 0; i < len; i++)
        if (mpz_sgn(&a[i].unit) != 0)
            least = cva_max(least, a[i].valuation);
    return least;
}

/* The centres divided by p^shift, in the current scope. */
static cva_z *cva_padic_vec_get_scaled(cva_padic_ring *k, const cva_padic *a, long len, long shift) {
    cva_z *r = cva_z_vec(k->ctx, len);
    cva_padic_tick(k, a, len);
    for (long i = 0; i < len; i++)
        cva_padic_get_scaled(k, r + i, a + i, shift);
    return r;
}

static inline void cva_padic_lower_exponents(cva_padic *least, const cva_padic *a) {
    least->valuation = cva_min(least->valuation, a->valuation);
    least->precision = cva_min(least->precision, a->precision);
}

/* One product of integer polynomials gives the centres. Each coefficient's precision is that of the classical
 * product, and costs only operations on words. */
static bool cva_padic_vec_mullow_tuned(cva_padic_ring *k, cva_padic *r, const cva_padic *a, long a_len,
                                       const cva_padic *b, long b_len, long n) {
    long a_low = cva_padic_vec_valuation(a, 1, a_len), b_low = cva_padic_vec_valuation(b, 1, b_len);
    if (b_len < 4 || a_low == CVA_PADIC_EXACT || b_low == CVA_PADIC_EXACT ||
        cva_padic_vec_top_valuation(a, a_len, a_low) - a_low > 2 * k->digits + 16 ||
        cva_padic_vec_top_valuation(b, b_len, b_low) - b_low > 2 * k->digits + 16)
        return false;
    cva_mark scope = cva_enter(k->ctx);
    cva_z *centres = cva_z_vec(k->ctx, n), *a_centres = cva_padic_vec_get_scaled(k, a, a_len, a_low);
    cva_z_vec_mullow(k->ctx, centres, a_centres, a_len, cva_padic_vec_get_scaled(k, b, b_len, b_low), b_len,
                     n);
    cva_padic a_least = a[0], b_least = b[0]; /* only their exponents: the least of those up to i */
    for (long i = 0; i < n; i++) {
        cva_padic_lower_exponents(&a_least, a + cva_min(i, a_len - 1));
        cva_padic_lower_exponents(&b_least, b + cva_min(i, b_len - 1));
        long precision = CVA_PADIC_EXACT, bound = cva_padic_product_precision(&a_least, &b_least);
        cva_tick(k->ctx, b_len + cva_padic_words(k, r));
        for (long j = cva_max(0, i - a_len + 1); j < cva_min(i + 1, b_len) && precision > bound; j++)
            precision = cva_min(precision, cva_padic_product_precision(a + i - j, b + j));
        cva_padic_set_scaled(k, r + i, centres + i, a_low + b_low, precision);
    }
    cva_leave(k->ctx, scope);
    return true;
}

#define CVA_R(name) cva_padic_##name
#define CVA_T cva_padic
#define CVA_TUNED_MUL
#include "over_ring.inc"
#include "from_z.inc"
#include "matrix.inc"
#undef CVA_R
#undef CVA_T

#endif
