/* Newton's method on springs that take the place of the bounds, solved by multigrid. Soft springs
 * find the rough outline of the set at the bounds, which would take sweeps a step for each layer;
 * as they stiffen the outline sharpens, and at last they hold their variables fast (Hintermüller
 * and Kunisch). */
#include "blcp/run.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/real.h"
#include "sparse/multigrid.h"

/* Stiffness is a share of the diagonal. The first is some times M's least eigenvalue. */
#define FIRST_STIFFNESS 8
#define STIFFENING 2.5
#define RIGID 0.5

/* Steps of conjugate gradients: while the set changes much, and otherwise, until the goal. */
#define ROUGH_STEPS 3
#define MOST_STEPS 60
#define FINE_GOAL 1e-3
#define LAST_GOAL 1e-6

#define MOST_ROUNDS 80

/* A step this small beside z is rounding error, once LAST_GOAL of it is all that is left. */
#define SMALL_STEP 1e-9

struct springs {
    struct blcp_run *run;
    struct sparse_multigrid *multigrid;
    char *states;
    double *extra, *force, *step;
    double stiffness; /* INFINITY once they hold fast */
};

static double bound_of(const struct blcp_problem *problem, int i, char state)
{
    return state == STATE_LOWER ? problem->lower[i] : problem->upper[i];
}

static double slope_at(const struct blcp_run *run, int i)
{
    const struct sparse *matrix = &run->problem->matrix;
    double w = run->problem->q[i];

    for (int at = matrix->start[i]; at < matrix->start[i + 1]; at++)
        w += matrix->value[at] * run->z[matrix->row[at]];
    return w;
}

/* Returns how many states change. A variable that is held is let go when w pulls it inwards. */
static int choose_states(struct springs *springs)
{
    struct blcp_run *run = springs->run;
    const struct blcp_problem *problem = run->problem;
    int changes = 0;

    for (int i = 0; i < problem->n; i++) {
        bool is_held = isinf(springs->extra[i]);
        double probe = run->z[i] - (is_held ? slope_at(run, i) / run->shape.diagonal[i] : 0);
        char state =
            springs->stiffness == 0 ? STATE_BETWEEN : (char)blcp_state_at(problem, i, probe);

        changes += state != springs->states[i];
        springs->states[i] = state;
        springs->extra[i] =
            state == STATE_BETWEEN ? 0 : springs->stiffness * run->shape.diagonal[i];
    }
    for (int i = 0; isinf(springs->stiffness) && i < problem->n; i++)
        if (springs->states[i] != STATE_BETWEEN)
            run->z[i] = bound_of(problem, i, springs->states[i]);
    return changes;
}

static double force_on(const struct springs *springs, int i)
{
    const struct blcp_run *run = springs->run;
    double extra = springs->extra[i];

    if (isinf(extra))
        return 0;
    double stretch = extra > 0 ? run->z[i] - bound_of(run->problem, i, springs->states[i]) : 0;
    return -slope_at(run, i) - extra * stretch;
}

/* Returns the largest step as a share of the largest z, or NAN. */
static double newton_step(struct springs *springs, int steps, double goal)
{
    struct blcp_run *run = springs->run;
    double largest = 0, size = 0;

    for (int i = 0; i < run->problem->n; i++)
        springs->force[i] = force_on(springs, i);
    if (isnan(
            sparse_multigrid_solve(springs->multigrid, springs->force, springs->step, steps, goal)))
        return NAN;
    for (int i = 0; i < run->problem->n; i++) {
        run->z[i] += springs->step[i];
        largest = greater(fabs(springs->step[i]), largest);
        size = greater(fabs(run->z[i]), size);
    }
    return largest > 0 ? largest / size : 0;
}

/* The first step, without any bounds, is smooth: its Rayleigh quotient is near the least
 * eigenvalue. */
static double first_stiffness(const struct springs *springs)
{
    const struct sparse *matrix = &springs->run->problem->matrix;
    double energy = 0, weight = 0;

    for (int i = 0; i < matrix->n; i++) {
        for (int at = matrix->start[i]; at < matrix->start[i + 1]; at++)
            energy += springs->step[i] * matrix->value[at] * springs->step[matrix->row[at]];
        weight += springs->step[i] * springs->run->shape.diagonal[i] * springs->step[i];
    }
    return energy > 0 ? FIRST_STIFFNESS * energy / weight : RIGID;
}

static bool stiffen(struct springs *springs)
{
    for (int round = 0, calm = 0; round < MOST_ROUNDS; round++) {
        int changes = choose_states(springs);
        bool is_rigid = isinf(springs->stiffness);

        calm = is_rigid && changes == 0 ? calm + 1 : 0;
        if (calm == 0)
            sparse_multigrid_shift(springs->multigrid, springs->extra);
        double step = calm == 0
                          ? newton_step(springs, ROUGH_STEPS, 0)
                          : newton_step(springs, MOST_STEPS, calm == 1 ? FINE_GOAL : LAST_GOAL);
        log_verbose("multigrid: stiffness %.2g, %d changes, step %.1e", springs->stiffness, changes,
                    step);
        if (isnan(step) || budget_expired(springs->run->budget))
            return false;
        if (calm > 1 && step < SMALL_STEP)
            return true;
        double next = round == 0 ? first_stiffness(springs) : STIFFENING * springs->stiffness;
        springs->stiffness = next < RIGID ? next : INFINITY;
    }
    return false;
}

bool blcp_penalise(struct blcp_run *run)
{
    size_t n = (size_t)run->problem->n;
    struct springs springs = {run, sparse_multigrid_of(&run->problem->matrix)};

    if (!springs.multigrid)
        return false;
    double *start = duplicate(run->z, n, sizeof *start), before = blcp_survey(run).objective;
    springs.states = allocate(n, 1);
    springs.extra = allocate_large(3 * n, sizeof *springs.extra);
    springs.force = springs.extra + n;
    springs.step = springs.force + n;
    bool settled = stiffen(&springs);
    blcp_move_into_box(run);
    if (!settled && !(blcp_survey(run).objective < before))
        memcpy(run->z, start, n * sizeof *start);
    sparse_multigrid_free(springs.multigrid);
    free(springs.states);
    free(springs.extra);
    free(start);
    return settled;
}
