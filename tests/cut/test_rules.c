#include "../unit.h"
#include "tiny.h"

static struct tiny_optimum reached(const struct tiny *tiny, const struct tiny_run *run)
{
    const struct cut_group_plan *result = run->plan.groups;
    struct tiny_optimum own = {0, 0};

    for (int p = 0; p < result->pattern_count; p++)
        own.cost += (int)result->patterns[p].runs * tiny->cost[result->patterns[p].stock];
    for (int r = 0; r < tiny->rows; r++)
        own.distance += abs((int)run->plan.cut[r] - tiny->quantity[r]);
    return own;
}

static bool agrees(const struct tiny *tiny, const struct tiny_run *run, bool solved)
{
    struct tiny_optimum best = tiny_enumerate(tiny);

    if (!solved)
        return CHECK(run->error.status == STATUS_NO_ANSWER) &&
               CHECK(best.cost == TINY_IMPOSSIBLE) &&
               CHECK(run->plan.groups->status == CUT_INFEASIBLE);
    struct tiny_optimum own = reached(tiny, run);
    return CHECK(own.cost == best.cost) && CHECK(own.distance == best.distance) &&
           CHECK(run->plan.groups->status == CUT_OPTIMAL) &&
           CHECK(run->plan.groups->lp_bound * run->problem.cost_unit <= best.cost + 1e-6);
}

static void any_rules_agree_with_enumeration(void)
{
    struct random random = random_start(1, 0);
    int solved_count = 0, refused_count = 0;

    for (int trial = 0; trial < case_count(1200); trial++) {
        struct tiny tiny = tiny_draw(&random);
        struct tiny_run run;
        bool solved = tiny_solve(&tiny, 0, &run);

        solved_count += solved;
        refused_count += !solved;
        if (!agrees(&tiny, &run, solved) && checks_failed <= REPORTED_FAILURES) {
            printf("# %s\n", solved ? "" : run.error.message);
            tiny_print(&tiny);
        }
        tiny_free(&run);
    }
    CHECK(solved_count > case_count(1200) / 2 && refused_count > case_count(1200) / 20);
}

/* The search for fewer patterns proves nothing, so a long run may miss one case in 500. */
static void check_setups(int stream, int setup_halves)
{
    struct random random = random_start(2, (uint64_t)stream);
    int missed = 0, trials = case_count(150);

    for (int trial = 0; trial < trials; trial++) {
        struct tiny tiny = tiny_draw(&random);
        struct tiny_run run;

        tiny.stocks = tiny.cost[0] = 1;
        tiny.available[0] = -1;
        /* Rows of one width share their patterns, which the enumeration would count twice. */
        for (int r = 0; r < tiny.rows; r++)
            tiny.width[r] = tiny.width[r] / TINY_ROWS * TINY_ROWS + r + 1;
        if (tiny_solve(&tiny, setup_halves / 2.0, &run)) {
            struct tiny_optimum own = reached(&tiny, &run),
                                any = {TINY_IMPOSSIBLE, TINY_IMPOSSIBLE};
            int weight = setup_halves ? setup_halves : 1;
            int64_t excess = 2 * own.cost + weight * run.plan.groups->pattern_count -
                             tiny_least_with_setups(&tiny, weight, setup_halves ? any : own);

            CHECK(excess >= 0);
            if (excess != 0 && ++missed <= REPORTED_FAILURES)
                tiny_print(&tiny);
        }
        tiny_free(&run);
    }
    CHECK(missed <= trials / 500);
}

static void patterns_are_fewest_for_the_stock_and_closeness(void)
{
    check_setups(0, 0);
}

static void setup_cost_trades_stock_for_patterns(void)
{
    check_setups(1, 1);
    check_setups(2, 3);
    check_setups(3, 20);
}

int main(void)
{
    RUN(any_rules_agree_with_enumeration);
    RUN(patterns_are_fewest_for_the_stock_and_closeness);
    RUN(setup_cost_trades_stock_for_patterns);
    return finish();
}
