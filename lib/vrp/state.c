/* A part into the search's state and back, and the best state on the way. */
#include "core/integer.h"
#include "core/memory.h"
#include "vrp/search.h"

/* In place of a type, for a stop that begins no route. */
#define FOLLOWS (-2)

struct vrp_search *vrp_search_new(const struct vrp_model *model)
{
    struct vrp_search *search = allocate(1, sizeof *search);
    size_t size = (size_t)model->size, timed = model->timing == VRP_WINDOWS ? size : 0;

    search->model = model;
    search->least_rate = INFINITY;
    for (int type = 0; type < model->type_count; type++)
        search->least_rate = fmin(search->least_rate, model->types[type].distance_cost);
    search->links = allocate(size, sizeof *search->links);
    search->heads = allocate(timed, sizeof *search->heads);
    search->tails = allocate(timed, sizeof *search->tails);
    search->members = allocate(size, sizeof *search->members);
    search->loose = allocate(size, sizeof *search->loose);
    search->spare = allocate((size_t)model->type_count, sizeof *search->spare);
    search->best = allocate(size, sizeof *search->best);
    search->changed = allocate(size + 1, sizeof *search->changed);
    for (size_t node = 0; node < size; node++)
        search->links[node] = VRP_OFF_ROUTE;
    /* Depots count as changed for ever, and so never enter the list. */
    for (int depot = 0; depot < model->depots; depot++)
        search->best[depot].is_changed = true;
    return search;
}

void vrp_search_free(struct vrp_search *search)
{
    if (!search)
        return;
    free(search->links);
    free(search->heads);
    free(search->tails);
    free(search->tours);
    free(search->members);
    free(search->loose);
    free(search->spare);
    free(search->best);
    free(search->changed);
    free(search);
}

static struct vrp_best_link link_to_keep(const struct vrp_search *search, int stop)
{
    const struct vrp_link *link = &search->links[stop];
    int type = link->tour < VRP_FIRST_TOUR            ? VRP_LOOSE
               : link->before < search->model->depots ? search->tours[link->tour].type
                                                      : FOLLOWS;

    return (struct vrp_best_link){link->after, type, false};
}

void vrp_note_best(struct vrp_search *search)
{
    struct vrp_score score = {search->loose_count, search->cost};

    if (search->broken > 0 || search->used < search->fewest ||
        !vrp_is_better(score, search->best_score))
        return;
    search->best_score = score;
    while (search->changed_count > 0) {
        int stop = search->changed[--search->changed_count];

        search->best[stop] = link_to_keep(search, stop);
    }
}

static void load_route(struct vrp_search *search, const struct vrp_route *route, const int *stops)
{
    const struct vrp_model *model = search->model;

    vrp_begin_step(search);
    int index = vrp_open_tour(search, route->type);
    struct vrp_tour *tour = &search->tours[index];
    /* The part's idle vehicles are counted without this one. */
    search->spare[route->type]++;
    vrp_relink(search, index, stops, route->count);
    if (tour->is_stale)
        vrp_retime(search, tour);
    if (route->prices.load > 0 && !search->effort->is_strict)
        tour->prices = route->prices;
    search->cost += vrp_tour_cost(model, tour);
    search->broken += vrp_is_broken(model, tour);
}

void vrp_load_part(struct vrp_search *search, const struct vrp_part *part)
{
    const struct vrp_routes *routes = &part->routes;

    search->random = part->random;
    search->tours = reserve(search->tours, &search->tour_capacity,
                            routes->stop_count + VRP_FIRST_TOUR + 1, sizeof *search->tours);
    search->tours[VRP_NOWHERE] = search->tours[VRP_LEFT_OUT] = (struct vrp_tour){.rate = 1};
    search->tour_count = VRP_FIRST_TOUR;
    search->stamp = 0;
    search->cost = 0;
    search->used = search->broken = search->loose_count = search->member_count = 0;
    search->best_score = VRP_NO_SCORE;
    memcpy(search->spare, part->spare, (size_t)search->model->type_count * sizeof *part->spare);
    for (int route = 0; route < routes->count; route++) {
        const int *stops = vrp_stops_of(routes, route);
        bool is_loose = routes->at[route].type == VRP_LOOSE;

        if (!is_loose)
            load_route(search, &routes->at[route], stops);
        for (int k = 0; k < routes->at[route].count; k++) {
            search->changed[search->member_count] = stops[k];
            search->members[search->member_count++] = stops[k];
            search->best[stops[k]].is_changed = true;
            if (is_loose) {
                search->links[stops[k]].tour = VRP_LEFT_OUT;
                search->loose[search->loose_count++] = stops[k];
            }
        }
    }
    search->changed_count = search->member_count;
    search->most = search->used + part->spare_total;
    search->fewest = part->fewest;
    vrp_note_best(search);
}

static void store_best(const struct vrp_search *search, struct vrp_routes *routes)
{
    for (int i = 0; i < search->member_count; i++) {
        int stop = search->members[i];

        if (search->best[stop].type < 0)
            continue;
        vrp_routes_begin(routes, search->best[stop].type);
        for (; stop >= search->model->depots; stop = search->best[stop].after)
            vrp_routes_visit(routes, stop);
    }
    if (search->best_score.loose == 0)
        return;
    vrp_routes_begin(routes, VRP_LOOSE);
    for (int i = 0; i < search->member_count; i++)
        if (search->best[search->members[i]].type == VRP_LOOSE)
            vrp_routes_visit(routes, search->members[i]);
}

void vrp_store_part(struct vrp_search *search, struct vrp_part *part)
{
    vrp_routes_clear(&part->routes);
    vrp_routes_clear(&part->best);
    for (int index = VRP_FIRST_TOUR; index < search->tour_count; index++) {
        const struct vrp_tour *tour = &search->tours[index];

        if (tour->count == 0)
            continue;
        vrp_routes_begin(&part->routes, tour->type)->prices =
            search->effort->is_strict ? (struct vrp_prices){0} : tour->prices;
        for (int stop = tour->first; stop >= search->model->depots;
             stop = search->links[stop].after)
            vrp_routes_visit(&part->routes, stop);
    }
    vrp_routes_add(&part->routes, VRP_LOOSE, search->loose, search->loose_count);
    part->has_best = isfinite(search->best_score.cost);
    if (part->has_best)
        store_best(search, &part->best);
    for (int i = 0; i < search->member_count; i++)
        search->links[search->members[i]] = VRP_OFF_ROUTE;
    part->random = search->random;
}
