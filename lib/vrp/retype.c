/* Giving a route another vehicle, which may stand at another depot. */
#include "vrp/search.h"

/* What the route's length changes by from another depot. */
static double change_of_legs(const struct vrp_search *search, const struct vrp_tour *tour,
                             int depot)
{
    return vrp_leg(search->model, depot, tour->first) - search->links[tour->first].inward +
           vrp_leg(search->model, tour->last, depot) - search->links[tour->last].outward;
}

static double minutes_at_depot(const struct vrp_model *model, const struct vrp_tour *tour,
                               int depot)
{
    return model->spans[depot].duration + vrp_drive(model, depot, tour->first) +
           vrp_drive(model, tour->last, depot);
}

static void set_type(struct vrp_search *search, int index, int type)
{
    const struct vrp_model *model = search->model;
    struct vrp_tour *tour = vrp_edit_tour(search, index);
    const struct vrp_type *old = &model->types[tour->type], *next = &model->types[type];

    vrp_use_vehicle(search, tour->type, -1);
    vrp_use_vehicle(search, type, 1);
    for (int load = 0; load < model->loads; load++)
        tour->room[load] += next->capacity[load] - old->capacity[load];
    tour->distance += change_of_legs(search, tour, next->depot);
    tour->type = type;
    tour->rate = next->distance_cost;
    tour->depot = next->depot;
    struct vrp_link *first = vrp_edit_link(search, tour->first),
                    *last = vrp_edit_link(search, tour->last);
    first->before = last->after = next->depot;
    first->inward = vrp_leg(model, next->depot, tour->first);
    last->outward = vrp_leg(model, tour->last, next->depot);
    tour->is_stale = model->timing == VRP_WINDOWS;
    if (model->timing == VRP_DURATIONS)
        vrp_add_duration(model, tour,
                         minutes_at_depot(model, tour, next->depot) -
                             minutes_at_depot(model, tour, old->depot));
}

static bool drives(const struct vrp_search *search, int index, int type)
{
    return search->tours[index].count > 0 && search->tours[index].type == type;
}

/* A route with this type, a ruined one if possible; or -1. */
static int holder_of(struct vrp_search *search, int type)
{
    int tours = search->tour_count - VRP_FIRST_TOUR, start = vrp_draw(search, tours);

    for (int i = 0; i < search->touched_count; i++)
        if (drives(search, search->touched[i], type))
            return search->touched[i];
    for (int i = 0; i < tours; i++)
        if (drives(search, VRP_FIRST_TOUR + (start + i) % tours, type))
            return VRP_FIRST_TOUR + (start + i) % tours;
    return -1;
}

void vrp_shuffle_types(struct vrp_search *search)
{
    if (search->touched_count == 0)
        return;
    int index = search->touched[vrp_draw(search, search->touched_count)];
    int own = search->tours[index].type, type = vrp_draw(search, search->model->type_count - 1);

    type += type >= own;
    if (search->tours[index].count == 0)
        return;
    int other = search->spare[type] > 0 ? -1 : holder_of(search, type);
    if (other >= 0)
        set_type(search, other, own);
    if (search->spare[type] > 0)
        set_type(search, index, type);
}

/* With penalties, as if the times stayed the same. */
static double cost_as(const struct vrp_search *search, const struct vrp_tour *tour, int type)
{
    const struct vrp_model *model = search->model;
    const struct vrp_type *old = &model->types[tour->type], *next = &model->types[type];
    double distance = tour->distance +
                      (next->depot == old->depot ? 0 : change_of_legs(search, tour, next->depot));
    double cost = next->fixed_cost + next->distance_cost * distance;

    for (int load = 0; load < model->loads; load++)
        cost += tour->prices.load *
                vrp_max(old->capacity[load] - tour->room[load] - next->capacity[load], 0);
    return cost;
}

static double full_cost(struct vrp_search *search, struct vrp_tour *tour)
{
    if (tour->is_stale)
        vrp_retime(search, tour);
    return vrp_tour_cost(search->model, tour) + vrp_tour_penalty(search->model, tour);
}

static void improve_type(struct vrp_search *search, int index)
{
    struct vrp_tour *tour = &search->tours[index];
    int own = tour->type, chosen = own;
    double now = full_cost(search, tour), least = now;

    for (int type = 0; type < search->model->type_count; type++) {
        double cost =
            type != own && search->spare[type] > 0 ? cost_as(search, tour, type) : INFINITY;

        if (cost < least) {
            least = cost;
            chosen = type;
        }
    }
    if (chosen == own)
        return;
    set_type(search, index, chosen);
    if (full_cost(search, tour) > now)
        set_type(search, index, own);
}

void vrp_improve_types(struct vrp_search *search)
{
    for (int i = 0; i < search->touched_count; i++)
        if (search->tours[search->touched[i]].count > 0)
            improve_type(search, search->touched[i]);
}
