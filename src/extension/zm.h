/* The p-adic integers at a fixed precision: the backend Z / p^n, which tracks no precision of its own.
 *
 * Results lie in [0, p^n). An operand may be any integer, so a Newton iteration can change n at will. */
#ifndef CVA_EXTENSION_ZM_H
#define CVA_EXTENSION_ZM_H

#include "../poly/fp_residues.h"

typedef cva_z cva_zm;

typedef struct cva_zm_ring {
    curvealg_ctx *ctx;
    cva_fp_ring residue_field;
    long precision;
    cva_z *modulus;
} cva_zm_ring;

static void cva_zm_set_precision(cva_zm_ring *k, long precision) {
    cva_limit_numbers(k->ctx, 4, (double)precision * cva_bit_length(k->residue_field.p));
    k->precision = precision;
    cva_mpz_set_u64(k->modulus, k->residue_field.p);
    mpz_pow_ui(k->modulus, k->modulus, (unsigned long)precision);
}

/* A ring in the current scope, whose modulus has more than about `bits` bits. */
static cva_zm_ring *cva_zm_ring_new(curvealg_ctx *c, uint64_t p, long bits) {
    cva_zm_ring *k = CVA_NEW(c, cva_zm_ring, 1);
    k->ctx = c;
    k->residue_field = cva_fp_ring_make(c, p);
    k->modulus = cva_z_vec(c, 1);
    cva_zm_set_precision(k, (long)((double)bits / log2((double)p)) + 1);
    return k;
}

static inline curvealg_ctx *cva_zm_context(cva_zm_ring *k) {
    return k->ctx;
}

static inline cva_traits cva_zm_traits(cva_zm_ring *k) {
    return cva_z_traits(k->ctx);
}

static inline void cva_zm_init(cva_zm_ring *k, cva_zm *x) {
    cva_z_init(k->ctx, x);
}

static inline void cva_zm_clear(curvealg_ctx *c, cva_zm *x) {
    cva_z_clear(c, x);
}

static void cva_zm_set(cva_zm_ring *k, cva_zm *r, const cva_zm *a) {
    if (mpz_sgn(a) < 0 || mpz_cmp(a, k->modulus) >= 0)
        mpz_mod(r, a, k->modulus);
    else
        mpz_set(r, a);
}

static inline void cva_zm_set_mpz(cva_zm_ring *k, cva_zm *r, mpz_srcptr n) {
    cva_zm_set(k, r, n);
}

static void cva_zm_set_si(cva_zm_ring *k, cva_zm *r, long n) {
    cva_z_set_si(k->ctx, r, n);
    if (n != 0)
        cva_zm_set(k, r, r);
}

static void cva_zm_add(cva_zm_ring *k, cva_zm *r, const cva_zm *a, const cva_zm *b) {
    mpz_add(r, a, b);
    cva_zm_set(k, r, r);
}

static void cva_zm_sub(cva_zm_ring *k, cva_zm *r, const cva_zm *a, const cva_zm *b) {
    mpz_sub(r, a, b);
    cva_zm_set(k, r, r);
}

static void cva_zm_neg(cva_zm_ring *k, cva_zm *r, const cva_zm *a) {
    mpz_neg(r, a);
    cva_zm_set(k, r, r);
}

static void cva_zm_mul(cva_zm_ring *k, cva_zm *r, const cva_zm *a, const cva_zm *b) {
    mpz_mul(r, a, b);
    cva_zm_set(k, r, r);
}

/* Only units divide. */
static curvealg_truth cva_zm_div(cva_zm_ring *k, cva_zm *r, const cva_zm *a, const cva_zm *b) {
    cva_mark scope = cva_enter(k->ctx);
    cva_z *inverse = cva_z_vec(k->ctx, 1);
    bool unit = mpz_invert(inverse, b, k->modulus) != 0;
    if (unit)
        cva_zm_mul(k, r, a, inverse);
    cva_leave(k->ctx, scope);
    return cva_truth(unit);
}

static inline curvealg_truth cva_zm_is_zero(cva_zm_ring *k, const cva_zm *a) {
    return cva_z_is_zero(k->ctx, a);
}

/* Tells units from the rest. */
static double cva_zm_magnitude(cva_zm_ring *k, const cva_zm *a) {
    cva_fp residue = 0;
    cva_fp_set_mpz(&k->residue_field, &residue, a);
    return residue ? 0 : -1;
}

static inline long cva_zm_words(cva_zm_ring *k, const cva_zm *a) {
    (void)a;
    return cva_z_words(k->ctx, k->modulus);
}

static void cva_zm_vec_addmul(cva_zm_ring *k, cva_zm *r, const cva_zm *a, long len, const cva_zm *s) {
    for (long i = 0; i < len; i++) {
        cva_poll_if_long(k->ctx, cva_zm_words(k, s));
        mpz_addmul(r + i, a + i, s);
        cva_zm_set(k, r + i, r + i);
    }
}

static void cva_zm_vec_dot(cva_zm_ring *k, cva_zm *r, const cva_zm *a, const cva_zm *b, long step, long len) {
    mpz_set_ui(r, 0);
    for (long i = 0; i < len; i++)
        mpz_addmul(r, a + i, b + i * step);
    cva_zm_set(k, r, r);
}

#define CVA_R(name) cva_zm_##name
#define CVA_T cva_zm
#define CVA_TUNED_ADDMUL
#define CVA_TUNED_DOT
#include "../ring/backend.inc"

static bool cva_zm_vec_mullow_tuned(cva_zm_ring *k, cva_zm *r, const cva_zm *a, long a_len, const cva_zm *b,
                                    long b_len, long n) {
    cva_z_vec_mullow(k->ctx, r, a, a_len, b, b_len, n);
    cva_zm_vec_set(k, r, r, n);
    return true;
}

#define CVA_TUNED_MUL
#include "../poly/over_ring.inc"
#include "../poly/modulus.inc"
#undef CVA_R
#undef CVA_T

static void cva_zm_poly_set_fp(cva_zm_ring *k, cva_zm_poly *r, const cva_fp_poly *f) {
    cva_zm_poly_fit(k, r, f->len);
    for (long i = 0; i < f->len; i++)
        cva_mpz_set_u64(r->coeffs + i, f->coeffs[i]);
    r->len = f->len;
}

static void cva_zm_poly_get_fp(cva_zm_ring *k, cva_fp_poly *r, const cva_zm_poly *f) {
    cva_z_poly integers = {f->coeffs, f->len, f->len};
    cva_fp_poly_set_z(&k->residue_field, r, &integers);
}

/* The representative of least size. */
static void cva_zm_poly_get_z(cva_zm_ring *k, cva_z_poly *r, const cva_zm_poly *f) {
    cva_mark scope = cva_enter(k->ctx);
    cva_z *negative = cva_z_vec(k->ctx, 1);
    cva_z_poly_set_vec(k->ctx, r, f->coeffs, f->len);
    for (long i = 0; i < r->len; i++) {
        mpz_sub(negative, r->coeffs + i, k->modulus);
        if (mpz_cmpabs(negative, r->coeffs + i) < 0)
            mpz_swap(negative, r->coeffs + i);
    }
    cva_leave(k->ctx, scope);
}

#endif
