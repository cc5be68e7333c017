/* Hensel's lifting of a split, on poly/split.inc, over p-adic numbers or series at a fixed precision. The
 * backend has precision(k) and set_precision(k, n), and takes operands that are more precise than that. */

/* The split's factor and inverse are right at precision 1 for the polynomial f. Makes its factor right at the
 * precision of k. */
static void CVA_R(split_lift)(CVA_RING *k, CVA_R(split) * s, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *rounded = CVA_R(polys_new)(k, 1);
    long target = CVA_R(precision)(k);
    for (long known = 1; known < target;) {
        long next = CVA_R(newton_length)(known, target);
        CVA_R(set_precision)(k, next);
        CVA_R(poly_set)(k, rounded, f);
        CVA_R(split_divide)(k, s, rounded);
        CVA_R(set_precision)(k, known);
        if (known > 1)
            CVA_R(split_update_inverse)(k, s);
        CVA_R(set_precision)(k, next);
        CVA_R(split_update_factor)(k, s);
        known = next;
    }
    cva_leave(CVA_R(context)(k), scope);
}
