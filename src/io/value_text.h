/* The numbers of series and singular points, as text and as JSON. */
#ifndef CVA_IO_VALUE_TEXT_H
#define CVA_IO_VALUE_TEXT_H

#include "../puiseux/values.h"
#include "complex_text.h"

/* Whether a value may be left out of a sum that people read. */
static bool cva_value_is_negligible(const cva_shown_value *value) {
    if (value->disc)
        return cva_mag_is_zero(cva_cball_lower(value->disc));
    return value->shown.exact ? cva_mpoly_len(value->shown.exact->sparse) == 0
                              : mpq_sgn(value->shown.re) == 0;
}

static bool cva_value_is_zero(const cva_shown_value *value) {
    if (value->disc)
        return cva_mag_is_zero(cva_cball_upper(value->disc));
    return cva_value_is_negligible(value) && (value->shown.exact || value->shown.precision == LONG_MAX);
}

/* The centre of a disc to `digits` digits of its modulus, without a part that rounds to 0. */
static void cva_text_put_disc(curvealg_ctx *c, cva_text *text, const cva_shown_value *value, size_t digits) {
    if (cva_mag_is_zero(cva_cball_lower(value->disc))) {
        cva_text_put(c, text, "0");
        return;
    }
    cva_mark scope = cva_enter(c);
    long unit = (long)floor(cva_mag_log2(cva_cball_upper(value->disc)) * log10(2.0)) + 1 - (long)digits;
    if (value->finest < LONG_MAX)
        unit = cva_min(unit, cva_decimal_unit(value->finest + 2));
    cva_z *re = cva_z_vec(c, 2), *im = re + 1;
    cva_q_get_decimal(c, re, value->shown.re, unit);
    cva_q_get_decimal(c, im, value->shown.im, unit);
    if (mpz_sgn(re) != 0 || mpz_sgn(im) == 0)
        cva_text_put_decimal(c, text, re, unit, CVA_LONGEST_PLAIN_DECIMAL);
    if (mpz_sgn(re) != 0 && mpz_sgn(im) != 0) {
        cva_text_put(c, text, mpz_sgn(im) < 0 ? " - " : " + ");
        mpz_abs(im, im);
    }
    if (mpz_sgn(im) != 0) {
        cva_text *number = cva_text_new(c);
        cva_text_put_decimal(c, number, im, unit, CVA_LONGEST_PLAIN_DECIMAL);
        const char *written = cva_text_string(c, number);
        if (strcmp(written + (mpz_sgn(im) < 0), "1") == 0)
            cva_text_put(c, text, mpz_sgn(im) < 0 ? "-I" : "I");
        else
            cva_text_printf(c, text, "%s*I", written);
    }
    cva_leave(c, scope);
}

/* A p-adic value is written without its error. */
static void cva_text_put_value(curvealg_ctx *c, cva_text *text, const cva_shown_value *value, size_t digits) {
    if (value->disc) {
        cva_text_put_disc(c, text, value, digits);
    } else if (value->shown.exact) {
        cva_poly_print(c, text, value->shown.exact);
    } else {
        cva_names none = {NULL, 0};
        cva_print_term(c, text, value->shown.re, NULL, none, true);
    }
}

/* A complex value as a box, or a p-adic one with its precision. */
static void cva_json_inexact_value(cva_json *json, const char *key, const cva_shown_value *value,
                                   size_t digits) {
    cva_json_open(json, key, '{');
    if (value->disc) {
        long bits = cva_bits_of_digits(json->ctx, digits) + CVA_BOX_GUARD_BITS;
        long scale = cva_value_is_negligible(value) ? -bits : cva_cball_lower(value->disc).exp;
        cva_json_disc(json, value->disc, value->is_real, cva_min(scale - bits, value->finest));
    } else {
        cva_json_rational(json, "value", value->shown.re);
        if (value->shown.precision == LONG_MAX)
            cva_json_null(json, "precision");
        else
            cva_json_long(json, "precision", value->shown.precision);
    }
    cva_json_close(json, '}');
}

#endif
