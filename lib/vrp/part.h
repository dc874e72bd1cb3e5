/* Parts of a plan: whole routes and a share of the idle vehicles, which one thread can work on
 * with no regard for the rest. */
#ifndef VRP_PART_H
#define VRP_PART_H

#include "core/random.h"
#include "vrp/piece.h"

struct vrp_part {
    struct vrp_routes routes; /* as the search stands; they may break limits */
    int *spare, spare_total; /* idle vehicles of each type, and how many more routes there may be */
    int fewest;              /* routes */
    struct random random;

    /* What a search leaves. */
    struct vrp_routes best; /* within all limits, if has_best */
    bool has_best;
    int64_t iterations;
};

/* A copy of these routes, with all vehicles that they do not use. */
struct vrp_part vrp_part_of_all(const struct vrp_model *model, const struct vrp_routes *routes);

/* Cuts the plan into `count` parts of about as many stops, along lines in a random direction. */
struct vrp_part *vrp_split(const struct vrp_model *model, const struct vrp_routes *routes,
                           int count, struct random *random);

void vrp_part_free(struct vrp_part *part);

/* Stops round which a search should mostly work. */
struct vrp_focus {
    int *stops, count;
};

/* A spell of search at one temperature. */
struct vrp_effort {
    int64_t iterations;
    struct budget budget;
    double temperature;
    double leniency;          /* the share of the time for which a route may break a limit */
    struct vrp_prices prices; /* for routes that have none yet */
    struct vrp_focus focus;   /* may be empty; all must be in the part */
    bool is_strict;           /* no limit is broken at any price */
    bool is_thrifty; /* it would rather leave out large demands, which makes room for more stops */
    bool is_closing; /* routes that break a limit are mended first, at fast rising prices */
    bool ignores_clock; /* and a signal */
    bool inserts_loose; /* loose stops are first put where they cost least */
};

/* One thread's working memory. */
struct vrp_search *vrp_search_new(const struct vrp_model *model);
void vrp_search_free(struct vrp_search *search);

/* Ruins and recreates the part's routes, under annealing. */
void vrp_search_part(struct vrp_search *search, const struct vrp_effort *effort,
                     struct vrp_part *part);

#endif
