/* Roots in a finite field F_q, by Cantor and Zassenhaus's splitting. The backend has poly/modulus.inc
 * and poly_random(k, r, len). Chance decides only how soon a split is found. */

/* q, in the current scope. */
static cva_z *CVA_R(field_order)(CVA_RING *k) {
    cva_z *order = cva_z_vec(CVA_R(context)(k), 1);
    cva_mpz_set_u64(order, CVA_R(traits)(k).characteristic);
    mpz_pow_ui(order, order, (unsigned long)CVA_R(traits)(k).degree);
    return order;
}

/* r = x^q. */
static void CVA_R(residue_frobenius)(CVA_RING *k, CVA_POLY *r, const CVA_R(residues) * ring) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *x = CVA_R(polys_new)(k, 1);
    CVA_R(poly_set_variable)(k, x);
    CVA_R(residue_pow)(k, r, x, CVA_R(field_order)(k), ring);
    cva_leave(CVA_R(context)(k), scope);
}

/* For a residue a whose values at the roots of the modulus lie in F_q, r = the factor with the roots where
 * the value is a nonzero square, or in characteristic 2 has trace 0. That is about half of F_q. */
static void CVA_R(residue_separate)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *a,
                                    const CVA_R(residues) * ring) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *test = CVA_R(polys_new)(k, 2), *one = test + 1;
    if (CVA_R(traits)(k).characteristic == 2) {
        for (long i = 0; i < CVA_R(traits)(k).degree; i++) {
            CVA_R(residue_mul)(k, test, test, test, ring);
            CVA_R(poly_add)(k, test, test, a);
        }
    } else {
        cva_z *half = CVA_R(field_order)(k);
        mpz_tdiv_q_2exp(half, half, 1);
        CVA_R(residue_pow)(k, test, a, half, ring);
        CVA_R(poly_set_si)(k, one, 1);
        CVA_R(poly_sub)(k, test, test, one);
    }
    CVA_R(poly_gcd)(k, r, ring->modulus, test);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = the product of x - z over the distinct roots z of f != 0. */
static void CVA_R(poly_root_product)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    CVA_R(poly_make_monic)(k, r, f);
    if (r->len <= 2)
        return;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *power = CVA_R(polys_new)(k, 2), *x = power + 1;
    CVA_R(residue_frobenius)(k, power, CVA_R(residues_new)(k, r));
    CVA_R(poly_set_variable)(k, x);
    CVA_R(poly_sub)(k, power, power, x);
    CVA_R(poly_gcd)(k, r, r, power);
    cva_leave(CVA_R(context)(k), scope);
}

/* Moves a proper factor of f, a product of two or more distinct monic linear factors, to `part`. */
static void CVA_R(poly_split_roots)(CVA_RING *k, CVA_POLY *f, CVA_POLY *part) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    const CVA_R(residues) *ring = CVA_R(residues_new)(k, f);
    CVA_POLY *line = CVA_R(polys_new)(k, 1);
    do {
        CVA_R(tick)(k, f->coeffs, f->len);
        CVA_R(poly_random)(k, line, 2);
        CVA_R(residue_separate)(k, part, line, ring);
    } while (part->len == 1 || part->len == f->len);
    CVA_R(poly_divrem)(k, f, NULL, f, part);
    cva_leave(CVA_R(context)(k), scope);
}

/* Writes the distinct roots of f != 0 in no particular order, and returns their number. There is room for
 * deg f of them. */
static long CVA_R(poly_distinct_roots)(CVA_RING *k, CVA_T *roots, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *product = CVA_R(polys_new)(k, 1);
    CVA_R(poly_root_product)(k, product, f);
    long count = product->len - 1;
    CVA_POLY *parts = CVA_R(polys_new)(k, count + 1);
    CVA_R(poly_swap)(parts, product);
    for (long i = 0, made = 1; i < count; i++) {
        while (parts[i].len > 2)
            CVA_R(poly_split_roots)(k, parts + i, parts + made++);
        CVA_R(neg)(k, roots + i, parts[i].coeffs);
    }
    cva_leave(CVA_R(context)(k), scope);
    return count;
}
