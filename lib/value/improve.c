/* The least change in one criterion that lifts an alternative above the neutral profile for all. */
#include "core/memory.h"
#include "value/model.h"

/* A consensus lies strictly above neutral, and must still do so when the target is printed. */
#define CLEARANCE (5 * UTA_TIE)

static double surplus_for(const struct uta_solution *solution, int stakeholder, int alternative)
{
    const double *values = solution->models[stakeholder].values;

    return values[alternative] - values[solution->problem->alternative_count];
}

double uta_surplus(const struct uta_solution *solution, int alternative)
{
    double least = INFINITY;

    for (int s = 0; s < solution->problem->stakeholder_count; s++)
        least = fmin(least, surplus_for(solution, s, alternative));
    return least;
}

/* The positions that suffice among from + t (to - from), for t from 0 to `reach`, on which every
 * function is straight. Returns the one nearest to the alternative's own, or NaN. */
static double nearest_on_line(const struct uta_solution *solution, int j, int alternative,
                              double from, double to, double reach)
{
    const struct uta_problem *problem = solution->problem;
    double own = uta_positions(problem, j)[alternative], low = 0, high = reach;

    for (int s = 0; s < problem->stakeholder_count && low <= high; s++) {
        const double *parts = solution->models[s].parts;
        double start = uta_contribution(problem, j, parts, from);
        double slope = uta_contribution(problem, j, parts, to) - start;
        double lack = CLEARANCE - surplus_for(solution, s, alternative) +
                      uta_contribution(problem, j, parts, own) - start;

        if (slope > 0)
            low = fmax(low, lack / slope);
        else if (slope < 0)
            high = fmin(high, lack / slope);
        else if (lack > 0)
            return NAN;
    }
    if (low > high)
        return NAN;
    return from == to ? from
                      : from + fmax(low, fmin(high, (own - from) / (to - from))) * (to - from);
}

static double nearest_target(const struct uta_solution *solution, int j, int alternative)
{
    const struct uta_criterion *criterion = &solution->problem->criteria[j];
    double own = uta_positions(solution->problem, j)[alternative], best = NAN;
    int step = criterion->levels.count > 0 ? 0 : 1; /* named levels have nothing in between */

    for (int k = 0; k + step < criterion->knot_count; k++) {
        double from = fmax(criterion->low, criterion->knots[k]);
        double to = fmin(criterion->high, criterion->knots[k + step]);
        double target = from > to ? NAN
                                  : nearest_on_line(solution, j, alternative, from, to,
                                                    criterion->is_open ? INFINITY : 1);

        if (isnan(best) || fabs(target - own) < fabs(best - own))
            best = target;
    }
    return best;
}

void uta_find_targets(struct uta_solution *solution)
{
    const struct uta_problem *problem = solution->problem;
    size_t count = (size_t)problem->alternative_count;

    solution->targets =
        duplicate(problem->positions, count * (size_t)problem->criterion_count, sizeof(double));
    for (int a = 0; a < problem->alternative_count; a++)
        for (int j = 0; j < problem->criterion_count && uta_surplus(solution, a) <= UTA_TIE; j++)
            solution->targets[(size_t)j * count + (size_t)a] = nearest_target(solution, j, a);
}
