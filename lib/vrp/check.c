/* The final check: each route is driven, stop by stop, from the problem as it was read. */
#include "core/buffer.h"
#include "core/memory.h"
#include "vrp/vrp.h"

/* What adding up decimals in binary may lose, as a share of the figure. */
#define TIME_DUST 1e-9
#define LOAD_DUST 1e-14
#define COST_DUST 1e-7

struct audit {
    struct vrp_plan *plan;
    double total_demand[VRP_MAX_LOADS];
    struct buffer first_fault;
    int faults;
    char number[NUMBER_TEXT_SIZE];
};

PRINTF_LIKE(2) static void note_fault(struct audit *audit, const char *format, ...)
{
    va_list arguments;

    if (audit->faults++ > 0)
        return;
    va_start(arguments, format);
    buffer_vprintf(&audit->first_fault, format, arguments);
    va_end(arguments);
}

/* A plan that was given is spoken of in its own words. */
static const char *label_of(struct audit *audit, int route)
{
    if (isnan(audit->plan->claimed_cost) && route < audit->plan->labels.count)
        return audit->plan->labels.at[route];
    snprintf(audit->number, sizeof audit->number, "%d", route + 1);
    return audit->number;
}

static bool is_later(double time, double limit)
{
    return time > limit + TIME_DUST * limit;
}

/* Drives from the given time. Returns how much later the route could leave and end no later. */
static double drive(struct audit *audit, int route, double departure, bool notes_faults)
{
    struct vrp_plan *plan = audit->plan;
    const struct vrp_problem *problem = plan->problem;
    const struct vrp_route *about = &plan->routes.at[route];
    struct vrp_totals *totals = &plan->totals[route];
    int depot = problem->types[about->type].depot, from = depot;
    double time = departure + problem->nodes[depot].service, waited = 0;
    double spare = problem->nodes[depot].close - departure;

    totals->departure = departure;
    totals->distance = 0;
    for (int k = 0; k < about->count + !problem->open; k++) {
        int to = k < about->count ? vrp_stops_of(&plan->routes, route)[k] : depot;
        const struct vrp_node *node = &problem->nodes[to];

        totals->distance += vrp_distance(problem, from, to);
        time += vrp_driving_time(problem, from, to);
        if (notes_faults && isinf(vrp_distance(problem, from, to)))
            note_fault(audit, "route %s goes from %.60s to %.60s, where there is no way",
                       label_of(audit, route), problem->ids.at[from], problem->ids.at[to]);
        else if (notes_faults && is_later(time, node->close))
            note_fault(audit, "route %s reaches %.60s at %.12g, but it closes at %.12g",
                       label_of(audit, route), problem->ids.at[to], time, node->close);
        spare = fmin(spare, waited + node->close - time);
        if (to != depot) {
            plan->visits[to] =
                (struct vrp_visit){totals->distance, time, fmax(0, node->open - time)};
            waited += plan->visits[to].wait;
            time = fmax(time, node->open) + node->service;
        }
        from = to;
    }
    totals->duration = time - departure;
    return fmax(0, fmin(spare, waited));
}

static void check_loads(struct audit *audit, int route)
{
    const struct vrp_plan *plan = audit->plan;
    const struct vrp_problem *problem = plan->problem;
    const struct vrp_route *about = &plan->routes.at[route];

    for (int load = 0; load < problem->load_count; load++) {
        const char *name = problem->load_names.at[load];
        double sum = 0, capacity = problem->types[about->type].capacity[load];

        for (int k = 0; k < about->count; k++)
            sum += vrp_demand(problem, vrp_stops_of(&plan->routes, route)[k])[load];
        plan->totals[route].load[load] = sum;
        if (sum > capacity + LOAD_DUST * about->count * audit->total_demand[load])
            note_fault(audit, "route %s carries %.12g%s%s, above the capacity of %.12g",
                       label_of(audit, route), sum, *name ? " of " : "", name, capacity);
    }
}

static void check_route(struct audit *audit, int route)
{
    struct vrp_plan *plan = audit->plan;
    const struct vrp_type *type = &plan->problem->types[plan->routes.at[route].type];
    struct vrp_totals *totals = &plan->totals[route];
    double opening = plan->problem->nodes[type->depot].open;

    check_loads(audit, route);
    drive(audit, route, opening + drive(audit, route, opening, true), false);
    if (is_later(totals->departure + totals->duration, totals->departure + type->max_duration))
        note_fault(audit, "route %s takes %.12g, above the limit of %.12g", label_of(audit, route),
                   totals->duration, type->max_duration);
    totals->cost = type->fixed_cost + type->distance_cost * totals->distance;
    plan->cost += totals->cost;
    plan->distance += totals->distance;
}

static void check_fleet(struct audit *audit)
{
    const struct vrp_problem *problem = audit->plan->problem;
    const struct vrp_routes *routes = &audit->plan->routes;
    int *used = allocate((size_t)problem->type_count, sizeof *used);
    bool serves_all = routes->stop_count == (size_t)problem->stop_count;

    for (int route = 0; route < routes->count; route++)
        used[routes->at[route].type]++;
    for (int type = 0; type < problem->type_count; type++)
        if (used[type] > problem->types[type].count)
            note_fault(audit, "%d routes use type %.60s, of which there are %d", used[type],
                       problem->type_names.at[problem->types[type].name],
                       problem->types[type].count);
    if (routes->count > problem->max_vehicles)
        note_fault(audit, "there are %d routes, but only %d vehicles", routes->count,
                   problem->max_vehicles);
    if (routes->count < problem->min_vehicles && (routes->count > 0 || !serves_all))
        note_fault(audit, "there are %d routes, below --min-vehicles", routes->count);
    free(used);
}

static void check_stops(struct audit *audit)
{
    struct vrp_plan *plan = audit->plan;
    const struct vrp_problem *problem = plan->problem;
    int *visits = allocate((size_t)problem->node_count, sizeof *visits);

    for (size_t k = 0; k < plan->routes.stop_count; k++)
        visits[plan->routes.stops[k]]++;
    for (int node = 0; node < problem->node_count; node++) {
        bool is_stop = !problem->nodes[node].is_depot, is_left = is_stop && visits[node] == 0;

        for (int load = 0; load < problem->load_count; load++)
            audit->total_demand[load] += vrp_demand(problem, node)[load];
        if (visits[node] > is_stop)
            note_fault(audit, "%.60s is visited %d times", problem->ids.at[node], visits[node]);
        if (is_left && !problem->options->allow_unserved)
            note_fault(audit, "no route serves %.60s; see --allow-unserved", problem->ids.at[node]);
        if (!is_left || plan->reasons[node] == VRP_SERVED)
            plan->reasons[node] = is_left ? VRP_NO_VEHICLE : VRP_SERVED;
        plan->unserved += is_left;
    }
    free(visits);
}

bool vrp_check(struct vrp_plan *plan, struct error *error)
{
    struct audit audit = {.plan = plan};
    bool is_given = isnan(plan->claimed_cost);

    plan->visits = allocate((size_t)plan->problem->node_count, sizeof *plan->visits);
    plan->totals = allocate((size_t)plan->routes.count, sizeof *plan->totals);
    plan->cost = plan->distance = 0;
    check_stops(&audit);
    for (int route = 0; route < plan->routes.count; route++)
        check_route(&audit, route);
    check_fleet(&audit);
    if (fabs(plan->cost - plan->claimed_cost) > COST_DUST * plan->cost)
        note_fault(&audit, "it costs %.12g, not %.12g", plan->cost, plan->claimed_cost);
    if (is_given)
        plan->status = audit.faults ? VRP_INFEASIBLE : VRP_FEASIBLE;
    if (audit.faults && is_given)
        error_set(error, STATUS_NO_ANSWER, "%s: %s", plan->problem->options->initial,
                  audit.first_fault.data);
    else if (audit.faults)
        (void)fail_check(error, "%s", audit.first_fault.data);
    if (audit.faults > 1)
        error_append(error, " (the first of %d faults)", audit.faults);
    buffer_free(&audit.first_fault);
    return audit.faults == 0;
}
