#include "cut/dual_bound.h"

#include "core/memory.h"

/* Finer than this, the duals are noise. */
#define FINEST_SCALE 0x1p48

/* As fine as it can be while no pattern's value overflows. */
static int64_t choose_scale(const struct master *master, const double *duals)
{
    const struct job *job = &master->job;
    double dearest = 0, others = 1, widest = 0, pieces = job->rules.max_pieces;

    for (int k = 0; k < job->stock_count; k++)
        widest = fmax(widest, (double)stock_room(&job->stocks[k]));
    /* A coarse knapsack table may count more pieces than fit, so all that may be cut are counted.
     */
    for (int i = 0; i < job->item_count; i++) {
        const struct item *item = &job->items[i];

        dearest +=
            fabs(duals[i]) * fmin(fmin((double)item->max, pieces), widest / (double)item->size);
    }
    pieces = fmin(pieces, widest / (double)job->items[job->item_count - 1].size);
    for (int row = job->item_count; row < master_rows(master); row++)
        others += fabs(duals[row]) * (row >= master->first_triple_row ? pieces : 1);
    double scale = fmin(FINEST_SCALE, MAX_PATTERN_VALUE / (2 * dearest + others));
    return (int64_t)(scale / (double)master->unit_charge);
}

/* The least of price * cut + charge over what may be cut; it lies at an end or at the quantity. */
static int128 item_term(const struct item *item, int64_t price, int64_t scale)
{
    int64_t low = larger(0, item->min);
    int64_t corners[] = {low, larger(low, item->quantity), item->max};
    int128 least = 0;

    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        int128 term = (int128)price * corners[i] + scale * cut_item_charge(item, corners[i]);

        least = i == 0 || term < least ? term : least;
    }
    return least;
}

static void price_stocks(struct dual_bound *bound, const struct master *master, const double *duals,
                         double factor)
{
    const struct job *job = &master->job;
    int64_t per_cost = 0;

    if (master->limit_row >= 0) {
        per_cost =
            (int64_t)(fmin(0, duals[master->limit_row]) * factor / (double)master->unit_cost);
        bound->base += (int128)per_cost * job->cost_limit;
    }
    for (int k = 0; k < job->stock_count; k++) {
        const struct stock *stock = &job->stocks[k];
        int64_t per_run = master->stock_rows ? (int64_t)(duals[job->item_count + k] * factor) : 0;

        if (per_run < 0 && stock->available == UNLIMITED)
            per_run = 0;
        bound->base += (int128)per_run * (per_run < 0 ? stock->available : larger(0, stock->least));
        bound->thresholds[k] = bound->scale * stock->charge - per_run - per_cost * stock->cost;
    }
}

static void price_triples(struct dual_bound *bound, const struct master *master,
                          const double *duals, double factor)
{
    for (int c = 0; c < master->triple_count; c++) {
        struct triple triple = master->triples[c];

        triple.penalty = (int64_t)(-duals[master->first_triple_row + c] * factor);
        if (triple.penalty > 0) {
            bound->triples[bound->triple_count++] = triple;
            bound->base -= (int128)triple.penalty * cut_triple_limit(&triple, &master->job);
        }
    }
}

/* Less the triples' penalties. */
static int64_t value_of(const struct dual_bound *bound, const struct pattern *pattern)
{
    int64_t value = 0;

    for (int i = 0; i < pattern->length; i++)
        value += pattern->pieces[i].count * bound->prices[pattern->pieces[i].item];
    for (int c = 0; c < bound->triple_count; c++)
        value -= cut_triple_coefficient(&bound->triples[c], pattern) * bound->triples[c].penalty;
    return value;
}

/* The pricer never sees a capped pattern, so each is counted here at its worst. */
static void price_capped(struct dual_bound *bound, const struct master *master)
{
    for (int j = 0; j < master->column_count; j++) {
        const struct master_column *column = master->columns[j];

        if (column->cap == UNLIMITED || cut_job_most_runs(&master->job, column->pattern) <= 0)
            continue;
        bound->barred[bound->barred_count++] = column->pattern;
        int64_t gain = value_of(bound, column->pattern) - bound->thresholds[column->pattern->stock];
        bound->base -= (int128)larger(0, gain) * column->lp_bound;
    }
}

void cut_dual_bound_start(struct dual_bound *bound, const struct master *master,
                          const double *duals)
{
    const struct job *job = &master->job;

    *bound = (struct dual_bound){
        .scale = choose_scale(master, duals),
        .prices = allocate((size_t)job->item_count, sizeof *bound->prices),
        .thresholds = allocate((size_t)job->stock_count, sizeof *bound->thresholds),
        .excess = allocate((size_t)job->stock_count, sizeof *bound->excess),
        .triples = allocate((size_t)master->triple_count, sizeof *bound->triples),
        .barred = reallocate(NULL, (size_t)master->column_count, sizeof *bound->barred),
    };
    double factor = (double)bound->scale * (double)master->unit_charge;
    for (int i = 0; i < job->item_count; i++) {
        bound->prices[i] = job->items[i].max > 0 ? (int64_t)(duals[i] * factor) : 0;
        bound->base += item_term(&job->items[i], bound->prices[i], bound->scale);
    }
    price_stocks(bound, master, duals, factor);
    price_triples(bound, master, duals, factor);
    price_capped(bound, master);
}

void cut_dual_bound_free(struct dual_bound *bound)
{
    free(bound->prices);
    free(bound->thresholds);
    free(bound->excess);
    free(bound->triples);
    free(bound->barred);
    *bound = (struct dual_bound){0};
}

int64_t cut_most_runs_within(const struct job *job, int stock, int128 target)
{
    const struct stock *about = &job->stocks[stock];
    int64_t most = 0;

    for (int i = 0; i < job->item_count; i++)
        most += job->items[i].max;
    most = smaller(most, about->available);
    if (about->cost > 0 && job->cost_limit != UNLIMITED)
        most = smaller(most, job->cost_limit / about->cost);
    if (about->charge > 0 && target / about->charge < most)
        most = (int64_t)(target / about->charge);
    return larger(0, most);
}

bool cut_dual_bound_exceeds(const struct dual_bound *bound, const struct job *job, int128 target)
{
    int128 least = bound->base;

    for (int k = 0; k < job->stock_count; k++)
        if (bound->excess[k] > 0)
            least -= (int128)bound->excess[k] * cut_most_runs_within(job, k, target);
    return target < 0 || (bound->scale > 0 && divide_up(least, bound->scale) > target);
}

double cut_dual_bound_estimate(const struct dual_bound *bound, const struct job *job)
{
    double base = (double)bound->base, stretch = 0;

    for (int k = 0; k < job->stock_count; k++) {
        double excess = (double)bound->excess[k];

        if (job->stocks[k].charge > 0)
            stretch = fmax(stretch, excess / (double)job->stocks[k].charge);
        else if (excess > 0)
            base -= excess * (double)cut_most_runs_within(job, k, NO_PLAN);
    }
    return bound->scale > 0 ? base / ((double)bound->scale + stretch) : 0;
}
