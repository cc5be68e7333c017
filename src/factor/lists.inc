/* Lists of univariate factors, as poly/squarefree.inc makes them. */

static int CVA_R(factor_compare_degrees)(const void *a, const void *b) {
    long left = ((const CVA_R(factor) *)a)->poly.len, right = ((const CVA_R(factor) *)b)->poly.len;
    return (left > right) - (left < right);
}

/* Puts a list of factors in rising degree. */
static void CVA_R(factors_sort)(cva_list *factors) {
    qsort(factors->items, (size_t)factors->len, factors->item_size, CVA_R(factor_compare_degrees));
}

/* Replaces factors by the products of their classes, which are numbered in order of first appearance. */
static void CVA_R(factors_merge)(CVA_RING *k, cva_list *factors, const long *class_of) {
    long classes = 0;
    for (long i = 0; i < factors->len; i++) {
        CVA_POLY *product = &CVA_R(factor_at)(factors, class_of[i])->poly;
        if (class_of[i] < classes) {
            CVA_R(poly_mul)(k, product, product, &CVA_R(factor_at)(factors, i)->poly);
        } else {
            CVA_R(poly_swap)(product, &CVA_R(factor_at)(factors, i)->poly);
            classes++;
        }
    }
    cva_list_truncate(CVA_R(context)(k), factors, classes);
}

static bool CVA_R(factors_are_simple)(const cva_list *factors) {
    for (long i = 0; i < factors->len; i++)
        if (CVA_R(factor_at)(factors, i)->multiplicity > 1)
            return false;
    return true;
}
