/* From a problem to a plan: obstacles, the model, a first plan, and the chosen search. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "vrp/methods.h"

/* The time that the check and the output may need, for each node and in any case. */
#define CLOSING_SECONDS_PER_NODE 5e-6
#define CLOSING_SECONDS 0.004

/* Routes so long gain more from a polish than from a search in the same time. */
#define POLISHED_STOPS 50

static struct vrp_routes given_routes(const struct vrp_model *model, const struct vrp_routes *given)
{
    int *numbers = allocate((size_t)model->problem->node_count, sizeof *numbers);
    struct vrp_routes routes = {0};

    for (int stop = model->depots; stop < model->size; stop++)
        numbers[model->original[stop]] = stop;
    for (int route = 0; route < given->count; route++) {
        vrp_routes_begin(&routes, given->at[route].type);
        for (int k = 0; k < given->at[route].count; k++)
            if (numbers[vrp_stops_of(given, route)[k]])
                vrp_routes_visit(&routes, numbers[vrp_stops_of(given, route)[k]]);
    }
    free(numbers);
    return routes;
}

/* True if the record is proven the best. */
static bool search(const struct vrp_plan *plan, const struct budget *budget,
                   struct vrp_record *record)
{
    const struct vrp_model *model = record->model;
    const struct vrp_options *options = plan->problem->options;
    struct vrp_routes start = given_routes(model, &plan->routes);
    bool is_sweep = options->method == VRP_SWEEP, is_proven = false;

    if (options->initial) {
        vrp_fit_fleet(model, true, &start);
        vrp_record_offer(record, &start, "initial");
    }
    if (is_sweep || options->method == VRP_SAVINGS ||
        (!options->initial && options->method == VRP_AUTO)) {
        vrp_routes_clear(&start);
        if (is_sweep)
            vrp_sweep(model, budget, &start);
        else
            vrp_savings(model, 1, budget, &start);
        vrp_fit_fleet(model, false, &start);
        vrp_record_offer(record, &start, is_sweep ? "sweep" : "savings");
    }
    log_verbose("a first plan of %d routes", start.count);
    if (options->method == VRP_AUTO) {
        vrp_polish(model, POLISHED_STOPS, budget, &start);
        vrp_record_offer(record, &start, "polish");
        if (!(is_proven = vrp_exhaust(record)))
            vrp_search_auto(&start, budget, record);
    } else if (options->method == VRP_TVC) {
        vrp_search_tvc(budget, record);
    }
    vrp_routes_free(&start);
    return is_proven;
}

static void write_plan(const struct vrp_record *record, struct vrp_plan *plan)
{
    const struct vrp_model *model = record->model;

    vrp_routes_clear(&plan->routes);
    for (int type = 0; type < model->type_count; type++) {
        for (int route = 0; route < record->routes.count; route++) {
            if (record->routes.at[route].type != type)
                continue;
            vrp_routes_begin(&plan->routes, type);
            for (int k = 0; k < record->routes.at[route].count; k++)
                vrp_routes_visit(&plan->routes,
                                 model->original[vrp_stops_of(&record->routes, route)[k]]);
        }
    }
    plan->claimed_cost = record->score.cost;
}

static bool fail_without_plan(const struct vrp_record *record, bool is_proven, struct error *error)
{
    const struct vrp_problem *problem = record->model->problem;
    const struct vrp_routes *routes = &record->routes;

    error_set(error, STATUS_NO_ANSWER,
              is_proven ? "impossible: no plan serves every stop within the limits"
                        : "no plan was found, though there may be one");
    for (int route = 0; route < routes->count; route++) {
        if (routes->at[route].type == VRP_LOOSE) {
            error_append(error, ": the best leaves out %d stop%s \"%.60s\"", record->score.loose,
                         record->score.loose == 1 ? "," : "s, such as",
                         problem->ids.at[record->model->original[vrp_stops_of(routes, route)[0]]]);
            break;
        }
    }
    error_append(error, "; try %s%s",
                 is_proven                              ? ""
                 : problem->options->method == VRP_AUTO ? "a longer --time-limit, "
                                                        : "--method auto, ",
                 routes->count ? "more vehicles or --allow-unserved" : "a lower --min-vehicles");
    return false;
}

static struct budget searching_budget(const struct vrp_problem *problem,
                                      const struct budget *budget)
{
    struct budget less = *budget;
    double closing = CLOSING_SECONDS + CLOSING_SECONDS_PER_NODE * problem->node_count;

    less.time_limit = fmax(budget->time_limit - closing, budget->time_limit / 2);
    less.threads = larger(budget->threads, 1);
    return less;
}

bool vrp_solve(const struct budget *budget, struct vrp_plan *plan, struct error *error)
{
    const struct vrp_problem *problem = plan->problem;
    struct budget own = searching_budget(problem, budget);
    struct vrp_model model;
    struct vrp_record record = {&model, .score = VRP_NO_SCORE, .trace = &plan->trace};

    if (problem->stop_count == 0) {
        plan->claimed_cost = 0;
        plan->status = VRP_OPTIMAL;
        return true;
    }
    plan->status = VRP_INFEASIBLE;
    if (!vrp_find_obstacles(problem, plan->reasons, error))
        return false;

    vrp_model_build(problem, plan->reasons, &own, &model);
    log_verbose("listed the neighbours of %d stops", model.stops);
    if (model.stops == 0)
        record.score = (struct vrp_score){0};
    bool is_proven = model.stops == 0 || search(plan, &own, &record);
    plan->iterations = record.iterations;
    bool ok = (isfinite(record.score.cost) &&
               (record.score.loose == 0 || problem->options->allow_unserved)) ||
              fail_without_plan(&record, is_proven, error);
    plan->status =
        is_proven ? (ok ? VRP_OPTIMAL : VRP_INFEASIBLE) : (ok ? VRP_FEASIBLE : VRP_NOT_FOUND);
    if (ok)
        write_plan(&record, plan);
    vrp_routes_free(&record.routes);
    vrp_model_free(&model);
    return ok;
}
