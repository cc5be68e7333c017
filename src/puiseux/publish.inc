/* Copies finished places over the backend CVA_R, CVA_T into a user's result. The includer has defined
 * CVA_R(show_value) and CVA_R(show_field), which allocate in the current pool. */

/* Over infinity the stages have 1 / x = s T^e. */
static void CVA_R(places_publish)(curvealg_puiseux *series, const CVA_R(expansion) * job, long centre) {
    bool infinite = cva_centre_at(series->centres, centre)->infinite;
    for (long i = 0; i < job->places->len; i++) {
        CVA_R(stage) *stage = CVA_R(stage_at)(job->places, i);
        CVA_RING *k = stage->k;
        curvealg_ctx *c = CVA_R(context)(k);
        CVA_T *scale = CVA_R(vec)(k, 1);
        cva_assert(c, CVA_R(pow_signed)(k, scale, stage->x.coeffs + 1, infinite ? -1 : 1),
                   "a scale is not 0");
        long len = stage->order - stage->low,
             zeros = stage->y.len ? CVA_R(poly_valuation)(k, &stage->y) : len;
        CVA_R(poly_pad)(k, &stage->y, len);

        cva_pool *previous = cva_use_pool(c, cva_object_pool(series));
        cva_place *place = cva_place_push(c, series, centre, len - zeros);
        CVA_R(show_value)(k, series, place->x, stage->x.coeffs);
        CVA_R(show_value)(k, series, place->x + 1, scale);
        for (long j = zeros; j < len; j++) {
            CVA_R(tick)(k, stage->y.coeffs + j, 4);
            CVA_R(show_value)(k, series, place->terms + j - zeros, stage->y.coeffs + j);
        }
        place->shown.field = CVA_R(show_field)(k, series);
        cva_use_pool(c, previous);

        place->shown.e = (size_t)cva_tree_at(job->tree, stage->node)->e;
        place->shown.multiplicity = (size_t)stage->multiplicity;
        place->shown.first = stage->low + zeros;
        place->shown.order = stage->order;
        place->lead_valuation = cva_tree_polygon(job->tree, 0)[cva_tree_at(job->tree, 0)->vertices - 1].j;
    }
}
