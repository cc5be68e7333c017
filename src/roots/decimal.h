/* Rounding to decimals, and writing them. */
#ifndef CVA_ROOTS_DECIMAL_H
#define CVA_ROOTS_DECIMAL_H

#include "../base/text.h"
#include "real.h"

enum { CVA_LONGEST_PLAIN_DECIMAL = 21 };

/* A u with 10^u <= 2^exp, and nearly the greatest. */
static long cva_decimal_unit(long exp) {
    return exp == 0 ? 0 : (long)floor((double)exp * 0.30102999566398120 - 1e-6);
}

/* The bits that hold `digits` decimal digits. */
static long cva_bits_of_digits(curvealg_ctx *c, size_t digits) {
    double bits = (double)digits * 3.3219281 + 1;
    cva_limit_bits(c, bits);
    return (long)bits;
}

/* r = x / 10^unit, rounded down or up. */
static void cva_dyadic_get_decimal(curvealg_ctx *c, cva_z *r, const cva_dyadic *x, long unit, bool up) {
    cva_mark scope = cva_enter(c);
    cva_dyadic *scaled = cva_dyadics_new(c, 1);
    cva_z *fives = cva_z_vec(c, 1);
    cva_limit_bits(c, 3.4 * (double)labs(unit));
    mpz_ui_pow_ui(fives, 5, (unsigned long)labs(unit));
    cva_dyadic_set(scaled, x);
    if (unit < 0)
        mpz_mul(&scaled->man, &scaled->man, fives);
    cva_dyadic_get_mpz(r, scaled, unit, up);
    if (unit > 0)
        (up ? mpz_cdiv_q : mpz_fdiv_q)(r, r, fives);
    cva_leave(c, scope);
}

/* Rounds down to a multiple of 10^unit. */
static void cva_dyadic_round_to_decimal(curvealg_ctx *c, cva_q *r, const cva_dyadic *x, long unit) {
    cva_dyadic_get_decimal(c, mpq_numref(r), x, unit, false);
    mpz_ui_pow_ui(mpq_denref(r), 10, (unsigned long)labs(unit));
    if (unit > 0) {
        mpz_mul(mpq_numref(r), mpq_numref(r), mpq_denref(r));
        mpz_set_ui(mpq_denref(r), 1);
    }
    mpq_canonicalize(r);
}

static void cva_text_put_zeros(curvealg_ctx *c, cva_text *text, long count) {
    memset(cva_text_reserve(c, text, (size_t)count), '0', (size_t)count);
    text->len += count;
}

/* Writes n 10^unit exactly, without trailing zeros. It has an exponent only if it is very small, or if zeros
 * would pad it beyond `longest` digits. */
static void cva_text_put_decimal(curvealg_ctx *c, cva_text *text, const cva_z *n, long unit, long longest) {
    if (mpz_sgn(n) == 0) {
        cva_text_put(c, text, "0");
        return;
    }
    cva_mark scope = cva_enter(c);
    char *digits = mpz_get_str(CVA_SCRATCH(c, char, (long)mpz_sizeinbase(n, 10) + 2), 10, n);
    if (*digits == '-')
        cva_text_put_bytes(c, text, digits++, 1);
    long count = (long)strlen(digits), whole = count + unit; /* digits before the point */
    while (digits[count - 1] == '0')
        count--;
    bool scientific = whole < -5 || whole > cva_max(count, longest);
    long before = scientific ? 1 : whole, written = cva_max(cva_min(before, count), 0);
    cva_text_put_bytes(c, text, digits, (size_t)written);
    cva_text_put_zeros(c, text, before > 0 ? before - written : 1);
    if (written < count) {
        cva_text_put(c, text, ".");
        cva_text_put_zeros(c, text, cva_max(-before, 0));
        cva_text_put_bytes(c, text, digits + written, (size_t)(count - written));
    }
    if (scientific)
        cva_text_printf(c, text, "e%ld", whole - 1);
    cva_leave(c, scope);
}

/* Writes q to the nearest multiple of 10^unit, for unit <= 0. */
static void cva_text_put_rounded(curvealg_ctx *c, cva_text *text, const cva_q *q, long unit, long longest) {
    cva_mark scope = cva_enter(c);
    cva_z *n = cva_z_vec(c, 1);
    mpz_ui_pow_ui(n, 10, (unsigned long)-unit);
    mpz_mul(n, n, mpq_numref(q));
    mpz_mul_2exp(n, n, 1);
    mpz_add(n, n, mpq_denref(q));
    mpz_fdiv_q(n, n, mpq_denref(q));
    mpz_fdiv_q_2exp(n, n, 1);
    cva_text_put_decimal(c, text, n, unit, longest);
    cva_leave(c, scope);
}

/* Refines x, and returns the unit to which its ends are rounded outwards. The width is then below 10^-digits
 * of the scale, and each end has moved by less than half the clearance. */
static long cva_real_decimal_unit(curvealg_ctx *c, curvealg_real *x, size_t digits) {
    long bits = cva_bits_of_digits(c, digits), scale = cva_real_refine_bits(c, x, bits + 3);
    return cva_decimal_unit(cva_min(scale - bits - 2, x->clearance - 1));
}

static void cva_text_put_real_end(curvealg_ctx *c, cva_text *text, const curvealg_real *x, long unit,
                                  bool up) {
    cva_mark scope = cva_enter(c);
    cva_z *n = cva_z_vec(c, 1);
    cva_dyadic_get_decimal(c, n, up ? &x->hi : &x->lo, unit, up);
    cva_text_put_decimal(c, text, n, unit, CVA_LONGEST_PLAIN_DECIMAL);
    cva_leave(c, scope);
}

#endif
