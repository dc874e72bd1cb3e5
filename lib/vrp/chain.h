/* The article's ejection chains. The first stop leaves its place and takes that of a second, which
 * takes that of a third, and so on. The last is put back by a closing move: of type I into the
 * first one's place, of type II wherever it adds least. */
#ifndef VRP_CHAIN_H
#define VRP_CHAIN_H

#include "vrp/methods.h"

#define VRP_MAX_LEVELS 128

enum vrp_closing {
    VRP_TYPE_I,
    VRP_TYPE_II
};

struct vrp_tally {
    int first, last, count, type;
    double minutes, load[VRP_MAX_LOADS];
    double cost; /* without the chain */
    bool is_broken;
};

/* Where the last stop goes: after `before`, a stop or the depot.  */
struct vrp_ending {
    double change; /* in the plan's cost, by the whole chain; INFINITY if it cannot close */
    int route, before;
};

/* A plan, and a chain under trial on it. The links stay as they are until the chain is applied. */
struct vrp_chain {
    const struct vrp_model *model;
    struct vrp_slot {
        int before, after, route;
        int occupant; /* under the chain; -1 for nobody */
        int blocks;   /* the central stops that are this one or beside it */
    } * slots;
    struct vrp_tally *routes;
    int route_count, used;
    double cost;
    int *scratch;
    int64_t work; /* places and pairs looked at */

    int reach;                     /* how many neighbours a stop may eject, or be put beside */
    int only_route;                /* the one that the chain stays in, or -1 */
    const struct vrp_near *circle; /* if set, the neighbours of every stop */

    struct vrp_level {
        int stop;
        double change; /* so far, with the last stop still out */
        struct vrp_tally old;
    } levels[VRP_MAX_LEVELS + 1];
    int length, broken;
};

void vrp_chain_start(const struct vrp_model *model, struct vrp_chain *chain);
void vrp_chain_free(struct vrp_chain *chain);

/* Loose stops stay out of the chain's sight, and are stored as loose again. */
void vrp_chain_load(struct vrp_chain *chain, const struct vrp_routes *routes);
void vrp_chain_store(const struct vrp_chain *chain, struct vrp_routes *routes);

int vrp_chain_list(const struct vrp_chain *chain, int route, int *stops);
void vrp_chain_set_route(struct vrp_chain *chain, int route, const int *stops, int count);

/* The change in cost when `stop` takes the place of `ejected`; for a stop of -1, when nobody does.
 */
static inline double vrp_ejection_cost(const struct vrp_chain *chain, int stop, int ejected)
{
    const struct vrp_model *model = chain->model;
    const struct vrp_slot *slot = &chain->slots[ejected];
    const struct vrp_tally *route = &chain->routes[slot->route];
    const struct vrp_type *type = &model->types[route->type];
    double old = vrp_leg(model, slot->before, ejected) + vrp_leg(model, ejected, slot->after);

    if (stop < 0)
        return type->distance_cost * (vrp_leg(model, slot->before, slot->after) - old) -
               (route->count == 1 ? type->fixed_cost : 0);
    return type->distance_cost *
           (vrp_leg(model, slot->before, stop) + vrp_leg(model, stop, slot->after) - old);
}

/* The rule of legitimacy: no stop is central twice, or central and beside a central one. */
static inline bool vrp_may_eject(const struct vrp_chain *chain, int stop)
{
    const struct vrp_slot *slot = &chain->slots[stop];

    return slot->blocks == 0 && slot->route >= 0 &&
           (chain->only_route < 0 || slot->route == chain->only_route);
}

static inline const struct vrp_near *vrp_chain_neighbours(const struct vrp_chain *chain, int stop)
{
    return chain->circle ? chain->circle : vrp_near_of(chain->model, stop);
}

/* Adds a level, or takes the last off again. */
void vrp_chain_push(struct vrp_chain *chain, int stop);
void vrp_chain_pop(struct vrp_chain *chain);

/* The cheapest closing move after which every route is within its limits. */
struct vrp_ending vrp_chain_close(struct vrp_chain *chain, enum vrp_closing closing);

/* Makes the chain's changes in the plan, and leaves the chain empty. */
void vrp_chain_apply(struct vrp_chain *chain, struct vrp_ending ending);

#endif
