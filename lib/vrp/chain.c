#include "vrp/chain.h"

#include "core/memory.h"

#include <assert.h>

void vrp_chain_start(const struct vrp_model *model, struct vrp_chain *chain)
{
    size_t size = (size_t)model->size;

    *chain =
        (struct vrp_chain){.model = model,
                           .slots = allocate(size, sizeof *chain->slots),
                           .routes = allocate(size + 1, sizeof *chain->routes),

                           .scratch = allocate(size + VRP_MAX_LEVELS + 2, sizeof *chain->scratch),
                           .only_route = -1};
}

void vrp_chain_free(struct vrp_chain *chain)
{
    free(chain->slots);
    free(chain->routes);

    free(chain->scratch);
}

void vrp_chain_set_route(struct vrp_chain *chain, int route, const int *stops, int count)
{
    const struct vrp_model *model = chain->model;
    struct vrp_tally *tally = &chain->routes[route];
    struct vrp_piece piece = vrp_piece_of(model, stops, count);
    int depot = model->types[tally->type].depot, opened = (count > 0) - (tally->count > 0);

    chain->used += opened;

    chain->cost -= tally->cost;
    *tally =
        (struct vrp_tally){count ? piece.first : depot, count ? piece.last : depot, count,
                           tally->type, .cost = vrp_piece_fit(model, &piece, tally->type).cost};
    chain->cost += tally->cost;
    memcpy(tally->load, piece.load, sizeof piece.load);
    tally->minutes = model->spans[depot].duration + vrp_drive(model, depot, tally->first) +
                     piece.span.duration + vrp_drive(model, tally->last, depot);
    for (int k = 0; k < count; k++)
        chain->slots[stops[k]] = (struct vrp_slot){
            k ? stops[k - 1] : depot, k + 1 < count ? stops[k + 1] : depot, route, stops[k]};
}

void vrp_chain_load(struct vrp_chain *chain, const struct vrp_routes *routes)
{
    chain->route_count = chain->used = 0;
    chain->cost = 0;

    for (int node = 0; node < chain->model->size; node++)
        chain->slots[node] = (struct vrp_slot){.route = -1, .occupant = node};
    for (int route = 0; route < routes->count; route++) {
        if (routes->at[route].type == VRP_LOOSE)
            continue;
        chain->routes[chain->route_count] = (struct vrp_tally){.type = routes->at[route].type};
        vrp_chain_set_route(chain, chain->route_count++, vrp_stops_of(routes, route),
                            routes->at[route].count);
    }
}

/* The route under the chain, with `added` (or -1) put in after `before`. */
static int list_with(const struct vrp_chain *chain, int route, int added, int before, int *stops)
{
    int count = 0, depots = chain->model->depots;

    if (added >= 0 && before < depots)
        stops[count++] = added;
    for (int at = chain->routes[route].first; at >= depots; at = chain->slots[at].after) {
        if (chain->slots[at].occupant >= 0)
            stops[count++] = chain->slots[at].occupant;
        if (added >= 0 && at == before)
            stops[count++] = added;
    }
    return count;
}

int vrp_chain_list(const struct vrp_chain *chain, int route, int *stops)
{
    return list_with(chain, route, -1, -1, stops);
}

void vrp_chain_store(const struct vrp_chain *chain, struct vrp_routes *routes)
{
    int loose = 0;

    vrp_routes_clear(routes);
    for (int route = 0; route < chain->route_count; route++)
        vrp_routes_add(routes, chain->routes[route].type, chain->scratch,
                       vrp_chain_list(chain, route, chain->scratch));
    for (int stop = chain->model->depots; stop < chain->model->size; stop++)
        if (chain->slots[stop].route < 0)
            chain->scratch[loose++] = stop;
    vrp_routes_add(routes, VRP_LOOSE, chain->scratch, loose);
}

/* The time that a visit adds between two nodes. */
static double added_minutes(const struct vrp_model *model, int before, int stop, int after)
{
    return vrp_drive(model, before, stop) + model->spans[stop].duration +
           vrp_drive(model, stop, after) - vrp_drive(model, before, after);
}

/* Whether the route is within its limits under the chain, with `added` (or -1) between two nodes.
 */
static bool holds(struct vrp_chain *chain, int route, int added, int before, int after)
{
    const struct vrp_model *model = chain->model;
    const struct vrp_tally *tally = &chain->routes[route];
    const struct vrp_type *type = &model->types[tally->type];

    for (int load = 0; load < model->loads; load++)
        if (tally->load[load] + (added < 0 ? 0 : vrp_load_of(model, added)[load]) >
            type->capacity[load])
            return false;
    if (model->timing == VRP_UNTIMED)
        return true;
    if (model->timing == VRP_DURATIONS)
        return tally->minutes + (added < 0 ? 0 : added_minutes(model, before, added, after)) <=
               type->max_duration;
    struct vrp_piece piece =
        vrp_piece_of(model, chain->scratch, list_with(chain, route, added, before, chain->scratch));
    chain->work += piece.count;
    return vrp_fits(vrp_piece_fit(model, &piece, tally->type));
}

static void block(struct vrp_chain *chain, int stop, int change)
{
    chain->slots[stop].blocks += change;
    chain->slots[chain->slots[stop].before].blocks += change;
    chain->slots[chain->slots[stop].after].blocks += change;
}

void vrp_chain_push(struct vrp_chain *chain, int stop)
{
    const struct vrp_model *model = chain->model;
    struct vrp_slot *slot = &chain->slots[stop];
    struct vrp_tally *tally = &chain->routes[slot->route];
    const struct vrp_level *last = chain->length ? &chain->levels[chain->length - 1] : NULL;
    int comer = last ? last->stop : -1;

    chain->levels[chain->length++] = (struct vrp_level){
        stop, (last ? last->change : 0) + vrp_ejection_cost(chain, comer, stop), *tally};
    slot->occupant = comer;
    block(chain, stop, 1);
    for (int load = 0; load < model->loads; load++)
        tally->load[load] +=
            (last ? vrp_load_of(model, comer)[load] : 0) - vrp_load_of(model, stop)[load];
    if (model->timing == VRP_DURATIONS)
        tally->minutes += (last ? added_minutes(model, slot->before, comer, slot->after) : 0) -
                          added_minutes(model, slot->before, stop, slot->after);
    chain->broken -= tally->is_broken;
    tally->is_broken = !holds(chain, slot->route, -1, -1, -1);
    chain->broken += tally->is_broken;
}

void vrp_chain_pop(struct vrp_chain *chain)
{
    const struct vrp_level *level = &chain->levels[--chain->length];
    struct vrp_tally *tally = &chain->routes[chain->slots[level->stop].route];

    chain->broken += level->old.is_broken - tally->is_broken;
    *tally = level->old;
    chain->slots[level->stop].occupant = level->stop;
    block(chain, level->stop, -1);
}

static void offer_place(struct vrp_chain *chain, int route, int before, int after,
                        double fixed_cost, struct vrp_ending *best)
{
    const struct vrp_model *model = chain->model;
    const struct vrp_level *last = &chain->levels[chain->length - 1];
    const struct vrp_tally *tally = &chain->routes[route];
    double detour = vrp_leg(model, before, last->stop) + vrp_leg(model, last->stop, after) -
                    vrp_leg(model, before, after);
    double change = last->change + fixed_cost + model->types[tally->type].distance_cost * detour;

    if (change < best->change && chain->broken == tally->is_broken &&
        holds(chain, route, last->stop, before, after))
        *best = (struct vrp_ending){change, route, before};
}

/* A quick look at the first load, which rules out most places. */
static bool has_room(const struct vrp_chain *chain, int route, int stop)
{
    const struct vrp_tally *tally = &chain->routes[route];

    return tally->load[0] + vrp_load_of(chain->model, stop)[0] <=
           chain->model->types[tally->type].capacity[0];
}

/* Neither end of the leg may be central. */
static void offer_leg(struct vrp_chain *chain, int route, int before, int after,
                      struct vrp_ending *best)
{
    if (chain->slots[before].occupant == before && chain->slots[after].occupant == after &&
        (chain->only_route < 0 || route == chain->only_route))
        offer_place(chain, route, before, after, 0, best);
}

struct vrp_ending vrp_chain_close(struct vrp_chain *chain, enum vrp_closing closing)
{
    const struct vrp_model *model = chain->model;
    const struct vrp_slot *vacant = &chain->slots[chain->levels[0].stop];
    const struct vrp_tally *origin = &chain->routes[vacant->route];
    struct vrp_ending best = {INFINITY};
    int routes_left = chain->used - (origin->count == 1),
        last = chain->levels[chain->length - 1].stop;

    if (closing == VRP_TYPE_I) {
        offer_place(chain, vacant->route, vacant->before, vacant->after,
                    origin->count == 1 ? model->types[origin->type].fixed_cost : 0, &best);
        return best;
    }

    if (routes_left < model->min_vehicles)
        return best;
    for (int k = 0; k < chain->reach; k++) {
        int other = vrp_chain_neighbours(chain, last)[k].node;
        const struct vrp_slot *slot = &chain->slots[other];

        if (slot->route < 0 || !has_room(chain, slot->route, last))
            continue;
        offer_leg(chain, slot->route, other, slot->after, &best);
        offer_leg(chain, slot->route, slot->before, other, &best);
    }
    chain->work += 2 * chain->reach;
    return best;
}

void vrp_chain_apply(struct vrp_chain *chain, struct vrp_ending ending)
{
    int routes[VRP_MAX_LEVELS + 2], ends[VRP_MAX_LEVELS + 2], count = 0, listed = 0;
    int last = chain->levels[chain->length - 1].stop;
    double predicted = chain->cost + ending.change;

    for (int level = 0; level <= chain->length; level++) {
        int route =
            level < chain->length ? chain->slots[chain->levels[level].stop].route : ending.route;
        bool is_new = true;

        for (int i = 0; i < count; i++)
            is_new &= routes[i] != route;
        if (!is_new)
            continue;
        listed += list_with(chain, route, route == ending.route ? last : -1, ending.before,
                            chain->scratch + listed);
        routes[count] = route;
        ends[count++] = listed;
    }
    while (chain->length > 0)
        vrp_chain_pop(chain);
    for (int i = 0, first = 0; i < count; first = ends[i++])
        vrp_chain_set_route(chain, routes[i], chain->scratch + first, ends[i] - first);

    assert(fabs(chain->cost - predicted) <= 1e-9 * chain->model->drop_cost);
    (void)predicted;
}
