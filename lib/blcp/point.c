/* What can be said of the point z, and small moves of it. */
#include "blcp/run.h"
#include "core/memory.h"
#include "core/real.h"

/* The search is stricter than the check, whose rounding differs. */
#define MARGIN 0.5

/* A smaller share of its row's size does not make a variable change its state. */
#define PUSH_TOLERANCE 1e-14

#define DUST 1e-14

/* The largest |z_i| between the bounds, and the largest at one. */
static void measure_z(const struct blcp_run *run, double *between, double *at_bound)
{
    *between = *at_bound = 0;
    for (int i = 0; i < run->problem->n; i++) {
        bool is_at_bound =
            run->z[i] == run->problem->lower[i] || run->z[i] == run->problem->upper[i];
        double *largest = is_at_bound ? at_bound : between;

        *largest = greater(*largest, fabs(run->z[i]));
    }
}

static void compute_w(struct blcp_run *run, double spread)
{
    const struct blcp_problem *problem = run->problem;
    const struct sparse *matrix = &problem->matrix;

    for (int i = 0; i < problem->n; i++) {
        run->w[i] = problem->q[i];
        run->sizes[i] = fabs(problem->q[i]);
    }
    for (int j = 0; j < problem->n; j++) {
        double z = run->z[j];
        double weight = fabs(z) + (z != problem->lower[j] && z != problem->upper[j] ? spread : 0);

        if (weight == 0)
            continue;
        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++) {
            run->w[matrix->row[at]] += z * matrix->value[at];
            run->sizes[matrix->row[at]] += weight * fabs(matrix->value[at]);
        }
    }
}

static inline double push_on(const struct blcp_run *run, int i)
{
    double bound = run->w[i] > 0 ? run->problem->lower[i] : run->problem->upper[i];

    return run->z[i] == bound ? 0 : fabs(run->w[i]);
}

bool blcp_is_pushed(const struct blcp_run *run, int i)
{
    return push_on(run, i) > PUSH_TOLERANCE * run->sizes[i];
}

struct blcp_survey blcp_survey(struct blcp_run *run)
{
    const struct blcp_problem *problem = run->problem;
    struct blcp_survey survey = {0};
    double between, at_bound;

    measure_z(run, &between, &at_bound);
    compute_w(run, BLCP_SPREAD * between);
    double drive = greater(run->shape.largest_q, run->shape.largest_entry * at_bound);
    double data = greater(drive, run->shape.largest_entry);
    for (int i = 0; i < problem->n; i++) {
        double z = run->z[i], push = push_on(run, i), size = run->sizes[i];
        bool is_rounding = push <= MARGIN * BLCP_ROUNDING * size;
        bool is_lost = !(z >= problem->lower[i] && z <= problem->upper[i]) || !isfinite(size);
        bool is_adrift = drive > 0 && (push > 0 || fabs(run->w[i]) <= 2 * BLCP_ROUNDING * size) &&
                         push + 2 * BLCP_LAST_BIT * size > MARGIN * BLCP_DRIVE_LIMIT * drive;

        survey.infeasible +=
            is_lost || is_adrift || push > MARGIN * BLCP_ROW_TOLERANCE * size ||
            push > MARGIN * data * (is_rounding ? BLCP_DATA_LIMIT : BLCP_DATA_TOLERANCE);
        if (is_lost || push > survey.error * size)
            survey.error = is_lost ? INFINITY : push / size;
        survey.objective += z * (problem->q[i] + run->w[i]) / 2;
    }
    survey.is_solution = survey.infeasible == 0;
    return survey;
}

double blcp_nearest_bound(const struct blcp_problem *problem, int i, double z)
{
    double bound =
        z - problem->lower[i] <= problem->upper[i] - z ? problem->lower[i] : problem->upper[i];

    return isfinite(bound) ? bound : 0;
}

/* Whether z_j moving so far changes some row by more than dust. After a survey. */
static bool would_tell(const struct blcp_run *run, int j, double distance)
{
    const struct sparse *matrix = &run->problem->matrix;

    for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++)
        if (fabs(matrix->value[at] * distance) > DUST * run->sizes[matrix->row[at]])
            return true;
    return false;
}

void blcp_remove_dust(struct blcp_run *run)
{
    const struct blcp_problem *problem = run->problem;
    double between, at_bound, *before = NULL;

    measure_z(run, &between, &at_bound);
    for (int i = 0; i < problem->n; i++) {
        double z = run->z[i], clean = blcp_nearest_bound(problem, i, z);

        if (fabs(z) < fabs(z - clean))
            clean = 0;
        if (z == clean || fabs(z - clean) > DUST * greater(between, at_bound) ||
            would_tell(run, i, z - clean))
            continue;
        before = before ? before : duplicate(run->z, (size_t)problem->n, sizeof *before);
        run->z[i] = clean;
    }
    if (before && !blcp_survey(run).is_solution)
        memcpy(run->z, before, (size_t)problem->n * sizeof *before);
    free(before);
}

char *blcp_states(const struct blcp_run *run)
{
    char *states = allocate((size_t)run->problem->n, 1);

    for (int i = 0; i < run->problem->n; i++)
        states[i] = (char)blcp_state_at(run->problem, i, run->z[i]);
    return states;
}

void blcp_move_into_box(struct blcp_run *run)
{
    for (int i = 0; i < run->problem->n; i++)
        run->z[i] = blcp_clamp(run->problem, i, run->z[i]);
}

double blcp_objective(const struct blcp_run *run)
{
    double twice = 0;

    for (int i = 0; i < run->problem->n; i++)
        twice += run->z[i] * (run->problem->q[i] + run->w[i]);
    return twice / 2;
}
