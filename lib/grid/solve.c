/* The paper's three steps: an ideal for each future, the strategy of least regret, and the
 * non-dominated plans. These last come after the strategy, so that asking for them cannot change
 * it. */

#include "grid/read.h"
#include "grid/study.h"

/* Of the time, where there is a limit. */
#define SEARCH_TIME 0.97
#define SECONDS_A_LINE 4e-6 /* to check and write it, in one state */
static const double time_for_plan[] = {
    [GRID_PLAN_ONLY] = 1, [GRID_IDEALS] = 0.85, [GRID_PARETO] = 0.6};

/* The search and the check must agree on a value to this share. */
#define AGREEMENT 1e-5

#define LEAST_ARCHIVE 100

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

/* Checks a plan of one future, and lowers that future's ideals to it, up to `last_criterion`. */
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
    double value = checked.values[GRID_OBJECTIVE],
           size = grid_usual_value(&study->model, study->problem->weights);

    free(checked.plan.actions);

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
        grid_next_task(study, &future->model, 1.0 / study->problem->future_count, "trade-offs");
    bool ok = true;

    task.seeds = &future->ideal.genes;
    task.seed_count = 1;
    grid_explore(&task, result->depth, &archive);
    grid_archive_thin(&archive, result->depth == GRID_PARETO ? plans : GRID_CRITERIA);
    for (int i = 0; ok && i < archive.count; i++) {
        struct grid_alternative checked = {0};

        /* The objective's ideal stays, so that the summary is the same whichever table is asked. */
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
    bool is_searched = !grid_is_plan_given(study->problem->options), ok = true;

    study->budget = budget_share(budget, time_for_plan[result->depth]);
    study->work_left = 1;
    if (is_searched && futures > 1)
        grid_find_strategy(study);
    else
        grid_find_ideals(study, 1);
    for (int future = 0; ok && future < futures; future++)
        ok = take_ideal(study, future, error);
    if (ok && is_searched)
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

    if (!grid_is_plan_given(problem->options))
        result->is_feasible =
            grid_check_obstacles(problem, error) && study_futures(budget, result, error);
    else
        result->is_feasible =
            (!problem->options->evaluate || grid_read_plan(problem, &result->plan, error)) &&
            grid_check(problem, &result->plan, &result->outcome, error) &&
            (result->depth == GRID_PLAN_ONLY || study_futures(budget, result, error));
    return result->is_feasible;
}
