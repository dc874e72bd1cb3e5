/* A principal submatrix of M and its factors. */
#include "blcp/run.h"
#include "core/memory.h"

/* Up to this order fill costs less than the accuracy that avoiding it loses. */
#define HARMLESS_FILL_ORDER 500

/* A column of zeros borrows the size of the whole matrix. */
static double magnitude_of(const struct blcp_run *run, int j)
{
    const struct sparse *matrix = &run->problem->matrix;
    double largest = 0;

    if (run->shape.diagonal[j] > 0 && run->symmetry > 0)
        return run->shape.diagonal[j];
    for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++)
        largest = fmax(largest, fabs(matrix->value[at]));
    return largest > 0 ? largest : run->shape.largest_entry > 0 ? run->shape.largest_entry : 1;
}

struct blcp_system blcp_system_of(struct blcp_run *run, const char *states, bool definite)
{
    struct blcp_system system = {.members = allocate((size_t)run->problem->n, sizeof(int))};
    bool symmetric = blcp_is_symmetric(run);
    int count = 0;

    for (int i = 0; i < run->problem->n; i++)
        if (states[i] == STATE_BETWEEN)
            system.members[count++] = i;
    system.matrix = sparse_principal(&run->problem->matrix, system.members, count);
    system.diagonal = allocate((size_t)count, sizeof(double));
    system.magnitudes = allocate((size_t)count, sizeof(double));
    for (int k = 0; k < count; k++) {
        system.diagonal[k] = run->shape.diagonal[system.members[k]];
        system.magnitudes[k] = magnitude_of(run, system.members[k]);
    }
    if (count > 0 && definite && symmetric) {
        system.cholesky = sparse_cholesky_analyse(&system.matrix, NULL);
        system.flops = sparse_cholesky_flops(system.cholesky);
    } else if (count > 0) {
        system.lu = sparse_lu_analyse(&system.matrix);
        system.flops = sparse_lu_flops(system.lu);
        /* A shift makes a semi-definite matrix definite, so its small pivots are sound. */
        if (definite && run->shape.has_zero_diagonal && count > HARMLESS_FILL_ORDER)
            sparse_lu_prefer_diagonal(system.lu);
    }
    return system;
}

void blcp_system_free(struct blcp_system *system)
{
    free(system->members);
    sparse_free(&system->matrix);
    free(system->diagonal);
    free(system->magnitudes);
    sparse_cholesky_free(system->cholesky);
    sparse_lu_free(system->lu);
}

bool blcp_system_factor(struct blcp_system *system, const double *extra, double shift)
{
    struct sparse *matrix = &system->matrix;

    if (system->flops > BLCP_MOST_FLOPS)
        return false;
    for (int k = 0; k < matrix->n; k++)
        matrix->value[sparse_find(matrix, k, k)] =
            system->diagonal[k] + (extra ? extra[k] : 0) + shift * system->magnitudes[k];
    if (system->cholesky)
        return sparse_cholesky_factor(system->cholesky, matrix, 0);
    return !system->lu || sparse_lu_factor(system->lu, matrix);
}

void blcp_system_solve(struct blcp_system *system, double *vector)
{
    if (system->cholesky)
        sparse_cholesky_solve(system->cholesky, vector);
    else if (system->lu)
        sparse_lu_solve(system->lu, vector);
}
