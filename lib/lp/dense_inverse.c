#include "core/lanes.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "lp/dense.h"

#define NEGLIGIBLE 1e-13
#define LEAST_PIVOT 1e-7

static double *row_of(const struct dense *dense, int position)
{
    return dense->inverse + (size_t)position * dense->stride;
}

void dense_express(struct dense *dense, int variable)
{
    for (int p = 0; p < dense->rows; p++)
        dense->column[p] = dense_dot(dense, row_of(dense, p), variable);
}

VECTORISED void dense_exchange(struct dense *dense, int position, int variable)
{
    double *pivot_row = row_of(dense, position), scale = 1 / dense->column[position];

    for (size_t at = 0; at < dense->stride; at++)
        pivot_row[at] = fabs(pivot_row[at]) < NEGLIGIBLE ? 0 : pivot_row[at] * scale;
    dense->norms[position] *= scale * scale;
    for (int p = 0; p < dense->rows; p++)
        if (p != position && fabs(dense->column[p]) > NEGLIGIBLE)
            dense->norms[p] =
                lanes_add_multiple(row_of(dense, p), -dense->column[p], pivot_row, dense->stride);
    dense->about[dense->basis[position]].position = -1;
    dense->about[variable].position = position;
    dense->basis[position] = variable;
}

void dense_invert(struct dense *dense)
{
    bool *wanted = allocate((size_t)dense->variables, sizeof *wanted);

    memset(dense->inverse, 0, (size_t)dense->rows * dense->stride * sizeof *dense->inverse);
    for (int v = 0; v < dense->variables; v++) {
        wanted[v] = dense->about[v].position >= 0;
        dense->about[v].position = v < dense->rows ? v : -1;
    }
    for (int p = 0; p < dense->rows; p++) {
        dense->basis[p] = p;
        row_of(dense, p)[p] = -1;
        dense->norms[p] = 1;
    }
    for (int v = dense->rows; v < dense->variables; v++) {
        double largest = LEAST_PIVOT;
        int best = -1;

        if (!wanted[v])
            continue;
        dense_express(dense, v);
        for (int p = 0; p < dense->rows; p++) {
            if (!wanted[dense->basis[p]] && fabs(dense->column[p]) > largest) {
                largest = fabs(dense->column[p]);
                best = p;
            }
        }
        if (best >= 0)
            dense_exchange(dense, best, v);
    }
    dense->inverted_at = dense->pivots;
    free(wanted);
}

/* One step of iterative refinement; returns the residual before it, relative to the values. */
VECTORISED static double refine_values(struct dense *dense)
{
    double *residual = dense->scratch, largest = 1, worst = 0;

    memset(residual, 0, dense->stride * sizeof *residual);
    for (int v = 0; v < dense->variables; v++) {
        double value = dense->values[v];

        if (value == 0)
            continue;
        largest = fabs(value) > largest ? fabs(value) : largest;
        for (size_t at = dense->first[v]; at < dense->first[v + 1]; at++)
            residual[dense->entries[at].index] += value * dense->entries[at].value;
    }
    for (int p = 0; p < dense->rows; p++) {
        dense->values[dense->basis[p]] -= lanes_dot(row_of(dense, p), residual, dense->stride);
        worst = fabs(residual[p]) <= worst ? worst : fabs(residual[p]);
    }
    return worst / largest;
}

double dense_compute_values(struct dense *dense)
{
    for (int v = 0; v < dense->variables; v++) {
        struct dense_variable *about = &dense->about[v];

        if (about->position >= 0) {
            dense->values[v] = 0;
            continue;
        }
        about->at_high = isfinite(about->high) && (about->at_high || isinf(about->low));
        dense->values[v] = about->at_high ? about->high : isinf(about->low) ? 0 : about->low;
    }
    refine_values(dense);
    return refine_values(dense);
}

VECTORISED static double refine_duals(struct dense *dense)
{
    double *residual = dense->scratch, largest = 1, worst = 0;

    for (int p = 0; p < dense->rows; p++) {
        double cost = dense->about[dense->basis[p]].cost;

        residual[p] = cost - dense_dot(dense, dense->duals, dense->basis[p]);
        largest = fabs(cost) > largest ? fabs(cost) : largest;
        worst = fabs(residual[p]) <= worst ? worst : fabs(residual[p]);
    }
    for (int p = 0; p < dense->rows; p++)
        if (residual[p] != 0)
            lanes_add_multiple(dense->duals, residual[p], row_of(dense, p), dense->stride);
    return worst / largest;
}

double dense_compute_duals(struct dense *dense)
{
    memset(dense->duals, 0, dense->stride * sizeof *dense->duals);
    refine_duals(dense);
    double error = refine_duals(dense);
    dense->movable_count = 0;
    for (int v = 0; v < dense->variables; v++) {
        const struct dense_variable *about = &dense->about[v];

        if (about->position < 0 && about->low < about->high) {
            dense->reduced_costs[v] = about->cost - dense_dot(dense, dense->duals, v);
            dense->movable[dense->movable_count++] = v;
        }
    }
    return error;
}
