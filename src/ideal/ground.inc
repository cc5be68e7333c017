/* The table of ground.h for the field CVA_R, CVA_T. */

static void *CVA_R(ground_zeros)(void *ring, long len) {
    return CVA_R(vec)((CVA_RING *)ring, len);
}

static void CVA_R(ground_set_si)(void *ring, void *r, long n) {
    CVA_R(set_si)((CVA_RING *)ring, (CVA_T *)r, n);
}

static void CVA_R(ground_copy)(void *ring, void *r, const void *a, long len, bool negate) {
    (negate ? CVA_R(vec_neg) : CVA_R(vec_set))((CVA_RING *)ring, (CVA_T *)r, (const CVA_T *)a, len);
}

static void CVA_R(ground_scale)(void *ring, void *r, const void *a, long len, const void *s) {
    CVA_R(vec_scale)((CVA_RING *)ring, (CVA_T *)r, (const CVA_T *)a, len, (const CVA_T *)s);
}

static void CVA_R(ground_addmul)(void *ring, void *r, const void *a, long len, const void *s) {
    CVA_R(tick)((CVA_RING *)ring, (const CVA_T *)s, len);
    CVA_R(vec_addmul)((CVA_RING *)ring, (CVA_T *)r, (const CVA_T *)a, len, (const CVA_T *)s);
}

static void CVA_R(ground_scatter)(void *ring, void *r, const uint32_t *columns, const void *a, long len,
                                  const void *s) {
    CVA_RING *k = (CVA_RING *)ring;
    CVA_R(tick)(k, (const CVA_T *)a, len);
    for (long j = 0; j < len; j++) {
        if (columns[j] == CVA_NO_COLUMN)
            continue;
        CVA_T *target = (CVA_T *)r + columns[j];
        if (s)
            CVA_R(vec_addmul)(k, target, (const CVA_T *)a + j, 1, (const CVA_T *)s);
        else
            CVA_R(add)(k, target, target, (const CVA_T *)a + j);
    }
}

static void CVA_R(ground_invert)(void *ring, void *r, const void *a) {
    curvealg_truth invertible = CVA_R(inv)((CVA_RING *)ring, (CVA_T *)r, (const CVA_T *)a);
    cva_assert(CVA_R(context)((CVA_RING *)ring), invertible == CURVEALG_YES, "a pivot has an inverse");
}

static curvealg_truth CVA_R(ground_is_zero)(void *ring, const void *a) {
    return CVA_R(is_zero)((CVA_RING *)ring, (const CVA_T *)a);
}

static long CVA_R(ground_skip_zeros)(void *ring, const void *a, long step, long first, long end) {
    while (first < end && CVA_R(is_zero)((CVA_RING *)ring, (const CVA_T *)a + first * step) == CURVEALG_YES)
        first++;
    return first;
}

static double CVA_R(ground_magnitude)(void *ring, const void *a) {
    return CVA_R(magnitude)((CVA_RING *)ring, (const CVA_T *)a);
}

/* In the current scope, and without the operations of an inexact field. */
static cva_ground *CVA_R(ground_new)(CVA_RING *k) {
    cva_ground *ground = CVA_NEW(CVA_R(context)(k), cva_ground, 1);
    ground->ctx = CVA_R(context)(k);
    ground->ring = k;
    ground->size = sizeof(CVA_T);
    ground->exact = CVA_R(traits)(k).exact;
    ground->zeros = CVA_R(ground_zeros);
    ground->set_si = CVA_R(ground_set_si);
    ground->copy = CVA_R(ground_copy);
    ground->scale = CVA_R(ground_scale);
    ground->addmul = CVA_R(ground_addmul);
    ground->scatter = CVA_R(ground_scatter);
    ground->invert = CVA_R(ground_invert);
    ground->is_zero = CVA_R(ground_is_zero);
    ground->skip_zeros = CVA_R(ground_skip_zeros);
    ground->magnitude = CVA_R(ground_magnitude);
    return ground;
}
