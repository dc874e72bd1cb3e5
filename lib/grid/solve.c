/* The paper's three steps: an ideal for each future, the strategy of least regret, and the
 * non-dominated plans. These last come after the strategy, so that asking for them cannot change
 * it. */
#include "core/log.h"
#include "grid/read.h"
#include "grid/search.h"

/* Shares of the work. A draft comes first, so that a run that is cut short has an answer; the
 * ideals and the strategy then each get a second turn, to learn from the other. */
#define DRAFT_SHARE 0.05
#define IDEAL_SHARE 0.24
#define STRATEGY_SHARE 0.52
#define SECOND_TURN 0.25

/* Of the time, where there is a limit. */
#define SEARCH_TIME 0.97
#define SECONDS_A_LINE 4e-6 /* to check and write it, in one state */
static const double time_for_plan[] = {
    [GRID_PLAN_ONLY] = 1, [GRID_IDEALS] = 0.85, [GRID_PARETO] = 0.6};

/* The search and the check must agree on a value to this share. */
#define AGREEMENT 1e-5

#define MOST_SEEDS 8
#define LEAST_ARCHIVE 100

struct future {
    struct grid_problem problem;
    struct grid_model model;
    struct grid_individual ideal;
};

struct study {
    struct grid_result *result;
    const struct grid_problem *problem;
    struct grid_model model;
    struct future *futures;
    struct grid_individual strategy;
    struct budget budget;
    double work_left;
    uint64_t runs;
};

static struct grid_task task_for(struct study *study, const struct grid_model *model, double share,
                                 const char *title)
{
    struct grid_task task = {
        model, .budget = budget_share(&study->budget, fmin(1, share / study->work_left)),
        .stream = study->runs++, .share = share, .title = title};

    study->work_left -= share;
    return task;
}

static void keep_better(struct grid_individual *kept, struct grid_individual found)
{
    if (kept->genes.size > 0 && !grid_is_better(&found, kept)) {
        grid_genes_free(&found.genes);
        return;
    }
    grid_genes_free(&kept->genes);
    *kept = found;
}

/* The strategy as it plays out in one future. */
static struct grid_individual strategy_in(const struct study *study, int number,
                                          const struct grid_goal *goal)
{
    struct grid_network network = grid_network_start(&study->futures[number].model);

    grid_genes_to_path(&study->model, study->problem->futures[number], &study->strategy.genes,
                       &network.genes);
    grid_mend_schedule(network.model, &network.genes);
    grid_network_load(&network);
    struct grid_individual played = grid_assess(&network, goal);
    played.genes = grid_genes_clone(&network.genes);
    grid_network_free(&network);
    return played;
}

/* A share of 0 only takes what the strategy does better. */
static void find_ideals(struct study *study, double share)
{
    for (int number = 0; number < study->problem->future_count; number++) {
        struct future *future = &study->futures[number];
        struct grid_goal goal = grid_goal_of_mean(&future->model, study->problem->weights, false);
        struct grid_task task =
            task_for(study, &future->model, share / study->problem->future_count,
                     study->problem->states[study->problem->futures[number]].path);

        if (study->strategy.genes.size > 0)
            keep_better(&future->ideal, strategy_in(study, number, &goal));
        task.goal = &goal;
        task.seeds = &future->ideal.genes;
        task.seed_count = future->ideal.genes.size > 0;
        if (task.seed_count == 0 || (share > 0 && !budget_expired(&study->budget)))
            keep_better(&future->ideal, grid_search(&task, &study->result->generations));
        grid_goal_free(&goal);
    }
}

static struct grid_goal goal_of_regret(const struct study *study)
{
    struct grid_goal goal = grid_goal_start(&study->model, study->problem->weights);

    for (int future = 0; future < study->problem->future_count; future++) {
        grid_goal_add_term(&goal, -study->futures[future].ideal.value);
        grid_goal_add_future(&goal, future, study->problem->weights, 1);
    }
    return goal;
}

/* Each future's ideal, laid over those of the others. */
static struct grid_genes favour(const struct study *study, int favourite)
{
    struct grid_genes genes = grid_genes_start(&study->model);

    for (int i = 1; i <= study->problem->future_count; i++) {
        int future = (favourite + i) % study->problem->future_count;

        grid_genes_from_path(&study->model, study->problem->futures[future],
                             &study->futures[future].ideal.genes, &genes);
    }
    return genes;
}

static void find_strategy(struct study *study, double share, bool is_draft)
{
    bool by_regret = !is_draft && study->problem->options->risk == GRID_REGRET;
    struct grid_goal goal =
        by_regret ? goal_of_regret(study)
                  : grid_goal_of_mean(&study->model, study->problem->weights, !is_draft);
    struct grid_task task = task_for(study, &study->model, share,
                                     is_draft    ? "a first strategy"
                                     : by_regret ? "the greatest regret"
                                                 : "the expected value");
    struct grid_genes seeds[MOST_SEEDS];
    int futures = is_draft                                    ? 0
                  : study->problem->future_count < MOST_SEEDS ? study->problem->future_count
                                                              : MOST_SEEDS - 1;

    if (study->strategy.genes.size > 0)
        seeds[task.seed_count++] = study->strategy.genes;
    for (int i = 0; i < futures; i++)
        seeds[task.seed_count++] = favour(study, i * study->problem->future_count / futures);
    task.goal = &goal;
    task.seeds = seeds;
    study->strategy = grid_search(&task, &study->result->generations);
    while (task.seed_count > 0)
        grid_genes_free(&seeds[--task.seed_count]);
    grid_goal_free(&goal);
}

static void plan_for_all(struct study *study)
{
    bool is_auto = study->problem->options->method == GRID_AUTO;

    study->work_left =
        (IDEAL_SHARE + STRATEGY_SHARE) * (1 + is_auto * SECOND_TURN) + is_auto * DRAFT_SHARE;
    if (is_auto)
        find_strategy(study, DRAFT_SHARE, true);
    for (int turn = 0; turn <= is_auto; turn++) {
        find_ideals(study, IDEAL_SHARE * (turn ? SECOND_TURN : 1));
        find_strategy(study, STRATEGY_SHARE * (turn ? SECOND_TURN : 1), false);
    }
    find_ideals(study, 0);
}

/* Checks what the search found. A plan that it knows to be infeasible is checked to learn why. */
static bool verify(const struct grid_model *model, const struct grid_individual *found,
                   struct grid_plan *plan, struct grid_outcome *outcome, struct error *error)
{
    struct error cause;

    *plan = grid_plan_of(model, &found->genes);
    if (grid_check(model->problem, plan, outcome, &cause))
        return true;
    if (found->violation == 0 || cause.status != STATUS_NO_ANSWER)
        return cause.status == STATUS_SYSTEM ? fail(error, cause.status, "%s", cause.message)
                                             : fail_check(error, "%s", cause.message);
    return fail(error, STATUS_NO_ANSWER, "no feasible plan was found; at best, %s", cause.message);
}

/* Checks a plan of one future, and lowers that future's ideals to it. */
static bool take_alternative(struct study *study, int future, const struct grid_individual *found,
                             int last_criterion, struct grid_alternative *alternative,
                             struct error *error)
{
    struct grid_outcome outcome = {0};
    double *ideals = study->result->ideals[future];
    bool ok = verify(&study->futures[future].model, found, &alternative->plan, &outcome, error);

    alternative->future = future;
    if (ok)
        memcpy(alternative->values, outcome.values[0], sizeof alternative->values);
    grid_outcome_free(&outcome);
    for (int criterion = 0; ok && criterion <= last_criterion; criterion++)
        if (criterion == GRID_OBJECTIVE || study->result->depth > GRID_PLAN_ONLY)
            ideals[criterion] = fmin(ideals[criterion], alternative->values[criterion]);
    return ok;
}

static bool take_ideal(struct study *study, int future, struct error *error)
{
    const struct grid_individual *ideal = &study->futures[future].ideal;
    struct grid_alternative checked = {0};
    bool ok = take_alternative(study, future, ideal, GRID_OBJECTIVE, &checked, error);
    double value = checked.values[GRID_OBJECTIVE], size = 0;

    free(checked.plan.actions);
    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++)
        size += study->problem->weights[criterion] * grid_usual_size(&study->model, criterion);
    return ok &&
           (size == 0 || fabs(ideal->value - value) <= AGREEMENT * (value + size) ||
            fail_check(error, "the search has %.10g for a plan of %.10g", ideal->value, value));
}

/* The check's values are more exact than the search's, and may show that one plan beats another. */
static void add_alternative(struct grid_result *result, struct grid_alternative added)
{
    int kept = 0;
    bool is_beaten = false;

    for (int i = 0; i < result->alternative_count; i++) {
        struct grid_alternative other = result->alternatives[i];

        is_beaten |= other.future == added.future && grid_covers(other.values, added.values);
        if (!is_beaten && other.future == added.future && grid_covers(added.values, other.values))
            free(other.plan.actions);
        else
            result->alternatives[kept++] = other;
    }
    result->alternative_count = kept;
    if (is_beaten)
        free(added.plan.actions);
    else
        PUSH(result->alternatives, result->alternative_count, result->alternative_capacity) = added;
}

static bool find_alternatives(struct study *study, int number, struct error *error)
{
    struct grid_result *result = study->result;
    struct future *future = &study->futures[number];
    struct grid_goal criteria = grid_goal_of_criteria(&future->model);
    int plans = (int)study->problem->options->plans;
    struct grid_archive archive = {&criteria,
                                   .limit = plans > LEAST_ARCHIVE ? plans : LEAST_ARCHIVE};
    struct grid_task task =
        task_for(study, &future->model, 1.0 / study->problem->future_count, "trade-offs");
    bool ok = true;

    task.seeds = &future->ideal.genes;
    task.seed_count = 1;
    grid_explore(&task, result->depth, &archive);
    grid_archive_thin(&archive, result->depth == GRID_PARETO ? plans : GRID_CRITERIA);
    for (int i = 0; ok && i < archive.count; i++) {
        struct grid_alternative checked = {0};

        ok = take_alternative(study, number, &(struct grid_individual){archive.points[i].genes},
                              GRID_COST, &checked, error);
        add_alternative(result, checked);
    }
    grid_archive_free(&archive);
    grid_goal_free(&criteria);
    return ok;
}

static bool run_study(struct study *study, const struct budget *budget, struct error *error)
{
    struct grid_result *result = study->result;
    int futures = study->problem->future_count;
    bool ok = true;

    study->budget = budget_share(budget, time_for_plan[result->depth]);
    study->work_left = 1;
    if (result->is_searched && futures > 1)
        plan_for_all(study);
    else
        find_ideals(study, 1);
    for (int future = 0; ok && future < futures; future++)
        ok = take_ideal(study, future, error);
    if (ok && result->is_searched)
        ok = verify(&study->model, futures > 1 ? &study->strategy : &study->futures[0].ideal,
                    &result->plan, &result->outcome, error);
    study->budget = *budget;
    study->work_left = 1;
    for (int future = 0; ok && result->depth > GRID_PLAN_ONLY && future < futures; future++)
        ok = find_alternatives(study, future, error);
    /* No regret is negative: a plan that beats an ideal is the ideal. */
    for (int future = 0; ok && future < futures; future++)
        for (int criterion = 0; criterion < GRID_CRITERIA; criterion++)
            if (result->outcome.values[future][criterion] < result->ideals[future][criterion])
                result->ideals[future][criterion] = result->outcome.values[future][criterion];
    return ok;
}

static bool study_futures(const struct budget *given, struct grid_result *result,
                          struct error *error)
{
    const struct grid_problem *problem = result->problem;
    struct study study = {result, problem, grid_model_of(problem),
                          allocate((size_t)problem->future_count, sizeof *study.futures)};
    struct budget budget = budget_share(given, SEARCH_TIME);

    if (budget.time_limit > 0)
        budget.time_limit = fmax(1e-3, budget.time_limit - SECONDS_A_LINE * problem->line_count *
                                                               problem->state_count);
    for (int i = 0; i < problem->future_count; i++) {
        study.futures[i].problem = grid_path_problem(problem, i);
        study.futures[i].model = grid_model_of(&study.futures[i].problem);
    }
    bool ok = run_study(&study, &budget, error);
    for (int i = 0; i < problem->future_count; i++) {
        grid_genes_free(&study.futures[i].ideal.genes);
        grid_model_free(&study.futures[i].model);
        grid_path_problem_free(&study.futures[i].problem);
    }
    grid_genes_free(&study.strategy.genes);
    grid_model_free(&study.model);
    free(study.futures);
    return ok;
}

bool grid_solve(const struct budget *budget, struct grid_result *result, struct error *error)
{
    const struct grid_problem *problem = result->problem;

    result->is_searched = !problem->options->evaluate && !problem->options->as_is;
    if (result->is_searched)
        result->is_feasible =
            grid_check_obstacles(problem, error) && study_futures(budget, result, error);
    else
        result->is_feasible =
            (!problem->options->evaluate || grid_read_plan(problem, &result->plan, error)) &&
            grid_check(problem, &result->plan, &result->outcome, error) &&
            (result->depth == GRID_PLAN_ONLY || study_futures(budget, result, error));
    return result->is_feasible;
}
