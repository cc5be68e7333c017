/* curvealg matrix */
#include "padic.h"

#include <string.h>

/* One of the two functions is set. */
typedef struct operation {
    const char *name;
    curvealg_status (*unary)(curvealg_ctx *, curvealg_padic **, const curvealg_padic *);
    curvealg_status (*binary)(curvealg_ctx *, curvealg_padic **, const curvealg_padic *,
                              const curvealg_padic *);
} operation;

static curvealg_status smith_diagonal(curvealg_ctx *ctx, curvealg_padic **diagonal, const curvealg_padic *a) {
    return curvealg_padic_smith(ctx, diagonal, NULL, NULL, a);
}

static curvealg_status kernel_basis(curvealg_ctx *ctx, curvealg_padic **basis, const curvealg_padic *a) {
    return curvealg_padic_subspace(ctx, basis, CURVEALG_SUBSPACE_KERNEL, a, NULL, NULL);
}

static const operation operations[] = {
    {"det", curvealg_padic_det, NULL},           {"inverse", curvealg_padic_inverse, NULL},
    {"charpoly", curvealg_padic_charpoly, NULL}, {"smith", smith_diagonal, NULL},
    {"echelon", curvealg_padic_echelon, NULL},   {"kernel", kernel_basis, NULL},
    {"solve", NULL, curvealg_padic_solve},       {"product", NULL, curvealg_padic_product}};

static curvealg_status put_valuations(job *j, const curvealg_padic *diagonal) {
    fputs(j->json ? "{\"valuations\": [" : "Valuations of the invariant factors: ", j->out);
    for (size_t i = 0; i < curvealg_padic_cols(diagonal); i++)
        fprintf(j->out, "%s%ld", i ? ", " : "", curvealg_padic_valuation(diagonal, i));
    fputs(j->json ? "]}\n" : "\n", j->out);
    return CURVEALG_OK;
}

static curvealg_status read_matrices(job *j, curvealg_padic **matrices, size_t count) {
    uint64_t p = 0;
    long precision = 0;
    size_t offset = 0;
    TRY(read_padic_options(j, &p, &precision));
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && j->text[offset] == '\0')
            return fail(j, CURVEALG_BAD_INPUT, "'matrix %s' needs two matrices, separated by a comma",
                        j->verb);
        TRY(curvealg_padic_parse(j->ctx, matrices + i, j->text, &offset, p, precision));
        if (curvealg_padic_cols(matrices[i]) == 0)
            return fail(j, CURVEALG_BAD_INPUT, "a matrix is empty");
    }
    if (j->text[offset] != '\0')
        return fail(j, CURVEALG_BAD_INPUT, "'matrix %s' reads %s, such as [[1, 2], [3, 4]], but more follows",
                    j->verb, count == 1 ? "one matrix" : "two matrices");
    return CURVEALG_OK;
}

static curvealg_status run_operation(job *j, const operation *chosen) {
    curvealg_padic *matrices[2] = {NULL, NULL}, *result = NULL;
    TRY(read_matrices(j, matrices, chosen->unary ? 1 : 2));
    TRY(chosen->unary ? chosen->unary(j->ctx, &result, matrices[0])
                      : chosen->binary(j->ctx, &result, matrices[0], matrices[1]));
    if (chosen->unary == smith_diagonal)
        return put_valuations(j, result);
    TRY(put_padic(j, result, CURVEALG_PADIC_COMPACT));
    if (!j->json && !curvealg_padic_is_optimal(result))
        fputs("These digits are proven; the input may determine more.\n", j->out);
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++)
        if (strcmp(j->verb, operations[i].name) == 0)
            return run_operation(j, operations + i);
    return fail(j, CURVEALG_BAD_INPUT, "'matrix' has no operation '%s'; see curvealg matrix --help", j->verb);
}

static const option options[] = {
    OPTION_PADIC, OPTION_PRECISION("entries without an O() are known modulo P^N"), END_OF_OPTIONS};

const command matrix_command = {
    "matrix",
    "OPERATION [A [B]]",
    "p-adic linear algebra, to the best precision",
    "The operations are det, inverse, charpoly (constant term first), smith, echelon and kernel on A,\n"
    "and solve (A X = B) and product on A and B. An entry may have its own precision: 3 + 2*5 + O(5^4).\n"
    "\n"
    "  curvealg matrix det --padic 2 --precision 6 '[[2, 4, 4], [-6, 6, 12], [10, -4, -16]]'\n",
    options,
    run};
