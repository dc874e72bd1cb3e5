/* The default method. Little work for each stop goes into one cooling, shared among the threads by
 * parts; more goes into a population. */
#include "core/integer.h"
#include "vrp/breed.h"

/* The first and last temperatures, as multiples of the cost of a usual leg. */
#define HOT 2.2
#define COLD 0.08

/* A usual leg is the mean one between stops, drawn this far towards a quarter of the cost of a
 * stop: where the way from the depot is most of the cost, the legs between say too little. */
#define DEPOT_WEIGHT 0.3

/* With fewer steps for each stop than this, a cooling starts less hot: it could not rebuild all
 * that it melted. */
#define MELTING_STEPS 500
#define MELTING_POWER 0.5

/* A population does better than one cooling once the steps for each stop pass all of these: a least
 * number, and multiples of the squares of the routes and of the stops. */
#define BREEDING_STEPS 1500
#define BREEDING_PER_ROUTES 10
#define BREEDING_PER_STOPS 0.04

/* The first prices, as multiples of what the plan pays for a unit of load and a minute of driving.
 */
#define FIRST_LOAD_PRICE 3
#define FIRST_TIME_PRICE 5

/* A part should fit the cache, and have routes enough to trade between. */
#define PART_STOPS 1000
#define PART_ROUTES 4

/* Without a limit: so many steps at 100 stops, growing with this power of the stops. */
#define DEFAULT_STEPS 400000
#define DEFAULT_POWER 0.6

/* A small problem has no use for more steps than this, times the cube of its stops. */
#define USEFUL_STEPS 300

/* Only to plan the use of a time limit: the steps of one thread in a second. */
#define USUAL_SPEED 2.5e5
#define USUAL_SPEED_WITH_WINDOWS 1.2e5

/* The scales come from a plan, so that they hold in any units. */
static void set_scales(const struct vrp_model *model, const struct vrp_routes *routes,
                       struct vrp_cooling *cooling)
{
    double cost = 0, between = 0, minutes = 0, legs = 0, stops = 0;

    for (int route = 0; route < routes->count; route++) {
        const int *at = vrp_stops_of(routes, route);
        int type = routes->at[route].type;

        if (type == VRP_LOOSE)
            continue;
        for (int k = 1; k < routes->at[route].count; k++, legs++) {
            between += model->types[type].distance_cost * vrp_leg(model, at[k - 1], at[k]);
            minutes += vrp_drive(model, at[k - 1], at[k]);
        }
        cost += vrp_route_fit(model, routes, route).cost;
        stops += routes->at[route].count;
    }
    double per_stop = cost > 0 ? cost / stops : model->drop_cost / model->stops / 10;
    double per_leg = between > 0 ? between / legs : per_stop / 4;

    double usual_leg = per_leg * pow(per_stop / 4 / per_leg, DEPOT_WEIGHT);
    double melting =
        pow(fmin(1, (double)cooling->steps / model->stops / MELTING_STEPS), MELTING_POWER);
    cooling->hot = usual_leg * HOT * melting;
    cooling->cold = usual_leg * COLD * sqrt(melting);
    cooling->prices.load = FIRST_LOAD_PRICE * per_stop * model->stops;
    cooling->prices.time = FIRST_TIME_PRICE * usual_leg / (minutes > 0 ? minutes / legs : 1);
    /* At first a closed way costs about as much as a route, so that the search can pass through it.
     */
    if (model->closed_minutes > 0)
        cooling->prices.time =
            fmin(cooling->prices.time, model->drop_cost / model->stops / model->closed_minutes);
}

static struct vrp_cooling whole_work(const struct vrp_model *model, const struct budget *budget)
{
    struct vrp_cooling all = {.budget = *budget, .random = random_start((uint64_t)budget->seed, 0)};
    bool has_windows = model->timing == VRP_WINDOWS;
    double useful = USEFUL_STEPS * pow(model->stops, 3),
           seconds = budget->time_limit - process_seconds();
    double usual = DEFAULT_STEPS *
                   pow(model->stops / 100.0, model->stops < 100 ? 1 : DEFAULT_POWER) /
                   (1 + has_windows);
    double of_one_thread = seconds * (has_windows ? USUAL_SPEED_WITH_WINDOWS : USUAL_SPEED);

    all.by_clock = budget->iterations == 0 && budget->time_limit > 0 && of_one_thread < 2 * useful;
    if (budget->iterations > 0)
        all.steps = budget->iterations;
    else if (all.by_clock)
        all.steps = (int64_t)fmax(1, fmin(of_one_thread * (double)budget->threads, 1e15));
    else
        all.steps = (int64_t)(budget->time_limit > 0 ? useful : fmin(usual, useful));
    return all;
}

static int parts_for(const struct vrp_cooling *cooling, int stops, int routes)
{
    int64_t strands = vrp_strands(cooling),
            for_each_strand = (int64_t)divide_up(stops, PART_STOPS * strands);

    return (int)larger(1, smaller(strands * for_each_strand, routes / PART_ROUTES));
}

static void spend(struct vrp_cooling *cooling, const struct vrp_routes *start,
                  struct vrp_record *record)
{
    const struct vrp_model *model = record->model;

    set_scales(model, start, cooling);
    cooling->parts = parts_for(cooling, model->stops, start->count);
    double needed =
        fmax(BREEDING_PER_ROUTES * pow(start->count, 2), BREEDING_PER_STOPS * pow(model->stops, 2));
    if ((double)cooling->steps / model->stops >= fmax(BREEDING_STEPS, needed))
        vrp_breed(cooling, start, record);
    else
        vrp_anneal(cooling, start, record);
}

/* Spends a share of the work that is left, and goes on from the record. */
static void spend_share(struct vrp_cooling *rest, double share, struct vrp_routes *from,
                        struct vrp_record *record)
{
    struct vrp_cooling part = *rest;

    part.steps = (int64_t)(share * (double)rest->steps);
    part.budget = rest->by_clock ? budget_share(&rest->budget, share) : rest->budget;
    rest->steps -= part.steps;
    spend(&part, from, record);
    if (record->routes.count > 0)
        vrp_routes_copy(from, &record->routes);
}

void vrp_search_auto(const struct vrp_routes *start, const struct budget *budget,
                     struct vrp_record *record)
{
    struct vrp_cooling rest = whole_work(record->model, budget);
    bool may_drop = record->model->problem->options->allow_unserved;
    struct vrp_routes from = {0};

    vrp_routes_copy(&from, start);
    /* Soft limits are the way to fit all stops in. If they do not, a second third of the work
     * serves as many as it can, and the last shortens their routes. */
    if (may_drop && record->score.loose > 0)
        spend_share(&rest, 1.0 / 3, &from, record);
    if (may_drop && record->score.loose > 0) {
        rest.is_strict = rest.is_thrifty = true;
        spend_share(&rest, 0.5, &from, record);
        rest.is_thrifty = false;
    }
    spend(&rest, &from, record);
    vrp_routes_free(&from);
}
