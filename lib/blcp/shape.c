/* What can be said of the matrix. */
#include "blcp/run.h"
#include "core/memory.h"
#include "core/real.h"

#define EQUILIBRATION_ROUNDS 6

struct blcp_shape blcp_shape_of(const struct blcp_problem *problem)
{
    const struct sparse *matrix = &problem->matrix;
    struct blcp_shape shape = {allocate((size_t)problem->n, sizeof(double)), -1, -1,
                               .is_bounded = true};

    for (int j = problem->n - 1; j >= 0; j--) {
        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++) {
            double value = matrix->value[at];
            bool is_off = matrix->row[at] != j;

            shape.largest_entry = greater(shape.largest_entry, fabs(value));
            shape.has_positive |= is_off & (value > 0);
            shape.has_negative |= is_off & (value < 0);
            if (!is_off)
                shape.diagonal[j] = value;
        }
        shape.largest_q = greater(shape.largest_q, fabs(problem->q[j]));
        if (problem->lower[j] == problem->upper[j])
            continue;
        shape.is_bounded &= isfinite(problem->upper[j] - problem->lower[j]);
        shape.has_zero_diagonal |= shape.diagonal[j] == 0;
        if (shape.diagonal[j] != 0)
            *(shape.diagonal[j] > 0 ? &shape.positive_diagonal : &shape.negative_diagonal) = j;
    }
    return shape;
}

bool blcp_is_symmetric(struct blcp_run *run)
{
    if (run->symmetry == 0)
        run->symmetry = sparse_is_symmetric(&run->problem->matrix) ? 1 : -1;
    return run->symmetry > 0;
}

/* A power of two, so that scaling rounds nothing. */
static double inverse_root(double size)
{
    return size > 0 ? ldexp(1, -ilogb(size) / 2) : 1;
}

/* Ruiz's iteration. */
void blcp_equilibrate(const struct sparse *matrix, double *rows, double *columns)
{
    double *row_sizes = allocate((size_t)matrix->n, sizeof *row_sizes);

    for (int i = 0; i < matrix->n; i++)
        rows[i] = columns[i] = 1;
    for (int round = 0; round < EQUILIBRATION_ROUNDS; round++) {
        for (int j = 0; j < matrix->n; j++) {
            double column_size = 0;

            for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++) {
                int i = matrix->row[at];
                double size = fabs(rows[i] * matrix->value[at] * columns[j]);

                row_sizes[i] = greater(row_sizes[i], size);
                column_size = greater(column_size, size);
            }
            columns[j] *= inverse_root(column_size);
        }
        for (int i = 0; i < matrix->n; i++) {
            rows[i] *= inverse_root(row_sizes[i]);
            row_sizes[i] = 0;
        }
    }
    free(row_sizes);
}
