#include "newton/difference.h"

#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/hessian.h"

#include <float.h>
#include <math.h>

struct newton_differences newton_differences_new(struct expr_function *function,
                                                 struct expr_hessian *hessian)
{
    const struct sparse *lower = &hessian->lower;
    size_t n = (size_t)lower->n;
    struct newton_differences differences = {function, hessian};

    expr_function_constant_entries(function);
    differences.constants = duplicate(lower->value, (size_t)sparse_count(lower), sizeof(double));
    differences.colours = allocate(n, sizeof *differences.colours);
    differences.colour_count = newton_colour(lower, differences.colours);
    differences.sizes = allocate(n, sizeof *differences.sizes);
    for (size_t i = 0; i < n; i++)
        if (differences.colours[i] >= 0)
            differences.sizes[differences.colours[i]]++;
    differences.moved = allocate(n, sizeof *differences.moved);
    differences.change = allocate(n, sizeof *differences.change);
    return differences;
}

void newton_differences_free(struct newton_differences *differences)
{
    free(differences->constants);
    free(differences->colours);
    free(differences->sizes);
    free(differences->moved);
    free(differences->change);
}

static void move(const struct newton_differences *differences, const double *x, const double *upper,
                 int colour, double side)
{
    for (int i = 0; i < differences->hessian->lower.n; i++) {
        double step = sqrt(DBL_EPSILON) * greater(fabs(x[i]), 1);

        step *= upper && x[i] + step > upper[i] ? -side : side;
        differences->moved[i] = differences->colours[i] == colour ? x[i] + step : x[i];
    }
    expr_function_gradient(differences->function, differences->moved, differences->change);
}

/* Leaves in `change` only what the varying entries of the sparse part have done. */
static void take_off_known(const struct newton_differences *differences, const double *gradient)
{
    const struct sparse *lower = &differences->hessian->lower;
    double *change = differences->change, *steps = differences->moved;

    for (int column = 0; column < lower->n; column++) {
        change[column] -= gradient[column];
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++) {
            double constant = differences->constants[at];

            if (isnan(constant))
                continue;
            change[column] -= constant * steps[lower->row[at]];
            if (lower->row[at] != column)
                change[lower->row[at]] -= constant * steps[column];
        }
    }
    newton_add_dense_product(differences->hessian, -1, steps, change);
}

/* The earlier colour of an entry's row and column gives it. A later colour of one variable gives it
 * too, and better if that variable is the larger, since its step disturbs it less. */
static bool gives_entry(const struct newton_differences *differences, const double *x, int colour,
                        int moved, int other)
{
    const int *colours = differences->colours;

    return colours[moved] == colour &&
           (colours[other] < 0 || colours[other] >= colour ||
            (differences->sizes[colour] == 1 && fabs(x[moved]) > fabs(x[other])));
}

static void read_off(const struct newton_differences *differences, const double *x, int colour)
{
    const struct sparse *lower = &differences->hessian->lower;
    const double *change = differences->change, *steps = differences->moved;

    for (int column = 0; column < lower->n; column++) {
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++) {
            int row = lower->row[at];

            if (!isnan(differences->constants[at]))
                continue;
            if (gives_entry(differences, x, colour, column, row))
                lower->value[at] = change[row] / steps[column];
            else if (gives_entry(differences, x, colour, row, column))
                lower->value[at] = change[column] / steps[row];
        }
    }
}

int newton_estimate_hessian(const struct newton_differences *differences, const double *x,
                            const double *gradient, const double *upper)
{
    const struct sparse *lower = &differences->hessian->lower;
    int count = 0;

    /* No colouring helps with the dense part, which stays exact. */
    if (differences->hessian->rank > 0) {
        expr_function_hessian(differences->function, x, differences->change);
        count++;
    }
    memcpy(lower->value, differences->constants, (size_t)sparse_count(lower) * sizeof(double));
    for (int colour = 0; colour < differences->colour_count; colour++, count++) {
        move(differences, x, upper, colour, 1);
        if (!vector_is_finite(differences->change, lower->n)) {
            move(differences, x, upper, colour, -1);
            count++;
        }
        for (int i = 0; i < lower->n; i++)
            differences->moved[i] -= x[i];
        take_off_known(differences, gradient);
        read_off(differences, x, colour);
    }
    return count;
}
