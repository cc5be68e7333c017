/* Hensel's lifting of a split over a p-adic ring of fixed precision, on poly/split.inc. */

/* The split's factor and inverse are right modulo p for the polynomial f. Makes its factor and cofactor right
 * at the precision of `digits`, which is k or the base of k. */
static void CVA_R(split_lift)(CVA_RING *k, cva_zm_ring *digits, CVA_R(split) * s, const CVA_POLY *f) {
    cva_mark scope = cva_enter(digits->ctx);
    CVA_POLY *rounded = CVA_R(polys_new)(k, 1);
    long target = digits->precision;
    for (long known = 1; known < target;) {
        long next = CVA_R(newton_length)(known, target);
        cva_zm_set_precision(digits, next);
        CVA_R(poly_set)(k, rounded, f);
        CVA_R(split_divide)(k, s, rounded);
        cva_zm_set_precision(digits, known);
        if (known > 1)
            CVA_R(split_update_inverse)(k, s);
        cva_zm_set_precision(digits, next);
        CVA_R(split_update_factor)(k, s);
        known = next;
    }
    CVA_R(split_divide)(k, s, f);
    cva_leave(digits->ctx, scope);
}
