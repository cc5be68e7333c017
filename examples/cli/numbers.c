#include <stdio.h> /* first, so that mpfr.h declares mpfr_fprintf */

#include "numbers.h"

#include <string.h>

enum { DIGITS_FOR_PEOPLE = 10, GUARD_DIGITS = 3 };

curvealg_json_options json_options(const job *j) {
    curvealg_json_options options = {(size_t)option_integer(j, "--digits", 0), option_given(j, "--loops")};
    return options;
}

static size_t significant_digits(const char *decimal) {
    size_t count = 0;
    for (decimal += strspn(decimal, "-0."); *decimal && *decimal != 'e'; decimal++)
        count += *decimal != '.';
    return count;
}

curvealg_status put_real(job *j, curvealg_real *x, int width) {
    size_t digits = (size_t)option_integer(j, "--digits", DIGITS_FOR_PEOPLE);
    char *ends[2] = {NULL, NULL};
    TRY(curvealg_real_decimals(j->ctx, ends, ends + 1, x, digits + 1));
    size_t lengths[2] = {significant_digits(ends[0]), significant_digits(ends[1])};
    size_t known = lengths[0] > lengths[1] ? lengths[0] : lengths[1];
    mpfr_t lo, hi;
    mpfr_inits2((mpfr_prec_t)(4 * (known + digits)) + 16, lo, hi, (mpfr_ptr)NULL);
    mpfr_set_str(lo, ends[0], 10, MPFR_RNDN);
    mpfr_set_str(hi, ends[1], 10, MPFR_RNDN);
    if (mpfr_sgn(lo) * mpfr_sgn(hi) > 0) {
        mpfr_add(lo, lo, hi, MPFR_RNDN);
        mpfr_div_2ui(lo, lo, 1, MPFR_RNDN);
    } else {
        mpfr_set_zero(lo, 1);
    }
    mpfr_fprintf(j->out, "%-*.*Rg", width, (int)(known > digits + GUARD_DIGITS ? known : digits), lo);
    mpfr_clears(lo, hi, (mpfr_ptr)NULL);
    curvealg_free(j->ctx, ends[0]);
    curvealg_free(j->ctx, ends[1]);
    return CURVEALG_OK;
}

/* The zero polynomial has no coefficient to point to. */
static mpq_srcptr rational_zero(void) {
    static mp_limb_t one = 1;
    static const MP_RAT zero = {{0, 0, &one}, {0, 1, &one}};
    return &zero;
}

curvealg_status option_rationals(job *j, const char *name, mpq_srcptr *values, size_t count) {
    const char *text = option_text(j, name, NULL);
    curvealg_poly_list *list = NULL;
    for (size_t i = 0; i < count; i++)
        values[i] = NULL;
    if (!text)
        return CURVEALG_OK;
    char spaced[MESSAGE_BYTES]; /* a bare "0,5" would be refused as a decimal comma */
    size_t length = 0;
    for (const char *next = text; *next && length + 2 < sizeof spaced; next++) {
        spaced[length++] = *next;
        if (*next == ',')
            spaced[length++] = ' ';
    }
    spaced[length] = '\0';
    bool valid = length + 2 < sizeof spaced &&
                 curvealg_poly_list_parse(j->ctx, &list, spaced, NULL) == CURVEALG_OK &&
                 curvealg_poly_list_count(list) == count;
    for (size_t i = 0; valid && i < count; i++) {
        const curvealg_poly *f = curvealg_poly_list_items(list)[i];
        valid = curvealg_poly_degree(f, NULL) <= 0;
        values[i] = curvealg_poly_terms(f) ? curvealg_poly_coefficient(f, 0) : rational_zero();
    }
    if (!valid)
        return fail(j, CURVEALG_BAD_INPUT, "%s: expected %zu %s, but found '%s'", name, count,
                    count > 1 ? "numbers with commas between them" : "number", text);
    return CURVEALG_OK;
}
