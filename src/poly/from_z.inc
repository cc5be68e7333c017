/* The image of a polynomial over the integers, after over_ring.inc and z_poly.h. */

static void CVA_R(poly_set_z)(CVA_RING *k, CVA_POLY *r, const cva_z_poly *f) {
    CVA_R(poly_fit)(k, r, f->len);
    for (long i = 0; i < f->len; i++) {
        cva_z_tick(CVA_R(context)(k), f->coeffs + i, 1);
        CVA_R(set_mpz)(k, r->coeffs + i, f->coeffs + i);
    }
    CVA_R(poly_normalize)(k, r, f->len);
}
