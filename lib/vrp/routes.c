#include "vrp/routes.h"

#include "core/memory.h"

struct vrp_route *vrp_routes_begin(struct vrp_routes *routes, int type)
{
    PUSH(routes->at, routes->count, routes->capacity) =
        (struct vrp_route){.type = type, .start = routes->stop_count};
    return &routes->at[routes->count - 1];
}

void vrp_routes_visit(struct vrp_routes *routes, int stop)
{
    PUSH(routes->stops, routes->stop_count, routes->stop_capacity) = stop;
    routes->at[routes->count - 1].count++;
}

void vrp_routes_add(struct vrp_routes *routes, int type, const int *stops, int count)
{
    if (count == 0)
        return;
    vrp_routes_begin(routes, type)->count = count;
    routes->stops = reserve(routes->stops, &routes->stop_capacity,
                            routes->stop_count + (size_t)count, sizeof *stops);
    memcpy(routes->stops + routes->stop_count, stops, (size_t)count * sizeof *stops);
    routes->stop_count += (size_t)count;
}

void vrp_routes_take(struct vrp_routes *routes, const struct vrp_routes *from, int route)
{
    if (from->at[route].count == 0)
        return;
    vrp_routes_add(routes, from->at[route].type, vrp_stops_of(from, route), from->at[route].count);
    routes->at[routes->count - 1].prices = from->at[route].prices;
}

void vrp_routes_append(struct vrp_routes *routes, const struct vrp_routes *from)
{
    for (int route = 0; route < from->count; route++)
        vrp_routes_take(routes, from, route);
}

void vrp_routes_copy(struct vrp_routes *routes, const struct vrp_routes *from)
{
    vrp_routes_clear(routes);
    vrp_routes_append(routes, from);
}

void vrp_routes_clear(struct vrp_routes *routes)
{
    routes->count = 0;
    routes->stop_count = 0;
}

void vrp_routes_free(struct vrp_routes *routes)
{
    free(routes->at);
    free(routes->stops);
    *routes = (struct vrp_routes){0};
}

void vrp_routes_move(struct vrp_routes *routes, struct vrp_routes *from)
{
    vrp_routes_free(routes);
    *routes = *from;
    *from = (struct vrp_routes){0};
}

void vrp_reverse(int *stops, int count)
{
    for (int low = 0, high = count - 1; low < high; low++, high--) {
        int stop = stops[low];

        stops[low] = stops[high];
        stops[high] = stop;
    }
}
