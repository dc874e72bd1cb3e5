/* The constraints and the criteria of one state. */
#include "core/sets.h"
#include "grid/check.h"

#define LEVEL_SLACK 1e-7 /* of the source's voltage or pressure */

#define fail_in(replay, error, format, ...) \
    fail(error, STATUS_NO_ANSWER, "in state %s, " format, (replay)->state->path, __VA_ARGS__)

struct grid_conductor grid_replay_conductor(const struct grid_replay *replay, int line)
{
    const struct grid_line *given = &replay->problem->lines[line];

    if (replay->lines[line].type < 0)
        return given->today;
    struct grid_conductor conductor = replay->problem->types[replay->lines[line].type];
    conductor.r *= given->length;
    conductor.x *= given->length;
    conductor.outage *= given->length;
    return conductor;
}

static bool check_no_loop(const struct grid_replay *replay, struct error *error)
{
    const struct grid_problem *problem = replay->problem;
    int *trees = sets_of_one(problem->node_count), line = 0;

    while (line < problem->line_count &&
           (!replay->lines[line].closed ||
            sets_join(trees, problem->lines[line].from, problem->lines[line].to)))
        line++;
    free(trees);
    return line == problem->line_count ||
           fail_in(replay, error, "the network is not radial: line %.60s closes a loop",
                   problem->line_names.at[line]);
}

/* Breadth first from the sources. Each line has two ends, 2 * line and 2 * line + 1. */
static bool spread(struct grid_replay *replay, const int *first_end, const int *next_end,
                   struct error *error)
{
    const struct grid_problem *problem = replay->problem;

    for (int i = 0; i < replay->count; i++) {
        int node = replay->order[i], source = replay->nodes[node].source;

        for (int end = first_end[node]; end >= 0; end = next_end[end]) {
            int line = end / 2, far = end % 2 ? problem->lines[line].from : problem->lines[line].to;

            if (line == replay->feed[node])
                continue;
            if (replay->nodes[far].source >= 0)
                return fail_in(
                    replay, error,
                    "the network is not radial: line %.60s joins the sources %.60s and %.60s",
                    problem->line_names.at[line], problem->source_names.at[source],
                    problem->source_names.at[replay->nodes[far].source]);
            replay->nodes[far].source = source;
            replay->feed[far] = line;
            replay->order[replay->count++] = far;
        }
    }
    return true;
}

static bool trace_supply(struct grid_replay *replay, const bool *in_service, struct error *error)
{
    const struct grid_problem *problem = replay->problem;
    int *first_end = allocate((size_t)problem->node_count, sizeof *first_end);
    int *next_end = allocate(2 * (size_t)problem->line_count, sizeof *next_end);

    for (int node = 0; node < problem->node_count; node++) {
        replay->nodes[node] = (struct grid_node_result){-1, NAN, NAN};
        first_end[node] = replay->feed[node] = -1;
    }
    for (int end = 0; end < 2 * problem->line_count; end++) {
        int node = end % 2 ? problem->lines[end / 2].to : problem->lines[end / 2].from;

        if (replay->lines[end / 2].closed) {
            next_end[end] = first_end[node];
            first_end[node] = end;
        }
    }
    /* A node goes by the name of a source that stands there today, if one does. */
    for (int i = 0; i < 2 * problem->source_count; i++) {
        int source = i % problem->source_count, node = problem->sources[source].node;

        if (in_service[source] && replay->nodes[node].source < 0 &&
            (i > source || problem->sources[source].cost == 0)) {
            replay->nodes[node].source = source;
            replay->order[replay->count++] = node;
        }
    }
    bool ok = spread(replay, first_end, next_end, error);
    free(first_end);
    free(next_end);
    for (int node = 0; ok && node < problem->node_count; node++)
        if (replay->nodes[node].source < 0 &&
            (replay->state->loads[node].p != 0 || replay->state->loads[node].q != 0))
            return fail_in(replay, error, "node %.60s has demand but is not fed",
                           problem->node_names.at[node]);
    return ok;
}

static bool check_sources(const struct grid_replay *replay, const bool *in_service,
                          struct error *error)
{
    const struct grid_problem *problem = replay->problem;
    double *capacity = allocate((size_t)problem->node_count, sizeof *capacity);
    bool ok = true;

    for (int source = 0; source < problem->source_count; source++)
        if (in_service[source])
            capacity[problem->sources[source].node] += problem->sources[source].capacity;
    for (int i = 0; ok && i < replay->count && replay->feed[replay->order[i]] < 0; i++) {
        int node = replay->order[i];

        if (replay->supplied[node] > capacity[node] * (1 + GRID_CAPACITY_SLACK))
            ok = fail_in(replay, error, "source %.60s carries %.6g %s, above its capacity of %.6g",
                         problem->source_names.at[replay->nodes[node].source],
                         replay->supplied[node], problem->is_gas ? "m3/h" : "kVA", capacity[node]);
    }
    free(capacity);
    return ok;
}

static bool check_limits(const struct grid_replay *replay, struct error *error)
{
    const struct grid_problem *problem = replay->problem;
    const char *level = problem->is_gas ? "pressure" : "voltage";
    int worst = -1, lowest = replay->order[0], highest = lowest;

    for (int line = 0; line < problem->line_count; line++)
        if (replay->lines[line].loading >
            (worst < 0 ? 1 + GRID_CAPACITY_SLACK : replay->lines[worst].loading))
            worst = line;
    if (worst >= 0)
        return fail_in(replay, error, "line %.60s carries %.6g A, above its max_a of %.6g",
                       problem->line_names.at[worst], replay->lines[worst].current,
                       grid_replay_conductor(replay, worst).max_a);
    for (int i = 0; i < replay->count; i++) {
        int node = replay->order[i];

        lowest = replay->nodes[node].drop > replay->nodes[lowest].drop ? node : lowest;
        highest = replay->nodes[node].drop < replay->nodes[highest].drop ? node : highest;
    }
    if (replay->nodes[lowest].drop > problem->max_drop + LEVEL_SLACK)
        return fail_in(replay, error, "the %s at node %.60s drops by %.4g%%, beyond --max-drop",
                       level, problem->node_names.at[lowest], 100 * replay->nodes[lowest].drop);
    if (-replay->nodes[highest].drop > problem->max_rise + LEVEL_SLACK)
        return fail_in(replay, error, "the %s at node %.60s rises by %.4g%%, beyond --max-rise",
                       level, problem->node_names.at[highest], -100 * replay->nodes[highest].drop);
    return true;
}

/* A node is cut off whenever a line between it and its source is under repair. */
static void measure(const struct grid_replay *replay, double measures[GRID_MEASURES])
{
    double *hours = allocate((size_t)replay->problem->node_count, sizeof *hours), total = 0;

    for (int i = 0; i < replay->count; i++) {
        int node = replay->order[i], line = replay->feed[node];
        double demand = fmax(0, replay->state->loads[node].p);

        total += demand;
        if (line < 0)
            continue;
        hours[node] =
            hours[grid_replay_upstream(replay, node)] + grid_replay_conductor(replay, line).outage;
        measures[GRID_LOSSES] += replay->lines[line].loss;
        measures[GRID_QUALITY] += demand * fabs(replay->nodes[node].drop);
        measures[GRID_ENS] += demand * hours[node] / 1000;
    }
    measures[GRID_QUALITY] /= total > 0 ? total : 1;
    free(hours);
}

bool grid_check_state(const struct grid_problem *problem, int state, struct grid_outcome *outcome,
                      double measures[GRID_MEASURES], struct error *error)
{
    size_t nodes = (size_t)problem->node_count;
    const bool *in_service = outcome->sources + (size_t)state * (size_t)problem->source_count;
    struct grid_replay replay = {
        .problem = problem,
        .state = &problem->states[state],
        .lines = outcome->lines + (size_t)state * (size_t)problem->line_count,
        .nodes = outcome->nodes + (size_t)state * nodes,
        .order = allocate(nodes, sizeof *replay.order),
        .feed = allocate(nodes, sizeof *replay.feed),
        .supplied = allocate(nodes, sizeof *replay.supplied),
    };
    bool ok = check_no_loop(&replay, error) && trace_supply(&replay, in_service, error) &&
              (problem->is_gas ? grid_replay_gas : grid_replay_power)(&replay, error) &&
              check_sources(&replay, in_service, error) && check_limits(&replay, error);

    if (ok)
        measure(&replay, measures);
    free(replay.order);
    free(replay.feed);
    free(replay.supplied);
    return ok;
}
