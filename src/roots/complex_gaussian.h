/* The complex roots of f = re + i im, for polynomials re and im over the integers. */
#ifndef CVA_ROOTS_COMPLEX_GAUSSIAN_H
#define CVA_ROOTS_COMPLEX_GAUSSIAN_H

#include "../poly/fp_poly.h"
#include "complex_roots.h"

/* True proves f squarefree: a square factor would survive modulo a prime of Z[i] that keeps the degree. */
static bool cva_gaussian_poly_looks_squarefree(curvealg_ctx *c, const cva_z_poly *re, const cva_z_poly *im) {
    cva_mark scope = cva_enter(c);
    cva_fp_ring k = cva_fp_ring_make(c, 998244353);
    const cva_fp unit = 911660635; /* its square is -1 */
    const cva_z_poly *parts[2] = {re, im};
    cva_fp_poly *f = cva_fp_polys_new(&k, 2), *g = f + 1;
    for (int part = 0; part < 2; part++) {
        cva_fp_poly_fit(&k, f + part, parts[part]->len);
        for (long i = 0; i < parts[part]->len; i++)
            cva_fp_set_mpz(&k, f[part].coeffs + i, parts[part]->coeffs + i);
        cva_fp_poly_normalize(&k, f + part, parts[part]->len);
    }
    cva_fp_poly_scale(&k, g, g, &unit);
    cva_fp_poly_add(&k, f, f, g);
    cva_fp_poly_derivative(&k, g, f);
    bool squarefree = f->len == cva_max(re->len, im->len) && cva_fp_poly_gcd(&k, g, f, g) && g->len == 1;
    cva_leave(c, scope);
    return squarefree;
}

/* For each stored root, an upper bound on its multiplicity in f: the order of the first derivative that is
 * proven not to vanish on its disc. In the current scope. */
static long *cva_multiplicity_bounds(cva_cball_ring *k, const cva_complex_roots *r, const cva_cball_poly *f) {
    long count = r->roots->len, *bounds = CVA_NEW(k->ctx, long, count);
    cva_cball_poly *derivative = cva_cball_polys_new(k, 1);
    cva_cball *value = cva_cball_vec(k, 1);
    cva_cball_poly_set(k, derivative, f);
    for (long order = 0, open = count; open > 0; order++) {
        open = 0;
        for (long i = 0; i < count; i++) {
            const cva_complex_root *root = cva_complex_root_stored(r, i);
            if (bounds[i] < order || order > root->multiplicity)
                continue;
            cva_cball_poly_evaluate(k, value, derivative, &root->disc);
            bounds[i] += cva_cball_is_zero(k, value) != CURVEALG_NO;
            open += bounds[i] > order;
        }
        cva_cball_poly_derivative(k, derivative, derivative);
    }
    return bounds;
}

/* r holds the roots of f conj(f), where the multiplicity of z is that of z in f plus that of conj(z). Upper
 * bounds that add up to it are therefore exact. If all do, keeps the roots of f and returns true. */
static bool cva_complex_roots_unfold(curvealg_ctx *c, cva_complex_roots *r, const long *bounds) {
    long count = r->roots->len, kept = 0;
    for (long i = 0; i < count; i++) {
        const cva_complex_root *root = cva_complex_root_stored(r, i);
        long conjugate = root->is_mirror ? i - 1 : i + !root->is_real;
        if (bounds[i] + bounds[conjugate] != root->multiplicity)
            return false;
    }
    for (long i = 0; i < count; i++) {
        cva_complex_root root = *cva_complex_root_stored(r, i);
        if (bounds[i] == 0)
            continue;
        root.multiplicity = bounds[i];
        root.is_mirror = false;
        *cva_complex_root_stored(r, i) = *cva_complex_root_stored(r, kept);
        *cva_complex_root_stored(r, kept++) = root;
    }
    cva_list_truncate(c, r->roots, kept);
    return true;
}

/* Takes the roots of f from those of its norm, whose squarefree factors need only the integers. */
static void cva_complex_roots_by_norm(curvealg_ctx *c, cva_complex_roots *r, const cva_z_poly *re,
                                      const cva_z_poly *im, const cva_cball_poly *f) {
    cva_z_poly *norm = cva_z_polys_new(c, 1);
    cva_z_poly_mul(c, norm, re, re);
    cva_z_poly_addmul(c, norm, im, im, 1);
    cva_complex_roots_add_z_poly(c, r, norm);
    bool done = false;
    for (long bits = 64; !done; bits *= 2) {
        cva_mark attempt = cva_enter(c);
        cva_polish_run(c, r, bits, NULL);
        done = cva_complex_roots_unfold(c, r, cva_multiplicity_bounds(cva_ball_ring_new(c, bits), r, f));
        cva_leave(c, attempt);
    }
}

/* As cva_z_poly_complex_roots, for f != 0. */
static void cva_gaussian_poly_complex_roots(curvealg_ctx *c, cva_complex_roots *r, const cva_z_poly *re,
                                            const cva_z_poly *im, long bits) {
    if (re->len == 0 || im->len == 0) {
        cva_z_poly_complex_roots(c, r, re->len ? re : im, bits);
        return;
    }
    cva_mark scope = cva_enter(c);
    long zeros = cva_min(cva_z_poly_valuation(c, re), cva_z_poly_valuation(c, im));
    cva_z_poly *rest = cva_z_polys_new(c, 2);
    cva_cball_poly *f = cva_cball_polys_new(cva_ball_ring_new(c, 2), 1);
    cva_z_poly_slice(c, rest, re, zeros, re->len);
    cva_z_poly_slice(c, rest + 1, im, zeros, im->len);
    cva_cball_poly_set_exact(c, f, rest, rest + 1);
    if (f->len > 1 && cva_gaussian_poly_looks_squarefree(c, rest, rest + 1))
        cva_complex_roots_add_simple(c, r, f, 1);
    else if (f->len > 1)
        cva_complex_roots_by_norm(c, r, rest, rest + 1, f);
    if (zeros > 0)
        cva_complex_roots_push(c, r, zeros, -1)->is_real = true;
    cva_complex_roots_refine(c, r, bits);
    cva_complex_roots_set_order(c, r);
    cva_leave(c, scope);
}

#endif
