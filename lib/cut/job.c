#include "cut/job.h"

#include "core/memory.h"

#include <math.h>

struct job cut_job_copy(const struct job *job)
{
    struct job copy = *job;

    copy.items = duplicate(job->items, (size_t)job->item_count, sizeof *job->items);
    copy.stocks = duplicate(job->stocks, (size_t)job->stock_count, sizeof *job->stocks);
    return copy;
}

void cut_job_free(struct job *job)
{
    free(job->items);
    free(job->stocks);
    *job = (struct job){0};
}

void cut_job_take(struct job *job, const struct pattern *pattern, int64_t runs)
{
    struct stock *stock = &job->stocks[pattern->stock];

    for (int i = 0; i < pattern->length; i++) {
        struct item *item = &job->items[pattern->pieces[i].item];
        int64_t cut = runs * pattern->pieces[i].count;

        item->min -= cut;
        item->quantity -= cut;
        item->max -= cut;
    }
    stock->least -= runs;
    if (stock->available != UNLIMITED)
        stock->available -= runs;
    if (job->cost_limit != UNLIMITED)
        job->cost_limit -= runs * stock->cost;
}

int64_t cut_job_most_runs(const struct job *job, const struct pattern *pattern)
{
    const struct stock *stock = &job->stocks[pattern->stock];
    int64_t most = stock->available;

    if (job->cost_limit != UNLIMITED && stock->cost > 0)
        most = smaller(most, job->cost_limit / stock->cost);
    for (int i = 0; i < pattern->length; i++) {
        const struct piece *piece = &pattern->pieces[i];
        int64_t max = job->items[piece->item].max;

        most = smaller(most, piece->count == 1 ? max : max / piece->count);
    }
    return most;
}

int128 cut_item_charge(const struct item *item, int64_t cut)
{
    return cut < item->quantity ? (int128)item->short_charge * (item->quantity - cut)
                                : (int128)item->over_charge * (cut - item->quantity);
}

double cut_job_cheapest_room(const struct job *job)
{
    double cheapest = INFINITY;

    for (const struct stock *at = job->stocks; at < job->stocks + job->stock_count; at++)
        cheapest = fmin(cheapest, (double)at->charge / (double)larger(1, stock_room(at)));
    return cheapest;
}

int128 cut_job_volume_bound(const struct job *job)
{
    int128 volume = 0, least = NO_PLAN;

    for (int i = 0; i < job->item_count; i++)
        volume += (int128)larger(0, job->items[i].min) * job->items[i].size;
    for (const struct stock *at = job->stocks; at < job->stocks + job->stock_count; at++) {
        int128 room = larger(1, stock_room(at));
        int128 runs = volume / room < UNLIMITED ? volume / room : UNLIMITED;
        int128 charge = runs * at->charge + divide_up(volume % room * at->charge, room);

        least = charge < least ? charge : least;
    }
    return least;
}
