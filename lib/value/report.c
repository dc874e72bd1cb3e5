/* uta's result tables. */
#include "core/memory.h"
#include "core/sort.h"
#include "value/model.h"

/* A value in the user's unit. */
static void put_value(struct sheet *sheet, const struct uta_problem *problem, double value)
{
    sheet_number(sheet, without_dust(value, 1) * problem->unit);
}

/* Rounding must not put a figure outside its own range. */
static void put_range(struct sheet *sheet, struct uta_range range, double figure, double unit)
{
    sheet_number(sheet, without_dust(range.low > figure - UTA_TIE ? figure : range.low, 1) * unit);
    sheet_number(sheet,
                 without_dust(range.high < figure + UTA_TIE ? figure : range.high, 1) * unit);
}

static const char *class_of(const struct uta_stakeholder *who, const struct uta_model *model, int a)
{
    int limits = uta_limit_count(who), k = 0;

    while (k < limits && model->values[a] < model->limits[k] - UTA_TIE)
        k++;
    return limits > 0 ? who->classes.at[k] : NULL;
}

static void fill_values(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;
    bool has_classes = problem->options->class_columns != NULL;

    if (has_classes)
        sheet_add_columns(sheet, "class");
    sheet_carry_columns(sheet, problem->table, problem->used);
    for (int s = 0; s < problem->stakeholder_count; s++)
        for (int a = 0; a < problem->alternative_count; a++) {
            const struct uta_model *model = &solution->models[s];

            sheet_text(sheet, problem->stakeholders[s].name);
            sheet_text(sheet, problem->names.at[a]);
            put_value(sheet, problem, model->values[a]);
            sheet_integer(sheet, model->ranks[a]);
            put_range(sheet, model->value_ranges[a], model->values[a], problem->unit);
            if (has_classes)
                sheet_text(sheet, class_of(&problem->stakeholders[s], model, a));
            sheet_carried_cells(sheet, a);
        }
}

static int harshest_stakeholder(const struct uta_solution *solution, int a)
{
    int harshest = 0;

    for (int s = 1; s < solution->problem->stakeholder_count; s++)
        if (solution->models[s].values[a] < solution->models[harshest].values[a] - UTA_TIE)
            harshest = s;
    return harshest;
}

static const char *verdict_on(const struct uta_solution *solution, int a)
{
    const struct uta_problem *problem = solution->problem;

    if (uta_surplus(solution, a) > UTA_TIE)
        return "consensus";
    for (int s = 0; s < problem->stakeholder_count; s++)
        if (solution->models[s].values[a] >
            solution->models[s].values[problem->alternative_count] + UTA_TIE)
            return "contested";
    return "rejected";
}

static void fill_consensus(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;
    size_t count = (size_t)problem->alternative_count;
    int *order = duplicate(problem->by_name, count, sizeof *order);
    double *worst = allocate(count, sizeof *worst);

    for (int a = 0; a < problem->alternative_count; a++)
        worst[a] = round(solution->models[harshest_stakeholder(solution, a)].values[a] / UTA_TIE);
    sort_indices(order, count, by_falling_key, worst);
    sheet_carry_columns(sheet, problem->table, problem->used);
    for (size_t i = 0; i < count; i++) {
        int a = order[i], s = harshest_stakeholder(solution, a);

        sheet_text(sheet, problem->names.at[a]);
        put_value(sheet, problem, solution->models[s].values[a]);
        sheet_text(sheet, problem->stakeholders[s].name);
        sheet_text(sheet, verdict_on(solution, a));
        put_value(sheet, problem, uta_surplus(solution, a));
        sheet_carried_cells(sheet, a);
    }
    free(order);
    free(worst);
}

/* What --weights needs, beyond the weight, to draw an inferred function again. */
static void put_shape(struct sheet *sheet, const struct uta_criterion *criterion,
                      const double *parts)
{
    double weight = uta_weight(criterion, parts), sum = 0;
    struct buffer shape = {0};
    char level[NUMBER_TEXT_SIZE], share[NUMBER_TEXT_SIZE];

    for (int k = 0; !criterion->given && criterion->count > 0 && k <= criterion->count; k++) {
        sum += k > 0 ? parts[criterion->first + k - 1] : 0;
        number_write(criterion->direction * criterion->knots[k], NUMBER_SHORTEST, level);
        number_write(weight > 0 ? sum / weight : (double)k / criterion->count, 12, share);
        buffer_printf(&shape, "%s%s:%s", k > 0 ? ";" : "", level, share);
    }
    sheet_text(sheet, buffer_text(&shape));
    buffer_free(&shape);
}

static void fill_weights(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;

    if (problem->method != UTA_WEIGHTS)
        sheet_add_columns(sheet, "shape");
    for (int s = 0; s < problem->stakeholder_count; s++)
        for (int j = 0; j < problem->criterion_count; j++) {
            const struct uta_model *model = &solution->models[s];
            double weight = uta_weight(&problem->criteria[j], model->parts);

            sheet_text(sheet, problem->stakeholders[s].name);
            sheet_text(sheet, problem->criteria[j].name);
            sheet_number(sheet, weight);
            put_range(sheet, model->weight_ranges[j], weight, 1);
            if (problem->method != UTA_WEIGHTS)
                put_shape(sheet, &problem->criteria[j], model->parts);
        }
}

static void fill_functions(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;

    for (int s = 0; s < problem->stakeholder_count; s++)
        for (int j = 0; j < problem->criterion_count; j++)
            for (int k = 0; k < problem->criteria[j].knot_count; k++) {
                const struct uta_criterion *criterion = &problem->criteria[j];

                sheet_text(sheet, problem->stakeholders[s].name);
                sheet_text(sheet, criterion->name);
                if (criterion->levels.count > 0)
                    sheet_text(sheet, criterion->levels.at[k]);
                else
                    sheet_number(sheet, criterion->direction * criterion->knots[k]);
                sheet_number(sheet, uta_shown_value(problem, j, solution->models[s].parts,
                                                    criterion->knots[k]));
            }
}

static void put_impact(struct sheet *sheet, const struct uta_problem *problem, int a, int j)
{
    const struct uta_criterion *criterion = &problem->criteria[j];

    if (criterion->levels.count > 0)
        sheet_text(sheet, table_text(problem->table, a, criterion->column));
    else
        sheet_number(sheet, criterion->direction * uta_positions(problem, j)[a]);
}

static void fill_profile(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;
    bool is_shared = problem->method == UTA_WEIGHTS;

    if (!is_shared)
        sheet_add_columns(sheet, "stakeholder");
    for (int s = 0; s < (is_shared ? 1 : problem->stakeholder_count); s++)
        for (int a = 0; a < problem->alternative_count; a++)
            for (int j = 0; j < problem->criterion_count; j++) {
                sheet_text(sheet, problem->names.at[a]);
                sheet_text(sheet, problem->criteria[j].name);
                put_impact(sheet, problem, a, j);
                sheet_number(sheet, uta_shown_value(problem, j, solution->models[s].parts,
                                                    uta_positions(problem, j)[a]));
                if (!is_shared)
                    sheet_text(sheet, problem->stakeholders[s].name);
            }
}

static void fill_relations(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;
    size_t count = (size_t)problem->alternative_count;

    for (int s = 0; s < problem->stakeholder_count; s++)
        for (size_t pair = 0; pair < count * count; pair++) {
            const bool *necessary = solution->models[s].necessary;
            size_t a = pair / count, b = pair % count;

            if (a == b || (!necessary[pair] && necessary[b * count + a]))
                continue;
            sheet_text(sheet, problem->stakeholders[s].name);
            sheet_text(sheet, problem->names.at[a]);
            sheet_text(sheet, problem->names.at[b]);
            sheet_text(sheet, necessary[pair] ? "necessary" : "possible");
        }
}

static void fill_acceptability(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;
    size_t count = (size_t)problem->alternative_count;

    for (int s = 0; s < problem->stakeholder_count; s++)
        for (size_t cell = 0; cell < count * count; cell++) {
            int times = solution->models[s].rank_counts[cell];

            if (times == 0)
                continue;
            sheet_text(sheet, problem->stakeholders[s].name);
            sheet_text(sheet, problem->names.at[cell / count]);
            sheet_integer(sheet, (int64_t)(cell % count) + 1);
            sheet_number(sheet, (double)times / (double)problem->options->samples);
        }
}

static const char *level_at(const struct uta_criterion *criterion, double position)
{
    for (int k = 0; k < criterion->levels.count; k++)
        if (criterion->knots[k] == position)
            return criterion->levels.at[k];
    return NULL;
}

static void fill_improve(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;

    for (int a = 0; a < problem->alternative_count; a++)
        for (int j = 0; j < problem->criterion_count; j++) {
            const struct uta_criterion *criterion = &problem->criteria[j];
            double own = uta_positions(problem, j)[a];
            double target =
                solution->targets[(size_t)j * (size_t)problem->alternative_count + (size_t)a];

            sheet_text(sheet, problem->names.at[a]);
            sheet_text(sheet, criterion->name);
            sheet_number(sheet, criterion->direction * (target - own));
            put_impact(sheet, problem, a, j);
            if (target == own)
                put_impact(sheet, problem, a, j);
            else if (criterion->levels.count > 0)
                sheet_text(sheet, level_at(criterion, target));
            else
                sheet_number(sheet, criterion->direction * target);
        }
}

/* An alternative, or the class above or below a limit. */
static const char *node_name(const struct uta_problem *problem, const struct uta_stakeholder *who,
                             int node, int below)
{
    int count = problem->alternative_count;

    return node < 0       ? NULL
           : node < count ? problem->names.at[node]
                          : who->classes.at[node - count + below];
}

static void fill_conflicts(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;

    for (int s = 0; s < problem->stakeholder_count; s++)
        for (int i = 0; i < solution->models[s].conflict_count; i++) {
            const struct uta_stakeholder *who = &problem->stakeholders[s];
            const struct uta_conflict *conflict = &solution->models[s].conflicts[i];
            const struct uta_statement *statement = &who->statements[conflict->statement];
            struct buffer text = {0};

            uta_describe(problem, who, statement, &text);
            sheet_text(sheet, who->name);
            sheet_text(sheet, node_name(problem, who, statement->a, 1));
            sheet_text(sheet, node_name(problem, who, statement->b, 0));
            sheet_text(sheet, text.data);
            sheet_text(sheet, conflict->reason);
            buffer_free(&text);
        }
}

static void fill_summary(const void *result, struct sheet *sheet)
{
    const struct uta_solution *solution = result;
    const struct uta_problem *problem = solution->problem;

    for (int s = 0; s < problem->stakeholder_count; s++) {
        const struct uta_model *model = &solution->models[s];
        bool is_given = problem->stakeholders[s].given != NULL;

        sheet_text(sheet, problem->stakeholders[s].name);
        sheet_text(sheet, is_given ? "given" : model->is_exact ? "optimal" : "approximate");
        put_value(sheet, problem, model->margin);
        put_value(sheet, problem, is_given ? NAN : model->error);
        sheet_number(sheet, model->kendall_tau);
        put_value(sheet, problem, model->delta);
        put_value(sheet, problem, model->values[problem->alternative_count]);
    }
}

const struct result_table uta_tables[] = {
    {"values", "stakeholder alternative value rank low high", fill_values},
    {"consensus", "alternative worst worst_for verdict surplus", fill_consensus},
    {"weights", "stakeholder criterion weight low high", fill_weights},
    {"functions", "stakeholder criterion level value", fill_functions},
    {"profile", "alternative criterion impact value", fill_profile},
    {"relations", "stakeholder a b relation", fill_relations, RESULT_ON_REQUEST},
    {"acceptability", "stakeholder alternative rank share", fill_acceptability, RESULT_ON_REQUEST},
    {"improve", "alternative criterion needed impact target", fill_improve},
    {"conflicts", "stakeholder a b statement reason", fill_conflicts, RESULT_ON_REQUEST},
    {"summary", "stakeholder status margin error kendall_tau delta neutral", fill_summary},
    {0},
};
