/* The reduced basis modulo a prime, by either selection of rows. */
#ifndef CVA_IDEAL_MODULAR_H
#define CVA_IDEAL_MODULAR_H

#include "f4.h"
#include "f5.h"

/* The backend of Matrix-F5 for a prime field. */
static bool cva_modular_f5_eliminate(cva_f5 *f5, const cva_matrix *matrix) {
    cva_mark scope = cva_enter(f5->table->ctx);
    cva_elimination *e = cva_run_eliminate(f5->run, matrix);
    cva_eliminate_signed(e);
    cva_elimination_finish(e);
    cva_run_collect(f5->run, e, false, false);
    for (long i = 0; i < e->zeros->len; i++)
        cva_f5_report_zero(f5, cva_matrix_row(matrix, cva_index_items(e->zeros)[i]));
    for (long i = 0; i < e->found->len; i++)
        cva_f5_report_result(f5, cva_matrix_row(matrix, cva_found_pivot(e, i)->row));
    cva_leave(f5->table->ctx, scope);
    return true;
}

/* A finished run, in the current scope. The order must refine the degree. */
static cva_run *cva_run_modular(const cva_system *generators, cva_run_options options) {
    cva_f5_backend backend = {cva_modular_f5_eliminate, NULL, NULL, false, false};
    cva_run *run = cva_modular_run_new(generators, options);
    if (options.signatures)
        cva_f5_run(cva_f5_new(run, backend));
    else
        cva_f4(run);
    cva_run_reduce(run);
    return run;
}

#endif
