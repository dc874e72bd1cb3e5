/* The parameters in which a model is linear, such as the heights of its terms. For any values of
 * the others they can be found exactly: Golub and Pereyra's variable projection. */
#include "core/memory.h"
#include "core/vector.h"
#include "newton/dense.h"
#include "newton/method.h"

/* Of columns that have length 1. */
#define NULL_VALUE 1e-12

bool *newton_find_linear(const struct newton_problem *problem)
{
    bool *chosen = allocate((size_t)expr_variables(problem->model)->count, sizeof *chosen);
    bool *is_linear = allocate((size_t)problem->n, sizeof *is_linear);
    int count = 0;

    for (int j = 0; j < problem->n; j++) {
        bool *own = &chosen[problem->data->parameters[j]];

        *own = true;
        count += *own = is_linear[j] = expr_is_linear(problem->model, chosen);
    }
    free(chosen);
    if (count > 0 && count < problem->n)
        return is_linear;
    free(is_linear);
    return NULL;
}

/* From zero, since their old values may be wrong by more digits than there are. */
void newton_solve_linear(const struct newton_task *task, const struct newton_sample *sample,
                         double *x)
{
    int n = task->n;
    size_t square = ((size_t)n + 1) * ((size_t)n + 1);
    double *triangle = allocate(3 * square + 2 * (size_t)n, sizeof *triangle);
    double *u = triangle + square, *v = u + square, *values = v + square, *lengths = values + n;

    for (int j = 0; j < n; j++)
        x[j] = sample->is_linear[j] ? 0 : x[j];
    newton_triangle(task, sample, x, triangle);
    bool is_finite = vector_is_finite(triangle, (int)square);
    for (int j = 0; is_finite && j < n; j++) {
        const double *column = &triangle[j * (n + 1)];

        lengths[j] = sample->is_linear[j] ? sqrt(vector_dot(column, column, n)) : 0;
        for (int i = 0; lengths[j] > 0 && i < n; i++)
            u[j * n + i] = column[i] / lengths[j];
    }
    newton_decompose(u, n, values, v);
    for (int k = 0; k < n; k++) {
        double along = vector_dot(&u[k * n], &triangle[n * (n + 1)], n);

        for (int j = 0; values[k] > NULL_VALUE && j < n; j++)
            if (lengths[j] > 0)
                x[j] -= along / values[k] / values[k] * v[k * n + j] / lengths[j];
    }
    free(triangle);
}
