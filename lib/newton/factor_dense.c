/* The Hessian's dense part of low rank, by the product form of Cholesky's factorisation. Unlike
 * Woodbury's formula it needs no inverse of the sparse part, which may be singular. */
#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/dense.h"
#include "newton/factor.h"

/* Sums over many columns leave more rounding error than a sparse pivot has. */
#define DENSE_NOISE 1e-14
#define DENSE_NEGATIVE 1e-10

static void find_p(const struct newton_attempt *attempt)
{
    const struct newton_factor *factor = attempt->factor;
    size_t n = (size_t)factor->n, rank = (size_t)factor->rank;

    for (size_t j = 0; j < rank; j++) {
        const double *u = &attempt->matrix->hessian->u[j * n];

        for (int k = 0; k < factor->n; k++)
            factor->work[k] = factor_holds(attempt, k) ? 0 : u[factor_variable(factor, k)];
        newton_solve_lower(factor, factor->work);
        for (size_t k = 0; k < n; k++)
            factor->p[k * rank + j] = factor->work[k];
    }
}

/* Drops M's negative eigenvalues, with U's columns at unit length, and returns the largest. */
static double clip(const struct newton_attempt *attempt, double *middle)
{
    int n = attempt->factor->n, rank = attempt->factor->rank;
    double *sizes = allocate((size_t)rank, sizeof *sizes);

    for (int j = 0; j < rank; j++) {
        const double *u = &attempt->matrix->hessian->u[(size_t)j * (size_t)n];

        sizes[j] = sqrt(vector_dot(u, u, n));
        sizes[j] = sizes[j] > 0 && isfinite(sizes[j]) ? sizes[j] : 1;
    }
    for (int i = 0; i < rank * rank; i++)
        middle[i] *= sizes[i / rank] * sizes[i % rank];
    double dropped = newton_drop_negative_part(middle, rank);
    for (int i = 0; i < rank * rank; i++)
        middle[i] /= sizes[i / rank] * sizes[i % rank];
    free(sizes);
    return dropped;
}

/* The size of the numbers that make pivot k. `first` is M before any elimination. */
static double scale_of(const struct newton_attempt *attempt, const double *first, int k)
{
    int rank = attempt->factor->rank;
    const double *p = &attempt->factor->p[(size_t)k * (size_t)rank];
    double scale = fabs(newton_diagonal(attempt, k)) + factor_shift(attempt, k);

    for (int i = 0; i < rank; i++)
        for (int j = 0; j < rank; j++)
            scale += fabs(p[i] * first[i * rank + j] * p[j]);
    return scale;
}

/* What remains after each step is still a diagonal matrix and P M P', for another M. */
static bool eliminate(const struct newton_attempt *attempt, const double *first, double *middle,
                      bool is_clipped)
{
    struct newton_factor *factor = attempt->factor;
    int rank = factor->rank;

    for (int k = 0; k < factor->n; k++) {
        const double *p = &factor->p[(size_t)k * (size_t)rank];
        double *b = &factor->b[(size_t)k * (size_t)rank];

        for (int i = 0; i < rank; i++)
            b[i] = vector_dot(&middle[i * rank], p, rank);
        double sparse = factor->pivots[k], own = sparse + vector_dot(p, b, rank), pivot = own;
        double scale = scale_of(attempt, first, k);
        if (!is_clipped && !(own >= -DENSE_NEGATIVE * scale))
            return false;
        if (!(own > DENSE_NOISE * scale))
            pivot = scale > 0 ? greater(fabs(own), PIVOT_FLOOR * scale)
                              : newton_fallback(attempt->matrix, factor_variable(factor, k));
        factor->pivots[k] = pivot;
        factor->largest_added = greater(factor->largest_added, pivot - own);
        for (int i = 0; i < rank; i++)
            for (int j = 0; j < rank; j++)
                middle[i * rank + j] -= b[i] * b[j] / pivot;
        for (int i = 0; i < rank; i++)
            b[i] /= pivot;
    }
    return true;
}

bool newton_add_dense_part(struct newton_attempt *attempt, bool is_clipped)
{
    struct newton_factor *factor = attempt->factor;
    size_t count = (size_t)factor->rank * (size_t)factor->rank;
    double *first = duplicate(attempt->matrix->hessian->middle, count, sizeof *first);

    if (is_clipped)
        factor->largest_added = greater(factor->largest_added, clip(attempt, first));
    double *middle = duplicate(first, count, sizeof *middle);
    find_p(attempt);
    bool ok = eliminate(attempt, first, middle, is_clipped);
    free(first);
    free(middle);
    return ok;
}

void newton_solve_dense_part(const struct newton_factor *factor, double *vector)
{
    int rank = factor->rank;
    double *before = allocate(2 * (size_t)rank, sizeof *before), *after = before + rank;

    for (int k = 0; k < factor->n; k++) {
        size_t row = (size_t)k * (size_t)rank;

        vector[k] -= vector_dot(&factor->p[row], before, rank);
        for (int i = 0; i < rank; i++)
            before[i] += factor->b[row + (size_t)i] * vector[k];
    }
    for (int k = factor->n - 1; k >= 0; k--) {
        size_t row = (size_t)k * (size_t)rank;

        vector[k] = vector[k] / factor->pivots[k] - vector_dot(&factor->b[row], after, rank);
        for (int i = 0; i < rank; i++)
            after[i] += factor->p[row + (size_t)i] * vector[k];
    }
    free(before);
}
