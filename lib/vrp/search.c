/* Ruin and recreate under annealing. Limits are soft: each route has its own prices for breaking
 * them, which rise while it does so and sink while it does not. */
#include "vrp/search.h"

#include "core/integer.h"

/* How often a step crosses routes, changes a vehicle, or tries the depot legs of all routes. */
#define CROSS_CHANCE 0.15
#define RETYPE_CHANCE 0.1
#define THOROUGH_CHANCE 0.02

/* How often a step on a matrix goes on however dear it has become. */
#define PATIENT_CHANCE 0.05

/* Prices move by up to this share, once in so many steps for each route; in closing, for each that
 * breaks a limit. */
#define PRICE_STEP 0.1
#define STEPS_PER_ROUTE 4
#define CLOSING_PRICE_STEP 0.5
#define STEPS_PER_BROKEN_ROUTE 30

/* How much a route's prices follow the other routes, so that an excess cannot just move next door.
 */
#define SHARED_BLAME 0.2

/* A price below what the route pays for a unit of its limit would let it swallow other routes. */
#define FLOOR_OVER_COST 4
#define FLOOR_OVER_USUAL 0.1

#define STEPS_PER_LOOK_AT_CLOCK 128

/* Times the cost of a loose stop: the least overload or lateness then costs more than that. */
#define STRICT_PRICE 1e17

static double shortfall_cost(const struct vrp_search *search)
{
    int64_t change =
        larger(0, search->fewest - search->used) - larger(0, search->fewest - search->used_before);

    return 2 * search->model->drop_cost * (double)change;
}

/* Giving up early rests on no stop making a route cheaper, which a matrix need not grant. */
static double allowance_after_ruin(struct vrp_search *search, double threshold)
{
    const struct vrp_model *model = search->model;
    double allowance = threshold - vrp_step_cost(search);

    if (search->used_before < search->fewest)
        return INFINITY;
    if (model->closed_minutes > 0 || ((model->problem->distances || model->problem->durations) &&
                                      vrp_chance(search, PATIENT_CHANCE)))
        return VRP_ANY_COST;
    return allowance;
}

static void step(struct vrp_search *search)
{
    bool is_mixed = search->model->type_count > 1;
    double threshold = -search->effort->temperature * log(1 - random_unit(&search->random));

    vrp_begin_step(search);
    vrp_ruin(search);
    if (vrp_chance(search, CROSS_CHANCE))
        vrp_cross(search);
    if (is_mixed && vrp_chance(search, RETYPE_CHANCE))
        vrp_shuffle_types(search);
    bool is_whole = vrp_recreate(search, allowance_after_ruin(search, threshold),
                                 vrp_chance(search, THOROUGH_CHANCE));
    if (is_whole && is_mixed)
        vrp_improve_types(search);
    if (is_whole && vrp_step_cost(search) + shortfall_cost(search) <= threshold)
        vrp_keep_step(search);
    else
        vrp_undo_step(search);
}

static double moved_price(const struct vrp_search *search, double price, double floor,
                          bool is_broken, int broken)
{
    double blame = (1 - SHARED_BLAME) * is_broken + SHARED_BLAME * broken / search->used;

    price *= 1 + (search->effort->is_closing ? CLOSING_PRICE_STEP : PRICE_STEP) *
                     (blame - search->effort->leniency);
    return vrp_min(vrp_max(price, floor), STRICT_PRICE * search->model->drop_cost);
}

static void move_prices(struct vrp_search *search)
{
    const struct vrp_model *model = search->model;
    struct vrp_tour *first = search->tours + VRP_FIRST_TOUR,
                    *end = search->tours + search->tour_count;
    struct vrp_prices usual = search->effort->prices;
    int overloaded = 0, late = 0;

    for (const struct vrp_tour *tour = first; search->broken > 0 && tour < end; tour++) {
        overloaded += tour->count > 0 && vrp_overload(model, tour) > 0;
        late += tour->count > 0 && tour->lateness > 0;
    }
    for (struct vrp_tour *tour = first; tour < end; tour++) {
        if (tour->count == 0)
            continue;
        const struct vrp_type *type = &model->types[tour->type];
        double cost = FLOOR_OVER_COST * vrp_tour_cost(model, tour);
        tour->prices.load =
            moved_price(search, tour->prices.load,
                        vrp_max(FLOOR_OVER_USUAL * usual.load, cost / type->capacity[0]),
                        vrp_overload(model, tour) > 0, overloaded);
        if (model->timing != VRP_UNTIMED)
            tour->prices.time =
                moved_price(search, tour->prices.time,
                            vrp_max(FLOOR_OVER_USUAL * usual.time, cost / type->max_duration),
                            tour->lateness > 0, late);
    }
}

static void insert_loose(struct vrp_search *search)
{
    int count = search->loose_count, left = 0;

    for (int i = 0; i < count; i++) {
        int stop = search->loose[i];

        vrp_begin_step(search);
        vrp_take_loose(search, stop);
        vrp_recreate(search, INFINITY, true);
        vrp_step_cost(search);
        vrp_count_step(search);
        if (search->links[stop].tour == VRP_LEFT_OUT)
            search->loose[left++] = stop;
    }
    search->loose_count = left;
    vrp_note_best(search);
}

void vrp_search_part(struct vrp_search *search, const struct vrp_effort *effort,
                     struct vrp_part *part)
{
    double strict = STRICT_PRICE * search->model->drop_cost;
    int64_t done = 0;

    search->effort = effort;
    search->usual_prices = effort->is_strict ? (struct vrp_prices){strict, strict} : effort->prices;
    vrp_load_part(search, part);
    if (effort->inserts_loose)
        insert_loose(search);
    for (int64_t next_move = 0; done < effort->iterations && search->member_count > 0; done++) {
        if (done % STEPS_PER_LOOK_AT_CLOCK == 0 && !effort->ignores_clock &&
            budget_expired(&effort->budget))
            break;
        step(search);
        if (done >= next_move && !effort->is_strict) {
            move_prices(search);
            next_move = done + (int64_t)(effort->is_closing && search->broken
                                             ? STEPS_PER_BROKEN_ROUTE * search->broken
                                             : STEPS_PER_ROUTE * search->used);
        }
    }
    part->iterations = done;
    vrp_store_part(search, part);
}
