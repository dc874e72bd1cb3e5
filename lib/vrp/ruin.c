/* Adjacent string removal (Christiaens and Vanden Berghe, 2020). */
#include "core/integer.h"
#include "vrp/search.h"

/* How many stops a step takes out on average, and at most from one route. Fewer make faster steps;
 * more reach further. */
#define MEAN_REMOVED 11
#define LONGEST_STRING 10

/* How often a string spares some stops in its middle, and the most that it spares. */
#define SPLIT_CHANCE 0.5
#define MOST_SPARED 30

/* How often a whole route goes, which is the only way to save a vehicle, and its most stops. */
#define WHOLE_CHANCE 0.003
#define LONGEST_WHOLE 40

/* A route of so many stops may pass the same place twice, and lose a string each time. */
#define LONG_ROUTE 30
#define CLEARANCE 5

#define LOOSE_TAKEN 4

/* How often the ruin is round a stop in focus; and in a route that breaks a limit, as a rule and in
 * closing. */
#define FOCUS_CHANCE 0.8
#define MENDING_CHANCE 0.05
#define CLOSING_MENDING_CHANCE 0.7

/* Takes out `count` stops from `stop` on, and returns the node after them. */
static int cut(struct vrp_search *search, int index, int stop, int count)
{
    const struct vrp_model *model = search->model;
    struct vrp_tour *tour = vrp_edit_tour(search, index);
    int before = search->links[stop].before;
    double length = search->links[stop].inward, minutes = 0;

    if (model->timing == VRP_DURATIONS)
        minutes = vrp_drive_of(model, before, stop, length);
    for (int k = 0; k < count; k++) {
        struct vrp_link *link = vrp_edit_link(search, stop);

        length += link->outward;
        for (int load = 0; load < model->loads; load++)
            tour->room[load] += vrp_load_of(model, stop)[load];
        if (model->timing == VRP_DURATIONS)
            minutes +=
                model->spans[stop].duration + vrp_drive_of(model, stop, link->after, link->outward);
        search->removed[search->removed_count++] = stop;
        stop = link->after;
        *link = VRP_OFF_ROUTE;
    }
    double bridge = vrp_leg(model, before, stop);
    struct vrp_link *left = vrp_edit_link(search, before), *right = vrp_edit_link(search, stop);
    left->after = stop;
    right->before = before;
    left->outward = right->inward = bridge;
    left->stamp = right->stamp = search->stamp;
    tour->first = before < model->depots ? stop : tour->first;
    tour->last = stop < model->depots ? before : tour->last;
    tour->distance += bridge - length;
    tour->count -= count;
    tour->is_stale = model->timing == VRP_WINDOWS;
    if (model->timing == VRP_DURATIONS)
        vrp_add_duration(model, tour, vrp_drive_of(model, before, stop, bridge) - minutes);
    if (tour->count == 0)
        vrp_use_vehicle(search, tour->type, -1);
    search->gaps[search->gap_count++] = (struct vrp_gap){index, before, stop};
    return stop;
}

/* The first stop of a random run of `length` that holds this stop. */
static int run_around(struct vrp_search *search, int stop, int length)
{
    const struct vrp_link *links = search->links;
    int depots = search->model->depots, ahead = vrp_draw(search, length), found = 1;

    for (int last = stop; found <= ahead && links[last].after >= depots; found++)
        last = links[last].after;
    for (; found < length && links[stop].before >= depots; found++)
        stop = links[stop].before;
    return stop;
}

static void remove_string(struct vrp_search *search, int stop, double longest)
{
    int index = search->links[stop].tour, count = search->tours[index].count;
    int length = 1 + (int)(random_unit(&search->random) * vrp_min(count, longest)), spared = 0;

    length = (int)smaller(length, count);
    if (length > 1 && length < count && vrp_chance(search, SPLIT_CHANCE))
        spared = (int)smaller(1 + vrp_draw(search, MOST_SPARED), count - length);
    stop = run_around(search, stop, length + spared);
    if (spared > 0) {
        int first_part = 1 + vrp_draw(search, length - 1);

        stop = cut(search, index, stop, first_part);
        length -= first_part;
        while (spared-- > 0)
            stop = search->links[stop].after;
    }
    cut(search, index, stop, length);
}

/* Whether no cut of this step lies within a few stops along the route. */
static bool is_clear_of_cuts(const struct vrp_search *search, int stop)
{
    const struct vrp_link *links = search->links;
    int depots = search->model->depots;

    for (int k = 0, ahead = stop, behind = stop; k <= CLEARANCE; k++) {
        if (links[ahead].stamp == search->stamp || links[behind].stamp == search->stamp)
            return false;
        ahead = links[ahead].after < depots ? ahead : links[ahead].after;
        behind = links[behind].before < depots ? behind : links[behind].before;
    }
    return true;
}

static bool may_lose_string(const struct vrp_search *search, int stop)
{
    int index = search->links[stop].tour;
    const struct vrp_tour *tour = &search->tours[index];

    return index >= VRP_FIRST_TOUR &&
           (tour->stamp != search->stamp ||
            (tour->count >= LONG_ROUTE && is_clear_of_cuts(search, stop)));
}

static int random_stop_of(struct vrp_search *search, const struct vrp_tour *tour)
{
    int stop = tour->first;

    for (int k = vrp_draw(search, tour->count); k > 0; k--)
        stop = search->links[stop].after;
    return stop;
}

/* Half the time the ruin is round a loose stop, and else that stop is only tried again. */
static int seed_among_loose(struct vrp_search *search, int seed)
{
    int loose = search->loose[vrp_draw(search, search->loose_count)];

    vrp_take_loose(search, loose);
    if (vrp_chance(search, 0.5))
        return loose;
    int index = VRP_FIRST_TOUR + vrp_draw(search, search->tour_count - VRP_FIRST_TOUR);
    if (search->links[seed].tour >= VRP_FIRST_TOUR || index == search->tour_count ||
        !search->tours[index].count)
        return seed;
    return random_stop_of(search, &search->tours[index]);
}

static int seed_in_broken_route(struct vrp_search *search)
{
    const struct vrp_tour *tour = search->tours + VRP_FIRST_TOUR;

    for (int passed = vrp_draw(search, search->broken);
         !vrp_is_broken(search->model, tour) || passed-- > 0;)
        tour++;
    return random_stop_of(search, tour);
}

void vrp_ruin(struct vrp_search *search)
{
    const struct vrp_model *model = search->model;
    int seed = search->members[vrp_draw(search, search->member_count)];
    struct vrp_focus focus = search->effort->focus;
    double routed = search->member_count - search->loose_count;
    double longest = vrp_min(LONGEST_STRING, routed / (search->used > 0 ? search->used : 1));
    int strings = 1 + (int)(random_unit(&search->random) * (4 * MEAN_REMOVED / (1 + longest) - 1));

    if (focus.count > 0 && vrp_chance(search, FOCUS_CHANCE))
        seed = focus.stops[vrp_draw(search, focus.count)];
    if (search->broken > 0 &&
        vrp_chance(search, search->effort->is_closing ? CLOSING_MENDING_CHANCE : MENDING_CHANCE))
        seed = seed_in_broken_route(search);
    else if (search->loose_count > 0)
        seed = seed_among_loose(search, seed);
    const struct vrp_near *near = vrp_near_of(model, seed);
    const struct vrp_tour *own = &search->tours[search->links[seed].tour];
    if (own->count > 0 && own->count <= LONGEST_WHOLE && vrp_chance(search, WHOLE_CHANCE))
        cut(search, search->links[seed].tour, own->first, own->count);
    strings = (int)smaller(strings, VRP_MAX_GAPS / 2 - 1);
    for (int k = -1; k < model->near_count && strings > 0; k++) {
        int stop = k < 0 ? seed : near[k].node;

        if (search->removed_count + LONGEST_STRING + 1 > VRP_MAX_REMOVED)
            break;
        if (may_lose_string(search, stop)) {
            remove_string(search, stop, longest);
            strings--;
        } else if (search->links[stop].tour == VRP_LEFT_OUT &&
                   -search->loose_change < LOOSE_TAKEN) {
            vrp_take_loose(search, stop);
        }
    }
}
