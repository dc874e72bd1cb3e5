/* The objectives in their order. Each is a job of the same kind with other charges, which keeps
 * what the ones before it have won. */
#include "core/memory.h"
#include "cut/optimise.h"

/* The lesser objectives seldom repay a long search. */
#define LESSER_WORK 30000000
#define LESSER_WORK_PER_ITEM 2000000

/* Shares of a time limit: for the stock, and of what then remains for each lesser objective. */
#define STOCK_TIME_SHARE 0.9
#define LESSER_TIME_SHARE 0.4

/* Widths are charged in no finer steps than this, to leave the bound its precision. */
#define WIDTH_STEPS 1000000

static void minimise_cost(const struct job *job, const struct job_settings *settings,
                          struct outcome *outcome)
{
    struct effort effort = {0, settings->search_work,
                            budget_share(&settings->budget, STOCK_TIME_SHARE),
                            settings->shows_progress};
    struct job goal = cut_job_copy(job);

    for (int k = 0; k < goal.stock_count; k++)
        goal.stocks[k].charge = goal.stocks[k].cost;
    for (int i = 0; rules_allow_less(&goal.rules) && i < goal.item_count; i++)
        goal.items[i].quantity = goal.items[i].max = goal.items[i].min;
    *outcome = (struct outcome){.charge = NO_PLAN};
    cut_minimise_charge(&goal, settings->wants_lp_bound, &effort, outcome);
    cut_job_free(&goal);
}

/* Sets the goal's limits and charges; false if there is nothing to gain. */
typedef bool objective(struct job *goal, const int64_t *output);

static bool closest_to_quantities(struct job *goal, const int64_t *output)
{
    bool off = false;

    for (int i = 0; i < goal->item_count; i++) {
        struct item *item = &goal->items[i];

        item->short_charge = item->over_charge = 1;
        if (rules_allow_less(&goal->rules))
            item->max = item->quantity;
        off |= output[i] != item->quantity;
    }
    return off;
}

static int64_t width_step(const struct job *job)
{
    int64_t step = 0;

    for (int k = 0; k < job->stock_count; k++)
        step = greatest_divisor(step, job->stocks[k].width);
    for (int i = 0; i < job->item_count; i++)
        step = greatest_divisor(step, job->items[i].width);
    step = larger(step, job->stocks[0].width / WIDTH_STEPS);
    return step > 0 ? step : 1;
}

static bool narrowest_stock(struct job *goal, const int64_t *output)
{
    int64_t step = width_step(goal), divisor = 0;

    for (int i = 0; i < goal->item_count; i++)
        goal->items[i].min = goal->items[i].quantity = goal->items[i].max = output[i];
    for (int k = 0; k < goal->stock_count; k++)
        divisor = greatest_divisor(divisor, goal->stocks[k].width / step);
    for (int k = 0; k < goal->stock_count; k++)
        goal->stocks[k].charge = goal->stocks[k].width / step / larger(1, divisor);
    return goal->stocks[0].width != goal->stocks[goal->stock_count - 1].width;
}

static bool most_early_rolls(struct job *goal, const int64_t *output)
{
    int64_t step = width_step(goal);
    bool any = false;

    for (int i = 0; i < goal->item_count; i++) {
        struct item *item = &goal->items[i];
        int64_t most =
            item->early > 0 ? larger(output[i], item->quantity + item->early) : output[i];

        item->min = output[i];
        item->quantity = item->max = most;
        item->short_charge =
            most > output[i] ? smaller(WIDTH_STEPS, 1 + (item->width - 1) / step) : 0;
        any |= most > output[i];
    }
    return any;
}

static void pursue(objective *set_goal, const struct job *job, const struct job_settings *settings,
                   struct job_plan *plan)
{
    int128 cost = cut_job_plan_cost(job, plan);
    int64_t *output = cut_job_plan_output(job, plan);
    struct job goal = cut_job_copy(job);

    if (set_goal(&goal, output) && cost < UNLIMITED) {
        struct effort effort = {0, LESSER_WORK + LESSER_WORK_PER_ITEM * (int64_t)job->item_count,
                                budget_share(&settings->budget, LESSER_TIME_SHARE)};

        goal.cost_limit = (int64_t)cost;
        /* Early rolls fill the stock that the group needs anyway, and no other. */
        for (int k = 0; set_goal == most_early_rolls && k < goal.stock_count; k++)
            goal.stocks[k].available = 0;
        for (int i = 0; set_goal == most_early_rolls && i < plan->count; i++)
            goal.stocks[plan->runs[i].pattern->stock].available += plan->runs[i].count;
        struct outcome outcome = {*plan, cut_job_plan_charge(&goal, plan)};
        cut_minimise_charge(&goal, false, &effort, &outcome);
        *plan = outcome.plan;
    }
    cut_job_free(&goal);
    free(output);
}

void cut_solve_job(const struct job *job, const struct job_settings *settings,
                   struct outcome *outcome)
{
    minimise_cost(job, settings, outcome);
    if (outcome->charge == NO_PLAN || job->item_count == 0)
        return;
    if (!settings->stock_only) {
        pursue(closest_to_quantities, job, settings, &outcome->plan);
        pursue(narrowest_stock, job, settings, &outcome->plan);
        pursue(most_early_rolls, job, settings, &outcome->plan);
        cut_reduce_patterns(job, settings, &outcome->plan);
    }
    outcome->charge = cut_job_plan_cost(job, &outcome->plan);
}
