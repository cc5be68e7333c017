/* The state of Matrix-F5, its criterion, and what it asks of a backend. See f5.h. */
#ifndef CVA_IDEAL_SIGNATURES_H
#define CVA_IDEAL_SIGNATURES_H

#include "run.h"

/* That of u f_i plus rows of smaller signature. */
typedef struct cva_signature {
    long index;
    cva_monomial monomial;
} cva_signature;

/* Signatures whose rows are in the span of the others. */
typedef struct cva_syzygy {
    long first, last; /* indices */
    cva_monomial monomial;
    bool multiples; /* and all of the monomial's */
} cva_syzygy;

/* What is known of a result that has a signature. */
typedef struct cva_label {
    cva_signature signature;
    cva_monomial lead;
    long ratio;            /* the rank of signature / lead: multiples with one lead compare as this does */
    cva_list *multipliers; /* the least u for which a multiple of smaller signature has the lead of u f */
} cva_label;

struct cva_f5;

typedef struct cva_f5_backend {
    /* Brings the pending rows to echelon form, and appends to the run's system the results with new leads.
     * Returns false if the leads are undecided. */
    bool (*eliminate)(struct cva_f5 *f5, const cva_matrix *matrix);

    /* NULL if a row is only reduced by rows of smaller signature; then `eliminate` reports the signature of
     * each result and of each row that vanishes. Otherwise this appends to a list the monomials of some
     * columns of the highest degree that are certainly independent. */
    void (*find_pivots)(struct cva_f5 *f5, cva_list *pivots, const cva_matrix *matrix);

    void *data;
    bool all_rows;    /* pivots may also come from the rows that the criterion drops */
    bool all_degrees; /* no degree is skipped, and a finite staircase is followed to its top */
} cva_f5_backend;

typedef struct cva_f5 {
    cva_f5_backend backend;
    cva_run *run;
    cva_monomials *table;
    const long *generators; /* the polynomial of each index */
    cva_list *syzygies;
    long degree; /* of the latest matrix */

    /* With signatures on results. */
    cva_list *labels;   /* for each polynomial; a generator has only a signature */
    cva_list *by_ratio; /* the results */
    uint32_t *work;     /* two exponent vectors */

    /* Without. */
    long known_degrees; /* below this degree the syzygies have been found */
    long rank_bound;    /* the number of signatures of the latest degree that pass the criterion */
} cva_f5;

static inline cva_label *cva_f5_label(const cva_f5 *f5, long poly) {
    return (cva_label *)f5->labels->items + poly;
}

/* In the current scope. */
static cva_f5 *cva_f5_new(cva_run *run, cva_f5_backend backend) {
    curvealg_ctx *c = run->system->table->ctx;
    cva_f5 *f5 = CVA_NEW(c, cva_f5, 1);
    f5->backend = backend;
    f5->run = run;
    f5->table = run->system->table;
    f5->generators = cva_system_generator_order(run->system);
    f5->syzygies = cva_list_new(c, sizeof(cva_syzygy), NULL);
    f5->labels = cva_list_new(c, sizeof(cva_label), NULL);
    f5->by_ratio = cva_index_list_new(c);
    f5->work = CVA_SCRATCH(c, uint32_t, 2 * f5->table->vars);
    for (long i = 0; i < run->generators; i++)
        cva_list_push(c, f5->labels);
    for (long i = 0; i < run->generators; i++)
        cva_f5_label(f5, f5->generators[i])->signature.index = i;
    run->saturated = false;
    return f5;
}

static void cva_f5_add_syzygy(const cva_f5 *f5, long first, long last, cva_monomial u, bool multiples) {
    cva_syzygy syzygy = {first, last, u, multiples};
    *(cva_syzygy *)cva_list_push(f5->table->ctx, f5->syzygies) = syzygy;
}

/* The F5 criterion: whether a signature may be left out. */
static bool cva_f5_drops(const cva_f5 *f5, cva_signature signature) {
    const cva_syzygy *syzygies = (const cva_syzygy *)f5->syzygies->items;
    cva_tick(f5->table->ctx, 4 * f5->syzygies->len);
    for (long i = 0; i < f5->syzygies->len; i++)
        if (syzygies[i].first <= signature.index && signature.index <= syzygies[i].last &&
            (syzygies[i].multiples ? cva_monomial_divides(f5->table, syzygies[i].monomial, signature.monomial)
                                   : syzygies[i].monomial == signature.monomial))
            return true;
    return false;
}

static cva_signature cva_f5_signature(const cva_f5 *f5, long poly, cva_monomial multiplier) {
    cva_signature signature = cva_f5_label(f5, poly)->signature;
    signature.monomial = cva_monomial_product(f5->table, signature.monomial, multiplier);
    return signature;
}

/* For a backend: the first result without a signature came from this row. Its lead is one of the ideal of the
 * generators so far. */
static void cva_f5_report_result(const cva_f5 *f5, const cva_row *row) {
    curvealg_ctx *c = f5->table->ctx;
    cva_pool *previous = cva_use_pool(c, f5->run->system->pool);
    cva_label label = {cva_f5_signature(f5, row->poly, row->multiplier),
                       cva_system_lead(f5->run->system, f5->labels->len), 0, cva_monomial_list_new(c)};
    cva_use_pool(c, previous);
    *(cva_label *)cva_list_push(c, f5->labels) = label;
    cva_f5_add_syzygy(f5, label.signature.index + 1, LONG_MAX, label.lead, true);
}

static void cva_f5_report_zero(const cva_f5 *f5, const cva_row *row) {
    cva_signature signature = cva_f5_signature(f5, row->poly, row->multiplier);
    cva_f5_add_syzygy(f5, signature.index, signature.index, signature.monomial, true);
}

#endif
