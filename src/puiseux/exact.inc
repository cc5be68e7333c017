/* The Newton-Puiseux routine over an exact field that extension/quotient.inc builds on CVA_B, CVA_BASE. A
 * root of an edge's polynomial is adjoined, and the tower is flattened by a primitive element. */
#include "expand.inc"
#include "series.inc"

static bool CVA_R(is_in_support)(CVA_RING *k, const CVA_T *a) {
    return CVA_R(is_zero)(k, a) == CURVEALG_NO;
}

static void CVA_R(embed)(const CVA_R(edge_root) * root, CVA_T *r, const CVA_T *a) {
    CVA_RING *k = root->k;
    if (!root->basis) {
        CVA_R(set)(k, r, a);
        return;
    }
    r->len = 0;
    CVA_B(poly_pad)(k->base, r, k->degree);
    CVA_R(tick)(k, a, a->len);
    for (long i = 0; i < a->len; i++)
        CVA_B(vec_addmul)(k->base, r->coeffs, root->basis[i].coeffs, root->basis[i].len, a->coeffs + i);
    CVA_B(poly_normalize)(k->base, r, k->degree);
}

/* Sets the modulus of the field k[z] / (g), and the images there of the generator of k and of z. The includer
 * defines it. */
static void CVA_R(tower_generator)(CVA_RING *k, CVA_T *results, const CVA_POLY *g);

/* Appends a root of g, which is monic and irreducible. */
static void CVA_R(edge_root_adjoin)(CVA_RING *k, cva_pool *fields, cva_list *roots, const CVA_POLY *g,
                                    long multiplicity) {
    curvealg_ctx *c = CVA_R(context)(k);
    CVA_T *modulus = CVA_R(vec)(k, 3), *generator = modulus + 1, *value = modulus + 2;
    CVA_RING *field = k;
    if (g->len == 2) {
        CVA_R(neg)(k, value, g->coeffs);
    } else if (k->degree > 1) {
        CVA_R(tower_generator)(k, modulus, g);
    } else {
        for (long i = g->len - 1; i >= 0; i--)
            if (g->coeffs[i].len > 0)
                CVA_B(poly_set_coefficient)(k->base, modulus, i, g->coeffs[i].coeffs);
        CVA_B(poly_set_variable)(k->base, value);
    }
    if (g->len > 2) {
        cva_pool *previous = cva_use_pool(c, fields);
        field = CVA_R(ring_new)(k->base, modulus, true);
        cva_use_pool(c, previous);
    }
    CVA_R(edge_root_push)(field, roots, value, multiplicity, g->len - 1);
    if (generator->len > 0)
        ((CVA_R(edge_root) *)cva_list_at(roots, roots->len - 1))->basis =
            CVA_R(power_table)(field, generator, k->degree);
}

/* Whether a monic f of positive degree n is (z + r)^n, as most edges' polynomials are. If so, makes it z + r.
 * The coefficients of such a power have (n - i) f_i = (i + 1) r f_(i+1). */
static bool CVA_R(poly_take_linear_root)(CVA_RING *k, CVA_POLY *f) {
    long n = f->len - 1;
    CVA_T *r = CVA_R(vec)(k, 3), *left = r + 1, *right = r + 2;
    CVA_R(set_si)(k, left, n);
    if (CVA_R(div)(k, r, f->coeffs + n - 1, left) != CURVEALG_YES)
        return false;
    for (long i = n - 2; i >= 0; i--) {
        CVA_R(tick)(k, r, 3);
        CVA_R(set_si)(k, left, n - i);
        CVA_R(mul)(k, left, left, f->coeffs + i);
        CVA_R(set_si)(k, right, i + 1);
        CVA_R(mul)(k, right, right, r);
        CVA_R(mul)(k, right, right, f->coeffs + i + 1);
        CVA_R(sub)(k, left, left, right);
        if (CVA_R(is_zero)(k, left) != CURVEALG_YES)
            return false;
    }
    CVA_R(swap)(f->coeffs, r);
    CVA_R(set_si)(k, f->coeffs + 1, 1);
    f->len = 2;
    return true;
}

/* For a tree alone, simple roots are neither told apart nor adjoined. */
static bool CVA_R(edge_roots)(CVA_RING *k, const CVA_R(expansion) * job, cva_list *roots,
                              const CVA_POLY *phi) {
    cva_list *parts = CVA_R(factors_new)(k);
    CVA_POLY *monic = CVA_R(polys_new)(k, 1);
    long zeros = CVA_R(poly_valuation)(k, phi);
    if (zeros > 0)
        CVA_R(edge_root_push)(k, roots, CVA_R(vec)(k, 1), zeros, 1);
    CVA_R(poly_slice)(k, monic, phi, zeros, phi->len);
    CVA_R(poly_make_monic)(k, monic, monic);
    long degree = monic->len - 1;
    if (degree < 2 || CVA_R(poly_take_linear_root)(k, monic))
        CVA_R(factors_take)(k, parts, monic, degree);
    else
        CVA_R(poly_squarefree)(k, parts, monic);
    for (long i = 0; i < parts->len; i++) {
        CVA_R(factor) *part = CVA_R(factor_at)(parts, i);
        cva_list *factors = CVA_R(factors_new)(k);
        if (part->multiplicity == 1 && !job->places)
            CVA_R(edge_root_push)(k, roots, NULL, 1, part->poly.len - 1);
        else if (part->poly.len > 2)
            CVA_R(poly_factor)(k, factors, &part->poly);
        else
            CVA_R(factors_take)(k, factors, &part->poly, 1);
        for (long j = 0; j < factors->len; j++) {
            const CVA_POLY *g = &CVA_R(factor_at)(factors, j)->poly;
            if (g->len > 2 && !job->fields)
                return false;
            CVA_R(edge_root_adjoin)(k, job->fields, roots, g, part->multiplicity);
        }
    }
    return true;
}

/* Expands over the generator of k, with ever more of f. The precision that a squarefree f needs is a few
 * times the degree of its discriminant at most, so false means that f is not as expand.inc asks. */
static bool CVA_R(expand)(CVA_RING *k, CVA_R(expansion) * job, const cva_zx_poly *f) {
    enum { FIRST_PRECISION = 4, SLACK = 32 };
    double enough = (double)SLACK * (double)f->len * (double)(cva_zx_poly_degree_x(f) + 1);
    CVA_T *x0 = CVA_R(vec)(k, 1);
    CVA_R(set_generator)(k, x0);
    for (long precision = FIRST_PRECISION; (double)precision <= enough;) {
        if (CVA_R(expand_truncated)(k, job, f, x0, precision))
            return true;
        precision = cva_stretched_exponent(CVA_R(context)(k), 2, precision, 0);
    }
    return false;
}

/* Appends the monomials of f around the generator of k, by rising i and then j. */
static void CVA_R(shifted_support)(CVA_RING *k, cva_list *support, const cva_zx_poly *f) {
    CVA_POLY *column = CVA_R(polys_new)(k, 1);
    CVA_T *x0 = CVA_R(vec)(k, 1);
    CVA_R(set_generator)(k, x0);
    for (curvealg_monomial point = {0, 0}; point.i < f->len; point.i++) {
        CVA_R(series_set_shifted)(k, column, f->coeffs + point.i, x0, LONG_MAX);
        for (point.j = 0; point.j < column->len; point.j++)
            if (CVA_R(is_in_support)(k, column->coeffs + point.j))
                *(curvealg_monomial *)cva_list_push(CVA_R(context)(k), support) = point;
    }
}
