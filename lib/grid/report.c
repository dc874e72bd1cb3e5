/* The result tables. */
#include "core/sort.h"
#include "grid/grid.h"

#include <stdlib.h>

#define ALL_ROLES UINT64_MAX

static const char *future_name(const struct grid_problem *problem, int future)
{
    return problem->states[problem->futures[future]].path;
}

static void put_action(const struct grid_problem *problem, const struct grid_action *action,
                       struct sheet *sheet)
{
    const struct grid_state *state = &problem->states[action->state];

    sheet_integer(sheet, state->depth + !grid_is_switching(action));
    sheet_text(sheet, state->path);
    sheet_text(sheet, grid_action_names[action->kind]);
    sheet_text(sheet,
               (action->on_source ? problem->source_names : problem->line_names).at[action->asset]);
    sheet_text(sheet, action->type < 0 ? NULL : problem->type_names.at[action->type]);
    sheet_number(sheet, grid_action_cost(problem, action));
}

static void fill_plan(const void *solved, struct sheet *sheet)
{
    const struct grid_result *result = solved;

    for (int i = 0; i < result->plan.count; i++)
        put_action(result->problem, &result->plan.actions[i], sheet);
}

static void put_line(const struct grid_problem *problem, int number,
                     const struct grid_line_result *line, struct sheet *sheet)
{
    const struct grid_line *given = &problem->lines[number];
    int type = line->type >= 0 ? line->type : given->type;
    bool is_rated = isfinite(line->type >= 0 ? problem->types[type].max_a : given->today.max_a);

    sheet_text(sheet, problem->line_names.at[number]);
    sheet_text(sheet, problem->node_names.at[given->from]);
    sheet_text(sheet, problem->node_names.at[given->to]);
    sheet_text(sheet, type < 0 ? NULL : problem->type_names.at[type]);
    sheet_integer(sheet, line->closed);
    sheet_number(sheet, line->p);
    sheet_number(sheet, is_rated ? line->loading : NAN);
    sheet_number(sheet, problem->is_gas ? NAN : line->loss);
    sheet_number(sheet, problem->is_gas ? NAN : line->q);
    sheet_number(sheet, problem->is_gas ? NAN : line->current);
    sheet_carried_cells(sheet, number);
}

static void fill_lines(const void *solved, struct sheet *sheet)
{
    const struct grid_result *result = solved;
    const struct grid_problem *problem = result->problem;
    const struct grid_line_result *line = result->outcome.lines + problem->line_count;

    sheet_carry_other_columns(sheet, problem->options->lines, ALL_ROLES);
    for (int state = 1; state < problem->state_count; state++) {
        for (int number = 0; number < problem->line_count; number++, line++) {
            if (!line->exists)
                continue;
            sheet_text(sheet, problem->states[state].path);
            put_line(problem, number, line, sheet);
        }
    }
}

static void fill_nodes(const void *solved, struct sheet *sheet)
{
    const struct grid_result *result = solved;
    const struct grid_problem *problem = result->problem;
    const struct grid_node_result *node = result->outcome.nodes + problem->node_count;

    sheet_carry_other_columns(sheet, problem->load_table, ALL_ROLES);
    for (int state = 1; state < problem->state_count; state++) {
        for (int number = 0; number < problem->node_count; number++, node++) {
            int row = problem->states[state].loads[number].row;

            sheet_text(sheet, problem->states[state].path);
            sheet_text(sheet, problem->node_names.at[number]);
            sheet_text(sheet, node->source < 0 ? NULL : problem->source_names.at[node->source]);
            sheet_number(sheet, node->level);
            sheet_number(sheet, without_dust(node->drop, 1));
            if (row >= 0)
                sheet_carried_cells(sheet, row);
            for (int i = 0; row < 0 && i < sheet->carried_count; i++)
                sheet_missing(sheet);
        }
    }
}

static double regret_of(const struct grid_result *result, int future, int criterion)
{
    double value = result->outcome.values[future][criterion];

    return without_dust(value - result->ideals[future][criterion], 10 * value);
}

static void fill_regret(const void *solved, struct sheet *sheet)
{
    static const int criteria[] = {GRID_OBJECTIVE, GRID_COST,    GRID_INVESTMENT,
                                   GRID_LOSSES,    GRID_QUALITY, GRID_ENS};
    const struct grid_result *result = solved;

    for (int future = 0; future < result->problem->future_count; future++) {
        for (int i = 0; i < GRID_CRITERIA; i++) {
            double ideal = result->ideals[future][criteria[i]],
                   regret = regret_of(result, future, criteria[i]);

            sheet_text(sheet, future_name(result->problem, future));
            sheet_text(sheet, grid_criterion_names[criteria[i]]);
            sheet_number(sheet, ideal);
            sheet_number(sheet, result->outcome.values[future][criteria[i]]);
            sheet_number(sheet, regret);
            sheet_number(sheet, regret == 0 ? 0 : ideal > 0 ? 100 * regret / ideal : NAN);
        }
    }
}

static int by_future_and_criteria(const void *context, int a, int b)
{
    const struct grid_alternative *all = context;

    for (int measure = 0; all[a].future == all[b].future && measure < GRID_MEASURES; measure++)
        if (all[a].values[measure] != all[b].values[measure])
            return all[a].values[measure] < all[b].values[measure] ? -1 : 1;
    return all[a].future - all[b].future;
}

/* A future's plans are numbered from the least investment up. */
static void put_alternatives(const struct grid_result *result, bool with_actions,
                             struct sheet *sheet)
{
    int *order = sorted_indices((size_t)result->alternative_count, by_future_and_criteria,
                                result->alternatives);

    for (int i = 0, number = 0; i < result->alternative_count; i++) {
        const struct grid_alternative *alternative = &result->alternatives[order[i]];
        struct grid_problem path = grid_path_problem(result->problem, alternative->future);

        number = i > 0 && result->alternatives[order[i - 1]].future == alternative->future
                     ? number + 1
                     : 1;
        for (int row = 0; row < (with_actions ? alternative->plan.count : 1); row++) {
            sheet_text(sheet, future_name(&path, 0));
            sheet_integer(sheet, number);
            if (with_actions)
                put_action(&path, &alternative->plan.actions[row], sheet);
            for (int measure = 0; !with_actions && measure < GRID_MEASURES; measure++)
                sheet_number(sheet, alternative->values[measure]);
        }
        grid_path_problem_free(&path);
    }
    free(order);
}

static void fill_pareto(const void *result, struct sheet *sheet)
{
    put_alternatives(result, false, sheet);
}

static void fill_alternatives(const void *result, struct sheet *sheet)
{
    put_alternatives(result, true, sheet);
}

static void fill_summary(const void *solved, struct sheet *sheet)
{
    const struct grid_result *result = solved;
    const struct grid_problem *problem = result->problem;
    double worst[GRID_CRITERIA] = {NAN, NAN, NAN, NAN, NAN, NAN}, regret = NAN,
           expected = result->is_feasible ? 0 : NAN;

    for (int future = 0; result->is_feasible && future < problem->future_count; future++) {
        for (int criterion = 0; criterion < GRID_CRITERIA; criterion++)
            worst[criterion] = fmax(worst[criterion], result->outcome.values[future][criterion]);
        regret = fmax(regret, regret_of(result, future, GRID_OBJECTIVE));
        expected += problem->states[problem->futures[future]].probability *
                    result->outcome.values[future][GRID_OBJECTIVE];
    }
    sheet_text(sheet, result->is_feasible ? "feasible" : "infeasible");
    sheet_number(sheet, worst[GRID_OBJECTIVE]);
    sheet_number(sheet, regret);
    sheet_number(sheet, worst[GRID_COST]);
    for (int measure = 0; measure < GRID_MEASURES; measure++)
        sheet_number(sheet, worst[measure]);
    sheet_integer(sheet, result->generations);
    sheet_number(sheet, expected);
}

const struct result_table grid_tables[] = {
    {"plan", "stage decided action asset type cost", fill_plan},
    {"lines", "state line from to type closed flow loading loss_kw q_kvar current_a", fill_lines},
    {"nodes", "state node source level drop", fill_nodes},
    {"regret", "future criterion ideal value regret regret_percent", fill_regret},
    {"pareto", "future plan investment losses quality ens", fill_pareto, RESULT_ON_REQUEST},
    {"alternatives", "future plan stage decided action asset type cost", fill_alternatives,
     RESULT_ON_REQUEST},
    {"summary",
     "status objective max_regret cost investment losses quality ens generations expected",
     fill_summary, RESULT_DIAGNOSTIC},
    {0},
};
