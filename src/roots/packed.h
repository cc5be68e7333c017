/* A polynomial in t held as one two's complement integer, the sum of q_j B^j, where B = 2^(limbs
 * GMP_NUMB_BITS) and each |q_j| < B / 2. A step of Horner's rule is then one or two passes of GMP's fastest
 * loops over all the coefficients, with no call for each. */
#ifndef CVA_ROOTS_PACKED_H
#define CVA_ROOTS_PACKED_H

#include "../poly/z_poly.h"

typedef struct cva_packed {
    mp_limb_t *fields, *spare;
    long len, limbs;
} cva_packed;

/* Zero, in the current scope, with room for `capacity` coefficients of `bits` bits. */
static cva_packed cva_packed_new(curvealg_ctx *c, long capacity, long bits) {
    cva_packed q = {NULL, NULL, 1, cva_field_limbs(bits)};
    cva_limit_numbers(c, 2 * (double)capacity, (double)bits);
    q.fields = (mp_limb_t *)cva_alloc(c, 2 * capacity, (size_t)q.limbs * sizeof(mp_limb_t));
    q.spare = q.fields + capacity * q.limbs;
    mpn_zero(q.fields, q.limbs);
    return q;
}

/* All ones if the field's top bit is set, otherwise zero. */
static inline mp_limb_t cva_packed_fill(const cva_packed *q, long j) {
    return 0 - (q->fields[(j + 1) * q->limbs - 1] >> (GMP_NUMB_BITS - 1));
}

/* q += sign n, where n fits a field. */
static inline void cva_packed_add(cva_packed *q, const cva_z *n, int sign) {
    if (mpz_sgn(n) == sign)
        mpn_add(q->fields, q->fields, q->len * q->limbs, mpz_limbs_read(n), (mp_size_t)mpz_size(n));
    else if (mpz_sgn(n) != 0)
        mpn_sub(q->fields, q->fields, q->len * q->limbs, mpz_limbs_read(n), (mp_size_t)mpz_size(n));
}

/* Appends a zero coefficient, and returns the old number of limbs. */
static inline long cva_packed_extend(cva_packed *q) {
    long size = q->len * q->limbs;
    mp_limb_t fill = cva_packed_fill(q, q->len++ - 1);
    for (long i = 0; i < q->limbs; i++)
        q->fields[size + i] = fill;
    return size;
}

static inline void cva_packed_flip(cva_packed *q) {
    mp_limb_t *result = q->spare;
    q->spare = q->fields;
    q->fields = result;
}

/* q <- (1 + t) q. */
static inline void cva_packed_mul_one_plus_t(cva_packed *q) {
    long size = cva_packed_extend(q);
    for (long i = 0; i < q->limbs; i++)
        q->spare[i] = q->fields[i];
    mpn_add_n(q->spare + q->limbs, q->fields + q->limbs, q->fields, size);
    cva_packed_flip(q);
}

/* q <- (a + w t) q, for a, w >= 0 that fit a field. */
static void cva_packed_mul_linear(cva_packed *q, const cva_z *a, const cva_z *w) {
    long size = cva_packed_extend(q), total = size + q->limbs;
    mpn_mul_1(q->spare, q->fields, total, mpz_getlimbn(a, 0));
    for (long i = 1; i < (long)mpz_size(a); i++)
        mpn_addmul_1(q->spare + i, q->fields, total - i, mpz_getlimbn(a, i));
    for (long i = 0; i < (long)mpz_size(w); i++) {
        mp_limb_t *to = q->spare + q->limbs + i;
        if (mpz_getlimbn(w, i) == 1)
            mpn_add_n(to, to, q->fields, size - i);
        else
            mpn_addmul_1(to, q->fields, size - i, mpz_getlimbn(w, i));
    }
    cva_packed_flip(q);
}

static bool cva_packed_top_is_tiny(const cva_packed *q) {
    const mp_limb_t *top = q->fields + (q->len - 1) * q->limbs, fill = cva_packed_fill(q, q->len - 1);
    for (long i = 0; i < q->limbs; i++)
        if (top[i] != fill)
            return false;
    return true;
}

/* Divides each coefficient by 2^(count GMP_NUMB_BITS), for count < limbs, and drops top ones of size at most
 * 1. A field is its coefficient less a borrow of 0 or 1, so each moves by at most 1, and by 1 more if it is
 * dropped. Returns a bound on the sum of those errors. */
static long cva_packed_drop_limbs(cva_packed *q, long count) {
    long error = 2 * q->len;
    for (long j = 0; j < q->len; j++) {
        mp_limb_t *field = q->fields + j * q->limbs, fill = cva_packed_fill(q, j);
        for (long i = 0; i < q->limbs; i++)
            field[i] = i + count < q->limbs ? field[i + count] : fill;
    }
    while (q->len > 1 && cva_packed_top_is_tiny(q))
        q->len--;
    return error;
}

/* If the lowest negative coefficient is q_j, nothing has borrowed from field j, so its top bit is set. */
static bool cva_packed_has_negative(const cva_packed *q) {
    for (long j = 0; j < q->len; j++)
        if (cva_packed_fill(q, j))
            return true;
    return false;
}

static void cva_packed_get(curvealg_ctx *c, cva_z_poly *r, const cva_packed *q) {
    mpz_t view;
    cva_z_poly_fit(c, r, q->len);
    cva_z_unpack(r->coeffs, q->len, mpz_roinit_n(view, q->fields, q->len * q->limbs), q->limbs);
    cva_z_poly_normalize(c, r, q->len);
}

#endif
