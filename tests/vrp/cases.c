#include "cases.h"

#include "core/memory.h"
#include "vrp/read.h"

#define SIDE 20
#define DAY 150

static bool now_and_then(struct random *random, int one_in)
{
    return random_below(random, one_in) == 0;
}

static double whole(struct random *random, int low, int high)
{
    return (double)random_between(random, low, high);
}

static void make_nodes(struct random *random, int depots, struct vrp_problem *problem)
{
    bool has_windows = now_and_then(random, 2), has_service = now_and_then(random, 2);
    int first_depot = (int)random_below(random, problem->node_count - depots + 1);

    for (int i = 0; i < problem->node_count; i++) {
        struct vrp_node *node = &problem->nodes[i];
        char id[16];

        snprintf(id, sizeof id, "n%d", i);
        names_add(&problem->ids, id);
        node->is_depot = i >= first_depot && i < first_depot + depots;
        node->x = whole(random, 0, SIDE);
        node->y = whole(random, 0, SIDE);
        node->point = (struct vrp_point){{node->x, node->y}};
        node->service = has_service ? whole(random, 0, 6) : 0;
        if (has_windows && !now_and_then(random, 4)) {
            node->open = whole(random, 0, node->is_depot ? 10 : DAY / 2);
            node->close =
                node->is_depot ? whole(random, 100, DAY) : node->open + whole(random, 5, 50);
            node->close = now_and_then(random, 5) ? INFINITY : node->close;
        }
        for (int load = 0; !node->is_depot && load < problem->load_count; load++)
            problem->demands[i * problem->load_count + load] = whole(random, 0, 9);
    }
}

static double *make_matrix(struct random *random, int size)
{
    double *cells = allocate((size_t)size * (size_t)size, sizeof *cells);
    bool has_gaps = now_and_then(random, 2), is_symmetric = now_and_then(random, 3);

    for (int from = 0; from < size; from++)
        for (int to = 0; to < size; to++)
            cells[from * size + to] = is_symmetric && to < from ? cells[to * size + from]
                                      : has_gaps && now_and_then(random, 5) ? INFINITY
                                                                            : whole(random, 0, 25);
    return cells;
}

static void make_fleet(struct random *random, struct vrp_problem *problem)
{
    int types = (int)random_between(random, 1, 3), many = 1 + problem->stop_count / 3;
    bool is_counted = now_and_then(random, 2), has_costs = now_and_then(random, 2);
    bool has_shifts = now_and_then(random, 2);

    for (int i = 0; i < types; i++) {
        char name[] = {(char)('a' + i), '\0'};
        struct vrp_type *type = vrp_add_type(problem, name);

        do
            type->depot = (int)random_below(random, problem->node_count);
        while (!problem->nodes[type->depot].is_depot);
        type->count = is_counted ? (int)random_between(random, 1, many) : VRP_UNLIMITED;
        for (int load = 0; load < problem->load_count; load++)
            type->capacity[load] = whole(random, 8, 35);
        type->fixed_cost = has_costs ? whole(random, 0, 40) : 0;
        type->distance_cost = has_costs ? whole(random, 0, 3) : 1;
        type->max_duration = has_shifts ? whole(random, 40, 100) : INFINITY;
    }
    problem->max_vehicles =
        now_and_then(random, 4) ? (int)random_between(random, 1, many) : VRP_UNLIMITED;
    problem->min_vehicles = now_and_then(random, 5) ? (int)random_between(random, 1, many) : 0;
}

void make_case(uint64_t seed, int stops, struct test_case *made)
{
    struct random random = random_start(seed, 0);
    struct vrp_problem *problem = &made->problem;
    int depots = 1 + now_and_then(&random, 3);

    made->options = (struct vrp_options){.allow_unserved = now_and_then(&random, 3)};
    *problem = (struct vrp_problem){.options = &made->options,
                                    .stop_count = stops,
                                    .metric = {VRP_EUCLIDEAN, VRP_ROUND_NEAREST},
                                    .has_places = true};
    problem->load_count = 1 + now_and_then(&random, 3);
    problem->pace = 1 + now_and_then(&random, 6);
    problem->open = now_and_then(&random, 4);
    names_add_list(&problem->load_names, "weight,volume", ",");
    vrp_add_nodes(problem, stops + depots);
    make_nodes(&random, depots, problem);
    make_fleet(&random, problem);
    if (now_and_then(&random, 3))
        problem->distances = make_matrix(&random, problem->node_count);
    if (now_and_then(&random, 5))
        problem->durations = make_matrix(&random, problem->node_count);
}
