/* The public Puiseux series. */
#ifndef CVA_PUISEUX_SERIES_API_H
#define CVA_PUISEUX_SERIES_API_H

#include "../roots/decimal.h"
#include "padic.h"

static curvealg_puiseux_options cva_puiseux_options(curvealg_ctx *c, const curvealg_puiseux_options *given) {
    enum { DEFAULT_PRECISION = 20 };
    curvealg_puiseux_options options;
    memset(&options, 0, sizeof options);
    if (given)
        options = *given;
    cva_check_prime_choice(c, options.prime, options.modulus);
    if ((unsigned)options.where > CURVEALG_AT_CRITICAL_POINTS)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no kind of centre number %d", (int)options.where);
    if (options.centre && options.where != CURVEALG_AT_CENTRE)
        cva_fail(c, CURVEALG_BAD_INPUT, "a centre is given, but the series are to be elsewhere");
    if ((options.modulus != 0) + (options.digits != 0) + (options.padic != 0) > 1)
        cva_fail(c, CURVEALG_BAD_INPUT, "series are modular, complex or p-adic, but not two of these");
    if (options.padic)
        cva_padic_require_prime(c, options.padic);
    else if (options.precision)
        cva_fail(c, CURVEALG_BAD_INPUT, "only p-adic series take a precision");
    cva_limit_degree(c, (double)options.order);
    cva_limit_bits(c, (double)options.precision * cva_bit_length(options.padic));
    options.precision = options.precision ? options.precision : (size_t)DEFAULT_PRECISION;
    return options;
}

/* `name`, or another if the plane has that. */
static cva_names cva_spare_name(curvealg_ctx *c, cva_names plane, const char *name) {
    cva_names one = cva_names_new(c, 1);
    cva_text *text = cva_text_new(c);
    cva_text_put(c, text, name);
    for (long i = 1; cva_names_find(plane, cva_text_string(c, text)) >= 0; i++) {
        text->len = 0;
        cva_text_printf(c, text, "%s%ld", name, i);
    }
    one.at[one.count++] = cva_text_string(c, text);
    return one;
}

/* No places yet, as an object for the user. */
static curvealg_puiseux *cva_puiseux_new(curvealg_ctx *c, const curvealg_poly *f,
                                         const curvealg_puiseux_options *options) {
    curvealg_puiseux *series = (curvealg_puiseux *)cva_object_new(c, sizeof(curvealg_puiseux));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(series));
    series->cover = cva_sheeted_of_poly(c, f, options->modulus);
    series->plane = cva_names_copy(c, cva_poly_plane(c, f));
    series->generator = cva_spare_name(c, series->plane, "a");
    series->parameter = cva_spare_name(c, series->plane, "T");
    series->centres = cva_centres_of_options(c, &series->cover, options);
    series->places = cva_list_new(c, sizeof(cva_place), NULL);
    cva_use_pool(c, previous);
    series->options = *options;
    series->options.centre = NULL;
    return series;
}

static void cva_add_places(curvealg_ctx *c, curvealg_puiseux *series, long centre, long bits) {
    cva_mark scope = cva_enter(c);
    const cva_centre *point = cva_centre_at(series->centres, centre);
    cva_sheeted cover = cva_sheeted_around(c, &series->cover, point);
    if (series->options.modulus) {
        cva_add_modular_places(c, series, &cover, centre);
    } else if (series->options.digits) {
        cva_add_complex_places(c, series, &cover, centre, bits);
    } else if (series->options.padic) {
        cva_add_padic_places(c, series, &cover, centre);
    } else {
        cva_nf_expansion job = cva_exact_places(c, &cover, &point->poly, (long)series->options.order);
        cva_nf_places_publish(series, &job, centre);
    }
    cva_leave(c, scope);
}

static void cva_puiseux(curvealg_ctx *c, curvealg_puiseux **result, const curvealg_poly *f,
                        const curvealg_puiseux_options *given) {
    cva_require(c, result, "series");
    curvealg_puiseux_options options = cva_puiseux_options(c, given);
    if (!options.digits && options.prime != CURVEALG_PRIME_LAS_VEGAS)
        cva_fail(c, CURVEALG_BAD_INPUT, "no prime is chosen for exact or p-adic series");
    long bits = cva_bits_of_digits(c, options.digits) + CVA_BOX_GUARD_BITS;
    curvealg_puiseux *series = cva_puiseux_new(c, f, &options);
    for (bool done = false; !done; bits *= 2) {
        cva_list_truncate(c, series->places, 0);
        for (long i = 0; i < series->centres->len; i++)
            cva_add_places(c, series, i, bits);
        done = !options.digits || cva_centres_keep_apart(c, series);
    }
    *result = series;
}

/* For the arguments of a public function. */
static cva_place *cva_place_for_user(curvealg_ctx *c, const curvealg_puiseux *series, size_t index) {
    cva_require(c, series, "series");
    if (index >= (size_t)series->places->len)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no place number %zu", index);
    return cva_place_at(series, (long)index);
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_puiseux_compute(curvealg_ctx *ctx, curvealg_puiseux **series,
                                                      const curvealg_poly *f,
                                                      const curvealg_puiseux_options *options) {
    CVA_ENTRY(ctx, cva_puiseux(ctx, series, f, options));
}

CURVEALG_API size_t curvealg_puiseux_count(const curvealg_puiseux *series) {
    return series ? (size_t)series->places->len : 0;
}

CURVEALG_API const curvealg_place *curvealg_puiseux_place(const curvealg_puiseux *series, size_t place) {
    return place < curvealg_puiseux_count(series) ? &cva_place_at(series, (long)place)->shown : NULL;
}

CURVEALG_API const curvealg_value *curvealg_puiseux_term(const curvealg_puiseux *series, size_t place,
                                                         long k) {
    const curvealg_place *shown = curvealg_puiseux_place(series, place);
    if (!shown || k < shown->first || k >= shown->order)
        return NULL;
    return &cva_place_at(series, (long)place)->terms[k - shown->first].shown;
}

CURVEALG_API int curvealg_puiseux_proved(const curvealg_puiseux *series) {
    return series && series->options.prime != CURVEALG_PRIME_MONTE_CARLO;
}

CURVEALG_API size_t curvealg_puiseux_omitted(const curvealg_puiseux *series) {
    return series ? (size_t)series->omitted : 0;
}

#endif
