/* Between sparse polynomials and the dense ones on which the algorithms work. A variable is given by its
 * index, and -1 stands for one that does not occur. */
#ifndef CVA_POLY_NAMED_DENSE_H
#define CVA_POLY_NAMED_DENSE_H

#include "named.h"
#include "zx_poly.h"

static inline long cva_mpoly_exponent(const cva_mpoly *f, long i, long variable) {
    return variable < 0 ? 0 : (long)cva_mpoly_monomial(f, i)[variable];
}

/* f = r / denominator with the least positive denominator, for f in the variables x and y alone. */
static void cva_mpoly_get_zx(curvealg_ctx *c, cva_zx_poly *r, cva_z *denominator, const cva_mpoly *f, long x,
                             long y) {
    cva_mark scope = cva_enter(c);
    long len = cva_mpoly_len(f), rows = y < 0 ? len > 0 : cva_mpoly_degree(f, y) + 1;
    cva_limit_numbers(c, (double)rows, 0);
    long *lens = CVA_NEW(c, long, rows);
    double cells = 0;
    for (long i = 0; i < len; i++) {
        long j = cva_mpoly_exponent(f, i, y);
        lens[j] = cva_max(lens[j], cva_mpoly_exponent(f, i, x) + 1);
    }
    for (long j = 0; j < rows; j++)
        cells += (double)lens[j];
    cva_limit_numbers(c, cells, 0);
    cva_z *numerators = cva_mpoly_numerators(c, denominator, f);
    r->len = 0;
    cva_zx_poly_pad(c, r, rows);
    for (long j = 0; j < rows; j++) {
        cva_tick(c, 4 * lens[j]);
        cva_z_poly_pad(c, r->coeffs + j, lens[j]);
        r->coeffs[j].len = lens[j];
    }
    for (long i = 0; i < len; i++)
        mpz_swap(r->coeffs[cva_mpoly_exponent(f, i, y)].coeffs + cva_mpoly_exponent(f, i, x), numerators + i);
    r->len = rows;
    cva_leave(c, scope);
}

/* Likewise for f in the variable x alone. */
static void cva_mpoly_get_z(curvealg_ctx *c, cva_z_poly *r, cva_z *denominator, const cva_mpoly *f, long x) {
    cva_mark scope = cva_enter(c);
    cva_zx_poly *rows = cva_zx_polys_new(c, 1);
    cva_mpoly_get_zx(c, rows, denominator, f, x, -1);
    r->len = 0;
    if (rows->len > 0)
        cva_z_poly_swap(r, rows->coeffs);
    cva_leave(c, scope);
}

/* r = f in the variables x and y. */
static void cva_mpoly_set_zx(curvealg_ctx *c, cva_mpoly *r, const cva_zx_poly *f, long x, long y) {
    cva_mpoly_truncate(r, 0);
    for (long j = f->len - 1; j >= 0; j--) {
        for (long i = f->coeffs[j].len - 1; i >= 0; i--) {
            if (mpz_sgn(f->coeffs[j].coeffs + i) == 0)
                continue;
            mpq_set_z(cva_mpoly_push(c, r, NULL), f->coeffs[j].coeffs + i);
            uint32_t *monomial = cva_mpoly_monomial(r, cva_mpoly_len(r) - 1);
            if (i > 0)
                monomial[x] = (uint32_t)i;
            if (j > 0)
                monomial[y] = (uint32_t)j;
        }
    }
    cva_mpoly_sort(c, r);
}

/* r = f in the variable x. */
static void cva_mpoly_set_z(curvealg_ctx *c, cva_mpoly *r, const cva_z_poly *f, long x) {
    cva_z_poly row = *f;
    cva_zx_poly rows = {&row, 1, 1};
    cva_mpoly_set_zx(c, r, &rows, x, -1);
}

/* The index of the one variable that occurs in f, or -1 for a constant. Bad input if there are more. */
static long cva_poly_sole_variable(curvealg_ctx *c, const curvealg_poly *f) {
    cva_require(c, f, "f");
    cva_names used = cva_poly_used_names(c, f);
    if (used.count > 1)
        cva_fail(c, CURVEALG_BAD_INPUT, "expected a polynomial in one variable, but this one has %ld: %s",
                 used.count, cva_names_describe(c, used));
    return used.count ? cva_names_find(f->names, used.at[0]) : -1;
}

/* The two coordinates of the plane in which f is a curve. They are its variables if it has two, and otherwise
 * those that occur. A lone y is the second, after x; any other lone variable is the first, before y. */
static cva_names cva_poly_plane(curvealg_ctx *c, const curvealg_poly *f) {
    cva_require(c, f, "f");
    cva_names used = f->names.count == 2 ? f->names : cva_poly_used_names(c, f), plane = cva_names_new(c, 2);
    if (used.count > 2)
        cva_fail(c, CURVEALG_BAD_INPUT, "a plane curve has two variables, but this polynomial has %ld: %s",
                 used.count, cva_names_describe(c, used));
    if (used.count == 2)
        return used;
    plane.at[0] = used.count == 1 && strcmp(used.at[0], "y") != 0 ? used.at[0] : "x";
    plane.at[1] = "y";
    plane.count = 2;
    return plane;
}

/* r = f times the least common denominator. Bad input if several variables occur. */
static void cva_poly_get_z(curvealg_ctx *c, cva_z_poly *r, const curvealg_poly *f) {
    cva_mark scope = cva_enter(c);
    long x = cva_poly_sole_variable(c, f);
    cva_mpoly_get_z(c, r, cva_z_vec(c, 1), f->sparse, x);
    cva_leave(c, scope);
}

/* Likewise for a curve, in the coordinates of cva_poly_plane. */
static void cva_poly_get_zx(curvealg_ctx *c, cva_zx_poly *r, const curvealg_poly *f) {
    cva_mark scope = cva_enter(c);
    cva_names plane = cva_poly_plane(c, f);
    cva_mpoly_get_zx(c, r, cva_z_vec(c, 1), f->sparse, cva_names_find(f->names, plane.at[0]),
                     cva_names_find(f->names, plane.at[1]));
    cva_leave(c, scope);
}

/* An object for the user, in the one variable `name`. */
static curvealg_poly *cva_poly_from_z(curvealg_ctx *c, const cva_z_poly *f, const char *name) {
    cva_names names = {&name, 1};
    curvealg_poly *r = cva_poly_new(c, names);
    cva_mpoly_set_z(c, r->sparse, f, 0);
    return r;
}

#endif
