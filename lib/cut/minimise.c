/* The integer phase: quick plans, the relaxation, then dives and ever wider trees. */
#include "core/log.h"
#include "cut/heuristics.h"
#include "cut/optimise.h"

#include <limits.h>

/* Value correction is often all that a job of many small pieces needs, and of little use to any
 * other, so it gets few passes and little work. */
#define PASSES 3
#define FIRST_PASSES_WORK 10000000

/* With many items the relaxation is slow and value correction nearly always meets the bound, so
 * it goes first; with very many, the relaxation would not end at all. */
#define MANY_ITEMS 400
#define PASSES_ON_MANY 12
#define TOO_MANY_ITEMS 2000

#define LP_BOUND_WORK 3000000000
#define DIVE_NOISE 0.1
#define TRIPLE_ROUNDS 5

struct search {
    const struct job *job;
    struct effort *effort;
    struct outcome *outcome;
    struct pricer *pricer;
    struct master *master;
    struct value_correction values;
    struct random random;
    int128 worst;     /* no plan charges more */
    bool counts_runs; /* the objective is a plain count, so the bound is nearly always met */
};

static bool is_settled(const struct search *search)
{
    return search->outcome->charge <= search->outcome->bound;
}

static void raise_bound(struct search *search, int128 bound)
{
    struct outcome *outcome = search->outcome;

    if (bound > outcome->bound)
        outcome->bound = bound > search->worst ? NO_PLAN : bound;
}

static void bound_simply(struct search *search)
{
    const struct job *job = search->job;
    int128 pieces = 0, least_pieces = 0;
    int64_t dearest = 0;

    for (int i = 0; i < job->item_count; i++) {
        const struct item *item = &job->items[i];

        least_pieces += larger(0, item->min);
        pieces += item->max;
        search->worst += cut_item_charge(item, 0) + cut_item_charge(item, item->max);
    }
    search->counts_runs = search->worst == 0;
    for (const struct stock *at = job->stocks; at < job->stocks + job->stock_count; at++) {
        dearest = larger(dearest, at->charge);
        search->counts_runs &= at->charge == 1;
    }
    search->worst += pieces * dearest;
    raise_bound(search, cut_job_volume_bound(job));
    if (search->counts_runs)
        raise_bound(search, divide_up(least_pieces, job->rules.max_pieces));
}

static void seed_master(struct search *search, const struct job_plan *plan)
{
    if (!search->master)
        search->master = cut_master_new(search->job, search->pricer, search->effort);
    for (int i = 0; i < plan->count && !budget_expired(&search->effort->budget); i++)
        cut_master_add_pattern(search->master, plan->runs[i].pattern);
}

static void report(const struct search *search, const char *stage)
{
    const struct outcome *outcome = search->outcome;
    double best = outcome->charge == NO_PLAN ? INFINITY : (double)outcome->charge;
    double bound = outcome->bound == NO_PLAN ? INFINITY : (double)outcome->bound;

    if (search->effort->shows_progress)
        log_progress("best %.0f, bound %.0f", best, bound);
    log_verbose("%d widths, %s: best %.0f, bound %.0f, iterations %lld", search->job->item_count,
                stage, best, bound, (long long)(search->effort->spent / WORK_PER_ITERATION));
}

static void correct_values(struct search *search, int passes, int64_t work)
{
    int64_t limit = search->effort->limit;

    search->effort->limit = smaller(limit, search->effort->spent + work);
    while (passes-- > 0 && !is_settled(search) && !effort_exhausted(search->effort)) {
        struct job_plan plan = {0};
        bool whole = cut_value_correction_pass(&search->values, search->job, search->pricer, &plan,
                                               search->effort);

        if (search->job->item_count <= TOO_MANY_ITEMS)
            seed_master(search, &plan);
        if (whole)
            cut_outcome_offer(search->outcome, search->job, &plan);
        cut_job_plan_free(&plan);
        report(search, "value correction");
    }
    search->effort->limit = limit;
}

/* Unless its value is wanted, it may end as soon as it rules out a better plan. */
static void solve_relaxation(struct search *search, bool wants_lp_bound)
{
    int128 better = search->outcome->charge - 1;
    int128 target = wants_lp_bound || better > search->worst ? search->worst : better;
    struct node_bound bound;

    seed_master(search, &search->outcome->plan);
    enum node_state state = cut_generate_columns(search->master, target, PLAIN_RELAXATION, &bound);
    raise_bound(search, state == NODE_HOPELESS ? target + 1 : bound.proven);
    /* The estimate keeps a margin for safety that would only show as dust. */
    double objective = search->master->objective;
    bool converged = state == NODE_OPEN && objective - bound.estimate <= 1e-7 * fmax(1, objective);
    search->outcome->lp_bound = converged ? objective : bound.estimate;
    report(search, "relaxation");
}

static void send(struct search *search, struct expedition expedition, bool optimistic)
{
    struct outcome *outcome = search->outcome;

    if (is_settled(search) || effort_exhausted(search->effort))
        return;
    expedition.target = optimistic && search->counts_runs ? outcome->bound : search->worst;
    if (cut_explore_tree(search->master, search->job, &expedition, &search->random, outcome))
        raise_bound(search,
                    outcome->charge <= expedition.target ? outcome->charge : expedition.target + 1);
    report(search, expedition.reserve < 0 ? "tree" : "dive");
}

/* Dives find plans and trees give proofs; they take turns, and each turn is longer and different.
 */
static void search_trees(struct search *search)
{
    int64_t nodes = 50 + search->job->item_count;

    send(search, (struct expedition){.nodes = nodes, .reserve = 0}, true);
    for (int round = 0; !is_settled(search) && !effort_exhausted(search->effort); round++) {
        struct expedition dive = {.discrepancies = 1 + round / 4,
                                  .nodes = nodes,
                                  .reserve = round % 3,
                                  .noise = DIVE_NOISE};
        struct expedition proof = {.discrepancies = INT_MAX,
                                   .nodes = 2 * nodes,
                                   .reserve = -1,
                                   .triple_rounds = TRIPLE_ROUNDS,
                                   .ties_pairs = cut_job_allows_bonds(search->job)};

        if (search->counts_runs)
            send(search, dive, true);
        /* Without a tight target, only the programme's optimum leads the way. */
        dive.aim = UNTIL_OPTIMAL;
        if (!search->counts_runs || search->outcome->charge > search->outcome->bound + 1)
            send(search, dive, false);
        send(search, proof, round % 2 == 0);
        if (!search->master->charges_pieces)
            correct_values(search, PASSES, search->effort->spent / 20);
        nodes += nodes / 3;
    }
}

void cut_minimise_charge(const struct job *job, bool wants_lp_bound, struct effort *effort,
                         struct outcome *outcome)
{
    struct search search = {job, effort, outcome, cut_pricer_new(job, effort),
                            .random = random_start((uint64_t)effort->budget.seed, 1)};
    struct job_plan plan = {0};

    outcome->bound = 0;
    bound_simply(&search);
    if (!is_settled(&search) && cut_best_fit(job, &plan, effort))
        cut_outcome_offer(outcome, job, &plan);
    cut_job_plan_free(&plan);
    cut_value_correction_start(&search.values, job, (uint64_t)effort->budget.seed);
    if (job->cost_limit == UNLIMITED && job->item_count > MANY_ITEMS)
        correct_values(&search, PASSES_ON_MANY, effort->limit / 2);
    else if (job->cost_limit == UNLIMITED)
        correct_values(&search, PASSES, FIRST_PASSES_WORK);
    if (job->item_count > TOO_MANY_ITEMS) {
        outcome->lp_bound = NAN;
    } else if (job->item_count > 0 && (!is_settled(&search) || wants_lp_bound)) {
        /* For the summary alone, a fraction of the work must do. */
        if (is_settled(&search))
            effort->limit = smaller(effort->limit, effort->spent + LP_BOUND_WORK);
        solve_relaxation(&search, wants_lp_bound);
        search_trees(&search);
    }
    cut_value_correction_free(&search.values);
    cut_master_free(search.master);
    cut_pricer_free(search.pricer);
}
