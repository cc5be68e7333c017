/* Complex roots and linear factors as text and as JSON. */
#ifndef CVA_IO_COMPLEX_TEXT_H
#define CVA_IO_COMPLEX_TEXT_H

#include "../roots/approximate.h"
#include "real_json.h"

/* The unit to which the ends of a box are rounded outwards, after refining to bits + 3. The width is then at
 * most 3/4 2^-bits of the modulus, and each end stays within 3/16 of the clearance from the centre. */
static long cva_complex_box_unit(const cva_complex_root *root, long bits) {
    cva_mag unit = cva_mag_scale(cva_mag_max(cva_cball_lower(&root->disc), root->disc.rad), -bits - 2);
    if (!cva_mag_is_zero(root->clearance))
        unit = cva_mag_min(unit, cva_mag_scale(root->clearance, -3));
    return cva_mag_is_zero(unit) ? 0 : unit.exp - 1;
}

/* r = (x + sign radius) / 10^cva_decimal_unit(unit), rounded in the direction of the sign. */
static void cva_mpfr_get_decimal_end(curvealg_ctx *c, cva_z *r, mpfr_srcptr x, cva_mag radius, int sign,
                                     long unit) {
    cva_mark scope = cva_enter(c);
    long top = cva_max(mpfr_zero_p(x) ? unit : mpfr_get_exp(x), cva_mag_is_zero(radius) ? unit : radius.exp);
    mpfr_ptr end = cva_ball_ring_new(c, cva_max(top - unit, 0) + 40)->work->mid;
    cva_dyadic *exact = cva_dyadics_new(c, 1);
    cva_mag_get_mpfr(end, radius);
    (sign > 0 ? mpfr_add : mpfr_sub)(end, x, end, sign > 0 ? MPFR_RNDU : MPFR_RNDD);
    if (!mpfr_zero_p(end))
        cva_dyadic_set_mpz(exact, &exact->man, mpfr_get_z_2exp(&exact->man, end));
    cva_dyadic_get_decimal(c, r, exact, cva_decimal_unit(unit), sign > 0);
    cva_leave(c, scope);
}

static void cva_json_decimal(cva_json *json, const cva_z *n, long unit) {
    cva_text_put_char(json->ctx, cva_json_value(json, NULL), '"');
    cva_text_put_decimal(json->ctx, json->text, n, unit, CVA_LONGEST_PLAIN_DECIMAL);
    cva_text_put_char(json->ctx, json->text, '"');
}

/* The members "re" and "im" of a box around the disc, with ends rounded outwards by at most 2^unit. */
static void cva_json_disc(cva_json *json, const cva_cball *disc, bool real, long unit) {
    cva_mark scope = cva_enter(json->ctx);
    cva_z *n = cva_z_vec(json->ctx, 1);
    for (int part = 0; part < 2; part++) {
        cva_mag radius = part && real ? cva_mag_zero() : disc->rad;
        cva_json_open(json, part ? "im" : "re", '[');
        for (int sign = -1; sign <= 1; sign += 2) {
            cva_mpfr_get_decimal_end(json->ctx, n, part ? disc->im : disc->re, radius, sign, unit);
            cva_json_decimal(json, n, cva_decimal_unit(unit));
        }
        cva_json_close(json, ']');
    }
    cva_leave(json->ctx, scope);
}

enum { CVA_JSON_SLICES = 32 };

/* The roots are written in slices, which threads can share. */
typedef struct cva_root_slices {
    const cva_complex_roots *roots;
    long bits, per_slice;
    cva_text *texts;
} cva_root_slices;

static void cva_root_slice_write(curvealg_ctx *c, void *data, long slice) {
    const cva_root_slices *job = (const cva_root_slices *)data;
    cva_json json = {c, job->texts + slice, slice > 0};
    long first = slice * job->per_slice;
    for (long i = first; i < cva_min(first + job->per_slice, cva_complex_roots_count(job->roots)); i++) {
        const cva_complex_root *root = cva_complex_roots_at(job->roots, i);
        cva_json_open(&json, NULL, '{');
        cva_json_disc(&json, &root->disc, root->is_real, cva_complex_box_unit(root, job->bits));
        cva_json_long(&json, "multiplicity", root->multiplicity);
        cva_json_close(&json, '}');
    }
}

static void cva_complex_roots_json(curvealg_ctx *c, char **text, cva_complex_roots *roots,
                                   const curvealg_json_options *options) {
    cva_require(c, text, "json");
    cva_require(c, roots, "roots");
    long bits = cva_bits_of_digits(c, cva_json_digits(options));
    if (!roots->inexact)
        cva_complex_roots_refine(c, roots, bits + 3);
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "roots", '[');
    long count = cva_complex_roots_count(roots), per_slice = count / CVA_JSON_SLICES + 1;
    long slices = (count + per_slice - 1) / per_slice;
    cva_root_slices job = {roots, bits, per_slice,
                           (cva_text *)cva_alloc_owners(c, slices, sizeof(cva_text), cva_texts_clear)};
    cva_parallel(c, NULL, cva_root_slice_write, &job, slices,
                 (double)per_slice * (3000 + 10.0 * (double)bits));
    size_t bytes = 2;
    for (long i = 0; i < slices; i++)
        bytes += (size_t)job.texts[i].len;
    cva_text_reserve(c, json.text, bytes);
    for (long i = 0; i < slices; i++)
        cva_text_put_bytes(c, json.text, job.texts[i].bytes, (size_t)job.texts[i].len);
    cva_json_close(&json, ']');
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_complex_roots_json(curvealg_ctx *ctx, char **json,
                                                         curvealg_complex_roots *roots,
                                                         const curvealg_json_options *options) {
    CVA_ENTRY(ctx, cva_complex_roots_json(ctx, json, roots, options));
}

/* r = the integer nearest to q / 10^unit. */
static void cva_q_get_decimal(curvealg_ctx *c, cva_z *r, const cva_q *q, long unit) {
    cva_mark scope = cva_enter(c);
    cva_z *divisor = cva_z_vec(c, 2), *power = divisor + 1;
    cva_limit_bits(c, 3.4 * (double)labs(unit));
    mpz_ui_pow_ui(power, 10, (unsigned long)labs(unit));
    mpz_mul_2exp(r, mpq_numref(q), 1);
    mpz_set(divisor, mpq_denref(q));
    mpz_mul(unit < 0 ? r : divisor, unit < 0 ? r : divisor, power);
    mpz_fdiv_q(r, r, divisor);
    mpz_cdiv_q_2exp(r, r, 1);
    cva_leave(c, scope);
}

/* "a + b*I" to the nearest multiple of 10^unit, for the user. The second term is left out only if `real`. */
static char *cva_publish_complex(curvealg_ctx *c, const cva_q *parts, bool real, long unit) {
    cva_text *text = cva_text_new(c);
    cva_z *n = cva_z_vec(c, 1);
    cva_q_get_decimal(c, n, parts, unit);
    cva_text_put_decimal(c, text, n, unit, CVA_LONGEST_PLAIN_DECIMAL);
    if (!real) {
        cva_q_get_decimal(c, n, parts + 1, unit);
        cva_text_put(c, text, mpz_sgn(n) < 0 ? " - " : " + ");
        mpz_abs(n, n);
        cva_text_put_decimal(c, text, n, unit, CVA_LONGEST_PLAIN_DECIMAL);
        cva_text_put(c, text, "*I");
    }
    return cva_text_publish(c, text);
}

/* The last place is at least 10^-digits of the modulus, or 1/41 of the clearance, so the radius is below half
 * of it. */
static void cva_complex_roots_text(curvealg_ctx *c, char **text, cva_complex_roots *roots, size_t index,
                                   size_t digits) {
    cva_require(c, text, "text");
    const cva_complex_root *root = cva_complex_root_for_user(c, roots, index);
    digits = digits ? digits : (size_t)CVA_DEFAULT_DIGITS;
    long bits = cva_bits_of_digits(c, digits), unit = 0;
    if (!roots->inexact)
        cva_complex_roots_refine(c, roots, bits + 3);
    cva_mag size = cva_cball_upper(&root->disc);
    if (!cva_mag_is_zero(size))
        unit = (long)floor(cva_mag_log2(size) * log10(2.0)) + 1 - (long)digits;
    if (!cva_mag_is_zero(root->clearance))
        unit = cva_min(unit, cva_decimal_unit(root->clearance.exp - 2));
    cva_q *parts = cva_q_vec(c, 2);
    mpfr_get_q(parts, root->disc.re);
    mpfr_get_q(parts + 1, root->disc.im);
    *text = cva_publish_complex(c, parts, root->is_real, unit);
}

CURVEALG_API curvealg_status curvealg_complex_roots_text(curvealg_ctx *ctx, char **text,
                                                         curvealg_complex_roots *roots, size_t index,
                                                         size_t digits) {
    CVA_ENTRY(ctx, cva_complex_roots_text(ctx, text, roots, index, digits));
}

static void cva_linear_factors_text(curvealg_ctx *c, char **text, const curvealg_linear_factors *factors,
                                    size_t index) {
    cva_require(c, text, "text");
    cva_require(c, factors, "factors");
    cva_require_root_index(c, index, (size_t)factors->count);
    const cva_q *parts = factors->parts + 2 * index;
    *text = cva_publish_complex(c, parts, mpq_sgn(parts + 1) == 0, -factors->places);
}

CURVEALG_API curvealg_status curvealg_linear_factors_text(curvealg_ctx *ctx, char **text,
                                                          const curvealg_linear_factors *factors,
                                                          size_t index) {
    CVA_ENTRY(ctx, cva_linear_factors_text(ctx, text, factors, index));
}

static void cva_linear_factors_json(curvealg_ctx *c, char **text, const curvealg_linear_factors *factors) {
    cva_require(c, text, "json");
    cva_require(c, factors, "factors");
    cva_z *n = cva_z_vec(c, 1);
    cva_json json = cva_json_new(c);
    cva_json_open(&json, NULL, '{');
    cva_json_open(&json, "roots", '[');
    for (long i = 0; i < factors->count; i++) {
        cva_json_open(&json, NULL, '[');
        for (int part = 0; part < 2; part++) {
            cva_q_get_decimal(c, n, factors->parts + 2 * i + part, -factors->places);
            cva_json_decimal(&json, n, -factors->places);
        }
        cva_json_close(&json, ']');
    }
    cva_json_close(&json, ']');
    cva_json_close(&json, '}');
    *text = cva_text_publish(c, json.text);
}

CURVEALG_API curvealg_status curvealg_linear_factors_json(curvealg_ctx *ctx, char **json,
                                                          const curvealg_linear_factors *factors,
                                                          const curvealg_json_options *options) {
    (void)options;
    CVA_ENTRY(ctx, cva_linear_factors_json(ctx, json, factors));
}

#endif
