/* The kernels of complex_kernels.h, written once with the arithmetic operators.
 *
 * CVA_V(reals) is one double or a vector of them, and CVA_V(words) holds the same bits as integers. Whatever
 * its width, a kernel keeps CVA_STRIDE separate results and pins each product, so that no instruction set
 * changes a rounding. */

#define CVA_REALS CVA_V(reals)
/* NOLINTNEXTLINE(bugprone-sizeof-expression): the portable vector is one double */
#define CVA_WIDTH ((long)(sizeof(CVA_REALS) / sizeof(double)))

CVA_KERNEL inline CVA_REALS CVA_V(fetch)(const double *from) {
    CVA_REALS a;
    memcpy(&a, from, sizeof a);
    return a;
}

CVA_KERNEL inline void CVA_V(put)(double *to, CVA_REALS a) {
    memcpy(to, &a, sizeof a);
}

CVA_KERNEL inline CVA_V(words) CVA_V(bits_of)(CVA_REALS a) {
    CVA_V(words) bits;
    memcpy(&bits, &a, sizeof bits);
    return bits;
}

CVA_KERNEL inline CVA_REALS CVA_V(of_bits)(CVA_V(words) bits) {
    CVA_REALS a;
    memcpy(&a, &bits, sizeof a);
    return a;
}

CVA_KERNEL inline CVA_REALS CVA_V(times)(CVA_REALS a, CVA_REALS b) {
    return CVA_V(pin)(a * b);
}

/* |re| + |im|. */
CVA_KERNEL inline CVA_REALS CVA_V(taxicab)(CVA_REALS re, CVA_REALS im) {
    const uint64_t unsigned_part = UINT64_MAX >> 1;
    return CVA_V(of_bits)(CVA_V(bits_of)(re) & unsigned_part) +
           CVA_V(of_bits)(CVA_V(bits_of)(im) & unsigned_part);
}

typedef struct CVA_V(pair) {
    CVA_REALS re, im;
} CVA_V(pair);

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_mul)(CVA_V(pair) a, CVA_V(pair) b) {
    CVA_V(pair)
    r = {CVA_V(pin)(CVA_V(times)(a.re, b.re) - CVA_V(times)(a.im, b.im)),
         CVA_V(pin)(CVA_V(times)(a.re, b.im) + CVA_V(times)(a.im, b.re))};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_add)(CVA_V(pair) a, CVA_V(pair) b) {
    CVA_V(pair) r = {a.re + b.re, a.im + b.im};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_fetch)(cva_plane points, long j) {
    CVA_V(pair) r = {CVA_V(fetch)(points.re + j), CVA_V(fetch)(points.im + j)};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_from)(cva_point x, cva_plane points, long j) {
    CVA_V(pair)
    r = {CVA_V(pin)(x.re - CVA_V(fetch)(points.re + j)), CVA_V(pin)(x.im - CVA_V(fetch)(points.im + j))};
    return r;
}

/* The conjugate of that, which over its norm is the inverse. */
CVA_KERNEL inline CVA_V(pair) CVA_V(mirrored_from)(cva_point x, cva_plane points, long j) {
    CVA_V(pair)
    r = {CVA_V(pin)(x.re - CVA_V(fetch)(points.re + j)), CVA_V(pin)(CVA_V(fetch)(points.im + j) - x.im)};
    return r;
}

CVA_KERNEL inline CVA_REALS CVA_V(pair_norm)(CVA_V(pair) a) {
    return CVA_V(pin)(CVA_V(times)(a.re, a.re) + CVA_V(times)(a.im, a.im));
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_scale)(CVA_V(pair) a, CVA_REALS s) {
    CVA_V(pair) r = {CVA_V(times)(a.re, s), CVA_V(times)(a.im, s)};
    return r;
}

CVA_KERNEL inline CVA_V(pair) CVA_V(pair_get)(const cva_strided *from, long lane) {
    CVA_V(pair) r = {CVA_V(fetch)(from->re + lane), CVA_V(fetch)(from->im + lane)};
    return r;
}

CVA_KERNEL inline void CVA_V(pair_put)(cva_strided *to, long lane, CVA_V(pair) a) {
    CVA_V(put)(to->re + lane, a.re);
    CVA_V(put)(to->im + lane, a.im);
}

/* 1 in the lane of index `omitted`, if the vector from j on has it, and otherwise 0. */
CVA_KERNEL inline CVA_REALS CVA_V(lane_of)(long omitted, long j) {
    return CVA_V(fetch)(cva_lane_alone +
                        ((unsigned long)(omitted - j) < CVA_STRIDE ? CVA_STRIDE - (omitted - j) : 0));
}

/* A few factors are multiplied together first, so that only one product in a few waits for the rescaling. */
CVA_KERNEL void CVA_V(distance_product)(cva_product_row *r, cva_plane points, long count, long self) {
    const uint64_t unit = (uint64_t)CVA_DOUBLE_BIAS << CVA_DOUBLE_FRACTION;
    const cva_point x = {points.re[self], points.im[self]};
    for (long lane = 0; lane < CVA_STRIDE; lane += CVA_WIDTH) {
        CVA_V(words) exponents = {0};
        CVA_REALS zero = {0}, nearest = zero + CVA_NOWHERE;
        CVA_V(pair) product = {zero + 1.0, zero}, part = product;
        for (long start = 0, j = lane; start < count; start += CVA_STRIDE, j += CVA_STRIDE) {
            CVA_V(pair) factor = CVA_V(pair_from)(x, points, j);
            CVA_REALS distance = CVA_V(taxicab)(factor.re, factor.im);
            if (start + CVA_STRIDE > count || (unsigned long)(self - start) < CVA_STRIDE) {
                CVA_REALS absent =
                    CVA_V(lane_of)(self, j) +
                    CVA_V(fetch)(cva_lanes_from + CVA_STRIDE - cva_max(cva_min(count - j, CVA_STRIDE), 0));
                CVA_REALS present = CVA_V(pin)(1.0 - absent);
                factor.re = CVA_V(times)(factor.re, present) + absent;
                factor.im = CVA_V(times)(factor.im, present);
                distance += absent * CVA_NOWHERE;
            }
            nearest = CVA_V(lesser)(nearest, distance);
            unsigned long turn = (unsigned long)start / CVA_STRIDE % CVA_FACTORS_IN_RANGE;
            part = turn == 0 ? factor : CVA_V(pair_mul)(part, factor);
            if (turn == CVA_FACTORS_IN_RANGE - 1 || start + CVA_STRIDE >= count) {
                product = CVA_V(pair_mul)(product, part);
                CVA_V(words) biased = CVA_V(bits_of)(CVA_V(taxicab)(product.re, product.im));
                biased >>= (int)CVA_DOUBLE_FRACTION;
                CVA_REALS scale = CVA_V(of_bits)(2 * unit - (biased << (int)CVA_DOUBLE_FRACTION));
                product.re = CVA_V(times)(product.re, scale);
                product.im = CVA_V(times)(product.im, scale);
                exponents += biased - (uint64_t)CVA_DOUBLE_BIAS;
            }
        }
        CVA_V(pair_put)(&r->product, lane, product);
        CVA_V(put)(r->nearest + lane, nearest);
        memcpy(r->exponents + lane, &exponents, sizeof exponents);
    }
}

/* The divisions of one turn are used in the next, so that nothing waits for them. */
CVA_KERNEL void CVA_V(secular_sums)(cva_secular_row *r, cva_point x, const cva_secular *s, long omitted) {
    for (long lane = 0; lane < CVA_STRIDE; lane += CVA_WIDTH) {
        CVA_REALS zero = {0}, noise = zero, node_scale = zero, guess_scale = zero;
        CVA_V(pair) value = {zero, zero}, slope = value, repulsion = value, to_node = value, to_guess = value;
        for (long j = lane, last = lane;; last = j, j += CVA_STRIDE) {
            CVA_V(pair) pole = CVA_V(pair_scale)(to_node, node_scale);
            CVA_V(pair) rival = CVA_V(pair_scale)(to_guess, guess_scale);
            if (j < s->len) {
                CVA_REALS present = zero + 1.0;
                to_node = CVA_V(mirrored_from)(x, s->nodes, j);
                to_guess = CVA_V(mirrored_from)(x, s->guesses, j);
                if ((unsigned long)(omitted - j) < (unsigned long)CVA_WIDTH) {
                    CVA_REALS absent = CVA_V(lane_of)(omitted, j);
                    present -= absent;
                    to_node.re += absent * CVA_NOWHERE;
                    to_guess.re += absent * CVA_NOWHERE;
                }
                node_scale = present / CVA_V(pair_norm)(to_node);
                guess_scale = present / CVA_V(pair_norm)(to_guess);
            }
            CVA_V(pair) term = CVA_V(pair_mul)(CVA_V(pair_fetch)(s->weights, last), pole);
            value = CVA_V(pair_add)(value, term);
            slope = CVA_V(pair_add)(slope, CVA_V(pair_mul)(term, pole));
            repulsion.re += pole.re - rival.re;
            repulsion.im += pole.im - rival.im;
            noise += CVA_V(times)(CVA_V(fetch)(s->noise + last), CVA_V(taxicab)(pole.re, pole.im));
            if (j >= s->len)
                break;
        }
        CVA_V(pair_put)(&r->value, lane, value);
        CVA_V(pair_put)(&r->minus_slope, lane, slope);
        CVA_V(pair_put)(&r->repulsion, lane, repulsion);
        CVA_V(put)(r->noise + lane, noise);
    }
}

CVA_KERNEL void CVA_V(horner)(cva_horner_row *rows, long count, cva_plane coeffs, const double *noise,
                              long len) {
    for (long j = len - 1; j >= 0; j--) {
        const double re = coeffs.re[j], im = coeffs.im[j], error = noise[j];
        for (cva_horner_row *r = rows; r < rows + count; r++) {
            for (long lane = 0; lane < CVA_STRIDE; lane += CVA_WIDTH) {
                CVA_V(pair) value = CVA_V(pair_get)(&r->values, lane);
                value = CVA_V(pair_mul)(value, CVA_V(pair_get)(&r->points, lane));
                value.re += re;
                value.im += im;
                CVA_V(pair_put)(&r->values, lane, value);
                CVA_REALS sum = CVA_V(times)(CVA_V(fetch)(r->noise + lane), CVA_V(fetch)(r->modulus + lane));
                CVA_V(put)(r->noise + lane, sum + error);
            }
        }
    }
}

CVA_KERNEL inline CVA_V(words) CVA_V(digits)(const cva_digit_row *row, long lane) {
    CVA_V(words) a;
    memcpy(&a, row->at + lane, sizeof a);
    return a;
}

CVA_KERNEL void CVA_V(recurrence_step)(cva_digit_row *older, const cva_digit_row *newer, long width,
                                       const cva_digit_row *multipliers, const uint64_t *addend, long count) {
    for (long lane = 0; lane < count; lane += CVA_WIDTH) {
        const CVA_V(words) l0 = CVA_V(digits)(multipliers, lane), l1 = CVA_V(digits)(multipliers + 1, lane);
        const CVA_V(words) n0 = CVA_V(digits)(multipliers + 2, lane),
                           n1 = CVA_V(digits)(multipliers + 3, lane);
        const CVA_V(words) n2 = CVA_V(digits)(multipliers + 4, lane),
                           n3 = CVA_V(digits)(multipliers + 5, lane);
        CVA_V(words) a1 = CVA_V(digits)(newer, lane), b1 = CVA_V(digits)(older, lane);
        CVA_V(words) b2 = CVA_V(digits)(older + 1, lane), b3 = CVA_V(digits)(older + 2, lane), carry = {0};
        carry += CVA_CARRY_BIAS + CVA_ADDEND_BIAS;
        /* Column -1 only starts the carry. */
        for (long i = -1; i < width; i++) {
            CVA_V(words) a2 = CVA_V(digits)(newer + (i + 2), lane), b4 = CVA_V(digits)(older + (i + 4), lane);
            CVA_V(words) sum = CVA_V(digit_mul)(l1, a1) + CVA_V(digit_mul)(l0, a2) + CVA_V(digit_mul)(n3, b1);
            sum += CVA_V(digit_mul)(n2, b2) + CVA_V(digit_mul)(n1, b3) + CVA_V(digit_mul)(n0, b4);
            if (i >= 0)
                sum += addend[i];
            sum += carry;
            carry = sum >> (int)CVA_RADIX_BITS;
            sum = (sum & CVA_RADIX_MASK) - (CVA_RADIX_MASK / 2 + 1);
            if (i >= 0)
                memcpy(older[i].at + lane, &sum, sizeof sum);
            a1 = a2, b1 = b2, b2 = b3, b3 = b4;
        }
    }
}

static const cva_plane_kernels CVA_V(plane_kernels) = {CVA_V(distance_product), CVA_V(secular_sums),
                                                       CVA_V(horner), CVA_V(recurrence_step)};

#undef CVA_REALS
#undef CVA_WIDTH
#undef CVA_KERNEL
#undef CVA_V
