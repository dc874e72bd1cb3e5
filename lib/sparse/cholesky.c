/* CHOLMOD's simplicial method. The supernodal one calls the BLAS, whose last bits depend on the
 * library, the processor and the number of threads. */
#include "core/memory.h"
#include "sparse/sparse.h"
#include "sparse/suite.h"

#include <assert.h>
#include <math.h>

struct sparse_cholesky {
    cholmod_common common;
    cholmod_factor *factor;
    cholmod_dense *solution, *scratch[2];
    double flops;
};

static void require_memory(const cholmod_common *common)
{
    if (common->status == CHOLMOD_OUT_OF_MEMORY || common->status == CHOLMOD_TOO_LARGE)
        out_of_memory();
    assert(common->status >= CHOLMOD_OK);
}

static cholmod_sparse upper_triangle_view(const struct sparse *matrix, int xtype)
{
    return (cholmod_sparse){.nrow = (size_t)matrix->n,
                            .ncol = (size_t)matrix->n,
                            .nzmax = (size_t)sparse_count(matrix),
                            .p = matrix->start,
                            .i = matrix->row,
                            .x = matrix->value,
                            .stype = 1,
                            .itype = CHOLMOD_INT,
                            .xtype = xtype,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = true,
                            .packed = true};
}

struct sparse_cholesky *sparse_cholesky_analyse(const struct sparse *pattern, const int *order)
{
    struct sparse_cholesky *cholesky = allocate(1, sizeof *cholesky);
    cholmod_common *common = &cholesky->common;
    cholmod_sparse view = upper_triangle_view(pattern, CHOLMOD_PATTERN);

    cholmod_start(common);
    common->print = 0;
    common->supernodal = CHOLMOD_SIMPLICIAL;
    common->final_ll = true; /* L D L' would accept an indefinite matrix */
    common->grow2 = 0;       /* no room for updates */
    common->nmethods = 1;
    common->method[0].ordering = order ? CHOLMOD_GIVEN : CHOLMOD_AMD;
    cholesky->factor = cholmod_analyze_p(&view, (int *)order, NULL, 0, common);
    require_memory(common);

    cholesky->flops = common->fl;
    return cholesky;
}

void sparse_cholesky_free(struct sparse_cholesky *cholesky)
{
    if (!cholesky)
        return;
    cholmod_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_free_dense(&cholesky->solution, &cholesky->common);
    cholmod_free_dense(&cholesky->scratch[0], &cholesky->common);
    cholmod_free_dense(&cholesky->scratch[1], &cholesky->common);
    cholmod_finish(&cholesky->common);
    free(cholesky);
}

double sparse_cholesky_flops(const struct sparse_cholesky *cholesky)
{
    return cholesky->flops;
}

/* CHOLMOD lets a NaN pass for positive. Any in a row of L reaches that row's diagonal. */
static bool has_finite_diagonal(const cholmod_factor *factor)
{
    const int *start = factor->p;
    const double *value = factor->x;

    for (size_t j = 0; j < factor->n; j++)
        if (!isfinite(value[start[j]]))
            return false;
    return true;
}

bool sparse_cholesky_factor(struct sparse_cholesky *cholesky, const struct sparse *matrix,
                            double shift)
{
    cholmod_sparse view = upper_triangle_view(matrix, CHOLMOD_REAL);
    cholmod_factor *factor = cholesky->factor;
    double complex_shift[2] = {shift, 0};

    cholmod_factorize_p(&view, complex_shift, NULL, 0, factor, &cholesky->common);
    require_memory(&cholesky->common);
    return factor->minor == factor->n && has_finite_diagonal(factor);
}

void sparse_cholesky_solve(struct sparse_cholesky *cholesky, double *vector)
{
    size_t n = cholesky->factor->n;
    cholmod_dense view = {.nrow = n,
                          .ncol = 1,
                          .nzmax = n,
                          .d = n,
                          .x = vector,
                          .xtype = CHOLMOD_REAL,
                          .dtype = CHOLMOD_DOUBLE};

    if (n == 0)
        return;
    cholmod_solve2(CHOLMOD_A, cholesky->factor, &view, NULL, &cholesky->solution, NULL,
                   &cholesky->scratch[0], &cholesky->scratch[1], &cholesky->common);
    require_memory(&cholesky->common);
    memcpy(vector, cholesky->solution->x, n * sizeof *vector);
}
