/* Vehicles for routes. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "vrp/methods.h"
#include "vrp/part.h"

int vrp_cheapest_type(const struct vrp_model *model, const struct vrp_piece *piece, int depot,
                      const int *spare)
{
    double least = INFINITY;
    int chosen = VRP_LOOSE;

    for (int type = 0; type < model->type_count; type++) {
        const struct vrp_type *about = &model->types[type];

        if ((spare ? spare[type] : about->count) == 0 || (depot >= 0 && about->depot != depot) ||
            piece->load[0] > about->capacity[0])
            continue;
        struct vrp_fit fit = vrp_piece_fit(model, piece, type);
        if (vrp_fits(fit) && fit.cost < least) {
            least = fit.cost;
            chosen = type;
        }
    }
    return chosen;
}

int vrp_home_type(const struct vrp_model *model, int stop)
{
    struct vrp_piece piece = vrp_piece_of(model, &stop, 1);
    int chosen = vrp_cheapest_type(model, &piece, -1, NULL);
    double least = INFINITY;

    if (chosen != VRP_LOOSE)
        return chosen;
    for (int type = 0; type < model->type_count; type++) {
        struct vrp_fit fit = vrp_piece_fit(model, &piece, type);

        if (chosen == VRP_LOOSE || (fit.overload == 0 && fit.lateness < least)) {
            least = fit.overload == 0 ? fit.lateness : INFINITY;
            chosen = type;
        }
    }
    return chosen;
}

/* Where vehicles may run short, the routes of the most stops and load choose first. */
static int *choosing_order(const struct vrp_model *model, const struct vrp_routes *routes,
                           bool keeps_types)
{
    double *sizes = allocate((size_t)routes->count, sizeof *sizes);

    for (int route = 0; !keeps_types && route < routes->count; route++) {
        int count = routes->at[route].count;

        sizes[route] = vrp_piece_of(model, vrp_stops_of(routes, route), count).load[0] +
                       1e-9 * count / model->size;
    }
    int *order = sorted_indices((size_t)routes->count, by_falling_key, sizes);
    free(sizes);
    return order;
}

/* The stop whose loss brings the route within its limits at the least cost; or -1. */
static int stop_to_shed(const struct vrp_model *model, int type, const int *stops, int count)
{
    struct vrp_piece *tails = allocate((size_t)count + 1, sizeof *tails), head = {0};
    double least = INFINITY;
    int chosen = -1;

    for (int k = count - 1; k > 0; k--) {
        vrp_piece_visit(model, &tails[k], stops[k]);
        vrp_piece_append(model, &tails[k], &tails[k + 1]);
    }
    for (int k = 0; k < count; k++) {
        struct vrp_piece rest = head;

        vrp_piece_append(model, &rest, &tails[k + 1]);
        struct vrp_fit fit = vrp_piece_fit(model, &rest, type);
        if (vrp_fits(fit) && fit.cost < least) {
            least = fit.cost;
            chosen = k;
        }
        vrp_piece_visit(model, &head, stops[k]);
    }
    free(tails);
    return chosen;
}

/* Leaves out one stop if that will do, and else each that does not fit when its turn comes. */
static int trim(const struct vrp_model *model, int type, int *stops, int count)
{
    int shed = stop_to_shed(model, type, stops, count), kept = 0;
    struct vrp_piece piece = {0};

    for (int k = 0; k < count; k++) {
        struct vrp_piece longer = piece;

        vrp_piece_visit(model, &longer, stops[k]);
        if (shed >= 0 ? k != shed : vrp_fits(vrp_piece_fit(model, &longer, type))) {
            stops[kept++] = stops[k];
            piece = longer;
        }
    }
    return kept;
}

/* The idle type that the route overloads least; or VRP_LOOSE. */
static int roomiest_type(const struct vrp_model *model, const struct vrp_piece *piece,
                         const int *spare)
{
    struct vrp_fit least = {INFINITY, INFINITY};
    int chosen = VRP_LOOSE;

    for (int type = 0; type < model->type_count; type++) {
        struct vrp_fit fit = vrp_piece_fit(model, piece, type);

        if (spare[type] > 0 && (fit.overload != least.overload ? fit.overload < least.overload
                                                               : fit.cost < least.cost)) {
            least = fit;
            chosen = type;
        }
    }
    return chosen;
}

/* Keeps of each route what a vehicle can take, and flags those stops. */
static void hand_out_vehicles(const struct vrp_model *model, struct vrp_routes *routes,
                              bool keeps_types, struct vrp_part *part, bool *is_routed)
{
    int *order = choosing_order(model, routes, keeps_types);

    for (int i = 0; i < routes->count && part->spare_total > 0; i++) {
        int *stops = vrp_stops_of(routes, order[i]);
        int type = routes->at[order[i]].type, count = routes->at[order[i]].count;
        /* Each route that is still wanted needs a stop. */
        int64_t left = model->stops - (int64_t)part->routes.stop_count;

        count = (int)smaller(count, left - larger(0, model->min_vehicles - part->routes.count - 1));
        if (type == VRP_LOOSE || count <= 0)
            continue;
        struct vrp_piece piece = vrp_piece_of(model, stops, count);
        if (!keeps_types || !part->spare[type])
            type = vrp_cheapest_type(model, &piece, -1, part->spare);
        if (type == VRP_LOOSE)
            type = roomiest_type(model, &piece, part->spare);
        if (type == VRP_LOOSE)
            continue;
        if (!vrp_fits(vrp_piece_fit(model, &piece, type)) &&
            (count = trim(model, type, stops, count)) == 0)
            continue;
        vrp_routes_add(&part->routes, type, stops, count);
        part->spare[type]--;
        part->spare_total--;
        for (int k = 0; k < count; k++)
            is_routed[stops[k]] = true;
    }
    free(order);
}

void vrp_fit_fleet(const struct vrp_model *model, bool keeps_types, struct vrp_routes *routes)
{
    bool *is_routed = allocate((size_t)model->size, sizeof *is_routed);
    struct vrp_part part = vrp_part_of_all(model, &(struct vrp_routes){0});

    hand_out_vehicles(model, routes, keeps_types, &part, is_routed);
    if (part.routes.stop_count < (size_t)model->stops) {
        struct vrp_search *search = vrp_search_new(model);

        vrp_routes_begin(&part.routes, VRP_LOOSE);
        for (int stop = model->depots; stop < model->size; stop++)
            if (!is_routed[stop])
                vrp_routes_visit(&part.routes, stop);
        vrp_search_part(search, &(struct vrp_effort){.is_strict = true, .inserts_loose = true},
                        &part);
        vrp_search_free(search);
    }
    vrp_routes_move(routes, &part.routes);
    vrp_part_free(&part);
    free(is_routed);
}
