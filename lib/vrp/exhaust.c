/* For a handful of stops: every order of every set of them, then every way to share the sets out.
 */
#include "core/memory.h"
#include "vrp/methods.h"

#define MOST_STOPS 8
#define MOST_TYPES 6
#define SETS (1 << MOST_STOPS)

struct order {
    double cost; /* INFINITY if the set fits no vehicle of the type */
    int stops[MOST_STOPS];
};

struct exhaustion {
    const struct vrp_model *model;
    struct vrp_record *record;
    struct order orders[SETS][MOST_TYPES];
    int stops[MOST_STOPS], used[MOST_TYPES];
    struct vrp_routes routes;
};

static void try_orders(struct exhaustion *all, unsigned set, const struct vrp_piece *piece)
{
    const struct vrp_model *model = all->model;

    for (int type = 0; set && type < model->type_count; type++) {
        struct vrp_fit fit = vrp_piece_fit(model, piece, type);
        struct order *order = &all->orders[set][type];

        if (vrp_fits(fit) && fit.cost < order->cost) {
            order->cost = fit.cost;
            memcpy(order->stops, all->stops, sizeof all->stops);
        }
    }
    for (int i = 0; i < model->stops; i++) {
        struct vrp_piece longer = *piece;

        if (set >> i & 1)
            continue;
        all->stops[piece->count] = model->depots + i;
        vrp_piece_visit(model, &longer, model->depots + i);
        try_orders(all, set | 1u << i, &longer);
    }
}

static void share_out(struct exhaustion *all, unsigned left, int routes, struct vrp_score score);

static void try_route(struct exhaustion *all, int type, const int *stops, unsigned set,
                      unsigned left, int routes, struct vrp_score score)
{
    int count = __builtin_popcount(set);

    vrp_routes_add(&all->routes, type, stops, count);
    share_out(all, left & ~set, routes, score);
    all->routes.count--;
    all->routes.stop_count -= (size_t)count;
}

/* The first stop that is left goes into some set, or stays loose. */
static void share_out(struct exhaustion *all, unsigned left, int routes, struct vrp_score score)
{
    const struct vrp_model *model = all->model;

    if (!vrp_is_better(score, all->record->score))
        return;
    if (!left) {
        vrp_record_offer(all->record, &all->routes, "enumeration");
        return;
    }
    int first = __builtin_ctz(left), stop = model->depots + first;
    for (unsigned set = left; set && routes < model->max_vehicles; set = (set - 1) & left) {
        for (int type = 0; set >> first & 1 && type < model->type_count; type++) {
            const struct order *order = &all->orders[set][type];

            if (isinf(order->cost) || all->used[type] == model->types[type].count)
                continue;
            all->used[type]++;
            try_route(all, type, order->stops, set, left, routes + 1,
                      (struct vrp_score){score.loose, score.cost + order->cost});
            all->used[type]--;
        }
    }
    try_route(all, VRP_LOOSE, &stop, 1u << first, left, routes,
              (struct vrp_score){score.loose + 1, score.cost});
}

bool vrp_exhaust(struct vrp_record *record)
{
    if (record->model->stops > MOST_STOPS || record->model->type_count > MOST_TYPES)
        return false;
    struct exhaustion *all = allocate(1, sizeof *all);
    all->model = record->model;
    all->record = record;
    for (int set = 0; set < SETS; set++)
        for (int type = 0; type < MOST_TYPES; type++)
            all->orders[set][type].cost = INFINITY;
    try_orders(all, 0, &(struct vrp_piece){0});
    share_out(all, (1u << record->model->stops) - 1, 0, (struct vrp_score){0});
    vrp_routes_free(&all->routes);
    free(all);
    return true;
}
