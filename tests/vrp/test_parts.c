/* The pieces of the searches, each against a plain recomputation. */
#include "../unit.h"
#include "cases.h"
#include "core/memory.h"
#include "vrp/chain.h"
#include "vrp/pool.h"

static const struct budget no_limit = {.threads = 1};

static void build(uint64_t seed, int stops, struct test_case *made, struct vrp_model *model)
{
    enum vrp_reason *reasons = allocate((size_t)stops + 2, sizeof *reasons);

    make_case(seed, stops, made);
    made->problem.min_vehicles = 0;
    vrp_model_build(&made->problem, reasons, &no_limit, model);
    free(reasons);
}

static void release(struct test_case *made, struct vrp_model *model)
{
    vrp_model_free(model);
    vrp_problem_free(&made->problem);
}

/* INFINITY if a route breaks a limit. */
static double plain_cost(const struct vrp_model *model, const struct vrp_routes *routes)
{
    int *stops = allocate((size_t)model->size, sizeof *stops);
    double cost = 0;

    for (int route = 0; route < routes->count; route++) {
        for (int k = 0; k < routes->at[route].count; k++)
            stops[k] = model->original[vrp_stops_of(routes, route)[k]];
        if (routes->at[route].type != VRP_LOOSE)
            cost += plain_route_cost(model->problem, routes->at[route].type, stops,
                                     routes->at[route].count);
    }
    free(stops);
    return cost;
}

static void no_stop_is_nearer_than_the_listed_ones(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)case_count(8); seed++) {
        struct test_case made;
        struct vrp_model model;

        build(seed, 400, &made, &model);
        for (int stop = model.depots; stop < model.size; stop++) {
            const struct vrp_near *near = vrp_near_of(&model, stop);
            int nearer = 0, listed = 0;

            for (int other = model.depots; other < model.size; other++)
                nearer += other != stop &&
                          fmin(vrp_leg(&model, stop, other), vrp_leg(&model, other, stop)) <
                              near[model.near_count - 1].gap;
            for (int k = 0; k < model.near_count; k++)
                listed += near[k].node != stop && near[k].gap < near[model.near_count - 1].gap;
            CHECK(nearer == listed);
        }
        release(&made, &model);
    }
}

static void push_random_chain(struct vrp_chain *chain, struct random *random, int length)
{
    for (int tries = 0; chain->length < length && tries < 100; tries++) {
        int stop = chain->model->depots + (int)random_below(random, chain->model->stops);

        if (vrp_may_eject(chain, stop))
            vrp_chain_push(chain, stop);
    }
}

static void chains_change_the_cost_as_predicted(void)
{
    int applied[2] = {0};

    for (uint64_t seed = 0; seed < (uint64_t)case_count(60); seed++) {
        struct random random = random_start(seed, 1);
        struct vrp_routes routes = {0};
        struct test_case made;
        struct vrp_model model;
        struct vrp_chain chain;

        build(seed, 30, &made, &model);
        vrp_savings(&model, 1, &no_limit, &routes);
        vrp_fit_fleet(&model, false, &routes);
        vrp_chain_start(&model, &chain);
        vrp_chain_load(&chain, &routes);
        chain.reach = model.near_count;
        for (int trial = 0; trial < 200; trial++) {
            double before = plain_cost(&model, &routes);

            push_random_chain(&chain, &random, 2 + trial % 3);
            struct vrp_ending ending = chain.length > 1 ? vrp_chain_close(&chain, trial % 2)
                                                        : (struct vrp_ending){INFINITY};
            while (isinf(ending.change) && chain.length > 0)
                vrp_chain_pop(&chain);
            if (chain.length == 0)
                continue;
            vrp_chain_apply(&chain, ending);
            vrp_chain_store(&chain, &routes);
            CHECK(plain_cost(&model, &routes) == before + ending.change && routes.stop_count == 30);
            applied[trial % 2]++;
        }
        vrp_chain_free(&chain);
        vrp_routes_free(&routes);
        release(&made, &model);
    }
    CHECK(applied[VRP_TYPE_I] > 300 && applied[VRP_TYPE_II] > 300);
}

static void pool_all_orders(const struct vrp_model *model, int *stops, int count,
                            struct vrp_pool *pool)
{
    struct vrp_routes routes = {0};

    for (int type = 0; type < model->type_count; type++)
        vrp_routes_add(&routes, type, stops, count);
    vrp_pool_add(pool, model, &routes);
    vrp_routes_free(&routes);
    for (int stop = model->depots; stop < model->size; stop++) {
        bool is_new = true;

        for (int k = 0; k < count; k++)
            is_new &= stops[k] != stop;
        if (is_new) {
            stops[count] = stop;
            pool_all_orders(model, stops, count + 1, pool);
        }
    }
}

/* It is a bounded search, so it need not find every optimum. */
static void recombining_all_routes_nearly_always_gives_the_optimum(void)
{
    int improvable = 0, optimal = 0;

    for (uint64_t seed = 0; seed < (uint64_t)case_count(200); seed++) {
        struct vrp_pool pool = {0};
        struct vrp_routes routes = {0};
        struct test_case made;
        struct vrp_model model;

        build(seed, 6, &made, &model);
        struct vrp_record record = {&model, .score = VRP_NO_SCORE};
        vrp_sweep(&model, &no_limit, &routes);
        vrp_fit_fleet(&model, false, &routes);
        vrp_record_offer(&record, &routes, "sweep");
        double best = enumerate(&made.problem).cost;
        if (record.score.loose == 0 && record.score.cost > best) {
            int *stops = allocate(MOST_ENUMERATED, sizeof *stops);

            pool_all_orders(&model, stops, 0, &pool);
            free(stops);
            vrp_recombine(&pool, 100000, &no_limit, &record);
            CHECK(plain_cost(&model, &record.routes) == record.score.cost &&
                  record.score.cost >= best);
            improvable++;
            optimal += record.score.cost == best;
        }
        vrp_pool_free(&pool);
        vrp_routes_free(&routes);
        vrp_routes_free(&record.routes);
        release(&made, &model);
    }
    if (!CHECK(improvable > 50 && optimal >= 0.9 * improvable))
        printf("# %d of %d\n", optimal, improvable);
}

/* The tool enumerates so few stops, so this calls the search itself. */
static void the_search_nearly_always_finds_the_optimum(void)
{
    int solvable = 0, optimal = 0;

    for (uint64_t seed = 0; seed < (uint64_t)case_count(300); seed++) {
        struct vrp_routes routes = {0};
        struct test_case made;
        struct vrp_model model;

        build(seed, 3 + (int)seed % 5, &made, &model);
        struct vrp_record record = {&model, .score = VRP_NO_SCORE};
        struct optimum best = enumerate(&made.problem);
        vrp_savings(&model, 1, &no_limit, &routes);
        vrp_fit_fleet(&model, false, &routes);
        vrp_record_offer(&record, &routes, "savings");
        if (best.unserved >= 0)
            vrp_search_auto(&routes, &(struct budget){.iterations = 3000, .threads = 1}, &record);
        CHECK(plain_cost(&model, &record.routes) == record.score.cost &&
              record.score.loose >= best.unserved);
        solvable += best.unserved >= 0;
        optimal += record.score.loose == best.unserved && record.score.cost == best.cost;
        vrp_routes_free(&routes);
        vrp_routes_free(&record.routes);
        release(&made, &model);
    }
    if (!CHECK(solvable > 200 && optimal >= 0.98 * solvable))
        printf("# %d of %d\n", optimal, solvable);
}

int main(void)
{
    RUN(no_stop_is_nearer_than_the_listed_ones);
    RUN(chains_change_the_cost_as_predicted);
    RUN(recombining_all_routes_nearly_always_gives_the_optimum);
    RUN(the_search_nearly_always_finds_the_optimum);
    return finish();
}
