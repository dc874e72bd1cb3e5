/* Whole runs against enumeration. */
#include "../unit.h"
#include "cases.h"
#include "core/memory.h"

static bool solve(const struct test_case *made, int64_t iterations, int64_t threads,
                  struct vrp_plan *plan)
{
    struct budget budget = {.iterations = iterations, .seed = 1, .threads = threads};
    struct error error;

    if (!CHECK(vrp_start_plan(&made->problem, plan, &error)) || !vrp_solve(&budget, plan, &error))
        return false;
    if (!CHECK(vrp_check(plan, &error)))
        printf("# %s\n", error.message);
    return true;
}

static double plain_cost(const struct vrp_plan *plan)
{
    double cost = 0;

    for (int route = 0; route < plan->routes.count; route++)
        cost += plain_route_cost(plan->problem, plan->routes.at[route].type,
                                 vrp_stops_of(&plan->routes, route), plan->routes.at[route].count);
    return cost;
}

static void small_problems_get_the_optimum_or_a_proof(void)
{
    int with_plan = 0;

    for (int seed = 0; seed < case_count(300); seed++) {
        struct test_case made;
        struct vrp_plan plan;

        make_case((uint64_t)seed, 1 + seed % MOST_ENUMERATED, &made);
        struct optimum best = enumerate(&made.problem);
        bool found = solve(&made, 0, 1, &plan);
        if (!CHECK(found ? plan.unserved == best.unserved && plan.cost == best.cost &&
                               plan.status == VRP_OPTIMAL
                         : best.unserved < 0 && plan.status == VRP_INFEASIBLE))
            printf("# seed %d: found %d, %d unserved at %g, not %d at %g\n", seed, found,
                   plan.unserved, plan.cost, best.unserved, best.cost);
        with_plan += found;

        vrp_plan_free(&plan);
        vrp_problem_free(&made.problem);
    }
    CHECK(with_plan > case_count(150) && with_plan < case_count(280));
}

static void every_method_keeps_every_limit(void)
{
    int found[VRP_SWEEP + 1] = {0};

    for (int seed = 0; seed < case_count(120); seed++) {
        struct test_case made;

        make_case((uint64_t)seed, 3 + seed % 60, &made);
        for (made.options.method = 0; made.options.method <= VRP_SWEEP; made.options.method++) {
            struct vrp_plan plan;

            if (solve(&made, made.options.method == VRP_TVC ? 60 : 2000, 1, &plan)) {
                found[made.options.method]++;
                if (!CHECK(plain_cost(&plan) == plan.cost))
                    printf("# seed %d, method %d\n", seed, made.options.method);
            }
            vrp_plan_free(&plan);
        }
        vrp_problem_free(&made.problem);
    }
    for (int method = 0; method <= VRP_SWEEP; method++)
        CHECK(found[method] > case_count(40));
}

/* The check must refuse exactly the routes that the plain recomputation refuses. */
static void the_check_agrees_on_random_routes(void)
{
    int refused = 0, passed = 0;

    for (int seed = 0; seed < case_count(3000); seed++) {
        struct test_case made;
        struct vrp_plan plan;
        struct error error;

        make_case((uint64_t)seed, 1 + seed % 4, &made);
        made.options.allow_unserved = true;
        made.problem.min_vehicles = 0;
        vrp_start_plan(&made.problem, &plan, &error);
        made.options.initial = "plan";
        vrp_routes_begin(&plan.routes, seed % made.problem.type_count);
        for (int node = 0; node < made.problem.node_count; node++)
            if (!made.problem.nodes[node].is_depot)
                vrp_routes_visit(&plan.routes, node);
        bool ok = vrp_check(&plan, &error);
        if (!CHECK(ok ? plan.cost == plain_cost(&plan) : isinf(plain_cost(&plan))))
            printf("# seed %d\n", seed);
        refused += !ok;
        passed += ok;
        vrp_plan_free(&plan);
        vrp_problem_free(&made.problem);
    }
    CHECK(refused > case_count(500) && passed > case_count(500));
}

static void threads_change_nothing(void)
{
    for (int seed = 0; seed < case_count(6); seed++) {
        struct test_case made;
        struct vrp_plan one, three;

        make_case((uint64_t)seed, seed % 2 ? 12 : 150, &made);
        made.options.allow_unserved = true;
        made.problem.min_vehicles = 0;
        int64_t iterations = seed % 2 ? 100000 : 5000;
        bool alone = solve(&made, iterations, 1, &one),
             shared = solve(&made, iterations, 3, &three);
        if (CHECK(alone && shared) && CHECK(one.routes.stop_count == three.routes.stop_count))
            CHECK(!one.routes.stop_count || memcmp(one.routes.stops, three.routes.stops,
                                                   one.routes.stop_count * sizeof(int)) == 0);
        vrp_plan_free(&one);
        vrp_plan_free(&three);
        vrp_problem_free(&made.problem);
    }
}

int main(void)
{
    RUN(small_problems_get_the_optimum_or_a_proof);
    RUN(every_method_keeps_every_limit);
    RUN(the_check_agrees_on_random_routes);
    RUN(threads_change_nothing);
    return finish();
}
