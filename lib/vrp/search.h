/* The state of the ruin-and-recreate search: routes as linked lists, changed in place. Each step
 * writes what it overwrites into a journal, so that a step that is refused costs only its undoing.
 */
#ifndef VRP_SEARCH_H
#define VRP_SEARCH_H

#include "vrp/part.h"

/* What one step may take out, and may link anew when it crosses two routes. */
#define VRP_MAX_REMOVED 128
#define VRP_MAX_CROSSED 1000
#define VRP_MAX_GAPS 32

#define VRP_MAX_LANDMARKS (3 * VRP_MAX_GAPS + 8)
#define VRP_MAX_TOUCHED (2 * VRP_MAX_REMOVED + 4)
#define VRP_JOURNAL_SIZE (6 * VRP_MAX_REMOVED + VRP_MAX_CROSSED + 4 * VRP_MAX_TOUCHED + 16)

/* Tours that are no routes: of stops that are taken out or in another part, and of loose stops. */
enum {
    VRP_NOWHERE,
    VRP_LEFT_OUT,
    VRP_FIRST_TOUR
};

/* `before` and `after` may be the depot. Off a route both legs are far below 0, which rules out any
 * place beside the stop without a test. A depot's link is written to, but never read. */
struct vrp_link {
    int before, after, tour;
    unsigned stamp; /* the step that last cut beside it */
    double inward, outward;
};

#define VRP_ANY_COST 1e200
#define VRP_OFF_ROUTE ((struct vrp_link){.inward = -1e300, .outward = -1e300})

struct vrp_tour {
    double rate; /* the cost of a unit of distance */
    struct vrp_prices prices;
    double distance, duration; /* the latter under VRP_DURATIONS */
    double lateness;
    int first, last, count, type, depot;
    unsigned stamp; /* the step that last changed it */
    bool is_stale;  /* its heads and tails are out of date; after a change, its lateness too */
    double room[VRP_MAX_LOADS];
};

/* Where a string was taken out. */
struct vrp_gap {
    int tour, before, after;
};

struct vrp_search {
    const struct vrp_model *model;
    const struct vrp_effort *effort;
    struct random random;

    struct vrp_link *links;
    struct vrp_span *heads, *tails; /* from the depot through each stop; from it to the depot */
    struct vrp_tour *tours;
    int tour_count;
    size_t tour_capacity;
    struct vrp_prices usual_prices;
    double least_rate;          /* of any type */
    int *members, member_count; /* the part's stops */
    int *loose, loose_count;
    int *spare, most, fewest; /* idle vehicles of each type; bounds on `used` */
    int used, broken;         /* routes; those of them that break a limit */
    double cost;              /* without penalties */

    /* The step under way. */
    unsigned stamp;
    int removed[VRP_MAX_REMOVED], removed_count;
    struct vrp_gap gaps[VRP_MAX_GAPS];
    int gap_count, loose_change, used_before;
    double loose_cost; /* what leaving stops out, or taking them in, has added */
    int landmarks[VRP_MAX_LANDMARKS], landmark_count; /* stops to try beside, near or not */
    int touched[VRP_MAX_TOUCHED], touched_count;
    struct vrp_tour old_tours[VRP_MAX_TOUCHED];
    int journal_nodes[VRP_JOURNAL_SIZE], journal_count;
    struct vrp_link journal[VRP_JOURNAL_SIZE];

    /* The best state within all limits, and the links that have changed since. */
    struct vrp_score best_score;
    struct vrp_best_link {
        int after, type; /* the type is that of a route's first stop; else a mark */
        bool is_changed;
    } * best;
    int *changed, changed_count;
};

void vrp_load_part(struct vrp_search *search, const struct vrp_part *part);
void vrp_store_part(struct vrp_search *search, struct vrp_part *part);
void vrp_note_best(struct vrp_search *search);

void vrp_begin_step(struct vrp_search *search);
void vrp_keep_step(struct vrp_search *search);
void vrp_undo_step(struct vrp_search *search);

/* The part of keeping a step that leaves the list of loose stops, and the best state, alone. */
void vrp_count_step(struct vrp_search *search);

/* What the step has added so far, with penalties. */
double vrp_step_cost(struct vrp_search *search);

/* Takes strings of stops out of routes that lie close together. */
void vrp_ruin(struct vrp_search *search);

/* Joins the ends that the ruin left in another way, if the loads allow it. */
void vrp_cross(struct vrp_search *search);

/* Gives a ruined route another vehicle at random; and each changed route the best idle one. */
void vrp_shuffle_types(struct vrp_search *search);
void vrp_improve_types(struct vrp_search *search);

/* Puts the removed stops back, each where it adds least. False once that passes the allowance. */
bool vrp_recreate(struct vrp_search *search, double allowance, bool is_thorough);

struct vrp_place {
    double cost;             /* with penalties */
    int tour, before, after; /* a tour of VRP_NOWHERE is a new one, of type `before` */
};

/* The cheapest place beside a neighbour or a landmark, or in a new route; if `is_wide`, also at
 * either end of any route. If none costs less than the limit, `after` is -1. */
struct vrp_place vrp_find_place(struct vrp_search *search, int stop, double limit, bool is_wide,
                                bool blinks);

/* The same among all places in the routes that there are. */
struct vrp_place vrp_find_any_place(struct vrp_search *search, int stop, double limit);

/* Replaces the best by a new route with a vehicle of this type, if that is idle and cheaper. */
void vrp_offer_alone(struct vrp_search *search, int stop, int type, struct vrp_place *best);

/* Takes a stop off the loose ones, to be put back with the removed. */
void vrp_take_loose(struct vrp_search *search, int stop);

/* An empty tour with a vehicle of this type. */
int vrp_open_tour(struct vrp_search *search, int type);

/* Makes these stops the whole of a tour that is touched, in place of those that it had. */
void vrp_relink(struct vrp_search *search, int index, const int *stops, int count);

/* Brings a stale tour's heads, tails and lateness up to date. */
void vrp_retime(struct vrp_search *search, struct vrp_tour *tour);

/* The same for the stops from this one on, and up to it, where the rest are up to date. */
void vrp_retime_around(struct vrp_search *search, struct vrp_tour *tour, int first, int last);

static inline int vrp_draw(struct vrp_search *search, int limit)
{
    return (int)((random_bits(&search->random) >> 32) * (uint64_t)limit >> 32);
}

static inline bool vrp_chance(struct vrp_search *search, double probability)
{
    return random_unit(&search->random) < probability;
}

/* All demands together are at most 1, so thrift never outweighs a stop. */
static inline double vrp_drop_cost(const struct vrp_search *search, int stop)
{
    double rebate = search->effort->is_thrifty ? vrp_load_of(search->model, stop)[0] / 2 : 0;

    return search->model->drop_cost * (1 - rebate);
}

/* For writing to. */
static inline struct vrp_link *vrp_edit_link(struct vrp_search *search, int node)
{
    search->journal_nodes[search->journal_count] = node;
    search->journal[search->journal_count++] = search->links[node];
    return &search->links[node];
}

static inline struct vrp_tour *vrp_edit_tour(struct vrp_search *search, int index)
{
    struct vrp_tour *tour = &search->tours[index];

    if (tour->stamp != search->stamp) {

        search->touched[search->touched_count] = index;
        search->old_tours[search->touched_count++] = *tour;
        tour->stamp = search->stamp;
    }
    return tour;
}

/* Counts a vehicle as taken (+1) or given back (-1). */
static inline void vrp_use_vehicle(struct vrp_search *search, int type, int change)
{
    search->spare[type] -= change;
    search->used += change;
}

static inline double vrp_overload(const struct vrp_model *model, const struct vrp_tour *tour)
{
    double overload = vrp_max(-tour->room[0], 0);

    for (int load = 1; load < model->loads; load++)
        overload += vrp_max(-tour->room[load], 0);
    return overload;
}

static inline bool vrp_is_broken(const struct vrp_model *model, const struct vrp_tour *tour)
{
    return (tour->count > 0) & (tour->lateness + vrp_overload(model, tour) > 0);
}

static inline double vrp_tour_cost(const struct vrp_model *model, const struct vrp_tour *tour)
{
    return tour->count ? model->types[tour->type].fixed_cost + tour->rate * tour->distance : 0;
}

static inline double vrp_tour_penalty(const struct vrp_model *model, const struct vrp_tour *tour)
{
    return tour->count
               ? tour->prices.load * vrp_overload(model, tour) + tour->prices.time * tour->lateness
               : 0;
}

/* Under VRP_DURATIONS. */
static inline void vrp_add_duration(const struct vrp_model *model, struct vrp_tour *tour,
                                    double minutes)
{
    tour->duration += minutes;
    tour->lateness = vrp_max(tour->duration - model->types[tour->type].max_duration, 0);
}

#endif
