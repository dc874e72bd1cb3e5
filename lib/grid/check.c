/* Carries out a plan's actions, state by state, and adds up each future. */
#include "grid/check.h"

#include "core/memory.h"

/* The assets as the actions so far have left them. */
struct assets {
    const struct grid_problem *problem;
    struct grid_line_result *lines;
    bool *sources;
};

static bool refuse(const struct grid_problem *problem, const struct grid_action *action,
                   const char *reason, struct error *error)
{
    const struct table *table = problem->options->evaluate;
    const char *kind = action->on_source ? "source" : "line";
    const char *name =
        (action->on_source ? problem->source_names : problem->line_names).at[action->asset];
    const char *path = problem->states[action->state].path;

    if (action->row < 0)
        return fail_check(error, "in state %s, %s %.60s %s", path, kind, name, reason);
    return table_fail(table, action->row, table_find(table, "asset"), error,
                      "in state %s, %s %.60s %s", path, kind, name, reason);
}

static const char *set_switch(const struct assets *assets, const struct grid_action *action)
{
    struct grid_line_result *line = &assets->lines[action->asset];
    bool closed = action->kind == GRID_CLOSE;

    if (!line->exists)
        return "is not built";
    if (closed != line->closed && !assets->problem->lines[action->asset].switchable)
        return "is not switchable";
    line->closed = closed;
    return NULL;
}

static const char *do_work(const struct assets *assets, const struct grid_action *action)
{
    if (action->on_source) {
        if (assets->sources[action->asset])
            return "is in service already";
        assets->sources[action->asset] = true;
        return NULL;
    }
    struct grid_line_result *line = &assets->lines[action->asset];
    if (line->is_new)
        return "is built or replaced twice";
    if (line->exists != (action->kind == GRID_REPLACE))
        return line->exists ? "exists already; it can be replaced"
                            : "is not built, so it cannot be replaced";
    if (isnan(assets->problem->lines[action->asset].length))
        return "has no length_km to cost it by";
    if (isnan(assets->problem->types[action->type].cost))
        return "is given a type that has no cost_km";
    *line = (struct grid_line_result){.exists = true,
                                      .closed = line->closed || !line->exists,
                                      .is_new = true,
                                      .type = action->type};
    return NULL;
}

static const char *broken_rule(const struct assets *assets, int built)
{
    const struct grid_source *sources = assets->problem->sources;

    if (sources[built].needs >= 0 && !assets->sources[sources[built].needs])
        return "lacks the source that it requires";
    for (int other = 0; sources[built].choice >= 0 && other < assets->problem->source_count;
         other++)
        if (other != built && assets->sources[other] &&
            sources[other].choice == sources[built].choice)
            return "is excluded by another of the same choice";
    return NULL;
}

/* A state starts from its parent's assets, and sees no work but that decided there. */
static bool carry_out(const struct assets *assets, const struct grid_plan *plan, int state,
                      double *investment, struct error *error)
{
    const struct grid_problem *problem = assets->problem;
    int parent = problem->states[state].parent;

    for (const struct grid_action *action = plan->actions; action < plan->actions + plan->count;
         action++) {
        if (action->state != (grid_is_switching(action) ? state : parent))
            continue;
        const char *reason =
            grid_is_switching(action) ? set_switch(assets, action) : do_work(assets, action);
        if (reason)
            return refuse(problem, action, reason, error);
        *investment += grid_action_cost(problem, action);
    }
    for (const struct grid_action *action = plan->actions; action < plan->actions + plan->count;
         action++)
        if (action->state == parent && action->on_source && broken_rule(assets, action->asset))
            return refuse(problem, action, broken_rule(assets, action->asset), error);
    return true;
}

static struct assets inherit(const struct grid_problem *problem, int state,
                             struct grid_outcome *outcome)
{
    size_t lines = (size_t)problem->line_count, sources = (size_t)problem->source_count;
    struct assets assets = {problem, outcome->lines + (size_t)state * lines,
                            outcome->sources + (size_t)state * sources};
    size_t parent = state == 0 ? 0 : (size_t)problem->states[state].parent;

    for (size_t i = 0; i < lines; i++) {
        const struct grid_line_result *before = &outcome->lines[parent * lines + i];

        assets.lines[i] = state == 0 ? (struct grid_line_result){.exists = problem->lines[i].exists,
                                                                 .closed = problem->lines[i].closed,
                                                                 .type = -1}
                                     : (struct grid_line_result){.exists = before->exists,
                                                                 .closed = before->closed,
                                                                 .type = before->type};
    }
    for (size_t i = 0; i < sources; i++)
        assets.sources[i] =
            state == 0 ? problem->sources[i].cost == 0 : outcome->sources[parent * sources + i];
    return assets;
}

static void add_up(const struct grid_problem *problem, int last, double (*measures)[GRID_MEASURES],
                   double *values)
{
    double rate = problem->discount;

    for (int at = last; at > 0; at = problem->states[at].parent) {
        const struct grid_state *state = &problem->states[at];
        double present = pow(1 + rate, -state->start);
        /* The worth, when the state begins, of 1 paid at the end of each of its years. */
        double annuity = rate > 0 ? (1 - pow(1 + rate, -state->years)) / rate : state->years;
        double yearly = measures[at][GRID_LOSSES] * problem->loss_price +
                        measures[at][GRID_ENS] * problem->options->ens_price;

        values[GRID_INVESTMENT] += present * measures[at][GRID_INVESTMENT];
        values[GRID_COST] += present * (measures[at][GRID_INVESTMENT] + annuity * yearly);
        for (int criterion = GRID_LOSSES; criterion < GRID_MEASURES; criterion++)
            values[criterion] += measures[at][criterion] / problem->states[last].depth;
    }
    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++)
        values[GRID_OBJECTIVE] += problem->weights[criterion] * values[criterion];
}

bool grid_check(const struct grid_problem *problem, const struct grid_plan *plan,
                struct grid_outcome *outcome, struct error *error)
{
    size_t states = (size_t)problem->state_count;
    double(*measures)[GRID_MEASURES] = allocate(states, sizeof *measures);
    bool ok = true;

    outcome->lines = allocate(states * (size_t)problem->line_count, sizeof *outcome->lines);
    outcome->nodes = allocate(states * (size_t)problem->node_count, sizeof *outcome->nodes);
    outcome->sources = allocate(states * (size_t)problem->source_count, sizeof *outcome->sources);
    outcome->values = allocate((size_t)problem->future_count, sizeof *outcome->values);
    for (int state = 0; ok && state < problem->state_count; state++) {
        struct assets assets = inherit(problem, state, outcome);

        ok =
            state == 0 || carry_out(&assets, plan, state, &measures[state][GRID_INVESTMENT], error);
    }
    for (int state = 1; ok && state < problem->state_count; state++)
        ok = grid_check_state(problem, state, outcome, measures[state], error);
    for (int future = 0; ok && future < problem->future_count; future++)
        add_up(problem, problem->futures[future], measures, outcome->values[future]);
    free(measures);
    return ok;
}

void grid_outcome_free(struct grid_outcome *outcome)
{
    free(outcome->lines);
    free(outcome->nodes);
    free(outcome->sources);
    free(outcome->values);
    *outcome = (struct grid_outcome){0};
}
