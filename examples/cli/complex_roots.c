#include "complex_roots.h"

#include "numbers.h"

#include <string.h>

static curvealg_status put_complex_roots(job *j, curvealg_complex_roots *roots) {
    size_t count = curvealg_complex_roots_count(roots);
    fprintf(j->out, "%zu distinct root%s%s\n", count, count == 1 ? "" : "s", count ? ":" : "");
    for (size_t i = 0; i < count; i++) {
        char *text = NULL;
        TRY(curvealg_complex_roots_text(j->ctx, &text, roots, i, (size_t)option_integer(j, "--digits", 0)));
        fprintf(j->out, "  %s", text);
        if (curvealg_complex_roots_multiplicity(roots, i) > 1)
            fprintf(j->out, "  (multiplicity %zu)", curvealg_complex_roots_multiplicity(roots, i));
        fputs("\n", j->out);
    }
    return CURVEALG_OK;
}

static curvealg_status draw_roots(job *j, const char *path, curvealg_complex_roots *roots,
                                  const curvealg_poly *f) {
    char title[MESSAGE_BYTES], *formula = NULL, *svg = NULL;
    curvealg_text_options room = {40};
    curvealg_svg_options style = {0, title};
    TRY(curvealg_poly_text(j->ctx, &formula, f, &room));
    if (strlen(formula) <= 2 * room.width - 10)
        snprintf(title, sizeof title, "Roots of %s", formula);
    else
        snprintf(title, sizeof title, "%zu distinct roots", curvealg_complex_roots_count(roots));
    TRY(curvealg_complex_roots_svg(j->ctx, &svg, roots, &style));
    TRY(write_file(j, path, svg));
    if (!j->json)
        fprintf(j->out, "\nWrote %s\n", path);
    return CURVEALG_OK;
}

curvealg_status run_complex_roots(job *j) {
    const char *path = option_text(j, "--svg", NULL);
    const curvealg_poly *f = NULL;
    curvealg_complex_roots *roots = NULL;
    TRY(read_polynomial(j, &f, 1, "I"));
    TRY(curvealg_complex_roots_compute(j->ctx, &roots, f, NULL));
    if (j->json) {
        curvealg_json_options format = json_options(j);
        char *json = NULL;
        TRY(curvealg_complex_roots_json(j->ctx, &json, roots, &format));
        fprintf(j->out, "%s\n", json);
    } else {
        TRY(put_complex_roots(j, roots));
    }
    return path ? draw_roots(j, path, roots, f) : CURVEALG_OK;
}

curvealg_status run_approximate_factors(job *j) {
    curvealg_linear_factors_options settings = {(size_t)option_integer(j, "--bits", 53),
                                                option_given(j, "--splitting-only")};
    const curvealg_poly *f = NULL;
    curvealg_linear_factors *factors = NULL;
    char *text = NULL;
    TRY(read_polynomial(j, &f, 1, "I"));
    TRY(curvealg_linear_factors_compute(j->ctx, &factors, f, &settings));
    if (j->json) {
        TRY(curvealg_linear_factors_json(j->ctx, &text, factors, NULL));
        fprintf(j->out, "%s\n", text);
        return CURVEALG_OK;
    }
    size_t count = curvealg_linear_factors_count(factors);
    fprintf(j->out, "Within 2^-%zu of its norm, it is its leading coefficient times %zu factor%s (x - z)%s\n",
            settings.bits, count, count == 1 ? "" : "s", count ? ", for z =" : "");
    for (size_t i = 0; i < count; i++) {
        TRY(curvealg_linear_factors_text(j->ctx, &text, factors, i));
        fprintf(j->out, "  %s\n", text);
    }
    return CURVEALG_OK;
}
