/* What the p-adic commands share, and curvealg roots --padic */
#include "padic.h"

enum { DEFAULT_PRECISION = 20, SERIES_UP_TO = 12 };

curvealg_status read_padic_options(job *j, uint64_t *p, long *precision) {
    *p = option_integer(j, "--padic", 0);
    *precision = (long)option_integer(j, "--precision", DEFAULT_PRECISION);
    return *p ? CURVEALG_OK
              : fail(j, CURVEALG_BAD_INPUT, "'%s' needs a prime: give --padic P", j->command->name);
}

curvealg_status put_padic(job *j, const curvealg_padic *a, curvealg_padic_style style) {
    char *text = NULL;
    TRY(curvealg_padic_text(j->ctx, &text, a, j->json ? CURVEALG_PADIC_JSON : style));
    fprintf(j->out, "%s\n", text);
    curvealg_free(j->ctx, text);
    return CURVEALG_OK;
}

curvealg_status put_padic_entry(job *j, const curvealg_padic *a, size_t index) {
    curvealg_padic *entry = NULL;
    bool brief = curvealg_padic_precision(a, index) <= SERIES_UP_TO;
    TRY(curvealg_padic_select(j->ctx, &entry, a, 1, 1, &index));
    return put_padic(j, entry, brief ? CURVEALG_PADIC_SERIES : CURVEALG_PADIC_COMPACT);
}

curvealg_status run_padic_roots(job *j) {
    static const char *const others[] = {"--real", "--mod", "--svg", "--digits"};
    const curvealg_poly *f = NULL;
    curvealg_padic *roots = NULL;
    uint64_t p = 0;
    long precision = 0;
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        TRY(refuse_together(j, "--padic", others[i]));
    TRY(read_padic_options(j, &p, &precision));
    TRY(read_polynomial(j, &f, 1, NULL));
    if (j->modulus)
        return fail(j, CURVEALG_BAD_INPUT, "--padic needs characteristic 0");
    TRY(curvealg_padic_roots_of_poly(j->ctx, &roots, f, p, precision));
    if (j->json)
        return put_padic(j, roots, CURVEALG_PADIC_JSON);
    size_t count = curvealg_padic_cols(roots);
    fprintf(j->out, "%zu distinct root%s in Q_%llu%s\n", count, count == 1 ? "" : "s", (unsigned long long)p,
            count ? ":" : "");
    for (size_t i = 0; i < count; i++) {
        fputs("  ", j->out);
        TRY(put_padic_entry(j, roots, i));
    }
    return CURVEALG_OK;
}
