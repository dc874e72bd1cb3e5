/* Recomputes each model's claims from the impacts and its value functions, without the features. */
#include "value/uta.h"

#define TOLERANCE 1e-7

static double weight_of(const struct uta_criterion *criterion, const double *parts, int segments)
{
    double sum = 0;

    for (int k = 0; k < segments; k++)
        sum += parts[criterion->first + k];
    return sum;
}

static double worth_at_knot(const struct uta_problem *problem,
                            const struct uta_criterion *criterion, const double *parts, int knot)
{
    if (!criterion->given)
        return weight_of(criterion, parts, knot);
    double least = criterion->given[0], most = least, weight = parts[criterion->first];
    if (problem->method == UTA_WEIGHTS)
        return weight * criterion->given[knot] / problem->unit;
    for (int k = 1; k < criterion->knot_count; k++) {
        least = fmin(least, criterion->given[k]);
        most = fmax(most, criterion->given[k]);
    }
    return most > least ? weight * (criterion->given[knot] - least) / (most - least) : 0;
}

static double worth(const struct uta_problem *problem, int j, const double *parts, double position)
{
    const struct uta_criterion *criterion = &problem->criteria[j];
    int above = criterion->knot_count - 1;

    if (criterion->count == 0)
        return 0;
    while (above > 0 && criterion->knots[above - 1] >= position)
        above--;
    double top = worth_at_knot(problem, criterion, parts, above);
    if (above == 0 || criterion->knots[above] == position)
        return top;
    return top - (top - worth_at_knot(problem, criterion, parts, above - 1)) *
                     ((criterion->knots[above] - position) /
                      (criterion->knots[above] - criterion->knots[above - 1]));
}

static bool is_within(double value, double low, double high)
{
    return value >= low - TOLERANCE && value <= high + TOLERANCE;
}

static bool check_weights(const struct uta_problem *problem, const struct uta_model *model,
                          struct error *error)
{
    double sum = 0;

    for (int k = 0; k < problem->part_count; k++)
        if (!(model->parts[k] >= 0))
            return fail_check(error, "a value function falls");
    for (int j = 0; j < problem->criterion_count; j++) {
        const struct uta_criterion *criterion = &problem->criteria[j];
        double weight = weight_of(criterion, model->parts, criterion->count);
        bool is_bounded = criterion->count > 0 && !problem->options->weights;

        sum += weight;
        if ((is_bounded && !is_within(weight, criterion->min_weight, criterion->max_weight)) ||
            (model->weight_ranges &&
             !is_within(weight, model->weight_ranges[j].low, model->weight_ranges[j].high)))
            return fail_check(error, "the weight of %s is out of its range", criterion->name);
    }
    return is_within(sum, 1, 1) || fail_check(error, "the weights add up to %g", sum);
}

static bool check_values(const struct uta_problem *problem, const struct uta_model *model,
                         struct error *error)
{
    for (int a = 0; a < problem->alternative_count; a++) {
        double value = 0;

        for (int j = 0; j < problem->criterion_count; j++)
            value += worth(problem, j, model->parts, uta_positions(problem, j)[a]);
        if (!is_within(value, model->values[a], model->values[a]) ||
            (model->value_ranges &&
             !is_within(value, model->value_ranges[a].low, model->value_ranges[a].high)))
            return fail_check(error, "the value of %s is wrong", problem->names.at[a]);
    }
    return true;
}

static double value_of_node(const struct uta_problem *problem, const struct uta_model *model,
                            int node)
{
    int count = problem->alternative_count;

    return node < 0 ? 0 : node < count ? model->values[node] : model->limits[node - count];
}

/* No statement may be missed by more than the whole error. */
static bool check_statements(const struct uta_problem *problem, const struct uta_stakeholder *who,
                             const struct uta_model *model, struct error *error)
{
    double delta =
        model->is_exact && who->evidence == UTA_CLASSES ? model->delta / 2 : model->delta;

    for (int s = 0; !who->given && s < who->statement_count; s++) {
        const struct uta_statement *statement = &who->statements[s];
        double difference = value_of_node(problem, model, statement->a) -
                            value_of_node(problem, model, statement->b) - statement->score;
        double missed = statement->relation == UTA_PREFERRED  ? delta - difference
                        : statement->relation == UTA_AT_LEAST ? -difference
                                                              : fabs(difference);

        if (!(missed <= model->error + TOLERANCE))
            return fail_check(error, "the model of %s misses a statement by %g", who->name, missed);
    }
    return true;
}

static bool check_targets(const struct uta_solution *solution, const struct uta_model *model,
                          struct error *error)
{
    const struct uta_problem *problem = solution->problem;
    const double *target = solution->targets;
    int count = problem->alternative_count;

    for (int j = 0; target && j < problem->criterion_count; j++)
        for (int a = 0; a < count; a++, target++) {
            if (isnan(*target))
                continue;
            double gain = worth(problem, j, model->parts, *target) -
                          worth(problem, j, model->parts, uta_positions(problem, j)[a]);
            if (!is_within(model->values[a] + gain, model->values[count], INFINITY))
                return fail_check(error, "a change to %s does not suffice", problem->names.at[a]);
        }
    return true;
}

bool uta_check(const struct uta_solution *solution, struct error *error)
{
    const struct uta_problem *problem = solution->problem;

    for (int s = 0; s < problem->stakeholder_count; s++) {
        const struct uta_model *model = &solution->models[s];

        if (!check_weights(problem, model, error) || !check_values(problem, model, error) ||
            !check_statements(problem, &problem->stakeholders[s], model, error) ||
            !check_targets(solution, model, error))
            return false;
    }
    return true;
}
