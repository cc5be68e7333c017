/* curvealg genus */
#include "places.h"

#include <string.h>

curvealg_status read_prime_choice(job *j, curvealg_prime_choice *choice) {
    static const char *const names[] = {"las-vegas", "monte-carlo", "deterministic"};
    const char *name = option_text(j, "--prime", names[0]);
    TRY(refuse_together(j, "--prime", "--mod"));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        *choice = (curvealg_prime_choice)i;
        if (strcmp(name, names[i]) == 0)
            return CURVEALG_OK;
    }
    return fail(j, CURVEALG_BAD_INPUT, "--prime is las-vegas, monte-carlo or deterministic, not '%s'", name);
}

void put_unproven_note(job *j) {
    fputs("Not proven: the prime was drawn at random and not checked.\n", j->out);
}

curvealg_status put_genus_members(job *j, const curvealg_poly *f) {
    curvealg_genera_options choices = {j->modulus, CURVEALG_PRIME_LAS_VEGAS};
    curvealg_genera *genera = NULL;
    TRY(read_prime_choice(j, &choices.prime));
    TRY(curvealg_genera_compute(j->ctx, &genera, f, &choices));
    size_t count = curvealg_genera_count(genera);
    if (j->json)
        fputs("\"genera\": [", j->out);
    else if (count > 1)
        fprintf(j->out, "Genera of the %zu absolute components: ", count);
    else
        fputs(count ? "Genus: " : "A constant defines no curve.", j->out);
    for (size_t i = 0; i < count; i++)
        fprintf(j->out, "%s%zu", i ? ", " : "", curvealg_genera_at(genera, i));
    fputs(j->json ? "]" : "\n", j->out);
    if (!curvealg_genera_proved(genera) && j->json)
        fputs(", \"proved\": false", j->out);
    else if (!curvealg_genera_proved(genera))
        put_unproven_note(j);
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    const curvealg_poly *f = NULL;
    TRY(read_polynomial(j, &f, 2, NULL));
    fputs(j->json ? "{" : "", j->out);
    TRY(put_genus_members(j, f));
    fputs(j->json ? "}\n" : "", j->out);
    return CURVEALG_OK;
}

static const option options[] = {OPTION_MOD, OPTION_PRIME, END_OF_OPTIONS};

const command genus_command = {"genus",
                               "[F]",
                               "the geometric genus of each component of a curve",
                               "The components are those over the algebraic closure, each counted once.\n"
                               "\n"
                               "  curvealg genus 'x^3y + y^3 + x'\n",
                               options,
                               run};
