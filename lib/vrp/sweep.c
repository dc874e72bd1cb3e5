/* The sweep of Gillett and Miller (1974): a ray turns round each depot, and a route takes the stops
 * that it meets until one does not fit. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "vrp/methods.h"

/* A longer route takes further stops at its end only, and is put in order by the polish. */
#define LONGEST_ORDERED 200

struct bearing {
    int depot;
    double angle;
};

static int by_depot_and_angle(const void *context, int a, int b)
{
    const struct bearing *bearings = context;

    if (bearings[a].depot != bearings[b].depot)
        return COMPARE(bearings[a].depot, bearings[b].depot);
    return COMPARE(bearings[a].angle, bearings[b].angle);
}

static struct bearing bearing_of(const struct vrp_model *model, int stop)
{
    int depot = model->types[vrp_home_type(model, stop)].depot;
    const struct vrp_node *centre = &model->problem->nodes[model->original[depot]];
    const struct vrp_node *node = &model->problem->nodes[model->original[stop]];

    return (struct bearing){depot, atan2(node->y - centre->y, node->x - centre->x)};
}

/* Adds the stop to the last route, which is `whole`, at the cheapest place where a vehicle fits. */
static bool extend(const struct vrp_model *model, int stop, bool at_end, struct vrp_piece *whole,
                   struct vrp_routes *routes)
{
    struct vrp_route *route = &routes->at[routes->count - 1];
    struct vrp_piece tails[LONGEST_ORDERED + 1], head = at_end ? *whole : (struct vrp_piece){0};
    int count = route->count, first = at_end ? count : 0, place = -1,
        depot = model->types[route->type].depot;
    double least = INFINITY;

    tails[count - first] = (struct vrp_piece){0};
    for (int k = count - 1; k >= first; k--) {
        tails[k] = vrp_piece_of(model, routes->stops + route->start + k, 1);
        vrp_piece_append(model, &tails[k], &tails[k + 1]);
    }
    for (int k = first; k <= count; k++) {
        struct vrp_piece trial = head;

        vrp_piece_visit(model, &trial, stop);
        vrp_piece_append(model, &trial, &tails[k - first]);
        int type = vrp_cheapest_type(model, &trial, depot, NULL);
        if (type != VRP_LOOSE && vrp_piece_fit(model, &trial, type).cost < least) {
            least = vrp_piece_fit(model, &trial, type).cost;
            place = k;
            route->type = type;
            *whole = trial;
        }
        if (k < count)
            vrp_piece_visit(model, &head, routes->stops[route->start + (size_t)k]);
    }
    if (place < 0)
        return false;
    vrp_routes_visit(routes, stop);
    int *stops = vrp_stops_of(routes, routes->count - 1);
    memmove(stops + place + 1, stops + place, (size_t)(count - place) * sizeof *stops);
    stops[place] = stop;
    return true;
}

/* The ray starts in the widest gap, where no route would want to pass. */
static int after_widest_gap(const struct bearing *bearings, const int *order, int count)
{
    double widest = bearings[order[0]].angle + 2 * M_PI - bearings[order[count - 1]].angle;
    int chosen = 0;

    for (int k = 1; k < count; k++) {
        if (bearings[order[k]].angle - bearings[order[k - 1]].angle > widest) {
            widest = bearings[order[k]].angle - bearings[order[k - 1]].angle;
            chosen = k;
        }
    }
    return chosen;
}

void vrp_sweep(const struct vrp_model *model, const struct budget *budget,
               struct vrp_routes *routes)
{
    struct bearing *bearings = allocate((size_t)model->stops, sizeof *bearings);
    struct vrp_piece whole = {0};

    for (int i = 0; i < model->stops; i++)
        bearings[i] = bearing_of(model, model->depots + i);
    int *order = sorted_indices((size_t)model->stops, by_depot_and_angle, bearings);
    for (int first = 0, end = 0; first < model->stops; first = end) {
        while (end < model->stops && bearings[order[end]].depot == bearings[order[first]].depot)
            end++;
        int start = after_widest_gap(bearings, order + first, end - first);
        for (int k = 0; k < end - first; k++) {
            int stop = model->depots + order[first + (start + k) % (end - first)];
            bool at_end = whole.count >= LONGEST_ORDERED ||
                          (model->stops > 100 * LONGEST_ORDERED && budget_expired(budget));

            if (k > 0 && extend(model, stop, at_end, &whole, routes))
                continue;
            vrp_routes_add(routes, vrp_home_type(model, stop), &stop, 1);
            whole = vrp_piece_of(model, &stop, 1);
        }
    }
    vrp_polish(model, 3, budget, routes);
    free(order);
    free(bearings);
}
