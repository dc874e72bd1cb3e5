/* From any of the formats to a problem. */
#include "vrp/read.h"

#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"

#define MINUTES_IN_HOUR 60

void vrp_add_nodes(struct vrp_problem *problem, int count)
{
    problem->node_count = count;
    problem->nodes = allocate((size_t)count, sizeof *problem->nodes);
    problem->demands = allocate((size_t)count * (size_t)problem->load_count, sizeof(double));
    for (int i = 0; i < count; i++)
        problem->nodes[i] = (struct vrp_node){.x = NAN, .y = NAN, .close = INFINITY};
}

int vrp_add_numbered_id(struct vrp_problem *problem, int number)
{
    char id[NUMBER_TEXT_SIZE];

    number_write(number, NUMBER_SHORTEST, id);
    return names_add(&problem->ids, id);
}

struct vrp_type *vrp_add_type(struct vrp_problem *problem, const char *name)
{
    struct vrp_type *type = &PUSH(problem->types, problem->type_count, problem->type_capacity);

    *type = (struct vrp_type){.name = names_add(&problem->type_names, name),
                              .count = VRP_UNLIMITED,
                              .depot = -1,
                              .distance_cost = 1,
                              .max_duration = INFINITY};
    for (int load = 0; load < VRP_MAX_LOADS; load++)
        type->capacity[load] = INFINITY;
    return type;
}

int vrp_numbered_vehicles(const struct vrp_problem *problem, int type)
{
    int count = problem->types[type].count;

    return count == VRP_UNLIMITED ? problem->stop_count : (int)smaller(count, VRP_MAX_NODES);
}

static void start_problem(const struct vrp_options *options, struct vrp_problem *problem)
{
    *problem = (struct vrp_problem){
        .options = options, .load_count = 1, .pace = 1, .max_vehicles = VRP_UNLIMITED};
    names_add(&problem->load_names, "");
}

static void count_stops(struct vrp_problem *problem)
{
    for (int node = 0; node < problem->node_count; node++) {
        double *demand = problem->demands + (size_t)node * (size_t)problem->load_count;
        bool is_depot = problem->nodes[node].is_depot, has_demand = false;

        problem->stop_count += !is_depot;
        for (int load = 0; is_depot && load < problem->load_count; load++) {
            has_demand |= demand[load] > 0;
            demand[load] = 0;
        }
        if (has_demand)
            log_warning(
                "\"%.60s\" is a depot, so its demand is not delivered%s", problem->ids.at[node],
                problem->table ? "; the depot is the row whose kind is depot, else the first" : "");
    }
}

static bool has_time_limits(const struct vrp_problem *problem)
{
    bool any = false;

    for (int type = 0; type < problem->type_count; type++)
        any |= isfinite(problem->types[type].max_duration);
    for (int node = 0; node < problem->node_count; node++)
        any |= isfinite(problem->nodes[node].close);
    return any;
}

static bool read_roads(struct vrp_problem *problem, struct error *error)
{
    const struct vrp_options *options = problem->options;
    size_t size = (size_t)problem->node_count;

    if (options->matrix)
        problem->metric.rounding = VRP_ROUND_NONE;
    if (options->rounding >= 0)
        problem->metric.rounding = (enum vrp_rounding)options->rounding;
    if ((options->matrix &&
         !vrp_read_matrix(options->matrix, problem, false, &problem->distances, error)) ||
        (options->durations &&
         !vrp_read_matrix(options->durations, problem, true, &problem->durations, error)))
        return false;
    if (!problem->has_places && !problem->distances && problem->durations)
        problem->distances = duplicate(problem->durations, size * size, sizeof(double));
    if (!isnan(options->speed))
        problem->pace = MINUTES_IN_HOUR / options->speed;
    else if (problem->metric.geometry == VRP_SPHERE && !problem->durations &&
             has_time_limits(problem))
        log_warning("times are worked out at 60 km/h; give --speed or --durations");
    return true;
}

static bool finish_problem(struct vrp_problem *problem, struct error *error)
{
    problem->open |= problem->options->open;
    count_stops(problem);
    return vrp_read_fleet(problem, error) && read_roads(problem, error);
}

bool vrp_is_instance(const struct source *source)
{
    return vrp_is_vrplib(source) || vrp_is_solomon(source);
}

bool vrp_read_instance(const struct source *source, const struct vrp_options *options,
                       struct vrp_problem *problem, struct error *error)
{
    start_problem(options, problem);
    return (vrp_is_vrplib(source) ? vrp_read_vrplib : vrp_read_solomon)(source, problem, error) &&
           finish_problem(problem, error);
}

bool vrp_read_table(const struct table *table, const struct vrp_options *options,
                    struct vrp_problem *problem, struct error *error)
{
    start_problem(options, problem);
    return vrp_read_stops(table, problem, error) && finish_problem(problem, error);
}

void vrp_problem_free(struct vrp_problem *problem)
{
    free(problem->nodes);
    free(problem->demands);
    free(problem->distances);
    free(problem->durations);
    free(problem->types);
    names_free(&problem->ids);
    names_free(&problem->load_names);
    names_free(&problem->type_names);
}
