/* The point that a set of states stands for. */
#include "blcp/run.h"
#include "core/memory.h"
#include <float.h>

/* Makes a singular system solvable; refining then finds the solution nearest to the start. */
#define SHIFT 1e-10

#define MOST_REFINEMENTS 12
#define SLOWEST_RATE 0.9 /* of a correction to the one before */

/* A factorisation's ordering and set-up, for each entry, as so many operations. */
#define FLOPS_PER_ENTRY 200

/* w to twice the precision, so that refining ends on the correctly rounded z. */
static void compute_precise_w(struct blcp_run *run, double *lost)
{
    const struct blcp_problem *problem = run->problem;
    const struct sparse *matrix = &problem->matrix;

    memcpy(run->w, problem->q, (size_t)problem->n * sizeof *run->w);
    memset(lost, 0, (size_t)problem->n * sizeof *lost);
    for (int j = 0; j < problem->n; j++) {
        for (int at = matrix->start[j]; run->z[j] != 0 && at < matrix->start[j + 1]; at++) {
            int i = matrix->row[at];
            double term = matrix->value[at] * run->z[j], sum = run->w[i] + term;
            double taken = sum - run->w[i];

            lost[i] += (run->w[i] - (sum - taken)) + (term - taken) +
                       fma(matrix->value[at], run->z[j], -term);
            run->w[i] = sum;
        }
    }
}

static void refine(struct blcp_run *run, struct blcp_system *system)
{
    int count = system->matrix.n;
    double *step = allocate((size_t)count, sizeof *step), last = INFINITY;
    double *lost = allocate((size_t)run->problem->n, sizeof *lost);

    for (int round = 0; round < MOST_REFINEMENTS && count > 0; round++) {
        double length = 0, size = 0;

        compute_precise_w(run, lost);
        for (int k = 0; k < count; k++)
            step[k] = run->w[system->members[k]] + lost[system->members[k]];
        blcp_system_solve(system, step);
        for (int k = 0; k < count; k++) {
            length += fabs(step[k]);
            size += fabs(run->z[system->members[k]]);
        }
        if (!(length < SLOWEST_RATE * last))
            break;
        for (int k = 0; k < count; k++)
            run->z[system->members[k]] -= step[k];
        if (length <= DBL_EPSILON * size)
            break;
        last = length;
    }
    free(step);
    free(lost);
}

/* Without a shift the result owes nothing to the start, and a zero comes out as zero. */
static bool solve(struct blcp_run *run, const char *states, struct blcp_system *system,
                  double shift)
{
    if (!blcp_system_factor(system, NULL, shift))
        return false;
    for (int i = 0; i < run->problem->n; i++)
        run->z[i] = states[i] == STATE_LOWER   ? run->problem->lower[i]
                    : states[i] == STATE_UPPER ? run->problem->upper[i]
                    : shift > 0                ? run->z[i]
                                               : 0;
    refine(run, system);
    return true;
}

double blcp_settle(struct blcp_run *run, const char *states, bool definite)
{
    struct blcp_system system = blcp_system_of(run, states, definite);
    bool solved = solve(run, states, &system, 0) || solve(run, states, &system, SHIFT);
    double entries = (double)sparse_count(&run->problem->matrix) + run->problem->n;
    double work = system.flops + FLOPS_PER_ENTRY * entries;

    blcp_system_free(&system);
    return solved ? work : NAN;
}

bool blcp_polish(struct blcp_run *run, const char *states, bool definite)
{
    size_t n = (size_t)run->problem->n;
    struct blcp_system system = blcp_system_of(run, states, definite);
    double *guess = duplicate(run->z, n, sizeof *guess);
    bool solved = false;

    for (int shifted = 0; shifted <= 1 && !solved; shifted++) {
        if (!solve(run, states, &system, shifted * SHIFT))
            continue;
        blcp_move_into_box(run);
        solved = blcp_survey(run).is_solution;
        if (!solved)
            memcpy(run->z, guess, n * sizeof *guess);
    }
    free(guess);
    blcp_system_free(&system);
    return solved;
}
