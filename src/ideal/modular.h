/* The reduced basis modulo a prime, by either selection of rows. */
#ifndef CVA_IDEAL_MODULAR_H
#define CVA_IDEAL_MODULAR_H

#include "f4.h"
#include "f5.h"

/* A finished run, in the current scope. The order must refine the degree. */
static cva_run *cva_run_modular(const cva_system *generators, cva_run_options options) {
    cva_run *run = cva_run_new(generators, options);
    if (options.signatures)
        cva_f5(run);
    else
        cva_f4(run);
    cva_run_reduce(run);
    return run;
}

#endif
