/* Value functions, and alternatives as points in the space of a model's parts. */
#include "core/memory.h"
#include "core/sort.h"
#include "value/model.h"

/* One interpolation rounds far less than the long sums that without_dust allows for. */
#define DUST_DIVISOR 1000

/* Beyond its ends the function goes straight on. */
static double given_value(const struct uta_criterion *criterion, double position)
{
    const double *knots = criterion->knots, *given = criterion->given;
    int k = 0;

    if (criterion->levels.count > 0)
        return position;
    if (criterion->knot_count == 1)
        return given[0];
    while (k + 2 < criterion->knot_count && position >= knots[k + 1])
        k++;
    double share = (position - knots[k]) / (knots[k + 1] - knots[k]);
    return without_dust((1 - share) * given[k] + share * given[k + 1],
                        (fabs(given[k]) + fabs(given[k + 1])) / DUST_DIVISOR);
}

/* Before division by the unit. */
static double feature(const struct uta_problem *problem, const struct uta_criterion *criterion,
                      int part, double position)
{
    const double *knots = criterion->knots;

    if (isnan(position))
        return 0;
    if (!criterion->given)
        return fmax(0, fmin(1, (position - knots[part]) / (knots[part + 1] - knots[part])));
    double value = given_value(criterion, position), least = INFINITY, most = -INFINITY;
    if (problem->method == UTA_WEIGHTS)
        return value;
    for (int k = 0; k < criterion->knot_count; k++) {
        least = fmin(least, criterion->given[k]);
        most = fmax(most, criterion->given[k]);
    }
    return most > least ? (value - least) / (most - least) : 0;
}

void uta_make_features(struct uta_problem *problem)
{
    size_t parts = (size_t)problem->part_count;
    size_t size = ((size_t)problem->alternative_count + 1) * parts;
    double *features = problem->features = allocate(size, sizeof(double)), largest = 0;

    for (int j = 0; j < problem->criterion_count; j++) {
        const struct uta_criterion *criterion = &problem->criteria[j];

        for (int a = 0; a <= problem->alternative_count; a++)
            for (int k = 0; k < criterion->count; k++)
                features[(size_t)a * parts + (size_t)(criterion->first + k)] =
                    feature(problem, criterion, k,
                            a < problem->alternative_count ? uta_positions(problem, j)[a]
                                                           : criterion->neutral);
    }
    for (size_t i = 0; i < size; i++)
        largest = fmax(largest, fabs(features[i]));
    problem->unit = problem->method == UTA_WEIGHTS && largest > 0 ? largest : 1;
    for (size_t i = 0; i < size; i++)
        features[i] /= problem->unit;
}

double uta_contribution(const struct uta_problem *problem, int criterion, const double *parts,
                        double position)
{
    const struct uta_criterion *about = &problem->criteria[criterion];
    double sum = 0;

    for (int k = 0; k < about->count; k++)
        sum += parts[about->first + k] * feature(problem, about, k, position);
    return sum / problem->unit;
}

double uta_shown_value(const struct uta_problem *problem, int criterion, const double *parts,
                       double position)
{
    if (problem->method == UTA_WEIGHTS)
        return feature(problem, &problem->criteria[criterion], 0, position);
    return without_dust(uta_contribution(problem, criterion, parts, position), 1);
}

double uta_weight(const struct uta_criterion *criterion, const double *parts)
{
    double sum = 0;

    for (int k = 0; k < criterion->count; k++)
        sum += parts[criterion->first + k];
    return sum;
}

double uta_value(const struct uta_problem *problem, const double *parts, int alternative)
{
    const double *features = uta_features(problem, alternative);
    double sum = 0;

    for (int k = 0; k < problem->part_count; k++)
        sum += parts[k] * features[k];
    return sum;
}

void uta_rank_values(const double *values, int count, int *ranks)
{
    int *order = sorted_indices((size_t)count, by_falling_key, values);

    for (int i = 0, leader = 0; i < count; i++) {
        if (values[order[leader]] - values[order[i]] > UTA_TIE)
            leader = i;
        ranks[order[i]] = leader + 1;
    }
    free(order);
}
