/* The vector kernels of kernels.h, written once over the primitives of lanes_portable.h.
 *
 * CVA_V(name) pastes the instruction set's prefix, and CVA_KERNEL begins a function compiled for it. A row's
 * last few words go to the portable twin. */

#define CVA_LANES CVA_V(lanes)

typedef struct CVA_V(modulus) {
    CVA_LANES p, twice_p, minus_inverse;
} CVA_V(modulus);

CVA_KERNEL inline CVA_V(modulus) CVA_V(spread)(cva_modulus m) {
    CVA_V(modulus) q = {CVA_V(splat)(m.p), CVA_V(splat)(2 * m.p), CVA_V(splat)(m.minus_inverse)};
    return q;
}

/* From below 2 bound to below bound. */
CVA_KERNEL inline CVA_LANES CVA_V(fold)(CVA_LANES a, CVA_LANES bound) {
    return CVA_V(min)(a, CVA_V(sub)(a, bound));
}

/* From below 4p to below p. */
CVA_KERNEL inline CVA_LANES CVA_V(canonical)(CVA_V(modulus) q, CVA_LANES a) {
    return CVA_V(fold)(CVA_V(fold)(a, q.twice_p), q.p);
}

/* For a < 4p and b < p, the product as a value below 2p. */
CVA_KERNEL inline CVA_LANES CVA_V(lazy_mul)(CVA_V(modulus) q, CVA_LANES a, CVA_LANES b) {
    return CVA_V(redc)(CVA_V(widening_mul)(a, b), q.p, q.minus_inverse);
}

CVA_KERNEL inline CVA_LANES CVA_V(mul)(CVA_V(modulus) q, CVA_LANES a, CVA_LANES b) {
    return CVA_V(fold)(CVA_V(lazy_mul)(q, a, b), q.p);
}

/* s[0] a + s[1] b + s[2] d. With each s <= p and the others below 4p, the sum is below 12 p^2, so the result
 * is again below 4p. */
CVA_KERNEL inline CVA_LANES CVA_V(lazy_mul3)(CVA_V(modulus) q, const CVA_LANES *s, CVA_LANES a, CVA_LANES b,
                                             CVA_LANES d) {
    CVA_V(products) sum = CVA_V(wide_add)(CVA_V(widening_mul)(s[0], a), CVA_V(widening_mul)(s[1], b));
    return CVA_V(redc)(CVA_V(wide_add)(sum, CVA_V(widening_mul)(s[2], d)), q.p, q.minus_inverse);
}

#include "kernels_rows.inc"
#include "kernels_transform.inc"
#include "kernels_euclid.inc"

static const cva_kernels CVA_V(kernels) = {CVA_V(width),      CVA_V(row_mul),     CVA_V(row_scale),
                                           CVA_V(row_addmul), CVA_V(row_combine), CVA_V(row_eliminate),
                                           CVA_V(transform),  CVA_V(untransform), CVA_V(subresultants)};

#undef CVA_LANES
#undef CVA_KERNEL
#undef CVA_V
