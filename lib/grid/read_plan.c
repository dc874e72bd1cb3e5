/* A planner's own plan, for --evaluate. The check says whether its rows can be carried out. */
#include "core/memory.h"
#include "core/sort.h"
#include "grid/read.h"

#include <strings.h>

enum {
    STAGE,
    DECIDED,
    ACTION,
    ASSET,
    TYPE,
    ROLES
};

static const struct role roles[ROLES] = {
    [STAGE] = {"stage", NULL, ROLE_NUMBER},
    [DECIDED] = {"decided", NULL, 0},
    [ACTION] = {"action", NULL, ROLE_REQUIRED},
    [ASSET] = {"asset", NULL, ROLE_REQUIRED},
    [TYPE] = {"type", NULL, 0},
};

const struct table_form grid_plan_form = {roles, ROLES, .may_be_empty = true};

static bool read_kind(const struct table *table, struct grid_action *action, struct error *error)
{
    const char *text = table_text(table, action->row, table_role(table, ACTION));

    for (int kind = 0; grid_action_names[kind]; kind++) {
        action->kind = (enum grid_action_kind)kind;
        if (strcasecmp(text, grid_action_names[kind]) == 0)
            return true;
    }
    return table_fail(table, action->row, table_role(table, ACTION), error,
                      "\"%.60s\" is not build, replace, expand, open or close", text);
}

/* A line and a source may share a name; only a line is built with a type. */
static bool read_asset(const struct grid_problem *problem, struct grid_action *action,
                       struct error *error)
{
    const struct table *table = problem->options->evaluate;
    int row = action->row;
    const char *name = table_text(table, row, table_role(table, ASSET));
    bool is_line = names_find(&problem->line_names, name) >= 0,
         is_source = names_find(&problem->source_names, name) >= 0;

    action->on_source = action->kind == GRID_EXPAND ||
                        (action->kind == GRID_BUILD &&
                         (is_line == is_source ? !grid_cell_given(table, row, TYPE) : is_source));
    if (action->on_source)
        return grid_cell_name(table, row, ASSET, &problem->source_names, "source", &action->asset,
                              error);
    return grid_cell_name(table, row, ASSET, &problem->line_names, "line", &action->asset, error) &&
           (grid_is_switching(action) ||
            grid_cell_name(table, row, TYPE, &problem->type_names, "type", &action->type, error));
}

/* Leaves -1 for a state that lies off the path of --future. */
static bool read_path(const struct grid_problem *problem, struct grid_action *action,
                      struct error *error)
{
    const struct table *table = problem->options->evaluate;
    int column = table_role(table, DECIDED), path;
    struct error cause;

    if (!grid_find_path(problem, table_text(table, action->row, column), &path, &cause))
        return table_fail(table, action->row, column, error, "%s", cause.message);
    for (int state = 0; state < problem->state_count; state++)
        if (problem->states[state].path == problem->paths.at[path])
            action->state = state;
    return true;
}

static bool read_moment(const struct grid_problem *problem, struct grid_action *action,
                        struct error *error)
{
    const struct table *table = problem->options->evaluate;
    int row = action->row, column = table_role(table, DECIDED);
    bool is_work = !grid_is_switching(action); /* it takes effect a stage later */
    int64_t stage = 1;
    bool has_stage = grid_cell_given(table, row, STAGE);

    if (has_stage &&
        !table_integer(table, row, table_role(table, STAGE), 1, GRID_MAX_STATES, &stage, error))
        return false;
    if (!grid_cell_given(table, row, DECIDED)) {
        if (problem->future_count > 1 || (!has_stage && problem->state_count > 2))
            return table_fail(table, row, column, error,
                              "say in the column decided in which state this is done");
        action->state = (int)stage - is_work;
        return stage < problem->state_count ||
               table_fail(table, row, table_role(table, STAGE), error, "the last stage is %d",
                          problem->state_count - 1);
    }
    if (!read_path(problem, action, error))
        return false;
    if (action->state < 0)
        return true;
    const struct grid_state *state = &problem->states[action->state];
    if (is_work && state->end == action->state + 1)
        return table_fail(
            table, row, column, error,
            "work serves the states after that in which it is decided, and none follows %s",
            state->path);
    if (!is_work && action->state == 0)
        return table_fail(table, row, column, error,
                          "switching is listed under the state in which it applies, such as %s",
                          problem->states[1].path);
    return !has_stage || stage == state->depth + is_work ||
           table_fail(table, row, table_role(table, STAGE), error,
                      "what is listed under %s takes effect in stage %d", state->path,
                      state->depth + is_work);
}

static int by_moment(const void *context, int a, int b)
{
    const struct grid_action *actions = context;

    return 2 * (actions[a].state - actions[b].state) + grid_is_switching(&actions[b]) -
           grid_is_switching(&actions[a]);
}

bool grid_read_plan(const struct grid_problem *problem, struct grid_plan *plan, struct error *error)
{
    const struct table *table = problem->options->evaluate;
    struct grid_action *read = allocate((size_t)table->row_count, sizeof *read);
    bool ok = true;

    for (int row = 0; ok && row < table->row_count; row++) {
        read[row] = (struct grid_action){.state = -1, .type = -1, .row = row};
        ok = read_kind(table, &read[row], error) && read_asset(problem, &read[row], error) &&
             read_moment(problem, &read[row], error);
    }
    int *order = sorted_indices((size_t)table->row_count, by_moment, read);
    for (int i = 0; ok && i < table->row_count; i++)
        if (read[order[i]].state >= 0)
            PUSH(plan->actions, plan->count, plan->capacity) = read[order[i]];
    free(order);
    free(read);
    return ok;
}
