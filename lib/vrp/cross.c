/* Tail exchange and reversal at the gaps of a ruin: changes that no string removal can make. */
#include "vrp/search.h"

#include <stdlib.h>

/* Routes of more stops than this together are crossed less often, in proportion to the work. */
#define CROSSED_AT_LEISURE 100

/* A route as it lies on either side of a gap. */
struct halves {
    int tour, *stops, cut, count;
    double head_load, load;
};

static struct halves halves_at(const struct vrp_search *search, struct vrp_gap gap, int *stops)
{
    const struct vrp_model *model = search->model;
    struct halves halves = {gap.tour, stops};

    for (int stop = search->tours[gap.tour].first; stop >= model->depots;
         stop = search->links[stop].after) {
        stops[halves.count++] = stop;
        halves.load += vrp_load_of(model, stop)[0];
        if (stop == gap.before) {
            halves.cut = halves.count;
            halves.head_load = halves.load;
        }
    }
    return halves;
}

static int append(int *stops, int count, const int *more, int added, bool backwards)
{
    for (int k = 0; k < added; k++)
        stops[count + k] = more[backwards ? added - 1 - k : k];
    return count + added;
}

static void journal_stops(struct vrp_search *search, const int *stops, int count)
{
    for (int k = 0; k < count; k++)
        vrp_edit_link(search, stops[k]);
}

static double capacity_of(const struct vrp_search *search, const struct halves *halves)
{
    return search->model->types[search->tours[halves->tour].type].capacity[0];
}

/* Straight, each head gets the other tail; turned, the heads make one route and the tails one. */
static bool loads_allow(const struct vrp_search *search, const struct halves *a,
                        const struct halves *b, bool turned)
{
    double first = a->head_load + (turned ? b->head_load : b->load - b->head_load);

    return first <= capacity_of(search, a) && a->load + b->load - first <= capacity_of(search, b);
}

static void exchange_tails(struct vrp_search *search, struct vrp_gap first, struct vrp_gap second)
{
    int old[VRP_MAX_CROSSED], joined[VRP_MAX_CROSSED];
    struct halves a = halves_at(search, first, old), b = halves_at(search, second, old + a.count);
    bool straight = loads_allow(search, &a, &b, false);
    bool turned = search->model->reversible && loads_allow(search, &a, &b, true);

    if (!straight && !turned)
        return;
    turned &= !straight || vrp_chance(search, 0.5);
    journal_stops(search, old, a.count + b.count);
    int count = append(joined, 0, a.stops, a.cut, false);
    count = turned ? append(joined, count, b.stops, b.cut, true)
                   : append(joined, count, b.stops + b.cut, b.count - b.cut, false);
    vrp_relink(search, a.tour, joined, count);
    count = turned ? append(joined, 0, a.stops + a.cut, a.count - a.cut, true)
                   : append(joined, 0, b.stops, b.cut, false);
    count = turned ? append(joined, count, b.stops + b.cut, b.count - b.cut, false)
                   : append(joined, count, a.stops + a.cut, a.count - a.cut, false);
    vrp_relink(search, b.tour, joined, count);
}

static void reverse_between(struct vrp_search *search, struct vrp_gap first, struct vrp_gap second)
{
    int stops[VRP_MAX_CROSSED];
    struct halves a = halves_at(search, first, stops), b = halves_at(search, second, stops);

    journal_stops(search, stops, a.count);
    vrp_reverse(stops + (a.cut < b.cut ? a.cut : b.cut), abs(a.cut - b.cut));
    vrp_relink(search, a.tour, stops, a.count);
}

void vrp_cross(struct vrp_search *search)
{
    if (search->gap_count < 2)
        return;
    int i = vrp_draw(search, search->gap_count), k = vrp_draw(search, search->gap_count - 1);
    struct vrp_gap first = search->gaps[i], second = search->gaps[k + (k >= i)];
    int own = search->tours[first.tour].count, other = search->tours[second.tour].count;
    int stops = first.tour == second.tour ? own : own + other;

    if (own == 0 || other == 0 || stops > VRP_MAX_CROSSED ||
        vrp_draw(search, stops) > CROSSED_AT_LEISURE)
        return;
    if (first.tour == second.tour)
        reverse_between(search, first, second);
    else
        exchange_tails(search, first, second);
}
