#include "vrp/pool.h"

#include "core/memory.h"
#include "core/random.h"

/* A pool stops growing at this many stops, some 30 MB. */
#define MOST_POOLED_STOPS 4000000

/* Of the set of stops, in any order. Two sets that collide would only cost the pool a route. */
static uint64_t hash_of(int type, const int *stops, int count)
{
    uint64_t hash = scramble(~(uint64_t)type) + (uint64_t)count;

    for (int k = 0; k < count; k++)
        hash += scramble((uint64_t)stops[k]);
    return hash;
}

static int *slot_of(const struct vrp_pool *pool, uint64_t hash)
{
    size_t slot = hash & (pool->slot_count - 1);

    while (pool->slots[slot] && pool->about[pool->slots[slot] - 1].hash != hash)
        slot = (slot + 1) & (pool->slot_count - 1);
    return &pool->slots[slot];
}

static void make_room(struct vrp_pool *pool)
{
    if (2 * (size_t)pool->routes.count < pool->slot_count)
        return;
    free(pool->slots);
    pool->slot_count = pool->slot_count ? 2 * pool->slot_count : 1024;
    pool->slots = allocate(pool->slot_count, sizeof *pool->slots);
    pool->about = reallocate(pool->about, pool->slot_count / 2, sizeof *pool->about);
    for (int route = 0; route < pool->routes.count; route++)
        *slot_of(pool, pool->about[route].hash) = route + 1;
}

static void add_route(struct vrp_pool *pool, int type, const int *stops, int count, double cost)
{
    uint64_t hash = hash_of(type, stops, count);

    make_room(pool);
    int *slot = slot_of(pool, hash), known = *slot - 1;
    if (known < 0 && pool->routes.stop_count < MOST_POOLED_STOPS) {
        pool->about[pool->routes.count] = (struct vrp_pooled){hash, cost};
        vrp_routes_add(&pool->routes, type, stops, count);
        *slot = pool->routes.count;
    } else if (known >= 0 && cost < pool->about[known].cost &&
               pool->routes.at[known].count == count) {
        pool->about[known].cost = cost;
        pool->routes.at[known].type = type;
        memcpy(vrp_stops_of(&pool->routes, known), stops, (size_t)count * sizeof *stops);
    }
}

void vrp_pool_add(struct vrp_pool *pool, const struct vrp_model *model,
                  const struct vrp_routes *routes)
{
    for (int route = 0; route < routes->count; route++) {
        if (routes->at[route].type == VRP_LOOSE)
            continue;
        struct vrp_fit fit = vrp_route_fit(model, routes, route);
        if (vrp_fits(fit))
            add_route(pool, routes->at[route].type, vrp_stops_of(routes, route),
                      routes->at[route].count, fit.cost);
    }
}

void vrp_pool_free(struct vrp_pool *pool)
{
    vrp_routes_free(&pool->routes);
    free(pool->about);
    free(pool->slots);
    *pool = (struct vrp_pool){0};
}
