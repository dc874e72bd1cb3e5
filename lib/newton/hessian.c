#include "newton/hessian.h"

#include "core/memory.h"
#include "core/vector.h"

#include <math.h>

static double taken(double value, bool is_size)
{
    return is_size ? fabs(value) : value;
}

static void add_dense(const struct expr_hessian *hessian, double factor, const double *v,
                      double *product, bool is_size)
{
    size_t n = (size_t)hessian->lower.n, rank = (size_t)hessian->rank;
    double *along = allocate(rank, sizeof *along);

    for (size_t k = 0; k < rank; k++)
        for (size_t i = 0; i < n; i++)
            along[k] += taken(hessian->u[k * n + i] * v[i], is_size);
    for (size_t k = 0; k < rank; k++) {
        double weight = 0;

        for (size_t j = 0; j < rank; j++)
            weight += factor * taken(hessian->middle[k * rank + j] * along[j], is_size);
        for (size_t i = 0; i < n; i++)
            product[i] += taken(weight * hessian->u[k * n + i], is_size);
    }
    free(along);
}

static void multiply(const struct expr_hessian *hessian, const double *v, double *product,
                     bool is_size)
{
    const struct sparse *lower = &hessian->lower;

    memset(product, 0, (size_t)lower->n * sizeof *product);
    for (int column = 0; column < lower->n; column++) {
        int at = lower->start[column];
        double sum = taken(lower->value[at] * v[column], is_size);

        for (at++; at < lower->start[column + 1]; at++) {
            sum += taken(lower->value[at] * v[lower->row[at]], is_size);
            product[lower->row[at]] += taken(lower->value[at] * v[column], is_size);
        }
        product[column] += sum;
    }
    add_dense(hessian, 1, v, product, is_size);
}

void newton_add_dense_product(const struct expr_hessian *hessian, double factor, const double *v,
                              double *product)
{
    add_dense(hessian, factor, v, product, false);
}

void newton_multiply(const struct expr_hessian *hessian, const double *v, double *product)
{
    multiply(hessian, v, product, false);
}

void newton_multiply_sizes(const struct expr_hessian *hessian, const double *v, double *product)
{
    multiply(hessian, v, product, true);
}

static bool mend(double *values, int count)
{
    if (vector_is_finite(values, count))
        return false;
    for (int i = 0; i < count; i++)
        values[i] = isfinite(values[i]) ? values[i] : 0;
    return true;
}

bool newton_mend_hessian(struct expr_hessian *hessian)
{
    bool mended = mend(hessian->lower.value, sparse_count(&hessian->lower));

    mended |= mend(hessian->u, hessian->rank * hessian->lower.n);
    return mend(hessian->middle, hessian->rank * hessian->rank) || mended;
}
