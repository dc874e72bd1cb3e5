/* Where a stop adds least: the loop in which the search spends its time. A stop is tried beside its
 * neighbours, so the work does not grow with the problem. */
#include "core/parallel.h"
#include "vrp/search.h"

/* Neighbours are taken so many at a time, until the next lies this many times as far away as the
 * best place costs. */
#define BATCH 8
#define FARTHEST 2

static double lateness_with(struct vrp_search *search, struct vrp_tour *tour, int before, int stop,
                            int after, double detour)
{
    const struct vrp_model *model = search->model;
    double limit = model->types[tour->type].max_duration;

    if (model->timing == VRP_DURATIONS) {
        double minutes = !model->durations
                             ? detour * model->pace
                             : vrp_drive(model, before, stop) + vrp_drive(model, stop, after) -
                                   vrp_drive(model, before, after);

        return vrp_max(tour->duration + minutes + model->spans[stop].duration - limit, 0);
    }
    if (tour->is_stale)
        vrp_retime(search, tour);
    struct vrp_span head = before < model->depots ? model->spans[before] : search->heads[before];
    struct vrp_span tail =
        after < model->depots ? vrp_return_span(model, after) : search->tails[after];
    head = vrp_join(head, vrp_drive(model, before, stop), model->spans[stop]);
    return vrp_lateness(vrp_join(head, vrp_drive(model, stop, after), tail), limit);
}

/* What the first load's overload rises by. */
ALWAYS_INLINE double added_overload(double demand, double room)
{
    return vrp_max(demand - vrp_max(room, 0), 0);
}

static double further_penalty(struct vrp_search *search, struct vrp_tour *tour, int before,
                              int stop, int after, double detour)
{
    const struct vrp_model *model = search->model;
    double penalty = 0;

    for (int load = 1; load < model->loads; load++)
        penalty +=
            tour->prices.load * added_overload(vrp_load_of(model, stop)[load], tour->room[load]);
    if (model->timing == VRP_UNTIMED)
        return penalty;
    double lateness = lateness_with(search, tour, before, stop, after, detour);
    return penalty + tour->prices.time * (lateness - tour->lateness);
}

/* `is_plain`: one load and no times. `is_tabulated`: a symmetric matrix. Both are constants where
 * these functions are used, so each case gets its own code. */
struct quest {
    struct vrp_search *search;
    int stop;
    double demand;
    const double *row;
    uint64_t seen; /* random bits when it blinks: a place that meets a 0 is overlooked */
    bool is_plain, is_tabulated;
    struct vrp_place best;
};

ALWAYS_INLINE double leg_to(const struct quest *quest, int node)
{
    return quest->is_tabulated ? quest->row[node]
                               : vrp_leg(quest->search->model, quest->stop, node);
}

ALWAYS_INLINE double leg_from(const struct quest *quest, int node)
{
    return quest->is_tabulated ? quest->row[node]
                               : vrp_leg(quest->search->model, node, quest->stop);
}

ALWAYS_INLINE double overload_penalty(const struct quest *quest, const struct vrp_tour *tour)
{
    return tour->prices.load * added_overload(quest->demand, tour->room[0]);
}

ALWAYS_INLINE void offer(struct quest *quest, int index, int before, int after, double detour,
                         double penalty)
{
    struct vrp_tour *tour = &quest->search->tours[index];
    double cost = tour->rate * detour + penalty;

    if (cost >= quest->best.cost)
        return;
    if (!quest->is_plain)
        cost += further_penalty(quest->search, tour, before, quest->stop, after, detour);
    /* By its two ends, since a place is offered from each. */
    if (cost < quest->best.cost && quest->seen >> ((unsigned)(before + after) % 64) & 1)
        quest->best = (struct vrp_place){cost, index, before, after};
}

/* Both places beside a stop, which need not be on a route. */
ALWAYS_INLINE void offer_beside(struct quest *quest, int other)
{
    const struct vrp_link *link = &quest->search->links[other];
    const struct vrp_tour *tour = &quest->search->tours[link->tour];
    double penalty = overload_penalty(quest, tour), to = leg_to(quest, other);
    double from =
        quest->is_tabulated || quest->search->model->two_way ? to : leg_from(quest, other);
    double behind = from + leg_to(quest, link->after) - link->outward;
    double ahead = leg_from(quest, link->before) + to - link->inward;

    if (tour->rate * vrp_min(ahead, behind) + penalty >= quest->best.cost)
        return;
    offer(quest, link->tour, other, link->after, behind, penalty);
    offer(quest, link->tour, link->before, other, ahead, penalty);
}

/* A leg is found from its nearer end, and then the detour is at least twice the way to that end,
 * less the leg. This spares working out three distances. */
ALWAYS_INLINE bool is_worth_a_look(const struct quest *quest, struct vrp_near mate)
{
    const struct vrp_link *link = &quest->search->links[mate.node];
    const struct vrp_tour *tour = &quest->search->tours[link->tour];
    double least = 2 * (double)mate.gap - vrp_max(link->inward, link->outward);

    return tour->rate * least + overload_penalty(quest, tour) < quest->best.cost;
}

ALWAYS_INLINE void offer_near_places(struct quest *quest)
{
    const struct vrp_search *search = quest->search;
    const struct vrp_model *model = search->model;
    const struct vrp_near *mates = vrp_mates_of(model, quest->stop);

    for (int i = 0; i < search->landmark_count; i++)
        offer_beside(quest, search->landmarks[i]);
    for (int k = 0; k < model->mate_count; k++) {
        if (k % BATCH == 0 && k > 0 &&
            search->least_rate * mates[k].gap > FARTHEST * quest->best.cost)
            break;
        if (quest->is_tabulated || is_worth_a_look(quest, mates[k]))
            offer_beside(quest, mates[k].node);
    }
}

/* The costs of the places ahead of a stop and behind it, in one register. */
typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

ALWAYS_INLINE pair lesser_pair(pair a, pair b)
{
#ifdef __SSE2__
    return __builtin_ia32_minpd(a, b);
#else
    return (pair){vrp_min(a[0], b[0]), vrp_min(a[1], b[1])};
#endif
}

ALWAYS_INLINE pair costs_beside(const struct quest *quest, const struct vrp_link *links,
                                const struct vrp_tour *tours, int other, bool has_rates)
{
    const struct vrp_link *link = &links[other];
    const struct vrp_tour *tour = &tours[link->tour];
    pair legs =
        (pair){quest->row[link->before], quest->row[link->after]} - *(const pair *)&link->inward;

    if (has_rates)
        return (legs + quest->row[other]) * tour->rate + overload_penalty(quest, tour);
    return legs + (quest->row[other] + overload_penalty(quest, tour));
}

/* The same for the plain case with a matrix, without a branch for each place: first the least cost,
 * then where it was. */
ALWAYS_INLINE void offer_near_places_at_once(struct quest *quest, bool has_rates)
{
    const struct vrp_search *search = quest->search;
    const struct vrp_near *mates = vrp_mates_of(search->model, quest->stop);
    const struct vrp_link *links = search->links;
    const struct vrp_tour *tours = search->tours;
    pair least = {quest->best.cost, quest->best.cost}, costs[VRP_MAX_MATES + VRP_MAX_LANDMARKS];
    int count = 0, marks = search->landmark_count, at = 0;
    double cost;

    for (int i = 0; i < marks; i++)
        least = lesser_pair(least, costs[VRP_MAX_MATES + i] = costs_beside(
                                       quest, links, tours, search->landmarks[i], has_rates));
    do {
#pragma GCC unroll 8
        for (int k = count; k < count + BATCH; k++)
            least = lesser_pair(
                least, costs[k] = costs_beside(quest, links, tours, mates[k].node, has_rates));
        count += BATCH;
        cost = vrp_min(least[0], least[1]);
    } while (count + BATCH <= search->model->mate_count &&
             search->least_rate * mates[count].gap <= FARTHEST * cost);
    if (cost >= quest->best.cost)
        return;
    while (vrp_min(costs[at][0], costs[at][1]) != cost)
        at = at + 1 == count ? VRP_MAX_MATES : at + 1;
    int other = at < VRP_MAX_MATES ? mates[at].node : search->landmarks[at - VRP_MAX_MATES];
    int nodes[] = {links[other].before, other, links[other].after},
        behind = costs[at][1] < costs[at][0];
    quest->best = (struct vrp_place){cost, links[other].tour, nodes[behind], nodes[behind + 1]};
}

ALWAYS_INLINE void offer_all_ends(struct quest *quest)
{
    const struct vrp_search *search = quest->search;

    for (const struct vrp_tour *tour = search->tours + VRP_FIRST_TOUR;
         tour < search->tours + search->tour_count; tour++) {
        if (tour->count == 0 || overload_penalty(quest, tour) >= quest->best.cost)
            continue;
        offer_beside(quest, tour->first);
        offer_beside(quest, tour->last);
    }
}

void vrp_offer_alone(struct vrp_search *search, int stop, int type, struct vrp_place *best)
{
    const struct vrp_model *model = search->model;
    const struct vrp_type *about = &model->types[type];
    double cost = about->fixed_cost + about->distance_cost * (vrp_leg(model, about->depot, stop) +
                                                              vrp_leg(model, stop, about->depot));

    if (cost >= best->cost || search->spare[type] == 0)
        return;
    struct vrp_piece piece = vrp_piece_of(model, &stop, 1);
    struct vrp_fit fit = vrp_piece_fit(model, &piece, type);
    cost += search->usual_prices.time * fit.lateness;
    if (fit.overload == 0 && cost < best->cost)
        *best = (struct vrp_place){cost, VRP_NOWHERE, type, stop};
}

ALWAYS_INLINE struct vrp_place find_place(struct vrp_search *search, int stop, double limit,
                                          bool is_wide, bool blinks, bool is_plain,
                                          bool is_tabulated)
{
    const struct vrp_model *model = search->model;
    struct quest quest = {search,
                          stop,
                          vrp_load_of(model, stop)[0],
                          is_tabulated ? model->distances + (size_t)stop * (size_t)model->size
                                       : NULL,
                          blinks ? random_bits(&search->random) : UINT64_MAX,
                          is_plain,
                          is_tabulated,
                          {limit, .after = -1}};

    if (!is_plain || !is_tabulated || blinks || model->mate_count < BATCH)
        offer_near_places(&quest);
    else if (model->type_count > 1 || search->least_rate != 1)
        offer_near_places_at_once(&quest, true);
    else
        offer_near_places_at_once(&quest, false);
    if (is_wide)
        offer_all_ends(&quest);
    return quest.best;
}

struct vrp_place vrp_find_place(struct vrp_search *search, int stop, double limit, bool is_wide,
                                bool blinks)
{
    const struct vrp_model *model = search->model;
    bool is_plain = model->loads == 1 && model->timing == VRP_UNTIMED;
    struct vrp_place best;

    if (model->distances && model->symmetric)
        best = is_plain ? find_place(search, stop, limit, is_wide, blinks, true, true)
                        : find_place(search, stop, limit, is_wide, blinks, false, true);
    else
        best = is_plain ? find_place(search, stop, limit, is_wide, blinks, true, false)
                        : find_place(search, stop, limit, is_wide, blinks, false, false);
    if (search->used < search->most && best.cost > model->alone[stop])
        for (int type = 0; type < model->type_count; type++)
            vrp_offer_alone(search, stop, type, &best);
    return best;
}

struct vrp_place vrp_find_any_place(struct vrp_search *search, int stop, double limit)
{
    struct quest quest = {search, stop, vrp_load_of(search->model, stop)[0], .seen = UINT64_MAX,
                          .best = {limit, .after = -1}};

    for (const struct vrp_tour *tour = search->tours + VRP_FIRST_TOUR;
         tour < search->tours + search->tour_count; tour++) {
        if (tour->count == 0 || overload_penalty(&quest, tour) >= quest.best.cost)
            continue;
        for (int other = tour->first; other >= search->model->depots;
             other = search->links[other].after)
            offer_beside(&quest, other);
    }
    return quest.best;
}
