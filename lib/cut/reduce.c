/* Fewer patterns: spells of annealing, and dives on parts of the plan, while they bring gains. */
#include "cut/reduce.h"

#include "core/log.h"
#include "core/memory.h"
#include "cut/optimise.h"

#include <math.h>

/* It gives up after this much work without a gain, times the cube of the patterns. */
#define PATIENCE 200000

/* However many groups share the work, each gets this times the root of its items. */
#define LEAST_WORK 10000000

#define DIVE_SHARE 0.7
#define SPELL_WORK_PER_PATTERN 1000000

/* Patterns in one dive: more find more, at a cost that grows with the square. */
#define FEWEST_REPLANNED 10
#define MOST_REPLANNED 60
#define SHORT_RUN_BIAS 0.1

int cut_fewest_patterns_possible(const struct job *job)
{
    int128 size = 0;
    int64_t room = 1, items = 0, widths = 0;

    for (int i = 0, last = -1; i < job->item_count; i++) {
        if (job->items[i].min > 0) {
            size += job->items[i].size;
            items++;
            widths += job->items[i].width_id != last;
            last = job->items[i].width_id;
        }
    }
    for (int k = 0; k < job->stock_count; k++)
        room = larger(room, stock_room(&job->stocks[k]));
    return (int)larger((int64_t)divide_up(size, room),
                       larger((int64_t)divide_up(items, job->rules.max_pieces),
                              (int64_t)divide_up(widths, job->rules.max_widths)));
}

/* Some patterns of one stock, as a job of their own. */
struct excerpt {
    struct job job;
    struct job_plan plan;
    int stock;
    int *item_of; /* the whole job's number for each item */
};

static struct pattern *renumbered(const struct pattern *pattern, int stock, const int *numbers)
{
    struct piece *pieces = duplicate(pattern->pieces, (size_t)pattern->length, sizeof *pieces);

    for (int i = 0; i < pattern->length; i++)
        pieces[i].item = numbers[pieces[i].item];
    struct pattern *copy = cut_pattern_new(stock, pieces, pattern->length);
    free(pieces);
    return copy;
}

/* Flags patterns that hang together by their items, short runs first. */
static bool *choose_patterns(const struct job *job, const struct job_plan *plan,
                             struct random *random, int *stock)
{
    bool *chosen = allocate((size_t)plan->count, sizeof *chosen);
    bool *touched = allocate((size_t)job->item_count, sizeof *touched);
    int next = (int)random_below(random, plan->count);

    *stock = plan->runs[next].pattern->stock;
    for (int64_t left = random_between(random, FEWEST_REPLANNED, MOST_REPLANNED);
         left > 0 && next >= 0; left--) {
        double best = -INFINITY;

        chosen[next] = true;
        for (int i = 0; i < plan->runs[next].pattern->length; i++)
            touched[plan->runs[next].pattern->pieces[i].item] = true;
        next = -1;
        for (int at = 0; at < plan->count; at++) {
            const struct pattern *pattern = plan->runs[at].pattern;
            double score = random_unit(random) - SHORT_RUN_BIAS * log((double)plan->runs[at].count);

            for (int i = 0; i < pattern->length; i++)
                score += (double)touched[pattern->pieces[i].item] / pattern->length;
            if (!chosen[at] && pattern->stock == *stock && score > best) {
                best = score;
                next = at;
            }
        }
    }
    free(touched);
    return chosen;
}

static void take_items(const struct job *job, const int64_t *output, struct excerpt *part,
                       int *numbers)
{
    struct item *items = part->job.items = allocate((size_t)job->item_count, sizeof *items);
    int count = 0;

    part->item_of = allocate((size_t)job->item_count, sizeof *part->item_of);
    for (int i = 0; i < job->item_count; i++) {
        if (output[i] == 0)
            continue;
        bool repeats = count > 0 && items[count - 1].width == job->items[i].width;
        items[count] = job->items[i];
        items[count].min = items[count].quantity = items[count].max = output[i];
        items[count].width_id = repeats ? items[count - 1].width_id : count;
        part->item_of[count] = i;
        numbers[i] = count++;
    }
    part->job.item_count = count;
}

static void replan_part(const struct job *job, struct job_plan *plan, struct random *random,
                        struct effort *effort)
{
    struct excerpt part = {.job = *job};
    bool *chosen = choose_patterns(job, plan, random, &part.stock);
    int *numbers = allocate((size_t)job->item_count, sizeof *numbers);
    struct job_plan taken = {0};

    part.job.stocks = duplicate(&job->stocks[part.stock], 1, sizeof *job->stocks);
    part.job.stock_count = 1;
    part.job.stocks->available = 0;
    for (int at = 0; at < plan->count; at++) {
        if (chosen[at]) {
            cut_job_plan_add(&taken, plan->runs[at].pattern, plan->runs[at].count);
            part.job.stocks->available += plan->runs[at].count;
        }
    }
    int64_t *output = cut_job_plan_output(job, &taken);
    take_items(job, output, &part, numbers);
    for (int at = 0; at < taken.count; at++)
        cut_job_plan_adopt(&part.plan, renumbered(taken.runs[at].pattern, 0, numbers),
                           taken.runs[at].count);
    if (cut_dive_for_long_runs(&part.job, &part.plan, random, effort)) {
        for (int at = 0; at < plan->count; at++)
            plan->runs[at].count *= !chosen[at];
        for (int at = 0; at < part.plan.count; at++) {
            struct pattern *pattern =
                renumbered(part.plan.runs[at].pattern, part.stock, part.item_of);

            cut_job_plan_add(plan, pattern, part.plan.runs[at].count);
            free(pattern);
        }
        cut_job_plan_drop_idle(plan);
    }
    effort->spent += 10000 + 1000 * plan->count;
    cut_job_plan_free(&taken);
    cut_job_plan_free(&part.plan);
    cut_job_free(&part.job);
    free(part.item_of);
    free(output);
    free(numbers);
    free(chosen);
}

static int64_t work_allowed(const struct job *job, const struct job_settings *settings,
                            const struct job_plan *plan)
{
    double work = fmax((double)settings->pattern_work, LEAST_WORK * sqrt(job->item_count));
    double repeats = 0;

    /* Where hardly a pattern runs twice, there is little to merge. */
    for (int at = 0; at < plan->count; at++)
        repeats += (double)(plan->runs[at].count - 1) / plan->count;

    return (int64_t)fmin(0x1p62, work * fmin(1, 0.05 + repeats / 2 + 1.0 / plan->count));
}

void cut_reduce_patterns(const struct job *job, const struct job_settings *settings,
                         struct job_plan *plan)
{
    struct effort effort = {0, work_allowed(job, settings, plan), settings->budget};
    struct random random = random_start((uint64_t)settings->budget.seed, 2);
    int fewest = (int)larger(1, cut_fewest_patterns_possible(job));
    int64_t last_gain = 0, dive_work = 0;

    while (plan->count > fewest && !effort_exhausted(&effort) &&
           (double)(effort.spent - last_gain) < PATIENCE * pow(plan->count, 3)) {
        int before = plan->count;
        int64_t start = effort.spent;

        if ((double)dive_work < DIVE_SHARE * (double)effort.spent) {
            replan_part(job, plan, &random, &effort);
            dive_work += effort.spent - start;
        } else {
            struct effort spell = {
                start, smaller(effort.limit, start + SPELL_WORK_PER_PATTERN * (int64_t)plan->count),
                effort.budget};

            cut_anneal_patterns(job, settings->setup_cost, plan, &random, &spell);
            effort.spent = spell.spent;
        }
        if (plan->count < before) {
            last_gain = effort.spent;
            log_verbose("%d widths: %d patterns, iterations %lld", job->item_count, plan->count,
                        (long long)(effort.spent / WORK_PER_ITERATION));
        }
        if (settings->shows_progress)
            log_progress("%d patterns", plan->count);
    }
}
