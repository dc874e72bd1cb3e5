/* Proofs that there is no plan, found before any search. With a matrix the direct way need not be
 * the quickest, so the bounds on time come from shortest paths. */
#include "core/integer.h"
#include "core/memory.h"
#include "vrp/methods.h"

/* Only what misses a limit by more than this share of it is called impossible. */
#define DOUBT 1e-9

/* Rounded legs can add up to less than the direct one. Up to this many nodes paths are worked out;
 * beyond it such a stop is left to the search. */
#define PATH_NODES 3000

/* The least times from a depot to each node, and back. */
struct reach {
    double *out, *home;
};

/* How near a stop comes to being served, by the type that comes nearest. */
struct verdict {
    enum vrp_reason reason;
    int load;
    double need, limit;
    bool is_return;
};

static bool exceeds(double need, double limit)
{
    return need > limit + DOUBT * limit;
}

/* Dijkstra's method, through stops only, each taking its service time. */
static void shorten_by_paths(const struct vrp_problem *problem, double *times, bool homeward)
{
    bool *is_settled = allocate((size_t)problem->node_count, sizeof *is_settled);

    for (;;) {
        int next = -1;

        for (int node = 0; node < problem->node_count; node++)
            if (!is_settled[node] && !problem->nodes[node].is_depot &&
                (next < 0 || times[node] < times[next]))
                next = node;
        if (next < 0 || isinf(times[next]))
            break;
        is_settled[next] = true;
        for (int node = 0; node < problem->node_count; node++)
            if (!is_settled[node])
                times[node] =
                    vrp_min(times[node], times[next] + problem->nodes[next].service +
                                             (homeward ? vrp_driving_time(problem, node, next)
                                                       : vrp_driving_time(problem, next, node)));
    }
    free(is_settled);
}

static struct reach reach_of(const struct vrp_problem *problem, int depot, bool by_paths)
{
    size_t size = (size_t)problem->node_count;
    struct reach reach = {allocate(size, sizeof(double)), allocate(size, sizeof(double))};

    for (int node = 0; node < problem->node_count; node++) {
        reach.out[node] = vrp_driving_time(problem, depot, node);
        reach.home[node] = problem->open ? 0 : vrp_driving_time(problem, node, depot);
    }
    if (by_paths)
        shorten_by_paths(problem, reach.out, false);
    if (by_paths && !problem->open)
        shorten_by_paths(problem, reach.home, true);
    return reach;
}

static struct verdict verdict_of(const struct vrp_problem *problem, const struct vrp_type *type,
                                 const struct reach *reach, int stop)
{
    const struct vrp_node *depot = &problem->nodes[type->depot], *node = &problem->nodes[stop];
    double out = depot->service + reach->out[stop], rest = node->service + reach->home[stop];
    double arrival = depot->open + out, back = vrp_max(arrival, node->open) + rest;

    for (int load = 0; load < problem->load_count; load++)
        if (vrp_demand(problem, stop)[load] > type->capacity[load])
            return (struct verdict){VRP_TOO_LARGE, load, vrp_demand(problem, stop)[load],
                                    type->capacity[load]};
    if (isinf(out + rest))
        return (struct verdict){VRP_UNREACHABLE, .is_return = isfinite(out)};
    if (exceeds(arrival, node->close))
        return (struct verdict){VRP_TOO_LATE, 0, arrival, node->close};
    if (!problem->open && exceeds(back, depot->close))
        return (struct verdict){VRP_TOO_LATE, 0, back, depot->close, true};
    if (exceeds(out + rest, type->max_duration))
        return (struct verdict){VRP_TOO_LONG, 0, out + rest, type->max_duration};
    return (struct verdict){VRP_SERVED};
}

static bool is_nearer(struct verdict a, struct verdict b)
{
    if (a.reason == VRP_SERVED || b.reason == VRP_SERVED || b.reason == VRP_NO_VEHICLE)
        return b.reason != VRP_SERVED;
    return a.reason != b.reason ? a.reason > b.reason : a.need - a.limit < b.need - b.limit;
}

/* Returns whether time or roads keep any stop from being served. */
static bool judge_stops(const struct vrp_problem *problem, bool by_paths, struct verdict *verdicts)
{
    bool any = false;

    for (int node = 0; node < problem->node_count; node++)
        verdicts[node] =
            (struct verdict){problem->nodes[node].is_depot ? VRP_SERVED : VRP_NO_VEHICLE};
    for (int depot = 0; depot < problem->node_count; depot++) {
        if (!problem->nodes[depot].is_depot)
            continue;
        struct reach reach = reach_of(problem, depot, by_paths);
        for (const struct vrp_type *type = problem->types;
             type < problem->types + problem->type_count; type++) {
            for (int node = 0;
                 type->depot == depot && type->count > 0 && node < problem->node_count; node++) {
                struct verdict verdict = verdict_of(problem, type, &reach, node);

                if (is_nearer(verdict, verdicts[node]))
                    verdicts[node] = verdict;
            }
        }
        free(reach.out);
        free(reach.home);
    }
    for (int node = 0; node < problem->node_count; node++)
        any |= verdicts[node].reason > VRP_TOO_LARGE && verdicts[node].reason < VRP_NO_VEHICLE;
    return any;
}

static void explain(const struct vrp_problem *problem, int stop, struct verdict verdict,
                    struct error *error)
{
    const char *name = problem->load_names.at[verdict.load];

    error_set(error, STATUS_NO_ANSWER, "impossible: stop \"%.60s\" ", problem->ids.at[stop]);
    if (problem->table)
        error_append(error, "(%s:%u) ", problem->table->source.name, problem->table->lines[stop]);
    if (verdict.reason == VRP_TOO_LARGE)
        error_append(error, "needs %.12g%s%s, above the capacity of %.12g", verdict.need,
                     *name ? " of " : "", name, verdict.limit);
    else if (verdict.reason == VRP_UNREACHABLE)
        error_append(error, "has no way %s a depot", verdict.is_return ? "back to" : "to it from");
    else if (verdict.reason == VRP_TOO_LATE)
        error_append(error,
                     verdict.is_return
                         ? "lets a vehicle be back at %.6g, but the depot closes at %.6g"
                         : "cannot be reached before %.6g, but closes at %.6g",
                     verdict.need, verdict.limit);
    else if (verdict.reason == VRP_TOO_LONG)
        error_append(error, "takes a route of %.6g, above the maximum duration of %.6g",
                     verdict.need, verdict.limit);
    else
        error_append(error, "has no vehicle: every count in the fleet is 0");
}

/* What the vehicles hold together, the largest first; for load -1, their minutes. */
static double fleet_total(const struct vrp_problem *problem, int load, int64_t *vehicles)
{
    bool *is_counted = allocate((size_t)problem->type_count, sizeof *is_counted);
    double total = 0;

    *vehicles = 0;
    for (int round = 0; round < problem->type_count; round++) {
        double largest = -1;
        int chosen = 0;

        for (int type = 0; type < problem->type_count; type++) {
            const struct vrp_type *about = &problem->types[type];
            const struct vrp_node *depot = &problem->nodes[about->depot];
            double hours = problem->open ? INFINITY : depot->close - depot->open;
            double size = load < 0 ? fmin(about->max_duration, hours) : about->capacity[load];

            if (!is_counted[type] && size > largest) {
                largest = size;
                chosen = type;
            }
        }
        int64_t taken = smaller(problem->types[chosen].count, problem->max_vehicles - *vehicles);
        is_counted[chosen] = true;
        total += taken > 0 ? (double)taken * largest : 0;
        *vehicles += taken;
    }
    free(is_counted);
    return total;
}

static bool fleet_suffices(const struct vrp_problem *problem, int servable, struct error *error)
{
    int64_t vehicles = 0;

    for (int load = -1; load < problem->load_count; load++) {
        double need = 0, total = fleet_total(problem, load, &vehicles);
        const char *name = load < 0 ? "" : problem->load_names.at[load];

        for (int node = 0; node < problem->node_count; node++)
            if (!problem->nodes[node].is_depot)
                need += load < 0 ? problem->nodes[node].service : vrp_demand(problem, node)[load];
        if (exceeds(need, total) && !problem->options->allow_unserved)
            return fail(
                error, STATUS_NO_ANSWER,
                "impossible: the stops need %.12g%s%s, but the fleet of %lld has a %s of %.12g "
                "in all; add vehicles, or give --allow-unserved",
                need,
                load < 0 ? " minutes of service"
                : *name  ? " of "
                         : "",
                name, (long long)vehicles, load < 0 ? "duration" : "capacity", total);
    }
    if (problem->min_vehicles > smaller(vehicles, servable))
        return fail(error, STATUS_NO_ANSWER,
                    "impossible: --min-vehicles is %d, but there are only %lld %s",
                    problem->min_vehicles, (long long)smaller(vehicles, servable),
                    vehicles < servable ? "vehicles" : "stops to serve");
    return true;
}

bool vrp_find_obstacles(const struct vrp_problem *problem, enum vrp_reason *reasons,
                        struct error *error)
{
    struct verdict *verdicts = allocate((size_t)problem->node_count, sizeof *verdicts);
    bool has_matrix = problem->distances || problem->durations;
    bool has_shortcuts = has_matrix || problem->metric.rounding != VRP_ROUND_NONE;
    bool is_proven = !has_shortcuts || has_matrix || problem->node_count <= PATH_NODES;
    int blocked = 0;

    if (judge_stops(problem, false, verdicts) && has_shortcuts && is_proven)
        judge_stops(problem, true, verdicts);
    for (int node = 0; node < problem->node_count; node++) {
        struct verdict verdict = verdicts[node];
        /* Rounding gains less than a unit on a leg, and only while legs are about that short. */
        bool is_sure = is_proven || verdict.reason == VRP_TOO_LARGE ||
                       verdict.need - verdict.limit > 2 * problem->pace + 0.01 * verdict.need;

        reasons[node] = is_sure ? verdict.reason : VRP_SERVED;
        if (reasons[node] != VRP_SERVED && blocked++ == 0)
            explain(problem, node, verdict, error);
    }
    free(verdicts);
    if (blocked == 0 || problem->options->allow_unserved)
        return fleet_suffices(problem, problem->stop_count - blocked, error);
    if (blocked > 1)
        error_append(error, " (the first of %d such stops)", blocked);
    error_append(error, "; --allow-unserved plans the rest");
    return false;
}
