/* The laws of poly/gcd.inc and poly/squarefree.inc, for an exact field. See ring.inc. */

/* A monic common divisor that is a combination of f and g is their gcd. */
static void CVA_R(law_of_bezout)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_POLY *gcd = CVA_R(polys_new)(k, 4), *s = gcd + 1, *t = gcd + 2, *r = gcd + 3;
    CHECK(CVA_R(poly_xgcd)(k, gcd, s, t, f, g));
    CHECK(s->len <= cva_max(g->len - gcd->len, 1) && t->len <= cva_max(f->len - gcd->len, 1));
    CVA_R(poly_mul)(k, r, s, f);
    CVA_R(poly_addmul)(k, r, t, g, 1);
    CHECK(CVA_R(polys_agree)(k, r, gcd));
    CHECK(CVA_R(poly_gcd)(k, r, f, g) && CVA_R(polys_agree)(k, r, gcd));
    if (!CHECK((gcd->len == 0) == (f->len == 0 && g->len == 0)) || gcd->len == 0)
        return;
    CHECK(CVA_R(poly_divides)(k, r, f, gcd) == CURVEALG_YES);
    CHECK(CVA_R(poly_divides)(k, r, g, gcd) == CURVEALG_YES);
    CHECK(CVA_R(poly_make_monic)(k, r, gcd) && CVA_R(polys_agree)(k, r, gcd));
}

/* The half-gcd stops at the same pair of remainders as Euclid's steps do. For deg f > deg g. */
static void CVA_R(law_of_half_gcd)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_POLY *fast = CVA_R(polys_new)(k, 4), *slow = fast + 2;
    for (int i = 0; i < 4; i++)
        CVA_R(poly_set)(k, fast + i, i % 2 ? g : f);
    CVA_R(half_gcd)(k, NULL, fast, fast + 1);
    while (slow[1].len > f->len / 2)
        CVA_R(gcd_step)(k, NULL, slow, slow + 1);
    CHECK(CVA_R(polys_agree)(k, fast, slow) && CVA_R(polys_agree)(k, fast + 1, slow + 1));
}

/* The factors multiply back, their multiplicities differ, and their product is squarefree. */
static void CVA_R(law_of_squarefree)(CVA_RING *k) {
    CVA_POLY *f = CVA_R(poly_sample)(k, 1), *product = CVA_R(polys_new)(k, 3), *radical = product + 1;
    CVA_POLY *t = product + 2;
    cva_list *factors = CVA_R(factors_new)(k);
    for (long count = CVA_R(length_up_to)(k, 3); count > 0; count--) {
        CVA_POLY *base = CVA_R(poly_sample)(k, 2 + CVA_R(length_up_to)(k, 2));
        CVA_R(poly_pow)(k, t, base, 1 + CVA_R(length_up_to)(k, CVA_R(traits)(k).degree ? 11 : 3));
        CVA_R(poly_mul)(k, f, f, t);
    }
    CHECK(CVA_R(poly_squarefree)(k, factors, f));
    CVA_R(poly_set_vec)(k, product, CVA_R(poly_lead)(f), 1);
    CVA_R(poly_set_si)(k, radical, 1);
    for (long i = 0; i < factors->len; i++) {
        const CVA_R(factor) *factor = CVA_R(factor_at)(factors, i);
        CHECK(factor->poly.len > 1);
        for (long j = 0; j < i; j++)
            CHECK(CVA_R(factor_at)(factors, j)->multiplicity != factor->multiplicity);
        CVA_R(poly_pow)(k, t, &factor->poly, factor->multiplicity);
        CVA_R(poly_mul)(k, product, product, t);
        CVA_R(poly_mul)(k, radical, radical, &factor->poly);
    }
    CHECK(CVA_R(polys_agree)(k, product, f));
    CVA_R(poly_derivative)(k, t, radical);
    CHECK(CVA_R(poly_gcd)(k, t, t, radical) && t->len == 1);
}

static void CVA_R(check_gcd)(CVA_RING *k, long longest) {
    for (long turn = 0, most = 0; most < longest; turn++) {
        cva_mark scope = cva_enter(CVA_R(context)(k));
        most = turn < 40 ? 4 : cva_min(most + most / 2, longest);
        CVA_POLY *f = CVA_R(poly_sample)(k, turn < 40 ? CVA_R(length_up_to)(k, most) : most);
        CVA_POLY *g = CVA_R(poly_sample)(k, most - CVA_R(length_up_to)(k, turn < 40 ? most : most / 4));
        CVA_POLY *common = CVA_R(poly_sample)(k, 1 + CVA_R(length_up_to)(k, most / 2));
        CVA_R(poly_mul)(k, f, f, common);
        CVA_R(poly_mul)(k, g, g, common);
        CVA_R(law_of_bezout)(k, f, g);
        if (f->len > g->len)
            CVA_R(law_of_half_gcd)(k, f, g);
        CVA_R(law_of_squarefree)(k);
        cva_leave(CVA_R(context)(k), scope);
    }
}
