/* Route exchange between two plans, after Nagata and Kobayashi (2010). */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "vrp/breed.h"

/* The most routes that come from the father, as a share of his. */
#define MOST_INHERITED 0.5

/* By the mean distance of their stops from the centre; loose stops last. */
static int *routes_round(const struct vrp_model *model, const struct vrp_routes *routes, int centre)
{
    double *keys = allocate((size_t)routes->count, sizeof *keys);

    for (int route = 0; route < routes->count; route++) {
        for (int k = 0; k < routes->at[route].count; k++)
            keys[route] +=
                vrp_leg(model, centre, vrp_stops_of(routes, route)[k]) / routes->at[route].count;
        if (routes->at[route].type == VRP_LOOSE)
            keys[route] = INFINITY;
    }
    int *order = sorted_indices((size_t)routes->count, by_rising_key, keys);
    free(keys);
    return order;
}

/* By the share of their stops that are not placed yet, the greatest first. */
static int *least_covered(const struct vrp_routes *routes, const bool *is_placed)
{
    double *keys = allocate((size_t)routes->count, sizeof *keys);

    for (int route = 0; route < routes->count; route++)
        for (int k = 0; k < routes->at[route].count; k++)
            keys[route] +=
                (double)is_placed[vrp_stops_of(routes, route)[k]] / routes->at[route].count;
    int *order = sorted_indices((size_t)routes->count, by_rising_key, keys);
    free(keys);
    return order;
}

/* The route's stops that are not placed yet, if there is a vehicle for them. */
static void inherit(const struct vrp_routes *parent, int route, bool *is_placed,
                    struct vrp_part *child, struct vrp_focus *seam)
{
    int type = parent->at[route].type;
    bool is_begun = false, is_after_gap = false;

    for (int k = 0; type != VRP_LOOSE && k < parent->at[route].count; k++) {
        int stop = vrp_stops_of(parent, route)[k];

        if (is_placed[stop] || (!is_begun && child->spare[type] == 0)) {
            is_after_gap = true;
            continue;
        }
        if (is_after_gap ||
            (k + 1 < parent->at[route].count && is_placed[vrp_stops_of(parent, route)[k + 1]]))
            seam->stops[seam->count++] = stop;
        is_after_gap = false;
        if (!is_begun) {
            vrp_routes_begin(&child->routes, type);
            child->spare[type]--;
        }
        is_begun = is_placed[stop] = true;
        vrp_routes_visit(&child->routes, stop);
    }
}

void vrp_cross_plans(const struct vrp_model *model, const struct vrp_routes *mother,
                     const struct vrp_routes *father, struct random *random,
                     struct vrp_routes *child, struct vrp_focus *seam)
{
    struct vrp_part part = vrp_part_of_all(model, &(struct vrp_routes){0});
    bool *is_placed = allocate((size_t)model->size, sizeof *is_placed);
    int *order =
        routes_round(model, father, model->depots + (int)random_below(random, model->stops));
    int64_t inherited =
        1 + random_below(random, larger(1, (int64_t)(MOST_INHERITED * father->count)));
    int64_t routes =
        smaller((random_below(random, 2) ? mother : father)->count, model->max_vehicles);

    seam->count = 0;
    for (int i = 0; i < inherited; i++)
        inherit(father, order[i], is_placed, &part, seam);
    free(order);
    order = least_covered(mother, is_placed);
    for (int i = 0; i < mother->count && part.routes.count < routes; i++)
        inherit(mother, order[i], is_placed, &part, seam);
    vrp_routes_begin(&part.routes, VRP_LOOSE);
    for (int stop = model->depots; stop < model->size; stop++)
        if (!is_placed[stop])
            vrp_routes_visit(&part.routes, seam->stops[seam->count++] = stop);
    vrp_routes_copy(child, &part.routes);
    vrp_part_free(&part);
    free(order);
    free(is_placed);
}

double vrp_plan_difference(const struct vrp_model *model, const struct vrp_routes *a,
                           const struct vrp_routes *b)
{
    int *after = allocate((size_t)model->size, sizeof *after), legs = 0, shared = 0;

    for (int route = 0; route < a->count; route++)
        for (int k = 1; k < a->at[route].count; k++)
            after[vrp_stops_of(a, route)[k - 1]] = vrp_stops_of(a, route)[k];
    for (int route = 0; route < b->count; route++) {
        const int *stops = vrp_stops_of(b, route);

        for (int k = 1; k < b->at[route].count; k++, legs++)
            shared += after[stops[k - 1]] == stops[k] || after[stops[k]] == stops[k - 1];
    }
    free(after);
    return (double)(legs - shared) / model->stops;
}
