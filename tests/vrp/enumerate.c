#include "cases.h"

#include "core/memory.h"

/* No window of a case opens later. */
#define LAST_DEPARTURE 80

#define MOST_TYPES 3

static double way(const struct vrp_problem *problem, int from, int to, bool in_minutes)
{
    const struct vrp_node *a = &problem->nodes[from], *b = &problem->nodes[to];
    int cell = from * problem->node_count + to;
    double length =
        problem->distances ? problem->distances[cell] : round(hypot(a->x - b->x, a->y - b->y));
    double minutes = problem->durations ? problem->durations[cell] : length * problem->pace;

    return isinf(length + minutes) ? INFINITY : in_minutes ? minutes : length;
}

/* -1 if a window is missed. */
static double duration_from(const struct vrp_problem *problem, int depot, const int *stops,
                            int count, double departure)
{
    double time = departure + problem->nodes[depot].service;

    if (departure > problem->nodes[depot].close)
        return -1;
    for (int k = 0; k < count; k++) {
        const struct vrp_node *node = &problem->nodes[stops[k]];

        time = fmax(node->open, time + way(problem, k ? stops[k - 1] : depot, stops[k], true));
        if (time > node->close)
            return -1;
        time += node->service;
    }
    if (!problem->open &&
        (time += way(problem, stops[count - 1], depot, true)) > problem->nodes[depot].close)
        return -1;
    return time - departure;
}

double plain_route_cost(const struct vrp_problem *problem, int type, const int *stops, int count)
{
    const struct vrp_type *about = &problem->types[type];
    double length = problem->open ? 0 : way(problem, stops[count - 1], about->depot, false);

    for (int load = 0; load < problem->load_count; load++) {
        double sum = 0;

        for (int k = 0; k < count; k++)
            sum += problem->demands[stops[k] * problem->load_count + load];
        if (sum > about->capacity[load])
            return INFINITY;
    }
    for (int k = 0; k < count; k++)
        length += way(problem, k ? stops[k - 1] : about->depot, stops[k], false);
    for (int departure = (int)problem->nodes[about->depot].open;
         isfinite(length) && departure <= LAST_DEPARTURE; departure++) {
        double duration = duration_from(problem, about->depot, stops, count, departure);

        if (duration < 0)
            break;
        if (duration <= about->max_duration)
            return about->fixed_cost + about->distance_cost * length;
    }
    return INFINITY;
}

struct enumeration {
    const struct vrp_problem *problem;
    int stops[MOST_ENUMERATED], order[MOST_ENUMERATED], used[MOST_TYPES];
    double costs[MOST_TYPES][1 << MOST_ENUMERATED];
    struct optimum best;
};

static void try_orders(struct enumeration *all, int set, int count)
{
    for (int type = 0; count > 0 && type < all->problem->type_count; type++)
        all->costs[type][set] =
            fmin(all->costs[type][set], plain_route_cost(all->problem, type, all->order, count));
    for (int i = 0; i < all->problem->stop_count; i++) {
        if (!(set >> i & 1)) {
            all->order[count] = all->stops[i];
            try_orders(all, set | 1 << i, count + 1);
        }
    }
}

static void try_partitions(struct enumeration *all, int left, int routes, struct optimum so_far)
{
    const struct vrp_problem *problem = all->problem;
    int lowest = left & -left;

    if (!left && routes >= problem->min_vehicles &&
        (all->best.unserved < 0 || so_far.unserved < all->best.unserved ||
         (so_far.unserved == all->best.unserved && so_far.cost < all->best.cost)))
        all->best = so_far;
    if (left && problem->options->allow_unserved)
        try_partitions(all, left - lowest, routes,
                       (struct optimum){so_far.unserved + 1, so_far.cost});
    for (int set = left; set && routes < problem->max_vehicles; set = (set - 1) & left) {
        for (int type = 0; set & lowest && type < problem->type_count; type++) {
            if (all->used[type] == problem->types[type].count || isinf(all->costs[type][set]))
                continue;
            all->used[type]++;
            try_partitions(all, left - set, routes + 1,
                           (struct optimum){so_far.unserved, so_far.cost + all->costs[type][set]});
            all->used[type]--;
        }
    }
}

struct optimum enumerate(const struct vrp_problem *problem)
{
    struct enumeration all = {problem, .best = {-1}};

    for (int node = 0, count = 0; node < problem->node_count; node++)
        if (!problem->nodes[node].is_depot)
            all.stops[count++] = node;
    for (int type = 0; type < MOST_TYPES; type++)
        for (int set = 0; set < 1 << MOST_ENUMERATED; set++)
            all.costs[type][set] = INFINITY;
    try_orders(&all, 0, 0);
    try_partitions(&all, (1 << problem->stop_count) - 1, 0, (struct optimum){0});
    return all.best;
}
