/* TVC, the article's tabu search with compound neighbourhoods: its phases and their parameters. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "vrp/tabu.h"

/* A plan that comes within this factor of the best has its changed routes optimised singly. */
#define ALPHA 1.02

/* The article's h: how many of its nearest stops one may eject. */
#define REACH 20

/* The search takes time of the second power in the stops. Well beyond the article's sizes it starts
 * from savings only, and without a limit it stops after this much work. */
#define ARTICLE_STOPS 400

#define DEFAULT_WORK 3000000000

/* A gain below this share of the cost is rounding. */
#define DUST 1e-10

enum {
    PRELIMINARY,
    INTENSIFICATION,
    DIVERSIFICATION,
    SEMI_OSCILLATION,
    OSCILLATION,
    POST_OPTIMISATION
};

static const struct vrp_phase phases[] = {
    {"preliminary", VRP_TYPE_II, VRP_FEASIBLE_ONLY, 5, 10, 10, 1},
    {"intensification", VRP_TYPE_II, VRP_FEASIBLE_ONLY, 5, 10, 10, 1},
    {"diversification", VRP_TYPE_II, VRP_FEASIBLE_ONLY, 8, 13, 3, 2, .is_fixed = true,
     .diversifies = true},
    {"semi-oscillation", VRP_TYPE_I, VRP_FEASIBLE_TRANSITIONS, 8, 13, 3, 2, .is_fixed = true},
    {"oscillation", VRP_TYPE_I, VRP_ANY_PASSAGE, 8, 13, 3, 2, .is_fixed = true},
    {"post-optimisation", VRP_TYPE_II, VRP_FEASIBLE_ONLY, 3, 7, 50, 1},
};

struct tvc {
    struct vrp_tabu tabu;
    const struct budget *budget;
    struct vrp_record *record;
    struct vrp_routes routes;
    int *stops, *route_stops, *best_order;
    struct vrp_near *circle;
};

static bool is_spent(const struct tvc *tvc)
{
    const struct budget *budget = tvc->budget;

    if (budget->iterations > 0 ? tvc->record->iterations >= budget->iterations
                               : budget->time_limit == 0 && tvc->tabu.chain.work >= DEFAULT_WORK)
        return true;
    return budget_expired(budget);
}

static double below(double cost)
{
    return cost * (1 - DUST);
}

static bool offer(struct tvc *tvc, const char *phase)
{
    if (!(tvc->tabu.chain.cost < below(tvc->record->score.cost)))
        return false;
    vrp_chain_store(&tvc->tabu.chain, &tvc->routes);
    return vrp_record_offer(tvc->record, &tvc->routes, phase);
}

/* The same search within one route, which is left in the best order found. */
static void optimise_route(struct tvc *tvc, int route)
{
    const struct vrp_phase *phase = &phases[POST_OPTIMISATION];
    struct vrp_chain *chain = &tvc->tabu.chain;
    int count = vrp_chain_list(chain, route, tvc->route_stops), reach = chain->reach;
    double best = chain->cost;

    vrp_chain_list(chain, route, tvc->best_order);
    chain->only_route = route;
    for (int k = 0; count <= reach && k < count; k++)
        tvc->circle[k].node = tvc->route_stops[k];
    chain->circle = count <= reach ? tvc->circle : NULL;
    chain->reach = (int)smaller(count, reach);
    for (int idle = 0; count > 2 && idle < phase->patience * count && !is_spent(tvc); idle++) {
        vrp_tabu_move(&tvc->tabu, phase, tvc->route_stops, count, below(best));
        if (chain->cost < below(best)) {
            best = chain->cost;
            vrp_chain_list(chain, route, tvc->best_order);
            idle = -1;
        }
    }
    chain->only_route = -1;
    chain->circle = NULL;
    chain->reach = reach;
    vrp_chain_set_route(chain, route, tvc->best_order, count);
}

static void optimise_changed_routes(struct tvc *tvc)
{
    int routes[VRP_MAX_LEVELS + 2], count = tvc->tabu.changed_count;

    memcpy(routes, tvc->tabu.changed, (size_t)count * sizeof *routes);
    for (int i = 0; i < count; i++) {
        bool is_new = true;

        for (int k = 0; k < i; k++)
            is_new &= routes[k] != routes[i];
        if (is_new)
            optimise_route(tvc, routes[i]);
    }
}

/* Whether it beat the record. */
static bool run_phase(struct tvc *tvc, const struct vrp_phase *phase)
{
    struct vrp_chain *chain = &tvc->tabu.chain;
    int stops = chain->model->stops;
    double phase_best = INFINITY;
    bool has_gained = false;

    for (int64_t idle = 0; idle < (int64_t)phase->patience * stops && !is_spent(tvc); idle++) {
        tvc->record->iterations++;
        if (!vrp_tabu_move(&tvc->tabu, phase, tvc->stops, stops, below(tvc->record->score.cost)))
            continue;
        bool gains = offer(tvc, phase->name);
        if (chain->cost < below(phase_best) && chain->cost <= ALPHA * tvc->record->score.cost) {
            phase_best = chain->cost;
            optimise_changed_routes(tvc);
            gains |= offer(tvc, phases[POST_OPTIMISATION].name);
        }
        has_gained |= gains;
        idle = gains && !phase->is_fixed ? -1 : idle;
    }
    log_verbose("%s: %.10g", phase->name, tvc->record->score.cost);
    return has_gained;
}

/* Builds routes by chains of one stop, each time the best, for as long as they gain. */
static void descend(struct tvc *tvc)
{
    struct vrp_chain *chain = &tvc->tabu.chain;

    while (!is_spent(tvc)) {
        struct vrp_ending best = {-DUST * chain->cost};
        int mover = -1;

        for (int i = 0; i < chain->model->stops; i++) {
            if (!vrp_may_eject(chain, tvc->stops[i]))
                continue;
            vrp_chain_push(chain, tvc->stops[i]);
            struct vrp_ending ending = vrp_chain_close(chain, VRP_TYPE_II);
            vrp_chain_pop(chain);
            if (ending.change < best.change) {
                best = ending;
                mover = tvc->stops[i];
            }
        }
        if (mover < 0)
            break;
        vrp_chain_push(chain, mover);
        vrp_chain_apply(chain, best);
        tvc->record->iterations++;
    }
    offer(tvc, phases[PRELIMINARY].name);
}

/* The article builds routes from one for each stop, or takes those of a constructive method. The
 * search goes on from the best. */
static void make_start(struct tvc *tvc)
{
    /* Gaskell's and Yellow's weighted savings, from the article's section 3. */
    static const double shapes[] = {1, 0.6, 1.4, 1.8};
    const struct vrp_model *model = tvc->record->model;
    bool has_vehicles = model->stops <= ARTICLE_STOPS && model->stops <= model->max_vehicles;

    for (int type = 0; type < model->type_count; type++)
        has_vehicles &= model->types[type].count >= model->stops;
    for (int stop = model->depots; has_vehicles && stop < model->size; stop++)
        vrp_routes_add(&tvc->routes, vrp_home_type(model, stop), &stop, 1);
    if (has_vehicles && vrp_record_offer(tvc->record, &tvc->routes, "start")) {
        vrp_chain_load(&tvc->tabu.chain, &tvc->routes);
        descend(tvc);
    }
    for (size_t i = 0; i < (model->stops <= ARTICLE_STOPS ? COUNT_OF(shapes) : 1); i++) {
        vrp_routes_clear(&tvc->routes);
        vrp_savings(model, shapes[i], tvc->budget, &tvc->routes);
        vrp_fit_fleet(model, false, &tvc->routes);
        vrp_record_offer(tvc->record, &tvc->routes, "savings");
    }
}

static bool run_round(struct tvc *tvc)
{
    struct vrp_chain *chain = &tvc->tabu.chain;
    double before = tvc->record->score.cost;

    vrp_chain_load(chain, &tvc->record->routes);
    descend(tvc);
    run_phase(tvc, &phases[PRELIMINARY]);
    do {
        vrp_chain_load(chain, &tvc->record->routes);
        descend(tvc);
    } while (run_phase(tvc, &phases[INTENSIFICATION]));
    for (int phase = DIVERSIFICATION; phase <= OSCILLATION; phase++)
        run_phase(tvc, &phases[phase]);
    vrp_chain_load(chain, &tvc->record->routes);
    for (int route = 0; route < chain->route_count; route++)
        optimise_route(tvc, route);
    offer(tvc, phases[POST_OPTIMISATION].name);
    return tvc->record->score.cost < before;
}

void vrp_search_tvc(const struct budget *budget, struct vrp_record *record)
{
    const struct vrp_model *model = record->model;
    size_t stops = (size_t)model->stops;
    struct tvc tvc = {.budget = budget,
                      .record = record,
                      .stops = allocate(stops, sizeof(int)),
                      .route_stops = allocate(stops, sizeof(int)),
                      .best_order = allocate(stops, sizeof(int)),
                      .circle = allocate((size_t)model->near_count, sizeof(struct vrp_near))};

    vrp_tabu_start(model, budget->seed, &tvc.tabu);
    tvc.tabu.chain.reach = (int)smaller(model->near_count, REACH);
    for (int i = 0; i < model->stops; i++)
        tvc.stops[i] = model->depots + i;
    if (!isfinite(record->score.cost))
        make_start(&tvc);
    while (isfinite(record->score.cost) && run_round(&tvc) && !is_spent(&tvc))
        continue;
    vrp_tabu_free(&tvc.tabu);
    vrp_routes_free(&tvc.routes);
    free(tvc.stops);
    free(tvc.route_stops);
    free(tvc.best_order);
    free(tvc.circle);
}
