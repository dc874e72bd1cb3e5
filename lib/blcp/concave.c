/* The algorithms SINGLE and BLOCK of Faustino and Júdice. They go from corner to corner of the box:
 * where m_ii <= 0, a variable that w pushes off one bound is held at the other. */
#include "blcp/run.h"
#include "core/memory.h"

/* For unsymmetric M the walk may be endless and yet not close for ages. It ends after so many
 * iterations in which neither the objective nor the count of infeasible variables made a record. */
#define PATIENCE 200

struct walk {
    struct blcp_run *run;
    bool is_block;
    signed char *marks;          /* 1 at the lower bound, -1 at the upper, 0 where they are equal */
    int *watched, watched_count; /* the variables that may be infeasible */
    int *infeasible;
    bool keeps_lower_only, keeps_infeasible_only; /* the shortcuts */
    struct blcp_cycle cycle;
    double least_objective;
    int least_infeasible, idle;
};

static bool is_infeasible(const struct walk *walk, int i)
{
    return walk->marks[i] * walk->run->w[i] < 0;
}

static bool flip(struct walk *walk, int j)
{
    struct blcp_run *run = walk->run;
    const struct sparse *matrix = &run->problem->matrix;
    double other = walk->marks[j] > 0 ? run->problem->upper[j] : run->problem->lower[j];
    double step = other - run->z[j];

    if (isinf(other))
        return blcp_give_up(run, BLCP_UNSUITED, "%s needs a finite %s bound for variable %d",
                            blcp_method_name(run->solution->method), other > 0 ? "upper" : "lower",
                            j + 1);
    for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++)
        run->w[matrix->row[at]] += step * matrix->value[at];
    run->z[j] = other;
    walk->marks[j] = (signed char)-walk->marks[j];
    blcp_cycle_toggle(&walk->cycle, j);
    return true;
}

static int list_infeasible(struct walk *walk)
{
    int count = 0;

    for (int k = 0; k < walk->watched_count; k++) {
        walk->infeasible[count] = walk->watched[k];
        count += is_infeasible(walk, walk->watched[k]);
    }
    return count;
}

/* BLOCK flips those that were infeasible at the start, SINGLE those that are when it meets them. */
static bool iterate(struct walk *walk, int infeasible, int *pivots)
{
    const int *list = walk->is_block ? walk->infeasible : walk->watched;
    int count = walk->is_block ? infeasible : walk->watched_count;

    for (int k = 0; k < count; k++) {
        if (!walk->is_block && !is_infeasible(walk, list[k]))
            continue;
        if (!flip(walk, list[k]))
            return false;
        ++*pivots;
    }
    return true;
}

static void watch_all(struct walk *walk)
{
    walk->watched_count = walk->run->problem->n;
    for (int i = 0; i < walk->watched_count; i++)
        walk->watched[i] = i;
}

/* Theorems 1 and 3: if M <= 0, a variable at its upper bound stays there. Theorem 4: if nothing off
 * the diagonal is negative, each of BLOCK's infeasible sets lies within the one before. */
static void watch_fewer(struct walk *walk, int infeasible)
{
    if (walk->keeps_infeasible_only) {
        memcpy(walk->watched, walk->infeasible, (size_t)infeasible * sizeof *walk->watched);
        walk->watched_count = infeasible;
    } else if (walk->keeps_lower_only) {
        int kept = 0;

        for (int k = 0; k < walk->watched_count; k++)
            if (walk->marks[walk->watched[k]] > 0)
                walk->watched[kept++] = walk->watched[k];
        walk->watched_count = kept;
    }
}

static bool takes_shortcut(const struct walk *walk)
{
    return walk->keeps_lower_only || walk->keeps_infeasible_only;
}

static bool is_stalled(struct walk *walk, int infeasible, double objective)
{
    bool is_record = infeasible < walk->least_infeasible || objective < walk->least_objective;

    walk->least_infeasible =
        infeasible < walk->least_infeasible ? infeasible : walk->least_infeasible;
    walk->least_objective = fmin(walk->least_objective, objective);
    walk->idle = is_record || takes_shortcut(walk) ? 0 : walk->idle + 1;
    return walk->idle > PATIENCE;
}

static bool walk_corners(struct walk *walk)
{
    struct blcp_run *run = walk->run;
    const char *name = blcp_method_name(run->solution->method);

    for (;;) {
        int infeasible = list_infeasible(walk), pivots = 0;

        if (infeasible == 0) {
            if (blcp_survey(run).is_solution)
                return true;
            /* The updates of w have drifted. */
            walk->keeps_lower_only = walk->keeps_infeasible_only = false;
            watch_all(walk);
            infeasible = list_infeasible(walk);
        }
        double objective = run->traced || !takes_shortcut(walk) ? blcp_objective(run) : 0;
        if (!iterate(walk, infeasible, &pivots) || !blcp_count(run, infeasible, pivots, objective))
            return false;
        watch_fewer(walk, infeasible);
        /* Rounding alone can keep flipping a variable whose w is 0. */
        if (blcp_cycle_closed(&walk->cycle))
            return blcp_survey(run).is_solution ||
                   blcp_give_up(
                       run, BLCP_CYCLED,
                       "%s cycles, as it can unless M is symmetric and negative semi-definite",
                       name);
        if (is_stalled(walk, infeasible, objective))
            return blcp_survey(run).is_solution ||
                   blcp_give_up(run, BLCP_CYCLED,
                                "%s seems to cycle: it has come no nearer in %d iterations", name,
                                PATIENCE);
    }
}

/* The corner nearest to the start, or else that of the lower bounds, which the theorems assume. */
static bool choose_corner(struct walk *walk)
{
    struct blcp_run *run = walk->run;
    const struct blcp_problem *problem = run->problem;
    bool all_lower = true;

    for (int i = 0; i < problem->n; i++) {
        double lower = problem->lower[i], upper = problem->upper[i];

        if (isinf(lower) && isinf(upper))
            return blcp_give_up(run, BLCP_UNSUITED,
                                "%s needs finite bounds, but variable %d has none",
                                blcp_method_name(run->solution->method), i + 1);
        run->z[i] =
            problem->start || isinf(lower) ? blcp_nearest_bound(problem, i, run->z[i]) : lower;
        walk->marks[i] = (signed char)(lower == upper ? 0 : run->z[i] == lower ? 1 : -1);
        all_lower &= walk->marks[i] >= 0;
    }
    walk->keeps_lower_only = all_lower && !run->shape.has_positive;
    walk->keeps_infeasible_only = all_lower && walk->is_block && !run->shape.has_negative;
    watch_all(walk);
    blcp_survey(run);
    return true;
}

static bool solve(struct blcp_run *run, bool is_block)
{
    size_t n = (size_t)run->problem->n;
    int positive = run->shape.positive_diagonal + 1;

    if (positive)
        return blcp_give_up(run, BLCP_UNSUITED,
                            "%s needs a negative semi-definite M, but entry (%d, %d) is positive",
                            blcp_method_name(run->solution->method), positive, positive);
    struct walk walk = {run,
                        is_block,
                        allocate(n, 1),
                        allocate(n, sizeof(int)),
                        .infeasible = allocate(n, sizeof(int)),
                        .least_objective = INFINITY};
    walk.least_infeasible = run->problem->n + 1;
    bool solved = choose_corner(&walk) && walk_corners(&walk);
    free(walk.marks);
    free(walk.watched);
    free(walk.infeasible);
    return solved;
}

bool blcp_single(struct blcp_run *run)
{
    return solve(run, false);
}

bool blcp_block(struct blcp_run *run)
{
    return solve(run, true);
}
