/* KLU, which unlike UMFPACK calls no BLAS, so that its results are the same everywhere. */
#include "core/memory.h"
#include "sparse/sparse.h"
#include "sparse/suite.h"

#include <assert.h>

/* A diagonal pivot this small beside its column is still taken: lower keeps the fill down. */
#define PIVOT_THRESHOLD 0.01
#define LOW_PIVOT_THRESHOLD 1e-14

struct sparse_lu {
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
};

static void require_memory(const klu_common *common)
{
    if (common->status == KLU_OUT_OF_MEMORY || common->status == KLU_TOO_LARGE)
        out_of_memory();
    assert(common->status != KLU_INVALID);
}

struct sparse_lu *sparse_lu_analyse(const struct sparse *pattern)
{
    struct sparse_lu *lu = allocate(1, sizeof *lu);

    klu_defaults(&lu->common);
    lu->common.tol = PIVOT_THRESHOLD;
    lu->symbolic = klu_analyze(pattern->n, pattern->start, pattern->row, &lu->common);
    require_memory(&lu->common);
    return lu;
}

void sparse_lu_free(struct sparse_lu *lu)
{
    if (!lu)
        return;
    klu_free_numeric(&lu->numeric, &lu->common);
    klu_free_symbolic(&lu->symbolic, &lu->common);
    free(lu);
}

double sparse_lu_flops(const struct sparse_lu *lu)
{
    return lu->symbolic->est_flops;
}

void sparse_lu_prefer_diagonal(struct sparse_lu *lu)
{
    lu->common.tol = LOW_PIVOT_THRESHOLD;
}

bool sparse_lu_factor(struct sparse_lu *lu, const struct sparse *matrix)
{
    klu_free_numeric(&lu->numeric, &lu->common);
    lu->numeric = klu_factor(matrix->start, matrix->row, matrix->value, lu->symbolic, &lu->common);
    require_memory(&lu->common);
    return lu->numeric != NULL;
}

void sparse_lu_solve(struct sparse_lu *lu, double *vector)
{
    klu_solve(lu->symbolic, lu->numeric, lu->symbolic->n, 1, vector, &lu->common);
}
