#include "vrp/part.h"

#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"

struct cutting {
    const struct vrp_model *model;
    const struct vrp_routes *routes;

    double *keys;
    int *part_of; /* for each route */
    struct random *random;
};

struct vrp_part vrp_part_of_all(const struct vrp_model *model, const struct vrp_routes *routes)
{
    struct vrp_part part = {.spare = allocate((size_t)model->type_count, sizeof *part.spare),
                            .spare_total = model->max_vehicles,
                            .fewest = model->min_vehicles};

    vrp_routes_copy(&part.routes, routes);
    for (int type = 0; type < model->type_count; type++)
        part.spare[type] = model->types[type].count;
    for (int route = 0; route < routes->count; route++) {
        if (routes->at[route].type != VRP_LOOSE) {
            part.spare[routes->at[route].type]--;
            part.spare_total--;
        }
    }
    return part;
}

void vrp_part_free(struct vrp_part *part)
{
    vrp_routes_free(&part->routes);
    vrp_routes_free(&part->best);
    free(part->spare);
}

static int random_stop(const struct cutting *cutting, const int *routes, int count)
{
    int route = routes[random_below(cutting->random, count)];

    return vrp_stops_of(cutting->routes,
                        route)[random_below(cutting->random, cutting->routes->at[route].count)];
}

/* A route's key is how much nearer its stops are to one random stop than to another. */
static void key_by_poles(const struct cutting *cutting, const int *routes, int count)
{
    int a = random_stop(cutting, routes, count), b = random_stop(cutting, routes, count);

    for (int i = 0; i < count; i++) {
        int stops = cutting->routes->at[routes[i]].count;
        int middle = vrp_stops_of(cutting->routes, routes[i])[stops / 2];

        cutting->keys[routes[i]] =
            vrp_leg(cutting->model, a, middle) - vrp_leg(cutting->model, b, middle);
    }
}

/* Sorts the routes by their keys, and gives the first parts their share of the stops. */
static void bisect(const struct cutting *cutting, int *routes, int count, int first_part, int parts)
{
    int64_t stops = 0, passed = 0;
    int cut = 0;

    if (parts == 1 || count <= 1) {
        for (int i = 0; i < count; i++)
            cutting->part_of[routes[i]] = first_part;
        return;
    }
    key_by_poles(cutting, routes, count);
    sort_indices(routes, (size_t)count, by_rising_key, cutting->keys);
    for (int i = 0; i < count; i++)
        stops += cutting->routes->at[routes[i]].count;
    do
        passed += cutting->routes->at[routes[cut++]].count;
    while (cut < count - 1 &&
           (passed + cutting->routes->at[routes[cut]].count / 2) * parts < stops * (parts / 2));
    bisect(cutting, routes, cut, first_part, parts / 2);
    bisect(cutting, routes + cut, count - cut, first_part + parts / 2, parts - parts / 2);
}

/* The `index`th of `count` shares that differ by at most 1. */
static int share_of(int amount, int index, int count)
{
    return amount / count + (index < amount % count);
}

static void deal_vehicles(const struct vrp_model *model, const struct vrp_part *all, int used,
                          struct vrp_part *parts, int count, struct random *random)
{
    int lucky = (int)random_below(random, count);

    for (int i = 0; i < count; i++) {
        struct vrp_part *part = &parts[(lucky + i) % count];

        part->spare = allocate((size_t)model->type_count, sizeof *part->spare);
        for (int type = 0; type < model->type_count; type++)
            part->spare[type] = share_of(all->spare[type], i, count);
        part->spare_total = share_of(all->spare_total, i, count);
        part->fewest = used >= all->fewest
                           ? part->routes.count - share_of(used - all->fewest, i, count)
                           : part->routes.count + share_of(all->fewest - used, i, count);
        if (all->fewest == 0)
            part->fewest = 0;
        part->random = (struct random){random_bits(random)};
    }
}

/* A loose stop goes with its nearest neighbour on a route, if it has one. */
static void deal_loose_stops(const struct cutting *cutting, struct vrp_part *parts, int count)
{
    const struct vrp_model *model = cutting->model;
    const struct vrp_routes *routes = cutting->routes;
    int *owners = allocate((size_t)model->size, sizeof *owners); /* a part + 1 */

    for (int route = 0; route < routes->count; route++)
        for (int k = 0; routes->at[route].type != VRP_LOOSE && k < routes->at[route].count; k++)
            owners[vrp_stops_of(routes, route)[k]] = cutting->part_of[route] + 1;
    for (int i = 0; i < count; i++)
        vrp_routes_begin(&parts[i].routes, VRP_LOOSE);
    for (int route = 0; route < routes->count; route++) {
        for (int k = 0; routes->at[route].type == VRP_LOOSE && k < routes->at[route].count; k++) {
            int stop = vrp_stops_of(routes, route)[k], owner = 0;

            for (int near = 0; !owner && near < model->near_count; near++)
                owner = owners[vrp_near_of(model, stop)[near].node];
            vrp_routes_visit(
                &parts[owner ? owner - 1 : random_below(cutting->random, count)].routes, stop);
        }
    }
    free(owners);
}

struct vrp_part *vrp_split(const struct vrp_model *model, const struct vrp_routes *routes,
                           int count, struct random *random)
{
    size_t size = (size_t)routes->count;
    struct cutting cutting = {model, routes, allocate(size, sizeof(double)),
                              allocate(size, sizeof(int)), random};
    struct vrp_part *parts = allocate((size_t)count, sizeof *parts),
                    all = vrp_part_of_all(model, routes);
    int *driven = allocate(size, sizeof *driven), used = 0;

    for (int route = 0; route < routes->count; route++)
        if (routes->at[route].type != VRP_LOOSE)
            driven[used++] = route;
    bisect(&cutting, driven, used, 0, count);
    for (int i = 0; i < used; i++)
        vrp_routes_take(&parts[cutting.part_of[driven[i]]].routes, routes, driven[i]);
    deal_vehicles(model, &all, used, parts, count, random);
    if (used < routes->count)
        deal_loose_stops(&cutting, parts, count);
    vrp_part_free(&all);
    free(driven);
    free(cutting.keys);
    free(cutting.part_of);
    return parts;
}
