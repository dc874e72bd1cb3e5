/* Set partitioning over the pool. Lagrangian prices of the stops pick the few routes that could be
 * in a better plan, and GLPK chooses among those. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "lp/lp.h"
#include "vrp/pool.h"

/* After the first rounds, prices are found on so many of the best routes for each stop. */
#define FIRST_ROUNDS 30
#define SIFTINGS 3
#define ROUNDS_PER_SIFTING 200
#define SIFTED_PER_STOP 20

/* The routes that GLPK gets; its time grows fast with them. */
#define CHOSEN_PER_STOP 4
#define CHOSEN_ANYWAY 200

/* A pivot takes as long as so many steps of the search, for each stop. */
#define PIVOT_STEPS_PER_STOP 0.12
#define MOST_DOUBTS 2

#define WHOLE 1e-6
#define LEAST_GAIN 1e-7

struct pricing {
    const struct vrp_model *model;
    const struct vrp_pool *pool;
    int *columns, count;
    double *reduced; /* for each pooled route */

    /* For each node; a depot's place is free, and that of the first is the price of a route. */
    double *prices, *best_prices, *direction, *slopes;
    double bound;
    int fewest; /* routes that the loads need */
};

static int fewest_routes(const struct vrp_model *model)
{
    double total = 0, largest = 0;

    for (int stop = model->depots; stop < model->size; stop++)
        total += vrp_load_of(model, stop)[0];
    for (int type = 0; type < model->type_count; type++)
        largest = fmax(largest, model->types[type].capacity[0]);
    return (int)fmax(model->min_vehicles, fmax(1, ceil(total / largest - 1e-9)));
}

/* Each route's cost is shared among its stops by their loads and their detours. */
static void guess_prices(struct pricing *pricing, const struct vrp_routes *routes)
{
    const struct vrp_model *model = pricing->model;

    for (int route = 0; route < routes->count; route++) {
        const int *stops = vrp_stops_of(routes, route);
        int count = routes->at[route].count;
        double cost = vrp_route_fit(model, routes, route).cost,
               load = vrp_piece_of(model, stops, count).load[0];

        for (int k = 0; k < count; k++)
            pricing->best_prices[stops[k]] =
                cost * (load > 0 ? (vrp_load_of(model, stops[k])[0] / load + 1.0 / count) / 2
                                 : 1.0 / count);
    }
}

/* The Lagrangian bound under these prices; leaves the reduced costs and the slopes. */
static double price_routes(struct pricing *pricing, const double *prices)
{
    const struct vrp_routes *routes = &pricing->pool->routes;
    double bound = prices[0] * pricing->fewest;

    pricing->slopes[0] = pricing->fewest;
    for (int stop = pricing->model->depots; stop < pricing->model->size; stop++) {
        bound += prices[stop];
        pricing->slopes[stop] = 1;
    }
    for (int i = 0; i < pricing->count; i++) {
        int route = pricing->columns[i], count = routes->at[route].count;
        const int *stops = vrp_stops_of(routes, route);
        double reduced = pricing->pool->about[route].cost - prices[0];

        for (int k = 0; k < count; k++)
            reduced -= prices[stops[k]];
        pricing->reduced[route] = reduced;
        if (reduced >= 0)
            continue;
        bound += reduced;
        pricing->slopes[0]--;
        for (int k = 0; k < count; k++)
            pricing->slopes[stops[k]]--;
    }
    return bound;
}

/* The volume algorithm of Barahona and Anbil (2000): steps along a running mean of the slopes. */
static void raise_bound(struct pricing *pricing, double target, int rounds)
{
    size_t size = (size_t)pricing->model->size;
    double stride = 0.1;

    pricing->bound = price_routes(pricing, pricing->best_prices);
    memcpy(pricing->direction, pricing->slopes, size * sizeof(double));
    for (int round = 0; round < rounds && pricing->bound < target; round++) {
        double norm = 1e-9, along = 0, apart = 1e-9;

        for (size_t i = 0; i < size; i++)
            norm += pricing->direction[i] * pricing->direction[i];
        for (size_t i = 0; i < size; i++)
            pricing->prices[i] = pricing->best_prices[i] +
                                 stride * (target - pricing->bound) / norm * pricing->direction[i];
        pricing->prices[0] = fmax(pricing->prices[0], 0);
        double bound = price_routes(pricing, pricing->prices);
        for (size_t i = 0; i < size; i++) {
            along += pricing->direction[i] * (pricing->direction[i] - pricing->slopes[i]);
            apart += (pricing->direction[i] - pricing->slopes[i]) *
                     (pricing->direction[i] - pricing->slopes[i]);
        }
        double share = fmin(0.3, fmax(0.01, along / apart));
        for (size_t i = 0; i < size; i++)
            pricing->direction[i] += share * (pricing->slopes[i] - pricing->direction[i]);
        stride = fmin(2, stride * (bound > pricing->bound ? 1.2 : 0.93));
        if (bound > pricing->bound) {
            pricing->bound = bound;
            memcpy(pricing->best_prices, pricing->prices, size * sizeof(double));
        }
    }
}

/* Keeps the whole pool's routes of the least reduced cost. */
static void sift(struct pricing *pricing, int wanted)
{
    pricing->count = pricing->pool->routes.count;
    for (int i = 0; i < pricing->count; i++)
        pricing->columns[i] = i;
    pricing->bound = price_routes(pricing, pricing->best_prices);
    sort_indices(pricing->columns, (size_t)pricing->count, by_rising_key, pricing->reduced);
    pricing->count = (int)smaller(pricing->count, wanted);
}

/* Rows: the routes in all, in the first depot's place; each stop; each type. */
static struct lp *programme_for(const struct pricing *pricing, const struct vrp_routes *routes)
{
    const struct vrp_model *model = pricing->model;
    struct lp *lp = lp_new(LP_MINIMISE);
    struct lp_entry *entries = allocate((size_t)model->size + 2, sizeof *entries);

    lp_add_row(lp, pricing->fewest, model->max_vehicles, NULL, 0);
    for (int stop = 0; stop < model->stops; stop++)
        lp_add_row(lp, 1, 1, NULL, 0);
    for (int type = 0; type < model->type_count; type++)
        lp_add_row(lp, -INFINITY, model->types[type].count, NULL, 0);
    for (int route = 0; route < routes->count; route++) {
        int count = routes->at[route].count;
        double cost = vrp_route_fit(model, routes, route).cost;

        for (int k = 0; k < count; k++) {
            entries[k] = (struct lp_entry){1 + vrp_stops_of(routes, route)[k] - model->depots, 1};
            /* Less the prices, which changes no choice and starts the simplex near the optimum. */
            cost -= pricing->best_prices[vrp_stops_of(routes, route)[k]];
        }
        entries[count] = (struct lp_entry){0, 1};
        entries[count + 1] = (struct lp_entry){1 + model->stops + routes->at[route].type, 1};
        lp_add_column(lp, cost, 0, 1, entries, count + 2);
    }
    free(entries);
    return lp;
}

struct dive {
    struct lp *lp;
    const struct vrp_routes *routes; /* its columns */
    double shift;                    /* a plan's cost, less its objective */
    int64_t most_pivots;
    struct vrp_record *record;
    const struct budget *budget;
};

static void offer_choice(const struct dive *dive)
{
    struct vrp_routes chosen = {0};

    for (int route = 0; route < dive->routes->count; route++)
        if (lp_value(dive->lp, route) > 0.5)
            vrp_routes_take(&chosen, dive->routes, route);
    if (chosen.stop_count == (size_t)dive->record->model->stops)
        vrp_record_offer(dive->record, &chosen, "recombination");
    vrp_routes_free(&chosen);
}

/* Takes the route that the relaxation wants most, and so on down; `doubts` times it also tries
 * without. A node of GLPK's own branch and bound costs ten times one of these. */
static void descend(struct dive *dive, int doubts)
{
    double most = WHOLE;
    int column = -1;

    if (lp_pivots(dive->lp) > dive->most_pivots || budget_expired(dive->budget) ||
        lp_solve(dive->lp, LP_DUAL) != LP_OPTIMAL ||
        lp_objective(dive->lp) + dive->shift >= dive->record->score.cost * (1 - LEAST_GAIN))
        return;
    for (int route = 0; route < dive->routes->count; route++) {
        double value = lp_value(dive->lp, route);

        if (value > most && value < 1 - WHOLE) {
            most = value;
            column = route;
        }
    }
    if (column < 0) {
        offer_choice(dive);
        return;
    }
    lp_set_column_bounds(dive->lp, column, 1, 1);
    descend(dive, doubts);
    lp_set_column_bounds(dive->lp, column, 0, 0);
    if (doubts > 0)
        descend(dive, doubts - 1);
    lp_set_column_bounds(dive->lp, column, 0, 1);
}

static bool choose(const struct pricing *pricing, int64_t work, const struct budget *budget,
                   struct vrp_record *record)
{
    struct vrp_routes routes = {0};
    double before = record->score.cost, gap = before - pricing->bound;

    vrp_routes_copy(&routes, &record->routes);
    for (int i = 0; i < pricing->count && pricing->reduced[pricing->columns[i]] < gap; i++)
        vrp_routes_take(&routes, &pricing->pool->routes, pricing->columns[i]);
    struct dive dive = {programme_for(pricing, &routes),
                        &routes,
                        0,
                        work / (PIVOT_STEPS_PER_STOP * pricing->model->stops),
                        record,
                        budget};
    for (int stop = pricing->model->depots; stop < pricing->model->size; stop++)
        dive.shift += pricing->best_prices[stop];
    lp_set_budget(dive.lp, budget);

    descend(&dive, MOST_DOUBTS);
    log_verbose("recombined %d of %d routes: %.10g", routes.count, pricing->pool->routes.count,
                record->score.cost);
    lp_free(dive.lp);
    vrp_routes_free(&routes);
    return record->score.cost < before;
}

bool vrp_recombine(struct vrp_pool *pool, int64_t work, const struct budget *budget,
                   struct vrp_record *record)
{
    const struct vrp_model *model = record->model;
    size_t size = (size_t)model->size;

    if (record->score.loose > 0 || budget_expired(budget))
        return false;
    vrp_pool_add(pool, model, &record->routes);
    struct pricing pricing = {model,
                              pool,
                              .columns = allocate((size_t)pool->routes.count, sizeof(int)),
                              .reduced = allocate((size_t)pool->routes.count, sizeof(double)),
                              .prices = allocate(4 * size, sizeof(double)),
                              .fewest = fewest_routes(model)};
    pricing.best_prices = pricing.prices + size;
    pricing.direction = pricing.prices + 2 * size;
    pricing.slopes = pricing.prices + 3 * size;
    guess_prices(&pricing, &record->routes);

    sift(&pricing, INT_MAX);
    raise_bound(&pricing, record->score.cost, FIRST_ROUNDS);
    for (int pass = 0; pass < SIFTINGS; pass++) {
        sift(&pricing, SIFTED_PER_STOP * model->stops + CHOSEN_ANYWAY);
        raise_bound(&pricing, record->score.cost, ROUNDS_PER_SIFTING);
    }
    sift(&pricing, CHOSEN_PER_STOP * model->stops + CHOSEN_ANYWAY);
    bool gains = choose(&pricing, work, budget, record);
    free(pricing.columns);
    free(pricing.reduced);
    free(pricing.prices);
    return gains;
}
