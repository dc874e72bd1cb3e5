/* Greedy insertion (Christiaens and Vanden Berghe, 2020): the order of the stops, and the changes
 * to the routes. */
#include "vrp/search.h"

#include "core/sort.h"

/* How often the first stop starts a route of its own, which greed alone seldom does. */
#define OPENING_CHANCE 0.01

/* How many steps blink, and how many of their stops: these may overlook their best place. */
#define BLINKING_CHANCE 0.5
#define BLINK_CHANCE 0.05

/* How often small stops go first while some are loose, which fits more of them in. */
#define SMALL_FIRST_CHANCE 0.3

static void insert(struct vrp_search *search, int stop, struct vrp_place place)
{
    const struct vrp_model *model = search->model;

    if (place.tour == VRP_NOWHERE) {
        place.tour = vrp_open_tour(search, place.before);
        vrp_use_vehicle(search, place.before, 1);
        place.before = place.after = search->tours[place.tour].depot;
        if (search->landmark_count < VRP_MAX_LANDMARKS)
            search->landmarks[search->landmark_count++] = stop;
    }
    struct vrp_tour *tour = vrp_edit_tour(search, place.tour);
    double inward = vrp_leg(model, place.before, stop), outward = vrp_leg(model, stop, place.after);
    double bridge = vrp_leg(model, place.before, place.after);
    struct vrp_link *left = vrp_edit_link(search, place.before),
                    *right = vrp_edit_link(search, place.after);
    left->after = right->before = stop;
    left->outward = inward;
    right->inward = outward;
    /* The stop's own link went into the journal when it was taken out. */
    search->links[stop] =
        (struct vrp_link){place.before, place.after, place.tour, 0, inward, outward};
    tour->first = place.before < model->depots ? stop : tour->first;
    tour->last = place.after < model->depots ? stop : tour->last;
    tour->distance += inward + outward - bridge;
    tour->count++;
    for (int load = 0; load < model->loads; load++)
        tour->room[load] -= vrp_load_of(model, stop)[load];
    if (model->timing == VRP_DURATIONS)
        vrp_add_duration(model, tour,
                         vrp_drive_of(model, place.before, stop, inward) +
                             model->spans[stop].duration +
                             vrp_drive_of(model, stop, place.after, outward) -
                             vrp_drive_of(model, place.before, place.after, bridge));
    else if (model->timing == VRP_WINDOWS)
        vrp_retime_around(search, tour, stop, stop);
}

enum order {
    AT_RANDOM,
    LARGE_FIRST,
    FAR_FIRST,
    NEAR_FIRST,
    TIGHT_FIRST,
    EARLY_FIRST,
    LATE_FIRST,
    SMALL_FIRST
};

static enum order draw_order(struct vrp_search *search)
{
    static const enum order orders[] = {AT_RANDOM,   AT_RANDOM,   AT_RANDOM,   AT_RANDOM,
                                        LARGE_FIRST, LARGE_FIRST, LARGE_FIRST, LARGE_FIRST,
                                        FAR_FIRST,   FAR_FIRST,   NEAR_FIRST,  TIGHT_FIRST,
                                        TIGHT_FIRST, EARLY_FIRST, LATE_FIRST};
    enum {
        WITHOUT_WINDOWS = 11,
        WITH_WINDOWS = 15
    };

    if (search->loose_count > 0 && vrp_chance(search, SMALL_FIRST_CHANCE))
        return SMALL_FIRST;
    return orders[vrp_draw(search,
                           search->model->timing == VRP_WINDOWS ? WITH_WINDOWS : WITHOUT_WINDOWS)];
}

static double order_key(const struct vrp_model *model, enum order order, int depot, int stop)
{
    switch (order) {
    case LARGE_FIRST:
        return -vrp_load_of(model, stop)[0];
    case SMALL_FIRST:
        return vrp_load_of(model, stop)[0];
    case FAR_FIRST:
        return -vrp_leg(model, depot, stop);
    case NEAR_FIRST:
        return vrp_leg(model, depot, stop);
    case TIGHT_FIRST:
        return model->spans[stop].latest - model->spans[stop].earliest;
    case EARLY_FIRST:
        return model->spans[stop].earliest;
    default:
        return -model->spans[stop].latest;
    }
}

/* A shuffle settles ties. Counting the smaller keys sorts so few without a branch to mispredict. */
static void sort_removed(struct vrp_search *search)
{
    int stops[VRP_MAX_REMOVED], count = search->removed_count;
    int depot = search->touched_count ? search->tours[search->touched[0]].depot : 0;
    enum order order = draw_order(search);
    float keys[VRP_MAX_REMOVED];

    for (int i = 1; i < count; i++) {
        int other = vrp_draw(search, i + 1), stop = search->removed[i];

        search->removed[i] = search->removed[other];
        search->removed[other] = stop;
    }
    if (order == AT_RANDOM)
        return;
    for (int i = 0; i < count; i++) {
        stops[i] = search->removed[i];
        keys[i] = (float)order_key(search->model, order, depot, stops[i]);
    }
    for (int i = 0; i < count; i++) {
        int rank = 0;

        for (int k = 0; k < count; k++)
            rank += (keys[k] < keys[i]) | ((keys[k] == keys[i]) & (k < i));
        search->removed[rank] = stops[i];
    }
}

/* A new route for the stop whatever it costs, if the fleet is too small or chance wills it. */
static struct vrp_place forced_opening(struct vrp_search *search, int stop, bool by_chance)
{
    struct vrp_place place = {INFINITY, .after = -1};
    int types = search->model->type_count;

    if (by_chance)
        vrp_offer_alone(search, stop, vrp_draw(search, types), &place);
    for (int type = 0; !by_chance && type < types; type++)
        vrp_offer_alone(search, stop, type, &place);
    return place.cost < search->model->drop_cost ? place : (struct vrp_place){.after = -1};
}

/* The sides of the gaps and the ends of the ruined routes have long legs, which may pass a stop
 * that is near neither end. */
static void list_landmarks(struct vrp_search *search)
{
    int *landmarks = search->landmarks, count = 0, depots = search->model->depots;

    for (int i = 0; i < search->gap_count; i++) {
        landmarks[count] =
            search->gaps[i].before >= depots ? search->gaps[i].before : search->gaps[i].after;
        count += landmarks[count] >= depots && search->links[landmarks[count]].before >= depots &&
                 search->links[landmarks[count]].after >= depots;
    }
    for (int i = 0; i < search->touched_count; i++) {
        const struct vrp_tour *tour = &search->tours[search->touched[i]];

        landmarks[count] = tour->first;
        landmarks[count + 1] = tour->last;
        count += (tour->count > 0) + (tour->count > 1);
    }
    search->landmark_count = count;
}

bool vrp_recreate(struct vrp_search *search, double allowance, bool is_thorough)
{
    bool is_trial = isfinite(allowance), opens = is_trial && vrp_chance(search, OPENING_CHANCE);
    bool blinks = is_trial && vrp_chance(search, BLINKING_CHANCE);

    sort_removed(search);
    list_landmarks(search);
    for (int i = 0; i < search->removed_count; i++) {
        int stop = search->removed[i];
        double drop_cost = vrp_drop_cost(search, stop);
        /* Under soft limits a stop stays loose only for want of any place. */
        double dearest = search->effort->is_strict ? drop_cost : VRP_ANY_COST;
        struct vrp_place place = {.after = -1};

        if (search->used < search->most && (search->used < search->fewest || (opens && i == 0)))
            place = forced_opening(search, stop, search->used >= search->fewest);
        if (place.after < 0)
            place = vrp_find_place(search, stop, vrp_min(allowance, dearest), is_thorough,
                                   blinks && vrp_chance(search, BLINK_CHANCE));
        if (place.after < 0 && allowance < drop_cost)
            return false;
        if (place.after < 0 && is_thorough)
            place = vrp_find_any_place(search, stop, dearest);
        if (place.after >= 0) {
            insert(search, stop, place);
        } else {
            search->links[stop].tour = VRP_LEFT_OUT;
            search->loose_change++;
            search->loose_cost += drop_cost;
        }
        allowance -= place.after >= 0 ? place.cost : drop_cost;
    }
    return true;
}
