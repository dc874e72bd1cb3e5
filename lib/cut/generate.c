#include "cut/generate.h"

#include "core/memory.h"
#include "cut/dual_bound.h"

/* Wentges's smoothing: the weight of the best duals so far against the master's, which swing. */
#define SMOOTHING 0.5

/* A pattern must gain this share of a run's charge to enter: just above the simplex tolerance. */
#define LEAST_GAIN 4e-9

#define NO_SHORTFALL 1e-6
#define MAX_SHORTFALL_CHARGE 1e9

struct node {
    struct master *master;
    int128 target;
    int64_t max_waste;
    struct node_bound *bound;
    double centre_estimate;
    bool hopeless, gave_up;
};

/* A plan within the target has only so much room to spare, so no pattern in it wastes more. */
static int64_t spare_room(const struct job *job, int128 target)
{
    int128 spare = 0;

    for (int k = 0; k < job->stock_count; k++)
        spare += (int128)cut_most_runs_within(job, k, target) * stock_room(&job->stocks[k]);
    for (int i = 0; i < job->item_count; i++)
        spare -= (int128)larger(0, job->items[i].min) * job->items[i].size;
    return spare < 0 ? -1 : spare < UNLIMITED ? (int64_t)spare : UNLIMITED;
}

static double reduced_cost(const struct master *master, const struct pattern *pattern)
{
    const struct stock *stock = &master->job.stocks[pattern->stock];
    const double *duals = master->duals;
    double cost = (double)stock->charge / (double)master->unit_charge;

    for (int i = 0; i < pattern->length; i++)
        cost -= pattern->pieces[i].count * duals[pattern->pieces[i].item];
    if (master->stock_rows > 0)
        cost -= duals[master->job.item_count + pattern->stock];
    if (master->limit_row >= 0)
        cost -= duals[master->limit_row] * (double)stock->cost / (double)master->unit_cost;
    for (int c = 0; c < master->triple_count; c++)
        if (duals[master->first_triple_row + c] != 0)
            cost -= duals[master->first_triple_row + c] *
                    cut_triple_coefficient(&master->triples[c], pattern);
    return cost;
}

/* With huge quantities even a tiny gain per run would blur the bound by a whole run. */
static int64_t pricing_margin(const struct master *master, const struct dual_bound *prices)
{
    double runs = 1;

    for (int i = 0; i < master->job.item_count; i++)
        runs += (double)master->job.items[i].max;
    double share = fmax(1e-14, fmin(1e-10, 1e-4 / runs / (double)master->unit_charge));
    return (int64_t)(share * (double)prices->scale * (double)master->unit_charge);
}

static void find_patterns(struct node *node, struct dual_bound *prices, struct job_plan *found)
{
    struct master *master = node->master;
    const struct job *job = &master->job;
    int64_t margin = pricing_margin(master, prices);

    cut_pricer_prepare(master->pricer,
                       &(struct price_list){job, prices->prices, node->max_waste, prices->triples,
                                            prices->triple_count, prices->barred,
                                            prices->barred_count, &master->bonds});
    node->gave_up = false;
    for (int k = 0; k < job->stock_count; k++) {
        int64_t threshold = prices->thresholds[k] + margin;

        if (job->stocks[k].available <= 0 || job->stocks[k].cost > job->cost_limit)
            continue;
        struct offer offer = cut_price_best(master->pricer, k, threshold);
        prices->excess[k] = offer.ceiling - prices->thresholds[k];
        node->gave_up |= offer.gave_up;
        if (!offer.pattern)
            continue;
        cut_job_plan_adopt(found, offer.pattern, 0);
        if (found->count < job->item_count)
            cut_price_several(master->pricer, k, threshold, found);
    }
}

static void note_bound(struct node *node, const struct dual_bound *prices, const double *duals)
{
    struct master *master = node->master;
    struct node_bound *bound = node->bound;
    double estimate = cut_dual_bound_estimate(prices, &master->job);
    int128 whole = (int128)ceil(fmin(fmax(0, estimate), (double)NO_PLAN));

    node->hopeless |= cut_dual_bound_exceeds(prices, &master->job, node->target);
    for (int128 claim = whole; claim > bound->proven && claim >= whole - 1; claim--)
        if (cut_dual_bound_exceeds(prices, &master->job, claim - 1))
            bound->proven = claim;
    bound->estimate = fmax(bound->estimate, estimate);
    if (estimate > node->centre_estimate) {
        node->centre_estimate = estimate;
        memcpy(master->centre, duals, (size_t)master_rows(master) * sizeof *duals);
    }
}

/* Prices between the centre and the master's duals, and returns how many patterns entered. */
static int price_at(struct node *node, double smoothing)
{
    struct master *master = node->master;
    double *duals = allocate((size_t)master_rows(master), sizeof *duals);
    struct dual_bound prices;
    struct job_plan found = {0};
    int entered = 0;

    for (int row = 0; row < master_rows(master); row++)
        duals[row] = smoothing * master->centre[row] + (1 - smoothing) * master->duals[row];
    cut_dual_bound_start(&prices, master, duals);
    find_patterns(node, &prices, &found);
    note_bound(node, &prices, duals);
    for (int i = 0; i < found.count && !node->hopeless; i++)
        if (reduced_cost(master, found.runs[i].pattern) < -LEAST_GAIN)
            entered += cut_master_add_pattern(master, found.runs[i].pattern);
    cut_job_plan_free(&found);
    cut_dual_bound_free(&prices);
    free(duals);
    return entered;
}

static bool is_good_enough(const struct node *node, enum thoroughness aim)
{
    const struct master *master = node->master;
    double slack = 1e-9 * (double)master->unit_charge + 1e-13 * fabs(master->objective);

    if (master->shortfall > NO_SHORTFALL)
        return false;
    return master->objective <= node->bound->estimate + slack ||
           (aim == UNTIL_WITHIN_TARGET && master->objective <= (double)node->target + slack);
}

static bool is_contradictory(const struct job *job)
{
    for (int k = 0; k < job->stock_count; k++)
        if (job->stocks[k].least > job->stocks[k].available)
            return true;
    return false;
}

/* Prices in proportion to size need no search. */
static double volume_estimate(const struct job *job)
{
    double volume = 0;

    for (int i = 0; i < job->item_count; i++)
        volume += (double)larger(0, job->items[i].min) * (double)job->items[i].size;
    return cut_job_cheapest_room(job) * volume;
}

enum node_state cut_generate_columns(struct master *master, int128 target, enum thoroughness aim,
                                     struct node_bound *bound)
{
    struct node node = {master, target, UNLIMITED, bound, volume_estimate(&master->job)};

    *bound = (struct node_bound){.estimate = node.centre_estimate};
    if (aim != PLAIN_RELAXATION) {
        node.max_waste = spare_room(&master->job, target);
        node.centre_estimate = -INFINITY;
    }
    if (target < 0 || node.max_waste < 0 || is_contradictory(&master->job))
        return NODE_HOPELESS;
    cut_master_update(master, node.max_waste);
    for (enum lp_method method = LP_DUAL;; method = LP_PRIMAL) {
        if (effort_exhausted(master->effort) || !cut_master_solve(master, method))
            return NODE_UNDECIDED;
        cut_master_purge(master);
        if (is_good_enough(&node, aim) && aim != PLAIN_RELAXATION &&
            master->objective <= (double)target + 1e-7)
            return NODE_OPEN;
        /* Below the root the duals start near their end, and smoothing only delays them. */
        int entered = aim == PLAIN_RELAXATION ? price_at(&node, SMOOTHING) : 0;
        if (entered == 0 && !node.hopeless)
            entered = price_at(&node, 0);
        if (node.hopeless)
            return NODE_HOPELESS;
        if (entered > 0 && !(aim == PLAIN_RELAXATION && is_good_enough(&node, aim)))
            continue;
        if (master->shortfall <= NO_SHORTFALL)
            return NODE_OPEN;
        if (node.gave_up || master->shortfall_charge >= MAX_SHORTFALL_CHARGE)
            return NODE_UNDECIDED;
        cut_master_set_shortfall_charge(master, 8 * master->shortfall_charge);
    }
}
