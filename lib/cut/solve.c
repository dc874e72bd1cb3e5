/* All groups. Those that share a limited stock, or that can pull from each other, form a chain
 * that is solved in order of period; chains are solved in parallel. */
#include "core/log.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/sets.h"
#include "core/sort.h"
#include "cut/group.h"

#include <stdatomic.h>

/* Without --time-limit, the groups share so much work; a unit is about a nanosecond. A pattern
 * costs a winder a knife change and a saw next to nothing, so only a winder gets a long search. */
#define SEARCH_WORK 20000000000
#define LEAST_SEARCH_WORK 200000000
#define WINDER_PATTERN_WORK 4000000000
#define SAW_PATTERN_WORK 250000000
#define REORDERINGS 8
#define ROUGH_WORK 20000000

struct schedule {
    const struct cut_problem *problem;
    struct cut_plan *plan;
    struct job_settings settings;
    int *chain_of;
    int *order;       /* of the groups, by chain and period */
    int *first_group; /* per chain, into `order`, and one more */
    int chain_count;
    int64_t *available; /* per stock */
    int64_t *held;      /* per row: what the group in hand had booked for its fixed patterns */
    atomic_int groups_left;
};

static void link_with_last(int *parent, int *last, int group)
{
    if (*last > 0)
        sets_join(parent, group, *last - 1);
    *last = group + 1;
}

static int by_chain_and_period(const void *context, int a, int b)
{
    const struct schedule *schedule = context;
    const struct cut_group *groups = schedule->problem->groups;

    return schedule->chain_of[a] != schedule->chain_of[b]
               ? COMPARE(schedule->chain_of[a], schedule->chain_of[b])
               : COMPARE(groups[a].period, groups[b].period);
}

static void form_chains(struct schedule *schedule)
{
    const struct cut_problem *problem = schedule->problem;
    size_t count = (size_t)problem->group_count;
    int *parent = schedule->chain_of = sets_of_one(problem->group_count);
    int *last_of_kin = allocate(count, sizeof(int));
    int *last_of_stock = allocate((size_t)problem->stock_count, sizeof(int));

    for (int g = 0; g < problem->group_count; g++) {
        const struct cut_group *group = &problem->groups[g];

        if (problem->options->pull_ahead >= 0)
            link_with_last(parent, &last_of_kin[group->kin], g);
        for (int k = 0; k < group->stock_count; k++)
            if (problem->stocks[group->stocks[k]].available != UNLIMITED)
                link_with_last(parent, &last_of_stock[group->stocks[k]], g);
    }
    for (int g = 0; g < problem->group_count; g++)
        parent[g] = sets_find(parent, g);
    schedule->order = sorted_indices(count, by_chain_and_period, schedule);
    schedule->first_group = allocate(count + 1, sizeof(int));
    for (int at = 0; at < problem->group_count; at++) {
        if (at == 0 || parent[schedule->order[at]] != parent[schedule->order[at - 1]])
            schedule->chain_count++;
        schedule->first_group[schedule->chain_count] = at + 1;
    }
    free(last_of_kin);
    free(last_of_stock);
}

struct claims {
    struct claim *at;
    int count;
    size_t capacity;
};

static void claim_early_rolls(const struct schedule *schedule, const struct cut_group *group,
                              const struct cut_group *later, struct claims *claims)
{
    const struct cut_problem *problem = schedule->problem;

    if (later->kin != group->kin || later->period - group->period > problem->options->pull_ahead)
        return;
    for (int i = 0; i < later->row_count; i++) {
        const struct cut_row *row = &problem->rows[later->rows[i]];
        int64_t left = larger(row->quantity - schedule->plan->cut[later->rows[i]],
                              schedule->held[later->rows[i]]);

        if (left > 0 && (later->line == group->line || row->any_diameter))
            PUSH(claims->at, claims->count, claims->capacity) =
                (struct claim){later->rows[i], 0, left, left, true};
    }
}

/* The rows of the group at `at` in the order, and early rolls of those up to `pull_end`. */
static struct claims gather_claims(const struct schedule *schedule, int at, int pull_end)
{
    const struct cut_problem *problem = schedule->problem;
    const struct cut_group *group = &problem->groups[schedule->order[at]];
    struct claims claims = {0};

    for (int i = 0; i < group->row_count; i++) {
        const struct cut_row *row = &problem->rows[group->rows[i]];
        int64_t cut = schedule->plan->cut[group->rows[i]];

        PUSH(claims.at, claims.count, claims.capacity) = (struct claim){
            group->rows[i], larger(0, row->min - cut), row->quantity - cut, row->max - cut, false};
    }
    while (++at < pull_end)
        claim_early_rolls(schedule, group, &problem->groups[schedule->order[at]], &claims);
    return claims;
}

static struct job_settings settings_for(struct schedule *schedule, const struct job *job)
{
    struct job_settings settings = schedule->settings;
    double threads = (double)smaller(larger(1, settings.budget.threads), schedule->chain_count);
    int left = (int)larger(1, schedule->groups_left--);
    int64_t dearest = 0;

    /* Most groups need far less than their share of the time, so each may take twice that. */
    settings.budget =
        budget_share(&settings.budget, left <= threads ? 1 : 2 * threads / (left + threads));
    for (int k = 0; k < job->stock_count; k++)
        dearest = larger(dearest, job->stocks[k].cost);
    settings.setup_cost *= (double)larger(1, dearest);
    if (!settings.shows_progress)
        log_progress("%d of %d groups to go", left, schedule->problem->group_count);
    return settings;
}

/* Books a group's rolls and stock, or with a sign of -1 gives them back. */
static void book(struct schedule *schedule, const struct cut_group_plan *result, int sign)
{
    for (int p = 0; p < result->pattern_count; p++) {
        const struct cut_pattern *pattern = &result->patterns[p];

        if (schedule->available[pattern->stock] != UNLIMITED)
            schedule->available[pattern->stock] -= sign * pattern->runs;
        for (int i = 0; i < pattern->share_count; i++)
            schedule->plan->cut[pattern->shares[i].row] += sign * pattern->shares[i].pieces;
    }
}

static void clear_group_plan(struct cut_group_plan *result)
{
    for (int p = 0; p < result->pattern_count; p++) {
        free(result->patterns[p].widths);
        free(result->patterns[p].shares);
    }
    free(result->patterns);
    free(result->failure);
    *result = (struct cut_group_plan){0};
}

static void give_back(struct schedule *schedule, int at)
{
    book(schedule, &schedule->plan->groups[schedule->order[at]], -1);
    clear_group_plan(&schedule->plan->groups[schedule->order[at]]);
}

static void note_held(struct schedule *schedule, const struct cut_group_plan *result, int sign)
{
    for (int p = 0; p < result->pattern_count; p++)
        for (int i = 0; i < result->patterns[p].share_count; i++)
            schedule->held[result->patterns[p].shares[i].row] +=
                sign * result->patterns[p].shares[i].pieces;
}

/* Gives the group's rolls back. It may claim them again, even where a later group's fixed patterns
 * have since gone into that row's tolerance. */
static struct claims claim_afresh(struct schedule *schedule, int at, int pull_end)
{
    struct cut_group_plan *result = &schedule->plan->groups[schedule->order[at]];

    book(schedule, result, -1);
    note_held(schedule, result, 1);
    struct claims claims = gather_claims(schedule, at, pull_end);
    note_held(schedule, result, -1);
    clear_group_plan(result);
    return claims;
}

/* The group's fixed patterns alone, or its whole plan. */
static bool take_turn(struct schedule *schedule, int at, int pull_end, bool only_fixed)
{
    const struct cut_group *group = &schedule->problem->groups[schedule->order[at]];
    struct cut_group_plan *result = &schedule->plan->groups[schedule->order[at]];
    struct group_job work;
    struct error error;

    if (group->row_count == 0 || (only_fixed && group->fixed_count == 0)) {
        give_back(schedule, at);
        result->status = CUT_OPTIMAL;
        return true;
    }
    struct claims claims = claim_afresh(schedule, at, pull_end);
    result->status = CUT_OPTIMAL;
    cut_group_job_start(&work, schedule->problem, group, claims.at, claims.count,
                        schedule->available);
    if (!cut_take_fixed_patterns(&work, &error) ||
        (!only_fixed && !cut_solve_group(&work, settings_for(schedule, &work.job), result, &error)))
        result->failure = duplicate(&error, 1, sizeof error);
    else if (only_fixed)
        cut_deal_plan(&work, &(struct job_plan){0}, result);
    book(schedule, result, 1);
    cut_group_job_free(&work);
    return !result->failure;
}

/* Fixed patterns claim their rolls and stock before an earlier group's search can take them. */
static bool book_fixed(struct schedule *schedule, int first, int end, bool pulls)
{
    int at = end - 1;

    for (int other = first; other < end; other++)
        give_back(schedule, other);
    while (at >= first && take_turn(schedule, at, pulls ? end : 0, true))
        at--;
    if (at < first || !pulls)
        return at <= first;
    /* In a plan that pulls, a group may have left its own rolls to the one before. */
    for (at = first; at < end; at++)
        give_back(schedule, at);
    for (at = first; at < end; at++)
        if (!take_turn(schedule, at, end, true))
            return false;
    return true;
}

static bool solve_in_order(struct schedule *schedule, int first, int end, bool pulls)
{
    bool ok = true;

    if (!book_fixed(schedule, first, end, pulls))
        return false;
    for (int at = first; at < end; at++)
        ok &= take_turn(schedule, at, pulls ? end : 0, false);
    return ok;
}

/* Gives the first choice of stock to the first group that others may have starved. */
static bool promote_starved_group(struct schedule *schedule, int first, int end)
{
    for (int at = first + 1; at < end; at++) {
        int group = schedule->order[at];

        if (schedule->plan->groups[group].status == CUT_UNKNOWN) {
            memmove(schedule->order + first + 1, schedule->order + first,
                    (size_t)(at - first) * sizeof group);
            schedule->order[first] = group;
            return schedule->plan->groups[group].failure &&
                   schedule->plan->groups[group].failure->status == STATUS_NO_ANSWER;
        }
    }
    return false;
}

static void solve_chain(void *context, size_t chain, int worker)
{
    struct schedule *schedule = context;
    const struct cut_options *options = schedule->problem->options;
    int first = schedule->first_group[chain], end = schedule->first_group[chain + 1];
    bool ok = solve_in_order(schedule, first, end, options->pull_ahead >= 0);

    (void)worker;
    /* Pulling may leave a later group too few rolls to meet --min-used or --min-pieces. */
    if (!ok && options->pull_ahead >= 0) {
        if (options->fix)
            return;
        ok = solve_in_order(schedule, first, end, false);
    }
    for (int turn = 0; !ok && turn < REORDERINGS && promote_starved_group(schedule, first, end);
         turn++)
        ok = solve_in_order(schedule, first, end, false);
}

static struct job_settings run_settings(const struct cut_problem *problem,
                                        const struct budget *budget, enum cut_aim aim)
{
    const struct cut_machine_options *machine = &problem->options->machine;
    bool is_winder = machine->min_pieces > 0 || machine->max_pieces > 0 ||
                     machine->max_widths > 0 || problem->rules.min_used > 0 ||
                     problem->options->setup_cost > 0;
    int64_t groups = larger(1, problem->group_count);
    struct job_settings settings = {
        .budget = *budget,
        .search_work = larger(LEAST_SEARCH_WORK, SEARCH_WORK / groups),
        .pattern_work = (is_winder ? WINDER_PATTERN_WORK : SAW_PATTERN_WORK) / groups,
        .setup_cost = problem->options->setup_cost,
        .stock_only = aim == CUT_ROUGH_PLAN,
        .wants_lp_bound = aim == CUT_WITH_LP_BOUND,
        .shows_progress = groups == 1,
    };

    if (aim == CUT_ROUGH_PLAN) {
        settings.search_work = ROUGH_WORK;
    } else if (budget->iterations > 0) {
        settings.search_work = settings.pattern_work = budget->iterations * WORK_PER_ITERATION;
    } else if (budget->time_limit > 0) {
        settings.search_work = UNLIMITED;
        settings.pattern_work = is_winder ? UNLIMITED : settings.pattern_work;
    }
    return settings;
}

static bool first_failure(const struct cut_plan *plan, struct error *error)
{
    const struct error *worst = NULL;

    for (int g = 0; g < plan->group_count; g++)
        if (plan->groups[g].failure && (!worst || plan->groups[g].failure->status > worst->status))
            worst = plan->groups[g].failure;
    if (worst)
        *error = *worst;
    return !worst;
}

bool cut_solve(const struct cut_problem *problem, const struct budget *budget, enum cut_aim aim,
               struct cut_plan *plan, struct error *error)
{
    struct schedule schedule = {
        .problem = problem,
        .plan = plan,
        .settings = run_settings(problem, budget, aim),
        .available = allocate((size_t)problem->stock_count, sizeof(int64_t)),
        .held = allocate((size_t)problem->row_count, sizeof(int64_t)),
    };

    *plan = (struct cut_plan){problem, allocate((size_t)problem->group_count, sizeof *plan->groups),
                              problem->group_count,
                              allocate((size_t)problem->row_count, sizeof *plan->cut)};
    for (int k = 0; k < problem->stock_count; k++)
        schedule.available[k] = problem->stocks[k].available;
    for (int g = 0; g < problem->group_count; g++)
        schedule.groups_left += problem->groups[g].row_count > 0;
    form_chains(&schedule);
    parallel_for(budget->threads, (size_t)schedule.chain_count, solve_chain, &schedule);
    free(schedule.chain_of);
    free(schedule.order);
    free(schedule.first_group);
    free(schedule.available);
    free(schedule.held);
    return first_failure(plan, error);
}

void cut_plan_free(struct cut_plan *plan)
{
    for (int g = 0; g < plan->group_count; g++)
        clear_group_plan(&plan->groups[g]);
    free(plan->groups);
    free(plan->cut);
    *plan = (struct cut_plan){0};
}
