/* The planner's patterns name widths; here they get items and stock. */
#include "core/memory.h"
#include "core/random.h"
#include "cut/group.h"

#define MATCHING_STEPS 100000

/* Where rows of one width differ in their codes, a first choice may block a later pattern. */
#define ATTEMPTS 100

struct matching {
    const struct job *job;
    const struct cut_fixed *fixed;
    int *first_item;      /* per position: the first of its width */
    struct piece *pieces; /* per position */
    int64_t *taken;       /* per item */
    bool minds_codes;
    int64_t steps;
    struct random *random; /* or NULL: coded rows go first, since plain ones fit anywhere */
};

static bool may_take(const struct matching *matching, int position, int item, bool only_if_due)
{
    const struct item *about = &matching->job->items[item];

    if (matching->taken[item] >= (only_if_due ? about->min : about->max) ||
        (!only_if_due && matching->taken[item] < about->min))
        return false;
    for (int i = 0; matching->minds_codes && about->class > 0 && i <= position; i++)
        if (items_clash(matching->job, item, i < position ? matching->pieces[i].item : item))
            return false;
    return true;
}

/* An item for each position from this one on, those that are still due first. */
static bool match(struct matching *matching, int position)
{
    const struct job *job = matching->job;

    if (position == matching->fixed->count)
        return true;
    int first = matching->first_item[position];
    int count = 1;
    while (first + count < job->item_count && job->items[first + count].width_id == first)
        count++;
    int turn = matching->random ? (int)random_below(matching->random, count) : 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = count - 1; i >= 0; i--) {
            int item = first + (i + turn) % count;

            if (matching->steps-- < 0 || !may_take(matching, position, item, pass == 0))
                continue;
            matching->pieces[position] =
                (struct piece){item, 1, position < matching->fixed->before_defect};
            matching->taken[item]++;
            if (match(matching, position + 1))
                return true;
            matching->taken[item]--;
        }
    }
    return false;
}

static bool match_afresh(struct matching *matching, bool minds_codes)
{
    memset(matching->taken, 0, (size_t)matching->job->item_count * sizeof *matching->taken);
    matching->minds_codes = minds_codes;
    matching->steps = MATCHING_STEPS;
    return match(matching, 0);
}

static bool refuse(const struct group_job *work, const struct cut_fixed *fixed, struct error *error,
                   const char *problem, const char *detail)
{
    const struct table *table = work->problem->options->fix;

    return table_fail(table, fixed->table_row, table_find(table, "layout"), error,
                      "the fixed pattern %s%s", problem, detail);
}

static bool find_items(struct group_job *work, struct matching *matching, struct error *error)
{
    const struct job *job = &work->job;
    const struct cut_fixed *fixed = matching->fixed;
    int128 total = 0;

    for (int position = 0; position < fixed->count; position++) {
        char text[FRACTION_TEXT_SIZE];
        int item = 0;

        while (item < job->item_count && job->items[item].width != fixed->widths[position])
            item++;
        if (item == job->item_count)
            return refuse(
                work, fixed, error, "has a width that no order of its group has: ",
                fraction_text(fraction_of(fixed->widths[position], work->problem->scale), text));
        matching->first_item[position] = item;
        work->fixed_by_choice |=
            item + 1 < job->item_count && job->items[item + 1].width_id == item;
        total += job->items[item].size;
    }
    return total <= job->stocks[0].width + job->rules.kerf ||
           refuse(work, fixed, error, "breaks ", cut_breach_name(BREACH_WIDTH));
}

/* On the cheapest, then the narrowest, stock that takes it. */
static struct pattern *put_on_stock(struct group_job *work, const struct matching *matching,
                                    struct error *error)
{
    const struct job *job = &work->job;
    const struct cut_fixed *fixed = matching->fixed;
    struct pattern *best = NULL;
    enum breach breach = BREACH_WIDTH;

    for (int k = job->stock_count - 1; k >= 0; k--) {
        if (fixed->stock_width != 0 && job->stocks[k].width != fixed->stock_width)
            continue;
        struct pattern *pattern = cut_pattern_new(k, matching->pieces, fixed->count);
        enum breach own = cut_pattern_breach(job, pattern);
        if (own != BREACH_NONE || !job->stocks[k].has_defect)
            own = cut_pattern_arrange(job, pattern);
        breach = breach == BREACH_NONE ? breach : own;
        bool suits = own == BREACH_NONE && job->stocks[k].available > 0;
        work->fixed_by_choice |= suits && best;
        if (suits && (!best || job->stocks[k].cost < job->stocks[best->stock].cost)) {
            free(best);
            best = pattern;
        } else {
            free(pattern);
        }
    }
    if (!best && breach == BREACH_NONE)
        refuse(work, fixed, error, "needs more stock than is available", "");
    else if (!best)
        refuse(work, fixed, error, "breaks ", cut_breach_name(breach));
    return best;
}

static bool take_some_runs(struct group_job *work, struct matching *matching, int64_t *runs_left,
                           struct error *error)
{
    struct job *job = &work->job;

    if (!match_afresh(matching, true))
        return match_afresh(matching, false)
                   ? refuse(work, matching->fixed, error, "breaks ", cut_breach_name(BREACH_CODES))
                   : refuse(work, matching->fixed, error, "cuts more of a width than is ordered",
                            "");
    struct pattern *pattern = put_on_stock(work, matching, error);
    if (!pattern)
        return false;
    int64_t runs = smaller(*runs_left, cut_job_most_runs(job, pattern));
    int known = work->fixed.count;
    cut_job_take(job, pattern, runs);
    cut_job_plan_add(&work->fixed, pattern, runs);
    work->fixed_as = reallocate(work->fixed_as, (size_t)known + 1, sizeof *work->fixed_as);
    work->fixed_as[known] = matching->fixed;
    *runs_left -= runs;
    free(pattern);
    return true;
}

static bool take_pattern(struct group_job *work, const struct cut_fixed *fixed,
                         struct random *random, struct error *error)
{
    struct matching matching = {
        .job = &work->job,
        .fixed = fixed,
        .random = random,
        .first_item = allocate((size_t)fixed->count, sizeof(int)),
        .pieces = allocate((size_t)fixed->count, sizeof(struct piece)),
        .taken = allocate((size_t)work->job.item_count, sizeof(int64_t)),
    };
    bool ok = find_items(work, &matching, error);

    for (int64_t runs_left = fixed->runs; ok && runs_left > 0;)
        ok = take_some_runs(work, &matching, &runs_left, error);
    free(matching.first_item);
    free(matching.pieces);
    free(matching.taken);
    return ok;
}

/* Leaves the job as it was if some pattern fails. */
static bool take_all(struct group_job *work, struct random *random, struct error *error)
{
    bool ok = true;

    for (int i = 0; ok && i < work->group->fixed_count; i++)
        ok = take_pattern(work, &work->group->fixed[i], random, error);
    for (int i = 0; !ok && i < work->fixed.count; i++)
        cut_job_take(&work->job, work->fixed.runs[i].pattern, -work->fixed.runs[i].count);
    if (!ok)
        cut_job_plan_free(&work->fixed);
    return ok;
}

bool cut_take_fixed_patterns(struct group_job *work, struct error *error)
{
    struct job *job = &work->job;
    struct random random = random_start(0, 0);
    struct error again;
    bool ok = take_all(work, NULL, error);

    for (int attempt = 1; !ok && work->fixed_by_choice && attempt < ATTEMPTS; attempt++)
        ok = take_all(work, &random, &again);
    if (!ok)
        return false;
    for (struct item *item = job->items; item < job->items + job->item_count; item++) {
        item->early = larger(0, item->early + smaller(0, item->quantity));
        item->min = larger(0, item->min);
        item->quantity = larger(0, item->quantity);
    }
    for (int k = 0; k < job->stock_count; k++)
        job->stocks[k].least = 0;
    return true;
}
