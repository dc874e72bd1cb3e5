/* Problems and results as wholes. */
#include "core/memory.h"
#include "grid/grid.h"

const char *const grid_criterion_names[GRID_CRITERIA] = {"investment", "losses", "quality",
                                                         "ens",        "cost",   "objective"};
const char *const grid_action_names[] = {"build", "replace", "expand", "open", "close", NULL};

struct grid_problem grid_path_problem(const struct grid_problem *problem, int future)
{
    struct grid_problem path = *problem;
    int last = problem->futures[future];

    path.state_count = problem->states[last].depth + 1;
    path.states = allocate((size_t)path.state_count, sizeof *path.states);
    for (int state = last; state >= 0; state = problem->states[state].parent) {
        struct grid_state *copy = &path.states[problem->states[state].depth];

        *copy = problem->states[state];
        copy->parent = copy->depth - 1;
        copy->end = path.state_count;
        copy->probability = 1;
    }
    path.future_count = 1;
    path.futures = allocate(1, sizeof *path.futures);
    path.futures[0] = path.state_count - 1;
    return path;
}

void grid_path_problem_free(struct grid_problem *path)
{
    free(path->states);
    free(path->futures);
}

struct grid_load grid_total_load(const struct grid_problem *problem, int state)
{
    struct grid_load total = {.row = -1};

    for (int node = 0; node < problem->node_count; node++) {
        total.p += problem->states[state].loads[node].p;
        total.q += problem->states[state].loads[node].q;
    }
    return total;
}

void grid_problem_free(struct grid_problem *problem)
{
    names_free(&problem->node_names);
    names_free(&problem->line_names);
    names_free(&problem->type_names);
    names_free(&problem->source_names);
    names_free(&problem->paths);
    free(problem->nodes);
    free(problem->lines);
    free(problem->types);
    free(problem->sources);
    free(problem->loads);
    grid_path_problem_free(problem);
}

struct grid_result grid_result_start(const struct grid_problem *problem, enum grid_depth depth)
{
    struct grid_result result = {.problem = problem, .depth = depth};

    result.ideals = allocate((size_t)problem->future_count, sizeof *result.ideals);
    for (int future = 0; future < problem->future_count; future++)
        for (int criterion = 0; criterion < GRID_CRITERIA; criterion++)
            result.ideals[future][criterion] = NAN;
    return result;
}

void grid_result_free(struct grid_result *result)
{
    for (int i = 0; i < result->alternative_count; i++)
        free(result->alternatives[i].plan.actions);
    free(result->alternatives);
    free(result->ideals);
    free(result->plan.actions);
    grid_outcome_free(&result->outcome);
}
