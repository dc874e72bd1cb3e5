/* A list of routes, flat. A zeroed list is empty. */
#ifndef VRP_ROUTES_H
#define VRP_ROUTES_H

#include <stddef.h>

/* What a search charges for a unit of overload, and for a minute of lateness. */
struct vrp_prices {
    double load, time;
};

struct vrp_route {
    int type, count;
    size_t start;             /* in `stops` */
    struct vrp_prices prices; /* 0 until a search has set them */
};

struct vrp_routes {
    struct vrp_route *at;
    int count;
    int *stops; /* without depots */
    size_t stop_count, capacity, stop_capacity;
};

static inline int *vrp_stops_of(const struct vrp_routes *routes, int route)
{
    return routes->stops + routes->at[route].start;
}

/* Adds an empty route; vrp_routes_visit adds a stop to the last one. */
struct vrp_route *vrp_routes_begin(struct vrp_routes *routes, int type);
void vrp_routes_visit(struct vrp_routes *routes, int stop);

/* These add nothing for a route without stops. */
void vrp_routes_add(struct vrp_routes *routes, int type, const int *stops, int count);
void vrp_routes_take(struct vrp_routes *routes, const struct vrp_routes *from, int route);

void vrp_routes_append(struct vrp_routes *routes, const struct vrp_routes *from);
void vrp_routes_copy(struct vrp_routes *routes, const struct vrp_routes *from);
void vrp_routes_clear(struct vrp_routes *routes);
void vrp_routes_free(struct vrp_routes *routes);

/* Frees `routes`, and puts `from` in its place, leaving that empty. */
void vrp_routes_move(struct vrp_routes *routes, struct vrp_routes *from);

void vrp_reverse(int *stops, int count);

#endif
