/* Questions that a gcd answers, after gcd.inc. */

/* r = 1 / f modulo g, for any f. Returns false unless they are certainly coprime. */
static bool CVA_R(poly_invert_mod)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *gcd = CVA_R(polys_new)(k, 2);
    bool coprime = CVA_R(poly_xgcd)(k, gcd, r, gcd + 1, f, g) && gcd->len == 1;
    cva_leave(CVA_R(context)(k), scope);
    return coprime;
}

/* Whether f != 0 certainly has no repeated root. */
static bool CVA_R(poly_is_squarefree)(CVA_RING *k, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *gcd = CVA_R(polys_new)(k, 1);
    CVA_R(poly_derivative)(k, gcd, f);
    bool squarefree = CVA_R(poly_gcd)(k, gcd, f, gcd) && gcd->len == 1;
    cva_leave(CVA_R(context)(k), scope);
    return squarefree;
}
