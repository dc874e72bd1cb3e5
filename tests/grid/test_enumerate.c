/* The ideals, the robust strategy and the non-dominated set against all strategies of tiny
 * networks. */
#include "../unit.h"
#include "core/log.h"
#include "core/memory.h"
#include "tiny.h"

#define MOST_STATES 6
#define CLOSE 1e-6

struct oracle {
    const struct grid_problem *problem;
    double running[MOST_STATES][TINY_ASSETS]; /* the objective's part, with the best switching */
    double onward[MOST_STATES][TINY_ASSETS];  /* NAN until it is known */
    double ideals[MOST_STATES];               /* by last state */
    int only; /* the last state of the one future that counts, or 0 */
};

static bool agree(double a, double b, double scale)
{
    return fabs(a - b) <= CLOSE * scale + 1e-9;
}

static double running_value(const struct grid_problem *problem, int number, const double *measures)
{
    const struct grid_state *state = &problem->states[number];
    int stages = problem->states[problem->futures[0]].depth;
    double value = 0;

    for (int year = 1; year <= state->years; year++)
        value += problem->weights[GRID_COST] *
                 (measures[GRID_LOSSES] * 8760 * 0.3 * 0.08 +
                  measures[GRID_ENS] * problem->options->ens_price) /
                 pow(1 + problem->discount, state->start + year);
    for (int measure = GRID_LOSSES; measure < GRID_MEASURES; measure++)
        value += problem->weights[measure] * measures[measure] / stages;
    return value;
}

static void tabulate(struct oracle *oracle)
{
    for (int state = 1; state < oracle->problem->state_count; state++) {
        for (int assets = 0; assets < TINY_ASSETS; assets++) {
            double measures[GRID_MEASURES], *best = &oracle->running[state][assets];

            *best = INFINITY;
            for (int layout = 0; layout < TINY_LAYOUTS; layout++)
                if (tiny_operate(oracle->problem, state, assets, layout, measures))
                    *best = fmin(*best, running_value(oracle->problem, state, measures));
        }
    }
}

static double best_from(struct oracle *oracle, int number, int assets);

static double over_children(struct oracle *oracle, int number, int assets)
{
    const struct grid_state *states = oracle->problem->states;
    bool is_mean = !oracle->only && oracle->problem->options->risk == GRID_EXPECTED;
    double value = is_mean ? 0 : -INFINITY;

    for (int child = number + 1; child < states[number].end && value < INFINITY;
         child = states[child].end) {
        if (oracle->only && (oracle->only < child || oracle->only >= states[child].end))
            continue;
        double own = oracle->running[child][assets];
        own += isinf(own) ? 0 : best_from(oracle, child, assets);
        value = is_mean ? value + own * states[child].probability / states[number].probability
                        : fmax(value, own);
    }
    return value;
}

/* Tries every decision in this state, and so on down the tree. */
static double best_from(struct oracle *oracle, int number, int assets)
{
    const struct grid_problem *problem = oracle->problem;
    const struct grid_state *state = &problem->states[number];
    double best = INFINITY;

    if (state->end == number + 1)
        return oracle->only || problem->options->risk == GRID_EXPECTED ? 0
                                                                       : -oracle->ideals[number];
    double price = (problem->weights[GRID_COST] + problem->weights[GRID_INVESTMENT]) /
                   pow(1 + problem->discount, state->start + state->years);
    for (int next = 0; next < TINY_ASSETS; next++) {
        double *onward = &oracle->onward[number][next];

        if (isinf(*onward))
            continue;
        double investment = tiny_investment(problem, assets, next);
        if (isinf(investment))
            continue;
        if (isnan(*onward))
            *onward = over_children(oracle, number, next);
        best = fmin(best, price * investment + *onward);
    }
    return best;
}

static double optimum(struct oracle *oracle, int only)
{
    oracle->only = only;
    for (int i = 0; i < MOST_STATES * TINY_ASSETS; i++)
        oracle->onward[i / TINY_ASSETS][i % TINY_ASSETS] = NAN;
    return best_from(oracle, 0, 0);
}

static bool is_least(const struct oracle *oracle, const struct grid_result *result, double least)
{
    const struct grid_problem *problem = result->problem;
    double regret = 0, mean = 0, scale = 1;
    bool ok = true;

    for (int future = 0; future < problem->future_count; future++) {
        double value = result->outcome.values[future][GRID_OBJECTIVE],
               ideal = oracle->ideals[problem->futures[future]];

        scale = fmax(scale, value);
        ok &= CHECK(agree(result->ideals[future][GRID_OBJECTIVE], ideal, scale));
        regret = fmax(regret, value - ideal);
        mean += value * problem->states[problem->futures[future]].probability;
    }
    return CHECK(
               agree(problem->options->risk == GRID_EXPECTED ? mean : regret, least, 3 * scale)) &&
           ok;
}

static void ideals_and_strategies_are_the_best_of_all(void)
{
    struct oracle *oracle = allocate(1, sizeof *oracle);
    int solved = 0, with_regret = 0;

    for (int seed = 0; seed < case_count(12); seed++) {
        struct tiny tiny;
        struct error error;

        tiny_make(&tiny, (uint64_t)seed, (enum tiny_shape)(seed % TINY_SHAPES));
        oracle->problem = &tiny.problem;
        tabulate(oracle);
        bool possible = true;
        for (int future = 0; future < tiny.problem.future_count; future++)
            possible &= isfinite(oracle->ideals[tiny.problem.futures[future]] =
                                     optimum(oracle, tiny.problem.futures[future]));
        double least = possible ? optimum(oracle, 0) : INFINITY;
        struct grid_result result = grid_result_start(&tiny.problem, GRID_PLAN_ONLY);
        bool found = grid_solve(&(struct budget){0}, &result, &error);
        if (!CHECK(found == isfinite(least)) ||
            !(found ? is_least(oracle, &result, least) : CHECK(error.status == STATUS_NO_ANSWER)))
            printf("# seed %d: %s\n", seed, found ? "not the best" : error.message);
        solved += found;
        with_regret += found && least > 1 && tiny.options.risk == GRID_REGRET;
        grid_result_free(&result);
        tiny_free(&tiny);
    }
    CHECK(solved >= case_count(5) && with_regret >= case_count(2));
    free(oracle);
}

struct front {
    double (*points)[GRID_MEASURES];
    int count;
    size_t capacity;
};

static bool covers(const double *a, const double *b)
{
    for (int measure = 0; measure < GRID_MEASURES; measure++)
        if (a[measure] > b[measure] * (1 + 1e-7) + 1e-12)
            return false;
    return true;
}

static void offer(struct front *front, const double *point)
{
    for (int i = 0; i < front->count; i++)
        if (covers(front->points[i], point))
            return;
    for (int i = front->count - 1; i >= 0; i--)
        if (covers(point, front->points[i]))
            memmove(front->points[i], front->points[--front->count], sizeof *front->points);
    memcpy(PUSH(front->points, front->count, front->capacity), point, sizeof *front->points);
}

static bool has_whole_front(const struct grid_result *result, int future)
{
    struct front front = {0};
    int listed = 0, matched = 0;

    for (int i = 0; i < TINY_ASSETS * TINY_LAYOUTS; i++) {
        double point[GRID_MEASURES];

        if (!tiny_operate(result->problem, result->problem->futures[future], i / TINY_LAYOUTS,
                          i % TINY_LAYOUTS, point))
            continue;
        point[GRID_INVESTMENT] = tiny_investment(result->problem, 0, i / TINY_LAYOUTS);
        if (isfinite(point[GRID_INVESTMENT]))
            offer(&front, point);
    }
    for (const struct grid_alternative *at = result->alternatives;
         at < result->alternatives + result->alternative_count; at++) {
        listed += at->future == future;
        for (int i = 0; at->future == future && i < front.count; i++)
            matched += covers(at->values, front.points[i]) && covers(front.points[i], at->values);
    }
    free(front.points);
    if (listed != front.count || matched != listed)
        printf("# %d listed, %d of them among the %d\n", listed, matched, front.count);
    return listed == front.count && matched == listed;
}

static void the_non_dominated_set_is_whole(void)
{
    int points = 0;

    for (int seed = 0; seed < case_count(3); seed++) {
        struct tiny tiny;
        struct error error;

        tiny_make(&tiny, 1000000 + (uint64_t)seed, ONE_STAGE);
        struct grid_result result = grid_result_start(&tiny.problem, GRID_PARETO);
        bool found = grid_solve(&(struct budget){0}, &result, &error);
        for (int future = 0; found && future < tiny.problem.future_count; future++)
            if (!CHECK(has_whole_front(&result, future)))
                printf("# seed %d, future %d\n", seed, future);
        CHECK(found || error.status == STATUS_NO_ANSWER);
        points += result.alternative_count;
        grid_result_free(&result);
        tiny_free(&tiny);
    }
    CHECK(points > case_count(15));
}

int main(void)
{
    log_start("test", LOG_QUIET);
    RUN(ideals_and_strategies_are_the_best_of_all);
    RUN(the_non_dominated_set_is_whole);
    return finish();
}
