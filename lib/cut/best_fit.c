#include "core/memory.h"
#include "cut/heuristics.h"

/* So many stock pieces with the same contents. */
struct bin {
    struct pattern *pattern;
    int64_t count, left[2];
    int rolls, widths;
};

struct packing {
    const struct job *job;
    struct bin *bins;
    int count;
    size_t capacity;
    int64_t *runs; /* of each stock */
};

static bool has_width(const struct job *job, const struct pattern *pattern, int item)
{
    for (int i = 0; i < pattern->length; i++)
        if (job->items[pattern->pieces[i].item].width_id == job->items[item].width_id)
            return true;
    return false;
}

static bool admits(const struct job *job, const struct bin *bin, int item)
{
    if (bin->rolls >= job->rules.max_pieces ||
        (bin->widths >= job->rules.max_widths && !has_width(job, bin->pattern, item)))
        return false;
    for (int i = 0; job->class_count > 1 && i < bin->pattern->length; i++)
        if (items_clash(job, item, bin->pattern->pieces[i].item))
            return false;
    return true;
}

/* The bin, and its side of the defect, with the least room that takes the item; or -1. */
static int tightest_bin(const struct packing *packing, int item, int *side)
{
    int64_t size = packing->job->items[item].size, least = UNLIMITED;
    int best = -1;

    for (int at = 0; at < packing->count; at++) {
        const struct bin *bin = &packing->bins[at];

        for (int part = 0; part < 2; part++) {
            if (bin->left[part] >= size && bin->left[part] < least &&
                admits(packing->job, bin, item)) {
                least = bin->left[part];
                best = at;
                *side = part;
            }
        }
    }
    return best;
}

/* Opens as many empty stock pieces as the item could fill, of the cheapest room. */
static bool open_bins(struct packing *packing, int item, int64_t wanted)
{
    const struct job *job = packing->job;
    const struct stock *best = NULL;
    int64_t size = job->items[item].size;

    for (const struct stock *at = job->stocks; at < job->stocks + job->stock_count; at++)
        if (larger(at->room[0], at->room[1]) >= size && at->has_defect < job->rules.max_pieces &&
            packing->runs[at - job->stocks] < at->available &&
            (!best || (int128)at->cost * stock_room(best) < (int128)best->cost * stock_room(at)))
            best = at;
    if (!best)
        return false;
    int stock = (int)(best - job->stocks);
    int64_t each = smaller(best->room[0] / size + best->room[1] / size,
                           job->rules.max_pieces - best->has_defect);
    int64_t count = smaller(larger(1, wanted / each), best->available - packing->runs[stock]);
    packing->runs[stock] += count;
    PUSH(packing->bins, packing->count, packing->capacity) =
        (struct bin){cut_pattern_new(stock, NULL, 0),
                     count,
                     {best->room[0], best->room[1]},
                     best->has_defect,
                     0};
    return true;
}

/* Puts the item into as many of these bins as it can fill alike, and returns the pieces placed. */
static int64_t place(struct packing *packing, int at, int side, int item, int64_t wanted)
{
    const struct job *job = packing->job;
    struct bin old = packing->bins[at], bin = old;
    int64_t size = job->items[item].size;
    int each =
        (int)smaller(smaller(bin.left[side] / size, wanted), job->rules.max_pieces - bin.rolls);

    bin.pattern =
        cut_pattern_extended(old.pattern, &(struct piece){item, each, side == 0 ? each : 0}, 1);
    bin.count = smaller(old.count, wanted / each);
    bin.left[side] -= each * size;
    bin.rolls += each;
    bin.widths += !has_width(job, old.pattern, item);
    packing->bins[at] = bin;
    old.count -= bin.count;
    if (old.count > 0)
        PUSH(packing->bins, packing->count, packing->capacity) = old;
    else
        free(old.pattern);

    return bin.count * each;
}

static bool pack(struct packing *packing, int item, int64_t wanted, bool may_open,
                 struct effort *effort)
{
    while (wanted > 0) {
        int side = 0, at = tightest_bin(packing, item, &side);

        effort->spent += 100 + 3 * packing->count;
        if (at >= 0)
            wanted -= place(packing, at, side, item, wanted);
        else if (!may_open || !open_bins(packing, item, wanted))
            return false;
    }
    return true;
}

/* A bin that stayed part empty may do with a cheaper stock. */
static void move_to_cheaper_stock(struct packing *packing, struct bin *bin)
{
    const struct job *job = packing->job;

    for (int stock = 0; stock < job->stock_count; stock++) {
        if (job->stocks[stock].cost >= job->stocks[bin->pattern->stock].cost ||
            packing->runs[stock] + bin->count > job->stocks[stock].available)
            continue;
        struct pattern *moved = cut_pattern_new(stock, bin->pattern->pieces, bin->pattern->length);
        if (cut_pattern_arrange(job, moved) != BREACH_NONE) {
            free(moved);
            continue;
        }
        packing->runs[bin->pattern->stock] -= bin->count;
        packing->runs[stock] += bin->count;
        free(bin->pattern);
        bin->pattern = moved;
    }
}

/* Packs within the limits of `tight`, and holds the result to the rules of `job`. */
static bool pack_all(const struct job *tight, const struct job *job, struct job_plan *plan,
                     struct effort *effort)
{
    struct packing packing = {.job = tight,
                              .runs = allocate((size_t)job->stock_count, sizeof(int64_t))};
    struct job_plan runs = {0};
    bool ok = true;

    for (int i = 0; ok && i < job->item_count; i++)
        ok = pack(&packing, i, job->items[i].min, true, effort);
    for (int i = 0; ok && i < job->item_count; i++)
        if (job->items[i].short_charge > 0)
            pack(&packing, i, job->items[i].quantity - larger(0, job->items[i].min), false, effort);
    for (struct bin *bin = packing.bins; bin < packing.bins + packing.count; bin++) {
        if (ok && bin->pattern->length > 0) {
            move_to_cheaper_stock(&packing, bin);
            ok = cut_pattern_arrange(job, bin->pattern) == BREACH_NONE;
            cut_job_plan_add(&runs, bin->pattern, bin->count);
        }
        free(bin->pattern);
    }
    if (ok)
        cut_job_plan_add_all(plan, &runs);
    cut_job_plan_free(&runs);
    free(packing.bins);
    free(packing.runs);
    return ok;
}

bool cut_best_fit(const struct job *job, struct job_plan *plan, struct effort *effort)
{
    if (pack_all(job, job, plan, effort))
        return true;
    if (job->rules.min_remnant == 0)
        return false;
    /* A remnant from every run is wasteful, but meets --min-used whatever the widths. */
    struct job tight = cut_job_copy(job);
    tight.rules = (struct rules){.kerf = job->rules.kerf,
                                 .min_pieces = 1,
                                 .max_pieces = job->rules.max_pieces - 1,
                                 .max_widths = job->rules.max_widths};
    for (int k = 0; k < job->stock_count; k++)
        tight.stocks[k].room[1] =
            larger(0, job->stocks[k].room[1] - job->rules.min_remnant - job->rules.kerf);
    bool ok = pack_all(&tight, job, plan, effort);
    cut_job_free(&tight);
    return ok;
}
