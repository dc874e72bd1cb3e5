#include "vrp/model.h"

#include "core/memory.h"
#include "core/parallel.h"

/* Up to here a table of distances is faster than working each out; 1,400 nodes take 16 MB. */
#define TABULATED_NODES 1400
#define TABULATED_SPHERE_NODES 2500

/* Times may pass a limit by this share of it: decimals that meet it exactly must fit. */
#define TIME_SLACK 1e-10

/* Sums of loads stay exact while the total needs no more bits than this. */
#define LOAD_BITS 51

static int number_nodes(struct vrp_model *model, const enum vrp_reason *reasons)
{
    const struct vrp_problem *problem = model->problem;
    int *order = model->original = allocate((size_t)problem->node_count, sizeof *order), size = 0;

    for (int node = 0; node < problem->node_count; node++)
        if (problem->nodes[node].is_depot)
            order[size++] = node;
    model->depots = size;
    for (int node = 0; node < problem->node_count; node++)
        if (!problem->nodes[node].is_depot && reasons[node] == VRP_SERVED)
            order[size++] = node;
    model->stops = size - model->depots;
    if (problem->has_places) {
        struct vrp_point *points = allocate((size_t)problem->node_count, sizeof *points);

        for (int node = 0; node < problem->node_count; node++)
            points[node] = problem->nodes[node].point;
        vrp_order_in_space(points, order + model->depots, model->stops);
        free(points);
    }
    return size;
}

static void copy_nodes(struct vrp_model *model)
{

    model->points = allocate((size_t)model->size, sizeof *model->points);
    model->spans = allocate((size_t)model->size, sizeof *model->spans);
    for (int i = 0; i < model->size; i++) {
        const struct vrp_node *node = &model->problem->nodes[model->original[i]];

        model->points[i] = node->point;
        model->spans[i] =
            (struct vrp_span){node->service, 0, node->open, node->close * (1 + TIME_SLACK)};

        if (isfinite(node->close))
            model->timing = VRP_WINDOWS;
    }
}

static void copy_fleet(struct vrp_model *model)
{
    const struct vrp_problem *problem = model->problem;

    model->type_count = problem->type_count;
    model->types = duplicate(problem->types, (size_t)problem->type_count, sizeof *model->types);
    for (struct vrp_type *type = model->types; type < model->types + model->type_count; type++) {
        int depot = 0;

        while (model->original[depot] != type->depot)
            depot++;
        type->depot = depot;
        type->max_duration *= 1 + TIME_SLACK;
        if (isfinite(type->max_duration) && model->timing == VRP_UNTIMED)
            model->timing = VRP_DURATIONS;
    }
}

/* Each load is scaled by a power of two to a total between 1/2 and 1, so that one price serves all.
 * Demands round down and capacities up: what fits in decimals fits here. */
static void copy_loads(struct vrp_model *model)
{
    model->loads = model->problem->load_count;
    model->demands = allocate((size_t)model->size * (size_t)model->loads, sizeof(double));
    for (int load = 0; load < model->loads; load++) {
        double total = 0;
        int bits;

        for (int i = 0; i < model->size; i++)
            total += vrp_demand(model->problem, model->original[i])[load];
        frexp(total, &bits);
        for (int i = 0; i < model->size; i++) {
            double demand = vrp_demand(model->problem, model->original[i])[load];

            model->demands[(size_t)i * (size_t)model->loads + (size_t)load] =
                ldexp(floor(ldexp(demand, LOAD_BITS - bits)), -LOAD_BITS);
        }
        for (int type = 0; type < model->type_count; type++) {
            double *capacity = &model->types[type].capacity[load];

            *capacity = fmin(1, ldexp(ceil(ldexp(*capacity, LOAD_BITS - bits)) + 1, -LOAD_BITS));
        }
    }
}

static void tabulate_row(void *context, size_t from, int worker)
{
    struct vrp_model *model = context;
    size_t size = (size_t)model->size;

    (void)worker;
    for (size_t to = model->open ? (size_t)model->depots : 0; to < size; to++) {
        int a = model->original[from], b = model->original[to];

        model->distances[from * size + to] = vrp_distance(model->problem, a, b);
        if (model->durations)
            model->durations[from * size + to] = vrp_driving_time(model->problem, a, b);
    }
}

static bool has_closed_way(const double *matrix, size_t cells)
{
    for (size_t i = 0; matrix && i < cells; i++)
        if (isinf(matrix[i]))
            return true;
    return false;
}

static double largest_finite(const double *values, size_t count)
{
    double largest = 0;

    for (size_t i = 0; i < count; i++)
        largest = isfinite(values[i]) ? vrp_max(largest, values[i]) : largest;
    return largest;
}

static void close_ways(struct vrp_model *model)
{
    size_t cells = (size_t)model->size * (size_t)model->size;
    double longest = largest_finite(model->distances, cells);
    double slowest = largest_finite(model->durations, cells), horizon = 1 + slowest, opening = 0;

    for (int i = 0; i < model->size; i++) {
        horizon += slowest + model->spans[i].duration;
        opening = fmax(opening, model->spans[i].earliest);
    }
    horizon += opening;
    model->closed_minutes = 2 * horizon;
    for (size_t i = 0; i < cells; i++) {
        if (isinf(model->distances[i])) {
            model->distances[i] = 2 * longest + 1;
            model->durations[i] = model->closed_minutes;
        }
    }
    for (int type = 0; type < model->type_count; type++)
        model->types[type].max_duration = fmin(model->types[type].max_duration, horizon);
    if (model->timing == VRP_UNTIMED)
        model->timing = VRP_DURATIONS;
}

static bool is_symmetric(const double *matrix, size_t size)
{
    for (size_t from = 0; matrix && from < size; from++)
        for (size_t to = 0; to < from; to++)
            if (matrix[from * size + to] != matrix[to * size + from])
                return false;
    return true;
}

static void copy_roads(struct vrp_model *model, const struct budget *budget)
{
    const struct vrp_problem *problem = model->problem;
    size_t size = (size_t)model->size;
    size_t given = (size_t)problem->node_count * (size_t)problem->node_count;
    bool has_matrix = problem->distances || problem->durations;
    bool has_gaps =
        has_closed_way(problem->distances, given) || has_closed_way(problem->durations, given);

    model->two_way = is_symmetric(problem->distances, (size_t)problem->node_count) &&
                     is_symmetric(problem->durations, (size_t)problem->node_count);
    model->symmetric = model->two_way && !model->open;
    if (!has_matrix &&
        size > (problem->metric.geometry >= VRP_SPHERE ? TABULATED_SPHERE_NODES : TABULATED_NODES))
        return;
    model->distances = allocate_large(size * size, sizeof(double));
    if (has_gaps || (problem->durations && model->timing != VRP_UNTIMED))
        model->durations = allocate_large(size * size, sizeof(double));
    parallel_for(budget->threads, size, tabulate_row, model);
    if (has_gaps)
        close_ways(model);
}

/* A stop that opens after a depot can make a vehicle wait, which a limit on duration counts. */
static bool may_wait(const struct vrp_model *model)
{
    double first = INFINITY;

    for (int depot = 0; depot < model->depots; depot++)
        first = fmin(first, model->spans[depot].earliest);
    for (int stop = model->depots; stop < model->size; stop++)
        if (model->spans[stop].earliest > first)
            return true;
    return false;
}

static void cost_lone_routes(struct vrp_model *model)
{
    model->alone = allocate((size_t)model->size, sizeof *model->alone);
    for (int stop = model->depots; stop < model->size; stop++) {
        model->alone[stop] = INFINITY;
        for (const struct vrp_type *type = model->types; type < model->types + model->type_count;
             type++) {
            double length = vrp_leg(model, type->depot, stop) + vrp_leg(model, stop, type->depot);

            model->alone[stop] =
                vrp_min(model->alone[stop], type->fixed_cost + type->distance_cost * length);
        }
    }
}

static double cost_above_any_plan(const struct vrp_model *model)
{
    double longest = 0, dearest = 0;

    if (model->distances)
        longest = largest_finite(model->distances, (size_t)model->size * (size_t)model->size);
    for (int node = 0; !model->distances && node < model->size; node++)
        longest = fmax(longest, 2 * vrp_leg(model, 0, node) + 1);
    for (const struct vrp_type *type = model->types; type < model->types + model->type_count;
         type++)
        dearest = fmax(dearest, type->fixed_cost + 2 * longest * type->distance_cost);
    return (model->stops + 1) * (dearest > 0 ? dearest : 1);
}

void vrp_model_build(const struct vrp_problem *problem, const enum vrp_reason *reasons,
                     const struct budget *budget, struct vrp_model *model)
{
    *model = (struct vrp_model){.problem = problem,
                                .metric = problem->metric,
                                .pace = problem->pace,
                                .open = problem->open,
                                .min_vehicles = problem->min_vehicles,
                                .max_vehicles = problem->max_vehicles};
    model->size = number_nodes(model, reasons);
    copy_nodes(model);
    copy_fleet(model);
    copy_loads(model);
    copy_roads(model, budget);
    if (model->timing == VRP_DURATIONS && may_wait(model))
        model->timing = VRP_WINDOWS;
    model->reversible = model->symmetric && model->timing != VRP_WINDOWS;
    cost_lone_routes(model);
    model->drop_cost = cost_above_any_plan(model);
    vrp_list_neighbours(model, budget);
}

void vrp_model_free(struct vrp_model *model)
{
    if (model->mates != model->near)
        free(model->mates);
    free(model->near);
    free(model->original);
    free(model->demands);
    free(model->spans);
    free(model->points);
    free(model->distances);
    free(model->durations);
    free(model->types);
    free(model->alone);
}
