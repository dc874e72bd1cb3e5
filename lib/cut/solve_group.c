/* One group's job to its patterns and its status, or to the reason why it has none. */
#include "cut/group.h"

/* What a second try may spend. */
#define RESCUE_WORK 3000000000

/* Even the quick plans take time that grows with the square of this. */
#define MAX_WIDTHS 20000

static int128 cost_by_volume(const struct group_job *work)
{
    struct job whole = cut_job_copy(&work->job);

    for (int i = 0; i < whole.item_count; i++) {
        whole.items[i].min = 0;
        for (int at = work->first_claim[i]; at < work->first_claim[i + 1]; at++)
            whole.items[i].min += work->claims[at].min;
    }
    for (int k = 0; k < whole.stock_count; k++)
        whole.stocks[k].charge = whole.stocks[k].cost;
    int128 bound = cut_job_volume_bound(&whole);
    cut_job_free(&whole);
    return bound;
}

static void judge(const struct group_job *work, const struct job_settings *settings,
                  const struct outcome *outcome, struct cut_group_plan *result)
{
    int128 fixed_cost = cut_job_plan_cost(&work->job, &work->fixed);
    bool proven = outcome->charge <= outcome->bound &&
                  (settings->setup_cost == 0 ||
                   outcome->plan.count <= cut_fewest_patterns_possible(&work->job));

    result->lower_bound = fixed_cost + outcome->bound;
    result->lp_bound = (double)fixed_cost + outcome->lp_bound;
    result->status = proven ? CUT_OPTIMAL : CUT_FEASIBLE;
    /* The bound holds for our choice of codes and stock for the fixed pieces, not for every one. */
    if (work->fixed_by_choice) {
        result->lower_bound = cost_by_volume(work);
        result->lp_bound = NAN;
        if (settings->setup_cost > 0 || fixed_cost + outcome->charge > result->lower_bound)
            result->status = CUT_FEASIBLE;
    }
}

bool cut_solve_group(struct group_job *work, struct job_settings settings,
                     struct cut_group_plan *result, struct error *error)
{

    struct outcome outcome;

    if (work->job.item_count > MAX_WIDTHS)
        return table_fail(
            work->problem->table, work->problem->rows[work->group->rows[0]].table_row, -1, error,
            "this row's group has more distinct widths than the limit of %d", MAX_WIDTHS);
    result->status = CUT_INFEASIBLE;
    if (!cut_check_rows_fit(work, &settings.budget, error))
        return false;
    cut_solve_job(&work->job, &settings, &outcome);
    /* Saving work is no reason to go without a plan. */
    if (outcome.charge == NO_PLAN && outcome.bound != NO_PLAN && settings.budget.iterations == 0 &&
        settings.search_work < RESCUE_WORK) {
        settings.search_work = RESCUE_WORK;
        cut_solve_job(&work->job, &settings, &outcome);
    }
    if (outcome.charge == NO_PLAN) {
        bool proven = outcome.bound == NO_PLAN && !work->fixed_by_choice;

        result->status = proven && !work->shares_stock ? CUT_INFEASIBLE : CUT_UNKNOWN;
        cut_explain_failure(work, &settings, proven, error);
        return false;
    }
    judge(work, &settings, &outcome, result);
    cut_deal_plan(work, &outcome.plan, result);
    cut_job_plan_free(&outcome.plan);
    return true;
}
